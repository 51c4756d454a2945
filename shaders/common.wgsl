// What every draw is given. This file is put in front of mesh.wgsl and of lines.wgsl.

struct Draw {
    // The whole pipeline in one matrix, composed in f64 on the CPU and rounded once.
    gpu_from_local: mat4x4<f32>,
    // To the clip space of the volume that cuts this draw, in panes that look at it from outside.
    volume_from_local: mat4x4<f32>,
    // To the space in which the light stands still.
    lit_from_local: mat4x4<f32>,
    tint: vec4<f32>,
    // Its dot product with a position runs from 0 on the near plane to 1 on the far plane.
    linear_depth: vec4<f32>,
    pane_px: vec2<f32>,
    px_per_point: f32,
    // +1 or -1: whether the picture is a mirror image of lit space, and of the mesh.
    lit_handedness: f32,
    mesh_handedness: f32,
    // 0 or 1.
    is_lit: f32,
    keeps_outside: f32,
    // A texture has holes where its alpha is less.
    alpha_cutoff: f32,
}

@group(0) @binding(0) var<uniform> draw: Draw;

// The clipper's own test, in wgpu's clip space. It never holds for w < 0.
fn in_volume(clip: vec4<f32>) -> bool {
    return all(abs(clip.xy) <= clip.ww) && 0.0 <= clip.z && clip.z <= clip.w;
}

// Colours stay gamma-encoded from the theme to the PNG, as egui's do, and alpha is premultiplied.
fn premultiplied(colour: vec3<f32>, alpha: f32) -> vec4<f32> {
    return vec4(colour * alpha, alpha);
}
