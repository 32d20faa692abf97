//! Measures a day's travel on the roads of an extract, or asks an OSRM server.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use fieldday::geo::{Addresses, Measured, Osrm, Roads, Stage};
use fieldday::{Day, InputFile, ReadDay};

use crate::arguments::Sources;
use crate::terminal::Bar;
use crate::{Failure, http};

/// An `.osm.pbf`, which is read once for its addresses and once for its roads.
pub(crate) enum Extract {
    /// It is not loaded, since it may be large.
    At(PathBuf),
    Loaded(InputFile),
}

impl Extract {
    pub(crate) fn is_at(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pbf")) && path.is_file()
    }

    fn name(&self) -> String {
        match self {
            Self::At(path) => path.to_string_lossy().into_owned(),
            Self::Loaded(file) => file.name.clone(),
        }
    }

    /// Its bytes, and how many they are.
    fn open(&self) -> Result<(Box<dyn Read + Send + '_>, u64), Failure> {
        match self {
            Self::At(path) => {
                let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
                let (size, file) = opened.map_err(|error| format!("cannot read {}: {error}", self.name()))?;
                Ok((Box::new(BufReader::new(file)), size))
            }
            Self::Loaded(file) => Ok((Box::new(&file.bytes[..]), file.bytes.len() as u64)),
        }
    }

    pub(crate) fn addresses(&self) -> Result<Addresses, Failure> {
        let (bar, (source, size)) = (Bar::new(), self.open()?);
        let addresses = Addresses::read(source, size, &mut |progress| bar.show(progress));
        Ok(addresses.map_err(|error| format!("{}: {error}", self.name()))?)
    }

    fn measure(&self, day: &Day) -> Result<Measured, Failure> {
        let (bar, (source, size)) = (Bar::new(), self.open()?);
        let mut progress = |progress| bar.show(progress);
        let measured = Roads::read(source, size, day, &mut progress).and_then(|it| it.measure(day, &mut progress));
        Ok(measured.map_err(|error| format!("{}: {error}", self.name()))?.0)
    }
}

/// Gives the day its matrices, if the user named a source for them.
pub(crate) fn apply(read: &mut ReadDay, extracts: &[Extract], sources: &Sources) -> Result<(), Failure> {
    let measured = match (extracts, &sources.osrm) {
        ([], None) => return Ok(()),
        ([extract], None) => extract.measure(&read.day)?,
        ([_, _, ..], _) => Err("give one extract of roads. `osmium merge` joins several into one.".to_owned())?,
        // Sheets may have needed it for their addresses.
        ([extract], Some(_)) if read.day.locations().iter().all(|place| place.precision.is_none()) => {
            Err(format!("give either {} or --osrm, not both.", extract.name()))?
        }
        (_, Some(address)) => ask(address, sources, &read.day).map_err(|error| format!("--osrm: {error}"))?,
    };
    read.day = measured.day;
    read.warnings.extend(measured.warnings);
    Ok(())
}

fn ask(address: &str, sources: &Sources, day: &Day) -> Result<Measured, String> {
    let mut osrm = Osrm::new(address, sources.osrm_table_limit, day).map_err(|error| error.to_string())?;
    http::converse(&mut osrm, Stage::Measuring, sources.sheets.timeout()).map(|()| osrm.finish())
}
