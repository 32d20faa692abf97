//! Booking a call: the best starts to offer a customer who is on the telephone.

use std::sync::Arc;

use super::partial::{Hold, PartialPlan};
use super::slots::STEP;
use super::{Edit, Lifted, Proposal, Scenario, Slot};
use crate::format::InputErrors;
use crate::model::{Day, Fixing, Period, Periods, TaskIndex, Time};
use crate::problem::{Secs, instant};

const MOST_OFFERS: usize = 6;
/// The wanted time is cut into parts of a whole number of these, and each part gives an offer.
const QUARTER_HOUR: i64 = 900;
/// In each part, so many places are weighed.
const MOST_WEIGHED: usize = 3;

/// What a customer asks for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Booking {
    /// The task's id.
    pub task: String,
    /// Adds the task and its place, if they are new, or changes them. It becomes part of the offer that is taken.
    pub edit: Option<Edit>,
    /// When the visit should start. `None`: whenever the task's own windows allow.
    pub wanted: Option<Period>,
    /// What the customer is told.
    pub promise: Promise,
}

impl Booking {
    /// A task of the day, at any time, with its start promised.
    pub fn new(task: impl Into<String>) -> Self {
        Self { task: task.into(), edit: None, wanted: None, promise: Promise::Start }
    }
}

/// What a booking fixes, in place of any earlier appointment, pin or arrival window. The task becomes required.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Promise {
    /// The start, by an appointment.
    Start,
    /// The technician, by an appointment, and a start within the wanted window.
    Technician,
    /// The technician and the start, by an appointment.
    Both,
    /// Only a start within the wanted window.
    Window,
}

/// One answer to a booking.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Offer {
    /// Who, when and at what cost.
    pub slot: Slot,
    /// Whether others must make way. The proposal's changes say who.
    pub displaces: bool,
    /// The booking, made.
    pub proposal: Proposal,
}

impl Scenario {
    /// The best few ways to book a task, best first. Only where no slot is free do they displace others. Where the
    /// start is promised, the offers are spread over the wanted time, so that the customer has a choice.
    ///
    /// # Errors
    ///
    /// The edit is wrong, the day has no such task, or its visit is already fact.
    pub fn offers(&self, booking: &Booking) -> Result<Vec<Offer>, InputErrors> {
        let (base, warnings) = self.before_booking(booking)?;
        let missing = || InputErrors::one(format!("there is no task {:?}.", booking.task));
        let task = base.day.find_task(&booking.task).ok_or_else(missing)?;
        let lifted = base.lift_from(base.opened_for(booking, task), task, false)?;

        let wanted = booking.wanted.unwrap_or(Period { from: Time(0), to: Time::LATEST });
        let within = lifted.partial.holding(lifted.hold_within(wanted));
        let mut partials = lifted.placings(&within, None);
        partials.sort_by(PartialPlan::rank);
        let displaces = partials.is_empty();
        if displaces {
            partials = within.rooms(task.0, lifted.bound_to, &lifted.companions);
        }

        let offer = |partial: &PartialPlan, starts: Period| {
            let partial = lifted.at_round_start(partial, starts)?;
            let mut proposal = self.leading_to(lifted.booked(&partial, booking));
            proposal.warnings.clone_from(&warnings);
            Some(Offer { slot: lifted.slot(&partial)?, displaces, proposal })
        };
        let is_spread = booking.promise.fixes_start() && !displaces;
        let mut offers: Vec<Offer> = Vec::new();
        for part in lifted.parts_of(wanted, &partials).into_iter().filter(|_| is_spread) {
            let fitting = partials.iter().filter(|partial| partial.allows(lifted.hold_within(part), false));
            let weighed = fitting.filter_map(|partial| offer(partial, part)).take(MOST_WEIGHED);
            offers.extend(weighed.min_by(|a, b| self.worth(b).total_cmp(&self.worth(a))));
        }
        let mut others = partials.iter().filter_map(|partial| offer(partial, wanted));
        while offers.len() < MOST_OFFERS
            && let Some(other) = others.next()
        {
            let place = |offer: &Offer| (offer.slot.technician, offer.slot.start);
            if offers.iter().all(|offer| place(offer) != place(&other)) {
                offers.push(other);
            }
        }
        if is_spread {
            offers.sort_by(|a, b| self.worth(b).total_cmp(&self.worth(a)));
        }
        Ok(offers)
    }

    /// What an offer gains, less the cost of the changes that it makes to other visits, once that is weighed.
    fn worth(&self, offer: &Offer) -> f64 {
        let changed = offer.proposal.changes.iter().filter(|change| change.is_noticed()).count();
        // Rounding keeps offers that differ only by the order of a sum in their order of time.
        let gain = (offer.slot.cost.change * 1e6).round() / 1e6;
        gain - if self.weighs_changes() { self.change_cost * changed as f64 } else { 0.0 }
    }

