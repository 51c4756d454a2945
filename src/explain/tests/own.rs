//! The student's own functions. `tests/platforms/functions.rs` holds generated ones against real compilers.

use glam::dcamera::rh;
use glam::{DMat4, DVec3};

use super::{explain, words};
use crate::derivation::mistakes::Mistake::{self, *};
use crate::explain::diagnosis::Question;
use crate::explain::intent::{Asked, read_lens};
use crate::geometry::Convention;
use crate::geometry::camera::Form;

/// Each builds OpenGL's matrix for 60°, 3/2, 0.5 and 80, and fills it in another way.
pub const RIGHT_LENSES: &[&str] = &[
    "function perspective(out, deg, a, n, f) {\n  const c = 1 / Math.tan(deg * Math.PI / 360);\n  for (let i = 0; i < 16; i++) out[i] = 0;\n  \
     out[0] = c / a; out[5] = c; out[11] = -1;\n  if (f === Infinity) { out[10] = -1; out[14] = -2 * n; }\n  \
     else { out[10] = (f + n) / (n - f); out[14] = 2 * f * n / (n - f); }\n  return out;\n}\nconst p = perspective([], 60, 1.5, 0.5, 80);",
    "#define RAD(x) ((x) * 3.14159265358979 / 180)\ntypedef struct { float m[4][4]; } Mat4;\n\
     void lens(Mat4 *out, float fov, float aspect, float zn, float zf) {\n  memset(out, 0, sizeof *out);\n  float t = tanf(RAD(fov) / 2);\n  \
     out->m[0][0] = 1 / (t * aspect); out->m[1][1] = 1 / t;\n  out->m[2][2] = (zn + zf) / (zn - zf); out->m[3][2] = 2 * zn * zf / (zn - zf); out->m[2][3] = -1;\n}\n\
     int main(int argc, char **argv) {\n  Mat4 p;\n  lens(&p, 60, 1.5f, 0.5f, 80);\n  glUniformMatrix4fv(at, 1, GL_FALSE, &p.m[0][0]);\n}",
    "Eigen::Matrix4f frustum(float l, float r, float b, float t, float n, float f) {\n  Eigen::Matrix4f m;\n  \
     m << 2*n/(r-l), 0, (r+l)/(r-l), 0,\n 0, 2*n/(t-b), (t+b)/(t-b), 0,\n 0, 0, -(f+n)/(f-n), -2*f*n/(f-n),\n 0, 0, -1, 0;\n  return m;\n}\n\
     Eigen::Matrix4f perspective(float fovy, float aspect, float n, float f) {\n  float t = n * std::tan(fovy / 2);\n  return frustum(-t * aspect, t * aspect, -t, t, n, f);\n}\n\
     auto p = perspective(M_PI / 3, 1.5f, 0.5f, 80.f);",
    "class Camera:\n    def __init__(self, fov=60, aspect=3/2, near=0.5, far=80):\n        self.fov, self.aspect = fov, aspect\n        self.near, self.far = near, far\n\n    \
     def projection(self):\n        \"\"\"For column vectors.\"\"\"\n        m = torch.zeros(4, 4)\n        m[1, 1] = 1 / math.tan(math.radians(self.fov) / 2)\n        \
     m[0, 0] = m[1, 1] / self.aspect\n        m[2, 2:] = torch.tensor([self.far + self.near, 2 * self.far * self.near]) / (self.near - self.far)\n        m[-1, 2] = -1\n        return m",
    "fn lens(fovy: f32, aspect: f32, near: f32, far: f32) -> [[f32; 4]; 4] {\n    let mut m = [[0.0; 4]; 4];\n    let c = (fovy * 0.5).tan().recip();\n    \
     m[0][0] = c / aspect;\n    m[1][1] = c;\n    m[2] = [0.0, 0.0, (far + near) / (near - far), -1.0];\n    m[3][2] = 2.0 * far * near / (near - far);\n    m\n}\n\
     fn main() { let p = lens(60f32.to_radians(), 1.5, 0.5, 80.0); }",
    "static Matrix4x4 Lens(float fovy, float aspect, float near, float far) {\n  float h = 1f / MathF.Tan(fovy / 2);\n  \
     return new Matrix4x4 { M11 = h / aspect, M22 = h, M33 = (far + near) / (near - far), M34 = -1, M43 = 2 * far * near / (near - far) };\n}\n\
     var p = Lens(MathF.PI / 3, 1.5f, 0.5f, 80f);",
    "const view = { width: 600, height: 400 };\nfunction lens(fovy, aspect, n, f) {\n  const c = 1 / Math.tan(fovy / 2);\n  \
     return [c * aspect, 0, 0, 0, 0, c, 0, 0, 0, 0, (f + n) / (n - f), -1, 0, 0, 2 * f * n / (n - f), 0];\n}\nlens(Math.PI / 3, view.height / view.width, 0.5, 80);",
    "public class Renderer {\n  private static final float FOV = 60, NEAR = 0.5f, FAR = 80;\n  private Matrix4f projection;\n  private void setUp(int width) {\n    \
     float aspect = 600f / 400, y = (float) (1 / Math.tan(Math.toRadians(FOV / 2)));\n    projection = new Matrix4f();\n    projection.m00(y / aspect).m11(y).m33(0);\n    \
     projection.m22 = (FAR + NEAR) / (NEAR - FAR); projection.m23 = -1; projection.m32 = 2 * FAR * NEAR / (NEAR - FAR);\n  }\n}",
];

