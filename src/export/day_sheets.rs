//! A day in the tables that the reader of spreadsheets knows.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;
use serde_json::Value;

use super::own_columns::add_extras;
use super::sheet::{Cell, Sheet};
use crate::format::sheets::{Kind, Meaning, Meaning::*, headers_of_extras};
use crate::model::{self, Day, Period, Periods, Position, TaskIndex, Time};

const MIDNIGHT: Time = Time(24 * 3600);
/// These columns are there to be filled in, even where the day has nothing for them.
const USUAL: &[Meaning] =
    &[Id, Name, Site, Latitude, Longitude, Start, End, Skills, Duration, EarliestStart, LatestEnd];

/// The sheets, and a warning for each that has no room for all keys of `extra`.
pub(super) fn of(day: &Day) -> (Vec<Sheet>, Vec<String>) {
    let has_night = day.technicians().iter().filter_map(|who| who.hours.span()).any(|span| span.to > MIDNIGHT);
    let writer = Writer { day, date: day.date().and_then(|date| date.parse().ok()), has_night };
    let mut awaited = HashMap::<TaskIndex, Vec<&str>>::new();
    day.precedences().iter().for_each(|link| awaited.entry(link.then).or_default().push(&day[link.first].id));
    let after = |at| awaited.get(&TaskIndex(at)).map(|ids| ids.join("; ")).unwrap_or_default();

    let (tasks, crew, sites) = (day.tasks().iter(), day.technicians().iter(), day.locations().iter());
    let tables = [
        table(Kind::Tasks, TASKS, tasks.enumerate().map(|(at, task)| (writer.task(task, &after(at)), &task.extra))),
        table(Kind::Technicians, TECHNICIANS, crew.map(|who| (writer.technician(who), &who.extra))),
        table(Kind::Sites, SITES, sites.map(|place| (site(place), &place.extra))),
    ];
    let (mut sheets, warnings): (Vec<_>, Vec<_>) = tables.into_iter().unzip();
    let never = day.tasks().iter().filter(|task| task.windows.as_ref().is_some_and(|windows| windows.is_empty()));
    let never = never.map(|task| [(&task.id).into(), Time(0).into(), Time::LATEST.into()]);
    let never = Sheet::new(Kind::TasksUnavailable.name(), [Task, From, To].map(header), never);
    sheets.extend((!never.rows.is_empty()).then_some(never));
    (sheets, warnings.into_iter().flatten().collect())
}

pub(super) fn header(meaning: Meaning) -> &'static str {
    match meaning {
        // Without a unit, the reader would ask about a day of very short tasks.
        Duration => "duration (min)",
        BreakDuration => "break duration (min)",
        _ => meaning.name(),
    }
}

fn table<'a, const N: usize>(
    kind: Kind,
    columns: [Meaning; N],
    rows: impl Iterator<Item = ([Cell; N], &'a Option<Value>)>,
) -> (Sheet, Option<String>) {
    let (rows, extras): (Vec<_>, Vec<_>) = rows.map(|(row, extra)| (row, extra.as_ref())).unzip();
    let is_usual = |written: &str| USUAL.iter().any(|&meaning| header(meaning) == written);
    let mut sheet = Sheet::new(kind.name(), columns.map(header), rows).without_empty_columns(is_usual);
    let known = sheet.headers.len();
    let warning = add_extras(&mut sheet, &extras, &[]);
    headers_of_extras(&mut sheet.headers[known..], kind);
    (sheet, warning)
}

#[rustfmt::skip]
const TASKS: [Meaning; 19] = [
    Id, Name, Site, Duration, Skills, EarliestStart, LatestEnd, OpeningHours, ArrivalFrom, ArrivalTo, ArrivalWindow, Due,
    Value, Required, Load, FixedTechnician, FixedStart, After, Date,
];
#[rustfmt::skip]
const TECHNICIANS: [Meaning; 16] = [
    Id, Name, Start, End, Hours, Site, EndSite, Skills, BreakDuration, BreakFrom, BreakTo, Capacity, Pace, Profile,
    FixedCost, Date,
];
const SITES: [Meaning; 5] = [Id, Name, Latitude, Longitude, Approximate];

