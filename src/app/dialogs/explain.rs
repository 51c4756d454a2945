//! The dialog that explains a pasted matrix, or the code that makes one.

use egui::text::LayoutJob;
use egui::{Color32, RichText, TextEdit, TextFormat, TextStyle, Ui};

use super::{Surroundings, comparison, focused};
use crate::explain;
use crate::explain::diagnosis::{Diagnosis, Question};
use crate::explain::intent::{self, Asked};
use crate::geometry::Convention;
use crate::geometry::camera::Form;
use crate::geometry::convention::Api;
use crate::render::pane::Pane;
use crate::scene::layout::Page;
use crate::text::numbers;
use crate::text::{Named, join};
use crate::topics;
use crate::ui::theme::Palette;

/// The state of the dialog: the pasted text, and what the user says about their API and image.
#[derive(Default)]
pub struct Explanation {
    pub text: String,
    api: Option<Api>,
    reversed_z: bool,
    left_handed: bool,
    /// Whether the user has chosen OpenCV's axes, in place of an API.
    is_opencv: bool,
    size: String,
    /// What the user meant to build, as it is typed: a lens, the eye and the target.
    meant: [String; 3],
    /// Whether a lens of six numbers is a box, and not a frustum.
    is_orthographic: bool,
    /// The last text and question, and their diagnosis, which is reused until either changes.
    answer: Option<(String, Question, Result<Diagnosis, String>)>,
}

impl Explanation {
    pub fn of(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Shows the dialog's fields, and returns what they say about the user's conventions and image.
    fn ask(&mut self, ui: &mut Ui) -> Question {
        let hint =
            "Paste a matrix as any library prints it, or the code that makes it, such as your own function";
        egui::ScrollArea::vertical().id_salt("pasted").max_height(190.0).show(ui, |ui| {
            let field = TextEdit::multiline(&mut self.text).code_editor().hint_text(hint).desired_rows(4);
            let margin = egui::Margin { left: GUTTER, ..egui::Margin::same(4) };
            let shown = field.desired_width(f32::INFINITY).margin(margin).show(ui);
            number_lines(ui, &shown.galley, shown.galley_pos);
            focused(shown.response.response.accessible_name("Pasted text"));
        });
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 18.0;
            ui.label("My API is");
            let mut choice = (self.api, self.is_opencv);
            ui.radio_value(&mut choice, (None, false), "unknown");
            for &option in Api::ALL {
                ui.radio_value(&mut choice, (Some(option), false), option.label());
            }
            ui.radio_value(&mut choice, (Some(Api::Vulkan), true), "OpenCV");
            (self.api, self.is_opencv) = choice;
        });
        let size = numbers::parse_size(&self.size);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 18.0;
            ui.label("My image is");
            ui.add(TextEdit::singleline(&mut self.size).hint_text("width x height").desired_width(190.0))
                .accessible_name("Image size");
            if self.api.is_some() {
                ui.checkbox(&mut self.reversed_z, "I mean to reverse Z");
            }
            if self.api.is_some() && !self.is_opencv {
                ui.checkbox(&mut self.left_handed, "My view matrix is left-handed");
            }
            if let (Err(problem), false) = (&size, self.size.trim().is_empty()) {
                ui.label(RichText::new(problem).color(Palette::current(ui).bad));
            }
        });
        let convention = |api| Convention {
            reversed_z: self.reversed_z,
            left_handed: self.left_handed && !self.is_opencv,
            y_down: self.is_opencv,
            ..Convention::of(api)
        };
        Question {
            expected: self.api.map(convention),
            size_px: size.ok().map(|size| size.map(f64::from).into()),
            meant: self.ask_what_was_meant(ui),
        }
    }

    /// Shows the fold in which the user can say what they meant, for code that does not show it.
    fn ask_what_was_meant(&mut self, ui: &mut Ui) -> Asked {
        let has_six = numbers::parse_list(&self.meant[0], &[6]).is_ok();
        egui::CollapsingHeader::new("What I meant to build").show(ui, |ui| {
            let fields = [
                ("Lens", "fovy, aspect, near, far; or l, r, b, t, n, f", 420.0),
                ("Eye", "x, y, z", 150.0),
                ("Target", "x, y, z", 150.0),
            ];
            ui.horizontal_wrapped(|ui| {
                for (text, (name, hint, width)) in self.meant.iter_mut().zip(fields) {
                    ui.label(name);
                    ui.add(TextEdit::singleline(text).hint_text(hint).desired_width(width))
                        .accessible_name(format!("{name} that was meant"));
                }
                if has_six {
                    ui.checkbox(&mut self.is_orthographic, "Orthographic");
                }
            });
        });
        let form = match (has_six, self.is_orthographic) {
            (false, _) => Form::Perspective,
            (true, false) => Form::Frustum,
            (true, true) => Form::Ortho,
        };
        let [lens, eye, target] =
            self.meant.each_ref().map(|text| Some(text.trim()).filter(|text| !text.is_empty()));
        let read = || {
            let lens = lens.map(|text| intent::read_lens(form, text)).transpose()?;
            let [eye, target] = [eye, target].map(|text| text.map(intent::read_vector).transpose());
            lens.map(Asked::of_lens).unwrap_or_default().aimed(eye?, target?, None)
        };
        read().unwrap_or_else(|problem| {
            ui.label(
                RichText::new(format!("What you meant is not used: {problem}."))
                    .color(Palette::current(ui).bad),
            );
            Asked::default()
        })
    }
}

