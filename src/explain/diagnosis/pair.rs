//! Diagnosing two matrices that were pasted together. If one is a view matrix and the other a camera's, they are
//! multiplied, or the view matrix is factored out of the other. Any other two are compared.

use glam::DMat4;

use super::title::Title;
use super::words::{angle, number, rounded};
use super::{Diagnosis, Kind, Question, Reading, one};
use crate::explain::evidence::{Assumption, Evidence, Label, Notes, Order, Role, Topic, Trust};
use crate::geometry::{Convention, inverse};
use crate::text::join;

/// One of the two matrices: what the paste says of it, and what it was found to be.
pub struct Operand {
    pub evidence: Evidence,
    pub diagnosis: Diagnosis,
}

fn is_a_view(Operand { evidence, diagnosis }: &Operand) -> bool {
    evidence.role == Some(Role::View)
        || evidence.role.is_none() && diagnosis.kind == Kind::Affine && diagnosis.pose.is_some()
}

fn is_a_camera(Operand { evidence, diagnosis }: &Operand) -> bool {
    evidence.role == Some(Role::Projection)
        || [Kind::Perspective, Kind::Orthographic].contains(&diagnosis.kind)
}

/// The evidence in rows, whichever way the paste listed it.
fn upright(Operand { evidence, diagnosis }: &Operand) -> Evidence {
    let turned = if diagnosis.is_transposed { evidence.transposed() } else { evidence.clone() };
    Evidence { order: Some(Order::Rows), ..turned }
}

pub fn relate([first, second]: [Operand; 2], question: Question, causes: &Notes) -> Diagnosis {
    match (is_a_view(&first), is_a_view(&second)) {
        (true, false) if is_a_camera(&second) => join_up(first, second, question, causes),
        (false, true) if is_a_camera(&first) => join_up(second, first, question, causes),
        _ => compare(first.diagnosis, second.diagnosis),
    }
}

/// Makes one diagnosis of a view matrix and `camera`, which is either a projection or a projection times a view
/// matrix.
fn join_up(mut view: Operand, mut camera: Operand, question: Question, causes: &Notes) -> Diagnosis {
    let is_whole = view.evidence.entry_count == 16 && camera.evidence.entry_count == 16;
    if view.diagnosis.is_ambiguous && view.evidence.order.is_none() && is_whole {
        // The same program presumably printed both matrices, so they are listed in the same order.
        view.diagnosis.is_transposed = camera.diagnosis.is_transposed;
        view.evidence = upright(&view);
    }
    if view.diagnosis.title == Title::Placement
        && let Some(matrix) = inverse(view.diagnosis.matrix)
    {
        camera
            .diagnosis
            .notes
            .assume("The other matrix is a camera's pose, going by its name, so its inverse is used.");
        let own = upright(&view);
        // Rounding errors stay about as large under the inverse of a rotation.
        let doubt = matrix.abs() * own.doubt * matrix.abs();
        let twin = inverse(own.twin).unwrap_or(matrix);
        view.evidence = Evidence { matrix, twin, doubt, label: Some(Label::View), ..own };
        view.diagnosis.is_transposed = false;
    }
    let factored =
        (camera.diagnosis.pose.is_some() && is_whole).then(|| factor(&view, &camera, question, causes));
    let is_a_product = camera.diagnosis.pose.is_some();
    let mut whole = match factored.flatten() {
        Some(projection) => Diagnosis { matrix: camera.diagnosis.matrix, ..projection },
        None if is_a_product => {
            let mut whole = camera.diagnosis;
            whole.notes.guess("The view matrix does not divide out of the other. It is from another frame, or a model matrix is in the product.");
            return whole;
        }
        None => camera.diagnosis,
    };
    // Beside intrinsics a view matrix has OpenCV's axes. One that divides out of a product has proved to be one.
    if whole.is_in_pixels && view.evidence.role.is_none() {
        view.evidence.label = Some(Label::Extrinsics);
    } else if is_a_product {
        view.evidence.label = Some(Label::View);
    }
    // The projection says which way the eye looks.
    let left_handed = whole
        .readings
        .first()
        .map_or(whole.projection.z_axis.w > 0.0 || whole.is_in_pixels, |own| own.convention.forward() > 0.0);
    let left_handed = camera
        .evidence
        .made_for
        .filter(|_| camera.evidence.is_at_fault)
        .map_or(left_handed, |own| own.forward() > 0.0);
    let y_down = left_handed && question.expected.is_some_and(|own| own.y_down);
    let expected = Some(Convention { left_handed, y_down, ..Convention::OPENGL });
    // The projection decides which way the eye looks, whatever the view matrix was made for.
    let as_projected = Evidence {
        made_for: view.evidence.made_for.filter(|own| (own.forward() > 0.0) == left_handed),
        ..view.evidence.clone()
    };
    let mut seen =
        one(&as_projected, Question { expected, ..Question::default() }, causes).unwrap_or(view.diagnosis);
    if view.evidence.made_for.is_some_and(|own| (own.forward() > 0.0) != left_handed)
        && whole.kind == Kind::Perspective
        && [&view.evidence, &camera.evidence]
            .iter()
            .all(|own| own.trust == Trust::Followed && !own.is_at_fault)
    {
        whole.notes.warn(
            Topic::Other,
            "The view matrix and the projection differ in handedness, so the camera sees what is behind it.",
        );
    }
    if is_a_product {
        whole.notes.facts.insert(0, "One matrix is a view matrix, and the other a projection times it. The projection is factored out.".into());
    } else {
        whole.notes.facts.insert(
            0,
            "One matrix is the projection, and the other a view matrix. Their product is shown.".into(),
        );
        whole.matrix = product(whole.matrix, seen.matrix);
    }
    if view.evidence.label.is_some() {
        seen.notes.withdraw(Assumption::IsAView);
    }
    whole.notes.append(seen.notes);
    Diagnosis { pose: seen.pose, has_unknowns: whole.has_unknowns || seen.has_unknowns, ..whole }
}

