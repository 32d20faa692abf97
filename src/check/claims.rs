//! What a plan says of itself. A claim that it does not make is not missed.

use std::collections::BTreeSet;

use super::roster::Roster;
use super::{Fault, Rule, StatedPlan};
use crate::model::Day;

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
        (Some("optimal"), 0) if open.is_none_or(|open| open > slack) => {
            report("The status is optimal, but the gap is open".to_owned());
        }
        (None, _) | (Some("optimal" | "feasible"), 0) | (Some("incomplete"), 1..) => {}
        (Some(status), _) => report(format!("The status is {status:?}, and required tasks left out number {missed}")),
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