/// Each looks from (1, 2, 5) at the origin.
pub const RIGHT_VIEWS: &[&str] = &[
    "struct Vec3 {\n  float x, y, z;\n  Vec3 operator-(const Vec3 &o) const { return {x - o.x, y - o.y, z - o.z}; }\n  \
     float operator*(const Vec3 &o) const { return x * o.x + y * o.y + z * o.z; }\n};\n\
     Mat4 lookAt(Vec3 eye, Vec3 at, Vec3 up) {\n  Vec3 w = normalize(eye - at), u = normalize(cross(up, w)), v = cross(w, u);\n  Mat4 m = Mat4::identity();\n  \
     Vec3 axes[3] = {u, v, w};\n  for (int i = 0; i < 3; ++i) {\n    for (int j = 0; j < 3; ++j) m[i][j] = axes[i][j];\n    m[i][3] = -(axes[i] * eye);\n  }\n  return m;\n}\n\
     Mat4 view = lookAt(Vec3(1, 2, 5), Vec3(0, 0, 0), Vec3(0, 1, 0));",
    "def look_at(eye, target, up=np.array([0, 1, 0])):\n    f = target - eye\n    f /= np.linalg.norm(f)\n    s = np.cross(f, up)\n    s = s / np.linalg.norm(s)\n    \
     R = np.stack([s, np.cross(s, f), -f])\n    M = np.eye(4)\n    M[:3, :3] = R\n    M[:3, 3] = -R @ eye\n    return M\n\nview = look_at(np.array([1.0, 2.0, 5.0]), np.zeros(3))",
    "const sub = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];\nconst m4 = {\n  lookAt(eye, target, up) {\n    const z = normalize(sub(eye, target)), x = normalize(cross(up, z)), y = cross(z, x);\n    \
     return new Float32Array([x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0, -dot(x, eye), -dot(y, eye), -dot(z, eye), 1]);\n  },\n};\n\
     const view = m4.lookAt([1, 2, 5], [0, 0, 0], [0, 1, 0]);",
    "const minus = (a, b) => a.map((own, i) => own - b[i]), inner = (a, b) => a.reduce((sum, own, i) => sum + own * b[i], 0);\n\
     const unit = (v) => v.map((own) => own / Math.hypot(...v));\nfunction lookAt(eye, at, up) {\n  const n = unit(minus(eye, at)), u = unit(cross(up, n));\n  \
     const rows = [u, cross(n, u), n].map((axis) => [...axis, -inner(axis, eye)]);\n  return [...rows, [0, 0, 0, 1]];\n}\nlookAt([1, 2, 5], [0, 0, 0], [0, 1, 0]);",
    "def times(a, b):\n    c = [[0] * 4 for _ in range(4)]\n    for i in range(4):\n        for j in range(4):\n            for k in range(4):\n                c[i][j] += a[i][k] * b[k][j]\n    return c\n\n\
     def look_at(eye, at, up):\n    eye, at, up = map(np.asarray, (eye, at, up))\n    n = normalize(eye - at)\n    u = normalize(np.cross(up, n))\n    turn, shift = np.eye(4), np.eye(4)\n    \
     turn[:3, :3] = np.vstack([u, np.cross(n, u), n])\n    shift[:3, 3] = -eye\n    return times(turn, shift)\nview = look_at((1, 2, 5), (0, 0, 0), (0, 1, 0))",
    "using namespace Eigen;\nvoid aim(Vector3f eye, Vector3f at, Vector3f up) {\n  Matrix3f axes;\n  axes.col(2) = (eye - at).normalized();\n  \
     axes.col(0) = up.cross(axes.col(2)).normalized();\n  axes.col(1) = axes.col(2).cross(axes.col(0));\n  view = Matrix4f::Identity();\n  \
     view.topLeftCorner<3, 3>() = axes.transpose();\n  view.topRightCorner<3, 1>() = -axes.transpose() * eye;\n}\naim({1, 2, 5}, {0, 0, 0}, {0, 1, 0});",
    "Eigen::Matrix4f get_view(Eigen::Vector3f eye, Eigen::Vector3f centre) {\n  Eigen::Vector3f w = (eye - centre).normalized();\n  \
     Eigen::Vector3f u = Eigen::Vector3f::UnitY().cross(w).normalized();\n  Eigen::Matrix4f turn = Eigen::Matrix4f::Identity(), shift = turn;\n  \
     turn.row(0).head<3>() = u;\n  turn.block<1, 3>(1, 0) = w.cross(u);\n  turn.row(2) << w.x(), w.y(), w.z(), 0;\n  shift.col(3).head(3) = -eye;\n  return turn * shift;\n}\n\
     auto view = get_view({1, 2, 5}, {0, 0, 0});",
];

