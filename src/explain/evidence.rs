//! What was found in a paste (the text that the user gave), before it is diagnosed: matrices, and notes about them.

use std::rc::Rc;

use glam::{DMat4, DVec2, DVec4};

use super::intent::Intent;
use crate::derivation::mistakes::Mistake;
use crate::geometry::Convention;
use crate::text::join;

/// Whether the text lists a matrix row by row or column by column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Rows,
    Columns,
}

/// What the function that made a matrix is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Projection,
    View,
    /// World from camera: a view matrix's inverse.
    Placement,
    /// World from model.
    Model,
}

/// How far a matrix is known to be the one that the code makes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Trust {
    #[default]
    Followed,
    /// It comes from a function of an unknown library, which was read by its name alone.
    Guessed { line: usize },
    /// Something that was not followed may have changed it.
    Changed { line: usize },
}

/// What the text calls a matrix. Unlike a [`Role`], it counts only if the matrix is a rotation and a translation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    /// World from camera.
    Pose,
    View,
    /// A view matrix with OpenCV's axes: the eye looks down +z, and y points down.
    Extrinsics,
}

/// How precisely a number was written.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    /// The power of ten of the last digit: −2 for `1.25`.
    pub last_place: i32,
    pub significant: i32,
}

/// An entry of a matrix: its value, and how precisely it was written. A computed value has no digits.
pub type Entry = (f64, Option<Digits>);

/// One matrix from the paste, with all that the text says about it.
///
/// Where the paste uses a value that it does not give, such as a variable `aspect`, an invented value takes its
/// place. That is called a stand-in.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// The matrix, for column vectors if `order` is known. Otherwise each group of numbers in the text is a row.
    pub matrix: DMat4,
    /// The same matrix, made with different stand-ins. Whatever differs between it and `matrix` is unknown.
    pub twin: DMat4,
    /// Whether some stand-ins are single entries, and not a function's arguments. Such a matrix may fit no camera.
    pub has_holes: bool,
    /// How far each entry may be from the value that was meant.
    pub doubt: DMat4,
    pub order: Option<Order>,
    /// How many entries the text gave: 9, 12 or 16. With 9 or 12, `matrix` only lists them in the order in which
    /// they came, followed by zeros, and the diagnosis arranges them.
    pub entry_count: usize,
    pub role: Option<Role>,
    pub label: Option<Label>,
    /// The convention of the library function that made the matrix, if one did.
    pub made_for: Option<Convention>,
    pub trust: Trust,
    /// What the code meant the matrix to be, if it has worked the matrix out, and the same with the other stand-ins.
    pub intent: Option<Rc<Intent>>,
    pub twin_intent: Option<Rc<Intent>>,
    /// Whether it has been found to differ from what was meant. Its symptoms then need no warnings of their own.
    pub is_at_fault: bool,
    /// Where the matrix begins in the paste, in bytes.
    pub place: usize,
}

impl Evidence {
    /// Evidence for a matrix whose entries are all known, and are not rounded.
    pub fn exact(matrix: DMat4, place: usize) -> Self {
        Self {
            matrix,
            twin: matrix,
            has_holes: false,
            doubt: DMat4::ZERO,
            order: Some(Order::Rows),
            entry_count: 16,
            role: None,
            label: None,
            made_for: None,
            trust: Trust::Followed,
            intent: None,
            twin_intent: None,
            is_at_fault: false,
            place,
        }
    }

    /// Evidence for a list of 9, 12 or 16 entries, each as precise as its digits suggest.
    pub fn listed(entries: &[Entry], order: Option<Order>, place: usize) -> Self {
        let grid = |values: Vec<f64>| {
            let listed =
                DMat4::from_cols_array(&std::array::from_fn(|index| *values.get(index).unwrap_or(&0.0)));
            if order == Some(Order::Columns) && entries.len() == 16 { listed } else { listed.transpose() }
        };
        Self {
            doubt: grid(entries.iter().map(|&entry| doubt(entry, entries)).collect()),
            order,
            entry_count: entries.len(),
            ..Self::exact(grid(entries.iter().map(|entry| entry.0).collect()), place)
        }
    }

