//! The difference between moving the camera (a dolly) and zooming its lens. Doing both at once, so that the subject
//! keeps its size, is the dolly zoom of films.

use super::Pose;
use super::camera::{Camera, Lens, View};
use super::volume::FieldOfView;
use crate::text::named;

named! {
    /// Whether the camera moves, zooms, or does both.
    pub enum Change {
        Both = "both", "Both";
        Move = "move", "Move";
        Zoom = "zoom", "Zoom";
    }
}

/// How a camera with a centred window frames its subject: from how far away, and with what field of view.
#[derive(Clone, Copy)]
pub struct Shot {
    pub distance: f64,
    pub fovy_deg: f64,
}

impl Shot {
    pub fn of(view: &View, distance: f64) -> Self {
        let bounds = view.volume.bounds;
        Self { distance, fovy_deg: 2.0 * (bounds.size().y / 2.0).atan2(bounds.near).to_degrees() }
    }

    /// Half the height that the image covers at the subject.
    pub fn half_height(self) -> f64 {
        self.distance * (self.fovy_deg / 2.0).to_radians().tan()
    }

    /// This shot from `factor` times as far away, or zoomed in by `factor`, or both.
    pub fn changed(self, change: Change, factor: f64) -> Self {
        let zoomed = 2.0 * self.half_height().atan2(self.distance * factor).to_degrees();
        Self {
            distance: self.distance * if change == Change::Zoom { 1.0 } else { factor },
            fovy_deg: if change == Change::Move { self.fovy_deg } else { zoomed },
        }
    }

    /// The camera that takes this shot. It is the camera of `view`, whose subject is at the distance `given`, moved
    /// along its axis. The near and far planes stay where they are in the world, as long as they are well in front of
    /// the eye.
    pub fn camera(self, view: &View, given: f64) -> Camera {
        let back = self.distance - given;
        let world_from_eye = view.world_from_eye();
        let ahead = |distance| (world_from_eye * view.ahead(distance)).truncate();
        let bounds = view.volume.bounds;
        let near = (bounds.near + back).max(bounds.near.min(0.05 * self.distance));
        let far = (bounds.far + back).max(2.0 * near);
        Camera {
            lens: Lens::Perspective(FieldOfView {
                fovy_deg: self.fovy_deg,
                aspect: view.volume.aspect(),
                near,
                far,
            }),
            pose: Pose {
                eye: ahead(-back),
                target: ahead(given),
                up: world_from_eye.y_axis.truncate() * view.convention.eye_up(),
            },
        }
    }
}
