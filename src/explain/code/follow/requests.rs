//! Calls that ask for a camera, and functions that nothing calls. The arguments of such a call are what was meant,
//! against which the matrix that comes out is judged.

use std::collections::HashMap;
use std::ops::Range;

use glam::DVec3;

use super::Evaluator;
use super::calls::Passed;
use super::memory::{Id, Value};
use super::number::Number;
use super::sources::{Event, Given, Source};
use super::unknowns::{converts_degrees, ordinary};
use crate::explain::code::names::Parameter::{self, *};
use crate::explain::code::names::{Stage, Type, has_part, matrix_size, plain_name, vector_length};
use crate::explain::code::syntax::language::mentions;
use crate::explain::code::syntax::tree::{Function, Start, Variable};
use crate::explain::intent::{Angle, Asked, Axis};
use crate::text::{join, quoted, short, tuple};

/// The usual orders of a camera's parameters, which stand in for names that say nothing.
const ORDERS: [(&[Parameter], Stage); 3] = [
    (&[Fov, Aspect, Near, Far], Stage::Projection),
    (&[Left, Right, Bottom, Top, Near, Far], Stage::Projection),
    (&[Eye, Target, Up], Stage::View),
];

pub struct Request {
    pub asked: Asked,
    pub stage: Stage,
    /// Whether the function is a library's, and so needs no judging.
    pub is_a_librarys: bool,
    /// Whether the call was made up, with sample arguments.
    pub has_samples: bool,
    /// The steps that were taken during the call.
    pub steps: Range<Source>,
}

/// What a parameter of a function is: a camera's parameter, or one coordinate of it.
#[derive(Clone, Copy)]
struct Role {
    parameter: Parameter,
    axis: Option<usize>,
}

/// Whether a parameter is there to receive a result.
pub fn is_an_output(parameter: &Variable) -> bool {
    let name = parameter.pattern.name();
    let of_type = &parameter.of_type;
    let is_a_lent_number = of_type.is_a_reference
        && !of_type.is_constant
        && Type::named(of_type.name()).is_some()
        && Parameter::of_a_number(name).is_some();
    is_a_lent_number
        || matrix_size(of_type.name()).is_some()
        || has_part(name, "out output dst dest result res m mat matrix")
        || Stage::named(name).is_some()
            && Parameter::of_a_vector(name).is_none()
            && Parameter::of_a_number(name).is_none()
}

/// What some values ask for. Of two for one parameter, the later counts. `name` is that of the function or the
/// variable, which may say what kind of projection it is.
pub fn asked_by(givens: &[Given], name: &str) -> Asked {
    let last = |parameter| givens.iter().rfind(|given| given.parameter == parameter);
    let (number, vector) =
        (|own| last(own).map(|given| given.value.x), |own| last(own).map(|given| given.value));
    let angle = |parameter, axis| {
        let Given { value, is_converted, .. } = *last(parameter)?;
        // No field of view is as much as π radians, and hardly any is as little as 3°.
        let is_in_degrees = !is_converted && value.x.abs() > std::f64::consts::PI;
        let degrees = if is_in_degrees { value.x } else { value.x.to_degrees() };
        Some(Angle { degrees, axis, is_in_degrees, may_be_half: parameter == Parameter::Angle })
    };
    let axes = [
        (Fovy, Axis::Vertical),
        (Fov, Axis::Either),
        (Fovx, Axis::Horizontal),
        (Parameter::Angle, Axis::Either),
    ];
    let name = plain_name(name);
    let is_parallel = name.contains("ortho") && !name.contains("persp");
    let fov = axes.into_iter().find_map(|(parameter, axis)| angle(parameter, axis)).filter(|_| !is_parallel);
    let size = number(Width).zip(number(Height)).map(glam::DVec2::from);
    let half_tangent = |own: Angle| (own.degrees.to_radians() / 2.0).tan();
    let by_angles = angle(Fovx, Axis::Horizontal).zip(angle(Fovy, Axis::Vertical));
    let window: Option<Vec<f64>> = [Left, Right, Bottom, Top].into_iter().map(number).collect();
    Asked {
        is_perspective: (is_parallel || fov.is_some() || name.contains("persp") || name.contains("frustum"))
            .then_some(!is_parallel),
        fov,
        aspect: number(Aspect)
            .or(size.map(|size| size.x / size.y))
            .or(by_angles.map(|(x, y)| half_tangent(x) / half_tangent(y))),
        size,
        window: window.and_then(|own| own.try_into().ok()).filter(|_| fov.is_none()),
        near: number(Near),
        far: number(Far),
        eye: vector(Eye),
        target: vector(Target).or(vector(Eye).zip(vector(Direction)).map(|(eye, direction)| eye + direction)),
        up: vector(Up),
        convention: None,
    }
}

