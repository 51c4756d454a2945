//! The Clipping tab: the CPU predicts the cut, and the GPU's own pixels show it.

mod clip_space;
pub mod culling;
pub mod figure;
mod working;

use super::desk::Live;
use super::{Painter, camera_controls};
use crate::scene::Scene;
use crate::scene::layout::{Card, Page};
use crate::ui::controls::Controls;

pub fn painter(card: Card, page: Page) -> Option<Painter> {
    match (page, card) {
        (Page::Culling, Card::Frustum) => Some(culling::frustum),
        (Page::Culling, Card::Numbers) => Some(culling::counts),
        (Page::Culling, _) => None,
        (_, Card::Frustum) => Some(figure::frustum),
        (_, Card::Camera) => Some(figure::camera),
        (_, Card::Timeline) => Some(figure::timeline),
        (_, Card::Picture) => Some(clip_space::plot),
        (_, Card::Numbers) => Some(working::card),
        _ => None,
    }
}

pub fn controls(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    if scene.page == Page::Culling {
        culling::controls(controls, scene);
    } else {
        figure::controls(controls, scene);
    }
    camera_controls::folded(controls, scene, live);
}
