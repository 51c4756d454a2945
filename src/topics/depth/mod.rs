//! The Depth tab: where depth precision goes, predicted on the CPU and then shown on the GPU.

pub mod buffer;
mod curves;
mod fight;
mod mappings;
pub mod z_buffers;

use super::desk::Live;
use super::{Painter, camera_controls};
use crate::geometry::camera::Form;
use crate::geometry::depth::DepthFormat;
use crate::geometry::edit::Parameter;
use crate::scene::Scene;
use crate::scene::layout::{Card, Page};
use crate::ui::controls::Controls;

pub fn painter(card: Card, page: Page) -> Option<Painter> {
    match (page, card) {
        (Page::Curves, Card::Picture) => Some(curves::plots),
        (Page::Curves, Card::Numbers) => Some(curves::table),
        (Page::Buffer, Card::Frustum) => Some(buffer::frustum),
        (Page::Buffer, Card::Matrix) => Some(buffer::matrix),
        (Page::Fight, Card::Picture) => Some(fight::tiles),
        (Page::Mappings, Card::Picture) => Some(mappings::chart),
        _ => None,
    }
}

pub fn controls(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    camera_controls::near_and_far(controls, scene);
    match scene.page {
        Page::Curves => curves::controls(controls, scene, live),
        Page::Buffer => buffer::controls(controls, scene),
        Page::Fight => fight::controls(controls, scene),
        _ => mappings::controls(controls, scene),
    }
    camera_controls::folded(controls, scene, live);
}

fn format_controls(controls: &mut Controls, scene: &mut Scene) {
    let formats: Vec<_> = DepthFormat::BY_SIZE.into_iter().zip(["16 bits", "24 bits", "float"]).collect();
    scene.depth_format =
        controls.segmented("format", &formats, Some(scene.depth_format), 3).unwrap_or(scene.depth_format);
    controls.toggle("Reversed Z", &mut scene.convention.reversed_z);
}

/// The same field of view between other planes.
fn set_planes(scene: &mut Scene, near: f64, far: f64) {
    scene.camera = scene.camera.converted(Form::Perspective, scene.convention);
    let rules = scene.edit_rules();
    scene.camera.set(Parameter::Near, near, rules);
    scene.camera.set(Parameter::Far, far, rules);
}
