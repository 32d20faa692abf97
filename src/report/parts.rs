//! The objective, part by part.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Route;
use crate::model::{Day, ScheduledRoute};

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
    /// Tasks left out.
    pub outsourcing: f64,
    /// Time driven.
    pub travel: f64,
    /// Distance driven.
    pub distance: f64,
    /// Technicians who go out.
    pub fixed_cost: f64,
    /// Late returns.
    pub overtime: f64,
    /// Heavy workloads.
    pub balance: f64,
}

impl Parts {
    fn all(&self) -> [f64; 10] {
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
        } = *self;
        [served, preferred, skill_gap, lateness, outsourcing, travel, distance, fixed_cost, overtime, balance]
    }

    pub(super) fn total(&self) -> f64 {
        self.all().iter().sum()
    }

    /// The size of the numbers that were added, which rounding errors grow with.
    pub(super) fn magnitude(&self) -> f64 {
        self.all().iter().map(|part| part.abs()).sum()
    }

    pub(super) fn add_route(&mut self, day: &Day, scheduled: &ScheduledRoute, route: &Route) {
        let (who, weights, totals) = (&day[scheduled.technician], day.weights, &route.totals);
        let levels = |skills: &BTreeMap<String, u32>| skills.values().map(|&level| f64::from(level)).sum::<f64>();
        for (task, visit) in scheduled.visits.iter().map(|visit| &day[visit.task]).zip(&route.visits) {
            self.served += weights.served * task.value;
            self.preferred += task.preferred.get(&scheduled.technician).unwrap_or(&0.0);
            self.skill_gap += weights.skill_gap * (levels(&who.skills) - levels(&task.skills));
            self.lateness -= weights.lateness * task.lateness_weight * visit.lateness.minutes();
        }
        self.travel -= weights.travel * totals.driving.minutes();
        self.distance -= weights.distance * totals.distance.km();
        self.fixed_cost -= who.fixed_cost;
        self.overtime -= who.overtime.map_or(0.0, |rule| rule.cost_per_minute * totals.overtime.minutes());
        let (busy, hours) = ((totals.work + totals.driving).minutes() / 60.0, who.hours.length().minutes() / 60.0);
        if hours > 0.0 {
            self.balance -= weights.balance * busy * busy / hours;
        }
    }
}
