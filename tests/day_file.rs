//! Reading and writing days.

use crate::support::generate::{seeds, tiny_day};
use crate::support::{day, errors, road_day};
use fieldday::{Duration, Period, Time, read_day, write_day};
use serde_json::{Value, json};

const EVERY_KEY: &str = include_str!("cases/every-key.json");

fn with_task(task: Value) -> Value {
    road_day(json!({"tasks": [task]}))
}

#[track_caller]
fn assert_one_error(file: impl ToString, words: &[&str]) {
    let errors = errors(file);
    assert!(errors.len() == 1 && words.iter().all(|word| errors[0].contains(word)), "{errors:#?}");
}

fn warnings(file: Value) -> Vec<String> {
    read_day(road_day(file).to_string().as_bytes()).unwrap().warnings
}

#[test]
fn a_written_day_reads_back_equal() {
    let files = seeds(200).map(|seed| tiny_day(seed).file()).chain([serde_json::from_str(EVERY_KEY).unwrap()]);
    for day in files.map(|file| day(&file)) {
        assert_eq!(read_day(write_day(&day).as_bytes()).unwrap().day, day);
    }
}

#[test]
fn names_and_extras_come_back() {
    let written: Value = serde_json::from_str(&write_day(&read_day(EVERY_KEY.as_bytes()).unwrap().day)).unwrap();
    let original: Value = serde_json::from_str(EVERY_KEY).unwrap();
    for owner in ["", "/locations/0", "/technicians/0", "/tasks/0"] {
        for pointer in ["name", "extra"].map(|key| format!("{owner}/{key}")) {
            assert_eq!(written.pointer(&pointer).unwrap(), original.pointer(&pointer).unwrap());
        }
    }
}

#[test]
fn unicode_is_read_in_any_usual_encoding() {
    let expected = read_day(EVERY_KEY.as_bytes()).unwrap();
    for text in [EVERY_KEY.to_owned(), format!("\u{feff}{}", EVERY_KEY.replace('\n', "\r\n"))] {
        let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            assert_eq!(read_day(&bytes).unwrap(), expected);
        }
    }
    let latin: Vec<u8> = EVERY_KEY.chars().map(|letter| letter as u8).collect();
    assert_eq!(read_day(&latin).unwrap_err().messages(), ["line 5: the text is not in UTF-8. Save the file as UTF-8."]);
}

#[test]
fn times_and_durations_have_several_spellings() {
    for (written, seconds) in [(json!("1h30m"), 5400), (json!("1h 5s"), 3605), (json!("90m"), 5400), (json!(60.0), 60)]
    {
        assert_eq!(day(&with_task(json!({"id": "T", "duration": written}))).tasks()[0].duration, Duration(seconds));
    }
    let windows = json!([["26:00", "30:00:15"], ["8:00", 36000], [36000, "11:00"]]);
    let read = day(&with_task(json!({"id": "T", "windows": windows, "due": null})));
    let expected = [(28_800, 39_600), (93_600, 108_015)].map(|(from, to)| Period { from: Time(from), to: Time(to) });
    assert_eq!(**read.tasks()[0].windows.as_ref().unwrap(), expected);
    assert_eq!(read.tasks()[0].due, None);
}

