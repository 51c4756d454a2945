//! How the entries of each kind of step are found.

use crate::geometry::Convention;
use crate::geometry::algebra::working::{Line, Mark};

/// The names that workings give to a step's unknown entries, with their rows and columns.
pub type Unknowns = &'static [(&'static str, usize, usize)];

#[derive(Clone, Debug, Default)]
pub struct Reasons {
    pub unknowns: Unknowns,
    pub lines: Vec<Line>,
}

const AXES: [&str; 3] = ["x", "y", "z"];
#[rustfmt::skip]
const ENTRIES: Unknowns = &[
    ("s_x", 0, 0), ("s_y", 1, 1), ("s_z", 2, 2), ("d_x", 0, 3), ("d_y", 1, 3), ("d_z", 2, 3),
    ("h_x", 0, 2), ("h_y", 1, 2), ("α", 2, 2), ("β", 2, 3),
];

pub fn of(lines: impl IntoIterator<Item = Line>) -> Reasons {
    Reasons { unknowns: ENTRIES, lines: lines.into_iter().collect() }
}

/// A move that takes `what`, at `place`, to the origin.
pub fn shift(what: &str, place: [&str; 3]) -> Vec<Line> {
    let lines = |(index, (axis, place)): (usize, (&str, &str))| {
        let marks = [Mark::Centre];
        [
            Line::condition(
                format!("a shift d takes the {what} to {axis} = 0"),
                format!("{place} + d_{axis} = 0"),
            ),
            Line::result("so", format!("d_{axis} = -({place})")),
        ]
        .map(|line| line.along(index).marking(&marks))
    };
    AXES.into_iter().zip(place).enumerate().flat_map(lines).collect()
}

/// For each axis: why, the length as it is, the length that it must get, and the factor.
pub fn scale(axes: &[[&str; 4]]) -> Vec<Line> {
    let lines = |(index, [why, from, to, factor]): (usize, &[&str; 4])| {
        let axis = AXES[index];
        [
            Line::condition(*why, format!("s_{axis} ({from}) = {to}")),
            Line::result("so", format!("s_{axis} = {factor}")),
        ]
        .map(|line| line.along(index))
    };
    axes.iter().enumerate().flat_map(lines).collect()
}

/// A shear that takes `what`, at x and y and `z`, onto the z axis.
pub fn shear(what: &str, across: [&str; 2], z: &str, entries: [&str; 2]) -> Vec<Line> {
    let lines = |index: usize| {
        let axis = AXES[index];
        let reason = format!("{axis} gains h times z, and {what} must land on the z axis");
        [
            Line::condition(reason, format!("{} + h_{axis} ({z}) = 0", across[index])),
            Line::result("so", format!("h_{axis} = {}", entries[index])),
        ]
        .map(|line| line.along(index).marking(&[Mark::Centre]))
    };
    (0..2).flat_map(lines).collect()
}

pub fn window_centre() -> Vec<Line> {
    vec![
        Line::result("CW is the centre of the window", "CW_u = (u_min + u_max) / 2").along(0),
        Line::result("CW is the centre of the window", "CW_v = (v_min + v_max) / 2").along(1),
    ]
}

pub fn direction_of_projection() -> Vec<Line> {
    let reason = "DOP, the direction of projection, runs from CW to the PRP";
    let dop = Line::result(reason, "[DOP_x ; DOP_y ; DOP_z] = [PRP_u - CW_u ; PRP_v - CW_v ; PRP_n]");
    [window_centre(), vec![dop.marking(&[Mark::Centre])]].concat()
}

pub fn window_size() -> Vec<Line> {
    vec![
        Line::result("the window's width", "Δu = u_max - u_min").along(0),
        Line::result("the window's height", "Δv = v_max - v_min").along(1),
    ]
}

