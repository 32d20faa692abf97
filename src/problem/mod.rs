//! A day compiled for the engines: its shifts, who may do what and when, travel, and links between tasks.
//!
//! Tasks keep their positions in the day. Times are plain [`Secs`], because the engines do little else than add and
//! compare them.

mod breaks;
mod class;
mod cost;
mod job;
mod legs;
mod links;
mod places;
mod score;
mod shift;
mod time;
mod usage;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::model::{Day, Schedule, ShiftIndex, TaskIndex, TechnicianIndex};
use crate::past::Split;
pub(crate) use breaks::{BreakSet, BreakWindow, Way};
pub(crate) use class::Class;
pub(crate) use cost::{DutyPool, LEAST_DUTY_PRICE, RouteCost};
use job::list_jobs;
pub(crate) use job::{Job, JobId, TaskId};
pub(crate) use legs::{Legs, NO_WAY, TravelTable};
pub(crate) use links::{ContinuityLists, Faces, Lag, Links, Predecessor, add_reachable, wait_between};
pub(crate) use places::{Place, Places};
pub(crate) use score::Score;
pub(crate) use shift::Shift;
use shift::{Crew, Tables, list_shifts};
pub(crate) use time::{FOREVER, Secs, Starts, instant, secs};
pub(crate) use usage::Usage;

const NO_JOB: JobId = JobId::MAX;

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
    /// Sorted by task, then by class.
    pub(crate) jobs: Vec<Job>,
    /// Entry `i` is where the jobs of task `i` begin; one more entry ends the last.
    first_job: Vec<JobId>,
    /// Entry `task × classes + class` is the job of that pair.
    job_ids: Vec<JobId>,
    /// Entry `i` lists the jobs of class `i`, by task.
    pub(crate) class_jobs: Vec<Vec<JobId>>,
    pub(crate) links: Links,
    pub(crate) continuity: ContinuityLists,
    pub(crate) pools: Vec<DutyPool>,
    /// Entry `i` says whether a plan without task `i` is incomplete.
    pub(crate) required: Vec<bool>,
    /// The score of the plan that leaves out every task.
    pub(crate) idle: Score,
    /// Whether a pair may have two jobs, as it may only in a problem that charges for changes.
    has_twins: bool,
}

impl Problem {
    /// Works out travel, and who may do what and when. It takes a second or two on a day of 20,000 tasks.
    ///
    /// A technician with `actual` visits goes on from the last of them.
    pub fn new(day: Arc<Day>) -> Self {
        let rest = Split::of_actuals(&day).map_or_else(|| Arc::clone(&day), |split| split.rest);
        Self { day, ..Self::with_tables(Places::new(&rest), BTreeMap::new(), rest) }
    }

    /// Compiles the rest of an edited day, with this one's tables of travel if they still hold.
    pub(crate) fn for_edited(&self, day: Arc<Day>) -> Self {
        match self.tables_for(&day) {
            Some(tables) => Self::with_tables(self.places.clone(), tables, day),
            None => Self::new(day),
        }
    }

    /// The same, but quick, for a plan in which only a few tasks may move: any other has a job only in the shift that
    /// `plan` gives it. It is not for solving. `None` if the tables of travel no longer hold.
    pub(crate) fn for_moves(&self, day: Arc<Day>, plan: &Schedule, may_move: &[bool]) -> Option<Self> {
        let (shifts, classes, pools) = list_shifts(&day, &self.places, self.tables_for(&day)?);
        let mut wanted: Vec<_> = may_move.iter().map(|&moves| if moves { 0..classes.len() } else { 0..0 }).collect();
        for route in &plan.routes {
            let Ok(shift) = shifts.binary_search_by_key(&route.shift(), |shift| shift.index) else { continue };
            let (class, staying) = (shifts[shift].class, route.visits.iter().filter(|visit| !may_move[visit.task.0]));
            staying.for_each(|visit| wanted[visit.task.0] = class..class + 1);
        }
        let jobs = list_jobs(&day, &self.places, &shifts, &classes, |task| wanted[task].clone());
        Some(Self::index(day, self.places.clone(), (shifts, classes, pools), jobs))
    }

