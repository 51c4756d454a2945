//! The point P, its image on the near plane, and the two similar triangles that give the image's position.

use glam::{DVec2, DVec3};

use crate::derivation::algebra::working::Mark;
use crate::derivation::workings::triangles::{self, DISTANCE, IMAGE, MAPPING, TRIANGLES};
use crate::geometry::convention::Plane;
use crate::geometry::divide;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::{round_to, short, typeset};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::{camera_image, probe, timeline, working};
use crate::topics::page::{PageDescription, PageLayout, Reasoning, Timeline};
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle, held};
use crate::ui::slider::Scale;

pub const PAGE: PageDescription = PageDescription {
    title: "Why divide by distance",
    summary: "Two similar triangles give the place of a point in the image.",
    cards: &[
        (Card::Picture, "The triangles, from the side", side_view),
        (Card::Detail, "From the view window to NDC", mapping),
        (Card::Timeline, "Timeline", timeline::show),
    ],
    layout: |_| {
        PageLayout::rows(&[(Card::Picture, 1.0), (Card::Detail, 0.36)], &[])
            .with_timeline()
            .with_working()
            .with_shapes(&[(Card::Picture, 1.5), (Card::Detail, 0.45)])
    },
    controls,
    presenting: |scene| camera_controls::in_this_form(scene, &["near", "y", "distance"]),
    timeline: Some(Timeline {
        stops: |scene| working::stops(reasoning(scene), scene),
        position: |scene| working::position(reasoning(scene), scene),
        seek: working::seek,
        still_cards: &[Card::Camera, Card::Probe],
    }),
    working: Some(reasoning),
    camera_draws: camera_image::objects,
};

/// P in eye space. If the scene has none, one inside the volume stands in.
fn point(scene: &Scene) -> DVec3 {
    let world =
        scene.probe_in_world().and_then(divide).unwrap_or_else(|| scene.point_in_volume([0.3, 0.7, 0.6]));
    scene.view().eye_from_world.transform_point3(world)
}

fn move_point(scene: &mut Scene, eye: DVec3) {
    let world = scene.view().world_from_eye().transform_point3(eye);
    scene.move_probe(world.map(|coordinate| round_to(coordinate, 9)).extend(1.0));
}

fn point_with_triangles(scene: &Scene) -> Result<DVec3, String> {
    camera_controls::require_perspective(scene)?;
    probe::require_a_point(scene)?;
    let point = point(scene);
    let is_ahead = point.z * scene.convention.forward() > 1e-9;
    is_ahead.then_some(point).ok_or("P is not in front of the eye, so it has no image.".into())
}

fn reasoning(scene: &Scene) -> Reasoning {
    Ok(triangles::working(point_with_triangles(scene)?, &scene.view(), scene.symbols(), scene.is_flat()))
}

fn distance_label(scene: &Scene) -> &'static str {
    if scene.convention.looks_along_z() { "z" } else { "−z" }
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    camera_controls::near_and_far(controls, scene);
    let forward = scene.convention.forward();
    let mut point = point(scene);
    let mut distance = point.z * forward;
    let unit = scene.edit_rules().unit;
    let colour = controls.colours.probe;
    let raised = controls.slider(
        ("y", "How far the point P is from the line of sight, along y."),
        &mut point.y,
        Scale::symmetric(1.5 * unit).fine().coloured(colour),
    );
    let scale = Scale::logarithmic(unit / 10.0, 10.0 * unit).coloured(colour);
    let label = if scene.notation.z_planes { "z" } else { distance_label(scene) };
    if controls.slider(
        Control::new("distance", "How far the point P is in front of the eye.")
            .labelled(label)
            .listed_as("The distance of P"),
        &mut distance,
        scale.signed(scene.plane_sign()),
    ) || raised
    {
        move_point(scene, point.with_z(distance * forward));
    }
    camera_controls::folded(controls, scene, state);
}

/// A point of the side view, in which distance from the eye runs to the right.
fn at(distance: f64, y: f64) -> DVec3 {
    DVec3::new(distance, y, 0.0)
}

