//! The last two rows of a projection, which give depth and w.

use super::{Trial, book};
use crate::derivation::mistakes::Mistake;
use crate::explain::diagnosis::Reading;
use crate::explain::diagnosis::meant::{Finding, Sentence};
use crate::geometry::Convention;
use crate::geometry::camera::Camera;
use crate::geometry::convention::Api;
use crate::text::short;

impl Trial<'_> {
    pub(super) fn in_the_depth(&self) -> Vec<Finding> {
        const ROW: [(usize, usize); 2] = [(2, 2), (2, 3)];
        let wrong = self.each_wrong(&ROW);
        let Some(entry) = wrong.first().and_then(|own| own.entry) else { return wrong };
        let (near, far) =
            (short(self.asked.near.unwrap_or_default()), short(self.asked.far.unwrap_or(f64::INFINITY)));
        let reversed = Convention { reversed_z: !self.convention.reversed_z, ..self.convention };
        let is_turned = self.built.x_axis.x * self.right.x_axis.x < 0.0
            && self.built.y_axis.y * self.right.y_axis.y < 0.0;
        let effect = if is_turned {
            "the image is turned by 180° and its depths are wrong"
        } else {
            "the depths are wrong"
        };
        let finding = if self.shows(Mistake::PlanesSign, &ROW)
            && (self.is_perspective() || self.convention.api == Api::Shirley)
        {
            let (cure, kind) = match self.convention.api {
                Api::Shirley => (
                    "negate n and f, and work out top from the absolute value of n",
                    "z values, which are negative",
                ),
                _ if self.asked.near < Some(0.0) => {
                    ("give n and f as positive numbers", "distances, which are positive")
                }
                _ => return wrong,
            };
            let exact =
                format!("You gave near {near} and far {far} to a formula for {kind}, so {effect}: {cure}.");
            Finding::of(
                Mistake::PlanesSign,
                entry,
                Sentence::new(exact, format!("The formula is for {kind}, so {effect}: {cure}.")),
            )
        } else if self.shows(Mistake::OtherDepthRange, &ROW) {
            let (first, last) = self.convention.near_and_far();
            let what = if wrong.len() == 2 { "the depth row is" } else { "one of the two depth entries is" };
            let cause = format!(
                "{what} for another range than that of {}, from {first} to {last}",
                book(self.convention)
            );
            let which =
                if let [only] = &wrong[..] { format!(" {}", only.sentence.exact) } else { String::new() };
            let mut upright = self.right.transpose();
            upright.z_axis = self.built.row(2);
            let built = Reading::of(upright.transpose(), self.doubt, self.convention).map(|own| own.bounds);
            let built = built.map_or("neither".into(), |own| {
                format!("near {} and far {}", short(own.near), short(own.far))
            });
            let sentence = Sentence::new(
                format!("You asked for near {near} and far {far}, and built {built}: {cause}.{which}"),
                format!("Near and far are not those that are asked for: {cause}."),
            );
            Finding::of(Mistake::OtherDepthRange, entry, sentence)
        } else if self
            .agrees(Camera { lens: self.lens, ..Camera::default() }.view(reversed).clip_from_eye, &ROW)
        {
            Finding::unnamed(
                entry,
                Sentence::always(
                    "Near and far have changed places in the depth row, so far things hide near ones. Negate both of its entries, or swap n and f.",
                ),
            )
        } else {
            return wrong;
        };
        vec![finding]
    }

    pub(super) fn in_the_last_row(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        let (w, right) = (self.built.z_axis.w, self.right.z_axis.w);
        if self.is_perspective() && w == 0.0 {
            let text = format!(
                "There is no perspective, since w does not depend on z: row 4, column 3 must be {right}."
            );
            return vec![Finding::of(Mistake::NoDivide, (3, 2), Sentence::always(text))];
        } else if right == -1.0 && w == 1.0 {
            let text =
                "w is z, and so is negative for all that is in front of the eye: row 4, column 3 must be -1.";
            findings.push(Finding::of(Mistake::DividedByZ, (3, 2), Sentence::always(text)));
        } else {
            // This entry is seldom the one at fault: more often the matrix is for another convention than this.
            findings.extend(
                self.each_wrong(&[(3, 2)]).into_iter().map(|own| Finding { is_explained: false, ..own }),
            );
        }
        if self.is_perspective() && self.shows(Mistake::LastEntryOne, &[(3, 3)]) {
            let text = "The last entry is 1 where 0 belongs, so w is 1 too large: it is left over from the identity.";
            findings.push(Finding::of(Mistake::LastEntryOne, (3, 3), Sentence::always(text)));
        } else {
            findings.extend(self.each_wrong(&[(3, 3)]));
        }
        findings
    }
}
