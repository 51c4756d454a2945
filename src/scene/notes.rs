//! Warnings about scenes that are valid, but are probably not what the user meant.

use super::Scene;
use crate::geometry::camera::{Camera, Form, Lens};
use crate::geometry::culling::{Containment, Test};
use crate::geometry::hull::Hull;
use crate::geometry::{Convention, convention::Api};
use crate::text::short;

impl Scene {
    /// A message for each likely mistake, such as a field of view given in radians.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.notes_on_the_lens();
        notes.extend(self.looks_the_other_way().then(|| {
            "the camera looks down −z unless it is told otherwise, in every book; for Direct3D's usual view \
             along +z, use --target 0,0,1"
                .into()
        }));
        notes
    }

    /// Whether the user seems to expect Direct3D's view along +z: the world is left-handed and the probe or the
    /// shape to clip is at positive z, but the camera still has its default pose.
    fn looks_the_other_way(&self) -> bool {
        let figures = [self.clipping.segment.map(Vec::from), self.clipping.triangle.map(Vec::from)];
        let mut middles = figures.into_iter().flatten().map(|corners| corners.iter().sum::<glam::DVec3>().z);
        let is_behind =
            middles.any(|z| z > 0.0) || self.probe_in_world().is_some_and(|probe| probe.z * probe.w > 0.0);
        let is_untold =
            self.camera.pose == Camera::default().pose && self.camera.form() != Some(Form::Reference);
        self.convention.left_handed_world && is_untold && is_behind
    }

    fn notes_on_the_lens(&self) -> Vec<String> {
        match self.camera.lens {
            Lens::Pinhole(intrinsics) => intrinsics.doubts(),
            Lens::Ortho(bounds) if bounds.near.max(bounds.far) <= 0.0 && !self.sees_anything() => {
                let advice = match (self.convention.looks_along_z(), self.notation.z_planes) {
                    (true, _) => "it looks down +z, so n and f are positive even with --z-planes",
                    (false, true) => "with --z-planes, n and f are negative in front of it",
                    (false, false) => "if n and f are the planes' z values, use --z-planes",
                };
                vec![format!("the box lies wholly behind the eye, and holds nothing; {advice}")]
            }
            Lens::Perspective(field) => {
                let angle =
                    if self.notation.horizontal_fov { field.typed_fovx_deg() } else { field.fovy_deg };
                let degrees = short(angle.to_degrees());
                let note = format!(
                    "the field of view ({angle}) is in degrees; if radians were meant, give {degrees}"
                );
                ((0.3..2.2).contains(&angle) && angle.fract() != 0.0).then_some(note).into_iter().collect()
            }
            Lens::Matrix(_) => self.note_on_matrix().map(String::from).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    fn sees_anything(&self) -> bool {
        let view = self.view();
        let is_seen = |object: &super::objects::Object| {
            let clip_from_model = view.clip_from_world() * object.world_from_model;
            Test::Box.containment(object.mesh.bounds, clip_from_model, view.clip_space())
                != Containment::Discarded
        };
        self.trace().is_some_and(|trace| trace.inside()) || self.objects.list().iter().any(is_seen)
    }

    fn note_on_matrix(&self) -> Option<&'static str> {
        let view = self.view();
        let matrix = view.clip_from_eye;
        let shirleys = self.camera.view(Convention { api: Api::Shirley, ..self.convention });
        let is_behind = matrix.z_axis.w != 0.0 && !view.clip_space().is_ahead(matrix * view.ahead(1.0));
        let is_transposed = match matrix.w_axis.w {
            0.0 => matrix.w_axis.z.abs() == 1.0 && matrix.z_axis.w.abs() != 1.0,
            _ => {
                matrix.w_axis.truncate() == glam::DVec3::ZERO && matrix.row(3).truncate() != glam::DVec3::ZERO
            }
        };
        if is_transposed && self.notation.row_vectors {
            Some(
                "--matrix is typed for column vectors even with --row-vectors, and this one looks transposed",
            )
        } else if is_behind && self.convention.api != Api::Shirley && Hull::of(&shirleys, 2.0).is_some() {
            Some(
                "this matrix gives w < 0 in front of the eye; for Shirley's w = z use --convention shirley, \
                 and for an eye that looks down +z, --left-handed",
            )
        } else {
            None
        }
    }
}
