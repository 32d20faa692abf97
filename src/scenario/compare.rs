//! Two scenarios side by side, and what their bounds say of the difference.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::{Change, Scenario};
use crate::model::{Currency, Day, Duration, Metres};
use crate::report::{Plan, Totals};

/// What a planner judges a plan by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figures {
    /// What the plan is worth.
    pub objective: f64,
    /// The most that any plan of its day is worth, if that is known.
    pub bound: Option<f64>,
    /// The tasks done.
    pub done: usize,
    /// The tasks left out.
    pub left_out: usize,
    /// Those of them that are required.
    pub missed: usize,
    /// The technicians who go out.
    pub technicians: usize,
    /// The time driven.
    pub driving: Duration,
    /// The distance driven.
    pub distance: Metres,
    /// The tasks that end after they are due.
    pub late: usize,
    /// By how much they do, in all.
    pub lateness: Duration,
    /// The overtime, in all.
    pub overtime: Duration,
    /// What the plan spends.
    #[serde(default)]
    pub cost: f64,
    /// What is charged for the tasks left out. It is not part of `cost`.
    #[serde(default)]
    pub outsourcing: f64,
    /// The money that costs and values are in, if they are money.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency: Option<Currency>,
    /// The tasks that are done after their deadline, or left out though it falls by the last day. `None` if none has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deadlines_missed: Option<usize>,
    /// The technicians whom continuity charges for, over all of its lists. `None` if the day has no such list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub new_faces: Option<usize>,
}

impl Figures {
    /// Those of a plan of `day`.
    pub fn new(day: &Day, plan: &Plan) -> Self {
        let has_deadlines = day.tasks.iter().any(|task| task.deadline.is_some());
        Self {
            deadlines_missed: has_deadlines.then(|| deadlines_missed(day, plan)),
            new_faces: (!day.continuity.is_empty()).then(|| new_faces(day, plan)),
            ..Self::of(plan)
        }
    }

    /// Those that a plan tells without its day, which are all but `deadlines_missed` and `new_faces`.
    pub fn of(plan: &Plan) -> Self {
        let visits = || plan.routes.iter().flat_map(|route| &route.visits);
        let totals = || plan.routes.iter().map(|route| &route.totals);
        Self {
            objective: plan.objective,
            bound: plan.bound,
            done: visits().count(),
            left_out: plan.unscheduled.len(),
            missed: plan.unscheduled.iter().filter(|task| task.required).count(),
            technicians: plan.routes.iter().map(|route| &route.technician).collect::<HashSet<_>>().len(),
            driving: totals().map(|totals: &Totals| totals.driving).sum(),
            distance: totals().map(|totals| totals.distance).sum(),
            late: visits().filter(|visit| visit.lateness.0 > 0).count(),
            lateness: visits().map(|visit| visit.lateness).sum(),
            overtime: totals().map(|totals| totals.overtime).sum(),
            cost: plan.cost,
            outsourcing: 0.0 - plan.parts.outsourcing,
            currency: plan.currency.as_deref().and_then(Currency::from_code),
            deadlines_missed: None,
            new_faces: None,
        }
    }

    /// The cost with what is charged for the tasks left out. Two plans' money is compared by this.
    pub fn total_cost(&self) -> f64 {
        self.cost + self.outsourcing
    }

    /// How much more this plan costs in all than another, if both are in one currency. A saving is negative.
    pub fn money_beyond(&self, other: &Figures) -> Option<f64> {
        (self.currency.is_some() && self.currency == other.currency).then(|| self.total_cost() - other.total_cost())
    }

    /// Whether this plan is worth more than any that the other day allows.
    fn beats_bound_of(&self, other: &Figures) -> bool {
        other.bound.is_some_and(|bound| self.objective > bound) && !Plan::is_proof(self.objective, other.bound)
    }
}

fn deadlines_missed(day: &Day, plan: &Plan) -> usize {
    let left_out: HashSet<&str> = plan.unscheduled.iter().map(|entry| &*entry.task).collect();
    let falling_due = day.tasks.iter().filter(|task| !task.skip && task.days_late(day.day_count()) > 0);
    let late = plan.routes.iter().flat_map(|route| &route.visits).filter(|visit| visit.days_late > 0);
    late.count() + falling_due.filter(|task| left_out.contains(&*task.id)).count()
}

fn new_faces(day: &Day, plan: &Plan) -> usize {
    let routes = plan.routes.iter().filter_map(|route| Some((route, day.find_technician(&route.technician)?)));
    let visits = routes.flat_map(|(route, who)| route.visits.iter().map(move |visit| (&*visit.task, who)));
    let done_by: HashMap<&str, _> = visits.collect();
    let counts = day.continuity.iter().map(|list| {
        list.new_faces(BTreeSet::from_iter(list.tasks.iter().filter_map(|&task| done_by.get(&*day[task].id).copied())))
    });
    counts.sum()
}

/// Two scenarios, numbered 0 and 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The figures of each.
    pub figures: [Figures; 2],
    /// The visits that are new, gone, with someone else or moved by more than 30 minutes, from the first to the second.
    pub changes: Vec<Change>,
    /// Which is better, as far as is known.
    pub judgement: Judgement,
    /// Whether each is proven to have the best plan of its day.
    pub is_proven: [bool; 2],
}

/// What can be said of the difference between two scenarios.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// This one's plan beats the other's bound, and leaves out no more required tasks.
    ProvenBetter(usize),
    /// This one's plan leaves out fewer required tasks.
    MoreComplete(usize),
    /// The difference lies within their gaps.
    TooCloseToCall,
    /// This one has no bound. Solving it will tell.
    Unsolved(usize),
    /// Their weights differ, so their objectives measure different things.
    OtherWeights,
    /// They are not in the same currency, so their costs and objectives measure different things.
    OtherCurrency,
}

impl Scenario {
    /// Sets this scenario, number 0, beside another.
    pub fn compare(&self, other: &Scenario) -> Comparison {
        let plans = [self, other].map(Scenario::plan);
        let figures = [Figures::new(&self.day, &plans[0]), Figures::new(&other.day, &plans[1])];
        let is_proven = [self.proves(&plans[0]), other.proves(&plans[1])];
        let ahead = usize::from(figures[1].objective > figures[0].objective);
        let judgement = if figures[0].missed != figures[1].missed {
            Judgement::MoreComplete(usize::from(figures[1].missed < figures[0].missed))
        } else if self.day.currency != other.day.currency {
            Judgement::OtherCurrency
        } else if self.day.weights != other.day.weights {
            Judgement::OtherWeights
        } else if figures[ahead].beats_bound_of(&figures[1 - ahead]) {
            Judgement::ProvenBetter(ahead)
        } else if let Some(side) = [1 - ahead, ahead].into_iter().find(|&side| figures[side].bound.is_none()) {
            Judgement::Unsolved(side)
        } else {
            Judgement::TooCloseToCall
        };
        let mut changes = self.changes_to(other);
        changes.retain(Change::is_noticed);
        Comparison { figures, changes, judgement, is_proven }
    }
}
