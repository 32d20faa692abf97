//! A plan with all that its exports need.

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use chrono::{DateTime, FixedOffset};
use serde_json::Value;

use super::sheet::Sheet;
use super::{Export, calendar, geojson, plan_sheets, run_sheets};
use crate::format::sheets::Rows;
use crate::format::{Origin, write_plan_of};
use crate::model::{Day, DistanceUnit, Period, Periods, Task, Technician, TechnicianIndex, Time};
use crate::report::{Plan, Route, Unscheduled, Visit};
use crate::scenario::{Change, News, Placement, Scenario};

/// The files that a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The plan file.
    Json,
    /// A workbook with the sheets Visits, Left out, Technicians and Changes, and more for several days.
    Workbook,
    /// The sheet Visits as delimited text.
    Csv,
    /// One HTML file with a page to print for each technician and shift.
    RunSheets,
    /// One calendar.
    Calendar,
    /// An archive with a calendar for each technician.
    Calendars,
    /// Routes and tasks for a map.
    GeoJson,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Json, Self::Workbook, Self::Csv, Self::RunSheets, Self::Calendar, Self::Calendars, Self::GeoJson];

    /// How its files' names end, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Workbook => "xlsx",
            Self::Csv => "csv",
            Self::RunSheets => "html",
            Self::Calendar => "ics",
            Self::Calendars => "zip",
            Self::GeoJson => "geojson",
        }
    }

    /// Its media type.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Workbook => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            Self::Csv => "text/csv",
            Self::RunSheets => "text/html",
            Self::Calendar => "text/calendar",
            Self::Calendars => "application/zip",
            Self::GeoJson => "application/geo+json",
        }
    }
}

/// A plan of a day, as it is issued at one moment.
#[derive(Clone, Debug)]
pub struct Issue<'a> {
    pub(super) day: &'a Day,
    pub(super) plan: &'a Plan,
    pub(super) origin: &'a Origin,
    pub(super) issued: DateTime<FixedOffset>,
    /// How many times a plan has been handed out, and of how many of its first days.
    number: u32,
    days_handed_out: u32,
    /// What people have yet to hear.
    pub(super) changes: Vec<Change>,
    pub(super) news: BTreeMap<String, News>,
    pub(super) only: Option<&'a Technician>,
    pub(super) only_day: Option<u32>,
    /// Whether anyone has `shifts`. A week that has been rolled to its last day still does.
    pub(super) has_shifts: bool,
    /// Its name, unless this is the main plan.
    pub(super) scenario: Option<&'a str>,
    pub(super) unit: DistanceUnit,
    rows: OnceLock<Rows>,
    tasks: HashMap<&'a str, &'a Task>,
    crew: HashMap<&'a str, &'a Technician>,
    /// By technician, in the order of time.
    routes: HashMap<&'a str, Vec<&'a Route>>,
}

impl<'a> Issue<'a> {
    /// The scenario's `plan`, issued `unix_time` seconds after 1970, where clocks are `utc_offset` seconds ahead of UTC.
    pub fn new(scenario: &'a Scenario, plan: &'a Plan, origin: &'a Origin, unix_time: i64, utc_offset: i32) -> Self {
        let day = scenario.day();
        let instant = DateTime::from_timestamp(unix_time.clamp(0, u32::MAX.into()), 0).unwrap_or_default();
        let mut routes: HashMap<&str, Vec<&Route>> = HashMap::new();
        plan.routes.iter().for_each(|route| routes.entry(&route.technician).or_default().push(route));
        routes.values_mut().for_each(|routes| routes.sort_by_key(|route| route.leave));
        Self {
            day,
            plan,
            origin,
            issued: FixedOffset::east_opt(utc_offset)
                .map_or(instant.fixed_offset(), |zone| instant.with_timezone(&zone)),
            number: scenario.issue(),
            days_handed_out: scenario.days_handed_out(),
            changes: scenario.to_tell(),
            news: scenario.crew_news(),
            only: None,
            only_day: None,
            has_shifts: day.technicians.iter().any(|who| !who.shifts.is_empty()),
            scenario: None,
            unit: DistanceUnit::default(),
            rows: OnceLock::new(),
            tasks: day.tasks.iter().map(|task| (&*task.id, task)).collect(),
            crew: day.technicians.iter().map(|who| (&*who.id, who)).collect(),
            routes,
        }
    }

