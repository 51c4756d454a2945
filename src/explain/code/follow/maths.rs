//! The constants and the functions of numbers that every language has.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, FRAC_PI_8, PI, TAU};
use std::ops::Range;

use super::Evaluator;
use super::calls::Invocation;
use super::memory::Value;
use super::number::Number;
use super::sources::Event;
use crate::derivation::mistakes::Mistake;
use crate::explain::code::names::{Type, is_any, matrix_size, plain_name, vector_length};
use crate::explain::evidence::Topic;
use crate::text::short;

/// Each constant's plain names, its value, and its count for `Number::to_radians`.
const CONSTANTS: [(&str, f64, i32); 11] = [
    ("pi mpi mpif mypi kpi pif pi32 xmpi glmpi glmpif d3dxpi piv", PI, 1),
    ("mpi2 fracpi2 halfpi xmpidiv2 glmpi2 glmpi2f piover2", FRAC_PI_2, 1),
    ("fracpi3", FRAC_PI_3, 1),
    ("mpi4 fracpi4 quarterpi xmpidiv4 glmpi4 glmpi4f piover4", FRAC_PI_4, 1),
    ("fracpi6", FRAC_PI_6, 1),
    ("fracpi8", FRAC_PI_8, 1),
    ("tau twopi xm2pi", TAU, 1),
    ("deg2rad degtorad piover180", PI / 180.0, 1),
    ("rad2deg radtodeg", 180.0 / PI, -1),
    ("inf infinity positiveinfinity hugeval hugevalf", f64::INFINITY, 0),
    ("nan", f64::NAN, 0),
];

/// The named vectors, such as `Vec3::Y` and cglm's `GLM_YUP`. `forward` is left out, since libraries disagree on it.
const DIRECTIONS: [(&str, [f64; 3]); 7] = [
    ("zero zeros origin glmvec3zero xmvectorzero", [0.0, 0.0, 0.0]),
    ("x unitx xaxis right glmxup", [1.0, 0.0, 0.0]),
    ("y unity yaxis up glmyup", [0.0, 1.0, 0.0]),
    ("z unitz zaxis glmzup", [0.0, 0.0, 1.0]),
    ("negx left", [-1.0, 0.0, 0.0]),
    ("negy down", [0.0, -1.0, 0.0]),
    ("negz", [0.0, 0.0, -1.0]),
];

const TO_RADIANS: &str = "radians radian toradians toradian torad degtorad deg2rad degreestoradians degreetoradian \
    degtoradians glmrad xmconverttoradians d3dxtoradian deg";
const TO_DEGREES: &str =
    "degrees todegrees todegree radtodeg rad2deg radianstodegrees glmdeg xmconverttodegrees";

/// Whether an angle is a round number of degrees, and more than a whole turn in radians.
pub fn is_in_degrees(angle: f64) -> bool {
    angle.abs() >= 10.0 && angle % 5.0 == 0.0
}

/// Applies a function of one number, by its plain name.
fn of_one(name: &str, x: f64) -> Option<f64> {
    Some(match name {
        "sin" => x.sin(),
        "cos" => x.cos(),
        "asin" | "arcsin" => x.asin(),
        "acos" | "arccos" => x.acos(),
        "atan" | "arctan" => x.atan(),
        "sqrt" => x.sqrt(),
        "recip" => x.recip(),
        "floor" => x.floor(),
        "ceil" => x.ceil(),
        "round" => x.round(),
        "exp" => x.exp(),
        _ => return None,
    })
}

