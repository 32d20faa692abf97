//! The street addresses of rows, and what an extract, a server or the planner has said of each.

use std::collections::{BTreeMap, HashMap};

use super::field::Field;
use super::gazetteer::{Gazetteer, metres};
use super::log::Log;
use super::query::{Query, topic};
use super::record::{Record, quoted};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::pair;
use crate::format::sheets::{Address as Reading, Doubt};
use crate::geo::{self, Match, address_key, names_street};
use crate::model::{Location, Position, Precision};

/// A server's match is not believed this far from its row's town, or from all the other places.
const FAR_FROM_TOWN_METRES: f64 = 30_000.0;
const FAR_FROM_OTHERS_METRES: f64 = 200_000.0;
/// A match is held against this many of the other places.
const OTHERS: usize = 50;
/// Each of this many doubtful addresses has a warning, and the rest are counted.
const NAMED: usize = 20;

/// The whole address of the row whose place is in this `field`, if it has a street.
pub(super) fn written(field: Field<'_>) -> Option<String> {
    let record = field.record;
    let in_cell = |field: Field<'_>| names_street(field.text()).then(|| field.text().to_owned());
    if field.meaning() == EndSite {
        return in_cell(field);
    }
    let text = |meaning: Meaning| record.field(meaning).map(|field| field.text().to_owned());
    let area = |meanings: &[Meaning]| {
        let town = meanings.iter().filter_map(|&meaning| text(meaning)).collect::<Vec<_>>().join(" ");
        Some(town).filter(|town| !town.is_empty()).into_iter().chain(text(Region)).chain(text(Country))
    };
    let parts: Vec<String> = match street(record).or_else(|| record.field(Site).and_then(in_cell)) {
        Some(street) => [street].into_iter().chain(area(&[Postcode, Town])).collect(),
        None => [record.field(Town).and_then(in_cell)?].into_iter().chain(area(&[Postcode])).collect(),
    };
    Some(parts.join(", ").replace(['\r', '\n'], ", ").replace(", , ", ", "))
}

/// The lines of an address, with the number beside the first, unless they only name a town.
fn street(record: Record<'_>) -> Option<String> {
    let mut lines = record.address_lines();
    let first = lines.next()?;
    let house = match record.field(HouseNumber) {
        Some(number) if number.column < first.column => format!("{} {}", number.text(), first.text()),
        Some(number) => format!("{} {}", first.text(), number.text()),
        None => first.text().to_owned(),
    };
    let text = lines.fold(house, |text, line| format!("{text}, {}", line.text()));
    let rest = Query::written(&text, true).postcode.map_or(text.clone(), |code| text.replacen(&code, "", 1));
    let mut parts = rest.split([',', '\n']).map(str::trim).filter(|part| !part.is_empty());
    let is_town = !geo::Town::named(parts.next()?.trim_end_matches(|sign: char| !sign.is_alphabetic())).is_empty();
    let has_later_house = parts.any(|part| part.contains(char::is_numeric) && part.contains(char::is_alphabetic));
    let has_own_column = record.field(HouseNumber).or(record.field(Town)).is_some() && text.contains(char::is_numeric);
    (!is_town || has_later_house || has_own_column || names_street(&text)).then_some(text)
}

/// Every address that the rows have, once.
#[derive(Default)]
pub(super) struct Addresses {
    list: Vec<Entry>,
    positions: HashMap<String, usize>,
    /// The first few that are known.
    others: Vec<Position>,
}

struct Entry {
    reading: Reading,
    /// Where it is put, unless it is left to its postcode or town.
    chosen: Option<Match>,
    location: usize,
    rows: usize,
}

impl Addresses {
    /// Where an address is put, if a street or a house is known for it.
    pub(super) fn find(&mut self, text: &str, query: &Query, field: Field<'_>, gazetteer: &Gazetteer) -> Option<Match> {
        let position = *self.positions.entry(address_key(text)).or_insert(self.list.len());
        if position == self.list.len() {
            let entry = self.read(text, query, field, gazetteer);
            entry.chosen.iter().filter(|_| entry.reading.doubt.is_none()).for_each(|it| self.note(it.position()));
            self.list.push(entry);
        }
        self.list[position].rows += 1;
        self.list[position].chosen.clone()
    }

    /// Takes note of a place that the day surely has.
    pub(super) fn note(&mut self, position: Position) {
        if self.others.len() < OTHERS && !self.others.contains(&position) {
            self.others.push(position);
        }
    }

    pub(super) fn set_location(&mut self, text: &str, location: usize) {
        self.list[self.positions[&address_key(text)]].location = location;
    }

