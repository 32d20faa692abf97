//! From a layout to a schedule in which visits keep their old times, where waiting for them costs nothing.

use super::layout::{Layout, starts_of};
use crate::model::Schedule;
use crate::problem::{Job, RouteTimer, Secs, TimedRoute};

impl Layout {
    /// The schedule, with each visit no earlier than in `old` where that is free.
    pub(crate) fn schedule(&self, old: &Schedule) -> Schedule {
        let (problem, held, old_starts) = (&self.problem, self.held(), starts_of(&self.problem, old));
        let routes = || self.routes.iter().map(|route| (**route).clone()).collect::<Vec<_>>();
        // A route that waits may push a linked one, so those wait only if all goes well.
        let waited = [true, false].into_iter().find_map(|linked_routes_wait| {
            let mut releases = vec![0; problem.task_count()];
            for (technician, route) in self.routes.iter().enumerate() {
                self.tasks_of(technician).zip(&route.starts).for_each(|(task, &start)| releases[task] = start);
                if linked_routes_wait || !self.tasks_of(technician).any(|task| problem.links.is_linked(task)) {
                    self.wait(route, held.as_ref(), &old_starts, &mut releases);
                }
            }
            let mut routes = routes();
            problem.time_unfinished(&mut routes, releases, held.as_ref())?;
            Some(problem.schedule_of(&routes)).filter(|(score, _)| !self.score().beats(*score))
        });
        waited.unwrap_or_else(|| problem.schedule_of(&routes())).1
    }

    /// Raises the release of each of the route's visits to its old start, unless the route would be worth less.
    fn wait(&self, route: &TimedRoute, held: Option<&Job>, old_starts: &[Secs], releases: &mut [Secs]) {
        let jobs = || route.jobs.iter().map(|&id| self.problem.job_unless(id, held));
        let mut timer = RouteTimer::default();
        for job in jobs().rev() {
            let (task, earliest) = (job.task(), releases[job.task()]);
            if old_starts[task] > earliest {
                releases[task] = old_starts[task];
                let value =
                    timer.time(&self.problem.classes[job.class()], jobs().map(|job| (job, releases[job.task()])));
                // A visit that waits must not push the next past its own time.
                let pushes = jobs().zip(timer.starts()).any(|(job, start)| start > releases[job.task()]);
                if pushes || value.is_none_or(|value| value < route.value - 1e-9) {
                    releases[task] = earliest;
                }
            }
        }
    }
}
