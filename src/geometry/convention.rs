//! What differs between APIs and textbooks: the depth range, the direction of y, and handedness.

use glam::{DMat4, DVec3, DVec4};

use super::from_rows;
use crate::text::{Named, named};

named! {
    /// The graphics API or textbook whose clip space is used. Foley and Shirley are authors of textbooks.
    pub(crate) enum Api {
        OpenGl = "opengl", "OpenGL";
        Wgpu = "wgpu", "wgpu, Direct3D";
        Vulkan = "vulkan", "Vulkan";
        Foley = "foley", "Foley";
        Shirley = "shirley", "Shirley";
    }
}

named! {
    /// The faces of the view volume, in the order of an outcode's bits.
    pub(crate) enum Plane {
        Left = "left", "Left";
        Right = "right", "Right";
        Bottom = "bottom", "Bottom";
        Top = "top", "Top";
        Near = "near", "Near";
        Far = "far", "Far";
    }
}

/// The shape of clip space and the handedness of eye space.
///
/// ```
/// use frustum_lab::geometry::{Convention, DVec3, Volume};
///
/// let matrix = Volume::perspective(60.0, 1.0, 10.0, 20.0)?.clip_from_eye(Convention::WGPU.with_reversed_z());
/// assert_eq!(matrix.project_point3(DVec3::new(0.0, 0.0, -10.0)).z, 1.0);
/// # Ok::<(), frustum_lab::geometry::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Convention {
    pub(crate) api: Api,
    pub(crate) reversed_z: bool,
    /// Whether eye space is left-handed, so that the eye looks down +z.
    pub(crate) left_handed: bool,
    /// Whether the world is left-handed. If it is, eye space is left-handed too, whatever `left_handed` says.
    pub(crate) left_handed_world: bool,
    /// Whether eye space has OpenCV's axes: y points down, and the eye looks down +z, whatever `left_handed` says.
    pub(crate) y_down: bool,
}

impl Convention {
    /// Depth from −1 at the near plane to 1 at the far plane.
    pub const OPENGL: Self = Self::of(Api::OpenGl);
    /// Depth from 0 to 1, as in Direct3D and Metal too.
    pub const WGPU: Self = Self::of(Api::Wgpu);
    /// Depth from 0 to 1, and y points down.
    pub const VULKAN: Self = Self::of(Api::Vulkan);
    /// Depth from 0 to −1, as in Foley, van Dam, Feiner and Hughes.
    pub const FOLEY: Self = Self::of(Api::Foley);

    /// This convention with the depths of the near and far planes swapped.
    #[must_use]
    pub const fn with_reversed_z(self) -> Self {
        Self { reversed_z: true, ..self }
    }

    /// This convention with the eye looking down +z.
    #[must_use]
    pub const fn with_left_handed_eye(self) -> Self {
        Self { left_handed: true, ..self }
    }

    pub(crate) const fn of(api: Api) -> Self {
        Self { api, reversed_z: false, left_handed: false, left_handed_world: false, y_down: false }
    }

    /// The NDC depths of the near and the far plane.
    pub(crate) fn near_and_far(self) -> (f64, f64) {
        let (near, far) = match self.api {
            Api::OpenGl => (-1.0, 1.0),
            Api::Wgpu | Api::Vulkan => (0.0, 1.0),
            Api::Foley => (0.0, -1.0),
            Api::Shirley => (1.0, -1.0),
        };
        if self.reversed_z { (far, near) } else { (near, far) }
    }

    /// The NDC y of the top of the image.
    pub(crate) fn up(self) -> f64 {
        if self.api == Api::Vulkan { -1.0 } else { 1.0 }
    }

    /// The eye-space z of a point one unit in front of the eye.
    pub(crate) fn forward(self) -> f64 {
        if self.looks_along_z() { 1.0 } else { -1.0 }
    }

    /// Whether the eye looks down +z, and not down −z.
    pub(crate) fn looks_along_z(self) -> bool {
        self.left_handed || self.left_handed_world || self.y_down
    }

    /// The eye-space y of a point one unit above the eye.
    pub(crate) fn eye_up(self) -> f64 {
        if self.y_down { -1.0 } else { 1.0 }
    }

    /// The sign of clip w for points in front of a perspective camera. In Shirley's convention w is the eye-space z
    /// itself, and so is negative.
    pub(crate) fn w_sign(self) -> f64 {
        if self.api == Api::Shirley { -1.0 } else { 1.0 }
    }

