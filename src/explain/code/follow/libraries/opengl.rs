//! What OpenGL does with matrices: the stacks of its fixed pipeline, the upload to a shader, and the vertices.

use glam::{DMat4, DVec2};

use super::table::LIBRARIES;
use super::transforms::Motion;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::calls::Invocation;
use crate::explain::code::follow::memory::{Slot, Value};
use crate::explain::code::follow::number::Number;
use crate::explain::code::names::is_any;
use crate::explain::evidence::{Role, Topic};

const MOST_KEPT: usize = 64;

/// A matrix that the code has handed to something outside the paste.
pub struct Upload<'a> {
    /// The slot of a copy, as the matrix was then.
    pub slot: Slot,
    /// The name of the shader's variable that it goes to, if the code says.
    pub uniform: Option<&'a str>,
    /// Whether OpenGL is asked to transpose it. This is `None` if it is handed to any other function.
    pub transposes: Option<bool>,
    pub statement: usize,
}

/// A point that the code sends through a matrix.
pub struct Vertex {
    pub point: Vec<Number>,
    pub through: DMat4,
}

#[derive(Default)]
pub struct State<'a> {
    /// The stack that `glMatrixMode` last chose, such as `GL_PROJECTION`.
    mode: Option<&'a str>,
    /// The current projection and model-view matrices, each on top of those that were pushed.
    stacks: [Vec<Slot>; 2],
    /// The statement that last multiplied the current matrix, if nothing has happened since.
    just_set: Option<usize>,
    pub is_used: bool,
    pub uploads: Vec<Upload<'a>>,
    pub vertices: Vec<Vertex>,
    /// How many numbers of each vertex are its position, and how many it has in all, if the code says.
    pub layout: Option<(usize, usize)>,
}

impl<'a> Evaluator<'a> {
    pub(in crate::explain::code) fn opengl_call(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let values: Vec<Value> = call.arguments.iter().map(|own| own.value).collect();
        let name = if call.owner() == "gl" { format!("gl{}", call.name) } else { call.name.clone() };
        if name.contains("uniformlocation") {
            return values.last().copied();
        } else if let (true, [.., flag, data]) = (name.contains("uniformmatrix4"), &values[..]) {
            let uniform = if let Value::Text(uniform) = values[0] { Some(uniform) } else { None };
            self.libraries.opengl.is_used = true;
            self.hand_over(*data, uniform, flag.number().and_then(|own| own.known()).map(|own| own != 0.0));
            return Some(Value::Nothing);
        } else if let (true, [.., Value::Number(width), Value::Number(height)]) =
            (is_any("glviewport viewport setsize", &name), &values[..])
        {
            let size = width.known().zip(height.known()).map(DVec2::from);
            self.steering.extend([width.source, height.source]);
            self.libraries.viewports.push((size, self.sources.statement));
            return Some(Value::Nothing);
        }
        let just_set = self.libraries.opengl.just_set.take();
        let stem = name.strip_prefix("gl")?.trim_end_matches(['f', 'd', 'v', 'i']);
        let motion = |own: &mut Self, motion| own.motion(motion, &values, &LIBRARIES[0], call);
        let matrix = match stem {
            "matrixmode" => {
                self.libraries.opengl.mode = Some(call.arguments.first()?.expression.name());
                None
            }
            "loadidentity" | "loadmatrix" => {
                self.load_identity(just_set.filter(|_| stem == "loadidentity"));
                self.as_opengl_reads(values.first().copied())
            }
            "multmatrix" => self.as_opengl_reads(values.first().copied()),
            "translate" => motion(self, Motion::Translate),
            "scale" => motion(self, Motion::Scale),
            "rotate" => motion(self, Motion::Rotate(None)),
            "pushmatrix" | "popmatrix" => {
                let (top, stack) = (self.top(self.stack_index()), self.stack_index());
                let copy = self.memory.slot("", self.memory[top].value);
                let stack = &mut self.libraries.opengl.stacks[stack];
                if stem == "pushmatrix" {
                    stack.push(copy)
                } else {
                    stack.truncate(stack.len().max(2) - 1)
                }
                None
            }
            "vertex3" | "vertex2" => {
                self.draw(self.memory.all_numbers(values.iter().copied()));
                None
            }
            _ if stem.starts_with("utsolid") || stem.starts_with("utwire") => {
                self.draw(None);
                None
            }
            "vertexattribpointer" => return self.note_layout(call),
            _ => return None,
        };
        self.record().always_counts = true;
        if let Some(matrix) = matrix {
            self.onto_the_stack(matrix, call.written);
        }
        Some(Value::Nothing)
    }

    /// Keeps a copy of a matrix that leaves the paste.
    pub fn hand_over(&mut self, value: Value<'a>, uniform: Option<&'a str>, transposes: Option<bool>) {
        let Some(id) = self.memory.matrix(value).and_then(|id| self.copy(Value::Object(id)).object()) else {
            return;
        };
        self.touch(id);
        self.rename(id, uniform.unwrap_or_default());
        let slot = self.memory.slot("", Value::Object(id));
        self.sightings.push(slot);
        self.record().always_counts = true;
        if self.libraries.opengl.uploads.len() < MOST_KEPT {
            self.libraries.opengl.uploads.push(Upload {
                slot,
                uniform,
                transposes,
                statement: self.sources.statement,
            });
        }
    }

