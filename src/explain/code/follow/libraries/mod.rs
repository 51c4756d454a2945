//! What the functions of the known maths and graphics libraries do.
//!
//! - `table.rs` lists each library's conventions, projections and look-ats, and `lookup.rs` matches a call to one.
//! - `build.rs` makes that function's matrix, and `judge.rs` warns of mistakes in its arguments.
//! - `transforms.rs` translates, rotates, scales, multiplies, transposes and inverts, for all the libraries at once.
//! - `opengl.rs` follows OpenGL's matrix stacks, uploads and vertices, and `three.rs` the cameras of three.js.

mod build;
mod judge;
pub mod lookup;
pub mod opengl;
pub mod table;
mod three;
mod transforms;

use glam::DVec2;

use super::Evaluator;
use super::calls::Invocation;
use super::factors::Factor;
use super::memory::{Shape, Value};
use super::products::EMPTY_GLM;
use super::unknowns::converts_degrees;
use crate::explain::code::names::Type;
use crate::explain::code::syntax::language::{Language, mentions};
use crate::explain::evidence::{Order, Topic};
use crate::text::quoted;
use lookup::{Call, Found, Operand};
use table::{LIBRARIES, Library, Makes};

/// What the libraries keep between calls, and what the text as a whole says about them.
pub struct State<'a> {
    /// For each entry of `LIBRARIES`, whether the text mentions that library.
    named: Vec<bool>,
    /// Whether the text converts degrees to radians anywhere.
    pub converts_degrees: bool,
    /// The size of each viewport that the code sets, with the byte at which its statement begins.
    pub viewports: Vec<(Option<DVec2>, usize)>,
    pub opengl: opengl::State<'a>,
    three: three::State<'a>,
}

impl State<'_> {
    pub fn new(text: &str, language: Option<Language>) -> Self {
        let is_named = |library: &Library| {
            language.is_none_or(|language| library.fits(language))
                && library.marks.iter().any(|mark| mentions(text, mark))
        };
        Self {
            named: LIBRARIES.iter().map(is_named).collect(),
            converts_degrees: converts_degrees(text),
            viewports: Vec::new(),
            opengl: opengl::State::default(),
            three: three::State::default(),
        }
    }

    pub fn names_any(&self) -> bool {
        self.named.contains(&true)
    }

    /// Whether the text mentions a library whose methods change the object that they are called on.
    pub fn names_one_with_methods(&self) -> bool {
        LIBRARIES.iter().zip(&self.named).any(|(library, is_named)| library.has_methods && *is_named)
    }
}

