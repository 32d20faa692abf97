//! What keeps the links between two parts, whatever each does with its own tasks.

use crate::problem::{Border, FOREVER, Part, Problem, Secs};
use crate::search::random::Random;

#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub(super) shift: usize,
    pub(super) start: Secs,
    pub(super) duration: Secs,
}

/// Both `visits` and `owners` are by task. A left-out task may have no owner, and then stays out.
pub(super) fn draw_borders(
    problem: &Problem,
    visits: &[Option<Visit>],
    owners: &[Option<usize>],
    parts: &mut [Part],
    random: &mut Random,
) {
    let apart = |one: usize, other: usize| owners[one].zip(owners[other]).filter(|(one, other)| one != other);
    // A lag is cut at one time. The task that it comes from keeps before that, and the other far enough after it.
    for lag in &problem.links.lags {
        let Some((earlier, later)) = apart(lag.from, lag.to) else { continue };
        let time = |task: usize, is_end| visits[task].map(|it| it.start + if is_end { it.duration } else { 0 });
        let ends = [time(lag.from, lag.from_end), time(lag.to, lag.to_end).map(|time| time - lag.least)];
        let [first, last] = [ends[0].or(ends[1]), ends[1].or(ends[0])]
            .map(|time| time.expect("left-out tasks that are linked have one owner"));
        let cut = first + random.between(0, (last - first) as usize) as Secs;
        parts[earlier].borders.push(Border { task: lag.from, is_end: lag.from_end, within: [-FOREVER, cut] });
        parts[later].borders.push(Border { task: lag.to, is_end: lag.to_end, within: [cut + lag.least, 2 * FOREVER] });
    }
    parts.iter_mut().for_each(|part| part.borders.sort_by_key(|border| border.task));
    for &(task, needed) in &problem.links.needs {
        apart(task, needed).into_iter().for_each(|(_, owner)| parts[owner].needed.push(needed));
    }
    for (index, list) in problem.continuity.lists.iter().enumerate().filter(|(_, list)| list.known.is_empty()) {
        let face = |task: usize| Some((owners[task]?, problem.shifts[visits[task]?.shift].technician));
        let Some((first_owner, first)) = list.tasks.iter().find_map(|task| face(task.0)) else { continue };
        let second = list.tasks.iter().filter_map(|task| face(task.0)).find(|&(owner, _)| owner != first_owner);
        for owner in list.tasks.iter().filter_map(|task| owners[task.0]) {
            let elsewhere = if owner == first_owner { second.map(|(_, who)| who) } else { Some(first) };
            parts[owner].faces.extend(elsewhere.map(|who| (index, who)));
        }
    }
}
