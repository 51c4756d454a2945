//! The view volume as a diagram, at any stage on its way to the canonical view volume (CVV). The frustum card and the
//! CVV card are this one drawing under two matrices.
//!
//! This file draws the wireframe, the objects and the probe. `guides.rs` adds labels, axes and optional guides,
//! `dimensions.rs` marks the camera's numbers, and `handles.rs` lets the user drag the planes and edges.
//!
//! A volume that is much longer than the objects in it is drawn only in part. An end at which the drawing stops short
//! of the real plane is called *broken*, and has an arrow that points on towards that plane.

mod dimensions;
mod guides;
mod handles;

use egui::{Id, Rect, Response, vec2};
use glam::{DMat4, DVec2, DVec3, DVec4};

use super::camera_object;
use crate::derivation::morph::Stage;
use crate::geometry::camera::{Lens, View};
use crate::geometry::clipping::in_clip_space;
use crate::geometry::culling::{Containment, Test};
use crate::geometry::hull::Hull;
use crate::geometry::{divide, extent, inverse};
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::{Card, Guide};
use crate::scene::objects::Object;
use crate::scene::observer::Observer;
use crate::topics::card_ui::{CardUi, Heading, Navigation};
use crate::ui::card;
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::held;
use crate::ui::stretch::Stretch;
use crate::ui::theme::Palette;
use crate::ui::tips::Explained;
use crate::ui::viewport::Viewport;

pub const NO_VOLUME: &str =
    "This matrix has no view volume: it is singular, or it puts everything behind the eye.";

const EYE: DVec4 = DVec4::W;
/// The width of the lines that outline the near and far faces.
const EDGE: f32 = 3.2;
/// An infinite volume is taken to end at this many times the near distance.
const INFINITY: f64 = 1e9;
/// After the divide, a box is drawn at most this many times as deep as it is wide.
const DEEPEST: f64 = 2.0;
/// The deeper the box really is, the more its objects crowd at one end. So a very deep box is drawn shorter still, down
/// to this ratio of depth to width, which lets that end be shown larger.
const SHALLOWEST: f64 = 0.65;

/// A drawing of the view volume that is being built. A card adds what it needs, and then calls [`Self::show`].
pub struct VolumeDiagram {
    pub diagram: Diagram,
    /// The part of the volume that is drawn. `whole` is all of it.
    pub hull: Hull,
    whole: Hull,
    /// Whether the near end and the far end of `hull` are broken, that is, stop short of the real planes.
    broken: [bool; 2],
    /// The range of distances that is drawn before the morph starts. More comes into view as the morph goes on.
    stretch: Stretch,
    /// The factor by which depth is drawn shorter than it is.
    pub shortened: f64,
    /// Whether the volume is long enough for the "Whole volume" switch to make a difference.
    is_long: bool,
    pub view: View,
    pub stage: Stage,
    pub navigation: Navigation,
    scene: Scene,
    observer: Observer,
    colours: &'static Palette,
}

/// A volume diagram that has been put on the screen, to which handles can be added.
pub struct ShownVolume {
    /// Maps points in eye space to the screen.
    pub eye: Viewport,
    /// Maps points in the world to the screen.
    pub world: Viewport,
    pub response: Response,
    hull: Hull,
    broken: [bool; 2],
}

/// The corners of the scene's objects.
pub fn object_corners(scene: &Scene) -> Vec<DVec3> {
    scene.objects.list().iter().flat_map(Object::corners).collect()
}

impl VolumeDiagram {
    /// Starts a diagram of the volume before projection, in eye space or in the world as the scene asks. `subject`
    /// holds the points, in world coordinates, that should be in view. Returns `None` if the matrix has no volume.
    pub fn at_rest(card: &CardUi, subject: &[DVec3]) -> Option<Self> {
        let in_the_world = card.scene.screen.world_space;
        let view = card.scene.view();
        let stage = match in_the_world {
            true => {
                let stage = Stage::rigid(view.world_from_eye(), view.convention.left_handed_world);
                Stage { axes: card.scene.objects.upright().transform_vector3(stage.axes), ..stage }
            }
            false => Stage::of_the_eye(view.convention),
        };
        let mut this = Self::new(card, subject, card.scene.screen.frustum_view, |_, _| stage)?;
        if in_the_world {
            this.diagram.space(this.shown_from_world());
            this.diagram.frame_within(1.0, subject.iter().copied());
            let shown_from_world = this.shown_from_world();
            camera_object::draw(&mut this.diagram, shown_from_world, card.scene, card.colours);
            this.diagram.space(stage.shown_from_eye());
        }
        Some(this)
    }

