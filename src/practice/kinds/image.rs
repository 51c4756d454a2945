//! The kind `match`: a frustum that gives an image. Many do, so the answer is marked by its image.

use std::rc::Rc;

use glam::DVec3;

use super::givens::{self, Draw, number, point, tuple};
use super::workings;
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::volume::Bounds;
use crate::geometry::{Volume, rounded};
use crate::practice::answer::Field;
use crate::practice::problem::{Figure, Mark, Problem};
use crate::scene::Scene;
use crate::scene::objects::{SPIRE, Source};

/// The lens that the sliders begin with. It is off centre, so that each edge moves by itself.
pub const FIRST_GUESS: Lens =
    Lens::Frustum(Bounds { left: -1.0, right: 1.1, bottom: -0.8, top: 0.7, near: 1.0, far: 8.0 });

/// The tip of the blue house's gable.
const GABLE: DVec3 = DVec3::new(-0.85, -0.1, -2.5);

/// The six numbers of a scene's frustum, as its book has them typed.
pub fn typed_volume(scene: &Scene) -> Vec<f64> {
    let bounds = scene.view().volume.bounds;
    Bounds { near: bounds.near * scene.plane_sign(), far: bounds.far * scene.plane_sign(), ..bounds }
        .to_array()
        .into()
}

pub fn draw(draw: &mut Draw) -> Option<Problem> {
    let mut scene = draw.scene();
    scene.objects.source = Source::default();
    let [left, right, bottom, top] =
        [[-0.8, -0.6, -0.5, -0.4], [0.4, 0.5, 0.6, 0.8], [-0.5, -0.4, -0.3, -0.2], [0.3, 0.35, 0.4, 0.5]]
            .map(|edges| draw.random.pick(&edges));
    if left == -right && bottom == -top {
        // The sliders would tie each edge to its opposite.
        return None;
    }
    scene.camera = Camera {
        lens: Lens::Frustum(Bounds { left, right, bottom, top, near: 1.0, far: 8.0 }),
        ..Camera::default()
    };
    scene.turn_world_to_suit();
    let (view, sign) = (scene.view(), scene.plane_sign());
    let eye = [SPIRE, GABLE].map(|at| (view.eye_from_world * scene.objects.upright()).transform_point3(at));
    let ndc = eye.map(|at| rounded(view.clip_from_eye.project_point3(at), 1.0, 4).truncate());
    let on_near = eye.map(|at| at.truncate() / at.z.abs());
    let names = ["left", "right", "bottom", "top", "near", "far"];
    let heading = |index: usize| if index < 4 { "The view window" } else { "The planes" };
    let planes =
        if sign < 0.0 { "Give near and far as z values." } else { "Give near and far as distances." };
    let heights = if scene.convention.y_down {
        " Its bottom and top are heights, and so are at −y. NDC y points down."
    } else {
        ""
    };
    let mut solution = workings::begin(&scene);
    solution.heading("The working");
    solution.prose(format!(
        "Choose near = {sign}. The two points then meet the near plane at {} and {}.",
        tuple(on_near[0].to_array()),
        tuple(on_near[1].to_array())
    ));
    solution.prose(format!("The view window is 2 across in NDC. So its width is 2 × {} / {} = {}, and likewise its height is {}.", number((on_near[0] - on_near[1]).x.abs()), number((ndc[0] - ndc[1]).x.abs()), number(right - left), number(top - bottom)));
    solution.prose(format!(
        "The spire's tip is {} of the width from the left edge, and {} of the height from the bottom.",
        number((1.0 + ndc[0].x) / 2.0),
        number((1.0 + scene.convention.up() * ndc[0].y) / 2.0)
    ));
    solution.prose(format!(
        "So left, right, bottom and top are {}. A far of {} cuts nothing.",
        tuple([left, right, bottom, top]),
        number(8.0 * sign)
    ));
    Some(Problem {
        keys: vec!["objects"],
        task: format!(
            "Find a frustum that gives this image of the village. The tip of the spire, at {} in eye space, has the NDC x and y {}. The tip of the blue house's gable, at {}, has {}. The village lies from 1.6 to 6.4 in front of the eye, and none of it is cut by the near or the far plane.",
            point(eye[0]), tuple(ndc[0].to_array()), point(eye[1]), tuple(ndc[1].to_array())
        ),
        conventions: format!("{} The view window lies on the near plane.{heights} {planes} Any frustum is right that draws everything within 2% of the image's size from its place.", givens::eye_space(&scene)),
        fields: typed_volume(&scene).into_iter().enumerate().map(|(index, value)| Field::number(names[index], heading(index), value)).collect(),
        hints: vec![
            "Left and right move things only sideways, and bottom and top only up and down. Take one pair at a time.".into(),
            "Moving an edge inwards enlarges everything, and pushes it towards that edge of the image.".into(),
            workings::hint_on_x_and_y(&scene).into(),
        ],
        figure: Figure::Image,
        marks: ndc.map(Mark::InImage).into(),
        locate: Rc::new(move |values| {
            let volume = Volume::frustum(values[0], values[1], values[2], values[3], values[4] * sign, values[5] * sign);
            volume.map(|volume| Mark::Projection(volume.clip_from_eye(view.convention))).into_iter().collect()
        }),
        solution: Rc::new(move || solution.clone()),
        ..Problem::about(draw.name, &scene)
    })
}
