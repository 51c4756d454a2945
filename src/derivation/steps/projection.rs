//! The steps from eye space to clip space.

use glam::DVec2;

use super::depth_row::{self, divisor};
use super::foley;
use super::frames::{change_convention, mirror, negate};
use super::moves::{
    HIGH, SIDE_AT_45, Scaling, TOP_AT_45, WIDE, WINDOW_CENTRE, centre_the_window, divide_by_distance, scale,
    shift, straighten,
};
use super::step::{Step, Title};
use crate::derivation::algebra::formula::Symbols;
use crate::derivation::algebra::symbolic::Symbolic;
use crate::derivation::algebra::template::template;
use crate::derivation::algebra::working::{Line, Mark};
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, Volume};
use crate::text::named;

named! {
    /// The ways to break a perspective matrix into steps. All of them lead to the same projection.
    pub enum Derivation {
        Box = "box", "squeeze into a box, centre, scale";
        Shear = "shear", "shear, scale, pseudodepth";
        Unhinge = "unhinge", "swap z and w, centre, scale";
        Foley = "foley", "through the canonical pyramid";
    }
}

/// The steps of a derivation for one camera. Their product is `clip_from_eye`, up to a positive factor.
pub fn projection_steps(
    camera: &Camera,
    view: &View,
    derivation: Derivation,
    symbols: &Symbols,
) -> Vec<Step> {
    if let Lens::Matrix(matrix) = camera.lens {
        let title = Title { name: "Your matrix", letter: "M" };
        return vec![Step::numeric(title, "The pasted matrix, exactly as it was given.", matrix)];
    }
    let View { volume, convention, .. } = *view;
    let by_reference = matches!(camera.lens, Lens::Reference(_));
    let has_far = volume.bounds.far.is_finite();
    let goal = own_convention(derivation, view);
    let mut steps = Vec::new();
    if convention.y_down {
        let says = "Leave OpenCV's axes, so that y points up as the other steps expect.";
        steps.push(super::frames::turn_over(
            "Turn over",
            says,
            convention.forward() != goal.forward(),
            symbols,
        ));
    } else if convention.forward() != goal.forward() {
        let says = "Mirror z, so that the eye looks down −z as the other steps expect.";
        steps.push(mirror("Mirror z", says, 1.0, symbols));
    }
    steps.extend(match derivation {
        Derivation::Foley if volume.is_perspective() => foley::perspective(has_far, by_reference, symbols),
        Derivation::Foley => foley::parallel(by_reference, symbols),
        _ if !volume.is_perspective() => orthographic(&volume, goal, symbols),
        Derivation::Box => through_a_box(has_far, goal, symbols),
        Derivation::Shear => shear_and_scale(has_far, goal, symbols),
        Derivation::Unhinge => unhinge(has_far, goal, symbols),
    });

    // The last steps convert from the derivation's own clip space to that of the convention that the user chose.
    let unreversed = Convention::of(convention.api);
    if goal.api != unreversed.api {
        let name = &format!("To {}", convention.short_name());
        steps.push(change_convention(Title { name, letter: "C" }, goal, unreversed));
    }
    if volume.is_perspective() && goal.w_sign() != unreversed.w_sign() {
        steps.push(negate(symbols));
    }
    if convention.reversed_z {
        steps.push(change_convention(Title { name: "Reverse Z", letter: "C_rev" }, unreversed, convention));
    }
    steps
}

/// The convention that a derivation is carried out in. Most books use OpenGL's, and those with a left-handed world have
/// the eye look down +z throughout. Shirley's book reaches its convention only through a box, so the other derivations
/// use OpenGL's and convert at the end.
fn own_convention(derivation: Derivation, view: &View) -> Convention {
    let by_a_box = derivation == Derivation::Box || !view.volume.is_perspective();
    match (derivation, view.convention.api) {
        (Derivation::Foley, _) => Convention::FOLEY,
        (_, Api::Shirley) if by_a_box => Convention::of(Api::Shirley),
        (_, Api::Shirley) => Convention::OPENGL,
        _ => Convention { left_handed_world: view.convention.left_handed_world, ..Convention::OPENGL },
    }
}

