//! Sending a call to whatever gives it a meaning, and what comes of one that nothing does.

use std::ops::Range;

use super::Evaluator;
use super::memory::{Id, Shape, Slot, Value};
use super::number::Number;
use super::places::Access;
use crate::explain::code::names::{has_part, is_any, plain_name};
use crate::explain::code::syntax::tree::{Argument, Call, Expression, Node};

/// An argument of a call, or the object whose method is called.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The name that it was given with, as in `fovy=60`.
    pub label: Option<&'a str>,
    pub value: Value<'a>,
    pub expression: &'a Expression<'a>,
}

/// What a parameter is given: a value, and the caller's slot that holds it, if there is one.
#[derive(Clone, Copy)]
pub struct Passed<'a> {
    pub value: Value<'a>,
    pub slot: Option<Slot>,
}

/// A call whose arguments have been worked out.
pub struct Invocation<'a> {
    /// The function's name, after those of its namespaces. A method has only its own.
    pub path: Vec<&'a str>,
    /// The function's plain name.
    pub name: String,
    pub receiver: Option<Input<'a>>,
    pub arguments: Vec<Input<'a>>,
    pub written: &'a str,
    pub has_generics: bool,
    /// Whether the call is a whole statement, so that it can matter only by changing something.
    pub is_discarded: bool,
}