    /// Negates x if the world is left-handed, where the same coordinates put a point on the camera's other side.
    pub(crate) fn x_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(if self.left_handed_world { -1.0 } else { 1.0 }, 1.0, 1.0))
    }

    /// Negates y if this convention's NDC y points down, as Vulkan's does.
    pub(crate) fn y_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, self.up(), 1.0))
    }

    /// Converts between OpenGL's eye space and this convention's, in either direction.
    pub(crate) fn eye_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, self.eye_up(), -self.forward()))
    }

    /// Converts this convention's NDC to wgpu's, which has y up and depth from 0 to 1. All drawing goes through this
    /// one conversion. Reversed Z stays reversed, and the renderer reverses its depth test instead.
    #[rustfmt::skip]
    pub(crate) fn gpu_from_ndc(self) -> DMat4 {
        let (z0, z1) = Self::of(self.api).near_and_far();
        from_rows([
            [1.0, 0.0,       0.0,             0.0            ],
            [0.0, self.up(), 0.0,             0.0            ],
            [0.0, 0.0,       1.0 / (z1 - z0), -z0 / (z1 - z0)],
            [0.0, 0.0,       0.0,             1.0            ],
        ])
    }

    pub(crate) fn short_name(self) -> &'static str {
        match self.api {
            Api::Wgpu if self.left_handed_world => "Direct3D",
            Api::Wgpu => "wgpu",
            Api::Vulkan if self.y_down => "OpenCV",
            other => other.label(),
        }
    }

    pub(crate) fn describe(self) -> String {
        let reversed = if self.reversed_z { ", reversed Z" } else { "" };
        let handed = match (self.left_handed_world, self.left_handed) {
            (true, _) => ", left-handed world",
            (_, true) if !self.y_down => ", left-handed",
            _ => "",
        };
        if self.y_down && self.api == Api::Vulkan {
            return format!("OpenCV{reversed}{handed}");
        }
        let axes = if self.y_down { ", OpenCV's axes" } else { "" };
        format!("{}{reversed}{handed}{axes}", self.api.label())
    }
}

/// The region of clip space that clipping keeps, for one camera.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClipSpace {
    pub convention: Convention,
    /// The sign of w in front of the eye. If it is negative, every clip test is reversed: w ≤ x ≤ −w.
    pub w_sign: f64,
}

impl ClipSpace {
    /// The clip space of a projection matrix. A parallel projection has w = 1 in every convention.
    pub fn of(clip_from_eye: DMat4, convention: Convention) -> Self {
        let divides = clip_from_eye.row(3).truncate() != DVec3::ZERO;
        Self { convention, w_sign: if divides { convention.w_sign() } else { 1.0 } }
    }

    /// Whether a clip-space point is in front of the eye.
    pub fn is_ahead(self, clip: DVec4) -> bool {
        clip.w * self.w_sign > 0.0
    }

    /// Converts clip coordinates to wgpu's. The hardware keeps only points with w > 0, so if w is negative in front of
    /// the eye, all four coordinates are negated. That changes nothing after the divide.
    pub fn gpu_from_clip(self) -> DMat4 {
        self.convention.gpu_from_ndc() * self.w_sign
    }

    /// A face of the CVV as a plane in clip space: `plane · clip ≥ 0` on the inside.
    pub fn plane(self, plane: Plane) -> DVec4 {
        let (z0, z1) = self.convention.near_and_far();
        let away = (z1 - z0).signum();
        let face = match plane {
            Plane::Left => DVec4::new(1.0, 0.0, 0.0, 1.0),
            Plane::Right => DVec4::new(-1.0, 0.0, 0.0, 1.0),
            Plane::Bottom => DVec4::new(0.0, self.convention.up(), 0.0, 1.0),
            Plane::Top => DVec4::new(0.0, -self.convention.up(), 0.0, 1.0),
            Plane::Near => DVec4::new(0.0, 0.0, away, -away * z0),
            Plane::Far => DVec4::new(0.0, 0.0, -away, away * z1),
        };
        face * self.w_sign
    }

    /// The clip test for one plane as books write it, such as `−w ≤ x`.
    pub fn inequality(self, plane: Plane) -> Inequality {
        let plane = self.plane(plane);
        let axis = plane.truncate().abs().max_position();
        let coordinate = [Term::X, Term::Y, Term::Z][axis];
        let bound = match -plane.w * plane[axis] {
            ..0.0 => Term::MinusW,
            0.0 => Term::Zero,
            _ => Term::W,
        };
        if plane[axis] > 0.0 {
            Inequality { lesser: bound, greater: coordinate }
        } else {
            Inequality { lesser: coordinate, greater: bound }
        }
    }
}

/// One clip test, which holds for a point if `lesser` ≤ `greater`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inequality {
    pub lesser: Term,
    pub greater: Term,
}

impl std::fmt::Display for Inequality {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} ≤ {}", self.lesser.symbol(), self.greater.symbol())
    }
}

/// One side of a clip test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    X,
    Y,
    Z,
    W,
    MinusW,
    Zero,
}

impl Term {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::W => "w",
            Self::MinusW => "−w",
            Self::Zero => "0",
        }
    }

    /// The term's value for a point in clip coordinates.
    pub fn at(self, clip: DVec4) -> f64 {
        match self {
            Self::X => clip.x,
            Self::Y => clip.y,
            Self::Z => clip.z,
            Self::W => clip.w,
            Self::MinusW => -clip.w,
            Self::Zero => 0.0,
        }
    }
}
