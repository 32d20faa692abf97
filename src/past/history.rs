//! The past of one shift.

use super::breaks::{self, Gap, Taken};
use super::cut::Cut;
use super::visit::{PastVisit, Record};
use crate::model::{
    Day, Demand, Duration, Leg, LocationIndex, Period, Progress, ScheduledRoute, ScheduledVisit, ShiftIndex,
    Technician, Time,
};

#[derive(Clone, Debug)]
pub(super) struct History {
    pub(super) shift: ShiftIndex,
    /// In time order. Only `actual` ones can overlap.
    pub(super) stops: Vec<PastVisit>,
    /// The breaks that have begun, or that lie before the last stop.
    pub(super) breaks: Taken,
    /// Where they go on from.
    pub(super) here: Option<LocationIndex>,
    pub(super) progress: Progress,
}

impl History {
    /// Keeps each `actual` visit, and each other one that has set off or comes before an `actual`, if it still holds.
    pub(super) fn new(day: &Day, record: &Record<'_>, cut: &Cut, is_ruled_out: &[bool]) -> Self {
        let (shift, who) = (record.shift, &day[record.shift]);
        let progress = Progress { free_from: first_instant(who).max(record.busy_until), ..Progress::default() };
        let breaks = Taken::begun(who, record, cut);
        let mut history = Self { shift, stops: Vec::new(), breaks, here: who.start, progress };
        let (mut gaps, mut actuals) = (Vec::new(), record.stops.iter().filter(|stop| stop.is_actual()).peekable());
        // When they were done at the earliest, with the delay of each overrun carried through the visits since.
        let mut done = progress.free_from;
        for stop in &record.stops {
            let leg = day.leg(who, history.here, Some(day[stop.task].location));
            let gap = history.gap_before(day, stop, leg.unwrap_or_default());
            let is_actual = actuals.next_if(|actual| actual.task == stop.task).is_some();
            let next = actuals.peek().copied();
            let free = next.filter(|actual| actual.start < stop.end).map_or(done, |actual| actual.end);
            let is_over = cut.has_seen(stop.end) && Some(stop.start.max(free + gap.drive)) < cut.now;
            let is_kept = is_actual
                || (leg.is_some()
                    && !is_ruled_out[stop.task.0]
                    && stop.is_allowed(day, shift, is_over)
                    && (is_over || history.keeps(day, record, stop, gap, next, cut)));
            if is_kept {
                let delayed = if is_actual { stop.end } else { done + gap.drive + (stop.end - stop.start) };
                done = stop.end.max(delayed);
                history.go_to(day, *stop, leg.unwrap_or_default());
                gaps.push(gap);
            }
        }
        history.breaks.fill(who, record.breaks, &gaps, cut.now);
        let breaks_over = history.breaks.periods().map(|pause| pause.to);
        history.progress.free_from = breaks_over.chain(cut.now).fold(history.progress.free_from, Time::max);
        if let Some(first) = gaps.first() {
            history.count_duty(day, first.to - first.drive);
        }
        history
    }

    fn gap_before(&self, day: &Day, stop: &PastVisit, leg: Leg) -> Gap {
        let commute = if self.stops.is_empty() { day[self.shift].commute.min(leg.duration) } else { Duration(0) };
        let drive = leg.duration - commute + day.setup(self.here, day[stop.task].location);
        Gap { from: self.progress.free_from, to: stop.start, drive, commute }
    }

    /// An unpaid break after their last visit comes off their duty only if another visit follows.
    fn count_duty(&mut self, day: &Day, sets_out: Time) {
        let (who, first, last) = (&day[self.shift], self.stops[0], self.stops[self.stops.len() - 1]);
        let unpaid_until = |to| self.breaks.unpaid(who, Period { from: first.end, to });
        let drive_home = who.beyond_commute(day.leg(who, self.here, who.end).unwrap_or_default().duration);
        let home = self.progress.done_at.unwrap_or(last.end) + drive_home;
        self.progress.duty = home - sets_out - unpaid_until(last.start);
        self.progress.duty_from = Some(sets_out + unpaid_until(self.progress.free_from));
    }

    /// Whether a planned visit is behind them, and fits there. `gap` leads to it.
    fn keeps(
        &self,
        day: &Day,
        record: &Record<'_>,
        stop: &PastVisit,
        gap: Gap,
        next: Option<&PastVisit>,
        cut: &Cut,
    ) -> bool {
        let who = &day[self.shift];
        // Where a visit before it has fallen away, its drive is another one. It must have set off by both.
        let drive = gap.drive + gap.commute;
        let drive = stop.sets_off.map_or(drive, |sets_off| drive.min(stop.start - sets_off));
        let around_breaks = Some(breaks::last_departure(who, record.breaks, stop.start, drive));
        let leaves = around_breaks.filter(|&leaves| cut.is_followed && leaves >= gap.from - gap.commute);
        let has_set_off = leaves.or(Some(stop.start - drive)) < cut.now;
        let is_behind_them = next.map_or(has_set_off, |actual| {
            let (here, there) = (Some(day[stop.task].location), day[actual.task].location);
            let way = day.leg(who, here, Some(there)).unwrap_or_default().duration + day.setup(here, there);
            // What has been driven may have gone more quickly than planned.
            let drive = if has_set_off { Duration(0) } else { way };
            stop.end + drive <= actual.start
        });
        is_behind_them && self.breaks.leave_time_for(gap) && !self.breaks.overlap(stop.period())
    }

    fn go_to(&mut self, day: &Day, stop: PastVisit, leg: Leg) {
        let (task, Progress { free_from, done_at, used, work, .. }) = (&day[stop.task], self.progress);
        self.progress = Progress {
            free_from: free_from.max(stop.end),
            done_at: done_at.max(Some(stop.end)),
            used: used + Demand { load: task.load, tasks: 1, driving: leg.duration, distance: leg.distance },
            work: work + day.setup(self.here, task.location) + (stop.end - stop.start),
            ..self.progress
        };
        self.here = Some(task.location);
        self.stops.push(stop);
    }

    /// Whether all of their day is still to come.
    pub(super) fn is_untouched(&self, day: &Day, now: Option<Time>) -> bool {
        let who = &day[self.shift];
        self.stops.is_empty()
            && self.breaks.periods().next().is_none()
            && (who.hours.is_empty() || self.progress.free_from == first_instant(who))
            && who.commute_before_hours(now) == who.commute
    }

    /// What is left of the planned route. Entry `i` of `past` is the past visit of task `i`.
    pub(super) fn remaining(&self, record: &Record<'_>, past: &[Option<PastVisit>]) -> Option<ScheduledRoute> {
        let visits: Vec<_> = record.stops.iter().filter(|stop| past[stop.task.0].is_none()).map(visit).collect();
        let breaks = self.breaks.untaken().map(|position| record.breaks.get(position).copied().flatten());
        (!visits.is_empty()).then(|| ScheduledRoute::new(self.shift, visits, breaks.collect()))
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
        let visits = self.stops.iter().map(visit).chain(later_visits).collect();
        Some(ScheduledRoute::new(self.shift, visits, self.breaks.followed_by(later_breaks)))
    }
}

fn first_instant(who: &Technician) -> Time {
    who.hours.first().map_or(Time(0), |period| period.from)
}

fn visit(stop: &PastVisit) -> ScheduledVisit {
    ScheduledVisit { task: stop.task, start: stop.start }
}
