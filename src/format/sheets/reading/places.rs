//! Reads sites, and the place of each row.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::addresses::{self, Addresses};
use super::field::Field;
use super::gazetteer::Gazetteer;
use super::layout::{Layout, agreed, records};
use super::log::Log;
use super::lookup::{self, Wanted};
use super::query::{Query, written};
use super::record::Record;
use super::register::{Found, Register};
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::{ANYWHERE, YES_OR_NO};
use crate::format::sheets::value::{degrees, pair};
use crate::format::sheets::{self, Kind, header};
use crate::geo::{Match, address_key};
use crate::model::{Day, Duration, Location, LocationIndex, Position, Precision};

/// Only this many first rows that are looked up are told the nearest id of a site.
const SUGGESTIONS: usize = 20;

pub(super) struct Places<'a> {
    list: Vec<Location>,
    taken_ids: HashSet<String>,
    sites: Register<'a>,
    has_sites: bool,
    /// The locations that rows share, by their coordinates, their address or their town.
    shared: HashMap<String, usize>,
    gazetteer: Gazetteer,
    addresses: Addresses,
    wanted: Vec<Wanted<'a>>,
    setups: HashMap<LocationIndex, Duration>,
}

/// What came of looking places up.
pub(super) struct Placed {
    pub(super) locations: Vec<Location>,
    /// The set-up of each site whose row gives one.
    pub(super) setups: HashMap<LocationIndex, Duration>,
    /// The centre around which each was put that is known by its postcode or town, by its id.
    pub(super) centres: BTreeMap<String, String>,
    pub(super) addresses: Vec<sheets::Address>,
    pub(super) matches: BTreeMap<String, Vec<Match>>,
}

