//! Puts the weights of a day with rates in money, and says what that assumes.
//!
//! A plan leaves out a task that costs more than it is worth. So values that only rank the work are scaled until every
//! task pays for its own trip, and values that the sheets state are warned of where they do not.

use super::layout::{Layout, records};
use super::log::Log;
use super::settings::{Key, Settings};
use super::{currency, rates};
use crate::format::sheets::{Kind, Meaning};
use crate::format::tasks::DEFAULT_VALUE;
use crate::format::{limits, warnings};
use crate::model::{Currency, Day, Duration, Task, Technician};

/// About this many pairs of task and technician are costed.
const PAIRS: usize = 100_000;
/// A task should be worth this many times its trip, since waiting is paid too.
const MARGIN: f64 = 1.5;
/// The usual weights suit an hourly rate from this up to ten times as much.
const USUAL_RATE: f64 = 20.0;

/// Whether the sheets give the tasks values of their own, rather than priorities or nothing.
pub(super) fn has_values<'a>(layouts: &'a [Layout<'a>]) -> bool {
    records(layouts, Kind::Tasks).any(|record| record.text(Meaning::Value).is_some())
}

pub(super) fn settle<'a>(day: &mut Day, layouts: &'a [Layout<'a>], settings: &Settings, log: &Log) {
    let has_rates = rates::are_given(layouts);
    if !has_rates && settings.currency.is_none() {
        return;
    }
    day.currency = currency::settle(layouts, settings.currency, log);
    // A day with a currency gets this warning wherever it comes from.
    if day.currency.is_none() {
        warnings::without_wage(day).into_iter().for_each(|warning| log.warn(warning));
    }
    if has_rates {
        let highest = day.technicians.iter().map(|who| who.cost_per_hour).fold(USUAL_RATE, f64::max);
        let magnitude = 10_f64.powi((highest / USUAL_RATE).log10() as i32);
        if !settings.states(Key::Travel) {
            day.weights.travel = 0.0;
        }
        if !settings.states(Key::Lateness) {
            day.weights.lateness = magnitude;
        }
        let trips = trips(day);
        if !settings.states(Key::Served) && !has_values(layouts) {
            let needed = trips.iter().filter(|it| it.value > 0.0).map(|it| MARGIN * it.cost / it.value);
            day.weights.served = round_up(needed.fold(magnitude, f64::max));
        }
        warn_of_losses(day, &trips, log);
        warn_of_free_driving(day, log);
    }
    state_assumptions(day, settings, has_values(layouts), log);
}

/// A task that may be left out, with those that start together with it.
struct Trip {
    task: usize,
    value: f64,
    /// What it costs to do rather than to leave out, for the dearest technician who can get there.
    cost: f64,
}

fn trips(day: &Day) -> Vec<Trip> {
    let every = (day.tasks.len() * day.technicians.len()).div_ceil(PAIRS).max(1);
    let mut crew: Vec<&Technician> = day
        .technicians
        .iter()
        .filter_map(|who| who.each_shift().map(|(_, shift)| shift).find(|it| !it.hours.is_empty()))
        .collect();
    crew.sort_by(|one, other| other.cost_per_hour.total_cmp(&one.cost_per_hour));
    let cost = |task: &Task| {
        let is_able = |who: &&&Technician| {
            let drive = day.leg(who, who.start, Some(task.location)).unwrap_or_default().duration;
            who.covers(task)
                && task.skills.iter().all(|(skill, level)| who.skills.get(skill).unwrap_or(&0) >= level)
                && who.hours.span().is_some_and(|span| who.beyond_commute(drive) <= span.to - span.from)
        };
        let costs = crew.iter().step_by(every).filter(is_able);
        let costs = costs.filter_map(|who| Some(warnings::cost_alone(day, task, who)? + who.fixed_cost));
        costs.fold(0.0, f64::max) - task.outsource_cost
    };
    let trip = |(at, task): (usize, &Task)| Trip { task: at, value: task.value, cost: cost(task) };
    let mut trips: Vec<Trip> = day.tasks.iter().enumerate().map(trip).collect();
    for group in &day.together {
        let Some((first, others)) = group.split_first() else { continue };
        for other in others {
            trips[first.0].value += std::mem::take(&mut trips[other.0].value);
            trips[first.0].cost += std::mem::take(&mut trips[other.0].cost);
        }
    }
    trips.retain(|trip| !day.tasks[trip.task].skip && !day.tasks[trip.task].is_required());
    trips
}

