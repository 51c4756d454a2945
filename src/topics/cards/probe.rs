//! The probe P: one point, followed through every space.

use egui::{Pos2, Response};
use glam::{DVec2, DVec4};

use crate::geometry::camera::Lens;
use crate::geometry::ray::Ray;
use crate::geometry::trace::Unprojection;
use crate::geometry::{divide, inverse, rounded};
use crate::report::matrices;
use crate::report::solution::Solution;
use crate::scene::layout::Card;
use crate::scene::objects::Hit;
use crate::scene::quantities::Place;
use crate::scene::{Scene, objects};
use crate::text::{Named, fixed, telling_decimals};
use crate::topics::card_ui::{CardUi, Heading, Tools, UiState};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::tips::Explained;
use crate::ui::viewport::Viewport;

/// Lets the probe be dragged in a pane, or moved there by a click on a surface. `world` maps world coordinates to the
/// pane, and `ray` gives the ray in the world that lies under a position in the pane.
pub fn interact(card: &mut CardUi, world: Viewport, pane: &Response, ray: impl Fn(DVec2) -> Option<Ray>) {
    let cast = |scene: &Scene, at: Pos2| objects::cast(&ray(world.ndc(at))?, &scene.objects.list());
    if let Some(at) = card.scene.probe_in_world().and_then(divide) {
        // In the CVV a tiny change of depth can be the whole way to infinity. So a drag there keeps P's depth, unless
        // the CVV is seen from the side, where depth is visible.
        let across_depth = card.scene.screen.cvv_view.rotation().z_axis.z.abs() < 0.15;
        let freedom = if card.kind == Card::Cvv && !across_depth {
            Freedom::Across(card.scene.view().eye_from_world.row(2).truncate())
        } else {
            Freedom::Free
        };
        let handle = Handle::new("the point P", at, freedom, card.colours.probe).lighting(&["P", "P at"]);
        if let Some(mut drag) = card.drag(world, handle) {
            // The probe slides over the surface under the pointer, unless Shift is held.
            if !card.ui.input(|input| input.modifiers.shift)
                && let Some(hit) = cast(card.scene, drag.at)
            {
                drag.to = hit.point;
            }
            card.scene.move_probe(drag.rounded().extend(1.0));
        }
    }
    if pane.clicked()
        && !card.state.is_presenting
        && let Some(hit) = pane.interact_pointer_pos().and_then(|pointer| cast(card.scene, pointer))
    {
        pick(card.scene, hit);
    }
}

/// Moves the probe to a hit, or to that surface's corner if one is close by.
fn pick(scene: &mut Scene, hit: Hit) {
    let radius = scene.objects.sphere().1;
    let corner =
        hit.triangle.into_iter().min_by(|a, b| a.distance(hit.point).total_cmp(&b.distance(hit.point)));
    let point = corner.filter(|corner| corner.distance(hit.point) < 0.025 * radius).unwrap_or(hit.point);
    // The probe is stored in model coordinates, so those are the ones to round.
    if let Some(model_from_world) = inverse(scene.objects.world_from_model()) {
        let size = model_from_world.transform_vector3(glam::DVec3::ONE.normalize() * radius).length();
        scene.probe = Some(rounded(model_from_world.transform_point3(point), size, 4).extend(1.0));
    }
}

/// Fails, with a sentence for the user, if P is a direction. A page that works with P's position calls this first, so
/// that it never goes on with some other point in silence.
pub fn require_a_point(scene: &Scene) -> Result<(), String> {
    match scene.probe_in_world().map(divide) {
        Some(None) => {
            Err("P has w = 0, so it is a direction and has no position to work with. Give it w = 1.".into())
        }
        _ => Ok(()),
    }
}

/// Shows the "Point P" section of the controls.
pub fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    controls.section(
        (
            "Point P",
            "Type a point, and see where it lands in each space. Or type a pixel, and find the point.",
        ),
        |controls| {
            let middle = scene.point_in_volume([0.3, 0.3, 0.5]).extend(1.0);
            controls.optional(
                ("Follow a point", "Shows the point P in the pictures, and its coordinates in a table."),
                &mut scene.probe,
                || middle,
            );
            if let Some(probe) = &mut scene.probe {
                controls.numbers(
                    Control::new(
                        "P",
                        "The x, y and z of the point P in the world. Click a number to type it.",
                    )
                    .listed_as("The position of P"),
                    &mut probe.as_mut()[..3],
                    controls.colours.probe,
                );
                let w = Control::new(
                    "its w",
                    "The fourth coordinate of P. It is 1 for a point, and 0 for a direction.",
                );
                controls.numbers(w.labelled("w of P"), &mut probe.as_mut()[3..], controls.colours.probe);
            }
            controls.note("Or click a surface, or drag P. With Shift it leaves the surfaces.");
            way_back(controls, scene, state);
        },
    );
}

