//! A 3D figure, described as lines, objects, dots and labels, and shown through an observer.
//!
//! Points stay homogeneous all the way to the GPU, so a figure may pass through any projective map,
//! and a line may end at infinity.

use egui::{Color32, Rect, Response, Sense, Shape as Paint, Stroke, Ui, Vec2, vec2};
use glam::{DMat4, DVec2, DVec3, DVec4};

use super::framing::Subject;
use super::handle::held;
use super::labels::{Label, LabelLayout};
use super::theme::{Face, with_alpha};
use super::viewport::Viewport;
use crate::geometry::clipping::cut;
use crate::geometry::{box_corners, divide, extent};
use crate::model::mesh::Colour;
use crate::render::pane::{Draw, Keep, Layer, Line, Pane, Shading};
use crate::scene::objects::Object;
use crate::scene::observer::Observer;

/// A point of a diagram, given in either Cartesian or homogeneous coordinates.
pub trait Point: Copy {
    fn homogeneous(self) -> DVec4;
}

impl Point for DVec3 {
    fn homogeneous(self) -> DVec4 {
        self.extend(1.0)
    }
}

impl Point for DVec4 {
    fn homogeneous(self) -> DVec4 {
        self
    }
}

/// The style of a line: its colour, width, dashes and opacity.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Color32,
    pub width: f32,
    dash: f32,
    alpha: f64,
}

impl Pen {
    pub fn new(colour: Color32, width: f32) -> Self {
        Self { colour, width, dash: 0.0, alpha: 1.0 }
    }

    pub fn dashed(self) -> Self {
        Self { dash: 8.0, ..self }
    }

    pub fn faded(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    pub fn line(self, a: DVec4, b: DVec4) -> Line {
        Line {
            ends: [a, b].map(|end| end.as_vec4().into()),
            colour: with_alpha(self.colour, self.alpha),
            width: self.width,
            dash: self.dash,
        }
    }
}

/// A label before it is placed. Its anchors, the points that it may stand beside, are still in 3D.
pub struct Tag {
    label: Label,
    anchors: Vec<DVec4>,
    /// The line that the label names, if any. The label is left out when that line is seen end on.
    line: Option<[DVec4; 2]>,
    shown_from_local: DMat4,
}

impl Tag {
    pub fn bold(&mut self) -> &mut Self {
        self.label.face = Face::Bold;
        self
    }

    /// Sets the label in italics, as for a letter of a formula.
    pub fn italic(&mut self) -> &mut Self {
        self.label.face = Face::MathsItalic;
        self.label.text = super::maths::with_raised_primes(&self.label.text);
        self
    }

    /// Lets the label be left out if there is no clear place for it.
    pub fn optional(&mut self) -> &mut Self {
        self.label.optional = true;
        self
    }

    /// Keeps the label off the objects, for one whose anchor tends to lie behind them.
    pub fn clear_of_objects(&mut self) -> &mut Self {
        self.label.shuns_objects = true;
        self
    }

    /// Ties the label to a line, so that it is left out when that line is seen end on.
    pub fn of_line(&mut self, a: impl Point, b: impl Point) -> &mut Self {
        self.line = Some([self.shown_from_local * a.homogeneous(), self.shown_from_local * b.homogeneous()]);
        self
    }

    /// Sets the direction from its anchor in which the label prefers to stand, with y up.
    pub fn side(&mut self, x: f32, y: f32) -> &mut Self {
        self.label.side = vec2(x, -y).normalized();
        self
    }
}

/// A figure that is being put together. Callers give points in a local space, which [`Self::space`] sets. The diagram
/// maps them all into one shown space, which is what the observer looks at.
#[derive(Default)]
pub struct Diagram {
    shown_from_local: DMat4,
    line_sets: Vec<(DMat4, Vec<Line>)>,
    /// The lines that labels keep off.
    edges: Vec<[DVec4; 2]>,
    objects: Vec<Draw>,
    faces: Vec<Draw>,
    object_corners: Vec<[DVec4; 8]>,
    floors: Vec<[DVec4; 4]>,
    arrow_heads: Vec<([DVec4; 2], Pen)>,
    dots: Vec<(DVec4, Color32)>,
    tags: Vec<Tag>,
    thin_polygons: Vec<(Vec<DVec4>, Pen)>,
    pub subject: Subject,
    /// Whether the margins at the sides are narrow, for a diagram whose labels need no room there.
    pub has_narrow_margins: bool,
    /// Whether z is drawn in the opposite direction, as in a left-handed world.
    pub is_left_handed: bool,
    /// Whether y points down, so that the diagram is turned over to stand upright.
    pub is_y_down: bool,
    /// Room that labels must leave free.
    pub reserved: Vec<Rect>,
}

/// A diagram on the screen.
pub struct Shown {
    pub pane: Pane,
    pub viewport: Viewport,
    pub response: Response,
}

impl Diagram {
    /// Sets the local space of everything that is added from here on.
    pub fn space(&mut self, shown_from_local: DMat4) {
        self.shown_from_local = shown_from_local;
    }

