//! Which cards are shown, and where they go.

mod search;
mod stack;
mod tree;

use egui::Rect;

use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::Named;
use crate::topics::description;
use crate::topics::page::{Bottom, PageLayout};
use crate::ui::card::take_bottom;
use crate::ui::theme::GAP;
pub use search::{Layout, Manner, arrange};
pub use stack::stack;

const CONTROLS_WIDTH: f32 = 384.0;

/// A card's place on the screen.
#[derive(Clone, Copy)]
pub struct Slot {
    pub card: Card,
    pub rect: Rect,
}

fn is_text(card: Card) -> bool {
    matches!(card, Card::Matrix | Card::Probe | Card::Numbers)
}

pub fn cards_of(plan: &PageLayout) -> Vec<Card> {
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
    let shaped = |plan| PageLayout { shapes: own.shapes, can_stand_upright: own.can_stand_upright, ..plan };
    let exists = |card: &Card| page.painter(*card).is_some();
    if let Some(card) = scene.screen.enlarged.filter(exists).filter(|&card| card != Card::Timeline) {
        let moves =
            own.timeline && page.timeline.is_some_and(|timeline| !timeline.still_cards.contains(&card));
        return PageLayout { timeline: moves, ..shaped(of_cards(&[card])) };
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
    let mut plan = PageLayout { bottom_is: own.bottom_is, ..shaped(of_cards(&chosen)) };
    plan.working |= is_open;
    plan
}

/// A slide has room for less. With no choice of cards, P's table is left to the desk.
pub fn plan_for(manner: Manner, scene: &Scene) -> PageLayout {
    let mut plan = plan(scene);
    if manner == Manner::Slide && scene.screen.panes.is_empty() && plan.top.len() + plan.bottom.len() > 4 {
        plan.bottom.retain(|&(card, _)| card != Card::Probe);
    }
    plan
}

/// Pictures above text.
pub fn of_cards(cards: &[Card]) -> PageLayout {
    let (bottom, top): (Vec<_>, Vec<_>) = cards
        .iter()
        .filter(|&&card| card != Card::Timeline && card != Card::Working)
        .map(|&card| (card, 1.0))
        .partition(|(card, _)| is_text(*card));
    PageLayout {
        top,
        timeline: cards.contains(&Card::Timeline),
        bottom,
        working: cards.contains(&Card::Working),
        ..PageLayout::default()
    }
}

/// The usual height of a page's bottom row.
fn bottom_height(area: Rect, plan: &PageLayout) -> f32 {
    let fraction = match plan.bottom_is {
        Bottom::HighRow => return 0.55 * area.height(),
        Bottom::LowRow => 0.26,
        _ => 0.35,
    };
    (area.height() * fraction).clamp(760.0 * fraction, 440.0).min(area.height() * 0.45)
}

/// Cuts the column of controls off the left of `area`. A picture that leads the bottom row goes under it.
pub fn take_column(area: &mut Rect, plan: &mut PageLayout) -> (Rect, Option<Slot>) {
    let mut column = area.with_max_x(area.left() + CONTROLS_WIDTH);
    area.min.x = column.right() + GAP;
    let has_picture = plan.bottom.len() > 1 && !is_text(plan.bottom[0].0);
    let height = bottom_height(*area, plan);
    let under =
        has_picture.then(|| Slot { card: plan.bottom.remove(0).0, rect: take_bottom(&mut column, height) });
    (column, under)
}

/// Whether or not one of them is enlarged just now.
pub fn shown_cards(scene: &Scene, manner: Manner) -> Vec<Card> {
    let mut whole_page = scene.clone();
    whole_page.screen.enlarged = None;
    cards_of(&plan_for(manner, &whole_page))
}

/// Tick boxes for the cards that are shown.
pub fn card_menu(ui: &mut egui::Ui, scene: &mut Scene, manner: Manner) {
    let shown = shown_cards(scene, manner);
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
