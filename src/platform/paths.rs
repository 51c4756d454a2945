//! What is the same about files on every system.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::files::{Pending, canonical};
use crate::failure::{Failure, Outcome};
use crate::text::join;

/// The largest scene, lesson or pasted text.
pub const MAX_TEXT_BYTES: u64 = 16 << 20;

pub fn too_large(limit: u64) -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20))
}

pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::at(path.display(), format!("cannot write it: {error}"))
}

pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> Outcome {
    let attempt = || {
        let mut file = Pending::create(path)?;
        write(&mut file)?;
        file.finish()
    };
    attempt().map_err(|error| unwritable(path, &error))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The way from `folder` to the absolute `path`, with forward slashes so that it travels well.
pub fn relative(path: &Path, folder: &Path) -> String {
    let folder = canonical(folder).unwrap_or(folder.into());
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.to_string_lossy().into();
    }
    let ups = folder.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = ups.chain(path.components().skip(shared)).collect();
    join(way.iter().map(|part| part.to_string_lossy()), "/")
}
