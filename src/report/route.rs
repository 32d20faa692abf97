//! One technician's day.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Drive, Stretch};
use crate::model::{Day, Duration, Metres, ScheduledRoute, Time};

/// What one technician does. They set out just in time for the first task, and leave each task as soon as it ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// Their id.
    pub technician: String,
    /// Their name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// When they set out.
    pub leave: Time,
    /// When they are back, with any break on the way.
    pub back: Time,
    /// The sums of the day.
    pub totals: Totals,
    /// In the order driven.
    pub visits: Vec<Visit>,
    /// From the last task to their end.
    pub drive_back: Drive,
    /// In the order of the technician's list.
    pub breaks: Vec<Stretch>,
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
    /// The time between arrival and start that is not a break.
    pub wait: Duration,
    /// How long after it is due it ends.
    pub lateness: Duration,
    /// The leg that leads here.
    pub drive: Drive,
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
    /// By how much the end of the last task plus the drive back passes the start of overtime.
    pub overtime: Duration,
    /// The load of all its tasks.
    pub load: u64,
}

impl Route {
    pub(super) fn new(day: &Day, scheduled: &ScheduledRoute) -> Self {
        let who = &day[scheduled.technician];
        let breaks = scheduled.breaks.iter().zip(&who.breaks);
        let breaks: Vec<Stretch> = breaks.map(|(&start, rule)| Stretch { start, end: start + rule.duration }).collect();
        let mut rests = breaks.clone();
        rests.sort_unstable();

        let mut visits: Vec<Visit> = Vec::with_capacity(scheduled.visits.len());
        let mut here = who.start;
        for visit in &scheduled.visits {
            let (task, start) = (&day[visit.task], visit.start);
            let leg = day.leg(who, here, Some(task.location)).unwrap_or_default();
            let (drive, at) = match visits.last() {
                Some(previous) => (Drive::after(previous.end, leg, &rests), previous.end),
                None => (Drive::before(start, leg, &rests), start),
            };
            let Stretch { start: leave, end: arrival } = drive.span(at);
            let rested = rests.iter().filter(|rest| arrival <= rest.start && rest.end <= start);
            let end = start + who.paced(task.duration);
            visits.push(Visit {
                task: task.id.clone(),
                name: task.name.clone(),
                location: day[task.location].id.clone(),
                leave,
                arrival,
                start,
                end,
                wait: start - arrival - rested.map(|rest| rest.length()).sum::<Duration>(),
                lateness: past(end, task.due),
                drive,
                extra: task.extra.clone(),
            });
            here = Some(task.location);
        }

        let done = visits.last().map(|last| last.end).unwrap_or_default();
        let drive_back = Drive::after(done, day.leg(who, here, who.end).unwrap_or_default(), &rests);
        let drives = || visits.iter().map(|visit| &visit.drive).chain([&drive_back]);
        let totals = Totals {
            tasks: visits.len(),
            work: visits.iter().map(|visit| visit.end - visit.start).sum(),
            driving: drives().map(|drive| drive.duration).sum(),
            distance: drives().map(|drive| drive.distance).sum(),
            waiting: visits.iter().map(|visit| visit.wait).sum(),
            breaks: rests.iter().map(|rest| rest.length()).sum(),
            lateness: visits.iter().map(|visit| visit.lateness).sum(),
            overtime: past(done + drive_back.duration, who.overtime.map(|rule| rule.after)),
            load: scheduled.visits.iter().map(|visit| day[visit.task].load).fold(0, u64::saturating_add),
        };
        Self {
            technician: who.id.clone(),
            name: who.name.clone(),
            leave: visits.first().map_or(done, |first| first.leave),
            back: drive_back.span(done).end,
            totals,
            visits,
            drive_back,
            breaks,
            extra: who.extra.clone(),
        }
    }
}

fn past(time: Time, limit: Option<Time>) -> Duration {
    limit.map_or(Duration(0), |limit| time.max(limit) - limit)
}
