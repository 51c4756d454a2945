//! Projection from any viewpoint onto any plane, in one formula.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::algebra::formula::Symbols;
use super::algebra::symbolic::Symbolic;
use super::algebra::working::{Line, Mark, Working};
use super::{Error, divide, require};
use crate::text::{join, tuple, typeset};

pub const PROJECTOR: Mark = Mark::Own("projector");

/// M = v πᵀ − (π · v) I. With z = 0 in both, rows and columns x, y, w are the 2D case.
pub fn onto_plane(viewpoint: DVec4, plane: DVec4) -> DMat4 {
    let outer =
        DMat4::from_cols(viewpoint * plane.x, viewpoint * plane.y, viewpoint * plane.z, viewpoint * plane.w);
    outer - DMat4::IDENTITY * plane.dot(viewpoint)
}

/// `factor` is the λ by which the matrix is to be scaled.
pub fn check(viewpoint: DVec4, plane: DVec4, factor: f64) -> Result<(), Error> {
    require!(factor.abs() > 1e-100, "With λ = 0 every point goes to (0, 0, 0, 0), which is no point at all.");
    require!(
        viewpoint != DVec4::ZERO,
        "The viewpoint is all zeros, which is neither a point nor a direction."
    );
    require!(
        plane.truncate().length() > 1e-9,
        "The plane's normal is zero, so there is no plane to project onto."
    );
    require!(
        plane.dot(viewpoint).abs() > 1e-9 * plane.length() * viewpoint.length(),
        "The viewpoint lies on the plane (π · v = 0), so every projector meets it at the viewpoint itself: there is no image."
    );
    Ok(())
}

/// The viewpoint moved straight away from the origin: its distance grows by 1 / (1 − t), and at
/// t = 1 its w is exactly 0. No large number appears on the way.
pub fn receded(viewpoint: DVec4, t: f64) -> DVec4 {
    viewpoint.with_w(viewpoint.w * (1.0 - t))
}

/// Where the images of all lines along a direction meet: the image of their point at infinity. Lines
/// that are parallel to the plane stay parallel, and have none.
pub fn vanishing_point(viewpoint: DVec4, plane: DVec4, direction: DVec3) -> Option<DVec3> {
    let is_parallel = plane.truncate().normalize().dot(direction.normalize()).abs() <= 1e-9;
    if is_parallel { None } else { divide(onto_plane(viewpoint, plane) * direction.extend(0.0)) }
}

/// The point of a plane that is nearest to `point`.
pub fn foot(point: DVec3, plane: DVec4) -> DVec3 {
    point - plane.truncate() * plane.dot(point.extend(1.0)) / plane.truncate().length_squared()
}

/// What sort of projection a viewpoint gives.
pub fn kind(viewpoint: DVec4, plane: DVec4) -> &'static str {
    if viewpoint.w != 0.0 {
        "perspective"
    } else if super::pose::parallel(viewpoint.truncate(), plane.truncate()) {
        "parallel, orthographic"
    } else {
        "parallel, oblique"
    }
}

/// The d of the two cases that books begin with, and their matrix: the centre at (0, 0, −d) with the
/// plane z = 0, or the centre at the origin with the plane z = d.
pub fn textbook(viewpoint: DVec4, plane: DVec4) -> Option<Symbolic> {
    let centre =
        divide(viewpoint).filter(|centre| centre.truncate() == DVec2::ZERO && plane.xy() == DVec2::ZERO)?;
    let (d, [z_row, w_row]) = match (centre.z, plane.w) {
        (_, 0.0) => (-centre.z, ["0 | 0 | 0 | 0", "0 | 0 | 1 / d | 1"]),
        (0.0, _) => (-plane.w / plane.z, ["0 | 0 | 1 | 0", "0 | 0 | 1 / d | 0"]),
        _ => return None,
    };
    let mut symbols = Symbols::default();
    symbols.define("d", [d]);
    Some(Symbolic::parse(["1 | 0 | 0 | 0", "0 | 1 | 0 | 0", z_row, w_row], &symbols))
}

