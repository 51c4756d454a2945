//! The evaluator, which follows a syntax tree and works out the values in it.
//!
//! Nothing is executed. Only arithmetic, the paste's own functions and the functions of the known libraries have a
//! meaning, and all the work comes out of one budget. `Evaluator`, in this file, holds the state, and the other files
//! add methods to it.
//!
//! - `number.rs`, `memory.rs` and `sources.rs` are the values, and where each came from.
//! - `statements.rs` follows statements, `declarations.rs` makes variables and objects, `expressions.rs` works out
//!   values, `places.rs` finds the slot that an expression names, and `assignments.rs` fills it.
//! - `calls.rs` sends a call to whatever gives it a meaning: `functions.rs` for the paste's own, `maths.rs`,
//!   `vectors.rs` and `arrays.rs` for those that every language has, or `libraries`.
//! - `operators.rs` applies operators to vectors and matrices, and `products.rs` remembers the `factors.rs` of each product.
//! - `requests.rs` notices a call that asks for a camera, and tries a function that nothing calls.
//! - `unknowns.rs` stands in for what the paste does not say.

mod arrays;
mod assignments;
pub mod calls;
mod declarations;
mod expressions;
pub mod factors;
mod functions;
pub mod libraries;
mod maths;
pub mod memory;
pub mod number;
mod operators;
mod places;
mod products;
pub mod requests;
pub mod sources;
mod statements;
pub mod unknowns;
mod vectors;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::syntax::language::Language;
use super::syntax::macros::Directive;
use super::syntax::tree::Tree;
use crate::explain::evidence::Notes;
use crate::geometry::Convention;
use libraries::State;
use memory::{Id, Memory};
use requests::Request;
use sources::{Source, Sources};
use unknowns::StandIns;

/// The budget. A 4×4 product in three nested loops takes about 2,000 steps.
const MOST_STEPS: usize = 300_000;
const MOST_MEMORY: usize = 100_000;
/// How deeply calls, blocks and expressions may nest, all counted together.
const MOST_NESTED: usize = 120;

/// A variable, an item or a field, as its index in the memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot(usize);

/// A paste, parsed.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    pub text: &'a str,
    pub language: Option<Language>,
    pub tree: &'a Tree<'a>,
    pub directives: &'a [Directive<'a>],
}

/// What came of following one statement.
#[derive(Default)]
pub struct Record {
    pub place: Range<usize>,
    /// Whether the statement matters even if no entry comes from it, as an upload does. It is not listed as ignored.
    pub always_counts: bool,
    /// Whether something in it was not understood.
    pub has_gaps: bool,
    /// Whether it is not code at all. It may then be a part of a printed matrix.
    pub is_unread: bool,
    /// The parts of an unread statement that were followed all the same.
    pub salvaged: Vec<Range<usize>>,
}

/// The variables of one call of a function, or of the paste outside all functions.
#[derive(Default)]
struct Frame<'a> {
    variables: HashMap<&'a str, Slot>,
    /// What each declaration has hidden, to be put back at the end of its block.
    hidden: Vec<(&'a str, Option<Slot>)>,
    this: Option<Id>,
    /// The function's index in the tree.
    function: Option<usize>,
}

