//! Reads an `.osm.pbf` in one pass, and keeps only what lies around the sites.

use std::io::Read;

use osmpbf::{Element, Way};

use super::area::Area;
use super::assemble::Gathered;
use super::{access, limits, way};
use crate::geo::osm::{Node, Tags, read_elements};
use crate::geo::travel::Site;
use crate::geo::{GeoError, Progress, Roads, Stage};
use crate::model::Day;

impl Roads {
    /// Reads the roads around a day's locations from an OpenStreetMap extract of `size` bytes.
    ///
    /// # Errors
    ///
    /// Refuses a day without coordinates, and a file that is broken, too large, or of another region.
    pub fn read(
        extract: impl Read + Send,
        size: u64,
        day: &Day,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, GeoError> {
        let sites = Area::of(&Site::all(day)?);
        let mut reader = Reader::new(sites.with_margin());
        let mut report = |share| progress(Progress { stage: Stage::Reading, share });
        read_elements(extract, size, &mut report, &mut |element| reader.take(element))?;
        reader.finish(sites)
    }
}

struct Reader {
    wanted: Area,
    /// Of all its nodes.
    covered: Area,
    /// The nodes are sorted when the first way comes.
    has_met_ways: bool,
    gathered: Gathered,
}

impl Reader {
    fn new(wanted: Area) -> Self {
        Self { wanted, covered: Area::NOWHERE, has_met_ways: false, gathered: Gathered::default() }
    }

    fn take(&mut self, element: &Element<'_>) -> Result<(), GeoError> {
        match element {
            Element::Node(node) => self.node(node.id(), node.decimicro_lat(), node.decimicro_lon(), node.tags()),
            Element::DenseNode(node) => self.node(node.id(), node.decimicro_lat(), node.decimicro_lon(), node.tags()),
            Element::Way(way) => self.way(way),
            Element::Relation(_) => Ok(()),
        }
    }

    fn node<'a>(
        &mut self,
        id: i64,
        lat: i32,
        lon: i32,
        tags: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), GeoError> {
        let node = Node { id, lat, lon };
        self.covered = self.covered.with(node.site());
        if self.wanted.contains(node.site()) {
            limits::NODES.allow(self.gathered.nodes.len() + 1)?;
            self.gathered.nodes.push(node);
            if let Some(barrier) = access::barrier(&Tags::new(tags)) {
                limits::STRETCHES.allow(self.gathered.barriers.len() + 1)?;
                self.gathered.barriers.insert(id, barrier);
            }
        }
        Ok(())
    }

    fn way(&mut self, way: &Way<'_>) -> Result<(), GeoError> {
        if !std::mem::replace(&mut self.has_met_ways, true) {
            self.gathered.nodes.sort_unstable_by_key(|node| node.id);
        }
        let tags = Tags::new(way.tags());
        let Some(kind) = way::kind(&tags) else { return Ok(()) };
        let carried = Node::carried_by(way).map(|nodes| {
            let mut keep = |node: Node| {
                self.covered = if node.is_on_earth() { self.covered.with(node.site()) } else { self.covered };
                self.wanted.contains(node.site()).then(|| self.gathered.carried_node(node))
            };
            nodes.map(&mut keep).collect::<Vec<_>>()
        });
        limits::NODES.allow(self.gathered.nodes.len())?;
        let nodes = carried.unwrap_or_else(|| self.gathered.find_all(way.refs()));
        self.gathered.add_way(kind, way::crossing_seconds(&tags), &nodes)
    }

    fn finish(self, sites: Area) -> Result<Roads, GeoError> {
        let roads = self.gathered.assemble()?;
        if !roads.stretches.is_empty() {
            return Ok(roads);
        }
        Err(GeoError::new(match (self.covered.is_nowhere(), sites.is_nowhere()) {
            (true, _) => "the extract is empty. Download it again.".to_owned(),
            (_, true) => "the day has no locations to find roads around. Add them first.".to_owned(),
            _ => format!(
                "the extract has no road near the day's locations. It covers {}, and they lie at {sites}. \
                 Use an extract of their region.",
                self.covered
            ),
        }))
    }
}
