//! All that is to be planned.

use std::ops::Index;

use serde_json::Value;

use super::{
    Currency, Duration, Leg, Location, LocationIndex, Past, Profile, Progress, ShiftIndex, Task, TaskIndex, Technician,
    TechnicianIndex, Tie,
};

/// In the id of the task that stands for a technician's absence at a place, this lies between their id and its time.
pub(crate) const ABSENCE: &str = " unavailable ";

/// A day's places, crew, tasks and links. Only the readers make one, so every index in it is valid.
///
/// Where technicians have `shifts` it spans up to 35 days, and is still one problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub(crate) name: Option<String>,
    pub(crate) date: Option<String>,
    pub(crate) identity: Option<String>,
    pub(crate) extra: Option<Value>,
    pub(crate) currency: Option<Currency>,
    pub(crate) weights: Weights,
    pub(crate) locations: Vec<Location>,
    pub(crate) profiles: Vec<Profile>,
    pub(crate) technicians: Vec<Technician>,
    pub(crate) tasks: Vec<Task>,
    pub(crate) precedences: Vec<Precedence>,
    pub(crate) same_technician: Vec<Vec<TaskIndex>>,
    pub(crate) together: Vec<Vec<TaskIndex>>,
    pub(crate) continuity: Vec<Continuity>,
    /// The day of the last shift that has hours. [`Day::resolve_shifts`] works it out.
    pub(crate) last_day: u32,
    /// Only the rest of a day has one. No file holds it.
    pub(crate) past: Option<Box<Past>>,
}

impl Day {
    /// What people call it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its date, as `YYYY-MM-DD`.
    pub fn date(&self) -> Option<&str> {
        self.date.as_deref()
    }

    /// What tells its calendar events from those of any other day of its date.
    pub fn identity(&self) -> Option<&str> {
        self.identity.as_deref()
    }

    /// The day with this identity, unless it has one already. Give a new project one that no other can have.
    #[must_use]
    pub fn or_identity(self, identity: &str) -> Self {
        if self.first_day().identity.is_some() {
            return self;
        }
        // All that it may have is the count of the days by which its horizon has moved on.
        let rolled = self.identity().map(|count| format!("/{count}")).unwrap_or_default();
        Self { identity: Some(format!("{identity}{rolled}")), ..self }
    }

    /// The money that its costs, weights and values are in, if they are money.
    pub fn currency(&self) -> Option<Currency> {
        self.currency
    }

    /// Whether it has a currency or anyone's rates, so that what each technician costs is worth showing.
    pub fn is_costed(&self) -> bool {
        self.is_in_money() || self.technicians.iter().any(|who| who.cost_per_km > 0.0)
    }

    /// Whether it has a currency or wages. The costs and weights of any other day are points.
    pub(crate) fn is_in_money(&self) -> bool {
        self.currency.is_some() || self.technicians.iter().any(|who| who.cost_per_hour > 0.0)
    }

