//! The slots of a task, which are the positions where it could be inserted, judged from the caches alone.
//!
//! No slot that fits is missed. Its gain is exact on a day without lags, breaks, holes between windows, shortcuts
//! and lateness on paid routes, and an estimate on other days. A property test holds both to the insertions of [`crate::routes`].

use super::gaps::{GapQuery, SCREENED};
use super::route::Route;
use super::solution::{Position, Solution};
use super::stop::Stop;
use crate::problem::{BreakWindow, Class, Job, JobId, Problem, RouteCost, Secs, Usage};
use crate::search::random::Blinker;

/// Where gains are estimates, so many of the best slots are timed.
pub(crate) const MOST_SLOTS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    pub(crate) job: JobId,
    pub(crate) at: Position,
    pub(crate) gain: f64,
    /// The time that it adds to the legs.
    pub(crate) driving: Secs,
}

/// The best few slots seen, best first.
#[derive(Clone, Debug)]
pub(crate) struct BestSlots {
    best: [Slot; MOST_SLOTS],
    len: usize,
    wanted: usize,
    /// A slot must gain more than this to get in.
    floor: f64,
}

impl BestSlots {
    pub(crate) fn new(wanted: usize, floor: f64) -> Self {
        Self { best: [Slot::default(); MOST_SLOTS], len: 0, wanted, floor }
    }

    pub(crate) fn as_slice(&self) -> &[Slot] {
        &self.best[..self.len]
    }

    fn add(&mut self, slot: Slot) {
        self.len = self.wanted.min(self.len + 1);
        let mut rank = self.len - 1;
        while rank > 0 && self.best[rank - 1].gain < slot.gain {
            self.best[rank] = self.best[rank - 1];
            rank -= 1;
        }
        self.best[rank] = slot;
        if self.len == self.wanted {
            self.floor = self.best[self.len - 1].gain;
        }
    }
}

impl Solution {
    /// Looks through one route of the job's class.
    #[inline]
    pub(crate) fn scan(
        &mut self,
        problem: &Problem,
        id: JobId,
        route: usize,
        blink: &mut Blinker,
        best: &mut BestSlots,
    ) {
        self.each_slot(problem, id, route, best.floor, |slot| {
            if !blink.blinks() {
                best.add(slot);
            }
            best.floor
        });
    }

    /// The best slot in one route of the job's class.
    #[inline]
    pub(crate) fn best_slot(
        &mut self,
        problem: &Problem,
        id: JobId,
        route: usize,
        blink: &mut Blinker,
    ) -> Option<Slot> {
        let mut best = None;
        self.each_slot(problem, id, route, f64::NEG_INFINITY, |slot| {
            best = if blink.blinks() { best } else { Some(slot) };
            best.map_or(f64::NEG_INFINITY, |best| best.gain)
        });
        best
    }

    /// Calls `found` with each slot that gains more than `floor`. What `found` returns is the floor for later slots.
    #[inline]
    fn each_slot(&mut self, problem: &Problem, id: JobId, index: usize, floor: f64, found: impl FnMut(Slot) -> f64) {
        let (job, route) = (problem.job(id), &self.routes[index]);
        let has_room = (job.duration <= route.summary.room) & (job.load <= route.summary.spare_load);
        self.work += 1 + u64::from(has_room) * (6 + route.len() as u64 / 6);
        if has_room {
            self.each_gap(problem, id, index, floor, found);
        }
    }

