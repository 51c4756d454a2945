use fastrand::Rng;
use glam::dcamera::{lh, rh};
use glam::{DVec2, DVec3, DVec4};

use super::{assert_near, assert_same, between, bounds, camera, conventions, vector, view};
use crate::geometry::camera::{Camera, Form};
use crate::geometry::hull::{Hull, SQUARE};
use crate::geometry::pinhole::Intrinsics;
use crate::geometry::trace::Trace;
use crate::geometry::view_reference::ViewReference;
use crate::geometry::{Convention, Pose, Volume};
use crate::text::Named;

#[test]
fn matrices_agree_with_glam() {
    let mut rng = Rng::with_seed(1);
    let gl = Convention::OPENGL;
    let wgpu = Convention::WGPU;
    let vulkan = Convention::VULKAN;
    for _ in 0..200 {
        let [l, r, b, t, n, f] = bounds(&mut rng).to_array();
        let frustum = Volume::frustum(l, r, b, t, n, f).unwrap();
        assert_same(frustum.clip_from_eye(gl), rh::proj::opengl::frustum(l, r, b, t, n, f));
        assert_same(frustum.clip_from_eye(wgpu), rh::proj::directx::frustum(l, r, b, t, n, f));
        let ortho = Volume::ortho(l, r, b, t, n, f).unwrap();
        assert_same(ortho.clip_from_eye(gl), rh::proj::opengl::orthographic(l, r, b, t, n, f));
        assert_same(
            ortho.clip_from_eye(wgpu.with_left_handed_eye()),
            lh::proj::directx::orthographic(l, r, b, t, n, f),
        );

        let fovy = between(&mut rng, 0.2, 2.8);
        let aspect = between(&mut rng, 0.5, 2.5);
        let finite = Volume::perspective(fovy.to_degrees(), aspect, n, f).unwrap();
        assert_same(finite.clip_from_eye(vulkan), rh::proj::vulkan::perspective(fovy, aspect, n, f));
        assert_same(
            finite.clip_from_eye(gl.with_left_handed_eye()),
            lh::proj::opengl::perspective(fovy, aspect, n, f),
        );
        let endless = Volume::perspective(fovy.to_degrees(), aspect, n, f64::INFINITY).unwrap();
        assert_same(
            endless.clip_from_eye(wgpu.with_reversed_z()),
            rh::proj::directx::perspective_infinite_reverse(fovy, aspect, n),
        );

        let [eye, target, up] = [(); 3].map(|()| vector(&mut rng, 5.0));
        assert_same(
            Pose::look_at(eye, target, up).unwrap().eye_from_world(gl),
            rh::view::look_at_mat4(eye, target, up.normalize()),
        );
    }
}

/// The values for 45°, 4/3, 0.1 and 100 are from cglm's tests of its perspective matrices. The reversed depths are
/// from wgpu-matrix's tests.
#[test]
fn published_values_hold() {
    let volume = Volume::perspective(45.0, 4.0 / 3.0, 0.1, 100.0).unwrap();
    let gl = volume.clip_from_eye(Convention::OPENGL);
    let found = DVec4::new(gl.x_axis.x, gl.y_axis.y, gl.z_axis.z, gl.w_axis.z);
    assert!(found.abs_diff_eq(DVec4::new(1.8106601, 2.4142134, -1.0020020, -0.2002002), 3e-7));
    assert!(
        volume
            .clip_from_eye(Convention::WGPU)
            .row(2)
            .abs_diff_eq(DVec4::new(0.0, 0.0, -1.0010010, -0.1001001), 1e-7)
    );
    let left_handed = volume.clip_from_eye(Convention::OPENGL.with_left_handed_eye());
    assert!(left_handed.row(2).abs_diff_eq(DVec4::new(0.0, 0.0, 1.0020020, -0.2002002), 1e-7));
    assert_eq!(left_handed.row(3), DVec4::Z);

    let reversed =
        Volume::perspective(45.0, 1.0, 10.0, 20.0).unwrap().clip_from_eye(Convention::WGPU.with_reversed_z());
    for (distance, depth) in [(10.0, 1.0), (15.0, 1.0 / 3.0), (20.0, 0.0)] {
        assert_near(reversed.project_point3(DVec3::NEG_Z * distance).z, depth, 1e-12);
    }
}

/// Off axis, this also pins the signs of the left-handed third column, which notes often misprint.
#[test]
fn corners_land_on_corners_and_the_image_is_upright_in_every_convention() {
    let mut rng = Rng::with_seed(2);
    for convention in conventions() {
        let bounds = bounds(&mut rng);
        let (z_near, z_far) = convention.near_and_far();
        for volume in [Volume::converging(bounds), Volume::parallel(bounds)] {
            let view = view(volume, convention);
            let hull = Hull::of(&view, 4.0).unwrap();
            for (distance, z, face) in [(bounds.near, z_near, hull.near), (bounds.far, z_far, hull.far)] {
                let window = volume.window_at(distance);
                for (at, found) in SQUARE.into_iter().zip(face) {
                    let corner = (window.centre() + at * window.size() / 2.0).extend(distance)
                        * DVec3::new(1.0, convention.eye_up(), convention.forward());
                    assert!(
                        view.clip_from_eye
                            .project_point3(corner)
                            .abs_diff_eq(DVec3::new(at.x, at.y * convention.up(), z), 1e-9)
                    );
                    assert!(view.gpu_from_eye().project_point3(corner).truncate().abs_diff_eq(at, 1e-9));
                    assert!(found.abs_diff_eq(corner, 1e-9));
                }
            }
        }
    }
}