/// The room for line numbers, to the left of the pasted text.
const GUTTER: i8 = 48;

/// Numbers the lines of the pasted text, since the diagnosis points to them. A line may be wrapped over several rows.
fn number_lines(ui: &Ui, text: &egui::Galley, origin: egui::Pos2) {
    let (font, colour) = (TextStyle::Monospace.resolve(ui.style()), ui.visuals().weak_text_color());
    for (line, rows) in (1..).zip(text.rows.split_inclusive(|row| row.ends_with_newline)) {
        let at = origin + egui::vec2(-10.0, rows[0].pos.y);
        if ui.clip_rect().y_range().expand(40.0).contains(at.y) {
            ui.painter().text(at, egui::Align2::RIGHT_TOP, line, font.clone(), colour);
        }
    }
}

/// Shows a text, with the parts between backticks set as code.
fn prose(ui: &mut Ui, text: &str, colour: Color32) {
    let mut job = LayoutJob::default();
    for (part, style) in text.split('`').zip([TextStyle::Body, TextStyle::Monospace].iter().cycle()) {
        job.append(part, 0.0, TextFormat::simple(style.resolve(ui.style()), colour));
    }
    ui.label(job);
}

/// Shows a diagnosis. The warnings come first, since the user mainly wants to know what is wrong.
fn show(ui: &mut Ui, diagnosis: &Diagnosis, panes: &mut Vec<Pane>) {
    let colours = Palette::current(ui);
    if let Some(lead) = &diagnosis.lead {
        let colour = match (diagnosis.warnings().is_empty(), diagnosis.comparison.praise.is_empty()) {
            (false, _) => colours.bad,
            (true, false) => colours.good,
            (true, true) => colours.far,
        };
        prose(ui, lead, colour);
    }
    comparison::show(ui, &diagnosis.comparison, panes);
    for warning in diagnosis.after_the_lead() {
        prose(ui, warning, colours.bad);
    }
    if let Some(verdict) = diagnosis.verdict() {
        ui.label(RichText::new(verdict).color(if diagnosis.is_all_clear() {
            colours.good
        } else {
            colours.far
        }));
    }
    prose(ui, &join(diagnosis.description(), " "), ui.visuals().text_color());
    for reading in &diagnosis.readings {
        ui.label(format!("• {}", reading.describe()));
    }
    let matrix = RichText::new(diagnosis.grid().trim_end()).monospace();
    egui::ScrollArea::horizontal().show(ui, |ui| ui.add(egui::Label::new(matrix).extend()));
    for (heading, lines) in
        [("Assumed", &diagnosis.notes.assumed_in_words()), ("Ignored", &diagnosis.notes.ignored)]
    {
        if !lines.is_empty() {
            prose(ui, &format!("{heading}:\n    {}", join(lines, "\n    ")), ui.visuals().weak_text_color());
        }
    }
}

impl Explanation {
    /// Shows the dialog, and returns whether it is to be closed.
    pub(super) fn show(&mut self, ui: &mut Ui, app: &mut Surroundings) -> bool {
        ui.heading("Explain a matrix");
        let question = self.ask(ui);
        self.answer.take_if(|(text, asked, _)| *text != self.text || *asked != question);
        let (.., answer) = self
            .answer
            .get_or_insert_with(|| (self.text.clone(), question, explain::explain(&self.text, question)));
        let mut contents = |ui: &mut Ui| match &answer {
            Ok(diagnosis) => show(ui, diagnosis, app.panes),
            Err(_) if self.text.trim().is_empty() => {}
            Err(problem) => {
                ui.label(RichText::new(format!("No matrix: {problem}.")).color(Palette::current(ui).bad));
            }
        };
        let height = ui.ctx().content_rect().height() - 260.0 - ui.min_rect().height();
        // If the screen is too short for the answer to have its own scroll area, the whole dialog scrolls instead.
        if height < 200.0 {
            contents(ui);
        } else {
            let area = egui::ScrollArea::vertical().id_salt("answer").auto_shrink([false, true]);
            area.max_height(height).min_scrolled_height(height).show(ui, contents);
        }
        let has_unknowns = answer.as_ref().is_ok_and(|diagnosis| diagnosis.has_unknowns);
        let label = if has_unknowns {
            "Use it as the camera, with usual values for the unknown"
        } else {
            "Use it as the camera"
        };
        let (adopt, close) = ui
            .horizontal_wrapped(|ui| {
                (
                    ui.add_enabled(answer.is_ok(), egui::Button::new(label).wrap()).clicked(),
                    ui.button("Close").clicked(),
                )
            })
            .inner;
        if adopt && let Ok(diagnosis) = answer {
            app.scene.adopt(diagnosis, question.expected);
            topics::turn_to(Page::default(), app.scene, app.state);
        }
        adopt || close
    }
}
