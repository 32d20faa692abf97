//! A plan arranged for look-up by the views.

mod missed;
mod shown;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use fieldday::{
    Continuity, Day, Duration, Period, Plan, Route, Scenario, Schedule, ShiftIndex, TaskIndex, Technician,
    TechnicianIndex, Visit,
};

pub use self::shown::Shown;

/// What the user is looking at, in every pane at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// A task, planned or left out.
    Task(TaskIndex),
    /// A technician and their route.
    Technician(TechnicianIndex),
}

impl Selection {
    /// What has the same id in another version of the day.
    pub fn carried(self, from: &Day, to: &Day) -> Option<Self> {
        match self {
            Self::Task(task) => to.find_task(&from.tasks().get(task.0)?.id).map(Self::Task),
            Self::Technician(who) => to.find_technician(&from.technicians().get(who.0)?.id).map(Self::Technician),
        }
    }
}

/// Where a task is in a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// The shift that does it.
    pub shift: ShiftIndex,
    /// How many visits that makes before it.
    pub order: usize,
}

/// One technician on one day: a row of the timetable, or a cell of the grid of all days.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Workday {
    /// Who.
    pub technician: TechnicianIndex,
    /// Which day.
    pub day: u32,
}

/// A route's place in `plan.routes`, and its tasks in the order driven.
type Round = (usize, Vec<TaskIndex>);

/// A day with one of its plans.
pub struct Board {
    /// What it shows.
    pub scenario: Scenario,
    /// The day.
    pub day: Arc<Day>,
    /// The plan's decisions.
    pub schedule: Schedule,
    /// Its figures, with general reasons.
    pub plan: Plan,
    /// The tasks of `plan.unscheduled`, in that order.
    pub left_out: Vec<TaskIndex>,
    /// By technician, and then by the position of the shift.
    rounds: Vec<Vec<Option<Round>>>,
    /// By technician: their shifts in time order, each after its day.
    rotas: Vec<Vec<(u32, ShiftIndex)>>,
    /// By day: from the earliest of the crew's hours to the latest.
    hours: Vec<Option<Period>>,
    /// By day, once it has been looked at.
    left_out_by_day: Vec<OnceLock<Vec<TaskIndex>>>,
    /// By task.
    slots: Vec<Option<Slot>>,
    /// The tasks whose visits are fact.
    past: HashSet<TaskIndex>,
}

impl Board {
    /// Works out a scenario's plan.
    pub fn new(scenario: Scenario) -> Self {
        let (schedule, plan) = (scenario.schedule().clone(), scenario.plan());
        Self::of(scenario, schedule, plan)
    }

    /// Another schedule of the scenario's day, only to be looked at. It may break rules.
    pub fn supposing(scenario: Scenario, schedule: Schedule) -> Self {
        let plan = Plan::new(scenario.day(), &schedule, None);
        Self::of(scenario, schedule, plan)
    }

    fn of(scenario: Scenario, schedule: Schedule, plan: Plan) -> Self {
        let day = scenario.day().clone();
        let tasks: HashMap<_, _> = day.tasks().iter().map(|task| &task.id).zip((0..).map(TaskIndex)).collect();
        let crew: HashMap<_, _> = day.technicians().iter().map(|who| &who.id).zip((0..).map(TechnicianIndex)).collect();
        let mut rounds: Vec<_> = day.technicians().iter().map(|who| vec![None; who.shift_count()]).collect();
        let mut slots = vec![None; day.tasks().len()];
        for (place, route) in plan.routes.iter().enumerate() {
            let shift = ShiftIndex { technician: crew[&route.technician], position: route.shift.unwrap_or(0) };
            let round: Vec<_> = route.visits.iter().map(|visit| tasks[&visit.task]).collect();
            round.iter().enumerate().for_each(|(order, task)| slots[task.0] = Some(Slot { shift, order }));
            rounds[shift.technician.0][shift.position] = Some((place, round));
        }
        let (mut rotas, mut hours) = (vec![Vec::new(); rounds.len()], vec![None; day.day_count() as usize]);
        for shift in day.shifts() {
            rotas[shift.technician.0].push((day.day_of(shift), shift));
            if let Some(all) = hours.get_mut(day.day_of(shift) as usize) {
                *all = cover(all.iter().copied().chain(day[shift].hours.span()));
            }
        }
        for rota in &mut rotas {
            rota.sort_by_key(|&(which, shift)| (which, day[shift].hours.span().map(|hours| hours.from)));
        }
        let left_out_by_day = vec![OnceLock::new(); hours.len()];
        let left_out = plan.unscheduled.iter().map(|entry| tasks[&entry.task]).collect();
        let past = scenario.past().into_iter().collect();
        Self { scenario, day, schedule, plan, left_out, rounds, rotas, hours, left_out_by_day, slots, past }
    }

