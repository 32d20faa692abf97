//! Exports of several days, whole and by day.

use std::collections::BTreeMap;

use calamine::{Data, DataType};
use fieldday::export::{Export, Format, Issue, day_to_export};
use fieldday::{Origin, Project, Scenario, TechnicianIndex, read_plan};
use serde_json::{Value, json};

use super::plans::{rows, text};
use crate::support;

const ANN: TechnicianIndex = TechnicianIndex(0);

/// From Monday 1 March. Ann works three days, listed out of order, and sets out from the mill on Wednesday. Bob works
/// Tuesday night. Each task is pinned, but for one that nobody can do and that could only go on Wednesday.
fn week() -> Value {
    let task = |id, who, start: &str| {
        let pin = json!({"technician": who, "start": format!("2027-03-{start}")});
        json!({"id": id, "location": "farm", "duration": "1h", "pin": pin})
    };
    let mut week = json!({
        "format": "fieldday/1", "date": "2027-03-01", "currency": "GBP", "weights": {"travel": 0, "lateness": 0},
        "locations": [
            {"id": "depot", "lat": 52.0, "lon": -1.0}, {"id": "farm", "lat": 52.1, "lon": -1.0},
            {"id": "mill", "name": "Mill", "lat": 52.2, "lon": -1.0},
        ],
        "travel": {"car": {"durations": [[0, 900, 900], [900, 0, 900], [900, 900, 0]]}},
        "technicians": [
            {"id": "Ann", "start": "depot", "end": "depot", "hours": [["08:00", "17:00"]], "cost_per_hour": 20,
             "contracted": "10h", "breaks": [{"duration": "30m", "start_window": ["12:00", "12:00"]}],
             "shifts": [{"day": 2, "start": "mill"}, {"day": 0}, {"day": 1}]},
            {"id": "Bob", "start": "depot", "end": "depot", "hours": [["22:00", "30:00"]], "cost_per_hour": 10,
             "shifts": [{"day": 1}]},
        ],
        "tasks": [
            task("mon", "Ann", "01T09:00"), task("tue", "Ann", "02T09:00"), task("wed", "Ann", "03T09:00"),
            task("night", "Bob", "03T01:30"),
            {"id": "never", "location": "farm", "duration": "1h", "skills": {"magic": 1},
             "windows": [["2027-03-03T08:00", "2027-03-03T17:00"]], "deadline": {"day": 2, "cost_per_day": 1}},
        ],
        "continuity": [{"tasks": ["mon", "tue", "night", "never"], "cost": 8}],
    });
    week["tasks"][1]["windows"] = json!([["2027-03-01T00:00", "2027-03-04T00:00"]]);
    week["tasks"][1]["due"] = json!("2027-03-03T12:00");
    week["tasks"][2]["deadline"] = json!({"day": 0, "cost_per_day": 5});
    week["tasks"][3]["start_windows"] = json!([["2027-03-02T23:00", "2027-03-03T02:00"]]);
    week
}

/// A version of the week, going on from the plan that was handed out for the first.
fn planned(week: &Value) -> Scenario {
    let route = |who, shift, task, start, breaks: &[&str]| {
        let breaks: Vec<Value> = breaks.iter().map(|start| json!({"start": start})).collect();
        json!({"technician": who, "shift": shift, "visits": [{"task": task, "start": start}], "breaks": breaks})
    };
    let plan = json!({"routes": [
        route("Ann", 0, "wed", "57:00", &["60:00"]), route("Ann", 1, "mon", "09:00", &["12:00"]),
        route("Ann", 2, "tue", "33:00", &["36:00"]), route("Bob", 0, "night", "49:30", &[]),
    ]});
    Scenario::from_plan(support::day(week), &read_plan(plan.to_string().as_bytes()).unwrap(), None, None)
}

/// Tuesday's visit has moved to Wednesday.
fn moved() -> Scenario {
    let mut week = week();
    week["tasks"][1]["pin"]["start"] = json!("2027-03-03T10:30");
    planned(&week)
}

fn export(scenario: &Scenario, format: Format, choose: impl Fn(Issue) -> Issue) -> Export {
    choose(Issue::new(scenario, &scenario.plan(), &Origin::default(), 0, 0)).write(format)
}

