//! Draws egui's output. egui-wgpu keeps the textures, but the pipeline is a leaner one: a software
//! adapter runs every branch of a shader for every pixel, and egui-wgpu's has many.

use egui::epaint::textures::TexturesDelta;
use egui::epaint::{ClippedPrimitive, Primitive, Vertex, WHITE_UV};
use egui::{TextureId, pos2, vec2};
use wgpu::{BindingType, BufferUsages};

use super::gpu::Gpu;
use super::target::Target;

pub const SHADER: &str = include_str!("../../shaders/widgets.wgsl");

pub struct Widgets {
    gpu: Gpu,
    textures: egui_wgpu::Renderer,
    /// For meshes that use no texel but the white one, and for the rest.
    solid: wgpu::RenderPipeline,
    textured: wgpu::RenderPipeline,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
}

impl Widgets {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        // The layout of egui-wgpu's own bind groups.
        let bindings = [
            BindingType::Texture {
                sample_type: Default::default(),
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: false,
            },
            BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
            BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: wgpu::BufferSize::new(16),
            },
        ];
        let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::FRAGMENT,
            ty,
            count: None,
        };
        let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
        let group = gpu
            .device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&group)],
            ..Default::default()
        });
        let module = &gpu.shader(SHADER);
        let pipeline = |entry_point| {
            let attributes = &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4];
            let buffer = wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            };
            let target = wgpu::ColorTargetState {
                blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                ..format.into()
            };
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(entry_point),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[Some(buffer)],
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(entry_point),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                primitive: Default::default(),
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        Self {
            gpu: gpu.clone(),
            textures: egui_wgpu::Renderer::new(&gpu.device, format, Default::default()),
            solid: pipeline("solid"),
            textured: pipeline("textured"),
            vertices: gpu.upload(BufferUsages::VERTEX, &[]),
            indices: gpu.upload(BufferUsages::INDEX, &[]),
        }
    }

    /// Lets egui show a target.
    pub fn register(&mut self, target: &Target, filter: wgpu::FilterMode) -> TextureId {
        self.textures.register_native_texture(&self.gpu.device, &target.view, filter)
    }

    pub fn forget(&mut self, id: TextureId) {
        self.textures.free_texture(&id);
    }

    pub fn draw(
        &mut self,
        target: &Target,
        load: wgpu::LoadOp<wgpu::Color>,
        shapes: &[ClippedPrimitive],
        mut changes: TexturesDelta,
        px_per_point: f32,
    ) {
        let gpu = &self.gpu;
        for (id, deltas) in &changes.set {
            deltas.iter().for_each(|delta| self.textures.update_texture(&gpu.device, &gpu.queue, *id, delta));
        }
        let screen_px = egui::Rect::from_min_size(
            pos2(0.0, 0.0),
            vec2(target.size_px[0] as f32, target.size_px[1] as f32),
        );
        let to_ndc = vec2(2.0, -2.0) * px_per_point / screen_px.size();
        let (mut vertices, mut indices, mut calls) = (Vec::new(), Vec::new(), Vec::new());
        for shape in shapes {
            let clip = (shape.clip_rect * px_per_point).intersect(screen_px);
            let [left, top, right, bottom] =
                [clip.left(), clip.top(), clip.right(), clip.bottom()].map(|edge| edge.round() as u32);
            if let Primitive::Mesh(mesh) = &shape.primitive
                && left < right
                && top < bottom
            {
                let (first_vertex, first_index) = (vertices.len() as u32, indices.len() as u32);
                vertices.extend(mesh.vertices.iter().map(|&vertex| Vertex {
                    pos: pos2(-1.0, 1.0) + vertex.pos.to_vec2() * to_ndc,
                    ..vertex
                }));
                indices.extend(mesh.indices.iter().map(|index| first_vertex + index));
                let is_solid = mesh.vertices.iter().all(|vertex| vertex.uv == WHITE_UV);
                calls.push((
                    [left, top, right - left, bottom - top],
                    mesh.texture_id,
                    is_solid,
                    first_index..indices.len() as u32,
                ));
            }
        }
        gpu.rewrite(&mut self.vertices, bytemuck::cast_slice(&vertices));
        gpu.rewrite(&mut self.indices, bytemuck::cast_slice(&indices));

        gpu.submit(|encoder| {
            let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: &target.view,
                    depth_slice: None,
                    resolve_target: None,
                    ops,
                })],
                ..Default::default()
            });
            pass.set_vertex_buffer(0, self.vertices.slice(..));
            pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
            for ([x, y, width, height], id, is_solid, range) in calls {
                let Some(texture) = self.textures.texture(&id) else { continue };
                pass.set_pipeline(if is_solid { &self.solid } else { &self.textured });
                pass.set_bind_group(0, &texture.bind_group, &[]);
                pass.set_scissor_rect(x, y, width, height);
                pass.draw_indexed(range, 0, 0..1);
            }
        });
        changes.free.iter().for_each(|id| self.textures.free_texture(id));
        changes.clear();
    }
}
