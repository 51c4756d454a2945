//! The view-reference camera of Foley, van Dam, Feiner and Hughes.
//!
//! Three vectors in world coordinates (VRP, VPN and VUP) set up a frame with axes u, v and n. The image is formed on
//! the view plane, which is n = 0. The PRP, the window and the front and back planes are given in that frame.

use glam::{DMat4, DVec2, DVec3};

use super::pose::parallel;
use super::volume::{Bounds, Projectors};
use super::{Convention, Error, Pose, SMALLEST, Volume, require, require_finite};
use crate::text::tuple;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewReference {
    /// The view reference point: the origin of the u, v, n frame.
    pub vrp: DVec3,
    /// The view-plane normal: the direction of the n axis, which points towards the viewer.
    pub vpn: DVec3,
    /// The view-up vector. Its projection onto the view plane is the direction of the v axis.
    pub vup: DVec3,
    /// The projection reference point. In perspective it is the eye; in parallel projection it sets the direction of
    /// the projectors.
    pub prp: DVec3,
    /// The edges of the window on the view plane: umin, umax, vmin, vmax.
    pub window: [f64; 4],
    /// The n coordinate of the front (near) clipping plane.
    pub front: f64,
    /// The n coordinate of the back (far) clipping plane.
    pub back: f64,
    pub parallel: bool,
}

impl Default for ViewReference {
    fn default() -> Self {
        Self {
            vrp: DVec3::ZERO,
            vpn: DVec3::Z,
            vup: DVec3::Y,
            prp: DVec3::Z * 2.0,
            window: [-1.0, 1.0, -0.75, 0.75],
            front: 0.0,
            back: -6.0,
            parallel: false,
        }
    }
}

impl ViewReference {
    /// The u, v, n frame, with its origin at the VRP.
    pub fn frame(&self) -> Pose {
        // The step to the target grows with the VRP's distance from the origin, so that rounding cannot bend it.
        let step = self.vpn.normalize() * (1.0 + self.vrp.length());
        Pose { eye: self.vrp, target: self.vrp - step, up: self.vup }
    }

    pub fn window_centre(&self) -> DVec3 {
        let [umin, umax, vmin, vmax] = self.window;
        DVec3::new(umin + umax, vmin + vmax, 0.0) / 2.0
    }

    /// The direction of projection (DOP), from the centre of the window to the PRP.
    pub fn dop(&self) -> DVec3 {
        self.prp - self.window_centre()
    }

    /// The origin of eye space, in the u, v, n frame: the PRP in perspective, and the VRP in parallel projection.
    pub fn eye_in_frame(&self) -> DVec3 {
        if self.parallel { DVec3::ZERO } else { self.prp }
    }

    pub fn eye_from_world(&self, convention: Convention) -> DMat4 {
        let frame_from_world = self.frame().frame_from_world(convention);
        convention.eye_mirror() * DMat4::from_translation(-self.eye_in_frame()) * frame_from_world
    }

    pub fn volume(&self) -> Volume {
        let [umin, umax, vmin, vmax] = self.window;
        let eye = self.eye_in_frame();
        let (near, far) = (eye.z - self.front, eye.z - self.back);
        let bounds = Bounds::from_array([umin - eye.x, umax - eye.x, vmin - eye.y, vmax - eye.y, near, far]);
        if self.parallel {
            let slope = DVec2::new(self.dop().x, self.dop().y) / self.dop().z;
            Volume { bounds, projectors: Projectors::Parallel { slope } }
        } else {
            Volume::converging(bounds.window_scaled(near / self.prp.z))
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        for (name, vector) in [("vrp", self.vrp), ("vpn", self.vpn), ("vup", self.vup), ("prp", self.prp)] {
            require_finite(name, &vector.to_array())?;
        }
        let Self { front, back, window: [umin, umax, vmin, vmax], .. } = *self;
        require_finite("window", &self.window)?;
        require_finite("front", &[front])?;
        require_finite("back", &[if back == f64::NEG_INFINITY && !self.parallel { 0.0 } else { back }])?;
        let [vpn, vup, prp] = [self.vpn, self.vup, self.prp].map(|v| tuple(v.to_array()));
        require!(about ["vpn"]: self.vpn.length() >= SMALLEST, "VPN {vpn} must not be zero");
        require!(about ["vup", "vpn"]: !parallel(self.vup, self.vpn),
            "VUP {vup} must not be zero or parallel to VPN {vpn}");
        require!(about ["prp"]: self.prp.z.abs() >= SMALLEST,
            "PRP {prp} must not lie on the view plane, n = 0");
        require!(about ["window"]: umin != umax,
            "the window's umin ({umin}) and umax ({umax}) must differ");
        require!(about ["window"]: vmin != vmax,
            "the window's vmin ({vmin}) and vmax ({vmax}) must differ");
        require!(about ["front", "back"]: front > back,
            "the front plane F ({front}) must be greater than the back plane B ({back})");
        require!(about ["front", "prp", "parallel"]: self.parallel || front < self.prp.z,
            "the front plane F ({front}) is behind the PRP {prp}: F must be less than the PRP's n");
        require_finite("the slope of the direction of projection", &self.volume().slope().to_array())?;
        self.volume().check()
    }
}
