//! Puts a day in money, from the few figures that a manager knows.

mod points;
mod warnings;

use crate::format::InputErrors;
use crate::geo::Mode;
use crate::model::{Currency, Day, Task, Technician};

/// The most that a day file may give as an amount.
const MOST: f64 = 1e15;
/// What a task is worth when its file says nothing.
const USUAL_VALUE: f64 = 1000.0;

/// What things cost a firm. [`Edit::Rates`](super::Edit::Rates) and [`Rates::apply`] put a day in these terms.
///
/// A figure that is `None` stays as the day has it. A day that has neither a currency nor wages needs `currency`,
/// `hourly` and `missed_task`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The money that the other figures are in. Nothing is converted from one currency to another.
    pub currency: Option<Currency>,
    /// What an hour of duty costs. Where rates differ by person, this is the median, and they keep their proportions.
    pub hourly: Option<f64>,
    /// The same for a kilometre. Whoever cycles or walks is given no such cost.
    pub per_km: Option<f64>,
    /// What it costs to leave out a task of the median value. The other tasks keep their proportions to that one.
    pub missed_task: Option<f64>,
    /// What a minute late costs.
    pub late_minute: Option<f64>,
    /// The [costs in points](Rates::costs_in_points) are money already, and are not converted.
    pub keeps_other_costs: bool,
}

/// A day that has been put in money.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Priced {
    /// The day.
    pub day: Day,
    /// A sentence for each thing that was decided without being asked.
    pub assumptions: Vec<String>,
    /// What looks like a slip in the figures.
    pub warnings: Vec<String>,
    /// What the costs that were not asked for have been multiplied by.
    exchange_rate: f64,
}

impl Priced {
    /// A cost that goes with the day as it was, in the day's new terms.
    pub(super) fn converted(&self, cost: f64) -> f64 {
        self.day.currency.map_or(cost, |currency| scaled(cost, self.exchange_rate, currency))
    }
}

impl Rates {
    /// The figures that a day has already. Applying them to a day in money changes no rate.
    pub fn of(day: &Day) -> Self {
        let is_in_money = day.is_in_money();
        Self {
            currency: day.currency,
            hourly: usual(day, |who| who.cost_per_hour),
            per_km: usual(day, |who| who.cost_per_km + if is_in_money { day.weights.distance } else { 0.0 }),
            missed_task: ordinary_value(day).filter(|_| is_in_money).map(|value| day.worth(value)),
            late_minute: day.currency.map(|_| day.weights.lateness),
            keeps_other_costs: false,
        }
    }

    /// The kinds of cost, such as `overtime`, that a day without a currency has and that no rate replaces.
    pub fn costs_in_points(day: &Day) -> Vec<&'static str> {
        if day.currency.is_some() { Vec::new() } else { points::kinds(day) }
    }

    /// The day in money. Wages then pay for the time driven, so its weight becomes 0.
    ///
    /// # Errors
    ///
    /// A figure is out of range, or one that this day needs is missing.
    pub fn apply(&self, day: &Day) -> Result<Priced, InputErrors> {
        let (currency, present) = (self.check(day)?, Self::of(day));
        let is_first = day.currency.is_none();
        let exchange_rate = if is_first && !self.keeps_other_costs { points::exchange_rate(day, self) } else { 1.0 };
        let (mut new, mut said) = (Day { currency: Some(currency), ..day.clone() }, Vec::new());
        points::convert(&mut new, exchange_rate, currency);

        if let Some(hourly) = self.hourly {
            let rate = Rate { present: present.hourly, said: hourly, fills_gaps: is_first, currency };
            new.technicians.iter_mut().for_each(|who| who.cost_per_hour = rate.in_place_of(who.cost_per_hour, true));
            said.extend(range_of_wages(&new, currency));
        }
        if is_first || self.hourly.is_some() {
            new.weights.travel = 0.0;
        }
        if let Some(per_km) = self.per_km.filter(|&per_km| is_first || per_km != present.per_km.unwrap_or(0.0)) {
            let rate = Rate { present: present.per_km, said: per_km, fills_gaps: is_first, currency };
            said.extend(set_distance_rates(day, &mut new, rate));
        }
        if let Some(missed) = self.missed_task.filter(|&missed| is_first || Some(missed) != present.missed_task) {
            set_values(&mut new, missed);
        }
        said.extend(range_of_values(&new, currency));
        match self.late_minute {
            Some(cost) => new.weights.lateness = cost,
            None => said.push(format!("A minute late is taken to cost {}.", currency.rate(new.weights.lateness))),
        }
        if new.weights.travel != day.weights.travel {
            said.push("The time driven is paid for by the wage, and costs nothing besides.".to_owned());
        }
        said.extend(points::remark(&Self::costs_in_points(day), exchange_rate, currency));
        if let Some(old) = day.currency.filter(|&old| old != currency) {
            said.push(format!("No amount is converted from {old} to {currency}."));
        }
        new.resolve_shifts();
        Ok(Priced { warnings: warnings::of(day, &new, currency), day: new, assumptions: said, exchange_rate })
    }

    fn check(&self, day: &Day) -> Result<Currency, InputErrors> {
        let (currency, is_bare) = (self.currency.or(day.currency), !day.is_in_money());
        let figures = [
            ("the hourly rate", self.hourly, is_bare),
            ("the cost of a kilometre", self.per_km, false),
            ("the cost of a missed job", self.missed_task, is_bare),
            ("the cost of a minute late", self.late_minute, false),
        ];
        let missing = |name| format!("the day is not in money yet, so {name} must be given.");
        let faults = figures.into_iter().filter_map(|(name, figure, is_needed)| match figure {
            None => is_needed.then(|| missing(name)),
            Some(0.0..=MOST) => None,
            Some(figure) => Some(format!("{name} is {figure}, but must be from 0 to 1e15.")),
        });
        let errors: Vec<_> = currency.is_none().then(|| missing("the currency")).into_iter().chain(faults).collect();
        currency.filter(|_| errors.is_empty()).ok_or(InputErrors::new(errors))
    }
}

