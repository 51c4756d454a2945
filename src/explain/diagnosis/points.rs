//! "Why can't I see it?": where the paste's points land in clip space, and which plane loses them.

use glam::DVec4;

use super::Diagnosis;
use super::words::rounded;
use crate::explain::evidence::{Landmark, Sent, Topic};
use crate::geometry::Convention;
use crate::geometry::convention::{ClipSpace, Plane};
use crate::text::{Named, short};

/// What becomes of one point. Any coordinate that the paste does not determine is NaN.
#[derive(Clone, Debug)]
pub struct Fate {
    pub sent: Sent,
    /// The planes that it is known to be outside of.
    pub outside: Vec<Plane>,
}

/// How far inside a plane a point is, or NaN if that depends on an unknown coordinate.
fn margin(clip: DVec4, plane: DVec4) -> f64 {
    (0..4).filter(|&axis| plane[axis] != 0.0).map(|axis| plane[axis] * clip[axis]).sum()
}

impl Diagnosis {
    /// Finds the fate of each point, and warns if they are all lost. Returns the warning's first sentence.
    pub(super) fn follow_points(&mut self, points: Vec<Sent>, convention: Convention) -> Option<String> {
        let space = ClipSpace::of(self.stand_in, convention);
        let fate = |sent: Sent| {
            let is_outside =
                |plane: &Plane| margin(sent.clip, space.plane(*plane)) < -1e-9 * sent.clip.w.abs();
            Fate { sent, outside: Plane::ALL.iter().copied().filter(is_outside).collect() }
        };
        self.points = points.into_iter().map(fate).collect();
        // Where a faulty matrix sends a point is only a symptom.
        let (first, count) =
            (self.points.first().filter(|_| self.comparison.fault.is_none())?.sent, self.points.len());
        let subject = match (first.landmark, count) {
            (Landmark::Vertex, 1) => format!("The point {} is", rounded(first.point.truncate())),
            (Landmark::Vertex, _) => format!("All {count} vertices are"),
            (Landmark::ModelOrigin, _) => "The model's origin is".into(),
            (Landmark::WorldOrigin, _) => "The world's origin is".into(),
            (Landmark::Target, _) => "The camera's target is".into(),
        };
        let Some(reason) = self.why_all_are_lost(space) else {
            let inside = self.points.iter().filter(|own| own.outside.is_empty()).count();
            match (inside, self.points.iter().all(|own| own.sent.clip.is_finite())) {
                (_, false) => {}
                _ if inside == count => self.notes.fact(format!("{subject} inside the view volume.")),
                _ => self.notes.fact(format!("The view volume holds {inside} of the {count} vertices, and no one plane has them all outside it.")),
            }
            return None;
        };
        let sentence = format!("{subject} {reason}.");
        let is_near = self.points[0].outside == [Plane::Near] && space.is_ahead(first.clip);
        match first.landmark {
            // A target is often only the eye plus a direction.
            Landmark::Target if is_near => return None,
            Landmark::ModelOrigin if first.eye == DVec4::W => {
                self.notes.warn(Topic::Other, format!("{sentence} The camera stands at that very point, and so probably inside the model. Move one of them."));
            }
            Landmark::Vertex => self.notes.warn(Topic::Other, format!("{sentence} So the clipper removes {}.", if count == 1 { "it" } else { "all that is drawn between them" })),
            _ => self.notes.warn(Topic::Other, format!("{sentence} What stands there is not drawn, unless it is large enough to reach into the view.")),
        }
        Some(sentence)
    }

    /// Names the plane that all the points are outside of, with the numbers of the first, to follow "it is".
    fn why_all_are_lost(&self, space: ClipSpace) -> Option<String> {
        let Sent { clip, eye, .. } = self.points.first()?.sent;
        let first = if self.points.len() > 1 { "for the first, " } else { "" };
        let is_perspective = self.stand_in.row(3).truncate() != glam::DVec3::ZERO;
        if is_perspective && self.points.iter().all(|own| own.sent.clip.w * space.w_sign <= 0.0) {
            let (axis, place) = (
                if space.convention.looks_along_z() { "+z" } else { "-z" },
                if clip.w == 0.0 { "level with" } else { "behind" },
            );
            return Some(format!(
                "{place} the eye, which looks down {axis}, and so outside the near plane: {first}w = {}",
                short(clip.w)
            ));
        }
        let is_shared = |plane: &Plane| self.points.iter().all(|own| own.outside.contains(plane));
        let plane = [Plane::Near, Plane::Far, Plane::Left, Plane::Right, Plane::Bottom, Plane::Top]
            .into_iter()
            .find(is_shared)?;
        let (distance, bounds) =
            (eye.z * space.convention.forward(), self.readings.first().map(|own| own.bounds));
        let axis = space.plane(plane).truncate().abs().max_position();
        let limit = bounds
            .map(|own| if plane == Plane::Near { own.near } else { own.far })
            .filter(|own| axis == 2 && own.is_finite() && distance.is_finite());
        // The bound is that of a reading, which may be for another depth range than the API's.
        let is_its_cause = |limit: &f64| (distance > *limit) == (plane == Plane::Far);
        let name = plane.name();
        Some(match limit.filter(is_its_cause) {
            Some(limit) => {
                let (size, side) =
                    (short(distance.abs()), if distance < 0.0 { "behind" } else { "in front of" });
                format!(
                    "outside the {name} plane: {}{size} {side} the eye, and {name} is {}",
                    if first.is_empty() { "it is " } else { "the first is " },
                    short(limit)
                )
            }
            None => format!(
                "outside the {name} plane: {first}{} in NDC is {}",
                ["x", "y", "z"][axis],
                short(clip[axis] / clip.w)
            ),
        })
    }
}
