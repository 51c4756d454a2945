//! glTF 2.0 and GLB, through the `gltf` crate's document model. Textures, skins and animations are
//! ignored: a model is shown in its base colours, at rest.

use std::borrow::Cow;

use base64::Engine;
use glam::{DMat4, DVec3, Mat4, Quat, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index, Node, Root};

use super::accessor::{Buffers, get};
use super::{Draft, ModelError, PLAIN, check_size, colour};
use crate::geometry::Pose;
use crate::geometry::camera::{Camera, Lens};
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::scene::encoding;
use crate::text::{quoted, round_to};

const COMPRESSIONS: [(&str, &str); 3] = [
    ("KHR_draco_mesh_compression", "Draco"),
    ("EXT_meshopt_compression", "meshopt"),
    ("KHR_meshopt_compression", "meshopt"),
];

pub fn read(bytes: &[u8], draft: &mut Draft) -> Result<(), ModelError> {
    let (text, blob) = if bytes.starts_with(b"glTF") { split_glb(bytes)? } else { (bytes.into(), None) };
    let root = parse(&encoding::decode(&text))?;
    let nodes = placed_nodes(&root)?;
    let mut primitives = Vec::new();
    let mut faces = 0usize;
    let mut vertices = 0usize;
    for &(node, world_from_node) in &nodes {
        for primitive in node
            .mesh
            .map(|mesh| get(&root.meshes, mesh, "mesh"))
            .transpose()?
            .iter()
            .flat_map(|mesh| &mesh.primitives)
        {
            let Some(&positions) = primitive.attributes.get(&Valid(Semantic::Positions)) else { continue };
            let count =
                |index| get(&root.accessors, index, "accessor").map(|accessor| accessor.count.0 as usize);
            let corners = count(primitive.indices.unwrap_or(positions))?;
            faces = faces.saturating_add(
                if primitive.mode == Valid(Mode::Triangles) { corners / 3 } else { corners }.max(1),
            );
            vertices = vertices.saturating_add(count(positions)?);
            if let Some(&colours) = primitive.attributes.get(&Valid(Semantic::Colors(0)))
                && count(colours)? != count(positions)?
            {
                return Err(format!(
                    "a primitive has {} colours for {} vertices",
                    count(colours)?,
                    count(positions)?
                )
                .into());
            }
            check_size(faces, vertices)?;
            primitives.push((primitive, positions, world_from_node));
        }
    }

    let data =
        root.buffers.iter().map(|buffer| load(buffer, blob.as_deref(), draft)).collect::<Result<_, _>>()?;
    let buffers = Buffers { root: &root, data };
    for (done, &(primitive, positions, world_from_node)) in primitives.iter().enumerate() {
        add_primitive(primitive, buffers.read(positions)?, world_from_node, &buffers, draft)?;
        draft.progress.set(done + 1, primitives.len());
    }
    for (node, world_from_node) in nodes {
        if let Some(index) = node.camera {
            add_camera(node, get(&root.cameras, index, "camera")?, world_from_node, draft);
        }
    }
    Ok(())
}

type Bytes<'a> = Cow<'a, [u8]>;

fn split_glb(bytes: &[u8]) -> Result<(Bytes<'_>, Option<Bytes<'_>>), ModelError> {
    let word =
        |at: usize| bytes.get(at..at + 4).map(|b| u32::from_le_bytes([b[0], b[1], b[2], b[3]]) as usize);
    match (word(4), word(8)) {
        (Some(1), _) => Err("glTF 1.0 cannot be read; convert it to glTF 2.0".into()),
        (_, Some(length)) if (20..=bytes.len()).contains(&length) => gltf::Glb::from_slice(bytes)
            .map(|glb| (glb.json, glb.bin))
            .map_err(|error| format!("bad GLB: {error}").into()),
        _ => Err(format!(
            "it is truncated: its {} bytes are not the length that its header claims",
            bytes.len()
        )
        .into()),
    }
}

