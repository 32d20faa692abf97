//! Booking a call: the best starts to offer a customer who is on the telephone.

use std::sync::Arc;

use super::partial::{Among, Hold, PartialPlan};
use super::slots::STEP;
use super::{Edit, Lifted, Proposal, Scenario, Slot};
use crate::format::InputErrors;
use crate::model::{Day, Duration, Fixing, Period, Periods, ShiftIndex, TaskIndex, Time};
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
    /// The only day whose shifts may do it.
    pub day: Option<u32>,
    /// Whether `wanted` is a time of day, which holds on each day. Otherwise it counts from day 0.
    pub is_daily: bool,
}

impl Booking {
    /// A task of the day, at any time, with its start promised.
    pub fn new(task: impl Into<String>) -> Self {
        Self { task: task.into(), edit: None, wanted: None, promise: Promise::Start, day: None, is_daily: false }
    }

    /// The days that it may be on.
    fn days(&self, day: &Day) -> impl Iterator<Item = u32> + use<> {
        let only = self.day;
        (0..day.day_count()).filter(move |&number| only.is_none_or(|only| only == number))
    }

    /// When it should start, if a shift of this day does it.
    fn wanted_on(&self, day: u32) -> Option<Period> {
        let later = if self.is_daily { Time::midnight(day) - Time(0) } else { Duration(0) };
        self.wanted.map(|wanted| Period { from: wanted.from + later, to: wanted.to + later })
    }

    fn starts_on(&self, day: u32) -> Period {
        self.wanted_on(day).unwrap_or(Period { from: Time(0), to: Time::LATEST })
    }

    /// The times that the customer has asked for, by a time or a day. It is empty if they have asked for neither.
    fn asked(&self, day: &Day) -> Vec<Period> {
        let on = |number| match self.wanted_on(number) {
            Some(wanted) if self.day.is_none() => Some(wanted),
            _ => self.day.and_then(|_| overlap(self.starts_on(number), whole_day(day, number))),
        };
        self.days(day).filter_map(on).collect()
    }
}

