//! What a matrix was meant to be. Half of all faulty functions give a sound matrix of some other camera, so a matrix
//! alone cannot show that it is wrong.

use glam::{DMat4, DVec2, DVec3};

use crate::geometry::camera::{Camera, Form, Lens};
use crate::geometry::convention::Api;
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::{Convention, Pose, require_finite};
use crate::text::numbers;

/// The direction in which a field of view is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Vertical,
    Horizontal,
    /// The name does not say, as with a plain `fov`.
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    pub degrees: f64,
    pub axis: Axis,
    /// Whether the code has it in degrees, and not in radians.
    pub is_in_degrees: bool,
    /// Whether its name, such as `angle`, allows it to be half of the field of view.
    pub may_be_half: bool,
}

/// The parameters of a camera, as far as they were given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Asked {
    pub is_perspective: Option<bool>,
    pub fov: Option<Angle>,
    pub aspect: Option<f64>,
    /// The width and the height of the image or of the box.
    pub size: Option<DVec2>,
    /// Left, right, bottom and top.
    pub window: Option<[f64; 4]>,
    /// These are as they were typed, and so may be distances or z values.
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub up: Option<DVec3>,
    /// The convention of the library's function that was called with them, if one was.
    pub convention: Option<Convention>,
}

impl Asked {
    /// The camera that a user has described. `near` and `far` may be distances or z values.
    pub fn of_lens(lens: Lens) -> Self {
        let bounded = |bounds: Bounds, is_perspective| {
            let [left, right, bottom, top, near, far] = bounds.to_array();
            let (window, near, far) = (Some([left, right, bottom, top]), Some(near), Some(far));
            Self { is_perspective: Some(is_perspective), window, near, far, ..Self::default() }
        };
        match lens {
            Lens::Perspective(field) => Self {
                is_perspective: Some(true),
                fov: Some(Angle {
                    degrees: field.fovy_deg,
                    axis: Axis::Vertical,
                    is_in_degrees: true,
                    may_be_half: false,
                }),
                aspect: Some(field.aspect),
                near: Some(field.near),
                far: Some(field.far),
                ..Self::default()
            },
            Lens::Frustum(bounds) => bounded(bounds, true),
            Lens::Ortho(bounds) => bounded(bounds, false),
            _ => Self::default(),
        }
    }

    /// The same camera, in the place that a user has described. It is an error if no camera can stand so.
    pub fn aimed(self, eye: Option<DVec3>, target: Option<DVec3>, up: Option<DVec3>) -> Result<Self, String> {
        if let (Some(eye), Some(target)) = (eye, target) {
            let up = up.unwrap_or((target - eye).any_orthogonal_vector().normalize_or(DVec3::Y));
            Pose::look_at(eye, target, up).map_err(|error| error.to_string())?;
        }
        Ok(Self { eye, target, up, ..self })
    }

    pub fn has_a_lens(&self) -> bool {
        self.fov.is_some() || self.window.is_some() || self.near.is_some()
    }
}

/// Who says what was meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Witness {
    /// The variables that the matrix is made from, going by their names.
    #[default]
    Variables,
    /// The arguments of the paste's own function.
    Arguments,
    /// The sample arguments that a function with no call was tried with.
    Samples,
    /// A library's call beside the paste's own matrix.
    Library,
    /// The user, by flags or in the dialog.
    User,
}

/// The factors of a product, multiplied in another order.
#[derive(Clone, Debug)]
pub struct Reordering {
    /// The product as code would write it, or nothing if its factors have no names.
    pub written: Option<String>,
    pub matrix: DMat4,
}

/// What the code says about a matrix that it has worked out.
#[derive(Clone, Debug, Default)]
pub struct Intent {
    pub asked: Asked,
    pub witness: Witness,
    /// The lines that set each entry, row by row.
    pub lines: [Vec<usize>; 16],
    /// The line that multiplies its factors, if it is a product.
    pub product_line: Option<usize>,
    /// The line that takes the tangent, if just one does.
    pub tangent_line: Option<usize>,
    /// The lines that take a cross product on the way.
    pub cross_lines: Vec<usize>,
    pub reorderings: Vec<Reordering>,
    /// Whether the code goes on to change the matrix after the call that asked for it, perhaps on purpose.
    pub is_changed_later: bool,
    /// Whether the code speaks of inverting, so that a look-at may be meant to give the camera's place.
    pub may_be_a_pose: bool,
    /// Whether the code has the z axis in it as a vector, and so may take that for up.
    pub has_a_z_axis: bool,
    /// Whether the projection beside it has its eye on the z axis, and not at the origin.
    pub has_a_central_projection: bool,
    /// The API or the book that the rest of the code points to.
    pub leaning: Option<Api>,
}

/// Reads the numbers of a perspective, a frustum or a box that a user says they meant. In perspective, near and far
/// may both be negative, as Shirley's book has them.
pub fn read_lens(form: Form, text: &str) -> Result<Lens, String> {
    let values = numbers::parse_list(text, &[if form == Form::Perspective { 4 } else { 6 }])?;
    let lens = |sign: f64| match values[..] {
        [fovy_deg, aspect, near, far] => {
            Lens::Perspective(FieldOfView { fovy_deg, aspect, near: sign * near, far: sign * far })
        }
        [l, r, b, t, near, far] if form == Form::Frustum => {
            Lens::Frustum(Bounds::from_array([l, r, b, t, sign * near, sign * far]))
        }
        _ => Lens::Ortho(Bounds::from_array(std::array::from_fn(|at| values[at]))),
    };
    let sign = if values[values.len() - 2..].iter().all(|plane| *plane < 0.0) { -1.0 } else { 1.0 };
    Camera { lens: lens(sign), ..Camera::default() }.check().map_err(|error| error.to_string())?;
    Ok(lens(1.0))
}

/// Reads a point or a direction that a user says they meant.
pub fn read_vector(text: &str) -> Result<DVec3, String> {
    let values = numbers::parse_list(text, &[3])?;
    require_finite("a coordinate", &values).map_err(|error| error.to_string())?;
    Ok(DVec3::from_slice(&values))
}
