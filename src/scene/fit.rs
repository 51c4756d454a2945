//! Brings the camera and the objects together, by moving either. It also works out where the objects are when the
//! camera cannot see them.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::Scene;
use super::objects::{Object, Set, Source};
use crate::geometry::camera::{Camera, Form, Lens, View};
use crate::geometry::clipping::outside;
use crate::geometry::convention::Plane;
use crate::geometry::transform::{Operation, Transform};
use crate::geometry::{Pose, rounded};
use crate::text::{Named, round_to};

/// Where the objects are, when no part of them is in the view volume.
#[derive(Clone, Debug, PartialEq)]
pub enum Whereabouts {
    BehindTheEye,
    /// The objects are outside these planes. There is at least one, and they are in the order of [`Plane::ALL`].
    Outside(Vec<Plane>),
    /// The volume lies between the objects, or inside one of them.
    AllAround,
}

/// How many depths between near and far are tried in the search for a place to put the objects.
const PLACES: u32 = 200;

impl Scene {
    /// Puts the camera where it sees all the objects, from a little above and to the left.
    pub fn fit_camera(&mut self) {
        self.camera = self.fitted_camera();
    }

    fn fitted_camera(&self) -> Camera {
        let (centre, radius) = self.objects.sphere();
        let eye = centre + DVec3::new(-0.45, 0.3, 1.0).normalize() * radius * 2.4;
        let pose = Pose { eye: rounded(eye, radius, 3), target: rounded(centre, radius, 3), up: DVec3::Y };
        Camera { lens: self.objects.lens_from(pose), pose }
    }

    /// Moves the camera until the objects fill its image. It keeps its direction, its form and its field of view.
    /// Near and far change only if they would cut the objects, and a parallel volume is scaled to hold them.
    pub fn aim_camera(&mut self) {
        // A bare matrix has no planes that could be moved.
        let Some(form) = self.camera.form() else { return self.fit_camera() };
        let (centre, radius) = self.objects.sphere();
        let mut camera = self.camera;
        if let Lens::Reference(reference) = camera.lens {
            camera = camera
                .converted(if reference.parallel { Form::Ortho } else { Form::Frustum }, self.convention);
        }
        let mut distance = 2.4 * radius;
        if let Lens::Ortho(bounds) = &mut camera.lens {
            *bounds = bounds.window_scaled(round_to(2.2 * radius / bounds.size().abs().min_element(), 2));
        } else {
            // One unit in front of the eye, the centre line is this far from the nearest side of the frustum.
            let unit = camera.volume(self.convention).window_at(1.0);
            let half = unit.size().abs() / 2.0;
            let sides =
                [(half.x, unit.left), (half.x, unit.right), (half.y, unit.bottom), (half.y, unit.top)];
            let clearance = sides.map(|(half, edge)| half / edge.hypot(1.0)).into_iter().fold(1.0, f64::min);
            distance = 1.05 * radius / clearance;
        }
        let view = camera.view(self.convention);
        let on_the_axis = view.ahead(distance).truncate();
        let on_the_centre_line = on_the_axis
            + self
                .convention
                .eye_mirror()
                .transform_vector3(view.volume.window_at(distance).centre().extend(0.0));
        let eye = centre - view.world_from_eye().transform_vector3(on_the_centre_line);
        let target = eye + view.world_from_eye().transform_vector3(on_the_axis);
        camera.pose =
            Pose { eye: rounded(eye, radius, 3), target: rounded(target, radius, 3), ..camera.pose };

        let [nearest, farthest] = [distance - 1.03 * radius, 1.01 * distance + 1.03 * radius];
        if view.volume.bounds.far < farthest {
            camera.move_plane(Plane::Far, round_to(farthest, 3), self.edit_rules());
        }
        if view.volume.bounds.near > nearest {
            camera.move_plane(Plane::Near, round_to(0.9 * nearest, 2), self.edit_rules());
        }
        self.camera = camera.converted(form, self.convention);
    }

