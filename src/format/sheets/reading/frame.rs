//! Times and periods, as they fall within a day that may run past midnight.

use super::calendar::{Calendar, Edge, Timed, opens_range};
use super::field::Field;
use super::moment::DAY;
use super::record::Record;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::words::NEVER;
use crate::format::sheets::value::{Clock, DAYTIME, WrittenPeriod, written_periods};
use crate::model::{Period, Periods, Time};

const MIDNIGHT: Time = Time(DAY.0);

/// The day's date, and from the first shift's start to the last one's end.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) calendar: &'a Calendar,
    shifts: Option<Period>,
    /// The small hours are those of the date itself, and not of the next morning.
    is_literal: bool,
}

impl<'a> Frame<'a> {
    pub(super) fn new(calendar: &'a Calendar, shifts: impl Iterator<Item = Period>) -> Self {
        let shifts = shifts.reduce(|all, one| Period { from: all.from.min(one.from), to: all.to.max(one.to) });
        Self { calendar, shifts, is_literal: false }
    }

    /// The same hours on another day.
    pub(super) fn on(self, calendar: &Calendar) -> Frame<'_> {
        Frame { calendar, shifts: self.shifts, is_literal: self.is_literal }
    }

    /// The frame of one row. Where the night before its date is planned too, its small hours lie in that night.
    pub(super) fn of_task(self, task: Record) -> Self {
        let is_literal = self.calendar.is_several
            && self.has_night()
            && !opens_range(task)
            && self.calendar.days_to_row(task, Edge::Start) > 0;
        Self { is_literal, ..self }
    }

    fn span(self) -> Period {
        self.shifts.unwrap_or(Period { from: Time(0), to: MIDNIGHT })
    }

    /// The hours in which a time that does not say its half of the day is taken to fall.
    pub(super) fn hours(self) -> Period {
        self.shifts.unwrap_or(DAYTIME)
    }

    fn has_night(self) -> bool {
        self.span().to > MIDNIGHT
    }

    /// What a period with no ends is.
    pub(super) fn all_day(self) -> Period {
        Period { from: Time(0), to: self.span().to.max(MIDNIGHT) }
    }

    /// A lone time before anyone starts is on the next morning, if that is nearer to the shifts.
    pub(super) fn instant(self, field: Field, edge: Edge) -> Option<Time> {
        let timed = self.calendar.time(field, edge)?;
        Some(self.placed(timed.moved(timed.clock.map(|clock| clock.within(self.hours())), field)))
    }

    /// The same, counted from the first of several days. A time without a date is on the task's `day`, if it has one.
    pub(super) fn instant_on(self, field: Field, edge: Edge, day: Option<u32>) -> Option<Time> {
        if !self.calendar.is_several || field.moment()?.date.is_some() {
            return self.instant(field, edge);
        }
        let day = day.or_else(|| field.refuse("has no date, and the task may go on several days. Give it one."))?;
        Some(Time(Time::midnight(day).0 + self.on(&self.calendar.on(day.into())).instant(field, edge)?.0))
    }

    pub(super) fn placed(self, Timed { time, is_dated, .. }: Timed) -> Time {
        let Period { from, to } = self.span();
        let is_tomorrow =
            !is_dated && !self.is_literal && self.has_night() && time < from && from - time > time + DAY - to;
        if is_tomorrow { time + DAY } else { time }
    }

    /// What a row says in two columns for the ends, in one for a list, or in both. A second set of such columns gives
    /// further periods, and those of a site hold as well. None: it says nothing.
    pub(super) fn periods(self, record: Record, meanings: [Meaning; 3]) -> Option<Periods> {
        let of_set =
            |[from, to, list]: [Option<Field>; 3]| both(self.between(from, to), list.and_then(|it| self.listed(it)));
        let [own, added] = [false, true].map(|added| {
            let each: Vec<Periods> = record.series(meanings, added).into_iter().filter_map(of_set).collect();
            (!each.is_empty()).then(|| Periods::merged(each.iter().flat_map(|periods| periods.to_vec()).collect()))
        });
        both(own, added)
    }

    fn between(self, from: Option<Field>, to: Option<Field>) -> Option<Periods> {
        let [start, end] = [(from, Edge::Start), (to, Edge::End)].map(|(field, edge)| self.calendar.time(field?, edge));
        let clock = |timed: Timed| timed.clock.unwrap_or(Clock::exactly(timed.time));
        let meant = WrittenPeriod::between(start.map(clock), end.map(clock)).within(self.hours());
        let start = start.zip(from).map(|(timed, field)| timed.moved(meant.0, field));
        let end = end.zip(to).map(|(timed, field)| timed.moved(meant.1, field));
        let periods = self.open_or_closed(start.or(end).map(|_| (start, end))?).or_else(|| {
            to?.refuse(format_args!("is before the start, {:?}. Correct one, or swap the two.", from?.text()))
        })?;
        Some(within_reach(periods))
    }

    /// None: it ends before it begins.
    fn open_or_closed(self, ends: (Option<Timed>, Option<Timed>)) -> Option<Vec<Period>> {
        match ends {
            (Some(start), Some(end)) => self.recurring(start, end),
            (start, None) => {
                let from = start.map_or(Time(0), |start| self.placed(start));
                Some(vec![Period { from, to: self.all_day().to.max(from) }])
            }
            (None, Some(end)) => Some(vec![Period { from: Time(0), to: self.placed(end.or_midnight()) }]),
        }
    }

    /// The periods in one cell. None: any time.
    pub(super) fn listed(self, field: Field) -> Option<Periods> {
        if NEVER.find(field.text()).is_some() {
            return Some(Periods::default());
        }
        let unread = || field.refuse("is not a period. Write it as in 8:00-12:00.");
        let daily = written_periods(field.text()).map(|written| (written, false));
        let (written, has_dates) = daily.or_else(|| self.calendar.timetabled(field)).or_else(unread)?;
        // Periods in a row of several days hold on each of them.
        let [first, last] = [Edge::Start, Edge::End].map(|edge| self.calendar.days_to_row(field.record, edge));
        let days = if first < 0 && last >= 0 { 0 } else { first };
        let mut all = Vec::new();
        for period in written {
            let (from, to) = Some(period.within(self.hours())).filter(|&(from, to)| from.or(to).is_some())?;
            if (from, to) != (period.from.map(|it| it.time), period.to.map(|it| it.time)) {
                let [from, to] = [from, to].map(|time| time.map(Clock::exactly));
                field.warn_among("afternoon", format_args!("is read as {}.", WrittenPeriod::between(from, to)));
            }
            let is_dated = days != 0 || has_dates && from <= to;
            let timed = |time: Time| Timed { time: Time(time.0 + days * DAY.0), is_dated, clock: None };
            let periods = self.open_or_closed((from.map(timed), to.map(timed)));
            all.extend(periods.or_else(|| field.refuse("ends before it begins. Correct it."))?);
        }
        Some(within_reach(all))
    }

    /// A period, and its like on the next morning if a shift lasts until then. None: it ends before it begins.
    fn recurring(self, start: Timed, end: Timed) -> Option<Vec<Period>> {
        let (from, mut to) = (start.time, end.time);
        if to < from && !end.is_dated && (self.has_night() || to == Time(0)) {
            to = to + DAY;
        }
        let recurs =
            !self.is_literal && !start.is_dated && !end.is_dated && to < MIDNIGHT && from + DAY < self.span().to;
        let again = recurs.then_some(Period { from: from + DAY, to: to + DAY });
        (from <= to).then(|| [Period { from, to }].into_iter().chain(again).collect())
    }
}

