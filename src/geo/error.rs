//! Why places or roads cannot be had.

use std::error::Error;
use std::fmt;

/// What is wrong with a table of postcodes, an extract, or a server's answer, and how to mend it.
///
/// It may quote them, so show it as text and never as markup.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeoError(String);

impl GeoError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

impl fmt::Display for GeoError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Error for GeoError {}
