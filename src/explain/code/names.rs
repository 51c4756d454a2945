//! What the names in a paste say: of a type, of a camera's parameter, or of a matrix's place in the pipeline.

use crate::explain::labels::parts;

/// Whether `name` is one of the space-separated `names`.
pub fn is_any(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// The name in lower case and without underscores, so that one entry in a table serves every language's spelling.
pub fn plain_name(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// Whether any of the space-separated `words` is a part of `name`, as `near` is of `zNear` and `NEAR_PLANE`.
pub fn has_part(name: &str, words: &str) -> bool {
    parts(name).split_whitespace().any(|part| is_any(words, part))
}

fn contains_any(name: &str, pieces: &str) -> bool {
    let name = plain_name(name);
    pieces.split(' ').any(|piece| name.contains(piece))
}

pub fn may_make_a_matrix(name: &str) -> bool {
    contains_any(name, "perspective frustum ortho lookat lookto")
}

/// The type of a number, as far as it matters for division.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Integer,
    Real,
    Flag,
    Unstated,
}

impl Type {
    pub fn named(name: &str) -> Option<Self> {
        let integers = "int long short unsigned uint size_t uint32_t int32_t GLint GLuint GLsizei UINT i32 u32 i64 u64 u16 usize";
        let reals =
            "float double GLfloat GLdouble FLOAT f32 f64 float32 float64 Float Double real Real number";
        let lists = [(integers, Self::Integer), (reals, Self::Real), ("bool boolean", Self::Flag)];
        lists.into_iter().find(|(list, _)| is_any(list, name)).map(|(_, of_type)| of_type)
    }
}

/// How many numbers a vector of this type has, if the name is that of a vector type.
pub fn vector_length(name: &str) -> Option<usize> {
    let name = plain_name(name).replace("d3dx", "");
    let (stem, rest) = name.split_at(name.find(['2', '3', '4']).unwrap_or(name.len()));
    let length = rest.get(..1).and_then(|digit| digit.parse().ok());
    let stems = "vec vector dvec ivec fvec point float xmfloat rowvector v";
    match stem {
        "xmvector" | "xmvectorset" | "xmvectorf" => Some(4),
        _ => length.filter(|_| is_any(stems, stem) && ["", "a", "f", "d", "i", "t"].contains(&&rest[1..])),
    }
}

/// How many rows a matrix of this type has, if the name is that of a matrix type.
pub fn matrix_size(name: &str) -> Option<usize> {
    let name = plain_name(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "fdtx".contains(c));
    let is_a_matrix = is_any("matri xmmatri d3dxmatri fmatri mymatri cmatri tmatri", stem)
        || is_any("ma dma fma hmmma cma", stem) && name.contains("mat");
    let is_sized = name.ends_with("4x4") || name == "m4";
    (is_a_matrix || is_sized).then_some(if name[stem.len()..].contains('3') { 3 } else { 4 })
}

/// A number or a vector that describes a camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    Fovy,
    Fovx,
    /// A field of view that may be the vertical or the horizontal one.
    Fov,
    /// An angle, which may be the field of view or half of it.
    Angle,
    Aspect,
    Width,
    Height,
    Left,
    Right,
    Bottom,
    Top,
    Near,
    Far,
    Eye,
    Target,
    Direction,
    Up,
}

impl Parameter {
    /// The parameter that a number of this name is.
    pub fn of_a_number(name: &str) -> Option<Self> {
        let plain = plain_name(name);
        let is = |letters: &str, words: &str| is_any(letters, &plain) || has_part(name, words);
        if contains_any(name, "half tan cot inv minus plus range scale speed 2") || has_part(name, "min max")
        {
            return None;
        }
        Some(match () {
            () if contains_any(name, "fov fieldofview") => match () {
                () if contains_any(name, "fovx xfov hfov fovh horiz") || has_part(name, "x") => Self::Fovx,
                () if contains_any(name, "fovy yfov vfov fovv vert") || has_part(name, "y") => Self::Fovy,
                () => Self::Fov,
            },
            () if contains_any(name, "aspect") || is("ar asp", "ratio") => Self::Aspect,
            () if is("n zn nz znear nearz nearplane nearclip nearval", "near") && !is("", "far") => {
                Self::Near
            }
            () if is("f zf fz zfar farz farplane farclip farval", "far") && !is("", "near") => Self::Far,
            () if is("l xmin", "left") => Self::Left,
            () if is("r xmax", "right") => Self::Right,
            () if is("b ymin", "bottom") => Self::Bottom,
            () if is("t ymax", "top") => Self::Top,
            () if is("w", "width") => Self::Width,
            () if is("h", "height") => Self::Height,
            () if is("deg degrees rad radians theta", "angle") => Self::Angle,
            () => return None,
        })
    }

    /// The parameter that a vector of this name is.
    pub fn of_a_vector(name: &str) -> Option<Self> {
        let words = [
            ("up sky vup worldup upvector", Self::Up),
            ("front forward direction dir gaze", Self::Direction),
            ("target center centre at to focus lookat poi", Self::Target),
            ("eye from position pos campos camerapos eyepos lookfrom", Self::Eye),
        ];
        // The place of a light or of an object is no camera's.
        let is_anothers = has_part(name, "light model object obj cube mesh vertex player");
        words.into_iter().find(|(words, _)| has_part(name, words) && !is_anothers).map(|(_, own)| own)
    }

    pub fn is_a_vector(self) -> bool {
        matches!(self, Self::Eye | Self::Target | Self::Direction | Self::Up)
    }

    pub fn is_an_angle(self) -> bool {
        matches!(self, Self::Fovy | Self::Fovx | Self::Fov | Self::Angle)
    }
}

/// A matrix's place in the product `projection * view * model`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Projection,
    View,
    Model,
    /// A translation, a rotation or a scaling, which may be a part of any of the others.
    Motion,
    /// The product of a projection and the rest.
    Whole,
}

impl Stage {
    /// The stage that a variable or a function of this name stands for.
    pub fn named(name: &str) -> Option<Self> {
        let plain = plain_name(name);
        let is_a_view = has_part(name, "view modelview mv w2c") && !plain.contains("fieldofview")
            || contains_any(name, "lookat lookto viewmat viewproj worldtocam camerafromworld")
            || is_any("V", name);
        let is_a_lens = contains_any(name, "proj persp frustum ortho") || is_any("P lens", name);
        match () {
            () if contains_any(name, "inv unproj toworld viewport") => None,
            () if has_part(name, "mvp vp pv pvm wvp") || is_a_view && is_a_lens => Some(Self::Whole),
            () if is_a_lens => Some(Self::Projection),
            () if is_a_view => Some(Self::View),
            () if has_part(name, "model world") && !has_part(name, "camera cam") => Some(Self::Model),
            () => None,
        }
    }
}

/// Whether an array of this name holds the positions of vertices.
pub fn names_vertices(name: &str) -> bool {
    let others = "colour color normal uv tex index indices cube_position cubeposition light";
    contains_any(name, "vert corner position point triangle quad") && !contains_any(name, others)
        || is_any("pos pts", name)
}
