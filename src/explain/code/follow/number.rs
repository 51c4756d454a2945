//! Numbers, and the arithmetic that each language does on them.

use std::f64::consts::PI;

use super::Evaluator;
use super::sources::{Event, Source};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::names::Type;
use crate::explain::evidence::{Digits, Notes, Topic};
use crate::explain::printed::number_at;
use crate::text::{Named, quoted, short};

/// A number in the code, with what is known of where it came from.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    /// If the number is not known, this is worked out from stand-ins.
    pub value: f64,
    pub is_known: bool,
    pub of_type: Type,
    /// How many times the number was converted to radians, less the times it was converted to degrees. A factor of
    /// π counts as a conversion.
    pub to_radians: i32,
    /// How precisely the number was written, if it is a literal that a program may have printed.
    pub digits: Option<Digits>,
    /// Whether it was worked out from a tangent or from a camera's parameter, and so is not itself a parameter.
    pub is_derived: bool,
    pub source: Source,
    /// The byte of the text at which it was last put into a variable or an entry.
    pub set_at: usize,
}

impl Number {
    pub fn known(&self) -> Option<f64> {
        self.is_known.then_some(self.value)
    }
}

impl<'a> Evaluator<'a> {
    /// A number that is computed from `inputs`.
    pub fn computed(&mut self, value: f64, inputs: &[Number]) -> Number {
        self.made(value, Event::Computed, inputs)
    }

    pub fn made(&mut self, value: f64, event: Event<'a>, inputs: &[Number]) -> Number {
        Number {
            value,
            is_known: inputs.iter().all(|input| input.is_known),
            of_type: Type::Real,
            to_radians: 0,
            digits: None,
            is_derived: inputs.iter().any(|input| input.is_derived),
            source: self.sources.add(event, inputs.iter().map(|input| input.source)),
            set_at: self.sources.statement,
        }
    }

    /// Several numbers that are all computed from all of `inputs`.
    pub fn all_computed(&mut self, values: impl IntoIterator<Item = f64>, inputs: &[Number]) -> Vec<Number> {
        let shared = self.computed(0.0, inputs);
        values.into_iter().map(|value| Number { value, ..shared }).collect()
    }

    pub fn integer(&mut self, value: usize) -> Number {
        Number { of_type: Type::Integer, ..self.computed(value as f64, &[]) }
    }

    pub fn flag(&mut self, is_on: bool, inputs: &[Number]) -> Number {
        Number { of_type: Type::Flag, ..self.computed(u8::from(is_on).into(), inputs) }
    }

    /// The same number, after `event`.
    pub fn after(&mut self, event: Event<'a>, number: Number) -> Number {
        Number { source: self.sources.add(event, [number.source]), ..number }
    }

    /// The same number, with notes that count if it reaches the matrix that is diagnosed.
    pub fn noted(&mut self, number: Number, write: impl FnOnce(&mut Notes)) -> Number {
        let mut notes = Notes::default();
        write(&mut notes);
        self.after(Event::Noted(notes.into()), number)
    }

    pub(super) fn literal(&mut self, text: &str) -> Option<Number> {
        let text = text.replace('_', "");
        let ((value, digits), suffix) = number_at(&text)?;
        let is_whole = text[..text.len() - suffix.len()].bytes().all(|byte| byte.is_ascii_digit());
        let of_type = match suffix {
            "" | "u" | "U" | "l" | "L" if is_whole => Type::Integer,
            "" | "l" | "L" | "f" | "F" | "d" | "D" => Type::Real,
            other => Type::named(other)?,
        };
        // People often type out π, π/180 or 180/π in place of a named constant.
        let is_about = |constant: f64| (value / constant - 1.0).abs() < 1e-3;
        let to_radians = i32::from(is_about(PI) || is_about(PI / 180.0)) - i32::from(is_about(180.0 / PI));
        Some(Number { of_type, to_radians, digits, ..self.computed(value, &[]) })
    }

