//! The ways to insert a job into a route, with or without evicting visits that are in its way.
//!
//! Each way is screened in constant time, with breaks, waiting and links left aside. So none that works is missed, but one that
//! is listed must still be timed.

use std::cmp::Ordering;
use std::ops::Range;

use super::step::RouteState;
use crate::problem::{Class, Job, JobId, Place, Problem, Secs, Usage};

/// How good an insertion is. Greater is better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Merit {
    /// Minus the number of evicted tasks that are required, or that a planned task needs.
    pub(crate) protected: i64,
    /// What the objective gains. Until the insertion is timed, this is an upper bound.
    pub(crate) gain: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Insertion {
    pub(crate) shift: usize,
    pub(crate) job: JobId,
    /// The job goes before the visit that is now at this position.
    pub(crate) position: usize,
    /// The positions of the visits that make way.
    pub(crate) evicted: Range<usize>,
    pub(crate) merit: Merit,
}

/// The part of a route from one visit on, with the legs that follow that visit.
#[derive(Clone, Copy, Default)]
struct Suffix {
    place: Place,
    /// The latest arrival that leaves time for all of it.
    latest: Secs,
    profit: f64,
    usage: Usage,
    protected: i64,
}

/// A route, summed up from either end.
pub(crate) struct Segments<'a> {
    problem: &'a Problem,
    shift: usize,
    pub(crate) class: &'a Class,
    pub(crate) jobs: Vec<JobId>,
    /// What the route adds to the objective as it stands.
    pub(crate) value: f64,
    /// Entry `i` of each is the part before position `i`, and the part from there on.
    prefixes: Vec<RouteState>,
    suffixes: Vec<Suffix>,
}

impl<'a> Segments<'a> {
    /// `has` says whether a task is anywhere in the plan.
    pub(crate) fn new(
        problem: &'a Problem,
        shift: usize,
        ids: Vec<JobId>,
        value: f64,
        has: impl Fn(usize) -> bool,
    ) -> Self {
        let (class, jobs) = (problem.class_of(shift), || ids.iter().map(|&id| problem.job(id)));
        let mut prefixes = vec![RouteState::leave(class)];
        for (position, job) in jobs().enumerate() {
            let before = prefixes[position];
            prefixes.push(before.add_earliest(class, job).unwrap_or(before.add_stop(class, job, job.starts.last)));
        }
        let end = Suffix { place: class.end, latest: class.back_by, ..Suffix::default() };
        let mut suffixes = vec![end; prefixes.len()];
        for (position, job) in jobs().enumerate().rev() {
            let (after, task) = (suffixes[position + 1], job.task());
            let (leg, time) = (class.legs.usage(job.place, after.place), class.legs.time(job.place, after.place));
            let is_needed = problem.links.needing(task).iter().any(|&other| has(other));
            suffixes[position] = Suffix {
                place: job.place,
                latest: job.starts.latest_until(after.latest - time - job.duration).unwrap_or(job.starts.first),
                profit: after.profit + job.gain - class.legs.cost(job.place, after.place),
                usage: after.usage + job.usage() + leg,
                protected: after.protected + i64::from(problem.required[task] || is_needed),
            };
        }
        Self { problem, shift, class, jobs: ids, value, prefixes, suffixes }
    }

    /// Every position, with the earliest start of the job there if nothing before it is evicted.
    pub(crate) fn positions(&self, id: JobId, release: Secs) -> impl Iterator<Item = (usize, Secs)> {
        let job = self.problem.job(id);
        let prefixes = self.prefixes.iter().take_while(|prefix| prefix.time.free <= job.starts.last);
        prefixes.enumerate().filter_map(move |(position, prefix)| {
            let arrival = prefix.time.free + self.class.legs.time_to(job.place, prefix.place);
            Some((position, job.starts.earliest_from(arrival.max(release))?))
        })
    }

    /// False if the job fits nowhere without an eviction, even with no drive to it.
    pub(crate) fn has_gap_for(&self, job: &Job) -> bool {
        self.prefixes.iter().zip(&self.suffixes).any(|(prefix, suffix)| {
            prefix.time.free.max(job.starts.first) <= job.starts.last.min(suffix.latest - job.duration)
        })
    }

    /// The place of its middle visit, or its end if it has none.
    pub(crate) fn middle(&self) -> Place {
        self.suffixes[self.jobs.len() / 2].place
    }

    /// The latest start of the job that leaves time for the visits from `position` on.
    pub(crate) fn latest_start(&self, job: &Job, position: usize) -> Secs {
        let suffix = &self.suffixes[position];
        suffix.latest - self.class.legs.time(job.place, suffix.place) - job.duration
    }