#[test]
fn a_bad_value_is_quoted_as_written_with_its_task() {
    let cases = [
        ("due", r#""09:75""#, "not a time"),
        ("due", r#""9.30""#, "not a time"),
        ("due", "1.8e9", "Unix timestamp"),
        ("due", r#""99999999999999999999:00""#, "35 days"),
        ("due", "-1", "before the day's midnight"),
        ("duration", r#""-10m""#, "cannot be negative"),
        ("duration", r#""1.5h""#, "not a duration"),
        ("duration", r#""1h30""#, "not a duration"),
        ("duration", r#""30""#, "not a duration"),
        ("duration", "1e999", "past the limit"),
        ("load", "2.50", "whole number"),
        ("load", "1e16", "from 0 to 1000000000000000"),
        ("value", "-5", "from 0 to"),
        ("value", r#""12""#, "without quotes"),
        ("required", r#""yes""#, "true or false"),
        ("skills", r#"["gas"]"#, "a level for each skill"),
        ("windows", r#"["08:00","12:00"]"#, r#"Write [["08:00","12:00"]]"#),
        ("name", r#""\ud800""#, "half of a character"),
    ];
    for (key, written, advice) in cases {
        let file = with_task(json!({"id": "T", key: "HERE"})).to_string().replace(r#""HERE""#, written);
        assert_one_error(file, &[&format!("task \"T\": {key} is {written},"), advice]);
    }
}

/// A day with every key of money and paid time.
fn paid_day() -> Value {
    let lunch = json!({"duration": "30m", "start_window": ["12:00", "13:00"], "unpaid": true});
    road_day(json!({
        "currency": "GBP",
        "locations": [{"id": "home", "x": 0.0, "y": 0.0}, {"id": "a", "x": 10.0, "y": 0.0, "setup": "5m"}],
        "technicians": [
            {
                "id": "Ann", "cost_per_hour": 24.5, "contracted": "4h", "max_duty": "7h30m", "commute": "20m",
                "cost_per_km": 0.3, "territories": {"north": 0.0, "south": 15.0}, "breaks": [lunch],
            },
            {"id": "Bob", "max_duty": "0s", "territories": {}},
        ],
        "tasks": [{"id": "T", "territory": "north"}],
    }))
}

#[test]
fn the_keys_of_money_and_paid_time_are_written_as_they_were_read() {
    let (file, read) = (paid_day(), day(&paid_day()));
    let written: Value = serde_json::from_str(&write_day(&read)).unwrap();
    for key in ["currency", "locations", "technicians", "tasks"] {
        assert_eq!(written[key], file[key]);
    }
    assert_eq!(day(&written), read);
    assert_eq!(day(&road_day(json!({"currency": "eur"}))).currency().unwrap().code(), "EUR");
}

#[test]
fn a_bad_value_of_money_or_paid_time_names_its_place() {
    for (pointer, value, place, advice) in [
        ("/currency", json!("pounds"), "currency", "ISO 4217"),
        ("/currency", json!("GPB"), "currency", "ISO 4217"),
        ("/locations/1/setup", json!("-5m"), "location \"a\": setup", "cannot be negative"),
        ("/technicians/0/cost_per_hour", json!(-24.5), "technician \"Ann\": cost_per_hour", "from 0 to"),
        ("/technicians/0/cost_per_hour", json!("£24.50"), "technician \"Ann\": cost_per_hour", "a number"),
        ("/technicians/0/cost_per_km", json!(-1), "technician \"Ann\": cost_per_km", "from 0 to"),
        ("/technicians/0/contracted", json!("7.5h"), "technician \"Ann\": contracted", "not a duration"),
        ("/technicians/0/commute", json!(-60), "technician \"Ann\": commute", "cannot be negative"),
        ("/technicians/1/max_duty", json!("-1h"), "technician \"Bob\": max_duty", "cannot be negative"),
        ("/technicians/0/territories", json!(["north"]), "technician \"Ann\": territories", "a cost for each"),
        ("/technicians/0/territories/south", json!(-15), "technician \"Ann\": territories.south", "from 0 to"),
        ("/technicians/0/breaks/0/unpaid", json!("yes"), "technician \"Ann\": breaks[0].unpaid", "true or false"),
        ("/tasks/0/territory", json!(7), "task \"T\": territory", "text"),
    ] {
        let mut file = paid_day();
        *file.pointer_mut(pointer).unwrap() = value.clone();
        assert_one_error(file, &[&format!("{place} is {value},"), advice]);
    }
}

#[test]
fn a_territory_that_nobody_on_duty_covers_gets_a_warning() {
    let of = |tasks: Value, bob: Value| {
        warnings(json!({"technicians": [{"id": "Ann", "territories": {"north": 0}}, bob], "tasks": tasks}))
    };
    let absent = || json!({"id": "Bob", "hours": []});
    let islands = || json!([{"id": "A", "territory": "isles"}, {"id": "B", "territory": "isles"}, {"id": "C"}]);
    assert_eq!(
        of(islands(), absent()),
        ["nobody on duty covers the territory \"isles\", so task \"A\" and 1 more cannot be done. \
          Add it to someone's territories."]
    );
    assert!(of(json!([{"id": "A", "territory": "North"}]), absent())[0].ends_with("Did you mean \"north\"?"));
    assert_eq!(of(islands(), json!({"id": "Bob"})), [""; 0]);
    let settled = json!([
        {"id": "A", "territory": "isles", "skip": true},
        {"id": "B", "territory": "isles", "appointment": {"technician": "Ann"}},
    ]);
    assert_eq!(of(settled, absent()), [""; 0]);
}

#[test]
fn slips_of_pay_get_warnings() {
    let of = |ann: Value| warnings(json!({"weights": {"travel": 0}, "technicians": [ann]})).join("\n");
    assert!(of(json!({"id": "Ann", "contracted": "8h"})).contains("\"Ann\": the contracted hours change nothing"));
    // The task is worth 1000, and takes 80 minutes and 20 km.
    assert!(of(json!({"id": "Ann", "cost_per_hour": 751})).contains("no task is worth"));
    assert!(of(json!({"id": "Ann", "cost_per_km": 50})).contains("no task is worth"));
    assert_eq!(of(json!({"id": "Ann", "cost_per_hour": 751, "commute": "1m"})), "");
    assert_eq!(of(json!({"id": "Ann", "cost_per_hour": 751, "contracted": "1h"})), "");

    let beside = |wage: f64, bob: Value| {
        warnings(json!({"currency": "GBP", "technicians": [{"id": "Ann", "cost_per_hour": wage}, bob]})).join("\n")
    };
    assert!(beside(20.0, json!({"id": "Bob"})).starts_with("technician \"Bob\" has no cost per hour"));
    assert_eq!([beside(0.0, json!({"id": "Bob"})), beside(20.0, json!({"id": "Bob", "hours": []}))], ["", ""]);
}

#[test]
fn all_errors_come_at_once_in_the_order_of_their_lines() {
    let file =
        EVERY_KEY.replace("2028", "2027").replace("\"pace\": 90", "\"pace\": 0").replace("[\"bo\"]", "[\"boo\"]");
    assert_eq!(
        errors(file),
        [
            r#"line 2: date is "2027-02-29", which is not a date. Write "YYYY-MM-DD"."#,
            r#"line 15: technician "ann": pace is 0, but must be from 1 to 100000."#,
            r#"line 39: task "boiler": banned[0]: there is no technician "boo". Did you mean "bo"?"#,
        ]
    );
}

#[test]
fn keys_are_known_and_given_once() {
    assert_one_error(EVERY_KEY.replace("\"hours\": []", "\"huors\": []"), &["\"cy\"", "Did you mean \"hours\"?"]);
    assert_one_error(with_task(json!({"id": "T", "zzz": 1})), &["\"zzz\"", "the nearest is", "\"extra\""]);
    assert_one_error(
        EVERY_KEY.replace("\"load\": 3", "\"load\": 3, \"load\": 4"),
        &["\"boiler\"", "\"load\" is given twice"],
    );
    assert_one_error(EVERY_KEY.replace(", \"hours\": []", ""), &["\"cy\"", "\"hours\" is missing"]);
}

#[test]
fn positions_are_needed_only_under_an_estimate() {
    let mixed = json!([{"id": "home", "lat": 1, "lon": 1}, {"id": "a", "x": 0, "y": 0}]);
    let bare = json!([{"id": "home", "x": 0, "y": 0}, {"id": "a"}]);
    for (locations, complaint) in [(mixed, "Use one kind"), (bare, "has no position")] {
        assert_one_error(road_day(json!({"locations": locations})), &["location \"a\"", complaint]);
        let travel = json!({"car": {"durations": [[0, 1], [1, 0]]}, "unused": {}});
        assert_eq!(errors(road_day(json!({"locations": locations, "travel": travel}))), [""; 0]);
    }
}

#[test]
fn matrices_are_whole_and_have_holes_only_where_there_is_no_way() {
    assert_one_error(EVERY_KEY.replace("[0, 900]", "[0, 900.5]"), &["durations[0][1] is 900.5", "Round it"]);
    assert_one_error(EVERY_KEY.replace("[0, 9000]", "[0, null]"), &["distances: [0][1] is null"]);
    assert_one_error(EVERY_KEY.replace("[[0, 900], ", "["), &["has 1 rows", "2 locations"]);
    assert_one_error(EVERY_KEY.replace("\"van\": {", "\"van\": {\"detour\": 2, "), &["either an estimate or matrices"]);
}

#[test]
fn only_a_loop_that_takes_time_is_an_error() {
    let ring = |gap: &str| {
        let links = json!([
            {"first": "A", "then": "B"}, {"first": "B", "then": "C"}, {"first": "C", "then": "A", "min_gap": gap},
            {"first": "C", "then": "D"},
        ]);
        road_day(json!({"tasks": [{"id": "D"}, {"id": "C"}, {"id": "B"}, {"id": "A"}], "precedences": links}))
    };
    assert_eq!(errors(ring("-3h")), [""; 0]);
    assert_one_error(ring("-2h59m59s"), &["\"A\", then \"B\"", "\"C\"", "loop"]);
    assert_one_error(road_day(json!({"precedences": [{"first": "T", "then": "T"}]})), &["loop"]);
}

#[test]
fn links_are_sound() {
    assert_one_error(EVERY_KEY.replace("\"6h\"", "\"-1h\""), &["\"boiler\" before \"lift\"", "\"-1h\"", "\"-10m\""]);
    assert_one_error(road_day(json!({"together": [["T", "T"]]})), &["together[0][1] is \"T\"", "twice"]);
}

#[test]
fn only_the_absent_may_keep_a_break_outside_their_hours() {
    let crew = |hours: Value, breaks: usize| {
        let breaks = vec![json!({"duration": "1h", "start_window": ["15:01", "17:00"]}); breaks];
        road_day(json!({"technicians": [{"id": "Ann", "hours": hours, "breaks": breaks}]}))
    };
    assert_one_error(crew(json!([["08:00", "16:00"]]), 1), &["\"Ann\"", "cannot lie within"]);
    assert_eq!(errors(crew(json!([["08:00", "16:01"]]), 1)), [""; 0]);
    assert_eq!(errors(crew(json!([]), 16)), [""; 0]);
    assert_one_error(crew(json!([]), 17), &["the limit is 16"]);
}

#[test]
fn a_day_with_too_many_pairs_of_task_and_technician_is_refused() {
    let list = |count: usize| (0..count).map(|id| json!({"id": id.to_string()})).collect::<Vec<_>>();
    let crowded = road_day(json!({"technicians": list(5000), "tasks": list(10_001)}));
    assert_one_error(crowded, &["10001 tasks", "5000 technicians may have 10000"]);
}

#[test]
fn slips_get_warnings() {
    assert_eq!(warnings(json!({})), [""; 0]);
    let long = warnings(json!({"technicians": [{"id": "Ann", "hours": [["08:00", "16:00"], ["32:00", "40:00"]]}]}));
    assert!(long[0].contains("nobody goes home"), "{long:?}");
    let sites = json!([{"id": "home", "x": 0, "y": 0}, {"id": "a", "x": 5, "y": 0}, {"id": "far", "x": 0, "y": 5000}]);
    assert_eq!(
        warnings(json!({"locations": sites})),
        ["location \"far\" is 5000 km from the other sites. Check its coordinates."]
    );
    assert!(warnings(json!({"weights": {"travel": 50}}))[0].contains("no task is worth"));
    assert_eq!(warnings(json!({"weights": {"travel": 49}})), [""; 0]);
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_message() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_one_error(EVERY_KEY.replace("\"extra\": 7", &format!("\"extra\": {deep}")), &["\"depot\"", "nests"]);
    for at in 0..EVERY_KEY.trim_end().len() {
        assert!(read_day(&EVERY_KEY.as_bytes()[..at]).unwrap_err().to_string().contains("line"));
        for byte in *b"9-\"[ \n" {
            let mut bytes = EVERY_KEY.as_bytes().to_vec();
            bytes[at] = byte;
            assert!(read_day(&bytes).err().is_none_or(|errors| !errors.messages().is_empty()));
        }
    }
}
