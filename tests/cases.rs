//! Small days of the kinds that trip solvers, and bad files, with the answers of `cases/expected.json`.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{Table, case};
use fieldday::{Method, read_day};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    why: String,
    files: [String; 1],
    objective: Option<f64>,
    #[serde(default)]
    left_out: Vec<String>,
    #[serde(default)]
    says: Vec<String>,
    /// The technician of each of these tasks.
    #[serde(default)]
    who: BTreeMap<String, String>,
}

fn cases(topic: &str) -> Vec<(String, Case, Vec<u8>)> {
    let all: BTreeMap<String, Case> = serde_json::from_slice(&fs::read(case("expected.json")).unwrap()).unwrap();
    let cases = all.into_iter().filter(|(name, _)| name.starts_with(topic)).map(|(name, expected)| {
        let bytes = fs::read(case(&expected.files[0])).unwrap();
        (format!("{name} ({})", expected.why), expected, bytes)
    });
    let cases: Vec<_> = cases.collect();
    // Folders hold sheets, whose answers lie beside them.
    let paths = fs::read_dir(case(topic)).unwrap().map(|entry| entry.unwrap().path());
    let days = paths.filter(|path| path.is_file() && !path.ends_with("expected.json"));
    assert_eq!(cases.len(), days.count(), "each file has its answer");
    cases
}

fn assert_says(name: &str, said: &str, words: &[String]) {
    for word in words {
        assert!(said.to_lowercase().contains(&word.to_lowercase()), "{name}: no {word:?} in {said:?}");
    }
}

/// A file without an objective is refused.
fn gets_its_answer(topic: &str) {
    for (name, expected, bytes) in cases(topic) {
        if expected.objective.is_none() {
            assert_says(&name, &read_day(&bytes).expect_err(&name).to_string(), &expected.says);
            continue;
        }
        let read = read_day(&bytes).unwrap();
        let warnings: Vec<_> = read.warnings.iter().map(|warning| format!("warning: {warning}")).collect();
        assert_says(&name, &warnings.join("\n"), &expected.says);
        assert_eq!(warnings.is_empty(), expected.says.is_empty(), "{name}: {warnings:?}");

        let mut table = Table::new(&read.day, Method::Auto, 1, 0);
        table.run(30, |_| false);
        let plan = table.plan();
        assert!((plan.objective - expected.objective.unwrap()).abs() < 1e-3, "{name}: {}", plan.objective);
        for (task, who) in &expected.who {
            let route = plan.routes.iter().find(|route| route.visits.iter().any(|visit| visit.task == *task));
            assert_eq!(route.map(|route| &route.technician), Some(who), "{name}");
        }
        let mut left_out: Vec<_> = plan.unscheduled.into_iter().map(|entry| entry.task).collect();
        left_out.sort();
        assert_eq!(left_out, expected.left_out, "{name}");
    }
}

#[test]
fn rules() {
    gets_its_answer("rules");
}

#[test]
fn field() {
    gets_its_answer("field");
}

#[test]
fn paid() {
    gets_its_answer("paid");
}

#[test]
fn week() {
    gets_its_answer("week");
}

#[test]
fn errors() {
    gets_its_answer("errors");
}
