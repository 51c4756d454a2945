//! Matrices and vectors as [`Block`]s.

use egui::{Align, Color32, vec2};
use glam::DMat4;

use super::theme::Palette;
use super::typeset::{Block, Grid};
use crate::geometry::formula::{Formula, Symbolic, Term, pieces};
use crate::text::{fixed, short, typeset};

/// The rows and columns of a 4×4 matrix that are shown.
pub const SPACE: &[usize] = &[0, 1, 2, 3];
pub const PLANE: &[usize] = &[0, 1, 3];

#[derive(Clone, Copy)]
pub struct MatrixStyle<'a> {
    pub colours: &'a Palette,
    /// Entries that use one of these symbols are highlighted.
    pub lit: &'a [&'a str],
    pub rows: &'a [usize],
    pub columns: &'a [usize],
    /// In ems, so that matrices side by side line up.
    pub row_height: f32,
    pub decimals: usize,
}

impl<'a> MatrixStyle<'a> {
    pub fn new(colours: &'a Palette, flat: bool) -> Self {
        let shown = if flat { PLANE } else { SPACE };
        Self { colours, lit: &[], rows: shown, columns: shown, row_height: 1.65, decimals: 2 }
    }

    pub fn symbols(&self, matrix: &Symbolic) -> Block {
        self.bracketed(Align::Center, |row, column| {
            self.light(&matrix.rows[row][column], self.formula(&matrix.rows[row][column]))
        })
    }

    /// With the `symbolic` form beside it, only entries that are zero by construction are faint.
    pub fn numbers(&self, matrix: DMat4, symbolic: Option<&Symbolic>) -> Block {
        self.bracketed(Align::Max, |row, column| {
            let value = matrix.col(column)[row];
            let formula = symbolic.map(|symbolic| &symbolic.rows[row][column]);
            let is_constant = formula
                .map_or((value - value.round()).abs() < 1e-11, |formula| formula.symbols().next().is_none());
            let block = match value.abs() < 1e-11 {
                true if is_constant => Block::digits("0", self.colours.faint),
                _ if is_constant => Block::digits(&short(value), self.colours.ink),
                _ => Block::digits(&self.number(value), self.colours.ink),
            };
            match formula {
                Some(formula) => self.light(formula, block),
                None => block,
            }
        })
    }

    pub fn vector(&self, vector: glam::DVec4, colour: Color32) -> Block {
        Self { columns: &[0], ..*self }
            .bracketed(Align::Max, |row, _| Block::digits(&self.number(vector[row]), colour))
    }

    /// Small entries get more decimals, so that two digits of them show.
    fn number(&self, value: f64) -> String {
        let needed =
            if (1e-4..0.1).contains(&value.abs()) { 1 - value.abs().log10().floor() as i32 } else { 0 };
        fixed(value, self.decimals.max(needed as usize))
    }

    pub fn sign(&self, sign: &str) -> Block {
        Block::text(sign, self.colours.ink)
    }

    /// With a caption underneath. An empty one keeps a neighbour in line.
    pub fn captioned(&self, block: Block, caption: &str) -> Block {
        Block::column(
            0.25,
            [block, Block::text(if caption.is_empty() { " " } else { caption }, self.colours.soft)],
        )
    }

    /// Captioned blocks in a row.
    pub fn equation<'c>(&self, parts: impl IntoIterator<Item = (Block, &'c str)>) -> Block {
        Block::row(0.5, parts.into_iter().map(|(block, caption)| self.captioned(block, caption)))
    }

    fn bracketed(&self, align: Align, entry: impl Fn(usize, usize) -> Block) -> Block {
        let cell = |row, column| Block::AtLeast(entry(row, column).into(), vec2(0.0, self.row_height));
        let rows = self
            .rows
            .iter()
            .map(|&row| self.columns.iter().map(|&column| cell(row, column)).collect())
            .collect();
        let gap = if self.decimals > 2 { 1.5 } else { 0.9 };
        Block::Brackets(
            Block::Grid(Grid { rows, align: [align; 2], gap: vec2(gap, 0.0), ruled: false }).into(),
        )
    }

    fn light(&self, formula: &Formula, block: Block) -> Block {
        if formula.symbols().any(|symbol| self.lit.contains(&symbol)) {
            Block::Lit(block.into())
        } else {
            block
        }
    }

    fn formula(&self, formula: &Formula) -> Block {
        if formula.is_zero() {
            return Block::text("0", self.colours.faint);
        }
        let body = if !formula.denominator.is_empty() {
            Block::Fraction(self.sum(&formula.numerator).into(), self.sum(&formula.denominator).into())
        } else if formula.negative && formula.numerator.len() > 1 {
            Block::row(0.0, [self.sign("("), self.sum(&formula.numerator), self.sign(")")])
        } else {
            self.sum(&formula.numerator)
        };
        let gap = if formula.denominator.is_empty() { 0.0 } else { 0.12 };
        if formula.negative { Block::row(gap, [self.sign("−"), body]) } else { body }
    }

    fn sum(&self, terms: &[Term]) -> Block {
        let piece = |piece: String| {
            let colour = match piece.as_str() {
                "n" | "F" => self.colours.near,
                "f" | "B" => self.colours.far,
                _ => self.colours.ink,
            };
            match piece.split_once('_') {
                Some((name, subscript)) => Block::row(
                    0.0,
                    [Block::text(name, colour), Block::Script(Block::text(subscript, colour).into(), 0.22)],
                ),
                None => Block::text(typeset(&piece), colour),
            }
        };
        Block::row(0.0, pieces(terms).into_iter().map(piece))
    }
}
