//! What a technician's day costs.

use fieldday::{Currency, Duration, TechnicianIndex};

use crate::board::Board;
use crate::words::{duration, number, worth};

/// A technician's paid hours and cost, whether they go out or not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pay {
    /// From setting out to getting back, less the commute and unpaid breaks.
    pub duty: Duration,
    /// The duty, or the contracted hours if those are more. `None` for someone with no cost an hour.
    pub paid: Option<Duration>,
    /// The part of the cost that pays for those hours.
    pub wage: f64,
    /// All that their day spends.
    pub cost: f64,
    currency: Option<Currency>,
}

impl Pay {
    /// `None` on a day with neither a currency nor rates, where a technician's cost would tell a planner nothing.
    pub fn of(board: &Board, technician: TechnicianIndex) -> Option<Self> {
        let (who, route) = (&board.day[technician], board.route(technician));
        let duty = route.map(|route| route.totals.duty).unwrap_or_default();
        board.day.is_costed().then(|| Self {
            duty,
            paid: (who.cost_per_hour > 0.0).then(|| who.paid(duty)),
            wage: who.wage(duty),
            cost: route.map_or(who.wage(duty), |route| route.cost),
            currency: board.day.currency(),
        })
    }

    /// In whole units: `£212`.
    pub fn brief_cost(self) -> String {
        self.currency.map_or_else(|| number(self.cost, 0), |currency| currency.whole(self.cost.round()))
    }

    /// `£212.40, of which £183.75 is wages`.
    pub fn cost_in_words(self) -> String {
        let [cost, wage] = [self.cost, self.wage].map(|it| worth(self.currency, it));
        if self.wage == 0.0 || cost == wage { cost } else { format!("{cost}, of which {wage} is wages") }
    }

    /// `7 h 30 min`, or `8 h by contract, 6 h of it on duty`.
    pub fn hours_in_words(self) -> Option<String> {
        Some(match self.paid.filter(|paid| paid.0 > 0)? {
            paid if paid == self.duty => duration(paid),
            paid if self.duty.0 == 0 => format!("{} by contract", duration(paid)),
            paid => format!("{} by contract, {} of it on duty", duration(paid), duration(self.duty)),
        })
    }
}
