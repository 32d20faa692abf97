//! Reads the files that a command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use fieldday::InputErrors;

use crate::Failure;

const LARGEST_FILE: u64 = 1 << 30;

/// Reads a file, or standard input for `-`. Each error names the file.
pub(crate) fn read<T>(path: &Path, parse: fn(&[u8]) -> Result<T, InputErrors>) -> Result<T, Failure> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.to_string_lossy() };
    let bytes = if is_piped { contents(io::stdin()) } else { File::open(path).and_then(contents) };
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    parse(&bytes).map_err(|errors| Failure(errors.messages().iter().map(|error| format!("{name}: {error}")).collect()))
}

fn contents(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match source.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 {
        ..=LARGEST_FILE => Ok(bytes),
        _ => Err(io::Error::other("it is larger than the limit of 1 GiB")),
    }
}
