//! The way back from a projection matrix to its volume.

use glam::{DMat4, DVec2};

use super::convention::ClipSpace;
use super::volume::{Bounds, FieldOfView, Projectors};
use super::{Convention, Volume};

/// The entries of a projection matrix that depend on its volume. They are read after the convention's mirrors have been
/// undone, and the matrix has been scaled so that its last row has −1 (perspective) or 1 (parallel) in it.
#[derive(Clone, Copy)]
pub struct Entries {
    is_perspective: bool,
    /// The factor by which the matrix was divided.
    pub scale: f64,
    pub diagonal: DVec2,
    third_column: DVec2,
    last_column: DVec2,
    /// α and β are the last two entries of the third row: clip z = αz + β.
    pub alpha: f64,
    pub beta: f64,
}

impl Entries {
    /// Reads the entries of a matrix, or returns `None` if it gives w the wrong sign for points in front of the eye.
    pub fn of(matrix: DMat4, convention: Convention) -> Option<Self> {
        let plain = convention.y_mirror()
            * matrix
            * convention.eye_mirror()
            * ClipSpace::of(matrix, convention).w_sign;
        let is_perspective = plain.z_axis.w != 0.0;
        let scale = if is_perspective { -plain.z_axis.w } else { plain.w_axis.w };
        let m = plain / scale;
        (scale > 0.0).then_some(Self {
            is_perspective,
            scale,
            diagonal: DVec2::new(m.x_axis.x, m.y_axis.y),
            third_column: DVec2::new(m.z_axis.x, m.z_axis.y),
            last_column: DVec2::new(m.w_axis.x, m.w_axis.y),
            alpha: m.z_axis.z,
            beta: m.w_axis.z,
        })
    }

    /// The volume that these entries describe, or `None` unless they give a near plane with the far plane beyond it.
    /// `alpha_doubt` is the uncertainty in α: far is taken as infinite if so small a change of α would make it so.
    pub fn volume(self, convention: Convention, alpha_doubt: f64) -> Option<Volume> {
        let Self { alpha, beta, .. } = self;
        let (z_near, z_far) = convention.near_and_far();
        let (near, far, half, centre, projectors);
        if self.is_perspective {
            // NDC z = −α + β / distance.
            near = beta / (z_near + alpha);
            far = if (z_far + alpha).abs() <= alpha_doubt + 1e-15 {
                f64::INFINITY
            } else {
                beta / (z_far + alpha)
            };
            half = near / self.diagonal;
            centre = self.third_column * half;
            projectors = Projectors::Converging;
        } else {
            // NDC z = β − α · distance.
            (near, far) = ((beta - z_near) / alpha, (beta - z_far) / alpha);
            half = 1.0 / self.diagonal;
            centre = -self.last_column * half;
            projectors = Projectors::Parallel { slope: -self.third_column * half + 0.0 };
        }
        let (low, high) = (centre - half, centre + half);
        let bounds = Bounds::from_array([low.x, high.x, low.y, high.y, near, far].map(|value| value + 0.0));
        let fits = near < far && half.is_finite() && near.is_finite() && (near > 0.0 || !self.is_perspective);
        fits.then_some(Volume { bounds, projectors })
    }
}

/// The ordinary volume that a matrix describes under a convention, or a stand-in if there is none.
pub fn nearest_volume(matrix: DMat4, convention: Convention) -> Volume {
    let found = Entries::of(matrix, convention).and_then(|entries| entries.volume(convention, 0.0));
    let aspect = (matrix.y_axis.y / matrix.x_axis.x).abs();
    let aspect = if (0.1..10.0).contains(&aspect) { aspect } else { 4.0 / 3.0 };
    let stand_in = FieldOfView { fovy_deg: 60.0, aspect, near: 1.0, far: 10.0 }.volume();
    found.filter(|volume| volume.check().is_ok()).unwrap_or(stand_in)
}
