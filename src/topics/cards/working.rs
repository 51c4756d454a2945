//! The working card: reasons, equations and their live numbers, one line after another.

use egui::{Id, Key, Modifiers, Rect, ScrollArea, Sense, Ui, UiBuilder, vec2};

use crate::geometry::algebra::working::{Line, Mark, Working};
use crate::report::working as report;
use crate::scene::Scene;
use crate::topics::card_ui::{CardUi, UiState};
use crate::topics::page::{PageDescription, Reasoning};
use crate::ui::block::{Block, LaidOut};
use crate::ui::controls::copy_button;
use crate::ui::icons::{self, Icon};
use crate::ui::theme::{Palette, TEXT};

/// The sizes of type that are tried. What does not fit in the last is scrolled.
const SIZES: [f32; 3] = [28.0, 25.0, 23.0];
/// A figure cannot be scrolled, so for a whole working it goes on to these.
const STILL_SIZES: [f32; 4] = [21.0, 19.0, 17.0, 15.0];
const PADDING: f32 = 10.0;

pub fn lines_shown(working: &Working, scene: &Scene) -> usize {
    let count = working.lines.len();
    scene.screen.lines.map_or(count - working.withheld, |lines| lines.ceil() as usize).max(1).min(count)
}

/// For a page's timeline, whose stops are the lines.
pub fn stops(reasoning: Reasoning, scene: &Scene) -> Vec<String> {
    reasoning.map_or(vec!["—".into()], |working| {
        working.lines.iter().map(|line| scene.notation.words(&line.name)).collect()
    })
}

pub fn position(reasoning: Reasoning, scene: &Scene) -> f64 {
    reasoning.map_or(0.0, |working| {
        let shown = lines_shown(&working, scene) as f64;
        scene.screen.lines.unwrap_or(shown).min(shown) - 1.0
    })
}

pub fn seek(scene: &mut Scene, position: f64) {
    scene.screen.lines = Some(position + 1.0);
}

/// The line under the pointer, or else the newest while they are coming one at a time.
fn current(working: &Working, scene: &Scene, state: &UiState) -> Option<usize> {
    let shown = lines_shown(working, scene);
    let is_unfolding = scene.screen.lines.is_some() || working.guess.is_none() && shown < working.lines.len();
    state.pointed.line.filter(|&line| line < shown).or(shown.checked_sub(1).filter(|_| is_unfolding))
}

/// What the pictures are to light.
pub fn marks(page: &PageDescription, scene: &Scene, state: &UiState) -> Vec<Mark> {
    let Some(Ok(working)) = page.reasoning(scene) else { return Vec::new() };
    current(&working, scene, state).map(|line| working.lines[line].marks.clone()).unwrap_or_default()
}

pub fn show(card: &mut CardUi) {
    let working = match card.page.reasoning(card.scene) {
        Some(Ok(working)) => working,
        Some(Err(why)) => return card.text(("Working", ""), Block::paragraph(why, card.colours.soft)),
        None => return,
    };
    let (shown, count) = (lines_shown(&working, card.scene), working.lines.len());
    let mut wanted = shown;
    let body = card.body(("Working", working.title.as_str()), |ui, _| {
        copy_button(ui, "Copy LaTeX", || report::latex(&working));
        wanted += usize::from(icons::button(ui, Icon::Down, "Next line").clicked());
        wanted = wanted.saturating_sub(icons::button(ui, Icon::Up, "Previous line").clicked().into());
    });
    // While lines are coming one at a time they have the remote, and the timeline gets it after the last.
    if card.keys && card.scene.screen.lines.is_some() && !card.ui.ctx().egui_wants_keyboard_input() {
        let takes = |keys: [Key; 2]| {
            card.ui.input_mut(|input| keys.iter().any(|&key| input.consume_key(Modifiers::NONE, key)))
        };
        wanted += usize::from(shown < count && takes([Key::PageDown, Key::ArrowRight]));
        wanted -= usize::from(wanted > 1 && takes([Key::PageUp, Key::ArrowLeft]));
    }
    if wanted != shown && (1..=count).contains(&wanted) {
        card.scene.screen.lines = Some(wanted as f64);
    }
    if body.is_positive() {
        list(card, body.expand2(vec2(PADDING, 0.0)), &working, shown);
    }
}

