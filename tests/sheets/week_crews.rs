//! Several days: rotas, leave, and the hours of a week.

use serde_json::json;

use super::*;

fn week(days: u32, crew: &str, more: &[(&str, &str)]) -> Value {
    json(&finished(&for_days(days, crew, &tasks("notes", &[""]), more)))
}

fn ann(days: u32, crew: &str, more: &[(&str, &str)]) -> Value {
    week(days, crew, more)["technicians"][0].clone()
}

#[test]
fn every_layout_of_a_rota_gives_the_same_shifts() {
    let home = "id,lat,lon\nAnn,45.76,4.84";
    let rows = "name,date,start,end\nAnn,2027-03-01,8:00,16:00\nAnn,2027-03-02,8:00,16:00\nAnn,2027-03-04,8:00,12:00";
    let layouts: [(&str, &[(&str, &str)]); 7] = [
        ("id,lat,lon,Mon,Tue,Wed,Thu,Fri\nAnn,45.76,4.84,8-16,08:00-16:00,OFF,8-12,", &[]),
        ("id;lat;lon;Lundi;Mardi;Mercredi;Jeudi\nAnn;45,76;4,84;8h-16h;8h-16h;Repos;8h-12h", &[]),
        ("id,lat,lon,Mon 1 Mar,Tue 2 Mar,Wed 3 Mar,Thu 4 Mar\nAnn,45.76,4.84,8-16,8-16,A/L,8-12", &[]),
        ("id,lat,lon,hours\nAnn,45.76,4.84,Mon-Tue 8-16; Thu 8-12", &[]),
        ("id,lat,lon,days,start,end\nAnn,45.76,4.84,Mon-Tue,8:00,16:00\nAnn,45.76,4.84,Thu,8:00,12:00", &[]),
        (&rows.replace("name", "name,lat,lon").replace("Ann", "Ann,45.76,4.84"), &[]),
        (home, &[("rota.csv", rows)]),
    ];
    for (crew, more) in layouts {
        let who = ann(7, crew, more);
        let shifts = json!([{"day": 0}, {"day": 1}, {"day": 3, "hours": [["08:00", "12:00"]]}]);
        assert_eq!((&who["hours"], &who["shifts"]), (&json!([["08:00", "16:00"]]), &shifts), "{crew}");
    }
}

#[test]
fn an_empty_cell_is_a_usual_day_unless_the_rota_has_ticks() {
    let days = |cells: [&str; 2]| days_worked(&ann(3, &crew("Mon;Tue;Wed", cells), &[]));
    assert_eq!(days(["OFF;;8-12", ";;"]), json!([1, 2]));
    assert_eq!(days(["x;;x", "x;;"]), json!([0, 2]));
}

#[test]
fn a_date_without_a_year_is_the_nearest() {
    let jobs = format!("Week commencing 28 December 2026\n{}", tasks("due", &["2027-01-20"]));
    let mut sheets = import(&[("crew.csv", &crew("Holiday", ["29-30 December | 1 January", ""])), ("jobs.csv", &jobs)]);
    sheets.set_days(5);
    assert_eq!(days_worked(&json(&finished(&sheets))["technicians"][0]), json!([0, 3]));
}

#[test]
fn weekends_are_worked_only_where_a_task_is_dated_on_them() {
    let free = finished(&for_days(7, ANN.1, &tasks("notes", &[""]), &[]));
    assert_eq!(days_worked(&json(&free)["technicians"][0]), json!([0, 1, 2, 3, 4]));
    assert_says(&free.warnings.concat(), &["Saturday and Sunday are not worked"]);
    let dated = finished(&for_days(7, ANN.1, &tasks("date", &["2027-03-06"]), &[]));
    assert_eq!(days_worked(&json(&dated)["technicians"][0]), json!([0, 1, 2, 3, 4, 5]));
    assert_says(&dated.warnings.concat(), &["Saturday and Sunday are worked only", "2027-03-06"]);
}

#[test]
fn leave_has_a_first_and_a_last_day() {
    let left = json!([0, 3, 4]);
    assert_eq!(days_worked(&ann(5, &crew("Leave from;Leave to", ["2027-03-02;2027-03-03", ";"]), &[])), left);
    assert_eq!(days_worked(&ann(5, &crew("Holiday", ["2-3 March", ""]), &[])), left);
    for headers in ["Name,First day,Last day", "Technicien,Du,Au", "Engineer,From,To"] {
        let leave = format!("{headers}\nAnn,2027-03-02,2027-03-03");
        assert_eq!(days_worked(&ann(5, ANN.1, &[("leave.csv", &leave)])), left, "{headers}");
    }
    let sick = ann(5, &crew("off from;off until", ["2027-03-02 14:00;2027-03-03", ";"]), &[]);
    assert_eq!((&sick["off_from"], &sick["off_until"]), (&json!("38:00"), &json!("72:00")));
}

#[test]
fn an_absence_is_on_its_day_and_a_short_day_has_no_lunch() {
    let away = "technician,date,from,to,lat,lon\nAnn,2027-03-02,11:00,17:00,,\nAnn,2027-03-03,9:00,10:00,45.77,4.85";
    let day = week(3, &crew("lunch", ["12:00-12:30", ""]), &[("absences.csv", away)]);
    let shifts = json!([{"day": 0}, {"day": 1, "hours": [["08:00", "11:00"]]}, {"day": 2}]);
    assert_eq!(day["technicians"][0]["shifts"], shifts);
    assert_eq!(day["technicians"][0]["breaks"].as_array().unwrap().len(), 1);
    assert_eq!(day["tasks"][1]["id"], "Ann unavailable 2027-03-03 09:00");
    assert_eq!(day["tasks"][1]["appointment"], json!({"technician": "Ann", "start": "57:00"}));
}

