use fieldday::{Duration, Scenario, read_day, read_plan};

use super::*;
use crate::board::Board;
use crate::words;

fn board() -> Board {
    let day = read_day(include_bytes!("../../../tests/browser/fixtures/paid.json")).unwrap().day;
    let plan = br#"{"routes": [{"technician": "ann", "breaks": [{"start": "12:00"}],
        "visits": [{"task": "fit", "start": "08:20"}, {"task": "test", "start": "13:00"}]}]}"#;
    Board::new(Scenario::from_plan(day, &read_plan(plan).unwrap(), None, None))
}

#[test]
fn a_row_tells_commute_set_up_paid_waits_and_unpaid_breaks_apart() {
    let board = board();
    let mut fills = Row::new(board.on(Some(0)), TechnicianIndex(0)).fills;
    fills.sort_by_key(|&(_, period)| period.from);
    let fills: Vec<_> = fills.iter().map(|&(kind, it)| format!("{} {}", kind.name(), words::period(it))).collect();
    let expected = [
        "Commute 07:40–08:00",
        "Hours 08:00–17:00",
        "Drive 08:00–08:10",
        "Set-up 08:10–08:20",
        "Drive 11:20–11:30",
        "Paid wait 11:30–12:00",
        "Unpaid break 12:00–12:30",
        "Paid wait 12:30–13:00",
        "Drive 14:00–14:20",
        "Commute 14:20–14:40",
    ];
    assert_eq!(fills, expected);
    assert_eq!(board.on(Some(0)).work().map(words::period).unwrap(), "07:40–14:40");
    assert_eq!(Fill::legend(&board.day), [Fill::Drive, Fill::Commute, Fill::Setup, Fill::PaidWait, Fill::UnpaidBreak]);
}

#[test]
fn the_rows_costs_add_up_to_the_plan_s_with_those_who_stay_at_home() {
    let board = board();
    let [ann, bob] = [0, 1].map(|who| Pay::of(board.on(Some(0)), TechnicianIndex(who)).unwrap());
    assert_eq!((ann.paid, &*ann.cost_in_words()), (Some(Duration(21_000)), "£177.92, of which £142.92 is wages"));
    assert_eq!((bob.hours_in_words().unwrap(), bob.brief_cost()), ("4 h by contract".into(), "£80".into()));
    assert!((ann.cost + bob.cost - board.plan.cost).abs() < 1e-9);
}

#[test]
fn a_cost_per_km_alone_gives_a_row_its_cost() {
    let day = br#"{"format": "fieldday/1", "weights": {"travel": 0}, "travel": {"car": {"speed_kmh": 60, "detour": 1}},
        "locations": [{"id": "yard", "x": 0, "y": 0}, {"id": "mill", "x": 30, "y": 0}],
        "technicians": [{"id": "ann", "start": "yard", "hours": [["08:00", "17:00"]], "cost_per_km": 0.5}],
        "tasks": [{"id": "fit", "location": "mill", "duration": "1h"}]}"#;
    let plan = read_plan(br#"{"routes": [{"technician": "ann", "visits": [{"task": "fit", "start": "09:00"}]}]}"#);
    let board = Board::new(Scenario::from_plan(read_day(day).unwrap().day, &plan.unwrap(), None, None));
    let pay = Pay::of(board.on(Some(0)), TechnicianIndex(0)).unwrap();
    assert_eq!((pay.paid, &*pay.brief_cost()), (None, "15"));
}
