//! The duals of a round, and the networks that they make for pricing.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::exact::master::{Restrictions, Row};
use crate::exact::subproblem::{Route, Subproblem};
use crate::pricing::{Network, PricingData, PricingLevel, SubsetRowDual, can_help, relaxed_jobs};
use crate::problem::{Class, Job, Problem, TaskId};
use crate::routes::RouteTimer;

/// All that decides the answers of a round, but for the subproblem. It can go to another seat.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PricingRequest {
    /// The rows whose dual is not 0.
    pub(super) rows: Vec<(Row, f64)>,
    /// By class: the value that a route must beat to be of use.
    pub(super) thresholds: Vec<f64>,
    /// Routes within this of a threshold or of the best route are of use too, since the duals will move.
    pub(super) margin: f64,
    pub(super) level: PricingLevel,
    /// An exact pass with more jobs than this settles for a looser bound.
    pub(super) most_nodes: usize,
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
    /// The positions of the subset-row cuts in those rows.
    cuts: Vec<usize>,
}

impl TaskDuals {
    pub(crate) fn new(subproblem: Arc<Subproblem>, request: Arc<PricingRequest>) -> Self {
        let (mut of_task, mut by_class) = (vec![0.0; subproblem.tasks.len()], Vec::new());
        let (mut of_pool, mut cuts) = (vec![0.0; subproblem.duty_left.len()], Vec::new());
        for (index, (row, dual)) in request.rows.iter().enumerate() {
            match row {
                Row::Duty(pool) => of_pool[*pool] = dual / Row::DUTY_UNIT,
                Row::Same { .. } => by_class.extend(row.tasks().map(|task| (task, index))),
                Row::Subset { .. } => cuts.push(index),
                _ => row.tasks().for_each(|task| of_task[task] += dual * row.per_visit(0, task)),
            }
        }
        by_class.sort_unstable();
        Self { request, subproblem, of_task, of_pool, by_class, cuts }
    }

    fn dual(&self, class: usize, task: usize) -> f64 {
        if self.by_class.is_empty() {
            return self.of_task[task];
        }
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
        let cuts = self.cuts.iter().map(|&index| &self.request.rows[index]);
        let cuts: f64 = cuts.map(|(row, dual)| dual * row.coefficient(route)).sum();
        let duty = self.duty_price(problem, route.class) * f64::from(route.duty);
        Some(value - cuts - duty - route.tasks().map(|task| self.dual(route.class, task)).sum::<f64>())
    }

    /// The jobs left to a class, with their gains net of duals.
    pub(super) fn jobs(&self, problem: &Problem, class: usize) -> impl Iterator<Item = Job> {
        let arcs = self.request.restrictions.arcs[class].as_deref();
        let jobs = self
            .subproblem
            .jobs(problem, class)
            .iter()
            .filter(move |job| arcs.is_none_or(|arcs| arcs.reach(job.task())));
        jobs.cloned().map(move |mut job| {
            job.gain -= self.dual(class, job.task());
            job
        })
    }

    pub(crate) fn all_jobs(&self, problem: &Problem, class: usize) -> Vec<Job> {
        let mut jobs = Vec::with_capacity(self.subproblem.jobs(problem, class).len());
        self.jobs(problem, class).for_each(|job| jobs.push(job));
        jobs
    }

    /// Whether the routes of these classes may use every arc.
    pub(super) fn has_all_arcs(&self, classes: &[usize]) -> bool {
        !self.subproblem.restricts_arcs && classes.iter().any(|&class| self.request.restrictions.arcs[class].is_none())
    }

    /// The jobs that can be of use to any of `classes`, each at its best. `class` is their own, or their relaxed one.
    pub(crate) fn useful_jobs(&self, problem: &Problem, classes: &[usize], class: &Class) -> Vec<Job> {
        let mut jobs = match *classes {
            [only] => self.all_jobs(problem, only),
            _ => relaxed_jobs(problem, classes.iter().flat_map(|&class| self.jobs(problem, class))),
        };
        if self.has_all_arcs(classes) {
            jobs.retain(|job| can_help(class, job));
        }
        jobs
    }

    pub(super) fn cuts(&self) -> Vec<SubsetRowDual<'_>> {
        let cuts = self.cuts.iter().filter_map(|&index| match &self.request.rows[index] {
            (Row::Subset { tasks, memory }, dual) => Some(SubsetRowDual { tasks: *tasks, memory, dual: *dual }),
            _ => None,
        });
        cuts.collect()
    }

    /// What a network needs if it has every arc and no cut.
    pub(super) fn plain_data<'a>(&'a self, problem: &'a Problem) -> PricingData<'a> {
        PricingData { links: &problem.links, ng_sets: &self.request.restrictions.ng_sets, cuts: &[], allows: None }
    }

    /// The network of `classes`, with the hours and costs of `class`: their own, or their family's if they are several.
    pub(crate) fn network(&self, problem: &Problem, classes: &[usize], class: &Class, jobs: Vec<Job>) -> Network {
        let arcs: Option<Vec<_>> =
            classes.iter().map(|&class| self.request.restrictions.arcs[class].as_deref()).collect();
        let allows = |from, to| {
            arcs.as_ref().is_none_or(|arcs| arcs.iter().any(|arcs| arcs.allow(from, to)))
                && (!self.subproblem.restricts_arcs || self.subproblem.allows(from, to))
        };
        let data = PricingData {
            cuts: &self.cuts(),
            allows: (!self.has_all_arcs(classes)).then_some(&allows),
            ..self.plain_data(problem)
        };
        Network::new(class, jobs, &data)
    }
}
