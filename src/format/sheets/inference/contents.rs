//! What a column's cells look like, whatever its header.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::format::sheets::header::{self, Cues};
use crate::format::sheets::reading::{Query, is_break};
use crate::format::sheets::value::words::{
    ANYONE, COUNT, LEVEL, LIKELY_OFF, LIKELY_PRIORITY, LIKELY_STATUS, NOTHING, ON_DUTY, PAID, STATUS, YES_OR_NO,
};
use crate::format::sheets::value::{self, Per, WrittenDate, WrittenPeriod, entries, folded, joined};
use crate::format::sheets::{Table, limits};
use crate::geo::Town;
use crate::model::Position;

/// This many of a column's distinct values show what it holds.
const SAMPLE: usize = 40;
/// Towns that are this near to each other may be those of one firm's day.
const NEAR_METRES: f64 = 200_000.0;

/// What a cell can look like. Most look like several things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A time of day, perhaps after a date.
    Clock,
    /// A date, perhaps before a time.
    Date,
    /// A period, a part of the day, or a time among such.
    Periods,
    /// A length of time that says its unit.
    Length,
    /// Perhaps with a unit or a currency.
    Number,
    /// A whole number up to 20.
    Count,
    Flag,
    /// A flag or a level.
    Tick,
    Priority,
    Status,
    /// Whether someone works.
    Duty,
    Unit,
    Weekdays,
    /// A length of time, and when it is taken.
    Break,
    Degrees,
    Coordinates,
    Postcode,
    /// Words that are no number, time or flag.
    Text,
    /// An amount, perhaps with a currency and what it is paid for.
    Money,
    /// Money that says its currency.
    Sum,
    /// Money that says that it is for an hour.
    HourlyRate,
    /// Money that says that it is for a kilometre or a mile, or is in pence or cents.
    DistanceRate,
    /// Paid or unpaid.
    Payment,
    /// The names of technicians.
    Crew,
    TaskIds,
}

/// The names by which other tables can refer to the crew, the tasks and the sites, folded.
#[derive(Default)]
pub(super) struct Names {
    pub(super) crew: HashSet<String>,
    pub(super) tasks: HashSet<String>,
    pub(super) sites: HashSet<String>,
}

pub(super) struct Contents<'a> {
    pub(super) header: &'a str,
    pub(super) cues: Cues,
    /// The values that say something, each once, in the order of their rows.
    pub(super) distinct: Vec<&'a str>,
    /// How many cells have each value.
    counts: HashMap<&'a str, usize>,
    /// How many cells say something.
    pub(super) filled: usize,
    /// Entry `i` is about the shape at position `i`.
    shapes: [OnceCell<bool>; Shape::Crew as usize],
    towns: OnceCell<Vec<Vec<Position>>>,
}

impl<'a> Contents<'a> {
    pub(super) fn new(table: &'a Table, column: usize) -> Self {
        let (header, mut counts) = (&table.columns[column].header, HashMap::new());
        let mut is_new = |text: &&'a str| *counts.entry(*text).and_modify(|count| *count += 1).or_insert(1) == 1;
        let says_something = |text: &&str| text.len() > 9 || NOTHING.find(text).is_none();
        // A row of one cell in a wide table is more likely a heading than one of its own.
        let rows = table.rows.iter().filter(|row| table.columns.len() < 4 || row.values().nth(1).is_some());
        let texts = rows.map(|row| row.text(column)).filter(|text| !text.is_empty());
        let distinct: Vec<&str> = texts.filter(&mut is_new).filter(says_something).collect();
        // The unit of `4 visits` says as much as a header.
        let unit = distinct.first().and_then(|text| value::quantity(text)).map(|(_, unit)| unit);
        let is_shared = |unit: &&str| {
            unit.len() > 3
                && value::unit_seconds(unit).is_none()
                && distinct.iter().take(SAMPLE).all(|it| value::quantity(it).is_some())
        };
        Self {
            header,
            cues: Cues::of(
                [without_prefix(header, table), unit.filter(is_shared).unwrap_or_default()].join(" ").trim_end(),
            ),
            filled: distinct.iter().map(|text| counts[text]).sum(),
            distinct,
            counts,
            shapes: Default::default(),
            towns: OnceCell::new(),
        }
    }

    pub(super) fn sample(&self) -> &[&'a str] {
        &self.distinct[..self.distinct.len().min(SAMPLE)]
    }

    /// The share of the sample that is so, by values or by cells, whichever is more. One stray remark among equal
    /// numbers is few of the cells, and one usual code among rare ones is few of the values.
    pub(super) fn share(&self, is_so: impl Fn(&str) -> bool) -> f64 {
        let so: Vec<&str> = self.sample().iter().copied().filter(|text| is_so(text)).collect();
        let cells = |texts: &[&str]| texts.iter().map(|text| self.counts[text]).sum::<usize>();
        let by_values = so.len() as f64 / self.sample().len().max(1) as f64;
        by_values.max(cells(&so) as f64 / cells(self.sample()).max(1) as f64)
    }

