//! The cameras and meshes of three.js, whose matrices follow from properties such as `aspect` and `position`.

use glam::{DMat4, DVec3, EulerRot};

use super::lookup::{Found, Operand};
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::calls::Invocation;
use crate::explain::code::follow::factors::Factor;
use crate::explain::code::follow::memory::{Id, Object, Shape, Value};
use crate::explain::code::follow::number::Number;
use crate::explain::code::follow::requests::Request;
use crate::explain::code::follow::sources::Event;
use crate::explain::code::names::Stage;
use crate::explain::evidence::{Order, Role, Topic, Trust};
use crate::explain::intent::Asked;
use crate::geometry::{Convention, to_rows};
use crate::text::{quoted, short};

/// Each property of a camera, with the name of the parameter that it is.
const PROPERTIES: [(&str, &str); 8] = [
    ("fov", "fovy"),
    ("aspect", "aspect"),
    ("near", "near"),
    ("far", "far"),
    ("left", "left"),
    ("right", "right"),
    ("top", "top"),
    ("bottom", "bottom"),
];

struct Camera {
    id: Id,
    /// The constructor's call, with the values that the projection was last made from.
    found: Found,
    /// The position that `lookAt` was called at, and its target.
    aim: Option<[Vec<Number>; 2]>,
    /// Whether controls turn it to the origin before each frame.
    is_orbiting: bool,
}

#[derive(Default)]
pub struct State<'a> {
    cameras: Vec<Camera>,
    meshes: Vec<Id>,
    /// The name of each camera's class.
    classes: Vec<&'a str>,
}

fn vector(numbers: &[Number]) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| numbers[axis].value))
}

impl<'a> Evaluator<'a> {
    /// An object at the origin, with the properties that place it.
    fn object_3d(&mut self, class: &'a str) -> Id {
        let id = self.memory.add(Object { shape: Shape::Record, class, ..Object::default() });
        for (name, value) in
            [("position", DVec3::ZERO), ("rotation", DVec3::ZERO), ("scale", DVec3::ONE), ("up", DVec3::Y)]
        {
            let numbers = self.all_computed(value.to_array(), &[]);
            let value = self.memory.vector(numbers);
            self.memory.add_field(id, name, value);
        }
        id
    }

    fn property(&self, id: Id, name: &str) -> Option<Vec<Number>> {
        self.memory.numbers(self.memory[self.memory.field(id, name)?].value)
    }

    fn vector_property(&self, id: Id, name: &str) -> Option<Vec<Number>> {
        self.property(id, name).filter(|numbers| numbers.len() == 3)
    }

