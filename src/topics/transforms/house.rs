//! The house that the stack of transforms is applied to, and the grid that it stands on.

use glam::{DMat4, DVec3};

use super::stack_controls::SelectedStep;
use crate::geometry::transform::{self, Operation, Transform};
use crate::geometry::{Error, divide, extent};
use crate::model::mesh::Colour;
use crate::model::shapes;
use crate::render::pane::Keep;
use crate::scene::objects::Object;
use crate::scene::observer::Observer;
use crate::scene::{MAX_ITEMS, Scene};
use crate::topics::card_ui::{CardUi, Navigation};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::theme::Palette;
use crate::ui::viewport::Viewport;

/// The product of the whole stack.
pub fn whole(scene: &Scene) -> Result<DMat4, Error> {
    transform::product(&scene.transforms.steps, f64::INFINITY, scene.transforms.flat)
}

/// Returns M or −M, whichever gives the house a positive w. The two are the same map, but the GPU draws only w > 0.
pub fn drawable(matrix: DMat4) -> DMat4 {
    if (matrix * glam::DVec4::new(0.5, 0.5, 0.0, 1.0)).w < 0.0 { -matrix } else { matrix }
}

pub fn navigation(flat: bool) -> Navigation {
    if flat { Navigation::Flat } else { Navigation::Orbit(Observer::at(24.0, 18.0)) }
}

/// An empty diagram with the handedness of the scene's world.
pub fn diagram(scene: &Scene) -> Diagram {
    let mut diagram = Diagram::default();
    diagram.is_left_handed = scene.convention.left_handed_world;
    diagram
}

/// The house has its front on the unit square of z = 0, and the rest behind that. In 2D it is only the front.
fn house_from_unit(diagram: &Diagram, flat: bool) -> DMat4 {
    let towards_us = if diagram.is_left_handed { -1.0 } else { 1.0 };
    DMat4::from_scale(DVec3::new(1.0, 1.0, towards_us * if flat { 1e-2 } else { 1.0 }))
        * DMat4::from_translation(DVec3::new(0.0, 0.0, -1.0))
}

pub fn house_edges(diagram: &Diagram, flat: bool) -> Vec<[DVec3; 2]> {
    let place = house_from_unit(diagram, flat);
    let edges = shapes::prism_edges(&shapes::GABLE).into_iter().filter(|[a, b]| !flat || a.z + b.z == 2.0);
    edges.map(|edge| edge.map(|end| place.transform_point3(end))).collect()
}

/// Draws the house transformed by `matrix`. Any part that a projective matrix sends through infinity is left out.
pub fn solid_house(diagram: &mut Diagram, matrix: DMat4, tint: Colour, flat: bool) {
    let house = Object {
        mesh: shapes::HOUSE.clone(),
        world_from_model: house_from_unit(diagram, flat),
        tint,
        is_y_down: false,
    };
    diagram.space(matrix);
    let draw = diagram.object(&house, Keep::HalfSpace(matrix.row(3)));
    if flat {
        draw.light = None;
    } else if let Some(light) = &mut draw.light {
        light.lit_from_local = matrix * light.lit_from_local;
    }
    diagram.space(DMat4::IDENTITY);
}

/// Keeps the transformed house in view, unless a projective matrix throws it very far away.
pub fn frame_house(diagram: &mut Diagram, matrix: DMat4, flat: bool) {
    diagram.space(matrix);
    let corners = house_edges(diagram, flat).into_iter().flatten();
    if matrix.row(3).truncate() == DVec3::ZERO {
        diagram.frame(corners)
    } else {
        diagram.frame_within(3.0, corners)
    }
    diagram.space(DMat4::IDENTITY);
}

/// Draws the axes and a grid in the plane z = 0, large enough for everything that the diagram keeps in view so far.
pub fn grid_and_axes(diagram: &mut Diagram, flat: bool, colours: &Palette) {
    let (min, max) = extent(diagram.subject.points.iter().copied().chain([DVec3::ZERO]));
    let step = 10f64.powf(((max - min).max_element() / 2.0).log10().floor()).max(1.0);
    let (min, max) = ((min / step - 0.2).floor() * step, (max / step + 0.2).ceil() * step);
    for (along, across) in [(DVec3::X, DVec3::Y), (DVec3::Y, DVec3::X)] {
        for line in 0..=(((max - min).dot(across) / step).round() as u32).min(40) {
            let start = min.with_z(0.0) + across * step * f64::from(line);
            diagram.line(start, start + along * (max - min), Pen::new(colours.faint, 1.0).faded(0.25));
        }
    }
    let tips = [DVec3::X * max, DVec3::Y * max, DVec3::Z * max];
    for (tip, name) in tips.into_iter().zip(["x", "y", "z"]).take(if flat { 2 } else { 3 }) {
        diagram.named_arrow(DVec3::ZERO, tip, name, Pen::new(colours.faint, 1.6)).optional();
        diagram.frame([DVec3::ZERO, tip]);
    }
}

/// Lets the finished house be dragged by its corner A. That sets the last step, a translation, which
/// is added if the stack ends otherwise.
pub fn drag_house(card: &mut CardUi, viewport: Viewport) {
    let Some(corner) = whole(card.scene).ok().and_then(|matrix| divide(matrix.w_axis)) else { return };
    let handle =
        Handle::new("corner A", corner, Freedom::Across(DVec3::Z), card.colours.ink).lighting(&["tx", "ty"]);
    if card.scene.transforms.progress < 1.0 {
        return;
    }
    let Some(drag) = card.drag(viewport, handle) else { return };
    let steps = &mut card.scene.transforms.steps;
    let is_translation =
        |step: &Transform| matches!(step.operation, Operation::Translate(_)) && !step.inverted;
    if !steps.last().is_some_and(is_translation) && steps.len() < MAX_ITEMS {
        steps.push(Transform { operation: Operation::Translate(DVec3::ZERO), inverted: false });
    }
    card.state.switches.set(SelectedStep(steps.len() - 1));
    if let Some(Transform { operation: Operation::Translate(offset), inverted: false }) = steps.last_mut() {
        *offset = (*offset + drag.to - corner).map(|value| drag.round(value)).with_z(offset.z);
    }
}
