//! Reads the files that a command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fieldday::sheets::Import;
use fieldday::{FileKind, InputErrors, InputFile, ReadDay, read_files};

use crate::arguments::{SheetOptions, Sources};
use crate::roads::{self, Extract};
use crate::{Failure, addresses, terminal};

/// Enough of a file to tell its kind.
const BEGINNING: u64 = 1 << 16;

/// Reads a day from files of any kind.
pub(crate) fn day(sources: &Sources) -> Result<ReadDay, Failure> {
    let (files, extracts) = files(&sources.files)?;
    let are_sheets = !files.is_empty() && files.iter().all(|file| file.kind() == FileKind::Sheet);
    let mut read = match are_sheets {
        true => placed(Import::new(&files)?, &extracts, &sources.sheets)?.read()?,
        false => read_files(&files)?,
    };
    read.warnings.extend(sources.sheets.unused().filter(|_| !are_sheets));
    if let Some(identity) = &sources.identity {
        read.day = read.day.or_identity(identity);
        let after = read.day.identity().and_then(|own| own.strip_prefix(identity));
        let is_another = after.is_none_or(|after| !after.is_empty() && !after.starts_with('/'));
        read.warnings.extend(is_another.then(|| "--identity is not used, since the day has one.".to_owned()));
    }
    roads::apply(&mut read, &extracts, sources)?;
    read.day = sources.rates.apply(read.day)?;
    Ok(read)
}

/// Loads the files, but for the extracts among them.
pub(crate) fn files(paths: &[PathBuf]) -> Result<(Vec<InputFile>, Vec<Extract>), Failure> {
    let (large, paths): (Vec<_>, Vec<_>) = paths.iter().partition(|path| Extract::is_at(path));
    let mut files = paths.into_iter().map(|path| file(path)).collect::<Result<Vec<_>, _>>()?;
    let loaded = files.extract_if(.., |file| file.kind() == FileKind::Roads).map(Extract::Loaded);
    let extracts = large.into_iter().cloned().map(Extract::At).chain(loaded).collect();
    Ok((files, extracts))
}

/// An import with all that the flags say about it, and its addresses looked up.
pub(crate) fn placed(import: Import, extracts: &[Extract], options: &SheetOptions) -> Result<Import, Failure> {
    let mut import = answered(import, options)?;
    addresses::look_up(&mut import, extracts, options).map(|()| import)
}

/// An import with the days and the answers that the flags give.
pub(crate) fn answered(mut import: Import, options: &SheetOptions) -> Result<Import, Failure> {
    let set_date = |import: &mut Import| {
        options.date.inspect(|date| import.set_date(&date.to_string()));
        options.days.inspect(|&days| import.set_days(days));
    };
    // The date decides what is asked, and it comes before any that the answers give.
    set_date(&mut import);
    if let Some(path) = &options.answers {
        terminal::warn(&import.apply_answers(&file(path)?)?);
        set_date(&mut import);
    }
    Ok(import)
}

/// Reads one file of a known kind. Each error names the file.
pub(crate) fn read<T>(path: &Path, parse: fn(&[u8]) -> Result<T, InputErrors>) -> Result<T, Failure> {
    let InputFile { name, bytes } = file(path)?;
    parse(&bytes).map_err(|errors| Failure(errors.messages().iter().map(|error| format!("{name}: {error}")).collect()))
}

/// A file, or standard input for `-`.
pub(crate) fn file(path: &Path) -> Result<InputFile, Failure> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.to_string_lossy() };
    let mut file = InputFile { name: name.into_owned(), bytes: Vec::new() };
    let filled = match is_piped {
        true => fill(&mut file, io::stdin(), 0),
        false => File::open(path).and_then(|source| fill(&mut file, &source, source.metadata()?.len())),
    };
    filled.map_err(|error| format!("cannot read {}: {error}", file.name))?;
    Ok(file)
}

/// Refuses a file that is too large once its beginning has shown its kind. A pipe's `size` is 0, so it is caught while
/// it is read.
fn fill(file: &mut InputFile, mut source: impl Read, size: u64) -> io::Result<()> {
    source.by_ref().take(BEGINNING).read_to_end(&mut file.bytes)?;
    let (most, limit) = match file.kind() {
        FileKind::Json | FileKind::Roads => (1 << 30, "the limit of 1 GiB"),
        _ => (256 << 20, "the limit of 256 MB for a file of its kind"),
    };
    if size <= most {
        let reserved = file.bytes.try_reserve_exact(size as usize).map_err(io::Error::from);
        reserved.and_then(|()| source.take(most).read_to_end(&mut file.bytes)).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => io::Error::other("it is larger than the memory that there is for it"),
            _ => error,
        })?;
    }
    match size.max(file.bytes.len() as u64) > most {
        true => Err(io::Error::other(format!("it is larger than {limit}"))),
        false => Ok(()),
    }
}
