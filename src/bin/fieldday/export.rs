//! Chooses a result's format by the extension of `--out`, and writes it so. Also `fieldday export`.

use std::path::Path;
use std::process::ExitCode;
use std::thread::sleep;
use std::time::{Duration, Instant};

use chrono::{Local, NaiveDate};
use fieldday::export::{Export, Format, Issue, day_workbook};
use fieldday::{Day, Origin, Plan, ReadDay, Rule, Scenario, check, read_plan, write_day, write_plan};

use crate::arguments::{ExportPlan, Issuing};
use crate::output::Output;
use crate::{Failure, input, replan, terminal};

/// The formats that a day can be written in.
pub(crate) const OF_A_DAY: &[Format] = &[Format::Json, Format::Workbook];
/// Those of a plan that has its file already.
const OF_A_PLAN: &[Format] =
    &[Format::Workbook, Format::Csv, Format::RunSheets, Format::Calendar, Format::Calendars, Format::GeoJson];
/// JSON under such a name would be a surprise.
const NOT_WRITTEN: &[&str] = &["xls", "xlsm", "xlsb", "ods", "tsv", "pdf", "lp", "mps"];

/// Searches for nothing, so that all the exports of one plan agree.
pub(crate) fn export(arguments: &ExportPlan, started: Instant) -> Result<ExitCode, Failure> {
    let format = format(Some(&arguments.out), OF_A_PLAN)?;
    let output = Output::prepare(Some(&arguments.out), arguments.sources.paths().chain([&arguments.plan]))?;
    let ReadDay { day, warnings, origin, .. } = input::day(&arguments.sources)?;
    let only_day = only_day(&arguments.issuing, format, &day)?;
    let stated = input::read(&arguments.plan, read_plan)?;
    let fault = check(&day, &stated).faults.into_iter().find(|fault| fault.rule != Rule::Claim);
    let repair = fault.map(|fault| format!("the plan does not fit the day, so it is repaired. {fault}"));
    let unit = arguments.issuing.distances.unit();
    terminal::warn(&Vec::from_iter(warnings.iter().chain(&repair).map(|warning| unit.restate(warning))));

    let scenario = Scenario::from_plan(day, &stated, stated.now(), None);
    plan(&output, (format, only_day), (&scenario, &scenario.explained_plan(), &origin), &arguments.issuing, started)?;
    if !scenario.to_tell().is_empty() {
        replan::summarise(&scenario);
    }
    Ok(ExitCode::SUCCESS)
}

/// Whether the name asks for the compact model.
pub(crate) fn names_a_model(out: &Path) -> bool {
    out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lp"))
}

/// The format that the name asks for, which must be among the `offered`. Any name that asks for none gets JSON,
/// if that is offered.
pub(crate) fn format(out: Option<&Path>, offered: &[Format]) -> Result<Format, Failure> {
    let extension = out.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = if extension == "htm" { "html" } else { &extension };
    match Format::ALL.iter().find(|format| format.extension() == extension) {
        Some(format) if offered.contains(format) => Ok(*format),
        None if offered.contains(&Format::Json) && !NOT_WRITTEN.contains(&extension) => Ok(Format::Json),
        _ => {
            let offered: Vec<_> = offered.iter().map(|format| format!(".{}", format.extension())).collect();
            let kind = if extension.is_empty() {
                "files without an extension".to_owned()
            } else {
                format!(".{extension} files")
            };
            Err(format!("this command writes no {kind}. End --out with one of: {}", offered.join(" ")).into())
        }
    }
}

/// The day that `--export-day` names by its date or its number.
pub(crate) fn only_day(arguments: &Issuing, format: Format, day: &Day) -> Result<Option<u32>, Failure> {
    let Some(text) = &arguments.export_day else { return Ok(None) };
    if format == Format::Json {
        let advice = "End --out with one of: .xlsx .csv .html .ics .zip .geojson";
        return Err(format!("--export-day is not for a plan file, which holds all days. {advice}").into());
    }
    let (text, last) = (text.trim(), day.day_count() - 1);
    let date = text.parse::<NaiveDate>().ok().map(|date| date.to_string());
    let found = (0..=last).find(|&number| text.parse() == Ok(number) || date.is_some() && day.date_of(number) == date);
    found.map(Some).ok_or_else(|| {
        let dates =
            day.date().zip(day.date_of(last)).map(|(first, last)| format!("a date from {first} to {last}, or "));
        let dates = dates.unwrap_or_default();
        format!("--export-day {text:?} is none of the days that are planned. Give {dates}a number from 0 to {last}.")
            .into()
    })
}

/// `started` is when the program did.
pub(crate) fn plan(
    output: &Output,
    (format, only_day): (Format, Option<u32>),
    (scenario, plan, origin): (&Scenario, &Plan, &Origin),
    arguments: &Issuing,
    started: Instant,
) -> Result<(), Failure> {
    // A calendar's sequence counts seconds, so it must not be issued in the second in which an earlier run ended.
    let into_second = Duration::from_nanos(Local::now().timestamp_subsec_nanos().into());
    if matches!(format, Format::Calendar | Format::Calendars) && started.elapsed() <= into_second {
        sleep(Duration::from_secs(1).saturating_sub(into_second));
    }
    let now = Local::now();
    let issue = Issue::new(scenario, plan, origin, now.timestamp(), now.offset().local_minus_utc());
    let issue = arguments.scenario.as_deref().into_iter().fold(issue, Issue::of_scenario);
    let issue = only_day.into_iter().fold(issue, Issue::on_day);
    let Export { bytes, warnings, .. } = issue.in_unit(arguments.distances.unit()).write(format);
    terminal::warn(&warnings);
    output.write_or_rescue(&bytes, || write_plan(plan).into())
}

pub(crate) fn day(output: &Output, format: Format, day: &Day) -> Result<(), Failure> {
    if format == Format::Json {
        return output.write(write_day(day));
    }
    let Export { bytes, warnings, .. } = day_workbook(day);
    terminal::warn(&warnings);
    output.write_or_rescue(&bytes, || write_day(day).into())
}
