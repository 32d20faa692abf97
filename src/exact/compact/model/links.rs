//! The compact model's rows about links between tasks.

use std::collections::{BTreeMap, BTreeSet};

use super::mip::{Mip, name};
use super::variables::{ShiftVariables, TaskVariables, Visit};
use crate::problem::{ContinuityLists, Lag, Links};

pub(super) fn add_links(mip: &mut Mip, tasks: &[TaskVariables], shifts: &[ShiftVariables], links: &Links) {
    for &(task, needed) in &links.needs {
        let terms = [(tasks[task].left_out, 1.0), (tasks[needed].left_out, -1.0)];
        mip.at_least(name("needs", [task + 1, needed + 1]), terms, 0.0);
    }
    for (number, lag) in (1..).zip(&links.lags) {
        add_lag(mip, number, lag, tasks, shifts);
    }
    // (16), as the paper's prose has it: a list belongs to one technician, who may leave any of it out.
    for (number, list) in (1..).zip(&links.same_technician) {
        let mut owners = Vec::new();
        for (who, stops) in by_technician(list, tasks, shifts) {
            let owns = mip.continuous(name("owns", [who, number]), 0.0, 0, 1);
            for stop in stops {
                let name = name("same", [who, number, stop.job.task() + 1]);
                mip.at_most(name, stop.if_done(1).chain([(owns, -1.0)]), 0.0);
            }
            owners.push((owns, 1.0));
        }
        mip.at_most(name("owner", [number]), owners, 1.0);
    }
    for (number, list) in (1..).zip(&links.together) {
        for (who, stops) in by_technician(list, tasks, shifts) {
            mip.at_most(name("together", [who, number]), stops.iter().flat_map(|stop| stop.if_done(1)), 1.0);
        }
    }
}

/// A technician is a face of a list if they do any of its tasks. Where nobody is known, one face is refunded.
pub(super) fn add_continuity(mip: &mut Mip, tasks: &[TaskVariables], shifts: &[ShiftVariables], all: &ContinuityLists) {
    for (number, list) in (1..).zip(&all.lists) {
        let (members, mut faces) = (Vec::from_iter(list.tasks.iter().map(|task| task.0)), Vec::new());
        let is_known = |who: usize| list.known.iter().any(|known| known.0 + 1 == who);
        for (who, stops) in by_technician(&members, tasks, shifts).into_iter().filter(|&(who, _)| !is_known(who)) {
            let face = mip.continuous(name("face", [who, number]), -list.cost, 0, 1);
            for stops in stops.chunk_by(|a, b| a.job.task() == b.job.task()) {
                let done = stops.iter().flat_map(|stop| stop.if_done(1));
                mip.at_most(name("meets", [who, number, stops[0].job.task() + 1]), done.chain([(face, -1.0)]), 0.0);
            }
            faces.push((face, -1.0));
        }
        if list.known.is_empty() {
            faces.push((mip.continuous(name("met", [number]), list.cost, 0, 1), 1.0));
            mip.at_most(name("faces", [number]), faces, 0.0);
        }
    }
}

/// (7), for every kind of gap. It binds only where both tasks are done.
fn add_lag(mip: &mut Mip, number: usize, lag: &Lag, tasks: &[TaskVariables], shifts: &[ShiftVariables]) {
    let (from, to) = (&tasks[lag.from], &tasks[lag.to]);
    let longest = from.stops(shifts).map(|stop| stop.job.duration).max().unwrap_or(0);
    let slack = f64::from(lag.between_starts(longest, 0) + from.last - to.first);
    if slack > 0.0 {
        let before = from.stops(shifts).filter(|_| lag.from_end).flat_map(|stop| stop.if_done(-stop.job.duration));
        let after = to.stops(shifts).filter(|_| lag.to_end).flat_map(|stop| stop.if_done(stop.job.duration));
        let terms = [(to.start, 1.0), (from.start, -1.0), (to.left_out, slack), (from.left_out, slack)];
        mip.at_least(name("gap", [number]), before.chain(after).chain(terms), lag.least.into());
    }
}

/// By a technician's number, the tasks of the list that they may do.
fn by_technician<'a>(
    list: &[usize],
    tasks: &[TaskVariables],
    shifts: &'a [ShiftVariables],
) -> BTreeMap<usize, Vec<&'a Visit>> {
    let mut stops: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &(shift, stop) in BTreeSet::from_iter(list).into_iter().flat_map(|&task| &tasks[task].stops) {
        stops.entry(shifts[shift].technician).or_default().push(&shifts[shift].stops[stop]);
    }
    stops
}
