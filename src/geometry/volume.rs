//! The view volume, and the matrix that turns it into the canonical view volume (CVV).

use glam::{DMat4, DVec2};

use super::{Convention, Error, SMALLEST, from_rows, require, require_finite};
use crate::text::round_to;

/// The six numbers of `glFrustum` and `glOrtho`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
    pub near: f64,
    pub far: f64,
}

impl Bounds {
    pub fn from_array([left, right, bottom, top, near, far]: [f64; 6]) -> Self {
        Self { left, right, bottom, top, near, far }
    }

    pub fn to_array(self) -> [f64; 6] {
        [self.left, self.right, self.bottom, self.top, self.near, self.far]
    }

    pub fn size(self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }

    pub fn centre(self) -> DVec2 {
        DVec2::new(self.right + self.left, self.top + self.bottom) / 2.0
    }

    pub fn is_symmetric(self) -> bool {
        self.centre() == DVec2::ZERO
    }

    /// The same depth range with the window scaled about the axis.
    pub fn window_scaled(self, factor: f64) -> Self {
        let [left, right, bottom, top] = [self.left, self.right, self.bottom, self.top].map(|x| x * factor);
        Self { left, right, bottom, top, ..self }
    }
}

/// The four numbers of `gluPerspective`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FieldOfView {
    pub fovy_deg: f64,
    pub aspect: f64,
    pub near: f64,
    pub far: f64,
}

impl FieldOfView {
    pub fn fovx_deg(self) -> f64 {
        scaled_angle(self.fovy_deg, self.aspect)
    }

    /// The horizontal field of view, in the fewest digits that convert back to this fovy, so that a typed 90 stays 90.
    pub fn typed_fovx_deg(self) -> f64 {
        let rough = self.fovx_deg();
        let roundings = (1..=15).map(|digits| round_to(rough, digits));
        let neighbours = (-8..=8).map(|by| f64::from_bits(rough.to_bits().wrapping_add_signed(by)));
        roundings.chain(neighbours).find(|&fovx_deg| self.with_fovx(fovx_deg) == self).unwrap_or(rough)
    }

    pub fn with_fovx(self, fovx_deg: f64) -> Self {
        Self { fovy_deg: scaled_angle(fovx_deg, 1.0 / self.aspect), ..self }
    }

    pub fn volume(self) -> Volume {
        let top = self.near * (self.fovy_deg.to_radians() / 2.0).tan();
        let right = self.aspect * top;
        let bounds = Bounds::from_array([-right, right, -top, top, self.near, self.far]);
        Volume { bounds, projectors: Projectors::Converging }
    }

    pub fn check(self) -> Result<(), Error> {
        let Self { fovy_deg, aspect, .. } = self;
        require!(fovy_deg > 0.0 && fovy_deg < 180.0, "fovy ({fovy_deg}) must lie between 0 and 180 degrees");
        require_finite("aspect", &[aspect])?;
        require!(aspect > 0.0, "aspect ({aspect}) must be greater than 0");
        self.volume().check()
    }
}

/// The angle of a window that is `factor` times as large: the tangents scale, and not the angles.
fn scaled_angle(angle_deg: f64, factor: f64) -> f64 {
    2.0 * ((angle_deg.to_radians() / 2.0).tan() * factor).atan().to_degrees()
}

/// The lines along which points are carried to the image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Projectors {
    /// Through the eye. The window lies on the near plane.
    Converging,
    /// Along (slope.x, slope.y, 1), which is orthographic for zero slope. The window lies on z = 0.
    Parallel { slope: DVec2 },
}

/// The part of eye space that a camera sees: a frustum or a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volume {
    pub(crate) bounds: Bounds,
    pub(crate) projectors: Projectors,
}

