//! Every job of a problem, by task, by class and by pair.

use std::ops::Range;

use super::job::{Job, JobId};

pub(crate) const NO_JOB: JobId = JobId::MAX;

/// The default list knows no task, and answers `None` for each.
#[derive(Debug, Default)]
pub(crate) struct JobList {
    /// Sorted by task, then by class.
    pub(crate) jobs: Vec<Job>,
    /// Entry `i` lists the jobs of class `i`, by task.
    pub(crate) by_class: Vec<Vec<JobId>>,
    /// Entry `i` is where the jobs of task `i` begin; one more entry ends the last.
    first_job: Vec<JobId>,
    /// Entry `task × classes + class` is the last job of that pair.
    ids: Vec<JobId>,
}

impl JobList {
    pub(crate) fn new(mut jobs: Vec<Job>, tasks: usize, classes: usize) -> Self {
        jobs.shrink_to_fit();
        let (mut ids, mut by_class) = (vec![NO_JOB; tasks * classes], vec![Vec::new(); classes]);
        let mut first_job = Vec::with_capacity(tasks + 1);
        for (id, job) in (0..).zip(&jobs) {
            ids[job.task() * classes + job.class()] = id;
            by_class[job.class()].push(id);
            first_job.resize(job.task() + 1, id);
        }
        first_job.resize(tasks + 1, jobs.len() as JobId);
        Self { jobs, by_class, first_job, ids }
    }

    #[inline]
    pub(crate) fn id(&self, class: usize, task: usize) -> Option<Option<JobId>> {
        self.ids.get(task * self.by_class.len() + class).map(|&id| (id != NO_JOB).then_some(id))
    }

    /// Entry `i` is the task's job in class `i`, or [`NO_JOB`].
    #[inline]
    pub(crate) fn ids_by_class(&self, task: usize) -> &[JobId] {
        &self.ids[task * self.by_class.len()..][..self.by_class.len()]
    }

    #[inline]
    pub(crate) fn ids_of_task(&self, task: usize) -> Range<JobId> {
        self.first_job[task]..self.first_job[task + 1]
    }

    #[inline]
    pub(crate) fn of_task(&self, task: usize) -> Option<&[Job]> {
        let end = *self.first_job.get(task + 1)?;
        Some(&self.jobs[self.first_job[task] as usize..end as usize])
    }
}
