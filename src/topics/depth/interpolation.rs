//! One textured quad, drawn with the hardware's perspective correction and without it.

use egui::Stroke;
use glam::{DMat4, DVec3};

use crate::derivation::workings::interpolation::{LINEAR, SCREEN, SURFACE};
use crate::geometry::camera::Form;
use crate::geometry::interpolation::Ramp;
use crate::model::shapes::MOST_STRIPS;
use crate::model::shapes::{self, CHECKS};
use crate::render::pane::{Draw, Shading};
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::text::{round_to, short};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::camera_image;
use crate::topics::page::{Bottom, PageDescription, PageLayout, Reasoning, Timeline};
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::slider::Scale;

pub const PAGE: PageDescription = PageDescription {
    title: "Textures in perspective",
    summary: "A textured square with perspective correction, and without it.",
    cards: &[
        (Card::Camera, "With perspective correction", |card| image(card, Shading::Colour)),
        (Card::Detail, "Without the correction", |card| image(card, Shading::Uncorrected)),
        (Card::Picture, "The square, from the side", side_view),
    ],
    layout: |_| {
        PageLayout::rows(&[(Card::Camera, 1.0), (Card::Detail, 1.0)], &[(Card::Picture, 1.0)])
            .with_working()
            .with_bottom(Bottom::HighRow)
            .with_shapes(&[(Card::Camera, 1.33), (Card::Detail, 1.33), (Card::Picture, 1.8)])
    },
    controls,
    presenting: |_| vec!["s", "tilt", "strips"],
    timeline: Some(Timeline {
        stops: |_| ["Facing", "Tilted"].map(String::from).into(),
        position: |scene| scene.depth.tilt,
        seek: |scene, position| scene.depth.tilt = position,
        still_cards: &[],
    }),
    working: Some(reasoning),
    camera_draws: |scene| draws(scene, Shading::Colour),
};

fn ramp(scene: &Scene) -> Result<Ramp, String> {
    let (view, ramp) = (scene.view(), Ramp::new(&scene.view(), scene.depth.tilt));
    let is_seen = ramp.ends.iter().all(|&end| end.is_finite() && view.clip_space().is_ahead(end));
    is_seen.then_some(ramp).ok_or("This matrix puts the quad behind the eye.".into())
}

fn reasoning(scene: &Scene) -> Reasoning {
    Ok(ramp(scene)?.working(scene.depth.share, scene.depth.strip_count()))
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let unit = Scale::linear(0.0, 1.0).within(0.0..=1.0);
    controls.slider(
        Control::new(
            "s",
            "How far up the square's image the point P is, from 0 at the bottom to 1 at the top.",
        )
        .listed_as("s, the height of P"),
        &mut scene.depth.share,
        unit.coloured(controls.colours.probe),
    );
    controls.slider(("tilt", "Leans the square away from the eye."), &mut scene.depth.tilt, unit);
    let mut strips = scene.depth.strip_count() as f64;
    if controls.slider(
        ("strips", "Cuts the square into smaller triangles, this many each way."),
        &mut strips,
        Scale::logarithmic(1.0, MOST_STRIPS).within(1.0..=MOST_STRIPS),
    ) {
        scene.depth.strips = strips.round();
    }
    let mut is_parallel = !scene.view().volume.is_perspective();
    if controls
        .toggle(("Orthographic", "Takes the perspective away. The two images then agree."), &mut is_parallel)
    {
        scene.camera =
            scene.camera.converted(if is_parallel { Form::Ortho } else { Form::Frustum }, scene.convention);
    }
    controls.note("P is a share s of the way up the quad's image. Strips cuts the quad both ways.");
    camera_controls::folded(controls, scene, state);
}

fn draws(scene: &Scene, shading: Shading) -> Vec<Draw> {
    let (quad, view) = (shapes::checkered(scene.depth.strip_count()), scene.view());
    let gpu_from_mesh =
        view.gpu_from_eye() * Ramp::new(&view, scene.depth.tilt).eye_from_quad * quad.model_from_mesh;
    vec![Draw { shading, ..Draw::mesh(&quad, gpu_from_mesh, shapes::WHITE) }]
}

fn move_point(card: &mut CardUi, s: f64) {
    if s.is_finite() {
        card.scene.depth.share = (s.clamp(0.0, 1.0) * 100.0).round() / 100.0;
    }
}

