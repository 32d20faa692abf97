//! VROOM's amounts as loads.
//!
//! VROOM has any number of metrics, and a load that falls and rises along the route. One summed load says the same if
//! at most one metric can fill a vehicle, and that one is only delivered or only picked up.

use super::entity::{Entity, Notes};
use crate::format::limits;
use crate::model::Day;

/// The most metrics in an amount.
const METRICS: usize = 64;

pub(super) fn set_loads(day: &mut Day, fleet: &[Entity<'_>], work: &[Entity<'_>], notes: &mut Notes) {
    let mut metrics = None;
    let mut amount = |of: &Entity<'_>, key: &str| {
        of.fields.optional(key, |list| match list.each(METRICS, |node| node.whole(limits::COUNT))? {
            amount if amount.is_empty() => None,
            amount if *metrics.get_or_insert(amount.len()) == amount.len() => Some(amount),
            _ => list.refuse(format_args!("but the first amount has {} metrics. Give all the same.", metrics?)),
        })
    };
    let capacities: Vec<_> = fleet.iter().map(|vehicle| amount(vehicle, "capacity")).collect();
    let mut loads = Vec::new();
    for job in work {
        let (old, delivery, pickup) = (amount(job, "amount"), amount(job, "delivery"), amount(job, "pickup"));
        if old.is_some() && (delivery.is_some() || pickup.is_some()) {
            job.fields.node.report("has \"amount\" beside \"delivery\" or \"pickup\". Remove \"amount\".");
        }
        loads.push([delivery.or(old), pickup]);
    }
    let part = |amount: &Option<Vec<u64>>, metric: usize| amount.as_ref().map(|amount| amount[metric]);
    let load = |both: &[Option<Vec<u64>>; 2], metric| both.iter().filter_map(|one| part(one, metric)).sum::<u64>();
    let can_fill = |&metric: &usize| {
        let total = loads.iter().map(|both| load(both, metric)).fold(0, u64::saturating_add);
        capacities.iter().filter_map(|capacity| part(capacity, metric)).any(|capacity| capacity < total)
    };
    let filling: Vec<usize> = (0..metrics.unwrap_or(0)).filter(can_fill).collect();
    let metric = filling.first().copied().unwrap_or(0);

    let first_with = |way: usize| loads.iter().position(|both| part(&both[way], metric).is_some_and(|load| load > 0));
    if filling.len() > 1 {
        fleet[0]
            .fields
            .node
            .report("a \"capacity\" with several metrics that can fill it cannot be modelled. Keep one.");
    } else if let ([_], Some(_), Some(picks_up)) = (&filling[..], first_with(0), first_with(1)) {
        work[picks_up].fields.node.report(
            "a \"pickup\" that takes the room which a \"delivery\" frees cannot be modelled. Use only one of the two.",
        );
    }
    if capacities.iter().any(Option::is_none) && loads.iter().any(|both| load(both, metric) > 0) {
        notes.add("a vehicle without a capacity may carry any load.");
    }
    day.technicians.iter_mut().zip(&capacities).for_each(|(who, capacity)| who.capacity = part(capacity, metric));
    day.tasks.iter_mut().zip(&loads).for_each(|(task, both)| task.load = load(both, metric).min(*limits::COUNT.end()));
}
