//! The kinds that take one point through the pipeline: `project`, `pipeline`, and `unproject`, which goes backwards.

use std::rc::Rc;

use glam::{DMat4, DVec2, DVec3};

use super::givens::{self, Draw, FIVE_AWAY, PLANES, Shape, number, point, tuple};
use super::workings;
use crate::derivation::mistakes::Mistake::{self, *};
use crate::derivation::mistakes::{Attempt, Stage};
use crate::geometry::divide;
use crate::geometry::trace::{Trace, Unprojection};
use crate::practice::answer::Field;
use crate::practice::problem::{Figure, Mark, Problem, wrong_answers};
use crate::report::matrices::{PROJECTION, SPACE};
use crate::scene::Scene;
use crate::text::round_to;

const IN_PROJECTING: &[Mistake] = &[
    WholeAngle,
    DegreesAsRadians,
    AspectInverted,
    IntegerDivision,
    NoDivide,
    DividedByZ,
    OtherDepthRange,
    LinearDepth,
    LastEntryOne,
    Transposed,
    PlanesSign,
];
const AROUND_THE_PROJECTION: &[Mistake] =
    &[WrongOrder, PoseAsView, UnrotatedTranslation, SwappedCross, WindowY];
const ON_THE_WAY_BACK: &[Mistake] = &[
    WholeAngle,
    AspectInverted,
    NoDivide,
    OtherDepthRange,
    PoseAsView,
    UnrotatedTranslation,
    SwappedCross,
    WindowY,
];
const EVERY_STAGE: &[Stage] =
    &[Stage::View, Stage::Projection, Stage::Product, Stage::Divide, Stage::Viewport];

/// Puts P into the scene. It is turned down unless it is clearly on the wanted side of the volume, and not far out.
fn place(scene: &mut Scene, world: DVec3, is_inside: bool) -> Option<Trace> {
    scene.probe = Some(world.extend(1.0));
    let trace = scene.trace().filter(|trace| trace.is_ahead && trace.inside() == is_inside)?;
    let gpu = scene.view().gpu_from_world().project_point3(world);
    let from_middle = gpu.with_z(2.0 * gpu.z - 1.0).abs();
    let is_clear = |size: f64| size > 0.013 && (size - 1.0).abs() > 0.013 && size < 2.13;
    from_middle.to_array().into_iter().all(is_clear).then_some(trace)
}

pub fn project(draw: &mut Draw) -> Option<Problem> {
    let shape =
        [Shape::FieldOfView, Shape::FieldOfView, Shape::OffAxis, Shape::OffAxis, Shape::Box][draw.case % 5];
    let mut scene = draw.with_lens(shape, PLANES);
    let at = draw
        .vector(4)
        .with_z(draw.random.pick(&[2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0]) * scene.convention.forward());
    let trace = place(&mut scene, at, !draw.is_one_in(4))?;
    let stages = [Stage::Projection, Stage::Divide];
    Some(Problem {
        keys: givens::camera_keys(&["point"]),
        task: format!("{} The point P = {} is in eye space. What are its NDC?", givens::lens(&scene), point(at)),
        conventions: givens::projection_conventions(&scene),
        fields: Field::vector("", "NDC", trace.ndc?.as_ref()),
        steps: workings::clip_steps(&scene, trace.clip),
        wrong_answers: wrong_answers(&scene, IN_PROJECTING, &stages, |attempt| Some(attempt.ndc(at)?.to_array().into())),
        hints: vec![
            "Multiply (x, y, z, 1) by the projection matrix to get the clip coordinates, and then divide by their w.".into(),
            workings::hint_on_x_and_y(&scene).into(),
            workings::hint_on_depth(&scene),
        ],
        figure: Figure::Volume,
        marks: vec![Mark::Point("P", at)],
        locate: {
            let world_from_ndc = scene.view().clip_from_world().inverse();
            Rc::new(move |values| in_image_and_in_space(DVec3::from_slice(values), world_from_ndc))
        },
        solution: {
            let scene = scene.clone();
            Rc::new(move || {
                let mut solution = workings::begin(&scene);
                workings::to_ndc(&mut solution, &scene, at.extend(1.0));
                solution
            })
        },
        ..Problem::about(draw.name, &scene)
    })
}

