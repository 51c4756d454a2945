//! What `trace` and `clip` print: worked solutions to hold beside one's homework.

use glam::{DMat4, DVec3, DVec4};
use serde_json::json;

use super::matrix;
use crate::derivation::workings;
use crate::failure::{Failure, Outcome};
use crate::geometry::camera::Lens;
use crate::geometry::clipping::{self, crossing, outcode, visible_range};
use crate::geometry::convention::Plane;
use crate::geometry::trace::{Trace, Unprojection};
use crate::geometry::{divide, inverse, to_rows};
use crate::report::solution::Solution;
use crate::report::table::{self, clip_tests, number, point};
use crate::report::working;
use crate::scene::Scene;
use crate::scene::layout::Page;
use crate::text::{Named, join};
use crate::topics::{self, Figure, Primitive};

/// Follows the scene's point from the world to the window. With `pixel`, it works backwards instead, to the point
/// that has those window coordinates.
pub fn trace(scene: &Scene, pixel: Option<DVec3>, as_json: bool) -> Outcome<String> {
    let view = scene.view();
    let no_way_back = Failure::at("--pixel", "the projection is singular, so there is no way back");
    let way = pixel.map(|at| Unprojection::new(at, &view, scene.window()).ok_or(no_way_back)).transpose()?;
    let (model, trace) = match way {
        Some(way) => {
            let model = inverse(scene.objects.world_from_model()).map(|back| back * way.world);
            (model, Some(Trace::new(way.world, &view, scene.window())))
        }
        None => (scene.probe, scene.trace()),
    };
    let trace =
        trace.ok_or(Failure::Input("there is no point to trace; give one with --point x,y,z".into()))?;
    if trace.world == DVec4::ZERO {
        return Err(Failure::at(
            "--point",
            "(0, 0, 0, 0) is neither a point nor a direction; some coordinate must not be 0",
        ));
    }
    let pixel = match scene.camera.lens {
        Lens::Pinhole(intrinsics) => {
            Some(trace.ndc.and(intrinsics.pixel(scene.convention.eye_mirror() * trace.eye)))
        }
        _ => None,
    };
    if as_json {
        let mut report = json!({
            "world": (trace.world + 0.0).to_array(),
            "eye": (trace.eye + 0.0).to_array(),
            "clip": (trace.clip + 0.0).to_array(),
            "ndc": trace.ndc.map(|ndc| (ndc + 0.0).to_array()),
            "window": trace.window.map(|window| window.to_array()),
            "inside": trace.inside(),
            "outside": trace.outside.iter().map(|plane| plane.name()).collect::<Vec<_>>(),
            "viewport": scene.window().viewport.size_px.to_array(),
            "viewport_offset": scene.window().viewport.offset_px.to_array(),
            "model": model.map(|model| (model + 0.0).to_array()),
            "near_plane": trace.on_near_plane(&view).map(|image| image.to_array()),
            "distance": trace.distance,
        });
        if let Some(pixel) = pixel {
            report["pixel"] = json!(pixel.map(|pixel| pixel.to_array()));
        }
        if let Some(own) = topics::page_matrix(scene).map(Result::ok) {
            report["page_matrix"] = json!(own.map(to_rows));
            report["page_image"] = json!(own.map(|own| (own * trace.world + 0.0).to_array()));
        }
        return Ok(report.to_string());
    }

    let own = matrix::page_text(scene, |own| {
        let image = own * trace.world;
        let place =
            divide(image).map_or("at infinity".into(), |place| format!("or {}", point(place.as_ref())));
        format!(
            "{}  {} is {}, {place}\n",
            table::matrix(own, None, scene.notation),
            scene.notation.in_order(["M".into(), point(trace.world.as_ref())]).join(" times "),
            point(image.as_ref())
        )
    });
    let solution = way.map_or_else(|| Solution::of(scene, &trace), |way| Solution::backwards(scene, &way));
    Ok(solution.text + &own + &matrix::page_working(scene))
}