/// The least of 1, 2, 5, 10, 20 and so on that is no smaller.
fn round_up(factor: f64) -> f64 {
    let steps = (0..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
    steps.into_iter().find(|&step| step >= factor).unwrap_or(*limits::AMOUNT.end())
}

fn shown(day: &Day, amount: f64) -> String {
    day.amount(amount, Currency::rounded)
}

fn warn_of_losses(day: &Day, trips: &[Trip], log: &Log) {
    let loss = |trip: &Trip| trip.cost - day.weights.served * trip.value;
    let losses = || trips.iter().filter(|trip| loss(trip) > 0.0);
    let Some(worst) = losses().max_by(|one, other| loss(one).total_cmp(&loss(other))) else { return };
    let others = match losses().count() - 1 {
        0 => String::new(),
        1 => " The same goes for one more task.".to_owned(),
        more => format!(" The same goes for {more} more tasks."),
    };
    let task = &day.tasks[worst.task];
    log.warn(format!(
        "task {:?} is worth {}, but a trip to do it can cost {}, so it may be left out although there is time for it.\
         {others} Mark such a task as required, or raise its value.",
        task.id,
        shown(day, day.weights.served * worst.value + task.outsource_cost),
        shown(day, worst.cost + task.outsource_cost)
    ));
}

/// Nothing keeps a route short where neither its time nor its distance costs anything.
fn warn_of_free_driving(day: &Day, log: &Log) {
    let has_weight = day.weights.travel > 0.0 || day.weights.distance > 0.0;
    let unpriced =
        || day.technicians.iter().filter(|who| !has_weight && !who.hours.is_empty() && who.cost_per_km == 0.0);
    if let Some(who) = unpriced().find(|who| who.cost_per_hour == 0.0 || who.contracted.total() > Duration(0)) {
        let within = if who.cost_per_hour == 0.0 { "" } else { " within their contracted hours" };
        log.warn(format!(
            "driving costs nothing for technician {:?}{within}, so such a route may be longer than it need be. \
             Give a cost per km, in a column or as a setting.",
            who.label()
        ));
    }
}

fn state_assumptions(day: &Day, settings: &Settings, has_values: bool, log: &Log) {
    let weights = day.weights;
    let values = || day.tasks.iter().map(|task| task.value).filter(|&value| value > 0.0);
    let [least, most] =
        [f64::min, f64::max].map(|pick| weights.served * values().reduce(pick).unwrap_or(DEFAULT_VALUE));
    let range =
        if least == most { shown(day, least) } else { format!("{} to {}", shown(day, least), shown(day, most)) };
    let missed = match has_values {
        true => (format!("a missed task costs its value, {range}"), "weight of value served"),
        false if least == most => (format!("a missed task costs {range}"), "cost of a missed task"),
        false => (format!("a missed task costs {range} by its priority"), "cost of a missed task"),
    };
    let late = (format!("a minute late costs {}", shown(day, weights.lateness)), "cost per minute late");
    let driving = match weights.travel {
        0.0 => "driving costs nothing beyond the rates".to_owned(),
        cost => format!("a minute of driving costs {}", shown(day, cost)),
    };
    let all = [(Key::Served, missed), (Key::Lateness, late), (Key::Travel, (driving, "cost per minute of driving"))];
    let assumed = all.into_iter().filter(|(key, _)| !settings.states(*key));
    let (costs, names): (Vec<String>, Vec<String>) =
        assumed.map(|(_, (cost, name))| (cost, format!("{name:?}"))).unzip();
    if !costs.is_empty() {
        log.warn(format!(
            "the day is planned in money. It is assumed that {}. A table of settings can say otherwise, with {}.",
            costs.join("; "),
            names.join(", ")
        ));
    }
}
