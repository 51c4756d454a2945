//! Puts a frame together: the panes, then egui's output on top, and last any panes that are in a dialog.

use std::time::Duration;

use egui::TextureId;
use egui::epaint::ClippedPrimitive;
use egui::epaint::textures::TexturesDelta;

use super::gpu::Gpu;
use super::renderer::{Job, Pass, Quality, Renderer, clear_colour};
use super::supersampling::Atlas;
use super::target::Target;
use super::tiles::{self, TileRenderer};
use super::widgets::{Destination, Widgets};
use crate::failure::Outcome;
use crate::platform::Instant;

/// How the edges of the panes' triangles are to look. Lines and text are smooth in any case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finish {
    /// One sample a pixel.
    Exact,
    /// Four samples a pixel.
    Smooth,
    /// Smooth if that is cheap: on a real GPU, or if a smooth drawing of the same panes has been kept. Otherwise the
    /// panes are drawn coarsely, and [`Compositor::refine`] draws them smoothly while the program is idle.
    Quick,
}

/// The id under which egui shows the atlas. It cannot clash with the ids of tiles, which count from 0.
const ATLAS: TextureId = TextureId::User(u64::MAX);

/// The last pass that was drawn smoothly. It is kept for as long as its panes stay the same.
struct Supersampled {
    pass: Pass,
    texture: Target,
    quads: ClippedPrimitive,
}

/// Refinement, the smooth redrawing of a quick frame, is done in slices. This is how long a slice should take. It is
/// short because input is not handled until the slice ends.
const SLICE: Duration = Duration::from_millis(20);
/// The least and the most triangles in one slice. The upper limit is low, because triangles that were cheap to draw may
/// be followed by costly ones.
const SLICE_TRIANGLES: [u32; 2] = [500, 60_000];

/// A pass that was last drawn quickly, and how far its smooth drawing has come.
struct Refinement {
    pass: Pass,
    format: wgpu::TextureFormat,
    /// The drawing in progress and its atlas, once the first slice has run.
    begun: Option<(Job, Atlas)>,
    /// How many triangles the next slice draws. It is adjusted so that a slice takes about `SLICE`.
    triangles: u32,
}

/// Draws whole frames, and keeps the smoothed panes from one frame to the next.
pub struct Compositor {
    renderer: Renderer,
    widgets: Widgets,
    /// Made when a card first asks for tiles.
    tile_renderer: Option<TileRenderer>,
    supersampled: Option<Supersampled>,
    refinement: Option<Refinement>,
}

impl Compositor {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, destination: Destination) -> Self {
        Self {
            renderer: Renderer::new(gpu),
            widgets: Widgets::new(gpu, format, destination),
            tile_renderer: None,
            supersampled: None,
            refinement: None,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    pub fn tile_renderer(&mut self) -> &mut TileRenderer {
        self.tile_renderer.get_or_insert_with(|| TileRenderer::new(&self.renderer.gpu))
    }

    /// Draws a frame into `target`: the panes of `pass`, then egui's `shapes`. Returns false if the panes were drawn
    /// coarsely, so that `refine` has work to do.
    pub fn compose(
        &mut self,
        target: &Target,
        pass: &Pass,
        finish: Finish,
        mut shapes: Vec<ClippedPrimitive>,
        textures: TexturesDelta,
    ) -> bool {
        if pass.panes.iter().any(|pane| pane.is_on_top) {
            let (mut over, under): (Vec<_>, _) = pass.panes.iter().cloned().partition(|pane| pane.is_on_top);
            let is_final =
                self.compose(target, &Pass { panes: under, ..pass.clone() }, finish, shapes, textures);
            over.retain(|pane| pane.backdrop.is_some());
            self.renderer.draw_over(target, &Pass { panes: over, ..pass.clone() });
            return is_final;
        }
        let is_kept = self.supersampled.as_ref().is_some_and(|kept| kept.pass == *pass);
        // The quality at which to draw the panes straight into the target. It is `None` if they come from the atlas, or
        // if there are none.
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
        let is_final = direct != Some(Quality::Coarse);
        self.refinement.take_if(|old| is_final || old.pass != *pass);
        if !is_final && self.refinement.is_none() {
            let triangles = SLICE_TRIANGLES[0];
            self.refinement =
                Some(Refinement { pass: pass.clone(), format: target.format, begun: None, triangles });
        }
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
            self.widgets.register(tiles::texture_id(index), tile, wgpu::FilterMode::Nearest);
        }
        self.widgets.draw(target, load, shapes, textures, pass.px_per_point);
        is_final
    }

    /// Draws one more slice of the smooth version of the last quick frame's panes, and waits for the GPU. Returns
    /// whether there is more to do. Once it is done, `compose` uses the result for as long as the panes stay the same.
    /// Composing different panes abandons the work.
    pub fn refine(&mut self) -> Outcome<bool> {
        let Some(mut work) = self.refinement.take() else { return Ok(false) };
        let pack = |scale| Atlas::pack(&work.pass, scale, self.renderer.gpu.max_side_px());
        let (mut job, atlas) = match work.begun.take() {
            Some(begun) => begun,
            None => match pack(2).or_else(|| pack(1)) {
                Some(atlas) => (self.plan(&atlas, work.format), atlas),
                None => return Ok(false),
            },
        };
        let start = Instant::now();
        let is_sending = self.renderer.send(&mut job);
        let is_finished = !is_sending && self.renderer.advance(&mut job, work.triangles);
        self.gpu().submit(|_| ());
        self.gpu().wait()?;
        if !is_sending {
            let factor = SLICE.div_duration_f32(start.elapsed()).clamp(0.25, 2.0);
            work.triangles =
                ((work.triangles as f32 * factor) as u32).clamp(SLICE_TRIANGLES[0], SLICE_TRIANGLES[1]);
        }
        if is_finished {
            self.keep(work.pass, &atlas, job.target);
        } else {
            self.refinement = Some(Refinement { begun: Some((job, atlas)), ..work });
        }
        Ok(!is_finished)
    }

    /// Draws the panes smoothly in one go, and keeps the result. Returns false if they are too large for an atlas.
    fn supersample(&mut self, pass: &Pass, format: wgpu::TextureFormat) -> bool {
        let Some(atlas) = Atlas::pack(pass, 2, self.gpu().max_side_px()) else { return false };
        let mut job = self.plan(&atlas, format);
        self.renderer.finish(&mut job);
        self.keep(pass.clone(), &atlas, job.target);
        true
    }

    fn plan(&mut self, atlas: &Atlas, format: wgpu::TextureFormat) -> Job {
        let texture = match self.supersampled.take() {
            Some(old) if old.texture.size_px == atlas.size_px => old.texture,
            _ => Target::offscreen(self.gpu(), atlas.size_px, format),
        };
        self.renderer.plan(&texture, &atlas.doubled, Quality::Exact)
    }

    fn keep(&mut self, pass: Pass, atlas: &Atlas, texture: Target) {
        self.widgets.register(ATLAS, &texture, wgpu::FilterMode::Linear);
        self.supersampled = Some(Supersampled { quads: atlas.quads(&pass, ATLAS), pass, texture });
    }
}
