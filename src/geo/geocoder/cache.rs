//! What geocoding servers have answered.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::geo::{GeoError, Match, address_key};

const FORMAT: &str = "fieldday-geocoded/1";

/// The answers of servers, so that no address is sent twice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geocoded(BTreeMap<String, Answer>);

/// The latest answer about one address, which may be that it is not known.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Answer {
    address: String,
    server: String,
    matches: Vec<Match>,
}

#[derive(Deserialize)]
struct File {
    format: String,
    #[serde(default)]
    answers: serde_json::Value,
}

impl Geocoded {
    /// Reads what [`write`](Self::write) wrote.
    ///
    /// # Errors
    ///
    /// Refuses anything else, so that it is not overwritten.
    pub fn read(bytes: &[u8]) -> Result<Self, GeoError> {
        let damaged = |error| GeoError::new(format!("it is no file of a geocoder's answers ({error})."));
        let File { format, answers } = serde_json::from_slice(bytes).map_err(damaged)?;
        if format != FORMAT {
            return Err(GeoError::new(format!("its format is {format:?}, but this version reads {FORMAT:?}.")));
        }
        let answers: Vec<Answer> = serde_json::from_value(answers).map_err(damaged)?;
        Ok(Self(answers.into_iter().map(|answer| (address_key(&answer.address), answer)).collect()))
    }

    /// As JSON, with a version.
    pub fn write(&self) -> String {
        serde_json::json!({"format": FORMAT, "answers": self.0.values().collect::<Vec<_>>()}).to_string()
    }

    /// Whether it has no answer.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn get(&self, address: &str) -> Option<&[Match]> {
        Some(&self.0.get(&address_key(address))?.matches)
    }

    pub(super) fn has(&self, server: &str, address: &str) -> bool {
        self.0.get(&address_key(address)).is_some_and(|answer| answer.server == server)
    }

    pub(super) fn insert(&mut self, server: &str, address: &str, matches: Vec<Match>) {
        self.0.insert(address_key(address), Answer { address: address.to_owned(), server: server.to_owned(), matches });
    }
}
