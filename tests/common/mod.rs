//! Running the built program in a folder of its own.

#![allow(dead_code, reason = "each test file uses its own part of this")]

pub mod desktop;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_frustum-lab");

pub struct Folder(tempfile::TempDir);

fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, part) in line.split('"').enumerate() {
        if index % 2 == 0 { words.extend(part.split_whitespace()) } else { words.push(part) }
    }
    words
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    /// A torus of 30,000 triangles: enough that a software adapter drags a stand-in.
    pub fn write_model(&self, name: &str) {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/torus.awk");
        let output = Command::new("awk").args(["-v", "triangles=30000", "-f", script]).output().unwrap();
        std::fs::write(self.path(name), output.stdout).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn list(&self, name: &str) -> Vec<String> {
        let mut names: Vec<_> = self
            .path(name)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// With no display. Arguments are parted by spaces, except within double quotes.
    pub fn command(&self, arguments: &str) -> Command {
        self.command_of(Command::new(PROGRAM), arguments)
    }

    /// For a command that leads to the program by some other way.
    pub fn command_of(&self, mut command: Command, arguments: &str) -> Command {
        command
            .args(words(arguments))
            .current_dir(self.0.path())
            .env("XDG_STATE_HOME", self.path("state"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Must succeed, and be quiet on standard error.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Vec<u8> {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(
            status.success() && stderr.is_empty(),
            "{arguments}: {status}\n{}",
            String::from_utf8_lossy(&stderr)
        );
        stdout
    }

    #[track_caller]
    pub fn text(&self, arguments: &str) -> String {
        String::from_utf8(self.run(arguments)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_slice(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, code: i32, message: &str) {
        assert_failure(self.command(arguments).output().unwrap(), code, message);
    }

    pub fn piped(&self, arguments: &str, input: &str) -> Output {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap()
    }
}

#[track_caller]
pub fn assert_failure(output: Output, code: i32, message: &str) {
    let told = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(code) && told.contains(message) && output.stdout.is_empty(),
        "{}: {told}",
        output.status
    );
}

/// Compares all the numbers in some JSON, however they are nested.
#[track_caller]
pub fn assert_numbers(value: &serde_json::Value, expected: &[f64]) {
    fn flatten(value: &serde_json::Value) -> Vec<f64> {
        value
            .as_array()
            .map_or_else(|| vec![value.as_f64().unwrap()], |items| items.iter().flat_map(flatten).collect())
    }
    let found = flatten(value);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6),
        "{value}"
    );
}

pub fn decode_png(bytes: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap(), pixels)
}

/// The project's own files under a folder, with their texts.
pub fn files_in(folder: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let mut waiting = vec![PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(folder)];
    let mut found = Vec::new();
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|end| end == extension) {
            found.push((path.clone(), std::fs::read_to_string(path).unwrap()));
        }
    }
    assert!(!found.is_empty(), "{folder}");
    found
}
