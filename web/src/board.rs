//! A plan arranged for look-up by the views.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use fieldday::{Day, Period, Plan, Route, Scenario, Schedule, TaskIndex, TechnicianIndex, Totals, Visit};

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
    /// Who does it.
    pub technician: TechnicianIndex,
    /// How many visits they make before it.
    pub order: usize,
}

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
    /// By technician: their place in `plan.routes`, and their tasks in the order driven.
    rounds: Vec<Option<(usize, Vec<TaskIndex>)>>,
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
        let routes: HashMap<_, _> = plan.routes.iter().map(|route| &route.technician).zip(0..).collect();
        let round =
            |&route: &usize| (route, plan.routes[route].visits.iter().map(|visit| tasks[&visit.task]).collect());
        let rounds: Vec<Option<(_, Vec<_>)>> =
            day.technicians().iter().map(|who| routes.get(&who.id).map(round)).collect();
        let mut slots = vec![None; day.tasks().len()];
        for (technician, round) in rounds.iter().enumerate() {
            for (order, task) in round.iter().flat_map(|(_, tasks)| tasks).enumerate() {
                slots[task.0] = Some(Slot { technician: TechnicianIndex(technician), order });
            }
        }
        let left_out = plan.unscheduled.iter().map(|entry| tasks[&entry.task]).collect();
        let past = scenario.past().into_iter().collect();
        Self { scenario, day, schedule, plan, left_out, rounds, slots, past }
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

    /// A technician's route, unless they stay at home.
    pub fn route(&self, technician: TechnicianIndex) -> Option<&Route> {
        self.rounds[technician.0].as_ref().map(|&(route, _)| &self.plan.routes[route])
    }

    /// A technician's tasks, in the order driven.
    pub fn tasks_of(&self, technician: TechnicianIndex) -> &[TaskIndex] {
        self.rounds[technician.0].as_ref().map_or(&[], |(_, tasks)| tasks)
    }

    /// The same, each with its visit.
    pub fn visits_of(&self, technician: TechnicianIndex) -> impl Iterator<Item = (TaskIndex, &Visit)> {
        self.tasks_of(technician)
            .iter()
            .copied()
            .zip(self.route(technician).into_iter().flat_map(|route| &route.visits))
    }

    /// Where a task is, unless it is left out.
    pub fn slot(&self, task: TaskIndex) -> Option<Slot> {
        self.slots[task.0]
    }

    /// Who does a task and when, unless it is left out.
    pub fn visit(&self, task: TaskIndex) -> Option<(TechnicianIndex, &Visit)> {
        let Slot { technician, order } = self.slot(task)?;
        Some((technician, &self.route(technician)?.visits[order]))
    }

    /// The day of the shift that does a task, unless it is left out.
    pub fn day_of(&self, task: TaskIndex) -> Option<u32> {
        self.visit(task).map(|(who, visit)| self.day.day_of(self.day.shift_at(who, visit.start)))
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
        let has_moved = self.scenario.now().is_some() && self.today() != old.today();
        Some(if has_moved { self.today() } else { shown })
    }

    /// Whose route a selection is about.
    pub fn technician_of(&self, selection: Selection) -> Option<TechnicianIndex> {
        match selection {
            Selection::Task(task) => Some(self.slot(task)?.technician),
            Selection::Technician(technician) => Some(technician),
        }
    }

    /// The required tasks that are left out.
    pub fn missing(&self) -> impl Iterator<Item = TaskIndex> {
        self.left_out.iter().copied().filter(|&task| self.day[task].is_required())
    }

    /// The first task left out that is required, or else the first that has an appointment.
    pub fn first_promise_left_out(&self) -> Option<TaskIndex> {
        let wanted = self.left_out.iter().zip(&self.plan.unscheduled).filter(|&(&task, _)| !self.day[task].skip);
        let promised = wanted.filter(|&(&task, entry)| entry.required || self.day[task].appointment.is_set());
        promised.min_by_key(|(_, entry)| !entry.required).map(|(&task, _)| task)
    }

    /// How many tasks end after they are due.
    pub fn late_count(&self) -> usize {
        self.plan.routes.iter().flat_map(|route| &route.visits).filter(|visit| visit.lateness.0 > 0).count()
    }

    /// One of the routes' totals, summed.
    pub fn total<T: std::iter::Sum>(&self, figure: impl Fn(&Totals) -> T) -> T {
        self.plan.routes.iter().map(|route| figure(&route.totals)).sum()
    }

    /// From the first thing that anyone does to the last.
    pub fn work(&self) -> Option<Period> {
        cover(self.plan.routes.iter().flat_map(|route| {
            let breaks = route.breaks.iter().map(|rest| Period { from: rest.start, to: rest.end });
            breaks.chain([Period { from: route.leave, to: route.back }])
        }))
    }

    /// From the earliest of the crew's hours to the latest.
    pub fn hours(&self) -> Option<Period> {
        cover(self.day.technicians().iter().filter_map(|who| who.hours.span()))
    }
}

pub(crate) fn cover(periods: impl Iterator<Item = Period>) -> Option<Period> {
    periods.reduce(|all, next| Period { from: all.from.min(next.from), to: all.to.max(next.to) })
}

/// The hue of a technician's colour, in degrees. Golden-ratio steps keep neighbours apart; red is for faults.
pub fn hue(technician: TechnicianIndex) -> f64 {
    55.0 + (200.0 + 110.8 * technician.0 as f64) % 290.0
}
