//! Each kind of reason, and that the change which it names gets the task done.

mod weeks;

use crate::support::{Table, day, road_day, solve};
use fieldday::Method;
use serde_json::{Value, json};

/// The reason for leaving out `T` in the best plan.
fn reason(file: &Value) -> Option<String> {
    solve(file).unscheduled.into_iter().find(|entry| entry.task == "T").map(|entry| entry.reason)
}

/// `T` is left out for the `expected` reason, and is done once `value` stands at `pointer`.
#[track_caller]
fn mends(file: Value, expected: &str, pointer: &str, value: Value) {
    let mut file = road_day(file);
    assert_eq!(reason(&file).as_deref(), Some(expected));
    *file.pointer_mut(pointer).unwrap() = value;
    assert_eq!(reason(&file), None);
}

/// Like [`mends`], for a day of Ann and `T` with these keys, on which `T` cannot be done.
#[track_caller]
fn mends_alone(mut ann: Value, mut task: Value, expected: &str, pointer: &str, value: Value) {
    (ann["id"], task["id"]) = (json!("Ann"), json!("T"));
    let pointer = pointer.replace("ann/", "/technicians/0/").replace("task/", "/tasks/0/");
    mends(
        json!({"technicians": [ann], "tasks": [task]}),
        &format!("Cannot be done today. {expected}"),
        &pointer,
        value,
    );
}

#[test]
fn skips_and_absence() {
    mends(json!({"tasks": [{"id": "T", "skip": true}]}), "Skipped today.", "/tasks/0/skip", json!(false));
    let morning = json!([["08:00", "12:00"]]);
    mends_alone(json!({"hours": []}), json!({}), "Nobody is on duty.", "ann/hours", morning.clone());
    mends_alone(json!({}), json!({"windows": []}), "It has no window today.", "task/windows", morning.clone());
    let appointed = json!({"appointment": {"technician": "Ann"}});
    mends_alone(json!({"hours": []}), appointed, "Its appointment is with Ann, who is absent.", "ann/hours", morning);
}

#[test]
fn skills() {
    let crew = json!([
        {"id": "a", "skills": {"gas": 1, "wire": 1}},
        {"id": "b", "name": "Crew B", "skills": {"gas": 2}},
        {"id": "Cy", "skills": {"roof": 1}, "hours": []},
    ]);
    let needing = |skills| json!({"technicians": crew, "tasks": [{"id": "T", "skills": skills}]});
    let expected = "Cannot be done today. Needs gas level 3; the highest on duty is 2 (Crew B).";
    mends(needing(json!({"gas": 3})), expected, "/technicians/1/skills/gas", json!(3));
    let expected =
        "Cannot be done today. Nobody on duty has all of its skills; the nearest is a, who lacks gas level 2.";
    mends(needing(json!({"gas": 2, "wire": 1})), expected, "/technicians/0/skills/gas", json!(2));
    let expected =
        "Cannot be done today. Needs roof level 1; nobody on duty has that skill. Cy has the skills, but is absent.";
    mends(needing(json!({"roof": 1})), expected, "/technicians/2/hours", json!([["08:00", "12:00"]]));
}

#[test]
fn bans_pins_and_appointments() {
    let expected = "Everyone on duty is banned from it: Ann.";
    mends_alone(json!({}), json!({"banned": ["Ann"]}), expected, "task/banned", json!([]));
    let task = json!({"pin": {"technician": "Ann"}, "skills": {"gas": 1}});
    let expected = "It is pinned to Ann, who lacks gas level 1.";
    mends_alone(json!({"skills": {}}), task, expected, "ann/skills", json!({"gas": 1}));
    let task = json!({"pin": {"start": "09:00"}, "appointment": {"start": "10:00"}});
    let expected = "It is pinned at 09:00, but its appointment is at 10:00. Remove one of the two.";
    mends_alone(json!({}), task, expected, "task/pin", json!(null));
    let task = json!({"pin": {"start": "09:00"}, "windows": [["09:30", "12:00"]]});
    let expected = "It is pinned at 09:00, which its windows do not allow. Ann could do it if it were pinned at 09:30.";
    mends_alone(json!({}), task, expected, "task/pin/start", json!("09:30"));
    let expected = "Ann cannot get there, do it at the appointed 08:00 and get back within their hours. \
                    Ann could do it if the appointment were at 08:10.";
    mends_alone(
        json!({}),
        json!({"appointment": {"start": "08:00"}}),
        expected,
        "task/appointment/start",
        json!("08:10"),
    );
}

