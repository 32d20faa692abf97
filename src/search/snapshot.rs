//! A plan put aside, and the ways between it, the draft and a schedule.

use super::draft::{Draft, Spot};
use crate::model::Schedule;
use crate::problem::{JobId, Problem, RouteTimer, Score, Secs, TimedRoute};

/// The visits of a plan, each with a time before which it may not start. Routes are in the draft's order.
#[derive(Clone, Debug)]
pub(super) struct Snapshot {
    pub(super) score: Score,
    routes: Vec<Vec<(JobId, Secs)>>,
    /// The routes in which the draft may differ, each once.
    behind: Vec<usize>,
    is_behind: Vec<bool>,
}

/// The technician of each of the draft's routes, with their class.
fn crew(problem: &Problem) -> impl Iterator<Item = (usize, usize)> {
    let classes = problem.classes.iter().enumerate();
    classes.flat_map(|(index, class)| class.members.iter().map(move |&technician| (technician, index)))
}

impl Snapshot {
    fn new(score: Score, routes: Vec<Vec<(JobId, Secs)>>) -> Self {
        Self { score, behind: (0..routes.len()).collect(), is_behind: vec![true; routes.len()], routes }
    }

    pub(super) fn of_draft(draft: &Draft) -> Self {
        let mut snapshot = Self::new(draft.score, vec![Vec::new(); draft.routes.len()]);
        snapshot.catch_up(draft);
        snapshot
    }

    pub(super) fn of_schedule(problem: &Problem, score: Score, schedule: &Schedule) -> Self {
        let mut starts = vec![0; problem.task_count()];
        for visit in schedule.routes.iter().flat_map(|route| &route.visits) {
            starts[visit.task.0] = visit.start.0 as Secs;
        }
        let jobs = problem.routes_of(schedule);
        let visit = |&id: &JobId| (id, starts[problem.job(id).task()]);
        Self::new(score, crew(problem).map(|(technician, _)| jobs[technician].iter().map(visit).collect()).collect())
    }

    /// Notes that the draft has changed these routes.
    pub(super) fn fall_behind(&mut self, routes: impl Iterator<Item = usize>) {
        self.behind.extend(routes.filter(|&index| !std::mem::replace(&mut self.is_behind[index], true)));
    }

    /// Becomes the draft's plan.
    pub(super) fn catch_up(&mut self, draft: &Draft) {
        for index in self.behind.drain(..) {
            self.is_behind[index] = false;
            self.routes[index].clear();
            self.routes[index].extend(draft.routes[index].visits().iter().map(|stop| (stop.job, stop.release)));
        }
        self.score = draft.score;
    }

    /// A draft of this plan, timed afresh unless that does worse than its own times.
    pub(super) fn to_draft(&self, problem: &Problem) -> Option<Draft> {
        let build = |keeps_times: bool| {
            let mut draft = Draft::new(problem);
            for (index, visits) in self.routes.iter().enumerate() {
                for (position, &(job, release)) in (1..).zip(visits) {
                    draft.put(problem, job, Spot::new(index, position));
                    let stop = &mut draft.routes[index].stops[position];
                    stop.release = if keeps_times && stop.is_linked { release } else { 0 };
                }
            }
            draft.settle(problem).then(|| {
                draft.commit();
                draft.recount(problem);
                draft
            })
        };
        match build(false) {
            Some(draft) if !self.score.beats(draft.score) => Some(draft),
            afresh => build(true).or(afresh),
        }
    }

    /// Times the plan by the problem's own rules, which know nothing of the search's caches.
    pub(super) fn to_schedule(&self, problem: &Problem) -> Option<(Score, Schedule)> {
        let (mut timer, mut timed) = (RouteTimer::default(), vec![TimedRoute::default(); problem.class_of.len()]);
        for ((technician, class), visits) in crew(problem).zip(&self.routes).filter(|(_, visits)| !visits.is_empty()) {
            let class = &problem.classes[class];
            timed[technician] = TimedRoute {
                value: timer.time(class, visits.iter().map(|&(id, release)| (problem.job(id), release)))?,
                jobs: visits.iter().map(|&(id, _)| id).collect(),
                starts: timer.starts().collect(),
                breaks: timer.break_starts(class),
            };
        }
        problem.join_timed(&timed)
    }
}
