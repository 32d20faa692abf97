//! The compact model as a whole. Numbers in brackets are the equations of the paper.

mod breaks;
mod duty;
mod links;
mod mip;
mod times;
mod variables;

use crate::exact::bound::ObjectiveScale;
use crate::exact::subproblem::{Presence, Subproblem};
use crate::problem::{JobId, Problem, Shift};
use breaks::add_breaks;
use duty::{add_duty, add_pool};
use links::{add_continuity, add_links};
pub(crate) use mip::Mip;
use mip::{Choice, name};
use times::{add_drives, add_ends, add_windows};
pub(crate) use variables::ShiftVariables;
use variables::TaskVariables;

pub(super) struct Model {
    pub(super) mip: Mip,
    /// The program's objective is a plan's worth on this scale.
    pub(super) scale: ObjectiveScale,
    /// It is always 1, and its value is the objective's constant.
    pub(super) one: usize,
    pub(super) tasks: Vec<TaskVariables>,
    pub(super) shifts: Vec<ShiftVariables>,
}

impl Model {
    pub(super) fn new(problem: &Problem) -> Self {
        let (mut mip, subproblem) = (Mip::default(), Subproblem::whole_day(problem));
        let scale = ObjectiveScale::new(problem, subproblem.missed);
        let one = mip.continuous(name("one", []), problem.idle.objective, 0, 1);
        mip.equal(name("constant", []), [(one, 1.0)], 1.0);
        let is_open = |task: usize| subproblem.tasks[task].presence != Presence::Out;
        let tasks = (0..problem.task_count()).map(|task| {
            let starts = || problem.jobs_of_task(task).iter().map(|job| &job.starts);
            let first = starts().map(|starts| starts.first).min().unwrap_or(0);
            let last = starts().map(|starts| starts.last).max().unwrap_or(0);
            let penalty = if problem.required[task] && is_open(task) { scale.penalty } else { 0.0 };
            let left_out = mip.binary(name("y", [task + 1]), -penalty, Choice::Whether);
            let start = mip.continuous(name("t", [task + 1]), 0.0, first, last);
            TaskVariables { left_out, start, first, last, stops: Vec::new() }
        });
        let mut tasks: Vec<_> = tasks.collect();

        let mut shifts = Vec::new();
        for (shift, &Shift { class, .. }) in problem.shifts.iter().enumerate() {
            let jobs = problem.list.by_class[class].iter().copied();
            let jobs: Vec<JobId> = jobs.filter(|&id| is_open(problem.task_of(id))).collect();
            if !jobs.is_empty() {
                for (stop, &id) in jobs.iter().enumerate() {
                    tasks[problem.task_of(id)].stops.push((shifts.len(), stop));
                }
                shifts.push(ShiftVariables::new(&mut mip, problem, shift, &jobs));
            }
        }
        // (2)
        for (index, task) in tasks.iter().enumerate() {
            let done = task.stops(&shifts).flat_map(|stop| stop.if_done(1));
            mip.equal(name("cover", [index + 1]), done.chain([(task.left_out, 1.0)]), 1.0);
        }
        let mut pooled = vec![Vec::new(); problem.pools.len()];
        for shift in &shifts {
            let class = problem.class_of(shift.index);
            shift.add_flow(&mut mip);
            shift.add_limits(&mut mip, class);
            add_ends(&mut mip, &tasks, shift, class);
            let breaks = add_breaks(&mut mip, &tasks, shift, class);
            if class.counts_duty() {
                let duty = add_duty(&mut mip, &tasks, shift, class, &breaks);
                class.pools().for_each(|pool| pooled[pool].extend(duty));
            }
        }
        for ((number, pool), duties) in (1..).zip(&problem.pools).zip(pooled) {
            add_pool(&mut mip, number, pool, duties);
        }
        add_windows(&mut mip, &tasks, &shifts);
        add_drives(&mut mip, &tasks, &shifts);
        add_links(&mut mip, &tasks, &shifts, &problem.links);
        add_continuity(&mut mip, &tasks, &shifts, &problem.continuity);
        Self { mip, scale, one, tasks, shifts }
    }
}