    fn shown(&self, point: impl Point) -> DVec4 {
        self.shown_from_local * point.homogeneous()
    }

    /// Adds points to the subject, which is what the pane is fitted to show. Points at or beyond infinity are ignored.
    pub fn frame(&mut self, points: impl IntoIterator<Item = impl Point>) {
        let shown: Vec<DVec4> = points.into_iter().map(|point| self.shown(point)).collect();
        self.subject.points.extend(shown.into_iter().filter(|point| point.w > 0.0).filter_map(divide));
    }

    /// Like `frame`, but first pulls each point in to within `reach` times the subject's present size from its centre.
    pub fn frame_within(&mut self, reach: f64, points: impl IntoIterator<Item = impl Point>) {
        let (min, max) = self.extent();
        let centre = min.midpoint(max);
        let before = self.subject.points.len();
        self.frame(points);
        for point in &mut self.subject.points[before..] {
            *point = centre + (*point - centre).clamp_length_max((reach * min.distance(max)).max(0.0));
        }
    }

    /// Like `frame`, but the view widens for these points only until the pane's shorter side spans `affordable` units
    /// of shown space.
    pub fn frame_if_room(&mut self, affordable: f64, points: impl IntoIterator<Item = impl Point>) {
        let before = self.subject.points.len();
        self.frame(points);
        self.subject.extras = self.subject.points.split_off(before);
        self.subject.affordable = affordable;
    }

    /// The corners of the box around all that is framed.
    pub fn extent(&self) -> (DVec3, DVec3) {
        extent(self.subject.points.iter().copied())
    }

    /// Adds an outline that appears only when a flat surface is seen edge on, and would otherwise vanish.
    pub fn edge_on(&mut self, corners: &[impl Point], pen: Pen) {
        self.thin_polygons.push((corners.iter().map(|&corner| self.shown(corner)).collect(), pen));
    }

    pub fn line(&mut self, a: impl Point, b: impl Point, pen: Pen) {
        if self.line_sets.last().is_none_or(|(matrix, _)| *matrix != self.shown_from_local) {
            self.line_sets.push((self.shown_from_local, Vec::new()));
        }
        if pen.alpha > 0.45 {
            self.edges.push([self.shown(a), self.shown(b)]);
        }
        if let Some((_, lines)) = self.line_sets.last_mut() {
            lines.push(pen.line(a.homogeneous(), b.homogeneous()));
        }
    }

    /// A closed polygon, or for two points a line.
    pub fn outline(&mut self, corners: &[impl Point], pen: Pen) {
        let sides = if corners.len() == 2 { 1 } else { corners.len() };
        for side in 0..sides {
            self.line(corners[side], corners[(side + 1) % corners.len()], pen);
        }
    }

    pub fn arrow(&mut self, from: impl Point, to: impl Point, pen: Pen) {
        self.line(from, to, pen);
        self.arrow_heads.push(([self.shown(from), self.shown(to)], pen));
    }

    /// An arrow with a head at each end, such as marks a length.
    pub fn double_arrow(&mut self, [a, b]: [DVec3; 2], pen: Pen) {
        self.arrow(a, b, pen);
        self.arrow(b, a, pen);
    }

    pub fn named_arrow(
        &mut self,
        from: impl Point,
        to: impl Point,
        name: impl Into<String>,
        pen: Pen,
    ) -> &mut Tag {
        self.arrow(from, to, pen);
        self.label(&[to], name, pen.colour).of_line(from, to)
    }

    /// A see-through convex polygon.
    pub fn face(&mut self, corners: &[impl Point], colour: Color32, alpha: f64) {
        for pair in corners.windows(2).skip(1) {
            let triangle = [corners[0], pair[0], pair[1]].map(Point::homogeneous);
            let draw = Draw::triangle(triangle, self.shown_from_local, with_alpha(colour, alpha));
            self.faces.push(Draw { layer: Layer::Translucent, ..draw });
        }
    }

