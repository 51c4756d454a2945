//! The usual mistakes, how each shows in a matrix, and how to mend it.

use glam::{DMat4, DVec3, DVec4};

use super::{Diagnosis, Kind, Reading};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, from_rows};
use crate::text::{Named, short, significant};

pub const TRANSPOSED: &str = "It looks transposed: the other way round it is an ordinary matrix. Rows were \
    probably typed into a constructor that takes columns. Transpose it.";

pub const UNRECOGNISED: &str = "The last row is neither (0, 0, 0, 1) nor parallel to the third. Unless the near \
    plane is oblique on purpose, check the order of the product: it is projection * view * model for column vectors.";

/// Faults that leave no camera to read. The score says how sure it is that this way round is meant.
pub fn in_the_structure(matrix: DMat4, slack: f64) -> Option<(String, u8)> {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
    let is_lost = |row: DVec4| !row.truncate().is_finite() || row.truncate() == DVec3::ZERO;
    if is_lost(x) && is_lost(y) && (z.truncate().length() - 1.0).abs() < 0.01 && w == DVec4::W {
        let text = "This is a view matrix whose up vector was parallel to the view direction: their cross product \
            is zero, so the first two rows are lost. Choose another up, such as (0, 0, -1) when looking straight down.";
        return Some((text.into(), super::CERTAIN));
    }
    if !matrix.is_finite() {
        let text = "It holds NaN or infinity, so nothing is drawn. Something was divided by zero: look for near = far, \
            left = right, a zero aspect or fovy (integer division, or a minimised window), or an eye equal to its target.";
        return Some((text.into(), u8::from(w.is_finite())));
    }
    if matrix == DMat4::ZERO {
        return Some((
            "Every entry is zero, so nothing is drawn. The matrix was probably never set or uploaded.".into(),
            super::UNRECOGNISED,
        ));
    }
    // The transposed step leaves z/2 in the third row, and adds the same to the fourth.
    let first_w = w - z;
    let is_ordinary = [DVec4::Z, DVec4::NEG_Z, DVec4::W].iter().any(|row| first_w.abs_diff_eq(*row, slack));
    let is_sparse = x.y == 0.0 && y.x == 0.0 && w.x == 0.0 && w.y == 0.0;
    if is_ordinary
        && is_sparse
        && z.z.abs() > slack
        && w.z.abs() != 1.0
        && w.z != 0.0
        && w.w != 0.0
        && (z.w - w.w).abs() <= slack
    {
        let meant = from_rows([x, y, z * 2.0, first_w.round()].map(Into::into));
        let doubt = DMat4::from_cols_array(&[slack / 2.0; 16]);
        let meant = Reading::all(meant, doubt, Some(Convention::OPENGL)).first().map(Reading::describe);
        let text = format!(
            "The OpenGL-to-wgpu step was applied transposed: w depends on depth's row, and far lands at 1/3. Its rows \
             were typed into a constructor that takes columns; the third row must be (0, 0, 0.5, 0.5).{}",
            meant.map(|meant| format!(" Before that step it was {meant}.")).unwrap_or_default()
        );
        return Some((text, super::PERSPECTIVE));
    }
    None
}