    pub(super) fn is_unique(&self) -> bool {
        self.filled > 0 && self.distinct.len() == self.filled
    }

    pub(super) fn has_few_values(&self) -> bool {
        (1..=limits::CODES).contains(&self.distinct.len()) && self.share(|text| text.len() <= 40) == 1.0
    }

    /// Whether most of its values look so. The names of other tables are not consulted.
    pub(super) fn is(&self, shape: Shape) -> bool {
        let is_so = || {
            let is_period = |period: &WrittenPeriod| !period.is_instant() && period.from.or(period.to).is_some();
            let has_period = |text: &str| value::written_periods(text).is_some_and(|all| all.iter().any(is_period));
            let is_amount = |text: &str| value::number(text).is_some_and(|number| number.as_decimal() > 1.0);
            // One rate of two is enough, so that the other is refused.
            self.share(|text| looks_like(shape, text)) > if shape == Shape::Money { 0.49 } else { 0.6 }
                && match shape {
                    Shape::Periods => self.share(has_period) > 0.0,
                    // Amounts that are mostly 0 or 1 are still amounts.
                    Shape::Flag => self.share(is_amount) == 0.0,
                    _ => true,
                }
        };
        self.shapes.get(shape as usize).is_some_and(|known| *known.get_or_init(is_so))
    }

    /// Whether most of its values look like one or another of these.
    pub(super) fn is_any(&self, shapes: &[Shape]) -> bool {
        let are_mixed =
            || shapes.len() > 1 && self.share(|text| shapes.iter().any(|&shape| looks_like(shape, text))) > 0.6;
        shapes.iter().any(|&shape| self.is(shape)) || are_mixed()
    }

    pub(super) fn holds(&self, shape: Shape, names: &Names) -> bool {
        match shape {
            Shape::Crew => self.names(&names.crew),
            Shape::TaskIds => self.names(&names.tasks),
            shape => self.is(shape),
        }
    }

    /// Whether at least half of its values are among these, or are lists of them.
    pub(super) fn names(&self, known: &HashSet<String>) -> bool {
        let is_known = |text: &str| {
            let name = text.split([':', '(']).next().unwrap_or(text);
            known.contains(&folded(name)) || known.contains(&folded(value::qualified(name).1))
        };
        let lists = |text: &str| is_known(text) || text.len() <= 400 && entries(text).flat_map(joined).any(is_known);
        let named = self.share(lists);
        named > 0.0 && 2.0 * named >= 1.0 - self.share(|text| ANYONE.find(text).is_some())
    }

    /// The median of its times of day or lengths of time, in hours.
    pub(super) fn usual_hours(&self) -> f64 {
        let seconds = |text: &&str| value::spelled_seconds(text).or_else(|| Some(value::stamp(text)?.time?.0 as f64));
        median(self.sample().iter().filter_map(seconds)) / 3600.0
    }

    /// Its last value, if that is the sum of several above it.
    pub(super) fn total(&self, amount: impl Fn(&str) -> Option<f64>) -> Option<&'a str> {
        let last = *self.distinct.last().filter(|_| self.filled > 2)?;
        let sum: f64 = self.distinct.iter().filter_map(|text| Some(amount(text)? * self.counts[text] as f64)).sum();
        ((sum - 2.0 * amount(last)?).abs() < 1e-6).then_some(last)
    }

    /// Whether it has clock times that are too late for lengths of time.
    pub(super) fn is_time_of_day(&self) -> bool {
        self.is(Shape::Clock) && self.usual_hours() >= 5.0 && self.cues.say("!duration/hour/minute")
    }

    /// Whether it has dates that lie too far apart for one plan, in either order of day and month.
    pub(super) fn spans_months(&self) -> bool {
        [true, false].into_iter().all(|is_day_first| {
            let dates = || {
                self.sample()
                    .iter()
                    .filter_map(|text| value::stamp(text)?.date?.read(is_day_first, WrittenDate::ANY_YEAR))
            };
            dates().max().zip(dates().min()).is_some_and(|(last, first)| (last - first).num_days() > 45)
        })
    }

    pub(super) fn usual_number(&self) -> f64 {
        median(self.sample().iter().filter_map(|text| Some(value::number(value::quantity(text)?.0)?.as_decimal())))
    }

    /// For each value of the sample, where the towns are that it may name.
    pub(super) fn towns(&self) -> &[Vec<Position>] {
        let named = |text: &&str| {
            Query::written(text, true).towns.iter().flat_map(|it| Town::named(it)).map(Town::position).collect()
        };
        self.towns
            .get_or_init(|| if self.is(Shape::Text) { self.sample().iter().map(named).collect() } else { Vec::new() })
    }

    /// The share of its values that name a town near one of the `centres`, or else near each other. Many a surname is
    /// a town somewhere.
    pub(super) fn share_of_towns(&self, centres: &[Position]) -> f64 {
        let own: Vec<Position> =
            self.towns().iter().filter(|towns| !towns.is_empty()).take(4).flatten().copied().collect();
        let count_near = |centre: &Position| {
            let is_near = |town: &Position| town.metres_to(*centre).is_some_and(|metres| metres < NEAR_METRES);
            self.towns().iter().filter(|towns| towns.iter().any(is_near)).count()
        };
        let most = if centres.is_empty() { &own } else { centres }.iter().map(count_near).max();
        most.unwrap_or(0) as f64 / self.sample().len().max(1) as f64
    }
}

