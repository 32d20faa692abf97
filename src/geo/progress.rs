//! How far the work on an extract or with a server has come.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A part of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Going through the extract.
    Reading,
    /// Filling the matrices.
    Measuring,
    /// Going through the extract for its addresses.
    Indexing,
    /// Asking a server about addresses.
    Geocoding,
}

/// How far the work has come. It is reported once for each block of an extract, and each row of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// What is being done.
    pub stage: Stage,
    /// How much of that is done, from 0 to 1.
    pub share: f64,
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Reading => "Reading the roads",
            Self::Measuring => "Measuring travel",
            Self::Indexing => "Reading the addresses",
            Self::Geocoding => "Asking the server",
        })
    }
}
