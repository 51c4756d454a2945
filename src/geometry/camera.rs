//! The forms in which a camera can be described, and the way from one to another.

use glam::{DMat4, DVec3, DVec4};

use super::convention::ClipSpace;
use super::pinhole::Intrinsics;
use super::view_reference::ViewReference;
use super::volume::{Bounds, FieldOfView};
use super::{Convention, Error, Pose, Volume, from_matrix, require_finite};
use crate::text::{named, round_to};

named! {
    /// The sets of parameters by which a camera can be described. Each has a variant of `Lens` to hold its numbers.
    pub enum Form {
        Frustum = "frustum", "Frustum";
        Perspective = "perspective", "Perspective";
        Ortho = "ortho", "Ortho";
        Reference = "reference", "View reference";
        Pinhole = "intrinsics", "Pinhole";
    }
}

/// A camera's projection, in the parameters in which it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    Frustum(Bounds),
    Perspective(FieldOfView),
    Ortho(Bounds),
    /// A view-reference camera. It includes its own position, so the `Camera`'s pose is ignored.
    Reference(ViewReference),
    Pinhole(Intrinsics),
    /// A `clip_from_eye` that the user supplied, called a bare matrix. It is used as it is, and may be wrong or
    /// singular.
    Matrix(DMat4),
}

/// A camera as the user describes it. `Camera::view` turns it into matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub lens: Lens,
    pub pose: Pose,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            lens: Lens::Frustum(Bounds::from_array([-1.2, 1.2, -0.9, 0.9, 2.0, 6.0])),
            pose: Pose { eye: DVec3::ZERO, target: DVec3::new(0.0, 0.0, -4.0), up: DVec3::Y },
        }
    }
}

/// A camera's matrices and view volume, worked out for one convention.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub convention: Convention,
    /// The view volume. For a bare matrix this is only an approximation, and `clip_from_eye` is what counts.
    pub volume: Volume,
    pub eye_from_world: DMat4,
    pub clip_from_eye: DMat4,
}

impl View {
    pub fn clip_from_world(&self) -> DMat4 {
        self.clip_from_eye * self.eye_from_world
    }

    pub fn clip_space(&self) -> ClipSpace {
        ClipSpace::of(self.clip_from_eye, self.convention)
    }

    pub fn gpu_from_eye(&self) -> DMat4 {
        self.clip_space().gpu_from_clip() * self.clip_from_eye
    }

    pub fn gpu_from_world(&self) -> DMat4 {
        self.gpu_from_eye() * self.eye_from_world
    }

    pub fn world_from_eye(&self) -> DMat4 {
        super::transform::rigid_inverse(self.eye_from_world)
    }

    /// The eye-space point on the axis at some distance in front of the eye.
    pub fn ahead(&self, distance: f64) -> DVec4 {
        DVec4::new(0.0, 0.0, self.convention.forward() * distance, 1.0)
    }
}

impl Camera {
    pub fn form(&self) -> Option<Form> {
        match self.lens {
            Lens::Frustum(_) => Some(Form::Frustum),
            Lens::Perspective(_) => Some(Form::Perspective),
            Lens::Ortho(_) => Some(Form::Ortho),
            Lens::Reference(_) => Some(Form::Reference),
            Lens::Pinhole(_) => Some(Form::Pinhole),
            Lens::Matrix(_) => None,
        }
    }

    /// The view volume. The convention is needed only to read the volume out of a bare matrix.
    pub fn volume(&self, convention: Convention) -> Volume {
        match self.lens {
            Lens::Frustum(bounds) => Volume::converging(bounds),
            Lens::Perspective(field) => field.volume(),
            Lens::Ortho(bounds) => Volume::parallel(bounds),
            Lens::Reference(reference) => reference.volume(),
            Lens::Pinhole(intrinsics) => intrinsics.volume(),
            Lens::Matrix(matrix) => from_matrix::nearest_volume(matrix, convention),
        }
    }

    /// The image's width over its height, in pixels. A pinhole camera's pixels need not be square, so this may differ
    /// from the aspect of its view volume.
    pub fn image_aspect(&self, convention: Convention) -> f64 {
        match self.lens {
            Lens::Pinhole(intrinsics) => intrinsics.size_px.x / intrinsics.size_px.y,
            _ => self.volume(convention).aspect(),
        }
    }

