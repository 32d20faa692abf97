//! `fieldday check`.

use std::process::ExitCode;

use fieldday::{ReadDay, read_day, read_plan};

use crate::output::Output;
use crate::terminal::{count, harmless, warn};
use crate::{Failure, arguments, input};

pub(crate) fn check(arguments: &arguments::Check) -> Result<ExitCode, Failure> {
    let (ReadDay { day, warnings, .. }, plan) =
        match (input::read(&arguments.day, read_day), input::read(&arguments.plan, read_plan)) {
            (Ok(day), Ok(plan)) => (day, plan),
            (day, plan) => {
                return Err(Failure(day.err().into_iter().chain(plan.err()).flat_map(|all| all.0).collect()));
            }
        };
    warn(&warnings);
    let verdict = fieldday::check(&day, &plan);
    let faults = verdict.faults.iter().map(|fault| format!("fault: {fault}"));
    let missed = verdict.missed.iter().map(|&task| format!("required task {} is left out", day[task].id));
    let summary = format!(
        "objective {:.4}, {}, {} left out",
        verdict.objective,
        count(verdict.faults.len(), "fault"),
        count(verdict.missed.len(), "required task"),
    );
    let report: String = faults.chain(missed).chain([summary]).map(|line| harmless(&line) + "\n").collect();
    Output::Standard.write(&report)?;
    Ok(if verdict.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
