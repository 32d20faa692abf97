//! The plan as a whole.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Parts, Route};
use crate::model::{Day, Schedule, Task, Time};

/// The value of a plan file's `format`.
pub(crate) const PLAN_FORMAT: &str = "fieldday-plan/1";
/// An objective and a bound that differ by this share or less have no gap.
const AGREEMENT: f64 = 1e-6;
/// A bound within this amount of the objective, or within this share of it, proves the plan best.
const PROOF: f64 = 1e-4;
const PROOF_SHARE: f64 = 1e-12;

/// A plan with every figure that its reader needs. It serialises as the plan file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The version of the plan file.
    pub format: String,
    /// The day's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The day's date.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The day's `extra`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra: Option<Value>,
    /// The time before which the plan is past, if it was made during the day.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub now: Option<Time>,
    /// What the plan is worth. Higher is better.
    pub objective: f64,
    /// No plan has a higher objective, unless it leaves out more required tasks.
    pub bound: Option<f64>,
    /// `(bound − objective) / |objective|`, where that is known.
    pub gap: Option<f64>,
    /// The ISO 4217 code of the day's currency.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// What it spends on routes, technicians, lateness, deadlines, territories and continuity. Tasks left out are in `parts.outsourcing`.
    #[serde(default)]
    pub cost: f64,
    /// `(bound − objective) / cost`: no plan whose work is worth as much costs less by more than this share.
    #[serde(default)]
    pub cost_gap: Option<f64>,
    /// Whether it is complete, and whether it is proven best.
    pub status: Status,
    /// What the objective is made of.
    pub parts: Parts,
    /// One for each shift that has a task, in the day's order.
    pub routes: Vec<Route>,
    /// The tasks left out, in the day's order.
    pub unscheduled: Vec<Unscheduled>,
}

/// How good a plan is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// A required task is left out.
    Incomplete,
    /// It is proven that no plan is better.
    Optimal,
    /// It keeps every rule, and a better plan may exist.
    Feasible,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Incomplete => "incomplete",
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        })
    }
}

/// A task that is left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unscheduled {
    /// Its id.
    pub task: String,
    /// Its name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whether leaving it out makes the plan incomplete.
    pub required: bool,
    /// The kind of reason, once the plan is explained.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// Why, as a sentence.
    pub reason: String,
    /// The task's `extra`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra: Option<Value>,
}

/// The kinds of reason for leaving a task out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// The day says not today.
    Skipped,
    /// No plan of this day can have it.
    Impossible,
    /// It waits for a task that this plan leaves out.
    Waiting,
    /// Other work of this plan is in its way.
    NoRoom,
    /// It fits, but would not raise the objective.
    NotWorthIt,
    /// It fits and would make the plan better: the search stopped too soon.
    NotPlacedYet,
}

impl Plan {
    /// Works out a schedule of `day`, given the bound that is proven for it. Reasons are generic until explained.
    pub fn new(day: &Day, schedule: &Schedule, bound: Option<f64>) -> Self {
        Self::at(day, schedule, bound, None)
    }