impl<'a> Places<'a> {
    pub(super) fn new(layouts: &'a [Layout<'a>]) -> Self {
        let mut places = Self {
            list: Vec::new(),
            taken_ids: HashSet::new(),
            sites: Register::new("site"),
            has_sites: false,
            shared: HashMap::new(),
            gazetteer: Gazetteer::default(),
            addresses: Addresses::default(),
            wanted: Vec::new(),
            setups: HashMap::new(),
        };
        let set_aside = layouts.iter().filter(|layout| layout.kind == Kind::Sites).flat_map(Layout::set_aside);
        set_aside.for_each(|record| places.sites.pass(record, Found::SetAside));
        records(layouts, Kind::Sites).for_each(|record| places.add_site(record));
        places.has_sites = !places.list.is_empty();
        places
    }

    /// A row with a postcode or town but no id is only there to be looked up.
    fn add_site(&mut self, record: Record<'a>) {
        let point = point(record);
        let (postcode, town) = (record.text(Postcode), record.text(Town));
        // A site may be called by its town, or by its postcode. A shorter id is more likely a serial number.
        let (as_postcode, as_town) = (record.id().filter(|id| id.len() >= 5), record.text(Name).or(record.id()));
        if let Some(Position::Earth { lat, lon }) = point {
            self.gazetteer.add(postcode.or(as_postcode), town.or(as_town), lat, lon);
        }
        if record.id().is_none() && postcode.or(town).is_some() {
            return;
        }
        let Some(id) = record.needed(Id, "Give each site an id.").map(Field::text) else { return };
        let name = record.field(Name).map(Field::text);
        self.sites.declare(id, name, self.list.len(), record);
        let location = self.push(id, point);
        let site = &mut self.list[location];
        (site.name, site.extra) = (name.map(str::to_owned), record.extra());
        site.approximate |= record.field(Approximate).and_then(Field::flag).unwrap_or(false);
        let precision = record.field(KnownTo).and_then(|field| {
            Precision::named(&field.text().to_lowercase())
                .or_else(|| field.refuse("is not house, street, postcode or town."))
        });
        point.zip(precision).into_iter().for_each(|(point, precision)| site.put(point, precision));
        site.estimated_travel = record.field(EstimatedTravel).and_then(Field::flag).unwrap_or(false);
        self.setups.extend(record.field(Setup).and_then(Field::duration).map(|setup| (LocationIndex(location), setup)));
        match Query::of(record) {
            _ if has_coordinates(record) => {}
            Some((query, field)) => {
                let address = addresses::written(field);
                let found = address.as_ref().and_then(|text| self.addresses.find(text, &query, field, &self.gazetteer));
                address.iter().for_each(|text| self.addresses.set_location(text, location));
                let spread_by = Some(address.map_or(id.to_owned(), |text| address_key(&text)));
                match found {
                    Some(found) => self.list[location].put(found.position(), found.precision),
                    None => self.wanted.push(Wanted { location, query, field, spread_by, site_advice: None }),
                }
            }
            None => _ = refuse_no_place(record),
        }
    }

    /// The place of a task.
    pub(super) fn needed(&mut self, record: Record<'a>, task: &str) -> LocationIndex {
        self.of(record, Some(task)).unwrap_or_else(|| LocationIndex(self.at(refuse_no_place(record), None)))
    }

    /// A row's place. Where that is a town with no street, a `task` gets a location of its own in it.
    pub(super) fn of(&mut self, record: Record<'a>, task: Option<&str>) -> Option<LocationIndex> {
        let site = record.field(Site);
        let location = if has_coordinates(record) {
            self.at(point(record), site)
        } else if let Some(location) = site.and_then(|field| self.named(field)) {
            location
        } else if let Some((mut query, field)) = Query::of(record) {
            // Beside a street alone, the column for the site holds the town.
            if let Some(site) = site.filter(|_| !self.has_sites && query.towns.is_empty()) {
                query.towns = Query::in_text(site).towns;
            }
            if let Some(site) = site.filter(|_| self.has_sites) {
                site.warn("is not the id of a site, so the row is placed by its postcode or town.");
            }
            let name = site.filter(|_| task.is_some()).map(Field::text);
            let location = self.looked_up(query, field, (task, name), false);
            if let Some(name) = name {
                self.list[location].name = Some(name.to_owned());
            }
            location
        } else {
            self.looked_up(Query::in_text(site?), site?, (task, None), self.has_sites)
        };
        Some(LocationIndex(location))
    }

    /// The name of a task's site, where the sites are its customers.
    pub(super) fn customer(&self, record: Record) -> Option<String> {
        let field = record.field(Site).filter(|field| record.layout.says(field.column, "customer"))?;
        let Found::At(site) = self.sites.find(field.text())? else { return None };
        Some(self.list[site].name.clone().unwrap_or_else(|| field.text().to_owned()))
    }

    /// Where a technician ends, which is their `start` unless their row says otherwise.
    pub(super) fn end_of(&mut self, record: Record<'a>, start: Option<LocationIndex>) -> Option<LocationIndex> {
        if record.field(EndLatitude).or(record.field(EndLongitude)).is_some() {
            return Some(LocationIndex(self.at(two_columns(record, EndLatitude, EndLongitude), record.field(EndSite))));
        }
        let Some(field) = record.field(EndSite) else { return start };
        let location = self.named(field);
        if location.is_none() && (ANYWHERE.find(field.text()).is_some() || YES_OR_NO.find(field.text()).is_some()) {
            return start.filter(|_| YES_OR_NO.find(field.text()) == Some(true));
        }
        Some(LocationIndex(
            location.unwrap_or_else(|| self.looked_up(Query::in_text(field), field, (None, None), self.has_sites)),
        ))
    }

    /// The location that a cell gives by its id or its coordinates.
    fn named(&mut self, field: Field<'a>) -> Option<usize> {
        match self.sites.find(field.text()) {
            Some(Found::At(location)) => Some(location),
            Some(_) => Some(self.at(field.refuse("is a site whose row is set aside."), None)),
            None => pair(field.text()).map(|_| self.at(one_column(field), None)),
        }
    }

    /// The location at a point, or a stand-in. A `site` that is new gives it its id.
    fn at(&mut self, point: Option<Position>, site: Option<Field<'a>>) -> usize {
        let key = point.map(written).unwrap_or_default();
        match site.map(|field| (field, self.sites.find(field.text()))) {
            Some((_, Some(Found::At(known)))) if self.list[known].position == point => known,
            Some((field, None)) => {
                self.sites.declare(field.text(), None, self.list.len(), field.record);
                self.push(field.text(), point)
            }
            _ => self.shared.get(&key).copied().unwrap_or_else(|| {
                let location = self.push(&key, point);
                *self.shared.entry(key).or_insert(location)
            }),
        }
    }

    /// Rows with one address share a location, unless their sites have different names.
    fn looked_up(
        &mut self,
        query: Query,
        field: Field<'a>,
        (task, name): (Option<&str>, Option<&str>),
        should_be_site: bool,
    ) -> usize {
        let Some(text) = addresses::written(field) else { return self.in_town(query, field, task, should_be_site) };
        let (found, address) = (self.addresses.find(&text, &query, field, &self.gazetteer), address_key(&text));
        let key = match &found {
            Some(found) => format!("{:?}", (&found.label, found.lat, found.lon, name)),
            None => format!("{:?}", (&address, task.is_some(), name)),
        };
        let location = match (found, self.shared.get(&key).copied()) {
            (Some(_), Some(location)) => location,
            (Some(found), None) => {
                let location = self.push(&found.label, None);
                self.list[location].put(found.position(), found.precision);
                location
            }
            (None, known) => {
                let location = known.unwrap_or_else(|| self.town_location(&query, task));
                self.want(location, query, field, task.map(|_| address), should_be_site);
                location
            }
        };
        self.addresses.set_location(&text, location);
        *self.shared.entry(key).or_insert(location)
    }

    fn in_town(&mut self, query: Query, field: Field<'a>, task: Option<&str>, should_be_site: bool) -> usize {
        let location = self.town_location(&query, task);
        self.want(location, query, field, task.map(str::to_owned), should_be_site);
        location
    }

    fn town_location(&mut self, query: &Query, task: Option<&str>) -> usize {
        let (label, key) = (query.label(), format!("{query:?}"));
        let location = match (task, self.shared.get(&key)) {
            (Some(task), _) => self.push(&format!("{label} ({task})"), None),
            (None, Some(&location)) => location,
            (None, None) => {
                let location = self.push(&label, None);
                *self.shared.entry(key).or_insert(location)
            }
        };
        self.list[location].name = task.map(|_| label);
        location
    }

    fn want(
        &mut self,
        location: usize,
        query: Query,
        field: Field<'a>,
        spread_by: Option<String>,
        should_be_site: bool,
    ) {
        let may_advise = self.wanted.len() < SUGGESTIONS;
        let advice = || if may_advise { self.sites.advice(field, field.text()) } else { String::new() };
        let site_advice = should_be_site.then(advice);
        self.wanted.push(Wanted { location, query, field, spread_by, site_advice });
    }

    fn push(&mut self, id: &str, point: Option<Position>) -> usize {
        let mut id = id.to_owned();
        if self.taken_ids.contains(&id) {
            id = format!("{id} #{}", self.list.len() + 1);
        }
        while !self.taken_ids.insert(id.clone()) {
            id.push('+');
        }
        point.into_iter().for_each(|point| self.addresses.note(point));
        self.list.push(Location { id, position: point, approximate: point.is_none(), ..Location::default() });
        self.list.len() - 1
    }

    pub(super) fn look_up(mut self, log: &Log) -> Placed {
        let centres = lookup::fill(&mut self.list, &self.wanted, &self.gazetteer, log);
        let is_plane = |place: &Location| place.position.map(|it| matches!(it, Position::Plane { .. }));
        if agreed(self.list.iter().filter_map(is_plane)).is_none() && self.list.iter().any(|it| it.position.is_some()) {
            log.refuse(
                "some places are on a plane, by x and y, and others on the Earth. Give all of them in one way."
                    .to_owned(),
            );
        }
        let centres =
            centres.into_iter().map(|(location, centre)| (self.list[location].id.clone(), written(centre))).collect();
        let (addresses, matches) = self.addresses.finish(&self.list, log);
        Placed { locations: self.list, setups: self.setups, centres, addresses, matches }
    }
}

