//! Matrices in symbols, and their inverses.

use glam::DMat4;

use super::formula::{Formula, Symbols, Term};
use crate::geometry::{from_rows, inverse};

type Rows = [[Formula; 4]; 4];

/// A matrix in symbols, with the numbers that the symbols give.
#[derive(Clone, Debug)]
pub struct Symbolic {
    pub rows: Rows,
    pub value: DMat4,
    pub symbols: Symbols,
    /// Where it follows from a fact about the symbols, such as that they are unit vectors.
    known_inverse: Option<Box<Rows>>,
}

impl Symbolic {
    fn new(rows: Rows, symbols: &Symbols) -> Self {
        let rows = rows.map(|row| row.map(Formula::tidied));
        let value = from_rows(rows.each_ref().map(|row| row.each_ref().map(|entry| entry.evaluate(symbols))));
        Self { rows, value, symbols: symbols.clone(), known_inverse: None }
    }

    /// Reads four rows of four formulas, parted by `|`.
    pub fn parse(rows: [&str; 4], symbols: &Symbols) -> Self {
        let rows = rows.map(|row| match row.split('|').collect::<Vec<_>>()[..] {
            [a, b, c, d] => [a, b, c, d].map(|text| Formula::parse(text, symbols)),
            _ => panic!("the row `{row}` must have four formulas"),
        });
        Self::new(rows, symbols)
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
            self.rows[row][column] = std::mem::take(&mut self.rows[row][column]).negated().tidied();
            self.value.col_mut(column)[row] *= -1.0;
        }
        self
    }

    pub fn with_inverse(self, inverse: Self) -> Self {
        Self { known_inverse: Some(inverse.rows.into()), ..self }
    }

    /// Declares that its inverse is its transpose.
    pub fn orthogonal(self) -> Self {
        let transpose = each_entry(|row, column| self.rows[column][row].clone());
        Self { known_inverse: Some(transpose.into()), ..self }
    }

    /// By Cramer's rule. These matrices are so sparse that nearly all of it cancels.
    pub fn inverse(&self) -> Option<Self> {
        inverse(self.value)?;
        let rows = self.known_inverse.as_deref().cloned().unwrap_or_else(|| {
            let all_but = |left_out| (0..4).filter(|&index| index != left_out).collect::<Vec<_>>();
            let determinant = Term::of(self.minor(&[0, 1, 2, 3], &[0, 1, 2, 3]));
            each_entry(|row, column| {
                let cofactor = self.minor(&all_but(column), &all_but(row));
                let mut cofactor = if (row + column) % 2 == 1 { cofactor.negated() } else { cofactor };
                // Against a sum, only the whole cofactor can cancel.
                if determinant.above.lone_sum().is_some()
                    && !determinant.is_fraction()
                    && cofactor.terms.len() > 1
                {
                    cofactor.terms = vec![Term::of(cofactor.clone())];
                }
                Formula {
                    terms: cofactor.terms.into_iter().map(|term| term.over(determinant.clone())).collect(),
                }
            })
        });
        Some(Self { known_inverse: Some(self.rows.clone().into()), ..Self::new(rows, &self.symbols) })
    }

    /// The determinant of some rows and columns, expanded along the first of those rows.
    fn minor(&self, rows: &[usize], columns: &[usize]) -> Formula {
        let [row, other_rows @ ..] = rows else { return Formula { terms: vec![Term::number(1.0)] } };
        let mut terms = Vec::new();
        for (index, &column) in
            columns.iter().enumerate().filter(|&(_, &column)| !self.rows[*row][column].is_zero())
        {
            let sign = Term::number(if index % 2 == 0 { 1.0 } else { -1.0 });
            let entry = sign.times(Term::of(self.rows[*row][column].clone()));
            let rest = self.minor(other_rows, &[&columns[..index], &columns[index + 1..]].concat());
            terms.extend(rest.terms.into_iter().map(|term| entry.clone().times(term)));
        }
        Formula { terms }
    }

    /// The letters in it, each once.
    pub fn letters(&self) -> Vec<&'static str> {
        let mut letters = Vec::new();
        for name in self.rows.iter().flatten().flat_map(Formula::symbols) {
            if !letters.contains(&name) {
                letters.push(name);
            }
        }
        letters
    }
}

fn each_entry(entry: impl Fn(usize, usize) -> Formula) -> Rows {
    std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
}
