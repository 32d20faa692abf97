//! The search's own route: its stops, and what is cached to judge a change in constant time.

use super::gaps::Gaps;
use crate::problem::{Class, FOREVER, Job, JobId, Place, Problem, Rest, RouteTimer, Secs, Usage};

/// The drive of a stop whose predecessor has changed.
pub(super) const UNKNOWN_DRIVE: Secs = -1;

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
            drive: UNKNOWN_DRIVE,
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

/// Enough of a route's summary to rule it out for most jobs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub(super) time: Secs,
    pub(super) visits: u32,
    pub(super) load: i64,
}

#[derive(Debug, Default)]
pub(super) struct Route {
    pub(super) summary: Summary,
    pub(super) class: usize,
    /// Leaving home, the visits, and getting back.
    pub(super) stops: Vec<Stop>,
    pub(super) gaps: Gaps,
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
        let mut route =
            Self { summary: Summary::default(), class: index, stops: vec![leave, back], gaps: Gaps::default() };
        route.refresh_slack(problem);
        route
    }

    pub(super) fn copy_from(&mut self, other: &Route) {
        (self.summary, self.class) = (other.summary, other.class);
        self.stops.clone_from(&other.stops);
        self.gaps.copy_from(&other.gaps);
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

    #[inline]
    pub(super) fn room(&self) -> Room {
        Room { time: self.summary.room, visits: self.len() as u32, load: self.summary.spare_load }
    }

    /// The position of the first stop that is not over at `time`.
    pub(super) fn position_at(&self, time: Secs) -> usize {
        1 + self.visits().partition_point(|stop| stop.end() <= time)
    }

    /// Works out starts, usage and value from the stops and their releases. False if a rule is broken.
    pub(super) fn retime(&mut self, problem: &Problem, timer: &mut RouteTimer) -> bool {
        let class = &problem.classes[self.class];
        let last = self.len();
        if last == 0 {
            (self.stops[1].drive, self.stops[1].start, self.summary) = (0, 0, Summary::default());
            return true;
        }
        let (legs, (back, visits)) = (&*class.legs, self.stops[1..].split_last_mut().expect("a route has its ends"));
        let (mut here, mut free, mut value) = (class.start, class.leave_from, 0.0);
        let mut usage = Usage { tasks: last as i32, ..Usage::default() };
        // The table of travel is too large for the cache, so a drive is looked up only when it has changed.
        let mut drive_to = |stop: &mut Stop| {
            if stop.drive == UNKNOWN_DRIVE {
                stop.drive = legs.time(here, stop.place);
            }
            usage.metres += legs.metres(here, stop.place);
            usage.driving += stop.drive;
            here = stop.place;
            stop.drive
        };
        let (mut load, mut work) = (0_i64, 0);
        for stop in visits {
            let job = problem.job(stop.job);
            let Some(start) = job.starts.earliest_from((free + drive_to(stop)).max(stop.release)) else { return false };
            free = start + stop.duration;
            (stop.start, stop.free) = (start, free);
            value += job.gain - job.lateness_cost(start);
            (load, work) = (load.saturating_add(job.load), work + stop.duration);
        }
        let home = free + drive_to(back);
        (usage.load, usage.busy) = (load, work + usage.driving);
        if home > class.back_by || !usage.within(class.limits) {
            return false;
        }
        value -= legs.cost_of(usage.driving, usage.metres) + class.route_cost(home, usage);
        if class.breaks.longest().is_some() {
            let visits = self.visits().iter().map(|stop| (problem.job(stop.job), stop.release));
            let Some(with_breaks) = timer.time(class, visits) else { return false };
            value = with_breaks;
            self.stops[1..].iter_mut().zip(timer.starts()).for_each(|(stop, start)| stop.start = start);
        }
        self.stops[last + 1].start = self.stops[last].end() + self.stops[last + 1].drive;
        (self.summary.value, self.summary.usage) = (value, usage);
        true
    }

    /// Works out how far each stop of a timed route can be delayed.
    pub(super) fn refresh_slack(&mut self, problem: &Problem) {
        let class = &problem.classes[self.class];
        let (mut room, mut most_saved, mut carefree_from) = (0, 0, 0);
        let (back, earlier) = self.stops.split_last_mut().expect("a route has its ends");
        let mut next = &*back;
        for (position, stop) in earlier.iter_mut().enumerate().rev() {
            // A stop on the way can shorten a drive of a matrix, but an estimated one only by rounding.
            let saved = if class.legs.is_estimate { 1 } else { next.drive };
            room = room.max(next.latest - stop.free - next.drive + saved);
            most_saved = most_saved.max(saved);
            if carefree_from == 0 && next.late_rate > 0.0 && next.latest > next.late_after {
                carefree_from = position + 2;
            }
            if position > 0 {
                stop.latest = latest_start(problem.job(stop.job), next.latest - next.drive);
            }
            next = stop;
        }
        self.gaps.refill(&self.stops);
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