#[test]
fn a_night_shift_ends_on_the_next_day() {
    let nights = "id,lat,lon,Mon,Tue,Wed\nAnn,45.76,4.84,22:00-06:00,22:00-06:00,OFF";
    let jobs =
        tasks("date;fixed start;opening hours", &["2027-03-03;02:00;", "2027-03-02;;01:00-09:00", ";;01:00-03:00"]);
    let day = json(&finished(&for_days(2, nights, &jobs, &[])));
    assert_eq!(day["technicians"][0]["hours"], json!([["22:00", "30:00"]]));
    assert_eq!(day["tasks"][0]["appointment"]["start"], "50:00");
    assert_eq!(day["tasks"][1]["windows"], json!([["25:00", "33:00"]]));
    assert_eq!(day["tasks"][2]["windows"], json!([["01:00", "03:00"], ["25:00", "27:00"], ["49:00", "51:00"]]));
    let tired = for_days(3, &nights.replace("OFF", "05:00-13:00"), &jobs, &[]).read().unwrap_err();
    assert_says(&tired.to_string(), &["Ann", "2027-03-02 runs into that of 2027-03-03"]);
}

#[test]
fn the_hours_of_a_week_are_scaled_for_leave_and_for_part_weeks() {
    let headers = "Hourly rate;Contracted hours;Max hours per week;Leave";
    let day = week(9, &crew(headers, ["20;37.5;45;2027-03-02", "20;20;;"]), &[]);
    let weeks =
        |first: &str, second: &str| json!([{"days": [0, 4], "duration": first}, {"days": [7, 8], "duration": second}]);
    assert_eq!(each(&day["technicians"], "contracted"), json!([weeks("30h", "15h"), weeks("20h", "8h")]));
    assert_eq!(each(&day["technicians"], "max_total_duty"), json!([weeks("36h", "18h"), null]));

    let rota = "id,lat,lon,Hours per week,Mon,Tue,Wed,Thu,Fri\nAnn,45.76,4.84,28,8-16,8-16,Holiday,8-16,OFF";
    assert_eq!(ann(7, rota, &[])["max_total_duty"], json!([{"days": [0, 3], "duration": "21h"}]));
    assert!(ann(1, rota, &[]).get("max_total_duty").is_none());
}

#[test]
fn a_week_reads_back_from_its_workbook() {
    let mut week = json!({
        "format": "fieldday/1", "date": "2027-03-01",
        "locations": [{"id": "a", "lat": 45.7, "lon": 4.8}, {"id": "b", "lat": 45.8, "lon": 4.9}],
        "technicians": [
            {"id": "Ann", "hours": [["08:00", "17:00"]], "start": "a", "end": "a", "cost_per_hour": 20, "contracted": "30h",
             "breaks": [{"duration": "30m", "start_window": ["12:00", "13:00"]}], "fixed_cost": 10,
             "max_total_duty": [{"days": [0, 2], "duration": "20h"}, {"days": [3, 9], "duration": "25h30m"}],
             "off_from": "38:00", "off_until": "72:00",
             "shifts": [{"day": 0}, {"day": 1, "hours": [["06:00", "10:00"]], "start": "b", "fixed_cost": 0},
                        {"day": 1, "hours": [["22:00", "30:00"]], "breaks": [{"duration": "20m", "start_window": ["25:00", "26:00"]}]},
                        {"day": 5, "overtime": {"after": "16:00", "cost_per_minute": 0.5}, "territories": {"North": 5}}]},
            {"id": "Bob", "hours": [["09:00", "12:00"], ["13:00", "15:00"]]},
            {"id": "Cy", "hours": [["09:00", "12:00"]], "shifts": []}
        ],
        "tasks": [
            {"id": "any", "location": "b", "duration": "1h", "deadline": {"day": -2, "cost_per_day": 50}, "territory": "North"},
            {"id": "daily", "location": "b", "duration": "1h", "due": "35:00",
             "windows": [["02:00", "04:00"], ["09:00", "12:00"], ["33:00", "36:00"], ["57:00", "60:00"]]},
            {"id": "long", "location": "a", "duration": "1h", "start_windows": [["20:00", "200:00"]]},
            {"id": "booked", "location": "a", "duration": "1h", "appointment": {"start": "130:00"}},
            {"id": "never", "location": "a", "duration": "1h", "windows": [], "pin": {"technician": "Ann", "start": "09:00"}}
        ],
        "continuity": [{"tasks": ["long", "any"], "cost": 25, "known": ["Bob"]}]
    });
    let warnings = |week: &Value| {
        fieldday::export::day_workbook(&fieldday::read_day(week.to_string().as_bytes()).unwrap().day).warnings
    };
    assert_eq!(warnings(&week), [""; 0]);
    week.as_object_mut().unwrap().remove("date");
    assert_eq!(warnings(&week), ["the days have no date, so the workbook counts them from 1 Jun, with no year."]);
    week["continuity"].as_array_mut().unwrap().push(json!({"tasks": ["any", "booked"], "cost": 5}));
    assert_says(&warnings(&week).concat(), &["could not hold the day's \"continuity\""]);
}

#[test]
fn days_worked_are_not_a_workers_name() {
    for header in ["Days worked", "Worked days"] {
        let day = json(&finished(&for_days(5, &crew(header, ["Mon-Wed", "Thu-Fri"]), &tasks("due", &[""]), &[])));
        assert_eq!(days_worked(&day["technicians"][0]), json!([0, 1, 2]), "{header}");
    }
}
