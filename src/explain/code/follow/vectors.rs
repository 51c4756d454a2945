//! Vectors: their constructors, and dot, cross and normalise under the names that libraries give them.

use glam::DVec3;

use super::Evaluator;
use super::calls::{Input, Invocation};
use super::memory::{Shape, Value};
use super::number::Number;
use crate::explain::code::follow::libraries::lookup::is_a_namespace;
use crate::explain::code::names::{Type, is_any, vector_length};
use crate::explain::code::syntax::language::Language;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Normalise,
    Negate,
    Length,
    Dot,
    Cross,
    Distance,
    /// An operator that is applied coordinate by coordinate.
    Each(&'static str),
}

const OPERATIONS: [(&str, Operation); 10] = [
    ("normalize normalise normalized normalised normalizeto unit unitvector", Operation::Normalise),
    ("negate neg", Operation::Negate),
    ("length len norm magnitude mag", Operation::Length),
    ("dot dotproduct", Operation::Dot),
    ("cross crossproduct crossvectors", Operation::Cross),
    ("distance dist distanceto", Operation::Distance),
    ("sub subtract minus subvectors subtractvectors", Operation::Each("-")),
    ("add plus addvectors", Operation::Each("+")),
    ("scale mul multiply multiplyscalar mulscalar times", Operation::Each("*")),
    ("div divide dividescalar", Operation::Each("/")),
];

impl<'a> Evaluator<'a> {
    /// The coordinates of a vector. Those of an unknown value are unknown.
    pub fn coordinates(&mut self, value: Value) -> Option<Vec<Number>> {
        match value {
            Value::Number(own) if !own.is_known => Some(
                [own.value, own.value.powi(2) - 0.5, 1.0 / own.value]
                    .map(|value| Number { value, ..own })
                    .into(),
            ),
            Value::Object(_) => self.memory.numbers(value).filter(|numbers| (2..=4).contains(&numbers.len())),
            _ => None,
        }
    }

    pub(super) fn of_vectors(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let by_owner = vector_length(call.owner())
            .filter(|_| is_any("fromvalues splat from fromarray create", &call.name));
        if let Some(length) = vector_length(call.function()).or(by_owner) {
            return self.new_vector(length, call);
        }
        let operands = call.operands();
        let first = operands.first()?.value;
        let name = ["glm", "xmvector3", "xmvector", "d3dxvec3", "vec3", "vector3", "vec4", "vec", "v3"]
            .iter()
            .fold(call.name.as_str(), |name, prefix| {
                name.strip_prefix(prefix).filter(|rest| rest.len() > 2).unwrap_or(name)
            });
        if let Some(value) = self.vector_method(name, call, first) {
            return Some(value);
        }
        let (_, operation) = *OPERATIONS.iter().find(|(names, _)| is_any(names, name))?;
        let is_a_vector = |own: &Input| {
            own.value
                .object()
                .is_some_and(|_| self.memory.numbers(own.value).is_some_and(|all| all.len() <= 4))
        };
        let is_a_matrix = |own: &Input| own.value.object().is_some() && !is_a_vector(own);
        if !operands.iter().any(is_a_vector)
            || operands.iter().any(is_a_matrix)
            || name == "len" && self.is_python()
        {
            return None;
        }
        let count = if matches!(operation, Operation::Normalise | Operation::Negate | Operation::Length) {
            1
        } else {
            2
        };
        let has_output_first = name.ends_with("vectors")
            || call.name.starts_with("d3dx")
            || self.language == Some(Language::JavaScript)
                && !self.text.contains("wgpu-matrix")
                && vector_length(call.owner()).is_some();
        let (inputs, out) = match operands.len().checked_sub(count)? {
            0 => (&operands[..], self.changes_its_vector(call).then_some(operands[0])),
            1 if has_output_first => (&operands[1..], Some(operands[0])),
            1 if !operands[count].value.number().is_some_and(|own| own.is_known) => {
                (&operands[..count], Some(operands[count]))
            }
            _ => return None,
        };
        let result =
            self.vector_operation(operation, inputs[0].value, inputs[count - 1].value, call.written)?;
        Some(out.filter(|_| result.object().is_some()).map_or(result, |out| self.deliver(out, result)))
    }

    /// Whether a function with no argument for its result puts it into its first operand.
    fn changes_its_vector(&self, call: &Invocation) -> bool {
        let has_changing_methods = call.receiver.is_some()
            && self.language != Some(Language::C)
            && self.libraries.names_one_with_methods();
        let is_pure = is_a_namespace(call.owner())
            || self.language == Some(Language::Rust)
            || call.name.ends_with("ed");
        has_changing_methods || call.is_discarded && !is_pure
    }

