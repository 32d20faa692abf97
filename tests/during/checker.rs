//! The checker judges what lies after `now`, and only that.

use fieldday::Rule;
use serde_json::{Value, json};

use super::plan_file;
use crate::support::{day, judge, road_day};

fn broken(keys: Value, routes: &[&str], now: &str) -> Vec<Rule> {
    let mut plan = plan_file(routes);
    plan["now"] = now.into();
    judge(&day(&road_day(keys)), &plan.to_string()).faults.iter().map(|fault| fault.rule).collect()
}

#[test]
fn a_visit_is_judged_until_it_ends() {
    let keys = || json!({"tasks": [{"id": "T", "skills": {"gas": 1}}]});
    assert_eq!(broken(keys(), &["Ann: T 08:10"], "09:09"), [Rule::Skill]);
    assert_eq!(broken(keys(), &["Ann: T 08:10"], "09:10"), []);
}

#[test]
fn an_actual_must_be_shown_and_its_real_end_counts() {
    let actual = json!({"technician": "Ann", "start": "07:00", "end": "10:00"});
    let keys = || json!({"tasks": [{"id": "T", "actual": actual}, {"id": "U"}]});
    assert_eq!(broken(keys(), &["Ann: T 07:00, U 10:00"], "09:00"), []);
    assert_eq!(broken(keys(), &["Ann: T 07:00, U 09:59"], "09:00"), [Rule::Travel]);
    assert_eq!(broken(keys(), &["Ann: U 10:00"], "09:00"), [Rule::Actual]);
}

#[test]
fn nothing_ends_after_its_technician_is_off() {
    let keys = || json!({"technicians": [{"id": "Ann", "off_from": "10:00"}]});
    assert_eq!(broken(keys(), &["Ann: T 09:00"], "08:00"), []);
    assert_eq!(broken(keys(), &["Ann: T 09:01"], "08:00"), [Rule::Off]);
}

#[test]
fn limits_and_breaks_are_asked_only_of_someone_who_goes_on() {
    let who = json!({"id": "Ann", "max_tasks": 0, "breaks": [{"duration": "10m", "start_window": ["08:00", "08:00"]}]});
    let keys = || json!({"technicians": [who], "tasks": [{"id": "T"}, {"id": "U"}]});
    assert_eq!(broken(keys(), &["Ann: T 08:10"], "08:30"), []);
    assert_eq!(broken(keys(), &["Ann: T 08:10, U 10:00"], "08:30"), [Rule::Break, Rule::MaxTasks]);
}

#[test]
fn a_drive_that_a_break_delays_still_begins_after_now() {
    let who = json!({"id": "Ann", "breaks": [{"duration": "30m", "start_window": ["09:00", "09:00"]}]});
    let keys = || json!({"technicians": [who], "tasks": [{"id": "T", "location": "c"}]});
    assert_eq!(broken(keys(), &["Ann: T 09:40, break 09:00"], "08:40"), []);
    assert_eq!(broken(keys(), &["Ann: T 09:40, break 09:00"], "08:41"), [Rule::Travel]);
}

#[test]
fn nothing_follows_a_failed_task() {
    let actual = json!({"technician": "Ann", "start": "08:10", "end": "08:30", "failed": true});
    let keys =
        json!({"tasks": [{"id": "T", "actual": actual}, {"id": "U"}], "precedences": [{"first": "T", "then": "U"}]});
    assert_eq!(broken(keys, &["Ann: T 08:10, U 10:00"], "09:00"), [Rule::Precedence]);
}
