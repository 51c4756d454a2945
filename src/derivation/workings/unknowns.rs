//! The projection matrix as a puzzle: four unknown entries, and the corners that they must move.

use glam::{DMat4, DVec3};

use crate::derivation::algebra::formula::Symbols;
use crate::derivation::algebra::template::{Template, template};
use crate::derivation::algebra::working::{Line, Mark, Working};
use crate::derivation::steps::DepthGoal;
use crate::geometry::camera::View;
use crate::geometry::{from_rows, inverse};
use crate::text::{named, round_to};

named! {
    /// What the matrix must turn the view volume into: the canonical cube, or the box that keeps the near face and the
    /// far plane where they are.
    pub enum Aim {
        Cube = "cube", "The cube";
        Box = "box", "The box";
    }
}

/// The entries γ, δ, α and β: the scales of x and y, and the last two entries of the third row.
pub type Unknowns = [f64; 4];

/// The task of finding the four unknowns for one camera.
#[derive(Clone, Copy)]
pub struct Puzzle {
    pub view: View,
    pub aim: Aim,
}

impl Puzzle {
    pub fn matrix(&self, [gamma, delta, alpha, beta]: Unknowns) -> DMat4 {
        let w = self.view.clip_from_eye.row(3).into();
        from_rows([[gamma, 0.0, 0.0, 0.0], [0.0, delta, 0.0, 0.0], [0.0, 0.0, alpha, beta], w])
    }

    pub fn solution(&self) -> Unknowns {
        let matrix = self.view.clip_from_eye;
        let near = self.view.volume.bounds.near;
        match self.aim {
            Aim::Cube => {
                [matrix.x_axis.x, matrix.y_axis.y, matrix.z_axis.z, matrix.w_axis.z].map(|entry| entry + 0.0)
            }
            Aim::Box if self.view.volume.is_perspective() => {
                let far = self.view.volume.bounds.far;
                let [sum, product] =
                    if far.is_finite() { [near + far, near * far] } else { [2.0 * near, near * near] };
                [near, near, sum, -self.view.convention.forward() * product]
                    .map(|entry| entry * self.view.clip_space().w_sign)
            }
            Aim::Box => [1.0, 1.0, 1.0, 0.0],
        }
    }

    /// The values that the student starts from. They are close enough for the result to be seen beside the goal, but
    /// every entry that is not 0 is wrong.
    pub fn first_guess(&self) -> Unknowns {
        let solution = self.solution();
        [0, 1, 2, 3].map(|index| round_to(solution[index] * [0.7, 0.8, 0.75, 0.7][index], 2))
    }

    /// The shear or shift that centres the window. It is applied first, because the four unknowns cannot do that.
    pub fn centred_from_eye(&self) -> DMat4 {
        let cube = Self { aim: Aim::Cube, ..*self };
        inverse(cube.matrix(cube.solution())).map_or(DMat4::IDENTITY, |back| back * self.view.clip_from_eye)
    }

    pub fn is_centred(&self) -> bool {
        self.centred_from_eye().abs_diff_eq(DMat4::IDENTITY, 1e-9)
    }

    /// Where the top right corners of the near face and the far face must land.
    pub fn goal(&self) -> [DVec3; 2] {
        let (bounds, convention) = (self.view.volume.bounds, self.view.convention);
        match self.aim {
            Aim::Cube => {
                <[f64; 2]>::from(convention.near_and_far()).map(|z| DVec3::new(1.0, convention.up(), z))
            }
            Aim::Box => [bounds.near, if bounds.far.is_finite() { bounds.far } else { 2.0 * bounds.near }]
                .map(|distance| {
                    convention.eye_mirror().transform_vector3((bounds.size() / 2.0).extend(-distance))
                }),
        }
    }

    /// The letters for half the window's width and height.
    pub fn half_window(&self) -> [&'static str; 2] {
        if self.is_centred() { ["r", "t"] } else { ["r′", "t′"] }
    }

    /// The conditions that the unknowns must meet, checked against `guess`, followed by the algebra that solves them.
    /// The algebra is withheld until the student asks for it.
    pub fn working(&self, mut symbols: Symbols, guess: Unknowns) -> Working {
        let (volume, convention) = (self.view.volume, self.view.convention);
        symbols.define("r′ t′", (volume.bounds.size() / 2.0).to_array());
        let mut guessed = symbols.clone();
        guessed.define("γ δ α β", guess);
        symbols.define("γ δ α β", self.solution());

        let (mut lines, mut algebra) = (Vec::new(), Vec::new());
        let w_sign = self.view.clip_space().w_sign;
        let w = if volume.is_perspective() { template!("{w_sign} n", w_sign) } else { "1".into() };
        let sides =
            [("γ", "right", "x", "(r - l) / 2", 1.0), ("δ", "top", "y", "(t - b) / 2", convention.up())];
        for (index, (unknown, edge, axis, half, ndc)) in sides.into_iter().enumerate() {
            let letter = self.half_window()[index];
            if !self.is_centred() {
                let reason = format!("once the window is centred, its {edge} edge is at");
                lines.push(
                    Line::result(reason, template!("{letter} = {half}", letter, half))
                        .named(letter)
                        .along(index),
                );
            }
            // Where y points down, the top edge is at −t.
            let side = if index == 1 { convention.eye_up() } else { 1.0 };
            let (goal, does, solved) = match self.aim {
                Aim::Cube => (
                    Template::from(ndc),
                    format!("goes to {ndc} in {axis}").replace('-', "−"),
                    template!("{sign} {w} / {letter}", sign = side * ndc, w, letter),
                ),
                Aim::Box => (template!("{side} {letter}", side, letter), "stays put".into(), w.clone()),
            };
            let condition = Line::condition(
                format!("the {edge} edge {does}"),
                template!("{side} {unknown} {letter} / {w} = {goal}", side, unknown, letter, w, goal),
            );
            lines.push(condition.named(edge).along(index));
            algebra.push(
                Line::result(
                    format!("from the {edge} edge"),
                    template!("{unknown} = {solved}", unknown, solved),
                )
                .named(unknown)
                .along(index),
            );
        }
        let depth = DepthGoal {
            forward: convention.forward(),
            divides: volume.is_perspective(),
            w_sign,
            has_far: volume.bounds.far.is_finite(),
            depths: (self.aim == Aim::Cube).then(|| convention.near_and_far()),
        };
        let mut depth = depth.lines();
        algebra.extend(depth.split_off(2));
        lines.extend(depth);
        if let Some(line) =
            algebra.iter_mut().find(|line| line.marks.contains(&Mark::Near) && line.marks.len() == 2)
        {
            line.reason = format!("for near and far, {}", line.reason);
        }
        Working {
            guess: Some(guessed),
            withheld: algebra.len(),
            ..Working::new("", [lines, algebra].concat(), symbols)
        }
    }
}
