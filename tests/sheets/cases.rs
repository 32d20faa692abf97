//! The sheets of `cases/sheets`, with their answers.

use std::collections::BTreeMap;
use std::fs;

use fieldday::{InputFile, Method, read_files};
use serde::Deserialize;

use crate::support::{Table, case};

#[derive(Deserialize)]
struct Case {
    files: Vec<String>,
    objective: Option<f64>,
    #[serde(default)]
    left_out: Vec<String>,
    #[serde(default)]
    says: Vec<String>,
}

#[test]
fn each_gets_its_answer() {
    let cases: BTreeMap<String, Case> =
        serde_json::from_slice(&fs::read(case("sheets/expected.json")).unwrap()).unwrap();
    for (name, expected) in cases {
        let file = |name: &String| InputFile { name: name.clone(), bytes: fs::read(case(name)).unwrap() };
        let read = read_files(&expected.files.iter().map(file).collect::<Vec<_>>());
        let Some(objective) = expected.objective else {
            let errors = read.expect_err(&name).to_string();
            assert!(expected.says.iter().all(|word| errors.contains(word)), "{name}: {errors}");
            continue;
        };
        let mut table = Table::new(&read.expect(&name).day, Method::Auto, 1, 0);
        table.run(30, |_| false);
        let plan = table.plan();
        assert!((plan.objective - objective).abs() < 1e-3, "{name}: {}", plan.objective);
        assert_eq!(
            plan.unscheduled.into_iter().map(|entry| entry.task).collect::<Vec<_>>(),
            expected.left_out,
            "{name}"
        );
    }
}
