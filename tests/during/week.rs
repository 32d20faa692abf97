//! The time now on any of several days.

use fieldday::{Edit, Mark, Method, Project, Remedy, Status, read_project, write_project};
use serde_json::{Value, json};

use super::{checked, handed_out, lines, replan, run, shifts, time};
use crate::support::calls;

fn crew() -> Value {
    json!([{"id": "Ann", "shifts": shifts(0..3)}, {"id": "Bob", "shifts": shifts(0..3)}])
}

fn technician(id: &str, keys: Value) -> Edit {
    Edit::Technician(id.to_owned(), keys)
}

fn task(id: &str, keys: Value) -> Edit {
    Edit::Task(id.to_owned(), keys)
}

#[test]
fn earlier_days_are_fact_and_the_bound_is_of_the_whole_week() {
    let keys = json!({
        "technicians": [{"id": "Ann", "shifts": shifts(0..3)}],
        "tasks": [{"id": "A"}, {"id": "B"}, {"id": "new", "deadline": {"day": 0, "cost_per_day": 50}}],
    });
    let plan = replan(keys, &["Ann/0: A 08:10", "Ann/1: B 32:10"], Some("39:30"), None);
    assert_eq!(lines(&plan), ["Ann/0: A 08:10", "Ann/1: B 32:10", "Ann/2: new 56:10"]);
    assert_eq!((plan.objective, plan.status), (3000.0 - 60.0 - 100.0, Status::Optimal));
}

#[test]
fn duty_that_was_worked_counts_toward_the_total_and_the_contract() {
    let keys = |most| {
        let ann = json!({"id": "Ann", "shifts": shifts(0..2), "max_total_duty": most, "contracted": "3h", "cost_per_hour": 60});
        json!({"technicians": [ann], "tasks": [{"id": "A"}, {"id": "B"}, {"id": "C", "value": 900}]})
    };
    for (most, rest, objective) in [("1h", None, 800.0), ("2h40m", Some("B 32:10"), 1780.0)] {
        let plan = replan(keys(most), &["Ann/0: A 08:10"], Some("20:00"), None);
        let routes = ["Ann/0: A 08:10".to_owned()].into_iter().chain(rest.map(|rest| format!("Ann/1: {rest}")));
        assert_eq!((lines(&plan), plan.objective, plan.status), (routes.collect(), objective, Status::Optimal));
    }
}

#[test]
fn whoever_has_come_is_a_known_face() {
    let mut crew = crew();
    crew[0]["fixed_cost"] = 10.into();
    let keys = json!({"technicians": crew, "tasks": [{"id": "A"}, {"id": "B"}], "continuity": [{"tasks": ["A", "B"], "cost": 25}]});
    let plan = replan(keys, &["Ann/0: A 08:10"], Some("20:00"), None);
    assert_eq!((&*plan.routes[1].technician, plan.objective, plan.status), ("Ann", 1940.0, Status::Optimal));
}

#[test]
fn an_overrun_runs_on_into_the_next_shift() {
    let rota = json!([{"day": 0, "hours": [["16:00", "24:00"]]}, {"day": 1, "hours": [["00:00", "08:00"]]}]);
    let actual = json!({"technician": "Ann", "start": "22:30", "end": "25:00", "under_way": true});
    let keys =
        json!({"technicians": [{"id": "Ann", "shifts": rota}], "tasks": [{"id": "A", "actual": actual}, {"id": "B"}]});
    let plan = replan(keys, &["Ann/0: A 22:30", "Ann/1: B 24:10"], Some("23:00"), None);
    assert_eq!(lines(&plan), ["Ann/0: A 22:30", "Ann/1: B 25:10"]);
}

#[test]
fn sickness_ends_and_a_broken_promise_has_ways_out_that_name_days() {
    let booked = |start| json!({"technician": "Ann", "start": start});
    let tasks = json!([{"id": "A", "appointment": booked("33:00")}, {"id": "B", "appointment": booked("57:00")}]);
    let keys = json!({"date": "2027-03-01", "technicians": crew(), "tasks": tasks});
    let mut project = Project::from(handed_out(keys, &["Ann/1: A 33:00", "Ann/2: B 57:00"], Some("17:00")));
    project.edit(&technician("Ann", json!({"off_from": "17:00", "off_until": "2027-03-03T00:00"}))).unwrap();
    let sick = project.scenario();
    assert_eq!(lines(&checked(sick)), ["Ann/2: B 57:00"]);
    assert_eq!(sick.calls()[0].changes[0].to_string(), "A is no longer done by Ann at 09:00 on Tue 2 Mar.");
    let ways = sick.ways_out(sick.broken_promises()[0]);
    assert_eq!(
        Vec::from_iter(ways.iter().map(|way| (way.remedy, &*way.summary))),
        [
            (Remedy::HandOn, "Hand it on to Bob, at 09:00 on Tue 2 Mar."),
            (Remedy::Move, "Move it to 10:00 on Wed 3 Mar, with Ann."),
            (Remedy::Drop, "Drop it for these days. It stays among the tasks left out."),
        ]
    );
}

