//! From a file's bytes to its text.

use std::borrow::Cow;

use super::errors::{InputErrors, line_breaks};

/// Reads UTF-8 or UTF-16, with or without a byte order mark. JSON begins with an ASCII character, so a zero among
/// the first two bytes gives UTF-16 away.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, InputErrors> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err(InputErrors::one("this is a workbook or an archive, not JSON. Give a JSON file."))
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(InputErrors::one("the file is in UTF-32. Save it as UTF-8."))
        }
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=127, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=127, ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest).map(Cow::Borrowed).map_err(|error| {
            let line = 1 + line_breaks(&rest[..error.valid_up_to()]);
            InputErrors::one(format!("line {line}: the text is not in UTF-8. Save the file as UTF-8."))
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, InputErrors> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|_| odd.is_empty());
    text.map(Cow::Owned).ok_or_else(|| InputErrors::one("the file is damaged UTF-16. Save it again, as UTF-8."))
}
