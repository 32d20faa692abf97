//! Drops, bookings and edits in files of several days.

mod booking;
mod drops;
mod edits;

use fieldday::{Day, Scenario, TechnicianIndex, read_plan, write_day};
use serde_json::{Value, json};

use super::{at, routes, task};
use crate::support::{day, road_day};

const ANN: TechnicianIndex = TechnicianIndex(0);
const BOB: TechnicianIndex = TechnicianIndex(1);

/// Days on the one road from Monday 1 March. Unless the file says otherwise, Ann works from Monday to Wednesday and Bob
/// on Monday and Wednesday.
fn week(mut file: Value) -> Day {
    file["date"] = json!("2027-03-01");
    if file["technicians"].is_null() {
        file["technicians"] = json!([{"id": "Ann"}, {"id": "Bob", "shifts": [{"day": 0}, {"day": 2}]}]);
    }
    for who in file["technicians"].as_array_mut().unwrap().iter_mut().filter(|who| who["shifts"].is_null()) {
        who["shifts"] = json!([{"day": 0}, {"day": 1}, {"day": 2}]);
    }
    day(&road_day(file))
}

/// A week with a plan that is not handed out. Each route is a technician, a shift and its visits, as `A 08:10, B 09:10`.
fn planned(file: Value, plan: &[(&str, usize, &str)]) -> Scenario {
    let visit = |text: &str| text.split_once(' ').map(|(task, start)| json!({"task": task, "start": start}));
    let route = |&(who, shift, visits): &(&str, usize, &str)| json!({"technician": who, "shift": shift, "visits": visits.split(", ").map(visit).collect::<Vec<_>>()});
    let stated =
        read_plan(json!({"routes": plan.iter().map(route).collect::<Value>()}).to_string().as_bytes()).unwrap();
    let fitted = Scenario::from_plan(week(file), &stated, None, None);
    let scenario = Scenario::new(fitted.day().clone()).with_schedule(fitted.schedule()).unwrap();
    let asked: Vec<_> = plan.iter().map(|(who, _, visits)| format!("{who}: {visits}")).collect();
    assert_eq!(routes(&scenario), asked.join("; "));
    scenario
}

fn task_key(scenario: &Scenario, id: &str, key: &str) -> Value {
    scenario.day().task_keys(task(scenario, id)).get(key).cloned().unwrap_or_default()
}

/// The day must be one that a file can hold.
fn key_of_ann(scenario: &Scenario, key: &str) -> Value {
    assert_eq!(day(&serde_json::from_str(&write_day(scenario.day())).unwrap()), **scenario.day());
    scenario.day().technician_keys(ANN).get(key).cloned().unwrap_or_default()
}
