//! The Projectors tab: projection as lines through a viewpoint, before there is any volume.

mod pinhole;
mod plane;
mod rays;
mod vanishing;

use super::Painter;
use super::desk::Live;
use crate::scene::Scene;
use crate::scene::layout::{Card, Page};
use crate::ui::controls::Controls;

pub fn painter(card: Card, page: Page) -> Option<Painter> {
    match (page, card) {
        (Page::Plane, Card::Picture) => Some(plane::picture),
        (Page::Plane, Card::Matrix) => Some(plane::matrix),
        (Page::Vanishing, Card::Picture) => Some(vanishing::in_space),
        (Page::Vanishing, Card::Detail) => Some(vanishing::on_the_plane),
        (Page::Vanishing, Card::Numbers) => Some(vanishing::table),
        (Page::Pinhole, Card::Camera) => Some(pinhole::image),
        (Page::Pinhole, Card::Matrix) => Some(pinhole::matrices),
        (Page::Rays, Card::Frustum) => Some(rays::frustum),
        (Page::Rays, Card::Camera) => Some(rays::image),
        (Page::Rays, Card::Numbers) => Some(rays::working),
        _ => None,
    }
}

pub fn controls(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    match scene.page {
        Page::Plane => plane::controls(controls, scene),
        Page::Vanishing => vanishing::controls(controls, scene),
        Page::Pinhole => pinhole::controls(controls, scene, live),
        _ => rays::controls(controls, scene, live),
    }
}
