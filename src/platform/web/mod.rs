//! The seam to the system, in a browser. `web/lib.rs` takes this in place of the module above it.

pub mod files;
#[path = "../font.rs"]
mod font;
pub mod fonts;
#[path = "../paths.rs"]
mod paths;
pub mod tasks;

pub use pollster::block_on;
pub use web_time::Instant;

pub const OS: &str = "web";
/// It has a site to read from, and no way to quit.
pub const IS_A_PAGE: bool = true;

pub fn variable(_: &str) -> Option<String> {
    None
}

pub mod console {
    pub fn tell(message: impl std::fmt::Display) {
        web_sys::console::warn_1(&message.to_string().into());
    }

    pub fn hushed<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn shell_quoted(text: &str) -> String {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// A page keeps no copies of unsaved work. The browser warns before it is closed.
pub mod copies {
    use std::path::{Path, PathBuf};

    pub struct OwnCopy {
        pub path: PathBuf,
    }

    impl OwnCopy {
        pub fn new(_: &Path) -> std::io::Result<Self> {
            Err(std::io::ErrorKind::Unsupported.into())
        }

        pub fn discard(self) {}
    }

    pub fn discard(_: &Path) {}

    pub fn newest_abandoned(_: &Path) -> Option<PathBuf> {
        None
    }
}

pub mod dialogs {
    use std::cell::Cell;
    use std::path::{Path, PathBuf};

    use super::tasks::{Task, Waker};

    pub enum Answer {
        Chosen(PathBuf),
        Cancelled,
        NoDialog,
    }

    #[derive(Default)]
    pub struct FileDialogs {
        /// The page is to show its chooser. What is chosen arrives as dropped files do.
        pub wants_files: Cell<bool>,
    }

    impl FileDialogs {
        pub fn open(&self, _: &Path, _: &str, _: &[&str], waker: &Waker) -> Option<Task<Answer>> {
            self.wants_files.set(true);
            Some(Task::spawn(waker, || Answer::Cancelled))
        }

        /// Where a download goes is for the browser to ask.
        pub fn save(&self, suggestion: &Path, waker: &Waker) -> Option<Task<Answer>> {
            let path = suggestion.to_path_buf();
            Some(Task::spawn(waker, move || Answer::Chosen(path.clone())))
        }
    }
}