    pub fn transposed(&self) -> Self {
        let [matrix, twin, doubt] = [self.matrix, self.twin, self.doubt].map(|matrix| matrix.transpose());
        Self { matrix, twin, doubt, role: None, made_for: None, ..self.clone() }
    }
}

/// How far an entry may be from the value that was meant: half a unit in its last place.
///
/// Many programs drop trailing zeros when they print, so the last place is judged from `all` the entries. `-1.5`
/// beside `1.7320508` is taken to have as many decimals as that, or as many significant digits, whichever is less
/// precise.
fn doubt((value, digits): Entry, all: &[Entry]) -> f64 {
    let fractions = || {
        all.iter().filter(|(value, _)| value.is_finite() && value.fract() != 0.0).filter_map(|entry| entry.1)
    };
    let (Some(own), Some(finest)) = (digits, fractions().map(|digits| digits.last_place).min()) else {
        return 0.0;
    };
    let most_digits = fractions().map(|digits| digits.significant).max().unwrap_or(1);
    let by_digits =
        if value.is_normal() { value.abs().log10().floor() as i32 + 1 - most_digits } else { finest };
    let place = if value == 0.0 && own.last_place >= -1 {
        finest.min(-12)
    } else {
        own.last_place.min(finest.max(by_digits))
    };
    // Whatever the digits say, the matrix was most likely held as f32, whose relative error is up to 6e-8.
    0.5 * 10f64.powi(place) + if value.fract() == 0.0 { 0.0 } else { value.abs() * 6e-8 }
}

/// What a warning is about. If the code has shown the cause of a mistake, a warning about its symptom in the matrix
/// has the same topic, and is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Window,
    Depth,
    Pose,
    Other,
}

/// A warning's topic, and the mistake in the catalogue that it is about, if it is about one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct About {
    pub topic: Topic,
    pub mistake: Option<Mistake>,
}

impl Topic {
    pub fn of(self, mistake: Mistake) -> About {
        About { topic: self, mistake: Some(mistake) }
    }
}

impl From<Topic> for About {
    fn from(topic: Topic) -> Self {
        Self { topic, mistake: None }
    }
}

/// What an assumption is about, so that a later stage can find it, to keep or to withdraw it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assumption {
    /// The text lists rows, or columns.
    Order,
    /// A rigid transform is a view matrix, and not a model's.
    IsAView,
    /// Any range of depth may be meant.
    DepthRange,
    Other,
}

/// All that a diagnosis has to say, apart from its numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    pub facts: Vec<String>,
    pub warnings: Vec<(About, String)>,
    pub assumed: Vec<(Assumption, String)>,
    /// The parts of the paste that were not used, as they were written.
    pub ignored: Vec<String>,
    /// Whether something was not understood or was guessed. If so, the diagnosis cannot say that nothing is wrong.
    pub has_gaps: bool,
}

const MOST_NOTES: usize = 40;

fn add<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) && list.len() < MOST_NOTES {
        list.push(item);
    }
}

impl Notes {
    pub fn fact(&mut self, text: impl Into<String>) {
        add(&mut self.facts, text.into());
    }

    pub fn warn(&mut self, about: impl Into<About>, text: impl Into<String>) {
        add(&mut self.warnings, (about.into(), text.into()));
    }

    /// Notes an assumption that is nearly always right.
    pub fn assume(&mut self, text: impl Into<String>) {
        self.assume_that(Assumption::Other, text);
    }

    pub fn assume_that(&mut self, assumption: Assumption, text: impl Into<String>) {
        add(&mut self.assumed, (assumption, text.into()));
    }

    pub fn withdraw(&mut self, assumption: Assumption) {
        self.assumed.retain(|(own, _)| *own != assumption);
    }

