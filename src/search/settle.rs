//! Timing the draft's routes together: delays spread through lags only as far as they reach.

use super::draft::{Draft, Spot};
use crate::problem::{JobId, Problem, Secs};

/// What timing one stop costs, in units of work.
const STOP_WORK: u64 = 4;

impl Draft {
    /// Times the stale routes and those that they delay. If false, a rule is broken and the change must be undone.
    #[must_use]
    pub(super) fn settle(&mut self, problem: &Problem) -> bool {
        self.settle_while(problem, |_| true)
    }

    /// Puts a job in and settles, unless the objective falls below `floor`. If false, the change must be undone.
    #[must_use]
    pub(super) fn insert(&mut self, problem: &Problem, job: JobId, spot: Spot, floor: f64, echoes: u32) -> bool {
        self.put(problem, job, spot);
        // Every delay begins at the new stop. One that comes back to it has closed a loop, and will do so for ever,
        // unless it grew by jumping a break or a hole between windows.
        let (mut start, mut moves) = (-1, 0);
        self.settle_while(problem, |draft| {
            moves += u32::from(std::mem::replace(&mut start, draft.stop(spot).start) != start);
            moves <= 1 + echoes && draft.score.objective >= floor
        })
    }

    fn settle_while(&mut self, problem: &Problem, mut goes_on: impl FnMut(&Self) -> bool) -> bool {
        let has_lags = !problem.links.lags.is_empty();
        let mut timings_left = 4 * (self.stale.len() + 2 * problem.links.lags.len() + 2);
        self.retimed.clear();
        while let Some(index) = self.stale.pop_front() {
            if has_lags {
                self.raise_releases(problem, index);
            }
            let route = &mut self.routes[index];
            let (before, breaks) = (route.summary.value, problem.classes[route.class].breaks.rests().len() as u64);
            self.work += STOP_WORK * (4 + route.len() as u64) * (1 + 2 * breaks * breaks);
            if timings_left == 0 || !route.retime(problem, &mut self.timer) {
                return false;
            }
            timings_left -= 1;
            self.score.objective += route.summary.value - before;
            if !goes_on(self) {
                return false;
            }
            if !self.retimed.contains(&index) {
                self.retimed.push(index);
            }
            if has_lags {
                self.pass_on_delays(problem, index);
            }
        }
        for &index in &self.retimed {
            self.routes[index].refresh_slack(problem);
            self.rooms[index] = self.routes[index].room();
        }
        true
    }

    /// The earliest start that lags from the tasks in the draft allow a task of this duration.
    #[inline]
    pub(super) fn release_of(&self, problem: &Problem, task: usize, duration: Secs) -> Secs {
        let releases = problem.links.lags_to(task).iter().filter_map(|lag| {
            let from = self.stop(self.spot(lag.from)?);
            Some(from.start + lag.between_starts(from.duration, duration))
        });
        releases.fold(0, Secs::max)
    }

    fn raise_releases(&mut self, problem: &Problem, index: usize) {
        for position in 1..=self.routes[index].len() {
            let stop = &self.routes[index].stops[position];
            if stop.is_linked {
                let release = stop.release.max(self.release_of(problem, stop.task(), stop.duration));
                self.routes[index].stops[position].release = release;
                self.work += STOP_WORK;
            }
        }
    }

    fn pass_on_delays(&mut self, problem: &Problem, index: usize) {
        for position in 1..=self.routes[index].len() {
            let from = &self.routes[index].stops[position];
            if !from.is_linked {
                continue;
            }
            let (start, duration) = (from.start, from.duration);
            for lag in problem.links.lags_from(from.task()) {
                let Some(spot) = self.spot(lag.to) else { continue };
                let to = self.stop(spot);
                if to.start < start + lag.between_starts(duration, to.duration) {
                    self.unsettle(spot.route());
                }
            }
        }
    }

    /// Forgets the times of a route that may get earlier, and of those that wait for it.
    /// Stops in a loop of lags would otherwise hold each other up.
    pub(super) fn loosen(&mut self, problem: &Problem, index: usize) {
        if problem.links.lags.is_empty() {
            return;
        }
        for stop in self.routes[index].stops.iter_mut().filter(|stop| stop.is_linked) {
            (stop.release, stop.start) = (0, 0);
        }
        for position in 1..=self.routes[index].len() {
            let from = &self.routes[index].stops[position];
            if !from.is_linked {
                continue;
            }
            for lag in problem.links.lags_from(from.task()) {
                if let Some(spot) = self.spot(lag.to).filter(|&spot| self.is_held(problem, spot)) {
                    self.unsettle(spot.route());
                    self.loosen(problem, spot.route());
                }
            }
        }
    }

    /// Whether a stop waits for a lag.
    fn is_held(&self, problem: &Problem, spot: Spot) -> bool {
        let (stop, before) = (self.stop(spot), &self.routes[spot.route()].stops[spot.position() - 1]);
        stop.release > (before.free + stop.drive).max(problem.job(stop.job).starts.first)
    }
}
