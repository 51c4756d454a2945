//! Each mistake, made here by code of its own, must be given its name.

use std::collections::BTreeSet;

use glam::{DMat3, DMat4, DVec3, DVec4};

use super::answers::{numbers_in, product_entries, step_in};
use super::oracle::{Oracle, given, points};
use super::{problems, typed};
use crate::derivation::mistakes::Attempt;
use crate::derivation::mistakes::Mistake::{self, *};
use crate::geometry::book::Book;
use crate::practice::marking::Verdict;
use crate::practice::problem::Problem;
use crate::scene::exercise::Kind;
use crate::scene::tests::scene;
use crate::text::Named;

#[test]
fn the_catalogue_gives_the_values_that_were_worked_by_hand() {
    let scene = scene("perspective = [60, 2, 1, 5]");
    for (mistake, expected) in [
        (WholeAngle, [0.072169, 0.144338, 0.875]),
        (DegreesAsRadians, [-0.019515, -0.039030, 0.875]),
        (AspectInverted, [0.866025, 0.433013, 0.875]),
        (NoDivide, [0.866025, 1.732051, 3.5]),
        (DividedByZ, [-0.216506, -0.433013, -0.875]),
        (OtherDepthRange, [0.216506, 0.433013, 0.9375]),
        (LinearDepth, [0.216506, 0.433013, 0.5]),
        (LastEntryOne, [0.173205, 0.346410, 0.7]),
        (Transposed, [0.086603, 0.173205, 0.5]),
    ] {
        let (_, attempt) = Attempt::all(mistake, &scene.camera, scene.convention, scene.window())[0];
        assert!(
            attempt.ndc(DVec3::new(1.0, 1.0, -4.0)).unwrap().abs_diff_eq(expected.into(), 1e-6),
            "{mistake:?}"
        );
    }
}

/// The NDC that each slip in projecting a point of eye space leads to.
fn in_projecting(oracle: Oracle, eye: DVec3) -> Vec<(Mistake, DVec3)> {
    let (matrix, [l, r, b, t, n, f]) = (oracle.projection(), oracle.bounds);
    let (clip, (near, far)) = (matrix * eye.extend(1.0), oracle.depths());
    let by = |other: Oracle| other.projection().project_point3(eye);
    let mut slips = vec![(Transposed, matrix.transpose().project_point3(eye))];
    if let Some((fovy, aspect)) = oracle.field {
        let tangent = (fovy / 2.0).to_radians().tan();
        slips.extend([
            (WholeAngle, by(oracle.with_window(fovy.to_radians().tan(), aspect))),
            (DegreesAsRadians, by(oracle.with_window((fovy / 2.0).tan(), aspect))),
            (AspectInverted, by(oracle.with_window(tangent, 1.0 / aspect))),
            (IntegerDivision, by(oracle.with_window(tangent, aspect.floor()))),
        ]);
    }
    if !oracle.is_a_box {
        let ndc = by(oracle);
        slips.extend([
            (NoDivide, clip.truncate()),
            (DividedByZ, clip.truncate() / eye.z),
            (LastEntryOne, clip.truncate() / (clip.w + 1.0)),
            (LinearDepth, ndc.with_z(near + (far - near) * (eye.z.abs() - n) / (f - n))),
        ]);
    }
    if oracle.book == Book::OpenGl {
        slips.push((OtherDepthRange, by(oracle).with_z(by(oracle).z / 2.0 + 0.5)));
    }
    if oracle.book == Book::Shirley && !oracle.is_a_box {
        // Shirley's own matrix, with the distances typed for n and f.
        let rows = [
            [2.0 * n / (r - l), 0.0, (l + r) / (l - r), 0.0],
            [0.0, 2.0 * n / (t - b), (b + t) / (b - t), 0.0],
            [0.0, 0.0, (f + n) / (n - f), 2.0 * f * n / (f - n)],
            [0.0, 0.0, 1.0, 0.0],
        ];
        slips.push((PlanesSign, DMat4::from_cols_array_2d(&rows).transpose().project_point3(eye)));
    }
    slips
}