    /// If the call makes a camera, wraps its projection in one.
    pub(super) fn three_js_camera(
        &mut self,
        found: &Found,
        call: &Invocation<'a>,
        projection: Value<'a>,
    ) -> Option<Value<'a>> {
        (call.name.ends_with("camera") && found.library.has_methods).then_some(())?;
        let id = self.object_3d(call.function());
        for (property, parameter) in PROPERTIES {
            let number = found
                .number(parameter)
                .copied()
                .or_else(|| Some(self.computed(found.known(parameter)?, &[])));
            number
                .into_iter()
                .for_each(|number| _ = self.memory.add_field(id, property, Value::Number(number)));
        }
        let slot = self.memory.add_field(id, "projectionMatrix", projection);
        self.sightings.push(slot);
        self.libraries.three.cameras.push(Camera { id, found: found.clone(), aim: None, is_orbiting: false });
        self.libraries.three.classes.push(call.function());
        Some(Value::Object(id))
    }

    pub(in crate::explain::code) fn three_js_call(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        if call.path == ["THREE", "Mesh"] {
            let id = self.object_3d("Mesh");
            self.libraries.three.meshes.push(id);
            return Some(Value::Object(id));
        }
        if call.name == "add"
            && !self.libraries.three.cameras.is_empty()
            && call.arguments.iter().all(|own| self.memory.numbers(own.value).is_none_or(|all| all.len() > 4))
        {
            // What is put into a group is placed by that group, which is not followed.
            for input in call.arguments.iter().filter(|_| !call.written.to_lowercase().contains("scene.add"))
            {
                self.distrust(input.value, call.written);
            }
            return Some(Value::Nothing);
        }
        let id = call.values().first()?.object()?;
        let index = self.libraries.three.cameras.iter().position(|camera| camera.id == id)?;
        match call.name.as_str() {
            "updateprojectionmatrix" => {
                let mut found = self.libraries.three.cameras[index].found.clone();
                for (property, parameter) in PROPERTIES {
                    if let (Some(number), true) =
                        (self.property(id, property), found.values.contains_key(parameter))
                    {
                        found.values.insert(parameter, Operand::Number(*number.first()?));
                    }
                }
                let path = vec![self.libraries.three.classes[index]];
                let factor = self
                    .build(&found, &Invocation { path, name: String::new(), arguments: Vec::new(), ..*call });
                let slot = self.memory.field(id, "projectionMatrix")?;
                self.memory[slot].value = self.of_factors(self.memory[slot].value.object()?, vec![factor])?;
                if ["zoom", "filmOffset"].iter().any(|name| self.memory.field(id, name).is_some()) {
                    self.distrust(self.memory[slot].value, call.written);
                }
                self.libraries.three.cameras[index].found = found;
            }
            "lookat" => {
                let target = match call.values()[1..] {
                    [_] if call.written.contains("scene.position") => self.all_computed([0.0; 3], &[]),
                    [only] => self.coordinates(only)?,
                    ref three => self.memory.all_numbers(three.iter().copied())?,
                };
                self.libraries.three.cameras[index].aim =
                    Some([self.vector_property(id, "position")?, Some(target).filter(|own| own.len() == 3)?]);
            }
            "orbitcontrols" => self.libraries.three.cameras[index].is_orbiting = true,
            "updatematrixworld" => {}
            _ => return None,
        }
        self.record().always_counts = true;
        Some(Value::Nothing)
    }

    /// Makes the view and model matrices that a frame would be drawn with, once all the code has been followed.
    pub(in crate::explain::code) fn finish_three_js(&mut self) -> Option<()> {
        let camera = self.libraries.three.cameras.pop()?;
        self.warn_of_stale_properties(&camera);
        let meshes = self.libraries.three.meshes.clone();
        let is_followed = |id: Id| {
            self.memory[id].trust == Trust::Followed
                && self.memory[id].fields.iter().all(|(name, _)| *name != "quaternion")
        };
        (is_followed(camera.id) && !(camera.is_orbiting && self.text.contains(".target"))).then_some(())?;
        let mesh = meshes.first().copied().filter(|&id| meshes.len() == 1 && is_followed(id));
        let (position, up) =
            (self.vector_property(camera.id, "position")?, self.vector_property(camera.id, "up")?);
        let origin = self.all_computed([0.0; 3], &[]);
        let aim = if camera.is_orbiting { Some([position.clone(), origin]) } else { camera.aim };
        let mut inputs = [position.clone(), self.vector_property(camera.id, "rotation")?].concat();
        let mut placement = self.placement(camera.id)?;
        if let Some([from, target]) = &aim {
            let mut back = (vector(from) - vector(target)).normalize_or(DVec3::Z);
            // Looking straight down, three.js tilts the view a little so that it has an orientation.
            back.z += if vector(&up).cross(back) == DVec3::ZERO { 1e-4 } else { 0.0 };
            let rotation = glam::dcamera::rh::view::look_to_mat4(DVec3::ZERO, -back.normalize(), vector(&up))
                .transpose();
            placement = DMat4::from_translation(vector(&position)) * rotation;
            inputs.extend([&from[..], target, &up].concat());
        }
        (placement != DMat4::IDENTITY || mesh.is_some()).then_some(())?;
        let requested = self.made(0.0, Event::Requested(self.requests.len()), &inputs);
        let asked = Asked {
            eye: Some(vector(&position)),
            target: aim.map(|[_, target]| vector(&target)),
            ..Asked::default()
        };
        self.requests.push(Request {
            asked,
            stage: Stage::View,
            is_a_librarys: true,
            has_samples: false,
            steps: self.sources.next()..self.sources.next(),
        });
        let numbers = self.all_computed(
            to_rows(crate::geometry::transform::rigid_inverse(placement)).concat(),
            &[requested],
        );
        let view = Factor {
            made_for: Some(Convention::OPENGL),
            ..Factor::new(numbers, Some(Order::Rows), Some(Role::View))
        };
        let mut factors =
            vec![self.whole(self.memory[self.memory.field(camera.id, "projectionMatrix")?].value)?, view];
        if let Some(mesh) = mesh {
            let inputs = self.vector_property(mesh, "position")?;
            let numbers = self.all_computed(to_rows(self.placement(mesh)?).concat(), &inputs);
            factors
                .push(Factor { stage: Some(Stage::Model), ..Factor::new(numbers, Some(Order::Rows), None) });
        }
        let blank = self.identity(4, Some(camera.found.library)).object()?;
        let whole = self.of_factors(blank, factors)?;
        self.give_away(whole);
        Some(())
    }

    fn placement(&self, id: Id) -> Option<DMat4> {
        let (position, turn) =
            (vector(&self.vector_property(id, "position")?), vector(&self.vector_property(id, "rotation")?));
        Some(DMat4::from_translation(position) * DMat4::from_euler(EulerRot::XYZ, turn.x, turn.y, turn.z))
    }

    fn warn_of_stale_properties(&mut self, camera: &Camera) {
        for (property, parameter) in PROPERTIES {
            let Some(&now) = self.property(camera.id, property).as_ref().and_then(|own| own.first()) else {
                continue;
            };
            let used = camera.found.known(parameter);
            let is_newer = camera.found.number(parameter).is_none_or(|old| old.source != now.source);
            if camera.found.values.contains_key(parameter)
                && is_newer
                && (used.is_none() || used != now.known())
            {
                let stays =
                    used.map_or("keeps its old value".into(), |used| format!("stays {}", short(used)));
                let text = format!(
                    "{} is set on line {}, but in the matrix it {stays} until `updateProjectionMatrix()` is called. Call that afterwards.",
                    quoted(property),
                    self.line_of(now.set_at)
                );
                self.notes.warn(Topic::Window, text);
                self.steering.push(now.source);
            }
        }
    }
}
