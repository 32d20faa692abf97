//! Roads as bytes: a line with the version, then columns of small differences, deflated.

use std::io::Read;

use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use serde::{Deserialize, Serialize};

use super::Roads;
use super::network::{Barrier, Junction, Kind, Terms};
use crate::geo::GeoError;
use crate::geo::point::Point;

const FORMAT: &[u8] = b"fieldday-roads/";
/// The second version adds the terms of each stretch, after the columns of the first.
const VERSIONS: [&[u8]; 2] = [b"1\n", b"2\n"];
/// More than the roads of the largest extract take.
const MOST_UNPACKED_BYTES: u64 = 128 << 20;
const MOST_LAT: u32 = 9_000_000;
const MOST_LON: u32 = 18_000_000;

/// A step north and east.
type Step = (i32, i32);

#[derive(Default, Serialize, Deserialize)]
struct Columns {
    is_thinned: bool,
    /// For each junction, the step from the one before.
    junctions: Vec<Step>,
    barriers: Vec<Barrier>,
    /// For each stretch, the number of each end less that of the end before.
    ends: Vec<[i32; 2]>,
    decimetres: Vec<u32>,
    kinds: Vec<Kind>,
    bend_counts: Vec<u8>,
    /// For each bend, the step from the point before it on its stretch.
    bends: Vec<Step>,
}

impl Roads {
    /// A compact copy, to keep with a project.
    pub fn pack(&self) -> Vec<u8> {
        let step = |last: &mut Point, point: Point| {
            let from = std::mem::replace(last, point);
            Some((point.lat - from.lat, point.lon - from.lon))
        };
        let mut columns = Columns {
            is_thinned: self.is_thinned,
            junctions: self.junctions.iter().map(|junction| junction.point).scan(Point::default(), step).collect(),
            barriers: self.junctions.iter().map(|junction| junction.barrier).collect(),
            ..Columns::default()
        };
        let mut last_end = 0;
        for stretch in &self.stretches {
            columns.ends.push(stretch.ends.map(|end| end as i32 - std::mem::replace(&mut last_end, end as i32)));
            columns.decimetres.push(stretch.decimetres);
            columns.kinds.push(stretch.kind);
            columns.bend_counts.push(stretch.bends.len() as u8);
            let start = self.junctions[stretch.ends[0] as usize].point;
            columns.bends.extend(self.bends(stretch).iter().copied().scan(start, step));
        }
        let terms: Vec<Terms> = self.stretches.iter().map(|stretch| stretch.kind.terms).collect();
        let plain = postcard::to_extend(&(columns, terms), Vec::new()).expect("lists have lengths");
        let mut packed = [FORMAT, VERSIONS[1]].concat();
        ZlibEncoder::new(&plain[..], Compression::default()).read_to_end(&mut packed).expect("memory can be read");
        packed
    }

    /// Reads what [`pack`](Self::pack) wrote.
    ///
    /// # Errors
    ///
    /// Refuses bytes that are damaged, or of a later version.
    pub fn unpack(packed: &[u8]) -> Result<Self, GeoError> {
        let refusal = |why| GeoError::new(format!("the roads kept with the project {why}. Open the extract again."));
        let versioned = packed.strip_prefix(FORMAT).ok_or_else(|| refusal("are damaged"))?;
        let deflated = VERSIONS.iter().find_map(|version| versioned.strip_prefix(*version));
        let deflated = deflated.ok_or_else(|| refusal("were saved by a later version"))?;
        let mut plain = Vec::new();
        let inflated = ZlibDecoder::new(deflated).take(MOST_UNPACKED_BYTES).read_to_end(&mut plain).ok();
        if plain.len() as u64 == MOST_UNPACKED_BYTES {
            return Err(refusal("are past the limit of 128 MB unpacked"));
        }
        inflated.and_then(|_| columns(&plain)).and_then(roads).ok_or_else(|| refusal("are damaged"))
    }
}

fn columns(plain: &[u8]) -> Option<Columns> {
    let (mut columns, rest) = postcard::take_from_bytes::<Columns>(plain).ok()?;
    let terms: Vec<Terms> = if rest.is_empty() { Vec::new() } else { postcard::from_bytes(rest).ok()? };
    columns.kinds.iter_mut().zip(terms).for_each(|(kind, terms)| kind.terms = terms);
    Some(columns)
}

fn roads(columns: Columns) -> Option<Roads> {
    let walk = |last: &mut Point, (north, east): Step| {
        *last = Point { lat: last.lat.checked_add(north)?, lon: last.lon.checked_add(east)? };
        (last.lat.unsigned_abs() <= MOST_LAT && last.lon.unsigned_abs() <= MOST_LON).then_some(*last)
    };
    let mut roads = Roads { is_thinned: columns.is_thinned, ..Roads::default() };
    let mut last = Point::default();
    for (step, barrier) in columns.junctions.into_iter().zip(columns.barriers) {
        roads.junctions.push(Junction { point: walk(&mut last, step)?, barrier });
    }
    let (mut last_end, mut steps) = (0_u32, columns.bends.into_iter());
    for (index, ends) in columns.ends.into_iter().enumerate() {
        let ends = ends.map(|difference| {
            last_end = last_end.wrapping_add_signed(difference);
            last_end
        });
        let mut last = roads.junctions.get(ends[1] as usize).and(roads.junctions.get(ends[0] as usize))?.point;
        let bends = (0..*columns.bend_counts.get(index)?).map(|_| walk(&mut last, steps.next()?));
        let bends = bends.collect::<Option<Vec<_>>>()?;
        roads.push(ends, bends.into_iter(), *columns.decimetres.get(index)?, *columns.kinds.get(index)?);
    }
    Some(roads)
}
