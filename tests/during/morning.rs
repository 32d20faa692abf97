//! Seeded tiny days and weeks that are part way through, and have not gone as planned.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fieldday::{Plan, Route, Scenario, Time, read_plan};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::support::brute::brute_force;
use crate::support::day;
use crate::support::equals::equals_with_lists;
use crate::support::generate::{seeds, tiny_day};
use crate::support::rota::DAY;
use crate::support::tiny::{Actual, Tiny};
use crate::support::weeks::tiny_week;

const MINUTE: i64 = 60;

pub(crate) struct Morning {
    /// With the past that the library has found, for the brute force.
    pub(crate) tiny: Tiny,
    /// A best plan of the day as it was.
    pub(crate) from: Value,
    /// Whether the day is still as it was.
    pub(crate) is_as_planned: bool,
}

pub(crate) fn for_each_morning(usual: u64, test: impl Fn(u64, &Morning)) {
    let fails = |&seed: &u64| {
        let mut morning = Morning::new(seed);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            morning.note_past();
            test(seed, &morning);
        }));
        let Morning { tiny, from, .. } = &morning;
        outcome
            .inspect_err(|_| println!("seed {seed}, now {:?}\nday: {}\nfrom: {from}\n", tiny.now, tiny.file()))
            .is_err()
    };
    let failed: Vec<u64> = seeds(usual).filter(fails).take(3).collect();
    assert!(failed.is_empty(), "the days of seeds {failed:?} failed");
}

/// The position in an id such as `t3`.
pub(crate) fn position(id: &str) -> usize {
    id[1..].parse().unwrap()
}

/// The position of a route's shift in [`Tiny::by_shift`].
pub(crate) fn shift_of(shifts: &Tiny, route: &Route) -> usize {
    (0..).find(|&index| shifts.origin(index).person == position(&route.technician)).unwrap() + route.shift.unwrap_or(0)
}

/// Each visit of a plan file, as technician, task and start.
pub(crate) fn visits(plan: &Value) -> Vec<(usize, usize, i64)> {
    let at = |id: &Value| position(id.as_str().unwrap());
    let of_route = |route: &Value| -> Vec<_> {
        let visits = route["visits"].as_array().unwrap().iter();
        visits.map(|visit| (at(&route["technician"]), at(&visit["task"]), visit["start"].as_i64().unwrap())).collect()
    };
    plan["routes"].as_array().unwrap().iter().flat_map(of_route).collect()
}

/// Each past visit of a plan, likewise.
pub(crate) fn past(plan: &Plan) -> Vec<(usize, usize, i64)> {
    let all =
        plan.routes.iter().flat_map(|route| route.visits.iter().map(|visit| (position(&route.technician), visit)));
    all.filter(|(_, visit)| visit.past).map(|(who, visit)| (who, position(&visit.task), visit.start.0)).collect()
}

impl Morning {
    fn new(seed: u64) -> Self {
        let mut tiny = match seed {
            _ if seed % 7 == 6 => equals_with_lists(seed),
            _ if seed % 3 == 2 => tiny_week(seed),
            _ => tiny_day(seed),
        };
        let (shifts, mut rng) = (tiny.by_shift(), Xoshiro256PlusPlus::seed_from_u64(!seed));
        let origins: Vec<_> = (0..shifts.crew.len()).map(|index| shifts.origin(index)).collect();
        let from = brute_force(&tiny).optimum().1.file();
        let time = |rng: &mut Xoshiro256PlusPlus| {
            origins.choose(rng).map_or(0, |origin| origin.day * DAY) + (8 * 60 + 5 * rng.random_range(0..30)) * MINUTE
        };
        let now = time(&mut rng);
        tiny.now = rng.random_bool(0.9).then_some(now);
        let upset = *[0.0, 0.0, 0.5, 1.0].choose(&mut rng).unwrap();
        let planned = visits(&from);
        for (index, task) in tiny.tasks.iter_mut().enumerate() {
            let visit = planned.iter().find(|visit| visit.1 == index);
            let (who, start) = match visit {
                Some(&(who, _, start)) if start <= now && rng.random_bool(0.6 * upset) => (who, start),
                _ if !origins.is_empty() && rng.random_bool(0.1 * upset) => {
                    (origins.choose(&mut rng).unwrap().person, time(&mut rng))
                }
                _ => {
                    task.skip |= rng.random_bool(0.05 * upset);
                    task.duration +=
                        if rng.random_bool(0.05 * upset) && tiny.precedences.is_empty() { 1200 } else { 0 };
                    continue;
                }
            };
            let mut slip = || [0, 0, 0, -10, 10, 40].choose(&mut rng).unwrap() * MINUTE;
            let start = start + slip();
            let end = start + (task.duration + slip()).max(0);
            task.actual = Some(Actual { who, start, end, failed: rng.random_bool(0.2) });
        }
        for who in &mut tiny.crew {
            if rng.random_bool(0.25 * upset) {
                let off = time(&mut rng);
                (who.off_from, who.off_until) = (Some(off), who.shifts.as_ref().map(|_| off + DAY / 2));
            }
        }
        Self { tiny, from, is_as_planned: upset == 0.0 }
    }

    pub(crate) fn scenario(&self, change_cost: f64) -> Scenario {
        let from = read_plan(self.from.to_string().as_bytes()).unwrap();
        Scenario::from_plan(day(&self.tiny.file()), &from, self.tiny.now.map(Time), Some(change_cost))
    }

    fn note_past(&mut self) {
        let (plan, now) = (self.scenario(0.0).plan(), self.tiny.now);
        let shifts = self.tiny.by_shift();
        for (index, worked) in shifts.crew.iter().enumerate() {
            let route = plan.routes.iter().find(|route| shift_of(&shifts, route) == index);
            let visits = route.into_iter().flat_map(|route| &route.visits).filter(|visit| visit.past);
            let visits: Vec<_> = visits.map(|visit| (position(&visit.task), visit.start.0)).collect();
            // A plan has no route for a shift with no task, though it may have begun a break.
            let planned = self.from["routes"][index]["breaks"].as_array().unwrap().iter();
            let mut starts: Vec<_> = planned.map(|rest| rest["start"].as_i64().unwrap()).enumerate().collect();
            if let Some(route) = route {
                let taken = (0..).filter(|position| !route.missed_breaks.contains(position));
                starts = taken.zip(route.breaks.iter().map(|rest| rest.start.0)).collect();
            }
            let last = visits.last().map(|visit| visit.1);
            starts.retain(|&(rest, start)| Some(start) < now || Some(start + worked.breaks[rest].length) <= last);
            let (origin, past) = (shifts.origin(index), (visits, starts));
            let who = &mut self.tiny.crew[origin.person];
            match who.shifts.as_mut().zip(origin.position).map(|(shifts, position)| &mut shifts[position]) {
                Some(shift) => (shift.past_visits, shift.past_breaks) = past,
                None => (who.past_visits, who.past_breaks) = past,
            }
        }
    }
}
