//! Real z-fighting: two sheets drawn into each kind of depth buffer at one sample a pixel, read back,
//! and counted. Reading never blocks: the numbers arrive a frame or so after the pictures.

use glam::{DMat4, DVec3};

use super::gpu::Gpu;
use super::pane::{Draw, Pane};
use super::renderer::{Quality, Renderer, Sheet};
use super::target::{FORMAT, Reading, Target};
use crate::failure::Outcome;
use crate::geometry::Convention;
use crate::geometry::camera::{Camera, Rig};
use crate::geometry::depth::{DepthFormat, Fight};
use crate::scene::mesh::Colour;

pub const TILE_PX: [u32; 2] = [192, 120];

/// The nearer sheet, which should cover everything, and the farther one.
pub const RIGHT: Colour = [178, 228, 208, 255];
pub const WRONG: Colour = [150, 24, 72, 255];

/// The buffers in the order of all the lists here: standard then reversed, small to large.
pub fn buffers() -> [(bool, DepthFormat); 6] {
    std::array::from_fn(|index| (index >= 3, DepthFormat::BY_SIZE[index % 3]))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    /// The share of pixels that do not show the nearer sheet.
    pub wrong: [f64; 6],
    /// This adapter's `Depth24Plus` is really a float.
    pub depth24_is_float: bool,
}

impl Measurement {
    /// The prediction, unless this adapter's buffer is not the fixed-point one that it assumes.
    pub fn predicted(&self, fight: Fight, rig: &Rig, format: DepthFormat) -> Option<f64> {
        fight.predicted(rig, format).filter(|_| !(format == DepthFormat::Fixed24 && self.depth24_is_float))
    }
}

/// The ways in which this adapter changes the lesson.
pub fn remarks(on_gl: bool, measurement: Option<Measurement>) -> Vec<&'static str> {
    let gl = on_gl.then_some(
        "This adapter is OpenGL, which passes depth through −1 to 1: reversed Z loses most of its gain.",
    );
    let float = measurement
        .filter(|found| found.depth24_is_float)
        .map(|_| "This adapter stores its 24-bit depth as a float.");
    gl.into_iter().chain(float).collect()
}

/// The tiles to draw: the six buffers, and one more that tells how 24 bits are stored.
#[derive(Clone, Debug, PartialEq)]
pub struct Contest(Vec<Sheet>);

impl Contest {
    /// `None` if the volume is too extreme to place sheets in.
    pub fn new(fight: Fight, camera: &Camera, convention: Convention) -> Option<Self> {
        let tile = |reversed_z, depth_format, draws| {
            let pane = Pane { rect_px: [0, 0, TILE_PX[0], TILE_PX[1]], backdrop: None, reversed_z, draws };
            Sheet { panes: vec![pane], clear: WRONG, depth_format, px_per_point: 1.0 }
        };
        let mut tiles = Vec::new();
        for (reversed_z, format) in buffers() {
            let rig = rig_for(camera, convention, reversed_z);
            // The farther sheet goes first, so that it stays wherever the strict test sees a tie.
            let draws =
                fight.sheets(&rig)?.into_iter().zip([WRONG, RIGHT]).flat_map(|([a, b, c, d], colour)| {
                    [[a, b, c], [a, c, d]].map(|half| Draw::triangle(half, rig.gpu_from_eye(), colour))
                });
            tiles.push(tile(reversed_z, format, draws.collect()));
        }
        // Only a float can tell this depth from the 0 that the buffer was cleared to.
        let tiny = Draw::square(DMat4::from_translation(DVec3::Z * 1e-9), RIGHT);
        tiles.push(tile(true, DepthFormat::Fixed24, vec![tiny]));
        // A NaN would also make the contest unequal to itself, and so for ever new.
        let is_finite =
            tiles.iter().flat_map(|tile| &tile.panes[0].draws).all(|draw| draw.gpu_from_local.is_finite());
        is_finite.then_some(Self(tiles))
    }
}

/// The camera's volume with depth running one way or the other.
pub fn rig_for(camera: &Camera, convention: Convention, reversed_z: bool) -> Rig {
    let rig = camera.rig(convention);
    let convention = Convention { reversed_z, ..convention };
    Rig { convention, clip_from_eye: rig.volume.clip_from_eye(convention), ..rig }
}

pub struct Arena {
    /// Its own, so that its small depth buffers do not push out the window's.
    renderer: Renderer,
    pub tiles: Vec<Target>,
    drawn: Option<Contest>,
    /// The tiles hold something newer than `readings` or `latest`.
    unread: bool,
    readings: Vec<Reading>,
    pub latest: Option<Measurement>,
}

impl Arena {
    pub fn new(gpu: &Gpu) -> Self {
        let tiles = (0..7).map(|_| Target::offscreen(gpu, TILE_PX, FORMAT)).collect();
        Self {
            renderer: Renderer::new(gpu),
            tiles,
            drawn: None,
            unread: false,
            readings: Vec::new(),
            latest: None,
        }
    }

    /// Draws the contest if it is new, and collects what has been read. Returns whether more is to come.
    pub fn advance(&mut self, contest: &Contest) -> bool {
        if self.drawn.as_ref() != Some(contest) {
            self.tiles
                .iter()
                .zip(&contest.0)
                .for_each(|(tile, sheet)| self.renderer.draw(tile, sheet, Quality::Exact));
            (self.drawn, self.unread) = (Some(contest.clone()), true);
        }
        let arrived = !self.readings.is_empty() && self.readings.iter().all(Reading::is_done);
        if arrived {
            let shares: Vec<f64> = self.readings.drain(..).map(|reading| wrong_share(&reading)).collect();
            self.latest = Some(Measurement {
                wrong: std::array::from_fn(|tile| shares[tile]),
                depth24_is_float: shares[6] < 0.5,
            });
        }
        if self.unread && self.readings.is_empty() {
            self.readings = self.tiles.iter().map(|tile| tile.start_reading(&self.renderer.gpu)).collect();
            self.unread = false;
        }
        arrived || !self.readings.is_empty()
    }

    /// Waits for the numbers.
    pub fn measure(&mut self, contest: &Contest) -> Outcome<Option<Measurement>> {
        while self.advance(contest) {
            self.renderer.gpu.wait()?;
        }
        Ok(self.latest)
    }
}

fn wrong_share(reading: &Reading) -> f64 {
    let bytes = reading.picture().map(|picture| picture.bytes).unwrap_or_default();
    let wrong = bytes.chunks_exact(4).filter(|pixel| pixel[0] > pixel[1]).count();
    wrong as f64 / f64::from(TILE_PX[0] * TILE_PX[1])
}
