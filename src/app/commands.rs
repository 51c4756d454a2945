//! Everything that a menu item or a key can ask for.

use std::path::{Path, PathBuf};

use super::dialogs::Dialog;
use super::jobs::{Done, Loaded, Purpose};
use super::player::Player;
use super::{App, Request, TEXT_SIZES};
use crate::failure::Outcome;
use crate::platform::dialogs::Answer;
use crate::platform::files;
use crate::scene::Scene;
use crate::scene::layout::{Theme, Topic};
use crate::text::join;
use crate::topics;

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Ask(Purpose),
    Open(PathBuf),
    Reload,
    Save,
    SaveAs,
    CopyCommandLine,
    Explain(String),
    Undo,
    Redo,
    Reset,
    Quit,
    Help,
    Tab(Topic),
    SwitchTheme,
    TextSize(f32),
    RestartDevice,
    Present,
    Escape,
    Blank,
    Controls,
    Next,
    Previous,
    GoTo(usize),
    AddStep,
    EditStep,
    RemoveStep,
    MoveStepEarlier,
    CloseLesson,
}

impl App {
    /// Asks first if the command would lose an unsaved lesson.
    pub(super) fn run(&mut self, command: Command, context: &egui::Context) {
        let replaces_lesson =
            matches!(command, Command::Open(_) | Command::Reload | Command::CloseLesson | Command::Quit);
        if replaces_lesson && self.has_unsaved_lesson() {
            self.dialog = Some(Dialog::Unsaved(command));
        } else {
            self.run_anyway(command, context);
        }
    }

    pub(super) fn run_anyway(&mut self, command: Command, context: &egui::Context) {
        match command {
            Command::Ask(purpose)
                if self.jobs.ask(purpose, &purpose.suggestion(self.last_named.as_deref())) => {}
            Command::Ask(purpose) => self.dialog = Some(Dialog::Path(purpose, String::new())),
            Command::Open(path) => self.jobs.load(Some(path), Vec::new()),
            Command::Reload if self.origin.is_some() => self.jobs.load(self.origin.clone(), Vec::new()),
            Command::Reload => self.tell("There is no file to reload."),
            Command::Save if self.path.is_some() => {
                self.use_path(self.saving(), self.path.clone().unwrap_or_default(), context)
            }
            Command::Save | Command::SaveAs => self.run_anyway(Command::Ask(self.saving()), context),
            Command::CopyCommandLine => {
                context.copy_text(self.scene.command_line());
                self.tell("The command line is on the clipboard.");
            }
            Command::Explain(text) => self.dialog = Some(Dialog::Explain { text, api: None }),
            Command::Undo => self.undo(),
            Command::Redo => self.redo(),
            Command::Reset => self.reset(),
            Command::Quit => self.requests.push(Request::Quit),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Tab(topic) if topic == self.scene.page.topic() => {}
            Command::Tab(topic) => {
                let page = self.state.left_on.get(&topic).copied().unwrap_or(topic.pages()[0]);
                topics::turn_to(page, &mut self.scene, &mut self.state);
            }
            Command::SwitchTheme => {
                self.scene.screen.theme =
                    if self.scene.screen.theme == Theme::Dark { Theme::Light } else { Theme::Dark }
            }
            Command::TextSize(change) => {
                self.text_size = (self.text_size + change).clamp(*TEXT_SIZES.start(), *TEXT_SIZES.end())
            }
            Command::RestartDevice => self.requests.push(Request::RestartDevice),
            Command::Present => self.presenting = true,
            Command::Escape if self.scene.screen.enlarged.is_some() && !self.presenting => {
                self.scene.screen.enlarged = None
            }
            Command::Escape => (self.presenting, self.state.message) = (false, None),
            Command::Blank => self.blanked = self.presenting || self.player.is_some(),
            Command::Controls => self.all_controls ^= true,
            Command::AddStep | Command::EditStep => {
                self.dialog = Some(Dialog::step(self, command == Command::EditStep))
            }
            Command::CloseLesson => {
                self.player = None;
                self.path = None;
                self.origin = None;
                self.scene.screen.panes.clear();
            }
            _ => self.run_in_lesson(&command),
        }
    }

