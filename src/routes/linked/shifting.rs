//! Lowers the cost of linked routes by shifting them together, and by timing each in the room that the others leave.

use super::potentials::{Difference, minimise};
use super::{Position, ROUNDING};
use crate::problem::{Class, FOREVER, Job, Lag, Problem, Secs};
use crate::routes::timer::{RouteTimer, TimedRoute};

/// A time that may move, plus a constant.
type Instant = (usize, Secs);

/// The time that all fixed ones count from.
const MIDNIGHT: usize = 0;

/// The most times that routes are shifted and then timed one by one. Later rounds seldom gain.
const ROUNDS: usize = 3;

/// The starts of visits and breaks, and the rules and costs between them.
struct Timetable {
    times: Vec<Secs>,
    differences: Vec<Difference>,
}

impl Problem {
    /// `routes` keep every rule before and after. `held` stands in for the job of its task.
    pub(super) fn time_together(&self, routes: &mut [TimedRoute], at: &[Position], held: Option<&Job>) {
        let mut timer = RouteTimer::default();
        for _ in 0..ROUNDS {
            self.shift_together(routes, at, held);
            let mut has_gained = false;
            for shift in 0..routes.len() {
                if let Some(better) = self.time_between_others(shift, routes, at, held, &mut timer) {
                    (routes[shift], has_gained) = (better, true);
                }
            }
            if !has_gained {
                break;
            }
        }
    }

    /// A cheaper timing of one route, with any choice of windows and breaks, that moves no other route.
    fn time_between_others(
        &self,
        shift: usize,
        routes: &[TimedRoute],
        at: &[Position],
        held: Option<&Job>,
        timer: &mut RouteTimer,
    ) -> Option<TimedRoute> {
        let (class, route) = (self.class_of(shift), &routes[shift]);
        let value = timer.value(class, &self.jobs_between_others(shift, routes, at, held)?)?;
        (value > route.value + ROUNDING).then(|| timer.route(class, route.jobs.clone(), value))
    }

    /// The jobs of one route, with only the starts that keep its lags while no other route moves.
    pub(super) fn jobs_between_others(
        &self,
        shift: usize,
        routes: &[TimedRoute],
        at: &[Position],
        held: Option<&Job>,
    ) -> Option<Vec<Job>> {
        let route = &routes[shift];
        let visit = |task: usize| {
            at[task].map(|(shift, position)| {
                (routes[shift].starts[position], self.job(routes[shift].jobs[position]).duration)
            })
        };
        let jobs = || route.jobs.iter().map(|&id| self.job_unless(id, held));
        let narrowed = jobs().zip(&route.starts).enumerate().map(|(position, (job, &start))| {
            // A task of this very route may move too, so one that it waits for must not get any later.
            let deadline = |lag: &Lag| match (at[lag.to]?.0 == shift, visit(lag.to)?) {
                (true, _) => self.is_awaited(jobs().skip(position)).then_some(start),
                (false, (then, duration)) => Some(then - lag.between_starts(job.duration, duration)),
            };
            let deadline = self.links.lags_from(job.task()).iter().filter_map(deadline).fold(FOREVER, Secs::min);
            job.within(self.links.release(job.task(), job.duration, visit), deadline)
        });
        narrowed.collect()
    }

