//! How courses differ in writing down one camera, and the books that most of them follow.

use super::Convention;
use super::convention::Api;
use super::window::Origin;
use crate::text::{Named, named};

/// The choices that change no matrix, but only how numbers are typed and shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notation {
    /// Whether n and f in formulas are the z values of the near and far planes, in place of their distances.
    pub signed: bool,
    /// Like `signed`, but the user also types near and far as z values.
    pub z_planes: bool,
    /// Whether points are written as rows, to the left of matrices. Every matrix is then shown transposed.
    pub row_vectors: bool,
    /// Whether the field of view is given as the horizontal angle, in place of the vertical one.
    pub horizontal_fov: bool,
    pub origin: Origin,
}

/// All that a reader chooses along with their book: the shape of clip space, and how numbers are written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Conventions {
    pub convention: Convention,
    pub notation: Notation,
}

impl Conventions {
    /// The textbook that has exactly these conventions, if there is one.
    pub fn book(self) -> Option<Book> {
        Book::ALL.iter().copied().find(|book| {
            let (mut convention, mut notation) = (Convention::OPENGL, self.notation);
            book.apply(&mut convention, &mut notation);
            self == Self { convention, notation }
        })
    }

    /// The textbook whose depth range is that of these conventions.
    pub fn nearest_book(self) -> Book {
        match self.convention.api {
            _ if self.convention.y_down => Book::OpenCv,
            Api::OpenGl => Book::OpenGl,
            Api::Wgpu | Api::Vulkan => Book::Direct3d,
            Api::Shirley => Book::Shirley,
            Api::Foley => Book::Foley,
        }
    }

    /// What a sentence calls these conventions.
    pub fn name(self) -> String {
        match self.book() {
            Some(book) => format!("the book “{}”", book.label()),
            None if self == Self::default() => "the default conventions".into(),
            None => format!("the conventions “{}”", self.convention.describe()),
        }
    }
}

/// Pairs of a word in the program's sentences, which assume column vectors, and its replacement for row vectors.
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
    /// The factor, 1 or −1, that converts a distance to the n or f that the user types for it, and back again.
    pub fn plane_sign(self, convention: Convention) -> f64 {
        if self.z_planes { convention.forward() } else { 1.0 }
    }

    /// Whether formulas have a negative n and f. In left-handed eye space, z values are distances.
    pub fn has_negative_planes(self, convention: Convention) -> bool {
        (self.signed || self.z_planes) && !convention.looks_along_z()
    }

    /// Takes the factors of a product in the order for column vectors, and returns them in this notation's order. Row
    /// vectors reverse it, because (AB)ᵀ = BᵀAᵀ.
    pub fn in_order<T>(self, factors: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut factors: Vec<T> = factors.into_iter().collect();
        if self.row_vectors {
            factors.reverse();
        }
        factors
    }

    /// Rewords one of the program's sentences, which are written for column vectors, to suit this notation.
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
    /// A textbook or API whose convention and notation can be chosen in one go.
    pub enum Book {
        OpenGl = "opengl", "OpenGL";
        Direct3d = "direct3d", "Direct3D (Luna)";
        Shirley = "shirley", "Marschner and Shirley, GAMES101";
        Foley = "foley", "Foley";
        OpenCv = "opencv", "OpenCV";
    }
}

impl Book {
    /// Sets the choices in which the books differ to this book's, and leaves the others, such as reversed Z, alone.
    pub fn apply(self, convention: &mut Convention, notation: &mut Notation) {
        convention.api = match self {
            Self::OpenGl => Api::OpenGl,
            Self::Direct3d => Api::Wgpu,
            Self::Shirley => Api::Shirley,
            Self::Foley => Api::Foley,
            // Its clip space keeps y pointing down, as its pixels do.
            Self::OpenCv => Api::Vulkan,
        };
        convention.y_down = self == Self::OpenCv;
        convention.left_handed_world = self == Self::Direct3d;
        notation.row_vectors = self == Self::Direct3d;
        notation.z_planes = self == Self::Shirley;
        notation.origin =
            if matches!(self, Self::Direct3d | Self::OpenCv) { Origin::TopLeft } else { Origin::BottomLeft };
    }
}
