//! Editing a lesson. The view on screen is the step, and whatever is typed is in the lesson at once, so
//! there is never a draft to lose.

mod lists;
mod steps;
mod words;

use super::App;
use super::player::Player;
use crate::scene::layout::Theme;
use crate::scene::lesson::{Lesson, LessonStep};
pub use words::Part;

pub struct Editor {
    /// A built-in lesson is only played, until the user asks to edit it.
    pub is_open: bool,
    /// The words that have the keyboard.
    pub writing: Option<Part>,
    wants_focus: bool,
    /// The step that the strip was last scrolled to.
    in_sight: Option<usize>,
}

impl Editor {
    pub fn new(is_open: bool) -> Self {
        Self { is_open, writing: None, wants_focus: false, in_sight: None }
    }

    /// A field has the keyboard, or is about to.
    pub fn is_writing(&self) -> bool {
        self.writing.is_some()
    }

    fn write(&mut self, part: Option<Part>) {
        (self.writing, self.wants_focus) = (part, true);
    }
}

impl App {
    pub(super) fn is_editing(&self) -> bool {
        self.player.is_some() && self.editor.is_open && !self.presenting
    }

    /// While editing, puts the view into its step.
    pub(super) fn keep_view(&mut self) {
        if self.is_editing()
            && let Some(player) = &mut self.player
        {
            self.scene.settle();
            if player.step().scene != self.scene {
                player.step_mut().scene = self.scene.clone();
            }
        }
    }

    /// The live scene as a step should hold it: without the unfolding, and in the lesson's own colours.
    fn view_as_step(&mut self) -> crate::scene::Scene {
        if let Some(player) = &mut self.player {
            player.arrive(&mut self.scene);
        }
        let mut scene = self.scene.clone();
        if let Some(step) = self.player.as_ref().map(Player::step) {
            scene.screen.theme = step.scene.screen.theme;
            scene.screen.lines = if step.unfolds() { step.scene.screen.lines } else { scene.screen.lines };
        }
        scene
    }

    /// Makes what was changed while the lesson was played a part of its step.
    pub(super) fn keep_changes(&mut self) {
        let scene = self.view_as_step();
        if let Some(player) = self.player.as_mut().filter(|player| player.step().scene != scene) {
            player.step_mut().scene = scene;
        }
    }

    pub(super) fn open_editor(&mut self) {
        self.keep_changes();
        self.editor.is_open = true;
        self.show_step();
    }

    /// Puts the current step on the screen, as it is in the lesson.
    pub(super) fn show_step(&mut self) {
        if let Some(player) = &self.player {
            self.jump_to(player.index, false);
        }
    }

    /// This view as a new step; `with_words`, a copy of the whole step.
    pub(super) fn add_step(&mut self, with_words: bool) {
        let scene = self.view_as_step();
        if let Some(player) = &mut self.player {
            let words = if with_words { player.step().clone() } else { LessonStep::default() };
            if let Err(problem) = player.add(LessonStep { scene, ..words }) {
                return self.tell(problem);
            }
        } else {
            let steps = vec![LessonStep { scene, ..LessonStep::default() }.into()];
            self.player = Some(Player::new(Lesson { steps, ..Lesson::default() }.into()));
            // A new lesson must not be saved over the scene that it began from.
            (self.path, self.origin, self.saved_lesson) = (None, None, None);
        }
        self.editor.is_open = true;
        self.state.put_aside.clear();
        self.show_step();
        if !self.presenting && !with_words {
            self.editor.write(Some(Part::Title));
        }
    }

    /// In a lesson that is being edited, the colours are the whole lesson's.
    pub(super) fn switch_theme(&mut self) {
        let theme = if self.scene.screen.theme == Theme::Dark { Theme::Light } else { Theme::Dark };
        self.scene.screen.theme = theme;
        if self.is_editing()
            && let Some(player) = &mut self.player
        {
            let lesson = player.lesson_mut();
            let steps = lesson.steps.iter_mut().map(|step| &mut std::sync::Arc::make_mut(step).scene);
            for scene in steps.chain([&mut lesson.base]) {
                scene.screen.theme = theme;
            }
        }
    }

    pub fn present(&mut self, presenting: bool) {
        let was_changed = self.player.as_ref().is_some_and(|player| player.differs(&self.scene));
        if std::mem::replace(&mut self.presenting, presenting) == presenting || !self.editor.is_open {
            return;
        }
        self.editor.writing = None;
        self.record();
        self.show_step();
        if was_changed {
            self.tell(
                "What was changed while presenting is not in the lesson. Undo brings it back, as an edit.",
            );
        }
    }
}
