//! Reading a matrix backwards: what kind it is, which camera made it, and what went wrong.
//!
//! An account is one explanation of a matrix, such as "a projection times a view matrix", with a cost for how
//! unusual that is. Accounts are gathered for the matrix and for its transpose. The cheapest wins, and any that is
//! nearly as cheap is named as well.
//!
//! - `shapes.rs` offers each account that fits the entries to within their rounding. `pixels.rs` adds those of
//!   computer vision's cameras, and `accounts.rs` gathers them all.
//! - `reading.rs` recovers near, far and the window from a projection, under each convention that fits.
//! - `mistakes.rs` looks for the usual mistakes.
//! - `meant` compares a matrix with the one that was meant, and `points.rs` says what becomes of the paste's points.
//! - `pair.rs` relates two matrices that were pasted together.
//! - `title.rs` and `words.rs` put the result into words.

mod accounts;
pub mod meant;
mod mistakes;
mod pair;
mod pixels;
mod points;
mod reading;
mod shapes;
mod title;
mod words;

use glam::{DMat4, DVec2, DVec4};

use super::evidence::{Assumption, Evidence, Notes, Order, Paste, Role, Topic, Trust, all_agreed};
use super::intent::Asked;
use crate::geometry::pinhole::Intrinsics;
use crate::geometry::{Convention, Pose};
use crate::text::{join, named};
pub use points::Fate;
pub use reading::Reading;
use shapes::{Account, Case};
use title::Title;

named! {
    pub enum Kind {
        Perspective = "perspective", "a perspective projection";
        Orthographic = "orthographic", "an orthographic projection";
        Affine = "affine", "an affine transform, not a projection";
        Other = "other", "not an ordinary projection or transform";
    }
}

/// What the user has said about the matrix, apart from the pasted text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Question {
    /// The convention of the API that the matrix will be given to.
    pub expected: Option<Convention>,
    pub size_px: Option<DVec2>,
    /// The camera that the user meant to build.
    pub meant: Asked,
}

/// What the first two rows of a perspective matrix say. It can be read even if the third row, for depth, is wrong.
#[derive(Clone, Copy, Debug)]
struct Window {
    scale: DVec2,
    /// Where the direction of view lands, in NDC.
    axis: DVec2,
}

/// All that was found out about a pasted matrix. Any number that the paste does not determine is NaN.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub kind: Kind,
    title: Title,
    /// The whole matrix, arranged for column vectors.
    pub matrix: DMat4,
    /// `matrix` without the camera's pose.
    pub projection: DMat4,
    /// `projection` with ordinary values for the unknown ones.
    pub stand_in: DMat4,
    /// Whether the NaNs in the matrices stand for unknown values, and not for NaNs in the user's own matrix.
    pub has_unknowns: bool,
    pub pose: Option<Pose>,
    /// The view volumes that would give this projection, one for each convention that fits, the likeliest first.
    pub readings: Vec<Reading>,
    window: Option<Window>,
    /// The horizontal and vertical fields of view.
    pub fov_deg: DVec2,
    /// The camera's intrinsics, if the matrix is in pixels or the image's size is known. Their `near` and `far`
    /// mean nothing.
    pub calibration: Option<Intrinsics>,
    /// Whether the matrix maps to pixels, and not to NDC.
    pub is_in_pixels: bool,
    /// Whether `matrix` is the transpose of the matrix in the evidence.
    is_transposed: bool,
    is_ambiguous: bool,
    /// The one thing that the user most needs to know, if anything stands out.
    pub lead: Option<String>,
    /// How the matrices compare with those that were meant.
    pub comparison: meant::Verdict,
    pub points: Vec<Fate>,
    pub notes: Notes,
}

/// Diagnoses the first one or two usable matrices of a paste. It fails if there are none, as when the only matrix
/// has 9 or 12 entries that are neither a camera nor a rotation.
pub fn diagnose(paste: Paste, asked: Question) -> Result<Diagnosis, String> {
    let Paste { mut matrices, size_px, points, mut notes } = paste;
    let question = Question { size_px: asked.size_px.or(size_px), ..asked };
    let comparison = meant::judge(&mut matrices, question, &mut notes);
    let trust = matrices.iter().map(|own| own.trust).find(|own| *own != Trust::Followed).unwrap_or_default();
    let (count, mut problem, mut read) = (matrices.len(), String::new(), Vec::new());
    for (number, evidence) in (1..).zip(matrices) {
        match one(&evidence, question, &notes) {
            Ok(diagnosis) if read.len() < 2 => read.push(pair::Operand { evidence, diagnosis }),
            other => {
                problem = other.err().unwrap_or(problem);
                notes.miss(&format!("matrix {number} of {count}"));
            }
        }
    }
    let mut diagnosis = match <[_; 2]>::try_from(read) {
        Ok(two) => pair::relate(two, question, &notes),
        Err(mut rest) => rest.pop().ok_or(problem)?.diagnosis,
    };
    notes.append(diagnosis.notes);
    diagnosis.notes = notes;
    let read = diagnosis.readings.first().map(|reading| reading.convention);
    let convention = question.expected.or(comparison.convention).or(read);
    diagnosis.comparison = comparison;
    let lost = diagnosis.follow_points(points, convention.unwrap_or_default());
    diagnosis.lead = diagnosis.lead_for(trust, lost);
    if asked.size_px.is_some() && diagnosis.calibration.is_none() {
        diagnosis.notes.fact("Only a perspective camera has intrinsics, so the image's size was not used.");
    }
    Ok(diagnosis)
}

