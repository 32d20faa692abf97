//! When the runs of the search begin and end. Each is a whole fall of temperature, from the best plan so far.
//!
//! Annealing is only good near its end. A proof needs a good plan early, and so does whoever is watching, so short
//! runs come before the long one.

use crate::solve::tuning::{ShortRuns, TUNING};

/// In seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) start: f64,
    /// `None` for the last run, which ends at the time limit.
    pub(super) end: Option<f64>,
    /// How far its cooling has come when it begins.
    pub(super) first_progress: f64,
}

impl Run {
    /// Plans the run that begins now, after the `last`. It takes that from the short runs which are still to come.
    pub(super) fn next(short_runs: &mut ShortRuns, tasks: usize, now: f64, limit: f64, last: Option<Run>) -> Self {
        let (tasks, ShortRuns { count, first_share, reach, least_seconds_a_task }) = (tasks as f64, *short_runs);
        let first = (TUNING.first_run_seconds_a_task * tasks).min(first_share * limit);
        let end = now + last.map_or(first, |last| TUNING.run_growth * (now - last.start));
        let is_short = count > 0 && end < reach * limit && first >= least_seconds_a_task * tasks;
        short_runs.count = count.saturating_sub(1);
        Self { start: now, end: is_short.then_some(end), first_progress: 0.0 }
    }

    /// A brief run at a low temperature, which mends a plan from elsewhere and keeps what is good in it.
    pub(super) fn polish(tasks: usize, now: f64, limit: f64) -> Self {
        let length = (TUNING.polish_seconds_a_task * tasks as f64).min(TUNING.polish_share * limit);
        Self { start: now, end: Some(now + length), first_progress: TUNING.polishing }
    }

    pub(super) fn length(self, limit: f64) -> f64 {
        (self.end.unwrap_or(limit) - self.start).max(1e-3)
    }

    /// How far its cooling has come, which is 1 at its end.
    pub(super) fn progress(self, now: f64, limit: f64) -> f64 {
        let left = 1.0 - ((now - self.start) / self.length(limit)).clamp(0.0, 1.0);
        1.0 - left * (1.0 - self.first_progress)
    }
}
