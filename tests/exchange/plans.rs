//! The plan for the office and for the crew.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xlsx};
use fieldday::export::{Export, Format, Issue, file_stem};
use fieldday::{Origin, Scenario, TechnicianIndex, read_day, read_files, read_plan};
use serde_json::{Value, json};

use super::file;

/// 1 March 2026, 23:30 UTC, which is half past midnight on the 2nd where the plan is issued.
const ISSUED: (i64, i32) = (1_772_407_800, 3600);
const HOSTILE: &str = "<script>\"a\"</script>; b, \\c\r\nEND:VEVENT\u{0}\u{202E}\u{FFFF}";

/// A night shift with a break, and a task that nobody can do.
fn night() -> Value {
    json!({
        "format": "fieldday/1", "date": "2026-03-02",
        "locations": [
            {"id": "depot", "lat": 45.0, "lon": 355.0},
            {"id": "mill", "name": "Mill", "lat": 45.1, "lon": -5.0, "extra": {"Street": "1 High St", "gate": 12}},
            {"id": "town", "name": "Lyon", "lat": 45.2, "lon": -5.0, "approximate": true},
        ],
        "travel": {"car": {"durations": [[0, 600, 900], [600, 0, 90], [900, 90, 0]], "distances": [[0, 1500, 9], [9, 0, 250], [9, 9, 0]]}},
        "technicians": [
            {"id": "Ann", "start": "depot", "end": "depot", "hours": [["22:00", "30:00"]],
             "breaks": [{"duration": "30m", "start_window": ["24:30", "24:30"]}]},
            {"id": "Bob", "name": "../ann", "hours": [["22:00", "30:00"]]},
        ],
        "tasks": [
            {"id": "007", "location": "mill", "duration": "1h", "due": "23:45", "extra": {"note": "=1+1", "start": "-1.5"}},
            {"id": "a/b", "name": HOSTILE, "location": "town", "duration": "45m", "extra": {"note": HOSTILE}},
            {"id": "-x", "location": "mill", "duration": "1h", "skills": {"magic": 1}},
        ],
    })
}

/// The day, going on from a plan in which Ann does these tasks at these times.
fn planned(day: &Value, visits: &[(&str, &str)]) -> Scenario {
    let visits: Vec<Value> = visits.iter().map(|(task, start)| json!({"task": task, "start": start})).collect();
    let plan = json!({"routes": [{"technician": "Ann", "visits": visits, "breaks": [{"start": "24:30"}]}]});
    let day = read_day(day.to_string().as_bytes()).unwrap().day;
    Scenario::from_plan(day, &read_plan(plan.to_string().as_bytes()).unwrap(), None, None)
}

/// Fixes the times, which a repair may otherwise move.
fn pinned(mut day: Value) -> Scenario {
    for (task, start) in [(0, "23:00"), (1, "25:30")] {
        day["tasks"][task]["appointment"]["start"] = json!(start);
    }
    planned(&day, &[("007", "23:00"), ("a/b", "25:30")])
}

pub(super) fn export(scenario: &Scenario, format: Format) -> Export {
    Issue::new(scenario, &scenario.explained_plan(), &Origin::default(), ISSUED.0, ISSUED.1).write(format)
}

pub(super) fn text(export: Export) -> String {
    String::from_utf8(export.bytes).unwrap()
}

pub(super) fn rows(export: &Export, sheet: &str) -> Vec<Vec<Data>> {
    let range = Xlsx::new(Cursor::new(&export.bytes)).unwrap().worksheet_range(sheet).unwrap();
    range.rows().map(<[Data]>::to_vec).collect()
}

fn hours(cell: &Data) -> f64 {
    let Data::DateTime(time) = cell else { panic!("{cell:?} is no time") };
    (time.as_f64() * 24.0 * 3600.0).round() / 3600.0
}

