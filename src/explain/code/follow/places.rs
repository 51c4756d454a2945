//! Finding the slot that an expression names. The many ways to reach a matrix's entry are
//! all here: `m[2][3]`, `m[14]`, `m.m23`, `m.z_axis.w`, `m(2, 3)`, `m[:3, 3]` and `m.block<3, 1>(0, 3)`.

use std::ops::Range;

use super::Evaluator;
use super::declarations::Blank;
use super::memory::{Id, Object, Shape, Slot, Value, transposed};
use super::number::Number;
use crate::explain::code::names::is_any;
use crate::explain::code::syntax::language::Language;
use crate::explain::code::syntax::tree::{Call, Expression, Node};
use crate::explain::evidence::Order;

/// The names under which a matrix or a vector keeps all its numbers.
const STORAGE: &str = "m M e r v n elements Elements data entries mat matrix cells values value raw array cols columns \
    rows m128_f32 m_data m_elements m_matrix";
/// The methods that reach into a matrix or a vector.
const ACCESSORS: &str =
    "at coeff coeffRef row col col_mut column head block topLeftCorner topRightCorner x y z w";

#[derive(Clone, Copy)]
pub struct Access {
    /// Whether something is to be stored there, so that what is missing must be made.
    pub creates: bool,
    /// Whether a row or a column is wanted, and not one number.
    pub wants_a_part: bool,
}

impl Access {
    pub const READ: Self = Self { creates: false, wants_a_part: false };
    pub const WRITE: Self = Self { creates: true, wants_a_part: false };
}

/// What one index picks: one row or column, or several.
#[derive(Clone)]
enum Pick {
    One(usize),
    Several(Range<usize>),
}

/// The two digits in a field's name such as `m23`, `M34` or `_34`.
pub fn digits_in(name: &str) -> Option<[usize; 2]> {
    let digits = name.strip_prefix(['m', 'M', '_', 'a', 'e', 'n'])?.trim_start_matches('_').as_bytes();
    let [first @ b'0'..=b'4', second @ b'0'..=b'4'] = *digits else { return None };
    Some([first, second].map(|digit| usize::from(digit - b'0')))
}

fn axis_in(name: &str) -> Option<usize> {
    let name = name.trim_end_matches("_axis");
    ["x X c0 Row0", "y Y c1 Row1", "z Z c2 Row2", "w W c3 Row3"].iter().position(|names| is_any(names, name))
}

impl<'a> Evaluator<'a> {
    /// The slot of a variable or a member that exists already. Finding it has no effects.
    pub fn find(&mut self, expression: &'a Expression<'a>) -> Option<Slot> {
        match &expression.node {
            Node::Unary("&" | "*", inner) => self.find(inner),
            _ => self.locate(expression.path().map(|_| expression)?, Access::READ),
        }
    }

    pub(super) fn locate(&mut self, expression: &'a Expression<'a>, access: Access) -> Option<Slot> {
        match &expression.node {
            Node::Name(name) => self.locate_name(name, access),
            Node::Unary("&" | "*", inner) => self.locate(inner, access),
            // Outside a class, an excerpt may name one member both with `this` and without it.
            Node::Member(owner, name) if is_any("this self", owner.name()) && self.this().is_none() => {
                self.locate_name(name, access)
            }
            Node::Member(owner, name) if self.class(owner.name()).is_some() => self.locate_name(name, access),
            Node::Member(owner, name) if *name != "T" => {
                let shape = if digits_in(name).is_some() { Shape::Matrix } else { Shape::Record };
                let id = self.container(owner, access.creates.then_some(shape))?;
                self.member(id, name, access)
            }
            Node::Index(owner, indices) => {
                let id = self.container(owner, access.creates.then_some(Shape::Matrix))?;
                let indices: Vec<&Expression> = match &indices[..] {
                    [Expression { node: Node::List(pair), .. }] => {
                        pair.iter().map(|own| &own.value).collect()
                    }
                    _ => indices.iter().collect(),
                };
                self.indexed(id, &indices, access, &self.text[expression.place.clone()])
            }
            Node::Call(call) if self.is_an_accessor(call, access) => self.accessor(call, access),
            _ => {
                let value = self.evaluate(expression);
                Some(self.memory.slot("", value))
            }
        }
    }

