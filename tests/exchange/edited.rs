//! What is handed over is what is on screen: after edits and reports, under names, and marked if it is a scenario's.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Reader, Xlsx};
use fieldday::export::{Format, Issue, day_to_export, day_workbook, scenario_suffix};
use fieldday::{DistanceUnit, Edit, Origin, ReadDay, Scenario, read_files, read_plan, read_project, write_day};
use serde_json::{Value, json};

use super::file;

const CREW: &str = "id,name,lat,lon,start,end,skills,break duration,break from,break to\n\
                    t1,Ann Lee,45.76,4.84,8:00,17:00,Gas,30,12:00,13:00\nt2,Bob Ray,45.76,4.84,8:00,17:00,Gas,,,";
const JOBS: &str = "id,Customer,Address,Town,lat,lon,Duration (hours),earliest start,latest end,Priority,Skills,Phone,Price,date\n\
                    A,Mrs Old,1 Old Street,Lyon,45.77,4.85,0.5,8h,16h,High,gas,+44 7700 900123,120,2027-03-04\n\
                    B,Mr Same,2 Same Street,Lyon,45.78,4.85,1.0,8h,16h,Low,,+1-555-0100,£95.50,2027-03-04";

struct Desk {
    scenario: Scenario,
    origin: Origin,
}

impl Desk {
    /// Ann has been handed tasks A and B.
    fn new(jobs: &str) -> Self {
        let ReadDay { day, origin, .. } = read_files(&[file("staff.csv", CREW), file("jobs.csv", jobs)]).unwrap();
        let visits = json!([{"task": "A", "start": "09:00"}, {"task": "B", "start": "10:00"}]);
        let plan = json!({"routes": [{"technician": "t1", "visits": visits, "breaks": [{"start": "12:00"}]}]});
        Self {
            scenario: Scenario::from_plan(day, &read_plan(plan.to_string().as_bytes()).unwrap(), None, None),
            origin,
        }
    }

    fn edit(mut self, edit: Edit) -> Self {
        self.scenario = self.scenario.propose(&edit).unwrap().scenario;
        self
    }

    fn set(self, task: &str, keys: Value) -> Self {
        self.edit(Edit::Task(task.to_owned(), keys))
    }

    fn moved(self, task: &str, place: Value) -> Self {
        self.edit(Edit::Location("new".to_owned(), place)).set(task, json!({"location": "new"}))
    }

    fn export(&self, format: Format, choose: fn(Issue) -> Issue) -> Vec<u8> {
        choose(Issue::new(&self.scenario, &self.scenario.explained_plan(), &self.origin, 0, 0)).write(format).bytes
    }

    /// All the text of an export.
    fn text_with(&self, format: Format, choose: fn(Issue) -> Issue) -> String {
        let bytes = self.export(format, choose);
        match format {
            Format::Workbook => cells(bytes),
            _ => String::from_utf8_lossy(&bytes).replace("\r\n ", ""),
        }
    }

    fn text(&self, format: Format) -> String {
        self.text_with(format, |issue| issue)
    }

    /// The row of a sheet of the workbook that is about a task, by header.
    fn row(&self, sheet: &str, task: &str) -> BTreeMap<String, String> {
        let range = Xlsx::new(Cursor::new(self.export(Format::Workbook, |issue| issue)))
            .unwrap()
            .worksheet_range(sheet)
            .unwrap();
        let row = range.rows().find(|row| row.iter().take(4).any(|cell| cell == task)).expect(task);
        range.headers().unwrap().into_iter().zip(row.iter().map(ToString::to_string)).collect()
    }
}

fn cells(workbook: Vec<u8>) -> String {
    let sheets = Xlsx::new(Cursor::new(workbook)).unwrap().worksheets();
    sheets.iter().flat_map(|(_, range)| range.cells()).map(|(.., cell)| format!("{cell}|")).collect()
}

#[track_caller]
fn assert_cells(row: &BTreeMap<String, String>, cells: &[(&str, &str)]) {
    let found: Vec<_> =
        cells.iter().map(|&(header, _)| (header, row.get(header).map_or("no such column", |it| it))).collect();
    assert_eq!(found, cells);
}

fn uids(calendar: &str) -> Vec<&str> {
    calendar.lines().filter(|line| line.starts_with("UID:")).collect()
}

const READABLE: [Format; 6] =
    [Format::Json, Format::Workbook, Format::Csv, Format::RunSheets, Format::Calendar, Format::GeoJson];

