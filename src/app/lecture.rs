//! What a lesson adds to the screen: the step's title, caption and answer, and a few buttons.

use egui::{Rect, RichText, Ui, UiBuilder, vec2};

use super::App;
use super::commands::Command;
use super::editor::Part;
use crate::text::{join, quoted};
use crate::ui::card;
use crate::ui::icons::{self, Icon};
use crate::ui::prose::Type;
use crate::ui::theme::{self, Face, GAP, Palette};

const HEADLINE: f32 = 44.0;
const STRIP: f32 = 50.0;

impl App {
    /// Draws the banner at the top of `area`, and returns the room that it took.
    pub(super) fn banner(&mut self, ui: &mut Ui, area: Rect) -> Rect {
        let mut inner = card::inset(area, vec2(GAP + 4.0, 8.0)).with_max_y(area.center().y);
        let is_narrow = inner.width() < 900.0;
        if self.is_editing() {
            let rows = if is_narrow { 2.0 } else { 1.0 };
            self.step_strip(ui, inner.with_max_y(inner.top() + rows * STRIP - 6.0), STRIP - 6.0);
            inner.min.y += rows * STRIP;
        }
        let mut buttons = card::strip(ui, inner.with_max_y(inner.top() + HEADLINE), "lecture", true);
        self.lecture_buttons(&mut buttons);
        if self.is_editing() {
            if is_narrow {
                inner.min.y += STRIP;
                buttons = card::strip(ui, inner.with_max_y(inner.top() + HEADLINE), "lists", true);
            }
            self.step_lists(&mut buttons);
        }
        let mut title_width = buttons.min_rect().left() - GAP - inner.left();
        if title_width < 320.0 {
            (inner.min.y, title_width) = (inner.top() + HEADLINE, inner.width());
        }
        let mut words = ui.new_child(UiBuilder::new().scope_id(egui::Id::unique("words")).max_rect(inner));
        words.spacing_mut().item_spacing.y = 4.0;
        // Only words that would take half the screen are scrolled.
        egui::ScrollArea::vertical().min_scrolled_height(1.0).auto_shrink([false, true]).show(
            &mut words,
            |ui| {
                self.words(ui, title_width, 0.25 * area.height());
            },
        );
        area.with_max_y(words.min_rect().bottom() + 10.0)
    }

    fn words(&mut self, ui: &mut Ui, title_width: f32, room: f32) {
        let Some(player) = &self.player else { return };
        let (colours, step, revealed) = (Palette::current(ui), player.step().clone(), player.revealed);
        let style = |face, size, colour| Type { face, size, colour };
        let height = |size| {
            let texts = [&step.caption, &step.answer].into_iter().filter(|text| !text.is_empty());
            texts
                .map(|text| {
                    style(Face::Regular, size, colours.ink).lay_out(ui, text, ui.available_width()).size.y
                })
                .sum::<f32>()
        };
        let size =
            [23.0, 20.0].into_iter().find(|&size| height(size) < room).unwrap_or(theme::least_size(ui));
        let [title, caption, answer] = [
            style(Face::Bold, 28.0, colours.ink),
            style(Face::Regular, size, colours.ink),
            style(Face::Regular, size, colours.good),
        ];
        let is_editing = self.is_editing();
        ui.scope(|ui| {
            ui.set_max_width(title_width.max(1.0));
            ui.set_min_height(HEADLINE - 2.0);
            ui.add_space(5.0);
            if !is_editing {
                return title.lay_out(ui, &step.title, ui.available_width()).flow(ui);
            }
            if self.editor.writing == Some(Part::Lesson) {
                self.editable(ui, Part::Lesson, title);
            }
            self.editable(ui, Part::Title, title);
        });
        if is_editing {
            self.editable(ui, Part::Caption, caption);
            self.editable(ui, Part::Answer, answer);
            if !self.unknown_controls.is_empty() {
                let names = join(self.unknown_controls.iter().map(|name| quoted(name)), ", ");
                ui.label(
                    RichText::new(format!("Controls: this view has no {names}, which will be left out."))
                        .color(colours.bad),
                );
            }
            return;
        }
        if !step.caption.is_empty() {
            caption.lay_out(ui, &step.caption, ui.available_width()).flow(ui);
        }
        if !step.answer.is_empty() {
            // The answer's room is kept while it is held back, so that nothing moves when it appears.
            let laid = answer.lay_out(ui, &step.answer, ui.available_width());
            let at = ui.allocate_space(laid.size).1.min;
            if revealed { laid } else { style(Face::Bold, size, colours.soft).lay_out(ui, "…", 99.0) }
                .paint(ui, at);
        }
    }

    /// From the right.
    pub(super) fn lecture_buttons(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 4.0;
        let mut buttons = Vec::new();
        if self.presenting {
            buttons.push((Icon::Close, "Stop presenting", Command::Escape));
        }
        if self.folds_its_controls() {
            buttons.push((Icon::Sliders, "Show or hide all controls", Command::Controls));
        }
        if self.presenting {
            buttons.push((Icon::Pen { is_down: self.hall.has_pen }, "Pen", Command::Pen));
        }
        if self.player.is_some() {
            buttons.extend([
                (Icon::Forward, "Next", Command::Next),
                (Icon::Back, "Previous", Command::Previous),
            ]);
        }
        for (icon, name, command) in buttons.into_iter().filter(|_| !self.state.is_still) {
            if icons::button(ui, icon, name).clicked() {
                self.commands.push(command);
            }
        }
        let Some(player) = &self.player else { return };
        let unsaved = if self.has_unsaved_lesson() && !self.presenting { ", unsaved" } else { "" };
        ui.add_space(8.0);
        ui.label(
            RichText::new(format!("{} / {}{unsaved}", player.index + 1, player.lesson.steps.len())).weak(),
        );
        ui.add_space(12.0);
        if !self.is_editing() && !self.presenting {
            self.item(ui, "Edit", Command::Edit);
        }
    }
}