    /// Keeps the run sheets and the calendars to one technician of the day.
    #[must_use]
    pub fn only(self, technician: TechnicianIndex) -> Self {
        Self { only: Some(&self.day[technician]), ..self }
    }

    /// Keeps all but the plan file to the shifts of one day, counted from the file's date, which is day 0.
    #[must_use]
    pub fn on_day(self, day: u32) -> Self {
        Self { only_day: Some(day).filter(|&day| day > 0 || self.day.has_several_days()), ..self }
    }

    /// Says in each file that it comes from the scenario of this name, and not from the main plan. Its calendar events
    /// get ids of their own.
    #[must_use]
    pub fn of_scenario(self, name: &'a str) -> Self {
        Self { scenario: Some(name), ..self }
    }

    /// Gives distances in this unit, in all but the plan file.
    #[must_use]
    pub fn in_unit(self, unit: DistanceUnit) -> Self {
        Self { unit, ..self }
    }

    /// Writes it as a file.
    pub fn write(&self, format: Format) -> Export {
        match format {
            Format::Json => Export::new(write_plan_of(self.plan, self.scenario)),
            Format::Workbook => plan_sheets::write_workbook(self),
            Format::Csv => plan_sheets::write_csv(self),
            Format::RunSheets => run_sheets::write(self),
            Format::Calendar => calendar::write_one(self),
            Format::Calendars => calendar::write_each(self),
            Format::GeoJson => geojson::write(self),
        }
    }

    /// Whether the shifts of this day are part of it.
    pub(super) fn covers(&self, day: u32) -> bool {
        self.only_day.is_none_or(|only| only == day)
    }

    /// The number of the last issue that was handed out, or 0 if that did not hold this day.
    pub(super) fn number(&self, day: u32) -> u32 {
        if day < self.days_handed_out { self.number } else { 0 }
    }

    pub(super) fn spans_days(&self) -> bool {
        self.only_day.is_none() && self.day.has_several_days()
    }

    /// Whether the time on duty costs or limits anything.
    pub(super) fn counts_duty(&self) -> bool {
        let is_limited = |who: &Technician| who.max_duty.is_some() || !who.max_total_duty.is_empty();
        self.day.technicians.iter().any(|who| who.cost_per_hour > 0.0 || !who.contracted.is_empty() || is_limited(who))
    }

