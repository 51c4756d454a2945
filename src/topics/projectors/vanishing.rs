//! Vanishing points are the images of points at infinity: M applied to a direction.

use egui::Color32;
use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::geometry::hull::SQUARE;
use crate::geometry::{extent, projector};
use crate::model::shapes;
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::{Object, STONE};
use crate::scene::observer::Observer;
use crate::text::{fixed, join};
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::camera_image;
use crate::topics::page::{Bottom, PageDescription, PageLayout};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::slider::Scale;
use crate::ui::theme::Palette;
use crate::ui::viewport::Viewport;

pub const PAGE: PageDescription = PageDescription {
    title: "Vanishing points",
    summary: "One-, two- and three-point perspective.",
    cards: &[
        (Card::Picture, "The box in space", in_space),
        (Card::Detail, "Its picture", on_the_plane),
        (Card::Numbers, "Its vanishing points", table),
    ],
    layout: |_| {
        PageLayout::rows(&[(Card::Picture, 1.0), (Card::Detail, 1.0)], &[(Card::Numbers, 1.0)])
            .with_bottom(Bottom::LowRow)
    },
    controls,
    presenting: |_| vec!["yaw", "pitch"],
    timeline: None,
    working: None,
    camera_draws: camera_image::objects,
};

/// The position of the eye. The picture plane is z = 0.
const EYE: DVec4 = DVec4::new(0.0, 0.0, 2.5, 1.0);
const PRESETS: [(DVec2, &str); 3] =
    [(DVec2::ZERO, "1 point"), (DVec2::new(35.0, 0.0), "2 points"), (DVec2::new(40.0, 30.0), "3 points")];
const NAMES: [&str; 3] = ["X", "Y", "Z"];

fn image_from_world() -> DMat4 {
    -projector::onto_plane(EYE, DVec4::Z)
}

/// The box is below the eye, so that its top shows. Pitch is as if the eye looked down at it.
fn world_from_box(scene: &Scene) -> DMat4 {
    let [yaw, pitch] = scene.projectors.turn_deg.to_array().map(f64::to_radians);
    let centre = DVec3::new(1.6 * (1.0 - yaw.abs() / 0.6).max(0.0), -2.0 + 1.9 * pitch.sin(), -2.0);
    DMat4::from_translation(centre)
        * DMat4::from_rotation_x(pitch)
        * DMat4::from_rotation_y(yaw)
        * DMat4::from_scale(DVec3::splat(1.9))
        * DMat4::from_translation(DVec3::splat(-0.5))
}

/// One set of parallel edges.
struct Family {
    /// The edges' direction, with w = 0 and pointing away from the eye.
    direction: DVec4,
    edges: Vec<[DVec3; 2]>,
    vanishing_point: Option<DVec3>,
    colour: Color32,
}

fn families(scene: &Scene, colours: &Palette) -> [Family; 3] {
    let place = world_from_box(scene);
    std::array::from_fn(|axis| {
        let direction = place.col(axis).normalize();
        let direction = if direction.z > 1e-9 { -direction } else { direction };
        let edges = shapes::prism_edges(&shapes::UNIT_SQUARE).into_iter().filter(|[a, b]| a[axis] != b[axis]);
        Family {
            direction,
            edges: edges.map(|edge| edge.map(|end| place.transform_point3(end))).collect(),
            vanishing_point: projector::vanishing_point(EYE, DVec4::Z, direction.truncate()),
            colour: [colours.bad, colours.good, colours.other][axis],
        }
    })
}

fn controls(controls: &mut Controls, scene: &mut Scene, _: &mut UiState) {
    scene.projectors.turn_deg = controls
        .segmented(
            Control::new("points", "Turns the box so that its picture has this many vanishing points.")
                .listed_as("The number of vanishing points"),
            &PRESETS,
            Some(scene.projectors.turn_deg),
            3,
        )
        .unwrap_or(scene.projectors.turn_deg);
    controls.slider(
        ("yaw", "Turns the box about the upright axis, in degrees."),
        &mut scene.projectors.turn_deg.x,
        Scale::symmetric(90.0),
    );
    controls.slider(
        ("pitch", "Tips the box towards the viewer, in degrees."),
        &mut scene.projectors.turn_deg.y,
        Scale::symmetric(60.0),
    );
    controls.note(
        "Edges that are parallel to the picture plane stay parallel. Every other family meets in a point.",
    );
}

/// Draws the box's image, with its edges extended to their vanishing points.
fn image(diagram: &mut Diagram, families: &[Family; 3]) {
    diagram.space(image_from_world());
    for (family, name) in families.iter().zip(NAMES) {
        for edge in &family.edges {
            diagram.outline(edge, Pen::new(family.colour, 3.0));
            diagram.frame(*edge);
            if family.vanishing_point.is_some() {
                diagram.line(edge[0], family.direction, Pen::new(family.colour, 1.3).faded(0.55));
            }
        }
        if family.vanishing_point.is_some() {
            diagram.named_dot(family.direction, name, family.colour).bold();
        }
    }
    diagram.space(DMat4::IDENTITY);
    diagram.frame(
        families.iter().filter_map(|family| family.vanishing_point).map(|point| point.clamp_length_max(7.0)),
    );
}

