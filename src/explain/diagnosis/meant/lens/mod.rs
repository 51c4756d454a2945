//! Comparing a projection with the one that was meant, part by part: the window, the depth row and the last row.
//! Each part is held against the right one, and then against what each mistake in the catalogue makes of it.

mod depth;
mod window;

use glam::{DMat4, DVec2, DVec3};

use super::{Comparison, Finding, Sentence, cheapest, is_near};
use crate::derivation::mistakes::{Attempt, Mistake, Stage};
use crate::explain::diagnosis::Question;
use crate::explain::evidence::Evidence;
use crate::explain::intent::{Asked, Axis, Intent};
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
                    if let Some(praise) = &mut own.praise {
                        praise.exact = praise.exact.replacen(" for ", " for Vulkan with y down, and for ", 1);
                        praise.plain.clone_from(&praise.exact);
                    }
                    own.remarks.push("It suits Vulkan if y points down in eye space or the viewport's height is negative. Otherwise Vulkan draws it upside down.".into());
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
            remarks.push("The window is the one that was meant. The paste names only near and far, so the window is not checked.".into());
        }
        if self.asked.window.is_some_and(|[l, r, b, t]| l == -r && b == -t) {
            remarks.push("The window is always symmetric. That makes two entries 0 whatever their signs, so try one that is not.".into());
        }
        let praise = has_planes.then(|| self.praise());
        Comparison {
            findings,
            convention: self.convention,
            is_turned: false,
            is_unusual: false,
            is_partial: self.has_an_unchecked_window(),
            meant: self.right,
            praise,
            remarks,
        }
    }

    /// Whether the window is off axis, and nothing says where it should be.
    fn has_an_unchecked_window(&self) -> bool {
        let is_off_axis = self.is_perspective() && self.built.z_axis.truncate().truncate() != DVec2::ZERO;
        is_off_axis && self.asked.window.is_none()
    }

    fn praise(&self) -> Sentence {
        let sign = if self.convention.api == Api::Shirley { -1.0 } else { 1.0 };
        let bounds = Camera { lens: self.lens, ..Camera::default() }.volume(self.convention).bounds;
        let mut details = match self.lens {
            Lens::Perspective(field) => {
                vec![
                    format!("fovy {}°", short(field.fovy_deg)),
                    format!("aspect {}", short((self.built.y_axis.y / self.built.x_axis.x).abs())),
                ]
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
        let what = if self.has_an_unchecked_window() { "'s depth row" } else { "" };
        details.retain(|_| what.is_empty());
        let far = if bounds.far.is_finite() { short(sign * bounds.far) } else { "infinite".into() };
        details.extend([format!("near {}", short(sign * bounds.near)), format!("far {far}")]);
        Sentence {
            details,
            ..Sentence::always(format!("The projection{what} is correct for {}.", book(self.convention)))
        }
    }
}
