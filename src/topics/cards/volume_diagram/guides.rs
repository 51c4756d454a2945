//! What is written on a volume, and the guides that can be switched on.

use glam::{DMat4, DVec2, DVec3};

use super::{EYE, VolumeDiagram};
use crate::geometry::camera::Lens;
use crate::geometry::depth::{DepthFormat, Row};
use crate::geometry::view_reference::ViewReference;
use crate::geometry::{divide, extent, hull};
use crate::render::pane::Keep;
use crate::scene::layout::Guide;
use crate::scene::objects::Object;
use crate::text::{fixed, join, short, significant, telling_decimals, typeset};
use crate::ui::diagram::Pen;

impl VolumeDiagram {
    /// Converts a point from eye space to the coordinates of the current stage, with rounding errors snapped to 0.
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
            for (end, face, colour, side) in
                [(0, self.whole.near, self.colours.near, -1.0), (1, self.whole.far, self.colours.far, 1.0)]
            {
                let name = names[end];
                let depths = face.map(|corner| self.coordinates(corner).z);
                let text = if end == 1 && self.whole.open && self.broken[1] {
                    format!("{name} at ∞")
                } else if depths.iter().all(|depth| short(*depth) == short(depths[0])) {
                    format!("{name}  z = {}", typeset(&significant(depths[0], 4)))
                } else {
                    name.into()
                };
                let [bottom_left, bottom_right, top_right, top_left] = face;
                let anchors = if side < 0.0 {
                    [top_left, top_right, bottom_left, bottom_right]
                } else {
                    [top_right, top_left, bottom_right, bottom_left]
                };
                if self.broken[end] {
                    let [tail, tip] = self.arrow(end);
                    self.diagram
                        .label(&[tip, tail], text, colour)
                        .bold()
                        .clear_of_objects()
                        .side(0.3 * side, 1.0);
                } else {
                    self.diagram.label(&anchors, text, colour).bold().side(side, 0.4);
                }
            }
            if self.converges() && self.stage.divided < 1.0 {
                self.diagram
                    .label(&[EYE], if reference { "PRP" } else { "eye" }, self.colours.ink)
                    .side(-1.0, 0.0);
            }
        }
        let corners: Vec<DVec3> = match self.shows(Guide::Corners) {
            true => {
                self.hull.corners().filter(|&corner| self.whole.corners().any(|own| own == corner)).collect()
            }
            false if two_corners && self.shows(Guide::Labels) => vec![self.hull.near[0], self.hull.far[2]],
            false => Vec::new(),
        };
        // In 2D the volume is seen from the side, where the corners coincide in pairs. Only one of each pair is
        // labelled.
        let is_hidden = |corner: &DVec3| {
            [self.hull.near[3], self.hull.near[1], self.hull.far[3], self.hull.far[1]].contains(corner)
        };
        let corners: Vec<DVec3> =
            corners.into_iter().filter(|corner| !(self.scene.is_flat() && is_hidden(corner))).collect();
        for corner in corners {
            let coordinates = self.coordinates(corner).to_array().map(|x| significant(x, 3));
            let text = format!("({})", join(&coordinates[self.scene.is_flat().into()..], ", "));
            let side = if self.hull.near.contains(&corner) { -1.0 } else { 1.0 };
            self.diagram.label(&[corner], typeset(&text), self.colours.soft).side(side, 0.0);
        }
    }

    fn is_in_the_world(&self) -> bool {
        self.stage.stage_from_eye.abs_diff_eq(self.view.world_from_eye(), 1e-9)
    }

    /// Marks on the CVV the depths between which the objects lie, unless they fill its whole depth.
    pub fn depth_range(&mut self) {
        let Some((nearest, farthest)) = self.scene.objects.distances(&self.view) else { return };
        let [near, far] = self.whole.distances(&self.view);
        let misses = farthest <= near || nearest >= far;
        if !self.shows(Guide::Labels) || misses || nearest <= near && farthest >= far {
            return;
        }
        let distances = [nearest.max(near), farthest.min(far)];
        let depths = distances.map(|distance| Row::at(distance, &self.view, DepthFormat::default()).ndc_z);
        let apart = (1.0 - (depths[1] - depths[0]).abs().log10()).clamp(2.0, 9.0) as usize;
        let decimals = depths.iter().map(|&depth| telling_decimals(depth, apart)).max().unwrap_or(2);
        let [from, to] = depths.map(|depth| typeset(&fixed(depth, decimals)));
        // The mark goes on the edge that is in front in the usual views.
        let ends = distances.map(|distance| self.whole.slice_at(distance, &self.view)[1]);
        self.diagram.outline(&ends, Pen::new(self.colours.good, 9.0));
        let about = if self.scene.objects.is_large() { "≈" } else { "=" };
        let text = format!("scene: z {about} {from} to {to}");
        self.diagram
            .label(&[ends[1], ends[0], self.whole.near[1]], text, self.colours.good)
            .bold()
            .side(1.0, -0.6);
    }

    /// Draws the axes of the current stage's coordinates. `reach` runs from 0, for short arrows at the origin, to 1,
    /// for arrows that stand out of the volume.
    pub fn axes(&mut self, reach: f64) {
        if !self.shows(Guide::Axes) {
            return;
        }
        let (min, max) = self.diagram.extent();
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

    /// Draws the depth slices, the projectors and the view plane, if they are switched on.
    pub fn guides(&mut self) {
        if self.shows(Guide::Slices) {
            let (first, broken) = self.stretch.cut(&self.whole, &self.view);
            let count = if broken[1] { 8 + (24.0 * self.stage.opened) as u32 } else { 8 };
            let far = self.whole.distances(&self.view)[1];
            for t in (1..count).map(|slice| f64::from(slice) / 8.0) {
                let slice = first.slice(t);
                if t < 1.0 || slice[0].z * self.view.convention.forward() < far {
                    let colour = self.colours.near.lerp_to_gamma(self.colours.far, t.min(1.0) as f32);
                    self.diagram.outline(&slice, Pen::new(colour, 1.6).faded(0.6));
                }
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
            self.view_plane(distance);
        }
    }

    /// Outlines the rectangle that the volume cuts from the plane at `distance`, and returns its corners.
    pub fn window(&mut self, distance: f64) -> Option<[DVec3; 4]> {
        let corners = self.hull.slice_at(distance, &self.view);
        let is_real = corners[0].is_finite() && (distance > 0.0 || !self.converges());
        if !is_real {
            return None;
        }
        self.diagram.outline(&corners, Pen::new(self.colours.other, 2.6));
        Some(corners)
    }

    fn view_plane(&mut self, distance: f64) {
        let Some(corners) = self.window(distance) else { return };
        self.diagram.frame_within(1.0, corners);
        self.diagram.face(&corners, self.colours.other, 0.1);
        if self.stage.stage_from_eye.abs_diff_eq(DMat4::IDENTITY, 1e-9) || self.is_in_the_world() {
            let text = format!("height {}", short(corners[0].distance(corners[3])));
            self.diagram.label(&[corners[2], corners[3], corners[1]], text, self.colours.other).bold();
        }
        // The image on the plane is the objects themselves, flattened. They keep a little depth, so that the depth test
        // still puts the nearer ones in front.
        if let Some(flatten) = hull::flatten(&self.view, distance, self.slight_relief()) {
            for object in self.scene.objects.list() {
                self.flattened(&object, flatten);
            }
        }
    }

    /// The relief with which flattened objects look as they do to the camera, from whichever side they are seen.
    pub fn slight_relief(&self) -> f64 {
        let turned = if self.stage.opened == 0.0 {
            self.stage.shown_from_eye() * self.view.convention.eye_mirror()
        } else {
            DMat4::IDENTITY
        };
        let from_behind = (self.observer.rotation() * turned).z_axis.z < 0.0;
        if from_behind { -hull::SLIGHT_RELIEF } else { hull::SLIGHT_RELIEF }
    }

    /// Draws what the camera sees of an object, moved by a matrix of eye space.
    pub fn flattened(&mut self, object: &Object, matrix: DMat4) {
        self.diagram.space(self.stage.shown_from_eye() * matrix * self.view.eye_from_world);
        self.diagram.object(object, Keep::Inside(self.view.gpu_from_world()));
        self.diagram.space(self.stage.shown_from_eye());
    }

    /// Draws the points and vectors that define a view-reference camera.
    pub fn view_reference(&mut self, reference: &ViewReference) {
        let (min, max) = self.diagram.extent();
        let length = (max - min).max_element() * 0.22;
        let colours = self.colours;
        if let Some(corners) = self.window(reference.eye_in_frame().z) {
            self.diagram.frame(corners);
        }
        let eye_from_frame =
            self.view.convention.eye_mirror() * DMat4::from_translation(-reference.eye_in_frame());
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
        let vup = reference
            .frame()
            .frame_from_world(self.view.convention)
            .transform_vector3(reference.vup.normalize());
        let along_v = vup.abs_diff_eq(DVec3::Y, 1e-3);
        let vectors = [
            (DVec3::X, "u"),
            (DVec3::Y, if along_v { "v, VUP" } else { "v" }),
            (DVec3::Z, if self.view.convention.left_handed_world { "VPN" } else { "n, VPN" }),
        ];
        for (direction, name) in vectors.into_iter().chain((!along_v).then_some((vup * 1.3, "VUP"))) {
            self.diagram.named_arrow(DVec3::ZERO, direction * length, name, Pen::new(colours.good, 2.4));
            self.diagram.frame([direction * length]);
        }
        self.diagram.space(self.stage.shown_from_eye());
    }
}