pub fn camera_axes(by_reference: bool, left_handed_world: bool) -> Vec<Line> {
    let (along, towards) = match (by_reference, left_handed_world) {
        (true, false) => ("along VPN", "[VPN_x ; VPN_y ; VPN_z]"),
        (true, true) => ("against VPN", "[-VPN_x ; -VPN_y ; -VPN_z]"),
        (false, false) => {
            ("from the target to the eye", "[eye_x - target_x ; eye_y - target_y ; eye_z - target_z]")
        }
        (false, true) => {
            ("from the eye to the target", "[target_x - eye_x ; target_y - eye_y ; target_z - eye_z]")
        }
    };
    let up = if by_reference { "VUP" } else { "up" };
    let cross = |a: &str, b: &str| {
        format!("[{a}_y {b}_z - {a}_z {b}_y ; {a}_z {b}_x - {a}_x {b}_z ; {a}_x {b}_y - {a}_y {b}_x]")
    };
    let rows = "[u_x | u_y | u_z ; v_x | v_y | v_z ; n_x | n_y | n_z]";
    vec![
        Line::result(
            format!("the axis n is the unit vector {along}"),
            format!("[n_x ; n_y ; n_z] ∼ {towards}"),
        ),
        Line::result(
            format!("u is the unit vector along {up} × n"),
            format!("[u_x ; u_y ; u_z] ∼ {}", cross(up, "n")),
        ),
        Line::result("v is n × u", format!("[v_x ; v_y ; v_z] = {}", cross("n", "u"))),
        Line::fact(
            "as rows, they take u to the x axis, and v and n likewise to y and z",
            format!("{rows} [u_x ; u_y ; u_z] = [1 ; 0 ; 0]"),
        ),
    ]
}

/// Where the near and the far plane must land, under a third row (0, 0, α, β).
pub struct DepthGoal {
    /// The z of a point one unit in front of the eye.
    pub forward: f64,
    pub divides: bool,
    /// The sign of the w that it is divided by.
    pub w_sign: f64,
    pub has_far: bool,
    /// `None` if both planes are to stay where they are.
    pub depths: Option<(f64, f64)>,
}

impl DepthGoal {
    /// The two conditions, and then the way to α and β.
    pub fn lines(&self) -> Vec<Line> {
        let (s, w) = (self.forward, self.w_sign);
        let goes_to = |depth: f64| format!("goes to {depth}").replace('-', "−");
        let [(near, near_does), (far, far_does)] = match self.depths {
            Some(depths) => [depths.0, depths.1].map(|depth| (depth.to_string(), goes_to(depth))),
            // No box can hold an infinite far plane still.
            None if !self.has_far => [
                (format!("{s} n"), "stays put".into()),
                (format!("{} n", 2.0 * s), "comes in to twice near".into()),
            ],
            None => ["n", "f"].map(|plane| (format!("{s} {plane}"), "stays put".into())),
        };
        let clip_z = |plane: &str| format!("{s} α {plane} + β");
        let depth = |plane: &str| {
            if self.divides { format!("({}) / {w} {plane}", clip_z(plane)) } else { clip_z(plane) }
        };
        let mut lines = vec![
            Line::condition(format!("near {near_does}"), format!("{} = {near}", depth("n")))
                .named("near")
                .marking(&[Mark::Near]),
            match self.has_far {
                true => Line::condition(format!("far {far_does}"), format!("{} = {far}", depth("f"))),
                false => Line::condition(
                    format!("at infinity β is lost in the divide; far {far_does}"),
                    format!("{} α = {far}", s * w),
                ),
            }
            .named("far")
            .marking(&[Mark::Far]),
        ];
        let [at_near, at_far] = if self.divides {
            [format!("{w} ({near}) n"), format!("{w} ({far}) f")]
        } else {
            [near.clone(), far.clone()]
        };
        if self.has_far && self.divides {
            let cleared = format!("[{} ; {}] = [{at_near} ; {at_far}]", clip_z("n"), clip_z("f"));
            lines.push(
                Line::fact("clear the fractions", cleared).named("clear").marking(&[Mark::Near, Mark::Far]),
            );
        }
        if self.has_far {
            // Where n and f are negative, this order reads f − n.
            let span = if s > 0.0 {
                "f - n"
            } else if w < 0.0 {
                "-f + n"
            } else {
                "n - f"
            };
            let difference =
                Line::fact("subtract, and β drops out", format!("α ({span}) = {at_far} - {at_near}"));
            lines.push(difference.named("subtract").marking(&[Mark::Near, Mark::Far]));
        }
        let [alpha, beta] = self.solution();
        lines.push(Line::result("so", format!("α = {alpha}")).named("α").marking(&[Mark::Far]));
        lines.push(
            Line::result("put that into near's condition", format!("β = {beta}"))
                .named("β")
                .marking(&[Mark::Near]),
        );
        lines
    }

