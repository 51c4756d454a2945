//! The rules that a valid scene obeys, beyond what the types of its fields ensure.

use glam::{DVec3, DVec4};

use super::Scene;
use super::tabs::{Cuts, DOLLY_RANGE, FACES};
use crate::geometry::camera::Form;
use crate::geometry::edit::Parameter;
use crate::geometry::{Error, require, require_finite, transform};
use crate::model::shapes::MOST_STRIPS;
use crate::text::tuple;

fn require_within(name: &'static str, value: f64, (least, most): (f64, f64)) -> Result<(), Error> {
    require!(about [name]: (least..=most).contains(&value), "{name} ({value}) must lie between {least} and {most}");
    Ok(())
}

impl Scene {
    pub fn check(&self) -> Result<(), Error> {
        self.check_planes()?;
        self.camera.check()?;
        self.check_model_matrix()?;
        require_within("morph", self.projection.morph, self.morph_range()).map_err(|mut error| {
            error.subjects.extend(["world-steps", "viewport-step"]);
            error
        })?;
        require_within("progress", self.transforms.progress, (0.0, 1.0))?;
        require_within("recede", self.projectors.recede, (0.0, 1.0))?;
        require_within("cuts", self.clipping.cuts.position, (0.0, Cuts::ALL))?;
        require_within("face", self.clipping.face, (1.0, FACES))?;
        require_within("dolly", self.projection.dolly, DOLLY_RANGE)?;
        require_within("tilt", self.depth.tilt, (0.0, 1.0))?;
        require_within("strips", self.depth.strips, (1.0, MOST_STRIPS))?;
        require_within("share", self.depth.share, (0.0, 1.0))?;
        require_within("lines", self.screen.lines.unwrap_or(1.0), (1.0, 1000.0))?;
        for axis in 0..2 {
            require_within("ray", self.projectors.ray[axis], (0.0, 1.0))?;
            require_within(
                "viewport",
                self.viewport.map_or(1.0, |viewport| viewport.size_px[axis]),
                (1.0, 1e6),
            )?;
        }
        require_finite("the value", &self.free_numbers())
    }

    /// Checks near and far. The camera's own messages speak of distances, which would confuse a user who typed n
    /// and f as z values, so these messages use the numbers as they were typed.
    fn check_planes(&self) -> Result<(), Error> {
        let planes = self.camera.get(Parameter::Near).zip(self.camera.get(Parameter::Far));
        let Some((near, far)) = planes.filter(|_| self.camera.form() != Some(Form::Ortho)) else {
            return Ok(());
        };
        if self.plane_sign() < 0.0 {
            let [n, f] = [near, far].map(|distance| -distance + 0.0);
            require!(
                !(near <= 0.0 || far <= 0.0),
                "with --z-planes (part of --book shirley), near ({n}) and far ({f}) must be negative, for the eye looks down −z; \
                 for distances, use --z-planes=false"
            );
            require!(
                near < far || far.is_nan() || near.is_nan(),
                "with --z-planes, near ({n}) must be greater than far ({f})"
            );
        } else if near < 0.0 || far < 0.0 {
            let hint = match self.convention.looks_along_z() {
                true => "a left-handed eye looks down +z, so they are positive even with --z-planes",
                false => "if n and f are the planes' z values, use --z-planes",
            };
            self.camera.check().map_err(|error| Error::new(format!("{error}; {hint}"), error.subjects))?;
        }
        Ok(())
    }

    fn check_model_matrix(&self) -> Result<(), Error> {
        let about = |error: Error| Error::new(error.to_string(), vec!["model-transforms"]);
        let last_row = transform::product(&self.objects.steps, f64::INFINITY, false).map_err(about)?.row(3);
        require!(about ["model-transforms"]: last_row.abs_diff_eq(DVec4::W, 1e-12),
            "a model matrix must have the last row (0, 0, 0, 1), and not {}; it is typed for column vectors",
            tuple(last_row.to_array()));
        Ok(())
    }

    /// The scene's numbers that have no range of their own. A file may hold nothing beyond 1e12, so the controls
    /// must keep to the same limit, or a saved scene could not be opened again.
    fn free_numbers(&self) -> Vec<f64> {
        let mut points =
            vec![self.transforms.homogeneous, self.transforms.weights, self.projectors.object_at];
        points.extend(self.transforms.points.map(|point| point.extend(0.0)));
        points.extend(self.clipping.segment.into_iter().flatten());
        points.extend(self.clipping.triangle.into_iter().flatten());
        let mut numbers: Vec<f64> = points.iter().flat_map(DVec3::to_array).collect();
        for point in [self.probe.unwrap_or_default(), self.projectors.viewpoint, self.projectors.plane] {
            numbers.extend(point.to_array());
        }
        numbers.extend(self.viewport.iter().flat_map(|viewport| viewport.offset_px.to_array()));
        for step in self.transforms.steps.iter().chain(&self.objects.steps) {
            numbers.extend(step.parts().1);
        }
        if let Some(fight) = self.depth.fight {
            numbers.extend([fight.distance, fight.gap]);
        }
        numbers.extend([
            self.projection.view_plane.unwrap_or_default(),
            self.depth.compare_near.unwrap_or_default(),
            self.projectors.lambda,
        ]);
        numbers.extend(self.projection.unknowns.into_iter().flatten());
        numbers.extend(self.projectors.turn_deg.to_array());
        numbers.extend(self.clipping.house.to_array());
        numbers.extend(self.transforms.instances.iter().flat_map(|instance| instance.to_array()));
        numbers
    }
}
