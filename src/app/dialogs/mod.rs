//! The dialogs that are drawn inside the window, and the notice that shows messages and progress.
//!
//! At most one [`Dialog`] is open. Each is drawn by a function that adds its widgets and says what the user has
//! answered (a [`Reply`]). `files` has the dialogs about saving and opening, `help` has those behind `?`,
//! `problems` has the one that exports a sheet or a question bank, and `explain` has the one that explains a pasted
//! matrix, with the two images of `comparison`.

mod comparison;
mod explain;
mod files;
mod help;
mod problems;

pub use explain::Explanation;

use std::path::PathBuf;

use egui::{Align2, Id, Ui, vec2};

use super::command::{Command, Purpose};
use super::exports::{Exports, PictureChoice};
use super::recovery::Abandoned;
use crate::practice::batch::{Batch, Format};
use crate::render::pane::Pane;
use crate::report::solution::{Paragraph, Solution};
use crate::scene::Scene;
use crate::topics::camera_controls::{self, AIM_CAMERA, FIT_OBJECTS};
use crate::topics::card_ui::UiState;
use crate::topics::plan::Audience;
use crate::ui::block::Block;
use crate::ui::controls::copy_button;
use crate::ui::theme::Palette;

pub enum Dialog {
    Help,
    /// The glossary, and what has been typed to search it.
    Glossary(String),
    Solution(Solution),
    Explain(Box<Explanation>),
    Picture,
    Problems(Format),
    Link,
    /// A model has been put into a scene whose camera the user had set. The dialog offers to fit one to the other.
    Fit,
    /// Asks whether the changes made while playing a lesson belong in it, before this command saves the lesson.
    Passing(Command),
    /// Saving would overwrite what another program has written to this file.
    ChangedOnDisk(Purpose, PathBuf),
    /// The command would lose the changes to a lesson.
    Unsaved(Command),
    /// A path is being typed, on a system that has no file dialog.
    Path(Purpose, String),
    /// The file that was chosen exists already.
    Replace(Purpose, PathBuf),
    /// The copy of a lesson that an earlier run left unsaved.
    Recover(Abandoned),
}

/// What has become of a dialog in this frame.
enum Reply {
    StaysOpen,
    Closed,
    /// The dialog is closed, and these commands are to be carried out.
    Run(Vec<Command>),
}

impl Reply {
    fn closed_if(is_closed: bool) -> Self {
        if is_closed { Self::Closed } else { Self::StaysOpen }
    }
}

#[derive(Default)]
pub struct Dialogs {
    pub open: Option<Dialog>,
    /// What was last chosen in the dialog that saves a picture.
    pub picture: PictureChoice,
    /// And in the dialog that exports problems.
    pub problems: Batch,
    /// The command that was interrupted to save the lesson first.
    pub after_saving: Option<Command>,
}

/// The parts of the app that a dialog may read or change.
pub struct Surroundings<'a> {
    pub scene: &'a mut Scene,
    pub state: &'a mut UiState,
    pub site: &'a mut String,
    pub audience: Audience,
    pub panes: &'a mut Vec<Pane>,
}

impl Dialogs {
    /// Shows the dialog that is open, if any. Returns the commands that its answer calls for.
    pub fn show(&mut self, ui: &Ui, mut app: Surroundings) -> Vec<Command> {
        if let Some(solution) = app.state.solution.take() {
            self.open = Some(Dialog::Solution(solution));
        }
        let Some(mut dialog) = self.open.take() else { return Vec::new() };
        let room = ui.ctx().content_rect().size();
        let room = room - vec2(if room.x < 920.0 { 50.0 } else { 120.0 }, 120.0);
        let width = if matches!(dialog, Dialog::Explain(_) | Dialog::Solution(_)) { 1150.0 } else { 760.0 };
        let modal =
            egui::Modal::new(Id::unique(("dialog", std::mem::discriminant(&dialog)))).show(ui.ctx(), |ui| {
                ui.set_width(room.x.min(width));
                ui.spacing_mut().item_spacing.y = 9.0;
                let scrolled = egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y);
                let contents = |ui: &mut Ui| self.contents(ui, &mut dialog, &mut app);
                egui::Frame::NONE.inner_margin(12).show(ui, |ui| scrolled.show(ui, contents).inner).inner
            });
        // A slip of the mouse must not throw away what was typed.
        let has_text = matches!(&dialog, Dialog::Path(_, text) if !text.is_empty())
            || matches!(&dialog, Dialog::Explain(form) if !form.text.is_empty());
        let is_dismissed = matches!(modal.inner, Reply::StaysOpen)
            && modal.should_close()
            && !(has_text && modal.backdrop_response.clicked());
        match modal.inner {
            Reply::Run(commands) => return commands,
            Reply::StaysOpen if !is_dismissed => self.open = Some(dialog),
            Reply::StaysOpen | Reply::Closed => {
                // The user has backed out of saving, so a later save must not quit the program.
                self.after_saving = None;
                ui.ctx().request_repaint();
            }
        }
        Vec::new()
    }

    fn contents(&mut self, ui: &mut Ui, dialog: &mut Dialog, app: &mut Surroundings) -> Reply {
        match dialog {
            Dialog::Help => help::keys(ui),
            Dialog::Glossary(sought) => help::glossary(ui, sought),
            Dialog::Solution(solution) => Reply::closed_if(show_solution(ui, solution)),
            Dialog::Explain(form) => Reply::closed_if(form.show(ui, app)),
            Dialog::Picture => files::picture(ui, &mut self.picture, app.scene, app.audience),
            Dialog::Problems(format) => problems::choose(ui, &mut self.problems, *format),
            Dialog::Link => files::link(ui, app.site),
            Dialog::Fit => offer_fits(ui, app),
            Dialog::Passing(command) => files::passing_changes(ui, command),
            Dialog::ChangedOnDisk(purpose, path) => {
                files::replace(ui, "Another program has changed the file", *purpose, path)
            }
            Dialog::Unsaved(command) => files::unsaved(ui, command),
            Dialog::Path(purpose, text) => files::path(ui, *purpose, text),
            Dialog::Replace(purpose, path) => files::replace(ui, "That file exists", *purpose, path),
            Dialog::Recover(copy) => files::recover(ui, copy),
        }
    }
}

