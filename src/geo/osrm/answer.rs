//! Reads what an OSRM server answers.

use serde::Deserialize;

use crate::geo::GeoError;
use crate::geo::server::advice_on;
use crate::geo::travel::Site;

/// Of a server's own message, this many characters are shown.
const QUOTED: usize = 200;

pub(super) enum Answer {
    Table(Table),
    TooBig,
    /// Older servers that route by partition (MLD) give no distances.
    NotImplemented,
}

/// `null` is a pair with no route.
type Rows = Vec<Vec<Option<f64>>>;

#[derive(Deserialize)]
pub(super) struct Table {
    code: String,
    message: Option<String>,
    durations: Option<Rows>,
    distances: Option<Rows>,
    sources: Option<Vec<Waypoint>>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// Metres from the coordinate to its road.
    distance: Option<f64>,
    /// The longitude and latitude of that point of the road, which is all that older servers give.
    location: Option<[f64; 2]>,
}

impl Answer {
    /// `id` names the location that was a request's coordinate of this number.
    pub(super) fn read(status: u16, body: &[u8], id: impl Fn(usize) -> Option<String>) -> Result<Self, GeoError> {
        let table = serde_json::from_slice::<Table>(body);
        let advice = match (status, table.as_ref().map(|table| table.code.as_str())) {
            // A web server in front of it finds the address too long.
            (413 | 414 | 431, _) | (_, Ok("TooBig")) => return Ok(Self::TooBig),
            (_, Ok("NotImplemented")) => return Ok(Self::NotImplemented),
            (200, Ok("Ok")) => return table.map(Self::Table).map_err(|error| GeoError::new(error.to_string())),
            _ if advice_on(status).is_some() => advice_on(status).unwrap_or_default().to_owned(),
            (_, Ok("NoSegment")) => {
                let coordinate = |table: &Table| table.message.as_ref()?.rsplit(' ').next()?.parse().ok();
                let which = table.as_ref().ok().and_then(coordinate).and_then(id);
                let which = which.map_or("a location".to_owned(), |id| format!("a location, probably {id:?}"));
                format!("It has no road near {which}. Check the position, and that the server's map covers it.")
            }
            (_, Ok("NoTable")) => "It found no route. Check that its map covers the locations.".to_owned(),
            _ => "Check that the address is that of an OSRM server, version 5 or later.".to_owned(),
        };
        let said = table.map_or(format!("HTTP {status} and no table"), |table| match table.message {
            Some(message) => format!("{} ({message})", table.code),
            None => table.code,
        });
        let said: String = said.chars().take(QUOTED).collect();
        Err(GeoError::new(format!("the server answered {said}. {advice}")))
    }
}

impl Table {
    pub(super) fn check_size(&self, rows: usize, columns: usize) -> Result<(), GeoError> {
        let fits = |table: &Rows| table.len() == rows && table.iter().all(|row| row.len() == columns);
        if self.durations.as_ref().is_some_and(fits) && self.distances.as_ref().is_none_or(fits) {
            return Ok(());
        }
        Err(GeoError::new(format!("the server's answer is not the table of {rows} by {columns} that was asked for.")))
    }

    /// Servers give small negative numbers for two points on one stretch of road.
    pub(super) fn seconds(&self, row: usize, column: usize) -> Option<f64> {
        self.durations.as_ref()?[row][column].map(|seconds| seconds.max(0.0))
    }

    pub(super) fn metres(&self, row: usize, column: usize) -> Option<f64> {
        self.distances.as_ref()?[row][column].filter(|&metres| metres >= 0.0)
    }

    pub(super) fn gap(&self, row: usize, site: Site) -> Option<f64> {
        let source = self.sources.as_ref()?.get(row)?;
        source.distance.or(source.location.map(|[lon, lat]| site.metres_to(Site { lat, lon })))
    }
}
