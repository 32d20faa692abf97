//! The flags that put a day in money.

use clap::Args;
use fieldday::sheets::read_money;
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
    hourly_rate: Option<String>,
    /// What a kilometre costs
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    cost_per_km: Option<String>,
    /// What a mile costs
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    #[arg(conflicts_with = "cost_per_km")]
    cost_per_mile: Option<String>,
    /// What it costs to leave out an ordinary job. Jobs keep their priorities
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    missed_job: Option<String>,
    /// What a minute late costs [default: what it did against a minute of driving]
    #[arg(long, help_heading = HEADING, value_name = "AMOUNT", value_parser = amount, allow_negative_numbers = true)]
    late_minute: Option<String>,
    /// The day's fixed costs, overtime, outsourcing and bonuses are money already, so do not convert them
    #[arg(long, help_heading = HEADING)]
    keep_other_costs: bool,
}

impl RateFlags {
    /// Puts the day in money if a flag asks for that, and says what it assumes.
    pub(crate) fn apply(&self, day: Day) -> Result<Day, Failure> {
        let mut currency = self.currency.or(day.currency());
        let mut read = |text: &Option<String>| -> Result<Option<f64>, Failure> {
            let Some(text) = text else { return Ok(None) };
            let (amount, named) = read_money(text, currency)?;
            currency = named;
            Ok(Some(amount))
        };
        let mut rates = Rates::default();
        rates.hourly = read(&self.hourly_rate)?;
        let per_mile = read(&self.cost_per_mile)?;
        rates.per_km = read(&self.cost_per_km)?.or(per_mile.map(|cost| cost * DistanceUnit::Miles.of_km(1.0)));
        rates.missed_task = read(&self.missed_job)?;
        rates.late_minute = read(&self.late_minute)?;
        rates.currency = self.currency.or(currency.filter(|_| day.currency().is_none()));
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

/// The text is kept, since its sign can be checked only once the day's currency is known.
fn amount(text: &str) -> Result<String, &'static str> {
    let is_sound = read_money(text, None).is_ok_and(|(cost, _)| (0.0..=1e15).contains(&cost));
    is_sound.then(|| text.to_owned()).ok_or("give an amount from 0 to 1e15, such as 24.50, £24.50 or 45p")
}
