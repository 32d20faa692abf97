//! Between a schedule, which holds for one day only, and a plan by ids, which outlives edits.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::check::{StatedPlan, StatedRoute, StatedVisit};
use crate::model::{Day, Schedule, ScheduledRoute, ScheduledVisit, ShiftIndex, TaskIndex, TechnicianIndex, Time};

impl Day {
    /// The task with this id.
    pub fn find_task(&self, id: &str) -> Option<TaskIndex> {
        self.tasks.iter().position(|task| task.id == id).map(TaskIndex)
    }

    /// The technician with this id.
    pub fn find_technician(&self, id: &str) -> Option<TechnicianIndex> {
        self.technicians.iter().position(|technician| technician.id == id).map(TechnicianIndex)
    }
}

/// `None` if the schedule is of another day. Each visit is past if the crew, following the plan, must have left for it.
pub(super) fn state(day: &Day, schedule: &Schedule, now: Option<Time>) -> Option<StatedPlan> {
    let visit = |visit: &ScheduledVisit| {
        Some(StatedVisit { task: day.tasks.get(visit.task.0)?.id.clone(), start: visit.start, is_past: true })
    };
    let route = |route: &ScheduledRoute| {
        Some(StatedRoute {
            technician: day.technicians.get(route.technician.0)?.id.clone(),
            shift: Some(route.position).filter(|_| day.has_shift(route.shift()))?,
            visits: route.visits.iter().map(visit).collect::<Option<_>>()?,
            breaks: route.breaks.clone(),
        })
    };
    let routes = schedule.routes.iter().map(route).collect::<Option<_>>()?;
    Some(StatedPlan::without_claims(now, routes))
}

/// What the day knows of the plan, with each shift and task at most once. It may break any other rule.
///
/// A shift's position changes with its technician's list, so each visit goes to the shift that its time belongs to.
pub(super) fn resolve(day: &Day, plan: &StatedPlan) -> Schedule {
    let (ids, mut routes) = (Ids::of(day), BTreeMap::<ShiftIndex, ScheduledRoute>::new());
    let (mut has_route, mut seen) = (HashSet::new(), HashSet::new());
    for route in &plan.routes {
        let Some(stated) = ids.shift(route).filter(|shift| !has_route.contains(shift)) else { continue };
        let mut parts = BTreeMap::<ShiftIndex, Vec<ScheduledVisit>>::new();
        for visit in route.visits.iter().filter_map(|visit| ids.visit(visit)) {
            if let Some(shift) = shift_for_visit(day, stated, visit).filter(|_| seen.insert(visit.task)) {
                parts.entry(shift).or_default().push(visit);
            }
        }
        let first_break = route.breaks.iter().flatten().min().filter(|_| parts.is_empty());
        parts.extend(first_break.and_then(|&start| shift_for(day, stated, start)).map(|shift| (shift, Vec::new())));
        let fullest = parts.iter().max_by_key(|(_, visits)| visits.len()).map(|(&shift, _)| shift);
        for (shift, visits) in parts {
            has_route.insert(stated);
            if let Some(joined) = routes.get_mut(&shift) {
                joined.visits.extend(visits);
                joined.visits.sort_by_key(|visit| visit.start);
            } else {
                let breaks = if Some(shift) == fullest { route.breaks.clone() } else { Vec::new() };
                routes.insert(shift, ScheduledRoute::new(shift, visits, breaks));
            }
        }
    }
    Schedule { routes: routes.into_values().collect() }
}

/// The day's tasks that the plan gives to technicians or shifts that the day lacks.
pub(super) fn orphans(day: &Day, plan: &StatedPlan) -> Vec<TaskIndex> {
    let (ids, mut orphans) = (Ids::of(day), BTreeSet::new());
    for route in &plan.routes {
        let (stated, visits) = (ids.shift(route), route.visits.iter().filter_map(|visit| ids.visit(visit)));
        let lost = visits.filter(|&visit| stated.and_then(|stated| shift_for_visit(day, stated, visit)).is_none());
        orphans.extend(lost.map(|visit| visit.task));
    }
    orphans.into_iter().collect()
}

/// The positions of a day's tasks and technicians.
struct Ids<'a> {
    tasks: HashMap<&'a str, usize>,
    crew: HashMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    fn of(day: &'a Day) -> Self {
        let tasks = day.tasks.iter().map(|task| &*task.id).zip(0..).collect();
        Self { tasks, crew: day.technicians.iter().map(|who| &*who.id).zip(0..).collect() }
    }

    /// The shift as it is stated. The day need not have it.
    fn shift(&self, route: &StatedRoute) -> Option<ShiftIndex> {
        Some(ShiftIndex { technician: TechnicianIndex(*self.crew.get(&*route.technician)?), position: route.shift })
    }

    fn visit(&self, visit: &StatedVisit) -> Option<ScheduledVisit> {
        Some(ScheduledVisit { task: TaskIndex(*self.tasks.get(&*visit.task)?), start: visit.start })
    }
}

/// What has been reported belongs to some shift, even on a day off.
fn shift_for_visit(day: &Day, stated: ShiftIndex, visit: ScheduledVisit) -> Option<ShiftIndex> {
    match day[visit.task].actual.filter(|actual| actual.technician == stated.technician) {
        Some(actual) => Some(day.shift_at(actual.technician, actual.start)),
        None => shift_for(day, stated, visit.start),
    }
}

/// The shift of that technician which holds the time, the stated one first, or else their nearest of the same day.
fn shift_for(day: &Day, stated: ShiftIndex, time: Time) -> Option<ShiftIndex> {
    let holds = |shift: ShiftIndex| day[shift].hours.span().is_some_and(|span| (span.from..=span.to).contains(&time));
    let is_plain = !day.has_several_days() && day[stated.technician].shifts.is_empty();
    if day.has_shift(stated) && (is_plain || holds(stated)) {
        return Some(stated);
    }
    Some(day.shift_at(stated.technician, time)).filter(|&shift| holds(shift) || day.day_of(shift) == time.day())
}

/// The shift that does the task, unless it is left out.
pub(super) fn shift_of(schedule: &Schedule, task: TaskIndex) -> Option<ShiftIndex> {
    schedule.routes.iter().find(|route| route.visits.iter().any(|visit| visit.task == task)).map(ScheduledRoute::shift)
}

/// Who does the task and when, unless it is left out.
pub(super) fn visit_of(schedule: &Schedule, task: TaskIndex) -> Option<(TechnicianIndex, Time)> {
    schedule.routes.iter().find_map(|route| {
        route.visits.iter().find(|visit| visit.task == task).map(|visit| (route.technician, visit.start))
    })
}