#[test]
fn no_export_has_the_old_name_or_address_of_an_edited_task() {
    let edited = Desk::new(JOBS)
        .moved("A", json!({"name": "9 New Road", "lat": 45.7, "lon": 4.9}))
        .set("A", json!({"name": "Ms New"}));
    let day = edited.scenario.day();
    let texts = READABLE.map(|format| edited.text(format));
    for text in texts.iter().chain([&write_day(day), &cells(day_workbook(day).bytes)]) {
        assert!(!text.contains("Mrs Old") && !text.contains("Old Street") && text.contains("Ms New"), "{text}");
    }
    assert!(texts[1..].iter().all(|text| text.contains("9 New Road") && text.contains("2 Same Street")));
}

#[test]
fn only_the_cells_that_were_edited_are_written_anew_and_in_their_own_unit() {
    let keys = json!({"duration": "1h30m", "windows": [["08:00", "15:00"]], "value": 4000, "skills": null, "extra": {"Town": "Lyon"}});
    let desk = Desk::new(JOBS).set("A", keys).set("B", json!({"skip": true, "duration": "15m"}));
    let edited =
        [("Duration (hours)", "1.5"), ("latest end", "15:00"), ("Priority", "critical"), ("Skills", ""), ("Phone", "")];
    assert_cells(&desk.row("Visits", "A"), &edited);
    assert_cells(&desk.row("Visits", "A"), &[("earliest start", "8h"), ("lat", "45.77"), ("Customer", "Mrs Old")]);
    assert_cells(
        &desk.row("Left out", "B"),
        &[("Duration (hours)", "0.25"), ("Priority", "Low"), ("latest end", "16h")],
    );
}

#[test]
fn rules_about_people_and_links_follow_their_edits() {
    let jobs = "id,lat,lon,duration,fixed technician,do not send,after,required,due,arrival window\n\
                A,45.77,4.85,0:30,Ann Lee,,,,,8-12\nB,45.78,4.85,30,,t2,A,yes,16h,";
    let desk = Desk::new(jobs)
        .set(
            "A",
            json!({"appointment": {"technician": "t2"}, "duration": "45m", "start_windows": [["09:00", "11:00"]]}),
        )
        .set("B", json!({"banned": ["t1"], "required": false, "due": "15:00"}))
        .edit(Edit::Day(json!({"precedences": []})));
    assert_cells(
        &desk.row("Visits", "A"),
        &[("fixed technician", "Bob Ray"), ("duration", "00:45"), ("arrival window", "09:00-11:00")],
    );
    assert_cells(
        &desk.row("Visits", "B"),
        &[("do not send", "t1"), ("after", ""), ("required", "no"), ("due", "15:00")],
    );
}

#[test]
fn a_point_in_a_tasks_own_town_keeps_its_address() {
    let jobs = "id,Address,Town,duration\nA,1 Old Street,Bron,30\nB,2 Same Street,Bron,30";
    let placed = Desk::new(jobs).moved("A", json!({"lat": 45.735, "lon": 4.913}));
    assert!(placed.text(Format::RunSheets).contains("1 Old Street"));
    let moved = Desk::new(jobs).moved("A", json!({"lat": 45.9, "lon": 4.7}));
    assert_cells(&moved.row("Visits", "A"), &[("Address", ""), ("Town", ""), ("Moved to", "45.90000, 4.70000")]);
}

#[test]
fn a_project_that_the_first_release_edited_is_exported_as_it_is_now() {
    let mut desk = Desk::new(JOBS);
    // That release left the notes of a task as they were, and kept the tables of its sheets but not their values.
    let mut day: Value = serde_json::from_str(&write_day(desk.scenario.day())).unwrap();
    (day["tasks"][0]["name"], day["tasks"][0]["location"]) = (json!("Ms New"), day["locations"][0]["id"].clone());
    desk = desk.edit(Edit::Replace(fieldday::read_day(day.to_string().as_bytes()).unwrap().day.into()));
    let mut origin = json!(desk.origin);
    origin.as_object_mut().unwrap().retain(|key, _| !["values", "row_keys"].contains(&&**key));
    desk.origin = serde_json::from_value(origin).unwrap();
    assert!(write_day(desk.scenario.day()).contains("Old Street"));
    let day = write_day(&day_to_export(desk.scenario.day(), &desk.origin, None));
    for text in READABLE[1..].iter().map(|&format| desk.text(format)).chain([day]) {
        assert!(!text.contains("Mrs Old") && !text.contains("Old Street") && text.contains("Same Street"), "{text}");
    }

    let project = read_project(include_bytes!("../stored/project-roads-1.json")).unwrap().unwrap();
    let origin = serde_json::from_value((**project.attachment("origin").unwrap()).clone()).unwrap();
    let stored = Desk { scenario: project.scenario().clone(), origin };
    let (before, after) =
        (stored.row("Visits", "boiler"), stored.set("boiler", json!({"duration": "7m"})).row("Visits", "boiler"));
    let rewritten: Vec<_> = after.iter().filter(|&(header, cell)| before[header] != *cell && header != "End").collect();
    assert!(matches!(rewritten[..], [(_, cell)] if cell.starts_with('7')), "{rewritten:?}");
}

