//! Reads sites, and the place of each row.

use std::collections::{HashMap, HashSet};

use super::field::Field;
use super::gazetteer::Gazetteer;
use super::layout::{Layout, records};
use super::log::Log;
use super::lookup::{self, Wanted};
use super::query::{Query, written};
use super::record::Record;
use super::register::{Found, Register};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::{degrees, pair};
use crate::format::sheets::{Kind, header};
use crate::model::{Day, Location, LocationIndex, Position};

/// Only this many first rows that are looked up are told the nearest id of a site.
const SUGGESTIONS: usize = 20;

pub(super) struct Places<'a> {
    list: Vec<Location>,
    taken_ids: HashSet<String>,
    sites: Register<'a>,
    has_sites: bool,
    /// The locations that rows share, by their coordinates or their town.
    shared: HashMap<String, usize>,
    gazetteer: Gazetteer,
    wanted: Vec<Wanted<'a>>,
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
            wanted: Vec::new(),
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
        point.inspect(|&(lat, lon)| self.gazetteer.add(postcode.or(as_postcode), town.or(as_town), lat, lon));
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
        match Query::of(record) {
            _ if has_coordinates(record) => {}
            Some((query, field)) => {
                self.wanted.push(Wanted { location, query, field, spread_by: Some(id.to_owned()), site_advice: None });
            }
            None => _ = refuse_no_place(record),
        }
    }

    /// The place of a task.
    pub(super) fn needed(&mut self, record: Record<'a>, task: &str) -> LocationIndex {
        self.of(record, Some(task)).unwrap_or_else(|| LocationIndex(self.at(refuse_no_place(record), None)))
    }

    /// A row's place. Where that is a town, a `task` gets a location of its own in it.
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
            let location = self.in_town(query, field, task, false);
            if let Some(site) = site.filter(|_| task.is_some()) {
                self.list[location].name = Some(site.text().to_owned());
            }
            location
        } else {
            self.in_town(Query::in_text(site?), site?, task, self.has_sites)
        };
        Some(LocationIndex(location))
    }

    /// Where a technician ends, if their row says.
    pub(super) fn end_of(&mut self, record: Record<'a>) -> Option<LocationIndex> {
        if record.field(EndLatitude).or(record.field(EndLongitude)).is_some() {
            return Some(LocationIndex(self.at(two_columns(record, EndLatitude, EndLongitude), record.field(EndSite))));
        }
        let field = record.field(EndSite)?;
        let location = self.named(field);
        Some(LocationIndex(
            location.unwrap_or_else(|| self.in_town(Query::in_text(field), field, None, self.has_sites)),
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
    fn at(&mut self, point: Option<(f64, f64)>, site: Option<Field<'a>>) -> usize {
        let key = point.map(|(lat, lon)| written(lat, lon)).unwrap_or_default();
        match site.map(|field| (field, self.sites.find(field.text()))) {
            Some((_, Some(Found::At(known)))) if self.list[known].position == earth(point) => known,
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

    fn in_town(&mut self, query: Query, field: Field<'a>, task: Option<&str>, should_be_site: bool) -> usize {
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
        let may_advise = self.wanted.len() < SUGGESTIONS;
        let advice = || if may_advise { self.sites.advice(field, field.text()) } else { String::new() };
        let site_advice = should_be_site.then(advice);
        self.wanted.push(Wanted { location, query, field, spread_by: task.map(str::to_owned), site_advice });
        location
    }

    fn push(&mut self, id: &str, point: Option<(f64, f64)>) -> usize {
        let mut id = id.to_owned();
        if self.taken_ids.contains(&id) {
            id = format!("{id} #{}", self.list.len() + 1);
        }
        while !self.taken_ids.insert(id.clone()) {
            id.push('+');
        }
        self.list.push(Location { id, position: earth(point), approximate: point.is_none(), ..Location::default() });
        self.list.len() - 1
    }

    pub(super) fn look_up(mut self, log: &Log) -> Vec<Location> {
        lookup::fill(&mut self.list, &self.wanted, &self.gazetteer, log);
        self.list
    }
}

fn earth(point: Option<(f64, f64)>) -> Option<Position> {
    point.map(|(lat, lon)| Position::Earth { lat, lon })
}

fn refuse_no_place(record: Record) -> Option<(f64, f64)> {
    let column =
        [Latitude, Coordinates, Site, Town, Postcode, Address].into_iter().find_map(|it| record.layout.column(it));
    record.refuse_at(column, "there is no place. Give lat and lon, a site, a postcode or a town.".to_owned(), None)
}

fn has_coordinates(record: Record) -> bool {
    [Latitude, Longitude, Coordinates].into_iter().any(|meaning| record.field(meaning).is_some())
}

fn point(record: Record) -> Option<(f64, f64)> {
    match record.field(Latitude).or(record.field(Longitude)) {
        Some(_) => two_columns(record, Latitude, Longitude),
        None => one_column(record.field(Coordinates)?),
    }
}

fn two_columns(record: Record, lat: Meaning, lon: Meaning) -> Option<(f64, f64)> {
    let read = |meaning, most: f64, advice: &str| {
        let field = record.needed(meaning, "Give both lat and lon, or neither.")?;
        let degrees = degrees(field.text()).or_else(|| field.refuse("is not a number of degrees, such as 45.76."))?;
        Some(degrees)
            .filter(|it| it.abs() <= most)
            .or_else(|| field.refuse(format_args!("must be from -{most} to {most}. {advice}")))
    };
    read(lat, 90.0, "Are lat and lon swapped?").zip(read(lon, 360.0, "Is its decimal sign missing?"))
}

fn one_column(field: Field) -> Option<(f64, f64)> {
    let point = pair(field.text()).or_else(|| field.refuse("is not a pair of coordinates, such as 45.76, 4.84."))?;
    let is_turned = header::says_longitude_first(field.header()) && !field.text().starts_with("POINT");
    let (lat, lon) = if is_turned { (point.1, point.0) } else { point };
    let is_on_earth = lat.abs() <= 90.0 && lon.abs() <= 360.0;
    if is_on_earth { Some((lat, lon)) } else { field.refuse("is not on the Earth. Are lat and lon swapped?") }
}

/// Removes the locations that nothing names, and says how many those were.
pub(super) fn drop_unused(day: &mut Day) -> usize {
    let bases = day.technicians.iter_mut().flat_map(|who| who.start.iter_mut().chain(&mut who.end));
    let (all, mut moved_to) = (std::mem::take(&mut day.locations), HashMap::new());
    for place in bases.chain(day.tasks.iter_mut().map(|task| &mut task.location)) {
        *place = *moved_to.entry(*place).or_insert_with(|| {
            day.locations.push(all[place.0].clone());
            LocationIndex(day.locations.len() - 1)
        });
    }
    all.len() - day.locations.len()
}
