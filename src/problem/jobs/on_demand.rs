//! The jobs of a large day, each made when it is first asked for and then kept.

use std::sync::OnceLock;

use super::job::{Job, JobId};

/// A task that has been asked for in more classes than this gets all of its jobs at once.
const MOST_SINGLES: usize = 48;

/// The job of one pair and its twin, in a list that only grows.
#[derive(Debug)]
struct Single {
    class: usize,
    jobs: Box<[Job]>,
    next: OnceLock<Box<Single>>,
}

#[derive(Debug, Default)]
struct TaskJobs {
    all: OnceLock<Box<[Job]>>,
    singles: OnceLock<Box<Single>>,
}

/// A job's id is twice the number of its pair, and one more for a twin. `make` gives the jobs of a class and a task.
#[derive(Debug, Default)]
pub(crate) struct JobsOnDemand {
    classes: usize,
    tasks: Vec<TaskJobs>,
}

impl JobsOnDemand {
    pub(crate) fn new(tasks: usize, classes: usize) -> Self {
        Self { classes, tasks: std::iter::repeat_with(TaskJobs::default).take(tasks).collect() }
    }

    pub(crate) fn of_task<Made: Iterator<Item = Job>>(
        &self,
        task: usize,
        make: impl Fn(usize, usize) -> Made,
    ) -> &[Job] {
        self.tasks[task].all.get_or_init(|| (0..self.classes).flat_map(|class| make(class, task)).collect())
    }

    fn of_pair<Made: Iterator<Item = Job>>(
        &self,
        class: usize,
        task: usize,
        make: impl Fn(usize, usize) -> Made,
    ) -> &[Job] {
        let TaskJobs { all, singles } = &self.tasks[task];
        let mut link = singles;
        for _ in 0..if all.get().is_some() { 0 } else { MOST_SINGLES } {
            let single = link
                .get_or_init(|| Box::new(Single { class, jobs: make(class, task).collect(), next: OnceLock::new() }));
            if single.class == class {
                return &single.jobs;
            }
            link = &single.next;
        }
        let all = self.of_task(task, make);
        &all[all.partition_point(|job| job.class() < class)..all.partition_point(|job| job.class() <= class)]
    }

    /// The last job of the pair.
    pub(crate) fn id<Made: Iterator<Item = Job>>(
        &self,
        class: usize,
        task: usize,
        make: impl Fn(usize, usize) -> Made,
    ) -> Option<JobId> {
        let last = self.of_pair(class, task, make).len().checked_sub(1)?;
        Some((2 * (task * self.classes + class) + last) as JobId)
    }

    pub(crate) fn job<Made: Iterator<Item = Job>>(&self, id: JobId, make: impl Fn(usize, usize) -> Made) -> &Job {
        let pair = id as usize / 2;
        &self.of_pair(pair % self.classes, pair / self.classes, make)[id as usize % 2]
    }
}
