//! Other solvers' files. What a day cannot model is refused by name.

mod benchmark;
mod home_care;
mod lines;
mod plain;
mod solomon;
mod vroom;
mod vrplib;

use super::encoding::decode;
use super::errors::Source;
use super::fields::Entries;
use super::node::Node;
use super::{InputErrors, ReadDay};

/// Reads JSON that is another solver's. `None` if it is not.
pub(super) fn read_json(bytes: &[u8]) -> Option<Result<ReadDay, InputErrors>> {
    let text = decode(bytes).ok()?;
    let source = Source::new(&text);
    let root = Node::root(&source).ok()?;
    let entries = root.parse::<Entries<'_>>()?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| entries.has(key));
    let read = if has_any(&["format", "technicians", "tasks"]) {
        return None;
    } else if has_any(&["vehicles", "jobs", "shipments"]) {
        vroom::read(&root)
    } else if has_any(&["patients", "caregivers"]) {
        home_care::read(&root)
    } else {
        return None;
    };
    Some(source.finish(read))
}

pub(super) fn read_solomon(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    benchmark::read(bytes, solomon::read)
}

pub(super) fn read_vrplib(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    benchmark::read(bytes, vrplib::read)
}
