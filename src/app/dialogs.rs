//! The dialogs inside the window, and its messages.

use std::path::{Path, PathBuf};

use egui::{Align2, Id, RichText, TextEdit, Ui, vec2};

use super::App;
use super::commands::Command;
use super::jobs::Purpose;
use super::player::Player;
use super::recovery::Abandoned;
use crate::geometry::Convention;
use crate::geometry::convention::Api;
use crate::platform::{copies, files};
use crate::report::solution::{Paragraph, Solution};
use crate::scene::layout::{Card, Page};
use crate::scene::lesson::{Lesson, LessonStep};
use crate::scene::pasted::{self, diagnosis};
use crate::text::{Named, join};
use crate::topics;
use crate::ui::block::Block;
use crate::ui::controls::copy_button;
use crate::ui::theme::Palette;

pub enum Dialog {
    Help,
    Solution(Solution),
    /// `api` is what the user says their matrix is given to.
    Explain {
        text: String,
        api: Option<Api>,
    },
    Step {
        step: Box<LessonStep>,
        sliders: String,
        replace: bool,
    },
    /// The command is waiting for the answer.
    Unsaved(Command),
    /// For systems that have no file dialog.
    Path(Purpose, String),
    Replace(Purpose, PathBuf),
    /// The copy of a lesson that an earlier run left unsaved.
    Recover(Abandoned),
}

impl Dialog {
    pub fn step(app: &App, replace: bool) -> Self {
        let existing = match &app.player {
            Some(player) if replace => player.step().clone(),
            _ => LessonStep::default(),
        };
        let step = Box::new(LessonStep { scene: app.scene.clone(), ..existing });
        Self::Step { step, sliders: join(&app.scene.screen.sliders, ", "), replace }
    }
}

impl App {
    pub(super) fn overlays(&mut self, ui: &Ui) {
        self.notices(ui);
        if let Some(solution) = self.state.solution.take() {
            self.dialog = Some(Dialog::Solution(solution));
        }
        let Some(mut dialog) = self.dialog.take() else { return };
        let room = ui.ctx().content_rect().size() - vec2(120.0, 120.0);
        let modal =
            egui::Modal::new(Id::unique(("dialog", std::mem::discriminant(&dialog)))).show(ui.ctx(), |ui| {
                ui.set_width(room.x.min(if matches!(dialog, Dialog::Explain { .. } | Dialog::Solution(_)) {
                    1150.0
                } else {
                    760.0
                }));
                ui.spacing_mut().item_spacing.y = 9.0;
                let contents = |ui: &mut Ui| match &mut dialog {
                    Dialog::Solution(solution) => show_solution(ui, solution),
                    Dialog::Help => super::shortcuts::help(ui),
                    Dialog::Explain { text, api } => self.explain(ui, text, api),
                    Dialog::Step { step, sliders, replace } => self.step_form(ui, step, sliders, *replace),
                    Dialog::Unsaved(command) => self.unsaved(ui, command),
                    Dialog::Path(purpose, text) => self.path_form(ui, *purpose, text),
                    Dialog::Replace(purpose, path) => self.replace(ui, *purpose, path),
                    Dialog::Recover(copy) => self.recover(ui, copy),
                };
                egui::Frame::NONE
                    .inner_margin(12)
                    .show(ui, |ui| {
                        egui::ScrollArea::vertical()
                            .max_height(room.y)
                            .min_scrolled_height(room.y)
                            .show(ui, contents)
                            .inner
                    })
                    .inner
            });
        if modal.inner {
            ui.ctx().request_repaint();
        } else if modal.should_close() {
            // As with Cancel: a later save must not quit the program.
            self.after_saving = None;
            ui.ctx().request_repaint();
        } else {
            self.dialog.get_or_insert(dialog);
        }
    }

