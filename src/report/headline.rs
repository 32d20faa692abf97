//! How good a plan is, in a planner's words and units.
//!
//! All that a bound proves is that no plan gains more than `bound − objective`. That amount is told as a cost, or as a
//! number of tasks. It is never told as a share of the objective, which large values would make look small.

use std::collections::{HashMap, HashSet};

use super::cost_unit::{CostUnit, Rounding};
use super::{Cause, Plan, Status, Unscheduled};
use crate::model::{Day, DistanceUnit, Task, grouped};

/// A plan in one sentence. It is about cost where all that can be done is planned, and else about work:
///
/// - `43 h of driving; no plan needs less than 41 h`
/// - `201 of 256 tasks; no plan is worth more than about 2 more`
///
/// A cost is rounded up and its floor down, so the words never promise more than the bound proves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Headline {
    /// Whether it is about work. Tasks that are skipped, or that no plan can have, do not make it so. One that is not
    /// worth its cost does, since the next plan may do it.
    pub is_about_work: bool,
    /// Whether it is proven that no plan is better.
    pub is_proven: bool,
    /// No plan whose work is worth as much costs less than this. It is never below 0.
    pub floor: Option<f64>,
    /// The promises that the plan does not keep.
    pub missed: Missed,
    done: usize,
    tasks: usize,
    cost: f64,
    /// The most that any plan gains on this one.
    slack: Option<f64>,
    /// What a usual one of the tasks left out is worth, if any is worth anything.
    task_worth: Option<f64>,
    unit: CostUnit,
    /// Whether the same tasks can be worth more or less, by who does them.
    worth_varies: bool,
}

/// Counts of the promises that a plan does not keep. A task that is skipped has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missed {
    /// Tasks left out that are required or pinned.
    pub required: usize,
    /// Other tasks left out that have an appointment, or are [booked](Day::is_booked) for one of several days.
    pub appointments: usize,
    /// Tasks that end after they are due.
    pub late: usize,
    /// Tasks left out that have a due time.
    pub due: usize,
    /// Tasks that are done after the day of their deadline.
    pub past_deadline: usize,
    /// Tasks left out whose deadline is no later than the last day.
    pub falling_due: usize,
}

impl Headline {
    /// That of a plan of `day`. It takes the tasks that no plan can have from the plan's causes, so explain it first.
    pub fn new(day: &Day, plan: &Plan) -> Self {
        Self::knowing(day, plan, &HashSet::new())
    }

    /// The same, given the ids of more tasks that no plan can have.
    pub(crate) fn knowing(day: &Day, plan: &Plan, impossible: &HashSet<String>) -> Self {
        let entries: HashMap<&str, _> = plan.unscheduled.iter().map(|entry| (&*entry.task, entry)).collect();
        let wanted = || day.tasks.iter().filter(|task| !task.skip);
        let left_out: Vec<(&Task, &Unscheduled)> =
            wanted().filter_map(|task| Some((task, *entries.get(&*task.id)?))).collect();
        let possible = left_out
            .iter()
            .filter(|(task, entry)| entry.cause != Some(Cause::Impossible) && !impossible.contains(&task.id));
        let worths: Vec<f64> =
            possible.map(|(task, _)| day.weights.served * task.value + day.left_out_cost(task)).collect();
        let visits = || plan.routes.iter().flat_map(|route| &route.visits);
        let is_agreed = |task: &Task| task.appointment.is_set() || day.is_booked(task);
        let slack = plan.bound.map(|bound| (bound - plan.objective).max(0.0));
        Self {
            is_about_work: !worths.is_empty() || plan.routes.is_empty(),
            is_proven: plan.status == Status::Optimal,
            floor: slack.map(|slack| (plan.cost - slack).max(0.0)),
            missed: Missed {
                required: left_out.iter().filter(|(_, entry)| entry.required).count(),
                appointments: left_out.iter().filter(|(task, it)| !it.required && is_agreed(task)).count(),
                late: visits().filter(|visit| visit.lateness.0 > 0).count(),
                due: left_out.iter().filter(|(task, _)| task.due.is_some()).count(),
                past_deadline: visits().filter(|visit| visit.days_late > 0).count(),
                falling_due: left_out.iter().filter(|(task, _)| task.days_late(day.day_count()) > 0).count(),
            },
            done: visits().count(),
            tasks: day.tasks.len(),
            cost: plan.cost,
            slack,
            task_worth: positive_median(worths),
            unit: CostUnit::of(day),
            worth_varies: day.weights.skill_gap != 0.0
                || wanted().flat_map(|task| task.preferred.values()).any(|&bonus| bonus != 0.0),
        }
    }

    /// The lead and the claim together.
    pub fn sentence(&self, distances: DistanceUnit) -> String {
        let lead = self.lead(distances);
        self.claim(distances).map(|claim| format!("{lead}; {claim}")).unwrap_or(lead)
    }