impl Volume {
    /// The volume of `glFrustum`. `far` may be infinite.
    ///
    /// # Errors
    /// Unless 0 < near < far and the window has an area.
    pub fn frustum(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result<Self, Error> {
        let volume = Self::converging(Bounds { left, right, bottom, top, near, far });
        volume.check().map(|()| volume)
    }

    /// The volume of `gluPerspective`; `aspect` is width over height. `far` may be infinite.
    ///
    /// # Errors
    /// Unless 0 < fovy < 180, 0 < aspect and 0 < near < far.
    pub fn perspective(fovy_deg: f64, aspect: f64, near: f64, far: f64) -> Result<Self, Error> {
        let field = FieldOfView { fovy_deg, aspect, near, far };
        field.check().map(|()| field.volume())
    }

    /// The volume of `glOrtho`. Mirrored windows and a zero or negative `near` are ordinary.
    ///
    /// # Errors
    /// If the box is flat or not finite.
    pub fn ortho(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result<Self, Error> {
        let volume = Self::parallel(Bounds { left, right, bottom, top, near, far });
        volume.check().map(|()| volume)
    }

    /// The projection matrix.
    ///
    /// ```
    /// use frustum_lab::geometry::{Convention, DVec3, Volume};
    ///
    /// let volume = Volume::frustum(-1.0, 3.0, -1.0, 2.0, 2.0, 6.0)?;
    /// let corner = volume.clip_from_eye(Convention::WGPU).project_point3(DVec3::new(3.0, 2.0, -2.0));
    /// assert_eq!(corner, DVec3::new(1.0, 1.0, 0.0));
    /// # Ok::<(), frustum_lab::geometry::Error>(())
    /// ```
    #[rustfmt::skip]
    pub fn clip_from_eye(&self, convention: Convention) -> DMat4 {
        let [l, r, b, t, n, f] = self.bounds.to_array();
        // The third row is whatever sends the near plane to z0 and the far plane to z1.
        let (z0, z1) = convention.near_and_far();
        let matrix = match self.projectors {
            Projectors::Converging => {
                // Clip z is αz + β, and w is −z. Put z = −n, and then z = −f:
                //     −αn + β = z0·n        −αf + β = z1·f
                // Their difference gives α, and then either gives β. For f = ∞, take the limits.
                let (alpha, beta) = if f.is_finite() {
                    ((z1 * f - z0 * n) / (n - f), (z1 - z0) * f * n / (n - f))
                } else {
                    (-z1, (z0 - z1) * n)
                };
                from_rows([
                    [2.0 * n / (r - l), 0.0,               (r + l) / (r - l), 0.0 ],
                    [0.0,               2.0 * n / (t - b), (t + b) / (t - b), 0.0 ],
                    [0.0,               0.0,               alpha,             beta],
                    [0.0,               0.0,               -1.0,              0.0 ],
                ]) * convention.w_sign()
            }
            Projectors::Parallel { slope: k } => from_rows([
                [2.0 / (r - l), 0.0,           -2.0 * k.x / (r - l), -(r + l) / (r - l)         ],
                [0.0,           2.0 / (t - b), -2.0 * k.y / (t - b), -(t + b) / (t - b)         ],
                [0.0,           0.0,           (z1 - z0) / (n - f),  (z1 * n - z0 * f) / (n - f)],
                [0.0,           0.0,           0.0,                  1.0                        ],
            ]),
        };
        convention.y_mirror() * matrix * convention.eye_mirror()
    }

    pub(crate) fn converging(bounds: Bounds) -> Self {
        Self { bounds, projectors: Projectors::Converging }
    }

    pub(crate) fn parallel(bounds: Bounds) -> Self {
        Self { bounds, projectors: Projectors::Parallel { slope: DVec2::ZERO } }
    }

    pub(crate) fn is_perspective(&self) -> bool {
        self.projectors == Projectors::Converging
    }

    pub(crate) fn slope(&self) -> DVec2 {
        match self.projectors {
            Projectors::Converging => DVec2::ZERO,
            Projectors::Parallel { slope } => slope,
        }
    }

    pub(crate) fn aspect(&self) -> f64 {
        (self.bounds.size().x / self.bounds.size().y).abs()
    }

    /// The angle between the top and bottom planes.
    pub(crate) fn fovy_deg(&self) -> f64 {
        let Bounds { bottom, top, near, .. } = self.bounds;
        (top.atan2(near) - bottom.atan2(near)).abs().to_degrees()
    }

    /// The angle between the left and right planes.
    pub(crate) fn fovx_deg(&self) -> f64 {
        let Bounds { left, right, near, .. } = self.bounds;
        (right.atan2(near) - left.atan2(near)).abs().to_degrees()
    }

    /// The window that the volume cuts from a plane at some distance.
    pub(crate) fn window_at(&self, distance: f64) -> Bounds {
        self.bounds.window_scaled(if self.is_perspective() { distance / self.bounds.near } else { 1.0 })
    }

    /// The far distance, or for plots and tables a stand-in where that is infinite.
    pub(crate) fn finite_far(&self) -> f64 {
        if self.bounds.far.is_finite() { self.bounds.far } else { 20.0 * self.bounds.near }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let Bounds { left, right, bottom, top, near, far } = self.bounds;
        require_finite("near", &[near])?;
        if self.is_perspective() {
            require!(near > 0.0, "near ({near}) must be greater than 0 in a perspective volume");
            require!(near >= SMALLEST, "near ({near:e}) must be at least 1e-12");
            require_finite("far", &[if far == f64::INFINITY { 0.0 } else { far }])?;
            require!(near < far, "near ({near}) must be less than far ({far})");
        } else {
            require_finite("far", &[far])?;
        }
        for (name, value) in [("left", left), ("right", right), ("bottom", bottom), ("top", top)] {
            require_finite(name, &[value])?;
        }
        let apart = |a: f64, b: f64| (a - b).abs() >= SMALLEST * a.abs().max(1.0);
        require!(apart(near, far), "near ({near}) and far ({far}) must differ");
        require!(apart(left, right), "left ({left}) and right ({right}) must differ");
        require!(apart(bottom, top), "bottom ({bottom}) and top ({top}) must differ");
        Ok(())
    }
}
