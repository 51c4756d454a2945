//! Comparing a view matrix with the one that was meant: first its rotation, and then its translation.

use glam::{DMat3, DMat4, DVec3};

use super::{Comparison, Finding, Sentence, cheapest};
use crate::derivation::mistakes::Mistake;
use crate::explain::diagnosis::Question;
use crate::explain::diagnosis::words::rounded;
use crate::explain::evidence::Evidence;
use crate::explain::intent::{Intent, Witness};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, Pose, inverse};

/// A matrix that is held against the right one.
struct Trial<'t> {
    built: DMat4,
    intent: &'t Intent,
    eye: DVec3,
    up: DVec3,
    right: DMat4,
    convention: Convention,
    /// How far an entry of the rotation may be off.
    slack: f64,
}

/// `is_left_handed` is that of the projection beside it, if there is one.
pub(super) fn compare(
    built: &Evidence,
    intent: &Intent,
    question: Question,
    is_left_handed: Option<bool>,
) -> Option<Comparison> {
    let (asked, eye) = (intent.asked, intent.asked.eye?);
    let known = question.expected.or(asked.convention);
    let hand = known
        .map(Convention::looks_along_z)
        .or(is_left_handed)
        .or((intent.leaning == Some(Api::OpenGl)).then_some(false));
    let right_handed = Convention::OPENGL;
    let left_handed = Convention { left_handed_world: true, ..right_handed };
    let conventions = match (known, hand) {
        (Some(known), _) if known.y_down => vec![known],
        (_, Some(true)) => vec![left_handed, right_handed.with_left_handed_eye()],
        (_, Some(false)) => vec![right_handed],
        (_, None) => vec![right_handed, left_handed],
    };
    cheapest(built, intent, |built, doubt| {
        let slack = 1e-5 + 2.0 * DMat3::from_mat4(doubt).to_cols_array().into_iter().fold(0.0, f64::max);
        let mut all = Vec::new();
        for &convention in &conventions {
            let trial = |up, right| Trial { built, intent, eye, up, right, convention, slack }.comparison();
            let Some(target) = asked.target else {
                // Only the eye is known, so any rotation is right.
                let rotation = DMat3::from_mat4(built);
                if (rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, slack) {
                    all.push(trial(DVec3::Y, DMat4::from_mat3(rotation) * DMat4::from_translation(-eye)));
                }
                break;
            };
            // With z up, a camera may look just as one with y up does after a slip. The user's flags leave up open.
            let may_be_z = intent.has_a_z_axis || intent.witness == Witness::User;
            for up in asked
                .up
                .map_or([DVec3::Y].into_iter().chain(may_be_z.then_some(DVec3::Z)).collect(), |up| vec![up])
            {
                all.extend(
                    Pose::look_at(eye, target, up)
                        .ok()
                        .map(|pose| trial(up, pose.eye_from_world(convention))),
                );
            }
        }
        all
    })
    .filter(|best| asked.up.is_some() || best.findings.iter().all(|own| own.is_explained))
}

