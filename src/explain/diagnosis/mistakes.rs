//! The usual mistakes, how each shows in a matrix, and how to mend it.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::reading::Hints;
use super::shapes::{self, Account, Case, JITTER};
use super::title::Title;
use super::{Diagnosis, Kind, Question, Reading, Window};
use crate::derivation::mistakes::Mistake;
use crate::explain::evidence::{About, Assumption, Evidence, Notes, Role, Topic};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, from_rows};
use crate::text::{Named, short, significant, tuple};

pub const UNRECOGNISED: &str = "No camera gives this matrix. Check the order of the product: it is projection * view * model \
    for column vectors.";

/// The diagnosis of a matrix whose order is fixed by its text, but that makes sense only when transposed. `meant`
/// is the diagnosis of the transpose.
pub fn transposed(matrix: DMat4, meant: &Diagnosis) -> Diagnosis {
    let terms =
        matrix.row(3).to_array().into_iter().zip(["x", "y", "z", "w"]).filter(|(factor, _)| *factor != 0.0);
    let w = terms
        .map(|(factor, name)| if factor == 1.0 { name.into() } else { format!("{}{name}", short(factor)) });
    let w = Some(crate::text::join(w, " + ").replace("+ -", "- "))
        .filter(|sum| !sum.is_empty())
        .unwrap_or("0".into());
    let mut diagnosis = Diagnosis::new(Kind::Other, matrix);
    let text = format!(
        "It looks transposed. As it stands, it gives w = {w}. Its rows were probably typed where columns belong, or the reverse. \
         The other way round it is {}.",
        meant.in_brief()
    );
    diagnosis.notes.warn(Topic::Other.of(Mistake::Transposed), text);
    diagnosis
}

/// Looks for faults that leave no whole camera to read: lost rows, NaNs, all zeros, or a transposed depth step.
pub fn in_the_structure(case: &Case) -> Option<Account> {
    let matrix = case.matrix;
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
    let mut diagnosis = Diagnosis::new(Kind::Other, matrix);
    let is_lost = |row: DVec4| !row.truncate().is_finite() || row.truncate() == DVec3::ZERO;
    let is_a_view = is_lost(x) && is_lost(y) && w == DVec4::W;
    let (cost, topic, text) = if is_a_view && case.role == Some(Role::Projection) && matrix.is_finite() {
        diagnosis = Diagnosis::new(Kind::Orthographic, matrix);
        (
            0,
            Topic::Window,
            "Its scales of x and y are 0, so everything lands on one point. Look for an integer division."
                .into(),
        )
    } else if is_a_view && (z.truncate().length() - 1.0).abs() < 0.01 {
        let text = "Its up vector was parallel to the view direction: their cross product \
            is zero, so the first two rows are lost. Choose another up, such as (0, 0, -1) when looking straight down.";
        diagnosis.title = Title::BrokenView;
        (0, Topic::Pose, text.into())
    } else if !matrix.is_finite() {
        let is_perspective = w.abs() == DVec4::Z;
        if is_perspective {
            diagnosis = Diagnosis {
                window: Some(shapes::window(matrix)),
                ..Diagnosis::new(Kind::Perspective, matrix)
            };
        }
        let (topic, causes) = match (x.is_finite() && y.is_finite(), z.is_finite()) {
            (true, _) if z.z.is_nan() => (
                Topic::Depth,
                "An infinite far distance does this in the finite formula, as ∞/∞: use the function for an infinite perspective",
            ),
            (true, _) => (Topic::Depth, "Something was divided by zero: look for near = far"),
            (_, true) => (
                Topic::Window,
                "Something was divided by zero: look for left = right, or a zero aspect or fovy (integer division, or a minimised window)",
            ),
            _ => (
                Topic::Pose,
                "Something was divided by zero: look for an eye equal to its target, or a value that was never set",
            ),
        };
        (
            if is_perspective || w == DVec4::W { 2 } else { 6 },
            topic,
            format!("It holds NaN or infinity, so nothing is drawn. {causes}."),
        )
    } else if matrix == DMat4::ZERO {
        (
            0,
            Topic::Other,
            "Every entry is zero, so nothing is drawn. The matrix was probably never set or uploaded.".into(),
        )
    } else {
        diagnosis.notes.warn(Topic::Other.of(Mistake::Transposed), transposed_step(case)?);
        return Some(Account { cost: 1, diagnosis });
    };
    diagnosis.notes.warn(topic, text);
    Some(Account { cost, diagnosis })
}