    pub(super) fn distance_header(&self) -> &'static str {
        match self.unit {
            DistanceUnit::Kilometres => "Km driven",
            DistanceUnit::Miles => "Miles driven",
        }
    }

    pub(super) fn mark_scenario(&self, sheet: &mut Sheet) {
        sheet.append("Scenario", vec![self.scenario.into(); sheet.rows.len()]);
    }

    pub(super) fn technician(&self, id: &str) -> Option<&'a Technician> {
        self.crew.get(id).copied()
    }

    /// `from Tue 2 Mar, 10:00 until Thu 4 Mar, 00:00`, if being off takes any of the hours of this shift.
    pub(super) fn absence(&self, shift: &Technician) -> Option<String> {
        let from = shift.off().filter(|&off| shift.hours.span().is_some_and(|hours| off < hours.to))?;
        let until = shift.off_until.map(|until| format!(" until {}", self.day_and_time(until)));
        Some(format!("from {}{}", self.day_and_time(from), until.unwrap_or_default()))
    }

    pub(super) fn task(&self, id: &str) -> Option<&'a Task> {
        self.tasks.get(id).copied()
    }

    pub(super) fn rows(&self) -> &Rows {
        self.rows.get_or_init(|| Rows::new(self.day, self.origin))
    }

    /// A task's row of the sheet, as it would be written now.
    pub(super) fn cells(&self, task: &Task) -> Option<&Vec<String>> {
        self.rows().edited.get(&task.id).map(|row| &row.cells).or(self.origin.cells.get(&task.id))
    }

    /// A task's notes, less those that an edit has made untrue.
    pub(super) fn extra<'t>(&'t self, task: &'t Task) -> Option<&'t Value> {
        self.rows().edited.get(&task.id).map_or(&task.extra, |row| &row.extra).as_ref()
    }

    /// Whether a task is no longer where its row put it.
    pub(super) fn has_moved(&self, task: &Task) -> bool {
        self.rows().edited.get(&task.id).is_some_and(|row| row.has_moved)
    }

    /// Those of all days, in the order of time.
    pub(super) fn routes_of(&self, who: &Technician) -> &[&'a Route] {
        self.routes.get(&*who.id).map_or(&[], Vec::as_slice)
    }

    /// The routes that it covers, by day and then in the crew's order. Each has its technician as they work that shift.
    pub(super) fn routes(&self) -> Vec<(&'a Technician, &'a Route)> {
        let of = |who: &'a Technician| {
            let shift = move |route: &Route| route.shift.and_then(|at| who.in_shifts.get(at)).unwrap_or(who);
            self.routes_of(who).iter().map(move |&route| (shift(route), route))
        };
        let mut routes: Vec<_> = self.day.technicians.iter().flat_map(of).collect();
        routes.retain(|(_, route)| self.covers(route.day.unwrap_or(0)));
        routes.sort_by_key(|(_, route)| route.day.unwrap_or(0));
        routes
    }

    pub(super) fn visits(&self, route: &'a Route) -> impl Iterator<Item = (&'a Visit, &'a Task)> {
        route.visits.iter().filter_map(|visit| Some((visit, self.task(&visit.task)?)))
    }

    /// The tasks left out. For one day, they are those whose own times allow it.
    pub(super) fn left_out(&self) -> impl Iterator<Item = (&'a Unscheduled, &'a Task)> {
        let starts = self.only_day.map(|day| {
            let shifts = self.day.shifts().filter(|&shift| self.day.day_of(shift) == day);
            let ends = shifts.filter_map(|shift| self.day[shift].hours.span()).map(|hours| hours.to);
            Time::midnight(day)..ends.fold(Time::midnight(day.saturating_add(1)), Time::max)
        });
        let may_go = move |task: &Task| {
            let Some(starts) = &starts else { return true };
            let meets = |it: &Period| starts.contains(&it.from) || it.from < starts.start && starts.start < it.to;
            let is_open = |windows: &Option<Periods>| windows.as_ref().is_none_or(|windows| windows.iter().any(meets));
            match task.appointment.start.or(task.pin.start) {
                Some(start) => starts.contains(&start),
                None => is_open(&task.windows) && is_open(&task.start_windows),
            }
        };
        let entries = self.plan.unscheduled.iter().filter_map(|entry| Some((entry, self.task(&entry.task)?)));
        entries.filter(move |(_, task)| may_go(task))
    }

    /// The day of a visit that is planned or was told, and the position of its shift if the technician still has one.
    pub(super) fn shift_of(&self, visit: &Placement) -> (u32, Option<usize>) {
        let who = self.technician(&visit.technician);
        if !self.has_shifts {
            return (0, who.map(|_| 0));
        }
        let shifts = who.into_iter().flat_map(Technician::each_shift).enumerate();
        // Where two shifts touch, the later one has the visit. Outside all hours, it goes with a shift of its date.
        let near = shifts.filter_map(|(position, (day, shift))| {
            let hours = shift.hours.span().filter(|hours| (hours.from..=hours.to).contains(&visit.start));
            (hours.is_some() || day == visit.start.day()).then_some((hours, day, position))
        });
        near.max().map_or((visit.start.day(), None), |(_, day, position)| (day, Some(position)))
    }
}
