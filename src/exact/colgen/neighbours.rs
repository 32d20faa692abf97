//! Sweeps of local search over the routes that the master uses. They add columns between two rounds of pricing.

use super::duals::TaskDuals;
use crate::exact::bound::tolerance;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::subproblem::Route;
use crate::exact::tuning::TUNING;
use crate::pricing::LocalSearch;
use crate::routes::RouteTimer;

/// The sweeps after one round. They go on while they find much, and take less work than the round did.
#[derive(Default)]
pub(super) struct Sweeps {
    left: usize,
    work_left: u64,
    best_gain: f64,
    /// The duals of the one under way, and the routes that it has yet to search from, by class.
    current: Option<(TaskDuals, Vec<Route>)>,
}

impl Sweeps {
    pub(super) fn within(work_left: u64) -> Self {
        Self { left: TUNING.most_sweeps, work_left, ..Self::default() }
    }

    pub(super) fn is_due(&self) -> bool {
        self.left > 0 && self.work_left > 0
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.current.is_some()
    }

    pub(super) fn begin(&mut self, master: &Master, duals: TaskDuals) {
        let mut routes: Vec<Route> = master.used().map(|(route, _)| route.clone()).collect();
        routes.sort_by_key(|route| route.class);
        self.current = Some((duals, routes));
    }

    /// Searches from the routes of one class. Returns whether that ends the sweep.
    pub(super) fn step(&mut self, context: &mut Context, master: &mut Master) -> bool {
        if let Some((duals, routes)) = &mut self.current
            && let Some(class) = routes.last().map(|route| route.class)
        {
            let own = routes.split_off(routes.partition_point(|route| route.class < class));
            let began = context.work;
            add_neighbours(context, master, duals, class, &own);
            self.spend(context.work - began);
        }
        self.current.take_if(|(_, routes)| routes.is_empty()).is_some()
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    /// Takes note of the estimate of the bound at a sweep's duals, before and after it.
    pub(super) fn record(&mut self, before: f64, after: f64) {
        self.best_gain = self.best_gain.max(after - before);
        let pays = after - before > (TUNING.sweep_gain_share * self.best_gain).max(tolerance(after));
        self.left = if pays { self.left - 1 } else { 0 };
    }
}

/// Adds about as many columns as there are `routes`.
fn add_neighbours(context: &mut Context, master: &mut Master, duals: &TaskDuals, index: usize, routes: &[Route]) {
    let problem = &*context.problem;
    let (class, jobs) = (duals.class(problem, index), duals.all_jobs(problem, index));
    let least_rate = TUNING.least_rate_share * context.history[index].working_set.rate.max(0.0);
    let (mut search, mut found) = (LocalSearch::new(&class, &jobs, least_rate), Vec::new());
    routes.iter().for_each(|route| search.improve(&route.tasks, duals.request.thresholds[index], &mut found));
    found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    found.dedup_by(|a, b| a.1 == b.1);
    found.truncate(routes.len() + 2);
    let mut timer = RouteTimer::default();
    for column in found.iter().filter_map(|(_, tasks)| duals.column(problem, index, tasks)) {
        master.add_route(problem, &column, &mut timer);
    }
    context.work += search.work + 1500 * found.len() as u64;
    context.routes_priced += found.len() as u64;
}
