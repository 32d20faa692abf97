//! Why other tasks keep a task out: precedences and same-technician lists.

use std::collections::BTreeSet;

use crate::explain::{Explainer, Reason, words};
use crate::model::{Duration, TechnicianIndex};
use crate::problem::{JobId, Lag};
use crate::report::Cause;

impl Explainer<'_> {
    pub(in crate::explain) fn find_needs_of_the_impossible(&self) -> Vec<bool> {
        let (links, tasks) = (&self.problem.links, self.problem.task_count());
        let awaited = (0..tasks).filter(|&task| !links.needing(task).is_empty() && self.planned.visits[task].is_none());
        let mut pending: Vec<usize> =
            awaited.filter(|&task| !self.is_within_reach(task) || self.why_no_team(task).is_some()).collect();
        let mut needs_it = vec![false; tasks];
        while let Some(task) = pending.pop() {
            pending.extend(links.needing(task).iter().filter(|&&other| !std::mem::replace(&mut needs_it[other], true)));
        }
        needs_it
    }

    /// The planned tasks whose technician this one must share, each with that technician.
    pub(in crate::explain) fn planned_partners(&self, task: usize) -> impl Iterator<Item = (usize, TechnicianIndex)> {
        self.problem.links.same_route(task).filter_map(|other| Some((other, self.planned.visits[other]?.technician)))
    }

    /// Each shift to which this plan leaves the task open, with its job.
    pub(in crate::explain) fn open_shifts(&self, task: usize) -> impl Iterator<Item = (usize, JobId)> {
        let (problem, is_open) = (self.problem, self.is_open_to(task));
        let ids = problem.each_job(task).filter_map(move |job| problem.job_id(job.class(), task));
        let shifts = move |id| problem.classes[problem.job(id).class()].shifts.iter().map(move |&it| (it, id));
        ids.flat_map(shifts).filter(move |&(shift, _)| is_open(shift))
    }

    /// Says whether the same-technician lists leave the task open to a shift in this plan.
    pub(in crate::explain) fn is_open_to(&self, task: usize) -> impl Fn(usize) -> bool {
        let bound_to: Vec<_> = self.planned_partners(task).map(|(_, technician)| technician).collect();
        move |shift| bound_to.iter().all(|&partner| partner == self.problem.shifts[shift].technician)
    }

    pub(in crate::explain) fn blocked_by_links(&self, task: usize) -> Option<Reason> {
        if !self.problem.links.is_linked(task) {
            return None;
        }
        let no_team = self.why_no_team(task).map(|text| Cause::Impossible.because(text));
        no_team.or_else(|| self.waits(task)).or_else(|| self.split_from_partner(task)).or_else(|| self.too_late(task))
    }

    fn waits(&self, task: usize) -> Option<Reason> {
        let links = &self.problem.links;
        let is_teammate = |other: usize| links.other_route(task).any(|teammate| teammate == other);
        let left_out = links.needed_for(task).iter().copied().filter(|&other| self.planned.visits[other].is_none());
        let firsts: Vec<usize> = left_out.filter(|&other| !is_teammate(other)).collect();
        let cause = if self.needs_the_impossible[task] { Cause::Impossible } else { Cause::Waiting };
        if !firsts.is_empty() && (cause != Cause::Impossible || firsts.iter().any(|&first| self.is_hopeless(first))) {
            let verb = if firsts.len() == 1 { "is" } else { "are" };
            let chain = self.of_later_step(task).filter(|_| cause == Cause::Waiting).map(|text| format!(" {text}"));
            let (firsts, chain) = (self.list_of(firsts), chain.unwrap_or_default());
            return Some(cause.because(format!("Waits for {firsts}, which {verb} left out.{chain}")));
        }
        let teammate = links.other_route(task).min_by_key(|&other| self.is_within_reach(other));
        let teammate = teammate.filter(|_| cause == Cause::Impossible)?;
        Some(cause.because(format!("Must start together with {}, which cannot be done.", self.what(teammate))))
    }

    fn split_from_partner(&self, task: usize) -> Option<Reason> {
        let (partner, technician) = self.planned_partners(task).next()?;
        let (what, who) = (self.what(partner), self.who(technician));
        if let Some((other, _)) = self.planned_partners(task).find(|&(_, other)| other != technician) {
            let other = self.what(other);
            let apart =
                if self.day.has_several_days() { "are done by different people" } else { "are on different routes" };
            let text = format!("Needs the same technician as {what} and as {other}, which {apart}.");
            return Some(Cause::NoRoom.because(text));
        }
        if self.open_shifts(task).any(|(_, id)| self.can_reach(self.problem.job(id))) {
            return None;
        }
        let person = |job| self.first_able(job).technician;
        let others: BTreeSet<_> = self.problem.jobs_of_task(partner).iter().map(person).collect();
        let mut able = self.problem.jobs_of_task(task).iter();
        let advice = match able.find(|job| others.contains(&person(job)) && self.can_reach(job)) {
            Some(job) => format!("{} may do either", self.who(person(job))),
            None => "Nobody can do both".to_owned(),
        };
        Some(Cause::NoRoom.because(format!("Needs the same technician as {what}, and {who} cannot do it. {advice}.")))
    }

    /// A task that it waits for is planned so late that nobody could start this one afterwards.
    fn too_late(&self, task: usize) -> Option<Reason> {
        let last_chance =
            self.open_shifts(task).map(|(_, id)| self.problem.job(id)).max_by_key(|job| job.starts.last)?;
        let release = |lag: &Lag| {
            let first = self.planned.visits[lag.from].filter(|_| lag.from_end)?;
            Some((first.start + lag.between_starts(first.duration, last_chance.duration), lag.from))
        };
        let (earliest, first) = self.problem.links.lags_to(task).iter().filter_map(release).max()?;
        (earliest > last_chance.starts.last).then(|| {
            let too_late = Duration((earliest - last_chance.starts.last).into());
            let (earliest, latest) = (self.time(earliest), self.time(last_chance.starts.last));
            let first = self.what(first);
            Cause::NoRoom.because(format!(
                "Waits for {first}, so it could start at {earliest}, but it must start by {latest}. \
                 {first} would have to end {} earlier.",
                words::duration(too_late)
            ))
        })
    }
}
