//! What lies behind the headline: the parts of a plan's cost and of its objective.

use fieldday::{Currency, Plan};

use crate::words::{gap, worth};

/// A label and its figure.
pub type Row = (&'static str, String);

/// What the plan spends, part by part, and last the sum.
pub fn costs(plan: &Plan, currency: Option<Currency>) -> Vec<Row> {
    let parts = plan.parts;
    let spent = [
        ("Wages", parts.wages),
        ("Driving time", parts.travel),
        ("Distance", parts.distance),
        ("Overtime", parts.overtime),
        ("Technicians sent out", parts.fixed_cost),
        ("Territories", parts.territory),
        ("Lateness", parts.lateness),
        ("Days past deadlines", parts.deadline),
        ("New faces for clients", parts.continuity),
        ("Heavy workloads", parts.balance),
    ];
    let spent = spent.into_iter().filter(|&(_, part)| part != 0.0).map(|(label, part)| (label, -part));
    spent.chain([("Cost", plan.cost)]).map(|(label, amount)| (label, worth(currency, amount))).collect()
}

/// The objective, part by part, and last the sum.
pub fn objective(plan: &Plan, currency: Option<Currency>) -> Vec<Row> {
    let parts = plan.parts;
    let others = [
        ("Preferred technicians", parts.preferred),
        ("Skills to spare", parts.skill_gap),
        ("Less the cost", -plan.cost),
        ("Charged for tasks left out", parts.outsourcing),
    ];
    let others = others.into_iter().filter(|&(_, part)| part != 0.0);
    let all = [("Value of tasks done", parts.served)].into_iter().chain(others);
    all.chain([(name_of_objective(currency), plan.objective)])
        .map(|(label, amount)| (label, worth(currency, amount)))
        .collect()
}

/// What the objective is called where it is shown.
pub fn name_of_objective(currency: Option<Currency>) -> &'static str {
    if currency.is_some() { "Value less costs" } else { "Score" }
}

/// What the bound proves, in whole sentences.
pub fn proof(plan: &Plan, currency: Option<Currency>) -> String {
    let Some(bound) = plan.bound else { return "No ceiling is proven yet.".to_owned() };
    let saving = plan.cost_gap.filter(|&share| 0.0 < share && share < 1.0);
    let saving = saving.map(|share| format!(" So work that is worth as much costs at most {} less.", gap(share)));
    format!(
        "It is proven that no plan passes {}, unless it leaves out more required tasks.{}",
        worth(currency, bound),
        saving.unwrap_or_default()
    )
}
