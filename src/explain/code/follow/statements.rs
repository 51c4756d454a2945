//! Following statements: conditions, loops and blocks.

use super::Evaluator;
use super::memory::{Shape, Value};
use crate::explain::code::names::is_any;
use crate::explain::code::syntax::language::Language;
use crate::explain::code::syntax::tree::{Block, Expression, Kind, Node, Statement};
use crate::explain::evidence::Topic;

/// A loop that calls code from outside the paste is drawing something, and is followed for only this many turns.
/// If it is endless, it draws frames, and is followed once.
const MOST_TURNS_OF_DRAWING: usize = 20;

/// Where the program goes after a statement.
#[derive(Clone, Copy)]
pub enum Flow<'a> {
    Next,
    Break,
    Continue,
    Return(Value<'a>),
}

/// Whether a block only leaves, as a check of a function's arguments does.
fn only_leaves(block: &Block) -> bool {
    matches!(
        block.last().map(|last| &last.kind),
        Some(Kind::Return(_) | Kind::Break | Kind::Continue | Kind::Harmless)
    ) && block.len() <= 3
}

/// Adds the variable, or the member of one, that each assignment in a block changes.
fn gather_targets<'e, 'a>(block: &'e Block<'a>, targets: &mut Vec<&'e Expression<'a>>) {
    for statement in block {
        match &statement.kind {
            Kind::Expression(Expression {
                node: Node::Assign(target, ..) | Node::Increment { target, .. },
                ..
            }) => {
                let mut target = &**target;
                while let Node::Index(owner, _) = &target.node {
                    target = owner;
                }
                targets.push(target);
            }
            Kind::If { then, otherwise, .. } => {
                [then, otherwise].iter().for_each(|own| gather_targets(own, targets))
            }
            Kind::Loop { body, .. } | Kind::Each { body, .. } | Kind::Block(body) => {
                gather_targets(body, targets)
            }
            _ => {}
        }
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn block(&mut self, block: &'a Block<'a>) -> Flow<'a> {
        for statement in block {
            let flow = self.statement(statement);
            if !matches!(flow, Flow::Next) {
                return flow;
            }
        }
        Flow::Next
    }

    /// Does some work whose declarations end with it. In Python and JavaScript they may outlive their block.
    fn scoped(&mut self, work: impl FnOnce(&mut Self) -> Flow<'a>) -> Flow<'a> {
        let count = self.frame().hidden.len();
        let flow = work(self);
        let keeps = !self.truncates() && self.language != Some(Language::JavaScript) || self.is_python();
        let frame = self.frame();
        // A variable that hid no other is kept, since an excerpt may have lost a brace.
        for (name, slot) in frame.hidden.split_off(count).into_iter().rev() {
            frame.variables.extend(slot.filter(|_| !keeps).map(|slot| (name, slot)));
        }
        flow
    }

    pub(super) fn statement(&mut self, statement: &'a Statement<'a>) -> Flow<'a> {
        let outer = std::mem::replace(&mut self.sources.statement, statement.place.start);
        let is_simple = matches!(
            statement.kind,
            Kind::Expression(_) | Kind::Declare(_) | Kind::Unread(_) | Kind::Harmless
        );
        self.record().place = statement.place.clone();
        self.record().always_counts |= !is_simple;
        let flow = self.deeper(|own| own.follow_kind(statement));
        self.sources.statement = outer;
        flow.unwrap_or(Flow::Return(Value::Nothing))
    }

    fn follow_kind(&mut self, statement: &'a Statement<'a>) -> Flow<'a> {
        match &statement.kind {
            Kind::Expression(expression) => self.expression_statement(expression),
            Kind::Declare(variables) => variables.iter().for_each(|variable| self.declare(variable)),
            Kind::If { condition, then, otherwise } => {
                let holds =
                    self.holds(condition).unwrap_or_else(|| self.choose_branch(condition, then, otherwise));
                return self.scoped(|own| own.block(if holds { then } else { otherwise }));
            }
            Kind::Loop { start, condition, step, body } => {
                return self.scoped(|own| {
                    own.block(start);
                    let is_endless = condition.as_ref().is_none_or(|own| {
                        is_any("true True", own.name()) || matches!(own.node, Node::Number(_))
                    });
                    own.repeat(body, if is_endless { 1 } else { MOST_TURNS_OF_DRAWING }, |own, turn| {
                        if let Some(step) = step.as_ref().filter(|_| turn > 0) {
                            own.evaluate(step);
                        }
                        condition.as_ref().map_or(Some(true), |condition| own.holds(condition))
                    })
                });
            }
            Kind::Each { variable, over, body } => {
                let over = self.evaluate(over);
                let items = over.object().map(|id| self.memory.items(id));
                return self.scoped(|own| {
                    own.repeat(body, MOST_TURNS_OF_DRAWING, |own, turn| {
                        let item = items.as_ref().map(|items| items.get(turn).copied());
                        let value =
                            item.flatten().unwrap_or_else(|| own.unknown(&own.text[variable.place.clone()]));
                        own.bind_pattern(variable, value);
                        item.map(|item| item.is_some())
                    })
                });
            }
            Kind::Block(block) => return self.scoped(|own| own.block(block)),
            Kind::Return(value) => {
                let value = value.as_ref().map_or(Value::Nothing, |value| self.evaluate(value));
                if let Some(id) = value.object() {
                    self.touch(id);
                }
                if self.frames.len() > 1 {
                    return Flow::Return(value);
                }
                self.give_away(value);
            }
            Kind::Break => return Flow::Break,
            Kind::Continue => return Flow::Continue,
            Kind::Definition | Kind::Harmless => {}
            Kind::Unread(calls) => self.unread(&self.text[statement.place.clone()], calls),
        }
        Flow::Next
    }

    fn expression_statement(&mut self, expression: &'a Expression<'a>) {
        match &expression.node {
            Node::Assign(..) | Node::Increment { .. } | Node::Fill(..) | Node::Sequence(_) => {
                _ = self.evaluate(expression)
            }
            Node::Call(call) => {
                let value = self.call(call, expression.place.clone(), true);
                // A long call of an unknown function may be the way in which a library prints its matrix.
                let is_long = expression.place.len() > 80 || call.arguments.len() >= 9;
                self.record().is_unread = value.is_unknown() && is_long && self.frames.len() == 1;
                self.give_away(value);
            }
            _ => {
                let (count, value) = (self.sightings.len(), self.evaluate(expression));
                let is_small = self.memory.numbers(value).is_none_or(|numbers| numbers.len() < 9);
                self.record().is_unread =
                    is_small && self.sightings.len() == count && !matches!(value, Value::Text(_));
                self.give_away(value);
            }
        }
    }

    /// Keeps a value that goes into no variable, in case it is the matrix to diagnose.
    pub fn give_away(&mut self, value: Value<'a>) {
        if value.object().is_some() {
            let slot = self.memory.slot("", value);
            self.sightings.push(slot);
        }
    }

    /// Follows the calls that were found in text that is not code, and distrusts what it may have set if it is.
    fn unread(&mut self, text: &'a str, calls: &'a [Expression<'a>]) {
        let is_code = self.frames.len() > 1 || text.contains(['=', ';']);
        self.record().is_unread = self.frames.len() == 1;
        self.record().has_gaps = true;
        self.spend(text.len() / 8);
        for part in text.split([';', '{']).filter(|_| is_code) {
            let (left, is_set) = part.split_once('=').map_or((part, false), |(left, _)| (left, true));
            let word = left
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .find(|word| self.variable(word).is_some());
            let Some((word, slot)) = word.and_then(|word| Some((word, self.variable(word)?))) else {
                continue;
            };
            match self.memory[slot].value {
                Value::Number(_) if is_set => {
                    self.memory[slot].value = Value::Number(self.unknown_number(word))
                }
                value
                    if is_set
                        || self.memory.matrix(value).is_some() && part.trim_start().starts_with(word) =>
                {
                    self.distrust(value, word)
                }
                _ => {}
            }
        }
        for call in calls {
            let (count, value) = (self.requests.len(), self.evaluate(call));
            if value.object().is_some() || self.requests.len() > count {
                self.give_away(value);
                self.record().salvaged.push(call.place.clone());
            }
        }
    }

    /// Whether a condition holds, or `None` if that is not known.
    pub(super) fn holds(&mut self, condition: &'a Expression<'a>) -> Option<bool> {
        let value = self.evaluate(condition);
        self.truth(value)
    }

    pub(super) fn truth(&mut self, value: Value) -> Option<bool> {
        match value {
            Value::Number(number) => {
                self.steering.push(number.source);
                number.known().map(|value| value != 0.0)
            }
            Value::Nothing => Some(false),
            Value::Object(id) if self.is_python() && self.memory[id].shape != Shape::Record => None,
            _ => Some(true),
        }
    }

    /// Decides an `if` whose condition is not known, and says so. A branch that only leaves, or that changes what
    /// has been set, is the exception to a program's usual course: a check, a clamp, or a key that is pressed.
    fn choose_branch(
        &mut self,
        condition: &'a Expression<'a>,
        then: &'a Block<'a>,
        otherwise: &Block,
    ) -> bool {
        let mut targets = Vec::new();
        gather_targets(then, &mut targets);
        let tested = &self.text[condition.place.clone()];
        let mut changed = Vec::new();
        for target in targets {
            let value = self.find(target).map(|slot| self.memory[slot].value);
            let is_tested =
                tested.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == target.name());
            if is_tested && !tested.starts_with('!') || value.is_some_and(|value| self.has_been_set(value)) {
                changed.push(value.unwrap_or(Value::Nothing));
            }
        }
        let moves_the_stack = |own: &Statement| {
            ["glTranslate", "glRotate", "glScale"]
                .iter()
                .any(|call| self.text[own.place.clone()].starts_with(call))
        };
        changed.extend(then.iter().any(moves_the_stack).then_some(Value::Nothing));
        let is_a_special_case = matches!(&condition.node, Node::Binary(_, "==" | "===" | "is", right)
            if is_any("Infinity INFINITY inf null None undefined", right.name()) || matches!(right.node, Node::Number(_)));
        let holds =
            !only_leaves(then) && if otherwise.is_empty() { changed.is_empty() } else { !is_a_special_case };
        let text = format!(
            "The condition on line {} is taken {}, since its value is not known.",
            self.line(),
            if holds { "to hold" } else { "not to hold" }
        );
        if only_leaves(then) && otherwise.is_empty() {
            self.notes.assume(text)
        } else {
            self.notes.guess(text)
        }
        for value in changed {
            if otherwise.is_empty() && self.memory.matrix(value).is_some() {
                self.distrust(value, tested);
            }
        }
        holds
    }

    fn has_been_set(&mut self, value: Value<'a>) -> bool {
        match self.whole(value) {
            Some(factor) => !self.is_blank(&factor),
            None => self.memory.numbers(value).is_some_and(|numbers| numbers.iter().all(|own| own.is_known)),
        }
    }

    /// Follows a loop. `goes_on` is given the number of the turn, and says whether there is one, if that is known.
    fn repeat(
        &mut self,
        body: &'a Block<'a>,
        turns_of_drawing: usize,
        mut goes_on: impl FnMut(&mut Self, usize) -> Option<bool>,
    ) -> Flow<'a> {
        self.loops.push(self.sources.statement);
        let (outside_calls, mut flow) = (self.outside_calls, Flow::Next);
        for turn in 0.. {
            let is_drawing = turn == turns_of_drawing && self.outside_calls > outside_calls;
            match goes_on(self, turn) {
                Some(false) => break,
                None if turn > 0 => {
                    self.cut_short(body, "once, since it is not known how often it runs");
                    break;
                }
                Some(true) if is_drawing => {
                    self.cut_short(
                        body,
                        &if turn == 1 { "once".into() } else { format!("for only {turn} turns") },
                    );
                    break;
                }
                _ => {}
            }
            match self.scoped(|own| own.block(body)) {
                Flow::Return(value) => flow = Flow::Return(value),
                Flow::Next | Flow::Continue if self.spend(1) => continue,
                _ => {}
            }
            break;
        }
        self.loops.pop();
        flow
    }

    /// Warns if each turn of a loop translates a matrix that the loop never resets.
    fn warn_of_drift(&mut self, body: &'a Block<'a>) {
        let written = |statement: &Statement| &self.text[statement.place.clone()];
        for statement in body {
            let (text, others) = (written(statement), body.iter().filter(|own| own.place != statement.place));
            let resets: Vec<String> = match &statement.kind {
                _ if text.starts_with("glTranslate") => {
                    ["glLoad", "glPushMatrix", "glPopMatrix"].map(String::from).into()
                }
                Kind::Expression(Expression { node: Node::Assign(target, "", _), .. })
                    if text.contains(&format!("translate({},", target.name())) =>
                {
                    ["=", " = glm::mat4", " = mat4", "(1"]
                        .map(|after| format!("{}{after}", target.name()))
                        .into()
                }
                _ => continue,
            };
            let resets_it = |other: &Statement| match &other.kind {
                Kind::Declare(_) if !text.starts_with("gl") => {
                    written(other).contains(text.split([' ', '=']).next().unwrap_or_default())
                }
                // One of the paste's own functions may reset it.
                _ => {
                    resets.iter().any(|reset| written(other).contains(reset))
                        || self.tree.functions.iter().any(|own| {
                            written(other).starts_with(own.name)
                                && resets.iter().any(|reset| self.text[own.place.clone()].contains(reset))
                        })
                }
            };
            if !others.clone().any(resets_it) {
                let line = self.line_of(statement.place.start);
                self.notes.warn(Topic::Other, format!(
                    "Line {line} translates the same matrix again in each turn of its loop, so what is drawn drifts away. Unless it is meant to move, go back to the identity first."
                ));
            }
        }
    }

    /// Notes that a loop was not followed to its end. If it fills a matrix's entries, that matrix is in doubt.
    fn cut_short(&mut self, body: &'a Block<'a>, how: &str) {
        let text = format!("The loop on line {} is followed {how}.", self.line());
        self.notes.assume(text);
        self.warn_of_drift(body);
        for statement in body {
            if let Kind::Expression(Expression { node: Node::Assign(target, operator, _), .. }) =
                &statement.kind
                && (!operator.is_empty() || matches!(target.node, Node::Index(..)))
            {
                self.notes.has_gaps = true;
            }
        }
    }
}
