//! Links that reach into the past. In each function, entry `i` of `past` is the past visit of task `i`.

use std::collections::BTreeMap;

use super::cut::Cut;
use super::visit::PastVisit;
use crate::model::{Day, Duration, Period, TaskIndex, Term, Tie};

/// Longer than any gap that a file can state.
const NO_LIMIT: Duration = Duration(i64::MAX);

/// The planned visits that a link rules out, though they have set off. No rule applies to an `actual` one.
pub(super) fn contradicted(day: &Day, past: &[Option<PastVisit>], cut: &Cut) -> Vec<TaskIndex> {
    let now = cut.now;
    let planned = |task: &TaskIndex| past[task.0].filter(|stop| !stop.is_actual());
    let mut ruled_out = Vec::new();
    for link in &day.precedences {
        let Some(then) = planned(&link.then) else { continue };
        let holds = past[link.first.0].map_or(Some(then.start - link.min_gap) >= now, |first| {
            // An `actual` that ended early takes nothing from the visit after it.
            let (gap, longest) = (then.start - first.end, link.max_gap.filter(|_| !first.is_actual()));
            let could_have_begun = cut.has_seen(then.end) && Some(first.end + link.min_gap) < now;
            !has_failed(day, first.task)
                && (could_have_begun || (link.min_gap..=longest.unwrap_or(NO_LIMIT)).contains(&gap))
        });
        ruled_out.extend((!holds).then_some(then.task));
    }
    for list in &day.same_technician {
        let stops = || list.iter().filter_map(planned);
        let Some(first) = stops().min_by_key(|stop| stop.start) else { continue };
        ruled_out.extend(stops().filter(|stop| stop.technician != first.technician).map(|stop| stop.task));
    }
    for list in &day.together {
        let mut stops: Vec<PastVisit> = list.iter().filter_map(planned).collect();
        stops.sort_unstable_by_key(|stop| stop.technician);
        let is_team =
            stops.windows(2).all(|two| two[0].start == two[1].start && two[0].technician != two[1].technician);
        let is_short = list.iter().any(|task| past[task.0].is_none());
        if !is_team || (is_short && stops.iter().any(|stop| Some(stop.start) < now)) {
            ruled_out.extend(stops.iter().map(|stop| stop.task));
        }
    }
    ruled_out
}

/// What the links to past tasks ask of each task that is still to come.
pub(super) fn ties(day: &Day, past: &[Option<PastVisit>]) -> BTreeMap<TaskIndex, Vec<Tie>> {
    let mut ties: BTreeMap<TaskIndex, Vec<Tie>> = BTreeMap::new();
    let mut tie =
        |task, to: &PastVisit, term, is_owed| ties.entry(task).or_default().push(Tie { to: to.task, term, is_owed });
    for link in &day.precedences {
        let (least, most) = (link.min_gap, link.max_gap.unwrap_or(NO_LIMIT));
        match (&past[link.first.0], &past[link.then.0]) {
            (Some(first), None) if has_failed(day, first.task) => tie(link.then, first, Term::Never, false),
            (Some(first), None) => {
                tie(link.then, first, Term::Starts(Period { from: first.end + least, to: first.end + most }), false);
            }
            (None, Some(then)) if !then.is_actual() => {
                tie(link.first, then, Term::Ends(Period { from: then.start - most, to: then.start - least }), true);
            }
            _ => {}
        }
    }
    for (task, other) in day.same_technician.iter().flat_map(|list| straddling(list, past, |stop| stop.technician)) {
        tie(task, other, Term::By(other.technician), false);
    }
    for (task, other) in day.together.iter().flat_map(|list| straddling(list, past, |stop| stop.task)) {
        let at_once = Term::Starts(Period { from: other.start, to: other.start });
        tie(task, other, if has_failed(day, other.task) { Term::Never } else { at_once }, !other.is_actual());
        tie(task, other, Term::NotBy(other.technician), false);
    }
    ties
}

/// Each task of a list that is still to come, with the past visits of the list. Of those that are `alike`, one will do.
fn straddling<'a, Key: Ord>(
    list: &[TaskIndex],
    past: &'a [Option<PastVisit>],
    alike: impl Fn(&PastVisit) -> Key,
) -> Vec<(TaskIndex, &'a PastVisit)> {
    let stops = list.iter().filter_map(|task| past[task.0].as_ref());
    let stops: BTreeMap<Key, &PastVisit> = stops.map(|stop| (alike(stop), stop)).collect();
    let to_come = list.iter().filter(|task| past[task.0].is_none());
    to_come.flat_map(|&task| stops.values().map(move |&stop| (task, stop))).collect()
}

fn has_failed(day: &Day, task: TaskIndex) -> bool {
    day[task].actual.is_some_and(|actual| actual.failed)
}
