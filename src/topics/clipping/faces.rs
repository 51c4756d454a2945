//! Back faces. The GPU culls a house's triangles by their winding, beside the CPU's prediction from their normals.

use egui::{Align2, Pos2, Response, Shape, Stroke};
use glam::{DMat4, DVec3};

use crate::geometry::facing::{Facing, Test, Winding};
use crate::geometry::ray::Ray;
use crate::model::mesh::Colour;
use crate::render::pane::Draw;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::{LONE_HOUSE, Object, ROSE};
use crate::scene::observer::Observer;
use crate::scene::tabs::FACES;
use crate::text::{Named, join, significant};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::camera_image;
use crate::topics::cards::empty_image::{self, Fits};
use crate::topics::contents::Contents;
use crate::topics::page::{Bottom, PageDescription, PageLayout};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::slider::Scale;
use crate::ui::theme::{Face, TEXT};
use crate::ui::viewport::Viewport;

pub const PAGE: PageDescription = PageDescription {
    title: "Back faces",
    summary: "Triangles that face away from the eye are dropped, by their winding.",
    cards: &[
        (Card::Picture, "The triangles that are kept", from_outside),
        (Card::Camera, "What the GPU draws", by_the_gpu),
        (Card::Detail, "What the CPU predicts", by_the_cpu),
        (Card::Numbers, "One triangle's tests", tests),
    ],
    layout: |_| {
        PageLayout::rows(
            &[(Card::Picture, 1.0), (Card::Camera, 1.0), (Card::Detail, 1.0)],
            &[(Card::Numbers, 1.0)],
        )
        .with_bottom(Bottom::LowRow)
        .with_shapes(&[(Card::Camera, 1.33), (Card::Detail, 1.33)])
    },
    controls,
    presenting: |_| vec!["house turn", "Mirror the house", "face test"],
    timeline: None,
    working: None,
    camera_draws: culled_draws,
};

const NO_EYE: &str = "This matrix has no inverse, and so no eye for a triangle to face.";
const LETTERS: [&str; 3] = ["a", "b", "c"];

/// One triangle of the house, in the world.
struct Triangle {
    corners: [DVec3; 3],
    facing: Facing,
    tint: Colour,
}

fn house(scene: &Scene) -> Object {
    let [shift, turn_deg] = scene.clipping.house.to_array();
    let mirror = DVec3::new(if scene.clipping.mirror { -1.0 } else { 1.0 }, 1.0, 1.0);
    let placed = DMat4::from_translation(DVec3::X * shift / LONE_HOUSE)
        * DMat4::from_rotation_y(turn_deg.to_radians());
    scene.objects.lone_house(placed * DMat4::from_scale(mirror))
}

/// The house's triangles. One whose inner side is towards the eye is pink, so that a house that is inside out shows it.
fn triangles(scene: &Scene) -> Option<Vec<Triangle>> {
    let (house, view) = (house(scene), scene.view());
    let world_from_mesh = house.world_from_model * house.mesh.model_from_mesh;
    let light = DVec3::new(0.35, 0.8, 0.5).normalize();
    let triangle = |indices: &[u32; 3]| {
        let corners = house.mesh.corners(indices).map(|corner| world_from_mesh.transform_point3(corner));
        let facing = Facing::of(corners, &view)?;
        let shows_outside = facing.faces_the_eye(Test::TowardsEye) != scene.clipping.mirror;
        let seen_side = facing.normal.normalize_or_zero() * facing.dot_product().signum();
        let paint = f64::from(house.mesh.vertices[indices[0] as usize].colour[0]) / 255.0;
        let shade = paint * (0.8 + 0.2 * seen_side.dot(light));
        let [red, green, blue, _] =
            if shows_outside { house.tint } else { ROSE }.map(|own| (f64::from(own) * shade) as u8);
        Some(Triangle { corners, facing, tint: [red, green, blue, 255] })
    };
    house.mesh.triangles.iter().map(triangle).collect()
}

fn front(scene: &Scene) -> Winding {
    Winding::of_fronts(scene.convention).reversed_if(scene.clipping.swap_winding)
}

impl Triangle {
    fn is_kept(&self, test: Test, scene: &Scene) -> bool {
        self.facing.winding(test) == front(scene)
    }

    fn draw(&self, gpu_from_world: DMat4) -> Draw {
        Draw::triangle(self.corners.map(|corner| corner.extend(1.0)), gpu_from_world, self.tint)
    }
}

fn chosen<'t>(triangles: &'t [Triangle], scene: &Scene) -> &'t Triangle {
    &triangles[scene.clipping.face.round() as usize - 1]
}

/// Every triangle is sent, and the GPU culls those that have the wrong winding.
fn culled_draws(scene: &Scene) -> Vec<Draw> {
    let (gpu_from_world, front) = (scene.view().gpu_from_world(), Some(front(scene)));
    triangles(scene)
        .iter()
        .flatten()
        .map(|triangle| Draw { front, ..triangle.draw(gpu_from_world) })
        .collect()
}

