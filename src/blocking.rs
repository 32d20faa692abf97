//! Solving in one call, for a caller who needs no loop of their own.

use std::time::{Duration, Instant};

use crate::exact::Unsuited;
use crate::model::Day;
use crate::report::Plan;
use crate::scenario::Scenario;
use crate::solve::{Seat, Settings};

/// Plans a day on the calling thread, until the best plan is proven or `limit` has passed. Giving the reasons for the
/// tasks left out comes after that, and takes a second on a large day.
///
/// It fails only under a method of the compact model, on a day that the model cannot take.
pub fn solve(day: Day, settings: Settings, limit: Duration) -> Result<Plan, Unsuited> {
    let (began, scenario) = (Instant::now(), Scenario::new(day));
    scenario.admits(settings.method)?;
    let (mut solver, mut standing) = (scenario.solver(settings, Seat::new(0, 1)), scenario.standing());
    while !solver.is_finished() && !standing.is_proven() && began.elapsed() < limit {
        solver.step(began.elapsed(), limit).iter().for_each(|message| _ = standing.receive(message));
    }
    Ok(scenario.solved(&standing).explained_plan())
}
