//! Reading and writing the keys of several days.

use fieldday::{Duration, Time, read_day, write_day};
use serde_json::{Value, json};

use crate::support::generate::seeds;
use crate::support::weeks::tiny_week;
use crate::support::{day, errors, road_day};

/// A week with every key of several days, as it is written.
fn week() -> Value {
    let rest = json!({"duration": "20m", "start_window": ["10:00", "11:00"]});
    let own = json!({
        "day": 2, "hours": [["09:00", "13:00"]], "start": "a", "end": "b", "breaks": [rest],
        "overtime": {"after": "12:00", "cost_per_minute": 0.5}, "fixed_cost": 30.0, "territories": {"north": 5.0},
    });
    let by_week = json!([{"days": [0, 6], "duration": "30h"}, {"days": [7, 13], "duration": "20h"}]);
    road_day(json!({
        "date": "2027-03-01",
        "technicians": [
            {
                "id": "Ann", "cost_per_hour": 20.0, "contracted": "16h", "max_total_duty": by_week,
                "shifts": [own, {"day": 0}, {"day": 7, "breaks": []}], "off_from": "10:00", "off_until": "48:00",
            },
            {"id": "Bo", "shifts": []},
        ],
        "tasks": [{"id": "T", "deadline": {"day": -3, "cost_per_day": 40.0}}, {"id": "U", "due": "56:30"}],
        "continuity": [{"tasks": ["T", "U"], "cost": 15.0, "known": ["Bo"]}],
    }))
}

fn with(changes: &[(&str, Value)]) -> Value {
    let mut file = week();
    changes.iter().for_each(|(pointer, value)| *file.pointer_mut(pointer).unwrap() = value.clone());
    file
}

fn with_shifts(shifts: Value) -> Value {
    with(&[("/technicians/0/shifts", shifts)])
}

#[track_caller]
fn assert_errors(file: Value, expected: &[&[&str]]) {
    let errors = errors(file);
    let says = |(error, words): (&String, &&[&str])| words.iter().all(|word| error.contains(word));
    assert!(errors.len() == expected.len() && errors.iter().zip(expected).all(says), "{errors:#?}");
}

fn warnings(file: &Value) -> Vec<String> {
    read_day(file.to_string().as_bytes()).unwrap().warnings
}

#[test]
fn a_week_is_written_as_it_was_read() {
    let written: Value = serde_json::from_str(&write_day(&day(&week()))).unwrap();
    for key in ["technicians", "tasks", "continuity"] {
        assert_eq!(written[key], week()[key]);
    }
    for day in seeds(100).map(|seed| day(&tiny_week(seed).file())) {
        assert_eq!(read_day(write_day(&day).as_bytes()).unwrap().day, day);
    }
}

#[test]
fn a_shift_inherits_what_it_does_not_state_but_for_a_break_that_cannot_fit() {
    let lunch = json!({"duration": "30m", "start_window": ["12:00", "13:00"]});
    let shifts = json!([{"day": 3}, {"day": 1, "hours": [["08:00", "12:29"]]}, {"day": 9, "hours": []}]);
    let week = day(&road_day(json!({"technicians": [{"id": "Ann", "breaks": [lunch], "shifts": shifts}]})));
    let shifts: Vec<_> = week.shifts().map(|shift| &week[shift]).collect();
    assert_eq!(shifts[0].hours[0].from, Time(80 * 3600));
    assert_eq!(shifts[0].breaks[0].start_window.from, Time(84 * 3600));
    assert_eq!((shifts[1].breaks.len(), week.day_count()), (0, 4));
}

#[test]
fn usual_hours_are_needed_only_by_a_shift_without_its_own() {
    let without_hours = |shifts| with(&[("/technicians/0/hours", Value::Null), ("/technicians/0/shifts", shifts)]);
    assert_errors(without_hours(json!([{"day": 1, "hours": [["08:00", "12:00"]]}])), &[]);
    assert_errors(without_hours(json!([{"day": 1}])), &[&["\"Ann\": shifts[0]", "\"hours\" is missing"]]);
}

