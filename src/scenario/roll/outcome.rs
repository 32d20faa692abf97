//! What became of the day that a roll drops. A plan may be older than what the day records, and then the day is right.

use std::collections::BTreeMap;

use super::super::ids;
use super::MIDNIGHT;
use crate::check::StatedPlan;
use crate::model::{
    Actual, Continuity, Day, Duration, Precedence, Schedule, ScheduledRoute, ScheduledVisit, ShiftIndex, TaskIndex,
    TechnicianIndex, Time,
};
use crate::report::Plan;

/// A shift belongs to its own day, so all of a night shift goes with the day on which it begins.
pub(super) struct Outcome<'a> {
    pub(super) day: &'a Day,
    /// Whether the day has later shifts. If not, all that it has is of today.
    pub(super) moves_on: bool,
    /// The plan, for all days.
    pub(super) schedule: Schedule,
    /// The time that the plan records.
    now: Option<Time>,
    /// Entry `i` is the visit of task `i`, on any day: as it was reported, or else as it is planned.
    visits: Vec<Option<(ShiftIndex, Actual)>>,
    /// Entry `i` says whether someone came to task `i` today.
    is_made: Vec<bool>,
}

impl<'a> Outcome<'a> {
    pub(super) fn of(day: &'a Day, plan: &StatedPlan) -> Self {
        let (schedule, moves_on) = (ids::resolve(day, plan), day.has_later_shifts());
        let report = |actual: Actual| (day.shift_at(actual.technician, actual.start), actual);
        let mut visits: Vec<_> = day.tasks.iter().map(|task| task.actual.map(report)).collect();
        for route in &schedule.routes {
            for &ScheduledVisit { task, start } in &route.visits {
                let (technician, end) = (route.technician, start + day[route.technician].paced(day[task].duration));
                let planned = Actual { technician, start, end, failed: false, under_way: false };
                visits[task.0].get_or_insert((route.shift(), planned));
            }
        }
        let mut outcome = Self { day, moves_on, schedule, now: plan.now(), is_made: vec![false; visits.len()], visits };
        outcome.take_plan_as_followed();
        outcome
    }

    /// Today's visits were made, but for those that the day rules out, and those that wait for one that is not done.
    fn take_plan_as_followed(&mut self) {
        let (day, mut lost) = (self.day, Vec::new());
        for index in (0..day.tasks.len()).map(TaskIndex) {
            let Some((shift, visit)) = self.todays_visit(index) else { continue };
            let is_possible = !day[index].skip && day[shift].off().is_none_or(|off| visit.end <= off);
            self.is_made[index.0] = day[index].actual.is_some() || is_possible;
            lost.extend(self.finished(index).is_none().then_some(index.0));
        }
        let mut followers = vec![Vec::new(); day.tasks.len()];
        for link in day.precedences.iter().filter(|link| day[link.then].actual.is_none()) {
            followers[link.first.0].push(link.then.0);
        }
        while let Some(task) = lost.pop() {
            lost.extend(followers[task].iter().filter(|&&then| std::mem::take(&mut self.is_made[then])));
        }
    }

    /// The task's visit if that is of today, whether it was made or not.
    pub(super) fn todays_visit(&self, task: TaskIndex) -> Option<(ShiftIndex, Actual)> {
        self.visits[task.0].filter(|&(shift, visit)| self.day.day_of(shift) == 0 || visit.start < MIDNIGHT)
    }

    /// The task's visit if that is of a later day.
    pub(super) fn later_visit(&self, task: TaskIndex) -> Option<Actual> {
        self.visits[task.0].filter(|_| self.todays_visit(task).is_none()).map(|(_, visit)| visit)
    }

    /// The visit that was made today. It may have failed, or be under way.
    pub(super) fn made(&self, task: TaskIndex) -> Option<Actual> {
        self.visits[task.0].filter(|_| self.is_made[task.0]).map(|(_, visit)| visit)
    }

    /// The visit that got the task done today.
    pub(super) fn finished(&self, task: TaskIndex) -> Option<Actual> {
        self.made(task).filter(|visit| !visit.failed && !visit.under_way)
    }

    /// Whether a visit of a later day has begun after one of today's that was never reported as done. That one is
    /// carried over, but the link has served, and must not undo what is past.
    pub(super) fn has_served(&self, link: &Precedence) -> bool {
        self.made(link.first).is_some_and(|first| first.under_way)
            && self.later_visit(link.then).is_some_and(|then| Some(then.start) < self.now)
    }

    /// Whether the next day has the task.
    pub(super) fn is_carried(&self, index: TaskIndex) -> bool {
        let is_over = self.day.is_absence(&self.day[index]) && !(self.moves_on && self.has_time_left(index));
        self.finished(index).is_none() && !is_over
    }

    /// Those whom the customer has met by the end of today.
    pub(super) fn faces(&self, list: &Continuity) -> Vec<TechnicianIndex> {
        let mut faces = list.known.clone();
        for visit in list.tasks.iter().filter_map(|&task| self.made(task)) {
            faces.extend((!faces.contains(&visit.technician)).then_some(visit.technician));
        }
        faces
    }

    /// Entry `i` is the duty that technician `i` worked today.
    pub(super) fn duties(&self) -> Vec<Duration> {
        let planned: BTreeMap<_, _> = self.schedule.routes.iter().map(|route| (route.shift(), route)).collect();
        // A plan may state any time.
        let sane = |time: Time| time.clamp(Time(0), Time::LATEST);
        let mut routes = BTreeMap::new();
        for task in (0..self.visits.len()).map(TaskIndex).filter(|task| self.is_made[task.0]) {
            let Some((shift, visit)) = self.visits[task.0] else { continue };
            let breaks = planned.get(&shift).into_iter().flat_map(|route| &route.breaks).map(|start| start.map(sane));
            let route = routes.entry(shift).or_insert_with(|| ScheduledRoute::new(shift, Vec::new(), breaks.collect()));
            route.visits.push(ScheduledVisit { task, start: sane(visit.start) });
        }
        let mut worked = Schedule { routes: routes.into_values().collect() };
        worked.routes.iter_mut().for_each(|route| route.visits.sort_by_key(|visit| visit.start));
        let mut duties = vec![Duration(0); self.day.technicians.len()];
        for (route, worked_out) in worked.routes.iter().zip(Plan::new(self.day, &worked, None).routes) {
            duties[route.technician.0] = duties[route.technician.0] + worked_out.totals.duty.max(Duration(0));
        }
        duties
    }
}
