//! Playing and editing a lesson. The live scene is the lecturer's to change at any time; each step
//! simply glides to its own scene from wherever things then stand.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::glide::Glide;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::lesson::{Lesson, LessonStep, MAX_STEPS};
use crate::topics::{self, cards::working};

pub struct Player {
    /// Has at least one step.
    pub lesson: Arc<Lesson>,
    pub index: usize,
    pub revealed: bool,
    glide: Option<Glide>,
}

fn lines_shown(scene: &Scene) -> Option<usize> {
    let working = topics::description(scene.page).working?(scene).ok()?;
    Some(working::lines_shown(&working, scene))
}

impl Player {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        Self::at(lesson, 0, false)
    }

    pub fn at(lesson: Arc<Lesson>, index: usize, revealed: bool) -> Self {
        Self { lesson, index, revealed, glide: None }
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    pub fn held_cards(&self) -> Vec<Card> {
        self.step().hold.iter().copied().filter(|&card| !self.revealed && card != Card::Working).collect()
    }

    /// How many lines of its working a step that unfolds begins and ends with. It goes on from the
    /// step before, if that showed the first lines of the same working.
    fn lines(&self) -> Option<RangeInclusive<usize>> {
        let last = lines_shown(&self.step().scene).filter(|_| self.step().unfolds())?;
        let before = self.index.checked_sub(1).map(|index| &self.lesson.steps[index].scene);
        let before = before.filter(|before| {
            before.page == self.step().scene.page
                && before.projection.morph == self.step().scene.projection.morph
        });
        Some(before.and_then(lines_shown).filter(|&shown| shown < last).unwrap_or(0) + 1..=last)
    }

    /// Hides the lines that this step brings one at a time.
    pub fn fold(&self, scene: &mut Scene) {
        if let Some(lines) = self.lines() {
            scene.screen.lines = Some(*lines.start() as f64);
        }
    }

    /// Shows a line more or less, and returns whether there was one.
    fn unfold(&mut self, scene: &mut Scene, by: isize) -> bool {
        let Some(lines) = self.lines() else { return false };
        self.arrive(scene);
        let wanted = lines_shown(scene)
            .map(|shown| shown.saturating_add_signed(by))
            .filter(|wanted| lines.contains(wanted));
        scene.screen.lines = wanted.map(|lines| lines as f64).or(scene.screen.lines);
        wanted.is_some()
    }

    pub fn next(&mut self, scene: &mut Scene) {
        if self.unfold(scene, 1) {
            return;
        }
        if self.step().holds_back() && !self.revealed {
            self.revealed = true;
        } else if self.index + 1 < self.lesson.steps.len() {
            self.go_to(self.index + 1, scene);
        }
    }

    pub fn previous(&mut self, scene: &mut Scene) {
        if self.step().holds_back() && self.revealed {
            self.revealed = false;
        } else if !self.unfold(scene, -1) {
            let was_first = self.index == 0;
            self.glide_to(self.index.saturating_sub(1), scene, was_first);
        }
    }

    pub fn go_to(&mut self, index: usize, scene: &Scene) {
        self.glide_to(index, scene, true);
    }

    /// A step that is entered backwards is not `folded`: it shows its working as it was left.
    fn glide_to(&mut self, index: usize, scene: &Scene, folded: bool) {
        let lessons_theme = self.step().scene.screen.theme;
        self.index = index.min(self.lesson.steps.len() - 1);
        self.revealed = false;
        let mut to = self.step().scene.clone();
        // The room's lighting outlasts a step, unless the lesson itself changes the theme.
        if to.screen.theme == lessons_theme {
            to.screen.theme = scene.screen.theme;
        }
        if folded {
            self.fold(&mut to);
        }
        self.glide = Some(Glide::new(scene.clone(), to));
    }

    pub fn is_gliding(&self) -> bool {
        self.glide.is_some()
    }

    pub fn advance(&mut self, scene: &mut Scene, seconds: f64) {
        self.glide.take_if(|glide| glide.advance(scene, seconds));
    }

    pub fn arrive(&mut self, scene: &mut Scene) {
        self.advance(scene, f64::INFINITY);
    }

    /// Adds a step after the current one, or with `replace` in its place.
    pub fn put(&mut self, step: LessonStep, replace: bool) -> Result<(), String> {
        if replace {
            Arc::make_mut(&mut self.lesson).steps[self.index] = step;
        } else if self.lesson.steps.len() < MAX_STEPS {
            self.index += 1;
            Arc::make_mut(&mut self.lesson).steps.insert(self.index, step);
        } else {
            return Err(format!("A lesson has at most {MAX_STEPS} steps."));
        }
        self.revealed = true;
        self.glide = None;
        Ok(())
    }

    /// The only step cannot be removed.
    pub fn remove(&mut self, scene: &Scene) {
        if self.lesson.steps.len() > 1 {
            Arc::make_mut(&mut self.lesson).steps.remove(self.index);
            self.index = self.index.min(self.lesson.steps.len() - 1);
            self.go_to(self.index, scene);
        }
    }

    pub fn move_earlier(&mut self) {
        if self.index > 0 {
            Arc::make_mut(&mut self.lesson).steps.swap(self.index, self.index - 1);
            self.index -= 1;
        }
    }
}
