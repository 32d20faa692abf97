//! Reads an `.osm.pbf` in one pass, and keeps only what lies around the sites.

use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use osmpbf::{BlobDecode, BlobReader, Element, HeaderBlock, Way};

use super::area::Area;
use super::assemble::{Gathered, Node};
use super::tags::Tags;
use super::{access, limits, way};
use crate::geo::travel::Site;
use crate::geo::{GeoError, Progress, Roads, Stage};
use crate::model::Day;

const KNOWN_FEATURES: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];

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
        if size > limits::FILE_BYTES {
            return Err(GeoError::new(format!(
                "the extract is {} MiB, and the most that is read is 1 GiB. Use that of a smaller region.",
                size.div_ceil(1 << 20)
            )));
        }
        let sites = Area::of(&Site::all(day)?);
        let mut reader = Reader::new(sites.with_margin());
        let (count, mut whole_bytes) = (AtomicU64::new(0), 0);
        for blob in BlobReader::new(Counted { source: extract.take(limits::FILE_BYTES), count: &count }) {
            let blob = blob.map_err(|error| broken(whole_bytes, &error))?;
            match blob.decode().map_err(|error| broken(whole_bytes, &error))? {
                BlobDecode::OsmHeader(header) => check_features(&header)?,
                BlobDecode::OsmData(block) => block.elements().try_for_each(|element| reader.take(&element))?,
                BlobDecode::Unknown(_) => {}
            }
            whole_bytes = count.load(Relaxed);
            progress(Progress { stage: Stage::Reading, share: (whole_bytes as f64 / size as f64).min(1.0) });
        }
        if whole_bytes == 0 || whole_bytes < count.load(Relaxed) {
            return Err(broken(whole_bytes, &"it ends too soon"));
        }
        reader.finish(sites)
    }
}

fn broken(whole_bytes: u64, cause: &dyn std::fmt::Display) -> GeoError {
    GeoError::new(match whole_bytes {
        0 => "this is no OpenStreetMap extract in PBF form. Give a file that ends in .osm.pbf.".to_owned(),
        _ => format!("the extract cannot be read past byte {whole_bytes} ({cause}). Download it again."),
    })
}

fn check_features(header: &HeaderBlock) -> Result<(), GeoError> {
    let unknown = header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str()));
    unknown.map_or(Ok(()), |feature| {
        Err(GeoError::new(format!(
            "the extract needs {feature:?}, which is not read. Use a plain one, of today's map."
        )))
    })
}

/// Tells how much of a source has been read, while another owns it.
struct Counted<'a, R> {
    source: R,
    count: &'a AtomicU64,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&bytes| _ = self.count.fetch_add(bytes as u64, Relaxed))
    }
}

struct Reader {
    wanted: Area,
    /// Of all its nodes.
    covered: Area,
    /// The nodes are sorted when the first way comes, and no more may follow.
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
        if self.has_met_ways {
            return Err(GeoError::new("the extract has nodes after its ways. Put it in order with `osmium sort`."));
        }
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
        way::kind(&Tags::new(way.tags())).map_or(Ok(()), |kind| self.gathered.add_way(kind, way.refs()))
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
