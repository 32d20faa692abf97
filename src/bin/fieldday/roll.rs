//! `fieldday roll`.

use std::collections::HashSet;
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use fieldday::export::Format;
use fieldday::sheets::{Import, carry_over, join_next_day};
use fieldday::{Day, FileKind, Origin, Rule, Scenario, TechnicianIndex, check, write_plan};

use crate::arguments::SheetOptions;
use crate::check::day_and_plan;
use crate::output::Output;
use crate::rates::RateFlags;
use crate::terminal::{count, named, say, warn};
use crate::{Failure, addresses, export, input};

#[derive(Args)]
pub(crate) struct Roll {
    /// The day, as fieldday/1 JSON; - reads standard input
    day: PathBuf,
    /// Its last plan; - reads standard input
    plan: PathBuf,
    /// The next day's workbooks or CSV: its tasks join those carried over, and its crew and absences replace today's
    #[arg(value_name = "SHEET")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    sheets: SheetOptions,
    /// Where to write the next day [default: standard output]
    #[arg(long, value_name = "DAY")]
    out: Option<PathBuf>,
    /// Where to write the rest of a plan of several days, as a plan of the next day
    #[arg(long, value_name = "FILE")]
    plan_out: Option<PathBuf>,
    #[command(flatten)]
    rates: RateFlags,
}

pub(crate) fn roll(arguments: &Roll) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), export::OF_A_DAY)?;
    let inputs = [&arguments.day, &arguments.plan].into_iter().chain(&arguments.files).chain(&arguments.sheets.answers);
    let output = Output::prepare(arguments.out.as_deref(), inputs.clone())?;
    let plan_output = arguments.plan_out.as_deref().map(|path| plan_output(path, &output, inputs)).transpose()?;
    let (day, plan) = day_and_plan(&arguments.day, &arguments.plan)?;
    if let Some(fault) = check(&day, &plan).faults.iter().find(|fault| fault.rule != Rule::Claim) {
        warn(&[format!("the plan does not fit the day, so look over what is carried. {fault}")]);
    }
    let rolled = day.rolled(&plan);
    let carried: HashSet<String> = rolled.tasks().iter().map(|task| task.id.clone()).collect();
    let reported: HashSet<_> =
        rolled.tasks().iter().filter(|task| task.actual.is_some()).map(|task| &task.id).collect();
    let under_way = day.tasks().iter().filter(|task| task.actual.is_some_and(|actual| actual.under_way));
    for task in under_way.filter(|task| !reported.contains(&task.id)) {
        let task = named(&task.id, task.label());
        warn(&[format!(
            "{task} is still under way, so it is carried over. If it is done, take out its \"under_way\"."
        )]);
    }
    warn(&day.roll_warnings(&plan));
    let has_sheets = !arguments.files.is_empty();
    let next = if has_sheets { joined(&day, rolled, arguments)? } else { alone(&day, rolled, &arguments.sheets) };
    let rest = Scenario::after_roll(&day, &plan, arguments.rates.apply(next)?);
    let next = rest.day();
    export::day(&output, format, next)?;
    if let Some(output) = plan_output {
        let unplanned = "the day has no shift after day 0, so the rest of its plan is empty.";
        warn(&Vec::from_iter((!day.has_later_shifts()).then(|| unplanned.to_owned())));
        output.write(write_plan(&rest.explained_plan()))?;
    }
    let kept = next.tasks().iter().filter(|task| carried.contains(&task.id)).count();
    let added = has_sheets.then(|| format!(", and {} from the sheets", next.tasks().len() - kept));
    say(&format!("{kept} of {} carried over{}", count(day.tasks().len(), "task"), added.unwrap_or_default()));
    if day.has_later_shifts() {
        let planned = rest.plan().routes.iter().map(|route| route.visits.len()).sum();
        let from = next.date().map(|_| format!(" from {}", next.day_name(0))).unwrap_or_default();
        say(&format!(
            "{} left{from}, with {} planned",
            count(next.day_count() as usize, "day"),
            count(planned, "visit")
        ));
    }
    Ok(ExitCode::SUCCESS)
}

/// The plan may not take the place of the day.
fn plan_output<'a>(path: &Path, of_day: &Output, inputs: impl Iterator<Item = &'a PathBuf>) -> Result<Output, Failure> {
    let renamed = |Failure(errors)| Failure(errors.iter().map(|error| error.replace("--out", "--plan-out")).collect());
    let output = export::format(Some(path), &[Format::Json]).and_then(|_| Output::prepare(Some(path), inputs));
    match (output.map_err(renamed)?, of_day) {
        (Output::Standard, Output::Standard) => {
            Err("the day and the plan cannot both go to standard output.".to_owned().into())
        }
        (Output::File(plan), Output::File(day)) if path::absolute(&plan).ok() == path::absolute(day).ok() => {
            Err("--out and --plan-out name one file. Give each its own.".to_owned().into())
        }
        (output, _) => Ok(output),
    }
}

fn alone(today: &Day, rolled: Day, options: &SheetOptions) -> Day {
    warn(&Vec::from_iter(options.unused()));
    if today.has_later_shifts() {
        return rolled;
    }
    if today.technicians().iter().any(|who| !who.shifts.is_empty()) {
        warn(&[
            "no shift lies after day 0, so today's shifts and windows hold again. Give the next days' sheets.".into()
        ]);
    }
    let crew = (0..rolled.technicians().len()).map(TechnicianIndex);
    let absent = crew.filter(|&who| rolled.shifts_of(who).all(|shift| rolled[shift].hours.is_empty()));
    let absent: Vec<_> = absent.map(|who| named(&rolled[who].id, rolled[who].label())).collect();
    if !absent.is_empty() {
        warn(&[format!("absent as today: {}. Give the next day's sheets, or their hours.", absent.join(", "))]);
    }
    rolled
}

fn joined(today: &Day, rolled: Day, arguments: &Roll) -> Result<Day, Failure> {
    let (files, extracts) = input::files(&arguments.files)?;
    if let Some(whole) = files.iter().find(|file| file.kind() != FileKind::Sheet) {
        return Err(format!("{} is not a sheet. Give workbooks or CSV after the plan.", whole.name).into());
    }
    let carried = carry_over(today, &Origin::default(), rolled);
    let mut import = input::answered(Import::new(&files)?, &arguments.sheets)?;
    import.follow(&carried.day, &carried.origin);
    addresses::look_up(&mut import, &extracts, &arguments.sheets)?;
    let mut sheets = import.read()?;
    let is_past = |date: &&str| arguments.sheets.date.is_none() && sheets.day.date().is_some_and(|own| own < *date);
    if let Some(date) = carried.day.date().filter(is_past) {
        import.set_date(date);
        sheets = import.read()?;
    }
    let joined = join_next_day(&carried, sheets)?;
    warn(&joined.warnings);
    Ok(joined.day)
}
