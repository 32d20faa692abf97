//! The prices of a round, and the networks that they make for pricing.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::family::relaxed_jobs;
use super::legacy::Lessons;
use super::route::Route;
use super::row::Row;
use super::scope::Scope;
use crate::pricing::{Market, Network, Rigour, Selection, TripleToll};
use crate::problem::{Class, Job, Problem, RouteTimer};

/// All that decides the answers of a round, but for the scope.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tariff {
    /// The rows whose price is not 0.
    pub(super) rows: Vec<(Row, f64)>,
    /// By class: the value that a route must beat to be of use.
    pub(super) thresholds: Vec<f64>,
    pub(super) rigour: Rigour,
    pub(super) lessons: Lessons,
}

/// A tariff in a scope, laid out by task.
pub(super) struct PriceList {
    pub(super) tariff: Arc<Tariff>,
    pub(super) scope: Arc<Scope>,
    of_task: Vec<f64>,
    /// Pairs of task and position in the tariff's rows, for the rows that charge classes differently. Sorted.
    by_class: Vec<(usize, usize)>,
}

impl PriceList {
    pub(super) fn new(scope: Arc<Scope>, tariff: Arc<Tariff>) -> Self {
        let (mut of_task, mut by_class) = (vec![0.0; scope.tasks.len()], Vec::new());
        for (index, (row, price)) in tariff.rows.iter().enumerate() {
            match row {
                Row::Same { .. } => by_class.extend(row.tasks().map(|task| (task, index))),
                _ => row.tasks().for_each(|task| of_task[task] += price * row.per_visit(0, task)),
            }
        }
        by_class.sort_unstable();
        Self { tariff, scope, of_task, by_class }
    }

    fn price(&self, class: usize, task: usize) -> f64 {
        let special = self.by_class[self.by_class.partition_point(|entry| entry.0 < task)..].iter();
        let special = special.take_while(|entry| entry.0 == task).map(|entry| &self.tariff.rows[entry.1]);
        self.of_task[task] + special.map(|(row, price)| price * row.per_visit(class, task)).sum::<f64>()
    }

    /// What a route is worth net of prices, if it is allowed.
    pub(super) fn reduced_value(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let value = self.scope.value(problem, route, timer).filter(|_| self.tariff.lessons.allow(problem, route))?;
        let triples = self.tariff.rows.iter().filter(|(row, _)| matches!(row, Row::Triple { .. }));
        let tolls: f64 = triples.map(|(row, price)| price * row.coefficient(route)).sum();
        Some(value - tolls - route.tasks().map(|task| self.price(route.class, task)).sum::<f64>())
    }

    /// The jobs left to a class, with their gains net of prices.
    fn jobs(&self, problem: &Problem, class: usize) -> impl Iterator<Item = Job> {
        let arcs = self.tariff.lessons.arcs[class].as_deref();
        let jobs = self.scope.jobs(problem, class).filter(move |job| arcs.is_none_or(|arcs| arcs.reach(job.task())));
        jobs.map(move |mut job| {
            job.gain -= self.price(class, job.task());
            job
        })
    }

    /// The network of `classes`, with the terms of `class`: their own if there is one of them, or else their family's.
    pub(super) fn network(&self, problem: &Problem, classes: &[usize], class: &Class, selection: Selection) -> Network {
        let jobs = classes.iter().flat_map(|&class| self.jobs(problem, class)).collect();
        let jobs = if classes.len() > 1 { relaxed_jobs(jobs) } else { jobs };
        let arcs: Option<Vec<_>> = classes.iter().map(|&class| self.tariff.lessons.arcs[class].as_deref()).collect();
        let allows = |from, to| {
            arcs.as_ref().is_none_or(|arcs| arcs.iter().any(|arcs| arcs.allow(from, to)))
                && (!self.scope.restricts_arcs || self.scope.allows(from, to))
        };
        let tolls = self.tariff.rows.iter().filter_map(|(row, price)| match row {
            Row::Triple { tasks, memory } => Some(TripleToll { tasks: *tasks, memory, price: *price }),
            _ => None,
        });
        let market = Market {
            links: &problem.links,
            memories: &self.tariff.lessons.memories,
            tolls: &tolls.collect::<Vec<_>>(),
            allows: (arcs.is_some() || self.scope.restricts_arcs).then_some(&allows),
        };
        Network::new(class, jobs, &market, selection)
    }
}
