//! A diagnosis in plain words.

use glam::DVec3;

use super::{Diagnosis, Kind, Reading};
use crate::derivation::mistakes::Mistake;
use crate::explain::evidence::Trust;
use crate::geometry::Pose;
use crate::report::table;
use crate::text::{significant, tuple};

pub fn number(value: f64, digits: usize) -> String {
    if value.is_nan() { "unknown".into() } else { significant(value, digits) }
}

pub fn angle(degrees: f64, digits: usize) -> String {
    number(degrees, digits) + if degrees.is_nan() { "" } else { "°" }
}

pub fn rounded(vector: DVec3) -> String {
    tuple(crate::geometry::rounded(vector, vector.abs().max_element().clamp(1e-3, 1.0), 4).to_array())
}

/// Describes the eye's position and its orientation in separate sentences. The paste may determine only one of
/// them, and the sentence about the other can then be dropped.
pub fn describe_pose(pose: Pose) -> String {
    let [_, up, back] = pose.axes();
    format!(
        "The eye is at {}. It looks along {}, with up {}.",
        rounded(pose.eye),
        rounded(-back),
        rounded(up)
    )
}

impl Diagnosis {
    /// What the matrix is, as a phrase to go in a sentence.
    pub(super) fn in_brief(&self) -> String {
        match (self.readings.first(), self.notes.facts.last()) {
            (Some(reading), _) => format!("{}: {}", self.title, reading.describe()),
            (None, Some(fact)) => {
                format!("{} ({})", self.title, fact.trim_end_matches('.').replace(". ", "; "))
            }
            (None, None) => self.title.to_string(),
        }
    }

    /// The sentence to begin with. `lost` says which plane loses the paste's points, if one does.
    pub(super) fn lead_for(&self, trust: Trust, lost: Option<String>) -> Option<String> {
        let praise = Some(self.comparison.praise.join(" ")).filter(|own| !own.is_empty());
        let warning = self
            .notes
            .warnings
            .iter()
            .find(|(about, _)| about.mistake.is_some())
            .or(self.notes.warnings.first());
        let warning =
            warning.and_then(|(_, text)| text.split_inclusive(". ").next()).map(|own| own.trim().to_string());
        match trust {
            Trust::Guessed { line } => Some(format!(
                "This is a guess from a name alone: the function on line {line} is neither in the paste nor in a library that is known here."
            )),
            Trust::Changed { line } if self.comparison.fault.is_none() => Some(format!(
                "Line {line} may change the matrix, and could not be followed, so this is the matrix without that change, and it is not judged."
            )),
            _ if self.comparison.fault.is_some() => self.comparison.fault.clone(),
            _ if praise.is_some() => lost.or(warning).or(praise),
            _ => lost,
        }
    }

    /// The names of the mistakes in the catalogue that have been found.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut found = Vec::new();
        for mistake in self.notes.warnings.iter().filter_map(|(about, _)| about.mistake) {
            found.extend(Some(mistake).filter(|own| !found.contains(own)));
        }
        found
    }

    /// The findings, a paragraph each, without the readings and the warnings. The `lead` comes first.
    pub fn summary(&self) -> Vec<String> {
        self.lead.iter().cloned().chain(self.description()).collect()
    }

    /// The summary without its lead.
    pub fn description(&self) -> Vec<String> {
        let oblique = if self.near_plane().is_some() {
            " with an oblique near plane, as for a mirror or a portal"
        } else {
            ""
        };
        let most_likely = if self.is_ambiguous { "ambiguous, but most likely " } else { "" };
        let praise = self
            .comparison
            .praise
            .iter()
            .filter(|own| self.lead.as_ref().is_none_or(|lead| !lead.contains(*own)));
        let mut lines: Vec<String> =
            praise.map(|own| own.replacen("The", "For the values that it is given, the", 1)).collect();
        lines.push(format!("This is {most_likely}{}{oblique}.", self.title));
        lines.extend(self.notes.facts.iter().cloned());
        if let Some(Reading { convention, y_flipped, .. }) = self.readings.first() {
            let eye = if convention.y_down {
                "OpenCV's (looking down +z, with y down)"
            } else if convention.left_handed {
                "left-handed (looking down +z)"
            } else {
                "right-handed (looking down -z)"
            };
            let y = match y_flipped {
                _ if self.projection.y_axis.y.is_nan() || convention.y_down => "",
                true => " Y is flipped, so it points down;",
                false => " Y is not flipped;",
            };
            let depth = if convention.reversed_z { "reversed" } else { "not reversed" };
            lines.push(format!("Eye space is {eye};{y} depth is {depth}."));
        }
        if self.kind == Kind::Perspective && !self.fov_deg.is_nan_mask().all() {
            let digits = self.readings.first().map_or(4, |reading| reading.digits.min(4));
            let [across, up] = self.fov_deg.to_array().map(|degrees| angle(degrees, digits));
            lines.push(format!("The horizontal field of view is {across}, and the vertical one {up}."));
        }
        if let Some(calibration) = self.calibration {
            let [fx, fy, cx, cy, width, height, ..] = calibration.to_array().map(|value| number(value, 5));
            let image = if self.is_in_pixels {
                String::new()
            } else {
                format!(" for {width}×{height}, with pixel centres at whole numbers,")
            };
            lines.push(format!("Its intrinsics{image} are fx = {fx}, fy = {fy}, cx = {cx}, cy = {cy}."));
        }
        lines
    }

    /// The matrix as lines of text, with a question mark for each entry that the paste does not fix.
    pub fn grid(&self) -> String {
        let grid = table::matrix(self.matrix, None, Default::default());
        if self.has_unknowns { grid.replace("NaN", "  ?") } else { grid }
    }

    pub fn warnings(&self) -> Vec<&str> {
        self.notes.warnings.iter().map(|(_, text)| text.as_str()).collect()
    }

    /// The warnings as they are read after the lead: one that begins with the lead does not say it again.
    pub fn after_the_lead(&self) -> Vec<&str> {
        let lead = self.lead.as_deref().unwrap_or_default();
        let (mut own, others): (Vec<&str>, Vec<&str>) =
            self.warnings().into_iter().partition(|text| !lead.is_empty() && text.starts_with(lead));
        own.iter_mut().for_each(|text| *text = text[lead.len()..].trim_start());
        own.into_iter().chain(others).filter(|text| !text.is_empty()).collect()
    }

    /// Whether everything was understood, and nothing is wrong.
    pub fn is_all_clear(&self) -> bool {
        self.notes.warnings.is_empty() && !self.notes.has_gaps
    }

    /// The closing sentence of a diagnosis that has no warnings.
    pub fn verdict(&self) -> Option<&'static str> {
        match self.notes.warnings.is_empty() {
            _ if self.is_all_clear() => Some("None of the usual mistakes shows."),
            true => Some("Not all of it could be judged, so a mistake may remain."),
            false => None,
        }
    }
}
