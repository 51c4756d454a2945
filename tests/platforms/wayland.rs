//! Wayland at scale 2: Weston, itself a window that fills the X server's screen.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::common::desktop::{Desktop, Running, eventually};

const BACKGROUND: [u8; 3] = [0xff, 0x00, 0xff];
const SETTINGS: &str = "[shell]\nbackground-color=0xffff00ff\npanel-position=none\nstartup-animation=none\n";

fn weston(desktop: &mut Desktop) -> Running {
    let folder = &desktop.folder;
    folder.write("weston.ini", SETTINGS);
    std::fs::set_permissions(folder.path(""), PermissionsExt::from_mode(0o700)).unwrap();
    let options = format!(
        "--backend=x11-backend.so --use-pixman --socket=wayland --idle-time=0 --scale=2 --width={} --height={}",
        desktop.size[0] / 2,
        desktop.size[1] / 2
    );
    let mut command = folder.command_of(Command::new("weston"), &options);
    command
        .env("XDG_RUNTIME_DIR", folder.path(""))
        .env("XDG_CONFIG_HOME", folder.path(""))
        .stderr(Stdio::null());
    let weston = desktop.launch(&mut command, "Weston");
    desktop.xdotool("windowfocus WINDOW mousemove 1919 1079");
    eventually("Weston's background", || desktop.screen().contains(&BACKGROUND).then_some(()));
    weston
}

/// The width and height of what is white, which is the cards and the bar above them.
fn extent_of_cards(desktop: &Desktop) -> Option<[usize; 2]> {
    let screen = desktop.screen();
    let width = desktop.size[0];
    let white: Vec<usize> = (0..screen.len()).filter(|&index| screen[index] == [255; 3]).collect();
    let columns = white.iter().map(|index| index % width);
    let extent = [columns.clone().max()? - columns.min()?, white.last()? / width - white.first()? / width];
    (white.len() > screen.len() / 4).then_some(extent)
}

#[test]
fn at_scale_2_the_window_fits_the_screen_and_presents_the_whole_picture() {
    for (back_end, renderer) in [("vulkan", ""), ("gl", "MockGPU")] {
        let mut desktop = Desktop::new([1920, 1080]);
        let _weston = weston(&mut desktop);
        desktop.folder.write_model("torus.obj");
        // A figure has no banner, unless it is a lesson's step.
        desktop.folder.write(
            "week.toml",
            "model = 'torus.obj'\n[[step]]\ntitle = 'A model'\npanes = ['frustum', 'camera']",
        );
        let mut command = desktop.folder.command("week.toml");
        command.env("WAYLAND_DISPLAY", "wayland").env("XDG_RUNTIME_DIR", desktop.folder.path(""));
        let _program = Running(
            command.env("WGPU_BACKEND", back_end).env("force_gl_renderer", renderer).spawn().unwrap(),
        );

        // Most of the screen, with the background showing around it.
        eventually("a window that fits", || {
            let [width, height] = extent_of_cards(&desktop)?;
            let is_inside =
                desktop.screen().iter().filter(|pixel| pixel[1] < 40 && pixel[0] > 128).count() > 100_000;
            (width > 1650 && height > 780 && is_inside).then_some(())
        });
        desktop.xdotool("key F5");
        // All but the buttons, which a figure lacks.
        desktop.await_picture("week.toml --step 1", 6000);
    }
}
