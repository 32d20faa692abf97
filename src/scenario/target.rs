//! Where a task is dropped, and which shifts that means.

use super::partial::Among;
use crate::model::{Day, Duration, Period, ShiftIndex, TechnicianIndex, Time};

/// A drop so near to a shift means that shift, even on another day: a night shift may run over.
const NEAR: Duration = Duration(4 * 3600);

/// Where a task is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    /// On whose row.
    pub technician: TechnicianIndex,
    /// At what start. `None`: in their best slot.
    pub start: Option<Time>,
    pub(super) scope: Scope,
}

/// The shifts that a drop is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// The technician's shift at the start, or without one any of theirs.
    Theirs,
    /// The one at this position in their list.
    Shift(usize),
    /// Theirs of this day.
    Day(u32),
    /// Everyone's of this day. The technician is only the likeliest.
    AnyoneOn(u32),
}

impl Target {
    /// This technician, at this start or in their best slot of any day.
    pub fn new(technician: TechnicianIndex, start: Option<Time>) -> Self {
        Self { technician, start, scope: Scope::Theirs }
    }

    /// This shift, at this start or in its best slot.
    pub fn in_shift(shift: ShiftIndex, start: Option<Time>) -> Self {
        Self { technician: shift.technician, start, scope: Scope::Shift(shift.position) }
    }

    /// This technician, in their best slot of this day.
    pub fn on_day(technician: TechnicianIndex, day: u32) -> Self {
        Self { technician, start: None, scope: Scope::Day(day) }
    }

    /// The shifts in which the task may land.
    pub(super) fn among(self, day: &Day) -> Among {
        let theirs = Among::technician(self.technician);
        match self.scope {
            Scope::Theirs => self.start.map_or(theirs, |_| self.shifts(day).pop().map_or(theirs, Among::shift)),
            Scope::Shift(position) => Among::shift(ShiftIndex { technician: self.technician, position }),
            Scope::Day(number) => theirs.on(number),
            Scope::AnyoneOn(number) => Among::day(number),
        }
    }

    /// The technician's shifts that the drop asks for. In a file of several days, there is none on a day off.
    pub(super) fn shifts(self, day: &Day) -> Vec<ShiftIndex> {
        let is_worked = |shift: &ShiftIndex| !day.has_several_days() || !day[*shift].hours.is_empty();
        let theirs = day.shifts_of(self.technician).filter(is_worked);
        let (Scope::Theirs, Some(start)) = (self.scope, self.start) else {
            let among = self.among(day);
            return theirs.filter(|&shift| among.has(day, shift)).collect();
        };
        let nearest = Some(day.shift_at(self.technician, start)).filter(is_worked);
        let distance =
            |shift: &ShiftIndex| day[*shift].hours.span().map(|Period { from, to }| (from - start).max(start - to));
        let of_that_day = || theirs.filter(|&shift| day.day_of(shift) == start.day()).min_by_key(distance);
        let near = nearest.filter(|shift| !day.has_several_days() || distance(shift) <= Some(NEAR));
        near.or_else(of_that_day).into_iter().collect()
    }

    /// The day that it names, if it names one.
    pub(super) fn day(self, day: &Day) -> Option<u32> {
        match self.scope {
            Scope::Theirs => {
                self.start.map(|start| self.shifts(day).pop().map_or(start.day(), |shift| day.day_of(shift)))
            }
            Scope::Shift(position) => Some(day.day_of(ShiftIndex { technician: self.technician, position })),
            Scope::Day(number) | Scope::AnyoneOn(number) => Some(number),
        }
    }
}