#[test]
fn windows_and_hours() {
    let cannot = "Ann cannot get there, do it in its window and get back within their hours. Ann could do it if";
    let expected = format!("{cannot} the window closed 25 minutes later.");
    mends_alone(json!({}), json!({"windows": [["07:00", "08:45"]]}), &expected, "task/windows/0/1", json!("09:10"));
    let (task, expected) =
        (json!({"start_windows": [["15:00", "18:00"]]}), format!("{cannot} the window opened 10 minutes earlier."));
    mends_alone(json!({}), task, &expected, "task/start_windows/0/0", json!("14:50"));
    let expected = "It takes 1 hour, and no window is longer than 45 minutes. Ann could do it if the window closed 15 minutes later.";
    mends_alone(json!({}), json!({"windows": [["10:00", "10:45"]]}), expected, "task/windows/0/1", json!("11:00"));
    let expected = "Ann cannot get there, do it and get back within their hours. Ann could do it if their hours ended 1 hour 20 minutes later.";
    mends_alone(json!({}), json!({"duration": "9h"}), expected, "ann/hours/0/1", json!("17:20"));
}

#[test]
fn the_smallest_change_is_sought_among_the_crew() {
    let crew = json!([{"id": "Far", "start": "c"}, {"id": "Near", "start": "b"}]);
    let file = road_day(json!({"technicians": crew, "tasks": [{"id": "T", "windows": [["07:00", "09:00"]]}]}));
    assert!(reason(&file).unwrap().ends_with("Near could do it if the window closed 10 minutes later."));
}

#[test]
fn breaks_and_limits() {
    let ann = json!({"breaks": [{"duration": "30m", "start_window": ["11:50", "11:55"]}]});
    let expected = "It leaves Ann no time for a break. Ann could do it if their break could start 5 minutes later.";
    let task = json!({"duration": "3h50m", "windows": [["08:00", "12:30"]]});
    mends_alone(ann, task, expected, "ann/breaks/0/start_window/1", json!("12:00"));
    let expected =
        "Its load is 12, and Ann carries at most 10. Ann could do it if their capacity were 12 instead of 10.";
    mends_alone(json!({"capacity": 10}), json!({"load": 12}), expected, "ann/capacity", json!(12));
    let limits = [
        ("max_tasks", json!(0), "tasks were 1 instead of 0", json!(1)),
        ("max_driving", json!("15m"), "driving were 20 minutes instead of 15 minutes", json!("20m")),
        ("max_km", json!(12.5), "distance were 20 km instead of 12.5 km", json!(20)),
    ];
    for (key, low, words, enough) in limits {
        let expected = format!(
            "Even on its own, it takes Ann past a limit of their day. Ann could do it if their limit on {words}."
        );
        mends_alone(json!({key: low}), json!({}), &expected, &format!("ann/{key}"), enough);
    }
}

#[test]
fn territories() {
    let (south, north) = (json!({"territories": {"South": 0}}), json!({"territory": "North"}));
    mends_alone(south.clone(), north, "Nobody covers its territory, North.", "ann/territories", json!({"North": 0}));
    let pinned = json!({"territory": "North", "pin": {"technician": "Ann"}});
    mends_alone(
        south.clone(),
        pinned,
        "It is pinned to Ann, who does not cover North.",
        "ann/territories",
        json!(null),
    );
    let appointed = json!({"territory": "North", "appointment": {"technician": "Ann"}, "duration": "8h"});
    let expected = "Ann cannot get there, do it and get back within their hours. \
                    Ann could do it if their hours ended 20 minutes later.";
    mends_alone(south, appointed, expected, "ann/hours/0/1", json!("16:20"));

    let with_bo = |mut bo: Value| {
        (bo["id"], bo["territories"]) = (json!("Bo"), json!({"North": 0}));
        let ann = json!({"id": "Ann", "skills": {"gas": 2}, "territories": {}});
        json!({"technicians": [ann, bo], "tasks": [{"id": "T", "territory": "North", "skills": {"gas": 2}}]})
    };
    let expected = "Cannot be done today. Everyone who covers its territory, North, is absent: Bo.";
    let absent = with_bo(json!({"hours": [], "skills": {"gas": 2}}));
    mends(absent, expected, "/technicians/1/hours", json!([["08:00", "12:00"]]));
    let expected = "Cannot be done today. Needs gas level 2; the highest on duty in North is 1 (Bo). \
                    Ann has the skills, but does not cover North.";
    mends(with_bo(json!({"skills": {"gas": 1}})), expected, "/technicians/0/territories", json!({"North": 0}));
}

