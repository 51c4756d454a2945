//! The right answers.

use glam::{DAffine2, DMat3, DVec2, DVec3, DVec4};

use super::oracle::{HALF_TURN, Oracle, given, points};
use super::problems;
use crate::geometry::book::Book;
use crate::practice::problem::Problem;
use crate::scene::exercise::Kind;

#[track_caller]
fn assert_answer(problem: &Problem, expected: &[f64]) {
    let values = problem.right_values();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-7 * (1.0 + b.abs());
    assert!(
        values.len() == expected.len() && values.iter().zip(expected).all(is_near),
        "{}: {values:?}, not {expected:?}",
        problem.name
    );
}

fn picked(problem: &Problem, index: usize) -> String {
    problem.fields[index].written(problem.fields[index].value)
}

/// The numbers in a text, in order.
pub fn numbers_in(text: &str) -> Vec<f64> {
    let text = text.replace('−', "-");
    let words = text.split(|c: char| !c.is_ascii_digit() && !['-', '.'].contains(&c));
    words.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}

#[test]
fn points_land_where_glam_puts_them_and_some_are_outside_or_off_axis() {
    let (mut outside, mut off_axis) = (0, 0);
    for problem in problems(Kind::Project) {
        let oracle = Oracle::of(&problem);
        let ndc = oracle.ndc(points(&problem, "point")[0]);
        assert_answer(&problem, ndc.as_ref());
        outside += usize::from(
            !(0.0..=1.0).contains(&oracle.window(ndc).max_element())
                || oracle.window(ndc).min_element() < 0.0,
        );
        off_axis += usize::from(oracle.bounds[0] != -oracle.bounds[1]);
    }
    assert!((150..500).contains(&outside) && off_axis > 400, "{outside} {off_axis}");
    for problem in problems(Kind::Pipeline) {
        let oracle = Oracle::of(&problem);
        assert_answer(&problem, oracle.window(oracle.ndc(points(&problem, "point")[0])).as_ref());
    }
    for problem in problems(Kind::Unproject) {
        let oracle = Oracle::of(&problem);
        let pixel = oracle.window(oracle.ndc(DVec3::from_slice(&problem.right_values())));
        assert!(pixel.abs_diff_eq(problem.pixel.unwrap(), 1e-6), "{}", problem.name);
    }
}

#[test]
fn matrices_and_axes_are_glams() {
    for problem in problems(Kind::Matrix) {
        // glam stores columns, which are the rows of a matrix for row vectors.
        let matrix = Oracle::of(&problem).projection();
        let by_rows = if problem.name.book == Book::Direct3d { matrix } else { matrix.transpose() };
        assert_answer(
            &problem,
            &by_rows.to_cols_array().into_iter().filter(|entry| entry.abs() > 1e-12).collect::<Vec<_>>(),
        );
    }
    for problem in problems(Kind::View) {
        let view = Oracle::of(&problem).view;
        let turn = if problem.name.book == Book::OpenCv { HALF_TURN } else { glam::DMat4::IDENTITY };
        let axes = DMat3::from_mat4(turn * view).transpose().to_cols_array();
        assert_answer(
            &problem,
            &[&axes[..], view.transform_point3(points(&problem, "point")[0]).as_ref()].concat(),
        );
        assert!(
            axes.iter().all(|entry| (entry * 100.0 - (entry * 100.0).round()).abs() < 1e-9),
            "{axes:?} is not tidy"
        );
    }
}

