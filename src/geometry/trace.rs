//! One point followed through the whole pipeline.

use glam::{DVec2, DVec3, DVec4};

use super::camera::View;
use super::clipping::outside;
use super::convention::Plane;
use super::divide;
use crate::text::{Named, join};

#[derive(Clone, Debug)]
pub struct Trace {
    pub world: DVec4,
    pub eye: DVec4,
    pub clip: DVec4,
    /// There is nothing to divide by at w = 0.
    pub ndc: Option<DVec3>,
    pub window: Option<DVec3>,
    pub outside: Vec<Plane>,
}

impl Trace {
    pub fn new(world: DVec4, view: &View, viewport_px: DVec2) -> Self {
        let eye = view.eye_from_world * world;
        let mut clip = view.clip_from_eye * eye;
        // A rotated camera leaves rounding dust in the w of a point that lies in its eye plane.
        if view.volume.is_perspective() && clip.w.abs() < 1e-14 * eye.truncate().length() {
            clip.w = 0.0;
        }
        let ndc = divide(clip);
        let window = ndc.map(|ndc| view.convention.window_from_ndc(viewport_px).transform_point3(ndc));
        Self { world, eye, clip, ndc, window, outside: outside(clip, view.convention) }
    }

    pub fn inside(&self) -> bool {
        self.clip.w > 0.0 && self.outside.is_empty()
    }

    pub fn verdict(&self) -> String {
        if self.world == DVec4::ZERO {
            "not a point".into()
        } else if self.inside() {
            "inside the volume".into()
        } else {
            format!("outside: {}", join(self.outside.iter().map(|plane| plane.name()), ", "))
        }
    }

    /// What must be said about the divide, if anything.
    pub fn caveat(&self) -> Option<&'static str> {
        if self.world == DVec4::ZERO {
            Some("(0, 0, 0, 0) is neither a point nor a direction.")
        } else if self.ndc.is_none() {
            Some("w = 0: there is no divide, and the image is at infinity.")
        } else if self.clip.w < 0.0 {
            Some("w < 0: it is clipped before the divide, so this NDC is a mirage.")
        } else {
            None
        }
    }
}
