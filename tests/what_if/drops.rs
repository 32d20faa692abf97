//! Dragging a task.

use fieldday::{Duration, Edit, Project, Proposal, Refusal, Remedy, Scenario};
use serde_json::{Value, json};

use super::{at, on_the_road, routes, target, task};

/// Ann does A and then B. Bob lives at `c`, works the morning, and lacks gas.
fn two_visits(a: Value, b: Value) -> Project {
    let mut tasks = json!([
        {"id": "A", "due": "09:10", "preferred": {"Ann": 100}},
        {"id": "B", "location": "b", "preferred": {"Ann": 100}},
    ]);
    for (task, keys) in tasks.as_array_mut().unwrap().iter_mut().zip([a, b]) {
        task.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    }
    let bob = json!({"id": "Bob", "start": "c", "end": "c", "hours": [["08:00", "12:00"]]});
    let project = on_the_road(json!({"technicians": [{"id": "Ann", "skills": {"gas": 2}}, bob], "tasks": tasks}));
    assert_eq!(routes(project.scenario()), "Ann: A 08:10, B 09:20");
    project
}

pub(super) fn put(scenario: &Scenario, id: &str, technician: &str, start: Option<&str>) -> Result<Proposal, Refusal> {
    scenario.lift(task(scenario, id))?.put(target(scenario, technician, start))
}

fn pin(proposal: &Proposal, id: &str) -> Value {
    proposal.scenario.day().task_keys(task(&proposal.scenario, id)).get("pin").cloned().unwrap_or_default()
}

pub(super) fn way(refusal: &Refusal, remedy: Remedy) -> (&str, String) {
    let way = refusal.ways_out.iter().find(|way| way.remedy == remedy).unwrap_or_else(|| panic!("{remedy:?}"));
    (&way.summary, routes(&way.proposal.scenario))
}

#[test]
fn a_drop_along_the_row_pins_the_start_and_slides_the_others() {
    let project = two_visits(json!({}), json!({}));
    let moved = put(project.scenario(), "A", "Ann", Some("08:40")).unwrap();
    assert_eq!(routes(&moved.scenario), "Ann: A 08:40, B 09:50");
    assert_eq!(pin(&moved, "A"), json!({"start": "08:40"}));
    assert_eq!(moved.changes[0].to_string(), "A moves from 08:10 to 08:40, with Ann.");
    assert_eq!((moved.after.lateness, moved.after.bound), (Duration(1800), None));

    let again = put(&moved.scenario, "A", "Ann", Some("13:00")).unwrap();
    assert_eq!(routes(&again.scenario), "Ann: B 09:50, A 13:00");
}

#[test]
fn a_drop_on_another_row_pins_the_technician_at_the_cost_shown() {
    let project = two_visits(json!({}), json!({}));
    let scenario = project.scenario();
    let slot = scenario.lift(task(scenario, "A")).unwrap().preview(target(scenario, "Bob", Some("10:00"))).unwrap();
    assert_eq!((slot.cost.driving, slot.cost.lateness), (Duration(40 * 60), Duration(110 * 60)));

    let moved = put(scenario, "A", "Bob", Some("10:00")).unwrap();
    assert_eq!(routes(&moved.scenario), "Ann: B 09:20; Bob: A 10:00");
    assert_eq!(pin(&moved, "A"), json!({"technician": "Bob"}));
    assert!((moved.after.objective - moved.before.objective - slot.cost.change).abs() < 1e-9);
    assert_eq!(routes(&put(scenario, "A", "Bob", None).unwrap().scenario), "Ann: B 09:20; Bob: A 08:20");
}

#[test]
fn spans_leave_out_the_starts_that_a_break_forbids() {
    let lunch = json!([{"duration": "30m", "start_window": ["12:00", "12:10"]}]);
    let project = on_the_road(json!({"technicians": [{"id": "Ann", "breaks": lunch}]}));
    let spans = project.scenario().lift(task(project.scenario(), "T")).unwrap().spans();
    let starts: Vec<_> = spans.iter().map(|span| (span.starts.from, span.starts.to)).collect();
    assert_eq!(starts, [(at("08:10"), at("11:10")), (at("12:30"), at("14:50"))]);
}

#[test]
fn a_missed_window_is_named_with_its_amount_and_can_be_widened() {
    let project = two_visits(json!({}), json!({"windows": [["09:00", "11:00"]]}));
    let refusal = put(project.scenario(), "B", "Ann", Some("10:25")).unwrap_err();
    assert_eq!(refusal.reasons, ["B would miss its window by 25 min."]);
    let nearest = ("Take the nearest free slot: Ann at 10:00.", "Ann: A 08:10, B 10:00".to_owned());
    assert_eq!(way(&refusal, Remedy::NearestSlot), nearest);
    let widened = ("Change the day: widen the window of B to 09:00–11:25.", "Ann: A 08:10, B 10:25".to_owned());
    assert_eq!(way(&refusal, Remedy::Relax), widened);
}

#[test]
fn making_room_says_who_is_displaced() {
    let project = two_visits(json!({}), json!({"windows": [["09:00", "11:00"]]}));
    let refusal = put(project.scenario(), "A", "Ann", Some("09:30")).unwrap_err();
    assert_eq!(refusal.reasons, ["B would miss its window by 40 min."]);
    assert_eq!(way(&refusal, Remedy::MakeRoom), ("Make room: B goes to Bob.", "Ann: A 09:30; Bob: B 09:20".to_owned()));
}

