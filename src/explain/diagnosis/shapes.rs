//! The kinds of 4×4 matrix, with a function for each that offers an `Account` if the matrix has that kind's
//! structure, to within the rounding of its entries.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::reading::Hints;
use super::title::Title;
use super::words::{describe_pose, rounded};
use super::{Diagnosis, Kind, Question, Reading, Window};
use crate::explain::evidence::{Assumption, Evidence, Label, Role, Topic};
use crate::geometry::convention::Api;
use crate::geometry::{Pose, from_rows, inverse};
use crate::text::tuple;

/// A matrix to be explained, either as the text gave it or transposed, with what else is known of it.
#[derive(Clone, Copy)]
pub struct Case {
    pub matrix: DMat4,
    pub doubt: DMat4,
    pub role: Option<Role>,
    pub label: Option<Label>,
    pub hints: Hints,
    pub size_px: Option<DVec2>,
}

/// One explanation of a matrix. Of those that fit, the one with the lowest cost wins.
pub struct Account {
    /// How unusual such a matrix is: 0 for a plain perspective, and [`NOTHING`] where nothing fits.
    pub cost: u8,
    pub diagnosis: Diagnosis,
}

/// An offset of the image by less than this, in NDC, is less than a pixel of all but tiny images.
pub const JITTER: f64 = 0.01;

impl Account {
    pub fn transposed(self) -> Self {
        Self { diagnosis: Diagnosis { is_transposed: true, ..self.diagnosis }, ..self }
    }
}

impl Case {
    pub fn new(evidence: &Evidence, Question { expected, size_px, .. }: Question) -> Self {
        let hints = Hints { expected, made_for: evidence.made_for };
        Self {
            matrix: evidence.matrix,
            doubt: evidence.doubt,
            role: evidence.role,
            label: evidence.label,
            hints,
            size_px,
        }
    }

    /// The first three entries of a row.
    pub fn row(&self, row: usize) -> DVec3 {
        self.matrix.row(row).truncate()
    }

    /// How far the vector `self.row(row)` may be from what was meant. This allows for the printed digits, and for
    /// the matrix having been computed in `f32`.
    pub fn slack(&self, row: usize) -> f64 {
        self.doubt.row(row).truncate().max_element() * 3f64.sqrt() + 1e-6 * self.row(row).length()
    }

    /// How far a row's direction may be off, in radians.
    fn turn(&self, row: usize) -> f64 {
        self.slack(row) / self.row(row).length()
    }

    /// Whether the entries at these (row, column) places are all negligible beside their rows.
    fn are_zero(&self, places: &[(usize, usize)]) -> bool {
        places
            .iter()
            .all(|&(row, column)| self.matrix.row(row)[column].abs() <= 1e-6 * self.row(row).length())
    }

    fn at_right_angles(&self, a: usize, b: usize) -> bool {
        self.row(a).normalize().dot(self.row(b).normalize()).abs() <= self.turn(a) + self.turn(b)
    }

    fn is_unit(&self, row: usize) -> bool {
        (self.row(row).length() - 1.0).abs() <= self.slack(row)
    }

    fn is_affine(&self) -> bool {
        self.row(3) == DVec3::ZERO && self.matrix.w_axis.w != 0.0
    }
}

/// The (row, column) places that are zero in a perspective matrix, even an off-axis one or one with an oblique near
/// plane.
const OFF_THE_PATTERN: [(usize, usize); 7] = [(0, 1), (0, 3), (1, 0), (1, 3), (3, 0), (3, 1), (3, 3)];

fn with_zeros(mut matrix: DMat4, places: &[(usize, usize)]) -> DMat4 {
    for &(row, column) in places {
        matrix.col_mut(column)[row] = 0.0;
    }
    matrix
}

pub fn window(projection: DMat4) -> Window {
    let w = projection.z_axis.w;
    Window {
        scale: DVec2::new(projection.x_axis.x, projection.y_axis.y) / w.abs(),
        axis: projection.z_axis.truncate().truncate() / w,
    }
}

pub fn perspective(case: &Case) -> Option<Account> {
    if case.row(3) == DVec3::ZERO {
        return None;
    } else if !case.are_zero(&OFF_THE_PATTERN) {
        return product(case);
    }
    let mut diagnosis = Diagnosis::new(Kind::Perspective, case.matrix);
    let is_oblique = !case.are_zero(&[(2, 0), (2, 1)]);
    let projection = with_zeros(
        with_zeros(case.matrix, &OFF_THE_PATTERN),
        if is_oblique { &[] } else { &[(2, 0), (2, 1)] },
    );
    diagnosis.set_projection(projection);
    diagnosis.readings = Reading::all(projection, case.doubt, case.hints);
    let window = *diagnosis.window.insert(window(projection));
    let is_off_axis = window.axis.abs().max_element() > JITTER;
    let cost = match projection.z_axis.w.abs() {
        1.0 if diagnosis.readings.is_empty() || is_oblique => 2,
        1.0 if is_off_axis && window.scale.abs().min_element() >= 100.0 => 3,
        1.0 => u8::from(is_off_axis),
        _ => 6,
    };
    Some(Account { cost, diagnosis })
}

