use fastrand::Rng;
use glam::DMat4;

use super::diagnosis::{Diagnosis, Kind, Reading, diagnose};
use super::read;
use super::snippet::{self, Language};
use crate::geometry::convention::Api;
use crate::geometry::tests::{assert_near, between, conventions, vector};
use crate::geometry::{Convention, Pose, Volume, to_rows};
use crate::scene::Scene;
use crate::scene::tests::damage;
use crate::text::{Named, join};

fn explain(text: &str) -> Diagnosis {
    diagnose(&read(text).unwrap_or_else(|problem| panic!("{problem}\n{text}")), None)
}

fn reading(diagnosis: &Diagnosis, convention: Convention) -> Reading {
    *diagnosis
        .readings
        .iter()
        .find(|reading| reading.convention == convention)
        .unwrap_or_else(|| panic!("{convention:?} in {diagnosis:#?}"))
}

/// The matrix as many libraries would print it.
fn printings(matrix: DMat4) -> Vec<String> {
    let lay = |matrix, number: fn(f64) -> String, [open, between, close, row_gap]: [&str; 4]| {
        join(to_rows(matrix).map(|row| format!("{open}{}{close}", join(row.map(number), between))), row_gap)
    };
    let (six, columns): (fn(f64) -> String, _) = (|x| format!("{x:.6}"), matrix.transpose());
    let labelled = |label: fn(usize) -> String| {
        join(
            to_rows(matrix).into_iter().enumerate().map(|(i, row)| label(i) + &join(row.map(six), " ")),
            "\n",
        )
    };
    let mut texts = vec![
        format!("mat4x4({})", lay(columns, six, ["(", ", ", ")", ", "])),
        format!("{:?}", matrix.as_mat4()),
        format!("{:#?}", matrix),
        format!("{}", matrix.as_mat4()),
        format!("array([{}], dtype=float32)", lay(columns, |x| format!("{x:.7e}"), ["[", ", ", "]", ",\n"])),
        format!("4×4 Matrix{{Float64}}:\n{}", lay(matrix, six, [" ", "  ", "", "\n"])),
        format!("tensor([{}], device='cuda:0')", lay(matrix, six, ["[", ", ", "]", ",\n"])),
        format!("     [,1] [,2] [,3] [,4]\n{}", labelled(|i| format!("[{},] ", i + 1))),
        format!("   0 1 2 3\n{}", labelled(|i| format!("{i} "))),
        labelled(|i| format!("row {i}: ")),
        labelled(|i| format!("m[{i}] = ")),
        join(
            (0..16).map(|i| format!("M{}{}:{:.6}", i / 4 + 1, i % 4 + 1, to_rows(matrix)[i / 4][i % 4])),
            " ",
        ),
        lay(matrix, six, ["\u{1b}[1;32m│ ", " ", " │\u{1b}[0m", "\n"]).replace('-', "−"),
        lay(matrix, six, ["", "\t", "", "\n"]).replace('.', ","),
        lay(columns, six, ["", "\n", "", "\n"]),
    ];
    texts.extend(Language::ALL.iter().map(|&language| snippet::matrix(matrix, language, Default::default())));
    texts
}

#[test]
fn random_cameras_are_printed_and_read_back() {
    let mut rng = Rng::with_seed(40);
    for convention in conventions()
        .filter(|convention| convention.api < Api::Foley && !convention.left_handed_world)
        .cycle()
        .take(240)
    {
        let fovy = between(&mut rng, 20.0, 120.0);
        let aspect = between(&mut rng, 1.0, 2.5);
        let near = between(&mut rng, 0.1, 4.0);
        let far = near * between(&mut rng, 2.0, 200.0);
        let matrix = Volume::perspective(fovy, aspect, near, far).unwrap().clip_from_eye(convention);
        for text in printings(matrix) {
            let found = explain(&text);
            assert!(found.matrix.abs_diff_eq(matrix, 1e-4), "{text}");
            assert!(
                found.kind == Kind::Perspective && found.warnings.is_empty(),
                "{text}\n{:?}",
                found.warnings
            );
            let Reading { volume, far_range, .. } = reading(&found, convention);
            assert_near(volume.fovy_deg(), fovy, 1e-2);
            assert_near(volume.aspect(), aspect, 1e-4);
            assert_near(volume.bounds.near / near, 1.0, 1e-4);
            assert!(
                far_range.0 * 0.9999 <= far && far <= far_range.1 * 1.0001 && far_range.1 < far * 1.01,
                "{text}"
            );
        }
    }
}

