//! A task in the planner's hand: out of its route, on its way to another place.

use std::sync::Arc;

use serde_json::json;

use super::partial::{Companion, Hold, PartialPlan, Totals};
use super::{Edit, Proposal, Refusal, Scenario, Slot, Span, ids};
use crate::model::{Day, Duration, Fixing, Period, ScheduledVisit, TaskIndex, TechnicianIndex, Time};
use crate::past::Split;

/// For one place of a task, so many placings of the tasks that go with it are shown.
const MOST_COMPLETIONS: usize = 3;

/// Where a task is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    /// On whose row.
    pub technician: TechnicianIndex,
    /// At what start. `None`: in their best slot.
    pub start: Option<Time>,
}

impl Target {
    /// This technician, at this start or in their best slot.
    pub fn new(technician: TechnicianIndex, start: Option<Time>) -> Self {
        Self { technician, start }
    }
}

/// A task taken out of its plan, with those that start together with it. Nothing changes until a drop is accepted.
pub struct Lifted {
    pub(super) scenario: Scenario,
    pub(super) task: TaskIndex,
    /// The task and its partners.
    pub(super) group: Vec<TaskIndex>,
    /// The whole day, with the task free to go anywhere that its rules allow.
    pub(super) day: Arc<Day>,
    pub(super) split: Split,
    /// The rest of that day without the task and its companions.
    pub(super) partial: PartialPlan,
    pub(super) companions: Vec<Companion>,
    /// The technician whose route cannot be driven without the task.
    pub(super) bound_to: Option<TechnicianIndex>,
    /// Whether a drop pins the task where it lands.
    pub(super) pins: bool,
    before: Totals,
}

impl Scenario {
    /// Takes a task in hand, whether it is planned or left out.
    ///
    /// # Errors
    ///
    /// Its visit is already fact.
    pub fn lift(&self, task: TaskIndex) -> Result<Lifted, Refusal> {
        self.lift_from(self.freed(&self.day, task), task, true)
    }

    /// Gives a task another duration, at its present start if it can keep that.
    ///
    /// # Errors
    ///
    /// It no longer fits where it is, or its visit is already fact.
    pub fn resize(&self, task: TaskIndex, duration: Duration) -> Result<Proposal, Refusal> {
        let edit = Edit::Task(self.day[task].id.clone(), json!({"duration": duration.to_string()}));
        let Some((technician, start)) = ids::visit_of(&self.schedule, task) else { return Ok(self.propose(&edit)?) };
        if !(0..=Time::LATEST.0).contains(&duration.0) {
            return Err(Refusal::because("A duration must be from nothing to 35 days."));
        }
        let mut day = Day::clone(&self.day);
        day.tasks[task.0].duration = duration;
        self.lift_from(Arc::new(day), task, false)?.put(Target::new(technician, Some(start)))
    }

    /// Marks a task as not for today, so that solving does not bring it back.
    ///
    /// # Errors
    ///
    /// Other visits would go with it, or its visit is already fact.
    pub fn leave_out(&self, task: TaskIndex) -> Result<Proposal, Refusal> {
        self.refuse_past(&self.split(), task)?;
        Refusal::unless_alone(self.put_off(task), &self.day, task)
    }

    pub(super) fn put_off(&self, task: TaskIndex) -> Proposal {
        let mut day = Day::clone(&self.day);
        for half in self.day.joint_visit(task) {
            (day.tasks[half.0].skip, day.tasks[half.0].pin) = (true, Fixing::default());
        }
        self.leading_to(self.repaired(Arc::new(day), &self.stated(), self.clock.clone(), &[]))
    }

    /// `day` with the task's pin and its visit's skip lifted, and the pinned starts of those that start with it.
    pub(super) fn freed(&self, day: &Arc<Day>, task: TaskIndex) -> Arc<Day> {
        let mut day = day.clone();
        if day[task].pin.is_set() {
            Arc::make_mut(&mut day).tasks[task.0].pin = Fixing::default();
        }
        for half in day.joint_visit(task) {
            if day[half].skip {
                Arc::make_mut(&mut day).tasks[half.0].skip = false;
            }
        }
        for partner in partners(&day, task) {
            if day[partner].pin.start.is_some() {
                Arc::make_mut(&mut day).tasks[partner.0].pin.start = None;
            }
        }
        day
    }

