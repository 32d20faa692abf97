//! Commands and flags.

use std::path::PathBuf;
use std::time::Duration;

use chrono::{Datelike, NaiveDate};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, value_parser};
use fieldday::geo::{Osrm, Service, Session};
use fieldday::sheets::read_time;
use fieldday::{DistanceUnit, InputErrors, Method, Time};

use crate::examples;
use crate::rates::RateFlags;
use crate::replan::Replan;
use crate::roll::Roll;
use crate::slots::Slots;

/// A year, which keeps every sum of instants in range.
const LONGEST_LIMIT: f64 = 365.0 * 24.0 * 3600.0;

/// Plans the day of field technicians, and proves how far the plan can be from the best possible.
#[derive(Parser)]
#[command(name = "fieldday", version, after_help = examples::ALL)]
pub(crate) enum Command {
    /// Plan a day. Ctrl-C stops early and writes the best plan so far
    #[command(after_help = examples::SOLVE)]
    Solve(Solve),
    /// Hold a plan against every rule of its day
    #[command(after_help = examples::CHECK)]
    Check(Check),
    /// Run the methods one after another, each for the whole time limit, and print a table of their results
    #[command(after_help = examples::COMPARE)]
    Compare(Compare),
    /// Write spreadsheets or another solver's file as a day, or a day as an integer program
    #[command(after_help = examples::CONVERT)]
    Convert(Convert),
    /// Say how sheets are understood: each table and column, and what is still asked or wrong
    #[command(after_help = examples::INSPECT)]
    Inspect(Inspect),
    /// Write a blank workbook to fill in, with an example row
    #[command(after_help = examples::TEMPLATE)]
    Template(Template),
    /// List where a task fits in a plan, best first
    #[command(after_help = examples::SLOTS)]
    Slots(Slots),
    /// Write the next day, with the tasks that a plan leaves undone and those of its own sheets
    #[command(after_help = examples::ROLL)]
    Roll(Roll),
    /// Write a plan as it stands as run sheets, calendars, a workbook, CSV or GeoJSON
    #[command(after_help = examples::EXPORT)]
    Export(ExportPlan),
}

/// What a day is read from.
#[derive(Args)]
pub(crate) struct Sources {
    /// A day as JSON, workbooks or CSV, or a VROOM, Solomon, VRPLIB or home care file; - reads standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) sheets: SheetOptions,
    /// Tells the day's calendar events from those of other days of its date, unless its file has an identity already
    #[arg(long, value_name = "TEXT")]
    pub(crate) identity: Option<String>,
    /// Ask this OSRM server for travel times. An .osm.pbf among the files gives them with no server
    #[arg(long, value_name = "URL")]
    pub(crate) osrm: Option<String>,
    /// The most sources, and the most destinations, in one request to the OSRM server
    #[arg(long, value_name = "N", default_value_t = Osrm::TABLE_LIMIT, requires = "osrm")]
    pub(crate) osrm_table_limit: usize,
    #[command(flatten)]
    pub(crate) rates: RateFlags,
}

impl Sources {
    /// Every file that is read, which no result may replace.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.sheets.answers)
    }
}

/// What the planner says about sheets.
#[derive(Args)]
pub(crate) struct SheetOptions {
    /// The first day to plan from sheets. Without --days it is the only one
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = date)]
    pub(crate) date: Option<NaiveDate>,
    /// How many days to plan from sheets, up to 35 [default: from the tasks' first date to their last]
    #[arg(long, value_name = "N", value_parser = days)]
    pub(crate) days: Option<u32>,
    /// A JSON file that settles the questions, columns and codes of sheets. `fieldday inspect --help` shows one
    #[arg(long, value_name = "FILE")]
    pub(crate) answers: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) geocoder: GeocoderOptions,
    /// How long to wait for each answer of a geocoding or OSRM server
    #[arg(long, value_name = "SECONDS", default_value_t = Session::TIMEOUT.as_secs())]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=86_400))]
    server_timeout: u64,
}

/// The server that is asked about street addresses. There is no default.
#[derive(Args)]
pub(crate) struct GeocoderOptions {
    /// Send street addresses to this Photon server. An .osm.pbf among the files finds them with no server
    #[arg(long, value_name = "URL", group = "geocoder")]
    photon: Option<String>,
    /// Send them to this Pelias server. Add ?api_key=KEY if it needs one
    #[arg(long, value_name = "URL", group = "geocoder")]
    pelias: Option<String>,
    /// Send them to this Nominatim server. Add ?email=ADDRESS if it asks for one
    #[arg(long, value_name = "URL", group = "geocoder")]
    nominatim: Option<String>,
    /// Where that server's answers are kept [default: fieldday/geocoded.json in your cache folder]
    #[arg(long, value_name = "FILE", requires = "geocoder")]
    pub(crate) geocoder_cache: Option<PathBuf>,
}

impl GeocoderOptions {
    pub(crate) fn chosen(&self) -> Option<(Service, &str)> {
        let all =
            [(Service::Photon, &self.photon), (Service::Pelias, &self.pelias), (Service::Nominatim, &self.nominatim)];
        all.into_iter().find_map(|(service, url)| Some((service, url.as_deref()?)))
    }
}

