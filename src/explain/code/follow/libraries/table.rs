//! The table of the maths libraries whose functions are known, with each one's conventions.

use crate::explain::code::syntax::language::Language;
use crate::explain::evidence::Order::{self, Columns, Rows};
use crate::geometry::convention::Api;
use Makes::{Entries, Frustum, Identity, LookAt, Ortho, Perspective, Placement, Zero};

/// The kind of matrix that a function makes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Makes {
    Perspective,
    Frustum,
    Ortho,
    LookAt,
    /// The camera's place in the world, which is the inverse of a view matrix. `forward` is the sign of the z axis
    /// that the camera looks along. `has_position` is false for three.js, which gives only the rotation.
    Placement {
        forward: f64,
        has_position: bool,
    },
    /// A matrix of the entries that are passed in, listed in this order.
    Entries(Order),
    Identity,
    Zero,
}

/// A library's function: its names, what it makes, and its parameters in order.
///
/// Names are in lower case, without underscores. A name that ends in `*` may be followed by `lh`, `lefthanded` or `rh`, and then
/// by `zo`, `no` or `gl`. For a name that ends in `+`, the `lh` or `rh` is required. A parameter with `?` may be
/// left out, and one with `=` has a default. `out` is the parameter that receives the result.
pub type Function = (&'static str, Makes, &'static str);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AngleUnit {
    Degrees,
    Radians,
    /// The argument's type gives the unit, as with cgmath's `Deg` and `Rad`. Its value has been converted to
    /// radians.
    Typed,
    Unknown,
}

/// What a library's left-handed frustum does with a window that is off axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OffAxis {
    Right,
    /// It keeps the right-handed third column, which mirrors the window about the axis.
    Mirrored,
    MirroredBefore(&'static str),
}

#[derive(Debug)]
pub struct Library {
    pub name: &'static str,
    pub language: Language,
    /// Pieces of text that show, anywhere in a paste, that the library is in use.
    pub marks: &'static [&'static str],
    /// The namespaces, modules or types that stand before its functions' names, such as `glm` in `glm::ortho`.
    pub owners: &'static [&'static str],
    /// The beginnings of the names that identify its types and functions without an owner, such as `XM`.
    pub own_names: &'static [&'static str],
    /// Whether its functions are methods that change the matrix that they are called on.
    pub has_methods: bool,
    /// Whether its functions multiply the current matrix of OpenGL's stack.
    pub has_stack: bool,
    /// Whether its functions are templates, which compute in the type of their arguments.
    pub has_templates: bool,
    pub angle: AngleUnit,
    /// The API whose depth range it uses by default. Every library is right-handed by default. A function's name
    /// may override either.
    pub depth: Api,
    /// The prefix of the macros that change those defaults.
    pub switches: Option<&'static str>,
    /// Whether `i` in `m[i][j]` picks a row or a column (of the matrix for column vectors), and whether the digits
    /// in fields such as `m23` count from 0 or from 1.
    pub index: (Order, usize),
    /// Whether it uses row vectors, so that its products read from left to right.
    pub row_vectors: bool,
    /// What to use for an infinite far plane, if the plain function gives NaN for it.
    pub for_infinity: Option<&'static str>,
    pub left_handed_frustum: OffAxis,
    /// Whether a product's third argument receives the result, in place of its first.
    pub has_output_last: bool,
    /// Whether a function such as `translate` changes the matrix that it is given, in place of returning a new one.
    pub changes_in_place: bool,
    /// What to call the library in saying that it does not clear a matrix which is declared with no value.
    pub leaves_unset: Option<&'static str>,
    pub functions: &'static [Function],
}

const FIELD: &str = "fovy aspect near far";
const BOUNDS: &str = "left right bottom top near far";
const AIM: &str = "eye target up";
const ALONG: &str = "eye direction up";

