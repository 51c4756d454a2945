//! The derivations by which courses reach the projection matrix. Each is only a list of steps: the
//! timeline, the morph, the matrix panel and the printed solution all read that list.

mod foley;
mod frames;
mod projection;
pub mod reasons;

use glam::DMat4;

use super::algebra::symbolic::Symbolic;
use super::algebra::working::Working;
use crate::text::named;
use reasons::Reasons;

pub use frames::{view_steps, viewport_step};
pub use projection::projection_steps;

named! {
    pub enum Derivation {
        Box = "box", "squeeze into a box, centre, scale";
        Shear = "shear", "shear, scale, pseudodepth";
        Unhinge = "unhinge", "swap z and w, centre, scale";
        Foley = "foley", "through the canonical pyramid";
    }
}

/// How a step is eased in from the identity, and what it does to the picture's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// A straight blend of matrices.
    Blend,
    /// A move or turn of the whole world, which stays rigid on the way.
    Rigid,
    /// A blend that only renames coordinates: where it turns y over, so does the picture's axis.
    Relabel,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub name: String,
    /// Its letter in a product.
    pub letter: &'static str,
    /// What books call the product from the world up to here, if they have a name for it.
    pub completes: Option<&'static str>,
    /// One sentence on what the step does.
    pub says: String,
    pub matrix: DMat4,
    pub symbolic: Option<Symbolic>,
    pub motion: Motion,
    reasons: Reasons,
}

impl Step {
    fn numeric((name, letter): (&str, &'static str), says: &str, matrix: DMat4) -> Self {
        Self {
            name: name.into(),
            letter,
            completes: None,
            says: says.into(),
            matrix,
            symbolic: None,
            motion: Motion::Blend,
            reasons: Reasons::default(),
        }
    }

    fn new(name_and_letter: (&str, &'static str), says: &str, symbolic: Symbolic, reasons: Reasons) -> Self {
        let matrix = symbolic.value;
        Self { symbolic: Some(symbolic), reasons, ..Self::numeric(name_and_letter, says, matrix) }
    }

    fn moving(self, motion: Motion) -> Self {
        Self { motion, ..self }
    }

    fn completing(self, product: &'static str) -> Self {
        Self { completes: Some(product), ..self }
    }

    pub fn divides(&self) -> bool {
        self.matrix.row(3).truncate() != glam::DVec3::ZERO
    }

    /// How its entries are found. The unknowns take their values from the matrix itself.
    pub fn working(&self) -> Option<Working> {
        let mut symbols = self.symbolic.as_ref()?.symbols.clone();
        for &(name, row, column) in self.reasons.unknowns {
            symbols.define(name, [self.matrix.col(column)[row]]);
        }
        Some(Working::new(&self.name, self.reasons.lines.clone(), symbols))
    }
}

/// The matrix that applies `steps` in order.
pub fn product(steps: &[Step]) -> DMat4 {
    steps.iter().fold(DMat4::IDENTITY, |so_far, step| step.matrix * so_far)
}
