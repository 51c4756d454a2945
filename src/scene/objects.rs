//! What stands in the world: a built-in set, or a user's model.

use std::sync::Arc;

use glam::{DMat4, DVec3};

use crate::geometry::camera::{Lens, View};
use crate::geometry::ray::Ray;
use crate::geometry::transform::{self, Transform};
use crate::geometry::{Pose, box_corners, extent, inverse};
use crate::model::Model;
use crate::model::mesh::{Colour, Mesh};
use crate::model::shapes;
use crate::text::named;

named! {
    /// The built-in sets of objects.
    pub enum Set {
        Village = "village", "Village";
        House = "house", "Textbook house";
        Pyramid = "pyramid", "Pyramid";
        Empty = "empty", "Nothing";
        VillageYDown = "village-y-down", "Village, with y down";
    }
}

/// Where the objects come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Set(Set),
    Model(Arc<Model>),
}

impl Default for Source {
    fn default() -> Self {
        Self::Set(Set::Village)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Objects {
    pub source: Source,
    /// The model matrix, as steps in the order applied.
    pub steps: Vec<Transform>,
}

/// The tip of the village's spire.
pub const SPIRE: DVec3 = DVec3::new(0.8, 0.9, -4.6);

/// The side of [`Objects::lone_house`], in radii of the objects that it stands in for.
pub const LONE_HOUSE: f64 = 0.5;

// From Okabe and Ito's palette, which colour-blind viewers can tell apart.
pub const SKY: Colour = [86, 180, 233, 255];
pub const GREEN: Colour = [28, 176, 132, 255];
pub const YELLOW: Colour = [244, 190, 48, 255];
pub const ROSE: Colour = [224, 136, 180, 255];
pub const LILAC: Colour = [166, 142, 226, 255];
pub const SAND: Colour = [255, 222, 140, 255];
pub const STONE: Colour = [226, 230, 237, 255];

/// One mesh, placed in the world and tinted.
#[derive(Clone, Debug)]
pub struct Object {
    pub mesh: Arc<Mesh>,
    pub world_from_model: DMat4,
    pub tint: Colour,
    /// Whether it stands in a world whose y points down, and so is lit from −y.
    pub is_y_down: bool,
}

/// The half turn about x between a world with y up and one with y down, or else the identity.
pub fn half_turn_if(is_y_down: bool) -> DMat4 {
    let sign = if is_y_down { -1.0 } else { 1.0 };
    DMat4::from_scale(DVec3::new(1.0, sign, sign))
}

impl Object {
    pub fn placed(mesh: &Arc<Mesh>, at: DVec3, size: DVec3, tint: Colour) -> Self {
        Self {
            mesh: mesh.clone(),
            world_from_model: DMat4::from_translation(at) * DMat4::from_scale(size),
            tint,
            is_y_down: false,
        }
    }

    /// The four corners of the floor in world space, or `None` if this object is not the floor.
    pub fn floor_corners(&self) -> Option<[DVec3; 4]> {
        let corners = self.corners();
        Arc::ptr_eq(&self.mesh, &shapes::FLOOR).then_some([0, 1, 5, 4].map(|index| corners[index]))
    }

    /// The corners of the mesh's bounding box, in world space.
    pub fn corners(&self) -> [DVec3; 8] {
        box_corners(self.mesh.bounds).map(|corner| self.world_from_model.transform_point3(corner))
    }
}

impl Objects {
    pub fn model(&self) -> Option<&Arc<Model>> {
        if let Source::Model(model) = &self.source { Some(model) } else { None }
    }

    /// The model matrix. [`super::Scene::check`] refuses steps whose product cannot be worked out.
    pub fn world_from_model(&self) -> DMat4 {
        transform::product(&self.steps, f64::INFINITY, false).unwrap_or_default()
    }

    /// Each object, placed in the world by the model matrix.
    pub fn list(&self) -> Vec<Object> {
        let matrix = self.world_from_model();
        let place = |object: Object| Object { world_from_model: matrix * object.world_from_model, ..object };
        self.as_modelled().into_iter().map(place).collect()
    }

    fn as_modelled(&self) -> Vec<Object> {
        let at = DVec3::new;
        match &self.source {
            Source::Model(model) => vec![Object::placed(&model.mesh, DVec3::ZERO, DVec3::ONE, shapes::WHITE)],
            Source::Set(Set::Village) => {
                let house =
                    |x, z, tint| Object::placed(&shapes::HOUSE, at(x, -0.8, z), DVec3::splat(0.7), tint);
                vec![
                    house(-1.2, -3.2, SKY),
                    house(-1.2, -4.4, GREEN),
                    house(-1.2, -5.6, YELLOW),
                    house(1.35, -3.3, ROSE),
                    Object::placed(&shapes::PYRAMID, SPIRE.with_y(-0.8), at(0.5, SPIRE.y + 0.8, 0.5), LILAC),
                    Object::placed(&shapes::FLOOR, at(0.0, -0.81, -4.0), DVec3::splat(2.4), STONE),
                ]
            }
            Source::Set(Set::VillageYDown) => {
                let turn = |object: Object| Object {
                    world_from_model: self.upright() * object.world_from_model,
                    is_y_down: true,
                    ..object
                };
                Self::default().as_modelled().into_iter().map(turn).collect()
            }
            Source::Set(Set::House) => {
                vec![Object::placed(&shapes::HOUSE, at(0.0, 0.0, 30.0), at(16.0, 16.0, 24.0), SAND)]
            }
            Source::Set(Set::Pyramid) => vec![
                Object::placed(&shapes::PYRAMID, at(1.0, 0.0, 1.0), at(1.0, 2.0, 1.0), LILAC),
                Object::placed(&shapes::FLOOR, at(1.0, -0.01, 1.0), DVec3::splat(2.5), STONE),
            ],
            Source::Set(Set::Empty) => Vec::new(),
        }
    }

    /// The turn that makes a thing with y up stand upright among these objects.
    pub fn upright(&self) -> DMat4 {
        half_turn_if(self.is_y_down())
    }

    pub fn is_y_down(&self) -> bool {
        self.source == Source::Set(Set::VillageYDown)
    }

    /// A perspective lens that just holds all the objects when they are seen from `pose`.
    pub fn lens_from(&self, pose: Pose) -> Lens {
        let objects = self.list();
        let points = objects.iter().flat_map(|object| {
            object.mesh.positions().map(|point| object.world_from_model.transform_point3(point))
        });
        Lens::around(points, self.sphere(), pose)
    }

    /// Whether the model has too many vertices to visit them all in every frame.
    pub fn is_large(&self) -> bool {
        self.model().is_some_and(|model| model.mesh.vertices.len() > 20_000)
    }

    /// The least and the greatest distance of the objects in front of the eye. A large model is measured by boxes
    /// around its parts, not by its vertices.
    pub fn distances(&self, view: &View) -> Option<(f64, f64)> {
        let mut range = (f64::INFINITY, f64::NEG_INFINITY);
        for object in self.list() {
            let distance = (view.eye_from_world * object.world_from_model).row(2) * view.convention.forward();
            let points: Vec<DVec3> = if self.is_large() {
                object.mesh.cell_bounds().iter().flat_map(|&cell| box_corners(cell)).collect()
            } else {
                object.mesh.positions().collect()
            };
            for point in points {
                let own = distance.dot(point.extend(1.0));
                range = (range.0.min(own), range.1.max(own));
            }
        }
        (range.0 <= range.1).then_some(range)
    }

    /// One house in the middle of these objects, for a page that shows it in their place. Its model matrix also has
    /// `turned`, which acts about the house's own centre.
    pub fn lone_house(&self, turned: DMat4) -> Object {
        let (centre, radius) = self.sphere();
        let world_from_model = DMat4::from_translation(centre)
            * DMat4::from_scale(DVec3::splat(LONE_HOUSE * radius))
            * self.upright()
            * turned
            * DMat4::from_translation(DVec3::splat(-0.5));
        Object { mesh: shapes::HOUSE.clone(), world_from_model, tint: SAND, is_y_down: self.is_y_down() }
    }

    /// The centre and radius of a sphere around everything.
    pub fn sphere(&self) -> (DVec3, f64) {
        let (min, max) = extent(self.list().iter().flat_map(Object::corners));
        let radius = min.distance(max) / 2.0;
        let centre = min.midpoint(max);
        (centre, if radius.is_normal() { radius.max(1e-8).max(centre.length() * 1e-9) } else { 1.0 })
    }
}

/// One copy of a model, standing on the floor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    pub x: f64,
    pub z: f64,
    pub turn_deg: f64,
    pub size: f64,
}

impl From<[f64; 4]> for Instance {
    fn from([x, z, turn_deg, size]: [f64; 4]) -> Self {
        Self { x, z, turn_deg, size }
    }
}

impl Instance {
    pub fn to_array(self) -> [f64; 4] {
        [self.x, self.z, self.turn_deg, self.size]
    }

    pub fn world_from_model(self) -> DMat4 {
        DMat4::from_translation(DVec3::new(self.x, -0.8, self.z))
            * DMat4::from_rotation_y(self.turn_deg.to_radians())
            * DMat4::from_scale(DVec3::splat(self.size))
    }
}

/// The first surface that a ray meets.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub point: DVec3,
    pub triangle: [DVec3; 3],
}

/// Finds where a ray in world space first meets any of the objects.
pub fn cast(ray: &Ray, objects: &[Object]) -> Option<Hit> {
    let hits = objects.iter().filter_map(|object| {
        let (t, corners) = object.mesh.hit(&ray.transformed(inverse(object.world_from_model)?))?;
        Some((t, corners.map(|corner| object.world_from_model.transform_point3(corner))))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(t, triangle)| Hit { point: ray.at(t), triangle })
}
