//! The view volume as a diagram, at any stage on its way to the CVV. The frustum pane and the CVV pane
//! are this one drawing under two matrices.

use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::geometry::camera::{Lens, View};
use crate::geometry::culling::{Containment, Test};
use crate::geometry::hull::{self, Hull};
use crate::geometry::morph::{Pipeline, Stage};
use crate::geometry::observer::Observer;
use crate::geometry::view_reference::ViewReference;
use crate::geometry::{divide, extent};
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::Guide;
use crate::text::{join, short, significant, typeset};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::theme::Palette;

pub const NO_VOLUME: &str =
    "This matrix has no view volume: it is singular, or it puts everything behind the eye.";

const EYE: DVec4 = DVec4::W;
const EDGE: f32 = 3.2;

pub struct VolumeDiagram<'a> {
    pub diagram: Diagram,
    pub hull: Hull,
    /// As it is in eye space. An infinite `hull` reaches farther in mid-morph.
    undivided: Hull,
    pub view: View,
    pub stage: Stage,
    scene: &'a Scene,
    colours: &'a Palette,
}

impl<'a> VolumeDiagram<'a> {
    pub fn in_eye_space(scene: &'a Scene, colours: &'a Palette) -> Option<Self> {
        Self::new(scene, &Pipeline::default(), 0.0, colours)
    }

    /// The framed wireframe. The diagram is left in eye space.
    pub fn new(scene: &'a Scene, pipeline: &Pipeline, position: f64, colours: &'a Palette) -> Option<Self> {
        let view = scene.view();
        let whole = scene.hull(0.0)?;
        let stage = pipeline.stage(
            position,
            whole.point(DVec2::ZERO, 0.0).extend(1.0),
            whole.point(DVec2::ZERO, 1.0).extend(1.0),
        );
        let hull = scene.hull(stage.divided)?;
        let mut diagram = Diagram::default();
        diagram.space(stage.shown_from_eye());
        diagram.frame(hull.corners());
        for (near, far) in hull.near.into_iter().zip(hull.far) {
            diagram.line(near, far, Pen::new(colours.ink, 2.6).faded(0.85));
        }
        let far_pen = Pen::new(colours.far, EDGE);
        diagram.outline(&hull.far, if hull.open && stage.divided < 1.0 { far_pen.dashed() } else { far_pen });
        diagram.outline(&hull.near, Pen::new(colours.near, EDGE));
        let mut this = Self { diagram, hull, undivided: whole, view, stage, scene, colours };
        this.eye();
        Some(this)
    }

    pub fn shown_from_world(&self) -> DMat4 {
        self.stage.shown_from_eye() * self.view.eye_from_world
    }

    fn shows(&self, guide: Guide) -> bool {
        self.scene.projection.guides.contains(&guide)
    }

    fn converges(&self) -> bool {
        self.view.clip_from_eye.z_axis.w != 0.0
    }

    /// The eye goes off to infinity as the divide comes in, so its lines fade and the frame lets it go.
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

    /// The scene's objects: solid where they will be seen, and if asked a ghost where they will be clipped.
    pub fn objects(&mut self, ghosts: bool) {
        self.diagram.space(self.shown_from_world());
        for object in self.scene.objects.list() {
            // What is wholly inside needs neither a test for each pixel nor a second pass.
            let clip_from_model = self.view.clip_from_world() * object.world_from_model;
            let is_kept = |&cell: &_| {
                Test::Box.containment(cell, clip_from_model, self.view.convention) == Containment::Kept
            };
            if object.mesh.cell_bounds().iter().all(is_kept) {
                self.diagram.object(&object, Keep::All);
                continue;
            }
            self.diagram.object(&object, Keep::Inside(self.view.gpu_from_world()));
            if ghosts && self.shows(Guide::Clipped) {
                let is_floor = object.mesh.bounds.0.y == object.mesh.bounds.1.y;
                self.diagram.ghost(
                    &object,
                    Keep::Outside(self.view.gpu_from_world()),
                    if is_floor { 80 } else { 60 },
                );
            }
        }
        self.diagram.space(self.stage.shown_from_eye());
    }

    /// The probe, on its projector.
    pub fn probe(&mut self, even_outside: bool) {
        let Some(trace) = self.scene.trace().filter(|trace| trace.inside() || even_outside) else { return };
        if let Some(ndc) = trace.ndc
            && trace.clip.w > 0.0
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
        if self.stage.divided == 0.0 || trace.clip.w > 0.0 {
            self.diagram.frame_within(0.8, [place]);
            self.diagram.named_dot(place, "P", self.colours.probe).bold();
        }
    }

