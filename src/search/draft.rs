//! The plan being worked on, with a journal to take changes back.

use std::collections::VecDeque;
use std::ops::Range;

use super::route::{Room, Route, Stop, UNKNOWN_DRIVE};
use crate::problem::{JobId, Problem, RouteTimer, Score};

/// Where a task is, or could go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spot {
    route: u32,
    position: u32,
}

impl Spot {
    /// No visit is at position 0.
    const LEFT_OUT: Spot = Spot { route: u32::MAX, position: 0 };

    #[inline]
    pub(super) fn new(route: usize, position: usize) -> Self {
        Self { route: route as u32, position: position as u32 }
    }

    #[inline]
    pub(super) fn route(self) -> usize {
        self.route as usize
    }

    #[inline]
    pub(super) fn position(self) -> usize {
        self.position as usize
    }
}

/// A state of the draft to go back to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    entries: usize,
    placed: usize,
    pub(super) score: Score,
}

/// A route as it was before a change.
#[derive(Debug, Default)]
struct Entry {
    index: usize,
    route: Route,
    /// What `saved_at` was for this route.
    previous: usize,
}

/// Routes that keep every rule once settled, except that a task may lack one that it needs.
#[derive(Debug)]
pub(super) struct Draft {
    /// One for each technician on duty, class by class.
    pub(super) routes: Vec<Route>,
    /// Entry `i` is where the routes of class `i` begin; one more entry ends the last.
    first_route: Vec<usize>,
    /// Entry `i` is where the routes of class `i` that have never been used begin.
    first_unused: Vec<usize>,
    /// Entry `i` is about route `i`, when the draft is settled. They are apart from the routes to lie close together.
    pub(super) rooms: Vec<Room>,
    spots: Vec<Spot>,
    pub(super) score: Score,
    /// How many tasks are done.
    pub(super) placed: usize,
    /// Counts effort, in units of about one position judged.
    pub(super) work: u64,
    /// The routes that wait to be timed, each once.
    pub(super) stale: VecDeque<usize>,
    /// The routes timed since they last settled.
    pub(super) retimed: Vec<usize>,
    pub(super) timer: RouteTimer,
    /// Entries from `entries` on are spare memory.
    journal: Vec<Entry>,
    entries: usize,
    /// Entry `i` is the journal's length just after route `i` was last saved, or 0.
    saved_at: Vec<usize>,
    /// The journal's length at the latest mark.
    marked: usize,
}

impl Draft {
    pub(super) fn new(problem: &Problem) -> Self {
        let (mut routes, mut first_route) = (Vec::new(), vec![0]);
        for (index, class) in problem.classes.iter().enumerate() {
            routes.extend(class.members.iter().map(|_| Route::new(problem, index)));
            first_route.push(routes.len());
        }
        Self {
            saved_at: vec![0; routes.len()],
            rooms: routes.iter().map(Route::room).collect(),
            routes,
            first_unused: first_route.clone(),
            first_route,
            spots: vec![Spot::LEFT_OUT; problem.task_count()],
            score: problem.idle,
            placed: 0,
            work: 0,
            stale: VecDeque::new(),
            retimed: Vec::new(),
            timer: RouteTimer::default(),
            journal: Vec::new(),
            entries: 0,
            marked: 0,
        }
    }

    #[inline]
    pub(super) fn routes_of(&self, class: usize) -> Range<usize> {
        self.first_route[class]..self.first_route[class + 1]
    }

    /// The routes of a class, less all but one of those that have never been used.
    #[inline]
    pub(super) fn routes_in_use(&self, class: usize) -> Range<usize> {
        self.first_route[class]..self.first_route[class + 1].min(self.first_unused[class] + 1)
    }

    /// An empty route of the same class.
    #[inline]
    pub(super) fn idle_route_like(&self, route: usize) -> Option<usize> {
        self.routes_in_use(self.routes[route].class).rev().find(|&route| self.rooms[route].visits == 0)
    }

    #[inline]
    pub(super) fn spot(&self, task: usize) -> Option<Spot> {
        Some(self.spots[task]).filter(|spot| spot.position != 0)
    }

    #[inline]
    pub(super) fn has(&self, task: usize) -> bool {
        self.spot(task).is_some()
    }

    #[inline]
    pub(super) fn stop(&self, spot: Spot) -> &Stop {
        &self.routes[spot.route()].stops[spot.position()]
    }

