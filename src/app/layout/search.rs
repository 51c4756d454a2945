//! Laying cards out by the shape of what they hold.
//!
//! A text card offers a few shapes, and a picture has an aspect. Every likely arrangement is tried with
//! every shape and size of type, and the one that leaves the pictures largest wins. All text on a screen
//! then has one size.

use egui::{Rect, Vec2, vec2};

use super::tree::{Leaf, Stretch, Tree, picture_height};
use super::{Slot, bottom_height, cards_of, is_text};
use crate::scene::layout::Card;
use crate::topics::contents::Fit;
use crate::topics::page::{Bottom, PageLayout};

const TIMELINE: Vec2 = vec2(560.0, 58.0);
const WORKING_FRACTION: f32 = 0.37;

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// The page's own arrangement is kept for as long as the text fits it.
    Desk,
    Slide,
}

#[derive(Clone)]
pub struct Layout {
    pub slots: Vec<Slot>,
    pub type_size: f32,
}

struct Candidate {
    tree: Tree,
    /// A text card's least size is added later.
    leaves: Vec<Leaf>,
    /// In the units of a score, where 0.1 is worth a tenth of the pictures' height.
    bonus: f32,
}

struct Cards<'a> {
    plan: &'a PageLayout,
    list: Vec<Card>,
    image_aspect: f32,
}

/// `fits` measures a text card, and `least_size` is that of the smallest type that may be used.
pub fn arrange(
    area: Rect,
    plan: &PageLayout,
    manner: Manner,
    (image_aspect, least_size): (f32, f32),
    mut fits: impl FnMut(Card) -> Vec<Fit>,
) -> Layout {
    let cards = Cards { plan, list: cards_of(plan), image_aspect: image_aspect.clamp(0.5, 2.5) };
    let has_text = |card: Card| is_text(card) || card == Card::Working;
    let fits: Vec<Vec<Fit>> =
        cards.list.iter().map(|&card| if has_text(card) { fits(card) } else { Vec::new() }).collect();
    let sizes: &[f32] = match manner {
        _ if cards.list.iter().all(|&card| cards.aspect(card).is_none()) => &[32.0, 28.0, 24.0, 20.0],
        Manner::Desk => &[22.0, 20.0],
        Manner::Slide => &[24.0, 22.0, 20.0],
    };
    let sizes: Vec<f32> = sizes.iter().copied().chain((least_size < 20.0).then_some(least_size)).collect();
    let best_of = |candidates: &[Candidate]| {
        let tries = candidates.iter().flat_map(|candidate| sizes.iter().map(move |&size| (candidate, size)));
        tries.map(|(candidate, size)| cards.best_fit(area, candidate, &fits, size)).reduce(better)
    };
    let own = best_of(&cards.own(area)).filter(|_| manner == Manner::Desk);
    let best = match own {
        Some(own) if own.is_roomy => Some(own),
        own => own.into_iter().chain(best_of(&cards.others())).reduce(better),
    };
    best.map_or(Layout { slots: Vec::new(), type_size: least_size }, |best| best.layout)
}

struct Scored {
    layout: Layout,
    score: f32,
    /// All the text is there.
    is_roomy: bool,
}

fn better(a: Scored, b: Scored) -> Scored {
    if b.score > a.score + 1e-4 { b } else { a }
}

