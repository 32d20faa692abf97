//! The most that an extract may hold. Within these limits the work fits a browser's memory. `docs/limits.md` states them.

use crate::geo::GeoError;

/// The most of something in the area around the sites.
pub(super) struct Limit {
    millions: usize,
    what: &'static str,
}

/// Of roads, buildings and all else, since a node comes before the ways that say what it is.
pub(super) const NODES: Limit = Limit { millions: 32, what: "nodes" };
pub(super) const ROAD_POINTS: Limit = Limit { millions: 16, what: "points on roads" };
pub(super) const STRETCHES: Limit = Limit { millions: 3, what: "stretches of road" };

impl Limit {
    pub(super) fn allow(&self, count: usize) -> Result<(), GeoError> {
        let Self { millions, what } = self;
        if count <= millions * 1_000_000 {
            return Ok(());
        }
        Err(GeoError::new(format!(
            "the extract has more than {millions} million {what} around the day's locations, the most that is read. \
             Use a smaller extract, or an OSRM server."
        )))
    }
}
