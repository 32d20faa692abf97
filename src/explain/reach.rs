//! The least that any route drives to a task and back. In a matrix, a way by other sites may beat the direct leg.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::model::{Duration, Leg, LocationIndex, Metres, ProfileIndex, ShiftIndex, Technician};
use crate::problem::{NO_WAY, Place, Problem, TravelTable};

/// Finding the ways from one base reads a whole matrix. No more entries than this are read in all.
const MOST_ENTRIES_READ: usize = 40_000_000;

/// The way there and the way back. `None` where there is no way.
pub(super) type Drives = [Option<Leg>; 2];

/// A profile, a base, and whether the drive is towards it.
type Origin = (ProfileIndex, Place, bool);

pub(super) struct Reach<'a> {
    problem: &'a Problem,
    /// By place, found when first asked for.
    known: RefCell<HashMap<Origin, Vec<Option<Leg>>>>,
}

impl<'a> Reach<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, known: RefCell::default() }
    }

    pub(super) fn direct(&self, who: &Technician, site: LocationIndex) -> Drives {
        let day = &self.problem.rest;
        [day.leg(who, who.start, Some(site)), day.leg(who, Some(site), who.end)]
    }

    /// Drives and distances that no route of this shift beats, though the two may come from different ways.
    /// `None` if they would take too long to find.
    pub(super) fn least(&self, shift: ShiftIndex, site: LocationIndex) -> Option<Drives> {
        let (problem, who) = (self.problem, &self.problem.rest[shift]);
        let class = problem.shift_of(shift).map(|shift| problem.class_of(shift));
        let Some(class) = class.filter(|class| !class.legs.is_estimate) else { return Some(self.direct(who, site)) };
        let (mut known, place) = (self.known.borrow_mut(), problem.places.of(Some(site)) as usize);
        let [out, back] = [(class.start, false), (class.end, true)].map(|(base, inward)| {
            let origin = (who.profile, base, inward);
            let is_affordable = known.len() < MOST_ENTRIES_READ / problem.places.count().pow(2);
            (is_affordable || known.contains_key(&origin))
                .then(|| known.entry(origin).or_insert_with(|| least_legs(&class.legs, base, inward))[place])
        });
        Some([out?, back?])
    }
}

fn least_legs(legs: &TravelTable, base: Place, inward: bool) -> Vec<Option<Leg>> {
    // No sum of legs that can be driven comes near the length given to one that cannot.
    let metres = |from, to| if legs.time(from, to) < NO_WAY { legs.metres(from, to) } else { i64::MAX / 4 };
    let times = legs.shortest_paths(base, inward, |from, to| legs.driving(from, to));
    let shortest = legs.shortest_paths(base, inward, metres);
    let leg =
        |(time, metres)| (time < NO_WAY).then(|| Leg { duration: Duration(i64::from(time)), distance: Metres(metres) });
    times.into_iter().zip(shortest).map(leg).collect()
}
