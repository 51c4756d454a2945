//! The document: one plain value that holds everything on screen, and the ways to load and save it.
//!
//! Flags, scene files and lesson steps are all lists of settings over the one table in [`keys`].

pub mod builtin;
pub mod document;
mod field;
pub mod files;
pub mod keys;
pub mod layout;
pub mod lesson;
pub mod mesh;
pub mod model;
pub mod numbers;
pub mod objects;
pub mod pasted;
pub mod patch;
pub mod picture;
mod rules;
pub mod shapes;
mod source;

#[cfg(test)]
pub mod tests;

use std::collections::BTreeSet;

use glam::{DVec2, DVec3, DVec4};

use crate::geometry::camera::{Camera, Lens, Rig};
use crate::geometry::depth::{self, DepthFormat, Fight, Row};
use crate::geometry::derivation::{self, Road};
use crate::geometry::edit::EditRules;
use crate::geometry::formula::Symbols;
use crate::geometry::hull::Hull;
use crate::geometry::morph::Journey;
use crate::geometry::observer::Observer;
use crate::geometry::trace::Trace;
use crate::geometry::transform::{Kind, Transform};
use crate::geometry::{Convention, LARGEST, closed_form, culling, rounded};
use crate::text::round_to;
use layout::{Axis, Card, Guide, Page, Theme};
use objects::{Instance, Objects};

pub use field::{Distances, Field, MAX_ITEMS};

/// Each field is described by its entry in [`keys::KEYS`]. `None` means automatic, or absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub page: Page,
    pub theme: Theme,
    pub panes: Vec<Card>,
    pub enlarged: Option<Card>,
    pub sliders: Vec<String>,
    pub frustum_view: Observer,
    pub cvv_view: Observer,
    pub picture_view: Option<Observer>,

    pub camera: Camera,
    pub convention: Convention,
    pub signed: bool,
    pub objects: Objects,
    pub probe: Option<DVec4>,
    pub viewport_px: Option<DVec2>,

    pub road: Option<Road>,
    pub morph: f64,
    pub world_steps: bool,
    pub viewport_step: bool,
    pub show_step: bool,
    pub show_inverse: bool,
    pub guides: BTreeSet<Guide>,
    pub view_plane: Option<f64>,

    pub depth_format: DepthFormat,
    pub distances: Option<Distances>,
    pub compare_near: Option<f64>,
    pub linear_depth: bool,
    pub singular: bool,
    pub fight: Option<Fight>,

    pub segment: Option<[DVec3; 2]>,
    pub triangle: Option<[DVec3; 3]>,
    pub cuts: f64,
    pub clip_axis: Axis,
    pub older_road: bool,
    pub divide_first: bool,
    pub negate: bool,
    pub cull_test: culling::Test,
    pub cull: bool,

    pub transforms: Vec<Transform>,
    pub progress: f64,
    pub flat: bool,
    pub opposite_order: bool,
    pub homogeneous: DVec3,
    pub instances: [Instance; 3],
    pub instance: f64,

    pub viewpoint: DVec4,
    pub plane: DVec4,
    pub object_at: DVec3,
    pub lambda: f64,
    pub recede: f64,
    pub turn_deg: DVec2,
    pub ray: DVec2,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            page: Page::Volumes,
            theme: Theme::Light,
            panes: Vec::new(),
            enlarged: None,
            sliders: Vec::new(),
            frustum_view: Observer::default(),
            cvv_view: Observer::default(),
            picture_view: None,
            camera: Camera::default(),
            convention: Convention::OPENGL,
            signed: false,
            objects: Objects::default(),
            probe: Some(objects::SPIRE.extend(1.0)),
            viewport_px: None,
            road: None,
            morph: 1.0,
            world_steps: false,
            viewport_step: false,
            show_step: false,
            show_inverse: false,
            guides: [Guide::Axes, Guide::Labels, Guide::Clipped].into(),
            view_plane: None,
            depth_format: DepthFormat::Fixed24,
            distances: None,
            compare_near: None,
            linear_depth: false,
            singular: false,
            fight: None,
            segment: None,
            triangle: None,
            cuts: 6.0,
            clip_axis: Axis::X,
            older_road: false,
            divide_first: false,
            negate: false,
            cull_test: culling::Test::Sphere,
            cull: true,
            transforms: [Kind::Rotate, Kind::Scale, Kind::Translate].map(Transform::example).into(),
            progress: 1.0,
            flat: false,
            opposite_order: true,
            homogeneous: DVec3::new(0.9, 0.6, 0.6),
            instances: [[-0.9, -3.0, 20.0, 0.6], [1.0, -3.7, 40.0, 0.8], [-0.2, -5.2, -25.0, 1.1]]
                .map(Instance::from),
            instance: 1.0,
            viewpoint: DVec4::new(-4.0, 0.5, 0.5, 1.0),
            plane: DVec4::new(1.0, 0.0, 0.0, -3.0),
            object_at: DVec3::new(-0.5, 0.0, 0.0),
            lambda: 1.0,
            recede: 0.0,
            turn_deg: DVec2::new(35.0, 0.0),
            ray: DVec2::new(0.66, 0.5),
        }
    }
}

