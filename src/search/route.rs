//! The search's own route: its stops, and what is cached to judge a change in constant time.

use std::ops::Range;

use crate::problem::{Class, FOREVER, Job, JobId, Place, Problem, Rest, RouteTimer, Secs, Usage};

/// Trying every position of a route this short is quicker than ruling some out.
const SHORT: usize = 16;

/// A visit, or one of the two ends of a route.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stop {
    pub(super) place: Place,
    /// The drive from the stop before. Zero in an empty route.
    pub(super) drive: Secs,
    /// The earliest end, breaks aside.
    pub(super) free: Secs,
    /// The latest start that leaves time for the rest of the route, breaks and links aside.
    pub(super) latest: Secs,
    /// The earliest end with the longest break behind.
    pub(super) free_rested: Secs,
    /// The latest start with the longest break ahead.
    pub(super) latest_unrested: Secs,
    /// When it starts, under every rule. At the route's end: the time that overtime is charged on.
    pub(super) start: Secs,
    pub(super) duration: Secs,
    /// What lags have asked of `start` so far.
    pub(super) release: Secs,
    pub(super) late_after: Secs,
    pub(super) late_rate: f64,
    pub(super) job: JobId,
    task: u32,
    pub(super) is_linked: bool,
}

impl Stop {
    pub(super) fn new(problem: &Problem, id: JobId) -> Self {
        let job = problem.job(id);
        Self {
            place: job.place,
            duration: job.duration,
            late_after: job.late_after,
            late_rate: job.late_rate,
            job: id,
            task: job.task() as u32,
            is_linked: problem.links.is_linked(job.task()),
            ..Self::default()
        }
    }

    #[inline]
    pub(super) fn task(&self) -> usize {
        self.task as usize
    }

    #[inline]
    pub(super) fn end(&self) -> Secs {
        self.start + self.duration
    }
}

/// What is known of a route as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Summary {
    /// What it adds to the objective.
    pub(super) value: f64,
    pub(super) usage: Usage,
    /// No longer job fits anywhere.
    pub(super) room: Secs,
    pub(super) spare_load: i64,
    /// From this position on, a delay costs nothing.
    pub(super) carefree_from: usize,
}

#[derive(Debug, Default)]
pub(super) struct Route {
    pub(super) summary: Summary,
    pub(super) class: usize,
    /// Leaving home, the visits, and getting back.
    pub(super) stops: Vec<Stop>,
}

impl Route {
    pub(super) fn new(problem: &Problem, index: usize) -> Self {
        let class = &problem.classes[index];
        let (start, latest) = (class.leave_from, class.back_by);
        let leave = Stop { place: class.start, start, free: start, free_rested: FOREVER, ..Stop::default() };
        let back = Stop {
            place: class.end,
            latest,
            latest_unrested: -FOREVER,
            late_after: class.overtime_after,
            late_rate: class.overtime_rate,
            ..Stop::default()
        };
        let mut route = Self { summary: Summary::default(), class: index, stops: vec![leave, back] };
        route.refresh_slack(problem);
        route
    }

    pub(super) fn copy_from(&mut self, other: &Route) {
        (self.summary, self.class) = (other.summary, other.class);
        self.stops.clone_from(&other.stops);
    }

    /// How many visits it has. They are at positions 1 to this.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.stops.len() - 2
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(super) fn visits(&self) -> &[Stop] {
        &self.stops[1..self.stops.len() - 1]
    }

    /// The position of the first stop that is not over at `time`.
    pub(super) fn position_at(&self, time: Secs) -> usize {
        1 + self.visits().partition_point(|stop| stop.end() <= time)
    }

    /// The positions at which a visit can end as late as `end` and start as early as `start`, and perhaps others.
    #[inline]
    pub(super) fn positions_between(&self, end: Secs, start: Secs) -> Range<usize> {
        if self.len() <= SHORT {
            return 1..self.stops.len();
        }
        let visits = self.visits();
        1 + visits.partition_point(|stop| stop.latest < end)..2 + visits.partition_point(|stop| stop.free <= start)
    }

