//! VROOM's JSON, key by key.

use fieldday::read_files;
use serde_json::{Value, json};

use super::{assert_refused, converted, file};
use crate::support::{day, judge};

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

/// VROOM's cost of a route of one vehicle through the jobs 1 and 2, at these starts, if it keeps every rule.
fn cost_of(file: &Value, vehicle: &str, starts: [u32; 2]) -> Option<f64> {
    let visits = json!([{"task": "1", "start": starts[0]}, {"task": "2", "start": starts[1]}]);
    let verdict = judge(&day(file), &json!({"routes": [{"technician": vehicle, "visits": visits}]}).to_string());
    verdict.faults.is_empty().then(|| (-60.0 * verdict.objective).round())
}

#[test]
fn costs_that_differ_by_vehicle_give_vrooms_cost_to_a_route_without_waiting() {
    let costs = |first: Value, second: Value| {
        converted(&with(&[
            ("/vehicles/0/costs", first),
            ("/vehicles/1/costs", second),
            ("/jobs/0/id", json!(1)),
            ("/jobs/0/setup", json!(100)),
            ("/jobs/0/service", json!(200)),
            ("/jobs/1/service", json!(700)),
            ("/matrices/car/distances", json!([[0, 1000, 2000], [1000, 0, 3000], [2000, 3000, 0]])),
        ]))
    };
    // Vehicle 7 drives 901 s and 4 km, and vehicle 8 drives 1801 s and 6 km. The jobs take 1000 s.
    let both = |day: &Value| ["7", "8"].map(|vehicle| cost_of(day, vehicle, [600, 1201]).unwrap());
    let (day, warnings) = costs(json!({"per_km": 50, "fixed": 9}), json!({"per_km": 20}));
    assert_eq!((both(&day), &*warnings), ([901.0 + 200.0 + 9.0, 1801.0 + 120.0], ""));

    let (day, _) = costs(json!({"per_task_hour": 7200}), json!({}));
    assert_eq!(both(&day), [901.0 + 2000.0, 1801.0]);
    assert_eq!(cost_of(&day, "7", [600, 5000]), Some(901.0 + 2000.0));

    let (day, warnings) = costs(json!({"per_hour": 10_800}), json!({"per_task_hour": 3600}));
    assert_eq!(both(&day), [3.0 * 901.0, 1801.0 + 1000.0]);
    assert_eq!(cost_of(&day, "7", [600, 1211]), Some(3.0 * 901.0 + 2.0 * 10.0));
    assert!(warnings.contains("also charged on its waiting"), "{warnings}");
}

/// Two jobs of 100 s at one place, 600 s from the start, with these keys on top.
fn at_one_place(keys: [Value; 2]) -> (Value, String) {
    let jobs = keys.into_iter().zip(1..).map(|(mut job, id)| {
        (job["id"], job["location_index"], job["service"]) = (json!(id), json!(1), json!(100));
        job
    });
    converted(&with(&[("/jobs", jobs.collect())]))
}

#[test]
fn jobs_at_one_place_share_their_setup() {
    let (day, warnings) = at_one_place([json!({"setup": 300}), json!({"setup": 300})]);
    assert_eq!((cost_of(&day, "7", [900, 1000]), cost_of(&day, "7", [899, 1000]), &*warnings), (Some(600.0), None, ""));

    let (day, warnings) = at_one_place([json!({"setup": 300}), json!({"setup": 360})]);
    assert_eq!(json!([day["locations"][1]["setup"], day["tasks"][1]["duration"]]), json!(["5m", "2m40s"]));
    assert!(warnings.contains("is by job, but ours is by location"), "{warnings}");

    let (day, _) = converted(&with(&[("/jobs/1/location_index", json!(0)), ("/jobs/1/setup", json!(60))]));
    assert_eq!(json!([day["locations"][0]["setup"], day["tasks"][1]["duration"]]), json!(["1m", "0s"]));
}

#[test]
fn a_shared_setup_never_begins_before_its_window() {
    let job = |from: u32, to: u32| json!({"setup": 300, "time_windows": [[from, to]]});
    let (day, warnings) = at_one_place([job(3600, 7200), job(0, 7200)]);
    let windows = [0, 1].map(|task| &day["tasks"][task]["start_windows"]);
    assert_eq!(json!(windows), json!([[["01:05", "02:00"]], [["00:00", "02:00"]]]));
    assert!(warnings.contains("windows are narrowed"), "{warnings}");

    let (day, warnings) = at_one_place([job(3600, 3660), job(0, 7200)]);
    assert_eq!((cost_of(&day, "7", [3600, 4000]), cost_of(&day, "7", [3600, 3999])), (Some(600.0), None));
    assert!(warnings.contains("longer than a time window"), "{warnings}");
}

#[test]
fn times_by_type_of_vehicle_become_a_pace_that_is_never_too_fast() {
    let times = |more: &[(&str, Value)]| {
        let usual = [
            ("/vehicles/0/type", json!("quick")),
            ("/jobs/0/service", json!(600)),
            ("/jobs/0/service_per_type", json!({"quick": 300})),
            ("/jobs/1/setup", json!(1200)),
        ];
        let (day, warnings) = converted(&with(&[&usual, more].concat()));
        let paces = [0, 1].map(|who| &day["technicians"][who]["pace"]);
        (json!([paces, day["tasks"][0]["duration"], day["tasks"][1]["duration"]]), warnings.contains("more time"))
    };
    let quick = |seconds: u32| ("/jobs/1/setup_per_type", json!({"quick": seconds}));
    assert_eq!(times(&[quick(600)]), (json!([[50, null], "10m", "20m"]), false));
    assert_eq!(times(&[quick(900)]), (json!([[75, null], "10m", "20m"]), true));
    let (_, warnings) = converted(&with(&[("/jobs/0/service_per_type", json!({"quik": 300}))]));
    assert!(warnings.contains("\"quik\", which no vehicle has"), "{warnings}");
    let only_quick = [("/vehicles/0/skills", json!([1])), ("/jobs/0/skills", json!([1]))];
    assert_eq!(times(&only_quick), (json!([[null, null], "5m", "20m"]), false));
}

#[test]
fn a_job_is_worth_more_than_the_dearest_vehicle_can_cost() {
    let (day, _) =
        converted(&with(&[("/jobs/1/priority", json!(1)), ("/vehicles/1/costs", json!({"per_hour": 3_600_000}))]));
    assert!(day["tasks"][0]["value"].as_f64().unwrap() > 1200.0 * 1000.0 / 60.0);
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
        (&[("/vehicles/1/costs", json!({"per_task_hour": -10}))], "vehicle 8: costs.per_task_hour is -10"),
        (&[("/jobs/1/setup_per_type", json!({"a": "long"}))], "job 2: setup_per_type"),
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
