//! Similar classes priced together: one relaxed class that can do all that any of them can, and as well.
//!
//! No member has a route worth more than the relaxed class's best. So one pass settles each member who already has, or
//! can drive, a route worth that much.

use std::sync::Arc;

use super::backoff::Backoff;
use crate::pricing::history::History;
use crate::pricing::tuning::TUNING;
use crate::problem::{Class, Job, Problem};

pub(crate) struct Family {
    pub(crate) classes: Vec<usize>,
    pub(crate) relaxed: Class,
    pub(crate) history: History,
    pub(crate) backoff: Backoff,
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
            Some(Family { classes, relaxed, history: History::default(), backoff: Backoff::default() })
        });
        families.collect()
    }
}

fn are_similar(problem: &Problem, first: usize, second: usize) -> bool {
    let (a, b) = (&problem.classes[first], &problem.classes[second]);
    let (jobs, other_jobs) = (&problem.list.by_class[first], &problem.list.by_class[second]);
    let least = TUNING.least_overlap * jobs.len().max(other_jobs.len()) as f64;
    Arc::ptr_eq(&a.legs.table, &b.legs.table)
        && (a.midnight, a.start, a.end) == (b.midnight, b.start, b.end)
        && a.duty.pooled.or(b.duty.pooled).is_none()
        && jobs.len().min(other_jobs.len()) as f64 >= least
        && jobs.iter().filter(|&&id| problem.job_id(second, problem.task_of(id)).is_some()).count() as f64 >= least
}

/// One job for each task, at least as good as each member's.
pub(crate) fn relaxed_jobs(problem: &Problem, jobs: impl Iterator<Item = Job>) -> Vec<Job> {
    let mut by_task: Vec<Option<Job>> = vec![None; problem.task_count()];
    jobs.for_each(|job| {
        let relaxed = &mut by_task[job.task()];
        *relaxed = Some(relaxed.as_ref().map(|known| known.relaxed(&job)).unwrap_or(job));
    });
    by_task.into_iter().flatten().collect()
}
