//! The variables of the compact model, and its rows about who goes where. Numbers in brackets are the paper's.
//!
//! In names, tasks and technicians count from 1, and stop 0 is a technician's start or end.

use super::mip::{Choice, Mip, name};
use super::{breaks, links, times};
use crate::exact::scale::Scale;
use crate::exact::scope::{Presence, Scope};
use crate::lp::Term;
use crate::problem::{Class, Job, JobId, Problem, Secs, Usage};

pub(super) struct Model {
    pub(super) mip: Mip,
    /// The program's objective is a plan's worth on this scale.
    pub(super) scale: Scale,
    /// It is always 1, and its value is the objective's constant.
    pub(super) one: usize,
    pub(super) tasks: Vec<TaskVariables>,
    pub(super) tours: Vec<Tour>,
}

pub(super) struct TaskVariables {
    pub(super) left_out: usize,
    /// It lies from `first` to `last`, and is `first` if the task is left out.
    pub(super) start: usize,
    pub(super) first: Secs,
    pub(super) last: Secs,
    /// A position among the tours, and one among that tour's stops.
    pub(super) stops: Vec<(usize, usize)>,
}

/// The variables of one technician who can do some task.
pub(super) struct Tour {
    pub(super) technician: usize,
    pub(super) class: usize,
    pub(super) works: usize,
    pub(super) stops: Vec<Stop>,
    pub(super) arcs: Vec<Arc>,
}

/// A task that the technician may do.
pub(super) struct Stop {
    pub(super) id: JobId,
    pub(super) job: Job,
    /// For each interval of the job's starts: whether they do it then.
    windows: Vec<usize>,
}

/// Its ends are positions among the stops, or `None` for the technician's start and end.
pub(super) struct Arc {
    pub(super) from: Option<usize>,
    pub(super) to: Option<usize>,
    pub(super) leg: Usage,
    pub(super) driven: usize,
}

impl Stop {
    /// A sum that is `amount` if the technician does the task, and else 0.
    pub(super) fn if_done(&self, amount: impl Into<f64>) -> impl Iterator<Item = Term> {
        let amount = amount.into();
        self.windows.iter().map(move |&window| (window, amount))
    }

    pub(super) fn windows(&self) -> impl Iterator<Item = (usize, (Secs, Secs))> {
        self.windows.iter().copied().zip(self.job.starts.intervals())
    }
}

impl Model {
    pub(super) fn new(problem: &Problem) -> Self {
        let (mut mip, scope) = (Mip::default(), Scope::whole_day(problem));
        let scale = Scale::new(problem, scope.lost);
        let one = mip.continuous(name("one", []), problem.idle.objective, 0, 1);
        mip.equal(name("constant", []), [(one, 1.0)], 1.0);
        let is_open = |task: usize| scope.tasks[task].presence != Presence::Out;
        let tasks = (0..problem.task_count()).map(|task| {
            let starts = || problem.jobs_of_task(task).map(|id| &problem.job(id).starts);
            let first = starts().map(|starts| starts.first).min().unwrap_or(0);
            let last = starts().map(|starts| starts.last).max().unwrap_or(0);
            let penalty = if problem.required[task] && is_open(task) { scale.penalty } else { 0.0 };
            let left_out = mip.binary(name("y", [task + 1]), -penalty, Choice::Whether);
            let start = mip.continuous(name("t", [task + 1]), 0.0, first, last);
            TaskVariables { left_out, start, first, last, stops: Vec::new() }
        });
        let mut tasks: Vec<_> = tasks.collect();

        let mut tours = Vec::new();
        for (technician, &class) in problem.class_of.iter().enumerate() {
            let jobs = class.into_iter().flat_map(|class| problem.jobs_of_class(class).iter().copied());
            let jobs: Vec<JobId> = jobs.filter(|&id| is_open(problem.job(id).task())).collect();
            if !jobs.is_empty() {
                for (stop, &id) in jobs.iter().enumerate() {
                    tasks[problem.job(id).task()].stops.push((tours.len(), stop));
                }
                tours.push(Tour::new(&mut mip, problem, technician, &jobs));
            }
        }
        // (2)
        for (index, task) in tasks.iter().enumerate() {
            let done = task.stops(&tours).flat_map(|stop| stop.if_done(1));
            mip.equal(name("cover", [index + 1]), done.chain([(task.left_out, 1.0)]), 1.0);
        }
        for tour in &tours {
            let class = &problem.classes[tour.class];
            tour.add_flow(&mut mip);
            tour.add_limits(&mut mip, class);
            times::add_ends(&mut mip, &tasks, tour, class);
            breaks::add(&mut mip, &tasks, tour, class);
        }
        times::add_windows(&mut mip, &tasks, &tours);
        times::add_drives(&mut mip, &tasks, &tours);
        links::add(&mut mip, &tasks, &tours, &problem.links);
        Self { mip, scale, one, tasks, tours }
    }
}

