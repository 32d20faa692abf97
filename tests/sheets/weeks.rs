//! Several days: which they are, and on which of them each task may go.

use serde_json::json;

use super::*;

fn week(days: u32, headers: &str, rows: &[&str]) -> Value {
    json(&finished(&for_days(days, ANN.1, &tasks(headers, rows), &[])))
}

/// The days on which each task may start.
fn days_of(day: &Value) -> Vec<Vec<i64>> {
    let hours = |time: &Value| time.as_str().unwrap().split(':').next().unwrap().parse::<i64>().unwrap();
    let days = |task: &Value| {
        let periods = task.get("start_windows").or(task.get("windows")).unwrap().as_array().unwrap();
        periods.iter().flat_map(|it| hours(&it[0]) / 24..=(hours(&it[1]) - 1).max(hours(&it[0])) / 24).collect()
    };
    day["tasks"].as_array().unwrap().iter().map(days).collect()
}

#[test]
fn several_dates_are_planned_together_unless_one_is_picked() {
    let jobs = tasks("date;due", &["2027-03-01;", "2027-03-03;2027-03-20", ";"]);
    let mut sheets = import(&[ANN, ("jobs.csv", &jobs)]);
    let all = finished(&sheets);
    assert_eq!((all.day.date(), all.day.day_count()), (Some("2027-03-01"), 3));
    assert_eq!(each(&json(&all)["tasks"], "windows"), json!([[["00:00", "24:00"]], [["48:00", "72:00"]], null]));
    assert_says(&all.warnings.concat(), &["3 days from 2027-03-01 to 2027-03-03"]);
    assert_eq!(finished(&Import::resume(&all.origin).unwrap()).day, all.day);

    sheets.set_date("2027-03-03");
    let one = json(&finished(&sheets));
    assert_eq!((each(&one["tasks"], "id"), one["tasks"][0]["due"].clone()), (json!(["T2", "T3"]), json!("336:00")));
    assert!(one["technicians"][0].get("shifts").is_none());
}

#[test]
fn more_than_35_days_are_refused() {
    let jobs = tasks("date", &["2027-03-01", "2027-04-05"]);
    assert_says(&refusal(&[ANN, ("jobs.csv", &jobs)]), &["36 days", "at most 35", "--date", "--days"]);
    assert_says(&for_days(36, ANN.1, &jobs, &[]).read().unwrap_err().to_string(), &["\"36\"", "1 to 35"]);
    let read = finished(&for_days(35, ANN.1, &jobs, &[]));
    assert_eq!((read.day.tasks().len(), read.origin.backlog.len()), (1, 1));
}

#[test]
fn a_first_and_a_last_date_under_any_usual_headers() {
    for headers in [
        "First date;Last date",
        "Earliest date;Latest date",
        "Start date;End date",
        "Date from;Date to",
        "From;To",
        "Not before;Not after",
        "Date au plus tôt;Date au plus tard",
        "Du;Au",
        "Date début;Date fin",
    ] {
        let rows = ["2027-03-02;2027-03-04", "2027-02-20;2027-03-02"];
        assert_eq!(days_of(&week(5, headers, &rows)), [vec![1, 2, 3], vec![0, 1]], "{headers}");
        let timed = week(5, &format!("{headers};Opens;Closes"), &["2027-03-02;2027-03-03;9:00;12:00"]);
        assert_eq!(timed["tasks"][0]["windows"], json!([["33:00", "36:00"], ["57:00", "60:00"]]), "{headers}");
    }
    assert_eq!(days_of(&week(5, "Earliest date", &["2027-03-04"])), [[3, 4]]);
    assert_eq!(each(&week(1, "Earliest date", &["2027-02-20", "2027-03-02"])["tasks"], "id"), json!(["T1"]));
}

#[test]
fn times_of_day_hold_on_each_day_of_access() {
    let day = week(7, "Access days;Slot", &["Tue, Thu;AM", "not Mon-Fri;", "any;PM"]);
    assert_eq!(day["tasks"][0]["start_windows"], json!([["24:00", "36:00"], ["72:00", "84:00"]]));
    assert_eq!(days_of(&day)[1..], [vec![5, 6], vec![0, 1, 2, 3, 4, 5, 6]]);
    let listed = week(5, "Opening hours", &["Mon-Tue 9-12, Fri 14:00-16:00"]);
    assert_eq!(listed["tasks"][0]["windows"], json!([["09:00", "12:00"], ["33:00", "36:00"], ["110:00", "112:00"]]));
}

