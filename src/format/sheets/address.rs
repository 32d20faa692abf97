//! The street addresses of an import: where they are looked up, and what became of each.

use std::sync::Arc;

use super::Import;
use crate::geo::{Addresses, Geocoded, Match};
use crate::model::{Position, Precision};

impl Import {
    /// Looks street addresses up in those of an extract.
    pub fn set_addresses(&mut self, addresses: Arc<Addresses>) {
        self.addresses = Some(addresses);
    }

    /// Takes what geocoding servers have answered. Of those answers and an extract's, the better is used.
    pub fn set_geocoded(&mut self, geocoded: Geocoded) {
        self.geocoded = Arc::new(geocoded);
    }
}

/// A street address that one or more rows have in place of coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Address {
    /// Its cells, on one line. [`Import::locate`] takes this, to settle where it is.
    pub text: String,
    /// The first row that has it.
    pub source: String,
    /// Where it is put, unless not even its town is known.
    pub position: Option<Position>,
    /// How well that is known.
    pub precision: Option<Precision>,
    /// The places that it may mean, the likeliest first.
    pub candidates: Vec<Match>,
    /// Why it is not known to the door.
    pub doubt: Option<Doubt>,
    /// The planner has said where it is.
    pub is_settled: bool,
}

/// Why an address is not known to the door.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// There is no extract of its region, and no server was asked.
    NotLookedUp,
    /// Its street is not found.
    NotFound,
    /// Its street is found, but not its house.
    NoHouse,
    /// It is found in several places.
    Several,
    /// What is found only resembles it.
    Resembles,
    /// A server put it far from its town or from the other places.
    Far,
}

impl Address {
    /// Whether it was looked up, and the planner should see what came of that.
    pub fn is_doubtful(&self) -> bool {
        self.doubt.is_some_and(|doubt| doubt != Doubt::NotLookedUp)
    }

    /// What became of it, as the rest of a sentence that begins with its text.
    pub fn verdict(&self) -> String {
        let labels: Vec<&str> = self.candidates.iter().take(3).map(|found| &*found.label).collect();
        let (labels, count) = (labels.join("; "), self.candidates.len());
        let instead = match self.precision {
            Some(precision) => format!("It is placed by its {precision}."),
            None => "It has no place.".to_owned(),
        };
        match self.doubt {
            None if self.is_settled => "is where you put it.".to_owned(),
            None => format!("is found as {labels}."),
            Some(Doubt::NotLookedUp) => format!("is not looked up. {instead}"),
            Some(Doubt::NotFound) => format!("is not found. {instead}"),
            Some(Doubt::NoHouse) => "is not mapped as a house. It is placed on its street.".into(),
            Some(Doubt::Several) => {
                format!("is found in {count} places: {labels}. It is placed at the first, as approximate.")
            }
            Some(Doubt::Resembles) => {
                format!("is perhaps {labels}. It is placed there, as approximate.")
            }
            Some(Doubt::Far) => format!("is found only far away, as {labels}, which is not used. {instead}"),
        }
    }
}
