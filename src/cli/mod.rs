//! The command line: arguments in; reports, figures and exit codes out.
//!
//! `args.rs` declares the arguments and their help. This file opens the scene and hands each command to its own
//! file, or opens the window if there is no command.
//!
//! - `matrix.rs` and `explain.rs` print the reports of the commands of those names.
//! - `solution.rs` prints the worked solutions of `trace` and `clip`.
//! - `reports.rs` prints `depth`, `list` and `bench`, whose timings come from `bench.rs`.
//! - `figures.rs` draws and writes the pictures of `capture`.
//! - `practice.rs` sets problems and marks their answers.
//! - `publish.rs` copies a course's files into a web site.
//! - `unused.rs` warns of flags that have no effect on the command.

mod args;
mod bench;
mod explain;
mod figures;
mod matrix;
mod practice;
mod publish;
mod reports;
mod solution;
#[cfg(test)]
mod tests;
mod unused;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::app::App;
use crate::explain::diagnosis::Question;
use crate::failure::{Failure, Outcome};
use crate::geometry::window::PixelRect;
use crate::model::Loader;
use crate::platform::{console, files};
use crate::scene::Scene;
use crate::scene::builtin;
use crate::scene::document::Document;
use crate::scene::exercise::Exercise;
use crate::scene::link::Link;
use crate::scene::patch::Setting;
use crate::scene::uses::Report;
use crate::text::encoding;
use crate::window;
use args::{Arguments, Command, Subject};
use unused::Job;

/// Runs the program, given its arguments with the program's name first.
///
/// The exit code is 0 when done, 1 if a capture differs from its reference, 2 for bad input or a
/// failed write, and 3 if there is no adapter or no display.
///
/// ```
/// let code = frustum_lab::run(["frustum-lab", "matrix", "--perspective", "60,16/9,1,10"]);
/// assert_eq!(code, std::process::ExitCode::SUCCESS);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let outcome = match Arguments::try_parse_from(arguments.into_iter().map(Into::<OsString>::into)) {
        Ok(arguments) => dispatch(arguments),
        Err(error) => {
            error.print().ok();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    outcome.map_or_else(|failure| ExitCode::from(report(&failure)), |()| ExitCode::SUCCESS)
}

/// Tells the user of a failure, and returns its exit code.
fn report(failure: &Failure) -> u8 {
    console::tell(format!("error: {failure}"));
    failure.exit_code()
}

fn warn(warning: impl std::fmt::Display) {
    console::tell(format!("warning: {warning}"));
}

fn dispatch(arguments: Arguments) -> Outcome {
    let text = match arguments.command {
        None => {
            let mut app = App::showing(Scene::default());
            app.lecture.presentation.is_on = arguments.look.present;
            app.text_size = arguments.look.text_size;
            app.file.first_step = arguments.subject.step.map(|step| step.get() - 1);
            let options = window::Options { software: arguments.software, monitor: arguments.monitor };
            let practice = arguments.practice.map(|kind| Exercise { kind, seed: arguments.seed });
            let problem = practice.map(|_| Link { practice, ..Link::default() }.on("").into());
            return window::run(app, problem.or(arguments.subject.file), arguments.subject.flags.0, options);
        }
        Some(Command::Capture(capture)) => return figures::run(&capture),
        Some(Command::Matrix { subject, json, format: None, .. }) => {
            let scene = subject.scene(Job::Report(Report::Matrix))?;
            if json { matrix::json(&scene) } else { matrix::text(&scene) }
        }
        Some(Command::Matrix { subject, format: Some(language), call, .. }) => {
            matrix::code(&subject.scene(Job::Report(Report::Code))?, language, call)?
        }
        Some(Command::Trace { subject, json, size, pixel }) => {
            let mut scene = subject.scene(Job::Report(Report::Trace))?;
            if let Some(size) = size {
                let size_px = size.map(f64::from).into();
                if subject.has("viewport") && scene.window().viewport.size_px != size_px {
                    warn("--size takes the place of the size in --viewport");
                }
                scene.viewport = Some(PixelRect { size_px, ..scene.window().viewport });
            }
            if let Some(depth) = pixel.map(|pixel| pixel.z).filter(|depth| !(0.0..=1.0).contains(depth)) {
                warn(format!(
                    "--pixel: the depth {depth} is outside the volume, for window depth runs from 0 to 1"
                ));
            }
            let PixelRect { offset_px, size_px } = scene.window().viewport;
            if pixel.is_some_and(|pixel| {
                pixel.truncate().clamp(offset_px, offset_px + size_px) != pixel.truncate()
            }) {
                warn(format!("--pixel is outside the viewport, which is {}", scene.window().describe()));
            }
            solution::trace(&scene, pixel, json)?
        }
        Some(Command::Depth { subject, json, software, .. }) if subject.has("fight") => {
            reports::fight(&subject.scene(Job::Report(Report::Fight))?, json, software)?
        }
        Some(Command::Depth { subject, json, csv, software }) => {
            if software {
                warn(
                    "--software has no effect on `depth`, which needs no adapter; it is used by `depth --fight`",
                );
            }
            reports::depth(&subject.scene(Job::Report(Report::Depth))?, json, csv)?
        }
        Some(Command::Clip { subject, json }) => solution::clip(
            &subject.scene(Job::Report(Report::Clip))?,
            subject.has("segment"),
            subject.has("triangle"),
            json,
        )?,
        Some(Command::Explain { file, json, size, expected, meant }) => {
            let question = Question {
                expected: expected.convention(),
                size_px: size.map(|size| size.map(f64::from).into()),
                meant: meant.asked().map_err(|problem| Failure::at("--eye, --target and --up", problem))?,
            };
            explain::run(&read_pasted(file.as_deref())?, file.as_deref(), question, json)?
        }
        Some(Command::Practice(options)) => practice::run(&options)?,
        Some(Command::Link { subject, site }) => link(&subject, &site)?,
        Some(Command::Publish { files, output }) => publish::run(&files, &output)?,
        Some(Command::List) => reports::list(),
        Some(Command::Bench { subject, json, software, frames }) => {
            reports::bench(&subject.scene(Job::Bench)?, software, frames, json)?
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "frustum-lab", &mut script);
            String::from_utf8_lossy(&script).into()
        }
    };
    console::write_stdout(|out| writeln!(out, "{}", text.trim_end()))
}