/// Explains the matrix as the simplest perspective: the identity, but for an entry that makes w depend on z.
pub fn central(case: &Case) -> Option<Account> {
    let slope = case.matrix.z_axis.w;
    (slope != 0.0 && case.matrix == DMat4 { z_axis: DVec4::Z.with_w(slope), ..DMat4::IDENTITY })
        .then_some(())?;
    let mut diagnosis = Diagnosis::new(Kind::Perspective, case.matrix);
    diagnosis.title = Title::Central;
    diagnosis.notes.fact(format!("Its centre of projection is at {}.", rounded(DVec3::Z / -slope)));
    // Its transpose is a translation, which is far commoner.
    Some(Account { cost: 3, diagnosis })
}

/// Explains the matrix as a perspective projection times a view matrix.
fn product(case: &Case) -> Option<Account> {
    let Case { matrix, doubt, .. } = *case;
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| case.row(row));
    // The eye is the one point that gets x = y = w = 0.
    let eye = -(DMat3::from_cols(x, y, w).transpose().inverse()
        * DVec3::new(matrix.w_axis.x, matrix.w_axis.y, matrix.w_axis.w));
    if !eye.is_finite() {
        return None;
    }
    let is_tilted = z.reject_from(w).length() > case.slack(2) + z.length() * case.turn(3);
    let [right, up] = [x, y].map(|row| row.reject_from(w));
    let spread = |row: usize, across: DVec3| {
        (case.slack(row) + case.row(row).length() * case.turn(3)) / across.length()
    };
    let is_skewed = right.normalize().dot(up.normalize()).abs() > spread(0, right) + spread(1, up);
    let mut diagnosis = Diagnosis::new(Kind::Perspective, matrix);
    let last_row_is_bare = case.are_zero(&[(3, 0), (3, 1), (3, 3)]);
    if is_tilted && (is_skewed || last_row_is_bare || !case.is_unit(3)) {
        return None;
    } else if is_skewed {
        diagnosis.notes.fact("Its x and y are not at right angles, as with a skewed image, or a model matrix that stretches unevenly.");
        diagnosis.notes.guess(format!("No camera gives it back. All that can be said is that the eye is at {}, in the space that it is applied to.", rounded(eye)));
        return Some(Account { cost: if case.is_unit(3) { 5 } else { 7 }, diagnosis });
    }
    let w_sign = case.hints.expected.map_or(1.0, |expected| expected.w_sign());
    let mut projection =
        with_zeros(separate(&mut diagnosis, case, w.normalize() * w_sign, eye), &OFF_THE_PATTERN);
    let mut own_doubt =
        from_rows([0, 1, 2, 3].map(|row| [case.slack(row) + case.row(row).length() * case.turn(3); 4]));
    own_doubt.w_axis.z =
        doubt.w_axis.z + (own_doubt.z_axis.z * eye.length()).max(1e-7 * matrix.w_axis.z.abs());
    if is_tilted {
        diagnosis.notes.guess("The near plane is oblique on purpose. If not, check the order of the product, and the last two rows.");
    } else {
        let ratio = z.dot(w) / w.length_squared();
        projection = with_zeros(projection, &[(2, 0), (2, 1)]);
        projection.w_axis.z = matrix.w_axis.z - ratio * matrix.w_axis.w;
        own_doubt.w_axis.z = doubt.w_axis.z
            + ratio.abs() * doubt.w_axis.w
            + own_doubt.z_axis.z * matrix.w_axis.w.abs() / w.length();
    }
    // An off-axis term that is within its possible error is only rounding, so it is set to zero.
    for row in [0, 1]
        .into_iter()
        .filter(|&row| projection.z_axis[row].abs() <= own_doubt.z_axis[row])
        .collect::<Vec<_>>()
    {
        projection.z_axis[row] = 0.0;
    }
    diagnosis.set_projection(projection);
    diagnosis.window = Some(window(projection));
    diagnosis.readings = Reading::all(projection, own_doubt, case.hints);
    if !case.is_unit(3) {
        diagnosis
            .notes
            .guess("It is scaled, as by a model matrix, so its distances are in the model's units.");
    }
    let cost = if case.is_unit(3) { 3 } else { 6 } + 2 * u8::from(is_tilted || diagnosis.readings.is_empty());
    Some(Account { cost, diagnosis })
}