    #[inline]
    fn each_gap(&self, problem: &Problem, id: JobId, index: usize, mut floor: f64, mut found: impl FnMut(Slot) -> f64) {
        let (job, route) = (problem.job(id), &self.routes[index]);
        let (class, is_linked) = (&problem.classes[route.class], problem.links.is_linked(job.task()));
        let (mut first, mut last) = (job.starts.first, job.starts.last);
        if is_linked {
            if !self.may_join(problem, job.task(), index) {
                return;
            }
            first = first.max(problem.links.release(job.task(), job.duration, |task| self.visit(task)));
            last = last.min(self.deadline_of(problem, job));
            (first, last) = self.chain_window.map_or((first, last), |[from, to]| (first.max(from), last.min(to)));
            if first > last {
                return;
            }
        }
        let (legs, counts_duty) = (&class.legs, class.counts_duty());
        let beside = class.duty.pooled.map(|pooled| {
            let (cost, most) = problem.terms_beside(class, |pool| self.shared.duty(pool) - route.summary.duty);
            (cost, class.duty.most.min(pooled.before + most))
        });
        let (cost, most_duty) = beside.as_ref().map_or((&class.cost, class.duty.most), |(cost, most)| (cost, *most));
        // Overtime is charged below as a delay of the last stop, and the balance and the pay as differences.
        let RouteCost {
            fixed,
            overtime_after: _,
            overtime_rate: _,
            balance_rate: _,
            busy_before: _,
            pay_rate,
            contracted: _,
        } = *cost;
        let mut worth = job.gain - if route.is_empty() { fixed } else { 0.0 };
        if !problem.continuity.is_empty() {
            worth -= self.shared.face_cost(problem, job.task(), route.technician);
        }
        let mut most_driving = legs.longest_drive_for(worth - floor);
        if pay_rate > 0.0 {
            most_driving = most_driving.min(route.duty.longest_detour_for(class, cost, job, worth - floor));
        }
        let query = GapQuery { place: job.place, duration: job.duration, first, last, most_driving };
        let (mut from, mut passed) = (0, route.gaps.screen(0, legs, &query));
        loop {
            if passed == 0 {
                from += SCREENED;
                if from > route.len() {
                    return;
                }
                passed = route.gaps.screen(from, legs, &query);
                continue;
            }
            let position = from + passed.trailing_zeros() as usize + 1;
            passed &= passed - 1;
            let (before, next) = (&route.stops[position - 1], &route.stops[position]);
            let (inward, onward) = (legs.time_to(job.place, before.place), legs.time(job.place, next.place));
            let (time, metres) = (inward + onward - next.drive, added_metres(class, route, before, job, next));
            let (driving, busy) =
                if legs.is_all_driving() { (time, time) } else { added_driving(class, route, before, job, next) };
            let mut gain = worth - legs.cost_of(driving, metres);
            if gain <= floor {
                continue;
            }
            let gap = Gap { before, next, inward, onward, first, last };
            let Some((start, next_start)) = gap.times(job, class.breaks.longest.as_ref().map(|it| &it.1)) else {
                continue;
            };
            let (was, added) = (route.summary.usage, job.duration + busy);
            let most = &class.limits;
            if was.tasks >= most.tasks || was.driving + driving > most.driving || was.metres + metres > most.metres {
                continue;
            }
            gain -= job.lateness_cost(start) + route.delay_cost(position, next_start);
            gain -= class.cost.balance(was.busy + added) - class.cost.balance(was.busy);
            if counts_duty {
                let starts =
                    [job.starts.first.max(before.free + inward), last.min(next.latest - onward - job.duration)];
                let [duty_before, duty] = route.duty.duty_with(class, job, position, starts, [inward, onward]);
                if duty > most_duty {
                    continue;
                }
                gain -= cost.pay(duty) - cost.pay(duty_before);
            }
            if is_linked {
                gain -= self.delay_cost_of_lags(problem, job, start, index);
            }
            if gain > floor {
                floor = found(Slot { job: id, at: Position::new(index, position), gain, driving: time });
            }
        }
    }

    /// Whether same-technician and together lists let a task be on this route.
    pub(crate) fn may_join(&self, problem: &Problem, task: usize, index: usize) -> bool {
        let who = self.routes[index].technician;
        problem.links.may_do(task, |other| self.position(other).map(|at| self.routes[at.route()].technician == who))
    }

    /// For each task in the solution that waits for this job: where it is, and the least time between their starts.
    fn followers(&self, problem: &Problem, job: &Job) -> impl Iterator<Item = (Position, Secs)> {
        problem.links.lags_from(job.task()).iter().filter_map(|lag| {
            let at = self.position(lag.to)?;
            Some((at, lag.between_starts(job.duration, self.stop(at).duration)))
        })
    }

    fn deadline_of(&self, problem: &Problem, job: &Job) -> Secs {
        self.followers(problem, job).map(|(at, least)| self.stop(at).latest - least).fold(Secs::MAX, Secs::min)
    }

    fn delay_cost_of_lags(&self, problem: &Problem, job: &Job, start: Secs, own_route: usize) -> f64 {
        let elsewhere = self.followers(problem, job).filter(|(at, _)| at.route() != own_route);
        elsewhere.map(|(at, least)| self.routes[at.route()].delay_cost(at.index(), start + least)).sum()
    }
}

#[inline]
fn added_metres(class: &Class, route: &Route, before: &Stop, job: &Job, next: &Stop) -> i64 {
    if !class.legs.has_metres() {
        return 0;
    }
    let saved = if route.is_empty() { 0 } else { class.legs.metres(before.place, next.place) };
    class.legs.metres(before.place, job.place) + class.legs.metres(job.place, next.place) - saved
}

/// The driving and the busy time that the legs gain, where those are not just their times.
#[inline(never)]
fn added_driving(class: &Class, route: &Route, before: &Stop, job: &Job, next: &Stop) -> (Secs, Secs) {
    let saved = if route.is_empty() { Usage::default() } else { class.legs.usage(before.place, next.place) };
    let added = class.legs.usage(before.place, job.place) + class.legs.usage(job.place, next.place) - saved;
    (added.driving, added.busy)
}

/// The space between two stops, as seen by a job that must start from `first` to `last`.
struct Gap<'a> {
    before: &'a Stop,
    next: &'a Stop,
    inward: Secs,
    onward: Secs,
    first: Secs,
    last: Secs,
}

impl Gap<'_> {
    /// When the job would start and the next stop be reached, if that leaves time for the route and its longest break.
    #[inline]
    fn times(&self, job: &Job, pause: Option<&BreakWindow>) -> Option<(Secs, Secs)> {
        let Self { before, next, inward, onward, first, last } = *self;
        let start_from = |arrival: Secs| job.starts.earliest_from(arrival.max(first)).filter(|&start| start <= last);
        let start = start_from(before.free + inward)?;
        let end = start + job.duration;
        let Some(pause) = pause else { return (end + onward <= next.latest).then_some((start, end + onward)) };
        if end + onward <= next.latest_before_break || pause.arrival(end, onward) <= next.latest {
            return Some((start, end + onward));
        }
        let start = start_from((before.free_after_break + inward).min(pause.arrival(before.free, inward)))?;
        Some((start, start + job.duration + onward)).filter(|&(_, arrival)| arrival <= next.latest)
    }
}
