//! A task as one class of shifts would do it.

use crate::problem::time::{FOREVER, Secs, Starts};
use crate::problem::travel::Place;
use crate::problem::usage::Usage;

/// What a problem knows a job by. Where jobs are listed, it is a position in the list.
pub(crate) type JobId = u32;

/// The position of a task in the day, in few bytes, as columns and labels hold it.
pub(crate) type TaskId = u32;

/// A task as the shifts of one class would do it.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(super) task: u32,
    pub(super) class: u32,
    pub(crate) place: Place,
    pub(crate) duration: Secs,
    /// The starts that windows, appointment, pin, hours and the past allow, less those that no route can reach.
    pub(crate) starts: Starts,
    /// A start after this makes the task end late.
    pub(crate) late_after: Secs,
    /// Per second.
    pub(crate) late_rate: f64,
    /// What doing it adds to the objective before travel and lateness, with what leaving it out would cost.
    pub(crate) gain: f64,
    pub(crate) load: i64,
}

impl Job {
    #[inline]
    pub(crate) fn task(&self) -> usize {
        self.task as usize
    }

    #[inline]
    pub(crate) fn class(&self) -> usize {
        self.class as usize
    }

    /// The job under the numbers that another problem gives its task, its class and its place.
    pub(crate) fn renumbered(self, task: usize, class: usize, place: Place) -> Self {
        Self { task: task as u32, class: class as u32, place, ..self }
    }

    /// The job with only its starts from `from` to `to`, if it has any.
    pub(crate) fn within(&self, from: Secs, to: Secs) -> Option<Self> {
        Some(Self { starts: self.starts.within(from, to)?, ..*self })
    }

    /// A job that is at least as good in every way as this one and another of the same task.
    pub(crate) fn relaxed(&self, other: &Self) -> Self {
        let Self { task, class, place, duration, ref starts, late_after, late_rate, gain, load } = *self;
        let (duration, starts) = (duration.min(other.duration), Starts::around(starts, &other.starts));
        let (late_after, gain) = (late_after.max(other.late_after), gain.max(other.gain));
        Self { task, class, place, duration, starts, late_after, late_rate, gain, load }
    }

    /// The job as backward labels see it: in negative time, and charged the least lateness that it can have.
    pub(crate) fn mirrored(&self) -> Self {
        let Self { task, class, place, duration, ref starts, late_after: _, late_rate: _, gain, load } = *self;
        let gain = gain - self.lateness_cost(starts.first);
        let ends = starts.intervals().rev().map(|(first, last)| (-last - duration, -first - duration));
        let starts = Starts::of(ends).expect("as many starts as before");
        Self { task, class, place, duration, starts, late_after: FOREVER, late_rate: 0.0, gain, load }
    }

    #[inline]
    pub(crate) fn lateness_cost(&self, start: Secs) -> f64 {
        self.late_rate * f64::from((start - self.late_after).max(0))
    }

    #[inline]
    pub(crate) fn usage(&self) -> Usage {
        Usage { load: self.load, tasks: 1, busy: self.duration, ..Usage::default() }
    }
}
