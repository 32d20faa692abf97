//! The restricted master problem of one node: its rows, its columns, and the linear program that they make.

mod faces;
mod row;
mod warm_start;

use std::collections::HashSet;
use std::sync::Arc;

use super::context::Context;
use super::subproblem::{Presence, Route, Subproblem, plan_without_barred_visits};
use super::tuning::TUNING;
use crate::lp::{Program, Simplex, Solution};
use crate::problem::{Problem, Score};
use crate::routes::RouteTimer;
pub(crate) use row::Row;
pub(crate) use warm_start::{Restrictions, WarmStart};
use warm_start::{SavedRoute, SavedRow};

#[derive(Default)]
pub(super) struct Master {
    pub(super) subproblem: Arc<Subproblem>,
    pub(super) restrictions: Restrictions,
    /// Rows and routes are in the order of the program's rows and columns.
    pub(super) rows: Vec<Row>,
    pub(super) routes: Vec<Route>,
    pub(super) program: Program,
    /// By row: the duals that stabilisation stays near, which are the best so far. Those of class rows are 0.
    pub(super) stability_centre: Vec<f64>,
    /// The last solution. It has no entry for rows and routes added since.
    pub(super) solution: Solution,
    pub(super) simplex: Simplex,
    /// What the subproblem's plans are worth before any column.
    pub(super) constant: f64,
    class_rows: Vec<Option<u32>>,
    duty_rows: Vec<Option<u32>>,
    /// Entry `i` lists the rows that task `i` is in. A task gets its own row only once it is needed.
    rows_of_task: Vec<Vec<u32>>,
    has_row: Vec<bool>,
    known: HashSet<Route>,
    penalty: f64,
    /// The cost of leaving out a task that the subproblem forces in. Any such cost gives a true bound.
    big_m: f64,
}

impl Master {
    pub(super) fn new(context: &mut Context, subproblem: Arc<Subproblem>, warm_start: &WarmStart) -> Self {
        let (problem, penalty) = (&*context.problem, context.scale.penalty);
        let mut master = Self {
            restrictions: warm_start.restrictions.clone(),
            constant: context.scale.worth(Score { missed: subproblem.missed, objective: subproblem.base }),
            class_rows: vec![None; problem.classes.len()],
            duty_rows: vec![None; problem.pools.len()],
            rows_of_task: vec![Vec::new(); problem.task_count()],
            has_row: vec![false; problem.task_count()],
            penalty,
            big_m: TUNING.first_big_m * penalty,
            subproblem: Arc::clone(&subproblem),
            ..Self::default()
        };
        let mut tight = Vec::new();
        for saved in warm_start.rows.iter().filter(|saved| saved.row.applies(&subproblem)) {
            master.add_row(problem, saved.row.clone());
            let row = master.rows.len() - 1;
            master.stability_centre[row] = master.program.rows[row].feasible_dual(saved.dual);
            tight.push(saved.is_tight);
        }
        for class in (0..problem.classes.len()).filter(|&class| subproblem.counts[class] > 0) {
            if master.class_rows[class].is_none() {
                master.add_row(problem, Row::Class(class));
            }
        }
        for pool in (0..problem.pools.len()).filter(|&pool| subproblem.duty_left[pool].is_some()) {
            if master.duty_rows[pool].is_none() {
                master.add_row(problem, Row::Duty(pool));
            }
        }
        for task in (0..problem.task_count()).filter(|&task| subproblem.is_open(task)) {
            if master.has_row[task] || master.penalty_of(problem, task) > 0.0 {
                master.cover(problem, task);
            }
        }
        let (mut basic, mut timer) = (Vec::new(), RouteTimer::default());
        for saved in &warm_start.routes {
            let is_column = master.add_route(problem, &saved.route, &mut timer);
            // A barred column keeps the parent's basis whole, so that the dual simplex can go on from it.
            let is_placeholder = !is_column && saved.is_basic && subproblem.counts[saved.route.class] > 0;
            if is_placeholder {
                let value = context.whole_day.time(problem, &saved.route, &mut timer).unwrap_or(0.0);
                master.push_column(problem, &saved.route, value);
                master.program.columns[master.routes.len() - 1].barred = true;
            }
            if is_column || is_placeholder {
                basic.extend(saved.is_basic.then_some(master.routes.len() - 1));
                master.solution.weights.push(if is_column { saved.weight.into() } else { 0.0 });
            }
        }
        if !basic.is_empty() {
            tight.resize(master.rows.len(), false);
            master.simplex = Simplex::from_basis(&master.program, basic.into_iter(), &tight);
        }
        context.work += (30 * problem.task_count() + 60 * warm_start.routes.len() + 900 * master.routes.len()) as u64;
        master
    }

    fn penalty_of(&self, problem: &Problem, task: usize) -> f64 {
        match self.subproblem.tasks[task].presence {
            Presence::In => self.big_m,
            _ if problem.required[task] => self.penalty,
            _ => 0.0,
        }
    }

