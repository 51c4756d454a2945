//! The controls for the camera and the objects, which several pages share.

use glam::{DQuat, DVec3};

use super::desk::Live;
use crate::geometry::camera::{Form, Lens};
use crate::geometry::pinhole::Intrinsics;
use crate::geometry::view_reference::ViewReference;
use crate::geometry::volume::Bounds;
use crate::scene::Scene;
use crate::scene::objects::{Objects, Set};
use crate::text::{Named, round_to, short, typeset};
use crate::ui::controls::Controls;
use crate::ui::slider::Scale;

/// The symbols whose values change with a control.
pub fn driven_by(label: &str, lens: &Lens) -> &'static [&'static str] {
    match (label, lens) {
        ("left" | "right", _) => &["l", "r"],
        ("bottom" | "top", _) => &["b", "t"],
        ("near", Lens::Frustum(_) | Lens::Ortho(_)) => &["n", "Z_max"],
        ("near", _) => &["n", "Z_max", "l", "r", "b", "t"],
        ("far", _) => &["f", "s", "Z_max"],
        ("fovy", _) => &["cot(fovy/2)", "l", "r", "b", "t"],
        ("aspect", _) => &["aspect", "l", "r"],
        ("fx", _) => &["f_x", "l", "r"],
        ("fy", _) => &["f_y", "b", "t"],
        ("cx", _) => &["c_x", "l", "r"],
        ("cy", _) => &["c_y", "b", "t"],
        ("image", _) => &["w", "h", "r", "b"],
        ("umin" | "umax", _) => &["l", "r", "Δu", "CW_u", "DOP_x", "k_x"],
        ("vmin" | "vmax", _) => &["b", "t", "Δv", "CW_v", "DOP_y", "k_y"],
        ("front", _) => &["n", "F", "Z_max"],
        ("back", _) => &["f", "B", "s", "Z_max"],
        _ => &[],
    }
}

/// A round length of the size of the objects, for the ranges of sliders.
pub fn unit(scene: &Scene) -> f64 {
    round_to(scene.objects.sphere().1, 1)
}

/// A smallest difference that is visible, and safe from rounding.
fn margin(size: f64, at: f64) -> f64 {
    (size * 0.01).max(at.abs() * 1e-9)
}

pub fn lens(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    let forms: Vec<_> = Form::ALL.iter().map(|&form| (form, form.label())).collect();
    if let Some(form) = controls.segmented("form", &forms, scene.camera.form(), 3) {
        scene.camera = scene.camera.converted(form, scene.convention);
    }
    lens_sliders(controls, scene, live);
}

pub fn lens_sliders(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    let (unit, is_ortho) = (unit(scene), scene.camera.form() == Some(Form::Ortho));
    match &mut scene.camera.lens {
        Lens::Frustum(bounds) | Lens::Ortho(bounds) => window(
            controls,
            bounds,
            !live.off_axis && bounds.is_symmetric(),
            if is_ortho { 1.5 * unit } else { unit },
        ),
        Lens::Perspective(field) => {
            controls.slider("fovy", &mut field.fovy_deg, Scale::linear(1.0, 179.0));
            controls.slider("aspect", &mut field.aspect, Scale::logarithmic(0.25, 4.0));
        }
        Lens::Pinhole(intrinsics) => pinhole(controls, intrinsics),
        Lens::Reference(reference) => view_reference(controls, reference, unit),
        Lens::Matrix(matrix) => {
            controls.note("Your own matrix. Pick a form above to go back to sliders.");
            super::transforms::matrix_rows(controls, matrix, false);
        }
    }
    near_and_far(controls, scene);
    if let Lens::Frustum(bounds) | Lens::Ortho(bounds) = &mut scene.camera.lens {
        let mut symmetric = !live.off_axis && bounds.is_symmetric();
        if controls.toggle("Keep it symmetric", &mut symmetric) {
            live.off_axis = !symmetric;
            let half = bounds.size() / 2.0;
            *bounds = if symmetric {
                Bounds { left: -half.x, right: half.x, bottom: -half.y, top: half.y, ..*bounds }
            } else {
                *bounds
            };
        }
    }
    let volume = scene.rig().volume;
    match scene.camera.lens {
        Lens::Frustum(_) => {
            controls.note(&format!("fovy {:.1}°   aspect {}", volume.fovy_deg(), short(volume.aspect())))
        }
        Lens::Perspective(_) => controls.note(&typeset(&format!(
            "right {}   top {}",
            short(volume.bounds.right),
            short(volume.bounds.top)
        ))),
        _ => {}
    }
}

/// Two opposite edges, which never meet. A mirrored pair stays mirrored.
fn edges(controls: &mut Controls, labels: [&str; 2], pair: [&mut f64; 2], symmetric: bool, reach: f64) {
    for index in 0..2 {
        let other = if symmetric { 0.0 } else { *pair[1 - index] };
        let (scale, gap) = (Scale::symmetric(reach), margin(reach, other));
        let scale =
            if *pair[index] < *pair[1 - index] { scale.below(other - gap) } else { scale.above(other + gap) };
        if controls.slider(labels[index], pair[index], scale) && symmetric {
            *pair[1 - index] = -*pair[index];
        }
    }
}

fn window(controls: &mut Controls, bounds: &mut Bounds, symmetric: bool, unit: f64) {
    // A window much smaller than the objects, as with near = 0.1, needs a finer slider.
    let size = bounds.size().abs().max_element();
    let reach = if size < unit / 10.0 { 10f64.powf(size.log10().ceil()) } else { unit };
    edges(controls, ["left", "right"], [&mut bounds.left, &mut bounds.right], symmetric, reach);
    edges(controls, ["bottom", "top"], [&mut bounds.bottom, &mut bounds.top], symmetric, reach);
}

