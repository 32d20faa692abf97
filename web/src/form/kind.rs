//! What a box holds, and the way between its text and the value of a day file's key.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use fieldday::{Currency, Day, LocationIndex, TaskIndex, TechnicianIndex};
use serde_json::Value;

use super::names::{MOST_SUGGESTIONS, Names, Suggestion};
use super::place::{self, NewPlaces, Place};
use super::week::times::{self, WholeDay};
use super::week::{self, days, rota};
use super::{money, typed};
use crate::{facts, words};

/// The text of a box that is ticked. One that is not is empty.
pub const TICKED: &str = "yes";

const AMOUNTS: RangeInclusive<f64> = 0.0..=1e15;

/// What a box holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Any text.
    Text,
    /// A tick, or none.
    Flag,
    /// One of these.
    Choice(Vec<String>),
    /// A number within these.
    Number(RangeInclusive<f64>),
    /// A whole number within these.
    Whole(RangeInclusive<f64>),
    /// An amount that is not negative, in this currency or in points.
    Money(Option<Currency>),
    /// The code of a currency.
    Currency,
    /// A time of day.
    Time,
    /// A length of time.
    Duration,
    /// The same, but it may be negative.
    Gap,
    /// From one time to another.
    Period,
    /// Any number of those.
    Periods,
    /// The name of a skill, known or new.
    Skill,
    /// The same for a territory.
    Territory,
    /// One of the day's places, coordinates, a town, or a street address.
    Place,
    /// One of the crew.
    Technician,
    /// One of the day's tasks.
    Task,
    /// The same, or the name of a new one. It reads as typed.
    TaskOrNew,
    /// One day. A weekday is the next from this day.
    Day(Option<u32>),
    /// Any number of days.
    Days,
    /// A time with its day, which is this one unless another is typed.
    DatedTime(Option<u32>, WholeDay),
    /// Periods with their days. Those typed without any hold on this day, or else on all.
    Windows(Option<u32>),
    /// The periods of a shift, which may go on past midnight.
    Hours,
    /// What a shift has of its own besides hours. It is shown and kept, but not typed.
    ShiftTerms,
    /// A time of a shift, which may lie after midnight.
    ShiftTime,
    /// The same for a period.
    ShiftPeriod,
}

impl Kind {
    pub(super) const AMOUNT: Self = Self::Number(AMOUNTS);
    pub(super) const COUNT: Self = Self::Whole(0.0..=1e15);

    /// A time that counts from day 0.
    pub(super) fn instant(day: &Day, whole: WholeDay) -> Self {
        if week::has_rota(day) { Self::DatedTime(None, whole) } else { Self::Time }
    }

    /// The kinds of a time and of a period that count from the day of a shift.
    pub(super) fn of_shift(day: &Day) -> (Self, Self) {
        if week::has_rota(day) { (Self::ShiftTime, Self::ShiftPeriod) } else { (Self::Time, Self::Period) }
    }

    /// Whether it comes with suggestions.
    pub fn is_picked(&self) -> bool {
        use Kind::*;
        matches!(self, Currency | Skill | Territory | Place | Technician | Task | TaskOrNew | Day(_))
    }

    /// Whether it needs a wider box than a figure does.
    pub fn is_long(&self) -> bool {
        matches!(self, Self::Text | Self::DatedTime(..)) || self.is_picked() && !matches!(self, Self::Day(_))
    }

