//! What a plan is measured against: the planners' own assignment, or else plain insertion.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::refusal::reason;
use super::{Figures, Scenario, ids, squeeze};
use crate::check::{Fault, Rule, check};
use crate::format::OwnVisit;
use crate::model::{Day, Fixing, Schedule, ShiftIndex, TaskIndex, TechnicianIndex, Time};
use crate::report::Plan;
use crate::solve::{Method, Seat, Settings};

/// The search for the best order of an assignment takes a step for so many visits, within these limits.
const VISITS_A_STEP: usize = 20;
const STEPS: (usize, usize) = (4, 60);
const STEP_LENGTH: Duration = Duration::from_millis(30);

/// A plan of the whole day as it would be without the solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Baseline {
    /// It is the planners' own assignment, and not plain insertion.
    pub is_own: bool,
    /// Its decisions, the breaches included.
    pub schedule: Schedule,
    /// Its figures. A visit that breaks a rule counts as done.
    pub figures: Figures,
    /// Visits without which it would keep every rule: as few as could be found.
    pub breaches: Vec<Breach>,
    /// The rows of the assignment whose task or technician is no longer in the day, or whose task is not for today.
    pub outdated: usize,
}

/// A visit of the planners' own that breaks a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// Its task.
    pub task: TaskIndex,
    /// Whom it was given to.
    pub technician: TechnicianIndex,
    /// What goes wrong, as a sentence.
    pub reason: String,
}

/// Who was given each task, and at what time if any.
type Assignment = BTreeMap<TaskIndex, (TechnicianIndex, Option<Time>)>;

impl Baseline {
    /// Plans the day from the morning, whatever has happened since. This may take a few seconds.
    ///
    /// An own plan keeps its technicians and any times that it states. Its other visits get the best order and times
    /// that the search finds, and it is not held to pins. With no visit of this day in it, insertion makes the plan.
    pub fn new(day: &Day, own_plan: &[OwnVisit]) -> Self {
        let mut day = day.clone();
        day.tasks.iter_mut().for_each(|task| task.actual = None);
        day.technicians.iter_mut().for_each(|who| (who.off_from, who.off_until) = (None, None));
        day.resolve_shifts();
        let assignment = assignment(&day, own_plan);
        let (schedule, breaches) = if assignment.is_empty() {
            (Schedule::clone(&inserted(day.clone()).schedule), Vec::new())
        } else {
            day.tasks.iter_mut().for_each(|task| task.pin = Fixing::default());
            day.technicians.iter_mut().for_each(|who| who.locked = false);
            day.resolve_shifts();
            driven(&day, &assignment)
        };
        let figures = Figures::new(&day, &Plan::new(&day, &schedule, None));
        Self {
            is_own: !assignment.is_empty(),
            schedule,
            figures,
            breaches,
            outdated: own_plan.len() - assignment.len(),
        }
    }
}

fn assignment(day: &Day, own_plan: &[OwnVisit]) -> Assignment {
    let tasks: HashMap<&str, _> = day.tasks.iter().map(|task| &*task.id).zip((0..).map(TaskIndex)).collect();
    let crew: HashMap<&str, _> = day.technicians.iter().map(|who| &*who.id).zip((0..).map(TechnicianIndex)).collect();
    let known = |visit: &OwnVisit| {
        let start = visit.start.map(|start| start.clamp(Time(0), Time::LATEST));
        Some((*tasks.get(&*visit.task)?, (*crew.get(&*visit.technician)?, start)))
    };
    own_plan.iter().filter_map(known).filter(|&(task, _)| !day[task].skip).collect()
}

/// The solver keeps as much of the assignment as the rules allow, and the rest is squeezed in.
fn driven(day: &Day, assignment: &Assignment) -> (Schedule, Vec<Breach>) {
    let mut pinned = day.clone();
    for (index, task) in pinned.tasks.iter_mut().enumerate() {
        match assignment.get(&TaskIndex(index)) {
            Some(&(technician, start)) => task.pin = Fixing { technician: Some(technician), start },
            None => task.skip = true,
        }
    }
    let sound = searched(&inserted(pinned.clone()), (assignment.len() / VISITS_A_STEP).clamp(STEPS.0, STEPS.1));
    let mut misfits = assignment.clone();
    sound.schedule.routes.iter().flat_map(|route| &route.visits).for_each(|visit| _ = misfits.remove(&visit.task));
    let schedule = squeeze::squeezed(&pinned, &sound.schedule, misfits.keys().copied());

    let faults = ids::state(day, &schedule, None).map(|plan| check(day, &plan).faults).unwrap_or_default();
    let breach = |(task, (technician, _))| {
        let blamed = blame(&faults, task, ids::shift_of(&schedule, task)?)?;
        Some(Breach { task, technician, reason: reason(day, blamed) })
    };
    let breaches = misfits.into_iter().filter_map(breach).collect();
    (schedule, breaches)
}

/// The visit's own fault, or else one of its route, or else its technician's total duty.
fn blame(faults: &[Fault], task: TaskIndex, shift: ShiftIndex) -> Option<&Fault> {
    let is_of_total = |fault: &&Fault| fault.rule == Rule::MaxTotalDuty && fault.technician == Some(shift.technician);
    let own = faults.iter().find(|fault| fault.task == Some(task));
    own.or_else(|| faults.iter().find(|fault| fault.shift == Some(shift))).or_else(|| faults.iter().find(is_of_total))
}

fn inserted(day: Day) -> Scenario {
    let blank = Scenario::new(day);
    let mut solver = blank.solver(Settings { seed: 0, method: Method::Insertion }, Seat::new(0, 1));
    let mut standing = blank.standing();
    while !solver.is_finished() {
        solver.step(Duration::ZERO, Duration::MAX).iter().for_each(|message| _ = standing.receive(message));
    }
    blank.solved(&standing)
}

/// The steps are counted, not timed, so the result is the same on any computer.
fn searched(from: &Scenario, steps: usize) -> Scenario {
    let mut solver = from.solver(Settings { seed: 0, method: Method::Search }, Seat::new(0, 1));
    let (mut standing, limit) = (from.standing(), STEP_LENGTH * steps as u32);
    for step in 0..steps as u32 {
        solver.step(STEP_LENGTH * step, limit).iter().for_each(|message| _ = standing.receive(message));
    }
    from.solved(&standing)
}
