//! What if: a day with its plan, edits of both, and a project that keeps them.
//!
//! A [`Scenario`] never changes. An edit or a drop gives a [`Proposal`] of another one, which a [`Project`] accepts.

mod adopt;
mod baseline;
mod booking;
mod change;
mod clock;
mod compare;
mod compiled;
mod edit;
mod file;
mod headline;
mod ids;
mod joint;
mod ledger;
mod lift;
mod lifted;
mod mark;
mod partial;
mod pin;
mod project;
mod promise;
mod proposal;
mod rates;
mod refusal;
mod roll;
mod setting_out;
mod slots;
mod solving;
mod split;
mod squeeze;
mod target;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use adopt::Fork;
pub use baseline::{Baseline, Breach};
pub use booking::{Booking, Offer, Promise};
pub use change::{Change, Placement};
use clock::Clock;
pub use compare::{Comparison, Figures, Judgement};
use compiled::{Compiled, Compiler};
pub use edit::Edit;
pub use file::{read_project, write_project};
use ledger::Ledger;
#[cfg(feature = "sheets")]
pub(crate) use ledger::News;
pub use ledger::{Call, Person};
pub use lifted::Lifted;
pub use mark::Mark;
use partial::Expected;
pub use project::{Project, Revision};
pub use proposal::Proposal;
pub use rates::{Priced, Rates};
pub use refusal::{Refusal, Remedy, WayOut};
use serde_json::Value;
pub use slots::{Cost, Slot, Span};
pub use target::Target;

use crate::check::{StatedPlan, check};
use crate::model::{Day, Schedule, TaskIndex, Time};
use crate::past::{Cut, Split};
use crate::report::Plan;

/// What a changed visit costs once a plan is handed out or under way, unless the user says otherwise.
const USUAL_CHANGE_COST: f64 = 30.0;

/// One version of a day, with a plan that keeps its every rule. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Scenario {
    day: Arc<Day>,
    /// Of the whole day, the past included.
    schedule: Arc<Schedule>,
    clock: Clock,
    /// Proven for this very day, past and number of required tasks left out.
    proof: Proof,
    /// What people have heard, once the plan is handed out.
    ledger: Option<Arc<Ledger>>,
    change_cost: f64,
    compiler: Compiler,
    /// What the caller keeps with this scenario alone. Only a project sets it.
    attachments: Attachments,
    /// In a copy, the main scenario as it was when they parted. Only a project sets it.
    fork: Option<Arc<Fork>>,
}

type Attachments = BTreeMap<String, Arc<Value>>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Proof {
    bound: Option<f64>,
    is_best: bool,
}

impl Scenario {
    /// A day with nothing planned yet, but for what has already happened.
    pub fn new(day: impl Into<Arc<Day>>) -> Self {
        let blank = Self {
            day: day.into(),
            schedule: Arc::default(),
            clock: Clock::default(),
            proof: Proof::default(),
            ledger: None,
            change_cost: USUAL_CHANGE_COST,
            compiler: Compiler::default(),
            attachments: Attachments::new(),
            fork: None,
        };
        let schedule = Split::new(&blank.day, &blank.schedule, Cut::default()).whole(&blank.schedule);
        Self { schedule: Arc::new(schedule), ..blank }
    }

    /// Goes on from a plan, which may be of an earlier version of the day: what no longer fits is repaired. The plan
    /// counts as handed out. A change to it costs `change_cost`, which is by default 0, or 30 with `now`.
    pub fn from_plan(day: impl Into<Arc<Day>>, plan: &StatedPlan, now: Option<Time>, change_cost: Option<f64>) -> Self {
        let blank = Self::new(day);
        let required: Vec<_> = blank.task_indices().filter(|&task| blank.day[task].is_required()).collect();
        Self {
            ledger: Some(Arc::new(Ledger::of(&blank.day, plan))),
            change_cost: change_cost.unwrap_or(if now.is_some() { USUAL_CHANGE_COST } else { 0.0 }),
            ..blank.fitted(plan, now, &required)
        }
    }

    /// The day.
    pub fn day(&self) -> &Arc<Day> {
        &self.day
    }

    /// The plan's decisions.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The time before which the plan is fact.
    pub fn now(&self) -> Option<Time> {
        self.clock.now()
    }

    /// Whether no plan can be better.
    pub fn is_proven(&self) -> bool {
        self.proof.is_best
    }