    /// Whether the middle of the objects is in the view volume. It is if there are no objects.
    pub fn faces_its_objects(&self) -> bool {
        let middle = self.view().clip_from_world() * self.objects.sphere().0.extend(1.0);
        self.objects.list().is_empty() || outside(middle, self.view().clip_space()).is_empty()
    }

    /// Whether somebody has set the camera: it is neither the default nor the one that is fitted to the objects.
    pub fn has_chosen_camera(&self) -> bool {
        self.camera != Camera::default() && self.camera != self.fitted_camera()
    }

    /// Puts other objects before the camera, at their own coordinates. A camera that somebody has set stays, and
    /// any other is fitted to them.
    pub fn show_objects(&mut self, source: Source) {
        let keeps_camera = self.has_chosen_camera();
        self.replace_objects(source);
        self.objects.steps.clear();
        if self.objects.source == Source::Set(Set::Village) {
            self.probe = Self::default().probe;
        }
        match self.objects.source {
            _ if keeps_camera => {}
            Source::Set(Set::Village | Set::Empty) => self.camera = Camera::default(),
            _ => self.fit_camera(),
        }
    }

    /// Scales and moves the objects until they fill the view volume, by the last two steps of their model matrix.
    /// Returns false if the camera has no volume to put them in.
    pub fn fit_objects(&mut self) -> bool {
        let Some((place, room)) = self.roomiest_place() else { return false };
        // An earlier fit is replaced, so that the steps do not pile up.
        let moves_or_scales_evenly = |step: &mut Transform| match step.operation {
            Operation::Translate(_) => true,
            Operation::Scale(by) => by.x > 0.0 && by == DVec3::splat(by.x),
            _ => false,
        };
        while self.objects.steps.pop_if(moves_or_scales_evenly).is_some() {}
        let (centre, radius) = self.objects.sphere();
        // Each corner, going outwards from the centre, would cross some plane at some scale.
        let corners: Vec<DVec3> = self.objects.list().iter().flat_map(Object::corners).collect();
        let mut largest = f64::INFINITY;
        for plane in planes(self.view().clip_from_world(), &self.view()) {
            for corner in &corners {
                let outwards = (-plane.truncate().dot(*corner - centre)).max(0.0);
                largest = largest.min(plane.dot(place.extend(1.0)) / outwards);
            }
        }
        // The factor of 0.92 leaves room for the rounding. If the objects are a single point, no plane limits the
        // scale.
        let scale = round_to(0.92 * if largest.is_normal() { largest } else { room / radius }, 2);
        let shift = rounded(place - centre * scale, room, 3);
        let steps = [Operation::Scale(DVec3::splat(scale)), Operation::Translate(shift)];
        self.objects.steps.extend(steps.map(|operation| Transform { operation, inverted: false }));
        true
    }

    /// Finds a ball inside the view volume to put the objects in, and returns its centre in world space and its
    /// radius. Of the balls that look nearly as large in the image as any can, it takes the nearest to the camera's
    /// target.
    fn roomiest_place(&self) -> Option<(DVec3, f64)> {
        let (view, hull) = (self.view(), self.hull()?);
        let planes = planes(view.clip_from_eye, &view);
        // An infinite far plane has no normal, and is never the nearest.
        let clearance = |point: DVec3| {
            let distances =
                planes.iter().map(|plane| plane.dot(point.extend(1.0)) / plane.truncate().length());
            distances.fold(f64::INFINITY, f64::min)
        };
        let apparent_size =
            |t: f64| clearance(hull.point(DVec2::ZERO, t)) / hull.slice(t)[0].distance(hull.slice(t)[2]);
        let target = view.eye_from_world.transform_point3(self.camera.pose.target);
        let at_target = hull.t_at(target.z * view.convention.forward(), &view).clamp(0.0, 1.0);
        let depths = (1..PLACES).map(|index| f64::from(index) / f64::from(PLACES)).chain([at_target]);
        let largest = depths.clone().map(apparent_size).fold(0.0, f64::max);
        let good = depths.filter(|&t| apparent_size(t) >= 0.9 * largest);
        let place = hull
            .point(DVec2::ZERO, good.min_by(|a, b| (a - at_target).abs().total_cmp(&(b - at_target).abs()))?);
        (largest > 0.0).then(|| (view.world_from_eye().transform_point3(place), clearance(place)))
    }
}