fn refuse_no_place(record: Record) -> Option<Position> {
    let column =
        [Latitude, Coordinates, Site, Town, Postcode, Address].into_iter().find_map(|it| record.layout.column(it));
    record.refuse_at(column, "there is no place. Give lat and lon, a site, a postcode or a town.".to_owned(), None)
}

fn has_coordinates(record: Record) -> bool {
    [Latitude, Longitude, Coordinates, X, Y].into_iter().any(|meaning| record.field(meaning).is_some())
}

fn point(record: Record) -> Option<Position> {
    match record.field(Latitude).or(record.field(Longitude)) {
        Some(_) => two_columns(record, Latitude, Longitude),
        None => record.field(Coordinates).map_or_else(|| on_plane(record), one_column),
    }
}

fn on_plane(record: Record) -> Option<Position> {
    record.field(X).or(record.field(Y))?;
    let km = |meaning| {
        let field = record.needed(meaning, "Give both x and y, or neither.")?;
        let km = field
            .number_in(field.cell().figure())
            .map(|it| it * record.layout.units.get(&field.column).unwrap_or(&1.0));
        km.filter(|km| limits::PLANE_KM.contains(km))
            .or_else(|| field.refuse("is not a number of kilometres within the limits."))
    };
    km(X).zip(km(Y)).map(|(x, y)| Position::Plane { x, y })
}