    /// What a changed visit costs a run of the solver, once the plan is handed out or the day under way.
    pub fn change_cost(&self) -> f64 {
        self.change_cost
    }

    /// The plan with its figures and bound. Its reasons are generic: see [`Scenario::explained_plan`].
    pub fn plan(&self) -> Plan {
        Plan::at(&self.day, &self.schedule, self.proof.bound, self.now())
    }

    /// The same day with another of its schedules and no bound, unless that schedule breaks a rule.
    pub fn with_schedule(&self, schedule: &Schedule) -> Option<Self> {
        let stated = ids::state(&self.day, schedule, self.now())?;
        // The checker does not judge the past, so it lets any early time through.
        let is_sound = schedule.starts().all(|start| start >= Time(0)) && check(&self.day, &stated).faults.is_empty();
        is_sound.then(|| self.with(self.day.clone(), schedule.clone()))
    }

    /// Another day and a schedule of it, with the same ledger and time. No bound carries over.
    fn with(&self, day: Arc<Day>, schedule: Schedule) -> Self {
        Self { day, schedule: Arc::new(schedule), proof: Proof::default(), ..self.clone() }
    }

    /// Another day and time, with as much of `plan` as they allow. Those of `wanted` that are left out get a place if
    /// there is one.
    fn repaired(&self, day: Arc<Day>, plan: &StatedPlan, clock: Clock, wanted: &[TaskIndex]) -> Self {
        let cut = Cut::at(clock.now());
        Self { clock, ..self.repaired_at(cut, day, plan, wanted) }
    }

    /// This day with as much as it allows of a plan from elsewhere, whose past is held to every rule.
    fn fitted(&self, plan: &StatedPlan, now: Option<Time>, wanted: &[TaskIndex]) -> Self {
        Self {
            clock: Clock::at(now),
            ..self.repaired_at(Cut { now, ..Cut::default() }, self.day.clone(), plan, wanted)
        }
    }

    fn repaired_at(&self, mut cut: Cut, day: Arc<Day>, plan: &StatedPlan, wanted: &[TaskIndex]) -> Self {
        let change_cost = if self.weighs_changes() { self.change_cost } else { 0.0 };
        let expected = Arc::new(Expected { starts: self.starts_to_keep(&day, plan), change_cost });
        let (from, wanted) = (ids::resolve(&day, plan), [wanted, &ids::orphans(&day, plan)].concat());
        loop {
            let Compiled { split, problem } = self.compiler.compile(&day, &from, cut.clone());
            let debts = split.debts();
            let owed = debts.iter().filter(|_| cut.is_followed).map(|debt| debt.0);
            let partial =
                partial::repair(&problem, &split.remaining, &Vec::from_iter(owed.chain(wanted.clone())), &expected);
            // Nobody goes on to a visit whose other half has found no place.
            let let_down: Vec<_> =
                debts.iter().filter(|debt| cut.is_followed && partial.who(debt.0.0).is_none()).collect();
            if let_down.is_empty() {
                // What people have heard is not moved to save lateness or overtime. Only a replan weighs that.
                return self.with(day, split.whole(&partial.schedule(expected.starts.clone(), self.ledger.is_some())));
            }
            cut.ruled_out.extend(let_down.iter().map(|debt| debt.1));
        }
    }

    /// Entry `i` is the start that task `i` of `day` waits for: its last one, but none later than people have heard.
    fn starts_to_keep(&self, day: &Day, last: &StatedPlan) -> Vec<Option<Time>> {
        let visits = last.routes.iter().flat_map(|route| &route.visits);
        let last: HashMap<&str, Time> = visits.map(|visit| (&*visit.task, visit.start)).collect();
        let told = self.told_starts();
        let start = |id: &str| match (last.get(id), told.get(id)) {
            // What they heard of another day says nothing of the hour on this one.
            (Some(&last), Some(told)) if day.has_several_days() && told.day() != last.day() => Some(last),
            (last, told) => last.into_iter().chain(told).copied().min(),
        };
        day.tasks.iter().map(|task| start(&task.id)).collect()
    }

    fn stated(&self) -> StatedPlan {
        ids::state(&self.day, &self.schedule, self.now()).expect("a scenario's schedule is of its day")
    }

    fn task_indices(&self) -> impl Iterator<Item = TaskIndex> + use<> {
        (0..self.day.tasks.len()).map(TaskIndex)
    }
}
