//! The figures of a plan.

use crate::support::generate::{seeds, tiny_day};
use crate::support::{Table, day, judge, road_day, solve};
use fieldday::{Duration, Method, Metres, Plan, Schedule, Status, Stretch, write_plan};
use serde_json::{Value, json};

fn clock(stretches: &[Stretch]) -> Vec<String> {
    stretches.iter().map(|stretch| format!("{}-{}", stretch.start, stretch.end)).collect()
}

#[test]
fn breaks_split_the_drives_that_they_fall_in() {
    let rest = |at| json!({"duration": "15m", "start_window": [at, at]});
    let plan = solve(&road_day(json!({
        "technicians": [{
            "id": "Ann", "breaks": [rest("12:10"), rest("08:50"), rest("10:05"), rest("10:40")],
            "overtime": {"after": "12:00", "cost_per_minute": 2},
        }],
        "tasks": [
            {"id": "A", "duration": "50m", "appointment": {"start": "09:10"}},
            {"id": "C", "location": "c", "appointment": {"start": "11:00"}, "due": "11:45"},
        ],
    })));
    let route = &plan.routes[0];
    let [first, second] = &route.visits[..] else { panic!("{route:?}") };
    assert_eq!(clock(&first.drive.stretches), ["08:45-08:50", "09:05-09:10"]);
    assert_eq!(clock(&second.drive.stretches), ["10:00-10:05", "10:20-10:35"]);
    assert_eq!(clock(&route.drive_back.stretches), ["12:00-12:10", "12:25-12:45"]);
    assert_eq!(clock(&route.breaks), ["12:10-12:25", "08:50-09:05", "10:05-10:20", "10:40-10:55"]);
    let times = [route.leave, second.leave, second.arrival, second.end, route.back];
    assert_eq!(times.map(|time| time.to_string()), ["08:45", "10:00", "10:35", "12:00", "12:45"]);
    assert_eq!((second.wait, second.lateness), (Duration(600), Duration(900)));
    assert_eq!((route.totals.overtime, route.totals.distance), (Duration(1800), Metres(60_000)));
    let parts = plan.parts;
    assert_eq!([parts.served, parts.travel, parts.lateness, parts.overtime], [2000.0, -60.0, -15.0, -60.0]);
    assert_eq!(plan.objective, 1865.0);
}

#[test]
fn nothing_in_a_route_overlaps_and_a_plan_reads_back_equal() {
    for seed in seeds(200) {
        let day = day(&tiny_day(seed).file());
        let mut table = Table::new(&day, Method::Insertion, 1, seed);
        table.run(10, |_| false);
        let plan = table.plan();
        assert_eq!(serde_json::from_str::<Plan>(&write_plan(&plan)).unwrap(), plan);
        for route in &plan.routes {
            let drives = route.visits.iter().map(|visit| &visit.drive).chain([&route.drive_back]);
            let driven: Vec<_> = drives.flat_map(|drive| &drive.stretches).map(|part| (part.start, part.end)).collect();
            assert_eq!(driven.iter().map(|&(start, end)| end - start).sum::<Duration>(), route.totals.driving);
            let mut busy: Vec<_> = route.visits.iter().map(|visit| (visit.start, visit.end)).chain(driven).collect();
            busy.extend(route.breaks.iter().map(|rest| (rest.start, rest.end)).filter(|(start, end)| start < end));
            busy.extend(route.visits.iter().flat_map(|visit| &visit.setup).map(|part| (part.start, part.end)));
            busy.sort();
            assert!(busy.is_sorted_by(|a, b| a.1 <= b.0), "seed {seed}: {route:?}");
            let who = day.technicians().iter().find(|who| who.id == route.technician).unwrap();
            let (hours, commute) = (who.hours.span().unwrap(), who.commute);
            assert!(hours.from - commute <= route.leave && route.back <= hours.to + commute, "seed {seed}: {route:?}");
            assert!(route.visits.iter().all(|visit| visit.wait >= Duration(0)), "seed {seed}: {route:?}");
        }
    }
}

#[test]
fn gap_and_status_follow_from_the_bound() {
    let idle = |outsource_cost: f64, required: bool, bound| {
        let file = road_day(json!({"tasks": [{"id": "T", "outsource_cost": outsource_cost, "required": required}]}));
        let plan = Plan::new(&day(&file), &Schedule::default(), bound);
        (plan.gap, plan.status)
    };
    assert_eq!(idle(1000.0, false, None), (None, Status::Feasible));
    assert_eq!(idle(1000.0, false, Some(-900.0)), (Some(0.1), Status::Feasible));
    assert_eq!(idle(1000.0, false, Some(-999.9995)), (Some(0.0), Status::Feasible));
    assert_eq!(idle(1000.0, false, Some(-999.99995)), (Some(0.0), Status::Optimal));
    assert_eq!(idle(1e12, false, Some(0.5 - 1e12)), (Some(0.0), Status::Optimal));
    assert_eq!(idle(1e12, false, Some(2.0 - 1e12)), (Some(0.0), Status::Feasible));
    assert_eq!(idle(1000.0, true, Some(-1000.0)), (Some(0.0), Status::Incomplete));
    assert_eq!(idle(0.0, false, Some(5.0)), (None, Status::Feasible));
    assert_eq!(idle(0.0, false, Some(0.0)), (Some(0.0), Status::Optimal));
}

