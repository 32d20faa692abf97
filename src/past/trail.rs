//! The past of one technician.

use super::breaks::{self, Gap, Taken};
use super::stop::{Record, Stop};
use crate::model::{
    Day, Demand, Duration, Leg, LocationIndex, Progress, ScheduledRoute, ScheduledVisit, Technician, TechnicianIndex,
    Time,
};

#[derive(Clone, Debug)]
pub(super) struct Trail {
    technician: TechnicianIndex,
    /// In time order. Only `actual` ones can overlap.
    pub(super) stops: Vec<Stop>,
    /// The breaks that have begun, or that lie before the last stop.
    pub(super) breaks: Taken,
    /// Where they go on from.
    pub(super) here: Option<LocationIndex>,
    pub(super) progress: Progress,
}

impl Trail {
    /// Keeps each `actual` visit, and each other one that has set off or comes before an `actual`, if it still holds.
    pub(super) fn new(day: &Day, record: &Record<'_>, now: Option<Time>, is_ruled_out: &[bool]) -> Self {
        let (technician, who) = (record.technician, &day[record.technician]);
        let progress = Progress { free_from: first_instant(who), ..Progress::default() };
        let breaks = Taken::begun(who, record, now);
        let mut trail = Self { technician, stops: Vec::new(), breaks, here: who.start, progress };
        let (mut gaps, mut actuals) = (Vec::new(), record.stops.iter().filter(|stop| stop.is_actual()).peekable());
        for stop in &record.stops {
            let leg = day.leg(who, trail.here, Some(day[stop.task].location));
            let gap = Gap { from: trail.progress.free_from, to: stop.start, drive: leg.unwrap_or_default().duration };
            let is_kept = actuals.next_if(|actual| actual.task == stop.task).is_some()
                || (leg.is_some()
                    && !is_ruled_out[stop.task.0]
                    && trail.keeps(day, stop, gap, actuals.peek().copied(), now));
            if is_kept {
                trail.go_to(day, *stop, leg.unwrap_or_default());
                gaps.push(gap);
            }
        }
        trail.breaks.fill(who, record.breaks, &gaps, now);
        let rested = trail.breaks.periods().map(|rest| rest.to);
        trail.progress.free_from = rested.chain(now).fold(trail.progress.free_from, Time::max);
        trail
    }

    /// Whether a planned visit stays. `gap` leads to it.
    fn keeps(&self, day: &Day, stop: &Stop, gap: Gap, next_actual: Option<&Stop>, now: Option<Time>) -> bool {
        // Where a visit before it has fallen away, its drive is another one. It must have set off by both.
        let sets_off = stop.sets_off.max(Some(stop.start - gap.drive));
        let has_set_off = now.is_some() && sets_off < now;
        let is_behind_them = next_actual.map_or(has_set_off, |next| {
            let leg = day.leg(&day[self.technician], Some(day[stop.task].location), Some(day[next.task].location));
            // What has been driven may have gone more quickly than planned.
            let drive = if has_set_off { Duration(0) } else { leg.unwrap_or_default().duration };
            stop.end + drive <= next.start
        });
        is_behind_them && stop.is_allowed(day) && self.breaks.leave_time_for(gap) && !self.breaks.overlap(stop.period())
    }

    fn go_to(&mut self, day: &Day, stop: Stop, leg: Leg) {
        let (task, Progress { free_from, done_at, used, work }) = (&day[stop.task], self.progress);
        self.progress = Progress {
            free_from: free_from.max(stop.end),
            done_at: done_at.max(Some(stop.end)),
            used: used + Demand { load: task.load, tasks: 1, driving: leg.duration, distance: leg.distance },
            work: work + (stop.end - stop.start),
        };
        self.here = Some(task.location);
        self.stops.push(stop);
    }

    /// Whether all of their day is still to come.
    pub(super) fn is_untouched(&self, day: &Day) -> bool {
        let who = &day[self.technician];
        self.stops.is_empty()
            && self.breaks.periods().next().is_none()
            && (who.hours.is_empty() || self.progress.free_from == first_instant(who))
    }

    /// What is left of the planned route. Entry `i` of `past` is the past visit of task `i`.
    pub(super) fn remaining(&self, record: &Record<'_>, past: &[Option<Stop>]) -> Option<ScheduledRoute> {
        let visits: Vec<_> = record.stops.iter().filter(|stop| past[stop.task.0].is_none()).map(visit).collect();
        let breaks = self.breaks.untaken().map(|position| record.breaks.get(position).copied().flatten());
        (!visits.is_empty()).then(|| ScheduledRoute { technician: self.technician, visits, breaks: breaks.collect() })
    }

    /// The whole route, given the technician as the rest of the day has them and their route in it.
    pub(super) fn joined(&self, who: &Technician, onward: Option<&ScheduledRoute>) -> Option<ScheduledRoute> {
        let later_breaks = match onward {
            Some(route) => route.breaks.clone(),
            None if !self.stops.is_empty() => breaks::as_many_as_fit(who, self.progress.free_from),
            None if self.breaks.periods().next().is_some() => Vec::new(),
            None => return None,
        };
        let later_visits = onward.into_iter().flat_map(|route| route.visits.iter().copied());
        Some(ScheduledRoute {
            technician: self.technician,
            visits: self.stops.iter().map(visit).chain(later_visits).collect(),
            breaks: self.breaks.followed_by(later_breaks),
        })
    }
}

fn first_instant(who: &Technician) -> Time {
    who.hours.first().map_or(Time(0), |period| period.from)
}

fn visit(stop: &Stop) -> ScheduledVisit {
    ScheduledVisit { task: stop.task, start: stop.start }
}
