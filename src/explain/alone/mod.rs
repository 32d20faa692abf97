//! Why a task cannot be done even by someone with nothing else to do.

mod days;
mod past;
mod staff;

use super::change::Remedy;
use super::duty::Share;
use super::trip::Trip;
use super::{Explainer, words};
use crate::model::{Day, Duration, Period, Periods, ShiftIndex, Task, TaskIndex, Time};
use crate::problem::Job;
use crate::routes::RouteTimer;
use days::Days;

/// A change is looked for among this many shifts: those that come nearest to being able.
const CANDIDATES: usize = 6;

impl Explainer<'_> {
    /// False only if no plan can have the task, links aside.
    pub(super) fn is_within_reach(&self, task: usize) -> bool {
        let jobs = || self.problem.each_job(task);
        jobs().any(|job| self.works_alone(&job)) || jobs().any(|job| self.can_reach(&job))
    }

    /// Whether a route of this one job keeps every rule.
    pub(super) fn works_alone(&self, job: &Job) -> bool {
        RouteTimer::default().value(&self.problem.classes[job.class()], [job]).is_some()
    }

    /// False only if no route of the job's class can have it.
    pub(super) fn can_reach(&self, job: &Job) -> bool {
        let (class, task) = (&self.problem.classes[job.class()], &self.day.tasks[job.task()]);
        let shift = self.first_able(job);
        let works_by = |drives| Trip::new(self.day, shift, TaskIndex(job.task()), drives).is_some_and(Trip::works);
        self.works_alone(job)
            || (!class.legs.is_estimate && self.reach.least(shift, task.location).is_none_or(works_by))
    }

    /// For a task that is not within reach.
    pub(super) fn why_never(&self, index: usize) -> String {
        let (day, index, task) = (self.day, TaskIndex(index), &self.day.tasks[index]);
        let for_anyone = self.contradiction(task).or_else(|| self.overtaken(index));
        let staff = for_anyone.map_or_else(|| self.staff_for(task), Err).and_then(|staff| self.untied(index, staff));
        let staff = staff.and_then(|staff| match day.has_several_days() {
            true => self.on_its_days(index, staff),
            false => self.not_off(task, staff, ""),
        });
        let staff = match staff {
            Ok(staff) => staff,
            Err(reason) => return reason,
        };
        let mut nearest = staff.clone();
        nearest.sort_by_cached_key(|&shift| self.shortfall(shift, task));
        let mut best: Option<(ShiftIndex, Remedy)> = None;
        for &shift in nearest.iter().take(CANDIDATES) {
            let rival = best.as_ref().map(|best| &best.1);
            if let Some(remedy) = self.direct_trip(shift, index).and_then(|trip| Remedy::find(day, &trip, rival)) {
                best = Some((shift, remedy));
            }
        }
        let direct = |shift| Some((shift, self.direct_trip(shift, index)?));
        let Some((shift, trip)) = best.iter().map(|best| best.0).chain(nearest).find_map(direct) else {
            return self.no_direct_way(task, &staff);
        };
        let name = day[shift].label();
        let mut obstacle = self.obstacle_of_the_day(&trip, shift).unwrap_or_else(|| obstacle(day, &trip, name));
        if trip.setup > Duration(0) && trip.changed(|trip| trip.setup = Duration(0)).works() {
            obstacle += &format!(" The set-up there takes {}.", words::duration(trip.setup));
        }
        match best {
            Some((_, remedy)) => {
                format!("{obstacle} {name} could do it{} if {}.", self.when(shift), words::list(remedy.clauses))
            }
            None if staff.iter().any(|other| other.technician != shift.technician) => {
                format!("{obstacle} Nobody else can do it either.")
            }
            None => obstacle,
        }
    }

    fn direct_trip(&self, shift: ShiftIndex, task: TaskIndex) -> Option<Trip> {
        Trip::new(self.day, shift, task, self.reach.direct(&self.day[shift], self.day[task].location))
    }

    fn no_direct_way(&self, task: &Task, staff: &[ShiftIndex]) -> String {
        let site = &self.day[task.location];
        let site = site.name.as_ref().unwrap_or(&site.id);
        let able = || staff.iter().filter(|&&shift| self.problem.shift_of(shift).is_some());
        if able().next().is_none() {
            return "Nobody who may do it can take another task.".to_owned();
        }
        let ways: Option<Vec<_>> = able().map(|&shift| self.reach.least(shift, task.location)).collect();
        let direction = match ways {
            Some(ways) if ways.iter().all(|[out, _]| out.is_none()) => "to",
            Some(ways) if ways.iter().all(|[out, back]| out.is_none() || back.is_none()) => "back from",
            _ => return format!("There is no direct way to {site} and back, and none by other sites fits the day."),
        };
        format!("There is no way {direction} {site} for anyone who may do it, even by other sites.")
    }

    /// Roughly how far the shift is from being able: limits broken, then time lacking.
    fn shortfall(&self, shift: ShiftIndex, task: &Task) -> (bool, Duration) {
        let (who, progress) = (&self.day[shift], self.day.progress(shift));
        let ([Some(out), Some(back)], Some(hours)) = (self.reach.direct(who, task.location), who.hours.span()) else {
            return (true, Duration(i64::MAX));
        };
        let (length, days) = (who.paced(task.duration), Days::of([&hours]));
        // The windows of other days say nothing about this shift.
        let span = |windows: &Periods| {
            let mut near = windows.iter().filter(|&it| !self.day.has_several_days() || days.meets(Days::of([it])));
            near.next().map(|first| Period { from: first.from, to: near.next_back().unwrap_or(first).to })
        };
        let starts = match (task.appointment.start.or(task.pin.start), &task.windows, &task.start_windows) {
            (Some(start), ..) => Some(Period { from: start, to: start }),
            (None, Some(windows), _) => span(windows).map(|span| Period { to: span.to - length, ..span }),
            (None, None, windows) => windows.as_ref().and_then(span),
        };
        let starts = starts.unwrap_or(hours);
        let out = if progress.done_at.is_some() { out.duration } else { who.beyond_commute(out.duration) };
        let (out, back) = (out + self.day.setup(who.start, task.location), who.beyond_commute(back.duration));
        let done_by = who.off().unwrap_or(hours.to).min(hours.to - back);
        let lacking = starts.from.max(hours.from.max(progress.free_from) + out) - starts.to.min(done_by - length);
        let mut totals = self.day[shift.technician].max_total_duty.iter();
        let total = totals.find(|total| total.covers(self.day.day_of(shift))).map(|total| total.duration);
        let is_over_a_limit = who.capacity.is_some_and(|most| task.load.saturating_add(progress.used.load) > most)
            || who.max_duty.into_iter().chain(total).any(|most| out + length + back > most);
        (is_over_a_limit, lacking)
    }

    /// What rules the task out whoever is on duty.
    fn contradiction(&self, task: &Task) -> Option<String> {
        let has_no_window = [&task.windows, &task.start_windows].into_iter().flatten().any(|it| it.is_empty());
        match (task.appointment.start, task.pin.start) {
            (Some(appointed), Some(pinned)) if appointed != pinned => {
                let [appointed, pinned] = [appointed, pinned].map(|time| self.day.time_name(time));
                Some(format!("It is pinned at {pinned}, but its appointment is at {appointed}. Remove one of the two."))
            }
            (None, _) if has_no_window => Some(format!("It has no window{}.", self.today())),
            _ => None,
        }
    }
}

