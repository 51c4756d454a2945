//! A camera's matrix, or the call that makes it, as source text for other libraries.

use glam::DMat4;

use crate::geometry::book::Notation;
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::convention::Api;
use crate::geometry::volume::FieldOfView;
use crate::geometry::{Convention, Pose, to_rows};
use crate::text::{join, named, significant};

named! {
    pub enum Language {
        Glm = "glm", "GLM";
        Glam = "glam", "glam";
        ThreeJs = "threejs", "three.js";
        NumPy = "numpy", "NumPy";
        Latex = "latex", "LaTeX";
 DirectXMath = "directxmath", "DirectXMath";
    }
}

/// A number as a literal of the language. Code gets nine significant digits, which give back any `f32` exactly.
fn literal(value: f64, language: Language) -> String {
    let digits = significant(value, if language == Language::Latex { 6 } else { 9 });
    let point = if digits.contains(['.', 'e']) { "" } else { ".0" };
    match (language, digits.split_once('e')) {
        (Language::Glm | Language::DirectXMath, _) => format!("{digits}{point}f"),
        (Language::Glam | Language::NumPy, _) => format!("{digits}{point}"),
        (Language::Latex, Some((mantissa, power))) => format!("{mantissa} \\times 10^{{{power}}}"),
        _ => digits,
    }
}

/// Source text that builds a matrix from its entries, in the order that the library expects. GLM's and glam's
/// constructors take columns, and so in effect does DirectXMath's, whose vectors are rows. three.js's `set` takes rows.
/// NumPy and LaTeX do not fix whether vectors are rows or columns, so they follow `notation`.
pub fn matrix(matrix: DMat4, language: Language, notation: Notation) -> String {
    let rows = to_rows(matrix);
    let columns = to_rows(matrix.transpose());
    let shown = if notation.row_vectors { columns } else { rows };
    let lines = |lines: [[f64; 4]; 4], open: &str, between: &str, close: &str, line_end: &str| {
        let line = |line: [f64; 4]| join(line.map(|entry| literal(entry, language)), between);
        join(lines.map(|entries| format!("    {open}{}{close}", line(entries))), line_end)
    };
    match language {
        Language::Glm => format!("glm::mat4( // one column a line\n{})", lines(columns, "", ", ", "", ",\n")),
        Language::Glam => {
            format!("Mat4::from_cols_array_2d(&[\n{},\n])", lines(columns, "[", ", ", "]", ",\n"))
        }
        Language::ThreeJs => format!("new THREE.Matrix4().set(\n{})", lines(rows, "", ", ", "", ",\n")),
        Language::DirectXMath => format!("XMMatrixSet(\n{})", lines(columns, "", ", ", "", ",\n")),
        Language::NumPy => format!("np.array([\n{},\n])", lines(shown, "[", ", ", "]", ",\n")),
        Language::Latex => {
            format!("\\begin{{bmatrix}}\n{}\n\\end{{bmatrix}}", lines(shown, "", " & ", "", " \\\\\n"))
        }
    }
}

/// Whether a library call could make this projection. None makes a user's own matrix or an oblique projection.
fn has_a_call(camera: &Camera, view: &View) -> bool {
    !matches!(camera.lens, Lens::Matrix(_)) && view.volume.slope() == glam::DVec2::ZERO
}

/// The classic OpenGL call for the same volume, where there is one.
pub fn opengl_call(camera: &Camera, view: &View, digits: usize) -> Option<String> {
    let list = |values: &[f64]| join(values.iter().map(|&value| significant(value, digits)), ", ");
    let bounds = view.volume.bounds.to_array();
    match camera.lens {
        // OpenGL's formulas give NaN for an infinite far distance.
        _ if !has_a_call(camera, view) || view.volume.bounds.far.is_infinite() => None,
        Lens::Perspective(f) => {
            Some(format!("gluPerspective({})", list(&[f.fovy_deg, f.aspect, f.near, f.far])))
        }
        _ if view.volume.is_perspective() => Some(format!("glFrustum({})", list(&bounds))),
        _ => Some(format!("glOrtho({})", list(&bounds))),
    }
}

