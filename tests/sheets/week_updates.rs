//! Several days: a newer sheet, and sheets that join a week that was rolled.

use fieldday::sheets::{Update, carry_over, join_next_day};
use fieldday::{Day, Origin, Scenario, Schedule};
use serde_json::json;

use super::*;

const ROTA: &str = "id,lat,lon,Mon,Tue,Wed,Thu,Fri\nAnn,45.76,4.84,8-16,8-16,8-16,8-16,8-16";

fn edited(read: &ReadDay, edit: impl FnOnce(&mut Value)) -> Day {
    let mut file = json(read);
    edit(&mut file);
    fieldday::read_day(file.to_string().as_bytes()).unwrap().day
}

fn update(day: &Day, older: &ReadDay, crew: &str, jobs: &str) -> Update {
    let mut newer = import(&[("crew.csv", crew), ("jobs.csv", jobs)]);
    newer.complete(Import::resume(&older.origin).unwrap());
    Update::new(day, &older.origin, &Schedule::default(), None, finished(&newer))
}

#[test]
fn a_newer_sheet_is_read_for_the_same_days_and_merged_shift_by_shift() {
    let jobs = tasks("date;due;status", &["2027-03-01;;open", "2027-03-05;;open", ";2027-03-03;open"]);
    let older = read(&[("crew.csv", ROTA), ("jobs.csv", &jobs)]);
    let day = edited(&older, |file| file["technicians"][0]["shifts"][1]["hours"] = json!([["10:00", "14:00"]]));
    let newer_jobs = jobs.replacen("open", "done", 1).replace("2027-03-03", "2027-03-04").replace("03-05", "03-02");
    let update =
        update(&day, &older, &ROTA.replace("8-16,8-16,8-16,8-16,8-16", "8-16,8-16,8-16,OFF,8-16"), &newer_jobs);
    let said: Vec<String> = update.changes().iter().map(|it| format!("{}: {} > {}", it.what, it.old, it.new)).collect();
    assert!(update.is_related() && update.changes().iter().all(|change| change.is_taken));
    assert_says(
        &said.join("\n"),
        &[
            "shift of 2027-03-04: as usual > off",
            "2027-03-05 00:00-24:00 > 2027-03-02 00:00-24:00",
            "> 2027-03-04, then 200 a day",
        ],
    );
    let merged = json(&update.apply(&day).unwrap());
    let shifts = json!([{"day": 0}, {"day": 1, "hours": [["10:00", "14:00"]]}, {"day": 2}, {"day": 4}]);
    assert_eq!((&merged["date"], &merged["technicians"][0]["shifts"]), (&json!("2027-03-01"), &shifts));
    assert_eq!(each(&merged["tasks"], "id"), json!(["T2", "T3"]));
}

#[test]
fn the_sheet_of_another_week_is_no_update() {
    let jobs = tasks("date", &["2027-03-01", "2027-03-02"]);
    let older = read(&[("crew.csv", ROTA), ("jobs.csv", &jobs)]);
    let update = update(&older.day, &older, ROTA, &jobs.replace("03-01", "03-08").replace("03-02", "03-09"));
    assert_eq!((update.is_related(), update.newer().day.date()), (false, Some("2027-03-08")));
}

#[test]
fn recurring_rows_without_ids_keep_their_visits() {
    let (header, abbott, bell) =
        ("Client;lat;lon;duration;Frequency;Continuity", "Abbott;45.7;4.8;30;daily;yes", "Bell;45.8;4.9;30;Tue;no");
    let older = finished(&for_days(3, ROTA, &[header, abbott, bell].join("\n"), &[]));
    let newer = [header, "Cole;45.6;4.7;30;Mon;no", bell, &abbott.replace("daily", "Mon Wed")].join("\n");
    let update = update(&older.day, &older, ROTA, &newer);
    assert_eq!(
        (&*update.tasks.new, &*update.tasks.gone),
        (&["3 (on 2027-03-01)".to_owned()][..], &["1 (on 2027-03-02)".to_owned()][..])
    );
    let merged = json(&update.apply(&older.day).unwrap());
    assert_eq!(each(&merged["continuity"], "tasks"), json!([["1 (on 2027-03-01)", "1 (on 2027-03-03)"]]));
}

#[test]
fn the_next_day_moves_the_sheets_on_and_keeps_the_planners_shift() {
    let jobs = tasks("Frequency;due;Continuity", &["daily;;yes", ";2027-03-03;"]);
    let sheets = finished(&for_days(3, ROTA, &jobs, &[]));
    let today = edited(&sheets, |file| file["technicians"][0]["shifts"][2]["hours"] = json!([["10:00", "14:00"]]));
    let carried = carry_over(&today, &sheets.origin, Scenario::new(today.clone()).next_day());
    let joined = join_next_day(&carried, finished(&Import::resume_for_next_day(&carried).unwrap())).unwrap();
    let next = json(&joined);
    let shifts = json!([{"day": 0}, {"day": 1, "hours": [["10:00", "14:00"]]}, {"day": 2}]);
    assert_eq!((&next["date"], &next["technicians"][0]["shifts"]), (&json!("2027-03-02"), &shifts));
    let task = |id: &str| next["tasks"].as_array().unwrap().iter().find(|task| task["id"] == id).unwrap().clone();
    assert_eq!(task("T1 (on 2027-03-04)")["windows"], json!([["48:00", "72:00"]]));
    assert_eq!(task("T2")["deadline"]["day"], 1);
    assert_eq!(next["continuity"].as_array().unwrap().len(), 1);
    assert!(!joined.warnings.concat().contains("stays"), "{:?}", joined.warnings);
}

#[test]
fn new_rows_join_a_rolled_week_and_borrow_its_shifts() {
    for days in [2, 4] {
        let today = finished(&for_days(days, ROTA, &tasks("due", &["2027-03-03"]), &[])).day;
        let carried = carry_over(&today, &Origin::default(), Scenario::new(today.clone()).next_day());
        let mut sheets = import(&[("more.csv", "id,lat,lon,duration,due\nN,45.7,4.8,30,2027-03-04")]);
        sheets.follow(&carried.day, &carried.origin);
        let next = json(&join_next_day(&carried, finished(&sheets)).unwrap());
        assert_eq!(next["technicians"], json(&carried)["technicians"]);
        assert_eq!(each(&each(&next["tasks"], "deadline"), "day"), json!([1, 2]));
    }
}

#[test]
fn the_rows_of_a_day_that_is_over_are_not_called_backlog() {
    let sheets = read(&[("crew.csv", ROTA), ("jobs.csv", &tasks("date", &["2027-03-01", "2027-03-03"]))]);
    let carried = carry_over(&sheets.day, &sheets.origin, Scenario::new(sheets.day.clone()).next_day());
    let joined = join_next_day(&carried, finished(&Import::resume_for_next_day(&carried).unwrap())).unwrap();
    assert_says(&joined.warnings.concat(), &["1 task is dated before the first day"]);
    assert!(!joined.warnings.concat().contains("backlog"), "{:?}", joined.warnings);
}

#[test]
fn a_workbook_warns_of_the_break_of_someone_who_is_absent_throughout() {
    let sheets = finished(&for_days(3, &crew("note", ["", ""]), &tasks("due", &[""]), &[]));
    let day = edited(&sheets, |file| {
        file["technicians"][1]["shifts"] = json!([]);
        file["technicians"][1]["breaks"] = json!([{"duration": "30m", "start_window": ["12:00", "13:00"]}]);
    });
    assert_says(&fieldday::export::day_workbook(&day).warnings.concat(), &["\"breaks\"", "\"Bob\""]);
}
