//! The Projection tab: the frustum, and the same frustum on its way to being a cube.

pub mod dolly;
pub mod similar_triangles;
pub mod unknowns;
pub mod volumes;
