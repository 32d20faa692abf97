//! Judges a plan from the model alone. It shares no logic with the engines, so that each can check the other.

mod breaks;
mod claims;
mod fault;
mod limits;
mod links;
mod objective;
mod past;
mod people;
mod roster;
mod stated;
mod times;
mod travel;

pub use fault::{Excess, Fault, Rule};
pub use stated::StatedPlan;
pub(crate) use stated::{StatedRoute, StatedVisit};

use crate::model::{Day, TaskIndex};
use roster::Roster;

/// What the checker finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The plan's objective, worked out afresh.
    pub objective: f64,
    /// What it spends, worked out afresh.
    pub cost: f64,
    /// What is charged for the tasks that it leaves out, deadlines included. It is not part of `cost`.
    pub outsourcing: f64,
    /// Every broken rule and false claim. A plan with none is valid.
    pub faults: Vec<Fault>,
    /// The required tasks that it leaves out. They make a plan incomplete, not invalid.
    pub missed: Vec<TaskIndex>,
    /// How many tasks it does after the day of their deadline.
    pub past_deadline: usize,
    /// How many it leaves out whose deadline is no later than the last day. Those that are skipped do not count.
    pub falling_due: usize,
}

/// Holds a plan against every rule of its day, and against what it says of itself.
///
/// Where the plan records `now`, or the day has `actual` visits, only what lies after them is judged.
pub fn check(day: &Day, plan: &StatedPlan) -> Verdict {
    let mut faults = Vec::new();
    let roster = Roster::new(day, plan, &mut faults);
    for tour in &roster.tours {
        for family in [people::check, times::check, breaks::check, travel::check, limits::check] {
            family(tour, &mut faults);
        }
    }
    limits::check_totals(day, &roster, &mut faults);
    links::check(day, &roster, &mut faults);
    past::check(day, &roster, &mut faults);

    let (objective, cost) = objective::of(day, &roster);
    let owed = past::owed(day, &roster);
    let missed: Vec<_> = roster.left_out().filter(|&task| day[task].is_required() || owed[task.0]).collect();
    claims::check_figures(plan, objective, missed.len(), &mut faults);
    claims::check_cost(plan, objective, cost, &mut faults);
    claims::check_unscheduled(day, plan, &roster, &mut faults);
    let outsourcing = roster.left_out().fold(0.0, |sum, task| sum + objective::left_out_cost(day, &day[task]));
    let days_late =
        roster.tours.iter().flat_map(|tour| tour.stops.iter().map(|stop| stop.task.days_late(day.day_of(tour.shift))));
    let past_deadline = days_late.filter(|&days| days > 0).count();
    let falling_due =
        roster.left_out().filter(|&task| !day[task].skip && day[task].days_late(day.day_count()) > 0).count();
    Verdict { objective, cost, outsourcing, faults, missed, past_deadline, falling_due }
}
