//! A plan in one sentence: what it claims, and that it never flatters.

use std::collections::HashSet;

use fieldday::{Cause, DistanceUnit, Headline, Method, Plan, Scenario, Status, read_plan};
use serde_json::{Value, json};

use crate::support::generate::{seeds, tiny_day};
use crate::support::{Table, day, road_day};

const KM: DistanceUnit = DistanceUnit::Kilometres;

/// Ann does the first task at 09:00 and nothing else. The bound is `slack` above that plan.
fn headline(file: Value, slack: Option<f64>) -> Headline {
    let file = road_day(file);
    let plan =
        json!({"routes": [{"technician": "Ann", "visits": [{"task": file["tasks"][0]["id"], "start": "09:00"}]}]});
    let stated = read_plan(plan.to_string().as_bytes()).unwrap();
    let scenario = Scenario::from_plan(day(&file), &stated, None, None);
    let bound = slack.map(|slack| scenario.plan().objective + slack);
    scenario.headline(&Plan::new(scenario.day(), scenario.schedule(), bound), &scenario.impossible_tasks())
}

fn said(file: Value, slack: f64) -> String {
    headline(file, Some(slack)).sentence(KM)
}

#[test]
fn where_all_is_planned_it_is_about_cost_in_the_unit_that_the_bound_proves() {
    let late = json!([{"id": "T", "due": "15:00"}]);
    let fixed = json!([{"id": "Ann", "fixed_cost": 1200.5}]);
    for (file, slack, expected) in [
        (json!({}), 5.0, "20 min of driving; no plan needs less than 15 min"),
        (json!({"weights": {"travel": 2}}), 5.0, "20 min of driving; no plan needs less than 17 min"),
        (json!({"weights": {"travel": 0, "distance": 2}}), 5.0, "20.0 km of driving; no plan needs less than 17.5 km"),
        // Another plan could drive less by being late, though this one is not.
        (json!({"tasks": late}), 5.0, "Costs equal to 20 min of driving; no plan costs less than 15 min"),
        (json!({"technicians": fixed}), 130.0, "Costs equal to 21 h of driving; no plan costs less than 18 h"),
        (
            json!({"technicians": fixed}),
            9.0,
            "Costs equal to 20 h 21 min of driving; no plan costs less than 20 h 11 min",
        ),
        (json!({"technicians": fixed, "currency": "GBP"}), 30.0, "A cost of £1,221; no plan costs less than £1,190"),
        (
            json!({"technicians": fixed, "currency": "GBP"}),
            0.504,
            "A cost of £1,220.50; no plan costs less than £1,219.99",
        ),
        (
            json!({"technicians": fixed, "weights": {"travel": 0}}),
            30.0,
            "A cost of 1,201; no plan costs less than 1,170",
        ),
        (
            json!({"tasks": [{"id": "T", "preferred": {"Ann": 500}}]}),
            5.0,
            "20 min of driving; no plan worth as much needs less than 15 min",
        ),
        (json!({"technicians": fixed, "currency": "GBP"}), 1151.0, "A cost of £1,221; no plan costs less than £69"),
        (json!({}), 25.0, "20 min of driving"),
        (json!({}), 0.0, "20 min of driving; the best possible plan"),
    ] {
        assert_eq!(said(file, slack), expected);
    }
    assert_eq!(headline(json!({}), Some(25.0)).floor, Some(0.0));
    assert_eq!(headline(json!({}), None).sentence(KM), "20 min of driving");
    let by_distance = headline(json!({"weights": {"travel": 0, "distance": 1}}), Some(4.0));
    assert_eq!(by_distance.sentence(DistanceUnit::Miles), "12.5 mi of driving; no plan needs less than 9.9 mi");
}

