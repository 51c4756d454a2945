//! The two images of a faulty camera: what was meant, and what the pasted code has built.

use egui::{Rect, RichText, Sense, StrokeKind, Ui, vec2};
use glam::{DMat4, DVec3};

use crate::explain::diagnosis::meant::{Shot, Verdict};
use crate::geometry::camera::{Camera, Lens, View};
use crate::geometry::convention::Api;
use crate::geometry::from_matrix::nearest_volume;
use crate::geometry::volume::FieldOfView;
use crate::geometry::{Convention, inverse};
use crate::render::pane::{Draw, Keep, Pane};
use crate::scene::fit::whereabouts;
use crate::scene::objects::{Object, Objects};
use crate::ui::theme::{Palette, with_alpha};
use crate::ui::viewport::Viewport;

const MOST_HEIGHT: f32 = 210.0;

/// The camera of one shot. A matrix that the paste does not have is an ordinary one.
fn view_of(shot: Shot, convention: Convention, distance: f64) -> View {
    let field = FieldOfView { fovy_deg: 50.0, aspect: 1.5, near: distance / 20.0, far: distance * 20.0 };
    let usual = Camera { lens: Lens::Perspective(field), ..Camera::default() }.view(convention);
    let clip_from_eye = shot.clip_from_eye.unwrap_or(usual.clip_from_eye);
    // A NaN draws nothing, and so does a zero in its place.
    let usable = |matrix: DMat4| if matrix.is_finite() { matrix } else { DMat4::ZERO };
    View {
        volume: nearest_volume(usable(clip_from_eye), convention),
        clip_from_eye: usable(clip_from_eye),
        eye_from_world: usable(shot.eye_from_world.unwrap_or(usual.eye_from_world)),
        convention,
    }
}

/// The village, placed so that it fills the view that was meant, `distance` from the eye if the volume reaches there.
fn village_before(view: &View, distance: f64) -> Vec<Object> {
    let (objects, bounds) = (Objects::default(), view.volume.bounds);
    let (centre, radius) = objects.sphere();
    let [near, far] = [bounds.near, view.volume.finite_far()];
    let fits = distance > 2.0 * near && distance < far / 2.0;
    let distance = match () {
        () if !view.volume.is_perspective() => near.midpoint(far),
        () if fits => distance,
        () => (2.0 * near).min(near.midpoint(far)),
    };
    let window = view.volume.window_at(distance);
    let across = 0.95 * window.size().abs().min_element();
    let depth = across.min(1.2 * (distance - near).abs().min((far - distance).abs()));
    let frame_from_model = DMat4::from_translation(window.centre().extend(-distance))
        * DMat4::from_scale(DVec3::new(across, across, depth) / radius)
        * DMat4::from_rotation_x(0.2)
        * DMat4::from_translation(-centre);
    let world_from_frame = inverse(view.eye_from_world).unwrap_or_default() * view.convention.eye_mirror();
    let place = |object: Object| Object {
        world_from_model: world_from_frame * frame_from_model * object.world_from_model,
        ..object
    };
    objects.list().into_iter().map(place).collect()
}

/// Shows the two images side by side, if the comparison has found a fault.
pub fn show(ui: &mut Ui, verdict: &Verdict, panes: &mut Vec<Pane>) {
    let (Some(shots), Some(convention)) = (verdict.shots, verdict.convention) else { return };
    let from_the_eye = shots[0]
        .eye_from_world
        .zip(verdict.target)
        .map(|(view, target)| view.transform_point3(target).length());
    let distance = from_the_eye.filter(|own| own.is_normal()).unwrap_or(4.0);
    let mut views = shots.map(|shot| view_of(shot, convention, distance));
    // Shirley's matrices go to a course's own rasteriser, which does not clip by depth, and so shows a turned image.
    if convention.api == Api::Shirley && views[0].clip_from_eye.row(3) == views[1].clip_from_eye.row(3) {
        let mut rows = views[1].clip_from_eye.transpose();
        rows.z_axis = views[0].clip_from_eye.row(2);
        views[1].clip_from_eye = rows.transpose();
    }
    let objects = village_before(&views[0], distance);
    let (colours, aspect) = (Palette::current(ui), (views[0].volume.aspect() as f32).clamp(0.3, 4.0));
    let width = ((ui.available_width() - 30.0) / 2.0).min(MOST_HEIGHT * aspect).max(1.0);
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 18.0;
        for (view, (title, colour)) in
            views.iter().zip([("What you meant", colours.good), ("What you built", colours.bad)])
        {
            ui.vertical(|ui| {
                ui.set_width(width + 6.0);
                ui.label(RichText::new(title).color(colour));
                let (outer, _) =
                    ui.allocate_exact_size(vec2(width + 6.0, width / aspect + 6.0), Sense::HOVER);
                let viewport = Viewport::new(
                    ui,
                    Rect::from_center_size(outer.center(), outer.size() - vec2(6.0, 6.0)),
                    view.gpu_from_world(),
                );
                ui.painter().rect_stroke(viewport.rect, 0.0, (3.0, colour), StrokeKind::Outside);
                if whereabouts(&objects, view).is_some() {
                    ui.painter().text(
                        viewport.rect.center(),
                        egui::Align2::CENTER_CENTER,
                        "Nothing is drawn.",
                        egui::TextStyle::Body.resolve(ui.style()),
                        colours.ink,
                    );
                } else if ui.is_rect_visible(viewport.rect) {
                    panes.push(Pane {
                        backdrop: Some(with_alpha(colours.sky, 1.0)),
                        reversed_z: convention.reversed_z,
                        is_on_top: true,
                        draws: objects
                            .iter()
                            .map(|object| Draw::object(object, view.gpu_from_world(), Keep::All))
                            .collect(),
                        ..viewport.pane(ui)
                    });
                }
            });
        }
    });
}