    /// Makes sure that the task has its own row, and one for each task that it needs.
    fn cover(&mut self, problem: &Problem, task: usize) {
        if !self.has_row[task] {
            self.add_row(problem, Row::Task(task));
        }
        for &needed in problem.links.needed_for(task) {
            let row = Row::Needs { task, needed };
            if row.applies(&self.subproblem) && !self.has(&row) {
                self.add_row(problem, row);
            }
        }
    }

    pub(super) fn has(&self, row: &Row) -> bool {
        row.tasks().take(1).flat_map(|task| &self.rows_of_task[task]).any(|&index| self.rows[index as usize] == *row)
    }

    /// The rows that this task is in.
    pub(super) fn rows_with(&self, task: usize) -> impl Iterator<Item = &Row> {
        self.rows_of_task[task].iter().map(|&index| &self.rows[index as usize])
    }

    pub(super) fn add_row(&mut self, problem: &Problem, row: Row) {
        let (index, mut penalty, mut excess_cost) = (self.rows.len() as u32, 0.0, None);
        match row {
            Row::Class(class) => self.class_rows[class] = Some(index),
            Row::Duty(pool) => {
                excess_cost = Some(problem.pools[pool].rate * Row::DUTY_UNIT).filter(|cost| cost.is_finite());
                self.duty_rows[pool] = Some(index);
            }
            Row::Task(task) => (self.has_row[task], penalty) = (true, self.penalty_of(problem, task)),
            _ => {
                if let Row::Faces { list, .. } = row {
                    excess_cost = Some(problem.continuity.lists[list].cost);
                }
                for (route, column) in self.routes.iter().zip(&mut self.program.columns) {
                    let coefficient = row.coefficient(route) as f32;
                    column.entries.extend((coefficient != 0.0).then_some((index, coefficient)));
                }
            }
        }
        row.tasks().for_each(|task| self.rows_of_task[task].push(index));
        self.program.add_row(row.limit(&self.subproblem), penalty);
        self.program.rows[index as usize].excess_cost = excess_cost;
        self.stability_centre.push(0.0);
        self.rows.push(row);
    }

