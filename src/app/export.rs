//! Pictures and handouts, from the window.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::App;
use super::capture::Offscreen;
use super::frame::{CaptureView, Framing};
use super::pdf::Pdf;
use super::player::Player;
use crate::failure::{Failure, Outcome};
use crate::notation::prose;
use crate::platform::files::{self, Pending};
use crate::render::gpu::Gpu;
use crate::scene::layout::Card;

const SLIDE_PX: [u32; 2] = [1920, 1080];

#[derive(Clone, Copy)]
pub struct PictureChoice {
    /// Or else the whole slide.
    pub card: Option<Card>,
    pub size_px: [u32; 2],
    pub transparent: bool,
}

impl Default for PictureChoice {
    fn default() -> Self {
        Self { card: None, size_px: SLIDE_PX, transparent: false }
    }
}

/// A step, and whether its answer shows.
pub type Slide = (usize, bool);

/// A PDF on its way: one page to a frame, so that the window stays alive and nothing piles up.
pub struct Export {
    path: PathBuf,
    app: Box<App>,
    offscreen: Offscreen,
    pdf: Pdf<Pending>,
    waiting: VecDeque<Slide>,
    count: usize,
}

impl Export {
    pub fn progress(&self) -> f32 {
        1.0 - self.waiting.len() as f32 / self.count as f32
    }

    /// Returns itself unless it is finished.
    fn advance(mut self) -> Outcome<Option<Self>> {
        let Some((step, revealed)) = self.waiting.pop_front() else {
            let written = self.pdf.finish(&self.app.plain_title()).and_then(Pending::finish);
            return written.map(|()| None).map_err(|error| files::unwritable(&self.path, &error));
        };
        self.app.show_slide((step, revealed));
        let sheet = self.offscreen.sheet(&mut self.app)?;
        self.pdf.add(&sheet).map_err(|error| files::unwritable(&self.path, &error))?;
        Ok(Some(self))
    }
}

fn restarting() -> Failure {
    Failure::Unavailable("the graphics device is restarting; try again".into())
}

impl App {
    /// A question comes on a slide before its answer. A scene is one slide.
    pub fn slides(&self, steps: Range<usize>) -> Vec<Slide> {
        let Some(player) = &self.player else { return vec![(0, true)] };
        let of = |step: usize| {
            player.lesson.steps[step].holds_back().then_some((step, false)).into_iter().chain([(step, true)])
        };
        steps.flat_map(of).collect()
    }

    /// With all the lines of its working, since paper does not unfold.
    pub fn show_slide(&mut self, (step, revealed): Slide) {
        self.jump_to(step, true);
        if let Some(player) = &mut self.player {
            player.revealed = revealed;
        }
    }

    pub fn plain_title(&self) -> String {
        prose::plain(self.player.as_ref().map_or(&self.title, |player| &player.lesson.title))
    }

    /// A copy that shows the same as a slide, without menus.
    fn as_slide(&self) -> Self {
        let player = self
            .player
            .as_ref()
            .map(|player| Player::at(player.lesson.clone(), player.index, player.revealed));
        Self {
            presenting: true,
            text_size: self.text_size,
            player,
            title: self.title.clone(),
            ..Self::showing(self.scene.clone())
        }
    }

    pub(super) fn save_picture(&mut self, gpu: Option<&Gpu>, path: &Path) {
        let PictureChoice { card, size_px, transparent } = self.picture;
        let mut slide = self.as_slide();
        slide.scene.screen.enlarged = card.or(slide.scene.screen.enlarged);
        let view = if card.is_some() { CaptureView::Card } else { CaptureView::Screen };
        let mut save = || {
            let picture =
                Offscreen::new(gpu.ok_or_else(restarting)?, Framing { view, size_px, transparent })?
                    .capture(&mut slide)?;
            files::write_atomically(path, |file| picture.write_png(file, Some(&self.scene.to_toml())))
        };
        match save() {
            Ok(()) => self.tell(format!("Saved {}", path.display())),
            Err(failure) => self.tell(failure),
        }
    }

    pub(super) fn begin_export(&mut self, gpu: Option<&Gpu>, path: PathBuf) {
        let waiting: VecDeque<Slide> =
            self.slides(0..self.player.as_ref().map_or(0, |player| player.lesson.steps.len())).into();
        let begin = || -> Outcome<Export> {
            let offscreen = Offscreen::new(gpu.ok_or_else(restarting)?, Framing::screen(SLIDE_PX))?;
            let pdf = Pending::create(&path)
                .and_then(Pdf::new)
                .map_err(|error| files::unwritable(&path, &error))?;
            Ok(Export { path, app: self.as_slide().into(), offscreen, pdf, count: waiting.len(), waiting })
        };
        match begin() {
            Ok(export) => self.export = Some(export),
            Err(failure) => self.tell(failure),
        }
    }

    /// Returns whether there was an export to go on with.
    pub(super) fn go_on_exporting(&mut self) -> bool {
        let Some(export) = self.export.take() else { return false };
        let done = format!("Exported {} pages to {}", export.count, export.path.display());
        match export.advance() {
            Ok(Some(export)) => self.export = Some(export),
            Ok(None) => self.tell(done),
            Err(failure) => self.tell(failure),
        }
        true
    }
}