struct Writer<'a> {
    day: &'a Day,
    date: Option<NaiveDate>,
    /// Whether a shift crosses midnight.
    has_night: bool,
}

impl Writer<'_> {
    fn task(&self, task: &model::Task, after: &str) -> [Cell; TASKS.len()] {
        let ([opens, closes, windows], [from, to, arrivals]) =
            (self.periods(&task.windows), self.periods(&task.start_windows));
        [
            (&task.id).into(),
            task.name.as_ref().into(),
            (&self.day[task.location].id).into(),
            minutes(task.duration),
            skills(&task.skills),
            opens,
            closes,
            windows,
            from,
            to,
            arrivals,
            task.due.map(|due| self.time(due)).into(),
            unless(task.value, 1000.0),
            Cell::yes_if(task.required),
            unless(task.load as f64, 0.0),
            task.appointment.technician.map(|who| &self.day[who].id).into(),
            task.appointment.start.map(|start| self.time(start)).into(),
            after.into(),
            self.date.into(),
        ]
    }

    fn technician(&self, who: &model::Technician) -> [Cell; TECHNICIANS.len()] {
        let (shift, rest) = (who.hours.span(), who.breaks.first());
        let profile = &self.day.profiles[who.profile.0].name;
        [
            (&who.id).into(),
            who.name.as_ref().into(),
            shift.map_or("off".into(), |shift| shift.from.into()),
            shift.map(|shift| shift.to).into(),
            listed(&who.hours),
            who.start.map(|place| &self.day[place].id).into(),
            who.end.filter(|_| who.end != who.start).map(|place| &self.day[place].id).into(),
            skills(&who.skills),
            rest.map(|rest| minutes(rest.duration)).into(),
            rest.map(|rest| self.time(rest.start_window.from)).into(),
            rest.map(|rest| self.time(rest.start_window.to)).into(),
            who.capacity.map(|capacity| capacity as f64).into(),
            (who.pace != 100).then(|| Cell::Text(format!("{}%", who.pace))).into(),
            (profile != "car").then_some(profile).into(),
            unless(who.fixed_cost, 0.0),
            self.date.into(),
        ]
    }

    /// Beside a night shift, a time in the small hours is read as that of the next morning unless it has a date.
    fn time(&self, time: Time) -> Cell {
        match self.date.filter(|_| self.has_night && time < MIDNIGHT) {
            Some(date) => Cell::Text(format!("{date} {time}")),
            None => time.into(),
        }
    }

    /// The two ends, and the periods between them if there are several. Midnight as a start is left open, since a
    /// period with both ends may be read as holding on the next morning too.
    fn periods(&self, periods: &Option<Periods>) -> [Cell; 3] {
        let Some((periods, Period { from, to })) = periods.as_ref().and_then(|all| Some((all, all.span()?))) else {
            return Default::default();
        };
        [(from > Time(0)).then(|| self.time(from)).into(), self.time(to), listed(periods)]
    }
}

fn site(place: &model::Location) -> [Cell; SITES.len()] {
    let (lat, lon) = match place.position {
        Some(Position::Earth { lat, lon }) => (Some(lat), Some(lon)),
        _ => (None, None),
    };
    [(&place.id).into(), place.name.as_ref().into(), lat.into(), lon.into(), Cell::yes_if(place.approximate)]
}

fn unless(number: f64, default: f64) -> Cell {
    (number != default).then_some(number).into()
}

fn minutes(duration: model::Duration) -> Cell {
    if duration.0 % 60 == 0 { duration.minutes().into() } else { Cell::Text(duration.to_string()) }
}

fn listed(periods: &[Period]) -> Cell {
    let each: Vec<String> = periods.iter().map(|Period { from, to }| format!("{from}-{to}")).collect();
    (each.len() > 1).then(|| Cell::Text(each.join("; "))).into()
}

fn skills(skills: &BTreeMap<String, u32>) -> Cell {
    let written = |(name, &level): (&String, &u32)| match level == 1 && !name.contains([':', '=', '(']) {
        true => name.clone(),
        false => format!("{name}:{level}"),
    };
    (&skills.iter().map(written).collect::<Vec<_>>().join("; ")).into()
}
