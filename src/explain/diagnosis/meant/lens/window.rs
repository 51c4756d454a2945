//! The first two rows of a projection: its field of view, its aspect, its signs and its edges.

use glam::DMat4;

use super::{Trial, book, degrees_of};
use crate::derivation::mistakes::Mistake;
use crate::explain::diagnosis::meant::{Finding, Sentence, is_near};
use crate::explain::intent::{Angle, Axis};
use crate::geometry::camera::Lens;
use crate::geometry::convention::Api;
use crate::geometry::volume::FieldOfView;
use crate::text::short;

impl Trial<'_> {
    pub(super) fn in_the_angle(&self, angle: Angle) -> Option<Finding> {
        let entry = if self.is_across { (0, 0) } else { (1, 1) };
        let (scale, doubt) = (self.built.row(entry.0)[entry.1].abs(), self.doubt.row(entry.0)[entry.1]);
        let cot = |degrees: f64| (degrees.to_radians() / 2.0).tan().abs().recip();
        let is = |other: f64| is_near(scale, other.abs(), doubt);
        let lens =
            Lens::Perspective(FieldOfView { fovy_deg: angle.degrees, aspect: 1.0, near: 1.0, far: 2.0 });
        let shows = |mistake| self.made_with(mistake, lens).iter().any(|own| is(own.y_axis.y));
        let is_upside_down = self.built.y_axis.y * self.right.y_axis.y < 0.0;
        let says = |cause: &str| {
            let how = if is_upside_down { ", upside down" } else { "" };
            let exact = format!(
                "You asked for {}° and built {}°{how}: {cause}.",
                short(angle.degrees),
                short(degrees_of(scale))
            );
            Sentence::new(exact, format!("The field of view is not the one that is asked for: {cause}."))
        };
        Some(match () {
            () if is(cot(angle.degrees)) || angle.may_be_half && shows(Mistake::WholeAngle) => return None,
            () if shows(Mistake::WholeAngle) => {
                Finding::of(Mistake::WholeAngle, entry, says("the tangent needs half the angle"))
            }
            () if shows(Mistake::DegreesAsRadians) => Finding::of(
                Mistake::DegreesAsRadians,
                entry,
                says("the tangent takes radians, and is given degrees"),
            ),
            () if is(angle.degrees.tan().recip()) => Finding::of(
                Mistake::DegreesAsRadians,
                entry,
                says("the tangent takes half the angle in radians, and is given all of it in degrees"),
            ),
            () if is(cot(angle.degrees.to_radians())) => {
                Finding::unnamed(entry, says("the angle is converted to radians twice"))
            }
            () if is(cot(angle.degrees).recip()) => {
                Finding::unnamed(entry, says("the scale is 1 over the tangent, and not the tangent"))
            }
            () if is(cot(2.0 * (angle.degrees / 2.0).trunc())) => {
                Finding::of(Mistake::IntegerDivision, entry, says("the angle is halved in whole numbers"))
            }
            () if is(cot(angle.degrees / 2.0)) => Finding::unnamed(entry, says("the angle is halved twice")),
            () if angle.may_be_half => return None,
            () => {
                let wrong = Finding::at(entry, self.built.abs(), self.right.abs());
                let cause =
                    wrong.sentence.exact.trim_end_matches('.').replacen("The", "the", 1).replace(": ", "; ");
                if scale.is_normal() {
                    Finding { sentence: Sentence { exact: says(&cause).exact, ..wrong.sentence }, ..wrong }
                } else {
                    wrong
                }
            }
        })
    }

    pub(super) fn in_the_aspect(&self, remarks: &mut Vec<String>) -> Option<Finding> {
        let asked = self.asked.aspect.filter(|_| self.asked.fov.is_some())?;
        let ratio = |matrix: DMat4| (matrix.y_axis.y / matrix.x_axis.x).abs();
        let built = ratio(self.built);
        let is = |other: f64| {
            is_near(
                built,
                other,
                built
                    * (self.doubt.x_axis.x / self.built.x_axis.x + self.doubt.y_axis.y / self.built.y_axis.y)
                        .abs()
                        .max(0.0),
            )
        };
        let shows = |mistake| self.made_with(mistake, self.lens).into_iter().any(|own| is(ratio(own)));
        let says = |cause: &str| {
            let exact =
                format!("You asked for an aspect of {} and built {}: {cause}.", short(asked), short(built));
            Sentence::new(exact, format!("The aspect is not the one that is asked for: {cause}."))
        };
        let entry = if self.is_across { (1, 1) } else { (0, 0) };
        Some(match () {
            () if is(asked.abs()) || built.is_nan() => return None,
            () if shows(Mistake::AspectInverted)
                && asked < 1.0
                && self.asked.size.is_none()
                && self.asked.fov.is_some_and(|own| own.axis != Axis::Vertical) =>
            {
                remarks.push("The aspect is the height over the width, since x is multiplied by it. If it is the width over the height, divide.".into());
                return None;
            }
            () if shows(Mistake::AspectInverted) => Finding::of(
                Mistake::AspectInverted,
                entry,
                says("x must be divided by the width over the height, and not multiplied"),
            ),
            () if shows(Mistake::IntegerDivision) && self.asked.size.is_some() => Finding::of(
                Mistake::IntegerDivision,
                entry,
                says("the width is divided by the height in whole numbers"),
            ),
            () if is(1.0) => {
                Finding::unnamed(entry, says("x and y are scaled alike, so the image is stretched"))
            }
            () => Finding {
                is_explained: false,
                ..Finding::unnamed(entry, says("the scale of x must be that of y divided by the aspect"))
            },
        })
    }

    pub(super) fn in_the_signs(&self) -> Option<Finding> {
        let is_mirrored = |at: usize| self.built.row(at)[at] * self.right.row(at)[at] < 0.0;
        match (is_mirrored(0), is_mirrored(1)) {
            (true, true) if self.convention.api == Api::Shirley => {
                let text = "The image is turned by 180°: n is negative in this book, so top must be worked out from its absolute value.";
                Some(Finding::of(Mistake::PlanesSign, (1, 1), Sentence::always(text)))
            }
            (true, true) => Some(Finding::unnamed(
                (1, 1),
                Sentence::always("The image is turned by 180°: the scales of x and y are both negative."),
            )),
            (true, _) => Some(Finding::unnamed(
                (0, 0),
                Sentence::always("The image is mirrored: the scale of x has the wrong sign."),
            )),
            (_, true) => Some(Finding::unnamed(
                (1, 1),
                Sentence::always(format!(
                    "The image is upside down in {}: the scale of y has the wrong sign.",
                    book(self.convention)
                )),
            )),
            _ => None,
        }
    }

    pub(super) fn in_the_bounds(&self) -> Vec<Finding> {
        let (scales, column) = ([(0, 0), (1, 1)], if self.is_perspective() { 2 } else { 3 });
        let offsets = [(0, column), (1, column)];
        let mut findings = match () {
            () if self.agrees(self.right, &scales) => Vec::new(),
            () if !self.is_perspective() && self.shows(Mistake::IntegerDivision, &scales) => {
                let [built, right] = [self.built, self.right]
                    .map(|own| format!("{} and {}", short(own.x_axis.x), short(own.y_axis.y)));
                let exact = format!(
                    "The orthographic projection scales x and y by {built}, where {right} belong: they are divided in whole numbers."
                );
                vec![Finding::of(
                    Mistake::IntegerDivision,
                    (0, 0),
                    Sentence::new(exact, "The scales of x and y are divided in whole numbers."),
                )]
            }
            () if self.asked.window.is_none() => Vec::new(),
            () if self.shows(Mistake::PlanesSign, &scales) => {
                vec![Finding::of(
                    Mistake::PlanesSign,
                    (0, 0),
                    Sentence::always("The image is turned by 180°: n has the wrong sign for this formula."),
                )]
            }
            () => self.each_wrong(&scales),
        };
        if self.asked.window.is_some() {
            findings.extend(self.each_wrong(&offsets));
        }
        findings
    }
}