impl Library {
    /// Whether code in a language can call the library. Those in C have ports and bindings everywhere but in Rust, which
    /// has libraries of its own with the same names.
    pub fn fits(&self, language: Language) -> bool {
        match (self.language, language) {
            (own, _) if own == language => true,
            (Language::Rust, _) | (_, Language::Rust) => false,
            (Language::Java | Language::CSharp | Language::JavaScript, Language::Python) => false,
            (Language::Java | Language::CSharp, _) => language.truncates(),
            _ if self.name == "Eigen" => false,
            _ => true,
        }
    }
}

/// The library that is assumed for a function that none in `LIBRARIES` has. It takes arguments in the commonest
/// orders. Its functions match any name that contains theirs.
#[rustfmt::skip]
pub const UNKNOWN: Library = Library {
    name: "an unknown library", language: Language::C, marks: &[], owners: &[], own_names: &[], has_methods: false,
    angle: AngleUnit::Unknown, depth: Api::OpenGl, switches: None, index: (Columns, 0), row_vectors: false,
    for_infinity: None, left_handed_frustum: OffAxis::Right, has_output_last: false, has_stack: false, has_templates: false,
    changes_in_place: false, leaves_unset: None,
    functions: &[
        ("infiniteperspective perspectiveinfinite", Perspective, "fovy aspect near"),
        ("perspective", Perspective, "fovy aspect near far out?"),
        ("perspective", Perspective, "out offset? fovy aspect near far"),
        ("mtxproj", Perspective, "out fovy aspect near far other?"),
        ("perspectivefov", Perspective, "fovy width height near far"),
        ("frustum perspectiveoffcenter", Frustum, "left right bottom top near far out?"),
        ("frustum perspectiveoffcenter", Frustum, "out offset? left right bottom top near far"),
        ("ortho", Ortho, "left right bottom top near far out?"),
        ("ortho", Ortho, "out offset? left right bottom top near far"),
        ("lookat", LookAt, "eye target up out?"),
        ("lookat", LookAt, "out offset? eye target up"),
    ],
};

/// The defaults for the entries of `LIBRARIES`.
const PLAIN: Library =
    Library { angle: AngleUnit::Radians, for_infinity: Some("a large far distance"), ..UNKNOWN };

