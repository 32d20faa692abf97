//! What the search knows of each task, whoever does it.

use crate::model::Time;
use crate::problem::{FOREVER, Problem, Secs};
use crate::search::tuning::TUNING;

/// What all the jobs of one task come to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TaskSummary {
    pub(crate) best_gain: f64,
    /// The size of a job's gain, or for a task in a chain a share of the mean over that.
    pub(crate) share_of_gain: f64,
    /// The earliest and the latest start, and the shortest and the longest duration.
    pub(crate) starts: [Secs; 2],
    pub(crate) durations: [Secs; 2],
    /// Bit `i` says whether it can be done on day `i`.
    pub(super) days: u64,
    /// On how many of them it meets its deadline, or else 1.
    pub(crate) timely_days: f32,
}

impl TaskSummary {
    fn new(problem: &Problem, task: usize) -> Self {
        let jobs = problem.jobs_of_task(task);
        let (mut best_gain, mut days, [mut starts, mut durations]) = (0.0, 0_u64, [[FOREVER, -FOREVER]; 2]);
        for job in jobs {
            best_gain = job.gain.max(best_gain);
            days |= 1 << Time(problem.classes[job.class()].midnight.into()).day();
            starts = [starts[0].min(job.starts.first), starts[1].max(job.starts.last)];
            durations = [durations[0].min(job.duration), durations[1].max(job.duration)];
        }
        let is_timely = |&day: &u32| days >> day & 1 == 1 && problem.task(task).delay_cost(day) == 0.0;
        let timely_days = (0..problem.rest.day_count()).filter(is_timely).count().max(1) as f32;
        let share_of_gain = jobs.first().map_or(0.0, |job| job.gain.abs());
        Self { best_gain, share_of_gain, starts, durations, days, timely_days }
    }

    /// Entry `i` is about task `i`.
    pub(super) fn all(problem: &Problem) -> Vec<Self> {
        let mut tasks = Vec::from_iter((0..problem.task_count()).map(|task| Self::new(problem, task)));
        let (links, mut is_seen) = (&problem.links, vec![false; tasks.len()]);
        for &(task, _) in &links.needs {
            let mut chain = Vec::from_iter((!std::mem::replace(&mut is_seen[task], true)).then_some(task));
            let mut next = 0;
            while let Some(&member) = chain.get(next) {
                let linked = links.needed_for(member).iter().chain(links.needing(member));
                chain.extend(linked.filter(|&&other| !std::mem::replace(&mut is_seen[other], true)));
                next += 1;
            }
            let mean = chain.iter().map(|&member| tasks[member].share_of_gain).sum::<f64>() / chain.len() as f64;
            chain.iter().for_each(|&member| tasks[member].share_of_gain = TUNING.chain_heat * mean);
        }
        tasks
    }
}
