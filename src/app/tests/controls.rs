use egui::{Event, Key, Modifiers, Vec2, pos2, vec2};

use super::{COLOURS, Harness, showing};
use crate::app::App;
use crate::app::command::Command;
use crate::app::frame::Framing;
use crate::app::offscreen::Offscreen;
use crate::geometry::Convention;
use crate::geometry::camera::{Form, Lens};
use crate::geometry::edit::{EditRules, Parameter};
use crate::geometry::transform::Kind;
use crate::render::tests::{gpus, spare};
use crate::scene::Scene;
use crate::scene::layout::{Card, Page};
use crate::scene::objects::SPIRE;
use crate::scene::observer::{Observer, Snap};
use crate::scene::tests::{parse, scene};
use crate::text::Named;

#[test]
fn no_slider_reaches_a_degenerate_volume_in_any_form() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let edges = ["left", "right", "bottom", "top", "near", "far"];
    for (form, sliders) in [
        (Form::Frustum, &edges[..]),
        (Form::Ortho, &edges),
        (Form::Perspective, &["fovy", "aspect", "near", "far"]),
        (Form::Reference, &["umin", "vmax", "front", "back"]),
        (Form::Pinhole, &["fx", "cy", "near"]),
    ] {
        for (slider, way) in sliders.iter().flat_map(|slider| [(slider, -400.0), (slider, 400.0)]) {
            ui.app.scene = Scene::default();
            ui.click(form.label());
            let before = ui.app.scene.camera;
            ui.drag(ui.find(slider).center(), vec2(way, 0.0));
            assert_eq!(ui.app.state.message, None, "{slider}");
            assert!(ui.app.scene.camera != before && ui.app.scene.camera.form() == Some(form), "{slider}");
        }
    }
}

#[test]
fn typed_values_are_taken_or_refused_with_the_rule_and_can_be_undone() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "perspective = [60, 1, 1, 9]");
    ui.type_into("aspect value", "16/9");
    assert!(ui.text().contains("gluPerspective(60, 1.778, 1, 9)"));
    ui.type_into("near value", "−2");
    assert!(ui.text().contains("near (-2) must be greater than 0"));
    ui.type_into("far value", "inf");
    assert_eq!(ui.app.scene, scene("perspective = [60, '16/9', 1, inf]"));
    for (key, expected) in [(Key::Z, "'16/9', 1, 9"), (Key::Z, "1, 1, 9"), (Key::Y, "'16/9', 1, 9")] {
        ui.key(Modifiers::COMMAND, key);
        ui.settle();
        assert_eq!(ui.app.scene, scene(&format!("perspective = [60, {expected}]")));
    }
}

/// The entries that light up are those whose numbers the slider really changes.
#[test]
fn hovering_a_slider_lights_the_entries_that_depend_on_it_in_each_form() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let off_axis = scene("frustum = [-1, 2, -1, 2.5, 1, 5]").camera;
    for &form in Form::ALL {
        let camera = off_axis.converted(form, Convention::OPENGL);
        ui.app.scene.camera = camera;
        ui.settle();
        for &parameter in Parameter::ALL {
            let Some(value) = camera.get(parameter) else { continue };
            let mut moved = camera;
            let rules = EditRules { keep_field_of_view: false, ..ui.app.scene.edit_rules() };
            moved.set(parameter, value + 0.1, rules);
            let change =
                moved.view(Convention::OPENGL).clip_from_eye - camera.view(Convention::OPENGL).clip_from_eye;
            let changed = change.to_cols_array().iter().filter(|change| change.abs() > 1e-12).count();
            // The front plane is also the n of 2n/(r − l), though the window shrinks with it.
            let expected = if parameter == Parameter::Front { changed + 2 } else { changed };
            ui.frame(vec![Event::PointerMoved(ui.find(parameter.name()).center())]);
            assert!(changed > 0 && ui.lit_entries() == 2 * expected, "{form:?} {parameter:?} ");
        }
        ui.frame(vec![Event::PointerMoved(ui.find("Perspective").center())]);
        assert_eq!(ui.lit_entries(), 0);
    }
}

#[test]
fn a_pan_and_a_zoom_move_the_picture_with_the_pointer() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let (eye, probe) = (ui.dots(COLOURS.ink)[0], ui.dots(COLOURS.probe)[1]);
    let by = vec2(40.0, -25.0);
    ui.hold(Modifiers::SHIFT);
    ui.drag(pos2(500.0, 170.0), by);
    ui.hold(Modifiers::NONE);
    assert!(ui.dots(COLOURS.probe)[1].distance(probe + by) < 0.5, "{:?}", ui.dots(COLOURS.probe)[1] - probe);

    // The point under the pointer stays, and all else moves away from it.
    let pointer = pos2(650.0, 200.0);
    ui.wheel(pointer, 60.0);
    let zoom = ui.app.scene.screen.frustum_view.zoom as f32;
    assert!(zoom > 1.1);
    for (before, now) in [(eye, ui.dots(COLOURS.ink)[0]), (probe, ui.dots(COLOURS.probe)[1])] {
        assert!(now.distance(pointer + (before + by - pointer) * zoom) < 0.5);
    }
}

