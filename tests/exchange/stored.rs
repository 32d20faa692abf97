//! The files of `tests/stored`, which earlier versions wrote.

use fieldday::sheets::{Import, Memory};
use fieldday::{Origin, check, read_day, read_plan, read_project};

use super::{assert_refused, file};

const PROJECT: &str = include_str!("../stored/project-roads-1.json");

#[test]
fn the_first_day_and_plan_still_agree() {
    let day = read_day(include_bytes!("../stored/day-1.json")).unwrap().day;
    let verdict = check(&day, &read_plan(include_bytes!("../stored/plan-1.json")).unwrap());
    assert_eq!((verdict.faults, day.tasks().len()), (vec![], 5));
}

#[test]
fn the_first_project_keeps_its_proof_and_its_sheets() {
    let project = read_project(PROJECT.as_bytes()).unwrap().unwrap();
    assert!(project.scenario().is_proven());
    let origin: Origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    assert_eq!(Import::resume(&origin).unwrap().review().day.unwrap().day.tasks(), project.scenario().day().tasks());
    assert_refused(PROJECT, "a project file, not a day");
}

#[test]
fn the_first_remembered_answers_still_answer() {
    let mut import = Import::new(&[file("jobs.csv", "id,lat,lon,duration,window to\nA,0,0,30,12:00")]).unwrap();
    assert!(import.review().day.is_none());
    Memory::read(include_str!("../stored/answers-1.json")).apply(&mut import);
    assert!(import.review().day.unwrap().day.tasks()[0].start_windows.is_some());
}
