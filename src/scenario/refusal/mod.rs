//! A drop that breaks a rule: which rule, by how much, and the ways out.

mod forced;
mod relax;
mod words;

use std::error::Error;
use std::fmt;

pub(super) use self::relax::widen;
pub(super) use self::words::reason;
use super::change::minute;
use super::{Change, Lifted, Proposal, Span, Target};
use crate::format::InputErrors;
use crate::model::{Day, Duration, TaskIndex, Time};
use crate::problem::instant;

/// Why a drop changes nothing yet. To cancel is to accept none of its ways out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// A sentence for each rule that would be broken, with the amount.
    pub reasons: Vec<String>,
    /// What can be done instead, the mildest first.
    pub ways_out: Vec<WayOut>,
}

/// Something to do in place of a refused drop, or about a promise that the plan does not keep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WayOut {
    /// Its kind.
    pub remedy: Remedy,
    /// What it does, as a sentence.
    pub summary: String,
    /// The day and plan after it.
    pub proposal: Proposal,
}

/// The kinds of way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// The task goes to the nearest legal slot.
    NearestSlot,
    /// It goes where it was dropped, and others are displaced.
    MakeRoom,
    /// It goes where it was dropped, and the day is edited so that no rule forbids that.
    Relax,
    /// A promised visit keeps its time, with another technician.
    HandOn,
    /// It is promised for another time.
    Move,
    /// It is not for today.
    Drop,
}

impl Refusal {
    pub(super) fn because(reason: impl Into<String>) -> Self {
        Self { reasons: vec![reason.into()], ways_out: Vec::new() }
    }

    /// The proposal, if leaving out `task` displaces no other.
    pub(super) fn unless_alone(proposal: Proposal, day: &Day, task: TaskIndex) -> Result<Proposal, Self> {
        let Some(others) = displaced(&proposal, day, &day.joint_visit(task)) else { return Ok(proposal) };
        let way =
            WayOut { remedy: Remedy::MakeRoom, summary: format!("Leave it out all the same: {others}."), proposal };
        Err(Self { ways_out: vec![way], ..Self::because(format!("Other visits depend on {}.", day[task].label())) })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.reasons.join(" "))
    }
}

impl Error for Refusal {}

impl From<InputErrors> for Refusal {
    fn from(errors: InputErrors) -> Self {
        Self { reasons: errors.messages().to_vec(), ways_out: Vec::new() }
    }
}

impl From<Refusal> for InputErrors {
    fn from(refusal: Refusal) -> Self {
        Self::new(refusal.reasons)
    }
}

impl Lifted {
    pub(super) fn refusal(&self, target: Target) -> Refusal {
        let forced = self.force(target);
        let too_soon = self.too_soon(target);
        let reasons =
            too_soon.clone().map_or_else(|| words::reasons(&self.day, self.task, &forced.faults), |why| vec![why]);
        let relaxed = || too_soon.is_none().then(|| self.relaxed(target, forced)).flatten();
        Refusal {
            reasons,
            ways_out: [self.nearest_slot(target), self.room(target), relaxed()].into_iter().flatten().collect(),
        }
    }

    /// Why the past alone rules the target out, if it does.
    fn too_soon(&self, Target { technician, start }: Target) -> Option<String> {
        let (rest, (start, now)) = (&self.split.rest, start.zip(self.scenario.now())?);
        let (who, free) =
            (&rest[technician], rest.progress(crate::model::ShiftIndex::first(technician)).free_from.max(now));
        let site = rest[self.task].location;
        let (drive, setup) = (rest.leg(who, who.start, Some(site))?.duration, rest.setup(who.start, site));
        let free = who.hours.span().map_or(free, |hours| free.max(hours.from));
        let ready = next_minute(
            now.max(free - rest.early_commute(crate::model::ShiftIndex::first(technician)).min(drive)) + drive + setup,
        );
        let there = if setup > Duration(0) { "there and set up" } else { "there" };
        match start {
            _ if start < now => Some(format!("That time has passed: it is now {}.", minute(now))),
            _ if start - drive - setup < now => Some(format!("{} cannot be {there} before {ready}.", who.label())),
            _ => None,
        }
    }

    /// On the target's row if it has a slot, and else on any.
    fn nearest_slot(&self, target: Target) -> Option<WayOut> {
        let nearest_in = |span: &Span| {
            let start = target.start.map_or(span.starts.from, |start| start.clamp(span.starts.from, span.starts.to));
            let distance = target.start.map_or(0, |wanted| instant(wanted).abs_diff(instant(start)));
            let rank = (span.first.technician != target.technician, distance, -span.first.cost.change as i64);
            (rank, Target::new(span.first.technician, Some(start)))
        };
        let mut nearest: Vec<_> = self.spans().iter().map(nearest_in).collect();
        nearest.sort_by_key(|&(rank, _)| rank);
        let (slot, partial) = nearest.into_iter().find_map(|(_, slot)| Some((slot, self.landing(slot)?)))?;
        let proposal =
            self.scenario.leading_to(self.settled(&partial, Target { start: target.start.and(slot.start), ..slot }));
        let summary =
            format!("Take the nearest free slot: {} at {}.", self.day[slot.technician].label(), minute(slot.start?));
        Some(WayOut { remedy: Remedy::NearestSlot, summary, proposal })
    }

    fn room(&self, target: Target) -> Option<WayOut> {
        let technician = Some(target.technician).filter(|&who| self.bound_to.is_none_or(|only| only == who))?;
        let held = self.held_at(target.start);
        let anyone: Vec<_> = self.companions.iter().map(|&(task, _)| (task, None)).collect();
        let moving_companions = held.with(self.task.0, Some(technician), &anyone);
        let partial =
            moving_companions.or_else(|| held.rooms(self.task.0, Some(technician), &anyone).into_iter().next())?;
        let proposal = self.scenario.leading_to(self.settled(&partial, target));
        let others = displaced(&proposal, &self.day, &[self.task])
            .unwrap_or_else(|| "other visits change their order".to_owned());
        Some(WayOut { remedy: Remedy::MakeRoom, summary: format!("Make room: {others}."), proposal })
    }
}

/// What the proposal drops or reassigns besides these tasks, as a clause.
pub(super) fn displaced(proposal: &Proposal, day: &Day, tasks: &[TaskIndex]) -> Option<String> {
    let clause = |change: &Change| match (&change.before, &change.after) {
        (Some(_), None) => Some(format!("{} is left out", change.label)),
        (Some(_), Some(after)) if !change.is_only_of_time() => {
            Some(format!("{} goes to {}", change.label, after.label))
        }
        _ => None,
    };
    let is_another = |change: &&Change| tasks.iter().all(|&task| day[task].id != change.task);
    let clauses: Vec<_> = proposal.changes.iter().filter(is_another).filter_map(clause).collect();
    (!clauses.is_empty()).then(|| clauses.join(", "))
}

/// A time that is not before `time`, on a whole minute.
fn next_minute(time: Time) -> Time {
    Time(time.0 + (-time.0).rem_euclid(60))
}