    /// A solid triangle in one flat colour.
    pub fn triangle(&mut self, corners: [DVec3; 3], tint: Colour) {
        self.objects.push(Draw::triangle(corners.map(Point::homogeneous), self.shown_from_local, tint));
    }

    /// Adds an object that stands in the current local space. `keep` says which part of it is drawn.
    pub fn object(&mut self, object: &Object, keep: Keep) -> &mut Draw {
        let (min, max) = object.mesh.bounds;
        if max.y > min.y {
            let corners = box_corners((min, max)).map(|corner| object.world_from_model * corner.extend(1.0));
            self.object_corners.push(corners.map(|corner| self.shown(corner)));
        }
        self.floors.extend(
            object
                .floor_corners()
                .map(|corners| corners.map(|corner| self.shown_from_local * corner.extend(1.0))),
        );
        self.objects.push_mut(Draw::object(object, self.shown_from_local, keep))
    }

    /// Adds a see-through object. Labels do not avoid it, as they do a solid one.
    pub fn ghost(&mut self, object: &Object, keep: Keep, alpha: u8) {
        let mut draw = Draw::object(object, self.shown_from_local, keep);
        draw.layer = Layer::Translucent;
        draw.tint[3] = alpha;
        self.objects.push(draw);
    }

    /// An object's shape in one flat colour.
    pub fn silhouette(&mut self, object: &Object, tint: Colour) {
        let draw = Draw::object(object, self.shown_from_local, Keep::All);
        self.objects.push(Draw { shading: Shading::Tint, tint, ..draw });
    }

    pub fn dot(&mut self, at: impl Point, colour: Color32) {
        self.dots.push((self.shown(at), colour));
    }

    /// Labels are placed in the order given, each by whichever of its anchors has room.
    pub fn label(&mut self, anchors: &[impl Point], text: impl Into<String>, colour: Color32) -> &mut Tag {
        let label = Label {
            text: text.into(),
            colour,
            face: Face::Regular,
            anchors: Vec::new(),
            side: vec2(0.0, -1.0),
            optional: false,
            shuns_objects: false,
        };
        let anchors = anchors.iter().map(|&anchor| self.shown(anchor)).collect();
        self.tags.push_mut(Tag { label, anchors, line: None, shown_from_local: self.shown_from_local })
    }

    pub fn named_dot(&mut self, at: impl Point, name: impl Into<String>, colour: Color32) -> &mut Tag {
        self.dot(at, colour);
        self.label(&[at], name, colour)
    }

    /// Paints the diagram's dots and labels, and returns the pane that the GPU is to draw. With `hold`, the view stays
    /// as it was in the last frame, as it must while a handle is dragged.
    pub fn show(mut self, ui: &Ui, rect: Rect, id: egui::Id, observer: &Observer, hold: bool) -> Shown {
        let response = ui.interact(rect, id, Sense::CLICK | Sense::DRAG);
        let size = DVec2::new(rect.width().into(), rect.height().into()).max(DVec2::ONE);
        let margin =
            DVec2::new(if self.has_narrow_margins { 48.0 } else { (size.x * 0.14).min(110.0) }, 34.0);
        let mirror = DVec3::new(1.0, 1.0, if self.is_left_handed { -1.0 } else { 1.0 });
        let axes = if self.is_y_down { mirror * DVec3::new(1.0, -1.0, -1.0) } else { mirror };
        for point in &mut self.subject.points {
            *point *= axes;
        }
        for light in self.objects.iter_mut().filter_map(|draw| draw.light.as_mut()) {
            light.lit_from_local = DMat4::from_scale(mirror) * light.lit_from_local;
        }
        let fresh = observer.gpu_from_shown(&self.subject, size, margin) * DMat4::from_scale(axes);
        let viewport = Viewport::new(ui, rect, held(ui, id, hold, fresh));
        let mut pane = viewport.pane(ui);
        self.annotate(ui, &viewport);

        let gpu_from_shown = viewport.gpu_from_points;
        // Edges are drawn slightly nearer and tinted faces slightly farther, so that neither z-fights with a surface.
        let nudged = |by: f64| DMat4::from_translation(DVec3::Z * by * 1.5e-4) * gpu_from_shown;
        for (draws, nudge) in [(self.objects, 0.0), (self.faces, 1.0)] {
            for draw in draws {
                pane.draws.push(Draw { gpu_from_local: nudged(nudge) * draw.gpu_from_local, ..draw });
            }
        }
        for (corners, pen) in &self.thin_polygons {
            let pen = pen.faded(pen.alpha * thinness(&viewport, corners));
            if pen.alpha > 0.0 {
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                pane.draws.push(Draw::lines(sides.map(|(&a, &b)| pen.line(a, b)).collect(), gpu_from_shown));
            }
        }
        let can_be_hidden = pane.draws.iter().any(|draw| draw.layer == Layer::Opaque);
        for (shown_from_local, lines) in self.line_sets {
            let draw = Draw::lines(lines, nudged(-1.0) * shown_from_local);
            if can_be_hidden {
                pane.draws.push(Draw { layer: Layer::HiddenLines, ..draw.clone() });
            }
            pane.draws.push(draw);
        }
        Shown { pane, viewport, response }
    }

