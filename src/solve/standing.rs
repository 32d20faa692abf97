//! The best plan and bound so far, kept where Stop cannot lose them.

use std::collections::BTreeMap;

use super::message::{Effort, Message, News};
use crate::exact::UpperBound;
use crate::model::{Day, Schedule};
use crate::past::Split;
use crate::problem::Score;
use crate::routes::Rating;

/// What the solvers of one day have found, from their messages.
#[derive(Clone, Debug)]
pub struct Standing {
    rating: Rating,
    schedule: Schedule,
    /// Where the day has a past. The solvers speak of its rest, and this puts the past back.
    split: Option<Split>,
    bounds: Vec<UpperBound>,
    /// A score that no plan beats.
    proven: Option<Score>,
    efforts: BTreeMap<usize, Effort>,
}

impl Standing {
    /// Nothing done, and no bound.
    pub fn new(day: &Day) -> Self {
        let split = Split::of_actuals(day);
        let idle = Score::of_idle_day(split.as_ref().map_or(day, |split| &split.rest));
        Self::starting_at(Rating::plain(idle), Schedule::default(), split)
    }

    /// A schedule of the rest in hand, and no bound.
    pub(crate) fn starting_at(rating: Rating, rest: Schedule, split: Option<Split>) -> Self {
        let schedule = split.as_ref().map(|split| split.whole(&rest)).unwrap_or(rest);
        Self { rating, schedule, split, bounds: Vec::new(), proven: None, efforts: BTreeMap::new() }
    }

    /// Takes note of a message about this day. Returns whether the schedule or the bound changed.
    pub fn receive(&mut self, message: &Message) -> bool {
        match &message.0 {
            News::Plan(rating, schedule) if rating.beats(self.rating) => {
                self.rating = *rating;
                self.schedule = self.split.as_ref().map_or_else(|| schedule.clone(), |split| split.whole(schedule));
                true
            }
            News::Effort(seat, effort) => {
                self.efforts.insert(*seat, *effort);
                false
            }
            News::Bound(bound) => bound.join(&mut self.bounds, self.rating.score.missed),
            News::Proven(score) => self.proven.replace(*score).is_none(),
            News::Plan(..) | News::Peer(_) | News::Team(_) => false,
        }
    }

    /// The best schedule.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Its objective.
    pub fn objective(&self) -> f64 {
        self.of_whole_day(self.rating.score.objective)
    }

    /// No plan has a higher objective than this, unless it leaves out more required tasks.
    pub fn bound(&self) -> Option<f64> {
        self.solvers_bound().map(|bound| self.of_whole_day(bound))
    }

    fn of_whole_day(&self, objective: f64) -> f64 {
        self.split.as_ref().map_or(objective, |split| split.whole_bound(objective))
    }

    fn solvers_bound(&self) -> Option<f64> {
        let Score { missed, objective } = self.rating.score;
        let lowest = self.bounds.iter().map(|bound| bound.at(missed)).reduce(f64::min);
        debug_assert!(
            lowest.is_none_or(|bound| bound >= objective - 1e-4 - 1e-9 * objective.abs()),
            "{lowest:?} is below {objective}"
        );
        // A bound can be below the plan by rounding alone.
        lowest.map(|bound| bound.max(objective))
    }

    /// Whether no plan can be better, so that the run can end.
    pub fn is_proven(&self) -> bool {
        // While a required task is left out, or a visit changed, a plan with a lower objective may still be better.
        let score = self.rating.score;
        let has_met_bound = self.solvers_bound().is_some_and(|bound| bound - score.objective <= 1e-4);
        (has_met_bound && score.missed == 0 && self.rating.is_most_stable)
            || self.proven.is_some_and(|proven| !proven.beats(score))
    }

    /// The work of all seats together, with the phase of the one that leads.
    pub fn effort(&self) -> Effort {
        let sum = |total: Effort, seat: Effort| Effort {
            phase: total.phase,
            routes: total.routes + seat.routes,
            nodes: total.nodes + seat.nodes,
            iterations: total.iterations + seat.iterations,
        };
        self.efforts.values().copied().reduce(sum).unwrap_or_default()
    }
}