fn two_columns(record: Record, lat: Meaning, lon: Meaning) -> Option<Position> {
    let read = |meaning, most: f64, advice: &str| {
        let field = record.needed(meaning, "Give both lat and lon, or neither.")?;
        let degrees =
            degrees(field.cell().figure()).or_else(|| field.refuse("is not a number of degrees, such as 45.76."))?;
        Some(degrees)
            .filter(|it| it.abs() <= most)
            .or_else(|| field.refuse(format_args!("must be from -{most} to {most}. {advice}")))
    };
    let (lat, lon) = (read(lat, 90.0, "Are lat and lon swapped?"), read(lon, 360.0, "Is its decimal sign missing?"));
    Some(Position::Earth { lat: lat?, lon: lon? })
}

fn one_column(field: Field) -> Option<Position> {
    let point = pair(field.text()).or_else(|| field.refuse("is not a pair of coordinates, such as 45.76, 4.84."))?;
    let is_turned = header::says_longitude_first(field.header()) && !field.text().starts_with("POINT");
    let (lat, lon) = if is_turned { (point.1, point.0) } else { point };
    let is_on_earth = lat.abs() <= 90.0 && lon.abs() <= 360.0;
    if is_on_earth {
        Some(Position::Earth { lat, lon })
    } else {
        field.refuse("is not on the Earth. Are lat and lon swapped?")
    }
}

/// Removes the locations that nothing names, and says how many those were.
pub(super) fn drop_unused(day: &mut Day) -> usize {
    let bases = day.technicians.iter_mut().flat_map(|who| {
        let of_shifts = who.shifts.iter_mut().flat_map(|shift| shift.start.iter_mut().chain(&mut shift.end));
        who.start.iter_mut().chain(&mut who.end).chain(of_shifts)
    });
    let (all, mut moved_to) = (std::mem::take(&mut day.locations), HashMap::new());
    for place in bases.chain(day.tasks.iter_mut().map(|task| &mut task.location)) {
        *place = *moved_to.entry(*place).or_insert_with(|| {
            day.locations.push(all[place.0].clone());
            LocationIndex(day.locations.len() - 1)
        });
    }
    day.resolve_shifts();
    all.len() - day.locations.len()
}
