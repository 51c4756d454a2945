//! What a lesson adds to the screen: the step's title, caption and answer, and a few buttons.

use egui::{Rect, Ui, pos2, vec2};

use super::App;
use super::commands::Command;
use crate::text::Named;
use crate::ui::card::{self, line_of_text};
use crate::ui::icons::{self, Icon};
use crate::ui::theme::{Face, GAP, Palette};

impl App {
    /// Draws the banner at the top of `area`, and returns the room that it took.
    pub(super) fn banner(&mut self, ui: &mut Ui, area: Rect) -> Rect {
        let colours = Palette::current(ui);
        let inner = card::inset(area, vec2(GAP + 4.0, 8.0));
        let mut headline = inner.with_max_y(inner.top() + 44.0);
        if !self.state.is_still {
            headline.max.x = self.lecture_buttons(ui, headline) - GAP;
        }
        let Some(player) = &self.player else {
            line_of_text(ui, headline, self.scene.page.topic().label(), Face::Bold, 28.0, colours.ink);
            return area.with_max_y(headline.bottom() + 8.0);
        };
        let step = player.step();
        let count = format!(
            "{} / {}{}",
            player.index + 1,
            player.lesson.steps.len(),
            if self.has_unsaved_lesson() && !self.presenting { ", unsaved" } else { "" }
        );
        let count = ui.painter().text(
            headline.right_center(),
            egui::Align2::RIGHT_CENTER,
            count,
            Face::Regular.font(20.0),
            colours.soft,
        );
        line_of_text(
            ui,
            headline.with_max_x(count.left() - GAP),
            &step.title.replace('\n', " "),
            Face::Bold,
            28.0,
            colours.ink,
        );

        // The answer's room is kept while it is held back, so that nothing moves when it appears.
        let texts = [(&step.caption, colours.ink, true), (&step.answer, colours.good, player.revealed)];
        let lay = |size: f32| {
            texts.map(|(text, colour, _)| {
                ui.painter().layout(text.clone(), Face::Regular.font(size), colour, inner.width())
            })
        };
        let fits = |galleys: &[std::sync::Arc<egui::Galley>; 2]| {
            galleys[0].size().y + galleys[1].size().y < 0.25 * area.height()
        };
        let galleys = [23.0, 20.0, 17.0, 14.0].into_iter().map(lay).find(fits).unwrap_or_else(|| lay(11.0));
        let mut y = headline.bottom() + 2.0;
        let limit = area.top() + 0.5 * area.height();
        for (galley, (text, colour, is_shown)) in
            galleys.into_iter().zip(texts).filter(|(_, (text, ..))| !text.is_empty())
        {
            let at = pos2(inner.left(), y);
            let painter = ui.painter().with_clip_rect(area.with_max_y(limit));
            y += galley.size().y + 4.0;
            if is_shown {
                painter.galley(at, galley, colour);
            } else if !text.is_empty() {
                painter.text(at, egui::Align2::LEFT_TOP, "…", Face::Bold.font(23.0), colours.soft);
            }
        }
        area.with_max_y((y + 10.0).min(limit))
    }

    /// Returns the x at which the buttons begin.
    fn lecture_buttons(&mut self, ui: &mut Ui, row: Rect) -> f32 {
        let mut ui = card::strip(ui, row, "lecture", true);
        let mut buttons = Vec::new();
        if self.presenting {
            buttons.push((Icon::Close, "Stop presenting", Command::Escape));
            buttons.push((Icon::Sliders, "Show or hide all controls", Command::Controls));
        }
        if self.player.is_some() {
            buttons.extend([
                (Icon::Forward, "Next", Command::Next),
                (Icon::Back, "Previous", Command::Previous),
            ]);
        }
        for (icon, name, command) in buttons {
            if icons::button(&mut ui, icon, name).clicked() {
                self.commands.push(command);
            }
        }
        ui.min_rect().left()
    }
}
