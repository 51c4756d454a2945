//! Dragging the planes and edges of a volume.

use egui::{Align2, Id, Stroke, vec2};
use glam::{DVec2, DVec3};

use super::ShownVolume;
use crate::geometry::LARGEST;
use crate::geometry::camera::{Form, Lens};
use crate::geometry::convention::Plane;
use crate::geometry::edit::{EditRules, Parameter};
use crate::geometry::hull::SQUARE;
use crate::text::{Named, round_to};
use crate::topics::camera_controls;
use crate::topics::card_ui::CardUi;
use crate::topics::cards::camera_object;
use crate::ui::handle::{Drag, Freedom, Handle, held};
use crate::ui::theme::{Face, TEXT};

/// The window's sides in the order of a face's corners: each runs from its own corner to the next.
const SIDES: [Plane; 4] = [Plane::Bottom, Plane::Right, Plane::Top, Plane::Left];

fn is_upright(side: Plane) -> bool {
    matches!(side, Plane::Left | Plane::Right)
}

impl ShownVolume {
    /// Shows the handles that edit the camera. Call it after showing the page's own handles, so that those win where
    /// they overlap.
    pub fn camera_handles(&self, card: &mut CardUi) {
        if card.scene.screen.world_space {
            camera_object::handles(card, self.world);
        }
        if let Some(distance) = card.scene.projection.view_plane {
            self.plane_handle(card, distance);
        }
        if card.scene.camera.form().is_some() {
            let rules = camera_controls::edit_rules(card.scene, card.state);
            self.window(card, rules);
            self.near(card, rules);
            self.far(card, rules);
        }
    }

    fn centre_line(&self) -> Freedom {
        Freedom::Along(self.hull.point(DVec2::ZERO, 1.0) - self.hull.point(DVec2::ZERO, 0.0))
    }

    /// Shows the handle that moves the view plane, which is currently at `distance`.
    pub fn plane_handle(&self, card: &mut CardUi, distance: f64) {
        let view = card.scene.view();
        let face = self.hull.slice_at(distance, &view);
        let handle =
            Handle::new("view plane", face[0].midpoint(face[2]), self.centre_line(), card.colours.other);
        if let Some(drag) = card.drag(self.eye, handle.with_outline(&face).lighting(&["plane"])) {
            let least = camera_controls::nearest_view_plane(&view.volume).min(distance);
            card.scene.projection.view_plane =
                Some(drag.round(drag.to.z * view.convention.forward()).max(least));
        }
    }

    fn near(&self, card: &mut CardUi, rules: EditRules) {
        let zooms = card.scene.camera.form() == Some(Form::Frustum) && !rules.keep_field_of_view;
        let freedom = if zooms { Freedom::Along(DVec3::Z) } else { self.centre_line() };
        self.end(card, Plane::Near, freedom, rules);
    }

    fn far(&self, card: &mut CardUi, rules: EditRules) {
        self.end(card, Plane::Far, self.centre_line(), rules);
    }

    /// Shows the handle of the near or the far plane, and moves that plane if it is dragged.
    fn end(&self, card: &mut CardUi, plane: Plane, freedom: Freedom, rules: EditRules) {
        let is_far = plane == Plane::Far;
        let (face, colour) =
            if is_far { (self.hull.far, card.colours.far) } else { (self.hull.near, card.colours.near) };
        let is_broken = self.broken[usize::from(is_far)];
        let bounds = card.scene.view().volume.bounds;
        let distance = if is_far { bounds.far } else { bounds.near };
        let id = Id::unique(("plane at first", card.kind, plane));
        let (at_first, was_broken) = held(card.ui, id, card.holds_still(), (distance, is_broken));

        let handle =
            Handle::new(format!("{} plane", plane.name()), face[0].midpoint(face[2]), freedom, colour);
        let handle = if is_broken { handle } else { handle.with_outline(&face) };
        let Some(drag) = card.drag(self.eye, handle.lighting(&controls(card, &[plane], rules))) else {
            return;
        };
        let forward = card.scene.convention.forward();
        let outwards = (drag.to.z - drag.from.z) * forward * if is_far { 1.0 } else { -1.0 };
        let mut to = drag.round(drag.to.z * forward);
        if was_broken && at_first.is_finite() {
            // The handle is on a broken end, so the real plane lies beyond it. The undrawn length between them grows
            // and shrinks exponentially with the drag. The plane therefore never jumps, and it meets the pointer soon
            // after it is pulled in.
            let left_out = at_first - drag.from.z * forward;
            let pace = 0.05 * (self.hull.far[0].z - self.hull.near[0].z).abs();
            to = round_to(to + left_out * (outwards / pace).exp(), 3).clamp(-LARGEST, LARGEST);
        } else if was_broken && outwards >= 0.0 {
            to = at_first;
        }
        if card.scene.view().volume.is_perspective() {
            to = to.max(drag.least.min(at_first));
        }
        card.scene.camera.move_plane(plane, to, rules);
        if card.scene.camera.form() == Some(Form::Reference) {
            tidy(card, plane, rules);
        }
    }

