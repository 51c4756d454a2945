use egui::{Key, Modifiers, vec2};

use super::Harness;
use crate::app::commands::Command;
use crate::app::{App, Request};
use crate::render::tests::gpus;
use crate::scene::builtin;
use crate::scene::layout::Page;
use crate::scene::tests::{parse, scene};
use crate::text::Named;
use crate::topics::turn_to;

/// What a control shows. A row of buttons has no label, and is known by its first.
fn label(control: &str) -> &str {
    match control {
        "draw order" => "Far first",
        "change" => "Both",
        "map" => "Affine",
        "distance" => "−z",
        "Sums" => "Sums ▾",
        other => other,
    }
}

/// In tests a missing glyph is a panic.
#[test]
fn every_step_of_every_lesson_shows_its_words_and_its_sliders() {
    let gpus = gpus();
    let mut ui = Harness::new(&gpus[0], App::showing(scene("")));
    for (name, text) in builtin::all() {
        let document = parse(text).unwrap();
        let steps = document.lesson.clone().map(|lesson| lesson.steps).unwrap_or_default();
        ui.app = App { presenting: true, ..App::new(document) };
        ui.settle();
        for (index, step) in steps.iter().enumerate() {
            ui.app.jump_to(index, true);
            ui.frame(Vec::new());
            let text = ui.text();
            assert!(
                [&step.title, &step.caption, &step.answer].iter().all(|words| text.contains(*words)),
                "{name} {index}"
            );
            assert!(
                step.scene.screen.sliders.iter().all(|slider| text.lines().any(|line| line == label(slider))),
                "{name} {index}"
            );
        }
    }
}

#[test]
fn every_page_can_be_presented_with_its_main_controls() {
    let gpus = gpus();
    let mut ui = Harness::new(&gpus[0], App { presenting: true, ..App::showing(scene("")) });
    for &page in <Page as Named>::ALL {
        turn_to(page, &mut ui.app.scene, &mut ui.app.state);
        ui.settle();
        assert!(
            ui.app.unknown_controls().is_empty() && ui.widgets.iter().any(|(_, rect)| rect.top() > 800.0),
            "{page:?}"
        );
    }
}

#[test]
fn the_exercises_answer_is_what_the_pipeline_computes() {
    let last = parse(builtin::find("pipeline").unwrap()).unwrap().lesson.unwrap().steps.pop().unwrap();
    let ndc = last.scene.trace().unwrap().ndc.unwrap();
    assert!(last.answer.contains(&format!("(0, {:.3}, {:.3})", ndc.y, ndc.z)) && ndc.x.abs() < 1e-12);
}

const LESSON: &str = "sliders = ['near']\n[[step]]\ntitle = 'One'\n[[step]]\nanswer = 'Forty-two'\nhold = ['matrix']\nmorph = 0\n[[step]]\ntitle = 'Three'";

#[test]
fn a_remote_drives_a_lesson_even_just_after_a_slider_was_touched() {
    let gpus = gpus();
    let mut ui = Harness::new(&gpus[0], App::new(parse(LESSON).unwrap()));
    ui.press(Key::F5);
    ui.drag(ui.find("near").center(), vec2(-60.0, 0.0));
    assert!(ui.app.presenting && ui.app.scene.view().volume.bounds.near < 1.9);
    ui.click("near value");
    ui.key(Modifiers::NONE, Key::PageDown);
    for _ in 0..10 {
        ui.frame(Vec::new());
    }
    assert!(ui.app.scene.projection.morph > 0.0 && ui.app.scene.projection.morph < 1.0);
    ui.settle();
    assert_eq!(ui.app.scene, scene("sliders = ['near']\nmorph = 0"));
    assert!(!ui.text().contains("Forty-two") && !ui.text().contains("so far"));
    ui.press(Key::PageDown);
    assert!(ui.text().contains("Forty-two") && ui.text().contains("so far"));

    ui.press(Key::Period);
    assert_eq!(ui.text(), "");
    for key in [Key::B, Key::PageDown] {
        ui.press(key);
    }
    assert!(ui.text().contains("Three"));
    for key in [Key::Escape, Key::Escape] {
        ui.press(key);
    }
    assert!(!ui.app.presenting && ui.app.requests.is_empty());
}

#[test]
fn a_lesson_is_made_by_hand_saved_edited_and_reloaded() {
    let gpus = gpus();
    let folder = tempfile::tempdir().unwrap();
    let mut ui = Harness::new(&gpus[0], App::showing(scene("")));
    for (form, title) in [("Perspective", "First"), ("Ortho", "Second")] {
        ui.click(form);
        ui.press(Key::N);
        ui.enter(title);
    }
    ui.app.commands.push(Command::Quit);
    ui.settle();
    assert!(ui.text().contains("unsaved changes") && ui.app.requests.is_empty());
    ui.click("Save it");
    ui.enter(folder.path().join("mine").to_str().unwrap());
    ui.settle();
    assert_eq!(ui.app.requests, [Request::Quit]);

    let path = folder.path().join("mine.toml");
    let saved = std::fs::read_to_string(&path).unwrap();
    assert_eq!(parse(&saved).unwrap().lesson.unwrap().steps[1].scene, ui.app.scene);
    std::fs::write(&path, saved.replace("Second", "Edited")).unwrap();
    ui.press(Key::R);
    assert!(ui.text().contains("Edited") && ui.text().contains("2 / 2"));

    ui.click("Lessons");
    ui.press(Key::Escape);
    assert!(!ui.text().contains("Remove this step"));
    for label in ["Lessons", "Remove this step"] {
        ui.click(label);
    }
    assert!(ui.text().contains("1 / 1, unsaved"));
    ui.key(Modifiers::COMMAND, Key::Z);
    ui.settle();
    assert!(ui.text().contains("Edited") && !ui.app.has_unsaved_lesson());
}
