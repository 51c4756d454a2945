//! Trims the fonts, which would otherwise be a third of the download. The browser draws what they lose.

use std::path::Path;

use read_fonts::FontRef;
use read_fonts::collections::IntSet;
use read_fonts::types::Tag;
use skera::{DEFAULT_DROP_TABLES, DEFAULT_LAYOUT_FEATURES, Plan, SubsetFlags};

/// Latin, Greek and Cyrillic; Vietnamese; punctuation, indices and letter-like signs; the four arrows; operators.
const KEPT: &str = "20-17f,218-21b,2c6-2dd,300-30c,370-3d6,400-45f,490-491,1d40,1ea0-1ef9,2010-2044,2070-209c,20ac,\
                    2100-215f,2190-2195,2200-2265,22c5,25a0-25cf,27e8-27e9,fb01-fb04";

/// In the regular face, which the others fall back on: the rest of those alphabets, and of mathematics.
const RARER: &str = "180-24f,3d7-4ff,1e00-1eff,2000-206f,2190-22ff,2308-230b,25a0-25ff,2713-2718,27c0-27ff,2a00-2a0c,\
                     1d538-1d56b,1d7d8-1d7e1,fffd";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let fonts = [
        ("regular.ttf", dejavu::sans::regular(), format!("{KEPT},{RARER}")),
        ("bold.ttf", dejavu::sans::bold(), KEPT.into()),
        ("oblique.ttf", dejavu::sans::oblique(), KEPT.into()),
        ("mono.ttf", dejavu::sans_mono::regular(), KEPT.into()),
    ];
    let set = |tags: &[Tag]| tags.iter().copied().collect();
    for (name, bytes, kept) in fonts {
        let font = FontRef::new(bytes)?;
        let plan = Plan::new(
            &IntSet::empty(),
            &skera::parse_unicodes(&kept)?,
            &font,
            SubsetFlags::SUBSET_FLAGS_NOTDEF_OUTLINE,
            &set(DEFAULT_DROP_TABLES),
            &IntSet::all(),
            &set(DEFAULT_LAYOUT_FEATURES),
            // Among its names is its licence.
            &IntSet::all(),
            &IntSet::all(),
        );
        std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join(name), skera::subset_font(&font, &plan)?)?;
    }
    Ok(())
}
