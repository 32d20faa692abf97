//! One shift of one technician.

use std::ops::Not;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::drive::is_zero;
use super::{Drive, Parts, Stretch};
use crate::model::{Break, Day, Duration, Leg, Metres, ScheduledRoute, Time};

/// What one technician does in one shift. They set out just in time for the first task, and leave each task as soon as it ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// Their id.
    pub technician: String,
    /// Their name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// For someone with `shifts`, the position of this one in that list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shift: Option<usize>,
    /// For someone with `shifts`, the day of this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub day: Option<u32>,
    /// When they set out.
    pub leave: Time,
    /// When they are back, with any break on the way.
    pub back: Time,
    /// The sums of the day.
    pub totals: Totals,
    /// What it spends, its wage included. That has the contracted hours too, unless they have `shifts`.
    #[serde(default)]
    pub cost: f64,
    /// In the order driven.
    pub visits: Vec<Visit>,
    /// From the last task to their end.
    pub drive_back: Drive,
    /// In the order of the technician's list.
    pub breaks: Vec<Stretch>,
    /// The positions in that list of the breaks that the past has left no time for. `breaks` passes over them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missed_breaks: Vec<usize>,
    /// The technician's `extra`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra: Option<Value>,
}

/// A task that is done, and the way to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Visit {
    /// The task's id.
    pub task: String,
    /// The task's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The id of its location.
    pub location: String,
    /// When the technician leaves the stop before.
    pub leave: Time,
    /// When they get here.
    pub arrival: Time,
    /// When the task starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// The time between arrival and start that is neither a break nor set-up. It is duty.
    pub wait: Duration,
    /// The set-up of its location: just before the start, in more than one stretch where breaks split it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub setup: Vec<Stretch>,
    /// How long after it is due it ends.
    pub lateness: Duration,
    /// By how many days it misses its deadline.
    #[serde(default, skip_serializing_if = "is_on_time")]
    pub days_late: u32,
    /// The leg that leads here.
    pub drive: Drive,
    /// It can no longer be changed: it has set off, or is `actual`, or comes before one that is.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub past: bool,
    /// Its start and end are what happened, or is under way.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub actual: bool,
    /// The task must be done again.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub failed: bool,
    /// Only its start was reported.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub under_way: bool,
    /// The task's `extra`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra: Option<Value>,
}

/// The sums of one route.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Totals {
    /// How many tasks are done.
    pub tasks: usize,
    /// The time spent on them.
    pub work: Duration,
    /// The time driven, the way back included.
    pub driving: Duration,
    /// The distance driven, the way back included.
    pub distance: Metres,
    /// The time spent waiting.
    pub waiting: Duration,
    /// The time spent on breaks.
    pub breaks: Duration,
    /// The lateness of all its tasks.
    pub lateness: Duration,
    /// By how much the end of the last task plus the drive back, less the commute, passes the start of overtime.
    pub overtime: Duration,
    /// The load of all its tasks.
    pub load: u64,
    /// The time spent on set-up.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub setup: Duration,
    /// The part of the driving that is their own time.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub commute: Duration,
    /// From setting out to getting back, less the commute and the unpaid breaks between tasks.
    #[serde(default)]
    pub duty: Duration,
    /// The time that is paid for: their duty, or their contracted hours if those are more and they have no `shifts`.
    #[serde(default)]
    pub paid: Duration,
}

