//! The walk from plan to plan: which moves are kept, and the best plan met.

use super::atlas::Atlas;
use super::chance::{Blinker, Chance};
use super::cooling::Heat;
use super::draft::{Draft, Mark};
use super::first_plan;
use super::harvest::Harvest;
use super::insert::{ANY_GAIN, Scope};
use super::mover::{Mover, Scratch};
use super::snapshot::Snapshot;
use crate::problem::Problem;

/// Moves between two looks at the temperature and the work done.
const BATCH: usize = 16;

/// Relinks tried after each batch, for each visit of an average route.
const RELINKS: usize = 2;

const SAMPLED_TASKS: usize = 100;

/// Until a cooling has come this far, required tasks take turns at being left out.
const TURN_TAKING: f64 = 0.4;

pub(super) struct Walk {
    pub(super) atlas: Atlas,
    pub(super) draft: Draft,
    pub(super) best: Snapshot,
    pub(super) harvest: Harvest,
    pub(super) moves: u64,
    /// The share of left-out tasks that would fit, but not pay.
    pub(super) roominess: f64,
    pub(super) chance: Chance,
    scratch: Scratch,
    /// The tasks that the first plan has yet to try, the next one last.
    untried: Vec<usize>,
    /// The doable required tasks that the draft leaves out.
    owed: Vec<usize>,
    /// Entry `i` counts the moves for which required task `i` has been left out.
    absences: Vec<u64>,
}

impl Walk {
    pub(super) fn new(problem: &Problem, seed: u64) -> Self {
        let (atlas, draft) = (Atlas::new(problem), Draft::new(problem));
        let untried = first_plan::order(problem, &atlas);
        Self {
            best: Snapshot::of_draft(&draft),
            atlas,
            draft,
            harvest: Harvest::default(),
            moves: 0,
            roominess: 0.0,
            chance: Chance::new(seed),
            scratch: Scratch::default(),
            untried,
            owed: Vec::new(),
            absences: vec![0; problem.task_count()],
        }
    }

    fn mover<'a>(&'a mut self, problem: &'a Problem) -> Mover<'a> {
        let Self { atlas, draft, chance, scratch, owed, roominess, .. } = self;
        let (blinker, roominess) = (Blinker::default(), *roominess);
        Mover { problem, atlas, draft, chance, scratch, owed, blinker, roominess, looks_everywhere: true }
    }

    /// Goes on with the first plan until the draft has done this much work. Returns whether it is finished.
    pub(super) fn insert_first(&mut self, problem: &Problem, work: u64) -> bool {
        while let Some(task) = self.untried.pop_if(|_| self.draft.work < work) {
            if !self.draft.has(task) {
                self.mover(problem).place_first(task);
                self.keep(problem);
            }
        }
        if self.untried.is_empty() {
            self.mover(problem).close_losing_routes();
            self.keep(problem);
        }
        self.list_owed(problem);
        self.untried.is_empty()
    }

    /// Tries a sample of the left-out tasks, to learn whether they lack room or worth.
    pub(super) fn measure_roominess(&mut self, problem: &Problem) {
        let left_out: Vec<_> = self.atlas.doable.iter().copied().filter(|&task| !self.draft.has(task)).collect();
        let sample: Vec<_> = left_out.iter().step_by(left_out.len() / SAMPLED_TASKS + 1).collect();
        let mut mover = self.mover(problem);
        let fitting = sample.iter().filter(|&&&task| !mover.slots(task, Scope::All, 1, ANY_GAIN).as_slice().is_empty());
        self.roominess = fitting.count() as f64 / sample.len().max(1) as f64;
    }

    pub(super) fn go_to_best(&mut self, problem: &Problem) {
        self.go_to(problem, &self.best.clone());
    }

    pub(super) fn go_to(&mut self, problem: &Problem, plan: &Snapshot) {
        if let Some(mut draft) = plan.to_draft(problem) {
            draft.work += self.draft.work;
            self.draft = draft;
            self.best.fall_behind(0..self.draft.routes.len());
            self.list_owed(problem);
            self.keep(problem);
        }
    }

    fn list_owed(&mut self, problem: &Problem) {
        self.owed.clear();
        self.owed.extend(self.atlas.doable.iter().filter(|&&task| problem.required[task] && !self.draft.has(task)));
    }

    /// Tries a few moves. `progress` is that of the cooling.
    pub(super) fn run(&mut self, problem: &Problem, heat: Heat, progress: f64) {
        let takes_turns = progress < TURN_TAKING;
        if !takes_turns && self.draft.score.missed > self.best.score.missed {
            self.go_to_best(problem);
        }
        for _ in 0..BATCH {
            self.moves += 1;
            let mark = self.draft.mark();
            if self.mover(problem).shake() && self.accepts(problem, mark, heat, takes_turns) {
                if !self.owed.is_empty() || self.draft.score.missed > mark.score.missed {
                    self.owed.extend(self.scratch.taken.iter().filter(|&&task| problem.required[task]));
                    self.owed.retain(|&task| !self.draft.has(task) && !problem.jobs_of_task(task).is_empty());
                    self.owed.sort_unstable();
                    self.owed.dedup();
                }
                if progress > TURN_TAKING && self.draft.score.objective != mark.score.objective {
                    self.draft.changed().for_each(|index| self.harvest.add(&self.draft.routes[index]));
                }
                self.keep(problem);
            } else {
                self.draft.undo(mark);
            }
            self.owed.iter().for_each(|&task| self.absences[task] += 1);
            self.draft.work += self.owed.len() as u64;
        }
        let used = self.draft.rooms.iter().filter(|room| room.visits > 0).count().max(1);
        for _ in 0..RELINKS * (self.draft.placed / used) {
            let leeway = heat.temperature * self.chance.exponential();
            if self.mover(problem).relink(leeway, heat.route_bonus) {
                self.keep(problem);
            }
        }
    }

    fn accepts(&mut self, problem: &Problem, mark: Mark, heat: Heat, takes_turns: bool) -> bool {
        let (now, before) = (self.draft.score, mark.score);
        if now.missed != before.missed {
            return now.missed < before.missed;
        }
        // Serving the tasks that have been out longest leaves out easier ones, for which room may yet be found.
        if takes_turns && !self.owed.is_empty() {
            let served = self.owed.iter().filter(|&&task| self.draft.has(task));
            let dropped = self.scratch.taken.iter().filter(|&&task| problem.required[task] && !self.draft.has(task));
            let served: u64 = served.map(|&task| self.absences[task]).sum();
            let dropped: u64 = dropped.map(|&task| self.absences[task]).sum();
            if served != dropped {
                return served > dropped;
            }
        }
        now.objective + heat.route_bonus * self.draft.routes_opened()
            >= before.objective - heat.temperature * self.chance.exponential()
    }

    /// Makes the draft's changes final.
    fn keep(&mut self, problem: &Problem) {
        self.best.fall_behind(self.draft.changed());
        self.draft.commit();
        if self.draft.score.beats(self.best.score) {
            self.draft.recount(problem);
            if self.draft.score.beats(self.best.score) {
                self.best.catch_up(&self.draft);
            }
        }
    }
}
