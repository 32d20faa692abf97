//! The checker names each broken rule, and says by how much.

use crate::support::{day, judge, road_day};
use fieldday::{Duration, Excess, Metres, Rule, read_plan};
use serde_json::{Value, json};

type Found = Vec<(Rule, Option<Excess>)>;

fn minutes(count: i64) -> Option<Excess> {
    Some(Excess::Time(Duration(60 * count)))
}

fn faults(file: Value, plan: &Value) -> Found {
    judge(&day(&road_day(file)), &plan.to_string()).faults.iter().map(|fault| (fault.rule, fault.excess)).collect()
}

fn route(technician: &str, visits: &[(&str, &str)]) -> Value {
    let visits: Value = visits.iter().map(|(task, start)| json!({"task": task, "start": start})).collect();
    json!({"technician": technician, "visits": visits})
}

/// Ann does T from 09:00 to 10:00, with these keys on her, on it and on her route.
fn at_nine(mut ann: Value, mut task: Value, breaks: &[&str]) -> Found {
    (ann["id"], task["id"]) = (json!("Ann"), json!("T"));
    let mut route = route("Ann", &[("T", "09:00")]);
    route["breaks"] = breaks.iter().map(|start| json!({"start": start})).collect();
    faults(json!({"technicians": [ann, {"id": "Bo"}], "tasks": [task]}), &json!({"routes": [route]}))
}

#[test]
fn rules_of_a_task() {
    let cases = [
        (json!({"skip": true}), Rule::Skip, None),
        (json!({"skills": {"gas": 2}}), Rule::Skill, Some(Excess::Count(2))),
        (json!({"banned": ["Ann"]}), Rule::Ban, None),
        (json!({"appointment": {"technician": "Bo"}}), Rule::Appointment, None),
        (json!({"appointment": {"start": "09:20"}}), Rule::Appointment, minutes(20)),
        (json!({"pin": {"technician": "Bo"}}), Rule::Pin, None),
        (json!({"pin": {"start": "08:55"}}), Rule::Pin, minutes(5)),
        (json!({"pin": {"start": "09:00"}, "windows": []}), Rule::Window, None),
        (json!({"windows": [["08:00", "09:35"], ["12:00", "14:00"]]}), Rule::Window, minutes(25)),
        (json!({"start_windows": [["09:10", "09:10"]]}), Rule::StartWindow, minutes(10)),
    ];
    for (task, rule, excess) in cases {
        assert_eq!(at_nine(json!({}), task, &[]), [(rule, excess)]);
    }
    let appointment = json!({"technician": "Ann", "start": "09:00"});
    let waived = json!({"appointment": appointment, "skills": {"gas": 1}, "banned": ["Ann"], "windows": []});
    assert_eq!(at_nine(json!({}), waived, &[]), []);
}

#[test]
fn rules_of_a_technician() {
    let cases = [
        (json!({"hours": []}), Rule::Hours, None),
        (json!({"hours": [["08:00", "09:45"], ["10:00", "16:00"]]}), Rule::Hours, minutes(15)),
        (json!({"hours": [["08:00", "10:06"]]}), Rule::Hours, minutes(4)),
        (json!({"hours": [["08:00", "10:10"]], "pace": 110}), Rule::Hours, minutes(6)),
        (json!({"hours": [["08:53", "16:00"]]}), Rule::Travel, minutes(3)),
        (json!({"capacity": 3}), Rule::Capacity, Some(Excess::Count(2))),
        (json!({"max_tasks": 0}), Rule::MaxTasks, Some(Excess::Count(1))),
        (json!({"max_driving": "19m"}), Rule::MaxDriving, minutes(1)),
        (json!({"max_duty": "1h15m"}), Rule::MaxDuty, minutes(5)),
        (json!({"max_duty": "1h", "commute": "7m"}), Rule::MaxDuty, minutes(6)),
        (json!({"hours": [["08:58", "16:00"]], "commute": "5m"}), Rule::Travel, minutes(3)),
        (json!({"hours": [["08:00", "10:01"]], "commute": "5m"}), Rule::Hours, minutes(4)),
        (json!({"max_driving": "19m", "commute": "1h"}), Rule::MaxDriving, minutes(1)),
        (json!({"max_km": 19.5}), Rule::MaxKm, Some(Excess::Distance(Metres(500)))),
    ];
    for (ann, rule, excess) in cases {
        assert_eq!(at_nine(ann, json!({"load": 5}), &[]), [(rule, excess)]);
    }
    let exact =
        json!({"hours": [["08:50", "10:10"]], "capacity": 5, "max_tasks": 1, "max_driving": "20m", "max_km": 20});
    assert_eq!(at_nine(exact, json!({"load": 5}), &[]), []);

    let one_way =
        json!({"locations": [{"id": "home"}, {"id": "a"}], "travel": {"car": {"durations": [[0, 60], [null, 0]]}}});
    assert_eq!(faults(one_way, &json!({"routes": [route("Ann", &[("T", "09:00")])]})), [(Rule::Travel, None)]);
}