    /// Converts a number to a type, and warns if a fraction is lost. `is_written` is true for an explicit cast, and
    /// false for the conversion that a declaration makes.
    pub fn cast(&mut self, mut number: Number, to: Type, is_written: bool) -> Number {
        if let (&Event::Quotient(quotient), Type::Real, true) =
            (self.sources.event(number.source), to, is_written)
        {
            let text = format!(
                "The cast comes after the division {}: if both are integers, the fraction is already lost. Cast one of them first.",
                quoted(quotient)
            );
            number = self.noted(number, |notes| notes.warn(Topic::Other, text));
        }
        let value = if to == Type::Integer && number.is_known { number.value.trunc() } else { number.value };
        if value.is_finite() && value != number.value {
            let text = format!("{} is made an integer, so it is {value}.", short(number.value));
            number = self.noted(number, |notes| notes.warn(Topic::Other, text));
        }
        Number { value, of_type: if to == Type::Unstated { number.of_type } else { to }, ..number }
    }

    /// Applies a binary operator as the language would. `written` is the text of the whole operation, for messages.
    pub fn arithmetic(
        &mut self,
        left: Number,
        operator: &str,
        right: Number,
        written: &'a str,
    ) -> Option<Number> {
        let (a, b, inputs) = (left.value, right.value, [left, right]);
        let (value, to_radians) = match operator {
            "+" => (a + b, left.to_radians.max(right.to_radians)),
            "-" => (a - b, left.to_radians.max(right.to_radians)),
            "*" => (a * b, left.to_radians + right.to_radians),
            "/" | "//" => (a / b, left.to_radians - right.to_radians),
            "%" if self.is_python() => (a.rem_euclid(b), left.to_radians),
            "%" => (a % b, left.to_radians),
            "**" => (a.powf(b), 0),
            "<<" => (a * b.exp2(), 0),
            "&" => ((a as i64 & b as i64) as f64, 0),
            "|" => ((a as i64 | b as i64) as f64, 0),
            "<" => return Some(self.flag(a < b, &inputs)),
            ">" => return Some(self.flag(a > b, &inputs)),
            "<=" => return Some(self.flag(a <= b, &inputs)),
            ">=" => return Some(self.flag(a >= b, &inputs)),
            "==" | "===" | "is" => return Some(self.flag(a == b, &inputs)),
            "!=" | "!==" => return Some(self.flag(a != b, &inputs)),
            _ => return None,
        };
        let types = [left.of_type, right.of_type];
        let of_type = [Type::Real, Type::Unstated].into_iter().find(|one| types.contains(one));
        let exact = Number {
            of_type: of_type.unwrap_or(Type::Integer),
            to_radians: to_radians.clamp(-9, 9),
            ..self.computed(value, &inputs)
        };
        Some(if operator.starts_with('/') { self.divided(exact, operator, written) } else { exact })
    }

    /// Turns an exact quotient into the one that the language would compute, and warns of integer division.
    fn divided(&mut self, exact: Number, operator: &str, written: &'a str) -> Number {
        let loses = exact.known().is_none_or(|value| value.is_finite() && value.fract() != 0.0);
        let real = Number { of_type: Type::Real, ..exact };
        // A stand-in keeps its fraction, or the two of them might be rounded to one value, which would pass for known.
        let rounded =
            |value: f64| Number { value: if exact.is_known { value } else { exact.value }, ..exact };
        let about = Topic::Other.of(Mistake::IntegerDivision);
        match self.language {
            _ if !loses => if self.truncates() { exact } else { real },
            _ if operator == "//" => self.noted(rounded(exact.value.floor()), |notes| {
                notes.warn(about, format!("{} rounds down. Divide with one slash.", quoted(written)));
            }),
            Some(language) if language.truncates() && exact.of_type == Type::Integer => {
                let result = exact.known().map_or("the fraction is lost".into(), |value| {
                    format!("it is {}, not {}", value.trunc() + 0.0, short(value))
                });
                self.noted(rounded(exact.value.trunc()), |notes| {
                    notes.assume(format!("The language is {}.", language.label()));
                    let written = quoted(written);
                    notes.warn(about, format!("{written} is an integer division, so {result}. Make one of the two a float."));
                })
            }
            Some(language) if language.truncates() && exact.of_type == Type::Unstated => {
                self.after(Event::Quotient(written), exact)
            }
            _ if exact.of_type != Type::Integer => real,
            Some(language) => self.noted(real, |notes| {
                let (language, written) = (language.label(), quoted(written));
                notes.assume(format!("The language is {language}, where {written} keeps its fraction."));
            }),
            None => self.noted(real, |notes| {
                notes.guess(format!(
                    "The language is not known. {} is taken as {}, as JavaScript and Python divide; in C, C++, C#, Java and Rust it is {}.",
                    quoted(written),
                    short(exact.value),
                    exact.value.trunc()
                ));
            }),
        }
    }
}
