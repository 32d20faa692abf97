//! Gives positions to the places that came without coordinates.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::field::Field;
use super::gazetteer::{Centre, Gazetteer, metres};
use super::log::{Ask, Log};
use super::query::{Query, topic, written};
use super::record::quoted;
use super::{addresses, twins};
use crate::format::sheets::Meaning;
use crate::format::sheets::value::pair;
use crate::geo::{TOWNS_CREDIT, Town, spread};
use crate::model::{Location, Position, Precision};

/// What should be a site's id is taken for a town only this near to a place that has coordinates.
const NEAR_METRES: f64 = 200_000.0;
/// A warning names this many towns.
const NAMED: usize = 8;
/// The answer that none of the towns of a name is meant.
const ELSEWHERE: &str = "elsewhere";

/// A row's use of a location that has no position yet.
pub(super) struct Wanted<'a> {
    pub(super) location: usize,
    pub(super) query: Query,
    pub(super) field: Field<'a>,
    /// The id or the address by which it is spread around the centre. A base stays at the centre.
    pub(super) spread_by: Option<String>,
    /// What to say if it is neither a site nor a town.
    pub(super) site_advice: Option<String>,
}

/// Gives the centre around which each of these locations was placed.
pub(super) fn fill(
    locations: &mut [Location],
    wanted: &[Wanted],
    gazetteer: &Gazetteer,
    log: &Log,
) -> Vec<(usize, Position)> {
    let known: Vec<Position> = locations.iter().filter_map(|location| location.position).collect();
    let mut position_of: HashMap<&Query, usize> = HashMap::new();
    let mut names: Vec<Vec<&Wanted>> = Vec::new();
    for one in wanted {
        let position = *position_of.entry(&one.query).or_insert(names.len());
        names.resize_with(names.len().max(position + 1), Vec::new);
        names[position].push(one);
    }
    let found =
        twins::choose_parts(names.iter().map(|uses| candidates(uses[0], gazetteer, &known, log)).collect(), &known);
    let told: Vec<Option<Centre>> = names.iter().zip(&found).map(|(uses, found)| told(uses[0], found, log)).collect();
    let narrowed =
        found.iter().zip(&told).map(|(found, told)| told.clone().map_or_else(|| found.clone(), |it| vec![it]));
    let settled = twins::settle(&narrowed.collect::<Vec<_>>(), &known);
    let chosen: Vec<Option<Centre>> =
        (0..names.len()).map(|at| told[at].clone().or_else(|| Some(found[at][settled[at]?].clone()))).collect();
    let places: Vec<Position> = chosen.iter().flatten().map(|centre| centre.position).chain(known).collect();

    let (mut by_centre, mut assumed, mut position) = (BTreeMap::<String, (Centre, Vec<&Wanted>)>::new(), Vec::new(), 0);
    for (((uses, found), told), chosen) in names.iter().zip(&found).zip(told).zip(&chosen) {
        // Of two places, the crew's base is believed.
        let may_be_far = |centre: &&Centre| {
            centre.is_bundled() && (places.len() > 2 || uses.iter().any(|it| it.spread_by.is_some()))
        };
        let is_bare = uses[0].query.country.is_none() && uses[0].query.region.is_none();
        let far =
            chosen.as_ref().filter(|_| is_bare).filter(may_be_far).and_then(|_| twins::remoteness(position, &places));
        position += usize::from(chosen.is_some());
        if far.is_some() || found.len() > 1 && (told.is_some() || chosen.is_none()) {
            if ask_which(uses[0], found, far, &places, log).as_deref() == Some(ELSEWHERE) {
                let why = |one: &&Wanted| {
                    format!("{} is not among the towns that are known. Give its lat and lon.", quoted(one.field.text()))
                };
                uses.iter().for_each(|one| {
                    _ = one.field.record.refuse_at::<()>(Some(one.field.column), why(one), Some(one.query.label()))
                });
                continue;
            }
        } else if found.len() > 1 {
            assumed.extend(chosen);
        }
        match chosen {
            Some(centre) => {
                by_centre.entry(written(centre.position)).or_insert((centre.clone(), Vec::new())).1.extend(uses)
            }
            None if found.is_empty() => uses.iter().for_each(|one| refuse(one, log)),
            None => {}
        }
    }
    let placed: Vec<_> = by_centre.into_values().collect();
    placed.iter().for_each(|(centre, uses)| place(locations, centre, uses));
    warn(&placed, &assumed, log);
    placed.iter().flat_map(|(centre, uses)| uses.iter().map(|one| (one.location, centre.position))).collect()
}

fn candidates(wanted: &Wanted, gazetteer: &Gazetteer, known: &[Position], log: &Log) -> Vec<Vec<Centre>> {
    let mut parts = gazetteer.find(&wanted.query, log.import);
    if wanted.field.meaning() == Meaning::Site && !known.is_empty() {
        let is_near = |centre: &Centre| known.iter().any(|&site| metres(site, centre.position) < NEAR_METRES);
        parts.iter_mut().for_each(|centres| centres.retain(is_near));
    }
    parts.retain(|centres| !centres.is_empty());
    parts
}