/// A transposed OpenGL-to-wgpu step would change w.
#[test]
fn the_step_to_wgpu_halves_z_and_leaves_w() {
    assert_eq!(
        Convention::OPENGL.gpu_from_ndc() * DVec4::new(1.0, 2.0, 3.0, 5.0),
        DVec4::new(1.0, 2.0, 4.0, 5.0)
    );
}

#[test]
fn points_are_rounded_by_the_size_of_their_surroundings_even_if_that_is_zero() {
    let point = DVec3::new(1.2345, -0.004, 77.77);
    assert_eq!(crate::geometry::rounded(point, 5.0, 2), DVec3::new(1.2, 0.0, 77.8));
    assert_eq!(crate::geometry::rounded(point, 0.0, 2), point);
}

#[test]
fn aspect_is_width_over_height() {
    let bounds = Volume::perspective(90.0, 2.0, 1.0, 5.0).unwrap().bounds;
    assert!(bounds.size().abs_diff_eq(DVec2::new(4.0, 2.0), 1e-12));
}

#[test]
fn ordinary_oddities_are_accepted_and_degenerate_volumes_are_named() {
    assert!(Volume::ortho(0.0, 800.0, 600.0, 0.0, -1.0, 1.0).is_ok());
    let reference = |edit: fn(&mut ViewReference)| {
        let mut reference = ViewReference::default();
        edit(&mut reference);
        reference.check()
    };
    for (result, message) in [
        (Volume::perspective(60.0, 1.0, 0.0, 5.0).map(drop), "near (0) must be greater than 0"),
        (Volume::perspective(180.0, 1.0, 1.0, 5.0).map(drop), "fovy (180)"),
        (Volume::perspective(60.0, 1.0, 1.0, f64::NAN).map(drop), "far (NaN)"),
        (Volume::frustum(1.0, 1.0, -1.0, 1.0, 1.0, 2.0).map(drop), "left (1) and right (1)"),
        (Volume::ortho(-1.0, 1.0, -1.0, 1.0, 2.0, 2.0).map(drop), "near (2) and far (2)"),
        (Pose::look_at(DVec3::Y, DVec3::ZERO, DVec3::Y).map(drop), "parallel to the view"),
        (reference(|it| it.vpn = DVec3::ZERO), "VPN (0, 0, 0)"),
        (reference(|it| it.vup = DVec3::Z), "parallel to VPN"),
        (reference(|it| it.prp.z = 0.0), "view plane"),
        (reference(|it| it.back = 1.0), "greater than the back plane"),
        (reference(|it| it.front = 3.0), "behind the PRP"),
    ] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn switching_form_keeps_the_view() {
    let mut rng = Rng::with_seed(3);
    let gl = Convention::OPENGL;
    let start = Camera::default();
    for &form in Form::ALL {
        let there = start.converted(form, gl);
        assert_same(
            there.converted(Form::Frustum, gl).view(gl).clip_from_world(),
            start.view(gl).clip_from_world(),
        );
        // Even the orthographic form keeps what is halfway through the volume in its place.
        let seen = |camera: Camera| {
            camera.view(gl).clip_from_world().project_point3(DVec3::new(1.0, 0.5, -4.0)).truncate()
        };
        assert!(seen(there).abs_diff_eq(seen(start), 1e-9));
        for _ in 0..100 {
            camera(&mut rng).converted(form, gl).check().unwrap();
        }
    }
}

#[test]
fn the_pinholes_pixel_is_half_a_pixel_from_the_window_coordinate() {
    let intrinsics = Intrinsics::from_array([500.0, 520.0, 300.0, 250.0, 640.0, 480.0, 1.0, 10.0]);
    let eye = DVec4::new(0.4, 0.3, -2.0, 1.0);
    assert_eq!(intrinsics.pixel(eye), Some(DVec2::new(400.0, 172.0)));
    for convention in conventions() {
        let window =
            Trace::new(eye, &view(intrinsics.volume(), convention), super::window(intrinsics.size_px))
                .window
                .unwrap();
        assert!(window.truncate().abs_diff_eq(DVec2::new(400.5, 172.5), 1e-9));
    }
}

#[test]
fn the_trace_is_honest_about_w() {
    let view = view(Volume::perspective(90.0, 1.0, 1.0, 11.0).unwrap(), Convention::OPENGL);
    let trace = |z| Trace::new(DVec4::new(0.1, 0.0, z, 1.0), &view, super::window(DVec2::ONE));
    assert!(trace(0.0).ndc.is_none() && !trace(0.0).inside());
    assert!(trace(3.0).caveat().unwrap().starts_with("w < 0") && !trace(3.0).inside());
    assert_eq!(trace(-12.0).verdict(), "outside: far");
    assert!(trace(-11.0).inside());
}