#[test]
fn a_correct_function_is_followed_and_told_so_however_it_fills_its_matrix() {
    let projection = rh::proj::opengl::perspective(60f64.to_radians(), 1.5, 0.5, 80.0);
    let view = rh::view::look_at_mat4(DVec3::new(1.0, 2.0, 5.0), DVec3::ZERO, DVec3::Y);
    for (texts, expected, praise) in [
        (RIGHT_LENSES, projection, "is correct for OpenGL: fovy 60°, aspect 1.5, near 0.5, far 80."),
        (RIGHT_VIEWS, view, "the eye is at (1, 2, 5) and looks at (0, 0, 0)."),
    ] {
        for text in texts {
            let found = explain(text);
            let is_praised = found.lead.as_ref().is_some_and(|lead| lead.ends_with(praise));
            assert!(
                found.matrix.abs_diff_eq(expected, 1e-6) && is_praised && found.is_all_clear(),
                "{text}\n{}\n{:?}",
                words(&found),
                found.notes.ignored
            );
        }
    }
}

#[test]
fn a_sentence_does_not_change_the_language() {
    for text in RIGHT_LENSES {
        let mark = if text.contains("def ") { "#" } else { "//" };
        let commented =
            format!("{mark} They do not let us use a function or const from a library, by def.\n{text}");
        assert_eq!(explain(&commented).lead, explain(text).lead, "{text}");
    }
}

#[test]
fn a_slip_is_named_with_its_line() {
    let slips: [(&str, &str, &str, &[Mistake], &str); 12] = [
        (
            RIGHT_LENSES[0],
            "/ 360",
            "/ 180",
            &[WholeAngle],
            "You asked for 60° and built 120°: the tangent needs half the angle. Line 4 sets the entry, from the tangent on line 2.",
        ),
        (RIGHT_LENSES[0], "* Math.PI / 360", "/ 2", &[DegreesAsRadians], "upside down"),
        (RIGHT_LENSES[0], "c / a", "c * a", &[AspectInverted], "an aspect of 1.5 and built 0.6667"),
        (RIGHT_LENSES[0], "2 * f * n", "f * n", &[OtherDepthRange], "Line 6 sets"),
        (
            RIGHT_LENSES[0],
            "out[11] = -1",
            "out[11] = -1; out[15] = 1",
            &[LastEntryOne],
            "left over from the identity",
        ),
        (RIGHT_LENSES[1], "GL_FALSE", "GL_TRUE", &[Transposed], "stored by columns"),
        (RIGHT_LENSES[2], "0, 0, -1, 0", "0, 0, 0, 1", &[NoDivide], "Line 6 sets"),
        (RIGHT_LENSES[3], " / 2)", ")", &[WholeAngle], "You asked for 60° and built 120°"),
        (RIGHT_LENSES[7], "600f", "600", &[IntegerDivision], "`600 / 400` is an integer division"),
        (RIGHT_VIEWS[0], "-(axes[i] * eye)", "-eye[i]", &[UnrotatedTranslation], "Line 12 sets"),
        (RIGHT_VIEWS[2], "cross(up, z)", "cross(z, up)", &[SwappedCross], "turned on its head"),
        (
            RIGHT_VIEWS[1],
            "R\n    M[:3, 3] = -R @ eye",
            "R.T\n    M[:3, 3] = eye",
            &[PoseAsView],
            "its inverse",
        ),
    ];
    for (right, old, new, mistakes, expected) in slips {
        let text = right.replacen(old, new, 1);
        let found = explain(&text);
        let said = words(&found);
        assert!(
            found.mistakes() == mistakes && said.contains(expected) && !found.is_all_clear(),
            "{text}\n{said}"
        );
    }
}

