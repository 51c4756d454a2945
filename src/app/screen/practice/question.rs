//! The card with the question, its fields, the feedback and the hints.

use egui::{Id, Rect, RichText, ScrollArea, Ui, UiBuilder, vec2};

use crate::practice::answer::{FORMS, has_numbers};
use crate::practice::marking::Verdict;
use crate::practice::problem::Figure;
use crate::practice::progress::Progress;
use crate::practice::session::Session;
use crate::report::solution::Paragraph;
use crate::text::Named;
use crate::topics::camera_controls;
use crate::topics::card_ui::UiState;
use crate::ui::answer::{self, Answers};
use crate::ui::controls::Controls;
use crate::ui::menu::{self, Labelled};
use crate::ui::theme::{Face, GAP, Palette};
use crate::ui::tips::Explained;
use crate::ui::{card, terms};

/// Longer lines are hard to read.
const WIDEST: f32 = 1100.0;
const CHECK: Labelled = ("Check", "Marks your answer. Enter in the last field does the same.");
const ANOTHER: Labelled = ("Another one", "Sets a new problem.");

pub struct Question<'a> {
    pub session: &'a mut Session,
    pub progress: &'a mut Progress,
    pub state: &'a mut UiState,
    /// Whether the reader has chosen conventions that are none of the books'.
    pub is_in_another_book: bool,
}

