//! The [`Scene`], one plain value that describes everything on screen, and the ways to load and save it.
//!
//! A *key* names one thing in a scene that a user can set, and a *setting* is a key with a value. Flags, scene
//! files, lesson steps and links are all lists of settings, whose keys come from one table.
//!
//! - The parts of a scene are in `objects`, `observer`, `layout` and `tabs`.
//! - `keys` is the table, `field` reads and writes the keys' values, and `uses` says what each key affects.
//! - `patch` applies settings to a scene. `rules` refuses an invalid scene, and `notes` warns of a likely mistake.
//! - `document` opens whatever the user names, with the help of `source` (TOML text), `lesson`, `link`, `figure`
//!   (captured PNGs) and `builtin`. `rewrite` saves a file again. `ask` has what a step can ask of its reader, and
//!   `exercise` names a problem to practise.
//! - `quantities` names all that can be read off a scene, for the words of a lesson.
//! - `books` shows a scene in the conventions of another book.
//! - `fit` brings the camera and the objects together, and `blend` animates from one scene to another.

pub mod ask;
mod blend;
mod books;
pub mod builtin;
pub mod document;
pub mod exercise;
mod field;
pub mod figure;
pub mod fit;
pub mod keys;
pub mod layout;
pub mod lesson;
pub mod link;
mod notes;
pub mod objects;
pub mod observer;
pub mod patch;
pub mod quantities;
mod rewrite;
mod rules;
mod source;
pub mod tabs;
pub mod uses;

#[cfg(test)]
pub mod tests;

use glam::{DVec2, DVec3, DVec4};

use crate::derivation::algebra::formula::Symbols;
use crate::derivation::closed_form;
use crate::derivation::morph::Pipeline;
use crate::derivation::steps::{self, Derivation};
use crate::geometry::book::Notation;
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::depth::{self, DepthFormat, Row, ZFight};
use crate::geometry::edit::EditRules;
use crate::geometry::hull::Hull;
use crate::geometry::trace::Trace;
use crate::geometry::window::{PixelRect, Window};
use crate::geometry::{Convention, LARGEST, inverse, rounded};
use crate::text::round_to;
use layout::{Page, Screen, Topic};
use objects::Objects;
use tabs::{ClippingTab, DepthTab, ProjectionTab, ProjectorsTab, TransformsTab};

pub use field::{Distances, Field, MAX_ITEMS, as_text};

