//! Solving what is left of a scenario's day.

use std::sync::Arc;

use super::compiled::Compiled;
use super::{Proof, Scenario};
use crate::exact::{Unsuited, admit_to_solve, write_lp};
use crate::explain::Explainer;
use crate::model::{Schedule, TechnicianIndex, Time};
use crate::problem::Score;
use crate::report::Plan;
use crate::routes::{Rating, ReferencePlan, Stability};
use crate::solve::{Method, Seat, Settings, Solver, Standing, rated};

impl Scenario {
    /// Whether a method takes what is left of this day. Only those of the compact model refuse any.
    pub fn admits(&self, method: Method) -> Result<(), Unsuited> {
        if method.is_compact() { admit_to_solve(&self.compiled().problem).map(drop) } else { Ok(()) }
    }

    /// The compact model of what is left of this day, in the CPLEX LP format. Its objective is that of the whole day.
    pub fn compact_model(&self) -> Result<String, Unsuited> {
        let Compiled { split, problem } = self.compiled();
        write_lp(&problem, split.whole_bound(0.0))
    }

    /// A solver that goes on from this plan. Its messages are for [`Scenario::standing`].
    pub fn solver(&self, settings: Settings, seat: Seat) -> Solver {
        let compiled = self.compiled();
        let stability = self.stability(&compiled);
        let mut solver = Solver::with_stability(compiled.problem, stability, settings, seat);
        if !compiled.split.remaining.routes.is_empty() {
            solver.start_from(&compiled.split.remaining);
        }
        solver
    }

    /// Where a run of this scenario's solvers begins. Its schedule and figures are those of the whole day.
    pub fn standing(&self) -> Standing {
        let split = self.split();
        let in_hand = (!split.remaining.routes.is_empty()).then(|| {
            let compiled = self.compiled();
            rated(&compiled.problem, self.stability(&compiled).as_deref(), &split.remaining)
        });
        let idle = Rating::plain(Score::of_idle_day(&split.rest));
        let (rating, rest) =
            in_hand.flatten().filter(|(rating, _)| !idle.beats(*rating)).unwrap_or((idle, Schedule::default()));
        Standing::starting_at(rating, rest, Some(split))
    }

    /// This scenario with the plan and bound that its solvers have found.
    pub fn solved(&self, standing: &Standing) -> Self {
        let solved = self.with(self.day.clone(), standing.schedule().clone());
        // The bound of an earlier run holds for every plan that does no fewer required tasks.
        let earlier = self.proof.bound.filter(|_| solved.required_done() >= self.required_done());
        let bound = standing.bound().into_iter().chain(earlier.map(|bound| bound.max(standing.objective())));
        Self { proof: Proof { bound: bound.reduce(f64::min), is_best: standing.is_proven() }, ..solved }
    }

    fn required_done(&self) -> usize {
        let visits = self.schedule.routes.iter().flat_map(|route| &route.visits);
        visits.filter(|visit| self.day[visit.task].is_required()).count()
    }

    /// The plan, with the reason for each task left out. On a large day this takes a second.
    pub fn explained_plan(&self) -> Plan {
        let (mut plan, compiled) = (self.plan(), self.compiled());
        let stability = self.stability(&compiled);
        Explainer::new(&compiled.problem, &compiled.split.remaining)
            .with_stability(stability.as_deref())
            .explain(&mut plan);
        plan
    }

    fn stability(&self, compiled: &Compiled) -> Option<Arc<Stability>> {
        let visits = (self.change_cost > 0.0).then(|| self.counted_on()).flatten();
        let visits = visits.unwrap_or_else(|| vec![None; self.day.tasks.len()]);
        self.compiler.stability(&compiled.problem, ReferencePlan { visits, change_cost: self.change_cost })
    }

    /// Whether a run weighs the cost of a change, and so may stop short of the best plan of the day.
    pub fn weighs_changes(&self) -> bool {
        self.change_cost > 0.0 && (self.ledger.is_some() || self.now().is_some())
    }

    /// Entry `i` is the visit of task `i` that people count on: as they heard it, or else as in a day under way.
    fn counted_on(&self) -> Option<Vec<Option<(TechnicianIndex, Time)>>> {
        let mut visits = self.told().or_else(|| self.now().map(|_| vec![None; self.day.tasks.len()]))?;
        let under_way = self.days_handed_out()..self.now().map_or(0, |now| now.day() + 1);
        for route in self.schedule.routes.iter().filter(|route| under_way.contains(&self.day.day_of(route.shift()))) {
            route
                .visits
                .iter()
                .for_each(|visit| _ = visits[visit.task.0].get_or_insert((route.technician, visit.start)));
        }
        Some(visits)
    }
}
