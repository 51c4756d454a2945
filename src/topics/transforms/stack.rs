//! A stack of transforms on a house: the picture, the product, and what the product keeps.

use glam::{DMat4, DVec3};

use super::{drawable, frame_house, grid_and_axes, house_edges, look, solid_house, whole};
use crate::geometry::Error;
use crate::geometry::transform::{self, Class};
use crate::scene::objects::YELLOW;
use crate::scene::{Scene, shapes};
use crate::text::{Named, fixed, join};
use crate::topics::desk::{Desk, Slot};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::matrix::Matrices;
use crate::ui::typeset::Block;

fn position(scene: &Scene) -> f64 {
    let position = scene.progress * scene.transforms.len() as f64;
    if (position - position.round()).abs() < 2e-3 { position.round() } else { position }
}

fn so_far(scene: &Scene) -> Result<DMat4, Error> {
    whole(scene).and_then(|_| transform::product(&scene.transforms, position(scene), scene.flat))
}

fn square() -> [DVec3; 4] {
    shapes::UNIT_SQUARE.map(|corner| corner.extend(0.0))
}

pub fn picture(desk: &mut Desk, slot: Slot) {
    let (scene, colours, flat) = (desk.scene.clone(), desk.colours, desk.scene.flat);
    let matrix = match so_far(&scene) {
        Ok(matrix) => drawable(matrix),
        Err(error) => return desk.excuse(slot, "Transforms", error),
    };
    let in_order = |position| transform::product(&scene.transforms, position, flat).map(drawable);
    let opposite = |position| transform::product(scene.transforms.iter().rev(), position, flat).map(drawable);
    let has_ghost = scene.opposite_order && scene.transforms.len() > 1;

    // Every stop is framed, so that the view holds still while the timeline plays.
    let mut diagram = Diagram::default();
    for stop in (0..=scene.transforms.len()).map(|stop| stop as f64) {
        let stages = [in_order(stop).ok(), opposite(stop).ok().filter(|_| has_ghost)];
        stages.into_iter().flatten().for_each(|stage| frame_house(&mut diagram, stage, flat));
    }
    solid_house(&mut diagram, matrix, YELLOW, flat);
    diagram.space(matrix);
    let [a, _, c, _] = square();
    diagram.outline(&square(), Pen::new(colours.ink, 2.6));
    diagram.line(a, c, Pen::new(colours.ink, 1.3));
    diagram.frame_within(1.0, square());
    for (point, name) in
        square().into_iter().chain([a.lerp(c, 0.25), a.lerp(c, 0.5)]).zip(["A", "B", "C", "D", "Q", "M"])
    {
        let tag = diagram.named_dot(point, name, colours.ink);
        if "QM".contains(name) {
            tag.optional()
        } else {
            tag.bold()
        };
    }
    let ghost = opposite(position(&scene)).ok().filter(|ghost| has_ghost && !ghost.abs_diff_eq(matrix, 1e-9));
    let start = (!matrix.abs_diff_eq(DMat4::IDENTITY, 1e-9)).then_some(DMat4::IDENTITY);
    for (matrix, name, pen) in [
        (ghost, "opposite order", Pen::new(colours.bad, 2.2)),
        (start, "start", Pen::new(colours.faint, 1.8).dashed()),
    ] {
        let Some(matrix) = matrix else { continue };
        diagram.space(matrix);
        house_edges(flat).for_each(|edge| diagram.outline(&edge, pen));
        diagram.face(&shapes::GABLE.map(|corner| corner.extend(0.0)), pen.colour, 0.08);
        diagram.label(&[2, 3, 4, 0].map(|corner| shapes::GABLE[corner].extend(0.0)), name, pen.colour);
    }
    diagram.space(DMat4::IDENTITY);
    grid_and_axes(&mut diagram, flat, colours);
    desk.diagram(slot, ("A stack of transforms", ""), diagram, look(flat));
}

pub fn timeline(desk: &mut Desk, slot: Slot) {
    let stops: Vec<String> =
        ["Start".into()].into_iter().chain(desk.scene.transforms.iter().map(|step| step.name())).collect();
    if let Some(position) = desk.timeline(slot.rect, &stops, position(desk.scene)) {
        desk.scene.progress = position / (stops.len() as f64 - 1.0).max(1.0);
    }
}

pub fn matrices(desk: &mut Desk, slot: Slot) {
    let (scene, style) = (&*desk.scene, Matrices::new(desk.colours, desk.scene.flat));
    let Ok(product) = so_far(scene) else { return desk.excuse(slot, "Product", "There is no product.") };
    let (position, steps) = (position(scene), &scene.transforms);
    let done = position.ceil() as usize;
    let mut parts = Vec::new();
    let name = steps.get(done.wrapping_sub(1)).map(|step| step.name()).unwrap_or_default();
    if done > 1 {
        let step = steps[done - 1].matrix(position - (done - 1) as f64, scene.flat).unwrap_or_default();
        let before = transform::product(steps, (done - 1) as f64, scene.flat).unwrap_or_default();
        parts.extend([
            (style.numbers(step, None), name.as_str()),
            (style.numbers(before, None), "the steps before"),
            (style.sign("="), ""),
        ]);
    }
    parts.push((style.numbers(product, None), "M"));
    let factors = join(steps[..done].iter().rev().map(|step| step.name()), " · ");
    let note = if done == 0 { "M = I".into() } else { format!("M = {factors}") };
    desk.sheet(slot, ("Product", note.as_str()), style.equation(parts));
}

pub fn invariants(desk: &mut Desk, slot: Slot) {
    let colours = desk.colours;
    let Ok(product) = so_far(desk.scene) else {
        return desk.excuse(slot, "What it keeps", "There is nothing to measure.");
    };
    let class = transform::classify(product, desk.scene.flat);
    let mut rows = vec![["", "before", "after", ""].map(|name| Block::text(name, colours.soft)).to_vec()];
    for (before, after) in
        transform::measure(square(), DMat4::IDENTITY).into_iter().zip(transform::measure(square(), product))
    {
        let figure = |value: Option<f64>| {
            let decimals = if before.unit.is_empty() { 3 } else { 1 };
            Block::digits(
                &value.map_or("—".into(), |value| fixed(value, decimals) + before.unit),
                colours.ink,
            )
        };
        let is_same =
            before.value.zip(after.value).is_some_and(|(before, after)| (before - after).abs() < 1e-6);
        let verdict = match (class <= before.kept_by, is_same) {
            (true, _) => Block::bold("kept", colours.good),
            (false, true) => Block::text("by luck", colours.soft),
            (false, false) => Block::text("lost", colours.bad),
        };
        rows.push(vec![
            Block::text(before.name, colours.ink),
            figure(before.value),
            figure(after.value),
            verdict,
        ]);
    }
    let note = match class {
        Class::Euclidean => "keeps lengths",
        Class::Similarity => "keeps angles",
        Class::Affine => "keeps parallels and ratios",
        Class::Projective => "keeps lines and cross-ratios",
        Class::Singular => "flattens space",
    };
    desk.sheet(slot, (class.label(), note), Block::table(rows));
}
