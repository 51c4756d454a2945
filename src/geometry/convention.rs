//! What differs between APIs and textbooks: the depth range, the direction of y, and handedness.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::from_rows;
use crate::text::{Named, named};

named! {
    pub(crate) enum Api {
        OpenGl = "opengl", "OpenGL";
        Wgpu = "wgpu", "wgpu, Direct3D";
        Vulkan = "vulkan", "Vulkan";
        Foley = "foley", "Foley";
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
    pub(crate) left_handed: bool,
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

    /// The same, with the depths of the near and far planes swapped.
    #[must_use]
    pub const fn with_reversed_z(self) -> Self {
        Self { reversed_z: true, ..self }
    }

    /// The same, with the eye looking down +z.
    #[must_use]
    pub const fn with_left_handed_eye(self) -> Self {
        Self { left_handed: true, ..self }
    }

    pub(crate) const fn of(api: Api) -> Self {
        Self { api, reversed_z: false, left_handed: false }
    }

    /// The NDC depths of the near and the far plane.
    pub(crate) fn near_and_far(self) -> (f64, f64) {
        let (near, far) = match self.api {
            Api::OpenGl => (-1.0, 1.0),
            Api::Wgpu | Api::Vulkan => (0.0, 1.0),
            Api::Foley => (0.0, -1.0),
        };
        if self.reversed_z { (far, near) } else { (near, far) }
    }

    /// The NDC y of the top of the image.
    pub(crate) fn up(self) -> f64 {
        if self.api == Api::Vulkan { -1.0 } else { 1.0 }
    }

    /// The eye-space z of a point one unit in front of the eye.
    pub(crate) fn forward(self) -> f64 {
        if self.left_handed { 1.0 } else { -1.0 }
    }

    pub(crate) fn y_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, self.up(), 1.0))
    }

    /// Goes between right-handed eye space and this convention's, in either direction.
    pub(crate) fn z_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, 1.0, -self.forward()))
    }

    /// The one place where a convention becomes wgpu's: y up, and window depth from 0 to 1.
    /// Reversed Z stays reversed, and the depth test turns round instead.
    #[rustfmt::skip]
    pub(crate) fn gpu_from_clip(self) -> DMat4 {
        let (z0, z1) = Self::of(self.api).near_and_far();
        from_rows([
            [1.0, 0.0,       0.0,             0.0            ],
            [0.0, self.up(), 0.0,             0.0            ],
            [0.0, 0.0,       1.0 / (z1 - z0), -z0 / (z1 - z0)],
            [0.0, 0.0,       0.0,             1.0            ],
        ])
    }

    /// The viewport transform: pixels from the top left corner, and depth from 0 to 1.
    pub(crate) fn window_from_ndc(self, size_px: DVec2) -> DMat4 {
        let half = size_px / 2.0;
        DMat4::from_translation(half.extend(0.0))
            * DMat4::from_scale(DVec3::new(half.x, -half.y, 1.0))
            * self.gpu_from_clip()
    }

    /// A face of the CVV as a plane in clip space: `plane · clip ≥ 0` on the inside.
    pub(crate) fn plane(self, plane: Plane) -> DVec4 {
        let (z0, z1) = self.near_and_far();
        let away = (z1 - z0).signum();
        match plane {
            Plane::Left => DVec4::new(1.0, 0.0, 0.0, 1.0),
            Plane::Right => DVec4::new(-1.0, 0.0, 0.0, 1.0),
            Plane::Bottom => DVec4::new(0.0, self.up(), 0.0, 1.0),
            Plane::Top => DVec4::new(0.0, -self.up(), 0.0, 1.0),
            Plane::Near => DVec4::new(0.0, 0.0, away, -away * z0),
            Plane::Far => DVec4::new(0.0, 0.0, -away, away * z1),
        }
    }

    /// The same test as it is written in books, such as `−w ≤ x`.
    pub(crate) fn inequality(self, plane: Plane) -> String {
        let plane = self.plane(plane);
        let axis = plane.truncate().abs().max_position();
        let name = ["x", "y", "z"][axis];
        let bound = match -plane.w * plane[axis] {
            ..0.0 => "−w",
            0.0 => "0",
            _ => "w",
        };
        if plane[axis] > 0.0 { format!("{bound} ≤ {name}") } else { format!("{name} ≤ {bound}") }
    }

    pub(crate) fn describe(self) -> String {
        let reversed = if self.reversed_z { ", reversed Z" } else { "" };
        let handed = if self.left_handed { ", left-handed" } else { "" };
        format!("{}{reversed}{handed}", self.api.label())
    }
}
