//! A plan with all that its exports need.

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use chrono::{DateTime, FixedOffset, NaiveDate};
use serde_json::Value;

use super::{Export, calendar, delimited, geojson, plan_sheets, run_sheets, workbook};
use crate::format::sheets::Rows;
use crate::format::{Origin, write_plan_of};
use crate::model::{Day, DistanceUnit, Task, Technician, TechnicianIndex};
use crate::report::{Plan, Route, Visit};
use crate::scenario::{Change, News, Scenario};

/// The files that a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The plan file.
    Json,
    /// A workbook with the sheets Visits, Left out, Technicians and Changes.
    Workbook,
    /// The sheet Visits as delimited text.
    Csv,
    /// One HTML file with a page to print for each technician.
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
    /// How many times a plan of the day has been handed out, and what people have yet to hear.
    pub(super) number: u32,
    pub(super) changes: Vec<Change>,
    pub(super) news: BTreeMap<String, News>,
    pub(super) only: Option<&'a Technician>,
    /// Its name, unless this is the main plan.
    pub(super) scenario: Option<&'a str>,
    pub(super) unit: DistanceUnit,
    rows: OnceLock<Rows>,
    tasks: HashMap<&'a str, &'a Task>,
    routes: HashMap<&'a str, &'a Route>,
}

impl<'a> Issue<'a> {
    /// The scenario's `plan`, issued `unix_time` seconds after 1970, where clocks are `utc_offset` seconds ahead of UTC.
    pub fn new(scenario: &'a Scenario, plan: &'a Plan, origin: &'a Origin, unix_time: i64, utc_offset: i32) -> Self {
        let day = scenario.day();
        let instant = DateTime::from_timestamp(unix_time.clamp(0, u32::MAX.into()), 0).unwrap_or_default();
        Self {
            day,
            plan,
            origin,
            issued: FixedOffset::east_opt(utc_offset)
                .map_or(instant.fixed_offset(), |zone| instant.with_timezone(&zone)),
            number: scenario.issue(),
            changes: scenario.to_tell(),
            news: scenario.crew_news(),
            only: None,
            scenario: None,
            unit: DistanceUnit::default(),
            rows: OnceLock::new(),
            tasks: day.tasks.iter().map(|task| (&*task.id, task)).collect(),
            routes: plan.routes.iter().map(|route| (&*route.technician, route)).collect(),
        }
    }

    /// Keeps the run sheets and the calendars to one technician of the day.
    #[must_use]
    pub fn only(self, technician: TechnicianIndex) -> Self {
        Self { only: Some(&self.day[technician]), ..self }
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
            Format::Workbook => plan_sheets::written(self, |sheets: &[_; 4]| workbook::write(sheets)),
            Format::Csv => plan_sheets::written(self, |[visits, ..]| delimited::write(visits, self.origin)),
            Format::RunSheets => run_sheets::write(self),
            Format::Calendar => calendar::write_one(self),
            Format::Calendars => calendar::write_each(self),
            Format::GeoJson => geojson::write(self),
        }
    }

    pub(super) fn date(&self) -> Option<NaiveDate> {
        self.day.date()?.parse().ok()
    }

    /// Whether the time on duty costs or limits anything.
    pub(super) fn counts_duty(&self) -> bool {
        let counts = |who: &Technician| who.cost_per_hour > 0.0 || !who.contracted.is_empty() || who.max_duty.is_some();
        self.day.technicians.iter().any(counts)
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

    pub(super) fn route(&self, who: &Technician) -> Option<&'a Route> {
        self.routes.get(&*who.id).copied()
    }

    pub(super) fn visits(&self, who: &Technician) -> impl Iterator<Item = (&'a Visit, &'a Task)> {
        let visits = self.route(who).into_iter().flat_map(|route| &route.visits);
        visits.filter_map(|visit| Some((visit, self.task(&visit.task)?)))
    }
}
