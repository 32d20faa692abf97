//! Times the changed routes of the solution, and spreads their delays through lags only as far as they reach.
//!
//! It is the incremental form of [`Problem::time_plan`], and a property test holds the two together.

use super::insertion::Slot;
use super::solution::Solution;
use super::stop::Stop;
use crate::problem::Problem;

/// What timing one stop costs, in units of work.
const STOP_WORK: u64 = 4;

impl Solution {
    /// Times the stale routes and those that they delay. If false, a rule is broken and the change must be undone.
    #[must_use]
    pub(crate) fn propagate(&mut self, problem: &Problem) -> bool {
        self.propagate_while(problem, |_| true)
    }

    /// Takes a slot and propagates, unless the objective falls below `floor`. If false, the change must be undone.
    #[must_use]
    pub(crate) fn insert(&mut self, problem: &Problem, slot: &Slot, floor: f64, delay_returns: u32) -> bool {
        self.put(problem, &[slot.job], slot.at);
        // Every delay begins at the new stop. One that comes back to it has closed a loop, and will do so for ever,
        // unless it grew by jumping a break or a hole between windows.
        let (mut start, mut moves) = (-1, 0);
        self.propagate_while(problem, |solution| {
            moves += u32::from(std::mem::replace(&mut start, solution.stop(slot.at).start) != start);
            moves <= 1 + delay_returns && solution.score.objective >= floor
        })
    }

    fn propagate_while(&mut self, problem: &Problem, mut goes_on: impl FnMut(&Self) -> bool) -> bool {
        let has_lags = !problem.links.lags.is_empty();
        // Like the rounds of `time_plan`, this only ends a loop of lags, which would delay for ever.
        let mut timings_left = 4 * (self.stale.len() + 2 * problem.links.lags.len() + 2);
        self.retimed.clear();
        while let Some(index) = self.stale.pop_front() {
            if has_lags {
                self.raise_releases(problem, index);
            }
            let route = &mut self.routes[index];
            let (before, class) = (route.summary, &problem.classes[route.class]);
            let (breaks, duty) = (class.breaks.list.len() as u64, u64::from(class.counts_duty()));
            let ways = breaks.max(class.breaks.ways as u64 / 4);
            let timings = if breaks == 1 && duty == 0 { 1 } else { (1 + 2 * breaks * ways) * (1 + duty) };
            self.work += STOP_WORK * (4 + route.len() as u64) * timings;
            if timings_left == 0 || !route.retime(problem, &mut self.timer) {
                return false;
            }
            timings_left -= 1;
            self.score.objective += route.summary.value - before.value;
            if class.duty.pooled.is_some() {
                self.score.objective -= self.shared.add_duty(problem, class, route.summary.duty - before.duty);
            }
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
        let keeps_limit = |&index: &usize| self.shared.keeps_limit(problem, &problem.classes[self.routes[index].class]);
        if !problem.pools.is_empty() && !self.retimed.iter().all(keeps_limit) {
            return false;
        }
        for &index in &self.retimed {
            self.routes[index].refresh_slack(problem);
            self.rooms[index] = self.routes[index].room();
        }
        true
    }

    fn raise_releases(&mut self, problem: &Problem, index: usize) {
        for position in 1..=self.routes[index].len() {
            let stop = &self.routes[index].stops[position];
            if stop.is_linked {
                let release = problem.links.release(stop.task(), stop.duration, |task| self.visit(task));
                self.routes[index].stops[position].release = stop.release.max(release);
                self.work += STOP_WORK;
            }
        }
    }

    fn pass_on_delays(&mut self, problem: &Problem, index: usize) {
        for position in 1..=self.routes[index].len() {
            let from @ &Stop { start, duration, is_linked, .. } = &self.routes[index].stops[position];
            for lag in if is_linked { problem.links.lags_from(from.task()) } else { &[] } {
                let Some(at) = self.position(lag.to) else { continue };
                if self.stop(at).start < start + lag.between_starts(duration, self.stop(at).duration) {
                    self.touch(at.route());
                }
            }
        }
    }
}