    fn coordinates(&self, eye: DVec3) -> DVec3 {
        let size = |point: DVec3| divide(self.stage.stage_from_eye * point.extend(1.0)).unwrap_or_default();
        let point = size(eye);
        let (min, max) = extent(self.hull.corners().map(size));
        DVec3::select(point.abs().cmplt((max - min) * 1e-5), DVec3::ZERO, point)
    }

    /// Names the planes and the eye, and with `two_corners` gives the coordinates of opposite corners.
    pub fn labels(&mut self, two_corners: bool) {
        let reference = matches!(self.scene.camera.lens, Lens::Reference(_));
        if self.shows(Guide::Labels) {
            let names = if reference { ["front", "back"] } else { ["near", "far"] };
            for (name, face, colour, side) in [
                (names[0], self.hull.near, self.colours.near, -1.0),
                (names[1], self.hull.far, self.colours.far, 1.0),
            ] {
                let depths = face.map(|corner| self.coordinates(corner).z);
                let text = if side > 0.0 && self.hull.open && self.stage.divided < 1.0 {
                    format!("{name} at ∞")
                } else if depths.iter().all(|depth| short(*depth) == short(depths[0])) {
                    format!("{name}  z = {}", typeset(&significant(depths[0], 3)))
                } else {
                    name.into()
                };
                let [bottom_left, bottom_right, top_right, top_left] = face;
                let anchors = if side < 0.0 {
                    [top_left, top_right, bottom_left, bottom_right]
                } else {
                    [top_right, top_left, bottom_right, bottom_left]
                };
                self.diagram.label(&anchors, text, colour).bold().side(side, 0.4);
            }
            if self.converges() && self.stage.divided < 1.0 {
                self.diagram
                    .label(&[EYE], if reference { "PRP" } else { "eye" }, self.colours.ink)
                    .side(-1.0, 0.0);
            }
        }
        let corners: Vec<DVec3> = match self.shows(Guide::Corners) {
            true => self
                .hull
                .corners()
                .take(if self.hull.open && self.stage.divided < 1.0 { 4 } else { 8 })
                .collect(),
            false if two_corners && self.shows(Guide::Labels) => vec![self.hull.near[0], self.hull.far[2]],
            false => Vec::new(),
        };
        for corner in corners {
            let text =
                format!("({})", join(self.coordinates(corner).to_array().map(|x| significant(x, 3)), ", "));
            let side = if self.hull.near.contains(&corner) { -1.0 } else { 1.0 };
            self.diagram.label(&[corner], typeset(&text), self.colours.soft).side(side, 0.0);
        }
    }

