//! Remembering the reader's book from one start to the next, and deciding what it applies to.

use std::path::Path;

use super::App;
use crate::model::{self, Loader};
use crate::platform::preferences;
use crate::scene::document::Document;
use crate::scene::link::Link;
use crate::scene::{Scene, builtin};

/// The book is stored as a scene file that sets nothing else.
const NAME: &str = "book.toml";

impl App {
    /// Takes up the book that was last chosen on this machine, and from now on stores each new choice. A store that
    /// cannot be read means the default book.
    pub fn remember_book(&mut self) {
        self.keeps_preferences = true;
        let read = |text: String| Document::parse(&text, NAME, Path::new(""), &mut Loader::of_only([])).ok();
        if let Some(document) = preferences::load(NAME).and_then(read) {
            self.lecture.set_book(document.scene.conventions());
        }
    }

    pub(super) fn store_book(&mut self) {
        let text = Scene::default().translated(self.lecture.book()).to_toml();
        if self.keeps_preferences
            && let Err(problem) = preferences::store(NAME, &text)
        {
            self.tell(format!("Your book cannot be remembered for the next start: {problem}."));
        }
    }

    /// Puts what has just been opened into the reader's book, unless it has a say of its own. A scene file, a figure,
    /// a link to a view and a command line each describe a whole view, and so open exactly as they are. Returns a
    /// sentence that says so, if a reader who has chosen a book might think that it had been forgotten.
    pub(super) fn open_in_readers_book(&mut self, link: Option<&Link>) -> Option<String> {
        let (origin, scene) = (self.file.name.origin.as_deref(), &self.scene);
        let follows = match (&self.lecture.player, link) {
            (Some(player), _) => !player.step().keeps_book() && !self.lecture.is_editing(),
            _ if self.file.name.path.is_some() => false,
            (None, Some(link)) => link.settings.is_empty() && link.open.as_deref().is_none_or(is_bare),
            (None, None) => {
                origin.map_or(*scene == Scene::default(), |path| path.to_str().is_some_and(is_bare))
            }
        };
        if follows && !scene.has_own_conventions() {
            self.scene = scene.translated(self.lecture.book());
            self.scene.turn_world_to_suit();
        } else if self.lecture.player.is_none()
            && scene.book().is_some()
            && (origin.is_none() || link.is_some())
        {
            // A book that a flag or a link names is the reader's until they leave, but is not stored.
            self.lecture.set_book(scene.conventions());
        }
        let is_set_aside =
            self.lecture.book() != Default::default() && self.lecture.book() != self.scene.conventions();
        (is_set_aside && self.lecture.player.is_none()).then(|| {
            let (own, readers) = (self.scene.conventions().name(), self.lecture.book().name());
            format!(
                "This view was given in {own}, and is shown so. Lessons still follow your choice, {readers}."
            )
        })
    }
}

/// Whether a name is that of a model or a built-in scene, which says what to look at but not in which book.
fn is_bare(name: &str) -> bool {
    model::is_model(Path::new(name)) || builtin::find(name).is_some()
}