    fn solution(&self) -> [String; 2] {
        let (s, w) = (self.forward, self.w_sign);
        let span = if s < 0.0 { "n - f" } else { "f - n" };
        match (self.depths.map(|(z0, z1)| (w * z0 + 0.0, w * z1 + 0.0)), self.divides, self.has_far) {
            (None, false, _) => ["1".into(), "0".into()],
            (None, _, true) => [format!("{w} n + {w} f"), format!("{} n f", -s * w)],
            (None, _, false) => [format!("{} n", 2.0 * w), format!("{} n n", -s * w)],
            (Some((z0, z1)), false, _) => {
                [format!("{} / ({span})", z1 - z0), format!("({z0} f - {z1} n) / (f - n)")]
            }
            (Some((z0, z1)), _, true) => {
                [format!("({z1} f - {z0} n) / ({span})"), format!("{} f n / (n - f)", z1 - z0)]
            }
            (Some((z0, z1)), _, false) => [(s * z1 + 0.0).to_string(), format!("{} n", z0 - z1)],
        }
    }
}

/// For a step that divides.
pub fn depth_row(has_far: bool, depths: Option<(f64, f64)>, goal: Convention) -> Reasons {
    let mut lines =
        DepthGoal { forward: goal.forward(), divides: true, w_sign: goal.w_sign(), has_far, depths }.lines();
    let w = super::projection::divisor(goal);
    lines[0].reason = format!("under a third row (0, 0, α, β) and the divide by {w}, {}", lines[0].reason);
    of(lines)
}

pub fn pyramid_to_box(has_back: bool, by_reference: bool) -> Reasons {
    let front = "under a third row (0, 0, a, b), the front goes to 0";
    let lines = if has_back {
        let distance = if by_reference { "(PRP_n - F)" } else { "n" };
        vec![
            Line::result(
                if by_reference {
                    "Zmax is the z of the pyramid's front, which was at F"
                } else {
                    "Zmax is the z of the pyramid's front"
                },
                format!("Z_max = -s {distance}"),
            )
            .marking(&[Mark::Near]),
            Line::condition(front, "a Z_max + b = 0").marking(&[Mark::Near]),
            Line::condition("the back has z = −1 and w = 1, and stays", "-a + b = -1").marking(&[Mark::Far]),
            Line::result("subtract, and b drops out", "a = 1 / (1 + Z_max)").marking(&[Mark::Far]),
            Line::result("put that into the front's condition", "b = -Z_max / (1 + Z_max)")
                .marking(&[Mark::Near]),
        ]
    } else {
        vec![
            Line::condition(front, "-a + b = 0").marking(&[Mark::Near]),
            Line::condition("at infinity b is lost in the divide, and the back goes to −1", "-a = -1")
                .marking(&[Mark::Far]),
            Line::result("so", "<a, b> = <1, 1>"),
        ]
    };
    Reasons { unknowns: &[("a", 2, 2), ("b", 2, 3)], lines }
}

/// The scale s and the shift d along one axis that take two places to two others.
pub fn line_through(index: usize, pairs: [(&str, f64, &str); 2], [scale, shift]: [&str; 2]) -> Vec<Line> {
    let axis = AXES[index];
    let condition = |(what, from, to): (&str, f64, &str)| {
        let reason = format!("a scale s and a shift d take {what} from {axis} = {from} to {to}")
            .replace('-', "−")
            .replace("_0", "₀");
        Line::condition(reason, format!("{from} s_{axis} + d_{axis} = {to}"))
    };
    let result = Line::result(
        "subtract for s, and put it back for d",
        format!("<s_{axis}, d_{axis}> = <{scale}, {shift}>"),
    );
    pairs.map(condition).into_iter().chain([result]).map(|line| line.along(index)).collect()
}
