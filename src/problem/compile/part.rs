//! A part of a problem: some technicians, their visits and some left-out tasks, as a small problem of its own.
//!
//! Whatever valid plans the parts of one division are given, together they are a valid plan of the whole.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::model::{Continuity, TaskIndex, TechnicianIndex};
use crate::problem::Problem;
use crate::problem::class::Class;
use crate::problem::cost::DutyPool;
use crate::problem::jobs::{Job, JobId, JobList};
use crate::problem::links::ContinuityLists;
use crate::problem::score::Score;
use crate::problem::shift::Shift;
use crate::problem::time::Secs;
use crate::problem::travel::{Legs, Place, Places};

/// Past this many places, a part estimates its legs on demand too.
const MOST_PLACES: usize = 4_000;

/// What a lag to or from another part asks of a task.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Border {
    pub(crate) task: usize,
    /// Whether it is the task's end that must lie `within` these times, not its start.
    pub(crate) is_end: bool,
    pub(crate) within: [Secs; 2],
}

/// All positions are those of the whole problem.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Part {
    /// Ascending, with all the shifts of each of its technicians.
    pub(crate) shifts: Vec<usize>,
    /// Ascending. Their positions here are their numbers in the part's problem.
    pub(crate) tasks: Vec<usize>,
    /// Sorted by task.
    pub(crate) borders: Vec<Border>,
    /// The tasks that a task of another part needs.
    pub(crate) needed: Vec<usize>,
    /// Continuity lists, each with a technician of another part who is its free first face.
    pub(crate) faces: BTreeMap<usize, TechnicianIndex>,
}

impl Part {
    /// The number of a task in the part's problem.
    pub(crate) fn number_of(&self, task: usize) -> Option<usize> {
        self.tasks.binary_search(&task).ok()
    }

    fn within_borders(&self, job: Job) -> Option<Job> {
        let borders = &self.borders[self.borders.partition_point(|border| border.task < job.task())..];
        let task = job.task();
        borders.iter().take_while(|border| border.task == task).try_fold(job, |job, border| {
            let [first, last] = border.within.map(|time| time - if border.is_end { job.duration } else { 0 });
            job.within(first, last)
        })
    }
}

impl Problem {
    /// The problem of a part, with all its jobs listed. Its objective leaves out what no plan of the part can change.
    pub(crate) fn of_part(&self, part: &Part) -> Self {
        let mut parents = Vec::from_iter(part.shifts.iter().map(|&shift| self.shifts[shift].class));
        parents.sort_unstable();
        parents.dedup();
        let bases = parents.iter().flat_map(|&class| [self.classes[class].start, self.classes[class].end]);
        let mut places = Vec::from_iter(part.tasks.iter().map(|&task| self.place_of(task)).chain(bases));
        places.push(Places::NOWHERE);
        places.sort_unstable();
        places.dedup();
        let (shifts, classes, pools) = self.crew_of(part, &parents, &places);
        let mut jobs = Vec::new();
        for (number, &task) in part.tasks.iter().enumerate() {
            let place = position(&places, self.place_of(task)) as Place;
            for (class, &parent) in parents.iter().enumerate() {
                let allowed = self.jobs_of_pair(parent, task).filter_map(|job| part.within_borders(job));
                allowed.for_each(|job| jobs.push(job.renumbered(number, class, place)));
            }
        }
        let mut required = Vec::from_iter(part.tasks.iter().map(|&task| self.required[task]));
        part.needed.iter().for_each(|&task| required[position(&part.tasks, task)] = true);
        Self {
            day: Arc::clone(&self.day),
            rest: Arc::clone(&self.rest),
            places: Places::default(),
            list: JobList::new(jobs, part.tasks.len(), classes.len()),
            on_demand: None,
            listed: OnceLock::new(),
            rules: Arc::clone(&self.rules),
            twins: self.twins.clone(),
            day_tasks: Some(part.tasks.clone()),
            links: self.links.among(part.tasks.len(), |task| part.number_of(task)),
            continuity: self.continuity_of(part),
            idle: Score { missed: required.iter().filter(|&&it| it).count() as u32, objective: 0.0 },
            classes,
            shifts,
            pools,
            required,
        }
    }

    /// `parents` are the classes of the part's shifts, and `places` all that it uses.
    fn crew_of(&self, part: &Part, parents: &[usize], places: &[Place]) -> (Vec<Shift>, Vec<Class>, Vec<DutyPool>) {
        let mut tables = BTreeMap::new();
        let class_of = |&parent: &usize| {
            let class = &self.classes[parent];
            let table = tables.entry(Arc::as_ptr(&class.legs.table));
            let table = Arc::clone(table.or_insert_with(|| Arc::new(class.legs.among(places, MOST_PLACES))));
            let [start, end] = [class.start, class.end].map(|place| position(places, place) as Place);
            Class { shifts: Vec::new(), legs: Legs { table, ..class.legs }, start, end, ..class.clone() }
        };
        let mut classes: Vec<_> = parents.iter().map(class_of).collect();
        // Pools keep their positions. Those of other parts have no shift here, and so cost nothing.
        let mut pools = Vec::from_iter(self.pools.iter().map(|pool| DutyPool { shifts: Vec::new(), ..*pool }));
        let shifts = part.shifts.iter().enumerate().map(|(number, &shift)| {
            let class = position(parents, self.shifts[shift].class);
            classes[class].shifts.push(number);
            classes[class].pools().for_each(|pool| pools[pool].shifts.push(number));
            Shift { class, first_equal: number, ..self.shifts[shift] }
        });
        (shifts.collect(), classes, pools)
    }

    fn continuity_of(&self, part: &Part) -> ContinuityLists {
        let mut lists: BTreeMap<usize, Vec<TaskIndex>> = BTreeMap::new();
        for (number, &task) in part.tasks.iter().enumerate() {
            self.continuity.of_task(task).for_each(|list| lists.entry(list).or_default().push(TaskIndex(number)));
        }
        let lists = lists.into_iter().map(|(list, tasks)| {
            let Continuity { cost, known, .. } = &self.continuity.lists[list];
            Continuity { tasks, cost: *cost, known: known.iter().chain(part.faces.get(&list)).copied().collect() }
        });
        ContinuityLists::new(lists, part.tasks.len())
    }

    /// This problem's job for one of a part's problem.
    pub(crate) fn job_of_part(&self, part: &Part, problem: &Problem, id: JobId) -> Option<JobId> {
        let job = problem.job(id);
        self.job_id(self.shifts[part.shifts[problem.classes[job.class()].shifts[0]]].class, part.tasks[job.task()])
    }
}

fn position<T: Ord>(sorted: &[T], item: T) -> usize {
    sorted.partition_point(|other| *other < item)
}