#[test]
fn territories() {
    let (north, south) = (json!({"territory": "north"}), json!({"territories": {"south": 0}}));
    assert_eq!(at_nine(south.clone(), north.clone(), &[]), [(Rule::Territory, None)]);
    assert_eq!(at_nine(json!({"territories": {}}), north.clone(), &[]), [(Rule::Territory, None)]);
    assert_eq!(at_nine(json!({}), north, &[]), []);
    assert_eq!(at_nine(south.clone(), json!({}), &[]), []);
    let named = |key: &str| at_nine(south.clone(), json!({"territory": "north", key: {"technician": "Ann"}}), &[]);
    assert_eq!((named("appointment"), named("pin")), (vec![], vec![(Rule::Territory, None)]));
}

#[test]
fn set_up_comes_before_a_task_whenever_the_stop_before_was_elsewhere() {
    let with_setup = |start: Option<&str>, visits: &[(&str, &str)]| {
        let tasks = json!([{"id": "A", "windows": [["08:00", "12:00"]]}, {"id": "B"}]);
        let mut file = road_day(json!({"technicians": [{"id": "Ann", "pace": 50}], "tasks": tasks}));
        file["locations"][1]["setup"] = json!("15m");
        let ann = file["technicians"][0].as_object_mut().unwrap();
        ann.remove("start");
        ann.extend(start.map(|start| ("start".to_owned(), json!(start))));
        let verdict = judge(&day(&file), &json!({"routes": [route("Ann", visits)]}).to_string());
        verdict.faults.iter().map(|fault| (fault.rule, fault.excess)).collect::<Found>()
    };
    assert_eq!(with_setup(Some("home"), &[("A", "08:25"), ("B", "08:55")]), []);
    assert_eq!(with_setup(Some("home"), &[("A", "08:21")]), [(Rule::Travel, minutes(4))]);
    assert_eq!(with_setup(Some("a"), &[("A", "08:00")]), []);
    assert_eq!(with_setup(None, &[("A", "08:00")]), [(Rule::Travel, minutes(15))]);
}