fn parse(text: &str) -> Result<Root, ModelError> {
    let flaw = |error: serde_json::Error| ModelError {
        line: Some(error.line()).filter(|&line| line > 0),
        problem: format!("bad glTF: {error}"),
    };
    let mut document: serde_json::Value = serde_json::from_str(text).map_err(flaw)?;
    if document["asset"]["version"].as_str().is_some_and(|version| version.starts_with('1'))
        || document["meshes"].is_object()
    {
        return Err("glTF 1.0 cannot be read; convert it to glTF 2.0".into());
    }
    for (extension, name) in COMPRESSIONS {
        if document["extensionsRequired"]
            .as_array()
            .is_some_and(|required| required.iter().any(|entry| entry == extension))
        {
            return Err(format!(
                "it uses {name} compression ({extension}), which cannot be read; export it uncompressed"
            )
            .into());
        }
    }
    // What is not shown need not be right.
    if let Some(parts) = document.as_object_mut() {
        parts.retain(|part, _| {
            !["textures", "images", "samplers", "animations", "skins", "extensions"].contains(&part.as_str())
        });
    }
    for scene in document.get_mut("scenes").and_then(|scenes| scenes.as_array_mut()).into_iter().flatten() {
        if let Some(scene) = scene.as_object_mut() {
            scene.entry("nodes").or_insert(serde_json::json!([]));
        }
    }
    // Only the text itself can say on which line a mistake is.
    serde_json::from_value(document).or_else(|_| serde_json::from_str(text)).map_err(flaw)
}

fn load<'a>(buffer: &json::Buffer, blob: Option<&'a [u8]>, draft: &Draft) -> Result<Bytes<'a>, String> {
    let Some(uri) = &buffer.uri else { return Ok(blob.unwrap_or_default().into()) };
    let bytes = match uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,")) {
        Some((_, data)) => base64::engine::general_purpose::STANDARD_NO_PAD
            .decode(data.trim_end_matches('='))
            .map_err(|error| format!("has bad base64: {error}")),
        None => draft.companion(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy()),
    };
    bytes.map(Cow::Owned).map_err(|problem| format!("the buffer {problem}"))
}

/// The scene's nodes with their places in the world. No recursion: a file may nest deeply.
fn placed_nodes(root: &Root) -> Result<Vec<(&Node, DMat4)>, String> {
    let children = |node: &Node| node.children.clone().unwrap_or_default();
    let tops = match root.scene.or((!root.scenes.is_empty()).then(|| Index::new(0))) {
        Some(scene) => get(&root.scenes, scene, "scene")?.nodes.clone(),
        None => {
            let inner: std::collections::HashSet<_> =
                root.nodes.iter().flat_map(children).map(|index| index.value()).collect();
            (0..root.nodes.len())
                .filter(|index| !inner.contains(index))
                .map(|index| Index::new(index as u32))
                .collect()
        }
    };
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|index| (index, DMat4::IDENTITY)).collect();
    let mut placed = Vec::new();
    let mut seen = vec![false; root.nodes.len()];
    while let Some((index, world_from_parent)) = waiting.pop() {
        let node = get(&root.nodes, index, "node")?;
        if std::mem::replace(&mut seen[index.value()], true) {
            return Err(format!(
                "node {} is reached twice: the nodes form a cycle, or it has two parents",
                index.value()
            ));
        }
        let parent_from_node = match node.matrix {
            Some(columns) => Mat4::from_cols_array(&columns).as_dmat4(),
            None => DMat4::from_scale_rotation_translation(
                node.scale.map_or(Vec3::ONE, Vec3::from).as_dvec3(),
                node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0)).as_dquat().normalize(),
                node.translation.map_or(Vec3::ZERO, Vec3::from).as_dvec3(),
            ),
        };
        let world_from_node = world_from_parent * parent_from_node;
        placed.push((node, world_from_node));
        waiting.extend(children(node).into_iter().rev().map(|child| (child, world_from_node)));
    }
    Ok(placed)
}