    /// Works out starts, usage and value from the stops and their releases. False if a rule is broken.
    pub(super) fn retime(&mut self, problem: &Problem, timer: &mut RouteTimer) -> bool {
        let class = &problem.classes[self.class];
        let last = self.len();
        if last == 0 {
            (self.stops[1].drive, self.stops[1].start, self.summary) = (0, 0, Summary::default());
            return true;
        }
        let (mut here, mut free) = (class.start, class.leave_from);
        let (mut value, mut usage) = (0.0, Usage::default());
        for stop in &mut self.stops[1..=last] {
            let (job, leg) = (problem.job(stop.job), class.legs.usage(here, stop.place));
            let Some(start) = job.starts.earliest_from((free + leg.driving).max(stop.release)) else { return false };
            (here, free) = (stop.place, start + stop.duration);
            (stop.drive, stop.start, stop.free) = (leg.driving, start, free);
            value += job.gain - job.lateness_cost(start);
            usage = usage + leg + job.usage();
        }
        let leg = class.legs.usage(here, class.end);
        usage = usage + leg;
        if free + leg.driving > class.back_by || !usage.within(class.limits) {
            return false;
        }
        value -= class.legs.cost_of(usage.driving, usage.metres) + class.route_cost(free + leg.driving, usage);
        if class.breaks.longest().is_some() {
            let visits = self.visits().iter().map(|stop| (problem.job(stop.job), stop.release));
            let Some(with_breaks) = timer.time(class, visits) else { return false };
            value = with_breaks;
            self.stops[1..].iter_mut().zip(timer.starts()).for_each(|(stop, start)| stop.start = start);
        }
        (self.stops[last + 1].drive, self.stops[last + 1].start) = (leg.driving, self.stops[last].end() + leg.driving);
        (self.summary.value, self.summary.usage) = (value, usage);
        true
    }

    /// Works out how far each stop of a timed route can be delayed.
    pub(super) fn refresh_slack(&mut self, problem: &Problem) {
        let class = &problem.classes[self.class];
        let (mut room, mut most_saved, mut carefree_from) = (0, 0, 0);
        for position in (1..self.stops.len()).rev() {
            let (next, stop) = (self.stops[position], &mut self.stops[position - 1]);
            // A stop on the way can shorten a drive of a matrix, but an estimated one only by rounding.
            let saved = if class.legs.is_estimate { 1 } else { next.drive };
            room = room.max(next.latest - stop.free - next.drive + saved);
            most_saved = most_saved.max(saved);
            if carefree_from == 0 && next.late_rate > 0.0 && next.latest > next.late_after {
                carefree_from = position + 1;
            }
            if position > 1 {
                stop.latest = latest_start(problem.job(stop.job), next.latest - next.drive);
            }
        }
        if let Some(rest) = class.breaks.longest() {
            self.refresh_rested(problem, rest);
        }
        self.summary.room = room.min(working_time(class) - self.summary.usage.busy + most_saved);
        self.summary.spare_load = class.limits.load - self.summary.usage.load;
        self.summary.carefree_from = carefree_from;
    }

    fn refresh_rested(&mut self, problem: &Problem, rest: &Rest) {
        for position in 1..=self.len() {
            let (before, stop) = (self.stops[position - 1], &mut self.stops[position]);
            let arrival = (before.free_rested + stop.drive).min(rest.arrival(before.free, stop.drive));
            let start = problem.job(stop.job).starts.earliest_from(arrival.max(stop.release));
            stop.free_rested = start.map_or(FOREVER, |start| start + stop.duration);
        }
        for position in (1..=self.len()).rev() {
            let (next, stop) = (self.stops[position + 1], &mut self.stops[position]);
            let end_by = (next.latest_unrested - next.drive).max(rest.departure(next.latest, next.drive));
            stop.latest_unrested = latest_start(problem.job(stop.job), end_by);
        }
    }

    /// What it costs this route, at the least, if the stop at `position` cannot start before `time`.
    #[inline]
    pub(super) fn delay_cost(&self, position: usize, mut time: Secs) -> f64 {
        let mut cost = 0.0;
        for index in position..self.summary.carefree_from {
            let stop = &self.stops[index];
            if index > position {
                time += stop.drive;
            }
            if time <= stop.start {
                break;
            }
            cost += stop.late_rate * f64::from((time - stop.late_after.max(stop.start)).max(0));
            time += stop.duration;
        }
        cost
    }
}

#[inline]
fn latest_start(job: &Job, end_by: Secs) -> Secs {
    job.starts.latest_until(end_by - job.duration).unwrap_or(-FOREVER)
}

/// The most time that tasks and driving can take together.
#[inline]
pub(super) fn working_time(class: &Class) -> Secs {
    class.back_by - class.leave_from - class.breaks.rests().iter().map(|rest| rest.duration).sum::<Secs>()
}
