use fastrand::Rng;

use super::{assert_near, between, camera, pick};
use crate::geometry::Convention;
use crate::geometry::camera::{Camera, Form};
use crate::geometry::convention::Plane;
use crate::geometry::edit::{EditRules, Parameter};
use crate::text::Named;

const FREE: EditRules = EditRules { unit: 3.0, symmetric: false, keep_field_of_view: false };

fn face(camera: &Camera, plane: Plane) -> f64 {
    camera.volume(Convention::OPENGL).bounds.to_array()[plane as usize]
}

#[test]
fn a_face_goes_where_it_is_moved_in_every_form() {
    let mut rng = Rng::with_seed(70);
    for _ in 0..2000 {
        let mut camera = camera(&mut rng);
        let plane = pick::<Plane>(&mut rng);
        let to = match face(&camera, plane) {
            f64::INFINITY => 50.0,
            at => at * between(&mut rng, 0.97, 1.03),
        };
        let form = camera.form();
        camera.move_plane(plane, to, FREE);
        assert_near(face(&camera, plane), to, 1e-9);
        assert_eq!(camera.form(), form);
    }
}

#[test]
fn no_run_of_moves_breaks_a_camera_and_none_turns_it_inside_out() {
    let mut rng = Rng::with_seed(71);
    for _ in 0..300 {
        let mut camera = camera(&mut rng);
        let is_symmetric = camera.volume(Convention::OPENGL).bounds.is_symmetric();
        let rules =
            EditRules { symmetric: is_symmetric && rng.bool(), keep_field_of_view: rng.bool(), ..FREE };
        for _ in 0..20 {
            camera.move_plane(pick(&mut rng), between(&mut rng, -30.0, 30.0), rules);
            camera.check().unwrap();
            let bounds = camera.volume(Convention::OPENGL).bounds;
            assert!(bounds.size().min_element() > 0.0 && bounds.near < bounds.far, "{camera:?}");
        }
    }
}

#[test]
fn each_parameter_is_valid_at_both_of_its_limits() {
    let mut rng = Rng::with_seed(72);
    for _ in 0..200 {
        let start = camera(&mut rng);
        for &parameter in Parameter::ALL.iter().filter(|&&parameter| start.get(parameter).is_some()) {
            let limits = start.limits(parameter, FREE);
            for value in [limits.start().max(-1e6), limits.end().min(1e6)] {
                let mut camera = start;
                camera.set(parameter, value, FREE);
                assert_eq!((camera.check(), camera.get(parameter)), (Ok(()), Some(value)), "{parameter:?}");
            }
        }
    }
}

#[test]
fn a_symmetric_window_stays_so() {
    for form in [Form::Frustum, Form::Ortho, Form::Perspective, Form::Pinhole] {
        let mut camera = Camera::default().converted(form, Convention::OPENGL);
        camera.move_plane(Plane::Left, -0.5, EditRules { symmetric: true, ..FREE });
        assert_near(face(&camera, Plane::Right), 0.5, 1e-9);
    }
}