/// Shows fields for the viewport and for P's window coordinates. Typing a pixel and a depth moves P to the point that
/// they unproject to.
fn way_back(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let mut viewport = scene.window().viewport;
    controls.numbers(
        ("viewport", "The width and the height of the image, in pixels."),
        viewport.size_px.as_mut(),
        controls.colours.ink,
    );
    let corner = Control::new("its corner", "The pixel at which the viewport begins.");
    controls.numbers(
        corner.labelled("from").listed_as("The viewport's first pixel"),
        viewport.offset_px.as_mut(),
        controls.colours.ink,
    );
    if viewport != scene.window().viewport {
        scene.viewport = Some(viewport);
    } else if let Some(before) = scene.trace().and_then(|trace| trace.window) {
        let mut pixel = before;
        controls.note("Or find P from its pixel and depth:");
        let control = Control::new(
            "pixel",
            "Type a pixel's x and y and its depth, and P moves to the point that is drawn there.",
        );
        controls.numbers(
            control.labelled("").listed_as("The pixel and depth of P"),
            pixel.as_mut(),
            controls.colours.probe,
        );
        let Some(way) = Unprojection::new(pixel, &scene.view(), scene.window()) else { return };
        if pixel != before {
            scene.move_probe(way.world);
        }
        if controls.button((
            "Show the way back",
            "Works out the point in the world from its pixel and its depth, one step at a time.",
        )) {
            state.solution = Some(Solution::backwards(scene, &way));
        }
    }
}

pub fn show(card: &mut CardUi) {
    show_of(card, &card.scene.clone());
}

/// Shows the probe's table for the given scene. A page uses this to show the camera converted to another form.
pub fn show_of(card: &mut CardUi, scene: &Scene) {
    let colours = card.colours;
    let Some(trace) = scene.trace() else {
        let heading = Heading { colours: [Some(colours.probe), None], ..("Point P", "").into() };
        return card.text(
            heading,
            Block::paragraph("Click a surface to follow that point through the pipeline.", colours.soft),
        );
    };
    // When the timeline starts in the world, the row of the space that it has reached is highlighted.
    let spaces = [(-1.0, "world"), (0.0, "eye"), (1.0, "NDC"), (2.0, "window")];
    let reached = spaces
        .into_iter()
        .find(|(morph, _)| scene.projection.world_steps && scene.projection.morph == *morph)
        .map(|space| space.1);
    let row = |name: &str, values: Option<&[f64]>, decimals: [usize; 4], colour| {
        let cell = |(&value, decimals): (&f64, usize)| {
            let decimals =
                if value.abs() >= 1e3 || decimals == 1 { 1 } else { telling_decimals(value, decimals) };
            Block::digits(&fixed(value, decimals), colour)
        };
        let cells = values.map_or(vec![Block::text("—", colours.faint); 3], |values| {
            values.iter().zip(decimals).map(cell).collect()
        });
        let label = Block::text(name, colours.ink);
        let is_named = card
            .state
            .named
            .iter()
            .any(|place| matches!(place, Place::Point(space) if space.label() == name));
        [vec![if reached == Some(name) || is_named { Block::Lit(label.into()) } else { label }], cells]
            .concat()
    };
    let four = |name, point: DVec4| row(name, Some(point.as_ref()), [3; 4], colours.ink);
    let divided = if trace.is_ahead { colours.ink } else { colours.faint };
    let mut rows = vec![
        ["", "x", "y", "z", "w"].map(|name| Block::text(name, colours.soft)).into(),
        four("world", trace.world),
        four("eye", trace.eye),
        four("clip", trace.clip),
        row("NDC", trace.ndc.as_ref().map(|ndc| &ndc.as_ref()[..]), [3; 4], divided),
        row("window", trace.window.as_ref().map(|window| &window.as_ref()[..]), [1, 1, 3, 3], divided),
    ];
    if let Some(model) = scene.probe.filter(|_| !scene.objects.steps.is_empty()) {
        rows.insert(1, four("model", model));
    }
    if let Lens::Pinhole(intrinsics) = scene.camera.lens {
        let pixel = intrinsics.pixel(scene.convention.eye_mirror() * trace.eye);
        rows.push(row("pixel", pixel.as_ref().map(|pixel| &pixel.as_ref()[..]), [1; 4], divided));
    }
    if matrices::shown(scene.is_flat(), &[scene.view().clip_from_world()]) == matrices::SIDE {
        for row in &mut rows {
            row.remove(1);
        }
    }
    let caveat = trace.caveat().map(|caveat| Block::paragraph(caveat, colours.bad));
    let verdict = trace.verdict();
    let heading = Heading {
        title: "Point P",
        note: &verdict,
        colours: [Some(colours.probe), (!trace.inside()).then_some(colours.bad)],
    };
    let viewport = Block::paragraph(format!("window: {}", scene.window().describe()), colours.soft);
    let mut wants_solution = false;
    let tools = Tools::new(105.0, |ui, _| {
        let does = "Works P through every matrix, with each product written out.";
        wants_solution = ui.button("Solution").explained(does).clicked();
    });
    card.text_with(
        heading,
        tools,
        Block::column(0.35, [Block::table(rows), viewport].into_iter().chain(caveat)),
    );
    if wants_solution {
        card.state.solution = Some(Solution::of(scene, &trace));
    }
}
