//! Where the camera stands and which way it looks.

use glam::{DMat4, DQuat, DVec3};

use super::{Convention, Error, SMALLEST, from_rows, require, require_finite};
use crate::text::tuple;

/// A camera's place in the world, as `gluLookAt` takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub(crate) eye: DVec3,
    pub(crate) target: DVec3,
    pub(crate) up: DVec3,
}

impl Pose {
    /// A camera at `eye` that looks at `target`, rolled so that `up` points up in the image.
    ///
    /// # Errors
    /// If `eye` and `target` coincide, or `up` is zero or parallel to the view.
    pub fn look_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<Self, Error> {
        let pose = Self { eye, target, up };
        pose.check().map(|()| pose)
    }

    /// The view matrix. A left-handed convention mirrors z in eye space only: the world, and so
    /// the image, stay as they are.
    pub fn eye_from_world(&self, convention: Convention) -> DMat4 {
        convention.eye_mirror() * self.frame_from_world(convention)
    }

    /// The matrix from the world to the camera's frame, whose axes point right, up and back.
    pub(crate) fn frame_from_world(&self, convention: Convention) -> DMat4 {
        convention.x_mirror() * self.rotation() * DMat4::from_translation(-self.eye)
    }

    /// The axes u, v and n as a book with this convention defines them. In a left-handed world n points forwards, and
    /// so u = up × n is reversed too.
    pub(crate) fn axes_in(&self, convention: Convention) -> [DVec3; 3] {
        let [u, v, n] = self.axes();
        if convention.left_handed_world { [-u, v, -n] } else { [u, v, n] }
    }

    /// The camera's own axes: u to the right, v up, n backwards.
    pub(crate) fn axes(&self) -> [DVec3; 3] {
        let n = (self.eye - self.target).normalize();
        let u = self.up.cross(n).normalize();
        [u, n.cross(u), n]
    }

    /// The rotation that turns the camera's axes onto x, y and z. The opposite rotation has the axes as its columns,
    /// and the inverse of a rotation is its transpose, so here they are the rows.
    #[rustfmt::skip]
    pub(crate) fn rotation(&self) -> DMat4 {
        let [u, v, n] = self.axes();
        from_rows([
            [u.x, u.y, u.z, 0.0],
            [v.x, v.y, v.z, 0.0],
            [n.x, n.y, n.z, 0.0],
            [0.0, 0.0, 0.0, 1.0],
        ])
    }

    /// The pose whose right-handed view matrix is the rigid motion `eye_from_world`.
    pub(crate) fn from_view(eye_from_world: DMat4, target_distance: f64) -> Self {
        let world_from_eye = super::transform::rigid_inverse(eye_from_world);
        let eye = world_from_eye.w_axis.truncate();
        let target = eye - world_from_eye.z_axis.truncate() * target_distance;
        Self { eye, target, up: world_from_eye.y_axis.truncate() }
    }

    /// The angle about the world's y axis at which the eye is seen from the target; 0 is along +z.
    pub(crate) fn heading_deg(&self) -> f64 {
        let back = self.eye - self.target;
        back.x.atan2(back.z).to_degrees()
    }

    /// This pose, turned to a new heading about the vertical line through `pivot`. With the target as the pivot the
    /// camera orbits, and with the eye it pans.
    pub(crate) fn with_heading(self, heading_deg: f64, pivot: DVec3) -> Self {
        let turn = DQuat::from_rotation_y((heading_deg - self.heading_deg()).to_radians());
        Self {
            eye: pivot + turn * (self.eye - pivot),
            target: pivot + turn * (self.target - pivot),
            up: if self.up == DVec3::Y { self.up } else { turn * self.up },
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, vector) in [("eye", self.eye), ("target", self.target), ("up", self.up)] {
            require_finite(name, &vector.to_array())?;
        }
        let view = self.target - self.eye;
        let [eye, target, up, along] = [self.eye, self.target, self.up, view].map(|v| tuple(v.to_array()));
        require!(about ["eye", "target"]: view.length() >= SMALLEST, "eye {eye} and target {target} must differ");
        require!(about ["up"]: self.up.length() >= SMALLEST, "up {up} must not be zero");
        require!(about ["up", "eye", "target"]: !parallel(self.up, view),
            "up {up} must not be parallel to the view direction {along}");
        Ok(())
    }
}

/// Whether two vectors lie along the same line. A zero vector counts as parallel to everything.
pub(crate) fn parallel(a: DVec3, b: DVec3) -> bool {
    a.normalize_or_zero().cross(b.normalize_or_zero()).length() < 1e-9
}
