//! The costs that a day has in points, and that nobody is asked for.

use std::collections::BTreeMap;

use super::{Rates, ordinary_value, scaled};
use crate::model::{Currency, Day, Overtime};

pub(super) fn kinds(day: &Day) -> Vec<&'static str> {
    let (crew, tasks) = (|| day.technicians.iter().chain(day.shifts().map(|shift| &day[shift])), || day.tasks.iter());
    let kinds = [
        ("fixed costs", crew().any(|who| who.fixed_cost > 0.0)),
        ("overtime", crew().filter_map(|who| who.overtime).any(|rule| rule.cost_per_minute > 0.0)),
        ("territories", crew().flat_map(|who| who.territories.iter().flatten()).any(|(_, &cost)| cost > 0.0)),
        ("outsourcing", tasks().any(|task| task.outsource_cost > 0.0)),
        ("deadlines", tasks().filter_map(|task| task.deadline).any(|deadline| deadline.cost_per_day > 0.0)),
        ("continuity", day.continuity.iter().any(|list| list.cost > 0.0)),
        ("bonuses", tasks().flat_map(|task| &task.preferred).any(|(_, &bonus)| bonus > 0.0)),
        ("uneven workloads", day.weights.balance > 0.0),
        ("spare skills", day.weights.skill_gap != 0.0),
    ];
    kinds.into_iter().filter_map(|(kind, is_there)| is_there.then_some(kind)).collect()
}

/// What a point is in money. Costs were chosen to weigh against a technician's time, so they go on doing that. Only
/// where time was free, or is to be, do they follow the value of a task.
pub(super) fn exchange_rate(day: &Day, said: &Rates) -> f64 {
    let wage = Rates::of(day).hourly;
    let ratio = |new: Option<f64>, old: Option<f64>| Some(new? / old?).filter(|ratio| ratio.is_normal());
    let by_time = ratio(said.hourly.or(wage), wage.or(Some(60.0 * day.weights.travel)));
    by_time.or_else(|| ratio(said.missed_task, ordinary_value(day).map(|value| day.worth(value)))).unwrap_or(1.0)
}

/// Multiplies every cost and weight but the wages and the weight of time driven.
pub(super) fn convert(day: &mut Day, factor: f64, currency: Currency) {
    let weights = &mut day.weights;
    let weights = [
        &mut weights.served,
        &mut weights.distance,
        &mut weights.lateness,
        &mut weights.skill_gap,
        &mut weights.balance,
    ];
    let of_crew = day.technicians.iter_mut().flat_map(|who| {
        let of_shifts = who
            .shifts
            .iter_mut()
            .flat_map(|shift| shift.fixed_cost.iter_mut().chain(of_terms(&mut shift.overtime, &mut shift.territories)));
        let usual = of_terms(&mut who.overtime, &mut who.territories);
        [&mut who.fixed_cost, &mut who.cost_per_km].into_iter().chain(usual).chain(of_shifts)
    });
    let of_tasks = day.tasks.iter_mut().flat_map(|task| {
        let deadline = task.deadline.iter_mut().map(|deadline| &mut deadline.cost_per_day);
        task.preferred.values_mut().chain([&mut task.outsource_cost]).chain(deadline)
    });
    let of_lists = day.continuity.iter_mut().map(|list| &mut list.cost);
    let costs = weights.into_iter().chain(of_crew).chain(of_tasks).chain(of_lists);
    costs.for_each(|cost| *cost = scaled(*cost, factor, currency));
}

/// The costs in what a technician or one of their shifts says of overtime and territories.
fn of_terms<'a>(
    overtime: &'a mut Option<Overtime>,
    territories: &'a mut Option<BTreeMap<String, f64>>,
) -> impl Iterator<Item = &'a mut f64> {
    let territories = territories.iter_mut().flat_map(|costs| costs.values_mut());
    overtime.iter_mut().map(|rule| &mut rule.cost_per_minute).chain(territories)
}

pub(super) fn remark(kinds: &[&str], factor: f64, currency: Currency) -> Option<String> {
    let list = match kinds.split_last()? {
        (only, []) => (*only).to_owned(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    };
    Some(match factor {
        1.0 => format!("The amounts for {list} are taken to be in {currency} already."),
        _ => {
            format!("The amounts for {list} are converted at {} a point.", currency.rate(scaled(1.0, factor, currency)))
        }
    })
}
