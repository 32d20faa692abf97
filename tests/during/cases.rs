//! What stays and what is planned afresh, one rule at a time. Sites `a`, `b` and `c` are 10, 20 and 30 minutes out.

use fieldday::{Status, Time};
use serde_json::{Value, json};

use super::{lines, replan, time};
use crate::support::{road_day, solve};

const TWO_VISITS: &[&str] = &["Ann: A 08:10, B 09:30"];

fn two_tasks(first: Value) -> Value {
    let mut keys = json!({"tasks": [first, {"id": "B", "location": "c"}]});
    keys["tasks"][0]["id"] = "A".into();
    keys
}

fn actual(start: &str, end: &str) -> Value {
    json!({"technician": "Ann", "start": start, "end": end})
}

#[test]
fn a_visit_is_past_from_the_moment_after_it_sets_off() {
    let is_past = |now| replan(two_tasks(json!({})), TWO_VISITS, Some(now), None).routes[0].visits[1].past;
    assert_eq!([is_past("09:10"), is_past("09:10:01")], [false, true]);
}

#[test]
fn no_new_leg_begins_before_now() {
    let plan = replan(two_tasks(json!({})), &["Ann: A 08:10"], Some("11:00"), None);
    assert_eq!(lines(&plan), ["Ann: A 08:10, B 11:20"]);
    assert_eq!((plan.now, plan.routes[0].visits[1].leave), (Some(time("11:00")), time("11:00")));
    assert_eq!((plan.objective, plan.status), (1940.0, Status::Optimal));
}

#[test]
fn a_past_visit_that_the_day_now_rules_out_is_planned_afresh() {
    let after = |first| lines(&replan(two_tasks(first), TWO_VISITS, Some("09:45"), None));
    assert_eq!(after(json!({"skip": true})), ["Ann: B 09:30"]);
    assert_eq!(after(json!({"windows": [["13:00", "15:00"]]})), ["Ann: B 09:30, A 13:00"]);
    assert_eq!(after(json!({"actual": actual("08:10", "10:00")})), ["Ann: A 08:10, B 10:20"]);
}

#[test]
fn someone_who_is_off_keeps_only_what_ends_by_then_or_is_actual() {
    let after = |first, off| {
        let mut keys = two_tasks(first);
        keys["technicians"] = json!([{"id": "Ann", "off_from": off}, {"id": "Bo"}]);
        lines(&replan(keys, TWO_VISITS, Some("09:45"), None))
    };
    assert_eq!(after(json!({}), "09:10"), ["Ann: A 08:10", "Bo: B 10:15"]);
    assert_eq!(after(json!({"actual": actual("08:10", "09:10")}), "08:30"), ["Ann: A 08:10", "Bo: B 10:15"]);
}

#[test]
fn a_break_under_way_stays_and_one_that_is_overrun_moves_or_is_missed() {
    let after = |first, now| {
        let mut keys = two_tasks(first);
        keys["technicians"] =
            json!([{"id": "Ann", "breaks": [{"duration": "30m", "start_window": ["09:00", "10:00"]}]}]);
        replan(keys, &["Ann: A 08:10, B 11:00, break 09:20"], Some(now), Some(0.0))
    };
    assert_eq!(lines(&after(json!({}), "09:30")), ["Ann: A 08:10, B 10:10, break 09:20"]);
    assert_eq!(
        lines(&after(json!({"actual": actual("08:10", "09:55")}), "09:30")),
        ["Ann: A 08:10, B 10:45, break 09:55"]
    );
    let missed = after(json!({"actual": actual("08:10", "10:05")}), "09:30");
    assert_eq!((lines(&missed), &missed.routes[0].missed_breaks), (vec!["Ann: A 08:10".to_owned()], &vec![0]));
}

#[test]
fn someone_who_cannot_get_home_in_time_gets_no_more_tasks() {
    let plan = replan(two_tasks(json!({"actual": actual("08:10", "17:00")})), TWO_VISITS, Some("09:00"), None);
    assert_eq!((lines(&plan), plan.status), (vec!["Ann: A 08:10".to_owned()], Status::Optimal));
    assert_eq!((plan.routes[0].visits[0].end, plan.routes[0].back), (time("17:00"), time("17:10")));
}

#[test]
fn a_partner_who_has_not_set_off_is_still_sent() {
    let keys = |bo: Value| {
        json!({
            "technicians": [{"id": "Ann"}, bo],
            "tasks": [{"id": "A", "location": "c"}, {"id": "B", "location": "a", "value": 0}],
            "together": [["A", "B"]],
        })
    };
    let from = ["Ann: A 09:00", "Bo: B 09:00"];
    assert_eq!(lines(&replan(keys(json!({"id": "Bo"})), &from, Some("08:40"), Some(0.0))), from);
    assert_eq!(replan(keys(json!({"id": "Bo", "off_from": "08:40"})), &from, Some("08:40"), None).routes, []);
}

#[test]
fn a_solver_given_a_day_with_actuals_plans_around_them() {
    let plan = solve(&road_day(two_tasks(json!({"actual": actual("09:00", "11:00")}))));
    assert_eq!(lines(&plan), ["Ann: A 09:00, B 11:20"]);
    assert_eq!((plan.objective, plan.status, plan.now), (1940.0, Status::Optimal, None::<Time>));
}

#[test]
fn an_earlier_plan_may_be_any_nonsense() {
    let from = ["Ann: B 900:00, A 08:10, A 08:00, Z 08:00, break 01:00, break 02:00", "Ann: B 08:00", "Cy: B 08:00"];
    assert_eq!(lines(&replan(two_tasks(json!({})), &from, Some("09:00"), None)), ["Ann: A 08:10, B 09:30"]);
}