#[test]
fn only_work_that_could_be_done_makes_it_about_work() {
    let with = |other: Value| json!({"tasks": [{"id": "T"}, other]});
    for other in [json!({"id": "U", "skip": true}), json!({"id": "U", "skills": {"gas": 1}})] {
        assert_eq!(said(with(other), 5.0), "20 min of driving; no plan needs less than 15 min");
    }
    assert_eq!(said(with(json!({"id": "U"})), 1001.0), "1 of 2 tasks; no plan gains more than about 2 tasks' worth");
    let mut in_euros = with(json!({"id": "U"}));
    in_euros["currency"] = json!("EUR");
    assert_eq!(said(in_euros, 16.001), "1 of 2 tasks; no plan gains more than €16.01");
    let worthless = with(json!({"id": "U", "value": 0}));
    assert_eq!(said(worthless, 5.0), "1 of 2 tasks; no plan gains more than 5 min of driving");
}

#[test]
fn larger_values_never_make_it_look_smaller() {
    let file = |value: f64, tasks: usize| json!({"tasks": Vec::from_iter((0..tasks).map(|id| json!({"id": id.to_string(), "value": value})))});
    for value in [1e3, 1e6, 1e9] {
        assert_eq!(said(file(value, 1), 5.0), "20 min of driving; no plan needs less than 15 min");
        assert_eq!(said(file(value, 4), 2.5 * value), "1 of 4 tasks; no plan is worth more than about 3 more");
        assert_eq!(said(file(value, 4), 5.0), "1 of 4 tasks; no plan gains more than 5 min of driving");
    }
    let mut precious = file(1e3, 4);
    [0, 3].into_iter().for_each(|task| precious["tasks"][task]["value"] = json!(1e9));
    assert_eq!(said(precious, 2500.0), "1 of 4 tasks; no plan is worth more than about 3 more");
}

#[test]
fn promises_that_are_left_out_count_as_missed() {
    let never = |id: &str, mut keys: Value| {
        (keys["id"], keys["duration"]) = (json!(id), json!("9h"));
        keys
    };
    let tasks = [
        json!({"id": "T", "due": "09:00"}),
        never("required", json!({"required": true, "appointment": {"start": "12:00"}})),
        never("pinned", json!({"pin": {"start": "12:00"}})),
        never("agreed", json!({"appointment": {"start": "12:00"}, "due": "15:00"})),
        never("skipped", json!({"appointment": {"start": "12:00"}, "due": "15:00", "skip": true})),
    ];
    let headline = headline(json!({"tasks": tasks}), Some(0.0));
    let missed = headline.missed;
    assert_eq!([missed.required, missed.appointments, missed.late, missed.due], [2, 1, 1, 1]);
    assert!(!headline.is_proven, "a bound says nothing of the plans that do more required tasks");
}

#[test]
fn it_is_the_same_before_the_reasons_are_known_and_its_floor_is_below_the_best_cost() {
    let (mut impossible_seen, mut floors_seen) = (0, 0);
    for seed in seeds(100) {
        let day = day(&tiny_day(seed).file());
        let plan_by = |method| {
            let mut table = Table::new(&day, method, 1, seed);
            table.run(30, |_| false);
            (table.plan(), table.standing.schedule().clone())
        };
        let ((first, schedule), (best, _)) = (plan_by(Method::Insertion), plan_by(Method::Auto));
        let impossible = Scenario::new(day.clone()).impossible_tasks();
        let explained = first.unscheduled.iter().filter(|entry| entry.cause == Some(Cause::Impossible));
        assert_eq!(impossible, HashSet::from_iter(explained.map(|entry| entry.task.clone())), "seed {seed}");
        impossible_seen += impossible.len();

        let worth = |plan: &Plan| plan.objective + plan.cost;
        if first.status != Status::Incomplete && worth(&best) >= worth(&first) {
            let floor = Headline::new(&day, &Plan::new(&day, &schedule, best.bound)).floor;
            assert!(floor.is_none_or(|floor| floor <= best.cost + 1e-3), "seed {seed}");
            floors_seen += usize::from(floor > Some(0.0));
        }
    }
    assert!(impossible_seen > 0 && floors_seen > 0);
}
