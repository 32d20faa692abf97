//! A drop that breaks a rule: which rule, by how much, and the ways out.

mod day_off;
mod forced;
mod other_day;
mod relax;
mod shift_terms;
mod words;

use std::error::Error;
use std::fmt;

pub(super) use self::shift_terms::{share_a_day, widen};
pub(super) use self::words::reason;
use super::change::time_name;
use super::partial::Among;
use super::target::Scope;
use super::{Change, Lifted, Proposal, Span, Target, ids};
use crate::format::InputErrors;
use crate::model::{Day, Duration, Period, ShiftIndex, TaskIndex, Time};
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
        let Some(forced) = self.force(target) else { return self.refusal_of_day_off(target) };
        let too_soon = self.too_soon(target);
        let reasons =
            too_soon.clone().map_or_else(|| words::reasons(&self.day, self.task, &forced.faults), |why| vec![why]);
        let relaxed = || self.in_like_windows(target).or_else(|| self.relaxed(target, forced));
        Refusal {
            reasons,
            ways_out: [self.nearest_slot(target), self.room(target), too_soon.is_none().then(relaxed).flatten()]
                .into_iter()
                .flatten()
                .collect(),
        }
    }

    /// Why the past alone rules the target out, if it does.
    fn too_soon(&self, target: Target) -> Option<String> {
        let (rest, now, shifts) = (&self.split.rest, self.scenario.now()?, target.shifts(&self.day));
        let passed = |what| format!("That {what} has passed: it is now {}.", time_name(rest, now));
        let Some(start) = target.start else {
            let is_over = |&shift: &ShiftIndex| rest[shift].hours.span().is_some_and(|hours| hours.to <= now);
            return (rest.has_several_days() && shifts.iter().all(is_over)).then(|| passed("shift"));
        };
        let shift = *shifts.first()?;
        let (who, free) = (&rest[shift], rest.progress(shift).free_from.max(now));
        let site = rest[self.task].location;
        let (drive, setup) = (rest.leg(who, who.start, Some(site))?.duration, rest.setup(who.start, site));
        let free = who.hours.span().map_or(free, |hours| free.max(hours.from));
        let ready = rest.time_name(next_minute(now.max(free - rest.early_commute(shift).min(drive)) + drive + setup));
        let there = if setup > Duration(0) { "there and set up" } else { "there" };
        match start {
            _ if start < now => Some(passed("time")),
            _ if start - drive - setup < now => Some(format!("{} cannot be {there} before {ready}.", who.label())),
            _ => None,
        }
    }

    /// On the target's row if it has a slot, and else on any. Only where its day has none is the nearest other tried.
    fn nearest_slot(&self, target: Target) -> Option<WayOut> {
        let nearest_in = |span: &Span| {
            let Span { first, starts } = span;
            // On another day, the nearest start is that at the same time of day.
            let days = target.day(&self.day).map_or(0, |day| i64::from(first.day) - i64::from(day));
            let wanted = target.start.map(|start| start + Duration(days * Duration::DAY.0));
            let start = wanted.map_or(starts.from, |start| start.clamp(starts.from, starts.to));
            let distance = wanted.map_or(0, |wanted| instant(wanted).abs_diff(instant(start)));
            ((distance, -first.cost.change as i64), Target::in_shift(first.shift, Some(start)))
        };
        let (slot, partial) = self.places_near(target).into_iter().find_map(|among| {
            let mut nearest: Vec<_> = self.spans_among(among).iter().map(nearest_in).collect();
            nearest.sort_by_key(|&(rank, _)| rank);
            nearest.into_iter().find_map(|(_, slot)| Some((slot, self.landing(slot)?)))
        })?;
        let as_dropped = Target { start: target.start.and(slot.start), scope: target.scope, ..slot };
        let partial = self.ready_to_pin(partial, as_dropped);
        let proposal = self.scenario.leading_to(self.settled(&partial, as_dropped));
        let (who, start) = (self.day[slot.technician].label(), time_name(&self.day, self.slot(&partial)?.start));
        let summary = format!("Take the nearest free slot: {who} at {start}.");
        Some(WayOut { remedy: Remedy::NearestSlot, summary, proposal })
    }

    /// The shifts in which a slot is sought, the nearest to the target first.
    fn places_near(&self, target: Target) -> Vec<Among> {
        let theirs = Among::technician(target.technician);
        let former = ids::shift_of(&self.scenario.schedule, self.task).map(|shift| self.day.day_of(shift));
        let (wanted, mut days) = (target.day(&self.day), Vec::from_iter(0..self.day.day_count()));
        // A slot on the day that the task was dragged away from would do nothing of what was asked.
        days.retain(|&day| wanted.is_none_or(|wanted| wanted == day) || former != Some(day));
        days.sort_by_key(|&day| wanted.or(former).map(|it| it.abs_diff(day)));
        let is_anyones = matches!(target.scope, Scope::AnyoneOn(_));
        let on = |day| (!is_anyones).then_some(theirs.on(day)).into_iter().chain([Among::day(day)]);
        days.into_iter().flat_map(on).collect()
    }

    fn room(&self, target: Target) -> Option<WayOut> {
        let (among, starts) = (target.among(&self.day), target.start.map(|start| Period { from: start, to: start }));
        let anyone: Vec<_> = self.companions.iter().map(|&(task, _)| (task, Among::ALL)).collect();
        let moving_companions = self.held_at(target.start).with(self.task.0, self.open_to(among)?, &anyone);
        let partial = moving_companions.or_else(|| self.rooms(starts, among, &anyone).into_iter().next())?;
        let proposal = self.scenario.leading_to(self.settled(&self.ready_to_pin(partial, target), target));
        let others = displaced(&proposal, &self.day, &[self.task])
            .unwrap_or_else(|| "other visits change their order".to_owned());
        Some(WayOut { remedy: Remedy::MakeRoom, summary: format!("Make room: {others}."), proposal })
    }
}

/// What the proposal drops, reassigns or moves to another day besides these tasks, as a clause.
pub(super) fn displaced(proposal: &Proposal, day: &Day, tasks: &[TaskIndex]) -> Option<String> {
    let clause = |change: &Change| match (&change.before, &change.after) {
        (Some(_), None) => Some(format!("{} is left out", change.label)),
        (Some(_), Some(after)) if change.is_to_another_day() => {
            Some(format!("{} goes to {} at {}", change.label, after.label, after.time_name()))
        }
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
