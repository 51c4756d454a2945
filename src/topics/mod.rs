//! The tabs and their pages. A page is one [`PageDescription`] in its own file. Pages use the shared
//! `cards` and `camera_controls`; those know no page, and no page knows another.

mod camera_controls;
pub mod card_ui;
pub mod cards;
mod clipping;
mod depth;
pub mod page;
mod projection;
mod projectors;
mod transforms;

use glam::DMat4;

use crate::geometry::Error;
use crate::scene::Scene;
use crate::scene::layout::Page;
use crate::ui::controls::Controls;
use card_ui::UiState;
use page::PageDescription;

pub use clipping::figure::{Figure, Primitive};
pub use depth::z_buffers;

/// The list of pages.
pub fn description(page: Page) -> &'static PageDescription {
    match page {
        Page::Volumes => &projection::volumes::PAGE,
        Page::SimilarTriangles => &projection::similar_triangles::PAGE,
        Page::Unknowns => &projection::unknowns::PAGE,
        Page::Dolly => &projection::dolly::PAGE,
        Page::Curves => &depth::curves::PAGE,
        Page::Buffer => &depth::buffer::PAGE,
        Page::Fight => &depth::fight::PAGE,
        Page::Mappings => &depth::mappings::PAGE,
        Page::Segment => &clipping::segment::PAGE,
        Page::Triangle => &clipping::triangle::PAGE,
        Page::Culling => &clipping::culling::PAGE,
        Page::Stack => &transforms::stack::PAGE,
        Page::Homogeneous => &transforms::homogeneous::PAGE,
        Page::Sums => &transforms::sums::PAGE,
        Page::Normals => &transforms::normals::PAGE,
        Page::Instances => &transforms::instances::PAGE,
        Page::Plane => &projectors::plane::PAGE,
        Page::Vanishing => &projectors::vanishing::PAGE,
        Page::Pinhole => &projectors::pinhole::PAGE,
        Page::Rays => &projectors::rays::PAGE,
    }
}

/// The matrix of a page that is about one of its own, and not the camera's.
pub fn page_matrix(scene: &Scene) -> Option<Result<DMat4, Error>> {
    match scene.page {
        Page::Stack => Some(transforms::stack::so_far(scene)),
        Page::Plane => Some(projectors::plane::setting(scene).map(|(.., matrix)| matrix)),
        _ => None,
    }
}

/// The choice of page within the tab, and then the page's own controls.
pub fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let pages: Vec<_> =
        scene.page.topic().pages().into_iter().map(|page| (page, description(page).title)).collect();
    if pages.len() > 1 {
        let letters: usize = pages.iter().map(|(_, title)| title.len()).sum();
        let per_row = if letters <= 26 { pages.len() } else { pages.len().div_ceil(2) };
        if let Some(page) = controls.segmented("page", &pages, Some(scene.page), per_row) {
            turn_to(page, scene, state);
        }
    }
    let page = description(scene.page);
    // A page with a timeline has this switch there.
    if page.has_optional_working(scene) && !(page.layout)(scene).timeline {
        controls.toggle("Show the working", &mut scene.screen.working);
    }
    controls.separator();
    (page.controls)(controls, scene, state);
}

/// Goes to a page, in its own layout.
pub fn turn_to(page: Page, scene: &mut Scene, state: &mut UiState) {
    if page != scene.page {
        state.left_on.insert(scene.page.topic(), scene.page);
        scene.page = page;
        scene.screen.enlarged = None;
        scene.screen.picture_view = None;
        scene.screen.panes = Vec::new();
        scene.screen.sliders = Vec::new();
        scene.screen.lines = None;
        state.playback = Default::default();
        scene.settle();
    }
}
