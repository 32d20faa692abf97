//! What is asked, and what each answer gives.

use fieldday::Time;
use fieldday::sheets::Memory;
use serde_json::json;

use super::*;

/// The first task after this answer. With nobody to ask, the error has these words.
fn answered(tasks: &str, error_says: &[&str], choice: &str) -> Value {
    assert_says(&refusal(&[ANN, ("tasks.csv", tasks)]), error_says);
    let mut import = import(&[ANN, ("tasks.csv", tasks)]);
    assert!(import.review().day.is_none());
    answer(&mut import, choice);
    json(&finished(&import))["tasks"][0].clone()
}

#[test]
fn the_end_of_a_window() {
    let (tasks, says) = (one_task("Window from;Window to", "9h;11h"), ["Window to", "latest end", "arrival to"]);
    assert_eq!(answered(&tasks, &says, "The work")["windows"], json!([["09:00", "11:00"]]));
    assert_eq!(answered(&tasks, &says, "The arrival")["start_windows"], json!([["09:00", "11:00"]]));
}

#[test]
fn units_signs_and_priorities() {
    assert_eq!(answered("id,lat,lon,duration\nT,45.7,4.8,1.5", &["under 10", "(hours)"], "Hours")["duration"], "1h30m");
    assert_eq!(answered("id;town;duration;value\nT;Villeurbanne;30;1.250", &["1.250"], "1250")["value"], 1250.0);
    assert_eq!(answered(&one_task("priority", "1"), &["high, or low"], "highest")["value"], 4000.0);
    assert_eq!(answered(&one_task("priority", "P1"), &["high, or low"], "lowest")["value"], 500.0);
}

#[test]
fn two_columns_of_one_name() {
    let task = answered(&one_task("Durée", "45"), &["\"duration\" and \"Durée\""], "Durée");
    assert_eq!((&task["duration"], &task["extra"]), (&json!("45m"), &json!({"duration": "30"})));
}

#[test]
fn zones() {
    let tasks = one_task("due", "2027-03-04T09:00:00Z");
    assert_eq!(answered(&tasks, &["time zone", "09:00:00Z"], "as they are written")["due"], "09:00");
    assert_eq!(answered(&tasks, &["time zone"], "UTC+01:00")["due"], "10:00");
}

#[test]
fn a_promise_or_the_current_plan() {
    let tasks = one_task("Assigned to;Scheduled start", "ann;9:30");
    assert_says(&refusal(&[ANN, ("tasks.csv", &tasks)]), &["fixed technician", "fixed start"]);
    let after = |choice| {
        let mut import = import(&[ANN, ("tasks.csv", &tasks)]);
        (0..2).for_each(|_| answer(&mut import, choice));
        finished(&import)
    };
    assert_eq!(json(&after("promise"))["tasks"][0]["appointment"], json!({"technician": "Ann", "start": "09:30"}));
    let planned = after("current plan");
    assert!(!planned.day.tasks()[0].appointment.is_set());
    assert_eq!(
        (&*planned.origin.own_plan[0].technician, planned.origin.own_plan[0].start),
        ("Ann", Some(Time(34_200)))
    );
}

#[test]
fn the_order_of_a_date_and_the_day_to_plan() {
    let tasks = "id,lat,lon,duration,date\nA,45.7,4.8,30,03/04/2027\nB,45.7,4.8,bad,04/04/2027\nC,45.7,4.8,30,";
    assert_says(&refusal(&[ANN, ("tasks.csv", tasks)]), &["3 April, or 4 March"]);
    let mut import = import(&[ANN, ("tasks.csv", tasks)]);
    answer(&mut import, "4 March");
    choose(&mut import, "2027-03-04");
    let read = finished(&import);
    assert_eq!((read.day.date(), read.day.tasks().len()), (Some("2027-03-04"), 2));
    assert_eq!((read.origin.backlog[0].id.as_deref(), &*read.origin.backlog[0].reason), (Some("B"), "2027-04-04"));

    let settled = one_task("date;due", "03/04/2027;13/04/2027");
    assert_eq!(super::read(&[ANN, ("tasks.csv", &settled)]).day.date(), Some("2027-04-03"));
}

#[test]
fn a_crew_stands_in_for_a_table_of_technicians() {
    let mut import = import(&[("jobs.csv", "town,duration,skills\nVilleurbanne,4h,Gas:2\nBron,3h,\nVilleurbanne,1h,")]);
    let mut crew = import.review().crew.unwrap();
    assert_eq!((crew.count, &*crew.base), (2, "Villeurbanne"));
    (crew.count, crew.end) = (3, "16h".to_owned());
    import.set_crew(crew);
    let who = json!({"id": "Technician 3", "hours": [["08:00", "16:00"]], "start": "Villeurbanne", "end": "Villeurbanne", "skills": {"Gas": 2}});
    assert_eq!(json(&finished(&import))["technicians"][2], who);
}

#[test]
fn answers_are_remembered_for_the_same_headers_in_any_order() {
    let mut first = import(&[ANN, ("monday.csv", "id,lat,lon,effort,priority\nA,45.7,4.8,30,1")]);
    first.set_meaning(0, 3, fieldday::sheets::Meaning::Duration);
    answer(&mut first, "highest");
    let mut memory = Memory::default();
    memory.learn(&first);

    let mut next = import(&[ANN, ("friday.csv", "Effort,id,lat,lon,priority\n45,B,45.7,4.8,2")]);
    Memory::read("[2, \"from a later version\"]").apply(&mut next);
    assert!(next.review().day.is_none());
    Memory::read(&memory.write()).apply(&mut next);
    let task = &json(&finished(&next))["tasks"][0];
    assert_eq!((&task["duration"], &task["value"]), (&json!("45m"), &json!(2000.0)));
}
