//! The morph: the animation that deforms space through the steps of a derivation, one after another.
//!
//! A moment of it is given in one of two ways. A position counts steps: 0 is before the first, and 1.5 is halfway
//! through the second. A morph value counts spaces, however many steps lie between them: −1 is the world, 0 is eye
//! space, 1 is the canonical view volume (CVV) and 2 is the window.

use glam::{DMat4, DQuat, DVec3, DVec4};

use super::steps::{Motion, Step, product};
use crate::geometry::Convention;

/// The steps that a vertex goes through, in order: the view steps, the projection's steps and the viewport step.
#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    pub steps: Vec<Step>,
    /// How many view steps come before the projection. It is 0 if the pipeline starts in eye space.
    pub before: usize,
    /// How many steps come after the projection: 1 if the viewport step is included, and otherwise 0.
    pub after: usize,
    pub left_handed_world: bool,
    /// The eye-space y of the direction that is drawn upwards.
    pub eye_up: f64,
}

/// One moment on the way through a pipeline.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// The matrix from eye space to the coordinates that points have at this moment.
    pub stage_from_eye: DMat4,
    /// Scale factors that apply only to the picture. They flip axes so that near stays in front and up stays up, and
    /// they give window depth a visible thickness.
    pub axes: DVec3,
    /// How much of the step that divides by distance is done, from 0 to 1.
    pub divided: f64,
    /// How much of the step that brings a distant far plane into view is done, from 0 to 1. That step is the divide in
    /// perspective, and the scale in parallel projection.
    pub opened: f64,
}

impl Stage {
    /// A stage that only moves or turns eye space, before any step of the projection.
    pub fn rigid(stage_from_eye: DMat4, is_left_handed: bool) -> Self {
        let axes = DVec3::new(1.0, 1.0, if is_left_handed { -1.0 } else { 1.0 });
        Self { stage_from_eye, axes, divided: 0.0, opened: 0.0 }
    }

    /// Eye space itself, drawn upright.
    pub fn of_the_eye(convention: Convention) -> Self {
        Self { axes: convention.eye_mirror().diagonal().truncate(), ..Self::rigid(DMat4::IDENTITY, false) }
    }

    /// The matrix from eye space to the coordinates in which this stage is drawn.
    pub fn shown_from_eye(&self) -> DMat4 {
        DMat4::from_scale(self.axes) * self.stage_from_eye
    }
}

impl Pipeline {
    pub fn projection(&self) -> &[Step] {
        &self.steps[self.before..self.steps.len() - self.after]
    }

    /// The step that is under way or has just finished at a position. At position 0 it is the first step.
    pub fn step_at(&self, position: f64) -> &Step {
        &self.steps[(position.ceil() as usize).max(1) - 1]
    }

    /// Converts a morph value to a position.
    pub fn position(&self, morph: f64) -> f64 {
        let done = |steps: usize, from: f64| steps as f64 * (morph - from).clamp(0.0, 1.0);
        let position = done(self.before, -1.0) + done(self.projection().len(), 0.0) + done(self.after, 1.0);
        // Snap to the end of a step, so that typed morph values such as 0.333 and 0.667 land exactly there.
        if (position - position.round()).abs() < 2e-3 { position.round() } else { position }
    }

    /// Converts a position to a morph value.
    pub fn morph(&self, position: f64) -> f64 {
        let from_eye = position - self.before as f64;
        let length = self.projection().len() as f64;
        match from_eye {
            steps if steps < 0.0 => steps / self.before as f64,
            steps if steps > length => 1.0 + steps - length,
            steps => steps / length,
        }
    }

    /// The stage at a position. `near` and `far` are eye-space points, one behind the other, which show the way that
    /// depth runs. `near` is also the anchor for `Step::eased`.
    pub fn stage(&self, position: f64, near: DVec4, far: DVec4) -> Stage {
        let mut stage_from_eye =
            crate::geometry::transform::rigid_inverse(product(&self.steps[..self.before]));
        let mut axes = DVec3::ONE.with_y(if self.before > 0 { 1.0 } else { self.eye_up });
        let mut divided = 0.0;
        let mut in_the_world = self.before > 0;
        for (index, step) in self.steps.iter().enumerate().take(position.ceil() as usize) {
            let t = (position - index as f64).min(1.0);
            let eased = step.eased(t, stage_from_eye * near);
            stage_from_eye = eased * stage_from_eye;
            in_the_world = step.motion == Motion::Rigid;
            if step.divides() {
                divided = t;
            }
            if step.motion == Motion::Relabel {
                axes.y *= eased.y_axis.y.signum();
                axes.z *= eased.x_axis.x;
            }
        }
        let depth = |point: DVec4| stage_from_eye.row(2).dot(point) / stage_from_eye.row(3).dot(point);
        let is_left_handed = if in_the_world { self.left_handed_world } else { depth(far) > depth(near) };
        if is_left_handed {
            axes.z = -axes.z;
        }
        let projection = self.projection();
        let divide = projection.iter().position(Step::divides);
        let scale =
            projection.iter().rposition(|step| step.motion != Motion::Relabel && step.matrix.w_axis.w > 0.0);
        let opening = self.before + divide.or(scale).unwrap_or(0);
        Stage { stage_from_eye, axes, divided, opened: (position - opening as f64).clamp(0.0, 1.0) }
    }
}

impl Step {
    /// The matrix of the step when a fraction `t` of it is done. A projective step is first scaled so that it leaves
    /// the w of the point `anchor` unchanged. Otherwise most of the movement would happen at one end of the blend.
    pub fn eased(&self, t: f64, anchor: DVec4) -> DMat4 {
        if self.motion == Motion::Rigid {
            let turn = DQuat::IDENTITY.slerp(DQuat::from_mat4(&self.matrix).normalize(), t);
            return DMat4::from_rotation_translation(turn, self.matrix.w_axis.truncate() * t);
        }
        let growth = (self.matrix * anchor).w / anchor.w;
        let matrix = if growth.is_normal() { self.matrix / growth } else { self.matrix };
        DMat4::IDENTITY * (1.0 - t) + matrix * t
    }
}
