//! Finding a matrix, or the call that makes one, in whatever a user pastes; diagnosing it; and the reverse,
//! writing one as source text.

mod arithmetic;
mod call;
pub mod diagnosis;
mod printed;
pub mod snippet;

#[cfg(test)]
mod tests;

use self::diagnosis::{Diagnosis, Evidence, Kind};
use super::{Scene, numbers};
use crate::geometry::camera::{Form, Lens};
use crate::geometry::{Convention, LARGEST, from_rows, to_rows};

/// Anything longer is a log file, not a matrix.
const MAX_CHARACTERS: usize = 100_000;

/// The error says what was found instead.
pub fn read(text: &str) -> Result<Evidence, String> {
    if text.len() > MAX_CHARACTERS {
        return Err(format!("found {} bytes of text; paste only the matrix or the call", text.len()));
    }
    let text = without_comments(&without_colour_codes(&numbers::plain(text)));
    match call::read(&text) {
        Some(Ok(evidence)) => Ok(evidence),
        // A call with variables in it may stand above the matrix that it printed.
        Some(Err(problem)) => printed::read(&call::without_call(&text)).map_err(|_| problem),
        None => printed::read(&text),
    }
}

fn without_colour_codes(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next().unwrap_or_default();
    let after_code = |part: &'_ str| {
        part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest).to_string()
    };
    parts.map(after_code).fold(first.into(), |all, part| all + " " + &part)
}

/// A line that is nothing but a comment stays: a matrix is often pasted as one.
fn without_comments(text: &str) -> String {
    let code = |line: &'_ str| match line.split_once("//") {
        Some((code, _)) if !code.trim().is_empty() => format!("{code}\n"),
        _ => format!("{line}\n"),
    };
    text.lines().map(code).collect()
}

impl Scene {
    /// Makes the diagnosed matrix the camera, mistakes and all. Unless the user says what their API
    /// expects, the convention becomes the likeliest one.
    pub fn adopt(&mut self, diagnosis: &Diagnosis, expected: Option<Convention>) {
        let mut camera = self.camera.converted(Form::Frustum, self.convention);
        let is_only_a_view = diagnosis.kind == Kind::Affine && diagnosis.pose.is_some();
        if is_only_a_view && !matches!(self.camera.lens, Lens::Reference(_)) {
            camera = self.camera;
        } else if !is_only_a_view {
            // A NaN draws nothing, and so does a zero in its place.
            let usable = |entry: f64| if entry.abs() <= LARGEST { entry } else { 0.0 };
            camera.lens = Lens::Matrix(from_rows(to_rows(diagnosis.projection).map(|row| row.map(usable))));
            let likeliest = diagnosis.readings.first().map(|reading| reading.convention);
            self.convention = expected.or(likeliest).unwrap_or(self.convention);
        }
        camera.pose = diagnosis.pose.filter(|pose| pose.check().is_ok()).unwrap_or(camera.pose);
        self.camera = camera;
    }
}
