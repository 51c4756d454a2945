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
        Page::Normals => &transforms::normals::PAGE,
        Page::Instances => &transforms::instances::PAGE,
        Page::Plane => &projectors::plane::PAGE,
        Page::Vanishing => &projectors::vanishing::PAGE,
        Page::Pinhole => &projectors::pinhole::PAGE,
        Page::Rays => &projectors::rays::PAGE,
    }
}

/// The choice of page within the tab, and then the page's own controls.
pub fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let pages: Vec<_> =
        scene.page.topic().pages().into_iter().map(|page| (page, description(page).title)).collect();
    if pages.len() > 1 {
        let per_row = if pages.len() == 4 { 2 } else { 3 };
        if let Some(page) = controls.segmented("page", &pages, Some(scene.page), per_row) {
            turn_to(page, scene, state);
        }
    }
    let page = description(scene.page);
    if page.working.is_some() && !(page.layout)(scene).working {
        controls.toggle("Show the working", &mut scene.screen.working);
    }
    controls.separator();
    (page.controls)(controls, scene, state);
}

/// Goes to a page, in its own layout.
pub fn turn_to(page: Page, scene: &mut Scene, state: &mut UiState) {
    if page != scene.page {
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
