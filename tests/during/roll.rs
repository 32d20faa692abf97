//! The next day.

use fieldday::{Day, read_day, read_plan, write_day};
use serde_json::{Value, json};

use super::morning::for_each_morning;
use super::plan_file;
use crate::support::{day, road_day};

fn rolled(keys: Value, routes: &[&str]) -> Day {
    day(&road_day(keys)).rolled(&read_plan(plan_file(routes).to_string().as_bytes()).unwrap())
}

#[test]
fn it_has_what_is_undone_with_the_links_among_that_and_nothing_of_today() {
    let actual = |failed| json!({"technician": "Ann", "start": "08:10", "end": "08:30", "failed": failed});
    let today = json!({
        "date": "2027-12-31",
        "technicians": [{"id": "Ann", "off_from": "12:00", "locked": true}],
        "tasks": [
            {"id": "done"}, {"id": "unplanned", "actual": actual(false)}, {"id": "failed", "actual": actual(true)},
            {"id": "skipped", "skip": true, "pin": {"technician": "Ann"}},
            {"id": "booked", "required": true, "appointment": {"technician": "Ann", "start": "09:00"}},
        ],
        "precedences": [{"first": "done", "then": "skipped"}, {"first": "failed", "then": "booked", "min_gap": "5m"}],
        "same_technician": [["done", "failed", "skipped"], ["done", "booked"]],
    });
    let tomorrow = json!({
        "date": "2028-01-01",
        "tasks": [{"id": "failed"}, {"id": "skipped"}, {"id": "booked", "required": true, "appointment": {"technician": "Ann"}}],
        "precedences": [{"first": "failed", "then": "booked", "min_gap": "5m"}],
        "same_technician": [["failed", "skipped"]],
    });
    assert_eq!(rolled(today, &["Ann: failed 08:10, done 09:00"]), day(&road_day(tomorrow)));
}

#[test]
fn a_plan_that_is_older_than_the_day_loses_no_task() {
    let today = json!({
        "technicians": [{"id": "Ann", "off_from": "13:00"}],
        "tasks": [
            {"id": "failed", "actual": {"technician": "Ann", "start": "08:10", "end": "08:30", "failed": true}},
            {"id": "after"}, {"id": "skipped", "skip": true}, {"id": "done"}, {"id": "late"},
        ],
        "precedences": [{"first": "failed", "then": "after"}],
    });
    let next = rolled(today, &["Ann: failed 08:10, after 09:10, skipped 10:10, done 11:10, late 12:10"]);
    assert_eq!(next.tasks().iter().map(|task| &task.id).collect::<Vec<_>>(), ["failed", "after", "skipped", "late"]);
}

#[test]
fn planned_visits_that_wait_for_one_under_way_are_carried_with_it() {
    let carried = |under_way: bool| {
        let actual = json!({"technician": "Ann", "start": "08:10", "end": "09:10", "under_way": under_way});
        let today = json!({
            "tasks": [{"id": "slow", "actual": actual}, {"id": "next"}, {"id": "last"}, {"id": "other"}],
            "precedences": [{"first": "slow", "then": "next"}, {"first": "next", "then": "last"}],
        });
        let next = rolled(today, &["Ann: slow 08:10, next 09:10, last 10:10, other 11:10"]);
        Vec::from_iter(next.tasks().iter().map(|task| task.id.clone()))
    };
    assert_eq!(carried(true), ["slow", "next", "last"]);
    assert!(carried(false).is_empty());
}

#[test]
fn a_due_comes_nearer_and_then_turns_into_value() {
    let tasks = json!([
        {"id": "later", "due": "34:00"}, {"id": "passed", "due": "20:00"},
        {"id": "free", "due": "20:00", "value": 0, "lateness_weight": 0},
    ]);
    let next = rolled(json!({"tasks": tasks}), &[]);
    let dues: Vec<_> = next.tasks().iter().map(|task| (task.due.map(|due| due.0), task.value)).collect();
    assert_eq!(dues, [(Some(36_000), 1000.0), (None, 1240.0), (None, 1.0)]);
}

#[test]
fn every_next_day_reads_back_equal() {
    for_each_morning(100, |_, morning| {
        let next = morning.scenario(0.0).next_day();
        assert_eq!(read_day(write_day(&next).as_bytes()).unwrap().day, next);
    });
}

#[test]
fn a_visit_that_is_under_way_is_carried_whatever_the_time() {
    let actual = json!({"technician": "Ann", "start": "08:10", "end": "08:30", "under_way": true});
    let next = rolled(
        json!({"tasks": [{"id": "begun", "actual": actual}, {"id": "done"}]}),
        &["Ann: begun 08:10, done 09:10"],
    );
    assert_eq!(Vec::from_iter(next.tasks().iter().map(|task| (&*task.id, task.actual))), [("begun", None)]);
}

#[test]
fn each_day_without_a_date_has_another_identity() {
    let next = rolled(json!({"identity": "own"}), &[]);
    let third = next.rolled(&read_plan(br#"{"routes": []}"#).unwrap());
    assert_eq!([next.identity(), third.identity()], [Some("own+1"), Some("own+2")]);
    assert!(rolled(json!({}), &[]).identity().is_some());
    assert_eq!(rolled(json!({"identity": "own", "date": "2027-03-04"}), &[]).identity(), Some("own"));
}