impl TaskVariables {
    pub(super) fn stops<'a>(&'a self, tours: &'a [Tour]) -> impl Iterator<Item = &'a Stop> {
        self.stops.iter().map(|&(tour, stop)| &tours[tour].stops[stop])
    }
}

impl Tour {
    /// Skills, bans and appointments, (6) and (17) to (19), are in which jobs there are and when they may start.
    fn new(mip: &mut Mip, problem: &Problem, technician: usize, jobs: &[JobId]) -> Self {
        let (who, class_index) = (technician + 1, problem.job(jobs[0]).class());
        let class = &problem.classes[class_index];
        let works = mip.binary(name("works", [who]), -class.fixed_cost, Choice::Whether);
        let stops = jobs.iter().map(|&id| {
            let job = problem.job(id).clone();
            let window = |window| mip.binary(name("z", [who, job.task() + 1, window]), job.gain, Choice::Who);
            Stop { id, windows: (1..=job.starts.intervals().count()).map(window).collect(), job }
        });
        let mut tour = Self { technician, class: class_index, works, stops: stops.collect(), arcs: Vec::new() };
        let ends = || std::iter::once(None).chain((0..jobs.len()).map(Some));
        for (from, to) in ends().flat_map(|from| ends().map(move |to| (from, to))).filter(|(from, to)| from != to) {
            let (here, free) = (tour.job(from))
                .map_or((class.start, class.leave_from), |job| (job.place, job.starts.first + job.duration));
            let (there, due) = tour.job(to).map_or((class.end, class.back_by), |job| (job.place, job.starts.last));
            let leg = class.legs.usage(here, there);
            if free + leg.driving <= due {
                let name = name("x", [who, tour.number(from), tour.number(to)]);
                let driven = mip.binary(name, -class.legs.cost(here, there), Choice::Arc);
                tour.arcs.push(Arc { from, to, leg, driven });
            }
        }
        tour
    }

    pub(super) fn job(&self, stop: Option<usize>) -> Option<&Job> {
        stop.map(|stop| &self.stops[stop].job)
    }

    /// What a stop is called in names.
    pub(super) fn number(&self, stop: Option<usize>) -> usize {
        self.job(stop).map_or(0, |job| job.task() + 1)
    }

    /// (3) to (5): one arc leaves and one enters each stop that is made, the base of someone who works included.
    fn add_flow(&self, mip: &mut Mip) {
        let made = std::iter::once(vec![(self.works, -1.0)]);
        let mut leaving: Vec<_> = made.chain(self.stops.iter().map(|stop| stop.if_done(-1).collect())).collect();
        let mut entering = leaving.clone();
        let slot = |stop: Option<usize>| stop.map_or(0, |stop| stop + 1);
        for arc in &self.arcs {
            leaving[slot(arc.from)].push((arc.driven, 1.0));
            entering[slot(arc.to)].push((arc.driven, 1.0));
        }
        for (slot, (leaving, entering)) in leaving.into_iter().zip(entering).enumerate() {
            let numbers = [self.technician + 1, self.number(slot.checked_sub(1))];
            mip.equal(name("leave", numbers), leaving, 0.0);
            mip.equal(name("enter", numbers), entering, 0.0);
        }
    }

    /// The technician's limits, and their hours as one more. Without that row, the relaxation does nearly every task.
    fn add_limits(&self, mip: &mut Mip, class: &Class) {
        let resting: Secs = class.breaks.rests().iter().map(|rest| rest.duration).sum();
        let limits = Usage { busy: (class.back_by - class.leave_from - resting).max(0), ..class.limits };
        let mut limit = |word, total: fn(Usage) -> f64| {
            if total(limits) < total(Usage::UNLIMITED) {
                let tasks = self.stops.iter().flat_map(|stop| stop.if_done(total(stop.job.usage())));
                let legs = self.arcs.iter().map(|arc| (arc.driven, total(arc.leg)));
                let terms = tasks.chain(legs).chain([(self.works, -total(limits))]);
                mip.at_most(name(word, [self.technician + 1]), terms, 0.0);
            }
        };
        limit("hours", |usage| usage.busy.into());
        limit("capacity", |usage| usage.load as f64);
        limit("tasks", |usage| usage.tasks.into());
        limit("driving", |usage| usage.driving.into());
        limit("metres", |usage| usage.metres as f64);
    }
}
