//! The arguments. The scene's flags are not listed here: they come from the table of keys.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgMatches, Args, FromArgMatches, Parser, Subcommand};

use crate::app::TEXT_SIZES;
use crate::app::frame::CaptureView;
use crate::explain::intent::{self, Asked};
use crate::geometry::book::Book;
use crate::geometry::camera::{Form, Lens};
use crate::geometry::convention::Api;
use crate::geometry::{Convention, DVec3};
use crate::practice::batch;
use crate::render::picture::Tolerance;
use crate::report::snippet::Language;
use crate::scene::Field;
use crate::scene::exercise::Kind;
use crate::scene::keys::{Group, KEYS, Key};
use crate::scene::patch::Setting;
use crate::text::Named;
use crate::text::numbers;

/// See what a projection matrix does. With no command, opens the window.
#[derive(Parser)]
#[command(name = "frustum-lab", version, args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(
    after_help = "Lists are comma-separated and may hold quotients, as in --perspective 60,16/9,1,10. Angles are degrees.\n\
    Exit codes: 0 done, 1 the reference differs or is missing, 2 bad input or a failed write, 3 no adapter or no display."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The monitor to present on, counted from 1
    #[arg(long, value_name = "NUMBER")]
    pub monitor: Option<usize>,
    /// Use the software adapter, even beside a GPU
    #[arg(long)]
    pub software: bool,
    /// Begin with a problem of this kind, or with a mixed round
    #[arg(long, value_name = "KIND", value_parser = Choice::<Kind>::default(), conflicts_with_all = ["file", "step"])]
    pub practice: Option<Option<Kind>>,
    /// With --practice, the number that names the problem
    #[arg(long, value_name = "NUMBER", requires = "practice")]
    pub seed: Option<u32>,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub subject: Subject,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw figures to PNG, GIF or PDF files; needs no display
    Capture(Capture),
    /// Print the view and projection matrices, and the steps of the derivation
    Matrix {
        /// Print JSON
        #[arg(long, conflicts_with = "format")]
        json: bool,
        /// Print the projection matrix as source text
        #[arg(long, value_name = "LANGUAGE", value_parser = Choice::<Language>::default())]
        format: Option<Language>,
        /// With --format, print the library's call in place of the matrix
        #[arg(long, requires = "format")]
        call: bool,
        #[command(flatten)]
        subject: Subject,
    },
    /// Follow --point through the pipeline, or --pixel back, as a worked solution
    Trace {
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// The window's size in pixels; the same as --viewport
        #[arg(long, value_name = "WxH", value_parser = numbers::parse_size)]
        size: Option<[u32; 2]>,
        /// Go backwards, from these window coordinates to the world
        #[arg(long, value_name = "X,Y,DEPTH", value_parser = pixel, allow_hyphen_values = true, conflicts_with = "point")]
        pixel: Option<DVec3>,
        #[command(flatten)]
        subject: Subject,
    },
    /// Print depth and its resolution at some distances (--at), or measure z-fighting (--fight)
    Depth {
        /// Print JSON
        #[arg(long, conflicts_with = "csv")]
        json: bool,
        /// Print the table as CSV
        #[arg(long, conflicts_with = "fight")]
        csv: bool,
        /// Measure on the software adapter, even beside a GPU
        #[arg(long)]
        software: bool,
        #[command(flatten)]
        subject: Subject,
    },
    /// Clip --segment or --triangle, and show the working
    Clip {
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        subject: Subject,
    },
    /// Say what a pasted matrix is, or the code that makes one, and what is wrong with it
    Explain {
        /// A text file; without one, standard input
        #[arg(value_name = "TEXTFILE")]
        file: Option<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Also give the pinhole intrinsics for an image of this size
        #[arg(long, value_name = "WxH", value_parser = numbers::parse_size)]
        size: Option<[u32; 2]>,
        #[command(flatten)]
        expected: Expected,
        #[command(flatten)]
        meant: Box<Meant>,
    },
    /// Set a problem and mark its answer, or write a problem sheet or a Moodle question bank
    Practice(Practice),
    /// Print a link that opens the view in a browser
    Link {
        #[command(flatten)]
        subject: Subject,
        /// The address of a site that has frustum-lab
        #[arg(long, value_name = "ADDRESS", default_value = "")]
        site: String,
    },
    /// Copy lessons, scenes and models into a site, with what they need, and list them in course.html
    Publish {
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// The site's folder
        #[arg(short, long, value_name = "FOLDER")]
        output: PathBuf,
    },
    /// Name the built-in scenes and lessons, and the kinds of problem
    List,
    /// Time whole frames at 1920x1080 while a slider moves
    Bench {
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Use the software adapter, even beside a GPU
        #[arg(long)]
        software: bool,
        /// Timed frames for each page
        #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..=10_000))]
        frames: u32,
        #[command(flatten)]
        subject: Subject,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Subject {
    /// A scene, a lesson, a model, a captured figure, or a name from `frustum-lab list`
    pub file: Option<PathBuf>,
    /// A step of the lesson, counted from 1
    #[arg(long, value_name = "NUMBER")]
    pub step: Option<NonZeroUsize>,
    #[command(flatten)]
    pub flags: SceneFlags,
}

#[derive(Args)]
pub struct Look {
    /// Present: full screen, larger type, and only the cards and sliders that are needed
    #[arg(long)]
    pub present: bool,
    /// The size of type and lines, from 0.7 to 1.5
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = text_size)]
    pub text_size: f32,
}

