mod code;
mod own;
mod random;
mod seeing;

use fastrand::Rng;
use glam::DMat4;

use super::diagnosis::{Diagnosis, Kind, Question, Reading};
use crate::geometry::tests::{assert_near, vector};
use crate::geometry::{Convention, Pose, Volume, to_rows};
use crate::report::snippet::{self, Language};
use crate::text::{Named, join};

#[track_caller]
fn ask(text: &str, expected: Option<Convention>) -> Diagnosis {
    super::explain(text, Question { expected, size_px: None, ..Question::default() })
        .unwrap_or_else(|problem| panic!("{problem}\n{text}"))
}

#[track_caller]
fn explain(text: &str) -> Diagnosis {
    ask(text, None)
}

fn reading(diagnosis: &Diagnosis, convention: Convention) -> Reading {
    *diagnosis
        .readings
        .iter()
        .find(|reading| reading.convention == convention)
        .unwrap_or_else(|| panic!("{convention:?} in {diagnosis:#?}"))
}

/// All that is said.
fn words(found: &Diagnosis) -> String {
    let readings = found.readings.iter().map(Reading::describe);
    let lines = found.summary().into_iter().chain(readings).chain(found.notes.assumed_in_words());
    join(lines, "\n") + "\n" + &found.warnings().join("\n")
}

fn six(value: f64) -> String {
    format!("{value:.6}")
}

/// The matrix as many libraries would print it.
fn printings(matrix: DMat4, number: impl Fn(f64) -> String + Copy) -> Vec<String> {
    let lay = |matrix, number: &dyn Fn(f64) -> String, [open, between, close, row_gap]: [&str; 4]| {
        join(to_rows(matrix).map(|row| format!("{open}{}{close}", join(row.map(number), between))), row_gap)
    };
    let columns = matrix.transpose();
    let labelled = |label: fn(usize) -> String| {
        join(
            to_rows(matrix).into_iter().enumerate().map(|(i, row)| label(i) + &join(row.map(number), " ")),
            "\n",
        )
    };
    let mut texts = vec![
        format!("mat4x4({})", lay(columns, &number, ["(", ", ", ")", ", "])),
        format!("{:?}", matrix.as_mat4()),
        format!("{:#?}", matrix),
        format!("{}", matrix.as_mat4()),
        format!("array([{}], dtype=float32)", lay(columns, &number, ["[", ", ", "]", ",\n"])),
        format!("4×4 Matrix{{Float64}}:\n{}", lay(matrix, &number, [" ", "  ", "", "\n"])),
        format!("tensor([{}], device='cuda:0')", lay(matrix, &number, ["[", ", ", "]", ",\n"])),
        format!("     [,1] [,2] [,3] [,4]\n{}", labelled(|i| format!("[{},] ", i + 1))),
        format!("   0 1 2 3\n{}", labelled(|i| format!("{i} "))),
        labelled(|i| format!("row {i}: ")),
        labelled(|i| format!("m[{i}] = ")),
        join(
            (0..16).map(|i| format!("M{}{}:{}", i / 4 + 1, i % 4 + 1, number(to_rows(matrix)[i / 4][i % 4]))),
            " ",
        ),
        lay(matrix, &number, ["\u{1b}[1;32m│ ", " ", " │\u{1b}[0m", "\n"]).replace('-', "−"),
        lay(matrix, &number, ["", "\t", "", "\n"]).replace('.', ","),
        lay(columns, &number, ["", "\n", "", "\n"]),
        labelled(|i| format!("03-09 18:02:1{i}.250  812  840 I Scene: ")),
        labelled(|i| format!("[{}.5] [info] [view.cpp:4{i}] ", 20 + i)),
        labelled(|_| "2025-03-09 18:02:11,250 DEBUG ".into()),
        labelled(|_| "// ".into()),
        format!("I/Scene( 812): frame 7 lens = [{}]", lay(columns, &number, ["", ", ", "", ", "])),
        format!("Float32Array(16) [{}]", lay(columns, &number, ["", ", ", "", ", "])),
        format!("float lens[16] = {{\n{}\n}};", lay(columns, &number, ["", ", ", "", ",\n"])),
        lay(matrix, &number, ["", " ", "", " / "]),
    ];
    texts.extend(Language::ALL.iter().map(|&language| snippet::matrix(matrix, language, Default::default())));
    texts
}

