//! The program's state, the one frame that draws it, and that frame's callers: a host, the
//! capture and the benchmark.

pub mod animation;
pub mod bench;
pub mod capture;
mod cards;
mod commands;
pub mod compare;
mod conventions;
mod dialogs;
mod editor;
pub mod export;
pub mod frame;
pub mod gif;
mod glide;
mod hall;
mod history;
pub mod host;
mod jobs;
mod layout;
mod lecture;
mod links;
mod menus;
pub mod pdf;
mod phone;
mod player;
mod recovery;
mod saving;
mod screen;
mod shortcuts;

#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::scene::Scene;
use crate::scene::document::Document;
use crate::scene::lesson::Lesson;
use crate::scene::link::{self, Link};
use crate::topics::card_ui::UiState;
use commands::Command;
use dialogs::Dialog;
use editor::Editor;
use export::{Export, PictureChoice};
use hall::Hall;
use history::History;
use jobs::Jobs;
use player::Player;
use recovery::Recovery;

pub const TEXT_SIZES: std::ops::RangeInclusive<f32> = 0.7..=1.5;

pub struct App {
    pub scene: Scene,
    pub presenting: bool,
    pub text_size: f32,
    player: Option<Player>,
    editor: Editor,
    hall: Hall,
    arranged: Option<cards::Arranged>,
    /// One that a control has asked for.
    glide: Option<glide::Glide>,
    /// The lesson as it was last opened or saved.
    saved_lesson: Option<Arc<Lesson>>,
    /// The file that was opened, for reloading.
    origin: Option<PathBuf>,
    /// The TOML file that Save writes.
    path: Option<PathBuf>,
    /// The file that was last opened or chosen, where the next dialog starts.
    last_named: Option<PathBuf>,
    /// A scene's title is shown nowhere, but is kept for saving, and so is the text that it was read from.
    title: String,
    source: Arc<str>,
    /// A fingerprint of what each file held when it was last read or written, to tell when another program has changed it.
    on_disk: HashMap<PathBuf, u64>,
    picture: PictureChoice,
    export: Option<Export>,
    history: History,
    state: UiState,
    jobs: Jobs,
    recovery: Recovery,
    dialog: Option<Dialog>,
    /// What menus and keys have asked for in this frame.
    commands: Vec<Command>,
    /// What only the window can do.
    requests: Vec<Request>,
    /// The whole column of controls shows though presenting.
    all_controls: bool,
    blanked: bool,
    /// In the last frame nothing was moving or being dragged.
    is_at_rest: bool,
    /// On a phone, how tall the controls were in the last frame.
    controls_height: f32,
    /// On a phone, the widget that scrolls the page, if that is longer than the screen.
    scrolls_by: Option<egui::Id>,
    /// The address that links are made for.
    pub site: String,
    unknown_controls: Vec<String>,
    /// What was interrupted to save the lesson first.
    after_saving: Option<Command>,
    /// The step at which a lesson that is still loading is to begin.
    pub first_step: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
enum Request {
    Quit,
    SavePicture(PathBuf),
    Export(PathBuf),
    RestartDevice,
}

impl App {
    pub fn new(document: Document) -> Self {
        let lesson = document.lesson.map(Arc::new);
        let player = lesson.clone().map(Player::new);
        let mut app = Self {
            history: History::default(),
            scene: document.scene,
            presenting: false,
            text_size: 1.0,
            player,
            editor: Editor::new(document.path.is_some()),
            hall: Hall::default(),
            arranged: None,
            glide: None,
            saved_lesson: lesson,
            origin: None,
            last_named: None,
            path: document.path,
            title: document.title,
            source: document.source,
            on_disk: HashMap::new(),
            picture: PictureChoice::default(),
            export: None,
            state: UiState::default(),
            jobs: Jobs::default(),
            recovery: Recovery::default(),
            dialog: None,
            commands: Vec::new(),
            requests: Vec::new(),
            all_controls: false,
            blanked: false,
            is_at_rest: false,
            controls_height: 400.0,
            scrolls_by: None,
            site: crate::platform::variable("FRUSTUM_LAB_SITE").unwrap_or_default(),
            unknown_controls: Vec::new(),
            after_saving: None,
            first_step: None,
        };
        app.jump_to(0, false);
        app
    }

    /// The scene alone.
    pub fn showing(scene: Scene) -> Self {
        Self::new(Document { scene, ..Document::default() })
    }

    /// Jumps to a step of the lesson, counted from 0.
    pub fn jump_to(&mut self, step: usize, revealed: bool) {
        let is_editing = self.is_editing();
        if let Some(player) = &mut self.player {
            if is_editing {
                self.scene = player.cut_to(step).clone();
                return;
            }
            player.go_to(step, &self.scene);
            player.arrive(&mut self.scene);
            player.revealed = revealed;
            if revealed {
                self.scene.screen.lines = player.step().scene.screen.lines;
            }
        }
    }

    pub fn window_title(&self) -> String {
        let name = self
            .origin
            .as_ref()
            .and_then(|path| match link::given_as(path) {
                Some(fragment) => Link::parse(fragment).ok()?.open,
                None => Some(path.file_name()?.to_string_lossy().into()),
            })
            .map(|name| format!(": {name}"));
        let step = self
            .player
            .as_ref()
            .map(|player| format!(", step {} of {}", player.index + 1, player.lesson.steps.len()));
        let unsaved = if self.has_unsaved_lesson() { ", unsaved" } else { "" };
        format!("frustum-lab{}{}{unsaved}", name.unwrap_or_default(), step.unwrap_or_default())
    }

    /// The controls that the scene asks to present, but its page does not have.
    pub fn unknown_controls(&self) -> &[String] {
        &self.unknown_controls
    }

    pub fn tell(&mut self, message: impl ToString) {
        self.state.message = Some(message.to_string());
    }

    pub fn has_unsaved_lesson(&self) -> bool {
        self.player.as_ref().is_some_and(|player| {
            self.saved_lesson
                .as_ref()
                .is_none_or(|saved| !Arc::ptr_eq(saved, &player.lesson) && *saved != player.lesson)
        })
    }
}
