//! From the order of each route to a whole schedule, under the rules that tie routes together.

use super::{Job, JobId, Problem, RouteTimer, Score, Secs, Starts, Usage};
use crate::model::{Schedule, ScheduledRoute, ScheduledVisit, TaskIndex, TechnicianIndex, Time};

/// A route with its times, and what it adds to the objective.
#[derive(Clone, Debug, Default)]
pub(crate) struct TimedRoute {
    pub(crate) jobs: Vec<JobId>,
    pub(crate) starts: Vec<Secs>,
    pub(crate) breaks: Vec<Secs>,
    pub(crate) value: f64,
}

impl TimedRoute {
    pub(crate) fn untimed(jobs: Vec<JobId>) -> Self {
        Self { jobs, ..Self::default() }
    }
}

/// Where a task is: its technician, and its position in their route.
type Spot = Option<(usize, usize)>;

impl Problem {
    /// Times the routes together, each visit as early as the links allow. Entry `i` is the route of technician `i`.
    ///
    /// Without breaks these are the best times, and `None` means that there are none. With breaks, each route places
    /// them for its own good, so a timing that needs one to give way to another can be missed.
    pub(crate) fn time_plan(&self, routes: &[Vec<JobId>]) -> Option<(Score, Schedule)> {
        self.time_plan_from(routes, vec![0; self.task_count()])
    }

    /// Entry `i` of `releases` is a time before which task `i` does not start.
    pub(super) fn time_plan_from(&self, routes: &[Vec<JobId>], releases: Vec<Secs>) -> Option<(Score, Schedule)> {
        let mut timed: Vec<_> = routes.iter().cloned().map(TimedRoute::untimed).collect();
        let spots = self.spots(&timed).filter(|spots| self.meets_needs(spots))?;
        self.settle(&mut timed, &spots, releases, None)?;
        Some(self.schedule_of(&timed))
    }

    /// Times routes of a plan in the making, whose tasks may lack those that they need. `held` stands in for the job
    /// of its task.
    pub(crate) fn time_unfinished(
        &self,
        routes: &mut [TimedRoute],
        releases: Vec<Secs>,
        held: Option<&Job>,
    ) -> Option<()> {
        self.settle(routes, &self.spots(routes)?, releases, held)
    }

    /// The job, or `held` if that is of the same task.
    pub(crate) fn job_unless<'a>(&'a self, id: JobId, held: Option<&'a Job>) -> &'a Job {
        held.filter(|held| held.task() == self.job(id).task()).unwrap_or(self.job(id))
    }

    fn settle(
        &self,
        timed: &mut [TimedRoute],
        spots: &[Spot],
        mut releases: Vec<Secs>,
        held: Option<&Job>,
    ) -> Option<()> {
        let (mut timer, mut stale) = (RouteTimer::default(), vec![true; timed.len()]);
        // A loop of lags pushes for ever; without one, a push passes each lag once between two jumps over a hole.
        let lags = self.links.lags.iter().filter(|lag| spots[lag.from].is_some() && spots[lag.to].is_some()).count();
        for _ in 0..4 * lags + 4 {
            for (route, stale) in timed.iter_mut().zip(&mut stale) {
                if let Some(&first) = route.jobs.first().filter(|_| std::mem::take(stale)) {
                    let class = &self.classes[self.job(first).class()];
                    let visits =
                        route.jobs.iter().map(|&id| (self.job_unless(id, held), releases[self.job(id).task()]));
                    route.value = timer.time(class, visits)?;
                    (route.starts, route.breaks) = (timer.starts().collect(), timer.break_starts(class));
                }
            }
            let mut settled = true;
            for (task, technician, earliest) in self.early_starts(timed, spots) {
                (releases[task], stale[technician], settled) = (releases[task].max(earliest), true, false);
            }
            if settled {
                return Some(());
            }
        }
        None
    }

    /// The schedule of routes that are already timed, if they keep every link. Entry `i` is for technician `i`.
    pub(crate) fn join_timed(&self, routes: &[TimedRoute]) -> Option<(Score, Schedule)> {
        let spots = self.spots(routes).filter(|spots| self.meets_needs(spots))?;
        self.early_starts(routes, &spots).next().is_none().then(|| self.schedule_of(routes))
    }

    /// The schedule's routes at their best times, if they keep every rule of this day.
    pub(crate) fn retime(&self, schedule: &Schedule) -> Option<(Score, Schedule)> {
        let routes = self.routes_of(schedule);
        let mut starts = vec![0; self.task_count()];
        for visit in schedule.routes.iter().flat_map(|route| &route.visits) {
            *starts.get_mut(visit.task.0)? = visit.start.0.try_into().ok()?;
        }
        // The schedule's own times may hold a choice of breaks that timing from nothing would miss.
        self.time_plan_at_best(&routes, starts)
    }

    /// The better of two timings: from nothing, and with no task before its entry of `starts`.
    pub(crate) fn time_plan_at_best(&self, routes: &[Vec<JobId>], starts: Vec<Secs>) -> Option<(Score, Schedule)> {
        let timings = [self.time_plan(routes), self.time_plan_from(routes, starts)];
        timings.into_iter().flatten().reduce(|best, other| if other.0.beats(best.0) { other } else { best })
    }

