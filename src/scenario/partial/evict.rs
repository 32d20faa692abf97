//! Makes room for a task on a full day, at the least cost to the others.

use super::among::Among;
use super::insert::Companion;
use super::plan::PartialPlan;
use crate::problem::{JobId, add_reachable};
use crate::routes::{Insertion, RouteTimer, Segments};

/// So many of the likeliest ways are followed to their end, with new places sought for those displaced.
const MOST_FOLLOWED: usize = 8;
/// Links may rule out a way only once it is followed. So many are tried in all.
const MOST_TRIED: usize = 60;

impl PartialPlan {
    /// Plans that have the task and its companions by displacing others, best first. Those displaced are in other free
    /// places where there are any.
    pub(crate) fn rooms(&self, task: usize, among: Among, companions: &[Companion]) -> Vec<Self> {
        let follow = |partial: Self| {
            let mut partial = partial.with_room_for(companions)?;
            let mut group = companions.iter().map(|companion| companion.0).chain([task]);
            group.all(|task| partial.keeps_needs_of(task)).then_some(())?;
            let displaced =
                (0..self.problem.task_count()).filter(|&task| self.who(task).is_some() && partial.who(task).is_none());
            for task in self.by_worth(displaced.collect()) {
                partial.put_back(task, &|task| self.shift_index(task));
            }
            Some(partial)
        };
        // The task itself may have a free place, where only a companion has none.
        let free = (!companions.is_empty()).then(|| self.openings(task, among).take(MOST_FOLLOWED / 2));
        let ways = free.into_iter().flatten().chain(self.evicting(task, among));
        let mut rooms: Vec<_> = ways.take(MOST_FOLLOWED * 2).filter_map(follow).take(MOST_FOLLOWED).collect();
        rooms.sort_by(Self::rank);
        rooms
    }

    /// Required tasks first, then the most valuable.
    pub(super) fn by_worth(&self, mut tasks: Vec<usize>) -> Vec<usize> {
        let worth = |task: usize| (self.problem.required[task], self.problem.day().tasks[task].value);
        tasks.sort_by(|&a, &b| worth(b).0.cmp(&worth(a).0).then(worth(b).1.total_cmp(&worth(a).1)));
        tasks
    }

    fn keeps_needs_of(&self, task: usize) -> bool {
        self.who(task).is_some() && self.missing_for(task).is_empty()
    }

    fn with_room_for(self, companions: &[Companion]) -> Option<Self> {
        companions.iter().try_fold(self, |partial, &(task, among)| {
            partial.openings(task, among).next().or_else(|| partial.evicting(task, among).next())
        })
    }

    /// The partial plan after each eviction that links allow, the likely best first.
    fn evicting(&self, task: usize, among: Among) -> impl Iterator<Item = Self> {
        let mut evictions: Vec<_> = self.candidates(task, among).flat_map(|(it, id)| self.evictions(&it, id)).collect();
        evictions.sort_by(Insertion::best_first);
        evictions.into_iter().take(MOST_TRIED).filter_map(move |eviction| self.evict(task, &eviction))
    }

    /// Drops what the insertion evicts, and all that needs it. What a visit that has set off counts on stays.
    fn evict(&self, task: usize, insertion: &Insertion) -> Option<Self> {
        let (problem, jobs) = (&self.problem, &self.routes[insertion.shift].jobs);
        let mut gone: Vec<_> = jobs[insertion.evicted.clone()].iter().map(|&id| problem.task_of(id)).collect();
        add_reachable(&mut gone, |task| problem.links.needing(task), |task| self.who(task).is_some());
        if gone.iter().any(|&other| problem.links.needed_for(task).contains(&other) || problem.is_owed(other)) {
            return None;
        }
        let mut partial = self.clone();
        for &other in gone.iter().filter(|&&other| self.shift(other) != Some(insertion.shift)) {
            partial.remove(other)?;
        }
        let jobs: Vec<_> = insertion.apply(jobs).filter(|&id| !gone.contains(&problem.task_of(id))).collect();
        partial.take(partial.trial(insertion.shift, &jobs)?);
        Some(partial)
    }

    /// For each place in the route: the fewest visits after it that make way, and the best single visit elsewhere.
    fn evictions(&self, route: &Segments<'_>, id: JobId) -> Vec<Insertion> {
        let (mut found, mut timer) = (Vec::new(), RouteTimer::default());
        let mut timed = |mut it: Insertion| {
            let jobs = Vec::from_iter(it.apply(&route.jobs));
            let value = self.value_alone(self.hold, it.shift, &jobs, &mut timer)?;
            it.merit.gain = value - route.value - self.cost_of_faces(it.shift, &jobs);
            Some(it)
        };
        let mut positions = route.positions(id, 0).peekable();
        for position in 0..=route.jobs.len() {
            let here = positions.next_if(|at| at.0 == position).into_iter().flat_map(|at| route.insertions_at(id, at));
            found.extend(here.filter(|it| !it.evicted.is_empty()).find_map(&mut timed));
            found.extend(route.evictions_elsewhere(id, position).filter_map(&mut timed).min_by(Insertion::best_first));
        }
        found
    }
}