#[test]
fn the_workbook_has_time_cells_and_keeps_text_as_text() {
    let workbook = export(&pinned(night()), Format::Workbook);
    let visits = rows(&workbook, "Visits");
    assert_eq!(visits[0][10..], ["Name", "Place", "Approximate place", "note", "start (original)"]);
    assert_eq!([&visits[1][3], &visits[1][13], &visits[2][12]].map(Data::clone), ["007", "=1+1", "yes"]);
    assert_eq!([hours(&visits[1][5]), hours(&visits[2][5]), hours(&visits[2][6])], [23.0, 25.5, 26.25]);
    assert_eq!(visits[1][7..10], [10.0, 1.5, 15.0]);
    assert!(rows(&workbook, "Left out")[1][2].to_string().contains("magic"));
    let crew = rows(&workbook, "Technicians");
    assert_eq!([&crew[1][2], &crew[2][2]], [&2.0, &0.0]);
    assert_eq!((rows(&workbook, "Changes").len(), workbook.warnings), (1, vec![]));
}

#[test]
fn what_a_workbook_has_no_room_for_is_named() {
    let mut day = night();
    day["tasks"][0]["extra"] =
        (0..300).map(|key| (format!("k{key}"), json!("😀".repeat(if key == 0 { 20_000 } else { 1 })))).collect();
    let warnings = export(&pinned(day), Format::Workbook).warnings.join("\n");
    assert!(warnings.contains("1 cell is cut") && warnings.contains("none from \"k200\" on"), "{warnings}");
}

#[test]
fn csv_disarms_formulas_and_leaves_numbers() {
    let csv = text(export(&pinned(night()), Format::Csv));
    let lines: Vec<&str> = csv.split("\r\n").collect();
    assert!(lines[0].starts_with("\u{FEFF}Date,Technician,Order,Task,Leave,Start,End,"), "{csv}");
    assert_eq!(lines[1], "2026-03-02,Ann,1,007,22:50,23:00,24:00,10,1.5,15,,Mill,,'=1+1,-1.5");
}

