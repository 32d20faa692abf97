//! The rest of a day, as a day.

use super::history::History;
use super::links;
use super::visit::PastVisit;
use crate::model::{Day, Past, TaskIndex, Time};

/// Technicians start where the past leaves them, with the breaks that they have yet to take. Past tasks are skipped,
/// and those who did them are known to the customer.
/// Hours, limits and costs stay those of the whole day, and [`Past`] says how much of them is spent.
pub(super) fn of(day: &Day, histories: &[History], stops: &[Option<PastVisit>], now: Option<Time>) -> Day {
    let mut rest = day.clone();
    for history in histories {
        let who = rest.shift_mut(history.shift);
        who.start = history.here;
        who.breaks = history.breaks.untaken().map(|position| who.breaks[position]).collect();
    }
    for stop in stops.iter().flatten() {
        let task = &mut rest.tasks[stop.task.0];
        (task.skip, task.actual, task.outsource_cost, task.deadline) = (true, None, 0.0, None);
    }
    let ties = links::ties(day, stops);
    for (task, ties) in &ties {
        rest.tasks[task.0].required |= ties.iter().any(|tie| tie.is_owed);
    }
    let is_to_come = |task: &TaskIndex| stops[task.0].is_none();
    rest.precedences.retain(|link| is_to_come(&link.first) && is_to_come(&link.then));
    rest.same_technician.iter_mut().chain(&mut rest.together).for_each(|list| list.retain(is_to_come));
    for list in &mut rest.continuity {
        list.known.extend(list.tasks.iter().filter_map(|task| Some(stops[task.0]?.technician)));
        list.known.sort_unstable();
        list.known.dedup();
        list.tasks.retain(is_to_come);
    }
    rest.past = Some(Box::new(Past {
        now,
        shifts: histories.iter().map(|history| (history.shift, history.progress)).collect(),
        visits: stops.iter().flatten().map(|stop| (stop.task, (stop.technician, stop.start))).collect(),
        ties,
    }));
    rest
}
