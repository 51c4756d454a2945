//! Exercises entered as a student would enter them, and what is said of the usual slips.

mod common;

use common::{Folder, assert_numbers, decode_png};

/// It must succeed.
fn told(arguments: &str) -> String {
    let output = Folder::new().command(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments}: {output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn one_view_gives_one_image_in_every_book_and_a_mirrored_one_in_a_left_handed_world() {
    let image = |flags: &str| {
        let bytes =
            Folder::new().run(&format!("capture --eye 1,1,0 {flags} --view camera --size 160x120 -o -"));
        decode_png(&bytes).1.chunks(4).map(<[u8]>::to_vec).collect::<Vec<_>>()
    };
    let differing = |a: &[Vec<u8>], b: &[Vec<u8>]| {
        a.iter().zip(b).filter(|(a, b)| a.iter().zip(b.iter()).any(|(a, b)| a.abs_diff(*b) > 8)).count()
    };
    for lens in ["--perspective 50,4/3,", "--ortho -2,2,-1.5,1.5,"] {
        let usual = image(&format!("{lens}2,7"));
        for book in ["2,7 --book opengl", "2,7 --book foley", "-2,-7 --book shirley"] {
            assert!(differing(&image(&format!("{lens}{book}")), &usual) < 10, "{lens}{book}");
        }
        let direct3d = image(&format!("{lens}2,7 --book direct3d"));
        let mirrored: Vec<_> = direct3d.chunks(160).flat_map(|row| row.iter().rev().cloned()).collect();
        assert!(differing(&mirrored, &usual) < 10 && differing(&direct3d, &usual) > 1000);
    }
}

/// The answers are worked from each book's own formulas, which docs/maths.md gives, and are not printed in the books.
#[test]
fn exercises_in_each_book_have_the_answers_of_its_formulas() {
    let folder = Folder::new();
    let shirleys =
        folder.json("trace --book shirley --frustum -1,1,-1,1,-2,-6 --point 1,1,-4 --viewport 10,20,200,100");
    assert_numbers(&shirleys["ndc"], &[0.5, 0.5, -0.5]);
    assert_numbers(&shirleys["window"], &[160.0, 95.0, 0.75]);
    assert_numbers(&shirleys["near_plane"], &[0.5, 0.5]);
    assert_numbers(&shirleys["distance"], &[4.0]);
    let typed = "--matrix -2,0,0,0,0,-2,0,0,0,0,-2,-6,0,0,1,0 --point 1,1,-4";
    assert_eq!(folder.json(&format!("trace {typed} --convention shirley"))["inside"], true);
    assert!(told(&format!("trace {typed}")).contains("--convention shirley"));

    assert_numbers(
        &folder.json("trace --book direct3d --target 0,0,1 --point 1,1,5")["eye"],
        &[1.0, 1.0, 5.0, 1.0],
    );
    assert_numbers(
        &folder.json("trace --perspective 50,1,0.1,50 --pixel 540,540,0.95")["distance"],
        &[1.926782],
    );
    let wide = folder.json("matrix --perspective 90,2,1,3 --horizontal-fov");
    assert_numbers(&wide["projection"][1], &[0.0, 2.0, 0.0, 0.0]);
    let rows = folder.json("depth --z-planes --perspective 60,1,-10,-50 --at -20");
    assert_numbers(&rows["rows"][0]["ndc_z"], &[0.25]);
}

#[test]
fn a_model_matrix_moves_the_point_and_the_objects_and_a_pixel_leads_back_through_it() {
    let folder = Folder::new();
    folder.write(
        "moved.toml",
        "model-transforms = ['scale 2', 'rotate z 90', 'translate 0, 0, -4']\nbook = 'opengl'",
    );
    let there = folder.json("trace moved.toml --point 0.5,0,0");
    assert_numbers(&there["world"], &[0.0, 1.0, -4.0, 1.0]);
    let pixel = there["window"].to_string();
    assert_numbers(
        &folder.json(&format!("trace moved.toml --pixel {pixel}"))["model"],
        &[0.5, 0.0, 0.0, 1.0],
    );

    // Moving the objects one way is moving the camera the other.
    folder.write("raised.toml", "model-transforms = ['translate 0, 0.5, 0']");
    let image = |flags| decode_png(&folder.run(&format!("capture {flags} --view depth --size 80x60 -o -"))).1;
    assert!(image("raised.toml") == image("--eye 0,-0.5,0 --target 0,-0.5,-4"));
    folder.write("projective.toml", "\nmodel-transforms = ['matrix 1,0,0, 0,1,0, 0,1,1']");
    folder.fails(
        "matrix projective.toml",
        2,
        "line 2, model-transforms: a model matrix must have the last row",
    );
}

#[test]
fn row_vectors_transpose_what_is_shown_and_leave_json_and_libraries_alone() {
    let folder = Folder::new();
    assert_eq!(folder.json("matrix --row-vectors"), folder.json("matrix"));
    assert_eq!(folder.text("matrix --row-vectors --format glm"), folder.text("matrix --format glm"));
    assert!(folder.text("matrix --row-vectors --format latex").contains("0 & 0 & -2 & -1"));
    let text = folder.text("matrix --book direct3d --world-steps");
    assert!(
        text.contains("M_view, the product T_eye · R") && text.contains("a third column (0, 0, α, β)"),
        "{text}"
    );
}

#[test]
fn slips_are_named_with_the_flag_that_mends_them() {
    let folder = Folder::new();
    for refused in
        ["matrix --frustum -1,1,-1,1,-10,-50", "matrix --perspective 45,1,-0.1,-50", "depth --at -3"]
    {
        folder.fails(refused, 2, "use --z-planes");
    }
    folder.fails(
        "matrix --book shirley --perspective 45,1,0.1,50",
        2,
        "near (0.1) and far (50) must be negative",
    );
    folder.fails("matrix --z-planes --perspective 45,1,-5,-2", 2, "near (-5) must be greater than far (-2)");
    for (arguments, warning) in [
        ("trace --ortho -1,1,-1,1,-10,-50", "wholly behind the eye, and holds nothing; if n and f"),
        (
            "trace --viewpoint 0,0,5 --plane 0,0,1,0",
            "--plane has no effect on `trace`; it is used by `matrix` and `trace` with `--page plane`",
        ),
        ("matrix --point 1,2,3", "it is used by `trace`"),
        ("trace --book luna --point 1,1,5", "--target 0,0,1"),
        ("matrix --perspective 0.785,1,1,9", "give 44.98"),
        ("matrix --horizontal-fov", "`--perspective`"),
        ("capture --cuts 2 --size 16x16 -o -", "`--page segment`"),
        ("trace --pixel 1,1,-0.5", "from 0 to 1"),
        ("matrix --intrinsics 500,500,640,480,320,240,1,10", "outside the image"),
        ("matrix --intrinsics 35,35,960,540,1920,1080,1,10", "millimetres"),
    ] {
        assert!(told(arguments).contains(warning), "{arguments}: {}", told(arguments));
    }
    assert_eq!(told("trace --ortho -1,1,-1,1,-10,-50 --point 0,0,20"), "");
    assert!(folder.text("clip --segment -9,0,-3,0,0,-3").contains("outcode 100000 (left)"));
}

#[test]
fn a_vision_courses_point_lands_on_its_pixel() {
    let trace = Folder::new()
        .json("trace --book opencv --intrinsics 600,600,400,300,800,600,0.1,100 --point 3,-1,6 --json");
    let near = |key: &str, expected: &[f64]| {
        (0..expected.len()).all(|axis| (trace[key][axis].as_f64().unwrap() - expected[axis]).abs() < 1e-9)
    };
    assert!(
        trace["inside"] == true && near("eye", &[3.0, -1.0, 6.0]) && near("pixel", &[700.0, 200.0]),
        "{trace}"
    );
}
