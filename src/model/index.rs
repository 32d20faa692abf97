//! Positions in a day's lists. An index means something only for the day that it came from.

use serde::{Deserialize, Serialize};

/// A position in [`Day::tasks`](super::Day::tasks).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TaskIndex(pub usize);

/// A position in [`Day::technicians`](super::Day::technicians).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TechnicianIndex(pub usize);

/// A position in [`Day::locations`](super::Day::locations).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LocationIndex(pub usize);
