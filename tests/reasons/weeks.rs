//! Where there are several days, reasons name people and days.

use serde_json::{Value, json};

use super::{mends, reason};
use crate::support::road_day;

const NEVER: &str = "Cannot be done on these days.";

/// From Monday 1 March. Whoever has no shifts of their own works on the first three days.
fn week(mut technicians: Value, tasks: Value) -> Value {
    for who in technicians.as_array_mut().unwrap() {
        who.as_object_mut().unwrap().entry("shifts").or_insert(json!([{"day": 0}, {"day": 1}, {"day": 2}]));
    }
    json!({"date": "2027-03-01", "technicians": technicians, "tasks": tasks})
}

/// The whole of this day of March.
fn on(day: u32) -> Value {
    json!([[format!("2027-03-0{day}T00:00"), format!("2027-03-0{day}T24:00")]])
}

#[test]
fn nobody_suitable_works_on_its_days() {
    let crew = json!([{"id": "Ann", "skills": {"gas": 1}, "shifts": [{"day": 0}, {"day": 1}]}, {"id": "Bo"}]);
    let cases = [
        (
            json!({"id": "T", "windows": on(3), "skills": {"gas": 1}}),
            "Wed 3 Mar, and nobody with gas level 1 works then",
        ),
        (json!({"id": "T", "windows": on(3), "banned": ["Bo"]}), "Wed 3 Mar, and nobody who works then may do it"),
        (json!({"id": "T", "windows": on(6), "skills": {"gas": 1}}), "Sat 6 Mar, and nobody works then"),
    ];
    for (task, cause) in cases {
        let expected = format!("{NEVER} It can go only on {cause}. Ann could do it if it could go on Tue 2 Mar.");
        mends(week(crew.clone(), json!([task])), &expected, "/tasks/0/windows", on(2));
    }
}

#[test]
fn territories_are_those_of_the_shift() {
    let ann = json!({"id": "Ann", "territories": {}, "shifts": [{"day": 0}, {"day": 1, "territories": {"North": 0}}]});
    let expected = format!(
        "{NEVER} It can go only on Mon 1 Mar, and nobody who works then may do it. \
         Ann could do it if it could go on Tue 2 Mar."
    );
    let file = week(json!([ann]), json!([{"id": "T", "territory": "North", "windows": on(1)}]));
    mends(file, &expected, "/tasks/0/windows", on(2));
}

#[test]
fn someone_is_off_on_its_days() {
    let ann = json!({"id": "Ann", "off_from": "2027-03-01T07:00", "off_until": "2027-03-03T00:00"});
    let expected = format!(
        "{NEVER} It can go only on Tue 2 Mar. Only Ann may do it then, who is off from 07:00 on Mon 1 Mar \
         until 00:00 on Wed 3 Mar. Ann could do it if it could go on Wed 3 Mar."
    );
    mends(week(json!([ann]), json!([{"id": "T", "windows": on(2)}])), &expected, "/tasks/0/windows", on(3));
}

#[test]
fn a_change_names_its_shift() {
    let appointed = json!([{"id": "T", "appointment": {"start": "2027-03-03T08:00"}}]);
    let expected = format!(
        "{NEVER} Ann cannot get there, do it at the appointed 08:00 on Wed 3 Mar and get back within their hours. \
         Ann could do it on Wed 3 Mar if the appointment were at 08:10 on Wed 3 Mar."
    );
    mends(week(json!([{"id": "Ann"}]), appointed), &expected, "/tasks/0/appointment/start", json!("2027-03-03T08:10"));

    // The earlier shift is longer, but cannot grow into the later one.
    let halves = json!([{"day": 1, "hours": [["00:00", "05:00"]]}, {"day": 1, "hours": [["05:00", "09:00"]]}]);
    let expected = format!(
        "{NEVER} Ann cannot get there, do it and get back within their hours. \
         Ann could do it in the shift from 05:00 on Tue 2 Mar if their hours ended 1 hour 20 minutes later."
    );
    let file = week(json!([{"id": "Ann", "shifts": halves}]), json!([{"id": "T", "duration": "5h"}]));
    mends(file, &expected, "/technicians/0/shifts/1/hours/0/1", json!("10:20"));
}