impl<'a> Evaluator<'a> {
    pub fn library_of_type(&self, path: &[&str]) -> Option<&'static Library> {
        lookup::library_of(path, self.language, &self.libraries.named)
    }

    fn operand(&self, value: Value) -> Operand {
        match value {
            Value::Number(flag) if flag.of_type == Type::Flag && flag.is_known => {
                Operand::Flag(flag.value != 0.0)
            }
            Value::Number(number) => Operand::Number(number),
            Value::Nothing => Operand::Nothing,
            _ => self.memory.numbers(value).map_or(Operand::Other, Operand::List),
        }
    }

    /// Finds the projection, the look-at or the constructor that a call is to.
    fn look_up(&mut self, call: &Invocation<'a>) -> Option<Found> {
        self.spend(8);
        let arguments = call.arguments.iter().filter(|own| !matches!(own.label, Some("dtype" | "device")));
        let plain = Call {
            path: &call.path,
            is_a_method: call.receiver.is_some(),
            receiver: call.receiver.and_then(|own| self.memory[self.memory.matrix(own.value)?].library),
            names: arguments.clone().map(|own| own.label).collect(),
            values: arguments.map(|own| self.operand(own.value)).collect(),
        };
        let found = lookup::find(&plain, self.language, &self.libraries.named);
        // Many people's own classes have the name of JOML's, and keep their entries in a member that it lacks.
        let is_anothers = |found: &Found| {
            found.library.language == Language::Java
                && (self.language == Some(Language::C)
                    || [".m[", ".elements[", ".data["].iter().any(|own| self.text.contains(own)))
        };
        found
            .unwrap_or_else(|problem| {
                self.problem.get_or_insert(problem);
                None
            })
            .filter(|found| !is_anothers(found))
    }

    /// Follows a call of a function in the table of libraries.
    pub(super) fn library_call(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let found = self.look_up(call)?;
        let blank = self.identity(4, Some(found.library));
        let made = match found.makes {
            Makes::Identity => blank,
            Makes::Zero => self.scaled_identity(blank, 0.0),
            Makes::Entries(order) => self.constructed(&found, call, order, blank)?,
            _ => {
                let factor = self.build(&found, call);
                self.of_factors(blank.object()?, vec![factor])?
            }
        };
        if found.library.has_stack {
            return Some(self.onto_the_stack(made, call.written));
        } else if let Some(camera) = self.three_js_camera(&found, call, made) {
            return Some(camera);
        }
        // A method such as JOML's `perspective` multiplies its receiver, whereas `setPerspective` replaces it.
        let receiver = call.receiver.filter(|_| found.library.has_methods);
        let is_applied =
            matches!(found.makes, Makes::Perspective | Makes::Frustum | Makes::Ortho | Makes::LookAt)
                && !["set", "make"].iter().any(|verb| call.name.starts_with(verb));
        let result = match receiver.filter(|own| is_applied && self.memory.matrix(own.value).is_some()) {
            Some(receiver) => self.product(receiver.value, made, call.written)?,
            None => made,
        };
        match found.out.and_then(|index| call.arguments.get(index).copied()).or(receiver) {
            Some(out) => Some(self.deliver(out, result)),
            None if found.is_a_method => {
                let slot = self.memory.slot(call.owner(), Value::Nothing);
                self.store(slot, result, self.sources.statement);
                Some(result)
            }
            None => {
                self.check_is_kept(call, found.library.angle != table::AngleUnit::Unknown);
                Some(result)
            }
        }
    }

    fn scaled_identity(&mut self, identity: Value<'a>, diagonal: f64) -> Value<'a> {
        let slots = identity.object().map(|id| self.memory[id].items.clone()).unwrap_or_default();
        for slot in slots.into_iter().step_by(5) {
            self.memory[slot].value = Value::Number(self.computed(diagonal, &[]));
        }
        identity
    }

    /// Follows a constructor that is given all sixteen entries, or the one that goes on the diagonal.
    fn constructed(
        &mut self,
        found: &Found,
        call: &Invocation<'a>,
        order: Order,
        blank: Value<'a>,
    ) -> Option<Value<'a>> {
        let (mut entries, function, id) =
            (found.numbers("entries"), quoted(call.function()), blank.object()?);
        let only = call
            .arguments
            .last()
            .filter(|_| call.arguments.len() == 1)
            .and_then(|own| self.memory.matrix(own.value));
        match entries[..] {
            _ if only.is_some_and(|own| self.memory[own].library.is_some()) => {
                return Some(self.copy(Value::Object(only?)));
            }
            // Other types of this name begin as the identity.
            [] if !found.is_certain => return None,
            [] if self.language != Some(Language::C) || self.text.contains("GLM_FORCE_CTOR_INIT") => {
                return Some(blank);
            }
            [] => {
                self.memory[id].class = EMPTY_GLM;
                return Some(self.scaled_identity(blank, 0.0));
            }
            [diagonal] => return Some(self.scaled_identity(blank, diagonal.value)),
            _ => {}
        }
        entries[0] = self.noted(entries[0], |notes| match found.rival {
            Some(rival) => notes.assume(format!(
                "{function} may be {}'s or {}'s. One takes columns, and the other rows.",
                found.library.name, rival.name
            )),
            None => {
                build::note_library(found, &function, notes);
                let groups = match order {
                    _ if found.library.row_vectors => "rows for row vectors, which are columns here",
                    Order::Rows => "rows",
                    Order::Columns => "columns",
                };
                notes.fact(format!("{}'s {function} takes {groups}.", found.library.name));
            }
        });
        if found.rival.is_some() {
            return Some(Value::Object(
                self.memory.list(Shape::Matrix, entries.into_iter().map(Value::Number)),
            ));
        }
        let listed = Factor::new(entries, Some(Order::Rows), None);
        let numbers = if order == Order::Columns { listed.transposed().numbers } else { listed.numbers };
        self.matrix_like(id, &numbers).map(Value::Object)
    }

    /// Warns if a call throws away the matrix that it returns. People often quote a call on its own, so this counts
    /// as a mistake only if a blank matrix was waiting for the result.
    fn check_is_kept(&mut self, call: &Invocation<'a>, is_known: bool) {
        let has_a_semicolon = self.text.contains(&format!("{};", call.written));
        let values: Vec<Value> =
            self.sightings.iter().rev().take(8).map(|&slot| self.memory[slot].value).collect();
        let mut is_waiting =
            || values.iter().any(|&value| self.whole(value).is_some_and(|own| self.is_blank(&own)));
        if call.is_discarded && is_known && has_a_semicolon && is_waiting() {
            self.warn_not_kept(call);
        }
    }

    fn warn_not_kept(&mut self, call: &Invocation<'a>) {
        let (function, line) = (quoted(&call.path.join("::")), self.line());
        let text =
            format!("{function} on line {line} returns its matrix, and the result is not kept. Assign it.");
        self.notes.warn(Topic::Other, text);
        self.record().always_counts = true;
    }
}
