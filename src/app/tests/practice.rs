//! Practising in the window.

use egui::Key;
use glam::{DVec2, DVec3};

use super::pictures::offscreen;
use super::{COLOURS, Harness, phone, showing};
use crate::app::command::Command;
use crate::app::frame::CaptureView;
use crate::derivation::mistakes::Mistake;
use crate::geometry::book::Book;
use crate::glossary::Step;
use crate::practice::make;
use crate::practice::problem::{Figure, Name};
use crate::practice::session::Session;
use crate::render::tests::gpus;
use crate::scene::builtin;
use crate::scene::exercise::{Exercise, Kind};
use crate::scene::layout::{Card, Page};
use crate::scene::tests::parse;
use crate::text::Named;

impl Harness {
    fn practise(&mut self, kind: Kind, seed: u32) {
        self.run(Command::Practise(Exercise { kind: Some(kind), seed: Some(seed) }));
    }

    fn session(&mut self) -> &mut Session {
        self.app.practice.session.as_mut().unwrap()
    }

    /// Types into one field, and goes on to each of the next by Enter.
    pub(super) fn fill(&mut self, first: &str, values: &[&str]) {
        self.click(first);
        for value in values {
            self.enter(value);
        }
        self.settle();
    }
}

/// Seed 4 has fovy 90°, aspect 4/3, near 2 and far 10, and P is (2, 3, −5). So the NDC are (0.3, 0.6, 0.5).
#[test]
fn a_student_is_told_their_mistake_is_shown_it_and_then_gets_it_right() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.run(Command::Open("#practice=project&seed=4".into()));
    assert!(
        !ui.text().contains("0.3") && ui.dots(COLOURS.probe).len() == 1 && ui.unexplained.is_empty(),
        "{:?}",
        ui.unexplained
    );
    ui.fill("NDC x", &["8/15", "0,6", "1/2"]);
    assert!(ui.text().contains("has not been marked") && ui.session().first_try.is_none());
    ui.type_into("NDC y", "3/5");
    assert!(ui.text().contains("You multiplied by the aspect."), "{}", ui.text());
    let (right, yours) = (ui.dots(COLOURS.probe)[1], ui.dots(COLOURS.bad)[1]);
    assert!(yours.x > right.x + 20.0 && (yours.y - right.y).abs() < 1.0);

    ui.type_into("NDC x", "7");
    assert!(ui.text().contains("None of the usual mistakes"));
    ui.type_into("Clip coordinates x", "2");
    ui.click("Check these steps");
    assert!(ui.text().contains("The first value that is off is “Clip coordinates x”"), "{}", ui.text());
    ui.click("Hint");
    assert!(ui.text().contains("Hint 1 of 3") && !ui.text().contains("Hint 2"));

    ui.session().answer.typed[0] = "0.3".into();
    ui.click("Check");
    assert!(
        ui.text().contains("That is right.")
            && ui.app.practice.progress.was_right(Kind::Project) == Some(false)
    );
    assert_eq!(ui.app.link().fragment(), "practice=project&seed=4&book=opengl");
    ui.click("Another one");
    assert!(ui.session().earlier == [false] && ui.session().answer.outcome.is_none());
    ui.click("Project a point ▾");
    ui.click("Forget my progress");
    assert_eq!(ui.app.practice.progress, Default::default());
}

#[test]
fn every_kind_is_drawn_right_and_wrong_in_every_book_and_on_a_phone() {
    let gpus = gpus();
    for (turn, mut ui) in [showing(&gpus[0], ""), phone::phone(&gpus[0], "")].into_iter().enumerate() {
        for (index, &kind) in Kind::ALL.iter().enumerate() {
            for (seed, &book) in (0..).zip(Book::ALL).skip((index + turn) % 2).step_by(2) {
                ui.app.scene.follow(book);
                ui.practise(kind, seed);
                assert!(
                    ui.session().problem.name.book == book && ui.unexplained.is_empty(),
                    "{kind:?}: {:?}",
                    ui.unexplained
                );
                let problem = ui.session().problem.clone();
                let huge = problem
                    .fields
                    .iter()
                    .map(|field| if field.choices.is_empty() { 1e300 } else { 0.0 })
                    .collect();
                let wrong = problem.wrong_answers.iter().take(2).map(|own| own.values.clone());
                for values in wrong.chain([vec![0.0; problem.fields.len()], huge, problem.right_values()]) {
                    ui.session().answer.check(|_| Ok(problem.mark_values(values)));
                    ui.frame(Vec::new());
                }
                ui.settle();
                assert!(ui.text().contains("That is right.") || problem.figure == Figure::Image, "{kind:?}");
                ui.app.state.solution = Some(problem.worked_solution());
                ui.settle();
                ui.press(Key::Escape);
            }
        }
    }
}