#[test]
fn a_segment_is_kept_where_it_is_in_the_frustum_and_some_reach_behind_the_eye() {
    let mut behind = 0;
    for problem in problems(Kind::Clip) {
        let (oracle, ends, values) =
            (Oracle::of(&problem), points(&problem, "segment"), problem.right_values());
        for (index, &end) in ends.iter().enumerate() {
            let code: String =
                oracle.margins(end).iter().map(|&margin| if margin < 0.0 { '1' } else { '0' }).collect();
            assert_eq!(picked(&problem, index), code, "{}", problem.name);
        }
        for t in (0..500).map(|step| (f64::from(step) + 0.37) / 500.0) {
            let is_inside = oracle.margins(ends[0].lerp(ends[1], t)).iter().all(|&margin| margin >= 0.0);
            assert_eq!(is_inside, (values[2]..=values[3]).contains(&t), "{} at {t}", problem.name);
        }
        behind += usize::from(ends[1].z * oracle.forward() < 0.0);
    }
    assert!(behind > 300, "{behind}");
}

#[test]
fn depths_and_gaps_are_those_of_glams_matrix() {
    for problem in problems(Kind::Depth) {
        let (oracle, fight) = (Oracle::of(&problem), given(&problem, "fight").unwrap());
        let depth = |distance: f64| oracle.window(oracle.ndc(DVec3::Z * distance.abs() * oracle.forward())).z;
        let steps_across =
            |gap: f64| (depth(fight[0].abs() + gap / 2.0) - depth(fight[0].abs() - gap / 2.0)) * 65_535.0;
        let values = problem.right_values();
        assert!((values[0] - depth(given(&problem, "at").unwrap()[0])).abs() < 1e-9, "{}", problem.name);
        assert!((steps_across(values[1]) - 1.0).abs() < 1e-3, "{}", problem.name);
        assert_eq!(picked(&problem, 2) == "yes", steps_across(fight[1]) < 1.0, "{}", problem.name);
    }
}

#[test]
fn a_triangle_faces_the_eye_by_its_winding_in_the_image() {
    for problem in problems(Kind::BackFace) {
        let (oracle, corners) = (Oracle::of(&problem), points(&problem, "triangle"));
        let [a, b, c] = [0, 1, 2].map(|index| oracle.ndc(corners[index]).truncate());
        // Fronts run clockwise where the eye looks down +z.
        let faces = (b - a).perp_dot(c - a) * oracle.forward() < 0.0;
        assert_answer(
            &problem,
            (corners[1] - corners[0]).cross(corners[2] - corners[0]).extend(f64::from(!faces)).as_ref(),
        );
    }
}

/// The transform that a clause of a question describes, such as "rotates by 90°".
pub fn step_in(clause: &str) -> DAffine2 {
    let verb = ["scales", "rotates", "translates"].into_iter().find(|verb| clause.contains(verb)).unwrap();
    let numbers = numbers_in(clause.split(verb).nth(1).unwrap());
    match verb {
        "scales" => DAffine2::from_scale(DVec2::from_slice(&numbers)),
        "rotates" => DAffine2::from_angle(numbers[0].to_radians()),
        _ => DAffine2::from_translation(DVec2::from_slice(&numbers)),
    }
}

/// The entries that are asked for, of the product that applies these steps in turn.
pub fn product_entries(steps: impl Iterator<Item = DAffine2>, book: Book) -> Vec<f64> {
    let by_columns = steps.fold(DAffine2::IDENTITY, |so_far, step| step * so_far).to_cols_array();
    if book == Book::Direct3d {
        by_columns.into()
    } else {
        [0, 2, 4, 1, 3, 5].map(|index| by_columns[index]).into()
    }
}

