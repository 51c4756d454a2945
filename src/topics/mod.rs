//! The tabs. Each page of a tab is a list of controls and a plan of cards, and each card is a function
//! that turns the scene into text and panes.

mod camera_controls;
mod camera_image;
mod clipping;
mod depth;
pub mod desk;
mod probe;
mod projection;
mod projectors;
mod transforms;
mod volume;

use crate::geometry::camera::Form;
use crate::scene::Scene;
use crate::scene::layout::{Card, Page, Topic};
use crate::ui::controls::Controls;
use desk::{Desk, Live, Slot};

pub use camera_image::{Output, bare as bare_camera_image};
pub use clipping::figure::Figure;
pub use depth::z_buffers;

/// Where a page's cards go, with their shares of a row's width.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub top: Vec<(Card, f32)>,
    pub timeline: bool,
    /// A picture that comes first here goes under the controls.
    pub bottom: Vec<(Card, f32)>,
    pub bottom_is: Bottom,
}

/// The shape of the part of a page that holds its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bottom {
    #[default]
    Row,
    LowRow,
    /// At the right, for a picture that wants height more than width. Holds its share of the width.
    Column(f32),
}

pub fn plan(scene: &Scene) -> Plan {
    let page = scene.page;
    use Card::{Camera, Cvv, Depth, Detail, Frustum, Matrix, Numbers, Picture, Probe};
    let (top, bottom): (&[_], &[_]) = match page {
        Page::Volumes => (&[(Frustum, 1.0), (Cvv, 1.0)], &[(Camera, 1.0), (Matrix, 1.0), (Probe, 0.54)]),
        Page::Curves => (&[(Picture, 1.0)], &[(Camera, 1.0), (Numbers, 1.0)]),
        Page::Buffer if scene.singular => (&[(Frustum, 1.0), (Camera, 1.0)], &[(Depth, 1.0), (Matrix, 1.0)]),
        Page::Buffer => (&[(Camera, 1.0), (Depth, 1.0)], &[(Matrix, 1.0), (Probe, 0.54)]),
        Page::Fight | Page::Mappings => (&[(Picture, 1.0)], &[]),
        Page::Segment | Page::Triangle => {
            (&[(Frustum, 1.2), (Picture, 1.0)], &[(Camera, 1.0), (Numbers, 1.0)])
        }
        Page::Culling => (&[(Frustum, 1.5), (Camera, 1.0)], &[(Numbers, 1.0)]),
        Page::Stack => (&[(Picture, 1.0)], &[(Matrix, 1.0), (Numbers, 1.0)]),
        Page::Homogeneous | Page::Normals => {
            (&[(Picture, 1.0), (Detail, 1.0)], &[(Numbers, 1.0), (Matrix, 1.0)])
        }
        Page::Instances => (&[(Picture, 1.5), (Camera, 1.0)], &[(Matrix, 1.5), (Numbers, 1.0)]),
        Page::Plane => (&[(Picture, 1.0)], &[(Matrix, 1.0)]),
        Page::Vanishing => (&[(Picture, 1.0), (Detail, 1.0)], &[(Numbers, 1.0)]),
        Page::Pinhole => (&[(Frustum, 1.0), (Camera, 1.0)], &[(Matrix, 1.0), (Probe, 0.54)]),
        Page::Rays => (&[(Frustum, 1.0), (Camera, 1.0)], &[(Numbers, 1.0)]),
    };
    let bottom_is = match page {
        Page::Stack => Bottom::Column(0.45),
        Page::Plane => Bottom::Column(0.3),
        Page::Culling | Page::Vanishing => Bottom::LowRow,
        _ => Bottom::Row,
    };
    Plan {
        top: top.into(),
        timeline: painter(Card::Timeline, page).is_some(),
        bottom: bottom.into(),
        bottom_is,
    }
}

pub type Painter = fn(&mut Desk, Slot);

/// The function that fills a card on a page. The cards about the camera serve on every page.
pub fn painter(card: Card, page: Page) -> Option<Painter> {
    let own = match page.topic() {
        Topic::Projection => projection::painter(card),
        Topic::Depth => depth::painter(card, page),
        Topic::Clipping => clipping::painter(card, page),
        Topic::Transforms => transforms::painter(card, page),
        Topic::Projectors => projectors::painter(card, page),
    };
    own.or(match card {
        Card::Frustum => Some(projection::frustum),
        Card::Cvv => Some(projection::cvv),
        Card::Camera => Some(camera_image::card),
        Card::Depth => Some(depth::buffer::picture),
        Card::Matrix => Some(projection::matrix::card),
        Card::Probe => Some(probe::card),
        Card::Picture | Card::Detail | Card::Timeline | Card::Numbers => None,
    })
}

pub fn controls(controls: &mut Controls, scene: &mut Scene, live: &mut Live) {
    let pages = scene.page.topic().pages();
    if pages.len() > 1 {
        let mut page = scene.page;
        controls.choice("page", &mut page, &pages, if pages.len() == 4 { 2 } else { 3 });
        controls.separator();
        turn_to(page, scene, live);
    }
    match scene.page.topic() {
        Topic::Projection => projection::controls(controls, scene, live),
        Topic::Depth => depth::controls(controls, scene, live),
        Topic::Clipping => clipping::controls(controls, scene, live),
        Topic::Transforms => transforms::controls(controls, scene, live),
        Topic::Projectors => projectors::controls(controls, scene, live),
    }
}

/// The labels of the controls that matter most on a page, for presenting it without a lesson.
pub fn main_controls(scene: &Scene) -> Vec<String> {
    let labels: &[&str] = match (scene.page, scene.camera.form()) {
        (Page::Volumes, Some(Form::Perspective)) => &["fovy", "near", "far"],
        (Page::Volumes, Some(Form::Frustum | Form::Ortho)) => &["right", "near", "far"],
        (Page::Volumes | Page::Curves | Page::Mappings, _) => &["near", "far"],
        (Page::Buffer, _) => &["near", "Linearise", "Classical projection"],
        (Page::Fight, _) => &["near", "distance", "gap"],
        (Page::Segment | Page::Triangle, _) => &["Examples", "Divide first", "Negate the matrix"],
        (Page::Culling, _) => &["turn", "far", "Cull"],
        (Page::Stack | Page::Normals, _) => &["Examples", "dimension"],
        (Page::Homogeneous, _) => &["x", "y", "w"],
        (Page::Instances, _) => &["angle", "orbit"],
        (Page::Plane, _) => &["to ∞", "λ"],
        (Page::Vanishing, _) => &["yaw", "pitch"],
        (Page::Pinhole, _) => &["fx", "cx", "cy"],
        (Page::Rays, _) => &["across", "down"],
    };
    let in_this_form = |&label: &&'static str| match (label, scene.camera.form()) {
        ("near" | "far", None) | ("turn" | "orbit", Some(Form::Reference)) => None,
        ("near", Some(Form::Reference)) => Some("front"),
        ("far", Some(Form::Reference)) => Some("back"),
        _ => Some(label),
    };
    labels.iter().filter_map(in_this_form).map(String::from).collect()
}

/// Goes to a page, in its own layout.
pub fn turn_to(page: Page, scene: &mut Scene, live: &mut Live) {
    if page != scene.page {
        (scene.page, scene.enlarged, scene.picture_view) = (page, None, None);
        (scene.panes, scene.sliders) = (Vec::new(), Vec::new());
        live.playback = Default::default();
        scene.settle();
    }
}
