//! A past that is already beyond a shift's hours, a limit on duty or a contract.

use fieldday::{Method, Scenario, Status, read_day, read_plan};
use serde_json::{Value, json};

use super::{checked, run, time};

/// The best objective at 15:00, when the technician has worked at `far` since 08:00. `way_home` is the direct drive
/// from there, and the way by `near` takes twenty minutes.
fn best(mut who: Value, way_home: u32, mut tasks: Value) -> f64 {
    (who["id"], who["start"], who["end"]) = (json!("ann"), json!("home"), json!("home"));
    let actual = json!({"technician": "ann", "start": "08:00", "end": "15:00"});
    tasks.as_array_mut().unwrap().push(json!({"id": "long", "location": "far", "duration": "1h", "actual": actual}));
    let day = json!({
        "format": "fieldday/1", "locations": [{"id": "home"}, {"id": "far"}, {"id": "near"}], "weights": {"travel": 0},
        "travel": {"car": {"durations": [[0, 0, 0], [way_home, 0, 600], [600, 600, 0]]}},
        "technicians": [who], "tasks": tasks,
    });
    let (day, nothing) = (read_day(day.to_string().as_bytes()).unwrap().day, read_plan(br#"{"routes": []}"#).unwrap());
    let scenario = Scenario::from_plan(day, &nothing, Some(time("15:00")), Some(0.0));
    let plan = checked(&run(&scenario, Method::Auto, |_| {}));
    assert_eq!(plan.status, Status::Optimal);
    plan.objective
}

fn two_half_days(value: u32) -> Value {
    json!(["a", "b"].map(|id| json!({"id": id, "location": "home", "duration": "4h", "value": value})))
}

#[test]
fn a_shift_past_its_own_limit_leaves_no_more_of_the_total() {
    let shifts = [0, 1, 2].map(|day| json!({"day": day}));
    let who = json!({"hours": [["08:00", "17:00"]], "shifts": shifts, "max_duty": "4h", "max_total_duty": "13h"});
    assert_eq!(best(who, 0, two_half_days(1000)), 2000.0);
}

#[test]
fn a_shift_past_its_hours_leaves_no_more_of_the_contract() {
    let shifts = json!([{"day": 0, "hours": [["08:00", "15:10"]]}, {"day": 1}, {"day": 2}]);
    let who = json!({"hours": [["08:00", "12:00"]], "shifts": shifts, "cost_per_hour": 600, "contracted": "16h"});
    assert!((best(who, 7200, two_half_days(500)) - (1500.0 - 16.0 * 600.0)).abs() < 1e-6);
}

#[test]
fn a_shorter_way_home_saves_wages_and_keeps_a_total() {
    let task = || json!([{"id": "stop", "location": "near", "duration": "10m"}]);
    let who = |key: &str| json!({"hours": [["08:00", "16:00"]], "cost_per_hour": 60, key: "8h"});
    assert_eq!(best(who("contracted"), 18_000, task()), 2000.0 - 8.0 * 60.0);
    assert_eq!(best(who("max_total_duty"), 18_000, task()), 2000.0 - 7.5 * 60.0);
}