/// Where the planner has put a place. A table of postcodes or sites that knows it comes first.
fn told(wanted: &Wanted, found: &[Centre], log: &Log) -> Option<Centre> {
    let label = wanted.query.label();
    let (lat, lon) =
        pair(log.answer(None, &topic(&label))?).filter(|(lat, lon)| lat.abs() <= 90.0 && lon.abs() <= 360.0)?;
    let position = Position::Earth { lat, lon };
    let listed = found.iter().find(|centre| centre.position == position).cloned();
    listed.or_else(|| found.iter().all(Centre::is_bundled).then(|| Centre::at(position, label, Precision::Town)))
}

/// `far` is how many metres the likeliest of the places is from the rest.
fn ask_which(wanted: &Wanted, found: &[Centre], far: Option<f64>, places: &[Position], log: &Log) -> Option<String> {
    let label = wanted.query.label();
    log.ask(None, &topic(&label), || {
        let distance = |centre: &&Centre| {
            places.iter().take(NAMED).map(|&place| metres(place, centre.position) as u64).sum::<u64>()
        };
        let mut nearest_first: Vec<&Centre> = found.iter().collect();
        nearest_first.sort_by_cached_key(distance);
        let choice = |centre: &Centre| {
            let (position, name) = (written(centre.position), centre.name());
            let is_alone = found.iter().filter(|other| other.name() == name).count() == 1;
            (position.clone(), if is_alone { name } else { format!("{name} at {position}") })
        };
        let mut choices: Vec<(String, String)> = nearest_first.into_iter().map(choice).collect();
        let some = choices.iter().take(3).map(|(_, name)| name.as_str()).collect::<Vec<_>>().join("; ");
        choices.push((ELSEWHERE.to_owned(), "Another place, which is not listed".to_owned()));
        let text = match far {
            Some(far) => format!(
                "The nearest known town called {label:?} is {:.0} km from the other places. Which one is meant?",
                far / 1000.0
            ),
            None => format!("There are {} places called {label:?}. Which one is meant?", found.len()),
        };
        let advice = format!("The list has {some}. Add a column \"country\" or \"region\", or lat and lon.");
        Ask { source: wanted.field.record.source(), example: Some("52.48, -1.90"), ..Ask::new(text, choices, advice) }
    })
}

fn refuse(Wanted { query, field, site_advice, .. }: &Wanted, log: &Log) {
    let meant = query.towns.first().filter(|_| log.may_suggest()).and_then(|town| Town::resembling(town));
    let why = match (site_advice, &query.postcode, meant) {
        (Some(advice), ..) => format!("is not the id of a site, nor a town near them. {advice}"),
        (_, _, Some(town)) => {
            format!("is not a known town. Did you mean {:?}? If not, give its lat and lon.", town.name)
        }
        (_, Some(_), _) if query.towns.is_empty() => {
            "is not a known postcode. Give a table of postcodes or sites with the sheets, or a town, or lat and lon."
                .into()
        }
        _ if addresses::written(*field).is_some() && log.import.addresses.is_none() => {
            "names no known town. Add its town or its lat and lon, or an OpenStreetMap extract of its region.".into()
        }
        _ => "is not a known town or site. Write the nearest town, or give its lat and lon.".into(),
    };
    field.record.refuse_at::<()>(Some(field.column), format!("{} {why}", quoted(field.text())), Some(query.label()));
}

/// Alone, a task stays at the centre, which is the best guess.
fn place(locations: &mut [Location], centre: &Centre, uses: &[&Wanted]) {
    let ids: BTreeSet<Option<&String>> = uses.iter().map(|one| one.spread_by.as_ref()).collect();
    let moved: Vec<&String> = ids.iter().flatten().copied().filter(|_| ids.len() > 1).collect();
    let positions: HashMap<_, _> = moved.iter().copied().zip(spread(centre.position, centre.radius, &moved)).collect();
    for one in uses {
        let position = one.spread_by.as_ref().and_then(|id| positions.get(id)).unwrap_or(&centre.position);
        locations[one.location].put(*position, centre.precision);
    }
}

fn warn(placed: &[(Centre, Vec<&Wanted>)], assumed: &[&Centre], log: &Log) {
    let rows: usize = placed.iter().map(|(_, uses)| uses.len()).sum();
    if rows > 0 {
        let is_bundled = placed.iter().any(|(centre, _)| centre.is_bundled());
        let credit = if is_bundled { format!(" {TOWNS_CREDIT}.") } else { String::new() };
        let count = if rows == 1 { "one row is".to_owned() } else { format!("{rows} rows are") };
        log.warn(format!("{count} placed by postcode or town, so travel there is approximate.{credit}"));
    }
    for one in placed.iter().flat_map(|(_, uses)| uses).filter(|one| one.site_advice.is_some()) {
        one.field.warn("is not the id of a site, and is taken for a postcode or town.");
    }
    if !assumed.is_empty() {
        let names: Vec<String> = assumed.iter().take(NAMED).map(|centre| centre.name()).collect();
        let more = if assumed.len() > NAMED { format!("; and {} more", assumed.len() - NAMED) } else { String::new() };
        log.warn(format!(
            "of several towns of one name, the one near the other rows is taken: {}{more}.",
            names.join("; ")
        ));
    }
}
