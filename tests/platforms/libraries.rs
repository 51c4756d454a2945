//! The real libraries as oracles: for the snippets that the program prints, and for the code that `explain` reads.

use std::process::Command;

use serde_json::Value;

use crate::common::Folder;

/// Sixteen entries, row by row.
type Matrix = Vec<f64>;

pub fn entries(json: &Value) -> Matrix {
    json.as_array()
        .unwrap()
        .iter()
        .flat_map(|row| row.as_array().unwrap())
        .map(|entry| entry.as_f64().unwrap_or(f64::NAN))
        .collect()
}

#[track_caller]
pub fn run(folder: &Folder, program: &str, arguments: &str) -> Vec<Matrix> {
    let output = Command::new(program)
        .args(arguments.split_whitespace())
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{program} {arguments}\n{}", String::from_utf8_lossy(&output.stderr));
    let line = |line: &str| line.split_whitespace().map(|entry| entry.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(line).collect()
}

/// Each piece of code leaves its matrix in `m`, column by column.
fn compiled(compiler: &str, top: &str, pieces: &[String], libraries: &str) -> Vec<Matrix> {
    let folder = Folder::new();
    let show = r#"for (int i = 0; i < 16; i++) printf("%.9g ", m[i % 4][i / 4]); puts("");"#;
    let body: String = pieces.iter().map(|piece| format!("{{ {piece}\n{show} }}\n")).collect();
    folder.write("main.c", &format!("{top}\n#include <stdio.h>\nint main(void) {{\n{body}}}\n"));
    run(&folder, compiler, &format!("main.c -o main -lm {libraries}"));
    run(&folder, folder.path("main").to_str().unwrap(), "")
}

fn glm(defines: &str, expressions: &[String]) -> Vec<Matrix> {
    let pieces: Vec<String> =
        expressions.iter().map(|expression| format!("glm::mat4 m = {expression};")).collect();
    compiled(
        "g++",
        &format!("{defines}#include <glm/glm.hpp>\n#include <glm/gtc/matrix_transform.hpp>"),
        &pieces,
        "",
    )
}

fn opengl(calls: &[String]) -> Vec<Matrix> {
    let top = "#include <GL/osmesa.h>\n#include <GL/glu.h>
        static void begin(void) { static char pixel[4];
            if (!OSMesaGetCurrentContext()) OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, 0), pixel, GL_UNSIGNED_BYTE, 1, 1);
            glLoadIdentity(); }";
    let piece = |call| format!("float m[4][4]; begin(); {call}; glGetFloatv(GL_MODELVIEW_MATRIX, m[0]);");
    compiled("gcc", top, &calls.iter().map(piece).collect::<Vec<_>>(), "-lOSMesa -lGLU")
}

fn javascript(expressions: &[String]) -> Vec<Matrix> {
    let folder = Folder::new();
    std::os::unix::fs::symlink(
        concat!(env!("CARGO_MANIFEST_DIR"), "/node_modules"),
        folder.path("node_modules"),
    )
    .unwrap();
    let top = "import * as THREE from 'three';\nimport { mat4 } from 'gl-matrix';\nconst out = mat4.create();
        const show = (made) => { const own = made.projectionMatrix ?? made, all = own.elements ?? own;
            console.log(Array.from(all, (_, i) => all[i % 4 * 4 + (i >> 2)]).join(' ')); };\n";
    folder.write(
        "main.mjs",
        &expressions
            .iter()
            .fold(top.into(), |all: String, expression| all + &format!("show({expression});\n")),
    );
    run(&folder, "node", "main.mjs")
}

fn numpy(expressions: &[String]) -> Vec<Matrix> {
    let folder = Folder::new();
    folder.write(
        "main.py",
        &expressions.iter().fold("import numpy as np\n".into(), |all: String, array| {
            all + &format!("print(*{array}.flat)\n")
        }),
    );
    // The one that Debian's NumPy is for.
    run(&folder, "/usr/bin/python3", "main.py")
}