impl Trial<'_> {
    fn is_near(&self, a: DVec3, b: DVec3) -> bool {
        a.abs_diff_eq(b, self.slack * (1.0 + self.eye.length() + b.length()))
    }

    fn comparison(&self) -> Comparison {
        let (rotation, right) = (DMat3::from_mat4(self.built), DMat3::from_mat4(self.right));
        let shift = self.built.w_axis.truncate();
        let convention = Convention {
            left_handed: self.convention.looks_along_z() && !self.convention.y_down,
            left_handed_world: false,
            ..self.convention
        };
        let mut own = Comparison {
            findings: Vec::new(),
            convention,
            is_turned: false,
            is_unusual: false,
            is_partial: false,
            meant: self.right,
            praise: Some(self.praise()),
            remarks: Vec::new(),
        };
        let is_inverted = rotation.abs_diff_eq(right.transpose(), self.slack)
            && self.is_near(shift, self.eye)
            && !self.built.abs_diff_eq(self.right, self.slack);
        if is_inverted && self.intent.may_be_a_pose {
            own.is_unusual = true;
            own.praise = Some(Sentence::always(
                "The matrix is the camera's place in the world, correctly. The view matrix is its inverse.",
            ));
        } else if is_inverted {
            own.findings.push(Finding::of(
                Mistake::PoseAsView,
                (0, 3),
                self.eye_is_lost(
                    "this is the camera's place in the world, and the view matrix is its inverse",
                ),
            ));
        } else {
            own.findings.extend(self.in_the_rotation(rotation, right));
            let is_rights = !own.findings.is_empty() && self.is_near(shift, self.right.w_axis.truncate());
            let is_about_the_target =
                self.intent.asked.target.is_some_and(|target| self.is_near(shift, -(rotation * target)));
            if is_about_the_target
                && !self.is_near(shift, -(rotation * self.eye))
                && self.intent.has_a_central_projection
            {
                own.praise = Some(Sentence::always(
                    "The view matrix is correct for a projection whose eye is on the z axis: it puts the target at the origin.",
                ));
            } else if !is_rights {
                own.findings.extend(self.in_the_translation(rotation, shift));
            }
        }
        let last_row = (0..4)
            .filter(|&column| (self.built.row(3)[column] - self.right.row(3)[column]).abs() > self.slack);
        own.findings.extend(last_row.map(|column| Finding::at((3, column), self.built, self.right)));
        own
    }

    fn praise(&self) -> Sentence {
        let book = match self.convention {
            own if own.y_down => " for OpenCV's axes",
            own if own.looks_along_z() => " for Direct3D, or any projection whose eye looks down +z",
            _ => " for OpenGL, or any projection whose eye looks down -z",
        };
        let (book, aim) = self
            .intent
            .asked
            .target
            .map_or(("", String::new()), |target| (book, format!(" and looks at {}", rounded(target))));
        Sentence::new(
            format!("The view matrix is correct{book}: the eye is at {}{aim}.", rounded(self.eye)),
            format!("The view matrix is correct{book}."),
        )
    }

    /// Says where the matrix really has the eye, and why.
    fn eye_is_lost(&self, cause: &str) -> Sentence {
        let plain = format!("The eye is not where it is asked to be: {cause}.");
        let Some(back) = inverse(self.built) else { return Sentence::always(plain) };
        Sentence::new(
            format!(
                "You asked for the eye at {} and built it at {}: {cause}.",
                rounded(self.eye),
                rounded(back.w_axis.truncate())
            ),
            plain,
        )
    }

    fn in_the_rotation(&self, built: DMat3, right: DMat3) -> Option<Finding> {
        let is_near = |a: DVec3, b: DVec3| a.abs_diff_eq(b, self.slack);
        let sign = |row: usize| {
            [1, -1]
                .into_iter()
                .find(|&sign| is_near(built.row(row).normalize(), right.row(row) * f64::from(sign)))
        };
        let crossed = |row: usize, effect: &str| {
            Finding::of(
                Mistake::SwappedCross,
                (row, 0),
                Sentence::always(format!(
                    "The image is {effect}: a cross product has its factors the wrong way round."
                )),
            )
        };
        let not_unit = (0..3).find(|&row| (built.row(row).length() - 1.0).abs() > self.slack);
        Some(match ([0, 1, 2].map(sign), not_unit) {
            ([Some(1), Some(1), Some(1)], None) => return None,
            _ if built.abs_diff_eq(right.transpose(), self.slack) => Finding::of(
                Mistake::Transposed,
                (0, 1),
                Sentence::always(
                    "The rotation is transposed, so the camera turns the wrong way: its axes belong in the rows, and are in the columns.",
                ),
            ),
            ([Some(_), Some(_), Some(-1)], _) => {
                let way = if self.convention.looks_along_z() {
                    "from the eye to the target"
                } else {
                    "from the target to the eye"
                };
                Finding::unnamed(
                    (2, 0),
                    Sentence::always(format!(
                        "The camera looks away from its target: the third row must be the direction {way}."
                    )),
                )
            }
            ([Some(-1), Some(-1), Some(1)], _) => crossed(0, "turned on its head"),
            ([Some(-1), Some(1) | None, Some(1)], _) => crossed(0, "mirrored"),
            ([Some(1), Some(-1), Some(1)], _) => crossed(1, "upside down"),
            ([Some(1), Some(1), Some(1)], Some(row)) => {
                let axis = ["right", "up", "view"][row];
                Finding::unnamed(
                    (row, 0),
                    Sentence::always(format!(
                        "The camera's {axis} axis, in row {}, is not of length 1, so the scene is scaled along it. Normalise it where it is made.",
                        row + 1
                    )),
                )
            }
            ([Some(1), None, Some(1)], _) if is_near(built.row(1).normalize(), self.up.normalize()) => {
                Finding::unnamed(
                    (1, 0),
                    Sentence::always(
                        "The image is sheared: the second row is up as it was given, and must be the cross product of the other two axes.",
                    ),
                )
            }
            ([_, _, None], _)
                if self.intent.asked.target.is_some_and(|target| {
                    is_near(built.row(2).normalize().abs(), target.normalize().abs())
                }) =>
            {
                Finding::unnamed(
                    (2, 0),
                    Sentence::always(
                        "The target is used as the direction of view. If it is a point to look at, subtract the eye from it.",
                    ),
                )
            }
            _ => {
                // Each axis is made from the one before it in this order.
                let row =
                    [2, 0, 1].into_iter().find(|&row| !is_near(built.row(row), right.row(row))).unwrap_or(0);
                let axis = format!("The camera's {} axis, in row {},", ["right", "up", "view"][row], row + 1);
                let advice = "Look at how it is worked out, and at any function that it uses.";
                let exact = format!(
                    "{axis} is {}, where {} belongs. {advice}",
                    rounded(built.row(row)),
                    rounded(right.row(row))
                );
                let sentence = Sentence::new(exact, format!("{axis} is wrong. {advice}"));
                Finding { mistake: None, is_explained: false, entry: None, sentence }
            }
        })
    }

    fn in_the_translation(&self, rotation: DMat3, shift: DVec3) -> Option<Finding> {
        let (eye, target, wanted) = (self.eye, self.intent.asked.target, -(rotation * self.eye));
        let row = (0..3).find(|&row| !self.is_near(DVec3::splat(shift[row]), DVec3::splat(wanted[row])))?;
        let unnamed = |cause: &str| Finding::unnamed((row, 3), self.eye_is_lost(cause));
        Some(match target {
            _ if self.is_near(shift, -eye) => Finding::of(
                Mistake::UnrotatedTranslation,
                (row, 3),
                self.eye_is_lost("the translation is not rotated"),
            ),
            _ if self.is_near(shift, -wanted) => unnamed("the translation has the wrong sign"),
            _ if self.is_near(shift, eye) => {
                unnamed("the eye is added after the rotation, and must be subtracted before it")
            }
            _ if shift == DVec3::ZERO => unnamed("there is no translation"),
            Some(target) if self.is_near(shift, -target) => {
                let lands = format!(
                    "The translation is not rotated: the target {} lands on {}, off the z axis.",
                    rounded(target),
                    rounded(self.built.transform_point3(target))
                );
                Finding::of(
                    Mistake::UnrotatedTranslation,
                    (row, 3),
                    Sentence::new(
                        lands,
                        "The translation is not rotated, so the target lands off the z axis.",
                    ),
                )
            }
            Some(target) if self.is_near(shift, -(rotation * target)) => {
                unnamed("the translation is made from the target, and not from the eye")
            }
            _ => Finding::at((row, 3), self.built, DMat4 { w_axis: wanted.extend(1.0), ..self.built }),
        })
    }
}
