//! Shifts: the stretches of work of one person, each of which has one route.

use std::collections::BTreeMap;
use std::ops::{Index, RangeInclusive};

use super::{
    Break, Day, Duration, DutyTotals, LocationIndex, Overtime, Period, Periods, ShiftIndex, Technician,
    TechnicianIndex, Time,
};

/// No time of a shift is later than this. Only a break's window or the start of overtime can be written so late.
const BEYOND_ALL_SHIFTS: Time = Time(40 * Duration::DAY.0);

/// A shift as a file states it. What it leaves as `None` is the technician's, and its times count from the midnight of
/// its own day. For what then holds, index the [`Day`] with a [`ShiftIndex`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// Counted from the file's date, which is day 0.
    pub day: u32,
    /// See [`Technician::hours`].
    pub hours: Option<Periods>,
    /// See [`Technician::start`].
    pub start: Option<LocationIndex>,
    /// See [`Technician::end`].
    pub end: Option<LocationIndex>,
    /// See [`Technician::breaks`].
    pub breaks: Option<Vec<Break>>,
    /// See [`Technician::overtime`].
    pub overtime: Option<Overtime>,
    /// See [`Technician::fixed_cost`].
    pub fixed_cost: Option<f64>,
    /// See [`Technician::territories`].
    pub territories: Option<BTreeMap<String, f64>>,
}

impl Shift {
    /// The days that a shift may be on.
    pub(crate) const DAYS: RangeInclusive<u32> = 0..=34;

    /// What an empty list of shifts is held as, so that everyone has a shift for their reports to belong to.
    pub(crate) fn absent() -> Self {
        Self { hours: Some(Periods::default()), ..Self::default() }
    }

    fn worked_by(&self, who: &Technician) -> Technician {
        let later = |time: Time| (Time::midnight(self.day) + (time - Time(0))).min(BEYOND_ALL_SHIFTS);
        let period = |period: &Period| Period { from: later(period.from), to: later(period.to) };
        let hours = self.hours.as_ref().unwrap_or(&who.hours);
        let is_taken = |rule: &&Break| self.breaks.is_some() || hours.span().is_some_and(|span| rule.fits(span));
        let breaks = self.breaks.as_ref().unwrap_or(&who.breaks).iter().filter(is_taken);
        Technician {
            hours: Periods::merged(hours.iter().map(period).collect()),
            start: self.start.or(who.start),
            end: self.end.or(who.end),
            breaks: breaks.map(|rule| Break { start_window: period(&rule.start_window), ..*rule }).collect(),
            overtime: self.overtime.or(who.overtime).map(|rule| Overtime { after: later(rule.after), ..rule }),
            fixed_cost: self.fixed_cost.unwrap_or(who.fixed_cost),
            territories: self.territories.as_ref().or(who.territories.as_ref()).cloned(),
            ..who.clone()
        }
    }
}

impl Technician {
    /// Works out what holds in each of their `shifts`. It must follow any change to someone who has them.
    pub(crate) fn resolve_shifts(&mut self) {
        self.in_shifts.clear();
        let (shifts, extra) = (std::mem::take(&mut self.shifts), self.extra.take());
        if !shifts.is_empty() {
            let [contracted, max_total_duty] = [DutyTotals::default(), DutyTotals::default()];
            let person = Self { contracted, max_total_duty, ..self.clone() };
            self.in_shifts = shifts.iter().map(|shift| shift.worked_by(&person)).collect();
        }
        (self.shifts, self.extra) = (shifts, extra);
    }

    /// How many shifts they have. It is at least 1, though a shift may have no hours.
    pub fn shift_count(&self) -> usize {
        self.shifts.len().max(1)
    }

    /// They as they work each of their shifts, with its day.
    pub(crate) fn each_shift(&self) -> impl Iterator<Item = (u32, &Self)> + Clone {
        let days = self.shifts.iter().map(|shift| shift.day);
        days.zip(&self.in_shifts).chain(self.shifts.is_empty().then_some((0, self)))
    }
}

impl Day {
    /// Every shift, in the order of the technicians and then of their lists. Those without hours are included.
    pub fn shifts(&self) -> impl Iterator<Item = ShiftIndex> + Clone + '_ {
        (0..self.technicians.len()).flat_map(|technician| self.shifts_of(TechnicianIndex(technician)))
    }

    /// The shifts of one person, in the order of their list, which need not be that of time.
    pub fn shifts_of(&self, technician: TechnicianIndex) -> impl Iterator<Item = ShiftIndex> + Clone + use<> {
        (0..self[technician].shift_count()).map(move |position| ShiftIndex { technician, position })
    }

    /// Whether this is one of the day's shifts.
    pub fn has_shift(&self, shift: ShiftIndex) -> bool {
        self.technicians.get(shift.technician.0).is_some_and(|who| shift.position < who.shift_count())
    }

    /// The day that a shift is on.
    pub fn day_of(&self, shift: ShiftIndex) -> u32 {
        self[shift.technician].shifts.get(shift.position).map_or(0, |shift| shift.day)
    }

    /// The shift of this person that a visit at this time belongs to: the one whose hours are nearest.
    pub fn shift_at(&self, technician: TechnicianIndex, time: Time) -> ShiftIndex {
        let distance = |&shift: &ShiftIndex| {
            let noon = Time::midnight(self.day_of(shift)) + Duration(Duration::DAY.0 / 2);
            let span = self[shift].hours.span();
            let Period { from, to } = span.unwrap_or(Period { from: noon, to: noon });
            // Where two shifts touch, the later one has the time for a visit.
            ((from - time).max(time - to).max(Duration(0)), span.is_none(), time == to)
        };
        self.shifts_of(technician).min_by_key(distance).unwrap_or(ShiftIndex::first(technician))
    }

    /// What holds in a shift of the rest of a day, to be changed by its past.
    pub(crate) fn shift_mut(&mut self, shift: ShiftIndex) -> &mut Technician {
        let who = &mut self.technicians[shift.technician.0];
        if who.shifts.is_empty() { who } else { &mut who.in_shifts[shift.position] }
    }
}

/// The technician as they work this shift: with its hours, bases, breaks and costs, and times that count from day 0.
/// For someone with `shifts`, it lacks what is the person's alone: `extra`, `contracted` and `max_total_duty`.
impl Index<ShiftIndex> for Day {
    type Output = Technician;

    fn index(&self, shift: ShiftIndex) -> &Technician {
        let who = &self[shift.technician];
        if who.shifts.is_empty() { who } else { &who.in_shifts[shift.position] }
    }
}
