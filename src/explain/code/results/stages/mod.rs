//! Picking the projection, the view matrix and the model matrix from all the matrices that the code has made.
//! `judge.rs` then looks at how they are used.

mod judge;

use std::collections::HashSet;

use glam::DVec3;

use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::factors::{Factor, Orientation, orientation, product_of};
use crate::explain::code::follow::memory::Slot;
use crate::explain::code::follow::number::Number;
use crate::explain::code::follow::requests::stage_of;
use crate::explain::code::follow::sources::{Event, Source};
use crate::explain::code::names::{Stage, names_vertices};
use crate::explain::evidence::{Assumption, Order, Role, Topic};
use crate::geometry::to_rows;
use crate::text::quoted;

/// Only the matrices that were made last are looked at.
const MOST_SIGHTINGS: usize = 48;

/// A matrix that the code has kept in a variable, or has given away.
struct Sighting<'a> {
    slot: Slot,
    /// The matrix as one factor, and its factors. Both have been turned to be for column vectors.
    whole: Factor<'a>,
    factors: Vec<Factor<'a>>,
    /// Whether they had to be turned, if their structure shows it.
    was_turned: Option<bool>,
}

#[derive(Default)]
pub struct Stages<'a> {
    pub projection: Option<Factor<'a>>,
    pub view: Option<Factor<'a>>,
    pub model: Option<Factor<'a>>,
    /// The product that the code forms of them, if it forms one, in whatever order.
    pub product: Option<Vec<Factor<'a>>>,
    /// The one or two matrices to diagnose.
    pub subjects: Vec<(Factor<'a>, Option<Stage>)>,
    /// The matrices that a library has made beside the paste's own, for comparison.
    pub rivals: Vec<Factor<'a>>,
    /// The entries of each list of 9 or 12 numbers, which may be a camera of computer vision's.
    pub small: Vec<Vec<Number>>,
    /// Whether a shader gets some matrix the wrong way round.
    pub is_transposed: bool,
    handled: Vec<Source>,
}

impl Stages<'_> {
    /// The sources of all the entries that count.
    pub fn sources(&self) -> Vec<Source> {
        let factors = self
            .subjects
            .iter()
            .map(|(own, _)| own)
            .chain(&self.rivals)
            .chain(&self.view)
            .chain(self.product.iter().flatten());
        let numbers = factors.flat_map(|own| &own.numbers).chain(self.small.iter().flatten());
        numbers.map(|own| own.source).chain(self.handled.iter().copied()).collect()
    }
}

pub fn sources_of(factor: &Factor) -> Vec<Source> {
    factor.numbers.iter().map(|own| own.source).collect()
}

/// Whether all the entries are typed out, as they are when some program has printed them.
pub fn is_listed(factor: &Factor) -> bool {
    factor.numbers.iter().all(|own| own.digits.is_some())
}