#[derive(Args)]
pub struct Practice {
    /// The kinds of problem, which take turns; by default, all of them
    #[arg(long, value_name = "KIND,…", value_delimiter = ',', value_parser = Choice::<Kind>::default())]
    pub kind: Vec<Kind>,
    /// The number that names the problem; by default, a new one
    #[arg(long, value_name = "NUMBER")]
    pub seed: Option<u32>,
    /// The textbook whose conventions the problem follows
    #[arg(long, value_name = "NAME", default_value = "opengl", value_parser = Choice::<Book>::default())]
    pub book: Book,
    /// Mark this answer, which has one value for each field
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true, requires = "seed", conflicts_with_all = ["count", "output"])]
    pub answer: Option<String>,
    /// Find the first of these values on the way that is off; any may be left empty
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true, requires = "seed", conflicts_with_all = ["count", "output"])]
    pub steps: Option<String>,
    /// Add this many hints
    #[arg(long, value_name = "NUMBER", default_value_t = 0, conflicts_with = "output")]
    pub hints: usize,
    /// Add the worked solution
    #[arg(long)]
    pub solution: bool,
    /// How many problems, each with the next seed; by default 1, or 12 in a file
    #[arg(long, value_name = "NUMBER", value_parser = clap::value_parser!(u32).range(1..=i64::from(batch::MOST)))]
    pub count: Option<u32>,
    /// A sheet with its key (.pdf), or a Moodle question bank (.xml)
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// In a question bank, draw the view volume of each problem too
    #[arg(long, requires = "output")]
    pub figures: bool,
    /// Use the software adapter, even beside a GPU
    #[arg(long)]
    pub software: bool,
    /// Print JSON, which has the answers in it
    #[arg(long, conflicts_with = "output")]
    pub json: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("api").args(["book", "convention"]).multiple(true))]
pub struct Expected {
    /// The textbook or API that you follow
    #[arg(long, value_name = "NAME", value_parser = read_book)]
    book: Option<Book>,
    /// The convention that your API expects
    #[arg(long, value_name = "NAME", value_parser = Choice::<Api>::default())]
    convention: Option<Api>,
    /// You mean to use reversed Z
    #[arg(long, requires = "api")]
    reversed_z: bool,
    /// Your view matrix is left-handed
    #[arg(long, requires = "api")]
    left_handed: bool,
}

impl Expected {
    pub fn convention(&self) -> Option<Convention> {
        let mut convention = Convention::OPENGL;
        if let Some(book) = self.book {
            book.apply(&mut convention, &mut Default::default());
        }
        // A matrix does not show whether the world is left-handed, but only whether eye space is.
        let left_handed = self.left_handed || std::mem::take(&mut convention.left_handed_world);
        let api = self.convention.or(self.book.map(|_| convention.api))?;
        Some(Convention { api, reversed_z: self.reversed_z, left_handed, ..convention })
    }
}

fn read_book(name: &str) -> Result<Book, String> {
    crate::scene::keys::read_book(&name.into())
}

#[derive(Args)]
#[command(next_help_heading = "What you meant to build")]
pub struct Meant {
    /// A perspective volume, as gluPerspective takes it
    #[arg(long, value_name = "FOVY,ASPECT,N,F", group = "lens", allow_hyphen_values = true, value_parser = |text: &str| intent::read_lens(Form::Perspective, text))]
    perspective: Option<Lens>,
    /// A perspective volume, as glFrustum takes it
    #[arg(long, value_name = "L,R,B,T,N,F", group = "lens", allow_hyphen_values = true, value_parser = |text: &str| intent::read_lens(Form::Frustum, text))]
    frustum: Option<Lens>,
    /// An orthographic volume, as glOrtho takes it
    #[arg(long, value_name = "L,R,B,T,N,F", group = "lens", allow_hyphen_values = true, value_parser = |text: &str| intent::read_lens(Form::Ortho, text))]
    ortho: Option<Lens>,
    /// Where the camera is
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = intent::read_vector)]
    eye: Option<DVec3>,
    /// The point that it looks at
    #[arg(long, value_name = "X,Y,Z", requires = "eye", allow_hyphen_values = true, value_parser = intent::read_vector)]
    target: Option<DVec3>,
    /// The direction that is up in the image
    #[arg(long, value_name = "X,Y,Z", requires = "target", allow_hyphen_values = true, value_parser = intent::read_vector)]
    up: Option<DVec3>,
}

