//! The files of `tests/stored`, which earlier versions wrote.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use fieldday::sheets::{Import, Kind, Meaning, Memory, Update};
use fieldday::{Duration, Edit, Mark, Origin, Schedule, check, read_day, read_files, read_plan, read_project};
use serde_json::{Value, json};

use super::{assert_refused, file};
use crate::support::calls;

const PROJECT: &str = include_str!("../stored/project-roads-1.json");

#[test]
fn the_first_day_and_plan_still_agree() {
    let day = read_day(include_bytes!("../stored/day-1.json")).unwrap().day;
    let verdict = check(&day, &read_plan(include_bytes!("../stored/plan-1.json")).unwrap());
    assert_eq!((verdict.faults, day.tasks().len()), (vec![], 5));
}

#[test]
fn every_version_of_answers_and_imports_has_a_sample_that_opens() {
    let version = |stored: &str| serde_json::from_str::<(u64, Value)>(stored).unwrap().0;
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    for version in 1..=version(&Memory::default().write()) {
        let sample = fs::read_to_string(folder.join(format!("answers-{version}.json"))).unwrap();
        assert_ne!(Memory::read(&sample), Memory::default(), "version {version}");
    }

    let import_version = |origin: &Origin| version(json!(origin)["import"].as_str().unwrap());
    let (mut sampled, mut latest) = (BTreeSet::new(), 0);
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let project = read_project(&fs::read(&path).unwrap()).ok().flatten();
        let Some(origin) = project.as_ref().and_then(|project| project.attachment("origin")) else { continue };
        let origin: Origin = serde_json::from_value((**origin).clone()).unwrap();
        if json!(origin)["import"].is_string() {
            let read = Import::resume(&origin).unwrap_or_else(|| panic!("{} does not open", path.display())).review();
            sampled.insert(import_version(&origin));
            latest = import_version(&read.day.unwrap().origin);
        }
    }
    assert!(latest >= 2 && sampled == BTreeSet::from_iter(1..=latest), "{sampled:?} of {latest}");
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

#[test]
fn the_first_project_takes_a_newer_sheet_and_keeps_its_edits() {
    let mut project = read_project(PROJECT.as_bytes()).unwrap().unwrap();
    let origin: Origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    let [first, second] = [0, 1].map(|position| project.scenario().day().tasks()[position].id.clone());
    project.edit(&Edit::Task(second.clone(), json!({"duration": "7m"}))).unwrap();
    let mut newer = Import::resume(&origin).unwrap();
    let table = newer.tables().iter().position(|table| table.kind() == Some(Kind::Tasks)).unwrap();
    newer.mend(table, 0, newer.tables()[table].column(Meaning::Duration).unwrap(), "11 min");
    let own = project.scenario();
    let update = Update::new(own.day(), &origin, own.schedule(), None, newer.read().unwrap());
    assert_eq!((&update.tasks.changed[..], update.changes().len()), (&[(first, vec!["duration"])][..], 1));
    let merged = update.apply(own.day()).unwrap().day;
    assert_eq!([0, 1].map(|position| merged.tasks()[position].duration.0), [660, 420]);
}

#[test]
fn the_second_remembered_answers_still_give_codes_and_meanings() {
    let jobs = file("jobs.csv", "Ref,Client,Town,Mins,Pri,Scaffold,Phone\nB1,Ms Roy,Bron,30,Zulu,10:00,0478 11");
    let mut import =
        Import::new(&[file("staff.csv", "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00"), jobs]).unwrap();
    Memory::read(include_str!("../stored/answers-2.json")).apply(&mut import);
    let day = import.review().day.unwrap().day;
    assert_eq!((day.tasks()[0].value, day.tasks()[0].windows.is_some()), (500.0, true));
}

#[test]
fn a_project_keeps_the_newer_sheets_that_its_scenario_took() {
    let project = read_project(include_bytes!("../stored/project-sheets-2.json")).unwrap().unwrap();
    let origin: Origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    let read = Import::resume(&origin).unwrap().review().day.unwrap().day;
    assert_eq!((read.tasks(), read.tasks()[0].duration.0), (project.scenario().day().tasks(), 2400));
}

#[test]
fn a_project_keeps_the_doors_of_its_addresses_without_the_extract() {
    let project = read_project(include_bytes!("../stored/project-addresses-1.json")).unwrap().unwrap();
    let origin: Origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    let review = Import::resume(&origin).unwrap().review();
    assert_eq!(review.addresses.iter().map(|it| it.candidates.len()).sum::<usize>(), 5);
    assert_eq!(review.day.unwrap().day.locations(), project.scenario().day().locations());
}

#[test]
fn a_next_day_keeps_its_identity_and_its_carried_task_through_a_sheet() {
    let project = read_project(include_bytes!("../stored/project-next-day-1.json")).unwrap().unwrap();
    let origin: Origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    let crew = file("staff.csv", "id,lat,lon,start,end\nt1,45.76,4.84,8:00,17:00");
    let sheets = read_files(&[crew, file("jobs.csv", "id,lat,lon,duration\nA,45.77,4.85,30\nD,45.7,4.8,30")]).unwrap();
    let day = project.scenario().day();
    let merged = Update::new(day, &origin, &Schedule::default(), None, sheets).apply(day).unwrap().day;
    assert_eq!(Vec::from_iter(merged.tasks().iter().map(|task| &task.id)), ["B", "D"]);
    assert!(merged.identity().is_some() && merged.identity() == day.identity());
}

#[test]
fn a_first_project_saved_during_the_day_keeps_its_hand_out_and_its_started_visit() {
    let mut project = read_project(include_bytes!("../stored/project-started-1.json")).unwrap().unwrap();
    assert_eq!(calls(&project), ["Ann: B", "B: B"]);
    assert_eq!(project.scenario().calls()[1].phone.as_deref(), Some("555 0102"));
    assert!(project.scenario().day().tasks()[0].actual.unwrap().under_way);
    project.try_adopt(1).unwrap();
    assert_eq!(calls(&project), ["Ann: B", "Bob: C", "B: B", "C: C"]);
}

#[test]
fn a_project_keeps_what_each_person_heard_and_what_its_copy_changed() {
    let mut project = read_project(include_bytes!("../stored/project-ledger-1.json")).unwrap().unwrap();
    assert_eq!(calls(&project), [""; 0]);
    // Ann heard that B is at 10:15, and its customer that it is at 10:45.
    project.edit(&Edit::Mark("A".to_owned(), Mark::Overrun(Duration(300)))).unwrap();
    assert_eq!(calls(&project), ["Ann: B"]);
    project.try_adopt(2).unwrap();
    assert_eq!(calls(&project), ["Ann: B", "Bob: C", "C: C"]);
}

#[test]
fn the_first_week_agrees_with_its_plan_and_its_project_goes_on() {
    let stored = |name| fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)).unwrap();
    let day = read_day(&stored("day-week-1.json")).unwrap().day;
    let verdict = check(&day, &read_plan(&stored("plan-week-1.json")).unwrap());
    assert_eq!((verdict.faults, day.day_count(), day.continuity()[0].known.len()), (vec![], 3, 1));

    let mut project = read_project(&stored("project-week-1.json")).unwrap().unwrap();
    let week = project.scenario();
    assert_eq!((&**week.day(), week.is_proven(), week.days_handed_out()), (&day, true, 2));
    assert_eq!(week.plan().objective, verdict.objective);
    assert_eq!(calls(&project), ["Ann: C", "Bob: C"]);
    project.try_adopt(1).unwrap();
    assert_eq!(project.scenario().day().day_count(), 4);
}
