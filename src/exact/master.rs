//! The set-partitioning master of one scope: its rows, its routes, and the linear program that they make.

use std::collections::HashSet;
use std::sync::Arc;

use super::context::Context;
use super::legacy::{KeptRoute, KeptRow, Legacy, Lessons};
use super::route::Route;
use super::row::Row;
use super::scope::{Presence, Scope};
use crate::lp::{Program, Simplex, Solution};
use crate::problem::{Problem, RouteTimer, Score};

pub(super) struct Master {
    pub(super) scope: Arc<Scope>,
    pub(super) lessons: Lessons,
    /// Rows and routes are in the order of the program's rows and columns.
    pub(super) rows: Vec<Row>,
    pub(super) routes: Vec<Route>,
    pub(super) program: Program,
    /// By row: the prices that gave the best bound so far. Those of class rows are 0.
    pub(super) centre: Vec<f64>,
    /// The last solution. It has no entry for rows and routes added since.
    pub(super) solution: Solution,
    pub(super) simplex: Simplex,
    /// What the scope's plans are worth before any column.
    pub(super) constant: f64,
    class_rows: Vec<Option<u32>>,
    /// Entry `i` lists the rows that task `i` is in. A task gets its own row only once it is needed.
    rows_of_task: Vec<Vec<u32>>,
    has_row: Vec<bool>,
    known: HashSet<Route>,
    penalty: f64,
    /// The cost of leaving out a task that the scope forces in. Any such cost gives a true bound.
    forcing: f64,
}

impl Master {
    pub(super) fn new(context: &mut Context, scope: Arc<Scope>, legacy: &Legacy) -> Self {
        let (problem, penalty) = (&*context.problem, context.scale.penalty);
        let mut master = Self {
            lessons: legacy.lessons.clone(),
            rows: Vec::new(),
            routes: Vec::new(),
            program: Program::default(),
            centre: Vec::new(),
            solution: Solution::default(),
            simplex: Simplex::default(),
            constant: context.scale.worth(Score { missed: scope.lost, objective: scope.base }),
            class_rows: vec![None; problem.classes.len()],
            rows_of_task: vec![Vec::new(); problem.task_count()],
            has_row: vec![false; problem.task_count()],
            known: HashSet::new(),
            penalty,
            forcing: 2.0 * penalty,
            scope: Arc::clone(&scope),
        };
        let mut tight = Vec::new();
        for kept in legacy.rows.iter().filter(|kept| kept.row.applies(&scope)) {
            master.add_row(problem, kept.row.clone());
            let row = master.rows.len() - 1;
            master.centre[row] = kept.price.max(-master.program.rows[row].penalty);
            tight.push(kept.is_tight);
        }
        for class in (0..problem.classes.len()).filter(|&class| scope.counts[class] > 0) {
            if master.class_rows[class].is_none() {
                master.add_row(problem, Row::Class(class));
            }
        }
        for task in (0..problem.task_count()).filter(|&task| scope.is_open(task)) {
            if master.has_row[task] || master.penalty_of(problem, task) > 0.0 {
                master.cover(problem, task);
            }
        }
        let (mut basic, mut timer) = (Vec::new(), RouteTimer::default());
        for kept in &legacy.routes {
            let is_column = master.add_route(problem, &kept.route, &mut timer);
            // A barred column keeps the parent's basis whole, so that the dual simplex can go on from it.
            let is_placeholder = !is_column && kept.is_basic && scope.counts[kept.route.class] > 0;
            if is_placeholder {
                let value = context.whole_day.time(problem, &kept.route, &mut timer).unwrap_or(0.0);
                master.push_column(&kept.route, value);
                master.program.columns[master.routes.len() - 1].barred = true;
            }
            if is_column || is_placeholder {
                basic.extend(kept.is_basic.then_some(master.routes.len() - 1));
                master.solution.weights.push(if is_column { kept.weight.into() } else { 0.0 });
            }
        }
        if !basic.is_empty() {
            tight.resize(master.rows.len(), false);
            master.simplex = Simplex::from_basis(&master.program, basic.into_iter(), &tight);
        }
        context.work += (30 * problem.task_count() + 60 * legacy.routes.len() + 900 * master.routes.len()) as u64;
        master
    }

