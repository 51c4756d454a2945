//! Storing a value in a slot, as each language's assignment does.

use super::Evaluator;
use super::memory::{Id, Object, Shape, Slot, Value};
use super::number::Number;
use super::places::Access;
use super::sources::Event;
use crate::explain::code::names::{Parameter, Stage, Type, matrix_size};
use crate::explain::code::syntax::language::Language;
use crate::explain::code::syntax::tree::{Expression, Node};

impl<'a> Evaluator<'a> {
    /// Follows `target = value`, or `target += value` if the `operator` is `+`. Returns the value that is stored.
    pub fn assign(
        &mut self,
        target: &'a Expression<'a>,
        operator: &str,
        value: Value<'a>,
        written: &'a str,
    ) -> Value<'a> {
        if let Node::List(parts) = &target.node {
            for (part, value) in parts.iter().zip(self.split(parts, value)) {
                self.assign(&part.value, operator, value, written);
            }
            return value;
        }
        let wants_a_part = value.object().is_some() && !matches!(target.node, Node::Name(_));
        let Some(slot) = self.locate(target, Access { creates: true, wants_a_part }) else {
            self.record().has_gaps = true;
            if let Node::Member(owner, _) = &target.node
                && let Some(owner) = self.find(owner)
            {
                self.distrust(self.memory[owner].value, written);
            }
            return value;
        };
        let old = self.memory[slot].value;
        let new = if operator.is_empty() { Some(value) } else { self.operate(old, operator, value, written) };
        let new = new.unwrap_or_else(|| Value::Number(self.unknown_number(written)));
        self.record().has_gaps |= new.is_unknown();
        // The old matrix is still the best account of one that has gone through an unknown function.
        if new.is_unknown() && self.whole(old).is_some_and(|own| !self.is_blank(&own)) {
            self.distrust(old, written);
        } else {
            self.store(slot, new, target.place.start);
        }
        new
    }

    /// Stores a value in a slot, as the assignment at the byte `at` does.
    pub fn store(&mut self, slot: Slot, value: Value<'a>, at: usize) {
        let (name, old) = (self.memory[slot].name, self.memory[slot].value);
        if let (true, Value::Object(part)) = (self.memory[slot].is_a_part, old) {
            return self.fill(part, value, at);
        }
        self.memory[slot].value = match value {
            Value::Number(number) => {
                let number = self.cast(number, self.memory[slot].of_type, false);
                let number = Number { set_at: at, ..self.after(Event::Copied, number) };
                // Digits that are typed into an entry are what the program uses, however few they are.
                let stored = Value::Number(Number { digits: None, ..number });
                match Parameter::of_a_number(name).filter(|_| !number.is_derived) {
                    Some(parameter) => self.named(parameter, stored, slot),
                    None => stored,
                }
            }
            Value::Object(id) => self.stored_object(slot, id),
            other => other,
        };
    }

    fn stored_object(&mut self, slot: Slot, id: Id) -> Value<'a> {
        let name = self.memory[slot].name;
        // Outside Rust, assigning an array only points to it.
        let is_a_value = self.memory[id].shape != Shape::List || self.language == Some(Language::Rust);
        let is_a_value = is_a_value
            && (self.memory[id].shape != Shape::Record || matrix_size(self.memory[id].class).is_some());
        let copies = is_a_value && self.language.is_none_or(Language::copies);
        let value = if copies { self.copy(Value::Object(id)) } else { Value::Object(id) };
        let id = value.object().unwrap_or(id);
        self.touch(id);
        self.rename(id, name);
        if !name.is_empty() {
            self.sightings.push(slot);
        }
        let is_derived =
            self.memory.numbers(value).is_none_or(|numbers| numbers.iter().any(|own| own.is_derived));
        match Parameter::of_a_vector(name) {
            Some(parameter @ (Parameter::Eye | Parameter::Target)) => self.named(parameter, value, slot),
            Some(parameter) if !is_derived => self.named(parameter, value, slot),
            _ => value,
        }
    }

    /// Records that a variable which is named after a parameter has been set. An unknown value gets an ordinary
    /// stand-in.
    fn named(&mut self, parameter: Parameter, mut value: Value<'a>, slot: Slot) -> Value<'a> {
        if let Some(unknown) = value.number().filter(|own| !own.is_known && parameter != Parameter::Angle) {
            value =
                self.stand_in(parameter, unknown, self.libraries.converts_degrees && unknown.to_radians == 0);
        }
        self.given(parameter, value, Some(slot))
    }

    /// Gives an object a name, unless the one that it has says more.
    pub fn rename(&mut self, id: Id, name: &'a str) {
        let id = self.memory.matrix(Value::Object(id)).unwrap_or(id);
        if Stage::named(name).is_some() || !name.is_empty() && Stage::named(self.memory[id].name).is_none() {
            self.memory[id].name = name;
        }
    }

    /// Copies the numbers of a value into an object, in the order in which they are stored.
    pub fn fill(&mut self, id: Id, value: Value<'a>, at: usize) {
        let id = self.memory.matrix(Value::Object(id)).unwrap_or(id);
        // A block of a matrix is listed by rows, whichever way its library stores the whole.
        let by_rows =
            self.table(value).filter(|_| self.memory[id].shape == Shape::Array).map(|rows| rows.concat());
        let numbers =
            by_rows.or(self.memory.numbers(value)).filter(|_| !value.is_unknown()).unwrap_or_default();
        let is_whole = self.memory.matrix(value).is_some();
        if is_whole && self.memory[id].shape == Shape::List && self.memory[id].items.len() < 4 {
            self.memory[id].items =
                (0..16).map(|_| self.memory.slot("", Value::Number(numbers[0]))).collect();
        }
        let slots = self.memory.number_slots(id).unwrap_or_default();
        if numbers.len() != slots.len() && numbers.len() != 1 && numbers.len() + 1 != slots.len() {
            return self.distrust(Value::Object(id), self.memory[id].name);
        }
        for (index, slot) in slots.into_iter().enumerate() {
            let Some(&number) = numbers.get(index).or(numbers.first().filter(|_| numbers.len() == 1)) else {
                break;
            };
            self.store(slot, Value::Number(number), if is_whole { number.set_at } else { at });
        }
        if let Some(source) = self.memory.matrix(value) {
            let Object { history, library, trust, .. } = self.memory[source].clone();
            let object = &mut self.memory[id];
            (object.history, object.library, object.trust) = (history, library.or(object.library), trust);
        }
    }

    /// Follows Eigen's `m << a, b, c`, which lists the entries row by row.
    pub(super) fn fill_by_rows(
        &mut self,
        target: &'a Expression<'a>,
        values: &'a [Expression<'a>],
    ) -> Option<Value<'a>> {
        let mut numbers = Vec::new();
        for expression in values {
            let value = self.evaluate(expression);
            let set_at = expression.place.start;
            numbers.extend(self.memory.numbers(value)?.into_iter().map(|own| Number { set_at, ..own }));
        }
        let id = self.container(target, Some(Shape::Matrix))?;
        let is_a_matrix = self.memory[id].shape == Shape::Matrix;
        if is_a_matrix && self.memory[id].library.is_none() {
            self.memory[id].library = self.library_of_type(&["Eigen", "Matrix4f"]);
        }
        let slots =
            if is_a_matrix { self.memory.rows(id)?.concat() } else { self.memory.number_slots(id)? };
        if slots.len() != numbers.len() {
            self.distrust(Value::Object(id), target.name());
        }
        for (slot, number) in slots.into_iter().zip(numbers) {
            self.store(slot, Value::Number(Number { of_type: Type::Real, ..number }), number.set_at);
        }
        Some(Value::Object(id))
    }
}
