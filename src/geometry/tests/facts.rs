//! Geometric facts about normals, vanishing points and linear depth.

use fastrand::Rng;
use glam::DMat4;

use super::{assert_near, between, camera, conventions, vector};
use crate::geometry::depth::{DepthFormat, Row, halfway_distance, linear_depth};
use crate::geometry::normals::{angle_to_surface_deg, normal_matrix, plane_through};
use crate::geometry::projector::{onto_plane, vanishing_point};

#[test]
fn a_normal_stays_at_right_angles_under_any_projective_map() {
    let mut rng = Rng::with_seed(73);
    for _ in 0..200 {
        let matrix = DMat4::from_cols_array(&[(); 16].map(|()| between(&mut rng, -1.0, 1.0)));
        let [a, b, c] = [(); 3].map(|()| vector(&mut rng, 1.0));
        let image = normal_matrix(matrix).unwrap() * plane_through(a, (b - a).cross(c - a));
        let [a, b, c] = [a, b, c].map(|corner| matrix.project_point3(corner));
        assert_near(angle_to_surface_deg(image.truncate(), b - a), 90.0, 1e-4);
        assert_near(angle_to_surface_deg(image.truncate(), c - a), 90.0, 1e-4);
    }
    assert_eq!(normal_matrix(DMat4::from_scale([1.0, 0.0, 1.0].into())), None);
}

#[test]
fn the_image_of_every_line_along_a_direction_passes_through_its_vanishing_point() {
    let mut rng = Rng::with_seed(74);
    for _ in 0..200 {
        let [viewpoint, plane] = [(); 2].map(|()| vector(&mut rng, 3.0).extend(1.0));
        let [start, direction] = [(); 2].map(|()| vector(&mut rng, 3.0));
        let meets = vanishing_point(viewpoint, plane, direction).unwrap();
        let [a, b] =
            [start, start + direction].map(|point| onto_plane(viewpoint, plane).project_point3(point));
        assert_near((a - meets).normalize().cross((b - meets).normalize()).length(), 0.0, 1e-6);
        assert_eq!(vanishing_point(viewpoint, plane, direction.cross(plane.truncate())), None);
    }
}

#[test]
fn linear_depth_is_half_at_the_middle_and_window_depth_at_the_harmonic_mean() {
    let mut rng = Rng::with_seed(75);
    for convention in conventions().cycle().take(200) {
        let view = camera(&mut rng).view(convention);
        let (near, far) = (view.volume.bounds.near, view.volume.finite_far());
        for (distance, expected) in [(near, 0.0), (near.midpoint(far), 0.5), (far, 1.0)] {
            assert_near(linear_depth(&view).dot(view.ahead(distance)), expected, 1e-12);
        }
        if view.volume.is_perspective() {
            assert_near(
                Row::at(halfway_distance(&view.volume), &view, DepthFormat::Fixed24).window_z,
                0.5,
                1e-9,
            );
        }
    }
}