fn list(card: &mut CardUi, body: Rect, working: &Working, shown: usize) {
    let width = (body.width() - 2.0 * PADDING - 10.0).max(1.0);
    let height = |rows: &[LaidOut]| rows.iter().map(|row| row.size.y).sum::<f32>();
    // The size is that for all lines, so that it stays as they come.
    let mut rows = Vec::new();
    let has_more = shown < working.lines.len();
    let smaller = if card.state.is_still && !has_more && card.scene.screen.lines.is_none() {
        &STILL_SIZES[..]
    } else {
        &[]
    };
    for &size in SIZES.iter().chain(smaller) {
        rows = working.lines.iter().map(|line| lay_out(card.ui, working, line, size, width)).collect();
        if height(&rows) <= body.height() {
            break;
        }
    }
    rows.truncate(shown);
    let lit = current(working, card.scene, card.state);

    // To show the newest line, whole lines are scrolled away.
    let end = height(&rows) + if has_more { 2.0 * TEXT } else { 0.0 };
    let mut tops = (0..shown).map(|line| height(&rows[..line]));
    let offset = tops.find(|top| end - top <= body.height()).unwrap_or(height(&rows[..shown.max(1) - 1]));
    let id = Id::unique("working");
    let mut area = ScrollArea::vertical().id_salt(id).auto_shrink(false);
    let now = (working.title.clone(), shown, body.size());
    // egui keeps an offset within the last frame's height, so it is asked for twice.
    let asked = card
        .ui
        .data(|data| data.get_temp::<((String, usize, egui::Vec2), u8)>(id))
        .filter(|(then, _)| *then == now)
        .map_or(0, |(_, times)| times);
    if asked < 2 {
        let is_unfolding = has_more || card.scene.screen.lines.is_some();
        area = area.vertical_scroll_offset(if is_unfolding { offset } else { 0.0 });
        card.ui.data_mut(|data| data.insert_temp(id, (now, asked + 1)));
        card.ui.ctx().request_repaint();
    }
    let mut ui = card.ui.new_child(UiBuilder::new().scope_id(id).max_rect(body));
    ui.spacing_mut().item_spacing.y = 0.0;
    area.show(&mut ui, |ui| {
        ui.set_min_height(offset + body.height() - 1.0);
        for (index, row) in rows.into_iter().enumerate() {
            let size = vec2(width + 2.0 * PADDING, row.size.y);
            let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
            if response.hovered() {
                card.state.pointing.line = Some(index);
            }
            if lit == Some(index) {
                ui.painter().rect_filled(rect, 6.0, card.colours.lit);
            }
            row.paint(ui, rect.min + vec2(PADDING, 0.0));
        }
        if has_more {
            let more = egui::Button::new(egui::RichText::new(" …").weak().size(1.4 * TEXT)).frame(false);
            if ui.add(more).accessible_name("One more line").clicked() {
                card.scene.screen.lines = Some(shown as f64 + 1.0);
            }
        }
    });
}

/// The reason, and under it the equation with its numbers at the right, or below if there is no room.
fn lay_out(ui: &Ui, working: &Working, line: &Line, size: f32, width: f32) -> LaidOut {
    let colours = Palette::current(ui);
    let equation = line.equation(&working.symbols);
    let mut maths = Block::Maths(report::on_one_line(&equation), colours.ink).lay_out(ui, size, width);
    if maths.size.x > width {
        maths = Block::Maths(report::broken(&equation), colours.ink).within(ui, size, width);
    }
    let figures = report::figures(working, line);
    let colour = match figures.verdict {
        Some(true) => colours.good,
        Some(false) => colours.bad,
        None => colours.ink,
    };
    let words = TEXT.min(size - 2.0);
    let small = (0.85 * size).floor().max(words);
    let text = |text: &str| Block::paragraph(text, colour).lay_out(ui, small, width);
    let is_beside = |text: &LaidOut| maths.size.x + size + text.size.x <= width;
    let [long, short] = [&figures.long, &figures.short].map(|figures| text(figures));
    // How far off a condition is deserves a line of its own.
    let numbers = if is_beside(&long) || figures.verdict == Some(false) { long } else { short };

    let reason = Block::paragraph(&line.reason, colours.soft).lay_out(ui, words, width);
    let margin = PADDING.min(size - 13.0);
    let top = margin + reason.size.y + 4.0;
    let drop = if is_beside(&numbers) { (maths.size.y - numbers.size.y) / 2.0 } else { maths.size.y };
    let mut laid = LaidOut::sized(vec2(width, top + maths.size.y.max(drop + numbers.size.y) + margin));
    laid.add(vec2(0.0, margin), reason);
    laid.add(vec2(width - numbers.size.x, top + drop), numbers);
    laid.add(vec2(0.0, top), maths);
    laid
}
