//! Reading a matrix as its factors, and making one from them. Each matrix remembers what it is a product of, so that
//! the projection, the view and the model can be told apart in `proj * view * model`, and their order judged.

use std::rc::Rc;

use glam::DMat4;

use super::Evaluator;
use super::factors::{Factor, History, MOST_FACTORS, Orientation, is_same, orientation, product_of};
use super::memory::{Id, Value};
use super::number::Number;
use super::sources::Event;
use crate::explain::code::names::Stage;
use crate::explain::evidence::{Order, Role, Topic, Trust};
use crate::geometry::to_rows;
use crate::text::quoted;

impl<'a> Evaluator<'a> {
    /// Gives each diagonal entry that has not been set the value that a matrix of this kind has there.
    pub(super) fn settle(&mut self, id: Id) {
        let Some(rows) = self.memory.rows(id) else { return };
        let is_one =
            |slot: super::Slot| self.memory[slot].value.number().is_some_and(|own| own.value.abs() == 1.0);
        // A translation may have ±1 beside the last entry too, but it has no scale.
        let has_scale =
            self.memory[rows[1][1]].value.number().is_some_and(|own| !self.is_unset(own) && own.value != 1.0);
        let is_a_perspective = has_scale
            && (is_one(rows[3][2]) || is_one(rows[2][3]))
            && self.memory.read(&[rows[0][3], rows[3][0]]).iter().all(|own| own.value == 0.0);
        for (index, row) in rows.iter().enumerate() {
            if let Value::Number(entry) = self.memory[row[index]].value
                && self.is_unset(entry)
            {
                let value = if index == 3 && is_a_perspective { 0.0 } else { 1.0 };
                self.memory[row[index]].value = Value::Number(Number { value, ..entry });
            }
        }
    }

    pub fn is_unset(&self, entry: Number) -> bool {
        matches!(self.sources.event(self.sources.origin(entry.source)), Event::Unset(_))
    }

    /// Whether this is a mere identity or zero matrix, such as a declaration makes.
    pub fn is_blank(&self, factor: &Factor) -> bool {
        factor.role.is_none() && [DMat4::IDENTITY, DMat4::ZERO].contains(&factor.matrix())
    }