/// What stops a trip that does not work.
fn obstacle(day: &Day, trip: &Trip, name: &str) -> String {
    let Trip { who, task, .. } = trip;
    let unlimited = trip.without_limits();
    let length = who.paced(task.duration);
    let windows = task.windows.as_ref().filter(|_| task.appointment.start.is_none());
    let longest = windows.and_then(|windows| windows.iter().map(|window| window.to - window.from).max());
    let when = match (task.appointment.start, task.pin.start) {
        (Some(start), _) => format!(" at the appointed {}", day.time_name(start)),
        (None, Some(start)) => format!(" at the pinned {}", day.time_name(start)),
        (None, None) if task.windows.is_some() || task.start_windows.is_some() => " in its window".to_owned(),
        (None, None) => String::new(),
    };
    if let Some(longest) = longest.filter(|&longest| longest < length) {
        format!("It takes {}, and no window is longer than {}.", words::duration(length), words::duration(longest))
    } else if let Some(most) = who.capacity.filter(|&most| task.load > most) {
        format!("Its load is {}, and {name} carries at most {most}.", task.load)
    } else if unlimited.clone().works() {
        let is_total = trip.changed(|trip| trip.total = None).works();
        let has_worked = trip.progress.used.tasks > 0 || (is_total && trip.total.is_some_and(Share::is_begun));
        let with = if has_worked { "On top of the work so far" } else { "Even on its own" };
        let limit = if is_total { "their limit on total duty" } else { "a limit of their day" };
        format!("{with}, it takes {name} past {limit}.")
    } else if unlimited.changed(|trip| trip.who.breaks.clear()).works() {
        format!("It leaves {name} no time for a break.")
    } else if let Some(start) =
        task.pin.start.filter(|&start| task.appointment.start.is_none() && !is_open(task, start, length))
    {
        format!("It is pinned at {}, which its windows do not allow.", day.time_name(start))
    } else if who.hours.span().is_some_and(|hours| hours.from < trip.progress.free_from) {
        let free = day.time_name(words::minute_after(trip.progress.free_from));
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
