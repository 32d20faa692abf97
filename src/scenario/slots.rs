//! Where a task can go, and what each place costs.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::partial::{Among, Hold, PartialPlan, Totals};
use super::{Scenario, ids};
use crate::check::{Rule, StatedPlan, check};
use crate::model::{Day, Duration, Period, ShiftIndex, TaskIndex, TechnicianIndex, Time};
use crate::past::{Cut, Split};
use crate::problem::{FOREVER, Secs};

/// Planners choose times to five minutes.
pub(super) const STEP: Secs = 300;
/// Links and breaks together can, rarely, forbid a start between two legal ones. Ruling that out times all tied routes
/// at every step, which is quick enough for a drag only on a day of at most so many tasks.
const MOST_TASKS_FOR_EVERY_STEP: usize = 30;

/// What a change does to a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cost {
    /// What the objective gains.
    pub change: f64,
    /// How much more is driven. It is negative where less is.
    pub driving: Duration,
    /// How much more lateness there is.
    pub lateness: Duration,
    /// On a day with a currency, how much more it costs, with what is charged for the tasks left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub money: Option<f64>,
}

/// A place for a task.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slot {
    /// Who would do it.
    pub technician: TechnicianIndex,
    /// When it would start.
    pub start: Time,
    /// What taking it does to the plan.
    pub cost: Cost,
    /// In which of their shifts.
    pub shift: ShiftIndex,
    /// The day of that shift.
    pub day: u32,
    /// Whether continuity would charge for them, as someone whom this customer does not otherwise see.
    pub is_new_face: bool,
}

/// A stretch of one route in which a task may start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// Its first start, with the cost there.
    pub first: Slot,
    /// Its first and last start. Both are legal, as is each multiple of five minutes between them, but for rare
    /// clashes of links with breaks on a large day.
    pub starts: Period,
}

impl Slot {
    /// The task's visit in `partial`, with the cost since `before`.
    pub(super) fn of(partial: &PartialPlan, task: usize, before: Totals) -> Option<Self> {
        let ((shift, start), after, day) = (partial.visit(task)?, partial.totals(), &partial.problem().rest);
        let cost = Cost {
            change: after.value - before.value,
            driving: Duration(after.driving - before.driving),
            lateness: Duration(after.lateness - before.lateness),
            money: day.currency.map(|_| after.worth - before.worth - (after.value - before.value)),
        };
        let continuity = &partial.problem().continuity;
        let is_new_face = continuity.of_task(task).map(|list| &continuity.lists[list]).any(|list| {
            let others = list.tasks.iter().filter(|other| other.0 != task).filter_map(|other| partial.who(other.0));
            let faces = |faces: BTreeSet<_>| list.new_faces(faces);
            faces(others.clone().chain([shift.technician]).collect()) > faces(others.collect())
        });
        let (technician, start) = (shift.technician, Time(start.into()));
        Some(Self { technician, start, cost, shift, day: day.day_of(shift), is_new_face })
    }
}

impl Scenario {
    /// The [`slots`](Scenario::slots) of a task in a plan as it is stated. Only what no longer fits the day is repaired.
    pub fn slots_in(day: impl Into<Arc<Day>>, plan: &StatedPlan, task: TaskIndex, now: Option<Time>) -> Vec<Slot> {
        let (blank, mut plan) = (Self::new(day), StatedPlan { now, ..plan.clone() });
        // A repair would make room for a required task, and so offer it a place that is not free.
        let is_misfit = check(&blank.day, &plan).faults.iter().any(|fault| fault.rule != Rule::Claim);
        if is_misfit
            && !Split::new(&blank.day, &ids::resolve(&blank.day, &plan), Cut { now, ..Cut::default() }).is_past(task)
            && !blank.is_needed(task)
        {
            plan.routes.iter_mut().for_each(|route| route.visits.retain(|visit| visit.task != blank.day[task].id));
        }
        blank.fitted(&plan, now, &[]).slots(task)
    }

    /// Where a task can go with nothing else reassigned, reordered or dropped, best first: one slot for each place in
    /// a route. The task's own visit is taken out first, and costs count from there. Times may shift.
    pub fn slots(&self, task: TaskIndex) -> Vec<Slot> {
        let compiled = self.compiled();
        let Some(mut partial) = PartialPlan::of(&compiled.problem, &compiled.split.remaining) else {
            return Vec::new();
        };
        if !partial.missing_for(task.0).is_empty() {
            return Vec::new();
        }
        let (among, before) = (partial.lift(task.0).map_or(Among::ALL, Among::shift), partial.totals());
        partial.openings(task.0, among).filter_map(|partial| Slot::of(&partial, task.0, before)).collect()
    }
}

impl PartialPlan {
    /// Takes a task out. Gives its shift if that route cannot do without it, so that it must go back there.
    pub(super) fn lift(&mut self, task: usize) -> Option<ShiftIndex> {
        let shift = self.shift_index(task).filter(|_| self.remove(task).is_none());
        self.tear_out(task);
        shift
    }

    /// The first start from `from` on that a task could have in its place. Its own start is the cheapest, which may be
    /// later, and must not be before `from`.
    pub(super) fn first_start(&self, task: usize, from: Secs) -> Option<Secs> {
        let (mut too_early, mut allowed) = (from - 1, self.visit(task)?.1);
        let mut probe = allowed - 1;
        while allowed - too_early > 1 {
            *(if self.allows(Hold { task, from, to: probe }, true) { &mut allowed } else { &mut too_early }) = probe;
            probe = too_early.midpoint(allowed);
        }
        Some(allowed)
    }

    /// The stretches in which a task that has a place may start, with nothing reordered.
    pub(super) fn legal_starts(&self, task: usize) -> Vec<Period> {
        let Some(earliest) = self.first_start(task, 0) else { return Vec::new() };
        // The last multiple of five minutes from which the task can still start.
        let latest_step = |heeds_links, mut too_late: Secs| {
            let mut allowed = earliest / STEP;
            let mut probe = too_late - 1;
            while too_late - allowed > 1 {
                let is_allowed = self.allows(Hold { task, from: probe * STEP, to: FOREVER }, heeds_links);
                *(if is_allowed { &mut allowed } else { &mut too_late }) = probe;
                probe = allowed.midpoint(too_late);
            }
            allowed
        };
        // Links are slow to heed and seldom bind, so they are first tried at the route's own limit.
        let last_step = latest_step(true, latest_step(false, FOREVER / STEP) + 1);
        let at = |start: Secs| Period { from: Time(start.into()), to: Time(start.into()) };
        let (mut periods, mut follows_legal) = (vec![at(earliest)], true);
        let heeds_links = self.problem().task_count() <= MOST_TASKS_FOR_EVERY_STEP
            && self.problem().classes.iter().any(|class| !class.breaks.list.is_empty());
        for start in (earliest / STEP + 1..=last_step).map(|step| step * STEP) {
            let is_legal = self.allows(Hold { task, from: start, to: start }, heeds_links);
            match periods.last_mut() {
                Some(period) if is_legal && follows_legal => period.to = at(start).to,
                _ => periods.extend(is_legal.then(|| at(start))),
            }
            follows_legal = is_legal;
        }
        periods
    }
}