#[test]
fn reports_and_names_come_after_every_column_that_there_was() {
    let report =
        |key: &str| json!({"actual": {"technician": "t1", "start": "09:00", "end": "09:30", key: key != "failed"}});
    let failed = json!({"actual": {"technician": "t1", "start": "09:00", "end": "09:30", "failed": true}});
    for (keys, word) in [(report("failed"), "Done"), (failed, "Failed"), (report("under_way"), "Under way")] {
        let desk = Desk::new(JOBS).set("A", keys);
        let csv = desk.text(Format::Csv);
        let lines: Vec<&str> = csv.lines().collect();
        assert!(
            lines[0].contains(",Minutes late,id,Customer,") && lines[0].ends_with(",Technician name,Report"),
            "{csv}"
        );
        assert!(lines[1].starts_with("2027-03-04,t1,1,A,") && lines[1].ends_with(&format!(",Ann Lee,{word}")), "{csv}");
        assert!(desk.text(Format::RunSheets).contains(&format!("\"report\">{word}<")));
        assert!(desk.text(Format::GeoJson).contains(&format!("\"{word}\"")));
    }
    let passed = Desk::new(JOBS).set("A", json!({"pin": {"technician": "t2"}}));
    let names = [("Technician now", "t2"), ("Technician name before", "Ann Lee"), ("Technician name now", "Bob Ray")];
    assert_cells(&passed.row("Changes", "A"), &names);
}

#[test]
fn a_scenario_says_so_in_every_file_and_shares_no_event_with_the_main_plan() {
    let desk = Desk::new(JOBS);
    for format in READABLE.into_iter().chain([Format::Calendars]) {
        let name = if format == Format::Calendars { "-scenario-No-Bob.ics" } else { "No Bob" };
        assert!(desk.text_with(format, |issue| issue.of_scenario("No Bob")).contains(name), "{format:?}");
        assert!(!desk.text(format).replace(".scenario {", "").contains("cenario"), "{format:?}");
    }
    let (main, other) =
        (desk.text(Format::Calendar), desk.text_with(Format::Calendar, |issue| issue.of_scenario("No Bob")));
    assert!(uids(&other).len() == 3 && uids(&other).iter().all(|uid| !main.contains(uid)), "{other}");

    let day = day_to_export(desk.scenario.day(), &desk.origin, Some("No Bob"));
    assert_eq!((day.name(), &*scenario_suffix(Some("No Bob"))), (Some("Scenario: No Bob"), "-scenario-No-Bob"));
    assert_eq!(uids(&desk.edit(Edit::Replace(day.into())).text(Format::Calendar)), uids(&other));
}

#[test]
fn the_crew_gets_a_link_to_each_visit_and_no_prices() {
    let notes = json!({"Total": "80", "Call-out": "45 €", "Quote no": "771", "Gas charge": "2.5 kg", "Labour cost": "60 + VAT"});
    let desk = Desk::new(JOBS).set("B", json!({"extra": notes}));
    for text in [Format::RunSheets, Format::Calendar].map(|format| desk.text(format).replace("&#38;", "&")) {
        assert!(["Price", "Total", "Call-out", "Labour"].iter().all(|header| !text.contains(header)), "{text}");
        assert!(["Phone", "Quote no", "Gas charge"].iter().all(|header| text.contains(header)), "{text}");
        assert!(
            text.contains(
                "https://www.google.com/maps/dir/?api=1&dir_action=navigate&destination=45.770000%2C4.850000"
            )
        );
    }
    assert_cells(&desk.row("Visits", "A"), &[("Price", "120")]);
    let approximate = Desk::new("id,Address,Town,duration\nA,1 Old Street,Bron,30\nB,,Bron,30").text(Format::RunSheets);
    assert!(approximate.contains("destination=1%20Old%20Street%2C%20Bron\""), "{approximate}");
}

