//! Making variables, and the first values of the types that they are declared with.

use super::Evaluator;
use super::memory::{Id, Object, Shape, Slot, Value};
use super::number::Number;
use super::sources::Event;
use crate::explain::code::names::{Type, matrix_size, vector_length};
use crate::explain::code::syntax::language::Language;
use crate::explain::code::syntax::tree::{Argument, Class, Expression, Node, Start, Variable};
use crate::explain::evidence::{Notes, Topic};
use crate::text::quoted;

/// What the entries of a matrix hold until they are set.
#[derive(Clone, Copy)]
pub enum Blank {
    /// The paste does not show its type, which may begin as zero or as the identity.
    NotShown,
    /// Whatever was in memory. The text names those who leave it so.
    Garbage(&'static str),
}

impl<'a> Evaluator<'a> {
    pub(super) fn declare(&mut self, variable: &'a Variable<'a>) {
        let name = variable.pattern.name();
        if let (true, Start::Value(value)) = (variable.of_type.is_a_reference, &variable.start)
            && let Some(slot) = self.find(value)
        {
            return self.bind(name, slot);
        }
        self.record().always_counts |= matches!(variable.start, Start::Unset);
        let value = self.first_value(variable);
        if name.is_empty() {
            return self.bind_pattern(&variable.pattern, value);
        }
        let slot = self.typed_slot(variable, value);
        self.bind(name, slot);
    }

    /// Makes the slot of a variable, a parameter or a field, and stores `value` in it.
    pub(super) fn typed_slot(&mut self, variable: &Variable<'a>, value: Value<'a>) -> Slot {
        let slot = self.memory.slot(variable.pattern.name(), Value::Nothing);
        self.memory[slot].of_type = Type::named(variable.of_type.name()).unwrap_or(Type::Unstated);
        self.store(slot, value, variable.pattern.place.start);
        slot
    }

    /// Declares a name, or several names that each take a part of the value.
    pub(super) fn bind_pattern(&mut self, pattern: &'a Expression<'a>, value: Value<'a>) {
        if let Node::List(parts) = &pattern.node {
            for (part, value) in parts.iter().zip(self.split(parts, value)) {
                self.bind_pattern(&part.value, value);
            }
        } else {
            let slot = self.memory.slot(pattern.name(), Value::Nothing);
            self.store(slot, value, pattern.place.start);
            self.bind(pattern.name(), slot);
        }
    }

    /// The part of a value that each of `parts` takes, by its name or by its position.
    pub(super) fn split(&mut self, parts: &'a [Argument<'a>], value: Value<'a>) -> Vec<Value<'a>> {
        let mut values = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let slot = value.object().and_then(|id| match part.name {
                Some(name) => self.memory.field(id, name),
                None => self.memory[id].items.get(index).copied(),
            });
            let known = slot.map(|slot| self.memory[slot].value);
            values.push(known.unwrap_or_else(|| self.unknown(&self.text[part.value.place.clone()])));
        }
        values
    }