#[test]
fn other_ways_to_name_a_tasks_days() {
    assert_eq!(days_of(&week(3, "No access", &["Mon"])), [[1, 2]]);
    assert_eq!(days_of(&week(3, "Closed on", &["Tue"])), [[0, 2]]);
    assert_eq!(days_of(&week(3, "Visits", &["Mon Wed", "Tue"])), [[0], [2], [1]]);
    let day = week(3, "Agreed date;Complete by", &["2027-03-02;", ";2027-03-03", ";"]);
    assert_eq!(each(&day["tasks"], "required"), json!([true, null, null]));
    assert_eq!(day["tasks"][1]["deadline"]["day"], 2);
    assert_eq!(each(&week(3, "Date", &["any", "TBC"])["tasks"], "windows"), json!([null, null]));
}

#[test]
fn a_row_of_words_and_dates_after_an_empty_one_is_no_header() {
    let rows =
        "J-1,Mrs Patel,Bron,1h,2027-03-01,\n\nJ-2,Mr Okafor,Lyon,1h30,,2027-03-02\nJ-3,Ms Reid,Bron,45 min,2027-03-03,";
    let read = read(&[ANN, ("jobs.csv", &format!("Job No,Customer,Town,Duration,Date,Due\n{rows}"))]);
    assert_eq!((read.day.tasks().len(), read.day.day_count()), (3, 3));
}

#[test]
fn a_due_date_is_a_deadline() {
    let rows = ["2027-03-02;high;", "2027-02-26;low;", "2027-03-03 12:00;;35"];
    let day = week(3, "Due date;Priority;Penalty per day late", &rows);
    let deadline = |day: i32, cost: f64| json!({"day": day, "cost_per_day": cost});
    assert_eq!(each(&day["tasks"], "deadline"), json!([deadline(1, 400.0), deadline(-3, 100.0), deadline(2, 35.0)]));
    assert_eq!(each(&day["tasks"], "due"), json!([null, null, null]));
}

#[test]
fn a_booking_is_required_whatever_can_wait_is_worth() {
    let rows = ["2027-03-02;AM;;low", "2027-03-02;;10:30;low", "2027-03-03;;;low", ";AM;;critical", ";;9:00;"];
    let mut sheets = for_days(3, ANN.1, &tasks("date;slot;fixed start;priority", &rows), &[]);
    let day = json(&finished(&sheets));
    assert_eq!(each(&day["tasks"], "required"), json!([true, true, true, null, null]));
    assert_eq!(day["tasks"][1]["appointment"], json!({"start": "34:30"}));
    assert_eq!(day["tasks"][4]["start_windows"], json!([["09:00", "09:00"], ["33:00", "33:00"], ["57:00", "57:00"]]));
    choose(&mut sheets, "its value alone");
    assert!(finished(&sheets).day.tasks().iter().all(|task| !task.required));
    sheets.set_date("2027-03-02");
    sheets.set_days(1);
    choose(&mut sheets, "2027-03-02");
    assert!(finished(&sheets).day.tasks().iter().all(|task| !task.required));
}

#[test]
fn a_recurring_row_becomes_its_visits() {
    let visits = |days: u32, frequency: &str| days_of(&week(days, "Frequency;Slot", &[&format!("{frequency};AM")]));
    for daily in ["daily", "Tous les jours", "7j/7", "quotidien", "7 days a week"] {
        assert_eq!(visits(3, daily), [[0], [1], [2]], "{daily}");
    }
    for named in ["Mon Wed Fri", "lun, mer, ven", "MWF", "3x per week", "3 fois par semaine", "every Mon/Wed/Fri"] {
        assert_eq!(visits(7, named), [[0], [2], [4]], "{named}");
    }
    for twice in ["twice a week", "2x/week", "deux fois par semaine", "twice weekly", "2"] {
        assert_eq!(visits(14, twice), [[0, 1], [3, 4], [7, 8], [10, 11]], "{twice}");
    }
    assert_eq!(visits(7, "weekly"), [[0, 1, 2, 3, 4]]);
    assert_eq!(visits(7, "Tue or Thu"), [[1, 3]]);
    assert_eq!(visits(2, "twice a week"), [[0, 1]]);
    assert_eq!(visits(3, "one-off"), [[0, 1, 2]]);
    let alternate = week(7, "Frequency;Start date", &["every other day;2027-02-28"]);
    assert_eq!(days_of(&alternate), [[1], [3], [5]]);
    assert_eq!(alternate["tasks"][0]["id"], "T1 (on 2027-03-02)");
    let unread = for_days(3, ANN.1, &tasks("Frequency", &["daily", "now and then"]), &[]).read().unwrap_err();
    assert_says(&unread.to_string(), &["row 3", "now and then", "twice a week"]);
}

