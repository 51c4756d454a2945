//! The value of an expression.

use super::Evaluator;
use super::memory::{Object, Shape, Value};
use super::number::Number;
use super::places::Access;
use crate::explain::code::names::{Type, is_any};
use crate::explain::code::syntax::tree::{Argument, Expression, Node};

impl<'a> Evaluator<'a> {
    pub fn evaluate(&mut self, expression: &'a Expression<'a>) -> Value<'a> {
        let value = self.deeper(|own| own.value_of(expression));
        match value {
            Some(Some(value)) => value,
            Some(None) => self.unknown(&self.text[expression.place.clone()]),
            None => Value::Nothing,
        }
    }

    /// Returns `None` if the value is not known.
    fn value_of(&mut self, expression: &'a Expression<'a>) -> Option<Value<'a>> {
        let (written, at) = (&self.text[expression.place.clone()], expression.place.start);
        Some(match &expression.node {
            Node::Number(text) => Value::Number(self.literal(text)?),
            Node::Quoted(text) => Value::Text(text),
            Node::Member(owner, "T") => {
                let owner = self.evaluate(owner);
                self.transpose(owner)?
            }
            Node::Name(_) | Node::Member(..) | Node::Index(..) => match self.locate(expression, Access::READ)
            {
                Some(slot) => self.memory[slot].value,
                None => self.constant(&expression.path()?, expression.place.clone())?,
            },
            Node::Call(call) => self.call(call, expression.place.clone(), false),
            Node::Function(index) => {
                self.record().always_counts = true;
                Value::Function(*index)
            }
            Node::List(items) => self.list(items),
            Node::Range(from, to) => {
                let range = self.count(from.as_ref()?)?..self.count(to.as_ref()?)?;
                self.range(range.map(|index| index as f64))
            }
            Node::Repeat { item, count } => {
                let (item, count) = (self.evaluate(item), self.count(count)?);
                self.spend(count).then_some(())?;
                let items: Vec<Value> = (0..count).map(|_| self.copy(item)).collect();
                Value::Object(self.memory.list(Shape::List, items))
            }
            Node::Comprehension { item, variable, over } => {
                let over = self.evaluate(over).object()?;
                let mut items = Vec::new();
                for value in self.memory.items(over) {
                    self.bind_pattern(variable, value);
                    items.push(self.evaluate(item));
                }
                Value::Object(self.memory.list(Shape::List, items))
            }
            Node::NewArray(sizes) => {
                let zero = self.computed(0.0, &[]);
                self.array(sizes, Value::Nothing, zero)
            }
            Node::Unary(operator, inner) => self.unary(operator, inner, written)?,
            Node::Cast(to, inner) => match (self.evaluate(inner), Type::named(to)) {
                (Value::Number(number), Some(to)) => Value::Number(self.cast(number, to, true)),
                (other, _) => other,
            },
            Node::Binary(left, operator @ ("&&" | "and" | "||" | "or"), right) => {
                self.logic(left, is_any("|| or", operator), right)
            }
            Node::Binary(left, operator, right) => {
                let (a, b) = (self.evaluate(left), self.evaluate(right));
                self.operate(a, operator, b, written)?
            }
            Node::Choice { condition, then, otherwise } => {
                let holds = self.holds(condition)?;
                self.evaluate(if holds { then } else { otherwise })
            }
            Node::Assign(target, operator, source) => {
                let value = self.evaluate(source);
                self.assign(target, operator, value, written)
            }
            Node::Increment { target, operator, gives_the_old } => {
                let slot = self.locate(target, Access::WRITE)?;
                let (old, one) = (self.memory[slot].value, self.integer(1));
                let new = self.operate(old, operator, Value::Number(one), written)?;
                self.store(slot, new, at);
                if *gives_the_old { old } else { new }
            }
            Node::Fill(target, values) => self.fill_by_rows(target, values)?,
            Node::Sequence(all) => all.iter().map(|one| self.evaluate(one)).collect::<Vec<_>>().pop()?,
        })
    }

    /// A list of whole numbers.
    pub(super) fn range(&mut self, values: impl Iterator<Item = f64>) -> Value<'a> {
        let (whole, mut items) = (self.integer(0), Vec::new());
        for value in values {
            if !self.spend(1) {
                break;
            }
            items.push(Value::Number(Number { value, ..whole }));
        }
        Value::Object(self.memory.list(Shape::List, items))
    }

    /// Makes a list, or a record if the items have names.
    pub(super) fn list(&mut self, items: &'a [Argument<'a>]) -> Value<'a> {
        let is_a_record = items.iter().any(|item| item.name.is_some());
        let shape = if is_a_record { Shape::Record } else { Shape::List };
        let id = self.memory.add(Object { shape, ..Object::default() });
        for item in items {
            let (value, at) = (self.evaluate(&item.value), item.value.place.start);
            if is_a_record {
                let slot = self.memory.add_field(id, item.name.unwrap_or(item.value.name()), Value::Nothing);
                self.store(slot, value, at);
                continue;
            }
            let values = match (&item.value.node, value) {
                (Node::Unary("...", _), Value::Object(spread)) => self.memory.items(spread),
                (_, Value::Number(number)) => vec![Value::Number(Number { set_at: at, ..number })],
                _ => vec![value],
            };
            self.spend(values.len());
            for value in values {
                let slot = self.memory.slot("", value);
                self.memory[id].items.push(slot);
            }
        }
        Value::Object(id)
    }

    fn unary(
        &mut self,
        operator: &str,
        mut inner: &'a Expression<'a>,
        written: &'a str,
    ) -> Option<Value<'a>> {
        // The address of an array's first entry stands for the array.
        while let ("&", Node::Index(owner, indices)) = (operator, &inner.node)
            && matches!(indices[..], [Expression { node: Node::Number("0"), .. }])
        {
            inner = owner;
        }
        let value = self.evaluate(inner);
        match (operator, value) {
            ("-", Value::Number(number)) => Some(Value::Number(Number { value: -number.value, ..number })),
            ("-", _) => self.map(value, |own, number| {
                Some(Number { value: -number.value, ..own.computed(0.0, &[number]) })
            }),
            ("!" | "not", _) => {
                let is_true = self.truth(value);
                Some(Value::Number(match is_true {
                    Some(is_true) => self.flag(!is_true, &[]),
                    None => self.unknown_number(written),
                }))
            }
            _ => Some(value),
        }
    }

    /// Works out `left || right` or `left && right`. As in JavaScript and Python, the result is one of the two.
    fn logic(&mut self, left: &'a Expression<'a>, is_or: bool, right: &'a Expression<'a>) -> Value<'a> {
        let left = self.evaluate(left);
        let is_true = self.truth(left);
        if is_true == Some(is_or) {
            return left;
        }
        let right = self.evaluate(right);
        // A default for an argument that may have been left out decides the matter, and so may a flag.
        let decides =
            right.number().is_none_or(|own| own.of_type == Type::Flag) && self.truth(right) == Some(is_or);
        if is_true.is_some() || decides { right } else { left }
    }
}