/// Diagnoses one matrix, and keeps only the findings that do not depend on stand-ins. `causes` holds the warnings
/// about the code, and a warning about the matrix is dropped if one of those has the same topic.
fn one(evidence: &Evidence, question: Question, causes: &Notes) -> Result<Diagnosis, String> {
    let mut diagnosis = examine(evidence, question)?;
    let bits = |matrix: DMat4| matrix.to_cols_array().map(f64::to_bits);
    if bits(evidence.matrix) != bits(evidence.twin) {
        let twin = examine(&Evidence { matrix: evidence.twin, ..evidence.clone() }, question)?;
        diagnosis.keep_what_agrees(&twin, evidence.has_holes);
    }
    let is_explained =
        |topic: Topic| topic != Topic::Other && causes.warnings.iter().any(|(cause, _)| cause.topic == topic);
    diagnosis.notes.warnings.retain(|(about, _)| !is_explained(about.topic));
    // Advice on a matrix that may not be the real one could break code that works.
    if evidence.trust != Trust::Followed || evidence.is_at_fault {
        diagnosis.notes.warnings.clear();
        diagnosis.notes.has_gaps = true;
    }
    // A faulty projection may pass for a product with some view matrix, and a faulty view for a model matrix.
    if evidence.is_at_fault && (evidence.role == Some(Role::Projection)) == diagnosis.pose.is_some() {
        diagnosis = Diagnosis {
            has_unknowns: diagnosis.has_unknowns,
            ..Diagnosis::new(diagnosis.kind, diagnosis.matrix)
        };
    }
    Ok(diagnosis)
}

/// Chooses the best account of a matrix, taking any stand-ins at face value, and looks for mistakes.
fn examine(evidence: &Evidence, question: Question) -> Result<Diagnosis, String> {
    let mut accounts = match evidence.entry_count {
        16 => {
            let turned = accounts::of(&Case::new(&evidence.transposed(), question));
            let mut accounts = accounts::of(&Case::new(evidence, question));
            accounts.extend(turned.into_iter().map(Account::transposed));
            accounts
        }
        _ => pixels::accounts_of_small(evidence, question)?,
    };
    accounts.sort_by_key(|account| account.cost);
    let is_allowed = |account: &&Account| evidence.order.is_none() || !account.diagnosis.is_transposed;
    let mut allowed = accounts.iter().filter(is_allowed);
    let best = allowed.next().ok_or("found no matrix")?;
    // The text fixes the order, but the matrix is far more ordinary the other way round: it was transposed by
    // mistake.
    if evidence.role.is_none() && accounts[0].cost <= 3 && best.cost >= accounts[0].cost + 3 {
        return Ok(mistakes::transposed(evidence.matrix, &accounts[0].diagnosis));
    }
    let mut diagnosis = best.diagnosis.clone();
    let mut said = vec![diagnosis.in_brief()];
    for other in allowed.take_while(|other| other.cost <= best.cost + 1).map(|other| &other.diagnosis) {
        if other.kind != Kind::Other && !said.contains(&other.in_brief()) {
            said.push(other.in_brief());
            diagnosis.offer(other);
        }
    }
    if evidence.order.is_none() {
        let groups = if diagnosis.is_transposed { "columns (or rows, for row vectors)" } else { "rows" };
        diagnosis.notes.assume_that(
            Assumption::Order,
            format!("The text lists {groups}, going by the matrix's structure."),
        );
    } else if evidence.order == Some(Order::Columns) {
        diagnosis.notes.fact("The text lists columns.");
    }
    diagnosis.measure(question);
    mistakes::in_the_lens(&mut diagnosis, evidence, question);
    if let Some(expected) = question.expected {
        mistakes::against(expected, evidence.made_for.is_some(), &mut diagnosis);
    }
    Ok(diagnosis)
}

/// Finds the text in `others` that has the same first sentence as `text`, and returns the sentences that they
/// share.
fn shared<'t>(text: &str, mut others: impl Iterator<Item = &'t String>) -> Option<String> {
    let sentences =
        |text: &str| text.split_inclusive(". ").map(|one| one.trim().to_string()).collect::<Vec<_>>();
    let own = sentences(text);
    let other = sentences(others.find(|other| sentences(other).first() == own.first())?);
    Some(join(own.iter().filter(|one| other.contains(one)), " "))
}