#[test]
fn a_product_is_separated_into_camera_and_projection() {
    let mut rng = Rng::with_seed(41);
    for convention in [Convention::OPENGL, Convention::VULKAN, Convention::WGPU.with_reversed_z()].repeat(40)
    {
        let pose = Pose::look_at(vector(&mut rng, 9.0), vector(&mut rng, 2.0), glam::DVec3::Y).unwrap();
        let projection = Volume::frustum(-1.0, 2.0, -1.0, 1.5, 2.0, 30.0).unwrap().clip_from_eye(convention);
        for text in &printings(projection * pose.eye_from_world(convention), six)[..6] {
            let found = explain(text);
            assert!(found.pose.unwrap().eye.abs_diff_eq(pose.eye, 1e-3), "{text}");
            assert!(found.projection.abs_diff_eq(projection, 1e-3), "{text}");
            assert_near(reading(&found, convention).bounds.far, 30.0, 0.01);
        }
    }
}

#[test]
fn sound_matrices_get_their_readings_and_no_false_precision() {
    let pixels = explain(
        "[[ 0.0025  0.  0.  0. ]\n [ 0. -0.003333  0.  0. ]\n [ 0.  0. -1.  0. ]\n [-1.  1.  0.  1. ]]",
    );
    assert!(pixels.kind == Kind::Orthographic && pixels.warnings().is_empty());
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
    assert!(vague.warnings()[0].contains("too few to fix the far plane"));
    let endless = explain("1.2990381 0 0 0\n0 1.7320508 0 0\n0 0 -1 -0.2\n0 0 -1 0");
    assert!(endless.warnings().is_empty() && endless.readings[0].bounds.far.is_infinite());
    assert_eq!(explain("1 0 0 3  0 1 0 4  0 0 1 5  0 0 0 1").kind, Kind::Affine);
}

#[test]
fn the_usual_mistakes_are_named() {
    let gl = Volume::perspective(50.0, 1.5, 0.5, 40.0).unwrap().clip_from_eye(Convention::OPENGL);
    let print = |matrix| printings(matrix, six).swap_remove(5);
    for (text, expected) in [
        (print(Convention::OPENGL.gpu_from_ndc().transpose() * gl), "applied transposed"),
        (print(-gl), "negated"),
        (printings(gl.transpose(), six).swap_remove(0), "looks transposed"),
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
        ("glFrustum(-0.001, 0.001, -0.001, 0.001, 0.001, 50000)".into(), "spent by distance 0.002"),
    ] {
        let found = explain(&text);
        let warnings = found.warnings();
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{text}\n{warnings:?}");
    }
    assert!(explain("glOrtho(0, 320, 200, 0, -1, 1);").warnings().is_empty());
    assert!(
        explain("glm::perspectiveLH_ZO(glm::radians(60.f), 16.f/9, 1, 9)").readings[0].convention.left_handed
    );

    let against = |convention| ask(&print(gl), Some(convention)).warnings().join(" ");
    assert_eq!(against(Convention::OPENGL), "");
    assert!(against(Convention::WGPU).contains("made for depth from -1 to 1"));
    assert!(against(Convention::VULKAN).contains("upside down"));
}

