//! The figures of a plan.

use crate::support::generate::{seeds, tiny_day};
use crate::support::{Table, day, road_day, solve};
use fieldday::{Duration, Method, Metres, Plan, Schedule, Status, Stretch, write_plan};
use serde_json::json;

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
            busy.sort();
            assert!(busy.is_sorted_by(|a, b| a.1 <= b.0), "seed {seed}: {route:?}");
            let hours = day.technicians().iter().find(|who| who.id == route.technician).unwrap().hours.span().unwrap();
            assert!(hours.from <= route.leave && route.back <= hours.to, "seed {seed}: {route:?}");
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
    assert_eq!(idle(1000.0, false, Some(-999.9995)), (Some(0.0), Status::Optimal));
    assert_eq!(idle(1000.0, false, Some(-999.998)).1, Status::Feasible);
    assert_eq!(idle(1000.0, true, Some(-1000.0)), (Some(0.0), Status::Incomplete));
    assert_eq!(idle(0.0, false, Some(5.0)), (None, Status::Feasible));
    assert_eq!(idle(0.0, false, Some(0.0)), (Some(0.0), Status::Optimal));
}
