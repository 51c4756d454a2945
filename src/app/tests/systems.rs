//! What differs from system to system: dialogs, keys, and the ways in which a window ends.

use egui::Key;

use super::Harness;
use crate::app::App;
use crate::app::jobs::{Done, Purpose};
use crate::render::tests::gpus;
use crate::scene::tests::scene;

#[test]
fn a_name_that_gains_its_extension_replaces_nothing_unasked() {
    let (gpus, folder) = (gpus(), tempfile::tempdir().unwrap());
    let path = folder.path().join("week5.toml");
    let mut ui = Harness::new(&gpus[0], App::showing(scene("morph = 0.5")));
    let choose = |ui: &mut Harness, name: &str| {
        std::fs::write(&path, "last year's").unwrap();
        ui.app.finish(Done::Chosen(Purpose::SaveScene, folder.path().join(name)), &ui.studio.frame.context);
        ui.settle();
    };
    let is_replaced = || std::fs::read_to_string(&path).unwrap().contains("morph = 0.5");
    choose(&mut ui, "week5");
    assert!(ui.text().contains("week5.toml") && !is_replaced());
    ui.press(Key::Escape);
    assert!(ui.app.dialog.is_none() && !is_replaced());
    choose(&mut ui, "week5");
    ui.click("Replace it");
    assert!(is_replaced());
    // The system's dialog has asked about this one.
    choose(&mut ui, "week5.toml");
    assert!(ui.app.dialog.is_none() && is_replaced());
}
