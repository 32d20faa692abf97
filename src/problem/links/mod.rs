//! What ties tasks to each other, across routes: precedences, same-technician lists, shared starts and continuity.

mod continuity;
mod waits;

use super::time::{Secs, secs};
use crate::model::{Day, TaskIndex};
pub(crate) use continuity::{ContinuityLists, Faces};
use waits::predecessors;
pub(crate) use waits::{Predecessor, wait_between};

/// A minimum time lag from one task to another, which binds where both are done. A maximum gap is a negative lag in
/// the other direction, and a shared start is a lag of 0 each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lag {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Whether it runs from the end of `from`, not its start.
    pub(crate) from_end: bool,
    /// Whether it runs to the end of `to`, not its start.
    pub(crate) to_end: bool,
    pub(crate) least: Secs,
}

impl Lag {
    /// The least time from the start of `from` to the start of `to`, given how long each takes.
    #[inline]
    pub(crate) fn between_starts(&self, from_duration: Secs, to_duration: Secs) -> Secs {
        self.least + if self.from_end { from_duration } else { 0 } - if self.to_end { to_duration } else { 0 }
    }
}

#[derive(Clone, Debug, Default)]
struct TaskLinks {
    lags_out: Vec<Lag>,
    lags_in: Vec<Lag>,
    needs: Vec<usize>,
    needed_by: Vec<usize>,
    predecessors: Vec<Predecessor>,
    same_lists: Vec<usize>,
    together_lists: Vec<usize>,
}

/// A day's links, by task. Lags and needs may form loops.
#[derive(Debug)]
pub(crate) struct Links {
    /// `None` for a task with no link.
    of_task: Vec<Option<Box<TaskLinks>>>,
    pub(crate) lags: Vec<Lag>,
    /// Pairs `(task, needed)`: the first is done only if the second is.
    pub(crate) needs: Vec<(usize, usize)>,
    pub(crate) same_technician: Vec<Vec<usize>>,
    pub(crate) together: Vec<Vec<usize>>,
}

impl Links {
    pub(super) fn of_day(day: &Day) -> Self {
        let lists = |lists: &[Vec<TaskIndex>]| -> Vec<Vec<usize>> {
            lists.iter().filter(|list| list.len() > 1).map(|list| list.iter().map(|task| task.0).collect()).collect()
        };
        let (same_technician, together) = (lists(&day.same_technician), lists(&day.together));
        let (mut lags, mut needs) = (Vec::new(), Vec::new());
        for link in &day.precedences {
            let (first, then) = (link.first.0, link.then.0);
            needs.push((then, first));
            lags.push(Lag { from: first, to: then, from_end: true, to_end: false, least: secs(link.min_gap) });
            let back = |gap| Lag { from: then, to: first, from_end: false, to_end: true, least: -secs(gap) };
            lags.extend(link.max_gap.map(back));
        }
        for list in &together {
            for (from, to) in list[1..].iter().flat_map(|&other| [(list[0], other), (other, list[0])]) {
                needs.push((to, from));
                lags.push(Lag { from, to, from_end: false, to_end: false, least: 0 });
            }
        }
        needs.retain(|(task, needed)| task != needed);
        needs.sort_unstable();
        needs.dedup();
        Self::new(day.tasks.len(), lags, needs, [same_technician, together])
    }

    /// The links among some of the tasks, which `number` numbers anew from 0 up to `count`.
    pub(super) fn among(&self, count: usize, number: impl Fn(usize) -> Option<usize>) -> Self {
        let lags =
            self.lags.iter().filter_map(|lag| Some(Lag { from: number(lag.from)?, to: number(lag.to)?, ..*lag }));
        let needs = self.needs.iter().filter_map(|&(task, needed)| number(task).zip(number(needed)));
        let lists = [&self.same_technician, &self.together].map(|lists| {
            let lists = lists.iter().map(|list| Vec::from_iter(list.iter().filter_map(|&task| number(task))));
            lists.filter(|list| list.len() > 1).collect()
        });
        Self::new(count, lags.collect(), needs.collect(), lists)
    }

    fn new(tasks: usize, lags: Vec<Lag>, needs: Vec<(usize, usize)>, lists: [Vec<Vec<usize>>; 2]) -> Self {
        let [same_technician, together] = lists;
        let mut of_task: Vec<Option<Box<TaskLinks>>> = vec![None; tasks];
        for &lag in &lags {
            of_task[lag.from].get_or_insert_default().lags_out.push(lag);
            of_task[lag.to].get_or_insert_default().lags_in.push(lag);
        }
        for &(task, needed) in &needs {
            of_task[task].get_or_insert_default().needs.push(needed);
            of_task[needed].get_or_insert_default().needed_by.push(task);
        }
        for (index, list) in same_technician.iter().enumerate() {
            list.iter().for_each(|&task| of_task[task].get_or_insert_default().same_lists.push(index));
        }
        for (index, list) in together.iter().enumerate() {
            list.iter().for_each(|&task| of_task[task].get_or_insert_default().together_lists.push(index));
        }
        Self { of_task, lags, needs, same_technician, together }
    }

