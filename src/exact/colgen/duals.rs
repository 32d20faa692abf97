//! The duals of a round, and the networks that they make for pricing.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::exact::master::{Restrictions, Row};
use crate::exact::subproblem::{Route, Subproblem};
use crate::pricing::{Network, PricingData, PricingLevel, Selection, SubsetRowDual, relaxed_jobs};
use crate::problem::{Class, Job, Problem, TaskId};
use crate::routes::RouteTimer;

/// All that decides the answers of a round, but for the subproblem. It can go to another seat.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PricingRequest {
    /// The rows whose dual is not 0.
    pub(super) rows: Vec<(Row, f64)>,
    /// By class: the value that a route must beat to be of use.
    pub(super) thresholds: Vec<f64>,
    pub(super) level: PricingLevel,
    pub(super) restrictions: Restrictions,
}

/// The duals of a request, summed by task, in a subproblem.
pub(crate) struct TaskDuals {
    pub(crate) request: Arc<PricingRequest>,
    pub(super) subproblem: Arc<Subproblem>,
    of_task: Vec<f64>,
    /// By pool, for each second.
    of_pool: Vec<f64>,
    /// Pairs of task and position in the request's rows, for the rows that charge classes differently. Sorted.
    by_class: Vec<(usize, usize)>,
}

impl TaskDuals {
    pub(crate) fn new(subproblem: Arc<Subproblem>, request: Arc<PricingRequest>) -> Self {
        let (mut of_task, mut by_class) = (vec![0.0; subproblem.tasks.len()], Vec::new());
        let mut of_pool = vec![0.0; subproblem.duty_left.len()];
        for (index, (row, dual)) in request.rows.iter().enumerate() {
            match row {
                Row::Duty(pool) => of_pool[*pool] = dual / Row::DUTY_UNIT,
                Row::Same { .. } => by_class.extend(row.tasks().map(|task| (task, index))),
                _ => row.tasks().for_each(|task| of_task[task] += dual * row.per_visit(0, task)),
            }
        }
        by_class.sort_unstable();
        Self { request, subproblem, of_task, of_pool, by_class }
    }

    fn dual(&self, class: usize, task: usize) -> f64 {
        let special = self.by_class[self.by_class.partition_point(|entry| entry.0 < task)..].iter();
        let special = special.take_while(|entry| entry.0 == task).map(|entry| &self.request.rows[entry.1]);
        self.of_task[task] + special.map(|(row, dual)| dual * row.per_visit(class, task)).sum::<f64>()
    }

    fn duty_price(&self, problem: &Problem, class: usize) -> f64 {
        let pools = problem.classes[class].pools();
        pools.map(|pool| self.of_pool[pool]).sum()
    }

    /// A class with the duals of its pools as pay.
    pub(super) fn class<'a>(&self, problem: &'a Problem, class: usize) -> Cow<'a, Class> {
        self.subproblem.class_at(problem, class, self.duty_price(problem, class))
    }

    /// The column of a route that pricing has found under these duals.
    pub(super) fn column(&self, problem: &Problem, class: usize, tasks: &[TaskId]) -> Option<Route> {
        self.subproblem.column(problem, class, tasks, self.duty_price(problem, class))
    }

    /// A route's value less its duals, if it is allowed. The objective is maximised, so a positive one improves it.
    pub(super) fn reduced_cost(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let value =
            self.subproblem.value(problem, route, timer).filter(|_| self.request.restrictions.allow(problem, route))?;
        let cuts = self.request.rows.iter().filter(|(row, _)| matches!(row, Row::Subset { .. }));
        let cuts: f64 = cuts.map(|(row, dual)| dual * row.coefficient(route)).sum();
        let duty = self.duty_price(problem, route.class) * f64::from(route.duty);
        Some(value - cuts - duty - route.tasks().map(|task| self.dual(route.class, task)).sum::<f64>())
    }

    /// The jobs left to a class, with their gains net of duals.
    fn jobs(&self, problem: &Problem, class: usize) -> impl Iterator<Item = Job> {
        let arcs = self.request.restrictions.arcs[class].as_deref();
        let jobs =
            self.subproblem.jobs(problem, class).filter(move |job| arcs.is_none_or(|arcs| arcs.reach(job.task())));
        jobs.map(move |mut job| {
            job.gain -= self.dual(class, job.task());
            job
        })
    }

    /// The network of `classes`, with the hours and costs of `class`: their own, or their family's if they are several.
    pub(crate) fn network(&self, problem: &Problem, classes: &[usize], class: &Class, selection: Selection) -> Network {
        let jobs = classes.iter().flat_map(|&class| self.jobs(problem, class)).collect();
        let jobs = if classes.len() > 1 { relaxed_jobs(jobs) } else { jobs };
        let arcs: Option<Vec<_>> =
            classes.iter().map(|&class| self.request.restrictions.arcs[class].as_deref()).collect();
        let allows = |from, to| {
            arcs.as_ref().is_none_or(|arcs| arcs.iter().any(|arcs| arcs.allow(from, to)))
                && (!self.subproblem.restricts_arcs || self.subproblem.allows(from, to))
        };
        let cuts = self.request.rows.iter().filter_map(|(row, dual)| match row {
            Row::Subset { tasks, memory } => Some(SubsetRowDual { tasks: *tasks, memory, dual: *dual }),
            _ => None,
        });
        let data = PricingData {
            links: &problem.links,
            ng_sets: &self.request.restrictions.ng_sets,
            cuts: &cuts.collect::<Vec<_>>(),
            allows: (arcs.is_some() || self.subproblem.restricts_arcs).then_some(&allows),
        };
        Network::new(class, jobs, &data, selection)
    }
}
