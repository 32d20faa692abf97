//! The first plan: each task in turn goes to its best slot.

use super::insert::ANY_GAIN;
use super::mover::Mover;
use crate::problem::Problem;
use crate::search::state::{JobSummary, SearchSpace, some_job};
use crate::search::tuning::TUNING;

/// The doable tasks as a stack. The required ones are on top, the farthest first, and then the others by their rate
/// and by how few days they have.
pub(crate) fn construction_order(problem: &Problem, space: &SearchSpace) -> Vec<usize> {
    let urgency = |task: usize| match some_job(problem, task) {
        job if problem.required[task] => {
            let class = &problem.classes[job.class()];
            class.legs.time(class.start, job.place) as f32
        }
        job => JobSummary::new(0, job).rate() / space.tasks[task].timely_days,
    };
    let mut tasks = space.doable.clone();
    tasks.sort_by(|&a, &b| problem.required[a].cmp(&problem.required[b]).then(urgency(a).total_cmp(&urgency(b))));
    tasks
}

impl Mover<'_> {
    /// Puts a task in its best slot, or opens a route with it if it `may_open` one that does not yet pay.
    pub(crate) fn construct_with(&mut self, task: usize, may_open: bool) {
        let floor = if self.problem.required[task] { ANY_GAIN } else { 0.0 };
        if !(may_open && self.open_route_with(task, floor)) {
            self.insert(task, None, floor);
        }
    }

    fn open_route_with(&mut self, task: usize, floor: f64) -> bool {
        let problem = self.problem;
        let mut opener: Option<(f64, usize)> = None;
        for (id, job) in problem.job_ids_of_task(task).zip(problem.jobs_of_task(task)) {
            let is_empty = |&route: &usize| self.solution.routes[route].is_empty();
            let Some(route) = self.solution.routes_of(job.class()).find(is_empty) else { continue };
            // Others will join the first task of a route, so it bears only a share of the cost of setting out.
            let Some(slot) = self.solution.best_slot(problem, id, route, &mut self.blinker) else { continue };
            let worth = job.gain - problem.classes[job.class()].cost.pay(job.duration);
            let gain = worth - TUNING.opening_share * (worth - slot.gain);
            if gain > opener.map_or(floor, |(best, _)| best) {
                opener = Some((gain, route));
            }
        }
        opener.is_some_and(|(gain, route)| {
            self.slots(task, None, 1, gain).as_slice().is_empty() && self.insert(task, Some(route), ANY_GAIN)
        })
    }

    /// Closes the routes that too few tasks have joined to pay for them.
    pub(crate) fn close_losing_routes(&mut self) {
        for index in 0..self.solution.routes.len() {
            let route = &self.solution.routes[index];
            if route.summary.value < 0.0 {
                let (positions, checkpoint) = (1..route.len() + 1, self.solution.checkpoint());
                self.scratch.clear();
                self.open(index, positions);
                let is_sound = self.solution.propagate(self.problem) && self.recreate();
                if !(is_sound && self.solution.score.beats(checkpoint.score)) {
                    self.solution.undo(self.problem, checkpoint);
                }
            }
        }
    }
}