#[test]
fn reset_goes_back_to_the_defaults_or_to_the_lessons_step() {
    let gpus = gpus();
    let mut ui =
        showing(&gpus[0], "page = 'curves'\ntheme = 'dark'\nperspective = [30, 1, 1, 9]\nreversed-z = true");
    let reset = |ui: &mut Harness| {
        ui.click("File");
        ui.click("Reset");
    };
    reset(&mut ui);
    assert_eq!(ui.app.scene, scene("page = 'curves'\ntheme = 'dark'"));

    ui.app = App::new(parse("[[step]]\nmorph = 0.5").unwrap());
    ui.settle();
    ui.type_into("far value", "9");
    reset(&mut ui);
    assert_eq!(ui.app.scene, scene("morph = 0.5"));
}

#[test]
fn panes_orbit_snap_reset_enlarge_and_pick() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    let sky = pos2(500.0, 170.0);
    ui.drag(sky, vec2(50.0, 0.0));
    assert!((ui.app.scene.screen.frustum_view.yaw_deg - 38.0).abs() < 0.1);
    ui.drag(sky, Vec2::ZERO);
    for pressed in [true, false] {
        ui.button(sky, pressed);
    }
    assert_eq!(ui.app.scene.screen.frustum_view, Observer::default());

    // The spire stands below its tip in all three panes.
    for pane in 0..3 {
        ui.app.scene = Scene::default();
        ui.settle();
        let tip = ui.dots(COLOURS.probe)[pane];
        ui.drag(tip + vec2(0.0, 45.0), Vec2::ZERO);
        let offset = ui.app.scene.probe.unwrap().truncate() - SPIRE;
        assert!(
            offset.y < -0.2 && (offset.x.abs().max(offset.z.abs()) / -offset.y - 0.5 / 1.7).abs() < 0.01,
            "{offset}"
        );
    }
    ui.click("Side view of cvv");
    assert_eq!(ui.app.scene.screen.cvv_view, Observer::snapped(Snap::Side));
    ui.click("Enlarge camera");
    assert!(ui.app.scene.screen.enlarged == Some(Card::Camera) && !ui.text().contains("View frustum"));
}

#[test]
fn the_timeline_steps_scrubs_and_plays() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.click("Step back");
    assert!(ui.text().contains("Step 2: Centre") && ui.app.scene.projection.morph == 2.0 / 3.0);
    ui.drag(ui.find("Timeline").center(), vec2(-300.0, 0.0));
    assert!((0.05..0.3).contains(&ui.app.scene.projection.morph));
    ui.click("Play");
    assert_eq!(ui.app.scene.projection.morph, 1.0);
    ui.click("Copy");
    ui.click("This matrix for NumPy");
    assert!(ui.clipboard.contains("[0.0, 0.0, -2.0, -6.0]"));
}

#[test]
fn a_corner_is_dragged_and_a_stack_is_edited() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "page = 'triangle'");
    let before = ui.app.scene.triangle();
    let handle = ui.find("corner C").center();
    ui.drag(handle, vec2(0.0, 60.0));
    assert!(ui.app.scene.triangle()[2].y < before[2].y - 0.3 && ui.app.scene.triangle()[..2] == before[..2]);

    for label in ["Transforms", "Move step 1 down", "Remove step 3", "Add a step", "Free matrix"] {
        ui.click(label);
    }
    assert_eq!(
        ui.app.scene.transforms.steps.iter().map(|step| step.parts().0).collect::<Vec<_>>(),
        [Kind::Scale, Kind::Rotate, Kind::Free]
    );
    assert!(ui.text().contains("Projective"));
}

#[test]
fn what_has_no_picture_is_explained_on_screen() {
    let gpus = gpus();
    for (text, expected) in [
        ("page = 'plane'\nviewpoint = [3, 0, 0]", "lies on the plane"),
        ("page = 'stack'\ntransforms = ['inverse scale 1, 0, 1']", "has no inverse"),
        ("page = 'homogeneous'\nhomogeneous = [0, 0, 0]", "neither a point nor a direction"),
        (
            "page = 'fight'\nfrustum = [1e12, 1e6, 0, 1e-12, 1e-7, 1e12]\nconvention = 'foley'\nleft-handed = true",
            "too extreme",
        ),
        ("point = [0, 0, 0, 0]", "neither a point nor a direction"),
        ("page = 'fight'\nfight = [50, 1]", "must lie between near (2) and far (6)"),
    ] {
        assert!(showing(&gpus[0], text).text().contains(expected), "{text}");
    }
}

