//! The sequences of a dispatcher's day that a single gesture does not show.

use std::sync::Arc;

use fieldday::export::{Format, Issue};
use fieldday::{
    Booking, Duration, Edit, Mark, Origin, Period, Person, Project, Promise, Remedy, Scenario, read_plan, read_project,
    write_project,
};
use serde_json::{Value, json};

use super::{at, on_the_road, routes, set, solve, target, task};
use crate::support::{self, day, road_day};

/// A day on the one road whose plan, written as by `routes`, is handed out. Breaks are at noon.
fn handed_out(mut file: Value, plan: &str) -> Project {
    if file["technicians"].is_null() {
        file["technicians"] = json!([{"id": "Ann"}, {"id": "Bob"}]);
    }
    let route = |route: &str| {
        let (who, visits) = route.split_once(": ").unwrap();
        let visits = visits.split(", ").map(|visit| visit.split_once(' ').unwrap());
        let visits: Vec<_> = visits.map(|(task, start)| json!({"task": task, "start": start})).collect();
        json!({"technician": who, "visits": visits})
    };
    let stated = json!({"routes": plan.split("; ").map(route).collect::<Vec<_>>()}).to_string();
    let scenario = Scenario::from_plan(day(&road_day(file)), &read_plan(stated.as_bytes()).unwrap(), None, Some(30.0));
    assert_eq!(routes(&scenario), plan);
    scenario.into()
}

fn three_visits() -> Project {
    let tasks = json!([{"id": "A"}, {"id": "B", "extra": {"Tel": "555 0102"}}, {"id": "C"}]);
    handed_out(json!({"tasks": tasks}), "Ann: A 08:10, B 09:10, C 10:10")
}

fn edit(project: &mut Project, edit: Edit) -> String {
    project.edit(&edit).unwrap();
    routes(project.scenario())
}

fn mark(project: &mut Project, id: &str, mark: Mark) -> String {
    edit(project, Edit::Mark(id.to_owned(), mark))
}

fn now(project: &mut Project, clock: &str) -> String {
    edit(project, Edit::Now(Some(at(clock))))
}

fn overrun(minutes: i64) -> Mark {
    Mark::Overrun(Duration(60 * minutes))
}

fn off(who: &str, from: &str) -> Edit {
    Edit::Technician(who.to_owned(), json!({"off_from": from}))
}

/// As `Ann: B C; B: B`.
fn calls(project: &Project) -> String {
    support::calls(project).join("; ")
}

fn keys(project: &Project, id: &str) -> Value {
    project.scenario().day().task_keys(task(project.scenario(), id)).into()
}

fn book(project: &mut Project, id: &str, from: &str, to: &str, promise: Promise) {
    let mut booking = Booking::new(id);
    (booking.wanted, booking.promise) = (Some(Period { from: at(from), to: at(to) }), promise);
    if project.scenario().day().find_task(id).is_none() {
        booking.edit = Some(set(id, json!({"name": "Caller", "location": "a", "duration": "1h"})));
    }
    project.accept(&project.scenario().offers(&booking).unwrap()[0].proposal).unwrap();
}

fn ways(project: &Project, id: &str) -> Vec<(Remedy, String)> {
    let (scenario, task) = (project.scenario(), task(project.scenario(), id));
    assert!(scenario.broken_promises().contains(&task));
    scenario.ways_out(task).iter().map(|way| (way.remedy, routes(&way.proposal.scenario))).collect()
}

#[test]
fn small_moves_add_up_whatever_is_marked_in_between() {
    let mut project = three_visits();
    mark(&mut project, "A", overrun(30));
    assert_eq!(calls(&project), "");
    project.hand_out();
    mark(&mut project, "A", overrun(30));
    assert_eq!(calls(&project), "Ann: B C; B: B; C: C");
    project.mark_told(&project.scenario().calls()[1]);
    assert_eq!(calls(&project), "Ann: B C; C: C");
}

#[test]
fn a_visit_goes_back_to_the_time_that_people_know_when_it_can() {
    let mut project = three_visits();
    mark(&mut project, "A", overrun(60));
    assert_eq!(mark(&mut project, "A", Mark::Done(at("09:10"))), "Ann: A 08:10, B 09:10, C 10:10");
    assert_eq!(calls(&project), "");
}