    fn read(&self, text: &str, query: &Query, field: Field<'_>, gazetteer: &Gazetteer) -> Entry {
        let log = field.record.layout.log;
        let import = log.import;
        let towns: Vec<Position> = match import.geocoded.get(text) {
            Some([_, ..]) => gazetteer.find(query, import).into_iter().flatten().map(|it| it.position).collect(),
            _ => Vec::new(),
        };
        let is_far = |found: &Match| {
            let is_far = |all: &[Position], most: f64| {
                !all.is_empty() && all.iter().all(|&other| metres(other, found.position()) > most)
            };
            // A town of that name vouches for a place, unless there are several.
            is_far(&towns, FAR_FROM_TOWN_METRES) || towns.len() != 1 && is_far(&self.others, FAR_FROM_OTHERS_METRES)
        };
        let served = import.geocoded.get(text).map(|all| all.iter().cloned().partition::<Vec<_>, _>(is_far));
        let (far, served) = served.unzip();
        // A town's centre is better had from the lists that spread the rows over it.
        let served =
            served.map(|all| all.into_iter().filter(|it| it.precision <= Precision::Street || towns.is_empty()));
        let sources = [
            import.addresses.as_ref().map(|addresses| addresses.find(text)),
            served.map(Iterator::collect),
            import.matches.get(&address_key(text)).cloned(),
        ];
        let rank =
            |all: &Vec<Match>| (all.is_empty(), all.first().map(|it| (it.is_guess, it.precision)), all.len() > 1);
        let looked_up = sources.into_iter().flatten().min_by_key(rank);
        let mut candidates = looked_up.clone().unwrap_or_default();
        if let Some(&near) = self.others.first() {
            candidates.sort_by_key(|found| metres(near, found.position()) as u64);
        }
        let mut doubt = match &candidates[..] {
            [] if looked_up.is_none() => Some(Doubt::NotLookedUp),
            [] if far.as_ref().is_some_and(|far| !far.is_empty()) => Some(Doubt::Far),
            [] => Some(Doubt::NotFound),
            [only] if only.is_guess => Some(Doubt::Resembles),
            [only] if only.precision == Precision::House => None,
            [only] if only.precision == Precision::Street => Some(Doubt::NoHouse),
            [_] => Some(Doubt::NotFound),
            _ => Some(Doubt::Several),
        };
        let mut chosen = candidates.first().cloned();
        if let Some(chosen) = chosen.as_mut().filter(|_| !matches!(doubt, None | Some(Doubt::NoHouse))) {
            (chosen.label, chosen.precision) = (text.to_owned(), chosen.precision.max(Precision::Street));
        }
        candidates.extend(far.filter(|_| doubt == Some(Doubt::Far)).into_iter().flatten());
        let settled = settled(text, query, &candidates, log);
        let is_settled = settled.is_some();
        if is_settled {
            (chosen, doubt) = (settled, None);
        }
        let (text, source) = (text.to_owned(), field.record.place(None));
        let reading = Reading { text, source, position: None, precision: None, candidates, doubt, is_settled };
        Entry { reading, chosen, location: 0, rows: 0 }
    }

    /// The addresses with the places that they got, and the matches that the import should keep.
    pub(super) fn finish(mut self, locations: &[Location], log: &Log) -> (Vec<Reading>, BTreeMap<String, Vec<Match>>) {
        let is_of_another_region = self.list.len() > 2
            && self
                .list
                .iter()
                .all(|it| it.reading.candidates.is_empty() && log.import.geocoded.get(&it.reading.text).is_none());
        for Entry { reading, location, .. } in &mut self.list {
            (reading.position, reading.precision) = (locations[*location].position, locations[*location].precision);
            if is_of_another_region && reading.doubt.is_some() {
                reading.doubt = Some(Doubt::NotLookedUp);
            }
        }
        self.warn(log);
        let readings: Vec<Reading> = self.list.into_iter().map(|entry| entry.reading).collect();
        let kept = readings.iter().filter(|it| !matches!(it.doubt, Some(Doubt::NotLookedUp | Doubt::Far)));
        let kept = kept.filter(|it| !it.is_settled || !it.candidates.is_empty());
        let matches = kept.map(|it| (address_key(&it.text), it.candidates.clone())).collect();
        (readings, matches)
    }

    fn warn(&self, log: &Log) {
        let placed = || self.list.iter().filter(|entry| entry.reading.position.is_some());
        let rough: usize = placed().filter(|it| it.reading.doubt == Some(Doubt::NotLookedUp)).map(|it| it.rows).sum();
        if rough > 0 {
            let rows = if rough == 1 {
                "one row has a street address, but is".into()
            } else {
                format!("{rough} rows have street addresses, but are")
            };
            let other = if log.import.addresses.is_some() { " The extract in use has none of them." } else { "" };
            log.warn(format!(
                "{rows} placed only by postcode or town, often kilometres from the door. Driving times and the order of \
                 visits are rough.{other} To find the doors, open the sheets with an OpenStreetMap extract of their \
                 region: an .osm.pbf, as from download.geofabrik.de."
            ));
        }
        let doubtful = placed().map(|entry| &entry.reading).filter(|it| it.is_doubtful());
        let mut doubtful = doubtful.map(|it| format!("{}: {} {}", it.source, quoted(&it.text), it.verdict()));
        doubtful.by_ref().take(NAMED).for_each(|warning| log.warn(warning));
        if let more @ 1.. = doubtful.count() {
            log.warn(format!("{more} more addresses are not found to the door, and are marked approximate."));
        }
    }
}

/// Where the planner has put an address. A candidate that they took is known no better than it was.
fn settled(text: &str, query: &Query, candidates: &[Match], log: &Log) -> Option<Match> {
    // A name with no sign of a street may be that of a village, which is placed as towns are.
    let topic = Some(topic(text)).filter(|own| *own != topic(&query.label()) || names_street(text))?;
    let (lat, lon) = pair(log.answer(None, &topic)?).filter(|(lat, lon)| lat.abs() <= 90.0 && lon.abs() <= 360.0)?;
    let taken = candidates.iter().find(|found| (found.lat, found.lon) == (lat, lon));
    let own = Match { label: text.to_owned(), lat, lon, precision: Precision::House, is_guess: false };
    Some(taken.cloned().unwrap_or(own))
}
