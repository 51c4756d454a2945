//! The commands that print, their JSON keys, and the exit codes.

mod common;

use common::{Folder, assert_failure, assert_numbers};
use serde_json::Value;

#[test]
fn matrix_gives_rows_and_steps() {
    let report = Folder::new().json("matrix --frustum -1,1,-1,1,10,50 --derivation unhinge");
    assert_numbers(&report["view"][2], &[0.0, 0.0, 1.0, 0.0]);
    assert_numbers(&report["projection"][2], &[0.0, 0.0, -1.5, -25.0]);
    assert_eq!(report["steps"][0]["name"], "Unhinge");
    assert_numbers(&report["steps"][0]["matrix"][2], &[0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn matrix_gives_the_whole_pipeline_and_the_inverse() {
    let folder = Folder::new();
    let report = folder.json("matrix house-two-point --world-steps --viewport-step --viewport 200,100");
    assert_eq!(report["pipeline"].as_array().unwrap().len(), 7);
    // The gable, whose NDC is (−0.235702, 0.125).
    let row = |row: usize| -> f64 {
        let entries = report["total"][row].as_array().unwrap().iter();
        entries.zip([8.0, 16.0, 54.0, 1.0]).map(|(entry, by)| entry.as_f64().unwrap() * by).sum()
    };
    assert!((row(0) / row(3) - 76.4298).abs() < 1e-3 && (row(1) / row(3) - 43.75).abs() < 1e-3);
    assert!(
        folder
            .text("matrix house-two-point --world-steps")
            .contains("N_per, the product S_per · SH · T_PRP · R · T_VRP")
    );

    assert_numbers(&folder.json("matrix")["inverse"][3], &[0.0, 0.0, -1.0 / 6.0, 1.0 / 3.0]);
    assert!(folder.json("matrix --matrix 1,0,0,0,0,1,0,0,0,0,1,0,0,0,-1,0")["inverse"].is_null());
    assert!(folder.text("matrix --inverse").contains("(n - f)/(2fn)  (f + n)/(2fn)"));
    assert!(folder.text("matrix --inverse --format numpy").contains("[0.0, 0.0, 0.0, -1.0]"));
    assert!(folder.text("matrix --flat").contains("[ n      0   0 ]"));
    assert!(folder.text("matrix --page unknowns").contains("α = (f + n)/(n - f)"));
}

#[test]
fn the_stack_and_the_plane_report_their_own_matrices() {
    let folder = Folder::new();
    folder.write("shear.toml", "page = 'stack'\ntransforms = ['shear 0, 0, 0, 2, 3, 4']");
    assert_numbers(&folder.json("trace shear.toml --point 1,1,0")["page_image"], &[1.0, 3.0, 7.0, 1.0]);
    let plane = "--page plane --viewpoint 0,0,-4 --plane 0,0,1,0 --lambda 0.25";
    assert_numbers(&folder.json(&format!("matrix {plane}"))["page_matrix"][3], &[0.0, 0.0, 0.25, 1.0]);
    assert_numbers(
        &folder.json(&format!("trace {plane} --point 2,1,4"))["page_image"],
        &[2.0, 1.0, 0.0, 2.0],
    );
    assert!(folder.json("matrix --page plane --viewpoint 3,0,0")["page_matrix"].is_null());
    assert!(folder.json("matrix").get("page_matrix").is_none());
}

#[test]
fn flags_override_the_file() {
    let folder = Folder::new();
    folder
        .write("scene.toml", "version = 1\northo = [-1, 1, -1, 1, 0, 2]\neye = [0, 0, 7]\nreversed-z = true");
    let report = folder.json("matrix scene.toml --perspective 90,4/2,1,inf --reversed-z=false");
    assert_numbers(
        &report["projection"],
        &[0.5, 0., 0., 0., 0., 1., 0., 0., 0., 0., -1., -2., 0., 0., -1., 0.],
    );
    assert_numbers(&report["view"][2], &[0.0, 0.0, 1.0, -7.0]);
}

#[test]
fn trace_follows_the_point() {
    let folder = Folder::new();
    let report = folder.json("trace --perspective 90,1,1,11 --point 0,4,-6 --size 600x600");
    assert_numbers(&report["clip"], &[0.0, 4.0, 5.0, 6.0]);
    assert_numbers(&report["window"], &[300.0, 100.0, 11.0 / 12.0]);
    assert_eq!(report["inside"], true);
    let report = folder.json("trace --point 1,0,0");
    assert!(report["ndc"].is_null() && report["window"].is_null() && report["inside"] == false);
    assert_numbers(&folder.json("trace house-two-point")["ndc"], &[-0.235702, 0.125, -0.344775]);
    assert_numbers(
        &folder.json("trace --intrinsics 500,500,320,240,640,480,1,9 --point 1,1,-5")["pixel"],
        &[420.0, 140.0],
    );
    assert!(
        folder
            .text("trace --perspective 90,1,1,11 --point 0,4,-6")
            .contains("z = (-1.2) × (-6) + (-2.2) × 1 = 5")
    );
}

#[test]
fn depth_tabulates_and_measures() {
    let folder = Folder::new();
    let row = &folder.json("depth --perspective 60,1,10,50 --at 12,20")["rows"][1];
    assert_numbers(
        &["distance", "clip_z", "w", "ndc_z", "window_z"].map(|key| row[key].clone()).into(),
        &[20.0, 5.0, 20.0, 0.25, 0.625],
    );
    assert!(
        folder.text("depth --csv").starts_with("distance,clip_z,w,ndc_z,window_z,resolution\n2,-2,2,-1,0,")
    );
    let fight = folder.json("depth --perspective 60,1,1,100 --fight 97,0.05 --depth-format 16");
    assert!(
        ["predicted", "measured"].iter().all(|key| (fight[key].as_f64().unwrap() - 0.648).abs() < 0.03),
        "{fight}"
    );
}

#[test]
fn clip_gives_the_visible_part() {
    let folder = Folder::new();
    let report = folder.json("clip --perspective 90,1,1,11 --segment 0,4,-6,0,6,-4");
    assert_numbers(&report["t"], &[0.0, 0.5]);
    assert_numbers(&report["world"], &[0.0, 4.0, -6.0, 0.0, 5.0, -5.0]);
    let report = folder.json("clip --segment 0,0,1,0,0,2");
    assert!(report["visible"] == false && report["t"].is_null());
    assert_eq!(folder.json("clip --page triangle")["world"].as_array().unwrap().len(), 6);
}

#[test]
fn explain_reads_standard_input() {
    let folder = Folder::new();
    let output = folder.piped("explain --json", "gluPerspective(60, 1.5, 1, 100)");
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        output.status.success()
            && report["kind"] == "perspective"
            && report["readings"][0]["convention"] == "opengl"
    );
    assert_numbers(
        &["near", "far", "fovy", "aspect"].map(|key| report["readings"][0][key].clone()).into(),
        &[1.0, 100.0, 60.0, 1.5],
    );
    let output = folder.piped(
        "explain --json --size 512x512",
        "p = glm::perspective(glm::radians(50.f), 1.f, near, 9.f); spin(p);",
    );
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let focal = 256.0 / 25f64.to_radians().tan();
    assert_numbers(
        &["fx", "fy", "cx", "cy"].map(|key| report["intrinsics"][key].clone()).into(),
        &[focal, focal, 255.5, 255.5],
    );
    assert!(
        report["readings"][0]["near"].is_null()
            && report["near_plane"].is_null()
            && report["all_clear"] == false
    );
    assert!(report["ignored"][0] == "spin(p)" && report["assumed"][0].as_str().unwrap().contains("`near`"));
    assert!(folder.piped("explain", "glOrtho(0, 0, 0, 1, 0, 1)").status.success());
    assert_failure(folder.piped("explain", "1 2 3"), 2, "found 3 numbers");
}

#[test]
fn bench_times_every_tab() {
    let report = Folder::new().json("bench --frames 1");
    let tabs = ["projection", "depth", "clipping", "transforms", "projectors"];
    assert!(
        report["adapter"].is_string()
            && report["floor_ms"].is_f64()
            && report["drag_ms"].is_f64()
            && tabs.iter().all(|tab| report["topics"][tab].is_f64())
    );
}

#[test]
fn every_listed_name_opens() {
    let folder = Folder::new();
    let list = folder.text("list");
    let names: Vec<_> = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert_eq!(names.len(), 34);
    assert!(names.iter().all(|name| folder.json(&format!("matrix {name}"))["projection"].is_array()));
    assert!(folder.text("completions bash").contains("--reversed-z"));
}

#[test]
fn bad_input_exits_with_2_and_names_the_value_and_the_rule() {
    let folder = Folder::new();
    folder.write("typo.toml", "version = 1\nfrustrum = [-1, 1, -1, 1, 1, 9]");
    for (arguments, message) in [
        ("matrix --perspective 60,1,0,9", "--perspective: near (0) must be greater than 0"),
        ("matrix --perspective 200,1,1,9", "fovy (200) must lie between 0 and 180"),
        ("matrix --ortho -1,1,-1,1,3,3", "near (3) and far (3) must differ"),
        ("matrix --frustum 1,1,-1,1,1,9", "left (1) and right (1) must differ"),
        ("matrix --frustum -1,1,-1,1,nan,9", "near (NaN)"),
        ("matrix --up 0,0,1", "--up: up (0, 0, 1) must not be parallel"),
        ("matrix --vpn 0,0,0", "VPN (0, 0, 0) must not be zero"),
        ("matrix typo.toml", "typo.toml, line 2: unknown key `frustrum`; did you mean `frustum`?"),
        ("matrix gone.obj", "gone.obj: cannot read it"),
        ("matrix clipping --step 99", "no step 99"),
        ("gone.toml", "gone.toml: cannot read it"),
        ("capture -o a.png --size 99999x10", "past this adapter's limit"),
        ("capture -o a.png --size 0x10", "at least 1"),
        ("capture -o typo.toml/a.png --size 8x8", "cannot write it"),
        ("capture -o a.gif --animate --page curves", "no timeline"),
        ("matrix --topic depth --page stack", "is in the topic `transforms`"),
        ("capture -o a.jpg", "must end in .png"),
    ] {
        folder.fails(arguments, 2, message);
    }
    assert_eq!(folder.list(""), ["typo.toml"]);
}

#[cfg(target_os = "linux")]
#[test]
fn no_display_or_no_adapter_exits_with_3_and_says_what_to_do() {
    let folder = Folder::new();
    folder.fails("", 3, "frustum-lab capture");
    let without_adapter =
        |arguments| folder.command(arguments).env("WGPU_BACKEND", "metal").output().unwrap();
    assert_failure(without_adapter("capture -o a.png"), 3, "mesa-vulkan-drivers");
    assert!(without_adapter("matrix").status.success());
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_no_failure_and_a_full_disk_is_a_clear_one() {
    let folder = Folder::new();
    for arguments in ["matrix", "capture -o - --size 64x64", "capture -o - --size 64x64 --animate --frames 2"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        assert_failure(folder.command(arguments).stdout(full).output().unwrap(), 2, "cannot write it");
    }
}

/// Each filler would double a value, or nest one deeper, thousands of times. The matrix before it must still be
/// found, within 128 MiB of address space, and the answer must stay short and give no all-clear.
#[cfg(target_os = "linux")]
#[test]
fn explain_grows_neither_in_memory_nor_in_words_with_a_hostile_paste() {
    let nesting = ["(", "-", "[", "1+", "a.", "perspective(", "{", "f(", "a[0]", "<"];
    let doubling = ["a=[a,a];", "#define a a a\n", "a=a*a;"];
    for filler in [&nesting[..], &doubling, &["0 ", "x 1\n"]].concat() {
        let folder = Folder::new();
        let filling = filler.repeat(90_000 / filler.len());
        folder.write("paste", &format!("a = glm::mat4(2);\n{filling}\ngluPerspective(a, 1, 1, 9);"));
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "ulimit -v 131072 && exec \"$0\" explain <paste", common::PROGRAM]);
        let output = folder.command_of(shell, "").output().unwrap();
        let answer = String::from_utf8_lossy(&output.stdout);
        let refusal = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => assert!(answer.contains("In rows") && answer.len() < 2000, "{filler}: {answer}"),
            code => assert!(code == Some(2) && refusal.len() < 300, "{filler}: {output:?}"),
        }
        assert!(!answer.contains("None of the usual mistakes"), "{answer}");
    }
}