fn in_the_pipeline(problem: &Problem) -> Vec<(Mistake, DVec3)> {
    let (oracle, world, eye) = (Oracle::of(problem), points(problem, "point")[0], points(problem, "eye")[0]);
    let (view, matrix) = (oracle.view, oracle.projection());
    let mut slips = in_projecting(oracle, view.transform_point3(world));
    slips.extend([
        (WrongOrder, (view * matrix).project_point3(world)),
        (PoseAsView, (matrix * view.inverse()).project_point3(world)),
        (UnrotatedTranslation, matrix.project_point3(DMat3::from_mat4(view) * world - eye)),
        (WindowY, oracle.ndc(world) * DVec3::new(1.0, -1.0, 1.0)),
    ]);
    slips.into_iter().map(|(mistake, ndc)| (mistake, oracle.window(ndc))).collect()
}

fn slips(problem: &Problem) -> Vec<(Mistake, Vec<f64>)> {
    let (oracle, right) = (Oracle::of(problem), problem.right_values());
    let listed = |slips: Vec<(Mistake, DVec3)>| {
        slips.into_iter().map(|(mistake, at)| (mistake, at.to_array().into())).collect()
    };
    match problem.name.kind {
        Kind::Project => listed(in_projecting(oracle, points(problem, "point")[0])),
        Kind::Pipeline => listed(in_the_pipeline(problem)),
        Kind::View => {
            let n = DVec3::from_slice(&right[6..]);
            let sign = if oracle.book == Book::OpenCv { -1.0 } else { 1.0 };
            let u = n.cross(DVec3::Y).normalize();
            let (v, offset) = (n.cross(u), points(problem, "point")[0] - points(problem, "eye")[0]);
            vec![(
                SwappedCross,
                [u, v, n, DVec3::new(u.dot(offset), sign * v.dot(offset), sign * n.dot(offset))]
                    .map(|own| own.to_array())
                    .concat(),
            )]
        }
        Kind::BackFace => {
            vec![(NormalZ, [&right[..3], &[f64::from(right[2] * oracle.forward() > 0.0)]].concat())]
        }
        Kind::Order if problem.task.contains("first") => {
            let steps: Vec<_> = problem.task.split("and then").map(step_in).collect();
            vec![(WrongOrder, product_entries(steps.into_iter().rev(), problem.name.book))]
        }
        Kind::Homogeneous if problem.task.contains("translates") => {
            let (numbers, start) = (
                numbers_in(&problem.task),
                DVec4::from_slice(&[given(problem, "point").unwrap(), vec![1.0]].concat()),
            );
            let moved = start.truncate() * numbers[2] + DVec3::from_slice(&numbers[3..]);
            vec![(MovedDirection, moved.extend(right[3]).to_array().into())]
        }
        Kind::Clip if points(problem, "segment")[1].z * oracle.forward() > 0.0 => {
            // The segment is cut where it crosses the sides of the box in NDC.
            let [a, b] = [0, 1].map(|end| oracle.window(oracle.ndc(points(problem, "segment")[end])));
            let [to_low, to_high] = [0.0, 1.0].map(|side| (side - a) / (b - a));
            vec![(
                DividedFirst,
                vec![
                    right[0],
                    right[1],
                    to_low.min(to_high).max_element().max(0.0),
                    to_low.max(to_high).min_element().min(1.0),
                ],
            )]
        }
        _ => Vec::new(),
    }
}

#[test]
fn every_mistake_that_changes_an_answer_is_named() {
    let mut named = BTreeSet::new();
    for problem in Kind::ALL.iter().flat_map(|&kind| problems(kind)) {
        for (mistake, values) in
            slips(&problem).into_iter().filter(|(_, values)| values.iter().all(|value| value.abs() < 1e9))
        {
            let is_harmless =
                values.iter().zip(problem.right_values()).all(|(own, right)| (own - right).abs() < 1e-7);
            let verdict = problem.mark(&typed(&problem, &values, 3)).unwrap().verdict;
            assert_eq!(
                verdict,
                if is_harmless { Verdict::Right } else { Verdict::Mistaken(mistake) },
                "{}: {values:?}",
                problem.name
            );
            named.extend((!is_harmless).then_some(mistake));
        }
    }
    assert_eq!(Vec::from_iter(named), Mistake::ALL);
}
