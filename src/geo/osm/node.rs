//! A point of the map.

use osmpbf::Way;

use crate::geo::travel::Site;

/// In ten-millionths of a degree.
#[derive(Clone, Copy)]
pub(in crate::geo) struct Node {
    pub(in crate::geo) id: i64,
    pub(in crate::geo) lat: i32,
    pub(in crate::geo) lon: i32,
}

impl Node {
    pub(in crate::geo) fn site(self) -> Site {
        Site { lat: f64::from(self.lat) * 1e-7, lon: f64::from(self.lon) * 1e-7 }
    }

    /// A writer marks a node that it could not find with a position that is not.
    pub(in crate::geo) fn is_on_earth(self) -> bool {
        self.lat.unsigned_abs() <= 900_000_000 && self.lon.unsigned_abs() <= 1_800_000_000
    }

    /// A way's nodes, if it carries their positions. An extract with locations on ways has no other record of most.
    pub(in crate::geo) fn carried_by<'a>(way: &'a Way<'a>) -> Option<impl Iterator<Item = Self> + 'a> {
        let nodes = way.refs().zip(way.node_locations());
        way.node_locations()
            .next()
            .map(|_| nodes.map(|(id, at)| Self { id, lat: at.decimicro_lat(), lon: at.decimicro_lon() }))
    }
}
