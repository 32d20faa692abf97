//! Booking a call: the best starts to offer a customer who is on the telephone.

use std::sync::Arc;

use super::routes::{Hold, Layout};
use super::slots::STEP;
use super::{Edit, Lifted, Proposal, Scenario, Slot};
use crate::format::InputErrors;
use crate::model::{Day, Fixing, Period, Periods, TaskIndex, Time};
use crate::problem::instant;

const MOST_OFFERS: usize = 6;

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

/// What a booking fixes. With each, the task becomes required.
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
    /// The best few ways to book a task, best first. Only where no slot is free do they displace others.
    ///
    /// # Errors
    ///
    /// The edit is wrong, the day has no such task, or its visit is already fact.
    pub fn offers(&self, booking: &Booking) -> Result<Vec<Offer>, InputErrors> {
        let (base, warnings) = self.before_booking(booking)?;
        let missing = || InputErrors::one(format!("there is no task {:?}.", booking.task));
        let task = base.day.find_task(&booking.task).ok_or_else(missing)?;
        let lifted = base.lift_from(base.opened_for(booking, task), task, false)?;

        let anytime = Period { from: Time(0), to: Time::LATEST };
        let Period { from, to } = booking.wanted.unwrap_or(anytime);
        let within = lifted.layout.holding(Hold { task: task.0, from: instant(from), to: instant(to) });
        let mut layouts = lifted.placings(&within, None);
        layouts.sort_by(Layout::rank);
        let displaces = layouts.is_empty();
        if displaces {
            layouts = within.rooms(task.0, lifted.bound_to, &lifted.companions);
        }

        let mut offers: Vec<Offer> = Vec::new();
        for layout in layouts.iter().filter_map(|layout| lifted.at_round_start(layout, to)) {
            let is_new = |slot: &Slot| {
                offers.iter().all(|offer| (offer.slot.technician, offer.slot.start) != (slot.technician, slot.start))
            };
            let Some(slot) = lifted.slot(&layout).filter(is_new) else { continue };
            let mut proposal = self.leading_to(lifted.booked(&layout, booking, &base.day));
            proposal.warnings.clone_from(&warnings);
            offers.push(Offer { slot, displaces, proposal });
            if offers.len() == MOST_OFFERS {
                break;
            }
        }
        Ok(offers)
    }

    /// The scenario after the booking's edit, with a new task still left out.
    fn before_booking(&self, booking: &Booking) -> Result<(Scenario, Vec<String>), InputErrors> {
        let Some(edit) = &booking.edit else { return Ok((self.clone(), Vec::new())) };
        let edited = self.edited(edit)?;
        let mut plan = self.stated();
        if self.day.find_task(&booking.task).is_some_and(|task| !self.split().is_past(task) && !self.is_needed(task)) {
            plan.routes.iter_mut().for_each(|route| route.visits.retain(|visit| visit.task != booking.task));
        }
        Ok((self.repaired(edited.day, &plan, edited.now, &[]), edited.warnings))
    }

    pub(super) fn is_needed(&self, task: TaskIndex) -> bool {
        self.day.precedences.iter().any(|link| link.first == task)
            || self.day.together.iter().any(|list| list.contains(&task))
    }

    /// The day with the task free of earlier promises. Its windows hold, unless a start is to be promised outside them.
    fn opened_for(&self, booking: &Booking, task: TaskIndex) -> Arc<Day> {
        let mut day = self.freed(&self.day, task);
        let open = &mut Arc::make_mut(&mut day).tasks[task.0];
        (open.appointment.start, open.required) = (None, true);
        if let Some(wanted) = booking.wanted {
            let admits = |window: &Period| window.from.max(wanted.from) <= wanted.to.min(window.to - open.duration);
            if booking.promise.fixes_start() && open.windows.as_ref().is_some_and(|windows| !windows.iter().any(admits))
            {
                open.windows = None;
            }
            open.start_windows = None;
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
    /// The layout with the task held at its next legal start up to `last`: on five minutes, or else on one.
    fn at_round_start(&self, layout: &Layout, last: Time) -> Option<Layout> {
        let (_, earliest) = layout.visit(self.task.0)?;
        let round = |step| Time((earliest + (-earliest).rem_euclid(step)).into());
        let mut starts = [STEP, 60, 1].map(round).into_iter().filter(|&start| start <= last);
        starts.find_map(|start| layout.shifted(self.hold(start)))
    }

    /// `unopened` is the day before the task was freed of its windows.
    fn booked(&self, layout: &Layout, booking: &Booking, unopened: &Day) -> Scenario {
        self.settled_with(layout, |day, technician, start| {
            let (task, was) = (&mut day.tasks[self.task.0], &unopened[self.task]);
            let names_technician = matches!(booking.promise, Promise::Technician | Promise::Both);
            task.appointment = Fixing {
                technician: names_technician.then_some(technician).or(was.appointment.technician),
                start: booking.promise.fixes_start().then_some(start),
            };
            task.windows.clone_from(&was.windows);
            task.start_windows = match booking.wanted {
                Some(wanted) if !booking.promise.fixes_start() => Some(Periods::merged(vec![wanted])),
                _ => was.start_windows.clone(),
            };
        })
    }
}
