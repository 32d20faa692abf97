//! The faces that a continuity list cannot do without, because nobody can do all of its tasks.

use std::collections::BTreeMap;

use super::row::Row;
use crate::exact::tuning::TUNING;
use crate::problem::{Problem, TaskId};

/// Bit `i` stands for task `i` of a row.
type TaskSet = u128;

/// A row for each list that is charged for some face if all of its tasks are done.
///
/// One more task brings at most one more face. So a plan is charged for those faces, less one for each task left out.
pub(crate) fn face_rows(problem: &Problem) -> Vec<Row> {
    let rows = problem.continuity.lists.iter().enumerate().filter_map(|(list, rule)| {
        let people = |task: usize| {
            let shifts = problem.jobs_of_task(task).iter().flat_map(|job| &problem.classes[job.class()].shifts);
            shifts.map(|&shift| problem.shifts[shift].technician)
        };
        let needs_stranger =
            |&task: &usize| people(task).next().is_some() && people(task).all(|it| !rule.known.contains(&it));
        let mut tasks: Vec<usize> = rule.tasks.iter().map(|task| task.0).filter(needs_stranger).collect();
        tasks.sort_unstable();
        tasks.dedup();
        tasks.truncate(TaskSet::BITS as usize);
        let mut can_do = BTreeMap::<_, TaskSet>::new();
        for (bit, &task) in tasks.iter().enumerate() {
            people(task).for_each(|who| *can_do.entry(who).or_default() |= 1 << bit);
        }
        let charged = least_cover(can_do.into_values().collect()).saturating_sub(usize::from(rule.known.is_empty()));
        let free = (tasks.len() - charged) as u32;
        (charged > 0).then(|| Row::Faces { list, tasks: tasks.iter().map(|&task| task as TaskId).collect(), free })
    });
    rows.collect()
}

/// No fewer of these sets than this cover their union. It is exact unless the search runs out of steps.
fn least_cover(mut sets: Vec<TaskSet>) -> usize {
    sets.sort_unstable();
    sets.dedup();
    let (all, mut steps) = (sets.iter().fold(0, |all, set| all | set), TUNING.cover_steps);
    (0..sets.len()).find(|&count| may_cover(&sets, all, count, &mut steps)).unwrap_or(sets.len())
}

/// It is `false` only if no `count` sets cover `left`.
fn may_cover(sets: &[TaskSet], left: TaskSet, count: usize, steps: &mut usize) -> bool {
    *steps = steps.saturating_sub(sets.len());
    if left == 0 || count == 0 {
        return left == 0;
    }
    let mut with_first = sets.iter().filter(|&set| set >> left.trailing_zeros() & 1 == 1);
    *steps == 0 || with_first.any(|set| may_cover(sets, left & !set, count - 1, steps))
}
