//! Checks against glam, geometric facts and published values, and the random cameras that they share.

mod clipping;
mod depth;
mod edits;
mod facing;
mod facts;
mod family;
mod transforms;
mod volumes;

use fastrand::Rng;
use glam::{DMat4, DVec2, DVec3};

use super::book::Notation;
use super::camera::{Camera, Form, Lens, View};
use super::convention::Api;
use super::view_reference::ViewReference;
use super::volume::Bounds;
use super::window::{PixelRect, Window};
use super::{Convention, Pose, Volume};
use crate::text::Named;

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn vector(rng: &mut Rng, reach: f64) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| between(rng, -reach, reach)))
}

pub fn pick<T: Named>(rng: &mut Rng) -> T {
    T::ALL[rng.usize(..T::ALL.len())]
}

/// Each clip space, reversed or not, with a right-handed eye, a left-handed one, or a left-handed world.
pub fn conventions() -> impl Iterator<Item = Convention> + Clone {
    (0..8 * Api::ALL.len()).map(|i| Convention {
        api: Api::ALL[i / 8],
        reversed_z: i % 2 == 1,
        left_handed: i / 2 % 4 == 1,
        left_handed_world: i / 2 % 4 == 2,
        y_down: i / 2 % 4 == 3,
    })
}

pub fn notation(rng: &mut Rng) -> Notation {
    let [signed, z_planes, row_vectors, horizontal_fov] = [(); 4].map(|()| rng.bool());
    Notation { signed, z_planes, row_vectors, horizontal_fov, origin: pick(rng) }
}

/// From the top left.
pub fn window(size_px: DVec2) -> Window {
    Window { viewport: PixelRect::sized(size_px), origin: Default::default() }
}

/// From either corner, and offset or not.
pub fn any_window(rng: &mut Rng) -> Window {
    let offset_px = if rng.bool() { vector(rng, 300.0).truncate() } else { DVec2::ZERO };
    Window { viewport: PixelRect { offset_px, size_px: DVec2::new(800.0, 600.0) }, origin: pick(rng) }
}

pub fn bounds(rng: &mut Rng) -> Bounds {
    let [left, bottom] = [(); 2].map(|()| between(rng, -2.0, 0.5));
    let near = between(rng, 0.3, 3.0);
    let [width, height, depth] = [(); 3].map(|()| between(rng, 0.5, 4.0));
    Bounds { left, right: left + width, bottom, top: bottom + height, near, far: near + 5.0 * depth }
}

/// Of any form, and sometimes infinite or oblique.
pub fn camera(rng: &mut Rng) -> Camera {
    let pose = Pose { eye: vector(rng, 5.0), target: vector(rng, 5.0), up: vector(rng, 1.0) };
    let mut bounds = bounds(rng);
    let lens = if rng.u8(..4) == 0 {
        Lens::Ortho(bounds)
    } else {
        bounds.far = if rng.u8(..4) == 0 { f64::INFINITY } else { bounds.far };
        Lens::Frustum(bounds)
    };
    let mut camera = Camera { lens, pose }.converted(pick::<Form>(rng), Convention::OPENGL);
    if let Lens::Reference(ViewReference { prp, .. }) = &mut camera.lens {
        *prp += vector(rng, 2.0).with_z(0.0);
    }
    camera.check().unwrap();
    camera
}

/// At the origin, looking down −z.
pub fn view(volume: Volume, convention: Convention) -> View {
    View {
        convention,
        volume,
        eye_from_world: convention.eye_mirror(),
        clip_from_eye: volume.clip_from_eye(convention),
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

#[track_caller]
pub fn assert_same(found: DMat4, expected: DMat4) {
    assert!(found.abs_diff_eq(expected, 1e-9), "found {found}\nexpected {expected}");
}