impl Cards<'_> {
    fn aspect(&self, card: Card) -> Option<f32> {
        match (self.plan.shapes.iter().find(|(own, _)| *own == card), card) {
            (Some(&(_, aspect)), _) => Some(aspect),
            (_, Card::Camera | Card::Depth) => Some(self.image_aspect),
            (_, Card::Frustum | Card::Picture | Card::Detail) => Some(1.25),
            (_, Card::Cvv) => Some(1.1),
            _ => None,
        }
    }

    /// The camera's image reads well when small, since it has no labels; unless its page makes more of it.
    fn is_minor(&self, card: Card) -> bool {
        matches!(card, Card::Camera | Card::Depth) && self.plan.shapes.iter().all(|(own, _)| *own != card)
    }

    fn usual_size(&self, card: Card) -> f32 {
        if self.is_minor(card) { 0.6 } else { 1.0 }
    }

    fn leaves(&self) -> Vec<Leaf> {
        let leaf = |&card: &Card| match self.aspect(card) {
            Some(aspect) => {
                let size = self.usual_size(card);
                let least = vec2((230.0 * aspect * size).max(250.0), 230.0);
                Leaf { least, stretch: Stretch::Eagerly(vec2(aspect, 1.0 / aspect.sqrt()) * size) }
            }
            None if card == Card::Timeline => Leaf { least: TIMELINE, stretch: Stretch::Never },
            None => Leaf { least: Vec2::ZERO, stretch: Stretch::Idly },
        };
        self.list.iter().map(leaf).collect()
    }

    fn trees(&self, which: impl Fn(Card) -> bool) -> Vec<Tree> {
        (0..self.list.len()).filter(|&index| which(self.list[index])).map(Tree::Card).collect()
    }

    /// As the page has planned it: in its usual proportions, and then in those that its text needs.
    fn own(&self, area: Rect) -> [Candidate; 2] {
        let plan = self.plan;
        let part = |row: &[(Card, f32)]| self.trees(|card| row.iter().any(|(own, _)| *own == card));
        let [timeline, working] =
            [Card::Timeline, Card::Working].map(|wanted| Tree::row(self.trees(|card| card == wanted)));
        let (top, bottom) = (Tree::row(part(&plan.top)), part(&plan.bottom));
        let tree = match plan.bottom_is {
            _ if plan.working => {
                Tree::column([Tree::row([Tree::column([top, Tree::row(bottom)]), working]), timeline])
            }
            Bottom::Column(_) => Tree::row([Tree::column([top, timeline]), Tree::column(bottom)]),
            _ => Tree::column([top, timeline, Tree::row(bottom)]),
        };
        let mut needed = self.leaves();
        let mut usual = needed.clone();
        for (index, &card) in self.list.iter().enumerate() {
            if let Some(&(_, weight)) = plan.top.get(index).filter(|_| !is_text(card)) {
                needed[index].stretch = Stretch::Eagerly(vec2(weight, 1.0));
            } else if let Some(aspect) = self.aspect(card) {
                needed[index].stretch = Stretch::ToFill(aspect);
            }
            usual[index].stretch = needed[index].stretch;
            match plan.bottom_is {
                _ if card == Card::Working => usual[index].least.x = WORKING_FRACTION * area.width(),
                _ if index < plan.top.len() || card == Card::Timeline => {}
                Bottom::Column(fraction) if !plan.working => usual[index].least.x = fraction * area.width(),
                _ => usual[index].least.y = bottom_height(area, plan),
            }
        }
        [
            Candidate { tree: tree.clone(), leaves: usual, bonus: 0.7 },
            Candidate { tree, leaves: needed, bonus: 0.3 },
        ]
    }

    /// The pictures beside or above the text; the last picture may join the text.
    fn others(&self) -> Vec<Candidate> {
        let pictures: Vec<Card> =
            self.list.iter().copied().filter(|&card| self.aspect(card).is_some()).collect();
        let [timeline, working] =
            [Card::Timeline, Card::Working].map(|wanted| Tree::row(self.trees(|card| card == wanted)));
        let mut candidates = Vec::new();
        // Two pictures of one kind are there to be compared, and stay together.
        let last =
            pictures.last().copied().filter(|&last| self.is_minor(last) && !self.is_minor(pictures[0]));
        for minor in [None].into_iter().chain(last.map(Some)) {
            let mut leaves = self.leaves();
            if let Some(index) = self.list.iter().position(|&card| Some(card) == minor) {
                leaves[index].stretch = Stretch::ToFill(self.aspect(self.list[index]).unwrap_or(1.0));
            }
            let main = self.trees(|card| pictures.contains(&card) && Some(card) != minor);
            let side = self.trees(|card| is_text(card) || Some(card) == minor);
            for (main, side) in groupings(&main)
                .iter()
                .flat_map(|main| groupings(&side).into_iter().map(move |side| (main.clone(), side)))
            {
                let mut cores = vec![
                    Tree::row([Tree::column([main.clone(), side.clone()]), working.clone()]),
                    Tree::row([main.clone(), side.clone(), working.clone()]),
                ];
                if self.plan.working {
                    cores.push(Tree::column([Tree::row([main.clone(), working.clone()]), side.clone()]));
                    cores.push(Tree::row([main.clone(), Tree::column([side.clone(), working.clone()])]));
                    cores.push(Tree::column([Tree::row([main, side]), working.clone()]));
                }
                let candidate = |core| Candidate {
                    tree: Tree::column([core, timeline.clone()]),
                    leaves: leaves.clone(),
                    bonus: 0.0,
                };
                candidates.extend(cores.into_iter().map(candidate));
            }
        }
        candidates
    }

    /// Of all the ways to choose a shape for each text card.
    fn best_fit(&self, area: Rect, candidate: &Candidate, fits: &[Vec<Fit>], type_size: f32) -> Scored {
        let mut best = (f32::MIN, false, Vec::new());
        let mut leaves = candidate.leaves.clone();
        let mut rects = vec![area; leaves.len()];
        for mut choice in 0..fits.iter().map(|own| own.len().max(1)).product() {
            let mut cost = 0.0;
            for (index, own) in fits.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
                let fit = own[choice % own.len()];
                choice /= own.len();
                leaves[index].least = candidate.leaves[index].least.max(fit.card_size(type_size));
                cost += fit.cost;
            }
            let excess = (candidate.tree.least(&leaves) / area.size()).max_elem() - 1.0;
            if excess > 0.0 && best.0 > -100.0 {
                continue;
            }
            candidate.tree.place(area, &leaves, &mut rects);
            let score = match excess > 0.0 {
                true => -100.0 - 100.0 * excess - cost,
                false => self.picture_score(&rects) + 0.7 * type_size.ln() + candidate.bonus - cost,
            };
            if score > best.0 {
                best = (score, excess <= 0.0 && cost < 0.1, rects.clone());
            }
        }
        let slots = self.list.iter().zip(best.2).map(|(&card, rect)| Slot { card, rect }).collect();
        Scored { layout: Layout { slots, type_size }, score: best.0, is_roomy: best.1 }
    }

    /// The logarithm of a mean height in which the smallest counts most, so that no picture is given up
    /// for another.
    fn picture_score(&self, rects: &[Rect]) -> f32 {
        let (mut sum, mut count) = (1e-12, 1e-6);
        for (&card, rect) in self.list.iter().zip(rects) {
            if let Some(aspect) = self.aspect(card) {
                sum += (self.usual_size(card) / picture_height(rect.size(), aspect)).powi(2);
                count += 1.0;
            }
        }
        -0.5 * f32::ln(sum / count)
    }
}

/// In a row, in a column, or the first two apart from the rest.
fn groupings(cards: &[Tree]) -> Vec<Tree> {
    let mut trees = vec![Tree::row(cards.to_vec())];
    if cards.len() > 1 {
        trees.push(Tree::column(cards.to_vec()));
    }
    if cards.len() > 2 {
        trees.push(Tree::row([Tree::column(cards[..2].to_vec()), Tree::column(cards[2..].to_vec())]));
        trees.push(Tree::column([Tree::row(cards[..2].to_vec()), Tree::row(cards[2..].to_vec())]));
    }
    trees
}