/// The matrix that `asked` is enough for, given the stage that a name suggests.
pub fn stage_of(asked: &Asked, named: Option<Stage>) -> Option<Stage> {
    let has_a_window = asked.fov.is_some() || asked.window.is_some() || asked.size.is_some();
    let has_planes = asked.near.is_some() && asked.far.is_some();
    let is_a_lens = has_a_window && (asked.near.is_some() || named == Some(Stage::Projection)) || has_planes;
    let is_a_view = asked.eye.is_some() && (asked.target.is_some() || named == Some(Stage::View));
    match (is_a_lens, is_a_view) {
        (true, true) => Some(Stage::Whole),
        (true, _) => Some(Stage::Projection),
        (_, true) => Some(Stage::View),
        _ => None,
    }
}

fn roles(function: &Function) -> Vec<Option<Role>> {
    let is_an_input =
        |own: &&Variable| !is_an_output(own) && Type::named(own.of_type.name()) != Some(Type::Flag);
    let inputs: Vec<&Variable> = function.parameters.iter().filter(is_an_input).collect();
    let by_name = |own: &&Variable| {
        let (name, of_type) = (own.pattern.name(), &own.of_type);
        let is_a_number =
            Type::named(of_type.name()).is_some() && !of_type.is_an_array && !of_type.is_a_reference;
        let number = Parameter::of_a_number(name).filter(|_| vector_length(of_type.name()).is_none());
        number.or(Parameter::of_a_vector(name).filter(|_| !is_a_number))
    };
    let (mut found, stage): (Vec<Option<Parameter>>, _) =
        (inputs.iter().map(by_name).collect(), Stage::named(function.name));
    for (order, own_stage) in ORDERS.into_iter().filter(|(order, _)| order.len() == inputs.len()) {
        let agrees = |(found, usual): (&Option<Parameter>, &Parameter)| {
            found.is_none_or(|own| {
                own == *usual
                    || own.is_an_angle() && usual.is_an_angle()
                    || own == Direction && *usual == Target
                    || own == Up && *usual == Top
            })
        };
        let is_a_number = |own: &&Variable| {
            has_part(own.pattern.name(), "pitch yaw roll distance radius")
                || Type::named(own.of_type.name()).is_some()
                    && !own.of_type.is_an_array
                    && !own.of_type.is_a_reference
        };
        let has_room = !order[0].is_a_vector() || !inputs.iter().any(is_a_number);
        if has_room
            && found.iter().zip(order).all(agrees)
            && (stage == Some(own_stage) || found.iter().flatten().count() >= 2)
        {
            let kept = |(found, usual): (&Option<Parameter>, &Parameter)| {
                found.filter(|own| own.is_a_vector() == usual.is_a_vector()).or(Some(*usual))
            };
            found = found.iter().zip(order).map(kept).collect();
        }
    }
    // As a parameter, an angle is the whole field of view.
    let whole = |parameter| Role {
        parameter: if parameter == Parameter::Angle { Fov } else { parameter },
        axis: None,
    };
    let mut found: Vec<Option<Role>> = found.into_iter().map(|own| own.map(whole)).collect();
    if stage == Some(Stage::View) && inputs.len() == 9 {
        found = (0..9)
            .map(|at| Some(Role { parameter: [Eye, Target, Up][at / 3], axis: Some(at % 3) }))
            .collect();
    }
    let mut found = found.into_iter();
    function
        .parameters
        .iter()
        .map(|own| if is_an_input(&own) { found.next().flatten() } else { None })
        .collect()
}