    /// `day` is a version of this one with the same technicians, and the same tasks or more.
    pub(super) fn lift_from(&self, day: Arc<Day>, task: TaskIndex, pins: bool) -> Result<Lifted, Refusal> {
        let present = self.compiled();
        if task.0 < self.day.tasks.len() {
            self.refuse_past(&present.split, task)?;
        }
        let before = PartialPlan::as_timed(&present.problem, &present.split.remaining).map(|partial| partial.totals());
        let compiled = self.compiler.compile(&day, &self.schedule, self.cut());
        let (problem, remaining) = (&compiled.problem, &compiled.split.remaining);
        let group: Vec<_> = partners(&day, task).into_iter().chain([task]).collect();
        // Without the task's pin, nobody may be left to meet a partner who has set off. That visit stays all the same.
        for &partner in group.iter().filter(|&&it| it.0 < self.day.tasks.len() && !compiled.split.is_past(it)) {
            self.refuse_past(&present.split, partner)?;
        }

        let mut others = remaining.clone();
        others.routes.iter_mut().for_each(|route| route.visits.retain(|visit| !group.contains(&visit.task)));
        let (partial, bound_to) = match (PartialPlan::of(problem, &others), PartialPlan::of(problem, remaining)) {
            (Some(partial), _) => (partial, None),
            (None, Some(mut partial)) => {
                let bound_to = partial.lift(task.0);
                (partial, bound_to)
            }
            (None, None) => return Err(Refusal::because("Its route depends on it as it is. Edit the task instead.")),
        };
        let former = |task: usize| ids::visit_of(remaining, TaskIndex(task)).map(|(technician, _)| technician);
        let companions = partial.missing_for(task.0).into_iter().map(|task| (task, former(task))).collect();
        let (scenario, before) = (self.clone(), before.unwrap_or_default());
        Ok(Lifted { scenario, task, group, day, split: compiled.split, partial, companions, bound_to, pins, before })
    }

    fn refuse_past(&self, split: &Split, task: TaskIndex) -> Result<(), Refusal> {
        match split.is_past(task) {
            true => {
                Err(Refusal::because(format!("{} is under way or over, so it stays as it is.", self.day[task].label())))
            }
            false => Ok(()),
        }
    }
}

impl Lifted {
    /// Every stretch in which the task may start, with no other visit reassigned, reordered or dropped.
    pub fn spans(&self) -> Vec<Span> {
        let mut spans = Vec::new();
        for partial in self.placings(&self.partial, None) {
            let slot_at = |start: Time| match self.slot(&partial).filter(|slot| slot.start == start) {
                Some(slot) => Some(slot),
                None => self.slot(&partial.shifted(self.hold(start))?),
            };
            let periods = partial.legal_starts(self.task.0).into_iter();
            spans.extend(periods.filter_map(|starts| Some(Span { first: slot_at(starts.from)?, starts })));
        }
        spans
    }

    /// Where a drop would land and what it would cost, unless it would be refused.
    pub fn preview(&self, target: Target) -> Option<Slot> {
        self.slot(&self.landing(target)?)
    }

    /// Drops the task. Along its own row that pins its start, and on another its technician.
    ///
    /// # Errors
    ///
    /// Names the rules that the drop would break, and the ways out.
    pub fn put(&self, target: Target) -> Result<Proposal, Refusal> {
        match self.landing(target) {
            Some(partial) => Ok(self.scenario.leading_to(self.settled(&partial, target))),
            None => Err(self.refusal(target)),
        }
    }

    /// Each free place of the task, with places for its companions.
    pub(super) fn placings(&self, from: &PartialPlan, only: Option<TechnicianIndex>) -> Vec<PartialPlan> {
        if only.zip(self.bound_to).is_some_and(|(only, bound_to)| only != bound_to) {
            return Vec::new();
        }
        let openings = from.openings(self.task.0, only.or(self.bound_to));
        openings.flat_map(|partial| partial.completions(&self.companions, MOST_COMPLETIONS)).collect()
    }

