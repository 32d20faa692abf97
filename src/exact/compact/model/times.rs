//! The compact model's rows about when tasks start.

use std::collections::BTreeMap;

use super::mip::{Mip, name};
use super::variables::{ShiftVariables, TaskVariables};
use crate::problem::Class;

/// (8), (9) and (11): a task starts in the window that is chosen for it, and may be late.
pub(super) fn add_windows(mip: &mut Mip, tasks: &[TaskVariables], shifts: &[ShiftVariables]) {
    for (number, task) in (1..).zip(tasks) {
        let start = [(task.start, 1.0), (task.left_out, -f64::from(task.first))];
        let windows = || task.stops(shifts).flat_map(|stop| stop.windows());
        let opening = windows().map(|(chosen, (from, _))| (chosen, -f64::from(from)));
        mip.at_least(name("opens", [number]), opening.chain(start), 0.0);
        let closing = windows().map(|(chosen, (_, to))| (chosen, -f64::from(to)));
        mip.at_most(name("closes", [number]), closing.chain(start), 0.0);

        let jobs = task.stops(shifts).map(|stop| &stop.job).filter(|job| job.late_rate > 0.0);
        let latest = jobs.map(|job| (job.starts.last - job.late_after, job.late_rate)).max_by_key(|it| it.0);
        if let Some((most, rate)) = latest.filter(|it| it.0 > 0) {
            let late = mip.continuous(name("late", [number]), -rate, 0, most);
            let in_time = task.stops(shifts).flat_map(|stop| stop.if_done(-stop.job.late_after.min(task.last)));
            mip.at_most(name("due", [number]), in_time.chain(start).chain([(late, -1.0)]), 0.0);
        }
    }
}

/// (10) between tasks: one row for each pair, whoever drives it.
pub(super) fn add_drives(mip: &mut Mip, tasks: &[TaskVariables], shifts: &[ShiftVariables]) {
    let mut pairs: BTreeMap<(usize, usize), Vec<(usize, f64)>> = BTreeMap::new();
    for (shift, arc) in shifts.iter().flat_map(|shift| shift.arcs.iter().map(move |arc| (shift, arc))) {
        if let Some((from, to)) = shift.job(arc.from).zip(shift.job(arc.to)) {
            let lapse = from.duration + arc.time;
            pairs.entry((from.task(), to.task())).or_default().push((arc.driven, lapse.into()));
        }
    }
    let mut ranks = BTreeMap::new();
    for ((from, to), arcs) in pairs {
        // Time does not rule out a loop of arcs that take none, so their tasks get ranks that rise along them.
        let instant: Vec<_> = arcs.iter().filter(|arc| arc.1 == 0.0).map(|arc| (arc.0, 1.0)).collect();
        if !instant.is_empty() {
            let mut rank = |task: usize| {
                *ranks
                    .entry(task)
                    .or_insert_with(|| mip.continuous(name("rank", [task + 1]), 0.0, 0, tasks.len() as f64))
            };
            let rise = [(rank(to), 1.0), (rank(from), -1.0)];
            mip.at_least_if(name("order", [from + 1, to + 1]), &rise, instant);
        }
        mip.at_least_if(name("drive", [from + 1, to + 1]), &[(tasks[to].start, 1.0), (tasks[from].start, -1.0)], arcs);
    }
}

/// (10) for the first and last drives of a route, and overtime.
pub(super) fn add_ends(mip: &mut Mip, tasks: &[TaskVariables], shift: &ShiftVariables, class: &Class) {
    let (who, most_overtime) = (shift.who, class.back_by - class.cost.overtime_after);
    let overtime = (class.cost.overtime_rate > 0.0 && most_overtime > 0)
        .then(|| mip.continuous(name("overtime", [who]), -class.cost.overtime_rate, 0, most_overtime));
    for arc in &shift.arcs {
        match (shift.job(arc.from), shift.job(arc.to)) {
            (None, Some(job)) if class.leave_from + arc.time > job.starts.first => {
                let case = (arc.driven, (class.leave_from + arc.time).into());
                mip.at_least_if(name("first", [who, job.task() + 1]), &[(tasks[job.task()].start, 1.0)], [case]);
            }
            (Some(job), None) => {
                let (numbers, start) = ([who, job.task() + 1], (tasks[job.task()].start, -1.0));
                let lapse = job.duration + arc.time;
                if job.starts.last + lapse > class.back_by {
                    mip.at_least_if(name("last", numbers), &[start], [(arc.driven, (lapse - class.back_by).into())]);
                }
                if let Some(overtime) = overtime {
                    let case = (arc.driven, (lapse - class.cost.overtime_after).into());
                    mip.at_least_if(name("over", numbers), &[(overtime, 1.0), start], [case]);
                }
            }
            _ => {}
        }
    }
}