/// Moving a vanishing point turns the box until its edges point there.
fn handles(card: &mut CardUi, viewport: Viewport, [x_edges, _, z_edges]: &[Family; 3]) {
    let tidy = |angle: f64| (angle.to_degrees() * 10.0).round() / 10.0;
    let mut drag = |name: &str, family: &Family, freedom, controls| {
        let handle =
            Handle::new(format!("vanishing point {name}"), family.vanishing_point?, freedom, family.colour);
        card.drag(viewport, handle.lighting(controls))
    };
    let dragged = [
        drag("X", x_edges, Freedom::Along(DVec3::X), &["yaw"]),
        drag("Z", z_edges, Freedom::Across(DVec3::Z), &["yaw", "pitch"]),
    ];
    let turn_deg = &mut card.scene.projectors.turn_deg;
    if let Some(drag) = &dragged[0] {
        turn_deg.x = tidy((EYE.z / (drag.to.x * turn_deg.y.to_radians().cos())).atan());
    } else if let Some(drag) = &dragged[1] {
        // The vanishing point snaps to the horizon, which gives two-point perspective.
        let height = if drag.to.y.abs() < 1.5 * drag.least { 0.0 } else { drag.to.y };
        let pitch = (height / EYE.z).atan().clamp(-60f64.to_radians(), 60f64.to_radians());
        *turn_deg = DVec2::new((-drag.to.x * pitch.cos() / EYE.z).atan(), pitch).map(tidy);
    }
}

fn in_space(card: &mut CardUi) {
    let families = families(card.scene, card.colours);
    let colours = card.colours;
    let mut diagram = Diagram::default();
    image(&mut diagram, &families);
    let (min, max) = extent(diagram.subject.points.iter().copied().chain([DVec3::ONE, DVec3::NEG_ONE]));
    let plane =
        SQUARE.map(|corner| (min.midpoint(max) + corner.extend(0.0) * ((max - min) / 2.0 + 0.4)).with_z(0.0));
    diagram.face(&plane, colours.near, 0.06);
    diagram.outline(&plane, Pen::new(colours.near, 2.4));
    let cube = Object {
        mesh: shapes::CUBE.clone(),
        world_from_model: world_from_box(card.scene),
        tint: STONE,
        is_y_down: false,
    };
    diagram.object(&cube, Keep::All);
    diagram.frame(plane.into_iter().chain(cube.corners()).chain([EYE.truncate()]));
    for family in &families {
        for edge in family.edges.iter() {
            diagram.outline(edge, Pen::new(family.colour, 2.2));
        }
        if let Some(point) = family.vanishing_point {
            diagram.line(EYE, point, Pen::new(family.colour, 2.2).dashed());
        }
    }
    diagram.named_dot(EYE, "eye", colours.ink).side(-1.0, 0.0);
    let shown =
        card.diagram(("Look along the edges", ""), diagram, Navigation::Orbit(Observer::at(-48.0, 28.0)));
    handles(card, shown.viewport, &families);
}

fn on_the_plane(card: &mut CardUi) {
    let families = families(card.scene, card.colours);
    let mut diagram = Diagram::default();
    image(&mut diagram, &families);
    let count = families.iter().filter(|family| family.vanishing_point.is_some()).count();
    let note = format!("{}-point perspective", ["one", "two", "three"][count.clamp(1, 3) - 1]);
    let shown = card.diagram(("The picture plane", note.as_str()), diagram, Navigation::Fixed);
    handles(card, shown.viewport, &families);
}

fn table(card: &mut CardUi) {
    let colours = card.colours;
    let list = |values: &[f64]| {
        format!("({})", join(values.iter().map(|&value| format!("{:>5}", fixed(value, 2))), ", "))
    };
    let mut rows = vec![
        ["edges", "direction d", "Md", "divided by w"]
            .map(|name| Block::text(card.scene.notation.words(name), colours.soft))
            .to_vec(),
    ];
    for (family, name) in families(card.scene, colours).iter().zip(NAMES) {
        let point = family.vanishing_point.map_or("at ∞".into(), |point| list(&[point.x, point.y]));
        let cells =
            [list(family.direction.as_ref()), list((image_from_world() * family.direction).as_ref()), point];
        rows.push(
            [Block::bold(name, family.colour)]
                .into_iter()
                .chain(cells.map(|cell| Block::digits(&cell, family.colour)))
                .collect(),
        );
    }
    card.text(("Vanishing points", "images of points with w = 0"), Block::table(rows));
}
