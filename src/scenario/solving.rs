//! Solving what is left of a scenario's day.

use super::{Proof, Scenario};
use crate::explain::Explainer;
use crate::report::Plan;
use crate::solve::{Seat, Settings, Solver, Standing};

impl Scenario {
    /// A solver that goes on from this plan. Its messages are for [`Scenario::standing`].
    pub fn solver(&self, settings: Settings, seat: Seat) -> Solver {
        let workings = self.workings();
        let mut solver = Solver::new(workings.problem, settings, seat);
        if !workings.split.remaining.routes.is_empty() {
            solver.start_from(&workings.split.remaining);
        }
        solver
    }

    /// Where a run of this scenario's solvers begins.
    pub fn standing(&self) -> Standing {
        let split = self.split();
        if split.remaining.routes.is_empty() {
            return Standing::new(&split.rest);
        }
        match self.workings().problem.retime(&split.remaining) {
            Some((score, schedule)) => Standing::starting_at(score, schedule),
            None => Standing::new(&split.rest),
        }
    }

    /// This scenario with the plan and bound that its solvers have found.
    pub fn solved(&self, standing: &Standing) -> Self {
        let split = self.split();
        let bound = standing.bound().map(|bound| split.whole_bound(bound));
        let proof = Proof { bound, is_best: standing.is_proven() };
        Self { proof, ..self.with(self.day.clone(), split.whole(standing.schedule())) }
    }

    /// The plan, with the reason for each task left out. On a large day this takes a second.
    pub fn explained_plan(&self) -> Plan {
        let (mut plan, workings) = (self.plan(), self.workings());
        Explainer::new(&workings.problem, &workings.split.remaining).explain(&mut plan);
        plan
    }
}
