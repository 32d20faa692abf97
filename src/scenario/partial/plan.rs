//! Routes at their best times, on which a change can be tried before it is made.

use std::cmp::Ordering;
use std::sync::Arc;

use super::expected::{Expected, is_on_later_day};
use super::route::{SummedRoute, Totals};
use super::trial::Trial;
use crate::model::{Schedule, ShiftIndex, TechnicianIndex, Time};
use crate::problem::{Class, JobId, Problem, Score, Secs, instant};
use crate::routes::{RouteTimer, TimedRoute, Waiting};

/// A task that may start only from one time to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hold {
    pub(crate) task: usize,
    pub(crate) from: Secs,
    pub(crate) to: Secs,
}

/// A plan in the making. It keeps every rule, except that a task may still lack one that it needs.
#[derive(Clone, Debug)]
pub(crate) struct PartialPlan {
    pub(super) problem: Arc<Problem>,
    /// Entry `i` is the route of shift `i`. A copy of a partial plan shares the routes that it leaves alone.
    pub(super) routes: Vec<Arc<SummedRoute>>,
    /// Entry `i` is the shift of task `i`.
    shifts: Arc<Vec<Option<u32>>>,
    /// What the objective has beyond the values of the routes.
    shared: f64,
    pub(super) hold: Option<Hold>,
    pub(super) expected: Option<Arc<Expected>>,
}

impl PartialPlan {
    pub(super) fn empty(problem: &Arc<Problem>) -> Self {
        let idle = |shift| Arc::new(SummedRoute::new(problem, shift, TimedRoute::default()));
        let routes = (0..problem.shifts.len()).map(idle).collect();
        let shifts = Arc::new(vec![None; problem.task_count()]);
        Self { problem: problem.clone(), routes, shifts, shared: 0.0, hold: None, expected: None }
    }

    /// A schedule's routes, less the visits that the day rules out, if they can be timed.
    pub(crate) fn of(problem: &Arc<Problem>, schedule: &Schedule) -> Option<Self> {
        // The schedule's own times may hold a choice of breaks that timing from nothing would miss.
        let timings = [Self::released(problem, schedule, &[]), Self::as_timed(problem, schedule)];
        timings.into_iter().flatten().reduce(|best, other| if other.score().beats(best.score()) { other } else { best })
    }

    /// The same, with no visit earlier than the schedule has it.
    pub(crate) fn as_timed(problem: &Arc<Problem>, schedule: &Schedule) -> Option<Self> {
        Self::released(problem, schedule, &problem.starts_of(schedule))
    }

