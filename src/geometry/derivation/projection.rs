//! The steps from eye space to clip space.

use glam::DVec2;

use super::frames::{change_convention, mirror, negate};
use super::{Derivation, Step, foley, reasons};
use crate::geometry::algebra::formula::Symbols;
use crate::geometry::algebra::symbolic::Symbolic;
use crate::geometry::algebra::working::{Line, Mark};
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, Volume};

/// The product is `clip_from_eye` up to a positive factor.
pub fn projection_steps(
    camera: &Camera,
    view: &View,
    derivation: Derivation,
    symbols: &Symbols,
) -> Vec<Step> {
    if let Lens::Matrix(matrix) = camera.lens {
        return vec![Step::numeric(
            ("Your matrix", "M"),
            "The pasted matrix, exactly as it was given.",
            matrix,
        )];
    }
    let volume = view.volume;
    let convention = view.convention;
    let by_reference = matches!(camera.lens, Lens::Reference(_));
    let has_far = volume.bounds.far.is_finite();
    let mut steps = Vec::new();
    // Books with a left-handed world derive along +z throughout. Shirley's own derivation is that by a box.
    let by_a_box = derivation == Derivation::Box || !volume.is_perspective();
    let arrived = match derivation {
        Derivation::Foley => Convention::FOLEY,
        _ if convention.api != Api::Shirley => {
            Convention { left_handed_world: convention.left_handed_world, ..Convention::OPENGL }
        }
        _ if by_a_box => Convention::of(Api::Shirley),
        _ => Convention::OPENGL,
    };
    if convention.forward() != arrived.forward() {
        let says = "Mirror z, so that the eye looks down −z as the other steps expect.";
        steps.push(mirror("Mirror z", says, 1.0, symbols));
    }
    steps.extend(match derivation {
        Derivation::Foley if volume.is_perspective() => foley::perspective(has_far, by_reference, symbols),
        Derivation::Foley => foley::parallel(by_reference, symbols),
        _ if !volume.is_perspective() => orthographic(&volume, arrived, symbols),
        Derivation::Box => through_a_box(has_far, arrived, symbols),
        Derivation::Shear => shear_and_scale(has_far, arrived, symbols),
        Derivation::Unhinge => unhinge(has_far, arrived, symbols),
    });
    let wanted = Convention::of(convention.api);
    if arrived.api != wanted.api {
        let name = convention.short_name();
        steps.push(change_convention((&format!("To {name}"), "C"), arrived, wanted));
    }
    if volume.is_perspective() && arrived.w_sign() != wanted.w_sign() {
        steps.push(negate(symbols));
    }
    if convention.reversed_z {
        steps.push(change_convention(("Reverse Z", "C_rev"), wanted, convention));
    }
    steps
}

/// A box's extent along one axis: where its middle is, how far its second face is from its first, and
/// the factor that makes that 2.
type Extent = [&'static str; 3];

pub(super) const WIDTH: Extent = ["(r + l) / 2", "r - l", "2 / (r - l)"];
pub(super) const HEIGHT: Extent = ["(t + b) / 2", "t - b", "2 / (t - b)"];

fn depth(goal: Convention) -> Extent {
    if goal.forward() > 0.0 {
        ["(n + f) / 2", "f - n", "2 / (f - n)"]
    } else {
        ["-(n + f) / 2", "n - f", "-2 / (f - n)"]
    }
}

/// What the divide is by.
pub(super) fn divisor(goal: Convention) -> &'static str {
    if goal.forward() * goal.w_sign() > 0.0 { "z" } else { "−z" }
}

