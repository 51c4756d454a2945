//! Dragging the picture itself.

use egui::{Event, Key, Modifiers, Pos2, Shape, vec2};
use glam::DVec3;

use super::{COLOURS, Harness, showing};
use crate::geometry::camera::Lens;
use crate::geometry::ray::Ray;
use crate::render::tests::gpus;
use crate::scene::objects;
use crate::scene::tests::scene;

const REAL: &str = "perspective = [45, '16/9', 0.1, 100]";

impl Harness {
    /// Where the handle under the pointer is drawn.
    #[track_caller]
    fn lit_handle(&self) -> Pos2 {
        let shapes = self.shapes.lock().unwrap();
        let glow = |shape: &Shape| match shape {
            Shape::Circle(glow) if glow.radius == 16.0 => Some(glow.center),
            _ => None,
        };
        shapes.iter().find_map(glow).expect("no handle is lit")
    }

    fn move_to(&mut self, at: Pos2) {
        self.frame(vec![Event::PointerMoved(at)]);
        // What the move changed is drawn in the next frame.
        self.frame(Vec::new());
    }

    #[track_caller]
    fn take(&mut self, handle: &str) -> Pos2 {
        let at = self.find(handle).center();
        self.time += 1.0;
        self.move_to(at);
        self.button(at, true);
        at
    }

    fn load(&mut self, text: &str) {
        self.app.scene = scene(text);
        self.frame(vec![Event::PointerGone]);
        self.settle();
    }
}

/// A handle that runs on a line goes to the line's point that is nearest to the pointer.
#[test]
fn every_handle_stays_under_the_pointer_and_one_drag_is_one_undo() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let window = ["top edge", "right edge", "top right corner"];
    let cases: &[(&str, &[&str])] = &[
        ("", &["near plane", "far plane", "the point P", "left edge", "bottom edge"]),
        ("", &window),
        ("frustum-view = 'side'", &["near plane", "far plane", "top edge", "the point P"]),
        ("frustum-view = 'top'\nleft-handed = true", &["near plane", "far plane", "left edge"]),
        ("frustum = [-0.5, 1.5, -0.4, 1, 2, 6]", &["near plane", "far plane", "top right corner"]),
        ("ortho = [-2, 2, -1.5, 1.5, 1, 7]", &["near plane", "far plane", "top right corner"]),
        ("perspective = [50, 1.5, 2, 6]", &["near plane", "top edge", "right edge", "top right corner"]),
        (REAL, &["top edge", "the point P"]),
        ("page = 'pinhole'", &["near plane", "far plane", "top edge"]),
        ("prp = [0, 0, 2]\nfront = -0.5\nback = -4", &["far plane", "top edge"]),
        ("view-plane = 3", &["view plane"]),
        ("world-space = true\neye = [1, 1, 1]", &["the eye", "the target", "far plane", "the point P"]),
        ("page = 'triangle'", &["corner C"]),
        ("page = 'triangle'\ntriangle = [-1, 0, -3, 1, 0, -4, 0, 1, -4]", &["corner A in the image"]),
        ("page = 'homogeneous'", &["the point", "its place on w = 1", "the point p"]),
        ("page = 'instances'", &["instance M₁", "instance M₃"]),
        ("page = 'plane'", &["viewpoint", "the house", "the plane", "the point p"]),
        ("page = 'rays'", &["the pixel"]),
        ("page = 'stack'", &["corner A"]),
        ("page = 'sums'", &["corner B"]),
        ("page = 'similar-triangles'", &["the point P", "near plane"]),
        ("page = 'dolly'", &["the moved eye"]),
        ("page = 'vanishing'", &["vanishing point X"]),
        ("page = 'vanishing'\nturn = [30, 25]", &["vanishing point Z"]),
    ];
    let mut astray = Vec::new();
    for (text, handle) in cases.iter().flat_map(|(text, names)| names.iter().map(move |name| (text, name))) {
        ui.load(text);
        let start = ui.take(handle);
        let mut pointer = start;
        for _ in 0..3 {
            pointer += vec2(6.0, -5.0);
            ui.move_to(pointer);
        }
        let now = ui.lit_handle();
        let along = (pointer - now).dot((now - start).normalized());
        if now.distance(start) < 1.0 || along.abs() > 1.5 {
            astray.push(format!("{text}: {handle} went by {:?} for {:?}", now - start, pointer - start));
        }
        ui.button(pointer, false);
        ui.settle();
        assert!(ui.app.scene != scene(text) && ui.app.state.message.is_none(), "{text}: {handle} ");
        ui.key(Modifiers::COMMAND, Key::Z);
        ui.settle();
        assert_eq!(ui.app.scene, scene(text), "{handle}");
    }
    assert!(astray.is_empty(), "{astray:#?}");
}

#[test]
fn a_plane_waits_at_its_limit_and_the_framing_waits_for_the_release() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "frustum-view = 'side'");
    let eye = ui.dots(COLOURS.ink)[0];
    let start = ui.take("far plane");
    let mut fars = Vec::new();
    for step in 1..=12 {
        ui.move_to(start.lerp(eye, step as f32 / 12.0));
        fars.push(ui.app.scene.view().volume.bounds.far);
        assert!(ui.dots(COLOURS.ink)[0] == eye && ui.app.state.message.is_none());
    }
    assert!(fars.is_sorted_by(|a, b| a >= b) && fars[10] == fars[11], "{fars:?}");
    assert!((2.0..2.2).contains(&fars[11]) && (fars[5] - 3.0).abs() < 0.02, "{fars:?}");

    let back = start.lerp(eye, 0.25);
    ui.move_to(back);
    assert!(ui.lit_handle().distance(back) < 1.5);
    ui.button(back, false);
    ui.settle();
    assert!(ui.find("far plane").center().distance(back) > 5.0);
}

