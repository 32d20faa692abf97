//! Similar classes priced together: one relaxed class that can do all that any of them can, and as well.
//!
//! No member has a route worth more than the relaxed class's best. So one pass settles each member who already has, or
//! can drive, a route worth that much.

use std::sync::Arc;

use super::pricer::History;
use super::tuning::TUNING;
use crate::problem::{Class, Job, Problem};

pub(crate) struct Family {
    pub(crate) classes: Vec<usize>,
    pub(crate) relaxed: Class,
    pub(crate) history: History,
    backoff: u32,
    rounds_to_wait: u32,
}

impl Family {
    /// The groups of classes with the same day, bases and travel, no pools of duty, and much the same tasks.
    pub(crate) fn all(problem: &Problem) -> Vec<Family> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for class in 0..problem.classes.len() {
            match groups.iter_mut().find(|group| are_similar(problem, group[0], class)) {
                Some(group) => group.push(class),
                None => groups.push(vec![class]),
            }
        }
        let families = groups.into_iter().filter(|classes| classes.len() > 1).filter_map(|classes| {
            let relaxed = classes.iter().map(|&class| problem.classes[class].clone()).reduce(Class::relaxed)?;
            Some(Family { classes, relaxed, history: History::default(), backoff: 0, rounds_to_wait: 0 })
        });
        families.collect()
    }

    /// Whether to price the family in this round.
    pub(crate) fn is_due(&mut self) -> bool {
        self.rounds_to_wait = self.rounds_to_wait.saturating_sub(1);
        self.rounds_to_wait == 0
    }

    pub(crate) fn record(&mut self, classes_settled: usize) {
        self.backoff = if classes_settled > 1 { 0 } else { (2 * self.backoff + 1).min(TUNING.longest_backoff) };
        self.rounds_to_wait = self.backoff;
    }
}

fn are_similar(problem: &Problem, first: usize, second: usize) -> bool {
    let (a, b) = (&problem.classes[first], &problem.classes[second]);
    let (jobs, other_jobs) = (&problem.class_jobs[first], &problem.class_jobs[second]);
    let least = TUNING.least_overlap * jobs.len().max(other_jobs.len()) as f64;
    Arc::ptr_eq(&a.legs.table, &b.legs.table)
        && (a.midnight, a.start, a.end) == (b.midnight, b.start, b.end)
        && a.duty.pooled.or(b.duty.pooled).is_none()
        && jobs.len().min(other_jobs.len()) as f64 >= least
        && jobs.iter().filter(|&&id| problem.job_id(second, problem.task_of(id)).is_some()).count() as f64 >= least
}

/// One job for each task, at least as good as each member's.
pub(crate) fn relaxed_jobs(mut jobs: Vec<Job>) -> Vec<Job> {
    jobs.sort_by_key(Job::task);
    let by_task = jobs.chunk_by(|a, b| a.task() == b.task());
    by_task.map(|jobs| jobs[1..].iter().fold(jobs[0].clone(), |relaxed, job| relaxed.relaxed(job))).collect()
}
