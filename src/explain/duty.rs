//! What a person's other shifts leave to one shift of their limit on total duty.

use crate::model::{Day, Duration, DutyTotal, ShiftIndex};

/// A limit on the duty of several shifts, as one of them sees it.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) total: DutyTotal,
    /// By the other shifts.
    spent: Duration,
}

impl Share {
    /// Of the limit that is about the shift, given the duty of each shift.
    pub(super) fn of(day: &Day, shift: ShiftIndex, duty: impl Fn(ShiftIndex) -> Duration) -> Option<Self> {
        let total = *day[shift.technician].max_total_duty.iter().find(|total| total.covers(day.day_of(shift)))?;
        let others = day.shifts_of(shift.technician).filter(|&it| it != shift && total.covers(day.day_of(it)));
        Some(Self { total, spent: others.map(duty).sum() })
    }

    /// The same where nothing is worked but the past.
    pub(super) fn after_the_past(day: &Day, shift: ShiftIndex) -> Option<Self> {
        Self::of(day, shift, |other| day.progress(other).duty)
    }

    pub(super) fn is_begun(self) -> bool {
        self.spent > Duration(0)
    }

    /// It is negative where the past has overrun it.
    pub(super) fn left(self) -> Duration {
        self.total.duration - self.spent
    }
}

/// The longest duty that a shift's own limit and its share of a total allow.
pub(super) fn longest(max_duty: Option<Duration>, total: Option<Share>) -> Option<Duration> {
    max_duty.into_iter().chain(total.map(Share::left)).min()
}
