//! The current solution, with a journal to take changes back.

use std::collections::VecDeque;
use std::ops::Range;

use super::route::{Room, Route};
use super::shared::SharedTotals;
use super::stop::{Stop, UNKNOWN_DRIVE};
use crate::model::TechnicianIndex;
use crate::problem::{JobId, Problem, Score, Secs};
use crate::routes::RouteTimer;

/// Where a task is, or could go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    route: u32,
    /// Among the stops of that route.
    index: u32,
}

impl Position {
    /// No visit is at index 0.
    const LEFT_OUT: Position = Position { route: u32::MAX, index: 0 };

    #[inline]
    pub(crate) fn new(route: usize, index: usize) -> Self {
        Self { route: route as u32, index: index as u32 }
    }

    #[inline]
    pub(crate) fn route(self) -> usize {
        self.route as usize
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.index as usize
    }
}

/// A state of the solution to go back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    entries: usize,
    visit_count: usize,
    pub(crate) score: Score,
}

/// A route as it was before a change.
#[derive(Debug, Default)]
struct Entry {
    index: usize,
    route: Route,
    /// What `saved_at` was for this route.
    previous: usize,
}

/// Routes that keep every rule once propagated, except that a task may lack one that it needs.
#[derive(Debug, Default)]
pub(crate) struct Solution {
    /// One for each shift, class by class.
    pub(crate) routes: Vec<Route>,
    /// Entry `i` is where the routes of class `i` begin; one more entry ends the last.
    first_route: Vec<usize>,
    /// Entry `i` is where the routes of class `i` that have never been used begin.
    first_unused: Vec<usize>,
    by_technician: Vec<Vec<usize>>,
    /// Entry `i` is the room in route `i`. They are kept apart from the routes, so that they lie close together.
    pub(crate) rooms: Vec<Room>,
    positions: Vec<Position>,
    pub(crate) shared: SharedTotals,
    pub(crate) score: Score,
    /// How many tasks are done.
    pub(crate) visit_count: usize,
    /// Counts effort, in units of about one position judged.
    pub(crate) work: u64,
    /// Whether the day has both lags and a matrix, in which a stop can be a shortcut.
    shortcuts_move_lags: bool,
    /// Whether the stops that are put in from now on may delay the visits that wait for them.
    pub(crate) may_delay: bool,
    /// While a chain goes in: the first and the last start that slots of its next task may have.
    pub(crate) chain_window: Option<[Secs; 2]>,
    /// The routes that wait to be timed, each once.
    pub(super) stale: VecDeque<usize>,
    /// The routes that the present propagation has timed.
    pub(super) retimed: Vec<usize>,
    pub(super) timer: RouteTimer,
    /// Entries from `entries` on are spare memory.
    journal: Vec<Entry>,
    entries: usize,
    /// Entry `i` is the journal's length just after route `i` was last saved, or 0.
    saved_at: Vec<usize>,
    /// The journal's length at the latest checkpoint.
    checkpointed: usize,
}

