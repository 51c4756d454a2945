//! Describing a chosen matrix for the diagnosis: how far to trust it, and what it was meant to be.

use std::rc::Rc;

use glam::DMat4;

use super::stages::{Stages, is_listed, sources_of};
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::factors::Factor;
use crate::explain::code::follow::number::Number;
use crate::explain::code::follow::requests::{Request, asked_by};
use crate::explain::code::follow::sources::{Event, Given, Source};
use crate::explain::code::names::{Parameter, Stage};
use crate::explain::evidence::{Entry, Evidence, Order, Role};
use crate::explain::intent::{Asked, Intent, Reordering, Witness};
use crate::explain::labels;
use crate::geometry::convention::Api;
use crate::text::{join, round_to};

/// Every order of `count` things.
fn orders(count: usize) -> Vec<Vec<usize>> {
    let grow = |orders: Vec<Vec<usize>>, new: usize| {
        let insert =
            |order: Vec<usize>| (0..=new).map(move |at| [&order[..at], &[new], &order[at..]].concat());
        orders.into_iter().flat_map(insert).collect()
    };
    (0..count).fold(vec![Vec::new()], grow)
}

fn reorderings(parts: &[Factor]) -> Vec<Reordering> {
    let has_names = parts.iter().all(|own| !own.name.is_empty());
    let reordering = |order: Vec<usize>| Reordering {
        written: has_names.then(|| join(order.iter().map(|&at| parts[at].name), " * ")),
        matrix: order.iter().map(|&at| parts[at].matrix()).product(),
    };
    if (2..=4).contains(&parts.len()) {
        orders(parts.len()).into_iter().map(reordering).collect()
    } else {
        Vec::new()
    }
}

