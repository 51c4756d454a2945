//! What problems give: cameras whose numbers suit pencil and paper, and the sentences that state them.

use glam::{DVec2, DVec3};

use crate::geometry::Pose;
use crate::geometry::camera::Lens;
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::geometry::window::PixelRect;
use crate::practice::problem::Name;
use crate::practice::random::Random;
use crate::scene::Scene;
use crate::scene::layout::Guide;
use crate::scene::objects::{Set, Source};
use crate::scene::observer::Observer;
use crate::text::{self, Named, join, short, typeset};

/// The making of one problem.
pub struct Draw {
    pub name: Name,
    /// A number below 60 that picks the problem's case, such as an end behind the eye. It is drawn only once, or the
    /// cases whose draws are often turned down would hardly ever come up.
    pub case: usize,
    pub random: Random,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    FieldOfView,
    OffAxis,
    Box,
}

impl Draw {
    /// Whether the problem is among one in every `count` of its kind.
    pub fn is_one_in(&self, count: usize) -> bool {
        self.case.is_multiple_of(count)
    }

    /// An empty scene in the problem's book, in which the world is eye space.
    pub fn scene(&self) -> Scene {
        let mut scene = Scene { probe: None, ..Scene::default() };
        scene.follow(self.name.book);
        scene.objects.source = Source::Set(Set::Empty);
        scene.projection.guides = [Guide::Axes, Guide::Labels].into();
        // The wide frusta that have tidy numbers are clearest from above.
        (scene.screen.whole_volume, scene.screen.frustum_view) = (true, Observer::at(0.0, 90.0));
        scene.camera.pose.target.z = 4.0 * scene.convention.forward();
        scene.camera.pose.up.y = scene.convention.eye_up();
        scene
    }

    /// Such a scene, with a lens of this shape between one of these pairs of planes.
    pub fn with_lens(&mut self, shape: Shape, planes: &[(f64, f64)]) -> Scene {
        let (mut scene, random) = (self.scene(), &mut self.random);
        let (near, far) = random.pick(planes);
        scene.camera.lens = if shape == Shape::FieldOfView {
            let (fovy_deg, aspect) =
                (random.pick(&[90.0, 90.0, 60.0, 120.0]), random.pick(&[2.0, 1.5, 4.0 / 3.0]));
            Lens::Perspective(FieldOfView { fovy_deg, aspect, near, far })
        } else {
            let (left, right) =
                random.pick(&[(-1.0, 3.0), (-3.0, 1.0), (-2.0, 3.0), (-3.0, 2.0), (-1.0, 4.0)]);
            let (bottom, top) = random.pick(&[(-1.0, 3.0), (-3.0, 1.0), (-2.0, 2.0), (-1.0, 1.0)]);
            let bounds = Bounds { left, right, bottom, top, near, far };
            if shape == Shape::Box { Lens::Ortho(bounds) } else { Lens::Frustum(bounds) }
        };
        scene
    }

    /// Places the camera at the end of one of these vectors from its target. Each has a whole length, and so has its
    /// level part, so that the camera's axes are short decimals.
    pub fn place_camera(&mut self, scene: &mut Scene, backs: &[[f64; 3]]) {
        let signs = DVec3::new(self.random.nonzero(1), 1.0, self.random.nonzero(1));
        let (target, back) = (self.vector(2), DVec3::from(self.random.pick(backs)) * signs);
        scene.camera.pose = Pose { eye: target + back, target, up: DVec3::Y };
        let heading_deg =
            back.x.atan2(if scene.convention.left_handed_world { -back.z } else { back.z }).to_degrees();
        (scene.screen.world_space, scene.screen.frustum_view) =
            (true, Observer::at(heading_deg + 80.0, 35.0));
    }

    /// A vector of whole numbers, none of which is zero.
    pub fn vector(&mut self, most: i32) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.random.nonzero(most)))
    }
}

pub const PLANES: &[(f64, f64)] =
    &[(1.0, 3.0), (1.0, 5.0), (2.0, 6.0), (1.0, 9.0), (2.0, 10.0), (1.0, 11.0), (3.0, 9.0), (4.0, 12.0)];
pub const FIVE_AWAY: &[[f64; 3]] = &[[3.0, 0.0, 4.0], [4.0, 0.0, 3.0], [0.0, 3.0, 4.0], [0.0, 4.0, 3.0]];

