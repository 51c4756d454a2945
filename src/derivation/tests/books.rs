//! Each book's matrices, written out as the book has them.

use fastrand::Rng;
use glam::dcamera::{lh, rh};
use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::derivation::closed_form;
use crate::derivation::steps::{Derivation, projection_steps};
use crate::geometry::book::{Book, Notation};
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::convention::Plane;
use crate::geometry::tests::{
    any_window, assert_near, assert_same, between, bounds, camera, conventions, vector,
};
use crate::geometry::trace::{Trace, Unprojection};
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::window::{PixelRect, Window};
use crate::geometry::{Convention, Pose, from_rows};
use crate::text::{Named, join};

fn of(book: Book) -> (Convention, Notation) {
    let (mut convention, mut notation) = Default::default();
    book.apply(&mut convention, &mut notation);
    (convention, notation)
}

fn with(lens: Lens) -> Camera {
    Camera { lens, ..Camera::default() }
}

#[test]
#[rustfmt::skip]
fn shirleys_matrices_are_those_of_his_book() {
    let (convention, notation) = of(Book::Shirley);
    let mut rng = Rng::with_seed(80);
    for _ in 0..50 {
        let bounds = bounds(&mut rng);
        let ([l, r, b, t, ..], n, f) = (bounds.to_array(), -bounds.near, -bounds.far);
        let squeeze = from_rows([
            [n,   0.0, 0.0,   0.0   ],
            [0.0, n,   0.0,   0.0   ],
            [0.0, 0.0, n + f, -f * n],
            [0.0, 0.0, 1.0,   0.0   ],
        ]);
        let orthographic = from_rows([
            [2.0 / (r - l), 0.0,           0.0,           -(r + l) / (r - l)],
            [0.0,           2.0 / (t - b), 0.0,           -(t + b) / (t - b)],
            [0.0,           0.0,           2.0 / (n - f), -(n + f) / (n - f)],
            [0.0,           0.0,           0.0,           1.0               ],
        ]);
        assert_same(with(Lens::Ortho(bounds)).view(convention).clip_from_eye, orthographic);
        let camera = with(Lens::Frustum(bounds));
        let view = camera.view(convention);
        assert_same(view.clip_from_eye, orthographic * squeeze);
        let steps = projection_steps(&camera, &view, Derivation::Box, &closed_form::symbols(&camera, &view, notation));
        assert_same(steps[0].matrix, squeeze);
        assert_eq!(steps.len(), 3);
    }
}

#[test]
fn each_books_formulas_read_as_it_prints_them() {
    let bounds = Bounds::from_array([-1.0, 2.0, -1.0, 2.0, 1.0, 5.0]);
    let rows = |book, lens| {
        let ((convention, notation), camera) = (of(book), with(lens));
        let view = camera.view(convention);
        let matrix = closed_form::projection(&camera, &view, &closed_form::symbols(&camera, &view, notation));
        matrix.unwrap().rows.map(|row| join(row, ", "))
    };
    let shirleys = rows(Book::Shirley, Lens::Frustum(bounds));
    assert_eq!(shirleys[0], "2n/(r - l), 0, (l + r)/(l - r), 0");
    assert_eq!(shirleys[2..], ["0, 0, (f + n)/(n - f), 2fn/(f - n)", "0, 0, 1, 0"]);
    assert_eq!(rows(Book::Shirley, Lens::Ortho(bounds))[2], "0, 0, 2/(n - f), -(n + f)/(n - f)");
    assert_eq!(
        rows(Book::Direct3d, Lens::Frustum(bounds))[2..],
        ["0, 0, f/(f - n), -fn/(f - n)", "0, 0, 1, 0"]
    );
}

#[test]
fn shirleys_tests_turn_round_in_perspective_alone() {
    let bounds = Bounds::from_array([-1.0, 1.0, -1.0, 1.0, 2.0, 6.0]);
    let view = with(Lens::Frustum(bounds)).view(of(Book::Shirley).0);
    let tests = |view: &crate::geometry::camera::View| {
        join(Plane::ALL.iter().map(|&plane| view.clip_space().inequality(plane)), ", ")
    };
    assert_eq!(tests(&view), "x ≤ −w, w ≤ x, y ≤ −w, w ≤ y, w ≤ z, z ≤ −w");
    assert!(tests(&with(Lens::Ortho(bounds)).view(view.convention)).starts_with("−w ≤ x, x ≤ w"));
    assert_eq!(view.clip_from_eye.row(2), DVec4::new(0.0, 0.0, -2.0, -6.0));
    let trace =
        |z| Trace::new(DVec4::new(1.0, 1.0, z, 1.0), &view, crate::geometry::tests::window(DVec2::ONE));
    assert!(trace(-4.0).inside() && !trace(4.0).inside());
    assert_eq!(trace(-4.0).ndc, Some(DVec3::new(0.5, 0.5, -0.5)));
}