    fn locate_name(&mut self, name: &'a str, access: Access) -> Option<Slot> {
        if let Some(this) = self.this().filter(|_| is_any("this self", name)) {
            return Some(self.memory.part(this));
        }
        // In Python, assigning to a name in a function makes a variable of that function's.
        let is_local =
            self.is_python() && access.creates && !access.wants_a_part && !self.text.contains("global ");
        let known = if is_local { self.frame().variables.get(name).copied() } else { self.variable(name) };
        let numbers =
            self.this().filter(|&this| self.memory[this].shape != Shape::Record && !self.is_python());
        let known = known.or_else(|| self.member(numbers?, name, Access { creates: false, ..access }));
        if known.is_some() || !access.creates {
            return known;
        }
        let value = Value::Number(self.unknown_number(name));
        let slot = self.memory.slot(name, value);
        let frame =
            if self.is_python() && !self.text.contains("global ") { self.frames.len() - 1 } else { 0 };
        self.frames[frame].variables.insert(name, slot);
        Some(slot)
    }

    /// The object that `owner` stands for. If it is unknown and is being written into, it becomes a `missing`.
    pub(super) fn container(&mut self, owner: &'a Expression<'a>, missing: Option<Shape>) -> Option<Id> {
        let access = Access { creates: missing.is_some(), wants_a_part: true };
        let slot = self.deeper(|own| own.locate(owner, access))??;
        let id = match (self.memory[slot].value, missing) {
            (Value::Object(id), _) => return Some(id),
            (Value::Number(number), _) if number.is_known => return None,
            (_, None) => return None,
            (_, Some(Shape::Matrix)) => self.unset_matrix(self.memory[slot].name, 4, Blank::NotShown),
            (_, Some(shape)) => self.memory.add(Object { shape, ..Object::default() }),
        };
        self.memory[id].name = self.memory[slot].name;
        self.memory[slot].value = Value::Object(id);
        self.sightings.push(slot);
        Some(id)
    }

    pub(super) fn member(&mut self, id: Id, name: &'a str, access: Access) -> Option<Slot> {
        self.spend(self.memory[id].fields.len() / 16);
        let Object { shape, library, .. } = self.memory[id];
        if let Some(slot) = self.memory.field(id, name) {
            return Some(slot);
        }
        match (shape, axis_in(name), digits_in(name)) {
            (Shape::Record, ..) => access.creates.then(|| {
                let value = Value::Number(self.unknown_number(name));
                self.memory.add_field(id, name, value)
            }),
            (Shape::Matrix, Some(axis), _) => {
                self.pick(id, &[Pick::One(axis)], Access { wants_a_part: true, ..access })
            }
            (_, Some(axis), _) => self.memory[id].items.get(axis).copied(),
            (Shape::Matrix, _, Some(digits)) => {
                let has_zeros =
                    ["m00", "M00", "_00", "a00", "e00", "n00"].iter().any(|first| self.text.contains(first));
                self.spend(self.text.len() / 400);
                let base = library.map_or(usize::from(!has_zeros), |own| own.index.1);
                self.memory[id].hides_its_order |= library.is_none();
                self.pick(
                    id,
                    &[Pick::One(digits[0].checked_sub(base)?), Pick::One(digits[1].checked_sub(base)?)],
                    access,
                )
            }
            _ if is_any("length Length", name) => {
                let length = self.integer(self.memory[id].items.len());
                Some(self.memory.slot("", Value::Number(length)))
            }
            _ => {
                let is_storage =
                    is_any(STORAGE, name) || access.creates && library.is_none() && shape == Shape::Matrix;
                is_storage.then(|| self.memory.part(id))
            }
        }
    }

    fn indexed(
        &mut self,
        id: Id,
        indices: &[&'a Expression<'a>],
        access: Access,
        written: &'a str,
    ) -> Option<Slot> {
        let picks: Option<Vec<Pick>> = indices.iter().map(|index| self.pick_of(index, id)).collect();
        let slot = picks.and_then(|picks| self.pick(id, &picks, access));
        if slot.is_none() && access.creates {
            self.distrust(Value::Object(id), written);
        }
        slot
    }