    fn released(problem: &Arc<Problem>, schedule: &Schedule, releases: &[Secs]) -> Option<Self> {
        let mut routes: Vec<_> = problem.routes_of(schedule).into_iter().map(TimedRoute::untimed).collect();
        problem.time_partial(&mut routes, releases, None)?;
        let shared = problem.shared_value(&routes);
        Some(Self::empty(problem).taking(Trial { gain: 0.0, shared, routes: routes.into_iter().enumerate().collect() }))
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(super) fn shift(&self, task: usize) -> Option<usize> {
        self.shifts[task].map(|shift| shift as usize)
    }

    /// The same as the day knows it.
    pub(crate) fn shift_index(&self, task: usize) -> Option<ShiftIndex> {
        Some(self.problem.shifts[self.shift(task)?].index)
    }

    pub(crate) fn who(&self, task: usize) -> Option<TechnicianIndex> {
        Some(self.shift_index(task)?.technician)
    }

    /// In which shift the task is done, and when.
    pub(crate) fn visit(&self, task: usize) -> Option<(ShiftIndex, Secs)> {
        Some((self.shift_index(task)?, self.routes[self.shift(task)?].starts[self.position(task)?]))
    }

    /// How many visits come before the task's in its route.
    pub(crate) fn position(&self, task: usize) -> Option<usize> {
        self.tasks_of(self.shift(task)?).position(|other| other == task)
    }

    pub(super) fn tasks_of(&self, shift: usize) -> impl Iterator<Item = usize> {
        self.routes[shift].jobs.iter().map(|&id| self.problem.task_of(id))
    }

    /// A copy in which a task that has no place yet gets one only within the hold.
    pub(crate) fn holding(&self, hold: Hold) -> Self {
        Self { hold: Some(hold), ..self.clone() }
    }

    /// A copy in which a task that has a place starts within the hold, if it can.
    pub(crate) fn shifted(&self, hold: Hold) -> Option<Self> {
        let shift = self.shift(hold.task)?;
        let trial = self.trial_under(Some(hold), shift, &self.routes[shift].jobs)?;
        Some(self.holding(hold).taking(trial))
    }

    /// Whether the task's route could keep the hold. With `heeds_links`, the routes tied to it must follow.
    pub(crate) fn allows(&self, hold: Hold, heeds_links: bool) -> bool {
        let Some(shift) = self.shift(hold.task) else { return false };
        let jobs = &self.routes[shift].jobs;
        match heeds_links {
            true => self.trial_under(Some(hold), shift, jobs).is_some(),
            false => self.value_alone(Some(hold), shift, jobs, &mut RouteTimer::default()).is_some(),
        }
    }

    /// What a trial gains, less what it adds to the cost of changes.
    pub(super) fn merit(&self, trial: &Trial) -> f64 {
        let Some(expected) = &self.expected else { return trial.gain };
        let cost = |shift, route: &TimedRoute| expected.cost(&self.problem, shift, route);
        let added = trial.routes.iter().map(|(shift, route)| cost(*shift, route) - cost(*shift, &self.routes[*shift]));
        trial.gain - added.sum::<f64>()
    }

    /// The schedule, with each visit waiting for its entry of `old_starts`. The task that is held stays where it is.
    pub(crate) fn schedule(&self, mut old_starts: Vec<Option<Time>>, at_any_cost: bool) -> Schedule {
        if let Some(Hold { task, .. }) = self.hold {
            old_starts[task] = Some(Time(0));
        }
        for (task, old) in old_starts.iter_mut().enumerate() {
            // A visit that has come to an earlier day has nothing to wait for.
            if self.shift(task).zip(*old).is_some_and(|(shift, old)| is_on_later_day(&self.problem, shift, old)) {
                *old = Some(Time(0));
            }
        }
        let mut routes: Vec<_> = self.routes.iter().map(|route| TimedRoute::clone(route)).collect();
        if at_any_cost && let Some(sooner) = self.brought_forward(&routes, &old_starts) {
            routes = sooner;
        }
        Waiting { problem: &self.problem, old_starts, at_any_cost }.apply(self.problem.schedule_of(&routes).1)
    }

    /// The routes with no visit put off past its old start only to save pay. `None` if there is no such visit.
    fn brought_forward(&self, routes: &[TimedRoute], old_starts: &[Option<Time>]) -> Option<Vec<TimedRoute>> {
        let (problem, mut releases, mut is_put_off) = (&self.problem, vec![0; old_starts.len()], false);
        problem.classes.iter().any(Class::counts_duty).then_some(())?;
        for (&id, &start) in routes.iter().flat_map(|route| route.jobs.iter().zip(&route.starts)) {
            if let Some(old) = old_starts[problem.task_of(id)].map(instant) {
                releases[problem.task_of(id)] = old.min(start);
                is_put_off |= old < start;
            }
        }
        is_put_off.then_some(())?;
        let mut routes = routes.to_vec();
        let held = self.held_job(self.hold, routes.iter().flat_map(|route| route.jobs.iter().copied()))?;
        problem.time_partial(&mut routes, &releases, held.as_ref()).map(|()| routes)
    }

    pub(super) fn take(&mut self, trial: Trial) {
        for (shift, route) in trial.routes {
            let new = Arc::new(SummedRoute::new(&self.problem, shift, route));
            let old = std::mem::replace(&mut self.routes[shift], new);
            if old.jobs != self.routes[shift].jobs {
                let shifts = Arc::make_mut(&mut self.shifts);
                old.jobs.iter().for_each(|&id| shifts[self.problem.task_of(id)] = None);
                self.routes[shift].jobs.iter().for_each(|&id| shifts[self.problem.task_of(id)] = Some(shift as u32));
            }
        }
        self.shared += trial.shared;
    }

    pub(super) fn taking(mut self, trial: Trial) -> Self {
        self.take(trial);
        self
    }

    /// The task's route without it.
    pub(super) fn jobs_without(&self, shift: usize, task: usize) -> Vec<JobId> {
        self.routes[shift].jobs.iter().copied().filter(|&id| self.problem.task_of(id) != task).collect()
    }

    /// Takes a task out. `None`, and no change, where the rest of its route can only be driven by way of it.
    pub(crate) fn remove(&mut self, task: usize) -> Option<()> {
        if let Some(shift) = self.shift(task) {
            self.take(self.trial(shift, &self.jobs_without(shift, task))?);
        }
        Some(())
    }

    /// Takes a task out whatever becomes of its route, whose times are then stale. Only putting it back mends that.
    pub(crate) fn tear_out(&mut self, task: usize) {
        let Some(shift) = self.shift(task) else { return };
        let jobs = self.jobs_without(shift, task);
        let route = TimedRoute { starts: vec![0; jobs.len()], jobs, ..TimedRoute::clone(&self.routes[shift]) };
        self.take(self.priced(vec![(shift, route)]));
    }

    /// Empties a route. The others keep their times, which stay valid.
    pub(super) fn clear(&mut self, shift: usize) {
        self.take(self.priced(vec![(shift, TimedRoute::default())]));
    }

    pub(crate) fn score(&self) -> Score {
        let (idle, totals) = (self.problem.idle, self.totals());
        Score { missed: idle.missed - totals.required, objective: idle.objective + totals.value }
    }

    /// An order in which the better partial plan comes first.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        let (own, other) = (self.score(), other.score());
        own.missed.cmp(&other.missed).then(other.objective.total_cmp(&own.objective))
    }

    pub(crate) fn totals(&self) -> Totals {
        let sum = self.routes.iter().fold(Totals::default(), |sum, route| sum + route.totals);
        Totals { value: sum.value + self.shared, ..sum }
    }
}
