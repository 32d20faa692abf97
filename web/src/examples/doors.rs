//! A day that is read from sheets of street addresses and an extract, as a planner's own would be.

use std::sync::Arc;

use fieldday::geo::{Addresses, Roads};
use fieldday::sheets::Import;
use fieldday::{InputFile, ReadDay};

use crate::roads::KeptRoads;

const EXTRACT: &[u8] = include_bytes!("../../../assets/examples/helsinki.osm.pbf");
const SHEETS: [(&str, &str); 3] = [
    ("jobs.csv", include_str!("../../../assets/examples/doors-jobs.csv")),
    ("crew.csv", include_str!("../../../assets/examples/doors-crew.csv")),
    ("settings.csv", "setting,value\nname,Helsinki Doors (synthetic)"),
];

/// The day, measured on the roads that come with it.
pub(super) fn day() -> Option<(ReadDay, KeptRoads)> {
    let files = SHEETS.map(|(name, text)| InputFile { name: name.to_owned(), bytes: text.into() });
    let (mut import, size) = (Import::new(&files).ok()?, EXTRACT.len() as u64);
    import.set_addresses(Arc::new(Addresses::read(EXTRACT, size, &mut drop).ok()?));
    let mut read = import.read().ok()?;
    let (measured, roads) =
        Roads::read(EXTRACT, size, &read.day, &mut drop).ok()?.measure(&read.day, &mut drop).ok()?;
    read.day = measured.day;
    read.warnings.extend(measured.warnings);
    Some((read, KeptRoads::new("central Helsinki".to_owned(), &roads)))
}
