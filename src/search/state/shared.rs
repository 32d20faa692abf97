//! What the solution counts over several routes: the duty in each pool, and the faces of each continuity list.

use smallvec::SmallVec;

use super::route::Route;
use super::stop::Stop;
use crate::model::TechnicianIndex;
use crate::problem::{Class, Problem, Secs};

#[derive(Debug, Default)]
pub(crate) struct SharedTotals {
    /// By pool: the sum over its routes, each as it was last timed.
    duties: Vec<Secs>,
    /// By list: each technician who does any of its tasks, with how many.
    faces: Vec<SmallVec<[(TechnicianIndex, u32); 4]>>,
}

impl SharedTotals {
    pub(super) fn new(problem: &Problem) -> Self {
        Self { duties: vec![0; problem.pools.len()], faces: vec![SmallVec::new(); problem.continuity.lists.len()] }
    }

    #[inline]
    pub(super) fn duty(&self, pool: usize) -> Secs {
        self.duties[pool]
    }

    /// Who does the tasks of a list, and how many each.
    pub(crate) fn faces(&self, list: usize) -> &[(TechnicianIndex, u32)] {
        &self.faces[list]
    }

    /// Notes that a route of this class takes `more` of its pools. Returns what that costs.
    #[inline(never)]
    pub(super) fn add_duty(&mut self, problem: &Problem, class: &Class, more: Secs) -> f64 {
        let pools = class.pools();
        pools.fold(0.0, |cost, pool| {
            self.duties[pool] += more;
            cost + problem.pools[pool].cost(self.duties[pool]) - problem.pools[pool].cost(self.duties[pool] - more)
        })
    }

    #[inline]
    pub(super) fn keeps_limit(&self, problem: &Problem, class: &Class) -> bool {
        class.duty.pooled.and_then(|it| it.limit).is_none_or(|pool| problem.pools[pool].allows(self.duties[pool]))
    }

    /// What continuity would charge for having this technician do a task that is left out.
    #[inline]
    pub(crate) fn face_cost(&self, problem: &Problem, task: usize, who: TechnicianIndex) -> f64 {
        problem.continuity.of_task(task).fold(0.0, |cost, list| cost + self.cost_in(problem, list, who))
    }

    #[inline]
    fn cost_in(&self, problem: &Problem, list: usize, who: TechnicianIndex) -> f64 {
        let (rule, faces) = (&problem.continuity.lists[list], &self.faces[list]);
        let is_free = if rule.known.is_empty() { faces.is_empty() } else { rule.known.contains(&who) };
        if is_free || faces.iter().any(|face| face.0 == who) { 0.0 } else { rule.cost }
    }

    /// Notes that someone does these visits. Returns what that costs.
    #[inline(never)]
    pub(super) fn add_visits(&mut self, problem: &Problem, visits: &[Stop], who: TechnicianIndex) -> f64 {
        let mut cost = 0.0;
        for list in visits.iter().flat_map(|stop| problem.continuity.of_task(stop.task())) {
            cost += self.cost_in(problem, list, who);
            match self.faces[list].iter_mut().find(|face| face.0 == who) {
                Some((_, count)) => *count += 1,
                None => self.faces[list].push((who, 1)),
            }
        }
        cost
    }

    /// Notes that they no longer do them. Returns what that saves.
    #[inline(never)]
    pub(super) fn remove_visits(&mut self, problem: &Problem, visits: &[Stop], who: TechnicianIndex) -> f64 {
        let mut saved = 0.0;
        for list in visits.iter().flat_map(|stop| problem.continuity.of_task(stop.task())) {
            self.faces[list].retain(|(face, count)| {
                *count -= u32::from(*face == who);
                *count > 0
            });
            saved += self.cost_in(problem, list, who);
        }
        saved
    }

    /// Notes that a route is put back as it was.
    #[inline(never)]
    pub(super) fn restore(&mut self, problem: &Problem, changed: &Route, restored: &Route) {
        self.add_duty(problem, &problem.classes[changed.class], restored.summary.duty - changed.summary.duty);
        if !self.faces.is_empty() {
            self.add_visits(problem, restored.visits(), restored.technician);
            self.remove_visits(problem, changed.visits(), changed.technician);
        }
    }

    /// What the pools and the lists charge in all.
    pub(super) fn cost(&self, problem: &Problem) -> f64 {
        let wages = problem.pools.iter().zip(&self.duties).map(|(pool, &duty)| pool.cost(duty));
        let lists = problem.continuity.lists.iter().zip(&self.faces);
        wages.chain(lists.map(|(list, faces)| list.cost * list.new_faces(faces.iter().map(|it| it.0)) as f64)).sum()
    }
}
