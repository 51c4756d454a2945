//! Why a projection divides by z: similar triangles, and what they make of the matrix.

use glam::{DVec3, DVec4};

use crate::derivation::algebra::formula::Symbols;
use crate::derivation::algebra::template::template;
use crate::derivation::algebra::working::{Line, Mark, Working};
use crate::geometry::camera::View;
use crate::geometry::projector::onto_plane;

pub const TRIANGLES: Mark = Mark::Own("triangles");
pub const IMAGE: Mark = Mark::Own("image");
pub const DISTANCE: Mark = Mark::Own("distance");
pub const MAPPING: Mark = Mark::Own("mapping");

/// Where the projector of a point in eye space meets the near plane.
pub fn image(point: DVec3, view: &View) -> DVec3 {
    let near_plane = DVec4::new(0.0, 0.0, view.convention.forward(), -view.volume.bounds.near);
    onto_plane(DVec4::W, near_plane).project_point3(point)
}

/// The working that leads from similar triangles to the rows of the matrix. The camera must be a perspective one, and
/// `point` must be in front of it, in eye space. When `flat`, x is left out.
pub fn working(point: DVec3, view: &View, mut symbols: Symbols, flat: bool) -> Working {
    let clip = view.clip_from_eye * point.extend(1.0);
    symbols.define("x y z", point.to_array());
    symbols.define("x′ y′", image(point, view).to_array());
    symbols.define("y_clip w y_ndc", [clip.y, clip.w, clip.y / clip.w]);
    let (forward, up) = (view.convention.forward(), view.convention.up());
    // The window's b and t are measured upwards, even if y points down.
    let eye_up = view.convention.eye_up();
    let both = up * eye_up;
    // The ratio compares like with like: n with z if n is a z value, and n with a distance if n is a distance.
    let ratio = if symbols.signed { forward } else { 1.0 };
    let (near, depth) = (template!("{ratio} n", ratio), template!("{sign} z", sign = ratio * forward));
    let w_sign = view.clip_space().w_sign;
    let w_by_z = w_sign * forward;
    let minus_z = if w_by_z < 0.0 { "−z" } else { "z" };
    let span = if up > 0.0 { "−1…1" } else { "1…−1" };
    let last_row = match flat {
        true => template!("w = [0 | {w_by_z} | 0] [y ; z ; 1]", w_by_z),
        false => template!("w = [0 | 0 | {w_by_z} | 0] [x ; y ; z ; 1]", w_by_z),
    };
    let lines = vec![
        Line::fact("the two triangles are similar", template!("y′ / {near} = y / {depth}", near, depth))
            .named("Triangles")
            .marking(&[TRIANGLES]),
        Line::result("so the image of P is at", template!("y′ = {near} y / {depth}", near, depth))
            .named("Image")
            .marking(&[IMAGE]),
        Line::fact(
            format!("a matrix cannot divide, so put {minus_z} into w; ∼ means equal after the divide by w"),
            template!("<{w_sign} n y, {w_by_z} z> ∼ <y′, 1>", w_sign, w_by_z),
        )
        .named("Into w")
        .marking(&[DISTANCE]),
        Line::result("that is the last row of the matrix", last_row).named("Last row").marking(&[DISTANCE]),
        Line::fact(
            format!("the window b…t goes onto {span} in proportion"),
            template!("(1 + {up} y_ndc) / 2 = ({eye_up} y′ - b) / (t - b)", up, eye_up),
        )
        .named("Window")
        .marking(&[MAPPING]),
        Line::result("so", template!("y_ndc = 2 {both} y′ / (t - b) - {up} (t + b) / (t - b)", both, up))
            .named("NDC")
            .marking(&[MAPPING]),
        Line::result(
            if flat {
                "times w, that is the row for y"
            } else {
                "times w, that is the second row; the first is alike"
            },
            template!(
                "y_clip = 2 {both} {w_sign} n y / (t - b) - {up} {w_by_z} (t + b) z / (t - b)",
                both,
                up,
                w_sign,
                w_by_z
            ),
        )
        .named("Second row")
        .marking(&[MAPPING, IMAGE]),
    ];
    Working::new("", lines, symbols)
}
