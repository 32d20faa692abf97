//! The numbers that travel tables know locations by.

use crate::model::{Day, LocationIndex, Position};

/// A row of the travel tables: a location that the day uses, or [`Places::NOWHERE`].
pub(crate) type Place = u32;

/// Numbers the locations that a task or technician uses. Near ones get near numbers, so that a route's drives lie in few
/// cache lines.
#[derive(Clone, Debug)]
pub(crate) struct Places {
    of_location: Vec<Place>,
    /// Entry `i` is the location of place `i + 1`.
    pub(super) locations: Vec<LocationIndex>,
}

impl Places {
    /// Where a route without a start or an end begins or finishes. Legs to and from it are free.
    pub(crate) const NOWHERE: Place = 0;

    pub(super) fn new(day: &Day) -> Self {
        let mut locations: Vec<_> = Self::used_by(day).collect();
        locations.sort_unstable_by_key(|location| location.0);
        locations.dedup();
        gather_near(day, &mut locations, 0);
        let mut of_location = vec![Self::NOWHERE; day.locations.len()];
        (1..).zip(&locations).for_each(|(place, location)| of_location[location.0] = place);
        Self { of_location, locations }
    }

    fn used_by(day: &Day) -> impl Iterator<Item = LocationIndex> {
        let bases = day.technicians.iter().flat_map(|technician| [technician.start, technician.end]).flatten();
        bases.chain(day.tasks.iter().map(|task| task.location))
    }

    /// Whether these number all that a day with the same locations uses.
    pub(super) fn serve(&self, day: &Day) -> bool {
        Self::used_by(day).all(|location| self.of(Some(location)) != Self::NOWHERE)
    }

    pub(crate) fn count(&self) -> usize {
        self.locations.len() + 1
    }

    pub(crate) fn of(&self, location: Option<LocationIndex>) -> Place {
        location.map_or(Self::NOWHERE, |location| self.of_location[location.0])
    }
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
