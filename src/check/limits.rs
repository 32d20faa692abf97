//! The most that a technician carries, does, drives and is on duty: in one shift, and over several.

use super::roster::{Roster, Tour};
use super::{Excess, Fault, Rule};
use crate::model::{Day, Duration, Metres};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    if !tour.goes_on() {
        return;
    }
    let who = tour.who;
    let mut report =
        |rule, what: String, excess| faults.push(tour.fault(rule, format!("{} {what}", tour.name())).by(excess));

    let load = tour.stops.iter().fold(0, |load: u64, stop| load.saturating_add(stop.task.load));
    if let Some(most) = who.capacity.filter(|&most| load > most) {
        report(Rule::Capacity, format!("is over their capacity of {most}"), Excess::Count(load - most));
    }
    let tasks = tour.stops.len() as u64;
    if let Some(most) = who.max_tasks.filter(|&most| tasks > most) {
        report(Rule::MaxTasks, format!("does more tasks than their limit of {most}"), Excess::Count(tasks - most));
    }
    let driving = tour.driving();
    if let Some(most) = who.max_driving.filter(|&most| driving > most) {
        report(Rule::MaxDriving, format!("drives longer than their limit of {most}"), Excess::Time(driving - most));
    }
    if let Some(most) = who.max_duty.filter(|&most| tour.duty() > most) {
        let excess = Excess::Time(tour.duty() - most);
        report(Rule::MaxDuty, format!("is on duty longer than their limit of {most}"), excess);
    }
    let Metres(metres) = tour.distance();
    if let Some(most) = who.max_km.filter(|&most| metres as f64 > 1000.0 * most) {
        let excess = Metres((metres as f64 - 1000.0 * most).ceil() as i64);
        report(Rule::MaxKm, format!("drives farther than their limit of {most} km"), Excess::Distance(excess));
    }
}

/// The past may be over the limit. It is then only further work on those days that breaks it.
pub(super) fn check_totals(day: &Day, roster: &Roster<'_>, faults: &mut Vec<Fault>) {
    for (who, tours) in day.technicians.iter().zip(roster.duties(day)) {
        for limit in who.max_total_duty.iter() {
            let counted = || tours.iter().filter(|&&(_, day, _)| limit.covers(day));
            let excess = counted().map(|&(.., duty)| duty).sum::<Duration>() - limit.duration;
            if let Some((tour, ..)) = counted().rfind(|(tour, ..)| excess > Duration(0) && tour.goes_on()) {
                let days =
                    limit.days.map(|[first, last]| format!(" from {} to {}", day.day_name(first), day.day_name(last)));
                let (id, most, days) = (&who.id, limit.duration, days.unwrap_or_default());
                let message = format!("{id} is on duty longer in all than their limit of {most}{days}");
                faults.push(tour.fault(Rule::MaxTotalDuty, message).by(Excess::Time(excess)));
            }
        }
    }
}
