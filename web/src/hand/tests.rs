use fieldday::{Scenario, read_day, read_plan};

use super::*;

const ANN: Workday = Workday { technician: TechnicianIndex(0), day: 0 };
const BOB: Workday = Workday { technician: TechnicianIndex(1), day: 0 };
const CAT: Workday = Workday { technician: TechnicianIndex(2), day: 0 };
const FIX: TaskIndex = TaskIndex(0);
const LIFT: TaskIndex = TaskIndex(1);
const TIGHT: TaskIndex = TaskIndex(3);

/// The mill is 12 minutes from the yard, where all three start.
const DAY: &str = r#"{
    "format": "fieldday/1",
    "locations": [{"id": "yard", "x": 0, "y": 0}, {"id": "mill", "x": 12, "y": 0}],
    "travel": {"car": {"speed_kmh": 60, "detour": 1}},
    "technicians": [
        {"id": "ann", "start": "yard", "hours": [["08:00", "17:00"]], "pace": 200},
        {"id": "bob", "start": "yard", "hours": [["08:00", "17:00"]]},
        {"id": "cat", "start": "yard", "hours": [["08:00", "17:00"]]}
    ],
    "tasks": [
        {"id": "fix", "location": "mill", "duration": "30m", "windows": [["08:00", "12:00"]], "due": "10:00"},
        {"id": "lift", "location": "yard", "duration": "1h", "windows": [["13:00", "17:00"]]},
        {"id": "help", "location": "yard", "duration": "1h"},
        {"id": "tight", "location": "yard", "duration": "10m", "appointment": {"start": "11:03"}}
    ],
    "together": [["lift", "help"]]
}"#;
const PLAN: &str = r#"{"objective": 0, "bound": null, "gap": null, "status": "feasible", "unscheduled": [], "routes": [
    {"technician": "ann", "visits": [{"task": "fix", "start": 29520}], "breaks": []},
    {"technician": "bob", "visits": [{"task": "lift", "start": 46800}], "breaks": []},
    {"technician": "cat", "visits": [{"task": "help", "start": 46800}], "breaks": []}
]}"#;

fn at(hour: i64, minute: i64) -> Time {
    Time(hour * 3600 + minute * 60)
}

fn hand(task: TaskIndex, grip: Grip, now: Option<Time>) -> Hand {
    let (day, plan) = (read_day(DAY.as_bytes()).unwrap().day, read_plan(PLAN.as_bytes()).unwrap());
    let scenario = Scenario::from_plan(day, &plan, now, None);
    Hand::take(Arc::new(Board::new(scenario)), task, grip).unwrap()
}

#[test]
fn a_pointer_snaps_to_five_minutes_but_still_finds_home_and_the_tightest_slot() {
    let fix = hand(FIX, Grip::Whole, None);
    assert_eq!(fix.starting_near(BOB, at(8, 13)), Aim::Start(BOB, at(8, 15)));
    assert_eq!(fix.starting_near(ANN, at(8, 13)), Aim::Start(ANN, at(8, 12)));
    assert!(fix.release(Aim::Start(ANN, at(8, 12))).is_none());
    assert_eq!(hand(TIGHT, Grip::Whole, None).starting_near(BOB, at(11, 5)), Aim::Start(BOB, at(11, 3)));
}

#[test]
fn the_room_on_a_row_runs_to_the_last_end_at_that_technicians_pace() {
    let fix = hand(FIX, Grip::Whole, None);
    assert_eq!(fix.starts(ANN).collect::<Vec<_>>(), [Period { from: at(8, 12), to: at(11, 0) }]);
    assert_eq!(fix.room(ANN), [Period { from: at(8, 12), to: at(12, 0) }]);
}

#[test]
fn the_forecast_gives_place_and_cost_or_the_breaking_of_a_rule() {
    let fix = hand(FIX, Grip::Whole, None);
    let said = |aim| fix.forecast(aim).to_string();
    assert_eq!(said(Aim::Start(BOB, at(10, 0))), "bob, 10:00–10:30. 12 min more driving, 30 min more lateness.");
    assert_eq!(said(Aim::LeftOut), "Not today. 12 min less driving, 1 task fewer done.");
    assert!(fix.forecast(Aim::Start(ANN, at(11, 5))).breaks_rule);
    assert!(fix.release(Aim::Start(ANN, at(11, 5))).unwrap().is_err());
}

