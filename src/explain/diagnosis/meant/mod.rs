//! Comparing what was built with what was meant, and naming the difference from the catalogue of mistakes.
//!
//! `lens` compares projections, and `pose.rs` view matrices. This file chooses what to compare, keeps only what
//! does not depend on a stand-in, and puts the result into the notes.

mod lens;
mod pose;

use std::rc::Rc;

use glam::{DMat4, DVec4};

use super::Question;
use crate::derivation::mistakes::Mistake;
use crate::explain::evidence::{About, Assumption, Evidence, Notes, Order, Role, Topic, Trust};
use crate::explain::intent::{Asked, Intent, Witness};
use crate::geometry::Convention;
use crate::text::{Named, join, short};

/// A sentence, and a plainer form of it for when its numbers come from stand-ins.
#[derive(Clone, Debug, Default)]
struct Sentence {
    exact: String,
    plain: String,
    /// The parts of a list that follows the plain form, as far as they are known.
    details: Vec<String>,
}

/// One way in which a matrix differs from what was meant.
#[derive(Clone, Debug)]
struct Finding {
    /// Its name in the catalogue, if it has one.
    mistake: Option<Mistake>,
    /// Whether its cause is known, in the catalogue or not.
    is_explained: bool,
    /// The row and the column of the entry that shows it.
    entry: Option<(usize, usize)>,
    sentence: Sentence,
}

/// One way to read a matrix against what was meant. Of all the ways, the one with the lowest `cost` is reported.
#[derive(Clone, Debug)]
struct Comparison {
    findings: Vec<Finding>,
    convention: Convention,
    /// Whether the matrix had to be transposed to be compared.
    is_turned: bool,
    /// Whether the convention is a rare one, or the reading is for any other reason far-fetched.
    is_unusual: bool,
    /// Whether a part of the matrix that could well be wrong was not compared.
    is_partial: bool,
    meant: DMat4,
    /// What to say if there are no findings, if enough was asked for that to mean that it is correct.
    praise: Option<Sentence>,
    remarks: Vec<String>,
}

/// A projection and a view matrix, for a picture of what they show.
#[derive(Clone, Copy, Debug)]
pub struct Shot {
    pub clip_from_eye: Option<DMat4>,
    pub eye_from_world: Option<DMat4>,
}

/// What the comparisons have come to.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// The first difference, in one sentence.
    pub fault: Option<String>,
    /// The lines of the paste that it points to.
    pub lines: Vec<usize>,
    /// That the matrices are correct, and in which book.
    pub praise: Vec<String>,
    /// What was meant and what was built, if they differ and both are known.
    pub shots: Option<[Shot; 2]>,
    /// The convention that the projection was compared in.
    pub convention: Option<Convention>,
    /// Where the camera was meant to look.
    pub target: Option<glam::DVec3>,
}

impl Sentence {
    fn new(exact: impl Into<String>, plain: impl Into<String>) -> Self {
        Self { exact: exact.into(), plain: plain.into(), details: Vec::new() }
    }

    /// A sentence with no numbers in it.
    fn always(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(text.clone(), text)
    }

    fn agreed(&self, twin: &Self) -> String {
        let sentence = if self.exact == twin.exact { &self.exact } else { &self.plain };
        let known = join(self.details.iter().filter(|own| twin.details.contains(own)), ", ");
        if known.is_empty() {
            sentence.clone()
        } else {
            format!("{}: {known}.", sentence.trim_end_matches('.'))
        }
    }
}

impl Finding {
    fn of(mistake: Mistake, entry: (usize, usize), sentence: Sentence) -> Self {
        Self { mistake: Some(mistake), ..Self::unnamed(entry, sentence) }
    }

    /// A difference whose cause is known, but is not in the catalogue.
    fn unnamed(entry: (usize, usize), sentence: Sentence) -> Self {
        Self { mistake: None, is_explained: true, entry: Some(entry), sentence }
    }

    /// An entry that is wrong for no known reason.
    fn at((row, column): (usize, usize), built: DMat4, meant: DMat4) -> Self {
        let (is, should) = (built.row(row)[column], meant.row(row)[column]);
        let how = match is / should {
            ratio if is_near(ratio, -1.0, 0.0) => ": its sign is wrong",
            ratio if is_near(ratio, 0.5, 0.0) => ": a factor of 2 is missing",
            ratio if is_near(ratio, 2.0, 0.0) => ": it has a factor of 2 too many",
            _ => "",
        };
        let entry = format!("The entry in row {}, column {}, counted from 1,", row + 1, column + 1);
        let exact = format!("{entry} is {}, where {} belongs{how}.", short(is), short(should));
        let sentence = Sentence::new(exact, format!("{entry} is not the one that was asked for{how}."));
        Self { is_explained: !how.is_empty(), ..Self::unnamed((row, column), sentence) }
    }

