//! The steps from eye space to clip space.

use glam::DVec2;

use super::frames::{change_convention, mirror};
use super::{Derivation, Step, reasons};
use crate::geometry::algebra::formula::Symbols;
use crate::geometry::algebra::symbolic::Symbolic;
use crate::geometry::algebra::working::{Line, Mark};
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::{Convention, Volume};
use crate::text::Named;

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
    if convention.left_handed {
        steps.push(mirror(
            "Mirror z",
            "Mirror z, so that the eye looks down −z as the other steps expect.",
            1.0,
            symbols,
        ));
    }
    steps.extend(match derivation {
        Derivation::Foley if volume.is_perspective() => foley_perspective(has_far, by_reference, symbols),
        Derivation::Foley => foley_parallel(by_reference, symbols),
        _ if !volume.is_perspective() => orthographic(&volume, symbols),
        Derivation::Box => through_a_box(has_far, symbols),
        Derivation::Shear => shear_and_scale(has_far, symbols),
        Derivation::Unhinge => unhinge(has_far, symbols),
    });

    let arrived = if derivation == Derivation::Foley { Convention::FOLEY } else { Convention::OPENGL };
    let wanted = Convention::of(convention.api);
    if arrived != wanted {
        let name = convention.api.label().split(',').next().unwrap_or_default();
        steps.push(change_convention((&format!("To {name}"), "C"), arrived, wanted));
    }
    if convention.reversed_z {
        steps.push(change_convention(("Reverse Z", "C_rev"), wanted, convention));
    }
    steps
}