/// Everything on screen. The help text in [`keys::KEYS`] describes each setting. A field that is `None` is either
/// worked out automatically or absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub page: Page,
    pub screen: Screen,

    pub camera: Camera,
    pub convention: Convention,
    pub notation: Notation,
    pub objects: Objects,
    /// The point P that is followed through the pipeline, in the objects' model space.
    pub probe: Option<DVec4>,
    pub viewport: Option<PixelRect>,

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
            notation: Notation::default(),
            objects: Objects::default(),
            probe: Some(objects::SPIRE.extend(1.0)),
            viewport: None,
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

    /// The rules for editing the camera, with a unit of length that suits the size of the objects.
    pub fn edit_rules(&self) -> EditRules {
        EditRules { unit: round_to(self.objects.sphere().1, 1), symmetric: false, keep_field_of_view: true }
    }

    /// Whether the derivation is shown on (y, z, w) alone.
    pub fn is_flat(&self) -> bool {
        self.transforms.flat && self.page.topic() == Topic::Projection
    }

    pub fn symbols(&self) -> Symbols {
        closed_form::symbols(&self.camera, &self.view(), self.notation)
    }

    /// The derivation that the user chose, or else the one that suits the camera's form.
    pub fn derivation(&self) -> Derivation {
        self.projection.derivation.unwrap_or(if matches!(self.camera.lens, Lens::Reference(_)) {
            Derivation::Foley
        } else {
            Derivation::Box
        })
    }

    /// The steps that the morph animates: those of the projection, with the view steps before them and the viewport
    /// step after them if these are switched on.
    pub fn pipeline(&self) -> Pipeline {
        let symbols = self.symbols();
        let mut steps = Vec::new();
        if self.projection.world_steps {
            steps = steps::view_steps(&self.camera, self.convention, &symbols);
        }
        let before = steps.len();
        steps.extend(steps::projection_steps(&self.camera, &self.view(), self.derivation(), &symbols));
        if self.projection.viewport_step {
            steps.push(steps::viewport_step(self.convention, self.window()));
        }
        for step in steps.iter_mut().filter(|_| self.notation.row_vectors) {
            step.says = self.notation.words(&step.says);
        }
        let after = usize::from(self.projection.viewport_step);
        Pipeline {
            steps,
            before,
            after,
            left_handed_world: self.convention.left_handed_world,
            eye_up: self.convention.eye_up(),
        }
    }

    /// The values of `morph` that the included steps cover.
    pub fn morph_range(&self) -> (f64, f64) {
        (
            if self.projection.world_steps { -1.0 } else { 0.0 },
            if self.projection.viewport_step { 2.0 } else { 1.0 },
        )
    }

    /// The viewport and the origin of window coordinates. Unless a viewport is given, it is a pinhole camera's own
    /// image, or else 1080 pixels high with the volume's aspect ratio.
    pub fn window(&self) -> Window {
        let usual = PixelRect::sized(match self.camera.lens {
            Lens::Pinhole(intrinsics) => intrinsics.size_px,
            _ => DVec2::new((1080.0 * self.view().volume.aspect()).round().clamp(1.0, 1e6), 1080.0),
        });
        Window { viewport: self.viewport.unwrap_or(usual), origin: self.notation.origin }
    }

    /// The sign that turns the distance of the near or far plane into the n or f that the user types. It is −1 if
    /// these are typed as z values and the eye looks down −z.
    pub fn plane_sign(&self) -> f64 {
        self.notation.plane_sign(self.convention)
    }

    /// The name of the quantity against which tables and plots show depth.
    pub fn depth_axis(&self) -> &'static str {
        if self.notation.z_planes { "z" } else { "distance" }
    }

    pub fn probe_in_world(&self) -> Option<DVec4> {
        self.probe.map(|probe| self.objects.world_from_model() * probe)
    }

    /// Moves the probe to a point in world space. If the model matrix has no inverse, the probe stays where it is.
    pub fn move_probe(&mut self, world: DVec4) {
        if self.objects.steps.is_empty() {
            self.probe = Some(world);
        } else if let Some(model_from_world) = inverse(self.objects.world_from_model()) {
            let point = model_from_world * world;
            self.probe = Some(rounded(point.truncate(), point.length(), 9).extend(world.w));
        }
    }

    /// The probe's coordinates at each stage of the pipeline.
    pub fn trace(&self) -> Option<Trace> {
        self.probe_in_world().map(|probe| Trace::new(probe, &self.view(), self.window()))
    }

    /// The corners of the view volume. An infinite volume is cut off behind the objects.
    pub fn hull(&self) -> Option<Hull> {
        let view = self.view();
        let (centre, radius) = self.objects.sphere();
        let near = Hull::of(&view, 2.0)?.near[0].z.abs();
        let farthest = view.eye_from_world.transform_point3(centre).length() + radius;
        Hull::of(&view, (farthest / near).max(3.0))
    }

    /// A point in world space, in round numbers. `x` and `y` give its place across the view volume, from −1 to 1,
    /// and `t` is its fraction of the way from near to far.
    pub fn point_in_volume(&self, [x, y, t]: [f64; 3]) -> DVec3 {
        let view = self.view();
        let Some(hull) = self.hull() else { return DVec3::new(x, y, -2.0 - 4.0 * t) };
        let point = view.world_from_eye().transform_point3(hull.point(DVec2::new(x, y), t));
        rounded(point, hull.far[0].distance(hull.far[2]), 2)
            .clamp(DVec3::splat(-LARGEST), DVec3::splat(LARGEST))
    }

    /// The segment to clip, in world space. By default both of its ends are outside the volume.
    pub fn segment(&self) -> [DVec3; 2] {
        self.clipping
            .segment
            .unwrap_or_else(|| [[-1.5, -0.5, 0.1], [1.25, 0.6, 0.75]].map(|at| self.point_in_volume(at)))
    }

    /// The triangle to clip, in world space. By default all three of its corners are outside the volume.
    pub fn triangle(&self) -> [DVec3; 3] {
        let corners = [[-1.5, -0.7, 0.15], [1.25, -0.4, 0.6], [-0.1, 1.35, 0.5]];
        self.clipping.triangle.unwrap_or_else(|| corners.map(|at| self.point_in_volume(at)))
    }

    /// The format of the depth buffer that is drawn into. The classical (singular) projection gives every point the
    /// same depth, so it uses 16 bits: a finer format would tell the depths apart by the divide's rounding errors.
    pub fn buffer_format(&self) -> DepthFormat {
        if self.page == Page::Buffer && self.depth.singular {
            DepthFormat::Fixed16
        } else {
            self.depth.format
        }
    }

    /// The distances that the depth table lists: the user's own, or else `count` evenly spaced ones.
    pub fn distances(&self, count: usize) -> Vec<f64> {
        self.depth
            .distances
            .clone()
            .map_or_else(|| depth::even_distances(&self.view().volume, count).collect(), |chosen| chosen.0)
    }

    /// The two sheets of the z-fighting page. By default they are near the far plane, and so close together that a
    /// 16-bit buffer cannot tell them apart.
    pub fn fight(&self) -> ZFight {
        self.depth.fight.unwrap_or_else(|| {
            let view = self.view();
            let near = view.volume.bounds.near;
            let distance = round_to(near + 0.85 * (view.volume.finite_far() - near), 4).min(LARGEST);
            let resolution = Row::at(distance, &view, DepthFormat::Fixed16).resolution;
            ZFight { distance, gap: round_to(0.4 * resolution, 1).max(0.0).min(distance.abs() * 0.01) }
        })
    }

    /// Stores the current page's default segment, triangle or sheets in the scene. The defaults are worked out from
    /// the camera, and would otherwise move whenever it changes.
    pub fn settle(&mut self) {
        match self.page {
            Page::Segment => self.clipping.segment = Some(self.segment()),
            Page::Triangle => self.clipping.triangle = Some(self.triangle()),
            Page::Fight => self.depth.fight = Some(self.fight()),
            _ => {}
        }
    }
}