#[test]
fn csv_keeps_the_planners_columns_separator_and_decimal_sign() {
    let crew = file("techniciens.csv", "Technicien;Latitude;Longitude;Début;Fin\nAnn;45,0;-1,5;8h;17h\n");
    let tasks = file("interventions.csv", "Référence;Latitude;Longitude;Durée;Client\n0017;45,1;-1,5;1h30;@home\n");
    let read = read_files(&[crew, tasks]).unwrap();
    let plan = read_plan(br#"{"routes": [{"technician": "Ann", "visits": [{"task": "0017", "start": "08:21:41"}]}]}"#);
    let scenario = Scenario::from_plan(read.day, &plan.unwrap(), None, None);
    let csv = text(Issue::new(&scenario, &scenario.plan(), &read.origin, 0, 0).write(Format::Csv));
    let lines: Vec<&str> = csv.lines().collect();
    assert!(lines[0].ends_with(";Minutes late;Référence;Latitude;Longitude;Durée;Client"), "{csv}");
    assert_eq!(lines[1], ";Ann;1;0017;08:00;08:21:41;09:51:41;21,68;14,46;0;0017;45,1;-1,5;1h30;'@home");
}

#[test]
fn a_run_sheet_has_the_whole_day_and_no_markup_of_the_users() {
    let html = text(export(&pinned(night()), Format::RunSheets)).replace('\u{A0}', " ");
    let mut rest = &*html;
    for words in [
        "<h1>Ann</h1>",
        "Monday 2 March 2026",
        "Issue 1, 2 Mar 2026 at 00:30",
        "Mill, 1 High St",
        "Late: was due 23:45",
        "=1+1",
        "gate",
        "00:30 (+1)",
        "Break",
        "01:30 (+1)",
        "&#60;script&#62;",
        "Lyon (approximate)",
        "Back at",
    ] {
        rest = &rest[rest.find(words).unwrap_or_else(|| panic!("{words}: {rest}"))..];
    }
    assert!(!html.contains("<script") && !html.contains(['\0', '\u{202E}']) && html.matches("<section").count() == 1);
}

#[test]
fn a_calendar_has_floating_times_and_no_line_of_the_users() {
    let mut day = night();
    day["tasks"][0]["extra"]["note"] = json!("é😀 ".repeat(60));
    let calendar = text(export(&pinned(day), Format::Calendar));
    assert!(calendar.split("\r\n").all(|line| line.len() <= 75 && !line.contains(char::is_control)), "{calendar}");
    let unfolded = calendar.replace("\r\n ", "");
    let lines: Vec<&str> = unfolded.lines().collect();
    assert_eq!(lines.iter().filter(|&&line| line == "END:VEVENT").count(), 3);
    for line in [
        "UID:task-a%2Fb@2026-03-02.fieldday",
        "DTSTART:20260303T013000",
        "DTSTAMP:20260301T233000Z",
        "SUMMARY:Ann: Break",
        "LOCATION:Mill\\, 1 High St",
        "LOCATION:Lyon (approximate)",
        "GEO:45.100000;-5.000000",
    ] {
        assert!(lines.contains(&line), "{line}: {unfolded}");
    }
    assert!(unfolded.contains(&"é😀 ".repeat(60)));
}

#[test]
fn a_day_without_a_date_is_put_on_the_local_date_of_issue() {
    let mut day = night();
    day["date"] = Value::Null;
    let calendar = export(&pinned(day), Format::Calendar);
    assert!(calendar.warnings[0].contains("2026-03-02") && text(calendar).contains("DTSTART:20260302T230000"));
}

#[test]
fn a_task_that_changes_hands_keeps_its_id_and_both_are_told() {
    let mut day = night();
    day["tasks"][0]["pin"] = json!({"technician": "Bob"});
    let scenario = pinned(day);
    assert_eq!(rows(&export(&scenario, Format::Workbook), "Changes")[1][..3], ["007", "Another technician", "Ann"]);

    let mut archive = zip::ZipArchive::new(Cursor::new(export(&scenario, Format::Calendars).bytes)).unwrap();
    let [ann, bob] = ["Ann.ics", "ann-2.ics"].map(|name| {
        let mut calendar = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut calendar).unwrap();
        calendar
            .split("BEGIN:VEVENT")
            .find(|event| event.contains("UID:task-007@"))
            .unwrap()
            .contains("STATUS:CANCELLED")
    });
    assert_eq!((ann, bob), (true, false));

    let (plan, origin) = (scenario.plan(), Origin::default());
    let page =
        |who| text(Issue::new(&scenario, &plan, &origin, 0, 0).only(TechnicianIndex(who)).write(Format::RunSheets));
    assert!(page(0).contains("<b>007</b>: now with ../ann") && !page(0).contains("<mark>"));
    assert!(page(1).contains("<mark>New</mark>") && page(1).contains("replacing issue 1"));
}

#[test]
fn geojson_has_true_longitudes_or_none() {
    let features = |day| {
        let export = export(&pinned(day), Format::GeoJson);
        (serde_json::from_slice::<Value>(&export.bytes).unwrap()["features"].take(), export.warnings.len())
    };
    let (earth, warnings) = features(night());
    assert_eq!(earth[0]["geometry"]["coordinates"], json!([[-5.0, 45.0], [-5.0, 45.1], [-5.0, 45.2], [-5.0, 45.0]]));
    assert_eq!(
        json!([earth[2]["properties"]["approximate"], earth[3]["properties"]["kind"], warnings]),
        json!([true, "left_out", 0])
    );

    let (plane, warnings) = features(
        serde_json::from_str(&night().to_string().replace("\"lat\"", "\"y\"").replace("\"lon\"", "\"x\"")).unwrap(),
    );
    assert!(plane.as_array().unwrap().iter().all(|feature| feature["geometry"].is_null()));
    assert_eq!((&plane[1]["properties"]["x"], warnings), (&json!(-5.0), 1));
}

#[test]
fn any_name_makes_a_files_name() {
    let stems = ["../../etc/passwd", "Zoë  O'Neil", "COM1", "", "\u{202E}:*"].map(file_stem);
    assert_eq!(stems, ["etc-passwd", "Zoë-O-Neil", "COM1_", "unnamed", "unnamed"]);
    assert!(file_stem(&"𐐀".repeat(300)).len() <= 200);
}