    fn new_vector(&mut self, length: usize, call: &Invocation<'a>) -> Option<Value<'a>> {
        let values = call.arguments.iter().map(|input| input.value);
        let mut numbers = self.memory.all_numbers(values)?;
        match numbers[..] {
            [] => numbers = self.all_computed(vec![0.0; length], &[]),
            [only] if !only.is_known => numbers = self.coordinates(Value::Number(only))?,
            [only] => numbers = vec![only; length],
            // The first argument is a vector that is not known.
            [first, last] if length == 4 && !first.is_known => {
                numbers = [self.coordinates(Value::Number(first))?, vec![last]].concat()
            }
            _ => numbers.truncate(length),
        }
        let of_type = Type::Real;
        let vector = self.memory.vector(numbers.into_iter().map(|own| Number { of_type, ..own }));
        self.memory[vector.object()?].class =
            if vector_length(call.function()).is_some() { call.function() } else { call.owner() };
        Some(vector)
    }

    /// Follows the methods that set a vector, or change its length.
    fn vector_method(&mut self, name: &str, call: &Invocation<'a>, first: Value<'a>) -> Option<Value<'a>> {
        let numbers = self
            .memory
            .numbers(first)
            .filter(|own| first.object().is_some() && (2..=4).contains(&own.len()))?;
        let rest = self.memory.all_numbers(call.values().into_iter().skip(1))?;
        let numbers = match (name, rest.len()) {
            ("set" | "copy", count)
                if count == numbers.len()
                    && (call.receiver.is_some() || self.language == Some(Language::JavaScript)) =>
            {
                let new = self.memory.vector(rest);
                return Some(self.deliver(call.operands()[0], new));
            }
            ("extend", 1) => [numbers, rest].concat(),
            ("homogeneous", 0) => [numbers, vec![self.computed(1.0, &[])]].concat(),
            ("truncate" | "xyz", 0) => numbers[..3.min(numbers.len())].to_vec(),
            ("getx" | "gety" | "getz", 0) => {
                return numbers.get(usize::from(name.as_bytes()[3] - b'x')).copied().map(Value::Number);
            }
            _ => return None,
        };
        Some(self.memory.vector(numbers))
    }

    pub(super) fn dot(&mut self, a: Value<'a>, b: Value<'a>) -> Option<Value<'a>> {
        self.vector_operation(Operation::Dot, a, b, "")
    }

    pub(super) fn cross(&mut self, a: Value<'a>, b: Value<'a>) -> Option<Value<'a>> {
        self.vector_operation(Operation::Cross, a, b, "")
    }

    fn vector_operation(
        &mut self,
        operation: Operation,
        a: Value<'a>,
        b: Value<'a>,
        written: &'a str,
    ) -> Option<Value<'a>> {
        if let Operation::Each(operator) = operation {
            return self.each(a, operator, b, written);
        }
        let class = a.object().map_or("", |id| self.memory[id].class);
        // DirectXMath keeps three coordinates in a vector of four.
        let most = if written.contains("Vector3") { 3 } else { 4 };
        let (a, b) = (self.coordinates(a)?, self.coordinates(b)?);
        let pairs = || a.iter().zip(&b).take(most).map(|(a, b)| (a.value, b.value));
        let (dot, inputs) = (pairs().map(|(a, b)| a * b).sum::<f64>(), [&a[..], &b[..]].concat());
        let three = |own: &[Number]| Some(DVec3::new(own[0].value, own[1].value, own.get(2)?.value));
        let values: Vec<f64> = match operation {
            Operation::Normalise => a.iter().map(|own| own.value / dot.sqrt()).collect(),
            Operation::Negate => a.iter().map(|own| -own.value).collect(),
            Operation::Cross => three(&a)?.cross(three(&b)?).extend(0.0).to_array()[..a.len()].into(),
            Operation::Length => vec![dot.sqrt()],
            Operation::Distance => vec![pairs().map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()],
            _ => vec![dot],
        };
        let numbers = self.all_computed(values, &inputs);
        if let [only] = numbers[..] {
            return Some(Value::Number(only));
        }
        let id = self.memory.list(Shape::Array, numbers.into_iter().map(Value::Number));
        self.memory[id].class = class;
        Some(Value::Object(id))
    }
}
