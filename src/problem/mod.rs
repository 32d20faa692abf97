//! A day compiled for the engines: its shifts, who may do what and when, travel, and links between tasks.
//!
//! Tasks keep their positions in the day. Times are plain [`Secs`], because the engines do little else than add and
//! compare them.

mod breaks;
mod class;
mod compile;
mod cost;
mod jobs;
mod links;
mod score;
mod shift;
mod time;
mod travel;
mod usage;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::model::{Day, ShiftIndex, Task, TaskIndex, TechnicianIndex};
pub(crate) use breaks::{BreakSet, BreakWindow, Way};
pub(crate) use class::Class;
#[cfg(test)]
pub(crate) use compile::Listing;
pub(crate) use compile::{Border, Part};
pub(crate) use cost::{DutyPool, LEAST_DUTY_PRICE, RouteCost};
pub(crate) use jobs::{Job, JobId, NO_JOB, TaskId, Twin, Twins};
use jobs::{JobList, JobRules, JobsOnDemand};
pub(crate) use links::{ContinuityLists, Faces, Lag, Links, Predecessor, add_reachable, wait_between};
pub(crate) use score::Score;
pub(crate) use shift::Shift;
pub(crate) use time::{FOREVER, Secs, Starts, instant, secs};
pub(crate) use travel::{Legs, NO_WAY, Place, Places, TravelTable};
pub(crate) use usage::Usage;

/// A day prepared for solving. Solvers on several threads share one.
#[derive(Debug)]
pub struct Problem {
    day: Arc<Day>,
    /// What is to be planned: the day less its `actual` visits.
    pub(crate) rest: Arc<Day>,
    pub(crate) places: Places,
    pub(crate) classes: Vec<Class>,
    /// In the order of the day. A plan has one route for each.
    pub(crate) shifts: Vec<Shift>,
    /// Every job, or none where jobs are made on demand.
    pub(crate) list: JobList,
    on_demand: Option<JobsOnDemand>,
    /// The same problem with everything listed, once the exact engine has asked for it.
    listed: OnceLock<Arc<Problem>>,
    rules: Arc<JobRules>,
    /// Only a problem that charges for changes has twins, and so may have two jobs for one pair.
    twins: Option<Arc<Twins>>,
    /// For a [`Part`]: the position in the day of each of its tasks.
    day_tasks: Option<Vec<usize>>,
    pub(crate) links: Links,
    pub(crate) continuity: ContinuityLists,
    pub(crate) pools: Vec<DutyPool>,
    /// Entry `i` says whether a plan without task `i` is incomplete.
    pub(crate) required: Vec<bool>,
    /// The score of the plan that leaves out every task.
    pub(crate) idle: Score,
}

impl Problem {
    /// Whether it holds every job and every leg, as the exact engine needs, and the search of a whole day.
    pub(crate) fn is_listed(&self) -> bool {
        self.on_demand.is_none()
    }

    /// The day that this was made from.
    pub fn day(&self) -> &Day {
        &self.day
    }

    pub(crate) fn task_count(&self) -> usize {
        self.required.len()
    }

    /// A task as the day has it.
    pub(crate) fn task(&self, task: usize) -> &Task {
        &self.rest.tasks[self.day_tasks.as_ref().map_or(task, |tasks| tasks[task])]
    }

    /// The place of a task. It is not for a [`Part`].
    pub(crate) fn place_of(&self, task: usize) -> Place {
        self.rules.places[task]
    }

    /// By task: no job of it gains more than the first figure, and none takes less time than the second.
    pub(crate) fn jobs_at_best(&self) -> impl Iterator<Item = (f64, Secs)> {
        self.rules.at_best()
    }

    /// The job of a pair and its twin, made afresh.
    #[inline]
    fn make_jobs(&self, class: usize, task: usize) -> impl Iterator<Item = Job> + use<> {
        let (job, twin) = match &self.twins {
            None => (self.rules.job(class, task), None),
            Some(twins) => self.rules.job(twins.parents[class].0, task).map(|job| twins.of(class, job)).unzip(),
        };
        job.into_iter().chain(twin.flatten())
    }

    /// The job of a pair and its twin. Unlike [`Self::job_id`], it keeps nothing.
    #[inline]
    pub(crate) fn jobs_of_pair(&self, class: usize, task: usize) -> impl Iterator<Item = Job> + use<> {
        let (job, twin) = match self.is_listed().then(|| self.job_id(class, task)) {
            None => {
                let mut made = self.make_jobs(class, task);
                (made.next(), made.next())
            }
            Some(last) => {
                let job = |id| self.job(id).clone();
                (last.and_then(|id| self.plain_twin(id)).map(job), last.map(job))
            }
        };
        job.into_iter().chain(twin)
    }

    /// The jobs of a task, one by one. Unlike [`Self::jobs_of_task`], it keeps nothing.
    pub(crate) fn each_job(&self, task: usize) -> impl Iterator<Item = Job> {
        let listed = self.list.of_task(task);
        let made =
            (0..if listed.is_some() { 0 } else { self.classes.len() }).flat_map(move |it| self.make_jobs(it, task));
        listed.into_iter().flatten().cloned().chain(made)
    }

