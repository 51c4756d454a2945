//! A lesson: a list of scenes, each with something to say.

use std::path::Path;

use super::Scene;
use super::field::Field;
use super::layout::Card;
use super::model::Loader;
use super::source::{Section, write_changes, write_top};
use crate::failure::{Failure, Outcome};

pub const MAX_STEPS: usize = 5_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LessonStep {
    pub title: String,
    pub caption: String,
    /// Held back until the next press.
    pub answer: String,
    /// Cards that would give the answer away, and so are held back with it.
    pub hold: Vec<Card>,
    pub scene: Scene,
}

impl LessonStep {
    pub fn holds_back(&self) -> bool {
        !self.answer.is_empty() || self.hold.iter().any(|&card| card != Card::Working)
    }

    /// Whether its working comes one line to a press.
    pub fn unfolds(&self) -> bool {
        self.hold.contains(&Card::Working)
    }
}

impl Lesson {
    /// Each step changes the scene of the step before, or with `reset` the scene at the file's top.
    pub(super) fn read(
        title: String,
        base: &Scene,
        sections: &[Section],
        name: &str,
        folder: &Path,
        loader: &mut Loader,
    ) -> Outcome<Self> {
        if sections.len() > MAX_STEPS {
            return Err(Failure::at(
                name,
                format!("it has {} steps; the limit is {MAX_STEPS}", sections.len()),
            ));
        }
        let mut steps: Vec<LessonStep> = Vec::new();
        for section in sections {
            let reset = section.get::<bool>("reset")?;
            let before = match steps.last() {
                Some(step) if !reset => &step.scene,
                _ => base,
            };
            steps.push(LessonStep {
                title: section.get("title")?,
                caption: section.get("caption")?,
                answer: section.get("answer")?,
                hold: section.get("hold")?,
                scene: before.patched(&section.settings, folder, loader)?,
            });
        }
        Ok(Self { title, steps })
    }

    pub fn to_toml(&self, folder: &Path) -> String {
        let mut text = write_top(&self.title);
        let mut before = &Scene::default();
        for step in &self.steps {
            text += "\n[[step]]\n";
            for (key, words) in [("title", &step.title), ("caption", &step.caption), ("answer", &step.answer)]
            {
                if !words.is_empty() {
                    text += &format!("{key} = {}\n", words.write());
                }
            }
            if !step.hold.is_empty() {
                text += &format!("hold = {}\n", step.hold.write());
            }
            text += &write_changes(&step.scene, before, Some(folder));
            before = &step.scene;
        }
        text
    }
}