#[test]
fn a_place_an_agreed_time_and_a_promised_technician_are_news() {
    let mut project = three_visits();
    assert_eq!(edit(&mut project, set("C", json!({"location": "b"}))), "Ann: A 08:10, B 09:10, C 10:20");
    assert_eq!((calls(&project), project.scenario().to_tell()[0].place.as_deref()), ("Ann: C; C: C".into(), Some("b")));
    project.undo();
    edit(&mut project, set("C", json!({"extra": {"Street": "2 Mill Lane"}})));
    assert_eq!(project.scenario().to_tell()[0].place.as_deref(), Some("2 Mill Lane"));

    let agreed = json!([{"id": "A", "appointment": {"technician": "Ann", "start": "09:00"}}]);
    for (appointment, due) in [
        (json!({"technician": "Bob", "start": "09:00"}), "Ann: A; Bob: A; A: A"),
        (json!({"technician": "Ann", "start": "09:10"}), "Ann: A; A: A"),
    ] {
        let mut project = handed_out(json!({"tasks": agreed}), "Ann: A 09:00");
        edit(&mut project, set("A", json!({"appointment": appointment})));
        assert_eq!(calls(&project), due);
    }
}

#[test]
fn finding_the_door_of_an_address_is_no_news() {
    let locations = json!([{"id": "home", "x": 0, "y": 0}, {"id": "town", "x": 10, "y": 0, "precision": "town"}]);
    let tasks = json!([{"id": "A", "location": "town", "extra": {"Street": "2 Mill Lane"}}]);
    let mut project = handed_out(json!({"locations": locations, "tasks": tasks}), "Ann: A 09:00");
    let door = Edit::Location("door".into(), json!({"x": 12, "y": 0, "precision": "house"}));
    edit(&mut project, Edit::All(vec![door, set("A", json!({"location": "door"}))]));
    assert_eq!((&keys(&project, "A")["location"], calls(&project)), (&json!("door"), String::new()));
}

#[test]
fn a_cancelled_task_keeps_its_latest_number() {
    let mut project = three_visits();
    edit(&mut project, set("B", json!({"extra": {"Tel": "555 0199"}})));
    edit(&mut project, Edit::RemoveTask("B".into()));
    let call = project.scenario().calls().pop().unwrap();
    assert_eq!((call.person, call.phone), (Person::Customer("B".into()), Some("555 0199".into())));
}

#[test]
fn the_call_to_drop_a_visit_outlasts_its_start_by_someone_else() {
    let mut project = three_visits();
    edit(&mut project, set("C", json!({"pin": {"technician": "Bob"}})));
    mark(&mut project, "C", Mark::Started(at("10:10")));
    assert_eq!(calls(&project), "Ann: C");
}

#[test]
fn started_is_not_done_whatever_the_time() {
    let mut project = three_visits();
    mark(&mut project, "A", Mark::Started(at("08:10")));
    now(&mut project, "15:00");
    assert_eq!(keys(&project, "A")["actual"]["under_way"], true);
    mark(&mut project, "A", Mark::Done(at("09:10")));
    assert_eq!(keys(&project, "A")["actual"], json!({"technician": "Ann", "start": "08:10", "end": "09:10"}));
}

#[test]
fn a_late_report_leaves_what_is_over_alone() {
    let mut project = three_visits();
    now(&mut project, "14:00");
    assert_eq!(mark(&mut project, "A", Mark::Done(at("09:55"))), "Ann: A 08:10, B 09:10, C 10:10");
    solve(&mut project, 5);
    assert_eq!((routes(project.scenario()), calls(&project)), ("Ann: A 08:10, B 09:10, C 10:10".into(), String::new()));
}

#[test]
fn nobody_is_removed_with_their_past_and_no_report_is_edited_away() {
    let mut project = three_visits();
    let morning = Arc::clone(project.scenario().day());
    now(&mut project, "09:30");
    let refusal = project.edit(&Edit::RemoveTechnician("Ann".into())).unwrap_err();
    assert_eq!(refusal.to_string(), "Ann has begun A, and so stays in the day. Mark them as off instead.");
    mark(&mut project, "A", Mark::Done(at("09:10")));
    assert!(
        project.edit(&Edit::RemoveTask("A".into())).is_err()
            && project.edit(&set("A", json!({"location": "b"}))).is_err()
    );
    edit(&mut project, Edit::Replace(morning));
    assert_eq!(keys(&project, "A")["actual"]["end"], "09:10");
}