impl Timed {
    /// At the time that is `meant`, with a warning unless its cell says so for sure.
    pub(super) fn moved(self, meant: Option<Time>, field: Field) -> Self {
        let time = meant.unwrap_or(self.time);
        if time != self.time || self.clock.is_some_and(Clock::is_bare) {
            field.warn_among(time != self.time, format_args!("is read as {time}."));
        }
        Self { time, ..self }
    }

    /// As an end, `0:00` is the end of the day.
    pub(super) fn or_midnight(self) -> Self {
        if self.time == Time(0) && !self.is_dated { Self { time: MIDNIGHT, ..self } } else { self }
    }
}

/// What two rules allow together, either of which may allow any time.
pub(super) fn both(one: Option<Periods>, other: Option<Periods>) -> Option<Periods> {
    one.as_ref().zip(other.as_ref()).map(|(one, other)| shared(one, other)).or(one).or(other)
}

/// The parts that a day can name.
fn within_reach(periods: Vec<Period>) -> Periods {
    shared(&periods, &[Period { from: Time(0), to: Time::TWO_WEEKS }])
}

pub(super) fn shared(one: &[Period], other: &[Period]) -> Periods {
    let pairs = one.iter().flat_map(|one| other.iter().map(move |other| (one, other)));
    let overlaps = pairs.map(|(one, other)| Period { from: one.from.max(other.from), to: one.to.min(other.to) });
    Periods::merged(overlaps.filter(|period| period.from <= period.to).collect())
}

/// Work may end as the hole begins, and begin as it ends.
pub(super) fn without(periods: &[Period], hole: Period) -> Periods {
    let parts = |&Period { from, to }: &Period| {
        let before = (from < hole.from).then_some(Period { from, to: to.min(hole.from) });
        before.into_iter().chain((to > hole.to).then_some(Period { from: from.max(hole.to), to }))
    };
    Periods::merged(periods.iter().flat_map(parts).collect())
}

/// The same periods, counted from the first of several days and not from this one.
pub(super) fn later_by(periods: &[Period], day: u32) -> impl Iterator<Item = Period> {
    let later = move |time: Time| Time(Time::midnight(day).0 + time.0).min(Time::LATEST);
    periods.iter().map(move |period| Period { from: later(period.from), to: later(period.to) })
}
