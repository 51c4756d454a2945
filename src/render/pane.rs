//! What there is to draw, as plain data.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use crate::scene::mesh::{Colour, Mesh};
use crate::scene::objects::Object;
use crate::scene::shapes;

/// A rectangle of the target with its own view.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pane {
    /// Left, top, width and height.
    pub rect_px: [u32; 4],
    /// Fills the pane first, and resets its depth.
    pub backdrop: Option<Colour>,
    /// Greater depth is nearer.
    pub reversed_z: bool,
    pub draws: Vec<Draw>,
}

/// Draws are made in this order, so that what is see-through comes after what is solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Style {
    /// Ignores the depth test.
    Backdrop,
    Solid,
    /// One flat colour, cheaply.
    Plain,
    Depth,
    LinearDepth,
    PackedDepth,
    /// Solid, but only what is in the volume of `camera_from_local`.
    Inside,
    /// See-through, and only what is not.
    Outside,
    /// Only the stretches that something solid hides.
    HiddenLines,
    Lines,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Mesh(Arc<Mesh>),
    Lines(Vec<Line>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    pub shape: Shape,
    pub style: Style,
    pub gpu_from_local: DMat4,
    /// By default everything is in the volume.
    pub camera_from_local: DMat4,
    /// `None` for flat colour.
    pub lit_from_local: Option<DMat4>,
    /// Whether `gpu_from_local` mirrors, if its determinant cannot be asked.
    pub mirrored: Option<bool>,
    pub tint: Colour,
}

/// Two homogeneous points. `width` and `dash` are in points, and a `dash` of 0 is a solid line.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Line {
    pub ends: [[f32; 4]; 2],
    pub colour: Colour,
    pub width: f32,
    pub dash: f32,
}

impl Draw {
    pub fn new(shape: Shape, style: Style, gpu_from_local: DMat4) -> Self {
        Self {
            shape,
            style,
            gpu_from_local,
            camera_from_local: DMat4::ZERO,
            lit_from_local: None,
            mirrored: None,
            tint: shapes::WHITE,
        }
    }

    /// A shaded object. `camera_from_world` matters to [`Style::Inside`] and [`Style::Outside`].
    pub fn object(object: &Object, style: Style, gpu_from_world: DMat4, camera_from_world: DMat4) -> Self {
        let world_from_mesh = object.world_from_model * object.mesh.model_from_mesh;
        Self {
            camera_from_local: camera_from_world * world_from_mesh,
            lit_from_local: Some(world_from_mesh),
            tint: object.tint,
            ..Self::new(Shape::Mesh(object.mesh.clone()), style, gpu_from_world * world_from_mesh)
        }
    }

    /// A flat-coloured triangle between three homogeneous points, which may have any w.
    pub fn triangle(
        [a, b, c]: [DVec4; 3],
        tint: Colour,
        style: Style,
        gpu_from_points: DMat4,
        camera_from_points: DMat4,
    ) -> Self {
        let points_from_mesh = DMat4::from_cols(a, b, c, DVec4::ZERO) * shapes::TRIANGLE.model_from_mesh;
        Self {
            camera_from_local: camera_from_points * points_from_mesh,
            tint,
            ..Self::new(Shape::Mesh(shapes::TRIANGLE.clone()), style, gpu_from_points * points_from_mesh)
        }
    }

    /// The square from −1 to 1 under a matrix, in one colour.
    pub fn square(gpu_from_square: DMat4, tint: Colour, style: Style) -> Self {
        Self { tint, ..Self::new(Shape::Mesh(shapes::SQUARE.clone()), style, gpu_from_square) }
    }
}

/// A camera whose volume holds no point: [`Style::Outside`] with this is simply see-through.
pub const NOWHERE: DMat4 = DMat4::from_cols(DVec4::ZERO, DVec4::ZERO, DVec4::ZERO, DVec4::NEG_W);

impl Pane {
    pub(super) fn backdrop_draw(&self) -> Option<Draw> {
        let farthest = DMat4::from_translation(if self.reversed_z { DVec3::ZERO } else { DVec3::Z });
        self.backdrop.map(|colour| Draw::square(farthest, colour, Style::Backdrop))
    }
}
