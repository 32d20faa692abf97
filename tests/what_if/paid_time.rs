//! Drops, offers and repairs under territories, set-up, the commute, wages and a limit on duty.

use fieldday::{Booking, Edit, Project, Remedy};
use serde_json::{Value, json};

use super::drops::{put, way};
use super::{at, on_the_road, routes, set, task};
use crate::support::road_day;

/// Ann, with these keys, does A at any time before B at noon.
fn before_noon(mut ann: Value) -> Project {
    ann["id"] = json!("Ann");
    let tasks = json!([
        {"id": "A", "windows": [["08:00", "12:00"]]},
        {"id": "B", "start_windows": [["12:00", "15:00"]], "due": "13:00"},
    ]);
    on_the_road(json!({"technicians": [ann], "tasks": tasks}))
}

#[test]
fn a_territory_is_named_and_can_be_added() {
    let crew = json!([{"id": "Ann"}, {"id": "Bob", "territories": {"South": 0}}]);
    let project = on_the_road(json!({"technicians": crew, "tasks": [{"id": "T", "territory": "North"}]}));
    let refusal = put(project.scenario(), "T", "Bob", Some("10:00")).unwrap_err();
    assert_eq!(refusal.reasons, ["T is in North, which Bob does not cover."]);
    assert_eq!(way(&refusal, Remedy::Relax), ("Change the day: let Bob cover North.", "Bob: T 10:00".to_owned()));
}

#[test]
fn duty_is_too_long_only_by_what_no_timing_saves() {
    let project = before_noon(json!({"max_duty": "3h"}));
    let refusal = put(project.scenario(), "B", "Ann", Some("13:00")).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann would be over their limit of duty by 20 min."]);
    let relaxed = "Change the day: raise the limit of duty of Ann by 20 min.";
    assert_eq!(way(&refusal, Remedy::Relax), (relaxed, "Ann: A 11:00, B 13:00".to_owned()));

    let project = before_noon(json!({"max_duty": "4h45m"}));
    let refusal = put(project.scenario(), "B", "Ann", Some("11:30")).unwrap_err();
    assert_eq!(refusal.reasons, ["B would miss its arrival window by 30 min."]);
}

#[test]
fn hours_are_lengthened_by_the_set_up_but_not_by_the_commute() {
    let mut file = road_day(json!({"technicians": [{"id": "Ann", "commute": "6m"}]}));
    file["locations"][1]["setup"] = json!("15m");
    let mut project = on_the_road(file);
    let relaxed = |start| {
        let refusal = put(project.scenario(), "T", "Ann", Some(start)).unwrap_err();
        way(&refusal, Remedy::Relax).0.to_owned()
    };
    assert_eq!(relaxed("08:00"), "Change the day: let Ann work from 07:41 to 16:00.");
    assert_eq!(relaxed("15:00"), "Change the day: let Ann work from 08:00 to 16:04.");

    project.edit(&Edit::Now(Some(at("07:50")))).unwrap();
    let refusal = put(project.scenario(), "T", "Ann", Some("08:10")).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann cannot be there and set up before 08:19."]);
}

#[test]
fn starts_before_the_cheapest_can_be_chosen_and_are_offered() {
    let project = before_noon(json!({"cost_per_hour": 30}));
    let scenario = project.scenario();
    assert_eq!(routes(scenario), "Ann: A 11:00, B 12:00");
    let spans = scenario.lift(task(scenario, "A")).unwrap().spans();
    assert_eq!(
        spans.iter().map(|span| (span.starts.from, span.starts.to)).collect::<Vec<_>>(),
        [(at("08:10"), at("11:00"))]
    );
    assert!((spans[0].first.cost.change + 85.0).abs() < 1e-9, "{spans:?}");

    let offers = scenario.offers(&Booking::new("A")).unwrap();
    assert_eq!(offers[0].slot.start, at("11:00"));
    assert!(offers.iter().any(|offer| offer.slot.start < at("10:00")));
}

#[test]
fn a_time_that_people_have_heard_is_not_moved_to_save_wages() {
    let mut project = before_noon(json!({"cost_per_hour": 30}));
    project.hand_out();
    project.edit(&set("A", json!({"duration": "15m"}))).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: A 11:00, B 12:00");
    project.edit(&set("C", json!({"location": "a", "duration": "1h", "windows": [["08:00", "11:00"]]}))).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: C 10:00, A 11:00, B 12:00");
}
