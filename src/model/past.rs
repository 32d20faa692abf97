//! What the part of a day that is over hands on to the rest of it.

use std::collections::BTreeMap;

use super::{Duration, Metres, Period, ShiftIndex, TaskIndex, TechnicianIndex, Time};

/// All that the rest of a day must know of the past, and that its ordinary fields cannot say.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Past {
    pub(crate) now: Option<Time>,
    pub(crate) shifts: BTreeMap<ShiftIndex, Progress>,
    /// Who made each past visit, and when it started.
    pub(crate) visits: BTreeMap<TaskIndex, (TechnicianIndex, Time)>,
    pub(crate) ties: BTreeMap<TaskIndex, Vec<Tie>>,
}

/// How far through one shift a technician is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    /// No further leg to a visit, and no further break, begins before this.
    pub(crate) free_from: Time,
    /// When their last task ends, if they have had any.
    pub(crate) done_at: Option<Time>,
    pub(crate) used: Demand,
    /// Tasks and set-up.
    pub(crate) work: Duration,
    /// When they set out, moved later by the unpaid breaks since. Should they do another task, duty counts from here.
    pub(crate) duty_from: Option<Time>,
    /// Their duty if they go straight home.
    pub(crate) duty: Duration,
}

/// What a route uses of each thing that a technician may have a limit on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Demand {
    pub(crate) load: u64,
    pub(crate) tasks: u64,
    pub(crate) driving: Duration,
    pub(crate) distance: Metres,
}

impl std::ops::Add for Demand {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            load: self.load.saturating_add(other.load),
            tasks: self.tasks + other.tasks,
            driving: self.driving + other.driving,
            distance: self.distance + other.distance,
        }
    }
}

/// What is left of a link, once the task at its other end is past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tie {
    pub(crate) to: TaskIndex,
    pub(crate) term: Term,
    /// The past visit counts on this task, which is therefore required.
    pub(crate) is_owed: bool,
}

/// What a tie asks of the task that is still to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    /// It is left out, because the other task failed.
    Never,
    Starts(Period),
    Ends(Period),
    By(TechnicianIndex),
    NotBy(TechnicianIndex),
}

impl Term {
    pub(crate) fn allows(self, who: TechnicianIndex) -> bool {
        match self {
            Self::Never => false,
            Self::By(named) => named == who,
            Self::NotBy(named) => named != who,
            Self::Starts(_) | Self::Ends(_) => true,
        }
    }

    /// When a task of this length may start, if the term is about time.
    pub(crate) fn starts(self, length: Duration) -> Option<Period> {
        match self {
            Self::Starts(period) => Some(period),
            Self::Ends(Period { from, to }) => Some(Period { from: from - length, to: to - length }),
            Self::Never | Self::By(_) | Self::NotBy(_) => None,
        }
    }
}
