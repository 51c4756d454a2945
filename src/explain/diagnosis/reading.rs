//! Recovering the view volume from a projection matrix. A matrix does not say which convention it was made for, so
//! there is one reading for each convention under which some volume reproduces the matrix.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::words::number;
use crate::explain::evidence::{agreed, all_agreed};
use crate::geometry::convention::{Api, ClipSpace, Plane};
use crate::geometry::from_matrix::Entries;
use crate::geometry::volume::Bounds;
use crate::geometry::{Convention, Volume};
use crate::text::{join, round_to, significant};

/// Infinite projections often stop short of the limit of depth, to be safe from rounding. This allows for that gap.
const EPSILON: f64 = 3e-6;

/// What is known of the convention from outside the matrix.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    pub expected: Option<Convention>,
    /// The convention of the library function that made the matrix, if the text was a call.
    pub made_for: Option<Convention>,
}

/// The view volume that gives a matrix under one convention. Any number that the paste does not determine is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub convention: Convention,
    /// The bounds of the volume. If the near plane is oblique, near is where that plane crosses the axis. The far
    /// plane is then tilted too, and far is where it first meets an edge of the frustum, which is the far distance
    /// that the matrix was made from.
    pub bounds: Bounds,
    /// The horizontal and vertical fields of view, or `None` for a parallel projection.
    pub fov_deg: Option<DVec2>,
    pub aspect: f64,
    /// The near plane, if it is oblique. It is in eye space, with a unit normal that points into the volume.
    pub near_plane: Option<DVec4>,
    /// Whether the matrix negates y, regardless of whether the convention calls for that.
    pub y_flipped: bool,
    /// The least and the greatest far distance that the printed digits allow.
    pub far_range: (f64, f64),
    /// How many digits of the window can be trusted.
    pub digits: usize,
    /// How far near may be from what was meant.
    pub near_doubt: f64,
    /// Whether this is a reading of the transposed matrix, offered because that is about as plausible.
    pub is_other_way: bool,
}

/// The number of leading digits that a relative error leaves alone.
fn trusted_digits(relative_error: f64) -> usize {
    (-relative_error.log10()).clamp(1.0, 6.0) as usize
}

/// Whether `value` is within `doubt` of a number that has only two significant digits.
fn is_round(value: f64, doubt: f64) -> bool {
    (round_to(value, 2) - value).abs() <= doubt + value.abs() * 1e-6
}

impl Reading {
    /// Every reading of a projection matrix, the likeliest first. `doubt` is the possible error of each entry.
    pub fn all(matrix: DMat4, doubt: DMat4, Hints { expected, made_for }: Hints) -> Vec<Self> {
        let is_expected = |api| expected.is_some_and(|expected| expected.api == api);
        let is_parallel = matrix.z_axis.w == 0.0;
        // A matrix does not show which way y points in eye space, so OpenCV's axes are offered only when asked for.
        let is_y_down = expected.is_some_and(|own| own.y_down);
        let under = |api| {
            let switches = [(false, false), (false, true), (true, false), (true, true)].into_iter();
            let conventions = switches.map(move |(reversed_z, left_handed)| Convention {
                reversed_z,
                left_handed: left_handed && !is_y_down,
                y_down: left_handed && is_y_down,
                ..Convention::of(api)
            });
            // For a box, reversing depth and changing handedness cancel out, so the two together are offered only
            // if there is a reason.
            let is_far_fetched = move |own: &Convention| {
                is_parallel
                    && own.reversed_z
                    && own.left_handed
                    && expected != Some(*own)
                    && made_for.is_none()
            };
            conventions
                .filter(move |own| !is_far_fetched(own))
                .filter_map(move |own| Self::of(matrix, doubt, own))
        };
        let vulkan = matrix.y_axis.y < 0.0
            || is_expected(Api::Vulkan)
            || made_for.is_some_and(|own| own.api == Api::Vulkan);
        let apis = if is_parallel {
            [Api::OpenGl, Api::Wgpu, Api::Vulkan]
        } else {
            [Api::Vulkan, Api::OpenGl, Api::Wgpu]
        };
        let mut readings: Vec<_> =
            apis.into_iter().filter(|&api| api != Api::Vulkan || vulkan).flat_map(under).collect();
        // The textbooks' depth ranges fit nearly any matrix, so they are offered only if there is a reason.
        let roundest = readings.iter().map(Self::roundness).max();
        let is_asked = |api| is_expected(api) || made_for.is_some_and(|own| own.api == api);
        readings
            .extend(under(Api::Foley).filter(|own| {
                is_asked(Api::Foley) || Some(own.roundness()) > roundest && made_for.is_none()
            }));
        let is_negated = !is_parallel && matrix.x_axis.x < 0.0 && matrix.y_axis.y < 0.0 && made_for.is_none();
        let is_shirleys = |own: &Self| is_negated && own.convention == Convention::of(Api::Shirley);
        readings.splice(..0, under(Api::Shirley).filter(|own| is_asked(Api::Shirley) || is_shirleys(own)));
        readings.sort_by_key(|own| {
            (
                !is_expected(own.convention.api),
                own.convention.api != Api::Shirley,
                2 - own.roundness(),
                expected != Some(own.convention),
            )
        });
        if let Some(made_for) = made_for {
            let range = |own: Convention| Convention::of(own.api).near_and_far();
            readings.retain(|own| {
                range(own.convention) == range(made_for) && own.convention.forward() == made_for.forward()
            });
            readings.sort_by_key(|own| is_parallel && own.convention.api != made_for.api);
            readings.truncate(1);
        }
        readings
    }

