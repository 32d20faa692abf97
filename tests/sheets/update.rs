//! A newer sheet over a day.

use std::sync::Arc;

use fieldday::sheets::Update;
use fieldday::{Edit, Project};
use serde_json::json;

use super::*;

const HEADER: &str = "id,lat,lon,duration,note,after";

#[test]
fn it_takes_what_changed_and_keeps_what_the_planner_did() {
    let tasks =
        format!("{HEADER}\nA,45.7,4.8,30,,\nB,45.7,4.9,30,,A\nC,45.8,4.8,30,,\nD,45.8,4.9,30,,\nE,45.8,4.9,30,,");
    let older = read(&[ANN, ("tasks.csv", &tasks)]);
    let mut project = Project::new(older.day);
    let edits = [
        ("A", json!({"duration": "50m", "pin": {"start": "14:00"}})),
        ("D", json!({"actual": {"technician": "Ann", "start": "08:30", "end": "09:00"}})),
        ("call", json!({"location": "45.7, 4.8", "duration": "10m"})),
    ];
    edits.into_iter().for_each(|(id, keys)| drop(project.edit(&Edit::Task(id.to_owned(), keys)).unwrap()));
    project.edit(&Edit::RemoveTask("E".to_owned())).unwrap();
    let before = project.scenario().clone();

    // The technicians' file is not given again.
    let tasks = format!("{HEADER}\nF,45.6,4.8,30,,\nB,45.72,4.9,45,,F\nA,45.7,4.8,30,dog,\nE,45.8,4.9,30,,");
    let mut newer = import(&[("later.csv", &tasks)]);
    newer.complete(Import::resume(&older.origin).unwrap());
    let update = Update::new(before.day(), &older.origin, before.schedule(), before.now(), finished(&newer));
    assert_eq!([&update.tasks.new, &update.tasks.gone, &update.tasks.kept], [&["F"], &["C"], &["D"]]);
    assert_eq!(
        update.tasks.changed,
        [("A".to_owned(), vec!["extra"]), ("B".to_owned(), vec!["location", "duration", "after"])]
    );
    assert_eq!(update.technicians, Default::default());

    let applied = update.apply(before.day()).unwrap();
    let day: Value = serde_json::from_str(&write_day(&applied.day)).unwrap();
    assert_eq!(applied.day.tasks().iter().map(|task| &*task.id).collect::<Vec<_>>(), ["A", "B", "D", "call", "F"]);
    let first = json!({"id": "A", "location": "45.7, 4.8", "duration": "50m", "pin": {"start": "14:00"}, "extra": {"note": "dog"}});
    assert_eq!((&day["tasks"][0], &day["tasks"][1]["location"]), (&first, &json!("45.72, 4.9")));
    assert_eq!(day["precedences"], json!([{"first": "F", "then": "B"}]));

    project.edit(&Edit::Replace(Arc::new(applied.day))).unwrap();
    let now = project.scenario();
    assert!(Update::new(now.day(), &applied.origin, now.schedule(), now.now(), finished(&newer)).is_empty());
    project.undo();
    assert_eq!((project.scenario().day(), project.scenario().schedule()), (before.day(), before.schedule()));
}
