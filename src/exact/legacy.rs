//! What one master hands on to the next: all that is needed to start warm, in a form that can go to another worker.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::route::Route;
use super::row::Row;
use super::scope::Scope;
use crate::pricing::{Arcs, Memories};
use crate::problem::Problem;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct KeptRow {
    pub(super) row: Row,
    /// Its price at the best bound seen.
    pub(super) price: f64,
    pub(super) is_tight: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct KeptRoute {
    pub(super) route: Route,
    pub(super) weight: f32,
    pub(super) is_basic: bool,
}

/// What pricing has learnt. Each part only ever narrows the routes to those that a better plan could hold.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Lessons {
    pub(super) memories: Arc<Memories>,
    /// By class. They hold for one node and those below it.
    pub(super) arcs: Vec<Option<Arc<Arcs>>>,
    /// Arcs are worth filtering again once the node's gap is below this.
    pub(super) filter_below: f64,
}

impl Lessons {
    pub(super) fn allow(&self, problem: &Problem, route: &Route) -> bool {
        self.arcs[route.class].as_ref().is_none_or(|arcs| route.arcs().all(|(from, to)| arcs.allow(from, to)))
            && self.memories.allow(&problem.links, &route.stops)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Legacy {
    pub(super) rows: Vec<KeptRow>,
    /// Those in use first, then by reduced value.
    pub(super) routes: Vec<KeptRoute>,
    pub(super) lessons: Lessons,
}

impl Legacy {
    /// No routes yet, and these prices by task.
    pub(super) fn of_prices(problem: &Problem, prices: &[f64]) -> Self {
        let priced = prices.iter().enumerate().filter(|&(_, &price)| price != 0.0);
        Self {
            rows: priced.map(|(task, &price)| KeptRow { row: Row::Task(task), price, is_tight: false }).collect(),
            routes: Vec::new(),
            lessons: Lessons {
                memories: Arc::new(Memories::least(problem)),
                arcs: vec![None; problem.classes.len()],
                filter_below: f64::MAX,
            },
        }
    }

    pub(super) fn add_routes(&mut self, routes: impl IntoIterator<Item = Route>) {
        self.routes.extend(routes.into_iter().map(|route| KeptRoute { route, weight: 0.0, is_basic: false }));
    }

    /// About the memory that it takes if it shares none.
    pub(super) fn bytes(&self) -> usize {
        let routes: usize = self.routes.iter().map(|kept| 64 + 4 * kept.route.stops.len()).sum();
        let arcs: usize = self.lessons.arcs.iter().flatten().map(|arcs| arcs.bytes()).sum();
        routes + arcs + 100 * self.rows.len() + self.lessons.memories.bytes()
    }

    /// The same with as few routes as can restart the simplex.
    pub(super) fn basis_only(&self) -> Self {
        let routes = self.routes.iter().filter(|kept| kept.is_basic).cloned().collect();
        Self { rows: self.rows.clone(), routes, lessons: self.lessons.clone() }
    }

    /// The prices and routes that are of use in a much smaller scope, with no basis.
    pub(super) fn within(&self, scope: &Scope) -> Self {
        let rows = self.rows.iter().filter(|kept| kept.row.applies(scope));
        let rows = rows.map(|kept| KeptRow { is_tight: false, ..kept.clone() }).collect();
        let routes = self.routes.iter().map(|kept| &kept.route);
        let routes =
            routes.filter(|route| scope.counts[route.class] > 0 && route.tasks().all(|task| scope.is_open(task)));
        let lessons = Lessons { arcs: vec![None; scope.counts.len()], ..self.lessons.clone() };
        let mut legacy = Self { rows, routes: Vec::new(), lessons };
        legacy.add_routes(routes.cloned());
        legacy
    }

    /// By task, what its own row is priced at.
    pub(super) fn task_prices(&self, tasks: usize) -> Vec<f64> {
        let mut prices = vec![0.0; tasks];
        for kept in &self.rows {
            if let Row::Task(task) = kept.row {
                prices[task] = kept.price;
            }
        }
        prices
    }
}