#[test]
fn duty_is_paid_with_its_waiting_but_without_the_commute_and_unpaid_breaks() {
    // Ann leaves at 08:50 and is back at 13:10, which is 260 minutes. A minute costs 1, and so does each of 20 driven.
    let cost = |mut ann: Value, rest: Option<(bool, &str)>| {
        let mut route = route("Ann", &[("A", "09:00"), ("B", "12:00")]);
        (ann["id"], ann["cost_per_hour"]) = (json!("Ann"), json!(60));
        if let Some((unpaid, start)) = rest {
            ann["breaks"] = json!([{"duration": "30m", "start_window": ["08:00", "15:00"], "unpaid": unpaid}]);
            route["breaks"] = json!([{"start": start}]);
        }
        let idle = json!({"id": "Bo", "cost_per_hour": 10, "contracted": "2h"});
        let tasks = json!([{"id": "A", "territory": "north"}, {"id": "B"}, {"id": "C", "outsource_cost": 7}]);
        let file = road_day(json!({"technicians": [ann, idle], "tasks": tasks}));
        let verdict = judge(&day(&file), &json!({"routes": [route]}).to_string());
        assert_eq!(verdict.faults, []);
        assert!((verdict.objective + verdict.cost - 1993.0).abs() < 1e-9);
        verdict.cost.round()
    };
    assert_eq!(cost(json!({}), None), 300.0);
    assert_eq!(cost(json!({"commute": "4m"}), None), 292.0);
    assert_eq!(cost(json!({"commute": "1h", "overtime": {"after": "12:55", "cost_per_minute": 2}}), None), 290.0);
    assert_eq!(cost(json!({"contracted": "5h"}), None), 340.0);
    assert_eq!(cost(json!({"cost_per_km": 0.5, "territories": {"north": 3}}), None), 313.0);
    assert_eq!(cost(json!({}), Some((false, "10:30"))), 300.0);
    assert_eq!(cost(json!({"max_duty": "3h50m"}), Some((true, "10:30"))), 270.0);
    for outside in ["08:30", "13:00"] {
        assert_eq!([true, false].map(|unpaid| cost(json!({}), Some((unpaid, outside)))), [300.0; 2]);
    }
}

#[test]
fn breaks() {
    let rest = json!({"duration": "30m", "start_window": ["07:00", "12:00"]});
    let taken = |starts: &[&str]| at_nine(json!({"breaks": [rest, rest]}), json!({}), starts);
    assert_eq!(taken(&["10:00", "08:25"]), []);
    assert_eq!(taken(&["10:00"]), [(Rule::Break, None)]);
    assert_eq!(taken(&["10:00", "12:05"]), [(Rule::Break, minutes(5))]);
    assert_eq!(taken(&["10:00", "07:50"]), [(Rule::Break, minutes(10))]);
    assert_eq!(taken(&["10:00", "10:15"]), [(Rule::Break, minutes(15))]);
    assert_eq!(taken(&["09:40", "11:00"]), [(Rule::Break, minutes(20))]);
    assert_eq!(taken(&["08:00", "08:30"]), [(Rule::Travel, minutes(10))]);
}

#[test]
fn links() {
    let linked = |key: &str, links: Value, ann: &[(&str, &str)], bo: &[(&str, &str)]| {
        let file =
            json!({"technicians": [{"id": "Ann"}, {"id": "Bo"}], "tasks": [{"id": "A"}, {"id": "B"}], key: links});
        faults(file, &json!({"routes": [route("Ann", ann), route("Bo", bo)]}))
    };
    let (first, pair) = ([("A", "09:00")], json!([["A", "B"]]));
    let link = json!([{"first": "A", "then": "B", "min_gap": "-10m", "max_gap": "30m"}]);
    assert_eq!(linked("precedences", link.clone(), &first, &[("B", "09:50")]), []);
    assert_eq!(linked("precedences", link.clone(), &first, &[("B", "09:45")]), [(Rule::Precedence, minutes(5))]);
    assert_eq!(linked("precedences", link.clone(), &first, &[("B", "10:40")]), [(Rule::Precedence, minutes(10))]);
    assert_eq!(linked("precedences", link, &[], &[("B", "10:00")]), [(Rule::Precedence, None)]);
    assert_eq!(linked("same_technician", pair.clone(), &first, &[]), []);
    assert_eq!(linked("same_technician", pair.clone(), &first, &[("B", "09:00")]), [(Rule::SameTechnician, None)]);
    assert_eq!(linked("together", pair.clone(), &first, &[("B", "09:00")]), []);
    assert_eq!(linked("together", pair.clone(), &first, &[]), [(Rule::Together, None)]);
    assert_eq!(linked("together", pair.clone(), &first, &[("B", "09:02")]), [(Rule::Together, minutes(2))]);
    let alone = linked("together", pair, &[("A", "09:00"), ("B", "10:00")], &[]);
    assert_eq!(alone, [(Rule::Together, minutes(60)), (Rule::Together, None)]);
}

