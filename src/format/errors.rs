//! What is wrong with a file.

use std::cell::RefCell;
use std::error::Error;
use std::fmt;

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
    /// Each with the offset in `text` of what it is about.
    errors: RefCell<Vec<(usize, String)>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, errors: RefCell::default() }
    }

    /// Records an error about `part`, which is a slice of the text.
    pub(super) fn report(&self, part: &str, message: String) {
        self.errors.borrow_mut().push((part.as_ptr().addr() - self.text.as_ptr().addr(), message));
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
        let line_ends: Vec<usize> = self.text.trim_end().match_indices('\n').map(|(offset, _)| offset).collect();
        let with_line = |(offset, message): (usize, String)| match line_ends.is_empty() {
            true => message,
            false => format!("line {}: {message}", line_ends.partition_point(|&end| end < offset) + 1),
        };
        Err(InputErrors(errors.into_iter().map(with_line).collect()))
    }
}