    fn transposed() -> Self {
        let text = "The matrix is the transpose of the one that was asked for: its rows are where the columns belong.";
        Self::of(Mistake::Transposed, (3, 2), Sentence::always(text))
    }
}

impl Comparison {
    fn cost(&self) -> usize {
        let is_new = |at: usize| {
            self.findings[at]
                .mistake
                .is_none_or(|own| self.findings[..at].iter().all(|other| other.mistake != Some(own)))
        };
        let of = |own: &Finding| match (own.mistake, own.is_explained) {
            (Some(_), _) => 4,
            (None, true) => 5,
            (None, false) => 7,
        };
        (0..self.findings.len()).filter(|&at| is_new(at)).map(|at| of(&self.findings[at])).sum::<usize>()
            + 2 * usize::from(self.is_unusual)
            + 3 * usize::from(self.praise.is_none())
    }
}

/// Whether two numbers agree. This allows for their `doubt`, and for π typed as 3.14.
fn is_near(a: f64, b: f64, doubt: f64) -> bool {
    a == b || (a - b).abs() <= 1e-3 * a.abs().max(b.abs()) + 1e-9 + doubt && (a - b).is_finite()
}

/// Whether a matrix is, either way round, a rotation and a translation, or has been made as one.
fn is_a_view(evidence: &Evidence) -> bool {
    let is_rigid = |matrix: DMat4| {
        matrix.row(3) == DVec4::W
            && (0..3).all(|row| (matrix.row(row).truncate().length() - 1.0).abs() < 0.02)
    };
    let is_asked = evidence.intent.as_ref().is_some_and(|own| own.asked.eye.is_some());
    match evidence.role {
        Some(role) => role != Role::Projection,
        None => is_asked || is_rigid(evidence.matrix) || is_rigid(evidence.matrix.transpose()),
    }
}

