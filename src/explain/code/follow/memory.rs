//! The values of the pasted program. Each variable, item and field is a slot, so a reference is only a second name
//! for a slot, and a row of a matrix is only a list of some of its slots.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::Evaluator;
pub use super::Slot;
use super::factors::History;
use super::number::Number;
use super::sources::Event;
use crate::explain::code::follow::libraries::table::Library;
use crate::explain::code::names::Type;
use crate::explain::evidence::{Order, Trust};

/// How deeply objects are looked into. One that holds itself would have no end.
const MOST_NESTED: usize = 4;
/// The most numbers that are taken from one value, which is enough for the vertices of a small mesh.
const MOST_NUMBERS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Id(usize);

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    /// An unknown value of any type is also held here, so it may really be a vector or a matrix.
    Number(Number),
    Text(&'a str),
    Object(Id),
    /// A function of the paste, as its index in the tree.
    Function(usize),
    /// `null`, `None`, `undefined`, or the result of a function that has none.
    Nothing,
}

impl Value<'_> {
    pub fn number(self) -> Option<Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn object(self) -> Option<Id> {
        if let Self::Object(id) = self { Some(id) } else { None }
    }

    pub fn is_unknown(self) -> bool {
        self.number().is_some_and(|number| !number.is_known)
    }
}

pub struct Contents<'a> {
    pub value: Value<'a>,
    /// The name of a variable or a field. An item has none.
    pub name: &'a str,
    pub of_type: Type,
    /// Whether the slot stands for a part of a matrix, so that assigning to it fills that part.
    pub is_a_part: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// An array of the language's own.
    #[default]
    List,
    /// A vector or one of NumPy's arrays, on which the operators do arithmetic.
    Array,
    /// A value of a matrix type. Its items are its 9 or 16 entries, in the order in which they are stored.
    Matrix,
    /// Any other object, which has only fields.
    Record,
}

#[derive(Clone, Default)]
pub struct Object<'a> {
    pub shape: Shape,
    pub items: Vec<Slot>,
    pub fields: Vec<(&'a str, Slot)>,
    /// The name of its type, where that is known.
    pub class: &'a str,
    /// The library whose matrix it is. Every one of them stores a matrix for column vectors column by column.
    pub library: Option<&'static Library>,
    /// The name that says most about what it is for.
    pub name: &'a str,
    pub history: Option<Rc<History<'a>>>,
    pub trust: Trust,
    /// Whether the code has used two indices on it. One index then picks a row or a column, and not an entry.
    pub is_nested: bool,
    /// Whether its entries were reached through a type that the paste does not show, which may store them either way.
    pub hides_its_order: bool,
}

#[derive(Default)]
pub struct Memory<'a> {
    slots: Vec<Contents<'a>>,
    objects: Vec<Object<'a>>,
}

impl<'a> Index<Slot> for Memory<'a> {
    type Output = Contents<'a>;

    fn index(&self, slot: Slot) -> &Contents<'a> {
        &self.slots[slot.0]
    }
}

impl IndexMut<Slot> for Memory<'_> {
    fn index_mut(&mut self, slot: Slot) -> &mut Self::Output {
        &mut self.slots[slot.0]
    }
}

impl<'a> Index<Id> for Memory<'a> {
    type Output = Object<'a>;

    fn index(&self, id: Id) -> &Object<'a> {
        &self.objects[id.0]
    }
}

impl IndexMut<Id> for Memory<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        &mut self.objects[id.0]
    }
}

impl<'a> Memory<'a> {
    pub fn size(&self) -> usize {
        self.slots.len() + self.objects.len()
    }

    pub fn slot(&mut self, name: &'a str, value: Value<'a>) -> Slot {
        self.slots.push(Contents { value, name, of_type: Type::Unstated, is_a_part: false });
        Slot(self.slots.len() - 1)
    }

    pub fn add(&mut self, object: Object<'a>) -> Id {
        self.objects.push(object);
        Id(self.objects.len() - 1)
    }

    pub fn list(&mut self, shape: Shape, values: impl IntoIterator<Item = Value<'a>>) -> Id {
        let items = values.into_iter().map(|value| self.slot("", value)).collect();
        self.add(Object { shape, items, ..Object::default() })
    }