/// The rows of a sheet under these headers, as a reader sees them.
fn table(workbook: &Export, sheet: &str, headers: &[&str]) -> Vec<String> {
    let rows = rows(workbook, sheet);
    let at = |header: &&str| rows[0].iter().position(|cell| cell == *header).unwrap_or_else(|| panic!("no {header}"));
    let shown = |cell: &Data| match cell {
        Data::DateTime(time) if time.as_f64() < 1.0 => {
            fieldday::Time((time.as_f64() * 86_400.0).round() as i64).to_string()
        }
        Data::DateTime(date) => format!("March {}", date.as_f64() - 46_446.0),
        Data::Empty => "-".to_owned(),
        _ => cell.as_string().unwrap(),
    };
    rows[1..].iter().map(|row| headers.iter().map(|it| shown(&row[at(it)])).collect::<Vec<_>>().join(" | ")).collect()
}

/// The start of each event of a calendar by its id, or `cancelled`.
fn events(scenario: &Scenario, choose: impl Fn(Issue) -> Issue) -> BTreeMap<String, String> {
    let calendar = text(export(scenario, Format::Calendar, choose)).replace("\r\n ", "");
    let mut all = BTreeMap::new();
    for event in calendar.split("BEGIN:VEVENT").skip(1) {
        let value = |key| event.lines().find_map(|line| line.strip_prefix(key)).unwrap().to_owned();
        let state = if event.contains("STATUS:CANCELLED") { "cancelled".to_owned() } else { value("DTSTART:") };
        assert_eq!(all.insert(value("UID:"), state), None, "{calendar}");
    }
    all
}

fn listed(events: &BTreeMap<String, String>) -> Vec<String> {
    events.iter().map(|(id, state)| format!("{} {state}", id.trim_end_matches("@2027-03-01.fieldday"))).collect()
}

#[track_caller]
fn assert_pages(export: Export, expected: &[&[&str]]) {
    let html = text(export).replace('\u{A0}', " ");
    let pages: Vec<&str> = html.split("<section").skip(1).collect();
    assert_eq!(pages.len(), expected.len(), "{pages:#?}");
    for (page, all) in pages.iter().zip(expected) {
        all.iter().for_each(|words| assert!(page.contains(words), "{words}: {page}"));
    }
}

#[test]
fn each_shift_has_a_run_sheet_with_its_date_its_base_and_clock_times() {
    let scenario = planned(&week());
    let tuesday: &[&str] =
        &["<h1>Ann", "Tuesday 2 March 2027", "<ul class=\"terms\"><li>Due Wed 3 Mar, 12:00</li></ul>"];
    let night: &[&str] = &["<h1>Bob", "Tuesday 2 March 2027", "<b>01:30 (+1)</b>", "Arrive 23:00–02:00 (+1)"];
    let wednesday: &[&str] = &["Wednesday 3 March", "<b>09:00</b>", "<b>Leave</b> Mill", "the deadline was Mon 1 Mar"];
    assert_pages(export(&scenario, Format::RunSheets, |all| all), &[&["Monday 1 March"], tuesday, wednesday, night]);
    assert_pages(export(&scenario, Format::RunSheets, |all| all.on_day(1)), &[tuesday, night]);
    let bob = export(&scenario, Format::RunSheets, |all| all.on_day(0).only(TechnicianIndex(1)));
    assert_pages(bob, &[&["Bob has no visits on Mon 1 Mar."]]);
}

