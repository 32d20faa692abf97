//! A timed route with its totals, so that those of a plan take no look at its visits.

use std::ops::{Add, Deref};
use std::sync::OnceLock;

use crate::problem::{Problem, Secs};
use crate::report::Parts;
use crate::routes::{RouteState, TimedRoute};

/// Sums over routes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub(crate) value: f64,
    /// On a day with a currency, what the work is worth before any cost. The rest of `value` is money spent or saved.
    pub(crate) worth: f64,
    pub(crate) driving: i64,
    pub(crate) lateness: i64,
    /// The required tasks that are done.
    pub(super) required: u32,
}

impl Add for Totals {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            worth: self.worth + other.worth,
            driving: self.driving + other.driving,
            lateness: self.lateness + other.lateness,
            required: self.required + other.required,
        }
    }
}

#[derive(Debug)]
pub(super) struct SummedRoute {
    timed: TimedRoute,
    pub(super) totals: Totals,
    shortest_duty: OnceLock<Secs>,
}

impl SummedRoute {
    pub(super) fn new(problem: &Problem, shift: usize, timed: TimedRoute) -> Self {
        let (day, index) = (&problem.rest, problem.shifts[shift].index);
        // Someone who is already out drives home, even with no more tasks.
        if timed.jobs.is_empty() && day.progress(index).done_at.is_none() {
            return Self { timed, totals: Totals::default(), shortest_duty: OnceLock::new() };
        }
        let visits = timed.jobs.iter().map(|&id| problem.job(id)).zip(timed.starts.iter().copied());
        let tasks = || timed.jobs.iter().map(|&id| problem.task_of(id));
        let worth = |task: usize| Parts::of_work(day, index.technician, &day.tasks[task]).total();
        let totals = Totals {
            value: timed.value,
            worth: day.currency.map_or(0.0, |_| tasks().map(worth).sum()),
            driving: RouteState::of_route(problem.class_of(shift), visits.clone()).usage.driving.into(),
            lateness: visits.map(|(job, start)| i64::from((start - job.late_after).max(0))).sum(),
            required: tasks().filter(|&task| problem.required[task]).count() as u32,
        };
        Self { timed, totals, shortest_duty: OnceLock::new() }
    }

    /// The least that it could take of its pools, at other times.
    pub(super) fn shortest_duty(&self, problem: &Problem, shift: usize) -> Secs {
        *self.shortest_duty.get_or_init(|| problem.shortest_duty(shift, &self.jobs).unwrap_or(self.duty))
    }
}

impl Deref for SummedRoute {
    type Target = TimedRoute;

    fn deref(&self) -> &TimedRoute {
        &self.timed
    }
}
