//! A water company's open work orders in the Thames valley.

use serde_json::{Value, json};

use super::dice::{Area, Dice, at, person};

pub(super) const TASKS: usize = 3000;
pub(super) const TECHNICIANS: usize = 60;
const SITES: u32 = 1200;

/// The first `DEPOTS` towns each have a depot.
const DEPOTS: usize = 6;
const TOWNS: [Area; 14] = [
    ("Oxford", 51.752, -1.245, 6.0),
    ("Swindon", 51.565, -1.780, 5.5),
    ("Aylesbury", 51.816, -0.812, 4.5),
    ("Witney", 51.786, -1.485, 3.5),
    ("Didcot", 51.608, -1.242, 3.5),
    ("High Wycombe", 51.629, -0.748, 4.5),
    ("Abingdon", 51.671, -1.283, 3.5),
    ("Wantage", 51.589, -1.426, 2.5),
    ("Cirencester", 51.718, -1.968, 3.0),
    ("Carterton", 51.759, -1.594, 2.0),
    ("Wallingford", 51.600, -1.125, 2.0),
    ("Faringdon", 51.657, -1.586, 2.0),
    ("Woodstock", 51.848, -1.354, 2.0),
    ("Thame", 51.748, -0.978, 3.0),
];
const SKILLS: [&str; 4] = ["metering", "leakage", "mains", "sampling"];

struct Work {
    name: &'static str,
    skill: (&'static str, u32),
    minutes: u32,
    value: u32,
    /// The parts that it takes from the van.
    load: u32,
    share: f64,
}

const WORK: [Work; 7] = [
    Work { name: "Meter exchange", skill: ("metering", 1), minutes: 45, value: 110, load: 2, share: 30.0 },
    Work { name: "Bulk meter test", skill: ("metering", 3), minutes: 90, value: 260, load: 1, share: 6.0 },
    Work { name: "Leak survey", skill: ("leakage", 1), minutes: 60, value: 160, load: 0, share: 20.0 },
    Work { name: "Low pressure call", skill: ("leakage", 2), minutes: 45, value: 150, load: 0, share: 10.0 },
    Work { name: "Service pipe repair", skill: ("mains", 1), minutes: 75, value: 190, load: 3, share: 14.0 },
    Work { name: "Valve overhaul", skill: ("mains", 3), minutes: 120, value: 380, load: 5, share: 8.0 },
    Work { name: "Water sample", skill: ("sampling", 1), minutes: 30, value: 70, load: 1, share: 12.0 },
];

pub(super) fn day() -> Value {
    let dice = &mut Dice::new(3);
    let depots = TOWNS[..DEPOTS]
        .iter()
        .map(|(id, lat, lon, _)| json!({"id": id, "name": format!("{id} depot"), "lat": lat, "lon": lon}));
    let mut locations: Vec<Value> = depots.collect();
    let technicians: Vec<Value> = (0..TECHNICIANS).map(|number| technician(dice, number)).collect();
    let (mut tasks, mut precedences) = (Vec::<Value>::new(), Vec::new());
    let mut sites = Vec::new();
    for number in 1..=SITES {
        let site = format!("site-{number}");
        let &(town, lat, lon, radius) = dice.pick(&TOWNS, |town| town.3 * town.3);
        let radius = if dice.percent(55) { radius + 9.0 } else { radius };
        locations.push(dice.address(&site, &(town, lat, lon, radius)));
        sites.push((site, town));
    }
    while tasks.len() < TASKS {
        let (site, town) = &sites[dice.between(0, SITES - 1) as usize];
        let order = work_order(dice, tasks.len(), site, town);
        let first = order["id"].clone();
        let opens_a_main = order["skills"]["mains"] == 3;
        tasks.push(order);
        if opens_a_main && tasks.len() < TASKS && dice.percent(15) {
            let then = id(tasks.len());
            precedences.push(json!({"first": first, "then": then, "min_gap": "30m"}));
            tasks.push(json!({
                "id": then, "name": format!("Sample after works, {town}"), "location": site,
                "duration": "20m", "value": 120, "skills": {"sampling": 1},
            }));
        }
    }
    json!({
        "format": "fieldday/1",
        "name": "Ridgeway Water backlog (synthetic)",
        "weights": {"distance": 0.2, "lateness": 0.5},
        "travel": {"car": {"speed_kmh": 45}},
        "locations": locations,
        "technicians": technicians,
        "tasks": tasks,
        "precedences": precedences,
    })
}

fn id(number: usize) -> String {
    format!("WO-{}", 40_001 + number)
}

fn technician(dice: &mut Dice, number: usize) -> Value {
    let depot = TOWNS[number * DEPOTS / TECHNICIANS].0;
    let from = at(7, 30 * dice.between(0, 2));
    let (trade, sideline) = (SKILLS[number % 3], SKILLS[(number % 3 + dice.between(1, 3) as usize) % SKILLS.len()]);
    json!({
        "id": format!("T{}", number + 1),
        "name": person(200 + number),
        "start": depot,
        "end": depot,
        "hours": [[from, from + at(9, 0)]],
        "skills": {trade: dice.between(2, 3), sideline: 1},
        "capacity": 18,
        "max_km": 160,
        "breaks": [{"duration": "30m", "start_window": ["11:30", "13:30"]}],
        "overtime": {"after": from + at(8, 0), "cost_per_minute": 4},
    })
}

fn work_order(dice: &mut Dice, number: usize, site: &str, town: &str) -> Value {
    let work = dice.pick(&WORK, |work| work.share);
    let mut order = json!({
        "id": id(number),
        "name": format!("{}, {town}", work.name),
        "location": site,
        "duration": at(0, work.minutes),
        "value": work.value * dice.between(70, 160) / 100,
        "skills": {work.skill.0: work.skill.1},
        "load": work.load,
    });
    match dice.between(1, 100) {
        1 => {
            order["required"] = json!(true);
            order["due"] = json!(at(dice.between(10, 15), 0));
        }
        2..=20 => order["windows"] = json!([["08:00", "12:30"]]),
        21..=40 => order["windows"] = json!([["12:30", "17:00"]]),
        _ => {}
    }
    order
}
