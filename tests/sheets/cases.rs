//! The sheets of `cases/sheets`, `cases/kept`, `cases/paid` and `cases/week`, with their answers.

use std::collections::BTreeMap;
use std::fs;

use fieldday::sheets::{Import, carry_over, join_next_day};
use fieldday::{Day, InputFile, Method, Position, Time, read_files, read_plan};
use serde::Deserialize;

use super::assert_says;
use crate::support::{Table, case};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Case {
    files: Vec<String>,
    /// Only `--days N`.
    args: Option<[String; 2]>,
    exit: u8,
    says: Vec<String>,
    /// A refusal with these words is right too.
    or_asks: Option<Vec<String>>,
    objective: Option<f64>,
    left_out: Option<Vec<String>>,
    visits: Option<usize>,
    crew: Option<usize>,
    who: BTreeMap<String, String>,
    starts: BTreeMap<String, [String; 2]>,
    /// In minutes.
    takes: BTreeMap<String, i64>,
    /// A latitude, a longitude, and how many km from there the task may be.
    near: BTreeMap<String, (f64, f64, f64)>,
}

#[test]
fn each_clean_or_broken_sheet_gets_its_answer() {
    check_all("sheets/expected.json");
}

#[test]
fn each_sheet_that_a_firm_keeps_gets_its_answer() {
    check_all("kept/expected.json");
}

#[test]
fn each_sheet_with_pay_or_a_longest_duty_gets_its_answer() {
    check_all("paid/expected.json");
}

#[test]
fn each_sheet_of_several_days_gets_its_answer() {
    check_all("week/expected.json");
}

#[test]
fn each_sheet_that_a_firm_keeps_is_read_again_for_the_next_day_and_loses_no_task() {
    let cases: BTreeMap<String, Case> = serde_json::from_slice(&fs::read(case("kept/expected.json")).unwrap()).unwrap();
    let (idle, mut read_again) = (read_plan(br#"{"routes": []}"#).unwrap(), 0);
    for (name, expected) in cases {
        let file = |name: &String| InputFile { name: name.clone(), bytes: fs::read(case(name)).unwrap() };
        let Ok(today) = read_files(&Vec::from_iter(expected.files.iter().map(file))) else { continue };
        let carried = carry_over(&today.day, &today.origin, today.day.rolled(&idle));
        let sheets = Import::resume_for_next_day(&carried).unwrap().read();
        let next = sheets.and_then(|sheets| join_next_day(&carried, sheets)).expect(&name).day;
        let placed =
            |day: &Day| Vec::from_iter(day.tasks().iter().map(|task| (task.id.clone(), day[task.location].position)));
        assert!(placed(&next).starts_with(&placed(&carried.day)), "{name}");
        assert_eq!(next.together(), carried.day.together(), "{name}");
        read_again += 1;
    }
    assert!(read_again > 0);
}

fn check_all(list: &str) {
    let cases: BTreeMap<String, Case> = serde_json::from_slice(&fs::read(case(list)).unwrap()).unwrap();
    for (name, expected) in cases {
        println!("{name}");
        // The folder's name must not pass for something that was said.
        let file = |path: &String| InputFile {
            name: path.rsplit('/').next().unwrap().to_owned(),
            bytes: fs::read(case(path)).unwrap(),
        };
        let says =
            |said: String, words: &[String]| assert_says(&said, &words.iter().map(String::as_str).collect::<Vec<_>>());
        let files: Vec<_> = expected.files.iter().map(file).collect();
        let for_days = |[_, days]: &[String; 2]| {
            let mut import = Import::new(&files)?;
            import.set_days(days.parse().unwrap());
            import.read()
        };
        match (expected.args.as_ref().map_or_else(|| read_files(&files), for_days), &expected.or_asks) {
            (Err(errors), Some(words)) => says(errors.to_string(), words),
            (Err(errors), None) => {
                assert_eq!(expected.exit, 2, "{errors}");
                says(errors.to_string(), &expected.says);
            }
            (Ok(read), _) => {
                assert_eq!(expected.exit, 0);
                says(read.warnings.join("\n"), &expected.says);
                check_day(&read.day, &expected);
                check_plan(&read.day, &expected);
            }
        }
    }
}

fn check_day(day: &Day, expected: &Case) {
    let task = |id: &str| &day[day.find_task(id).expect(id)];
    expected.crew.inspect(|&crew| assert_eq!(day.technicians().len(), crew));
    expected.takes.iter().for_each(|(id, minutes)| assert_eq!(task(id).duration.0, 60 * minutes, "{id}"));
    for (id, &(lat, lon, km)) in &expected.near {
        let Some(Position::Earth { lat: own_lat, lon: own_lon }) = day[task(id).location].position else {
            panic!("{id}")
        };
        assert!(111.2 * (own_lat - lat).hypot((own_lon - lon) * lat.to_radians().cos()) <= km, "{id}");
    }
}

fn check_plan(day: &Day, expected: &Case) {
    let mut table = Table::new(day, Method::Auto, 1, 0);
    table.run(30, |_| false);
    let plan = table.plan();
    let visits = plan
        .routes
        .iter()
        .flat_map(|route| route.visits.iter().map(move |it| (&it.task, (&route.technician, it.start))));
    let visits: BTreeMap<_, _> = visits.collect();
    expected.objective.inspect(|objective| assert!((plan.objective - objective).abs() < 1e-3, "{}", plan.objective));
    expected.visits.inspect(|&count| assert_eq!(visits.len(), count));
    let left_out: Vec<String> = plan.unscheduled.iter().map(|entry| entry.task.clone()).collect();
    expected.left_out.iter().for_each(|tasks| assert_eq!(&left_out, tasks));
    expected.who.iter().for_each(|(id, who)| assert_eq!(visits[id].0, who, "{id}"));
    for (id, ends) in &expected.starts {
        let [earliest, latest] = ends.each_ref().map(|time| time.parse::<Time>().unwrap());
        assert!((earliest..=latest).contains(&visits[id].1), "{id}");
    }
}
