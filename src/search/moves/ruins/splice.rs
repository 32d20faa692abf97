//! Ruins that put whole stretches into a route: another route's, or a random walk through left-out tasks.

use crate::problem::{JobId, Usage};
use crate::routes::RouteState;
use crate::search::moves::mover::Mover;
use crate::search::state::Position;
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Two routes exchange their tails, or all of their visits. They may be of different days.
    pub(crate) fn exchange_tails(&mut self) -> bool {
        let seed = self.select_planned();
        let Some(at) = self.solution.position(seed) else { return false };
        let one = at.route();
        let other = if self.space.days > 1 && self.random.hits(TUNING.own_days) {
            self.select_other_day(one)
        } else {
            let near = self.random.flip().then(|| self.select_route_near(seed, one));
            near.flatten().unwrap_or_else(|| self.select_route_for(seed))
        };
        if one == other {
            return false;
        }
        let cuts = if self.solution.routes[one].class != self.solution.routes[other].class && self.random.flip() {
            [1, 1]
        } else if let Some(meeting) = self.select_meeting(seed, other) {
            [at.index() + 1, meeting.index()]
        } else {
            let routes = &self.solution.routes;
            let position = routes[other].position_at(self.solution.time_of_day(at));
            [at.index(), (position + self.random.below(2)).min(routes[other].len() + 1)]
        };
        self.exchange_from([one, other], cuts)
    }

    /// Exchanges what two routes have from these positions on.
    /// Linked tasks, and those that do not fit, are left to the repair.
    pub(crate) fn exchange_from(&mut self, [one, other]: [usize; 2], cuts: [usize; 2]) -> bool {
        let first = self.scratch.removed.len();
        self.open(one, cuts[0]..self.solution.routes[one].len() + 1);
        let middle = self.scratch.removed.len();
        self.open(other, cuts[1]..self.solution.routes[other].len() + 1);
        let end = self.scratch.removed.len();
        if !self.finish_ruin() {
            return false;
        }
        for (route, tail) in [(other, first..middle), (one, middle..end)] {
            let mut end = self.stretch_at(Position::new(route, self.solution.routes[route].len() + 1));
            let checkpoint = self.solution.checkpoint();
            for index in tail {
                let task = self.scratch.removed[index];
                let job = self.problem.job_id(self.solution.routes[route].class, task);
                if let Some(job) = job.filter(|_| !self.problem.links.is_linked(task)) {
                    self.append(&mut end, job, true);
                }
            }
            if !self.solution.propagate(self.problem) {
                self.solution.undo(self.problem, checkpoint);
            }
        }
        true
    }

    /// Inserts left-out tasks one after another. Where a matrix has holes, some fit only with others before and after.
    pub(crate) fn walk_at_random(&mut self) -> bool {
        let routes =
            self.solution.routes_in_use(self.solution.routes[self.random.below(self.solution.routes.len())].class);
        let (problem, route) = (self.problem, routes.start + self.random.below(routes.len()));
        let (len, jobs) =
            (self.solution.routes[route].len(), &problem.list.by_class[self.solution.routes[route].class]);
        let from = self.random.between(1, len + 1);
        let until = self.random.between(from, len + 1);
        let mut end = self.stretch_at(Position::new(route, from));
        self.open(route, from..until);
        let wanted = from + self.random.between(2, TUNING.longest_walk);
        self.scratch.jobs.clear();
        self.scratch.jobs.extend(self.random.rotated(jobs).take(TUNING.walk_jobs));
        while end.0.index() < wanted {
            self.random.shuffle(&mut self.scratch.jobs);
            self.solution.work += 4 * self.scratch.jobs.len() as u64;
            let steps_on = (0..self.scratch.jobs.len()).any(|index| {
                let (job, task) = (self.scratch.jobs[index], problem.task_of(self.scratch.jobs[index]));
                let is_free = !self.solution.has(task) && self.solution.may_join(problem, task, route);
                is_free && self.append(&mut end, job, false)
            });
            if !steps_on {
                break;
            }
        }
        // The repair inserts the listed tasks that a planned one needs, so list those that the new ones need.
        for stop in &self.solution.routes[route].stops[from..end.0.index()] {
            self.scratch.removed.extend(problem.links.needed_for(stop.task()));
        }
        self.solution.propagate(problem)
    }

    /// Where a stretch begins, and the state of the route there. Its totals leave out the drives so far.
    fn stretch_at(&self, at: Position) -> (Position, RouteState) {
        let route = &self.solution.routes[at.route()];
        let jobs = route.stops[1..at.index()].iter().map(|stop| self.problem.job(stop.job));
        let usage = jobs.fold(Usage::default(), |usage, job| usage + job.usage());
        (at, RouteState { usage, ..route.state_before(at.index()) })
    }

    /// Puts a job at the end of a stretch, if it roughly fits there. Propagation has the last word.
    fn append(&mut self, (at, state): &mut (Position, RouteState), id: JobId, must_get_home: bool) -> bool {
        let job = self.problem.job(id);
        let (class, usage) = (&self.problem.classes[job.class()], state.usage + job.usage());
        let Some(mut next) = state.add_earliest(class, job) else { return false };
        if !usage.within(class.limits) || (must_get_home && next.arrival(class, class.end) > class.back_by) {
            return false;
        }
        if let Some((_, pause)) = class.breaks.longest.filter(|_| must_get_home) {
            next.time.free +=
                if (state.time.free..next.time.free).contains(&pause.first_start) { pause.duration } else { 0 };
        }
        self.solution.put(self.problem, &[id], *at);
        (*at, *state) = (Position::new(at.route(), at.index() + 1), RouteState { usage, ..next });
        true
    }
}