impl<'a> Invocation<'a> {
    pub fn function(&self) -> &'a str {
        self.path[self.path.len() - 1]
    }

    /// The namespace or type that stands before the function's name.
    pub fn owner(&self) -> &'a str {
        self.path.iter().rev().nth(1).copied().unwrap_or_default()
    }

    /// The receiver, if there is one, and then the arguments that have no label.
    pub fn operands(&self) -> Vec<Input<'a>> {
        self.receiver.iter().chain(&self.arguments).filter(|input| input.label.is_none()).copied().collect()
    }

    pub fn values(&self) -> Vec<Value<'a>> {
        self.operands().iter().map(|input| input.value).collect()
    }

    pub fn labelled(&self, label: &str) -> Option<Value<'a>> {
        self.arguments.iter().find(|input| input.label == Some(label)).map(|input| input.value)
    }

    /// Whether the function, going by its name, only shows a value or passes it on.
    fn only_reads(&self) -> bool {
        let readers = "print println printf log write debug cout uniform upload send push bind draw render memcpy string tostring \
            update subresource add buffer plot scatter show save";
        let has_a_name = self.arguments.iter().any(|input| matches!(input.value, Value::Text(_)));
        let is_a_setter = self.name.starts_with("set")
            && (self.arguments.len() == 1 || self.path.len() > 1 || self.receiver.is_some());
        // An object that is given one matrix keeps it, as a shader or a renderer does.
        let is_handed_over = self.arguments.len() == 1
            && (self.receiver.is_some() || self.owner().starts_with(char::is_lowercase));
        let is_opengls =
            self.function().strip_prefix("gl").is_some_and(|rest| rest.starts_with(char::is_uppercase));
        has_part(self.function(), readers)
            || has_a_name
            || is_a_setter
            || is_handed_over
            || is_opengls
            || is_any("gl scene pygame glfw plt", self.path[0])
            || self.function().starts_with("glfw")
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn call(&mut self, call: &'a Call<'a>, place: Range<usize>, is_discarded: bool) -> Value<'a> {
        let written = &self.text[place];
        if self.is_an_accessor(call, Access::READ) {
            let slot = self.accessor(call, Access::READ);
            return slot.map(|slot| self.memory[slot].value).unwrap_or_else(|| self.unknown(written));
        }
        let (path, receiver) = match (&call.callee.node, call.callee.path()) {
            (Node::Member(owner, name), path) if path.as_ref().is_none_or(|path| self.is_a_value(path)) => {
                (vec![*name], Some(Input { label: None, value: self.evaluate(owner), expression: owner }))
            }
            (_, Some(path)) => (path, None),
            (Node::Function(index), _) => (vec![self.tree.functions[*index].name], None),
            _ => return self.unknown(written),
        };
        let mut call_of = self.invocation(path, &call.arguments, written);
        (call_of.receiver, call_of.is_discarded, call_of.has_generics) =
            (receiver, is_discarded, !call.generics.is_empty());
        match call.callee.node {
            Node::Function(index) => self.call_function(index, None, &call_of.arguments),
            _ => self.dispatch(&call_of),
        }
    }

    /// Makes a value of the type at `path`, as a declaration such as `vec3 eye(0, 0, 5)` does.
    pub(super) fn construct(
        &mut self,
        path: &[&'a str],
        arguments: &'a [Argument<'a>],
        place: Range<usize>,
    ) -> Value<'a> {
        let call = self.invocation(path.to_vec(), arguments, &self.text[place]);
        self.dispatch(&call)
    }

    /// Whether all but the last name of a path stand for a value, and not for a namespace or a type.
    fn is_a_value(&mut self, path: &[&'a str]) -> bool {
        let (owner, method) = (&path[..path.len() - 1], path[path.len() - 1]);
        self.variable(owner[0]).is_some()
            || is_any("this self", owner[0])
            || is_any("to_radians to_degrees tan recip", method)
                && !is_any("Math math np std glm torch numpy MathF Mathf f32 f64", owner[0])
            || self.constant(owner, 0..0).is_some()
    }

    fn invocation(
        &mut self,
        mut path: Vec<&'a str>,
        arguments: &'a [Argument<'a>],
        written: &'a str,
    ) -> Invocation<'a> {
        let own_class = self.frame().function.and_then(|index| self.tree.functions[index].owner);
        if let (true, Some(class)) = (is_any("Self cls", path[0]), own_class) {
            path[0] = class;
        }
        let defines_new =
            |owner| self.tree.functions.iter().any(|own| own.name == "new" && own.owner == Some(owner));
        if let [.., owner, "new"] = path[..]
            && !defines_new(owner)
        {
            path.pop();
        }
        let input = |own: &'a Argument<'a>| Input {
            label: own.name,
            value: self.evaluate(&own.value),
            expression: &own.value,
        };
        let mut arguments: Vec<Input> = arguments.iter().map(input).collect();
        if let Some(&Input { value: Value::Object(list), expression, .. }) =
            arguments.last().filter(|own| matches!(own.expression.node, Node::Unary("...", _)))
        {
            arguments.pop();
            arguments.extend(self.memory.items(list).into_iter().map(|value| Input {
                label: None,
                value,
                expression,
            }));
        }
        let name = plain_name(path[path.len() - 1]);
        Invocation {
            path,
            name,
            receiver: None,
            arguments,
            written,
            has_generics: false,
            is_discarded: false,
        }
    }

    fn dispatch(&mut self, call: &Invocation<'a>) -> Value<'a> {
        // The paste's own definitions come first, so that they win over any library's of the same name.
        let meanings = [
            Self::own_call,
            Self::of_numbers,
            Self::three_js_call,
            Self::of_vectors,
            Self::opengl_call,
            Self::library_call,
            Self::transform_call,
            Self::of_arrays,
        ];
        for meaning in meanings {
            if let Some(value) = meaning(self, call) {
                return value;
            }
        }
        self.outside_call(call)
    }

    /// Follows a call of a function that is neither in the paste nor known. It may change what it is given.
    fn outside_call(&mut self, call: &Invocation<'a>) -> Value<'a> {
        self.outside_calls += 1;
        if !call.is_discarded {
            self.first_outside_call.get_or_insert((call.function(), self.sources.statement));
        }
        let only_reads = call.only_reads();
        self.record().has_gaps |= !only_reads && call.is_discarded;
        if let Some(receiver) =
            call.receiver.filter(|_| call.is_discarded && !has_part(call.function(), "print log dump"))
        {
            let is_a_plain_record =
                |id: Id| self.memory[id].shape == Shape::Record && self.memory[id].class.is_empty();
            if !receiver.value.object().is_some_and(is_a_plain_record) {
                self.distrust(receiver.value, call.written);
            }
        }
        let name = call
            .arguments
            .iter()
            .find_map(|input| if let Value::Text(text) = input.value { Some(text) } else { None });
        for (index, input) in call.arguments.iter().enumerate() {
            // A result goes into the first argument or the last.
            let may_change = !only_reads
                && call.is_discarded
                && input.label.is_none()
                && [0, call.arguments.len() - 1].contains(&index);
            let is_lent = matches!(input.expression.node, Node::Unary("&", _));
            match (input.value, self.find(input.expression)) {
                (Value::Number(old), Some(slot)) if is_lent && (!only_reads || call.name.contains("get")) => {
                    let unknown = self.unknown_number(input.expression.name());
                    self.store(slot, Value::Number(Number { of_type: old.of_type, ..unknown }), old.set_at);
                }
                (Value::Object(_), Some(_)) if may_change => self.distrust(input.value, call.written),
                (Value::Object(_), _) if self.memory.matrix(input.value).is_some() => {
                    self.record().has_gaps |= !only_reads;
                    self.hand_over(input.value, name, None);
                }
                _ => {}
            }
        }
        self.unknown(call.written)
    }

    /// Puts a function's result into the argument that is there to receive it.
    pub fn deliver(&mut self, out: Input<'a>, value: Value<'a>) -> Value<'a> {
        match out.value {
            Value::Object(id) => {
                let old = self.memory.numbers(out.value).and_then(|numbers| numbers.first().copied());
                self.steering.extend(old.filter(|own| !own.is_derived).map(|own| own.source));
                self.fill(id, value, self.sources.statement);
                out.value
            }
            _ if !out.expression.name().is_empty() => {
                self.assign(out.expression, "", value, out.expression.name())
            }
            _ => value,
        }
    }
}
