//! A matrix as it was at one moment, with what is known of what it is for.

use glam::{DMat4, DVec3, DVec4};

use super::number::Number;
use crate::explain::code::names::Stage;
use crate::explain::evidence::{Order, Role, Trust};
use crate::geometry::Convention;

/// A longer product is kept as one matrix.
pub const MOST_FACTORS: usize = 12;

/// A matrix as it was at one moment.
#[derive(Clone)]
pub struct Factor<'a> {
    /// The 16 entries, row by row.
    pub numbers: Vec<Number>,
    /// `None` if the rows may really be the columns, as with a plain array.
    pub order: Option<Order>,
    pub name: &'a str,
    pub stage: Option<Stage>,
    /// What the library's function that made it is for, and in which convention.
    pub role: Option<Role>,
    pub made_for: Option<Convention>,
    pub trust: Trust,
    /// Whether the code has taken its transpose.
    pub is_transposed: bool,
    /// Whether the code made it as the inverse of another.
    pub is_inverted: bool,
    /// Whether the paste gives it no value at all. Its numbers are then those of the identity.
    pub is_missing: bool,
    /// Its own factors, if it is a product. They have no parts of their own.
    pub parts: Vec<Factor<'a>>,
}

/// The factors of a matrix, the outermost first. They hold only while the matrix still equals their `product`.
pub struct History<'a> {
    pub factors: Vec<Factor<'a>>,
    pub product: DMat4,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Orientation {
    /// The matrix is one for column vectors.
    Upright,
    Transposed,
}

/// Which way round a matrix is, if its structure shows that: a translation stands in the last column, and the ±1 of
/// a perspective in the last row.
pub fn orientation(factor: &Factor) -> Option<Orientation> {
    let is_upright = |matrix: DMat4| {
        let is_a_perspective = matrix.row(3).truncate().abs() == DVec3::Z
            && matrix.w_axis.z != 0.0
            && matrix.w_axis.truncate().truncate() == glam::DVec2::ZERO;
        let is_a_motion = matrix.row(3) == DVec4::W && matrix.w_axis != DVec4::W;
        // The simplest perspective matrix is the transpose of a translation along z.
        let may_be_a_perspective = factor.stage == Some(Stage::Projection)
            && DMat4 { w_axis: matrix.w_axis.with_z(0.0), ..matrix } == DMat4::IDENTITY;
        is_a_perspective || is_a_motion && !may_be_a_perspective
    };
    match (is_upright(factor.matrix()), is_upright(factor.matrix().transpose())) {
        (true, false) => Some(Orientation::Upright),
        (false, true) => Some(Orientation::Transposed),
        _ => None,
    }
}

pub fn product_of(factors: &[Factor]) -> DMat4 {
    factors.iter().map(Factor::matrix).reduce(|outer, inner| outer * inner).unwrap_or(DMat4::IDENTITY)
}

pub fn is_same(a: DMat4, b: DMat4) -> bool {
    a.to_cols_array().iter().zip(b.to_cols_array()).all(|(a, b)| *a == b || a.is_nan() && b.is_nan())
}

impl<'a> Factor<'a> {
    pub fn new(numbers: Vec<Number>, order: Option<Order>, role: Option<Role>) -> Self {
        let stage = match role {
            Some(Role::Projection) => Some(Stage::Projection),
            Some(Role::View) => Some(Stage::View),
            _ => None,
        };
        let (trust, parts) = (Trust::Followed, Vec::new());
        Self {
            numbers,
            order,
            name: "",
            stage,
            role,
            made_for: None,
            trust,
            is_transposed: false,
            is_inverted: false,
            is_missing: false,
            parts,
        }
    }

    pub fn matrix(&self) -> DMat4 {
        DMat4::from_cols_array(&std::array::from_fn(|at| self.numbers[at].value)).transpose()
    }

    pub fn transposed(&self) -> Self {
        Self {
            numbers: (0..16).map(|at| self.numbers[at % 4 * 4 + at / 4]).collect(),
            is_transposed: !self.is_transposed,
            parts: self.parts.iter().rev().map(Self::transposed).collect(),
            ..self.clone()
        }
    }

    fn flattened(&self) -> Vec<Self> {
        if self.parts.is_empty() { vec![self.clone()] } else { self.parts.clone() }
    }

    /// One factor with these `numbers`, which come from `factors`. It keeps what is still true of them.
    pub fn joined(factors: &[Self], numbers: Vec<Number>) -> Self {
        let real: Vec<&Self> =
            factors.iter().filter(|own| own.matrix() != DMat4::IDENTITY || own.is_missing).collect();
        let mut new = Self::new(numbers, factors.iter().find_map(|own| own.order), None);
        let (matrix, is_unchanged) = (new.matrix(), is_same(new.matrix(), product_of(factors)));
        match (&real[..], factors) {
            (&[only], _) | ([], [.., only]) if is_unchanged => {
                new = Self { numbers: new.numbers, ..only.clone() }
            }
            _ if is_unchanged => {
                new.parts = real.iter().flat_map(|own| own.flattened()).take(MOST_FACTORS).collect()
            }
            _ => {}
        }
        // A projection keeps its depth range and its handedness for as long as it keeps its last two rows.
        let is_kept = |old: &&&Self| {
            old.role == Some(Role::Projection)
                && [2, 3].iter().all(|&row| matrix.row(row) == old.matrix().row(row))
        };
        if let Some(old) = real.iter().find(is_kept) {
            (new.role, new.made_for) = (old.role, old.made_for);
        }
        let has = |stage| factors.iter().any(|own| own.stage == Some(stage));
        let is_whole = has(Stage::Projection) && (has(Stage::View) || has(Stage::Model));
        let stages = [Stage::Whole, Stage::Projection, Stage::View, Stage::Model, Stage::Motion];
        new.stage = if is_whole { Some(Stage::Whole) } else { stages.into_iter().find(|&stage| has(stage)) };
        new.trust =
            factors.iter().map(|own| own.trust).find(|trust| *trust != Trust::Followed).unwrap_or_default();
        new.is_missing = factors.iter().any(|own| own.is_missing);
        new
    }
}
