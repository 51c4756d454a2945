//! Draws panes. All of them go straight into the target in one pass, each through its own viewport:
//! on a software adapter, drawing to textures and composing those would cost as much again.
//!
//! A mesh is uploaded once. From frame to frame only the uniforms and the guide lines change.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::gpu::Gpu;
use super::pane::{Draw, Layer, Line, Pane, Shading, Shape};
use super::pipelines::{Key, Pipelines, Program, Uniforms};
use super::target::Target;
use crate::geometry::depth::DepthFormat;
use crate::scene::mesh::{Colour, Mesh};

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
    /// Large meshes have stand-ins.
    Coarse,
    Exact,
}

struct Uploaded {
    source: Weak<Mesh>,
    vertices: wgpu::Buffer,
    triangles: wgpu::Buffer,
    lines: wgpu::Buffer,
}

pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    meshes: HashMap<u64, Uploaded>,
    uniforms: wgpu::Buffer,
    guide_lines: wgpu::Buffer,
    /// The most recently used comes first.
    depth_buffers: Vec<Target>,
}

enum Geometry {
    Triangles { mesh: u64, indices: u32 },
    MeshLines { mesh: u64, count: u32 },
    GuideLines(Range<u32>),
}

struct Call {
    rect_px: [u32; 4],
    pipeline: Key,
    uniforms_offset: u32,
    geometry: Geometry,
}

pub(super) fn clear_colour(pass: &Pass) -> wgpu::Color {
    let [r, g, b, a] = pass.clear.map(|channel| f64::from(channel) / 255.0);
    wgpu::Color { r, g, b, a }
}

