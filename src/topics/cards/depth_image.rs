//! The depth buffer as a picture.

use super::camera_image::{self, Output};
use crate::topics::card_ui::CardUi;

pub fn show(card: &mut CardUi) {
    show_as(card, card.scene.depth.linear);
}

pub fn show_as(card: &mut CardUi, linear: bool) {
    let (output, note, far) = match (linear, card.scene.convention.reversed_z) {
        (true, _) => (Output::LinearDepth, "linearised", 255),
        (_, true) => (Output::Depth, "near is white", 0),
        _ => (Output::Depth, "near is black", 255),
    };
    let (viewport, response) =
        camera_image::framed(card, ("Depth buffer", note), output, [far, far, far, 255]);
    camera_image::with_probe(card, viewport, &response);
}