fn side_view(card: &mut CardUi) {
    let point = match point_with_triangles(card.scene) {
        Ok(point) => point,
        Err(why) => return card.error("Side view", why),
    };
    let (view, colours) = (card.scene.view(), card.colours);
    let bounds = view.volume.bounds;
    let forward = view.convention.forward();
    // The picture stays upright when y points down, and its heights are then −y.
    let up = view.convention.eye_up();
    let [y, image_y] = if up > 0.0 { ["y", "y′"] } else { ["−y", "−y′"] };
    let (p, image) =
        (at(point.z * forward, up * point.y), at(bounds.near, up * triangles::image(point, &view).y));
    let (foot, image_foot) = (p.with_y(0.0), image.with_y(0.0));
    let reach = p.x.max(bounds.near);
    let end = if bounds.far < 1.6 * reach { bounds.far.max(reach) } else { 1.2 * reach };
    let end = held(card.ui, egui::Id::unique("end of the triangles"), card.holds_still(), end);
    let window =
        |distance: f64| [bounds.bottom, bounds.top].map(|edge| at(distance, edge * distance / bounds.near));
    let [low, high] = window(end);
    let gap = 0.03 * end;
    // Below the axis, the diagram goes only as far down as the window and P need.
    let floor = (window(bounds.near)[0].y - 2.5 * gap).min(p.y).min(-4.0 * gap);
    let is_lit = |mark: Mark| card.state.speaks_of(mark);
    let pen = |colour, mark| Pen::new(colour, if is_lit(mark) { 5.0 } else { 2.2 });

    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    let tint = if is_lit(TRIANGLES) { 2.0 } else { 1.0 };
    diagram.face(&[DVec3::ZERO, foot, p], colours.probe, 0.1 * tint);
    diagram.face(&[DVec3::ZERO, image_foot, image], colours.near, 0.25 * tint);
    for corner in [if low.y < floor { low * floor / low.y } else { low }, high] {
        diagram.line(DVec3::ZERO, corner, Pen::new(colours.faint, 1.5));
    }
    diagram.outline(&window(bounds.near), Pen::new(colours.near, if is_lit(MAPPING) { 8.0 } else { 4.0 }));
    diagram.line(DVec3::ZERO, if p.x > image.x { p } else { image }, Pen::new(colours.probe, 3.0));
    diagram.line(foot, p, Pen::new(colours.probe, 1.6).dashed());
    diagram.named_dot(p, "P", colours.probe).bold().side(0.0, 1.0);
    diagram.named_dot(image, "P′", colours.probe).bold().side(-1.0, 1.0);
    diagram.named_dot(DVec3::ZERO, "eye", colours.ink).side(-1.0, 0.0);
    diagram.label(&[window(bounds.near)[1]], "near", colours.near).bold();
    if bounds.far <= end {
        diagram
            .outline(&window(bounds.far).map(|end| end.with_y(end.y.max(floor))), Pen::new(colours.far, 4.0));
        diagram.label(&[window(bounds.far)[1]], "far", colours.far).bold();
    }

    let minus_z = distance_label(card.scene);
    let near_name = if card.scene.notation.has_negative_planes(view.convention) { "−n" } else { "n" };
    for (ends, name, pen, side) in [
        ([foot, p].map(|end| end + DVec3::X * gap), y, pen(colours.probe, TRIANGLES), DVec2::X),
        ([image_foot, image].map(|end| end + DVec3::X * gap), image_y, pen(colours.near, IMAGE), DVec2::X),
        ([0.0, bounds.near].map(|x| at(x, floor - gap)), near_name, pen(colours.near, TRIANGLES), DVec2::Y),
        ([0.0, p.x].map(|x| at(x, floor - 3.2 * gap)), minus_z, pen(colours.probe, DISTANCE), DVec2::Y),
    ] {
        diagram.double_arrow(ends, pen);
        diagram
            .label(&[ends[0].midpoint(ends[1])], name, pen.colour)
            .italic()
            .side(side.x as f32, side.y as f32);
        diagram.frame(ends);
    }
    let axes = [(at(1.08 * end, 0.0), minus_z), (at(0.0, high.y.max(p.y).max(4.0 * gap)), y)];
    for (tip, name) in axes {
        diagram.named_arrow(DVec3::ZERO, tip, name, Pen::new(colours.faint, 1.5)).italic();
    }
    diagram.frame([high, at(-2.0 * gap, 0.0), axes[0].0, axes[1].0]);
    let viewport = card.diagram(("Side view", "eye space"), diagram, Navigation::Flat).viewport;

    let handle =
        Handle::new("the point P", p, Freedom::Across(DVec3::Z), colours.probe).lighting(&["y", "distance"]);
    if let Some(drag) = card.drag(viewport, handle) {
        let to = drag.rounded();
        move_point(card.scene, DVec3::new(point.x, up * to.y, to.x.max(drag.round(gap)).max(1e-6) * forward));
    }
    let near = window(bounds.near);
    let handle = Handle::new(
        "near plane",
        near[0].lerp(near[1], 0.25).with_y(0.0),
        Freedom::Along(DVec3::X),
        colours.near,
    );
    if let Some(drag) = card.drag(viewport, handle.with_outline(&near).lighting(&["near", "front"])) {
        let rules = card.scene.edit_rules();
        card.scene.camera.move_plane(Plane::Near, drag.round(drag.to.x), rules);
    }
}

