//! Zooming against moving: two cameras that hold the subject at one size, and see different pictures.

use glam::{DMat4, DVec3};

use crate::derivation::workings;
use crate::derivation::workings::dolly::{ANGLE, IN_FRONT, SUBJECT};
use crate::geometry::dolly::{Change, Shot};
use crate::geometry::ray::Ray;
use crate::geometry::{divide, extent};
use crate::render::pane::{Draw, Keep};
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::tabs::DOLLY_RANGE;
use crate::text::{Named, round_to, short};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::empty_image;
use crate::topics::cards::volume_diagram::object_corners;
use crate::topics::cards::{camera_image, probe, timeline};
use crate::topics::page::{PageDescription, PageLayout, Reasoning, Timeline};
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::slider::Scale;

pub const PAGE: PageDescription = PageDescription {
    title: "Zooming and moving",
    summary: "Two cameras keep one point at the same size, and see different pictures.",
    cards: &[
        (Card::Detail, "The first camera's image", |card| image(card, 0)),
        (Card::Camera, "The changed camera's image", |card| image(card, 1)),
        (Card::Picture, "Both cameras, from the side", side_view),
        (Card::Timeline, "Timeline", timeline::show),
    ],
    layout: |_| {
        PageLayout::rows(&[(Card::Detail, 1.0), (Card::Camera, 1.0)], &[(Card::Picture, 1.0)])
            .with_timeline()
            .with_working()
            .with_shapes(&[(Card::Detail, 1.33), (Card::Camera, 1.33), (Card::Picture, 2.2)])
    },
    controls,
    presenting: |_| vec!["change", "factor"],
    // The factor doubles from each stop to the next.
    timeline: Some(Timeline {
        stops: |_| ["× ½", "As given", "× 2", "× 4", "× 8"].map(String::from).into(),
        position: |scene| scene.projection.dolly.log2() + 1.0,
        seek: |scene, position| scene.projection.dolly = (position - 1.0).exp2(),
        still_cards: &[Card::Detail],
    }),
    working: Some(reasoning),
    camera_draws: |scene| draws(scene, 1),
};

/// The point that the camera is filming, in eye space: the probe, or else the middle of the objects.
fn subject(scene: &Scene) -> DVec3 {
    scene
        .view()
        .eye_from_world
        .transform_point3(scene.probe_in_world().and_then(divide).unwrap_or(scene.objects.sphere().0))
}

/// The camera's distance and field of view, before and after the move or zoom.
fn shots(scene: &Scene) -> Result<[Shot; 2], String> {
    camera_controls::require_perspective(scene)?;
    probe::require_a_point(scene)?;
    let distance = subject(scene).z * scene.convention.forward();
    if distance < 1e-6 {
        return Err("The subject, P, is not in front of the eye.".into());
    }
    let before = Shot::of(&scene.view(), distance);
    Ok([before, before.changed(scene.projection.dolly_change, scene.projection.dolly)])
}

/// How far the objects reach beyond the subject.
fn behind(scene: &Scene, distance: f64) -> f64 {
    let farthest = scene.objects.distances(&scene.view()).map_or(0.0, |(_, farthest)| farthest);
    round_to((farthest - distance).max(0.2 * distance), 2)
}

/// How much nearer than the subject the foreground is taken to be. No camera comes that close.
fn in_front(before: Shot) -> f64 {
    round_to(0.4 * before.distance, 2)
}

fn reasoning(scene: &Scene) -> Reasoning {
    let [before, after] = shots(scene)?;
    Ok(workings::dolly::working(before, after, in_front(before)))
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    controls.choice(
        Control::new("change", "Chooses whether the second camera moves back, zooms in, or does both.")
            .listed_as("Move, zoom or both"),
        &mut scene.projection.dolly_change,
        Change::ALL,
        3,
    );
    let (least, most) = DOLLY_RANGE;
    let scale = Scale::logarithmic(least, most).within(least..=most).coloured(controls.colours.good);
    controls.slider(
        ("factor", "How many times farther the camera goes back, or how many times it zooms in."),
        &mut scene.projection.dolly,
        scale,
    );
    controls.note("Move takes the camera back by this factor, and Zoom zooms in by it. The subject is P: click the first image to choose another.");
    camera_controls::folded(controls, scene, state);
}

fn draws(scene: &Scene, which: usize) -> Vec<Draw> {
    let Ok(shots) = shots(scene) else { return camera_image::objects(scene) };
    camera_image::objects(&Scene {
        camera: shots[which].camera(&scene.view(), shots[0].distance),
        ..scene.clone()
    })
}

