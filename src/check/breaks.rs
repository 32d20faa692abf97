//! Breaks: all are taken, each in its window and within the hours, overlapping nothing.

use super::roster::Tour;
use super::times::outside;
use super::{Excess, Fault, Rule};
use crate::model::{Duration, Period};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    let (who, breaks) = (tour.who, tour.breaks());
    let taken = tour.break_starts.iter().flatten().count();
    if tour.break_starts.len() > who.breaks.len() || (taken < who.breaks.len() && tour.goes_on()) {
        let message = format!("{} takes {taken} of {} breaks", tour.name(), who.breaks.len());
        faults.push(tour.fault(Rule::Break, message));
    }
    let has_begun = |rest: Period| Some(rest.from) < tour.now;
    for (position, (rest, rule)) in tour.breaks_with_rules().enumerate() {
        let mut report = |excess: Duration, what: &str, task| {
            if excess > Duration(0) {
                let fault = tour
                    .fault(Rule::Break, format!("The break of {} at {} {what}", who.id, tour.day.time_name(rest.from)));
                faults.push(Fault { task, ..fault }.by(Excess::Time(excess)));
            }
        };
        if !has_begun(rest) {
            report(outside(rule.start_window, rest.from, rest.from), "misses its start window", None);
            if let Some(hours) = who.hours.span() {
                report(outside(hours, rest.from, rest.to), "misses their hours", None);
            }
        }
        for &other in breaks[..position].iter().filter(|&&other| !(has_begun(rest) && has_begun(other))) {
            report(overlap(rest, other), "overlaps another break", None);
        }
        for stop in tour.stops.iter().filter(|stop| !(has_begun(rest) && stop.is_over)) {
            let work = Period { from: stop.start, to: stop.end };
            report(overlap(rest, work), &format!("overlaps {}", stop.task.id), Some(stop.index));
        }
    }
}

/// How far one must move to be clear of the other. Above 0 also for an instant strictly inside a period.
fn overlap(one: Period, other: Period) -> Duration {
    (one.to - other.from).min(other.to - one.from)
}
