//! Random cameras of every kind, in every style of print: read right or called ambiguous, and never read wrongly.

use fastrand::Rng;
use glam::{DMat4, DVec3, DVec4};

use super::{ask, explain, printings, six, words};
use crate::explain::diagnosis::{Diagnosis, Kind, Question};
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::convention::Api;
use crate::geometry::tests::{between, conventions, vector};
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::{Convention, Pose, Volume, inverse};
use crate::report::snippet::{self, Language};
use crate::scene::Scene;
use crate::text::samples::damage;
use crate::text::{Named, significant};

struct Truth {
    matrix: DMat4,
    kind: Kind,
    convention: Convention,
    volume: Option<Volume>,
    near_plane: Option<DVec4>,
    eye: Option<DVec3>,
}

/// Lengyel's construction, for OpenGL.
fn with_near_plane(projection: DMat4, plane: DVec4) -> DMat4 {
    let in_clip_space = projection.inverse().transpose() * plane;
    let corner =
        projection.inverse() * DVec4::new(in_clip_space.x.signum(), in_clip_space.y.signum(), 1.0, 1.0);
    let mut rows = projection.transpose();
    rows.z_axis = plane * 2.0 * rows.w_axis.dot(corner) / plane.dot(corner) - rows.w_axis;
    rows.transpose()
}

fn truth(kind: usize, rng: &mut Rng) -> Truth {
    let usual: Vec<Convention> =
        conventions().filter(|own| own.api < Api::Foley && !own.left_handed_world && !own.y_down).collect();
    let convention = *rng.choice(&usual).unwrap();
    let near = between(rng, 0.1, 4.0);
    let far = if kind == 1 { f64::INFINITY } else { near * between(rng, 2.0, 200.0) };
    let field =
        FieldOfView { fovy_deg: between(rng, 20.0, 120.0), aspect: between(rng, 0.5, 2.5), near, far }
            .volume();
    let shifted = |by: DVec3| {
        let Bounds { right, top, .. } = field.bounds;
        Volume::frustum(
            right * (by.x - 1.0),
            right * (by.x + 1.0),
            top * (by.y - 1.0),
            top * (by.y + 1.0),
            near,
            far,
        )
        .unwrap()
    };
    let pose = Pose::look_at(vector(rng, 9.0), vector(rng, 2.0), DVec3::Y).unwrap();
    let of = |volume: Volume, convention| {
        let kind = if volume.is_perspective() { Kind::Perspective } else { Kind::Orthographic };
        Truth {
            matrix: volume.clip_from_eye(convention),
            kind,
            convention,
            volume: Some(volume),
            near_plane: None,
            eye: None,
        }
    };
    match kind {
        0 | 1 => of(field, convention),
        2 => of(shifted(vector(rng, 0.9)), convention),
        3 => of(shifted(vector(rng, 0.001)), convention),
        4 => {
            let [l, r, b, t] = [-1.0, 1.0, -1.0, 1.0].map(|side| side * between(rng, 1.5, 20.0));
            of(Volume::ortho(l, r, b, t, near, far).unwrap(), Convention { reversed_z: false, ..convention })
        }
        5 => {
            let plane =
                (vector(rng, 0.5).with_z(-1.0)).normalize().extend(-between(rng, 0.3, 0.9) * far.min(8.0));
            let upright = of(field, Convention::OPENGL);
            Truth { matrix: with_near_plane(upright.matrix, plane), near_plane: Some(plane), ..upright }
        }
        6 => {
            let plain =
                of(field, *rng.choice(&[Convention::OPENGL, Convention::WGPU.with_reversed_z()]).unwrap());
            Truth {
                matrix: plain.matrix * pose.eye_from_world(plain.convention),
                eye: Some(pose.eye),
                ..plain
            }
        }
        _ => {
            let mirror = DMat4::from_scale(DVec3::new(if rng.bool() { -1.0 } else { 1.0 }, 1.0, 1.0));
            let matrix = mirror * pose.eye_from_world(Convention::OPENGL);
            Truth {
                matrix,
                kind: Kind::Affine,
                convention,
                volume: None,
                near_plane: None,
                eye: Some(pose.eye),
            }
        }
    }
}

