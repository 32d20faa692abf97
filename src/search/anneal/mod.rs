//! Simulated annealing: which moves are accepted, and the best plan met on the way.

mod cooling;
mod pool;

use super::moves::{ANY_GAIN, Mover, Scratch, construction_order};
use super::random::{Blinker, Random};
use super::state::{SearchSpace, Snapshot, Solution};
use super::tuning::TUNING;
use crate::problem::{Problem, Score};
pub(crate) use cooling::{Cooling, Temperature, TimeBudget};
use pool::RoutePool;

pub(super) struct Annealing {
    pub(super) space: SearchSpace,
    pub(super) solution: Solution,
    pub(super) best: Snapshot,
    pub(super) pool: RoutePool,
    pub(super) moves: u64,
    random: Random,
    scratch: Scratch,
    /// The tasks that the first plan has yet to try, the next one last.
    untried: Vec<usize>,
    /// The doable required tasks that the solution leaves out.
    missed: Vec<usize>,
    /// Entry `i` counts the moves for which required task `i` has been left out.
    absences: Vec<u64>,
}

impl Annealing {
    pub(super) fn new(problem: &Problem, seed: u64) -> Self {
        let (space, solution) = (SearchSpace::new(problem), Solution::new(problem));
        let untried = construction_order(problem, &space);
        Self {
            best: Snapshot::of_solution(&solution),
            space,
            solution,
            pool: RoutePool::default(),
            moves: 0,
            random: Random::new(seed),
            scratch: Scratch::default(),
            untried,
            missed: Vec::new(),
            absences: vec![0; problem.task_count()],
        }
    }

    fn mover<'a>(&'a mut self, problem: &'a Problem) -> Mover<'a> {
        let Self { space, solution, random, scratch, missed, .. } = self;
        let (blinker, had_all) = (Blinker::default(), solution.visit_count == space.doable.len());
        let (least_objective, looks_everywhere) = (f64::NEG_INFINITY, true);
        Mover {
            problem,
            space,
            solution,
            random,
            scratch,
            missed,
            had_all,
            least_objective,
            blinker,
            looks_everywhere,
            visit_bonus: 0.0,
        }
    }

    /// Tries the left-out tasks in turn until the solution has done this much work. Returns whether all have been tried.
    /// Only for a first plan are routes opened that do not yet pay.
    pub(super) fn construct(&mut self, problem: &Problem, work: u64, is_first: bool) -> bool {
        while let Some(task) = self.untried.pop_if(|_| self.solution.work < work) {
            if !self.solution.has(task) {
                self.mover(problem).construct_with(task, is_first);
                self.keep(problem);
            }
        }
        if self.untried.is_empty() && is_first {
            self.mover(problem).close_losing_routes();
            self.keep(problem);
        }
        self.list_missed(problem);
        self.untried.is_empty()
    }

    /// Plans the next cooling. It first tries a sample of the left-out tasks, to learn whether they lack room or worth.
    pub(super) fn new_cooling(&mut self, problem: &Problem, budget: TimeBudget) -> Cooling {
        let left_out: Vec<_> = self.space.doable.iter().copied().filter(|&task| !self.solution.has(task)).collect();
        let sample: Vec<_> = left_out.iter().step_by(left_out.len() / TUNING.sampled_tasks + 1).collect();
        let mut mover = self.mover(problem);
        let fitting = sample.iter().filter(|&&&task| !mover.slots(task, None, 1, ANY_GAIN).as_slice().is_empty());
        self.space.fitting_share = fitting.count() as f64 / sample.len().max(1) as f64;
        let moves = self.moves;
        Cooling::new(&mut self.mover(problem), budget, moves)
    }

    pub(super) fn go_to_best(&mut self, problem: &Problem) {
        self.go_to(problem, &self.best.clone());
    }

