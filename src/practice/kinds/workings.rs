//! The parts that several kinds share: steps of a solution, the values on the way, and hints.

use glam::{DVec3, DVec4};

use super::givens::{self, number, point};
use crate::derivation::closed_form;
use crate::geometry::camera::Lens;
use crate::notation::Math;
use crate::practice::answer::Field;
use crate::report::matrices::PROJECTION;
use crate::report::solution::Solution;
use crate::scene::Scene;

pub fn begin(scene: &Scene) -> Solution {
    Solution::new("The solution", scene.notation)
}

/// How the camera's third axis is found.
pub fn third_axis(scene: &Scene) -> String {
    let difference = if scene.convention.left_handed_world { "target − eye" } else { "eye − target" };
    format!("{} = unit({difference})", scene.camera.third_axis(scene.convention))
}

pub fn hint_on_axes(scene: &Scene) -> String {
    let n = scene.camera.third_axis(scene.convention);
    format!("The camera's axes are {}, u = unit(up × {n}) and v = {n} × u.", third_axis(scene))
}

pub fn hint_on_eye_space(scene: &Scene) -> String {
    let axes = if scene.convention.y_down { "u, −v and −n" } else { "the three axes" };
    format!(
        "Subtract the eye from the point. Its eye-space coordinates are then its dot products with {axes}."
    )
}

/// How x and y get from eye space to NDC.
pub fn hint_on_x_and_y(scene: &Scene) -> &'static str {
    match scene.camera.lens {
        Lens::Perspective(_) => {
            "NDC y is y / (d · tan(fovy / 2)), where d is the distance in front of the eye. NDC x is found in the same way, and is also divided by the aspect."
        }
        Lens::Ortho(_) if scene.convention.y_down => {
            "Nothing is divided by the distance. NDC x is (2x − (r + l)) / (r − l), and NDC y is (2y + (t + b)) / (t − b)."
        }
        _ if scene.convention.y_down => {
            "On the near plane the point is at x′ = x · n / z and y′ = y · n / z. NDC x is (2x′ − (r + l)) / (r − l), and NDC y is (2y′ + (t + b)) / (t − b)."
        }
        Lens::Ortho(_) => {
            "Nothing is divided by the distance. NDC x is (2x − (r + l)) / (r − l), and y goes likewise."
        }
        _ => {
            "On the near plane the point is at x′ = x · |n| / d, where d is its distance in front of the eye. NDC x is (2x′ − (r + l)) / (r − l), and y goes likewise."
        }
    }
}

pub fn hint_on_depth(scene: &Scene) -> String {
    let (near, far) = scene.convention.near_and_far();
    let form = if scene.view().volume.is_perspective() { "A + B / d" } else { "A + B · d" };
    format!(
        "At the distance d, NDC z is {form}. It must be {} at the near plane and {} at the far plane, which gives two equations for A and B.",
        number(near),
        number(far)
    )
}

pub fn axes(solution: &mut Solution, scene: &Scene) {
    let [u, v, third] = scene.camera.pose.axes_in(scene.convention).map(point);
    let n = scene.camera.third_axis(scene.convention);
    solution.heading("The camera's axes");
    solution.prose(format!("{} = {third}", third_axis(scene)));
    solution.prose(format!("u = unit(up × {n}) = {u}"));
    solution.prose(format!("v = {n} × u = {v}"));
    let axes = if scene.convention.y_down { "the axes u, −v and −n" } else { "these axes" };
    solution.prose(format!("The view matrix has {axes}, and minus the dot product of each with the eye."));
}

pub fn to_eye(solution: &mut Solution, scene: &Scene, world: DVec3) -> DVec4 {
    let matrix = scene.view().eye_from_world;
    axes(solution, scene);
    solution.heading("From the world to eye space");
    solution.multiply("eye", matrix, None, world.extend(1.0), matrix * world.extend(1.0));
    matrix * world.extend(1.0)
}

/// Writes the projection matrix in the book's symbols.
pub fn projection(solution: &mut Solution, scene: &Scene) {
    let view = scene.view();
    solution.heading("The projection matrix");
    if let Lens::Perspective(field) = scene.camera.lens {
        let half = field.fovy_deg / 2.0;
        solution.prose(format!("tan(fovy / 2) = tan {half}° = {}", number(half.to_radians().tan())));
    }
    let symbolic = closed_form::projection(&scene.camera, &view, &scene.symbols());
    solution.matrix(Math::symbol(PROJECTION), view.clip_from_eye, symbolic.as_ref());
}

pub fn to_ndc(solution: &mut Solution, scene: &Scene, eye: DVec4) -> DVec3 {
    let matrix = scene.view().clip_from_eye;
    let clip = matrix * eye;
    projection(solution, scene);
    solution.multiply("clip", matrix, None, eye, clip);
    solution.heading("The divide");
    solution.prose(format!("Divide x, y and z by w = {}.", number(clip.w)));
    let ndc = clip.truncate() / clip.w;
    solution.state("NDC", ndc.as_ref());
    if scene.trace().is_some_and(|trace| !trace.inside()) {
        solution.prose("The point is outside the view volume, and so would be clipped.".into());
    }
    ndc
}

/// The values on the way through the projection. The sign of w is the book's, so the heading states it.
pub fn clip_steps(scene: &Scene, clip: DVec4) -> Vec<Field> {
    let matrix = scene.view().clip_from_eye;
    let w = if scene.view().volume.is_perspective() { givens::w(scene) } else { "1" };
    let heading = format!("The matrix, with w = {w}:");
    let entries = [
        ("scale of x", matrix.x_axis.x),
        ("scale of y", matrix.y_axis.y),
        ("scale of z", matrix.z_axis.z),
        ("added to z", matrix.w_axis.z),
    ];
    let mut steps: Vec<Field> = entries.map(|(name, value)| Field::number(name, &heading, value)).into();
    steps.extend(Field::vector("clip.", "Clip coordinates", clip.as_ref()));
    steps
}
