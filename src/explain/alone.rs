//! Why a task cannot be done even by someone with nothing else to do.

use super::change::Remedy;
use super::trip::Trip;
use super::{Explainer, words};
use crate::model::{Duration, Period, Task, TaskIndex, TechnicianIndex, Time};
use crate::problem::Job;
use crate::routes::RouteTimer;

/// A change is looked for among this many technicians: those who come nearest to being able.
const CANDIDATES: usize = 6;

impl Explainer<'_> {
    /// False only if no plan can have the task, links aside.
    pub(super) fn is_within_reach(&self, task: usize) -> bool {
        let jobs = || self.problem.jobs_of_task(task).iter();
        jobs().any(|job| self.works_alone(job)) || jobs().any(|job| self.can_reach(job))
    }

    /// Whether a route of this one job keeps every rule.
    pub(super) fn works_alone(&self, job: &Job) -> bool {
        RouteTimer::default().value(&self.problem.classes[job.class()], [job]).is_some()
    }

    /// False only if no route of the job's class can have it.
    pub(super) fn can_reach(&self, job: &Job) -> bool {
        let (class, task) = (&self.problem.classes[job.class()], &self.day.tasks[job.task()]);
        let who = self.first_able(job);
        let works_by = |drives| Trip::new(self.day, who, TaskIndex(job.task()), drives).is_some_and(Trip::works);
        self.works_alone(job) || (!class.legs.is_estimate && self.reach.least(who, task.location).is_none_or(works_by))
    }

    /// For a task that is not within reach.
    pub(super) fn why_never(&self, task: usize) -> String {
        let (day, index, task) = (self.day, TaskIndex(task), &self.day.tasks[task]);
        let for_anyone = contradiction(task).or_else(|| self.overtaken(index));
        let staff = for_anyone.map_or_else(|| self.staff_for(task), Err);
        let staff = match staff.and_then(|staff| self.still_able(index, staff)) {
            Ok(staff) => staff,
            Err(reason) => return reason,
        };
        let mut nearest = staff.clone();
        nearest.sort_by_cached_key(|&who| self.shortfall(who, task));
        let mut best: Option<(TechnicianIndex, Remedy)> = None;
        for &who in nearest.iter().take(CANDIDATES) {
            let trip = Trip::new(day, who, index, self.reach.direct(&day[who], task.location));
            if let Some(remedy) = trip.and_then(|trip| Remedy::find(&trip, best.as_ref().map(|best| &best.1))) {
                best = Some((who, remedy));
            }
        }
        let direct = |who: TechnicianIndex| {
            Some((who, Trip::new(day, who, index, self.reach.direct(&day[who], task.location))?))
        };
        let Some((who, trip)) = best.iter().map(|best| best.0).chain(nearest).find_map(direct) else {
            return self.no_direct_way(task, &staff);
        };
        let name = day[who].label();
        let mut obstacle = self.obstacle_of_the_day(&trip, who).unwrap_or_else(|| obstacle(&trip, name));
        if trip.setup > Duration(0) && trip.changed(|trip| trip.setup = Duration(0)).works() {
            obstacle += &format!(" The set-up there takes {}.", words::duration(trip.setup));
        }
        match best {
            Some((_, remedy)) => format!("{obstacle} {name} could do it if {}.", words::list(remedy.clauses)),
            None if staff.len() > 1 => format!("{obstacle} Nobody else can do it either."),
            None => obstacle,
        }
    }

    fn no_direct_way(&self, task: &Task, staff: &[TechnicianIndex]) -> String {
        let site = &self.day[task.location];
        let site = site.name.as_ref().unwrap_or(&site.id);
        let able =
            || staff.iter().filter(|&&who| self.problem.shift_of(crate::model::ShiftIndex::first(who)).is_some());
        if able().next().is_none() {
            return "Nobody who may do it can take another task.".to_owned();
        }
        let ways: Option<Vec<_>> = able().map(|&who| self.reach.least(who, task.location)).collect();
        let direction = match ways {
            Some(ways) if ways.iter().all(|[out, _]| out.is_none()) => "to",
            Some(ways) if ways.iter().all(|[out, back]| out.is_none() || back.is_none()) => "back from",
            _ => return format!("There is no direct way to {site} and back, and none by other sites fits the day."),
        };
        format!("There is no way {direction} {site} for anyone who may do it, even by other sites.")
    }

    /// Roughly how far the technician is from being able: limits broken, then time lacking.
    fn shortfall(&self, technician: TechnicianIndex, task: &Task) -> (bool, Duration) {
        let (who, progress) = (&self.day[technician], self.day.progress(crate::model::ShiftIndex::first(technician)));
        let ([Some(out), Some(back)], Some(hours)) = (self.reach.direct(who, task.location), who.hours.span()) else {
            return (true, Duration(i64::MAX));
        };
        let length = who.paced(task.duration);
        let starts = match (task.appointment.start.or(task.pin.start), &task.windows, &task.start_windows) {
            (Some(start), ..) => Some(Period { from: start, to: start }),
            (None, Some(windows), _) => windows.span().map(|span| Period { to: span.to - length, ..span }),
            (None, None, windows) => windows.as_ref().and_then(|windows| windows.span()),
        };
        let starts = starts.unwrap_or(hours);
        let out = if progress.done_at.is_some() { out.duration } else { who.beyond_commute(out.duration) };
        let (out, back) = (out + self.day.setup(who.start, task.location), who.beyond_commute(back.duration));
        let done_by = who.off_from.unwrap_or(hours.to).min(hours.to - back);
        let lacking = starts.from.max(hours.from.max(progress.free_from) + out) - starts.to.min(done_by - length);
        let is_over_a_limit = who.capacity.is_some_and(|most| task.load.saturating_add(progress.used.load) > most)
            || who.max_duty.is_some_and(|most| out + length + back > most);
        (is_over_a_limit, lacking)
    }
}