impl Route {
    /// The route, and what it adds to the objective.
    pub(super) fn new(day: &Day, scheduled: &ScheduledRoute, now: Option<Time>) -> (Self, Parts) {
        let (shift, person) = (scheduled.shift(), &day[scheduled.technician]);
        let (who, has_shifts) = (&day[shift], !person.shifts.is_empty());
        let stretch =
            |(start, rule): (&Option<Time>, &Break)| start.map(|start| Stretch { start, end: start + rule.duration });
        let breaks: Vec<Stretch> = scheduled.breaks.iter().zip(&who.breaks).filter_map(stretch).collect();
        let mut rests = breaks.clone();
        rests.sort_unstable();

        let mut visits: Vec<Visit> = Vec::with_capacity(scheduled.visits.len());
        let last_actual = scheduled.visits.iter().rposition(|visit| day[visit.task].actual.is_some());
        // An `actual` visit may outlast the one after it.
        let (mut here, mut done, mut is_past) = (who.start, None, true);
        let (mut setups, mut sets_out) = (Duration(0), None);
        for (position, visit) in scheduled.visits.iter().enumerate() {
            let (task, start) = (&day[visit.task], visit.start);
            let leg = day.leg(who, here, Some(task.location)).unwrap_or_default();
            let setup =
                Drive::before(start, Leg { duration: day.setup(here, task.location), ..Leg::default() }, &rests);
            let on_site = setup.span(start).start;
            let latest = Drive::before(on_site, leg, &rests);
            is_past = is_past && (Some(position) <= last_actual || Some(latest.span(on_site).start) < now);
            setups = setups + setup.duration;
            sets_out.get_or_insert(start - setup.duration - who.beyond_commute(leg.duration));
            let free = done.map(|done: Time| now.filter(|_| !is_past).map_or(done, |now| now.max(done)));
            let (drive, at) = match free {
                Some(free) => (Drive::after(free, leg, &rests), free.min(start)),
                None => (latest.with_commute(who.commute), on_site),
            };
            let drive = if task.actual.is_some() { drive.between(Time(0), start) } else { drive };
            let Stretch { start: leave, end: arrival } = drive.span(at);
            let setup = setup.between(arrival, start).stretches;
            let occupied = rests.iter().filter(|rest| arrival <= rest.start && rest.end <= start).chain(&setup);
            let end = task.actual.map_or(start + who.paced(task.duration), |actual| actual.end);
            visits.push(Visit {
                task: task.id.clone(),
                name: task.name.clone(),
                location: day[task.location].id.clone(),
                leave,
                arrival,
                start,
                end,
                wait: start - arrival - occupied.map(|part| part.length()).sum::<Duration>(),
                setup,
                lateness: past(end, task.due),
                days_late: task.days_late(day.day_of(shift)),
                drive,
                past: is_past,
                actual: task.actual.is_some(),
                failed: task.actual.is_some_and(|actual| actual.failed),
                under_way: task.actual.is_some_and(|actual| actual.under_way),
                extra: task.extra.clone(),
            });
            (here, done) = (Some(task.location), done.max(Some(end)));
        }

        let done = done.unwrap_or_default();
        let drive_back = Drive::after(done, day.leg(who, here, who.end).unwrap_or_default(), &rests);
        let drive_back = drive_back.with_commute(who.commute);
        let home = done + (drive_back.duration - drive_back.commute);
        let duty = home - sets_out.unwrap_or(home) - unpaid(&who.breaks, &scheduled.breaks, &visits);
        let drives = || visits.iter().map(|visit| &visit.drive).chain([&drive_back]);
        let totals = Totals {
            tasks: visits.len(),
            work: visits.iter().map(|visit| visit.end - visit.start).sum(),
            driving: drives().map(|drive| drive.duration).sum(),
            distance: drives().map(|drive| drive.distance).sum(),
            waiting: visits.iter().map(|visit| visit.wait).sum(),
            breaks: rests.iter().map(|rest| rest.length()).sum(),
            lateness: visits.iter().map(|visit| visit.lateness).sum(),
            overtime: past(home, who.overtime.map(|rule| rule.after)),
            load: scheduled.visits.iter().map(|visit| day[visit.task].load).fold(0, u64::saturating_add),
            setup: setups,
            commute: drives().map(|drive| drive.commute).sum(),
            duty,
            paid: who.paid(duty),
        };
        let parts = Parts::of_route(day, scheduled, &visits, &totals);
        let route = Self {
            technician: who.id.clone(),
            name: who.name.clone(),
            shift: has_shifts.then_some(shift.position),
            day: has_shifts.then(|| day.day_of(shift)),
            leave: visits.first().map_or(done, |first| first.leave),
            back: drive_back.span(done).end,
            totals,
            cost: parts.cost(),
            visits,
            drive_back,
            breaks,
            missed_breaks: (0..who.breaks.len()).filter(|&at| scheduled.breaks.get(at) == Some(&None)).collect(),
            extra: person.extra.clone(),
        };
        (route, parts)
    }
}

/// The time of the unpaid breaks that lie between two visits.
fn unpaid(breaks: &[Break], starts: &[Option<Time>], visits: &[Visit]) -> Duration {
    let Some((first, last)) = visits.first().zip(visits.last()) else { return Duration(0) };
    let is_between = |rule: &Break, start: Time| first.end <= start && start + rule.duration <= last.start;
    let taken = breaks.iter().zip(starts).filter(|(rule, start)| start.is_some_and(|start| is_between(rule, start)));
    taken.filter(|(rule, _)| rule.unpaid).map(|(rule, _)| rule.duration).sum()
}

fn is_on_time(days_late: &u32) -> bool {
    *days_late == 0
}

fn past(time: Time, limit: Option<Time>) -> Duration {
    limit.map_or(Duration(0), |limit| time.max(limit) - limit)
}
