//! Carries out commands, by handing each to the part of the app that it is about.

use std::path::Path;

use super::command::{Command, Request};
use super::dialogs::{Dialog, Explanation};
use super::history::Snapshot;
use super::{App, TEXT_SIZES};
use crate::lesson::{Editor, Player};
use crate::model;
use crate::platform::IS_A_PAGE;
use crate::practice::new_seed;
use crate::scene::{Scene, link};
use crate::topics;

impl App {
    /// Handles the finished jobs and the queued commands. This comes first in a frame, since a command can change the
    /// theme and the scale that the frame is drawn with.
    pub(super) fn catch_up(&mut self, context: &egui::Context) {
        while let Some(done) = self.jobs.finished() {
            self.finish(done, context);
        }
        while !self.commands.is_empty() {
            let command = self.commands.remove(0);
            self.run(command, context);
        }
        self.scene.settle();
        self.keep_up_practice();
    }

    /// Carries out a command, or first opens a dialog if the command would lose work or needs more information.
    pub(super) fn run(&mut self, command: Command, context: &egui::Context) {
        self.lecture.keep_view(&mut self.scene);
        let has_passing_changes =
            self.lecture.player.as_ref().is_some_and(|player| player.differs(&self.scene));
        match command {
            _ if self.practice.session.is_some() && command.needs_the_scene() => {}
            Command::Open(path) if self.adds_to_the_view(&path) => self.jobs.load_model(path),
            Command::Open(_)
            | Command::Reload
            | Command::CloseLesson
            | Command::LeaveLesson
            | Command::Quit
            | Command::Visit(_)
            | Command::GoBack
            | Command::Welcome
            | Command::Practise(_)
                if self.has_unsaved_lesson() =>
            {
                self.dialogs.open = Some(Dialog::Unsaved(command));
            }
            Command::Save | Command::SaveAs if has_passing_changes => {
                self.dialogs.open = Some(Dialog::Passing(command))
            }
            // A desktop program has no site of its own for a link to lead to.
            Command::CopyLink if !IS_A_PAGE => self.dialogs.open = Some(Dialog::Link),
            _ => self.run_anyway(command, context),
        }
    }

    /// Whether `path` is a model to put into the current view, instead of opening it as a new document. That is so in a
    /// lesson, and in a scene whose camera the user has set, unless that scene was itself opened as a model file.
    fn adds_to_the_view(&self, path: &Path) -> bool {
        let is_model = |path: &Path| model::is_model(path) && link::given_as(path).is_none();
        let shows_a_bare_model = self.file.name.origin.as_deref().is_some_and(is_model);
        is_model(path)
            && (self.lecture.player.is_some() || !shows_a_bare_model && self.scene.has_chosen_camera())
    }

    /// Carries out a command without the questions that `run` asks.
    fn run_anyway(&mut self, command: Command, context: &egui::Context) {
        if matches!(command, Command::Tab(_) | Command::Explain(_) | Command::Welcome) {
            self.practice.leave();
        }
        match command {
            Command::Confirmed(command) => self.run_anyway(*command, context),
            Command::Ask(purpose) => {
                if !self.jobs.ask(purpose, &self.file.suggestion(purpose, self.lecture.player.as_ref())) {
                    self.dialogs.open = Some(Dialog::Path(purpose, String::new()));
                }
            }
            Command::UsePath(purpose, path) => self.use_path(purpose, path, context),
            Command::Open(path) => self.jobs.load(Some(path), Vec::new()),
            Command::Recover { copy, original } => {
                self.file.last_named = original;
                self.run(Command::Open(copy), context);
            }
            Command::Reload => match self.file.name.origin.clone() {
                Some(origin) => self.jobs.load(Some(origin), Vec::new()),
                None => self.reload_model(),
            },
            Command::Save => match self.file.name.path.clone() {
                Some(path) if self.file.has_changed_on_disk() => {
                    self.dialogs.open = Some(Dialog::ChangedOnDisk(self.saving(), path));
                }
                Some(path) => self.use_path(self.saving(), path, context),
                None => self.run_anyway(Command::SaveAs, context),
            },
            Command::SaveAs => self.run_anyway(Command::Ask(self.saving()), context),
            Command::SaveThen(next) => {
                self.dialogs.after_saving = Some(*next);
                self.run(Command::Save, context);
            }
            Command::KeepChanges => self.lecture.keep_changes(&mut self.scene),
            Command::ChoosePicture => self.dialogs.open = Some(Dialog::Picture),
            Command::CopyCommandLine => {
                context.copy_text(self.scene.command_line());
                self.tell("The command line is on the clipboard.");
            }
            Command::CopyLink => self.copy_link(context),
            Command::Explain(text) => self.dialogs.open = Some(Dialog::Explain(Explanation::of(text).into())),
            Command::Undo | Command::Redo => {
                self.record();
                let snapshot =
                    if command == Command::Undo { self.history.undo() } else { self.history.redo() };
                if let Some(snapshot) = snapshot {
                    self.restore(snapshot);
                }
            }
            Command::Reset => self.reset(),
            Command::Quit => self.requests.push(Request::Quit),
            Command::Help => self.dialogs.open = Some(Dialog::Help),
            Command::Glossary => self.dialogs.open = Some(Dialog::Glossary(String::new())),
            Command::Visit(step) => self.visit(step),
            Command::GoBack => self.go_back(),
            Command::Welcome => self.reopen_welcome(),
            Command::CloseWelcome => self.close_welcome(),
            Command::NextLesson => {
                if let Some(next) = self.next_lesson() {
                    self.run(Command::Open(next.address()), context);
                }
            }
            Command::Practise(exercise) => {
                if self.lecture.player.is_some() {
                    self.leave_lesson();
                }
                self.practise(exercise);
            }
            Command::LeavePractice => self.practice.leave(),
            Command::ChooseProblems(format) => {
                self.dialogs.problems.book = self.scene.conventions().nearest_book();
                self.dialogs.problems.seed = new_seed();
                self.dialogs.open = Some(Dialog::Problems(format));
            }
            Command::Tab(topic) if topic == self.scene.page.topic() => {}
            Command::Tab(topic) => {
                let page = self.state.left_on.get(&topic).copied().unwrap_or(topic.pages()[0]);
                topics::turn_to(page, &mut self.scene, &mut self.state);
            }
            Command::StoreBook => self.store_book(),
            Command::SwitchTheme => self.lecture.switch_theme(&mut self.scene),
            Command::TextSize(change) => {
                self.text_size = (self.text_size + change).clamp(*TEXT_SIZES.start(), *TEXT_SIZES.end())
            }
            Command::RestartDevice => self.requests.push(Request::RestartDevice),
            Command::Present => self.present(true),
            Command::Escape => self.escape(),
            Command::Lesson(action) => {
                // A key can ask for this while a menu is open, which would then cover the step.
                egui::Popup::close_all(context);
                let had_a_lesson = self.lecture.player.is_some();
                self.lecture.run(action, &mut self.scene, &mut self.state);
                if !had_a_lesson && self.lecture.player.is_some() {
                    self.file.begin_a_new_lesson();
                }
            }
            Command::CloseLesson => self.close_lesson(),
            Command::LeaveLesson => self.leave_lesson(),
        }
    }