    /// This problem's tables of travel, if they hold for another day.
    fn tables_for(&self, day: &Day) -> Option<Tables> {
        let travels_alike = |old: &Day| {
            let sites = |day: &Day| day.locations.iter().map(|it| (it.position, it.setup)).collect::<Vec<_>>();
            old.profiles == day.profiles && sites(old) == sites(day)
        };
        (travels_alike(&self.rest) && self.places.serve(day)).then_some(())?;
        let tables = self.shifts.iter().map(|it| (self.rest[it.technician].profile, &self.classes[it.class].legs));
        let tables = tables.filter(|&(profile, legs)| legs.has_metres() == TravelTable::needs_metres(day, profile));
        Some(tables.map(|(profile, legs)| (profile, Arc::clone(&legs.table))).collect())
    }

    fn with_tables(places: Places, tables: Tables, day: Arc<Day>) -> Self {
        let (shifts, classes, pools) = list_shifts(&day, &places, tables);
        let jobs = list_jobs(&day, &places, &shifts, &classes, |_| 0..classes.len());
        Self::index(day, places, (shifts, classes, pools), jobs)
    }

    /// The same shifts in other classes, with other jobs. A job may be followed by a twin for the same task and class.
    pub(crate) fn with_twins(&self, classes: Vec<Class>, jobs: Vec<Job>) -> Self {
        let mut shifts = self.shifts.clone();
        for (index, class) in classes.iter().enumerate() {
            class.shifts.iter().for_each(|&shift| shifts[shift].class = index);
        }
        let problem =
            Self::index(Arc::clone(&self.rest), self.places.clone(), (shifts, classes, self.pools.clone()), jobs);
        Self { has_twins: true, ..problem }
    }

    fn index(day: Arc<Day>, places: Places, (shifts, classes, pools): Crew, jobs: Vec<Job>) -> Self {
        let first_job = |task| jobs.partition_point(|job| job.task() < task) as JobId;
        let mut job_ids = vec![NO_JOB; day.tasks.len() * classes.len()];
        let mut class_jobs = vec![Vec::new(); classes.len()];
        for (id, job) in (0..).zip(&jobs) {
            job_ids[job.task() * classes.len() + job.class()] = id;
            class_jobs[job.class()].push(id);
        }
        let first_job: Vec<JobId> = (0..=day.tasks.len()).map(first_job).collect();
        let jobs_of = |task: usize| &jobs[first_job[task] as usize..first_job[task + 1] as usize];
        Self {
            links: Links::new(&day, |task| jobs_of(task).iter().map(|job| job.duration).min().unwrap_or(0)),
            first_job,
            continuity: ContinuityLists::new(&day),
            pools,
            required: day.tasks.iter().map(|task| task.is_required()).collect(),
            idle: Score::of_idle_day(&day),
            has_twins: false,
            rest: Arc::clone(&day),
            day,
            places,
            classes,
            shifts,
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

    /// For a job that keeps a visit of the reference plan: the pair's other job, which may start at any time.
    #[inline]
    pub(crate) fn plain_twin(&self, id: JobId) -> Option<JobId> {
        let pair = |id| (self.job(id).task(), self.job(id).class());
        id.checked_sub(1).filter(|&plain| self.has_twins && pair(plain) == pair(id))
    }

    #[inline]
    pub(crate) fn job_ids_of_task(&self, task: usize) -> Range<JobId> {
        self.first_job[task]..self.first_job[task + 1]
    }

    #[inline]
    pub(crate) fn jobs_of_task(&self, task: usize) -> &[Job] {
        &self.jobs[self.first_job[task] as usize..self.first_job[task + 1] as usize]
    }

    pub(crate) fn jobs_of_class(&self, class: usize) -> impl ExactSizeIterator<Item = &Job> {
        self.class_jobs[class].iter().map(|&id| self.job(id))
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

    /// Whether a visit that has already set off counts on the task.
    pub(crate) fn is_owed(&self, task: usize) -> bool {
        self.rest.ties(TaskIndex(task)).iter().any(|tie| tie.is_owed)
    }
}
