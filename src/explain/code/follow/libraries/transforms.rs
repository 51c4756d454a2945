//! Translating, rotating, scaling, multiplying, transposing and inverting. The libraries name these alike, and differ
//! only in where the result goes, so one reading of the name serves them all.

use glam::{DMat4, DVec3};

use super::table::{AngleUnit, Library};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::calls::{Input, Invocation};
use crate::explain::code::follow::factors::Factor;
use crate::explain::code::follow::maths::is_in_degrees;
use crate::explain::code::follow::memory::{Shape, Value};
use crate::explain::code::follow::number::Number;
use crate::explain::code::names::{Stage, is_any};
use crate::explain::evidence::{Order, Topic};
use crate::geometry::to_rows;
use crate::text::{quoted, short};

/// What stands before the verb in a plain name, in the order in which it is taken off.
const PREFIXES: [&str; 6] = ["glmmat4", "glm", "xmmatrix", "d3dxmatrix", "mat4x4", "mat4"];
/// These mark a function that makes a new matrix, and does not multiply an old one.
const MAKERS: [&str; 6] = ["create", "from", "make", "new", "nonuniform", "uniform"];

#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Translate,
    Scale,
    /// About this axis, or about one that is an argument.
    Rotate(Option<DVec3>),
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    /// Multiplies a matrix on its right by a motion.
    Apply(Motion),
    Make(Motion),
    Multiply,
    Premultiply,
    Transpose,
    Invert,
}

/// Reads the verb or the noun in a plain name such as `glmrotatex` or `fromtranslation`.
fn operation(name: &str) -> Option<Operation> {
    let name = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
    let stem = MAKERS.iter().fold(name, |name, maker| name.strip_prefix(maker).unwrap_or(name));
    let stem = stem.strip_suffix("make").or(stem.strip_suffix("uni")).unwrap_or(stem);
    let axes = [("x", DVec3::X), ("y", DVec3::Y), ("z", DVec3::Z)];
    let about = |verb: &str| {
        axes.iter()
            .find(|(axis, _)| stem.strip_prefix(verb) == Some(axis) || stem.strip_suffix(verb) == Some(axis))
    };
    let motion = match stem {
        "translate" | "translation" => Motion::Translate,
        "scale" | "scaling" => Motion::Scale,
        "rotate" | "rotation" | "rotationaxis" | "axisangle" | "axisrotation" => Motion::Rotate(None),
        _ if is_any("multiply mul mult matmul mm dot multiplymatrices", stem) => {
            return Some(Operation::Multiply);
        }
        "premultiply" | "mullocal" => return Some(Operation::Premultiply),
        _ if is_any("transpose transposed transposeinplace transposeto t", stem) => {
            return Some(Operation::Transpose);
        }
        _ if is_any("inverse invert inverted inv tryinverse affineinverse", stem) => {
            return Some(Operation::Invert);
        }
        _ => Motion::Rotate(Some(["rotate", "rotation", "angle"].into_iter().find_map(about)?.1)),
    };
    let is_a_noun = stem.contains("tion") || stem.ends_with("ing");
    let makes =
        is_a_noun || stem.len() < name.len() && !name.ends_with("uni") && !name.starts_with("uniform");
    Some(if makes { Operation::Make(motion) } else { Operation::Apply(motion) })
}

