//! The numbers that would have made a projection matrix. A matrix does not say which depth range it
//! was made for, so there is a reading for each that fits.

use glam::DMat4;

use crate::geometry::convention::Api;
use crate::geometry::from_matrix::Entries;
use crate::geometry::volume::Bounds;
use crate::geometry::{Convention, Volume};
use crate::text::{round_to, significant};

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub convention: Convention,
    pub volume: Volume,
    /// The matrix turns y over, whatever the convention makes of that.
    pub y_flipped: bool,
    /// The least and the greatest far distance that the printed digits allow.
    pub far_range: (f64, f64),
    /// How many digits of near and of the window can be trusted.
    pub digits: usize,
    /// How far near may be from what was meant.
    near_doubt: f64,
}

/// The number of leading digits that a relative error leaves alone.
fn trusted_digits(relative_error: f64) -> usize {
    (-relative_error.log10()).clamp(1.0, 6.0) as usize
}

impl Reading {
    pub fn all(matrix: DMat4, doubt: DMat4, expected: Option<Convention>) -> Vec<Self> {
        let is_expected = |api| expected.is_some_and(|expected| expected.api == api);
        let is_parallel = matrix.z_axis.w == 0.0;
        let under = |api| {
            [(false, false), (false, true), (true, false), (true, true)].into_iter().filter_map(
                move |(reversed_z, left_handed)| {
                    let convention = Convention { reversed_z, left_handed, ..Convention::of(api) };
                    // A box fits any two of these at once; both together is a last resort.
                    let far_fetched =
                        is_parallel && reversed_z && left_handed && expected != Some(convention);
                    if far_fetched { None } else { Self::of(matrix, doubt, convention) }
                },
            )
        };
        let vulkan = matrix.y_axis.y < 0.0 || is_expected(Api::Vulkan);
        let apis = if is_parallel {
            [Api::OpenGl, Api::Wgpu, Api::Vulkan]
        } else {
            [Api::Vulkan, Api::OpenGl, Api::Wgpu]
        };
        let mut readings: Vec<_> =
            apis.into_iter().filter(|&api| api != Api::Vulkan || vulkan).flat_map(under).collect();
        if readings.is_empty() || is_expected(Api::Foley) {
            readings.extend(under(Api::Foley));
        }
        if is_expected(Api::Shirley) {
            readings.extend(under(Api::Shirley));
        }
        readings.sort_by_key(|reading| (!is_expected(reading.convention.api), !reading.is_round()));
        readings
    }

    /// `None` unless the convention finds a near plane with the far plane beyond it.
    pub fn of(matrix: DMat4, doubt: DMat4, convention: Convention) -> Option<Self> {
        let entries = Entries::of(matrix, convention)?;
        let doubt = doubt / entries.scale;
        let volume = entries.volume(convention, doubt.z_axis.z)?;
        let Entries { alpha, beta, diagonal, .. } = entries;
        let Bounds { near, far, .. } = volume.bounds;
        let is_perspective = volume.is_perspective();
        let (z_near, z_far) = convention.near_and_far();
        let far_range = if is_perspective {
            let gap = (z_far + alpha) * beta.signum();
            let slack = doubt.z_axis.z + 1e-15;
            let distance = |gap: f64| if gap > 0.0 { beta.abs() / gap } else { f64::INFINITY };
            (if doubt.z_axis.z > 0.0 { distance(gap + slack) } else { far }, distance(gap - slack))
        } else {
            let slack = (far * doubt.z_axis.z / alpha).abs();
            (far - slack, far + slack)
        };
        let depth_error = if is_perspective { doubt.w_axis.z / beta } else { doubt.z_axis.z / alpha };
        let error = (doubt.x_axis.x / diagonal.x)
            .abs()
            .max((doubt.y_axis.y / diagonal.y).abs())
            .max(depth_error.abs());
        let alpha_error = doubt.z_axis.z / if is_perspective { z_near + alpha } else { alpha };
        let near_doubt = near.abs() * (depth_error.abs() + alpha_error.abs());
        Some(Self {
            convention,
            volume,
            y_flipped: diagonal.y * convention.up() < 0.0,
            far_range,
            digits: trusted_digits(error),
            near_doubt,
        })
    }

    /// People choose round numbers, so a round near plane hints at the range that was meant.
    pub fn is_round(&self) -> bool {
        let near = self.volume.bounds.near;
        (round_to(near, 2) - near).abs() <= self.near_doubt + near.abs() * 1e-6
    }

    /// The far distance with no more digits than the text supports.
    pub fn far_in_words(&self) -> String {
        let far = self.volume.bounds.far;
        let (least, most) = self.far_range;
        let error = (most - least) / far.abs() / 2.0;
        if !least.is_finite() {
            "infinite".into()
        } else if !most.is_finite() {
            format!("infinite, or anything beyond about {}", significant(least, 1))
        } else if error > 0.05 {
            format!("between about {} and {}", significant(least, 2), significant(most, 2))
        } else if error > 5e-4 {
            format!("about {}", significant(far, trusted_digits(error).min(self.digits)))
        } else {
            significant(far, trusted_digits(error.max(0.0)).min(self.digits))
        }
    }

    pub fn describe(&self) -> String {
        let bounds = self.volume.bounds;
        // The digits are those of the whole extent: an edge at 0.00002 of a window 640 wide is at 0.
        let number = |value: f64, extent: f64| {
            significant(
                if value.abs() < extent.abs() * 0.1f64.powi(self.digits as i32) { 0.0 } else { value },
                self.digits,
            )
        };
        let [l, r] = [bounds.left, bounds.right].map(|edge| number(edge, bounds.size().x));
        let [b, t] = [bounds.bottom, bounds.top].map(|edge| number(edge, bounds.size().y));
        let (z0, z1) = self.convention.near_and_far();
        let (near, fovy) = if self.volume.is_perspective() {
            (number(bounds.near, 0.0), format!("fovy {}°, ", number(self.volume.fovy_deg(), 0.0)))
        } else {
            (number(bounds.near, bounds.far - bounds.near), String::new())
        };
        format!(
            "{} (depth {z0} to {z1}): {fovy}aspect {}, near {near}, far {}; left {l}, right {r}, bottom {b}, top {t}",
            self.convention.describe(),
            number(self.volume.aspect(), 0.0),
            self.far_in_words(),
        )
    }
}
