//! What the search looks up about a day, such as neighbour lists. The larger lists are made when first asked for.

mod tasks;

use std::cell::OnceCell;
use std::collections::BTreeSet;

use crate::problem::{Job, JobId, Place, Problem, Secs};
use crate::search::tuning::TUNING;
use tasks::TaskSummary;

/// A job in brief, so that a class's list is quick to run through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JobSummary {
    pub(crate) task: u32,
    pub(crate) place: Place,
    pub(crate) duration: Secs,
    pub(crate) gain: f32,
    pub(crate) load: f32,
    pub(crate) job: JobId,
}

impl JobSummary {
    pub(crate) fn new(id: JobId, job: &Job) -> Self {
        let (gain, load) = (job.gain as f32, job.load as f32);
        Self { task: job.task() as u32, place: job.place, duration: job.duration, gain, load, job: id }
    }

    /// Gain per second, travel aside.
    #[inline]
    pub(crate) fn rate(&self) -> f32 {
        self.gain / (self.duration as f32 + TUNING.task_overhead)
    }
}

#[derive(Debug)]
pub(crate) struct SearchSpace {
    /// The tasks that somebody may do.
    pub(crate) doable: Vec<usize>,
    /// Entry `i` lists the doable tasks at place `i`.
    pub(crate) tasks_at: Vec<Vec<usize>>,
    /// Entry `i` is the class and the duration of job `i`: enough to rule most out, in far less memory.
    pub(crate) sizes: Vec<(u32, Secs)>,
    /// Entry `i` is the load of task `i`.
    pub(crate) loads: Vec<i64>,
    /// Entry `i` is about task `i`.
    pub(crate) tasks: Vec<TaskSummary>,
    /// Those that have a doable task.
    places: Vec<Place>,
    near: Vec<OnceCell<Box<[Place]>>>,
    neighbours: Vec<OnceCell<Box<[u32]>>>,
    by_rate: Vec<OnceCell<Box<[JobSummary]>>>,
    /// Whether every route starts at the same place.
    pub(crate) has_one_base: bool,
    /// How many days have a shift.
    pub(crate) days: usize,
    /// The share of left-out tasks that would fit somewhere, but not pay, as last measured.
    pub(crate) fitting_share: f64,
    /// Whether the gain of a slot may be less than the caches say, which lags, breaks, several windows, and lateness
    /// on a paid route can make it.
    pub(crate) is_inexact: bool,
    /// Whether one route can save pay by holding up another.
    pub(crate) links_duties: bool,
    /// Whether timing the plan as a whole can beat timing each route for its own good.
    pub(crate) gains_by_retiming: bool,
    /// How often a delay may come back to the stop that caused it and still die down.
    pub(crate) delay_returns: u32,
}

impl SearchSpace {
    pub(crate) fn new(problem: &Problem) -> Self {
        let doable: Vec<_> = (0..problem.task_count()).filter(|&task| !problem.jobs_of_task(task).is_empty()).collect();
        let mut tasks_at = vec![Vec::new(); problem.classes.first().map_or(0, |it| it.legs.place_count())];
        doable.iter().for_each(|&task| tasks_at[some_job(problem, task).place as usize].push(task));
        let has_breaks = problem.classes.iter().any(|class| class.breaks.longest.is_some());
        let load = |task| problem.jobs_of_task(task).first().map_or(0, |job| job.load);
        let counts_duty = problem.classes.iter().any(|class| class.counts_duty());
        let can_jump = has_breaks || problem.list.jobs.iter().any(|job| !job.starts.holes().is_empty());
        let trades_lateness = counts_duty && problem.list.jobs.iter().any(|job| job.late_rate > 0.0);
        Self {
            doable,
            days: BTreeSet::from_iter(problem.classes.iter().map(|class| class.midnight)).len().max(1),
            places: (0..).zip(&tasks_at).filter(|(_, tasks)| !tasks.is_empty()).map(|(place, _)| place).collect(),
            near: vec![OnceCell::new(); tasks_at.len()],
            neighbours: vec![OnceCell::new(); problem.task_count()],
            loads: (0..problem.task_count()).map(load).collect(),
            tasks: TaskSummary::all(problem),
            has_one_base: problem.classes.iter().all(|class| class.start == problem.classes[0].start),
            fitting_share: 0.0,
            tasks_at,
            sizes: problem.list.jobs.iter().map(|job| (job.class() as u32, job.duration)).collect(),
            by_rate: vec![OnceCell::new(); problem.classes.len()],
            is_inexact: can_jump || trades_lateness || !problem.links.lags.is_empty(),
            links_duties: problem.links_duties(),
            gains_by_retiming: problem.gains_by_retiming(),
            delay_returns: if can_jump || counts_duty { TUNING.delay_returns } else { 0 },
        }
    }

    pub(crate) fn is_tiny(&self) -> bool {
        self.doable.len() <= TUNING.tiny_day
    }

    /// Whether a plan of so many visits leaves tasks out for lack of room. A tiny day is searched as if it did.
    pub(crate) fn is_crowded(&self, visits: usize) -> bool {
        self.is_tiny() || (visits < self.doable.len() && self.fitting_share < TUNING.crowded_below)
    }

