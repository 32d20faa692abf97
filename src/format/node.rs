//! A JSON value that knows how it was written and what it belongs to.
//!
//! Every reading either gives a value or reports why not, so a reader goes on after an error and finds them all.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::bounded::first_of;
use super::errors::{InputErrors, QUOTED, Source};
use super::excess::Excess;

#[derive(Clone)]
pub(super) struct Node<'a> {
    /// Well-formed JSON: a slice of the source's text.
    pub(super) written: &'a str,
    pub(super) source: &'a Source<'a>,
    /// What it belongs to, such as `task "boiler"`. Empty outside the lists of things with ids.
    pub(super) owner: Rc<str>,
    /// The way from the owner to it, such as `windows[0]`.
    pub(super) path: String,
}

impl<'a> Node<'a> {
    pub(super) fn root(source: &'a Source<'a>) -> Result<Self, InputErrors> {
        let excess = Excess::find(source.text);
        // Text that ends at a comma is never whole, and a fault before that comma is the better explanation.
        match serde_json::from_str::<&RawValue>(excess.as_ref().map_or(source.text, |excess| excess.before)) {
            Ok(raw) => Ok(Self { written: raw.get(), source, owner: "".into(), path: String::new() }),
            Err(_) if source.text.trim().is_empty() => Err(InputErrors::one("line 1: the file is empty.")),
            Err(error) => Err(InputErrors::one(match excess.filter(|_| error.is_eof()) {
                Some(excess) => excess.message(),
                None => broken_json(source.text, &error),
            })),
        }
    }

    pub(super) fn child(&self, raw: &'a RawValue, path: String) -> Self {
        Self { written: raw.get(), source: self.source, owner: self.owner.clone(), path }
    }

    /// What to call it in a message.
    pub(super) fn place(&self) -> String {
        match (&*self.owner, &*self.path) {
            ("", "") => "the file".to_owned(),
            (only, "") | ("", only) => only.to_owned(),
            (owner, path) => format!("{owner}: {path}"),
        }
    }

    /// The value as written, on one line and cut if it is long.
    pub(super) fn quoted(&self) -> String {
        let mut letters = self.written.lines().flat_map(|line| line.trim().chars());
        let start: String = letters.by_ref().take(QUOTED).collect();
        if letters.next().is_some() { start + "…" } else { start }
    }

    /// Reports that the value is wrong. The `complaint` goes on from "it is 3, ".
    pub(super) fn refuse<T>(&self, complaint: impl Display) -> Option<T> {
        self.complain(complaint);
        None
    }

    pub(super) fn complain(&self, complaint: impl Display) {
        self.source.report(self.written, format!("{} is {}, {complaint}", self.place(), self.quoted()));
    }

    /// Reports an error here without quoting the value.
    pub(super) fn report(&self, message: impl Display) {
        self.source.report(self.written, format!("{}: {message}", self.place()));
    }

    /// The value, if it is a `T`. Reports nothing.
    pub(super) fn parse<T: Deserialize<'a>>(&self) -> Option<T> {
        serde_json::from_str(self.written).ok()
    }

    pub(super) fn is_null(&self) -> bool {
        self.written == "null"
    }

    pub(super) fn text(&self) -> Option<String> {
        self.parse().or_else(|| match self.written.starts_with('"') {
            true => self.refuse("which holds half of a character. Remove the lone \\u escape."),
            false => self.refuse("but must be text. Put it in double quotes."),
        })
    }

    pub(super) fn flag(&self) -> Option<bool> {
        self.parse().or_else(|| self.refuse("but must be true or false, without quotes."))
    }

    pub(super) fn any(&self) -> Option<Value> {
        self.parse().or_else(|| self.refuse("which nests over 127 deep or holds a number or text that is not valid."))
    }

    /// The value, if it is a number. One too large for `f64` is infinite. Reports nothing.
    pub(super) fn as_number(&self) -> Option<f64> {
        self.written.parse().ok()
    }

    pub(super) fn number(&self, range: RangeInclusive<f64>) -> Option<f64> {
        match self.as_number() {
            // Adding zero makes -0 into 0.
            Some(number) if range.contains(&number) => Some(number + 0.0),
            Some(_) => self.refuse(format_args!("but must be from {} to {}.", range.start(), range.end())),
            None => self.refuse("but must be a number, without quotes or a unit."),
        }
    }

    /// A whole number, which may be written as `2.0` or `1e3`. The range ends below 2^53.
    pub(super) fn whole<T: Copy + Into<u64> + TryFrom<u64>>(&self, range: RangeInclusive<T>) -> Option<T> {
        let number = self.number((*range.start()).into() as f64..=(*range.end()).into() as f64)?;
        let whole = T::try_from(number as u64).ok().filter(|_| number.fract() == 0.0);
        whole.or_else(|| self.refuse("but must be a whole number. Round it."))
    }

    pub(super) fn list(&self, most: usize) -> Option<Vec<Self>> {
        if self.source.is_full() {
            return None;
        }
        let (items, count) = first_of(self.written, most).or_else(|| self.refuse("but must be a list, in [ ]."))?;
        if count > most {
            self.report(format_args!("has {count} entries, and the limit is {most}. Remove some."));
            return None;
        }
        Some(items.into_iter().enumerate().map(|(at, raw)| self.child(raw, format!("{}[{at}]", self.path))).collect())
    }

    /// Reads every entry of a list, and gives them only if all are sound.
    pub(super) fn each<T>(&self, most: usize, read: impl FnMut(&Self) -> Option<T>) -> Option<Vec<T>> {
        let entries: Vec<Option<T>> = self.list(most)?.iter().map(read).collect();
        entries.into_iter().collect()
    }
}

fn broken_json(text: &str, error: &serde_json::Error) -> String {
    let (line, column) = (error.line(), error.column());
    if error.is_eof() {
        return format!("line {line}: the JSON stops before it is complete. Was the file cut short?");
    }
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    let written = text.lines().nth(line.saturating_sub(1)).unwrap_or_default().as_bytes();
    let near = &written[column.saturating_sub(QUOTED / 2).min(written.len())..(column + 10).min(written.len())];
    format!(
        "line {line}, column {column}: broken JSON ({cause}) near `{}`. \
         Look for a missing or extra comma, quote or bracket; JSON has no comments.",
        String::from_utf8_lossy(near).trim()
    )
}