#[test]
fn a_slide_past_midnight_is_news() {
    let keys = json!({"technicians": [{"id": "Ann", "hours": [["22:00", "30:00"]], "shifts": shifts(0..2)}]});
    let mut project = Project::from(handed_out(keys, &["Ann/0: T 23:50"], None));
    project.edit(&task("T", json!({"pin": {"start": "23:55"}}))).unwrap();
    assert_eq!(calls(&project), [""; 0]);
    project.edit(&task("T", json!({"pin": {"start": "24:05"}}))).unwrap();
    assert_eq!(calls(&project), ["Ann: T", "T: T"]);
}

#[test]
fn only_the_days_that_are_handed_out_change_at_a_cost() {
    let tasks = json!([{"id": "A", "pin": {"start": "09:00"}}, {"id": "B", "windows": [["32:00", "64:00"]]}, {"id": "C", "windows": [["32:00", "64:00"]]}]);
    let keys = json!({"technicians": [{"id": "Ann", "shifts": shifts(0..3)}], "tasks": tasks});
    let routes = ["Ann/0: A 09:00", "Ann/1: B 33:00", "Ann/2: C 57:00"];
    let planned = handed_out(keys, &routes, None);
    let untold = fieldday::Scenario::new(planned.day().clone()).with_schedule(planned.schedule()).unwrap();
    for (last_day, routes_left) in [(0, 2), (2, 3)] {
        let mut project = Project::from(untold.clone());
        project.hand_out_through(last_day);
        let solved = run(project.scenario(), Method::Auto, |_| ());
        assert_eq!((solved.days_handed_out(), checked(&solved).routes.len()), (last_day + 1, routes_left));
        assert_eq!(solved.calls(), []);
    }
}

#[test]
fn a_report_needs_its_shift() {
    let mut project = Project::from(handed_out(json!({"technicians": crew()}), &["Ann/1: T 33:00"], None));
    let refusal = project.edit(&Edit::Mark("T".to_owned(), Mark::Done(time("60:00")))).unwrap_err().to_string();
    assert!(refusal.starts_with("Ann has no shift in which to be at T at 12:00 on day 2."), "{refusal}");
    project.edit(&Edit::Mark("T".to_owned(), Mark::Done(time("34:00")))).unwrap();
    let refusal = project.edit(&technician("Ann", json!({"shifts": shifts([0, 2])}))).unwrap_err().to_string();
    assert!(refusal.starts_with("Ann began T at 09:00 on day 1, and so keeps that shift."), "{refusal}");
}

#[test]
fn adopt_keeps_an_absence_whole_and_merges_rotas_and_continuity() {
    let tasks = json!([{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "D"}]);
    let keys =
        json!({"technicians": crew(), "tasks": tasks, "continuity": [{"tasks": ["A", "B", "C", "D"], "cost": 25}]});
    let mut project = Project::from(handed_out(keys, &["Bob/2: A 57:00"], None));
    project.branch("copy");
    let in_copy = [
        technician("Ann", json!({"off_from": "30:00", "off_until": "48:00"})),
        technician("Bob", json!({"shifts": shifts(0..4)})),
        Edit::RemoveTask("C".to_owned()),
    ];
    project.edit(&Edit::All(in_copy.into())).unwrap();
    project.switch(0);
    let in_main = [
        technician("Ann", json!({"off_from": "50:00"})),
        technician("Bob", json!({"shifts": shifts(1..3)})),
        Edit::RemoveTask("D".to_owned()),
    ];
    project.edit(&Edit::All(in_main.into())).unwrap();
    project.try_adopt(1).unwrap();
    let day = project.scenario().day().keys();
    let [ann, bob] = [0, 1].map(|who| &day["technicians"][who]);
    assert_eq!(
        json!([ann["off_from"], ann["off_until"], bob["shifts"], day["continuity"]]),
        json!(["50:00", null, shifts(1..4), [{"tasks": ["A", "B"], "cost": 25.0}]])
    );
    assert_eq!(lines(&checked(project.scenario())), ["Bob/1: A 57:00"]);
}

#[test]
fn the_next_day_keeps_what_was_told_and_the_time_now() {
    let keys = json!({"technicians": crew(), "tasks": [{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "D"}]});
    let mut project =
        Project::from(handed_out(keys, &["Ann/0: A 09:00", "Ann/1: B 33:00", "Bob/2: C 57:00, D 59:00"], None));
    project.edit(&task("A", json!({"skip": true}))).unwrap();
    project.edit(&task("D", json!({"pin": {"technician": "Ann", "start": "14:00"}}))).unwrap();
    project.edit(&Edit::Mark("B".to_owned(), Mark::Started(time("33:05")))).unwrap();
    let today = project.scenario();
    assert!(today.next_day_warnings().last().unwrap().contains("is off: Ann, A."), "{:?}", today.next_day_warnings());
    let next = Project::from(today.moved_on(today.next_day()));
    let next = read_project(write_project(&next).as_bytes()).unwrap().unwrap();
    assert_eq!(lines(&checked(next.scenario())), ["Ann/0: B 09:05", "Bob/1: C 33:00"]);
    // Bob still thinks that D is his.
    assert_eq!((calls(&next), next.scenario().now()), (vec!["Bob: D".to_owned()], Some(time("09:05"))));
}