    /// What stands before the figures in the box.
    pub fn sign(&self) -> Option<&'static str> {
        if let Self::Money(currency) = self { currency.map(Currency::symbol) } else { None }
    }

    pub(super) fn show(&self, day: &Day, value: &Value) -> String {
        let text = value.as_str().unwrap_or_default();
        let named = |names: Names<'_>| names.position(text).map(|position| names.text(position)).unwrap_or_default();
        let ends = |period: &Value| [0, 1].map(|end| Self::Time.show(day, &period[end])).join("–");
        match (self, value) {
            (_, Value::Null | Value::Bool(false)) => String::new(),
            (Self::Flag, _) => TICKED.to_owned(),
            (Self::Money(Some(_)), _) => money::shown(value),
            (Self::Duration | Self::Gap, _) => typed::duration(text).map(typed::exact).unwrap_or_default(),
            (Self::Period, _) if value[0] == value[1] => Self::Time.show(day, &value[0]),
            (Self::Period, _) => ends(value),
            (Self::Periods, Value::Array(periods)) if periods.is_empty() => "none".to_owned(),
            (Self::Periods, Value::Array(periods)) => periods.iter().map(ends).collect::<Vec<_>>().join(", "),
            (Self::Day(_), _) => days::name(day, value.as_i64().unwrap_or_default()),
            (Self::Days, _) => days::names(day, &rota::numbers(value)),
            (&Self::DatedTime(_, whole), _) => times::show_time(day, text.parse().unwrap_or_default(), whole),
            (Self::Windows(_), _) => times::show_windows(day, &typed::stated_periods(value)),
            (Self::Hours, _) => times::show_hours(&typed::stated_periods(value)),
            (Self::ShiftTime, _) => Self::ShiftPeriod.show(day, &[text, text].as_slice().into()),
            (Self::ShiftPeriod, _) => typed::stated_period(value).map(times::show_in_shift).unwrap_or_default(),
            (Self::ShiftTerms, Value::Object(_)) => rota::terms(day, value),
            (Self::Place, _) => named(Names::places(day)),
            (Self::Technician, _) => named(Names::technicians(day)),
            (Self::Task, _) => named(Names::tasks(day)),
            (_, Value::String(_)) => text.to_owned(),
            _ => value.as_f64().map_or_else(|| value.to_string(), |number| number.to_string()),
        }
    }

    /// The text is not blank.
    pub(super) fn read(&self, day: &Day, text: &str, places: &mut NewPlaces) -> Result<Value, String> {
        let hours = typed::working_hours(day);
        Ok(match self {
            Self::Text | Self::Choice(_) | Self::TaskOrNew | Self::ShiftTerms => text.trim().into(),
            Self::Skill => fieldday::sheets::read_skill(text, day).into(),
            Self::Territory => territory(day, text.trim()).into(),
            Self::Currency => money::currency(text)?.code().into(),
            Self::Money(currency) => within(money::amount(text, *currency)?, &AMOUNTS)?.into(),
            Self::Flag => true.into(),
            Self::Number(range) => within(typed::number(text)?, range)?.into(),
            Self::Whole(range) => match within(typed::number(text)?, range)? {
                number if number.fract() == 0.0 => (number as u64).into(),
                _ => return Err("Type a whole number.".to_owned()),
            },
            Self::Time => typed::time(text, hours)?.to_string().into(),
            Self::Duration if typed::duration(text)?.0 < 0 => return Err("This cannot be negative.".to_owned()),
            Self::Duration | Self::Gap => typed::duration(text)?.to_string().into(),
            Self::Period => typed::stated(typed::period(text, hours)?),
            Self::Periods => typed::periods(text, hours)?.into_iter().map(typed::stated).collect(),
            Self::Day(from) => days::read_one(day, text, *from)?.into(),
            Self::Days => days::read_list(day, text)?.into_iter().collect(),
            &Self::DatedTime(usual, whole) => times::read_time(day, text, usual, whole)?.to_string().into(),
            Self::Windows(usual) => times::read_windows(day, text, *usual)?.into_iter().map(typed::stated).collect(),
            Self::Hours => times::read_hours(text, hours)?.into_iter().map(typed::stated).collect(),
            Self::ShiftTime => match times::read_in_shift(text, hours)? {
                period if period.from == period.to => period.from.to_string().into(),
                _ => return Err("Type one time, as in 17:00.".to_owned()),
            },
            Self::ShiftPeriod => typed::stated(times::read_in_shift(text, hours)?),
            Self::Place => places.id(day, Place::read(day, text)?).into(),
            Self::Technician => Names::technicians(day).require(text)?.into(),
            Self::Task => Names::tasks(day).require(text)?.into(),
        })
    }

    /// The text as it was understood.
    pub(super) fn tidy(&self, day: &Day, text: &str) -> Result<String, String> {
        match self {
            _ if text.trim().is_empty() => Ok(String::new()),
            Self::Place => Ok(match Place::read(day, text)? {
                Place::Known(LocationIndex(place)) => Names::places(day).text(place),
                _ => text.to_owned(),
            }),
            _ => Ok(self.show(day, &self.read(day, text, &mut NewPlaces::default())?)),
        }
    }

    pub(super) fn suggest(&self, day: &Day, query: &str) -> Vec<Suggestion> {
        match self {
            Self::Place => place::suggest(day, query),
            Self::Technician => Names::technicians(day).suggest(query, |who| at_work(day, TechnicianIndex(who))),
            Self::Day(from) => upcoming_days(day, from.filter(|&from| from >= day.day_count()), query),
            Self::Task | Self::TaskOrNew => {
                Names::tasks(day).suggest(query, |task| facts::place(day, day[TaskIndex(task)].location))
            }
            Self::Skill => skills(day, &query.trim().to_lowercase()),
            Self::Territory => territories(day, &query.trim().to_lowercase()),
            Self::Currency => money::suggest(query),
            _ => Vec::new(),
        }
    }
}

