//! The steps of Foley, van Dam, Feiner and Hughes, through their canonical view volumes.

use super::projection::{
    HEIGHT, HIGH, SIDE_AT_45, TOP_AT_45, WIDE, WIDTH, centre, centre_the_window, divide_by_distance, scale,
    straighten,
};
use super::{Step, reasons};
use crate::geometry::Convention;
use crate::geometry::algebra::formula::Symbols;
use crate::geometry::algebra::working::{Line, Mark};

pub fn perspective(has_far: bool, by_reference: bool, symbols: &Symbols) -> Vec<Step> {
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
        divide_by_distance(z_row, Convention::FOLEY, symbols),
        reasons::pyramid_to_box(has_far, by_reference),
    );
    vec![
        if by_reference { shear_along_dop(symbols) } else { centre_the_window(Convention::FOLEY, symbols) },
        scale(("Canonical perspective", "S_per"), says, axes, first, symbols).completing("N_per"),
        open.completing("N′_per"),
    ]
}

pub fn parallel(by_reference: bool, symbols: &Symbols) -> Vec<Step> {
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

fn shear_along_dop(symbols: &Symbols) -> Step {
    let entries = ["-DOP_x / DOP_z", "-DOP_y / DOP_z"];
    let lines = reasons::shear("DOP", ["DOP_x", "DOP_y"], "DOP_z", entries);
    straighten(entries, [reasons::direction_of_projection(), lines].concat(), symbols)
}