pub fn in_the_lens(diagnosis: &mut Diagnosis, from_a_call: bool) {
    if diagnosis.kind != Kind::Perspective {
        return;
    }
    let m = diagnosis.projection;
    let (x, y) = (m.x_axis.x, m.y_axis.y);
    let mut warn = |text: String| diagnosis.warnings.push(text);
    if m.w_axis.z == 0.0 {
        return warn("It is singular because near = 0: every point gets the same depth, so the depth test cannot work. \
            Use a near distance greater than 0, and as large as the scene allows.".into());
    }
    let whole = diagnosis.matrix;
    if whole.w_axis.with_z(0.0) == DVec4::W
        && whole.row(3).truncate().abs() == DVec3::Z
        && whole.x_axis.y == 0.0
    {
        warn("The last entry is 1, where a perspective matrix has 0. Unless the eye really is one unit from the origin, it was left over from the identity: set it to 0.".into());
    }
    let taken_as_radians = |degrees: &f64| (y.copysign(x) * (degrees / 2.0).tan() - 1.0).abs() < 5e-6;
    let usual = [30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0, 65.0, 70.0, 75.0, 80.0, 90.0];
    if let Some(degrees) = usual.into_iter().find(taken_as_radians)
        && !from_a_call
    {
        warn(format!(
            "The field of view is exactly {degrees} radians: {degrees}° was given to a function that takes radians. Convert it first."
        ));
    } else if x < 0.0 && y < 0.0 {
        return warn(
            "x and y are both mirrored. Either the whole matrix was negated, which makes w negative so that \
            everything is clipped, or fovy is negative or in the wrong unit."
                .into(),
        );
    } else if x < 0.0 {
        warn("x is mirrored, which also reverses the winding of triangles. Check left < right, and the aspect's sign.".into());
    }
    let Some(reading) = diagnosis.readings.first() else {
        return warn(
            "No depth range finds both planes in front of the eye. Near and far are positive distances, \
            with 0 < near < far; check their signs, and the sign of the last row."
                .into(),
        );
    };
    let near = reading.volume.bounds.near;
    let far = reading.volume.bounds.far;
    let fovy = reading.volume.fovy_deg();
    if fovy < 3.2 {
        let meant = significant(fovy.to_degrees(), 3);
        warn(format!(
            "fovy is only {}°. If {meant}° was meant, radians were given to a function that takes degrees.",
            short(fovy)
        ));
    }
    if far.is_finite() && far / near >= 1e5 && !reading.convention.reversed_z {
        warn(format!(
            "far/near is about {}: half the depth range is spent by distance {}, so distant surfaces will z-fight. \
             Push the near plane out, or reverse Z in a float buffer.",
            significant(far / near, 1),
            significant(2.0 * near * far / (near + far), 2)
        ));
    }
    let (least, most) = reading.far_range;
    if least.is_finite() && most > least * 1.1 && (least < near * 1e7 || most.is_finite()) {
        warn(format!(
            "The printed digits are too few to fix the far plane: it is {}. Print nine significant digits.",
            reading.far_in_words()
        ));
    }
}

/// What goes wrong when the matrix is given to an API with the `expected` convention.
pub fn against(expected: Convention, made_for: Option<Convention>, diagnosis: &mut Diagnosis) {
    let Some(first) = diagnosis.readings.first() else { return };
    let mut warn = |text: String| diagnosis.warnings.push(text);
    let api = expected.api.label();
    let range = |api| Convention::of(api).near_and_far();
    let same_range = |reading: &&Reading| range(reading.convention.api) == range(expected.api);
    let here = diagnosis.readings.iter().find(same_range);
    let meant = match here {
        None => Some(first),
        Some(here) if here.is_round() || made_for.is_some() => None,
        Some(_) => diagnosis.readings.iter().find(|reading| !same_range(reading) && reading.is_round()),
    };
    if let Some(meant) = meant {
        let (z0, z1) = range(meant.convention.api);
        let (want0, want1) = range(expected.api);
        let effect = Reading::of(
            diagnosis.projection,
            DMat4::ZERO,
            Convention { api: expected.api, ..meant.convention },
        )
        .map(|real| {
            format!(
                ": there the near plane is at {}, not {}",
                short(real.volume.bounds.near),
                short(meant.volume.bounds.near)
            )
        });
        warn(format!(
            "It looks made for depth from {z0} to {z1}, but {api} clips depth from {want0} to {want1}{}. \
             Use your library's function for that range (in GLM, _ZO for 0 to 1 and _NO for -1 to 1).",
            effect.unwrap_or_default()
        ));
    }
    if diagnosis.kind != Kind::Perspective {
        return;
    }
    match (first.y_flipped, expected.api == Api::Vulkan) {
        (false, true) => warn("Y is not flipped, but Vulkan's y points down: the image will be upside down. Negate the second row, or use a negative viewport height.".into()),
        (true, false) => warn(format!("Y is flipped, but y points up in {api}: the image will be upside down. Negate the second row.")),
        _ => {}
    }
    match (first.convention.reversed_z, expected.reversed_z) {
        (true, false) => warn("Depth is reversed: clear depth to 0 and test with greater. If that was not meant, near and far are swapped.".into()),
        (false, true) => warn("Depth is not reversed, so a greater test will keep the farthest surface. Swap near and far.".into()),
        _ => {}
    }
    if first.convention.left_handed != expected.left_handed {
        let looks = if first.convention.left_handed { "+z (left-handed)" } else { "-z (right-handed)" };
        warn(format!(
            "It looks down {looks}, so with the other kind of view matrix it sees what is behind the camera. Use a look-at of the same handedness."
        ));
    }
}
