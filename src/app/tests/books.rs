//! The books in the window.

use egui::Event;

use super::{Harness, showing};
use crate::geometry::book::Book;
use crate::geometry::edit::Parameter;
use crate::geometry::tests::assert_near;
use crate::render::tests::gpus;
use crate::scene::layout::Page;
use crate::text::Named;

fn choose(harness: &mut Harness, item: &str) {
    harness.click(harness.app.scene.convention.short_name());
    harness.click(item);
    harness.press(egui::Key::Escape);
}

#[test]
fn the_menu_chooses_a_book_and_its_numbers_are_typed_as_it_has_them() {
    let mut harness = showing(&gpus()[0], "perspective = [60, 2, 2, 6]\nreversed-z = true");
    for &book in Book::ALL.iter().rev() {
        choose(&mut harness, book.label());
        assert_eq!(harness.app.scene.book(), Some(book));
    }
    choose(&mut harness, Book::Shirley.label());
    harness.type_into("near value", "-3");
    assert_eq!(harness.app.scene.camera.get(Parameter::Near), Some(3.0));
    harness.type_into("near value", "3");
    assert!(harness.text().contains("must be negative"));

    choose(&mut harness, "The field of view is horizontal");
    harness.type_into("fovy value", "90");
    harness.type_into("aspect value", "1.5");
    assert_near(harness.app.scene.view().volume.bounds.right, 3.0, 1e-12);
}

#[test]
fn with_row_vectors_no_page_speaks_as_if_they_were_columns() {
    let gpus = gpus();
    for &page in Page::ALL {
        let harness = showing(
            &gpus[0],
            &format!("book = 'direct3d'\npage = '{}'\nworking = true\nlines = 99", page.name()),
        );
        let text = harness.text();
        assert!(
            !["the last row of", "third row", "Mp", "P·V"].iter().any(|words| text.contains(words)),
            "{page:?}: {text}"
        );
    }
}

#[test]
fn pointing_at_the_depth_picture_gives_the_point_that_is_drawn_there() {
    for book in Book::ALL {
        let flags = format!(
            "book = '{}'\npage = 'buffer'\npoint = [-0.85, {}]",
            book.name(),
            if *book == Book::OpenCv { "0.3, 2.5" } else { "-0.3, -2.5" }
        );
        let mut harness = showing(&gpus()[0], &flags);
        // P lies on the front of the blue house, and is marked in both pictures.
        let dot = harness.dots(super::COLOURS.probe)[1];
        harness.frame(vec![Event::PointerMoved(dot + egui::vec2(0.0, 30.0))]);
        harness.settle();
        let text = harness.text();
        assert!(text.contains("distance\n2.500\nworld\n−0.8"), "{text}");
        harness.click("The way back from P");
        assert!(harness.text().contains("Its distance along the axis is 2.5;"));
    }
}

#[test]
fn typing_a_pixel_and_a_depth_finds_the_point() {
    let mut harness =
        showing(&gpus()[0], "perspective = [50, 1, 0.1, 50]\nmodel-transforms = ['translate 0, 0, -1']");
    harness.click("Point P");
    let column = harness.find("Point P").center();
    harness.wheel(column, -900.0);
    harness.type_into("pixel 3 value", "0.95");
    assert_near(harness.app.scene.probe.unwrap().z, -0.926782, 1e-6);
}