#[test]
fn a_product_is_separated_into_camera_and_projection() {
    let mut rng = Rng::with_seed(41);
    for convention in [Convention::OPENGL, Convention::VULKAN, Convention::WGPU.with_reversed_z()].repeat(40)
    {
        let pose = Pose::look_at(vector(&mut rng, 9.0), vector(&mut rng, 2.0), glam::DVec3::Y).unwrap();
        let projection = Volume::frustum(-1.0, 2.0, -1.0, 1.5, 2.0, 30.0).unwrap().clip_from_eye(convention);
        for text in &printings(projection * pose.eye_from_world(convention))[..6] {
            let found = explain(text);
            assert!(found.pose.unwrap().eye.abs_diff_eq(pose.eye, 1e-3), "{text}");
            assert!(found.projection.abs_diff_eq(projection, 1e-3), "{text}");
            assert_near(reading(&found, convention).volume.bounds.far, 30.0, 0.01);
        }
    }
}

#[test]
fn sound_matrices_get_their_readings_and_no_false_precision() {
    let pixels = explain(
        "[[ 0.0025  0.  0.  0. ]\n [ 0. -0.003333  0.  0. ]\n [ 0.  0. -1.  0. ]\n [-1.  1.  0.  1. ]]",
    );
    assert!(pixels.kind == Kind::Orthographic && pixels.warnings.is_empty());
    assert!(
        pixels.readings[0].describe().contains("near -1, far 1; left 0, right 800, bottom 600, top 0"),
        "{}",
        pixels.readings[0].describe()
    );

    let engine = explain("1.082532 0 0 0\n0 -1.732051 0 0\n0 0 0.000250 0.200050\n0 0 -1.000000 0");
    assert_eq!(engine.readings[0].convention, Convention::VULKAN.with_reversed_z());
    assert!(
        engine.readings[0].describe().contains("fovy 60°, aspect 1.6, near 0.2, far about 800"),
        "{}",
        engine.readings[0].describe()
    );

    let vague = explain("1.299 0 0 0\n0 1.732 0 0\n0 0 -1.000 -0.200\n0 0 -1 0");
    assert!(vague.warnings[0].contains("too few to fix the far plane"));
    let endless = explain("1.2990381 0 0 0\n0 1.7320508 0 0\n0 0 -1 -0.2\n0 0 -1 0");
    assert!(endless.warnings.is_empty() && endless.readings[0].volume.bounds.far.is_infinite());
    assert_eq!(explain("1 0 0 3  0 1 0 4  0 0 1 5  0 0 0 1").kind, Kind::Affine);
}

