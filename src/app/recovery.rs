//! A copy of an unsaved lesson, kept as it changes and offered at the next start.
//!
//! Some endings leave no time to ask: the Dock's Quit on macOS, logging off, a closed terminal, a crash.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::App;
use super::dialogs::Dialog;
use crate::failure::{Failure, Outcome};
use crate::platform::copies::{self, OwnCopy};
use crate::platform::files;
use crate::scene::lesson::Lesson;

/// By default it has no folder, and keeps nothing.
#[derive(Default)]
pub struct Recovery {
    folder: Option<PathBuf>,
    own: Option<OwnCopy>,
    kept: Option<Arc<Lesson>>,
}

/// Begins a copy's first line, which names the file that the lesson came from.
const ORIGINAL: &str = "# An unsaved copy of: ";

/// Begin its next two lines.
const STEP: &str = "# Left at step: ";
const FINGERPRINT: &str = "# The original's fingerprint: ";

/// What the user needs to know a copy by.
pub struct Abandoned {
    pub path: PathBuf,
    pub original: Option<PathBuf>,
    pub step_titles: Vec<String>,
}

impl Abandoned {
    fn read(path: PathBuf) -> Self {
        let text = files::read(&path, files::MAX_TEXT_BYTES).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let original = text.lines().next().and_then(|line| line.strip_prefix(ORIGINAL));
        let steps = text.parse::<toml::Table>().unwrap_or_default().remove("step");
        let title =
            |step: &toml::Value| step.get("title").and_then(toml::Value::as_str).unwrap_or("untitled").into();
        Self {
            path,
            original: original.filter(|name| !name.is_empty()).map(PathBuf::from),
            step_titles: steps.iter().filter_map(toml::Value::as_array).flatten().map(title).collect(),
        }
    }
}

impl Recovery {
    pub fn in_folder(folder: PathBuf) -> Self {
        Self { folder: Some(folder), ..Self::default() }
    }

    pub fn path(&self) -> Option<&Path> {
        self.own.as_ref().map(|own| own.path.as_path())
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.folder.as_deref() == Some(files::folder_of(path))
    }

    /// Makes the copy hold `unsaved`, or removes it.
    fn keep(
        &mut self,
        unsaved: Option<Arc<Lesson>>,
        step: usize,
        original: Option<(&PathBuf, &u64)>,
    ) -> Outcome {
        let Some(folder) = &self.folder else { return Ok(()) };
        if unsaved.as_ref().map(Arc::as_ptr) == self.kept.as_ref().map(Arc::as_ptr) {
            return Ok(());
        }
        self.kept = unsaved;
        let Some(lesson) = &self.kept else {
            if let Some(own) = self.own.take() {
                own.discard();
            }
            return Ok(());
        };
        let own = match &mut self.own {
            Some(own) => own,
            none => none.insert(OwnCopy::new(folder).map_err(|error| Failure::at(folder.display(), error))?),
        };
        let (original, fingerprint) =
            original.map(|(path, print)| (files::absolute(path), *print)).unwrap_or_default();
        let original = original.to_string_lossy().replace(char::is_control, " ");
        files::write_atomically(&own.path, |file| {
            write!(
                file,
                "{ORIGINAL}{original}\n{STEP}{}\n{FINGERPRINT}{fingerprint}\n{}",
                step + 1,
                lesson.to_toml(folder)
            )
        })
    }
}

impl App {
    pub(super) fn offer_recovery(&mut self) {
        let abandoned = self.recovery.folder.as_deref().and_then(copies::newest_abandoned);
        self.dialog = abandoned.map(Abandoned::read).map(Dialog::Recover);
    }

    /// Returns whether the copy is up to date.
    pub(super) fn keep_copy(&mut self) -> bool {
        let lesson = self.player.as_ref().map(|player| player.lesson.clone());
        let kept = self.recovery.keep(
            if self.has_unsaved_lesson() { lesson } else { None },
            self.player.as_ref().map_or(0, |player| player.index),
            self.path.as_ref().and_then(|path| self.on_disk.get_key_value(path)),
        );
        if let Err(failure) = &kept {
            self.tell(format!("No recovery copy is being kept, so save often. {failure}"));
        }
        kept.is_ok()
    }

    /// A copy that has just been opened is unsaved work on its original. Returns the step that it was left at.
    pub(super) fn take_over_copy(&mut self) -> Option<usize> {
        let lesson = self.player.as_mut()?.lesson_mut();
        let source = lesson.source.clone();
        let mut text = &*source;
        let [original, step, fingerprint] = [ORIGINAL, STEP, FINGERPRINT].map(|start| {
            let (value, rest) =
                text.strip_prefix(start).and_then(|rest| rest.split_once('\n')).unwrap_or(("", text));
            text = rest;
            value
        });
        lesson.source = text.into();
        self.path = (!original.is_empty()).then(|| original.into());
        self.on_disk.extend(self.path.clone().map(|path| (path, fingerprint.parse().unwrap_or(0))));
        let copy = std::mem::replace(&mut self.origin, self.path.clone());
        self.saved_lesson = None;
        if let Some(copy) = copy
            && self.keep_copy()
            && self.recovery.path() != Some(&copy)
        {
            copies::discard(&copy);
        }
        step.parse::<usize>().ok()?.checked_sub(1)
    }
}
