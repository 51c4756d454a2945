//! What a card works with: the scene, the screen, and the frame's list of panes.

use std::sync::Arc;

use egui::{Color32, Id, Rect, Ui, vec2};

use super::page::PageDescription;
use crate::geometry::observer::{Observer, Snap};
use crate::render::pane::Pane;
use crate::render::tiles::Tile;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::picture::Picture;
use crate::text::Named;
use crate::ui::card::{self, HEADER};
use crate::ui::diagram::{Diagram, Shown};
use crate::ui::icons::{self, Icon};
use crate::ui::theme::{GAP, Palette};
use crate::ui::timeline::Playback;
use crate::ui::typeset::Block;

/// State that passes from frame to frame but is no part of the document.
#[derive(Default)]
pub struct UiState {
    pub playback: Playback,
    /// The name of the control under the pointer.
    pub hovered: Option<String>,
    /// The user has unticked "Keep it symmetric".
    pub off_axis: bool,
    pub selected_transform: usize,
    /// In a capture nothing is under way, so nothing is animated.
    pub is_still: bool,
    /// Something to tell the user.
    pub message: Option<String>,

    /// A card asks for these to be drawn, and gets their pixels in a later frame.
    pub tiles: Vec<Tile>,
    pub tile_pictures: Arc<[Picture]>,
    /// The GL back end squeezes depth through −1 to 1, whatever the convention.
    pub on_gl: bool,
}

pub struct CardUi<'a> {
    pub kind: Card,
    pub rect: Rect,
    pub page: &'static PageDescription,
    pub ui: &'a mut Ui,
    pub scene: &'a mut Scene,
    pub state: &'a mut UiState,
    pub colours: &'static Palette,
    pub panes: &'a mut Vec<Pane>,
    /// False in a figure, which has no buttons.
    pub tools: bool,
    /// False while a lesson has the arrow keys.
    pub keys: bool,
}

/// How a diagram is looked at.
#[derive(Clone, Copy)]
pub enum Navigation {
    /// Through the scene's observer for this card, which starts out as given.
    Orbit(Observer),
    /// From the front, with pan and zoom.
    Flat,
    /// From the front, and not to be moved.
    Fixed,
}

/// A card's title, and a note after it.
pub struct Heading<'a> {
    pub title: &'a str,
    pub note: &'a str,
    pub colours: [Option<Color32>; 2],
}

impl<'a> From<(&'a str, &'a str)> for Heading<'a> {
    fn from((title, note): (&'a str, &'a str)) -> Self {
        Self { title, note, colours: [None; 2] }
    }
}

impl CardUi<'_> {
    /// Draws a card's header, with `tools` from the right. Returns its body, and what the note took of it.
    fn header(&mut self, heading: Heading, tools: impl FnOnce(&mut Ui, &mut Scene)) -> (Rect, Option<Rect>) {
        let mut room = card::inset(self.rect.with_max_y(self.rect.top() + HEADER), vec2(GAP, 0.0));
        if self.tools && room.width() > 150.0 {
            let mut ui = card::strip(self.ui, room.translate(vec2(8.0, 0.0)), ("tools", self.kind), true);
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 8.0;
            let is_enlarged = self.scene.screen.enlarged == Some(self.kind);
            let (icon, verb) =
                if is_enlarged { (Icon::Shrink, "Shrink") } else { (Icon::Enlarge, "Enlarge") };
            if icons::button(&mut ui, icon, &format!("{verb} {}", self.kind.name())).clicked() {
                self.scene.screen.enlarged = (!is_enlarged).then_some(self.kind);
            }
            tools(&mut ui, self.scene);
            room.max.x = (ui.min_rect().left() - 6.0).max(room.left());
        }
        let [title, note] = heading.colours;
        let title = (heading.title, title.unwrap_or(self.colours.ink));
        let note = (heading.note, note.unwrap_or(self.colours.soft));
        let below = card::heading(self.ui, room, self.rect, title, note);
        (self.rect.with_min_y((self.rect.top() + HEADER).min(self.rect.bottom())), below)
    }

    /// Draws a card's header, and returns the room for its contents.
    pub fn body<'h>(
        &mut self,
        heading: impl Into<Heading<'h>>,
        tools: impl FnOnce(&mut Ui, &mut Scene),
    ) -> Rect {
        let (body, below) = self.header(heading.into(), tools);
        card::inset(
            body.with_min_y(below.map_or(body.top(), |note| note.bottom() + 6.0) - 10.0),
            vec2(GAP, 12.0),
        )
    }

    /// A card of typeset text.
    pub fn text<'h>(&mut self, heading: impl Into<Heading<'h>>, block: Block) {
        let body = self.body(heading, |_, _| ());
        block.fit(self.ui, body);
    }

    /// A card that says why it has nothing to show.
    pub fn error(&mut self, title: &str, why: impl ToString) {
        self.text((title, ""), Block::paragraph(why.to_string(), self.colours.bad));
    }

    pub fn diagram<'h>(
        &mut self,
        heading: impl Into<Heading<'h>>,
        diagram: Diagram,
        navigation: Navigation,
    ) -> Shown {
        let front = Observer::snapped(Snap::Front);
        let home = if let Navigation::Orbit(home) = navigation { home } else { front };
        let mut observer = match (navigation, self.kind) {
            (Navigation::Fixed, _) => front,
            (_, Card::Frustum) => self.scene.screen.frustum_view,
            (_, Card::Cvv) => self.scene.screen.cvv_view,
            (Navigation::Flat, _) => {
                Observer { yaw_deg: 0.0, pitch_deg: 0.0, ..self.scene.screen.picture_view.unwrap_or(home) }
            }
            _ => self.scene.screen.picture_view.unwrap_or(home),
        };
        let before = observer;
        let has_room = self.rect.width() > 400.0;
        let name = self.kind.name();
        let (body, note) = self.header(heading.into(), |ui, _| {
            if !has_room || !matches!(navigation, Navigation::Orbit(_)) {
                return;
            }
            for &snap in Snap::ALL.iter().rev() {
                let view = if snap == Snap::Oblique { home } else { Observer::snapped(snap) };
                let button = egui::Button::new(egui::RichText::new(snap.label()).weak())
                    .frame_when_inactive(observer == view);
                if ui.add(button).accessible_name(format!("{} view of {name}", snap.label())).clicked() {
                    observer = view;
                }
            }
        });
        let mut shown = diagram.show(
            self.ui,
            card::inset(body, vec2(4.0, 4.0)),
            Id::unique(("pane", self.kind)),
            &observer,
            note,
        );
        self.panes.push(std::mem::take(&mut shown.pane));
        if !matches!(navigation, Navigation::Fixed) {
            shown.navigate(self.ui, &mut observer, home, matches!(navigation, Navigation::Orbit(_)));
        }
        match self.kind {
            _ if observer == before => {}
            Card::Frustum => self.scene.screen.frustum_view = observer,
            Card::Cvv => self.scene.screen.cvv_view = observer,
            _ => self.scene.screen.picture_view = (observer != home).then_some(observer),
        }
        shown
    }
}
