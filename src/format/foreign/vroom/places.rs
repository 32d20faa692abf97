//! Where things are and how long the way takes: by the rows of matrices, or by coordinates and an estimate.

use std::collections::HashMap;
use std::sync::Arc;

use super::entity::{Entity, Notes};
use crate::format::fields::Fields;
use crate::format::limits;
use crate::format::node::Node;
use crate::format::profiles::{self, DEFAULT_PROFILE, DETOUR, SPEED_KMH};
use crate::model::{
    Day, Duration, Leg, Location, LocationIndex, Matrices, Metres, Position, Profile, ProfileIndex, Travel,
};

/// The most entries in all the copies of matrices that speed factors call for.
const COPIED_ENTRIES: usize = 50_000_000;

pub(super) struct Places {
    /// With matrices, one for each row; without, one for each pair of coordinates.
    locations: Vec<Location>,
    by_coordinates: HashMap<[u64; 2], LocationIndex>,
    profiles: Vec<Profile>,
    /// How many of the profiles, from the first, are the file's own matrices.
    given: usize,
}

impl Places {
    pub(super) fn new(file: &Fields<'_>, notes: &mut Notes) -> Option<Self> {
        let mut listed: Vec<(String, Node<'_>, Option<Node<'_>>)> = Vec::new();
        for (name, node) in file.optional("matrices", Node::entries).into_iter().flatten() {
            let fields = node.object(&["durations", "distances", "costs"])?;
            if let Some(costs) = fields.get("costs") {
                costs.report("a matrix of costs cannot be modelled. Remove it: travel costs its time and distance.");
            }
            listed.push((
                name,
                fields.required("durations", |rows| Some(rows.clone()))?,
                fields.get("distances").cloned(),
            ));
            if listed.len() > limits::PROFILES {
                node.report(format_args!("a day may have {} profiles. Remove some.", limits::PROFILES));
                return None;
            }
        }
        match file.get("matrix") {
            Some(matrix) if listed.is_empty() => listed.push((DEFAULT_PROFILE.to_owned(), matrix.clone(), None)),
            Some(matrix) => matrix.report("the file has \"matrices\" too. Keep one of the two."),
            None => {}
        }
        let size = listed.first().map_or(Some(0), |(_, rows, _)| Some(rows.list(limits::MATRIX_LOCATIONS)?.len()))?;
        let mut profiles = Vec::new();
        for (name, durations, distances) in listed {
            let matrices = profiles::pair_of_matrices(Some(&durations), distances.as_ref(), size)?;
            if matrices.durations.iter().step_by(size + 1).any(|&to_itself| to_itself != Some(0)) {
                notes.add(format!(
                    "the diagonal of the matrix {name:?} is taken as 0: staying at a place takes no time."
                ));
            }
            profiles.push(Profile { name, travel: Travel::Matrices(Arc::new(matrices)) });
        }
        let locations = (0..size).map(|row| Location { id: row.to_string(), ..Location::default() }).collect();
        Some(Self { locations, by_coordinates: HashMap::new(), given: profiles.len(), profiles })
    }

    /// The place that a job or vehicle gives by coordinates under `key` and by its row under `index_key`.
    pub(super) fn find(
        &mut self,
        of: &Entity<'_>,
        key: &str,
        index_key: &str,
        notes: &mut Notes,
    ) -> Option<LocationIndex> {
        of.fields.get(key).or(of.fields.get(index_key))?;
        if self.given == 0 {
            return of.fields.required(key, |node| self.at(node));
        }
        let row = of.fields.required(index_key, |index| match index.whole(0..=u32::MAX)? as usize {
            row if row < self.locations.len() => Some(row),
            _ => index.refuse(format_args!("but the matrices have {} rows, counted from 0.", self.locations.len())),
        })?;
        if let Some(position) = of.fields.optional(key, position)
            && *self.locations[row].position.get_or_insert(position) != position
        {
            notes.add("some rows of the matrices are given several coordinates. The map shows the first.");
        }
        Some(LocationIndex(row))
    }

    fn at(&mut self, node: &Node<'_>) -> Option<LocationIndex> {
        let [lon, lat] = coordinates(node)?;
        let next = LocationIndex(self.locations.len());
        let found = *self.by_coordinates.entry([lon, lat].map(f64::to_bits)).or_insert(next);
        if found == next {
            if next.0 == limits::LOCATIONS {
                node.report(format_args!("a day may have {} places. Remove some.", limits::LOCATIONS));
            }
            let position = Some(Position::Earth { lat, lon });
            self.locations.push(Location { id: next.0.to_string(), position, ..Location::default() });
        }
        Some(found)
    }

