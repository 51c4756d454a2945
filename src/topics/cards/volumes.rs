//! The view volume in eye space, and on its way to the CVV.

use glam::{DMat4, DVec3};

use super::probe;
use super::volume_diagram::{NO_VOLUME, VolumeDiagram};
use crate::geometry::camera::Lens;
use crate::geometry::hull::SQUARE;
use crate::geometry::observer::Observer;
use crate::geometry::ray::Ray;
use crate::scene::layout::Guide;
use crate::topics::card_ui::{CardUi, Navigation};
use crate::ui::diagram::{Pen, Shown};

/// A click on a surface moves the probe there.
fn pick(card: &mut CardUi, shown: &Shown, shown_from_world: DMat4, only_inside: bool) {
    if let Some(pointer) = shown.response.interact_pointer_pos()
        && shown.response.clicked()
    {
        let viewport = shown.viewport.then(shown_from_world);
        let view = card.scene.view();
        probe::pick(
            card.scene,
            Ray::through(viewport.ndc(pointer), viewport.gpu_from_points, only_inside.then_some(&view)),
        );
    }
}

pub fn frustum(card: &mut CardUi) {
    let scene = card.scene.clone();
    let title = if scene.view().volume.is_perspective() { "View frustum" } else { "View volume" };
    let Some(mut volume) = VolumeDiagram::in_eye_space(&scene, card.colours) else {
        return card.error(title, NO_VOLUME);
    };
    volume.objects(true);
    volume.probe(true);
    volume.labels(false);
    volume.guides(&scene.screen.frustum_view);
    match &scene.camera.lens {
        Lens::Reference(reference) => volume.view_reference(reference),
        _ => volume.axes(0.0),
    }
    let shown_from_world = volume.shown_from_world();
    let shown = card.diagram((title, "eye space"), volume.diagram, Navigation::Orbit(Observer::default()));
    pick(card, &shown, shown_from_world, false);
}

pub fn cvv(card: &mut CardUi) {
    let scene = card.scene.clone();
    let pipeline = scene.pipeline();
    let position = pipeline.position(scene.projection.morph);
    let morph = pipeline.morph(position);
    let (title, note) = match position.ceil() as usize {
        _ if morph == 1.0 => ("Canonical view volume".into(), "NDC".into()),
        _ if morph == 0.0 => ("Eye space".into(), String::new()),
        0 => ("World space".into(), String::new()),
        _ if morph == 2.0 => ("Window space".into(), "depth stretched".into()),
        step => (pipeline.steps[step - 1].name.clone(), format!("step {step} of {}", pipeline.steps.len())),
    };
    let Some(mut volume) = VolumeDiagram::new(&scene, &pipeline, position, card.colours) else {
        return card.error(&title, NO_VOLUME);
    };
    volume.objects(false);
    volume.probe(true);
    volume.labels(position.fract() == 0.0 && morph >= 1.0);
    volume.guides(&scene.screen.cvv_view);
    volume.axes(morph.clamp(0.0, 1.0).powi(3));
    if morph > 0.0 && morph < 1.0 && scene.projection.guides.contains(&Guide::Axes) {
        // Where it is all heading: without this, a pane that keeps itself framed would hide the scaling.
        let (near, far) = scene.convention.near_and_far();
        let pen = Pen::new(card.colours.faint, 1.4).dashed().faded(0.45);
        volume.diagram.space(DMat4::from_scale(volume.stage.axes));
        for z in [near, far] {
            volume.diagram.outline(&SQUARE.map(|at| at.extend(z)), pen);
        }
        for at in SQUARE {
            volume.diagram.line(at.extend(near), DVec3::from((at, far)), pen);
        }
    }
    let shown_from_world = volume.shown_from_world();
    let shown =
        card.diagram((title.as_str(), note.as_str()), volume.diagram, Navigation::Orbit(Observer::default()));
    pick(card, &shown, shown_from_world, true);
}
