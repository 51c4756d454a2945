//! Matrices and vectors as notation.

use glam::{DMat4, DVec4};

use crate::geometry::formula::{Formula, Symbolic, Term};
use crate::notation::{Math, Style};
use crate::text::{fixed, short, telling_decimals};

/// The rows and columns of a 4×4 matrix that are shown.
pub const SPACE: &[usize] = &[0, 1, 2, 3];
pub const PLANE: &[usize] = &[0, 1, 3];

#[derive(Clone, Copy)]
pub struct MatrixFormat<'a> {
    /// Entries that use one of these symbols are highlighted.
    pub lit: &'a [&'a str],
    pub rows: &'a [usize],
    pub columns: &'a [usize],
    /// The least. A matrix has more, throughout, if one of its entries needs them.
    pub decimals: usize,
}

impl MatrixFormat<'_> {
    pub fn new(shown: &'static [usize], decimals: usize) -> Self {
        Self { lit: &[], rows: shown, columns: shown, decimals }
    }

    pub fn symbols(&self, matrix: &Symbolic) -> Math {
        self.grid(|row, column| self.light(&matrix.rows[row][column], formula(&matrix.rows[row][column])))
    }

    /// With the `symbolic` form beside it, only entries that are zero by construction are faint.
    pub fn numbers(&self, matrix: DMat4, symbolic: Option<&Symbolic>) -> Math {
        let shown =
            self.rows.iter().flat_map(|&row| self.columns.iter().map(move |&column| matrix.col(column)[row]));
        let decimals = shown.fold(self.decimals, |least, value| telling_decimals(value, least));
        self.grid(|row, column| {
            let value = matrix.col(column)[row];
            let formula = symbolic.map(|symbolic| &symbolic.rows[row][column]);
            let is_constant = match formula {
                Some(formula) => formula.symbols().next().is_none(),
                None => (value - value.round()).abs() < 1e-11,
            };
            let number = match is_constant {
                true if value.abs() < 1e-11 => Math::Number("0".into()).styled(Style::Faint),
                true => Math::Number(short(value)),
                false => Math::Number(fixed(value, decimals)),
            };
            match formula {
                Some(formula) => self.light(formula, number),
                None => number,
            }
        })
    }

    pub fn vector(&self, vector: DVec4) -> Math {
        let decimals =
            self.rows.iter().fold(self.decimals, |least, &row| telling_decimals(vector[row], least));
        Math::Matrix(self.rows.iter().map(|&row| vec![Math::Number(fixed(vector[row], decimals))]).collect())
    }

    fn grid(&self, entry: impl Fn(usize, usize) -> Math) -> Math {
        let row = |&row: &usize| self.columns.iter().map(|&column| entry(row, column)).collect();
        Math::Matrix(self.rows.iter().map(row).collect())
    }

    fn light(&self, formula: &Formula, math: Math) -> Math {
        if formula.symbols().any(|symbol| self.lit.contains(&symbol)) {
            math.styled(Style::Lit)
        } else {
            math
        }
    }
}

fn formula(formula: &Formula) -> Math {
    if formula.is_zero() {
        return Math::Number("0".into()).styled(Style::Faint);
    }
    let body = if !formula.denominator.is_empty() {
        sum(&formula.numerator).over(sum(&formula.denominator))
    } else if formula.negative && formula.numerator.len() > 1 {
        sum(&formula.numerator).in_parentheses()
    } else {
        sum(&formula.numerator)
    };
    if formula.negative { Math::row([Math::Operator('−'), body]) } else { body }
}

fn sum(terms: &[Term]) -> Math {
    let mut row = Vec::new();
    for (index, term) in terms.iter().enumerate() {
        if index > 0 {
            row.push(Math::Operator(if term.coefficient < 0.0 { '−' } else { '+' }));
        }
        if term.coefficient.abs() != 1.0 || term.symbols.is_empty() {
            row.push(Math::Number(short(term.coefficient.abs())));
        }
        for symbol in &term.symbols {
            row.push(match symbol.split_once('·') {
                // The axis n is not the near distance, and must not get its colour.
                Some((axis, point)) => {
                    Math::joined([Math::symbol(axis).styled(Style::Plain), Math::symbol(point)], '·')
                }
                None => Math::symbol(symbol),
            });
        }
    }
    Math::Row(row)
}