/// Whether these parameters ask for a camera, whatever their values.
fn asks_for_a_camera(roles: &[Option<Role>], name: &str) -> bool {
    let given = |role: &Role| Given {
        parameter: role.parameter,
        value: ordinary(role.parameter),
        is_converted: false,
    };
    stage_of(&asked_by(&roles.iter().flatten().map(given).collect::<Vec<_>>(), name), Stage::named(name))
        .is_some()
}

impl<'a> Evaluator<'a> {
    /// If a call of the paste's own function asks for a camera, records what it asks for, and returns the index of
    /// that request. An unknown argument gets an ordinary stand-in, or a sample value if the call itself is made up.
    pub(super) fn request(
        &mut self,
        function: &'a Function<'a>,
        passed: &mut [Passed<'a>],
        are_samples: bool,
    ) -> Option<usize> {
        let roles = roles(function);
        self.spend(roles.len());
        asks_for_a_camera(&roles, function.name).then_some(())?;
        let (index, mut givens, mut samples) = (self.requests.len(), Vec::<Given>::new(), Vec::new());
        let converts = converts_degrees(&self.text[function.place.clone()]);
        for ((role, passed), variable) in roles.into_iter().zip(passed).zip(&function.parameters) {
            let (Some(Role { parameter, axis }), name) = (role, variable.pattern.name()) else { continue };
            if let Some(unknown) = passed.value.number().filter(|own| !own.is_known) {
                let is_in_degrees =
                    has_part(name, "deg degrees") || converts && !has_part(name, "rad radians");
                passed.value = if are_samples {
                    self.sample(parameter, is_in_degrees, variable)
                } else {
                    self.stand_in(parameter, unknown, is_in_degrees && unknown.to_radians == 0)
                };
                let numbers = self.memory.numbers(passed.value).unwrap_or_default();
                passed.value = axis.map_or(passed.value, |axis| Value::Number(numbers[axis]));
                let shown = passed
                    .value
                    .number()
                    .map_or(tuple(numbers.iter().map(|own| own.value)), |own| short(own.value));
                samples.push(format!("{name} = {shown}"));
            }
            match (axis, passed.value.number(), givens.last_mut()) {
                (Some(0), Some(x), _) => {
                    givens.push(Given { parameter, value: DVec3::X * x.value, is_converted: false })
                }
                (Some(axis), Some(number), Some(last)) => last.value[axis] = number.value,
                _ => givens.extend(self.as_given(parameter, passed.value)),
            }
            let copy = self.copy(passed.value);
            let copy = if axis.is_none() { self.given(parameter, copy, None) } else { copy };
            passed.value = self.derive(copy, Event::Requested(index));
        }
        let has_samples = are_samples && !samples.is_empty();
        if has_samples {
            self.notes.assume(format!(
                "Nothing calls {}, so it is tried with {}.",
                quoted(function.name),
                join(samples, ", ")
            ));
        }
        let asked = asked_by(&givens, function.name);
        let stage = stage_of(&asked, Stage::named(function.name)).unwrap_or(Stage::Whole);
        self.requests.push(Request {
            asked,
            stage,
            is_a_librarys: false,
            has_samples,
            steps: self.sources.next()..self.sources.next(),
        });
        Some(index)
    }

    fn sample(&mut self, parameter: Parameter, is_in_degrees: bool, variable: &Variable) -> Value<'a> {
        let (usual, blank) = (ordinary(parameter), self.computed(0.0, &[]));
        let of_type = Type::named(variable.of_type.name()).unwrap_or(Type::Real);
        match parameter {
            _ if parameter.is_a_vector() => {
                self.memory.vector(usual.to_array().map(|value| Number { value, ..blank }))
            }
            _ if parameter.is_an_angle() && !is_in_degrees => {
                Value::Number(Number { value: usual.x.to_radians(), ..blank })
            }
            _ => Value::Number(Number { value: usual.x, of_type, ..blank }),
        }
    }

