//! What adds up along a route: the subject of limits and of fair workloads.

use std::ops::{Add, Sub};

use super::time::Secs;

/// The totals of a route or a part of one. A technician's limits are also a `Usage`: the most allowed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    pub(crate) load: i64,
    pub(crate) metres: i64,
    pub(crate) tasks: i32,
    pub(crate) driving: Secs,
    /// Tasks, set-up and driving together.
    pub(crate) busy: Secs,
}

impl Usage {
    pub(crate) const UNLIMITED: Usage =
        Usage { load: i64::MAX, metres: i64::MAX, tasks: i32::MAX, driving: Secs::MAX, busy: Secs::MAX };

    #[inline]
    pub(crate) fn within(self, most: Usage) -> bool {
        (self.load <= most.load)
            & (self.metres <= most.metres)
            & (self.tasks <= most.tasks)
            & (self.driving <= most.driving)
            & (self.busy <= most.busy)
    }

    #[inline]
    fn combine(self, other: Usage, wide: impl Fn(i64, i64) -> i64, narrow: impl Fn(i32, i32) -> i32) -> Usage {
        Usage {
            load: wide(self.load, other.load),
            metres: wide(self.metres, other.metres),
            tasks: narrow(self.tasks, other.tasks),
            driving: narrow(self.driving, other.driving),
            busy: narrow(self.busy, other.busy),
        }
    }

    /// The larger of each total.
    pub(super) fn most_of(self, other: Usage) -> Usage {
        self.combine(other, i64::max, i32::max)
    }

    /// These totals with 0 for each that `limits` leaves unlimited.
    #[inline]
    pub(crate) fn limited_by(self, limits: Usage) -> Usage {
        let wide = |total, most| if most == i64::MAX { 0 } else { total };
        self.combine(limits, wide, |total, most| if most == i32::MAX { 0 } else { total })
    }
}

impl Add for Usage {
    type Output = Usage;

    #[inline]
    fn add(self, other: Usage) -> Usage {
        self.combine(other, i64::saturating_add, i32::saturating_add)
    }
}

impl Sub for Usage {
    type Output = Usage;

    #[inline]
    fn sub(self, other: Usage) -> Usage {
        self.combine(other, i64::saturating_sub, i32::saturating_sub)
    }
}
