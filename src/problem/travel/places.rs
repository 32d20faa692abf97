//! The numbers that travel tables know locations by.

use crate::model::{Day, Duration, LocationIndex, Position, ShiftIndex};

/// A row of the travel tables: a location that the day uses, a [`Base`], or [`Places::NOWHERE`].
pub(crate) type Place = u32;

/// A location as the start or the end of a route. Legs from and to it take less time by the commute, and arriving needs
/// no set-up. With a row and a column of its own, a first or last leg is timed like any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Base {
    pub(super) location: LocationIndex,
    pub(super) commute: Duration,
}

/// Numbers the locations that a task or technician uses. Near ones get near numbers, so that a route's drives lie in few
/// cache lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    of_location: Vec<Place>,
    /// Entry `i` is the location of place `i + 1`.
    pub(super) locations: Vec<LocationIndex>,
    /// Sorted. They are numbered after the locations, and are only those whose legs differ from their location's.
    pub(super) bases: Vec<Base>,
}

/// What stands for one end of a route in the tables.
enum End {
    Nowhere,
    Location(LocationIndex),
    Base(Base),
}

impl Places {
    /// Where a route without a start or an end begins or finishes. Legs to and from it have no drive.
    pub(crate) const NOWHERE: Place = 0;

    pub(crate) fn new(day: &Day) -> Self {
        let (mut locations, mut bases) = (Vec::new(), Vec::new());
        for end in used_by(day) {
            match end {
                End::Nowhere => {}
                End::Location(location) => locations.push(location),
                End::Base(base) => bases.push(base),
            }
        }
        locations.sort_unstable_by_key(|location| location.0);
        locations.dedup();
        bases.sort();
        bases.dedup();
        gather_near(day, &mut locations, 0);
        let mut of_location = vec![Self::NOWHERE; day.locations.len()];
        (1..).zip(&locations).for_each(|(place, location)| of_location[location.0] = place);
        Self { of_location, locations, bases }
    }

    /// Whether these number all that a day with the same locations uses.
    pub(crate) fn serve(&self, day: &Day) -> bool {
        used_by(day).all(|end| self.find(end).is_some())
    }

    pub(crate) fn count(&self) -> usize {
        1 + self.locations.len() + self.bases.len()
    }

    /// The place of a task's location.
    pub(crate) fn of(&self, location: Option<LocationIndex>) -> Place {
        location.map_or(Self::NOWHERE, |location| self.of_location[location.0])
    }

    /// The places of a technician's start and end.
    pub(crate) fn ends_of(&self, day: &Day, shift: ShiftIndex) -> [Place; 2] {
        ends(day, shift).map(|end| self.find(end).expect("the places serve this day"))
    }

    fn find(&self, end: End) -> Option<Place> {
        match end {
            End::Nowhere => Some(Self::NOWHERE),
            End::Location(location) => Some(self.of(Some(location))).filter(|&place| place != Self::NOWHERE),
            End::Base(base) => Some((1 + self.locations.len() + self.bases.binary_search(&base).ok()?) as Place),
        }
    }
}

fn used_by(day: &Day) -> impl Iterator<Item = End> {
    let ends = day.shifts().flat_map(|shift| ends(day, shift));
    ends.chain(day.tasks.iter().map(|task| End::Location(task.location)))
}

fn ends(day: &Day, shift: ShiftIndex) -> [End; 2] {
    let who = &day[shift];
    let end = |location: Option<LocationIndex>, commute: Duration| match location {
        None => End::Nowhere,
        Some(location) if commute.0 == 0 => End::Location(location),
        Some(location) => End::Base(Base { location, commute }),
    };
    let back = match end(who.end, who.commute) {
        End::Location(location) if day[location].setup.0 > 0 => End::Base(Base { location, commute: who.commute }),
        back => back,
    };
    [end(who.start, day.early_commute(shift)), back]
}

/// Orders locations by halving them along each axis in turn.
fn gather_near(day: &Day, locations: &mut [LocationIndex], axis: usize) {
    if locations.len() <= 8 {
        return;
    }
    let along = |location: &LocationIndex| match day.locations[location.0].position {
        Some(Position::Earth { lat: x, lon: y } | Position::Plane { x, y }) => [x, y][axis],
        None => 0.0,
    };
    locations.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let (low, high) = locations.split_at_mut(locations.len() / 2);
    [low, high].into_iter().for_each(|half| gather_near(day, half, 1 - axis));
}