    pub fn assumed_in_words(&self) -> Vec<String> {
        self.assumed.iter().map(|(_, text)| text.clone()).collect()
    }

    /// Notes an assumption that may well be wrong, and so counts as a gap.
    pub fn guess(&mut self, text: impl Into<String>) {
        self.assume(text);
        self.has_gaps = true;
    }

    /// Lists text as ignored. This is for text that cannot change the matrix, such as a comment.
    pub fn skip(&mut self, text: &str) {
        if text.contains(char::is_alphanumeric) {
            let line = join(text.split_whitespace(), " ").replace(char::is_control, "\u{fffd}");
            let line = if line.chars().count() > 160 { format!("{line:.160}…") } else { line };
            let is_full = self.ignored.len() + 1 >= MOST_NOTES;
            add(&mut self.ignored, if is_full { "… and more".into() } else { line });
        }
    }

    /// Lists text as ignored because it was not understood, which counts as a gap.
    pub fn miss(&mut self, text: &str) {
        self.skip(text);
        self.has_gaps |= text.contains(char::is_alphanumeric);
    }

    pub fn append(&mut self, other: Self) {
        other.facts.into_iter().for_each(|text| self.fact(text));
        other.warnings.into_iter().for_each(|(about, text)| self.warn(about, text));
        other.assumed.into_iter().for_each(|(assumption, text)| self.assume_that(assumption, text));
        other.ignored.iter().for_each(|text| self.skip(text));
        self.has_gaps |= other.has_gaps;
    }
}

/// Which point of the paste's is sent through its matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landmark {
    Vertex,
    ModelOrigin,
    WorldOrigin,
    Target,
}

/// A point, with its eye and clip coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Sent {
    pub landmark: Landmark,
    pub point: DVec4,
    pub eye: DVec4,
    pub clip: DVec4,
}

/// Returns `a` if the two are equal to within rounding, and otherwise NaN.
pub fn agreed(a: f64, b: f64) -> f64 {
    if a == b || (a - b).abs() <= 1e-9 * a.abs().max(1e-3) { a } else { f64::NAN }
}

pub fn all_agreed<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    std::array::from_fn(|index| agreed(a[index], b[index]))
}

/// Everything that was found in the pasted text.
#[derive(Clone, Debug, Default)]
pub struct Paste {
    pub matrices: Vec<Evidence>,
    /// The size of the viewport, if the code sets one.
    pub size_px: Option<DVec2>,
    pub points: Vec<Sent>,
    pub notes: Notes,
}

impl Paste {
    /// Takes each matrix's twin from the same paste, followed with other stand-ins, and forgets the coordinates of
    /// points that differ there.
    pub fn pair_with(&mut self, twin: Self) {
        let is_alike = self.matrices.len() == twin.matrices.len();
        for (index, evidence) in self.matrices.iter_mut().enumerate() {
            let other =
                twin.matrices.get(index).filter(|own| is_alike && own.entry_count == evidence.entry_count);
            evidence.twin = other.map_or(DMat4::NAN, |own| own.matrix);
            evidence.twin_intent = other.and_then(|own| own.intent.clone());
        }
        if self.points.len() != twin.points.len() {
            self.points.clear();
        }
        for (own, other) in self.points.iter_mut().zip(twin.points) {
            for (a, b) in
                [(&mut own.point, other.point), (&mut own.eye, other.eye), (&mut own.clip, other.clip)]
            {
                *a = all_agreed(a.to_array(), b.to_array()).into();
            }
        }
        self.points.retain(|own| own.point.is_finite());
        self.notes.warnings.retain(|own| twin.notes.warnings.contains(own));
    }

    pub fn append(&mut self, other: Self) {
        self.matrices.extend(other.matrices);
        self.matrices.sort_by_key(|evidence| evidence.place);
        self.size_px = self.size_px.or(other.size_px);
        self.points.extend(other.points);
        self.notes.append(other.notes);
    }
}
