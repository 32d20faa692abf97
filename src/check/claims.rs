//! What a plan says of itself. A claim that it does not make is not missed.

use std::collections::BTreeSet;

use super::roster::Roster;
use super::{Fault, Rule, StatedPlan};
use crate::model::Day;

/// A proof leaves 0.0001 open, and the same objective added up in another order may differ by a little more.
const PROOF_SLACK: f64 = 2e-4;

pub(super) fn check_figures(plan: &StatedPlan, objective: f64, missed: usize, faults: &mut Vec<Fault>) {
    let mut report = |message| faults.push(Fault::new(Rule::Claim, message));
    let slack = 1e-6 * objective.abs().max(1.0);
    if let Some(stated) = plan.objective.filter(|stated| (stated - objective).abs() > 1e-3 + 1e-9 * objective.abs()) {
        report(format!("The plan states an objective of {stated}, but has {objective}"));
    }
    if let Some(bound) = plan.bound.filter(|&bound| bound < objective - slack) {
        report(format!("The bound of {bound} is below the plan's own objective of {objective}"));
    }
    let open = plan.bound.map(|bound| bound - objective);
    if let Some(gap) = plan.gap
        && open.is_none_or(|open| (gap * objective.abs() - open).abs() > 2.0 * slack)
    {
        report(format!("The gap of {gap} does not follow from the bound and the objective"));
    }
    match (plan.status.as_deref(), missed) {
        (Some("optimal"), 0) if open.is_none_or(|open| open > slack.max(PROOF_SLACK)) => {
            report("The status is optimal, but the gap is open".to_owned());
        }
        (None, _) | (Some("optimal" | "feasible"), 0) | (Some("incomplete"), 1..) => {}
        (Some(status), _) => report(format!("The status is {status:?}, and required tasks left out number {missed}")),
    }
}

pub(super) fn check_cost(plan: &StatedPlan, objective: f64, cost: f64, faults: &mut Vec<Fault>) {
    let mut report = |message| faults.push(Fault::new(Rule::Claim, message));
    if let Some(stated) = plan.cost.filter(|stated| (stated - cost).abs() > 1e-3 + 1e-9 * cost) {
        report(format!("The plan states a cost of {stated}, but has {cost}"));
    }
    let slack = 1e-2 + 1e-9 * objective.abs().max(cost);
    if let Some(gap) = plan.cost_gap
        && plan.bound.is_none_or(|bound| (gap * cost - (bound - objective)).abs() > slack)
    {
        report(format!("The cost gap of {gap} does not follow from the bound, the objective and the cost"));
    }
}

pub(super) fn check_unscheduled(day: &Day, plan: &StatedPlan, roster: &Roster<'_>, faults: &mut Vec<Fault>) {
    let Some(listed) = &plan.unscheduled else { return };
    let mut unlisted: BTreeSet<&str> = roster.left_out().map(|task| &*day[task].id).collect();
    let mut report = |message| faults.push(Fault::new(Rule::Claim, message));
    for id in listed.iter().filter(|id| !unlisted.remove(id.as_str())) {
        report(format!("{id} is listed as unscheduled, but is done, unknown or listed twice"));
    }
    for id in unlisted {
        report(format!("{id} is left out, but not listed as unscheduled"));
    }
}
