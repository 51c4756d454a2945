//! How courses differ in writing down one camera, and the books that most of them follow.

use super::Convention;
use super::convention::Api;
use super::window::Origin;
use crate::text::named;

/// The choices that change no matrix, but only how numbers are typed and shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notation {
    /// In formulas, n and f are the planes' z values.
    pub signed: bool,
    /// The same, and they are typed so too.
    pub z_planes: bool,
    pub row_vectors: bool,
    pub horizontal_fov: bool,
    pub origin: Origin,
}

/// What our own sentences say for column vectors, and what they must say for row vectors.
const TRANSPOSED_WORDS: [(&str, &str); 7] = [
    ("row", "column"),
    ("rows", "columns"),
    ("column", "row"),
    ("columns", "rows"),
    ("Mp", "pM"),
    ("Mv", "vM"),
    ("Md", "dM"),
];

impl Notation {
    /// The factor between a distance and the n or f that is typed for it, either way.
    pub fn plane_sign(self, convention: Convention) -> f64 {
        if self.z_planes { convention.forward() } else { 1.0 }
    }

    /// Whether formulas have a negative n and f. In left-handed eye space, z values are distances.
    pub fn has_negative_planes(self, convention: Convention) -> bool {
        (self.signed || self.z_planes) && !convention.has_left_handed_eye()
    }

    /// The factors of a product, given in the order for column vectors: (AB)ᵀ = BᵀAᵀ.
    pub fn in_order<T>(self, factors: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut factors: Vec<T> = factors.into_iter().collect();
        if self.row_vectors {
            factors.reverse();
        }
        factors
    }

    /// A sentence of the program's own, written for column vectors, as it reads in this notation.
    pub fn words(self, sentence: &str) -> String {
        let mut text = String::new();
        for piece in sentence.split_inclusive(|c: char| !c.is_alphabetic()) {
            let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
            let other = TRANSPOSED_WORDS.iter().find(|(own, _)| self.row_vectors && *own == word);
            text += other.map_or(word, |(_, other)| other);
            text += &piece[word.len()..];
        }
        text
    }
}

named! {
    pub enum Book {
        OpenGl = "opengl", "OpenGL";
        Direct3d = "direct3d", "Direct3D (Luna)";
        Shirley = "shirley", "Marschner and Shirley, GAMES101";
        Foley = "foley", "Foley";
    }
}

impl Book {
    /// Sets all that books differ in, and leaves the rest.
    pub fn apply(self, convention: &mut Convention, notation: &mut Notation) {
        convention.api = match self {
            Self::OpenGl => Api::OpenGl,
            Self::Direct3d => Api::Wgpu,
            Self::Shirley => Api::Shirley,
            Self::Foley => Api::Foley,
        };
        convention.left_handed_world = self == Self::Direct3d;
        notation.row_vectors = self == Self::Direct3d;
        notation.z_planes = self == Self::Shirley;
        notation.origin = if self == Self::Direct3d { Origin::TopLeft } else { Origin::BottomLeft };
    }
}