/// The name of a library that has a call for this view matrix, and that call.
pub fn look_at_call(camera: &Camera, view: &View, digits: usize) -> Option<(&'static str, String)> {
    let Pose { eye, target, up } = camera.pose;
    let [eye, target, up] =
        [eye, target, up].map(|vector| join(vector.to_array().map(|value| significant(value, digits)), ", "));
    match camera.lens {
        Lens::Reference(_) => None,
        _ if view.convention.y_down => None,
        _ if view.convention.left_handed_world => {
            Some(("DirectXMath", format!("XMMatrixLookAtLH({{{eye}}}, {{{target}}}, {{{up}}})")))
        }
        _ if view.convention.left_handed => None,
        _ => Some(("OpenGL", format!("gluLookAt({eye},  {target},  {up})"))),
    }
}

/// The library call that returns exactly this matrix, where the library has one.
pub fn call(camera: &Camera, view: &View, language: Language) -> Option<String> {
    call_with(camera, view, language, |value| literal(value, language))
}

/// A short call to print under the matrix, and whether it gives the matrix itself or only its volume.
pub fn caption(camera: &Camera, view: &View, digits: usize) -> Option<(String, bool)> {
    let direct3d = call_with(camera, view, Language::DirectXMath, |value| significant(value, digits));
    match direct3d.filter(|_| view.convention.left_handed_world) {
        Some(call) => Some((call, true)),
        None => Some((opengl_call(camera, view, digits)?, view.convention == Convention::OPENGL)),
    }
}

