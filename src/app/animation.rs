//! A timeline or a lesson as a run of frames, made and written one at a time.

use std::collections::HashMap;
use std::io::{self, Write};

use super::App;
use super::frame::View;
use super::player::between;
use crate::failure::Outcome;
use crate::scene::Scene;
use crate::scene::layout::{Card, Page};
use crate::scene::picture::Picture;
use crate::topics;

/// In hundredths of a second, as GIF counts.
pub const FRAME_TIME: u16 = 5;
const STOP_TIME: u16 = 90;
const READING_TIME: u16 = 350;

/// Whether there is anything to play in this view.
pub fn moves(app: &App, view: View) -> bool {
    let page = app.scene.page;
    let has_timeline = page == Page::Plane || topics::painter(Card::Timeline, page).is_some();
    app.player.is_some() || has_timeline || matches!(view, View::Volumes | View::Cvv)
}

/// Takes `app` through its lesson, or else along its page's timeline, in `frames_a_step` frames from
/// each stop to the next. `show` gets each state, and how long it should stay.
pub fn play(app: &mut App, frames_a_step: u32, mut show: impl FnMut(&mut App, u16) -> Outcome) -> Outcome {
    let steps = app.player.as_ref().map(|player| player.lesson.steps.clone());
    let stops = steps.as_ref().map_or_else(
        || timeline_stops(&app.scene),
        |steps| steps.iter().map(|step| step.scene.clone()).collect(),
    );
    for (index, stop) in stops.iter().enumerate() {
        app.jump_to(index, false);
        let before = &stops[index.saturating_sub(1)];
        for frame in (1..frames_a_step).filter(|_| before != stop && before.page == stop.page) {
            app.scene = between(before, stop, f64::from(frame) / f64::from(frames_a_step));
            show(app, FRAME_TIME)?;
        }
        app.scene = stop.clone();
        show(app, if steps.is_some() { READING_TIME } else { STOP_TIME })?;
        if steps.as_ref().is_some_and(|steps| steps[index].holds_back()) {
            app.jump_to(index, true);
            show(app, READING_TIME)?;
        }
    }
    Ok(())
}

fn timeline_stops(scene: &Scene) -> Vec<Scene> {
    let journey = scene.journey();
    let stop = |stop: usize| match scene.page {
        Page::Segment | Page::Triangle => (stop <= 6).then(|| Scene { cuts: stop as f64, ..scene.clone() }),
        Page::Stack => {
            let steps = scene.transforms.len();
            (stop <= steps).then(|| Scene { progress: stop as f64 / steps.max(1) as f64, ..scene.clone() })
        }
        Page::Plane => (stop <= 1).then(|| Scene { recede: stop as f64, ..scene.clone() }),
        _ => (stop <= journey.steps.len())
            .then(|| Scene { morph: journey.morph(stop as f64), ..scene.clone() }),
    };
    (0..).map_while(stop).collect()
}

/// A looping GIF. Each frame holds only what changed, in a palette of its own.
pub struct Gif<W: Write> {
    encoder: gif::Encoder<W>,
    previous: Option<Picture>,
}

const UNCHANGED: u8 = 255;
/// The commonest colours are kept exactly, so that flat areas do not flicker.
const EXACT_COLOURS: usize = 95;

impl<W: Write> Gif<W> {
    pub fn new(sink: W, size_px: [u32; 2]) -> io::Result<Self> {
        let mut encoder =
            gif::Encoder::new(sink, size_px[0] as u16, size_px[1] as u16, &[]).map_err(as_io)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(as_io)?;
        Ok(Self { encoder, previous: None })
    }

    pub fn add(&mut self, picture: Picture, delay: u16) -> io::Result<()> {
        let [width, height] = picture.size_px;
        let changed = |(x, y)| {
            Some(picture.pixel(x, y))
                .filter(|&now| self.previous.as_ref().is_none_or(|before| before.pixel(x, y) != now))
        };
        let pixels: Vec<Option<[u8; 4]>> =
            (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).map(changed).collect();
        let (palette, index_of) = palette_for(pixels.iter().flatten());
        let frame = gif::Frame {
            width: width as u16,
            height: height as u16,
            delay,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            palette: Some(palette),
            buffer: pixels.iter().map(|pixel| pixel.map_or(UNCHANGED, |colour| index_of[&colour])).collect(),
            ..Default::default()
        };
        self.previous = Some(picture);
        self.encoder.write_frame(&frame).map_err(as_io)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(as_io)
    }
}

fn as_io(error: gif::EncodingError) -> io::Error {
    if let gif::EncodingError::Io(error) = error { error } else { io::Error::other(error) }
}

/// 256 RGB entries, and the entry for each colour that occurs.
fn palette_for<'a>(pixels: impl Iterator<Item = &'a [u8; 4]>) -> (Vec<u8>, HashMap<[u8; 4], u8>) {
    let mut counts: HashMap<[u8; 4], u32> = HashMap::new();
    pixels.for_each(|&colour| *counts.entry(colour).or_default() += 1);
    let mut colours: Vec<[u8; 4]> = counts.keys().copied().collect();
    colours.sort_by_key(|colour| (std::cmp::Reverse(counts[colour]), *colour));
    let (exact, rest) =
        colours.split_at(if colours.len() <= UNCHANGED.into() { colours.len() } else { EXACT_COLOURS });

    let mut palette: Vec<u8> = exact.iter().flat_map(|colour| [colour[0], colour[1], colour[2]]).collect();
    let mut index_of: HashMap<_, _> = exact.iter().copied().zip(0..=UNCHANGED).collect();
    if !rest.is_empty() {
        let samples: Vec<u8> = rest.iter().cycle().take(rest.len().max(20_000)).flatten().copied().collect();
        let quantiser = color_quant::NeuQuant::new(1, usize::from(UNCHANGED) - EXACT_COLOURS, &samples);
        palette.extend(quantiser.color_map_rgb());
        index_of
            .extend(rest.iter().map(|colour| (*colour, (EXACT_COLOURS + quantiser.index_of(colour)) as u8)));
    }
    palette.resize(3 * 256, 0);
    (palette, index_of)
}