    fn pick_of(&mut self, index: &'a Expression<'a>, id: Id) -> Option<Pick> {
        let length = if self.memory[id].shape == Shape::Matrix { 4 } else { self.memory[id].items.len() };
        let mut position = |expression: &'a Expression<'a>| match &expression.node {
            // Python counts a negative index from the end.
            Node::Unary("-", from_the_end) if self.is_python() => {
                length.checked_sub(self.count(from_the_end)?)
            }
            _ => self.count(expression),
        };
        match &index.node {
            Node::Range(from, to) => {
                let from = from.as_ref().map_or(Some(0), |from| position(from))?;
                Some(Pick::Several(from..to.as_ref().map_or(Some(usize::MAX), |to| position(to))?))
            }
            _ => position(index).map(Pick::One),
        }
    }

    fn pick(&mut self, id: Id, picks: &[Pick], access: Access) -> Option<Slot> {
        let Object { shape, library, is_nested, .. } = self.memory[id];
        let is_flat =
            library.is_none_or(|own| own.language == Language::JavaScript || own.index.0 == Order::Rows);
        match *picks {
            [Pick::One(index)] if shape != Shape::Matrix => self.item(id, index, access),
            [Pick::One(index)] if is_flat && !is_nested && !access.wants_a_part => {
                self.memory[id].items.get(index).copied()
            }
            [Pick::Several(ref range)] if shape != Shape::Matrix => {
                let items = clamped(&self.memory[id].items, range).to_vec();
                self.spend(items.len());
                let part = self.memory.sharing(items);
                Some(self.memory.part(part))
            }
            _ => {
                self.memory[id].is_nested |= library.is_none() && picks.len() == 1;
                let rows = self.memory.rows(id)?;
                let rows = if self.memory.index_order(id) == Order::Rows { rows } else { transposed(&rows) };
                self.block_of(&rows, picks.first()?, picks.get(1).unwrap_or(&Pick::Several(0..usize::MAX)))
            }
        }
    }

    /// An item of a list. JavaScript's grow when they are written beyond their end.
    fn item(&mut self, id: Id, index: usize, access: Access) -> Option<Slot> {
        let missing = index.saturating_add(1).saturating_sub(self.memory[id].items.len());
        let may_grow = self.language == Some(Language::JavaScript) || self.memory[id].items.is_empty();
        if access.creates && may_grow && index < 16 && missing > 0 && self.memory[id].shape == Shape::List {
            let blank = Value::Number(self.unset(self.memory[id].name, Blank::Garbage("JavaScript")));
            for _ in 0..missing {
                let slot = self.memory.slot("", blank);
                self.memory[id].items.push(slot);
            }
        }
        self.memory[id].items.get(index).copied()
    }

    /// The slot of one entry, or one that stands for a part of a row, a part of a column, or a block.
    fn block_of(&mut self, rows: &[Vec<Slot>], down: &Pick, across: &Pick) -> Option<Slot> {
        let part = match (down, across) {
            (Pick::One(row), Pick::One(column)) => return rows.get(*row)?.get(*column).copied(),
            (Pick::One(row), Pick::Several(columns)) => {
                self.memory.sharing(clamped(rows.get(*row)?, columns).to_vec())
            }
            (Pick::Several(_), Pick::One(_)) => return self.block_of(&transposed(rows), across, down),
            (Pick::Several(range), Pick::Several(columns)) => {
                let share =
                    |row: &Vec<Slot>| Value::Object(self.memory.sharing(clamped(row, columns).to_vec()));
                let inner: Vec<Value> = clamped(rows, range).iter().map(share).collect();
                self.memory.list(Shape::Array, inner)
            }
        };
        Some(self.memory.part(part))
    }