fn image(card: &mut CardUi, which: usize) {
    let title = ["Before", "After"][which];
    let shots = match shots(card.scene) {
        Ok(shots) => shots,
        Err(why) => return card.error(title, why),
    };
    let Shot { distance, fovy_deg } = shots[which];
    let prime = ["", "′"][which];
    let note = format!("d{prime} = {}, fovy{prime} = {fovy_deg:.1}°", short(round_to(distance, 3)));
    let is_outside = which == 0 && card.scene.trace().is_some_and(|trace| !trace.inside());
    let note = if is_outside { "P is outside the view: click a subject".into() } else { note };
    let (mut viewport, response) = camera_image::of_draws(card, (title, &note), draws(card.scene, which));
    let view = shots[which].camera(&card.scene.view(), shots[0].distance).view(card.scene.convention);
    viewport.gpu_from_points = view.gpu_from_world();
    if let Some(probe) = card.scene.probe_in_world() {
        viewport.dot(card.ui, probe, card.colours.probe);
    }
    if which == 0 {
        probe::interact(card, viewport, &response, |ndc| Ray::of_camera(ndc, &view));
        empty_image::explain(card, viewport.rect);
    }
}

/// Draws both cameras from the side. The subject's plane is at x = 0, and the cameras are to its left.
fn side_view(card: &mut CardUi) {
    let [before, after] = match shots(card.scene) {
        Ok(shots) => shots,
        Err(why) => return card.error("From the side", why),
    };
    let (scene, colours) = (&*card.scene, card.colours);
    let at = |x: f64, y: f64| DVec3::new(x, y, 0.0);
    let width = |mark| if card.state.speaks_of(mark) { 5.5 } else { 2.6 };
    let behind = behind(scene, before.distance);
    let turned = DMat4::from_rotation_y(-90f64.to_radians()) * scene.convention.eye_mirror();
    let shown_from_eye = DMat4::from_translation(at(-before.distance, 0.0)) * turned;

    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    let shown_from_world = shown_from_eye * scene.view().eye_from_world;
    diagram.space(shown_from_world);
    for object in scene.objects.list() {
        diagram.object(&object, Keep::All);
        if let Some(corners) = object.floor_corners() {
            diagram.edge_on(&corners, Pen::new(colours.faint, 4.0).faded(0.6));
        }
    }
    // The lines are moved towards the viewer, so that the objects do not hide them.
    let front =
        extent(object_corners(scene).into_iter().map(|corner| shown_from_world.transform_point3(corner))).1.z;
    let lines = DMat4::from_translation(DVec3::Z * front.max(0.0));
    diagram.space(lines);
    let h = before.half_height();
    for (shot, name, pen) in [
        (after, "after", Pen::new(colours.good, width(ANGLE))),
        (before, "before", Pen::new(colours.soft, 2.0).dashed()),
    ] {
        let eye = at(-shot.distance, 0.0);
        let reach = Shot { distance: shot.distance + behind, ..shot }.half_height();
        diagram.line(eye, at(behind, reach), pen);
        diagram.line(eye, at(behind, -reach), pen);
        diagram.named_dot(eye, name, pen.colour).bold().side(0.0, if name == "after" { 1.0 } else { -1.0 });
        diagram.frame([eye, at(behind, 1.1 * h), at(behind, -1.1 * h)]);
    }
    diagram.outline(&[at(0.0, -h), at(0.0, h)], Pen::new(colours.probe, width(SUBJECT)));
    diagram.label(&[at(0.0, 0.75 * h)], "h", colours.probe).italic().side(-1.0, 0.0);
    for (ends, name, pen) in [
        ([at(-after.distance, -1.35 * h), at(0.0, -1.35 * h)], "d′", Pen::new(colours.good, 2.0)),
        ([at(-before.distance, -h), at(0.0, -h)], "d", Pen::new(colours.soft, 2.0)),
        ([at(-in_front(before), 0.45 * h), at(0.0, 0.45 * h)], "e", Pen::new(colours.other, width(IN_FRONT))),
    ] {
        diagram.double_arrow(ends, pen);
        diagram.label(&[ends[0]], name, pen.colour).italic().side(-1.0, 0.0);
        diagram.frame(ends);
    }
    diagram.space(shown_from_eye);
    diagram.dot(subject(scene), colours.probe);
    let viewport = card.diagram(("From the side", ""), diagram, Navigation::Flat).viewport.then(lines);

    let handle =
        Handle::new("the moved eye", at(-after.distance, 0.0), Freedom::Along(DVec3::X), colours.good);
    if card.scene.projection.dolly_change != Change::Zoom
        && let Some(drag) = card.drag(viewport, handle.lighting(&["factor"]))
    {
        card.scene.projection.dolly =
            round_to(-drag.to.x / before.distance, 3).clamp(DOLLY_RANGE.0, DOLLY_RANGE.1);
    }
}