    /// Each visit keeps its window, and each break its leg.
    fn shift_together(&self, routes: &mut [TimedRoute], at: &[Position], held: Option<&Job>) {
        let lags: Vec<_> = self.links.lags.iter().filter_map(|lag| Some((lag, at[lag.from]?, at[lag.to]?))).collect();
        let mut table = Timetable { times: vec![0], differences: Vec::new() };
        // Entry `i` is the time of the first visit of route `i`, if a lag ties that route.
        let mut firsts = vec![None; routes.len()];
        for &(lag, from, to) in &lags {
            let [(from, from_duration), (to, to_duration)] = [from, to].map(|(shift, position)| {
                let (route, job) = (&routes[shift], |&id| self.job_unless(id, held));
                let add = || table.add_route(self.class_of(shift), &Vec::from_iter(route.jobs.iter().map(job)), route);
                (*firsts[shift].get_or_insert_with(add) + position, job(&route.jobs[position]).duration)
            });
            table.order((from, lag.between_starts(from_duration, to_duration)), (to, 0));
        }
        minimise(&mut table.times, &table.differences);

        let tied = firsts.into_iter().enumerate().filter_map(|(shift, first)| Some((shift, first?)));
        let shifted = tied.map(|(shift, first)| {
            let (mut route, mut times) = (routes[shift].clone(), table.times[first..].iter());
            for (start, time) in route.starts.iter_mut().chain(&mut route.breaks).zip(&mut times) {
                *start = time - table.times[MIDNIGHT];
            }
            self.value_as_timed(shift, &mut route);
            (shift, route)
        });
        let shifted: Vec<_> = shifted.collect();
        if shifted.iter().map(|(shift, route)| route.value - routes[*shift].value).sum::<f64>() > ROUNDING {
            shifted.into_iter().for_each(|(shift, route)| routes[shift] = route);
        }
    }
}

impl Timetable {
    /// Each second by which `time` is after `limit` costs `rate`.
    fn charge(&mut self, time: Instant, limit: Instant, rate: f64) {
        if rate > 0.0 && time.0 != limit.0 {
            self.differences.push(Difference { earlier: limit.0, later: time.0, most: limit.1 - time.1, rate });
        }
    }

    fn order(&mut self, first: Instant, then: Instant) {
        self.charge(first, then, f64::INFINITY);
    }

    fn keep_within(&mut self, time: usize, first: Secs, last: Secs) {
        self.order((MIDNIGHT, first), (time, 0));
        self.order((time, 0), (MIDNIGHT, last));
    }

    /// Adds the times of the visits, and then of the breaks. Returns the first of them.
    fn add_route(&mut self, class: &Class, jobs: &[&Job], route: &TimedRoute) -> usize {
        let (first, first_break) = (self.times.len(), self.times.len() + jobs.len());
        self.times.extend(route.starts.iter().chain(&route.breaks));
        let mut breaks: Vec<_> = (first_break..).zip(&class.breaks.list).collect();
        breaks.sort_by_key(|&(time, rule)| (self.times[time], rule.duration));
        let mut breaks = breaks.into_iter().peekable();
        let (mut here, mut free, mut home, mut unpaid) = (class.start, (MIDNIGHT, class.leave_from), (MIDNIGHT, 0), 0);
        for position in 0..=jobs.len() {
            let (time, job) = (first + position, jobs.get(position));
            let (there, needed) = job.map_or((class.end, (MIDNIGHT, class.back_by)), |job| (job.place, (time, 0)));
            home = (free.0, free.1 + class.legs.time(here, there));
            let (mut arrival, until) = (home, self.times[needed.0] + needed.1);
            while let Some((start, rule)) = breaks.next_if(|&(start, rule)| self.times[start] + rule.duration <= until)
            {
                self.keep_within(start, rule.first_start, rule.last_start);
                self.order(free, (start, 0));
                (free, arrival.1) = ((start, rule.duration), arrival.1 + rule.duration);
                let is_between = job.is_some() && (position > 0 || class.duty.since.is_some());
                unpaid += if rule.is_unpaid && is_between { rule.duration } else { 0 };
            }
            self.order(free, needed);
            self.order(arrival, needed);
            if let Some(job) = job {
                self.keep_within(time, job.starts.first_with(until), job.starts.last_with(until));
                self.charge((time, 0), (MIDNIGHT, job.late_after), job.late_rate);
                (here, free) = (there, (time, job.duration));
            }
        }
        let sets_out =
            class.duty.since.map_or((first, -class.first_leg_duty(jobs[0].place)), |since| (MIDNIGHT, since));
        self.charge(home, (MIDNIGHT, class.cost.overtime_after), class.cost.overtime_rate);
        self.charge(home, (sets_out.0, sets_out.1 + unpaid + class.cost.contracted), class.cost.pay_rate);
        self.order(home, (sets_out.0, sets_out.1 + unpaid + class.duty.most));
        first
    }
}
