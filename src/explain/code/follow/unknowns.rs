//! What the paste does not say. An unknown value gets a stand-in, and the whole paste is then followed twice, with
//! two sets of them. Whatever comes out the same both times does not depend on them.

use glam::DVec3;

use super::Evaluator;
use super::memory::Value;
use super::number::Number;
use super::sources::{Event, Given};
use crate::explain::code::names::{Parameter, Type, has_part};
use crate::explain::evidence::Trust;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StandIns {
    First,
    Second,
}

impl StandIns {
    /// The factor by which ordinary values are scaled.
    pub fn spread(self) -> f64 {
        if self == Self::First { 1.0 } else { 1.5 }
    }
}

/// An ordinary value of a parameter, with an angle in degrees. A number is kept in x.
pub fn ordinary(parameter: Parameter) -> DVec3 {
    let number = match parameter {
        Parameter::Eye => return DVec3::new(2.0, 3.0, 5.0),
        Parameter::Target => return DVec3::new(1.0, 0.5, -1.0),
        Parameter::Direction => return DVec3::new(-0.36, -0.48, -0.8),
        Parameter::Up => return DVec3::Y,
        Parameter::Fovy | Parameter::Fov | Parameter::Angle => 50.0,
        Parameter::Fovx => 70.0,
        Parameter::Aspect => 1.6,
        Parameter::Width => 800.0,
        Parameter::Height => 600.0,
        Parameter::Left => -0.4,
        Parameter::Right => 0.6,
        Parameter::Bottom => -0.3,
        Parameter::Top => 0.45,
        Parameter::Near => 0.7,
        Parameter::Far => 40.0,
    };
    DVec3::X * number
}

/// Whether code has anything in it that converts degrees to radians.
pub fn converts_degrees(code: &str) -> bool {
    let code = code.to_lowercase().replace('_', "");
    ["180", "360", "0.0174", "radians(", "radian(", "torad", "2rad", "rad("]
        .iter()
        .any(|mark| code.contains(mark))
}

impl<'a> Evaluator<'a> {
    /// A number to which the paste gives no value. `written` is the name or the expression that stands for it.
    pub fn unknown_number(&mut self, written: &'a str) -> Number {
        self.has_used_a_stand_in = true;
        // Different names get different values, and the two sets differ even in sign.
        let scatter = written.bytes().take(40).fold(7, |all, byte| (all * 31 + u32::from(byte)) % 97);
        let scale = if self.stand_ins == StandIns::First { 1.25 } else { -1.75 };
        let number = self.made(scale * (1.0 + f64::from(scatter) / 400.0), Event::Unknown(written), &[]);
        Number { is_known: false, of_type: Type::Unstated, ..number }
    }

    /// An unknown value. If its name is that of a camera's parameter, its stand-in is an ordinary one.
    pub fn unknown(&mut self, written: &'a str) -> Value<'a> {
        let number = self.unknown_number(written);
        let name = written.trim_end_matches("()").rsplit(['.', ':', '>']).next().unwrap_or_default();
        let is_a_name =
            name.len() > 1 && name.len() < 40 && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let parameter = Parameter::of_a_number(name).or(Parameter::of_a_vector(name));
        match parameter.filter(|own| is_a_name && *own != Parameter::Angle) {
            Some(parameter) => {
                let is_in_degrees = !has_part(name, "rad radians") && self.libraries.converts_degrees;
                let value = self.stand_in(parameter, number, is_in_degrees);
                self.given(parameter, value, None)
            }
            None => Value::Number(number),
        }
    }

    /// An ordinary value for a parameter, in place of the `unknown` one.
    pub fn stand_in(&mut self, parameter: Parameter, unknown: Number, is_in_degrees: bool) -> Value<'a> {
        let spread = self.stand_ins.spread();
        let usual = ordinary(parameter);
        if parameter.is_a_vector() {
            let vector = usual * DVec3::new(spread, spread.powi(2), spread.powi(3)) + (spread - 1.0) * 0.2;
            return self.memory.vector(vector.to_array().map(|value| Number { value, ..unknown }));
        }
        // The ratio of two stand-ins, such as the aspect, must differ between the sets too.
        let value = usual.x * spread.powf(0.3 + parameter as u8 as f64 / 17.0);
        let is_in_radians = parameter.is_an_angle() && !is_in_degrees;
        Value::Number(Number { value: if is_in_radians { value.to_radians() } else { value }, ..unknown })
    }

    /// Describes a value that is given to a parameter, if it is of the right size.
    pub fn as_given(&self, parameter: Parameter, value: Value) -> Option<Given> {
        let numbers = self.memory.numbers(value)?;
        let value = match numbers[..] {
            [only] if !parameter.is_a_vector() => DVec3::X * only.value,
            [x, y, z] | [x, y, z, _] if parameter.is_a_vector() => DVec3::new(x.value, y.value, z.value),
            _ => return None,
        };
        Some(Given { parameter, value, is_converted: numbers[0].to_radians > 0 })
    }

    /// Makes all the numbers in a value come after one event, from which they count as derived.
    pub fn derive(&mut self, value: Value<'a>, event: Event<'a>) -> Value<'a> {
        let numbers = self.memory.numbers(value).unwrap_or_default();
        let source = self.sources.add(event, numbers.iter().map(|number| number.source));
        let derived = |number| Value::Number(Number { source, is_derived: true, ..number });
        let slots = value.object().and_then(|id| self.memory.number_slots(id)).unwrap_or_default();
        for (slot, number) in slots.into_iter().zip(numbers) {
            self.memory[slot].value = derived(number);
        }
        value.number().map_or(value, derived)
    }

    /// Records that a value is given to a parameter, through the variable in `slot` if there is one.
    pub fn given(&mut self, parameter: Parameter, value: Value<'a>, slot: Option<super::Slot>) -> Value<'a> {
        match self.as_given(parameter, value) {
            Some(given) => self.derive(value, Event::Named(given, slot)),
            None => value,
        }
    }

    /// Records that something which was not followed may have changed an object.
    pub fn distrust(&mut self, value: Value<'a>, written: &'a str) {
        let Some(id) = value.object() else { return };
        self.record().has_gaps = true;
        let (line, slots) = (self.line(), self.memory.number_slots(id).unwrap_or_default());
        if slots.len() <= 4 {
            for slot in slots {
                let unknown = self.unknown_number(written);
                let value = unknown.value + self.sources.count() as f64 % 7.0;
                self.memory[slot].value = Value::Number(Number { value, ..unknown });
            }
        }
        let id = self.memory.matrix(value).unwrap_or(id);
        if self.memory[id].trust == Trust::Followed {
            self.memory[id].trust = Trust::Changed { line };
        }
    }
}