fn add_primitive(
    primitive: &Primitive,
    positions: Vec<[f64; 3]>,
    world_from_node: DMat4,
    buffers: &Buffers,
    draft: &mut Draft,
) -> Result<(), String> {
    let material = primitive.material.and_then(|index| buffers.root.materials.get(index.value()));
    let base = material
        .map(|material| Vec3::from_slice(&material.pbr_metallic_roughness.base_color_factor.0).as_dvec3());
    // White usually only means that the colour is in a texture.
    let base = base.filter(|&base| base != DVec3::ONE);
    let own = primitive
        .attributes
        .get(&Valid(Semantic::Colors(0)))
        .map(|&index| buffers.read::<3>(index))
        .transpose()?
        .unwrap_or_default();
    let first = draft.mesh.vertices.len() as u32;
    let count = positions.len();
    let encode = |linear: DVec3| colour(linear.max(DVec3::ZERO).powf(1.0 / 2.2).into());
    let shared = base.map_or(PLAIN, encode);
    for (index, position) in positions.into_iter().enumerate() {
        let colour =
            own.get(index).map_or(shared, |&own| encode(DVec3::from(own) * base.unwrap_or(DVec3::ONE)));
        draft.mesh.vertex((world_from_node * DVec3::from(position).extend(1.0)).truncate(), colour);
    }
    let checked = |[index]: [f64; 1]| match index >= 0.0 && index < count as f64 {
        true => Ok(first + index as u32),
        false => Err(format!("the index {index} is out of range: the primitive has {count} vertices")),
    };
    let indices: Vec<u32> = match primitive.indices {
        Some(accessor) => buffers.read(accessor)?.into_iter().map(checked).collect::<Result<_, _>>()?,
        None => (first..first + count as u32).collect(),
    };
    let mesh = &mut draft.mesh;
    let before = mesh.triangles.len();
    match primitive.mode {
        Valid(Mode::Points) => indices.chunks(1).for_each(|point| mesh.face(point)),
        Valid(Mode::Lines) => indices.chunks_exact(2).for_each(|line| mesh.face(line)),
        Valid(Mode::LineStrip) => indices.windows(2).for_each(|line| mesh.face(line)),
        Valid(Mode::LineLoop) => {
            mesh.lines.extend(indices.iter().zip(indices.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]))
        }
        Valid(Mode::Triangles) => indices.chunks_exact(3).for_each(|triangle| mesh.face(triangle)),
        Valid(Mode::TriangleStrip) => mesh.strip(&indices),
        Valid(Mode::TriangleFan) => {
            indices.windows(2).skip(1).for_each(|edge| mesh.face(&[indices[0], edge[0], edge[1]]))
        }
        _ => return Err("a primitive has a mode that glTF does not define".into()),
    }
    if world_from_node.determinant() < 0.0 {
        for triangle in mesh.triangles[before..].iter_mut() {
            triangle.reverse();
        }
    }
    Ok(())
}

fn add_camera(node: &Node, camera: &json::Camera, world_from_node: DMat4, draft: &mut Draft) {
    let number = |value: f32| round_to(value.into(), 7);
    let lens = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), _) => Lens::Perspective(FieldOfView {
            fovy_deg: round_to(f64::from(lens.yfov).to_degrees(), 7),
            aspect: lens.aspect_ratio.map_or(16.0 / 9.0, number),
            near: number(lens.znear),
            far: lens.zfar.map_or(f64::INFINITY, number),
        }),
        (_, Some(lens)) => Lens::Ortho(Bounds::from_array(
            [-lens.xmag, lens.xmag, -lens.ymag, lens.ymag, lens.znear, lens.zfar].map(number),
        )),
        _ => return,
    };
    let eye = world_from_node.w_axis.truncate();
    let [up, back] =
        [world_from_node.y_axis, world_from_node.z_axis].map(|axis| axis.truncate().normalize_or_zero());
    let found = Camera { lens, pose: Pose { eye, target: eye - back * eye.length().max(1.0), up } };
    let name =
        camera.name.clone().or(node.name.clone()).unwrap_or(format!("Camera {}", draft.cameras.len() + 1));
    match found.check() {
        Ok(()) => draft.cameras.push((name, found)),
        Err(error) => draft.warnings.push(format!("left out the camera {}: {error}", quoted(&name))),
    }
}
