//! The forms of the day as a whole.

use fieldday::{Day, Edit, Scenario, Time, read_day};
use serde_json::{Map, Value, json};

use super::field::{Field, folded};
use super::kind::Kind;
use super::{Form, Subject, WholeDay, is_empty, take, typed, week};
use crate::words::{by_unit, unit};

pub(super) const USUAL_PROFILE: &str = "car";
/// Ways of travel that any day with coordinates can take on, with their speeds in km/h.
const PROFILES: [(&str, f64); 3] = [(USUAL_PROFILE, 40.0), ("bicycle", 15.0), ("foot", 5.0)];

/// A day with nothing in it.
pub fn blank_day() -> Day {
    let file = br#"{"format": "fieldday/1", "travel": {"car": {}}, "locations": [], "technicians": [], "tasks": []}"#;
    read_day(file).expect("it is a day").day
}

impl Form {
    /// The day's name and date, its speeds, and what a plan is judged by.
    pub fn day(scenario: &Scenario) -> Self {
        let mut keys = Value::from(scenario.day().keys());
        keys["change_cost"] = scenario.change_cost().into();
        let mut fields =
            vec![Field::new("name", "Name", Kind::Text, ""), Field::new("date", "Date", Kind::Text, "YYYY-MM-DD")];
        let estimates = keys["travel"].as_object().into_iter().flatten().filter(|(_, travel)| !travel.is_null());
        fields.extend(estimates.flat_map(|(profile, _)| estimate(profile)));
        let money = Kind::Money(scenario.day().currency());
        let weight = |key, label, usual| Field::new(key, label, money.clone(), usual).under("weights");
        let is_money = scenario.day().currency().is_some();
        let scale = if is_money { "On top of any wage." } else { "A task is usually worth 1,000." };
        fields.extend([
            weight("travel", "Cost of a minute's driving", "1").hint(scale),
            weight("distance", by_unit("Cost of a kilometre", "Cost of a mile"), "0").scaled(1.0 / unit().of_km(1.0)),
            weight("lateness", "Cost of a minute late", "1"),
            Field::new("change_cost", "Cost of a change", money.clone(), "")
                .needed()
                .hint("For each visit, once handed out or begun."),
            currency("None: costs are points").hint(format!("This converts nothing. Day › {} does.", Self::RATES)),
        ]);
        let spare_skill = Field::new("skill_gap", "Worth of a spare skill level", Kind::Number(-1e15..=1e15), "0");
        let rare = [
            weight("served", "Worth of a unit of value", "1"),
            weight("balance", "Cost of uneven workloads", "0").hint("Higher shares the work more evenly."),
            spare_skill.under("weights").hint("Below 0, experts are kept for hard tasks."),
        ];
        fields.extend(folded("More weights", rare));
        Self::new(scenario.day(), Subject::Day, "The day's settings", fields, &keys)
    }

    /// Sets or clears the time now.
    pub fn now(scenario: &Scenario) -> Self {
        Self::new(
            scenario.day(),
            Subject::Day,
            "The time now",
            vec![now(scenario.day(), None).wide()],
            &now_key(scenario),
        )
    }
}

fn estimate(profile: &str) -> [Field; 2] {
    let label = format!("Speed by {profile}, {}", by_unit("km/h", "mph"));
    let speed =
        Field::new("speed_kmh", label, Kind::Number(0.001..=1e6), by_unit("40", "24.855")).scaled(unit().of_km(1.0));
    let detour = Field::new("detour", format!("Detour by {profile}"), Kind::Number(0.001..=1e3), "1.3");
    [speed, detour.hint("Times the straight line.")].map(|field| field.under(profile).under("travel"))
}

pub(super) fn edits(mut keys: Value) -> Vec<Edit> {
    let change_cost = take(&mut keys, "change_cost").and_then(|cost| cost.as_f64()).map(Edit::ChangeCost);
    change_cost.into_iter().chain((!is_empty(&keys)).then_some(Edit::Day(keys))).collect()
}

pub(super) fn currency(placeholder: &'static str) -> Field {
    Field::new("currency", "Currency", Kind::Currency, placeholder)
}

/// Where there are several days, a time alone lies on the day of `near`, if that is given.
pub(super) fn now(day: &Day, near: Option<Time>) -> Field {
    let (kind, placeholder) = match week::has_rota(day) {
        true => (Kind::DatedTime(near.map(Time::day), WholeDay::Start), "The work has not begun"),
        false => (Kind::Time, "The day has not begun"),
    };
    Field::new("now", "Time now", kind, placeholder).hint("Visits that have set off by then stay as they are.")
}

pub(super) fn now_key(scenario: &Scenario) -> Value {
    json!({"now": scenario.now().map(|now| now.to_string())})
}

/// The time that a key holds.
pub(super) fn time(value: &Value) -> Option<Time> {
    typed::time(value.as_str()?, None).ok()
}

/// The ways of travel that a technician can be given.
pub(super) fn profiles(day: &Day) -> Vec<String> {
    let travel = travel(day);
    let is_estimated = travel.values().all(|travel| !travel.is_null());
    let offered = PROFILES.iter().map(|&(name, _)| name).filter(|&name| is_estimated || name == USUAL_PROFILE);
    let others = offered.filter(|&name| !travel.contains_key(name)).map(str::to_owned);
    travel.keys().cloned().chain(others).collect()
}

/// The edit that gives the day a way of travel, if it lacks it.
pub(super) fn missing_profile(day: &Day, name: &str) -> Option<Edit> {
    let (_, speed) = PROFILES.iter().find(|profile| profile.0 == name && !travel(day).contains_key(name))?;
    Some(Edit::Day(json!({"travel": {name: {"speed_kmh": speed}}})))
}

fn travel(day: &Day) -> Map<String, Value> {
    if let Some(Value::Object(travel)) = day.keys().remove("travel") { travel } else { Map::new() }
}