/// A rate that the crew's own are brought in line with.
#[derive(Clone, Copy)]
struct Rate {
    /// The median of those that the crew have.
    present: Option<f64>,
    said: f64,
    /// In a day that is in money already, a rate of 0 beside others is meant.
    fills_gaps: bool,
    currency: Currency,
}

impl Rate {
    fn in_place_of(self, own: f64, is_due: bool) -> f64 {
        match self.present {
            Some(present) if own == present => self.said,
            Some(present) if own > 0.0 => scaled(own, self.said / present, self.currency),
            present if is_due && (self.fills_gaps || present.is_none()) => self.said,
            _ => 0.0,
        }
    }
}

/// The day's weight on distance becomes part of each person's own rate. Says so if someone is left without one.
fn set_distance_rates(old: &Day, new: &mut Day, rate: Rate) -> Option<String> {
    let shared = if old.is_in_money() { old.weights.distance } else { 0.0 };
    let drives = |who: &Technician| Mode::of_profile(&old.profiles[who.profile.0].name) == Mode::Car;
    for (who, was) in new.technicians.iter_mut().zip(&old.technicians) {
        who.cost_per_km = rate.in_place_of(was.cost_per_km + shared, drives(was));
    }
    new.weights.distance = 0.0;
    let is_spared = rate.said > 0.0 && new.technicians.iter().any(|who| !drives(who) && who.cost_per_km == 0.0);
    is_spared.then(|| "Distance costs nothing for those who cycle or walk.".to_owned())
}

/// The weight of value changes and the values stay, so a task that is added later is on the same scale.
fn set_values(day: &mut Day, missed: f64) {
    let ordinary = ordinary_value(day).unwrap_or(USUAL_VALUE);
    if !day.tasks.iter().any(|task| is_optional(task) && task.value > 0.0) {
        let is_valueless: Vec<_> = day.tasks.iter().map(|task| task.value == 0.0 && !day.is_absence(task)).collect();
        day.tasks.iter_mut().zip(is_valueless).filter(|pair| pair.1).for_each(|(task, _)| task.value = ordinary);
    }
    day.weights.served = (missed / ordinary).min(MOST);
}

fn range_of_wages(day: &Day, currency: Currency) -> Option<String> {
    let (least, most) = ends(day.technicians.iter().map(|who| who.cost_per_hour))?;
    Some(format!("Hourly rates keep their proportions, from {} to {}.", currency.rate(least), currency.rate(most)))
}

fn range_of_values(day: &Day, currency: Currency) -> Option<String> {
    let (least, most) = ends(day.tasks.iter().filter(|task| is_optional(task)).map(|task| day.worth(task.value)))?;
    let (least, most) = (currency.rounded(least), currency.rounded(most));
    Some(format!("Jobs keep their priorities: missing one costs from {least} to {most}."))
}

/// The least and the most, if they differ.
fn ends(amounts: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let (least, most) = amounts.fold((f64::MAX, 0.0_f64), |(least, most), it| (least.min(it), most.max(it)));
    (least < most).then_some((least, most))
}

/// A pin does not count, so that dragging a task changes no figure here.
fn is_optional(task: &Task) -> bool {
    !task.required && !task.skip
}

/// The value of a required task decides nothing, so it counts only where no other task has one.
fn ordinary_value(day: &Day) -> Option<f64> {
    let valued = || day.tasks.iter().filter(|task| task.value > 0.0);
    let optional = valued().filter(|task| is_optional(task));
    median(optional.map(|task| task.value)).or_else(|| median(valued().map(|task| task.value)))
}

/// The median rate of those who have one.
fn usual(day: &Day, rate: impl Fn(&Technician) -> f64) -> Option<f64> {
    median(day.technicians.iter().map(rate).filter(|&rate| rate > 0.0))
}

/// Of an even number, the higher of the middle two, so that it is always one of the amounts.
fn median(amounts: impl Iterator<Item = f64>) -> Option<f64> {
    let mut amounts: Vec<f64> = amounts.collect();
    amounts.sort_unstable_by(f64::total_cmp);
    amounts.get(amounts.len() / 2).copied()
}

/// An amount times a factor, to the currency's smallest unit, but with two significant digits at least.
fn scaled(amount: f64, factor: f64, currency: Currency) -> f64 {
    if amount == 0.0 || factor == 1.0 {
        return amount;
    }
    let product = (amount * factor).clamp(-MOST, MOST);
    let decimals = (1.0 - product.abs().log10().floor()).clamp(currency.decimals() as f64, 15.0) as usize;
    format!("{product:.decimals$}").parse().unwrap_or(product)
}
