//! From an OpenStreetMap extract to addresses.

mod gather;
mod nodes;
mod sections;

use std::io::Read;

use self::gather::Gathered;
use super::Addresses;
use crate::geo::osm::read_elements;
use crate::geo::{GeoError, Progress, Stage};

impl Addresses {
    /// Reads all the house numbers, named streets and towns of an extract of `size` bytes.
    ///
    /// # Errors
    ///
    /// Refuses a file that is broken, or past a limit.
    pub fn read(extract: impl Read + Send, size: u64, progress: &mut dyn FnMut(Progress)) -> Result<Self, GeoError> {
        /// The rest of the time goes to sorting.
        const SHARE_OF_READING: f64 = 0.9;
        let mut gathered = Gathered::new();
        let mut report = |share| progress(Progress { stage: Stage::Indexing, share: share * SHARE_OF_READING });
        read_elements(extract, size, &mut report, &mut |element| gathered.take(element))?;
        Ok(gathered.into_addresses())
    }
}