#[test]
fn shirleys_factors_are_judged_by_their_signs_and_their_order() {
    let paste = |planes: &str, product: &str| {
        explain(&format!(
            "Eigen::Matrix4f project(float fov, float aspect, float zNear, float zFar) {{\n  float {planes}, t = zNear * tan(fov * M_PI / 360);\n  \
             Eigen::Matrix4f p, s, o;\n  p << n,0,0,0, 0,n,0,0, 0,0,n+f,-n*f, 0,0,1,0;\n  o << 1,0,0,0, 0,1,0,0, 0,0,1,-(n+f)/2, 0,0,0,1;\n  \
             s << 1/(t*aspect),0,0,0, 0,1/t,0,0, 0,0,2/(n-f),0, 0,0,0,1;\n  return {product};\n}}\nauto m = project(40, 2, 1, 9);"
        ))
    };
    let right = paste("n = -zNear, f = -zFar", "s * o * p");
    assert!(
        right.is_all_clear() && words(&right).contains("correct for Marschner and Shirley"),
        "{}",
        words(&right)
    );
    assert_eq!(paste("n = zNear, f = zFar", "s * o * p").mistakes(), [PlanesSign]);
    let reordered = paste("n = -zNear, f = -zFar", "o * s * p");
    assert!(
        reordered.mistakes() == [WrongOrder] && words(&reordered).contains("`s * o * p`"),
        "{}",
        words(&reordered)
    );
}

#[test]
fn a_function_with_no_call_is_tried_with_samples_that_are_listed() {
    let text = RIGHT_LENSES[4].split("fn main").next().unwrap();
    let said = words(&explain(text));
    assert!(
        said.contains("is correct for OpenGL")
            && said.contains("Nothing calls `lens`, so it is tried with fovy = 0.8727"),
        "{said}"
    );
    assert_eq!(explain(&text.replace("fovy * 0.5", "fovy")).mistakes(), [WholeAngle]);
}

#[test]
fn two_wrong_signs_are_not_taken_for_another_books_matrix() {
    let text = RIGHT_LENSES[2]
        .split("Eigen::Matrix4f perspective")
        .next()
        .unwrap()
        .replace("0, (r+l)", "0, -(r+l)")
        .replace(", (t+b)", ", -(t+b)");
    let found = explain(&text);
    assert!(
        found.mistakes().is_empty() && found.summary()[0].contains("row 1, column 3"),
        "{}",
        words(&found)
    );
}

#[test]
fn no_more_is_called_correct_than_was_compared() {
    // With z up, this would be a sound camera.
    let swapped = "glm::vec3 eye(0, 2, 6), target(0);\nauto n = glm::normalize(eye - target), u = glm::normalize(glm::cross(n, glm::vec3(0, 1, 0))), v = glm::cross(n, u);\n\
        glm::mat4 view = glm::inverse(glm::mat4(glm::vec4(u, 0), glm::vec4(v, 0), glm::vec4(n, 0), glm::vec4(eye, 1)));";
    assert_eq!(explain(swapped).mistakes(), [SwappedCross]);
    let shifted = explain(
        "def lens(k, near=1, far=9):\n    return np.array([[2, 0, 0.1, 0], [0, 2, 0.2, 0], [0, 0, (far + near) / (near - far), 2 * far * near / (near - far)], [0, 0, -1, 0]])",
    );
    assert!(
        shifted.summary()[0].contains("depth row is correct") && !shifted.is_all_clear(),
        "{}",
        words(&shifted)
    );
}