/// Clips a segment or a triangle, plane by plane. If neither `--segment` nor `--triangle` was given, it clips the
/// triangle on the triangle's page, and the segment on any other.
pub fn clip(scene: &Scene, has_segment: bool, has_triangle: bool, as_json: bool) -> Outcome<String> {
    if has_segment && has_triangle {
        return Err(Failure::Input("`clip` takes --segment or --triangle, not both".into()));
    }
    let is_triangle = has_triangle || scene.page == Page::Triangle && !has_segment;
    let figure = Figure::of(scene, if is_triangle { Primitive::Triangle } else { Primitive::Segment });
    let space = figure.view.clip_space();
    let range = if let [a, b] = figure.clip[..] { visible_range(a, b, Plane::ALL, space) } else { None };
    let world: Vec<[f64; 3]> = match (range, &figure.world[..]) {
        (Some((enter, leave)), &[a, b]) => {
            [enter, leave].map(|t| (a.lerp(b, t).truncate() + 0.0).into()).into()
        }
        (None, [_, _]) => Vec::new(),
        _ => {
            let world_from_clip = inverse(figure.view.clip_from_world()).unwrap_or(DMat4::ZERO);
            figure
                .after(6)
                .iter()
                .filter_map(|&clip| divide(world_from_clip * clip))
                .map(Into::into)
                .collect()
        }
    };
    if as_json {
        return Ok(json!({
            "visible": !world.is_empty(),
            "t": range.map(|(enter, leave)| [enter, leave]),
            "world": (!world.is_empty()).then_some(&world),
            "clip": figure.clip.iter().map(|clip| (*clip + 0.0).to_array()).collect::<Vec<_>>(),
            "outcodes": figure.clip.iter().map(|&clip| format!("{:06b}", outcode(clip, space))).collect::<Vec<_>>(),
            "outcode_bits": Plane::ALL.iter().map(|plane| plane.name()).collect::<Vec<_>>(),
        })
        .to_string());
    }
    let bits = join(Plane::ALL.iter().map(|plane| plane.name()), ", ");
    let mut text = format!("An outcode's bits, from the left: {bits}.\n\n");
    if space.w_sign < 0.0 {
        text += &format!("{}\n\n", table::TURNED_ROUND);
    }
    for ((world, &clip), name) in figure.world.iter().zip(&figure.clip).zip(['A', 'B', 'C']) {
        let world = point(world.truncate().as_ref());
        let code = outcode(clip, space);
        let set = join(clipping::planes_of(code).iter().map(|plane| plane.name()), ", ");
        let set = if code == 0 { set } else { format!(" ({set})") };
        text += &format!(
            "{name}: world {world}, clip {}, outcode {code:06b}{set}\n{}\n\n",
            point(clip.as_ref()),
            clip_tests(clip, space)
        );
    }
    text += if scene.clipping.near_and_far_first {
        "Near and far in eye space, then the window after the divide:\n"
    } else {
        "Plane by plane, in clip space:\n"
    };
    for (done, cut) in figure.cuts.iter().enumerate() {
        let at = if let [a, b] = figure.clip[..] { crossing(a, b, space.plane(cut.plane)) } else { None };
        let effect = match &cut.shape[..] {
            [] => "leaves nothing".into(),
            _ if figure.after(done).iter().all(|&clip| space.plane(cut.plane).dot(clip) >= 0.0) => {
                "cuts nothing off".into()
            }
            shape => {
                let at = at.map(|t| format!("cuts at t = {}, and ", number(t))).unwrap_or_default();
                format!("{at}leaves {}", join(shape.iter().map(|clip| point(clip.as_ref())), " "))
            }
        };
        text += &format!("  {:<7}{effect}\n", cut.plane.name());
    }
    let crossings = workings::clipping::working(&figure.clip, Plane::ALL, space);
    if !crossings.lines.is_empty() {
        text += &format!("\nWhere it crosses the planes:\n{}", working::text(&crossings));
    }
    let range = range
        .map(|(enter, leave)| format!(" from t = {} to t = {}", number(enter), number(leave)))
        .unwrap_or_default();
    let corners = join(world.iter().map(|corner| point(corner)), " ");
    Ok(text
        + &if world.is_empty() {
            "\nNothing is visible.".into()
        } else {
            format!("\nVisible{range}, in the world: {corners}")
        })
}
