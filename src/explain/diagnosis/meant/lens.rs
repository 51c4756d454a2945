//! Comparing a projection with the one that was meant, part by part: the window, the depth row and the last row.
//! Each part is held against the right one, and then against what each mistake in the catalogue makes of it.

use glam::{DMat4, DVec2, DVec3};

use super::{Comparison, Finding, Sentence, cheapest, is_near};
use crate::derivation::mistakes::{Attempt, Mistake, Stage};
use crate::explain::diagnosis::{Question, Reading};
use crate::explain::evidence::Evidence;
use crate::explain::intent::{Angle, Asked, Axis, Intent};
use crate::geometry::Convention;
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::convention::Api;
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::window::{Origin, PixelRect, Window};
use crate::text::short;

/// A matrix that is held against the right one under one convention.
struct Trial<'t> {
    built: DMat4,
    doubt: DMat4,
    asked: &'t Asked,
    /// Whether the field of view is taken to be the horizontal one.
    is_across: bool,
    convention: Convention,
    /// The right camera. What was not asked for is as it was built.
    lens: Lens,
    right: DMat4,
    /// Whether near and far were asked for.
    has_planes: bool,
}

/// The conventions in which the matrix may have been meant, each with whether it is a rare one.
fn conventions(intent: &Intent, question: Question) -> Vec<(Convention, bool)> {
    if let Some(known) = question.expected.or(intent.asked.convention) {
        return vec![(known, false)];
    }
    let [opengl, wgpu, vulkan, shirley] =
        [Api::OpenGl, Api::Wgpu, Api::Vulkan, Api::Shirley].map(Convention::of);
    let direct3d = wgpu.with_left_handed_eye();
    let mut all = vec![(opengl, false), (direct3d, false), (wgpu, false), (vulkan, false), (shirley, false)];
    let rare = [opengl.with_left_handed_eye(), vulkan.with_left_handed_eye(), Convention::FOLEY];
    all.extend(
        rare.into_iter()
            .chain([wgpu, direct3d, vulkan].map(Convention::with_reversed_z))
            .map(|own| (own, true)),
    );
    match intent.leaning {
        Some(Api::OpenGl) => all.retain(|(own, _)| own.api == Api::OpenGl),
        Some(api) => all.sort_by_key(|(own, _)| own.api != api),
        None => {}
    }
    all
}

pub(super) fn compare(built: &Evidence, intent: &Intent, question: Question) -> Option<Comparison> {
    let asked = Some(&intent.asked).filter(|own| own.has_a_lens())?;
    let ways: &[bool] = match asked.fov.map(|own| own.axis) {
        Some(Axis::Horizontal) => &[true],
        Some(Axis::Either) if asked.aspect.is_some_and(|aspect| aspect != 1.0) => &[false, true],
        _ => &[false],
    };
    let best = cheapest(built, intent, |matrix, doubt| {
        let mut all = Vec::new();
        for (convention, is_rare) in conventions(intent, question) {
            for &is_across in ways {
                let mut own = Trial::new(matrix, doubt, asked, convention, is_across).comparison();
                if intent.leaning == Some(Api::Vulkan) && convention.api == Api::Wgpu {
                    own.remarks.push("It suits Vulkan too, if y points down in eye space or the viewport's height is negative. Otherwise Vulkan draws it upside down.".into());
                }
                own.is_unusual = is_rare || is_across && ways.len() > 1;
                all.push(own);
            }
        }
        all
    })?;
    // A projection that has a rotation in it is a product, and its entries cannot be held against a projection's.
    let is_rotated = |matrix: DMat4| {
        matrix.row(3).truncate().truncate() != DVec2::ZERO
            && matrix.row(2).truncate().truncate() != DVec2::ZERO
    };
    Some(best).filter(|_| !is_rotated(built.matrix) && !is_rotated(built.matrix.transpose()))
}

/// The field of view in degrees that a scale on the diagonal stands for.
fn degrees_of(scale: f64) -> f64 {
    2.0 * scale.abs().recip().atan().to_degrees()
}

/// What a sentence calls a convention.
fn book(convention: Convention) -> String {
    let name = match (convention.api, convention.looks_along_z()) {
        (Api::OpenGl, false) => "OpenGL",
        (Api::OpenGl, true) => "OpenGL with an eye that looks down +z",
        (Api::Wgpu, true) => "Direct3D",
        (Api::Wgpu, false) => "WebGPU, Metal and right-handed Direct3D",
        (Api::Vulkan, false) => "Vulkan",
        (Api::Vulkan, _) if convention.y_down => "OpenCV's axes",
        (Api::Vulkan, true) => "Vulkan with an eye that looks down +z",
        (Api::Shirley, _) => "Marschner and Shirley's book and GAMES101",
        (Api::Foley, _) => "Foley's book",
    };
    format!("{name}{}", if convention.reversed_z { ", with reversed depth" } else { "" })
}