/// The plan of the best schedule of a small day, with a bound that is `open` above its objective.
fn with_open_bound(file: &Value, open: Option<f64>) -> Plan {
    let day = day(file);
    let mut table = Table::new(&day, Method::Insertion, 1, 0);
    table.run(10, |_| false);
    Plan::new(&day, table.standing.schedule(), open.map(|open| table.plan().objective + open))
}

#[test]
fn cost_is_all_that_is_spent_on_the_work_done_and_on_those_at_home() {
    let file = road_day(json!({
        "currency": "EUR", "weights": {"travel": 0},
        "locations": [{"id": "home", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0, "setup": "20m"}],
        "technicians": [
            {
                "id": "Ann", "cost_per_hour": 30, "cost_per_km": 0.5, "commute": "5m", "fixed_cost": 7,
                "territories": {"north": 3},
            },
            {"id": "Bob", "hours": [], "cost_per_hour": 10, "contracted": "2h"},
        ],
        "tasks": [
            {"id": "T", "territory": "north", "appointment": {"start": "10:00"}, "due": "10:45", "preferred": {"Ann": 9}},
            {"id": "U", "skip": true, "outsource_cost": 200},
        ],
    }));
    let plan = with_open_bound(&file, Some(25.0));
    let (route, parts) = (&plan.routes[0], plan.parts);
    assert_eq!([parts.wages, parts.distance, parts.territory, parts.lateness], [-45.0 - 20.0, -10.0, -3.0, -15.0]);
    assert_eq!((route.cost, plan.cost, plan.objective), (80.0, 100.0, 1009.0 - 200.0 - 100.0));
    assert_eq!((plan.cost_gap, plan.currency.as_deref()), (Some(0.25), Some("EUR")));
    let totals = [route.totals.setup, route.totals.commute, route.totals.duty, route.totals.paid];
    assert_eq!(totals.map(Duration::minutes), [20.0, 10.0, 90.0, 90.0]);
    assert_eq!(clock(&route.visits[0].setup), ["09:40-10:00"]);
    assert_eq!([route.visits[0].drive.commute, route.drive_back.commute], [Duration(300); 2]);
}

#[test]
fn the_cost_gap_is_zero_only_on_proof_and_unknown_without_a_bound_or_a_cost() {
    let figures = |travel: f64, open| {
        let file = road_day(json!({"weights": {"travel": travel}, "tasks": [{"id": "T", "value": 1e9}]}));
        let plan = with_open_bound(&file, open);
        (plan.gap, plan.cost_gap, plan.status)
    };
    assert_eq!(figures(1.0, Some(10.0)), (Some(0.0), Some(0.5), Status::Feasible));
    assert_eq!(figures(1.0, Some(5e-5)), (Some(0.0), Some(0.0), Status::Optimal));
    assert_eq!(figures(1.0, None), (None, None, Status::Feasible));
    assert_eq!(figures(0.0, Some(10.0)), (Some(0.0), None, Status::Feasible));
    assert_eq!(figures(0.0, Some(0.0)), (Some(0.0), Some(0.0), Status::Optimal));
}

#[test]
fn the_checker_holds_a_plan_to_its_cost_and_accepts_the_optimal_of_older_plans() {
    let file = road_day(json!({"tasks": [{"id": "T", "value": 1e9}]}));
    let faults = |claims: Value| {
        let mut plan = json!({
            "objective": 1e9 - 20.0, "bound": 1e9 - 10.0, "gap": 0,
            "routes": [{"technician": "Ann", "visits": [{"task": "T", "start": 32_400}]}],
        });
        plan.as_object_mut().unwrap().extend(claims.as_object().unwrap().clone());
        Vec::from_iter(judge(&day(&file), &plan.to_string()).faults.iter().map(ToString::to_string)).join("\n")
    };
    assert_eq!(faults(json!({"status": "optimal"})), "");
    assert_eq!(faults(json!({"status": "feasible", "cost": 20, "cost_gap": 0.5})), "");
    assert!(faults(json!({"status": "optimal", "bound": 2e9, "gap": null})).contains("the gap is open"));
    assert!(faults(json!({"cost": 19})).contains("states a cost of 19, but has 20"));
    assert!(faults(json!({"cost": 20, "cost_gap": 0})).contains("cost gap of 0 does not follow"));
}