/// Detects that the matrix which converts OpenGL's depth range to wgpu's was applied transposed, and returns the
/// warning. That mistake halves the third row, and adds the halved row to the fourth.
fn transposed_step(case: &Case) -> Option<String> {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| case.matrix.row(row));
    let slack = 4.0 * case.doubt.to_cols_array().into_iter().fold(0.0, f64::max).clamp(1e-6, 5e-3);
    let first_w = w - z;
    let is_ordinary = [DVec4::Z, DVec4::NEG_Z, DVec4::W].iter().any(|row| first_w.abs_diff_eq(*row, slack));
    let is_sparse = x.y == 0.0 && y.x == 0.0 && w.x == 0.0 && w.y == 0.0;
    if !is_ordinary
        || !is_sparse
        || z.z.abs() <= slack
        || [0.0, 1.0].contains(&w.z.abs())
        || z.w == 0.0
        || w.w == 0.0
    {
        return None;
    }
    let meant = from_rows([x, y, z * 2.0, first_w.round()].map(Into::into));
    let hints = Hints { expected: Some(Convention::OPENGL), made_for: None };
    let meant = Reading::all(meant, case.doubt * 2.0, hints).first().map(Reading::describe);
    Some(format!(
        "The OpenGL-to-wgpu step was applied transposed: w depends on depth's row, and far lands at 1/3. Its rows \
         were typed into a constructor that takes columns; the third row must be (0, 0, 0.5, 0.5).{}",
        meant.map(|meant| format!(" Before that step it was {meant}.")).unwrap_or_default()
    ))
}

/// Adds warnings and remarks about the projection: its intrinsics, its last column, its window and its depth.
pub fn in_the_lens(diagnosis: &mut Diagnosis, evidence: &Evidence, question: Question) {
    if diagnosis.readings.iter().any(|own| own.convention.api != diagnosis.readings[0].convention.api)
        && question.expected.is_none()
    {
        diagnosis.notes.assume_that(
            Assumption::DepthRange,
            "The depth range is not stated, so each that fits has a reading.",
        );
    }
    if diagnosis.kind == Kind::Orthographic && diagnosis.readings.is_empty() {
        diagnosis.notes.has_gaps = true;
    }
    if let Some(calibration) =
        diagnosis.calibration.filter(|_| diagnosis.is_in_pixels && question.size_px.is_some())
    {
        let doubts = calibration.doubts();
        for doubt in &doubts {
            diagnosis.notes.warn(Topic::Window, format!("In these intrinsics, {doubt}."));
        }
        if doubts.is_empty() && (calibration.centre_px / calibration.size_px - 0.5).abs().max_element() > 0.1
        {
            let [width, height] = (2.0 * calibration.centre_px).round().to_array();
            let text = format!(
                "The principal point is far from the image's centre, as if the image were about {width}×{height}. \
                 Unless it was cropped, K is for another size, or cx and cy are swapped."
            );
            diagnosis.notes.warn(Topic::Window, text);
        }
    }
    let Some(window) = diagnosis.window.filter(|_| diagnosis.matrix.is_finite()) else { return };
    let (whole, is_shirleys) =
        (diagnosis.matrix, diagnosis.readings.first().is_some_and(|own| own.convention.api == Api::Shirley));
    let notes = &mut diagnosis.notes;
    let is_upright = whole.row(3).truncate().abs() == DVec3::Z && whole.x_axis.y == 0.0;
    let shift = whole.w_axis.truncate().truncate();
    if is_upright && whole.w_axis.with_z(0.0) == DVec4::W && whole.row(2) != DVec4::Z {
        notes.warn(Topic::Other.of(Mistake::LastEntryOne), "The last entry is 1, where a perspective matrix has 0. Unless the eye really is one unit from the origin, \
            it was left over from the identity: set it to 0.");
    } else if is_upright
        && whole.w_axis.w == 0.0
        && shift != DVec2::ZERO
        && shift.abs().max_element() < JITTER
    {
        notes.warn(Topic::Other, "There is a tiny offset in the last column, which moves the eye. Jitter belongs in the third column, \
            where it shifts every depth alike.");
    }
    if is_shirleys {
        notes.fact(
            "Its w is z itself, as in Shirley's book. A GPU keeps only w > 0, so negate the matrix for one.",
        );
    }
    in_the_window(window, diagnosis.fov_deg, evidence.made_for.is_some() || is_shirleys, question, notes);
    let may_be_negated = window.scale.max_element() < 0.0 && evidence.made_for.is_none();
    if !may_be_negated || !diagnosis.readings.is_empty() {
        in_the_depth(diagnosis);
    }
}

