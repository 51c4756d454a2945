//! The kind `view`: a camera's axes, and a point in eye space.

use std::rc::Rc;

use glam::DVec3;

use super::givens::{self, Draw, FIVE_AWAY, point};
use super::workings;
use crate::derivation::mistakes::Mistake::{PoseAsView, SwappedCross, Transposed, UnrotatedTranslation};
use crate::derivation::mistakes::Stage;
use crate::geometry::camera::Lens;
use crate::geometry::volume::FieldOfView;
use crate::practice::answer::Field;
use crate::practice::problem::{Figure, Mark, Problem, wrong_answers};

/// From here the camera is both turned and tilted.
const TWENTY_FIVE_AWAY: &[[f64; 3]] =
    &[[12.0, 15.0, 16.0], [16.0, 15.0, 12.0], [9.0, 20.0, 12.0], [12.0, 20.0, 9.0]];

pub fn draw(draw: &mut Draw) -> Option<Problem> {
    let mut scene = draw.scene();
    draw.place_camera(&mut scene, if draw.is_one_in(4) { TWENTY_FIVE_AWAY } else { FIVE_AWAY });
    let pose = scene.camera.pose;
    let distance = pose.eye.distance(pose.target).round();
    // The lens is only for the figure.
    scene.camera.lens = Lens::Perspective(FieldOfView {
        fovy_deg: 50.0,
        aspect: 1.5,
        near: 0.4 * distance,
        far: 1.6 * distance,
    });
    let at = pose.target + draw.vector(2);
    scene.probe = Some(at.extend(1.0));
    let (view, axes, n) =
        (scene.view(), pose.axes_in(scene.convention), scene.camera.third_axis(scene.convention));
    let axis = |index: usize, name: &str, heading: &str| Field::vector(name, heading, axes[index].as_ref());
    let in_eye_space = view.eye_from_world.transform_point3(at);
    let fields = [
        axis(0, "u.", "u"),
        axis(1, "v.", "v"),
        axis(2, "n.", n),
        Field::vector("", "P in eye space", in_eye_space.as_ref()),
    ];
    let mut wrong = wrong_answers(
        &scene,
        &[PoseAsView, UnrotatedTranslation, Transposed, SwappedCross],
        &[Stage::View],
        |attempt| Some(axes.iter().chain([&attempt.eye(at).truncate()]).flat_map(DVec3::to_array).collect()),
    );
    // This mistake is in the axes u and v themselves, and not in how they are used.
    for answer in wrong.iter_mut().filter(|answer| answer.mistake == SwappedCross) {
        answer.values[..6].iter_mut().for_each(|value| *value = -*value);
    }
    let way = if scene.convention.left_handed_world {
        "forwards, towards the target"
    } else {
        "backwards, away from the target"
    };
    let eye_space = match scene.convention.y_down {
        true => format!("The x, y and z of eye space are u, −v and −{n}."),
        false => "They are the x, y and z of eye space.".into(),
    };
    let steps = [
        vec![Field::number("distance", "From the eye to the target:", distance)],
        Field::vector("cross.", &format!("up × {n}"), pose.up.cross(axes[2]).as_ref()),
        Field::vector("offset.", "P − eye", (at - pose.eye).as_ref()),
    ];
    Some(Problem {
        keys: vec!["eye", "target", "up", "point"],
        task: format!(
            "{} What are the camera's unit axes u, v and {n}? And where is the world's point P = {} in eye space?",
            givens::pose(&scene),
            point(at)
        ),
        conventions: format!(
            "{} The axis u points to the camera's right, v upwards, and {n} {way}. {eye_space}",
            givens::handedness(&scene)
        ),
        fields: fields.concat(),
        steps: steps.concat(),
        wrong_answers: wrong,
        hints: vec![
            format!("Begin with {}.", workings::third_axis(&scene)),
            workings::hint_on_axes(&scene),
            workings::hint_on_eye_space(&scene),
        ],
        figure: Figure::Volume,
        marks: vec![Mark::Point("P", at)],
        locate: Rc::new(move |values| {
            let arrow =
                |axis: &[f64]| Mark::Arrow([pose.eye, pose.eye + DVec3::from_slice(axis) * 0.35 * distance]);
            let own = view.world_from_eye().transform_point3(DVec3::from_slice(&values[9..]));
            values[..9].chunks(3).map(arrow).chain([Mark::Point("P", own)]).collect()
        }),
        solution: {
            let scene = scene.clone();
            Rc::new(move || {
                let mut solution = workings::begin(&scene);
                workings::to_eye(&mut solution, &scene, at);
                solution
            })
        },
        ..Problem::about(draw.name, &scene)
    })
}
