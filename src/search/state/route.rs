//! The search's own route: its stops, and what is cached to judge a change in constant time.
//!
//! [`Route::retime`] restates the step of [`crate::routes`] for speed. A property test holds the two together.

use super::breaks::take_break;
use super::duty::{DutyCache, plain_duty};
use super::gaps::Gaps;
use super::stop::{Stop, UNKNOWN_DRIVE};
use crate::model::TechnicianIndex;
use crate::problem::{BreakWindow, FOREVER, Job, Problem, Secs, Shift, Usage};
use crate::routes::{RouteState, RouteTimer};

/// What is known of a route as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// What it adds to the objective, before its pools of duty and continuity are charged.
    pub(crate) value: f64,
    /// What it takes of those pools.
    pub(super) duty: Secs,
    pub(crate) usage: Usage,
    /// The time of its tasks and legs.
    pub(crate) time: Secs,
    /// No job that takes longer than this fits anywhere in it.
    pub(crate) room: Secs,
    pub(crate) spare_load: i64,
    /// From this position on, a delay costs nothing.
    pub(super) free_delay_from: usize,
}

/// Enough of a route's summary to rule it out for most jobs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    pub(crate) time: Secs,
    /// The limits on tasks and on shifts keep both of these within their bits.
    pub(crate) visits: u16,
    pub(crate) class: u16,
    pub(crate) load: i64,
}

#[derive(Debug, Default)]
pub(crate) struct Route {
    pub(crate) summary: Summary,
    pub(crate) class: usize,
    pub(crate) technician: TechnicianIndex,
    /// When its day begins. Moves compare routes of different days by the time of day.
    pub(crate) midnight: Secs,
    /// Leaving home, the visits, and getting back.
    pub(crate) stops: Vec<Stop>,
    pub(super) gaps: Gaps,
    pub(super) duty: DutyCache,
}

impl Route {
    pub(super) fn new(problem: &Problem, shift: usize) -> Self {
        let (Shift { class: index, technician, .. }, class) = (problem.shifts[shift], problem.class_of(shift));
        let (start, latest) = (class.leave_from, class.back_by);
        let leave = Stop { place: class.start, start, free: start, free_after_break: FOREVER, ..Stop::default() };
        // Overtime is lateness at the end of the route.
        let mut back = Stop { place: class.end, latest, latest_before_break: -FOREVER, ..Stop::default() };
        (back.late_after, back.late_rate) = (class.cost.overtime_after, class.cost.overtime_rate);
        let mut route =
            Self { class: index, technician, midnight: class.midnight, stops: vec![leave, back], ..Self::default() };
        route.refresh_slack(problem);
        route
    }

    pub(super) fn copy_from(&mut self, other: &Route) {
        (self.summary, self.class) = (other.summary, other.class);
        (self.technician, self.midnight) = (other.technician, other.midnight);
        self.stops.clone_from(&other.stops);
        self.gaps.copy_from(&other.gaps);
        self.duty.copy_from(&other.duty);
    }

    /// How many visits it has. They are at positions 1 to this.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.stops.len() - 2
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn visits(&self) -> &[Stop] {
        &self.stops[1..self.stops.len() - 1]
    }

    #[inline]
    pub(super) fn room(&self) -> Room {
        Room {
            time: self.summary.room,
            visits: self.len() as u16,
            class: self.class as u16,
            load: self.summary.spare_load,
        }
    }

    /// The state of the route before the stop at `position`, as far as its time goes.
    pub(crate) fn state_before(&self, position: usize) -> RouteState {
        RouteState::at(self.stops[position - 1].place, self.stops[position - 1].free)
    }

    /// The position of the first stop that is not over at this time of day.
    pub(crate) fn position_at(&self, time: Secs) -> usize {
        1 + self.visits().partition_point(|stop| stop.end() <= self.midnight + time)
    }