/// Where a box lies along one axis.
#[derive(Clone, Copy)]
struct Extent {
    middle: &'static str,
    /// The signed length from the left, bottom or near face to the opposite face.
    length: &'static str,
    /// The factor that makes the length 2.
    to_two: &'static str,
}

const WIDTH: Extent = Extent { middle: WINDOW_CENTRE[0], length: "r - l", to_two: "2 / (r - l)" };
const HEIGHT: Extent = Extent { middle: WINDOW_CENTRE[1], length: "t - b", to_two: "2 / (t - b)" };

/// The extent along z of a box that runs from near to far. No box can reach infinity, so if far is infinite the box
/// ends at twice near.
fn depth(has_far: bool, goal: Convention) -> Extent {
    match (has_far, goal.forward() > 0.0) {
        (true, true) => Extent { middle: "(n + f) / 2", length: "f - n", to_two: "2 / (f - n)" },
        (true, false) => Extent { middle: "-(n + f) / 2", length: "n - f", to_two: "-2 / (f - n)" },
        (false, true) => Extent { middle: "3 n / 2", length: "n", to_two: "2 / n" },
        (false, false) => Extent { middle: "-3 n / 2", length: "-n", to_two: "-2 / n" },
    }
}

/// The derivation that squeezes the frustum into a box, and then treats that box as an orthographic volume.
fn through_a_box(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let (planes, z_row) = match has_far {
        true => ("near and far stay put", "0 | 0 | n + f | n f"),
        false => ("infinity comes in to twice near", "0 | 0 | 2 n | n n"),
    };
    #[rustfmt::skip]
    let squeeze = Symbolic::parse([
        "n | 0 |  0 | 0",
        "0 | n |  0 | 0",
        z_row,
        "0 | 0 | -1 | 0",
    ], symbols);
    // If the eye looks down +z, z changes sign both going in (the third column) and coming out (the third row).
    let squeeze = squeeze.negated(|row, column| goal.forward() > 0.0 && (row == 2) != (column == 2));
    let w_sign = goal.w_sign();
    let squeeze = squeeze.negated(|_, _| w_sign < 0.0);

    let stays = "the window stays put, though a scale s is followed by the divide";
    let window = vec![
        Line::condition(stays, template!("s_y t / {w_sign} n = t", w_sign)).along(1),
        Line::result("so, and for x alike", template!("s_y = {w_sign} n", w_sign)).along(1),
    ];
    let title = Title { name: "Frustum → box", letter: "M_box" };
    let says = &format!("Dividing by w = {} squeezes the frustum into a box; {planes}.", divisor(goal));
    let first =
        Step::new(title, says, squeeze, depth_row::of_the_divide(has_far, None, goal)).prefaced(window);
    [vec![first], box_to_cube([WIDTH, HEIGHT, depth(has_far, goal)], goal, symbols)].concat()
}

/// The two steps that turn a box into the cube from −1 to 1: move its centre to the origin, and scale it.
fn box_to_cube([width, height, depth]: [Extent; 3], goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let to_two =
        |why, extent: Extent| Scaling { why, from: extent.length, to: "2", factor: extent.to_two.into() };
    let rising = to_two("from near to far, z must rise by 2", depth);
    let (says, along_z) = if goal.api == Api::Shirley {
        let factor = template!("-2 / {length}", length = depth.length);
        let falling =
            Scaling { why: "from near to far, z must fall by 2", from: depth.length, to: "-2", factor };
        ("Scale each side to length 2. Near lands on z = 1, and far on −1.", falling)
    } else if goal.forward() > 0.0 {
        ("Scale each side to length 2.", rising)
    } else {
        ("Scale each side to length 2, and reverse z so that depth grows away from the eye.", rising)
    };
    let centre = [width.middle, height.middle, depth.middle];
    let axes = [to_two(WIDE, width), to_two(HIGH, height), along_z];
    let centres = "Move the centre of the box to the origin.";
    vec![
        shift(Title { name: "Centre", letter: "T" }, centres, "box's centre", centre, symbols),
        scale(Title { name: "Scale to the cube", letter: "S" }, says, &axes, symbols),
    ]
}