    /// The axes of the stage's own coordinates. `reach` runs from short arrows at the origin, at 0, to
    /// arrows that stand out of the volume, at 1.
    pub fn axes(&mut self, reach: f64) {
        if !self.shows(Guide::Axes) {
            return;
        }
        let (min, max) = extent(self.diagram.subject.iter().copied());
        let size = (max - min).max_element();
        self.diagram.space(DMat4::IDENTITY);
        self.diagram.frame_within(1.5, [DVec3::ZERO]);
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let direction = axis * self.stage.axes.signum();
            let to_the_edge = direction.dot(min).max(direction.dot(max)).clamp(0.0, size);
            let tip = direction * (size * (0.11 + 0.11 * reach) + to_the_edge * reach);
            self.diagram.named_arrow(DVec3::ZERO, tip, name, Pen::new(self.colours.faint, 1.5)).optional();
            self.diagram.frame_within(1.5, [tip]);
        }
        self.diagram.space(self.stage.shown_from_eye());
    }

    /// The guides that are switched on. The view plane's image is drawn to face `observer`.
    pub fn guides(&mut self, observer: &Observer) {
        if self.shows(Guide::Slices) {
            let count = if self.undivided.open { 8 + (24.0 * self.stage.divided) as u32 } else { 8 };
            for t in (1..count).map(|slice| f64::from(slice) / 8.0) {
                let colour = self.colours.near.lerp_to_gamma(self.colours.far, t.min(1.0) as f32);
                self.diagram.outline(&self.undivided.slice(t), Pen::new(colour, 1.6).faded(0.6));
            }
        }
        if self.shows(Guide::Projectors) {
            for at in (0..9).map(|i| DVec2::new(f64::from(i % 3 - 1), f64::from(i / 3 - 1)) * 0.6) {
                let [near, far] = [0.0, 1.0].map(|t| self.hull.point(at, t));
                self.diagram.line(near, far, Pen::new(self.colours.good, 1.8).faded(0.8));
                if self.converges() {
                    self.diagram.line(
                        EYE,
                        near,
                        Pen::new(self.colours.good, 1.4).faded(0.45 * (1.0 - self.stage.divided)),
                    );
                }
            }
        }
        if let Some(distance) = self.scene.projection.view_plane {
            self.view_plane(distance, observer);
        }
    }

    /// The window that the volume cuts from the plane at `distance`, outlined.
    pub fn window(&mut self, distance: f64) -> Option<[DVec3; 4]> {
        let [near, far] =
            [self.hull.near[0], self.hull.far[0]].map(|corner| corner.z * self.view.convention.forward());
        let corners = self.hull.slice((distance - near) / (far - near));
        let is_real = corners[0].is_finite() && (distance > 0.0 || !self.converges());
        if !is_real {
            return None;
        }
        self.diagram.outline(&corners, Pen::new(self.colours.other, 2.6));
        Some(corners)
    }

    fn view_plane(&mut self, distance: f64, observer: &Observer) {
        let Some(corners) = self.window(distance) else { return };
        self.diagram.frame_within(1.0, corners);
        self.diagram.face(&corners, self.colours.other, 0.1);
        if self.stage.stage_from_eye == DMat4::IDENTITY {
            let text = format!("height {}", short(corners[0].distance(corners[3])));
            self.diagram.label(&[corners[2], corners[3], corners[1]], text, self.colours.other).bold();
        }
        // The image is the objects themselves, flattened; the little depth left sorts them.
        let from_behind = observer.rotation().z_axis.z < 0.0;
        let relief = if from_behind { -hull::SLIGHT_RELIEF } else { hull::SLIGHT_RELIEF };
        if let Some(flatten) = hull::flatten(&self.view, distance, relief) {
            self.flattened(flatten);
        }
    }

    /// Draws what the camera sees of the objects, moved by a matrix of eye space.
    pub fn flattened(&mut self, matrix: DMat4) {
        self.diagram.space(self.stage.shown_from_eye() * matrix * self.view.eye_from_world);
        for object in self.scene.objects.list() {
            self.diagram.object(&object, Keep::Inside(self.view.gpu_from_world()));
        }
        self.diagram.space(self.stage.shown_from_eye());
    }

    /// The points and vectors that define a view-reference camera.
    pub fn view_reference(&mut self, reference: &ViewReference) {
        let (min, max) = extent(self.diagram.subject.iter().copied());
        let length = (max - min).max_element() * 0.17;
        let colours = self.colours;
        if let Some(corners) = self.window(reference.eye_in_frame().z) {
            self.diagram.frame(corners);
        }
        let eye_from_frame =
            self.view.convention.z_mirror() * DMat4::from_translation(-reference.eye_in_frame());
        self.diagram.space(self.stage.shown_from_eye() * eye_from_frame);
        let centre = reference.window_centre();
        self.diagram.frame([DVec3::ZERO, reference.prp]);
        self.diagram.line(centre, reference.prp, Pen::new(colours.other, 1.6).dashed());
        if centre == DVec3::ZERO {
            self.diagram.named_dot(centre, "VRP = CW", colours.good).bold().side(-1.0, -1.0);
        } else {
            self.diagram.named_dot(DVec3::ZERO, "VRP", colours.good).bold().side(-1.0, -1.0);
            self.diagram.named_dot(centre, "CW", colours.other).bold();
        }
        if reference.parallel {
            self.diagram.named_dot(reference.prp, "PRP", colours.ink).side(-1.0, 0.0);
        }
        let vup = reference.frame().rotation().transform_vector3(reference.vup.normalize());
        let along_v = vup.abs_diff_eq(DVec3::Y, 1e-3);
        let vectors =
            [(DVec3::X, "u"), (DVec3::Y, if along_v { "v, VUP" } else { "v" }), (DVec3::Z, "n, VPN")];
        for (direction, name) in vectors.into_iter().chain((!along_v).then_some((vup * 1.3, "VUP"))) {
            self.diagram.named_arrow(DVec3::ZERO, direction * length, name, Pen::new(colours.good, 2.4));
            self.diagram.frame([direction * length]);
        }
        self.diagram.space(self.stage.shown_from_eye());
    }
}