#[test]
fn the_usual_mistakes_are_named() {
    let gl = Volume::perspective(50.0, 1.5, 0.5, 40.0).unwrap().clip_from_eye(Convention::OPENGL);
    let print = |matrix| printings(matrix).swap_remove(5);
    for (text, expected) in [
        (print(Convention::OPENGL.gpu_from_ndc().transpose() * gl), "applied transposed"),
        (print(-gl), "negated"),
        (printings(gl.transpose()).swap_remove(0), "looks transposed"),
        ("1.5, 0, 0, 0, 0, 2.5, 0, 0, 0, 0, -1, -1, 0, 0, 0, 0".into(), "near = 0"),
        ("nan nan nan nan\n-nan -nan -nan -nan\n0 1 0 -5\n0 0 0 1".into(), "up vector was parallel"),
        ("0 0 0 0\n0 0 0 0\n0 1 0 -5\n0 0 0 1".into(), "up vector was parallel"),
        ("inf 0 0 0\n0 2 0 0\n0 0 -1.2 -2.2\n0 0 -1 0".into(), "divided by zero"),
        ("auto p = glm::perspective(45.f, 2.0f, 1e-1f, 90.0f); // fine?".into(), "this is 58.31°, not 45°"),
        ("glm::perspective(glm::radians(70.0f), 800/600, 0.5f, 9.f)".into(), "integer division, so it is 1"),
        ("gluPerspective(M_PI / 3, (float)4/3, 1, 9)".into(), "takes degrees"),
        (
            r"1 & 0 & 0 & 0 \\ 0 & 1 & 0 & 0 \\ 0 & 0 & -\frac{11}{9} & -20/9 \\ 0 & 0 & -1 & 1".into(),
            "left over from the identity",
        ),
        ("gluPerspective(40, 2, 0, 10)".into(), "near is 0"),
        ("gluPerspective(40, 2, -1, 1)".into(), "behind the eye"),
        ("glFrustum(-2, 2, -2, 2, 0.001, 50000)".into(), "spent by distance 0.002"),
    ] {
        let warnings = explain(&text).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{text}\n{warnings:?}");
    }
    assert!(explain("glOrtho(0, 320, 200, 0, -1, 1);").warnings.is_empty());
    assert!(
        explain("glm::perspectiveLH_ZO(glm::radians(60.f), 16.f/9, 1, 9)").readings[0].convention.left_handed
    );

    let against = |convention| diagnose(&read(&print(gl)).unwrap(), Some(convention)).warnings.join(" ");
    assert_eq!(against(Convention::OPENGL), "");
    assert!(against(Convention::WGPU).contains("made for depth from -1 to 1"));
    assert!(against(Convention::VULKAN).contains("upside down"));
}

/// The calls are written by one module and read by another.
#[test]
fn the_calls_offered_for_glm_read_back_as_their_matrix() {
    let mut read_back = 0;
    for (convention, far) in conventions().flat_map(|convention| [(convention, "9"), (convention, "inf")]) {
        let scene =
            Scene { convention, ..crate::scene::tests::scene(&format!("perspective = [50, 1.5, 2, {far}]")) };
        if let Some(call) = snippet::call(&scene.camera, &scene.view(), Language::Glm) {
            assert!(explain(&call).matrix.abs_diff_eq(scene.view().clip_from_eye, 1e-9), "{call}");
            read_back += 1;
        }
    }
    assert_eq!(read_back, 18);
}

#[test]
fn text_without_a_matrix_says_what_it_holds() {
    for (text, expected) in [
        ("", "no text"),
        ("my cube is gone", "no numbers"),
        ("1 2 3", "found 3 numbers"),
        ("1 0 0 0 0 1 0 0 0 0 (1.5) 2 0 0 1 0", "write -1.5"),
        ("gluPerspective(fov, 1, 1, 9)", "`fov`"),
    ] {
        assert!(read(text).unwrap_err().contains(expected));
    }
}

#[test]
fn damaged_text_is_refused_or_becomes_a_valid_camera() {
    let mut rng = Rng::with_seed(42);
    let mut texts =
        printings(Volume::perspective(50.0, 1.5, 0.5, 40.0).unwrap().clip_from_eye(Convention::OPENGL));
    texts.push("glm::perspective(glm::radians(45.0f), (float)800 / 600, 0.1f, 100.0f)".into());
    for text in texts.iter().cycle().take(8000) {
        if let Ok(evidence) = read(&String::from_utf8_lossy(&damage(text.as_bytes(), &mut rng))) {
            let found = diagnose(&evidence, rng.bool().then_some(Convention::VULKAN));
            let mut scene = Scene::default();
            assert!(found.readings.iter().all(|reading| !reading.describe().contains("NaN")));
            scene.adopt(&found, None);
            scene.check().unwrap();
        }
    }
}