    fn penalty_of(&self, problem: &Problem, task: usize) -> f64 {
        match self.scope.tasks[task].presence {
            Presence::In => self.forcing,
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
            if row.applies(&self.scope) && !self.has(&row) {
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
        let (index, mut penalty) = (self.rows.len() as u32, 0.0);
        match row {
            Row::Class(class) => self.class_rows[class] = Some(index),
            Row::Task(task) => (self.has_row[task], penalty) = (true, self.penalty_of(problem, task)),
            _ => {
                for (route, column) in self.routes.iter().zip(&mut self.program.columns) {
                    let coefficient = row.coefficient(route) as f32;
                    column.entries.extend((coefficient != 0.0).then_some((index, coefficient)));
                }
            }
        }
        row.tasks().for_each(|task| self.rows_of_task[task].push(index));
        self.program.add_row(row.limit(&self.scope), penalty);
        self.centre.push(0.0);
        self.rows.push(row);
    }

    /// Returns whether the route is new, and allowed here.
    pub(super) fn add_route(&mut self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> bool {
        let Some(value) = self.scope.value(problem, route, timer) else { return false };
        if !self.lessons.allow(problem, route) || !self.known.insert(route.clone()) {
            return false;
        }
        for task in route.tasks() {
            if !self.has_row[task] {
                self.cover(problem, task);
            }
        }
        self.push_column(route, value);
        true
    }

    fn push_column(&mut self, route: &Route, value: f64) {
        let mut rows: Vec<u32> = route.tasks().flat_map(|task| &self.rows_of_task[task]).copied().collect();
        rows.extend(self.class_rows[route.class]);
        rows.sort_unstable();
        let entries = rows.chunk_by(|a, b| a == b).map(|visits| match &self.rows[visits[0] as usize] {
            Row::Task(_) => (visits[0], visits.len() as f32),
            Row::Triple { .. } if visits.len() < 2 => (visits[0], 0.0),
            row => (visits[0], row.coefficient(route) as f32),
        });
        self.program.add_column(value, entries.filter(|entry| entry.1 != 0.0).collect());
        self.routes.push(route.clone());
    }

    /// Bars the columns that the lessons now rule out.
    pub(super) fn apply_lessons(&mut self, problem: &Problem) {
        for (route, column) in self.routes.iter().zip(&mut self.program.columns) {
            column.barred = column.barred || !self.lessons.allow(problem, route);
        }
    }

    /// Whether the solution leaves out part of a task that is forced in.
    pub(super) fn falls_short(&self) -> bool {
        let room = self.program.room(&self.solution.weights);
        self.program.rows.iter().zip(room).any(|(row, room)| row.penalty > self.penalty && room > 1e-7)
    }

    /// Makes that dearer. Returns `false` once it is so dear that rounding would swamp the objective.
    pub(super) fn force_harder(&mut self) -> bool {
        self.forcing *= 30.0;
        self.program
            .rows
            .iter_mut()
            .filter(|row| row.penalty > self.penalty)
            .for_each(|row| row.penalty = self.forcing);
        self.forcing < 1e7 * self.penalty
    }

    /// The routes that the solution uses, with their weights.
    pub(super) fn used(&self) -> impl Iterator<Item = (&Route, f64)> {
        self.routes.iter().zip(self.solution.weights.iter().copied()).filter(|&(_, weight)| weight > 1e-6)
    }

    /// These prices, with 0 for class rows and none below what its row allows. Only such prices give a bound.
    pub(super) fn admissible(&self, prices: impl Iterator<Item = f64>) -> Vec<f64> {
        let rows = self.rows.iter().zip(&self.program.rows).zip(prices.chain(std::iter::repeat(0.0)));
        rows.map(|((row, bounds), price)| if matches!(row, Row::Class(_)) { 0.0 } else { price.max(-bounds.penalty) })
            .collect()
    }

    /// By class: the most that a column is worth under admissible prices, or 0 for staying at home.
    pub(super) fn best_columns(&self, prices: &[f64]) -> Vec<f64> {
        let mut best = vec![0.0; self.class_rows.len()];
        for (route, column) in self.routes.iter().zip(&self.program.columns).filter(|(_, column)| !column.barred) {
            best[route.class] = column.reduced_value(prices).max(best[route.class]);
        }
        best
    }

    /// The Lagrangian value of admissible prices. It is a bound if no class has a route worth more than its `best`.
    pub(super) fn lagrangian(&self, prices: &[f64], best: impl IntoIterator<Item = f64>) -> f64 {
        let rows: f64 = self.program.rows.iter().zip(prices).map(|(row, price)| row.limit * price).sum();
        let routes: f64 = self.scope.counts.iter().zip(best).map(|(&count, best)| count as f64 * best).sum();
        self.constant + rows + routes
    }

    /// By class, a few more members than the solution uses.
    pub(super) fn crew_in_use(&self) -> Vec<f64> {
        let mut crew = vec![1.0; self.class_rows.len()];
        self.used().for_each(|(route, weight)| crew[route.class] += 1.1 * weight);
        crew.iter().zip(&self.scope.counts).map(|(&crew, &count): (&f64, _)| crew.min(count as f64)).collect()
    }

    /// The Lagrangian value with only `crew` at work. It is no bound, but spare members do not swamp it.
    pub(super) fn merit(&self, prices: &[f64], best: &[f64], crew: &[f64]) -> f64 {
        self.lagrangian(prices, []) + best.iter().zip(crew).map(|(best, crew)| best * crew).sum::<f64>()
    }

    /// The rows that matter, the routes in use, and up to `spare` of the next best.
    pub(super) fn legacy(&self, spare: usize) -> Legacy {
        let weight = |column: usize| self.solution.weights.get(column).copied().unwrap_or(0.0);
        let mut is_basic = vec![false; self.routes.len()];
        self.simplex.basic_columns().for_each(|column| is_basic[column] = true);
        let best = self.best_columns(&self.centre);
        let mut columns: Vec<(f64, usize)> = (self.program.columns.iter().enumerate())
            .filter(|&(index, column)| is_basic[index] || !column.barred)
            .map(|(index, column)| {
                let shortfall = best[self.routes[index].class] - column.reduced_value(&self.centre);
                (if is_basic[index] || weight(index) > 0.0 { -1.0 } else { shortfall }, index)
            })
            .collect();
        columns.sort_by(|a, b| a.0.total_cmp(&b.0));
        columns.truncate(columns.partition_point(|column| column.0 < 0.0).saturating_add(spare));

        let tight = self.simplex.tight_rows(&self.program);
        let rows = self.rows.iter().zip(&self.centre).zip(tight);
        let rows = rows.filter(|&((_, &price), is_tight)| is_tight || price.abs() > 1e-7);
        Legacy {
            rows: rows.map(|((row, &price), is_tight)| KeptRow { row: row.clone(), price, is_tight }).collect(),
            routes: (columns.iter())
                .map(|&(_, index)| KeptRoute {
                    route: self.routes[index].clone(),
                    weight: weight(index) as f32,
                    is_basic: is_basic[index],
                })
                .collect(),
            lessons: self.lessons.clone(),
        }
    }

    /// Starts again without the idle rows, and with no more than `spare` idle routes.
    pub(super) fn tidy(&mut self, context: &mut Context, spare: usize) {
        let forcing = self.forcing;
        *self = Self::new(context, Arc::clone(&self.scope), &self.legacy(spare));
        while self.forcing < forcing {
            self.force_harder();
        }
    }
}
