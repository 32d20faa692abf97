//! A day compiled for the engines. Each rule's logic has its one home here.
//!
//! Tasks and technicians keep their positions in the day. Times are plain [`Secs`], because the engines do little
//! else than add and compare them.

mod breaks;
mod class;
mod job;
mod legs;
mod links;
mod plan_timing;
mod route_timing;
mod score;
mod starts;
mod usage;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use breaks::{BreakSet, Breaks, Rest};
pub(crate) use class::Class;
pub(crate) use job::{Job, JobId};
pub(crate) use legs::{Legs, NO_WAY, Place, Places};
pub(crate) use links::{Lag, Links};
pub(crate) use plan_timing::TimedRoute;
pub(crate) use route_timing::RouteTimer;
pub(crate) use score::Score;
pub(crate) use starts::Starts;
pub(crate) use usage::Usage;

use crate::model::{Day, Duration, ProfileIndex};

/// A time or a duration in seconds, small enough that a sum of a hundred cannot overflow.
pub(crate) type Secs = i32;

/// Longer than any day, so that all longer durations mean the same.
pub(crate) const FOREVER: Secs = 1 << 22;

const NO_JOB: JobId = JobId::MAX;

pub(crate) fn secs(duration: Duration) -> Secs {
    duration.0.clamp((-FOREVER).into(), FOREVER.into()) as Secs
}

/// A day prepared for solving. Solvers on several threads share one.
#[derive(Debug)]
pub struct Problem {
    day: Arc<Day>,
    pub(crate) places: Places,
    pub(crate) classes: Vec<Class>,
    /// Entry `i` is the class of technician `i`, or `None` if they are absent.
    pub(crate) class_of: Vec<Option<usize>>,
    /// Sorted by task, then by class.
    pub(crate) jobs: Vec<Job>,
    /// Entry `i` is where the jobs of task `i` begin; one more entry ends the last.
    first_job: Vec<JobId>,
    /// Entry `task × classes + class` is the job of that pair.
    job_ids: Vec<JobId>,
    /// Entry `i` lists the jobs of class `i`, by task.
    class_jobs: Vec<Vec<JobId>>,
    pub(crate) links: Links,
    /// Entry `i` says whether a plan without task `i` is incomplete.
    pub(crate) required: Vec<bool>,
    /// The score of the plan that leaves out every task.
    pub(crate) idle: Score,
}

impl Problem {
    /// Works out travel, and who may do what and when. It takes a second or two on a day of 20,000 tasks.
    pub fn new(day: Arc<Day>) -> Self {
        Self::with_tables(Places::new(&day), BTreeMap::new(), day)
    }

    /// Compiles an edited day, with this one's tables of travel if they still hold.
    pub(crate) fn for_edited(&self, day: Arc<Day>) -> Self {
        let travels_alike = |old: &Day| {
            let positions = |day: &Day| day.locations.iter().map(|location| location.position).collect::<Vec<_>>();
            let costs = |day: &Day| (day.weights.travel, day.weights.distance);
            old.profiles == day.profiles && costs(old) == costs(&day) && positions(old) == positions(&day)
        };
        if !travels_alike(&self.day) || !self.places.serve(&day) {
            return Self::new(day);
        }
        let tables = self.classes.iter().map(|class| (self.day.technicians[class.members[0]].profile, &class.legs));
        let tables = tables.filter(|&(profile, legs)| legs.has_metres() == Legs::needs_metres(&day, profile));
        Self::with_tables(self.places.clone(), tables.map(|(profile, legs)| (profile, legs.clone())).collect(), day)
    }

    fn with_tables(places: Places, tables: BTreeMap<ProfileIndex, Arc<Legs>>, day: Arc<Day>) -> Self {
        let classes = class::group_equal(&day, &places, tables);
        let jobs = job::list_all(&day, &places, &classes);

        let mut class_of = vec![None; day.technicians.len()];
        for (index, class) in classes.iter().enumerate() {
            class.members.iter().for_each(|&technician| class_of[technician] = Some(index));
        }
        let mut job_ids = vec![NO_JOB; day.tasks.len() * classes.len()];
        let mut class_jobs = vec![Vec::new(); classes.len()];
        for (id, job) in (0..).zip(&jobs) {
            job_ids[job.task() * classes.len() + job.class()] = id;
            class_jobs[job.class()].push(id);
        }
        Self {
            first_job: (0..=day.tasks.len())
                .map(|task| jobs.partition_point(|job| job.task() < task) as JobId)
                .collect(),
            links: Links::new(&day),
            required: day.tasks.iter().map(|task| task.is_required()).collect(),
            idle: Score::of_idle_day(&day),
            day,
            places,
            classes,
            class_of,
            jobs,
            job_ids,
            class_jobs,
        }
    }

    /// The day that this was made from.
    pub fn day(&self) -> &Day {
        &self.day
    }

    pub(crate) fn task_count(&self) -> usize {
        self.required.len()
    }

    #[inline]
    pub(crate) fn job(&self, id: JobId) -> &Job {
        &self.jobs[id as usize]
    }

    /// The job of this pair, unless the class may not do the task or could never get there in time.
    #[inline]
    pub(crate) fn job_id(&self, class: usize, task: usize) -> Option<JobId> {
        Some(self.job_ids[task * self.classes.len() + class]).filter(|&id| id != NO_JOB)
    }

    #[inline]
    pub(crate) fn jobs_of_task(&self, task: usize) -> Range<JobId> {
        self.first_job[task]..self.first_job[task + 1]
    }

    pub(crate) fn jobs_of_class(&self, class: usize) -> &[JobId] {
        &self.class_jobs[class]
    }
}
