//! Reading a matrix backwards: what kind it is, which camera made it, and what went wrong.

mod mistakes;
mod reading;

use glam::{DMat3, DMat4, DVec3, DVec4};

use crate::geometry::convention::Api;
use crate::geometry::{Convention, Pose, from_rows};
use crate::text::{Named, named, short, tuple};
pub use reading::Reading;

named! {
    pub enum Kind {
        Perspective = "perspective", "a perspective projection";
        Orthographic = "orthographic", "an orthographic projection";
        Affine = "affine", "an affine transform, not a projection";
        Other = "other", "not an ordinary projection or transform";
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Rows,
    Columns,
}

/// A matrix as it was printed: each group of four numbers is taken as a row for now.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub matrix: DMat4,
    /// How far each entry may be from the value that was printed.
    pub doubt: DMat4,
    /// What the text says the groups are, if it says.
    pub order: Option<Order>,
    /// Known when the text was a call.
    pub made_for: Option<Convention>,
    /// What was already found wrong in the text.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub kind: Kind,
    /// For column vectors.
    pub matrix: DMat4,
    /// `matrix` without the camera's pose.
    pub projection: DMat4,
    pub pose: Option<Pose>,
    /// The likeliest comes first.
    pub readings: Vec<Reading>,
    pub facts: Vec<String>,
    pub warnings: Vec<String>,
}

/// `expected` is the convention of the API that the matrix will be given to.
pub fn diagnose(evidence: &Evidence, expected: Option<Convention>) -> Diagnosis {
    let as_rows = examine(evidence.matrix, evidence.doubt, expected);
    let as_columns = examine(evidence.matrix.transpose(), evidence.doubt.transpose(), expected);
    let by_structure = if as_columns.score > as_rows.score { Order::Columns } else { Order::Rows };
    let clear = as_columns.score.abs_diff(as_rows.score) > 1;
    let order = evidence.order.unwrap_or(by_structure);
    let mut diagnosis = if order == Order::Rows { as_rows.diagnosis } else { as_columns.diagnosis };

    if let Some(made_for) = evidence.made_for {
        diagnosis.readings.retain(|reading| {
            reading.convention.api == made_for.api && reading.convention.left_handed == made_for.left_handed
        });
    } else {
        diagnosis.facts.insert(0, describe_order(order, evidence.order.is_some()));
        if order != by_structure && clear {
            diagnosis.warnings.push(mistakes::TRANSPOSED.into());
        }
    }
    if evidence.warnings.is_empty() {
        mistakes::in_the_lens(&mut diagnosis, evidence.made_for.is_some());
    } else {
        // The call already names the cause, of which the matrix has only the symptoms.
        diagnosis.warnings.clone_from(&evidence.warnings);
    }
    if let Some(expected) = expected {
        mistakes::against(expected, evidence.made_for, &mut diagnosis);
    }
    diagnosis
}

fn describe_order(order: Order, stated: bool) -> String {
    let why = if stated { "as this printer always lists them" } else { "going by the matrix's structure" };
    match order {
        Order::Rows => format!("The text lists rows, {why}."),
        Order::Columns => format!("The text lists columns (or rows, for row vectors), {why}."),
    }
}

/// The matrix read one way round.
struct Candidate {
    diagnosis: Diagnosis,
    /// How ordinary it looks that way. A difference of more than 1 is taken as clear.
    score: u8,
}

const UNRECOGNISED: u8 = 0;
const SCALED_PRODUCT: u8 = 1;
const SCALED_PERSPECTIVE: u8 = 2;
/// A view-projection product whose w is the distance itself, unscaled.
const PRODUCT: u8 = 4;
const AFFINE: u8 = 6;
const PERSPECTIVE: u8 = 7;
const CERTAIN: u8 = 9;

