//! An OBJ file's material libraries. Only diffuse colours and their maps are read, so nothing else can spoil one.

use std::collections::HashMap;
use std::path::Path;

use glam::{DVec2, DVec3};

use super::{Draft, PLAIN, colour};
use crate::scene::encoding;
use crate::scene::mesh::Colour;
use crate::scene::shapes::WHITE;
use crate::scene::texture::{Material, Sampling, Wrap};
use crate::text::quoted;

#[derive(Clone, Default)]
struct Entry {
    diffuse: Option<DVec3>,
    /// What follows `map_Kd`, and the folder that it is relative to.
    map: Option<(String, String)>,
    has_own_alpha_map: bool,
}

#[derive(Default)]
pub struct Libraries {
    entries: HashMap<String, Entry>,
}

/// How the faces after a `usemtl` look.
#[derive(Clone, Copy)]
pub struct Look {
    pub plain: Colour,
    /// The material's number, and the colour that multiplies its texture.
    pub textured: Option<(u32, Colour)>,
    pub uv_scale: DVec2,
    pub uv_offset: DVec2,
}

impl Look {
    pub const PLAIN: Self =
        Self { plain: PLAIN, textured: None, uv_scale: DVec2::ONE, uv_offset: DVec2::ZERO };
}

impl Libraries {
    pub fn load(&mut self, names: &str, draft: &mut Draft) {
        // One name with spaces in it, or several names.
        let read = |name| draft.companion(name).map(|bytes| (name, bytes));
        let several = || names.split_whitespace().map(|name| read(name).ok()).collect::<Option<Vec<_>>>();
        match read(names).map(|one| vec![one]).or_else(|problem| several().ok_or(problem)) {
            Ok(libraries) => {
                libraries.iter().for_each(|(name, bytes)| self.read(name, &encoding::decode(bytes)))
            }
            Err(problem) => {
                draft.warnings.push(format!("the material library {problem}; using a plain colour"))
            }
        }
    }

    fn read(&mut self, name: &str, text: &str) {
        let folder = name.rfind(['/', '\\']).map_or("", |slash| &name[..=slash]);
        let mut current = "";
        for (keyword, rest) in text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace)) {
            let (keyword, rest) = (keyword.to_lowercase(), rest.trim());
            current = if keyword == "newmtl" { rest } else { current };
            let entry = self.entries.entry(current.into()).or_default();
            let numbers: Vec<f64> = rest.split_whitespace().map_while(|word| word.parse().ok()).collect();
            match (keyword.as_str(), &numbers[..]) {
                ("kd", &[grey]) => entry.diffuse = Some(DVec3::splat(grey)),
                ("kd", &[red, green, blue, ..]) => entry.diffuse = Some(DVec3::new(red, green, blue)),
                ("map_kd", _) => entry.map = Some((rest.into(), folder.into())),
                ("map_d", _) => {
                    entry.has_own_alpha_map = entry.map.as_ref().is_some_and(|(map, _)| map != rest)
                }
                _ => {}
            }
        }
    }

    /// Loads its texture, if it has one.
    pub fn look(&self, name: &str, draft: &mut Draft) -> Look {
        let Some(entry) = self.entries.get(name) else { return Look::PLAIN };
        // With a map, many exporters write a diffuse colour of black.
        let diffuse = entry
            .diffuse
            .filter(|&own| entry.map.is_none() || own != DVec3::ZERO)
            .map(|own| colour(own.into()));
        let mut look = Look {
            plain: diffuse.filter(|&own| own != WHITE || entry.map.is_none()).unwrap_or(PLAIN),
            ..Look::PLAIN
        };
        let Some((map, folder)) = &entry.map else { return look };
        let mut sampling = Sampling::default();
        let file = options(map, &mut look, &mut sampling);
        let bytes = |draft: &Draft| {
            // An exporter often writes the path that the image had on its own machine.
            let path = file.replace('\\', "/");
            let bare = Path::new(&path).file_name().unwrap_or_default().to_string_lossy();
            let is_remote = path.contains("://") || path.starts_with("//");
            let own = draft.companion(&if is_remote || path.starts_with('/') {
                path.clone()
            } else {
                format!("{folder}{path}")
            });
            own.or_else(|problem| {
                if is_remote {
                    Err(problem)
                } else {
                    draft.companion(&format!("{folder}{bare}")).map_err(|_| problem)
                }
            })
        };
        if let Some(texture) = draft.texture(&quoted(&format!("{folder}{file}")), bytes) {
            let cutoff = if texture.levels[0].has_holes() { 0.5 } else { 0.0 };
            look.textured =
                Some((draft.mesh.material(Material { texture, sampling, cutoff }), diffuse.unwrap_or(WHITE)));
        }
        if entry.has_own_alpha_map {
            draft.warn_once("`map_d` is not read: only the alpha of `map_Kd` cuts holes");
        }
        look
    }
}

/// Reads the options before a map's file name, and returns the name.
fn options<'a>(mut rest: &'a str, look: &mut Look, sampling: &mut Sampling) -> &'a str {
    let split =
        |text: &'a str| text.split_once(char::is_whitespace).map(|(word, after)| (word, after.trim_start()));
    while let Some((option, after)) = split(rest).filter(|(word, _)| word.starts_with('-')) {
        rest = after;
        let mut values = Vec::new();
        while let Some((word, after)) =
            split(rest).filter(|(word, _)| values.is_empty() || word.parse::<f64>().is_ok())
        {
            values.push(word);
            rest = after;
        }
        let number =
            |index: usize, usual: f64| values.get(index).and_then(|word| word.parse().ok()).unwrap_or(usual);
        match option {
            "-s" => look.uv_scale = DVec2::new(number(0, 1.0), number(1, 1.0)),
            "-o" => look.uv_offset = DVec2::new(number(0, 0.0), number(1, 0.0)),
            "-clamp" if values == ["on"] => sampling.wrap = [Wrap::Clamp; 2],
            _ => {}
        }
    }
    rest.trim_matches('"')
}