    /// A 4×4 matrix as one factor, as it is now.
    pub fn whole(&mut self, value: Value<'a>) -> Option<Factor<'a>> {
        let id = self.memory.matrix(value).filter(|_| self.spend(16))?;
        self.settle(id);
        let (mut numbers, object) = (self.table(Value::Object(id))?.concat(), self.memory[id].clone());
        if object.class == EMPTY_GLM && numbers.iter().all(|own| own.value == 0.0) {
            let name = if object.name.is_empty() { "the matrix".into() } else { quoted(object.name) };
            numbers[0] = self.noted(numbers[0], |notes| {
                notes.warn(Topic::Pose, format!(
                    "Since GLM 0.9.9, `glm::mat4()` is all zeros, and not the identity, unless GLM_FORCE_CTOR_INIT is defined. \
                     So {name} sends every point to zero, and nothing is drawn. Write `glm::mat4(1.0f)`."
                ));
            });
        }
        let order = object.library.map(|_| Order::Rows);
        let mut factor = match &object.history {
            Some(history) => Factor { order, ..Factor::joined(&history.factors, numbers) },
            None => Factor::new(numbers, order, None),
        };
        factor.name = if object.name.is_empty() { factor.name } else { object.name };
        let is_settled =
            matches!(factor.role, Some(Role::Projection | Role::View)) || factor.stage == Some(Stage::Whole);
        if let Some(stage) = Stage::named(object.name).filter(|_| !is_settled) {
            factor.stage = Some(stage);
        }
        factor.trust = if object.trust == Trust::Followed { factor.trust } else { object.trust };
        Some(factor)
    }

    /// The factors of a 4×4 matrix. Those that its name gathers into one stage, as in `view = turn * shift`, are one.
    pub fn factors(&mut self, value: Value<'a>) -> Option<Vec<Factor<'a>>> {
        let whole = self.whole(value)?;
        let object = &self.memory[self.memory.matrix(value)?];
        let is_current = |own: &&Rc<History>| own.factors.len() > 1 && is_same(own.product, whole.matrix());
        let Some(history) = object.history.as_ref().filter(is_current) else { return Some(vec![whole]) };
        let named = Stage::named(object.name).filter(|own| *own != Stage::Whole);
        let belongs =
            |own: &Factor| own.stage.is_none_or(|stage| stage == Stage::Motion || Some(stage) == named);
        let made: Vec<usize> = (0..history.factors.len())
            .filter(|&at| history.factors[at].role == Some(Role::Projection))
            .collect();
        // What follows a library's projection is a view, whatever the product is called.
        let has_more =
            made.first().is_some_and(|at| history.factors[at + 1..].iter().any(|own| own.stage.is_some()));
        if named.is_some() && history.factors.iter().all(belongs) && !has_more {
            return Some(vec![whole]);
        }
        let mut factors = history.factors.clone();
        if object.trust != Trust::Followed {
            factors.iter_mut().for_each(|own| own.trust = object.trust);
        }
        Some(factors)
    }

    /// Makes the product of some factors, as a matrix of the same kind as `model`.
    pub fn of_factors(&mut self, model: Id, mut factors: Vec<Factor<'a>>) -> Option<Value<'a>> {
        self.spend(factors.iter().map(|own| 16 * (1 + own.parts.len())).sum()).then_some(())?;
        let product = product_of(&factors);
        let inputs: Vec<Number> = factors.iter().flat_map(|own| own.numbers.clone()).collect();
        let entries =
            if factors.len() == 1 { inputs } else { self.all_computed(to_rows(product).concat(), &inputs) };
        let id = self.matrix_like(model, &entries)?;
        if factors.len() > MOST_FACTORS {
            factors = vec![Factor::joined(&factors, entries)];
        }
        self.memory[id].class = self.memory[id].class.trim_start_matches(EMPTY_GLM);
        self.memory[id].history = Some(Rc::new(History { factors, product }));
        Some(Value::Object(id))
    }

    /// The factor that an unknown value stands for, if its name says that it is a model or a view matrix.
    pub(super) fn missing_factor(&mut self, unknown: Number) -> Option<Factor<'a>> {
        let &Event::Unknown(name) = self.sources.event(self.sources.origin(unknown.source)) else {
            return None;
        };
        let last = name.trim_end_matches("()").rsplit(['.', ':', '>']).next()?;
        let stage = Stage::named(last).filter(|own| [Stage::Model, Stage::View].contains(own));
        let numbers = self.all_computed(to_rows(DMat4::IDENTITY).concat(), &[]);
        stage.map(|_| Factor { name, stage, is_missing: true, ..Factor::new(numbers, None, None) })
    }

    /// The factors of each matrix among a function's operands, if there are enough of them for it to be a product.
    pub(super) fn before_a_product(&mut self, operands: &[Value<'a>]) -> Vec<Vec<Factor<'a>>> {
        let count = operands.iter().filter(|own| self.memory.matrix(**own).is_some()).count();
        operands.iter().filter(|_| (1..=3).contains(&count)).filter_map(|own| self.factors(*own)).collect()
    }

    /// If one of the paste's own functions has turned out to multiply two matrices, or to transpose one, records that
    /// on the result.
    pub(super) fn after_a_product(
        &mut self,
        before: Vec<Vec<Factor<'a>>>,
        results: impl Iterator<Item = Value<'a>>,
    ) {
        let mut ways: Vec<Vec<Factor>> =
            before.iter().map(|own| own.iter().rev().map(Factor::transposed).collect()).collect();
        for (first, outer) in before.iter().enumerate() {
            let others = before.iter().enumerate().filter(|(second, _)| *second != first);
            ways.extend(others.map(|(_, inner)| [&outer[..], inner].concat()));
        }
        ways.retain(|way| way.len() <= MOST_FACTORS);
        for (index, result) in results.enumerate().filter(|_| !before.is_empty()) {
            let (Some(id), Some(new)) = (self.memory.matrix(result), self.whole(result)) else { continue };
            let product = new.matrix();
            let is_near = |way: &&Vec<Factor>| {
                product_of(way).abs_diff_eq(product, 1e-9 * product.abs().to_cols_array().iter().sum::<f64>())
            };
            let is_an_operand = index > 0 && before.iter().any(|own| is_same(product_of(own), product));
            // With the identity, both orders give the product, and the usual one is meant.
            let is_usual = |way: &&Vec<Factor>| {
                let is_turned = way.iter().any(|own| orientation(own) == Some(Orientation::Transposed));
                (if is_turned { way.last() } else { way.first() })
                    .is_some_and(|own| own.stage == Some(Stage::Projection))
            };
            if let Some(way) = ways
                .iter()
                .filter(is_near)
                .max_by_key(|way| (way.len(), is_usual(way)))
                .filter(|_| !is_an_operand)
            {
                self.memory[id].history = Some(Rc::new(History { factors: way.clone(), product }));
                self.memory[id].name = if index == 0 && way.len() > 1 { "" } else { self.memory[id].name };
            }
        }
    }
}

/// The class that is given to the result of `glm::mat4()`, which older tutorials take for the identity.
pub const EMPTY_GLM: &str = "glm::mat4()";