fn examine(matrix: DMat4, doubt: DMat4, expected: Option<Convention>) -> Candidate {
    let mut diagnosis = Diagnosis {
        kind: Kind::Other,
        matrix,
        projection: matrix,
        pose: None,
        readings: Vec::new(),
        facts: Vec::new(),
        warnings: Vec::new(),
    };
    let slack = 4.0 * doubt.to_cols_array().into_iter().fold(0.0, f64::max).clamp(1e-6, 5e-3);
    if let Some((warning, score)) = mistakes::in_the_structure(matrix, slack) {
        diagnosis.warnings.push(warning);
        return Candidate { diagnosis, score };
    }
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row).truncate());
    let is_affine = w == DVec3::ZERO && matrix.w_axis.w != 0.0;
    let aligned = x.y == 0.0 && y.x == 0.0 && z.x == 0.0 && z.y == 0.0;
    let at_right_angles = |a: DVec3, b: DVec3| a.dot(b).abs() <= slack * (a.length() + b.length());

    let score = if is_affine {
        let square = at_right_angles(x, y) && at_right_angles(y, z) && at_right_angles(z, x);
        let uniform = [y, z].iter().all(|row| (row.length() - x.length()).abs() <= slack * x.length());
        let determinant = DMat3::from_mat4(matrix).determinant();
        if determinant == 0.0 || !(square || aligned) || (square && uniform && determinant > 0.0) {
            describe_affine(&mut diagnosis, square && uniform && (x.length() - 1.0).abs() <= slack);
            return Candidate { diagnosis, score: AFFINE };
        }
        diagnosis.kind = Kind::Orthographic;
        if !aligned {
            let forward = -x.cross(y).normalize();
            separate(&mut diagnosis, forward, DVec3::ZERO, None);
            diagnosis
                .facts
                .push("A parallel projection cannot say where the eye is; it is taken at the origin.".into());
        }
        AFFINE
    } else if w != DVec3::ZERO && z.cross(w).length() <= slack * (z.length() + w.length()) {
        diagnosis.kind = Kind::Perspective;
        let bare = aligned && w.x == 0.0 && w.y == 0.0 && matrix.w_axis.with_z(0.0) == DVec4::ZERO;
        if !bare {
            // The eye is the one point that gets x = y = w = 0.
            let rows = DMat3::from_cols(x, y, w).transpose();
            let eye = -(rows.inverse() * DVec3::new(matrix.w_axis.x, matrix.w_axis.y, matrix.w_axis.w));
            if !eye.is_finite() {
                return Candidate {
                    diagnosis: Diagnosis { kind: Kind::Other, ..diagnosis },
                    score: UNRECOGNISED,
                };
            }
            separate(&mut diagnosis, w.normalize(), eye, expected);
        }
        let unit_w = (w.length() - 1.0).abs() <= if bare { 0.0 } else { slack };
        match (bare, unit_w) {
            (true, true) => PERSPECTIVE,
            (true, false) => SCALED_PERSPECTIVE,
            (false, true) => PRODUCT,
            (false, false) => SCALED_PRODUCT,
        }
    } else {
        diagnosis.warnings.push(mistakes::UNRECOGNISED.into());
        return Candidate { diagnosis, score: UNRECOGNISED };
    };

    // Taking the pose out mixes a row's entries, and so their doubts.
    let doubt = if diagnosis.pose.is_some() {
        DMat4::from_cols_array(&[doubt.row(2).truncate().length() + doubt.row(3).truncate().length(); 16])
    } else {
        doubt
    };
    diagnosis.readings = Reading::all(diagnosis.projection, doubt, expected);
    let fits = diagnosis.readings.iter().any(|reading| reading.convention.api != Api::Foley);
    Candidate { diagnosis, score: score + u8::from(fits) }
}