    /// Records that the code multiplies a point by a matrix.
    pub fn send_through(&mut self, matrix: Value<'a>, point: Value<'a>) {
        if let (Some(whole), Some(point)) = (self.whole(matrix), self.memory.numbers(point))
            && self.libraries.opengl.vertices.len() < MOST_KEPT
        {
            self.libraries.opengl.vertices.push(Vertex { point, through: whole.matrix() });
            self.give_away(matrix);
        }
    }

    /// The matrix that OpenGL takes an array for, which is column by column.
    fn as_opengl_reads(&mut self, array: Option<Value<'a>>) -> Option<Value<'a>> {
        let array = array?;
        let Some(id) = self.memory.matrix(array) else {
            let top = self.top(self.stack_index());
            self.distrust(self.memory[top].value, "");
            return None;
        };
        self.hand_over(array, None, Some(false));
        let is_turned = self.memory[id].library.is_none() && !self.memory[id].hides_its_order;
        let factors = self.factors(array)?;
        let factors =
            if is_turned { factors.iter().rev().map(|own| own.transposed()).collect() } else { factors };
        let blank = self.identity(4, Some(&LIBRARIES[0])).object()?;
        self.of_factors(blank, factors)
    }

    fn stack_index(&self) -> usize {
        usize::from(self.libraries.opengl.mode != Some("GL_PROJECTION"))
    }

    fn top(&mut self, stack: usize) -> Slot {
        if self.libraries.opengl.stacks[stack].is_empty() {
            let identity = self.identity(4, Some(&LIBRARIES[0]));
            let slot = self.memory.slot("", identity);
            self.libraries.opengl.stacks[stack].push(slot);
            self.sightings.push(slot);
        }
        let stack = &self.libraries.opengl.stacks[stack];
        stack[stack.len() - 1]
    }

    /// Multiplies the current matrix by another, as `glFrustum` does. Until the code chooses a mode, the calls may be
    /// unrelated excerpts, so a projection or a look-at begins afresh.
    pub(super) fn onto_the_stack(&mut self, matrix: Value<'a>, written: &'a str) -> Value<'a> {
        let role =
            self.whole(matrix).and_then(|own| own.role).filter(|_| self.libraries.opengl.mode.is_none());
        let top = self.top(if role == Some(Role::Projection) { 0 } else { self.stack_index() });
        let old = self.memory[top].value;
        let keeps = role.is_none()
            || role == Some(Role::View) && self.whole(old).is_some_and(|own| own.role.is_none());
        if !keeps {
            self.give_away(old);
        }
        self.memory[top].value =
            if keeps { self.product(old, matrix, written).unwrap_or(matrix) } else { matrix };
        // With no look-at, the motions on the model-view stack take its place.
        let has_a_look_at =
            self.factors(self.memory[top].value).is_some_and(|all| all.iter().any(|own| own.role.is_some()));
        if let Some(id) =
            self.memory[top].value.object().filter(|_| !has_a_look_at && self.stack_index() == 1)
        {
            self.rename(id, "modelview");
        }
        self.libraries.opengl.just_set = Some(self.sources.statement);
        self.libraries.opengl.is_used = true;
        Value::Nothing
    }

    fn load_identity(&mut self, just_set: Option<usize>) {
        let top = self.top(self.stack_index());
        // Warn only if the matrix was set by the call just before. Otherwise something may have been drawn with it.
        let is_next = just_set
            .is_some_and(|start| self.records.range(start..self.sources.statement.max(start)).count() == 1);
        if let (true, Some(mode)) = (is_next, self.libraries.opengl.mode) {
            let text = format!(
                "`glLoadIdentity()` wipes the matrix that was just put on {mode}. Call it first, or change the mode before it."
            );
            self.notes.warn(Topic::Other, text);
            self.notes.fact("What follows describes the matrix as it was before it was wiped.");
        }
        if is_next || self.libraries.opengl.mode.is_none() {
            self.give_away(self.memory[top].value);
        }
        self.memory[top].value = self.identity(4, Some(&LIBRARIES[0]));
    }

    /// Follows the drawing of a vertex, or of a whole shape, with the current matrices.
    fn draw(&mut self, point: Option<Vec<Number>>) {
        let [projection, model_view] = [0, 1].map(|stack| self.top(stack)).map(|top| self.memory[top].value);
        let identity = self.identity(4, Some(&LIBRARIES[0]));
        // The identity is named, so that it shows that the shape is drawn about the eye.
        let has_a_view = self.whole(model_view).is_some_and(|own| own.matrix() != DMat4::IDENTITY);
        identity.object().into_iter().for_each(|id| self.rename(id, "model"));
        let inner = if has_a_view { model_view } else { identity };
        let Some(whole) = self.product(projection, inner, "") else { return };
        match point {
            Some(point) => {
                let point = self.memory.vector(point);
                self.send_through(whole, point);
            }
            None => self.give_away(whole),
        }
    }

    /// Reads the size and the stride of the first attribute, which is nearly always the position.
    fn note_layout(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let [_, size, _, _, stride, _] = &call.arguments[..] else { return None };
        let size = size.value.number()?.known()? as usize;
        let written = &self.text[stride.expression.place.clone()];
        let by_count = written
            .split('*')
            .find_map(|part| part.trim().parse::<usize>().ok())
            .filter(|_| written.contains(char::is_alphabetic));
        let by_bytes = stride.value.number().and_then(|own| own.known()).map(|bytes| bytes as usize / 4);
        let stride = by_bytes.or(by_count)?;
        self.libraries.opengl.layout.get_or_insert((size, if stride == 0 { size } else { stride }));
        Some(Value::Nothing)
    }
}
