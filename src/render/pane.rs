//! What there is to draw, as plain data.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use crate::geometry::facing::Winding;
use crate::model::mesh::{Colour, Mesh};
use crate::model::shapes;
use crate::scene::objects::{Object, half_turn_if};

/// A rectangle of the target with its own view.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pane {
    /// Left, top, width and height.
    pub rect_px: [u32; 4],
    /// Maps the clip space of the whole pane to that of its visible part, `rect_px`. It is the identity unless the pane
    /// is scrolled partly out of sight.
    pub crop: DMat4,
    /// A colour that fills the pane before anything else is drawn. Drawing it also resets the pane's depth.
    pub backdrop: Option<Colour>,
    /// Whether the pane uses reversed Z, in which greater depth is nearer.
    pub reversed_z: bool,
    /// Whether the pane is drawn over the widgets, as one in a dialog must be. It then needs a backdrop.
    pub is_on_top: bool,
    pub draws: Vec<Draw>,
}

/// A draw's layer decides its place in the drawing order, its depth test and whether it blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// Ignores the depth test.
    Backdrop,
    Opaque,
    /// Blends, and leaves the depth buffer alone.
    Translucent,
    /// The stretches of lines that something opaque hides.
    HiddenLines,
    Lines,
}

impl Layer {
    /// The layers that blend come last, because what is behind them must already have been drawn.
    pub const DRAW_ORDER: [Self; 5] =
        [Self::Backdrop, Self::Opaque, Self::Translucent, Self::HiddenLines, Self::Lines];
}

/// What a triangle's fragments write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shading {
    /// The vertices' colours times the tint and any texture. Only this shading obeys a draw's `light` and `keep`.
    Colour,
    /// A texture alone, interpolated linearly on the screen, as if there were no perspective.
    Uncorrected,
    /// The tint alone, cheaply.
    Tint,
    /// Window depth as a grey.
    Depth,
    /// A grey whose level is the dot product of this vector with the local position.
    LinearDepth(DVec4),
    /// Sixteen bits of window depth, in red and green.
    PackedDepth,
}

/// The part of a shape that is drawn. A volume is given as the matrix from the shape's space to the volume's own clip
/// space, in wgpu's convention.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    All,
    Inside(DMat4),
    Outside(DMat4),
    /// The side of a plane on which `plane · point ≥ 0`.
    HalfSpace(DVec4),
}

impl Keep {
    /// The same part, for points that are given in another space.
    fn for_points(self, own_from_other: DMat4) -> Self {
        match self {
            Self::All => Self::All,
            Self::Inside(volume) => Self::Inside(volume * own_from_other),
            Self::Outside(volume) => Self::Outside(volume * own_from_other),
            Self::HalfSpace(plane) => Self::HalfSpace(own_from_other.transpose() * plane),
        }
    }
}

/// How a draw is lit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    /// Maps the shape to lit space, the space in which the light's direction is fixed.
    pub lit_from_local: DMat4,
    /// Whether the picture is a mirror image. With `None`, the sign of the determinant of `gpu_from_local` decides, so
    /// this must be given if that matrix is singular.
    pub mirrored: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Mesh(Arc<Mesh>),
    Lines(Vec<Line>),
}

/// One thing to draw in a pane: a shape, the matrix that takes it to wgpu's clip space, and how it is to look.
#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    pub shape: Shape,
    pub gpu_from_local: DMat4,
    pub layer: Layer,
    pub shading: Shading,
    pub keep: Keep,
    /// If this is set, the GPU draws only the triangles that have this winding. Most draws cull nothing, because an
    /// object that has been cut open shows its inside.
    pub front: Option<Winding>,
    pub light: Option<Light>,
    pub tint: Colour,
}

/// A line between two homogeneous points. `width` and `dash` are in points, egui's unit of length on the screen. A
/// `dash` of 0 gives a solid line.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Line {
    pub ends: [[f32; 4]; 2],
    pub colour: Colour,
    pub width: f32,
    pub dash: f32,
}

impl Draw {
    /// Draws a whole mesh, opaque and unlit.
    pub fn mesh(mesh: &Arc<Mesh>, gpu_from_mesh: DMat4, tint: Colour) -> Self {
        Self {
            shape: Shape::Mesh(mesh.clone()),
            gpu_from_local: gpu_from_mesh,
            layer: Layer::Opaque,
            shading: Shading::Colour,
            keep: Keep::All,
            front: None,
            light: None,
            tint,
        }
    }

    /// A lit object. `keep` is given in world space.
    pub fn object(object: &Object, gpu_from_world: DMat4, keep: Keep) -> Self {
        let world_from_mesh = object.world_from_model * object.mesh.model_from_mesh;
        Self {
            keep: keep.for_points(world_from_mesh),
            light: Some(Light {
                lit_from_local: half_turn_if(object.is_y_down) * world_from_mesh,
                mirrored: None,
            }),
            ..Self::mesh(&object.mesh, gpu_from_world * world_from_mesh, object.tint)
        }
    }

    /// A flat-coloured triangle between three homogeneous points, which may have any w.
    pub fn triangle([a, b, c]: [DVec4; 3], gpu_from_points: DMat4, tint: Colour) -> Self {
        let points_from_mesh = DMat4::from_cols(a, b, c, DVec4::ZERO) * shapes::TRIANGLE.model_from_mesh;
        Self {
            shading: Shading::Tint,
            ..Self::mesh(&shapes::TRIANGLE, gpu_from_points * points_from_mesh, tint)
        }
    }

    /// The square from −1 to 1 under a matrix, in one colour.
    pub fn square(gpu_from_square: DMat4, tint: Colour) -> Self {
        Self { shading: Shading::Tint, ..Self::mesh(&shapes::SQUARE, gpu_from_square, tint) }
    }

    pub fn lines(lines: Vec<Line>, gpu_from_local: DMat4) -> Self {
        Self {
            shape: Shape::Lines(lines),
            gpu_from_local,
            layer: Layer::Lines,
            shading: Shading::Colour,
            keep: Keep::All,
            front: None,
            light: None,
            tint: shapes::WHITE,
        }
    }
}

impl Pane {
    pub(super) fn backdrop_draw(&self) -> Option<Draw> {
        let farthest = DMat4::from_translation(if self.reversed_z { DVec3::ZERO } else { DVec3::Z });
        self.backdrop.map(|colour| Draw { layer: Layer::Backdrop, ..Draw::square(farthest, colour) })
    }
}