    pub(super) fn leave_lesson(&mut self) {
        self.close_lesson();
        let theme = self.scene.screen.theme;
        self.scene = Scene::default().translated(self.lecture.book());
        self.scene.turn_world_to_suit();
        self.scene.screen.theme = theme;
        self.state.put_aside.clear();
    }

    fn close_lesson(&mut self) {
        (self.lecture.player, self.way_back) = (None, None);
        self.file.close();
        self.scene.screen.panes.clear();
    }

    fn escape(&mut self) {
        if self.lecture.presentation.pen.is_down {
            self.lecture.presentation.pen.is_down = false;
        } else if self.scene.screen.enlarged.is_some() && !self.is_presenting() {
            self.scene.screen.enlarged = None;
        } else {
            self.state.message = None;
            self.present(false);
        }
    }

    /// Begins or ends presenting. A lesson that is being edited goes back to its step as it is written.
    pub fn present(&mut self, presenting: bool) {
        let lecture = &mut self.lecture;
        let was_changed = lecture.player.as_ref().is_some_and(|player| player.differs(&self.scene));
        if std::mem::replace(&mut lecture.presentation.is_on, presenting) == presenting
            || !lecture.editor.is_open
        {
            return;
        }
        lecture.editor.writing = None;
        // The editor shows all of a step, and the class may still be looking. So the lesson is only played until
        // its Edit button is pressed.
        if !presenting && lecture.player.as_ref().is_some_and(|player| player.hides_something(&self.scene)) {
            lecture.editor.is_open = false;
            return self
                .tell("The editor would show what this step holds back. Press Edit when you want it.");
        }
        self.record();
        self.lecture.show_step(&mut self.scene);
        if was_changed {
            self.tell(
                "What was changed while presenting is not in the lesson. Undo brings it back, as an edit.",
            );
        }
    }

    /// Resets the view to the step that is being played. Otherwise it resets to the defaults, but keeps the page, the
    /// theme, the model and the textbook whose conventions are followed.
    fn reset(&mut self) {
        if !self.lecture.is_editing()
            && let Some(player) = &mut self.lecture.player
        {
            return player.go_to(player.index, &self.scene);
        }
        let mut scene = Scene { page: self.scene.page, ..Scene::default() };
        if let Some(book) = self.scene.book() {
            scene.follow(book);
            scene.turn_world_to_suit();
        }
        scene.screen.theme = self.scene.screen.theme;
        if self.scene.objects.model().is_some() {
            scene.replace_objects(self.scene.objects.source.clone());
            scene.fit_camera();
        }
        self.scene = scene;
    }

    /// Adds the current state to the undo history. Call it when the scene is at rest, so that a whole drag is undone at
    /// once.
    pub(super) fn record(&mut self) {
        let now = self.snapshot();
        self.history.record(now, self.lecture.is_editing());
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot {
            scene: self.scene.clone(),
            lesson: self.lecture.player.as_ref().map(|player| (player.lesson.clone(), player.index)),
            file: self.file.name.clone(),
            has_editor: self.lecture.editor.is_open,
            book: self.lecture.book(),
        }
    }

    pub(super) fn restore(&mut self, Snapshot { scene, lesson, file, has_editor, book }: Snapshot) {
        self.scene = scene;
        self.lecture.play(lesson.map(|(lesson, step)| Player::at(lesson, step, false)));
        if book != self.lecture.book() {
            self.lecture.set_book(book);
            self.store_book();
        }
        self.lecture.editor = Editor::new(has_editor);
        self.file.name = file;
        self.state.playback = Default::default();
        if self.lecture.is_editing() {
            // If the restored view was changed while the lesson was playing, those changes become a part of its step.
            self.lecture.keep_view(&mut self.scene);
            self.lecture.show_step(&mut self.scene);
            self.history.amend(self.snapshot());
        }
    }
}
