//! The cost of a change.

use fieldday::{Cause, Status};
use serde_json::json;

use super::{lines, replan};

#[test]
fn a_visit_changes_technician_only_for_a_gain_above_the_cost() {
    let after = |cost| {
        let keys =
            json!({"technicians": [{"id": "Ann"}, {"id": "Bo"}], "tasks": [{"id": "T", "preferred": {"Bo": 25}}]});
        replan(keys, &["Ann: T 10:00"], Some("07:00"), cost)
    };
    let calm = after(None);
    assert_eq!(lines(&calm), ["Ann: T 10:00"]);
    assert_eq!((calm.objective, calm.bound, calm.status), (980.0, Some(1005.0), Status::Feasible));
    assert_eq!(lines(&after(Some(24.0))), ["Bo: T 10:00"]);
}

#[test]
fn half_an_hour_is_free_and_more_costs() {
    let after =
        |cost| lines(&replan(json!({"tasks": [{"id": "T", "due": "09:10"}]}), &["Ann: T 09:00"], None, Some(cost)));
    assert_eq!(after(30.0), ["Ann: T 08:30"]);
    assert_eq!(after(19.0), ["Ann: T 08:10"]);
}

#[test]
fn a_visit_waits_as_near_to_its_old_time_as_is_free() {
    let keys = json!({"tasks": [{"id": "T"}, {"id": "U", "required": true, "windows": [["10:45", "11:45"]]}]});
    assert_eq!(lines(&replan(keys, &["Ann: T 10:00"], Some("08:00"), None)), ["Ann: T 09:45, U 10:45"]);
}

#[test]
fn a_task_that_would_gain_less_than_the_change_says_so() {
    let task = |id, value| json!({"id": id, "value": value, "windows": [["10:00", "11:00"]]});
    let plan = replan(json!({"tasks": [task("T", 100), task("U", 120)]}), &["Ann: T 10:00"], Some("08:00"), None);
    assert_eq!((lines(&plan), plan.unscheduled[0].cause), (vec!["Ann: T 10:00".to_owned()], Some(Cause::NotWorthIt)));
    assert!(plan.unscheduled[0].reason.contains("each change has a cost"), "{:?}", plan.unscheduled);
}
