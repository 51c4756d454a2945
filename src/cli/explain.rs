//! What `explain` prints. Scripts rely on the JSON keys, so keys may be added but never renamed.

use std::path::Path;

use serde_json::{Value, json};

use crate::explain;
use crate::explain::diagnosis::{Diagnosis, Fate, Question, Reading};
use crate::failure::{Failure, Outcome};
use crate::geometry::to_rows;
use crate::text::Named;

pub fn run(text: &str, file: Option<&Path>, question: Question, as_json: bool) -> Outcome<String> {
    let place = file.map_or("standard input".into(), |path| path.display().to_string());
    let found = explain::explain(text, question).map_err(|problem| Failure::at(place, problem))?;
    Ok(if as_json { json(&found).to_string() } else { words(&found) })
}

fn words(found: &Diagnosis) -> String {
    let grid = found.grid();
    // What is wrong comes first, since that is what the user mainly wants to know.
    let mut text: String = found.lead.iter().map(|lead| format!("{lead}\n")).collect();
    let is_led_into = found.lead.as_ref().is_some_and(|lead| found.warnings().iter().any(|own| own.starts_with(lead) && own != lead));
    for (index, warning) in found.after_the_lead().into_iter().enumerate() {
        text += &format!("{}{warning}\n", if index == 0 && is_led_into { "" } else { "Warning: " });
    }
    text += if text.is_empty() { "" } else { "\n" };
    text += &format!("{}\n\nIn rows, for column vectors:\n{grid}", found.description().join("\n"));
    let readings: Vec<String> = found.readings.iter().map(Reading::describe).collect();
    let fit = if readings.len() > 1 { "These fit, the likeliest first:" } else { "It is:" };
    for (heading, lines) in
        [(fit, &readings), ("Assumed:", &found.notes.assumed_in_words()), ("Ignored:", &found.notes.ignored)]
    {
        if !lines.is_empty() {
            text += &format!("\n{heading}\n  {}\n", lines.join("\n  "));
        }
    }
    text.extend(found.verdict().map(|verdict| format!("\n{verdict}")));
    text
}

/// The diagnosis as JSON, in which infinities and unknown values become null.
fn json(found: &Diagnosis) -> Value {
    let pose = found.pose.map(|pose| json!({ "eye": pose.eye.to_array(), "target": pose.target.to_array(), "up": pose.up.to_array() }));
    let intrinsics = found.calibration.map(|own| json!({ "fx": own.focal_px.x, "fy": own.focal_px.y, "cx": own.centre_px.x, "cy": own.centre_px.y }));
    let point = |fate: &Fate| {
        let outside: Vec<&str> = fate.outside.iter().map(|plane| plane.name()).collect();
        let point = fate.sent.point.truncate() / fate.sent.point.w;
        json!({ "point": (point + 0.0).to_array(), "clip": (fate.sent.clip + 0.0).to_array(), "outside": outside })
    };
    json!({
        "kind": found.kind.name(),
        "matrix": to_rows(found.matrix),
        "readings": found.readings.iter().map(reading_json).collect::<Vec<_>>(),
        "warnings": found.warnings(),
        "projection": to_rows(found.projection),
        "camera": pose,
        "summary": found.summary(),
        "fovx": found.fov_deg.x,
        "fovy": found.fov_deg.y,
        "intrinsics": intrinsics,
        "near_plane": found.near_plane().map(|plane| plane.to_array()),
        "assumed": found.notes.assumed_in_words(),
        "ignored": found.notes.ignored,
        "all_clear": found.is_all_clear(),
        "mistakes": found.mistakes().iter().map(|mistake| mistake.name()).collect::<Vec<_>>(),
        "points": found.points.iter().map(point).collect::<Vec<_>>(),
    })
}

fn reading_json(reading: &Reading) -> Value {
    let bounds = reading.bounds;
    json!({
        "convention": reading.convention.api.name(),
        "near": bounds.near,
        "far": bounds.far,
        "fovy": reading.fov_deg.map(|fov| fov.y),
        "fovx": reading.fov_deg.map(|fov| fov.x),
        "aspect": reading.aspect,
        "reversed_z": reading.convention.reversed_z,
        "left_handed": reading.convention.left_handed,
        "y_flipped": reading.y_flipped,
        "left": bounds.left,
        "right": bounds.right,
        "bottom": bounds.bottom,
        "top": bounds.top,
        "far_range": [reading.far_range.0, reading.far_range.1],
        "near_plane": reading.near_plane.map(|plane| plane.to_array()),
        "transposed": reading.is_other_way,
    })
}
