//! Edits from forms, and the repair that follows.

use fieldday::{Edit, Mark, Project};
use serde_json::json;

use super::{at, on_the_road, routes, set, solve};
use crate::support::day;

fn three_visits() -> Project {
    let bob = json!({"id": "Bob", "fixed_cost": 100});
    let tasks = json!([{"id": "A", "due": "09:10"}, {"id": "B", "location": "b", "due": "10:20"}, {"id": "C", "location": "c"}]);
    let project = on_the_road(json!({"technicians": [{"id": "Ann"}, bob], "tasks": tasks}));
    assert_eq!(routes(project.scenario()), "Ann: A 08:10, B 09:20, C 10:30");
    project
}

fn after(project: &mut Project, edit: Edit) -> String {
    project.edit(&edit).unwrap();
    routes(project.scenario())
}

#[test]
fn visits_that_an_edit_does_not_touch_keep_their_times() {
    let mut project = three_visits();
    assert_eq!(after(&mut project, Edit::RemoveTask("A".into())), "Ann: B 09:20, C 10:30");
    assert_eq!(
        after(&mut project, set("N", json!({"location": "b", "duration": "30m"}))),
        "Ann: N 08:20, B 09:20, C 10:30"
    );
}

#[test]
fn a_task_given_another_time_moves_and_displaces_nobody() {
    let moved = set("A", json!({"appointment": {"start": "14:50"}}));
    assert_eq!(after(&mut three_visits(), moved), "Ann: B 09:20, C 10:30, A 14:50");
}

#[test]
fn the_visits_of_someone_who_is_gone_pass_to_others() {
    let gone = Edit::RemoveTechnician("Ann".into());
    assert_eq!(after(&mut three_visits(), gone), "Bob: A 08:10, B 09:20, C 10:30");
}

#[test]
fn only_a_required_task_displaces_another() {
    let tasks =
        json!([{"id": "cheap", "duration": "3h", "value": 100, "due": "11:10"}, {"id": "dear", "duration": "4h"}]);
    let mut project = on_the_road(json!({"tasks": tasks}));
    let new = set("N", json!({"location": "a", "duration": "2h", "windows": [["08:00", "11:00"]]}));
    assert_eq!(after(&mut project, new), "Ann: cheap 08:10, dear 11:10");
    assert_eq!(after(&mut project, set("N", json!({"required": true}))), "Ann: N 08:10, dear 11:10");
}

#[test]
fn a_wrong_edit_gets_the_errors_of_a_file_and_changes_nothing() {
    let mut project = three_visits();
    let errors = project.edit(&set("A", json!({"due": "09:75", "location": "nowhere"}))).unwrap_err();
    assert_eq!(errors.messages().len(), 2, "{errors}");
    assert!(errors.to_string().contains("task \"A\": due is \"09:75\""), "{errors}");
    let round = json!({"precedences": [{"first": "A", "then": "B"}, {"first": "B", "then": "A"}]});
    assert!(project.edit(&Edit::Day(round)).unwrap_err().to_string().contains("is a loop"));
    for odd in [Edit::Day(json!({"tasks": [1]})), set("A", json!(3)), Edit::RemoveTask("Z".into())] {
        assert!(project.edit(&odd).is_err(), "{odd:?}");
    }
    assert!(!project.can_undo() && project.scenario().is_proven());
}

#[test]
fn a_locked_route_neither_changes_nor_grows() {
    let mut project = three_visits();
    project.edit(&Edit::Lock("Ann".into())).unwrap();
    project.edit(&set("N", json!({"location": "c", "duration": "1h"}))).unwrap();
    solve(&mut project, 30);
    assert_eq!(routes(project.scenario()), "Ann: A 08:10, B 09:20, C 10:30; Bob: N 08:30");
    project.edit(&Edit::Unlock("Ann".into())).unwrap();
    solve(&mut project, 30);
    assert_eq!(project.scenario().plan().routes.len(), 1);
}

#[test]
fn lifting_a_pin_of_a_locked_route_keeps_the_visit_and_the_other_pins() {
    let mut project = three_visits();
    project.edit(&Edit::Lock("Ann".into())).unwrap();
    project.edit(&set("B", json!({"pin": null}))).unwrap();
    assert_eq!(routes(project.scenario()), "Ann: A 08:10, B 09:20, C 10:30");
    let day = project.scenario().day();
    assert_eq!(day.tasks().iter().map(|task| task.pin.is_set()).collect::<Vec<_>>(), [true, false, true]);
    assert!(!day.technicians()[0].locked);
}

#[test]
fn a_place_that_the_matrices_lack_gets_an_estimate_at_their_pace() {
    let file = json!({
        "format": "fieldday/1",
        "locations": [{"id": "home", "x": 0, "y": 0}, {"id": "a", "x": 1, "y": 0}],
        "travel": {"car": {"durations": [[0, 600], [600, 0]]}},
        "technicians": [{"id": "Ann", "start": "home", "hours": [["08:00", "16:00"]]}],
        "tasks": [],
    });
    let mut project = Project::new(day(&file));
    let place = Edit::Location("far".into(), json!({"x": 0, "y": 3}));
    let added = project.edit(&Edit::All(vec![place, set("T", json!({"location": "far", "duration": 60}))])).unwrap();
    assert_eq!(routes(&added.scenario), "Ann: T 08:30");
    assert!(added.warnings[0].contains("\"far\"") && added.scenario.day().locations()[2].estimated_travel);
    assert!(project.edit(&Edit::Location("void".into(), json!({}))).unwrap_err().to_string().contains("\"void\""));
}

#[test]
fn an_overrun_pushes_what_follows_and_lists_whom_to_tell() {
    let mut project = three_visits();
    project.hand_out();
    let overrun = Edit::Mark("A".into(), Mark::Overrun(fieldday::Duration(45 * 60)));
    assert_eq!(
        after(&mut project, Edit::All(vec![Edit::Now(Some(at("09:00"))), overrun])),
        "Ann: A 08:10, B 10:05, C 11:15"
    );
    let calls: Vec<_> = project.scenario().to_tell().iter().map(ToString::to_string).collect();
    assert_eq!(calls, ["B moves from 09:20 to 10:05, with Ann.", "C moves from 10:30 to 11:15, with Ann."]);
    assert!(project.scenario().lift(super::task(project.scenario(), "A")).is_err());
    project.hand_out();
    assert_eq!((project.scenario().to_tell(), project.scenario().issue()), (vec![], 2));
}