#[test]
fn ids_are_the_days_and_come_once() {
    let twice = route("Ann", &[("T", "09:00"), ("T", "11:00"), ("ghost", "13:00")]);
    let plan = json!({"routes": [twice, route("Ann", &[]), route("Nobody", &[])]});
    assert_eq!(faults(json!({}), &plan), [(Rule::Identity, None); 4]);
}

/// Ann works on days 0 and 2, in the order 2, 0, and Bo on day 1.
fn week(mut file: Value, mut ann: Value) -> Value {
    ann["id"] = json!("Ann");
    ann.as_object_mut().unwrap().entry("shifts").or_insert(json!([{"day": 2}, {"day": 0}]));
    file["technicians"] = json!([ann, {"id": "Bo", "shifts": [{"day": 1}]}]);
    file.as_object_mut().unwrap().entry("tasks").or_insert(json!([{"id": "A"}, {"id": "B"}]));
    file
}

fn in_shift(shift: usize, mut route: Value) -> Value {
    route["shift"] = shift.into();
    route
}

/// Ann does A on day 0 and B on day 2, which is 80 minutes of duty on each.
fn on_both_days() -> Value {
    json!({"routes": [in_shift(1, route("Ann", &[("A", "09:00")])), in_shift(0, route("Ann", &[("B", "57:00")]))]})
}

#[test]
fn rules_of_a_shift_and_of_a_person() {
    let of = |ann| faults(week(json!({}), ann), &on_both_days());
    let on_day_2 = |mut shift: Value| {
        shift["day"] = json!(2);
        of(json!({"shifts": [shift, {"day": 0}]}))
    };
    assert_eq!(of(json!({"max_tasks": 1, "max_duty": "80m", "max_total_duty": "160m"})), []);
    assert_eq!(of(json!({"max_total_duty": "150m"})), [(Rule::MaxTotalDuty, minutes(10))]);
    let by_days = json!([{"days": [0, 1], "duration": "80m"}, {"days": [2, 9], "duration": "75m"}]);
    assert_eq!(of(json!({"max_total_duty": by_days})), [(Rule::MaxTotalDuty, minutes(5))]);
    assert_eq!(on_day_2(json!({"hours": [["08:00", "10:06"]]})), [(Rule::Hours, minutes(4))]);
    assert_eq!(on_day_2(json!({"hours": [["08:45", "16:00"]], "start": "c"})), [(Rule::Travel, minutes(5))]);
    let rest = json!([{"duration": "30m", "start_window": ["12:00", "13:00"]}]);
    assert_eq!(on_day_2(json!({"breaks": rest})), [(Rule::Break, None)]);
    let mornings = json!([{"day": 2, "hours": [["08:00", "12:00"]]}, {"day": 0, "hours": [["08:00", "12:30"]]}]);
    assert_eq!(of(json!({"breaks": rest, "shifts": mornings})), [(Rule::Break, None)]);
    assert_eq!(of(json!({"off_from": "12:00", "off_until": "56:00"})), []);
    assert_eq!(of(json!({"off_from": "12:00", "off_until": "56:01"})).len(), 1);
}

#[test]
fn a_route_has_a_shift_of_its_own_and_links_name_the_person() {
    let with =
        |routes: Value| faults(week(json!({"same_technician": [["A", "B"]]}), json!({})), &json!({"routes": routes}));
    let (first, second) = (in_shift(1, route("Ann", &[("A", "09:00")])), route("Ann", &[("B", "11:00")]));
    assert_eq!(with(on_both_days()["routes"].take()), []);
    assert_eq!(with(json!([first, route("Bo", &[("B", "33:00")])])), [(Rule::SameTechnician, None)]);
    assert_eq!(with(json!([first, in_shift(1, second.clone())])), [(Rule::Identity, None)]);
    assert_eq!(with(json!([first, in_shift(2, second.clone())])), [(Rule::Identity, None)]);
    assert_eq!(with(json!([first, second]))[0].0, Rule::Hours);
}

