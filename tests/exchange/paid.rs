//! Money and paid time in exports.

use calamine::{Data, DataType};
use fieldday::export::{Format, day_workbook};
use fieldday::{Scenario, read_files, read_plan};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use super::file;
use super::plans::{export, rows, text};
use crate::support;

/// Ann does two appointments with a wait and an unpaid lunch between them. Bob stays at home on full pay.
fn paid_day() -> Value {
    json!({
        "format": "fieldday/1", "currency": "GBP", "weights": {"travel": 0},
        "locations": [{"id": "home", "x": 0, "y": 0}, {"id": "mill", "x": 30, "y": 0, "setup": "10m"}],
        "travel": {"car": {"speed_kmh": 60, "detour": 1}},
        "technicians": [
            {"id": "Ann", "start": "home", "end": "home", "hours": [["08:00", "17:00"]], "cost_per_hour": 24,
             "cost_per_km": 0.25, "commute": "20m", "territories": {"north": 5},
             "breaks": [{"duration": "30m", "start_window": ["11:00", "11:00"], "unpaid": true}]},
            {"id": "Bob", "hours": [["08:00", "17:00"]], "cost_per_hour": 20, "contracted": "4h", "territories": {}},
        ],
        "tasks": [
            {"id": "A", "location": "mill", "duration": "1h", "territory": "north", "appointment": {"start": "10:00"}},
            {"id": "B", "location": "mill", "duration": "1h", "territory": "north", "appointment": {"start": "12:00"}},
        ],
    })
}

fn planned() -> Scenario {
    let visits = json!([{"task": "A", "start": "10:00"}, {"task": "B", "start": "12:00"}]);
    let plan = json!({"routes": [{"technician": "Ann", "visits": visits, "breaks": [{"start": "11:00"}]}]});
    Scenario::from_plan(support::day(&paid_day()), &read_plan(plan.to_string().as_bytes()).unwrap(), None, None)
}

fn column(rows: &[Vec<Data>], header: &str) -> Vec<f64> {
    let at = rows[0].iter().position(|cell| *cell == header).unwrap_or_else(|| panic!("no {header} in {rows:?}"));
    rows[1..].iter().map(|row| row[at].as_f64().unwrap()).collect()
}

#[test]
fn the_workbook_gives_paid_hours_and_costs_that_add_up_to_the_plans() {
    let scenario = planned();
    let workbook = export(&scenario, Format::Workbook);
    let (visits, crew) = (rows(&workbook, "Visits"), rows(&workbook, "Technicians"));
    assert_eq!([column(&visits, "Minutes of set-up"), column(&visits, "Minutes waiting")], [[10.0, 0.0], [0.0, 30.0]]);
    let figures = ["Minutes of commute", "Hours on duty", "Hours paid", "Wages", "Cost"].map(|it| column(&crew, it));
    assert_eq!(figures, [[40.0, 0.0], [3.0, 0.0], [3.0, 4.0], [72.0, 80.0], [97.0, 80.0]]);
    assert_eq!(scenario.explained_plan().cost, 97.0 + 80.0);
    assert_eq!(crew[0][10..12], ["Minutes of overtime", "Minutes of set-up"]);

    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&workbook.bytes)).unwrap();
    let styles = std::io::read_to_string(archive.by_name("xl/styles.xml").unwrap()).unwrap();
    assert!(styles.contains("&quot;£&quot;#,##0.00"), "{styles}");
}

#[test]
fn the_crew_are_told_of_set_up_and_when_to_leave_but_not_of_money() {
    let scenario = planned();
    let [sheet, calendar] = [Format::RunSheets, Format::Calendar].map(|format| text(export(&scenario, format)));
    for words in ["Set-up from 09:50, 10 min", "Leave 09:20", "<dt>On duty</dt><dd>3 h</dd>", "until 11:30, unpaid"] {
        assert!(sheet.contains(words), "{words}");
    }
    let calendar = calendar.replace("\r\n ", "");
    assert!(calendar.contains("Set-up from 09:50") && calendar.contains("Leave at 09:20"), "{calendar}");
    assert!(![sheet, calendar].iter().any(|paper| paper.contains('£') || paper.contains("GBP")));
}

#[test]
fn a_day_with_any_of_the_keys_of_money_reads_back_the_same() {
    let lists = json!([{}, {"north": 0}, {"north": 1.125, "Zone (2)": 0, "a, b": 3}, {"1": 0, "A & B": 0}]);
    let choices = [
        ("", "currency", json!(["GBP", "CAD", "JPY"])),
        ("", "weights", json!([{"travel": 0}, {"served": 0.25, "lateness": 3}])),
        ("/locations/1", "setup", json!(["1m", "90s", "6h"])),
        ("/technicians/0", "cost_per_hour", json!([1, 24.125, 3000])),
        ("/technicians/0", "cost_per_km", json!([0.275, 1, 45])),
        ("/technicians/0", "contracted", json!(["1m", "7h30m", "37h30m"])),
        ("/technicians/0", "max_duty", json!(["0s", "6h", "20h30s"])),
        ("/technicians/0", "commute", json!(["1m", "45m", "6h"])),
        ("/technicians/0", "overtime", json!([{"after": "16:00", "cost_per_minute": 1.5}])),
        ("/technicians/0", "territories", lists.clone()),
        ("/technicians/1", "territories", lists),
        ("/technicians/0/breaks/0", "unpaid", json!([true])),
        ("/technicians/0/breaks/1", "unpaid", json!([true])),
        ("/tasks/0", "territory", json!(["north", "a, b", "1"])),
        ("/tasks/1", "territory", json!(["south", "A & B", "Zone (2)"])),
        ("/tasks/1", "value", json!([0, 5])),
    ];
    let rests = ["10:00", "12:00"].map(|at| json!({"duration": "15m", "start_window": [at, at]}));
    for seed in support::generate::seeds(30) {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut day = json!({
            "format": "fieldday/1", "locations": [{"id": "home", "x": 0, "y": 0}, {"id": "mill", "x": 3, "y": 0}],
            "technicians": [{"id": "Ann", "hours": [["08:00", "17:00"]], "breaks": rests}, {"id": "Bob", "hours": []}],
            "tasks": [{"id": "A", "location": "mill", "duration": "1h"}, {"id": "B", "location": "home", "duration": "1h"}],
        });
        for (place, key, values) in &choices {
            if dice.random() {
                day.pointer_mut(place).unwrap()[key] = values.as_array().unwrap().choose(dice).unwrap().clone();
            }
        }
        let workbook = day_workbook(&support::day(&day));
        assert_eq!(workbook.warnings, [""; 0], "seed {seed}: {day}");
        assert_eq!(read_files(&[file("day.xlsx", workbook.bytes)]).unwrap().day, support::day(&day), "seed {seed}");
    }
}
