//! Positions in a day's lists. An index means something only for the day that it came from.

use serde::{Deserialize, Serialize};

/// A position in [`Day::tasks`](super::Day::tasks).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TaskIndex(pub usize);

/// A position in [`Day::technicians`](super::Day::technicians).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TechnicianIndex(pub usize);

/// One of [`Day::shifts`](super::Day::shifts). It owns a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ShiftIndex {
    /// Whose it is.
    pub technician: TechnicianIndex,
    /// Its position in their `shifts`, or 0 if they have no such list.
    pub position: usize,
}

impl ShiftIndex {
    /// The first shift in someone's list, or the only one of someone who has no list.
    pub fn first(technician: TechnicianIndex) -> Self {
        Self { technician, position: 0 }
    }
}

/// A position in [`Day::locations`](super::Day::locations).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LocationIndex(pub usize);
