//! The steps that only change the frame of reference: from the world to the eye, between conventions,
//! and from NDC to the window.

use glam::DVec2;

use super::moves::{AXES, Axis, shift};
use super::step::{Motion, Step, Title};
use crate::derivation::algebra::formula::Symbols;
use crate::derivation::algebra::symbolic::Symbolic;
use crate::derivation::algebra::template::{Template, template};
use crate::derivation::algebra::working::{Line, Mark};
use crate::derivation::closed_form::third_axis;
use crate::geometry::Convention;
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::window::Window;
use crate::text::Named;

/// The steps from the world to eye space. Their product is `eye_from_world`.
pub fn view_steps(camera: &Camera, convention: Convention, symbols: &Symbols) -> Vec<Step> {
    let to_origin = |what: &str, letter, place| {
        let says = format!("Move the whole world until the {what} is at the origin.");
        shift(Title { name: &format!("Move the {what}"), letter }, &says, what, place, symbols)
            .moving(Motion::Rigid)
    };
    let (letter, [x, y, z, _]) = (camera.third_axis(convention), third_axis(symbols));
    let third = template!("{x} | {y} | {z} | 0", x, y, z);
    let rows = ["u_x | u_y | u_z | 0".into(), "v_x | v_y | v_z | 0".into(), third, "0 | 0 | 0 | 1".into()];
    let rotate = Step::new(
        Title { name: "Rotate", letter: "R" },
        &format!("Turn the camera's axes u, v, {letter} onto x, y, z: they are the rows."),
        Symbolic::parse(rows, symbols).orthogonal(),
        camera_axes(camera, convention, [x, y, z]),
    );
    let rotate = rotate.moving(Motion::Rigid);
    let mut steps = Vec::new();
    if let Lens::Reference(reference) = camera.lens {
        steps.extend([to_origin("VRP", "T_VRP", ["VRP_x", "VRP_y", "VRP_z"]), rotate]);
        if !reference.parallel {
            // The PRP's third coordinate is along VPN, whichever way z points.
            let depth = if convention.left_handed_world { "-PRP_n" } else { "PRP_n" };
            steps.push(to_origin("PRP", "T_PRP", ["PRP_u", "PRP_v", depth]));
        }
    } else {
        steps.extend([to_origin("eye", "T_eye", ["eye_x", "eye_y", "eye_z"]), rotate]);
    }
    if convention.y_down {
        let says = "Turn to OpenCV's axes: y points down, and the eye looks down +z.";
        steps.push(turn_over("OpenCV's axes", says, !convention.left_handed_world, symbols));
    } else if convention.left_handed && !convention.left_handed_world {
        steps.push(mirror("Left-handed", "Mirror z, so that the eye looks down +z.", -1.0, symbols));
    }
    steps
}

