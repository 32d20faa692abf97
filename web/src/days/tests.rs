use std::collections::HashSet;
use std::sync::Arc;

use fieldday::{Duration, Scenario, TaskIndex, TechnicianIndex, Time, read_day, read_plan};
use serde_json::{Value, json};

use super::*;
use crate::board::{Board, Selection, Workday};
use crate::facts::{Facts, day_facts, route_facts, task_rules, technician_rules, visit_facts};
use crate::hand::{Aim, Grip, Hand, Step};
use crate::summary::{promises_left_out, stats};
use crate::timeline::{Pay, Row, neighbour};

const ANN: TechnicianIndex = TechnicianIndex(0);
const BOB: TechnicianIndex = TechnicianIndex(1);
const BOILER: TaskIndex = TaskIndex(0);
const ALARM: TaskIndex = TaskIndex(1);
const TANK: TaskIndex = TaskIndex(2);
const FLUE: TaskIndex = TaskIndex(4);
const LEAK: TaskIndex = TaskIndex(5);

/// Monday to Thursday, with nobody at work on Wednesday. Bob works Monday night, and two shifts on Tuesday.
fn board(change: impl FnOnce(&mut Value), now: Option<Time>) -> Board {
    let mut day = serde_json::from_slice(include_bytes!("../../../tests/browser/fixtures/four-days.json")).unwrap();
    change(&mut day);
    let route = |who, shift, task, start| json!({"technician": who, "shift": shift, "visits": [{"task": task, "start": start}]});
    let plan = json!({"routes": [
        route("ann", 1, "boiler", "32:10"),
        route("bob", 0, "pump", "39:00"),
        route("bob", 1, "tank", "33:00"),
        route("bob", 2, "alarm", "26:00"),
    ]});
    let (day, plan) = (read_day(day.to_string().as_bytes()).unwrap(), read_plan(plan.to_string().as_bytes()).unwrap());
    Board::new(Scenario::from_plan(day.day, &plan, now, None))
}

fn week() -> Board {
    board(|_| (), None)
}

fn hour(hour: i64) -> Time {
    Time(hour * 3600)
}

fn said(facts: &Facts, label: &str) -> Vec<String> {
    let lines = facts.0.iter().filter(|fact| fact.0 == label).flat_map(|fact| &fact.1);
    lines.map(|line| line.text.clone()).collect()
}

#[test]
fn the_strip_counts_what_is_missed_on_its_day_whether_done_late_or_left_out() {
    let expected = [
        "All days: 4 tasks, 11% full, 50 min of driving, 3 promises or deadlines missed",
        "Mon 1 Mar: 1 task, 8% full, 20 min of driving, 1 promise or deadline missed",
        "Tue 2 Mar: 3 tasks, 21% full, 30 min of driving, 1 promise or deadline missed",
        "Wed 3 Mar: nobody works",
        "Thu 4 Mar: 0 tasks, 0% full, 0 min of driving, 1 promise or deadline missed",
    ];
    assert_eq!(Vec::from_iter(tiles(&week()).iter().map(Tile::to_string)), expected);
    let on_wednesday = board(|day| day["tasks"][FLUE.0]["start_windows"] = json!([["56:00", "60:00"]]), None);
    assert_eq!(on_wednesday.day_missed(FLUE), Some(2));
}

#[test]
fn the_headline_counts_deadlines_and_bookings_that_are_left_out() {
    let board = week();
    let headline = board.scenario.headline(&board.plan, &HashSet::new());
    let shown = stats(&board, &headline).into_iter().map(|it| format!("{}: {}{}", it.label, it.figure, it.rest));
    let expected =
        ["Deadlines missed: 2 with 1 left out", "Faces a client: 2.0", "Driving: 50 min", "Technicians: 2 of 2"];
    assert_eq!(Vec::from_iter(shown), expected);
    assert_eq!(promises_left_out(&board, headline.missed).unwrap(), "1 appointment and 1 due task left out");
    assert_eq!(board.first_promise_left_out(), Some(FLUE));
}

#[test]
fn a_row_has_the_whole_of_a_night_and_both_shifts_of_a_day_in_clock_times() {
    let board = week();
    let bars = |day| Vec::from_iter(Row::new(board.on(Some(day)), BOB).bars.iter().map(ToString::to_string));
    assert_eq!(bars(0), ["alarm, 02:00–03:00"]);
    assert_eq!(bars(1), ["tank, 09:00–10:00", "pump, 15:00–16:00"]);
    assert_eq!(Row::new(board.on(Some(3)), BOB).head.absence.unwrap(), "no shift");
    assert_eq!([0, 1, 3].map(|day| board.on(Some(day)).has_time(hour(27))), [true, true, false]);
    let right = |day| neighbour(board.on(day), Some(Selection::Task(ALARM)), 1, 0);
    assert_eq!([right(Some(0)), right(None)], [None, Some(Selection::Task(TANK))]);
}

#[test]
fn sickness_shows_on_its_own_days_only() {
    let sick = |day: &mut Value| {
        (day["technicians"][0]["off_from"], day["technicians"][0]["off_until"]) = (json!("12:00"), json!("48:00"));
    };
    let cells = cells(&board(sick, None), ANN);
    let absences = Vec::from_iter(cells.iter().map(|cell| cell.absence.as_deref()));
    assert_eq!(absences, [Some("off from 12:00"), Some("off"), Some("no shift"), None]);
    assert_eq!(Vec::from_iter(cells.iter().map(|cell| cell.load.hours.0 / 3600)), [4, 0, 0, 9]);
}

