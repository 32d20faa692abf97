//! Breaks: all are taken, each in its window and within the hours, overlapping nothing.

use super::roster::Tour;
use super::times::outside;
use super::{Excess, Fault, Rule};
use crate::model::{Duration, Period};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    let (who, breaks) = (tour.who, tour.breaks());
    if tour.break_starts.len() != who.breaks.len() {
        let message = format!("{} takes {} of {} breaks", who.id, tour.break_starts.len(), who.breaks.len());
        faults.push(tour.fault(Rule::Break, message));
    }
    for (position, (&rest, rule)) in breaks.iter().zip(&who.breaks).enumerate() {
        let mut report = |excess: Duration, what: &str, task| {
            if excess > Duration(0) {
                let fault = tour.fault(Rule::Break, format!("The break of {} at {} {what}", who.id, rest.from));
                faults.push(Fault { task, ..fault }.by(Excess::Time(excess)));
            }
        };
        report(outside(rule.start_window, rest.from, rest.from), "misses its start window", None);
        if let Some(hours) = who.hours.span() {
            report(outside(hours, rest.from, rest.to), "misses their hours", None);
        }
        for &other in &breaks[..position] {
            report(overlap(rest, other), "overlaps another break", None);
        }
        for stop in &tour.stops {
            let work = Period { from: stop.start, to: stop.end };
            report(overlap(rest, work), &format!("overlaps {}", stop.task.id), Some(stop.index));
        }
    }
}

/// How far one must move to be clear of the other. Above 0 also for an instant strictly inside a period.
fn overlap(one: Period, other: Period) -> Duration {
    (one.to - other.from).min(other.to - one.from)
}
