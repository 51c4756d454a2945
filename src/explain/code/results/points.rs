//! Sending points through the whole product: the paste's own vertices, or else the model's origin or the target.

use glam::{DMat4, DVec4};

use super::shader;
use super::stages::{Stages, sources_of};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::factors::{Factor, product_of};
use crate::explain::code::follow::memory::{Slot, Value};
use crate::explain::code::follow::number::Number;
use crate::explain::code::follow::sources::Source;
use crate::explain::code::names::{Parameter, Stage, has_part, names_vertices};
use crate::explain::evidence::{Label, Landmark, Sent, Topic, Trust};
use crate::explain::labels::{self, parts};
use crate::geometry::inverse;
use crate::text::{quoted, tuple};

const MOST_POINTS: usize = 64;

impl<'a> Evaluator<'a> {
    /// Sends the points that can be sent without a guess, and adds what they are made from to `ends`.
    pub(super) fn points(&mut self, stages: &Stages<'a>, ends: &mut Vec<Source>) -> Vec<Sent> {
        let is_sound = |factor: &&Factor| {
            let has_an_order = factor.order.is_some() || factor.matrix() == factor.matrix().transpose();
            factor.trust == Trust::Followed
                && !factor.is_missing
                && !self.has_garbage(factor)
                && has_an_order
                && factor.matrix() != DMat4::ZERO
        };
        let Some(projection) = stages.projection.as_ref().filter(is_sound).filter(|_| !stages.is_transposed)
        else {
            return Vec::new();
        };
        let (view, model) = (stages.view.as_ref().filter(is_sound), stages.model.as_ref().filter(is_sound));
        // A matrix that the text speaks of may be set somewhere else.
        let is_absent = |own: &Option<Factor>, words| {
            own.is_none() && !has_part(&parts(self.text).replace("model view", "modelview"), words)
        };
        let is_alone = shader::product(self.text).is_some_and(
            |own| matches!(own.names[..], [only] if Stage::named(only) == Some(Stage::Projection)),
        );
        let model = model.filter(|_| !is_alone);
        let has_its_view = view.is_some()
            || stages.view.is_none()
                && (stages.product.is_some()
                    || is_alone
                    || model.is_some() && is_absent(&stages.view, "view camera"));
        let has_its_model = model.is_some() || is_absent(&stages.model, "model mesh");
        if !has_its_view {
            return Vec::new();
        }
        let matrix_of = |own: Option<&Factor>| own.map_or(DMat4::IDENTITY, Factor::matrix);
        let (eye_from_world, world_from_model) = (matrix_of(view), matrix_of(model));
        let in_order = projection.matrix() * eye_from_world * world_from_model;
        let formed = stages
            .product
            .as_ref()
            .filter(|own| own.iter().all(|own| is_sound(&own)))
            .map(|own| product_of(own));
        let is_near =
            |a: DMat4, b: DMat4| a.abs_diff_eq(b, 1e-9 * a.abs().to_cols_array().iter().sum::<f64>());
        // A product in the wrong order has its own warning, and sends a point nowhere that means anything.
        if formed
            .is_some_and(|own| !is_near(own, in_order) && !is_near(own, projection.matrix() * eye_from_world))
        {
            return Vec::new();
        }
        let mut vertices = if has_its_model { self.listed_vertices() } else { Vec::new() };
        let multiplied = self.libraries.opengl.vertices.iter().filter(|own| is_near(own.through, in_order));
        vertices.extend(multiplied.map(|own| own.point.clone()));
        ends.extend(vertices.iter().flatten().map(|own| own.source));
        ends.extend(model.iter().flat_map(|own| sources_of(own)));
        let send = |landmark, point: DVec4, eye_from_point: DMat4| Sent {
            landmark,
            point,
            eye: eye_from_point * point,
            clip: projection.matrix() * eye_from_point * point,
        };
        let mut sent: Vec<Sent> = Vec::new();
        for numbers in vertices {
            let point = DVec4::from_array(std::array::from_fn(|at| {
                numbers.get(at).map_or(f64::from(at == 3), |own| own.value)
            }));
            if point.w != 0.0 && sent.len() < MOST_POINTS && sent.iter().all(|own| own.point != point) {
                sent.push(send(Landmark::Vertex, point, eye_from_world * world_from_model));
            }
        }
        let target = view.and_then(|own| self.asked_of(own).0.target);
        match (model, target) {
            _ if !sent.is_empty() => {}
            (Some(_), _) => {
                sent.push(send(Landmark::ModelOrigin, DVec4::W, eye_from_world * world_from_model))
            }
            (_, Some(target)) => sent.push(send(Landmark::Target, target.extend(1.0), eye_from_world)),
            _ if has_its_model && eye_from_world != DMat4::IDENTITY => {
                sent.push(send(Landmark::WorldOrigin, DVec4::W, eye_from_world))
            }
            _ => {}
        }
        sent
    }

