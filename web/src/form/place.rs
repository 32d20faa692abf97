//! A place as text: one of the day's, coordinates, a town, or a street address.

use fieldday::geo::{Match, Town, spread};
use fieldday::{Day, Edit, LocationIndex, Position, Precision};
use serde_json::{Value, json};

use super::names::{MOST_SUGGESTIONS, Names, Suggestion};
use crate::addresses::Index;
use crate::facts::doubts;

/// Of the towns that share a name, one this near the day's places is meant before a larger one.
const NEAR_DEGREES: f64 = 1.5;

/// What a box for a place holds.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    Known(LocationIndex),
    Point { name: Option<String>, position: Position },
    Town(&'static Town),
    Address(Match),
}

impl Place {
    /// Coordinates may follow a name and `@`.
    pub(super) fn read(day: &Day, text: &str) -> Result<Self, String> {
        let text = text.trim();
        if let Some(position) = Names::places(day).find(text)? {
            return Ok(Self::Known(LocationIndex(position)));
        }
        let (name, numbers) = text.rsplit_once('@').unwrap_or(("", text));
        if let Some(pair) = pair(numbers) {
            let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
            return Ok(Self::Point { name, position: position(day, pair)? });
        }
        if let Some(&town) = towns(day, text).first() {
            return Ok(Self::Town(town));
        }
        let found = index(day).map(|index| index.addresses.find(text)).unwrap_or_default();
        Err(match anchor(day) {
            _ if !found.is_empty() => match &found[..] {
                [only] if !only.is_guess => return Ok(Self::Address(only.clone())),
                _ => format!("“{text}” is not found beyond doubt. Choose from the list."),
            },
            _ if !takes_new_places(day) => format!("There is no place “{text}”. Choose one from the list."),
            Some(Position::Plane { .. }) => format!("There is no place “{text}”. Type its x and y, or use the map."),
            _ => {
                format!(
                    "“{text}” is no place, town or address that is known. Type its latitude and longitude, or use the map."
                )
            }
        })
    }

    pub(super) fn position(&self, day: &Day) -> Option<Position> {
        match self {
            Self::Known(place) => day[*place].position,
            Self::Point { position, .. } => Some(*position),
            Self::Town(town) => Some(town.position()),
            Self::Address(found) => Some(found.position()),
        }
    }

    /// What the user should know of it.
    pub(super) fn remark(&self, day: &Day) -> String {
        match self {
            Self::Known(place) => doubts(&day[*place]).unwrap_or_default(),
            Self::Point { .. } => "a new place".to_owned(),
            Self::Town(town) => format!("approximate: somewhere in {town}"),
            Self::Address(found) if found.precision == Precision::House => {
                format!("found to the door: {}", found.label)
            }
            Self::Address(found) => format!("approximate: on the street of {}", found.label),
        }
    }
}

/// The places that a form brings to the day.
#[derive(Default)]
pub(super) struct NewPlaces(Vec<(Place, String)>);

impl NewPlaces {
    /// A place that is given twice gets one id.
    pub(super) fn id(&mut self, day: &Day, place: Place) -> String {
        if let Some((_, id)) = self.0.iter().find(|(added, _)| *added == place) {
            return id.clone();
        }
        let is_at = |found: &Match| {
            day.locations().iter().find(|it| it.id == found.label && it.position == Some(found.position()))
        };
        let stem = match &place {
            Place::Address(found) if is_at(found).is_some() => return found.label.clone(),
            Place::Known(known) => return day[*known].id.clone(),
            Place::Point { .. } => "Place",
            Place::Town(town) => town.name,
            Place::Address(found) => &found.label,
        };
        let taken: Vec<&str> = self.0.iter().map(|(_, id)| &**id).collect();
        let is_address = matches!(place, Place::Address(_));
        let numbered = |number| if is_address && number == 1 { stem.to_owned() } else { format!("{stem} #{number}") };
        let id = Names::places(day).free_id(numbered, &taken);
        self.0.push((place, id.clone()));
        id
    }

    pub(super) fn edits(self) -> impl Iterator<Item = Edit> {
        self.0.into_iter().filter_map(|(place, id)| {
            let keys = match place {
                Place::Known(_) => return None,
                Place::Point { name, position } => keys(position, json!({"name": name})),
                Place::Town(town) => {
                    keys(spread(town.position(), town.radius(), &[&id])[0], json!({"precision": Precision::Town}))
                }
                Place::Address(found) => keys(found.position(), json!({"precision": found.precision})),
            };
            Some(Edit::Location(id, keys))
        })
    }
}

fn keys(position: Position, mut keys: Value) -> Value {
    match position {
        Position::Earth { lat, lon } => (keys["lat"], keys["lon"]) = (lat.into(), lon.into()),
        Position::Plane { x, y } => (keys["x"], keys["y"]) = (x.into(), y.into()),
    }
    keys
}

