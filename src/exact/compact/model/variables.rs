//! The variables of the compact model, and its rows about who goes where. Numbers in brackets are the paper's.
//!
//! In names, tasks, technicians and shifts count from 1, and stop 0 is a technician's start or end.

use super::mip::{Choice, Mip, name};
use crate::lp::Term;
use crate::problem::{Class, Job, JobId, Problem, RouteCost, Secs, Shift, Usage};

pub(crate) struct TaskVariables {
    pub(super) left_out: usize,
    /// It lies from `first` to `last`, and is `first` if the task is left out.
    pub(crate) start: usize,
    pub(super) first: Secs,
    pub(super) last: Secs,
    /// A position among the shifts, and one among that shift's stops.
    pub(super) stops: Vec<(usize, usize)>,
}

/// The variables of one shift that can do some task.
pub(crate) struct ShiftVariables {
    pub(crate) index: usize,
    /// What it and its technician are called in names. Where everyone has one shift, the two are the same.
    pub(super) who: usize,
    pub(super) technician: usize,
    pub(super) works: usize,
    pub(crate) stops: Vec<Visit>,
    pub(crate) arcs: Vec<Arc>,
}

/// A task that the technician may do.
pub(crate) struct Visit {
    pub(crate) id: JobId,
    pub(crate) job: Job,
    /// For each interval of the job's starts: whether they do it then.
    windows: Vec<usize>,
}

/// Its ends are positions among the stops, or `None` for the technician's start and end.
pub(crate) struct Arc {
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(super) time: Secs,
    pub(super) leg: Usage,
    pub(crate) driven: usize,
}

impl Visit {
    /// A sum that is `amount` if the technician does the task, and else 0.
    pub(crate) fn if_done(&self, amount: impl Into<f64>) -> impl Iterator<Item = Term> {
        let amount = amount.into();
        self.windows.iter().map(move |&window| (window, amount))
    }

    pub(super) fn windows(&self) -> impl Iterator<Item = (usize, (Secs, Secs))> {
        self.windows.iter().copied().zip(self.job.starts.intervals())
    }
}

impl TaskVariables {
    pub(super) fn stops<'a>(&'a self, shifts: &'a [ShiftVariables]) -> impl Iterator<Item = &'a Visit> {
        self.stops.iter().map(|&(shift, stop)| &shifts[shift].stops[stop])
    }
}

impl ShiftVariables {
    /// Skills, bans and appointments, (6) and (17) to (19), are in which jobs there are and when they may start.
    pub(super) fn new(mip: &mut Mip, problem: &Problem, index: usize, jobs: &[JobId]) -> Self {
        let (Shift { index: own, technician, .. }, class) = (problem.shifts[index], problem.class_of(index));
        let who = problem.rest.shifts().take_while(|&other| other <= own).count();
        // Overtime and pay have rows of their own, and a day with a cost of uneven workloads is not admitted.
        let RouteCost {
            fixed,
            overtime_after: _,
            overtime_rate: _,
            balance_rate: _,
            busy_before: _,
            pay_rate: _,
            contracted: _,
        } = class.own_cost();
        let works = mip.binary(name("works", [who]), -fixed, Choice::Whether);
        let stops = jobs.iter().map(|&id| {
            let job = problem.job(id).clone();
            let window = |window| mip.binary(name("z", [who, job.task() + 1, window]), job.gain, Choice::Who);
            Visit { id, windows: (1..=job.starts.intervals().count()).map(window).collect(), job }
        });
        let mut shift =
            Self { index, who, technician: technician.0 + 1, works, stops: stops.collect(), arcs: Vec::new() };
        let ends = || std::iter::once(None).chain((0..jobs.len()).map(Some));
        for (from, to) in ends().flat_map(|from| ends().map(move |to| (from, to))).filter(|(from, to)| from != to) {
            let (here, free) = (shift.job(from))
                .map_or((class.start, class.leave_from), |job| (job.place, job.starts.first + job.duration));
            let (there, due) = shift.job(to).map_or((class.end, class.back_by), |job| (job.place, job.starts.last));
            let (time, leg) = (class.legs.time(here, there), class.legs.usage(here, there));
            if free + time <= due {
                let name = name("x", [who, shift.number(from), shift.number(to)]);
                let driven = mip.binary(name, -class.legs.cost(here, there), Choice::Arc);
                shift.arcs.push(Arc { from, to, time, leg, driven });
            }
        }
        shift
    }

    pub(super) fn job(&self, stop: Option<usize>) -> Option<&Job> {
        stop.map(|stop| &self.stops[stop].job)
    }

    /// What a stop is called in names.
    pub(super) fn number(&self, stop: Option<usize>) -> usize {
        self.job(stop).map_or(0, |job| job.task() + 1)
    }

    /// (3) to (5): one arc leaves and one enters each stop that is made, the base of someone who works included.
    pub(super) fn add_flow(&self, mip: &mut Mip) {
        let made = std::iter::once(vec![(self.works, -1.0)]);
        let mut leaving: Vec<_> = made.chain(self.stops.iter().map(|stop| stop.if_done(-1).collect())).collect();
        let mut entering = leaving.clone();
        let slot = |stop: Option<usize>| stop.map_or(0, |stop| stop + 1);
        for arc in &self.arcs {
            leaving[slot(arc.from)].push((arc.driven, 1.0));
            entering[slot(arc.to)].push((arc.driven, 1.0));
        }
        for (slot, (leaving, entering)) in leaving.into_iter().zip(entering).enumerate() {
            let numbers = [self.who, self.number(slot.checked_sub(1))];
            mip.equal(name("leave", numbers), leaving, 0.0);
            mip.equal(name("enter", numbers), entering, 0.0);
        }
    }

    /// The technician's limits, and their hours as one more. Without that row, the relaxation does nearly every task.
    pub(super) fn add_limits(&self, mip: &mut Mip, class: &Class) {
        let limits = Usage { busy: class.working_time().max(0), ..class.limits };
        let mut limit = |word, total: fn(Usage) -> f64| {
            if total(limits) < total(Usage::UNLIMITED) {
                let tasks = self.stops.iter().flat_map(|stop| stop.if_done(total(stop.job.usage())));
                let legs = self.arcs.iter().map(|arc| (arc.driven, total(Usage { busy: arc.time, ..arc.leg })));
                let terms = tasks.chain(legs).chain([(self.works, -total(limits))]);
                mip.at_most(name(word, [self.who]), terms, 0.0);
            }
        };
        limit("hours", |usage| usage.busy.into());
        limit("capacity", |usage| usage.load as f64);
        limit("tasks", |usage| usage.tasks.into());
        limit("driving", |usage| usage.driving.into());
        limit("metres", |usage| usage.metres as f64);
    }
}