    /// Warns if the code takes the last column of a view matrix for the camera's position.
    pub(super) fn judge_positions(&mut self, stages: &Stages<'a>) -> Option<()> {
        let is_a_view =
            |own: &&Factor| own.stage == Some(Stage::View) || labels::of(own.name) == Some(Label::Extrinsics);
        let view = stages.subjects.iter().map(|(own, _)| own).find(is_a_view)?;
        let (shift, eye) = (view.matrix().w_axis.truncate(), inverse(view.matrix())?.w_axis.truncate());
        let made = view.numbers.iter().map(|own| own.set_at).max()?;
        let is_mistaken = |&slot: &Slot| {
            let numbers = self.memory.numbers(self.memory[slot].value).unwrap_or_default();
            Parameter::of_a_vector(self.memory[slot].name) == Some(Parameter::Eye)
                && numbers.iter().map(|own| own.value).eq(shift.to_array())
                && self.text.find(self.memory[slot].name) > Some(made)
        };
        let slot =
            self.sightings.iter().copied().find(is_mistaken).filter(|_| !shift.abs_diff_eq(eye, 1e-6))?;
        let text = format!(
            "{} is the view matrix's translation t, and not the camera's position, which is −Rᵀt = {}.",
            quoted(self.memory[slot].name),
            tuple(eye.to_array())
        );
        self.notes.warn(Topic::Other.of(Mistake::PoseAsView), text);
        Some(())
    }

    /// The positions in the paste's array of vertices, if it has just one, and it is plain where each begins.
    fn listed_vertices(&mut self) -> Vec<Vec<Number>> {
        let mut slots: Vec<_> =
            self.sightings.iter().copied().filter(|&slot| names_vertices(self.memory[slot].name)).collect();
        slots.retain(|&slot| self.memory.numbers(self.memory[slot].value).is_some_and(|own| own.len() >= 6));
        slots.dedup();
        let [slot] = slots[..] else { return Vec::new() };
        let (value, name) = (self.memory[slot].value, quoted(self.memory[slot].name));
        let items = value.object().map(|id| self.memory.items(id)).unwrap_or_default();
        let numbers = self.memory.numbers(value).unwrap_or_default();
        if items.iter().all(|item| item.object().is_some()) {
            // A vertex with several attributes has its position first.
            let first = |item: &Value<'a>| {
                self.memory.items(item.object()?).first().copied().filter(|own| own.object().is_some())
            };
            let each = items.iter().filter_map(|item| self.memory.numbers(first(item).unwrap_or(*item)));
            return each
                .map(|own| own[..if own.len() > 4 { 3 } else { own.len() }].to_vec())
                .filter(|own| own.len() >= 2)
                .collect();
        }
        let is_on_one_line =
            |a: &Number, b: &Number| !self.text[a.set_at.min(b.set_at)..b.set_at].contains('\n');
        let lines: Vec<usize> = numbers.chunk_by(is_on_one_line).map(<[Number]>::len).collect();
        let by_lines = lines.first().copied().filter(|count| {
            lines.len() >= 3 && lines.iter().all(|own| own == count) && [3, 5, 6, 8].contains(count)
        });
        let (size, stride) = match (self.libraries.opengl.layout, by_lines) {
            (Some(layout), _) => layout,
            (_, Some(count)) => (3, count),
            _ if numbers.len() == 9 => (3, 3),
            _ => return Vec::new(),
        };
        if !(2..=4).contains(&size) || stride < size {
            return Vec::new();
        } else if self.libraries.opengl.layout.is_none() {
            self.notes
                .assume(format!("Each vertex of {name} has {stride} numbers, and begins with x, y and z."));
        }
        numbers.chunks_exact(stride).map(|vertex| vertex[..size].to_vec()).collect()
    }
}