    /// The same for a schedule of the whole day that was made at `now`. The bound is over the plans with its past.
    pub fn at(day: &Day, schedule: &Schedule, bound: Option<f64>, now: Option<Time>) -> Self {
        let mut parts = Parts::default();
        let (mut done_by, mut has_set_off) = (vec![None; day.tasks.len()], vec![false; day.tasks.len()]);
        let (mut routes, mut duties) = (Vec::new(), vec![Vec::new(); day.technicians.len()]);
        for scheduled in schedule.routes.iter().filter(|route| !route.visits.is_empty()) {
            let (route, its_parts) = Route::new(day, scheduled, now);
            parts.add(its_parts);
            duties[scheduled.technician.0].push((day.day_of(scheduled.shift()), route.totals.duty));
            for (task, visit) in scheduled.visits.iter().map(|visit| visit.task.0).zip(&route.visits) {
                (done_by[task], has_set_off[task]) = (Some(scheduled.technician), visit.past && !visit.actual);
            }
            routes.push(route);
        }
        let left_out = || (0..day.tasks.len()).filter(|&task| done_by[task].is_none());
        left_out().for_each(|task| parts.outsourcing -= day.left_out_cost(&day.tasks[task]));
        // The one route of someone without `shifts` has been charged for their contract.
        for (who, duties) in day.technicians.iter().zip(duties) {
            if duties.is_empty() || !who.shifts.is_empty() {
                parts.wages -= who.cost_per_hour * who.contracted.unworked(&duties).minutes() / 60.0;
            }
        }
        for list in &day.continuity {
            let faces: BTreeSet<_> = list.tasks.iter().filter_map(|task| done_by[task.0]).collect();
            parts.continuity -= list.cost * list.new_faces(faces) as f64;
        }
        let required = required(day, &has_set_off);

        let (objective, cost) = (parts.total(), parts.cost());
        // The solver adds in another order, so its bound on a best plan may round to just below this objective.
        // A bound that is lower than that is a fault, and stays in sight.
        let rounding = 1e-9 * parts.magnitude().max(1.0);
        let bound = bound.filter(|bound| bound.is_finite());
        let bound = bound.map(|bound| if (bound - objective).abs() <= rounding { bound.max(objective) } else { bound });
        let is_proven = Self::is_proof(objective, bound);
        let cost_gap = bound.map(|bound| if is_proven { 0.0 } else { (bound - objective) / cost });
        let status = match (left_out().any(|task| required[task]), is_proven) {
            (true, _) => Status::Incomplete,
            (false, true) => Status::Optimal,
            (false, false) => Status::Feasible,
        };
        Self {
            format: PLAN_FORMAT.to_owned(),
            name: day.name.clone(),
            date: day.date.clone(),
            extra: day.extra.clone(),
            now,
            objective,
            bound,
            gap: Self::gap_between(objective, bound),
            currency: day.currency.map(|currency| currency.to_string()),
            cost,
            cost_gap: cost_gap.filter(|gap| gap.is_finite()),
            status,
            parts,
            routes,
            unscheduled: left_out().map(|task| Unscheduled::new(&day.tasks[task], required[task])).collect(),
        }
    }

    /// Whether this bound proves that no plan has a higher objective. A gap of 0 is not enough, where values are large.
    pub fn is_proof(objective: f64, bound: Option<f64>) -> bool {
        bound.is_some_and(|bound| (bound - objective).abs() <= PROOF.max(PROOF_SHARE * objective.abs()))
    }

    /// The gap that a plan with this objective and bound states: 0 where the two agree to one part in a million, and
    /// otherwise unknown where there is no bound or the objective is 0.
    pub fn gap_between(objective: f64, bound: Option<f64>) -> Option<f64> {
        let excess = bound? - objective;
        if excess.abs() <= AGREEMENT * objective.abs().max(1.0) {
            return Some(0.0);
        }
        Some(excess / objective.abs()).filter(|gap| gap.is_finite())
    }
}

/// Entry `i` says whether task `i` is required: by the day, or by a planned visit that has set off and counts on it.
fn required(day: &Day, has_set_off: &[bool]) -> Vec<bool> {
    let mut required: Vec<bool> = day.tasks.iter().map(Task::is_required).collect();
    let firsts = day.precedences.iter().filter(|link| has_set_off[link.then.0]).map(|link| &link.first);
    let teams = day.together.iter().filter(|list| list.iter().any(|task| has_set_off[task.0])).flatten();
    firsts.chain(teams).for_each(|&task| required[task.0] = !day[task].skip);
    required
}

impl Unscheduled {
    fn new(task: &Task, required: bool) -> Self {
        Self {
            task: task.id.clone(),
            name: task.name.clone(),
            required,
            cause: None,
            reason: "Not in this plan.".to_owned(),
            extra: task.extra.clone(),
        }
    }
}
