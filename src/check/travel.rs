//! Each leg has a way, and fits between its stops with the set-up and the breaks taken there.

use super::roster::{Call, Tour};
use super::{Excess, Fault, Rule};
use crate::model::{Duration, Time};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    // Each task of someone who is absent is already a fault of hours.
    let Some(hours) = tour.who.hours.span() else { return };
    let (who, breaks) = (&tour.who.id, tour.breaks());
    // An `actual` visit may outlast the one after it.
    let mut past_ends = hours.from;
    for (position, leg) in tour.legs.iter().enumerate() {
        let (from, to) = (position.checked_sub(1).map(|before| &tour.stops[before]), tour.stops.get(position));
        past_ends = from.filter(|stop| stop.is_past).map_or(past_ends, |stop| stop.end.max(past_ends));
        if to.map_or(!tour.goes_on(), |stop| stop.is_over) {
            continue;
        }
        let fault = |rule, verb: &str, time: &str| {
            let name = |stop: Option<&Call<'_>>, base: &str| stop.map_or(base, |stop| &stop.task.id).to_owned();
            let message = format!("{who} {verb} from {} to {}{time}", name(from, "their start"), name(to, "their end"));
            Fault { task: to.or(from).map(|stop| stop.index), ..tour.fault(rule, message) }
        };
        let Some(leg) = leg else {
            faults.push(fault(Rule::Travel, "has no way", ""));
            continue;
        };
        let mut free = from.filter(|stop| !stop.is_past).map_or(past_ends, |stop| stop.end);
        if let Some(now) = tour.now.filter(|_| to.is_some_and(|stop| !stop.is_past)) {
            free = breaks.iter().filter(|rest| rest.from < now).map(|rest| rest.to).fold(free.max(now), Time::max);
        }
        let needed = to.map_or(hours.to, |stop| stop.start);
        let on_the_way = breaks.iter().filter(|rest| free <= rest.from && rest.to <= needed);
        let own_time = match (from, to, tour.now) {
            (Some(_), Some(_), _) => Duration(0),
            // A commute that has not begun cannot begin before now.
            (None, Some(stop), Some(now)) if !stop.is_past => tour.who.commute.min(hours.from - now.min(hours.from)),
            _ => tour.who.commute,
        };
        let takes = (leg.duration - own_time).max(Duration(0)) + to.map_or(Duration(0), |stop| stop.setup);
        let arrival = free + takes + on_the_way.map(|rest| rest.to - rest.from).sum::<Duration>();
        if arrival > needed {
            let rule = if to.is_some() { Rule::Travel } else { Rule::Hours };
            faults.push(
                fault(rule, "gets", &format!(" later than {}", tour.day.time_name(needed)))
                    .by(Excess::Time(arrival - needed)),
            );
        }
    }
}