    /// Reads the matrix under one convention. Returns `None` unless that gives a near plane with the far plane
    /// beyond it, and a volume that reproduces the matrix to within `doubt`.
    pub fn of(matrix: DMat4, doubt: DMat4, convention: Convention) -> Option<Self> {
        if matrix.z_axis.w != 0.0 && (matrix.x_axis.z != 0.0 || matrix.y_axis.z != 0.0) {
            return Self::oblique(matrix, doubt, convention);
        }
        let entries = Entries::of(matrix, convention)?;
        let doubt = doubt / entries.scale;
        let volume = entries
            .volume(convention, doubt.z_axis.z)
            .or(entries.volume(convention, doubt.z_axis.z + EPSILON))?;
        let misfit = (volume.clip_from_eye(convention) - matrix / entries.scale).abs() - doubt;
        let allowed = (matrix / entries.scale).abs().to_cols_array().map(|entry| EPSILON * (entry + 2.0));
        // α and β are the last two entries of the third row. Far is taken as infinite from α alone, which moves β a
        // little, so β is allowed more error.
        let allowed = DMat4::from_cols_array(&allowed)
            + DMat4 { w_axis: DVec4::Z * doubt.z_axis.z * volume.bounds.near.abs(), ..DMat4::ZERO };
        if !(misfit - allowed).to_cols_array().iter().all(|&excess| excess <= 0.0) {
            return None;
        }
        let Entries { alpha, beta, diagonal, .. } = entries;
        let Bounds { near, far, .. } = volume.bounds;
        let (z_near, z_far) = convention.near_and_far();
        let (alpha_doubt, beta_doubt) = (doubt.z_axis.z, doubt.w_axis.z);
        let (far_range, near_doubt) = if volume.is_perspective() {
            let distance = |z: f64, by: f64| {
                let gap = (z + alpha) * beta.signum() - by * (alpha_doubt + 1e-15);
                if gap > 0.0 { (beta.abs() + by * beta_doubt).max(0.0) / gap } else { f64::INFINITY }
            };
            let least = if alpha_doubt > 0.0 { distance(z_far, -1.0) } else { far };
            ((least, distance(z_far, 1.0)), distance(z_near, 1.0) - near)
        } else {
            let slack = |distance: f64| {
                ((distance * alpha_doubt).abs() + beta_doubt) / (alpha.abs() - alpha_doubt).max(0.0)
            };
            ((far - slack(far), far + slack(far)), slack(near))
        };
        Some(Self {
            convention,
            bounds: volume.bounds,
            fov_deg: volume.is_perspective().then(|| DVec2::new(volume.fovx_deg(), volume.fovy_deg())),
            aspect: volume.aspect(),
            near_plane: None,
            y_flipped: diagonal.y * convention.up() < 0.0,
            far_range,
            digits: trusted_digits(
                (DVec2::new(doubt.x_axis.x, doubt.y_axis.y) / diagonal).abs().max_element(),
            ),
            near_doubt,
            is_other_way: false,
        })
    }

    /// Reads a matrix whose third row sets an oblique near plane, as for a mirror or a portal. The far plane then
    /// tilts too.
    fn oblique(matrix: DMat4, doubt: DMat4, convention: Convention) -> Option<Self> {
        let plane = |face| matrix.transpose() * ClipSpace::of(matrix, convention).plane(face);
        let (near_plane, far_plane) = (plane(Plane::Near), plane(Plane::Far));
        let slack = doubt.row(2).max_element();
        let (length, ahead) = (near_plane.truncate().length(), near_plane.z * convention.forward());
        let near = -near_plane.w / if ahead > 0.0 { ahead } else { length };
        let depth =
            Volume::frustum(-1.0, 1.0, -1.0, 1.0, near, 2.0 * near).ok().filter(|_| far_plane.w > 0.0)?;
        let mut upright = matrix.transpose();
        upright.z_axis = depth.clip_from_eye(convention).row(2) * matrix.z_axis.w.abs();
        let reading = Self::of(upright.transpose(), doubt, convention)?;
        let Bounds { left, right, bottom, top, .. } = reading.bounds;
        let corners = [(left, bottom), (left, top), (right, bottom), (right, top)]
            .map(|(x, y)| DVec3::new(x / near, y / near, convention.forward()));
        let far = |by: f64| {
            let window_error = 0.1f64.powi(reading.digits as i32);
            let error = |ray: DVec3| {
                slack * ray.abs().element_sum()
                    + window_error * (far_plane.truncate() * ray).truncate().abs().element_sum()
            };
            let gap = corners
                .iter()
                .map(|&ray| -far_plane.truncate().dot(ray) - by * error(ray))
                .fold(f64::MIN, f64::max);
            if gap > 0.0 { (far_plane.w + by * slack) / gap } else { f64::INFINITY }
        };
        Some(Self {
            bounds: Bounds { far: far(0.0), ..reading.bounds },
            near_plane: Some(near_plane / length),
            far_range: (far(-1.0), far(1.0)),
            near_doubt: slack * (1.0 + 2.0 * near)
                / if ahead > 0.0 { (ahead - slack).max(0.0) } else { length },
            ..reading
        })
    }