/// Splits a product into a pose and a projection, given the direction of view and the eye. Stores the pose in
/// `diagnosis`, and returns the projection.
fn separate(diagnosis: &mut Diagnosis, case: &Case, forward: DVec3, eye: DVec3) -> DMat4 {
    let mut up = case.row(1).reject_from(forward).normalize();
    let right = case.row(0).reject_from(forward).reject_from(up).normalize();
    // A mirrored basis is a left-handed eye space, or a right-handed one with y flipped.
    let mirrored = right.cross(up).dot(forward) > 0.0;
    let y_flipped = mirrored
        && case
            .hints
            .expected
            .map_or(up.y < 0.0, |expected| expected.api == Api::Vulkan && !expected.left_handed);
    if y_flipped {
        up = -up;
    }
    let z = if mirrored && !y_flipped { forward } else { -forward };
    let rotation = from_rows([right.extend(0.0), up.extend(0.0), z.extend(0.0), DVec4::W].map(Into::into));
    let pose = Pose { eye, target: eye + forward * eye.length().max(1.0), up };
    diagnosis.notes.fact(format!("It is a projection times a view matrix. {}", describe_pose(pose)));
    if mirrored {
        let taken = if y_flipped { "a Y flip" } else { "left-handed" };
        diagnosis.notes.assume(format!(
            "In a product, a Y flip and a left-handed eye look alike; it is read as {taken}."
        ));
    }
    diagnosis.pose = Some(pose);
    case.matrix * DMat4::from_translation(eye) * rotation.transpose()
}

const OFF_THE_DIAGONAL: [(usize, usize); 6] = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];

pub fn orthographic(case: &Case) -> Option<Account> {
    let [x, y, z] = [0, 1, 2].map(|row| case.row(row));
    let determinant = x.cross(y).dot(z);
    if !case.is_affine() || determinant == 0.0 {
        return None;
    }
    let mut diagnosis = Diagnosis::new(Kind::Orthographic, case.matrix);
    let is_bare = case.are_zero(&[(0, 1), (1, 0), (2, 0), (2, 1)]);
    let is_slanted = is_bare && !case.are_zero(&OFF_THE_DIAGONAL);
    let mut doubt = case.doubt;
    if is_bare {
        diagnosis.set_projection(with_zeros(case.matrix, &[(0, 1), (1, 0), (2, 0), (2, 1)]));
    } else if case.at_right_angles(0, 1) && case.at_right_angles(1, 2) && case.at_right_angles(2, 0) {
        let forward = x.cross(y).normalize() * determinant.signum();
        let projection = separate(&mut diagnosis, case, forward, DVec3::ZERO);
        diagnosis.set_projection(with_zeros(projection, &OFF_THE_DIAGONAL));
        diagnosis
            .notes
            .assume("A parallel projection cannot say where the eye is; it is taken at the origin.");
        doubt = from_rows(
            [0, 1, 2, 3]
                .map(|row| [case.slack(row), case.slack(row), case.slack(row), case.doubt.w_axis[row]]),
        );
    } else {
        return None;
    }
    if is_slanted {
        diagnosis.title = Title::ObliqueParallel;
    } else if x == DVec3::X && y.abs() == DVec3::Y && case.matrix.row(2) == DVec4::new(0.0, 0.0, 0.5, 0.5) {
        diagnosis.title = Title::DepthRangeStep;
    }
    diagnosis.readings = Reading::all(diagnosis.projection, doubt, case.hints);
    let is_uniform = [y, z].iter().all(|row| (row.length() - x.length()).abs() <= 2.0 * case.slack(0));
    let cost = match is_uniform {
        true if determinant > 0.0 || !is_bare && case.is_unit(0) => 5,
        true if case.is_unit(0) && case.matrix.w_axis != DVec4::W => 2,
        // A window less than two units wide is rarer than a model that is stretched.
        false if determinant > 0.0 && x.length().min(y.length()) > 1.0 => 3,
        _ if is_bare => 1 + u8::from(is_slanted),
        _ => 2,
    };
    Some(Account { cost, diagnosis })
}

