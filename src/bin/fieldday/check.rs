//! `fieldday check`.

use std::path::Path;
use std::process::ExitCode;

use fieldday::{Day, StatedPlan, TaskIndex, TechnicianIndex, read_day, read_plan};

use crate::output::Output;
use crate::terminal::{costs, count, deadlines_missed, harmless, say, say_missed, warn};
use crate::{Failure, arguments, input};

pub(crate) fn check(arguments: &arguments::Check) -> Result<ExitCode, Failure> {
    let (day, plan) = day_and_plan(&arguments.day, &arguments.plan)?;
    let day = arguments.rates.apply(day)?;
    let verdict = fieldday::check(&day, &plan);
    let faults = verdict.faults.iter().map(|fault| {
        let sentence = arguments.distances.unit().restate(&fault.to_string());
        format!("fault: {sentence}{}", names(&day, fault.task, fault.technician))
    });
    let missed = verdict
        .missed
        .iter()
        .map(|&task| format!("required task {} is left out{}", day[task].id, names(&day, Some(task), None)));
    let summary = format!(
        "objective {:.4}, {}, {} left out",
        verdict.objective,
        count(verdict.faults.len(), "fault"),
        count(verdict.missed.len(), "required task"),
    );
    let report: String = faults.chain(missed).chain([summary]).map(|line| harmless(&line) + "\n").collect();
    Output::Standard.write(&report)?;
    say(&costs(&day, verdict.cost, verdict.outsourcing));
    say_missed(&deadlines_missed(verdict.past_deadline, verdict.falling_due));
    Ok(if verdict.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The names come last, so that a line begins as scripts expect.
fn names(day: &Day, task: Option<TaskIndex>, technician: Option<TechnicianIndex>) -> String {
    let names = [task.and_then(|task| day[task].name.as_deref()), technician.and_then(|who| day[who].name.as_deref())];
    let names: Vec<&str> = names.into_iter().flatten().collect();
    if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) }
}

/// Reads both, and gives the errors of both at once.
pub(crate) fn day_and_plan(day: &Path, plan: &Path) -> Result<(Day, StatedPlan), Failure> {
    match (input::read(day, read_day), input::read(plan, read_plan)) {
        (Ok(read), Ok(plan)) => {
            warn(&read.warnings);
            Ok((read.day, plan))
        }
        (day, plan) => Err(Failure(day.err().into_iter().chain(plan.err()).flat_map(|all| all.0).collect())),
    }
}
