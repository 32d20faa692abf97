//! When a task starts and ends if it is done, whoever does it.

use crate::problem::{Job, Secs};

/// Start and end are bounded apart, since the time between them depends on the technician's pace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Window {
    /// Each pair is for the start of the task, and for its end.
    first: [Secs; 2],
    last: [Secs; 2],
    shortest: Secs,
    longest: Secs,
}

impl Window {
    /// The smallest window that holds every start of these jobs.
    pub(super) fn around<'a>(jobs: impl Iterator<Item = &'a Job>) -> Option<Self> {
        let windows = jobs.map(|Job { starts, duration, .. }| Self {
            first: [starts.first, starts.first + duration],
            last: [starts.last, starts.last + duration],
            shortest: *duration,
            longest: *duration,
        });
        windows.reduce(|a, b| Self {
            first: [0, 1].map(|i| a.first[i].min(b.first[i])),
            last: [0, 1].map(|i| a.last[i].max(b.last[i])),
            shortest: a.shortest.min(b.shortest),
            longest: a.longest.max(b.longest),
        })
    }

    pub(super) fn first(&self, at_end: bool) -> Secs {
        self.first[usize::from(at_end)]
    }

    pub(super) fn last(&self, at_end: bool) -> Secs {
        self.last[usize::from(at_end)]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.first[0] > self.last[0] || self.first[1] > self.last[1]
    }

    /// Returns whether the window shrank.
    pub(super) fn not_before(&mut self, at_end: bool, time: Secs) -> bool {
        let least = if at_end { [time - self.longest, time] } else { [time, time + self.shortest] };
        let first = [0, 1].map(|i| self.first[i].max(least[i]));
        std::mem::replace(&mut self.first, first) != first
    }

    /// Returns whether the window shrank.
    pub(super) fn not_after(&mut self, at_end: bool, time: Secs) -> bool {
        let most = if at_end { [time - self.shortest, time] } else { [time, time + self.longest] };
        let last = [0, 1].map(|i| self.last[i].min(most[i]));
        std::mem::replace(&mut self.last, last) != last
    }

    /// The job with only those of its starts that lie in this window, if it has any.
    pub(super) fn narrow(&self, job: &Job) -> Option<Job> {
        job.within(self.first[0].max(self.first[1] - job.duration), self.last[0].min(self.last[1] - job.duration))
    }
}
