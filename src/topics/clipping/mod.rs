//! The Clipping tab: the CPU predicts the cut, and the GPU's own pixels show it.

mod clip_space;
pub mod culling;
pub mod figure;
pub mod segment;
pub mod triangle;
mod working;