fn image(card: &mut CardUi, shading: Shading) {
    let title = if shading == Shading::Colour { "With correction" } else { "Linear on the screen" };
    let ramp = match ramp(card.scene) {
        Ok(ramp) => ramp,
        Err(why) => return card.error(title, why),
    };
    let (s, strips) = (card.scene.depth.share, card.scene.depth.strip_count());
    let note = match shading {
        Shading::Colour => format!("t = {:.2}", ramp.surface_share(s)),
        _ => format!("t′ = {:.2}", ramp.uncorrected_share(s, strips)),
    };
    let (mut viewport, response) = camera_image::of_draws(card, (title, &note), draws(card.scene, shading));
    viewport.gpu_from_points = card.scene.view().gpu_from_eye() * ramp.eye_from_quad;
    let project = |u: f64, v: f64| viewport.project(glam::DVec4::new(u, v, 0.0, 1.0));
    // Draw the triangles' edges, as long as there are few enough to tell apart.
    let stroke = Stroke::new(
        if card.state.speaks_of(LINEAR) { 2.5 } else { 1.5 },
        egui::Color32::from_black_alpha(170),
    );
    for cut in (0..strips).filter(|_| strips <= 4).map(|cut| cut as f64 / strips as f64) {
        for [u0, v0, u1, v1] in [
            [cut, 0.0, cut, 1.0],
            [0.0, cut, 1.0, cut],
            [cut, 0.0, 1.0, 1.0 - cut],
            [0.0, cut, 1.0 - cut, 1.0],
        ] {
            let ends = project(u0, v0).zip(project(u1, v1)).filter(|_| cut > 0.0 || u0 != u1 && v0 != v1);
            ends.map(|ends| {
                card.ui.painter().with_clip_rect(viewport.rect).line_segment(ends.into(), stroke)
            });
        }
    }
    viewport.dot(card.ui, glam::DVec4::new(0.5, ramp.surface_share(s), 0.0, 1.0), card.colours.probe);
    if let Some(((pointer, a), b)) = card.pressed_at(&response).zip(project(0.5, 0.0)).zip(project(0.5, 1.0))
    {
        card.state.pointing.controls.push("s");
        move_point(card, ((pointer.y - a.y) / (b.y - a.y)).into());
    }
    response.on_hover_cursor(egui::CursorIcon::ResizeVertical);
}

/// Draws the quad, the screen and the eye from the side, with distance running to the right.
fn side_view(card: &mut CardUi) {
    let ramp = match ramp(card.scene) {
        Ok(ramp) => ramp,
        Err(why) => return card.error("From the side", why),
    };
    let (view, colours, s) = (card.scene.view(), card.colours, card.scene.depth.share);
    let forward = view.convention.forward();
    let shown_from_eye = DMat4::from_cols_array_2d(&[
        [0.0; 4],
        [0.0, view.convention.eye_up(), 0.0, 0.0],
        [forward, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);
    let on_surface = |t: f64| shown_from_eye.transform_point3(ramp.point(t));
    let [a, b] = [0.0, 1.0].map(on_surface);
    let is_perspective = view.volume.is_perspective();
    // Any plane that faces the eye shows the same picture, so the screen stands where it is easy to see.
    let screen = if is_perspective { 0.72 * a.x } else { a.x.min(b.x) - 0.4 * (b.y - a.y).abs() };
    let to_screen = |point: DVec3| match is_perspective {
        true => point * screen / point.x,
        false => DVec3::new(screen, point.y + view.volume.slope().y * (point.x - screen), 0.0),
    };
    let ray_start = |point: DVec3| if is_perspective { DVec3::ZERO } else { to_screen(point) };
    let width = |mark| if card.state.speaks_of(mark) { 9.0 } else { 6.0 };
    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    let (p, image) = (on_surface(ramp.surface_share(s)), to_screen(on_surface(ramp.surface_share(s))));
    for step in 0..=CHECKS {
        let hit = on_surface(ramp.surface_share(step as f64 / CHECKS as f64));
        diagram.line(ray_start(hit), hit, Pen::new(colours.faint, 1.3));
    }
    for check in 0..CHECKS {
        let [from, to] = [check, check + 1].map(|edge| on_surface(edge as f64 / CHECKS as f64));
        let [red, green, blue, _] = shapes::check_colour(0, check);
        diagram.line(from, to, Pen::new(egui::Color32::from_rgb(red, green, blue), width(SURFACE)));
    }
    diagram.line(to_screen(a), to_screen(b), Pen::new(colours.ink, width(SCREEN) / 2.0));
    diagram.line(ray_start(p), p, Pen::new(colours.probe, 3.0));
    let number = |value: f64| short(round_to(value, 2));
    diagram
        .named_dot(p, format!("P, t = {}", number(ramp.surface_share(s))), colours.probe)
        .bold()
        .side(1.0, -1.0);
    diagram.named_dot(image, format!("s = {}", number(s)), colours.probe).bold().side(-1.0, 1.0);
    diagram.label(&[a], "A", colours.near).bold().side(0.0, -1.0);
    diagram.label(&[b], "B", colours.far).bold().side(1.0, 0.0);
    diagram.label(&[to_screen(b)], "screen", colours.ink).side(-0.3, 1.0).optional();
    if is_perspective {
        diagram.named_dot(DVec3::ZERO, "eye", colours.ink).side(-1.0, 0.0);
    }
    diagram.frame([a, b, ray_start(a), ray_start(b)]);
    let viewport =
        card.diagram(("From the side", "even steps on the screen"), diagram, Navigation::Flat).viewport;
    let along =
        |from: DVec3, to: DVec3, point: DVec3| (point - from).dot(to - from) / from.distance_squared(to);
    let handle = Handle::new("P on the surface", p, Freedom::Along((b - a).normalize()), colours.probe);
    if let Some(drag) = card.drag(viewport, handle.lighting(&["s"])) {
        move_point(card, ramp.screen_share(along(a, b, drag.to).clamp(0.0, 1.0)));
    }
    let handle = Handle::new("P on the screen", image, Freedom::Along(DVec3::Y), colours.probe);
    if let Some(drag) = card.drag(viewport, handle.lighting(&["s"])) {
        move_point(card, along(to_screen(a), to_screen(b), drag.to));
    }
}
