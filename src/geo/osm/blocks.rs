//! Goes through an `.osm.pbf` once, a block at a time.

use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use osmpbf::{BlobDecode, BlobError, BlobReader, Element, ErrorKind, HeaderBlock, RelMember, Relation};

use crate::geo::GeoError;

const MOST_BYTES: u64 = 1 << 30;
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// Gives each element of an extract of `size` bytes to `take`, and after each block the share that is read to `report`.
/// No node comes after a way.
pub(in crate::geo) fn read_elements(
    extract: impl Read + Send,
    size: u64,
    report: &mut dyn FnMut(f64),
    take: &mut dyn FnMut(&Element<'_>) -> Result<(), GeoError>,
) -> Result<(), GeoError> {
    if size > MOST_BYTES {
        return Err(GeoError::new(format!(
            "the extract is {} MiB, and the most that is read is 1 GiB. Use that of a smaller region.",
            size.div_ceil(1 << 20)
        )));
    }
    let (count, mut whole_bytes, mut has_met_ways) = (AtomicU64::new(0), 0, false);
    let mut take_in_order = |element: Element<'_>| match element {
        Element::Node(_) | Element::DenseNode(_) if has_met_ways => {
            Err(GeoError::new("the extract has nodes after its ways. Put it in order with `osmium sort`."))
        }
        _ => {
            has_met_ways |= matches!(element, Element::Way(_));
            take(&element)
        }
    };
    for blob in BlobReader::new(Counted { source: extract.take(MOST_BYTES), count: &count }) {
        let blob = blob.map_err(|error| broken(whole_bytes, &error))?;
        match blob.decode().map_err(|error| undecoded(whole_bytes, &error))? {
            BlobDecode::OsmHeader(header) => check_features(&header)?,
            BlobDecode::OsmData(block) => block.elements().try_for_each(&mut take_in_order)?,
            BlobDecode::Unknown(_) => {}
        }
        whole_bytes = count.load(Relaxed);
        report((whole_bytes as f64 / size as f64).min(1.0));
    }
    if whole_bytes == 0 || whole_bytes < count.load(Relaxed) {
        return Err(broken(whole_bytes, &"it ends too soon"));
    }
    Ok(())
}

/// The library unwinds at a member that is no node, way or relation, and has no other way to tell.
pub(in crate::geo) fn members<'a>(relation: &Relation<'a>) -> Result<Vec<RelMember<'a>>, GeoError> {
    catch_unwind(AssertUnwindSafe(|| relation.members().collect())).map_err(|_| {
        GeoError::new(format!("relation {} of the extract has a damaged member. Download it again.", relation.id()))
    })
}

/// The library takes a block for empty when it is packed in a way that it does not know.
fn undecoded(whole_bytes: u64, error: &osmpbf::Error) -> GeoError {
    match error.kind() {
        ErrorKind::Blob(BlobError::Empty) => GeoError::new(
            "the extract's blocks are packed with lz4 or zstd, and only zlib is read. \
             `osmium cat old.osm.pbf -o new.osm.pbf` packs them anew.",
        ),
        _ => broken(whole_bytes, error),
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
