//! Takes a task out of its plan: to move it, to give it another length, or to leave it out.

use std::sync::Arc;

use serde_json::json;

use super::partial::{Among, PartialPlan, Totals};
use super::{Edit, Lifted, Proposal, Refusal, Scenario, Target, ids};
use crate::model::{Day, Duration, Fixing, Schedule, ShiftIndex, TaskIndex, Time};
use crate::past::Split;
use crate::problem::Problem;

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
        let visit = ids::shift_of(&self.schedule, task).zip(ids::visit_of(&self.schedule, task));
        let Some((shift, (_, start))) = visit else { return Ok(self.propose(&edit)?) };
        if !(0..=Time::LATEST.0).contains(&duration.0) {
            return Err(Refusal::because("A duration must be from nothing to 35 days."));
        }
        let mut day = Day::clone(&self.day);
        day.tasks[task.0].duration = duration;
        self.lift_from(Arc::new(day), task, false)?.put(Target::in_shift(shift, Some(start)))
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
        let present = self.split();
        if task.0 < self.day.tasks.len() {
            self.refuse_past(&present, task)?;
        }
        let split =
            if Arc::ptr_eq(&day, &self.day) { present.clone() } else { Split::new(&day, &self.schedule, self.cut()) };
        // Without the task's pin, nobody may be left to meet a partner who has set off. That visit stays all the same.
        for partner in partners(&day, task).into_iter().filter(|&it| it.0 < self.day.tasks.len() && !split.is_past(it))
        {
            self.refuse_past(&present, partner)?;
        }
        let may_move = with_needed(&day, &split.remaining, task);
        let (problem, has_all_jobs) = self.compiler.problem_for_moves(&split, &may_move);
        let as_it_is = match Arc::ptr_eq(&day, &self.day) {
            true => problem.clone(),
            false => self.compiler.problem_for_moves(&present, &vec![false; self.day.tasks.len()]).0,
        };
        let before = PartialPlan::as_timed(&as_it_is, &present.remaining).map(|partial| partial.totals());
        let lifted = Lifted::new(self, day, split, &problem, task);
        let lifted = lifted.ok_or(Refusal::because("Its route depends on it as it is. Edit the task instead."))?;
        Ok(Lifted { pins, before: before.unwrap_or_default(), has_all_jobs, ..lifted })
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
    fn new(scenario: &Scenario, day: Arc<Day>, split: Split, problem: &Arc<Problem>, task: TaskIndex) -> Option<Self> {
        let (group, remaining): (Vec<_>, _) =
            (partners(&day, task).into_iter().chain([task]).collect(), &split.remaining);
        let (partial, bound_to) = without(problem, remaining, &group)?;
        let former = |task| ids::visit_of(remaining, TaskIndex(task)).map_or(Among::ALL, |it| Among::technician(it.0));
        let companions = partial.missing_for(task.0).into_iter().map(|task| (task, former(task))).collect();
        let (scenario, before, pins, has_all_jobs) = (scenario.clone(), Totals::default(), false, false);
        Some(Self { scenario, task, group, day, split, partial, companions, bound_to, pins, before, has_all_jobs })
    }

    /// The same task in hand, in a version of the day with the same tasks and shifts or more.
    pub(super) fn in_version(&self, day: Arc<Day>) -> Option<Self> {
        let split = Split::new(&day, &self.scenario.schedule, self.scenario.cut());
        let may_move = with_needed(&day, &split.remaining, self.task);
        let (problem, has_all_jobs) = self.scenario.compiler.problem_for_moves(&split, &may_move);
        let lifted = Self::new(&self.scenario, day, split, &problem, self.task)?;
        Some(Self { pins: self.pins, before: self.before, has_all_jobs, ..lifted })
    }

    /// The same task in hand, where the visits of these shifts can go elsewhere too. `None` if they can already.
    pub(super) fn able_to_displace(&self, among: Among) -> Option<Self> {
        (!self.has_all_jobs).then_some(())?;
        let (compiler, mut may_move) =
            (&self.scenario.compiler, with_needed(&self.day, &self.split.remaining, self.task));
        let routes = self.split.remaining.routes.iter().filter(|route| among.has(&self.day, route.shift()));
        routes.flat_map(|route| &route.visits).for_each(|visit| may_move[visit.task.0] = true);
        // Where tasks need others, making room can displace a visit of any shift.
        let (problem, has_all_jobs) = match among == Among::ALL || !self.partial.problem().links.needs.is_empty() {
            true => (compiler.problem(&self.split), true),
            false => compiler.problem_for_moves(&self.split, &may_move),
        };
        let lifted = Self::new(&self.scenario, self.day.clone(), self.split.clone(), &problem, self.task)?;
        Some(Self { pins: self.pins, before: self.before, has_all_jobs, ..lifted })
    }
}

/// Entry `i` says whether task `i` may get a new place with this one: as its partner, or as one left out that is needed.
fn with_needed(day: &Day, plan: &Schedule, task: TaskIndex) -> Vec<bool> {
    let mut may_move = vec![false; day.tasks.len()];
    let needed = day.precedences.iter().map(|link| &link.first).chain(day.together.iter().flatten());
    needed.for_each(|needed| may_move[needed.0] = true);
    plan.visits().for_each(|visit| may_move[visit.task.0] = false);
    partners(day, task).into_iter().chain([task]).for_each(|member| may_move[member.0] = true);
    may_move
}

/// The routes without a group whose last is the task in hand, and the shift that cannot do without that task, if any.
fn without(problem: &Arc<Problem>, all: &Schedule, group: &[TaskIndex]) -> Option<(PartialPlan, Option<ShiftIndex>)> {
    // Over several days, routes that the drop does not touch keep their times, even where others would be cheaper.
    if problem.rest.has_several_days()
        && let Some(mut partial) = PartialPlan::as_timed(problem, all)
        && group.iter().all(|task| partial.remove(task.0).is_some())
    {
        return Some((partial, None));
    }
    let mut others = all.clone();
    others.routes.iter_mut().for_each(|route| route.visits.retain(|visit| !group.contains(&visit.task)));
    PartialPlan::of(problem, &others).map(|partial| (partial, None)).or_else(|| {
        let mut partial = PartialPlan::of(problem, all)?;
        let bound_to = partial.lift(group.last()?.0);
        Some((partial, bound_to))
    })
}

/// The other tasks that start together with this one, at any remove.
fn partners(day: &Day, task: TaskIndex) -> Vec<TaskIndex> {
    let team = day.teams().into_iter().find(|team| team.contains(&task));
    team.into_iter().flatten().filter(|&other| other != task).collect()
}