/// What a booking fixes, in place of any earlier appointment, pin or arrival window. The task becomes required.
/// Where there are several days, each also fixes the day.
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
    /// start is promised, the offers are spread over the wanted time, so that the customer has a choice. Where
    /// several days have room, there is one offer for each: its best.
    ///
    /// # Errors
    ///
    /// The edit is wrong, the day has no such task or day, or its visit is already fact.
    pub fn offers(&self, booking: &Booking) -> Result<Vec<Offer>, InputErrors> {
        let (base, warnings) = self.before_booking(booking)?;
        let missing = || InputErrors::one(format!("there is no task {:?}.", booking.task));
        let task = base.day.find_task(&booking.task).ok_or_else(missing)?;
        if let Some(day) = booking.day.filter(|&day| day >= base.day.day_count()) {
            let (day, last) = (base.day.day_name(day), base.day.day_name(base.day.day_count() - 1));
            return Err(InputErrors::one(format!("{day} is after the last day that is planned, which is {last}.")));
        }
        let lifted = base.lift_from(base.opened_for(booking, task), task, false)?;

        let within = |day| lifted.partial.holding(lifted.hold_within(booking.starts_on(day)));
        let free_on = |day| lifted.each_placing(&within(day), Among::day(day));
        let free_days: Vec<u32> = booking.days(&base.day).filter(|&day| free_on(day).next().is_some()).collect();
        let displaces = free_days.is_empty();
        let offer = |partial: &PartialPlan, starts: Period| {
            let partial = lifted.at_round_start(partial, starts)?;
            let mut proposal = self.leading_to(lifted.booked(&partial, booking));
            proposal.warnings.clone_from(&warnings);
            Some(Offer { slot: lifted.slot(&partial)?, displaces, proposal })
        };
        let roomier = displaces.then(|| lifted.able_to_displace(Among::ALL)).flatten();
        let rooms_on = |day| {
            roomier.as_ref().unwrap_or(&lifted).rooms(Some(booking.starts_on(day)), Among::day(day), &lifted.companions)
        };
        let mut by_day: Vec<(u32, Vec<PartialPlan>)> = match free_days[..] {
            [] => booking.days(&base.day).map(|day| (day, rooms_on(day))).collect(),
            [day] => vec![(day, lifted.placings(&within(day), Among::day(day)))],
            _ => free_days.iter().map(|&day| (day, free_on(day).take(MOST_WEIGHED).collect())).collect(),
        };
        by_day.retain(|(_, partials)| !partials.is_empty());
        by_day.iter_mut().for_each(|(_, partials)| partials.sort_by(PartialPlan::rank));
        if let [(day, partials)] = &by_day[..] {
            let is_spread = booking.promise.fixes_start() && !displaces;
            return Ok(self.offers_on(&lifted, partials, booking.starts_on(*day), is_spread, offer));
        }
        // Without a cost of changes, the best place makes the best offer. So does the way that displaces least.
        let weighed = if self.weighs_changes() && !displaces { MOST_WEIGHED } else { 1 };
        let best = by_day.iter().filter_map(|(day, partials)| {
            let offers = partials.iter().filter_map(|partial| offer(partial, booking.starts_on(*day))).take(weighed);
            offers.min_by(|a, b| self.worth(b).total_cmp(&self.worth(a)))
        });
        let mut offers: Vec<_> = best.collect();
        let missed = |offer: &Offer| offer.proposal.after.missed;
        offers.sort_by(|a, b| missed(a).cmp(&missed(b)).then(self.worth(b).total_cmp(&self.worth(a))));
        Ok(offers)
    }

    /// The offers from the places of one day, which are best first. `offer` makes one, with a start in a period.
    fn offers_on(
        &self,
        lifted: &Lifted,
        partials: &[PartialPlan],
        wanted: Period,
        is_spread: bool,
        offer: impl Fn(&PartialPlan, Period) -> Option<Offer>,
    ) -> Vec<Offer> {
        let mut offers: Vec<Offer> = Vec::new();
        for part in lifted.parts_of(wanted, partials).into_iter().filter(|_| is_spread) {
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
        offers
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
        let (mut day, asked) = (self.freed(&self.day, task), booking.asked(&self.day));
        let admits = |windows: &Periods, length: Duration| {
            let starts = windows.iter().map(|window| Period { to: window.to - length, ..*window });
            let mut pairs = starts.flat_map(|starts| asked.iter().map(move |&asked| (starts, asked)));
            asked.is_empty() || pairs.any(|(starts, asked)| overlap(starts, asked).is_some())
        };
        let replaces_window = booking.promise.fixes_start() || self.day.has_several_days();
        for half in self.day.joint_visit(task) {
            let open = &mut Arc::make_mut(&mut day).tasks[half.0];
            // An arrival window of a task that has been booked is the earlier booking.
            let is_replaced = booking.wanted.is_some() || (open.required && replaces_window);
            open.start_windows = open.start_windows.take().filter(|it| !is_replaced && admits(it, Duration(0)));
            (open.appointment, open.pin, open.required) = (Fixing::default(), Fixing::default(), true);
            open.windows = open.windows.take().filter(|windows| admits(windows, open.duration));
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
        let on = partials.first().and_then(|partial| partial.shift_index(self.task.0)).map(|it| self.day.day_of(it));
        let closing = on.and_then(|day| closing(&self.day, day));
        let Some((first, closing)) = first.zip(closing) else { return Vec::new() };
        let (first, last) = (first - first % QUARTER_HOUR, wanted.to.min(closing - self.day[self.task].duration).0);
        let length = ((last - first).max(0) / QUARTER_HOUR / MOST_OFFERS as i64 + 1) * QUARTER_HOUR;
        let part = |from: i64| Period { from: wanted.from.max(Time(from)), to: wanted.to.min(Time(from + length - 1)) };
        (first..=last).step_by(length as usize).map(part).collect()
    }

    fn booked(&self, partial: &PartialPlan, booking: &Booking) -> Scenario {
        self.settled_with(partial, |day, shift, start| {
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
                } else if let Some(promised) = self.promised(booking, shift) {
                    let own = task.start_windows.take().unwrap_or_else(|| Periods::merged(vec![promised]));
                    let shared = own.iter().filter_map(|&window| overlap(window, promised));
                    task.start_windows = Some(Periods::merged(shared.collect()));
                }
            }
        })
    }

    /// The starts that a customer is told of, if a shift does the task at no fixed time.
    fn promised(&self, booking: &Booking, shift: ShiftIndex) -> Option<Period> {
        let number = self.day.day_of(shift);
        match self.day.has_several_days() {
            true => overlap(booking.starts_on(number), whole_day(&self.day, number)),
            false => booking.wanted,
        }
    }
}

/// When the last shift of a day ends.
fn closing(day: &Day, number: u32) -> Option<Time> {
    let shifts = day.shifts().filter(|&shift| day.day_of(shift) == number);
    shifts.filter_map(|shift| Some(day[shift].hours.span()?.to)).max()
}

/// From a day's midnight to its last minute, or to the end of a shift that runs into the next.
fn whole_day(day: &Day, number: u32) -> Period {
    let last_minute = Time::midnight(number + 1) - Duration(60);
    Period { from: Time::midnight(number), to: closing(day, number).map_or(last_minute, |it| it.max(last_minute)) }
}

fn overlap(one: Period, other: Period) -> Option<Period> {
    Some(Period { from: one.from.max(other.from), to: one.to.min(other.to) }).filter(|it| it.from <= it.to)
}
