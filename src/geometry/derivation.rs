//! The derivations by which courses reach the projection matrix. Each is only a list of steps: the
//! timeline, the morph, the matrix panel and the printed solution all read that list.

use glam::{DMat4, DVec2};

use super::camera::{Camera, Lens, View};
use super::formula::{Symbolic, Symbols};
use super::{Convention, Volume};
use crate::text::{Named, named};

named! {
    pub enum Derivation {
        Box = "box", "squeeze into a box, centre, scale";
        Shear = "shear", "shear, scale, pseudodepth";
        Unhinge = "unhinge", "swap z and w, centre, scale";
        Foley = "foley", "through the canonical pyramid";
    }
}

/// How a step is eased in from the identity, and what it does to the picture's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// A straight blend of matrices.
    Blend,
    /// A move or turn of the whole world, which stays rigid on the way.
    Rigid,
    /// A blend that only renames coordinates: where it turns y over, so does the picture's axis.
    Relabel,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub name: String,
    /// One sentence on what the step does.
    pub says: String,
    pub matrix: DMat4,
    pub symbolic: Option<Symbolic>,
    pub motion: Motion,
}

impl Step {
    pub fn numeric(name: &str, says: &str, matrix: DMat4) -> Self {
        Self { name: name.into(), says: says.into(), matrix, symbolic: None, motion: Motion::Blend }
    }

    fn moving(self, motion: Motion) -> Self {
        Self { motion, ..self }
    }
}

fn step(name: &str, says: &str, symbolic: Symbolic) -> Step {
    Step { symbolic: Some(symbolic.clone()), ..Step::numeric(name, says, symbolic.value) }
}

/// The matrix that applies `steps` in order.
pub fn product(steps: &[Step]) -> DMat4 {
    steps.iter().fold(DMat4::IDENTITY, |so_far, step| step.matrix * so_far)
}

/// From eye space to clip space. The product is `clip_from_eye` up to a positive factor.
pub fn projection_steps(
    camera: &Camera,
    view: &View,
    derivation: Derivation,
    symbols: &Symbols,
) -> Vec<Step> {
    if let Lens::Matrix(matrix) = camera.lens {
        return vec![Step::numeric("Your matrix", "The pasted matrix, exactly as it was given.", matrix)];
    }
    let volume = view.volume;
    let convention = view.convention;
    let by_reference = matches!(camera.lens, Lens::Reference(_));
    let mut steps = Vec::new();
    if convention.left_handed {
        let says = "Mirror z, so that the eye looks down −z as the other steps expect.";
        steps.push(step("Mirror z", says, Symbolic::scale(["1", "1", "-1"], symbols)));
    }
    steps.extend(match derivation {
        Derivation::Foley if volume.is_perspective() => foley_perspective(&volume, by_reference, symbols),
        Derivation::Foley => foley_parallel(by_reference, symbols),
        _ if !volume.is_perspective() => orthographic(&volume, symbols),
        Derivation::Box => through_a_box(&volume, symbols),
        Derivation::Shear => shear_and_scale(&volume, symbols),
        Derivation::Unhinge => unhinge(&volume, symbols),
    });

    let arrived = if derivation == Derivation::Foley { Convention::FOLEY } else { Convention::OPENGL };
    let wanted = Convention::of(convention.api);
    if arrived != wanted {
        let name = convention.api.label().split(',').next().unwrap_or_default();
        steps.push(change_convention(&format!("To {name}"), arrived, wanted));
    }
    if convention.reversed_z {
        steps.push(change_convention("Reverse Z", wanted, convention));
    }
    steps
}

#[rustfmt::skip]
fn through_a_box(volume: &Volume, symbols: &Symbols) -> Vec<Step> {
    // No box can hold an infinite far plane still, so that one is brought in to twice near.
    let (says, z_row, z_shift, z_scale) = if volume.bounds.far.is_finite() {
        ("Dividing by w = −z squeezes the frustum into a box; near and far stay put.",
         "0 | 0 | n + f | n f", "(n + f) / 2", "-2 / (f - n)")
    } else {
        ("Dividing by w = −z squeezes the frustum into a box; infinity comes in to twice near.",
         "0 | 0 | 2 n | n n", "3 n / 2", "-2 / n")
    };
    let squeeze = Symbolic::parse([
        "n | 0 |  0 | 0",
        "0 | n |  0 | 0",
        z_row,
        "0 | 0 | -1 | 0",
    ], symbols);
    [vec![step("Frustum → box", says, squeeze)], box_to_cube(z_shift, z_scale, symbols)].concat()
}