/// The text of a box after a click on the map. A name that the user has typed stays.
pub(super) fn clicked(day: &Day, text: &str, position: Position) -> String {
    let (Position::Earth { lat: first, lon: second } | Position::Plane { x: first, y: second }) = position;
    let name = match Place::read(day, text) {
        Ok(Place::Point { name, .. }) => name,
        Ok(_) => None,
        Err(_) => text.split('@').next().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()),
    };
    format!("{}{first:.5}, {second:.5}", name.map(|name| name + " @ ").unwrap_or_default())
}

pub(super) fn suggest(day: &Day, query: &str) -> Vec<Suggestion> {
    let doubt = |place: usize| doubts(&day.locations()[place]).unwrap_or_default();
    let mut found = Names::places(day).suggest(query, doubt);
    let mut towns = towns(day, query.trim());
    let addresses = if towns.is_empty() && pair(query).is_none() { addresses(day, query) } else { Vec::new() };
    found.truncate(MOST_SUGGESTIONS - addresses.len().min(MOST_SUGGESTIONS / 2));
    let new: Vec<Suggestion> =
        addresses.into_iter().filter(|new| found.iter().all(|known| known.text != new.text)).collect();
    found.extend(new);
    if found.is_empty() && towns.is_empty() && takes_towns(day) && pair(query).is_none() {
        towns.extend(Town::resembling(query));
    }
    found.truncate(MOST_SUGGESTIONS - towns.len().min(MOST_SUGGESTIONS / 2));
    let town = |town: &Town| Suggestion { text: town.to_string(), remark: "town, approximate".to_owned() };
    found.into_iter().chain(towns.into_iter().map(town)).take(MOST_SUGGESTIONS).collect()
}

fn addresses(day: &Day, query: &str) -> Vec<Suggestion> {
    let Some(Index { addresses, .. }) = index(day) else { return Vec::new() };
    let suggestion = |found: Match| {
        // Where the label alone would not lead back to it, its coordinates follow.
        let is_plain = matches!(&addresses.find(&found.label)[..], [only] if !only.is_guess);
        let text = if is_plain { found.label } else { format!("{} @ {:.5}, {:.5}", found.label, found.lat, found.lon) };
        let remark = if found.precision == Precision::House { "address" } else { "street, approximate" };
        Suggestion { text, remark: remark.to_owned() }
    };
    addresses.suggest(query, anchor(day), MOST_SUGGESTIONS).into_iter().map(suggestion).collect()
}

fn index(day: &Day) -> Option<Index> {
    Index::current().filter(|_| takes_towns(day))
}

/// Travel to a new place is worked out from the positions of the others.
pub(super) fn takes_new_places(day: &Day) -> bool {
    day.locations().iter().all(|place| place.position.is_some())
}

fn takes_towns(day: &Day) -> bool {
    takes_new_places(day) && !matches!(anchor(day), Some(Position::Plane { .. }))
}

fn anchor(day: &Day) -> Option<Position> {
    day.locations().iter().find_map(|place| place.position)
}

/// The towns that the text may mean, the likeliest first.
fn towns(day: &Day, text: &str) -> Vec<&'static Town> {
    if text.is_empty() || !takes_towns(day) {
        return Vec::new();
    }
    let (name, landmark) = text.split_once(" (near ").map_or((text, false), |(name, _)| (name, true));
    let mut towns = Town::named(name);
    if landmark {
        towns.retain(|town| town.to_string() == text);
    }
    if let Some(Position::Earth { lat, lon }) = anchor(day) {
        towns.sort_by_key(|town| (town.lat - lat).hypot(town.lon - lon) > NEAR_DEGREES);
    }
    if name.contains(',') {
        towns.sort_by_cached_key(|town| town.to_string() != text);
    }
    towns
}

/// `45.76, 4.84`, `45.76 4.84` or `45,76; 4,84`.
fn pair(text: &str) -> Option<(f64, f64)> {
    let text = text.trim();
    let (first, second) = [";", ", ", " ", ","].iter().find_map(|mark| text.split_once(mark))?;
    let number = |text: &str| text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
    number(first).zip(number(second))
}

fn position(day: &Day, (first, second): (f64, f64)) -> Result<Position, String> {
    match anchor(day) {
        _ if !takes_new_places(day) => {
            Err("This day's places lack coordinates, so travel to a new one is unknown. Choose from the list.".into())
        }
        Some(Position::Plane { .. }) => Ok(Position::Plane { x: first, y: second }),
        _ if first.abs() > 90.0 || second.abs() > 360.0 => {
            Err("That is not on the Earth. Type the latitude first, from -90 to 90, then the longitude.".into())
        }
        _ => Ok(Position::Earth { lat: first, lon: second }),
    }
}
