//! A round of pricing: every class under the same prices, which is what makes a bound.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::legacy::Lessons;
use super::row::Row;
use super::scope::Scope;
use crate::pricing::{Market, Network, Priced, Pricer, Rigour, TripleToll};
use crate::problem::{Job, Problem};

/// About how many routes a round should bring, over all classes.
const ROUTES_A_ROUND: usize = 120;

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

/// A tariff laid out by task.
pub(super) struct PriceList {
    pub(super) tariff: Arc<Tariff>,
    of_task: Vec<f64>,
    /// Pairs of task and position in the tariff's rows, for the rows that charge classes differently. Sorted.
    by_class: Vec<(usize, usize)>,
}

impl PriceList {
    pub(super) fn new(problem: &Problem, tariff: Arc<Tariff>) -> Self {
        let (mut of_task, mut by_class) = (vec![0.0; problem.task_count()], Vec::new());
        for (index, (row, price)) in tariff.rows.iter().enumerate() {
            match row {
                Row::Same { .. } => by_class.extend(row.tasks().map(|task| (task, index))),
                _ => row.tasks().for_each(|task| of_task[task] += price * row.per_visit(0, task)),
            }
        }
        by_class.sort_unstable();
        Self { tariff, of_task, by_class }
    }

    /// The jobs left to a class, with their gains net of prices.
    pub(super) fn jobs(&self, problem: &Problem, scope: &Scope, class: usize) -> Vec<Job> {
        let arcs = self.tariff.lessons.arcs[class].as_deref();
        let mut jobs: Vec<Job> =
            scope.jobs(problem, class).filter(|job| arcs.is_none_or(|arcs| arcs.reach(job.task()))).collect();
        for job in &mut jobs {
            let task = job.task();
            let special = self.by_class[self.by_class.partition_point(|entry| entry.0 < task)..].iter();
            let special = special.take_while(|entry| entry.0 == task).map(|entry| &self.tariff.rows[entry.1]);
            job.gain -=
                self.of_task[task] + special.map(|(row, price)| price * row.per_visit(class, task)).sum::<f64>();
        }
        jobs
    }

    /// The network of a class. Unless it must be `whole`, it may lack jobs that its best route does not need.
    pub(super) fn network(&self, problem: &Problem, scope: &Scope, class: usize, whole: bool) -> Network {
        let (arcs, mut jobs) = (self.tariff.lessons.arcs[class].as_deref(), self.jobs(problem, scope, class));
        let is_restricted = arcs.is_some() || scope.restricts_arcs;
        // Leaving out a stop makes a new arc, so it needs every arc to be allowed.
        if !whole && !is_restricted {
            Network::drop_useless(&problem.classes[class], &mut jobs);
        }
        let allows = |from, to| {
            arcs.is_none_or(|arcs| arcs.allow(from, to)) && (!scope.restricts_arcs || scope.allows(from, to))
        };
        self.market(problem, is_restricted.then_some(&allows), |market| {
            Network::new(&problem.classes[class], jobs, market)
        })
    }

    pub(super) fn market<T>(
        &self,
        problem: &Problem,
        allows: Option<&crate::pricing::ArcTest>,
        then: impl FnOnce(&Market) -> T,
    ) -> T {
        let tolls = self.tariff.rows.iter().filter_map(|(row, price)| match row {
            Row::Triple { tasks, memory } => Some(TripleToll { tasks: *tasks, memory, price: *price }),
            _ => None,
        });
        let tolls: Vec<_> = tolls.collect();
        then(&Market { links: &problem.links, memories: &self.tariff.lessons.memories, tolls: &tolls, allows })
    }
}

pub(super) struct Round {
    pub(super) prices: PriceList,
    scope: Arc<Scope>,
    /// By class.
    pub(super) answers: Vec<Option<Priced>>,
    /// The classes still to price here, the next one last.
    to_do: Vec<usize>,
    current: Option<(usize, Pricer)>,
    wanted: usize,
}

impl Round {
    pub(super) fn new(
        problem: &Problem,
        scope: Arc<Scope>,
        tariff: Arc<Tariff>,
        to_do: impl Iterator<Item = usize>,
    ) -> Self {
        let busy_classes = scope.counts.iter().filter(|&&count| count > 0).count();
        Self {
            prices: PriceList::new(problem, tariff),
            answers: vec![None; problem.classes.len()],
            to_do: to_do.filter(|&class| scope.counts[class] > 0).collect(),
            current: None,
            wanted: (ROUTES_A_ROUND / busy_classes.max(1)).clamp(8, 100),
            scope,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.current.is_none() && self.to_do.iter().all(|&class| self.answers[class].is_some())
    }

    /// Spends about `budget` on the next class that has no answer. Returns that class once it has one.
    pub(super) fn advance(&mut self, context: &mut Context, budget: u64) -> Option<usize> {
        if self.current.is_none() {
            let class = std::iter::from_fn(|| self.to_do.pop()).find(|&class| self.answers[class].is_none())?;
            let (tariff, network) =
                (&self.prices.tariff, self.prices.network(&context.problem, &self.scope, class, false));
            self.current = Some((
                class,
                Pricer::new(network, tariff.thresholds[class], tariff.rigour, self.wanted, context.habits[class]),
            ));
        }
        let (class, pricer) = self.current.as_mut()?;
        let (class, priced) = (*class, pricer.advance(budget, &mut context.work, &mut context.habits[*class])?);
        context.routes_priced += priced.routes.len() as u64;
        (self.answers[class], self.current) = (Some(priced), None);
        Some(class)
    }

    /// By class, a figure of its answer; 0 for a class with no member left.
    pub(super) fn figures(&self, figure: impl Fn(&Priced) -> f64) -> impl Iterator<Item = f64> {
        self.answers.iter().map(move |answer| answer.as_ref().map_or(0.0, &figure))
    }
}
