//! Playing and editing a lesson. The live scene is the lecturer's to change at any time; each step
//! simply glides to its own scene from wherever things then stand.

use std::sync::Arc;

use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::lesson::{Lesson, LessonStep, MAX_STEPS};

pub struct Player {
    /// Has at least one step.
    pub lesson: Arc<Lesson>,
    pub index: usize,
    pub revealed: bool,
    glide: Option<Glide>,
}

struct Glide {
    from: Scene,
    to: Scene,
    t: f64,
}

/// The scene at a fraction `t` of the time from one step to the next, starting and ending gently.
pub fn between(from: &Scene, to: &Scene, t: f64) -> Scene {
    if t < 1.0 { from.blend(to, smoothstep(t)) } else { to.clone() }
}

fn smoothstep(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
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

    pub fn held_cards(&self) -> &[Card] {
        if self.revealed { &[] } else { &self.step().hold }
    }

    pub fn next(&mut self, scene: &Scene) {
        if self.step().holds_back() && !self.revealed {
            self.revealed = true;
        } else if self.index + 1 < self.lesson.steps.len() {
            self.go_to(self.index + 1, scene);
        }
    }

    pub fn previous(&mut self, scene: &Scene) {
        if self.step().holds_back() && self.revealed {
            self.revealed = false;
        } else {
            self.go_to(self.index.saturating_sub(1), scene);
        }
    }

    pub fn go_to(&mut self, index: usize, scene: &Scene) {
        let lessons_theme = self.step().scene.screen.theme;
        self.index = index.min(self.lesson.steps.len() - 1);
        self.revealed = false;
        let mut to = self.step().scene.clone();
        // The room's lighting outlasts a step, unless the lesson itself changes the theme.
        if to.screen.theme == lessons_theme {
            to.screen.theme = scene.screen.theme;
        }
        self.glide = Some(Glide { from: scene.clone(), to, t: 0.0 });
    }

    pub fn is_gliding(&self) -> bool {
        self.glide.is_some()
    }

    pub fn advance(&mut self, scene: &mut Scene, seconds: f64) {
        let Some(Glide { from, to, t }) = &mut self.glide else { return };
        let is_a_cut = from.page != to.page || from.objects != to.objects || from == to;
        let duration = 1.0
            + 1.5
                * ((to.projection.morph - from.projection.morph).abs()
                    + (to.transforms.progress - from.transforms.progress).abs()
                    + (to.projectors.recede - from.projectors.recede).abs());
        *t = if is_a_cut { 1.0 } else { *t + seconds / duration };
        *scene = between(from, to, *t);
        self.glide.take_if(|glide| glide.t >= 1.0);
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
