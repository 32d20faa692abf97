//! Which days are planned: those that the planner names, or else those that the rows are for.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate, Weekday, WeekdaySet};

use super::calendar::{Calendar, moment};
use super::field::Field;
use super::layout::{Layout, records};
use super::log::{Ask, Log, choices};
use super::{settings, tasks, titles};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::header::RotaDay;
use crate::format::sheets::value::{WrittenDate, date_ranges, stamp, weekdays};

/// The first day to plan. Alone, it is the only one.
pub(in crate::format::sheets) const DAY_TOPIC: &str = "day";
/// How many days to plan.
pub(in crate::format::sheets) const DAYS_TOPIC: &str = "days";
/// With any answer, even one day is read as each of several is. The last day of a week that was rolled needs that.
pub(in crate::format::sheets) const SHIFTS_TOPIC: &str = "in shifts";
pub(in crate::format::sheets) const WEEKDAY_TOPIC: &str = "weekday";
/// The answer that all rows are planned on one day, whatever their dates.
pub(in crate::format::sheets) const NO_DAY: &str = "none";
/// The answer that all the dates are planned together.
const ALL_DAYS: &str = "all";
pub(in crate::format::sheets) const MOST_DAYS: u32 = 35;

/// What the planner or a table of settings has said is to be planned.
#[derive(Clone, Copy)]
pub(super) struct Said {
    pub(super) date: Option<NaiveDate>,
    days: Option<u32>,
    is_in_shifts: bool,
}

impl Said {
    pub(super) fn new(log: &Log) -> Self {
        let (date, tables) = (given_date(log), &log.import.tables);
        let answer = log.answer(None, DAYS_TOPIC).map(str::to_owned);
        let setting = settings::days(tables).filter(|_| date.is_none() && answer.is_none());
        let is_in_shifts = setting.is_some() || log.answer(None, SHIFTS_TOPIC).is_some();
        let days = answer.or(setting).and_then(|text| {
            let days = text.parse().ok().filter(|days| (1..=MOST_DAYS).contains(days));
            if days.is_none() {
                log.refuse(format!(
                    "the number of days to plan, {text:?}, must be a whole number from 1 to {MOST_DAYS}."
                ));
            }
            days
        });
        Self { date: date.or_else(|| settings::date(tables)), days, is_in_shifts }
    }
}

fn given_date(log: &Log) -> Option<NaiveDate> {
    let text = log.answer(None, DAY_TOPIC).filter(|text| ![NO_DAY, ALL_DAYS].contains(text))?;
    let date = stamp(text)
        .and_then(|it| it.date)
        .filter(|date| !date.is_ambiguous())
        .and_then(|date| date.read(true, date.year?));
    if date.is_none() {
        log.refuse(format!("the day to plan, {text:?}, is not a date. Write it as in 2027-03-04."));
    }
    date
}

/// The dates that the sheets offer.
struct Offer {
    /// Each with the number of its rows.
    dates: BTreeMap<NaiveDate, usize>,
    /// The first and the last on which work is to be done, or may first be.
    range: Option<(NaiveDate, NaiveDate)>,
    /// Where no row has a date to begin on, that of a title or of the first deadline.
    likely: Option<NaiveDate>,
    /// Leave or hours are given by date.
    needs_date: bool,
}

impl Offer {
    fn new<'a>(layouts: &'a [Layout<'a>], calendar: &Calendar, log: &Log) -> Self {
        let open_tasks = || records(layouts, Kind::Tasks).filter(|&record| tasks::is_open(record));
        let shifts = records(layouts, Kind::Technicians).chain(records(layouts, Kind::Shifts));
        let mut dates = tally(open_tasks().filter_map(|record| calendar.span(record).0));
        let of_crew = tally(shifts.filter_map(|record| calendar.span(record).0));
        let mut range = ends(&dates).or(ends(&of_crew));
        if of_crew.keys().all(|date| !dates.contains_key(date)) {
            dates.extend(of_crew);
        }
        let needs_date = layouts.iter().any(has_dated_leave);
        if range.is_some() {
            return Self { dates, range, likely: None, needs_date };
        }
        // With no date to begin on, a title counts, then a rota, then deadlines, and then absences.
        let title = titles::date(&log.import.tables);
        dates = tally(open_tasks().filter_map(|record| moment(record, &[LatestEnd, ArrivalTo, LastDate, Due])?.date));
        let of_rota = tally(layouts.iter().filter(|_| title.is_none() && dates.len() != 1).flat_map(rota_dates));
        range = ends(&of_rota);
        if range.is_some() {
            return Self { dates: of_rota, range, likely: None, needs_date };
        }
        let first_deadline = dates.keys().next().copied();
        if dates.is_empty() {
            let absences =
                records(layouts, Kind::TechniciansUnavailable).chain(records(layouts, Kind::TasksUnavailable));
            let moments = absences.flat_map(|it| [moment(it, &[From, Date]), moment(it, &[To, LastDate])]);
            dates = tally(moments.filter_map(|it| it?.date));
        }
        let likely = title.filter(|_| needs_date || !dates.is_empty()).or(first_deadline);
        likely.inspect(|&date| _ = dates.entry(date).or_default());
        Self { dates, range, likely, needs_date }
    }