/// Only the triangles that pass the CPU's test are sent, and the GPU culls none.
fn predicted_draws(scene: &Scene) -> Vec<Draw> {
    let gpu_from_world = scene.view().gpu_from_world();
    let kept =
        triangles(scene).into_iter().flatten().filter(|own| own.is_kept(scene.clipping.face_test, scene));
    kept.map(|triangle| triangle.draw(gpu_from_world)).collect()
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let tab = &mut scene.clipping;
    let turn = Control::new("house turn", "Turns the house about its upright axis, in degrees.");
    controls.slider(
        turn.labelled("turn").listed_as("The house's turn"),
        &mut tab.house.y,
        Scale::symmetric(180.0),
    );
    let shift = Control::new("house shift", "Moves the house to the side, away from the middle of the view.");
    controls.slider(
        shift.labelled("shift").listed_as("The house's shift"),
        &mut tab.house.x,
        Scale::symmetric(1.0),
    );
    let follows = ("triangle", "Chooses the triangle to follow. You can also click one in any picture.");
    if controls.slider(follows, &mut tab.face, Scale::linear(1.0, FACES).within(1.0..=FACES)) {
        tab.face = tab.face.round();
    }
    controls.toggle(
        ("Mirror the house", "Puts a scale of −1 along x into the house's model matrix."),
        &mut tab.mirror,
    );
    let swap =
        ("Swap the winding", "Tells the GPU to take the other winding for the front, as glFrontFace does.");
    controls.toggle(swap, &mut tab.swap_winding);
    controls.note("The CPU predicts by:");
    let test = Control::new("face test", "Chooses how the CPU decides that a triangle faces the eye.");
    controls.choice(test.listed_as("The CPU's test"), &mut tab.face_test, Test::ALL, 2);
    camera_controls::folded(controls, scene, state);
}

/// Lets a click choose the nearest of the triangles that `test` keeps.
fn pick(card: &mut CardUi, response: &Response, ray: impl Fn(Pos2) -> Option<Ray>, test: Test) {
    let Some(ray) = response.interact_pointer_pos().filter(|_| response.clicked()).and_then(ray) else {
        return;
    };
    let numbered = (1..).zip(triangles(card.scene).unwrap_or_default());
    let drawn = numbered.filter(|(_, triangle)| triangle.is_kept(test, card.scene));
    let hits = drawn.filter_map(|(number, triangle)| Some((number, ray.meets_triangle(triangle.corners)?)));
    if let Some((number, _)) = hits.min_by(|a, b| a.1.total_cmp(&b.1)) {
        card.scene.clipping.face = number.into();
    }
}

/// Draws the house as a bystander sees it: the kept triangles are solid, and the culled ones only outlined.
fn from_outside(card: &mut CardUi) {
    let title = "From elsewhere";
    let Some(triangles) = triangles(card.scene) else { return card.error(title, NO_EYE) };
    let (colours, test) = (card.colours, card.scene.clipping.face_test);
    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    diagram.is_left_handed = card.scene.convention.left_handed_world;
    diagram.is_y_down = card.scene.objects.is_y_down();
    for triangle in &triangles {
        let is_kept = triangle.is_kept(test, card.scene);
        if is_kept {
            diagram.triangle(triangle.corners, triangle.tint);
        }
        diagram
            .outline(&triangle.corners, Pen::new(colours.soft, 1.2).faded(if is_kept { 0.45 } else { 0.25 }));
        diagram.frame(triangle.corners);
    }
    let Triangle { corners, facing, .. } = chosen(&triangles, card.scene);
    let middle = corners.iter().sum::<DVec3>() / 3.0;
    let length = 0.75 * LONE_HOUSE * card.scene.objects.sphere().1;
    let pen = Pen::new(colours.probe, 3.2);
    for (index, letter) in LETTERS.into_iter().enumerate() {
        let [from, to] = [corners[index], corners[(index + 1) % 3]];
        diagram.line(from, to, pen);
        diagram.arrow(from, from.lerp(to, 0.55), pen);
        diagram.label(&[from], letter, colours.probe).italic();
    }
    for (name, direction, colour) in
        [("normal", facing.normal, colours.good), ("to the eye", facing.towards_eye, colours.ink)]
    {
        let tip = middle + direction.normalize_or_zero() * length;
        diagram.named_arrow(middle, tip, name, Pen::new(colour, 3.2));
        diagram.frame([tip]);
    }
    // A left-handed world is drawn with z reversed, so the same side of the house is seen from another direction.
    let yaw_deg = if diagram.is_left_handed { 118.0 } else { 62.0 };
    let shown = card.diagram((title, "solid: kept"), diagram, Navigation::Orbit(Observer::at(yaw_deg, 24.0)));
    let viewport = shown.viewport;
    pick(card, &shown.response, |at| Ray::through(viewport.ndc(at), viewport.gpu_from_points, None), test);
}

/// Fills the card with a camera image. `test` says which triangles are in it.
fn image(card: &mut CardUi, heading: (&str, &str), draws: Vec<Draw>, test: Test) -> Viewport {
    let (viewport, response) = camera_image::of_draws(card, heading, draws);
    let view = card.scene.view();
    pick(card, &response, |at| Ray::of_camera(viewport.ndc(at), &view), test);
    camera_image::navigate(card, &response, true);
    empty_image::explain_for(card, viewport.rect, &[house(card.scene)], Fits::NotOffered);
    viewport
}

