//! Opening whatever a user names: a scene, a lesson, a model, a captured figure, or a built-in.

use std::path::{Path, PathBuf};

use super::lesson::Lesson;
use super::model::{self, Loader};
use super::patch::Setting;
use super::source;
use super::{Scene, builtin, keys, picture};
use crate::failure::{Failure, Outcome};
use crate::platform::files;
use crate::scene::encoding;
use crate::text::nearest;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub title: String,
    /// For a lesson, its first step's.
    pub scene: Scene,
    pub lesson: Option<Lesson>,
    /// The TOML file that it came from, and can be saved to.
    pub path: Option<PathBuf>,
}

impl Document {
    /// `flags` override the file; in a lesson they override every step.
    pub fn open(path: Option<&Path>, flags: &[Setting], loader: &mut Loader) -> Outcome<Self> {
        let mut flags = flags.to_vec();
        let mut document = match path {
            None => Self::default(),
            Some(path) if model::is_model(path) => {
                let value = path
                    .to_str()
                    .ok_or_else(|| Failure::at(path.display(), "its name is not valid Unicode"))?
                    .into();
                flags.extend(keys::find("model").map(|key| Setting { key, value, place: String::new() }));
                Self::default()
            }
            Some(path) => Self::read(path, loader)?,
        };
        let steps = document.lesson.iter_mut().flat_map(|lesson| &mut lesson.steps);
        for scene in steps.map(|step| &mut step.scene).chain([&mut document.scene]) {
            *scene = scene.patched(&flags, Path::new(""), loader)?;
        }
        Ok(document)
    }

    /// The scene of a lesson's step, counted from 0.
    pub fn step(&self, index: usize) -> Outcome<&Scene> {
        let steps = self.lesson.as_ref().map_or(&[][..], |lesson| &lesson.steps);
        let missing = || {
            Failure::at(
                "--step",
                format!("there is no step {}: the file has {} steps", index + 1, steps.len()),
            )
        };
        steps.get(index).map(|step| &step.scene).ok_or_else(missing)
    }

    fn read(path: &Path, loader: &mut Loader) -> Outcome<Self> {
        let name = path.display().to_string();
        let folder = path.parent().unwrap_or(Path::new(""));
        if !files::is_file(path) {
            if let Some(text) = builtin::find(&name) {
                return Self::parse(text, &name, folder, loader);
            } else if !files::exists(path) && path.extension().is_none() && path.components().count() == 1 {
                let guess = nearest(&name, builtin::all().map(|(name, _)| name)).unwrap_or_default();
                return Err(Failure::at(
                    name,
                    format!(
                        "no such file or built-in; did you mean `{guess}`? `frustum-lab list` names them"
                    ),
                ));
            }
        }
        match files::extension(path).as_str() {
            "png" => Self::parse(&picture::embedded_scene(path)?, &name, folder, loader),
            other @ ("fbx" | "dae" | "3ds" | "blend" | "usd" | "usdz" | "step" | "stp" | "3mf" | "off"
            | "x3d" | "drc") => Err(Failure::at(
                name,
                format!("{} models cannot be read; export it as OBJ, glTF, STL or PLY", other.to_uppercase()),
            )),
            _ => {
                let document = Self::parse(
                    &encoding::decode(&files::read(path, files::MAX_TEXT_BYTES)?),
                    &name,
                    folder,
                    loader,
                )?;
                Ok(Self { path: Some(path.into()), ..document })
            }
        }
    }

    pub fn parse(text: &str, name: &str, folder: &Path, loader: &mut Loader) -> Outcome<Self> {
        if text.trim().is_empty() {
            return Err(Failure::at(name, "it is empty; a scene needs at least `version = 1`"));
        }
        let (top, steps) = source::parse(text, name)?;
        let title: String = top.get("title")?;
        let mut scene = Scene::default().patched(&top.settings, folder, loader)?;
        let mut lesson = None;
        if !steps.is_empty() {
            let read = Lesson::read(title.clone(), &scene, &steps, name, folder, loader)?;
            scene = read.steps[0].scene.clone();
            lesson = Some(read);
        }
        Ok(Self { title, scene, lesson, path: None })
    }
}

impl Scene {
    /// A scene file. With no `folder` to be relative to, a model's path is absolute.
    pub fn to_toml(&self, title: &str, folder: Option<&Path>) -> String {
        source::write_top(title) + &source::write_changes(self, &Self::default(), folder)
    }
}
