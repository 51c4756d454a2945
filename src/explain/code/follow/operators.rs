//! Operators on vectors and matrices: products, transposes, inverses, and arithmetic entry by entry.

use glam::{DMat3, DMat4};

use super::Evaluator;
use super::factors::{Factor, Orientation, orientation};
use super::memory::{Id, Shape, Value, transposed};
use super::number::Number;
use crate::explain::code::names::{Stage, Type, is_any};
use crate::explain::evidence::{Role, Topic};
use crate::geometry::to_rows;
use crate::text::quoted;

impl<'a> Evaluator<'a> {
    /// Applies a binary operator. Returns `None` if the result is not known.
    pub fn operate(
        &mut self,
        left: Value<'a>,
        operator: &str,
        right: Value<'a>,
        written: &'a str,
    ) -> Option<Value<'a>> {
        if let (Value::Number(a), Value::Number(b)) = (left, right) {
            return self.arithmetic(a, operator, b, written).map(Value::Number);
        } else if is_any("== === is != !==", operator) {
            let is_same = match (left, right) {
                _ if left.is_unknown() || right.is_unknown() => return None,
                (Value::Text(a), Value::Text(b)) => a == b,
                (Value::Object(a), Value::Object(b)) => a == b,
                _ => matches!((left, right), (Value::Nothing, Value::Nothing)),
            };
            return Some(Value::Number(self.flag(is_same != operator.starts_with('!'), &[])));
        } else if let Some(value) = self.own_operator(left, operator, right) {
            return Some(value);
        }
        let is_a_table = |value: Value| value.object().is_some_and(|id| self.memory.rows(id).is_some());
        let is_an_array = |value: Value| {
            value.object().is_some_and(|id| {
                self.memory[id].shape == Shape::Array
                    && self.memory[id].class != "matrix"
                    && self.memory[id].library.is_none()
            })
        };
        let is_numpys = self.is_python() && (is_an_array(left) || is_an_array(right));
        let is_a_list = |value: Value| {
            self.is_python() && value.object().is_some_and(|id| self.memory[id].shape == Shape::List)
        };
        match (left, operator, right) {
            (_, "@", _) => self.product(left, right, written),
            (Value::Object(list), "*", Value::Number(count)) if is_a_list(left) => {
                let (items, count) = (self.memory.items(list), count.known()? as usize);
                self.spend(items.len().saturating_mul(count))
                    .then(|| Value::Object(self.memory.list(Shape::List, items.repeat(count))))
            }
            (Value::Object(a), "+", Value::Object(b)) if is_a_list(left) && is_a_list(right) => {
                let items = [self.memory.items(a), self.memory.items(b)].concat();
                self.spend(items.len()).then(|| Value::Object(self.memory.list(Shape::List, items)))
            }
            (_, "*", _) if is_numpys && self.memory.matrix(left).and(self.memory.matrix(right)).is_some() => {
                let text = format!(
                    "{} multiplies the arrays entry by entry. The product of matrices is written with @.",
                    quoted(written)
                );
                self.notes.warn(Topic::Other, text);
                self.record().always_counts = true;
                None
            }
            (_, "*", _)
                if !is_numpys
                    && (is_a_table(left) || is_a_table(right))
                    && [left, right].iter().all(|own| own.number().is_none_or(|own| !own.is_known)) =>
            {
                self.product(left, right, written)
            }
            (_, "^", _) => self.cross(left, right),
            // Some types take this for the dot product, and some multiply coordinate by coordinate.
            (Value::Object(_), "*", Value::Object(_)) if !is_numpys && !self.libraries.names_any() => None,
            _ => self.each(left, operator, right, written),
        }
    }

    /// A copy of an object in which each number is replaced.
    pub(super) fn map(
        &mut self,
        value: Value<'a>,
        mut change: impl FnMut(&mut Self, Number) -> Option<Number>,
    ) -> Option<Value<'a>> {
        let id = self.copy(value).object()?;
        self.refusal.is_none().then_some(())?;
        for slot in self.memory.number_slots(id)? {
            let number = change(self, self.memory[slot].value.number()?)?;
            self.memory[slot].value = Value::Number(number);
            self.memory[slot].of_type = Type::Unstated;
        }
        self.memory[id].name = "";
        Some(Value::Object(id))
    }

    /// Applies an operator entry by entry. A number goes with every entry.
    pub(super) fn each(
        &mut self,
        left: Value<'a>,
        operator: &str,
        right: Value<'a>,
        written: &'a str,
    ) -> Option<Value<'a>> {
        let (a, b) = (self.memory.numbers(left)?, self.memory.numbers(right)?);
        (a.len() == b.len() || a.len().min(b.len()) == 1).then_some(())?;
        let is_an_array =
            |value: Value| value.object().is_some_and(|id| self.memory[id].shape != Shape::List);
        let model = if is_an_array(left)
            || right.object().is_none()
            || !is_an_array(right) && left.object().is_some()
        {
            left
        } else {
            right
        };
        let mut pairs = a.iter().cycle().zip(b.iter().cycle());
        let of_type = Type::Real;
        self.map(model, |own, _| {
            pairs.next().and_then(|(a, b)| own.arithmetic(Number { of_type, ..*a }, operator, *b, written))
        })
    }

    /// A matrix of the same kind as `model`, with these entries, listed row by row.
    pub fn matrix_like(&mut self, model: Id, entries: &[Number]) -> Option<Id> {
        let id = self.copy(Value::Object(model)).object().filter(|_| self.refusal.is_none())?;
        for (slot, entry) in self.memory.rows(id)?.concat().into_iter().zip(entries) {
            self.memory[slot].value = Value::Number(*entry);
            self.memory[slot].of_type = Type::Unstated;
        }
        let object = &mut self.memory[id];
        (object.name, object.history, object.trust) = ("", None, Default::default());
        Some(id)
    }

    /// The product that the code writes as `left * right`.
    pub fn product(&mut self, left: Value<'a>, right: Value<'a>, written: &'a str) -> Option<Value<'a>> {
        let library = [left, right].iter().find_map(|own| self.memory[own.object()?].library);
        let (left, right) =
            if library.is_some_and(|own| own.row_vectors) { (right, left) } else { (left, right) };
        if left.is_unknown() || right.is_unknown() {
            let product = self.product_with_an_unknown(left, right);
            // A finished matrix may be applied to anything. Any other is only a part of one that has now been lost.
            let known = if left.is_unknown() { right } else { left };
            let is_finished = right.is_unknown()
                && self.whole(known).is_some_and(|own| own.stage.is_some_and(|stage| stage != Stage::Motion));
            if product.is_none() && !is_finished && self.memory.matrix(known).is_some() {
                self.distrust(known, written);
            }
            return product;
        } else if let (Some(a), Some(b)) = (self.memory.matrix(left), self.memory.matrix(right)) {
            return self.product_of_two(a, b, written);
        }
        let is_flat = |value: Value| value.object().is_some_and(|id| self.memory.rows(id).is_none());
        let (is_a_row, is_a_column) = (is_flat(left), is_flat(right));
        if is_a_row && is_a_column {
            return self.dot(left, right);
        }
        let (rows, mut columns) = (self.table(left)?, self.table(right)?);
        columns = if is_a_column { columns } else { transposed(&columns) };
        (rows.first()?.len() == columns.first()?.len() && self.spend(rows.len() * columns.len()))
            .then_some(())?;
        let dot =
            |row: &[Number], column: &[Number]| row.iter().zip(column).map(|(a, b)| a.value * b.value).sum();
        let values: Vec<f64> =
            rows.iter().flat_map(|row| columns.iter().map(|column| dot(row, column))).collect();
        let numbers = self.all_computed(values, &[rows.concat(), columns.concat()].concat());
        if is_a_column {
            self.send_through(left, right);
        }
        Some(match left.object().filter(|_| rows.len() == columns.len() && rows.len() == rows[0].len()) {
            _ if is_a_row || is_a_column => self.memory.vector(numbers),
            Some(model) => Value::Object(self.matrix_like(model, &numbers)?),
            None => self.nested(numbers.chunks(columns.len()).map(<[Number]>::to_vec).collect()),
        })
    }

    fn product_of_two(&mut self, a: Id, b: Id, written: &'a str) -> Option<Value<'a>> {
        let (mut outer, mut inner) = (self.factors(Value::Object(a))?, self.factors(Value::Object(b))?);
        let is_unseen = [a, b]
            .iter()
            .all(|&id| self.memory[id].library.is_none() && self.memory[id].shape != Shape::Array);
        // The type may be made for row vectors, or may store its columns, and the two multiply in opposite orders.
        if is_unseen
            && outer.iter().chain(&inner).any(|own| orientation(own) == Some(Orientation::Transposed))
        {
            let rank = |factors: &[Factor]| {
                [Stage::Model, Stage::View, Stage::Projection]
                    .iter()
                    .rposition(|stage| factors.iter().any(|own| own.stage == Some(*stage)))
            };
            (rank(&outer) != rank(&inner)).then_some(())?;
            if rank(&outer) > rank(&inner) {
                std::mem::swap(&mut outer, &mut inner);
            }
            self.notes.guess(format!(
                "The paste does not show how {} multiplies, so its order is taken to be right.",
                quoted(written)
            ));
        }
        // The product is made from the factors, but the statements that formed its two halves have been used too.
        for (half, count) in [(a, outer.len()), (b, inner.len())] {
            let first = self.table(Value::Object(half)).filter(|_| count > 1).map(|rows| rows[0][0].source);
            self.steering.extend(first);
        }
        outer.extend(inner);
        self.of_factors(
            if self.memory[a].library.is_some() || self.memory[b].library.is_none() { a } else { b },
            outer,
        )
    }

    /// A product with a model or a view matrix to which the paste gives no value. Its order can still be judged.
    fn product_with_an_unknown(&mut self, left: Value<'a>, right: Value<'a>) -> Option<Value<'a>> {
        let (unknown, known) = if left.is_unknown() { (left, right) } else { (right, left) };
        let model = self.memory.matrix(known)?;
        let (mut factors, missing) = (self.factors(known)?, self.missing_factor(unknown.number()?)?);
        factors.insert(if left.is_unknown() { 0 } else { factors.len() }, missing);
        self.record().has_gaps = true;
        self.of_factors(model, factors)
    }

    pub fn transpose(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        if let Some(id) = self.memory.matrix(value) {
            let factors = self.factors(value)?.iter().rev().map(Factor::transposed).collect();
            let result = self.of_factors(id, factors)?;
            self.memory[result.object()?].name = self.memory[id].name;
            return Some(result);
        }
        let id = value.object()?;
        let Some(columns) = self.memory.rows(id).map(|_| self.table(value)) else { return Some(value) };
        let columns = transposed(&columns?);
        if columns.len() == columns.first()?.len() {
            self.matrix_like(id, &columns.concat()).map(Value::Object)
        } else {
            Some(self.nested(columns))
        }
    }

    pub fn invert(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        let numbers = self.table(value)?.concat();
        let values: Vec<f64> = numbers.iter().map(|own| own.value).collect();
        if values.len() == 9 {
            let entries =
                self.all_computed(DMat3::from_cols_slice(&values).inverse().to_cols_array(), &numbers);
            return self.matrix_like(value.object()?, &entries).map(Value::Object);
        }
        let old = self.whole(value)?;
        let mut inverse: DMat4 = old.matrix().inverse();
        // Rounding must not spoil the last row of a rotation and a translation.
        if old.matrix().row(3) == glam::DVec4::W {
            inverse.w_axis.w = 1.0;
        }
        let entries = self.all_computed(to_rows(inverse).concat(), &old.numbers);
        let role = match old.role {
            Some(Role::View) => Some(Role::Placement),
            Some(Role::Placement) => Some(Role::View),
            _ => None,
        };
        let factor = Factor {
            made_for: old.made_for.filter(|_| role.is_some()),
            trust: old.trust,
            is_inverted: true,
            ..Factor::new(entries, old.order, role)
        };
        self.of_factors(self.memory.matrix(value)?, vec![factor])
    }
}
