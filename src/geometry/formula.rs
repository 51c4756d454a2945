//! Symbolic matrices. Every entry that a projection needs is one sum of products over another, so
//! that is all a [`Formula`] can be. One text gives the typeset entry, its value, and the sliders
//! that it depends on.
//!
//! In that text, spaces surround `+`, `-` and `/`, and part the factors of a product. All that follows
//! the `/` is the denominator, so `1 / 2 n` is 1/(2n). A sum on either side of it needs brackets.
//! Formulas are the program's own and never a user's, so a malformed one is a panic that quotes it.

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

    fn has(&self, name: &str) -> bool {
        self.values.iter().any(|(known, _)| known == name)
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
    /// Reads text such as `-(r + l) / 2 n`.
    fn parse(text: &str, symbols: &Symbols) -> Result<Self, String> {
        let Some((above, below)) = text.split_once(" / ") else {
            let Sum { negative, terms, .. } = Sum::parse(text, symbols)?;
            return Ok(Self { negative, numerator: terms, denominator: Vec::new() });
        };
        let (above, below) = (Sum::parse(above, symbols)?, Sum::parse(below, symbols)?);
        if above.needs_brackets || below.needs_brackets {
            return Err("a sum beside `/` needs brackets".into());
        } else if below.terms.is_empty() {
            return Err("it divides by zero".into());
        }
        Ok(Self {
            negative: above.negative != below.negative,
            numerator: above.terms,
            denominator: below.terms,
        })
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

struct Sum {
    /// A minus sign was taken out, so that the first term is positive.
    negative: bool,
    terms: Vec<Term>,
    needs_brackets: bool,
}

impl Sum {
    fn parse(text: &str, symbols: &Symbols) -> Result<Self, String> {
        let text = text.trim();
        let (inner, mut negative) = match (text.strip_prefix("-("), text.strip_prefix('(')) {
            (Some(rest), _) => (rest.strip_suffix(')').ok_or("a bracket must hold the whole sum")?, true),
            (_, Some(rest)) => (rest.strip_suffix(')').ok_or("a bracket must hold the whole sum")?, false),
            _ => (text, false),
        };
        let mut terms = Vec::new();
        for added in inner.split(" + ") {
            for (index, product) in added.split(" - ").enumerate() {
                let mut term = Term::parse(product, symbols)?;
                if index > 0 {
                    term.coefficient = -term.coefficient;
                }
                terms.push(term);
            }
        }
        let needs_brackets = terms.len() > 1 && inner == text;
        terms.retain(|term| term.coefficient != 0.0);
        if terms.first().is_some_and(|term| term.coefficient < 0.0) {
            negative = !negative;
            for term in &mut terms {
                term.coefficient = -term.coefficient;
            }
        }
        Ok(Self { negative, terms, needs_brackets })
    }
}

impl Term {
    fn parse(text: &str, symbols: &Symbols) -> Result<Self, String> {
        if text.trim().is_empty() {
            return Err("a term is missing".into());
        }
        let mut term = Self { coefficient: 1.0, symbols: Vec::new() };
        for (index, factor) in text.split_whitespace().enumerate() {
            let name = factor.strip_prefix('-').unwrap_or(factor);
            if name != factor && index > 0 || name.starts_with(['+', '-']) {
                return Err(format!("the sign in `{factor}` needs a space on both sides"));
            } else if name != factor {
                term.coefficient = -1.0;
            }
            match name.parse::<f64>() {
                Ok(number) if number.is_finite() => term.coefficient *= number,
                _ if symbols.has(name) => {
                    term.coefficient *= if symbols.negates(name) { -1.0 } else { 1.0 };
                    term.symbols.push(name.into());
                }
                _ => return Err(format!("`{name}` is neither a number nor a defined symbol")),
            }
        }
        Ok(term)
    }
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
            if follows_a_word {
                pieces.push("·".into());
            }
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
        let formula = |text: &str| {
            Formula::parse(text, symbols)
                .unwrap_or_else(|problem| panic!("the formula `{}` is malformed: {problem}", text.trim()))
        };
        let rows = rows.map(|row| match row.split('|').collect::<Vec<_>>()[..] {
            [a, b, c, d] => [a, b, c, d].map(formula),
            _ => panic!("the row `{row}` must have four formulas"),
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

#[cfg(test)]
mod tests {
    use super::*;

    fn symbols() -> Symbols {
        let mut symbols = Symbols::default();
        symbols.define("l r n f", [1.0, 3.0, 2.0, 6.0]);
        symbols
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        let malformed = [
            "(n+f)",
            "n / r - l",
            "n + f / 2",
            "n -f",
            "n / r / l",
            "(n + f",
            "2 (n + f)",
            "n + ",
            "",
            "q",
            "n / 0",
        ];
        for text in malformed {
            assert!(Formula::parse(text, &symbols()).is_err(), "{text}");
        }
        for (text, value) in
            [("n / (r - l)", 1.0), ("-(n + f) / 2 n", -2.0), ("-1 f - -1 n", -4.0), ("0", 0.0)]
        {
            assert_eq!(Formula::parse(text, &symbols()).unwrap().evaluate(&symbols()), value, "{text}");
        }
    }

    #[test]
    #[should_panic(expected = "the formula `(n+f)` is malformed")]
    fn a_malformed_formula_fails_whatever_test_meets_it_by_name() {
        Symbolic::translation(["0", "0", "(n+f)"], &symbols());
    }
}
