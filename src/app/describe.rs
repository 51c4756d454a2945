//! The app's part of a frame: take the input, show the screen and the dialogs over it, and note what has changed.

use egui::{Color32, Event, Ui};

use super::command::Command;
use super::dialogs::{self, Surroundings};
use super::frame::{CaptureView, Framing};
use super::screen::{Screen, is_moving};
use super::{App, shortcuts};
use crate::render::pane::Pane;
use crate::scene::layout::Card;
use crate::topics;
use crate::topics::cards::camera_image::{self, Output};
use crate::topics::plan::{self, Audience};
use crate::ui::theme::{Palette, with_alpha};
use crate::ui::{slider, tips, touch};

impl App {
    /// Builds the view that `framing` asks for. The widgets go to `ui`, and the 3D views that the GPU is to draw under
    /// them go to `panes`.
    pub(super) fn describe(&mut self, ui: &mut Ui, framing: Framing, panes: &mut Vec<Pane>) {
        if let Some(paper) = &mut self.paper {
            return paper.show(ui, &mut self.state, panes);
        }
        let scene = &self.scene;
        let bare_image = |output, backdrop| {
            let draws = (topics::description(scene.page).camera_draws)(scene);
            camera_image::bare(ui, framing.bounds(ui), draws, scene, output, backdrop).0
        };
        let cards = match framing.view {
            CaptureView::Screen => return self.whole_screen(ui, framing, panes),
            CaptureView::Camera => {
                let sky = with_alpha(
                    Palette::of(scene.screen.theme).sky,
                    if framing.transparent { 0.0 } else { 1.0 },
                );
                return panes.push(bare_image(Output::Colour, Some(sky)));
            }
            CaptureView::Depth => return panes.push(bare_image(Output::PackedDepth, None)),
            CaptureView::Volumes => vec![Card::Frustum, Card::Cvv],
            CaptureView::Frustum => vec![Card::Frustum],
            CaptureView::Cvv => vec![Card::Cvv],
            CaptureView::Card => {
                vec![scene.screen.enlarged.unwrap_or(plan::shown_cards(scene, Audience::Reader)[0])]
            }
        };
        self.screen().figure(ui, &cards, panes);
    }

    fn screen(&mut self) -> Screen<'_> {
        Screen {
            has_unsaved_lesson: self.has_unsaved_lesson(),
            has_a_dialog: self.dialogs.open.is_some(),
            next_lesson: self.next_lesson().map(|next| next.title),
            has_a_way_back: self.way_back.is_some(),
            has_welcome: self.has_welcome,
            course: &mut self.course,
            scene: &mut self.scene,
            lecture: &mut self.lecture,
            practice: &mut self.practice,
            state: &mut self.state,
            memory: &mut self.screen,
            commands: &mut self.commands,
        }
    }

    fn whole_screen(&mut self, ui: &mut Ui, framing: Framing, panes: &mut Vec<Pane>) {
        let before = self.scene.clone();
        let was_cramped = self.state.is_cramped;
        tips::begin_frame(ui.ctx());
        self.take_input(ui);
        touch::let_go_for_two_fingers(ui);
        self.state.is_stacked = framing.stacked.is_some();
        if self.lecture.presentation.is_blanked {
            ui.painter().rect_filled(ui.max_rect(), 0.0, Color32::BLACK);
        } else {
            self.screen().show(ui, framing.transparent, panes);
            self.overlays(ui, panes);
        }

        if let Some(problem) = slider::take_refusal(ui.ctx()) {
            self.tell(format!("Not changed: {problem}."));
            ui.ctx().request_repaint();
        }
        if let Some(goal) = self.state.glide_to.take() {
            self.lecture.glide_to(goal, &self.scene);
        }
        self.lecture.keep_view(&mut self.scene);
        let readings = topics::readings(&self.scene, &self.state);
        if self.lecture.player.as_mut().is_some_and(|player| player.notice_goal(&readings)) {
            ui.ctx().request_repaint();
        }
        self.screen.is_at_rest = !is_moving(ui, &self.lecture, &self.state);
        if self.screen.is_at_rest {
            self.scene.settle();
            // Nothing is recorded during typing, so that all the text typed into one field is undone at once.
            let is_typing =
                self.lecture.editor.is_writing() || self.lecture.is_editing() && ui.ctx().text_edit_focused();
            if !is_typing {
                self.record();
            }
            if let Err(problem) = self.file.keep_copy(self.lecture.player.as_ref()) {
                self.tell(problem);
            }
        }
        // Another frame is needed after an edit, since the cards that were drawn before it still show the old scene.
        if self.scene != before
            || !self.commands.is_empty()
            || self.lecture.is_gliding()
            || self.state.is_cramped != was_cramped
        {
            ui.ctx().request_repaint();
        }
    }

    fn take_input(&mut self, ui: &Ui) {
        // A click may both end the typing and change the view, and each is to be undone by itself.
        if self.lecture.is_editing() && ui.input(|input| input.pointer.any_pressed()) {
            self.record();
        }
        let (lecture, scene) = (&mut self.lecture, &mut self.scene);
        let step = lecture.player.as_ref().map_or(0, |player| player.index);
        lecture.presentation.pen.watch(ui, (step, scene.page));
        let is_press = |event: &Event| {
            matches!(event, Event::PointerButton { pressed: true, .. } | Event::Key { pressed: true, .. })
        };
        let (pressed, grabbed, seconds) = ui.input(|input| {
            (input.events.iter().any(is_press), input.pointer.any_pressed(), input.stable_dt.min(0.1))
        });
        if pressed {
            self.state.message = None;
        }
        // Any press brings a blank screen back, and does nothing else.
        if pressed && std::mem::take(&mut lecture.presentation.is_blanked) {
            ui.input_mut(|input| input.events.clear());
        }
        lecture.advance_glide(scene, if pressed { f64::INFINITY } else { seconds.into() });
        if self.practice.session.is_some() && self.dialogs.open.is_none() {
            shortcuts::drop_stray_typing(ui.ctx());
        }
        shortcuts::read(ui.ctx(), lecture, self.dialogs.open.is_some(), &mut self.commands);
        match &mut lecture.player {
            // A click ends the glide at once, since it would otherwise move a slider that the lecturer is holding.
            Some(player) if grabbed => player.arrive(scene),
            Some(player) => player.advance(scene, seconds.into()),
            None => {}
        }
    }

    /// Shows the message or the progress bar, the open dialog and any tip, over the screen.
    fn overlays(&mut self, ui: &Ui, panes: &mut Vec<Pane>) {
        dialogs::notice(ui, self.state.message.as_deref(), &mut self.exports, self.jobs.progress());
        let before = self.scene.clone();
        let audience = self.lecture.audience();
        let app = Surroundings {
            scene: &mut self.scene,
            state: &mut self.state,
            site: &mut self.site,
            audience,
            panes,
        };
        self.commands.extend(self.dialogs.show(ui, app));
        self.state.take_back_if_invalid(&mut self.scene, before);
        if !self.state.is_still {
            let followed = self.tip_box.show(ui, self.lecture.presentation.is_on);
            self.commands.extend(followed.map(Command::Visit));
        }
    }
}