#[test]
fn a_grid_of_weekdays_gives_visits_and_their_times() {
    let day = week(7, "Mon;Tue;Wed;Thu", &["x;;x;", ";9:30;;PM"]);
    assert_eq!(days_of(&day), [[0], [2], [1], [3]]);
    assert_eq!(day["tasks"][2]["start_windows"], json!([["33:30", "33:30"]]));
}

#[test]
fn links_and_absences_go_for_each_visit() {
    let jobs = tasks("Visit days;after", &["Mon Wed Fri;", "Wed Fri;T1"]);
    let day = json(&finished(&for_days(5, ANN.1, &jobs, &[("tasks unavailable.csv", "task,date\nT1,2027-03-01")])));
    assert_eq!(each(&day["precedences"], "first"), json!(["T1 (on 2027-03-03)", "T1 (on 2027-03-05)"]));
    assert_eq!(each(&day["precedences"], "then"), json!(["T2 (on 2027-03-03)", "T2 (on 2027-03-05)"]));
    assert_eq!(each(&day["tasks"], "skip"), json!([true, null, null, null, null]));
}

#[test]
fn continuity_is_asked_about_or_stated() {
    let jobs = tasks("Client;Frequency", &["Mrs Abbott;daily", "Mr Bell;once", "Mrs Abbott;Tue"]);
    let mut sheets = for_days(2, ANN.1, &jobs, &[]);
    assert!(finished(&sheets).day.continuity().is_empty());
    choose(&mut sheets, "as few different people");
    let visits = ["T1 (on 2027-03-01)", "T1 (on 2027-03-02)", "T3 (on 2027-03-02)"];
    assert_eq!(json(&finished(&sheets))["continuity"], json!([{"tasks": visits, "cost": 100.0}]));
    let by_setting = for_days(2, ANN.1, &jobs, &[("settings.csv", "setting,value\ncontinuity cost,40")]);
    assert_eq!(json(&finished(&by_setting))["continuity"], json!([{"tasks": visits, "cost": 40.0}]));
    let stated = week(2, "Frequency;Same carer?;known technicians", &["daily;yes;Ann", "daily;no;"]);
    assert_eq!(stated["continuity"], json!([{"tasks": visits[..2], "cost": 100.0, "known": ["Ann"]}]));
}

#[test]
fn a_file_of_answers_names_the_days() {
    let mut sheets = import(&[ANN, ("jobs.csv", &tasks("notes", &[""]))]);
    let answers = files(&[("answers.json", r#"{"answers": {"day": "2027-03-04", "days": 2}}"#)]);
    assert_eq!(sheets.apply_answers(&answers[0]).unwrap(), [""; 0]);
    let day = finished(&sheets).day;
    assert_eq!((day.date(), day.day_count()), (Some("2027-03-04"), 2));
}

#[test]
fn days_need_no_date() {
    let mut sheets = import(&[ANN, ("jobs.csv", &tasks("Access days", &["Tue"]))]);
    sheets.set_days(7);
    let day = json(&finished(&sheets));
    assert_eq!((day.get("date"), days_worked(&day["technicians"][0])), (None, json!([0, 1, 2, 3, 4])));
    assert_eq!(days_of(&day), [[1]]);
}

#[test]
fn the_command_line_takes_the_days() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [ANN, ("jobs.csv", &tasks("date", &["2027-03-02", "2027-03-04"]))] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run = |flags: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_fieldday"));
        command.current_dir(&folder).args(["convert", ANN.0, "jobs.csv"]).args(flags).output().unwrap()
    };
    let days = |flags: &[&str]| {
        let day = fieldday::read_day(&run(flags).stdout).unwrap().day;
        (day.date().unwrap().to_owned(), day.day_count(), day.tasks().len())
    };
    assert_eq!(days(&["--days", "2"]), ("2027-03-02".to_owned(), 2, 1));
    assert_eq!(days(&["--date", "2027-03-01", "--days", "5"]), ("2027-03-01".to_owned(), 5, 2));
    assert_says(&String::from_utf8_lossy(&run(&["--days", "36"]).stderr), &["1 to 35", "--date"]);
}

#[test]
fn an_expiry_beside_a_cost_for_each_day_late_is_the_deadline() {
    for header in ["CP12 expiry", "Next inspection due"] {
        let day = week(3, &format!("{header};Penalty per day"), &["2027-02-24;50"]);
        assert_eq!(day["tasks"][0]["deadline"], json!({"day": -5, "cost_per_day": 50.0}), "{header}");
    }
}

#[test]
fn a_cost_for_each_day_late_is_named_as_unused_without_a_due_date() {
    let read = finished(&for_days(3, ANN.1, &tasks("Penalty per day", &["50"]), &[]));
    assert_says(&read.warnings.concat(), &["not used for planning: \"Penalty per day\""]);
}
