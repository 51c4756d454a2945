//! The steps that only change the frame of reference: from the world to the eye, between conventions,
//! and from NDC to the window.

use glam::DVec2;

use super::{Motion, Step, reasons};
use crate::geometry::Convention;
use crate::geometry::algebra::formula::Symbols;
use crate::geometry::algebra::symbolic::Symbolic;
use crate::geometry::algebra::working::{Line, Mark};
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::window::Window;
use crate::text::Named;

/// From the world to eye space. The product is `eye_from_world`.
pub fn view_steps(camera: &Camera, convention: Convention, symbols: &Symbols) -> Vec<Step> {
    let to_origin = |name: &str, letter, place: [&str; 3]| {
        let says = format!("Move the whole world until the {name} is at the origin.");
        let shift = place.map(|coordinate| format!("-({coordinate})"));
        let matrix = Symbolic::translation(shift.each_ref().map(String::as_str), symbols);
        let reasons = reasons::of(reasons::shift(name, place));
        Step::new((&format!("Move the {name}"), letter), &says, matrix, reasons).moving(Motion::Rigid)
    };
    let rows = ["u_x | u_y | u_z | 0", "v_x | v_y | v_z | 0", "n_x | n_y | n_z | 0", "0 | 0 | 0 | 1"];
    let says = "Turn the camera's axes u, v, n onto x, y, z: they are the rows.";
    let reasons = reasons::of(reasons::camera_axes(
        matches!(camera.lens, Lens::Reference(_)),
        convention.left_handed_world,
    ));
    let rotate = Step::new(("Rotate", "R"), says, Symbolic::parse(rows, symbols).orthogonal(), reasons)
        .moving(Motion::Rigid);
    let mut steps = match camera.lens {
        Lens::Reference(reference) => {
            // The PRP's third coordinate is along VPN, whichever way z points.
            let depth = if convention.left_handed_world { "-PRP_n" } else { "PRP_n" };
            let to_prp = (!reference.parallel).then(|| to_origin("PRP", "T_PRP", ["PRP_u", "PRP_v", depth]));
            [to_origin("VRP", "T_VRP", ["VRP_x", "VRP_y", "VRP_z"]), rotate]
                .into_iter()
                .chain(to_prp)
                .collect()
        }
        _ => vec![to_origin("eye", "T_eye", ["eye_x", "eye_y", "eye_z"]), rotate],
    };
    if convention.left_handed && !convention.left_handed_world {
        steps.push(mirror("Left-handed", "Mirror z, so that the eye looks down +z.", -1.0, symbols));
    }
    steps
}

/// `forward` is the z that is one unit ahead before it.
pub(super) fn mirror(name: &str, says: &str, forward: f64, symbols: &Symbols) -> Step {
    let lines = [
        Line::condition(
            "a scale s takes the near plane to the other side of the eye",
            format!("{forward} s_z n = {} n", -forward),
        ),
        Line::result("so", "s_z = -1"),
    ];
    let reasons = reasons::of(lines.map(|line| line.marking(&[Mark::Near])));
    Step::new((name, "Z"), says, Symbolic::scale(["1", "1", "-1"], symbols), reasons)
}

/// The scale and the shift that take the depths of near and far to two others, and their working.
fn remap_depth((near, far): (f64, f64), (new_near, new_far): (f64, f64)) -> (String, Vec<Line>) {
    let scale = (new_far - new_near) / (far - near);
    let [scale, shift, new_near, new_far] =
        [scale, new_near - scale * near, new_near, new_far].map(|value| (value + 0.0).to_string());
    let lines =
        reasons::line_through(2, [("near", near, &new_near), ("far", far, &new_far)], [&scale, &shift]);
    (format!("0 | 0 | {scale} | {shift}"), lines)
}

pub(super) fn change_convention(name: (&str, &'static str), from: Convention, to: Convention) -> Step {
    let (z_row, mut lines) = remap_depth(from.near_and_far(), to.near_and_far());
    let y_row = format!("0 | {} | 0 | 0", from.up() * to.up());
    let mut flip = "";
    if from.up() != to.up() {
        flip = ", and turn y to point down";
        lines.push(Line::result("the top goes from y = 1 to −1", "s_y = -1").along(1));
    }
    let (near, far) = to.near_and_far();
    let says = format!("Move near to z = {near} and far to z = {far}{flip}.").replace('-', "−");
    let matrix = Symbolic::parse(["1 | 0 | 0 | 0", &y_row, &z_row, "0 | 0 | 0 | 1"], &Symbols::default());
    Step::new(name, &says, matrix, reasons::of(lines)).moving(Motion::Relabel)
}

/// The same map with the other sign of w.
pub(super) fn negate(symbols: &Symbols) -> Step {
    let lines = [
        Line::condition("a factor s on all four coordinates turns w = −z into z; at near,", "s_z n = -n"),
        Line::result("so, and the divide cancels it again", "s_z = -1"),
    ];
    let matrix = Symbolic::scale(["1"; 3], symbols).negated(|_, _| true);
    let says = "Negate everything: the image is the same, but w is negative in front of the eye.";
    Step::new(("Negate", "N"), says, matrix, reasons::of(lines))
}

/// From NDC to the pixels of a window.
pub fn viewport_step(convention: Convention, window: Window) -> Step {
    let mut symbols = Symbols::default();
    symbols.define("W H", window.viewport.size_px.to_array());
    symbols.define("x_0 y_0", window.viewport.offset_px.to_array());
    let is_offset = window.viewport.offset_px != DVec2::ZERO;
    let [left, right, across] =
        if is_offset { ["x_0", "x_0 + W", "x_0 + W / 2"] } else { ["0", "W", "W / 2"] };
    let [first, last, down] = if is_offset { ["y_0", "y_0 + H", "y_0 + H / 2"] } else { ["0", "H", "H / 2"] };
    let [top, bottom] = if window.up() > 0.0 { [last, first] } else { [first, last] };
    let up = convention.up();
    let y_scale = format!("{} H / 2", up * window.up());
    let (z_row, depth) =
        remap_depth(convention.near_and_far(), if convention.reversed_z { (1.0, 0.0) } else { (0.0, 1.0) });
    let lines = [
        reasons::line_through(0, [("the left", -1.0, left), ("the right", 1.0, right)], ["W / 2", across]),
        reasons::line_through(1, [("the top", up, top), ("the bottom", -up, bottom)], [&y_scale, down]),
        depth,
    ];
    let rows = [format!("W / 2 | 0 | 0 | {across}"), format!("0 | {y_scale} | 0 | {down}")];
    let matrix = Symbolic::parse([&rows[0], &rows[1], &z_row, "0 | 0 | 0 | 1"], &symbols);
    let says = format!(
        "Stretch to W × H pixels{}, counted from the {} corner, with depth from 0 to 1.",
        if is_offset { " that begin at (x₀, y₀)" } else { "" },
        window.origin.label()
    );
    Step::new(("Viewport", "M_vp"), &says, matrix, reasons::of(lines.concat())).moving(Motion::Relabel)
}
