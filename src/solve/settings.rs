//! What the caller chooses about a run.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// With the same seed and the same calls, a solver does the same.
    pub seed: u64,
    /// Which engines run.
    pub method: Method,
}

/// Which engines run, after the names in the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// `auto`: search and branch-and-price, each feeding the other.
    #[default]
    Auto,
    /// `h`: insertion alone.
    Insertion,
    /// `lns`: neighbourhood search alone.
    Search,
    /// `bp`: branch-and-price from nothing.
    BranchAndPrice,
    /// `h+bp`: branch-and-price from the plan of insertion.
    InsertionThenBranchAndPrice,
    /// `ilp`: the compact model from nothing. It does not take every day: ask [`Scenario::admits`](crate::Scenario::admits).
    Compact,
    /// `h+ilp`: the compact model from the plan of insertion. It takes the same days.
    InsertionThenCompact,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] = &[
        Self::Auto,
        Self::Insertion,
        Self::Search,
        Self::BranchAndPrice,
        Self::InsertionThenBranchAndPrice,
        Self::Compact,
        Self::InsertionThenCompact,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Insertion => "h",
            Self::Search => "lns",
            Self::BranchAndPrice => "bp",
            Self::InsertionThenBranchAndPrice => "h+bp",
            Self::Compact => "ilp",
            Self::InsertionThenCompact => "h+ilp",
        }
    }

    /// What it runs, in a few words.
    pub fn description(self) -> &'static str {
        match self {
            Self::Auto => "Search and branch-and-price together",
            Self::Insertion => "Insertion alone",
            Self::Search => "Neighbourhood search alone",
            Self::BranchAndPrice => "Branch-and-price from nothing",
            Self::InsertionThenBranchAndPrice => "Insertion, then branch-and-price",
            Self::Compact => "The compact model from nothing",
            Self::InsertionThenCompact => "Insertion, then the compact model",
        }
    }

    pub(crate) fn is_compact(self) -> bool {
        matches!(self, Self::Compact | Self::InsertionThenCompact)
    }

    /// Whether its first plan is that of insertion.
    pub(super) fn inserts(self) -> bool {
        !matches!(self, Self::BranchAndPrice | Self::Compact)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| UnknownMethod(name.to_owned()))
    }
}

/// A name that no [`Method`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownMethod(String);

impl fmt::Display for UnknownMethod {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Method::ALL.iter().map(|method| method.name()).collect();
        write!(out, "there is no method {:?}; choose one of {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownMethod {}

/// Which of the solvers working on one day this is. Seat 0 coordinates the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seat {
    pub(super) index: usize,
    pub(super) count: usize,
}

impl Seat {
    /// Seat `index` of `count`, counting from 0. `count` is raised if it is too small to hold `index`.
    pub fn new(index: usize, count: usize) -> Self {
        Self { index, count: count.max(index.saturating_add(1)) }
    }
}
