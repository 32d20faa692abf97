//! `fieldday slots`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::Args;
use fieldday::Scenario;
use serde_json::{Value, json};

use crate::check::day_and_plan;
use crate::now::{self, Now};
use crate::output::Output;
use crate::rates::RateFlags;
use crate::terminal::{count, named, say};
use crate::{Failure, memory};

#[derive(Args)]
pub(crate) struct Slots {
    /// The day, as fieldday/1 JSON; - reads standard input
    day: PathBuf,
    /// The plan, which need not know of the task; - reads standard input
    plan: PathBuf,
    /// The task's id in the day
    task: String,
    /// Leave what has set off before this time as it is: 11:00, or 2027-03-04T11:00
    #[arg(long, value_name = "TIME", value_parser = now::parse)]
    now: Option<Now>,
    #[command(flatten)]
    rates: RateFlags,
}

pub(crate) fn slots(arguments: &Slots) -> Result<ExitCode, Failure> {
    let (day, plan) = day_and_plan(&arguments.day, &arguments.plan)?;
    memory::admit(&day)?;
    let (day, id) = (Arc::new(arguments.rates.apply(day)?), &arguments.task);
    let task = day.find_task(id).ok_or_else(|| format!("the day has no task {id:?}. Add it to the day first."))?;
    let now = now::read(arguments.now.as_ref(), &day, &plan)?;
    let slots = Scenario::slots_in(Arc::clone(&day), &plan, task, now);
    let has_shifts = day.technicians().iter().any(|who| !who.shifts.is_empty());
    let entries = slots.iter().map(|slot| {
        let who = &day[slot.technician];
        let mut entry = json!({"technician": who.id, "start": slot.start, "change": slot.cost.change});
        who.name.iter().for_each(|name| entry["name"] = json!(name));
        if !who.shifts.is_empty() {
            entry["shift"] = json!(slot.shift.position);
        }
        if has_shifts {
            entry["day"] = json!(slot.day);
        }
        slot.cost.money.iter().for_each(|money| entry["cost"] = json!(money));
        entry
    });
    Output::Standard.write(format!("{:#}\n", entries.collect::<Value>()))?;
    say(&format!("{} for {}", count(slots.len(), "slot"), named(id, day[task].label())));
    Ok(ExitCode::SUCCESS)
}