    /// Whether a call reaches into a matrix or a vector, as `m(2, 3)` and `m.col(3)` do.
    pub(super) fn is_an_accessor(&mut self, call: &'a Call<'a>, access: Access) -> bool {
        let has_numbers = |own: &Self, slot: Slot| {
            own.memory[slot].value.object().is_some_and(|id| own.memory[id].shape != Shape::Record)
        };
        match (&call.callee.node, self.find(&call.callee)) {
            (Node::Member(owner, name), _) if is_any(ACCESSORS, name) => {
                self.find(owner).is_some_and(|slot| has_numbers(self, slot))
                    || owner.path().is_none()
                    || access.creates
            }
            (_, Some(slot)) if has_numbers(self, slot) => {
                (1..=2).contains(&call.arguments.len())
                    && digits_in(call.callee.name()).is_none()
                    && !matches!(&call.callee.node, Node::Member(_, name) if is_any(STORAGE, name))
            }
            _ => access.creates && call.arguments.len() == 2 && call.callee.path().is_some(),
        }
    }

    pub(super) fn accessor(&mut self, call: &'a Call<'a>, access: Access) -> Option<Slot> {
        let (owner, name) = match &call.callee.node {
            Node::Member(owner, name) if is_any(ACCESSORS, name) => (&**owner, *name),
            _ => (&*call.callee, "at"),
        };
        let id = self.container(owner, access.creates.then_some(Shape::Matrix))?;
        let sizes = call.generics.iter().map(|size| size.parse().ok());
        let arguments: Vec<Option<usize>> = call.arguments.iter().map(|own| self.count(&own.value)).collect();
        let numbers: Option<Vec<usize>> = arguments.into_iter().chain(sizes).collect();
        let all = || Pick::Several(0..usize::MAX);
        let span = |from: usize, count: usize| Pick::Several(from..from.saturating_add(count));
        let [down, across] = match (name, numbers.as_deref().unwrap_or(&[0; 9])) {
            (_, []) => return self.member(id, name, access),
            ("head", &[count]) => return self.pick(id, &[span(0, count)], access),
            ("row", &[row]) => [Pick::One(row), all()],
            ("col" | "col_mut" | "column", &[column]) => [all(), Pick::One(column)],
            ("topLeftCorner", &[rows, columns]) => [span(0, rows), span(0, columns)],
            ("topRightCorner", &[rows, columns]) => {
                [span(0, rows), span(4usize.saturating_sub(columns), columns)]
            }
            ("block", &[row, column, rows, columns]) => [span(row, rows), span(column, columns)],
            (_, &[index]) => return self.pick(id, &[Pick::One(index)], access),
            (_, &[first, second]) => {
                self.memory[id].hides_its_order |= self.memory[id].library.is_none();
                return self.pick(id, &[Pick::One(first), Pick::One(second)], access);
            }
            _ => {
                if access.creates {
                    self.distrust(Value::Object(id), owner.name());
                }
                return None;
            }
        };
        self.block_of(&self.memory.rows(id)?, &down, &across)
    }

    /// Follows a method that reads or sets one entry: JOML's `m23(-1)`, or `set(2, 3, -1)` and `get(2, 3)`.
    pub(super) fn entry_method(&mut self, id: Id, name: &'a str, numbers: &[Number]) -> Option<Value<'a>> {
        let index = |at: usize| numbers[at].known().map(|index| Pick::One(index as usize));
        let (slot, value) = match (name.to_lowercase().as_str(), numbers) {
            (_, [] | [_]) if digits_in(name).is_some() => {
                (self.member(id, name, Access::READ)?, numbers.first())
            }
            ("get" | "getelement", [_, _]) | ("set" | "setelement" | "setentry" | "setvalue", [_, _, _]) => {
                self.memory[id].hides_its_order |= self.memory[id].library.is_none();
                (self.pick(id, &[index(0)?, index(1)?], Access::READ)?, numbers.get(2))
            }
            _ => return None,
        };
        let Some(&value) = value else { return Some(self.memory[slot].value) };
        self.store(slot, Value::Number(value), self.sources.statement);
        Some(Value::Object(id))
    }
}

/// The items in a range, which may reach beyond their end.
fn clamped<'i, T>(items: &'i [T], range: &Range<usize>) -> &'i [T] {
    items.get(range.start..range.end.min(items.len())).unwrap_or_default()
}
