//! Takes needless waiting out of a route that may break rules, and so cannot be timed by the engines.

use std::cmp::Reverse;

use crate::model::{Day, Duration, ScheduledRoute, ScheduledVisit, Task, Technician, Time};

/// Moves all before the last visit as late as its rules allow, and no visit past its `latest` start.
/// The order of visits and breaks stays, and no rule is broken that was kept.
pub(super) fn set_out_later(day: &Day, route: &mut ScheduledRoute, latest: impl Fn(&ScheduledVisit) -> Time) {
    let who = &day[route.shift()];
    let mut breaks: Vec<_> =
        who.breaks.iter().zip(&mut route.breaks).filter_map(|(rule, start)| Some((rule, start.as_mut()?))).collect();
    breaks.sort_by_key(|(rule, start)| Reverse((**start, rule.duration)));
    let last = route.visits.last().map(|visit| visit.start);
    let mut breaks = breaks.into_iter().skip_while(|(_, start)| Some(**start) >= last).peekable();
    for position in (1..route.visits.len()).rev() {
        let (visit, next) = (route.visits[position - 1], route.visits[position]);
        let (task, there) = (&day[visit.task], day[next.task].location);
        let (here, length) = (Some(task.location), who.paced(task.duration));
        let way = day.leg(who, here, Some(there)).unwrap_or_default().duration + day.setup(here, there);
        let (mut leaves_by, mut free_by) = (next.start - way, next.start);
        while let Some((rule, start)) = breaks.next_if(|(_, start)| **start >= visit.start + length) {
            *start = rule.start_window.to.min(free_by - rule.duration).max(*start);
            (leaves_by, free_by) = (leaves_by - rule.duration, *start);
        }
        let limit = latest(&visit).min(leaves_by.min(free_by) - length);
        route.visits[position - 1].start = last_start(who, task, limit).unwrap_or_default().max(visit.start);
    }
}

/// The last start up to `limit` that the hours and the task's own times allow.
fn last_start(who: &Technician, task: &Task, limit: Time) -> Option<Time> {
    (task.appointment.start.is_none() && task.pin.start.is_none()).then_some(())?;
    let length = who.paced(task.duration);
    let rules =
        [(Some(&who.hours), length), (task.windows.as_ref(), length), (task.start_windows.as_ref(), Duration(0))];
    let mut start = who.off().map_or(limit, |off| limit.min(off - length));
    loop {
        let allowed = rules.iter().try_fold(start, |start, &(periods, length)| {
            let Some(periods) = periods else { return Some(start) };
            let starts = periods.iter().map(|period| (period.from, start.min(period.to - length)));
            starts.filter(|(first, last)| first <= last).map(|(_, last)| last).max()
        })?;
        if std::mem::replace(&mut start, allowed) == allowed {
            return Some(start);
        }
    }
}
