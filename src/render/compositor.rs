//! Puts a frame together: the panes, then egui's output on top.

use egui::TextureId;
use egui::epaint::ClippedPrimitive;
use egui::epaint::textures::TexturesDelta;

use super::gpu::Gpu;
use super::renderer::{Pass, Quality, Renderer, clear_colour};
use super::supersampling::Atlas;
use super::target::Target;
use super::tiles::{self, TileRenderer};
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

/// Apart from the ids of tiles, which count from 0.
const ATLAS: TextureId = TextureId::User(u64::MAX);

/// The last pass that was drawn smoothly. It is kept for as long as its panes stay the same.
struct Supersampled {
    pass: Pass,
    texture: Target,
    quads: ClippedPrimitive,
}

pub struct Compositor {
    renderer: Renderer,
    widgets: Widgets,
    /// Made when a card first asks for tiles.
    tile_renderer: Option<TileRenderer>,
    supersampled: Option<Supersampled>,
}

impl Compositor {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        Self {
            renderer: Renderer::new(gpu),
            widgets: Widgets::new(gpu, format),
            tile_renderer: None,
            supersampled: None,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    pub fn tile_renderer(&mut self) -> &mut TileRenderer {
        self.tile_renderer.get_or_insert_with(|| TileRenderer::new(&self.renderer.gpu))
    }

    /// Returns whether the panes look as good as they can.
    pub fn compose(
        &mut self,
        target: &Target,
        pass: &Pass,
        finish: Finish,
        mut shapes: Vec<ClippedPrimitive>,
        textures: TexturesDelta,
    ) -> bool {
        let is_kept = self.supersampled.as_ref().is_some_and(|kept| kept.pass == *pass);
        let direct = match finish {
            _ if pass.panes.is_empty() => None,
            Finish::Exact => Some(Quality::Exact),
            _ if is_kept => None,
            Finish::Quick if self.gpu().is_software() => Some(Quality::Coarse),
            Finish::Quick | Finish::Smooth => {
                if self.supersample(pass, target.format) {
                    None
                } else {
                    Some(Quality::Exact)
                }
            }
        };
        let load = if let Some(quality) = direct {
            self.renderer.draw(target, pass, quality);
            wgpu::LoadOp::Load
        } else {
            if let Some(kept) = &self.supersampled
                && !pass.panes.is_empty()
            {
                shapes.insert(0, kept.quads.clone());
            }
            wgpu::LoadOp::Clear(clear_colour(pass))
        };
        for (index, tile) in self.tile_renderer.iter().flat_map(|renderer| &renderer.targets).enumerate() {
            self.widgets.textures.register(tiles::texture_id(index), tile, wgpu::FilterMode::Nearest);
        }
        self.widgets.draw(target, load, &shapes, textures, pass.px_per_point);
        direct != Some(Quality::Coarse)
    }

    /// Returns false if the panes are too large for it.
    fn supersample(&mut self, pass: &Pass, format: wgpu::TextureFormat) -> bool {
        let Some(atlas) = Atlas::pack(pass, self.gpu().max_side_px()) else { return false };
        let texture = match self.supersampled.take() {
            Some(old) if old.texture.size_px == atlas.size_px => old.texture,
            _ => Target::offscreen(self.gpu(), atlas.size_px, format),
        };
        self.widgets.textures.register(ATLAS, &texture, wgpu::FilterMode::Linear);
        self.renderer.draw(&texture, &atlas.doubled, Quality::Exact);
        let quads = atlas.quads(pass, ATLAS);
        self.supersampled = Some(Supersampled { pass: pass.clone(), texture, quads });
        true
    }
}
