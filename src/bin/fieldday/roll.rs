//! `fieldday roll`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use fieldday::sheets::{Import, carry_over, join_next_day};
use fieldday::{Day, FileKind, Origin, Rule, check};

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
    #[command(flatten)]
    rates: RateFlags,
}

pub(crate) fn roll(arguments: &Roll) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), export::OF_A_DAY)?;
    let inputs = [&arguments.day, &arguments.plan].into_iter().chain(&arguments.files).chain(&arguments.sheets.answers);
    let output = Output::prepare(arguments.out.as_deref(), inputs)?;
    let (day, plan) = day_and_plan(&arguments.day, &arguments.plan)?;
    if let Some(fault) = check(&day, &plan).faults.iter().find(|fault| fault.rule != Rule::Claim) {
        warn(&[format!("the plan does not fit the day, so look over what is carried. {fault}")]);
    }
    for task in day.tasks().iter().filter(|task| task.actual.is_some_and(|actual| actual.under_way)) {
        let task = named(&task.id, task.label());
        warn(&[format!(
            "{task} is still under way, so it is carried over. If it is done, take out its \"under_way\"."
        )]);
    }
    let rolled = day.rolled(&plan);
    let carried: HashSet<String> = rolled.tasks().iter().map(|task| task.id.clone()).collect();
    let next =
        if arguments.files.is_empty() { alone(rolled, &arguments.sheets) } else { joined(&day, rolled, arguments)? };
    let next = arguments.rates.apply(next)?;
    export::day(&output, format, &next)?;
    let kept = next.tasks().iter().filter(|task| carried.contains(&task.id)).count();
    let added = (!arguments.files.is_empty()).then(|| format!(", and {} from the sheets", next.tasks().len() - kept));
    say(&format!("{kept} of {} carried over{}", count(day.tasks().len(), "task"), added.unwrap_or_default()));
    Ok(ExitCode::SUCCESS)
}

fn alone(rolled: Day, options: &SheetOptions) -> Day {
    warn(&Vec::from_iter(options.unused()));
    let absent = rolled.technicians().iter().filter(|who| who.hours.is_empty());
    let absent: Vec<_> = absent.map(|who| named(&who.id, who.label())).collect();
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