/// Marks NDC in the image, and at the point that has them, so that a wrong depth is seen too.
fn in_image_and_in_space(ndc: DVec3, world_from_ndc: DMat4) -> Vec<Mark> {
    let point = divide(world_from_ndc * ndc.extend(1.0));
    [Mark::InImage(ndc.truncate())].into_iter().chain(point.map(|at| Mark::Point("P", at))).collect()
}

/// A whole camera with a viewport, about five units from its target.
fn whole_camera(draw: &mut Draw) -> Scene {
    let shape = if draw.is_one_in(3) { Shape::OffAxis } else { Shape::FieldOfView };
    let mut scene = draw.with_lens(shape, &[(1.0, 9.0), (1.0, 11.0), (2.0, 10.0), (2.0, 12.0)]);
    draw.place_camera(&mut scene, FIVE_AWAY);
    givens::add_viewport(&mut scene);
    scene
}

fn whole_camera_in_words(scene: &Scene) -> String {
    let size = scene.window().viewport.size_px;
    format!("{} {} The viewport is {} × {} pixels.", givens::lens(scene), givens::pose(scene), size.x, size.y)
}

fn whole_conventions(scene: &Scene) -> String {
    [
        givens::handedness(scene).into(),
        givens::projection_conventions(scene),
        givens::window_conventions(scene),
    ]
    .join(" ")
}

fn hint_on_the_viewport(scene: &Scene) -> String {
    let y = if scene.window().up() * scene.convention.up() > 0.0 { "(1 + y)" } else { "(1 − y)" };
    let depth = scene.convention.gpu_from_ndc().row(2);
    let shift = if depth.w == 0.0 { String::new() } else { format!(" + {}", number(depth.w)) };
    format!(
        "From NDC, the window coordinates are (1 + x) · width / 2, {y} · height / 2, and {} · z{shift}.",
        number(depth.z)
    )
}

pub fn pipeline(draw: &mut Draw) -> Option<Problem> {
    let mut scene = whole_camera(draw);
    let at = scene.camera.pose.target + draw.vector(3);
    let trace = place(&mut scene, at, !draw.is_one_in(5))?;
    // The distance is the divisor, and so must be tidy.
    trace.distance.filter(|distance| (distance - distance.round()).abs() < 1e-9)?;
    let (window, ndc) = (trace.window?, trace.ndc?);
    let steps = [
        Field::vector("eye.", "Eye space", &trace.eye.as_ref()[..3]),
        workings::clip_steps(&scene, trace.clip),
        Field::vector("ndc.", "NDC", ndc.as_ref()),
    ];
    let window_from_ndc = scene.window().window_from_ndc(scene.convention);
    Some(Problem {
        keys: givens::camera_keys(&["viewport", "point"]),
        task: format!(
            "{} The point P = {} is in the world. What are its window coordinates x and y, and its window depth z?",
            whole_camera_in_words(&scene),
            point(at)
        ),
        conventions: whole_conventions(&scene),
        fields: Field::vector("", "Window", window.as_ref()),
        steps: steps.concat(),
        wrong_answers: wrong_answers(
            &scene,
            &[IN_PROJECTING, AROUND_THE_PROJECTION].concat(),
            EVERY_STAGE,
            |attempt| Some(attempt.window(at)?.to_array().into()),
        ),
        hints: vec![
            format!(
                "Go to eye space first. {} {}",
                workings::hint_on_axes(&scene),
                workings::hint_on_eye_space(&scene)
            ),
            format!("{} {}", workings::hint_on_x_and_y(&scene), workings::hint_on_depth(&scene)),
            hint_on_the_viewport(&scene),
        ],
        figure: Figure::Volume,
        marks: vec![Mark::Point("P", at)],
        locate: {
            let (ndc_from_window, world_from_ndc) =
                (window_from_ndc.inverse(), scene.view().clip_from_world().inverse());
            Rc::new(move |values| {
                in_image_and_in_space(
                    ndc_from_window.transform_point3(DVec3::from_slice(values)),
                    world_from_ndc,
                )
            })
        },
        solution: {
            let scene = scene.clone();
            Rc::new(move || {
                let mut solution = workings::begin(&scene);
                let eye = workings::to_eye(&mut solution, &scene, at);
                workings::to_ndc(&mut solution, &scene, eye);
                solution.heading("The viewport");
                solution.prose(hint_on_the_viewport(&scene));
                solution.state("window", window.as_ref());
                solution
            })
        },
        ..Problem::about(draw.name, &scene)
    })
}