/// What is wrong with a diagnosis that does not call itself ambiguous.
fn fault(found: &Diagnosis, truth: &Truth, error: f64) -> Option<&'static str> {
    let scale = truth.matrix.abs().to_cols_array().into_iter().fold(1.0, f64::max);
    if found.kind != truth.kind || !found.matrix.abs_diff_eq(truth.matrix, error * scale) {
        return Some("the kind or the order");
    } else if truth.eye.is_some() != found.pose.is_some() {
        return Some("whether it has a pose");
    } else if truth.eye.zip(found.pose).is_some_and(|(eye, pose)| eye.distance(pose.eye) > 100.0 * error) {
        return Some("the eye");
    }
    let volume = truth.volume?;
    let Some(reading) = found.readings.iter().find(|reading| reading.convention == truth.convention) else {
        return (!words(found).to_lowercase().contains("too few")).then_some("no reading");
    };
    let (least, most) = reading.far_range;
    let Bounds { near, far, .. } = volume.bounds;
    let claimed = 2.0 * 0.1f64.powi(reading.digits as i32);
    if (reading.aspect / volume.aspect() - 1.0).abs() > claimed
        || reading.fov_deg.is_some_and(|fov| (fov.y / volume.fovy_deg() - 1.0).abs() > claimed)
    {
        Some("the window")
    } else if far < least * 0.9999 || far > most * 1.0001 {
        Some("far")
    } else if let Some(plane) = truth.near_plane {
        (!reading.near_plane.is_some_and(|own| own.abs_diff_eq(plane, 30.0 * error)))
            .then_some("the near plane")
    } else {
        ((reading.bounds.near - near).abs() > reading.near_doubt * 1.01 + 1e-6 * far.min(1e3))
            .then_some("near")
    }
}

#[test]
fn random_cameras_at_3_to_9_digits_are_never_read_wrongly() {
    let mut rng = Rng::with_seed(40);
    let (mut count, mut ambiguous) = (0, 0);
    for round in 0..1120 {
        let (truth, digits) = (truth(round % 8, &mut rng), 3 + round % 7);
        let style = rng.usize(..3);
        let number = |value: f64| match style {
            0 => format!("{value:.digits$}"),
            1 => format!("{value:.*e}", digits - 1),
            _ => significant(value, digits),
        };
        for text in printings(truth.matrix, number) {
            let found = explain(&text);
            let said = words(&found);
            count += 1;
            if said.contains("ambiguous") {
                ambiguous += 1;
            } else if let Some(fault) = fault(&found, &truth, 10f64.powi(1 - digits.min(6) as i32)) {
                panic!(
                    "{fault}, in round {round}: {:?} {:?}\n{text}\n{said}",
                    truth.convention, truth.volume
                );
            }
            // A view matrix with no label might be a pose, and so gets no all-clear.
            let may_be_a_pose = said.contains("If it is a camera's pose") && found.warnings().is_empty();
            assert!(
                digits < 7 || found.is_all_clear() || said.contains("ambiguous") || may_be_a_pose,
                "{text}\n{said}\n{:?}",
                found.notes.ignored
            );
        }
    }
    assert!(ambiguous * 50 < count, "{ambiguous} of {count}");
}

#[test]
fn random_pinhole_cameras_give_back_their_intrinsics_and_their_eye() {
    let mut rng = Rng::with_seed(43);
    for _ in 0..300 {
        let [fx, cx, cy] =
            [(300.0, 2000.0), (200.0, 900.0), (150.0, 600.0)].map(|(low, high)| between(&mut rng, low, high));
        let k = DMat4::from_cols_array_2d(&[
            [fx, 0.0, 0.0, 0.0],
            [0.0, fx, 0.0, 0.0],
            [cx, cy, 1.0, 0.0],
            [0.0, 0.0, 0.0, 1.0],
        ]);
        let eye = vector(&mut rng, 9.0);
        let view = glam::dcamera::lh::view::look_at_mat4(eye, vector(&mut rng, 1.0), DVec3::NEG_Y);
        let rows = crate::geometry::to_rows(k * view * *rng.choice(&[1.0, -0.02, 3.0]).unwrap());
        let text = format!("{:.7?}", &rows[..3]);
        let found = explain(&text);
        let own = found.calibration.unwrap_or_else(|| panic!("{text}"));
        assert!(
            own.focal_px.abs_diff_eq([fx; 2].into(), 0.1) && own.centre_px.abs_diff_eq([cx, cy].into(), 0.1),
            "{text}"
        );
        assert!(found.pose.unwrap().eye.abs_diff_eq(eye, 1e-3), "{text}");
    }
}