/// Gives the scene a viewport that has the aspect of its camera.
pub fn add_viewport(scene: &mut Scene) {
    scene.viewport =
        Some(PixelRect::sized(DVec2::new((600.0 * scene.view().volume.aspect()).round(), 600.0)));
}

/// The keys that give a scene's camera, followed by `others`.
pub fn camera_keys(others: &[&'static str]) -> Vec<&'static str> {
    [&["perspective", "frustum", "ortho", "eye", "target", "up"], others].concat()
}

pub fn number(value: f64) -> String {
    typeset(&short(value))
}

pub fn tuple(values: impl AsRef<[f64]>) -> String {
    typeset(&text::tuple(values.as_ref().iter().copied()))
}

pub fn point(point: DVec3) -> String {
    tuple(point.to_array())
}

/// Says where the near and far planes are, as the book does.
pub fn planes(scene: &Scene) -> String {
    let Bounds { near, far, .. } = scene.view().volume.bounds;
    match scene.plane_sign() < 0.0 {
        true => format!(
            "its near plane at z = n = {} and its far plane at z = f = {}",
            number(-near),
            number(-far)
        ),
        false => format!(
            "its near plane at the distance n = {} and its far plane at f = {}",
            number(near),
            number(far)
        ),
    }
}

pub fn lens(scene: &Scene) -> String {
    let window = |bounds: Bounds| {
        let edges = ["left l", "right r", "bottom b", "top t"].into_iter().zip(bounds.to_array());
        join(edges.map(|(name, value)| format!("{name} = {}", number(value))), ", ")
    };
    let planes = planes(scene);
    match scene.camera.lens {
        Lens::Perspective(FieldOfView { fovy_deg, aspect, .. }) => {
            let aspect = if aspect == 4.0 / 3.0 { "4/3".into() } else { number(aspect) };
            format!("A perspective camera has fovy {fovy_deg}° and aspect {aspect}, with {planes}.")
        }
        Lens::Ortho(bounds) => format!("An orthographic camera has {}, with {planes}.", window(bounds)),
        _ => format!(
            "A perspective camera has {planes}. On the near plane, its view window has {}.",
            window(scene.view().volume.bounds)
        ),
    }
}

pub fn pose(scene: &Scene) -> String {
    let Pose { eye, target, up } = scene.camera.pose;
    format!("The eye is at {} and looks at {}, with up {}.", point(eye), point(target), point(up))
}

/// The direction in which the eye looks, such as "−z".
pub fn forward(scene: &Scene) -> &'static str {
    if scene.convention.forward() < 0.0 { "−z" } else { "+z" }
}

/// What a perspective matrix puts into w.
pub fn w(scene: &Scene) -> &'static str {
    if scene.view().clip_from_eye.z_axis.w < 0.0 { "−z" } else { "z" }
}

pub fn eye_space(scene: &Scene) -> String {
    format!(
        "In eye space the eye is at the origin and looks down {}, with x to the right and y {}.",
        forward(scene),
        if scene.convention.y_down { "down" } else { "up" }
    )
}

/// States eye space and NDC, and what the camera's numbers mean.
pub fn projection_conventions(scene: &Scene) -> String {
    let (near, far) = scene.convention.near_and_far();
    let angle = match scene.camera.lens {
        Lens::Perspective(_) => " fovy is the whole vertical angle, and the aspect is width over height.",
        _ => "",
    };
    let downwards = match scene.camera.lens {
        _ if !scene.convention.y_down => "",
        Lens::Perspective(_) => " NDC y points down too.",
        _ => {
            " NDC y points down too. b and t are heights, so the window's top is at y = −t, and its bottom at y = −b."
        }
    };
    format!(
        "{} NDC x and y run from −1 to 1, and NDC z from {} at near to {} at far.{downwards}{angle}",
        eye_space(scene),
        number(near),
        number(far)
    )
}

pub fn handedness(scene: &Scene) -> &'static str {
    if scene.convention.left_handed_world {
        "The world is left-handed."
    } else {
        "The world is right-handed."
    }
}

pub fn window_conventions(scene: &Scene) -> String {
    let corner = scene.notation.origin.label();
    format!(
        "Window x and y are 0 at the viewport's {corner} corner, and are not rounded. Window depth runs from 0 at near to 1 at far."
    )
}

pub fn vectors(scene: &Scene) -> &'static str {
    match scene.notation.row_vectors {
        true => "A point is a row, on the left of the matrix.",
        false => "A point is a column, on the right of the matrix.",
    }
}