/// A model's own lines and points. They are unlit, so they get a face's usual shade, which also keeps
/// white ones from vanishing on a white card.
fn own_lines(mesh: &Mesh) -> Vec<Line> {
    let point_width = if mesh.lines.len() < 1000 { 9.0 } else { 4.0 };
    let line = |ends: &[u32; 2]| {
        let vertices = ends.map(|index| mesh.vertices[index as usize]);
        let [red, green, blue, _] = vertices[0].colour.map(|channel| channel / 4 * 3);
        Line {
            ends: vertices.map(|vertex| glam::Vec3::from(vertex.position).extend(1.0).into()),
            colour: [red, green, blue, 255],
            width: if ends[0] == ends[1] { point_width } else { 2.5 },
            dash: 0.0,
        }
    };
    mesh.lines.iter().map(line).collect()
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            pipelines: Pipelines::new(gpu),
            meshes: HashMap::new(),
            uniforms: gpu.upload(BufferUsages::UNIFORM, &[0; size_of::<Uniforms>()]),
            guide_lines: gpu.upload(BufferUsages::VERTEX, &[]),
            depth_buffers: Vec::new(),
        }
    }

    pub fn draw(&mut self, target: &Target, pass: &Pass, quality: Quality) {
        self.meshes.retain(|_, uploaded| uploaded.source.strong_count() > 0);
        let depth = match pass.depth_format {
            DepthFormat::Fixed16 => TextureFormat::Depth16Unorm,
            DepthFormat::Fixed24 => TextureFormat::Depth24Plus,
            DepthFormat::Float32 => TextureFormat::Depth32Float,
        };

        let mut uniforms = Vec::new();
        let mut guide_lines = Vec::new();
        let mut calls = Vec::new();
        for pane in &pass.panes {
            let first = calls.len();
            for draw in pane.backdrop_draw().iter().chain(&pane.draws) {
                for (layer, geometry) in self.prepare(draw, quality, &mut guide_lines) {
                    let program = match geometry {
                        Geometry::Triangles { .. } => Program::for_triangles(draw),
                        Geometry::MeshLines { .. } | Geometry::GuideLines(_) => Program::for_lines(layer),
                    };
                    let reversed_z = pane.reversed_z && layer != Layer::Backdrop;
                    calls.push(Call {
                        rect_px: pane.rect_px,
                        pipeline: Key { program, layer, reversed_z, colour: target.format, depth },
                        uniforms_offset: size_of_val(&uniforms[..]) as u32,
                        geometry,
                    });
                }
                uniforms.push(Uniforms::new(draw, pane, pass.px_per_point));
            }
            let turn = |call: &Call| Layer::DRAW_ORDER.iter().position(|&layer| layer == call.pipeline.layer);
            calls[first..].sort_by_key(turn);
        }
        self.gpu.rewrite(&mut self.uniforms, bytemuck::cast_slice(&uniforms));
        self.gpu.rewrite(&mut self.guide_lines, bytemuck::cast_slice(&guide_lines));
        let binding = wgpu::BufferBinding {
            buffer: &self.uniforms,
            offset: 0,
            size: wgpu::BufferSize::new(size_of::<Uniforms>() as u64),
        };
        let bind_group = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipelines.uniforms_layout,
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::Buffer(binding) }],
        });

        let gpu = self.gpu.clone();
        gpu.submit(|encoder| {
            let mut render_pass = self.begin(encoder, target, pass, depth);
            for Call { rect_px, pipeline, uniforms_offset, geometry } in calls {
                let [x, y] = [0, 1].map(|axis| rect_px[axis].min(target.size_px[axis]));
                let (width, height) =
                    (rect_px[2].min(target.size_px[0] - x), rect_px[3].min(target.size_px[1] - y));
                if width > 0 && height > 0 {
                    render_pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
                    render_pass.set_scissor_rect(x, y, width, height);
                    render_pass.set_pipeline(self.pipelines.get(&gpu.device, pipeline));
                    render_pass.set_bind_group(0, &bind_group, &[uniforms_offset]);
                    self.call(&mut render_pass, geometry);
                }
            }
        });
    }

    /// Uploads what a draw needs, and returns its calls.
    fn prepare(
        &mut self,
        draw: &Draw,
        quality: Quality,
        guide_lines: &mut Vec<Line>,
    ) -> Vec<(Layer, Geometry)> {
        let mesh = match &draw.shape {
            Shape::Lines(lines) => {
                let start = guide_lines.len() as u32;
                guide_lines.extend(lines);
                return vec![(draw.layer, Geometry::GuideLines(start..guide_lines.len() as u32))];
            }
            Shape::Mesh(mesh) => mesh,
        };
        let largest = size_of_val(&mesh.vertices[..])
            .max(size_of_val(&mesh.triangles[..]))
            .max(mesh.lines.len() * size_of::<Line>());
        let too_large = largest as u64 > self.gpu.device.limits().max_buffer_size;
        let mesh = if quality == Quality::Coarse || too_large { mesh.coarse() } else { mesh };
        self.meshes.entry(mesh.id).or_insert_with(|| {
            let lines = own_lines(mesh);
            Uploaded {
                source: Arc::downgrade(mesh),
                vertices: self.gpu.upload(BufferUsages::VERTEX, bytemuck::cast_slice(&mesh.vertices)),
                triangles: self.gpu.upload(BufferUsages::INDEX, bytemuck::cast_slice(&mesh.triangles)),
                lines: self.gpu.upload(BufferUsages::VERTEX, bytemuck::cast_slice(&lines)),
            }
        });
        let mut calls = Vec::new();
        if !mesh.triangles.is_empty() {
            calls.push((
                draw.layer,
                Geometry::Triangles { mesh: mesh.id, indices: 3 * mesh.triangles.len() as u32 },
            ));
        }
        if !mesh.lines.is_empty() && draw.layer == Layer::Opaque && draw.shading == Shading::Colour {
            calls.push((Layer::Lines, Geometry::MeshLines { mesh: mesh.id, count: mesh.lines.len() as u32 }));
        }
        calls
    }

    fn call(&self, render_pass: &mut wgpu::RenderPass, geometry: Geometry) {
        match geometry {
            Geometry::Triangles { mesh, indices } => {
                render_pass.set_vertex_buffer(0, self.meshes[&mesh].vertices.slice(..));
                render_pass
                    .set_index_buffer(self.meshes[&mesh].triangles.slice(..), wgpu::IndexFormat::Uint32);
                render_pass.draw_indexed(0..indices, 0, 0..1);
            }
            Geometry::MeshLines { mesh, count } => {
                render_pass.set_vertex_buffer(0, self.meshes[&mesh].lines.slice(..));
                render_pass.draw(0..4, 0..count);
            }
            Geometry::GuideLines(range) => {
                render_pass.set_vertex_buffer(0, self.guide_lines.slice(..));
                render_pass.draw(0..4, range);
            }
        }
    }

    fn begin(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target,
        pass: &Pass,
        depth: TextureFormat,
    ) -> wgpu::RenderPass<'static> {
        let depth = self.depth_buffer(target.size_px, depth);
        // Among other panes, a reversed one clears its own depth with its backdrop.
        let all_reversed = pass.panes.iter().all(|pane| pane.reversed_z);
        let render_pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(clear_colour(pass)),
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(if all_reversed { 0.0 } else { 1.0 }),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        render_pass.forget_lifetime()
    }

    fn depth_buffer(&mut self, size_px: [u32; 2], format: TextureFormat) -> wgpu::TextureView {
        let found = self.depth_buffers.iter().position(|old| old.format == format && old.size_px == size_px);
        let found = found.map(|index| self.depth_buffers.remove(index));
        // Only the last few are kept, so that resizing a window does not pile them up.
        self.depth_buffers.truncate(2);
        let buffer = found.unwrap_or_else(|| Target::new(&self.gpu, size_px, format, TextureUsages::empty()));
        self.depth_buffers.insert(0, buffer.clone());
        buffer.view
    }
}