#[test]
fn total_duty() {
    let ann = json!({"id": "Ann", "max_total_duty": [{"days": [0, 6], "duration": "1h"}]});
    let expected = format!(
        "{NEVER} Even on its own, it takes Ann past their limit on total duty. Ann could do it on Mon 1 Mar if their \
         limit on total duty from Mon 1 Mar to Sun 7 Mar were 1 hour 20 minutes instead of 1 hour."
    );
    mends(week(json!([ann]), json!([{"id": "T"}])), &expected, "/technicians/0/max_total_duty", json!("1h20m"));

    let tasks = json!([{"id": "T", "windows": on(2)}, {"id": "U", "windows": on(1), "value": 2000}]);
    let expected = "No room in this plan. The work of other shifts leaves nobody who could do it enough of their total \
                    duty. Ann could add it on Tue 2 Mar if their limit on total duty were 2 hours 40 minutes instead \
                    of 2 hours.";
    let file = week(json!([{"id": "Ann", "max_total_duty": "2h"}]), tasks);
    mends(file, expected, "/technicians/0/max_total_duty", json!("2h40m"));
}

#[test]
fn a_deadline_adds_to_what_a_task_is_worth() {
    let deadline = json!({"day": 0, "cost_per_day": 10});
    let task = json!({"id": "T", "location": "c", "value": 25, "windows": on(2), "deadline": deadline});
    let expected = "Not worth it. It is worth 45 with the 20 saved on its deadline, and the cheapest way to add it, to \
                    the route of Ann on Tue 2 Mar, costs 60. It would pay with a value of 41.";
    mends(week(json!([{"id": "Ann"}]), json!([task])), expected, "/tasks/0/value", json!(41));
}

#[test]
fn a_new_face_adds_to_what_it_costs() {
    let crew = json!([{"id": "Ann", "shifts": [{"day": 0}]}, {"id": "Bo", "shifts": [{"day": 1}]}]);
    let mut file = week(crew, json!([{"id": "T", "value": 50, "windows": on(2)}, {"id": "U", "windows": on(1)}]));
    file["continuity"] = json!([{"tasks": ["T", "U"], "cost": 70}]);
    let expected = "Not worth it. It is worth 50, and the cheapest way to add it, to the route of Bo on Tue 2 Mar, \
                    costs 90. That counts 70 for Bo as a new face. It would pay with a value of 91.";
    mends(file, expected, "/tasks/0/value", json!(91));
}

#[test]
fn only_duty_beyond_the_contract_costs_wages() {
    // U leaves 40 minutes of the contract, so T costs 40 more of duty and 20 of driving.
    let ann = json!({"id": "Ann", "cost_per_hour": 60, "contracted": "2h"});
    let tasks = json!([{"id": "T", "value": 50, "windows": on(2)}, {"id": "U", "windows": on(1)}]);
    let expected = "Not worth it. It is worth 50, and the cheapest way to add it, to the route of Ann on Tue 2 Mar, \
                    costs 60. It would pay with a value of 61.";
    mends(week(json!([ann]), tasks), expected, "/tasks/0/value", json!(61));
}

#[test]
fn links_are_about_people_and_hold_across_days() {
    let mut pair = week(json!([{"id": "Ann"}]), json!([{"id": "T"}, {"id": "U"}]));
    pair["together"] = json!([["T", "U"]]);
    let expected = format!("{NEVER} With U it needs 2 technicians at once, and only Ann can take part.");
    assert_eq!(reason(&road_day(pair)), Some(expected));

    let tasks = json!([{"id": "T", "windows": on(2)}, {"id": "U", "pin": {"start": "2027-03-02T14:10"}}]);
    let mut chain = week(json!([{"id": "Ann"}]), tasks);
    chain["precedences"] = json!([{"first": "U", "then": "T"}]);
    let expected = "No room in this plan. Waits for U, so it could start at 15:10 on Tue 2 Mar, but it must start by \
                    14:50 on Tue 2 Mar. U would have to end 20 minutes earlier.";
    mends(chain, expected, "/tasks/1/pin/start", json!("2027-03-02T13:50"));
}
