//! Reads the files that a command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use fieldday::{FileKind, InputErrors, InputFile, ReadDay, read_files};

use crate::Failure;
use crate::arguments::Sources;
use crate::roads::{self, Extract};

const LARGEST_FILE: u64 = 1 << 30;

/// Reads a day from files of any kind.
pub(crate) fn day(sources: &Sources) -> Result<ReadDay, Failure> {
    let (large, paths): (Vec<_>, Vec<_>) = sources.files.iter().partition(|path| Extract::is_at(path));
    let mut extracts = large.into_iter().map(|path| Extract::open(path)).collect::<Result<Vec<_>, _>>()?;
    let mut files = paths.into_iter().map(|path| file(path)).collect::<Result<Vec<_>, _>>()?;
    extracts.extend(files.extract_if(.., |file| file.kind() == FileKind::Roads).map(Extract::from));
    let mut read = read_files(&files)?;
    roads::apply(&mut read, extracts, sources)?;
    Ok(read)
}

/// Reads one file of a known kind. Each error names the file.
pub(crate) fn read<T>(path: &Path, parse: fn(&[u8]) -> Result<T, InputErrors>) -> Result<T, Failure> {
    let InputFile { name, bytes } = file(path)?;
    parse(&bytes).map_err(|errors| Failure(errors.messages().iter().map(|error| format!("{name}: {error}")).collect()))
}

/// A file, or standard input for `-`.
fn file(path: &Path) -> Result<InputFile, Failure> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.to_string_lossy() };
    let bytes = if is_piped { contents(io::stdin()) } else { open(path).and_then(contents) };
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(InputFile { name: name.into_owned(), bytes })
}

/// Refuses a file that is too large before any of it is read. A pipe has no size, and is caught while reading.
fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    if file.metadata()?.len() > LARGEST_FILE { Err(too_large()) } else { Ok(file) }
}

fn too_large() -> io::Error {
    io::Error::other("it is larger than the limit of 1 GiB")
}

fn contents(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match source.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 {
        ..=LARGEST_FILE => Ok(bytes),
        _ => Err(too_large()),
    }
}