#[test]
fn no_number_is_stated_that_comes_from_a_stand_in() {
    let text = RIGHT_LENSES[0].replace("60, 1.5,", "60, canvas.width / canvas.height,");
    let found = explain(&text);
    assert_eq!(found.lead.unwrap(), "The projection is correct for OpenGL: fovy 60°, near 0.5, far 80.");
    // An entry that comes from an unknown function allows no verdict, and nor does a change that was not followed.
    for text in [
        RIGHT_LENSES[0].replace("1 / Math.tan(deg * Math.PI / 360)", "zoom(deg)"),
        format!("{}\nmend(p);", RIGHT_LENSES[0].replace("/ 360", "/ 180")),
    ] {
        let found = explain(&text);
        assert!(
            found.warnings().is_empty() && !found.is_all_clear() && !words(&found).contains("correct"),
            "{}",
            words(&found)
        );
    }
}

#[test]
fn a_guess_from_a_name_says_so_first_and_gives_no_advice() {
    let found = explain("float p[16];\nengine::makePerspective3D(p, 45.0f, 1.5f, 100.0f, 0.1f);");
    assert!(
        found.summary()[0].starts_with("This is a guess")
            && found.warnings().is_empty()
            && !found.is_all_clear()
    );
}

#[test]
fn what_the_user_or_a_library_beside_it_says_was_meant_is_compared() {
    let matrix = rh::proj::opengl::perspective(100f64.to_radians(), 1.5, 0.5, 80.0);
    let ask = |text: &str, lens: &str, expected| {
        let meant = Asked::of_lens(read_lens(Form::Perspective, lens).unwrap());
        crate::explain::explain(text, Question { meant, expected, size_px: None }).unwrap()
    };
    let printed = format!("{matrix:.6}");
    assert_eq!(ask(&printed, "50,1.5,0.5,80", None).mistakes(), [WholeAngle]);
    assert!(ask(&printed, "100,1.5,0.5,80", None).is_all_clear());
    assert_eq!(ask(&printed, "100,1.5,0.5,80", Some(Convention::WGPU)).mistakes(), [OtherDepthRange]);
    let [meant, built] = ask(&printed, "50,1.5,0.5,80", None)
        .comparison
        .shots
        .unwrap()
        .map(|shot| shot.clip_from_eye.unwrap());
    assert!(
        built.abs_diff_eq(matrix, 1e-5)
            && meant.abs_diff_eq(rh::proj::opengl::perspective(50f64.to_radians(), 1.5, 0.5, 80.0), 1e-9)
    );

    // A lens that was meant for another paste hides nothing in a look-at.
    let look_at = RIGHT_VIEWS[0].replace("-(axes[i] * eye)", "-eye[i]");
    assert_eq!(ask(&look_at, "50,1.5,0.5,80", None).mistakes(), [UnrotatedTranslation]);

    let beside = "float c = 1 / tanf(0.8f);\nglm::mat4 mine(0.0f);\nmine[0][0] = c / 2; mine[1][1] = c; mine[2][2] = -1.25f; mine[2][3] = -1; mine[3][2] = -2.25f;\n\
        glm::mat4 theirs = glm::perspective(0.8f, 2.0f, 1.0f, 9.0f);";
    assert_eq!(explain(beside).mistakes(), [WholeAngle]);
}

#[test]
fn code_without_an_end_is_refused_with_its_line() {
    for (text, expected) in [
        ("function lens(n) {\n  while (n > 0) { n += 1; }\n}\nlens(1);", "the loop on line 2 does not end"),
        ("def lens(n):\n    return lens(n + 1)\nlens(1)", "`lens` on line 1 calls itself without end"),
        ("m = [0.0]\nwhile True:\n    m = m + m", "the loop on line 2"),
        ("x = 1\nm = np.array([0] * 10**9)", "line 2 needs too many steps or too much memory"),
        (
            "#define A B B B B B B B B\n#define B C C C C C C C C\n#define C D D D D D D D D\n#define D E E E E E E E E\n#define E F F F F F F F F\n#define F G G G G G G G G\nA A",
            "the macros expand",
        ),
    ] {
        let problem = crate::explain::explain(text, Question::default()).unwrap_err();
        assert!(problem.contains(expected), "{text}\n{problem}");
    }
    // A loop that draws frames has no end either, and is no fault.
    let found = explain(
        "while (true) {\n  glm::mat4 p = glm::ortho(-1.f, 1.f, -1.f, 1.f, -1.f, 1.f);\n  swapBuffers();\n}",
    );
    assert_eq!(found.matrix, DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0)));
}
