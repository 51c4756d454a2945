//! The menu of conventions. It lists the textbooks, each of which is a preset, and then the individual switches.

use egui::{RichText, Ui};

use super::Screen;
use crate::app::command::Command;
use crate::geometry::Convention;
use crate::geometry::book::Book;
use crate::geometry::convention::{Api, Plane};
use crate::geometry::window::Origin;
use crate::scene::Scene;
use crate::text::{Named, typeset};
use crate::ui::tips::Explained;

fn depth_range(convention: Convention) -> String {
    let (near, far) = convention.near_and_far();
    typeset(&format!("z: {near} → {far}"))
}

/// The menu's label. The default conventions are OpenGL's but for the window's y, so the label says which is in force.
fn label(scene: &Scene) -> String {
    let convention = scene.convention;
    let which = match scene.book() {
        Some(_) => " book",
        None if !scene.has_own_conventions() => ", default",
        None if convention.y_down => ", y down",
        None if convention.looks_along_z() => ", LH",
        None => "",
    };
    format!("{}{which}  {} ▾", convention.short_name(), depth_range(convention))
}

impl Screen<'_> {
    pub(super) fn convention_menu(&mut self, ui: &mut Ui) {
        let mut edited = self.scene.clone();
        let mut is_a_whole_book = false;
        let does = "Textbooks and graphics APIs differ in signs and ranges. Choose yours here, and every number follows it.";
        crate::ui::menu::of_switches(ui, (&label(self.scene), does), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            if self.lecture.is_editing() {
                self.authors_choices(ui);
                ui.separator();
            }
            is_a_whole_book = books(ui, &mut edited);
            ui.separator();
            clip_space(ui, &mut edited);
            ui.separator();
            notation(ui, &mut edited);
        });
        self.scene.camera = edited.camera;
        let was_y_down = self.scene.convention.y_down;
        if edited.convention.left_handed_world && !self.scene.convention.left_handed_world {
            let why =
                "This world is left-handed, so the same coordinates give the mirror image of the scene.";
            self.state.message = Some(why.into());
        }
        if (is_a_whole_book || edited.conventions() != self.scene.conventions())
            && self.lecture.choose(edited.conventions(), is_a_whole_book, self.scene)
        {
            self.commands.push(Command::StoreBook);
        }
        if was_y_down != self.scene.convention.y_down && self.lecture.player.is_none() {
            self.scene.turn_world_to_suit();
        }
    }

    /// Whose book a lesson is shown in: the reader's, or the one that the author has set.
    fn authors_choices(&mut self, ui: &mut Ui) {
        let Some(player) = &mut self.lecture.player else { return };
        let mut keeps_book = player.step().keeps_book();
        let can_follow = !self.scene.has_own_conventions();
        let tick = egui::Checkbox::new(&mut keeps_book, "This step keeps these, in any reader's book");
        if ui.add_enabled(can_follow, tick).changed() {
            player.step_mut().is_pinned = keeps_book;
        }
        if ui.button("Use these for the whole lesson").clicked() {
            player.lesson_mut().set_book(self.scene.conventions());
        }
    }
}

/// Returns whether a book, or the default, was chosen.
fn books(ui: &mut Ui, scene: &mut Scene) -> bool {
    ui.label(RichText::new("As in my book").weak());
    let mut is_chosen = false;
    for &book in Book::ALL {
        if ui
            .radio(scene.book() == Some(book), book.label())
            .explained_in_list("", "Follows all the conventions of this book, here and in every lesson.")
            .clicked()
        {
            scene.follow(book);
            is_chosen = true;
        }
    }
    if ui
        .radio(!scene.has_own_conventions(), "Default: OpenGL, but pixel y is down")
        .explained_in_list("", "Follows OpenGL, but counts pixels from the top, as image files do.")
        .clicked()
    {
        (scene.convention, scene.notation) = Default::default();
        is_chosen = true;
    }
    is_chosen
}

fn clip_space(ui: &mut Ui, scene: &mut Scene) {
    ui.label(RichText::new("Or one thing at a time").weak());
    for &api in Api::ALL {
        let also = match api {
            Api::Vulkan => ", y down",
            Api::Shirley => ", w = z",
            _ => "",
        };
        let label = format!("{}   {}{also}", api.label(), depth_range(Convention::of(api)));
        ui.radio_value(&mut scene.convention.api, api, label).explained_in_list(
            "",
            "Changes only the shape of clip space. The two numbers are the NDC depths of near and far.",
        );
    }
    let convention = &mut scene.convention;
    ui.checkbox(&mut convention.reversed_z, "Reversed Z")
        .explained_in_list("Reversed Z", "Swaps the depths of the near and far planes.");
    let mut eye = convention.left_handed_world || convention.left_handed && !convention.y_down;
    if ui
        .add_enabled(
            !convention.left_handed_world && !convention.y_down,
            egui::Checkbox::new(&mut eye, "Left-handed eye space"),
        )
        .explained_in_list("", "The eye looks down +z, and not down −z.")
        .changed()
    {
        convention.left_handed = eye;
    }
    ui.checkbox(&mut convention.left_handed_world, "Left-handed world").explained_in_list(
        "",
        "Uses Direct3D's look-at, in which the same coordinates give the mirror image.",
    );
    ui.checkbox(&mut convention.y_down, "Eye space has y down")
        .explained_in_list("", "Uses OpenCV's axes: y points down, and the eye looks down +z.");
    let volume = scene.view().volume;
    let mut is_infinite = volume.bounds.far.is_infinite();
    let can_be = volume.is_perspective() && scene.camera.form().is_some();
    if ui
        .add_enabled(can_be, egui::Checkbox::new(&mut is_infinite, "Far plane at infinity"))
        .explained_in_list("", "Takes the far plane away. The matrix has a simple limit.")
        .changed()
    {
        let far = if is_infinite { f64::INFINITY } else { 3.0 * volume.bounds.near };
        scene.camera.move_plane(Plane::Far, far, scene.edit_rules());
    }
}

fn notation(ui: &mut Ui, scene: &mut Scene) {
    let notation = &mut scene.notation;
    ui.checkbox(&mut notation.row_vectors, "Row vectors").explained_in_list(
        "Row vectors",
        "Shows every matrix transposed, and every product in reverse order.",
    );
    ui.checkbox(&mut notation.z_planes, "Type n and f as z values").explained_in_list(
        "",
        "The sliders for near and far show the planes' z, which is negative in front of a right-handed eye.",
    );
    let mut signed = notation.signed || notation.z_planes;
    if ui
        .add_enabled(!notation.z_planes, egui::Checkbox::new(&mut signed, "Write n and f as signed z values"))
        .explained_in_list("", "In formulas, n and f stand for the planes' z, and not for their distances.")
        .changed()
    {
        notation.signed = signed;
    }
    ui.checkbox(&mut notation.horizontal_fov, "The field of view is horizontal")
        .explained_in_list("", "The angle is measured from side to side, and not from bottom to top.");
    let mut counts_up = notation.origin == Origin::BottomLeft;
    if ui
        .checkbox(&mut counts_up, "Window y counts from the bottom")
        .explained_in_list("", "Counts pixels upwards, as OpenGL does, and not down from the top.")
        .changed()
    {
        notation.origin = if counts_up { Origin::BottomLeft } else { Origin::TopLeft };
    }
}
