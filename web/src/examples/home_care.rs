//! A care agency's day in Bournemouth, Poole and Christchurch.

use serde_json::{Value, json};

use super::dice::{Area, Dice, at, person};

pub(super) const TASKS: usize = 300;
pub(super) const CARERS: usize = 24;

pub(super) const DISTRICTS: [Area; 11] = [
    ("Winton", 50.745, -1.880, 1.4),
    ("Boscombe", 50.730, -1.838, 1.4),
    ("Parkstone", 50.726, -1.940, 1.5),
    ("Kinson", 50.768, -1.903, 1.5),
    ("Christchurch", 50.742, -1.778, 1.4),
    ("Poole", 50.726, -1.980, 1.3),
    ("Canford Heath", 50.750, -1.960, 1.4),
    ("Westbourne", 50.724, -1.900, 1.2),
    ("Southbourne", 50.729, -1.800, 1.2),
    ("Littledown", 50.750, -1.835, 1.3),
    ("Highcliffe", 50.743, -1.715, 1.2),
];

/// Each round's name, when its visits may first start, and the percentage of clients who have it.
const ROUNDS: [(&str, u32, u32); 3] =
    [("Morning", at(7, 30), 70), ("Lunch", at(11, 0), 60), ("Afternoon", at(14, 15), 60)];

pub(super) fn day() -> Value {
    let mut agency = Agency::default();
    let dice = &mut Dice::new(2);
    let carers: Vec<Value> = (0..CARERS).map(|number| agency.carer(dice, number)).collect();
    for number in 1.. {
        if agency.tasks.len() == TASKS {
            break;
        }
        agency.client(dice, number);
    }
    json!({
        "format": "fieldday/1",
        "name": "Three Chines Home Care (synthetic)",
        "weights": {"lateness": 3},
        "travel": {"car": {"speed_kmh": 26}, "bicycle": {"speed_kmh": 15, "detour": 1.2}},
        "locations": agency.locations,
        "technicians": carers,
        "tasks": agency.tasks,
        "precedences": agency.precedences,
        "together": agency.together,
    })
}

#[derive(Default)]
struct Agency {
    locations: Vec<Value>,
    tasks: Vec<Value>,
    precedences: Vec<Value>,
    together: Vec<Value>,
}

impl Agency {
    fn carer(&mut self, dice: &mut Dice, number: usize) -> Value {
        let home = format!("home-{}", number + 1);
        self.locations.push(dice.address(&home, &DISTRICTS[number % DISTRICTS.len()]));
        let from = at(7, 30 * (number % 4) as u32);
        let rest = from + at(3, 15);
        json!({
            "id": format!("C{}", number + 1),
            "name": person(number),
            "start": home,
            "end": home,
            "hours": [[from, from + at(9, 30)]],
            "profile": if number % 5 == 4 { "bicycle" } else { "car" },
            "skills": {"care": 1, "medication": u32::from(number % 3 != 2), "hoist": u32::from(number % 4 != 3)},
            "breaks": [{"duration": "30m", "start_window": [rest, rest + at(2, 0)]}],
            "overtime": {"after": from + at(9, 0), "cost_per_minute": 1},
        })
    }

    /// Adds a client's home and visits, as far as the day has room for them.
    fn client(&mut self, dice: &mut Dice, number: usize) {
        let (home, client) = (format!("client-{number}"), person(CARERS + number));
        let district = dice.pick(&DISTRICTS, |district| district.3);
        self.locations.push(dice.address(&home, district));
        let needs_hoist = dice.percent(6);
        let needs_doses = !needs_hoist && dice.percent(10);
        let favourite = format!("C{}", dice.between(1, CARERS as u32));
        let mut last_dose = None;
        for (round, opens, share) in ROUNDS {
            if !dice.percent(share) || self.tasks.len() + usize::from(needs_hoist) >= TASKS {
                continue;
            }
            let (from, minutes) = (opens + at(0, 15 * dice.between(0, 9)), 5 * dice.between(4, 9));
            let mut visit = json!({
                "name": format!("{client}, {} visit", round.to_lowercase()),
                "location": home,
                "duration": at(0, minutes),
                "start_windows": [[from, from + at(1, 15)]],
                "due": from + at(1, minutes),
                "value": 300,
                "skills": {"care": 1},
                "preferred": {&favourite: 10},
            });
            if needs_hoist {
                let mut second = visit.clone();
                second["name"] = json!(format!("{client}, second carer"));
                visit["skills"]["hoist"] = json!(1);
                let pair = json!([self.add(visit), self.add(second)]);
                self.together.push(pair);
            } else if needs_doses {
                visit["skills"]["medication"] = json!(1);
                visit["required"] = json!(true);
                let dose = self.add(visit);
                if let Some(first) = last_dose.replace(dose.clone()) {
                    self.precedences.push(json!({"first": first, "then": dose, "min_gap": "2h"}));
                }
            } else {
                self.add(visit);
            }
        }
    }

    fn add(&mut self, mut visit: Value) -> String {
        let id = format!("V{}", self.tasks.len() + 1);
        visit["id"] = json!(id);
        self.tasks.push(visit);
        id
    }
}