impl<'t> Trial<'t> {
    fn new(built: DMat4, doubt: DMat4, asked: &'t Asked, convention: Convention, is_across: bool) -> Self {
        let is_perspective = asked.is_perspective.unwrap_or(built.row(3).truncate() != DVec3::ZERO);
        // Any multiple of a perspective matrix is the same camera.
        let scale = Some(built.z_axis.w.abs())
            .filter(|own| is_perspective && own.is_normal() && built.w_axis.w == 0.0)
            .unwrap_or(1.0);
        let (built, doubt) = (built / scale, doubt / scale);
        // Shirley's planes are z values. In perspective both are ahead of the eye, however they are typed.
        let distance = |plane: f64| match convention.api {
            _ if is_perspective => plane.abs(),
            Api::Shirley if asked.near >= asked.far => -plane,
            _ => plane,
        };
        let far = asked.far.or(is_perspective.then_some(f64::INFINITY));
        let planes = asked.near.zip(far).map(|(near, far)| (distance(near), distance(far)));
        let (near, far) = planes.unwrap_or((1.0, 2.0));
        let (sx, sy) = (built.x_axis.x.abs(), built.y_axis.y.abs());
        let usable = |value: f64, otherwise: f64| if value.is_normal() { value } else { otherwise };
        let lens = match (asked.window, asked.size) {
            (Some([l, r, b, t]), _) if is_perspective => {
                Lens::Frustum(Bounds::from_array([l, r, b, t, near, far]))
            }
            (Some([l, r, b, t]), _) => Lens::Ortho(Bounds::from_array([l, r, b, t, near, far])),
            _ if is_perspective => {
                let aspect = asked.aspect.filter(|_| asked.fov.is_some()).unwrap_or(usable(sy / sx, 1.0));
                let field = FieldOfView {
                    fovy_deg: asked.fov.map_or(usable(degrees_of(sy), 60.0), |own| own.degrees),
                    aspect,
                    near,
                    far,
                };
                Lens::Perspective(if is_across { field.with_fovx(field.fovy_deg) } else { field })
            }
            (_, size) => {
                let size = size
                    .filter(|_| sx * sy == 0.0)
                    .unwrap_or(DVec2::new(usable(2.0 / sx, 2.0), usable(2.0 / sy, 2.0)));
                Lens::Ortho(Bounds::from_array([
                    -size.x / 2.0,
                    size.x / 2.0,
                    -size.y / 2.0,
                    size.y / 2.0,
                    near,
                    far,
                ]))
            }
        };
        let right = Camera { lens, ..Camera::default() }.view(convention).clip_from_eye;
        Self { built, doubt, asked, is_across, convention, lens, right, has_planes: planes.is_some() }
    }

    fn is_perspective(&self) -> bool {
        !matches!(self.lens, Lens::Ortho(_))
    }

    /// The matrices that the catalogue says a mistake leads to.
    fn made_with(&self, mistake: Mistake, lens: Lens) -> Vec<DMat4> {
        let window = Window { viewport: PixelRect::sized(DVec2::ONE), origin: Origin::BottomLeft };
        let attempts = Attempt::all(mistake, &Camera { lens, ..Camera::default() }, self.convention, window);
        attempts
            .into_iter()
            .filter(|(stage, _)| *stage == Stage::Projection)
            .map(|(_, own)| own.clip_from_eye)
            .collect()
    }

    fn agrees(&self, other: DMat4, entries: &[(usize, usize)]) -> bool {
        entries.iter().all(|&(row, column)| {
            let (built, other, doubt) =
                (self.built.row(row)[column], other.row(row)[column], self.doubt.row(row)[column]);
            // No π goes into the depth row, and far hangs on its last digits.
            if row == 2 {
                (built - other).abs() <= 1e-5 * built.abs().max(other.abs()) + 1e-12 + doubt
            } else {
                is_near(built, other, doubt)
            }
        })
    }

    fn shows(&self, mistake: Mistake, entries: &[(usize, usize)]) -> bool {
        self.made_with(mistake, self.lens).into_iter().any(|own| self.agrees(own, entries))
    }