    /// A drop at a time lands between the visits that it was dropped between, or as near there as fits.
    pub(super) fn landing(&self, target: Target) -> Option<PartialPlan> {
        let natural = target.start.map(|start| self.position_at(target.technician, start));
        let distance =
            |partial: &PartialPlan| natural.zip(partial.position(self.task.0)).map(|(one, other)| one.abs_diff(other));
        let placings = self.placings(&self.held_at(target.start), Some(target.technician));
        placings.into_iter().min_by(|a, b| distance(a).cmp(&distance(b)).then(a.rank(b)))
    }

    /// The technician's visits that are not in hand.
    pub(super) fn visits_of(&self, technician: TechnicianIndex) -> Vec<ScheduledVisit> {
        let routes = self.split.remaining.routes.iter().filter(|route| route.technician == technician);
        routes.flat_map(|route| &route.visits).copied().filter(|visit| !self.group.contains(&visit.task)).collect()
    }

    /// A task dropped at `start` comes after the visits that are half done by then.
    pub(super) fn position_at(&self, technician: TechnicianIndex, start: Time) -> usize {
        let middle = |visit: &ScheduledVisit| visit.start + Duration(self.day[visit.task].duration.0 / 2);
        self.visits_of(technician).iter().take_while(|visit| middle(visit) <= start).count()
    }

    /// The tasks that start together with the one in hand.
    pub fn partners(&self) -> impl Iterator<Item = TaskIndex> {
        self.group.iter().copied().filter(|&task| task != self.task)
    }

    pub(super) fn held_at(&self, start: Option<Time>) -> PartialPlan {
        start.map_or_else(|| self.partial.clone(), |start| self.partial.holding(self.hold(start)))
    }

    pub(super) fn hold(&self, start: Time) -> Hold {
        self.hold_within(Period { from: start, to: start })
    }

    pub(super) fn slot(&self, partial: &PartialPlan) -> Option<Slot> {
        Slot::of(partial, self.task.0, self.before)
    }

    /// The scenario with the task where `partial` has it, and pinned as a drop on `target` asks.
    pub(super) fn settled(&self, partial: &PartialPlan, target: Target) -> Scenario {
        self.settled_with(partial, |day, technician, start| {
            if self.pins {
                let was = self.scenario.day[self.task].pin;
                let former = ids::visit_of(&self.scenario.schedule, self.task).map(|(technician, _)| technician);
                let is_along_row = former == Some(technician) && target.start.is_some();
                day.tasks[self.task.0].pin = Fixing {
                    technician: (!is_along_row || was.technician.is_some()).then_some(technician),
                    start: (is_along_row || (was.start.is_some() && target.start.is_some())).then_some(start),
                };
            }
        })
    }

    /// The scenario with the task where `partial` has it, after `fix` has recorded that visit in the day.
    pub(super) fn settled_with(
        &self,
        partial: &PartialPlan,
        fix: impl FnOnce(&mut Day, TechnicianIndex, Time),
    ) -> Scenario {
        let mut starts = self.scenario.starts_to_keep(&self.day, &self.scenario.stated());
        // What comes into the plan starts where it was shown.
        for task in self.companions.iter().map(|companion| companion.0).chain([self.task.0]) {
            starts[task].get_or_insert(Time(0));
        }
        let rest = partial.schedule(starts, false);
        let mut day = Day::clone(&self.day);
        if let Some((technician, start)) = ids::visit_of(&rest, self.task) {
            let was_pinned =
                |partner: &TaskIndex| self.scenario.day.tasks.get(partner.0).is_some_and(|was| was.pin.start.is_some());
            for partner in self.partners().filter(was_pinned) {
                day.tasks[partner.0].pin.start = Some(start);
            }
            fix(&mut day, technician, start);
        }
        self.scenario.with(Arc::new(day), self.split.whole(&rest))
    }
}

/// The other tasks that start together with this one, at any remove.
fn partners(day: &Day, task: TaskIndex) -> Vec<TaskIndex> {
    let team = day.teams().into_iter().find(|team| team.contains(&task));
    team.into_iter().flatten().filter(|&other| other != task).collect()
}
