//! Finds JSON that holds too much, in one pass that ends at the limit.
//!
//! The readers go over a value once for each level above it, which on such a file would take many seconds.

use super::errors::{QUOTED, line_breaks};
use super::limits;

/// The top-level keys under which the formats have their matrices.
const MATRICES: [&str; 4] = ["travel", "matrices", "matrix", "distances"];

/// Where a text goes past a limit, provided that it is well-formed up to there.
pub(super) struct Excess<'a> {
    /// The text up to and with the comma that is one too many.
    pub(super) before: &'a str,
    /// The top-level key that it is under.
    key: &'a str,
    is_row: bool,
}

impl<'a> Excess<'a> {
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let (mut depth, mut entries, mut key, mut is_matrix) = (0_usize, 0, "", false);
        // The commas of a matrix's row, while in one.
        let mut row = None;
        let mut bytes = text.bytes().enumerate();
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'"' => {
                    let end = closing_quote(&mut bytes)?;
                    if depth == 1 {
                        key = &text[at + 1..end];
                        is_matrix = MATRICES.contains(&key);
                    }
                }
                b'[' | b'{' => (depth, row) = (depth + 1, (is_matrix && byte == b'[').then_some(0)),
                b']' | b'}' => (depth, row) = (depth.saturating_sub(1), None),
                b',' => {
                    let (count, most) = match &mut row {
                        Some(commas) => (commas, limits::MATRIX_LOCATIONS),
                        None => (&mut entries, limits::ALL_ENTRIES),
                    };
                    *count += 1;
                    if *count == most {
                        return Some(Self { before: &text[..=at], key, is_row: row.is_some() });
                    }
                }
                _ => {}
            }
        }
        None
    }

    pub(super) fn message(&self) -> String {
        let line = 1 + line_breaks(self.before.as_bytes());
        let key: String = self.key.chars().take(QUOTED).collect();
        match self.is_row {
            true => format!(
                "line {line}: a matrix in {key:?} is wider than the limit of {} locations. Split the day.",
                limits::MATRIX_LOCATIONS
            ),
            false => format!(
                "line {line}: in {key:?}, the file goes past the limit of {} entries, matrices aside. Remove some.",
                limits::ALL_ENTRIES
            ),
        }
    }
}

fn closing_quote(bytes: &mut impl Iterator<Item = (usize, u8)>) -> Option<usize> {
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}
