//! Draws panes. All of them go straight into the target in one pass, each through its own viewport:
//! on a software adapter, drawing to textures and composing those would cost as much again.
//!
//! A mesh is uploaded once. From frame to frame only the uniforms and the guide lines change.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::gpu::Gpu;
use super::meshes::Meshes;
use super::pane::{Draw, Layer, Line, Pane, Shading, Shape};
use super::pipelines::{Key, Pipelines, Uniforms};
use super::program::{Inputs, Program};
use super::target::Target;
use crate::geometry::depth::DepthFormat;
use crate::model::mesh::{Colour, Mesh};
use crate::model::texture::Material;

/// Everything that one pass draws.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pass {
    pub panes: Vec<Pane>,
    pub clear: Colour,
    pub depth_format: DepthFormat,
    pub px_per_point: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quality {
    /// Large meshes are replaced by simplified ones, which are quicker to draw.
    Coarse,
    Exact,
}

pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    meshes: Meshes,
    /// The depth buffers that no job is using, kept for reuse. The most recently used comes first.
    depth_buffers: Vec<Target>,
}

/// Where a draw call's vertices come from.
#[derive(Clone)]
enum Source {
    Triangles(Arc<Mesh>, Option<Material>),
    /// The lines and points that are part of a model.
    MeshLines(Arc<Mesh>),
    /// The lines of `Shape::Lines` draws, which are uploaded afresh for each job.
    GuideLines,
}

/// One draw call on the GPU. A `Draw` may need several, such as one for each material of its mesh.
#[derive(Clone)]
struct Call {
    rect_px: [u32; 4],
    pipeline: Key,
    uniforms_offset: u32,
    source: Source,
    /// Which of the source's triangles or lines to draw.
    range: Range<u32>,
}

/// A pass that is being drawn into a target. It can be drawn all at once or in several slices, and the picture is the
/// same either way.
pub struct Job {
    pub target: Target,
    depth: Target,
    /// The colour and the depth to clear to. The first slice takes them, so later slices do not clear.
    clear: Option<(wgpu::Color, f32)>,
    uniforms: wgpu::BindGroup,
    guide_lines: wgpu::Buffer,
    unsent: Vec<Arc<Mesh>>,
    calls: VecDeque<Call>,
}

/// A line is a quad with a long vertex shader, and costs about as much as this many triangles.
const LINE_COST: u32 = 8;

