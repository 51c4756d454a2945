//! A crowd of objects, most of which are thrown away by their bounds before any is drawn.

use glam::{DMat4, DVec3};

use crate::geometry::culling::{Containment, Test};
use crate::geometry::extent;
use crate::model::shapes;
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::{GREEN, Object, STONE, YELLOW};
use crate::text::Named;
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, UiState};
use crate::topics::cards::camera_image;
use crate::topics::cards::empty_image::Fits;
use crate::topics::cards::volume_diagram::{NO_VOLUME, VolumeDiagram};
use crate::topics::contents::Contents;
use crate::topics::page::{Bottom, PageDescription, PageLayout};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::Pen;

pub const PAGE: PageDescription = PageDescription {
    title: "Culling whole objects",
    summary: "Objects outside the view volume are dropped before they are drawn.",
    cards: &[
        (Card::Frustum, "View frustum", frustum),
        (Card::Camera, "Camera image", image),
        (Card::Numbers, "How many are culled", counts),
    ],
    layout: |_| {
        PageLayout::rows(&[(Card::Frustum, 1.5), (Card::Camera, 1.0)], &[(Card::Numbers, 1.0)])
            .with_bottom(Bottom::LowRow)
    },
    controls,
    presenting: |scene| camera_controls::in_this_form(scene, &[camera_controls::TURN, "far", "Cull"]),
    timeline: None,
    working: None,
    camera_draws: |scene| camera_image::draws_of(&drawn(scene), scene),
};

const ROWS: i32 = 8;

/// Houses in rows where the scene's objects would be, each coloured by its containment.
fn crowd(scene: &Scene) -> Vec<(Object, Containment)> {
    let (centre, radius) = scene.objects.sphere();
    let view = scene.view();
    let house = |index: i32| {
        let [column, row] =
            [index % ROWS, index / ROWS].map(|place| f64::from(place) - f64::from(ROWS - 1) / 2.0);
        let at = DVec3::new(column * 0.27 - 0.055, -0.22, row * 0.25 + 0.06) * radius;
        let mut object = Object::placed(&shapes::HOUSE, at, DVec3::splat(0.11 * radius), STONE);
        object.world_from_model =
            glam::DMat4::from_translation(centre) * scene.objects.upright() * object.world_from_model;
        object.is_y_down = scene.objects.is_y_down();
        let containment = scene.clipping.cull_test.containment(
            extent(object.corners()),
            view.clip_from_world(),
            view.clip_space(),
        );
        object.tint = [GREEN, YELLOW, STONE][containment as usize];
        (object, containment)
    };
    (0..ROWS * ROWS).map(house).collect()
}

fn image(card: &mut CardUi) {
    let houses: Vec<Object> = crowd(card.scene).into_iter().map(|(house, _)| house).collect();
    camera_image::without_probe(card, &houses, Fits::Offered);
}

/// The houses that are sent to the GPU for the camera image. With culling on, the discarded ones are left out.
fn drawn(scene: &Scene) -> Vec<Object> {
    crowd(scene)
        .into_iter()
        .filter(|(_, containment)| !scene.clipping.cull || *containment != Containment::Discarded)
        .map(|(object, _)| object)
        .collect()
}

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    controls.choice(
        Control::new("test", "Chooses the simple shape that is tested in place of each object.")
            .listed_as("The shape to test"),
        &mut scene.clipping.cull_test,
        Test::ALL,
        1,
    );
    controls.toggle(
        ("Cull", "Leaves out the objects that fail the test. The image should not change."),
        &mut scene.clipping.cull,
    );
    camera_controls::turn(controls, scene);
    camera_controls::near_and_far(controls, scene);
    camera_controls::folded(controls, scene, state);
}

fn frustum(card: &mut CardUi) {
    let scene = card.scene.clone();
    let crowd = crowd(&scene);
    let corners: Vec<DVec3> = crowd.iter().flat_map(|(object, _)| object.corners()).collect();
    let Some(mut volume) = VolumeDiagram::at_rest(card, &corners) else {
        return card.error("View frustum", NO_VOLUME);
    };
    volume.labels(false);
    let shown_from_world = volume.shown_from_world();
    let diagram = &mut volume.diagram;
    let facing = (scene.screen.frustum_view.rotation() * shown_from_world).transpose();
    diagram.space(shown_from_world);
    for (object, containment) in crowd {
        let (min, max) = extent(object.corners());
        diagram.object(&object, Keep::All);
        diagram.frame_within(0.9, [min, max]);
        // To limit clutter, a bounding volume is drawn only if it straddles a plane.
        let pen = Pen::new(card.colours.other, 1.4).faded(0.45);
        if containment == Containment::Clipped && scene.clipping.cull_test == Test::Sphere {
            let rim = |i| {
                facing.transform_vector3(
                    glam::DVec2::from_angle(f64::from(i) * std::f64::consts::TAU / 24.0).extend(0.0),
                )
            };
            diagram.outline(
                &(0..24).map(|i| min.midpoint(max) + rim(i) * min.distance(max) / 2.0).collect::<Vec<_>>(),
                pen,
            );
        } else if containment == Containment::Clipped {
            let place = DMat4::from_translation(min) * DMat4::from_scale(max - min);
            for edge in shapes::prism_edges(&shapes::UNIT_SQUARE) {
                diagram.outline(&edge.map(|end| place.transform_point3(end)), pen);
            }
        }
    }
    let note = volume.space_name();
    volume.show(card, ("View frustum", note)).camera_handles(card);
}

fn counts(card: &mut CardUi) {
    let crowd = crowd(card.scene);
    let colours = card.colours;
    let tally = |&containment: &Containment| {
        let count = crowd.iter().filter(|(_, own)| *own == containment).count();
        let colour = [colours.good, colours.other, colours.faint][containment as usize];
        Block::bold(format!("■ {count} {}", containment.label()), colour)
    };
    let how = match card.scene.clipping.cull_test {
        Test::Sphere => {
            "Each sphere is tested against six planes, which are sums and differences of the matrix's rows."
        }
        Test::Box => {
            "Each box is tested against six planes, which are sums and differences of the matrix's rows."
        }
        Test::Outcodes => {
            "Each box's eight corners go to clip space; if their outcodes share a bit, the box is discarded."
        }
    };
    let sent = format!(
        "{} of {} objects are sent to the GPU. The camera image is the same either way.",
        drawn(card.scene).len(),
        crowd.len()
    );
    let tallies: Vec<Block> = Containment::ALL.iter().map(tally).collect();
    let lines =
        [Block::paragraph(card.scene.notation.words(how), colours.ink), Block::paragraph(sent, colours.ink)];
    card.text(("Culling", ""), Contents::row_or_column(2.0, &tallies).over(&lines));
}