    /// Keeps the numbers that this reading shares with `other`, which was made with other stand-ins. Returns `None`
    /// if the two differ in depth range, in handedness or in being transposed.
    pub(super) fn agreed(&self, other: &Self) -> Option<Self> {
        let range =
            |own: &Self| (own.convention.near_and_far(), own.convention.left_handed, own.is_other_way);
        let [least, most] = all_agreed(self.far_range.into(), other.far_range.into());
        let bounds = Bounds::from_array(all_agreed(self.bounds.to_array(), other.bounds.to_array()));
        (range(self) == range(other)).then_some(Self {
            bounds,
            fov_deg: self.fov_deg.zip(other.fov_deg).map(|(a, b)| all_agreed(a.into(), b.into()).into()),
            aspect: agreed(self.aspect, other.aspect),
            far_range: if least.is_nan() || most.is_nan() { (bounds.far, bounds.far) } else { (least, most) },
            ..*self
        })
    }

    /// Scores 1 if near is a round number, 2 if far is as well, and otherwise 0. People choose round numbers, so
    /// the score hints at the depth range that was meant.
    pub fn roundness(&self) -> u8 {
        let (least, most) = self.far_range;
        let near = self.near_plane.map_or(self.bounds.near, |plane| plane.w);
        let has_round_far = !most.is_finite() || is_round(self.bounds.far, (most - least) / 2.0);
        u8::from(is_round(near, self.near_doubt)) * (1 + u8::from(has_round_far))
    }

    /// The far distance with no more digits than the text supports.
    pub fn far_in_words(&self) -> String {
        let far = self.bounds.far;
        let (least, most) = self.far_range;
        let error = (most - least) / far.abs().max(self.bounds.near.abs()) / 2.0;
        if far.is_nan() {
            "unknown".into()
        } else if !least.is_finite() {
            "infinite".into()
        } else if !most.is_finite() {
            format!("infinite, or anything beyond about {}", significant(least, 1))
        } else if error > 0.05 {
            format!("between about {} and {}", significant(least, 2), significant(most, 2))
        } else {
            let about = if error > 6e-4 { "about " } else { "" };
            format!("{about}{}", significant(far, trusted_digits(error.max(0.0))))
        }
    }

    /// How many digits of near can be trusted.
    pub fn near_digits(&self) -> usize {
        let scale = if self.fov_deg.is_some() {
            self.bounds.near
        } else {
            self.bounds.near.abs().max(1e-3 * (self.bounds.far - self.bounds.near))
        };
        trusted_digits((self.near_doubt / scale).abs().max(0.0))
    }

    pub fn describe(&self) -> String {
        let (bounds, near_digits) = (self.bounds, self.near_digits());
        // Digits are counted against the whole extent, so an edge at 0.00002 in a window 640 wide is shown as 0.
        let of = |value: f64, extent: f64, digits: usize| {
            number(if value.abs() < extent.abs() * 0.1f64.powi(digits as i32) { 0.0 } else { value }, digits)
        };
        let digits = if self.fov_deg.is_some() { self.digits.min(near_digits) } else { self.digits };
        let [l, r] = [bounds.left, bounds.right].map(|edge| of(edge, bounds.size().x, digits));
        let [b, t] = [bounds.bottom, bounds.top].map(|edge| of(edge, bounds.size().y, digits));
        let (z0, z1) = self.convention.near_and_far();
        let fovy = self
            .fov_deg
            .map(|fov| format!("fovy {}, ", super::words::angle(fov.y, self.digits)))
            .unwrap_or_default();
        let near = if bounds.near.abs() <= self.near_doubt + 1e-12 && self.fov_deg.is_none() {
            0.0
        } else {
            bounds.near
        };
        let planes = match self.near_plane {
            Some(plane) => format!(
                "near plane ({}), far {} before it was tilted",
                join(plane.to_array().map(|entry| of(entry, 1.0, near_digits)), ", "),
                self.far_in_words()
            ),
            None => format!(
                "near {}, far {}; left {l}, right {r}, bottom {b}, top {t}",
                number(near, near_digits),
                self.far_in_words()
            ),
        };
        let way = if self.is_other_way { "read the other way round, " } else { "" };
        format!(
            "{way}{} (depth {z0} to {z1}): {fovy}aspect {}, {planes}",
            self.convention.describe(),
            number(self.aspect, self.digits)
        )
    }
}