    /// The letter of the camera's axis along the view. Shirley and Luna call it w, and the other books n.
    pub fn third_axis(&self, convention: Convention) -> &'static str {
        let is_w = convention.api == super::convention::Api::Shirley || convention.left_handed_world;
        // A view-reference camera is Foley's, and keeps his letters in any convention.
        if is_w && !matches!(self.lens, Lens::Reference(_)) { "w" } else { "n" }
    }

    pub fn view(&self, convention: Convention) -> View {
        let volume = self.volume(convention);
        let eye_from_world = match self.lens {
            Lens::Reference(reference) => reference.eye_from_world(convention),
            _ => self.pose.eye_from_world(convention),
        };
        let clip_from_eye = match self.lens {
            Lens::Matrix(matrix) => matrix,
            _ => volume.clip_from_eye(convention),
        };
        View { convention, volume, eye_from_world, clip_from_eye }
    }

    pub fn check(&self) -> Result<(), Error> {
        match self.lens {
            Lens::Frustum(bounds) => Volume::converging(bounds).check(),
            Lens::Perspective(field) => field.check(),
            Lens::Ortho(bounds) => Volume::parallel(bounds).check(),
            Lens::Reference(reference) => reference.check(),
            Lens::Pinhole(intrinsics) => intrinsics.check(),
            Lens::Matrix(matrix) => require_finite("a matrix entry", &matrix.to_cols_array()),
        }?;
        self.pose.check()
    }

    /// Converts the camera to another form, keeping its image as nearly the same as that form allows. Between
    /// perspective and parallel projection, objects halfway through the volume keep their size.
    pub fn converted(&self, form: Form, convention: Convention) -> Self {
        if self.form() == Some(form) {
            return *self;
        }
        let view = self.view(convention);
        let volume = view.volume;
        let bounds = view.volume.bounds;
        let halfway = (bounds.near + volume.finite_far()) / 2.0;
        let mut window = volume.window_at(halfway);
        let mut pose = match self.lens {
            Lens::Reference(_) => {
                Pose::from_view(convention.eye_mirror() * view.eye_from_world, halfway.abs().max(1.0))
            }
            _ => self.pose,
        };
        if form == Form::Ortho {
            return Self { lens: Lens::Ortho(Bounds { far: volume.finite_far(), ..window }), pose };
        }

        // The other forms need the whole volume in front of the eye, so the eye may have to step back.
        (window.near, window.far) = (bounds.near.min(bounds.far), bounds.near.max(bounds.far));
        let step_back = if window.near > 0.0 { 0.0 } else { window.size().abs().max_element() - window.near };
        let [_, v, n] = pose.axes();
        pose.eye += n * step_back;
        (window.near, window.far) = (window.near + step_back, window.far + step_back);
        let halfway = halfway + step_back;
        let frustum =
            if volume.is_perspective() { bounds } else { window.window_scaled(window.near / halfway) };

        let lens = match form {
            Form::Frustum | Form::Ortho => Lens::Frustum(frustum),
            Form::Pinhole => Lens::Pinhole(Intrinsics::of(frustum, 480.0)),
            Form::Perspective => Lens::Perspective(FieldOfView {
                fovy_deg: 2.0 * (frustum.size().y.abs() / 2.0).atan2(frustum.near).to_degrees(),
                aspect: volume.aspect(),
                near: frustum.near,
                far: frustum.far,
            }),
            Form::Reference => {
                let centre = if volume.is_perspective() { Default::default() } else { window.centre() };
                Lens::Reference(ViewReference {
                    vrp: pose.eye - n * halfway,
                    vpn: n,
                    vup: v,
                    prp: centre.extend(halfway),
                    window: [window.left, window.right, window.bottom, window.top],
                    front: halfway - window.near,
                    back: halfway - window.far,
                    parallel: !volume.is_perspective(),
                })
            }
        };
        Self { lens, pose: if form == Form::Reference { Self::default().pose } else { pose } }
    }
}

impl Lens {
    /// A perspective lens, in round numbers, that just holds `points` when they are seen from `pose`. Near and far
    /// enclose the points' bounding sphere (`centre` and `radius`), so that the camera can orbit without clipping them.
    pub fn around(points: impl Iterator<Item = DVec3>, (centre, radius): (DVec3, f64), pose: Pose) -> Self {
        let aspect = 4.0 / 3.0;
        let eye_from_world = pose.eye_from_world(Convention::OPENGL);
        let distance = pose.eye.distance(centre).max(radius * 1.1);
        let slope = |eye: DVec3| (eye.x / aspect).abs().max(eye.y.abs()) / (-eye.z).max(0.0);
        let steepest = points.map(|point| slope(eye_from_world.transform_point3(point))).fold(0.1, f64::max);
        Self::Perspective(FieldOfView {
            fovy_deg: (2.0 * (steepest * 1.12).atan().to_degrees()).ceil().min(100.0),
            aspect,
            near: round_to((distance - radius) * 0.95, 3),
            far: round_to((distance + radius) * 1.02, 3),
        })
    }
}
