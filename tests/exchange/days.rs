//! The day as a workbook, and the template.

use fieldday::export::{day_workbook, template};
use fieldday::{Day, InputFile, read_files, write_day};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::file;
use crate::support;

/// A table in which each cell is one of its column's choices, with `#` for the row's number. A header with a `?`
/// may be left out.
fn table(name: &str, rows: usize, columns: &[(&str, &[&str])], dice: &mut impl Rng) -> InputFile {
    let columns: Vec<_> = columns.iter().filter(|(header, _)| !header.ends_with('?') || dice.random()).collect();
    let mut lines = vec![columns.iter().map(|(header, _)| header.replace('?', "")).collect::<Vec<_>>().join("\t")];
    for row in 1..=rows {
        let cells = columns.iter().map(|(_, choices)| choices.choose(dice).unwrap().replace('#', &row.to_string()));
        lines.push(cells.collect::<Vec<_>>().join("\t"));
    }
    file(name, lines.join("\n"))
}

fn sheets(seed: u64) -> Vec<InputFile> {
    let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let shifts: &[&str] = if seed.is_multiple_of(3) {
        &["22:00\t6:00\t", "6:00\t14:00\t"]
    } else {
        &["8:00\t17:00\t", "\t\t7:00-12:00; 13:00-16:00", "off\t\t"]
    };
    let skills: &[&str] = &["", "Gas", "Gas:2; Électricité", "A (B):3"];
    let notes: &[&str] = &["", "=1+1", "007", "<b>é😀</b>", "_x0041_", "\"two\nlines\""];
    let date: &[&str] = &["2026-03-02"];
    let crew: &[(&str, &[&str])] = &[
        ("id", &["0#"]),
        ("name?", &["Ann #"]),
        ("start\tend\thours", shifts),
        ("site", &["S1", "S2", ""]),
        ("end site?", &["", "S3"]),
        ("skills?", skills),
        ("break duration?", &["", "30", "12 min 30 s"]),
        ("capacity?", &["", "0", "12"]),
        ("pace?", &["", "120", "3%"]),
        ("profile?", &["", "bicycle"]),
        ("fixed cost?", &["", "12.5"]),
        ("phone?", notes),
    ];
    let tasks: &[(&str, &[&str])] = &[
        ("id", &["00#"]),
        ("name?", notes),
        ("title?", notes),
        ("duration", &["5 min", "1h30", "0:00:45", "0 min"]),
        ("site", &["S1", "S3", "45.7#, 4.8", "Villeurbanne"]),
        ("skills?", skills),
        ("earliest start?", &["", "0:00", "1:00", "8:00:30"]),
        ("latest end?", &["", "9:00", "23:30"]),
        ("arrival window?", &["", "2:00-3:00", "8:00-10:00; 14:00-15:00"]),
        ("due?", &["", "4:00", "16:00"]),
        ("priority?", &["", "low", "critical"]),
        ("required?", &["", "yes"]),
        ("load?", &["", "3"]),
        ("date?", date),
        ("fixed technician?", &["", "01"]),
        ("note?", notes),
        ("note?", notes),
        ("address?", &["", "# High St, Villeurbanne"]),
    ];
    let sites: &[(&str, &[&str])] =
        &[("id", &["S#"]), ("lat", &["45.7#", "45.123456789012"]), ("lon", &["4.8#"]), ("gate?", notes)];
    let absences: &[(&str, &[&str])] = &[
        ("technician", &["0#"]),
        ("from", &["9:00"]),
        ("to", &["9:30", "10:00"]),
        ("site?", &["", "S2"]),
        ("status?", &["done"]),
    ];
    let closed: &[(&str, &[&str])] = &[("task", &["00#"]), ("from", &["0:00", "8:30"]), ("to", &["8:45", "24:00"])];
    let mut files = vec![
        table("technicians.tsv", 3, crew, dice),
        table("tasks.tsv", 6, tasks, dice),
        table("sites.tsv", 3, sites, dice),
    ];
    files.extend([
        table("technicians unavailable.tsv", seed as usize % 2, absences, dice),
        table("tasks unavailable.tsv", 2, closed, dice),
    ]);
    files
}

fn read_back(bytes: Vec<u8>) -> Day {
    read_files(&[file("day.xlsx", bytes)]).unwrap_or_else(|errors| panic!("{errors}")).day
}

#[test]
fn a_day_read_from_sheets_reads_back_the_same() {
    for seed in support::generate::seeds(60) {
        let day = read_files(&sheets(seed)).unwrap_or_else(|errors| panic!("seed {seed}: {errors}")).day;
        let workbook = day_workbook(&day);
        assert_eq!(workbook.warnings, [""; 0], "seed {seed}: {}", write_day(&day));
        assert_eq!(read_back(workbook.bytes), day, "seed {seed}");
    }
}

#[test]
fn a_day_with_every_rule_reads_back_the_same() {
    let mut file: serde_json::Value =
        serde_json::from_slice(&std::fs::read(support::case("every-key.json")).unwrap()).unwrap();
    file["travel"].as_object_mut().unwrap().values_mut().for_each(|profile| *profile = json!({"speed_kmh": 31.5}));
    // The keys of several days are those of the last technician, the last task and `continuity`.
    ["technicians", "tasks", "continuity"].iter().for_each(|&key| _ = file[key].as_array_mut().unwrap().pop());
    let day = support::day(&file);
    let workbook = day_workbook(&day);
    assert_eq!(workbook.warnings, [""; 0]);
    assert_eq!(write_day(&read_back(workbook.bytes)), write_day(&day));
}

#[test]
fn a_random_day_loses_nothing_but_its_matrices() {
    for seed in support::generate::seeds(60) {
        let file = support::generate::tiny_day(seed).file();
        let warnings = day_workbook(&support::day(&file)).warnings;
        let is_about_matrices =
            |warning: &String| warning.contains("matrices") || warning.contains("get a lat and lon");
        assert!(warnings.iter().all(is_about_matrices), "seed {seed}: {warnings:#?}\n{file}");
    }
}

#[test]
fn what_the_workbook_could_not_hold_is_named() {
    let day = support::day(&support::road_day(json!({"tasks": [{"id": "T", "skills": {"gas": 1, "GAS": 2}}]})));
    assert_eq!(day_workbook(&day).warnings, ["the workbook could not hold \"skills\" as it is, for the task \"T\"."]);
}

#[test]
fn links_and_columns_that_look_like_rules_are_held() {
    let mut file = support::road_day(json!({
        "travel": {}, "locations": [{"id": "home", "lat": 45.0, "lon": 5.0}, {"id": "a", "lat": 45.1, "lon": 5.0}],
        "tasks": [{"id": "T, 1", "extra": {"priority": "1", "extra: x": "y", "Town": "Here", "City": "There"}}, {"id": "U"}],
    }));
    file["precedences"] = json!([{"first": "T, 1", "then": "U"}]);
    let day = support::day(&file);
    assert_eq!(read_back(day_workbook(&day).bytes), day);
}

#[test]
fn the_template_opens_and_its_examples_are_never_planned() {
    let read = read_files(&[file("template.xlsx", template().bytes)]).unwrap();
    assert!(read.day.tasks().is_empty() && read.day.technicians().is_empty());
    assert_eq!(read.warnings.iter().filter(|warning| warning.contains("the template's example")).count(), 2);
    assert!(!read.warnings.iter().any(|warning| warning.contains("column")), "{:?}", read.warnings);
}
