//! The whole view and projection matrices in symbols, in the form that matches how the camera was given.
//!
//! A row of a matrix is written as four formulas separated by `|`. `algebra/parse.rs` describes their syntax.

use super::algebra::formula::Symbols;
use super::algebra::symbolic::Symbolic;
use super::algebra::template::{Template, template};
use crate::geometry::Convention;
use crate::geometry::book::Notation;
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::convention::Api;

/// The letters that a camera's formulas may use, with their values.
pub fn symbols(camera: &Camera, view: &View, notation: Notation) -> Symbols {
    let mut symbols = Symbols::default();
    symbols.signed = notation.has_negative_planes(view.convention);
    let bounds = view.volume.bounds;
    symbols.define("l r b t n f", bounds.to_array());
    symbols.define("k_x k_y", view.volume.slope().to_array());
    symbols.define("s Z_max", [1.0 / bounds.far, -bounds.near / bounds.far]);
    let mut pose = camera.pose;
    let mut eye = pose.eye;
    match camera.lens {
        Lens::Perspective(field) if notation.horizontal_fov => {
            symbols.define("fovx aspect", [field.fovx_deg(), field.aspect])
        }
        Lens::Perspective(field) => symbols.define("fovy aspect", [field.fovy_deg, field.aspect]),
        Lens::Pinhole(intrinsics) => symbols.define("f_x f_y c_x c_y w h", intrinsics.to_array()),
        Lens::Reference(reference) => {
            let [umin, umax, vmin, vmax] = reference.window;
            symbols.define("Δu Δv F B", [umax - umin, vmax - vmin, reference.front, reference.back]);
            symbols.define("VRP_x VRP_y VRP_z", reference.vrp.to_array());
            symbols.define("PRP_u PRP_v PRP_n", reference.prp.to_array());
            symbols.define("DOP_x DOP_y DOP_z", reference.dop().to_array());
            symbols.define("CW_u CW_v", reference.window_centre().to_array());
            symbols.define("u_min u_max v_min v_max", reference.window);
            symbols.define(
                "VPN_x VPN_y VPN_z VUP_x VUP_y VUP_z",
                [reference.vpn.to_array(), reference.vup.to_array()].concat(),
            );
            pose = reference.frame();
            eye = view.world_from_eye().w_axis.truncate();
        }
        _ => {}
    }
    symbols.define("eye_x eye_y eye_z", eye.to_array());
    symbols.define(
        "target_x target_y target_z up_x up_y up_z",
        [pose.target.to_array(), pose.up.to_array()].concat(),
    );
    let axes = pose.axes_in(view.convention);
    let [components, products] = match camera.third_axis(view.convention) {
        "w" => ["u_x u_y u_z v_x v_y v_z w_x w_y w_z", "u·eye v·eye w·eye"],
        _ => ["u_x u_y u_z v_x v_y v_z n_x n_y n_z", "u·eye v·eye n·eye"],
    };
    symbols.define(components, axes.into_iter().flat_map(|axis| axis.to_array()));
    symbols.define(products, axes.map(|axis| axis.dot(eye)));
    symbols
}

/// The letters for the camera's third axis, which `symbols` has under the book's name for it: its three components, and
/// its dot product with the eye.
pub fn third_axis(symbols: &Symbols) -> [&'static str; 4] {
    if symbols.known("w_x").is_some() {
        ["w_x", "w_y", "w_z", "w·eye"]
    } else {
        ["n_x", "n_y", "n_z", "n·eye"]
    }
}

/// A sentence that explains the letters in `matrix`, leaving out those that name one of this camera's sliders.
pub fn legend(matrix: Option<&Symbolic>, camera: &Camera, convention: Convention) -> String {
    let letters = matrix.map(Symbolic::letters).unwrap_or_default();
    let has_edges = matches!(camera.lens, Lens::Frustum(_) | Lens::Ortho(_));
    let by_reference = matches!(camera.lens, Lens::Reference(_));
    let way = if convention.left_handed_world { "forward" } else { "back" };
    let axes = format!("u, v, {} are the camera's axes: right, up and {way}", camera.third_axis(convention));
    let meanings: [(&[&str], bool, &str); 10] = [
        (&["l", "r", "b", "t"], !has_edges, "l, r, b, t are the window's edges at near"),
        (&["n", "f"], by_reference, "n, f are where front and back lie from the eye"),
        (&["F", "B"], true, "F, B are front and back"),
        (&["k_x", "k_y"], true, "k is the projectors' slope"),
        (&["Δu", "Δv"], true, "Δu × Δv is the window's size"),
        (&["CW_u", "CW_v"], true, "CW is the window's centre"),
        (&["DOP_z"], true, "DOP = PRP − CW, and CW is the window's centre"),
        (&["Z_max"], true, "Zmax is the z of the pyramid's front"),
        (&["w", "h"], true, "w × h is the image's size"),
        (&["u·eye"], true, &axes),
    ];
    let needed = meanings
        .iter()
        .filter(|(own, applies, _)| *applies && own.iter().any(|letter| letters.contains(letter)));
    crate::text::join(needed.map(|(.., meaning)| meaning), "; ")
}

