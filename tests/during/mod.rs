//! Replanning during the day: the past, the cost of a change, slots, and the next day.

mod calm;
mod cases;
mod checker;
mod morning;
mod overrun;
mod properties;
mod reasons;
mod roll;
mod roll_week;
mod week;

use std::time::Duration;

use fieldday::{Method, Plan, Scenario, Seat, Settings, Standing, Time, read_plan, write_plan};
use serde_json::{Value, json};

use crate::support;

/// The made-up clock moves on by this much with each step.
const TICK: Duration = Duration::from_millis(20);
/// Far more steps than a tiny day needs.
const STEPS: u32 = 300;

/// Solves until nothing is left to do, and shows `watch` each new plan or bound.
fn run(scenario: &Scenario, method: Method, mut watch: impl FnMut(&Standing)) -> Scenario {
    let mut settings = Settings::default();
    settings.method = method;
    let (mut solver, mut standing) = (scenario.solver(settings, Seat::new(0, 1)), scenario.standing());
    for step in 0..STEPS {
        if standing.is_proven() || solver.is_finished() {
            return scenario.solved(&standing);
        }
        for message in solver.step(TICK * step, TICK * STEPS) {
            if standing.receive(&message) {
                watch(&standing);
            }
        }
    }
    panic!("the run did not end: objective {}, bound {:?}", standing.objective(), standing.bound());
}

/// The explained plan, which has passed the checker.
fn checked(scenario: &Scenario) -> Plan {
    let plan = scenario.explained_plan();
    let file = write_plan(&plan);
    assert_eq!(support::judge(scenario.day(), &file).faults, [], "{file}");
    plan
}

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

/// A plan file from lines such as `Ann: A 08:10, B 09:30, break 12:00`. `Ann/2` is her shift at that position.
fn plan_file(lines: &[&str]) -> Value {
    let route = |line: &&str| {
        let (who, steps) = line.split_once(": ").unwrap();
        let steps = steps.split(", ").map(|step| step.split_once(' ').unwrap());
        let (breaks, visits): (Vec<_>, Vec<_>) = steps.partition(|step| step.0 == "break");
        let visits: Value = visits.iter().map(|(task, start)| json!({"task": task, "start": start})).collect();
        let breaks: Value = breaks.iter().map(|(_, start)| json!({"start": start})).collect();
        let (who, shift) = who.split_once('/').map_or((who, 0), |(who, shift)| (who, shift.parse().unwrap()));
        json!({"technician": who, "shift": shift, "visits": visits, "breaks": breaks})
    };
    json!({"routes": lines.iter().map(route).collect::<Value>()})
}

/// The routes of a plan as such lines.
fn lines(plan: &Plan) -> Vec<String> {
    let line = |route: &fieldday::Route| {
        let visits = route.visits.iter().map(|visit| format!("{} {}", visit.task, visit.start));
        let steps: Vec<_> = visits.chain(route.breaks.iter().map(|rest| format!("break {}", rest.start))).collect();
        let shift = route.shift.map(|shift| format!("/{shift}")).unwrap_or_default();
        format!("{}{shift}: {}", route.technician, steps.join(", "))
    };
    plan.routes.iter().map(line).collect()
}

/// The usual hours on each of these days.
fn shifts(days: impl IntoIterator<Item = u32>) -> Value {
    days.into_iter().map(|day| json!({"day": day})).collect()
}

/// A [`support::road_day`] whose routes are handed out.
fn handed_out(keys: Value, routes: &[&str], now: Option<&str>) -> Scenario {
    let (day, plan) = (support::day(&support::road_day(keys)), read_plan(plan_file(routes).to_string().as_bytes()));
    Scenario::from_plan(day, &plan.unwrap(), now.map(time), Some(30.0))
}

/// The best plan of a [`support::road_day`], going on from the routes `from`.
fn replan(keys: Value, from: &[&str], now: Option<&str>, change_cost: Option<f64>) -> Plan {
    let (day, from) = (support::day(&support::road_day(keys)), read_plan(plan_file(from).to_string().as_bytes()));
    checked(&run(&Scenario::from_plan(day, &from.unwrap(), now.map(time), change_cost), Method::Auto, |_| ()))
}
