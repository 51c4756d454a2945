//! The Windows build, under Wine.

use std::path::PathBuf;
use std::process::{Command, Output};

use crate::common::desktop::Desktop;

/// Wine's processes for one prefix share a display, so they end with their desktop.
struct Wine(Desktop);

fn with_prefix(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env("WINEPREFIX", PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("wine"));
    // With these switched off, Wine does not offer to download Mono and Gecko.
    command.env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
    command
}

impl Wine {
    fn new() -> Self {
        let desktop = Desktop::new([960, 540]);
        assert!(with_prefix("wineboot").env("DISPLAY", &desktop.display).status().unwrap().success());
        desktop.folder.write_model("torus.obj");
        Self(desktop)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut wine = with_prefix("wine");
        wine.arg(std::env::var("FRUSTUM_LAB_EXE").expect("scripts/test-platforms runs these tests"));
        let mut command = self.0.folder.command_of(wine, arguments);
        command.env("DISPLAY", &self.0.display);
        command
    }

    #[track_caller]
    fn run(&self, back_ends: &str, arguments: &str) -> Output {
        let output = self.command(arguments).env("WGPU_BACKEND", back_ends).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        with_prefix("wineserver").arg("--kill").status().ok();
        with_prefix("wineserver").arg("--wait").status().ok();
    }
}

#[test]
fn reports_and_captures_are_those_of_linux() {
    let wine = Wine::new();
    let folder = &wine.0.folder;
    let report = "trace torus.obj --point 0.5,0.25,0";
    assert_eq!(wine.run("", report).stdout, folder.run(report));

    folder.run("capture torus.obj default --size 960x540 -o linux");
    for back_end in ["vulkan", "gl"] {
        wine.run(back_end, "capture *.obj default --size 960x540 -o windows --reference linux");
    }
    // The figure names its model by a path that Windows can open again.
    wine.run("vulkan", r"capture windows\torus.png --size 960x540 -o again.png --reference linux\torus.png");
}

/// Wine's Direct3D 12 adapter opens, and then cannot compile a shader.
#[test]
fn every_command_goes_on_past_an_adapter_that_fails() {
    let wine = Wine::new();
    wine.0.folder.run("capture torus.obj --size 960x540 -o linux.png");
    for command in [
        "capture torus.obj --size 960x540 -o windows.png --reference linux.png",
        "depth --perspective 60,1,1,100 --fight 97,0.05",
        "bench --frames 1",
    ] {
        let told = String::from_utf8(wine.run("dx12,gl", command).stderr).unwrap();
        assert!(told.contains("going on to the next adapter") && told.contains("Dx12"), "{command}: {told}");
    }
}

#[test]
fn the_window_shows_a_model_and_takes_typing() {
    let mut wine = Wine::new();
    let mut command = wine.command("torus.obj --page curves");
    let _program = wine.0.launch(&mut command, "frustum-lab");
    wine.0.fill_screen();
    wine.0.xdotool("mousemove 400 10");
    wine.0.await_picture("torus.obj --page curves", 20);
    wine.0.type_table_distances("4,5,6");
    wine.0.await_picture("torus.obj --page curves --at 4,5,6", 20);
}