fn box_to_cube(z_shift: &str, z_scale: &str, symbols: &Symbols) -> Vec<Step> {
    centre_and_scale(
        ["-(r + l) / 2", "-(t + b) / 2", z_shift],
        ["2 / (r - l)", "2 / (t - b)", z_scale],
        symbols,
    )
}

fn centre_and_scale(shift: [&str; 3], scale: [&str; 3], symbols: &Symbols) -> Vec<Step> {
    let says = "Scale each side to length 2, and reverse z so that depth grows away from the eye.";
    vec![
        step("Centre", "Move the centre of the box to the origin.", Symbolic::translation(shift, symbols)),
        step("Scale to the cube", says, Symbolic::scale(scale, symbols)),
    ]
}

fn orthographic(volume: &Volume, symbols: &Symbols) -> Vec<Step> {
    let oblique = (volume.slope() != DVec2::ZERO).then(|| straighten(["-k_x", "-k_y"], symbols));
    oblique.into_iter().chain(box_to_cube("(n + f) / 2", "-2 / (f - n)", symbols)).collect()
}

fn straighten(shear: [&str; 2], symbols: &Symbols) -> Step {
    step(
        "Shear",
        "Shear until the volume's centre line runs along the z axis.",
        Symbolic::shear(shear, symbols),
    )
}

const CENTRE_THE_WINDOW: [&str; 2] = ["(r + l) / 2 n", "(t + b) / 2 n"];

/// x and y pass through, w becomes −z, and `z_row` decides what depth means.
fn divide_by_distance(z_row: &str, symbols: &Symbols) -> Symbolic {
    Symbolic::parse(["1 | 0 | 0 | 0", "0 | 1 | 0 | 0", z_row, "0 | 0 | -1 | 0"], symbols)
}

fn shear_and_scale(volume: &Volume, symbols: &Symbols) -> Vec<Step> {
    let finite = volume.bounds.far.is_finite();
    let z_row = if finite { "0 | 0 | (f + n) / (n - f) | 2 f n / (n - f)" } else { "0 | 0 | -1 | -2 n" };
    vec![
        straighten(CENTRE_THE_WINDOW, symbols),
        step(
            "90° pyramid",
            "Scale x and y until the side planes meet at right angles.",
            Symbolic::scale(["2 n / (r - l)", "2 n / (t - b)", "1"], symbols),
        ),
        step(
            "Pseudodepth",
            "Divide by w = −z; the third row sends near to −1 and far to 1.",
            divide_by_distance(z_row, symbols),
        ),
    ]
}

fn unhinge(volume: &Volume, symbols: &Symbols) -> Vec<Step> {
    let (z_shift, z_scale) = if volume.bounds.far.is_finite() {
        ("-(n + f) / 2 n f", "-2 n f / (f - n)")
    } else {
        ("-1 / 2 n", "-2 n")
    };
    let says = "Swap z and w: the eye goes to infinity, and depth becomes −1/z.";
    let shift = ["-(r + l) / 2 n", "-(t + b) / 2 n", z_shift];
    let rest = centre_and_scale(shift, ["2 n / (r - l)", "2 n / (t - b)", z_scale], symbols);
    [vec![step("Unhinge", says, divide_by_distance("0 | 0 | 0 | 1", symbols))], rest].concat()
}

const SHEAR_ALONG_DOP: [&str; 2] = ["-DOP_x / DOP_z", "-DOP_y / DOP_z"];

fn foley_perspective(volume: &Volume, by_reference: bool, symbols: &Symbols) -> Vec<Step> {
    let finite = volume.bounds.far.is_finite();
    let to_back = "Scale until the sides slope at 45° and the back is at z = −1; s is 1 over its distance.";
    let (says, scale) = match (finite, by_reference) {
        (true, true) => (to_back, ["2 PRP_n s / Δu", "2 PRP_n s / Δv", "s"]),
        (true, false) => (to_back, ["2 n s / (r - l)", "2 n s / (t - b)", "s"]),
        (false, _) => (
            "Scale until the sides slope at 45°. There is no back, so the front goes to z = −1.",
            ["2 / (r - l)", "2 / (t - b)", "1 / n"],
        ),
    };
    let z_row = if finite { "0 | 0 | 1 / (1 + Z_max) | -Z_max / (1 + Z_max)" } else { "0 | 0 | 1 | 1" };
    vec![
        straighten(if by_reference { SHEAR_ALONG_DOP } else { CENTRE_THE_WINDOW }, symbols),
        step("Canonical perspective", says, Symbolic::scale(scale, symbols)),
        step(
            "Canonical parallel",
            "Open the pyramid into a box: its front goes to z = 0 and its back to z = −1.",
            divide_by_distance(z_row, symbols),
        ),
    ]
}