    /// The profile that a vehicle travels by. A speed factor makes a profile of its own.
    pub(super) fn profile(&mut self, vehicle: &Entity<'_>, notes: &mut Notes) -> Option<ProfileIndex> {
        let node = &vehicle.fields.node;
        let base = vehicle.fields.optional("profile", Node::text).unwrap_or_else(|| DEFAULT_PROFILE.to_owned());
        let factor = vehicle.fields.optional("speed_factor", |factor| factor.number(0.01..=5.0)).unwrap_or(1.0);
        let name = if factor == 1.0 { base.clone() } else { format!("{base} × {factor}") };
        if let Some(known) = self.profiles.iter().position(|profile| profile.name == name) {
            return Some(ProfileIndex(known));
        }
        let copied = (self.profiles.len() + 1 - self.given).saturating_mul(self.locations.len().saturating_pow(2));
        if self.profiles.len() == limits::PROFILES || self.given > 0 && copied > COPIED_ENTRIES {
            node.report("there are too many profiles and values of speed_factor. Use fewer.");
            return None;
        }
        let travel = match self.profiles[..self.given].iter().find(|profile| profile.name == base) {
            Some(Profile { travel: Travel::Matrices(matrices), .. }) => faster(matrices, factor),
            _ if self.given == 0 => estimate(&base, factor, notes),
            _ => {
                node.report(format_args!("its profile, {base:?}, is not in \"matrices\". Add its durations."));
                return None;
            }
        };
        self.profiles.push(Profile { name, travel });
        Some(ProfileIndex(self.profiles.len() - 1))
    }

    pub(super) fn finish(self) -> (Vec<Location>, Vec<Profile>) {
        (self.locations, self.profiles)
    }
}

fn coordinates(node: &Node<'_>) -> Option<[f64; 2]> {
    match node.parse::<[f64; 2]>() {
        // Adding zero makes -0 into 0.
        Some([lon, lat]) if lon.abs() <= 180.0 && lat.abs() <= 90.0 => Some([lon + 0.0, lat + 0.0]),
        _ => node.refuse("but must be [lon, lat], within 180 and 90 degrees. Are the two swapped?"),
    }
}

fn position(node: &Node<'_>) -> Option<Position> {
    coordinates(node).map(|[lon, lat]| Position::Earth { lat, lon })
}

fn faster(matrices: &Matrices, factor: f64) -> Travel {
    let scaled = |seconds: u32| (f64::from(seconds) / factor).round() as u32;
    let durations = matrices.durations.iter().map(|entry| entry.map(scaled)).collect();
    Travel::Matrices(Arc::new(Matrices { durations, distances: matrices.distances.clone() }))
}

/// Stands in for the routing server that VROOM would ask.
fn estimate(profile: &str, factor: f64, notes: &mut Notes) -> Travel {
    let speed_kmh = match profile {
        _ if ["bike", "bicycle", "cycling"].iter().any(|word| profile.contains(word)) => 15.0,
        _ if ["foot", "walk", "pedestrian"].iter().any(|word| profile.contains(word)) => 5.0,
        _ => SPEED_KMH,
    };
    notes.add(format!(
        "the file has no matrices, so travel by {profile:?} is estimated from straight lines at {speed_kmh} km/h."
    ));
    Travel::Estimate { speed_kmh: speed_kmh * factor, detour: DETOUR }
}

/// No leg of the day, by any profile, takes longer or is farther than this.
pub(super) fn longest_leg(day: &Day) -> Leg {
    let mut longest = Leg::default();
    let mut allow = |duration: Duration, distance: Metres| {
        longest = Leg { duration: longest.duration.max(duration), distance: longest.distance.max(distance) };
    };
    for Profile { travel, .. } in &day.profiles {
        if let Travel::Matrices(matrices) = travel {
            let seconds = matrices.durations.iter().flatten().max().copied().unwrap_or(0);
            let metres = matrices.distances.iter().flatten().max().copied().unwrap_or(0);
            allow(Duration(seconds.into()), Metres(metres.into()));
            continue;
        }
        // An estimate is no longer than the way through the first place, rounding aside.
        for leg in
            (0..day.locations.len()).filter_map(|to| travel.leg(&day.locations, LocationIndex(0), LocationIndex(to)))
        {
            allow(Duration(2 * leg.duration.0 + 2), Metres(2 * leg.distance.0 + 2));
        }
    }
    longest
}