#[test]
fn orders_are_right_by_the_questions_own_words() {
    for problem in problems(Kind::Order) {
        let task = &problem.task;
        if task.contains("first") {
            assert_answer(&problem, &product_entries(task.split("and then").map(step_in), problem.name.book));
        } else if let Some((steps, moves)) = task.split_once("One product") {
            let step =
                |letter: char| step_in(steps.split(letter).nth(1).unwrap().split(['R', 'T']).next().unwrap());
            let mut letters: Vec<char> = picked(&problem, 0).chars().collect();
            if problem.name.book != Book::Direct3d {
                letters.reverse();
            }
            for pair in numbers_in(moves).chunks(4) {
                let moved = letters
                    .iter()
                    .fold(DVec2::from_slice(pair), |at, &letter| step(letter).transform_point2(at));
                assert!(moved.abs_diff_eq(DVec2::from_slice(&pair[2..]), 1e-9), "{}", problem.name);
            }
        } else {
            let place = |index| {
                "model view projection clipping perspective viewport depth"
                    .split(' ')
                    .position(|word| picked(&problem, index).split(' ').next() == Some(word))
            };
            assert!(
                (0..4).all(|index| place(index).unwrap() < place(index + 1).unwrap()),
                "{}",
                problem.name
            );
        }
    }
}

#[test]
fn a_class_is_what_the_transform_does_to_a_square() {
    for problem in problems(Kind::Classify) {
        let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        let [a, b, c, d] = match problem.task.split_once("the rows") {
            Some((_, rows)) => {
                let matrix = DMat3::from_cols_slice(&numbers_in(rows));
                let matrix = if problem.name.book == Book::Direct3d { matrix } else { matrix.transpose() };
                square.map(|corner| matrix * corner.extend(1.0)).map(|image| image.truncate() / image.z)
            }
            None => [0, 2, 4, 6].map(|at| DVec2::from_slice(&numbers_in(&problem.task)[8 + at..])),
        };
        let parallels = (b - a).abs_diff_eq(c - d, 1e-3);
        let angles =
            parallels && (b - a).dot(d - a).abs() < 1e-3 && (a.distance(b) - a.distance(d)).abs() < 1e-3;
        let lengths = angles && (a.distance(b) - 1.0).abs() < 1e-3;
        let lost = [lengths, angles, parallels].map(|is_kept| f64::from(!is_kept));
        assert_answer(&problem, &[lost.iter().sum(), lost[0], lost[1], lost[2]]);
    }
}

#[test]
fn homogeneous_answers_follow_from_the_questions_own_words() {
    for problem in problems(Kind::Homogeneous) {
        let numbers = numbers_in(&problem.task);
        if problem.task.contains("same point") {
            let [a, b] = [0, 4].map(|at| DVec3::from_slice(&numbers[at..]) / numbers[at + 3]);
            assert_answer(&problem, a.extend(f64::from(a != b)).as_ref());
        } else if let Some((_, sum)) = problem.task.split_once("What is ") {
            let sum = sum.split('?').next().unwrap().replace(' ', "").replace('−', "-");
            let weight = |term: &str| term.parse().unwrap_or(if term == "-" { -1.0 } else { 1.0 });
            let total: DVec4 = sum
                .split(['A', 'B', 'C'])
                .zip([0, 3, 6])
                .map(|(term, at)| DVec3::from_slice(&numbers[at..]).extend(1.0) * weight(term))
                .sum();
            assert_answer(&problem, &[total.x, total.y, total.z, total.w, f64::from(total.w == 0.0)]);
        } else {
            let (by, start) = (DVec3::from_slice(&numbers[3..]), DVec4::from_slice(&numbers[6..]));
            assert_answer(
                &problem,
                (start.truncate() * numbers[2] + by * start.w).extend(1.0 - start.w).as_ref(),
            );
        }
    }
}

#[test]
fn the_frustum_to_match_gives_the_places_that_the_question_states() {
    for problem in problems(Kind::Match) {
        let (numbers, values) = (numbers_in(&problem.task), problem.right_values());
        let bounds = [values[0], values[1], values[2], values[3], values[4].abs(), values[5].abs()];
        let oracle = Oracle { bounds, ..Oracle::of(&problem) };
        for stated in numbers[..10].chunks(5) {
            assert!(
                oracle
                    .ndc(DVec3::from_slice(stated))
                    .truncate()
                    .abs_diff_eq(DVec2::from_slice(&stated[3..]), 1e-3),
                "{}",
                problem.name
            );
        }
    }
}