/// The notes of `own`, each cut down to the sentences that `other` has too.
fn shared_notes<Tag: Copy>(own: &[(Tag, String)], other: &[(Tag, String)]) -> Vec<(Tag, String)> {
    let texts = other.iter().map(|(_, text)| text);
    own.iter().filter_map(|(about, text)| Some((*about, shared(text, texts.clone())?))).collect()
}

impl Diagnosis {
    fn new(kind: Kind, matrix: DMat4) -> Self {
        Self {
            kind,
            title: Title::Plain(kind),
            matrix,
            projection: matrix,
            stand_in: matrix,
            has_unknowns: false,
            pose: None,
            readings: Vec::new(),
            window: None,
            fov_deg: DVec2::NAN,
            calibration: None,
            is_in_pixels: false,
            is_transposed: false,
            is_ambiguous: false,
            lead: None,
            comparison: meant::Verdict::default(),
            points: Vec::new(),
            notes: Notes::default(),
        }
    }

    fn set_projection(&mut self, projection: DMat4) {
        (self.projection, self.stand_in) = (projection, projection);
    }

    /// The plane that replaces the near plane, in the likeliest reading.
    pub fn near_plane(&self) -> Option<DVec4> {
        self.readings.first()?.near_plane
    }

    /// Marks the diagnosis as ambiguous, and names `other`, which is about as plausible.
    fn offer(&mut self, other: &Self) {
        let is_turned = other.is_transposed != self.is_transposed;
        let way = if is_turned { "Read the other way round, it" } else { "It" };
        self.notes.guess(format!("This is ambiguous. {way} could also be {}.", other.in_brief()));
        self.is_ambiguous = true;
        if other.kind == self.kind {
            self.readings
                .extend(other.readings.iter().map(|&reading| Reading { is_other_way: is_turned, ..reading }));
        }
    }

    /// Works out the field of view, and the intrinsics too if the image's size is known.
    fn measure(&mut self, question: Question) {
        let Some(Window { scale, axis }) = self.window else { return };
        let usable = |scale: f64| if scale.is_normal() { scale.abs() } else { f64::NAN };
        let focal = scale.map(usable);
        self.fov_deg = (((1.0 - axis) / focal).map(f64::atan) + ((1.0 + axis) / focal).map(f64::atan))
            .map(f64::to_degrees);
        // Whichever way y points in NDC, the image's rows count down from what the camera sees as up.
        let w_sign = self.readings.first().map_or(1.0, |reading| reading.convention.w_sign());
        let eye_up = question.expected.map_or(1.0, Convention::eye_up);
        let upright = axis * scale.signum() * w_sign * DVec2::new(1.0, -eye_up);
        self.calibration = question.size_px.map(|size_px| Intrinsics {
            focal_px: focal * size_px / 2.0,
            centre_px: (1.0 + upright) * size_px / 2.0 - 0.5,
            size_px,
            near: f64::NAN,
            far: f64::NAN,
        });
    }

    /// Forgets all that differs in `twin`, the diagnosis made with other stand-ins, since it depends on unknown
    /// values.
    fn keep_what_agrees(&mut self, twin: &Self, has_holes: bool) {
        let both =
            |a: DMat4, b: DMat4| DMat4::from_cols_array(&all_agreed(a.to_cols_array(), b.to_cols_array()));
        let twin_matrix =
            if twin.is_transposed == self.is_transposed { twin.matrix } else { twin.matrix.transpose() };
        self.matrix = both(self.matrix, twin_matrix);
        self.projection = both(self.projection, twin.projection);
        self.has_unknowns = true;
        if (self.kind, self.title) != (twin.kind, twin.title) {
            *self =
                Self { stand_in: self.stand_in, has_unknowns: true, ..Self::new(Kind::Other, self.matrix) };
            self.title = Title::TooManyUnknowns;
        }
        if has_holes && !self.projection.row(2).is_finite() {
            self.readings.clear();
            self.notes.withdraw(Assumption::DepthRange);
            self.notes.warnings.retain(|(about, _)| about.topic != Topic::Depth);
        }
        let same_pose = |own: &Pose| {
            twin.pose.is_some_and(|other| {
                own.eye.abs_diff_eq(other.eye, 1e-9) && own.rotation().abs_diff_eq(other.rotation(), 1e-9)
            })
        };
        self.pose = self.pose.filter(same_pose);
        self.readings = self
            .readings
            .iter()
            .filter_map(|own| twin.readings.iter().find_map(|other| own.agreed(other)))
            .collect();
        self.fov_deg = all_agreed(self.fov_deg.into(), twin.fov_deg.into()).into();
        self.calibration = self
            .calibration
            .zip(twin.calibration)
            .map(|(a, b)| Intrinsics::from_array(all_agreed(a.to_array(), b.to_array())));
        let (own, other) = (&mut self.notes, &twin.notes);
        own.facts = own.facts.iter().filter_map(|text| shared(text, other.facts.iter())).collect();
        own.assumed = shared_notes(&own.assumed, &other.assumed);
        own.warnings = shared_notes(&own.warnings, &other.warnings);
        own.has_gaps = true;
    }
}
