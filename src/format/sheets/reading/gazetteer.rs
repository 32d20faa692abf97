//! Where a postcode or town may be: by the table of sites, a table of postcodes, an extract, or the bundled towns.

use std::collections::HashMap;

use super::query::Query;
use crate::format::sheets::Import;
use crate::geo::{Postcode, Town, place_key};
use crate::model::{Metres, Position, Precision};

/// Two entries of one name that are this near are one place.
const SAME_METRES: f64 = 5_000.0;
/// How far a town may be from the one that its county is named after.
const COUNTY_METRES: f64 = 70_000.0;

/// The middle of a place, and how far it reaches.
#[derive(Clone)]
pub(super) struct Centre {
    pub(super) position: Position,
    pub(super) radius: Metres,
    pub(super) precision: Precision,
    source: Source,
}

#[derive(Clone)]
enum Source {
    Town(&'static Town),
    Named(String),
}

impl Centre {
    pub(super) fn at(position: Position, name: String, precision: Precision) -> Self {
        Self { position, radius: Postcode::RADIUS, precision, source: Source::Named(name) }
    }

    /// Enough to tell it from others of its name.
    pub(super) fn name(&self) -> String {
        match &self.source {
            Source::Town(town) => town.to_string(),
            Source::Named(name) => name.clone(),
        }
    }

    pub(super) fn is_bundled(&self) -> bool {
        matches!(self.source, Source::Town(_))
    }
}

/// The positions of the sites that have each postcode, and each town.
#[derive(Default)]
pub(super) struct Gazetteer {
    by_postcode: HashMap<String, Vec<(f64, f64)>>,
    by_town: HashMap<String, Vec<(f64, f64)>>,
}

/// A spreadsheet drops a postcode's first zero.
fn postcode_key(code: &str) -> String {
    place_key(code).trim_start_matches('0').to_owned()
}

impl Gazetteer {
    pub(super) fn add(&mut self, postcode: Option<&str>, town: Option<&str>, lat: f64, lon: f64) {
        for (places, key) in
            [(&mut self.by_postcode, postcode.map(postcode_key)), (&mut self.by_town, town.map(place_key))]
        {
            key.into_iter().for_each(|key| places.entry(key).or_default().push((lat, lon)));
        }
    }

    /// Every place that a query may mean, in the first source that knows it. Where several of its parts are towns, as in
    /// `Margate, Kent`, there is a list for each, in the order written.
    pub(super) fn find(&self, query: &Query, import: &Import) -> Vec<Vec<Centre>> {
        let code = query.postcode.as_deref();
        let is_in_country = |country: &str| query.country.as_deref().is_none_or(|wanted| wanted == country);
        let middle = |sites: &Vec<(f64, f64)>, precision| {
            let mean = |part: fn(&(f64, f64)) -> f64| sites.iter().map(part).sum::<f64>() / sites.len() as f64;
            vec![Centre::at(
                Position::Earth { lat: mean(|site| site.0), lon: mean(|site| site.1) },
                query.label(),
                precision,
            )]
        };
        let listed = || {
            let places = import.postcodes.find(code?, query.towns.first().map(String::as_str)).into_iter();
            let centre = |place: Postcode| {
                Centre::at(place.position(), format!("{}, {}", place.place, place.country), Precision::Postcode)
            };
            Some(places.filter(|place| is_in_country(&place.country)).map(centre).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
        };
        let bundled = |name: &String| {
            let mut towns = Town::named(name);
            towns.retain(|town| is_in_country(town.country));
            let is_in_region =
                |town: &&Town| query.region.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(town.region));
            if towns.iter().any(is_in_region) {
                towns.retain(is_in_region);
            }
            Some(distinct(&towns)).filter(|centres| !centres.is_empty())
        };
        let mapped_postcode = || {
            let position = import.addresses.as_ref()?.postcode_centre(code?)?;
            // Another country may have the same code.
            let towns: Vec<Centre> = query.towns.iter().filter_map(bundled).flatten().collect();
            let is_here =
                towns.is_empty() || towns.iter().any(|it| metres(it.position, position) < COUNTY_METRES / 2.0);
            is_here.then(|| vec![Centre::at(position, query.label(), Precision::Postcode)])
        };
        let mapped_town = |name: &String| {
            let positions = import.addresses.as_ref()?.town_centres(name).into_iter();
            let centres: Vec<_> =
                positions.map(|position| Centre::at(position, name.clone(), Precision::Town)).collect();
            (!centres.is_empty()).then_some(centres)
        };
        let of_sites = |town: &String| Some(middle(self.by_town.get(&place_key(town))?, Precision::Town));
        code.and_then(|code| Some(middle(self.by_postcode.get(&postcode_key(code))?, Precision::Postcode)))
            .or_else(listed)
            .or_else(mapped_postcode)
            .or_else(|| query.towns.iter().find_map(of_sites))
            .or_else(|| query.towns.first().filter(|whole| whole.contains(',')).and_then(bundled))
            .map_or_else(
                || nested(query.towns.iter().rev().filter_map(|it| bundled(it).or_else(|| mapped_town(it))).collect()),
                |centres| vec![centres],
            )
    }
}

/// A part that lies near a later one is a district of it, or a town in its county, and leaves no doubt.
fn nested(parts: Vec<Vec<Centre>>) -> Vec<Vec<Centre>> {
    let inside = |at: usize| {
        let is_inside = |own: &&Centre| {
            parts[at + 1..].iter().flatten().any(|it| metres(own.position, it.position) < COUNTY_METRES)
        };
        Some(parts[at].iter().filter(is_inside).cloned().collect::<Vec<_>>()).filter(|centres| !centres.is_empty())
    };
    (0..parts.len()).find_map(inside).map_or_else(|| parts.clone(), |centres| vec![centres])
}

fn distinct(towns: &[&'static Town]) -> Vec<Centre> {
    let mut centres: Vec<Centre> = Vec::new();
    for &town in towns {
        if centres.iter().all(|centre| metres(centre.position, town.position()) > SAME_METRES) {
            let (position, radius) = (town.position(), town.radius());
            centres.push(Centre { position, radius, precision: Precision::Town, source: Source::Town(town) });
        }
    }
    centres
}

pub(super) fn metres(from: Position, to: Position) -> f64 {
    from.metres_to(to).unwrap_or(f64::INFINITY)
}