    pub fn vector(&mut self, numbers: impl IntoIterator<Item = Number>) -> Value<'a> {
        Value::Object(self.list(Shape::Array, numbers.into_iter().map(Value::Number)))
    }

    /// A slot through which the slots of `id` are filled.
    pub fn part(&mut self, id: Id) -> Slot {
        let slot = self.slot("", Value::Object(id));
        self[slot].is_a_part = true;
        slot
    }

    /// An array that shares its slots with another object.
    pub fn sharing(&mut self, items: Vec<Slot>) -> Id {
        self.add(Object { shape: Shape::Array, items, ..Object::default() })
    }

    pub fn field(&self, id: Id, name: &str) -> Option<Slot> {
        self[id].fields.iter().find(|(own, _)| *own == name).map(|(_, slot)| *slot)
    }

    pub fn add_field(&mut self, id: Id, name: &'a str, value: Value<'a>) -> Slot {
        let slot = self.slot(name, value);
        self[id].fields.push((name, slot));
        slot
    }

    pub fn items(&self, id: Id) -> Vec<Value<'a>> {
        self[id].items.iter().map(|&slot| self[slot].value).collect()
    }

    /// The slots of all the numbers in an object, in order, or `None` if it holds anything else.
    pub fn number_slots(&self, id: Id) -> Option<Vec<Slot>> {
        let mut slots = Vec::new();
        self.gather(id, 0, &mut slots).map(|()| slots)
    }

    fn gather(&self, id: Id, depth: usize, slots: &mut Vec<Slot>) -> Option<()> {
        let object = &self[id];
        let fields = object.fields.iter().map(|(_, slot)| slot).filter(|_| object.shape == Shape::Record);
        let before = slots.len();
        for &slot in object.items.iter().chain(fields) {
            match self[slot].value {
                Value::Number(_) if slots.len() < MOST_NUMBERS => slots.push(slot),
                Value::Object(inner) if depth < MOST_NESTED => self.gather(inner, depth + 1, slots)?,
                _ => return None,
            }
        }
        (depth == 0 || slots.len() > before).then_some(())
    }

    pub fn read(&self, slots: &[Slot]) -> Vec<Number> {
        slots.iter().filter_map(|&slot| self[slot].value.number()).collect()
    }

    /// All the numbers in a value, in order.
    pub fn numbers(&self, value: Value) -> Option<Vec<Number>> {
        match value {
            Value::Number(number) => Some(vec![number]),
            _ => Some(self.read(&self.number_slots(value.object()?)?)),
        }
    }

    pub fn all_numbers(&self, values: impl IntoIterator<Item = Value<'a>>) -> Option<Vec<Number>> {
        let each: Option<Vec<_>> = values.into_iter().map(|value| self.numbers(value)).collect();
        each.map(|each| each.concat())
    }

    /// The rows of a matrix or a nested list. A library's are those of the matrix for column vectors. Otherwise the
    /// first index picks the row, and a flat list of 16 is read four at a time.
    pub fn rows(&self, id: Id) -> Option<Vec<Vec<Slot>>> {
        let (object, slots) = (&self[id], self.number_slots(id)?);
        let lengths = self.items(id).into_iter().map(|item| self.numbers(item).map_or(0, |own| own.len()));
        let lengths: Vec<usize> = lengths.collect();
        let width = match (slots.len(), lengths.first()) {
            (9, _) if object.shape == Shape::Matrix => 3,
            (16, Some(1) | None) => 4,
            (_, Some(&width)) if lengths.iter().all(|&own| own == width) => width,
            _ => return None,
        };
        let is_nested = self.items(id).iter().any(|item| item.object().is_some());
        let rows: Vec<Vec<Slot>> = slots.chunks(width).map(<[Slot]>::to_vec).collect();
        (width > 1 || is_nested).then(|| if object.library.is_some() { transposed(&rows) } else { rows })
    }

    /// The object in a value that is a 4×4 matrix, if there is one. A record may only wrap it.
    pub fn matrix(&self, value: Value) -> Option<Id> {
        let mut id = value.object()?;
        if let (Shape::Record, [(_, only)]) = (self[id].shape, &self[id].fields[..]) {
            id = self[*only].value.object()?;
        }
        let is_square = |rows: Vec<Vec<Slot>>| rows.len() == 4 && rows[0].len() == 4;
        (self[id].shape != Shape::Record && self.rows(id).is_some_and(is_square)).then_some(id)
    }

    /// Whether the first of two indices picks a row or a column of what `rows` gives.
    pub fn index_order(&self, id: Id) -> Order {
        self[id].library.map_or(Order::Rows, |library| library.index.0)
    }
}

pub fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows.first().map_or(0, Vec::len)).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

impl<'a> Evaluator<'a> {
    pub fn copy(&mut self, value: Value<'a>) -> Value<'a> {
        self.copy_below(value, 0)
    }

    fn copy_below(&mut self, value: Value<'a>, depth: usize) -> Value<'a> {
        let Some(id) = value.object().filter(|_| depth <= MOST_NESTED && self.spend(1)) else { return value };
        let mut object = self.memory[id].clone();
        self.spend(object.items.len());
        let mut copies: Vec<(Slot, Slot)> = Vec::new();
        let has_fields = !object.fields.is_empty();
        for slot in object.items.iter_mut().chain(object.fields.iter_mut().map(|(_, slot)| slot)) {
            // A matrix's field may be another name for one of its entries.
            if let Some(&(_, copy)) = copies.iter().find(|(old, _)| old == slot) {
                *slot = copy;
                continue;
            }
            let Contents { value, name, of_type, .. } = self.memory[*slot];
            let value = self.copy_below(value, depth + 1);
            let copy = self.memory.slot(name, value);
            self.memory[copy].of_type = of_type;
            copies.extend((has_fields && copies.len() < 16).then_some((*slot, copy)));
            *slot = copy;
        }
        Value::Object(self.memory.add(object))
    }

    /// Records that the current statement has handled the numbers in an object.
    pub fn touch(&mut self, id: Id) {
        let slots = self.memory.number_slots(id).filter(|slots| slots.len() <= 16);
        for slot in slots.unwrap_or_default() {
            if let Value::Number(number) = self.memory[slot].value {
                self.memory[slot].value = Value::Number(self.after(Event::Copied, number));
            }
        }
    }
}