#[rustfmt::skip]
fn through_a_box(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    // No box can hold an infinite far plane still, so that one is brought in to twice near.
    let (planes, z_row, depth) = if has_far {
        ("near and far stay put",
         "0 | 0 | n + f | n f", depth(goal))
    } else if goal.forward() > 0.0 {
        ("infinity comes in to twice near",
            "0 | 0 | 2 n | n n", ["3 n / 2", "n", "2 / n"])
    } else {
        ("infinity comes in to twice near",
         "0 | 0 | 2 n | n n", ["-3 n / 2", "-n", "-2 / n"])
    };
    let squeeze = Symbolic::parse([
        "n | 0 |  0 | 0",
        "0 | n |  0 | 0",
        z_row,
        "0 | 0 | -1 | 0",
    ], symbols);
    // Along +z, both the z that comes in and the z that goes out have the other sign.
    let squeeze = squeeze.negated(|row, column| goal.forward() > 0.0 && (row == 2) != (column == 2));
    let squeeze = squeeze.negated(|_, _| goal.w_sign() < 0.0);
    let w = goal.w_sign();
    let says = &format!("Dividing by w = {} squeezes the frustum into a box; {planes}.", divisor(goal));
    let mut reasons = reasons::depth_row(has_far, None, goal);
    let window = Line::condition("the window stays put, though a scale s is followed by the divide", format!("s_y t / {w} n = t"));
    reasons.lines.splice(0..0, [window, Line::result("so, and for x alike", format!("s_y = {w} n"))].map(|line| line.along(1)));
    let first = Step::new(("Frustum → box", "M_box"), says, squeeze, reasons);
    [vec![first], box_to_cube([WIDTH, HEIGHT, depth], goal, symbols)].concat()
}

pub(super) fn centre(says: &str, what: &str, place: [&str; 3], first: Vec<Line>, symbols: &Symbols) -> Step {
    let shift = place.map(|coordinate| format!("-({coordinate})"));
    let matrix = Symbolic::translation(shift.each_ref().map(String::as_str), symbols);
    Step::new(("Centre", "T"), says, matrix, reasons::of([first, reasons::shift(what, place)].concat()))
}

