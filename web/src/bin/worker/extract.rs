//! Reads an extract's addresses, or measures a day on its roads, in one go. The page cancels by terminating the worker.

use std::io::{self, BufReader, Read};

use fieldday::geo::{Addresses, Progress, Roads};
use fieldday::{read_day, write_day};
use fieldday_web::roads::{Errand, Finding, KeptRoads, Source};
use fieldday_web::wire;
use js_sys::Uint8Array;
use web_sys::{File, FileReaderSync};

const SLICE_BYTES: usize = 4 << 20;
const MILLISECONDS_BETWEEN_REPORTS: f64 = 100.0;

pub(crate) fn measure(Errand { day, source }: Errand, report: impl Fn(Progress)) -> Result<Finding, String> {
    let day = read_day(day.as_bytes()).map_err(|errors| errors.to_string())?.day;
    let mut progress = throttled(report);
    let (name, roads) = match source {
        Source::Extract(file) => {
            let (name, (extract, size)) = (file.name(), open(file));
            (name, Roads::read(extract, size, &day, &mut progress).map_err(|error| error.to_string())?)
        }
        Source::Kept(kept) => (kept.name.clone(), kept.unpack()?),
    };
    let (measured, roads) = roads.measure(&day, &mut progress).map_err(|error| error.to_string())?;
    Ok(Finding { day: write_day(&measured.day), warnings: measured.warnings, kept: KeptRoads::new(name, &roads) })
}

/// Gives the addresses packed.
pub(crate) fn index(extract: File, report: impl Fn(Progress)) -> Result<Vec<u8>, String> {
    let (extract, size) = open(extract);
    Ok(Addresses::read(extract, size, &mut throttled(report)).map_err(|error| error.to_string())?.pack())
}

fn throttled(report: impl Fn(Progress)) -> impl FnMut(Progress) {
    let mut reported = 0.0;
    move |progress: Progress| {
        if progress.share == 0.0 || wire::now() - reported > MILLISECONDS_BETWEEN_REPORTS {
            reported = wire::now();
            report(progress);
        }
    }
}

/// Its bytes, and how many they are.
fn open(file: File) -> (BufReader<Slices>, u64) {
    let size = file.size() as u64;
    (BufReader::with_capacity(SLICE_BYTES, Slices { file, offset: 0.0 }), size)
}

/// Reads a file a slice at a time, so that it is never all in memory.
struct Slices {
    file: File,
    offset: f64,
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let slice = self.file.slice_with_f64_and_f64(self.offset, self.offset + buffer.len() as f64);
        let bytes = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
        let bytes = Uint8Array::new(&bytes.map_err(|exception| io::Error::other(wire::describe(&exception)))?.into());
        let length = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..length]);
        self.offset += length as f64;
        Ok(length)
    }
}