/// Compares each matrix with what was meant, by the user or else by the code. The warnings go into `notes`, and each
/// matrix's evidence is told what has been learnt of it.
pub fn judge(matrices: &mut [Evidence], question: Question, notes: &mut Notes) -> Verdict {
    let (mut verdict, said, count) = (Verdict::default(), question.meant, matrices.len());
    let mut shots = [Shot { clip_from_eye: None, eye_from_world: None }; 2];
    // The projection goes first, since it says which way the eye must look.
    let mut order: Vec<&mut Evidence> = matrices.iter_mut().filter(|own| own.entry_count == 16).collect();
    order.sort_by_key(|own| is_a_view(own));
    let (mut lens_is_used, mut pose_is_used, mut is_left_handed) =
        (!said.has_a_lens(), said.eye.is_none(), None);
    for evidence in order {
        // A lone matrix of which the paste says nothing is of the kind that the user has described.
        let is_bare = count == 1
            && evidence.role.is_none()
            && evidence.intent.as_ref().is_none_or(|own| own.asked == Asked::default());
        let is_a_view = if is_bare && said.has_a_lens() != said.eye.is_some() {
            said.eye.is_some()
        } else {
            is_a_view(evidence)
        };
        let is_said = !std::mem::replace(if is_a_view { &mut pose_is_used } else { &mut lens_is_used }, true);
        let [intent, twin] = [&evidence.intent, &evidence.twin_intent].map(|own| {
            let own = own.as_ref().or(evidence.intent.as_ref()).map(Rc::as_ref).cloned().unwrap_or_default();
            if is_said {
                Intent { asked: said, witness: Witness::User, is_changed_later: false, ..own }
            } else {
                own
            }
        });
        let compare = |matrix, intent: &Intent| {
            let built = Evidence { matrix, ..evidence.clone() };
            if is_a_view {
                pose::compare(&built, intent, question, is_left_handed)
            } else {
                lens::compare(&built, intent, question)
            }
        };
        let is_open = evidence.trust == Trust::Followed && !evidence.has_holes;
        let both = compare(evidence.matrix, &intent)
            .zip(compare(evidence.twin, &twin))
            .filter(|(a, b)| is_open && holds(a, b, &intent));
        let Some((comparison, other)) = both else {
            is_left_handed =
                is_left_handed.or(evidence.made_for.filter(|_| !is_a_view).map(Convention::looks_along_z));
            notes.has_gaps |= intent.asked.has_a_lens() || intent.asked.eye.is_some();
            if is_said {
                notes.guess("The matrix could not be compared with what you meant, since too much of it is unknown, or it is a product.");
            }
            continue;
        };
        report(&comparison, &other, &intent, &mut verdict, notes);
        // The paste does not give the angle, so its unit has been guessed from the rest of the code.
        if let (Some(angle), Some(praise)) =
            (intent.asked.fov.filter(|_| intent.asked.fov != twin.asked.fov), verdict.praise.last_mut())
        {
            *praise += &format!(
                " That holds if its angle is given in {}.",
                if angle.is_in_degrees { "degrees" } else { "radians" }
            );
        }
        let is_known = evidence.matrix == evidence.twin && comparison.meant == other.meant;
        learn(evidence, &comparison, is_a_view, notes);
        let is_transposed = comparison.findings.iter().any(|own| own.mistake == Some(Mistake::Transposed));
        let built = if is_transposed && comparison.is_turned && evidence.order.is_none() {
            evidence.matrix.transpose()
        } else {
            evidence.matrix
        };
        for (shot, matrix) in shots.iter_mut().zip([comparison.meant, built]).filter(|_| is_known) {
            *(if is_a_view { &mut shot.eye_from_world } else { &mut shot.clip_from_eye }) = Some(matrix);
        }
        verdict.shots =
            verdict.shots.map(|_| shots).or((is_known && !comparison.findings.is_empty()).then_some(shots));
        verdict.convention.get_or_insert(comparison.convention);
        verdict.target = verdict.target.or(intent.asked.target.filter(|_| is_known));
        is_left_handed = is_left_handed.or((!is_a_view).then_some(comparison.convention.looks_along_z()));
    }
    if !lens_is_used || !pose_is_used {
        notes.guess(format!(
            "The paste has no {} to compare with the one that you meant.",
            if lens_is_used { "view matrix" } else { "projection" }
        ));
    }
    verdict
}

/// Whether a comparison can be trusted: it is the same with the other stand-ins, and does not rest on a weak guess.
fn holds(comparison: &Comparison, twin: &Comparison, intent: &Intent) -> bool {
    let kinds =
        |own: &Comparison| own.findings.iter().map(|own| (own.mistake, own.entry)).collect::<Vec<_>>();
    let unexplained = comparison.findings.iter().filter(|own| !own.is_explained).count();
    kinds(comparison) == kinds(twin)
        && comparison.convention == twin.convention
        && (comparison.findings.is_empty() || !intent.is_changed_later)
        && (intent.witness != Witness::Variables || unexplained <= 1 && comparison.findings.len() <= 3)
}