    /// How many days the range has.
    fn length(&self) -> i64 {
        self.range.map_or(1, |(first, last)| (last - first).num_days() + 1)
    }

    fn is_undated(&self) -> bool {
        self.dates.is_empty() && !self.needs_date
    }

    /// Whether there is no doubt of the one day to plan.
    fn is_sure(&self) -> bool {
        self.dates.len() == 1 && self.dates.values().all(|&rows| rows > 0) || self.is_undated()
    }

    fn question(&self, calendar: &Calendar, said: Said, log: &Log) -> Ask {
        let some: Vec<String> = self.dates.keys().take(7).map(|&date| calendar.spelled(date)).collect();
        let label = |(&date, &count): (&NaiveDate, &usize)| {
            let weekday = if calendar.has_year { date.format("%A ").to_string() } else { String::new() };
            let rows = match count {
                0 => "as in the title".to_owned(),
                1 => "1 row".to_owned(),
                count => format!("{count} rows"),
            };
            (date.to_string(), format!("{weekday}{}, {rows}", calendar.spelled(date)))
        };
        let (length, more) = (self.length(), if self.dates.len() > some.len() { " and more" } else { "" });
        let several = format!("The rows have several dates: {}{more}.", some.join(", "));
        let mut answers: Vec<_> = self.dates.iter().map(label).collect();
        let (mut warning, mut any) = (None, "No day in particular: the dates are not a rule");
        let (text, likely) = match self.range {
            _ if self.dates.is_empty() => {
                any = "A day on which nobody has leave";
                ("Leave is given by its dates, but the tasks have none.".to_owned(), Some(NO_DAY.to_owned()))
            }
            Some((first, _)) if said.days.is_some() => (several, Some(first.to_string())),
            Some(_) if length > MOST_DAYS.into() => {
                (format!("{several} They span {length} days, and at most {MOST_DAYS} can be planned together."), None)
            }
            Some((first, last)) if length > 1 => {
                let [first, last] = [first, last].map(|date| calendar.spelled(date));
                answers.insert(0, (ALL_DAYS.to_owned(), format!("All {length} days together")));
                warning = Some(format!(
                    "the rows have several dates, so the {length} days from {first} to {last} are planned together."
                ));
                (several, Some(ALL_DAYS.to_owned()))
            }
            None if self.likely.is_some() || said.days > Some(1) => {
                ("The tasks have no date.".to_owned(), self.likely.map(|date| date.to_string()))
            }
            _ => (several, None),
        };
        answers.extend(choices(&[(NO_DAY, any)]));
        let which = if said.days > Some(1) { "Which is the first day to plan?" } else { "Which day is to be planned?" };
        Ask {
            source: log.import.tables[log.import.keeper()].label(),
            example: Some("2027-03-04"),
            settled: said.date.map(|date| date.to_string()),
            likely,
            warning,
            ..Ask::new(
                format!("{text} {which}"),
                answers,
                "Give it as --date YYYY-MM-DD, and any number of days as --days N.",
            )
        }
    }
}

/// The days to plan, and the first and last date on which the rows have work begin.
pub(super) fn settle<'a>(
    layouts: &'a [Layout<'a>],
    log: &Log,
    mut said: Said,
) -> (Calendar, Option<(NaiveDate, NaiveDate)>) {
    let mut calendar = Calendar::undated(layouts);
    let offer = Offer::new(layouts, &calendar, log);
    calendar.has_year |= offer.dates.keys().any(|date| date.year() != WrittenDate::ANY_YEAR);
    let are_several = said.days > Some(1);
    if are_several {
        let tables = &log.import.tables;
        said.date = said.date.or(offer.range.map(|(first, _)| first)).or_else(|| titles::week(tables));
    }
    calendar.date = said.date.or(offer.dates.keys().next().copied());
    calendar.count = said.days.unwrap_or(1);
    if if are_several { said.date.is_none() && !offer.is_undated() } else { !offer.is_sure() } {
        let is_inferred = |layout: &Layout| layout.filled(Date).is_some_and(|at| !layout.is_stated(at));
        let is_doubtful = layouts.iter().any(|layout| layout.kind == Kind::Tasks && is_inferred(layout));
        let answer = log.ask(None, DAY_TOPIC, || match offer.question(&calendar, said, log) {
            ask if is_doubtful && ask.likely.is_none() => ask.assuming(Some(NO_DAY)),
            ask => ask,
        });
        calendar.date = match answer.as_deref() {
            _ if said.date.is_some() => said.date,
            Some(NO_DAY) => None,
            Some(ALL_DAYS) => {
                if offer.length() > MOST_DAYS.into() {
                    log.refuse(format!(
                        "the rows span {} days, and at most {MOST_DAYS} can be planned together. Choose a \
                     first day, and how many.",
                        offer.length()
                    ));
                }
                calendar.count = said.days.unwrap_or(offer.length().min(MOST_DAYS.into()) as u32);
                offer.range.map(|(first, _)| first).or(calendar.date)
            }
            answer => answer.and_then(|date| date.parse().ok()).or(calendar.date),
        };
    }
    if calendar.count > 1 || said.is_in_shifts {
        calendar.plan_in_shifts(layouts);
    }
    calendar.has_year |= calendar.date.is_some_and(|date| date.year() != WrittenDate::ANY_YEAR);
    calendar.weekday = calendar.date.filter(|_| calendar.has_year).map(|date| date.weekday());
    if calendar.weekday.is_none() {
        calendar.weekday = ask_weekday(layouts, &calendar, log);
    }
    if let Some(date) = calendar.date.filter(|_| !calendar.has_year) {
        log.warn(format!("the date {} has no year, so the day has no date.", calendar.spelled(date)));
    }
    (calendar, offer.range)
}