    /// Returns whether the route is new, and allowed here.
    pub(super) fn add_route(&mut self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> bool {
        let Some(value) = self.subproblem.value(problem, route, timer) else { return false };
        if !self.restrictions.allow(problem, route) || !self.known.insert(route.clone()) {
            return false;
        }
        for task in route.tasks() {
            if !self.has_row[task] {
                self.cover(problem, task);
            }
        }
        self.push_column(problem, route, value);
        true
    }

    fn push_column(&mut self, problem: &Problem, route: &Route, value: f64) {
        let mut rows: Vec<u32> = route.tasks().flat_map(|task| &self.rows_of_task[task]).copied().collect();
        rows.extend(self.class_rows[route.class]);
        let pools = problem.classes[route.class].pools();
        rows.extend(pools.filter_map(|pool| self.duty_rows[pool]));
        rows.sort_unstable();
        let entries = rows.chunk_by(|a, b| a == b).map(|visits| match &self.rows[visits[0] as usize] {
            Row::Task(_) | Row::Faces { .. } => (visits[0], visits.len() as f32),
            Row::Duty(_) => (visits[0], (f64::from(route.duty) / Row::DUTY_UNIT) as f32),
            Row::Subset { .. } if visits.len() < 2 => (visits[0], 0.0),
            row => (visits[0], row.coefficient(route) as f32),
        });
        self.program.add_column(value, entries.filter(|entry| entry.1 != 0.0).collect());
        self.routes.push(route.clone());
    }

    /// Bars the columns that the restrictions now rule out.
    pub(super) fn apply_restrictions(&mut self, problem: &Problem) {
        for (route, column) in self.routes.iter().zip(&mut self.program.columns) {
            column.barred = column.barred || !self.restrictions.allow(problem, route);
        }
    }

    /// Whether the solution leaves out part of a task that is forced in.
    pub(super) fn leaves_out_forced(&self) -> bool {
        let room = self.program.room(&self.solution.weights);
        self.program.rows.iter().zip(room).any(|(row, room)| row.penalty > self.penalty && room > 1e-7)
    }

    /// Raises the cost of leaving out a forced task. Returns `false` once rounding would swamp the objective.
    pub(super) fn raise_big_m(&mut self) -> bool {
        self.big_m *= TUNING.big_m_growth;
        let forced = self.program.rows.iter_mut().filter(|row| row.penalty > self.penalty);
        forced.for_each(|row| row.penalty = self.big_m);
        self.big_m < TUNING.most_big_m * self.penalty
    }

    /// The routes that the solution uses, with their weights.
    pub(super) fn used(&self) -> impl Iterator<Item = (&Route, f64)> {
        self.routes.iter().zip(self.solution.weights.iter().copied()).filter(|&(_, weight)| weight > 1e-6)
    }

    /// What the routes of the solution cost: their gains less their values.
    pub(super) fn cost(&self, problem: &Problem) -> f64 {
        let columns = self.routes.iter().zip(&self.program.columns).zip(&self.solution.weights);
        let costs = columns.filter(|&(_, &weight)| weight > 0.0).map(|((route, column), weight)| {
            let jobs = route.tasks().filter_map(|task| problem.job_id(route.class, task));
            weight * (jobs.map(|id| problem.job(id).gain).sum::<f64>() - column.value)
        });
        costs.sum()
    }

    /// These duals, with 0 for class rows and none beyond what its row allows. Only such duals give a bound.
    pub(super) fn feasible_duals(&self, duals: impl Iterator<Item = f64>) -> Vec<f64> {
        let rows = self.rows.iter().zip(&self.program.rows).zip(duals.chain(std::iter::repeat(0.0)));
        rows.map(|((row, bounds), dual)| if matches!(row, Row::Class(_)) { 0.0 } else { bounds.feasible_dual(dual) })
            .collect()
    }

    /// By class: the most that a column is worth under feasible duals, or 0 for staying at home.
    pub(super) fn best_columns(&self, duals: &[f64]) -> Vec<f64> {
        let mut best = vec![0.0; self.class_rows.len()];
        for (route, column) in self.routes.iter().zip(&self.program.columns).filter(|(_, column)| !column.barred) {
            best[route.class] = column.reduced_cost(duals).max(best[route.class]);
        }
        best
    }

    /// The Lagrangian value of feasible duals. It is a bound if no class has a route worth more than its `best`.
    pub(super) fn lagrangian(&self, duals: &[f64], best: impl IntoIterator<Item = f64>) -> f64 {
        let rows: f64 = self.program.rows.iter().zip(duals).map(|(row, dual)| row.limit * dual).sum();
        let routes: f64 = self.subproblem.counts.iter().zip(best).map(|(&count, best)| count as f64 * best).sum();
        self.constant + rows + routes
    }

    /// By class, a few more shifts than the solution uses.
    pub(super) fn shifts_in_use(&self) -> Vec<f64> {
        let mut shifts = vec![1.0; self.class_rows.len()];
        self.used().for_each(|(route, weight)| shifts[route.class] += TUNING.spare_shifts * weight);
        shifts.iter().zip(&self.subproblem.counts).map(|(&used, &count): (&f64, _)| used.min(count as f64)).collect()
    }

    /// The Lagrangian value with only `shifts` at work. It is no bound, but spare shifts do not swamp it.
    pub(super) fn estimate(&self, duals: &[f64], best: &[f64], shifts: &[f64]) -> f64 {
        self.lagrangian(duals, []) + best.iter().zip(shifts).map(|(best, shifts)| best * shifts).sum::<f64>()
    }

    /// A warm start with the rows that matter, the routes in use, and up to `spare` of the next best.
    pub(super) fn warm_start(&self, spare: usize) -> WarmStart {
        let weight = |column: usize| self.solution.weights.get(column).copied().unwrap_or(0.0);
        let mut is_basic = vec![false; self.routes.len()];
        self.simplex.basic_columns().for_each(|column| is_basic[column] = true);
        let best = self.best_columns(&self.stability_centre);
        let mut columns: Vec<(f64, usize)> = (self.program.columns.iter().enumerate())
            .filter(|&(index, column)| is_basic[index] || !column.barred)
            .map(|(index, column)| {
                let shortfall = best[self.routes[index].class] - column.reduced_cost(&self.stability_centre);
                (if is_basic[index] || weight(index) > 0.0 { -1.0 } else { shortfall }, index)
            })
            .collect();
        columns.sort_by(|a, b| a.0.total_cmp(&b.0));
        columns.truncate(columns.partition_point(|column| column.0 < 0.0).saturating_add(spare));

        let tight = self.simplex.tight_rows(&self.program);
        let rows = self.rows.iter().zip(&self.stability_centre).zip(tight);
        let rows =
            rows.filter(|&((row, &dual), is_tight)| is_tight || dual.abs() > 1e-7 || matches!(row, Row::Faces { .. }));
        let rows = rows.map(|((row, &dual), is_tight)| SavedRow { row: row.clone(), dual, is_tight }).collect();
        let saved = |index: usize, route| SavedRoute { route, weight: weight(index) as f32, is_basic: is_basic[index] };
        let routes = columns.iter().map(|&(_, index)| saved(index, self.routes[index].clone())).collect();
        WarmStart { rows, routes, restrictions: self.restrictions.clone() }
    }

    /// Starts again without the idle rows, and with no more than `spare` idle routes.
    pub(super) fn drop_idle(&mut self, context: &mut Context, spare: usize) {
        let big_m = self.big_m;
        let (problem, mut warm_start) = (&context.problem, self.warm_start(spare));
        // With the incumbent's routes, the master need not leave out a required task, which would unsettle its duals.
        if self.subproblem.fixed.is_empty() {
            let routes = plan_without_barred_visits(problem, problem.routes_of(&context.incumbent));
            warm_start.add_routes(routes.iter().filter_map(|jobs| Route::of_jobs(problem, jobs)));
        }
        *self = Self::new(context, Arc::clone(&self.subproblem), &warm_start);
        while self.big_m < big_m {
            self.raise_big_m();
        }
    }
}
