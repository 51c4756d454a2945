//! The rules of a scene that no single value's type can hold.

use glam::{DVec2, DVec3};

use super::Scene;
use super::tabs::{Cuts, DOLLY_RANGE};
use crate::geometry::{Error, require, require_finite};

fn require_within(name: &'static str, value: f64, (least, most): (f64, f64)) -> Result<(), Error> {
    require!(about [name]: (least..=most).contains(&value), "{name} ({value}) must lie between {least} and {most}");
    Ok(())
}

impl Scene {
    pub fn check(&self) -> Result<(), Error> {
        self.camera.check()?;
        require_within("morph", self.projection.morph, self.morph_range()).map_err(|mut error| {
            error.subjects.extend(["world-steps", "viewport-step"]);
            error
        })?;
        require_within("progress", self.transforms.progress, (0.0, 1.0))?;
        require_within("recede", self.projectors.recede, (0.0, 1.0))?;
        require_within("cuts", self.clipping.cuts.position, (0.0, Cuts::ALL))?;
        require_within("dolly", self.projection.dolly, DOLLY_RANGE)?;
        require_within("lines", self.screen.lines.unwrap_or(1.0), (1.0, 1000.0))?;
        for axis in 0..2 {
            require_within("ray", self.projectors.ray[axis], (0.0, 1.0))?;
            require_within("viewport", self.viewport_px.unwrap_or(DVec2::ONE)[axis], (1.0, 1e6))?;
        }
        require_finite("the value", &self.free_numbers())
    }

    /// Those that have no range of their own. Files hold nothing beyond 1e12, so neither may the controls.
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
        for step in &self.transforms.steps {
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
        numbers.extend(self.transforms.instances.iter().flat_map(|instance| instance.to_array()));
        numbers
    }
}
