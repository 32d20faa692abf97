//! The words of a text file, which know where they were written.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::format::errors::{QUOTED, Source};

/// A slip in a table is often in every row.
const ERRORS: usize = 50;

/// A line, or a part of one.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    /// A trimmed slice of the source's text.
    pub(super) text: &'a str,
    source: &'a Source<'a>,
}

/// The lines that are not blank.
pub(super) fn lines<'a>(source: &'a Source<'a>) -> impl Iterator<Item = Words<'a>> {
    Words { text: source.text, source }.lines()
}

/// Whether there are so many errors that more would say nothing new.
pub(super) fn has_enough(source: &Source<'_>) -> bool {
    source.error_count() >= ERRORS
}

impl<'a> Words<'a> {
    fn part(self, text: &'a str) -> Self {
        Self { text: text.trim(), ..self }
    }

    fn lines(self) -> impl Iterator<Item = Self> {
        let lines = self.text.split(['\n', '\r']).map(move |line| self.part(line));
        lines.filter(|line| !line.text.is_empty()).take_while(|_| !has_enough(self.source))
    }

    /// The lines that are not blank, from this one to a `last` that is not before it.
    pub(super) fn lines_through(self, last: Self) -> impl Iterator<Item = Self> {
        let offset = |words: Self| words.text.as_ptr().addr() - self.source.text.as_ptr().addr();
        self.part(&self.source.text[offset(self)..offset(last) + last.text.len()]).lines()
    }

    pub(super) fn words(self) -> impl Iterator<Item = Self> {
        self.text.split_whitespace().map(move |text| Self { text, ..self })
    }

    /// Whether it begins as a number does.
    pub(super) fn is_numeric(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
    }

    /// What stands before and after the colon of `KEY : value`.
    pub(super) fn key_and_value(self) -> (Self, Self) {
        let parts = self.text.split_once(':').or_else(|| self.text.split_once(char::is_whitespace));
        let (key, value) = parts.unwrap_or(self.text.split_at(self.text.len()));
        (self.part(key), self.part(value))
    }

    /// Its words, which must be one for each of the `columns`.
    pub(super) fn row<const N: usize>(self, columns: [&str; N]) -> Option<[Self; N]> {
        let words: Vec<Self> = self.words().take(N + 1).collect();
        let complaint = || self.refuse("the row", format_args!("but must be {N} numbers: {}.", columns.join(", ")));
        words.try_into().ok().or_else(complaint)
    }

    pub(super) fn number(self, what: impl Display, range: RangeInclusive<f64>) -> Option<f64> {
        match self.text.parse::<f64>() {
            // Adding zero makes -0 into 0.
            Ok(number) if range.contains(&number) => Some(number + 0.0),
            Ok(_) => self.refuse(what, format_args!("but must be from {} to {}.", range.start(), range.end())),
            Err(_) => self.refuse(what, "but must be a number."),
        }
    }

    /// The range ends below 2^53.
    pub(super) fn whole(self, what: impl Display, range: RangeInclusive<u64>) -> Option<u64> {
        let number = self.number(&what, *range.start() as f64..=*range.end() as f64)?;
        if number.fract() == 0.0 { Some(number as u64) } else { self.refuse(what, "but must be a whole number.") }
    }

    /// Reports that it is wrong. The `complaint` goes on from "the demand is 3, ".
    pub(super) fn refuse<T>(self, what: impl Display, complaint: impl Display) -> Option<T> {
        self.report(format_args!("{what} is {:?}, {complaint}", self.quoted()))
    }

    pub(super) fn report<T>(self, message: impl Display) -> Option<T> {
        self.source.report(self.text, message.to_string());
        None
    }

    pub(super) fn quoted(self) -> String {
        self.text.chars().take(QUOTED).collect()
    }
}

/// Reports what the file as a whole lacks, at its end.
pub(super) fn lacks<T>(source: &Source<'_>, message: impl Display) -> Option<T> {
    if !has_enough(source) {
        source.report(&source.text[source.text.trim_end().len()..], message.to_string());
    }
    None
}
