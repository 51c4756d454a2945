//! The Projectors tab: projection as lines through a viewpoint, before there is any volume.

pub mod pinhole;
pub mod plane;
pub mod rays;
pub mod vanishing;
