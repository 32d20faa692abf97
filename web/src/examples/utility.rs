//! A water company's open work orders in Sussex.

use serde_json::{Value, json};

use super::dice::{Area, Dice, at, person};

pub(super) const TASKS: usize = 3000;
pub(super) const TECHNICIANS: usize = 48;
const SITES: u32 = 1000;
/// The first so many orders must be done today.
const BURSTS: usize = 12;

/// The first `DEPOTS` towns each have a depot.
const DEPOTS: usize = 6;
const TOWNS: [Area; 16] = [
    ("Chichester", 50.837, -0.780, 3.5),
    ("Worthing", 50.825, -0.385, 4.5),
    ("Horsham", 51.063, -0.327, 3.5),
    ("Brighton", 50.838, -0.140, 5.5),
    ("Eastbourne", 50.782, 0.270, 4.0),
    ("Hastings", 50.868, 0.575, 4.0),
    ("Bognor Regis", 50.792, -0.680, 3.0),
    ("Littlehampton", 50.816, -0.535, 2.5),
    ("Haywards Heath", 50.998, -0.103, 3.0),
    ("Lewes", 50.874, 0.009, 2.5),
    ("Uckfield", 50.970, 0.096, 2.5),
    ("Hailsham", 50.864, 0.258, 2.5),
    ("Midhurst", 50.986, -0.740, 2.0),
    ("Storrington", 50.917, -0.455, 2.0),
    ("Seaford", 50.777, 0.104, 2.0),
    ("Heathfield", 50.970, 0.256, 2.0),
];
const TRADES: [&str; 4] = ["metering", "leakage", "mains", "sampling"];

struct Work {
    name: &'static str,
    skill: (&'static str, u32),
    minutes: u32,
    value: u32,
    share: f64,
}

const BURST: Work = Work { name: "Burst main", skill: ("mains", 2), minutes: 120, value: 900, share: 0.0 };
const WORK: [Work; 9] = [
    Work { name: "Meter exchange", skill: ("metering", 1), minutes: 60, value: 130, share: 24.0 },
    Work { name: "Bulk meter test", skill: ("metering", 3), minutes: 90, value: 240, share: 8.0 },
    Work { name: "Leak survey", skill: ("leakage", 1), minutes: 60, value: 150, share: 16.0 },
    Work { name: "Low pressure call", skill: ("leakage", 2), minutes: 60, value: 140, share: 10.0 },
    Work { name: "Trunk main survey", skill: ("leakage", 3), minutes: 90, value: 230, share: 6.0 },
    Work { name: "Service pipe repair", skill: ("mains", 1), minutes: 75, value: 190, share: 12.0 },
    Work { name: "Valve overhaul", skill: ("mains", 3), minutes: 120, value: 330, share: 7.0 },
    Work { name: "Water sample", skill: ("sampling", 1), minutes: 45, value: 90, share: 9.0 },
    Work { name: "Tank inspection", skill: ("sampling", 2), minutes: 60, value: 150, share: 8.0 },
];
/// Routine, overdue and urgent orders: how many times the usual value they are worth, and their share.
const URGENCIES: [(f64, f64); 3] = [(1.0, 6.0), (1.5, 3.0), (3.0, 1.0)];

pub(super) fn day() -> Value {
    let dice = &mut Dice::new(3);
    let depots = TOWNS[..DEPOTS]
        .iter()
        .map(|(id, lat, lon, _)| json!({"id": id, "name": format!("{id} depot"), "lat": lat, "lon": lon}));
    let mut locations: Vec<Value> = depots.collect();
    let technicians: Vec<Value> = (0..TECHNICIANS).map(|number| technician(dice, number)).collect();
    let mut sites = Vec::new();
    for number in 1..=SITES {
        let site = format!("site-{number}");
        let &(town, lat, lon, radius) = dice.pick(&TOWNS, |town| town.3 * town.3);
        let radius = if dice.percent(55) { radius + 8.0 } else { radius };
        locations.push(dice.address(&site, &(town, lat, lon, radius)));
        sites.push((site, town));
    }
    let order = |number| {
        let (site, town) = &sites[dice.between(0, SITES - 1) as usize];
        work_order(dice, number, site, town)
    };
    json!({
        "format": "fieldday/1",
        "name": "Downland Water backlog (synthetic)",
        "travel": {"car": {"speed_kmh": 45}},
        "locations": locations,
        "technicians": technicians,
        "tasks": (0..TASKS).map(order).collect::<Value>(),
    })
}

fn technician(dice: &mut Dice, number: usize) -> Value {
    let depot = TOWNS[number * DEPOTS / TECHNICIANS].0;
    let from = at(7, 30 * dice.between(1, 3));
    json!({
        "id": format!("T{}", number + 1),
        "name": person(200 + number),
        "start": depot,
        "end": depot,
        "hours": [[from, at(12, 30)], [at(13, 0), from + at(8, 30)]],
        "skills": {TRADES[number % TRADES.len()]: dice.between(2, 3)},
    })
}

fn work_order(dice: &mut Dice, number: usize, site: &str, town: &str) -> Value {
    let work = if number < BURSTS { &BURST } else { dice.pick(&WORK, |work| work.share) };
    let (urgency, _) = dice.pick(&URGENCIES, |&(_, share)| share);
    let mut order = json!({
        "id": format!("WO-{}", 40_001 + number),
        "name": format!("{}, {town}", work.name),
        "location": site,
        "duration": at(0, work.minutes),
        "value": (f64::from(work.value * dice.between(85, 115) / 100) * urgency).round(),
        "skills": {work.skill.0: work.skill.1},
    });
    match dice.between(1, 10) {
        _ if number < BURSTS => order["required"] = json!(true),
        1..=4 => order["windows"] = json!([["08:00", "12:30"]]),
        5..=8 => order["windows"] = json!([["13:00", "17:00"]]),
        _ => {}
    }
    order
}
