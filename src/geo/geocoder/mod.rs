//! Asks a Photon, Pelias or Nominatim server where addresses are.

mod cache;
mod reply;

use std::fmt;

pub use cache::Geocoded;
use serde::{Deserialize, Serialize};

use super::server::{advice_on, checked_address};
use super::{Client, GeoError};

/// Enough to see whether an address is found twice.
const RESULTS: &str = "5";

/// A kind of geocoding server.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Service {
    /// Answers at `/api`.
    Photon,
    /// Answers at `/v1/search`.
    Pelias,
    /// Answers at `/search`.
    Nominatim,
}

impl Service {
    /// In the order to offer them.
    pub const ALL: &[Self] = &[Self::Photon, Self::Pelias, Self::Nominatim];

    fn path(self) -> &'static str {
        match self {
            Self::Photon => "/api",
            Self::Pelias => "/v1/search",
            Self::Nominatim => "/search",
        }
    }

    fn query(self, address: &str) -> Vec<(&str, &str)> {
        match self {
            Self::Photon => vec![("q", address), ("limit", RESULTS)],
            Self::Pelias => vec![("text", address), ("size", RESULTS)],
            Self::Nominatim => vec![("q", address), ("limit", RESULTS), ("format", "jsonv2"), ("addressdetails", "1")],
        }
    }
}

impl fmt::Display for Service {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self:?}")
    }
}

/// The [`Client`] of a geocoding server. It asks about one address at a time, and about none twice.
#[derive(Debug)]
pub struct Geocoder {
    service: Service,
    /// The URL of its search, by which its answers are kept.
    endpoint: String,
    /// What the user wrote after `?`, such as a key or an email address.
    own_query: String,
    wanted: Vec<String>,
    asked: usize,
    cache: Geocoded,
}

impl Geocoder {
    /// Prepares to ask the server at `url` about those `addresses` for which the `cache` lacks its answer.
    ///
    /// # Errors
    ///
    /// Says what is wrong with the URL.
    pub fn new(service: Service, url: &str, addresses: &[String], cache: Geocoded) -> Result<Self, GeoError> {
        let (base, own_query) = url.trim().split_once('?').unwrap_or((url.trim(), ""));
        let base = checked_address(base, base)?;
        let endings = [service.path(), "/v1", "/search.php"];
        let base =
            endings.iter().find_map(|ending| base.strip_suffix(ending)).filter(|it| !it.ends_with('/')).unwrap_or(base);
        let endpoint = format!("{base}{}", service.path());
        let mut keys = std::collections::HashSet::new();
        let is_new = |address: &&String| !cache.has(&endpoint, address) && keys.insert(super::address_key(address));
        let wanted = addresses.iter().filter(is_new).cloned().collect();
        Ok(Self { service, own_query: own_query.replace([' ', '#'], ""), endpoint, wanted, asked: 0, cache })
    }

    /// The addresses that are yet to be sent.
    pub fn unsent(&self) -> &[String] {
        &self.wanted[self.asked..]
    }

    /// What to tell the user before anything is sent.
    pub fn notice(&self) -> String {
        let (count, endpoint) = (self.unsent().len(), &self.endpoint);
        let policy = match self.service {
            Service::Nominatim => {
                " The public Nominatim is for small lists now and then, and for nothing confidential."
            }
            Service::Photon => " The public Photon may slow down or bar those who send many.",
            Service::Pelias => " A hosted Pelias may charge for each.",
        };
        let what = if count == 1 { "One address goes".to_owned() } else { format!("{count} addresses go") };
        format!("{what} to {endpoint}, as written in the sheets, and nothing else of the day.{policy}")
    }

    /// The cache, with all that the server has answered so far.
    pub fn cache(&self) -> &Geocoded {
        &self.cache
    }
}

impl Client for Geocoder {
    fn request(&self) -> Option<String> {
        let query = self.service.query(self.unsent().first()?);
        let query = form_urlencoded::Serializer::new(self.own_query.clone()).extend_pairs(query).finish();
        Some(format!("{}?{query}", self.endpoint))
    }

    fn receive(&mut self, status: u16, body: &[u8]) -> Result<(), GeoError> {
        let Some(address) = self.wanted.get(self.asked) else { return Ok(()) };
        let Some(matches) = reply::read(self.service, body, address).filter(|_| status == 200) else {
            let check = format!("Check that the address is that of a {} server.", self.service);
            let what = if body.trim_ascii().is_empty() { "an empty reply" } else { "no list of places" };
            let advice = advice_on(status).unwrap_or(&check);
            return Err(GeoError::new(format!("the server answered HTTP {status} and {what}. {advice}")));
        };
        self.cache.insert(&self.endpoint, address, matches);
        self.asked += 1;
        Ok(())
    }

    fn share_done(&self) -> f64 {
        self.asked as f64 / self.wanted.len().max(1) as f64
    }
}
