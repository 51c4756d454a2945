//! What the camera sees. The matrix goes to the vertex shader, and the GPU's clipper and depth test
//! do all the rest.

use egui::{Id, Rect, Response, Sense, StrokeKind, Ui, vec2};

use super::desk::{Desk, Heading, Slot};
use super::{clipping, depth, probe, transforms};
use crate::geometry::camera::Rig;
use crate::geometry::inverse;
use crate::geometry::ray::Ray;
use crate::render::pane::{Draw, Keep, Pane, Shading, Shape};
use crate::scene::Scene;
use crate::scene::layout::Page;
use crate::scene::mesh::Colour;
use crate::scene::objects::Object;
use crate::ui::card::inset;
use crate::ui::theme::with_alpha;
use crate::ui::viewport::Viewport;

/// What the image's pixels hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    Colour,
    Depth,
    LinearDepth,
    PackedDepth,
}

/// Turns the draws of the colour image into those of another output.
fn convert(draws: &mut Vec<Draw>, output: Output, rig: &Rig) {
    if output == Output::Colour {
        return;
    }
    // Lines write no depth.
    draws.retain(|draw| matches!(draw.shape, Shape::Mesh(_)));
    let eye_from_gpu = inverse(rig.gpu_from_eye());
    for draw in draws {
        draw.shading = match (output, eye_from_gpu) {
            (Output::PackedDepth, _) => Shading::PackedDepth,
            (Output::LinearDepth, Some(eye_from_gpu)) => {
                let eye_from_local = eye_from_gpu * draw.gpu_from_local;
                Shading::LinearDepth(eye_from_local.transpose() * crate::geometry::depth::linear_depth(rig))
            }
            _ => Shading::Depth,
        };
    }
}

fn draws(scene: &Scene) -> Vec<Draw> {
    let gpu_from_world = scene.rig().gpu_from_world();
    let all = |objects: Vec<Object>| {
        objects.iter().map(|object| Draw::object(object, gpu_from_world, Keep::All)).collect()
    };
    match scene.page {
        Page::Segment | Page::Triangle => clipping::figure::draws(scene),
        Page::Culling => all(clipping::culling::drawn(scene)),
        Page::Instances => all(transforms::instances::objects(scene)),
        Page::Buffer if scene.singular => depth::buffer::without_depth(all(scene.objects.list())),
        _ => all(scene.objects.list()),
    }
}

/// The image alone, as large as fits in `room`.
pub fn bare(
    ui: &Ui,
    room: Rect,
    scene: &Scene,
    output: Output,
    backdrop: Option<Colour>,
) -> (Pane, Viewport) {
    let rig = scene.rig();
    let aspect = (rig.volume.aspect() as f32).clamp(1e-3, 1e3);
    let size = vec2(room.width().min(room.height() * aspect), room.height().min(room.width() / aspect));
    // An aspect that matches to within a pixel, such as 1.778 for 16/9, leaves no bars.
    let size = if (room.size() - size).max_elem() * ui.pixels_per_point() < 1.5 { room.size() } else { size };
    let viewport = Viewport::new(ui, Rect::from_center_size(room.center(), size), rig.gpu_from_world());
    let mut draws = draws(scene);
    convert(&mut draws, output, &rig);
    (Pane { backdrop, reversed_z: rig.convention.reversed_z, draws, ..viewport.pane(ui) }, viewport)
}

/// The image in a card, framed in the near plane's colour, for that is what it is.
pub fn framed<'h>(
    desk: &mut Desk,
    slot: Slot,
    heading: impl Into<Heading<'h>>,
    output: Output,
    backdrop: Colour,
) -> (Viewport, Response) {
    let room = desk.body(slot, heading, |_, _| ());
    let (pane, viewport) = bare(desk.ui, inset(room, vec2(3.0, 3.0)), desk.scene, output, Some(backdrop));
    desk.panes.push(pane);
    desk.ui.painter().rect_stroke(viewport.rect, 0.0, (3.0, desk.colours.near), StrokeKind::Outside);
    (viewport, desk.ui.interact(viewport.rect, Id::unique(("image", slot.card)), Sense::CLICK | Sense::DRAG))
}

pub fn shaded(desk: &mut Desk, slot: Slot, note: &str) -> (Viewport, Response) {
    framed(desk, slot, ("Camera image", note), Output::Colour, with_alpha(desk.colours.sky, 1.0))
}

/// Marks the probe, and moves it to a surface that is clicked.
pub fn with_probe(desk: &mut Desk, viewport: Viewport, response: &Response) {
    if let Some(pointer) = response.interact_pointer_pos() {
        probe::pick(desk.scene, Ray::of_camera(viewport.ndc(pointer), &desk.scene.rig()));
    }
    if let Some(trace) = desk.scene.trace().filter(|trace| trace.inside()) {
        viewport.dot(desk.ui, trace.world, desk.colours.probe);
    }
}

pub fn card(desk: &mut Desk, slot: Slot) {
    let (viewport, response) = shaded(desk, slot, "");
    if !matches!(desk.scene.page, Page::Culling | Page::Instances) {
        with_probe(desk, viewport, &response);
    }
}
