//! The first plan: each task in turn goes to its best slot.

use super::atlas::{Atlas, Prospect, any_job};
use super::insert::{ANY_GAIN, Scope};
use super::mover::Mover;
use crate::problem::Problem;

/// The first task of a route is charged this share of the cost of setting out, since others will join it.
const OPENING_SHARE: f64 = 0.05;

/// The doable tasks, the first to try last: the required ones from the farthest in, then the others by their rate.
pub(super) fn order(problem: &Problem, atlas: &Atlas) -> Vec<usize> {
    let urgency = |task: usize| match any_job(problem, task) {
        job if problem.required[task] => {
            let class = &problem.classes[job.class()];
            class.legs.time(class.start, job.place) as f32
        }
        job => Prospect::new(0, job).rate(),
    };
    let mut tasks = atlas.doable.clone();
    tasks.sort_by(|&a, &b| problem.required[a].cmp(&problem.required[b]).then(urgency(a).total_cmp(&urgency(b))));
    tasks
}

impl Mover<'_> {
    /// Puts a task in its best slot, or opens a route with it.
    pub(super) fn place_first(&mut self, task: usize) {
        let problem = self.problem;
        let floor = if problem.required[task] { ANY_GAIN } else { 0.0 };
        let mut opener: Option<(f64, usize)> = None;
        for id in problem.jobs_of_task(task) {
            let job = problem.job(id);
            let Some(route) = self.draft.routes_of(job.class()).find(|&route| self.draft.routes[route].is_empty())
            else {
                continue;
            };
            let Some(slot) = self.draft.best_slot(problem, id, route, &mut self.blinker) else { continue };
            let gain = job.gain - OPENING_SHARE * (job.gain - slot.gain);
            if gain > opener.map_or(floor, |(best, _)| best) {
                opener = Some((gain, route));
            }
        }
        let opens = opener.is_some_and(|(gain, route)| {
            self.slots(task, Scope::All, 1, gain).as_slice().is_empty()
                && self.place(task, Scope::Route(route), ANY_GAIN)
        });
        if !opens {
            self.place(task, Scope::All, floor);
        }
    }

    /// Sends home those whom too few tasks joined.
    pub(super) fn close_losing_routes(&mut self) {
        for index in 0..self.draft.routes.len() {
            let route = &self.draft.routes[index];
            if route.summary.value < 0.0 {
                let (positions, mark) = (1..route.len() + 1, self.draft.mark());
                self.scratch.taken.clear();
                self.scratch.openings.clear();
                self.open(index, positions);
                let is_sound = self.draft.settle(self.problem) && self.recreate();
                if !(is_sound && self.draft.score.beats(mark.score)) {
                    self.draft.undo(mark);
                }
            }
        }
    }
}