impl Scene {
    pub fn rig(&self) -> Rig {
        self.camera.rig(self.convention)
    }

    /// How the camera may be edited among these objects.
    pub fn edit_rules(&self) -> EditRules {
        EditRules { unit: round_to(self.objects.sphere().1, 1), symmetric: false }
    }

    pub fn symbols(&self) -> Symbols {
        closed_form::symbols(&self.camera, &self.rig(), self.signed)
    }

    pub fn road(&self) -> Road {
        self.road.unwrap_or(if matches!(self.camera.lens, Lens::Reference(_)) {
            Road::Foley
        } else {
            Road::Box
        })
    }

    pub fn journey(&self) -> Journey {
        let symbols = self.symbols();
        let mut steps = Vec::new();
        if self.world_steps {
            steps = derivation::view_steps(&self.camera, self.convention, &symbols);
        }
        let before = steps.len();
        steps.extend(derivation::projection_steps(&self.camera, &self.rig(), self.road(), &symbols));
        steps.extend(
            self.viewport_step.then(|| derivation::viewport_step(self.convention, self.viewport_px())),
        );
        Journey { steps, before, after: usize::from(self.viewport_step) }
    }

    /// The values of `morph` that the included steps cover.
    pub fn morph_range(&self) -> (f64, f64) {
        (if self.world_steps { -1.0 } else { 0.0 }, if self.viewport_step { 2.0 } else { 1.0 })
    }

    /// The size of the window that window coordinates refer to.
    pub fn viewport_px(&self) -> DVec2 {
        self.viewport_px.unwrap_or(match self.camera.lens {
            Lens::Pinhole(intrinsics) => intrinsics.size_px,
            _ => DVec2::new((1080.0 * self.rig().volume.aspect()).round().clamp(1.0, 1e6), 1080.0),
        })
    }

    pub fn trace(&self) -> Option<Trace> {
        self.probe.map(|probe| Trace::new(probe, &self.rig(), self.viewport_px()))
    }

    /// The volume's corners. An infinite one is drawn as far as the objects go, and farther as
    /// `divided` goes from 0 to 1, since the divide brings infinity into view.
    pub fn hull(&self, divided: f64) -> Option<Hull> {
        let (rig, (centre, radius)) = (self.rig(), self.objects.sphere());
        let near = Hull::of(&rig, 2.0)?.near[0].z.abs();
        let farthest = rig.eye_from_world.transform_point3(centre).length() + radius;
        Hull::of(&rig, (farthest / near).max(3.0) / (1.0 - divided))
    }

    /// A world point given by its place in the window (from −1 to 1) and its share of the way from
    /// near to far, in round numbers.
    pub fn point_in_volume(&self, [x, y, share]: [f64; 3]) -> DVec3 {
        let rig = self.rig();
        let Some(hull) = self.hull(0.0) else { return DVec3::new(x, y, -2.0 - 4.0 * share) };
        let point = rig.world_from_eye().transform_point3(hull.point(DVec2::new(x, y), share));
        rounded(point, hull.far[0].distance(hull.far[2]), 2)
            .clamp(DVec3::splat(-LARGEST), DVec3::splat(LARGEST))
    }

    pub fn segment(&self) -> [DVec3; 2] {
        self.segment
            .unwrap_or_else(|| [[-1.5, -0.5, 0.1], [1.25, 0.6, 0.75]].map(|at| self.point_in_volume(at)))
    }

    pub fn triangle(&self) -> [DVec3; 3] {
        let corners = [[-1.5, -0.7, 0.15], [1.25, -0.4, 0.6], [-0.1, 1.35, 0.5]];
        self.triangle.unwrap_or_else(|| corners.map(|at| self.point_in_volume(at)))
    }

    /// The distances of the depth table.
    pub fn distances(&self, count: usize) -> Vec<f64> {
        self.distances
            .clone()
            .map_or_else(|| depth::even_distances(&self.rig().volume, count).collect(), |chosen| chosen.0)
    }

    /// By default, sheets near the far plane that a 16-bit buffer cannot tell apart.
    pub fn fight(&self) -> Fight {
        self.fight.unwrap_or_else(|| {
            let rig = self.rig();
            let near = rig.volume.bounds.near;
            let distance = round_to(near + 0.85 * (rig.volume.finite_far() - near), 4).min(LARGEST);
            let resolution = Row::at(distance, &rig, DepthFormat::Fixed16).resolution;
            Fight { distance, gap: round_to(0.4 * resolution, 1).max(0.0).min(distance.abs() * 0.01) }
        })
    }

    /// Pins down the current page's automatic figure, so that it stays put when the camera changes.
    pub fn settle(&mut self) {
        match self.page {
            Page::Segment => self.segment = Some(self.segment()),
            Page::Triangle => self.triangle = Some(self.triangle()),
            Page::Fight => self.fight = Some(self.fight()),
            _ => {}
        }
    }
}
