//! Calls to OpenGL's and GLM's projection functions.

use glam::DMat4;

use super::arithmetic::{Reader, Value};
use super::diagnosis::{Evidence, Order};
use crate::geometry::convention::Api;
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::{Convention, Volume};
use crate::text::{join, short};

#[derive(Clone, Copy, PartialEq)]
enum Function {
    Frustum,
    Ortho,
    Perspective,
    /// fovy, width, height, near, far.
    PerspectiveFov,
    Infinite,
}

/// The first known function that is called: its name as written, what it is, and the text from `(`.
fn find(text: &str) -> Option<(&str, Function, &str)> {
    text.match_indices('(').find_map(|(at, _)| {
        let before = text[..at].trim_end();
        let before = before.strip_suffix("<float>").or(before.strip_suffix("<double>")).unwrap_or(before);
        let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len()..];
        let stem = ["ZO", "NO", "_", "RH", "LH"]
            .iter()
            .fold(name, |name, suffix| name.strip_suffix(suffix).unwrap_or(name));
        let function = match stem.to_lowercase().as_str() {
            "glfrustum" | "glfrustumf" | "frustum" => Function::Frustum,
            "glortho" | "glorthof" | "gluortho2d" | "ortho" => Function::Ortho,
            "gluperspective" | "perspective" => Function::Perspective,
            "perspectivefov" => Function::PerspectiveFov,
            "infiniteperspective" => Function::Infinite,
            _ => return None,
        };
        Some((name, function, &text[at..]))
    })
}

/// The text without the line of its call.
pub fn without_call(text: &str) -> String {
    join(text.lines().filter(|line| find(line).is_none()), "\n")
}

/// `None` if the text holds no such call.
pub fn read(text: &str) -> Option<Result<Evidence, String>> {
    let (name, function, arguments) = find(text)?;
    Some(
        evaluate(name, function, arguments)
            .map_err(|problem| format!("found a call to {name}, but {problem}")),
    )
}

fn evaluate(name: &str, function: Function, arguments: &str) -> Result<Evidence, String> {
    let mut reader = Reader::new(arguments);
    let values = reader.arguments()?;
    let mut warnings = reader.warnings;
    let numbers: Vec<f64> = values.iter().map(|value| value.number).collect();
    let mut field = |aspect, near, far| {
        let fovy_deg = field_of_view_deg(values[0], name.to_lowercase().starts_with("glu"), &mut warnings);
        let field = FieldOfView { fovy_deg, aspect, near, far };
        (field.volume(), field.check())
    };
    let checked = |volume: Volume| (volume, volume.check());
    let (volume, check) = match (function, &numbers[..]) {
        (Function::Frustum, &[l, r, b, t, n, f]) => {
            checked(Volume::converging(Bounds::from_array([l, r, b, t, n, f])))
        }
        (Function::Ortho, &[l, r, b, t, n, f]) => {
            checked(Volume::parallel(Bounds::from_array([l, r, b, t, n, f])))
        }
        (Function::Ortho, &[l, r, b, t]) => {
            checked(Volume::parallel(Bounds::from_array([l, r, b, t, -1.0, 1.0])))
        }
        (Function::Perspective, &[_, aspect, near, far]) => field(aspect, near, far),
        (Function::PerspectiveFov, &[_, width, height, near, far]) => field(width / height, near, far),
        (Function::Infinite, &[_, aspect, near]) => field(aspect, near, f64::INFINITY),
        _ => {
            let wanted = [6, 6, 4, 5, 3][function as usize];
            return Err(format!("it has {} arguments where {wanted} are needed", numbers.len()));
        }
    };
    let Bounds { near, far, .. } = volume.bounds;
    match check {
        Err(_) if volume.is_perspective() && near == 0.0 => warnings.push(
            "near is 0, so every point gets the same depth and the depth test cannot work. Use a near distance greater than 0.".into(),
        ),
        Err(_) if volume.is_perspective() && near < 0.0 => warnings.push(format!(
            "near ({near}) is behind the eye. In perspective, near and far are positive distances, though the eye looks down -z."
        )),
        Err(_) if volume.is_perspective() && 0.0 < far && far < near => warnings.push(format!(
            "near ({near}) is beyond far ({far}), which reverses depth. Swap them, or clear depth to 0 and test with greater."
        )),
        Err(error) => warnings.push(format!("The call is not valid: {error}.")),
        Ok(()) => {}
    }

    let api = if name.ends_with("ZO") { Api::Wgpu } else { Api::OpenGl };
    let convention = Convention { left_handed: name.contains("LH"), ..Convention::of(api) };
    let mut matrix = volume.clip_from_eye(convention);
    if near == 0.0 && volume.is_perspective() && function != Function::Frustum {
        // These functions work from the angle, so a window of no size does not trouble them.
        let cot = 1.0
            / (field_of_view_deg(values[0], name.starts_with("glu"), &mut Vec::new()).to_radians() / 2.0)
                .tan();
        let aspect = if function == Function::PerspectiveFov { numbers[1] / numbers[2] } else { numbers[1] };
        matrix.x_axis = glam::DVec4::X * cot / aspect;
        matrix.y_axis = glam::DVec4::Y * cot;
        matrix.z_axis = glam::DVec4::new(0.0, 0.0, 1.0, 1.0) * convention.forward();
        matrix.w_axis = glam::DVec4::ZERO;
    }
    Ok(Evidence {
        matrix,
        doubt: DMat4::ZERO,
        order: Some(Order::Rows),
        made_for: Some(convention),
        warnings,
    })
}

/// The angle that the function really uses, with a warning if it seems to be in the other unit.
fn field_of_view_deg(angle: Value, takes_degrees: bool, warnings: &mut Vec<String>) -> f64 {
    let given = angle.number;
    if takes_degrees {
        if angle.in_radians || (0.0..3.2).contains(&given) && given.fract() != 0.0 {
            warnings.push(format!(
                "gluPerspective takes degrees: this is {}°, not {}°. Do not convert to radians.",
                short(given),
                short(given.to_degrees())
            ));
        }
        return given;
    }
    if given < std::f64::consts::PI {
        return given.to_degrees();
    }
    let real = 2.0 * (given / 2.0).tan().atan().to_degrees();
    let flipped = if real < 0.0 { " with the image upside down" } else { "" };
    warnings.push(format!(
        "GLM takes radians: this is {}°{flipped}, not {}°. Write glm::radians({given:?}f).",
        short(real.abs()),
        short(given)
    ));
    real
}
