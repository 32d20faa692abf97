//! The jobs of a problem that charges for changes, made from those of the plain problem.

use super::job::Job;
use crate::model::TechnicianIndex;
use crate::problem::time::Secs;

/// The visit of a task that people count on: who does it, and the first and last start that count as unchanged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twin {
    pub(crate) technician: TechnicianIndex,
    pub(crate) starts: [Secs; 2],
}

#[derive(Debug)]
pub(crate) struct Twins {
    /// By class: the plain problem's class that it comes from, and the technician of its first shift.
    pub(crate) parents: Vec<(usize, TechnicianIndex)>,
    /// By task: what each of its jobs gains more, and its twin.
    pub(crate) tasks: Vec<(f64, Option<Twin>)>,
    /// What a twin gains more.
    pub(crate) change_cost: f64,
}

impl Twins {
    /// The job of a class and its twin, given the plain job of the class's parent.
    pub(crate) fn of(&self, class: usize, plain: Job) -> (Job, Option<Job>) {
        let (bonus, twin) = self.tasks[plain.task()];
        let job = Job { class: class as u32, gain: plain.gain + bonus, ..plain };
        let twin = twin.filter(|twin| twin.technician == self.parents[class].1);
        let twin = twin.and_then(|Twin { starts: [first, last], .. }| job.within(first, last));
        (job, twin.map(|twin| Job { gain: twin.gain + self.change_cost, ..twin }))
    }
}
