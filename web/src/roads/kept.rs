//! The roads as a project's attachment.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use fieldday::geo::Roads;
use serde::{Deserialize, Serialize};

/// What is kept of an extract, so that it is needed only once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KeptRoads {
    /// The extract's name.
    pub name: String,
    /// Whether they can measure a site that is added later.
    pub is_whole: bool,
    /// In Base64. The bytes have a version of their own.
    packed: String,
}

impl KeptRoads {
    /// The key of the attachment.
    pub const KEY: &str = "roads";

    /// Packs the roads of the extract of this name.
    pub fn new(name: String, roads: &Roads) -> Self {
        Self { name, is_whole: !roads.is_thinned(), packed: STANDARD.encode(roads.pack()) }
    }

    /// An attachment of another shape reads as damaged roads.
    pub fn from_attachment(attachment: &serde_json::Value) -> Self {
        Self::deserialize(attachment).unwrap_or_default()
    }

    /// The roads, or why they cannot be read.
    pub fn unpack(&self) -> Result<Roads, String> {
        Roads::unpack(&STANDARD.decode(&self.packed).unwrap_or_default()).map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roads_of_the_first_version_unpack() {
        let project = fieldday::read_project(include_bytes!("../../../tests/stored/project-roads-1.json"));
        let kept = KeptRoads::from_attachment(project.unwrap().unwrap().attachment(KeptRoads::KEY).unwrap());
        assert_eq!(kept.unpack().unwrap().lines().count(), 8);
    }

    #[test]
    fn the_roads_of_the_second_version_measure_as_they_did() {
        let project = fieldday::read_project(include_bytes!("../../../tests/stored/project-addresses-1.json"));
        let project = project.unwrap().unwrap();
        let roads = KeptRoads::from_attachment(project.attachment(KeptRoads::KEY).unwrap()).unpack().unwrap();
        let day = project.scenario().day();
        assert_eq!(roads.measure(day, &mut drop).unwrap().0.day, **day);
    }
}