#[test]
fn skills_and_hours_are_named_and_can_be_relaxed() {
    let project = two_visits(json!({"skills": {"gas": 2}}), json!({}));
    let refusal = put(project.scenario(), "A", "Bob", Some("11:00")).unwrap_err();
    let reasons =
        ["A needs gas level 2, and Bob is short by 2.", "Bob would be outside their hours by 20 min, with A."];
    assert_eq!(refusal.reasons, reasons);
    let relaxed = "Change the day: appoint Bob to A; let Bob work from 08:00 to 12:20.";
    assert_eq!(way(&refusal, Remedy::Relax), (relaxed, "Ann: B 09:20; Bob: A 11:00".to_owned()));
}

#[test]
fn a_start_that_cannot_be_reached_is_relaxed_at_the_first_that_can() {
    let project = two_visits(json!({"windows": [["08:00", "09:10"]]}), json!({"skills": {"gas": 1}}));
    let pinned = put(project.scenario(), "A", "Ann", Some("08:10")).unwrap().scenario;
    let mut longer = Project::from(pinned);
    longer.edit(&super::set("B", json!({"duration": "7h"}))).unwrap();
    let refusal = put(longer.scenario(), "B", "Ann", Some("09:00")).unwrap_err();
    assert_eq!(
        refusal.reasons,
        ["Ann would reach B too late by 20 min.", "Ann would be outside their hours by 20 min, with B."]
    );
    let relaxed = "Change the day: let Ann work from 08:00 to 16:40. It then starts at 09:20.";
    assert_eq!(way(&refusal, Remedy::Relax), (relaxed, "Ann: A 08:10, B 09:20".to_owned()));
}

#[test]
fn tasks_that_start_together_move_together() {
    let crew = json!([{"id": "Ann"}, {"id": "Bob"}]);
    let tasks = json!([{"id": "A", "preferred": {"Ann": 1}}, {"id": "B"}]);
    let project = on_the_road(json!({"technicians": crew, "tasks": tasks, "together": [["A", "B"]]}));
    let moved = put(project.scenario(), "A", "Ann", Some("11:00")).unwrap().scenario;
    assert_eq!(routes(&moved), "Ann: A 11:00; Bob: B 11:00");
    assert_eq!(routes(&put(&moved, "B", "Bob", Some("09:00")).unwrap().scenario), "Ann: A 09:00; Bob: B 09:00");

    let left_out = &moved.leave_out(task(&moved, "A")).unwrap().scenario;
    assert!(left_out.day().tasks().iter().all(|task| task.skip));
    assert_eq!(routes(&put(left_out, "A", "Bob", Some("14:00")).unwrap().scenario), "Ann: B 14:00; Bob: A 14:00");
}

#[test]
fn leaving_out_a_task_that_starts_with_one_elsewhere_asks_first() {
    let (crew, tasks) = (json!([{"id": "Ann"}, {"id": "Bob"}]), json!([{"id": "A"}, {"id": "B", "location": "b"}]));
    let project = on_the_road(json!({"technicians": crew, "tasks": tasks, "together": [["A", "B"]]}));
    let refusal = project.scenario().leave_out(task(project.scenario(), "A")).unwrap_err();
    assert_eq!(way(&refusal, Remedy::MakeRoom), ("Leave it out all the same: B is left out.", String::new()));
}

#[test]
fn a_task_left_out_stays_out() {
    let mut project = two_visits(json!({}), json!({}));
    project.accept(&project.scenario().leave_out(task(project.scenario(), "A")).unwrap()).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: B 09:20");
    super::solve(&mut project, 30);
    assert_eq!(project.scenario().plan().unscheduled[0].task, "A");
}

#[test]
fn a_new_duration_pushes_the_next_visit_or_is_refused() {
    let project = two_visits(json!({}), json!({"windows": [["09:00", "11:00"]]}));
    let (scenario, a) = (project.scenario(), task(project.scenario(), "A"));
    let longer = scenario.resize(a, Duration(90 * 60)).unwrap();
    assert_eq!((routes(&longer.scenario), pin(&longer, "A")), ("Ann: A 08:10, B 09:50".to_owned(), Value::Null));
    assert_eq!(scenario.resize(a, Duration(2 * 3600)).unwrap_err().reasons, ["B would miss its window by 20 min."]);
}

#[test]
fn a_partner_who_has_set_off_is_not_moved() {
    let crew = json!([{"id": "Ann"}, {"id": "Bob", "start": "c"}]);
    let tasks = json!([{"id": "A", "banned": ["Bob"]}, {"id": "B"}]);
    let mut project = on_the_road(json!({"technicians": crew, "tasks": tasks, "together": [["A", "B"]]}));
    project.edit(&Edit::All(vec![Edit::Lock("Ann".into()), Edit::Now(Some(at("08:05")))])).unwrap();
    let refusal = put(project.scenario(), "A", "Ann", Some("11:00")).unwrap_err();
    assert_eq!(refusal.reasons, ["B is under way or over, so it stays as it is."]);
}
