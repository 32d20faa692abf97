//! Runs, scenarios and the project file.

use std::time::Duration;

use fieldday::{Edit, Judgement, Project, Seat, Settings, read_project, write_project};
use serde_json::json;

use super::{on_the_road, routes, set, solve};

/// Ann has time for one of the two tasks.
fn overloaded() -> Project {
    on_the_road(json!({"tasks": [{"id": "A", "duration": "5h", "value": 2000}, {"id": "B", "duration": "5h"}]}))
}

fn hire(project: &mut Project) {
    project.branch("One more");
    let keys = json!({"start": "home", "end": "home", "hours": [["08:00", "16:00"]], "fixed_cost": 1});
    project.edit(&Edit::Technician("Bob".into(), keys)).unwrap();
}

fn judgement(project: &Project) -> Judgement {
    project.scenarios()[0].1.compare(&project.scenarios()[1].1).judgement
}

#[test]
fn a_message_from_before_an_edit_is_ignored() {
    let mut project = overloaded();
    let revision = project.begin_run();
    let mut solver = project.scenario().solver(Settings::default(), Seat::new(0, 1));
    let messages: Vec<_> = (0..10).flat_map(|_| solver.step(Duration::ZERO, Duration::from_secs(1))).collect();
    project.edit(&set("B", json!({"value": 9000}))).unwrap();
    project.begin_run();
    assert!(!messages.iter().any(|message| project.receive(revision, message)));
    assert_eq!(project.scenario().plan().bound, None);
}

#[test]
fn bounds_say_whether_a_scenario_is_better() {
    let mut project = overloaded();
    hire(&mut project);
    assert_eq!(judgement(&project), Judgement::Unsolved(1));
    solve(&mut project, 30);
    assert_eq!(judgement(&project), Judgement::ProvenBetter(1));
    project.edit(&Edit::Technician("Bob".into(), json!({"fixed_cost": 5000}))).unwrap();
    solve(&mut project, 30);
    assert_eq!(judgement(&project), Judgement::TooCloseToCall);
    project.edit(&Edit::Day(json!({"weights": {"served": 2}}))).unwrap();
    assert_eq!(judgement(&project), Judgement::OtherWeights);
}

#[test]
fn an_adopted_scenario_still_owes_its_calls() {
    let mut project = overloaded();
    hire(&mut project);
    solve(&mut project, 30);
    project.switch(0);
    project.hand_out();
    project.adopt(1);
    assert_eq!((project.scenarios().len(), project.scenario().plan().routes.len()), (1, 2));
    assert!(project.scenario().to_tell().iter().any(|change| change.task == "B" && change.before.is_none()));
    project.undo();
    assert_eq!(project.scenarios().len(), 2);
}

#[test]
fn a_file_edited_by_hand_is_repaired_and_loses_its_bound() {
    let text = write_project(&overloaded());
    let open = |text: &str| read_project(text.as_bytes()).unwrap().unwrap();
    assert!(open(&text).scenario().is_proven());
    let richer = open(&text.replace("2000", "200"));
    assert_eq!((routes(richer.scenario()), richer.scenario().plan().bound), ("Ann: A 08:10".to_owned(), None));
    let later = open(&text.replace("08:00", "09:00"));
    assert_eq!(routes(later.scenario()), "Ann: A 09:10");
    assert_eq!(later.repairs(), ["The plan of “Main plan” broke a rule of its day, and was repaired."]);
    assert!(open(&text).repairs().is_empty());
}

#[test]
fn other_files_are_told_from_damaged_and_newer_projects() {
    let text = write_project(&overloaded());
    let error = |text: &str| read_project(text.as_bytes()).unwrap_err().to_string();
    assert!(error(&text[..text.len() / 2]).contains("damaged"));
    assert!(error(&text.replace("project/1", "project/2")).contains("newer fieldday"));
    assert!(error(&text.replace("5h", "5 fortnights")).starts_with("scenario \"Main plan\""));
    for other in ["", "id,duration", "{\"format\": \"fieldday/1\"}"] {
        assert!(read_project(other.as_bytes()).unwrap().is_none());
    }
}

#[test]
fn a_second_run_keeps_the_bound_of_the_first() {
    let scenario = overloaded().scenario().clone();
    assert_eq!(scenario.solved(&scenario.standing()).plan().bound, Some(1980.0));
}