/// A system puts its own prefix before the names of its fields, as in `cr4_rate`.
fn without_prefix<'a>(header: &'a str, table: &Table) -> &'a str {
    let is_shared = |prefix: &str| {
        table.columns.iter().filter(|it| it.header.split_once('_').is_some_and(|(own, _)| own == prefix)).count() > 2
    };
    let is_meaningless =
        |prefix: &str| header::is_loose(prefix) && Cues::of(prefix).say("!skill/most/break/overtime/unavailable");
    header
        .split_once('_')
        .filter(|(prefix, _)| is_shared(prefix) && is_meaningless(prefix))
        .map_or(header, |(_, rest)| rest)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

fn looks_like(shape: Shape, text: &str) -> bool {
    let stamp = || value::stamp(text).filter(|_| value::number(text).is_none());
    let number = || value::number(text).map(value::Number::as_decimal);
    let is = |shape| looks_like(shape, text);
    // Without a currency or a stroke, `8 h` and `12 km` are no rates.
    let rate = || value::money(text).filter(|it| it.symbol.is_some() || it.is_in_hundredths || text.contains('/'));
    match shape {
        Shape::Clock => stamp().is_some_and(|stamp| stamp.time.is_some()),
        Shape::Date => stamp().is_some_and(|stamp| stamp.date.is_some()) || value::date_ranges(text).is_some(),
        Shape::Periods => value::written_periods(text).is_some(),
        Shape::Length => value::spelled_seconds(text).is_some(),
        Shape::Number => value::quantity(text).is_some_and(|(_, unit)| unit.len() <= 8),
        Shape::Count => {
            value::quantity(text).and_then(|(figures, _)| figures.parse::<u8>().ok()).is_some_and(|it| it <= 20)
                || COUNT.find(text).is_some()
        }
        Shape::Flag => YES_OR_NO.find(text).is_some(),
        Shape::Tick => is(Shape::Flag) || text.len() == 1 && number().is_some() || LEVEL.find(text).is_some(),
        Shape::Priority => {
            LIKELY_PRIORITY.find_within(text).is_some() && text.len() > 1 && text.len() < 25
                || value::rank(text).is_some() && number().is_none()
        }
        Shape::Status => STATUS.find_within(text).or(LIKELY_STATUS.find_within(text)).is_some() && text.len() < 30,
        Shape::Duty => ON_DUTY.find(text).is_some() || LIKELY_OFF.find_within(text).is_some() && text.len() < 20,
        Shape::Unit => value::unit_seconds(text).is_some(),
        Shape::Weekdays => value::weekdays(text).is_some(),
        Shape::Break => is_break(text),
        Shape::Degrees => {
            let decimals = text.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
            decimals >= 3 && value::degrees(text).is_some_and(|degrees| degrees.abs() <= 180.0)
        }
        Shape::Coordinates => {
            text.len() >= 12 && value::pair(text).is_some_and(|(lat, lon)| lat.abs().max(lon.abs()) <= 180.0)
        }
        Shape::Postcode => {
            let pattern: String = text
                .chars()
                .map(|sign| {
                    if sign.is_ascii_digit() {
                        '9'
                    } else if sign.is_ascii_uppercase() {
                        'A'
                    } else {
                        sign
                    }
                })
                .collect();
            ["99999", "A9A 9A9", "9999 AA"].contains(&&*pattern)
                || pattern.len() <= 8 && pattern.starts_with('A') && pattern.ends_with(" 9AA")
        }
        Shape::Text => {
            text.contains(char::is_alphabetic)
                && ![Shape::Flag, Shape::Clock, Shape::Date, Shape::Length].into_iter().any(is)
                && !(is(Shape::Periods) && ANYONE.find(text).is_none())
        }
        Shape::Money => value::money(text).is_some(),
        Shape::Sum => value::money(text).is_some_and(|sum| sum.symbol.is_some()),
        Shape::HourlyRate => rate().is_some_and(|rate| rate.per == Some(Per::Hour)),
        Shape::DistanceRate => {
            rate().is_some_and(|rate| rate.per.map_or(rate.is_in_hundredths, |per| per != Per::Hour))
        }
        Shape::Payment => PAID.find(text).is_some(),
        Shape::Crew | Shape::TaskIds => false,
    }
}