    /// How many times longer the lists of near places and tasks are than on one day, since most lie on other days.
    fn reach(&self) -> usize {
        self.days.min(TUNING.most_reach)
    }

    /// The nearest places that have tasks, nearest first.
    pub(crate) fn near(&self, problem: &Problem, place: Place, work: &mut u64) -> &[Place] {
        self.near[place as usize].get_or_init(|| {
            let drives = problem.classes[0].legs.times_from(place);
            // One number sorts several times as quickly as a pair.
            let mut near = Vec::from_iter(self.places.iter().map(|&it| (drives(it) as u64) << 32 | u64::from(it)));
            let most = TUNING.near_places * self.reach();
            *work += (near.len() + 4 * most.min(near.len())) as u64;
            if near.len() > most {
                near.select_nth_unstable(most);
                near.truncate(most);
            }
            near.sort_unstable();
            near.into_iter().map(|key| key as Place).collect()
        })
    }

    /// The neighbour list of a task: those likeliest to come just before or after it, the likeliest first. They are
    /// near in space and time, their windows allow it, and someone may do both. A task that nobody can do has none.
    pub(crate) fn neighbours(&self, problem: &Problem, task: usize, work: &mut u64) -> &[u32] {
        self.neighbours[task].get_or_init(|| {
            let Some(job) = problem.jobs_of_task(task).first() else { return Box::default() };
            let (drives, wanted) = (problem.classes[0].legs.times_from(job.place), TUNING.neighbours * self.reach());
            let places = self.near(problem, job.place, work).iter();
            let others =
                places.flat_map(|&it| self.tasks_at[it as usize].iter().map(move |&other| (other, drives(it))));
            let mut near: Vec<(f32, u32)> = Vec::with_capacity(wanted + 1);
            for (other, drive) in others.filter(|&(other, _)| other != task).take(TUNING.near_tasks * self.reach()) {
                // The places come nearest first, and waiting only adds to the drive.
                if near.get(wanted - 1).is_some_and(|last| last.0 <= drive as f32) {
                    break;
                }
                *work += 4;
                if let Some(distance) = self.distance(problem, [task, other], drive) {
                    near.insert(
                        near.iter().rposition(|it| it.0 <= distance).map_or(0, |at| at + 1),
                        (distance, other as u32),
                    );
                    near.truncate(wanted);
                }
            }
            near.into_iter().map(|(_, other)| other).collect()
        })
    }

    /// How far two tasks are from being neighbours, if one could follow the other.
    fn distance(&self, problem: &Problem, tasks: [usize; 2], drive: Secs) -> Option<f32> {
        let days = tasks.map(|task| self.tasks[task].days);
        (days[0] & days[1] != 0).then_some(())?;
        // Tasks of several days have too many jobs to compare, and seldom a time of day.
        if (days[0] | days[1]).count_ones() > 1 {
            return Some(drive as f32);
        }
        let [a, b] = self.jobs_of_one_class(problem, tasks)?.map(|id| problem.job(id));
        [proximity(problem, a, b), proximity(problem, b, a)].into_iter().flatten().reduce(f32::min)
    }

    /// The jobs of two tasks in the first class that may do both, in either order.
    fn jobs_of_one_class(&self, problem: &Problem, mut tasks: [usize; 2]) -> Option<[JobId; 2]> {
        tasks.sort_by_key(|&task| problem.job_ids_of_task(task).len());
        let mut fewer = problem.job_ids_of_task(tasks[0]);
        fewer.find_map(|id| Some([id, problem.job_id(self.sizes[id as usize].0 as usize, tasks[1])?]))
    }

    /// The jobs of a class that gain anything, by falling rate.
    pub(crate) fn by_rate(&self, problem: &Problem, class: usize, work: &mut u64) -> &[JobSummary] {
        self.by_rate[class].get_or_init(|| {
            let all = problem.list.by_class[class].iter().map(|&id| JobSummary::new(id, problem.job(id)));
            let mut jobs: Vec<_> = all.filter(|job| job.gain > 0.0).collect();
            *work += 40 * jobs.len() as u64;
            jobs.sort_by(|a, b| b.rate().total_cmp(&a.rate()));
            jobs.into()
        })
    }
}

/// The drive from one job of a class to another, with a share of the least wait. `None` if `then` cannot follow.
fn proximity(problem: &Problem, first: &Job, then: &Job) -> Option<f32> {
    let drive = problem.classes[first.class()].legs.time(first.place, then.place);
    let wait = then.starts.first - (first.starts.last + first.duration + drive);
    (first.starts.first + first.duration + drive <= then.starts.last)
        .then(|| drive as f32 + TUNING.waiting_weight * wait.max(0) as f32)
}

/// One of a doable task's jobs, to stand for all where a rough figure will do.
#[inline]
pub(crate) fn some_job(problem: &Problem, task: usize) -> &Job {
    &problem.jobs_of_task(task)[0]
}