    /// Only the exact engine asks for predecessors. `shortest` is the least time that a task takes anyone.
    pub(super) fn find_predecessors(&mut self, shortest: impl Fn(usize) -> Secs) {
        let tasks = 0..self.of_task.len();
        let shortest = Vec::from_iter(tasks.clone().map(|task| if self.is_linked(task) { shortest(task) } else { 0 }));
        for task in tasks {
            if !self.lags_to(task).is_empty() {
                let precedences = |task| self.lags_to(task).iter().filter(|lag| lag.from_end);
                let named_for = |task| precedences(task).map(|lag| Predecessor { task: lag.from, gap: lag.least });
                let found = predecessors(task, named_for, |task| shortest[task]);
                self.of_task[task].get_or_insert_default().predecessors = found;
            }
        }
    }

    #[inline]
    pub(crate) fn predecessors(&self, task: usize) -> &[Predecessor] {
        self.of_task[task].as_ref().map_or(&[], |links| &links.predecessors)
    }

    /// No plan starts `to` sooner than this after the end of `from`, on a route that does one and then the other.
    pub(crate) fn wait(&self, from: usize, to: usize) -> Secs {
        wait_between(from, to, |first, then| {
            self.predecessors(then).iter().find(|it| it.task == first).map(|it| it.gap)
        })
    }

    #[inline]
    pub(crate) fn is_linked(&self, task: usize) -> bool {
        self.of_task[task].is_some()
    }

    #[inline]
    pub(crate) fn lags_from(&self, task: usize) -> &[Lag] {
        self.of_task[task].as_ref().map_or(&[], |links| &links.lags_out)
    }

    #[inline]
    pub(crate) fn lags_to(&self, task: usize) -> &[Lag] {
        self.of_task[task].as_ref().map_or(&[], |links| &links.lags_in)
    }

    /// The tasks without which this one is not done. They may need others in turn.
    #[inline]
    pub(crate) fn needed_for(&self, task: usize) -> &[usize] {
        self.of_task[task].as_ref().map_or(&[], |links| &links.needs)
    }

    /// The tasks that are not done without this one. Others may need them in turn.
    #[inline]
    pub(crate) fn needing(&self, task: usize) -> &[usize] {
        self.of_task[task].as_ref().map_or(&[], |links| &links.needed_by)
    }

    /// The tasks that no other technician does if this one is done. It does not carry over to their own partners.
    pub(crate) fn same_route(&self, task: usize) -> impl Iterator<Item = usize> {
        let lists = self.of_task[task].iter().flat_map(|links| &links.same_lists);
        lists.flat_map(|&list| &self.same_technician[list]).copied().filter(move |&other| other != task)
    }

    /// The tasks that are never on this one's route, because they start together with it.
    pub(crate) fn other_route(&self, task: usize) -> impl Iterator<Item = usize> {
        let lists = self.of_task[task].iter().flat_map(|links| &links.together_lists);
        lists.flat_map(|&list| &self.together[list]).copied().filter(move |&other| other != task)
    }

    /// Whether the lists let a technician do the task. `is_theirs` says if a task is theirs, or `None` if left out.
    pub(crate) fn may_do(&self, task: usize, is_theirs: impl Fn(usize) -> Option<bool>) -> bool {
        self.same_route(task).all(|other| is_theirs(other) != Some(false))
            && self.other_route(task).all(|other| is_theirs(other) != Some(true))
    }

    /// The earliest start that lags allow a task of this duration. `visit` gives the start and duration of a task.
    #[inline]
    pub(crate) fn release(&self, task: usize, duration: Secs, visit: impl Fn(usize) -> Option<(Secs, Secs)>) -> Secs {
        let after = |lag: &Lag| visit(lag.from).map(|(start, length)| start + lag.between_starts(length, duration));
        self.lags_to(task).iter().filter_map(after).fold(0, Secs::max)
    }
}

/// Adds to `tasks` all that passes `counts` and can be reached from them by `next`, the nearest first.
pub(crate) fn add_reachable<'a>(
    tasks: &mut Vec<usize>,
    next: impl Fn(usize) -> &'a [usize],
    counts: impl Fn(usize) -> bool,
) {
    let mut visited = 0;
    while let Some(&task) = tasks.get(visited) {
        for &other in next(task) {
            if counts(other) && !tasks.contains(&other) {
                tasks.push(other);
            }
        }
        visited += 1;
    }
}
