//! What is wrong with a file.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::fmt;

use chrono::NaiveDate;

use super::limits;

/// A message quotes at most this many characters of a file.
pub(super) const QUOTED: usize = 60;

/// Every error in a file, in the file's order. Each says where it is and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputErrors(Vec<String>);

impl InputErrors {
    pub(crate) fn new(messages: Vec<String>) -> Self {
        Self(messages)
    }

    pub(crate) fn one(message: impl Into<String>) -> Self {
        Self(vec![message.into()])
    }

    /// One message for each error. They quote the file, so show them as text and never as markup.
    pub fn messages(&self) -> &[String] {
        &self.0
    }
}

impl fmt::Display for InputErrors {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.join("\n"))
    }
}

impl Error for InputErrors {}

/// A file's text, and the errors found in it so far.
pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    /// The date of day 0, which dated times count from.
    pub(super) date: Cell<Option<NaiveDate>>,
    /// Whether that date has been refused, so that dated times cannot be judged.
    pub(super) has_bad_date: Cell<bool>,
    /// How many shifts have been listed so far.
    pub(super) shifts: Cell<usize>,
    /// Each with the offset in `text` of what it is about.
    errors: RefCell<Vec<(usize, String)>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            date: Cell::default(),
            has_bad_date: Cell::default(),
            shifts: Cell::default(),
            errors: RefCell::default(),
        }
    }

    /// Records an error about `part`, which is a slice of the text.
    pub(super) fn report(&self, part: &str, message: String) {
        if !self.is_full() {
            self.errors.borrow_mut().push((part.as_ptr().addr() - self.text.as_ptr().addr(), message));
        }
    }

    /// Whether it takes no more errors. From then on no list or object is read.
    pub(super) fn is_full(&self) -> bool {
        self.error_count() == limits::ERRORS
    }

    pub(super) fn error_count(&self) -> usize {
        self.errors.borrow().len()
    }

    /// What was read, provided that nothing was reported. Whoever reads `None` has reported why.
    pub(super) fn finish<T>(&self, read: Option<T>) -> Result<T, InputErrors> {
        let mut errors = self.errors.take();
        if let Some(read) = read.filter(|_| errors.is_empty()) {
            return Ok(read);
        }
        errors.sort_by_key(|&(offset, _)| offset);
        let has_lines = self.text.trim_end().contains('\n');
        let is_cut = errors.len() == limits::ERRORS;
        let (mut line, mut counted) = (1, 0);
        let with_line = |(offset, message): (usize, String)| {
            line += line_breaks(&self.text.as_bytes()[std::mem::replace(&mut counted, offset)..offset]);
            if has_lines { format!("line {line}: {message}") } else { message }
        };
        let cut = is_cut.then(|| format!("the file is not checked past {} errors. Mend these first.", limits::ERRORS));
        Err(InputErrors(errors.into_iter().map(with_line).chain(cut).collect()))
    }
}

pub(super) fn line_breaks(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}