#[test]
fn deadlines_faces_and_contracts_are_charged_over_the_days() {
    // What the plan spends beyond its 40 minutes of driving, and what it is charged for tasks left out.
    let charged = |file: Value, ann: Value| {
        let verdict = judge(&day(&road_day(week(file, ann))), &on_both_days().to_string());
        assert_eq!(verdict.faults, []);
        ((verdict.cost - 40.0).round(), (2000.0 - verdict.cost - verdict.objective).round())
    };
    let due = |id, day| json!({"id": id, "deadline": {"day": day, "cost_per_day": 7}});
    let tasks = json!([due("A", -5), due("B", 1), due("C", -1), due("D", 2), due("E", 3)]);
    assert_eq!(charged(json!({"tasks": tasks}), json!({})), (7.0, 28.0));
    for (known, cost) in [(json!([]), 0.0), (json!(["Ann"]), 0.0), (json!(["Bo"]), 25.0)] {
        let file = json!({"continuity": [{"tasks": ["A", "B"], "cost": 25, "known": known}]});
        assert_eq!(charged(file, json!({})), (cost, 0.0));
    }
    let by_days = json!([{"days": [0, 0], "duration": "1h"}, {"days": [1, 6], "duration": "2h"}]);
    for (contracted, wage) in [(json!("2h"), 160.0), (json!("3h"), 180.0), (by_days, 200.0)] {
        assert_eq!(charged(json!({}), json!({"cost_per_hour": 60, "contracted": contracted})), (wage, 0.0));
    }
    assert_eq!(
        charged(json!({}), json!({"fixed_cost": 9, "overtime": {"after": "10:00", "cost_per_minute": 1}})).0,
        38.0
    );
}

#[test]
fn claims() {
    let claiming = |mut plan: Value| {
        plan["routes"] = json!([route("Ann", &[("T", "09:00")])]);
        faults(json!({"tasks": [{"id": "T"}, {"id": "U"}]}), &plan)
    };
    let truth =
        json!({"objective": 980, "bound": 1078, "gap": 0.1, "status": "feasible", "unscheduled": [{"task": "U"}]});
    assert_eq!(claiming(truth), []);
    assert_eq!(claiming(json!({"cost": 20, "bound": 985, "cost_gap": 0.25})), []);
    let lies = [
        json!({"objective": 980.01}),
        json!({"bound": 979}),
        json!({"cost": 21}),
        json!({"bound": 985, "cost_gap": 0.2}),
        json!({"bound": null, "cost_gap": 0}),
        json!({"bound": 1078, "gap": 0.09}),
        json!({"bound": null, "gap": 0}),
        json!({"bound": 981, "status": "optimal"}),
        json!({"status": "incomplete"}),
        json!({"unscheduled": []}),
        json!({"unscheduled": [{"task": "U"}, {"task": "T"}]}),
    ];
    for lie in lies {
        assert_eq!(claiming(lie.clone()), [(Rule::Claim, None)], "{lie}");
    }
}

#[test]
fn a_file_that_is_no_plan_is_refused() {
    let refusal = |file: Value| read_plan(file.to_string().as_bytes()).unwrap_err().to_string();
    assert!(refusal(road_day(json!({}))).contains("a day, not a plan"));
    assert!(refusal(json!({"format": "fieldday-plan/2", "routes": []})).contains("fieldday-plan/2"));
    assert!(
        refusal(json!({"routes": [route("Ann", &[("T", "noon")])]}))
            .starts_with("routes[0].visits[0].start is \"noon\"")
    );
}
