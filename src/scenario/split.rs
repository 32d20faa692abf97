//! Cuts a day in two. A visit that has set off may count on a task that has not, so this asks whether that can be done.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::{Day, Schedule, ScheduledRoute, TaskIndex};
use crate::past::{Cut, Split};
use crate::problem::{Job, Problem};
use crate::routes::RouteTimer;

impl Split {
    /// `from` has this day's indices, and may break any of its rules.
    pub(super) fn new(day: &Arc<Day>, from: &Schedule, mut cut: Cut) -> Self {
        loop {
            let split = Self::without(day, from, &cut);
            match split.let_down() {
                visits if visits.is_empty() => return split,
                visits => cut.ruled_out.extend(visits),
            }
        }
    }

    /// Each task still to come that a past visit counts on, with that visit.
    pub(super) fn debts(&self) -> Vec<(TaskIndex, TaskIndex)> {
        let ties = self.rest.past.iter().flat_map(|past| &past.ties);
        ties.flat_map(|(&task, ties)| ties.iter().filter(|tie| tie.is_owed).map(move |tie| (task, tie.to))).collect()
    }

    /// The past visits that count on a task which fits neither in its planned route nor as anyone's only one.
    fn let_down(&self) -> Vec<TaskIndex> {
        let debts = self.debts();
        if debts.is_empty() {
            return Vec::new();
        }
        let has = |route: &ScheduledRoute, task| route.visits.iter().position(|visit| visit.task == task);
        let route_of = |task| self.remaining.routes.iter().find_map(|route| Some((route, has(route, task)?)));
        let beside = debts.iter().filter_map(|debt| route_of(debt.0)).flat_map(|(route, _)| &route.visits);
        let tasks: BTreeSet<_> = debts.iter().map(|debt| debt.0).chain(beside.map(|visit| visit.task)).collect();
        let tasks = Vec::from_iter(tasks);
        let problem = Problem::new(Arc::new(narrowed(&self.rest, &tasks)));

        let job = |class, task| Some(problem.job(problem.job_id(class, tasks.binary_search(&task).ok()?)?));
        let works =
            |class: usize, jobs: Vec<&Job>| RouteTimer::default().value(&problem.classes[class], jobs).is_some();
        let fits_alone =
            |task| (0..problem.classes.len()).any(|class| job(class, task).is_some_and(|job| works(class, vec![job])));
        let fits_as_planned = |task| {
            let (route, position) = route_of(task)?;
            let class = problem.shifts[problem.shift_of(route.shift())?].class;
            job(class, task)?;
            let up_to = |last| route.visits[..=last].iter().filter_map(|visit| job(class, visit.task)).collect();
            (position..route.visits.len()).find(|&last| works(class, up_to(last)))
        };
        debts
            .iter()
            .filter(|debt| !fits_alone(debt.0) && fits_as_planned(debt.0).is_none())
            .map(|debt| debt.1)
            .collect()
    }
}

/// The day with only these tasks, in this order, and no links among them.
fn narrowed(day: &Day, tasks: &[TaskIndex]) -> Day {
    let mut narrow = day.clone();
    narrow.tasks = tasks.iter().map(|&task| day[task].clone()).collect();
    (narrow.precedences, narrow.same_technician, narrow.together, narrow.continuity) = Default::default();
    if let Some(past) = &mut narrow.past {
        past.ties =
            tasks.iter().zip(0..).map(|(&task, position)| (TaskIndex(position), day.ties(task).to_vec())).collect();
    }
    narrow
}
