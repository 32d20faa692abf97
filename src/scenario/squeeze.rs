//! Puts pinned tasks into their technicians' routes whatever the rules say, where they do the least harm.

use std::collections::BTreeMap;

use crate::model::{Day, Duration, Schedule, ScheduledRoute, ScheduledVisit, TaskIndex, TechnicianIndex, Time};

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
    let who = &day[technician];
    let hours = who.hours.span();
    let mut route = ScheduledRoute { technician, visits: Vec::new(), breaks: Vec::new() };
    let (mut here, mut free) = (who.start, hours.map_or(Time(0), |hours| hours.from));
    let (mut overrun, mut driving) = (Duration(0), Duration(0));
    let mut breaks = vec![None; who.breaks.len()];
    for &ScheduledVisit { task: index, start: was } in visits {
        let (task, length) = (&day[index], who.paced(day[index].duration));
        let leg = day.leg(who, here, Some(task.location)).unwrap_or_default().duration;
        let allowed = |arrival: Time| match task.appointment.start {
            Some(start) => (start.max(arrival), Some(start)),
            None => {
                let windows = task
                    .windows
                    .iter()
                    .flat_map(|windows| windows.iter())
                    .map(|window| (window.from, window.to - length));
                let starts =
                    task.start_windows.iter().flat_map(|windows| windows.iter()).map(|window| (window.from, window.to));
                let open = [first_open(windows, arrival), first_open(starts, arrival)].into_iter().flatten();
                (open.clone().map(|(from, _)| from).fold(arrival, Time::max), open.map(|(_, to)| to).min())
            }
        };
        let start_after = |free: Time| task.pin.start.unwrap_or_else(|| allowed((free + leg).max(was)).0);
        // A break is taken where it delays nothing, or when it cannot wait for another visit.
        for (taken, rest) in breaks.iter_mut().zip(&who.breaks).filter(|(taken, _)| taken.is_none()) {
            let (from, start) = (free.max(rest.start_window.from), start_after(free));
            if from + rest.duration + leg <= start || rest.start_window.to < start + length {
                (*taken, free) = (Some(from), from + rest.duration);
            }
        }
        let start = start_after(free);
        overrun = overrun + past(start, allowed(start).1) + past(free + leg, Some(start));
        route.visits.push(ScheduledVisit { task: index, start });
        (here, free, driving) = (Some(task.location), start + length, driving + leg);
    }
    for (taken, rest) in breaks.into_iter().zip(&who.breaks) {
        route.breaks.push(taken.or_else(|| {
            let from = free.max(rest.start_window.from);
            free = from + rest.duration;
            Some(from)
        }));
    }
    let back = day.leg(who, here, who.end).unwrap_or_default().duration;
    (route, (overrun + past(free + back, hours.map(|hours| hours.to)), driving + back))
}

/// Of spans of starts in order, the first that has not closed by `time`, or else the last.
fn first_open(spans: impl Iterator<Item = (Time, Time)>, time: Time) -> Option<(Time, Time)> {
    spans.reduce(|span, next| if time <= span.1 { span } else { next })
}

fn past(time: Time, limit: Option<Time>) -> Duration {
    limit.map_or(Duration(0), |limit| time.max(limit) - limit)
}
