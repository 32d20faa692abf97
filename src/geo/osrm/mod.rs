//! Fills a day's matrices from the table service of an OSRM server.

mod answer;

use std::ops::Range;

use self::answer::{Answer, Table};
use super::server::checked_address;
use super::travel::Survey;
use super::{Client, GeoError, Measured, Mode};
use crate::model::Day;

/// This many coordinates with their indices stay under the 8 kB that web servers allow an address.
const MOST_COORDINATES: usize = 280;
/// A server moves each location to its nearest road, however far. One that moves most of them this far has another map.
const OTHER_REGION_METRES: f64 = 10_000.0;
const PLACEHOLDER: &str = "{profile}";

/// A conversation with an OSRM server. It does no input or output: the caller gets each [`request`](Self::request)
/// and hands over the response, until there is none left. A [`Session`](super::Session) paces and repeats them.
#[derive(Debug)]
pub struct Osrm {
    address: String,
    survey: Survey,
    /// A block has at most this many sources, and as many destinations.
    side: usize,
    /// The next block: the position of its mode in the survey, its first source and its first destination.
    next: (usize, usize, usize),
    asks_for_distances: bool,
    has_estimated_distances: bool,
}

/// A part of one mode's matrices.
struct Block {
    mode: Mode,
    sources: Range<usize>,
    destinations: Range<usize>,
}

impl Block {
    /// The sites of its request, in order.
    fn sites(&self) -> impl Iterator<Item = usize> {
        let others = if self.sources == self.destinations { 0..0 } else { self.destinations.clone() };
        self.sources.clone().chain(others)
    }
}

impl Osrm {
    /// What `osrm-routed` allows unless it is given `--max-table-size`.
    pub const TABLE_LIMIT: usize = 100;

    /// Prepares to ask the server at `address`, such as `http://localhost:5000`, about at most `table_limit` sources
    /// and as many destinations at a time. In the address, `{profile}` stands for `car`, `bike` or `foot`.
    ///
    /// # Errors
    ///
    /// Says what is wrong with the address, or why the day cannot have roads.
    pub fn new(address: &str, table_limit: usize, day: &Day) -> Result<Self, GeoError> {
        let (address, survey) = (base(address)?, Survey::new(day)?);
        if table_limit < 2 {
            return Err(GeoError::new(format!("the table limit is {table_limit}, but must be 2 or more.")));
        }
        // A block on the diagonal lists its sites once, and any other lists two sets of them.
        let is_one_block = survey.sites.len() <= table_limit.min(MOST_COORDINATES);
        let side = if is_one_block { survey.sites.len() } else { table_limit.min(MOST_COORDINATES / 2) };
        let mut osrm =
            Self { address, survey, side, next: (0, 0, 0), asks_for_distances: true, has_estimated_distances: false };
        osrm.skip_trivial_blocks();
        Ok(osrm)
    }

    /// The URL to get next, or `None` once the matrices are full.
    pub fn request(&self) -> Option<String> {
        let block = self.block()?;
        let profile = match block.mode {
            Mode::Car => "car",
            Mode::Bicycle => "bike",
            Mode::Foot => "foot",
        };
        let sites = block.sites().map(|site| self.survey.sites[site]);
        let coordinates: Vec<String> = sites.map(|site| format!("{:.6},{:.6}", site.lon, site.lat)).collect();
        let list = |indices: Range<usize>| indices.map(|index| index.to_string()).collect::<Vec<_>>().join(";");
        Some(format!(
            "{}/table/v1/{profile}/{}?sources={}&destinations={}&annotations={}",
            self.address.replace(PLACEHOLDER, profile),
            coordinates.join(";"),
            list(0..block.sources.len()),
            list(coordinates.len() - block.destinations.len()..coordinates.len()),
            if self.asks_for_distances { "duration,distance" } else { "duration" },
        ))
    }

    /// Takes the HTTP status and body of the response to the present request, be it a success or not.
    ///
    /// # Errors
    ///
    /// Says why the server gave no table, unless asking for less may still get one.
    pub fn receive(&mut self, status: u16, body: &[u8]) -> Result<(), GeoError> {
        let Some(block) = self.block() else { return Ok(()) };
        let id = |coordinate| block.sites().nth(coordinate).map(|site| self.survey.id(site).to_owned());
        match Answer::read(status, body, id)? {
            Answer::Table(table) => {
                self.record(&block, &table)?;
                self.check_region(block.mode)?;
                self.advance();
            }
            // The rows in hand begin again, since their blocks change height.
            Answer::TooBig if self.side > 1 => (self.side, self.next.2) = (self.side / 2, 0),
            Answer::TooBig => return Err(GeoError::new("the server refuses even one pair of locations (TooBig).")),
            Answer::NotImplemented if self.asks_for_distances => self.asks_for_distances = false,
            Answer::NotImplemented => return Err(GeoError::new("the server has no table service (NotImplemented).")),
        }
        self.skip_trivial_blocks();
        Ok(())
    }