    /// The insertions at one of the [`Segments::positions`]: evicting nothing, and then ever more of the next visits.
    pub(crate) fn insertions_at(&self, id: JobId, (position, start): (usize, Secs)) -> impl Iterator<Item = Insertion> {
        let (job, shift) = (self.problem.job(id), self.shift);
        let head = self.prefixes[position].add_stop(self.class, job, start);
        let gain = head.profit - job.lateness_cost(start) - self.class.cost.fixed - self.value;
        (position..self.suffixes.len()).filter(move |&next| start <= self.latest_start(job, next)).map(move |next| {
            let (tail, first) = (&self.suffixes[next], &self.suffixes[position]);
            let leg = self.class.legs.usage(job.place, tail.place);
            let pay = self.class.least_pay((head.usage + leg + tail.usage).busy);
            let gain = gain - self.class.legs.cost_of(leg.driving, leg.metres) + tail.profit - pay;
            let merit = Merit { protected: tail.protected - first.protected, gain };
            Insertion { shift, job: id, position, evicted: position..next, merit }
        })
    }

    /// The insertions that evict nothing.
    pub(crate) fn insertions(&self, id: JobId) -> impl Iterator<Item = Insertion> {
        self.positions(id, 0).filter_map(move |at| self.insertions_at(id, at).next().filter(|it| it.evicted.is_empty()))
    }

    /// The insertions at a position that evict one visit which is not beside it, and so free time or capacity.
    pub(crate) fn evictions_elsewhere(&self, id: JobId, position: usize) -> impl Iterator<Item = Insertion> {
        let (job, legs, shift) = (self.problem.job(id), &self.class.legs, self.shift);
        let precedes = |first: &Job, then: &Job| first.starts.first + first.duration <= then.starts.last;
        let is_in_order = self.jobs[..position].last().is_none_or(|&before| precedes(self.problem.job(before), job))
            && self.jobs.get(position).is_none_or(|&after| precedes(job, self.problem.job(after)));
        let (head, tail) = (self.prefixes[position].add_stop(self.class, job, 0), &self.suffixes[position]);
        let gain = head.profit - legs.cost(job.place, tail.place) + tail.profit - self.class.cost.fixed - self.value;
        (0..self.jobs.len()).filter(move |&at| is_in_order && at != position && at + 1 != position).map(move |at| {
            let protected = self.suffixes[at + 1].protected - self.suffixes[at].protected;
            let merit = Merit { protected, gain: gain + self.joined(at, at + 1).0 - self.joined(at, at).0 };
            let mut insertion = Insertion { shift, job: id, position, evicted: at..at + 1, merit };
            if self.class.counts_duty() {
                insertion.merit.gain -= self.class.least_pay(self.usage(&insertion).busy);
            }
            insertion
        })
    }

    pub(crate) fn jobs_after(&self, insertion: &Insertion) -> Vec<&'a Job> {
        insertion.apply(&self.jobs).map(|id| self.problem.job(id)).collect()
    }

    /// The tasks that make way.
    pub(crate) fn evicted(&self, insertion: &Insertion) -> impl Iterator<Item = usize> {
        self.jobs[insertion.evicted.clone()].iter().map(|&id| self.problem.task_of(id))
    }

    /// The profit and usage of the route without its visits from position `first` up to `next`.
    fn joined(&self, first: usize, next: usize) -> (f64, Usage) {
        let (head, tail, legs) = (&self.prefixes[first], &self.suffixes[next], &self.class.legs);
        let usage = head.usage + legs.usage(head.place, tail.place) + tail.usage;
        (head.profit - legs.cost(head.place, tail.place) + tail.profit, usage)
    }

    /// What the route would use after an insertion.
    pub(crate) fn usage(&self, &Insertion { job, position, ref evicted, .. }: &Insertion) -> Usage {
        let head = self.prefixes[position].add_stop(self.class, self.problem.job(job), 0);
        let up_to = |tail: &Suffix| head.usage + self.class.legs.usage(head.place, tail.place) + tail.usage;
        if evicted.start == position {
            return up_to(&self.suffixes[evicted.end]);
        }
        up_to(&self.suffixes[position]) + self.joined(evicted.start, evicted.end).1 - self.joined(0, 0).1
    }
}

impl Insertion {
    pub(crate) fn best_first(&self, other: &Self) -> Ordering {
        other.merit.partial_cmp(&self.merit).unwrap_or(Ordering::Equal)
    }

    /// The jobs of the route after this insertion, given those before it.
    pub(crate) fn apply(&self, jobs: &[JobId]) -> impl Iterator<Item = JobId> {
        let kept = |positions: Range<usize>| positions.filter(|at| !self.evicted.contains(at)).map(|at| jobs[at]);
        kept(0..self.position).chain([self.job]).chain(kept(self.position..jobs.len()))
    }
}
