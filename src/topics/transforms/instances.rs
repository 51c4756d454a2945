//! One model placed three times, and a camera that is placed like any other object.

use glam::{DMat4, DVec3};

use crate::geometry::transform::rigid_inverse as invert_rigid;
use crate::model::shapes;
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::{GREEN, Object, Objects, ROSE, STONE, YELLOW};
use crate::scene::observer::Observer;
use crate::scene::tabs::InstanceIndex;
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::empty_image::Fits;
use crate::topics::cards::{camera_image, camera_object};
use crate::topics::contents::Contents;
use crate::topics::page::{PageDescription, PageLayout};
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::slider::Scale;

pub const PAGE: PageDescription = PageDescription {
    title: "Model and view matrices",
    summary: "One model placed three times, and a camera placed in the same way.",
    cards: &[
        (Card::Picture, "The world, with the camera", world),
        (Card::Camera, "Camera image", |card| {
            camera_image::without_probe(card, &objects(card.scene), Fits::NotOffered)
        }),
        (Card::Matrix, "The modelview matrix", modelview),
        (Card::Numbers, "The view matrix as an inverse", rigid_inverse),
    ],
    layout: |_| {
        PageLayout::rows(
            &[(Card::Picture, 1.5), (Card::Camera, 1.0)],
            &[(Card::Matrix, 1.5), (Card::Numbers, 1.0)],
        )
    },
    controls,
    presenting: |scene| camera_controls::in_this_form(scene, &["angle", camera_controls::ORBIT]),
    timeline: None,
    working: None,
    camera_draws: |scene| camera_image::draws_of(&objects(scene), scene),
};

const NAMES: [&str; 3] = ["M₁", "M₂", "M₃"];

/// The instances' positions are chosen for the default objects, the village. This matrix moves and scales that
/// arrangement to suit whichever objects the scene has.
fn world_from_layout(scene: &Scene) -> DMat4 {
    let (centre, radius) = scene.objects.sphere();
    let (usual_centre, usual_radius) = Objects::default().sphere();
    DMat4::from_translation(centre)
        * DMat4::from_scale(DVec3::splat(radius / usual_radius))
        * scene.objects.upright()
        * DMat4::from_translation(-usual_centre)
}

fn world_from_model(scene: &Scene, index: usize) -> DMat4 {
    world_from_layout(scene) * scene.transforms.instances[index].world_from_model()
}

fn objects(scene: &Scene) -> Vec<Object> {
    let mesh = scene.objects.model().map_or(shapes::HOUSE.clone(), |model| model.mesh.clone());
    let (min, max) = mesh.bounds;
    let upright = DMat4::from_scale(DVec3::splat(1.0 / (max - min).max_element().max(1e-9)))
        * DMat4::from_translation(-min.midpoint(max).with_y(min.y));
    let instance = |(index, tint)| Object {
        mesh: mesh.clone(),
        world_from_model: world_from_model(scene, index) * upright,
        tint,
        is_y_down: scene.objects.is_y_down(),
    };
    let mut floor = Object::placed(&shapes::FLOOR, DVec3::new(0.0, -0.805, -4.0), DVec3::splat(2.0), STONE);
    floor.is_y_down = scene.objects.is_y_down();
    floor.world_from_model = world_from_layout(scene) * floor.world_from_model;
    [GREEN, YELLOW, ROSE].into_iter().enumerate().map(instance).chain([floor]).collect()
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let options: Vec<_> = NAMES.into_iter().enumerate().collect();
    let tab = &mut scene.transforms;
    if let Some(index) = controls.segmented(
        Control::new("instance", "Chooses the copy of the house that the sliders move.")
            .listed_as("The choice of house"),
        &options,
        Some(tab.instance.0),
        3,
    ) {
        tab.instance = InstanceIndex(index);
    }
    let instance = &mut tab.instances[tab.instance.0];
    controls.slider(
        ("x", "Moves this house to the left or the right."),
        &mut instance.x,
        Scale::symmetric(2.0),
    );
    controls.slider(("z", "Moves this house nearer or farther."), &mut instance.z, Scale::linear(-6.0, -2.0));
    controls.slider(
        ("angle", "Turns this house about the upright axis, in degrees."),
        &mut instance.turn_deg,
        Scale::symmetric(180.0),
    );
    controls.slider(("size", "Scales this house."), &mut instance.size, Scale::linear(0.2, 2.0));
    controls.separator();
    controls.note("Move the camera, and V follows:");
    camera_controls::orbit(controls, scene);
    camera_controls::folded(controls, scene, state);
}

