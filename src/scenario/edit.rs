//! Edits of a day, each followed by a local repair of its plan.

use std::collections::HashSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::partial::PartialPlan;
use super::{Clock, Compiled, Mark, Proposal, Rates, Scenario, ids};
use crate::format::{InputErrors, List, Patch};
use crate::model::{Actual, Day, TaskIndex, Time};

/// A change to a day. Tasks, technicians and locations are named by their ids, and keys are those of the day file, so
/// an edit is judged by the file's rules and gets its errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Gives keys to a task, which is added if the id is new. Each key is replaced whole; `null` restores its default.
    /// In a [visit for several](Day::joint_visit), the other tasks follow its place, times and report.
    Task(String, Value),
    /// The same for a technician.
    Technician(String, Value),
    /// The same for a location. Where the day has matrices, a new or moved one gets estimates and a warning.
    Location(String, Value),
    /// Merges keys into the day itself: `weights` and `travel` key by key, the lists of links whole.
    Day(Value),
    /// Removes a task and its links, unless it has a report.
    RemoveTask(String),
    /// Removes a technician, and their name from pins, appointments, bans and bonuses. One who has begun a visit stays.
    RemoveTechnician(String),
    /// Pins each visit of a technician to them and to its start, and gives them no other task.
    Lock(String),
    /// Undoes that, lifting the pins of their visits.
    Unlock(String),
    /// Records what became of a task's visit. The time now moves up to it, for as long as the report stands.
    Mark(String, Mark),
    /// Sets the time before which the plan is fact.
    Now(Option<Time>),
    /// Sets what a changed visit costs.
    ChangeCost(f64),
    /// Takes another version of the day. The plan and the reports are matched to it by ids.
    Replace(Arc<Day>),
    /// Several as one. A `Replace` among them comes first, and then any `Rates`; locks and marks go by the plan as it
    /// was before.
    All(Vec<Edit>),
    /// Puts the day in money, as [`Rates::apply`] does. The cost of a change is converted with the other costs.
    Rates(Rates),
}

impl Edit {
    /// The edits that it is made of, in order.
    fn parts(&self) -> Vec<&Edit> {
        match self {
            Self::All(edits) => edits.iter().flat_map(Self::parts).collect(),
            edit => vec![edit],
        }
    }
}

/// A day and its settings after an edit, before the plan is repaired.
pub(super) struct Edited {
    pub(super) day: Arc<Day>,
    pub(super) warnings: Vec<String>,
    pub(super) clock: Clock,
    change_cost: f64,
}

impl Edited {
    fn price(&mut self, rates: &Rates) -> Result<(), InputErrors> {
        let priced = rates.apply(&self.day)?;
        self.change_cost = priced.converted(self.change_cost);
        self.warnings.extend(priced.warnings);
        if priced.day != *self.day {
            self.day = Arc::new(priced.day);
        }
        Ok(())
    }
}

impl Scenario {
    /// What the edit would do. Visits keep their technician and time where they can; those that no longer fit, and
    /// tasks that the edit names, go where there is a free slot. Only a required task displaces another.
    ///
    /// # Errors
    ///
    /// Gives all that would be wrong with the day.
    pub fn propose(&self, edit: &Edit) -> Result<Proposal, InputErrors> {
        let Edited { day, warnings, clock, change_cost } = self.edited(edit)?;
        let kept = Arc::ptr_eq(&day, &self.day).then(|| self.unchanged_at(&clock)).flatten();
        let mut next =
            kept.unwrap_or_else(|| self.repaired(day.clone(), &self.stated(), clock, &self.wanted(edit, &day)));
        next.change_cost = change_cost;
        let mut proposal = self.leading_to(next);
        proposal.warnings = warnings;
        proposal.warn_of_missed_breaks();
        Ok(proposal)
    }

    /// This very plan at another time, if it can still be kept.
    fn unchanged_at(&self, clock: &Clock) -> Option<Self> {
        let next = Self { clock: clock.clone(), ..self.clone() };
        if next.now() == self.now() {
            return Some(next);
        }
        let next = next.with_schedule(&self.schedule)?;
        let Compiled { split, problem } = next.compiled();
        let partial = PartialPlan::as_timed(&problem, &split.remaining)?;
        let mut to_come = split.remaining.routes.iter().flat_map(|route| &route.visits);
        to_come.all(|visit| partial.who(visit.task.0).is_some() && Some(visit.start) >= next.now()).then_some(next)
    }

