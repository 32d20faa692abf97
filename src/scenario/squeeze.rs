//! Puts pinned tasks into their technicians' routes whatever the rules say, where they do the least harm.

use std::collections::BTreeMap;

use super::setting_out::set_out_later;
use crate::model::{Day, Duration, Schedule, ScheduledRoute, ScheduledVisit, TaskIndex, TechnicianIndex, Time};
use crate::routes::ForcedRoute;

/// In a longer route, a task with no pinned start just goes last.
const MOST_TRIED: usize = 60;

/// Routes that get no task keep their times.
pub(super) fn squeezed(day: &Day, schedule: &Schedule, tasks: impl Iterator<Item = TaskIndex>) -> Schedule {
    let mut routes: BTreeMap<_, _> = schedule.routes.iter().map(|route| (route.technician, route.clone())).collect();
    let mut changed = BTreeMap::new();
    for task in tasks {
        let Some(technician) = day[task].pin.technician else { continue };
        let visits = changed
            .entry(technician)
            .or_insert_with(|| routes.remove(&technician).map(|route| route.visits).unwrap_or_default());
        let visit = ScheduledVisit { task, start: day[task].pin.start.unwrap_or_default() };
        let harm = |&position: &usize| {
            drive(day, technician, &[&visits[..position], &[visit], &visits[position..]].concat()).1
        };
        let position = match day[task].pin.start {
            Some(start) => visits.iter().take_while(|visit| visit.start <= start).count(),
            None if visits.len() > MOST_TRIED => visits.len(),
            None => (0..=visits.len()).min_by_key(harm).unwrap_or_default(),
        };
        visits.insert(position, visit);
    }
    routes.extend(changed.into_iter().map(|(technician, visits)| (technician, drive(day, technician, &visits).0)));
    Schedule { routes: routes.into_values().collect() }
}

/// Times visits in this order, none earlier than it was. Also gives the time by which windows and hours are overrun,
/// and then the time driven.
fn drive(day: &Day, technician: TechnicianIndex, visits: &[ScheduledVisit]) -> (ScheduledRoute, (Duration, Duration)) {
    // The first start that the windows allow from a time on, and the last start of those windows.
    let allowed = |visit: &ScheduledVisit, time: Time| {
        let (task, length) = (&day[visit.task], day[technician].paced(day[visit.task].duration));
        let windows = task.windows.iter().flat_map(|all| all.iter()).map(|window| (window.from, window.to - length));
        let starts = task.start_windows.iter().flat_map(|all| all.iter()).map(|window| (window.from, window.to));
        let open = [first_open(windows, time), first_open(starts, time)].into_iter().flatten();
        let open = (open.clone().map(|(from, _)| from).fold(time, Time::max), open.map(|(_, to)| to).min());
        task.appointment.start.map_or(open, |start| (start.max(time), Some(start)))
    };
    let ForcedRoute { mut route, overrun, driving } =
        ForcedRoute::new(day, crate::model::ShiftIndex::first(technician), visits, |position, arrival| {
            let visit = &visits[position];
            day[visit.task].pin.start.unwrap_or_else(|| allowed(visit, arrival.max(visit.start)).0)
        });
    let late: Duration = route.visits.iter().map(|visit| past(visit.start, allowed(visit, visit.start).1)).sum();
    let who = &day[technician];
    if who.cost_per_hour > 0.0 || who.max_duty.is_some() {
        set_out_later(day, &mut route, |visit| latest_at_no_cost(day, technician, visit));
    }
    (route, (overrun + late, driving))
}

/// A linked visit stays, and no other gets any later for its `due`.
fn latest_at_no_cost(day: &Day, technician: TechnicianIndex, &ScheduledVisit { task, start }: &ScheduledVisit) -> Time {
    let is_linked = day.precedences.iter().any(|link| link.first == task || link.then == task)
        || day.together.iter().any(|list| list.contains(&task));
    let on_time = day[task].due.map_or(Time::LATEST, |due| due - day[technician].paced(day[task].duration));
    if is_linked { start } else { on_time }
}

/// Of spans of starts in order, the first that has not closed by `time`, or else the last.
fn first_open(spans: impl Iterator<Item = (Time, Time)>, time: Time) -> Option<(Time, Time)> {
    spans.reduce(|span, next| if time <= span.1 { span } else { next })
}

fn past(time: Time, limit: Option<Time>) -> Duration {
    limit.map_or(Duration(0), |limit| time.max(limit) - limit)
}
