//! `fieldday roll`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use fieldday::{Rule, check};

use crate::check::day_and_plan;
use crate::output::Output;
use crate::terminal::{count, say, warn};
use crate::{Failure, export};

#[derive(Args)]
pub(crate) struct Roll {
    /// The day, as fieldday/1 JSON; - reads standard input
    day: PathBuf,
    /// Its last plan; - reads standard input
    plan: PathBuf,
    /// Where to write the next day [default: standard output]
    #[arg(long, value_name = "DAY")]
    out: Option<PathBuf>,
}

pub(crate) fn roll(arguments: &Roll) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), export::OF_A_DAY)?;
    let output = Output::prepare(arguments.out.as_deref(), &[arguments.day.clone(), arguments.plan.clone()])?;
    let (day, plan) = day_and_plan(&arguments.day, &arguments.plan)?;
    if let Some(fault) = check(&day, &plan).faults.iter().find(|fault| fault.rule != Rule::Claim) {
        warn(&[format!("the plan does not fit the day, so look over what is carried. {fault}")]);
    }
    let next = day.rolled(&plan);
    export::day(&output, format, &next)?;
    say(&format!("{} of {} carried over", next.tasks().len(), count(day.tasks().len(), "task")));
    Ok(ExitCode::SUCCESS)
}