    fn run_in_lesson(&mut self, command: &Command) {
        let Some(player) = &mut self.player else { return };
        self.state.playback = Default::default();
        match *command {
            Command::Next => player.next(&mut self.scene),
            Command::Previous => player.previous(&mut self.scene),
            Command::GoTo(step) => player.go_to(step, &self.scene),
            Command::RemoveStep => player.remove(&self.scene),
            Command::MoveStepEarlier => player.move_earlier(),
            _ => {}
        }
    }

    /// Back to the lesson's step, or to the defaults around the same model, in the same book.
    fn reset(&mut self) {
        if let Some(player) = &mut self.player {
            return player.go_to(player.index, &self.scene);
        }
        let mut scene = Scene { page: self.scene.page, ..Scene::default() };
        if let Some(book) = self.scene.book() {
            scene.follow(book);
        }
        scene.screen.theme = self.scene.screen.theme;
        if self.scene.objects.model().is_some() {
            scene.replace_objects(self.scene.objects.source.clone());
            scene.fit_camera();
        }
        self.scene = scene;
    }

    fn saving(&self) -> Purpose {
        if self.player.is_some() { Purpose::SaveLesson } else { Purpose::SaveScene }
    }

    pub(super) fn use_path(&mut self, purpose: Purpose, path: PathBuf, context: &egui::Context) {
        match purpose {
            Purpose::Open => self.run(Command::Open(path), context),
            Purpose::SavePicture => self.requests.push(Request::SavePicture(path)),
            Purpose::SaveScene | Purpose::SaveLesson => match self.save(purpose, &path) {
                Ok(()) => {
                    self.tell(format!("Saved {}", path.display()));
                    self.commands.extend(self.after_saving.take());
                }
                Err(failure) => {
                    self.after_saving = None;
                    self.tell(failure);
                }
            },
        }
    }

    pub(super) fn save(&mut self, purpose: Purpose, path: &Path) -> Outcome {
        let folder = files::folder_of(path);
        let text = match &self.player {
            Some(player) if purpose == Purpose::SaveLesson => player.lesson.to_toml(folder),
            _ => self.scene.to_toml(&self.title, Some(folder)),
        };
        files::write_atomically(path, |file| file.write_all(text.as_bytes()))?;
        if purpose == self.saving() {
            self.path = Some(path.into());
            self.origin = Some(path.into());
            self.saved_lesson = self.player.as_ref().map(|player| player.lesson.clone());
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, done: Done, context: &egui::Context) {
        match done {
            Done::Answered(purpose, Answer::Chosen(chosen)) => {
                // The system's dialog has asked about replacing only the name that was typed into it.
                let path = purpose.complete(chosen.clone());
                self.last_named = Some(path.clone());
                if path != chosen && files::exists(&path) {
                    self.dialog = Some(Dialog::Replace(purpose, path));
                } else {
                    self.use_path(purpose, path, context);
                }
            }
            Done::Answered(_, Answer::Cancelled) => self.after_saving = None,
            Done::Answered(purpose, Answer::NoDialog) => {
                self.dialog = Some(Dialog::Path(purpose, String::new()))
            }
            Done::Loaded(loaded) => self.adopt(*loaded).unwrap_or_else(|failure| self.tell(failure)),
        }
    }

    /// Takes over a loaded file. One that failed to load changes nothing.
    pub(super) fn adopt(&mut self, Loaded { path, document, warnings }: Loaded) -> Outcome {
        let mut step = self.first_step.take();
        let document = document?;
        if let Some(step) = step {
            document.step(step)?;
        }
        let mut revealed = false;
        if let Some(player) = &self.player
            && path == self.origin
        {
            // A reload stays where it was.
            step = Some(player.index);
            revealed = player.revealed;
        }
        let was_dark = self.scene.screen.theme == Theme::Dark;
        self.scene = document.scene;
        if was_dark {
            self.scene.screen.theme = Theme::Dark;
        }
        self.path = document.path;
        self.origin = path;
        self.title = document.title;
        self.saved_lesson = document.lesson.map(Into::into);
        self.player = self.saved_lesson.clone().map(Player::new);
        if self.origin.as_ref().is_some_and(|path| self.recovery.holds(path)) {
            self.take_over_copy();
        } else if self.origin.is_some() {
            self.last_named.clone_from(&self.origin);
        }
        if let Some(step) = step {
            self.jump_to(step, revealed);
        }
        self.state.playback = Default::default();
        self.state.message = (!warnings.is_empty()).then(|| join(warnings.iter().take(3), "\n"));
        Ok(())
    }
}