pub(super) fn clear_colour(pass: &Pass) -> wgpu::Color {
    let [r, g, b, a] = pass.clear.map(|channel| f64::from(channel) / 255.0);
    wgpu::Color { r, g, b, a }
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        let meshes = Meshes::new(gpu);
        Self {
            gpu: gpu.clone(),
            pipelines: Pipelines::new(gpu, &meshes.texture_layout),
            meshes,
            depth_buffers: Vec::new(),
        }
    }

    pub fn draw(&mut self, target: &Target, pass: &Pass, quality: Quality) {
        let mut job = self.plan(target, pass, quality);
        self.finish(&mut job);
    }

    /// Draws over what the target holds. Each pane must have a backdrop, since depth is not cleared either.
    pub fn draw_over(&mut self, target: &Target, pass: &Pass) {
        let mut job = Job { clear: None, ..self.plan(target, pass, Quality::Exact) };
        self.finish(&mut job);
    }

    /// Uploads and draws all that is left of a job.
    pub fn finish(&mut self, job: &mut Job) {
        while self.send(job) {}
        self.advance(job, u32::MAX);
    }

    /// Turns a pass into a job: a list of draw calls, in order. Nothing is drawn until `advance` or `finish` is called.
    pub fn plan(&mut self, target: &Target, pass: &Pass, quality: Quality) -> Job {
        self.meshes.forget_the_dropped();
        let depth = match pass.depth_format {
            DepthFormat::Fixed16 => TextureFormat::Depth16Unorm,
            DepthFormat::Fixed24 => TextureFormat::Depth24Plus,
            DepthFormat::Float32 => TextureFormat::Depth32Float,
        };
        let must_write_depth = self.gpu.is_gl() && pass.depth_format == DepthFormat::Float32;
        let (mut uniforms, mut guide_lines, mut calls) = (Vec::new(), Vec::new(), Vec::<Call>::new());
        for pane in &pass.panes {
            let first = calls.len();
            for draw in pane.backdrop_draw().iter().chain(&pane.draws) {
                for (layer, source, range) in self.parts(draw, quality, &mut guide_lines) {
                    let (program, material) = match &source {
                        Source::Triangles(mesh, material) => {
                            (Program::for_triangles(draw, mesh, material.as_ref()), material.as_ref())
                        }
                        Source::MeshLines(_) | Source::GuideLines => (Program::for_lines(layer), None),
                    };
                    let program = if must_write_depth { program.writing_depth(draw) } else { program };
                    let reversed_z = pane.reversed_z && layer != Layer::Backdrop;
                    let pipeline =
                        Key { program, layer, reversed_z, front: draw.front, colour: target.format, depth };
                    let uniforms_offset = size_of_val(&uniforms[..]) as u32;
                    uniforms.push(Uniforms::new(draw, material, program, pane, pass.px_per_point));
                    calls.push(Call { rect_px: pane.rect_px, pipeline, uniforms_offset, source, range });
                }
            }
            calls[first..]
                .sort_by_key(|call| Layer::DRAW_ORDER.iter().position(|&layer| layer == call.pipeline.layer));
        }
        let mesh_of = |call: &Call| match &call.source {
            Source::Triangles(mesh, _) | Source::MeshLines(mesh) => Some(mesh.clone()),
            Source::GuideLines => None,
        };
        // The depth buffer is cleared to one value for all panes. If only some of them use reversed Z, those rely on
        // their backdrops to reset their depth.
        let farthest = if pass.panes.iter().all(|pane| pane.reversed_z) { 0.0 } else { 1.0 };
        Job {
            target: target.clone(),
            depth: self.depth_buffer(target.size_px, depth),
            clear: Some((clear_colour(pass), farthest)),
            uniforms: self.pipelines.bind(&self.gpu, &uniforms),
            guide_lines: self.gpu.upload(BufferUsages::VERTEX, bytemuck::cast_slice(&guide_lines)),
            unsent: calls.iter().filter_map(mesh_of).collect(),
            calls: calls.into(),
        }
    }

    /// Splits a draw into the parts that each need a draw call. The lines of a `Shape::Lines` are appended to
    /// `guide_lines`.
    fn parts(
        &self,
        draw: &Draw,
        quality: Quality,
        guide_lines: &mut Vec<Line>,
    ) -> Vec<(Layer, Source, Range<u32>)> {
        let mesh = match &draw.shape {
            Shape::Lines(lines) => {
                let start = guide_lines.len() as u32;
                guide_lines.extend(lines);
                return vec![(draw.layer, Source::GuideLines, start..guide_lines.len() as u32)];
            }
            Shape::Mesh(mesh) if quality == Quality::Coarse || !self.meshes.can_hold(mesh) => mesh.coarse(),
            Shape::Mesh(mesh) => mesh,
        };
        let part = |(material, range): (Option<&Material>, _)| {
            (draw.layer, Source::Triangles(mesh.clone(), material.cloned()), range)
        };
        let mut parts: Vec<_> = mesh.parts().map(part).collect();
        if !mesh.lines.is_empty() && draw.layer == Layer::Opaque && draw.shading == Shading::Colour {
            parts.push((Layer::Lines, Source::MeshLines(mesh.clone()), 0..mesh.lines.len() as u32));
        }
        parts
    }

    /// Uploads one more piece of what a job needs. Returns false if nothing was left.
    pub fn send(&mut self, job: &mut Job) -> bool {
        while let Some(mesh) = job.unsent.last() {
            if self.meshes.send(mesh) {
                return true;
            }
            job.unsent.pop();
        }
        false
    }

    /// Draws the next slice of a job, of about `triangles` triangles. `send` must already have uploaded the job's
    /// meshes. Returns whether the job is finished.
    pub fn advance(&mut self, job: &mut Job, mut triangles: u32) -> bool {
        let mut calls = Vec::new();
        while let Some(next) = job.calls.front_mut().filter(|_| triangles > 0) {
            let cost = if matches!(next.source, Source::Triangles(..)) { 1 } else { LINE_COST };
            let count = (next.range.len() as u32).min(triangles.div_ceil(cost));
            calls.push(Call { range: next.range.start..next.range.start + count, ..next.clone() });
            triangles = triangles.saturating_sub(count.saturating_mul(cost));
            next.range.start += count;
            job.calls.pop_front_if(|call| call.range.is_empty());
        }
        let gpu = self.gpu.clone();
        gpu.submit(|encoder| {
            let mut render_pass = begin(encoder, job);
            calls.into_iter().for_each(|call| self.call(&mut render_pass, job, call));
        });
        if job.calls.is_empty() {
            // Only the last few depth buffers are kept, so that resizing a window does not pile them up.
            self.depth_buffers.truncate(2);
            self.depth_buffers.insert(0, job.depth.clone());
        }
        job.calls.is_empty()
    }

    fn call(
        &mut self,
        render_pass: &mut wgpu::RenderPass,
        job: &Job,
        Call { rect_px, pipeline, uniforms_offset, source, range }: Call,
    ) {
        let size_px = job.target.size_px;
        let [x, y] = [0, 1].map(|axis| rect_px[axis].min(size_px[axis]));
        let (width, height) = (rect_px[2].min(size_px[0] - x), rect_px[3].min(size_px[1] - y));
        if width == 0 || height == 0 {
            return;
        }
        render_pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        render_pass.set_scissor_rect(x, y, width, height);
        render_pass.set_pipeline(self.pipelines.get(&self.gpu, pipeline));
        render_pass.set_bind_group(0, &job.uniforms, &[uniforms_offset]);
        let lines = match &source {
            Source::Triangles(mesh, material) => {
                if let Some(material) =
                    material.as_ref().filter(|_| pipeline.program.inputs == Inputs::DetailsAndTexture)
                {
                    render_pass.set_bind_group(1, self.meshes.bind_group(material), &[]);
                }
                let buffers = self.meshes.buffers(mesh);
                render_pass.set_vertex_buffer(0, buffers.vertices.slice(..));
                if !mesh.details.is_empty() {
                    render_pass.set_vertex_buffer(1, buffers.details.slice(..));
                }
                render_pass.set_index_buffer(buffers.triangles.slice(..), wgpu::IndexFormat::Uint32);
                return render_pass.draw_indexed(3 * range.start..3 * range.end, 0, 0..1);
            }
            Source::MeshLines(mesh) => &self.meshes.buffers(mesh).lines,
            Source::GuideLines => &job.guide_lines,
        };
        render_pass.set_vertex_buffer(0, lines.slice(..));
        render_pass.draw(0..4, range);
    }

    fn depth_buffer(&mut self, size_px: [u32; 2], format: TextureFormat) -> Target {
        match self.depth_buffers.iter().position(|old| old.format == format && old.size_px == size_px) {
            Some(index) => self.depth_buffers.remove(index),
            // Nothing samples the depth buffer. But without this usage the GL back end makes it a renderbuffer, and
            // Firefox gives a renderbuffer 24 bits when it is asked for 16.
            None => Target::new(&self.gpu, size_px, format, TextureUsages::TEXTURE_BINDING),
        }
    }
}

fn begin(encoder: &mut wgpu::CommandEncoder, job: &mut Job) -> wgpu::RenderPass<'static> {
    let (colour, depth) = job.clear.take().unzip();
    let render_pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &job.target.view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: colour.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: wgpu::StoreOp::Store,
            },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &job.depth.view,
            depth_ops: Some(wgpu::Operations {
                load: depth.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: if job.calls.is_empty() { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store },
            }),
            stencil_ops: None,
        }),
        ..Default::default()
    });
    render_pass.forget_lifetime()
}