#[test]
fn the_workbook_has_true_dates_deadlines_faces_and_pay_over_the_week() {
    let scenario = planned(&week());
    let workbook = export(&scenario, Format::Workbook, |all| all);
    assert_eq!(
        table(&workbook, "Visits", &["Date", "Task", "Order", "Start", "Date of shift", "Deadline", "Days late"]),
        [
            "March 1 | mon | 1 | 09:00 | March 1 | - | -",
            "March 2 | tue | 1 | 09:00 | March 2 | - | -",
            "March 3 | night | 1 | 01:30 | March 2 | - | -",
            "March 3 | wed | 1 | 09:00 | March 3 | March 1 | 2",
        ]
    );
    assert_eq!(table(&workbook, "Left out", &["Task", "Deadline", "Deadline missed"]), ["never | March 3 | yes"]);
    let pay = ["Technician", "Shifts worked", "Hours on duty", "Hours paid", "Wages", "Cost", "Deadlines missed"];
    assert_eq!(
        table(&workbook, "Technicians", &pay),
        ["Ann | 3 | 4.5 | 10 | 200 | 210 | 1", "Bob | 1 | 1.5 | 1.5 | 15 | 15 | 0"]
    );
    assert_eq!(
        table(&workbook, "Continuity", &["Tasks", "Visits", "Faces", "Technicians", "Cost"]),
        ["4 | 3 | 2 | Ann, Bob | 8"]
    );
    assert_eq!(scenario.plan().cost, 210.0 + 15.0 + 8.0);

    let daily = ["Date", "Technician", "Leave", "Hours paid", "Cost"];
    let by_day = table(&workbook, "Technicians by day", &daily);
    assert_eq!(
        by_day[1..],
        ["March 2 | Ann | 08:45 | 1.5 | 30", "March 2 | Bob | 01:15 | 1.5 | 15", "March 3 | Ann | 08:45 | 1.5 | 40"]
    );
    let [tuesday, wednesday] = [1, 2].map(|day| export(&scenario, Format::Workbook, |all| all.on_day(day)));
    assert_eq!(table(&tuesday, "Technicians", &daily), by_day[1..3]);
    assert_eq!(table(&tuesday, "Visits", &["Task"]), ["tue", "night"]);
    assert_eq!([&tuesday, &wednesday].map(|it| table(it, "Left out", &["Task"]).len()), [0, 1]);
}

#[test]
fn csv_and_geojson_have_dates_and_the_bases_of_shifts() {
    let scenario = planned(&week());
    let csv = text(export(&scenario, Format::Csv, |all| all.on_day(1)));
    assert!(csv.lines().count() == 3 && csv.contains("\n2027-03-03,Bob,1,night,01:15,01:30,02:30,"), "{csv}");
    let map: Value = serde_json::from_slice(&export(&scenario, Format::GeoJson, |all| all.on_day(2)).bytes).unwrap();
    let [route, visit, left_out] = [0, 1, 2].map(|at| &map["features"][at]["properties"]);
    assert_eq!(map["features"][0]["geometry"]["coordinates"], json!([[-1.0, 52.2], [-1.0, 52.1], [-1.0, 52.0]]));
    assert_eq!(
        json!([route["date"], route["leave"], visit["day"], visit["start"], visit["days_late"], left_out["deadline"]]),
        json!(["2027-03-03", "08:45", 2, "09:00", 2, "2027-03-03"])
    );
}

#[test]
fn a_week_without_a_date_numbers_its_days() {
    let mut week: Value = serde_json::from_str(&fieldday::write_day(&support::day(&week()))).unwrap();
    week["date"] = Value::Null;
    let scenario = planned(&week);
    assert_pages(export(&scenario, Format::RunSheets, |all| all.on_day(2)), &[&["Day 2", "the deadline was day 0"]]);
    assert!(text(export(&scenario, Format::Csv, |all| all)).contains("\nday 2,Ann,1,wed,08:45,"));
    assert_eq!(events(&scenario, |all| all)["task-wed@undated.fieldday"], "19700103T090000");
}

#[test]
fn the_calendars_of_the_days_make_up_that_of_the_week() {
    let scenario = planned(&week());
    let days = (0..3).flat_map(|day| listed(&events(&scenario, |all| all.on_day(day))));
    let mut days: Vec<String> = days.collect();
    days.sort();
    assert_eq!(days, listed(&events(&scenario, |all| all)));
    assert_eq!(days.len(), 7);
    assert!(days.contains(&"task-night 20270303T013000".to_owned()), "{days:?}");
}

