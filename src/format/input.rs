//! Reads a day from any files that the product understands.

use super::{InputErrors, ReadDay, read_day};

/// A file as the user gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFile {
    /// What messages call it.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// Reads a day from its files.
///
/// # Errors
///
/// Gives all of their errors at once, each with its file's name.
pub fn read_files(files: &[InputFile]) -> Result<ReadDay, InputErrors> {
    let [file] = files else { return Err(InputErrors::one("give one day file.")) };
    let named = |error: &String| format!("{}: {error}", file.name);
    read_day(&file.bytes).map_err(|errors| InputErrors::new(errors.messages().iter().map(named).collect()))
}