#[test]
fn with_a_currency_the_forecast_and_the_outcome_are_money() {
    let day = DAY.replacen('{', r#"{"currency": "GBP", "weights": {"travel": 0.5, "lateness": 0.1},"#, 1);
    let (day, plan) = (read_day(day.as_bytes()).unwrap().day, read_plan(PLAN.as_bytes()).unwrap());
    let board = Arc::new(Board::new(Scenario::from_plan(day, &plan, None, None)));
    let fix = Hand::take(board, FIX, Grip::Whole).unwrap();
    let to_bob = Aim::Start(BOB, at(10, 0));
    assert_eq!(fix.forecast(to_bob).cost, "Costs £9.00 more: 12 min more driving, 30 min more lateness");
    assert_eq!(fix.forecast(Aim::Start(ANN, at(8, 30))).cost, "Costs no more");
    assert_eq!(fix.forecast(Aim::LeftOut).cost, "Saves £6.00: 12 min less driving, 1 task fewer done");
    let outcome = crate::outcome::Outcome::of(&fix.release(to_bob).unwrap().unwrap());
    assert!(outcome.summary.contains(". Costs £9.00 more. 12 min more driving."), "{}", outcome.summary);
}

#[test]
fn tasks_that_start_together_have_a_ghost_each() {
    let period = Period { from: at(15, 0), to: at(16, 0) };
    assert_eq!(
        hand(LIFT, Grip::Whole, None).forecast(Aim::Start(BOB, at(15, 0))).ghosts,
        [(BOB, period), (CAT, period)]
    );
}

#[test]
fn keys_go_by_five_minutes_rows_and_slots() {
    let fix = hand(FIX, Grip::Whole, None);
    let mut aim = fix.first_aim(Some(0));
    for (key, expected) in [
        (Step::Along(1), Aim::Start(ANN, at(8, 15))),
        (Step::Along(-1), Aim::Start(ANN, at(8, 12))),
        (Step::Along(-1), Aim::Start(ANN, at(8, 10))),
        (Step::Across(-1), Aim::Start(ANN, at(8, 10))),
        (Step::Across(1), Aim::Start(BOB, at(8, 10))),
        (Step::Slot(1), Aim::Start(BOB, at(8, 15))),
        (Step::Slot(1), Aim::Start(CAT, at(8, 15))),
        (Step::Slot(1), Aim::Start(ANN, at(8, 15))),
        (Step::Slot(-1), Aim::Start(CAT, at(8, 15))),
        (Step::Best, Aim::BestSlot(CAT)),
        (Step::Across(-1), Aim::BestSlot(BOB)),
        (Step::Stretch(-1), Aim::Length(Duration(25 * 60))),
        (Step::Out, Aim::LeftOut),
    ] {
        aim = fix.stepped(aim, key, Some(0));
        assert_eq!(aim, expected, "{key:?}");
    }
}

#[test]
fn an_edge_gives_the_duration_at_the_usual_pace_and_never_nothing() {
    let fix = hand(FIX, Grip::Edge, None);
    assert_eq!(fix.ending_near(at(9, 42)), Aim::Length(Duration(45 * 60)));
    assert_eq!(fix.ending_near(at(7, 0)), Aim::Length(Duration(5 * 60)));
    assert!(fix.release(fix.ending_near(at(9, 13))).is_none());
}

#[test]
fn the_edge_of_a_task_under_way_records_an_overrun() {
    let fix = hand(FIX, Grip::Edge, Some(at(9, 0)));
    let proposal = fix.release(fix.ending_near(at(9, 42))).unwrap().unwrap();
    let task = &proposal.scenario.day()[FIX];
    assert_eq!((task.duration, task.actual.map(|actual| actual.end)), (Duration(30 * 60), Some(at(9, 42))));
}
