//! The system's fonts. None is looked at until a character needs one.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use skrifa::{FontRef, MetadataProvider};

#[derive(Clone)]
pub struct Font {
    pub name: String,
    pub bytes: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Its place in a collection.
    pub index: u32,
}

/// Only an outline counts: a coloured bitmap could not go into a PDF as text.
fn glyph(bytes: &[u8], index: u32, character: char) -> Option<u16> {
    let font = FontRef::from_index(bytes, index).ok()?;
    let glyph = font.charmap().map(character).filter(|&glyph| font.outline_glyphs().get(glyph).is_some())?;
    glyph.to_u32().try_into().ok()
}

impl Font {
    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    pub fn glyph(&self, character: char) -> Option<u16> {
        glyph(self.bytes(), self.index, character)
    }
}

struct Library {
    database: fontdb::Database,
    /// The likeliest first.
    faces: Vec<fontdb::ID>,
    loaded: Vec<Font>,
    answers: HashMap<char, Option<Font>>,
}

impl Library {
    fn new() -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        // The three languages share characters, but draw some differently.
        let language = super::variable("LANG").unwrap_or_default();
        let wanted: &[&str] = match language.get(..2) {
            Some("ja") => &["CJKjp", "YuGothic", "Hiragino", "Meiryo"],
            Some("ko") => &["CJKkr", "Malgun", "AppleSDGothic"],
            _ if language.starts_with("zh_TW") => &["CJKtc", "JhengHei", "PingFangTC"],
            _ => &["CJKsc", "YaHei", "PingFangSC"],
        };
        let mut faces: Vec<_> = database.faces().collect();
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            let is_plain = face.style == fontdb::Style::Normal && !face.monospaced && !name.contains("Serif");
            (
                face.weight.0.abs_diff(400),
                !is_plain,
                !wanted.iter().any(|part| name.contains(part)),
                name.contains("Mono"),
                name,
            )
        });
        let faces = faces.into_iter().map(|face| face.id).collect();
        Self { database, faces, loaded: Vec::new(), answers: HashMap::new() }
    }

    fn search(&mut self, character: char) -> Option<Font> {
        if let Some(font) = self.loaded.iter().find(|font| font.glyph(character).is_some()) {
            return Some(font.clone());
        }
        let load = |&id: &fontdb::ID| {
            let name = self.database.face(id)?.post_script_name.clone();
            self.database.with_face_data(id, |bytes, index| {
                glyph(bytes, index, character).map(|_| Font { name, bytes: Arc::new(bytes.to_vec()), index })
            })?
        };
        let font = self.faces.iter().find_map(load)?;
        Some(self.loaded.push_mut(font).clone())
    }
}

/// One that has a character.
pub fn with(character: char) -> Option<Font> {
    static LIBRARY: LazyLock<Mutex<Library>> = LazyLock::new(|| Library::new().into());
    let mut library = LIBRARY.lock().ok()?;
    if !library.answers.contains_key(&character) {
        let answer = library.search(character);
        library.answers.insert(character, answer);
    }
    library.answers[&character].clone()
}
