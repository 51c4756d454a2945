//! Frames drawn into a texture and read back. No display is needed.

use super::App;
use super::frame::{CaptureView, Frame, Framing};
use super::pdf::Sheet;
use crate::failure::{Failure, Outcome};
use crate::notation::prose;
use crate::render::compositor::Finish;
use crate::render::gpu::Gpu;
use crate::render::target::{FORMAT, Target};
use crate::scene::picture::{Channels, Picture};

/// Whatever the adapter allows, more than this would not fit in a few gigabytes.
const MAX_PIXELS: u64 = 2 * 8192 * 8192;

pub struct Offscreen {
    pub(super) frame: Frame,
    pub(super) target: Target,
    pub(super) framing: Framing,
}

impl Offscreen {
    pub fn new(gpu: &Gpu, framing: Framing) -> Outcome<Self> {
        let [width, height] = framing.size_px;
        let side = gpu.max_side_px();
        if width.max(height) > side {
            return Err(Failure::Input(format!(
                "the size {width}x{height} is past this adapter's limit of {side} pixels a side"
            )));
        } else if u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(Failure::Input(format!(
                "the size {width}x{height} is past the limit of {MAX_PIXELS} pixels"
            )));
        }
        Ok(Self {
            frame: Frame::new(gpu, FORMAT),
            target: Target::offscreen(gpu, framing.size_px, FORMAT),
            framing,
        })
    }

    pub fn capture(&mut self, app: &mut App) -> Outcome<Picture> {
        // Nothing that egui remembers of one figure may show in the next.
        self.frame.context.data_mut(|data| data.clear());
        app.state.is_still = true;
        let finish = if self.framing.view == CaptureView::Depth { Finish::Exact } else { Finish::Smooth };
        self.frame.draw(app, Default::default(), self.framing, &self.target, finish)?;
        let mut picture = self.target.read(self.frame.gpu())?;
        if self.framing.view == CaptureView::Depth {
            picture.bytes = picture.bytes.chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1]]).collect();
            picture.channels = Channels::Grey16;
        } else if self.framing.transparent {
            for pixel in picture.bytes.chunks_exact_mut(4) {
                unpremultiply(pixel);
            }
        }
        Ok(picture)
    }

    /// The picture without its text, and the text.
    pub fn sheet(&mut self, app: &mut App) -> Outcome<Sheet> {
        self.frame.lettering = Some(Vec::new());
        let picture = self.capture(app);
        let lettering = self.frame.lettering.take().unwrap_or_default();
        let step = app.player.as_ref().filter(|player| !player.revealed || !player.step().holds_back());
        let bookmark =
            step.map(|player| format!("{}  {}", player.index + 1, prose::plain(&player.step().title)));
        Ok(Sheet { picture: picture?, lettering, bookmark })
    }
}

/// PNG's alpha is straight.
fn unpremultiply(pixel: &mut [u8]) {
    let alpha = u32::from(pixel[3]).max(1);
    for channel in pixel[..3].iter_mut() {
        *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
    }
}
