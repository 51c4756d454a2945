//! What the words before a matrix say that it is. A camera's pose and its view matrix are each other's inverse and
//! look alike, so only a label can tell them apart.

use super::evidence::{Label, Paste};

/// How many bytes before a matrix its label may stand.
const REACH: usize = 120;

/// Each phrase is a sequence of the parts of names. The views come first, since one of their phrases has two others in it.
#[rustfmt::skip]
const PHRASES: [(Option<Label>, &[&str]); 4] = [
    (Some(Label::View), &["view", "modelview", "w2c", "world2cam", "world to cam", "world to camera", "matrix world inverse"]),
    (Some(Label::Pose), &["pose", "poses", "matrix world", "c2w", "cam2world", "cam to world", "camera to world", "local to world", "transform matrix"]),
    (Some(Label::Extrinsics), &["extrinsic", "extrinsics"]),
    // The inverse of a labelled matrix may be named after either, so it has no label.
    (None, &["inv", "inverse", "inverted"]),
];

/// Labels each matrix that is written out by the text between it and the one before.
pub fn add(paste: &mut Paste, text: &str) {
    let mut previous = 0;
    for evidence in &mut paste.matrices {
        let end = text.floor_char_boundary(evidence.place);
        let start = text.floor_char_boundary(end.saturating_sub(REACH).max(previous.min(end)));
        if evidence.intent.is_none() {
            evidence.label = of(&text[start..end]);
        }
        previous = end;
    }
}

/// The text in lower case, with a space round each part of a name: `camToWorld` becomes ` cam to world `.
pub fn parts(text: &str) -> String {
    let (mut parts, mut last) = (" ".to_string(), ' ');
    for character in text.chars().map(|own| if own.is_alphanumeric() { own } else { ' ' }) {
        if character.is_uppercase() && last.is_lowercase() {
            parts.push(' ');
        }
        if character != ' ' || last != ' ' {
            parts.extend(character.to_lowercase());
        }
        last = character;
    }
    parts + " "
}

/// The label is in the last line that has one of the phrases. A line with several that disagree has none.
pub fn of(text: &str) -> Option<Label> {
    let found_in = |line: &str| {
        let mut line = parts(line);
        let mut found = Vec::new();
        for (label, phrases) in PHRASES {
            for phrase in phrases.iter().map(|phrase| format!(" {phrase} ")) {
                found.extend(line.contains(&phrase).then_some(label));
                line = line.replace(&phrase, " ");
            }
        }
        found.dedup();
        (!found.is_empty()).then(|| found[0].filter(|_| found.len() == 1))
    };
    text.lines().rev().find_map(found_in)?
}
