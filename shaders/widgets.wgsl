// egui's triangles: a colour times a texel, both gamma-encoded and premultiplied.

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var image_sampler: sampler;

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) colour: vec4<f32>,
}

@vertex
fn vertex(@location(0) ndc: vec2<f32>, @location(1) uv: vec2<f32>, @location(2) colour: vec4<f32>) -> Fragment {
    return Fragment(vec4(ndc, 0.0, 1.0), uv, colour);
}

@fragment
fn textured(in: Fragment) -> @location(0) vec4<f32> {
    return in.colour * textureSampleLevel(image, image_sampler, in.uv, 0.0);
}

@fragment
fn solid(in: Fragment) -> @location(0) vec4<f32> {
    return in.colour;
}