#[test]
fn a_far_plane_that_is_out_of_sight_moves_both_ways_without_a_jump() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], &format!("{REAL}\nfrustum-view = 'side'"));
    let start = ui.take("far plane");
    let fars = [-150.0, -8.0, 8.0].map(|by| {
        ui.move_to(start + vec2(by, 0.0));
        ui.app.scene.view().volume.bounds.far
    });
    assert!(
        fars[0] < 6.0 && (60.0..100.0).contains(&fars[1]) && (101.0..170.0).contains(&fars[2]),
        "{fars:?}"
    );
}

#[test]
fn neither_near_nor_the_window_can_be_dragged_down_to_nothing() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    for (handle, by) in [("near plane", vec2(-250.0, 40.0)), ("top right corner", vec2(-90.0, 150.0))] {
        ui.load("");
        ui.drag(ui.find(handle).center(), by);
        let bounds = ui.app.scene.view().volume.bounds;
        assert!((0.03..0.3).contains(&bounds.near.min(bounds.top).min(bounds.right)), "{bounds:?}");
    }
}

#[test]
fn a_handle_lights_what_its_slider_lights_and_a_slider_marks_its_dimension() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    for (handle, slider, dimension) in
        [("far plane", "far", "f = 6"), ("near plane", "near", "n = 2"), ("top edge", "top", "t = 0.9")]
    {
        ui.load("");
        assert!(!ui.text().contains(dimension));
        let place = ui.find(handle).center();
        ui.move_to(ui.find(slider).center());
        let by_slider = ui.lit_entries();
        assert!(by_slider > 0 && ui.text().contains(dimension), "{slider}");
        ui.move_to(place);
        assert!(ui.app.state.is_lit(slider) && ui.lit_entries() >= by_slider, "{handle}");
    }
    ui.load("show = ['dimensions']");
    for dimension in ["l = −1.2", "r = 1.2", "b = −0.9", "t = 0.9", "n = 2", "f = 6", "fovy = 48.5°"] {
        assert!(ui.text().contains(dimension), "{dimension}");
    }
}

#[test]
fn the_probe_slides_over_surfaces_and_with_shift_leaves_them() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    for (modifiers, is_on_a_surface) in [(Modifiers::NONE, true), (Modifiers::SHIFT, false)] {
        ui.load("");
        ui.hold(modifiers);
        ui.drag(ui.dots(COLOURS.probe)[0], vec2(0.0, 50.0));
        let scene = &ui.app.scene;
        let probe = scene.probe.unwrap().truncate();
        let ray = Ray::of_camera(scene.trace().unwrap().ndc.unwrap().truncate(), &scene.view()).unwrap();
        let hit = objects::cast(&ray, &scene.objects.list()).unwrap();
        assert_eq!(hit.point.distance(probe) < 0.03, is_on_a_surface, "{probe} {}", hit.point);
    }
}

#[test]
fn the_camera_image_orbits_the_camera_and_its_wheel_moves_it_in() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let before = ui.app.scene.camera;
    let sky = ui.dots(COLOURS.probe)[0] - vec2(120.0, 20.0);
    ui.drag(sky, vec2(40.0, 10.0));
    let reach = |ui: &Harness| ui.app.scene.camera.pose.eye.distance(before.pose.target);
    let after = ui.app.scene.camera;
    // The scene turns with the hand, so the eye goes the other way.
    assert!(after.pose.eye.x < -0.5 && after.pose.eye.y > 0.1 && (reach(&ui) - 4.0).abs() < 0.01);
    assert_eq!((after.lens, after.pose.target), (before.lens, before.pose.target));

    ui.wheel(sky, 60.0);
    let direction = |eye: DVec3| (eye - before.pose.target).normalize();
    assert!(
        reach(&ui) < 3.9
            && direction(ui.app.scene.camera.pose.eye).distance(direction(after.pose.eye)) < 0.01
    );
}

#[test]
fn in_world_space_the_scene_stands_still_while_the_eye_is_dragged() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "eye = [1, 1, 1]");
    ui.click("World space");
    let [in_the_image, in_the_world] = [0, 1].map(|pane| ui.dots(COLOURS.probe)[pane]);
    let start = ui.take("the eye");
    ui.move_to(start + vec2(10.0, -30.0));
    assert!(ui.dots(COLOURS.probe)[1] == in_the_world && ui.dots(COLOURS.probe)[0] != in_the_image);
}

#[test]
fn near_keeps_the_field_of_view_unless_the_edges_are_beside_it() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    for (text, keeps) in [("", false), ("page = 'curves'", true), ("page = 'buffer'", true)] {
        ui.load(text);
        ui.drag(ui.find("near").center(), vec2(-25.0, 0.0));
        let Lens::Frustum(bounds) = ui.app.scene.camera.lens else { panic!("the form changed") };
        assert!(bounds.near < 1.5);
        assert_eq!((bounds.top / bounds.near - 0.45).abs() < 1e-3, keeps, "{text}: {bounds:?}");
    }
}
