//! Times a route that may break rules, such as a planner's own or a refused drop, so that the checker can name them.
//!
//! It works on the day itself, since a task that a technician may not do has no job.

use crate::model::{Day, Duration, ScheduledRoute, ScheduledVisit, ShiftIndex, Time};

/// A route, the time by which it arrives too late for its visits and its end, and the time that it drives.
pub(crate) struct ForcedRoute {
    pub(crate) route: ScheduledRoute,
    pub(crate) overrun: Duration,
    pub(crate) driving: Duration,
}

impl ForcedRoute {
    /// `start_after` chooses the start of the visit at a position, given the arrival there. A break is taken where it
    /// delays nothing, or when it cannot wait for another visit.
    pub(crate) fn new(
        day: &Day,
        shift: ShiftIndex,
        visits: &[ScheduledVisit],
        start_after: impl Fn(usize, Time) -> Time,
    ) -> Self {
        let (who, hours) = (&day[shift], day[shift].hours.span());
        let mut route = ScheduledRoute::new(shift, visits.to_vec(), vec![None; who.breaks.len()]);
        let mut untaken: Vec<_> = who.breaks.iter().zip(&mut route.breaks).collect();
        untaken.sort_by_key(|(rule, _)| rule.start_window.to);
        let mut free = hours.map_or(Time(0), |hours| hours.from).max(day.progress(shift).free_from);
        let (mut here, mut overrun, mut driving) = (who.start, Duration(0), Duration(0));
        for (position, visit) in route.visits.iter_mut().enumerate() {
            let (task, length) = (&day[visit.task], who.paced(day[visit.task].duration));
            let drive = day.leg(who, here, Some(task.location)).unwrap_or_default().duration;
            let commute = if position == 0 { day.early_commute(shift).min(drive) } else { Duration(0) };
            let leg = drive - commute + day.setup(here, task.location);
            let mut arrival = free + leg;
            for (rule, taken) in untaken.iter_mut().filter(|(_, taken)| taken.is_none()) {
                let (from, start) = (free.max(rule.start_window.from), start_after(position, arrival));
                if from + rule.duration + leg <= start || rule.start_window.to < start + length {
                    (**taken, free, arrival) = (Some(from), from + rule.duration, from.max(arrival) + rule.duration);
                }
            }
            visit.start = start_after(position, arrival);
            overrun = overrun + (arrival.max(visit.start) - visit.start);
            (here, free, driving) = (Some(task.location), visit.start + length, driving + drive);
        }
        for (rule, taken) in untaken.into_iter().filter(|(_, taken)| taken.is_none()) {
            free = *taken.insert(free.max(rule.start_window.from)) + rule.duration;
        }
        let back = day.leg(who, here, who.end).unwrap_or_default().duration;
        let late_home = hours.map_or(Duration(0), |hours| (free + who.beyond_commute(back)).max(hours.to) - hours.to);
        Self { route, overrun: overrun + late_home, driving: driving + back }
    }
}
