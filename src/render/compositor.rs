//! Puts a frame together: the panes, then egui's output on top.

use egui::epaint::{ClippedPrimitive, Primitive, textures::TexturesDelta};
use egui::{Color32, Rect, TextureId, pos2};

use super::fight::Arena;
use super::gpu::Gpu;
use super::renderer::{Quality, Renderer, Sheet};
use super::target::Target;

/// How the panes of a frame are to be drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finish {
    Always(Quality),
    /// Multisampling costs a software adapter several frames' time. So while the panes change they
    /// are drawn quickly; once they are `at_rest` they are drawn smoothly, once, and kept.
    WhenAtRest {
        at_rest: bool,
    },
}

impl Finish {
    pub fn for_window(gpu: &Gpu, at_rest: bool) -> Self {
        if gpu.is_software() { Self::WhenAtRest { at_rest } } else { Self::Always(Quality::Smooth) }
    }
}

pub struct Compositor {
    renderer: Renderer,
    ui: egui_wgpu::Renderer,
    /// Made when the z-fighting page is first shown.
    arena: Option<(Arena, Vec<TextureId>)>,
    kept: Option<(Sheet, Target, TextureId)>,
}

impl Compositor {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        Self {
            renderer: Renderer::new(gpu),
            ui: egui_wgpu::Renderer::new(&gpu.device, format, options),
            arena: None,
            kept: None,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    /// The arena, and its tiles as egui knows them.
    pub fn arena(&mut self) -> &mut (Arena, Vec<TextureId>) {
        let gpu = &self.renderer.gpu;
        self.arena.get_or_insert_with(|| {
            let arena = Arena::new(gpu);
            let register = |tile: &Target| {
                self.ui.register_native_texture(&gpu.device, &tile.view, wgpu::FilterMode::Nearest)
            };
            let ids = arena.tiles.iter().map(register).collect();
            (arena, ids)
        })
    }

    /// Returns whether the panes were drawn as well as they will be.
    pub fn compose(
        &mut self,
        target: &Target,
        sheet: &Sheet,
        finish: Finish,
        mut ui: Vec<ClippedPrimitive>,
        mut textures: TexturesDelta,
    ) -> bool {
        let is_kept = self
            .kept
            .as_ref()
            .is_some_and(|(kept, picture, _)| kept == sheet && picture.size_px == target.size_px);
        let mut load = wgpu::LoadOp::Load;
        match finish {
            Finish::Always(quality) => self.renderer.draw(target, sheet, quality),
            Finish::WhenAtRest { at_rest: false } if !is_kept => {
                self.renderer.draw(target, sheet, Quality::Quick)
            }
            Finish::WhenAtRest { .. } => {
                if !is_kept {
                    self.keep(target, sheet);
                }
                ui.splice(0..0, self.kept_panes());
                load = wgpu::LoadOp::Clear(super::renderer::clear_colour(sheet));
            }
        }

        let Gpu { device, queue, .. } = &self.renderer.gpu;
        for (id, deltas) in &textures.set {
            deltas.iter().for_each(|delta| self.ui.update_texture(device, queue, *id, delta));
        }
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: target.size_px,
            pixels_per_point: sheet.px_per_point,
        };
        self.renderer.gpu.submit(|encoder| {
            self.ui.update_buffers(device, queue, encoder, &ui, &screen);
            let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
            let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: &target.view,
                    depth_slice: None,
                    resolve_target: None,
                    ops,
                })],
                ..Default::default()
            });
            self.ui.render(&mut pass.forget_lifetime(), &ui, &screen);
        });
        textures.free.iter().for_each(|id| self.ui.free_texture(id));
        textures.clear();
        is_kept || finish != Finish::WhenAtRest { at_rest: false }
    }

    fn keep(&mut self, like: &Target, sheet: &Sheet) {
        let gpu = self.gpu().clone();
        let (picture, id) = match self.kept.take() {
            Some((_, picture, id)) if picture.size_px == like.size_px => (picture, id),
            old => {
                old.iter().for_each(|(_, _, id)| self.ui.free_texture(id));
                let picture = Target::offscreen(&gpu, like.size_px, like.format);
                let id =
                    self.ui.register_native_texture(&gpu.device, &picture.view, wgpu::FilterMode::Nearest);
                (picture, id)
            }
        };
        self.renderer.draw(&picture, sheet, Quality::Smooth);
        self.kept = Some((sheet.clone(), picture, id));
    }

    /// The kept picture's panes, as quads for egui to draw under everything else.
    fn kept_panes(&self) -> Option<ClippedPrimitive> {
        let (sheet, picture, id) = self.kept.as_ref()?;
        let mut mesh = egui::Mesh::with_texture(*id);
        for pane in &sheet.panes {
            let [x, y, width, height] = pane.rect_px.map(|pixels| pixels as f32);
            let rect = Rect::from_min_max(pos2(x, y), pos2(x + width, y + height));
            let uv =
                |at: egui::Pos2| pos2(at.x / picture.size_px[0] as f32, at.y / picture.size_px[1] as f32);
            mesh.add_rect_with_uv(
                rect / sheet.px_per_point,
                Rect::from_min_max(uv(rect.min), uv(rect.max)),
                Color32::WHITE,
            );
        }
        (!mesh.is_empty())
            .then_some(ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) })
    }
}
