//! The day as a workbook. What that could not hold is found by reading it back, so the list is never out of date.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::text::count;
use super::{Export, day_sheets, workbook};
use crate::format::{InputFile, sheets, write_day};
use crate::model::{Day, Position, Travel};

/// The day as a workbook that reads back as the same day. Where it does not, the warnings name each key that differs.
pub fn day_workbook(day: &Day) -> Export {
    let export = written(day);
    let is_on_earth = |position: &Option<Position>| matches!(position, Some(Position::Earth { .. }));
    let unplaced = day.locations.iter().filter(|place| !is_on_earth(&place.position)).count();
    let mut warnings = Vec::new();
    let bytes = if unplaced == 0 {
        export.bytes.clone()
    } else {
        let places = count(unplaced, "place");
        warnings.push(format!("the workbook will not open until {places} in its sheet Sites get a lat and lon."));
        // Any coordinates will do to see what else is lost.
        let mut placed = day.clone();
        let unplaced = placed.locations.iter_mut().filter(|place| !is_on_earth(&place.position));
        unplaced.for_each(|place| place.position = Some(Position::Earth { lat: 1.0, lon: 1.0 }));
        written(&placed).bytes
    };
    match sheets::read(&[InputFile { name: "the workbook".to_owned(), bytes }]) {
        Ok(read) => warnings.extend(losses(day, &read.day)),
        Err(errors) => warnings
            .extend(errors.messages().iter().take(10).map(|error| format!("it will not open as it is: {error}"))),
    }
    export.warning(warnings)
}

fn written(day: &Day) -> Export {
    let (sheets, warnings) = day_sheets::of(day);
    workbook::write(&sheets).warning(warnings)
}

fn losses(day: &Day, read: &Day) -> Vec<String> {
    let mut losses = Vec::new();
    for profile in &day.profiles {
        let what = match profile.travel {
            _ if read.profiles.contains(profile) => continue,
            Travel::Estimate { .. } => "speed_kmh and detour",
            Travel::Matrices(_) => "matrices",
        };
        losses.push(format!("the workbook could not hold the {what} of the travel profile {:?}.", profile.name));
    }
    let (mut meant, mut held) = (keys(day), keys(read));
    for list in ["locations", "technicians", "tasks"] {
        let [meant, held] = [&mut meant, &mut held].map(|keys| keys.shift_remove(list).unwrap_or_default());
        let (meant, held) = (entries(&meant), entries(&held));
        let mut by_key = BTreeMap::<&str, Vec<&Value>>::new();
        for (meant, held) in meant.iter().zip(&held) {
            // Stand-ins for coordinates have a warning of their own.
            let lost = differing(meant, held).filter(|key| meant.contains_key("lat") || !["lat", "lon"].contains(key));
            lost.for_each(|key| by_key.entry(key).or_default().push(&meant["id"]));
        }
        let noun = list.trim_end_matches('s');
        losses.extend(by_key.into_iter().map(|(key, ids)| match ids[..] {
            [id] => format!("the workbook could not hold {key:?} as it is, for the {noun} {id}."),
            _ => format!(
                "the workbook could not hold {key:?} as it is, for {}, such as {}.",
                count(ids.len(), noun),
                ids[0]
            ),
        }));
        if meant.len() != held.len() {
            losses.push(format!(
                "the workbook could not hold all {list}: it reads back with {} of {}.",
                held.len(),
                meant.len()
            ));
        }
    }
    losses
        .extend(differing(&meant, &held).map(|key| format!("the workbook could not hold the day's {key:?} as it is.")));
    losses
}

/// The keys of the day's file, but for travel, whose matrices are too large to compare as JSON.
fn keys(day: &Day) -> Map<String, Value> {
    let mut day = day.clone();
    day.profiles.iter_mut().for_each(|profile| profile.travel = Travel::Estimate { speed_kmh: 1.0, detour: 1.0 });
    // The order of links means nothing.
    day.precedences.sort_by_key(|link| (link.then, link.first));
    let mut keys: Map<String, Value> = serde_json::from_str(&write_day(&day)).unwrap_or_default();
    keys.shift_remove("travel");
    keys
}

fn entries(list: &Value) -> Vec<&Map<String, Value>> {
    list.as_array().into_iter().flatten().filter_map(Value::as_object).collect()
}

fn differing<'a>(one: &'a Map<String, Value>, other: &'a Map<String, Value>) -> impl Iterator<Item = &'a str> {
    let all = one.keys().chain(other.keys().filter(|key| !one.contains_key(*key)));
    all.filter(|key| one.get(*key) != other.get(*key)).map(String::as_str)
}