    /// The scenario after the booking's edit, with a new task still left out.
    fn before_booking(&self, booking: &Booking) -> Result<(Scenario, Vec<String>), InputErrors> {
        let Some(edit) = &booking.edit else { return Ok((self.clone(), Vec::new())) };
        let edited = self.edited(edit)?;
        let mut plan = self.stated();
        if self.day.find_task(&booking.task).is_some_and(|task| !self.split().is_past(task) && !self.is_needed(task)) {
            plan.routes.iter_mut().for_each(|route| route.visits.retain(|visit| visit.task != booking.task));
        }
        Ok((self.repaired(edited.day, &plan, edited.clock, &[]), edited.warnings))
    }

    pub(super) fn is_needed(&self, task: TaskIndex) -> bool {
        self.day.precedences.iter().any(|link| link.first == task)
            || self.day.together.iter().any(|list| list.contains(&task))
    }

    /// The day with the visit free of earlier promises. Its windows hold, unless it is wanted outside them.
    fn opened_for(&self, booking: &Booking, task: TaskIndex) -> Arc<Day> {
        let mut day = self.freed(&self.day, task);
        for half in self.day.joint_visit(task) {
            let open = &mut Arc::make_mut(&mut day).tasks[half.0];
            // An arrival window of a task that has been booked is the earlier booking.
            if booking.wanted.is_some() || (open.required && booking.promise.fixes_start()) {
                open.start_windows = None;
            }
            (open.appointment, open.pin, open.required) = (Fixing::default(), Fixing::default(), true);
            if let Some(wanted) = booking.wanted {
                let admits = |window: &Period| window.from.max(wanted.from) <= wanted.to.min(window.to - open.duration);
                open.windows = open.windows.take().filter(|windows| windows.iter().any(admits));
            }
        }
        day
    }
}

impl Promise {
    fn fixes_start(self) -> bool {
        matches!(self, Self::Start | Self::Both)
    }
}

impl Lifted {
    /// The partial plan with the task held at a round start near the cheapest among `starts`.
    fn at_round_start(&self, partial: &PartialPlan, starts: Period) -> Option<PartialPlan> {
        let (_, cheapest) = partial.shifted(self.hold_within(starts))?.visit(self.task.0)?;
        self.rounded(partial, cheapest, starts)
    }

    /// The partial plan with the task held beside `start`, among `starts`: on five minutes, or else on one.
    pub(super) fn rounded(&self, partial: &PartialPlan, start: Secs, starts: Period) -> Option<PartialPlan> {
        [STEP, 60, 1].into_iter().find_map(|step| {
            let before = start - start.rem_euclid(step);
            let beside = (before < start).then_some(before + step).into_iter().chain([before]);
            let beside = beside.map(|start| Time(start.into())).filter(|it| (starts.from..=starts.to).contains(it));
            beside.filter_map(|start| partial.shifted(self.hold(start))).min_by(PartialPlan::rank)
        })
    }

    pub(super) fn hold_within(&self, starts: Period) -> Hold {
        Hold { task: self.task.0, from: instant(starts.from), to: instant(starts.to) }
    }

    /// The wanted time from the first possible start to the end of the working day, in at most one part for each offer.
    fn parts_of(&self, wanted: Period, partials: &[PartialPlan]) -> Vec<Period> {
        let first = partials.iter().filter_map(|partial| partial.first_start(self.task.0, instant(wanted.from)));
        let first = first.min().map(i64::from);
        let closing = self.day.technicians.iter().filter_map(|who| Some(who.hours.span()?.to)).max();
        let Some((first, closing)) = first.zip(closing) else { return Vec::new() };
        let (first, last) = (first - first % QUARTER_HOUR, wanted.to.min(closing - self.day[self.task].duration).0);
        let length = ((last - first).max(0) / QUARTER_HOUR / MOST_OFFERS as i64 + 1) * QUARTER_HOUR;
        let part = |from: i64| Period { from: wanted.from.max(Time(from)), to: wanted.to.min(Time(from + length - 1)) };
        (first..=last).step_by(length as usize).map(part).collect()
    }

    fn booked(&self, partial: &PartialPlan, booking: &Booking) -> Scenario {
        self.settled_with(partial, |day, _, start| {
            let names_technician = matches!(booking.promise, Promise::Technician | Promise::Both);
            for half in self.day.joint_visit(self.task) {
                let task = &mut day.tasks[half.0];
                task.pin = Fixing::default();
                task.appointment = Fixing {
                    technician: partial.who(half.0).filter(|_| names_technician),
                    start: booking.promise.fixes_start().then_some(start),
                };
                if booking.promise.fixes_start() {
                    task.start_windows = None;
                } else if let Some(wanted) = booking.wanted {
                    task.start_windows = Some(Periods::merged(vec![wanted]));
                }
            }
        })
    }
}