#[test]
fn a_telephone_number_gets_an_apostrophe_only_if_it_could_be_worked_out() {
    let csv = |phone: &str| Desk::new(JOBS).set("A", json!({"extra": {"Phone": phone}})).text(Format::Csv);
    for phone in ["+44 7700 900123", "+447700900123", "+1 (555) 010-0199", "+33.4.78.11.22.33"] {
        assert!(csv(phone).contains(&format!(",{phone},")), "{phone}");
    }
    for formula in ["+1-555-0100", "+44+cmd|' /C calc'!A0", "+A1", "+SUM(1)", "+1*2"] {
        assert!(csv(formula).contains(&format!(",'{formula},")), "{formula}");
    }
}

#[test]
fn an_identity_sets_a_days_events_apart_and_outlasts_its_files_and_edits() {
    let plain = Desk::new(JOBS);
    assert_eq!(uids(&plain.text(Format::Calendar))[0], "UID:task-A@2027-03-04.fieldday");
    let day = plain.scenario.day().as_ref().clone().or_identity("0 7").or_identity("another");
    for bytes in [write_day(&day).into_bytes(), day_workbook(&day).bytes] {
        assert_eq!(read_files(&[file("day", bytes)]).unwrap().day.identity(), Some("0 7"));
    }
    let desk = plain.edit(Edit::Replace(day.into())).set("A", json!({"duration": "5m"}));
    assert_eq!(uids(&desk.text(Format::Calendar))[0], "UID:task-A@2027-03-04.0%207.fieldday");
}

#[test]
fn a_break_is_cancelled_with_the_last_visit() {
    let calendar =
        Desk::new(JOBS).set("A", json!({"skip": true})).set("B", json!({"skip": true})).text(Format::Calendar);
    assert_eq!((uids(&calendar).len(), calendar.matches("STATUS:CANCELLED").count()), (3, 3), "{calendar}");
}

#[test]
fn miles_replace_kilometres_in_figures_and_reasons() {
    let limit = |who: &str| Edit::Technician(who.to_owned(), json!({"max_km": 16.09344}));
    let desk = Desk::new(JOBS).edit(limit("t1")).edit(limit("t2"));
    let desk = desk.moved("B", json!({"lat": 45.9, "lon": 4.84})).set("B", json!({"name": "5 km marker"}));
    let in_miles = |format| desk.text_with(format, |issue| issue.in_unit(DistanceUnit::Miles));
    let (km, workbook) = (desk.text(Format::Workbook), in_miles(Format::Workbook));
    assert!(km.contains("|Km driven|") && km.contains("|1.763|") && km.contains("were 41 km instead of"), "{km}");
    assert!(workbook.contains("were 25.5 mi instead of 10 mi") && workbook.contains("|1.09"), "{workbook}");
    assert!(!workbook.contains("Km") && !workbook.contains("Mr Same"));
    let refusal = "5 km marker: Ann would be over their limit of distance by 3.2 km.";
    assert_eq!(DistanceUnit::Miles.restate(refusal), "5 km marker: Ann would be over their limit of distance by 2 mi.");
    assert!(in_miles(Format::RunSheets).contains("1.1 mi") && !in_miles(Format::RunSheets).contains(" km<"));
    assert_eq!(in_miles(Format::Json), desk.text(Format::Json));
}

#[test]
fn an_edited_set_up_and_territory_are_written_anew() {
    let jobs = "id,lat,lon,duration,Parking time,Zone\nA,45.77,4.85,30,5,North\nB,45.78,4.85,30,10,South";
    let crew = "id,lat,lon,start,end,Zones\nt1,45.76,4.84,8:00,17:00,North; South";
    let ReadDay { day, origin, .. } = read_files(&[file("staff.csv", crew), file("jobs.csv", jobs)]).unwrap();
    let plan = json!({"routes": [{"technician": "t1", "visits": [{"task": "A", "start": "09:00"}]}]});
    let scenario = Scenario::from_plan(day, &read_plan(plan.to_string().as_bytes()).unwrap(), None, None);
    let desk = Desk { scenario, origin }.set("A", json!({"territory": "South"}));
    let desk = desk.edit(Edit::Location("45.77, 4.85".to_owned(), json!({"setup": "12m"})));
    let csv = desk.text_with(Format::Csv, |issue| issue);
    assert!(csv.contains("A,45.77,4.85,30,12,South"), "{csv}");
}