#[test]
fn duty_commute_and_set_up() {
    let expected = "Even on its own, it takes Ann past a limit of their day. \
                    Ann could do it if their limit on duty were 1 hour 12 minutes instead of 1 hour.";
    mends_alone(json!({"max_duty": "1h", "commute": "4m"}), json!({}), expected, "ann/max_duty", json!("1h12m"));
    let expected = "Ann cannot get there, do it and get back within their hours. \
                    Ann could do it if their hours ended 12 minutes later.";
    mends_alone(json!({"commute": "4m"}), json!({"duration": "8h"}), expected, "ann/hours/0/1", json!("16:12"));

    let mut file = road_day(json!({"tasks": [{"id": "T", "windows": [["08:00", "09:15"]]}]}));
    file["locations"][1]["setup"] = json!("15m");
    let expected = "Cannot be done today. Ann cannot get there, do it in its window and get back within their hours. \
                    The set-up there takes 15 minutes. Ann could do it if the window closed 10 minutes later.";
    mends(file, expected, "/tasks/0/windows/0/1", json!("09:25"));

    let at = |id, start, value| json!({"id": id, "appointment": {"start": start}, "value": value});
    let tasks = [at("T", "14:00", 100), at("U", "09:00", 130), at("V", "11:00", 900)];
    let expected = "Not worth it today. Fits only by dropping work worth 30 more: U, on the route of Ann. \
                    Ann could add it if their limit on duty were 6 hours 20 minutes instead of 5 hours.";
    let file = json!({"technicians": [{"id": "Ann", "max_duty": "5h"}], "tasks": tasks});
    mends(file, expected, "/technicians/0/max_duty", json!("6h20m"));
}

#[test]
fn not_worth_the_money() {
    // Two hours cost 49, sixty kilometres 27, and the territory 5.
    let ann = json!({"id": "Ann", "cost_per_hour": 24.5, "cost_per_km": 0.45, "territories": {"North": 5}});
    let task = json!({"id": "T", "location": "c", "value": 60, "territory": "North", "windows": [["12:00", "14:00"]]});
    let expected = "Not worth it today. It is worth £60.00, and the cheapest way to add it, to the route of Ann, \
                    costs £81.00. It would pay with a value of £82.00.";
    let file = json!({"currency": "GBP", "weights": {"travel": 0}, "technicians": [ann], "tasks": [task]});
    mends(file, expected, "/tasks/0/value", json!(82));
}

#[test]
fn ways_are_shortest_paths() {
    let island = |onward: Value, tasks: Value| {
        let durations = json!([[0, 600, null], [600, 0, onward], [600, 600, 0]]);
        let locations = json!([{"id": "home"}, {"id": "a"}, {"id": "b", "name": "the island"}]);
        json!({"locations": locations, "travel": {"car": {"durations": durations}}, "tasks": tasks})
    };
    let tasks = |skip| json!([{"id": "T", "location": "b"}, {"id": "U", "skip": skip}]);
    let expected = "Cannot be done today. There is no way to the island for anyone who may do it, even by other sites.";
    mends(island(json!(null), tasks(false)), expected, "/travel/car/durations/1/2", json!(600));
    let expected =
        "Cannot be done today. There is no direct way to the island and back, and none by other sites fits the day.";
    mends(island(json!(30_000), tasks(false)), expected, "/travel/car/durations/1/2", json!(600));
    let expected = "No room in this plan. The direct trip is not possible, and no route passes other sites that lead there in time.";
    mends(island(json!(600), tasks(true)), expected, "/tasks/1/skip", json!(false));
}

#[test]
fn precedences() {
    let after = |mut first: Value| {
        first["id"] = json!("T17");
        let tasks = json!([first, {"id": "T", "value": 50, "windows": [["08:00", "12:00"]]}]);
        json!({"tasks": tasks, "precedences": [{"first": "T17", "then": "T"}]})
    };
    let expected = "Cannot be done today. Waits for T17, which is left out.";
    mends(after(json!({"skills": {"gas": 1}})), expected, "/tasks/0/skills", json!({}));
    mends(
        after(json!({"value": 0, "location": "c"})),
        "Waits for T17, which is left out. The chain of 2 steps from T17 to T is worth 50 as a whole, and adding it costs \
         10 more.",
        "/tasks/0/value",
        json!(100),
    );
    let expected = "No room in this plan. Waits for T17, so it could start at 11:20, but it must start by 11:00. \
                    T17 would have to end 20 minutes earlier.";
    mends(after(json!({"pin": {"start": "10:20"}})), expected, "/tasks/0/pin/start", json!("10:00"));
}

#[test]
fn the_first_step_of_a_chain_speaks_of_the_chain() {
    let chain = |last: Value| {
        let steps = [json!({"id": "T", "value": 0}), json!({"id": "U", "value": 0}), last];
        let links = json!([{"first": "T", "then": "U"}, {"first": "U", "then": "V"}]);
        json!({"tasks": steps, "precedences": links})
    };
    let name = "The chain of 3 steps from T to V";
    let expected = format!("Not worth it today. {name} is worth 50 as a whole, and adding it costs 10 more.");
    mends(chain(json!({"id": "V", "value": 50, "location": "c"})), &expected, "/tasks/2/value", json!(100));
    let expected = format!(
        "No room in this plan. {name} is worth 1000 as a whole, but the routes show no time for V after the steps before it."
    );
    let early = json!({"id": "V", "windows": [["08:00", "10:00"]]});
    mends(chain(early), &expected, "/tasks/2/windows/0/1", json!("12:00"));
    let reason = reason(&road_day(chain(json!({"id": "V", "skills": {"gas": 1}})))).unwrap();
    assert!(reason.ends_with("Its chain goes on to V, which cannot be done."), "{reason}");
}

