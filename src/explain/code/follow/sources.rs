//! Where each number came from. Every step of arithmetic records the steps that it used, so a matrix's entries lead
//! back to the statements that made them, to the values that were asked for, and to all that was assumed on the way.

use glam::DVec3;

use super::Slot;
use crate::explain::code::names::Parameter;
use crate::explain::evidence::Notes;

/// A step, as its index. A later step has a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Source(usize);

/// A value that the code has given to one of a camera's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Given {
    pub parameter: Parameter,
    /// A number is kept in x.
    pub value: DVec3,
    /// Whether the code has converted the value to radians.
    pub is_converted: bool,
}

#[derive(Debug)]
pub enum Event<'a> {
    Computed,
    Copied,
    /// A tangent was taken at this byte of the text.
    Tangent(usize),
    /// The paste gives no value to this name or expression.
    Unknown(&'a str),
    /// This division was made with a fraction, though its operands may be integers.
    Quotient(&'a str),
    /// An entry was declared but not set. The notes say what it then holds.
    Unset(Box<Notes>),
    Noted(Box<Notes>),
    /// A variable that is named after a parameter was set.
    Named(Given, Option<Slot>),
    /// The number is an argument of a call that asks for a camera. This is its index in `Evaluator::requests`.
    Requested(usize),
}

#[derive(Debug)]
pub struct Step<'a> {
    pub event: Event<'a>,
    inputs: Vec<Source>,
    /// The byte at which the step's statement begins.
    pub statement: usize,
}

#[derive(Default)]
pub struct Sources<'a> {
    steps: Vec<Step<'a>>,
    /// The byte at which the current statement begins.
    pub statement: usize,
}

impl<'a> Sources<'a> {
    pub fn add(&mut self, event: Event<'a>, inputs: impl IntoIterator<Item = Source>) -> Source {
        let mut inputs: Vec<Source> = inputs.into_iter().collect();
        inputs.dedup();
        self.steps.push(Step { event, inputs, statement: self.statement });
        Source(self.steps.len() - 1)
    }

    pub fn count(&self) -> usize {
        self.steps.len()
    }

    /// The step that will be added next.
    pub fn next(&self) -> Source {
        Source(self.steps.len())
    }

    pub fn event(&self, source: Source) -> &Event<'a> {
        &self.steps[source.0].event
    }

    /// The step at which a number got its value, before it was copied anywhere or had notes added.
    pub fn origin(&self, mut source: Source) -> Source {
        while let Step { event: Event::Copied | Event::Noted(_), inputs, .. } = &self.steps[source.0]
            && let [only] = inputs[..]
        {
            source = only;
        }
        source
    }

    /// All the steps that led to `ends`, in order. The search does not go back beyond a step for which `stops` holds.
    pub fn behind_until(
        &self,
        ends: impl IntoIterator<Item = Source>,
        stops: impl Fn(&Event) -> bool,
    ) -> Vec<(Source, &Step<'a>)> {
        let mut is_seen = vec![false; self.steps.len()];
        let (mut waiting, mut found): (Vec<Source>, _) = (ends.into_iter().collect(), Vec::new());
        while let Some(source) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[source.0], true) {
                let step = &self.steps[source.0];
                waiting.extend(step.inputs.iter().filter(|_| !stops(&step.event)));
                found.push((source, step));
            }
        }
        found.sort_by_key(|(source, _)| *source);
        found
    }

    pub fn behind(&self, ends: impl IntoIterator<Item = Source>) -> Vec<(Source, &Step<'a>)> {
        self.behind_until(ends, |_| false)
    }
}