#[rustfmt::skip]
pub const LIBRARIES: &[Library] = &[
    Library {
        name: "OpenGL", own_names: &["glu", "glFrustum", "glOrtho"], angle: AngleUnit::Degrees, has_stack: true,
        functions: &[
            ("gluperspective", Perspective, FIELD),
            ("glfrustum glfrustumf", Frustum, BOUNDS),
            ("glortho glorthof", Ortho, BOUNDS),
            ("gluortho2d", Ortho, "left right bottom top"),
            ("glulookat", LookAt, AIM),
        ],
        ..PLAIN
    },
    Library {
        name: "GLM", marks: &["glm::", "glm.", "namespace glm", "GLM_FORCE"], owners: &["glm"], own_names: &["mat4", "dmat4"],
        switches: Some("GLM_FORCE_"), for_infinity: Some("infinitePerspective"), has_templates: true,
        left_handed_frustum: OffAxis::MirroredBefore("1.0"), leaves_unset: Some("GLM, since version 0.9.9,"),
        functions: &[
            ("perspective*", Perspective, FIELD),
            ("perspectivefov*", Perspective, "fovy width height near far"),
            ("infiniteperspective*", Perspective, "fovy aspect near"),
            ("frustum*", Frustum, BOUNDS),
            ("ortho*", Ortho, BOUNDS),
            ("ortho", Ortho, "left right bottom top"),
            ("lookat*", LookAt, AIM),
            ("mat4 mat4x4 dmat4 dmat4x4 makemat4", Entries(Columns), "diagonal?"),
        ],
        ..PLAIN
    },
    Library {
        name: "cglm", own_names: &["glm_", "glmc_"], switches: Some("CGLM_FORCE_"), left_handed_frustum: OffAxis::Mirrored,
        has_output_last: true, changes_in_place: true,
        functions: &[
            ("glmperspective* glmcperspective*", Perspective, "fovy aspect near far out"),
            ("glmperspectiveinfinite* glmcperspectiveinfinite*", Perspective, "fovy aspect near out"),
            ("glmfrustum* glmcfrustum*", Frustum, "left right bottom top near far out"),
            ("glmortho* glmcortho*", Ortho, "left right bottom top near far out"),
            ("glmlookat* glmclookat*", LookAt, "eye target up out"),
            ("glmlook* glmclook*", LookAt, "eye direction up out"),
            ("glmmat4identity", Identity, "out"),
            ("glmmat4zero", Zero, "out"),
        ],
        ..PLAIN
    },
    // Eigen has no projections, but many courses have their students fill in its matrices.
    Library {
        name: "Eigen", marks: &["Eigen", "::Zero()", "::Identity()"], owners: &["Eigen"], own_names: &["Matrix4", "Matrix3"],
        index: (Rows, 0), leaves_unset: Some("Eigen"), functions: &[],
        ..PLAIN
    },
    // These are glam's free functions, whose module path gives the depth range and the handedness.
    Library {
        name: "glam", language: Language::Rust, marks: &["glam"], owners: &["opengl", "vulkan", "directx", "view"],
        for_infinity: Some("perspective_infinite"),
        functions: &[
            ("perspective", Perspective, FIELD),
            ("perspectiveinfinite perspectiveinfinitereverse", Perspective, "fovy aspect near"),
            ("frustum", Frustum, BOUNDS),
            ("orthographic", Ortho, BOUNDS),
            ("lookatmat4", LookAt, AIM),
            ("looktomat4", LookAt, ALONG),
        ],
        ..PLAIN
    },
    Library {
        name: "glam", language: Language::Rust, marks: &["glam"], owners: &["Mat4", "DMat4"], depth: Api::Wgpu,
        for_infinity: Some("perspective_infinite_rh"), left_handed_frustum: OffAxis::Mirrored,
        functions: &[
            ("perspective+", Perspective, FIELD),
            ("perspectiveinfinite+ perspectiveinfinitereverse+", Perspective, "fovy aspect near"),
            ("frustum+", Frustum, BOUNDS),
            ("orthographic+", Ortho, BOUNDS),
            ("lookat+", LookAt, AIM),
            ("lookto+", LookAt, ALONG),
            ("fromcols fromcolsarray fromcolsarray2d fromcolsslice", Entries(Columns), ""),
            ("identity", Identity, ""),
            ("zero", Zero, ""),
        ],
        ..PLAIN
    },
    Library {
        name: "cgmath", language: Language::Rust, marks: &["cgmath", "Deg(", "Rad("], owners: &["cgmath", "Matrix4"],
        own_names: &["Matrix4", "PerspectiveFov"], angle: AngleUnit::Typed,
        functions: &[
            ("perspective perspectivefov", Perspective, FIELD),
            ("frustum", Frustum, BOUNDS),
            ("ortho", Ortho, BOUNDS),
            ("lookat*", LookAt, AIM),
            ("lookto+ lookatdir", LookAt, ALONG),
            ("matrix4 fromcols", Entries(Columns), ""),
        ],
        ..PLAIN
    },
    Library {
        name: "nalgebra", language: Language::Rust, marks: &["nalgebra", "na::"], owners: &["nalgebra", "na", "Matrix4", "Isometry3"],
        own_names: &["Matrix4", "Perspective3", "Orthographic3"], index: (Rows, 1),
        functions: &[
            ("perspective3 newperspective", Perspective, "aspect fovy near far"),
            ("orthographic3 neworthographic", Ortho, BOUNDS),
            ("lookat+", LookAt, AIM),
            ("facetowards", Placement { forward: 1.0, has_position: true }, AIM),
            ("matrix4 fromrowslice fromrows", Entries(Rows), ""),
            ("fromcolumnslice fromcolumns", Entries(Columns), ""),
            ("identity", Identity, ""),
            ("zeros", Zero, ""),
        ],
        ..PLAIN
    },
    Library {
        name: "nalgebra-glm", language: Language::Rust, marks: &["nalgebra_glm"], owners: &["glm", "nalgebra_glm"], index: (Rows, 1),
        for_infinity: Some("infinite_perspective_rh_no"),
        functions: &[
            ("perspective* reversedperspective+", Perspective, "aspect fovy near far"),
            ("infiniteperspective+ reversedinfiniteperspective+", Perspective, "aspect fovy near"),
            ("perspectivefov*", Perspective, "fovy width height near far"),
            ("ortho*", Ortho, BOUNDS),
            ("lookat*", LookAt, AIM),
            ("mat4", Entries(Rows), ""),
        ],
        ..PLAIN
    },
    Library {
        name: "gl-matrix", language: Language::JavaScript, marks: &["gl-matrix", "glMatrix"], owners: &["mat4"], for_infinity: None,
        functions: &[
            ("perspective*", Perspective, "out fovy aspect near far=inf"),
            ("frustum", Frustum, "out left right bottom top near far"),
            ("ortho*", Ortho, "out left right bottom top near far"),
            ("lookat", LookAt, "out eye target up"),
            ("targetto", Placement { forward: -1.0, has_position: true }, "out eye target up"),
            ("fromvalues", Entries(Columns), ""),
            ("set", Entries(Columns), "out"),
            ("create identity", Identity, "out?"),
        ],
        ..PLAIN
    },
    Library {
        name: "wgpu-matrix", language: Language::JavaScript, marks: &["wgpu-matrix"], owners: &["mat4", "mat4d", "mat4n"],
        depth: Api::Wgpu, for_infinity: None, has_output_last: true,
        functions: &[
            ("perspective", Perspective, "fovy aspect near far out?"),
            ("perspectivereversez", Perspective, "fovy aspect near far=inf out?"),
            ("frustum", Frustum, "left right bottom top near far out?"),
            ("frustumreversez", Frustum, "left right bottom top near far=inf out?"),
            ("ortho", Ortho, "left right bottom top near far out?"),
            ("lookat", LookAt, "eye target up out?"),
            ("cameraaim", Placement { forward: -1.0, has_position: true }, "eye target up out?"),
            ("aim", Placement { forward: 1.0, has_position: true }, "eye target up out?"),
            ("identity", Identity, "out?"),
            ("create", Zero, ""),
            ("create", Entries(Columns), ""),
        ],
        ..PLAIN
    },
    Library {
        name: "three.js", language: Language::JavaScript, marks: &["THREE.", "'three'", "\"three\""], owners: &["THREE"],
        own_names: &["makePerspective", "makeOrthographic"], has_methods: true, angle: AngleUnit::Degrees,
        functions: &[
            ("perspectivecamera", Perspective, "fovy=50 aspect=1 near=0.1 far=2000"),
            ("orthographiccamera", Ortho, "left=-1 right=1 top=1 bottom=-1 near=0.1 far=2000"),
            ("makeperspective", Frustum, "left right top bottom near far zero-to-one? reversed?"),
            ("makeorthographic", Ortho, "left right top bottom near far zero-to-one? reversed?"),
            ("lookat", Placement { forward: -1.0, has_position: false }, AIM),
            ("matrix4", Identity, ""),
            ("matrix4 set", Entries(Rows), ""),
            ("fromarray", Entries(Columns), ""),
        ],
        ..PLAIN
    },
    Library {
        name: "DirectXMath", own_names: &["XM"], depth: Api::Wgpu, index: (Columns, 1), row_vectors: true,
        functions: &[
            ("xmmatrixperspectivefov+", Perspective, FIELD),
            ("xmmatrixperspective+", Frustum, "width height near far"),
            ("xmmatrixperspectiveoffcenter+", Frustum, BOUNDS),
            ("xmmatrixorthographic+", Ortho, "width height near far"),
            ("xmmatrixorthographicoffcenter+", Ortho, BOUNDS),
            ("xmmatrixlookat+", LookAt, AIM),
            ("xmmatrixlookto+", LookAt, ALONG),
            ("xmmatrixset xmmatrix xmfloat4x4", Entries(Columns), ""),
            ("xmmatrixidentity", Identity, ""),
        ],
        ..PLAIN
    },
    Library {
        name: "D3DX", own_names: &["D3DX"], depth: Api::Wgpu, index: (Columns, 1), row_vectors: true,
        functions: &[
            ("d3dxmatrixperspectivefov+", Perspective, "out fovy aspect near far"),
            ("d3dxmatrixperspective+", Frustum, "out width height near far"),
            ("d3dxmatrixperspectiveoffcenter+", Frustum, "out left right bottom top near far"),
            ("d3dxmatrixortho+", Ortho, "out width height near far"),
            ("d3dxmatrixorthooffcenter+", Ortho, "out left right bottom top near far"),
            ("d3dxmatrixlookat+", LookAt, "out eye target up"),
            ("d3dxmatrix", Entries(Columns), ""),
            ("d3dxmatrixidentity", Identity, "out"),
        ],
        ..PLAIN
    },
    Library {
        name: "Unity", language: Language::CSharp, marks: &["Unity", "Mathf."], owners: &["Matrix4x4"], own_names: &["Matrix4x4"],
        angle: AngleUnit::Degrees, index: (Rows, 0),
        functions: &[
            ("perspective", Perspective, FIELD),
            ("frustum", Frustum, BOUNDS),
            ("ortho", Ortho, BOUNDS),
            ("lookat", Placement { forward: 1.0, has_position: true }, AIM),
            ("matrix4x4 zero", Zero, ""),
            ("matrix4x4", Entries(Columns), "vectors"),
            ("identity", Identity, ""),
        ],
        ..PLAIN
    },
    Library {
        name: "System.Numerics", language: Language::CSharp, marks: &["System.Numerics", "Matrix4x4.Create", "M11", "M22"], owners: &["Matrix4x4"],
        own_names: &["Matrix4x4"], depth: Api::Wgpu, index: (Columns, 1), row_vectors: true, for_infinity: None,
        functions: &[
            ("createperspectivefieldofview*", Perspective, FIELD),
            ("createperspective*", Frustum, "width height near far"),
            ("createperspectiveoffcenter*", Frustum, BOUNDS),
            ("createorthographic*", Ortho, "width height near far"),
            ("createorthographicoffcenter*", Ortho, BOUNDS),
            ("createlookat*", LookAt, AIM),
            ("createlookto*", LookAt, ALONG),
            ("matrix4x4", Zero, ""),
            ("matrix4x4", Entries(Columns), ""),
            ("identity", Identity, ""),
        ],
        ..PLAIN
    },
    Library {
        name: "JOML", language: Language::Java, marks: &["joml", "JOML", "Matrix4f", "Matrix4d"], owners: &["joml"],
        own_names: &["Matrix4f", "Matrix4d"], has_methods: true, for_infinity: None, left_handed_frustum: OffAxis::Mirrored,
        functions: &[
            ("perspective* setperspective*", Perspective, "fovy aspect near far zero-to-one? out?"),
            ("perspectiveoffcenter setperspectiveoffcenter", Perspective, "fovy x-angle y-angle aspect near far zero-to-one? out?"),
            ("perspectiverect setperspectiverect", Frustum, "width height near far zero-to-one? out?"),
            ("frustum* setfrustum*", Frustum, "left right bottom top near far zero-to-one? out?"),
            ("ortho* setortho*", Ortho, "left right bottom top near far zero-to-one? out?"),
            ("orthosymmetric* setorthosymmetric*", Ortho, "width height near far zero-to-one? out?"),
            ("ortho2d setortho2d", Ortho, "left right bottom top out?"),
            ("lookat* setlookat*", LookAt, "eye target up out?"),
            ("matrix4f matrix4d identity", Identity, ""),
            ("zero", Zero, ""),
            ("matrix4f matrix4d set", Entries(Columns), ""),
        ],
        ..PLAIN
    },
];
