//! The warm start that one master hands on to the next, in a form that can go to another thread or web worker.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::faces::face_rows;
use super::row::Row;
use crate::exact::subproblem::{Route, Subproblem};
use crate::exact::tuning::TUNING;
use crate::pricing::{Arcs, Network, NgSets};
use crate::problem::Problem;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedRow {
    pub(crate) row: Row,
    /// Its dual at the stability centre.
    pub(super) dual: f64,
    pub(super) is_tight: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedRoute {
    pub(crate) route: Route,
    pub(crate) weight: f32,
    pub(crate) is_basic: bool,
}

/// What pricing is held to. Each part only ever narrows the routes, and keeps all that a better plan could hold.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Restrictions {
    pub(crate) ng_sets: Arc<NgSets>,
    /// By class, the arcs that arc fixing has left. They hold for one node and those below it.
    pub(crate) arcs: Vec<Option<Arc<Arcs>>>,
    /// Arc fixing is worth trying again once the node's gap is below this.
    pub(crate) fix_arcs_below: f64,
}

impl Restrictions {
    pub(crate) fn allow(&self, problem: &Problem, route: &Route) -> bool {
        self.arcs[route.class].as_ref().is_none_or(|arcs| route.arcs().all(|(from, to)| arcs.allow(from, to)))
            && self.ng_sets.allow(&problem.links, &route.tasks)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct WarmStart {
    pub(crate) rows: Vec<SavedRow>,
    /// Those in use first, then by reduced cost.
    pub(crate) routes: Vec<SavedRoute>,
    pub(super) restrictions: Restrictions,
}

impl WarmStart {
    /// No routes yet, and these duals by task.
    pub(crate) fn of_duals(problem: &Problem, duals: &[f64], need_duals: &[f64]) -> Self {
        let priced = duals.iter().enumerate().filter(|&(_, &dual)| dual != 0.0);
        let mut ng_sets = NgSets::least(problem);
        // Where most tasks are left out, a route's next stop is seldom among the nearest.
        if 2 * priced.clone().count() > duals.len() && Network::can_price(problem) {
            ng_sets.add_nearest(problem, &Vec::from_iter(priced.clone().map(|(task, _)| task)), TUNING.first_ng_size);
        }
        let rows = priced.map(|(task, &dual)| (Row::Task(task), dual));
        let needs = problem.links.needs.iter().zip(need_duals).filter(|&(_, &dual)| dual > 0.0);
        let rows = rows.chain(needs.map(|(&(task, needed), &dual)| (Row::Needs { task, needed }, dual)));
        let rows = rows.chain(face_rows(problem).into_iter().map(|row| (row, 0.0)));
        let rows = rows.map(|(row, dual)| SavedRow { row, dual, is_tight: false }).collect();
        let (ng_sets, arcs) = (Arc::new(ng_sets), vec![None; problem.classes.len()]);
        Self { rows, routes: Vec::new(), restrictions: Restrictions { ng_sets, arcs, fix_arcs_below: f64::MAX } }
    }

    pub(crate) fn add_routes(&mut self, routes: impl IntoIterator<Item = Route>) {
        self.routes.extend(routes.into_iter().map(|route| SavedRoute { route, weight: 0.0, is_basic: false }));
    }

    /// About the memory that it takes if it shares none.
    pub(crate) fn bytes(&self) -> usize {
        let routes: usize = self.routes.iter().map(|saved| 64 + 4 * saved.route.tasks.len()).sum();
        let arcs: usize = self.restrictions.arcs.iter().flatten().map(|arcs| arcs.bytes()).sum();
        routes + arcs + 100 * self.rows.len() + self.restrictions.ng_sets.bytes()
    }

    /// The same with as few routes as can restart the simplex.
    pub(crate) fn basis_only(&self) -> Self {
        let routes = self.routes.iter().filter(|saved| saved.is_basic).cloned().collect();
        Self { rows: self.rows.clone(), routes, restrictions: self.restrictions.clone() }
    }

    /// The duals and routes that are of use in a much smaller subproblem, with no basis.
    pub(crate) fn within(&self, subproblem: &Subproblem) -> Self {
        let rows = self.rows.iter().filter(|saved| saved.row.applies(subproblem));
        let rows = rows.map(|saved| SavedRow { is_tight: false, ..saved.clone() }).collect();
        let routes = self.routes.iter().map(|saved| &saved.route);
        let routes = routes
            .filter(|route| subproblem.counts[route.class] > 0 && route.tasks().all(|task| subproblem.is_open(task)));
        let restrictions = Restrictions { arcs: vec![None; subproblem.counts.len()], ..self.restrictions.clone() };
        let mut warm_start = Self { rows, routes: Vec::new(), restrictions };
        warm_start.add_routes(routes.cloned());
        warm_start
    }

    /// By task, the dual of its own row.
    pub(crate) fn task_duals(&self, tasks: usize) -> Vec<f64> {
        let mut duals = vec![0.0; tasks];
        for saved in &self.rows {
            if let Row::Task(task) = saved.row {
                duals[task] = saved.dual;
            }
        }
        duals
    }
}