#[test]
fn an_image_is_matched_with_the_sliders() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.practise(Kind::Match, 4);
    ui.click("Check");
    assert!(ui.text().contains("The images differ."));
    let right = ui.session().problem.right_values();
    for (name, value) in ["left", "right", "bottom", "top"].into_iter().zip(right) {
        ui.type_into(&format!("{name} value"), &value.to_string());
    }
    assert!(!ui.text().contains("The images differ."));
    ui.click("Check");
    assert!(ui.text().contains("That is right."), "{}", ui.text());
}

#[test]
fn a_problem_survives_stray_keys_and_a_visit_to_a_term_or_another_tab() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.click("Practice");
    ui.session().hints_shown = 1;
    for key in [Key::N, Key::Minus, Key::Num3, Key::Escape] {
        ui.press(key);
    }
    assert!(ui.app.lecture.player.is_none() && ui.app.text_size == 1.0 && ui.app.practice.session.is_some());
    ui.run(Command::Visit(Step { lesson: "pipeline", number: 3 }));
    assert!(ui.app.practice.session.is_none());
    ui.click("Go back");
    assert_eq!(ui.session().hints_shown, 1);
    ui.click("Projection");
    assert!(ui.app.practice.session.is_none());
    ui.click("Practice");
    assert_eq!(ui.session().hints_shown, 1);
}

/// A triangle a few pixels across stands for P, and the depth buffer says where the GPU has drawn it.
#[test]
fn the_gpu_draws_each_point_at_the_pixel_and_the_depth_of_the_answer() {
    let gpus = gpus();
    let mut capture = offscreen(&gpus[0], CaptureView::Depth, [900, 600]);
    for &book in Book::ALL {
        let problems = (0..).map(|seed| make(Name { kind: Kind::Pipeline, seed, book }));
        let fitting = problems.filter(|own| {
            own.scene.window().viewport.size_px.x == 900.0 && own.scene.trace().unwrap().inside()
        });
        for problem in fitting.take(15) {
            let (mut scene, answer) = (problem.scene.clone(), DVec3::from_slice(&problem.right_values()));
            let (trace, [u, v, _]) = (scene.trace().unwrap(), scene.camera.pose.axes_in(scene.convention));
            let size = 0.008 * trace.distance.unwrap() * scene.view().volume.bounds.size().y
                / scene.view().volume.bounds.near;
            scene.page = Page::Triangle;
            scene.clipping.triangle = Some(
                [u - v * 0.6, -u - v * 0.6, v * 1.2].map(|offset| trace.world.truncate() + offset * size),
            );
            let depths: Vec<f64> = capture(scene)
                .bytes
                .chunks(2)
                .map(|pair| f64::from(u16::from_be_bytes([pair[0], pair[1]])) / 65_535.0)
                .collect();
            let drawn: Vec<usize> = (0..depths.len()).filter(|&index| depths[index] < 1.0).collect();
            let mut middle = drawn
                .iter()
                .map(|index| DVec2::new((index % 900) as f64, (index / 900) as f64) + 0.5)
                .sum::<DVec2>()
                / drawn.len() as f64;
            if !matches!(book, Book::Direct3d | Book::OpenCv) {
                middle.y = 600.0 - middle.y;
            }
            assert!(
                middle.distance(answer.truncate()) < 1.0 && (depths[drawn[0]] - answer.z).abs() < 1e-4,
                "{}: {middle}",
                problem.name
            );
        }
    }
}

#[test]
fn the_lesson_draws_every_mistake_of_a_camera_as_another_image() {
    let gpus = gpus();
    let lesson = parse(builtin::find("mistakes").unwrap()).unwrap().lesson.unwrap();
    let mut capture = offscreen(&gpus[0], CaptureView::Card, [240, 240]);
    for &mistake in Mistake::ALL {
        let step = lesson.steps.iter().find(|step| step.title == mistake.symptom()).unwrap();
        assert_eq!(
            step.scene.page == Page::Mistakes && step.scene.projection.mistake == mistake,
            mistake.is_in_a_camera()
        );
        if mistake.is_in_a_camera() {
            let [right, wrong] = [Card::Camera, Card::Detail].map(|card| {
                let mut scene = step.scene.clone();
                scene.screen.enlarged = Some(card);
                capture(scene)
            });
            let differing =
                right.places().filter(|&place| place[1] > 30 && right.differs_at(&wrong, place, 20)).count();
            assert!(differing > 150, "{mistake:?}: {differing}");
        }
    }
}