fn within(number: f64, range: &RangeInclusive<f64>) -> Result<f64, String> {
    match number {
        number if number < *range.start() => Err(format!("The least is {}.", words::amount(*range.start()))),
        number if number > *range.end() => Err(format!("The most is {}.", words::amount(*range.end()))),
        number => Ok(number),
    }
}

/// Someone's hours, or where there are several days those that they work.
fn at_work(day: &Day, who: TechnicianIndex) -> String {
    match crate::board::cover(day.shifts_of(who).filter_map(|shift| day[shift].hours.span())) {
        None => "absent".to_owned(),
        Some(_) if day.has_several_days() => days::names(day, &rota::worked(day, day.shifts_of(who))),
        Some(hours) => words::period(hours),
    }
}

/// The first days whose names begin with the query.
fn upcoming_days(day: &Day, from: Option<u32>, query: &str) -> Vec<Suggestion> {
    let names = (from.unwrap_or(0)..days::MOST_DAYS).map(|number| days::name(day, number.into()));
    let found = names.filter(|name| name.to_lowercase().starts_with(&query.trim().to_lowercase()));
    found.take(MOST_SUGGESTIONS).map(|text| Suggestion { text, remark: String::new() }).collect()
}

fn skills(day: &Day, query: &str) -> Vec<Suggestion> {
    let levels = day.technicians().iter().map(|who| &who.skills).chain(day.tasks().iter().map(|task| &task.skills));
    let known: BTreeSet<&String> = levels.flat_map(|levels| levels.keys()).collect();
    let suggestion = |skill: &String| {
        let able = day.technicians().iter().filter(|who| who.skills.get(skill) > Some(&0));
        Suggestion { text: skill.clone(), remark: words::count(able.count(), "technician") }
    };
    let found = known.into_iter().filter(|skill| skill.to_lowercase().contains(query));
    found.take(MOST_SUGGESTIONS).map(suggestion).collect()
}

pub(super) fn known_territories(day: &Day) -> BTreeSet<&str> {
    let covered = day.technicians().iter().flat_map(|who| who.territories.iter().flatten()).map(|(name, _)| &**name);
    covered.chain(day.tasks().iter().filter_map(|task| task.territory.as_deref())).collect()
}

/// The day's own, whatever the case, or else a new one as it is typed.
fn territory<'a>(day: &'a Day, text: &'a str) -> &'a str {
    let alike = known_territories(day).into_iter().filter(|name| name.to_lowercase() == text.to_lowercase());
    alike.max_by_key(|&name| name == text).unwrap_or(text)
}

fn territories(day: &Day, query: &str) -> Vec<Suggestion> {
    let suggestion = |name: &str| {
        let covering =
            day.technicians().iter().filter(|who| who.territories.as_ref().is_none_or(|it| it.contains_key(name)));
        Suggestion { text: name.to_owned(), remark: words::count(covering.count(), "technician") }
    };
    let found = known_territories(day).into_iter().filter(|name| name.to_lowercase().contains(query));
    found.take(MOST_SUGGESTIONS).map(suggestion).collect()
}