    fn each_wrong(&self, entries: &[(usize, usize)]) -> Vec<Finding> {
        let wrong = entries.iter().filter(|entry| !self.agrees(self.right, &[**entry]));
        wrong.map(|&entry| Finding::at(entry, self.built, self.right)).collect()
    }

    fn comparison(&self) -> Comparison {
        let (mut findings, mut remarks) = (Vec::new(), Vec::new());
        if self.asked.window.is_some() || !self.is_perspective() {
            findings.extend(self.in_the_bounds());
        } else {
            findings.extend(self.asked.fov.and_then(|angle| self.in_the_angle(angle)));
            findings.extend(self.in_the_aspect(&mut remarks));
            let is_explained = findings.iter().any(|own: &Finding| {
                own.entry == Some((1, 1)) || own.entry == Some((0, 0)) && self.is_across
            });
            findings.extend(
                self.in_the_signs()
                    .filter(|_| !is_explained || self.built.x_axis.x * self.built.y_axis.y < 0.0),
            );
        }
        let is_without_far = self.asked.far.is_none() && !self.agrees(self.right, &[(2, 2), (2, 3)]);
        let has_planes = self.has_planes && !is_without_far;
        if has_planes {
            let depth = self.in_the_depth();
            // The sign of the planes shows in the image and in depth, and is best told from depth.
            let is_of_planes = depth.iter().any(|own| own.mistake == Some(Mistake::PlanesSign));
            findings.retain(|own| !is_of_planes || own.mistake != Some(Mistake::PlanesSign));
            findings.extend(depth);
        }
        findings.extend(self.in_the_last_row());
        let offsets = if self.is_perspective() { [(0, 3), (1, 3)] } else { [(0, 2), (1, 2)] };
        findings.extend(self.each_wrong(&[
            (0, 1),
            (1, 0),
            (2, 0),
            (2, 1),
            (3, 0),
            (3, 1),
            offsets[0],
            offsets[1],
        ]));
        if self.is_across && self.asked.fov.is_some_and(|own| own.axis == Axis::Either) {
            remarks.push("The field of view is the horizontal angle. If the vertical one was meant, divide x by the aspect, and leave y alone.".into());
        }
        if self.asked.fov.is_none() && self.asked.window.is_none() && findings.is_empty() && has_planes {
            remarks.push("The window is the one that was meant. The paste names only near and far, so only depth and the signs are checked.".into());
        }
        let praise = has_planes.then(|| self.praise());
        Comparison {
            findings,
            convention: self.convention,
            is_turned: false,
            is_unusual: false,
            meant: self.right,
            praise,
            remarks,
        }
    }

    fn praise(&self) -> Sentence {
        let sign = if self.convention.api == Api::Shirley { -1.0 } else { 1.0 };
        let bounds = Camera { lens: self.lens, ..Camera::default() }.volume(self.convention).bounds;
        let mut details = match self.lens {
            Lens::Perspective(field) => {
                vec![format!("fovy {}°", short(field.fovy_deg)), format!("aspect {}", short(field.aspect))]
            }
            _ if self.asked.window.is_none() => vec![
                format!("width {}", short(bounds.size().x)),
                format!("height {}", short(bounds.size().y)),
            ],
            _ => ["left", "right", "bottom", "top"]
                .iter()
                .zip(bounds.to_array())
                .map(|(name, own)| format!("{name} {}", short(own)))
                .collect(),
        };
        let far = if bounds.far.is_finite() { short(sign * bounds.far) } else { "infinite".into() };
        details.extend([format!("near {}", short(sign * bounds.near)), format!("far {far}")]);
        Sentence {
            details,
            ..Sentence::always(format!("The projection is correct for {}.", book(self.convention)))
        }
    }

    fn in_the_angle(&self, angle: Angle) -> Option<Finding> {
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

    fn in_the_aspect(&self, remarks: &mut Vec<String>) -> Option<Finding> {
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

    fn in_the_signs(&self) -> Option<Finding> {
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

    fn in_the_bounds(&self) -> Vec<Finding> {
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

    fn in_the_depth(&self) -> Vec<Finding> {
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
            let mut upright = self.right.transpose();
            upright.z_axis = self.built.row(2);
            let built = Reading::of(upright.transpose(), self.doubt, self.convention).map(|own| own.bounds);
            let built = built.map_or("neither".into(), |own| {
                format!("near {} and far {}", short(own.near), short(own.far))
            });
            let sentence = Sentence::new(
                format!("You asked for near {near} and far {far}, and built {built}: {cause}."),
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

    fn in_the_last_row(&self) -> Vec<Finding> {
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
            findings.extend(self.each_wrong(&[(3, 2)]));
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
