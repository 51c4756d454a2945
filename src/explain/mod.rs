//! Finding a matrix, or the code that makes one, in whatever text a user pastes, and diagnosing it.
//!
//! - `code` follows source code, such as a call of `glm::perspective`, to the matrices that it makes.
//! - `printed` finds matrices that are written out as numbers, in the text that `code` did not read.
//! - `evidence.rs` holds what those two produce: the matrices, and notes on all that was assumed or left out.
//! - `intent.rs` is what a matrix was meant to be, as the code or the user says.
//! - `labels.rs` tells a camera's pose from a view matrix, by the words before it.
//! - `diagnosis` tries each kind of matrix on the evidence, and keeps the kinds that reproduce its entries.

mod code;
pub mod diagnosis;
mod evidence;
pub mod intent;
mod labels;
mod printed;

#[cfg(test)]
mod tests;

use glam::DMat4;

use self::diagnosis::{Diagnosis, Kind, Question};
use self::evidence::Paste;
use crate::geometry::camera::{Form, Lens};
use crate::geometry::pinhole::Intrinsics;
use crate::geometry::{Convention, LARGEST, from_rows, to_rows};
use crate::scene::Scene;
use crate::text::numbers;

/// Anything longer is a log file, not a matrix.
const MAX_BYTES: usize = 100_000;

/// Diagnoses the matrix in `text`. If there is no matrix, the error says what was found instead.
pub fn explain(text: &str, question: Question) -> Result<Diagnosis, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("found {} bytes of text; paste only the matrix or the call", text.len()));
    }
    let text = without_colour_codes(&numbers::plain(text)).replace("\r\n", "\n").replace('\r', "\n");
    let mut paste = read(&text, question).or_else(|problem| {
        // A matrix is often pasted as a comment.
        let mut paste = read(&code::uncommented(&text), question).map_err(|_| problem)?;
        paste.notes.assume("The matrix is only in a comment, so the comments were read.");
        Ok::<_, String>(paste)
    })?;
    labels::add(&mut paste, &text);
    diagnosis::diagnose(paste, question)
}

/// Reads the text as code, and then searches the rest of it for a matrix that the code may have printed.
fn read(text: &str, question: Question) -> Result<Paste, String> {
    let mut program = code::run(text, question.expected)?;
    let printed = printed::read(&program.unread);
    // The nine numbers of a look-at that could not be followed are no 3×3 matrix.
    let has_a_whole_one =
        printed.as_ref().is_ok_and(|paste| paste.matrices.iter().any(|own| own.entry_count == 16));
    // Nor are those in a call of the paste's own function.
    let problem =
        program.problem.take().or_else(|| program.shortfall.clone().filter(|_| program.has_functions));
    if let Some(problem) = problem.filter(|_| program.paste.matrices.is_empty() && !has_a_whole_one) {
        return Err(problem);
    }
    match printed {
        Ok(mut paste) => {
            // Beside a matrix that the code has worked out, an identity in what was not read is a declaration too.
            if program
                .paste
                .matrices
                .iter()
                .any(|made| made.intent.is_some() && ![DMat4::ZERO, DMat4::IDENTITY].contains(&made.matrix))
            {
                paste.matrices.retain(|own| own.matrix != DMat4::IDENTITY);
            }
            // Beside a printed matrix, a zero or identity matrix in the code is only the declaration of its
            // variable.
            program.paste.matrices.retain(|made| ![DMat4::ZERO, DMat4::IDENTITY].contains(&made.matrix));
            paste.append(program.paste);
            Ok(paste)
        }
        Err(problem) if program.paste.matrices.is_empty() => Err(program.shortfall.unwrap_or(problem)),
        Err(_) => {
            let mut paste = program.paste;
            for line in program.unread.lines() {
                paste.notes.miss(line);
            }
            Ok(paste)
        }
    }
}

/// Replaces each ANSI escape sequence, with which a terminal's output is coloured, by a space.
fn without_colour_codes(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next().unwrap_or_default();
    let after_code = |part: &'_ str| {
        part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest).to_string()
    };
    parts.map(after_code).fold(first.into(), |all, part| all + " " + &part)
}

impl Scene {
    /// Makes the diagnosed matrix the scene's camera, mistakes and all, with ordinary values in place of unknown
    /// ones. The convention becomes `expected`, that of the user's API, or else the likeliest one for the matrix.
    pub fn adopt(&mut self, diagnosis: &Diagnosis, expected: Option<Convention>) {
        let mut camera = self.camera.converted(Form::Frustum, self.convention);
        let is_only_a_view = diagnosis.kind == Kind::Affine && diagnosis.pose.is_some();
        let bounds = self.view().volume.bounds;
        let pinhole =
            diagnosis.calibration.map(|own| Intrinsics { near: bounds.near, far: bounds.far, ..own });
        if is_only_a_view && !matches!(self.camera.lens, Lens::Reference(_)) {
            camera = self.camera;
        } else if let Some(own) = pinhole.filter(|_| diagnosis.is_in_pixels) {
            camera.lens = if own.check().is_ok() { Lens::Pinhole(own) } else { camera.lens };
        } else if !is_only_a_view {
            // A NaN draws nothing, and so does a zero in its place.
            let usable = |entry: f64| if entry.abs() <= LARGEST { entry } else { 0.0 };
            camera.lens = Lens::Matrix(from_rows(to_rows(diagnosis.stand_in).map(|row| row.map(usable))));
            let likeliest = diagnosis.readings.first().map(|reading| reading.convention);
            self.convention = expected.or(likeliest).unwrap_or(self.convention);
        }
        camera.pose = diagnosis.pose.filter(|pose| pose.check().is_ok()).unwrap_or(camera.pose);
        self.camera = camera;
    }
}