    /// The rectangle that carries the window's handles, and whether that is the window itself. If the window is tiny, a
    /// slice of the volume farther from the eye is used.
    fn window_face(&self, card: &CardUi) -> ([DVec3; 4], bool) {
        let view = card.scene.view();
        let [near, last] = self.hull.distances(&view);
        let fresh = match card.scene.camera.lens {
            Lens::Reference(reference) => reference.eye_in_frame().z,
            _ if view.volume.is_perspective() && near < 0.12 * last => 0.3 * last,
            _ => near,
        };
        let is_own = fresh == near || card.scene.camera.form() == Some(Form::Reference);
        (self.hull.slice_at(fresh, &view), is_own)
    }

    fn window(&self, card: &mut CardUi, rules: EditRules) {
        let (face, is_own) = self.window_face(card);
        // A slice must not be taken for the near plane, so it is grey and dashed, and says what it is.
        let colour = if is_own { card.colours.near } else { card.colours.soft };
        if !is_own && card.tools && card.ui.rect_contains_pointer(self.eye.rect) {
            let corners =
                face.iter().chain(&face[..1]).filter_map(|corner| self.eye.project(corner.extend(1.0)));
            let outline: Vec<_> =
                corners.filter(|corner| self.eye.rect.expand(2000.0).contains(*corner)).collect();
            let painter = card.ui.painter().with_clip_rect(self.eye.rect);
            painter.extend(egui::Shape::dashed_line(
                &outline,
                Stroke::new(1.0, colour.gamma_multiply(0.6)),
                3.0,
                6.0,
            ));
            if let Some(&lowest) = outline.iter().max_by(|a, b| a.y.total_cmp(&b.y)) {
                let words =
                    painter.layout_no_wrap("drag to widen the view".into(), Face::Regular.font(TEXT), colour);
                let place = Align2::CENTER_TOP.anchor_size(lowest + vec2(0.0, 12.0), words.size());
                painter.rect_filled(place.expand(2.0), 5.0, card.colours.card.gamma_multiply(0.9));
                painter.galley(place.min, words, colour);
            }
        }
        // When the window is seen edge on, its corners hide behind its edges, so the edges' handles take priority.
        let edge = |index: usize| [face[index], face[(index + 1) % 4]];
        let pointer = card.ui.ctx().pointer_hover_pos();
        let mut corners = face.iter().filter_map(|corner| self.eye.project(corner.extend(1.0)));
        let at_a_corner =
            pointer.is_some_and(|pointer| corners.any(|corner| corner.distance(pointer) < 16.0));
        for (index, side) in SIDES.into_iter().enumerate() {
            let [a, b] = edge(index);
            let freedom = Freedom::Along(if is_upright(side) { DVec3::X } else { DVec3::Y });
            let handle = Handle::new(format!("{} edge", side.name()), a.midpoint(b), freedom, colour);
            let handle = if at_a_corner { handle } else { handle.with_outline(&[a, b]) };
            if let Some(drag) = card.drag(self.eye, handle.lighting(&controls(card, &[side], rules))) {
                move_side(card, side, &drag, rules);
            }
        }
        for (corner, at) in face.into_iter().zip(SQUARE) {
            // Top or bottom is moved first: it sets the field of view, against which the aspect is then measured.
            let sides = [
                if at.y < 0.0 { Plane::Bottom } else { Plane::Top },
                if at.x < 0.0 { Plane::Left } else { Plane::Right },
            ];
            let name = format!("{} {} corner", sides[0].name(), sides[1].name());
            let handle = Handle::new(name, corner, Freedom::Across(DVec3::Z), colour)
                .lighting(&controls(card, &sides, rules));
            if let Some(drag) = card.drag(self.eye, handle) {
                for side in sides {
                    move_side(card, side, &drag, rules);
                }
            }
        }
    }
}

/// The names of the sliders whose values change when these planes are dragged.
fn controls(card: &CardUi, planes: &[Plane], rules: EditRules) -> Vec<&'static str> {
    let mut names = Vec::new();
    for parameter in planes.iter().filter_map(|&plane| card.scene.camera.parameter_of(plane)) {
        names.push(parameter.name());
        names.extend(parameter.companion(rules).map(Parameter::name));
    }
    names
}

fn move_side(card: &mut CardUi, side: Plane, drag: &Drag, rules: EditRules) {
    let view = card.scene.view();
    let distance = drag.to.z * view.convention.forward();
    let across = drag.round(if is_upright(side) { drag.to.x } else { view.convention.eye_up() * drag.to.y });
    // The bounds are on the near plane, and the handle may be elsewhere along the same projectors.
    let to_near = if view.volume.is_perspective() { view.volume.bounds.near / distance } else { 1.0 };
    let bounds = view.volume.bounds;
    let opposite = match side {
        _ if rules.symmetric || card.scene.camera.form() == Some(Form::Perspective) => 0.0,
        Plane::Left => bounds.right,
        Plane::Right => bounds.left,
        Plane::Bottom => bounds.top,
        _ => bounds.bottom,
    };
    let outwards = (bounds.to_array()[side as usize] - opposite).signum();
    let gap = ((across * to_near - opposite) * outwards).max(drag.least * to_near);
    card.scene.camera.move_plane(side, opposite + gap * outwards, rules);
    tidy(card, side, rules);
}

fn tidy(card: &mut CardUi, plane: Plane, rules: EditRules) {
    let Some(parameter) = card.scene.camera.parameter_of(plane) else { return };
    for parameter in [parameter].into_iter().chain(parameter.companion(rules)) {
        card.scene.camera.tidy(parameter);
    }
}
