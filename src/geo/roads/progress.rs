//! How far the work on roads has come.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A part of the work on roads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Going through the extract.
    Reading,
    /// Filling the matrices.
    Measuring,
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
        })
    }
}