fn report(
    comparison: &Comparison,
    twin: &Comparison,
    intent: &Intent,
    verdict: &mut Verdict,
    notes: &mut Notes,
) {
    // A reader who sees numbers that they never gave must be told at once where those come from.
    let with_its_source = |sentence: String| match sentence.strip_suffix('.') {
        Some(words) if intent.witness == Witness::Samples => {
            format!("{words} (tried with sample arguments).")
        }
        _ => sentence,
    };
    notes.has_gaps |= comparison.is_partial;
    let mut named = Vec::new();
    for (finding, other) in comparison.findings.iter().zip(&twin.findings).take(4) {
        if finding.mistake.is_some_and(|own| named.contains(&own)) {
            continue;
        }
        named.extend(finding.mistake);
        let sentence = with_its_source(finding.sentence.agreed(&other.sentence));
        let place = finding.entry.map(|(row, column)| {
            let lines = &intent.lines[if comparison.is_turned { 4 * column + row } else { 4 * row + column }];
            if verdict.lines.is_empty() {
                verdict.lines = if finding.mistake == Some(Mistake::SwappedCross) {
                    intent.cross_lines.clone()
                } else {
                    lines.clone()
                };
            }
            let is_an_angles =
                matches!(finding.mistake, Some(Mistake::WholeAngle | Mistake::DegreesAsRadians));
            let tangent = intent.tangent_line.filter(|own| is_an_angles && !lines.contains(own));
            let tangent =
                tangent.map(|line| format!(", from the tangent on line {line}")).unwrap_or_default();
            match (intent.product_line.filter(|_| finding.mistake == Some(Mistake::WrongOrder)), &lines[..]) {
                (Some(line), _) => format!(" Line {line} multiplies them."),
                _ if finding.mistake == Some(Mistake::SwappedCross) && !intent.cross_lines.is_empty() => {
                    format!(" Look at line {}.", join(&intent.cross_lines, ", and then at line "))
                }
                (_, []) => String::new(),
                (_, [line]) => format!(" Line {line} sets the entry{tangent}."),
                _ => format!(" Lines {} set the entry in the factors{tangent}.", join(lines, " and ")),
            }
        });
        let name = finding.mistake.map(|own| format!(" The mistake is `{}`. {}", own.name(), own.cure()));
        let details = format!("{}{}", place.unwrap_or_default(), name.unwrap_or_default());
        // A library's call inside the function may have warned of the same thing.
        notes.warnings.retain(|(about, _)| {
            about.mistake.is_none()
                || about.mistake != finding.mistake
                || about.mistake == Some(Mistake::IntegerDivision)
        });
        notes.warnings.insert(
            named.len().saturating_sub(1).min(notes.warnings.len()),
            (About { topic: Topic::Other, mistake: finding.mistake }, format!("{sentence}{details}")),
        );
        verdict.fault.get_or_insert(sentence);
    }
    if comparison.findings.is_empty() {
        verdict.praise.extend(
            comparison
                .praise
                .as_ref()
                .zip(twin.praise.as_ref())
                .map(|(own, other)| with_its_source(own.agreed(other))),
        );
    }
    comparison.remarks.iter().filter(|own| twin.remarks.contains(own)).for_each(|own| notes.assume(own));
    if intent.witness == Witness::Variables && !comparison.findings.is_empty() {
        notes.assume("What was meant is taken from the names of the variables that the matrix is made from.");
    }
}

/// Tells the evidence which way round the matrix is, what it is for, and whether its faults have been accounted for.
fn learn(evidence: &mut Evidence, comparison: &Comparison, is_a_view: bool, notes: &mut Notes) {
    if evidence.order.is_none() {
        let groups = if comparison.is_turned { "columns (or rows, for row vectors)" } else { "rows" };
        notes.assume_that(Assumption::Order, format!("The text lists {groups}, going by what was meant."));
        if comparison.is_turned {
            *evidence = evidence.transposed();
        }
    }
    evidence.order = Some(Order::Rows);
    evidence.is_at_fault = !comparison.findings.is_empty();
    if comparison.praise.is_some() || evidence.is_at_fault {
        let is_a_pose = is_a_view
            && !evidence.is_at_fault
            && !evidence.matrix.abs_diff_eq(comparison.meant, 1e-2)
            && comparison.is_unusual;
        evidence.role = Some(if is_a_pose {
            Role::Placement
        } else if is_a_view {
            Role::View
        } else {
            Role::Projection
        });
        evidence.made_for = Some(comparison.convention);
    }
}

/// The comparisons of a matrix as it stands, transposed, and with its factors in each other order. `compare` gives
/// those of one matrix.
fn cheapest(
    built: &Evidence,
    intent: &Intent,
    compare: impl Fn(DMat4, DMat4) -> Vec<Comparison>,
) -> Option<Comparison> {
    let mut all = compare(built.matrix, built.doubt);
    for mut turned in compare(built.matrix.transpose(), built.doubt.transpose()) {
        turned.is_turned = true;
        if built.order.is_some() {
            turned.findings.insert(0, Finding::transposed());
        }
        all.push(turned);
    }
    let asked: &Asked = &intent.asked;
    for reordering in intent.reorderings.iter().filter(|_| asked.has_a_lens()) {
        let right = reordering
            .written
            .as_ref()
            .map_or("another order".into(), |own| format!("`{own}`, for column vectors,"));
        let text = format!(
            "The factors are multiplied in the wrong order: {right} gives the projection that was asked for."
        );
        for mut own in compare(reordering.matrix, built.doubt)
            .into_iter()
            .filter(|own| own.findings.is_empty() && own.praise.is_some())
        {
            own.findings.push(Finding::of(Mistake::WrongOrder, (2, 3), Sentence::always(&text)));
            all.push(own);
        }
    }
    all.into_iter().min_by_key(Comparison::cost)
}