fn axes(diagram: &mut Diagram, length: f64, pen: Pen) {
    for axis in DVec3::AXES {
        diagram.arrow(DVec3::ZERO, axis * length, pen);
    }
}

fn world(card: &mut CardUi) {
    let scene = card.scene.clone();
    let colours = card.colours;
    let view = scene.view();
    let mut diagram = Diagram::default();
    diagram.is_left_handed = scene.convention.left_handed_world;
    diagram.is_y_down = scene.objects.is_y_down();
    for object in objects(&scene) {
        diagram.object(&object, Keep::All);
        diagram.frame(object.corners());
        if let Some(corners) = object.floor_corners() {
            diagram.edge_on(&corners, Pen::new(colours.faint, 4.0).faded(0.6));
        }
    }
    for (index, name) in NAMES.into_iter().enumerate() {
        let is_selected = index == scene.transforms.instance.0;
        diagram.space(world_from_model(&scene, index));
        axes(
            &mut diagram,
            1.3,
            Pen::new(
                if is_selected { colours.ink } else { colours.faint },
                if is_selected { 2.4 } else { 1.3 },
            ),
        );
        diagram.label(&[DVec3::Y * 1.3], name, if is_selected { colours.ink } else { colours.faint }).bold();
        diagram.frame([DVec3::Y * 1.3]);
    }
    let above = camera_object::draw(&mut diagram, DMat4::IDENTITY, &scene, colours);
    diagram.label(&[above], "camera: C", colours.ink).bold();
    diagram.space(view.world_from_eye());
    if let Some(hull) = scene.hull() {
        diagram.outline(&hull.near, Pen::new(colours.near, 3.0));
        for corner in hull.near {
            diagram.line(DVec3::ZERO, corner, Pen::new(colours.faint, 1.5));
        }
        diagram.frame_within(1.0, hull.near);
    }
    let heading = ("One model, three instances", "world space");
    let shown = card.diagram(heading, diagram, Navigation::Orbit(Observer::at(62.0, 32.0)));
    for (index, name) in NAMES.into_iter().enumerate() {
        let at = scene.transforms.instances[index].world_from_model().w_axis.truncate();
        let mut handle = Handle::new(format!("instance {name}"), at, Freedom::Across(DVec3::Y), colours.ink);
        if index == scene.transforms.instance.0 {
            handle = handle.lighting(&["x", "z"]);
        }
        if let Some(drag) = card.drag(shown.viewport.then(world_from_layout(&scene)), handle) {
            let tab = &mut card.scene.transforms;
            tab.instance = InstanceIndex(index);
            tab.instances[index].x = drag.rounded().x;
            tab.instances[index].z = drag.rounded().z;
        }
    }
    camera_object::handles(card, shown.viewport);
}

fn modelview(card: &mut CardUi) {
    let index = card.scene.transforms.instance.0;
    let style = card.style(false);
    let eye_from_world = card.scene.view().eye_from_world;
    let model = world_from_model(card.scene, index);
    let factors = [
        (
            style.changed_numbers(eye_from_world, card.changed(|scene| Some(scene.view().eye_from_world))),
            "view V",
        ),
        (
            style.changed_numbers(model, card.changed(|scene| Some(world_from_model(scene, index)))),
            NAMES[index],
        ),
    ];
    let product = style.product(factors, (style.numbers(eye_from_world * model), "modelview"));
    card.text(("Modelview", "from the model, through the world, to the eye"), Contents::any_of(product));
}

fn rigid_inverse(card: &mut CardUi) {
    let placement = card.scene.view().world_from_eye();
    let style = card.style(false);
    let parts = [
        (style.numbers(placement), "C = (R, t)"),
        (
            style.numbers(invert_rigid(placement)),
            if card.scene.notation.row_vectors { "V = (Rᵀ, −tRᵀ)" } else { "V = (Rᵀ, −Rᵀt)" },
        ),
    ];
    card.text(
        ("V is the inverse of C", ""),
        Contents::row_or_column(1.0, &parts.map(|(block, caption)| style.captioned(block, caption))),
    );
}