    /// How much of the matrices is filled, from 0 to 1.
    pub fn share_done(&self) -> f64 {
        let ((mode, row, column), size) = (self.next, self.survey.sites.len());
        let pairs = (mode * size + row) * size + column * self.side.min(size - row);
        pairs as f64 / (self.survey.modes.len() * size * size).max(1) as f64
    }

    /// The day with its matrices. A leg that was not yet asked about has no way.
    pub fn finish(self) -> Measured {
        let is_unsure = !self.address.contains(PLACEHOLDER) && self.survey.modes.iter().any(|&mode| mode != Mode::Car);
        let mut measured = self.survey.finish("the server leaves that stretch out");
        if self.has_estimated_distances {
            measured.warnings.push("the server gave times without distances, so those are estimated.".to_owned());
        }
        if is_unsure {
            measured.warnings.push(format!(
                "some technicians cycle or walk, but one OSRM server gives the same times for every mode. \
                 To reach a server for each, put {PLACEHOLDER} in the address."
            ));
        }
        measured
    }

    fn block(&self) -> Option<Block> {
        let (mode, row, column) = self.next;
        let from = |first: usize| first..(first + self.side).min(self.survey.sites.len());
        Some(Block { mode: *self.survey.modes.get(mode)?, sources: from(row), destinations: from(column) })
    }

    fn advance(&mut self) {
        let ((mode, row, column), size) = (self.next, self.survey.sites.len());
        self.next = match (row + self.side, column + self.side) {
            (_, right) if right < size => (mode, row, right),
            (below, _) if below < size => (mode, below, 0),
            _ => (mode + 1, 0, 0),
        };
    }

    /// A server refuses a request with one coordinate, and the way from a site to itself is known.
    fn skip_trivial_blocks(&mut self) {
        while self.block().is_some_and(|block| block.sites().count() < 2) {
            self.advance();
        }
    }

    fn check_region(&self, mode: Mode) -> Result<(), GeoError> {
        let (gaps, size) = (self.survey.gaps(mode), self.survey.sites.len());
        let far: Vec<usize> = (0..size).filter(|&site| gaps[site] > OTHER_REGION_METRES).collect();
        if 2 * far.len() <= size {
            return Ok(());
        }
        Err(GeoError::new(format!(
            "most locations are far from every road that the server knows: {:?} by {:.0} km. \
             Its map is of another region. Use a server that covers theirs.",
            self.survey.id(far[0]),
            gaps[far[0]] / 1000.0
        )))
    }

    fn record(&mut self, block: &Block, table: &Table) -> Result<(), GeoError> {
        table.check_size(block.sources.len(), block.destinations.len())?;
        for (row, from) in block.sources.clone().enumerate() {
            if let Some(metres) = table.gap(row, self.survey.sites[from]) {
                self.survey.record_gap(block.mode, from, metres);
            }
            for (column, to) in block.destinations.clone().enumerate() {
                let Some(seconds) = table.seconds(row, column) else { continue };
                let metres = table.metres(row, column).unwrap_or_else(|| {
                    self.has_estimated_distances |= from != to;
                    block.mode.estimate(self.survey.sites[from].metres_to(self.survey.sites[to])).1
                });
                self.survey.record(block.mode, from, to, (seconds, metres));
            }
        }
        Ok(())
    }
}

impl Client for Osrm {
    fn request(&self) -> Option<String> {
        self.request()
    }

    fn receive(&mut self, status: u16, body: &[u8]) -> Result<(), GeoError> {
        self.receive(status, body)
    }

    fn share_done(&self) -> f64 {
        self.share_done()
    }
}

/// The address up to where the name of a service goes.
fn base(address: &str) -> Result<String, GeoError> {
    let address = address.trim();
    let base = ["/table/v1", "/route/v1"].iter().find_map(|service| address.split_once(service));
    checked_address(base.map_or(address, |(base, _)| base), address).map(str::to_owned)
}
