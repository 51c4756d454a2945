//! One pipeline for each way of drawing, made when first needed: on a software adapter each costs
//! tens of milliseconds.

use std::collections::HashMap;

use glam::{DMat3, DMat4};
use wgpu::CompareFunction;

use super::gpu::Gpu;
use super::pane::{Draw, Line, Pane, Style};
use crate::scene::mesh::Vertex;

pub const MESH_SHADER: &str =
    concat!(include_str!("../../shaders/common.wgsl"), include_str!("../../shaders/mesh.wgsl"));
pub const LINE_SHADER: &str =
    concat!(include_str!("../../shaders/common.wgsl"), include_str!("../../shaders/lines.wgsl"));

/// `Draw` in common.wgsl, padded to the alignment of dynamic offsets.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Uniforms {
    gpu_from_local: [f32; 16],
    camera_from_local: [f32; 16],
    lit_from_local: [f32; 16],
    tint: [f32; 4],
    pane_px: [f32; 2],
    px_per_point: f32,
    lit_handedness: f32,
    mesh_handedness: f32,
    shading: f32,
    padding: [f32; 6],
}

const _: () = assert!(size_of::<Uniforms>() == 256 && size_of::<Vertex>() == 16 && size_of::<Line>() == 44);

impl Uniforms {
    pub fn new(draw: &Draw, pane: &Pane, px_per_point: f32) -> Self {
        let rounded = |matrix: DMat4| matrix.as_mat4().to_cols_array();
        // Only directions matter to the light, so any scale will do; this one suits f32.
        let lit = DMat3::from_mat4(draw.lit_from_local.unwrap_or_default());
        let lit = lit * (1000.0 / lit.abs().to_cols_array().into_iter().fold(f64::MIN_POSITIVE, f64::max));
        // wgpu's clip space is left-handed, so an ordinary view has a negative determinant.
        let mirrored = draw.mirrored.unwrap_or((draw.gpu_from_local.determinant() > 0.0) != pane.reversed_z);
        let sign = |negative: bool| if negative { -1.0 } else { 1.0 };
        Self {
            gpu_from_local: rounded(draw.gpu_from_local),
            camera_from_local: rounded(draw.camera_from_local),
            lit_from_local: rounded(DMat4::from_mat3(lit)),
            tint: draw.tint.map(|channel| f32::from(channel) / 255.0),
            pane_px: [pane.rect_px[2] as f32, pane.rect_px[3] as f32],
            px_per_point,
            lit_handedness: sign(mirrored != (lit.determinant() < 0.0)),
            mesh_handedness: sign(mirrored),
            shading: f32::from(u8::from(draw.lit_from_local.is_some())),
            padding: [0.0; 6],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub style: Style,
    pub reversed_z: bool,
    pub colour: wgpu::TextureFormat,
    pub depth: wgpu::TextureFormat,
}

pub struct Pipelines {
    pub uniforms_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    mesh_shader: wgpu::ShaderModule,
    line_shader: wgpu::ShaderModule,
    made: HashMap<Key, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let device = &gpu.device;
        let uniforms_layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("draw"),
            entries: &[wgpu::BindGroupLayoutEntry {
                binding: 0,
                visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
                ty: wgpu::BindingType::Buffer {
                    ty: wgpu::BufferBindingType::Uniform,
                    has_dynamic_offset: true,
                    min_binding_size: None,
                },
                count: None,
            }],
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&uniforms_layout)],
            ..Default::default()
        });
        Self {
            uniforms_layout,
            layout,
            mesh_shader: gpu.shader(MESH_SHADER),
            line_shader: gpu.shader(LINE_SHADER),
            made: HashMap::new(),
        }
    }

    pub fn get(&mut self, device: &wgpu::Device, key: Key) -> &wgpu::RenderPipeline {
        if !self.made.contains_key(&key) {
            self.made.insert(key, self.make(device, key));
        }
        &self.made[&key]
    }

    fn make(&self, device: &wgpu::Device, key: Key) -> wgpu::RenderPipeline {
        let (nearer, not_farther, farther) = if key.reversed_z {
            (CompareFunction::Greater, CompareFunction::GreaterEqual, CompareFunction::Less)
        } else {
            (CompareFunction::Less, CompareFunction::LessEqual, CompareFunction::Greater)
        };
        let (entry_point, compare) = match key.style {
            Style::Backdrop => ("plain", CompareFunction::Always),
            Style::Solid => ("shaded", nearer),
            Style::Plain => ("plain", nearer),
            Style::Depth => ("depth", nearer),
            Style::LinearDepth => ("linear_depth", nearer),
            Style::PackedDepth => ("packed_depth", nearer),
            Style::Inside => ("inside", nearer),
            Style::Outside => ("outside", not_farther),
            Style::HiddenLines => ("hidden", farther),
            Style::Lines => ("visible", not_farther),
        };
        let (is_line, see_through) = (key.style >= Style::HiddenLines, key.style >= Style::Outside);
        let (module, topology, buffer) = if is_line {
            let attributes = &const {
                wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Float32x2]
            };
            let buffer = wgpu::VertexBufferLayout {
                array_stride: size_of::<Line>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes,
            };
            (&self.line_shader, wgpu::PrimitiveTopology::TriangleStrip, buffer)
        } else {
            let attributes = &const { wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4] };
            let buffer = wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            };
            (&self.mesh_shader, wgpu::PrimitiveTopology::TriangleList, buffer)
        };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(entry_point),
            layout: Some(&self.layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers: &[Some(buffer)],
            },
            // No culling: a cut object shows its inside.
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: key.depth,
                depth_write_enabled: Some(!see_through),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState {
                    format: key.colour,
                    blend: see_through.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