/// What rules the task out whoever is on duty.
fn contradiction(task: &Task) -> Option<String> {
    let has_no_window = [&task.windows, &task.start_windows].into_iter().flatten().any(|windows| windows.is_empty());
    match (task.appointment.start, task.pin.start) {
        (Some(appointed), Some(pinned)) if appointed != pinned => {
            Some(format!("It is pinned at {pinned}, but its appointment is at {appointed}. Remove one of the two."))
        }
        (None, _) if has_no_window => Some("It has no window today.".to_owned()),
        _ => None,
    }
}

/// What stops a trip that does not work.
fn obstacle(trip: &Trip, name: &str) -> String {
    let Trip { who, task, .. } = trip;
    let unlimited = trip.without_limits();
    let length = who.paced(task.duration);
    let windows = task.windows.as_ref().filter(|_| task.appointment.start.is_none());
    let longest = windows.and_then(|windows| windows.iter().map(|window| window.to - window.from).max());
    let when = match (task.appointment.start, task.pin.start) {
        (Some(start), _) => format!(" at the appointed {start}"),
        (None, Some(start)) => format!(" at the pinned {start}"),
        (None, None) if task.windows.is_some() || task.start_windows.is_some() => " in its window".to_owned(),
        (None, None) => String::new(),
    };
    if let Some(longest) = longest.filter(|&longest| longest < length) {
        format!("It takes {}, and no window is longer than {}.", words::duration(length), words::duration(longest))
    } else if let Some(most) = who.capacity.filter(|&most| task.load > most) {
        format!("Its load is {}, and {name} carries at most {most}.", task.load)
    } else if unlimited.clone().works() {
        let with = if trip.progress.used.tasks > 0 { "On top of the work so far" } else { "Even on its own" };
        format!("{with}, it takes {name} past a limit of their day.")
    } else if unlimited.changed(|trip| trip.who.breaks.clear()).works() {
        format!("It leaves {name} no time for a break.")
    } else if let Some(start) =
        task.pin.start.filter(|&start| task.appointment.start.is_none() && !is_open(task, start, length))
    {
        format!("It is pinned at {start}, which its windows do not allow.")
    } else if who.hours.span().is_some_and(|hours| hours.from < trip.progress.free_from) {
        let free = words::minute_after(trip.progress.free_from);
        format!("{name} is free from {free}, and cannot then get there, do it{when} and get back within their hours.")
    } else {
        format!("{name} cannot get there, do it{when} and get back within their hours.")
    }
}

fn is_open(task: &Task, start: Time, length: Duration) -> bool {
    [(&task.windows, start + length), (&task.start_windows, start)].into_iter().all(|(windows, end)| {
        windows.as_ref().is_none_or(|windows| windows.iter().any(|window| window.from <= start && end <= window.to))
    })
}
