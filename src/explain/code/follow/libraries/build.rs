//! The matrix that a library's function returns.

use glam::{DMat4, DVec3, DVec4};

use super::judge;
use super::lookup::{Found, Operand};
use super::table::{AngleUnit, Makes, OffAxis};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::calls::Invocation;
use crate::explain::code::follow::factors::Factor;
use crate::explain::code::follow::number::Number;
use crate::explain::code::follow::requests::Request;
use crate::explain::code::follow::sources::Event;
use crate::explain::code::names::{Stage, Type, plain_name};
use crate::explain::code::syntax::language::Language;
use crate::explain::evidence::{Notes, Order, Role, Topic, Trust};
use crate::explain::intent::{Angle, Asked, Axis};
use crate::geometry::convention::Api;
use crate::geometry::volume::Bounds;
use crate::geometry::{Convention, Volume, from_rows, to_rows};
use crate::text::{Named, join, quoted};

/// A call's arguments, with ordinary stand-ins for those that are unknown.
#[derive(Clone, Copy)]
struct Arguments<'f> {
    found: &'f Found,
    /// The factor by which the stand-ins are scaled. It is what makes the two sets of them differ.
    spread: f64,
}

impl Found {
    pub(super) fn number(&self, name: &str) -> Option<&Number> {
        if let Some(Operand::Number(number)) = self.values.get(name) { Some(number) } else { None }
    }

    pub(super) fn known(&self, name: &str) -> Option<f64> {
        if let Some(Operand::Default(value)) = self.values.get(name) {
            Some(*value)
        } else {
            self.number(name)?.known()
        }
    }

    fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub(super) fn numbers(&self, name: &str) -> Vec<Number> {
        match self.values.get(name).filter(|_| name != "out" && name != "other") {
            Some(Operand::List(entries)) => entries.clone(),
            Some(Operand::Number(number)) => vec![*number; 3],
            _ => Vec::new(),
        }
    }

    fn is_on(&self, flag: &str) -> bool {
        matches!(self.values.get(flag), Some(Operand::Flag(true)))
    }

    /// The names of the function's parameters, in order.
    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.parameters.split(' ').map(|name| name.split(['=', '?']).next().unwrap_or_default())
    }
}