#[test]
fn matrices_from_real_programs_are_told_apart() {
    for (text, expected) in [
        (
            "1.42967 0 0 0 / 0 2.14451 0 0 / 0 1.1165 -0.48867 -3.72168 / 0 0 -1 0",
            "OpenGL (depth -1 to 1): fovy 50°, aspect 1.5, near plane (0, 0.6, -0.8, -2), far about 400",
        ),
        (
            "1 0 0 -2 / 0 0.86603 0.5 1.66987 / 0 0.5 -0.86603 -12.8923 / 0 0 0 1",
            "The eye is at (2, 5, -12). It looks along (0, -0.5, 0.866)",
        ),
        ("0.9 0 0 0 / 0 1.6 0 0 / 0 0 NaN NaN / 0 0 -1 0", "the vertical one 64.01°"),
        ("650 0 500 39 / 0 650 190 0.3 / 0 0 1 0.004", "fx = 650, fy = 650, cx = 500, cy = 190"),
        ("650 0 0\n0 650 0\n500 190 1", "fx = 650, fy = 650, cx = 500, cy = 190"),
        (
            "[[800, 0, 320, 0], [0, 800, 240, 0], [0, 0, 0, 1], [0, 0, 1, 0]]",
            "fx = 800, fy = 800, cx = 320, cy = 240",
        ),
        ("[[800, 0, cols/2, 0], [0, 800, rows/2, 0], [0, 0, 0, 1], [0, 0, 1, 0]]", "fy = 800, cx = unknown"),
        (
            "1.299038 0 0.000391 0 / 0 1.732051 -0.000463 0 / 0 0 -1.222222 -2.222222 / 0 0 -1 0",
            "sub-pixel jitter",
        ),
        ("1.5 0 0 0 / 0 2 0 0 / 0 0 1 -1 / 0 0 1 0", "This is ambiguous. Read the other way round"),
        ("0.75 0 0 0 / 0 0.5 0 0 / 0 0 0 -1 / 0 0 -0.450000 0.550000", "the inverse of a perspective"),
        (
            "1.5 0 0 0 / 0 2 0 0 / 0 0 -1.222222 -2.222222 / 0 0 -1 0\n\n1.5 0 0 0 / 0 2 0 0 / 0 0 -1.020202 -2.020202 / 0 0 -1 0",
            "They differ in far (10 and 100).",
        ),
        (
            "view\n0 0 -1 0\n0 1 0 -2\n1 0 0 -7\n0 0 0 1\nboth\n0 0 -1.5 0\n0 2 0 -4\n-1.222222 0 0 6.333333\n-1 0 0 7",
            "The projection is factored out",
        ),
    ] {
        let said = words(&explain(text));
        assert!(said.contains(expected), "{text}\n{said}");
    }
    let camera = explain("650 0 500 39 / 0 650 190 0.3 / 0 0 1 0.004").pose.unwrap();
    assert!(camera.eye.abs_diff_eq([-0.056923, 0.000708, -0.004].into(), 1e-6));
}

#[test]
fn intrinsics_are_those_that_made_the_matrix_in_every_convention() {
    let made = crate::geometry::pinhole::Intrinsics::from_array([
        520.0, 530.0, 260.0, 200.0, 640.0, 480.0, 0.5, 40.0,
    ]);
    for convention in crate::geometry::tests::conventions() {
        let text = printings(made.volume().clip_from_eye(convention), six).swap_remove(5);
        let question =
            Question { expected: Some(convention), size_px: Some(made.size_px), ..Question::default() };
        let found = super::explain(&text, question).unwrap().calibration.unwrap();
        assert!(
            found.focal_px.abs_diff_eq(made.focal_px, 1e-3)
                && found.centre_px.abs_diff_eq(made.centre_px, 1e-3),
            "{convention:?}"
        );
    }
}

