//! The flags of `fieldday solve` that make it go on from an earlier plan.

use std::path::PathBuf;

use clap::Args;
use fieldday::{Day, Scenario, StatedPlan, read_plan};

use crate::now::{self, Now};
use crate::terminal::{count, say};
use crate::{Failure, input};

#[derive(Args)]
pub(crate) struct Replan {
    /// Go on from this plan, which may be of an earlier version of the day
    #[arg(long, value_name = "PLAN")]
    pub(crate) from: Option<PathBuf>,
    /// Keep what has set off before this time, and plan only the rest: 11:00, or 2027-03-04T11:00
    #[arg(long, value_name = "TIME", requires = "from", value_parser = now::parse)]
    now: Option<Now>,
    /// Weighed against each visit that changes technician, is dropped, or moves by more than 30 minutes
    /// [default: 0, or 30 with --now]
    #[arg(long, value_name = "C", requires = "from", value_parser = cost, allow_negative_numbers = true)]
    change_cost: Option<f64>,
}

impl Replan {
    /// The earlier plan, if one is named.
    pub(crate) fn read(&self) -> Result<Option<StatedPlan>, Failure> {
        self.from.as_ref().map(|path| input::read(path, read_plan)).transpose()
    }

    pub(crate) fn scenario(&self, day: Day, from: Option<&StatedPlan>) -> Result<Scenario, Failure> {
        let Some(plan) = from else { return Ok(Scenario::new(day)) };
        let now = now::read(self.now.as_ref(), &day, plan)?;
        Ok(Scenario::from_plan(day, plan, now, self.change_cost))
    }
}

/// Says how much differs from the earlier plan, if there is one.
pub(crate) fn summarise(solved: &Scenario) {
    if solved.issue() == 0 {
        return;
    }
    let changes = solved.to_tell();
    let (added, dropped) = (
        changes.iter().filter(|change| change.before.is_none()).count(),
        changes.iter().filter(|change| change.after.is_none()).count(),
    );
    let (other_day, same_day): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.is_to_another_day());
    let moved = same_day.iter().filter(|change| change.is_only_of_time()).count();
    let passed = same_day.len() - added - dropped - moved;
    let days = solved.day().has_several_days().then(|| format!(" {} on another day,", other_day.len()));
    say(&format!(
        "against the earlier plan: {} added, {dropped} dropped,{} {passed} with another technician, {moved} at another time",
        count(added, "task"),
        days.unwrap_or_default()
    ));
}

fn cost(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|cost| (0.0..=1e15).contains(cost)).ok_or("give a number from 0 to 1e15, such as 30")
}
