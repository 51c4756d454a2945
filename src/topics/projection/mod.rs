//! The Projection tab: the frustum, and the same frustum on its way to being a cube.

pub mod matrix;

use egui::containers::menu::{MenuButton, MenuConfig};
use glam::{DMat4, DVec3};

use super::desk::{Desk, Live, Look, Slot};
use super::volume::{NO_VOLUME, VolumeDiagram};
use super::{Painter, camera_controls, probe};
use crate::geometry::camera::Lens;
use crate::geometry::derivation::Road;
use crate::geometry::hull::SQUARE;
use crate::geometry::observer::Observer;
use crate::geometry::ray::Ray;
use crate::scene::Scene;
use crate::scene::layout::{Card, Guide};
use crate::text::{Named, round_to};
use crate::ui::card;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Pen, Shown};
use crate::ui::slider::Scale;

pub fn painter(card: Card) -> Option<Painter> {
    (card == Card::Timeline).then_some(timeline)
}

/// Written out, so that a new label for a guide leaves the name of its control alone.
fn guide_control(guide: Guide) -> Control<'static> {
    let name = match guide {
        Guide::Clipped => "What is clipped",
        Guide::Slices => "Depth slices",
        Guide::Corners => "Corner coordinates",
        Guide::Axes | Guide::Labels | Guide::Projectors => guide.name(),
    };
    Control::named(name).labelled(guide.label())
}

pub fn controls(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    camera_controls::lens(controls, scene, live);
    controls.separator();
    camera_controls::pose(controls, scene);
    probe::controls(controls, scene);
    controls.section("Show", |controls| {
        for &guide in Guide::ALL {
            if controls.toggle(guide_control(guide), &mut scene.guides.contains(&guide))
                && !scene.guides.remove(&guide)
            {
                scene.guides.insert(guide);
            }
        }
        let volume = scene.rig().volume;
        let (near, far) = (volume.bounds.near, volume.finite_far());
        controls.optional("View plane", &mut scene.view_plane, || round_to(near + 0.1 * (far - near), 3));
        if let Some(distance) = &mut scene.view_plane {
            let from = if volume.is_perspective() { near / 4.0 } else { near.min(far) };
            controls.slider(
                "plane",
                distance,
                Scale::linear(from, far.max(near)).above(from).coloured(controls.colours.other),
            );
        }
    });
    camera_controls::objects(controls, scene);
}

/// A click on a surface moves the probe there.
fn pick(desk: &mut Desk, shown: &Shown, shown_from_world: DMat4, only_inside: bool) {
    if let Some(pointer) = shown.response.interact_pointer_pos().filter(|_| shown.response.clicked()) {
        let (viewport, rig) = (shown.viewport.then(shown_from_world), desk.scene.rig());
        probe::pick(
            desk.scene,
            Ray::through(viewport.ndc(pointer), viewport.gpu_from_points, only_inside.then_some(&rig)),
        );
    }
}

pub fn frustum(desk: &mut Desk, slot: Slot) {
    let scene = desk.scene.clone();
    let title = if scene.rig().volume.is_perspective() { "View frustum" } else { "View volume" };
    let Some(mut volume) = VolumeDiagram::in_eye_space(&scene, desk.colours) else {
        return desk.excuse(slot, title, NO_VOLUME);
    };
    volume.objects(true);
    volume.probe(true);
    volume.labels(false);
    volume.guides(&scene.frustum_view);
    match &scene.camera.lens {
        Lens::Reference(reference) => volume.view_reference(reference),
        _ => volume.axes(0.0),
    }
    let shown_from_world = volume.shown_from_world();
    let shown = desk.diagram(slot, (title, "eye space"), volume.diagram, Look::Orbit(Observer::default()));
    pick(desk, &shown, shown_from_world, false);
}

pub fn cvv(desk: &mut Desk, slot: Slot) {
    let scene = desk.scene.clone();
    let journey = scene.journey();
    let position = journey.position(scene.morph);
    let morph = journey.morph(position);
    let (title, note) = match position.ceil() as usize {
        _ if morph == 1.0 => ("Canonical view volume".into(), "NDC".into()),
        _ if morph == 0.0 => ("Eye space".into(), String::new()),
        0 => ("World space".into(), String::new()),
        _ if morph == 2.0 => ("Window space".into(), "depth stretched".into()),
        step => (journey.steps[step - 1].name.clone(), format!("step {step} of {}", journey.steps.len())),
    };
    let Some(mut volume) = VolumeDiagram::new(&scene, &journey, position, desk.colours) else {
        return desk.excuse(slot, &title, NO_VOLUME);
    };
    volume.objects(false);
    volume.probe(true);
    volume.labels(position.fract() == 0.0 && morph >= 1.0);
    volume.guides(&scene.cvv_view);
    volume.axes(morph.clamp(0.0, 1.0).powi(3));
    if morph > 0.0 && morph < 1.0 && scene.guides.contains(&Guide::Axes) {
        // Where it is all heading: without this, a pane that keeps itself framed would hide the scaling.
        let (near, far) = scene.convention.near_and_far();
        let pen = Pen::new(desk.colours.faint, 1.4).dashed().faded(0.45);
        volume.diagram.space(DMat4::from_scale(volume.stage.axes));
        [near, far].into_iter().for_each(|z| volume.diagram.outline(&SQUARE.map(|at| at.extend(z)), pen));
        SQUARE.into_iter().for_each(|at| volume.diagram.line(at.extend(near), DVec3::from((at, far)), pen));
    }
    let shown_from_world = volume.shown_from_world();
    let shown =
        desk.diagram(slot, (title.as_str(), note.as_str()), volume.diagram, Look::Orbit(Observer::default()));
    pick(desk, &shown, shown_from_world, true);
}

fn timeline(desk: &mut Desk, slot: Slot) {
    let mut rect = slot.rect;
    if desk.tools {
        let mut ui = card::strip(desk.ui, card::inset(rect, egui::vec2(12.0, 0.0)), "derivation", true);
        let stay_open = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let button = MenuButton::new(format!("{} road ▾", desk.scene.road().name())).config(stay_open);
        button.ui(&mut ui, |ui| derivation_menu(ui, desk.scene));
        rect.max.x = ui.min_rect().left().max(rect.left());
    }
    let journey = desk.scene.journey();
    let start = if journey.before > 0 { "World" } else { "Eye space" };
    let stops: Vec<String> =
        [start.into()].into_iter().chain(journey.steps.iter().map(|step| step.name.clone())).collect();
    if let Some(position) = desk.timeline(rect, &stops, journey.position(desk.scene.morph)) {
        desk.scene.morph = journey.morph(position);
    }
}

fn derivation_menu(ui: &mut egui::Ui, scene: &mut Scene) {
    for &road in Road::ALL {
        if ui.radio(scene.road() == road, format!("{}: {}", road.name(), road.label())).clicked() {
            scene.road = Some(road);
        }
    }
    ui.separator();
    ui.checkbox(&mut scene.world_steps, "Begin in the world");
    ui.checkbox(&mut scene.viewport_step, "End in the window");
    let (first, last) = scene.morph_range();
    scene.morph = scene.morph.clamp(first, last);
}