    /// Starts a diagram of the volume at the stage of the derivation that the timeline has reached.
    pub fn in_morph(card: &CardUi) -> Option<Self> {
        let pipeline = card.scene.pipeline();
        let position = pipeline.position(card.scene.projection.morph);
        let stage = |near, far| pipeline.stage(position, near, far);
        Self::new(card, &object_corners(card.scene), card.scene.screen.cvv_view, stage)
    }

    /// Draws the wireframe and frames it. What is added to the diagram afterwards is taken to be in eye space.
    fn new(
        card: &CardUi,
        subject: &[DVec3],
        observer: Observer,
        stage: impl Fn(DVec4, DVec4) -> Stage,
    ) -> Option<Self> {
        let scene = card.scene.clone();
        let view = scene.view();
        let whole = Hull::of(&view, INFINITY)?;
        let mut subject: Vec<DVec3> =
            subject.iter().map(|&point| view.eye_from_world.transform_point3(point)).collect();
        subject.extend(scene.trace().filter(|trace| trace.inside()).and_then(|trace| divide(trace.eye)));
        subject.extend(scene.projection.view_plane.map(|distance| view.ahead(distance).truncate()));
        let (nearest, farthest) = extent(subject.iter().map(|&point| point * view.convention.forward()));
        let needed = Stretch::around(nearest.z, farthest.z, &whole, &view);
        let stretch = if scene.screen.whole_volume && !whole.open { Stretch::WHOLE } else { needed };
        let stretch = held(card.ui, Id::unique(("stretch", card.kind)), card.holds_still(), stretch);

        let (at_first, was_broken) = stretch.cut(&whole, &view);
        // A long volume's morph is paced for the objects, which would otherwise collapse at once.
        let pace = if was_broken[1] { 0.5 } else { 0.0 };
        let [front, back] = [pace, 1.0].map(|t| at_first.point(DVec2::ZERO, t).extend(1.0));
        let stage = stage(front, back);
        let [from, to] = at_first.distances(&view);
        let (hull, broken) = stretch.opened(stage.opened, from.midpoint(to)).cut(&whole, &view);

        let mut this = Self {
            diagram: Diagram::default(),
            hull,
            whole,
            broken,
            stretch,
            shortened: 1.0,
            is_long: needed != Stretch::WHOLE && !whole.open && stage.opened < 1.0,
            view,
            stage,
            navigation: if scene.is_flat() {
                Navigation::Side
            } else {
                Navigation::Orbit(Observer::default())
            },
            scene,
            observer,
            colours: card.colours,
        };
        this.shorten_depth(&at_first);
        this.diagram.space(this.stage.shown_from_eye());
        this.frame(&subject, card.kind == Card::Frustum);
        this.wireframe();
        this.eye();
        Some(this)
    }

    /// Squashes the drawing in depth. The divide can turn a frustum into a needle, in which nothing could be seen.
    fn shorten_depth(&mut self, undivided: &Hull) {
        let depth_over_width = |hull: &Hull, matrix: DMat4| {
            let (min, max) = extent(hull.corners().map(|corner| matrix.project_point3(corner)));
            (max.z - min.z) / (max - min).truncate().max_element()
        };
        let at_first = depth_over_width(undivided, DMat4::IDENTITY).max(DEEPEST);
        let now = depth_over_width(&self.hull, self.stage.shown_from_eye());
        let at_last = (DEEPEST * DEEPEST / now).max(SHALLOWEST);
        let excess = now / (at_first + (at_last - at_first) * self.stage.divided);
        if self.stage.divided > 0.0 && excess > 1.01 && excess.is_finite() {
            self.is_long = true;
            if !self.scene.screen.whole_volume {
                self.shortened = excess;
                self.stage.axes.z /= excess;
            }
        }
    }