    /// Works out starts, usage and value from the stops and their releases. False if a rule is broken.
    pub(super) fn retime(&mut self, problem: &Problem, timer: &mut RouteTimer) -> bool {
        let class = &problem.classes[self.class];
        let last = self.len();
        if last == 0 {
            (self.stops[1].drive, self.stops[1].start, self.summary) = (0, 0, Summary::default());
            return true;
        }
        let (legs, (back, visits)) = (&class.legs, self.stops[1..].split_last_mut().expect("a route has its ends"));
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
        let time = work + usage.driving;
        (usage.load, usage.busy) = (load, time);
        if !legs.is_all_driving() {
            let all =
                self.stops.windows(2).fold(Usage::default(), |all, two| all + legs.usage(two[0].place, two[1].place));
            (usage.driving, usage.busy) = (all.driving, work + all.busy);
        }
        if home > class.back_by || !usage.within(class.limits) {
            return false;
        }
        let duty = match &class.breaks.list[..] {
            _ if class.counts_duty() => plain_duty(problem, class, &self.stops),
            [] => Some(0),
            [pause] => {
                let Some(cost) = take_break(problem, pause, &mut self.stops) else { return false };
                value -= cost;
                Some(0)
            }
            _ => None,
        };
        let pooled_duty = if let Some(duty) = duty {
            if duty > class.duty.most {
                return false;
            }
            value -= legs.cost_of(usage.driving, usage.metres) + class.cost.of(home, duty, usage);
            class.pooled_duty(duty)
        } else {
            let visits = self.visits().iter().map(|stop| (problem.job(stop.job), stop.release));
            let is_held = |at: usize| {
                let Stop { is_linked, may_delay, .. } = self.visits()[at];
                is_linked && !may_delay && problem.is_awaited(visits.clone().skip(at).map(|it| it.0))
            };
            let Some(timed) = timer.time_holding(class, visits.clone(), is_held) else { return false };
            value = timed;
            self.stops[1..].iter_mut().zip(timer.starts()).for_each(|(stop, start)| stop.start = start);
            timer.pooled_duty(class)
        };
        (value, self.summary.duty) = (value + class.refund(pooled_duty), pooled_duty);
        self.stops[last + 1].start = self.stops[last].end() + self.stops[last + 1].drive;
        (self.summary.value, self.summary.usage, self.summary.time) = (value, usage, time);
        true
    }

    /// Works out how far each stop of a timed route can be delayed.
    pub(super) fn refresh_slack(&mut self, problem: &Problem) {
        let class = &problem.classes[self.class];
        let (mut room, mut most_saved, mut free_delay_from) = (0, 0, 0);
        let (back, earlier) = self.stops.split_last_mut().expect("a route has its ends");
        let mut next = &*back;
        for (position, stop) in earlier.iter_mut().enumerate().rev() {
            // A stop on the way can shorten a drive of a matrix, but an estimated one only by rounding.
            let saved = if class.legs.is_estimate { 1 } else { next.drive };
            room = room.max(next.latest - stop.free - next.drive + saved);
            most_saved = most_saved.max(saved);
            if free_delay_from == 0 && next.late_rate > 0.0 && next.latest > next.late_after {
                free_delay_from = position + 2;
            }
            if position > 0 {
                stop.latest = latest_start(problem.job(stop.job), next.latest - next.drive);
            }
            next = stop;
        }
        self.gaps.refill(&self.stops);
        if let Some((_, longest)) = &class.breaks.longest {
            self.refresh_break_times(problem, longest);
        }
        if class.counts_duty() {
            self.duty.refill(problem, class, &self.stops);
        }
        self.summary.room = room.min(class.working_time() - self.summary.time + most_saved);
        self.summary.spare_load = class.limits.load - self.summary.usage.load;
        self.summary.free_delay_from = free_delay_from;
    }

    fn refresh_break_times(&mut self, problem: &Problem, longest: &BreakWindow) {
        for position in 1..=self.len() {
            let (before, stop) = (self.stops[position - 1], &mut self.stops[position]);
            let arrival = (before.free_after_break + stop.drive).min(longest.arrival(before.free, stop.drive));
            let start = problem.job(stop.job).starts.earliest_from(arrival.max(stop.release));
            stop.free_after_break = start.map_or(FOREVER, |start| start + stop.duration);
        }
        for position in (1..=self.len()).rev() {
            let (next, stop) = (self.stops[position + 1], &mut self.stops[position]);
            let end_by = (next.latest_before_break - next.drive).max(longest.departure(next.latest, next.drive));
            stop.latest_before_break = latest_start(problem.job(stop.job), end_by);
        }
    }

    /// What it costs this route, at the least, if the stop at `position` cannot start before `time`.
    #[inline]
    pub(super) fn delay_cost(&self, position: usize, mut time: Secs) -> f64 {
        let mut cost = 0.0;
        for index in position..self.summary.free_delay_from {
            let stop = &self.stops[index];
            if index > position {
                time += stop.drive;
            }
            if time <= stop.start {
                break;
            }
            cost += stop.cost_of_delay(stop.start, time);
            time += stop.duration;
        }
        cost
    }
}

#[inline]
fn latest_start(job: &Job, end_by: Secs) -> Secs {
    job.starts.latest_until(end_by - job.duration).unwrap_or(-FOREVER)
}
