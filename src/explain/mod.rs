//! Why a task is left out, and the smallest change that would help.
//!
//! First come the reasons that hold for every plan of the day ([`alone`], [`linked`]), then those that hold
//! for this one ([`room`]). No rule is written again here: a claim is tried out on [`Problem`] before it is made.

mod alone;
mod change;
mod duty;
mod faces;
mod linked;
mod planned;
mod reach;
mod room;
mod trip;
mod words;

use std::collections::HashMap;

use crate::model::{Currency, Day, Schedule, ShiftIndex, TaskIndex, TechnicianIndex};
use crate::problem::{Job, Problem, Secs};
use crate::report::{Cause, Plan};
use crate::routes::Stability;
use planned::Planned;
use reach::Reach;

/// Gives the reasons for the tasks that one schedule leaves out.
pub struct Explainer<'a> {
    problem: &'a Problem,
    day: &'a Day,
    planned: Planned<'a>,
    reach: Reach<'a>,
    /// What the search has weighed against changes, if anything.
    stability: Option<&'a Stability>,
    /// Entry `i` says whether task `i` needs, at any remove, a task that no plan can have.
    needs_the_impossible: Vec<bool>,
}

struct Reason {
    cause: Cause,
    /// Whole sentences.
    text: String,
}

impl Cause {
    fn because(self, text: impl Into<String>) -> Reason {
        Reason { cause: self, text: text.into() }
    }
}

impl Reason {
    fn into_sentences(self, day: &Day) -> String {
        let verdict = match self.cause {
            Cause::Impossible if day.has_several_days() => "Cannot be done on these days. ",
            Cause::NotWorthIt if day.has_several_days() => "Not worth it. ",
            Cause::Impossible => "Cannot be done today. ",
            Cause::NoRoom => "No room in this plan. ",
            Cause::NotWorthIt => "Not worth it today. ",
            Cause::Skipped | Cause::Waiting | Cause::NotPlacedYet => "",
        };
        verdict.to_owned() + &self.text
    }
}

impl<'a> Explainer<'a> {
    /// Prepares to explain a schedule of the problem's day.
    pub fn new(problem: &'a Problem, schedule: &Schedule) -> Self {
        let (planned, reach) = (Planned::new(problem, schedule), Reach::new(problem));
        let mut explainer =
            Self { problem, day: &problem.rest, planned, reach, stability: None, needs_the_impossible: Vec::new() };
        explainer.needs_the_impossible = explainer.find_needs_of_the_impossible();
        explainer
    }

    /// Takes into account that the search weighed a cost of changes.
    pub(crate) fn with_stability(self, stability: Option<&'a Stability>) -> Self {
        Self { stability, ..self }
    }

    /// Why the task is left out, in a few sentences. For a task that is done, who does it.
    pub fn reason(&self, task: TaskIndex) -> String {
        let past = self.day.past.as_ref().and_then(|past| past.visits.get(&task)).copied();
        match past.or(self.planned.visits[task.0].map(|visit| (visit.technician, words::time(visit.start)))) {
            Some((technician, start)) => format!("Done by {} at {}.", self.who(technician), self.day.time_name(start)),
            None => self.find_reason(task.0).into_sentences(self.day),
        }
    }

    /// Fills in the reason and the cause of each task that the schedule's plan leaves out.
    pub fn explain(&self, plan: &mut Plan) {
        let positions: HashMap<&str, usize> = self.day.tasks.iter().map(|task| &*task.id).zip(0..).collect();
        for entry in &mut plan.unscheduled {
            if let Some(&task) = positions.get(&*entry.task) {
                let reason = self.find_reason(task);
                (entry.cause, entry.reason) = (Some(reason.cause), reason.into_sentences(self.day));
            }
        }
    }

    /// Whether [`Cause::Impossible`] is the cause of a task that is left out. This is far quicker than its reason.
    pub(crate) fn is_impossible(&self, task: TaskIndex) -> bool {
        let is_ruled_out = |task| self.blocked_by_links(task).is_some_and(|reason| reason.cause == Cause::Impossible);
        !self.day[task].skip && (!self.is_within_reach(task.0) || is_ruled_out(task.0))
    }

    fn find_reason(&self, task: usize) -> Reason {
        if self.day.tasks[task].skip {
            return Cause::Skipped.because(format!("Skipped{}.", self.today()));
        }
        if !self.is_within_reach(task) {
            return Cause::Impossible.because(self.why_never(task));
        }
        self.blocked_by_links(task)
            .or_else(|| self.as_a_team(task))
            .unwrap_or_else(|| self.as_first_step(task, self.in_this_plan(task)))
    }

    fn who(&self, technician: TechnicianIndex) -> &'a str {
        self.day[technician].label()
    }

    /// The first shift that could do the job.
    fn first_able(&self, job: &Job) -> ShiftIndex {
        self.problem.shifts[self.problem.classes[job.class()].shifts[0]].index
    }

    /// Nothing where there are several days.
    fn today(&self) -> &'static str {
        if self.day.has_several_days() { "" } else { " today" }
    }

    fn time(&self, time: Secs) -> String {
        self.day.time_name(words::time(time))
    }

    /// What tells a shift from the others of its technician, such as ` on Tue 2 Mar`. Nothing on an ordinary day.
    fn when(&self, shift: ShiftIndex) -> String {
        let day = self.day;
        let is_beside =
            |&it: &ShiftIndex| it != shift && day.day_of(it) == day.day_of(shift) && !day[it].hours.is_empty();
        match day[shift].hours.span().filter(|_| day.shifts_of(shift.technician).any(|it| is_beside(&it))) {
            Some(hours) => format!(" in the shift from {}", day.time_name(hours.from)),
            None if day.has_several_days() => format!(" on {}", day.day_name(day.day_of(shift))),
            None => String::new(),
        }
    }

    fn what(&self, task: usize) -> &'a str {
        self.day.tasks[task].label()
    }

    /// As money, if the day has a currency.
    fn amount(&self, amount: f64) -> String {
        self.day.amount(amount, Currency::exact)
    }

    fn list_of(&self, tasks: impl IntoIterator<Item = usize>) -> String {
        words::list(tasks.into_iter().map(|task| self.what(task)))
    }
}