fn offer_fits(ui: &mut Ui, app: &mut Surroundings) -> Reply {
    ui.heading("Your camera has been kept");
    ui.label(
        "The model stands at its own coordinates. You can move the camera to it, or scale and move the model \
         until it is in view.",
    );
    let [aims_camera, fits_model, leaves] = buttons(ui, [AIM_CAMERA, FIT_OBJECTS, "Leave both"]);
    if aims_camera {
        app.scene.aim_camera();
    } else if fits_model {
        app.state.message = camera_controls::fit_objects(app.scene).err();
    }
    Reply::closed_if(aims_camera || fits_model || leaves)
}

/// Shows how far an export or a load has come, or else the message. `loading` runs from 0 to 1.
pub fn notice(ui: &Ui, message: Option<&str>, exports: &mut Exports, loading: Option<f32>) {
    let exporting = exports.progress.map(|fraction| ("Exporting", fraction));
    let progress = exporting.or(loading.map(|fraction| ("Loading", fraction)));
    if message.is_none() && progress.is_none() {
        return;
    }
    let area = egui::Area::new(Id::unique("notice"))
        .anchor(Align2::CENTER_BOTTOM, vec2(0.0, -28.0))
        .order(egui::Order::Foreground);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).inner_margin(16).show(ui, |ui| {
            ui.set_max_width((ui.ctx().content_rect().width() - 60.0).min(800.0));
            if let Some((what, fraction)) = progress {
                ui.label(format!("{what}… {:.0}%", fraction * 100.0));
                let bar = egui::ProgressBar::new(fraction).desired_width(400.0).desired_height(10.0);
                ui.add(bar.fill(Palette::current(ui).near));
                ui.ctx().request_repaint_after_secs(0.15);
                if exporting.is_some() && ui.button("Cancel").clicked() {
                    exports.progress = None;
                }
            } else if let Some(message) = message {
                ui.label(message);
            }
        });
    });
}

/// Shows a worked solution. Returns whether its dialog is to be closed.
fn show_solution(ui: &mut Ui, solution: &Solution) -> bool {
    let colours = Palette::current(ui);
    let is_narrow = ui.available_width() < 800.0;
    if is_narrow {
        ui.heading(solution.title);
    }
    let close = ui.horizontal(|ui| {
        if !is_narrow {
            ui.heading(solution.title);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let close = ui.button("Close").clicked();
            copy_button(ui, "Copy as LaTeX", || solution.latex());
            copy_button(ui, "Copy as text", || solution.text.clone());
            close
        })
    });
    let height = ui.ctx().content_rect().height() - 220.0 - if is_narrow { 40.0 } else { 0.0 };
    egui::ScrollArea::vertical()
        .id_salt("solution")
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            for paragraph in &solution.paragraphs {
                match paragraph {
                    Paragraph::Heading(text) => {
                        ui.add_space(10.0);
                        ui.heading(text);
                    }
                    Paragraph::Prose(text) => Block::paragraph(text, colours.soft).flow(ui),
                    Paragraph::Maths(math) => Block::Maths(math.clone(), colours.ink).flow(ui),
                }
            }
        });
    close.inner.inner
}

/// A row of buttons, and whether each was clicked.
fn buttons<const N: usize>(ui: &mut Ui, labels: [&str; N]) -> [bool; N] {
    ui.horizontal_wrapped(|ui| labels.map(|label| ui.button(label).clicked())).inner
}

/// Gives a field the keyboard if nothing else has it.
fn focused(field: egui::Response) {
    if field.ctx.memory(|memory| memory.focused().is_none()) && !field.lost_focus() {
        field.request_focus();
    }
}
