//! Comparing a capture with a reference picture.

use crate::scene::picture::{Channels, Picture};

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// A pixel differs if any channel is off by more than this, out of 255.
    pub level: u8,
    /// How many pixels may differ.
    pub pixels: u64,
}

pub const DEFAULT_LEVEL: u8 = 32;
pub const DEFAULT_PIXELS: u64 = 20;

/// `None` if the two pictures, which have one size, agree. Otherwise the number of pixels that
/// differ, and a pale copy of the reference with those in red.
pub fn difference(capture: &Picture, reference: &Picture, tolerance: Tolerance) -> Option<(u64, Picture)> {
    // Colour counts only as far as it is opaque.
    let seen = |picture: &Picture, x, y| {
        let [red, green, blue, alpha] = picture.pixel(x, y).map(u32::from);
        [red * alpha / 255, green * alpha / 255, blue * alpha / 255, alpha]
    };
    let differs = |x, y| {
        seen(capture, x, y)
            .into_iter()
            .zip(seen(reference, x, y))
            .any(|(a, b)| a.abs_diff(b) > tolerance.level.into())
    };
    let pixels = || (0..capture.size_px[1]).flat_map(|y| (0..capture.size_px[0]).map(move |x| (x, y)));
    let count = pixels().filter(|&(x, y)| differs(x, y)).count() as u64;
    let mark = |(x, y)| {
        let [_, green, _, alpha] = seen(reference, x, y);
        let pale = 192 + ((green + 255 - alpha) / 4) as u8;
        if differs(x, y) { [220, 0, 0, 255] } else { [pale, pale, pale, 255] }
    };
    (count > tolerance.pixels).then(|| {
        (
            count,
            Picture {
                size_px: capture.size_px,
                channels: Channels::Rgba,
                bytes: pixels().flat_map(mark).collect(),
            },
        )
    })
}