#[test]
fn the_clock_moves_no_visit_even_on_a_drive_that_a_break_follows() {
    let ann = json!({"id": "Ann", "breaks": [{"duration": "30m", "start_window": ["12:00", "12:00"]}]});
    let tasks = json!([
        {"id": "A", "appointment": {"start": "10:30"}},
        {"id": "B", "location": "c", "windows": [["12:30", "13:30"], ["14:30", "15:30"]]},
    ]);
    let mut project = handed_out(json!({"technicians": [ann], "tasks": tasks}), "Ann: A 10:30, B 12:30");
    for clock in ["11:35", "11:50", "12:05", "12:20", "12:40"] {
        assert_eq!(now(&mut project, clock), "Ann: A 10:30, B 12:30", "at {clock}");
        solve(&mut project, 3);
        assert_eq!(routes(project.scenario()), "Ann: A 10:30, B 12:30", "at {clock}");
    }
}

#[test]
fn a_report_that_is_withdrawn_takes_its_time_with_it_even_after_a_reload() {
    let mut project = three_visits();
    now(&mut project, "08:00");
    mark(&mut project, "C", Mark::Done(at("11:10")));
    let mut project = read_project(write_project(&project).as_bytes()).unwrap().unwrap();
    assert_eq!(project.scenario().now(), Some(at("11:10")));
    mark(&mut project, "C", Mark::Planned);
    assert_eq!(project.scenario().now(), Some(at("08:00")));
}

#[test]
fn adopting_carries_the_changes_of_a_copy_onto_the_present() {
    let mut project = three_visits();
    project.branch("One more");
    edit(&mut project, Edit::Technician("Cy".into(), json!({"start": "home", "hours": [["08:00", "16:00"]]})));
    edit(&mut project, set("C", json!({"pin": {"technician": "Cy"}})));
    edit(
        &mut project,
        set(
            "N",
            json!({"name": "Survey", "location": "a", "duration": "1h", "pin": {"technician": "Bob", "start": "12:00"}}),
        ),
    );
    project.switch(0);
    mark(&mut project, "A", Mark::Done(at("09:10")));
    now(&mut project, "09:30");
    book(&mut project, "N", "14:00", "14:00", Promise::Both);

    let mut project = read_project(write_project(&project).as_bytes()).unwrap().unwrap();
    project.try_adopt(1).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: A 08:10, B 09:10, N 14:00; Bob: N-2 12:00; Cy: C 10:10");
    assert_eq!((project.scenario().now(), &keys(&project, "A")["actual"]["end"]), (Some(at("09:30")), &json!("09:10")));
    assert_eq!(keys(&project, "N")["appointment"], json!({"technician": "Ann", "start": "14:00"}));
}

#[test]
fn a_technician_whom_a_copy_removed_keeps_what_they_have_done_since() {
    let mut project = three_visits();
    project.branch("Without Ann");
    assert_eq!(edit(&mut project, Edit::RemoveTechnician("Ann".into())), "Bob: A 08:10, B 09:10, C 10:10");
    project.switch(0);
    now(&mut project, "09:00");
    let adopted = project.try_adopt(1).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: A 08:10; Bob: B 09:10, C 10:10");
    assert!(adopted.warnings[0].contains("Ann has begun their day"));
}

#[test]
fn a_pin_that_sickness_breaks_can_be_handed_on_or_dropped() {
    let tasks = json!([{"id": "A", "pin": {"technician": "Ann", "start": "10:00"}}]);
    let mut project = handed_out(json!({"tasks": tasks}), "Ann: A 10:00");
    edit(&mut project, off("Ann", "08:00"));
    assert_eq!(ways(&project, "A"), [(Remedy::HandOn, "Bob: A 10:00".into()), (Remedy::Drop, String::new())]);
}