/// Like `call`, but `number` decides how each argument is written.
fn call_with(
    camera: &Camera,
    view: &View,
    language: Language,
    number: impl Fn(f64) -> String,
) -> Option<String> {
    let Convention { api, reversed_z, .. } = view.convention;
    let left_handed = view.convention.looks_along_z();
    let [l, r, b, t, mut near, mut far] = view.volume.bounds.to_array();
    // Left-handed off-axis calls differ between versions of a library, so those get the matrix.
    let doubtful = left_handed && view.volume.is_perspective() && !view.volume.bounds.is_symmetric();
    if !has_a_call(camera, view)
        || view.convention.y_down
        || matches!(api, Api::Foley | Api::Shirley)
        || doubtful && language != Language::DirectXMath
    {
        return None;
    }
    let list = |values: &[f64]| join(values.iter().map(|&value| number(value)), ", ");
    let field = if let Lens::Perspective(field) = camera.lens { Some(field) } else { None };
    let perspective = view.volume.is_perspective();
    let endless = far.is_infinite();
    // Swapping the planes reverses depth, except in a frustum, whose window lies on the near plane.
    if (endless || reversed_z && perspective) && field.is_none() {
        return None;
    } else if reversed_z && !endless {
        (near, far) = (far, near);
    }
    let rest = |field: FieldOfView| list(&[field.aspect, near, far][..if endless { 2 } else { 3 }]);
    match language {
        // Of GLM's infinite perspectives, only the plain one is in every version.
        Language::Glm if endless && api != Api::Vulkan && !reversed_z => Some(match field {
            Some(f) if api == Api::OpenGl && !left_handed => {
                format!("glm::infinitePerspective(glm::radians({}), {})", list(&[f.fovy_deg]), rest(f))
            }
            _ => matrix(view.clip_from_eye, language, Notation::default()),
        }),
        Language::Glm if api != Api::Vulkan && !endless => {
            let suffix = format!(
                "{}_{}",
                if left_handed { "LH" } else { "RH" },
                if api == Api::OpenGl { "NO" } else { "ZO" }
            );
            Some(match field {
                Some(f) => {
                    format!("glm::perspective{suffix}(glm::radians({}), {})", list(&[f.fovy_deg]), rest(f))
                }
                None => format!(
                    "glm::{}{suffix}({})",
                    if perspective { "frustum" } else { "ortho" },
                    list(&[l, r, b, t, near, far])
                ),
            })
        }
        Language::Glam if !(endless && api == Api::OpenGl) => {
            let variant = match (endless, reversed_z) {
                (false, _) => "",
                (true, false) => "_infinite",
                (true, true) => "_infinite_reverse",
            };
            let module = match api {
                Api::OpenGl => "opengl",
                Api::Vulkan => "vulkan",
                _ => "directx",
            };
            let path = format!("glam::camera::{}::proj::{module}", if left_handed { "lh" } else { "rh" });
            Some(match field {
                Some(f) => format!(
                    "{path}::perspective{variant}({}_f32.to_radians(), {})",
                    list(&[f.fovy_deg]),
                    rest(f)
                ),
                None => format!(
                    "{path}::{}({})",
                    if perspective { "frustum" } else { "orthographic" },
                    list(&[l, r, b, t, near, far])
                ),
            })
        }
        Language::DirectXMath if api == Api::Wgpu && !endless => {
            let hand = if left_handed { "LH" } else { "RH" };
            Some(match field {
                Some(f) => format!(
                    "XMMatrixPerspectiveFov{hand}(XMConvertToRadians({}), {})",
                    list(&[f.fovy_deg]),
                    rest(f)
                ),
                None => format!(
                    "XMMatrix{}OffCenter{hand}({})",
                    if perspective { "Perspective" } else { "Orthographic" },
                    list(&[l, r, b, t, near, far])
                ),
            })
        }
        // three.js takes top before bottom.
        Language::ThreeJs if api == Api::OpenGl && !left_handed && !endless && !reversed_z => {
            Some(match field {
                Some(f) => {
                    format!("new THREE.PerspectiveCamera({})", list(&[f.fovy_deg, f.aspect, near, far]))
                }
                None if perspective => {
                    format!("new THREE.Matrix4().makePerspective({})", list(&[l, r, t, b, near, far]))
                }
                None => format!("new THREE.OrthographicCamera({})", list(&[l, r, t, b, near, far])),
            })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use glam::dcamera::{lh, rh};

    use super::*;
    use crate::geometry::tests::{bounds, conventions};
    use crate::text::Named;

    #[test]
    fn snippets_list_the_entries_in_each_librarys_order() {
        let counting = DMat4::from_cols_array(&std::array::from_fn(|i| i as f64 + 10.0));
        for &language in Language::ALL {
            let text = matrix(counting, language, Notation::default());
            let position = |entry: &str| text.find(entry).unwrap();
            // 11 is next in the first column, and 14 in the first row.
            assert_eq!(
                position("11") < position("14"),
                matches!(language, Language::Glm | Language::Glam | Language::DirectXMath),
                "{text}"
            );
        }
        let camera = Camera { lens: Lens::Frustum(bounds(&mut Rng::with_seed(1))), ..Camera::default() };
        assert!(
            call(&camera, &camera.view(Convention::WGPU), Language::Glm)
                .unwrap()
                .starts_with("glm::frustumRH_ZO(")
        );
        assert_eq!(call(&camera, &camera.view(Convention::FOLEY), Language::Glm), None);
    }

    /// The call that is offered for glam, made for real.
    #[test]
    fn glams_calls_give_the_matrix_that_they_are_offered_for() {
        type Call = fn(f64, f64, f64, f64, f64, f64) -> DMat4;
        let calls: [(&str, Call); 6] = [
            ("rh::proj::vulkan::frustum", rh::proj::vulkan::frustum),
            ("rh::proj::vulkan::orthographic", rh::proj::vulkan::orthographic),
            ("lh::proj::vulkan::orthographic", lh::proj::vulkan::orthographic),
            ("rh::proj::directx::frustum", rh::proj::directx::frustum),
            ("rh::proj::directx::orthographic", rh::proj::directx::orthographic),
            ("lh::proj::opengl::orthographic", lh::proj::opengl::orthographic),
        ];
        let bounds = bounds(&mut Rng::with_seed(4));
        let mut made = 0;
        for (convention, lens) in conventions()
            .flat_map(|convention| [(convention, Lens::Frustum(bounds)), (convention, Lens::Ortho(bounds))])
        {
            let camera = Camera { lens, ..Camera::default() };
            let text = call(&camera, &camera.view(convention), Language::Glam).unwrap_or_default();
            if let Some((_, call)) = calls.iter().find(|(name, _)| text.contains(name)) {
                let v: Vec<f64> = text
                    .split(['(', ')'])
                    .nth(1)
                    .unwrap()
                    .split(", ")
                    .map(|number| number.parse().unwrap())
                    .collect();
                assert!(
                    call(v[0], v[1], v[2], v[3], v[4], v[5])
                        .abs_diff_eq(camera.view(convention).clip_from_eye, 1e-6),
                    "{text}"
                );
                made += 1;
            }
        }
        assert!(made >= 6);
    }
}
