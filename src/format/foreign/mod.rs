//! Other solvers' files. What a day cannot model is refused by name.

mod benchmark;
mod home_care;
mod lines;
mod plain;
mod solomon;
mod vroom;
mod vrplib;

use super::fields::Entries;
use super::node::Node;
use super::{InputErrors, ReadDay};

/// What reads JSON with these keys, if it is another solver's.
pub(super) fn json_reader(entries: &Entries<'_>) -> Option<fn(&Node<'_>) -> Option<ReadDay>> {
    let has_any = |keys: &[&str]| keys.iter().any(|key| entries.has(key));
    if has_any(&["format", "technicians", "tasks"]) {
        None
    } else if has_any(&["vehicles", "jobs", "shipments"]) {
        Some(vroom::read)
    } else {
        has_any(&["patients", "caregivers"]).then_some(home_care::read)
    }
}

pub(super) fn read_solomon(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    benchmark::read(bytes, solomon::read)
}

pub(super) fn read_vrplib(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    benchmark::read(bytes, vrplib::read)
}