#[test]
fn a_visit_that_moves_to_another_day_keeps_its_event_and_both_days_say_so() {
    let scenario = moved();
    let tuesday = listed(&events(&scenario, |all| all.on_day(1).only(ANN)));
    assert_eq!(tuesday, ["break-1.1.1-Ann cancelled", "task-tue 20270303T103000"]);
    assert_eq!(
        listed(&events(&scenario, |all| all.on_day(0))),
        ["break-1-Ann 20270301T120000", "task-mon 20270301T090000"]
    );
    assert_pages(
        export(&scenario, Format::RunSheets, |all| all.only(ANN)),
        &[
            &["Monday"],
            &["No visits.", "09:00 <b>tue</b>: moved to Wed 3 Mar, 10:30"],
            &["Moved from Tue 2 Mar, 09:00"],
        ],
    );
    let changes = |day| {
        let workbook = export(&scenario, Format::Workbook, |all| all.on_day(day));
        table(&workbook, "Changes", &["Change", "Date before", "Start before", "Date now", "Start now"])
    };
    assert_eq!(changes(1), ["Another day | March 2 | 09:00 | March 3 | 10:30"]);
    assert_eq!((changes(0).len(), changes(2)), (0, changes(1)));

    let mut project = Project::from(scenario);
    project.hand_out();
    assert_eq!(listed(&events(project.scenario(), |all| all.only(ANN)))[1], "break-1.1.1-Ann cancelled");
}

#[test]
fn a_day_that_is_not_handed_out_has_no_issue_number() {
    let week = planned(&week());
    let mut project = Project::from(Scenario::new(week.day().clone()).with_schedule(week.schedule()).unwrap());
    project.hand_out_through(0);
    let pages = export(project.scenario(), Format::RunSheets, |all| all.only(ANN));
    assert_pages(pages, &[&["<p>Issue 1, "], &["<p>Issued "], &["<p>Issued "]]);
}

#[test]
fn sickness_takes_only_its_own_days() {
    let mut week = week();
    week["technicians"][0]["off_from"] = json!("2027-03-02T00:00");
    week["technicians"][0]["off_until"] = json!("2027-03-03T00:00");
    let scenario = planned(&week);
    let [tuesday, wednesday] = [1, 2].map(|day| listed(&events(&scenario, |all| all.on_day(day).only(ANN))));
    assert_eq!(tuesday, ["break-1.1.1-Ann cancelled", "task-tue cancelled"]);
    assert_eq!(wednesday, ["break-1.2.1-Ann 20270303T120000", "task-wed 20270303T090000"]);
    let off = "from Tue 2 Mar, 00:00 until Wed 3 Mar, 00:00";
    let pages = export(&scenario, Format::RunSheets, |all| all.only(ANN));
    assert_pages(pages, &[&["<b>Break"], &[off, "<b>tue</b>: taken out of the plan"], &["<b>Break"]]);
    let workbook = export(&scenario, Format::Workbook, |all| all);
    assert_eq!(table(&workbook, "Technicians by day", &["Off"]), ["-", off, "-", "-"]);
}

#[test]
fn a_shift_that_is_removed_has_its_events_cancelled() {
    let mut week = week();
    week["technicians"][0]["shifts"][2]["hours"] = json!([]);
    let emptied = listed(&events(&planned(&week), |all| all.on_day(1).only(ANN)));
    week["technicians"][0]["shifts"].as_array_mut().unwrap().pop();
    assert_eq!(listed(&events(&planned(&week), |all| all.on_day(1).only(ANN))), emptied);
    assert_eq!(emptied, ["break-1.1.1-Ann cancelled", "task-tue cancelled"]);
}

#[test]
fn events_keep_their_ids_as_the_week_rolls_on() {
    for identity in [Value::Null, json!("north")] {
        let mut week = week();
        week["identity"] = identity;
        let mut scenario = planned(&week);
        let first = [events(&scenario, |all| all), events(&scenario, |all| all.of_scenario("trial"))];
        for left in [5, 2] {
            scenario = scenario.moved_on(scenario.next_day());
            let exported = day_to_export(scenario.day(), &Origin::default(), Some("trial"));
            let stated = read_plan(fieldday::write_plan(&scenario.plan()).as_bytes()).unwrap();
            let trial = Scenario::from_plan(exported, &stated, None, None);
            for (now, first) in [&scenario, &trial].map(|it| events(it, |all| all)).iter().zip(&first) {
                assert!(now.len() == left && now.iter().all(|(id, start)| first.get(id) == Some(start)), "{now:?}");
            }
        }
    }
}