impl Meant {
    pub fn asked(&self) -> Result<Asked, String> {
        let lens = self.perspective.or(self.frustum).or(self.ortho);
        lens.map(Asked::of_lens).unwrap_or_default().aimed(self.eye, self.target, self.up)
    }
}

#[derive(Args)]
pub struct Capture {
    /// Scenes, lessons, models, captured figures, or names from `frustum-lab list`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A PNG, GIF or PDF file, a folder for several figures, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = numbers::parse_size)]
    pub size: [u32; 2],
    /// What to draw
    #[arg(long, default_value = "screen", value_parser = Choice::<CaptureView>::default())]
    pub view: CaptureView,
    /// Alpha 0 where nothing is drawn
    #[arg(long)]
    pub transparent: bool,
    /// Put each step's notes under its caption, for those who read the lesson at home
    #[arg(long)]
    pub notes: bool,
    /// Use the software adapter, even beside a GPU
    #[arg(long)]
    pub software: bool,
    /// Only this step of a lesson, counted from 1
    #[arg(long, value_name = "NUMBER", conflicts_with = "animate")]
    pub step: Option<NonZeroUsize>,
    /// Play the timeline or the lesson: a looping GIF if OUT ends in .gif, else numbered frames in a folder
    #[arg(long)]
    pub animate: bool,
    /// With --animate, the frames from one step to the next
    #[arg(long, value_name = "COUNT", default_value_t = 20, requires = "animate", value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub frames: u32,
    /// Compare with an earlier capture: a PNG, or a folder of them
    #[arg(long, value_name = "REF")]
    pub reference: Option<PathBuf>,
    /// With --reference, a pixel differs if a channel is off by more than this, out of 255
    #[arg(long, value_name = "LEVEL", default_value_t = Tolerance::DEFAULT.level, requires = "reference")]
    pub tolerance: u8,
    /// With --reference, how many pixels may differ
    #[arg(long, value_name = "PIXELS", default_value_t = Tolerance::DEFAULT.pixels, requires = "reference")]
    pub max_differing: u64,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub flags: SceneFlags,
}

fn pixel(text: &str) -> Result<DVec3, String> {
    DVec3::read(&text.into())
}

fn text_size(text: &str) -> Result<f32, String> {
    let size = numbers::parse(text)? as f32;
    TEXT_SIZES.contains(&size).then_some(size).ok_or(format!(
        "it must lie between {} and {}",
        TEXT_SIZES.start(),
        TEXT_SIZES.end()
    ))
}

/// One of an enum's names, in any letter case.
#[derive(Clone, Default)]
struct Choice<T>(std::marker::PhantomData<T>);

impl<T: Named + Send + Sync> TypedValueParser for Choice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        (|text: &str| T::read(&text.replace('.', "").into())).parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(T::choices().into_iter().map(PossibleValue::new)))
    }
}

/// Any text, for the key itself to judge; the names are only for help and completion.
#[derive(Clone)]
struct Suggesting(&'static [&'static str]);

impl TypedValueParser for Suggesting {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        clap::builder::StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        (!self.0.is_empty()).then(|| Box::new(self.0.iter().map(PossibleValue::new)) as _)
    }
}

pub struct SceneFlags(pub Vec<Setting>);

impl Args for SceneFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(KEYS.iter().map(|key| {
            let is_common =
                matches!(key.group, Group::Volume | Group::Pose | Group::Convention | Group::Contents);
            let arg = Arg::new(key.name)
                .long(key.name)
                .help(key.help)
                .help_heading(key.group.label())
                .hide_short_help(!is_common);
            let arg = arg.value_parser(Suggesting(&key.choices));
            match key.shape {
                "" => {
                    arg.num_args(0..=1).require_equals(true).default_missing_value("true").value_name("BOOL")
                }
                shape => arg.value_name(shape).allow_hyphen_values(true),
            }
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SceneFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let setting = |key: &'static Key| {
            matches.get_one::<String>(key.name).map(|text| Setting {
                key,
                value: text.as_str().into(),
                place: format!("--{}", key.name),
            })
        };
        Ok(Self(KEYS.iter().filter_map(setting).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
