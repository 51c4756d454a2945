//! A triangle, cut plane by plane into a polygon.

use super::figure::{self, Primitive};
use super::{clip_space, working};
use crate::scene::layout::Card;
use crate::topics::cards::timeline;
use crate::topics::page::PageDescription;

pub const PAGE: PageDescription = PageDescription {
    title: "Triangle",
    cards: &[
        (Card::Frustum, |card| figure::frustum(card, Primitive::Triangle)),
        (Card::Camera, |card| figure::camera(card, Primitive::Triangle)),
        (Card::Picture, |card| clip_space::plot(card, Primitive::Triangle)),
        (Card::Numbers, |card| working::show(card, Primitive::Triangle)),
        (Card::Timeline, timeline::show),
    ],
    layout: figure::layout,
    controls: |controls, scene, state| figure::controls(controls, scene, state, Primitive::Triangle),
    presenting: figure::presenting,
    timeline: Some(figure::CUTS),
    working: Some(|scene| working::reasoning(scene, Primitive::Triangle)),
    camera_draws: |scene| figure::draws(scene, Primitive::Triangle),
};
