//! Pricing by local search: routes that differ from known good ones by one stop. It proves nothing, and is very quick.
//!
//! Labeling finds the few best routes of a class. This tries the neighbours of every route that the master uses, which
//! is what keeps the dual of a task from falling below what some route would gladly pay for it.

use std::ops::Range;

use smallvec::SmallVec;

use super::tuning::TUNING;
use crate::problem::{Class, Job, Place, Secs, TaskId};
use crate::routes::RouteTimer;

const NO_JOB: u32 = u32::MAX;

/// Positions in the jobs of a class.
type Stops = SmallVec<[u32; 32]>;

/// Some stops of a route give way to one job, or to none.
#[derive(Clone)]
struct Move {
    /// About what it adds to the reduced cost.
    gain: f64,
    removed: Range<usize>,
    added: Option<u32>,
}

/// A route up to a stop, or from it on, with no breaks. The totals are those up to and including it.
#[derive(Clone, Copy)]
struct Stop {
    place: Place,
    free: Secs,
    latest_arrival: Secs,
    gain: f64,
    busy: Secs,
    load: i64,
}

/// The local search of one class under one set of duals.
pub(crate) struct LocalSearch<'a> {
    class: &'a Class,
    /// By task, with their gains net of duals.
    jobs: &'a [Job],
    /// The jobs worth trying, as a linked list for each place.
    first_at: Vec<u32>,
    next_at: Vec<u32>,
    timer: RouteTimer,
    pub(crate) work: u64,
}

impl<'a> LocalSearch<'a> {
    /// Only jobs that gain at least `least_rate` for each second are brought into routes.
    pub(crate) fn new(class: &'a Class, jobs: &'a [Job], least_rate: f64) -> Self {
        let (mut first_at, mut next_at) = (vec![NO_JOB; class.legs.place_count()], vec![NO_JOB; jobs.len()]);
        for (index, job) in jobs.iter().enumerate().filter(|(_, job)| job.gain > least_rate * f64::from(job.duration)) {
            next_at[index] = std::mem::replace(&mut first_at[job.place as usize], index as u32);
        }
        Self { class, jobs, first_at, next_at, timer: RouteTimer::default(), work: 15 * jobs.len() as u64 }
    }

    /// Improves a route for a few moves, and adds to `found` what it meets that is worth more than `threshold`.
    pub(crate) fn improve(&mut self, route: &[TaskId], threshold: f64, found: &mut Vec<(f64, Vec<TaskId>)>) {
        let position = |&task: &TaskId| self.jobs.binary_search_by_key(&(task as usize), Job::task).ok();
        let Some(mut route): Option<Stops> = route.iter().map(|task| Some(position(task)? as u32)).collect() else {
            return;
        };
        let Some(mut value) = self.value(&route) else { return };
        for _ in 0..TUNING.moves_a_route {
            let mut better: SmallVec<[(f64, Stops); 4]> = SmallVec::new();
            for Move { removed, added, .. } in self.best_moves(&route) {
                let changed = route[..removed.start].iter().copied().chain(added).chain(route[removed.end..].to_vec());
                let changed: Stops = changed.collect();
                better.extend(self.value(&changed).filter(|&it| it > value + 1e-6).map(|it| (it, changed)));
                if better.len() == TUNING.routes_a_move {
                    break;
                }
            }
            let tasks = |stops: &Stops| stops.iter().map(|&job| self.jobs[job as usize].task() as TaskId).collect();
            found.extend(better.iter().filter(|it| it.0 > threshold).map(|(value, stops)| (*value, tasks(stops))));
            let Some(best) = better.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
            (value, route) = best;
        }
    }

    fn value(&mut self, route: &[u32]) -> Option<f64> {
        self.work += route.len() as u64 * if self.class.counts_duty() { 150 } else { 30 };
        self.timer.value(self.class, route.iter().map(|&job| &self.jobs[job as usize])).filter(|_| !route.is_empty())
    }

