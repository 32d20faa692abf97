//! What a technician's day costs.

use fieldday::{Currency, Duration, TechnicianIndex};

use crate::board::Shown;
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
    /// All that their shifts spend.
    pub cost: f64,
    currency: Option<Currency>,
}

impl Pay {
    /// `None` on a day with neither a currency nor rates, where a technician's cost would tell a planner nothing.
    /// A contract over several days belongs to no one of them, so it counts only where all are shown.
    pub fn of(shown: Shown, technician: TechnicianIndex) -> Option<Self> {
        let (board, day) = (shown.board, &shown.board.day);
        if !day.is_costed() {
            return None;
        }
        let (who, routes) = (&day[technician], || shown.routes_of(technician));
        let duty: Duration = routes().map(|(_, route)| route.totals.duty).sum();
        let has_contract = shown.shifts_of(technician).count() == who.shift_count();
        let unworked = if has_contract { who.contracted.unworked(&board.duties(technician)) } else { Duration(0) };
        let wage = who.cost_per_hour * (duty + unworked).minutes() / 60.0;
        let others: f64 = routes().map(|(shift, route)| route.cost - day[shift].wage(route.totals.duty)).sum();
        let paid = (who.cost_per_hour > 0.0).then_some(duty + unworked);
        Some(Self { duty, paid, wage, cost: wage + others, currency: day.currency() })
    }

    /// The paid hours of everyone who is paid by the hour, if anyone is.
    pub fn total_time(shown: Shown) -> Option<Duration> {
        let is_hourly = |&who: &TechnicianIndex| shown.board.day[who].cost_per_hour > 0.0;
        let crew = shown.board.technicians().filter(is_hourly);
        crew.filter_map(|who| Self::of(shown, who)?.paid).reduce(|sum, paid| sum + paid)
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