/// The t at which the projector p + t (v − p) meets the plane. For a viewpoint at infinity it is p + t v.
pub fn parameter(point: DVec3, viewpoint: DVec4, plane: DVec4) -> f64 {
    let along = divide(viewpoint).map_or(viewpoint.truncate(), |centre| centre - point);
    -plane.dot(point.extend(1.0)) / plane.truncate().dot(along)
}

/// How the image of a point is found. `None` if it is at infinity.
pub fn working(point: DVec3, viewpoint: DVec4, plane: DVec4, flat: bool) -> Option<Working> {
    let image = divide(onto_plane(viewpoint, plane) * point.extend(1.0))?;
    let centre = divide(viewpoint);
    let v = centre.map_or(viewpoint, |centre| centre.extend(1.0));
    let textbook = textbook(viewpoint, plane);
    let mut symbols = textbook.as_ref().map(|matrix| matrix.symbols.clone()).unwrap_or_default();
    symbols
        .define("x y z x′ y′ z′ v_x v_y v_z", [point, image, v.truncate()].map(|it| it.to_array()).concat());
    symbols.define(
        "t π·p π·v",
        [parameter(point, viewpoint, plane), plane.dot(point.extend(1.0)), plane.dot(v)],
    );
    let column = |entry: &dyn Fn(&str) -> String| {
        format!("[{}]", join(["x", "y", "z"][..3 - usize::from(flat)].iter().map(|axis| entry(axis)), " ; "))
    };
    let primed = column(&|axis| format!("{axis}′"));
    let from = format!(
        "the projector runs from p = {}",
        typeset(&tuple(point.to_array().into_iter().take(3 - usize::from(flat))))
    );
    let runs = &format!("{from}, at t = 0, to v, at t = 1");
    let lines = match (textbook, centre) {
        (Some(_), _) if plane.w == 0.0 => vec![
            Line::fact(runs, format!("{primed} = [x - x t ; y - y t ; z - (z + d) t]")),
            Line::condition("it meets the plane where z′ is 0", "z - (z + d) t = 0"),
            Line::result("so", "t = z / (z + d)"),
            Line::result("put t back; the divisor is the last row of M", "x′ = x / (z / d + 1)"),
        ],
        (Some(_), _) => vec![
            Line::fact(runs, format!("{primed} = [x - x t ; y - y t ; z - z t]")),
            Line::condition("it meets the plane where z′ is d", "z - z t = d"),
            Line::result("so", "t = (z - d) / z"),
            Line::result("put t back; the divisor is the last row of M", "x′ = d x / z"),
        ],
        (None, Some(_)) => vec![
            Line::fact(
                runs,
                format!("{primed} = {}", column(&|axis| format!("{axis} + t (v_{axis} - {axis})"))),
            ),
            Line::condition(
                "it meets the plane where its product with π is 0; p and v have w = 1",
                "π·p + t (π·v - π·p) = 0",
            ),
            Line::result("so", "t = π·p / (π·p - π·v)"),
            Line::result(
                "put t back; the top is a row of Mp, and the bottom its w",
                "x′ = (v_x π·p - x π·v) / (π·p - π·v)",
            ),
        ],
        (None, None) => vec![
            Line::fact(
                format!("{from} along the direction v"),
                format!("{primed} = {}", column(&|axis| format!("{axis} + t v_{axis}"))),
            ),
            Line::condition("it meets the plane where its product with π is 0", "π·p + t π·v = 0"),
            Line::result("so", "t = -π·p / π·v"),
            Line::result(
                "put t back; the top is a row of Mp, and the bottom its w",
                "x′ = (v_x π·p - x π·v) / -π·v",
            ),
        ],
    };
    Some(Working::new("", lines.into_iter().map(|line| line.marking(&[PROJECTOR])).collect(), symbols))
}
