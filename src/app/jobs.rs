//! Work that must not freeze the window: loading files, and the system's file dialogs.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, Weak, mpsc};
use std::time::{Duration, Instant};

use winit::window::Window;

use crate::failure::Outcome;
use crate::scene::document::Document;
use crate::scene::model::{self, Loader, Progress};
use crate::scene::patch::Setting;

/// What a path is wanted for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    SaveScene,
    SaveLesson,
    SavePicture,
}

impl Purpose {
    fn extension(self) -> &'static str {
        if self == Self::SavePicture { "png" } else { "toml" }
    }

    /// Where a dialog starts: beside the file that was last named, and under its name.
    pub fn suggestion(self, last: Option<&Path>) -> PathBuf {
        let name = match self {
            Self::Open | Self::SaveScene => "scene",
            Self::SaveLesson => "lesson",
            Self::SavePicture => "figure",
        };
        last.unwrap_or(Path::new(name)).with_extension(self.extension())
    }

    /// Adds the extension if it is missing, so that a scene is never saved over a model.
    pub fn complete(self, path: PathBuf) -> PathBuf {
        let extension = self.extension();
        if self == Self::Open || crate::scene::files::extension(&path) == extension {
            path
        } else {
            path.with_added_extension(extension)
        }
    }
}

pub struct Loaded {
    pub path: Option<PathBuf>,
    pub document: Outcome<Document>,
    pub warnings: Vec<String>,
}

pub enum Done {
    Loaded(Box<Loaded>),
    Chosen(Purpose, PathBuf),
    Cancelled,
    /// The system has no file dialog to offer.
    NoDialog(Purpose),
}

#[derive(Default)]
pub struct Jobs {
    loading: Option<(mpsc::Receiver<Done>, Progress)>,
    asking: Option<mpsc::Receiver<Done>>,
    /// The dialogs' parent, which keeps them in front of it. Without a window there are none.
    pub window: Weak<Window>,
    /// Makes the window draw a frame.
    wake: Arc<OnceLock<Box<dyn Fn() + Send + Sync>>>,
}

impl Jobs {
    pub fn wake_with(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.wake.get_or_init(|| Box::new(wake));
    }

    fn spawn(&self, work: impl FnOnce() -> Done + Send + 'static) -> mpsc::Receiver<Done> {
        let ((sender, receiver), wake) = (mpsc::channel(), self.wake.clone());
        std::thread::spawn(move || {
            // Nobody listens if a later job has taken this one's place.
            sender.send(work()).ok();
            wake.get().into_iter().for_each(|wake| wake());
        });
        receiver
    }

    pub fn load(&mut self, path: Option<PathBuf>, flags: Vec<Setting>) {
        let mut loader = Loader::default();
        let progress = loader.progress.clone();
        let receiver = self.spawn(move || {
            let document = Document::open(path.as_deref(), &flags, &mut loader);
            document
                .iter()
                .filter_map(|document| document.scene.objects.model())
                .for_each(|model| model.mesh.prepare_for_interaction());
            Done::Loaded(Box::new(Loaded { path, document, warnings: loader.warnings }))
        });
        self.loading = Some((receiver, progress));
    }

    pub fn progress(&self) -> Option<f32> {
        self.loading.as_ref().map(|(_, progress)| progress.share())
    }

    /// The file being loaded, if it is ready within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Option<Done> {
        let done = self.loading.as_ref()?.0.recv_timeout(patience);
        self.loading.take_if(|_| !matches!(done, Err(mpsc::RecvTimeoutError::Timeout)));
        done.ok()
    }

    pub fn finished(&mut self) -> Option<Done> {
        let answer = self.asking.as_ref().and_then(|asking| asking.try_recv().ok());
        answer.inspect(|_| self.asking = None).or_else(|| self.wait(Duration::ZERO))
    }

    /// Returns false if there is no window to show a dialog from.
    pub fn ask(&mut self, purpose: Purpose, suggestion: &Path) -> bool {
        let Some(window) = self.window.upgrade() else { return false };
        if self.asking.is_some() {
            return true;
        }
        let mut dialog = rfd::AsyncFileDialog::new().set_parent(&window);
        if let Some(folder) = suggestion.parent().filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        // The dialog is made on this thread, as macOS demands, and awaited on another.
        let answer: std::pin::Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> =
            if purpose == Purpose::Open {
                let extensions = [&["toml", "png"][..], &model::EXTENSIONS].concat();
                let any_case: Vec<String> =
                    extensions.iter().flat_map(|end| [end.to_string(), end.to_uppercase()]).collect();
                Box::pin(dialog.add_filter("Scenes, lessons, figures and models", &any_case).pick_file())
            } else {
                let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
                let extension = purpose.extension();
                Box::pin(
                    dialog.add_filter(extension.to_uppercase(), &[extension]).set_file_name(name).save_file(),
                )
            };
        let started = Instant::now();
        self.asking = Some(self.spawn(move || match pollster::block_on(answer) {
            Some(file) => Done::Chosen(purpose, file.path().into()),
            // No person cancels this quickly: the dialog never appeared.
            None if started.elapsed() < Duration::from_millis(500) => Done::NoDialog(purpose),
            None => Done::Cancelled,
        }));
        true
    }
}
