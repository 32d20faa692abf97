//! VROOM's JSON, key by key.

use fieldday::read_files;
use serde_json::{Value, json};

use super::{assert_refused, converted, file};

/// 2 March 2026, 08:00 UTC.
const EIGHT: i64 = 1_772_438_400;

/// Two vehicles and two jobs on a matrix, with each value put at its path.
fn with(changes: &[(&str, Value)]) -> String {
    let mut file = json!({
        "vehicles": [{"id": 7, "start_index": 0}, {"id": 8, "start_index": 0, "end_index": 0}],
        "jobs": [{"id": 18_446_744_073_709_551_615_u64, "location_index": 1}, {"id": 2, "location_index": 2}],
        "matrices": {"car": {"durations": [[0, 600, 900], [600, 0, 301], [900, 301, 0]]}},
    });
    for (path, value) in changes {
        let (parent, key) = path.rsplit_once('/').unwrap();
        file.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    file.to_string()
}

#[test]
fn ids_are_kept_and_every_job_is_required() {
    let (day, warnings) = converted(&with(&[("/shipments", json!([])), ("/vehicles/0/id", json!(7.0))]));
    assert_eq!(
        day["tasks"][0],
        json!({"id": "18446744073709551615", "location": "1", "duration": "0s", "value": 0.0, "required": true})
    );
    assert_eq!(day["technicians"][0], json!({"id": "7", "hours": [["00:00", "24:00"]], "start": "0"}));
    assert_eq!(warnings, "");
}

#[test]
fn a_vehicle_without_a_window_has_time_for_any_route() {
    let (day, _) = converted(&with(&[
        ("/jobs/0/time_windows", json!([[170_000, 4_294_967_295_u32]])),
        ("/jobs/1/service", json!(3600)),
    ]));
    assert_eq!(json!([day["technicians"][0]["hours"], day["date"]]), json!([[["00:00", "72:00"]], null]));
}

#[test]
fn unix_times_count_from_the_first_midnight() {
    let (day, _) = converted(&with(&[
        ("/vehicles/0/time_window", json!([EIGHT, EIGHT + 20 * 3600])),
        ("/vehicles/0/breaks", json!([{"id": 1, "service": 1800, "time_windows": [[EIGHT + 3600, EIGHT + 7200]]}])),
        ("/jobs/0/time_windows", json!([[0, EIGHT + 1800]])),
    ]));
    assert_eq!(json!([day["date"], day["technicians"][0]["hours"]]), json!(["2026-03-02", [["08:00", "28:00"]]]));
    assert_eq!(day["technicians"][0]["breaks"], json!([{"duration": "30m", "start_window": ["09:00", "10:00"]}]));
    assert_eq!(day["tasks"][0]["start_windows"], json!([["00:00", "08:30"]]));
}

#[test]
fn each_key_that_can_be_modelled_is() {
    let costs = json!({"fixed": 1200, "per_hour": 7200, "per_km": 30, "per_task_hour": 0});
    let vehicles = json!([{
        "id": 1, "description": "Van", "start_index": 0, "start": [2.0, 48.0], "costs": costs, "skills": [4], "type": "big",
        "capacity": [100, 3], "speed_factor": 2, "max_tasks": 5, "max_travel_time": 3600, "max_distance": 1500,
    }]);
    let job = json!({
        "id": 1, "description": "Mill", "location_index": 1, "setup": 60, "service": 1, "service_per_type": {"big": 240},
        "skills": [4], "delivery": [1, 2],
    });
    let (day, warnings) = converted(&with(&[
        ("/vehicles", vehicles),
        ("/jobs", json!([job, {"id": 2, "location_index": 2, "amount": [1, 2]}])),
        ("/matrices/car/distances", json!([[0, 1, 2], [1, 0, 3], [2, 3, 0]])),
    ]));
    assert_eq!(
        day["technicians"][0],
        json!({"id": "1", "name": "Van", "hours": [["00:00", "24:00"]], "start": "0", "skills": {"4": 1},
            "profile": "car × 2", "capacity": 3, "max_tasks": 5, "max_driving": "1h", "max_km": 1.5, "fixed_cost": 20.0,
            "extra": {"type": "big", "capacity": [100, 3]}})
    );
    let task = &day["tasks"][0];
    assert_eq!(
        json!([task["name"], task["duration"], task["skills"], task["load"]]),
        json!(["Mill", "5m", {"4": 1}, 2])
    );
    assert_eq!(json!([day["weights"]["travel"], day["weights"]["distance"]]), json!([2.0, 0.5]));
    assert_eq!(day["travel"]["car × 2"]["durations"][1], json!([300, 0, 151]));
    assert_eq!((&day["locations"][0], &*warnings), (&json!({"id": "0", "lat": 48.0, "lon": 2.0}), ""));
}

#[test]
fn a_point_of_priority_outweighs_all_jobs_without_one() {
    let (day, _) = converted(&with(&[("/jobs/1/priority", json!(1))]));
    let values = [0, 1].map(|task| json!([day["tasks"][task]["value"], day["tasks"][task]["required"]]));
    assert_eq!(values, [json!([2000.0, null]), json!([6000.0, null])]);
}

#[test]
fn nothing_is_assumed_or_passed_over_in_silence() {
    let text = json!({
        "vehicles": [{"id": 1, "start": [2.0, 48.0], "profile": "bike", "steps": [{"type": "start"}, {"type": "job", "id": 5}]}],
        "jobs": [{"id": 5, "location": [2.0, 48.0], "colour": "red", "pickup": [1]}],
    });
    let (day, warnings) = converted(&text.to_string());
    assert_eq!((day["locations"].as_array().unwrap().len(), &day["tasks"][0]["extra"]["colour"]), (1, &json!("red")));
    for words in ["\"colour\"", "\"steps\"", "\"bike\" is estimated", "without a capacity"] {
        assert!(warnings.contains(words), "{words}: {warnings}");
    }
    let own_plan = read_files(&[file("in", text.to_string())]).unwrap().origin.own_plan;
    assert_eq!(own_plan.iter().map(|visit| (&*visit.task, &*visit.technician)).collect::<Vec<_>>(), [("5", "1")]);
}

#[test]
fn what_cannot_be_meant_or_modelled_is_refused_by_name() {
    let small = ("/vehicles/0/capacity", json!([1, 1]));
    let cases: &[(&[(&str, Value)], &str)] = &[
        (&[("/shipments", json!([{"pickup": {}, "delivery": {}}]))], "shipment"),
        (&[("/matrices/car/costs", json!([[0]]))], "matrices.car.costs"),
        (&[("/matrices/car/durations", json!([[0, 1], [1]]))], "has 1 entries"),
        (&[("/matrix", json!([[0]]))], "Keep one"),
        (&[small.clone(), ("/jobs/0/delivery", json!([2, 2]))], "several metrics"),
        (
            &[small.clone(), ("/jobs/0/delivery", json!([1, 0])), ("/jobs/1/pickup", json!([1, 0]))],
            "job 2: a \"pickup\"",
        ),
        (&[small.clone(), ("/jobs/1/delivery", json!([1]))], "has 2 metrics"),
        (&[("/jobs/1/location_index", json!(0)), ("/jobs/1/setup", json!(60))], "job 2: a \"setup\""),
        (&[("/vehicles/0/type", json!("a")), ("/jobs/1/service_per_type", json!({"a": 9}))], "service_per_type"),
        (&[("/vehicles/1/costs", json!({"per_hour": 10}))], "vehicle 8: costs \"per_hour\""),
        (&[("/vehicles/1/costs", json!({"per_task_hour": 10}))], "per_task_hour"),
        (&[("/vehicles/1/max_distance", json!(10))], "need \"distances\""),
        (&[("/vehicles/1/profile", json!("truck"))], "\"truck\", is not in"),
        (&[("/vehicles/1/breaks", json!([{"id": 1, "max_load": [0]}]))], "max_load"),
        (&[("/vehicles/1/breaks", json!([{"id": 1, "time_windows": [[0, 1], [5, 6]]}]))], "several time_windows"),
        (&[("/vehicles/1/id", json!(7))], "another vehicle"),
        (&[("/jobs/1/location_index", json!(3))], "have 3 rows"),
        (&[("/jobs/1/location_index", json!(null))], "job 2: has no place"),
        (&[("/jobs/1/priority", json!(101))], "from 0 to 100"),
        (&[("/jobs/1/time_windows", json!([[EIGHT * 1000, EIGHT * 1000]]))], "milliseconds"),
        (&[("/jobs/1/time_windows", json!([[0, 60], [EIGHT, EIGHT]]))], "more than 14 days"),
        (&[("/vehicles", json!(null))], "\"vehicles\" is missing"),
    ];
    cases.iter().for_each(|(changes, words)| assert_refused(&with(changes), words));
}