    /// Follows each function that has to do with matrices and has not been called. Those that no other mentions go
    /// first, since they may call the rest, and of those the ones that draw go last.
    pub(super) fn try_uncalled_functions(&mut self) {
        let functions = &self.tree.functions;
        let text_of = |function: &Function| &self.text[function.place.clone()];
        let is_mentioned = |function: &Function| {
            let call = format!("{}(", function.name);
            functions.iter().take(200).any(|other| {
                other.place != function.place
                    && mentions(&self.text[other.heading.end..other.place.end.max(other.heading.end)], &call)
            })
        };
        let mut order: Vec<usize> = (0..functions.len().min(200)).collect();
        order.sort_by_cached_key(|&index| {
            let function = &functions[index];
            (
                function.name != "main",
                is_mentioned(function),
                has_part(function.name, "display draw render animate loop paint frame"),
            )
        });
        let marks = [
            "proj",
            "persp",
            "frustum",
            "ortho",
            "look",
            "view",
            "camera",
            "gltranslate",
            "glload",
            "glutsolid",
            "glutwire",
            "glvertex",
            "tan(",
        ];
        let mut objects: HashMap<&str, Id> = HashMap::new();
        for index in order {
            let function = &functions[index];
            let text = text_of(function).to_lowercase();
            let is_about_cameras = function.name == "main" || marks.iter().any(|mark| text.contains(mark));
            // An event's handler changes what the rest has set up, by amounts that are not known.
            let is_a_handler = has_part(function.name, "mouse key keyboard scroll input wheel move cursor")
                || function.name.is_empty() && text.contains("event");
            let is_a_request = asks_for_a_camera(&roles(function), function.name);
            if self.is_followed[index] || !(is_about_cameras && !is_a_handler || is_a_request) {
                continue;
            }
            let this = function.owner.map(|owner| match objects.get(owner) {
                Some(&id) => id,
                None => *objects.entry(owner).or_insert(self.sample_object(owner, index)),
            });
            let result = self.try_function(index, this);
            self.give_away(result);
        }
    }

    /// An object on which a class's methods can be tried. Its constructor is followed, unless that is the `method`.
    fn sample_object(&mut self, class: &'a str, method: usize) -> Id {
        let makers =
            self.functions_where(|own| own.owner == Some(class) && ["new", "default"].contains(&own.name));
        let made = makers
            .first()
            .filter(|&&own| own != method)
            .and_then(|&own| self.try_function(own, None).object());
        let id = made.unwrap_or_else(|| self.instance(class));
        if let Some(&constructor) = self.constructors(class).first().filter(|&&own| own != method) {
            self.try_function(constructor, Some(id));
        }
        self.give_away(Value::Object(id));
        id
    }

    fn try_function(&mut self, index: usize, this: Option<Id>) -> Value<'a> {
        let function = &self.tree.functions[index];
        self.sources.statement = function.heading.start;
        self.record().always_counts = true;
        let mut passed = Vec::new();
        for parameter in &function.parameters {
            let value = match &parameter.start {
                Start::Value(default) => self.evaluate(default),
                _ => {
                    let of_type = Type::named(parameter.of_type.name()).unwrap_or(Type::Unstated);
                    Value::Number(Number { of_type, ..self.unknown_number(parameter.pattern.name()) })
                }
            };
            let slot = is_an_output(parameter).then(|| self.memory.slot(parameter.pattern.name(), value));
            passed.push(Passed { value, slot });
        }
        self.enter(index, this, passed, true)
    }
}
