//! Undo and redo. A scene is a plain value and a lesson is shared, so the history is a list of copies.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::App;
use super::editor::Editor;
use super::player::Player;
use crate::scene::Scene;
use crate::scene::lesson::Lesson;

const DEPTH: usize = 200;

/// The work at one moment, and the files that it then belonged to.
#[derive(Clone)]
struct Snapshot {
    scene: Scene,
    lesson: Option<(Arc<Lesson>, usize)>,
    origin: Option<PathBuf>,
    path: Option<PathBuf>,
    title: String,
    source: Arc<str>,
    has_editor: bool,
}

impl Snapshot {
    fn is_same_work(&self, other: &Self, is_browsing: bool) -> bool {
        if let Some(((lesson, step), (others, _))) =
            self.lesson.as_ref().zip(other.lesson.as_ref()).filter(|_| is_browsing)
        {
            return lesson == others && self.scene == lesson.steps[*step].scene;
        }
        let place =
            |snapshot: &Self| snapshot.lesson.as_ref().map(|(lesson, step)| (Arc::as_ptr(lesson), *step));
        self.scene == other.scene && place(self) == place(other)
    }
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Snapshot>,
    present: Option<Snapshot>,
    future: Vec<Snapshot>,
}

impl App {
    /// Call when the scene is at rest, so that a whole drag is undone at once.
    pub(super) fn record(&mut self) {
        let now = Snapshot {
            scene: self.scene.clone(),
            lesson: self.player.as_ref().map(|player| (player.lesson.clone(), player.index)),
            origin: self.origin.clone(),
            path: self.path.clone(),
            title: self.title.clone(),
            source: self.source.clone(),
            has_editor: self.editor.is_open,
        };
        // In the editor, going to another step changes nothing.
        let is_browsing = self.is_editing();
        let history = &mut self.history;
        if let Some(before) = history.present.take().filter(|before| !before.is_same_work(&now, is_browsing))
        {
            if history.past.len() == DEPTH {
                history.past.pop_front();
            }
            history.past.push_back(before);
            history.future.clear();
        }
        history.present = Some(now);
    }

    pub(super) fn undo(&mut self) {
        self.record();
        if let Some(earlier) = self.history.past.pop_back() {
            self.history.future.extend(self.history.present.take());
            self.restore(earlier);
        }
    }

    pub(super) fn redo(&mut self) {
        self.record();
        if let Some(later) = self.history.future.pop() {
            self.history.past.extend(self.history.present.take());
            self.restore(later);
        }
    }

    fn restore(&mut self, snapshot: Snapshot) {
        self.history.present = Some(snapshot.clone());
        self.player = snapshot.lesson.map(|(lesson, step)| Player::at(lesson, step, false));
        self.editor = Editor::new(snapshot.has_editor);
        Snapshot {
            scene: self.scene,
            origin: self.origin,
            path: self.path,
            title: self.title,
            source: self.source,
            ..
        } = snapshot;
        self.state.playback = Default::default();
        if self.is_editing() {
            self.keep_view();
            self.show_step();
            self.history.present = None;
            self.record();
        }
    }
}
