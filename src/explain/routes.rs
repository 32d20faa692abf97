//! The schedule's routes, with what it takes to judge a change to one of them in constant time.

use crate::model::Schedule;
use crate::problem::{Class, Job, JobId, Lag, Place, Problem, RouteTimer, Secs, Usage};

/// Who does a task, and when.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) technician: usize,
    pub(super) start: Secs,
    pub(super) duration: Secs,
}

/// A point where a route can be cut: before a visit, or before the drive back. Its times ignore breaks and links.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// Where the technician is, and the earliest that they are free to leave.
    pub(super) from: Place,
    pub(super) free: Secs,
    /// Where they go next, and the latest that they may get there.
    pub(super) to: Place,
    pub(super) needed: Secs,
    /// The visits before the cut and the legs to them: gains less travel, and usage.
    pub(super) head: (f64, Usage),
    /// The visits after the cut and the legs from them.
    pub(super) tail: (f64, Usage),
    /// How many visits before the cut are required, or needed by other tasks.
    pub(super) protected: u32,
}

pub(super) struct Line<'a> {
    pub(super) class: &'a Class,
    pub(super) jobs: Vec<JobId>,
    /// One more than there are jobs.
    pub(super) cuts: Vec<Cut>,
    /// What the route adds to the objective.
    pub(super) value: f64,
}

pub(super) struct Routes<'a> {
    problem: &'a Problem,
    /// Entry `i` is the route of technician `i`, unless they are absent.
    lines: Vec<Option<Line<'a>>>,
    spots: Vec<Option<Spot>>,
}

impl<'a> Routes<'a> {
    pub(super) fn new(problem: &'a Problem, schedule: &Schedule) -> Self {
        let day = &*problem.rest;
        let mut routes = Self { problem, lines: Vec::new(), spots: vec![None; day.tasks.len()] };
        for route in &schedule.routes {
            for visit in &route.visits {
                let duration = day[route.technician].paced(day[visit.task].duration).0 as Secs;
                routes.spots[visit.task.0] =
                    Some(Spot { technician: route.technician.0, start: visit.start.0 as Secs, duration });
            }
        }
        let lines = problem.routes_of(schedule).into_iter().zip(&problem.class_of);
        routes.lines = lines.map(|(jobs, &class)| Some(routes.line_of(&problem.classes[class?], jobs))).collect();
        routes
    }

    pub(super) fn spot(&self, task: usize) -> Option<Spot> {
        self.spots[task]
    }

    pub(super) fn line(&self, technician: usize) -> Option<&Line<'a>> {
        self.lines[technician].as_ref()
    }

    /// Entry `i` is the route of technician `i`.
    pub(super) fn orders(&self) -> Vec<Vec<JobId>> {
        self.lines.iter().map(|line| line.as_ref().map(|line| line.jobs.clone()).unwrap_or_default()).collect()
    }

    pub(super) fn total_value(&self) -> f64 {
        self.lines.iter().flatten().map(|line| line.value).sum()
    }

    pub(super) fn is_needed(&self, task: usize) -> bool {
        self.problem.links.needing(task).iter().any(|&other| self.spots[other].is_some())
    }

    /// The earliest start that a lag from a planned task allows the job.
    pub(super) fn released_by(&self, lag: &Lag, job: &Job) -> Option<Secs> {
        self.spots[lag.from].map(|from| from.start + lag.between_starts(from.duration, job.duration))
    }

    pub(super) fn release(&self, job: &Job) -> Secs {
        self.problem.links.lags_to(job.task()).iter().filter_map(|lag| self.released_by(lag, job)).max().unwrap_or(0)
    }

    /// Whether these jobs, at the times that `timer` gave them, keep their lags with all other tasks as planned.
    pub(super) fn keeps_lags(&self, jobs: &[&Job], timer: &RouteTimer) -> bool {
        let timed = || jobs.iter().zip(timer.starts());
        let visit = |task: usize| {
            let moved = timed().find(|(job, _)| job.task() == task).map(|(job, start)| (start, job.duration));
            moved.or(self.spots[task].map(|spot| (spot.start, spot.duration)))
        };
        timed().all(|(job, start)| {
            self.problem.links.lags_from(job.task()).iter().all(|lag| {
                visit(lag.to).is_none_or(|(then, duration)| then >= start + lag.between_starts(job.duration, duration))
            })
        })
    }

    fn line_of(&self, class: &'a Class, jobs: Vec<JobId>) -> Line<'a> {
        let (legs, nothing) = (&class.legs, (0.0, Usage::default()));
        let visits = || jobs.iter().map(|&id| self.problem.job(id));
        let (from, free, to, needed) = (class.start, class.leave_from, class.end, class.back_by);
        let mut cuts = vec![Cut { from, free, to, needed, head: nothing, tail: nothing, protected: 0 }; jobs.len() + 1];
        let extend = |(value, usage): (f64, Usage), job: &Job, from: Place, to: Place| {
            (value + job.gain - legs.cost(from, to), usage + job.usage() + legs.usage(from, to))
        };
        for (position, job) in visits().enumerate() {
            let before = cuts[position];
            let arrival = before.free + legs.time(before.from, job.place);
            let is_protected = self.problem.required[job.task()] || self.is_needed(job.task());
            cuts[position + 1] = Cut {
                from: job.place,
                free: job.starts.earliest_from(arrival).unwrap_or(job.starts.last) + job.duration,
                head: extend(before.head, job, before.from, job.place),
                protected: before.protected + u32::from(is_protected),
                ..before
            };
        }
        for (position, job) in visits().enumerate().rev() {
            let after = cuts[position + 1];
            let latest = after.needed - legs.time(job.place, after.to) - job.duration;
            cuts[position] = Cut {
                to: job.place,
                needed: job.starts.latest_until(latest).unwrap_or(job.starts.first),
                tail: extend(after.tail, job, job.place, after.to),
                ..cuts[position]
            };
        }
        let value = RouteTimer::default().time(class, visits().map(|job| (job, self.release(job)))).unwrap_or(0.0);
        Line { class, jobs, cuts, value }
    }
}
