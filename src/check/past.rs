//! The past of a plan that is made during the day: it is as the day says, and is not judged otherwise.

use super::roster::{Call, Roster};
use super::{Fault, Rule};
use crate::model::{Day, Duration, Leg, Period, TaskIndex, Time};

/// Marks a route's stops up to its last `actual` one as past, and those after that for as long as they have set off.
/// Each stop comes with `is_past` as the plan states it.
pub(super) fn mark(stops: &mut [Call<'_>], legs: &[Option<Leg>], breaks: &[Period], now: Option<Time>) {
    let actuals_end = stops.iter().rposition(|stop| stop.task.actual.is_some()).map_or(0, |last| last + 1);
    let mut is_past = true;
    for (position, (stop, leg)) in stops.iter_mut().zip(legs).enumerate() {
        // A plan may say that they have set off earlier, where the drive must make room for a break.
        let has_set_off = now.is_some_and(|now| {
            let on_the_way = breaks.iter().filter(|rest| stop.is_past && now < rest.to && rest.to <= stop.start);
            let rested: Duration = on_the_way.map(|rest| rest.to - rest.from.max(now)).sum();
            now + rested + leg.unwrap_or_default().duration + stop.setup > stop.start
        });
        is_past &= position < actuals_end || has_set_off;
        stop.is_past = is_past;
        stop.is_over = stop.task.actual.is_some() || (is_past && has_set_off && Some(stop.end) <= now);
    }
}

/// Each `actual` visit is in the plan as it happened.
pub(super) fn check(day: &Day, roster: &Roster<'_>, faults: &mut Vec<Fault>) {
    for (index, task) in day.tasks.iter().enumerate().map(|(index, task)| (TaskIndex(index), task)) {
        let Some(actual) = task.actual else { continue };
        if roster.stop(index).is_none_or(|stop| (stop.technician, stop.start) != (actual.technician, actual.start)) {
            let (id, who, start) = (&task.id, &day[actual.technician].id, day.time_name(actual.start));
            let message = format!("{who} started {id} at {start}, which the plan does not show");
            faults.push(Fault::new(Rule::Actual, message).about(index));
        }
    }
}

/// Entry `i` says whether a planned visit that has set off counts on task `i`, which makes that task required.
pub(super) fn owed(day: &Day, roster: &Roster<'_>) -> Vec<bool> {
    let counts = |task: TaskIndex| roster.stop(task).is_some_and(|stop| stop.is_past && stop.task.actual.is_none());
    let firsts = day.precedences.iter().filter(|link| counts(link.then)).map(|link| link.first);
    let teams = day.together.iter().filter(|list| list.iter().copied().any(counts)).flatten().copied();
    let mut owed = vec![false; day.tasks.len()];
    firsts.chain(teams).for_each(|task| owed[task.0] = !day[task].skip);
    owed
}
