//! The "before" of before and after.

use fieldday::{Baseline, Day, Duration, Origin, Plan, write_plan};
use serde_json::{Value, json};

use crate::support::{day, judge, road_day};

fn baseline(day: &Day, own_plan: Value) -> Baseline {
    let origin: Origin = serde_json::from_value(json!({"own_plan": own_plan})).unwrap();
    Baseline::new(day, &origin.own_plan)
}

fn given_to_ann(tasks: &[&str]) -> Value {
    tasks.iter().map(|task| json!({"task": task, "technician": "Ann"})).collect()
}

fn breaches(day: &Day, baseline: &Baseline) -> Vec<String> {
    baseline.breaches.iter().map(|breach| format!("{}: {}", day[breach.task].id, breach.reason)).collect()
}

fn faults(day: &Day, baseline: &Baseline) -> usize {
    judge(day, &write_plan(&Plan::new(day, &baseline.schedule, None))).faults.len()
}

#[test]
fn with_no_own_plan_of_this_day_it_is_insertion() {
    let day = day(&road_day(json!({"tasks": [{"id": "T"}, {"id": "U", "location": "b"}, {"id": "V", "skip": true}]})));
    for (own_plan, outdated) in [(json!([]), 0), (given_to_ann(&["gone", "V"]), 2)] {
        let before = baseline(&day, own_plan);
        assert_eq!(
            (before.is_own, before.figures.done, before.outdated, faults(&day, &before)),
            (false, 2, outdated, 0)
        );
    }
}

#[test]
fn an_assignment_keeps_its_technicians_and_gets_its_best_order_whatever_the_pins_and_values() {
    let day = day(&road_day(json!({
        "technicians": [{"id": "Ann"}, {"id": "Bob", "start": "c", "end": "c"}],
        "tasks": [
            {"id": "C", "location": "c", "value": 0, "pin": {"technician": "Bob"}},
            {"id": "A", "location": "a"}, {"id": "D", "location": "c"}, {"id": "B", "location": "b"}, {"id": "other"},
        ],
    })));
    let before = baseline(&day, given_to_ann(&["C", "A", "D", "B"]));
    assert_eq!((before.is_own, before.figures.done, before.figures.technicians), (true, 4, 1));
    assert_eq!((before.figures.driving, before.breaches), (Duration(3600), vec![]));
}

#[test]
fn stated_times_are_kept_and_one_that_cannot_be_reached_is_named() {
    let day = day(&road_day(json!({"tasks": [{"id": "T", "value": 2000}, {"id": "U", "location": "c"}]})));
    let at = |task, minutes: i64| json!({"task": task, "technician": "Ann", "start": minutes * 60});
    let before = baseline(&day, json!([at("U", 665), at("T", 600)]));
    let visits = Plan::new(&day, &before.schedule, None).routes.remove(0).visits;
    assert_eq!(Vec::from_iter(visits.iter().map(|visit| visit.start.to_string())), ["10:00", "11:05"]);
    assert_eq!(breaches(&day, &before), ["U: Ann would reach U too late by 15 min."]);
}

#[test]
fn a_visit_that_breaks_a_rule_counts_as_done_and_no_other_is_blamed() {
    let day = day(&road_day(json!({
        "technicians": [{"id": "Ann", "breaks": [{"duration": "30m", "start_window": ["12:00", "13:00"]}]}],
        "tasks": [
            {"id": "early", "windows": [["08:00", "09:30"]]},
            {"id": "gas", "skills": {"gas": 1}, "duration": "2h"},
            {"id": "late", "windows": [["13:00", "15:00"]]},
        ],
    })));
    let before = baseline(&day, given_to_ann(&["gas", "late", "early"]));
    assert_eq!((before.figures.done, faults(&day, &before)), (3, 1));
    assert_eq!(breaches(&day, &before), ["gas: gas needs gas level 1, and Ann is short by 1."]);
}

#[test]
fn too_much_work_names_the_fewest_visits() {
    let tasks: Value = ["T", "U", "V"].iter().map(|id| json!({"id": id, "duration": "3h"})).collect();
    let day = day(&road_day(json!({"tasks": tasks})));
    let [breach] = &breaches(&day, &baseline(&day, given_to_ann(&["T", "U", "V"])))[..] else {
        panic!("one is enough")
    };
    assert!(breach.contains("Ann would be outside their hours by 1 h"), "{breach}");
}

#[test]
fn a_visit_that_breaks_a_rule_adds_no_needless_paid_waiting() {
    let lunch = json!({"duration": "30m", "start_window": ["11:00", "13:00"], "unpaid": true});
    let day = day(&road_day(json!({
        "technicians": [{"id": "Ann", "cost_per_hour": 30, "max_duty": "4h", "breaks": [lunch]}],
        "tasks": [{"id": "A", "skills": {"gas": 1}, "due": "12:00"}, {"id": "B", "appointment": {"start": "13:00"}}],
    })));
    let before = baseline(&day, given_to_ann(&["A", "B"]));
    assert_eq!(faults(&day, &before), 1);
    assert_eq!(Plan::new(&day, &before.schedule, None).routes[0].totals.duty, Duration(170 * 60));
}