impl SheetOptions {
    pub(crate) fn timeout(&self) -> std::time::Duration {
        std::time::Duration::from_secs(self.server_timeout)
    }

    /// A warning for each flag that is given, for when there are no sheets.
    pub(crate) fn unused(&self) -> impl Iterator<Item = String> {
        let flags = [
            self.date.map(|_| "--date"),
            self.days.map(|_| "--days"),
            self.answers.as_ref().map(|_| "--answers"),
            self.geocoder.chosen().map(|_| "the geocoding server"),
        ];
        flags.into_iter().flatten().map(|flag| format!("{flag} is not used, since it is only about sheets."))
    }
}

/// How distances are shown.
#[derive(Args)]
pub(crate) struct Distances {
    /// Give distances in miles, in messages and exports. Day and plan files keep kilometres
    #[arg(long)]
    miles: bool,
}

impl Distances {
    pub(crate) fn unit(&self) -> DistanceUnit {
        if self.miles { DistanceUnit::Miles } else { DistanceUnit::Kilometres }
    }
}

#[derive(Args)]
pub(crate) struct Inspect {
    /// Workbooks or CSV, and any table of postcodes or extract; - reads standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) sheets: SheetOptions,
}

#[derive(Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    pub(crate) sources: Sources,
    /// Where to write the day: .json, .xlsx for a workbook, or .lp for its compact model [default: standard output]
    #[arg(long, value_name = "DAY")]
    pub(crate) out: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Template {
    /// Where to write it
    #[arg(long, value_name = "WORKBOOK", default_value = "fieldday-template.xlsx")]
    pub(crate) out: PathBuf,
}

#[derive(Args)]
pub(crate) struct Compare {
    #[command(flatten)]
    pub(crate) sources: Sources,
    #[command(flatten)]
    pub(crate) budget: Budget,
    /// The methods to run, in order, with commas between them
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_values_t = Method::ALL.to_vec(), value_parser = methods())]
    pub(crate) methods: Vec<Method>,
}

/// What one run of a method is given.
#[derive(Args)]
pub(crate) struct Budget {
    /// Seconds on the wall clock; a proof ends the run early
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) time_limit: Duration,
    /// The most threads computing at once [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Seeds the random choices of the search
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    pub(crate) sources: Sources,
    #[command(flatten)]
    pub(crate) budget: Budget,
    /// Which engines run
    #[arg(long, value_name = "NAME", default_value_t, value_parser = methods())]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) replan: Replan,
    #[command(flatten)]
    pub(crate) issuing: Issuing,
    /// Where to write the plan: .json, .xlsx, .csv, .html (run sheets), .ics, .zip (a calendar each) or .geojson
    /// [default: standard output]
    #[arg(long, value_name = "PLAN")]
    pub(crate) out: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct ExportPlan {
    #[command(flatten)]
    pub(crate) sources: Sources,
    /// The plan, from any source; - reads standard input
    #[arg(required = true)]
    pub(crate) plan: PathBuf,
    #[command(flatten)]
    pub(crate) issuing: Issuing,
    /// Where to write it: .xlsx, .csv, .html (run sheets), .ics, .zip (a calendar each) or .geojson
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
}

/// How a plan is exported.
#[derive(Args)]
pub(crate) struct Issuing {
    #[command(flatten)]
    pub(crate) distances: Distances,
    /// Mark the result as a scenario of this name, whose calendar leaves the real events alone
    #[arg(long, value_name = "NAME")]
    pub(crate) scenario: Option<String>,
    /// Of a plan of several days, export only this one: a date, or a number from 0
    #[arg(long, value_name = "DAY")]
    pub(crate) export_day: Option<String>,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The day, as fieldday/1 JSON; - reads standard input
    pub(crate) day: PathBuf,
    /// The plan, from any source; - reads standard input
    pub(crate) plan: PathBuf,
    #[command(flatten)]
    pub(crate) rates: RateFlags,
    #[command(flatten)]
    pub(crate) distances: Distances,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let limit = seconds.map(|seconds| Duration::from_secs_f64(seconds.abs().min(LONGEST_LIMIT)));
    limit.ok_or("give a number of seconds that is not negative, such as 30 or 0.5")
}

fn days(text: &str) -> Result<u32, &'static str> {
    let days = text.parse().ok().filter(|days| (1..=35).contains(days));
    days.ok_or("give a whole number from 1 to 35. For more, plan the later days with another --date")
}

fn date(text: &str) -> Result<NaiveDate, &'static str> {
    let date = text.parse::<NaiveDate>().ok().filter(|date| (1900..=9999).contains(&date.year()));
    date.ok_or("give the year, the month and the day, such as 2027-03-04")
}

/// Any time that a sheet may hold, but figures alone are seconds from midnight, as in a day file.
pub(crate) fn time(text: &str) -> Result<Time, InputErrors> {
    let is_in_seconds = text.trim().bytes().all(|sign| sign.is_ascii_digit());
    if is_in_seconds { text.parse() } else { read_time(text, None) }
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|method| PossibleValue::new(method.name()).help(method.description()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Method>())
}
