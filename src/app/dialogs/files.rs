//! The dialogs about saving and opening. Each returns whether it is finished.

use std::path::Path;

use egui::{DragValue, RichText, TextEdit, Ui};

use super::{buttons, focused};
use crate::app::commands::Command;
use crate::app::jobs::Purpose;
use crate::app::recovery::Abandoned;
use crate::app::{App, layout};
use crate::platform::{copies, files};
use crate::scene::layout::Card;
use crate::text::{Named, join};

impl App {
    pub(super) fn unsaved(&mut self, ui: &mut Ui, command: &Command) -> bool {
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

    pub(super) fn recover(&mut self, ui: &mut Ui, copy: &Abandoned) -> bool {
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

    pub(super) fn replace(&mut self, ui: &mut Ui, purpose: Purpose, path: &Path) -> bool {
        ui.heading("That file exists");
        self.ask_to_replace(ui, purpose, path)
    }

    fn ask_to_replace(&mut self, ui: &mut Ui, purpose: Purpose, path: &Path) -> bool {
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

    pub(super) fn path_form(&mut self, ui: &mut Ui, purpose: Purpose, text: &mut String) -> bool {
        ui.heading(if purpose.opens() { "Open" } else { "Save as" });
        ui.label(RichText::new("This system has no file dialog, so type a path.").weak());
        let field = ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).accessible_name("Path");
        let path = purpose.complete(text.trim().into());
        // Replacing a file takes a click on a button that says so.
        let replaces = !purpose.opens() && files::exists(&path);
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

    pub(super) fn passing_changes(&mut self, ui: &mut Ui, command: &Command) -> bool {
        ui.heading("This view differs from its step");
        ui.label("What is changed while a lesson is played is not a part of it, unless you say so.");
        let [keep, leave, cancel] =
            buttons(ui, ["Save it in the step", "Save the lesson without it", "Cancel"]);
        if keep {
            self.keep_changes();
        }
        if keep || leave {
            self.run_anyway(command.clone(), ui.ctx());
        } else if cancel {
            self.after_saving = None;
        }
        keep || leave || cancel
    }

    pub(super) fn link_form(&mut self, ui: &mut Ui) -> bool {
        ui.heading("Copy a link");
        ui.label(
            "The address of a site that has frustum-lab. With none, the link opens only in this program.",
        );
        focused(
            ui.add(TextEdit::singleline(&mut self.site).hint_text("https://").desired_width(f32::INFINITY))
                .accessible_name("Site"),
        );
        let [copy, cancel] = buttons(ui, ["Copy it", "Cancel"]);
        let copy = copy || ui.input(|input| input.key_pressed(egui::Key::Enter));
        if copy {
            self.copy_link(ui.ctx());
        }
        copy || cancel
    }

    pub(super) fn changed_on_disk(&mut self, ui: &mut Ui) -> bool {
        ui.heading("Another program has changed the file");
        self.path.clone().is_none_or(|path| self.ask_to_replace(ui, self.saving(), &path))
    }

    pub(super) fn picture_form(&mut self, ui: &mut Ui) -> bool {
        ui.heading("Save a picture");
        let cards: Vec<Card> = layout::shown_cards(&self.scene, self.manner())
            .into_iter()
            .filter(|&card| card != Card::Timeline)
            .collect();
        ui.spacing_mut().item_spacing.x = 24.0;
        let choice = &mut self.picture;
        choice.card = choice.card.filter(|card| cards.contains(card));
        ui.horizontal_wrapped(|ui| {
            ui.radio_value(&mut choice.card, None, "The whole slide");
            for card in cards {
                ui.radio_value(&mut choice.card, Some(card), card.label());
            }
        });
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            for size in [[1280, 720], [1920, 1080], [3840, 2160], [1600, 1200]] {
                ui.radio_value(&mut choice.size_px, size, format!("{} × {}", size[0], size[1]));
            }
        });
        ui.horizontal_wrapped(|ui| {
            for (side, name) in choice.size_px.iter_mut().zip(["width", "height"]) {
                ui.label(name);
                ui.add(DragValue::new(side).range(16..=8192).update_while_editing(false))
                    .accessible_name(format!("Picture {name}"));
            }
            ui.checkbox(&mut choice.transparent, "Transparent");
        });
        let [save, cancel] = buttons(ui, ["Save…", "Cancel"]);
        if save {
            self.commands.push(Command::Ask(Purpose::SavePicture));
        }
        save || cancel
    }
}