    pub(super) fn edited(&self, edit: &Edit) -> Result<Edited, InputErrors> {
        let parts = edit.parts();
        let replacement =
            parts.iter().rev().find_map(|edit| if let Edit::Replace(day) = edit { Some(day) } else { None });
        let day = replacement.map_or_else(|| self.day.clone(), |day| self.with_reports(day));
        let mut edited = Edited { day, warnings: Vec::new(), clock: self.clock.clone(), change_cost: self.change_cost };
        for edit in &parts {
            if let Edit::Rates(rates) = edit {
                edited.price(rates)?;
            }
        }
        let base = &edited.day.clone();
        let mut patch = None;
        for edit in parts {
            match *edit {
                Edit::Now(now) if now.is_some_and(|now| !(Time(0)..=Time::LATEST).contains(&now)) => {
                    return Err(InputErrors::one("the time now must be from the day's midnight to 35 days later."));
                }
                Edit::Now(now) => edited.clock = Clock::at(now),
                Edit::ChangeCost(cost) if (0.0..=1e15).contains(&cost) => edited.change_cost = cost,
                Edit::ChangeCost(cost) => {
                    return Err(InputErrors::one(format!(
                        "the cost of a change is {cost}, but must be from 0 to 1e15."
                    )));
                }
                Edit::Replace(_) | Edit::Rates(_) => {}
                _ => self.patch(patch.get_or_insert_with(|| Patch::new(base)), edit, &mut edited.clock)?,
            }
        }
        if let Some(read) = patch.map(Patch::finish).transpose()? {
            edited.warnings.extend(read.warnings);
            if read.day != **base {
                edited.day = Arc::new(read.day.with_notes_following(base));
            }
        }
        if !Arc::ptr_eq(&edited.day, &self.day) {
            if !edited.day.together.is_empty() {
                self.keep_visits_whole(Arc::make_mut(&mut edited.day));
            }
            self.keep_facts(&edited.day)?;
            edited.clock.follow(&edited.day);
        }
        Ok(edited)
    }

    fn patch(&self, patch: &mut Patch<'_>, edit: &Edit, clock: &mut Clock) -> Result<(), InputErrors> {
        match edit {
            Edit::Task(id, keys) => {
                if let Some(holder) = self.lock_broken_by(id, keys) {
                    patch.set(List::Technicians, holder, &json!({"locked": false}))?;
                }
                patch.set(List::Tasks, id, keys)
            }
            Edit::Technician(id, keys) => patch.set(List::Technicians, id, keys),
            Edit::Location(id, keys) => patch.set(List::Locations, id, keys),
            Edit::Day(keys) => patch.merge(keys),
            Edit::RemoveTask(id) => patch.remove_task(id),
            Edit::RemoveTechnician(id) => {
                self.day.find_technician(id).into_iter().try_for_each(|technician| self.may_remove(technician))?;
                patch.remove_technician(id)
            }
            Edit::Lock(id) => self.lock(patch, id, true),
            Edit::Unlock(id) => self.lock(patch, id, false),
            Edit::Mark(id, mark) => {
                let missing = || InputErrors::one(format!("there is no task {id:?}."));
                let task = self.day.find_task(id).ok_or_else(missing)?;
                // The visit's tasks of another length follow in `keep_visits_whole`.
                let is_as_long = |half: &TaskIndex| self.day[*half].duration == self.day[task].duration;
                let visit = self.day.joint_visit(task).into_iter().filter(is_as_long);
                for task in visit.filter(|&half| half == task || ids::visit_of(&self.schedule, half).is_some()) {
                    let (id, report) = (&self.day[task].id, self.actual_after(task, *mark)?);
                    report.iter().for_each(|&(_, at)| clock.reach(id, at));
                    let actual = report.map(|(Actual { technician, start, end, failed, under_way }, _)| {
                        let technician = &self.day[technician].id;
                        json!({"technician": technician, "start": start, "end": end, "failed": failed, "under_way": under_way})
                    });
                    patch.set(List::Tasks, id, &json!({"actual": actual}))?;
                }
                Ok(())
            }
            Edit::Now(_) | Edit::ChangeCost(_) | Edit::Replace(_) | Edit::All(_) | Edit::Rates(_) => Ok(()),
        }
    }

    /// A locked route has only visits that are pinned to it, so it would lose one whose pin is lifted.
    fn lock_broken_by(&self, task: &str, keys: &Value) -> Option<&str> {
        let holder = &self.day[self.day[self.day.find_task(task)?].pin.technician?];
        (holder.locked && keys.get("pin").is_some_and(Value::is_null) && keys.get("skip").is_none())
            .then_some(&holder.id)
    }

    fn lock(&self, patch: &mut Patch<'_>, id: &str, locked: bool) -> Result<(), InputErrors> {
        let missing = || InputErrors::one(format!("there is no technician {id:?}."));
        let technician = self.day.find_technician(id).ok_or_else(missing)?;
        let routes = self.schedule.routes.iter().filter(|route| route.technician == technician);
        for visit in routes.flat_map(|route| &route.visits).filter(|visit| self.day[visit.task].actual.is_none()) {
            let pin = locked.then(|| json!({"technician": id, "start": visit.start}));
            patch.set(List::Tasks, &self.day[visit.task].id, &json!({"pin": pin}))?;
        }
        patch.set(List::Technicians, id, &json!({"locked": locked}))
    }

    /// The tasks of the edited day that the planner would look for in the plan: those that the edit names or brings.
    fn wanted(&self, edit: &Edit, day: &Day) -> Vec<TaskIndex> {
        let known: HashSet<&str> = self.day.tasks.iter().map(|task| &*task.id).collect();
        let parts = edit.parts();
        let named = parts
            .iter()
            .filter_map(|edit| if let Edit::Task(id, _) | Edit::Mark(id, _) = edit { Some(&**id) } else { None });
        let named: HashSet<&str> = named.collect();
        let is_wanted = |id: &str| named.contains(id) || !known.contains(id);
        (0..day.tasks.len()).map(TaskIndex).filter(|&task| is_wanted(&day[task].id)).collect()
    }
}