/// The steps for a parallel projection. An oblique one is first sheared until its projectors run along z.
fn orthographic(volume: &Volume, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let mut steps = Vec::new();
    if volume.slope() != DVec2::ZERO {
        let (direction, z, entries) = match goal.forward() > 0.0 {
            true => ("the projectors' direction (kx, ky, −1)", "-1", ["k_x", "k_y"]),
            false => ("the projectors' direction (kx, ky, 1)", "1", ["-k_x", "-k_y"]),
        };
        steps.push(straighten(direction, ["k_x", "k_y", z], entries, symbols));
    }
    steps.extend(box_to_cube([WIDTH, HEIGHT, depth(true, goal)], goal, symbols));
    steps
}

/// The derivation that shears and scales the frustum into a 90° pyramid, and then divides. Its "pseudodepth" is the z
/// after the divide, which keeps points in order of distance but is not proportional to it.
fn shear_and_scale(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let z_row = if has_far { "0 | 0 | (f + n) / (n - f) | 2 f n / (n - f)" } else { "0 | 0 | -1 | -2 n" };
    let axes = [
        Scaling { why: SIDE_AT_45, from: "(r - l) / 2", to: "n", factor: "2 n / (r - l)".into() },
        Scaling { why: TOP_AT_45, from: "(t - b) / 2", to: "n", factor: "2 n / (t - b)".into() },
    ];
    let squares = "Scale x and y until the side planes meet at right angles.";
    vec![
        centre_the_window(goal, symbols),
        scale(Title { name: "90° pyramid", letter: "S" }, squares, &axes, symbols),
        Step::new(
            Title { name: "Pseudodepth", letter: "M_depth" },
            &format!("Divide by w = {}; the third row sends near to −1 and far to 1.", divisor(goal)),
            divide_by_distance(z_row, goal, symbols),
            depth_row::of_the_divide(has_far, Some((-1.0, 1.0)), goal),
        ),
    ]
}

/// The derivation that swaps z and w. That sends the eye to infinity, so the frustum's sides, which met there as at a
/// hinge, become parallel. The box that results is then centred and scaled.
fn unhinge(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let forward = goal.forward();
    let far_lands = if has_far { "({forward} α f + β) / f = 1 / f" } else { "{forward} α = 0" };
    let lines = vec![
        Line::result("the third row (0, 0, α, β) copies w, which is 1, into z", "<α, β> = <0, 1>"),
        Line::fact("so after the divide, near is at", template!("({forward} α n + β) / n = 1 / n", forward))
            .marking(&[Mark::Near]),
        Line::fact("and far at", template!(far_lands, forward)).marking(&[Mark::Far]),
    ];
    let sign = if forward < 0.0 { "−" } else { "" };
    let swap = Step::new(
        Title { name: "Unhinge", letter: "M_swap" },
        &format!("Swap z and w: the eye goes to infinity, and depth becomes {sign}1/z."),
        divide_by_distance("0 | 0 | 0 | 1", goal, symbols),
        lines,
    );
    // After the swap the volume is a box, whose depth runs from 1/n to 1/f.
    let width = Extent { middle: "(r + l) / 2 n", length: "(r - l) / n", to_two: "2 n / (r - l)" };
    let height = Extent { middle: "(t + b) / 2 n", length: "(t - b) / n", to_two: "2 n / (t - b)" };
    let depth = match has_far {
        true => Extent { middle: "(n + f) / 2 n f", length: "1 / f - 1 / n", to_two: "-2 n f / (f - n)" },
        false => Extent { middle: "1 / 2 n", length: "-1 / n", to_two: "-2 n" },
    };
    [vec![swap], box_to_cube([width, height, depth], Convention::OPENGL, symbols)].concat()
}
