//! What a route caches to estimate in constant time how an insertion changes its duty.
//!
//! The shortest duty of a route is the longer of two things: its tasks and legs, and the time from its latest departure
//! to its earliest return (Vidal, Crainic, Gendreau and Prins, 2013). Lateness, links and all breaks but the longest are
//! left aside here, so no route has a shorter duty than its estimate.

use super::stop::Stop;
use crate::problem::{Class, FOREVER, Job, Problem, RouteCost, Secs};

/// The route up to the end of one stop, and from its start on.
#[derive(Clone, Copy, Debug, Default)]
struct Sides {
    /// The duty so far with no waiting, and the latest departure that keeps the windows so far.
    before: Secs,
    latest_departure: Secs,
    /// The duty to come with no waiting, and the earliest return that the windows to come allow.
    after: Secs,
    earliest_return: Secs,
}

/// Empty where the route's class does not count duty.
#[derive(Clone, Debug, Default)]
pub(super) struct DutyCache {
    /// Entry `i` is about stop `i`.
    sides: Vec<Sides>,
    /// The duty of the first leg and of the last.
    ends: [Secs; 2],
    /// The time that unpaid breaks could take off.
    unpaid: Secs,
    /// The estimate of the route as it is.
    estimate: Secs,
}

/// The least duty of stops at their earliest times, where the estimate is exact and no timer is needed.
#[inline(never)]
pub(super) fn plain_duty(problem: &Problem, class: &Class, stops: &[Stop]) -> Option<Secs> {
    let (back, visits) = stops[1..].split_last().filter(|_| class.breaks.longest.is_none())?;
    let mut busy = class.first_leg_duty(visits[0].place) - visits[0].drive;
    let mut departure = class.duty.since.unwrap_or(FOREVER);
    for stop in visits {
        let starts = &problem.job(stop.job).starts;
        if stop.is_linked || stop.late_rate > 0.0 || !starts.holes().is_empty() {
            return None;
        }
        departure = departure.min(starts.last - busy - stop.drive);
        busy += stop.drive + stop.duration;
    }
    Some((busy + back.drive).max(visits[visits.len() - 1].free + back.drive - departure))
}

impl DutyCache {
    fn is_counted(&self) -> bool {
        !self.sides.is_empty()
    }

    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        if !self.is_counted() && !other.is_counted() {
            return;
        }
        self.sides.clone_from(&other.sides);
        (self.ends, self.unpaid, self.estimate) = (other.ends, other.unpaid, other.estimate);
    }

    #[inline(never)]
    pub(super) fn refill(&mut self, problem: &Problem, class: &Class, stops: &[Stop]) {
        let last = stops.len() - 1;
        self.ends = [if last > 1 { class.first_leg_duty(stops[1].place) } else { 0 }, stops[last].drive];
        let mut sides = Sides { latest_departure: class.duty.since.unwrap_or(FOREVER), ..Sides::default() };
        self.sides.clear();
        self.sides.push(sides);
        for (position, stop) in (1..).zip(&stops[1..last]) {
            let arrival = sides.before + if position == 1 { self.ends[0] } else { stop.drive };
            sides.latest_departure = sides.latest_departure.min(problem.job(stop.job).starts.last - arrival);
            sides.before = arrival + stop.duration;
            self.sides.push(sides);
        }
        self.sides.push(Sides { before: sides.before + self.ends[1], ..sides });
        for position in (1..last).rev() {
            let (stop, next) = (&stops[position], self.sides[position + 1]);
            let after = stop.duration + stops[position + 1].drive + next.after;
            let earliest_return = next.earliest_return.max(problem.job(stop.job).starts.first + after);
            (self.sides[position].after, self.sides[position].earliest_return) = (after, earliest_return);
        }
        self.unpaid = class.breaks.unpaid(class.breaks.all());
        let (whole, home) = (self.sides[last], stops[last - 1].free + self.ends[1]);
        self.estimate =
            if last > 1 { self.duty(class, whole.before, whole.latest_departure, home, self.ends) } else { 0 };
    }

    /// No longer detour to the job adds less than `pay`. Paid time that tasks and legs leave idle is filled for nothing.
    #[inline(never)]
    pub(super) fn longest_detour_for(&self, class: &Class, cost: &RouteCost, job: &Job, pay: f64) -> Secs {
        let idle = self.estimate.max(cost.contracted) - self.sides[self.sides.len() - 1].before;
        (pay / cost.pay_rate + f64::from(idle + class.duty.late_commute() - job.duration + 1)) as Secs
    }

    /// The estimates of the duty as it is, and with a job before the stop at `position`. That could start from the
    /// first of `starts` to the second, and `legs` are the times to it and onward.
    #[inline(never)]
    pub(super) fn duty_with(
        &self,
        class: &Class,
        job: &Job,
        position: usize,
        starts: [Secs; 2],
        legs: [Secs; 2],
    ) -> [Secs; 2] {
        let (before, next, mut ends) = (self.sides[position - 1], self.sides[position], self.ends);
        let mut arrival = before.before + legs[0];
        if position == 1 {
            arrival = class.first_leg_duty(job.place);
            ends[0] = arrival;
        }
        if position + 1 == self.sides.len() {
            ends[1] = legs[1];
        }
        let after = job.duration + legs[1] + next.after;
        let (departure, home) =
            (before.latest_departure.min(starts[1] - arrival), next.earliest_return.max(starts[0] + after));
        [self.estimate, self.duty(class, arrival + after, departure, home, ends)]
    }

    /// From the tasks and legs, the latest departure, the earliest return, and the duty of the first and last legs.
    #[inline]
    fn duty(&self, class: &Class, mut busy: Secs, departure: Secs, home: Secs, ends: [Secs; 2]) -> Secs {
        if let Some((_, pause)) = class.breaks.longest.as_ref().filter(|(_, pause)| !pause.is_unpaid) {
            let is_between =
                departure + ends[0] < pause.first_start + pause.duration && home - ends[1] > pause.last_start;
            busy += if is_between { pause.duration } else { 0 };
        }
        busy.max(home - departure - self.unpaid)
    }
}