/// `axes` are as [`reasons::scale`] takes them.
pub(super) fn scale(
    name: (&str, &'static str),
    says: &str,
    axes: [[&str; 4]; 3],
    first: Vec<Line>,
    symbols: &Symbols,
) -> Step {
    let matrix = Symbolic::scale(axes.map(|[.., factor]| factor), symbols);
    Step::new(name, says, matrix, reasons::of([first, reasons::scale(&axes)].concat()))
}

pub(super) const WIDE: &str = "a scale s makes it 2 wide";
pub(super) const HIGH: &str = "a scale s makes it 2 high";

fn box_to_cube(extents: [Extent; 3], goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let mut says = "Scale each side to length 2, and reverse z so that depth grows away from the eye.";
    let why = [WIDE, HIGH, "from near to far, z must rise by 2"];
    let mut axes = [0, 1, 2].map(|axis| [why[axis], extents[axis][1], "2", extents[axis][2]]);
    if goal.forward() > 0.0 {
        says = "Scale each side to length 2.";
    }
    let unreversed = format!("-2 / ({})", extents[2][1]);
    if goal.api == Api::Shirley {
        says = "Scale each side to length 2. Near lands on z = 1, and far on −1.";
        axes[2] = ["from near to far, z must fall by 2", extents[2][1], "-2", &unreversed];
    }
    let middle = extents.map(|[middle, ..]| middle);
    vec![
        centre("Move the centre of the box to the origin.", "box's centre", middle, Vec::new(), symbols),
        scale(("Scale to the cube", "S"), says, axes, Vec::new(), symbols),
    ]
}

fn orthographic(volume: &Volume, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let oblique = (volume.slope() != DVec2::ZERO).then(|| {
        let (entries, direction, z) = match goal.forward() > 0.0 {
            true => (["k_x", "k_y"], "the projectors' direction (kx, ky, −1)", "-1"),
            false => (["-k_x", "-k_y"], "the projectors' direction (kx, ky, 1)", "1"),
        };
        straighten(entries, reasons::shear(direction, ["k_x", "k_y"], z, entries), symbols)
    });
    oblique.into_iter().chain(box_to_cube([WIDTH, HEIGHT, depth(goal)], goal, symbols)).collect()
}

pub(super) fn straighten(entries: [&str; 2], lines: Vec<Line>, symbols: &Symbols) -> Step {
    let says = "Shear until the volume's centre line runs along the z axis.";
    Step::new(("Shear", "SH"), says, Symbolic::shear(entries, symbols), reasons::of(lines))
}

pub(super) fn centre_the_window(goal: Convention, symbols: &Symbols) -> Step {
    let (entries, z) = match goal.forward() > 0.0 {
        true => (["-(r + l) / 2 n", "-(t + b) / 2 n"], "n"),
        false => (["(r + l) / 2 n", "(t + b) / 2 n"], "-n"),
    };
    straighten(entries, reasons::shear("the window's centre", [WIDTH[0], HEIGHT[0]], z, entries), symbols)
}

/// x and y pass through, w becomes the distance, and `z_row`, written for −z, decides what depth means.
pub(super) fn divide_by_distance(z_row: &str, goal: Convention, symbols: &Symbols) -> Symbolic {
    Symbolic::parse(["1 | 0 | 0 | 0", "0 | 1 | 0 | 0", z_row, "0 | 0 | -1 | 0"], symbols)
        .negated(|_, column| column == 2 && goal.forward() > 0.0)
}

pub(super) const SIDE_AT_45: &str = "at 45°, the window's side is as far from the axis as from the eye";
pub(super) const TOP_AT_45: &str = "at 45°, the window's top is as far from the axis as from the eye";

fn shear_and_scale(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let z_row = if has_far { "0 | 0 | (f + n) / (n - f) | 2 f n / (n - f)" } else { "0 | 0 | -1 | -2 n" };
    let axes =
        [[SIDE_AT_45, "(r - l) / 2", "n", "2 n / (r - l)"], [TOP_AT_45, "(t - b) / 2", "n", "2 n / (t - b)"]];
    vec![
        centre_the_window(goal, symbols),
        Step::new(
            ("90° pyramid", "S"),
            "Scale x and y until the side planes meet at right angles.",
            Symbolic::scale([axes[0][3], axes[1][3], "1"], symbols),
            reasons::of(reasons::scale(&axes)),
        ),
        Step::new(
            ("Pseudodepth", "M_depth"),
            &format!("Divide by w = {}; the third row sends near to −1 and far to 1.", divisor(goal)),
            divide_by_distance(z_row, goal, symbols),
            reasons::depth_row(has_far, Some((-1.0, 1.0)), goal),
        ),
    ]
}

fn unhinge(has_far: bool, goal: Convention, symbols: &Symbols) -> Vec<Step> {
    let s = goal.forward();
    let (depth, far) = if has_far {
        (["(n + f) / 2 n f", "1 / f - 1 / n", "-2 n f / (f - n)"], format!("({s} α f + β) / f = 1 / f"))
    } else {
        (["1 / 2 n", "-1 / n", "-2 n"], format!("{s} α = 0"))
    };
    let lines = [
        Line::result("the third row (0, 0, α, β) copies w, which is 1, into z", "<α, β> = <0, 1>"),
        Line::fact("so after the divide, near is at", format!("({s} α n + β) / n = 1 / n"))
            .marking(&[Mark::Near]),
        Line::fact("and far at", far).marking(&[Mark::Far]),
    ];
    let says = &format!(
        "Swap z and w: the eye goes to infinity, and depth becomes {}1/z.",
        if s < 0.0 { "−" } else { "" }
    );
    let swap = Step::new(
        ("Unhinge", "M_swap"),
        says,
        divide_by_distance("0 | 0 | 0 | 1", goal, symbols),
        reasons::of(lines),
    );
    let width = ["(r + l) / 2 n", "(r - l) / n", "2 n / (r - l)"];
    let height = ["(t + b) / 2 n", "(t - b) / n", "2 n / (t - b)"];
    [vec![swap], box_to_cube([width, height, depth], Convention::OPENGL, symbols)].concat()
}