    fn notices(&mut self, ui: &Ui) {
        let progress = self.jobs.progress();
        if self.state.message.is_none() && progress.is_none() {
            return;
        }
        let area = egui::Area::new(Id::unique("notice"))
            .anchor(Align2::CENTER_BOTTOM, vec2(0.0, -28.0))
            .order(egui::Order::Foreground);
        area.show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style()).inner_margin(16).show(ui, |ui| {
                ui.set_max_width(800.0);
                if let Some(fraction) = progress {
                    ui.label(format!("Loading… {:.0}%", fraction * 100.0));
                    ui.add(
                        egui::ProgressBar::new(fraction)
                            .desired_width(420.0)
                            .desired_height(10.0)
                            .fill(Palette::current(ui).near),
                    );
                    ui.ctx().request_repaint_after_secs(0.15);
                } else if let Some(message) = &self.state.message {
                    ui.label(message);
                }
            });
        });
    }

    /// Like the other dialogs, returns whether it is finished.
    fn explain(&mut self, ui: &mut Ui, text: &mut String, api: &mut Option<Api>) -> bool {
        let colours = Palette::current(ui);
        ui.heading("Explain a matrix");
        let hint = "Paste a 4×4 matrix as any library prints it, or a call such as gluPerspective(60, 1.5, 0.1, 100)";
        focused(
            ui.add(
                TextEdit::multiline(text)
                    .code_editor()
                    .hint_text(hint)
                    .desired_rows(4)
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Pasted text"),
        );
        ui.horizontal_wrapped(|ui| {
            ui.label("My API is");
            ui.radio_value(api, None, "unknown");
            for &option in Api::ALL.iter() {
                ui.radio_value(api, Some(option), option.label());
            }
        });
        let expected = api.map(Convention::of);
        let diagnosis = pasted::read(text).map(|evidence| diagnosis::diagnose(&evidence, expected));
        match &diagnosis {
            Ok(diagnosis) => {
                ui.label(join(diagnosis.summary(), " "));
                for reading in diagnosis.readings.iter() {
                    ui.label(format!("• {}", reading.describe()));
                }
                for warning in diagnosis.warnings.iter() {
                    ui.label(RichText::new(warning).color(colours.bad));
                }
            }
            Err(problem) if !text.trim().is_empty() => {
                _ = ui.label(RichText::new(format!("No matrix: {problem}.")).color(colours.bad))
            }
            Err(_) => {}
        }
        let (adopt, close) = ui
            .horizontal(|ui| {
                (
                    ui.add_enabled(diagnosis.is_ok(), egui::Button::new("Use it as the camera")).clicked(),
                    ui.button("Close").clicked(),
                )
            })
            .inner;
        if adopt && let Ok(diagnosis) = diagnosis {
            self.scene.adopt(&diagnosis, expected);
            topics::turn_to(Page::default(), &mut self.scene, &mut self.state);
        }
        adopt || close
    }

    fn step_form(&mut self, ui: &mut Ui, step: &mut LessonStep, sliders: &mut String, replace: bool) -> bool {
        ui.heading(if replace { "Change this step" } else { "Add this view as a step" });
        let fields = [
            ("Title", &mut step.title),
            ("Caption", &mut step.caption),
            ("Answer, held back until the next press", &mut step.answer),
            ("Sliders to keep when presenting, such as: near, far", sliders),
        ];
        let mut entered = false;
        for (index, (label, text)) in fields.into_iter().enumerate() {
            ui.label(RichText::new(label).weak());
            let field =
                ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).accessible_name(label);
            entered |= field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if index == 0 {
                focused(field);
            }
        }
        let mut unfolds = step.unfolds();
        step.hold.retain(|&card| card != Card::Working);
        let mut holds = !step.hold.is_empty();
        if ui.checkbox(&mut holds, "Hold back the matrix and the numbers too").changed() {
            step.hold = if holds { vec![Card::Matrix, Card::Probe, Card::Numbers] } else { Vec::new() };
        }
        if super::layout::plan(&step.scene).working {
            ui.checkbox(&mut unfolds, "Show the working one line to a press");
        }
        step.hold.extend(unfolds.then_some(Card::Working));
        let (keep, cancel) =
            ui.horizontal(|ui| (ui.button("Keep").clicked() || entered, ui.button("Cancel").clicked())).inner;
        if keep {
            step.scene.screen.sliders = sliders
                .split(',')
                .map(|name| name.trim().to_string())
                .filter(|name| !name.is_empty())
                .take(6)
                .collect();
            self.scene.screen.sliders.clone_from(&step.scene.screen.sliders);
            match &mut self.player {
                Some(player) => player
                    .put(step.clone(), replace)
                    .unwrap_or_else(|problem| self.state.message = Some(problem)),
                None => {
                    // A new lesson must not be saved over the scene that it began from.
                    let player =
                        Player::new(Lesson { title: step.title.clone(), steps: vec![step.clone()] }.into());
                    self.player = Some(player);
                    self.path = None;
                    self.origin = None;
                }
            }
        }
        keep || cancel
    }

    fn unsaved(&mut self, ui: &mut Ui, command: &Command) -> bool {
        ui.heading("The lesson has unsaved changes");
        let [save, discard, cancel] = buttons(ui, ["Save it", "Discard them", "Cancel"]);
        if save {
            self.after_saving = Some(command.clone());
            self.commands.push(Command::Save);
        } else if discard {
            self.run_anyway(command.clone(), ui.ctx());
        }
        save || discard || cancel
    }

    fn recover(&mut self, ui: &mut Ui, copy: &Abandoned) -> bool {
        ui.heading("A lesson was left unsaved");
        if let Some(original) = &copy.original {
            ui.label(format!("It came from {}", original.display()));
        }
        ui.label(format!("Its steps: {:.300}", join(&copy.step_titles, "; ")));
        let [open, discard, later] = buttons(ui, ["Open it", "Discard it", "Ask me next time"]);
        if open {
            self.last_named.clone_from(&copy.original);
            self.commands.push(Command::Open(copy.path.clone()));
        } else if discard {
            copies::discard(&copy.path);
        }
        open || discard || later
    }

    fn replace(&mut self, ui: &mut Ui, purpose: Purpose, path: &Path) -> bool {
        ui.heading("That file exists");
        ui.label(path.display().to_string());
        let [replace, rename, cancel] = buttons(ui, ["Replace it", "Choose another name…", "Cancel"]);
        if replace {
            self.use_path(purpose, path.into(), ui.ctx());
        } else if rename {
            self.commands.push(Command::Ask(purpose));
        } else if cancel {
            self.after_saving = None;
        }
        replace || rename || cancel
    }

    fn path_form(&mut self, ui: &mut Ui, purpose: Purpose, text: &mut String) -> bool {
        ui.heading(if purpose == Purpose::Open { "Open" } else { "Save as" });
        ui.label(RichText::new("This system has no file dialog, so type a path.").weak());
        let field = ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).accessible_name("Path");
        let path = purpose.complete(text.trim().into());
        // Replacing a file takes a click on a button that says so.
        let replaces = purpose != Purpose::Open && files::exists(&path);
        let entered =
            field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) && !replaces;
        focused(field);
        let label = if replaces { "Replace that file" } else { "OK" };
        let (accept, cancel) =
            ui.horizontal(|ui| (ui.button(label).clicked() || entered, ui.button("Cancel").clicked())).inner;
        if accept && !text.trim().is_empty() {
            self.use_path(purpose, path, ui.ctx());
        } else if cancel {
            self.after_saving = None;
        }
        accept || cancel
    }
}

fn show_solution(ui: &mut Ui, solution: &Solution) -> bool {
    let colours = Palette::current(ui);
    let close = ui.horizontal(|ui| {
        ui.heading(solution.title);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let close = ui.button("Close").clicked();
            copy_button(ui, "Copy as LaTeX", || solution.latex());
            copy_button(ui, "Copy as text", || solution.text.clone());
            close
        })
    });
    let height = ui.ctx().content_rect().height() - 220.0;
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
    ui.horizontal(|ui| labels.map(|label| ui.button(label).clicked())).inner
}

/// Gives a field the keyboard if nothing else has it.
fn focused(field: egui::Response) {
    if field.ctx.memory(|memory| memory.focused().is_none()) && !field.lost_focus() {
        field.request_focus();
    }
}
