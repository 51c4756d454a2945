//! One pass over the screen: take the input, edit the scene, and describe the cards.

use egui::{Color32, Rect, Ui, UiBuilder, vec2};

use super::frame::{CaptureView, Framing};
use super::glide::Glide;
use super::layout::{self, Slot};
use super::{App, menus};
use crate::render::pane::Pane;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::Named;
use crate::topics;
use crate::topics::card_ui::CardUi;
use crate::topics::cards::camera_image::{self, Output};
use crate::ui::block::Block;
use crate::ui::card;
use crate::ui::controls::Controls;
use crate::ui::theme::{GAP, Palette, with_alpha};

impl App {
    /// Input that needs no screen. It comes first, since it can change the theme and the scale.
    pub(super) fn catch_up(&mut self, context: &egui::Context) {
        while let Some(done) = self.jobs.finished() {
            self.finish(done, context);
        }
        while !self.commands.is_empty() {
            let command = self.commands.remove(0);
            self.run(command, context);
        }
        self.scene.settle();
    }

    /// Runs `edit`, and takes it back if it breaks a rule. So the scene is valid wherever it is read.
    fn guarded(&mut self, edit: impl FnOnce(&mut Self)) {
        let before = self.scene.clone();
        edit(self);
        if self.scene != before
            && let Err(problem) = self.scene.check()
        {
            self.scene = before;
            self.tell(format!("Not changed: {problem}."));
        }
    }

    /// The widgets go to `ui`, and what the GPU is to draw under them goes to `panes`.
    pub(super) fn describe(&mut self, ui: &mut Ui, framing: Framing, panes: &mut Vec<Pane>) {
        let whole = ui.max_rect();
        let colours = Palette::of(self.scene.screen.theme);
        let figure = |cards| layout::arrange(whole, &layout::of_cards(cards), false).slots;
        let draws = topics::description(self.scene.page).camera_draws;
        match framing.view {
            CaptureView::Screen => self.screen(ui, framing, panes),
            CaptureView::Volumes => self.cards(ui, &figure(&[Card::Frustum, Card::Cvv]), false, panes),
            CaptureView::Frustum => self.cards(ui, &figure(&[Card::Frustum]), false, panes),
            CaptureView::Cvv => self.cards(ui, &figure(&[Card::Cvv]), false, panes),
            CaptureView::Camera => {
                let backdrop = with_alpha(colours.sky, if framing.transparent { 0.0 } else { 1.0 });
                panes.push(
                    camera_image::bare(
                        ui,
                        framing.bounds(ui),
                        draws(&self.scene),
                        &self.scene,
                        Output::Colour,
                        Some(backdrop),
                    )
                    .0,
                );
            }
            CaptureView::Depth => panes.push(
                camera_image::bare(
                    ui,
                    framing.bounds(ui),
                    draws(&self.scene),
                    &self.scene,
                    Output::PackedDepth,
                    None,
                )
                .0,
            ),
        }
    }

    fn screen(&mut self, ui: &mut Ui, framing: Framing, panes: &mut Vec<Pane>) {
        let before = self.scene.clone();
        self.take_input(ui);
        let mut area = ui.max_rect();
        if self.blanked {
            ui.painter().rect_filled(area, 0.0, Color32::BLACK);
        } else {
            if !self.presenting {
                self.guarded(|app| app.top_bar(ui, area.with_max_y(area.top() + menus::HEIGHT)));
                area.min.y += menus::HEIGHT;
            }
            let outlined = self.page(ui, area.shrink(GAP), panes);
            if !framing.transparent {
                card::gutter(ui, area, GAP / 2.0);
                for rect in outlined {
                    card::outline(ui, rect);
                }
            }
            self.guarded(|app| app.overlays(ui));
        }

        if let Some(goal) = self.state.glide_to.take() {
            self.glide = Some(Glide::new(self.scene.clone(), goal));
        }
        let is_gliding =
            self.glide.is_some() || self.player.as_ref().is_some_and(|player| player.is_gliding());
        if !is_gliding
            && !self.state.playback.is_moving()
            && !ui.input(|input| input.pointer.any_down() || input.is_scrolling())
        {
            self.scene.settle();
            self.record();
        }
        self.keep_copy();
        // Cards drawn before an edit still show the old scene.
        if self.scene != before || !self.commands.is_empty() || is_gliding {
            ui.ctx().request_repaint();
        }
    }

