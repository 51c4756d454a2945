//! The one seam to the system: files, dialogs, threads, the clock and the console. No other part of
//! the frame reaches past it, and all `cfg` for a system is here. `web` is the same seam for a browser.
//!
//! The clipboard crosses in the frame's own input and output: a host turns a paste into
//! `egui::Event::Paste`, and puts on the clipboard what `egui::Context::copy_text` was given.

pub mod console;
pub mod copies;
pub mod dialogs;
pub mod files;
mod font;
pub mod fonts;
mod paths;
pub mod tasks;
pub mod windowing;

pub use pollster::block_on;
pub use std::env::consts::OS;
pub use std::time::Instant;

/// A web page has a site to read from, and no way to quit.
pub const IS_A_PAGE: bool = false;

pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}