/// Looks for mistakes in the field of view, the aspect and the signs of x and y. `is_signed` says that the signs
/// and the angle's unit are already explained, by the call that made the matrix or by Shirley's convention.
fn in_the_window(
    Window { scale, axis }: Window,
    fov_deg: DVec2,
    is_signed: bool,
    question: Question,
    notes: &mut Notes,
) {
    let taken_as_radians =
        |degrees: &f64| (scale.y.copysign(scale.x) * (degrees / 2.0).tan() - 1.0).abs() < 5e-6;
    let usual = [30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0, 65.0, 70.0, 75.0, 80.0, 90.0];
    let as_radians = usual.into_iter().find(taken_as_radians).filter(|_| !is_signed);
    let problem = if let Some(degrees) = as_radians {
        format!(
            "The field of view is exactly {degrees} radians: {degrees}° was given to a function that takes radians. Convert it first."
        )
    } else if scale.x == 0.0 || scale.y == 0.0 {
        "A scale on the diagonal is 0, so the image is squeezed into a line. Look for near = 0, or an infinite aspect.".into()
    } else if fov_deg.max_element() > 165.0 {
        format!(
            "A view {}° wide is absurd. If left, right, bottom and top are the tangents of half-angles, multiply them by near.",
            significant(fov_deg.max_element(), 3)
        )
    } else if scale.x < 0.0 && scale.y < 0.0 && !is_signed {
        "x and y are both mirrored. Either the whole matrix was negated, which makes w negative so that everything is clipped, \
         or fovy is negative or in the wrong unit.".into()
    } else if scale.x < 0.0 && scale.y > 0.0 {
        "x is mirrored, which also reverses the winding of triangles. Check left < right, and the aspect's sign.".into()
    } else if fov_deg.y < 3.2 && axis.abs().max_element() < JITTER {
        let meant = significant(fov_deg.y.to_degrees(), 3);
        format!(
            "fovy is only {}°. If {meant}° was meant, radians were given to a function that takes degrees.",
            short(fov_deg.y)
        )
    } else {
        String::new()
    };
    if !problem.is_empty() {
        notes.warn(
            About { topic: Topic::Window, mistake: as_radians.map(|_| Mistake::DegreesAsRadians) },
            problem,
        );
    }
    let aspect = (scale.y / scale.x).abs();
    match question.size_px.map(|size| size.x / size.y) {
        Some(image) if (aspect / image - 1.0).abs() > 0.02 => {
            let text = format!(
                "Its aspect is {}, but the image's is {}, so the picture is stretched.",
                significant(aspect, 3),
                significant(image, 3)
            );
            notes.warn(Topic::Other, text);
        }
        None if aspect < 0.999 => notes.fact(format!(
            "The aspect ({}) is portrait. If the window is wide, it was given as height/width.",
            short(aspect)
        )),
        _ => {}
    }
    let in_pixels = question.size_px.map(|size| axis * size / 2.0);
    let offset = format!(
        "{} in NDC{}",
        tuple(axis.to_array()),
        in_pixels.map(|px| format!(", or {} pixels", tuple(px.to_array()))).unwrap_or_default()
    );
    if axis.abs().max_element() > 1e-6 {
        let is_jitter =
            in_pixels.map_or(axis.abs().max_element() < JITTER, |px| px.abs().max_element() <= 1.0);
        let what = if is_jitter {
            "That is sub-pixel jitter, as for temporal anti-aliasing, or a calibration's offset"
        } else {
            "The frustum is off-axis"
        };
        notes.fact(format!("The direction of view lands off the image's centre, by {offset}. {what}."));
    }
}

