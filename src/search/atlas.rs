//! What the search looks up about a day. The larger lists are made when first asked for.

use std::cell::OnceCell;

use crate::problem::{Job, JobId, Place, Problem, Secs};

/// Ruins reach no farther than this many places.
const NEAR_PLACES: usize = 100;

/// A task has at most so many neighbours, chosen from so many tasks nearby.
const NEIGHBOURS: usize = 40;
const NEAR_TASKS: usize = 200;

/// How much a second of waiting between two tasks keeps them apart, against one of driving.
const WAITING: f32 = 0.2;

/// Even a task next door takes about this long to get to, which keeps the rate of very short tasks in proportion.
pub(super) const LEAST_OVERHEAD: f32 = 60.0;

/// A job in brief, so that a class's list is quick to run through.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prospect {
    pub(super) task: u32,
    pub(super) place: Place,
    pub(super) duration: Secs,
    pub(super) gain: f32,
    pub(super) load: f32,
    pub(super) job: JobId,
}

impl Prospect {
    pub(super) fn new(id: JobId, job: &Job) -> Self {
        Self {
            task: job.task() as u32,
            place: job.place,
            duration: job.duration,
            gain: job.gain as f32,
            load: job.load as f32,
            job: id,
        }
    }

    /// Gain per second, travel aside.
    #[inline]
    pub(super) fn rate(&self) -> f32 {
        self.gain / (self.duration as f32 + LEAST_OVERHEAD)
    }
}

#[derive(Debug)]
pub(super) struct Atlas {
    /// The tasks that somebody may do.
    pub(super) doable: Vec<usize>,
    /// Entry `i` lists the doable tasks at place `i`.
    pub(super) tasks_at: Vec<Vec<usize>>,
    /// Entry `i` is the class and the duration of job `i`: enough to rule most out, in far less memory.
    pub(super) sizes: Vec<(u32, Secs)>,
    /// Entry `i` is the load of task `i`.
    pub(super) loads: Vec<i64>,
    near: Vec<OnceCell<Box<[Place]>>>,
    neighbours: Vec<OnceCell<Box<[u32]>>>,
    prospects: Vec<OnceCell<Box<[Prospect]>>>,
    /// Whether the gain of a slot may be less than the caches say.
    pub(super) is_hopeful: bool,
    /// How often a delay may come back to the stop that caused it and still die down.
    pub(super) echoes: u32,
}

impl Atlas {
    pub(super) fn new(problem: &Problem) -> Self {
        let doable: Vec<_> = (0..problem.task_count()).filter(|&task| !problem.jobs_of_task(task).is_empty()).collect();
        let mut tasks_at = vec![Vec::new(); problem.places.count()];
        doable.iter().for_each(|&task| tasks_at[any_job(problem, task).place as usize].push(task));
        let has_breaks = problem.classes.iter().any(|class| class.breaks.longest().is_some());
        let has_lags = !problem.links.lags.is_empty();
        let can_jump = has_breaks || problem.jobs.iter().any(|job| !job.starts.holes().is_empty());
        Self {
            doable,
            near: vec![OnceCell::new(); tasks_at.len()],
            neighbours: vec![OnceCell::new(); problem.task_count()],
            loads: (0..problem.task_count())
                .map(|task| problem.jobs_of_task(task).next().map_or(0, |id| problem.job(id).load))
                .collect(),
            tasks_at,
            sizes: problem.jobs.iter().map(|job| (job.class() as u32, job.duration)).collect(),
            prospects: vec![OnceCell::new(); problem.classes.len()],
            is_hopeful: has_lags || can_jump,
            echoes: if can_jump { 4 } else { 0 },
        }
    }

    /// Whether there are so few plans that blind moves will find the odd ones.
    pub(super) fn is_tiny(&self) -> bool {
        self.doable.len() <= 30
    }

    /// Whether a plan of so many visits leaves tasks out for lack of room. A tiny day is searched as if it did.
    pub(super) fn is_crowded(&self, visits: usize, roominess: f64) -> bool {
        self.is_tiny() || (visits < self.doable.len() && roominess < 0.5)
    }

    /// The nearest places that have tasks, nearest first.
    pub(super) fn near(&self, problem: &Problem, place: Place, work: &mut u64) -> &[Place] {
        self.near[place as usize].get_or_init(|| {
            let drives = problem.classes[0].legs.times_from(place);
            let places = (0..).zip(&self.tasks_at).filter(|(_, tasks)| !tasks.is_empty());
            let mut near: Vec<(Secs, Place)> = places.map(|(other, _)| (drives[other as usize], other)).collect();
            *work += 3 * near.len() as u64;
            if near.len() > NEAR_PLACES {
                near.select_nth_unstable(NEAR_PLACES);
                near.truncate(NEAR_PLACES);
            }
            near.sort_unstable();
            near.into_iter().map(|(_, other)| other).collect()
        })
    }

    /// The tasks likeliest to come just before or after a doable one, the likeliest first: they are near in space and
    /// time, their windows allow it, and someone may do both.
    pub(super) fn neighbours(&self, problem: &Problem, task: usize, work: &mut u64) -> &[u32] {
        self.neighbours[task].get_or_init(|| {
            let places = self.near(problem, any_job(problem, task).place, work);
            let others =
                places.iter().flat_map(|&place| &self.tasks_at[place as usize]).filter(|&&other| other != task);
            let distance = |&other: &usize| {
                let mut own = problem.jobs_of_task(task).map(|id| problem.job(id));
                let (own, theirs) =
                    own.find_map(|own| Some((own, problem.job(problem.job_id(own.class(), other)?))))?;
                let ways = [(own, theirs), (theirs, own)]
                    .into_iter()
                    .filter_map(|(first, then)| distance(problem, first, then));
                Some((ways.reduce(f32::min)?, other as u32))
            };
            let mut near: Vec<_> = others.take(NEAR_TASKS).filter_map(distance).collect();
            *work += 8 * NEAR_TASKS as u64;
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            near.into_iter().take(NEIGHBOURS).map(|(_, other)| other).collect()
        })
    }

    /// The jobs of a class that gain anything, by falling rate.
    pub(super) fn prospects(&self, problem: &Problem, class: usize, work: &mut u64) -> &[Prospect] {
        self.prospects[class].get_or_init(|| {
            let all = problem.jobs_of_class(class).iter().map(|&id| Prospect::new(id, problem.job(id)));
            let mut prospects: Vec<_> = all.filter(|prospect| prospect.gain > 0.0).collect();
            *work += 40 * prospects.len() as u64;
            prospects.sort_by(|a, b| b.rate().total_cmp(&a.rate()));
            prospects.into()
        })
    }
}

/// The drive from one job of a class to another, with a share of the least wait. `None` if `then` cannot follow.
fn distance(problem: &Problem, first: &Job, then: &Job) -> Option<f32> {
    let drive = problem.classes[first.class()].legs.time(first.place, then.place);
    let wait = then.starts.first - (first.starts.last + first.duration + drive);
    (first.starts.first + first.duration + drive <= then.starts.last)
        .then(|| drive as f32 + WAITING * wait.max(0) as f32)
}

/// One of a doable task's jobs, to stand for all where a rough figure will do.
#[inline]
pub(super) fn any_job(problem: &Problem, task: usize) -> &Job {
    problem.job(problem.jobs_of_task(task).start)
}