impl<'a> Evaluator<'a> {
    /// The value of a well-known constant, whether it is written as a name or as a call.
    pub(super) fn constant(&mut self, path: &[&'a str], place: Range<usize>) -> Option<Value<'a>> {
        let (name, owner) = (plain_name(path.last()?), path.iter().rev().nth(1).copied().unwrap_or_default());
        let (on, off) = ("true gltrue webgpucoordinatesystem", "false glfalse webglcoordinatesystem");
        if let Some(&(_, value, to_radians)) = CONSTANTS.iter().find(|(names, ..)| is_any(names, &name)) {
            Some(Value::Number(Number { to_radians, ..self.computed(value, &[]) }))
        } else if is_any(on, &name) || is_any(off, &name) {
            Some(Value::Number(self.flag(is_any(on, &name), &[])))
        } else if is_any("null nullptr none undefined nil", &name) {
            Some(Value::Nothing)
        } else if path == ["__name__"] {
            Some(Value::Text("__main__"))
        } else if matrix_size(owner).is_some() && is_any("identity zero", &name) && !place.is_empty() {
            Some(self.construct(path, &[], place))
        } else if name == "glmmat4identityinit" {
            let library = self.library_of_type(&["glm_mat4"]);
            Some(self.identity(4, library))
        } else {
            let is_a_direction =
                name.starts_with("glm") || name.starts_with("xm") || vector_length(owner).is_some();
            let (_, direction) =
                DIRECTIONS.iter().find(|(names, _)| is_a_direction && is_any(names, &name))?;
            let mut numbers = self.all_computed(*direction, &[]);
            if vector_length(owner) == Some(4) {
                numbers.push(self.computed(0.0, &[]));
            }
            Some(self.memory.vector(numbers))
        }
    }

    /// Follows a cast, a constant or a function of numbers.
    pub(super) fn of_numbers(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let values = call.values();
        if values.is_empty() && matrix_size(call.owner()).is_none() {
            return self.constant(&call.path, 0..0);
        }
        let cast = Type::named(call.function()).or(Type::named(call.owner()).filter(|_| call.name == "from"));
        if let ([Value::Text(text)], Some(_)) = (&values[..], cast) {
            return self.constant(&[text], 0..0);
        }
        let numbers: Vec<Number> = values.iter().map(|value| value.number()).collect::<Option<_>>()?;
        // C has a function for each type, such as `tanf` and `fabs`.
        let name = call.name.strip_suffix('f').filter(|stem| stem.len() > 2).unwrap_or(&call.name);
        let mut converted = |x: Number, value: f64, change: i32| Number {
            to_radians: x.to_radians + change,
            ..self.computed(value, &[x])
        };
        let number = match (name, &numbers[..]) {
            // With a capital, this is a type that holds an angle in degrees.
            (_, &[x])
                if is_any(TO_RADIANS, name)
                    || is_any("Degrees Degree", call.function()) && x.to_radians == 0 =>
            {
                converted(x, x.value.to_radians(), 1)
            }
            (_, &[x]) if is_any(TO_DEGREES, name) => converted(x, x.value.to_degrees(), -1),
            ("abs" | "fabs", &[x]) => Number { of_type: x.of_type, ..converted(x, x.value.abs(), 0) },
            ("into" | "item", &[x]) => x,
            ("rad", &[x]) if call.function() == "Rad" => x,
            ("tan" | "cot" | "cotan", &[x]) => {
                let value = if name == "tan" { x.value.tan() } else { x.value.tan().recip() };
                Number { is_derived: true, ..self.made(value, Event::Tangent(self.sources.statement), &[x]) }
            }
            ("isfinite", &[x]) => self.flag(x.value.is_finite(), &numbers),
            ("sincos", &[x]) => {
                let both = self.all_computed([x.value.sin(), x.value.cos()], &numbers);
                return Some(self.memory.vector(both));
            }
            ("sin" | "cos", &[x]) if x.to_radians == 0 && x.known().is_some_and(is_in_degrees) => {
                let text = format!(
                    "`{name}` on line {} takes radians, and is given {}, which looks like degrees. Convert it first.",
                    self.line(),
                    short(x.value)
                );
                let x = self.noted(x, |notes| notes.warn(Topic::Other.of(Mistake::DegreesAsRadians), text));
                self.computed(of_one(name, x.value)?, &[x])
            }
            (_, &[x]) if name != "range" => match cast {
                Some(to) => self.cast(x, to, true),
                None => {
                    let to_radians = i32::from(name.starts_with('a'));
                    Number { to_radians, ..self.computed(of_one(name, x.value)?, &numbers) }
                }
            },
            ("pow" | "powi" | "power", [a, b]) => self.computed(a.value.powf(b.value), &numbers),
            ("atan2" | "arctan2", [a, b]) => {
                Number { to_radians: 1, ..self.computed(a.value.atan2(b.value), &numbers) }
            }
            // A clamp might give both stand-ins one value, which would then pass for known.
            ("min" | "fmin", &[a, b]) if a.is_known && b.is_known => {
                if a.value < b.value {
                    a
                } else {
                    b
                }
            }
            ("max" | "fmax", &[a, b]) if a.is_known && b.is_known => {
                if a.value > b.value {
                    a
                } else {
                    b
                }
            }
            ("hypot", _) => {
                self.computed(numbers.iter().map(|own| own.value.powi(2)).sum::<f64>().sqrt(), &numbers)
            }
            ("range", _) => {
                self.steering.extend(numbers.iter().map(|own| own.source));
                let (from, to, by) = match numbers.iter().map(Number::known).collect::<Option<Vec<f64>>>()?[..]
                {
                    [to] => (0.0, to, 1.0),
                    [from, to] => (from, to, 1.0),
                    [from, to, by] if by != 0.0 => (from, to, by),
                    _ => return None,
                };
                return Some(
                    self.range((0..((to - from) / by).ceil() as usize).map(|turn| from + by * turn as f64)),
                );
            }
            _ => return None,
        };
        Some(Value::Number(number))
    }
}