    /// One of its days, or with `None` all of them.
    pub fn on(&self, day: Option<u32>) -> Shown<'_> {
        Shown { board: self, day }
    }

    /// Whether another board is of the same version of the day, at the same time.
    pub fn has_same_rules(&self, other: &Board) -> bool {
        Arc::ptr_eq(&self.day, &other.day) && self.scenario.now() == other.scenario.now()
    }

    /// Whether a task's visit is fact, and can no longer be moved.
    pub fn is_past(&self, task: TaskIndex) -> bool {
        self.past.contains(&task)
    }

    /// The whole crew, in the day's order.
    pub fn technicians(&self) -> impl Iterator<Item = TechnicianIndex> + use<> {
        (0..self.rounds.len()).map(TechnicianIndex)
    }

    /// Every task, in the day's order.
    pub fn tasks(&self) -> impl Iterator<Item = TaskIndex> + use<> {
        (0..self.slots.len()).map(TaskIndex)
    }

    /// A shift's route, unless it has no task.
    pub fn route(&self, shift: ShiftIndex) -> Option<&Route> {
        self.rounds[shift.technician.0][shift.position].as_ref().map(|&(route, _)| &self.plan.routes[route])
    }

    /// A shift's tasks, in the order driven.
    pub fn tasks_of(&self, shift: ShiftIndex) -> &[TaskIndex] {
        self.rounds[shift.technician.0][shift.position].as_ref().map_or(&[], |(_, tasks)| tasks)
    }

    /// The same, each with its visit.
    pub fn visits_of(&self, shift: ShiftIndex) -> impl Iterator<Item = (TaskIndex, &Visit)> {
        self.tasks_of(shift).iter().copied().zip(self.route(shift).into_iter().flat_map(|route| &route.visits))
    }

    /// The day and the duty of each of a technician's routes.
    pub fn duties(&self, technician: TechnicianIndex) -> Vec<(u32, Duration)> {
        self.on(None).routes_of(technician).map(|(shift, route)| (self.day.day_of(shift), route.totals.duty)).collect()
    }

    /// The different technicians who do the tasks of a list, each with how many of them, the most first.
    pub fn faces(&self, list: &Continuity) -> Vec<(TechnicianIndex, usize)> {
        let mut crew: Vec<_> = list.tasks.iter().filter_map(|&task| Some(self.slot(task)?.shift.technician)).collect();
        crew.sort_unstable();
        let mut faces: Vec<_> = crew.chunk_by(|one, other| one == other).map(|same| (same[0], same.len())).collect();
        faces.sort_by_key(|&(_, visits)| std::cmp::Reverse(visits));
        faces
    }

    /// How many different technicians a client sees, on average over those with continuity who have a visit.
    pub fn faces_a_client(&self) -> Option<f64> {
        let faces = self.day.continuity().iter().map(|list| self.faces(list).len());
        let seen: Vec<_> = faces.filter(|&faces| faces > 0).collect();
        (!seen.is_empty()).then(|| seen.iter().sum::<usize>() as f64 / seen.len() as f64)
    }

    /// Where a task is, unless it is left out.
    pub fn slot(&self, task: TaskIndex) -> Option<Slot> {
        self.slots[task.0]
    }

    /// Who does a task and when, unless it is left out.
    pub fn visit(&self, task: TaskIndex) -> Option<(TechnicianIndex, &Visit)> {
        let Slot { shift, order } = self.slot(task)?;
        Some((shift.technician, &self.route(shift)?.visits[order]))
    }

    /// The day of the shift that does a task, unless it is left out.
    pub fn day_of(&self, task: TaskIndex) -> Option<u32> {
        Some(self.day.day_of(self.slot(task)?.shift))
    }

    /// The day that the time now lies on, or else the first.
    pub fn today(&self) -> u32 {
        self.scenario.now().map_or(0, |now| now.day().min(self.day.day_count() - 1))
    }

    /// The day to show in place of one of an earlier board: that of the same date, unless the time now has moved to
    /// another day.
    pub fn carried_day(&self, old: &Board, shown: Option<u32>) -> Option<u32> {
        let (shown, mut days) = (shown?, 0..self.day.day_count());
        if self.day.date_of(0) != old.day.date_of(0) {
            return Some(days.find(|&day| self.day.date_of(day) == old.day.date_of(shown)).unwrap_or(0));
        }
        let has_left = self.scenario.now().is_some_and(|now| !self.on(Some(shown)).has_time(now));
        let has_moved = has_left && self.today() != old.today();
        Some(if has_moved { self.today() } else { shown })
    }
}

/// The hours of a shift, less those for which the technician is off.
pub(crate) fn working_time(who: &Technician) -> Duration {
    let end = |hours: &Period| who.off().map_or(hours.to, |off| off.clamp(hours.from, hours.to));
    who.hours.iter().map(|hours| end(hours) - hours.from).sum()
}

pub(crate) fn cover(periods: impl Iterator<Item = Period>) -> Option<Period> {
    periods.reduce(|all, next| Period { from: all.from.min(next.from), to: all.to.max(next.to) })
}

/// The hue of a technician's colour, in degrees. Golden-ratio steps keep neighbours apart; red is for faults.
pub fn hue(technician: TechnicianIndex) -> f64 {
    55.0 + (200.0 + 110.8 * technician.0 as f64) % 290.0
}
