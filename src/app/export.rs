//! Pictures and handouts, from the window.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;

use super::App;
use super::capture::Offscreen;
use super::frame::{CaptureView, Framing};
use super::pdf::Pdf;
use super::player::Player;
use crate::failure::Outcome;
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

/// A PDF or a picture on its way: a little to a frame, so that the window stays alive and nothing piles up.
pub struct Export {
    path: PathBuf,
    app: Box<App>,
    offscreen: Offscreen,
    product: Product,
}

enum Product {
    /// With the scene that it is to carry.
    Picture(String),
    /// The first that is waiting is being drawn.
    Handout { pdf: Box<Pdf<Pending>>, waiting: VecDeque<Slide>, count: usize },
}

enum Outlook {
    More(Box<Export>),
    Done(String),
}

impl Export {
    pub fn progress(&self) -> f32 {
        match &self.product {
            Product::Picture(_) => 0.0,
            Product::Handout { waiting, count, .. } => 1.0 - waiting.len() as f32 / *count as f32,
        }
    }

    fn advance(mut self) -> Outcome<Outlook> {
        if let Product::Handout { waiting, .. } = &self.product
            && self.offscreen.frame.lettering.is_none()
        {
            self.app.show_slide(waiting[0]);
            self.offscreen.frame.lettering = Some(Vec::new());
        }
        let Some(picture) = self.offscreen.advance(&mut self.app)? else {
            return Ok(Outlook::More(self.into()));
        };
        let unwritable = |error| files::unwritable(&self.path, &error);
        match self.product {
            Product::Picture(scene) => {
                files::write_atomically(&self.path, |file| picture.write_png(file, Some(&scene)))?;
                Ok(Outlook::Done(format!("Saved {}", files::whereabouts(&self.path))))
            }
            Product::Handout { mut pdf, mut waiting, count } => {
                pdf.add(&self.offscreen.sheet_of(picture, &self.app)).map_err(unwritable)?;
                waiting.pop_front();
                if !waiting.is_empty() {
                    return Ok(Outlook::More(
                        Self { product: Product::Handout { pdf, waiting, count }, ..self }.into(),
                    ));
                }
                pdf.finish(&self.app.plain_title()).and_then(Pending::finish).map_err(unwritable)?;
                let pages = if count == 1 { "page" } else { "pages" };
                Ok(Outlook::Done(format!("Exported {count} {pages} to {}", files::whereabouts(&self.path))))
            }
        }
    }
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

    pub(super) fn begin_picture(&mut self, gpu: &Gpu, path: PathBuf) {
        let PictureChoice { card, size_px, transparent } = self.picture;
        let mut slide = self.as_slide();
        slide.scene.screen.enlarged = card.or(slide.scene.screen.enlarged);
        let view = if card.is_some() { CaptureView::Card } else { CaptureView::Screen };
        let product = Ok(Product::Picture(self.scene.to_toml()));
        self.begin_drawing(
            gpu,
            Framing { view, transparent, ..Framing::screen(size_px) },
            slide,
            path,
            product,
        );
    }

    pub(super) fn begin_export(&mut self, gpu: &Gpu, path: PathBuf) {
        let waiting: VecDeque<Slide> =
            self.slides(0..self.player.as_ref().map_or(0, |player| player.lesson.steps.len())).into();
        let pdf = Pending::create(&path).and_then(Pdf::new).map_err(|error| files::unwritable(&path, &error));
        let product = pdf.map(|pdf| Product::Handout { pdf: pdf.into(), count: waiting.len(), waiting });
        self.begin_drawing(gpu, Framing::screen(SLIDE_PX), self.as_slide(), path, product);
    }

    fn begin_drawing(
        &mut self,
        gpu: &Gpu,
        framing: Framing,
        app: Self,
        path: PathBuf,
        product: Outcome<Product>,
    ) {
        match (Offscreen::new(gpu, framing), product) {
            _ if self.export.is_some() => {
                self.tell(format!("{} was not written, since an export is under way.", path.display()))
            }
            (Ok(offscreen), Ok(product)) => {
                self.export = Some(Export { path, app: app.into(), offscreen, product })
            }
            (Err(failure), _) | (_, Err(failure)) => self.tell(failure),
        }
    }

    /// Returns whether there was an export to go on with.
    pub(super) fn go_on_exporting(&mut self) -> bool {
        match self.export.take().map(Export::advance) {
            None => return false,
            Some(Ok(Outlook::More(export))) => self.export = Some(*export),
            Some(Ok(Outlook::Done(message))) => self.tell(message),
            Some(Err(failure)) => self.tell(failure),
        }
        true
    }
}