    /// Chooses what the diagram must keep in view. A broken far end is included only as far as leaves the subject
    /// large.
    fn frame(&mut self, subject: &[DVec3], is_at_rest: bool) {
        // The textbook's view-reference cameras leave wide margins round the house, and need room for many labels. So
        // they too are framed on the subject.
        let is_annotated = matches!(self.scene.camera.lens, Lens::Reference(_)) && is_at_rest;
        if !self.broken[1] && !is_annotated || subject.is_empty() {
            return self.diagram.frame(self.hull.corners());
        }
        self.diagram.has_narrow_margins = self.stage.opened == 0.0;
        self.diagram.frame(self.hull.near);
        self.diagram.frame(subject.iter().map(|&point| self.hull.clamp(point, &self.view)));
        let centre = self.hull.point(DVec2::ZERO, 1.0);
        self.diagram
            .frame(self.hull.far.map(|corner| centre.lerp(corner, (5.0 * self.stage.opened).min(1.0))));
        let linear = self.stage.shown_from_eye();
        let (min, max) = extent(subject.iter().map(|&point| linear.transform_vector3(point)));
        self.diagram
            .frame_if_room(1.35 * min.distance(max) * (1.0 - self.stage.opened).powi(8), self.hull.far);
    }

    /// The arrow from a broken end towards the plane that is left out.
    fn arrow(&self, end: usize) -> [DVec3; 2] {
        let beyond = 0.13 * (1.0 - self.stage.opened);
        [[0.0, -beyond], [1.0, 1.0 + beyond]][end].map(|t| self.hull.point(DVec2::ZERO, t))
    }

    fn wireframe(&mut self) {
        let pen = Pen::new(self.colours.ink, 2.6).faded(0.85);
        for (near, far) in self.hull.near.into_iter().zip(self.hull.far) {
            self.diagram.line(near, far, pen);
        }
        for (end, face, colour) in
            [(1, self.hull.far, self.colours.far), (0, self.hull.near, self.colours.near)]
        {
            if !self.broken[end] {
                self.diagram.outline(&face, Pen::new(colour, EDGE));
                continue;
            }
            self.diagram.outline(&face, Pen::new(self.colours.faint, 1.3).dashed().faded(0.45));
            let beyond = self.hull.slice(if end == 0 { -0.1 } else { 1.1 });
            for (corner, tip) in face.into_iter().zip(beyond) {
                self.diagram.line(corner, tip, pen.dashed().faded(0.6));
            }
            let [tail, tip] = self.arrow(end);
            self.diagram.arrow(tail, tip, Pen::new(colour, 4.0));
            self.diagram.frame([tip]);
        }
    }

    pub fn shown_from_world(&self) -> DMat4 {
        self.stage.shown_from_eye() * self.view.eye_from_world
    }

    fn shows(&self, guide: Guide) -> bool {
        self.scene.projection.guides.contains(&guide)
    }

    /// Whether the projectors meet at the eye, as they do in a perspective projection.
    fn converges(&self) -> bool {
        self.view.clip_from_eye.z_axis.w != 0.0
    }

    /// Draws the eye and its lines to the near face. The divide sends the eye to infinity, so as the morph applies the
    /// divide, the lines fade and the eye is allowed to leave the picture.
    fn eye(&mut self) {
        let left = 1.0 - self.stage.divided;
        if !self.converges() || left == 0.0 {
            return;
        }
        for corner in self.hull.near {
            self.diagram.line(EYE, corner, Pen::new(self.colours.faint, 1.4).faded(0.8 * left.sqrt()));
        }
        self.diagram.dot(EYE, self.colours.ink);
        self.diagram.frame([self.hull.point(DVec2::ZERO, 0.0) * self.stage.divided]);
    }

    /// Draws the scene's objects, solid inside the volume. With `ghosts`, the clipped parts may be drawn translucent.
    pub fn objects(&mut self, ghosts: bool) {
        // In world space the clipped parts are shown even if their guide is off, so that the scene stays whole.
        let ghosts = ghosts && (self.shows(Guide::Clipped) || self.scene.screen.world_space);
        self.diagram.space(self.shown_from_world());
        for object in self.scene.objects.list() {
            if let Some(corners) = object.floor_corners() {
                self.floor_edge_on(&corners, ghosts);
            }
            // An object that is wholly inside needs neither a test for each pixel nor a second pass for its ghost.
            let clip_from_model = self.view.clip_from_world() * object.world_from_model;
            let is_kept = |&cell: &_| {
                Test::Box.containment(cell, clip_from_model, self.view.clip_space()) == Containment::Kept
            };
            if object.mesh.cell_bounds().iter().all(is_kept) {
                self.diagram.object(&object, Keep::All);
                continue;
            }
            self.diagram.object(&object, Keep::Inside(self.view.gpu_from_world()));
            if ghosts {
                let alpha = if object.floor_corners().is_some() { 80 } else { 60 };
                self.diagram.ghost(&object, Keep::Outside(self.view.gpu_from_world()), alpha);
            }
        }
        self.diagram.space(self.stage.shown_from_eye());
    }