impl<'a> Evaluator<'a> {
    pub(in crate::explain::code) fn transform_call(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let mut operation = operation(&call.name)?;
        let mut operands = call.operands();
        // DirectXMath's inverse has a place for the determinant.
        operands.retain(|own| !matches!(own.value, Value::Nothing));
        let is_a_table = |own: &Input| {
            own.value
                .object()
                .is_some_and(|id| self.memory.rows(id).is_some() || self.memory[id].items.is_empty())
        };
        let first = operands.iter().find_map(|own| {
            self.memory[own.value.object()?].library.filter(|own| own.angle != AngleUnit::Unknown)
        });
        let library = first
            .filter(|own| own.owners.contains(&call.owner()))
            .or(self.library_of_type(&call.path))
            .or(first);
        // An unknown value at either end may be the matrix that is changed, or the one that receives the result.
        let last = operands.len().checked_sub(1)?;
        let is_a_matrix = |(at, own): &(usize, Input)| {
            let is_named = Stage::named(own.expression.name()).is_some()
                || is_any("out dst dest m", own.expression.name());
            is_a_table(own) || own.value.is_unknown() && is_named && (*at <= 1 || *at == last)
        };
        let (matrices, rest): (Vec<_>, Vec<_>) = operands.iter().copied().enumerate().partition(is_a_matrix);
        let mut matrices: Vec<Input> = matrices.into_iter().map(|(_, own)| own).collect();
        let rest: Vec<Value> = rest.into_iter().map(|(_, own)| own.value).collect();
        if let (Operation::Apply(motion), []) = (operation, &matrices[..]) {
            operation = Operation::Make(motion);
        }
        let wanted = match operation {
            Operation::Multiply if matrices.len() < 2 => {
                return self
                    .product(operands.first()?.value, operands.get(1)?.value, call.written)
                    .filter(|_| last == 1);
            }
            Operation::Make(_) => 0,
            Operation::Multiply | Operation::Premultiply => 2,
            _ => 1,
        };
        let has_output_last = library.is_some_and(|own| own.has_output_last)
            || call.receiver.is_some() && !call.name.ends_with("matrices")
            || self.language == Some(super::Language::Java) && call.receiver.is_none();
        let out = match matrices.len().checked_sub(wanted)? {
            0 => {
                let is_in_place = library.map_or(call.is_discarded && !self.is_python(), |own| {
                    own.changes_in_place || own.has_methods && call.receiver.is_some()
                });
                matrices.first().copied().filter(|_| is_in_place || call.name.ends_with("inplace"))
            }
            1 if library.is_none() && wanted > 0 && !self.is_python() => return None,
            1 if has_output_last => matrices.pop(),
            1 => Some(matrices.remove(0)),
            _ => return None,
        };
        // A library reads a plain array as one of its own matrices.
        for id in matrices.iter().filter_map(|own| own.value.object()) {
            if self.memory[id].shape == Shape::List && self.memory[id].library.is_none() {
                self.memory[id].library = library;
            }
        }
        let result = match (operation, &matrices[..]) {
            (Operation::Make(motion), _) => self.motion(motion, &rest, library?, call)?,
            (Operation::Apply(motion), [old]) => {
                let motion = self.motion(motion, &rest, library?, call)?;
                self.product(old.value, motion, call.written)?
            }
            (Operation::Multiply, [a, b]) | (Operation::Premultiply, [b, a]) => {
                self.product(a.value, b.value, call.written)?
            }
            (Operation::Transpose, [only]) => self.transpose(only.value)?,
            (Operation::Invert, [only]) => self.invert(only.value)?,
            _ => return None,
        };
        if out.is_none()
            && call.is_discarded
            && wanted > 0
            && library.is_some()
            && self.text.contains(&format!("{};", call.written))
        {
            self.warn_not_kept(call);
            return Some(Value::Nothing);
        }
        Some(out.map_or(result, |out| self.deliver(out, result)))
    }

    /// Makes the matrix of a motion, from a vector or its three coordinates, and an angle on either side of them.
    pub(super) fn motion(
        &mut self,
        motion: Motion,
        values: &[Value<'a>],
        library: &'static Library,
        call: &Invocation<'a>,
    ) -> Option<Value<'a>> {
        let has_angle_last = values.len() == 2 && values[0].object().is_some();
        let (angle, values) = match motion {
            Motion::Rotate(_) if has_angle_last => (values[1].number(), &values[..1]),
            Motion::Rotate(_) => (values.first()?.number(), &values[1..]),
            _ => (None, values),
        };
        let mut inputs = match values {
            [Value::Number(uniform)] if motion == Motion::Scale && uniform.is_known => vec![*uniform; 3],
            [only] => self.coordinates(*only)?,
            _ => values.iter().map(|own| own.number()).collect::<Option<Vec<Number>>>()?,
        };
        let vector = inputs.get(..3).map(|three| DVec3::from_array([0, 1, 2].map(|axis| three[axis].value)));
        let matrix = match motion {
            Motion::Translate => DMat4::from_translation(vector?),
            Motion::Scale => DMat4::from_scale(vector?),
            Motion::Rotate(axis) => {
                let mut angle = angle?;
                let is_degrees = angle.to_radians == 0 && angle.known().is_some_and(is_in_degrees);
                if is_degrees && !library.has_stack {
                    let text = format!(
                        "{} takes radians, so it turns by {}°, and not by {}°. Convert the angle first.",
                        quoted(call.function()),
                        short(angle.value.to_degrees() % 360.0),
                        short(angle.value)
                    );
                    angle = self
                        .noted(angle, |notes| notes.warn(Topic::Other.of(Mistake::DegreesAsRadians), text));
                }
                inputs.push(angle);
                DMat4::from_axis_angle(
                    axis.or(vector)?.normalize(),
                    if library.has_stack { angle.value.to_radians() } else { angle.value },
                )
            }
        };
        let numbers = self.all_computed(to_rows(matrix).concat(), &inputs);
        let factor = Factor { stage: Some(Stage::Motion), ..Factor::new(numbers, Some(Order::Rows), None) };
        let blank = self.identity(4, Some(library)).object()?;
        self.of_factors(blank, vec![factor])
    }
}