#[track_caller]
pub fn assert_alike(texts: &[String], ours: &[Matrix], theirs: &[Matrix]) {
    assert!(ours.len() == theirs.len() && !ours.is_empty());
    for (text, (ours, theirs)) in texts.iter().zip(ours.iter().zip(theirs)) {
        let agree =
            |(a, b): (&f64, &f64)| (a - b).abs() <= 2e-5 * a.abs().max(1.0) || a.is_nan() && b.is_nan();
        assert!(ours.iter().zip(theirs).all(agree), "{text}\nours   {ours:?}\ntheirs {theirs:?}");
    }
}

/// `top` goes before each text.
#[track_caller]
fn assert_read_as(top: &str, texts: &[String], theirs: &[Matrix]) {
    let folder = Folder::new();
    let read = |text: &String| {
        let output = folder.piped("explain --json", &format!("{top}{text}"));
        assert!(output.status.success(), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
        let found: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(!found["assumed"].to_string().contains("unknown"), "{text}\n{found}");
        entries(&found["matrix"])
    };
    assert_alike(texts, &texts.iter().map(read).collect::<Vec<_>>(), theirs);
}

const CAMERAS: [&str; 7] = [
    "--frustum -1,2,-1.5,0.5,2,30",
    "--frustum -1,2,-1.5,0.5,2,inf",
    "--perspective 50,1.5,0.1,100",
    "--perspective 50,1.5,0.1,inf",
    "--ortho -1,2,-1.5,0.5,-2,30",
    "--intrinsics 520,530,260,200,640,480,0.5,40",
    "house-off-axis",
];

#[test]
fn the_snippets_give_the_matrix_in_the_real_libraries() {
    let folder = Folder::new();
    let switches = ["", "--reversed-z", "--left-handed", "--reversed-z --left-handed", "--left-handed-world"];
    let conventions = ["opengl", "wgpu", "vulkan", "foley", "shirley"]
        .map(|api| switches.map(|own| format!("--convention {api} {own}")));
    let scenes: Vec<(String, Matrix)> = (conventions.concat().iter())
        .flat_map(|convention| CAMERAS.map(|camera| format!("matrix {camera} {convention}")))
        .map(|scene| (scene.clone(), entries(&folder.json(&format!("{scene} --json"))["projection"])))
        .collect();
    type Oracle = fn(&[String]) -> Vec<Matrix>;
    let oracles: [(&str, Oracle, usize); 3] =
        [("glm", |texts| glm("", texts), 30), ("threejs", javascript, 4), ("numpy", numpy, 0)];
    for (language, oracle, least_calls) in oracles {
        let (mut texts, mut ours) = (Vec::new(), Vec::new());
        for ((scene, matrix), form) in scenes.iter().flat_map(|scene| [(scene, ""), (scene, "--call")]) {
            let output = folder.command(&format!("{scene} --format {language} {form}")).output().unwrap();
            if output.status.success() {
                texts.push(String::from_utf8(output.stdout).unwrap().trim().to_string());
                ours.push(matrix.clone());
            }
        }
        assert!(texts.len() >= scenes.len() + least_calls, "{language}: {}", texts.len());
        assert_alike(&texts, &ours, &oracle(&texts));
    }
    // The report names an OpenGL call for the volume, where there is one.
    let named = |(scene, matrix): &(String, Matrix)| {
        Some((folder.text(scene).split_once("the volume of ")?.1.lines().next()?.to_string(), matrix.clone()))
    };
    let (calls, ours): (Vec<_>, Vec<_>) = scenes[..CAMERAS.len()].iter().filter_map(named).unzip();
    assert_alike(&calls, &ours, &opengl(&calls));
}

/// Each function with each suffix.
fn calls(functions: &[(&str, &str)], suffixes: &[&str]) -> Vec<String> {
    suffixes
        .iter()
        .flat_map(|suffix| {
            functions.iter().map(move |(name, arguments)| format!("{name}{suffix}({arguments})"))
        })
        .collect()
}

const FIELD: &str = "0.9f, 1.5f, 0.5f, 40.0f";
const BOUNDS: &str = "-1.0f, 2.0f, -1.5f, 0.5f, 2.0f, 30.0f";
const COUNTING: &str = "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17";

#[test]
fn glm_is_read_as_it_computes() {
    let projections = [
        ("glm::perspective", FIELD),
        ("glm::perspective", "45.0f, float(4 / 3), 0.5f, 40.0f"),
        ("glm::perspectiveFov", "0.9f, 640.0f, 480.0f, 0.5f, 40.0f"),
        // The GLM here is older than 1.0, and mirrors a left-handed window that is off axis.
        ("glm::frustum", "-2.0f, 2.0f, -0.5f, 0.5f, 2.0f, 30.0f"),
        ("glm::ortho", BOUNDS),
    ];
    let mut texts = calls(&projections, &["", "LH", "RH", "ZO", "NO", "LH_ZO", "LH_NO", "RH_ZO", "RH_NO"]);
    texts.extend(calls(&[("glm::frustum", BOUNDS)], &["RH", "RH_ZO", "RH_NO"]));
    texts.extend(calls(
        &[("glm::lookAt", "glm::vec3(1, 2, 5), glm::vec3(0.5f), glm::vec3(0, 1, 0.2f)")],
        &["", "LH", "RH"],
    ));
    texts.extend(calls(
        &[
            ("glm::ortho", "0.0f, 640.0f, 480.0f, 0.0f"),
            ("glm::mat4", COUNTING),
            ("glm::perspective", "1.0f, 1.5f, 0.1f, INFINITY"),
        ],
        &[""],
    ));
    for defines in ["#define GLM_FORCE_DEPTH_ZERO_TO_ONE\n", "#define GLM_FORCE_LEFT_HANDED\n", ""] {
        // Before 1.0, these take no notice of the depth range, as `explain` says.
        if !defines.contains("DEPTH") {
            texts.extend(calls(&[("glm::infinitePerspective", "0.9f, 1.5f, 0.5f")], &["", "LH", "RH"]));
        }
        assert_read_as(defines, &texts, &glm(defines, &texts));
    }
}

#[test]
fn cglm_and_opengl_are_read_as_they_compute() {
    let (field, bounds) = (format!("{FIELD}, m"), format!("{BOUNDS}, m"));
    let aim = "(vec3){1, 2, 5}, (vec3){0.5f, 0, 1}, GLM_YUP, m";
    let suffixes = ["", "_lh_zo", "_lh_no", "_rh_zo", "_rh_no"];
    let texts = calls(
        &[
            ("glm_perspective", &field),
            ("glm_frustum", &bounds),
            ("glm_ortho", &bounds),
            ("glm_lookat", aim),
            ("glm_look", aim),
        ],
        &suffixes,
    );
    let pieces: Vec<String> = texts.iter().map(|call| format!("mat4 m; {call};")).collect();
    for defines in ["", "#define CGLM_FORCE_DEPTH_ZERO_TO_ONE\n", "#define CGLM_FORCE_LEFT_HANDED\n"] {
        let top = format!("{defines}#define CGLM_CLIPSPACE_INCLUDE_ALL\n#include <cglm/cglm.h>");
        let headers = suffixes[1..].iter().flat_map(|suffix| {
            ["persp", "ortho", "view"].map(|kind| format!("\n#include <cglm/clipspace/{kind}{suffix}.h>"))
        });
        assert_read_as(
            defines,
            &pieces,
            &compiled("gcc", &(top + &headers.collect::<String>()), &pieces, ""),
        );
    }
    let functions = [
        ("gluPerspective", "50, 16 / 9, 0.5, 40"),
        ("glFrustum", BOUNDS),
        ("glOrtho", BOUNDS),
        ("gluOrtho2D", "0, 640, 480, 0"),
        ("gluLookAt", "1, 2, 5, 0.5, 0, 1, 0, 1, 0.2"),
    ];
    let texts = calls(&functions, &[""]);
    assert_read_as("", &texts, &opengl(&texts));
}

#[test]
fn three_js_and_gl_matrix_are_read_as_they_compute() {
    let vectors = "new THREE.Vector3(1, 2, 5), new THREE.Vector3(), new THREE.Vector3(0, 1, 0)";
    let aim = "out, [1, 2, 5], [0.5, 0, 1], [0, 1, 0.2]";
    let functions = [
        ("new THREE.PerspectiveCamera", "50, 16 / 9, 0.5, 40"),
        ("new THREE.PerspectiveCamera", "70"),
        ("new THREE.OrthographicCamera", "-1, 2, 0.5, -1.5"),
        ("new THREE.Matrix4().makePerspective", "-1, 2, 0.5, -1.5, 2, 30"),
        ("new THREE.Matrix4().makePerspective", "-1, 2, 0.5, -1.5, 2, 30, THREE.WebGPUCoordinateSystem"),
        ("new THREE.Matrix4().makePerspective", "-1, 2, 0.5, -1.5, 2, 30, THREE.WebGLCoordinateSystem, true"),
        (
            "new THREE.Matrix4().makeOrthographic",
            "-1, 2, 0.5, -1.5, 2, 30, THREE.WebGPUCoordinateSystem, true",
        ),
        ("new THREE.Matrix4().makeOrthographic", "-1, 2, 0.5, -1.5, 2, 30"),
        ("new THREE.Matrix4().lookAt", vectors),
        ("new THREE.Matrix4().set", COUNTING),
        ("new THREE.Matrix4", COUNTING),
        ("new THREE.Matrix4().fromArray", &format!("[{COUNTING}]")),
        ("mat4.perspective", "out, 50, 16 / 9, 0.5, 40"),
        ("mat4.perspective", "out, 0.9, 1.5, 0.5, Infinity"),
        ("mat4.perspectiveZO", "out, 0.9, 1.5, 0.5"),
        ("mat4.perspectiveZO", "out, 0.9, 1.5, 0.5, 40"),
        ("mat4.frustum", "out, -1, 2, -1.5, 0.5, 2, 30"),
        ("mat4.ortho", "out, -1, 2, -1.5, 0.5, 2, 30"),
        ("mat4.orthoZO", "out, -1, 2, -1.5, 0.5, 2, 30"),
        ("mat4.lookAt", aim),
        ("mat4.targetTo", aim),
        ("mat4.fromValues", COUNTING),
        ("mat4.set", &format!("out, {COUNTING}")),
    ];
    let texts = calls(&functions, &[""]);
    assert_read_as("", &texts, &javascript(&texts));
}

#[test]
fn the_answers_of_problems_are_those_of_glu_project() {
    let problems = Folder::new().json("practice --kind pipeline,unproject --seed 0 --count 400");
    let list = |value: &Value| value.to_string().replace(['[', ']'], "");
    let (mut calls, mut expected) = (Vec::new(), Vec::new());
    for problem in problems.as_array().unwrap() {
        let given = &problem["given"];
        let lens = match &given["frustum"] {
            Value::Null => format!("gluPerspective({})", list(&given["perspective"])),
            bounds => format!("glFrustum({})", list(bounds)),
        };
        let (function, from) =
            if given["pixel"].is_null() { ("gluProject", "point") } else { ("gluUnProject", "pixel") };
        let size: Vec<&Value> = given["viewport"].as_array().unwrap().iter().rev().take(2).collect();
        // The result is passed out in the first column of the matrix.
        calls.push(format!(
            "double p[16], v[16], out[16] = {{0}}; int port[] = {{0, 0, {}, {}}}; {lens}; glGetDoublev(GL_MODELVIEW_MATRIX, p);
            glLoadIdentity(); gluLookAt({}, {}, {}); glGetDoublev(GL_MODELVIEW_MATRIX, v);
            {function}({}, v, p, port, out, out + 1, out + 2); glLoadMatrixd(out)",
            size[1], size[0], list(&given["eye"]), list(&given["target"]), list(&given["up"]), list(&given[from])
        ));
        expected.push([0, 1, 2].map(|index| problem["fields"][index]["value"].as_f64().unwrap()));
    }
    for ((result, expected), call) in opengl(&calls).iter().zip(&expected).zip(&calls) {
        assert!(
            (0..3).all(|axis| (result[4 * axis] - expected[axis]).abs() < 2e-3),
            "{call}: {result:?}, not {expected:?}"
        );
    }
}