#[test]
fn a_locked_route_that_an_overrun_breaks_can_slide() {
    let mut project = three_visits();
    edit(&mut project, Edit::Lock("Ann".into()));
    assert_eq!(mark(&mut project, "A", overrun(30)), "Ann: A 08:10, C 10:10");
    let moves =
        ["Ann: A 08:10, B 09:40, C 10:40", "Ann: A 08:10, C 10:10, B 11:10"].map(|plan| (Remedy::Move, plan.into()));
    assert_eq!(ways(&project, "B")[0], (Remedy::HandOn, "Ann: A 08:10, C 10:10; Bob: B 09:10".into()));
    assert_eq!(ways(&project, "B")[1..3], moves);
}

#[test]
fn an_emergency_that_nobody_can_reach_in_time_can_be_moved() {
    let mut project = handed_out(json!({"technicians": [{"id": "Ann"}], "tasks": [{"id": "A"}]}), "Ann: A 08:10");
    now(&mut project, "08:50");
    book(&mut project, "N", "08:50", "09:20", Promise::Window);
    mark(&mut project, "A", overrun(60));
    assert_eq!(ways(&project, "N")[0], (Remedy::Move, "Ann: A 08:10, N 10:10".into()));
}

#[test]
fn a_new_booking_replaces_the_old_one_whole() {
    let old = json!({"id": "A", "appointment": {"technician": "Ann"}, "pin": {"start": "09:00"}, "start_windows": [["09:00", "10:00"]]});
    let mut project = handed_out(
        json!({"technicians": [{"id": "Ann", "hours": [["08:00", "12:00"]]}, {"id": "Bob"}], "tasks": [old]}),
        "Ann: A 09:00",
    );
    book(&mut project, "A", "14:00", "15:00", Promise::Start);
    assert_eq!(routes(project.scenario()), "Bob: A 14:00");
    let whole =
        json!({"id": "A", "location": "a", "duration": "1h", "required": true, "appointment": {"start": "14:00"}});
    assert_eq!(keys(&project, "A"), whole);
}

#[test]
fn a_visit_for_two_has_one_place_one_report_and_one_call() {
    let file = json!({"tasks": [{"id": "A"}, {"id": "mate"}], "together": [["A", "mate"]]});
    let mut project = handed_out(file, "Ann: A 08:10; Bob: mate 08:10");
    assert_eq!(edit(&mut project, set("mate", json!({"location": "c"}))), "Ann: A 08:30; Bob: mate 08:30");
    assert_eq!(
        (&keys(&project, "A")["location"], calls(&project)),
        (&json!("c"), "Ann: A; Bob: mate; A: A mate".into())
    );
    mark(&mut project, "mate", Mark::Failed(at("09:00")));
    assert_eq!(
        keys(&project, "A")["actual"],
        json!({"technician": "Ann", "start": "08:30", "end": "09:00", "failed": true})
    );
    edit(&mut project, set("A", json!({"actual": {"technician": "Ann", "start": "08:35", "end": "09:00"}})));
    assert_eq!(keys(&project, "mate")["actual"], json!({"technician": "Bob", "start": "08:35", "end": "09:00"}));
}

#[test]
fn a_helper_who_leaves_early_neither_ends_the_visit_nor_is_held_to_its_end() {
    let tasks = json!([{"id": "A", "duration": "3h"}, {"id": "mate", "duration": "1h"}]);
    let mut project = handed_out(json!({"tasks": tasks, "together": [["A", "mate"]]}), "Ann: A 08:10; Bob: mate 08:10");
    let mut ends_after = |id, report| {
        mark(&mut project, id, report);
        let [long, short] = ["A", "mate"].map(|id| keys(&project, id)["actual"].take());
        json!([long["end"], long["under_way"], short["end"], short["under_way"]])
    };
    assert_eq!(ends_after("mate", Mark::Started(at("08:15"))), json!(["11:15", true, "09:15", true]));
    assert_eq!(ends_after("A", overrun(15)), json!(["11:30", true, "09:30", true]));
    assert_eq!(ends_after("mate", Mark::Done(at("09:20"))), json!(["11:30", true, "09:20", null]));
    assert_eq!(ends_after("A", overrun(30)), json!(["12:00", true, "09:20", null]));
    assert_eq!(ends_after("A", Mark::Done(at("11:50"))), json!(["11:50", null, "09:20", null]));
    assert_eq!(ends_after("mate", Mark::Planned), json!([null, null, null, null]));
    assert_eq!(ends_after("A", Mark::Done(at("11:20"))), json!(["11:20", null, "09:10", null]));
}

