//! Times and periods, as they fall within a day that may run past midnight.

use super::calendar::{Calendar, Edge, Timed, moment};
use super::field::Field;
use super::moment::DAY;
use super::record::Record;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::periods;
use crate::format::sheets::value::words::ANY_TIME;
use crate::model::{Period, Periods, Time};

const MIDNIGHT: Time = Time(DAY.0);

/// The day's date, and from the first shift's start to the last one's end.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) calendar: &'a Calendar,
    shifts: Period,
}

impl<'a> Frame<'a> {
    pub(super) fn new(calendar: &'a Calendar, shifts: impl Iterator<Item = Period>) -> Self {
        let shifts = shifts.reduce(|all, one| Period { from: all.from.min(one.from), to: all.to.max(one.to) });
        Self { calendar, shifts: shifts.unwrap_or(Period { from: Time(0), to: MIDNIGHT }) }
    }

    fn has_night(self) -> bool {
        self.shifts.to > MIDNIGHT
    }

    /// What a period with no ends is.
    pub(super) fn all_day(self) -> Period {
        Period { from: Time(0), to: self.shifts.to.max(MIDNIGHT) }
    }

    /// A lone time before anyone starts is on the next morning, if that is nearer to the shifts.
    pub(super) fn instant(self, field: Field, edge: Edge) -> Option<Time> {
        self.calendar.time(field, edge).map(|timed| self.placed(timed))
    }

    pub(super) fn placed(self, Timed { time, is_dated }: Timed) -> Time {
        let Period { from, to } = self.shifts;
        let is_tomorrow = !is_dated && self.has_night() && time < from && from - time > time + DAY - to;
        if is_tomorrow { time + DAY } else { time }
    }

    /// What a row says in two columns for the ends, in one for a list, or in both. None: it says nothing.
    pub(super) fn periods(self, record: Record, [from, to, list]: [Meaning; 3]) -> Option<Periods> {
        match (self.between(record.field(from), record.field(to)), record.field(list).and_then(|it| self.listed(it))) {
            (Some(one), Some(other)) => Some(shared(&one, &other)),
            (one, other) => one.or(other),
        }
    }

    fn between(self, from: Option<Field>, to: Option<Field>) -> Option<Periods> {
        let start = from.and_then(|field| self.calendar.time(field, Edge::Start));
        let end = to.and_then(|field| self.calendar.time(field, Edge::End));
        let periods = match (start, end) {
            (None, None) => return None,
            (Some(start), None) => {
                let from = self.placed(start);
                vec![Period { from, to: self.all_day().to.max(from) }]
            }
            (None, Some(end)) => vec![Period { from: Time(0), to: self.placed(end.or_midnight()) }],
            (Some(start), Some(end)) => self.recurring(start, end).or_else(|| {
                to?.refuse(format_args!("is before the start, {:?}. Correct one, or swap the two.", from?.text()))
            })?,
        };
        Some(within_reach(periods))
    }

    fn listed(self, field: Field) -> Option<Periods> {
        if ANY_TIME.find(field.text()).is_some() {
            return None;
        }
        let written = periods(field.text()).or_else(|| field.refuse("is not a period. Write it as in 8:00-12:00."))?;
        let days = self.calendar.days_to(moment(field.record, &[Meaning::Date]).and_then(|moment| moment.date));
        let timed = |time: Time| Timed { time: Time(time.0 + days * DAY.0), is_dated: days != 0 };
        let each = written.into_iter().map(|(from, to)| self.recurring(timed(from), timed(to)));
        let all = each.collect::<Option<Vec<_>>>().or_else(|| field.refuse("ends before it begins. Correct it."))?;
        Some(within_reach(all.concat()))
    }

    /// A period, and its like on the next morning if a shift lasts until then. None: it ends before it begins.
    fn recurring(self, start: Timed, end: Timed) -> Option<Vec<Period>> {
        let (from, mut to) = (start.time, end.time);
        if to < from && !end.is_dated && (self.has_night() || to == Time(0)) {
            to = to + DAY;
        }
        let recurs = !start.is_dated && !end.is_dated && to < MIDNIGHT && from + DAY < self.shifts.to;
        let again = recurs.then_some(Period { from: from + DAY, to: to + DAY });
        (from <= to).then(|| [Period { from, to }].into_iter().chain(again).collect())
    }
}

impl Timed {
    /// As an end, `0:00` is the end of the day.
    pub(super) fn or_midnight(self) -> Self {
        if self.time == Time(0) && !self.is_dated { Self { time: MIDNIGHT, ..self } } else { self }
    }
}

/// The parts that a day can name.
fn within_reach(periods: Vec<Period>) -> Periods {
    shared(&periods, &[Period { from: Time(0), to: Time::LATEST }])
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
