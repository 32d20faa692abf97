//! Where a task could go, judged from the caches alone.
//!
//! No slot that fits is missed. Its gain is exact on a day without lags, breaks and holes between windows, and
//! otherwise hopeful.

use super::chance::Blinker;
use super::draft::{Draft, Spot};
use super::gaps::{Demand, SIFTED};
use super::route::{Route, Stop};
use crate::problem::{Class, Job, JobId, Problem, Rest, Secs};

/// How many hopeful slots are worth trying in earnest.
pub(super) const MOST_SLOTS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    pub(super) job: JobId,
    pub(super) spot: Spot,
    pub(super) gain: f64,
    /// The driving that it adds.
    pub(super) driving: Secs,
}

/// The best few slots seen, best first.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    best: [Slot; MOST_SLOTS],
    len: usize,
    wanted: usize,
    /// A slot must gain more than this to get in.
    floor: f64,
}

impl Slots {
    pub(super) fn new(wanted: usize, floor: f64) -> Self {
        Self { best: [Slot::default(); MOST_SLOTS], len: 0, wanted, floor }
    }

    pub(super) fn as_slice(&self) -> &[Slot] {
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

impl Draft {
    /// Looks through one route of the job's class.
    #[inline]
    pub(super) fn scan(
        &mut self,
        problem: &Problem,
        id: JobId,
        index: usize,
        blinker: &mut Blinker,
        slots: &mut Slots,
    ) {
        if self.has_room(problem, id, index) {
            self.each_slot(problem, id, index, slots.floor, |slot| {
                if !blinker.blinks() {
                    slots.add(slot);
                }
                slots.floor
            });
        }
    }

    /// The best slot in one route of the job's class.
    #[inline]
    pub(super) fn best_slot(
        &mut self,
        problem: &Problem,
        id: JobId,
        index: usize,
        blinker: &mut Blinker,
    ) -> Option<Slot> {
        let mut best = None;
        if self.has_room(problem, id, index) {
            self.each_slot(problem, id, index, f64::NEG_INFINITY, |slot| {
                if !blinker.blinks() {
                    best = Some(slot);
                }
                best.map_or(f64::NEG_INFINITY, |best| best.gain)
            });
        }
        best
    }

    #[inline]
    fn has_room(&mut self, problem: &Problem, id: JobId, index: usize) -> bool {
        let (job, route) = (problem.job(id), &self.routes[index]);
        let has_room = (job.duration <= route.summary.room) & (job.load <= route.summary.spare_load);
        self.work += 1 + u64::from(has_room) * (6 + route.len() as u64 / 6);
        has_room
    }

    /// Calls `found` with each slot that gains more than the floor. It returns the floor from then on.
    #[inline]
    fn each_slot(
        &self,
        problem: &Problem,
        id: JobId,
        index: usize,
        mut floor: f64,
        mut found: impl FnMut(Slot) -> f64,
    ) {
        let (job, route) = (problem.job(id), &self.routes[index]);
        let (class, is_linked) = (&problem.classes[route.class], problem.links.is_linked(job.task()));
        let (mut first, mut last) = (job.starts.first, job.starts.last);
        if is_linked {
            if !self.may_join(problem, job.task(), index) {
                return;
            }
            first = first.max(self.release_of(problem, job.task(), job.duration));
            last = last.min(self.deadline_of(problem, job));
        }
        let legs = &*class.legs;
        let worth = job.gain - if route.is_empty() { class.fixed_cost } else { 0.0 };
        let most_driving = legs.longest_drive_for(worth - floor);
        let demand = Demand { place: job.place, duration: job.duration, first, last, most_driving };
        let (mut from, mut passed) = (0, route.gaps.sift(0, legs, &demand));
        loop {
            if passed == 0 {
                from += SIFTED;
                if from > route.len() {
                    return;
                }
                passed = route.gaps.sift(from, legs, &demand);
                continue;
            }
            let position = from + passed.trailing_zeros() as usize + 1;
            passed &= passed - 1;
            let (before, next) = (&route.stops[position - 1], &route.stops[position]);
            let (inward, onward) = (legs.time_to(job.place, before.place), legs.time(job.place, next.place));
            let (driving, metres) = (inward + onward - next.drive, added_metres(class, route, before, job, next));
            let mut gain = worth - legs.cost_of(driving, metres);
            if gain <= floor {
                continue;
            }
            let gap = Gap { before, next, inward, onward, first, last };
            let Some((start, next_start)) = gap.times(job, class.breaks.longest()) else { continue };
            let (was, added) = (route.summary.usage, job.duration + driving);
            if was.tasks >= class.limits.tasks
                || was.driving + driving > class.limits.driving
                || was.metres + metres > class.limits.metres
            {
                continue;
            }
            gain -= job.lateness_cost(start) + route.delay_cost(position, next_start);
            gain -= class.balance_cost(was.busy + added) - class.balance_cost(was.busy);
            if is_linked {
                gain -= self.delay_cost_of_lags(problem, job, start, index);
            }
            if gain > floor {
                floor = found(Slot { job: id, spot: Spot::new(index, position), gain, driving });
            }
        }
    }

    /// Whether same-technician and together lists let a task be on this route.
    pub(super) fn may_join(&self, problem: &Problem, task: usize, index: usize) -> bool {
        let is_here = |other: usize| self.spot(other).map(|spot| spot.route() == index);
        problem.links.same_route(task).all(|other| is_here(other) != Some(false))
            && problem.links.other_route(task).all(|other| is_here(other) != Some(true))
    }

    /// For each task in the draft that waits for this job: where it is, and the least time between their starts.
    fn followers(&self, problem: &Problem, job: &Job) -> impl Iterator<Item = (Spot, Secs)> {
        problem.links.lags_from(job.task()).iter().filter_map(|lag| {
            let spot = self.spot(lag.to)?;
            Some((spot, lag.between_starts(job.duration, self.stop(spot).duration)))
        })
    }

    fn deadline_of(&self, problem: &Problem, job: &Job) -> Secs {
        self.followers(problem, job).map(|(spot, least)| self.stop(spot).latest - least).fold(Secs::MAX, Secs::min)
    }

    fn delay_cost_of_lags(&self, problem: &Problem, job: &Job, start: Secs, own_route: usize) -> f64 {
        let elsewhere = self.followers(problem, job).filter(|(spot, _)| spot.route() != own_route);
        elsewhere.map(|(spot, least)| self.routes[spot.route()].delay_cost(spot.position(), start + least)).sum()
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
    /// When the job would start and the next stop be reached, if there is still time for the route and its longest break.
    #[inline]
    fn times(&self, job: &Job, rest: Option<&Rest>) -> Option<(Secs, Secs)> {
        let Self { before, next, inward, onward, first, last } = *self;
        let start_from = |arrival: Secs| job.starts.earliest_from(arrival.max(first)).filter(|&start| start <= last);
        let start = start_from(before.free + inward)?;
        let end = start + job.duration;
        let Some(rest) = rest else { return (end + onward <= next.latest).then_some((start, end + onward)) };
        if end + onward <= next.latest_unrested || rest.arrival(end, onward) <= next.latest {
            return Some((start, end + onward));
        }
        let start = start_from((before.free_rested + inward).min(rest.arrival(before.free, inward)))?;
        Some((start, start + job.duration + onward)).filter(|&(_, arrival)| arrival <= next.latest)
    }
}