    fn take_input(&mut self, ui: &Ui) {
        let is_press = |event: &egui::Event| {
            matches!(
                event,
                egui::Event::PointerButton { pressed: true, .. } | egui::Event::Key { pressed: true, .. }
            )
        };
        let (pressed, grabbed, seconds) = ui.input(|input| {
            (input.events.iter().any(is_press), input.pointer.any_pressed(), input.stable_dt.min(0.1))
        });
        if pressed {
            self.state.message = None;
        }
        // Any press brings a blank screen back, and does nothing else.
        if pressed && std::mem::take(&mut self.blanked) {
            ui.input_mut(|input| input.events.clear());
        }
        self.glide.take_if(|glide| {
            glide.advance(&mut self.scene, if pressed { f64::INFINITY } else { seconds.into() })
        });
        self.read_keys(ui.ctx());
        match &mut self.player {
            // A glide would pull a slider out of the lecturer's hand.
            Some(player) if grabbed => player.arrive(&mut self.scene),
            Some(player) => player.advance(&mut self.scene, seconds.into()),
            None => {}
        }
    }

    /// Returns the rectangles of all its cards.
    fn page(&mut self, ui: &mut Ui, mut area: Rect, panes: &mut Vec<Pane>) -> Vec<Rect> {
        let mut rects = Vec::new();
        if self.player.is_some() || self.presenting && !self.state.is_still {
            rects.push(self.banner(ui, area));
            area.min.y = rects[0].bottom() + GAP;
        }
        let has_column = (!self.presenting || self.all_controls) && self.scene.screen.enlarged.is_none();
        let mut names = self.scene.screen.sliders.clone();
        if names.is_empty() && self.player.is_none() {
            names = (topics::description(self.scene.page).presenting)(&self.scene)
                .into_iter()
                .map(String::from)
                .collect();
        }
        let strip = (!has_column && !names.is_empty()).then(|| card::take_bottom(&mut area, 56.0));
        let column = layout::arrange(area, &layout::plan(&self.scene), has_column).controls;
        self.guarded(|app| app.controls(ui, column, strip, &names));

        // The controls may have turned the page, so the cards are laid out after them.
        let layout = layout::arrange(area, &layout::plan(&self.scene), has_column);
        self.cards(ui, &layout.slots, !(self.presenting && self.state.is_still), panes);
        rects
            .into_iter()
            .chain(strip)
            .chain(layout.controls)
            .chain(layout.slots.iter().map(|slot| slot.rect))
            .collect()
    }

    fn controls(&mut self, ui: &mut Ui, column: Option<Rect>, strip: Option<Rect>, names: &[String]) {
        // A step may have no controls at all, and then must not inherit the last one's.
        self.unknown_controls.clear();
        let (scene, state): (&mut Scene, _) = (&mut self.scene, &mut self.state);
        let page = scene.page.name();
        let mut fill = |mut controls: Controls| {
            controls.lit.clone_from(&state.pointed.controls);
            topics::controls(&mut controls, scene, state);
            state.hovered = controls.hovered.take();
            self.unknown_controls = controls.finish();
        };
        if let Some(rect) = column {
            let inner = card::inset(rect, vec2(14.0, 12.0));
            let mut child =
                ui.new_child(UiBuilder::new().scope_id(egui::Id::unique(("controls", page))).max_rect(inner));
            child.set_clip_rect(rect.shrink(2.0));
            child.spacing_mut().item_spacing.y = 3.0;
            egui::ScrollArea::vertical().auto_shrink(false).show(&mut child, |ui| fill(Controls::column(ui)));
        } else if let Some(rect) = strip {
            fill(Controls::strip(&mut card::strip(ui, rect, "sliders", false), rect, names));
        }
    }

    fn cards(&mut self, ui: &mut Ui, slots: &[Slot], tools: bool, panes: &mut Vec<Pane>) {
        let held = self.player.as_ref().map(|player| player.held_cards()).unwrap_or_default();
        let keys = self.player.is_none() && self.dialog.is_none();
        self.state.spoken = match slots.iter().any(|slot| slot.card == Card::Working) {
            true => {
                topics::cards::working::marks(topics::description(self.scene.page), &self.scene, &self.state)
            }
            false => Vec::new(),
        };
        for &slot in slots {
            self.guarded(|app| {
                let page = topics::description(app.scene.page);
                let colours = Palette::of(app.scene.screen.theme);
                let scene = &mut app.scene;
                let state = &mut app.state;
                match page.painter(slot.card) {
                    Some(paint) if !held.contains(&slot.card) => {
                        let Slot { card: kind, rect } = slot;
                        paint(&mut CardUi {
                            kind,
                            rect,
                            page,
                            ui,
                            scene,
                            state,
                            colours,
                            panes,
                            tools,
                            keys,
                            handles: Vec::new(),
                        });
                    }
                    _ => Block::bold("?", colours.faint).fit(ui, slot.rect),
                }
            });
        }
    }
}
