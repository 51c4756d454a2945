//! Wavefront OBJ, through `tobj`.

use std::cell::RefCell;
use std::io::BufReader;
use std::path::Path;

use glam::DVec3;

use super::feed::{Feed, Position};
use super::{Draft, ModelError, PLAIN, check_size, colour};
use crate::scene::encoding;
use crate::scene::numbers;
use crate::text::quoted;

/// `tobj` holds a hundred bytes a face until a group ends, so groups are kept short.
const FACES_A_GROUP: usize = 1 << 14;

pub fn read(bytes: Vec<u8>, draft: &mut Draft) -> Result<(), ModelError> {
    let text = encoding::decode(&bytes);
    let mut tidier = Tidier::survey(&text)?;
    let position = Position::default();
    let warnings = RefCell::new(Vec::new());
    let feed = Feed::new(&text, &position, &draft.progress, |line, out| tidier.tidy(line, out));
    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let library = |name: &Path| materials(&name.to_string_lossy(), draft, &mut warnings.borrow_mut());
    let (groups, materials) =
        tobj::load_obj_buf(&mut BufReader::new(feed), &options, library).map_err(|error| {
            let mut flaw = position.flaw(format!("{error}"));
            let line = text.lines().nth(flaw.line.unwrap_or(1) - 1).unwrap_or_default();
            let hint =
                if line.contains(',') { format!("; {}", numbers::DECIMAL_COMMA) } else { String::new() };
            flaw.problem = format!("{}: {}{hint}", quoted(line.trim()), flaw.problem);
            flaw
        })?;
    drop(text);
    drop(bytes);
    draft.warnings.extend(warnings.into_inner());

    let materials = materials.unwrap_or_default();
    for tobj::Model { mesh, .. } in groups {
        let material = mesh.material_id.and_then(|id| materials.get(id)?.diffuse).map_or(PLAIN, colour);
        let first = draft.mesh.vertices.len() as u32;
        for (index, position) in mesh.positions.chunks_exact(3).enumerate() {
            let own = mesh
                .vertex_color
                .get(3 * index..3 * index + 3)
                .map(DVec3::from_slice)
                .filter(|rgb| rgb.x >= 0.0);
            let scaled =
                |rgb: DVec3| colour((if rgb.max_element() > 1.5 { rgb / 255.0 } else { rgb }).into());
            draft.mesh.vertex(DVec3::from_slice(position), own.map_or(material, scaled));
        }
        let indices: Vec<u32> = mesh.indices.iter().map(|index| first + index).collect();
        // No arities means all triangles.
        let mut arities = mesh.face_arities.iter();
        let mut rest = &indices[..];
        while let Some((face, later)) = rest.split_at_checked(*arities.next().unwrap_or(&3) as usize) {
            draft.mesh.face(face);
            rest = later;
        }
    }
    Ok(())
}

/// Only names and diffuse colours are read, so nothing else in a library can spoil it.
fn materials(names: &str, draft: &Draft, warnings: &mut Vec<String>) -> tobj::MTLLoadResult {
    // One name with spaces in it, or several names.
    let several =
        || names.split_whitespace().map(|name| draft.companion(name).ok()).collect::<Option<Vec<_>>>();
    let libraries = draft.companion(names).map(|one| vec![one]).or_else(|problem| several().ok_or(problem));
    let parsed = libraries.and_then(|libraries| {
        let mut wanted = String::new();
        for library in &libraries {
            for line in encoding::decode(library).lines().map(str::trim) {
                match line.split_whitespace().collect::<Vec<_>>()[..] {
                    ["Kd", grey] => wanted += &format!("Kd {grey} {grey} {grey}\n"),
                    ["Kd" | "newmtl", _, ..] => wanted += &format!("{line}\n"),
                    _ => {}
                }
            }
        }
        tobj::load_mtl_buf(&mut wanted.as_bytes()).map_err(|error| format!("{}: {error}", quoted(names)))
    });
    parsed.or_else(|problem| {
        warnings.push(format!("the material library {problem}; using a plain colour"));
        Ok(Default::default())
    })
}

