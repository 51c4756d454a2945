//! Which language a paste is in, as far as that changes its meaning.

use crate::text::named;

named! {
    pub enum Language {
        Python = "python", "Python";
        JavaScript = "javascript", "JavaScript";
        Rust = "rust", "Rust";
        CSharp = "csharp", "C#";
        Java = "java", "Java";
        C = "c", "C or C++";
    }
}

/// For each language, pieces of text that suggest it.
#[rustfmt::skip]
const MARKS: [(Language, &[&str]); 6] = [
    (Language::Python, &["np.", "numpy", "torch.", "math.pi", "math.radians", "math.tan", "Python", "```py", "glm.p", "glm.l", "glm.o", "glm.f", "import glm", "import math", "from OpenGL", "pygame", "glfw.", "import OpenGL"]),
    (Language::JavaScript, &["THREE.", "mat4.", "vec3.", "m4.", "JavaScript", "TypeScript", "```j", "```ts", "innerWidth", "clientWidth", "canvas.", "gl.uniform", "console.", "=> {", "Float32Array", "===", "from 'three'", "from \"three\""]),
    (Language::Rust, &["let mut ", "<f32", " f32", "f32.", "f32::", " f64", "::new(", "glam", "cgmath", "nalgebra", "to_radians", "Mat4::", "Matrix4::", "Rust", "```rust"]),
    (Language::CSharp, &["Matrix4x4", "Mathf.", "MathF.", "Screen.width", "Math.Tan", "OpenTK", "UnityEngine", "C#"]),
    (Language::Java, &["Matrix4f", "Matrix4d", "Math.toRadians", "joml", "final ", "new float[", "GL11."]),
    (Language::C, &["#define", "#include", "auto ", "std::", "static_cast", "XM", "M_PI", "GLfloat", "tanf(", "C++"]),
];

/// Whether `mark` is in the text, and is not just the end of a longer name, as `Matrix4f` is in `uniformMatrix4fv`.
pub fn mentions(text: &str, mark: &str) -> bool {
    let is_a_name = mark.starts_with(char::is_uppercase);
    text.match_indices(mark).any(|(at, _)| !is_a_name || !text[..at].ends_with(char::is_lowercase))
}

/// Whether a keyword such as `let` or `function` declares something in the text, and is not just a word in a sentence.
fn has_keyword(text: &str, keyword: &str) -> bool {
    let is_a_name = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(keyword).any(|(at, _)| {
        let after = &text[at + keyword.len()..];
        let name = after.trim_start_matches(' ');
        let rest = name.strip_prefix("mut ").unwrap_or(name).trim_start_matches(is_a_name);
        let is_declared =
            rest.starts_with(['(', '<', ':', ';', '[', '{']) || rest.trim_start_matches(' ').starts_with('=');
        !text[..at].ends_with(is_a_name) && !after.starts_with(is_a_name) && is_declared
    })
}

impl Language {
    /// Guesses the language, mostly by which one has the most `MARKS` in the text.
    pub fn of(text: &str) -> Option<Self> {
        let has_word = |keyword: &str| has_keyword(text, keyword);
        // Neither JavaScript nor Python can write 1.0f.
        let has_suffix = text.as_bytes().windows(3).any(|three| {
            (three[0].is_ascii_digit() || three[0] == b'.') && three[1] == b'f' && b",); ".contains(&three[2])
        });
        let is_typed =
            has_suffix || ["float ", "int ", "double ", "(float)"].iter().any(|mark| text.contains(mark));
        let count = |(language, marks): &&(Self, &[&str])| {
            let definers = [(Self::Python, "def"), (Self::JavaScript, "function"), (Self::Rust, "fn")];
            let defines = definers.iter().any(|(own, keyword)| own == language && has_word(keyword));
            usize::from(defines) + marks.iter().filter(|mark| mentions(text, mark)).count()
        };
        let possible = MARKS.iter().rev().filter(|(language, _)| match language {
            // A shader beside JavaScript or Python has types of its own.
            Self::JavaScript | Self::Python => {
                !has_suffix || text.contains("gl_Position") && !text.contains("GLfloat")
            }
            Self::Java => {
                text.contains("new ")
                    || text.contains("Math.")
                    || !text.contains(" << ") && !text.contains('&')
            }
            _ => true,
        });
        let best = possible.max_by_key(count).filter(|own| count(own) > 0);
        if has_word("let") && text.contains("::") {
            Some(Self::Rust)
        } else if (is_typed && text.contains("::") || text.contains("Eigen")) && !has_word("fn") {
            Some(Self::C)
        } else if let Some(&(language, _)) = best {
            Some(language)
        } else if !is_typed && !text.contains("::") && ["let", "var", "const"].into_iter().any(has_word) {
            Some(Self::JavaScript)
        } else if !is_typed
            && !text.contains(';')
            && !text.contains("::")
            && text.trim().contains('\n')
            && text.contains(" = ")
        {
            Some(Self::Python)
        } else {
            let is_c = is_typed
                || ["::", "glm_", "glu", "glFrustum", "glOrtho"].iter().any(|mark| text.contains(mark));
            is_c.then_some(Self::C)
        }
    }

    /// Whether assigning a matrix or a vector copies it. In the other languages both names then stand for one object.
    pub fn copies(self) -> bool {
        matches!(self, Self::C | Self::Rust | Self::CSharp)
    }

    /// Whether dividing one integer by another with `/` drops the fraction.
    pub fn truncates(self) -> bool {
        !matches!(self, Self::Python | Self::JavaScript)
    }
}
