//! The objective, part by part.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Totals, Visit};
use crate::model::{Day, ScheduledRoute, Task, TechnicianIndex};

/// What each part adds to the objective, weights applied. Costs are negative, so the parts add up to the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parts {
    /// The value of the tasks done.
    pub served: f64,
    /// Bonuses for preferred technicians.
    pub preferred: f64,
    /// Levels that technicians have beyond what their tasks need.
    pub skill_gap: f64,
    /// Tasks that end after they are due.
    pub lateness: f64,
    /// Tasks left out: their outsourcing, and their deadlines.
    pub outsourcing: f64,
    /// Time driven.
    pub travel: f64,
    /// Distance driven, at the day's weight and each technician's own cost.
    pub distance: f64,
    /// Technicians who go out.
    pub fixed_cost: f64,
    /// Late returns.
    pub overtime: f64,
    /// Heavy workloads.
    pub balance: f64,
    /// Paid hours, with the contracted hours that are not worked.
    #[serde(default)]
    pub wages: f64,
    /// Tasks in territories that cost their technician more.
    #[serde(default)]
    pub territory: f64,
    /// Tasks that are done after the day of their deadline.
    #[serde(default, skip_serializing_if = "is_nothing")]
    pub deadline: f64,
    /// Further technicians for tasks that should have few.
    #[serde(default, skip_serializing_if = "is_nothing")]
    pub continuity: f64,
}

fn is_nothing(part: &f64) -> bool {
    *part == 0.0
}

impl Parts {
    /// The parts that say what the work is worth, and those that the plan spends.
    fn worth_and_spending(&mut self) -> ([&mut f64; 4], [&mut f64; 10]) {
        let Self {
            served,
            preferred,
            skill_gap,
            lateness,
            outsourcing,
            travel,
            distance,
            fixed_cost,
            overtime,
            balance,
            wages,
            territory,
            deadline,
            continuity,
        } = self;
        (
            [served, preferred, skill_gap, outsourcing],
            [lateness, travel, distance, fixed_cost, overtime, balance, wages, territory, deadline, continuity],
        )
    }

    fn all(&mut self) -> impl Iterator<Item = &mut f64> {
        let (worth, spending) = self.worth_and_spending();
        worth.into_iter().chain(spending)
    }

    pub(crate) fn total(mut self) -> f64 {
        self.all().map(|part| *part).sum()
    }

    /// What is spent, as a positive amount. The tasks left out are not part of it.
    pub(super) fn cost(mut self) -> f64 {
        self.worth_and_spending().1.into_iter().fold(0.0, |cost, part| cost - *part)
    }

    /// The size of the numbers that were added, which rounding errors grow with.
    pub(super) fn magnitude(mut self) -> f64 {
        self.all().map(|part| part.abs()).sum()
    }

    pub(super) fn add(&mut self, mut other: Self) {
        self.all().zip(other.all()).for_each(|(part, more)| *part += *more);
    }

    /// What it is worth that this technician does the task, before any cost.
    pub(crate) fn of_work(day: &Day, technician: TechnicianIndex, task: &Task) -> Self {
        let levels = |skills: &BTreeMap<String, u32>| skills.values().map(|&level| f64::from(level)).sum::<f64>();
        Self {
            served: day.weights.served * task.value,
            preferred: task.preferred.get(&technician).copied().unwrap_or(0.0),
            skill_gap: day.weights.skill_gap * (levels(&day[technician].skills) - levels(&task.skills)),
            ..Self::default()
        }
    }

    pub(super) fn of_route(day: &Day, scheduled: &ScheduledRoute, visits: &[Visit], totals: &Totals) -> Self {
        let (who, weights, mut parts) = (&day[scheduled.shift()], day.weights, Self::default());
        for (task, visit) in scheduled.visits.iter().map(|visit| &day[visit.task]).zip(visits) {
            parts.add(Self::of_work(day, scheduled.technician, task));
            parts.lateness -= weights.lateness * task.lateness_weight * visit.lateness.minutes();
            parts.territory -= who.territory_cost(task);
            parts.deadline -= task.delay_cost(day.day_of(scheduled.shift()));
        }
        parts.travel -= weights.travel * totals.driving.minutes();
        parts.distance -= (weights.distance + who.cost_per_km) * totals.distance.km();
        parts.fixed_cost -= who.fixed_cost;
        parts.wages -= who.wage(totals.duty);
        parts.overtime -= who.overtime.map_or(0.0, |rule| rule.cost_per_minute * totals.overtime.minutes());
        let busy = (totals.work + totals.setup + totals.driving).minutes() / 60.0;
        let hours = who.hours.length().minutes() / 60.0;
        if hours > 0.0 {
            parts.balance -= weights.balance * busy * busy / hours;
        }
        parts
    }
}
