//! Rules between tasks: precedences, same-technician lists and shared starts. Two past visits are not held to them.

use std::collections::HashMap;

use super::roster::{Call, Roster};
use super::{Excess, Fault, Rule};
use crate::model::{Day, Precedence, TaskIndex};

pub(super) fn check(day: &Day, roster: &Roster<'_>, faults: &mut Vec<Fault>) {
    faults.extend(day.precedences.iter().filter_map(|link| precedence(day, roster, link)));
    for list in &day.same_technician {
        let done = || list.iter().filter_map(|&task| roster.stop(task));
        let Some(first) = done().find(|stop| !stop.is_past) else { continue };
        faults.extend(done().filter(|stop| stop.technician != first.technician).map(|other| {
            let message = format!("{} and {} need the same technician", first.task.id, other.task.id);
            let (blamed, linked) = if other.is_past { (first, other) } else { (other, first) };
            blamed.fault(Rule::SameTechnician, message).against(linked.index)
        }));
    }
    for list in &day.together {
        together(day, roster, list, faults);
    }
}

fn precedence(day: &Day, roster: &Roster<'_>, link: &Precedence) -> Option<Fault> {
    let then = roster.stop(link.then).filter(|then| then.task.actual.is_none())?;
    let first = roster.stop(link.first);
    if then.is_past && first.is_none_or(|first| first.is_past) {
        return None;
    }
    let fault = |what| {
        then.fault(Rule::Precedence, format!("{} {what} {}", then.task.id, day[link.first].id)).against(link.first)
    };
    let Some(first) = first else { return Some(fault("is done without")) };
    if first.has_failed() {
        return Some(fault("is done despite the failure of"));
    }
    let gap = then.start - first.end;
    if gap < link.min_gap {
        return Some(fault("starts too soon after").by(Excess::Time(link.min_gap - gap)));
    }
    let longest = link.max_gap.filter(|&longest| gap > longest)?;
    Some(fault("starts too long after").by(Excess::Time(gap - longest)))
}

fn together(day: &Day, roster: &Roster<'_>, list: &[TaskIndex], faults: &mut Vec<Fault>) {
    let to_come = list.iter().filter_map(|&task| roster.stop(task)).filter(|stop| !stop.is_past);
    let Some(first) = to_come.min_by_key(|stop| stop.start) else { return };
    let mut hands: HashMap<_, Call<'_>> = HashMap::new();
    let mut report = |fault: Fault, linked| faults.push(fault.against(linked));
    for &task in list {
        let id = &day[task].id;
        let Some(stop) = roster.stop(task) else {
            report(first.fault(Rule::Together, format!("{} is done without {id}", first.task.id)), task);
            continue;
        };
        if stop.has_failed() {
            report(first.fault(Rule::Together, format!("{} is done despite the failure of {id}", first.task.id)), task);
        }
        if stop.start != first.start {
            let (early, late) = if stop.start < first.start { (stop, first) } else { (first, stop) };
            let message = format!("{} starts later than {}, which it goes together with", late.task.id, early.task.id);
            report(late.fault(Rule::Together, message).by(Excess::Time(late.start - early.start)), early.index);
        }
        if let Some(other) = hands.insert(stop.technician, stop).filter(|other| !(other.is_past && stop.is_past)) {
            let message = format!("{} and {id} each need their own technician", other.task.id);
            report(stop.fault(Rule::Together, message), other.index);
        }
    }
}
