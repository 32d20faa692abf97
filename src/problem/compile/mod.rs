//! Making a problem: of a day, of an edited day, with twins, or of a [`Part`] of another.

mod part;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Problem;
use super::class::Class;
use super::jobs::{JobList, JobRules, JobsOnDemand, Twins};
use super::links::{ContinuityLists, Links};
use super::score::Score;
use super::shift::{Crew, Tables, list_shifts};
use super::travel::{Places, TravelTable};
use crate::model::{Day, Schedule};
use crate::past::Split;
pub(crate) use part::{Border, Part};

/// Up to so many pairs of a task and a class, and so many places, a problem lists every job and every estimated leg.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listing {
    pub(crate) pairs: usize,
    pub(crate) places: usize,
}

impl Listing {
    /// What takes about a tenth of a second.
    pub(crate) const QUICK: Self = Self { pairs: 1_200_000, places: 3_000 };
    pub(crate) const NOTHING: Self = Self { pairs: 0, places: 0 };
    const ALL: Self = Self { pairs: usize::MAX, places: usize::MAX };
}

/// With more jobs or places than this, a problem is too large to list for the exact engine.
const MOST_LISTED_JOBS: usize = 5_000_000;
const MOST_LISTED_PLACES: usize = 13_000;
/// About what a job and a leg take, with what the exact engine keeps of each.
const BYTES_A_JOB: usize = 200;
const BYTES_A_LEG: usize = 8;
/// The number of jobs is estimated from about so many tasks.
const SAMPLED_TASKS: usize = 32;

impl Problem {
    /// Works out travel, and who may do what and when. On a large day, both are worked out only as they are needed.
    ///
    /// A technician with `actual` visits goes on from the last of them.
    pub fn new(day: Arc<Day>) -> Self {
        Self::with_listing(day, Listing::QUICK)
    }

    pub(crate) fn with_listing(day: Arc<Day>, listing: Listing) -> Self {
        let rest = Split::of_actuals(&day).map_or_else(|| Arc::clone(&day), |split| split.rest);
        Self { day, ..Self::with_tables(Places::new(&rest), BTreeMap::new(), rest, listing) }
    }

    /// Compiles the rest of an edited day, with this one's tables of travel if they still hold.
    pub(crate) fn for_edited(&self, day: Arc<Day>) -> Self {
        match self.tables_for(&day) {
            Some(tables) => Self::with_tables(self.places.clone(), tables, day, Listing::QUICK),
            None => Self::new(day),
        }
    }

