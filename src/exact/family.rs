//! Similar technicians priced together: one relaxed class that can do all that any of them can, and as well.
//!
//! No member has a route worth more than the relaxed class's best. So one pass settles each member who already has, or
//! can drive, a route worth that much.

use std::sync::Arc;

use crate::pricing::Habits;
use crate::problem::{Breaks, Class, Job, Problem, Starts};

/// Two classes are similar if this share of either's tasks is open to both.
const LEAST_OVERLAP: f64 = 0.85;
/// After a pass that did not pay, a family sits out twice as many rounds as before, up to this.
const LONGEST_REST: u32 = 32;

pub(super) struct Family {
    pub(super) classes: Vec<usize>,
    pub(super) relaxed: Class,
    pub(super) habits: Habits,
    rest: u32,
    rest_left: u32,
}

impl Family {
    /// The groups of classes with the same bases and travel, and much the same tasks.
    pub(super) fn all(problem: &Problem) -> Vec<Family> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for class in 0..problem.classes.len() {
            match groups.iter_mut().find(|group| are_similar(problem, group[0], class)) {
                Some(group) => group.push(class),
                None => groups.push(vec![class]),
            }
        }
        let families = groups.into_iter().filter(|classes| classes.len() > 1).filter_map(|classes| {
            let relaxed = classes.iter().map(|&class| problem.classes[class].clone()).reduce(relax)?;
            Some(Family { classes, relaxed, habits: Habits::default(), rest: 0, rest_left: 0 })
        });
        families.collect()
    }

    /// Whether to price the family in this round.
    pub(super) fn is_due(&mut self) -> bool {
        self.rest_left = self.rest_left.saturating_sub(1);
        self.rest_left == 0
    }

    pub(super) fn record(&mut self, classes_settled: usize) {
        self.rest = if classes_settled > 1 { 0 } else { (2 * self.rest + 1).min(LONGEST_REST) };
        self.rest_left = self.rest;
    }
}

fn are_similar(problem: &Problem, first: usize, second: usize) -> bool {
    let (a, b) = (&problem.classes[first], &problem.classes[second]);
    let (jobs, other_jobs) = (problem.jobs_of_class(first), problem.jobs_of_class(second));
    let least = LEAST_OVERLAP * jobs.len().max(other_jobs.len()) as f64;
    Arc::ptr_eq(&a.legs, &b.legs)
        && (a.start, a.end) == (b.start, b.end)
        && jobs.len().min(other_jobs.len()) as f64 >= least
        && jobs.iter().filter(|&&id| problem.job_id(second, problem.job(id).task()).is_some()).count() as f64 >= least
}

fn relax(a: Class, b: Class) -> Class {
    Class {
        leave_from: a.leave_from.min(b.leave_from),
        back_by: a.back_by.max(b.back_by),
        breaks: if a.breaks == b.breaks { b.breaks } else { Breaks::default() },
        limits: a.limits.most_of(b.limits),
        fixed_cost: a.fixed_cost.min(b.fixed_cost),
        overtime_after: a.overtime_after.max(b.overtime_after),
        overtime_rate: a.overtime_rate.min(b.overtime_rate),
        balance_rate: a.balance_rate.min(b.balance_rate),
        busy_before: a.busy_before.min(b.busy_before),
        ..a
    }
}

/// One job for each task, at least as good as each member's.
pub(super) fn relaxed_jobs(mut jobs: Vec<Job>) -> Vec<Job> {
    jobs.sort_by_key(Job::task);
    jobs.dedup_by(|job, kept| {
        let is_same_task = job.task() == kept.task();
        if is_same_task {
            if job.starts != kept.starts {
                kept.starts = Starts::around(&kept.starts, &job.starts);
            }
            kept.duration = kept.duration.min(job.duration);
            kept.late_after = kept.late_after.max(job.late_after);
            kept.gain = kept.gain.max(job.gain);
        }
        is_same_task
    });
    jobs
}