fn foley_parallel(by_reference: bool, symbols: &Symbols) -> Vec<Step> {
    let (shift, scale) = if by_reference {
        (["-CW_u", "-CW_v", "-F"], ["2 / Δu", "2 / Δv", "1 / (F - B)"])
    } else {
        (["-(r + l) / 2", "-(t + b) / 2", "n"], ["2 / (r - l)", "2 / (t - b)", "1 / (f - n)"])
    };
    let rest = [
        step(
            "Centre",
            "Move the centre of the front face to the origin.",
            Symbolic::translation(shift, symbols),
        ),
        step(
            "Canonical parallel",
            "Scale to a box 2 wide, 2 high and 1 deep.",
            Symbolic::scale(scale, symbols),
        ),
    ];
    by_reference.then(|| straighten(SHEAR_ALONG_DOP, symbols)).into_iter().chain(rest).collect()
}

fn change_convention(name: &str, from: Convention, to: Convention) -> Step {
    let (near, far) = from.near_and_far();
    let (new_near, new_far) = to.near_and_far();
    let scale = (new_far - new_near) / (far - near);
    let y_row = format!("0 | {} | 0 | 0", from.up() * to.up());
    let z_row = format!("0 | 0 | {scale} | {}", new_near - scale * near);
    let flip = if from.up() == to.up() { "" } else { ", and turn y to point down" };
    let says = format!("Move near to z = {new_near} and far to z = {new_far}{flip}.").replace('-', "−");
    let matrix = Symbolic::parse(["1 | 0 | 0 | 0", &y_row, &z_row, "0 | 0 | 0 | 1"], &Symbols::default());
    step(name, &says, matrix).moving(Motion::Relabel)
}

/// From the world to eye space. The product is `eye_from_world`.
pub fn view_steps(camera: &Camera, convention: Convention, symbols: &Symbols) -> Vec<Step> {
    let to_origin = |name: &str, shift| {
        let says = format!("Move the whole world until the {name} is at the origin.");
        step(&format!("Move the {name}"), &says, Symbolic::translation(shift, symbols)).moving(Motion::Rigid)
    };
    let rows = ["u_x | u_y | u_z | 0", "v_x | v_y | v_z | 0", "n_x | n_y | n_z | 0", "0 | 0 | 0 | 1"];
    let says = "Turn the camera's axes u, v, n onto x, y, z: they are the rows.";
    let rotate = step("Rotate", says, Symbolic::parse(rows, symbols)).moving(Motion::Rigid);
    let mut steps = match camera.lens {
        Lens::Reference(reference) => {
            let to_prp = (!reference.parallel).then(|| to_origin("PRP", ["-PRP_u", "-PRP_v", "-PRP_n"]));
            [to_origin("VRP", ["-VRP_x", "-VRP_y", "-VRP_z"]), rotate].into_iter().chain(to_prp).collect()
        }
        _ => vec![to_origin("eye", ["-eye_x", "-eye_y", "-eye_z"]), rotate],
    };
    if convention.left_handed {
        let says = "Mirror z, so that the eye looks down +z.";
        steps.push(step("Left-handed", says, Symbolic::scale(["1", "1", "-1"], symbols)));
    }
    steps
}

/// From NDC to the pixels of a window.
pub fn viewport_step(convention: Convention, size_px: DVec2) -> Step {
    let mut symbols = Symbols::default();
    symbols.define("W H", size_px.to_array());
    let depth = convention.gpu_from_clip().row(2);
    let y_row = format!("0 | {} H / 2 | 0 | H / 2", -convention.up());
    let z_row = format!("0 | 0 | {} | {}", depth.z, depth.w);
    let matrix = Symbolic::parse(["W / 2 | 0 | 0 | W / 2", &y_row, &z_row, "0 | 0 | 0 | 1"], &symbols);
    let says = "Stretch to W × H pixels from the top left corner, with depth from 0 to 1.";
    step("Viewport", says, matrix).moving(Motion::Relabel)
}
