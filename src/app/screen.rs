//! One pass over the screen: take the input, edit the scene, and describe the cards.

use egui::{Color32, Rect, Ui, UiBuilder, vec2};

use super::frame::{CaptureView, Framing};
use super::glide::Glide;
use super::layout::{self, Manner};
use super::{App, menus};
use crate::render::pane::Pane;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::Named;
use crate::topics;
use crate::topics::cards::camera_image::{self, Output};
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
        if self.go_on_exporting() {
            context.request_repaint();
        }
        self.scene.settle();
    }

    /// Runs `edit`, and takes it back if it breaks a rule. So the scene is valid wherever it is read.
    pub(super) fn guarded(&mut self, edit: impl FnOnce(&mut Self)) {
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
        let colours = Palette::of(self.scene.screen.theme);
        let draws = topics::description(self.scene.page).camera_draws;
        match framing.view {
            CaptureView::Screen => self.screen(ui, framing, panes),
            CaptureView::Volumes => self.figure(ui, &[Card::Frustum, Card::Cvv], panes),
            CaptureView::Frustum => self.figure(ui, &[Card::Frustum], panes),
            CaptureView::Cvv => self.figure(ui, &[Card::Cvv], panes),
            CaptureView::Card => self.figure(
                ui,
                &[self.scene.screen.enlarged.unwrap_or(layout::shown_cards(&self.scene, Manner::Desk)[0])],
                panes,
            ),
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
        let was_cramped = self.state.is_cramped;
        self.take_input(ui);
        crate::ui::touch::let_go_for_two_fingers(ui);
        let mut area = ui.max_rect();
        self.state.is_stacked = framing.stacked.is_some();
        if self.blanked {
            ui.painter().rect_filled(area, 0.0, Color32::BLACK);
        } else if self.state.is_stacked {
            self.scroll_the_stack(ui, panes);
            self.guarded(|app| app.overlays(ui));
        } else {
            self.menus(ui, &mut area);
            let outlined = self.page(ui, area.shrink(GAP), panes);
            if self.presenting && !self.state.is_still {
                // The row with the buttons stays within reach.
                let canvas = if self.player.is_some() {
                    area.with_min_y(area.top() + 64.0)
                } else {
                    area.with_max_y(area.bottom() - 72.0)
                };
                self.hall.show(ui, canvas);
            }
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
        self.keep_view();
        self.is_at_rest = !self.is_moving(ui);
        if self.is_at_rest {
            self.scene.settle();
            // All that is typed into one field is undone at once.
            if self.editor.writing.is_none() {
                self.record();
            }
            self.keep_copy();
        }
        // Cards drawn before an edit still show the old scene.
        if self.scene != before
            || !self.commands.is_empty()
            || self.is_gliding()
            || self.state.is_cramped != was_cramped
        {
            ui.ctx().request_repaint();
        }
    }

    /// Cuts their room off the top of `area`.
    pub(super) fn menus(&mut self, ui: &mut Ui, area: &mut Rect) {
        if !self.presenting {
            let bar = area.with_max_y(area.top() + menus::height(area.width()));
            self.guarded(|app| app.top_bar(ui, bar));
            area.min.y = bar.bottom();
        }
    }

    fn is_gliding(&self) -> bool {
        self.glide.is_some() || self.player.as_ref().is_some_and(|player| player.is_gliding())
    }

    pub(super) fn is_moving(&self, ui: &Ui) -> bool {
        self.is_gliding()
            || self.state.playback.is_moving()
            || ui.input(|input| input.pointer.any_down() || input.is_scrolling())
    }

    fn take_input(&mut self, ui: &Ui) {
        self.hall.watch(ui, (self.player.as_ref().map_or(0, |player| player.index), self.scene.page));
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

    /// The editor shows the cards that the class will see.
    pub(super) fn manner(&self) -> Manner {
        if self.presenting || self.is_editing() { Manner::Slide } else { Manner::Desk }
    }

    /// Whether all but a step's own sliders are behind a button. In a stack, they would push a lesson's cards out of sight.
    pub(super) fn folds_its_controls(&self) -> bool {
        self.presenting || self.state.is_stacked && self.player.is_some() && !self.is_editing()
    }

    pub(super) fn shows_all_controls(&self) -> bool {
        !self.folds_its_controls() || self.all_controls
    }

    /// Returns the rectangles of all its cards.
    fn page(&mut self, ui: &mut Ui, mut area: Rect, panes: &mut Vec<Pane>) -> Vec<Rect> {
        let mut rects = Vec::new();
        if self.player.is_some() {
            rects.push(self.banner(ui, area));
            area.min.y = rects[0].bottom() + GAP;
        }
        let has_column = self.shows_all_controls() && self.scene.screen.enlarged.is_none();
        let names = self.kept_control_names(ui);
        // Without a lesson there is no banner, so the buttons stand beside the sliders.
        let has_buttons = self.presenting && self.player.is_none() && !self.state.is_still;
        let room = area.width() - if has_buttons { 130.0 } else { 0.0 };
        let rows = if has_column { 0 } else { Controls::rows_for(names.len(), room) }.max(has_buttons.into());
        let bar = (rows > 0).then(|| card::take_bottom(&mut area, 19.0 + 37.0 * rows as f32));
        if let Some(bar) = bar.filter(|_| has_buttons) {
            self.lecture_buttons(&mut card::strip(ui, bar.shrink2(vec2(12.0, 0.0)), "lecture", true));
        }
        let strip = bar.map(|bar| bar.with_max_x(bar.left() + room));
        let column =
            has_column.then(|| layout::take_column(&mut area.clone(), &mut layout::plan(&self.scene)).0);
        self.guarded(|app| app.controls(ui, column, strip, &names));
        // The controls may have turned the page, so the cards are laid out after them.
        let mut plan = layout::plan_for(self.manner(), &self.scene);
        let under = if has_column { layout::take_column(&mut area, &mut plan).1 } else { None };
        let is_own = self.manner() == Manner::Desk && self.scene.screen.panes.is_empty();
        let mut layout = self.lay_out(ui, area, &plan, if is_own { Manner::Desk } else { Manner::Slide });
        layout.slots.extend(under);
        self.cards(ui, &layout, !(self.presenting && self.state.is_still), panes);
        rects.into_iter().chain(bar).chain(column).chain(layout.slots.iter().map(|slot| slot.rect)).collect()
    }

    /// Those of the controls that are to stay when presenting which this view has.
    pub(super) fn kept_control_names(&mut self, ui: &mut Ui) -> Vec<String> {
        let mut names = self.scene.screen.sliders.clone();
        if names.is_empty()
            && self.player.is_none()
            && (self.presenting || self.scene.screen.enlarged.is_some())
        {
            names.extend(
                (topics::description(self.scene.page).presenting)(&self.scene).into_iter().map(String::from),
            );
        }
        let known = if names.is_empty() { Vec::new() } else { topics::control_names(ui, &self.scene) };
        let (names, unknown) =
            names.into_iter().partition(|name| known.iter().any(|own| own.eq_ignore_ascii_case(name)));
        self.unknown_controls = unknown;
        names
    }

    pub(super) fn controls(
        &mut self,
        ui: &mut Ui,
        column: Option<Rect>,
        strip: Option<Rect>,
        names: &[String],
    ) {
        let (scene, state): (&mut Scene, _) = (&mut self.scene, &mut self.state);
        let page = scene.page.name();
        let mut fill = |mut controls: Controls| {
            controls.lit.clone_from(&state.pointed.controls);
            topics::controls(&mut controls, scene, state);
            state.hovered = controls.hovered.take();
        };
        if let Some(rect) = column {
            let inner = card::inset(rect, vec2(14.0, 12.0));
            let mut child =
                ui.new_child(UiBuilder::new().scope_id(egui::Id::unique(("controls", page))).max_rect(inner));
            child.shrink_clip_rect(rect.shrink(2.0));
            child.spacing_mut().item_spacing.y = 3.0;
            let shown = egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(&mut child, |ui| fill(Controls::column(ui)));
            self.controls_height = shown.content_size.y.ceil() + 26.0;
        } else if let Some(rect) = strip {
            fill(Controls::strip(&mut card::strip(ui, rect, "sliders", false), rect, names));
        }
    }
}