/// The six planes of a view's volume, in the space that `clip_from_points` takes its points from.
fn planes(clip_from_points: DMat4, view: &View) -> Vec<DVec4> {
    Plane::ALL.iter().map(|&plane| clip_from_points.transpose() * view.clip_space().plane(plane)).collect()
}

/// Where the objects are, if they are out of sight. `None` if any part of them is in the volume, or there are none.
pub fn whereabouts(objects: &[Object], view: &View) -> Option<Whereabouts> {
    let (clip_from_world, space) = (view.clip_from_world(), view.clip_space());
    let is_seen =
        |object: &Object| object.mesh.meets_volume(clip_from_world * object.world_from_model, space);
    if objects.is_empty() || objects.iter().any(is_seen) {
        return None;
    }
    let corners: Vec<DVec4> =
        objects.iter().flat_map(Object::corners).map(|corner| clip_from_world * corner.extend(1.0)).collect();
    let middle = corners.iter().sum::<DVec4>() / corners.len() as f64;
    let is_outside_for =
        |plane: Plane| corners.iter().map(move |&corner| space.plane(plane).dot(corner) < 0.0);
    let hides_all = |plane: &Plane| is_outside_for(*plane).all(|is_outside| is_outside);
    // The clearest answer is a plane that has all the objects outside it. Failing that, use the planes that their
    // middle is outside, except where the objects also reach past the opposite plane.
    let mut planes: Vec<Plane> = Plane::ALL.iter().copied().filter(hides_all).collect();
    if planes.is_empty() {
        planes = outside(middle, space);
        planes.retain(|&plane| !is_outside_for(opposite(plane)).any(|is_outside| is_outside));
    }
    // Prefer the side planes to near and far: it helps the user more to know which way to turn.
    let sides: Vec<Plane> =
        planes.iter().copied().filter(|plane| ![Plane::Near, Plane::Far].contains(plane)).collect();
    let is_partly_ahead = corners.iter().any(|&corner| space.is_ahead(corner));
    Some(match () {
        () if planes.is_empty() => Whereabouts::AllAround,
        () if is_partly_ahead && !sides.is_empty() => Whereabouts::Outside(sides),
        () if !space.is_ahead(middle) => Whereabouts::BehindTheEye,
        () => Whereabouts::Outside(planes),
    })
}

