//! The depth buffer as a picture, and what happens to it under the classical projection, which has
//! no depth to give.

use crate::geometry::{closed_form, from_rows, hull};
use crate::render::pane::Draw;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::{round_to, short, typeset};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, UiState};
use crate::topics::cards::volume_diagram::{NO_VOLUME, VolumeDiagram, object_corners};
use crate::topics::cards::{camera_image, depth_image, matrix, volumes};
use crate::topics::page::{PageDescription, PageLayout};
use crate::ui::controls::Controls;
use crate::ui::matrix::MatrixStyle;
use crate::ui::typeset::Block;

pub const PAGE: PageDescription = PageDescription {
    title: "Buffer",
    cards: &[(Card::Frustum, frustum), (Card::Depth, depth), (Card::Matrix, classical_matrix)],
    layout: |scene| {
        if scene.depth.singular {
            PageLayout::rows(
                &[(Card::Frustum, 1.0), (Card::Camera, 1.0)],
                &[(Card::Depth, 1.0), (Card::Matrix, 1.0)],
            )
        } else {
            PageLayout::rows(
                &[(Card::Camera, 1.0), (Card::Depth, 1.0)],
                &[(Card::Matrix, 1.0), (Card::Probe, 0.54)],
            )
        }
    },
    controls,
    presenting: |scene| camera_controls::in_this_form(scene, &["near", "Linearise", "Classical projection"]),
    timeline: None,
    camera_draws,
};

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    camera_controls::near_and_far(controls, scene);
    super::format_controls(controls, scene);
    controls.toggle("Linearise", &mut scene.depth.linear);
    controls.toggle("Classical projection", &mut scene.depth.singular);
    controls.note("The classical matrix puts every point on the view plane, and leaves the depth test nothing to compare.");
    camera_controls::folded(controls, scene, state);
}

/// The classical projection gives every point the depth ½. Halving is exact in floating point, so all
/// of them truly tie.
fn camera_draws(scene: &Scene) -> Vec<Draw> {
    let mut draws = camera_image::objects(scene);
    if !scene.depth.singular {
        return draws;
    }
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

/// Among the objects, however far the volume goes on.
fn middle_distance(scene: &Scene) -> f64 {
    let view = scene.view();
    let (near, far) = (view.volume.bounds.near, view.volume.finite_far());
    let farthest = scene.objects.distances(&view).map_or(far, |(_, farthest)| farthest);
    round_to(near.midpoint(if farthest > near { far.min(farthest) } else { far }), 3)
}

fn plane_distance(scene: &Scene) -> f64 {
    let volume = scene.view().volume;
    if volume.is_perspective() {
        scene.projection.view_plane.filter(|&d| d > 0.0).unwrap_or(middle_distance(scene))
    } else {
        0.0
    }
}

/// The classical matrix leaves no distance to show.
fn depth(card: &mut CardUi) {
    depth_image::show_as(card, card.scene.depth.linear && !card.scene.depth.singular);
}

fn frustum(card: &mut CardUi) {
    let scene = card.scene.clone();
    let collapse = f64::from(card.ui.ctx().animate_bool_with_time(
        egui::Id::unique("collapse"),
        scene.depth.singular,
        if card.state.is_still { 0.0 } else { 1.2 },
    ));
    if collapse == 0.0 {
        return volumes::frustum(card);
    }
    let Some(mut volume) = VolumeDiagram::at_rest(card, &object_corners(&scene)) else {
        return card.error("View frustum", NO_VOLUME);
    };
    let distance = plane_distance(&scene);
    volume.labels(false);
    if let Some((corners, flatten)) = volume.window(distance).zip(hull::flatten(
        &volume.view,
        distance,
        (1.0 - collapse).max(hull::SLIGHT_RELIEF),
    )) {
        volume.flattened(flatten);
        volume.diagram.frame(corners);
        let text = typeset(&format!("z = {}", short(volume.view.ahead(distance).z)));
        volume.diagram.label(&[corners[3], corners[2]], text, card.colours.other).bold();
    }
    let view = volume.view;
    let shown = volume.show(card, ("All on one plane", ""));
    if view.volume.is_perspective() && scene.projection.view_plane.is_none() {
        shown.plane_handle(card, distance);
    }
    shown.camera_handles(card);
}

fn classical_matrix(card: &mut CardUi) {
    if !card.scene.depth.singular {
        return matrix::show(card);
    }
    let classical = closed_form::classical(&card.scene.view(), plane_distance(card.scene));
    let style = MatrixStyle { row_height: 2.4, decimals: 3, ..MatrixStyle::new(card.colours, false) };
    let equation = Block::row(0.6, matrix::equation(style, classical.value, Some(&classical), false));
    let says =
        Block::paragraph("All depths tie, so whatever is drawn first stays, near or far.", card.colours.bad);
    card.text(("Classical projection", "singular"), Block::column(0.4, [equation, says]));
}