#[test]
fn a_task_left_out_could_go_where_its_times_and_skills_allow_and_not_in_the_past() {
    let open = |board: Board| [0, 1, 2, 3].map(|day| board.on(Some(day)).left_out().to_vec());
    assert_eq!(open(week()), [vec![LEAK], vec![LEAK], vec![], vec![FLUE]]);
    assert_eq!(open(board(|_| (), Some(hour(31)))), [vec![], vec![LEAK], vec![], vec![FLUE]]);
}

#[test]
fn a_row_of_all_days_sets_duty_against_its_limits() {
    let head = WeekHead::new(&week(), ANN);
    assert_eq!([head.duty, head.contracted, head.most], ["1.2", "10.0", "20.0"]);
    assert_eq!(head.words, "1 h 10 min on duty; 1 h 10 min of 10 h contracted; 1 h 10 min of at most 20 h");
    let partly =
        |day: &mut Value| day["technicians"][0]["max_total_duty"] = json!([{"days": [0, 1], "duration": "9h"}]);
    let head = WeekHead::new(&board(partly, None), ANN);
    assert_eq!(head.most, "varies");
    assert!(head.words.ends_with("of at most 9 h, Mon 1 Mar to Tue 2 Mar"), "{}", head.words);
}

#[test]
fn a_contract_over_several_days_is_paid_once() {
    let board = board(|day| day["technicians"][0]["cost_per_hour"] = json!(12), None);
    let paid = [Some(0), Some(1), None].map(|day| Pay::of(board.on(day), ANN).unwrap().paid.unwrap());
    assert_eq!(paid, [0, 70, 600].map(|minutes| Duration(60 * minutes)));
    let costs: f64 = [ANN, BOB].into_iter().map(|who| Pay::of(board.on(None), who).unwrap().cost).sum();
    assert!((costs - board.plan.parts.continuity - board.plan.cost).abs() < 1e-9);
}

#[test]
fn facts_name_days_deadlines_faces_and_shifts() {
    let board = week();
    let (visit, day) = (visit_facts(&board, BOILER), &board.day);
    assert_eq!(said(&visit, "When"), ["Tue 2 Mar, 08:10–09:10"]);
    assert_eq!(said(&visit, "Late by"), ["1 day past its deadline"]);
    assert_eq!(said(&visit, "Client sees"), ["2 visits", "1 visit"]);
    assert_eq!(said(&task_rules(day, LEAK), "Deadline"), ["Overdue by 2 days", "Each day later costs 10"]);
    assert_eq!(said(&task_rules(day, FLUE), "Starts within"), ["Thu 4 Mar, 08:00–12:00"]);
    let shifts = ["Mon 1 Mar, 22:00–06:00", "Tue 2 Mar, 08:00–12:00", "Tue 2 Mar, 14:00–18:00"];
    assert_eq!(said(&technician_rules(day, BOB), "Shifts"), shifts);
    assert_eq!(said(&route_facts(board.on(Some(1)), BOB), "On the road"), ["08:50–10:00", "14:50–16:00"]);
    let duty = ["1 h 10 min of 10 h contracted", "1 h 10 min of at most 20 h"];
    assert_eq!(said(&route_facts(board.on(None), ANN), "Duty in all"), duty);
    assert_eq!(said(&day_facts(board.on(Some(3))), "Missed"), ["1 promised and left out"]);
}

#[test]
fn the_screen_keeps_its_date_and_follows_the_time_now() {
    let later = board(|day| day["date"] = json!("2027-03-02"), None);
    assert_eq!([Some(3), Some(0), None].map(|day| later.carried_day(&week(), day)), [Some(2), Some(0), None]);
    // Monday's night is still on screen at three on Tuesday morning.
    assert_eq!([27, 34].map(|now| board(|_| (), Some(hour(now))).carried_day(&week(), Some(0))), [Some(0), Some(1)]);
}

#[test]
fn a_task_goes_to_a_day_or_a_cell_with_its_cost_in_words() {
    let boiler = Hand::take(Arc::new(week()), BOILER, Grip::Whole).unwrap();
    let forecast = |aim| boiler.forecast(aim).to_string();
    assert!(
        forecast(Aim::Day(3)).starts_with("ann, Thu 4 Mar, 08:10–09:10. No more driving, 3 days past its deadline")
    );
    assert_eq!(forecast(Aim::Day(2)), "Nobody works on Wed 3 Mar. No change.");
    let bob_on_tuesday = Aim::BestSlot(Workday { technician: BOB, day: 1 });
    assert!(boiler.forecast(bob_on_tuesday).breaks_rule && boiler.release(bob_on_tuesday).unwrap().is_err());
    let moved = Board::new(boiler.release(Aim::Day(0)).unwrap().unwrap().scenario);
    assert_eq!((moved.day_of(BOILER), moved.misses_deadline(BOILER)), (Some(0), false));
}

#[test]
fn keys_go_from_day_to_day_and_from_cell_to_cell() {
    let boiler = Hand::take(Arc::new(week()), BOILER, Grip::Whole).unwrap();
    let cell = |technician, day| Aim::BestSlot(Workday { technician, day });
    let mut aim = boiler.first_aim(None);
    for (key, expected) in [
        (Step::Along(-1), cell(ANN, 0)),
        (Step::Along(-1), cell(ANN, 0)),
        (Step::Across(1), cell(BOB, 0)),
        (Step::Slot(-1), cell(ANN, 3)),
        (Step::Day(1), cell(ANN, 3)),
        (Step::Day(-1), Aim::Day(2)),
    ] {
        aim = boiler.stepped(aim, key, None);
        assert_eq!(aim, expected, "{key:?}");
    }
    assert_eq!(boiler.first_aim(Some(3)), cell(ANN, 3));
}