/// The matrix product, in which an unknown entry times 0 is 0.
fn product(a: DMat4, b: DMat4) -> DMat4 {
    let term = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
    DMat4::from_cols_array(&std::array::from_fn(|at| {
        (0..4).map(|k| term(a.row(at % 4)[k], b.col(at / 4)[k])).sum()
    }))
}

/// Divides the view matrix out of a product, and diagnoses the rest. Returns `None` if that is not a bare
/// projection.
fn factor(view: &Operand, product: &Operand, question: Question, causes: &Notes) -> Option<Diagnosis> {
    let (view, whole) = (upright(view), upright(product));
    let back = inverse(view.matrix)?;
    let projection = whole.matrix * back;
    let doubt = (whole.doubt + whole.matrix.abs() * 1e-6 + projection.abs() * view.doubt) * back.abs();
    let (entries, doubts) = (projection.to_cols_array(), doubt.to_cols_array());
    // Entries within their error of 0 (or, in the last row, of a whole number) are snapped to it. Entries 10 and 14
    // hold near and far, and are left alone.
    let tidy = |at: usize| {
        let is_last_row = at % 4 == 3;
        let nearest = if is_last_row { entries[at].round() } else { 0.0 };
        if (entries[at] - nearest).abs() <= doubts[at] && (is_last_row || ![10, 14].contains(&at)) {
            nearest
        } else {
            entries[at]
        }
    };
    let evidence = Evidence {
        doubt,
        ..Evidence::exact(DMat4::from_cols_array(&std::array::from_fn(tidy)), whole.place)
    };
    let mut found = one(&evidence, question, causes)
        .ok()
        .filter(|found| found.pose.is_none() && !found.readings.is_empty())?;
    found.notes.assumed.extend(
        product.diagnosis.notes.assumed.iter().filter(|(about, _)| *about == Assumption::Order).cloned(),
    );
    Some(found)
}

