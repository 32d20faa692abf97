//! The bounds that come before the tree: first those of the knapsack, then those of the spanning forest.

use crate::exact::bound::UpperBound;
use crate::exact::context::Context;
use crate::pricing::{Forest, Knapsack, KnapsackBound};
use crate::problem::Problem;

enum Stage {
    Knapsack(Knapsack),
    Forest(Box<Forest>),
    Done,
}

pub(super) struct FirstBounds {
    stage: Stage,
    /// Of several seats, the coordinator leaves the forest to another, and goes on to the tree.
    has_forest: bool,
    /// The knapsack's lowest bound so far.
    lowest: Option<KnapsackBound>,
    /// The required tasks that have no job.
    missed: u32,
}

impl FirstBounds {
    pub(super) fn new(problem: &Problem, has_forest: bool) -> Self {
        let is_impossible = |&task: &usize| problem.required[task] && problem.jobs_of_task(task).is_empty();
        let missed = (0..problem.task_count()).filter(is_impossible).count() as u32;
        Self { stage: Stage::Knapsack(Knapsack::new(problem)), has_forest, lowest: None, missed }
    }

    /// The bound whose duals the tree starts from, once there are no more steps.
    pub(super) fn finished(&self) -> Option<&KnapsackBound> {
        self.lowest.as_ref().filter(|_| matches!(self.stage, Stage::Done))
    }

    /// The bounds of one more step.
    pub(super) fn step(&mut self, context: &mut Context) -> Vec<UpperBound> {
        let (problem, work, big_m) = (&context.problem, &mut context.work, context.scale.penalty);
        let bound = |objective, penalty| UpperBound { objective, missed: self.missed, penalty };
        match &mut self.stage {
            Stage::Knapsack(knapsack) => {
                let latest = knapsack.step(problem, work);
                let bounds = vec![bound(latest.any_plan, 0.0), bound(latest.full_plan, latest.penalty)];
                let lowest = self.lowest.take().filter(|lowest| lowest.full_plan < latest.full_plan).unwrap_or(latest);
                if knapsack.is_done() {
                    context.first_bound = Some(lowest.full_plan);
                    let forest = self.has_forest.then(|| Forest::new(problem, big_m, lowest.full_plan, work)).flatten();
                    self.stage = forest.map_or(Stage::Done, |forest| Stage::Forest(Box::new(forest)));
                }
                self.lowest = Some(lowest);
                bounds
            }
            Stage::Forest(forest) => {
                let objective = forest.step(problem, context.incumbent_score.objective, work);
                if forest.is_done() {
                    self.stage = Stage::Done;
                }
                Vec::from_iter(objective.map(|objective| bound(objective, big_m)))
            }
            Stage::Done => Vec::new(),
        }
    }
}
