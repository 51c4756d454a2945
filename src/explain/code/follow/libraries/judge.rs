//! What is wrong with the arguments of a library's function.

use std::f64::consts::PI;

use glam::DVec3;

use super::lookup::Found;
use super::table::{AngleUnit, Makes, OffAxis};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::number::Number;
use crate::explain::evidence::{Notes, Topic};
use crate::geometry::Convention;
use crate::text::short;

/// Warns of mistakes in the field of view, such as the wrong unit. Returns whether the function takes degrees.
pub fn angle(found: &Found, function: &str, notes: &mut Notes) -> bool {
    let Some(angle) = found.number("fovy") else { return found.library.angle == AngleUnit::Degrees };
    let (name, given) = (found.library.name, angle.known().unwrap_or(f64::NAN));
    let as_radians = 2.0 * (given / 2.0).tan().atan().to_degrees();
    let as_radians = format!(
        "{}°{}",
        short(as_radians.abs()),
        if as_radians < 0.0 { " with the image upside down" } else { "" }
    );
    let is_swapped = |aspect: &Number| {
        aspect.to_radians > 0 && angle.to_radians == 0
            || aspect.known().is_some_and(|own| own >= 20.0) && given < 4.0
    };
    match found.library.angle {
        _ if found.number("aspect").is_some_and(is_swapped) => {
            let first = if found.parameters.starts_with("aspect") { "the aspect" } else { "fovy" };
            notes.warn(
                Topic::Window,
                format!("fovy and the aspect seem to be swapped: {function} takes {first} first."),
            );
        }
        _ if angle.to_radians > 1 => notes.warn(Topic::Window, "fovy is converted to radians twice."),
        AngleUnit::Degrees if given.is_nan() && angle.to_radians == 1 => {
            notes.warn(Topic::Window, format!("{function} takes degrees. Do not convert to radians."));
        }
        AngleUnit::Degrees
            if given > 0.0 && given < 3.2 && (angle.to_radians == 1 || given.fract() != 0.0) =>
        {
            let text = format!(
                "{function} takes degrees: this is {}°, not {}°. Do not convert to radians.",
                short(given),
                short(given.to_degrees())
            );
            notes.warn(Topic::Window, text);
        }
        AngleUnit::Radians | AngleUnit::Typed if given >= PI => {
            let text = format!(
                "{name} takes radians: this is {as_radians}, not {}°. Convert {0} to radians first.",
                short(given)
            );
            notes.warn(Topic::Window.of(Mistake::DegreesAsRadians), text);
        }
        AngleUnit::Unknown if given >= PI => {
            notes.guess(format!(
                "It takes degrees, so fovy is {}°. If it takes radians, fovy is {as_radians}.",
                short(given)
            ));
            return true;
        }
        AngleUnit::Unknown if given.is_finite() => {
            notes.guess(format!(
                "It takes radians, so fovy is {as_radians}. If it takes degrees, fovy is only {}°.",
                short(given)
            ));
        }
        _ if given <= 0.0 || given >= 180.0 => {
            notes.warn(Topic::Window, format!("fovy ({}) must lie between 0 and 180 degrees.", short(given)))
        }
        _ => {}
    }
    found.library.angle == AngleUnit::Degrees
}

fn takes_top_first(found: &Found) -> bool {
    found.parameters.find("top") < found.parameters.find("bottom")
}

/// Warns of mistakes in the bounds of a view volume. With `may_reverse`, the user expects reversed depth, so near
/// may be beyond far.
pub fn volume(found: &Found, convention: Convention, may_reverse: bool, notes: &mut Notes) {
    let value = |name| found.known(name).unwrap_or(f64::NAN);
    for (low, high, topic) in
        [("left", "right", Topic::Window), ("bottom", "top", Topic::Window), ("near", "far", Topic::Depth)]
    {
        if value(low) == value(high) {
            notes.warn(
                topic,
                format!("{low} and {high} are both {}, which divides by zero.", short(value(low))),
            );
        }
    }
    for name in ["aspect", "width", "height"] {
        if value(name) <= 0.0 || value(name).is_infinite() {
            notes.warn(
                Topic::Window,
                format!("The {name} ({}) must be greater than 0, and finite.", short(value(name))),
            );
        }
    }
    if found.makes == Makes::Frustum && found.number("width").is_some_and(|width| width.to_radians > 0) {
        notes.warn(
            Topic::Window,
            "An angle is given for the near plane's width. Use the function with Fov in its name.",
        );
    }
    if value("top") < 0.0 && value("top") == -value("bottom") && takes_top_first(found) {
        let text = format!(
            "top is below bottom, so the image is upside down: {} takes top first.",
            found.library.name
        );
        notes.warn(Topic::Window, text);
    }
    let (near, far) = (value("near"), value("far"));
    let problem = match found.library.for_infinity {
        _ if found.makes == Makes::Ortho => return,
        Some(other) if far == f64::INFINITY => format!("With an infinite far distance, {} divides ∞ by ∞ and gives NaN. Use {other}.", found.library.name),
        _ if near == 0.0 => "near is 0, so every point gets the same depth and the depth test cannot work. Use a near distance greater than 0.".into(),
        _ if near < 0.0 || far <= 0.0 => format!(
            "{} is behind the eye. In perspective, near and far are positive distances, whichever way the eye looks.",
            if near < 0.0 { format!("near ({})", short(near)) } else { format!("far ({})", short(far)) }
        ),
        _ if far < near && !may_reverse => format!(
            "near ({}) is beyond far ({}), which reverses depth. Swap them, or clear depth to 0 and test with greater.", short(near), short(far)),
        _ => String::new(),
    };
    if near < 0.0 && far < 0.0 {
        notes.warn(Topic::Depth.of(Mistake::PlanesSign), problem);
    } else if !problem.is_empty() {
        notes.warn(Topic::Depth, problem);
    }
    let is_off_axis = value("left") + value("right") != 0.0 || value("bottom") + value("top") != 0.0;
    if found.makes == Makes::Frustum && convention.left_handed && is_off_axis {
        let name = found.library.name;
        let fault = "keeps the right-handed third column, which mirrors an off-axis window about the axis";
        match found.library.left_handed_frustum {
            OffAxis::Right => {}
            OffAxis::Mirrored => {
                notes.guess(format!("{name}'s left-handed frustum {fault}. Other versions may not."))
            }
            OffAxis::MirroredBefore(version) => notes.guess(format!(
                "{name} is {version} or later. Before that, its left-handed frustum {fault}."
            )),
        }
    }
}

/// Warns of a look-at that fixes no orientation.
pub fn aim([_, direction, up]: [DVec3; 3], notes: &mut Notes) {
    if direction == DVec3::ZERO {
        notes.warn(Topic::Pose, "The eye is at its target, so there is no direction of view.");
    } else if direction.cross(up).length() <= 1e-9 * direction.length() * up.length() {
        notes.warn(Topic::Pose, "up is parallel to the direction of view: their cross product is zero, so the first two rows are lost. \
            Choose another up, such as (0, 0, -1) when looking straight down.");
    }
}
