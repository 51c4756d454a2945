//! What the code has come to, once it has been followed.
//!
//! - `stages` picks the projection, the view and the model, and judges their order and their upload, with the
//!   help of `shader.rs`.
//! - `evidence.rs` describes a chosen matrix for the diagnosis, and `points.rs` sends points through them all.
//! - This file gathers the notes of the statements that were used, and lists the others as ignored.

mod evidence;
mod points;
mod shader;
mod stages;

use std::collections::HashSet;
use std::ops::Range;

use super::Program;
use super::follow::sources::{Event, Source};
use super::follow::{Evaluator, Record};
use super::names::names_vertices;
use crate::explain::evidence::{Notes, Paste};
use crate::text::quoted;

/// Puts spaces in place of a part of a text, and keeps its lines.
pub fn blank(text: &mut [u8], place: Range<usize>) {
    text[place].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
}

impl Evaluator<'_> {
    pub(super) fn results(&mut self) -> Result<Program, String> {
        if let Some(refusal) = self.refusal.take() {
            return Err(refusal);
        }
        self.renew_budget();
        let stages = self.stages();
        let (mut paste, mut ends) = (Paste::default(), stages.sources());
        for (factor, stage) in &stages.subjects {
            paste.matrices.push(self.evidence(factor, *stage, &stages));
        }
        for numbers in &stages.small {
            paste.matrices.push(self.small_evidence(numbers));
        }
        paste.matrices.sort_by_key(|evidence| evidence.place);
        let mut unread = self.text.as_bytes().to_vec();
        if paste.matrices.is_empty() {
            self.tree.functions.iter().for_each(|function| blank(&mut unread, function.place.clone()));
        } else {
            paste.points = self.points(&stages, &mut ends);
            self.judge_positions(&stages);
            // Vertices that could not be sent may well be the ones that are lost.
            self.notes.has_gaps |= paste.points.is_empty()
                && self.sightings.iter().any(|&slot| names_vertices(self.memory[slot].name));
            // If the code sets several viewports, there is no telling which goes with the projection.
            if let [(size, statement)] = self.libraries.viewports[..] {
                paste.size_px = size.filter(|size| size.is_finite() && size.min_element() >= 1.0);
                self.records.entry(statement).or_default().always_counts |= paste.size_px.is_some();
            }
            paste.notes = self.notes_behind(ends);
            unread = self.only_the_unread();
        }
        let unread = String::from_utf8_lossy(&unread).into();
        Ok(Program {
            paste,
            unread,
            problem: self.problem.take(),
            shortfall: self.shortfall(),
            has_functions: !self.tree.functions.is_empty(),
        })
    }

    /// The notes of all that led to `ends`, with each other statement listed as ignored.
    fn notes_behind(&self, ends: Vec<Source>) -> Notes {
        let mut notes = Notes::default();
        for (_, step) in self.sources.behind(ends.clone()) {
            match &step.event {
                Event::Noted(own) | Event::Unset(own) => notes.append((**own).clone()),
                Event::Unknown(name) => {
                    notes.guess(format!(
                        "The value of {} is not known, so all that depends on it is unknown.",
                        quoted(name)
                    ));
                }
                Event::Quotient(written) => {
                    notes.guess(format!(
                        "{} keeps its fraction. It does not, if both are integers.",
                        quoted(written)
                    ));
                }
                _ => {}
            }
        }
        notes.append(self.notes.clone());
        let gives_entries: HashSet<usize> =
            self.sources.behind(ends.clone()).iter().map(|(_, step)| step.statement).collect();
        let steps = self.sources.behind(ends.into_iter().chain(self.steering.iter().copied()));
        let used: HashSet<usize> = steps.iter().map(|(_, step)| step.statement).collect();
        for directive in self.directives.iter().filter(|own| !own.is_used) {
            let text = &self.text[directive.place.clone()];
            match directive.defines {
                Some(name) if name.contains("_FORCE_") => {}
                _ if directive.is_a_condition => notes.miss(text),
                _ => notes.skip(text),
            }
        }
        for (start, record) in self.records.iter().filter(|(_, record)| !record.is_unread) {
            match record.always_counts || used.contains(start) {
                _ if record.has_gaps && !gives_entries.contains(start) => {
                    notes.miss(&self.text[record.place.clone()])
                }
                true => notes.has_gaps |= record.has_gaps,
                false => notes.skip(&self.text[record.place.clone()]),
            }
        }
        let uncalled =
            self.tree.functions.iter().zip(&self.is_followed).filter(|(_, is_followed)| !**is_followed);
        uncalled.for_each(|(function, _)| notes.skip(&self.text[function.heading.clone()]));
        notes
    }

    /// The text with blanks for all that is code.
    fn only_the_unread(&self) -> Vec<u8> {
        let mut text = self.text.as_bytes().to_vec();
        let mut from = 0;
        for record in self.records.values().filter(|record| record.is_unread) {
            // What lies between two unread statements on one line is only their punctuation.
            let between = from.min(record.place.start)..record.place.start;
            if self.text[between.clone()].contains(char::is_alphanumeric) {
                blank(&mut text, between);
            }
            record.salvaged.iter().for_each(|place| blank(&mut text, place.clone()));
            from = from.max(record.place.end);
        }
        blank(&mut text, from..self.text.len());
        text
    }

    /// Says why no matrix came of the text, if it is code and not some program's output.
    fn shortfall(&self) -> Option<String> {
        let is_code = !self.tree.functions.is_empty()
            || self.records.values().filter(|own| !own.is_unread).count() >= 3;
        let gap = self.records.values().find(|record| record.has_gaps && !record.place.is_empty());
        is_code.then(|| {
            match gap.filter(|_| self.first_outside_call.is_none() || self.tree.functions.is_empty()) {
            Some(Record { place, .. }) => format!(
                "found code, but no 4×4 matrix comes of it: {} on line {} could not be followed",
                quoted(&self.text[place.clone()]),
                self.line_of(place.start)
            ),
            None if let Some((name, place)) = self.first_outside_call => format!(
                "found code, but no 4×4 matrix comes of it: line {} calls {}, which is not in the paste",
                self.line_of(place),
                quoted(name)
            ),
            None => {
                "found code, but none of it makes a 4×4 matrix; paste the function that fills in the entries"
                    .into()
            }
        }
        })
    }
}