impl Arguments<'_> {
    /// The value of the argument `name`, or a stand-in based on `usual` if that is unknown.
    fn or(self, name: &str, usual: f64) -> f64 {
        self.found.known(name).unwrap_or(usual * self.spread)
    }

    fn near_and_far(self) -> (f64, f64) {
        match (self.found.values.get("near"), self.found.values.get("far")) {
            (None, _) => (-1.0, 1.0),
            (_, far) => {
                let near = self.or(
                    "near",
                    self.found.known("far").filter(|far| far.is_normal()).map_or(0.1, |far| far / 100.0),
                );
                (near, far.map_or(f64::INFINITY, |_| self.or("far", 100.0 * near.abs().max(0.1))))
            }
        }
    }

    /// Two opposite edges of the window, from the arguments `low` and `high`, or centred if the function takes an
    /// `extent`. If one edge is 0 and the other unknown, the stand-in is positive, as a size in pixels would be.
    fn edges(self, [low, high, extent]: [&str; 3], usual: f64) -> [f64; 2] {
        let step = usual * self.spread;
        match (self.found.known(low), self.found.known(high)) {
            _ if self.found.number(extent).is_some() => [-0.5, 0.5].map(|half| half * self.or(extent, usual)),
            (Some(low), Some(high)) => [low, high],
            (Some(low), None) => [low, low + step],
            (None, Some(high)) => [if high == 0.0 { step } else { high - step }, high],
            (None, None) => [-step, step],
        }
    }

    fn vector(self, name: &str, usual: [f64; 3]) -> DVec3 {
        let entries = self.found.numbers(name);
        DVec3::from_array(
            [0, 1, 2]
                .map(|axis| entries[axis].known().unwrap_or(usual[axis] * self.spread.powi(axis as i32 + 1))),
        )
    }

    fn projection(self, convention: Convention, takes_degrees: bool) -> DMat4 {
        let (near, far) = self.near_and_far();
        let usual = if self.found.makes == Makes::Frustum && near > 0.0 { near / 2.0 } else { 8.0 };
        let ([l, r], [b, t]) = (
            self.edges(["left", "right", "width"], usual),
            self.edges(["bottom", "top", "height"], 0.75 * usual),
        );
        let bounds = Bounds::from_array([l, r, b, t, near, far]);
        if self.found.makes == Makes::Ortho {
            return Volume::parallel(bounds).clip_from_eye(convention);
        }
        let mut matrix = Volume::converging(bounds).clip_from_eye(convention);
        if self.found.makes == Makes::Perspective {
            // These functions work from the angle and not from the window, so x and y are sound even if near is 0.
            let fovy = self
                .found
                .known("fovy")
                .map_or(0.7 * self.spread, |angle| if takes_degrees { angle.to_radians() } else { angle });
            let aspect = match self.found.values.get("aspect") {
                Some(_) => self.or("aspect", 1.3),
                None => {
                    self.or("width", 1.3 * self.spread * self.or("height", 600.0)) / self.or("height", 600.0)
                }
            };
            let cot = 1.0 / (fovy / 2.0).tan();
            matrix.x_axis = DVec4::new(cot / aspect, 0.0, 0.0, 0.0);
            matrix.y_axis = DVec4::new(0.0, cot * convention.up(), 0.0, 0.0);
            let offset =
                |name, scale: f64| self.found.number(name).map_or(0.0, |_| scale * self.or(name, 0.1).tan());
            (matrix.z_axis.x, matrix.z_axis.y) = (offset("x-angle", cot / aspect), offset("y-angle", cot));
        } else if self.found.library.left_handed_frustum == OffAxis::Mirrored && convention.left_handed {
            matrix.z_axis *= DVec4::new(-1.0, -1.0, 1.0, 1.0);
        }
        if self.found.known("far") == Some(f64::INFINITY) && self.found.library.for_infinity.is_some() {
            (matrix.z_axis.z, matrix.w_axis.z) = (f64::NAN, f64::NAN);
        }
        matrix
    }

    /// The projection that the arguments ask for.
    fn lens(self, takes_degrees: bool) -> Asked {
        let ((near, far), known) = (self.near_and_far(), |name| self.found.known(name));
        let fov = known("fovy").map(|angle| {
            let degrees = if takes_degrees { angle } else { angle.to_degrees() };
            Angle { degrees, axis: Axis::Vertical, is_in_degrees: takes_degrees, may_be_half: false }
        });
        let window: Option<Vec<f64>> = ["left", "right", "bottom", "top"].into_iter().map(known).collect();
        Asked {
            is_perspective: Some(self.found.makes != Makes::Ortho),
            fov,
            aspect: known("aspect"),
            window: window.and_then(|own| own.try_into().ok()),
            near: Some(near),
            far: Some(far),
            ..Asked::default()
        }
    }

    /// The eye, the direction of view, and up.
    fn aim(self) -> [DVec3; 3] {
        let eye = self.vector("eye", [2.0, 3.0, 5.0]);
        let has_target = self.found.has("target");
        let direction = if has_target {
            self.vector("target", [0.3, 0.2, -0.4]) - eye
        } else {
            self.vector("direction", [0.3, 0.2, -1.0])
        };
        [eye, direction, self.vector("up", [0.1, 1.0, 0.05])]
    }

    /// The view matrix. `forward` is −1 for a camera that looks down its −z, and +1 for one that looks down +z.
    fn view(self, forward: f64) -> DMat4 {
        let [eye, direction, up] = self.aim();
        let z = direction.normalize() * forward;
        let x = up.cross(z).normalize();
        let row = |axis: DVec3| axis.extend(-axis.dot(eye));
        from_rows([row(x), row(z.cross(x)), row(z), DVec4::W].map(Into::into))
    }
}