#[test]
fn all_that_the_program_prints_is_read_back() {
    let bounds = Bounds::from_array([-1.0, 2.0, -1.5, 0.5, 2.0, 30.0]);
    let field = |far| Lens::Perspective(FieldOfView { fovy_deg: 50.0, aspect: 1.5, near: 2.0, far });
    let mut calls = 0;
    for convention in conventions().filter(|own| !own.y_down || own.api == Api::Vulkan) {
        for lens in [field(9.0), field(f64::INFINITY), Lens::Frustum(bounds), Lens::Ortho(bounds)] {
            let camera = Camera { lens, ..Camera::default() };
            let view = camera.view(convention);
            let expected = Convention {
                left_handed: convention.looks_along_z() && !convention.y_down,
                left_handed_world: false,
                ..convention
            };
            let mut texts: Vec<String> = Language::ALL
                .iter()
                .filter_map(|&language| snippet::call(&camera, &view, language))
                .collect();
            calls += texts.len();
            for (&language, row_vectors) in
                Language::ALL.iter().flat_map(|language| [(language, false), (language, true)])
            {
                let notation = crate::geometry::book::Notation { row_vectors, ..Default::default() };
                texts.push(snippet::matrix(view.clip_from_eye, language, notation));
                let back = inverse(view.clip_from_eye).unwrap();
                let text = snippet::matrix(back, language, notation);
                let found = ask(&text, Some(expected));
                assert!(
                    found.matrix.abs_diff_eq(back, 1e-4) || view.volume.bounds.far.is_infinite(),
                    "{text}\n{}",
                    words(&found)
                );
            }
            for text in texts {
                let found = ask(&text, Some(expected));
                let own = found.readings.first().unwrap_or_else(|| panic!("{text}\n{}", words(&found)));
                let is_right = found.matrix.abs_diff_eq(view.clip_from_eye, 1e-5)
                    && own.convention == expected
                    && (own.bounds.near - 2.0).abs() < 1e-4;
                assert!(is_right && found.warnings().is_empty(), "{convention:?}\n{text}\n{}", words(&found));
                assert!(
                    explain(&text).matrix.abs_diff_eq(view.clip_from_eye, 1e-5)
                        || words(&explain(&text)).contains("ambiguous"),
                    "{text}"
                );
            }
        }
    }
    assert!(calls > 100);
}

#[test]
fn damaged_text_is_refused_or_becomes_a_valid_camera() {
    let mut rng = Rng::with_seed(42);
    let mut texts: Vec<String> =
        (0..8).flat_map(|kind| printings(truth(kind, &mut rng).matrix, six)).collect();
    texts.extend(
        super::code::SAME_CAMERA
            .iter()
            .chain(super::code::SAME_VIEW)
            .chain(super::own::RIGHT_LENSES)
            .chain(super::own::RIGHT_VIEWS)
            .map(|text| text.to_string())
            .cycle()
            .take(280),
    );
    texts.extend(
        ["650 0 500 39 / 0 650 190 0.3 / 0 0 1 0.004", "[[650, 0, w/2], [0, 650, 190], [0, 0, 1]]"]
            .map(String::from),
    );
    let (mut cameras, mut refusals) = (0, 0);
    for text in texts.iter().cycle().take(30_000) {
        let text =
            if rng.u8(..4) == 0 { format!("{text}\n{}", rng.choice(&texts).unwrap()) } else { text.clone() };
        let question = Question {
            expected: rng.bool().then_some(Convention::VULKAN),
            size_px: rng.bool().then_some([640.0, 480.0].into()),
            ..Question::default()
        };
        let text = String::from_utf8_lossy(&damage(text.as_bytes(), &mut rng)).into_owned();
        let Ok(found) = crate::explain::explain(&text, question) else {
            refusals += 1;
            continue;
        };
        assert!(found.readings.iter().all(|reading| !reading.describe().contains("NaN")), "{text}");
        assert!(!words(&found).is_empty());
        let mut scene = Scene::default();
        scene.adopt(&found, None);
        assert!(scene.check().is_ok(), "{text}");
        cameras += usize::from(!found.readings.is_empty());
    }
    // The checks above prove something only if much of the damaged text still gets through to a camera.
    assert!(cameras > 6000 && refusals > 3000, "{cameras} cameras and {refusals} refusals");
}