    /// The start, each stop and the end.
    fn stops(&self, route: &[u32]) -> SmallVec<[Stop; 32]> {
        let (class, jobs) = (self.class, || route.iter().map(|&job| &self.jobs[job as usize]));
        let first = Stop { place: class.start, free: class.leave_from, latest_arrival: 0, gain: 0.0, busy: 0, load: 0 };
        let mut stops: SmallVec<[Stop; 32]> = SmallVec::from_slice(&[first]);
        for job in jobs().map(Some).chain([None]) {
            let (last, place) = (stops[stops.len() - 1], job.map_or(class.end, |job| job.place));
            let (drive, duration) = (class.legs.time(last.place, place), job.map_or(0, |job| job.duration));
            let start = job.and_then(|job| job.starts.earliest_from(last.free + drive)).unwrap_or(last.free + drive);
            stops.push(Stop {
                place,
                free: start + duration,
                latest_arrival: class.back_by,
                gain: last.gain + job.map_or(0.0, |job| job.gain) - class.legs.cost(last.place, place),
                busy: last.busy + drive + duration,
                load: last.load.saturating_add(job.map_or(0, |job| job.load)),
            });
        }
        for (index, job) in jobs().enumerate().rev() {
            let next = stops[index + 2];
            let latest = next.latest_arrival - class.legs.time(job.place, next.place) - job.duration;
            stops[index + 1].latest_arrival = job.starts.latest_until(latest).unwrap_or(latest);
        }
        stops
    }

    /// The moves that seem to fit and to gain most, best first. Breaks, cuts and the lateness of other stops are left out.
    fn best_moves(&mut self, route: &[u32]) -> SmallVec<[Move; 16]> {
        let (class, legs, stops) = (self.class, &self.class.legs, self.stops(route));
        let (whole, mut moves) = (stops[route.len() + 1], SmallVec::<[Move; 16]>::new());
        let (spare_time, spare_load) = (class.working_time() - whole.busy, class.limits.load - whole.load);
        // A move joins stop `before` to stop `after`, by way of one job or of none.
        let mut consider = |before: usize, after: usize, added: Option<u32>| {
            let (from, to, last) = (&stops[before], &stops[after], &stops[after - 1]);
            let job = added.map(|job| &self.jobs[job as usize]);
            let (place, duration) = job.map_or((from.place, 0), |job| (job.place, job.duration));
            let (there, onward) = (job.map_or(0, |_| legs.time(from.place, place)), legs.time(place, to.place));
            let more_time = there + duration + onward - (last.busy - from.busy + legs.time(last.place, to.place));
            if more_time > spare_time || job.is_some_and(|job| job.load - (last.load - from.load) > spare_load) {
                return;
            }
            let mut gain = job.map_or(0.0, |job| job.gain - legs.cost(from.place, place)) - legs.cost(place, to.place);
            gain -=
                last.gain - from.gain - legs.cost(last.place, to.place) + class.cost.pay_rate * f64::from(more_time);
            let least = moves.get(TUNING.moves_tried - 1).map_or(1e-6, |worst| worst.gain);
            let start = || job.map_or(Some(from.free), |job| job.starts.earliest_from(from.free + there));
            let Some(start) = (gain > least).then(start).flatten() else { return };
            gain -= job.map_or(0.0, |job| job.lateness_cost(start));
            let is_known = |it: &Move| it.added == added && added.is_some() && it.gain >= gain;
            if start + duration + onward <= to.latest_arrival && gain > least && !moves.iter().any(is_known) {
                let position = moves.partition_point(|it| it.gain >= gain);
                moves.insert(position, Move { gain, removed: before..after - 1, added });
                moves.truncate(TUNING.moves_tried);
            }
        };
        for at in 1..=route.len() {
            consider(at - 1, at + 1, None);
            let places = legs.by_time(stops[at].place, false).iter().take(TUNING.places_looked_at);
            let linked = |&job: &u32| Some(self.next_at[job as usize]).filter(|&next| next != NO_JOB);
            let firsts = places.map(|&place| self.first_at[usize::from(place)]).filter(|&job| job != NO_JOB);
            let near = firsts.flat_map(|job| std::iter::successors(Some(job), linked));
            near.filter(|job| !route.contains(job)).take(TUNING.jobs_a_stop).for_each(|job| {
                // It goes before the stop, after it, in its place, or in place of it and the next.
                for (before, after) in [(at - 1, at), (at, at + 1), (at - 1, at + 1), (at - 1, at + 2)] {
                    if after < stops.len() {
                        consider(before, after, Some(job));
                    }
                }
                self.work += 50;
            });
        }
        moves
    }
}