fn describe_affine(diagnosis: &mut Diagnosis, rigid: bool) {
    diagnosis.kind = Kind::Affine;
    let matrix = diagnosis.matrix;
    if matrix == DMat4::IDENTITY {
        diagnosis.warnings.push("This is the identity. If a projection was meant, it was never set.".into());
    } else if rigid {
        let pose = Pose::from_view(matrix, 1.0);
        diagnosis.facts.push(format!("It is a rigid motion. As a view matrix, {}.", describe_pose(pose)));
        diagnosis.pose = Some(pose);
        diagnosis.projection = DMat4::IDENTITY;
    } else if crate::geometry::inverse(matrix).is_none() {
        diagnosis.warnings.push("It is singular: it flattens space. Look for a scale factor of zero.".into());
    } else {
        let lengths = [0, 1, 2].map(|axis| matrix.col(axis).truncate().length());
        diagnosis
            .facts
            .push(format!("It looks like a model matrix; it stretches the axes by {}.", tuple(lengths)));
    }
}

fn describe_pose(pose: Pose) -> String {
    let rounded = |v: DVec3| tuple(crate::geometry::rounded(v, 1.0, 4).to_array());
    let [_, up, back] = pose.axes();
    format!("the eye is at {}, looking along {}, with up {}", rounded(pose.eye), rounded(-back), rounded(up))
}

/// Splits a view-projection product, given the direction of view and the eye.
fn separate(diagnosis: &mut Diagnosis, forward: DVec3, eye: DVec3, expected: Option<Convention>) {
    let across = |row: usize| diagnosis.matrix.row(row).truncate().reject_from(forward).normalize_or_zero();
    let (right, mut up) = (across(0), across(1));
    // A mirrored basis is a left-handed eye space, or a right-handed one with y flipped.
    let mirrored = right.cross(up).dot(forward) > 0.0;
    let y_flipped = mirrored
        && expected.map_or(up.y < 0.0, |expected| expected.api == Api::Vulkan && !expected.left_handed);
    if y_flipped {
        up = -up;
    }
    let z = if mirrored && !y_flipped { forward } else { -forward };
    let rotation = from_rows([right.extend(0.0), up.extend(0.0), z.extend(0.0), DVec4::W].map(Into::into));
    let mut projection = diagnosis.matrix * DMat4::from_translation(eye) * rotation.transpose();
    // What is left in these places is rounding.
    projection.x_axis = DVec4::X * projection.x_axis;
    projection.y_axis = DVec4::Y * projection.y_axis;
    if diagnosis.kind == Kind::Perspective {
        projection.w_axis = DVec4::Z * projection.w_axis;
    }
    let pose = Pose { eye, target: eye + forward * eye.length().max(1.0), up };
    diagnosis.facts.push(format!("It is a projection times a view matrix: {}.", describe_pose(pose)));
    if mirrored {
        let taken = if y_flipped { "a Y flip" } else { "left-handed" };
        diagnosis
            .facts
            .push(format!("In a product, a Y flip and a left-handed eye look alike; it is read as {taken}."));
    }
    diagnosis.projection = projection;
    diagnosis.pose = Some(pose);
}

impl Diagnosis {
    /// The findings in plain words, a paragraph each, without the warnings.
    pub fn summary(&self) -> Vec<String> {
        let mut lines = vec![format!("This is {}.", self.kind.label())];
        lines.extend(self.facts.iter().cloned());
        if let Some(Reading { convention, y_flipped, volume, .. }) = self.readings.first() {
            let eye = if convention.left_handed {
                "left-handed (looking down +z)"
            } else {
                "right-handed (looking down -z)"
            };
            let y = if *y_flipped { "flipped, so it points down" } else { "not flipped" };
            let depth = if convention.reversed_z { "reversed" } else { "not reversed" };
            lines.push(format!("Eye space is {eye}; Y is {y}; depth is {depth}."));
            if volume.is_perspective() && volume.aspect() < 0.999 {
                let aspect = short(volume.aspect());
                lines.push(format!(
                    "The aspect ({aspect}) is portrait. If the window is wide, it was given as height/width."
                ));
            }
        }
        lines
    }
}