    /// What the plan comes to: `43 h of driving`, `A cost of £1,235` or `201 of 256 tasks`.
    pub fn lead(&self, distances: DistanceUnit) -> String {
        if self.is_about_work {
            return format!("{} of {}", grouped(self.done as f64, 0), tasks(self.tasks as f64));
        }
        let (cost, _) = self.cost_and_floor(distances);
        match self.unit {
            CostUnit::Driving(_) | CostUnit::Distance(_) => format!("{cost} of driving"),
            CostUnit::EqualDriving(_) => format!("Costs equal to {cost} of driving"),
            CostUnit::Money(_) | CostUnit::Plain => format!("A cost of {cost}"),
        }
    }

    /// What is proven of all other plans: `no plan needs less than 41 h`. `None` while the bound says nothing.
    pub fn claim(&self, distances: DistanceUnit) -> Option<String> {
        if self.is_proven {
            return Some("the best possible plan".to_owned());
        }
        if !self.is_about_work {
            let which = if self.worth_varies { "no plan worth as much" } else { "no plan" };
            let verb = if self.is_only_driving() { "needs" } else { "costs" };
            return Some(format!("{which} {verb} less than {}", self.cost_and_floor(distances).1?));
        }
        if let Some(more) = self.tasks_to_gain() {
            // A count above that of the tasks left out can only be a measure of worth.
            return Some(match more <= (self.tasks - self.done) as f64 {
                true => format!("no plan is worth more than about {} more", grouped(more, 0)),
                false => format!("no plan gains more than about {} tasks' worth", grouped(more, 0)),
            });
        }
        let gain = self.cost_to_gain(distances)?;
        Some(match self.unit {
            CostUnit::Driving(_) | CostUnit::Distance(_) => format!("no plan gains more than {gain} of driving"),
            CostUnit::EqualDriving(_) => format!("no plan gains more than the cost of {gain} of driving"),
            CostUnit::Money(_) => format!("no plan gains more than {gain}"),
            CostUnit::Plain => format!("no plan gains more than a cost of {gain}"),
        })
    }

    /// Short labels for the two lines of a chart: the plan, and its floor or ceiling once that is known.
    pub fn legend(&self, distances: DistanceUnit) -> (String, Option<String>) {
        if !self.is_about_work {
            return self.cost_and_floor(distances);
        }
        let done = tasks(self.done as f64);
        let more = self.tasks_to_gain().map(|more| format!("{} more", grouped(more, 0)));
        let gain = more.or_else(|| Some(format!("{} better", self.cost_to_gain(distances)?)));
        (done.clone(), if self.is_proven { Some(done) } else { gain })
    }

    /// Whether the lead is the driving itself, and not a cost that includes more.
    pub fn is_only_driving(&self) -> bool {
        !self.is_about_work && matches!(self.unit, CostUnit::Driving(_) | CostUnit::Distance(_))
    }

    /// `None` where it is less than one task: large values would then hide all that can be saved of the cost.
    fn tasks_to_gain(&self) -> Option<f64> {
        let more = Some(self.slack? / self.task_worth?).filter(|&more| more >= 1.0 && more.is_finite())?;
        Some(Rounding::Up.to(1.0, more))
    }

    fn cost_to_gain(&self, distances: DistanceUnit) -> Option<String> {
        let slack = self.slack?;
        let step = self.unit.step(slack, slack, distances);
        Some(self.unit.written(self.unit.rounded(slack, step, Rounding::Up, distances).max(step), step, distances))
    }

    /// A floor of nothing is no floor.
    fn cost_and_floor(&self, distances: DistanceUnit) -> (String, Option<String>) {
        let saving = if self.is_proven { 0.0 } else { self.cost - self.floor.unwrap_or(0.0) };
        let step = self.unit.step(self.cost, saving, distances);
        let round = |cost, rounding| self.unit.rounded(cost, step, rounding, distances);
        let write = |amount| self.unit.written(amount, step, distances);
        if self.is_proven {
            let cost = write(round(self.cost, Rounding::Nearest));
            return (cost.clone(), Some(cost));
        }
        let floor = self.floor.map(|floor| round(floor, Rounding::Down)).filter(|&floor| floor > 0.0);
        (write(round(self.cost, Rounding::Up)), floor.map(write))
    }
}

/// The lower median, so that a few tasks of great value do not make the count of tasks look small.
fn positive_median(mut worths: Vec<f64>) -> Option<f64> {
    worths.retain(|&worth| worth > 0.0);
    let middle = worths.len().checked_sub(1)? / 2;
    Some(*worths.select_nth_unstable_by(middle, f64::total_cmp).1)
}

fn tasks(count: f64) -> String {
    format!("{} {}", grouped(count, 0), if count == 1.0 { "task" } else { "tasks" })
}