/// Explains the matrix as a view matrix: a rotation and a translation, perhaps with a mirror.
pub fn rigid(case: &Case) -> Option<Account> {
    let is_rotation = (0..3).all(|row| case.is_unit(row) && case.at_right_angles(row, (row + 1) % 3));
    if case.matrix.row(3) != DVec4::W || !is_rotation {
        return None;
    }
    let mut diagnosis = Diagnosis::new(Kind::Affine, case.matrix);
    let notes = &mut diagnosis.notes;
    if case.matrix == DMat4::IDENTITY && case.role.is_none() {
        notes.warn(Topic::Other, "This is the identity. If a projection was meant, it was never set.");
        return Some(Account { cost: 0, diagnosis });
    }
    // A library's function says what it makes, whatever its result is called.
    let label = case.label.filter(|_| case.role.is_none());
    let is_placement = case.role == Some(Role::Placement) || label == Some(Label::Pose);
    let back = inverse(case.matrix)?;
    let is_mirrored = DMat3::from_mat4(case.matrix).determinant() < 0.0;
    let known = case.hints.made_for.or(case.hints.expected);
    let (forward, up) = match label {
        Some(Label::Extrinsics) => (1.0, -1.0),
        _ => known.map_or((-1.0, 1.0), |convention| (convention.forward(), convention.eye_up())),
    };
    let pose_of = |world_from_eye: DMat4| {
        let [_, y, z, eye] = [0, 1, 2, 3].map(|column| world_from_eye.col(column).truncate());
        Pose { eye, target: eye + z * forward, up: y * up }
    };
    let pose = pose_of(if is_placement { case.matrix } else { back });
    if is_mirrored && case.hints.made_for.is_none() {
        notes.fact(
            "Its determinant is -1, as in Unity, whose world is left-handed and whose eye space is not.",
        );
    }
    notes.fact(describe_pose(pose));
    match (case.role, label) {
        (Some(_), _) => {}
        (None, None) => {
            let other = describe_pose(pose_of(case.matrix)).replacen("The", "the", 1);
            notes.assume_that(Assumption::IsAView, format!("It is a view matrix, though nothing in the text says so. If it is a camera's pose, {other}"));
            notes.has_gaps = true;
        }
        (None, Some(Label::Pose)) => {
            notes.assume("It is a camera's pose, going by its name. The view matrix is its inverse.")
        }
        (None, Some(Label::View)) => {
            notes.assume_that(Assumption::IsAView, "It is a view matrix, going by its name.")
        }
        (None, Some(Label::Extrinsics)) => {
            notes.assume("It has OpenCV's axes: the eye looks down its +z, and its y points down.")
        }
    }
    if known.is_none() && label != Some(Label::Extrinsics) {
        notes.assume("The eye looks down its -z. If it looks down +z, as in Direct3D and OpenCV, the view is the opposite way.");
    }
    diagnosis.title = if is_placement { Title::Placement } else { Title::View };
    diagnosis.pose = Some(pose);
    diagnosis.set_projection(DMat4::IDENTITY);
    // diag(1, 1, −1) is far more often glOrtho(−1, 1, −1, 1, −1, 1) than a view matrix.
    let is_unit_box = is_mirrored && case.are_zero(&OFF_THE_DIAGONAL) && case.matrix.w_axis == DVec4::W;
    Some(Account { cost: 1 + u8::from(is_unit_box), diagnosis })
}

pub fn inverse_perspective(case: &Case) -> Option<Account> {
    let has_pattern = case.matrix.row(2).abs() == DVec4::W
        && case.are_zero(&[(0, 1), (0, 2), (1, 0), (1, 2), (3, 0), (3, 1)]);
    let matrix = inverse(case.matrix).filter(|_| has_pattern)?;
    let doubt = matrix.abs() * case.doubt * matrix.abs();
    let reading = *Reading::all(matrix, doubt, case.hints).first()?;
    let mut diagnosis = Diagnosis::new(Kind::Other, case.matrix);
    diagnosis.title = Title::InversePerspective;
    diagnosis.notes.fact(format!("The projection's likeliest reading is {}.", reading.describe()));
    Some(Account { cost: 2, diagnosis })
}

pub fn affine(case: &Case) -> Option<Account> {
    let mut diagnosis = Some(Diagnosis::new(Kind::Affine, case.matrix)).filter(|_| case.is_affine())?;
    let columns = Case { matrix: case.matrix.transpose(), doubt: case.doubt.transpose(), ..*case };
    let lengths = DVec3::from_array([0, 1, 2].map(|axis| columns.row(axis).length()));
    if inverse(case.matrix).is_none() {
        diagnosis
            .notes
            .warn(Topic::Other, "It is singular: it flattens space. Look for a scale factor of zero.");
        return Some(Account { cost: 4, diagnosis });
    }
    let is_square = (0..3).all(|axis| columns.at_right_angles(axis, (axis + 1) % 3));
    let shears = if is_square { "" } else { ", and shears them" };
    let (lengths_in_words, origin) = (tuple(lengths.to_array()), rounded(case.matrix.w_axis.truncate()));
    diagnosis.notes.fact(format!(
        "As a model matrix, it stretches the axes by {lengths_in_words}{shears}. It moves the origin to {origin}."
    ));
    diagnosis.notes.has_gaps = true;
    let is_uniform = is_square && lengths.max_element() - lengths.min_element() <= 2.0 * columns.slack(0);
    Some(Account { cost: if is_uniform { 3 } else { 4 }, diagnosis })
}