pub struct Evaluator<'a> {
    pub text: &'a str,
    pub language: Option<Language>,
    pub tree: &'a Tree<'a>,
    pub directives: &'a [Directive<'a>],
    /// The convention of the user's API, which a function of an unknown library is taken to have.
    pub expected: Option<Convention>,
    pub stand_ins: StandIns,
    pub has_used_a_stand_in: bool,
    pub memory: Memory<'a>,
    pub sources: Sources<'a>,
    frames: Vec<Frame<'a>>,
    /// The slots that may hold a matrix to diagnose: variables, fields, and results that were given away.
    pub sightings: Vec<Slot>,
    pub requests: Vec<Request>,
    /// For each function in the tree, whether it has been followed.
    pub is_followed: Vec<bool>,
    /// The record of each statement that has been followed, by the byte at which it begins.
    pub records: BTreeMap<usize, Record>,
    /// The numbers that have chosen a branch or an index. Their statements are used, though no entry comes from them.
    pub steering: Vec<Source>,
    /// The notes that count whichever matrix is diagnosed.
    pub notes: Notes,
    pub libraries: State<'a>,
    /// How many calls have gone to code that is not in the paste.
    outside_calls: usize,
    /// The name of the first such function whose result is used, and the byte at which its statement begins.
    pub first_outside_call: Option<(&'a str, usize)>,
    /// Why a call that should have made a matrix did not.
    pub problem: Option<String>,
    /// Why the evaluator gave up. Once this is set, nothing more is followed.
    pub refusal: Option<String>,
    /// The byte at which each loop that is under way begins, the outermost first.
    loops: Vec<usize>,
    steps: usize,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    /// Follows the statements outside all functions, and then each function that may matter but was not called.
    pub fn follow(code: Code<'a>, expected: Option<Convention>, stand_ins: StandIns) -> Self {
        let Code { text, language, tree, directives } = code;
        let mut evaluator = Self {
            text,
            language,
            tree,
            directives,
            expected,
            stand_ins,
            has_used_a_stand_in: false,
            memory: Memory::default(),
            sources: Sources::default(),
            frames: vec![Frame::default()],
            sightings: Vec::new(),
            requests: Vec::new(),
            is_followed: vec![false; tree.functions.len()],
            records: BTreeMap::new(),
            steering: Vec::new(),
            notes: Notes::default(),
            libraries: State::new(text, language),
            outside_calls: 0,
            first_outside_call: None,
            problem: None,
            refusal: None,
            loops: Vec::new(),
            steps: 0,
            depth: 0,
        };
        for statement in &tree.statements {
            evaluator.statement(statement);
        }
        evaluator.try_uncalled_functions();
        evaluator.finish_three_js();
        evaluator
    }

    pub fn is_python(&self) -> bool {
        self.language == Some(Language::Python)
    }

    fn truncates(&self) -> bool {
        self.language.is_some_and(Language::truncates)
    }

    /// The number of the line that a byte is on, counted from 1.
    pub fn line_of(&self, place: usize) -> usize {
        1 + self.text.as_bytes()[..place.min(self.text.len())].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub fn line(&mut self) -> usize {
        self.spend(self.sources.statement / 400);
        self.line_of(self.sources.statement)
    }

    /// The record of the current statement.
    pub fn record(&mut self) -> &mut Record {
        self.records.entry(self.sources.statement).or_default()
    }

    /// Takes steps from the budget, and returns whether the evaluator may go on.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps);
        let is_full = self.memory.size() > MOST_MEMORY || self.sources.count() > 2 * MOST_MEMORY;
        if self.refusal.is_none() && (self.steps > MOST_STEPS || is_full) {
            self.refusal = Some(match self.loops.first() {
                Some(&place) => format!(
                    "the loop on line {} does not end, or is too long to follow; paste only the code that makes the matrix",
                    self.line_of(place)
                ),
                None => format!(
                    "line {} needs too many steps or too much memory to follow; paste only the code that makes the matrix",
                    self.line_of(self.sources.statement)
                ),
            });
        }
        self.refusal.is_none()
    }

    /// Gives the reading of the results a budget of its own.
    pub fn renew_budget(&mut self) {
        self.steps = 0;
    }

    /// Does some work one level deeper. Returns `None` if that would be beyond the budget.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == MOST_NESTED && self.refusal.is_none() {
            let functions: Vec<usize> = self.frames.iter().filter_map(|frame| frame.function).collect();
            let repeated =
                functions.iter().find(|own| functions.iter().filter(|other| other == own).count() > 1);
            self.refusal = Some(match repeated.map(|&index| &self.tree.functions[index]) {
                Some(function) => format!(
                    "the function {} on line {} calls itself without end, or too deeply to follow",
                    crate::text::quoted(function.name),
                    self.line_of(function.heading.start)
                ),
                None => {
                    format!("line {} is nested too deeply to follow", self.line_of(self.sources.statement))
                }
            });
        }
        if !self.spend(1) {
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        Some(result)
    }

    fn frame(&mut self) -> &mut Frame<'a> {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    pub fn this(&self) -> Option<Id> {
        self.frames.last()?.this
    }

    /// Finds a variable: in the current function, in those that enclose it, among the members, or outside them all.
    pub fn variable(&self, name: &str) -> Option<Slot> {
        let place_of = |frame: &Frame| Some(&self.tree.functions[frame.function?].place);
        let (current, outer) = self.frames.split_last()?;
        let encloses = |frame: &&Frame| {
            place_of(frame)
                .zip(place_of(current))
                .is_some_and(|(own, inner)| own != inner && own.contains(&inner.start))
        };
        let mut locals = [current].into_iter().chain(outer.iter().rev().filter(encloses));
        let has_bare_members = !self.is_python() && self.language != Some(Language::JavaScript);
        let member = || self.memory.field(current.this.filter(|_| has_bare_members)?, name);
        let local = locals.find_map(|frame| frame.variables.get(name).copied());
        local.or_else(member).or_else(|| self.frames[0].variables.get(name).copied())
    }

    /// Makes `name` stand for `slot` until the end of the current block.
    fn bind(&mut self, name: &'a str, slot: Slot) {
        let frame = self.frame();
        frame.hidden.push((name, frame.variables.insert(name, slot)));
    }
}
