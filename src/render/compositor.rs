//! Puts a frame together: the panes, then egui's output on top.

use egui::epaint::textures::TexturesDelta;
use egui::epaint::{ClippedPrimitive, Primitive};
use egui::{Color32, Rect, TextureId, pos2, vec2};

use super::fight::Arena;
use super::gpu::Gpu;
use super::renderer::{MAX_SMOOTH_PIXELS, Quality, Renderer, Sheet, clear_colour};
use super::target::Target;
use super::widgets::Widgets;

/// How the edges of the panes' triangles are to look. Lines and text are smooth in any case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finish {
    /// One sample a pixel.
    Exact,
    /// Four samples a pixel.
    Smooth,
    /// Smooth if that is cheap: on a real GPU, or if the panes have not changed since they last were.
    /// Otherwise quick, and to be drawn again at rest.
    Quick,
}

/// Panes that a software adapter has drawn at twice the size, side by side in one texture. That gives
/// it four samples a pixel in half the time that its multisampling takes.
struct Enlargement {
    sheet: Sheet,
    atlas: Target,
    id: TextureId,
}

pub struct Compositor {
    renderer: Renderer,
    widgets: Widgets,
    /// Made when the z-fighting page is first shown.
    arena: Option<(Arena, Vec<TextureId>)>,
    enlargement: Option<Enlargement>,
}

/// The sheet with its panes doubled in size and set in a row, and the size of that row.
fn doubled(sheet: &Sheet) -> (Sheet, [u32; 2]) {
    let (mut doubled, mut size) = (Sheet { px_per_point: 2.0 * sheet.px_per_point, ..sheet.clone() }, [0, 1]);
    for pane in &mut doubled.panes {
        pane.rect_px = [size[0], 0, 2 * pane.rect_px[2], 2 * pane.rect_px[3]];
        size = [size[0] + pane.rect_px[2], size[1].max(pane.rect_px[3])];
    }
    (doubled, size)
}

impl Compositor {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        Self {
            renderer: Renderer::new(gpu),
            widgets: Widgets::new(gpu, format),
            arena: None,
            enlargement: None,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    /// The arena, and its tiles as egui knows them.
    pub fn arena(&mut self) -> &mut (Arena, Vec<TextureId>) {
        self.arena.get_or_insert_with(|| {
            let arena = Arena::new(&self.renderer.gpu);
            let ids = arena
                .tiles
                .iter()
                .map(|tile| self.widgets.register(tile, wgpu::FilterMode::Nearest))
                .collect();
            (arena, ids)
        })
    }

    /// Returns whether the panes look as good as they can.
    pub fn compose(
        &mut self,
        target: &Target,
        sheet: &Sheet,
        finish: Finish,
        mut shapes: Vec<ClippedPrimitive>,
        textures: TexturesDelta,
    ) -> bool {
        let is_kept = self.enlargement.as_ref().is_some_and(|kept| kept.sheet == *sheet);
        let direct = match finish {
            _ if sheet.panes.is_empty() => None,
            Finish::Exact => Some(Quality::Exact),
            _ if !self.gpu().is_software() => Some(Quality::Multisampled),
            _ if is_kept => None,
            Finish::Quick => Some(Quality::Coarse),
            Finish::Smooth => (!self.enlarge(sheet, target.format)).then_some(Quality::Exact),
        };
        let load = if let Some(quality) = direct {
            self.renderer.draw(target, sheet, quality);
            wgpu::LoadOp::Load
        } else {
            shapes.splice(
                0..0,
                self.enlargement.as_ref().filter(|_| !sheet.panes.is_empty()).map(Enlargement::quads),
            );
            wgpu::LoadOp::Clear(clear_colour(sheet))
        };
        self.widgets.draw(target, load, &shapes, textures, sheet.px_per_point);
        direct != Some(Quality::Coarse)
    }

    /// Returns false if the panes are too large to enlarge, and so too fine to need it.
    fn enlarge(&mut self, sheet: &Sheet, format: wgpu::TextureFormat) -> bool {
        let (doubled, size_px) = doubled(sheet);
        let fits =
            (1..=self.gpu().max_side_px()).contains(&size_px[0]) && size_px[1] <= self.gpu().max_side_px();
        if !fits || u64::from(size_px[0]) * u64::from(size_px[1]) > 4 * MAX_SMOOTH_PIXELS {
            return false;
        }
        let (atlas, id) = match self.enlargement.take() {
            Some(old) if old.atlas.size_px == size_px => (old.atlas, old.id),
            old => {
                old.into_iter().for_each(|old| self.widgets.forget(old.id));
                let atlas = Target::offscreen(self.gpu(), size_px, format);
                let id = self.widgets.register(&atlas, wgpu::FilterMode::Linear);
                (atlas, id)
            }
        };
        self.renderer.draw(&atlas, &doubled, Quality::Exact);
        self.enlargement = Some(Enlargement { sheet: sheet.clone(), atlas, id });
        true
    }
}

impl Enlargement {
    /// Each pixel's centre falls where four texels meet, so linear filtering takes their mean.
    fn quads(&self) -> ClippedPrimitive {
        let (mut mesh, mut left) = (egui::Mesh::with_texture(self.id), 0.0);
        for pane in &self.sheet.panes {
            let [x, y, width, height] = pane.rect_px.map(|pixels| pixels as f32);
            let share =
                2.0 * vec2(width / self.atlas.size_px[0] as f32, height / self.atlas.size_px[1] as f32);
            let rect = Rect::from_min_size(pos2(x, y), vec2(width, height)) / self.sheet.px_per_point;
            mesh.add_rect_with_uv(rect, Rect::from_min_size(pos2(left, 0.0), share), Color32::WHITE);
            left += share.x;
        }
        ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) }
    }
}