impl Question<'_> {
    /// Returns the card's rectangle. On a phone, that is as much of `room` as the question needs.
    pub fn show(&mut self, ui: &mut Ui, room: Rect) -> Rect {
        let mut inner = card::inset(room, vec2(GAP + 4.0, GAP));
        inner.set_width(inner.width().min(WIDEST));
        let scope = Id::unique(("question", self.session.problem.name.to_string()));
        if self.state.is_stacked {
            let mut child = ui.new_child(UiBuilder::new().scope_id(scope).max_rect(inner));
            self.contents(&mut child, scope);
            child.horizontal_wrapped(|ui| self.buttons(ui));
            return room.with_max_y(child.min_rect().bottom() + GAP);
        }
        let buttons = card::take_bottom(&mut inner, 44.0);
        let mut child = ui.new_child(UiBuilder::new().scope_id(scope).max_rect(inner));
        ScrollArea::vertical().auto_shrink(false).show(&mut child, |ui| self.contents(ui, scope));
        self.buttons(&mut card::strip(ui, buttons, "practice buttons", false));
        room
    }

    fn contents(&mut self, ui: &mut Ui, id: Id) {
        ui.spacing_mut().item_spacing.y = 8.0;
        let problem = &self.session.problem;
        ui.label(RichText::new(problem.task_to_set()).font(Face::Regular.font(if self.state.is_stacked {
            22.0
        } else {
            25.0
        })));
        if !problem.conventions.is_empty() {
            ui.label(RichText::new(&problem.conventions).weak());
        }
        terms::underline(ui, ui.min_rect());
        if self.is_in_another_book {
            let note = format!(
                "Problems follow one of the books. Your conventions are none of those, so this one follows “{}”.",
                problem.name.book.label()
            );
            ui.label(RichText::new(note).color(Palette::current(ui).other));
        }
        ui.add_space(4.0);
        self.answer(ui, id.with("answer"));
        self.feedback(ui);
        if self.session.offers_steps {
            self.steps(ui, id.with("steps"));
        }
        let hints = &self.session.problem.hints;
        for (number, hint) in (1..).zip(&hints[..self.session.hints_shown]) {
            ui.label(format!("Hint {number} of {}: {hint}", hints.len()));
        }
        if is_new(ui, "hints", self.session.hints_shown) && self.session.hints_shown > 0 {
            ui.scroll_to_cursor(None);
        }
    }

    fn answer(&mut self, ui: &mut Ui, id: Id) {
        let Session { problem, answer, figure, .. } = self.session;
        if problem.figure == Figure::Image {
            let before = figure.clone();
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                camera_controls::lens_sliders(&mut Controls::column(ui), figure, self.state);
            });
            self.state.take_back_if_invalid(figure, before);
            return self.session.forget_a_stale_marking();
        }
        let ticks = answer.ticks(|marking, index| marking.ticks.get(index).copied());
        let is_entered = Answers { id, fields: &problem.fields, typed: &mut answer.typed, ticks }.show(ui);
        if answer.outcome.is_none() && has_numbers(&problem.fields) {
            ui.label(RichText::new(FORMS).weak());
        }
        if is_entered {
            self.check(ui);
        }
    }

    fn check(&mut self, ui: &Ui) {
        self.session.check(self.progress);
        ui.ctx().request_repaint();
    }

    fn feedback(&self, ui: &mut Ui) {
        let (colours, session) = (Palette::current(ui), &*self.session);
        match &session.answer.outcome {
            None => {}
            Some(Err(unread)) => answer::feedback(ui, ("That has not been marked.", unread), colours.soft),
            Some(Ok(marking)) => {
                let (verdict, mut reason) = marking.feedback(&session.problem.fields);
                if marking.verdict == Verdict::Wrong && session.offers_steps {
                    reason += " None of the usual mistakes gives this answer. Type in any of these values that you found on the way, to narrow the slip down.";
                }
                answer::feedback(ui, (verdict, reason.trim()), answer::tick(marking.is_right(), colours).1);
            }
        }
        if is_new(ui, "checks", session.answer.checks) && session.answer.checks > 0 {
            ui.scroll_to_cursor(None);
        }
    }

    fn steps(&mut self, ui: &mut Ui, id: Id) {
        let Session { problem, steps, .. } = self.session;
        let ticks = steps.ticks(|marking, index| marking.ticks[index]);
        let is_entered = Answers { id, fields: &problem.steps, typed: &mut steps.typed, ticks }.show(ui);
        let label =
            ("Check these steps", "Finds the first of these values that is off. You may leave some out.");
        if menu::item(ui, label, None) || is_entered {
            self.session.check_steps();
            ui.ctx().request_repaint();
        }
        let (colour, steps) = (Palette::current(ui).soft, &self.session.steps);
        match &steps.outcome {
            None => {}
            Some(Err(unread)) => answer::feedback(ui, ("That has not been marked.", unread), colour),
            Some(Ok(marking)) => {
                answer::feedback(ui, (&marking.feedback(&self.session.problem.steps), ""), colour)
            }
        }
        if is_new(ui, "steps", steps.checks) && steps.checks > 0 {
            ui.scroll_to_cursor(None);
        }
    }

    /// The filled button is Check until the answer is right, and then Another one.
    fn buttons(&mut self, ui: &mut Ui) {
        ui.spacing_mut().button_padding = vec2(if self.state.is_stacked { 8.0 } else { 16.0 }, 8.0);
        let is_solved = self.session.answer.marking().is_some_and(|marking| marking.is_right());
        let button = |ui: &mut Ui, label, is_main| {
            if is_main { menu::main_button(ui, label) } else { menu::item(ui, label, None) }
        };
        if button(ui, CHECK, !is_solved) {
            self.check(ui);
        }
        let has_a_hint = self.session.hints_shown < self.session.problem.hints.len();
        let hint = egui::Button::new(if self.session.hints_shown == 0 { "Hint" } else { "Next hint" });
        if ui.add_enabled(has_a_hint, hint).explained("Shows one more hint.").clicked() {
            self.session.hints_shown += 1;
            ui.ctx().request_repaint();
        }
        if button(
            ui,
            (
                "Solution",
                "Shows the whole working and the answer. The problem then counts as not solved at the first try.",
            ),
            false,
        ) {
            self.session.note_try(false, self.progress);
            let mut solution = self.session.problem.worked_solution();
            // The dialog covers the question.
            solution.paragraphs.insert(0, Paragraph::Prose(self.session.problem.task_to_set()));
            self.state.solution = Some(solution);
            ui.ctx().request_repaint();
        }
        if button(ui, ANOTHER, is_solved) {
            self.session.another(self.progress);
            ui.ctx().request_repaint();
        }
    }
}

/// Whether a count differs from the last frame's, so that what it has added can be scrolled into sight.
fn is_new(ui: &Ui, name: &str, count: usize) -> bool {
    ui.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or_default(Id::unique(("count", name))), count) != count
    })
}