    /// An amount for a sentence: `as_money` if there is a currency, and else with up to two decimals.
    pub(crate) fn amount(&self, amount: f64, as_money: fn(Currency, f64) -> String) -> String {
        let plain = || format!("{:.2}", amount + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned();
        self.currency.map_or_else(plain, |currency| as_money(currency, amount))
    }

    /// What doing a task of this value adds to the objective.
    pub fn worth(&self, value: f64) -> f64 {
        self.weights.served * value
    }

    /// Its places.
    pub fn locations(&self) -> &[Location] {
        &self.locations
    }

    /// Its crew, the absent included.
    pub fn technicians(&self) -> &[Technician] {
        &self.technicians
    }

    /// Its tasks.
    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    /// The tasks that wait for others.
    pub fn precedences(&self) -> &[Precedence] {
        &self.precedences
    }

    /// Lists of tasks of which those that are done are done by one technician.
    pub fn same_technician(&self) -> &[Vec<TaskIndex>] {
        &self.same_technician
    }

    /// Lists of tasks that all start at once, each with its own technician, or are all left out.
    pub fn together(&self) -> &[Vec<TaskIndex>] {
        &self.together
    }

    /// Lists of tasks that should be done by few different people.
    pub fn continuity(&self) -> &[Continuity] {
        &self.continuity
    }

    /// What is charged for leaving a task out: its outsourcing, and its deadline as if it were done after the last day.
    pub fn left_out_cost(&self, task: &Task) -> f64 {
        task.outsource_cost + task.delay_cost(self.last_day + 1)
    }

    /// What the plan that leaves out every task is charged: for those tasks, and for contracted hours.
    pub(crate) fn idle_cost(&self) -> f64 {
        let contracts: f64 = self.technicians.iter().map(|who| who.wage(Duration(0))).sum();
        self.tasks.iter().map(|task| self.left_out_cost(task)).sum::<f64>() + contracts
    }

    /// The name of the profile that a technician travels by.
    pub fn profile_name(&self, technician: TechnicianIndex) -> &str {
        &self.profiles[self[technician].profile.0].name
    }

    /// Whether a task is no work, but stands for a sheet's absence at a place.
    pub fn is_absence(&self, task: &Task) -> bool {
        let rest = task.appointment.technician.and_then(|who| task.id.strip_prefix(&self[who].id));
        task.value == 0.0 && rest.is_some_and(|rest| rest.starts_with(ABSENCE))
    }

    /// How far a shift has come when this day begins.
    pub(crate) fn progress(&self, shift: ShiftIndex) -> Progress {
        self.past.as_ref().and_then(|past| past.shifts.get(&shift).copied()).unwrap_or_default()
    }

    /// How much of a technician's next drive may lie before their hours. Someone who is already out has no commute.
    pub(crate) fn early_commute(&self, shift: ShiftIndex) -> Duration {
        match self.progress(shift).done_at {
            Some(_) => Duration(0),
            None => self[shift].commute_before_hours(self.past.as_ref().and_then(|past| past.now)),
        }
    }

    /// What links to past tasks ask of this one.
    pub(crate) fn ties(&self, task: TaskIndex) -> &[Tie] {
        self.past.as_ref().and_then(|past| past.ties.get(&task)).map_or(&[], Vec::as_slice)
    }

    /// A technician's drive, or `None` where there is no way. A leg from or to nowhere is free.
    pub(crate) fn leg(&self, who: &Technician, from: Option<LocationIndex>, to: Option<LocationIndex>) -> Option<Leg> {
        match (from, to) {
            (Some(from), Some(to)) => self.profiles[who.profile.0].travel.leg(&self.locations, from, to),
            _ => Some(Leg::default()),
        }
    }

    /// The time spent at `to` before a task there, when the stop before was `from`.
    pub(crate) fn setup(&self, from: Option<LocationIndex>, to: LocationIndex) -> Duration {
        if from == Some(to) { Duration(0) } else { self[to].setup }
    }
}

impl Index<TaskIndex> for Day {
    type Output = Task;

    fn index(&self, task: TaskIndex) -> &Task {
        &self.tasks[task.0]
    }
}

impl Index<TechnicianIndex> for Day {
    type Output = Technician;

    fn index(&self, technician: TechnicianIndex) -> &Technician {
        &self.technicians[technician.0]
    }
}

impl Index<LocationIndex> for Day {
    type Output = Location;

    fn index(&self, location: LocationIndex) -> &Location {
        &self.locations[location.0]
    }
}

/// What each part of the objective weighs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Weights {
    /// Per unit of value.
    pub(crate) served: f64,
    /// Per minute driven.
    pub(crate) travel: f64,
    /// Per kilometre.
    pub(crate) distance: f64,
    /// Per minute late.
    pub(crate) lateness: f64,
    /// Per level that a technician has beyond what the task needs. The only one that may be negative.
    pub(crate) skill_gap: f64,
    /// Per hour of work, squared and divided by the technician's hours.
    pub(crate) balance: f64,
}

impl Default for Weights {
    fn default() -> Self {
        Self { served: 1.0, travel: 1.0, distance: 0.0, lateness: 1.0, skill_gap: 0.0, balance: 0.0 }
    }
}

/// Tasks, such as the visits to one customer, that cost more for each further technician who does any of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Continuity {
    /// The tasks.
    pub tasks: Vec<TaskIndex>,
    /// Charged for each technician who is not `known`. If nobody is, the first technician is free.
    pub cost: f64,
    /// Those whom the customer has met.
    pub known: Vec<TechnicianIndex>,
}

impl Continuity {
    /// How many are charged for, of the different technicians who do its tasks.
    pub fn new_faces(&self, faces: impl IntoIterator<Item = TechnicianIndex>) -> usize {
        let strangers = faces.into_iter().filter(|who| !self.known.contains(who)).count();
        strangers.saturating_sub(self.known.is_empty().into())
    }
}

/// `then` is done only if `first` is, and starts within the gaps after `first` ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precedence {
    /// The task that is waited for.
    pub first: TaskIndex,
    /// The task that waits.
    pub then: TaskIndex,
    /// The least gap. It may be negative.
    pub min_gap: Duration,
    /// The longest gap, never below the least.
    pub max_gap: Option<Duration>,
}
