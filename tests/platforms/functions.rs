//! Generated functions, right and with each mistake, as real compilers and interpreters run them. `explain` must get
//! the same matrix by following them, and must name the mistake.

use fastrand::Rng;
use serde_json::Value;

use crate::common::Folder;
use crate::libraries::{assert_alike, entries, run};

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Eigen,
    Glm,
    JavaScript,
    Python,
}

/// A function that is not yet in any language: its local variables in order, and its entries row by row.
struct Function {
    name: &'static str,
    parameters: Vec<&'static str>,
    locals: Vec<(&'static str, String)>,
    entries: [String; 16],
    arguments: Vec<f64>,
    mistake: Option<&'static str>,
}

fn grid(rows: &str) -> [String; 16] {
    rows.split([',', ';']).map(|entry| entry.trim().to_string()).collect::<Vec<_>>().try_into().unwrap()
}

fn perspective(mistake: Option<&'static str>, rng: &mut Rng) -> Function {
    let is = |name| mistake == Some(name);
    let angle = match mistake {
        Some("whole-angle") => "fov * PI / 180.0",
        Some("degrees-as-radians") => "fov / 2.0",
        _ => rng.choice(["fov * PI / 360.0", "0.5 * fov / 180.0 * PI"]).unwrap(),
    };
    let x = if is("aspect-inverted") { "c * aspect" } else { "c / aspect" };
    let two = if is("other-depth-range") { "1.0" } else { "2.0" };
    let w = if is("no-divide") {
        "0, 1"
    } else if is("divided-by-z") {
        "1, 0"
    } else if is("last-entry-one") {
        "-1, 1"
    } else {
        "-1, 0"
    };
    Function {
        name: "perspective",
        parameters: vec!["fov", "aspect", "zn", "zf"],
        locals: vec![("c", format!("1.0 / tan({angle})")), ("k", "1.0 / (zn - zf)".into())],
        entries: grid(&format!(
            "{x}, 0, 0, 0; 0, c, 0, 0; 0, 0, (zf + zn) * k, {two} * zf * zn * k; 0, 0, {w}"
        )),
        arguments: vec![
            f64::from(rng.u8(30..80)),
            1.0 + f64::from(rng.u8(1..9)) / 8.0,
            f64::from(rng.u8(1..4)) / 10.0,
            f64::from(rng.u8(20..200)),
        ],
        mistake,
    }
}

/// Shirley's matrix, whose n and f are z values.
fn shirleys(mistake: Option<&'static str>, rng: &mut Rng) -> Function {
    let sign = if mistake.is_some() { "" } else { "-" };
    Function {
        locals: vec![
            ("n", format!("{sign}zn")),
            ("f", format!("{sign}zf")),
            ("t", "zn * tan(fov * PI / 360.0)".into()),
        ],
        entries: grid(
            "n / (t * aspect), 0, 0, 0; 0, n / t, 0, 0; 0, 0, (n + f) / (n - f), 2.0 * f * n / (f - n); 0, 0, 1, 0",
        ),
        mistake,
        ..perspective(None, rng)
    }
}

fn look_at(mistake: Option<&'static str>, rng: &mut Rng) -> Function {
    let sign = if mistake == Some("swapped-cross") { "-" } else { "" };
    let locals = [
        ("d", "sqrt((ex - tx) * (ex - tx) + (ey - ty) * (ey - ty) + (ez - tz) * (ez - tz))"),
        ("nx", "(ex - tx) / d"),
        ("ny", "(ey - ty) / d"),
        ("nz", "(ez - tz) / d"),
        ("s", &format!("{sign}py * sqrt(nx * nx + nz * nz)")),
        ("ux", "nz / s"),
        ("uz", "-nx / s"),
        ("vx", "ny * uz"),
        ("vy", "nz * ux - nx * uz"),
        ("vz", "-ny * ux"),
    ];
    let rows = match mistake {
        Some("pose-as-view") => "ux, vx, nx, ex; 0, vy, ny, ey; uz, vz, nz, ez; 0, 0, 0, 1",
        Some("unrotated-translation") => "ux, 0, uz, -ex; vx, vy, vz, -ey; nx, ny, nz, -ez; 0, 0, 0, 1",
        _ => {
            "ux, 0, uz, -ux * ex - uz * ez; vx, vy, vz, -vx * ex - vy * ey - vz * ez; nx, ny, nz, -nx * ex - ny * ey - nz * ez; 0, 0, 0, 1"
        }
    };
    let mut number = |low: i8, high: i8| f64::from(rng.i8(low..high));
    Function {
        name: "lookAt",
        parameters: vec!["ex", "ey", "ez", "tx", "ty", "tz", "px", "py", "pz"],
        locals: locals.map(|(name, value)| (name, value.to_string())).into(),
        entries: grid(rows),
        arguments: vec![
            number(3, 9),
            number(3, 9),
            number(3, 9),
            number(-2, 2),
            number(-2, 2),
            number(-2, 2),
            0.0,
            1.0,
            0.0,
        ],
        mistake,
    }
}

impl Function {
    /// The function and a call of it, which leaves the matrix in `made`. It fills the matrix in one of two ways.
    fn written(&self, language: Language, by_entries: bool) -> String {
        let Self { name, parameters, locals, .. } = self;
        let is_transposed = self.mistake == Some("transposed");
        let entry = |row: usize, column: usize| {
            &self.entries[if is_transposed { 4 * column + row } else { 4 * row + column }]
        };
        let each = |write: &dyn Fn(usize, usize) -> String, between: &str| {
            (0..16).map(|at| write(at / 4, at % 4)).collect::<Vec<_>>().join(between)
        };
        let arguments =
            self.arguments.iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(", ");
        let declare = |start: &str, end: &str| {
            locals
                .iter()
                .map(|(name, value)| format!("    {start}{name} = {value}{end}\n"))
                .collect::<String>()
        };
        let typed = parameters.iter().map(|name| format!("float {name}")).collect::<Vec<_>>().join(", ");
        let in_cpp = |of_type: &str, fill: String| {
            format!("{of_type} {name}({typed}) {{\n{}    {of_type} m;\n    {fill};\n    return m;\n}}\n{of_type} made = {name}({arguments});\n", declare("float ", ";")).replace("PI", "M_PI")
        };
        match (language, by_entries) {
            (Language::Eigen, true) => in_cpp(
                "Eigen::Matrix4f",
                each(&|row, column| format!("m({row}, {column}) = {}", entry(row, column)), ";\n    "),
            ),
            (Language::Eigen, false) => in_cpp(
                "Eigen::Matrix4f",
                format!("m << {}", each(&|row, column| entry(row, column).clone(), ", ")),
            ),
            (Language::Glm, true) => in_cpp(
                "glm::mat4",
                each(&|row, column| format!("m[{column}][{row}] = {}", entry(row, column)), ";\n    "),
            ),
            (Language::Glm, false) => in_cpp(
                "glm::mat4",
                format!("m = glm::mat4({})", each(&|column, row| entry(row, column).clone(), ", ")),
            ),
            (Language::JavaScript, _) => {
                let fill = match by_entries {
                    true => format!(
                        "new Float64Array(16);\n    {}",
                        each(
                            &|row, column| format!("m[{column} * 4 + {row}] = {}", entry(row, column)),
                            ";\n    "
                        )
                    ),
                    false => format!("[{}]", each(&|column, row| entry(row, column).clone(), ", ")),
                };
                let text = format!(
                    "function {name}({}) {{\n{}    const m = {fill};\n    return m;\n}}\nconst made = {name}({arguments});\n",
                    parameters.join(", "),
                    declare("const ", ";")
                );
                // Only the upload shows which way round an array is meant.
                let upload = if is_transposed { "gl.uniformMatrix4fv(at, false, made);\n" } else { "" };
                text.replace("PI", "Math.PI").replace("tan(", "Math.tan(").replace("sqrt(", "Math.sqrt(")
                    + upload
            }
            (Language::Python, _) => {
                let fill = match by_entries {
                    true => format!(
                        "np.zeros((4, 4))\n    {}",
                        each(&|row, column| format!("m[{row}, {column}] = {}", entry(row, column)), "\n    ")
                    ),
                    false => format!(
                        "np.array([{}]).reshape(4, 4)",
                        each(&|row, column| entry(row, column).clone(), ", ")
                    ),
                };
                let text = format!(
                    "def {name}({}):\n{}    m = {fill}\n    return m\nmade = {name}({arguments})\n",
                    parameters.join(", "),
                    declare("", "")
                );
                text.replace("PI", "np.pi").replace("tan(", "np.tan(").replace("sqrt(", "np.sqrt(")
            }
        }
    }
}

/// The matrix that each text leaves in `made`, row by row, when it is really run.
fn really(language: Language, texts: &[String]) -> Vec<Vec<f64>> {
    let folder = Folder::new();
    let joined = |wrap: &dyn Fn(usize, &String) -> String| {
        texts.iter().enumerate().map(|(index, text)| wrap(index, text)).collect::<String>()
    };
    match language {
        Language::Eigen | Language::Glm => {
            let entry = if language == Language::Eigen { "(i / 4, i % 4)" } else { "[i % 4][i / 4]" };
            let spaces = joined(&|index, text| format!("namespace n{index} {{\n{text}}}\n"));
            let prints = joined(&|index, _| {
                format!(
                    "for (int i = 0; i < 16; i++) printf(\"%.9g \", n{index}::made{entry}); puts(\"\");\n"
                )
            });
            let header = if language == Language::Eigen { "eigen3/Eigen/Core" } else { "glm/glm.hpp" };
            folder.write("main.cpp", &format!("#include <{header}>\n#include <cmath>\n#include <cstdio>\n{spaces}int main() {{\n{prints}}}\n"));
            run(&folder, "g++", "main.cpp -o main");
            run(&folder, folder.path("main").to_str().unwrap(), "")
        }
        Language::JavaScript => {
            let blocks = joined(&|_, text| {
                format!(
                    "{{\n{text}console.log(Array.from(made, (_, i) => made[i % 4 * 4 + (i >> 2)]).join(' '));\n}}\n"
                )
            });
            folder.write("main.mjs", &format!("const at = 0, gl = {{ uniformMatrix4fv() {{}} }};\n{blocks}"));
            run(&folder, "node", "main.mjs")
        }
        Language::Python => {
            folder.write(
                "main.py",
                &format!("import numpy as np\n{}", joined(&|_, text| format!("{text}print(*made.flat)\n"))),
            );
            // The one that Debian's NumPy is for.
            run(&folder, "/usr/bin/python3", "main.py")
        }
    }
}

#[test]
fn generated_functions_are_followed_as_they_run_and_their_mistakes_are_named() {
    let (mut rng, folder) = (Rng::with_seed(29), Folder::new());
    type Generator = fn(Option<&'static str>, &mut Rng) -> Function;
    let kinds: [(Generator, &str); 3] = [
        (
            perspective,
            "whole-angle degrees-as-radians aspect-inverted other-depth-range no-divide divided-by-z last-entry-one transposed",
        ),
        (shirleys, "planes-sign"),
        (look_at, "pose-as-view unrotated-translation swapped-cross"),
    ];
    for language in [Language::Eigen, Language::Glm, Language::JavaScript, Language::Python] {
        let mut functions = Vec::new();
        for (generate, mistakes) in kinds {
            // A bare array may be meant for row vectors. With Eigen, w = z is taken to be Shirley's.
            let shows = |name: &&str| {
                !matches!(
                    (language, *name),
                    (Language::Python, "transposed") | (Language::Eigen, "divided-by-z")
                )
            };
            for mistake in mistakes.split(' ').filter(shows).map(Some).chain([None]) {
                functions.extend(
                    [true, false, true, false].map(|by_entries| (generate(mistake, &mut rng), by_entries)),
                );
            }
        }
        let texts: Vec<String> =
            functions.iter().map(|(function, by_entries)| function.written(language, *by_entries)).collect();
        let mut ours = Vec::new();
        for ((function, _), text) in functions.iter().zip(&texts) {
            let found: Value = serde_json::from_slice(&folder.piped("explain --json", text).stdout)
                .unwrap_or_else(|_| panic!("{text}"));
            assert_eq!(found["mistakes"], Value::from_iter(function.mistake), "{text}\n{found}");
            assert_eq!(
                found["summary"][0].as_str().unwrap().contains("is correct"),
                function.mistake.is_none(),
                "{text}\n{found}"
            );
            let matrix = entries(&found["matrix"]);
            // A matrix that is only uploaded the wrong way round is shown the right way.
            let is_turned = language == Language::JavaScript && function.mistake == Some("transposed");
            ours.push((0..16).map(|at| matrix[if is_turned { at % 4 * 4 + at / 4 } else { at }]).collect());
        }
        assert_alike(&texts, &ours, &really(language, &texts));
    }
}
