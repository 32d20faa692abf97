//! Reads a day from any files that the product understands.

use super::day::read_root;
use super::encoding::decode;
use super::errors::Source;
use super::fields::Entries;
use super::node::Node;
#[cfg(feature = "sheets")]
use super::sheets::read as read_sheets;
use super::{InputErrors, ReadDay, foreign, limits};

/// How much of a file's beginning is looked at to tell its kind.
const GLIMPSE: usize = 4096;

/// A file as the user gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFile {
    /// What messages call it.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// JSON: a whole day, ours or another solver's.
    Json,
    /// A whole day in Solomon's text.
    Solomon,
    /// A whole day in VRPLIB's text.
    Vrplib,
    /// A workbook or delimited text: some of a day's tables.
    Sheet,
    /// An OpenStreetMap extract.
    Roads,
}

impl InputFile {
    /// Its kind, by how it begins. The name decides only where that says nothing sure.
    pub fn kind(&self) -> FileKind {
        let start = &self.bytes[..self.bytes.len().min(GLIMPSE)];
        // Dropping all but ASCII gives the same glimpse of UTF-8 and UTF-16, with or without a mark.
        let text: String = start.iter().filter(|byte| matches!(byte, 1..=127)).map(|&byte| char::from(byte)).collect();
        let has_line = |heading: &str| text.split(['\n', '\r']).any(|line| line.trim().eq_ignore_ascii_case(heading));
        let is_named = |endings: &[&str]| endings.iter().any(|ending| self.name.to_lowercase().ends_with(ending));
        match start {
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => FileKind::Sheet,
            [0, 0, _, _, 0x0A, 9, rest @ ..] if rest.starts_with(b"OSMHeader") => FileKind::Roads,
            _ if text.trim_start().starts_with('{') => FileKind::Json,
            _ if has_line("NODE_COORD_SECTION") || text.contains("EDGE_WEIGHT_TYPE") => FileKind::Vrplib,
            _ if has_line("VEHICLE") && has_line("CUSTOMER") => FileKind::Solomon,
            _ if is_named(&[".json"]) || text.trim().is_empty() && !is_named(&[".csv", ".tsv"]) => FileKind::Json,
            _ if is_named(&[".vrp"]) => FileKind::Vrplib,
            _ if is_named(&[".pbf"]) => FileKind::Roads,
            _ => FileKind::Sheet,
        }
    }

    /// Reads a file that holds a whole day. Each error names the file.
    fn read_whole(&self) -> Result<ReadDay, InputErrors> {
        let named = |error: &String| format!("{}: {error}", self.name);
        let read = match self.kind() {
            FileKind::Solomon => foreign::read_solomon(&self.bytes),
            FileKind::Vrplib => foreign::read_vrplib(&self.bytes),
            _ => read_json(&self.bytes),
        };
        let read =
            read.and_then(|read| match limits::too_many_pairs(read.day.tasks.len(), read.day.technicians.len()) {
                Some(message) => Err(InputErrors::one(message)),
                None => Ok(read),
            });
        read.map_err(|errors| InputErrors::new(errors.messages().iter().map(named).collect()))
    }
}

/// Ours or another solver's.
fn read_json(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    let text = decode(bytes)?;
    let source = Source::new(&text);
    let root = Node::root(&source)?;
    let entries = root.parse::<Entries<'_>>();
    match entries.as_ref().and_then(foreign::json_reader) {
        Some(read) => source.finish(read(&root)),
        None => read_root(&root, entries.as_ref()),
    }
}

/// Reads a day from its files: one that holds a whole day, or any number of sheets. Extracts of roads are passed over.
///
/// # Errors
///
/// Gives all of their errors at once, each with its file's name.
pub fn read_files(files: &[InputFile]) -> Result<ReadDay, InputErrors> {
    let files: Vec<&InputFile> = files.iter().filter(|file| file.kind() != FileKind::Roads).collect();
    match (&files[..], files.iter().find(|file| file.kind() != FileKind::Sheet)) {
        ([], _) => Err(InputErrors::one("no file holds a day. Give a day file, or sheets of tasks and technicians.")),
        (_, None) => read_sheets(&files.into_iter().cloned().collect::<Vec<_>>()),
        ([_], Some(whole)) => whole.read_whole(),
        (_, Some(empty)) if empty.bytes.trim_ascii().is_empty() => empty.read_whole(),
        (_, Some(whole)) => Err(InputErrors::one(format!(
            "{} holds a whole day, and cannot be joined with other files. Give it alone, or give only sheets.",
            whole.name
        ))),
    }
}

#[cfg(not(feature = "sheets"))]
fn read_sheets(files: &[InputFile]) -> Result<ReadDay, InputErrors> {
    Err(InputErrors::one(format!("{}: this build reads no spreadsheets. Give a JSON file.", files[0].name)))
}
