//! Who may go where, and in which direction.

use crate::geo::Mode;
use crate::geo::osm::Tags;
use crate::geo::roads::network::{Barrier, Passage};

/// The freer come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    Free,
    /// A bicycle must be pushed.
    Dismount,
    /// For those with business there, as a technician may have.
    Private,
    Closed,
}

impl Access {
    /// What the tags say of this mode by name. Only that opens a way that is not built for it.
    pub(super) fn by_name(tags: &Tags<'_>, mode: Mode) -> Option<Self> {
        let keys: &[&str] = match mode {
            Mode::Car => &["motorcar", "motor_vehicle"],
            Mode::Bicycle => &["bicycle"],
            Mode::Foot => &["foot"],
        };
        Self::by_first_of(tags, keys, mode)
    }

    /// What the tags say of everyone, or of all vehicles.
    pub(super) fn in_general(tags: &Tags<'_>, mode: Mode) -> Option<Self> {
        Self::by_first_of(tags, if mode == Mode::Foot { &["access"] } else { &["vehicle", "access"] }, mode)
    }

    fn by_first_of(tags: &Tags<'_>, keys: &[&str], mode: Mode) -> Option<Self> {
        keys.iter().find_map(|key| tags.get(key)?.split(';').filter_map(|value| Self::parse(value, mode)).min())
    }

    fn parse(value: &str, mode: Mode) -> Option<Self> {
        match value.trim() {
            "yes" | "designated" | "permissive" | "official" | "public" | "discouraged" => Some(Self::Free),
            // Such signs keep out through traffic, and nobody on foot or on a bicycle.
            "destination" | "delivery" if mode != Mode::Car => Some(Self::Free),
            "destination" | "delivery" | "customers" | "residents" | "private" | "permit" => Some(Self::Private),
            "dismount" | "use_sidepath" => Some(Self::Dismount),
            "no" | "agricultural" | "forestry" | "emergency" | "military" | "psv" | "bus" => Some(Self::Closed),
            _ => None,
        }
    }
}

/// Whether a mode may go forwards, and whether backwards.
pub(super) fn directions(tags: &Tags<'_>, mode: Mode) -> [bool; 2] {
    const BOTH: [bool; 2] = [true, true];
    const CYCLEWAYS: [&str; 4] = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];
    let stated = |key| match tags.get(key)? {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some(BOTH),
        // It changes with the hour, so no plan can count on it.
        "reversible" => Some([false, false]),
        _ => None,
    };
    let is_implied = tags.is("junction", &["roundabout", "circular"]) || tags.is("highway", &["motorway"]);
    let of_vehicles = stated("oneway").unwrap_or([true, !is_implied]);
    let has_contraflow = || {
        CYCLEWAYS.iter().any(|key| tags.get(key).is_some_and(|value| value.starts_with("opposite")))
            || ["cycleway:left:oneway", "cycleway:right:oneway"].iter().any(|key| tags.is(key, &["-1", "no"]))
    };
    match mode {
        Mode::Car => stated("oneway:motorcar").or_else(|| stated("oneway:motor_vehicle")).unwrap_or(of_vehicles),
        Mode::Bicycle => stated("oneway:bicycle").unwrap_or_else(|| if has_contraflow() { BOTH } else { of_vehicles }),
        Mode::Foot => stated("oneway:foot").unwrap_or(BOTH),
    }
}

/// Whom a node stops, if anyone.
pub(super) fn barrier(tags: &Tags<'_>) -> Option<Barrier> {
    let by_build: &[Mode] = match tags.get("barrier")? {
        _ if tags.is("locked", &["yes"]) => &Mode::ALL,
        "bollard" if tags.is("bollard", &["rising"]) => &[],
        "wall" | "fence" | "hedge" | "ditch" => &Mode::ALL,
        "stile" | "kissing_gate" | "turnstile" | "full-height_turnstile" => &[Mode::Car, Mode::Bicycle],
        "bollard" | "block" | "cycle_barrier" | "motorcycle_barrier" | "jersey_barrier" | "planter" | "chain"
        | "log" | "debris" | "bus_trap" | "sump_buster" => &[Mode::Car],
        // Gates, toll booths, border posts and cattle grids.
        _ => &[],
    };
    let barrier = Mode::ALL.map(|mode| {
        let built = if by_build.contains(&mode) { Access::Closed } else { Access::Free };
        let in_general = match Access::in_general(tags, mode) {
            // Whoever is let in has the key.
            Some(Access::Private) if tags.is("locked", &["yes"]) || tags.is("barrier", &["chain"]) => Access::Private,
            access => built.max(access.unwrap_or(Access::Free)),
        };
        match Access::by_name(tags, mode).unwrap_or(in_general) {
            Access::Closed => Passage::Closed,
            Access::Private => Passage::Private,
            Access::Free | Access::Dismount => Passage::Open,
        }
    });
    (barrier != Barrier::default()).then_some(barrier)
}