#[test]
fn a_time_may_have_a_date() {
    let due = |text: &str| day(&with(&[("/tasks/1/due", json!(text))])).tasks()[1].due.unwrap();
    assert_eq!(due("2027-03-03T08:30"), due("56:30"));
    assert_eq!(due("2027-03-01T24:00"), due("2027-03-02T00:00:00"));
    assert_eq!(due("2027-04-05T00:00") - Time(0), Duration(35 * 24 * 3600));
    let undated = with(&[("/date", Value::Null), ("/tasks/1/due", json!("2027-03-03T08:30"))]);
    assert_errors(undated, &[&["task \"U\": due is \"2027-03-03T08:30\"", "no \"date\""]]);
}

#[test]
fn each_bad_value_is_quoted_with_its_place_and_all_come_at_once() {
    let cases = [
        ("/technicians/0/contracted", json!({"days": [0, 6]}), "\"Ann\": contracted", "not a duration"),
        ("/technicians/0/max_total_duty/0/days", json!([6, 0]), "\"Ann\": max_total_duty[0].days", "Swap"),
        ("/technicians/0/max_total_duty/1/days", json!(7), "\"Ann\": max_total_duty[1].days", "first and a last"),
        ("/technicians/0/max_total_duty/1/duration", json!("-1h"), "\"Ann\": max_total_duty[1].duration", "negative"),
        ("/technicians/0/shifts/0/hours/0/0", json!("2027-03-03T09:00"), "\"Ann\": shifts[0].hours[0][0]", "a date"),
        ("/technicians/0/shifts/0/fixed_cost", json!(-1), "\"Ann\": shifts[0].fixed_cost", "from 0"),
        ("/technicians/0/shifts/1/day", json!("2027-03-01"), "\"Ann\": shifts[1].day", "number of days"),
        ("/technicians/0/shifts/2/day", json!(35), "\"Ann\": shifts[2].day", "35 days"),
        ("/technicians/0/off_until", json!("09:00"), "\"Ann\": off_until", "before their off_from"),
        ("/technicians/1/shifts", json!({"day": 1}), "\"Bo\": shifts", "a list"),
        ("/tasks/0/deadline/day", json!(1.5), "\"T\": deadline.day", "whole number"),
        ("/tasks/0/deadline/cost_per_day", json!(-40), "\"T\": deadline.cost_per_day", "from 0"),
        ("/tasks/1/due", json!("2027-02-28T23:59"), "\"U\": due", "before the day's date"),
        ("/continuity/0/tasks/1", json!("T"), "continuity[0].tasks[1]", "twice"),
        ("/continuity/0/cost", json!("15"), "continuity[0].cost", "a number"),
    ];
    let others = [
        ("/technicians/0/shifts/1/day", json!(-1), "\"Ann\": shifts[1].day", "from 0 to 34"),
        ("/technicians/0/shifts/1/day", json!(0.5), "\"Ann\": shifts[1].day", "whole number"),
        ("/technicians/0/shifts/1", json!(1), "\"Ann\": shifts[1]", "an object"),
        ("/tasks/0/deadline", json!(3), "\"T\": deadline", "an object"),
        ("/tasks/0/deadline/day", json!("2027-03-04"), "\"T\": deadline.day", "number of days"),
        ("/tasks/1/due", json!("2027-04-05T00:01"), "\"U\": due", "35 days"),
        ("/tasks/1/due", json!("840:01"), "\"U\": due", "35 days"),
    ];
    let misdated = ["2027-03-03", "2027-03-03 08:30", "2027-02-30T08:30", "2027-03-03T25:00", "2027-03-03T08:30Z"];
    let misdated = misdated.map(|text| ("/tasks/1/due", json!(text), "\"U\": due", "YYYY-MM-DDTHH:MM"));
    let all_at_once = errors(with(&Vec::from_iter(cases.iter().map(|case| (case.0, case.1.clone())))));
    assert_eq!(all_at_once.len(), cases.len(), "{all_at_once:#?}");
    for (pointer, value, place, advice) in cases.into_iter().chain(others).chain(misdated) {
        assert_errors(with(&[(pointer, value.clone())]), &[&[&format!("{place} is {value},"), advice]]);
    }
}