#[test]
fn a_pasted_matrix_becomes_the_camera_even_a_wrong_one() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "page = 'curves'");
    ui.frame(vec![Event::Paste("gluPerspective(60, 1.5, 0, 100)".into())]);
    ui.settle();
    assert!(ui.text().contains("near is 0"));
    ui.type_into("Image size", "300x200");
    assert!(ui.text().contains("fy = 173.21"));
    ui.click("Use it as the camera");
    assert!(matches!(ui.app.scene.camera.lens, Lens::Matrix(matrix) if matrix.w_axis.z == 0.0));
    assert!(ui.app.scene.page == Page::Volumes && ui.text().contains("no view volume"));
}

#[test]
fn a_faulty_function_shows_the_image_that_was_meant_beside_its_own() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "");
    ui.offscreen = super::Offscreen::new(&gpus[0], super::Framing::screen([1920, 1080])).unwrap();
    ui.watch();
    let text = "function lens(fov, aspect, n, f) {\n  const c = 1 / Math.tan(fov * Math.PI / 180);\n  \
        return [c / aspect, 0, 0, 0, 0, c, 0, 0, 0, 0, (f + n) / (n - f), -1, 0, 0, 2 * f * n / (n - f), 0];\n}\nlens(40, 1.5, 0.1, 100);";
    ui.frame(vec![Event::Paste(text.into())]);
    ui.settle();
    assert!(ui.text().contains("You asked for 40° and built 80°") && ui.text().contains("What you built"));
    // The rose house is drawn in both images, smaller by the ratio of the tangents in the second.
    let picture = ui.offscreen.target.read(&gpus[0]).unwrap();
    let [meant, built] = ["What you meant", "What you built"].map(|title| {
        let corner = ui.place_of(title).left_bottom();
        let pixels = (0..300 * 200)
            .map(|at| picture.pixel(corner.x as u32 + 5 + at % 300, corner.y as u32 + 16 + at / 300));
        pixels.filter(|[red, green, blue, _]| red.saturating_sub(*green) > 30 && blue > green).count() as f64
    });
    let ratio = (40f64.to_radians().tan() / 20f64.to_radians().tan()).powi(2);
    assert!(built > 50.0 && (meant / built / ratio - 1.0).abs() < 0.25, "{meant} and {built}");

    ui.click("What I meant to build");
    ui.type_into("Lens that was meant", "fovy 80°, aspect = 1.5, 0.1, 100");
    assert!(
        ui.text().contains("The projection is correct for OpenGL") && !ui.text().contains("What you built")
    );
}

#[test]
fn measurements_arrive_without_waiting_and_then_the_window_idles() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "page = 'fight'\nperspective = [60, 1, 1, 100]\nfight = [97, 0.05]");
    assert!(!ui.text().contains("% wrong"));
    ui.settle();
    assert!(ui.text().contains("predicted 64.8%"));
    ui.type_into("gap value", "0.5");
    assert_eq!(ui.text().matches("0.0% wrong").count(), 6);
}

#[test]
fn a_dropped_file_opens_and_is_saved_with_its_title() {
    #[derive(Debug)]
    struct Dropped(std::path::PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &std::path::Path {
            &self.0
        }
        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let gpus = gpus();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, "title = 'Mine'\nmorph = 0.5").unwrap();
    let mut ui = showing(&gpus[0], "");
    ui.input(egui::RawInput {
        dropped_files: vec![std::sync::Arc::new(Dropped(path.clone()))],
        ..Default::default()
    });
    ui.settle();
    ui.press(Key::D);
    ui.key(Modifiers::COMMAND, Key::S);
    ui.settle();
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        "title = 'Mine'\nmorph = 0.5\nversion = 1\ntheme = \"dark\"\n"
    );
    ui.click("File");
    ui.click("Copy the command line");
    assert_eq!(ui.clipboard, "frustum-lab --morph 0.5 --theme dark");
}

#[test]
fn a_file_that_fails_to_load_leaves_the_work_as_it_was() {
    let gpus = gpus();
    let mut ui = showing(&gpus[0], "morph = 0.5");
    ui.app.commands.push(Command::Open("no such file.toml".into()));
    ui.settle();
    assert!(ui.text().contains("cannot read it") && ui.app.scene.projection.morph == 0.5);
}

#[test]
fn a_destroyed_device_is_noticed_and_a_new_one_draws_the_same_scene() {
    let _one_at_a_time = gpus();
    let framing = Framing::screen([320, 180]);
    let mut app = App::showing(scene("morph = 0.4"));
    let gpu = spare();
    let mut offscreen = Offscreen::new(&gpu, framing).unwrap();
    let before = offscreen.capture(&mut app).unwrap();
    gpu.device.destroy();
    let failure = offscreen.capture(&mut app).unwrap_err();
    assert!(failure.exit_code() == 3 && failure.to_string().contains("the device was lost"), "{failure}");
    assert!(Offscreen::new(&spare(), framing).unwrap().capture(&mut app).unwrap() == before);
}

#[test]
#[should_panic(expected = "`Pr` could be any of")]
fn the_driver_does_not_guess_between_widgets() {
    showing(&spare(), "").click("Pr");
}
