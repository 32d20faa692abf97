//! A care team's week in Poole and Bournemouth, in which each client should see few different faces.

use serde_json::{Value, json};

use super::MONDAY;
use super::dice::{Dice, at, on, person};
use super::home_care::DISTRICTS;

pub(super) const CARERS: usize = 7;
/// Each kind of care has so many clients. Their visits are in its rounds, on its days.
const CARE: [(usize, &[Round], &[u32]); 5] = [
    (5, &[MORNING, TEA], &[0, 1, 2, 3, 4, 5, 6]),
    (5, &[MORNING], &[0, 1, 2, 3, 4, 5, 6]),
    (8, &[LUNCH], &[0, 1, 2, 3, 4]),
    (7, &[MORNING], &[0, 2, 4]),
    (7, &[TEA], &[1, 3]),
];
/// So many clients also have their shopping done, on any weekday.
const SHOPPERS: usize = 20;
pub(super) const TASKS: usize = 200;
/// As much as half an hour of driving.
const NEW_FACE: u32 = 30;

/// Its name, and when its visits may first start.
type Round = (&'static str, u32);
const MORNING: Round = ("morning", at(7, 30));
const LUNCH: Round = ("lunch", at(11, 30));
const TEA: Round = ("afternoon", at(14, 0));

/// The days that each carer works. Three are on duty each day of the weekend, and four or five on the others.
const ROTA: [&[u32]; CARERS] =
    [&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 4], &[0, 1, 2, 5, 6], &[2, 3, 4, 5, 6], &[0, 2, 4], &[1, 3], &[5, 6]];

pub(super) fn week() -> Value {
    let dice = &mut Dice::new(5);
    let districts = [0, 2, 3, 5, 6, 7].map(|district| DISTRICTS[district]);
    let home = |number: usize| dice.address(&format!("home-{}", number + 1), &districts[number % districts.len()]);
    let mut locations: Vec<Value> = (0..CARERS).map(home).collect();
    let (mut tasks, mut continuity) = (Vec::new(), Vec::new());
    let clients = CARE.iter().flat_map(|&(many, rounds, days)| std::iter::repeat_n((rounds, days), many));
    for (number, (rounds, days)) in clients.enumerate() {
        let (home, client) = (format!("client-{}", number + 1), person(300 + number));
        let district = dice.pick(&districts, |district| district.3);
        locations.push(dice.address(&home, district));
        let (first, needs_doses) = (tasks.len(), dice.percent(20));
        let mut add = |what: &str, minutes: u32, key: &str, windows: Value| {
            tasks.push(json!({
                "id": format!("V{}", tasks.len() + 1),
                "name": format!("{client}, {what}"),
                "location": home,
                "duration": at(0, minutes),
                key: windows,
                "value": 300,
                "skills": if needs_doses { json!({"medication": 1}) } else { json!({}) },
            }));
        };
        for &(round, opens) in rounds {
            let (from, minutes) = (opens + at(0, 15 * dice.between(0, 9)), 15 * dice.between(2, 3));
            for &day in days {
                let starts = json!([[on(day, from), on(day, from + at(1, 0))]]);
                add(&format!("{round} visit"), minutes, "start_windows", starts);
            }
        }
        if number < SHOPPERS {
            add("shopping", 90, "windows", (0..5).map(|day| json!([on(day, at(9, 30)), on(day, at(16, 0))])).collect());
        }
        let visits = Vec::from_iter(tasks[first..].iter().map(|visit| &visit["id"]));
        continuity.push(json!({"tasks": visits, "cost": NEW_FACE}));
    }
    json!({
        "format": "fieldday/1",
        "name": "Three Chines care week (synthetic)",
        "date": MONDAY,
        "travel": {"car": {"speed_kmh": 26}},
        "locations": locations,
        "technicians": (0..CARERS).map(carer).collect::<Value>(),
        "tasks": tasks,
        "continuity": continuity,
    })
}

fn carer(number: usize) -> Value {
    let home = format!("home-{}", number + 1);
    json!({
        "id": format!("C{}", number + 1),
        "name": person(number),
        "start": home,
        "end": home,
        "hours": [["07:15", "17:15"]],
        "skills": {"medication": u32::from(number % 3 != 1)},
        "breaks": [{"duration": "30m", "start_window": ["11:00", "14:00"]}],
        "shifts": ROTA[number].iter().map(|day| json!({"day": day})).collect::<Value>(),
    })
}
