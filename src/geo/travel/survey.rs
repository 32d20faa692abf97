//! A day's matrices while they are being filled.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::geo::GeoError;
use crate::geo::Mode;
use crate::model::{Day, Matrices, Position, Travel};

/// A site farther than this from any road gets a warning.
pub(in crate::geo) const FAR_METRES: f64 = 500.0;
/// A mode's matrices take 12 bytes a pair, and a day is copied for each solver.
const MOST_LOCATIONS: usize = 5_000;
/// Past this many warnings of one kind, the rest are counted.
const OF_A_KIND: usize = 10;

/// A day whose travel has been measured on roads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// Each profile in use has matrices of durations and distances.
    pub day: Day,
    /// Sites far from any road, pairs with no way, and what was assumed.
    pub warnings: Vec<String>,
}

/// Where a location is, in degrees. The longitude is from -180 to 180.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::geo) struct Site {
    pub(in crate::geo) lat: f64,
    pub(in crate::geo) lon: f64,
}

impl Site {
    pub(in crate::geo) fn of(position: Option<Position>) -> Option<Self> {
        let Position::Earth { lat, lon } = position? else { return None };
        Some(Self { lat, lon: lon - 360.0 * (lon / 360.0).round() })
    }

    /// One for each location of the day.
    pub(in crate::geo) fn all(day: &Day) -> Result<Vec<Self>, GeoError> {
        if day.locations.len() > MOST_LOCATIONS {
            return Err(GeoError::new(format!(
                "the day has {} locations, but roads are measured between at most {MOST_LOCATIONS}. \
                 Remove some, or keep the estimate.",
                day.locations.len()
            )));
        }
        let unplaced = |id| GeoError::new(format!("location {id:?} has no lat and lon, which roads need. Add them."));
        day.locations.iter().map(|location| Self::of(location.position).ok_or_else(|| unplaced(&location.id))).collect()
    }

    pub(in crate::geo) fn position(self) -> Position {
        Position::Earth { lat: self.lat, lon: self.lon }
    }

    pub(in crate::geo) fn metres_to(self, other: Self) -> f64 {
        self.position().metres_to(other.position()).unwrap_or_default()
    }
}

/// The matrices of each mode in use. A leg has no way until it is recorded.
#[derive(Debug)]
pub(in crate::geo) struct Survey {
    day: Day,
    pub(in crate::geo) sites: Vec<Site>,
    pub(in crate::geo) modes: Vec<Mode>,
    /// By mode, of which only those in use have entries.
    tables: [Table; Mode::ALL.len()],
}

#[derive(Debug, Default)]
struct Table {
    durations: Vec<Option<u32>>,
    distances: Vec<u32>,
    /// Metres from each site to its road.
    gaps: Vec<f64>,
}

impl Survey {
    pub(in crate::geo) fn new(day: &Day) -> Result<Self, GeoError> {
        let sites = Site::all(day)?;
        let modes: BTreeSet<Mode> = in_use(day).map(|profile| Mode::of_profile(&day.profiles[profile].name)).collect();
        let tables = Mode::ALL.map(|mode| {
            let size = if modes.contains(&mode) { sites.len() } else { 0 };
            let durations = (0..size * size).map(|entry| (entry % (size + 1) == 0).then_some(0)).collect();
            Table { durations, distances: vec![0; size * size], gaps: vec![0.0; size] }
        });
        Ok(Self { day: day.clone(), sites, modes: modes.into_iter().collect(), tables })
    }

    pub(in crate::geo) fn id(&self, site: usize) -> &str {
        &self.day.locations[site].id
    }

    pub(in crate::geo) fn record(&mut self, mode: Mode, from: usize, to: usize, (seconds, metres): (f64, f64)) {
        if from != to {
            let (table, entry) = (&mut self.tables[mode as usize], from * self.sites.len() + to);
            (table.durations[entry], table.distances[entry]) = (Some(seconds.round() as u32), metres.round() as u32);
        }
    }

    pub(in crate::geo) fn record_gap(&mut self, mode: Mode, site: usize, metres: f64) {
        self.tables[mode as usize].gaps[site] = metres;
    }

    /// The metres from each site to its road, or 0 until that is recorded.
    pub(in crate::geo) fn gaps(&self, mode: Mode) -> &[f64] {
        &self.tables[mode as usize].gaps
    }

    /// `about_gaps` tells the user what became of the way from a far site to its road.
    pub(in crate::geo) fn finish(self, about_gaps: &str) -> Measured {
        let mut warnings = self.assumed_modes();
        warnings.extend(self.far_sites(about_gaps));
        warnings.extend(self.modes.iter().filter_map(|&mode| self.holes(mode)));

        let Self { mut day, tables, .. } = self;
        let matrices =
            tables.map(|table| Arc::new(Matrices { durations: table.durations, distances: Some(table.distances) }));
        for profile in in_use(&day) {
            let profile = &mut day.profiles[profile];
            profile.travel = Travel::Matrices(Arc::clone(&matrices[Mode::of_profile(&profile.name) as usize]));
        }
        day.locations.iter_mut().for_each(|location| location.estimated_travel = false);
        Measured { day, warnings }
    }

    fn assumed_modes(&self) -> Vec<String> {
        let names = in_use(&self.day).map(|profile| &self.day.profiles[profile].name);
        let warning = |name| {
            format!("profile {name:?} is measured by car. If that is wrong, put \"bicycle\" or \"foot\" in its name.")
        };
        names.filter(|name| Mode::named_in(name).is_none()).map(warning).collect()
    }

    fn far_sites(&self, about_gaps: &str) -> Vec<String> {
        let widest = |site: usize| {
            let gaps = self.modes.iter().map(|&mode| (self.tables[mode as usize].gaps[site], mode, site));
            gaps.max_by(|one, other| one.0.total_cmp(&other.0))
        };
        let mut far: Vec<_> = (0..self.sites.len()).filter_map(widest).filter(|gap| gap.0 > FAR_METRES).collect();
        far.sort_by(|one, other| other.0.total_cmp(&one.0));
        let warning = |&(metres, mode, site): &(f64, Mode, usize)| {
            let (id, km) = (self.id(site), metres / 1000.0);
            format!("location {id:?} is {km:.1} km from the nearest road {mode}; {about_gaps}. Check its position.")
        };
        let mut warnings: Vec<String> = far.iter().take(OF_A_KIND).map(warning).collect();
        if far.len() > OF_A_KIND {
            warnings.push(format!("{} more are over {FAR_METRES} m from a road.", far.len() - OF_A_KIND));
        }
        warnings
    }

    fn holes(&self, mode: Mode) -> Option<String> {
        let (durations, size) = (&self.tables[mode as usize].durations, self.sites.len());
        let mut holes = (0..durations.len()).filter(|&entry| durations[entry].is_none());
        let first = holes.next()?;
        let others = match holes.count() {
            0 => String::new(),
            count => format!(", nor for {count} more of the {} legs", size * (size - 1)),
        };
        let (from, to) = (self.id(first / size), self.id(first % size));
        Some(format!("there is no way {mode} from location {from:?} to {to:?}{others}. No plan will use such a leg."))
    }
}

/// The positions of the profiles that technicians travel by.
fn in_use(day: &Day) -> impl Iterator<Item = usize> + use<> {
    day.technicians.iter().map(|who| who.profile.0).collect::<BTreeSet<_>>().into_iter()
}