#[test]
fn references_and_keys_are_known() {
    assert_errors(
        with(&[("/continuity/0/known/0", json!("Bob"))]),
        &[&["continuity[0].known[0]", "\"Bob\"", "\"Bo\""]],
    );
    assert_errors(with_shifts(json!([{"day": 0, "end": "hom"}])), &[&["\"Ann\": shifts[0].end", "\"home\""]]);
    assert_errors(with_shifts(json!([{"day": 0, "max_duty": "4h"}])), &[&["\"Ann\": shifts[0]", "\"max_duty\""]]);
    assert_errors(with(&[("/technicians/0/off_from", Value::Null)]), &[&["\"Ann\": off_until", "no \"off_from\""]]);
    let shared = with(&[("/technicians/0/max_total_duty/1/days", json!([6, 13]))]);
    assert_errors(shared, &[&["\"Ann\": max_total_duty[1]", "days 0 to 6"]]);
}

#[test]
fn shifts_may_touch_and_every_overlap_is_named() {
    let night = |until| json!({"day": 0, "hours": [["22:00", until]]});
    assert_errors(with_shifts(json!([{"day": 1}, night("32:00")])), &[]);
    assert_errors(with_shifts(json!([{"day": 1}, night("32:05")])), &[&["\"Ann\": shifts[0]", "shifts[1]", "by 5m"]]);
    let under_one = with_shifts(json!([night("60:00"), {"day": 1}, {"day": 2}]));
    assert_errors(under_one, &[&["shifts[1]", "by 8h"], &["shifts[2]", "by 4h"]]);
}

#[test]
fn hours_that_cannot_be_read_cause_no_further_error() {
    let rest = json!({"duration": "20m", "start_window": ["19:00", "20:00"]});
    let evening = json!({"day": 0, "hours": [["17:00", "21:75"]], "breaks": [rest]});
    assert_errors(with_shifts(json!([{"day": 0}, evening])), &[&["shifts[1].hours[0][1] is \"21:75\""]]);
}

#[test]
fn too_many_shifts_are_refused_once() {
    let crew = |people: usize, name: &str| {
        let shifts: Value = (0..25).map(|day| json!({"day": day})).collect();
        (0..people).map(|id| json!({"id": id.to_string(), "name": name, "shifts": shifts})).collect::<Value>()
    };
    let too_many = road_day(json!({"technicians": crew(500, "")}));
    assert_errors(too_many, &[&["technician \"400\": shifts", "10025", "limit is 10000"]]);
    let tasks: Value = (0..5001).map(|id| json!({"id": id.to_string()})).collect();
    let crowded = road_day(json!({"technicians": crew(400, ""), "tasks": tasks}));
    assert_errors(crowded, &[&["5001 tasks", "10000 shifts may have 5000"]]);
    let shifts = vec![json!({"day": 0, "hours": []}); 3000];
    let wordy = road_day(json!({"technicians": [{"id": "Ann", "name": "n".repeat(100_000), "shifts": shifts}]}));
    assert_errors(wordy, &[&["names", "limit is 256 MB"]]);
}

#[test]
fn slips_get_warnings() {
    assert_eq!(warnings(&week()), [""; 0]);
    let from_day_0 = warnings(&with_shifts(json!([{"day": 1, "hours": [["32:00", "40:00"]]}])));
    assert!(from_day_0.len() == 1 && from_day_0[0].contains("begins at 08:00 on Wed 3 Mar"), "{from_day_0:?}");
    let long = warnings(&with_shifts(json!([{"day": 1, "hours": [["08:00", "40:00"]]}])));
    assert!(long.len() == 1 && long[0].contains("shift of Tue 2 Mar spans more than 24 hours"), "{long:?}");

    let later = json!({"id": "U", "location": "a", "duration": "1h", "appointment": {"start": "2027-03-09T10:00"}});
    let expected = "task \"U\" can go only after the last shift, which ends at 16:00 on Mon 8 Mar. \
                    To plan later days, add shifts on them.";
    assert_eq!(warnings(&with(&[("/tasks/1", later)])), [expected]);
}