#[test]
fn each_task_of_a_started_visit_takes_as_long_as_its_own_technician_needs() {
    let technicians = json!([{"id": "Ann"}, {"id": "Bob", "pace": 150}]);
    let tasks = json!([{"id": "A", "duration": "3h"}, {"id": "mate", "duration": "1h"}]);
    let file = json!({"technicians": technicians, "tasks": tasks, "together": [["A", "mate"]]});
    for reported in ["A", "mate"] {
        let mut project = handed_out(file.clone(), "Ann: A 08:10; Bob: mate 08:10");
        mark(&mut project, reported, Mark::Started(at("08:10")));
        assert_eq!(["A", "mate"].map(|id| keys(&project, id)["actual"]["end"].take()), ["11:10", "09:40"]);
    }
}

#[test]
fn tasks_in_one_town_that_come_to_start_together_get_one_place() {
    let spot = |id, x| json!({"id": id, "x": x, "y": 0, "approximate": true});
    let locations = json!([{"id": "home", "x": 0, "y": 0}, spot("Town #1", 10.0), spot("Town #2", 12.5)]);
    let tasks = json!([{"id": "A", "location": "Town #1"}, {"id": "B", "location": "Town #2"}]);
    let mut project = handed_out(json!({"locations": locations, "tasks": tasks}), "Ann: A 09:00; Bob: B 09:00");
    edit(&mut project, Edit::Day(json!({"together": [["A", "B"]]})));
    assert_eq!(keys(&project, "B")["location"], "Town #1");
}

#[test]
fn relaxing_takes_only_the_link_that_was_broken() {
    let tasks = json!([{"id": "A"}, {"id": "B"}, {"id": "C"}]);
    let links = json!([{"first": "A", "then": "C"}, {"first": "B", "then": "C"}]);
    let mut project = handed_out(json!({"tasks": tasks, "precedences": links}), "Ann: A 08:10, B 09:10, C 10:10");
    edit(&mut project, Edit::Lock("Ann".into()));
    let scenario = project.scenario();
    let refusal = scenario.lift(task(scenario, "C")).unwrap().put(target(scenario, "Bob", Some("09:30"))).unwrap_err();
    let relaxed = refusal.ways_out.iter().find(|way| way.remedy == Remedy::Relax).unwrap();
    assert_eq!(relaxed.summary, "Change the day: let C no longer wait for B.");
    assert_eq!(relaxed.proposal.scenario.day().keys()["precedences"], json!([{"first": "A", "then": "C"}]));
}

#[test]
fn every_broken_rule_is_named() {
    let bob = json!({"id": "Bob", "hours": [["08:00", "12:00"]], "capacity": 0, "max_tasks": 0, "max_km": 1});
    let tasks = json!([{"id": "A", "skills": {"gas": 1}, "load": 1, "windows": [["08:00", "10:00"]]}]);
    let project = on_the_road(json!({"technicians": [{"id": "Ann", "skills": {"gas": 1}}, bob], "tasks": tasks}));
    let scenario = project.scenario();
    let refusal = scenario.lift(task(scenario, "A")).unwrap().put(target(scenario, "Bob", Some("13:00"))).unwrap_err();
    assert_eq!(refusal.reasons.len(), 6, "{refusal}");
}

#[test]
fn a_removed_technician_gets_cancellations_even_once_they_are_told() {
    let ann = json!({"id": "Ann", "breaks": [{"duration": "30m", "start_window": ["12:00", "13:00"]}]});
    let mut project = handed_out(json!({"technicians": [ann, {"id": "Bob"}], "tasks": [{"id": "A"}]}), "Ann: A 08:10");
    edit(&mut project, Edit::RemoveTechnician("Ann".into()));
    for _ in ["before", "after"] {
        let (plan, origin) = (project.scenario().plan(), Origin::default());
        let archive = Issue::new(project.scenario(), &plan, &origin, 0, 0).write(Format::Calendars).bytes;
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(archive)).unwrap();
        let calendar = std::io::read_to_string(archive.by_name("Ann.ics").unwrap()).unwrap();
        assert!(calendar.contains("UID:task-A@") && calendar.contains("UID:break-1-Ann@"), "{calendar}");
        assert_eq!(calendar.matches("STATUS:CANCELLED").count(), 2);
        project.hand_out();
    }
}