/// How the camera's axes are found, and why they are the rows of the rotation. `nx`, `ny` and `nz` are the letters for
/// the components of the third axis.
fn camera_axes(camera: &Camera, convention: Convention, [nx, ny, nz]: [&'static str; 3]) -> Vec<Line> {
    let (n, by_reference) = (camera.third_axis(convention), matches!(camera.lens, Lens::Reference(_)));
    let (along, third) = match (by_reference, convention.left_handed_world) {
        (true, false) => ("along VPN", "[{nx} ; {ny} ; {nz}] ∼ [VPN_x ; VPN_y ; VPN_z]"),
        (true, true) => ("against VPN", "[{nx} ; {ny} ; {nz}] ∼ [-VPN_x ; -VPN_y ; -VPN_z]"),
        (false, false) => (
            "from the target to the eye",
            "[{nx} ; {ny} ; {nz}] ∼ [eye_x - target_x ; eye_y - target_y ; eye_z - target_z]",
        ),
        (false, true) => (
            "from the eye to the target",
            "[{nx} ; {ny} ; {nz}] ∼ [target_x - eye_x ; target_y - eye_y ; target_z - eye_z]",
        ),
    };
    let (up, [x, y, z]) = match by_reference {
        true => ("VUP", ["VUP_x", "VUP_y", "VUP_z"]),
        false => ("up", ["up_x", "up_y", "up_z"]),
    };
    let filled = |text| template!(text, x, y, z, nx, ny, nz);
    vec![
        Line::result(format!("the axis {n} is the unit vector {along}"), filled(third)),
        Line::result(
            format!("u is the unit vector along {up} × {n}"),
            filled("[u_x ; u_y ; u_z] ∼ [{y} {nz} - {z} {ny} ; {z} {nx} - {x} {nz} ; {x} {ny} - {y} {nx}]"),
        ),
        Line::result(
            format!("v is {n} × u"),
            filled("[v_x ; v_y ; v_z] = [{ny} u_z - {nz} u_y ; {nz} u_x - {nx} u_z ; {nx} u_y - {ny} u_x]"),
        ),
        Line::fact(
            format!("as rows, they take u to the x axis, and v and {n} likewise to y and z"),
            filled(
                "[u_x | u_y | u_z ; v_x | v_y | v_z ; {nx} | {ny} | {nz}] [u_x ; u_y ; u_z] = [1 ; 0 ; 0]",
            ),
        ),
    ]
}

/// A step that negates z. `forward` is the z of a point one unit in front of the eye, before the step.
pub(super) fn mirror(name: &str, says: &str, forward: f64, symbols: &Symbols) -> Step {
    let reason = "a scale s takes the near plane to the other side of the eye";
    let lines = vec![
        Line::condition(reason, template!("{forward} s_z n = -{forward} n", forward)).marking(&[Mark::Near]),
        Line::result("so", "s_z = -1").marking(&[Mark::Near]),
    ];
    Step::new(Title { name, letter: "Z" }, says, Symbolic::scale([1.0, 1.0, -1.0], symbols), lines)
}

/// A step between OpenCV's axes and a book's, which negates y, and z too if the two look opposite ways.
pub(super) fn turn_over(name: &str, says: &str, negates_z: bool, symbols: &Symbols) -> Step {
    let mut lines = vec![Line::result("y points the other way", "s_y = -1").along(1)];
    lines.extend(negates_z.then(|| Line::result("and so does z", "s_z = -1").marking(&[Mark::Near])));
    let matrix = Symbolic::scale([1.0, -1.0, if negates_z { -1.0 } else { 1.0 }], symbols);
    Step::new(Title { name, letter: "Z" }, says, matrix, lines).moving(Motion::Relabel)
}

/// A face of the volume, and the coordinate that it has before and after a step.
struct Face {
    name: &'static str,
    from: f64,
    to: Template,
}

/// A scale and then a shift along one axis, which take two faces to their new places.
struct Remapping {
    axis: usize,
    faces: [Face; 2],
    scale: Template,
    shift: Template,
}

impl Remapping {
    /// The remapping along z that takes one pair of near and far depths to another.
    fn of_depth((near, far): (f64, f64), (new_near, new_far): (f64, f64)) -> Self {
        let scale = (new_far - new_near) / (far - near);
        let faces = [
            Face { name: "near", from: near, to: new_near.into() },
            Face { name: "far", from: far, to: new_far.into() },
        ];
        Self { axis: 2, faces, scale: scale.into(), shift: (new_near - scale * near).into() }
    }

    /// The row of the step's matrix that carries out this remapping.
    fn row(&self) -> Template {
        let row = ["{scale} | 0 | 0 | {shift}", "0 | {scale} | 0 | {shift}", "0 | 0 | {scale} | {shift}"]
            [self.axis];
        template!(row, scale = &self.scale, shift = &self.shift)
    }

    fn lines(&self) -> Vec<Line> {
        let Axis { name: axis, scale: s, shift: d } = AXES[self.axis];
        let mut lines = Vec::new();
        for Face { name, from, to } in &self.faces {
            let reason = format!("a scale s and a shift d take {name} from {axis} = {from} to {to}");
            let reason = reason.replace('-', "−").replace("_0", "₀");
            lines.push(Line::condition(reason, template!("{from} {s} + {d} = {to}", from = *from, s, d, to)));
        }
        let result =
            template!("<{s}, {d}> = <{scale}, {shift}>", s, d, scale = &self.scale, shift = &self.shift);
        lines.push(Line::result("subtract for s, and put it back for d", result));
        lines.into_iter().map(|line| line.along(self.axis)).collect()
    }
}

/// A step from one convention's clip space to another's. It remaps depth, and flips y if they differ in that too.
pub(super) fn change_convention(title: Title, from: Convention, to: Convention) -> Step {
    let depth = Remapping::of_depth(from.near_and_far(), to.near_and_far());
    let mut lines = depth.lines();
    let mut flip = "";
    if from.up() != to.up() {
        flip = ", and turn y to point down";
        lines.push(Line::result("the top goes from y = 1 to −1", "s_y = -1").along(1));
    }
    let (near, far) = to.near_and_far();
    let says = format!("Move near to z = {near} and far to z = {far}{flip}.").replace('-', "−");
    let y_row = template!("0 | {sign} | 0 | 0", sign = from.up() * to.up());
    let rows = ["1 | 0 | 0 | 0".into(), y_row, depth.row(), "0 | 0 | 0 | 1".into()];
    Step::new(title, &says, Symbolic::parse(rows, &Symbols::default()), lines).moving(Motion::Relabel)
}

/// A step that negates all four coordinates. It changes the sign of w, but no point after the divide.
pub(super) fn negate(symbols: &Symbols) -> Step {
    let lines = vec![
        Line::condition("a factor s on all four coordinates turns w = −z into z; at near,", "s_z n = -n"),
        Line::result("so, and the divide cancels it again", "s_z = -1"),
    ];
    let matrix = Symbolic::scale([1.0; 3], symbols).negated(|_, _| true);
    let says = "Negate everything: the image is the same, but w is negative in front of the eye.";
    Step::new(Title { name: "Negate", letter: "N" }, says, matrix, lines)
}

/// The step from NDC to the pixels of a window.
pub fn viewport_step(convention: Convention, window: Window) -> Step {
    let mut symbols = Symbols::default();
    symbols.define("W H", window.viewport.size_px.to_array());
    symbols.define("x_0 y_0", window.viewport.offset_px.to_array());
    let is_offset = window.viewport.offset_px != DVec2::ZERO;
    let face = |name, from, to: &'static str| Face { name, from, to: to.into() };

    let [left, right, middle] =
        if is_offset { ["x_0", "x_0 + W", "x_0 + W / 2"] } else { ["0", "W", "W / 2"] };
    let faces = [face("the left", -1.0, left), face("the right", 1.0, right)];
    let across = Remapping { axis: 0, faces, scale: "W / 2".into(), shift: middle.into() };

    let [first, last, middle] =
        if is_offset { ["y_0", "y_0 + H", "y_0 + H / 2"] } else { ["0", "H", "H / 2"] };
    let [top, bottom] = if window.up() > 0.0 { [last, first] } else { [first, last] };
    let faces = [face("the top", convention.up(), top), face("the bottom", -convention.up(), bottom)];
    let scale = template!("{sign} H / 2", sign = convention.up() * window.up());
    let down = Remapping { axis: 1, faces, scale, shift: middle.into() };

    let depths = if convention.reversed_z { (1.0, 0.0) } else { (0.0, 1.0) };
    let depth = Remapping::of_depth(convention.near_and_far(), depths);

    let matrix = Symbolic::parse([across.row(), down.row(), depth.row(), "0 | 0 | 0 | 1".into()], &symbols);
    let says = format!(
        "Stretch to W × H pixels{}, counted from the {} corner, with depth from 0 to 1.",
        if is_offset { " that begin at (x₀, y₀)" } else { "" },
        window.origin.label()
    );
    let lines = [across.lines(), down.lines(), depth.lines()].concat();
    Step::new(Title { name: "Viewport", letter: "M_vp" }, &says, matrix, lines).moving(Motion::Relabel)
}
