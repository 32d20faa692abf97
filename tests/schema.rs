//! The schemas of `docs/schema` against the reader and the writers.

use std::collections::BTreeSet;

use crate::support::generate::{seeds, tiny_day};
use crate::support::weeks::tiny_week;
use crate::support::{day, errors, solve};
use boon::{Compiler, Schemas};
use fieldday::{Scenario, Time, read_plan, write_day, write_plan};
use serde_json::{Value, json};

const DAY: &str = include_str!("../docs/schema/day.json");
const PLAN: &str = include_str!("../docs/schema/plan.json");

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn every_key() -> Value {
    parse(include_str!("cases/every-key.json"))
}

fn validator(schema: Value) -> impl Fn(&Value) -> Result<(), String> {
    let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
    compiler.add_resource("urn:schema", schema).unwrap();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();
    move |file| schemas.validate(file, index).map_err(|error| format!("{error:#}"))
}

/// The JSON pointer of every value in a file.
fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(keys) => keys.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(at, child)| (at.to_string(), child)).collect(),
        _ => Vec::new(),
    };
    let below = |(key, child): (String, &Value)| pointers(child).into_iter().map(move |rest| format!("/{key}{rest}"));
    [String::new()].into_iter().chain(children.into_iter().flat_map(below)).collect()
}

fn changed(pointer: &str, change: impl FnOnce(&mut Value)) -> Value {
    let mut file = every_key();
    change(file.pointer_mut(pointer).unwrap());
    file
}

#[test]
fn days_as_given_and_as_written_keep_the_schema() {
    let validate = validator(parse(DAY));
    for file in seeds(15).flat_map(|seed| [tiny_day(seed).file(), tiny_week(seed).file()]).chain([every_key()]) {
        validate(&file).unwrap();
        validate(&parse(&write_day(&day(&file)))).unwrap();
    }
}

#[test]
fn the_schema_and_the_reader_know_the_same_keys() {
    let schema = parse(DAY);
    let keys_at = |pointer: &String| schema.pointer(pointer)?.as_object().map(|keys| keys.keys().cloned());
    let lists = pointers(&schema).into_iter().filter(|pointer| pointer.ends_with("/properties"));
    let mut in_schema: BTreeSet<BTreeSet<String>> = lists.filter_map(|list| Some(keys_at(&list)?.collect())).collect();
    // The reader takes a profile's keys as one set, and refuses a mix afterwards.
    in_schema.retain(|keys| !keys.contains("detour") && !keys.contains("durations"));
    in_schema.insert(["speed_kmh", "detour", "durations", "distances"].map(String::from).into());

    let objects = pointers(&every_key()).into_iter().filter(|at| every_key().pointer(at).unwrap().is_object());
    let refusals = objects.flat_map(|at| errors(changed(&at, |object| object["#"] = json!(1))));
    let listed = |error: String| {
        Some(error.split_once("The keys are: ")?.1.trim_end_matches('.').split(", ").map(String::from).collect())
    };
    assert_eq!(refusals.filter_map(listed).collect::<BTreeSet<BTreeSet<_>>>(), in_schema);
}

#[test]
fn the_schema_and_the_reader_refuse_the_same_shapes() {
    let beyond_a_schema = [
        "there is no ",
        "before it begins",
        "before its start",
        "cannot lie within",
        "locations. Give one",
        "below its min_gap",
        "has no position",
        "is a loop",
        "has a way there",
        "before their off_from",
        "no \"date\"",
        "overlaps their shift",
    ];
    let validate = validator(parse(DAY));
    let values = json!([
        -1,
        0,
        0.5,
        3,
        400,
        2e5,
        2e6,
        2e9,
        5e9,
        1e15,
        2e15,
        "",
        "text",
        "09:75",
        "10:30",
        "5m",
        "-5m",
        true,
        [],
        {}
    ]);
    for pointer in pointers(&every_key()).iter().skip(1) {
        let replaced = values.as_array().unwrap().iter().map(|value| changed(pointer, |old| *old = value.clone()));
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        let removed = changed(parent, |parent| _ = parent.as_object_mut().map(|keys| keys.remove(key)));
        for file in replaced.chain([removed]) {
            let (errors, by_schema) = (errors(&file), validate(&file));
            let agree = match by_schema {
                Ok(()) => errors.iter().all(|error| beyond_a_schema.iter().any(|words| error.contains(words))),
                Err(_) => !errors.is_empty(),
            };
            assert!(agree, "{pointer} = {:?}: {errors:?}, {by_schema:?}", file.pointer(pointer));
        }
    }
}

#[test]
fn a_plan_has_the_keys_of_its_schema_and_no_others() {
    let mut schema = parse(PLAN);
    for list in pointers(&schema) {
        if let Some(object) = list.strip_suffix("/properties") {
            schema.pointer_mut(object).unwrap()["additionalProperties"] = json!(false);
        }
    }
    let (validate, plan) = (validator(schema), write_plan(&solve(&every_key())));
    validate(&parse(&plan)).unwrap();
    let later = Scenario::from_plan(day(&every_key()), &read_plan(plan.as_bytes()).unwrap(), Some(Time(36_000)), None);
    validate(&parse(&write_plan(&later.explained_plan()))).unwrap();
}
