//! The document: one plain value that holds everything on screen, and the ways to load and save it.
//!
//! Flags, scene files and lesson steps are all lists of settings over the one table in [`keys`].

mod blend;
pub mod builtin;
pub mod document;
pub mod encoding;
mod field;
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
pub mod tabs;

#[cfg(test)]
pub mod tests;

use glam::{DVec2, DVec3, DVec4};

use crate::geometry::algebra::formula::Symbols;
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::depth::{self, DepthFormat, Row, ZFight};
use crate::geometry::derivation::{self, Derivation};
use crate::geometry::edit::EditRules;
use crate::geometry::hull::Hull;
use crate::geometry::morph::Pipeline;
use crate::geometry::trace::Trace;
use crate::geometry::{Convention, LARGEST, closed_form, rounded};
use crate::text::round_to;
use layout::{Page, Screen, Topic};
use objects::Objects;
use tabs::{ClippingTab, DepthTab, ProjectionTab, ProjectorsTab, TransformsTab};

pub use field::{Distances, Field, MAX_ITEMS};

/// Each field is described by its entry in [`keys::KEYS`]. `None` means automatic, or absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub page: Page,
    pub screen: Screen,

    pub camera: Camera,
    pub convention: Convention,
    pub signed: bool,
    pub objects: Objects,
    pub probe: Option<DVec4>,
    pub viewport_px: Option<DVec2>,

    pub projection: ProjectionTab,
    pub depth: DepthTab,
    pub clipping: ClippingTab,
    pub transforms: TransformsTab,
    pub projectors: ProjectorsTab,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            page: Page::default(),
            screen: Screen::default(),
            camera: Camera::default(),
            convention: Convention::OPENGL,
            signed: false,
            objects: Objects::default(),
            probe: Some(objects::SPIRE.extend(1.0)),
            viewport_px: None,
            projection: ProjectionTab::default(),
            depth: DepthTab::default(),
            clipping: ClippingTab::default(),
            transforms: TransformsTab::default(),
            projectors: ProjectorsTab::default(),
        }
    }
}

impl Scene {
    pub fn view(&self) -> View {
        self.camera.view(self.convention)
    }

    /// How the camera may be edited among these objects.
    pub fn edit_rules(&self) -> EditRules {
        EditRules { unit: round_to(self.objects.sphere().1, 1), symmetric: false, keep_field_of_view: true }
    }

    /// Whether the derivation is shown on (y, z, w) alone.
    pub fn is_flat(&self) -> bool {
        self.transforms.flat && self.page.topic() == Topic::Projection
    }

    pub fn symbols(&self) -> Symbols {
        closed_form::symbols(&self.camera, &self.view(), self.signed)
    }

    pub fn derivation(&self) -> Derivation {
        self.projection.derivation.unwrap_or(if matches!(self.camera.lens, Lens::Reference(_)) {
            Derivation::Foley
        } else {
            Derivation::Box
        })
    }

    pub fn pipeline(&self) -> Pipeline {
        let symbols = self.symbols();
        let mut steps = Vec::new();
        if self.projection.world_steps {
            steps = derivation::view_steps(&self.camera, self.convention, &symbols);
        }
        let before = steps.len();
        steps.extend(derivation::projection_steps(&self.camera, &self.view(), self.derivation(), &symbols));
        if self.projection.viewport_step {
            steps.push(derivation::viewport_step(self.convention, self.viewport_px()));
        }
        Pipeline { steps, before, after: usize::from(self.projection.viewport_step) }
    }

    /// The values of `morph` that the included steps cover.
    pub fn morph_range(&self) -> (f64, f64) {
        (
            if self.projection.world_steps { -1.0 } else { 0.0 },
            if self.projection.viewport_step { 2.0 } else { 1.0 },
        )
    }

    /// The size of the window that window coordinates refer to.
    pub fn viewport_px(&self) -> DVec2 {
        self.viewport_px.unwrap_or(match self.camera.lens {
            Lens::Pinhole(intrinsics) => intrinsics.size_px,
            _ => DVec2::new((1080.0 * self.view().volume.aspect()).round().clamp(1.0, 1e6), 1080.0),
        })
    }

    pub fn trace(&self) -> Option<Trace> {
        self.probe.map(|probe| Trace::new(probe, &self.view(), self.viewport_px()))
    }

    /// The volume's corners. An infinite one stops where the objects do.
    pub fn hull(&self) -> Option<Hull> {
        let view = self.view();
        let (centre, radius) = self.objects.sphere();
        let near = Hull::of(&view, 2.0)?.near[0].z.abs();
        let farthest = view.eye_from_world.transform_point3(centre).length() + radius;
        Hull::of(&view, (farthest / near).max(3.0))
    }

    /// A world point given by its place in the window (from −1 to 1) and its fraction of the way from
    /// near to far, in round numbers.
    pub fn point_in_volume(&self, [x, y, t]: [f64; 3]) -> DVec3 {
        let view = self.view();
        let Some(hull) = self.hull() else { return DVec3::new(x, y, -2.0 - 4.0 * t) };
        let point = view.world_from_eye().transform_point3(hull.point(DVec2::new(x, y), t));
        rounded(point, hull.far[0].distance(hull.far[2]), 2)
            .clamp(DVec3::splat(-LARGEST), DVec3::splat(LARGEST))
    }

    pub fn segment(&self) -> [DVec3; 2] {
        self.clipping
            .segment
            .unwrap_or_else(|| [[-1.5, -0.5, 0.1], [1.25, 0.6, 0.75]].map(|at| self.point_in_volume(at)))
    }

    pub fn triangle(&self) -> [DVec3; 3] {
        let corners = [[-1.5, -0.7, 0.15], [1.25, -0.4, 0.6], [-0.1, 1.35, 0.5]];
        self.clipping.triangle.unwrap_or_else(|| corners.map(|at| self.point_in_volume(at)))
    }

    /// The format of the buffer that is drawn into. The classical projection's depths must all tie, and
    /// a finer one would tell them apart by the divide's rounding.
    pub fn buffer_format(&self) -> DepthFormat {
        if self.page == Page::Buffer && self.depth.singular {
            DepthFormat::Fixed16
        } else {
            self.depth.format
        }
    }

    /// The distances of the depth table.
    pub fn distances(&self, count: usize) -> Vec<f64> {
        self.depth
            .distances
            .clone()
            .map_or_else(|| depth::even_distances(&self.view().volume, count).collect(), |chosen| chosen.0)
    }

    /// By default, sheets near the far plane that a 16-bit buffer cannot tell apart.
    pub fn fight(&self) -> ZFight {
        self.depth.fight.unwrap_or_else(|| {
            let view = self.view();
            let near = view.volume.bounds.near;
            let distance = round_to(near + 0.85 * (view.volume.finite_far() - near), 4).min(LARGEST);
            let resolution = Row::at(distance, &view, DepthFormat::Fixed16).resolution;
            ZFight { distance, gap: round_to(0.4 * resolution, 1).max(0.0).min(distance.abs() * 0.01) }
        })
    }

    /// Pins down the current page's automatic figure, so that it stays put when the camera changes.
    pub fn settle(&mut self) {
        match self.page {
            Page::Segment => self.clipping.segment = Some(self.segment()),
            Page::Triangle => self.clipping.triangle = Some(self.triangle()),
            Page::Fight => self.depth.fight = Some(self.fight()),
            _ => {}
        }
    }
}