#[test]
fn text_without_a_matrix_says_what_it_holds() {
    for (text, expected) in [
        ("", "no text"),
        ("my cube is gone", "no numbers"),
        ("1 2 3", "found 3 numbers"),
        ("1 0 0 0 0 1 0 0 0 0 (1.5) 2 0 0 1 0", "write -1.5"),
        ("800 0 cols/2 0\n0 800 rows/2 0\n0 0 0 1\n0 0 1 0", "the formula `cols/2`"),
        ("1.3 0 0 0\n0 1.7 0 0\n0 0 -1.002 -0.2", "neither a camera in pixels nor a rotation"),
        ("gluPerspective(60, 1, 9)", "its 3 arguments"),
    ] {
        let problem = super::explain(text, Question::default()).unwrap_err();
        assert!(problem.contains(expected), "{problem}");
    }
}

#[test]
fn a_debuggers_aliases_and_labelled_decimal_commas_are_read() {
    let matrix = glam::dcamera::rh::proj::opengl::perspective(1.0, 1.5, 0.5, 80.0);
    let names = [["x", "r", "s"], ["y", "g", "t"], ["z", "b", "p"], ["w", "a", "q"]];
    let columns = matrix.to_cols_array_2d();
    let aliased = columns.map(|column| {
        let union = |(value, names): (f64, [&str; 3])| {
            format!("{{{}}}", join(names.map(|name| format!("{name} = {value:.7}")), ", "))
        };
        format!("{{{}}}", join(column.into_iter().zip(names).map(union), ", "))
    });
    let labelled = (0..16).map(|at| format!("M{}{}:{:.7}", at / 4 + 1, at % 4 + 1, columns[at / 4][at % 4]));
    for text in
        [format!("$1 = {{value = {{{}}}}}", join(aliased, ", ")), join(labelled, " ").replace('.', ",")]
    {
        assert!(explain(&text).matrix.abs_diff_eq(matrix, 1e-6), "{text}");
    }
}

#[test]
fn a_calibration_for_another_image_size_is_noticed() {
    let said = |size: [f64; 2]| {
        let question = Question { expected: None, size_px: Some(size.into()), ..Question::default() };
        super::explain("[[800, 0, 322], [0, 800, 236], [0, 0, 1]]", question).unwrap().warnings().join("")
    };
    assert!(said([640.0, 480.0]).is_empty() && said([1920.0, 1080.0]).contains("about 644×472"));
}

#[test]
fn a_label_tells_a_pose_from_a_view_matrix_and_without_one_both_are_given() {
    // As a pose, this stands at (7, 2, 0) and looks down −x. As a view matrix, it is at (0, −2, −7) and looks down +x.
    const RIGID: &str = "[[0, 0, 1, 7], [0, 1, 0, 2], [-1, 0, 0, 0], [0, 0, 0, 1]]";
    let pose = "The eye is at (7, 2, 0). It looks along (-1, 0, 0), with up (0, 1, 0).";
    let view = "The eye is at (0, -2, -7). It looks along (1, 0, 0), with up (0, 1, 0).";
    let opencv = "The eye is at (0, -2, -7). It looks along (-1, 0, 0), with up (0, -1, 0).";
    for (before, said) in [
        (">>> camera.matrix_world\n", pose),
        ("c2w = ", pose),
        ("const cameraPose = ", pose),
        ("P = [[1, 0, 0, 0], [0, 2, 0, 0], [0, 0, -2, -3], [0, 0, -1, 0]]\npose = ", pose),
        ("view_matrix = ", view),
        ("camera.matrixWorldInverse = ", view),
        ("extrinsic = ", opencv),
        ("K = [[500, 0, 320], [0, 500, 240], [0, 0, 1]]\nE = ", opencv),
    ] {
        let said_all = words(&explain(&format!("{before}{RIGID}")));
        assert!(
            said_all.contains(said) && !said_all.contains("If it is a camera's pose"),
            "{before}: {said_all}"
        );
    }
    for before in ["", "transpose = ", "inv_pose = "] {
        let found = explain(&format!("{before}{RIGID}"));
        assert!(
            words(&found).contains(view) && words(&found).contains(&pose[1..]) && !found.is_all_clear(),
            "{}",
            words(&found)
        );
    }
}