pub fn unproject(draw: &mut Draw) -> Option<Problem> {
    let scene = whole_camera(draw);
    let (view, window) = (scene.view(), scene.window());
    let shares = DVec2::from([(); 2].map(|()| draw.random.pick(&[0.125, 0.25, 0.375, 0.625, 0.75, 0.875])));
    let distance = draw.random.pick(&[3.0, 4.0, 5.0, 6.0, 8.0]);
    let exact = Attempt::right(view, window)
        .window(view.world_from_eye().transform_point3(view.ahead(distance).truncate()))?
        .z;
    // A rounded depth would lead to another distance.
    let depth = Some(round_to(exact, 4)).filter(|depth| (depth - exact).abs() < 1e-9)?;
    let pixel = (shares * window.viewport.size_px).extend(depth);
    let way = Unprojection::new(pixel, &view, window).filter(|_| pixel.x.fract() == 0.0)?;
    let steps = [
        Field::vector("ndc.", "NDC", way.ndc.as_ref()),
        vec![Field::number("distance", "In front of the eye:", distance)],
        Field::vector("eye.", "Eye space", &way.eye.as_ref()[..3]),
    ];
    Some(Problem {
        keys: givens::camera_keys(&["viewport"]),
        pixel: Some(pixel),
        task: format!(
            "{} A surface is drawn at the window coordinates {} with the depth {}. Which point of the world is it?",
            whole_camera_in_words(&scene),
            tuple([pixel.x, pixel.y]),
            number(depth)
        ),
        conventions: whole_conventions(&scene),
        fields: Field::vector("", "World", &way.world.as_ref()[..3]),
        steps: steps.concat(),
        wrong_answers: wrong_answers(&scene, ON_THE_WAY_BACK, EVERY_STAGE, |attempt| {
            Some(attempt.unproject(pixel)?.to_array().into())
        }),
        hints: vec![
            format!("Undo the viewport first. {}", hint_on_the_viewport(&scene)),
            format!(
                "Find the distance from the depth, and then x and y. {} {}",
                workings::hint_on_depth(&scene),
                workings::hint_on_x_and_y(&scene)
            ),
            format!(
                "{} The point is the eye plus {} times the matching eye-space coordinate.",
                workings::hint_on_axes(&scene),
                if scene.convention.y_down { "each of u, −v and −n" } else { "each axis" }
            ),
        ],
        figure: Figure::Volume,
        locate: Rc::new(|values| vec![Mark::Point("P", DVec3::from_slice(values))]),
        solution: {
            let scene = scene.clone();
            Rc::new(move || {
                let mut solution = workings::begin(&scene);
                solution.heading("From the pixel to NDC");
                solution.prose(format!("{} Solve each for its coordinate.", hint_on_the_viewport(&scene)));
                solution.state("NDC", way.ndc.as_ref());
                workings::projection(&mut solution, &scene);
                solution.numbers(PROJECTION, view.clip_from_eye, SPACE);
                solution.heading("Its inverse, and the divide");
                solution.multiply(
                    "undivided",
                    view.clip_from_eye.inverse(),
                    None,
                    way.ndc.extend(1.0),
                    way.undivided,
                );
                solution.prose(format!("Divide by w = {}.", number(way.undivided.w)));
                solution.state("eye", way.eye.as_ref());
                workings::axes(&mut solution, &scene);
                solution.heading("The inverse of the view matrix");
                solution.multiply("world", view.world_from_eye(), None, way.eye, way.world);
                solution
            })
        },
        ..Problem::about(draw.name, &scene)
    })
}
