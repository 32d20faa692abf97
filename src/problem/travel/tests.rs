use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::model::{Day, LocationIndex};
use crate::problem::{FOREVER, Listing, Place, Problem};

/// A task at each location, and one technician who pays for distance, has a commute and ends nowhere.
fn day_at(mut locations: Vec<Value>, travel: Value) -> Arc<Day> {
    for (id, location) in locations.iter_mut().enumerate() {
        (location["id"], location["setup"]) = (json!(id.to_string()), json!(60 * (id % 3)));
    }
    let task = |id: usize| json!({"id": id.to_string(), "location": id.to_string(), "duration": 60});
    let day = json!({
        "format": "fieldday/1", "tasks": Vec::from_iter((0..locations.len()).map(task)), "locations": locations,
        "travel": {"car": travel},
        "technicians": [{"id": "t", "start": "0", "hours": [[0, 80_000]], "cost_per_km": 1, "commute": 600}],
    });
    Arc::new(crate::read_day(day.to_string().as_bytes()).unwrap().day)
}

fn days() -> Vec<Arc<Day>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut on_earth = |lat: f64, lon: f64, spread: f64| {
        let mut near = |middle: f64| middle + random.random_range(-spread..spread);
        Vec::from_iter((0..150).map(|_| json!({"lat": near(lat), "lon": near(lon)})))
    };
    // On this grid, many legs end in exactly half a second or half a metre.
    let grid = (0..150).map(|at| json!({"x": 0.0125 * f64::from(at % 15), "y": 0.0005 * f64::from(at / 15)}));
    vec![
        day_at(on_earth(52.0, -2.0, 0.5), json!({})),
        day_at(on_earth(-80.0, 179.0, 4.0), json!({"speed_kmh": 900, "detour": 1.05})),
        day_at(on_earth(0.0, 0.0, 89.0), json!({"speed_kmh": 0.001, "detour": 1000})),
        day_at(grid.collect(), json!({"speed_kmh": 90, "detour": 1})),
    ]
}

#[test]
fn estimates_are_those_of_the_day_to_the_second_and_the_metre_whether_listed_or_not() {
    for day in days() {
        let [listed, unlisted] =
            [Listing::QUICK, Listing::NOTHING].map(|it| Problem::with_listing(Arc::clone(&day), it));
        let (legs, estimated) = (&listed.classes[0].legs, &unlisted.classes[0].legs);
        assert!(legs.is_listed() && !estimated.is_listed());
        for (from, to) in (0..day.tasks.len()).flat_map(|from| (0..day.tasks.len()).map(move |to| (from, to))) {
            let leg = day.leg(&day.technicians[0], Some(LocationIndex(from)), Some(LocationIndex(to))).unwrap();
            let (from, to) = (listed.place_of(from), listed.place_of(to));
            assert_eq!(i64::from(legs.driving(from, to)), leg.duration.0.min(FOREVER.into()));
            assert_eq!(legs.metres(from, to), leg.distance.0.min(u32::MAX.into()));
        }
        let some = Vec::from_iter((0..legs.place_count() as Place).filter(|place| place % 4 != 1));
        for table in [legs.among(&some, 0), estimated.among(&some, 0), estimated.among(&some, usize::MAX)] {
            for ((from, &old_from), (to, &old_to)) in
                (0..).zip(&some).flat_map(|a| (0..).zip(&some).map(move |b| (a, b)))
            {
                assert_eq!(table.times_from(from)(to), legs.time(old_from, old_to));
                assert_eq!(table.usage(from, to), legs.usage(old_from, old_to));
            }
        }
    }
}

#[test]
fn no_place_is_nearer_than_the_nearest() {
    for day in days() {
        let problem = Problem::new(day);
        let (legs, places) = (&problem.classes[0].legs, 1..problem.places.count() as Place);
        let nearest = legs.nearest_places().unwrap();
        for place in places.clone() {
            let least = places.clone().filter(|&other| other != place).map(|other| legs.metres(other, place)).min();
            assert!(
                legs.metres(nearest[place as usize], place) <= least.unwrap() + 1 && nearest[place as usize] != place
            );
        }
    }
}
