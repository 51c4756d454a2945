//! The dialog that explains a pasted matrix, or the code that makes one.

use egui::text::LayoutJob;
use egui::text_edit::TextEditOutput;
use egui::{Color32, Rect, RichText, TextEdit, TextFormat, TextStyle, Ui};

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
    has_shown_a_line: bool,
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
            let answer = self.answer.as_ref().and_then(|(.., answer)| answer.as_ref().ok());
            let marked = answer.map_or(&[][..], |own| &own.comparison.lines);
            // The first line that is pointed to is brought into view once, and not while it is being mended.
            if let Some(row) = number_lines(ui, &shown, marked).filter(|_| !self.has_shown_a_line) {
                ui.scroll_to_rect(row, Some(egui::Align::Center));
                self.has_shown_a_line = true;
            }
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
        let has_six = numbers::parse_list(&without_names(&self.meant[0]), &[6]).is_ok();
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
            let lens = lens.map(|text| intent::read_lens(form, &without_names(text))).transpose()?;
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

/// Numbers the lines of the pasted text, and tints those that the diagnosis points to. Returns the place of the first
/// of those.
fn number_lines(ui: &Ui, shown: &TextEditOutput, marked: &[usize]) -> Option<Rect> {
    let (font, bad) = (TextStyle::Monospace.resolve(ui.style()), Palette::current(ui).bad);
    let mut first = None;
    // A line may be wrapped over several rows.
    for (line, rows) in (1..).zip(shown.galley.rows.split_inclusive(|row| row.ends_with_newline)) {
        let [top, bottom] =
            [rows[0].rect().top(), rows[rows.len() - 1].rect().bottom()].map(|y| y + shown.galley_pos.y);
        let place = Rect::from_x_y_ranges(shown.response.response.rect.x_range(), top..=bottom);
        let is_marked = marked.contains(&line);
        if is_marked {
            ui.painter().rect_filled(place, 0.0, bad.gamma_multiply(0.12));
            first = first.or(Some(place));
        }
        if ui.is_rect_visible(place) {
            let colour = if is_marked { bad } else { ui.visuals().weak_text_color() };
            ui.painter().text(
                egui::pos2(shown.galley_pos.x - 10.0, top),
                egui::Align2::RIGHT_TOP,
                line,
                font.clone(),
                colour,
            );
        }
    }
    first
}

/// The numbers in a text such as "fovy 45°, aspect = 1.5".
fn without_names(text: &str) -> String {
    let is_a_name = |word: &&str| word.chars().all(char::is_alphabetic) && !word.starts_with("inf");
    let numbers = |item: &str| join(item.split([' ', '=', ':', '°']).filter(|word| !is_a_name(word)), " ");
    join(text.split(',').map(numbers), ",")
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
    for warning in diagnosis.after_the_lead() {
        prose(ui, warning, colours.bad);
    }
    comparison::show(ui, &diagnosis.comparison, panes);
    if let Some(verdict) = diagnosis.verdict() {
        ui.label(RichText::new(verdict).color(if diagnosis.is_all_clear() {
            colours.good
        } else {
            colours.far
        }));
    }
    if diagnosis.lead.is_none() && diagnosis.mistakes().is_empty() {
        let text = "It may still be another camera than you meant. Check the numbers below, or give yours under “What I meant to build”.";
        prose(ui, text, colours.far);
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
        ui.heading("Check a matrix, or the code that makes it");
        let question = self.ask(ui);
        self.answer.take_if(|(text, asked, _)| *text != self.text || *asked != question);
        let (.., answer) = self
            .answer
            .get_or_insert_with(|| (self.text.clone(), question, explain::explain(&self.text, question)));
        // A new verdict is read from its top.
        let lead = answer.as_ref().ok().and_then(|own| own.lead.clone());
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
            let area = egui::ScrollArea::vertical().id_salt(("answer", lead)).auto_shrink([false, true]);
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
