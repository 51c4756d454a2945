//! Following the paste's own functions, constructors and operators.

use super::calls::{Input, Invocation, Passed};
use super::memory::{Id, Shape, Slot, Value};
use super::places::Access;
use super::requests::is_an_output;
use super::statements::Flow;
use super::{Evaluator, Frame};
use crate::explain::code::follow::libraries::lookup::is_a_namespace;
use crate::explain::code::names::{Type, is_any, matrix_size, vector_length};
use crate::explain::code::syntax::language::Language;
use crate::explain::code::syntax::tree::{Function, Node, Start, Variable};

impl<'a> Evaluator<'a> {
    /// Follows a call of a function or a class that the paste defines.
    pub(super) fn own_call(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        self.spend(self.tree.functions.len() / 16);
        let (name, this) = (call.function(), call.receiver.and_then(|receiver| receiver.value.object()));
        let held = match this {
            Some(id) => self.memory.field(id, name),
            None => self.variable(name).filter(|_| call.path.len() == 1 && call.receiver.is_none()),
        };
        if let Some(Value::Function(index)) = held.map(|slot| self.memory[slot].value) {
            return Some(self.call_function(index, this, &call.arguments));
        }
        let is_a_constructor = |own: &Function| own.name == name && own.owner == Some(name);
        if call.receiver.is_none()
            && !is_a_namespace(call.owner())
            && (self.class(name).is_some() || self.tree.functions.iter().any(is_a_constructor))
        {
            return Some(self.new_object(name, call));
        }
        let class = this.map_or("", |id| self.memory[id].class);
        let has_numbers = this.is_some_and(|id| self.memory[id].shape != Shape::Record);
        let is_meant = |own: &Function| match (call.receiver, own.owner) {
            (Some(_), Some(owner)) if has_numbers && class != owner => {
                self.memory.matrix(call.values()[0]).is_some() == matrix_size(owner).is_some()
                    && (matrix_size(owner).is_some() || vector_length(owner).is_some())
                    && this.is_some_and(|id| self.memory[id].library.is_none())
            }
            (Some(_), Some(owner)) => class.is_empty() || class == owner,
            // An excerpt of a class's methods has no class around them.
            (Some(receiver), None) => is_any("this self", receiver.expression.name()),
            (None, owner) => {
                owner == Some(call.owner())
                    || !is_a_namespace(call.owner())
                        && (owner.is_none() || self.class(call.owner()).is_none())
            }
        };
        let named: Vec<usize> = self.functions_where(|own| own.name == name && is_meant(own));
        let values: Vec<Value> = call.arguments.iter().map(|input| input.value).collect();
        // A function that wraps a library's of the same name is not calling itself.
        let current = self.frame().function.filter(|_| call.path.len() > 1);
        let index = self
            .best_overload(&named, &values)
            .filter(|&index| Some(index) != current || self.tree.functions[index].owner.is_some())?;
        let owner = self.tree.functions[index].owner;
        let this =
            this.or(self.this().filter(|&id| owner == Some(self.memory[id].class) && call.path.len() == 1));
        let this = match (this, call.receiver, owner) {
            (None, Some(receiver), Some(owner)) => {
                let id = self.instance(owner);
                let made = Value::Object(id);
                self.deliver(receiver, made);
                self.find(receiver.expression).and_then(|slot| self.memory[slot].value.object()).or(Some(id))
            }
            _ => this,
        };
        Some(self.call_function(index, this, &call.arguments))
    }

    pub(super) fn functions_where(&self, is_wanted: impl Fn(&Function) -> bool) -> Vec<usize> {
        (0..self.tree.functions.len()).filter(|&index| is_wanted(&self.tree.functions[index])).collect()
    }

    /// Of several functions with one name, the first whose parameters fit the values. In JavaScript any number do.
    fn best_overload(&self, functions: &[usize], values: &[Value]) -> Option<usize> {
        let fits = |&index: &usize| {
            let parameters = &self.tree.functions[index].parameters;
            let least = parameters.iter().filter(|own| matches!(own.start, Start::Unset)).count();
            (least..=parameters.len()).contains(&values.len())
                && parameters.iter().zip(values).all(|(parameter, value)| self.accepts(parameter, *value))
        };
        let any = functions.first().filter(|_| self.language == Some(Language::JavaScript));
        functions.iter().copied().find(fits).or(any.copied())
    }