impl Evaluator<'_> {
    /// The requests that a matrix comes from, the outermost call first.
    pub(super) fn requests_of(&self, factor: &Factor) -> Vec<&Request> {
        let steps = self.sources.behind(sources_of(factor));
        let mut indices: Vec<usize> = steps
            .iter()
            .filter_map(|(_, step)| if let Event::Requested(index) = step.event { Some(index) } else { None })
            .collect();
        indices.sort_unstable();
        indices.into_iter().map(|index| &self.requests[index]).collect()
    }

    pub(super) fn is_a_librarys(&self, factor: &Factor) -> bool {
        self.requests_of(factor).first().is_some_and(|own| own.is_a_librarys)
    }

    /// What a matrix was asked to be, with the call that asked. With no call, the variables that it is made from say.
    pub(super) fn asked_of(&self, factor: &Factor) -> (Asked, Option<&Request>) {
        let requests = self.requests_of(factor);
        let mut givens: Vec<Given> = Vec::new();
        for (_, step) in self.sources.behind(sources_of(factor)) {
            let Event::Named(given, slot) = step.event else { continue };
            // A vector whose coordinates were changed one by one is no longer what it was given.
            let now = slot
                .filter(|_| given.parameter.is_a_vector())
                .and_then(|slot| self.as_given(given.parameter, self.memory[slot].value));
            givens.extend(Some(given).filter(|_| now.is_none_or(|now| now.value == given.value)));
        }
        // An `f` with no `n` beside it is seldom a far plane.
        let has_near = givens.iter().any(|own| own.parameter == Parameter::Near);
        givens.retain(|own| has_near || own.parameter != Parameter::Far);
        let by_names = asked_by(&givens, factor.name);
        // A constructor only keeps its arguments, and a call with the window's edges may come from an angle.
        let is_its_own = |own: &&&Request| {
            let is_for_it = factor.stage.is_none_or(|stage| [stage, Stage::Whole].contains(&own.stage));
            let has_made_it = self.origins(factor).iter().any(|origin| own.steps.contains(origin));
            is_for_it
                && (own.is_a_librarys
                    || has_made_it
                        && (own.asked.fov.is_some() || by_names.fov.is_none_or(|own| own.may_be_half)))
        };
        requests.iter().find(is_its_own).map_or((by_names, None), |request| (request.asked, Some(*request)))
    }

    /// The steps at which the entries of a matrix, and of its factors, got their values.
    fn origins(&self, factor: &Factor) -> Vec<Source> {
        let numbers = factor.numbers.iter().chain(factor.parts.iter().flat_map(|own| &own.numbers));
        numbers.map(|own| self.sources.origin(own.source)).collect()
    }

    /// Whether some entry is unknown for any other reason than that a parameter of the camera is.
    fn has_holes(&self, numbers: &[Number]) -> bool {
        let is_a_parameter = |event: &Event| matches!(event, Event::Named(..) | Event::Requested(_));
        let steps = self.sources.behind_until(numbers.iter().map(|own| own.source), is_a_parameter);
        steps.iter().any(|(_, step)| matches!(step.event, Event::Unknown(_)))
    }

    pub(super) fn evidence(&self, factor: &Factor, stage: Option<Stage>, stages: &Stages) -> Evidence {
        let place = factor.numbers.iter().map(|own| own.set_at).min().unwrap_or_default();
        let is_rotated = factor.matrix().x_axis.truncate().truncate().abs().min_element()
            + factor.matrix().x_axis.z.abs()
            != 0.0;
        // Numbers that are typed into a program are what it uses, however few their digits. But a rotation that is
        // typed has been rounded, and so has a list that some program printed.
        let is_typed = self.text[place..].split([',', ')']).next().is_some_and(|first| first.ends_with('f'))
            || factor.order.is_some() && factor.numbers.iter().all(|own| round_to(own.value, 1) == own.value);
        let is_printed = is_listed(factor) && (!is_typed || is_rotated);
        let entries: Vec<Entry> =
            factor.numbers.iter().map(|own| (own.value, own.digits.filter(|_| is_printed))).collect();
        let by_stage = match stage {
            Some(Stage::View) if stages.subjects.len() > 1 || factor.order.is_some() => Some(Role::View),
            Some(Stage::Model | Stage::Motion) if factor.order.is_some() => Some(Role::Model),
            _ => None,
        };
        // The simplest perspective matrix is the transpose of a translation, so only its name tells what it is.
        let matrix = factor.matrix();
        let is_central = stage == Some(Stage::Projection)
            && DMat4 { z_axis: matrix.z_axis.with_w(0.0), ..matrix } == DMat4::IDENTITY;
        Evidence {
            order: factor.order.or(is_central.then_some(Order::Rows)),
            role: factor
                .role
                .or(is_central.then_some(Role::Projection))
                .or(by_stage.filter(|_| !is_listed(factor))),
            made_for: factor.made_for,
            has_holes: self.has_holes(&factor.numbers),
            trust: factor.trust,
            label: labels::of(factor.name),
            intent: (!is_printed).then(|| Rc::new(self.intent(factor, stages))),
            ..Evidence::listed(&entries, None, place)
        }
    }

    pub(super) fn small_evidence(&self, numbers: &[Number]) -> Evidence {
        let entries: Vec<Entry> = numbers.iter().map(|own| (own.value, own.digits)).collect();
        Evidence { has_holes: self.has_holes(numbers), ..Evidence::listed(&entries, None, numbers[0].set_at) }
    }

    /// The line that set an entry. For a product, these are the lines at which its factors differ from the identity
    /// in that entry.
    fn lines_of(&self, factor: &Factor, entry: usize) -> Vec<usize> {
        let identity = f64::from(entry.is_multiple_of(5));
        let mut numbers: Vec<Number> =
            factor.parts.iter().map(|own| own.numbers[entry]).filter(|own| own.value != identity).collect();
        numbers
            .extend(numbers.is_empty().then_some(factor.numbers[entry]).filter(|own| !self.is_unset(*own)));
        let mut lines: Vec<usize> = numbers.iter().map(|own| self.line_of(own.set_at)).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    fn intent(&self, factor: &Factor, stages: &Stages) -> Intent {
        let (own, request) = self.asked_of(factor);
        let rival =
            stages.rivals.iter().rfind(|rival| rival.stage == factor.stage).filter(|_| request.is_none());
        let (mut asked, witness) = match (request, rival) {
            _ if request.is_some_and(|own| own.is_a_librarys) => (Asked::default(), Witness::Library),
            (Some(request), _) => {
                (own, if request.has_samples { Witness::Samples } else { Witness::Arguments })
            }
            (_, Some(rival)) => {
                // A call with other values, as for a light's view, is not there for comparison.
                let theirs = self.asked_of(rival).0;
                let differs = own.near.is_some() && own.near != theirs.near
                    || own.eye.is_some() && own.eye != theirs.eye;
                if differs { (own, Witness::Variables) } else { (theirs, Witness::Library) }
            }
            _ => (own, Witness::Variables),
        };
        let rival = stages.rivals.iter().rfind(|rival| rival.stage == factor.stage);
        asked.convention = asked.convention.or(rival.and_then(|own| own.made_for));
        match factor.stage {
            Some(Stage::Projection) => asked.eye = None,
            Some(Stage::View) => {
                asked = Asked {
                    eye: asked.eye,
                    target: asked.target,
                    up: asked.up,
                    convention: asked.convention,
                    ..Asked::default()
                }
            }
            _ => asked = Asked::default(),
        }
        let steps = self.sources.behind(sources_of(factor));
        let mut tangents: Vec<usize> = steps
            .iter()
            .filter_map(|(_, step)| if let Event::Tangent(at) = step.event { Some(at) } else { None })
            .collect();
        tangents.dedup();
        let mut statements: Vec<usize> = steps.iter().map(|(_, step)| step.statement).collect();
        statements.sort_unstable();
        statements.dedup();
        // Some courses pass the height over the width, and multiply x by it.
        let is_upright = |start: &usize| {
            let text = self
                .records
                .get(start)
                .map(|own| self.text[own.place.clone()].to_lowercase())
                .unwrap_or_default();
            let divides = |part: &str| {
                part.split_once('/').is_some_and(|(over, under)| {
                    over.contains("height") && !over.contains("width") && under.contains("width")
                })
            };
            text.split(',').any(|part| divides(part.rsplit('=').next().unwrap_or_default()))
        };
        if witness != Witness::Library
            && asked.aspect != asked.size.map(|size| size.x / size.y)
            && statements.iter().any(is_upright)
        {
            asked.aspect = asked.aspect.map(f64::recip);
        }
        let takes_a_cross = |start: &&usize| {
            self.records
                .get(start)
                .is_some_and(|own| self.text[own.place.clone()].to_lowercase().contains("cross"))
        };
        let mut cross_lines: Vec<usize> =
            statements.iter().filter(takes_a_cross).take(4).map(|&start| self.line_of(start)).collect();
        cross_lines.dedup();
        let bare = self.text.replace(".0f", "").replace(".0", "").replace(' ', "");
        let has = |marks: &[&str]| marks.iter().any(|mark| self.text.contains(mark));
        let is_for_opengl = self.libraries.opengl.is_used && !has(&["ClipControl"]);
        let is_shirleys =
            has(&["Eigen", "get_projection_matrix", " << "]) || asked.near.is_some_and(|near| near < 0.0);
        Intent {
            asked,
            witness,
            lines: std::array::from_fn(|at| self.lines_of(factor, at)),
            product_line: factor.parts.first().map(|_| self.line_of(factor.numbers[0].set_at)),
            tangent_line: if let [only] = tangents[..] { Some(self.line_of(only)) } else { None },
            cross_lines,
            has_a_z_axis: ["UnitZ", "::Z", "_Z", "(0,0,1)", "[0,0,1]", "{0,0,1}"]
                .iter()
                .any(|mark| bare.contains(mark)),
            reorderings: reorderings(&factor.parts),
            is_changed_later: request.is_some_and(|request| {
                factor.numbers.iter().any(|own| self.sources.origin(own.source) >= request.steps.end)
            }),
            may_be_a_pose: has(&["inver", "Inver", "inv(", "c2w", "pose ", "pose(", "ToWorld", "to_world"])
                && !factor.is_inverted,
            has_a_central_projection: stages
                .projection
                .as_ref()
                .is_some_and(|own| own.matrix().z_axis.w != 0.0 && own.matrix().row(2) == glam::DVec4::Z),
            leaning: if is_for_opengl {
                Some(Api::OpenGl)
            } else if has(&["Vulkan", "vulkan", "VK_", "vkCmd"]) {
                Some(Api::Vulkan)
            } else {
                is_shirleys.then_some(Api::Shirley)
            },
        }
    }
}