fn pinhole(controls: &mut Controls, intrinsics: &mut Intrinsics) {
    let size = intrinsics.size_px;
    let focal = Scale::logarithmic(size.x / 8.0, size.x * 8.0);
    controls.slider("fx", &mut intrinsics.focal_px.x, focal);
    controls.slider("fy", &mut intrinsics.focal_px.y, focal);
    controls.slider("cx", &mut intrinsics.centre_px.x, Scale::linear(0.0, size.x));
    controls.slider("cy", &mut intrinsics.centre_px.y, Scale::linear(0.0, size.y));
    controls.numbers("image", intrinsics.size_px.as_mut(), controls.colours.ink);
}

fn view_reference(controls: &mut Controls, reference: &mut ViewReference, unit: f64) {
    controls.vector("VRP", &mut reference.vrp);
    controls.vector("VPN", &mut reference.vpn);
    controls.vector("VUP", &mut reference.vup);
    controls.vector("PRP", &mut reference.prp);
    let [umin, umax, vmin, vmax] = &mut reference.window;
    edges(controls, ["umin", "umax"], [umin, umax], false, 3.0 * unit);
    edges(controls, ["vmin", "vmax"], [vmin, vmax], false, 3.0 * unit);
    controls.toggle("Parallel", &mut reference.parallel);
}

pub fn near_and_far(controls: &mut Controls, scene: &mut Scene) {
    let (unit, colours, is_perspective) =
        (unit(scene), controls.colours, scene.rig().volume.is_perspective());
    if let Lens::Reference(ViewReference { front, back, prp, .. }) = &mut scene.camera.lens {
        let (scale, gap) = (Scale::symmetric(4.0 * unit), margin(unit, *front));
        let before_the_eye = if is_perspective { prp.z - gap } else { f64::MAX };
        controls.slider(
            "front",
            front,
            scale.coloured(colours.near).above(*back + gap).below(before_the_eye),
        );
        controls.slider("back", back, scale.coloured(colours.far).below(*front - gap));
    } else if let Some((near, far)) = scene.camera.near_far_mut() {
        if is_perspective {
            let scale = Scale::logarithmic(unit / 100.0, unit * 100.0);
            controls.slider("near", near, scale.coloured(colours.near).below(round_to(*far * 0.98, 3)));
            controls.slider("far", far, scale.coloured(colours.far).above(round_to(*near * 1.02, 3)));
        } else {
            let scale = Scale::signed_logarithmic(-10.0 * unit, 100.0 * unit, unit / 4.0);
            let apart = |own: f64, other: f64| {
                if own < other {
                    scale.below(other - margin(unit, other))
                } else {
                    scale.above(other + margin(unit, other))
                }
            };
            controls.slider("near", near, apart(*near, *far).coloured(colours.near));
            controls.slider("far", far, apart(*far, *near).coloured(colours.far));
        }
    }
}

pub fn pose(controls: &mut Controls, scene: &mut Scene) {
    if scene.camera.form() != Some(Form::Reference) {
        controls.section("Camera position", |controls| {
            swing(controls, scene, "orbit");
            let pose = &mut scene.camera.pose;
            controls.vector("eye", &mut pose.eye);
            controls.vector("target", &mut pose.target);
            controls.vector("up", &mut pose.up);
        });
    }
}

/// A slider about the world's y axis: `orbit` takes the eye round the target, and `turn` the target
/// round the eye.
pub fn swing(controls: &mut Controls, scene: &mut Scene, label: &str) {
    let pose = &mut scene.camera.pose;
    let back = pose.eye - pose.target;
    let before = back.x.atan2(back.z).to_degrees();
    let mut angle = before;
    if !matches!(scene.camera.lens, Lens::Reference(_))
        && controls.slider(label, &mut angle, Scale::symmetric(180.0))
    {
        let turn = DQuat::from_rotation_y((angle - before).to_radians());
        pose.up = if pose.up == DVec3::Y { pose.up } else { turn * pose.up };
        if label == "orbit" {
            pose.eye = pose.target + turn * back;
        } else {
            pose.target = pose.eye - turn * back;
        }
    }
}

pub fn objects(controls: &mut Controls, scene: &mut Scene) {
    controls.section("Scene", |controls| {
        let sets: Vec<_> = Set::ALL.iter().map(|&set| (set, set.label())).collect();
        let current = if let Objects::Set(set) = scene.objects { Some(set) } else { None };
        if let Some(set) = controls.segmented("objects", &sets, current, 2) {
            scene.replace_objects(Objects::Set(set));
            match set {
                Set::Village => (scene.camera, scene.probe) = (Default::default(), Scene::default().probe),
                Set::Empty => {}
                _ => scene.fit_camera(),
            }
        }
        if controls.button("Fit the camera to it") {
            scene.fit_camera();
        }
        if let Some(model) = scene.objects.model().cloned() {
            let name = model.path.file_name().unwrap_or_default().to_string_lossy();
            controls.note(&format!("{name}: {} triangles", model.mesh.triangles.len()));
            let cameras: Vec<_> =
                model.cameras.iter().map(|(name, camera)| (name.as_str(), *camera)).collect();
            if !cameras.is_empty()
                && let Some(camera) = controls.menu("The file's cameras", &cameras)
            {
                scene.camera = *camera;
            }
        }
    });
}

/// All of the above, folded away, for pages that are about something else.
pub fn folded(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    controls.separator();
    controls.section("View volume", |controls| lens(controls, scene, live));
    pose(controls, scene);
    objects(controls, scene);
}
