//! What a worker is asked to do with roads, and what it gives back.

use serde::{Deserialize, Serialize};

use super::KeptRoads;

/// Measure a day's travel.
#[derive(Serialize, Deserialize)]
pub struct Errand {
    /// The day, as its file.
    pub day: String,
    /// On these roads.
    pub source: Source,
}

/// Where the roads are.
#[derive(Serialize, Deserialize)]
pub enum Source {
    /// The browser hands over a handle, and none of the bytes.
    #[cfg(feature = "browser")]
    Extract(#[serde(with = "serde_wasm_bindgen::preserve")] web_sys::File),
    /// In the project.
    Kept(KeptRoads),
}

/// A day that has been measured.
#[derive(Serialize, Deserialize)]
pub struct Finding {
    /// The day with its matrices, as its file.
    pub day: String,
    /// What to check.
    pub warnings: Vec<String>,
    /// For the project.
    pub kept: KeptRoads,
}