/// Makes the address that the `link` command prints. A lesson that is built in, or was itself opened from a link,
/// is linked to by name. For anything else, the link holds the scene's settings.
fn link(subject: &Subject, site: &str) -> Outcome<String> {
    let document = open(subject.file.as_deref(), &subject.flags.0, subject.step)?;
    let name = subject.file.as_deref().and_then(Path::to_str).filter(|name| builtin::find(name).is_some());
    let named = name.map(|name| Link { open: Some(name.into()), ..Link::default() });
    let start =
        document.link.clone().or(named).filter(|link| (document.lesson.is_some() || link.practice.is_some()) && document.path.is_none());
    if let Some(mut link) = start {
        let step = subject.step.map(|step| step.get() - 1).or(link.step);
        if step != link.step {
            link = Link { step, changes: Vec::new(), reset: false, ..link };
        }
        return Ok(link.with(&subject.flags.0).on(site));
    } else if document.lesson.is_some() || crate::scene::link::leaves_out_the_model(&document.scene) {
        warn("the link holds one view, and no file; `publish` puts a lesson or a model on a site");
    }
    let present = document.link.is_some_and(|link| link.present);
    Ok(Link { present, ..Link::to(&document.scene) }.on(site))
}

/// Reads the text for `explain` from a file, or from standard input if the file is `-` or is not given.
fn read_pasted(file: Option<&Path>) -> Outcome<String> {
    let bytes = match file.filter(|&path| path != Path::new("-")) {
        Some(path) => files::read(path, files::MAX_TEXT_BYTES)?,
        None => {
            if std::io::stdin().is_terminal() {
                console::tell("Paste a matrix or a call, then press Ctrl+D (on Windows, Ctrl+Z and Enter).");
            }
            files::read_from(std::io::stdin(), 0, files::MAX_TEXT_BYTES)
                .map_err(|error| Failure::at("standard input", error))?
        }
    };
    Ok(encoding::decode(&bytes).into())
}

/// Opens a file, with its warnings on standard error. `step` is counted from 1.
fn open(file: Option<&Path>, flags: &[Setting], step: Option<std::num::NonZeroUsize>) -> Outcome<Document> {
    let mut loader = Loader::default();
    let mut document = Document::open(file, flags, &mut loader)?;
    loader.warnings.iter().for_each(warn);
    if let (Some(lesson), Some(step)) =
        (&mut document.lesson, document.link.as_ref().and_then(|link| link.step))
    {
        std::sync::Arc::make_mut(&mut lesson.steps[step]).scene = document.scene.clone();
    }
    if let Some(step) = step {
        document.scene = document.step(step.get() - 1)?.clone();
    }
    document.scene.notes().iter().for_each(warn);
    Ok(document)
}

impl Subject {
    /// Opens the scene that the arguments describe, and warns of each flag that has no effect on `job`.
    fn scene(&self, job: Job) -> Outcome<Scene> {
        let scene = open(self.file.as_deref(), &self.flags.0, self.step)?.scene;
        let unused = self.flags.0.iter().filter(|flag| !job.uses(flag.key, &scene));
        unused.map(|flag| job.warning(flag.key)).for_each(warn);
        Ok(scene)
    }

    fn has(&self, flag: &str) -> bool {
        self.flags.0.iter().any(|setting| setting.key.name == flag)
    }
}
