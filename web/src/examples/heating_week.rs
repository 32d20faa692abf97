//! A heating firm's week in east Kent: booked visits, repairs with deadlines, and services that may go on any day.

use serde_json::{Value, json};

use super::MONDAY;
use super::dice::{Area, Dice, at, on, person};

pub(super) const TASKS: usize = 120;
pub(super) const ENGINEERS: usize = 5;
const DAYS: u32 = 5;

/// The yard is in the first.
const TOWNS: [Area; 9] = [
    ("Manston", 51.347, 1.372, 1.0),
    ("Margate", 51.379, 1.385, 1.8),
    ("Canterbury", 51.280, 1.080, 2.2),
    ("Ramsgate", 51.340, 1.405, 1.8),
    ("Herne Bay", 51.365, 1.128, 1.6),
    ("Deal", 51.220, 1.388, 1.6),
    ("Sandwich", 51.275, 1.338, 1.2),
    ("Birchington", 51.372, 1.305, 1.2),
    ("Wingham", 51.273, 1.215, 1.2),
];

#[derive(Clone, Copy)]
enum Timing {
    /// The customer was promised a morning or an afternoon.
    Booked,
    /// It has a deadline, and each day past it costs this much.
    Due(u32),
    AnyDay,
}

struct Work {
    name: &'static str,
    skill: (&'static str, u32),
    minutes: u32,
    value: u32,
    timing: Timing,
    share: f64,
}

#[rustfmt::skip]
const WORK: [Work; 9] = [
    Work { name: "Boiler service", skill: ("gas", 1), minutes: 60, value: 120, timing: Timing::AnyDay, share: 34.0 },
    Work { name: "Oil boiler service", skill: ("oil", 1), minutes: 75, value: 150, timing: Timing::AnyDay, share: 8.0 },
    Work { name: "Heat pump service", skill: ("heat pumps", 1), minutes: 90, value: 190, timing: Timing::AnyDay, share: 6.0 },
    Work { name: "Boiler fault", skill: ("gas", 2), minutes: 90, value: 260, timing: Timing::Due(80), share: 11.0 },
    Work { name: "Leak repair", skill: ("plumbing", 2), minutes: 75, value: 220, timing: Timing::Due(60), share: 7.0 },
    Work { name: "Landlord's certificate", skill: ("gas", 2), minutes: 45, value: 110, timing: Timing::Due(40), share: 10.0 },
    Work { name: "Thermostat fitting", skill: ("plumbing", 1), minutes: 45, value: 130, timing: Timing::Booked, share: 10.0 },
    Work { name: "Radiator swap", skill: ("plumbing", 1), minutes: 90, value: 210, timing: Timing::Booked, share: 8.0 },
    Work { name: "Boiler survey", skill: ("gas", 2), minutes: 60, value: 180, timing: Timing::Booked, share: 6.0 },
];

pub(super) fn week() -> Value {
    let dice = &mut Dice::new(4);
    let mut locations = vec![json!({"id": "yard", "name": "The yard, Manston", "lat": TOWNS[0].1, "lon": TOWNS[0].2})];
    locations.extend([("home-1", 2), ("home-2", 5)].map(|(id, town)| dice.address(id, &TOWNS[town])));
    let mut tasks = Vec::new();
    for number in 1..=TASKS {
        let (site, town) = (format!("site-{number}"), dice.pick(&TOWNS, |town| town.3 * town.3));
        locations.push(dice.address(&site, town));
        tasks.push(job(dice, number, &site));
    }
    json!({
        "format": "fieldday/1",
        "name": "Wantsum Heating's week (synthetic)",
        "date": MONDAY,
        "currency": "GBP",
        "weights": {"travel": 0},
        "travel": {"car": {"speed_kmh": 38}},
        "locations": locations,
        "technicians": engineers(),
        "tasks": tasks,
    })
}

fn engineers() -> [Value; ENGINEERS] {
    let usual = |days: &[u32]| Value::from_iter(days.iter().map(|day| json!({"day": day})));
    let short_friday = json!([{"day": 0}, {"day": 1}, {"day": 2}, {"day": 3}, {"day": 4, "hours": [["08:00", "13:00"]], "breaks": []}]);
    let engineer = |number: usize, base: &str, wage: u32, skills: Value, shifts: Value| {
        json!({
            "id": format!("E{number}"),
            "name": person(60 + number),
            "start": base,
            "end": base,
            "hours": [["08:00", "17:00"]],
            "breaks": [{"duration": "30m", "start_window": ["12:00", "13:30"], "unpaid": true}],
            "skills": skills,
            "cost_per_hour": wage,
            "cost_per_km": 0.28,
            "max_total_duty": "40h",
            "shifts": shifts,
        })
    };
    let mut part_timer = engineer(5, "yard", 27, json!({"gas": 2, "plumbing": 1}), usual(&[0, 2, 3]));
    (part_timer["hours"], part_timer["max_total_duty"]) = (json!([["09:00", "15:00"]]), json!("16h"));
    [
        engineer(1, "yard", 32, json!({"gas": 3, "oil": 2, "plumbing": 2}), usual(&[0, 1, 2, 3, 4])),
        engineer(2, "home-1", 29, json!({"gas": 2, "heat pumps": 2, "plumbing": 2}), usual(&[0, 1, 2, 3, 4])),
        engineer(3, "home-2", 28, json!({"gas": 2, "oil": 1, "plumbing": 2}), short_friday),
        // The apprentice is at college on Wednesdays.
        engineer(4, "yard", 18, json!({"gas": 1, "plumbing": 1}), usual(&[0, 1, 3, 4])),
        part_timer,
    ]
}

fn job(dice: &mut Dice, number: usize, site: &str) -> Value {
    let (work, day) = (dice.pick(&WORK, |work| work.share), dice.between(0, DAYS - 1));
    let mut job = json!({
        "id": format!("J{}", 200 + number),
        "name": format!("{}, {}", work.name, person(100 + number)),
        "location": site,
        "duration": at(0, work.minutes),
        "value": work.value,
        "skills": {work.skill.0: work.skill.1},
    });
    match work.timing {
        Timing::Booked => {
            let (from, to) = if dice.percent(55) { (at(8, 0), at(12, 0)) } else { (at(12, 0), at(16, 0)) };
            (job["start_windows"], job["required"]) = (json!([[on(day, from), on(day, to)]]), json!(true));
        }
        Timing::Due(cost) => job["deadline"] = json!({"day": day, "cost_per_day": cost}),
        // Some customers are at home on only two days.
        Timing::AnyDay if dice.percent(25) => {
            job["windows"] = json!([day, (day + 2) % DAYS].map(|day| [on(day, 0), on(day + 1, 0)]));
        }
        Timing::AnyDay => {}
    }
    job
}
