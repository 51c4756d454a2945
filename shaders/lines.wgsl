// Smooth lines of constant width. Each is an instance of a four-vertex strip that is widened on the
// screen, and its edge is faded by distance, so no multisampling is needed.

struct Line {
    @location(0) a: vec4<f32>,
    @location(1) b: vec4<f32>,
    @location(2) colour: vec4<f32>,
    // In points: the width, and the length of a dash or 0.
    @location(3) style: vec2<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) colour: vec4<f32>,
    // In pixels: along and across the line, its length, and half its width.
    @location(1) place: vec4<f32>,
    @location(2) dash_px: f32,
    @location(3) volume_clip: vec4<f32>,
}

@vertex
fn vertex(line: Line, @builtin(vertex_index) corner: u32) -> Fragment {
    let a = draw.gpu_from_local * line.a;
    let b = draw.gpu_from_local * line.b;

    // Widening needs the divide, so the line is first cut to just beyond the pane's sides. That
    // also cuts it at w = 0, since -w <= x <= w leaves nothing with w < 0.
    // This is Liang-Barsky, on four planes at once: each gives the t at which the line crosses it,
    // and what is left runs from the last way in to the first way out.
    let height_a = 1.1 * a.w + vec4(a.xy, -a.xy);
    let height_b = 1.1 * b.w + vec4(b.xy, -b.xy);
    let crossing = height_a / (height_a - height_b);
    let enters = select(vec4(0.0), crossing, height_a < vec4(0.0));
    let leaves = select(vec4(1.0), crossing, height_b < vec4(0.0));
    let enter = max(max(enters.x, enters.y), max(enters.z, enters.w));
    let leave = min(min(leaves.x, leaves.y), min(leaves.z, leaves.w));
    let start = mix(a, b, enter);
    let end = mix(a, b, leave);

    var out: Fragment;
    if any(max(height_a, height_b) < vec4(0.0)) || enter > leave || start.w <= 0.0 || end.w <= 0.0 {
        out.position = vec4(2.0, 2.0, 2.0, 1.0);
        return out;
    }

    let span = (end.xy / end.w - start.xy / start.w) * draw.pane_px / 2.0;
    let length_px = length(span);
    let along = select(vec2(1.0, 0.0), span / length_px, length_px > 1e-3);
    let half_width = max(line.style.x * draw.px_per_point, 1.0) / 2.0;

    let at_end = corner >= 2u;
    let clip = select(start, end, at_end);
    let reach = vec2(select(-1.0, 1.0, at_end), select(-1.0, 1.0, corner % 2u == 1u)) * (half_width + 1.0);
    let offset = (along * reach.x + vec2(-along.y, along.x) * reach.y) * 2.0 / draw.pane_px;

    out.position = vec4(clip.xy / clip.w + offset, clip.z / clip.w, 1.0);
    out.colour = line.colour * draw.tint;
    out.place = vec4(select(0.0, length_px, at_end) + reach.x, reach.y, length_px, half_width);
    out.dash_px = line.style.y * draw.px_per_point;
    out.volume_clip = draw.volume_from_local * mix(line.a, line.b, select(enter, leave, at_end)) / clip.w;
    return out;
}

fn coverage(in: Fragment, dash_px: f32) -> f32 {
    let beyond_ends = in.place.x - clamp(in.place.x, 0.0, in.place.z);
    let edge = saturate(in.place.w + 0.5 - length(vec2(beyond_ends, in.place.y)));
    let period = max(1.7 * dash_px, 1.0);
    let from_dash_centre = abs(fract(in.place.x / period + 0.2) - 0.5) * period;
    let dash = select(1.0, saturate(dash_px / 2.0 + 0.5 - from_dash_centre), dash_px > 0.0);
    return select(0.0, edge * dash, in_volume(in.volume_clip));
}

@fragment
fn visible(in: Fragment) -> @location(0) vec4<f32> {
    return premultiplied(in.colour.rgb, in.colour.a * coverage(in, in.dash_px));
}

// Drawn where the depth test fails: an edge behind an object is lighter, and dashed.
@fragment
fn hidden(in: Fragment) -> @location(0) vec4<f32> {
    return premultiplied(in.colour.rgb, in.colour.a * coverage(in, 7.0 * draw.px_per_point) * 0.5);
}
