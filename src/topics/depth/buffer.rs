//! The depth buffer as a picture, and what happens to it under the classical projection, which has
//! no depth to give.

use crate::geometry::observer::Observer;
use crate::geometry::{closed_form, from_rows, hull};
use crate::render::pane::Draw;
use crate::scene::Scene;
use crate::text::{short, typeset};
use crate::topics::camera_image::Output;
use crate::topics::desk::{Desk, Look, Slot};
use crate::topics::volume::{NO_VOLUME, VolumeDiagram};
use crate::topics::{camera_image, projection};
use crate::ui::controls::Controls;
use crate::ui::matrix::Matrices;
use crate::ui::typeset::Block;

pub fn controls(controls: &mut Controls, scene: &mut Scene) {
    super::format_controls(controls, scene);
    controls.toggle("Linearise", &mut scene.linear_depth);
    controls.toggle("Classical projection", &mut scene.singular);
    controls.note("The classical matrix puts every point on the view plane, and leaves the depth test nothing to compare.");
}

/// Gives every point the depth ½. Halving is exact in floating point, so all of them truly tie.
pub fn without_depth(mut draws: Vec<Draw>) -> Vec<Draw> {
    // Near to far would happen to look right.
    draws.reverse();
    for draw in &mut draws {
        let [x, y, _, w] = [0, 1, 2, 3].map(|row| draw.gpu_from_local.row(row));
        if let Some(light) = &mut draw.light {
            light.mirrored = Some(false);
        }
        draw.gpu_from_local = from_rows([x, y, w / 2.0, w].map(Into::into));
    }
    draws
}

fn plane_distance(scene: &Scene) -> f64 {
    let volume = scene.rig().volume;
    if volume.is_perspective() {
        scene.view_plane.filter(|&d| d > 0.0).unwrap_or((volume.bounds.near + volume.finite_far()) / 2.0)
    } else {
        0.0
    }
}

pub fn picture(desk: &mut Desk, slot: Slot) {
    let (rig, linear) = (desk.scene.rig(), desk.scene.linear_depth && !desk.scene.singular);
    let (output, note, far) = match (linear, rig.convention.reversed_z) {
        (true, _) => (Output::LinearDepth, "linearised", 255),
        (_, true) => (Output::Depth, "near is white", 0),
        _ => (Output::Depth, "near is black", 255),
    };
    let (viewport, response) =
        camera_image::framed(desk, slot, ("Depth buffer", note), output, [far, far, far, 255]);
    camera_image::with_probe(desk, viewport, &response);
}

pub fn frustum(desk: &mut Desk, slot: Slot) {
    let scene = desk.scene.clone();
    let collapse = f64::from(desk.ui.ctx().animate_bool_with_time(
        egui::Id::unique("collapse"),
        scene.singular,
        if desk.live.is_still { 0.0 } else { 1.2 },
    ));
    if collapse == 0.0 {
        return projection::frustum(desk, slot);
    }
    let Some(mut volume) = VolumeDiagram::in_eye_space(&scene, desk.colours) else {
        return desk.excuse(slot, "View frustum", NO_VOLUME);
    };
    let distance = plane_distance(&scene);
    volume.labels(false);
    if let Some((corners, flatten)) = volume.window(distance).zip(hull::flatten(
        &volume.rig,
        distance,
        (1.0 - collapse).max(hull::SLIGHT_RELIEF),
    )) {
        volume.flattened(flatten);
        volume.diagram.frame(corners);
        let text = typeset(&format!("z = {}", short(volume.rig.ahead(distance).z)));
        volume.diagram.label(&[corners[3], corners[2]], text, desk.colours.other).bold();
    }
    desk.diagram(slot, ("All on one plane", ""), volume.diagram, Look::Orbit(Observer::default()));
}

pub fn matrix(desk: &mut Desk, slot: Slot) {
    if !desk.scene.singular {
        return projection::matrix::card(desk, slot);
    }
    let classical = closed_form::classical(&desk.scene.rig(), plane_distance(desk.scene));
    let style = Matrices { row_height: 2.4, decimals: 3, ..Matrices::new(desk.colours, false) };
    let equation =
        Block::row(0.6, projection::matrix::equation(style, classical.value, Some(&classical), false));
    let says =
        Block::paragraph("All depths tie, so whatever is drawn first stays, near or far.", desk.colours.bad);
    desk.sheet(slot, ("Classical projection", "singular"), Block::column(0.4, [equation, says]));
}
