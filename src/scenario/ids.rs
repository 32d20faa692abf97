//! Between a schedule, which holds for one day only, and a plan by ids, which outlives edits.

use std::collections::{BTreeMap, HashMap, HashSet};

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

/// What the day knows of the plan, with each technician and task at most once. It may break any other rule.
pub(super) fn resolve(day: &Day, plan: &StatedPlan) -> Schedule {
    let tasks: HashMap<&str, usize> = day.tasks.iter().map(|task| &*task.id).zip(0..).collect();
    let crew: HashMap<&str, usize> = day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
    let (mut routes, mut seen) = (BTreeMap::new(), HashSet::new());
    for route in &plan.routes {
        let shift = crew
            .get(&*route.technician)
            .map(|&who| ShiftIndex { technician: TechnicianIndex(who), position: route.shift });
        let Some(shift) = shift.filter(|&shift| day.has_shift(shift) && !routes.contains_key(&shift)) else { continue };
        let visit = |visit: &StatedVisit| {
            let task = TaskIndex(*tasks.get(&*visit.task)?);
            seen.insert(task).then_some(ScheduledVisit { task, start: visit.start })
        };
        let visits: Vec<_> = route.visits.iter().filter_map(visit).collect();
        if !visits.is_empty() || route.breaks.iter().any(Option::is_some) {
            routes.insert(shift, ScheduledRoute::new(shift, visits, route.breaks.clone()));
        }
    }
    Schedule { routes: routes.into_values().collect() }
}

/// The day's tasks that the plan gives to technicians whom the day lacks.
pub(super) fn orphans(day: &Day, plan: &StatedPlan) -> Vec<TaskIndex> {
    let strangers = plan.routes.iter().filter(|route| day.find_technician(&route.technician).is_none());
    let ids: HashSet<&str> = strangers.flat_map(|route| &route.visits).map(|visit| &*visit.task).collect();
    (0..day.tasks.len()).map(TaskIndex).filter(|&task| ids.contains(&*day[task].id)).collect()
}

/// Who does the task and when, unless it is left out.
pub(super) fn visit_of(schedule: &Schedule, task: TaskIndex) -> Option<(TechnicianIndex, Time)> {
    schedule.routes.iter().find_map(|route| {
        route.visits.iter().find(|visit| visit.task == task).map(|visit| (route.technician, visit.start))
    })
}
