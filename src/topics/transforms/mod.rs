//! The Transforms tab: the matrices that come before projection.

pub mod homogeneous;
mod house;
pub mod instances;
pub mod normals;
pub mod stack;
mod stack_controls;
pub mod sums;
