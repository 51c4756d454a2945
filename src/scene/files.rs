//! The one way in and the one way out for files: bounded reads, any common text encoding, and
//! writes that either happen whole or not at all.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Component, Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::failure::{Failure, Outcome};
use crate::text::join;

/// The largest scene, lesson or pasted text.
pub const MAX_TEXT_BYTES: u64 = 16 << 20;

pub fn read(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    let cannot = |error: io::Error| Failure::at(path.display(), format!("cannot read it: {error}"));
    let file = std::fs::File::open(path).map_err(cannot)?;
    let length = file.metadata().map_err(cannot)?.len();
    read_from(file, length, limit).map_err(cannot)
}

/// `length` is what the source says it holds, which for a pipe is 0.
pub fn read_from(source: impl Read, length: u64, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if length <= limit {
        bytes.try_reserve_exact(length as usize)?;
        source.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if length.max(bytes.len() as u64) > limit {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

/// UTF-8 or UTF-16, with or without a byte-order mark; what is neither is taken as Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, _, ..] => (UTF_16BE, 0),
        _ if Encoding::utf8_valid_up_to(bytes) == bytes.len() => (encoding_rs::UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    if text.contains('\n') { text } else { text.replace('\r', "\n").into() }
}

/// Writes a temporary file beside `path`, and renames it only when all went well.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let attempt = || -> io::Result<()> {
        // Follow a link, so that it stays a link; and leave a device or a pipe what it is.
        let path = canonical(path).unwrap_or(path.into());
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return buffered(&std::fs::OpenOptions::new().write(true).open(&path)?, write);
        }
        if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let create = |path: &Path| std::fs::File::create_new(path);
        let file = tempfile::Builder::new().prefix(".frustum-lab-").make_in(folder_of(&path), create)?;
        buffered(file.as_file(), write)?;
        sync(file.as_file())?;
        if let Some(metadata) = existing {
            // Memory sticks and shares that have no permissions refuse this.
            file.as_file().set_permissions(metadata.permissions()).ok();
        }
        file.persist(&path).map(drop).map_err(|failed| failed.error)
    };
    attempt().map_err(|error| Failure::at(path.display(), format!("cannot write it: {error}")))
}

/// Waits for the disk where the file system can. Network shares refuse the full sync that macOS asks
/// for, and some the plain one too; any other error means that the bytes did not arrive.
#[cfg(unix)]
fn sync(file: &std::fs::File) -> io::Result<()> {
    use rustix::io::Errno;
    let refusals = [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::INVAL, Errno::NOTTY];
    match file.sync_data() {
        Err(error) if Errno::from_io_error(&error).is_some_and(|code| refusals.contains(&code)) => {
            rustix::fs::fsync(file)
                .or_else(|code| if refusals.contains(&code) { Ok(()) } else { Err(code.into()) })
        }
        other => other,
    }
}

#[cfg(not(unix))]
fn sync(file: &std::fs::File) -> io::Result<()> {
    const ERROR_INVALID_FUNCTION: i32 = 1;
    const ERROR_NOT_SUPPORTED: i32 = 50;
    match file.sync_data() {
        Err(error) if matches!(error.raw_os_error(), Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED)) => {
            Ok(())
        }
        other => other,
    }
}

/// The absolute path, with links followed, and on Windows in the form that people write: no `\\?\`.
/// Some drives there cannot say where a path leads, and then it is taken as it stands.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
        .or_else(|error| if path.exists() { std::path::absolute(path) } else { Err(error) })
}

fn buffered(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    write(&mut sink)?;
    sink.flush()
}

/// Writes results to standard output. A reader that has gone, as `head` does, is no failure.
pub fn write_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    match buffered(io::stdout().lock(), write) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::at("standard output", format!("cannot write it: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a message to standard error. If that fails there is nobody left to tell.
pub fn tell(message: impl std::fmt::Display) {
    writeln!(io::stderr(), "{message}").ok();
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
