//! Puts pinned tasks into their technicians' routes whatever the rules say, where they do the least harm.

use std::collections::{BTreeMap, BTreeSet};

use super::setting_out::set_out_later;
use crate::model::{Day, Duration, Fixing, Schedule, ScheduledRoute, ScheduledVisit, ShiftIndex, TaskIndex, Time};
use crate::routes::ForcedRoute;

/// In a longer route, a task with no pinned start just goes last.
const MOST_TRIED: usize = 60;

/// Routes that get no task keep their times.
pub(super) fn squeezed(day: &Day, schedule: &Schedule, tasks: impl Iterator<Item = TaskIndex>) -> Schedule {
    let mut routes: BTreeMap<_, _> = schedule.routes.iter().map(|route| (route.shift(), route.clone())).collect();
    let mut changed = BTreeSet::new();
    for task in tasks {
        let Fixing { technician: Some(technician), start } = day[task].pin else { continue };
        let visit = ScheduledVisit { task, start: start.unwrap_or_default() };
        // The shift's visits with the task among them, and the harm that it adds there.
        let with_it = |shift: ShiftIndex| {
            let visits = routes.get(&shift).map_or(&[][..], |route| &route.visits);
            let at = |position: usize| [&visits[..position], &[visit], &visits[position..]].concat();
            let position = match start {
                Some(start) => visits.iter().take_while(|visit| visit.start <= start).count(),
                None if visits.len() > MOST_TRIED => visits.len(),
                None => (0..=visits.len()).min_by_key(|&it| drive(day, shift, &at(it)).1).unwrap_or_default(),
            };
            let [before, after] = [visits, &at(position)].map(|visits| drive(day, shift, visits).1);
            ((day[shift].hours.is_empty(), after.0 - before.0, after.1 - before.1), shift, at(position))
        };
        let shifts = day.shifts_of(technician).filter(|&it| start.is_none_or(|at| it == day.shift_at(technician, at)));
        if let Some((_, shift, visits)) = shifts.map(with_it).min_by_key(|(harm, ..)| *harm) {
            routes.insert(shift, ScheduledRoute::new(shift, visits, Vec::new()));
            changed.insert(shift);
        }
    }
    for shift in changed {
        routes.entry(shift).and_modify(|route| *route = drive(day, shift, &route.visits).0);
    }
    Schedule { routes: routes.into_values().collect() }
}

/// Times visits in this order, none earlier than it was. Also gives the time by which windows and hours are overrun,
/// and then the time driven.
fn drive(day: &Day, shift: ShiftIndex, visits: &[ScheduledVisit]) -> (ScheduledRoute, (Duration, Duration)) {
    // The first start that the windows allow from a time on, and the last start of those windows.
    let allowed = |visit: &ScheduledVisit, time: Time| {
        let (task, length) = (&day[visit.task], day[shift].paced(day[visit.task].duration));
        let windows = task.windows.iter().flat_map(|all| all.iter()).map(|window| (window.from, window.to - length));
        let starts = task.start_windows.iter().flat_map(|all| all.iter()).map(|window| (window.from, window.to));
        let open = [first_open(windows, time), first_open(starts, time)].into_iter().flatten();
        let open = (open.clone().map(|(from, _)| from).fold(time, Time::max), open.map(|(_, to)| to).min());
        let (first, last) = task.appointment.start.map_or(open, |start| (start.max(time), Some(start)));
        // Nobody waits for a window of a later day. The visit then misses it by as much as it is early.
        let is_later_day = day.has_several_days() && day[shift].hours.span().is_some_and(|hours| hours.to < first);
        if is_later_day && first > time { (time, Some(time - (first - time))) } else { (first, last) }
    };
    let ForcedRoute { mut route, overrun, driving } = ForcedRoute::new(day, shift, visits, |position, arrival| {
        let visit = &visits[position];
        day[visit.task].pin.start.unwrap_or_else(|| allowed(visit, arrival.max(visit.start)).0)
    });
    let late: Duration = route.visits.iter().map(|visit| past(visit.start, allowed(visit, visit.start).1)).sum();
    let who = &day[shift];
    if who.cost_per_hour > 0.0 || who.max_duty.is_some() || !day[shift.technician].max_total_duty.is_empty() {
        set_out_later(day, &mut route, |visit| latest_at_no_cost(day, shift, visit));
    }
    (route, (overrun + late, driving))
}

/// A linked visit stays, and no other gets any later for its `due`.
fn latest_at_no_cost(day: &Day, shift: ShiftIndex, &ScheduledVisit { task, start }: &ScheduledVisit) -> Time {
    let is_linked = day.precedences.iter().any(|link| link.first == task || link.then == task)
        || day.together.iter().any(|list| list.contains(&task));
    let on_time = day[task].due.map_or(Time::LATEST, |due| due - day[shift].paced(day[task].duration));
    if is_linked { start } else { on_time }
}

/// Of spans of starts in order, the first that has not closed by `time`, or else the last.
fn first_open(spans: impl Iterator<Item = (Time, Time)>, time: Time) -> Option<(Time, Time)> {
    spans.reduce(|span, next| if time <= span.1 { span } else { next })
}

fn past(time: Time, limit: Option<Time>) -> Duration {
    limit.map_or(Duration(0), |limit| time.max(limit) - limit)
}