    pub(crate) fn is_doable(&self, task: usize) -> bool {
        self.each_job(task).next().is_some()
    }

    fn on_demand(&self) -> &JobsOnDemand {
        self.on_demand.as_ref().expect("a problem lists its jobs or makes them on demand")
    }

    #[inline]
    pub(crate) fn job(&self, id: JobId) -> &Job {
        self.list.jobs.get(id as usize).unwrap_or_else(|| self.job_on_demand(id))
    }

    #[cold]
    #[inline(never)]
    fn job_on_demand(&self, id: JobId) -> &Job {
        self.on_demand().job(id, |class, task| self.make_jobs(class, task))
    }

    /// The job of this pair, unless the class may not do the task or could never get there in time.
    #[inline]
    pub(crate) fn job_id(&self, class: usize, task: usize) -> Option<JobId> {
        self.list.id(class, task).unwrap_or_else(|| self.job_id_on_demand(class, task))
    }

    #[cold]
    #[inline(never)]
    fn job_id_on_demand(&self, class: usize, task: usize) -> Option<JobId> {
        self.on_demand().id(class, task, |class, task| self.make_jobs(class, task))
    }

    /// For a job that keeps a visit of the reference plan: the pair's other job, which may start at any time.
    #[inline]
    pub(crate) fn plain_twin(&self, id: JobId) -> Option<JobId> {
        let pair = |id| (self.job(id).task(), self.job(id).class());
        let is_twin = |&plain: &JobId| if self.is_listed() { pair(plain) == pair(id) } else { id % 2 == 1 };
        self.twins.as_ref().and(id.checked_sub(1)).filter(is_twin)
    }

    /// Ask it only of a problem that is listed.
    #[inline]
    pub(crate) fn job_ids_of_task(&self, task: usize) -> Range<JobId> {
        self.list.ids_of_task(task)
    }

    #[inline]
    pub(crate) fn jobs_of_task(&self, task: usize) -> &[Job] {
        self.list.of_task(task).unwrap_or_else(|| self.jobs_on_demand(task))
    }

    #[cold]
    #[inline(never)]
    fn jobs_on_demand(&self, task: usize) -> &[Job] {
        self.on_demand().of_task(task, |class, task| self.make_jobs(class, task))
    }

    /// Ask it only of a problem that is listed.
    pub(crate) fn jobs_of_class(&self, class: usize) -> impl ExactSizeIterator<Item = &Job> {
        self.list.by_class[class].iter().map(|&id| self.job(id))
    }

    #[inline]
    pub(crate) fn task_of(&self, id: JobId) -> usize {
        self.job(id).task()
    }

    pub(crate) fn shift_of(&self, index: ShiftIndex) -> Option<usize> {
        self.shifts.binary_search_by_key(&index, |shift| shift.index).ok()
    }

    pub(crate) fn class_of(&self, shift: usize) -> &Class {
        &self.classes[self.shifts[shift].class]
    }

    /// Whose shift a class has. Ask it only of a class of one shift, as all are on a day with continuity. The exact
    /// engine gives the tasks of same-technician lists to no other.
    #[inline]
    pub(crate) fn technician_of(&self, class: usize) -> TechnicianIndex {
        self.shifts[self.classes[class].shifts[0]].technician
    }

    /// Whether the plan has a cost or a limit that no route has alone, beyond the links.
    pub(crate) fn ties_routes(&self) -> bool {
        !self.pools.is_empty() || !self.continuity.is_empty()
    }

    /// What a route of this class adds to the cost of the plan, and the most pooled duty that it may have, given what
    /// the other shifts take of each pool.
    #[inline]
    pub(crate) fn terms_beside(&self, class: &Class, others: impl Fn(usize) -> Secs) -> (RouteCost, Secs) {
        let Some(pooled) = class.duty.pooled else { return (class.cost, FOREVER) };
        let room = |pool: usize| self.pools[pool].left - others(pool);
        let beyond_contract = |pool: usize| class.cost_beyond(room(pool), self.pools[pool].rate);
        (pooled.contract.map_or_else(|| class.own_cost(), beyond_contract), pooled.limit.map_or(FOREVER, room))
    }

    /// Whether routes cannot be timed one by one: a later start may save pay on one, and hold up another.
    pub(crate) fn links_duties(&self) -> bool {
        !self.links.lags.is_empty() && self.classes.iter().any(Class::counts_duty)
    }

    /// Whether timing a plan as a whole can beat timing each route for its own good.
    pub(crate) fn gains_by_retiming(&self) -> bool {
        let can_be_late = || (0..self.task_count()).any(|task| self.task(task).due.is_some());
        self.links_duties() || (!self.pools.is_empty() && can_be_late())
    }

    /// Whether a visit that has already set off counts on the task.
    pub(crate) fn is_owed(&self, task: usize) -> bool {
        self.rest.ties(TaskIndex(task)).iter().any(|tie| tie.is_owed)
    }
}
