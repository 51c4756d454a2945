//! Menus, which scroll where the screen is too low for them.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, ScrollArea, Ui};

fn scrolled<R>(ui: &mut Ui, items: impl FnOnce(&mut Ui) -> R) -> R {
    let height = (ui.ctx().content_rect().height() - 90.0).min(900.0);
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, items).inner
}

/// One that closes on a click. Inside another, it is a submenu.
pub fn of_commands<R>(ui: &mut Ui, label: &str, items: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    ui.menu_button(label, |ui| scrolled(ui, items)).inner
}

/// One that stays open until a click outside it.
pub fn of_switches(ui: &mut Ui, label: &str, items: impl FnOnce(&mut Ui)) {
    let stay_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(label).config(stay_open).ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        scrolled(ui, items);
    });
}
