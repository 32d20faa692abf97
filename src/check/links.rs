//! Rules between tasks: precedences, same-technician lists and shared starts.

use std::collections::HashMap;

use super::roster::{Roster, Stop};
use super::{Excess, Fault, Rule};
use crate::model::{Day, Precedence, TaskIndex};

pub(super) fn check(day: &Day, roster: &Roster<'_>, faults: &mut Vec<Fault>) {
    faults.extend(day.precedences.iter().filter_map(|link| precedence(day, roster, link)));
    for list in &day.same_technician {
        let mut done = list.iter().filter_map(|&task| roster.stop(task));
        let Some(first) = done.next() else { continue };
        faults.extend(done.filter(|stop| stop.technician != first.technician).map(|stop| {
            stop.fault(Rule::SameTechnician, format!("{} and {} need the same technician", first.task.id, stop.task.id))
        }));
    }
    for list in &day.together {
        together(day, roster, list, faults);
    }
}

fn precedence(day: &Day, roster: &Roster<'_>, link: &Precedence) -> Option<Fault> {
    let then = roster.stop(link.then)?;
    let fault = |what| then.fault(Rule::Precedence, format!("{} {what} {}", then.task.id, day[link.first].id));
    let Some(first) = roster.stop(link.first) else { return Some(fault("is done without")) };
    let gap = then.start - first.end;
    if gap < link.min_gap {
        return Some(fault("starts too soon after").by(Excess::Time(link.min_gap - gap)));
    }
    let longest = link.max_gap.filter(|&longest| gap > longest)?;
    Some(fault("starts too long after").by(Excess::Time(gap - longest)))
}

fn together(day: &Day, roster: &Roster<'_>, list: &[TaskIndex], faults: &mut Vec<Fault>) {
    let Some(first) = list.iter().filter_map(|&task| roster.stop(task)).min_by_key(|stop| stop.start) else { return };
    let mut hands = HashMap::new();
    for &task in list {
        let id = &day[task].id;
        let Some(stop @ Stop { technician, start, .. }) = roster.stop(task) else {
            faults.push(first.fault(Rule::Together, format!("{} is done without {id}", first.task.id)));
            continue;
        };
        if start != first.start {
            let message = format!("{id} starts later than {}, which it goes together with", first.task.id);
            faults.push(stop.fault(Rule::Together, message).by(Excess::Time(start - first.start)));
        }
        if let Some(other) = hands.insert(technician, id) {
            faults.push(stop.fault(Rule::Together, format!("{other} and {id} each need their own technician")));
        }
    }
}
