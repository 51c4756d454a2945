//! The book is the reader's: it lasts, unless a step or a file has its own.

use egui::Key;

use super::{Harness, showing};
use crate::app::command::Command;
use crate::geometry::book::Book;
use crate::render::tests::gpus;
use crate::scene::builtin;
use crate::scene::tests::{parse, scene};
use crate::text::Named;

impl Harness {
    /// Clicks one item in the menu of conventions.
    pub(super) fn choose(&mut self, item: &str) {
        let menu = |ui: &Self| {
            ui.widgets
                .iter()
                .find(|(name, _)| name.contains(" z: ") && name.ends_with('▾'))
                .unwrap()
                .0
                .clone()
        };
        self.click(&menu(self));
        self.click(item);
        self.click(&menu(self));
    }
}

#[test]
fn the_book_holds_across_steps_lessons_and_built_in_scenes() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    assert!(ui.text().contains("OpenGL, default"));
    ui.choose("OpenGL");
    assert!(ui.text().contains("OpenGL book"));
    ui.choose(Book::Direct3d.label());
    ui.play("clipping", 1);
    ui.press(Key::PageDown);
    assert!(ui.app.scene.book() == Some(Book::Direct3d) && !ui.text().contains("Changed"));

    ui.play("conventions", 1);
    assert!(!ui.app.scene.has_own_conventions() && ui.text().contains("keeps its own convention"));
    // One switch on such a step is only an experiment.
    ui.choose("Reversed Z");
    ui.run(Command::Open("off-axis".into()));
    assert_eq!(ui.app.scene.book(), Some(Book::Direct3d));

    // A link to a view says all there is to say.
    ui.run(Command::Open("#perspective=60,1,1,10".into()));
    assert!(
        !ui.app.scene.has_own_conventions() && ui.text().contains("was given in the default conventions")
    );
}

#[test]
fn editing_a_lesson_does_not_write_the_readers_book_into_it() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.choose(Book::Shirley.label());
    ui.play("why-this-matrix", 6);
    ui.click("Edit");
    assert!(!ui.app.has_unsaved_lesson() && !ui.app.scene.has_own_conventions());
}

#[test]
fn an_author_sets_the_book_for_a_step_or_for_the_whole_lesson() {
    let (gpus, folder) = (gpus(), tempfile::tempdir().unwrap());
    let (mut ui, path) =
        Harness::editing(&gpus[0], folder.path(), "version = 1\n[[step]]\n[[step]]\nmorph = 0");
    let saved = |ui: &mut Harness| {
        ui.run(Command::Save);
        let lesson = parse(&std::fs::read_to_string(&path).unwrap()).unwrap().lesson.unwrap();
        lesson.steps.iter().map(|step| (step.keeps_book(), step.scene.book())).collect::<Vec<_>>()
    };
    ui.choose("This step keeps these");
    assert_eq!(saved(&mut ui), [(true, None), (false, None)]);
    ui.choose(Book::Shirley.label());
    assert_eq!(saved(&mut ui), [(true, Some(Book::Shirley)), (false, None)]);
    ui.choose("Use these for the whole lesson");
    assert_eq!(saved(&mut ui), [(true, Some(Book::Shirley)); 2]);
    assert_eq!(ui.app.lecture.book(), Default::default());
}

#[test]
fn an_older_lesson_that_compares_conventions_keeps_the_default_one_too() {
    for (version, keeps_the_first) in [(2, true), (3, false)] {
        let text = format!("version = {version}\n\n[[step]]\n\n[[step]]\nconvention = 'vulkan'\n");
        let lesson = parse(&text).unwrap().lesson.unwrap();
        assert_eq!((lesson.steps[0].keeps_book(), lesson.to_toml("".as_ref())), (keeps_the_first, text));
    }
}

#[test]
fn in_every_book_a_step_stops_at_the_same_matrix_and_solved_unknowns_stay_solved() {
    for &book in Book::ALL {
        let mut reader = scene("");
        reader.follow(book);
        let steps = |name| parse(builtin::find(name).unwrap()).unwrap().lesson.unwrap().steps;
        for step in steps("frustum-to-cube").iter().filter(|step| step.scene.projection.morph < 1.0) {
            let [written, shown] = [step.scene.clone(), step.scene_in(reader.conventions())].map(|scene| {
                let position = scene.pipeline().position(scene.projection.morph);
                // OpenCV's derivation begins by turning its axes over.
                let first = f64::from(scene.convention.y_down);
                (
                    (position - first).max(0.0),
                    scene.pipeline().step_at(position.max(first + 1e-9).max(position)).letter,
                )
            });
            assert_eq!(written, shown, "{book:?}: {}", step.title);
        }
        let solved = steps("why-this-matrix")[6].scene_in(reader.conventions());
        let matrix = solved.view().clip_from_eye;
        assert_eq!(
            solved.projection.unknowns,
            Some([matrix.x_axis.x, matrix.y_axis.y, matrix.z_axis.z, matrix.w_axis.z])
        );
    }
}

#[test]
fn a_new_lesson_is_presented_as_it_was_written() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.choose(Book::Direct3d.label());
    ui.run(Command::Open("#perspective=60,1,1,10".into()));
    for key in [Key::N, Key::Escape, Key::F5] {
        ui.press(key);
    }
    assert!(ui.app.is_presenting() && !ui.app.scene.has_own_conventions());
}
