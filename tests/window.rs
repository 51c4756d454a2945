//! The real window, under Xvfb, driven by xdotool.

#![cfg(target_os = "linux")]

mod common;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use common::Folder;

/// Ends its process when the test does.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

struct Desktop {
    program: Running,
    _server: Running,
    folder: Folder,
    display: String,
    window: String,
}

const SIZE: [usize; 2] = [960, 540];

#[track_caller]
fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let wait_and_try = |_| {
        std::thread::sleep(Duration::from_millis(100));
        attempt()
    };
    (0..600).find_map(wait_and_try).unwrap_or_else(|| panic!("it never came to this: {what}"))
}

impl Desktop {
    /// The window is half of 1920×1080, so a pixel is two points.
    fn open(arguments: &str, back_end: &str) -> Self {
        let folder = Folder::new();
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-screen", "0", "960x540x24", "-nolisten", "tcp", "-fbdir"])
            .arg(folder.path(""));
        let mut server = Running(
            server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb must be installed"),
        );
        let display =
            format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
        let program = Running(
            folder.command(arguments).env("DISPLAY", &display).env("WGPU_BACKEND", back_end).spawn().unwrap(),
        );
        let mut this = Self { program, _server: server, folder, display, window: String::new() };
        this.window = eventually("a window", || {
            Some(this.xdotool("search --onlyvisible --name frustum-lab")).filter(|id| !id.is_empty())
        });
        this.xdotool("windowmove WINDOW 0 0 windowsize WINDOW 960 540 windowfocus WINDOW mousemove 400 10");
        this
    }

    fn xdotool(&self, commands: &str) -> String {
        let output = Command::new("xdotool")
            .args(commands.replace("WINDOW", &self.window).split(' '))
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8(output.expect("xdotool must be installed").stdout).unwrap().trim().into()
    }

    /// RGB, from the end of Xvfb's frame buffer file.
    fn screen(&self) -> Vec<[u8; 3]> {
        let file = self.folder.read("Xvfb_screen0");
        file[file.len() - 4 * SIZE[0] * SIZE[1]..]
            .chunks(4)
            .map(|pixel| [pixel[2], pixel[1], pixel[0]])
            .collect()
    }

    /// How many pixels differ from what `capture` draws for some arguments.
    fn comparison(&self, arguments: &str) -> impl Fn() -> usize {
        let expected =
            common::decode_png(&self.folder.run(&format!("capture {arguments} --size 960x540 -o -"))).1;
        move || {
            self.screen()
                .iter()
                .zip(expected.chunks(4))
                .filter(|(a, b)| (0..3).any(|i| a[i].abs_diff(b[i]) > 32))
                .count()
        }
    }

    #[track_caller]
    fn await_picture(&self, arguments: &str) {
        let differing = self.comparison(arguments);
        eventually(&format!("the picture of `{arguments}`"), || (differing() <= 20).then_some(()));
    }

    #[track_caller]
    fn await_title(&self, ending: &str) {
        eventually(ending, || self.xdotool("getwindowname WINDOW").ends_with(ending).then_some(()));
    }

    /// The times that the main thread has gone to sleep. It does so at least once a frame.
    fn naps(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.program.0.id())).unwrap();
        status.lines().find(|line| line.starts_with("voluntary_ctxt_switches")).unwrap().into()
    }
}

#[test]
fn the_window_shows_what_capture_does_through_a_drag_a_resize_and_a_lost_device() {
    for back_end in ["vulkan", "gl"] {
        let desktop = Desktop::open("--perspective 50,1.5,2,6", back_end);
        desktop.await_picture("--perspective 50,1.5,2,6");

        // From the fovy slider to far beyond its right end.
        desktop.xdotool("mousemove 90 91 sleep 0.3 mousedown 1 sleep 0.3 mousemove 300 91 sleep 0.3 mouseup 1 sleep 0.2 mousemove 400 10");
        let dragged = "--perspective 179,1.5,2,6";
        desktop.await_picture(dragged);

        desktop.xdotool(
            "windowsize WINDOW 1 1 sleep 0.5 windowsize WINDOW 33 500 sleep 0.3 windowsize WINDOW 960 540",
        );
        desktop.await_picture(dragged);

        desktop.xdotool("key ctrl+shift+g sleep 1 key d");
        desktop.await_picture(&format!("{dragged} --theme dark"));

        eventually("a second without a frame", || {
            let before = desktop.naps();
            std::thread::sleep(Duration::from_secs(1));
            (desktop.naps() == before).then_some(())
        });
    }
}

#[test]
fn a_lesson_is_given_by_keys_alone() {
    let mut desktop = Desktop::open("conventions", "vulkan");
    desktop.await_title("step 1 of 8");
    desktop.xdotool("key F5");
    for step in 2..=8 {
        desktop.xdotool("key Next");
        desktop.await_title(&format!("step {step} of 8"));
    }
    desktop.xdotool("key Prior");
    // A capture has no buttons in its headers; all else is the same.
    let differing = desktop.comparison("conventions --step 7");
    eventually("the seventh step", || (differing() < 2500).then_some(()));
    drop(differing);

    desktop.xdotool("key period");
    eventually("a blank screen", || desktop.screen().iter().all(|&pixel| pixel == [0; 3]).then_some(()));
    desktop.xdotool("key b Escape Escape Home");
    desktop.await_title("step 1 of 8");
    desktop.xdotool("key ctrl+q");
    assert!(eventually("the end", || desktop.program.0.try_wait().unwrap()).success());
}
