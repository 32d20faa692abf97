//! What a label remembers (ng-routes): a route may come back to a task only after passing one that forgets it.

use serde::{Deserialize, Serialize};

use super::Stop;
use crate::problem::{Links, Problem};

/// A label holds its memory in one machine word.
const MOST_REMEMBERED: usize = 32;

/// Entry `i` lists the tasks that a label at task `i` keeps in mind. Lists only grow.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Memories(Vec<Vec<Stop>>);

impl Memories {
    /// Remembers only what must be: tasks that start together, and tasks of no duration at one place.
    pub(crate) fn least(problem: &Problem) -> Self {
        let tasks = problem.day().tasks();
        let mut memories = Self(vec![Vec::new(); tasks.len()]);
        let mut instant: Vec<usize> = (0..tasks.len()).filter(|&task| tasks[task].duration.0 == 0).collect();
        instant.sort_by_key(|&task| tasks[task].location);
        for task in 0..tasks.len() {
            for other in problem.links.other_route(task).take(MOST_REMEMBERED) {
                memories.add(task as Stop, other as Stop);
            }
        }
        for group in instant.chunk_by(|&a, &b| tasks[a].location == tasks[b].location) {
            for (&task, &other) in
                group.iter().flat_map(|task| group.iter().take(MOST_REMEMBERED).map(move |other| (task, other)))
            {
                memories.add(task as Stop, other as Stop);
            }
        }
        memories
    }

    pub(super) fn at(&self, task: usize) -> &[Stop] {
        &self.0[task]
    }

    fn add(&mut self, at: Stop, task: Stop) -> bool {
        let list = &mut self.0[at as usize];
        let is_new = at != task && list.len() < MOST_REMEMBERED && !list.contains(&task);
        if is_new {
            list.push(task);
        }
        is_new
    }

    /// Whether pricing could still produce this route.
    pub(crate) fn allow(&self, links: &Links, route: &[Stop]) -> bool {
        !cycles(links, route)
            .any(|(before, task)| before.iter().all(|&at| at == task || self.0[at as usize].contains(&task)))
    }

    /// Learns to rule out the route's cycles, as far as there is room. Returns whether anything was learnt.
    pub(crate) fn learn(&mut self, links: &Links, route: &[Stop]) -> bool {
        let lessons = cycles(links, route).flat_map(|(before, task)| before.iter().map(move |&at| (at, task)));
        lessons.fold(false, |learnt, (at, task)| self.add(at, task) | learnt)
    }
}

/// Whether a plan could hold this route: no task twice, and no two that start together.
pub(crate) fn is_simple(links: &Links, route: &[Stop]) -> bool {
    cycles(links, route).next().is_none()
}

/// Each task that an earlier one rules out, with the stops from that one on.
fn cycles<'a>(links: &'a Links, route: &'a [Stop]) -> impl Iterator<Item = (&'a [Stop], Stop)> {
    route.iter().enumerate().filter_map(move |(position, &task)| {
        let linked = links.is_linked(task as usize);
        let rules_out =
            |&at: &Stop| at == task || (linked && links.other_route(task as usize).any(|other| other == at as usize));
        Some((&route[route[..position].iter().rposition(rules_out)?..position], task))
    })
}