    fn accepts(&self, parameter: &Variable, value: Value) -> bool {
        let (name, of_type) = (parameter.of_type.name(), &parameter.of_type);
        let count = self.memory.numbers(value).map_or(0, |numbers| numbers.len());
        match value {
            _ if value.is_unknown() || of_type.is_an_array => true,
            _ if Type::named(name).is_some() => value.number().is_some() || of_type.is_a_reference,
            _ if matrix_size(name).is_some() => count > 4 || count == 0,
            _ => vector_length(name).is_none() || (2..=4).contains(&count),
        }
    }

    /// Makes an object of one of the paste's classes, with its constructor, or else from its fields in order.
    fn new_object(&mut self, class: &'a str, call: &Invocation<'a>) -> Value<'a> {
        let id = self.instance(class);
        let values: Vec<Value> = call.arguments.iter().map(|input| input.value).collect();
        let at = self.sources.statement;
        // A constructor with no body only stores its arguments, as TypeScript's may.
        let has_a_body = |index: &usize| !self.tree.functions[*index].body.is_empty();
        if let Some(index) = self.best_overload(&self.constructors(class), &values).filter(has_a_body) {
            self.call_function(index, Some(id), &call.arguments);
        } else if self.memory[id].shape != Shape::Record
            && call.arguments.iter().all(|input| input.label.is_none())
        {
            self.fill_new(id, &values);
        } else {
            for (index, input) in call.arguments.iter().enumerate() {
                let is_labelled = call.arguments.iter().any(|own| own.label.is_some())
                    || self.language == Some(Language::Rust);
                let slot = match input.label.or(Some(input.expression.name()).filter(|_| is_labelled)) {
                    Some(label) => self.member(id, label, Access { creates: true, wants_a_part: true }),
                    None => self.memory[id].fields.get(index).map(|(_, slot)| *slot),
                };
                slot.into_iter().for_each(|slot| self.store(slot, input.value, at));
            }
        }
        Value::Object(id)
    }

    pub(super) fn constructors(&self, class: &str) -> Vec<usize> {
        self.functions_where(|own| {
            own.owner == Some(class) && (own.name == class || is_any("constructor __init__", own.name))
        })
    }

    /// Follows an operator that the paste defines for these operands.
    pub(super) fn own_operator(
        &mut self,
        left: Value<'a>,
        operator: &str,
        right: Value<'a>,
    ) -> Option<Value<'a>> {
        self.spend(self.tree.functions.len() / 16);
        let is_own = |value: Value| value.object().is_some_and(|id| self.memory[id].library.is_none());
        (is_own(left) || is_own(right)).then_some(())?;
        let names = match operator {
            "*" => "* __mul__ mul",
            "@" => "__matmul__",
            "+" => "+ __add__",
            "-" => "- __sub__",
            "/" => "/ __truediv__",
            other => other,
        };
        let is_of_its_kind = |owner: &str| {
            left.object().is_some_and(|id| self.memory[id].class == owner)
                || self.memory.matrix(left).is_some() && matrix_size(owner).is_some()
                || vector_length(owner)
                    .is_some_and(|length| self.memory.numbers(left).is_some_and(|own| own.len() == length))
        };
        let methods =
            self.functions_where(|own| is_any(names, own.name) && own.owner.is_some_and(is_of_its_kind));
        let free = self.functions_where(|own| own.name == operator);
        let passed = |value| Passed { value, slot: None };
        match self.best_overload(&methods, &[right]) {
            Some(index) => Some(self.enter(index, left.object(), vec![passed(right)], false)),
            None => Some(self.enter(
                self.best_overload(&free, &[left, right])?,
                None,
                vec![passed(left), passed(right)],
                false,
            )),
        }
    }

    pub(super) fn call_function(
        &mut self,
        index: usize,
        this: Option<Id>,
        arguments: &[Input<'a>],
    ) -> Value<'a> {
        self.record().always_counts |= arguments.is_empty();
        let mut positional = arguments.iter().filter(|input| input.label.is_none());
        let mut passed = Vec::new();
        for parameter in &self.tree.functions[index].parameters {
            let labelled = arguments.iter().find(|input| input.label == Some(parameter.pattern.name()));
            passed.push(match (labelled.or_else(|| positional.next()), &parameter.start) {
                (Some(input), _) => {
                    // An output that has no value yet must be the caller's own variable.
                    let is_a_variable = input.value.is_unknown() && !input.expression.name().is_empty();
                    let is_an_output =
                        matches!(input.expression.node, Node::Unary("&", _)) || is_an_output(parameter);
                    let slot = if is_a_variable && is_an_output {
                        self.locate(input.expression, Access::WRITE)
                    } else {
                        self.find(input.expression)
                    };
                    Passed { value: input.value, slot }
                }
                (None, Start::Value(default)) => Passed { value: self.evaluate(default), slot: None },
                (None, _) => Passed { value: Value::Nothing, slot: None },
            });
        }
        self.enter(index, this, passed, false)
    }

    /// Follows a function's body, and returns its result.
    pub(super) fn enter(
        &mut self,
        index: usize,
        this: Option<Id>,
        mut passed: Vec<Passed<'a>>,
        are_samples: bool,
    ) -> Value<'a> {
        let function = &self.tree.functions[index];
        self.is_followed[index] = true;
        let request = self.request(function, &mut passed, are_samples);
        let operands: Vec<Value> =
            this.map(Value::Object).into_iter().chain(passed.iter().map(|own| own.value)).collect();
        let before = self.before_a_product(&operands);
        self.frames.push(Frame { this, function: Some(index), ..Frame::default() });
        for (parameter, passed) in function.parameters.iter().zip(passed) {
            self.pass(parameter, passed);
        }
        let flow = self.deeper(|own| own.block(&function.body));
        let frame = self.frames.pop().unwrap_or_default();
        // A function that was defined inside this one may be tried later, and needs its variables.
        if self
            .tree
            .functions
            .iter()
            .any(|own| own.place != function.place && function.place.contains(&own.place.start))
        {
            self.frames[0].variables.extend(frame.variables);
        }
        if let Some(request) = request {
            self.requests[request].steps.end = self.sources.next();
        }
        let result = if let Some(Flow::Return(value)) = flow { value } else { Value::Nothing };
        if let Some(id) = self.memory.matrix(result) {
            self.settle(id);
            self.rename(id, function.name);
        }
        self.after_a_product(before, [result].into_iter().chain(operands));
        result
    }

    fn pass(&mut self, parameter: &'a Variable<'a>, Passed { value, slot }: Passed<'a>) {
        let (name, of_type) = (parameter.pattern.name(), &parameter.of_type);
        // A type in lower case, such as cglm's `mat4`, is usually an array in disguise.
        let is_a_copy = of_type.path.len() > 1
            || !of_type.is_an_array
                && of_type.name().starts_with(char::is_uppercase)
                && vector_length(of_type.name()).is_some();
        let is_shared =
            of_type.is_a_reference || !is_a_copy && (value.object().is_some() || is_an_output(parameter));
        let is_changed = |slot: &Slot| {
            value
                .number()
                .zip(self.memory[*slot].value.number())
                .is_some_and(|(new, old)| new.is_derived && new.source != old.source)
        };
        let is_rebindable = value.object().is_some() && !of_type.is_a_reference;
        let slot = match slot.filter(|slot| is_shared && !is_rebindable && !is_changed(slot)) {
            _ if name.is_empty() => return self.bind_pattern(&parameter.pattern, value),
            Some(slot) if value.number().is_some() || self.memory[slot].value.object() == value.object() => {
                slot
            }
            _ if is_shared && value.object().is_some() => self.memory.slot(name, value),
            _ => self.typed_slot(parameter, value),
        };
        self.bind(name, slot);
    }
}