    /// Puts a job in. Times are stale until the draft is settled.
    pub(super) fn put(&mut self, problem: &Problem, job: JobId, spot: Spot) {
        let stop = Stop::new(problem, job);
        debug_assert!(!self.has(stop.task()));
        self.unsettle(spot.route());
        let route = &mut self.routes[spot.route()];
        route.stops[spot.position()].drive = UNKNOWN_DRIVE;
        route.stops.insert(spot.position(), stop);
        self.first_unused[route.class] = self.first_unused[route.class].max(spot.route() + 1);
        self.renumber(spot.route(), spot.position());
        self.score.missed -= u32::from(problem.required[stop.task()]);
        self.placed += 1;
    }

    /// Puts jobs in, in this order. Times are stale until the draft is settled.
    pub(super) fn put_all(&mut self, problem: &Problem, jobs: &[JobId], spot: Spot) {
        self.unsettle(spot.route());
        let route = &mut self.routes[spot.route()];
        route.stops[spot.position()].drive = UNKNOWN_DRIVE;
        route.stops.splice(spot.position()..spot.position(), jobs.iter().map(|&job| Stop::new(problem, job)));
        self.first_unused[route.class] = self.first_unused[route.class].max(spot.route() + 1);
        self.renumber(spot.route(), spot.position());
        self.score.missed -= jobs.iter().filter(|&&job| problem.required[problem.job(job).task()]).count() as u32;
        self.placed += jobs.len();
    }

    /// Takes visits out, and adds their tasks to `taken`. Times are stale until the draft is settled.
    pub(super) fn take(&mut self, problem: &Problem, route: usize, positions: Range<usize>, taken: &mut Vec<usize>) {
        self.unsettle(route);
        self.loosen(problem, route);
        self.placed -= positions.len();
        for stop in self.routes[route].stops.drain(positions.clone()) {
            self.spots[stop.task()] = Spot::LEFT_OUT;
            self.score.missed += u32::from(problem.required[stop.task()]);
            taken.push(stop.task());
        }
        self.routes[route].stops[positions.start].drive = UNKNOWN_DRIVE;
        self.renumber(route, positions.start);
    }

    fn renumber(&mut self, route: usize, from: usize) {
        for (position, stop) in (from..).zip(&self.routes[route].visits()[from - 1..]) {
            self.spots[stop.task()] = Spot::new(route, position);
        }
    }

    /// Saves a route that is about to change, and has it timed again.
    pub(super) fn unsettle(&mut self, index: usize) {
        if !self.stale.contains(&index) {
            self.stale.push_back(index);
        }
        if self.saved_at[index] <= self.marked {
            if self.entries == self.journal.len() {
                self.journal.push(Entry::default());
            }
            let entry = &mut self.journal[self.entries];
            self.entries += 1;
            (entry.index, entry.previous) = (index, std::mem::replace(&mut self.saved_at[index], self.entries));
            entry.route.copy_from(&self.routes[index]);
        }
    }

    pub(super) fn mark(&mut self) -> Mark {
        debug_assert!(self.stale.is_empty());
        self.marked = self.entries;
        Mark { entries: self.entries, placed: self.placed, score: self.score }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for position in mark.entries..self.entries {
            let entry = &mut self.journal[position];
            let index = entry.index;
            if entry.previous <= mark.entries {
                std::mem::swap(&mut entry.route, &mut self.routes[index]);
                (self.saved_at[index], self.rooms[index]) = (entry.previous, self.routes[index].room());
                for stop in entry.route.visits() {
                    if self.spots[stop.task()].route() == index {
                        self.spots[stop.task()] = Spot::LEFT_OUT;
                    }
                }
                self.renumber(index, 1);
            }
        }
        self.stale.clear();
        (self.entries, self.marked, self.placed, self.score) = (mark.entries, mark.entries, mark.placed, mark.score);
    }

    /// The routes changed since the last commit.
    pub(super) fn changed(&self) -> impl Iterator<Item = usize> {
        self.journal[..self.entries].iter().filter(|entry| entry.previous == 0).map(|entry| entry.index)
    }

    /// How many more routes have visits than at the last commit.
    pub(super) fn routes_opened(&self) -> f64 {
        let firsts = self.journal[..self.entries].iter().filter(|entry| entry.previous == 0);
        firsts.map(|entry| f64::from(entry.route.is_empty()) - f64::from(self.routes[entry.index].is_empty())).sum()
    }

    /// Makes all changes final.
    pub(super) fn commit(&mut self) {
        self.journal[..self.entries].iter().for_each(|entry| self.saved_at[entry.index] = 0);
        (self.entries, self.marked) = (0, 0);
    }

    /// Sums the objective afresh, so that rounding does not build up.
    pub(super) fn recount(&mut self, problem: &Problem) {
        self.score.objective = self.routes.iter().fold(problem.idle.objective, |sum, route| sum + route.summary.value);
    }
}