    /// Paints the arrow heads, dots and labels. egui draws these, so their points are projected on the CPU.
    fn annotate(&self, ui: &Ui, viewport: &Viewport) {
        let on_screen = |ends: &[DVec4; 2]| {
            let mut clip = ends.map(|end| viewport.gpu_from_points * end).to_vec();
            for side in [DVec4::X, DVec4::Y, DVec4::NEG_X, DVec4::NEG_Y] {
                clip = cut(&clip, side + DVec4::W);
            }
            let flat = Viewport { gpu_from_points: DMat4::IDENTITY, ..*viewport };
            Some([flat.project(*clip.first()?)?, flat.project(*clip.last()?)?])
        };
        let projected = |corners: &[DVec4]| {
            corners.iter().map(|&corner| viewport.project(corner)).collect::<Option<Vec<_>>>()
        };
        let mut layout = LabelLayout {
            bounds: viewport.rect.shrink(4.0),
            lines: self.edges.iter().filter_map(on_screen).collect(),
            taken: self.reserved.clone(),
            objects: self
                .object_corners
                .iter()
                .filter_map(|corners| projected(corners))
                .map(|corners| Rect::from_points(&corners).shrink(4.0))
                .collect(),
            floors: self.floors.iter().filter_map(|corners| projected(corners)).collect(),
        };
        for (ends, pen) in &self.arrow_heads {
            let [Some(tail), Some(tip)] = ends.map(|end| viewport.project(end)) else { continue };
            if tip.distance(tail) > 10.0 && viewport.rect.contains(tip) {
                let along = (tip - tail).normalized() * (8.0 + 2.4 * pen.width);
                let tip = tip + along * 0.3;
                let across = along.rot90() * 0.36;
                ui.painter().add(Paint::convex_polygon(
                    vec![tip, tip - along + across, tip - along - across],
                    pen.colour,
                    Stroke::NONE,
                ));
            }
        }
        let dots = self.dots.iter().filter_map(|&(at, colour)| viewport.dot(ui, at, colour));
        layout.taken.extend(dots.map(|at| Rect::from_center_size(at, Vec2::splat(12.0))));
        for Tag { label, anchors, line, .. } in &self.tags {
            if line.is_some_and(|line| is_end_on(viewport, line, label.optional)) {
                continue;
            }
            let anchors = anchors.iter().filter_map(|&anchor| viewport.project(anchor)).collect();
            layout.place(ui, &Label { anchors, text: label.text.clone(), ..*label });
        }
    }
}

/// How thin a polygon is on the screen: from 1 if it looks like a line, to 0 if it is wide enough to see.
fn thinness(viewport: &Viewport, corners: &[DVec4]) -> f64 {
    let points: Vec<Vec2> = corners
        .iter()
        .filter_map(|&corner| Some(viewport.project(corner)? - viewport.rect.center()))
        .collect();
    let (mut twice_area, mut perimeter) = (0.0, 0.0);
    for (a, b) in points.iter().zip(points.iter().cycle().skip(1)) {
        twice_area += a.x * b.y - a.y * b.x;
        perimeter += (*b - *a).length();
    }
    let thickness = twice_area.abs() / perimeter.max(1.0);
    egui::remap_clamp(thickness, 3.0..=9.0, 1.0..=0.0).into()
}

/// Whether a line points at the viewer. With `or_short`, one that is merely very short counts too.
fn is_end_on(viewport: &Viewport, line: [DVec4; 2], or_short: bool) -> bool {
    let [Some(a), Some(b)] = line.map(|end| viewport.project(end)) else { return false };
    let ends = line.map(divide);
    let [Some(start), Some(end)] = ends else { return false };
    let across = viewport.unproject(b, viewport.depth(start)).map_or(0.0, |beside| beside.distance(start));
    a.distance(b) <= 10.0 && (or_short || across <= 0.15 * start.distance(end))
}
