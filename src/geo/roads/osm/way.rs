//! What kind of road a way is.

use super::access::{Access, directions};
use super::speed;
use crate::geo::osm::Tags;
use crate::geo::roads::network::{Kind, Terms};
use crate::geo::{Mode, RoadClass};

/// What a value of `highway` means where no other tag says otherwise.
struct Highway {
    class: RoadClass,
    /// For each mode.
    access: [Access; Mode::ALL.len()],
    /// A car's km/h where no limit is mapped, and its most whatever the limit.
    driving: (f64, f64),
}

impl Highway {
    fn of(tags: &Tags<'_>) -> Option<Self> {
        use Access::{Closed, Dismount, Free};
        use RoadClass::{Main, Minor, Motorway, Path, Street};
        const ALL: [Access; 3] = [Free; 3];
        const CARS: [Access; 3] = [Free, Closed, Closed];
        const NO_CARS: [Access; 3] = [Closed, Free, Free];
        const FERRY: (f64, f64) = (speed::FERRY, speed::FERRY);

        let (class, access, driving) = match if is_ferry(tags) { "ferry" } else { tags.get("highway")? } {
            "motorway" => (Motorway, CARS, (100.0, 110.0)),
            "motorway_link" => (Motorway, CARS, (45.0, 70.0)),
            "trunk" => (Motorway, ALL, (75.0, 100.0)),
            "primary" => (Main, ALL, (55.0, 80.0)),
            "secondary" => (Main, ALL, (50.0, 70.0)),
            "trunk_link" | "primary_link" | "secondary_link" => (Main, ALL, (35.0, 60.0)),
            "tertiary" | "tertiary_link" => (Minor, ALL, (40.0, 60.0)),
            // One that is tagged for walkers or cyclists, and not for cars, is taken to carry none.
            "ferry" if tags.get("foot").or(tags.get("bicycle")).is_some() => (Minor, NO_CARS, FERRY),
            "ferry" => (Minor, ALL, FERRY),
            "unclassified" | "road" => (Street, ALL, (30.0, 45.0)),
            "residential" => (Street, ALL, (25.0, 30.0)),
            "living_street" => (Street, ALL, (10.0, 15.0)),
            "service" if tags.is("service", &["emergency_access"]) => (Path, NO_CARS, (15.0, 20.0)),
            "service" => (Path, ALL, (15.0, 20.0)),
            "track" if speed::is_made_up(tags) => (Path, ALL, (15.0, 20.0)),
            "track" | "path" | "cycleway" => (Path, NO_CARS, (10.0, 15.0)),
            "pedestrian" => (Street, [Closed, Dismount, Free], (10.0, 10.0)),
            "footway" | "steps" | "bridleway" | "corridor" | "platform" => (Path, [Closed, Dismount, Free], (5.0, 5.0)),
            _ => return None,
        };
        Some(Self { class, access: if tags.is("motorroad", &["yes"]) { CARS } else { access }, driving })
    }

    fn access(&self, tags: &Tags<'_>, mode: Mode) -> Access {
        let in_general = || self.access[mode as usize].max(Access::in_general(tags, mode).unwrap_or(Access::Free));
        let is_unwalkable = || Access::by_name(tags, Mode::Foot) == Some(Access::Closed);
        match Access::by_name(tags, mode).unwrap_or_else(in_general) {
            Access::Dismount if mode == Mode::Bicycle && is_unwalkable() => Access::Closed,
            access => access,
        }
    }

    fn speed(&self, tags: &Tags<'_>, mode: Mode, limit: Option<f64>) -> f64 {
        let (usual, most) = self.driving;
        let driving = limit.map_or(usual, |limit| most.min(limit * speed::SHARE_OF_LIMIT));
        match (mode, self.access(tags, mode)) {
            (_, Access::Closed) => 0.0,
            _ if is_ferry(tags) => speed::FERRY,
            _ if tags.is("highway", &["steps"]) => speed::STEPS,
            (Mode::Foot, _) | (Mode::Bicycle, Access::Dismount) => speed::WALKING,
            (Mode::Bicycle, _) if speed::is_rough(tags) => speed::ROUGH_CYCLING,
            (Mode::Bicycle, _) => speed::CYCLING,
            (Mode::Car, _) if speed::is_rough(tags) => driving.min(speed::ROUGH_DRIVING),
            (Mode::Car, _) => driving,
        }
    }
}

/// `None` for a way that is no road, or is closed to all.
pub(super) fn kind(tags: &Tags<'_>) -> Option<Kind> {
    let highway = Highway::of(tags).filter(|_| !tags.is("impassable", &["yes"]))?;
    let limits = speed::limits(tags);
    let speeds = Mode::ALL.map(|mode| {
        let is_open = directions(tags, mode);
        [0, 1].map(|way| if is_open[way] { highway.speed(tags, mode, limits[way]).ceil() as u8 } else { 0 })
    });
    let is_nonstop =
        is_ferry(tags) || tags.is("highway", &["motorway", "motorway_link"]) || tags.is("tunnel", &["yes"]);
    let is_private = Mode::ALL.map(|mode| highway.access(tags, mode) == Access::Private);
    let kind = Kind { class: highway.class, speeds, is_nonstop, terms: Terms { is_private, ..Terms::default() } };
    speeds.as_flattened().iter().any(|&kmh| kmh > 0).then_some(kind)
}

/// A ferry's `duration`: `mm`, `h:mm`, `h:mm:ss`, or `PT1H30M` as in ISO 8601.
pub(super) fn crossing_seconds(tags: &Tags<'_>) -> Option<f64> {
    let text = tags.get("duration").filter(|_| is_ferry(tags))?.trim();
    let of = |number: &str, unit: f64| Some(number.parse::<f64>().ok()? * unit);
    let seconds: Option<f64> = match text.strip_prefix("PT") {
        Some(rest) => {
            let part = |part: &str| {
                [('H', 3600.0), ('M', 60.0), ('S', 1.0)]
                    .iter()
                    .find_map(|&(sign, unit)| of(part.strip_suffix(sign)?, unit))
            };
            rest.split_inclusive(['H', 'M', 'S']).map(part).sum()
        }
        None if text.contains(':') => {
            text.split(':').zip([3600.0, 60.0, 1.0]).map(|(number, unit)| of(number, unit)).sum()
        }
        None => of(text, 60.0),
    };
    seconds.filter(|seconds| (1.0..1e6).contains(seconds))
}

fn is_ferry(tags: &Tags<'_>) -> bool {
    tags.is("route", &["ferry", "shuttle_train"])
}
