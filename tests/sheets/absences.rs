//! Unavailable technicians and tasks.

use serde_json::json;

use super::*;

fn day(crew: (&str, &str), tasks: &str, absences: &str) -> (Value, String) {
    let read = read(&[crew, ("tasks.csv", tasks), ("staff unavailable.csv", absences)]);
    (json(&read), read.warnings.join("\n"))
}

#[test]
fn periods_are_taken_out() {
    let hours =
        |absences: &str| day(ANN, &one_task("date", "2027-03-04"), absences).0["technicians"][0]["hours"].clone();
    let split = json!([["08:00", "09:00"], ["10:00", "15:00"]]);
    assert_eq!(hours("technician,from,to\nAnn,9:00,10:00\nann,15:00,"), split);
    assert_eq!(hours("technician,from,to\nAnn,,"), json!([]));
    assert_eq!(hours("technician,start date,end date\nAnn,2027-03-01,2027-03-04"), json!([]));
    assert_eq!(hours("technician,from,to\nAnn,2027-03-03 14:00,2027-03-04 10:00"), json!([["10:00", "17:00"]]));
    assert_eq!(
        hours("technician,date,from,to\nAnn,2027-03-05,9:00,10:00\nAnn,2027-03-03,,"),
        json!([["08:00", "17:00"]])
    );

    let away = ("jobs unavailable.csv", "id,start,end\nT,9:00,10:00\nT,15:00,18:00");
    assert_eq!(
        json(&read(&[ANN, ("tasks.csv", &one_task("opens;closes", "8h;17h")), away]))["tasks"][0]["windows"],
        split
    );
    let errors =
        refusal(&[ANN, ("tasks.csv", &one_task("", "")), ("absences.csv", "technician,from,to\nBob,9:00,10:00")]);
    assert_says(&errors, &["absences.csv, row 2", "\"Bob\" is not the id of a technician"]);
}

#[test]
fn one_with_a_place_is_an_appointment_of_exactly_its_length() {
    let slow = ("staff.csv", "id,lat,lon,start,end,pace\nAnn,45.76,4.84,8:00,17:00,150");
    let (day, _) = day(slow, &one_task("", ""), "technician,lat,lon,from,to\nAnn,45.7,4.8,13:00,14:00");
    let appointment = json!({
        "id": "Ann unavailable 13:00", "location": "45.7, 4.8", "duration": "40m", "value": 0.0, "required": true,
        "appointment": {"technician": "Ann", "start": "13:00"},
    });
    assert_eq!(day["tasks"][1], appointment);
}

#[test]
fn one_that_a_plan_could_not_hold_is_taken_out_of_the_hours() {
    let with_lunch =
        ("staff.csv", "id,lat,lon,start,end,break,break from,break to\nAnn,45.76,4.84,8:00,17:00,30,13:00,13:15");
    let cases = [
        (ANN, one_task("", ""), "48.85,2.35", "cannot get there and back"),
        (with_lunch, one_task("", ""), "45.7,4.8", "take their break"),
        (ANN, one_task("required;fixed start", "yes;13:15"), "45.7,4.8", "required task"),
    ];
    for (crew, tasks, place, why) in cases {
        let (day, warnings) = day(crew, &tasks, &format!("technician,lat,lon,from,to\nAnn,{place},13:00,14:00"));
        assert_eq!(day["technicians"][0]["hours"], json!([["08:00", "13:00"], ["14:00", "17:00"]]), "{why}");
        assert_eq!(day["tasks"].as_array().unwrap().len(), 1);
        assert_says(&warnings, &[why]);
    }
}

/// Whether Ann's absence at the centre, about 15 minutes off, is a task. If not, it is out of her hours.
fn is_task(crew: &str, tasks: &str, setup: u32, period: &str) -> bool {
    let sites = format!("id,lat,lon,setup\nCentre,45.7,4.8,{setup} min");
    let away = format!("technician,site,from,to\nAnn,Centre,{period}");
    let read = read(&[("crew.csv", crew), ("jobs.csv", tasks), ("sites.csv", &sites), ("absences.csv", &away)]);
    let is_task = read.day.tasks().iter().any(|task| read.day.is_absence(task));
    assert_eq!(read.day.technicians()[0].hours.len(), if is_task { 1 } else { 2 }, "{crew}");
    assert_eq!(read.warnings.concat().contains("taken out of their hours"), !is_task, "{crew}");
    is_task
}

#[test]
fn set_up_commute_and_limits_count_on_the_way_to_an_absence() {
    let cases = [
        ("Max hours", "7", 0, "9:00,16:00", false),
        ("Max hours", "8", 0, "9:00,16:00", true),
        ("Max hours", "8", 40, "9:00,16:00", false),
        ("Max hours;Commute", "7;30 min", 0, "9:00,16:00", true),
        ("", "", 50, "9:00,10:00", false),
        ("Commute", "30 min", 50, "9:00,10:00", true),
        ("Commute", "30 min", 0, "8:05,16:55", true),
        ("Max km", "10", 0, "9:00,10:00", false),
        ("Max driving", "20 min", 0, "9:00,10:00", false),
    ];
    for (headers, cells, setup, period, expected) in cases {
        let is_task = is_task(&crew(headers, [cells, ""]), &tasks("", &[""]), setup, period);
        assert_eq!(is_task, expected, "{headers} {cells} {setup}");
    }
}

#[test]
fn an_absence_is_no_task_where_required_work_would_take_its_place() {
    let north = |start: &str| tasks("Territory;Required;Fixed start", &[&format!("N;yes;{start}")]);
    let zones = |bob| crew("Territory;Max hours", ["N;6", bob]);
    let cases = [("N;6", "9:15", true), ("S;6", "9:15", false), ("S;6", "12:00", true), ("S;6", "15:00", false)];
    for (bob, start, expected) in cases {
        assert_eq!(is_task(&zones(bob), &north(start), 0, "9:00,10:00"), expected, "{bob} {start}");
    }
    let required = tasks("Required", &["yes"; 7]);
    assert!(is_task(&crew("Max hours", ["6", "1"]), &required, 0, "9:00,12:00"));
    assert!(!is_task(&crew("Max hours", ["5", "1"]), &required, 0, "9:00,12:00"));
}
