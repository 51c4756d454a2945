//! A primitive's base colour and its texture. These are read leniently from the bare JSON, since a fault in
//! one need only be a warning.

use glam::{DAffine2, DVec2, DVec3};
use gltf::json::Index;
use serde_json::Value;

use super::accessor::Buffers;
use super::{fetch, index_of};
use crate::scene::model::Draft;
use crate::scene::texture::{Material, Sampling, Wrap};
use crate::text::quoted;

#[derive(Clone, Copy, Default)]
pub struct Look {
    /// Linear. None for white, which usually only means that the colour is in a texture.
    pub base: Option<DVec3>,
    pub texture: Option<Mapping>,
}

#[derive(Clone, Copy)]
pub struct Mapping {
    pub material: u32,
    /// Which of the primitive's sets of coordinates it uses, and what is done to them.
    pub set: u32,
    pub transform: DAffine2,
}

fn number(list: &Value, index: usize, usual: f64) -> f64 {
    list[index].as_f64().unwrap_or(usual)
}

fn item<'a>(list: &'a Value, index: &Value) -> &'a Value {
    &list[index_of(index).unwrap_or(usize::MAX)]
}

/// `loose` holds the file's `textures`, `images` and `samplers`.
pub fn look(material: &Value, loose: &Value, buffers: &Buffers, draft: &mut Draft) -> Look {
    let (factor, texture) = match &material["extensions"]["KHR_materials_pbrSpecularGlossiness"] {
        Value::Null => (
            &material["pbrMetallicRoughness"]["baseColorFactor"],
            &material["pbrMetallicRoughness"]["baseColorTexture"],
        ),
        older => (&older["diffuseFactor"], &older["diffuseTexture"]),
    };
    let base = Some(DVec3::from_array([0, 1, 2].map(|channel| number(factor, channel, 1.0))))
        .filter(|&base| base != DVec3::ONE);
    let cutoff = match material["alphaMode"].as_str() {
        Some("MASK") => material["alphaCutoff"].as_f64().unwrap_or(0.5) / number(factor, 3, 1.0).max(1e-6),
        Some("BLEND") => {
            draft.warn_once("nothing is drawn see-through: a blended material is opaque, with holes where its texture's alpha is below a half");
            0.5
        }
        _ => 0.0,
    };
    Look {
        base,
        texture: if texture.is_null() {
            None
        } else {
            mapping(texture, cutoff as f32, loose, buffers, draft)
        },
    }
}

fn mapping(
    info: &Value,
    cutoff: f32,
    loose: &Value,
    buffers: &Buffers,
    draft: &mut Draft,
) -> Option<Mapping> {
    let texture = item(&loose["textures"], &info["index"]);
    let image = item(&loose["images"], &texture["source"]);
    let name = match image["uri"].as_str() {
        Some(uri) if !uri.starts_with("data:") && uri.len() <= 60 => quoted(uri),
        _ if image.is_null() => format!("{}", info["index"].as_u64().unwrap_or_default()),
        _ => format!("in image {}", texture["source"]),
    };
    let bytes = |draft: &Draft| match (image["uri"].as_str(), index_of(&image["bufferView"])) {
        (Some(uri), _) => fetch(uri, draft),
        (_, Some(view)) => buffers
            .view(Index::new(view as u32))
            .map(<[u8]>::to_vec)
            .ok_or(format!("{name} is not in its buffer")),
        _ => Err(format!("{name} has no PNG or JPEG image")),
    };
    let sampler = item(&loose["samplers"], &texture["sampler"]);
    // The codes are OpenGL's.
    let wrap = ["wrapS", "wrapT"].map(|axis| match sampler[axis].as_u64() {
        Some(33071) => Wrap::Clamp,
        Some(33648) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    let sampling = Sampling { wrap, is_blocky: sampler["magFilter"] == 9728 };
    let texture = draft.texture(&name, bytes)?;
    let moved = &info["extensions"]["KHR_texture_transform"];
    let pair =
        |name: &str, usual: f64| DVec2::new(number(&moved[name], 0, usual), number(&moved[name], 1, usual));
    Some(Mapping {
        material: draft.mesh.material(Material { texture, sampling, cutoff }),
        set: moved["texCoord"].as_u64().or(info["texCoord"].as_u64()).unwrap_or(0) as u32,
        // With v down, its anticlockwise turn is a negative angle.
        transform: DAffine2::from_scale_angle_translation(
            pair("scale", 1.0),
            -moved["rotation"].as_f64().unwrap_or(0.0),
            pair("offset", 0.0),
        ),
    })
}