    pub(super) fn first_value(&mut self, variable: &'a Variable<'a>) -> Value<'a> {
        let Variable { pattern, of_type, sizes, start } = variable;
        let is_a_class =
            !of_type.path.is_empty() && !of_type.is_an_array && Type::named(of_type.name()).is_none();
        let is_an_array_of_matrices = !sizes.is_empty() && matrix_size(of_type.name()).is_some();
        let value = match start {
            Start::Arguments(arguments) | Start::Value(Expression { node: Node::List(arguments), .. })
                if is_a_class =>
            {
                self.construct(&of_type.path, arguments, pattern.place.clone())
            }
            Start::Arguments(arguments) if of_type.is_an_array => self.list(arguments),
            Start::Arguments(arguments) => match arguments.first() {
                Some(only) => self.evaluate(&only.value),
                None => Value::Number(self.computed(0.0, &[])),
            },
            Start::Value(value) => self.evaluate(value),
            Start::Unset if is_an_array_of_matrices => Value::Object(self.memory.list(Shape::List, [])),
            Start::Unset if !sizes.is_empty() => {
                // C clears a variable only if it lasts as long as the program.
                let is_cleared = of_type.is_static || self.frames.len() == 1;
                let blank = if is_cleared {
                    self.computed(0.0, &[])
                } else {
                    self.unset(pattern.name(), Blank::Garbage("C"))
                };
                return self.array(sizes, Value::Nothing, blank);
            }
            Start::Unset if is_a_class => return self.uninitialised(variable),
            Start::Unset if of_type.is_an_array => Value::Object(self.memory.list(Shape::List, [])),
            Start::Unset => self.unknown(pattern.name()),
        };
        if sizes.is_empty() || Type::named(of_type.name()).is_none() {
            return value;
        }
        let zero = self.computed(0.0, &[]);
        self.array(sizes, value, zero)
    }

    /// Makes an array of C's with these sizes. It begins with what `listed` has, and the rest is `blank`.
    pub(super) fn array(
        &mut self,
        sizes: &'a [Expression<'a>],
        listed: Value<'a>,
        blank: Number,
    ) -> Value<'a> {
        let sizes: Option<Vec<usize>> = sizes.iter().map(|size| self.count(size)).collect();
        // A large array is a buffer of some kind, and is left as it is listed.
        match sizes
            .filter(|sizes| sizes.iter().fold(1usize, |all, size| all.saturating_mul(*size.max(&1))) <= 256)
        {
            Some(sizes) if sizes.len() <= 3 => {
                let mut flat = listed.object().map(|id| self.memory.items(id)).unwrap_or_default();
                flat.reverse();
                self.filled(&sizes, &mut flat, blank)
            }
            _ if listed.object().is_some() => listed,
            _ => Value::Object(self.memory.list(Shape::List, [])),
        }
    }

    /// Takes an array's items from the end of `waiting`. As in C, an inner array may have braces of its own or not.
    fn filled(&mut self, sizes: &[usize], waiting: &mut Vec<Value<'a>>, blank: Number) -> Value<'a> {
        let Some((&count, inner)) = sizes.split_first() else {
            return waiting.pop().unwrap_or(Value::Number(blank));
        };
        let mut items = Vec::new();
        for _ in 0..count {
            items.push(match waiting.last().and_then(|next| next.object()).filter(|_| !inner.is_empty()) {
                Some(braced) => {
                    waiting.pop();
                    self.filled(inner, &mut self.memory.items(braced).into_iter().rev().collect(), blank)
                }
                None => self.filled(inner, waiting, blank),
            });
        }
        Value::Object(self.memory.list(Shape::List, items))
    }

    /// The value of an expression that is a size or an index.
    pub(super) fn count(&mut self, expression: &'a Expression<'a>) -> Option<usize> {
        let number = self.evaluate(expression).number()?;
        self.steering.push(number.source);
        number.known().filter(|value| *value >= 0.0).map(|value| value as usize)
    }

    /// The value of a variable of a class that is declared with no initialiser.
    fn uninitialised(&mut self, variable: &'a Variable<'a>) -> Value<'a> {
        let (name, path) = (variable.pattern.name(), &variable.of_type.path);
        if self.class(variable.of_type.name()).is_some() {
            return self.construct(path, &[], variable.pattern.place.clone());
        }
        match (matrix_size(variable.of_type.name()), vector_length(variable.of_type.name())) {
            (Some(size), _) => {
                let library = self.library_of_type(path);
                let leaves =
                    library.and_then(|own| own.leaves_unset).filter(|_| self.language == Some(Language::C));
                let blank = match leaves {
                    Some(_) if self.text.contains("GLM_FORCE_CTOR_INIT") => {
                        return self.identity(size, library);
                    }
                    Some(who) if !variable.of_type.is_static => Blank::Garbage(who),
                    _ => Blank::NotShown,
                };
                let id = self.unset_matrix(name, size, blank);
                (self.memory[id].library, self.memory[id].class) = (library, variable.of_type.name());
                Value::Object(id)
            }
            (_, Some(length)) => {
                let numbers: Vec<Number> = (0..length).map(|_| self.unknown_number(name)).collect();
                let vector = self.memory.vector(numbers);
                self.distrust(vector, name);
                self.record().has_gaps = false;
                vector
            }
            _ => Value::Number(self.unknown_number(name)),
        }
    }

    /// A number that stands in each entry of `name` until that entry is set.
    pub(super) fn unset(&mut self, name: &str, blank: Blank) -> Number {
        let (mut notes, name) =
            (Notes::default(), if name.is_empty() { "the matrix".into() } else { quoted(name) });
        match blank {
            Blank::NotShown => notes.guess(format!(
                "The entries of {name} that the paste does not set are as they should be: 0, or 1 on the diagonal of a \
                 matrix that keeps w."
            )),
            Blank::Garbage(who) => notes.warn(
                Topic::Other,
                format!(
                    "{name} is declared with no value, and {who} does not clear it, so the entries that are not set hold \
                     whatever was in memory. Begin it as the identity, or as zero for a perspective matrix."
                ),
            ),
        }
        self.made(0.0, Event::Unset(notes.into()), &[])
    }

    pub(super) fn unset_matrix(&mut self, name: &'a str, size: usize, blank: Blank) -> Id {
        let entry = Value::Number(self.unset(name, blank));
        self.memory.list(Shape::Matrix, vec![entry; size * size])
    }

    pub(super) fn class(&self, name: &str) -> Option<&'a Class<'a>> {
        self.tree.classes.iter().find(|class| class.name == name)
    }

    /// Makes an object of one of the paste's classes, as it is before its constructor runs. A matrix or a vector is
    /// given the usual shape, whatever its fields are called.
    pub(super) fn instance(&mut self, name: &'a str) -> Id {
        let fields = self.class(name).map_or(&[][..], |class| &class.fields);
        let id = match (matrix_size(name), vector_length(name)) {
            (Some(size), _) => {
                let is_cleared = matches!(self.language, Some(Language::Java | Language::CSharp));
                let id = self.unset_matrix(name, size, Blank::NotShown);
                for slot in self.memory[id].items.clone().into_iter().filter(|_| is_cleared) {
                    self.memory[slot].value = Value::Number(self.computed(0.0, &[]));
                }
                id
            }
            (_, Some(length)) => {
                let zero = Value::Number(self.computed(0.0, &[]));
                self.memory.list(Shape::Array, vec![zero; length])
            }
            _ => self.memory.add(Object { shape: Shape::Record, ..Object::default() }),
        };
        self.memory[id].class = name;
        for (index, field) in fields.iter().enumerate() {
            let (own, items) = (field.pattern.name(), self.memory[id].items.clone());
            let slot = if self.memory[id].shape == Shape::Record {
                let value = self.deeper(|own| own.first_value(field)).unwrap_or(Value::Nothing);
                let slot = self.typed_slot(field, value);
                self.memory[id].fields.push((own, slot));
                continue;
            } else if fields.len() == items.len() {
                self.memory[id].fields.push((own, items[index]));
                items[index]
            } else {
                self.memory.part(id)
            };
            if !matches!(field.start, Start::Unset) && (fields.len() == 1 || fields.len() == items.len()) {
                let value = self.deeper(|own| own.first_value(field)).unwrap_or(Value::Nothing);
                self.store(slot, value, field.pattern.place.start);
            }
        }
        id
    }
}
