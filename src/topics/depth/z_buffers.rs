//! Real z-fighting: two sheets drawn into each kind of depth buffer at one sample a pixel, and counted.

use glam::{DMat4, DVec3};

use crate::geometry::Convention;
use crate::geometry::camera::{Camera, View};
use crate::geometry::depth::DepthFormat;
use crate::render::pane::{Draw, Pane};
use crate::render::renderer::Pass;
use crate::render::tiles::Tile;
use crate::scene::Scene;
use crate::scene::mesh::Colour;
use crate::scene::picture::Picture;

pub const TILE_PX: [u32; 2] = [192, 120];

/// The nearer sheet, which should cover everything, and the farther one.
const RIGHT: Colour = [178, 228, 208, 255];
const WRONG: Colour = [150, 24, 72, 255];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZBuffer {
    pub reversed_z: bool,
    pub format: DepthFormat,
}

impl ZBuffer {
    /// In the order of all the lists here: standard then reversed, small to large.
    pub fn all() -> [Self; 6] {
        std::array::from_fn(|index| Self { reversed_z: index >= 3, format: DepthFormat::BY_SIZE[index % 3] })
    }

    /// The camera's volume, with depth running this buffer's way.
    fn view(self, camera: &Camera, convention: Convention) -> View {
        let view = camera.view(convention);
        let convention = Convention { reversed_z: self.reversed_z, ..convention };
        View { convention, clip_from_eye: view.volume.clip_from_eye(convention), ..view }
    }

    fn tile(self, draws: Vec<Draw>) -> Tile {
        let rect_px = [0, 0, TILE_PX[0], TILE_PX[1]];
        let pane =
            Pane { rect_px, crop: glam::DMat4::IDENTITY, backdrop: None, reversed_z: self.reversed_z, draws };
        let pass = Pass { panes: vec![pane], clear: WRONG, depth_format: self.format, px_per_point: 1.0 };
        Tile { size_px: TILE_PX, pass }
    }
}

/// The six buffers, and one more that tells how 24 bits are stored. `None` if the volume is too
/// extreme to place sheets in.
pub fn tiles(scene: &Scene) -> Option<Vec<Tile>> {
    let mut tiles = Vec::new();
    for buffer in ZBuffer::all() {
        let view = buffer.view(&scene.camera, scene.convention);
        let mut draws = Vec::new();
        // The farther sheet goes first, so that it stays wherever the strict test sees a tie.
        for ([a, b, c, d], colour) in scene.fight().sheets(&view)?.into_iter().zip([WRONG, RIGHT]) {
            draws
                .extend([[a, b, c], [a, c, d]].map(|half| Draw::triangle(half, view.gpu_from_eye(), colour)));
        }
        // A NaN would also make the tiles unequal to themselves, and so for ever new.
        if !draws.iter().all(|draw| draw.gpu_from_local.is_finite()) {
            return None;
        }
        tiles.push(buffer.tile(draws));
    }
    // Only a float can tell this depth from the 0 that the buffer was cleared to.
    let tiny = Draw::square(DMat4::from_translation(DVec3::Z * 1e-9), RIGHT);
    tiles.push(ZBuffer { reversed_z: true, format: DepthFormat::Fixed24 }.tile(vec![tiny]));
    Some(tiles)
}

/// The fractions of one buffer's pixels that do not show the nearer sheet.
#[derive(Clone, Copy, Debug)]
pub struct WrongPixels {
    pub buffer: ZBuffer,
    pub measured: f64,
    /// `None` where no formula holds, or this adapter's buffer is not the fixed-point one that it assumes.
    pub predicted: Option<f64>,
}

pub struct Measurement {
    pub buffers: [WrongPixels; 6],
    /// This adapter's `Depth24Plus` is really a float.
    depth24_is_float: bool,
}

impl Measurement {
    /// From the pictures of [`tiles`], if they have arrived.
    pub fn of(scene: &Scene, pictures: &[Picture]) -> Option<Self> {
        let wrong = |picture: &Picture| {
            let count = picture.bytes.chunks_exact(4).filter(|pixel| pixel[0] > pixel[1]).count();
            count as f64 / f64::from(TILE_PX[0] * TILE_PX[1])
        };
        let depth24_is_float = wrong(pictures.get(6)?) < 0.5;
        let buffers = std::array::from_fn(|index| {
            let buffer = ZBuffer::all()[index];
            let predicted = if buffer.format == DepthFormat::Fixed24 && depth24_is_float {
                None
            } else {
                scene.fight().predicted(&buffer.view(&scene.camera, scene.convention), buffer.format)
            };
            WrongPixels { buffer, measured: wrong(&pictures[index]), predicted }
        });
        Some(Self { buffers, depth24_is_float })
    }
}

/// The ways in which this adapter changes the lesson.
pub fn remarks(on_gl: bool, measurement: Option<&Measurement>) -> Vec<&'static str> {
    let mut remarks = Vec::new();
    if on_gl {
        remarks.push(
            "This adapter is OpenGL, which passes depth through −1 to 1: reversed Z loses most of its gain.",
        );
    }
    if measurement.is_some_and(|found| found.depth24_is_float) {
        remarks.push("This adapter stores its 24-bit depth as a float.");
    }
    remarks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::tests::gpus;
    use crate::render::tiles::TileRenderer;
    use crate::scene::tests::scene;

    fn fight(renderer: &mut TileRenderer, text: &str) -> ([f64; 6], Option<f64>) {
        let scene = scene(text);
        let found = Measurement::of(&scene, &renderer.finish(&tiles(&scene).unwrap()).unwrap()).unwrap();
        (found.buffers.map(|wrong| wrong.measured), found.buffers[0].predicted)
    }

    #[test]
    fn z_fighting_at_16_bits_is_within_three_points_of_the_prediction() {
        for gpu in gpus().iter() {
            let mut renderer = TileRenderer::new(gpu);
            for (volume, sheets) in [
                ("perspective = [60, 1.5, 1, 100]", "97, 0.05"),
                ("perspective = [60, 1.5, 1, 100]", "50, 0.03"),
                ("perspective = [40, 1, 0.1, 100]", "60, 0.1"),
                ("perspective = [90, 2, 0.5, inf]\nconvention = 'vulkan'\nleft-handed = true", "200, 0.6"),
                ("ortho = [-1, 1, -1, 1, 0, 1000]", "400, 0.005"),
            ] {
                let (wrong, predicted) = fight(&mut renderer, &format!("{volume}\nfight = [{sheets}]"));
                assert!(
                    [wrong[0], wrong[3]].iter().all(|measured| (measured - predicted.unwrap()).abs() < 0.03),
                    "{volume}: {wrong:?}, {predicted:?}"
                );
                assert_eq!(wrong[1], 0.0);
            }
        }
    }

    #[test]
    fn reversed_float_is_clean_where_standard_float_is_not() {
        for gpu in gpus().iter() {
            let (wrong, _) =
                fight(&mut TileRenderer::new(gpu), "perspective = [60, 1.5, 0.1, 1000]\nfight = [900, 0.05]");
            assert!(wrong[2] > 0.2, "{wrong:?}");
            assert_eq!(wrong[5] == 0.0, !gpu.is_gl(), "{wrong:?}");
        }
    }
}