    /// Entry `i` is the route of technician `i`, less the visits that this day rules out for them.
    pub(crate) fn routes_of(&self, schedule: &Schedule) -> Vec<Vec<JobId>> {
        let mut routes = vec![Vec::new(); self.class_of.len()];
        for route in &schedule.routes {
            if let Some(&Some(class)) = self.class_of.get(route.technician.0) {
                let visits = route.visits.iter().filter(|visit| visit.task.0 < self.task_count());
                routes[route.technician.0] = visits.filter_map(|visit| self.job_of(class, visit)).collect();
            }
        }
        routes
    }

    /// The job that a visit is: of twins, the one that keeps its old time, if it does.
    fn job_of(&self, class: usize, visit: &ScheduledVisit) -> Option<JobId> {
        let id = self.job_id(class, visit.task.0)?;
        let Starts { first, last, .. } = self.job(id).starts;
        Some(self.plain_twin(id).filter(|_| !(first.into()..=last.into()).contains(&visit.start.0)).unwrap_or(id))
    }

    /// The score of a valid schedule, at its own times.
    pub(crate) fn score_of(&self, schedule: &Schedule) -> Score {
        let (mut score, routes) = (self.idle, self.routes_of(schedule));
        for route in &schedule.routes {
            let Some(class) = self.class_of[route.technician.0].map(|class| &self.classes[class]) else { continue };
            let (mut here, mut done, mut usage) = (class.start, 0, Usage::default());
            for (job, visit) in routes[route.technician.0].iter().map(|&id| self.job(id)).zip(&route.visits) {
                let start = visit.start.0 as Secs;
                score.objective += job.gain - job.lateness_cost(start) - class.legs.cost(here, job.place);
                score.missed -= u32::from(self.required[job.task()]);
                usage = usage + class.legs.usage(here, job.place) + job.usage();
                (here, done) = (job.place, start + job.duration);
            }
            let home = class.legs.usage(here, class.end);
            score.objective -= class.legs.cost(here, class.end) + class.route_cost(done + home.driving, usage + home);
        }
        score
    }

    /// Where each task is, unless one is there twice or on a route that a link rules out.
    fn spots(&self, routes: &[TimedRoute]) -> Option<Vec<Spot>> {
        let mut spots = vec![None; self.task_count()];
        for (technician, route) in routes.iter().enumerate() {
            for (position, &id) in route.jobs.iter().enumerate() {
                debug_assert_eq!(Some(self.job(id).class()), self.class_of[technician]);
                if spots[self.job(id).task()].replace((technician, position)).is_some() {
                    return None;
                }
            }
        }
        let who = |task: usize| spots[task].map(|(technician, _)| technician);
        let keeps_links = |task: usize| {
            self.links.same_route(task).all(|other| who(other).is_none() || who(other) == who(task))
                && self.links.other_route(task).all(|other| who(other) != who(task))
        };
        (0..spots.len())
            .filter(|&task| self.links.is_linked(task) && who(task).is_some())
            .all(keeps_links)
            .then_some(spots)
    }

    fn meets_needs(&self, spots: &[Spot]) -> bool {
        self.links.needs.iter().all(|&(task, needed)| spots[task].is_none() || spots[needed].is_some())
    }

    /// For each lag that is broken: the task that starts too early, its technician, and when it may start.
    fn early_starts(&self, routes: &[TimedRoute], spots: &[Spot]) -> impl Iterator<Item = (usize, usize, Secs)> {
        let visit = |(technician, position): (usize, usize)| {
            (routes[technician].starts[position], self.job(routes[technician].jobs[position]).duration)
        };
        self.links.lags.iter().filter_map(move |lag| {
            let (from, to) = (spots[lag.from]?, spots[lag.to]?);
            let ((from_start, from_duration), (start, duration)) = (visit(from), visit(to));
            let earliest = from_start + lag.between_starts(from_duration, duration);
            (start < earliest).then_some((lag.to, to.0, earliest))
        })
    }

    pub(crate) fn schedule_of(&self, routes: &[TimedRoute]) -> (Score, Schedule) {
        let (mut score, mut schedule) = (self.idle, Schedule::default());
        for (technician, route) in routes.iter().enumerate().filter(|(_, route)| !route.jobs.is_empty()) {
            let tasks = || route.jobs.iter().map(|&id| self.job(id).task());
            score.objective += route.value;
            score.missed -= tasks().filter(|&task| self.required[task]).count() as u32;
            let visit =
                |(task, &start): (usize, &Secs)| ScheduledVisit { task: TaskIndex(task), start: Time(start.into()) };
            schedule.routes.push(ScheduledRoute {
                technician: TechnicianIndex(technician),
                visits: tasks().zip(&route.starts).map(visit).collect(),
                breaks: route.breaks.iter().map(|&start| Some(Time(start.into()))).collect(),
            });
        }
        (score, schedule)
    }
}
