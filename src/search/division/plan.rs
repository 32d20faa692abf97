//! The plan that is divided, again and again in another way.

use serde::{Deserialize, Serialize};

use super::borders::{Visit, draw_borders};
use super::crews::Survey;
use super::split::Owners;
use crate::model::{Schedule, ScheduledRoute};
use crate::problem::{Part, Problem, instant, secs};
use crate::search::random::Random;

/// A part, and the routes that its search begins with.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PlannedPart {
    pub(super) part: Part,
    pub(super) routes: Schedule,
}

impl PlannedPart {
    pub(crate) fn task_count(&self) -> usize {
        self.part.tasks.len()
    }
}

pub(crate) struct DividedPlan {
    /// By shift.
    routes: Vec<Option<ScheduledRoute>>,
    random: Random,
}

impl DividedPlan {
    /// The plan that leaves out every task.
    pub(crate) fn new(problem: &Problem, seed: u64) -> Self {
        Self { routes: vec![None; problem.shifts.len()], random: Random::new(seed) }
    }

    pub(crate) fn go_to(&mut self, problem: &Problem, schedule: &Schedule) {
        self.routes.fill(None);
        self.put(problem, schedule);
    }

    /// Takes the routes that were found for a part of the last division.
    pub(crate) fn join(&mut self, problem: &Problem, planned: &PlannedPart, found: &Schedule) {
        planned.part.shifts.iter().for_each(|&shift| self.routes[shift] = None);
        self.put(problem, found);
    }

    fn put(&mut self, problem: &Problem, schedule: &Schedule) {
        for route in &schedule.routes {
            problem.shift_of(route.shift()).into_iter().for_each(|shift| self.routes[shift] = Some(route.clone()));
        }
    }

    pub(crate) fn schedule(&self) -> Schedule {
        Schedule { routes: self.routes.iter().flatten().cloned().collect() }
    }

    pub(crate) fn visit_count(&self) -> usize {
        self.routes.iter().flatten().map(|route| route.visits.len()).sum()
    }

    /// Divides the plan into parts whose work is about in proportion to `sizes`. A part may be empty.
    pub(crate) fn divide(&mut self, problem: &Problem, sizes: &[f64]) -> Vec<PlannedPart> {
        let mut visits = vec![None; problem.task_count()];
        for (shift, route) in self.routes.iter().enumerate() {
            let who = &problem.rest[problem.shifts[shift].index];
            for visit in route.iter().flat_map(|route| &route.visits) {
                let (start, duration) = (instant(visit.start), secs(who.paced(problem.task(visit.task.0).duration)));
                visits[visit.task.0] = Some(Visit { shift, start, duration });
            }
        }
        let owners = Owners::new(&Survey::new(problem, &self.routes, &visits), sizes, &mut self.random);
        let mut parts = vec![Part::default(); sizes.len()];
        owners.shifts.iter().enumerate().for_each(|(shift, &part)| parts[part].shifts.push(shift));
        for (task, part) in owners.tasks.iter().enumerate() {
            part.iter().for_each(|&part| parts[part].tasks.push(task));
        }
        draw_borders(problem, &visits, &owners.tasks, &mut parts, &mut self.random);
        let planned = |part: Part| {
            let routes = part.shifts.iter().filter_map(|&shift| self.routes[shift].clone()).collect();
            PlannedPart { part, routes: Schedule { routes } }
        };
        parts.into_iter().map(planned).collect()
    }
}