impl Solution {
    pub(crate) fn new(problem: &Problem) -> Self {
        let (mut routes, mut first_route) = (Vec::new(), vec![0]);
        for class in &problem.classes {
            routes.extend(class.shifts.iter().map(|&shift| Route::new(problem, shift)));
            first_route.push(routes.len());
        }
        let mut by_technician = vec![Vec::new(); problem.rest.technicians.len()];
        routes.iter().enumerate().for_each(|(index, route): (_, &Route)| by_technician[route.technician.0].push(index));
        Self {
            by_technician,
            saved_at: vec![0; routes.len()],
            rooms: routes.iter().map(Route::room).collect(),
            routes,
            first_unused: first_route.clone(),
            first_route,
            positions: vec![Position::LEFT_OUT; problem.task_count()],
            shared: SharedTotals::new(problem),
            score: problem.idle,
            shortcuts_move_lags: !problem.links.lags.is_empty()
                && problem.classes.iter().any(|it| !it.legs.is_estimate),
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn routes_of(&self, class: usize) -> Range<usize> {
        self.first_route[class]..self.first_route[class + 1]
    }

    /// The routes of a class, less all but one of those that have never been used.
    #[inline]
    pub(crate) fn routes_in_use(&self, class: usize) -> Range<usize> {
        self.first_route[class]..self.first_route[class + 1].min(self.first_unused[class] + 1)
    }

    /// An empty route of the same class.
    #[inline]
    pub(crate) fn idle_route_like(&self, route: usize) -> Option<usize> {
        self.routes_in_use(self.routes[route].class).rev().find(|&route| self.rooms[route].visits == 0)
    }

    #[inline]
    pub(crate) fn position(&self, task: usize) -> Option<Position> {
        Some(self.positions[task]).filter(|at| at.index != 0)
    }

    #[inline]
    pub(crate) fn has(&self, task: usize) -> bool {
        self.position(task).is_some()
    }

    #[inline]
    pub(crate) fn stop(&self, at: Position) -> &Stop {
        &self.routes[at.route()].stops[at.index()]
    }

    /// When a visit starts, counted from the midnight of its route.
    #[inline]
    pub(crate) fn time_of_day(&self, at: Position) -> Secs {
        self.stop(at).start - self.routes[at.route()].midnight
    }

    /// The routes of a technician.
    pub(crate) fn routes_of_technician(&self, technician: TechnicianIndex) -> &[usize] {
        &self.by_technician[technician.0]
    }

    /// The start and the duration of a task's visit.
    #[inline]
    pub(crate) fn visit(&self, task: usize) -> Option<(Secs, Secs)> {
        self.position(task).map(|at| (self.stop(at).start, self.stop(at).duration))
    }

    /// Inserts jobs in this order. Times are stale until the solution is propagated.
    #[inline]
    pub(crate) fn put(&mut self, problem: &Problem, jobs: &[JobId], at: Position) {
        debug_assert!(jobs.iter().all(|&job| !self.has(problem.task_of(job))));
        self.touch(at.route());
        if self.shortcuts_move_lags && matches!(*jobs, [job] if self.is_shortcut(problem, job, at)) {
            self.reset_releases(problem, at.route());
        }
        let route = &mut self.routes[at.route()];
        route.stops[at.index()].drive = UNKNOWN_DRIVE;
        let stop = |job: JobId| Stop::new(problem, job, self.may_delay);
        match *jobs {
            [job] => route.stops.insert(at.index(), stop(job)),
            _ => _ = route.stops.splice(at.index()..at.index(), jobs.iter().copied().map(stop)),
        }
        if !problem.continuity.is_empty() {
            let visits = &route.stops[at.index()..][..jobs.len()];
            self.score.objective -= self.shared.add_visits(problem, visits, route.technician);
        }
        self.first_unused[route.class] = self.first_unused[route.class].max(at.route() + 1);
        self.renumber(at.route(), at.index());
        self.score.missed -= jobs.iter().filter(|&&job| problem.required[problem.task_of(job)]).count() as u32;
        self.visit_count += jobs.len();
    }

    /// Whether a job would bring the next stop earlier, as it can with a matrix.
    #[inline(never)]
    fn is_shortcut(&self, problem: &Problem, id: JobId, at: Position) -> bool {
        let (job, stops) = (problem.job(id), &self.routes[at.route()].stops);
        let (legs, [before, next]) =
            (&problem.classes[job.class()].legs, [1, 0].map(|back| stops[at.index() - back].place));
        !legs.is_estimate
            && legs.time(before, job.place) + job.duration + legs.time(job.place, next) < legs.time(before, next)
    }

    /// Takes visits out, and adds their tasks to `taken`. Times are stale until the solution is propagated.
    pub(crate) fn take(&mut self, problem: &Problem, route: usize, positions: Range<usize>, taken: &mut Vec<usize>) {
        self.touch(route);
        self.reset_releases(problem, route);
        self.visit_count -= positions.len();
        if !problem.continuity.is_empty() {
            let Route { stops, technician, .. } = &self.routes[route];
            self.score.objective += self.shared.remove_visits(problem, &stops[positions.clone()], *technician);
        }
        for stop in self.routes[route].stops.drain(positions.clone()) {
            self.positions[stop.task()] = Position::LEFT_OUT;
            self.score.missed += u32::from(problem.required[stop.task()]);
            taken.push(stop.task());
        }
        self.routes[route].stops[positions.start].drive = UNKNOWN_DRIVE;
        self.renumber(route, positions.start);
    }

    /// Forgets the times of a route that may get earlier, and of those that wait for it. Stops in a loop of lags
    /// would otherwise hold each other up.
    fn reset_releases(&mut self, problem: &Problem, index: usize) {
        if problem.links.lags.is_empty() {
            return;
        }
        for stop in self.routes[index].stops.iter_mut().filter(|stop| stop.is_linked) {
            (stop.release, stop.start) = (0, 0);
        }
        for position in 1..=self.routes[index].len() {
            let from = &self.routes[index].stops[position];
            for lag in if from.is_linked { problem.links.lags_from(from.task()) } else { &[] } {
                let Some(at) = self.position(lag.to) else { continue };
                let (stop, before) = (self.stop(at), &self.routes[at.route()].stops[at.index() - 1]);
                if stop.release > (before.free + stop.drive).max(problem.job(stop.job).starts.first) {
                    self.touch(at.route());
                    self.reset_releases(problem, at.route());
                }
            }
        }
    }

    fn renumber(&mut self, route: usize, from: usize) {
        for (position, stop) in (from..).zip(&self.routes[route].visits()[from - 1..]) {
            self.positions[stop.task()] = Position::new(route, position);
        }
    }

    /// Saves a route that is about to change, and has it timed again.
    pub(super) fn touch(&mut self, index: usize) {
        if !self.stale.contains(&index) {
            self.stale.push_back(index);
        }
        if self.saved_at[index] <= self.checkpointed {
            if self.entries == self.journal.len() {
                self.journal.push(Entry::default());
            }
            let entry = &mut self.journal[self.entries];
            self.entries += 1;
            (entry.index, entry.previous) = (index, std::mem::replace(&mut self.saved_at[index], self.entries));
            entry.route.copy_from(&self.routes[index]);
        }
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        debug_assert!(self.stale.is_empty());
        self.checkpointed = self.entries;
        Checkpoint { entries: self.entries, visit_count: self.visit_count, score: self.score }
    }

    pub(crate) fn undo(&mut self, problem: &Problem, checkpoint: Checkpoint) {
        for position in checkpoint.entries..self.entries {
            let entry = &mut self.journal[position];
            let index = entry.index;
            if entry.previous <= checkpoint.entries {
                std::mem::swap(&mut entry.route, &mut self.routes[index]);
                (self.saved_at[index], self.rooms[index]) = (entry.previous, self.routes[index].room());
                if problem.ties_routes() {
                    self.shared.restore(problem, &entry.route, &self.routes[index]);
                }
                for stop in entry.route.visits() {
                    if self.positions[stop.task()].route() == index {
                        self.positions[stop.task()] = Position::LEFT_OUT;
                    }
                }
                self.renumber(index, 1);
            }
        }
        self.stale.clear();
        (self.entries, self.checkpointed, self.visit_count, self.score) =
            (checkpoint.entries, checkpoint.entries, checkpoint.visit_count, checkpoint.score);
    }

    /// The routes changed since the last commit.
    pub(crate) fn changed(&self) -> impl Iterator<Item = usize> {
        self.journal[..self.entries].iter().filter(|entry| entry.previous == 0).map(|entry| entry.index)
    }

    /// How many more routes have visits than at the last commit.
    pub(crate) fn routes_opened(&self) -> f64 {
        let firsts = self.journal[..self.entries].iter().filter(|entry| entry.previous == 0);
        firsts.map(|entry| f64::from(entry.route.is_empty()) - f64::from(self.routes[entry.index].is_empty())).sum()
    }

    /// Makes all changes final.
    pub(crate) fn commit(&mut self) {
        self.journal[..self.entries].iter().for_each(|entry| self.saved_at[entry.index] = 0);
        (self.entries, self.checkpointed) = (0, 0);
    }

    /// Sums the objective afresh, so that rounding does not build up.
    pub(crate) fn recount(&mut self, problem: &Problem) {
        let before_routes = problem.idle.objective - self.shared.cost(problem);
        self.score.objective = self.routes.iter().fold(before_routes, |sum, route| sum + route.summary.value);
    }
}