    /// Draws the floor as a line for views that see it edge on, in which it would otherwise vanish.
    fn floor_edge_on(&mut self, corners: &[DVec3; 4], ghosts: bool) {
        let pen = Pen::new(self.colours.faint, 4.0);
        if ghosts {
            self.diagram.edge_on(corners, pen.faded(0.12));
        }
        let Some(world_from_clip) = inverse(self.view.clip_from_world()) else { return };
        let corners = corners.map(|corner| corner.extend(1.0));
        let left =
            in_clip_space(&corners, self.view.clip_from_world(), self.view.clip_space()).remove(5).shape;
        let left: Vec<DVec3> = left.into_iter().filter_map(|clip| divide(world_from_clip * clip)).collect();
        self.diagram.edge_on(&left, pen.faded(0.6));
    }

    /// Draws the probe and its projector, the line of points that project to the same place as the probe.
    pub fn probe(&mut self, even_outside: bool) {
        let Some(trace) = self.scene.trace().filter(|trace| trace.inside() || even_outside) else { return };
        if let Some(ndc) = trace.ndc
            && trace.is_ahead
        {
            let at = DVec2::new(ndc.x, ndc.y * self.view.convention.up());
            let start = if self.converges() && self.stage.divided == 0.0 {
                DVec3::ZERO
            } else {
                self.hull.point(at, 0.0)
            };
            let end = if trace.inside() { self.hull.point(at, 1.0).extend(1.0) } else { trace.eye };
            self.diagram.line(start, end, Pen::new(self.colours.probe, 1.8));
        }
        // (x, y, z, w) and its negative are the same place.
        let place = trace.eye * trace.eye.w.signum();
        if self.stage.divided == 0.0 || trace.is_ahead {
            self.diagram.frame_within(0.8, [place]);
            self.diagram.named_dot(place, "P", self.colours.probe).bold();
        }
    }

    /// Shows the finished diagram in a card, with its dimensions and its switches.
    pub fn show<'h>(mut self, card: &mut CardUi, heading: impl Into<Heading<'h>>) -> ShownVolume {
        self.diagram.space(self.stage.shown_from_eye());
        if card.kind == Card::Frustum || self.stage.stage_from_eye == DMat4::IDENTITY {
            self.dimensions(card.state);
        }
        self.light(card.state);
        let has_space = card.kind == Card::Frustum;
        let width = if has_space { 175.0 } else { 0.0 } + if self.is_long { 195.0 } else { 0.0 };
        let switches = Rect::from_min_size(card.rect.left_bottom() + vec2(16.0, -44.0), vec2(width, 36.0));
        let has_switches = card.tools && width > 0.0 && card.rect.contains_rect(switches);
        if has_switches {
            self.diagram.reserved.push(switches);
        }
        let shown_from_world = self.shown_from_world();
        let shown = card.diagram(heading, self.diagram, self.navigation);
        if has_switches {
            card.ui.painter().rect_filled(
                switches.shrink2(vec2(-4.0, 3.0)),
                6.0,
                card.colours.card.gamma_multiply(0.9),
            );
            let mut ui = card::strip(card.ui, switches, ("switches", card.kind), false);
            ui.spacing_mut().item_spacing.x = 18.0;
            let label = |text| egui::RichText::new(text).weak();
            if has_space {
                ui.checkbox(&mut card.scene.screen.world_space, label("World space"))
                    .explained("Draws the camera where it stands in the world, in place of at the origin.");
            }
            if self.is_long {
                ui.checkbox(&mut card.scene.screen.whole_volume, label("Whole volume"))
                    .explained("Draws all of a long volume to scale, however small that makes the objects.");
            }
        }
        ShownVolume {
            eye: shown.viewport.then(self.stage.shown_from_eye()),
            world: shown.viewport.then(shown_from_world),
            response: shown.response,
            hull: self.hull,
            broken: self.broken,
        }
    }

    /// The name of the space that [`Self::at_rest`] is in.
    pub fn space_name(&self) -> &'static str {
        if self.scene.screen.world_space { "world space" } else { "eye space" }
    }
}