/// Draws the window and the range of NDC side by side at the same height, with arrows from one to the other.
fn mapping(card: &mut CardUi) {
    let Ok(point) = point_with_triangles(card.scene) else {
        return card.error("Onto NDC", "There is no image.");
    };
    let (view, colours) = (card.scene.view(), card.colours);
    let bounds = view.volume.bounds;
    let up = view.convention.up();
    let ndc = view.clip_from_eye.project_point3(point).y;
    let place = (ndc * up).clamp(-1.5, 1.5);
    let width = if card.state.speaks_of(MAPPING) { 3.5 } else { 1.6 };
    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    diagram.frame([at(0.0, -1.15), at(0.6, 1.15), at(0.0, place)]);
    diagram.outline(&[at(0.0, -1.0), at(0.0, 1.0)], Pen::new(colours.near, 4.0));
    diagram.outline(&[at(0.6, -1.0), at(0.6, 1.0)], Pen::new(colours.ink, 4.0));
    if place.abs() > 1.0 {
        // Both scales go on beyond the window, and are broken where some of their length is left out.
        let pen = Pen::new(colours.faint, 1.8);
        for x in [0.0, 0.6] {
            let along =
                |across: f64, share: f64| at(x + across, place.signum() + share * (place - place.signum()));
            if place == ndc * up {
                diagram.line(along(0.0, 0.0), along(0.0, 1.0), pen.dashed());
                continue;
            }
            let zigzag = [(0.0, 0.0), (0.0, 0.5), (-0.06, 0.56), (0.06, 0.68), (0.0, 0.74), (0.0, 1.0)];
            for ends in zigzag.map(|(across, share)| along(across, share)).windows(2) {
                diagram.line(ends[0], ends[1], pen);
            }
        }
    }
    let image = triangles::image(point, &view).y;
    let eye_up = view.convention.eye_up();
    let [top, bottom] = if eye_up > 0.0 { ["t", "b"] } else { ["−t", "−b"] };
    for (y, name, from, to, colour) in [
        (place, "y′", image, ndc, colours.probe),
        (1.0, top, eye_up * bounds.top, up, colours.near),
        (-1.0, bottom, eye_up * bounds.bottom, -up, colours.near),
    ] {
        diagram.arrow(at(0.0, y), at(0.57, y), Pen::new(colour, width));
        let side = if name == bottom { -1.0 } else { 1.0 };
        diagram
            .named_dot(at(0.0, y), typeset(&format!("{name} = {}", short(round_to(from, 3)))), colour)
            .side(0.3, side);
        diagram
            .named_dot(at(0.6, y), typeset(&short(round_to(to, 3))), colour)
            .side(0.3, if name == "y′" { -1.0 } else { side });
    }
    card.diagram(
        ("Onto NDC", if place == ndc * up { "" } else { "not to scale" }),
        diagram,
        Navigation::Fixed,
    );
}
