//! The flags that put a day in money.

use clap::Args;
use fieldday::{Currency, Day, DistanceUnit, Rates};

use crate::Failure;
use crate::terminal::{say, warn};

const HEADING: &str = "What does it cost you?";

#[derive(Args)]
pub(crate) struct RateFlags {
    /// Put the day in this currency, such as GBP. One that has no wages also needs --hourly-rate and --missed-job
    #[arg(long, help_heading = HEADING, value_name = "CODE", value_parser = currency)]
    currency: Option<Currency>,
    /// What an hour of a technician costs. Rates that differ by person keep their proportions
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    hourly_rate: Option<f64>,
    /// What a kilometre costs
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    cost_per_km: Option<f64>,
    /// What a mile costs
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    #[arg(conflicts_with = "cost_per_km")]
    cost_per_mile: Option<f64>,
    /// What it costs to leave out an ordinary job. Jobs keep their priorities
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    missed_job: Option<f64>,
    /// What a minute late costs [default: what it did against a minute of driving]
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    late_minute: Option<f64>,
    /// The day's fixed costs, overtime, outsourcing and bonuses are money already, so do not convert them
    #[arg(long, help_heading = HEADING)]
    keep_other_costs: bool,
}

impl RateFlags {
    /// Puts the day in money if a flag asks for that, and says what it assumes.
    pub(crate) fn apply(&self, day: Day) -> Result<Day, Failure> {
        let mut rates = Rates::default();
        rates.currency = self.currency;
        rates.hourly = self.hourly_rate;
        rates.per_km = self.cost_per_km.or(self.cost_per_mile.map(|cost| cost * DistanceUnit::Miles.of_km(1.0)));
        rates.missed_task = self.missed_job;
        rates.late_minute = self.late_minute;
        rates.keeps_other_costs = self.keep_other_costs;
        if rates == Rates::default() {
            return Ok(day);
        }
        let advice = "A day is first put in money with --currency, --hourly-rate and --missed-job.";
        let priced = rates.apply(&day).map_err(|errors| Failure([errors.messages(), &[advice.to_owned()]].concat()))?;
        priced.assumptions.iter().for_each(|assumption| say(&format!("note: {assumption}")));
        warn(&priced.warnings);
        Ok(priced.day)
    }
}

fn currency(text: &str) -> Result<Currency, &'static str> {
    Currency::from_code(text).ok_or("give the three letters of an ISO 4217 code, such as GBP, EUR or USD")
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|cost| (0.0..=1e15).contains(cost)).ok_or("give a number from 0 to 1e15, such as 24.50")
}