/// Keeps positions, colours, faces and materials; splits polylines and point lists, which `tobj`
/// would take for polygons; and checks indices while the line is still known.
#[derive(Default)]
struct Tidier {
    total_vertices: usize,
    total_faces: usize,
    has_colours: bool,
    vertices: usize,
    highest_index: usize,
    faces_in_group: usize,
    continued: String,
}

fn words(line: &str) -> std::str::SplitAsciiWhitespace<'_> {
    line.split('#').next().unwrap_or_default().split_ascii_whitespace()
}

impl Tidier {
    fn survey(text: &str) -> Result<Self, ModelError> {
        let mut this = Self::default();
        for mut words in text.lines().map(words) {
            match words.next() {
                Some("v") => {
                    this.total_vertices += 1;
                    this.has_colours |= words.count() >= 6;
                }
                Some("f") => this.total_faces += words.count().max(3) - 2,
                Some("l" | "p") => this.total_faces += words.count(),
                Some("curv" | "surf") if this.total_faces == 0 => {
                    return Err("free-form curves and surfaces cannot be shown; export it as polygons".into());
                }
                _ => {}
            }
        }
        let faces = if this.total_faces == 0 { this.total_vertices } else { this.total_faces };
        check_size(faces, this.total_vertices).map(|()| this)
    }

    fn tidy(&mut self, line: &str, out: &mut String) -> Result<(), String> {
        if let Some(start) = line.strip_suffix('\\')
            && !line.starts_with('#')
        {
            self.continued.extend([start, " "]);
            return Ok(());
        } else if !self.continued.is_empty() {
            let whole = std::mem::take(&mut self.continued) + line;
            return self.tidy(&whole, out);
        }
        let mut words = words(line);
        match words.next() {
            Some("v") => {
                self.vertices += 1;
                out.push('v');
                let count = words.take(6).map(|word| out.extend([" ", word])).count();
                // A vertex without a colour of its own is marked, since `tobj` wants all or none.
                out.push_str(if self.has_colours && count == 3 { " -1 -1 -1\n" } else { "\n" });
                if self.total_faces == 0 {
                    self.face(["-1"].into_iter(), out)?;
                }
            }
            Some("f") => self.face(words, out)?,
            Some("p") => words.try_for_each(|word| self.face([word].into_iter(), out))?,
            Some("l") => {
                words.clone().zip(words.skip(1)).try_for_each(|(a, b)| self.face([a, b].into_iter(), out))?
            }
            Some(keyword @ ("mtllib" | "usemtl")) => {
                let name = line[keyword.len()..].trim();
                out.extend([keyword, " ", if name.is_empty() { "(none)" } else { name }, "\n"]);
            }
            _ => {}
        }
        Ok(())
    }

    fn face<'a>(&mut self, corners: impl Iterator<Item = &'a str>, out: &mut String) -> Result<(), String> {
        out.push('f');
        for corner in corners {
            let text = corner.split('/').next().unwrap_or_default();
            let index: i64 = text.parse().map_err(|_| format!("{} is not a vertex index", quoted(corner)))?;
            let available = if index < 0 { self.vertices } else { self.total_vertices };
            if index == 0 || index.unsigned_abs() > available as u64 {
                return Err(format!(
                    "the index {index} is out of range: there are {available} vertices, counted from 1"
                ));
            }
            self.highest_index = self.highest_index.max(index.max(0) as usize);
            out.extend([" ", text]);
        }
        if out.ends_with('f') {
            return Err("a face needs vertices".into());
        }
        out.push('\n');
        self.faces_in_group += 1;
        if self.faces_in_group >= FACES_A_GROUP && self.highest_index <= self.vertices {
            self.faces_in_group = 0;
            out.push_str("g\n");
        }
        Ok(())
    }
}