    pub(super) fn go_to(&mut self, problem: &Problem, plan: &Snapshot) {
        if let Some(mut solution) = plan.to_solution(problem) {
            solution.work += self.solution.work;
            self.solution = solution;
            self.best.fall_behind(0..self.solution.routes.len());
            self.list_missed(problem);
            self.keep(problem);
        }
    }

    fn list_missed(&mut self, problem: &Problem) {
        let is_missed = |&task: &usize| problem.required[task] && !self.solution.has(task);
        self.missed = self.space.doable.iter().copied().filter(is_missed).collect();
    }

    /// Tries a few moves. `progress` is that of the cooling.
    pub(super) fn run(&mut self, problem: &Problem, temperature: Temperature, progress: f64) {
        let takes_turns = progress < TUNING.turn_taking;
        if !takes_turns && self.solution.score.missed > self.best.score.missed {
            self.go_to_best(problem);
        }
        for _ in 0..TUNING.batch {
            self.moves += 1;
            let (checkpoint, visits) = (self.solution.checkpoint(), self.solution.visit_count as f64);
            let allowed_loss = temperature.value * self.random.exponential();
            let least_objective = checkpoint.score.objective - allowed_loss - temperature.route_bonus;
            let is_valid = Mover { least_objective, visit_bonus: temperature.visit_bonus, ..self.mover(problem) }
                .ruin_and_recreate();
            let loss = allowed_loss
                + temperature.route_bonus * self.solution.routes_opened()
                + temperature.visit_bonus * (self.solution.visit_count as f64 - visits);
            if is_valid && self.accepts(problem, checkpoint.score, loss, takes_turns) {
                if !self.missed.is_empty() || self.solution.score.missed > checkpoint.score.missed {
                    self.missed.extend(self.scratch.removed.iter().filter(|&&task| problem.required[task]));
                    self.missed.retain(|&task| !self.solution.has(task) && !problem.jobs_of_task(task).is_empty());
                    self.missed.sort_unstable();
                    self.missed.dedup();
                }
                if progress > TUNING.turn_taking && self.solution.score.objective != checkpoint.score.objective {
                    self.solution.changed().for_each(|index| self.pool.add(&self.solution.routes[index]));
                }
                self.keep(problem);
            } else {
                self.solution.undo(problem, checkpoint);
            }
            self.missed.iter().for_each(|&task| self.absences[task] += 1);
            self.solution.work += self.missed.len() as u64;
        }
        let used = self.solution.rooms.iter().filter(|room| room.visits > 0).count().max(1);
        for _ in 0..TUNING.two_opt_moves * (self.solution.visit_count / used) {
            let allowed_loss = temperature.value * self.random.exponential();
            if self.mover(problem).two_opt(allowed_loss, temperature.route_bonus) {
                self.keep(problem);
            }
        }
    }

    /// The acceptance criterion: by the required tasks left out, and then by the Metropolis rule.
    fn accepts(&self, problem: &Problem, before: Score, allowed_loss: f64, takes_turns: bool) -> bool {
        let now = self.solution.score;
        if now.missed != before.missed {
            return now.missed < before.missed;
        }
        // Serving the tasks that have been out longest leaves out easier ones, for which room may yet be found.
        if takes_turns && !self.missed.is_empty() {
            let served = self.missed.iter().filter(|&&task| self.solution.has(task));
            let dropped = self.scratch.removed.iter().filter(|&&it| problem.required[it] && !self.solution.has(it));
            let served: u64 = served.map(|&task| self.absences[task]).sum();
            let dropped: u64 = dropped.map(|&task| self.absences[task]).sum();
            if served != dropped {
                return served > dropped;
            }
        }
        now.objective >= before.objective - allowed_loss
    }

    /// Makes the solution's changes final.
    fn keep(&mut self, problem: &Problem) {
        self.best.fall_behind(self.solution.changed());
        self.solution.commit();
        if self.solution.score.beats(self.best.score) {
            self.solution.recount(problem);
            if self.solution.score.beats(self.best.score) {
                self.best.catch_up(&self.solution);
            }
        }
    }
}
