//! Perspective-correct interpolation. In perspective, the point that is drawn halfway between two vertices on the
//! screen is not halfway between them on the surface. This file converts between the two fractions, or "shares".

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::camera::View;
use super::volume::Bounds;
use crate::text::round_to;

/// The fraction of the image's width and height that the quad covers.
const FILL: f64 = 0.84;

/// A quad that leans away from the eye, from the bottom of the image to its top.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    /// Maps the unit square onto the quad in eye space. The square's y runs from the near edge to the far edge.
    pub eye_from_quad: DMat4,
    /// The midpoints of the near edge and the far edge, in clip space.
    pub ends: [DVec4; 2],
}

impl Ramp {
    /// Fits a ramp into the view volume. At a `tilt` of 0 it faces the eye. At 1, in perspective, its far edge is three
    /// times as far away as its near edge, if the volume has room.
    pub fn new(view: &View, tilt: f64) -> Self {
        let Bounds { near, far, .. } = view.volume.bounds;
        let margin = 0.05 * (view.volume.finite_far() - near);
        let [front, deepest] = if view.volume.is_perspective() {
            let front = (near + margin.min(0.1 * near)).max((far / 3.5).min(1.0));
            [front, (3.0 * front).min(far - margin)]
        } else {
            let height = view.volume.bounds.size().y.abs();
            [near + margin, near + margin + (18.0 * margin).clamp(-2.0 * height, 2.0 * height)]
        };
        let at = |place: DVec2, distance: f64| {
            let window = view.volume.window_at(distance);
            let across = window.centre() + place * window.size() / 2.0 - view.volume.slope() * distance;
            view.convention.eye_mirror().transform_vector3(across.extend(-distance))
        };
        let [front, back] = [front, front + tilt * (deepest - front)].map(|distance| round_to(distance, 12));
        let [a, b] = [at(DVec2::NEG_Y * FILL, front), at(DVec2::Y * FILL, back)];
        let across = at(DVec2::X * FILL, front) - at(DVec2::NEG_X * FILL, front);
        let columns = [across, b - a, DVec3::Z * view.convention.forward()].map(|axis| axis.extend(0.0));
        Self {
            eye_from_quad: DMat4::from_cols(
                columns[0],
                columns[1],
                columns[2],
                (a - across / 2.0).extend(1.0),
            ),
            ends: [a, b].map(|end| view.clip_from_eye * end.extend(1.0)),
        }
    }

    /// The eye-space point that is a share `t` of the way along the ramp's centre line.
    pub fn point(&self, t: f64) -> DVec3 {
        self.eye_from_quad.transform_point3(DVec3::new(0.5, t, 0.0))
    }

    /// The share t of the way along the surface, for the point that is drawn a share `s` of the way from the near edge
    /// to the far edge on the screen.
    pub fn surface_share(&self, s: f64) -> f64 {
        let [w0, w1] = self.ends.map(|end| end.w);
        (s / w1) / ((1.0 - s) / w0 + s / w1)
    }

    /// The inverse of `surface_share`: where on the screen the point at `t` along the surface is drawn.
    pub fn screen_share(&self, t: f64) -> f64 {
        let [w0, w1] = self.ends.map(|end| end.w);
        t * w1 / ((1.0 - t) * w0 + t * w1)
    }

    /// The share that interpolation without perspective correction gives in place of `surface_share`. The ramp is cut
    /// into `strips`, and the result is exact only at their edges.
    pub fn uncorrected_share(&self, s: f64, strips: usize) -> f64 {
        let count = strips as f64;
        let strip = (self.surface_share(s) * count).floor().clamp(0.0, count - 1.0);
        let [from, to] = [strip, strip + 1.0].map(|edge| self.screen_share(edge / count));
        (strip + (s - from) / (to - from)) / count
    }
}
