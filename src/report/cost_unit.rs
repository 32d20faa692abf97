//! The unit in which a day's costs are told to people, and their rounding.

use crate::model::{Currency, Day, DistanceUnit, grouped};

/// An amount this near to a whole number of steps is that number, but for the order of a sum.
const NOISE: f64 = 1e-6;

/// What a day's costs are measured in. It follows from the day, so it is the same for all of its plans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CostUnit {
    Money(Currency),
    /// No plan of the day pays for anything but the time driven, at this cost a minute.
    Driving(f64),
    /// No plan of the day pays for anything but the distance driven, at this cost a kilometre.
    Distance(f64),
    /// There are other costs too, which are told as the driving that would cost as much, at this cost a minute.
    EqualDriving(f64),
    /// Costs that are not money, on a day whose driving time is free.
    Plain,
}

#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Up,
    Down,
    Nearest,
}

impl Rounding {
    pub(super) fn to(self, step: f64, amount: f64) -> f64 {
        let steps = match self {
            Self::Up => (amount / step - NOISE).ceil(),
            Self::Down => (amount / step + NOISE).floor(),
            Self::Nearest => (amount / step).round(),
        };
        if steps > 0.0 { steps * step } else { 0.0 }
    }
}

impl CostUnit {
    pub(super) fn of(day: &Day) -> Self {
        let (weights, crew) = (day.weights, || day.shifts().map(|shift| &day[shift]));
        let may_be_late = day.tasks.iter().any(|task| task.due.is_some() && task.lateness_weight > 0.0 && !task.skip);
        let mut rates = crew().flat_map(|who| {
            let overtime = who.overtime.map_or(0.0, |rule| rule.cost_per_minute);
            let territories = who.territories.iter().flat_map(|costs| costs.values().copied());
            [who.fixed_cost, who.cost_per_hour, who.cost_per_km, overtime].into_iter().chain(territories)
        });
        let has_others = day.continuity.iter().any(|list| list.cost > 0.0)
            || day.tasks.iter().any(|task| task.delay_cost(day.last_day) > 0.0 && !task.skip)
            || (may_be_late && weights.lateness > 0.0)
            || weights.balance > 0.0
            || rates.any(|rate| rate > 0.0);
        match (day.currency, weights.travel > 0.0, weights.distance > 0.0, has_others) {
            (Some(currency), ..) => Self::Money(currency),
            (None, true, false, false) => Self::Driving(weights.travel),
            (None, false, true, false) => Self::Distance(weights.distance),
            (None, true, ..) => Self::EqualDriving(weights.travel),
            (None, false, ..) => Self::Plain,
        }
    }

    /// A cost in minutes, kilometres or miles, or as it is.
    fn amount(self, cost: f64, distances: DistanceUnit) -> f64 {
        match self {
            Self::Driving(rate) | Self::EqualDriving(rate) => cost / rate,
            Self::Distance(rate) => distances.of_km(cost / rate),
            Self::Money(_) | Self::Plain => cost,
        }
    }

    /// The step to which a cost and its floor are rounded. It is coarse only where the `saving` between them is wide.
    pub(super) fn step(self, cost: f64, saving: f64, distances: DistanceUnit) -> f64 {
        let [cost, saving] = [cost, saving].map(|cost| self.amount(cost, distances));
        match self {
            Self::Driving(_) | Self::EqualDriving(_) if cost >= 600.0 && saving >= 120.0 => 60.0,
            Self::Driving(_) | Self::EqualDriving(_) => 1.0,
            _ if cost >= 100.0 && saving >= 10.0 => 1.0,
            Self::Money(currency) => 0.1_f64.powi(currency.decimals() as i32),
            Self::Distance(_) => 0.1,
            Self::Plain => 0.01,
        }
    }

    /// A cost in this unit, as a whole number of steps.
    pub(super) fn rounded(self, cost: f64, step: f64, rounding: Rounding, distances: DistanceUnit) -> f64 {
        rounding.to(step, self.amount(cost, distances))
    }

    /// What [`CostUnit::rounded`] gave: `43 h`, `2 h 5 min`, `£1,235`, `112.4 km`.
    pub(super) fn written(self, amount: f64, step: f64, distances: DistanceUnit) -> String {
        let decimals = |fine| if step < 1.0 { fine } else { 0 };
        match self {
            Self::Money(currency) if step < 1.0 => currency.exact(amount),
            Self::Money(currency) => currency.whole(amount),
            Self::Driving(_) | Self::EqualDriving(_) => match ((amount / 60.0).floor(), amount % 60.0) {
                (0.0, minutes) => format!("{minutes} min"),
                (hours, 0.0) => format!("{} h", grouped(hours, 0)),
                (hours, minutes) => format!("{} h {minutes} min", grouped(hours, 0)),
            },
            Self::Distance(_) => format!("{} {}", grouped(amount, decimals(1)), distances.symbol()),
            Self::Plain => grouped(amount, decimals(2)),
        }
    }
}