pub(super) fn note_library(found: &Found, function: &str, notes: &mut Notes) {
    let name = found.library.name;
    match found.rival {
        _ if found.library.angle == AngleUnit::Unknown => {
            notes.guess(format!("The library of {function} is unknown."))
        }
        Some(rival) => {
            notes.guess(format!("{function} is {name}'s, and not {}'s, which differs.", rival.name))
        }
        None if !found.is_certain => notes.assume(format!("{function} is {name}'s.")),
        None => {}
    }
}

fn note_parameters(found: &Found, function: &str, notes: &mut Notes) {
    let fovy = match found.library.angle {
        AngleUnit::Degrees => "fovy in degrees",
        AngleUnit::Typed => "fovy as Deg or Rad",
        AngleUnit::Radians => "fovy in radians",
        AngleUnit::Unknown => "fovy",
    };
    let shown =
        found.names().filter(|name| found.has(name)).map(|name| if name == "fovy" { fovy } else { name });
    let takes = format!("takes ({})", join(shown, ", "));
    match found.library.angle {
        AngleUnit::Unknown => notes.guess(format!("{function} {takes}, as most do.")),
        _ => notes.fact(format!("{}'s {function} {takes}.", found.library.name)),
    }
}

impl<'a> Evaluator<'a> {
    /// Makes the projection or the look-at that a function would return, with notes of any mistakes in its arguments.
    pub(super) fn build(&mut self, found: &Found, call: &Invocation<'a>) -> Factor<'a> {
        let (library, function) = (found.library, quoted(call.function()));
        let (arguments, mut notes) = (Arguments { found, spread: self.stand_ins.spread() }, Notes::default());
        let inputs: Vec<Number> = found.names().flat_map(|name| found.numbers(name)).collect();
        note_library(found, &function, &mut notes);
        let mut convention = self.convention(found, &call.path, &mut notes);
        let (matrix, role, asked) = match found.makes {
            Makes::LookAt | Makes::Placement { .. } => {
                let [eye, direction, up] = arguments.aim();
                judge::aim([eye, direction, up], &mut notes);
                let asked =
                    Asked { eye: Some(eye), target: Some(eye + direction), up: Some(up), ..Asked::default() };
                if let Makes::Placement { forward, has_position } = found.makes {
                    let lacks = if has_position { "" } else { ", and even that without the eye's position" };
                    notes.fact(format!(
                        "{}'s {function} does not make a view matrix, but its inverse{lacks}.",
                        library.name
                    ));
                    convention.left_handed = forward > 0.0;
                    let rotation =
                        DMat4::from_mat3(glam::DMat3::from_mat4(arguments.view(forward)).transpose());
                    (
                        DMat4 {
                            w_axis: if has_position { eye } else { DVec3::ZERO }.extend(1.0),
                            ..rotation
                        },
                        Role::Placement,
                        asked,
                    )
                } else {
                    (arguments.view(convention.forward()), Role::View, asked)
                }
            }
            _ => {
                note_parameters(found, &function, &mut notes);
                let takes_degrees = judge::angle(found, &function, &mut notes);
                judge::volume(found, convention, self.expected.is_some_and(|own| own.reversed_z), &mut notes);
                let mut matrix = arguments.projection(convention, takes_degrees);
                if self.deduces_integers(found, call) {
                    let text = format!(
                        "Every argument of {function} is an integer, so it works in integers, and each entry loses its fraction. Write them as floats."
                    );
                    notes.warn(Topic::Window.of(Mistake::IntegerDivision), text);
                    matrix = DMat4::from_cols_array(&matrix.to_cols_array().map(f64::trunc));
                }
                (matrix, Role::Projection, arguments.lens(takes_degrees))
            }
        };
        // Advice about a function that is known only by its name might break code that works.
        let is_a_guess = library.angle == AngleUnit::Unknown;
        notes.warnings.retain(|_| !is_a_guess);
        let noted = self.made(0.0, Event::Noted(notes.into()), &inputs);
        let shared = self.after(Event::Requested(self.requests.len()), Number { is_derived: true, ..noted });
        let stage = if role == Role::Projection { Stage::Projection } else { Stage::View };
        let asked = Asked { convention: Some(convention), ..asked };
        self.requests.push(Request {
            asked,
            stage,
            is_a_librarys: true,
            has_samples: false,
            steps: self.sources.next()..self.sources.next(),
        });
        let numbers = to_rows(matrix).concat().into_iter().map(|value| Number { value, ..shared }).collect();
        let trust = if is_a_guess { Trust::Guessed { line: self.line() } } else { Trust::Followed };
        Factor { made_for: Some(convention), trust, ..Factor::new(numbers, Some(Order::Rows), Some(role)) }
    }

    /// Whether the call is to a C++ template that will compute in integers. A template takes its type from its
    /// arguments, unless a type is written after its name.
    fn deduces_integers(&self, found: &Found, call: &Invocation) -> bool {
        let is_integer = |value: &Operand| matches!(value, Operand::Number(own) if own.of_type == Type::Integer && own.is_known);
        found.library.has_templates
            && self.language == Some(Language::C)
            && !call.has_generics
            && found.values.values().all(is_integer)
    }

    /// Whether the paste defines a macro such as `GLM_FORCE_LEFT_HANDED`, in time for the library's headers to see it.
    fn is_defined(&self, found: &Found, switch: &str, notes: &mut Notes) -> bool {
        let Some(name) = found.library.switches.map(|prefix| format!("{prefix}{switch}")) else {
            return false;
        };
        let Some(index) = self.directives.iter().position(|own| own.defines == Some(&name)) else {
            notes.assume(format!("{name} is not defined elsewhere."));
            return false;
        };
        let mut earlier = self.directives[..index].iter().map(|own| &self.text[own.place.clone()]);
        let is_late = earlier.any(|text| text.starts_with("#include") && text.contains("glm/"));
        if is_late {
            let text = format!(
                "{name} is defined after {} is included, so it does nothing. Define it first.",
                found.library.name
            );
            notes.warn(Topic::Other, text);
        }
        !is_late
    }

    /// The convention that a call uses, going by its name, its module, its flags, the macros and the library's
    /// default.
    fn convention(&self, found: &Found, path: &[&str], notes: &mut Notes) -> Convention {
        let (name, has) = (plain_name(path[path.len() - 1]), |module| path.contains(&module));
        let is_unknown = found.library.angle == AngleUnit::Unknown;
        let has_depth = found.has("near");
        let api = match found.suffix.depth {
            Some(api) => api,
            None if has("vulkan") => Api::Vulkan,
            // With reversed depth, three.js always uses the range 0 to 1.
            None if has("directx") || found.is_on("zero-to-one") || found.is_on("reversed") => Api::Wgpu,
            None if is_unknown => self.expected.map_or(Api::OpenGl, |expected| expected.api),
            None if has_depth && self.is_defined(found, "DEPTH_ZERO_TO_ONE", notes) => Api::Wgpu,
            None => found.library.depth,
        };
        let is_in_modules = found.library.owners.contains(&"vulkan");
        let left_handed = match found.suffix.left_handed {
            Some(left_handed) => left_handed,
            None if is_in_modules && !has("lh") && !has("rh") => {
                let left_handed = self.text.contains("::lh");
                notes.assume(format!(
                    "The function is from glam's `{}` module.",
                    if left_handed { "lh" } else { "rh" }
                ));
                left_handed
            }
            None if is_unknown => self.expected.is_some_and(|expected| expected.left_handed),
            None => {
                has("lh")
                    || (has_depth || found.makes == Makes::LookAt)
                        && self.is_defined(found, "LEFT_HANDED", notes)
            }
        };
        let convention = Convention {
            left_handed,
            reversed_z: name.contains("reverse") || found.is_on("reversed"),
            ..Convention::of(api)
        };
        if is_unknown {
            notes.guess(format!(
                "Its convention is {}, {}-handed.",
                api.label(),
                if left_handed { "left" } else { "right" }
            ));
        } else if name.starts_with("infiniteperspective")
            && found.library.name == "GLM"
            && (found.suffix.depth.is_some() || api == Api::Wgpu)
        {
            notes.assume("GLM is 1.0 or later. Before that, its infinite perspectives have no _ZO or _NO, and always give depth from -1 to 1.");
        }
        convention
    }
}