/// Looks for mistakes in near and far, and for too few printed digits to recover them.
fn in_the_depth(diagnosis: &mut Diagnosis) {
    let mut warn = |text: String| diagnosis.notes.warn(Topic::Depth, text);
    if diagnosis.projection.w_axis.z == 0.0 {
        return warn("It is singular because near = 0, or too small for the digits printed: every point gets the same depth, so the depth \
            test cannot work. Use a near distance greater than 0, and as large as the scene allows.".into());
    }
    let Some(reading) = diagnosis.readings.first() else {
        return warn("No depth range finds both planes in front of the eye. Near and far are positive distances, with 0 < near < far; \
            check their signs, and the sign of the last row. Too few digits can do this too.".into());
    };
    let (near, far, (least, most)) = (reading.bounds.near, reading.bounds.far, reading.far_range);
    if reading.near_doubt > 0.2 * near {
        return warn(
            "The printed digits are too few to fix the near and far planes. Print nine significant digits."
                .into(),
        );
    }
    if most.is_finite() && least / near >= 0.999e5 && !reading.convention.reversed_z {
        warn(format!(
            "far/near is about {}: half the depth range is spent by distance {}, so distant surfaces will z-fight. \
             Push the near plane out, or reverse Z in a float buffer.",
            significant(far / near, 2),
            significant(2.0 * near * far / (near + far), 2)
        ));
    }
    if least.is_finite()
        && most > least * 1.1
        && (least < near * 1e5 || most.is_finite())
        && reading.near_plane.is_none()
    {
        warn(format!(
            "The printed digits are too few to fix the far plane: it is {}. Print nine significant digits.",
            reading.far_in_words()
        ));
    }
}

/// Warns of what goes wrong when the matrix is given to an API with the `expected` convention.
pub fn against(expected: Convention, range_is_known: bool, diagnosis: &mut Diagnosis) {
    let Some(first) = diagnosis.readings.first() else { return };
    let api = expected.api.label();
    let range = |api| Convention::of(api).near_and_far();
    let same_range = |reading: &&Reading| range(reading.convention.api) == range(expected.api);
    let meant = match diagnosis.readings.iter().find(same_range) {
        None => Some(first),
        Some(here) if here.roundness() > 0 || range_is_known => None,
        Some(_) => diagnosis
            .readings
            .iter()
            .find(|reading| !same_range(reading) && reading.roundness() > 0 && reading.near_digits() > 3),
    };
    if let Some(meant) = meant {
        let ((z0, z1), (want0, want1)) = (range(meant.convention.api), range(expected.api));
        let real = Reading::of(
            diagnosis.projection,
            DMat4::ZERO,
            Convention { api: expected.api, ..meant.convention },
        );
        let effect = real.map(|real| {
            format!(
                " There the near plane is at {}, not {}.",
                short(real.bounds.near),
                short(meant.bounds.near)
            )
        });
        let text = format!(
            "It looks made for depth from {z0} to {z1}, but {api} clips depth from {want0} to {want1}.{} \
             Use your library's function for that range (in GLM, _ZO for 0 to 1 and _NO for -1 to 1).",
            effect.unwrap_or_default()
        );
        diagnosis.notes.warn(Topic::Other.of(Mistake::OtherDepthRange), text);
    }
    let mut warn = |topic: Topic, text: String| diagnosis.notes.warn(topic, text);
    if diagnosis.kind != Kind::Perspective {
        return;
    }
    match (first.y_flipped, expected.api == Api::Vulkan) {
        (false, true) => warn(Topic::Window, "Y is not flipped, but Vulkan's y points down: the image will be upside down. Negate the second row, or use a negative viewport height.".into()),
        (true, false) => warn(Topic::Window, format!("Y is flipped, but y points up in {api}: the image will be upside down. Negate the second row.")),
        _ => {}
    }
    match (first.convention.reversed_z, expected.reversed_z) {
        (true, false) => warn(Topic::Depth, "Depth is reversed: clear depth to 0 and test with greater. If that was not meant, near and far are swapped.".into()),
        (false, true) => warn(Topic::Depth, "Depth is not reversed, so a greater test will keep the farthest surface. Swap near and far.".into()),
        _ => {}
    }
    if first.convention.forward() != expected.forward() {
        let looks = if first.convention.forward() > 0.0 { "+z (left-handed)" } else { "-z (right-handed)" };
        let text = format!(
            "It looks down {looks}, so with the other kind of view matrix it sees what is behind the camera. Use a look-at of the same handedness."
        );
        warn(Topic::Other, text);
    }
}