impl<'a> Evaluator<'a> {
    pub(super) fn stages(&mut self) -> Stages<'a> {
        let mut stages = Stages::default();
        let sightings = self.sight(&mut stages);
        self.judge_uploads(&sightings, &mut stages);
        let in_the_code = sightings.iter().rfind(|own| self.is_a_pipeline(&own.factors));
        stages.handled.extend(in_the_code.iter().flat_map(|own| sources_of(&own.whole)));
        in_the_code.into_iter().for_each(|own| self.judge_constant_buffer(own, &mut stages));
        stages.product = self.in_the_shader(&sightings).or(in_the_code.map(|own| own.factors.clone()));
        // A matrix that has gone into a later one is only a step on the way.
        let behind: Vec<HashSet<Source>> = sightings
            .iter()
            .map(|own| {
                self.sources.behind(sources_of(&own.whole)).into_iter().map(|(source, _)| source).collect()
            })
            .collect();
        let mut candidates = Vec::new();
        for (index, sighting) in sightings.iter().enumerate() {
            let last = sighting.whole.numbers.iter().map(|own| self.sources.origin(own.source)).max();
            let stage = self.stage(&sighting.whole);
            let absorbs = |later: usize| {
                let other = self.stage(&sightings[later].whole);
                let is_a_step = other == stage
                    || matches!(stage, None | Some(Stage::Motion))
                    || other.is_none() && sightings[later].whole.matrix() == sighting.whole.matrix();
                last.is_some_and(|last| behind[later].contains(&last))
                    && is_a_step
                    && (!sightings[later].whole.is_inverted
                        || other == Some(Stage::View) && stage != Some(Stage::Projection))
            };
            if !(index + 1..sightings.len()).any(absorbs) {
                candidates.extend(self.by_stage(&sighting.factors, &sighting.whole));
            }
        }
        if let Some(product) = stages.product.clone() {
            self.judge_order(&product);
            let whole = self.gathered(&product, Stage::Whole);
            candidates.extend(self.by_stage(&product, &whole));
        }
        self.choose(candidates, &mut stages);
        stages
    }

    /// Reads the matrices in the slots that were sighted, in the order in which they were last handled.
    fn sight(&mut self, stages: &mut Stages<'a>) -> Vec<Sighting<'a>> {
        let (mut seen, mut sightings) = (Vec::new(), Vec::new());
        for slot in self.sightings.clone().into_iter().rev().take(2000) {
            let (value, name) = (self.memory[slot].value, self.memory[slot].name);
            let Some(id) = value.object().filter(|id| !seen.contains(id) && !names_vertices(name)) else {
                continue;
            };
            seen.push(id);
            let (Some(whole), Some(factors)) = (self.whole(value), self.factors(value)) else {
                let numbers = self.memory.numbers(value).filter(|own| [9, 12].contains(&own.len()));
                let is_the_identity = |numbers: &Vec<Number>| {
                    numbers.iter().map(|own| own.value).eq(glam::DMat3::IDENTITY.to_cols_array())
                };
                stages
                    .small
                    .extend(numbers.filter(|own| self.memory[id].fields.is_empty() && !is_the_identity(own)));
                continue;
            };
            let is_hardly_set = whole.numbers.iter().filter(|own| self.is_unset(**own)).count() > 13
                && !self.is_blank(&whole)
                && self.memory[id].library.is_none()
                && whole.stage.is_none();
            if !is_hardly_set && sightings.len() < MOST_SIGHTINGS {
                sightings.push((sources_of(&whole).into_iter().max(), self.turned(slot, whole, factors)));
            }
        }
        stages.small.reverse();
        sightings.reverse();
        sightings.sort_by_key(|(last_step, _)| *last_step);
        sightings.into_iter().map(|(_, sighting)| sighting).collect()
    }

    /// Turns a matrix that is stored transposed, on purpose or because it lists columns, to be for column vectors.
    fn turned(&mut self, slot: Slot, mut whole: Factor<'a>, mut factors: Vec<Factor<'a>>) -> Sighting<'a> {
        let is_uploaded =
            self.libraries.opengl.uploads.iter().any(|own| own.slot == slot && own.transposes.is_some());
        let may_turn = |own: &Factor| {
            own.is_transposed || is_uploaded || own.order.is_none() && (!is_listed(own) || factors.len() > 1)
        };
        let ways: Vec<Option<Orientation>> = factors
            .iter()
            .map(|own| orientation(own).filter(|way| *way == Orientation::Upright || may_turn(own)))
            .collect();
        let [has_upright, has_turned] =
            [Orientation::Upright, Orientation::Transposed].map(|way| ways.contains(&Some(way)));
        if has_turned && !has_upright {
            (whole, factors) = (whole.transposed(), factors.iter().rev().map(Factor::transposed).collect());
        } else if has_turned
            && let Some(odd) = ways.iter().position(|way| *way == Some(Orientation::Transposed))
        {
            let name =
                Some(factors[odd].name).filter(|name| !name.is_empty()).map_or("One factor".into(), quoted);
            let text = format!(
                "{name} is the transpose of what the other factors of its product need: its translation is on the other side."
            );
            factors[odd].numbers[0] = self.noted(factors[odd].numbers[0], |notes| {
                notes.warn(Topic::Other.of(Mistake::Transposed), text)
            });
        }
        let is_decided =
            has_upright != has_turned && (is_uploaded || factors.len() > 1 || !is_listed(&whole));
        for factor in factors.iter_mut().chain([&mut whole]).filter(|own| is_decided && own.order.is_none()) {
            let groups = if has_turned { "columns (or rows, for row vectors)" } else { "rows" };
            let text = format!("The text lists {groups}, going by the matrix's structure.");
            factor.numbers[0] =
                self.noted(factor.numbers[0], |notes| notes.assume_that(Assumption::Order, text));
            factor.order = Some(Order::Rows);
        }
        Sighting { slot, whole, factors, was_turned: (has_upright != has_turned).then_some(has_turned) }
    }

    /// What a matrix is for, going by its library, its name, what was asked of it, or else its last row.
    pub(super) fn stage(&self, factor: &Factor) -> Option<Stage> {
        let matrix = factor.matrix();
        let is_a_perspective = matrix.row(3).truncate().abs() == DVec3::Z && matrix.x_axis.y == 0.0;
        let by_request = || {
            let (asked, ..) = self.asked_of(factor);
            stage_of(&asked, None).filter(|_| !factor.is_inverted && factor.role.is_none())
        };
        factor.stage.or_else(by_request).or(is_a_perspective.then_some(Stage::Projection))
    }

    /// Whether a product has a projection in it, and a view or a model matrix too.
    fn is_a_pipeline(&self, factors: &[Factor]) -> bool {
        let stages: Vec<Option<Stage>> = factors.iter().map(|own| self.stage(own)).collect();
        let Some(last) = stages.iter().rposition(|own| *own == Some(Stage::Projection)) else { return false };
        let moves = |stage: &Option<Stage>| matches!(stage, Some(Stage::View | Stage::Model));
        stages.iter().any(moves)
            || stages[last..].contains(&Some(Stage::Motion)) && factors[last].role.is_some()
    }

    fn gathered(&mut self, factors: &[Factor<'a>], stage: Stage) -> Factor<'a> {
        let inputs: Vec<Number> = factors.iter().flat_map(|own| own.numbers.clone()).collect();
        let numbers = if factors.len() == 1 {
            inputs
        } else {
            self.all_computed(to_rows(product_of(factors)).concat(), &inputs)
        };
        Factor { stage: Some(stage), ..Factor::joined(factors, numbers) }
    }

    /// Splits a product into its projection, its view and its model. Any other matrix stays whole.
    fn by_stage(&mut self, factors: &[Factor<'a>], whole: &Factor<'a>) -> Vec<Factor<'a>> {
        let stages: Vec<Option<Stage>> = factors.iter().map(|own| self.stage(own)).collect();
        let [projection, view] =
            [Stage::Projection, Stage::View].map(|stage| stages.iter().rposition(|own| *own == Some(stage)));
        if factors.iter().filter(|own| own.role == Some(Role::Projection)).count() > 1 {
            let text = "One projection is multiplied by another. If the second was meant to replace the first, go back to the identity before it.";
            self.notes.warn(Topic::Other, text);
        }
        if !self.is_a_pipeline(factors) && (view.is_none() || factors.len() == 1) {
            return vec![Factor { stage: self.stage(whole), ..whole.clone() }];
        }
        // A factor with no stage of its own belongs to the next that has one, and after the view to the model.
        let stage_at = |at: usize| match stages[at] {
            Some(stage @ (Stage::Projection | Stage::View | Stage::Model)) => stage,
            _ if Some(at) < projection => Stage::Projection,
            _ if Some(at) < view || view.is_none() && !stages.contains(&Some(Stage::Model)) => Stage::View,
            _ => Stage::Model,
        };
        let mut parts = Vec::new();
        for stage in [Stage::Projection, Stage::View, Stage::Model] {
            let own: Vec<Factor> = (0..factors.len())
                .filter(|&at| stage_at(at) == stage)
                .map(|at| factors[at].clone())
                .collect();
            if !own.is_empty() {
                parts.push(self.gathered(&own, stage));
            }
        }
        parts
    }

    /// Whether a matrix is made from an entry that was never set, in a type that does not clear it.
    pub(super) fn has_garbage(&self, factor: &Factor) -> bool {
        let is_garbage = |event: &Event| matches!(event, Event::Unset(notes) if !notes.warnings.is_empty());
        self.sources.behind(sources_of(factor)).iter().any(|(_, step)| is_garbage(&step.event))
    }

    /// Takes the last candidate for each stage, and decides which of them are diagnosed.
    fn choose(&mut self, mut candidates: Vec<Factor<'a>>, stages: &mut Stages<'a>) {
        let is_by_hand = |own: &Factor| !self.is_a_librarys(own) && !self.is_blank(own);
        for stage in [Stage::Projection, Stage::View] {
            let of_stage = |own: &&Factor| own.stage == Some(stage);
            if candidates.iter().filter(of_stage).any(|own| is_by_hand(own) && !is_listed(own)) {
                stages
                    .rivals
                    .extend(candidates.extract_if(.., |own| own.stage == Some(stage) && own.role.is_some()));
            }
        }
        let has_a_product = stages.product.is_some();
        let last = |stage| {
            let mut own = candidates.iter().filter(|own| own.stage == Some(stage));
            own.clone().rfind(|own| has_a_product || !self.is_blank(own)).or(own.next_back()).cloned()
        };
        (stages.projection, stages.view, stages.model) =
            (last(Stage::Projection), last(Stage::View), last(Stage::Model));
        // Nothing true can be said of a view that is made from whatever was in memory.
        let is_void = |own: &Factor| {
            own.stage != Some(Stage::Projection) && stages.projection.is_some() && self.has_garbage(own)
        };
        let is_worth_it = |own: &&Factor| !(self.is_blank(own) || own.is_missing || is_void(own));
        let mut subjects: Vec<&Factor> =
            stages.projection.iter().chain(&stages.view).filter(is_worth_it).collect();
        if subjects.len() < 2 && !has_a_product {
            let first = subjects.first().map(|own| (own.stage, own.matrix()));
            let is_alike = |own: &&Factor| {
                first.is_none_or(|(stage, matrix)| {
                    own.stage == stage && own.matrix() != matrix && !is_by_hand(own)
                        || is_listed(own) && own.matrix() != matrix
                })
            };
            let others = candidates.iter().filter(is_worth_it).filter(is_alike);
            subjects.splice(..0, others.take(2 - subjects.len()));
        }
        if subjects.is_empty() && stages.small.is_empty() {
            // A bare identity or zero matrix is chosen only if there is nothing better.
            subjects.extend(
                candidates
                    .iter()
                    .rfind(|own| !own.is_missing && !own.numbers.iter().all(|entry| self.is_unset(*entry))),
            );
        }
        let has_room = subjects.iter().all(|own| is_listed(own) || own.stage != Some(Stage::Projection));
        let is_spent = |numbers: &Vec<Number>| {
            let behind = self.sources.behind(subjects.iter().flat_map(|own| sources_of(own)));
            let last = numbers.iter().map(|own| self.sources.origin(own.source)).max();
            behind.iter().any(|(source, _)| Some(*source) == last)
        };
        stages.small.truncate(8);
        stages.small.retain(|numbers| has_room && !is_spent(numbers));
        stages.small.truncate(2 - subjects.len());
        stages.subjects = subjects.into_iter().map(|own| (own.clone(), own.stage)).collect();
    }
}
