//! Symbolic matrices. Every entry that a projection needs is one sum of products over another, so
//! that is all a [`Formula`] can be. One text gives the typeset entry, its value, and the sliders
//! that it depends on.

use glam::DMat4;

use super::from_rows;
use crate::text::{join, short};

/// The values of the letters in formulas. `_` starts a subscript.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    values: Vec<(String, f64)>,
    /// Write n and f as the planes' z values, which are negative, as Hearn and Baker do.
    pub signed: bool,
}

impl Symbols {
    /// Gives values to names that are separated by spaces.
    pub fn define(&mut self, names: &str, values: impl IntoIterator<Item = f64>) {
        self.values.extend(names.split(' ').map(String::from).zip(values));
    }

    fn value(&self, name: &str) -> f64 {
        let value = self.values.iter().find(|(known, _)| known == name).map_or(f64::NAN, |(_, value)| *value);
        if self.negates(name) { -value } else { value }
    }

    fn negates(&self, name: &str) -> bool {
        self.signed && matches!(name, "n" | "f")
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub coefficient: f64,
    pub symbols: Vec<String>,
}

/// ± numerator / denominator. Each sum starts with a positive term; an empty numerator is 0, and an
/// empty denominator is 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub negative: bool,
    pub numerator: Vec<Term>,
    pub denominator: Vec<Term>,
}

impl Formula {
    /// Reads text such as `-(r + l) / 2 n`, where spaces surround operators and part factors.
    fn parse(text: &str, symbols: &Symbols) -> Self {
        let (above, below) = text.split_once(" / ").unwrap_or((text, ""));
        let (above_negative, numerator) = parse_sum(above.trim(), symbols);
        let (below_negative, denominator) = parse_sum(below.trim(), symbols);
        Self { negative: above_negative != below_negative, numerator, denominator }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.numerator.iter().chain(&self.denominator).flat_map(|term| &term.symbols).map(String::as_str)
    }

    fn evaluate(&self, symbols: &Symbols) -> f64 {
        let term =
            |term: &Term| term.symbols.iter().map(|s| symbols.value(s)).product::<f64>() * term.coefficient;
        let sum = |terms: &[Term]| terms.iter().map(term).sum::<f64>();
        let below = if self.denominator.is_empty() { 1.0 } else { sum(&self.denominator) };
        (if self.negative { -1.0 } else { 1.0 }) * sum(&self.numerator) / below
    }
}

/// Returns whether a minus sign was taken out of the sum, and the terms that remain.
fn parse_sum(text: &str, symbols: &Symbols) -> (bool, Vec<Term>) {
    let bracketed = text.strip_prefix("-(").or(text.strip_prefix('('));
    let inner = bracketed.and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let mut terms = Vec::new();
    for term in inner.replace(" - ", " + -1 ").split(" + ").filter(|term| !term.is_empty()) {
        let mut parsed = Term { coefficient: 1.0, symbols: Vec::new() };
        for factor in term.split_whitespace() {
            if let Ok(number) = factor.parse::<f64>() {
                parsed.coefficient *= number;
            } else {
                let name = factor.trim_start_matches('-');
                parsed.coefficient *= if (name != factor) != symbols.negates(name) { -1.0 } else { 1.0 };
                parsed.symbols.push(name.into());
            }
        }
        terms.extend((parsed.coefficient != 0.0).then_some(parsed));
    }
    let leading_minus = terms.first().is_some_and(|term| term.coefficient < 0.0);
    if leading_minus {
        terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
    }
    (leading_minus != text.starts_with("-("), terms)
}

/// A sum as the pieces to print in a row: operators, numbers and symbols.
pub fn pieces(sum: &[Term]) -> Vec<String> {
    let mut pieces = Vec::new();
    for (index, term) in sum.iter().enumerate() {
        if index > 0 {
            pieces.push(if term.coefficient < 0.0 { " - " } else { " + " }.into());
        }
        if term.coefficient.abs() != 1.0 || term.symbols.is_empty() {
            pieces.push(if term.coefficient.abs() == 0.5 {
                "½".into()
            } else {
                short(term.coefficient.abs())
            });
        }
        for (position, symbol) in term.symbols.iter().enumerate() {
            let follows_a_word = position > 0 && term.symbols[position - 1].chars().count() > 1;
            pieces.extend(follows_a_word.then(|| "·".into()));
            pieces.push(symbol.clone());
        }
    }
    pieces
}

impl std::fmt::Display for Formula {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let text = |sum: &[Term], bracket: bool| match join(pieces(sum), "") {
            text if bracket => format!("({text})"),
            text => text,
        };
        if self.is_zero() {
            return write!(out, "0");
        }
        let is_fraction = !self.denominator.is_empty();
        let above = text(&self.numerator, self.numerator.len() > 1 && (is_fraction || self.negative));
        write!(out, "{}{above}", if self.negative { "-" } else { "" })?;
        if is_fraction {
            write!(out, "/{}", text(&self.denominator, pieces(&self.denominator).len() > 1))?;
        }
        Ok(())
    }
}

/// A matrix in symbols, with the numbers that the symbols give.
#[derive(Clone, Debug)]
pub struct Symbolic {
    pub rows: [[Formula; 4]; 4],
    pub value: DMat4,
}

impl Symbolic {
    /// Reads four rows of four formulas, parted by `|`.
    pub fn parse(rows: [&str; 4], symbols: &Symbols) -> Self {
        let rows = rows.map(|row| {
            let mut entries = row.split('|');
            std::array::from_fn(|_| Formula::parse(entries.next().unwrap_or("0").trim(), symbols))
        });
        let value = from_rows(rows.each_ref().map(|row| row.each_ref().map(|entry| entry.evaluate(symbols))));
        Self { rows, value }
    }

    pub fn translation([x, y, z]: [&str; 3], symbols: &Symbols) -> Self {
        let rows = [format!("1 | 0 | 0 | {x}"), format!("0 | 1 | 0 | {y}"), format!("0 | 0 | 1 | {z}")];
        Self::parse([&rows[0], &rows[1], &rows[2], "0 | 0 | 0 | 1"], symbols)
    }

    pub fn scale([x, y, z]: [&str; 3], symbols: &Symbols) -> Self {
        let rows = [format!("{x} | 0 | 0 | 0"), format!("0 | {y} | 0 | 0"), format!("0 | 0 | {z} | 0")];
        Self::parse([&rows[0], &rows[1], &rows[2], "0 | 0 | 0 | 1"], symbols)
    }

    /// Adds multiples of z to x and y.
    pub fn shear([x, y]: [&str; 2], symbols: &Symbols) -> Self {
        let rows = [format!("1 | 0 | {x} | 0"), format!("0 | 1 | {y} | 0")];
        Self::parse([&rows[0], &rows[1], "0 | 0 | 1 | 0", "0 | 0 | 0 | 1"], symbols)
    }

    /// Changes the sign of the entries that `which` picks by row and column.
    pub fn negated(mut self, which: impl Fn(usize, usize) -> bool) -> Self {
        for (row, column) in (0..16).map(|i| (i / 4, i % 4)).filter(|&(row, column)| which(row, column)) {
            self.rows[row][column].negative ^= true;
            self.value.col_mut(column)[row] *= -1.0;
        }
        self
    }
}
