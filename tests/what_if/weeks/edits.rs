//! Edits of a week, its baseline and its rates.

use fieldday::{Baseline, Currency, Edit, Origin, Rates, Scenario, read_plan, write_plan};
use serde_json::{Value, json};

use super::{at, key_of_ann, planned, routes, task, task_key, week};

fn three_tasks(ann: Value) -> Value {
    let bob = json!({"id": "Bob", "start": "c", "end": "c", "shifts": [{"day": 1}]});
    json!({"technicians": [ann, bob], "tasks": [{"id": "A"}, {"id": "B"}, {"id": "C", "required": true}]})
}

fn one_a_day() -> Scenario {
    planned(three_tasks(json!({"id": "Ann"})), &[("Ann", 0, "A 08:10"), ("Ann", 1, "B 33:00"), ("Ann", 2, "C 56:10")])
}

#[test]
fn routes_stay_on_their_days_when_the_list_of_shifts_changes() {
    let scenario = one_a_day();
    let old_plan = read_plan(write_plan(&scenario.plan()).as_bytes()).unwrap();
    for (shifts, expected) in [
        (json!([{"day": 2}, {"day": 3}, {"day": 0}, {"day": 1}]), "Ann: C 56:10; Ann: A 08:10; Ann: B 33:00"),
        // The visit of the shift that is gone keeps its day, though another day would save driving.
        (json!([{"day": 0}, {"day": 2}]), "Ann: A 08:10; Ann: C 56:10; Bob: B 33:00"),
    ] {
        let edited = scenario.propose(&Edit::Technician("Ann".into(), json!({"shifts": shifts}))).unwrap();
        assert_eq!(routes(&edited.scenario), expected);
        let newer = week(three_tasks(json!({"id": "Ann", "shifts": shifts})));
        assert_eq!(routes(&Scenario::from_plan(newer, &old_plan, None, None)), expected);
    }
}

#[test]
fn a_lower_limit_of_total_duty_spares_what_is_required() {
    let edited = one_a_day().propose(&Edit::Technician("Ann".into(), json!({"max_total_duty": "2h40m"}))).unwrap();
    assert_eq!(routes(&edited.scenario), "Ann: A 08:10; Ann: C 56:10; Bob: B 33:00");
}

#[test]
fn an_own_plan_is_driven_in_the_shifts_of_its_times() {
    let day = week(json!({"tasks": [{"id": "A"}, {"id": "B"}, {"id": "C", "windows": [["56:00", "56:30"]]}]}));
    let own = json!([
        {"task": "A", "technician": "Ann", "start": 33 * 3600},
        {"task": "B", "technician": "Ann", "start": 63 * 3600 + 1800},
        {"task": "C", "technician": "Bob"},
    ]);
    let origin: Origin = serde_json::from_value(json!({"own_plan": own})).unwrap();
    let before = Baseline::new(&day, &origin.own_plan);
    let reasons: Vec<_> = before.breaches.iter().map(|breach| &*breach.reason).collect();
    let late = "Ann would be outside their hours on Wed 3 Mar by 30 min, with B.";
    assert_eq!(reasons, [late, "C would miss its window by 40 min."]);
    assert_eq!((before.figures.done, before.figures.technicians), (3, 2));
}

#[test]
fn rates_convert_the_costs_of_shifts_deadlines_and_continuity() {
    let shift = |cost: f64| {
        let overtime = json!({"after": "15:00", "cost_per_minute": cost});
        json!([{"day": 1, "overtime": overtime, "fixed_cost": 10.0 * cost, "territories": {"north": cost}}])
    };
    let scenario = Scenario::new(week(json!({
        "technicians": [{"id": "Ann", "shifts": shift(5.0)}],
        "tasks": [{"id": "A", "deadline": {"day": 0, "cost_per_day": 100}}, {"id": "B"}],
        "continuity": [{"tasks": ["A", "B"], "cost": 40}],
    })));
    let kinds = ["fixed costs", "overtime", "territories", "deadlines", "continuity"];
    assert_eq!(Rates::costs_in_points(scenario.day()), kinds);
    let mut rates = Rates::default();
    (rates.currency, rates.hourly, rates.missed_task) = (Currency::from_code("GBP"), Some(30.0), Some(150.0));
    let priced = scenario.propose(&Edit::Rates(rates)).unwrap().scenario;
    let shifts = key_of_ann(&priced, "shifts");
    let amounts =
        [&shifts[0]["overtime"]["cost_per_minute"], &shifts[0]["fixed_cost"], &shifts[0]["territories"]["north"]];
    assert_eq!(amounts.map(Value::as_f64), [2.5, 25.0, 2.5].map(Some));
    assert_eq!(task_key(&priced, "A", "deadline")["cost_per_day"].as_f64(), Some(50.0));
    assert_eq!(priced.day().continuity()[0].cost, 20.0);
}

#[test]
fn a_booked_visit_that_sickness_drops_has_ways_out_and_is_booked_anew() {
    let file = json!({"technicians": [{"id": "Ann"}], "tasks": [{"id": "A", "start_windows": [["32:00", "34:00"]]}]});
    let off = Edit::Technician("Ann".into(), json!({"off_from": "24:00", "off_until": "48:00"}));
    let sick = planned(file, &[("Ann", 1, "A 32:10")]).propose(&Edit::All(vec![off, Edit::Now(Some(at("31:00")))]));
    let sick = sick.unwrap().scenario;
    assert_eq!(sick.broken_promises(), [task(&sick, "A")]);
    let moved = sick.ways_out(task(&sick, "A")).remove(0);
    assert_eq!(moved.summary, "Move it to 08:10 on Wed 3 Mar, with Ann.");
    assert_eq!(task_key(&moved.proposal.scenario, "A", "start_windows"), json!([["56:10", "56:10"]]));
}