/// A box's extent along one axis: where its middle is, how far its second face is from its first, and
/// the factor that makes that 2.
type Extent = [&'static str; 3];

const WIDTH: Extent = ["(r + l) / 2", "r - l", "2 / (r - l)"];
const HEIGHT: Extent = ["(t + b) / 2", "t - b", "2 / (t - b)"];
const DEPTH: Extent = ["-(n + f) / 2", "n - f", "-2 / (f - n)"];

#[rustfmt::skip]
fn through_a_box(has_far: bool, symbols: &Symbols) -> Vec<Step> {
    // No box can hold an infinite far plane still, so that one is brought in to twice near.
    let (says, z_row, depth) = if has_far {
        ("Dividing by w = −z squeezes the frustum into a box; near and far stay put.",
         "0 | 0 | n + f | n f", DEPTH)
    } else {
        ("Dividing by w = −z squeezes the frustum into a box; infinity comes in to twice near.",
         "0 | 0 | 2 n | n n", ["-3 n / 2", "-n", "-2 / n"])
    };
    let squeeze = Symbolic::parse([
        "n | 0 |  0 | 0",
        "0 | n |  0 | 0",
        z_row,
        "0 | 0 | -1 | 0",
    ], symbols);
    let mut reasons = reasons::depth_row(has_far, None);
    let window = Line::condition("the window stays put, though a scale s is followed by the divide", "s_y t / n = t");
    reasons.lines.splice(0..0, [window, Line::result("so, and for x alike", "s_y = n")].map(|line| line.along(1)));
    let first = Step::new(("Frustum → box", "M_box"), says, squeeze, reasons);
    [vec![first], box_to_cube([WIDTH, HEIGHT, depth], symbols)].concat()
}

fn centre(says: &str, what: &str, place: [&str; 3], first: Vec<Line>, symbols: &Symbols) -> Step {
    let shift = place.map(|coordinate| format!("-({coordinate})"));
    let matrix = Symbolic::translation(shift.each_ref().map(String::as_str), symbols);
    Step::new(("Centre", "T"), says, matrix, reasons::of([first, reasons::shift(what, place)].concat()))
}

/// `axes` are as [`reasons::scale`] takes them.
fn scale(
    name: (&str, &'static str),
    says: &str,
    axes: [[&str; 4]; 3],
    first: Vec<Line>,
    symbols: &Symbols,
) -> Step {
    let matrix = Symbolic::scale(axes.map(|[.., factor]| factor), symbols);
    Step::new(name, says, matrix, reasons::of([first, reasons::scale(&axes)].concat()))
}

const WIDE: &str = "a scale s makes it 2 wide";
const HIGH: &str = "a scale s makes it 2 high";

fn box_to_cube(extents: [Extent; 3], symbols: &Symbols) -> Vec<Step> {
    let says = "Scale each side to length 2, and reverse z so that depth grows away from the eye.";
    let why = [WIDE, HIGH, "from near to far, z must rise by 2"];
    let axes = [0, 1, 2].map(|axis| [why[axis], extents[axis][1], "2", extents[axis][2]]);
    let middle = extents.map(|[middle, ..]| middle);
    vec![
        centre("Move the centre of the box to the origin.", "box's centre", middle, Vec::new(), symbols),
        scale(("Scale to the cube", "S"), says, axes, Vec::new(), symbols),
    ]
}

fn orthographic(volume: &Volume, symbols: &Symbols) -> Vec<Step> {
    let oblique = (volume.slope() != DVec2::ZERO).then(|| {
        let entries = ["-k_x", "-k_y"];
        straighten(
            entries,
            reasons::shear("the projectors' direction (kx, ky, 1)", ["k_x", "k_y"], "1", entries),
            symbols,
        )
    });
    oblique.into_iter().chain(box_to_cube([WIDTH, HEIGHT, DEPTH], symbols)).collect()
}

fn straighten(entries: [&str; 2], lines: Vec<Line>, symbols: &Symbols) -> Step {
    let says = "Shear until the volume's centre line runs along the z axis.";
    Step::new(("Shear", "SH"), says, Symbolic::shear(entries, symbols), reasons::of(lines))
}

fn centre_the_window(symbols: &Symbols) -> Step {
    let entries = ["(r + l) / 2 n", "(t + b) / 2 n"];
    straighten(entries, reasons::shear("the window's centre", [WIDTH[0], HEIGHT[0]], "-n", entries), symbols)
}

fn shear_along_dop(symbols: &Symbols) -> Step {
    let entries = ["-DOP_x / DOP_z", "-DOP_y / DOP_z"];
    let lines = reasons::shear("DOP", ["DOP_x", "DOP_y"], "DOP_z", entries);
    straighten(entries, [reasons::direction_of_projection(), lines].concat(), symbols)
}

/// x and y pass through, w becomes −z, and `z_row` decides what depth means.
fn divide_by_distance(z_row: &str, symbols: &Symbols) -> Symbolic {
    Symbolic::parse(["1 | 0 | 0 | 0", "0 | 1 | 0 | 0", z_row, "0 | 0 | -1 | 0"], symbols)
}

const SIDE_AT_45: &str = "at 45°, the window's side is as far from the axis as from the eye";
const TOP_AT_45: &str = "at 45°, the window's top is as far from the axis as from the eye";

fn shear_and_scale(has_far: bool, symbols: &Symbols) -> Vec<Step> {
    let z_row = if has_far { "0 | 0 | (f + n) / (n - f) | 2 f n / (n - f)" } else { "0 | 0 | -1 | -2 n" };
    let axes =
        [[SIDE_AT_45, "(r - l) / 2", "n", "2 n / (r - l)"], [TOP_AT_45, "(t - b) / 2", "n", "2 n / (t - b)"]];
    vec![
        centre_the_window(symbols),
        Step::new(
            ("90° pyramid", "S"),
            "Scale x and y until the side planes meet at right angles.",
            Symbolic::scale([axes[0][3], axes[1][3], "1"], symbols),
            reasons::of(reasons::scale(&axes)),
        ),
        Step::new(
            ("Pseudodepth", "M_depth"),
            "Divide by w = −z; the third row sends near to −1 and far to 1.",
            divide_by_distance(z_row, symbols),
            reasons::depth_row(has_far, Some((-1.0, 1.0))),
        ),
    ]
}

fn unhinge(has_far: bool, symbols: &Symbols) -> Vec<Step> {
    let (depth, far) = if has_far {
        (["(n + f) / 2 n f", "1 / f - 1 / n", "-2 n f / (f - n)"], "(-α f + β) / f = 1 / f")
    } else {
        (["1 / 2 n", "-1 / n", "-2 n"], "-α = 0")
    };
    let lines = [
        Line::result("the third row (0, 0, α, β) copies w, which is 1, into z", "<α, β> = <0, 1>"),
        Line::fact("so after the divide, near is at", "(-α n + β) / n = 1 / n").marking(&[Mark::Near]),
        Line::fact("and far at", far).marking(&[Mark::Far]),
    ];
    let says = "Swap z and w: the eye goes to infinity, and depth becomes −1/z.";
    let swap = Step::new(
        ("Unhinge", "M_swap"),
        says,
        divide_by_distance("0 | 0 | 0 | 1", symbols),
        reasons::of(lines),
    );
    let width = ["(r + l) / 2 n", "(r - l) / n", "2 n / (r - l)"];
    let height = ["(t + b) / 2 n", "(t - b) / n", "2 n / (t - b)"];
    [vec![swap], box_to_cube([width, height, depth], symbols)].concat()
}

fn foley_perspective(has_far: bool, by_reference: bool, symbols: &Symbols) -> Vec<Step> {
    let mut says = "Scale until the sides slope at 45° and the back is at z = −1; s is 1 over its distance.";
    let back = "the back goes to z = −1";
    let reason = if by_reference {
        "s is 1 over the distance of the back plane, B"
    } else {
        "s is 1 over the back's distance"
    };
    let one_over = |distance| Line::result(reason, format!("s = 1 / {distance}")).marking(&[Mark::Far]);
    let (first, axes) = match (has_far, by_reference) {
        (true, true) => (
            [reasons::window_size(), vec![one_over("(PRP_n - B)")]].concat(),
            [
                [SIDE_AT_45, "Δu / 2", "s PRP_n", "2 PRP_n s / Δu"],
                [TOP_AT_45, "Δv / 2", "s PRP_n", "2 PRP_n s / Δv"],
                [back, "B - PRP_n", "-1", "s"],
            ],
        ),
        (true, false) => (
            vec![one_over("f")],
            [
                [SIDE_AT_45, "(r - l) / 2", "s n", "2 n s / (r - l)"],
                [TOP_AT_45, "(t - b) / 2", "s n", "2 n s / (t - b)"],
                [back, "-f", "-1", "s"],
            ],
        ),
        (false, _) => {
            says = "Scale until the sides slope at 45°. There is no back, so the front goes to z = −1.";
            (
                Vec::new(),
                [
                    [SIDE_AT_45, "(r - l) / 2", "1", "2 / (r - l)"],
                    [TOP_AT_45, "(t - b) / 2", "1", "2 / (t - b)"],
                    ["the front goes to z = −1", "-n", "-1", "1 / n"],
                ],
            )
        }
    };
    let z_row = if has_far { "0 | 0 | 1 / (1 + Z_max) | -Z_max / (1 + Z_max)" } else { "0 | 0 | 1 | 1" };
    let open = Step::new(
        ("Canonical parallel", "M"),
        "Open the pyramid into a box: its front goes to z = 0 and its back to z = −1.",
        divide_by_distance(z_row, symbols),
        reasons::pyramid_to_box(has_far, by_reference),
    );
    vec![
        if by_reference { shear_along_dop(symbols) } else { centre_the_window(symbols) },
        scale(("Canonical perspective", "S_per"), says, axes, first, symbols).completing("N_per"),
        open.completing("N′_per"),
    ]
}

fn foley_parallel(by_reference: bool, symbols: &Symbols) -> Vec<Step> {
    let deep = "a scale s makes it 1 deep";
    let (place, axes, [for_centre, for_size]) = if by_reference {
        let axes =
            [[WIDE, "Δu", "2", "2 / Δu"], [HIGH, "Δv", "2", "2 / Δv"], [deep, "F - B", "1", "1 / (F - B)"]];
        (["CW_u", "CW_v", "F"], axes, [reasons::window_centre(), reasons::window_size()])
    } else {
        let axes = [
            [WIDE, WIDTH[1], "2", WIDTH[2]],
            [HIGH, HEIGHT[1], "2", HEIGHT[2]],
            [deep, "f - n", "1", "1 / (f - n)"],
        ];
        ([WIDTH[0], HEIGHT[0], "-n"], axes, Default::default())
    };
    let says = "Scale to a box 2 wide, 2 high and 1 deep.";
    let rest = [
        centre(
            "Move the centre of the front face to the origin.",
            "front's centre",
            place,
            for_centre,
            symbols,
        ),
        scale(("Canonical parallel", "S_par"), says, axes, for_size, symbols).completing("N_par"),
    ];
    by_reference.then(|| shear_along_dop(symbols)).into_iter().chain(rest).collect()
}
