//! Where the cards go.

use egui::{Rect, vec2};

use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::Named;
use crate::topics::description;
use crate::topics::page::{Bottom, PageLayout};
use crate::ui::card::{columns, take_bottom};
use crate::ui::theme::GAP;

const CONTROLS_WIDTH: f32 = 384.0;
const WORKING_FRACTION: f32 = 0.37;
const TIMELINE_HEIGHT: f32 = 58.0;

/// A card's place on the screen.
#[derive(Clone, Copy)]
pub struct Slot {
    pub card: Card,
    pub rect: Rect,
}

pub struct Layout {
    pub controls: Option<Rect>,
    pub slots: Vec<Slot>,
}

fn is_text(card: Card) -> bool {
    matches!(card, Card::Matrix | Card::Probe | Card::Numbers)
}

fn cards_of(plan: &PageLayout) -> Vec<Card> {
    plan.top
        .iter()
        .chain(&plan.bottom)
        .map(|(card, _)| *card)
        .chain(plan.timeline.then_some(Card::Timeline))
        .chain(plan.working.then_some(Card::Working))
        .collect()
}

/// The scene's choice of cards, or else its page's own plan.
pub fn plan(scene: &Scene) -> PageLayout {
    let page = description(scene.page);
    let is_open = scene.screen.working && page.working.is_some();
    let mut own = (page.layout)(scene);
    own.working |= is_open;
    let exists = |card: &Card| page.painter(*card).is_some();
    if let Some(card) = scene.screen.enlarged.filter(exists).filter(|&card| card != Card::Timeline) {
        let moves =
            own.timeline && page.timeline.is_some_and(|timeline| !timeline.still_cards.contains(&card));
        return PageLayout { top: vec![(card, 1.0)], timeline: moves, ..PageLayout::default() };
    }
    let chosen: Vec<Card> = scene
        .screen
        .panes
        .iter()
        .enumerate()
        .filter(|(index, card)| exists(card) && !scene.screen.panes[..*index].contains(card))
        .map(|(_, card)| *card)
        .collect();
    if chosen.iter().all(|&card| card == Card::Timeline) {
        return own;
    }
    let mut plan = PageLayout { bottom_is: own.bottom_is, ..of_cards(&chosen) };
    plan.working |= is_open;
    if own.working {
        for (card, weight) in &mut plan.top {
            *weight = own.top.iter().find(|(own, _)| own == card).map_or(*weight, |&(_, own)| own);
        }
    }
    // A pair stands side by side, unless the text is of the kind that takes a page's whole width.
    let text_is_narrow =
        own.bottom_is == Bottom::Row && own.bottom.iter().filter(|(card, _)| is_text(*card)).count() > 1;
    if plan.top.is_empty() || plan.top.len() + plan.bottom.len() == 2 && text_is_narrow && !plan.working {
        plan.top.append(&mut plan.bottom);
    }
    if plan.top.is_empty() {
        (plan.top, plan.working) = (vec![(Card::Working, 1.0)], false);
    }
    plan
}

/// Pictures above text.
pub fn of_cards(cards: &[Card]) -> PageLayout {
    let weighted = |&card: &Card| match card {
        Card::Matrix | Card::Numbers => (card, 1.15),
        Card::Probe | Card::Camera | Card::Depth => (card, 0.75),
        _ => (card, 1.0),
    };
    let (bottom, top): (Vec<_>, Vec<_>) = cards
        .iter()
        .filter(|&&card| card != Card::Timeline && card != Card::Working)
        .map(weighted)
        .partition(|(card, _)| is_text(*card));
    PageLayout {
        top,
        timeline: cards.contains(&Card::Timeline),
        bottom,
        bottom_is: Bottom::Row,
        working: cards.contains(&Card::Working),
    }
}

pub fn arrange(mut area: Rect, plan: &PageLayout, has_controls: bool) -> Layout {
    let fraction = if plan.bottom_is == Bottom::LowRow { 0.26 } else { 0.35 };
    let bottom_height = (area.height() * fraction).clamp(760.0 * fraction, 440.0).min(area.height() * 0.45);
    let mut slots = Vec::new();
    let mut bottom = &plan.bottom[..];
    let mut controls = None;
    if has_controls {
        let mut column = area.with_max_x(area.left() + CONTROLS_WIDTH);
        area.min.x = column.right() + GAP;
        if let [(card, _), rest @ ..] = bottom
            && !is_text(*card)
            && !rest.is_empty()
        {
            slots.push(Slot { card: *card, rect: take_bottom(&mut column, bottom_height) });
            bottom = rest;
        }
        controls = Some(column);
    }
    let mut timeline = None;
    if plan.working {
        timeline = plan.timeline.then(|| take_bottom(&mut area, TIMELINE_HEIGHT));
        let column = area.with_min_x(area.right() - area.width() * WORKING_FRACTION);
        area.max.x = column.left() - GAP;
        slots.push(Slot { card: Card::Working, rect: column });
    } else if let Bottom::Column(fraction) = plan.bottom_is
        && !bottom.is_empty()
    {
        let mut column = area.with_min_x(area.right() - area.width() * fraction);
        area.max.x = column.left() - GAP;
        let height = (column.height() + GAP) / bottom.len() as f32 - GAP;
        slots.extend(
            bottom.iter().rev().map(|&(card, _)| Slot { card, rect: take_bottom(&mut column, height) }),
        );
        bottom = &[];
    }
    let mut place = |rect: Rect, row: &[(Card, f32)]| {
        // A picture among the text cards needs only the width of its image.
        let image_width = 1.25 * (rect.height() - 40.0) / (rect.width() - 1.25 * rect.height()).max(1.0);
        let text_weight: f32 = row.iter().filter(|(card, _)| is_text(*card)).map(|(_, weight)| weight).sum();
        let is_under = rect.top() > area.top() + 1.0 && text_weight > 0.0;
        let weights: Vec<f32> = row
            .iter()
            .map(
                |&(card, weight)| if is_under && !is_text(card) { image_width * text_weight } else { weight },
            )
            .collect();
        slots.extend(row.iter().zip(columns(rect, &weights)).map(|(&(card, _), rect)| Slot { card, rect }));
    };
    let mut upper = area;
    if !bottom.is_empty() {
        place(take_bottom(&mut upper, bottom_height), bottom);
    }
    let timeline = timeline.or_else(|| plan.timeline.then(|| take_bottom(&mut upper, TIMELINE_HEIGHT)));
    place(Rect::from_min_size(upper.min, upper.size().max(vec2(1.0, 1.0))), &plan.top);
    slots.extend(timeline.map(|rect| Slot { card: Card::Timeline, rect }));
    Layout { controls, slots }
}

/// Tick boxes for the cards that are shown.
pub fn card_menu(ui: &mut egui::Ui, scene: &mut Scene) {
    let mut whole_page = scene.clone();
    whole_page.screen.enlarged = None;
    let shown = cards_of(&plan(&whole_page));
    for &card in Card::ALL.iter().filter(|&&card| description(scene.page).painter(card).is_some()) {
        if ui.checkbox(&mut shown.contains(&card), card.label()).changed() {
            scene.screen.working &= card != Card::Working;
            scene.screen.panes =
                Card::ALL.iter().copied().filter(|other| shown.contains(other) != (*other == card)).collect();
        }
    }
    if ui.button("The usual ones").clicked() {
        scene.screen.panes.clear();
    }
}
