//! A model's PNG and JPEG files, each decoded once, and within limits.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::Draft;
use crate::scene::picture::rgba;
use crate::scene::texture::{Image, Texture};

/// An image whose header claims more is not decoded.
const MOST_TEXELS: u64 = 8192 * 8192;
/// A larger image is halved until it fits. No pane shows more, and every adapter takes this.
const LONGEST_SIDE: u32 = 2048;
/// Once a model's textures have [`MOST_TEXELS`] between them, the rest are made this small.
const SPARE_SIDE: u32 = 256;

#[derive(Default)]
pub struct Images {
    /// `None` for those that could not be read.
    loaded: HashMap<String, Option<Arc<Texture>>>,
    texels: u64,
}

impl Draft {
    /// `name` is for messages, and tells one image from another. A failure is a warning.
    pub(super) fn texture(
        &mut self,
        name: &str,
        bytes: impl FnOnce(&Self) -> Result<Vec<u8>, String>,
    ) -> Option<Arc<Texture>> {
        if let Some(known) = self.images.loaded.get(name) {
            return known.clone();
        }
        let side = if self.images.texels < MOST_TEXELS { LONGEST_SIDE } else { SPARE_SIDE };
        let texture = match bytes(self)
            .and_then(|bytes| decode(&bytes).map_err(|problem| format!("{name} {problem}")))
        {
            Ok(mut image) => {
                while image.size_px.iter().any(|&own| own > side) {
                    image = image.halved();
                }
                self.images.texels += image.texels.len() as u64;
                Some(Texture::new(image))
            }
            Err(problem) => {
                self.warnings.push(format!("the texture {problem}; using a plain colour"));
                None
            }
        };
        self.images.loaded.insert(name.into(), texture.clone());
        texture
    }
}

fn check_size([width, height]: [u32; 2]) -> Result<[u32; 2], String> {
    match u64::from(width) * u64::from(height) {
        1..=MOST_TEXELS => Ok([width, height]),
        _ => Err(format!("is {width}×{height}; the limit is {MOST_TEXELS} texels")),
    }
}

fn unreadable(error: impl ToString) -> String {
    format!("cannot be read: {}", error.to_string().trim())
}

fn decode(bytes: &[u8]) -> Result<Image, String> {
    let (size_px, samples) = match bytes {
        [0x89, b'P', b'N', b'G', ..] => png(bytes)?,
        [0xff, 0xd8, ..] => jpeg(bytes)?,
        _ => return Err("is neither a PNG nor a JPEG".into()),
    };
    let count = size_px[0] as usize * size_px[1] as usize;
    let texels = match samples.len() / count {
        3 => samples.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]).collect(),
        channels @ 1..=4 => samples.chunks_exact(channels).take(count).map(rgba).collect(),
        _ => return Err(unreadable("it is not the size that it claims")),
    };
    Ok(Image { size_px, texels })
}

type Samples = ([u32; 2], Vec<u8>);

fn png(bytes: &[u8]) -> Result<Samples, String> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    check_size(decoder.read_header_info().map_err(unreadable)?.size().into())?;
    let mut reader = decoder.read_info().map_err(unreadable)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(unreadable)?;
    samples.truncate(frame.buffer_size());
    Ok((check_size([frame.width, frame.height])?, samples))
}

fn jpeg(bytes: &[u8]) -> Result<Samples, String> {
    let options = DecoderOptions::default()
        .jpeg_set_out_colorspace(ColorSpace::RGB)
        .set_max_width(1 << 16)
        .set_max_height(1 << 16);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(unreadable)?;
    let size_px = check_size(decoder.info().map_or([0; 2], |info| [info.width, info.height].map(u32::from)))?;
    Ok((size_px, decoder.decode().map_err(unreadable)?))
}
