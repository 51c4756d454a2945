//! A font's file, and the characters that it has.

use std::sync::Arc;

use skrifa::{FontRef, MetadataProvider};

#[derive(Clone)]
pub struct Font {
    pub name: String,
    pub bytes: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Its place in a collection.
    pub index: u32,
}

/// Only an outline counts: a coloured bitmap could not go into a PDF as text.
pub fn glyph(bytes: &[u8], index: u32, character: char) -> Option<u16> {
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