/// Asks only if something depends on it. Over several days the weekend does, unless every shift has its date.
fn ask_weekday(layouts: &[Layout], calendar: &Calendar, log: &Log) -> Option<Weekday> {
    let names_days = |layout: &&Layout| {
        let mut leave = layout.columns(Leave).flat_map(|at| layout.values(at));
        layout.filled(Weekdays).or(layout.filled(VisitDays)).is_some()
            || layout.kind != Kind::Tasks
                && layout.rota().iter().any(|(_, day)| matches!(day, Some(RotaDay::Weekdays(_))))
            || leave.any(|it| weekdays(it).is_some())
            || calendar.is_several
                && [Frequency, VisitDay, ClosedDays].into_iter().any(|it| layout.filled(it).is_some())
    };
    let is_dated = layouts.iter().any(|layout| layout.kind == Kind::Shifts && layout.filled(Date).is_some());
    let layout = layouts.iter().find(names_days).or(layouts.first().filter(|_| calendar.is_several && !is_dated))?;
    let answer = log.ask(None, WEEKDAY_TOPIC, || {
        let name = |day: Weekday| NaiveDate::from_isoywd_opt(2001, 1, day).unwrap_or_default().format("%A").to_string();
        let mut answers: Vec<_> =
            WeekdaySet::ALL.iter(Weekday::Mon).map(|day| (name(day).to_lowercase(), name(day))).collect();
        let has_hours =
            layouts.iter().all(|it| it.kind != Kind::Shifts && (!it.has(&[Rota]) || it.has(&[Start, Hours])));
        let (text, otherwise) = if calendar.is_several {
            ("The days have no date. Which day of the week is the first?", Some("monday"))
        } else {
            answers.extend(
                has_hours.then(|| ("any".to_owned(), "No day in particular: days of the week are not used".to_owned())),
            );
            ("Some rows hold on certain days of the week. Which day is to be planned?", has_hours.then_some("any"))
        };
        let likely = titles::weekday(&log.import.tables).map(|day| name(day).to_lowercase());
        let ask =
            Ask::new(text.to_owned(), answers, "Give it as --date YYYY-MM-DD, and any number of days as --days N.");
        Ask { source: layout.table.label(), ..ask.assuming(likely.as_deref().or(otherwise)) }
    });
    answer?.parse().ok()
}

/// The date of each cell of a rota that has a column for each.
fn rota_dates<'a>(layout: &'a Layout<'a>) -> impl Iterator<Item = NaiveDate> {
    let date = |&(column, day): &(usize, Option<RotaDay>)| match day? {
        RotaDay::Date(date) => Field { record: layout.records().next()?, column }.date(date),
        RotaDay::Weekdays(_) => None,
    };
    layout.rota().iter().filter_map(date).flat_map(|date| std::iter::repeat_n(date, layout.rows.len()))
}

/// Whether leave or hours are given by date, beside the crew's names.
fn has_dated_leave(layout: &Layout) -> bool {
    let mut leave = [Leave, LeaveFrom, LeaveTo, OffUntil]
        .into_iter()
        .flat_map(|it| layout.columns(it))
        .flat_map(|at| layout.values(at));
    leave.any(|text| date_ranges(text).is_some() || stamp(text).is_some_and(|it| it.date.is_some()))
        || layout.rota().iter().any(|(_, day)| matches!(day, Some(RotaDay::Date(_))))
}

fn tally(dates: impl Iterator<Item = NaiveDate>) -> BTreeMap<NaiveDate, usize> {
    let mut counts = BTreeMap::new();
    dates.for_each(|date| *counts.entry(date).or_default() += 1);
    counts
}

fn ends(dates: &BTreeMap<NaiveDate, usize>) -> Option<(NaiveDate, NaiveDate)> {
    dates.keys().next().copied().zip(dates.keys().next_back().copied())
}