/// The view matrix in symbols. It moves the eye to the origin, and then rotates the camera's axes onto x, y and z.
pub fn view(convention: Convention, symbols: &Symbols) -> Symbolic {
    let [x, y, z, dot] = third_axis(symbols);
    let third = template!("{x} | {y} | {z} | -{dot}", x, y, z, dot);
    let rows =
        ["u_x | u_y | u_z | -u·eye".into(), "v_x | v_y | v_z | -v·eye".into(), third, "0 | 0 | 0 | 1".into()];
    let back = [
        template!("u_x | v_x | {x} | eye_x", x),
        template!("u_y | v_y | {y} | eye_y", y),
        template!("u_z | v_z | {z} | eye_z", z),
        "0 | 0 | 0 | 1".into(),
    ];
    // The rows are the book's own axes, and only a left-handed world has its third one pointing forwards.
    let is_negated = |axis| {
        axis == 1 && convention.y_down
            || axis == 2 && convention.looks_along_z() && !convention.left_handed_world
    };
    Symbolic::parse(rows, symbols)
        .negated(|row, _| is_negated(row))
        .with_inverse(Symbolic::parse(back, symbols).negated(|_, column| is_negated(column)))
}

/// The projection matrix in symbols, or `None` for a camera that is given only as a matrix of numbers.
pub fn projection(camera: &Camera, view: &View, symbols: &Symbols) -> Option<Symbolic> {
    let volume = view.volume;
    let convention = view.convention;
    let [x, y] = match camera.lens {
        Lens::Matrix(_) => return None,
        Lens::Perspective(_) if symbols.known("fovx").is_some() => {
            ["cot(fovx / 2) | 0 | 0 | 0", "0 | aspect cot(fovx / 2) | 0 | 0"]
        }
        Lens::Perspective(_) => ["cot(fovy / 2) / aspect | 0 | 0 | 0", "0 | cot(fovy / 2) | 0 | 0"],
        Lens::Pinhole(_) => {
            ["2 f_x / w | 0 | (w - 2 c_x - 1) / w | 0", "0 | 2 f_y / h | (2 c_y + 1 - h) / h | 0"]
        }
        _ if volume.is_perspective() && volume.bounds.is_symmetric() => {
            ["n / r | 0 | 0 | 0", "0 | n / t | 0 | 0"]
        }
        // The whole matrix is negated below, after which these rows read as Shirley's book prints them.
        _ if volume.is_perspective() && convention.api == Api::Shirley => {
            ["2 n / (r - l) | 0 | -(l + r) / (l - r) | 0", "0 | 2 n / (t - b) | -(b + t) / (b - t) | 0"]
        }
        _ if volume.is_perspective() => {
            ["2 n / (r - l) | 0 | (r + l) / (r - l) | 0", "0 | 2 n / (t - b) | (t + b) / (t - b) | 0"]
        }
        _ if volume.slope() != glam::DVec2::ZERO => [
            "2 / (r - l) | 0 | -2 k_x / (r - l) | -(r + l) / (r - l)",
            "0 | 2 / (t - b) | -2 k_y / (t - b) | -(t + b) / (t - b)",
        ],
        _ => ["2 / (r - l) | 0 | 0 | -(r + l) / (r - l)", "0 | 2 / (t - b) | 0 | -(t + b) / (t - b)"],
    };
    let w = if volume.is_perspective() { "0 | 0 | -1 | 0" } else { "0 | 0 | 0 | 1" };
    let matrix = Symbolic::parse([x.into(), y.into(), depth_row(view), w.into()], symbols);
    Some(
        matrix
            .negated(|row, _| row == 1 && convention.up() < 0.0)
            .negated(|_, column| column == 1 && convention.y_down)
            .negated(|_, column| column == 2 && convention.looks_along_z())
            .negated(|_, _| view.clip_space().w_sign < 0.0),
    )
}

/// The third row of the projection matrix, for a right-handed eye and a positive w. Some cases differ only in whether
/// they divide by n − f or f − n, so that each looks as it does in its book.
fn depth_row(view: &View) -> Template {
    let (z0, z1) = view.convention.near_and_far();
    let span = z1 - z0;
    let is_shirleys = view.convention.api == Api::Shirley;
    let [alpha, beta] = match view.volume.is_perspective() {
        false if is_shirleys => ["{span} / (n - f)", "({z1} n - {z0} f) / (n - f)"],
        false => ["-{span} / (f - n)", "({z0} f - {z1} n) / (f - n)"],
        true if view.volume.bounds.far.is_infinite() => ["-{z1}", "-{span} n"],
        true if view.convention.looks_along_z() => ["-({z1} f - {z0} n) / (f - n)", "-{span} f n / (f - n)"],
        true if is_shirleys => ["({z1} f - {z0} n) / (n - f)", "-{span} f n / (f - n)"],
        true => ["({z1} f - {z0} n) / (n - f)", "{span} f n / (n - f)"],
    }
    .map(|entry| template!(entry, z0, z1, span));
    template!("0 | 0 | {alpha} | {beta}", alpha, beta)
}

/// The classical projection onto a view plane at `distance`. It is singular: depth is lost.
pub fn classical(view: &View, distance: f64) -> Symbolic {
    let mut symbols = Symbols::default();
    symbols.define("d", [distance]);
    let [z, w] = if view.volume.is_perspective() {
        ["0 | 0 | 1 | 0", "0 | 0 | -1 / d | 0"]
    } else {
        ["0 | 0 | 0 | 0", "0 | 0 | 0 | 1"]
    };
    Symbolic::parse(["1 | 0 | 0 | 0", "0 | 1 | 0 | 0", z, w], &symbols)
        .negated(|row, column| (row, column) == (3, 2) && view.convention.looks_along_z())
}