#[test]
fn same_technician() {
    let file = json!({
        "technicians": [{"id": "Ann", "skills": {"gas": 1}}, {"id": "Bo", "skills": {"wire": 1}}],
        "tasks": [{"id": "T", "skills": {"wire": 1}}, {"id": "U", "skills": {"gas": 1}, "value": 2000}],
        "same_technician": [["T", "U"]],
    });
    let expected = "No room in this plan. Needs the same technician as U, and Ann cannot do it. Nobody can do both.";
    mends(file, expected, "/technicians/0/skills", json!({"gas": 1, "wire": 1}));
}

#[test]
fn together() {
    let pair = |bo_hours: Value, mut mate: Value| {
        mate["id"] = json!("U");
        let tasks = json!([{"id": "T", "value": 10, "start_windows": [["09:00", "10:00"]]}, mate]);
        json!({"technicians": [{"id": "Ann"}, {"id": "Bo", "hours": bo_hours}], "tasks": tasks, "together": [["T", "U"]]})
    };
    let hours = || json!([["08:00", "16:00"]]);
    let expected = "Cannot be done today. With U it needs 2 technicians at once, and only Ann can take part.";
    mends(pair(json!([]), json!({})), expected, "/technicians/1/hours", hours());
    let expected = "Cannot be done today. Must start together with U, which cannot be done.";
    mends(pair(hours(), json!({"skip": true})), expected, "/tasks/1/skip", json!(false));
    let expected = "Cannot be done today. Must start together with U, but one of them cannot start before 11:00, \
                    and another not after 10:00.";
    mends(pair(hours(), json!({"pin": {"start": "11:00"}})), expected, "/tasks/1/pin/start", json!("10:00"));
    let expected =
        "Not worth it today. Must start together with U, and doing them all costs 25 more than they are worth.";
    mends(pair(hours(), json!({"value": 5})), expected, "/tasks/1/value", json!(31));
}

#[test]
fn not_worth_the_drive() {
    let expected = "Not worth it today. It is worth 45, and the cheapest way to add it, to the route of Ann, costs 60. \
                    It would pay with a value of 61.";
    mends(json!({"tasks": [{"id": "T", "location": "c", "value": 45}]}), expected, "/tasks/0/value", json!(61));
    let expected = "Not worth it today. Outsourcing it costs 50; the cheapest way to add it, to the route of Ann, \
                    comes out 10 worse. It would pay with a value of 11.";
    let task = json!({"id": "T", "location": "c", "value": 0, "outsource_cost": 50});
    mends(json!({"tasks": [task]}), expected, "/tasks/0/value", json!(11));
}

#[test]
fn other_work_is_in_the_way() {
    let rivals = |required| json!({"tasks": [{"id": "T", "duration": "5h", "value": 1000}, {"id": "U", "duration": "5h", "value": 1140, "required": required}]});
    let expected = "Not worth it today. Fits only by dropping work worth 140 more: U, on the route of Ann.";
    mends(rivals(false), expected, "/tasks/0/value", json!(1141));
    let expected = "No room in this plan. Fits only by dropping required work: U, on the route of Ann.";
    mends(rivals(true), expected, "/tasks/1", json!({"id": "U", "location": "a", "duration": 0}));

    let at = |id, start, value| json!({"id": id, "appointment": {"start": start}, "value": value, "load": 4});
    let tasks = [at("T", "14:00", 100), at("U", "09:00", 130), at("V", "11:00", 900)];
    let expected = "Not worth it today. Fits only by dropping work worth 30 more: U, on the route of Ann. \
                    Ann could add it if their capacity were 12 instead of 10.";
    mends(
        json!({"technicians": [{"id": "Ann", "capacity": 10}], "tasks": tasks}),
        expected,
        "/technicians/0/capacity",
        json!(12),
    );
}

#[test]
fn a_task_that_fits_is_said_to() {
    let file = road_day(json!({}));
    let before_any_step = Table::new(&day(&file), Method::Auto, 1, 0).plan();
    let expected = "Fits the route of Ann, but the search has not placed it yet. Solve for longer.";
    assert_eq!(before_any_step.unscheduled[0].reason, expected);
    assert_eq!(reason(&file), None);
}