    /// The same, but quick, for a plan in which only a few tasks may move: any other has a job only in the shift that
    /// `plan` gives it. It is not for solving. `None` if the tables of travel no longer hold.
    pub(crate) fn for_moves(&self, day: Arc<Day>, plan: &Schedule, may_move: &[bool]) -> Option<Self> {
        if !self.is_listed() {
            return Some(Self::with_tables(self.places.clone(), self.tables_for(&day)?, day, Listing::QUICK));
        }
        let (shifts, classes, pools) = list_shifts(&day, &self.places, self.tables_for(&day)?, Listing::QUICK.places);
        let mut wanted: Vec<_> = may_move.iter().map(|&moves| if moves { 0..classes.len() } else { 0..0 }).collect();
        for route in &plan.routes {
            let Ok(shift) = shifts.binary_search_by_key(&route.shift(), |shift| shift.index) else { continue };
            let (class, staying) = (shifts[shift].class, route.visits.iter().filter(|visit| !may_move[visit.task.0]));
            staying.for_each(|visit| wanted[visit.task.0] = class..class + 1);
        }
        let rules = Arc::new(JobRules::new(Arc::clone(&day), &self.places, &shifts, &classes));
        Some(
            Self::unlisted(day, self.places.clone(), (shifts, classes, pools), rules).list(|task| wanted[task].clone()),
        )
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

    fn with_tables(places: Places, tables: Tables, day: Arc<Day>, listing: Listing) -> Self {
        let (shifts, classes, pools) = list_shifts(&day, &places, tables, listing.places);
        let rules = Arc::new(JobRules::new(Arc::clone(&day), &places, &shifts, &classes));
        Self::unlisted(day, places, (shifts, classes, pools), rules).list_within(listing)
    }

    /// The same shifts in other classes, whose jobs may have twins.
    pub(crate) fn with_twins(&self, classes: Vec<Class>, twins: Twins) -> Self {
        let mut shifts = self.shifts.clone();
        for (index, class) in classes.iter().enumerate() {
            class.shifts.iter().for_each(|&shift| shifts[shift].class = index);
        }
        let (day, crew) = (Arc::clone(&self.rest), (shifts, classes, self.pools.clone()));
        let problem = Self::unlisted(day, self.places.clone(), crew, Arc::clone(&self.rules));
        let listing = if self.is_listed() { Listing::QUICK } else { Listing::NOTHING };
        Self { twins: Some(Arc::new(twins)), ..problem }.list_within(listing)
    }

    fn unlisted(day: Arc<Day>, places: Places, (shifts, classes, pools): Crew, rules: Arc<JobRules>) -> Self {
        Self {
            list: JobList::default(),
            on_demand: Some(JobsOnDemand::new(day.tasks.len(), classes.len())),
            listed: OnceLock::new(),
            rules,
            twins: None,
            day_tasks: None,
            links: Links::of_day(&day),
            continuity: ContinuityLists::new(day.continuity.iter().cloned(), day.tasks.len()),
            pools,
            required: day.tasks.iter().map(|task| task.is_required()).collect(),
            idle: Score::of_idle_day(&day),
            rest: Arc::clone(&day),
            day,
            places,
            classes,
            shifts,
        }
    }

    fn list_within(self, listing: Listing) -> Self {
        let (classes, has_legs) = (self.classes.len(), self.classes.iter().all(|class| class.legs.is_listed()));
        if has_legs && self.task_count() * classes <= listing.pairs { self.list(|_| 0..classes) } else { self }
    }

    /// `classes_of` says in which classes the jobs of a task are wanted.
    fn list(mut self, classes_of: impl Fn(usize) -> Range<usize>) -> Self {
        let mut jobs = Vec::new();
        for task in 0..self.task_count() {
            classes_of(task).for_each(|class| self.make_jobs(class, task).for_each(|job| jobs.push(job)));
        }
        let list = JobList::new(jobs, self.task_count(), self.classes.len());
        let shortest = |task| list.of_task(task).into_iter().flatten().map(|job| job.duration).min().unwrap_or(0);
        self.links.find_predecessors(shortest);
        Self { list, on_demand: None, ..self }
    }

    /// About how many jobs it has, from a sample of its tasks.
    pub(crate) fn estimated_jobs(&self) -> usize {
        let step = self.task_count() / SAMPLED_TASKS + 1;
        step * (0..self.task_count()).step_by(step).map(|task| self.each_job(task).count()).sum::<usize>()
    }

    /// The problem with everything listed, unless that is too much. Listing a large one takes seconds.
    pub(crate) fn listed(self: &Arc<Self>) -> Option<Arc<Self>> {
        let list = || Arc::new(Self::with_tables(self.places.clone(), Tables::new(), self.rest.clone(), Listing::ALL));
        match self.is_listed() {
            true => Some(Arc::clone(self)),
            false => self.can_be_listed().then(|| Arc::clone(self.listed.get_or_init(list))),
        }
    }

    /// Under a cap on memory, it is better to do without the list than to end the process.
    fn can_be_listed(&self) -> bool {
        let (jobs, places) = (self.estimated_jobs(), self.places.count());
        let has_memory = || {
            let bytes = (jobs * BYTES_A_JOB).saturating_add(places * places * BYTES_A_LEG);
            std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
        };
        self.listed.get().is_some() || (places <= MOST_LISTED_PLACES && jobs <= MOST_LISTED_JOBS && has_memory())
    }
}