/// The parameters in which two readings differ, each with both values.
fn differences(a: &Reading, b: &Reading) -> Vec<String> {
    let digits = a.digits.min(b.digits);
    let apart = |a: f64, b: f64, scale: f64| (a - b).abs() > 2.0 * scale.abs() * 0.1f64.powi(digits as i32);
    let mut found = Vec::new();
    let mut differ = |name: &str, differs: bool, say: &dyn Fn(&Reading) -> String| {
        found.extend(differs.then(|| format!("{name} ({} and {})", say(a), say(b))));
    };
    let fovy = |own: &Reading| own.fov_deg.map_or(f64::NAN, |fov| fov.y);
    let height = |own: &Reading| if own.fov_deg.is_some() { f64::NAN } else { own.bounds.size().y.abs() };
    let offset = |own: &Reading| (-2.0 * own.bounds.centre() / own.bounds.size().abs()).extend(0.0);
    let range = |own: &Reading| Convention::of(own.convention.api).near_and_far();
    let either = |is_so: bool, so: &str| if is_so { so.into() } else { format!("not {so}") };
    let is_shifted = apart((offset(a) - offset(b)).length(), 0.0, 1.0);
    differ(
        "fovy",
        apart(fovy(a), fovy(b), fovy(a)) && !is_shifted
            || apart(
                a.bounds.size().y.abs() / a.bounds.near,
                b.bounds.size().y.abs() / b.bounds.near,
                a.bounds.size().y / a.bounds.near,
            ) && a.fov_deg.is_some()
                && is_shifted,
        &|own| angle(fovy(own), digits),
    );
    differ("the window's height", apart(height(a), height(b), height(a)), &|own| number(height(own), digits));
    differ("the aspect", apart(a.aspect, b.aspect, a.aspect), &|own| number(own.aspect, digits));
    differ("the offset in NDC", is_shifted, &|own| crate::text::tuple(offset(own).truncate().to_array()));
    let near_gap = (a.bounds.near - b.bounds.near).abs();
    differ("near", near_gap > a.near_doubt + b.near_doubt + 1e-6 * a.bounds.near.abs(), &|own| {
        number(own.bounds.near, own.near_digits())
    });
    differ(
        "far",
        a.far_range.0 > b.far_range.1 * 1.000_001 || b.far_range.0 > a.far_range.1 * 1.000_001,
        &Reading::far_in_words,
    );
    differ("the near plane", a.near_plane.is_some() != b.near_plane.is_some(), &|own| {
        either(own.near_plane.is_some(), "oblique")
    });
    differ("the depth range", range(a) != range(b), &|own| format!("{} to {}", range(own).0, range(own).1));
    differ("depth's direction", a.convention.reversed_z != b.convention.reversed_z, &|own| {
        either(own.convention.reversed_z, "reversed")
    });
    differ("Y", a.y_flipped != b.y_flipped, &|own| either(own.y_flipped, "flipped"));
    differ("handedness", a.convention.left_handed != b.convention.left_handed, &|own| {
        either(own.convention.left_handed, "left-handed")
    });
    found
}

/// Adds to the first diagnosis how the second differs from it, using the two readings that differ least.
fn compare(mut first: Diagnosis, second: Diagnosis) -> Diagnosis {
    let pairs = first.readings.iter().flat_map(|a| second.readings.iter().map(move |b| (a, b)));
    let simplest = pairs.min_by_key(|(a, b)| (differences(a, b).len(), 4 - a.roundness() - b.roundness()));
    let mut found = simplest.map(|(a, b)| differences(a, b)).unwrap_or_default();
    if let (Some(a), Some(b)) = (first.pose, second.pose) {
        for (name, a, b) in [
            ("the eye", a.eye, b.eye),
            ("the direction of view", -a.axes()[2], -b.axes()[2]),
            ("up", a.axes()[1], b.axes()[1]),
        ] {
            found.extend(
                (a.distance(b) > 1e-3 * a.length().max(1.0))
                    .then(|| format!("{name} ({} and {})", rounded(a), rounded(b))),
            );
        }
    } else if let Some(pose) = first.pose.or(second.pose) {
        found.push(format!("the view matrix, which only one has, with its eye at {}", rounded(pose.eye)));
    }
    if let (Some(a), Some(b)) = (first.calibration.filter(|_| first.is_in_pixels), second.calibration) {
        let named = ["fx", "fy", "cx", "cy"].into_iter().zip(a.to_array().into_iter().zip(b.to_array()));
        found.extend(
            named
                .filter(|(_, (a, b))| (a - b).abs() > 0.01)
                .map(|(name, (a, b))| format!("{name} ({} and {})", number(a, 5), number(b, 5))),
        );
    }
    let is_alike = first.kind == second.kind
        && (simplest.is_some()
            || first.title == second.title && (first.pose.is_some() || first.is_in_pixels));
    let is_same = first.matrix.abs_diff_eq(second.matrix, 1e-6);
    let verdict = match found.is_empty() {
        _ if is_same && first.is_transposed != second.is_transposed => {
            "They are the same, but one lists rows and the other columns.".into()
        }
        _ if is_same => "They are the same.".into(),
        _ if !is_alike => "They cannot be compared by their parameters.".into(),
        true => "They agree in every parameter that both fix.".into(),
        false => format!("They differ in {}.", join(&found, "; and in ")),
    };
    let brief = simplest
        .map_or(second.in_brief(), |(_, reading)| format!("{}: {}", second.title, reading.describe()));
    first.notes.facts.insert(0, format!("That is the first of two matrices. The second is {brief}."));
    first.notes.facts.insert(1, verdict);
    first.notes.has_gaps |= second.notes.has_gaps || !is_alike && !is_same;
    for (about, text) in second.notes.warnings {
        first.notes.warn(about, format!("In the second: {text}"));
    }
    for assumed in second.notes.assumed {
        if !first.notes.assumed.contains(&assumed) {
            first.notes.assume(format!("In the second: {}", assumed.1));
        }
    }
    first
}