fn by_the_gpu(card: &mut CardUi) {
    let viewport = image(card, ("GPU", "culls by winding"), culled_draws(card.scene), Test::TowardsEye);
    let Some(triangles) = triangles(card.scene) else { return };
    let corners = chosen(&triangles, card.scene).corners.map(|corner| viewport.project(corner.extend(1.0)));
    if let [Some(a), Some(b), Some(c)] = corners {
        winding_arrows(card, viewport, [a, b, c]);
    }
}

/// Outlines a triangle on the screen, with an arrow head on each side that points to the next corner.
fn winding_arrows(card: &CardUi, viewport: Viewport, corners: [Pos2; 3]) {
    let (painter, colour) = (card.ui.painter().with_clip_rect(viewport.rect), card.colours.probe);
    let middle = corners[0].lerp(corners[1], 0.5).lerp(corners[2], 1.0 / 3.0);
    let has_room = (0..3).all(|side| corners[side].distance(corners[(side + 1) % 3]) > 36.0);
    for (index, letter) in LETTERS.into_iter().enumerate() {
        let [from, to] = [corners[index], corners[(index + 1) % 3]];
        painter.line_segment([from, to], (3.0, colour));
        let (tip, along) = (from.lerp(to, 0.58), (to - from).normalized() * 16.0);
        let label_at = from + (from - middle).normalized() * 16.0;
        if has_room {
            let head = vec![tip, tip - along + along.rot90() * 0.4, tip - along - along.rot90() * 0.4];
            painter.add(Shape::convex_polygon(head, colour, Stroke::NONE));
        }
        if has_room && viewport.rect.shrink(14.0).contains(label_at) {
            painter.text(label_at, Align2::CENTER_CENTER, letter, Face::MathsItalic.font(TEXT + 3.0), colour);
        }
    }
}

fn by_the_cpu(card: &mut CardUi) {
    let test = card.scene.clipping.face_test;
    let note = if test == Test::NormalZ { "by the normal's z" } else { "by the dot product" };
    image(card, ("CPU", note), predicted_draws(card.scene), test);
}

fn tests(card: &mut CardUi) {
    let (scene, colours) = (card.scene.clone(), card.colours);
    let title = format!("Triangle {}", scene.clipping.face.round());
    let Some(triangles) = triangles(&scene) else { return card.error(&title, NO_EYE) };
    let triangle = chosen(&triangles, &scene);
    let facing = triangle.facing;
    // Rounding errors in what should be zero are not shown.
    let number =
        |value: f64, scale: f64| significant(if value.abs() < 1e-6 * scale { 0.0 } else { value }, 3);
    let vector =
        |own: DVec3| format!("({})", join(own.to_array().map(|value| number(value, own.length())), ", "));
    let row = |name: &str, value: String, colour| {
        vec![Block::text(name, colours.ink), Block::digits(&value, colour)]
    };
    let verdict = |name: &str, value: f64, test| {
        let words = if facing.faces_the_eye(test) { "faces the eye" } else { "faces away" };
        let is_right = facing.faces_the_eye(test) == facing.faces_the_eye(Test::TowardsEye);
        let colour = if is_right { colours.ink } else { colours.bad };
        [row(name, number(value, facing.normal.length()), colour), vec![Block::text(words, colour)]].concat()
    };
    let vectors = Block::table([
        row("normal, (b − a) × (c − a)", vector(facing.normal), colours.good),
        row("from a to the eye", vector(facing.towards_eye), colours.ink),
    ]);
    let verdicts = Block::table([
        verdict("their dot product", facing.dot_product(), Test::TowardsEye),
        verdict("normal's z in eye space", facing.eye_z, Test::NormalZ),
    ]);
    let word = |winding| if winding == Winding::Clockwise { "clockwise" } else { "anticlockwise" };
    let fate = if triangle.is_kept(Test::TowardsEye, &scene) { "drawn" } else { "culled" };
    let winding = format!(
        "On the screen, a, b and c run {}. Fronts run {}, so it is {fate}.",
        word(facing.winding(Test::TowardsEye)),
        word(front(&scene))
    );
    let is_wrong = |own: &&Triangle| {
        own.is_kept(scene.clipping.face_test, &scene) != own.is_kept(Test::TowardsEye, &scene)
    };
    let tally = match triangles.iter().filter(is_wrong).count() {
        0 => Block::paragraph(format!("The CPU's test is right about all {FACES} triangles."), colours.soft),
        wrong => Block::paragraph(
            format!("The CPU's test is wrong about {wrong} of the {FACES} triangles."),
            colours.bad,
        ),
    };
    let lines = [Block::paragraph(winding, colours.ink), tally];
    card.text(
        (title.as_str(), "its vectors are in world space"),
        Contents::row_or_column(2.5, &[vectors, verdicts]).over(&lines),
    );
}
