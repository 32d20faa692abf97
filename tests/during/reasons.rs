//! Reasons speak of the day as the planner knows it.

use serde_json::{Value, json};

use super::replan;

/// Why U is left out at 11:00, when Ann has done T at 08:10.
fn reason(ann: Value, task: Value, links: Value) -> String {
    let mut keys = links;
    (keys["technicians"], keys["tasks"]) = (json!([ann]), json!([{"id": "T"}, task]));
    (keys["technicians"][0]["id"], keys["tasks"][1]["id"]) = ("Ann".into(), "U".into());
    let plan = replan(keys, &["Ann: T 08:10"], Some("11:00"), None);
    plan.unscheduled[0].reason.strip_prefix("Cannot be done today. ").unwrap().to_owned()
}

#[test]
fn the_time_has_passed() {
    let of = |task| reason(json!({}), task, json!({}));
    assert_eq!(of(json!({"windows": [["09:00", "10:30"]]})), "It had to end by 10:30, and it is now 11:00.");
    assert_eq!(of(json!({"appointment": {"start": "10:00"}})), "Its appointment was at 10:00, and it is now 11:00.");
    assert_eq!(
        of(json!({"windows": [["09:00", "11:45"]]})),
        "Ann is free from 11:00, and cannot then get there, do it in its window and get back within their hours. \
         Ann could do it if the window closed 15 minutes later."
    );
    let link = json!({"precedences": [{"first": "T", "then": "U", "max_gap": "1h"}]});
    assert_eq!(reason(json!({}), json!({}), link), "Because of T, it had to start by 10:10, and it is now 11:00.");
}

#[test]
fn the_technician_is_off() {
    let of = |off| reason(json!({"off_from": off}), json!({}), json!({}));
    assert_eq!(of("10:00"), "Only Ann may do it, who is off from 10:00.");
    assert_eq!(
        of("11:45"),
        "Ann is off from 11:45, before it could end. Ann could do it if it were 15 minutes shorter."
    );
}

#[test]
fn limits_are_those_of_the_whole_day() {
    assert_eq!(
        reason(json!({"max_tasks": 1}), json!({}), json!({})),
        "On top of the work so far, it takes Ann past a limit of their day. \
         Ann could do it if their limit on tasks were 2 instead of 1."
    );
}

#[test]
fn it_depends_on_a_failed_task() {
    let actual = json!({"technician": "Ann", "start": "08:10", "end": "08:30", "failed": true});
    let keys = json!({
        "tasks": [{"id": "T", "actual": actual}, {"id": "U"}, {"id": "V"}],
        "precedences": [{"first": "T", "then": "U"}, {"first": "U", "then": "V"}],
    });
    let plan = replan(keys, &["Ann: T 08:10, U 09:10, V 10:10"], Some("09:30"), None);
    assert_eq!(
        plan.unscheduled.iter().map(|entry| &entry.reason).collect::<Vec<_>>(),
        [
            "Cannot be done today. It depends on T, which failed.",
            "Cannot be done today. Waits for U, which is left out."
        ]
    );
}