fn opposite(plane: Plane) -> Plane {
    match plane {
        Plane::Left => Plane::Right,
        Plane::Right => Plane::Left,
        Plane::Bottom => Plane::Top,
        Plane::Top => Plane::Bottom,
        Plane::Near => Plane::Far,
        Plane::Far => Plane::Near,
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::geometry::clipping::outcode;
    use crate::geometry::tests::{camera, conventions};
    use crate::scene::tests::scene;

    #[test]
    fn objects_that_are_out_of_sight_are_placed_by_the_plane_that_hides_them() {
        let outside = |planes: &[Plane]| Some(Whereabouts::Outside(planes.into()));
        for (text, expected) in [
            ("", None),
            ("objects = 'empty'", None),
            ("target = [0, 0, 1]", Some(Whereabouts::BehindTheEye)),
            ("target = [4, 0, 0]\nperspective = [45, 1.3, 0.1, 100]", outside(&[Plane::Left])),
            ("eye = [0, 0, 20]", outside(&[Plane::Far])),
            ("perspective = [60, 1, 50, 100]", outside(&[Plane::Near])),
            ("model-transforms = 'translate -20,0,0'", outside(&[Plane::Left])),
            ("model-transforms = 'translate 0,20,0'\nconvention = 'vulkan'", outside(&[Plane::Top])),
            // No vertex of the floor is in this volume, but the floor crosses it.
            ("ortho = [-0.01, 0.01, -2, -0.5, 3, 3.01]", None),
            // This one lies between the houses.
            ("ortho = [-0.01, 0.01, -0.1, 0.1, 3.9, 4.1]", Some(Whereabouts::AllAround)),
        ] {
            let scene = scene(text);
            assert_eq!(whereabouts(&scene.objects.list(), &scene.view()), expected, "{text}");
        }
    }

    #[test]
    fn fitted_objects_lie_wholly_in_any_volume_and_a_second_fit_adds_no_steps() {
        let mut rng = Rng::with_seed(70);
        for convention in conventions().cycle().take(300) {
            let mut scene =
                Scene { camera: camera(&mut rng), convention, ..scene("model-transforms = 'rotate y 30'") };
            let (before, view) = (scene.camera, scene.view());
            assert!(scene.fit_objects() && scene.fit_objects());
            assert_eq!((scene.camera, scene.objects.steps.len()), (before, 3));
            for corner in scene.objects.list().iter().flat_map(Object::corners) {
                assert_eq!(
                    outcode(view.clip_from_world() * corner.extend(1.0), view.clip_space()),
                    0,
                    "{before:?}"
                );
            }
        }
    }

    #[test]
    fn fitted_objects_stand_at_the_target_of_a_real_camera_and_fill_its_image() {
        let mut scene = scene(
            "perspective = [45, '16/9', 0.1, 100]\neye = [2, 3, 8]\ntarget = [0, 0, 0]\nobjects = 'house'",
        );
        assert!(scene.fit_objects());
        let corners = scene.objects.list()[0].corners();
        let reach = corners.map(|corner| {
            scene.view().clip_from_world().project_point3(corner).truncate().abs().max_element()
        });
        assert!(
            scene.objects.sphere().0.length() < 0.05 && reach.iter().any(|&reach| reach > 0.8),
            "{reach:?}"
        );
    }

    #[test]
    fn an_aimed_camera_sees_all_the_objects_and_keeps_its_form_and_its_field_of_view() {
        let mut rng = Rng::with_seed(71);
        for (convention, objects) in conventions().cycle().zip(["house", "village", "pyramid"].repeat(100)) {
            let mut scene =
                Scene { camera: camera(&mut rng), convention, ..scene(&format!("objects = '{objects}'")) };
            let (before, was) = (scene.camera, scene.view().volume);
            scene.aim_camera();
            let view = scene.view();
            assert!(scene.check().is_ok() && scene.camera.form() == before.form());
            assert!(
                !was.is_perspective() || (view.volume.fovy_deg() - was.fovy_deg()).abs() < 0.1,
                "{before:?}"
            );
            for corner in scene.objects.list().iter().flat_map(Object::corners) {
                assert_eq!(
                    outcode(view.clip_from_world() * corner.extend(1.0), view.clip_space()),
                    0,
                    "{before:?}"
                );
            }
        }
    }

    #[test]
    fn a_camera_that_is_moved_from_set_to_set_keeps_its_direction_and_stays_above_their_floors() {
        let mut scene = scene("perspective = [50, 1.5, 0.1, 100]");
        for set in [Set::Pyramid, Set::House, Set::Village] {
            scene.show_objects(Source::Set(set));
            scene.aim_camera();
            let Pose { eye, target, .. } = scene.camera.pose;
            assert!(scene.faces_its_objects() && (target - eye).normalize().abs_diff_eq(DVec3::NEG_Z, 1e-9));
            assert!(
                scene.objects.list().iter().flat_map(Object::corners).any(|corner| corner.y < eye.y - 0.1)
            );
        }
    }

    #[test]
    fn other_objects_take_over_neither_the_last_ones_fit_nor_a_camera_that_was_fitted_to_them() {
        let mut scene = scene("");
        scene.fit_objects();
        for set in [Set::House, Set::Pyramid, Set::Empty, Set::Village] {
            scene.show_objects(Source::Set(set));
        }
        assert_eq!(scene, Scene::default());
    }
}