#[test]
fn direct3ds_matrices_are_glams_left_handed_ones() {
    let mut rng = Rng::with_seed(81);
    for _ in 0..50 {
        let pose =
            Pose { eye: vector(&mut rng, 5.0), target: vector(&mut rng, 5.0), up: vector(&mut rng, 1.0) };
        let [fovy_deg, aspect] = [between(&mut rng, 20.0, 120.0), between(&mut rng, 0.5, 2.0)];
        let lens = Lens::Perspective(FieldOfView { fovy_deg, aspect, near: 0.5, far: 80.0 });
        let view = Camera { lens, pose }.view(of(Book::Direct3d).0);
        assert_same(view.eye_from_world, lh::view::look_at_mat4(pose.eye, pose.target, pose.up));
        assert_same(
            view.clip_from_eye,
            lh::proj::directx::perspective(fovy_deg.to_radians(), aspect, 0.5, 80.0),
        );
        let view = Camera { lens, pose }.view(of(Book::OpenGl).0);
        assert_same(view.eye_from_world, rh::view::look_at_mat4(pose.eye, pose.target, pose.up));
    }
    let camera = Camera::default();
    let view = camera.view(of(Book::Direct3d).0);
    for derivation in [Derivation::Box, Derivation::Shear, Derivation::Unhinge] {
        let steps = projection_steps(
            &camera,
            &view,
            derivation,
            &closed_form::symbols(&camera, &view, of(Book::Direct3d).1),
        );
        assert_eq!(steps.iter().find(|step| step.divides()).unwrap().matrix.row(3), DVec4::Z);
    }
    let ahead = Pose { eye: DVec3::ZERO, target: DVec3::Z, up: DVec3::Y };
    assert_same(ahead.eye_from_world(of(Book::Direct3d).0), DMat4::IDENTITY);
}

/// The reference page of `gluProject` gives winX = x + w (x_ndc + 1) / 2, and likewise winY.
#[test]
fn opengls_window_is_that_of_glu() {
    let (convention, notation) = of(Book::OpenGl);
    let viewport = PixelRect { offset_px: DVec2::new(10.0, 20.0), size_px: DVec2::new(640.0, 480.0) };
    let window = Window { viewport, origin: notation.origin };
    let found = window.window_from_ndc(convention).transform_point3(DVec3::new(0.5, 0.25, -0.5));
    assert_eq!(found, DVec3::new(10.0 + 640.0 * 0.75, 20.0 + 480.0 * 0.625, 0.25));

    let view = with(Lens::Perspective(FieldOfView { fovy_deg: 50.0, aspect: 1.0, near: 0.1, far: 50.0 }))
        .view(convention);
    assert_near(Unprojection::new(DVec3::new(0.0, 0.0, 0.95), &view, window).unwrap().eye.z, -1.926782, 1e-6);
}

#[test]
fn a_pixel_leads_back_to_its_point_and_its_projector_to_the_near_plane() {
    let mut rng = Rng::with_seed(82);
    for convention in conventions().cycle().take(600) {
        let (view, window) = (camera(&mut rng).view(convention), any_window(&mut rng));
        let eye = vector(&mut rng, 3.0).with_z(between(&mut rng, 0.5, 30.0) * convention.forward());
        let world = view.world_from_eye() * eye.extend(1.0);
        let trace = Trace::new(world, &view, window);
        let way = Unprojection::new(trace.window.unwrap(), &view, window).unwrap();
        assert!(way.world.abs_diff_eq(world, 1e-7), "{} for {world}", way.world);

        let (near, distance) = (view.volume.bounds.near, trace.distance.unwrap());
        let image = match view.volume.is_perspective() {
            true => eye.truncate() * near / distance,
            false => {
                eye.truncate()
                    + view.volume.slope() * glam::DVec2::new(1.0, convention.eye_up()) * (distance - near)
            }
        };
        assert!(trace.on_near_plane(&view).unwrap().abs_diff_eq(image, 1e-8));
    }
}

#[test]
fn a_horizontal_angle_spans_the_window_and_stays_as_typed() {
    let field = FieldOfView { fovy_deg: 1.0, aspect: 16.0 / 9.0, near: 2.0, far: 9.0 };
    assert_near(field.with_fovx(90.0).volume().bounds.right, 2.0, 1e-14);
    for degrees in (1..180).map(f64::from) {
        assert_eq!(field.with_fovx(degrees).typed_fovx_deg(), degrees);
    }
}
