//! The day as a workbook. What that could not hold is found by reading it back, so the list is never out of date.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::day_dates::Dates;
use super::text::count;
use super::{Export, day_sheets, workbook};
use crate::format::{InputFile, sheets, write_day};
use crate::model::{Day, Position, Profile, Shift, Technician, Travel};

/// The day as a workbook that reads back as the same day. Where it does not, the warnings name each key that differs.
pub fn day_workbook(day: &Day) -> Export {
    let unplaced = day.locations.iter().filter(|place| place.position.is_none()).count();
    // Any coordinates will do to see what else is lost.
    let mut placed = day.clone();
    let stand_in =
        day.locations.iter().find_map(|place| place.position).unwrap_or(Position::Earth { lat: 1.0, lon: 1.0 });
    placed.locations.iter_mut().for_each(|place| _ = place.position.get_or_insert(stand_in));
    let tried = |marks_all_extras| {
        let export = workbook::write(&day_sheets::of(&placed, marks_all_extras));
        (marks_all_extras, faults(&placed, &export), export)
    };
    // Cells that look like a rule may be read as one, unless their header says that they are not.
    let plain = tried(false);
    let marked = (!plain.1.is_empty()).then(|| tried(true)).filter(|marked| marked.1.len() < plain.1.len());
    let (marks_all_extras, mut warnings, mut export) = marked.unwrap_or(plain);
    if unplaced > 0 {
        let places = count(unplaced, "place");
        warnings.insert(0, format!("the workbook will not open until {places} in its sheet Sites get a lat and lon."));
        export = workbook::write(&day_sheets::of(day, marks_all_extras));
    }
    if let Some(dates) = Dates::of(day).filter(|_| day.date.is_none()) {
        warnings
            .push(format!("the days have no date, so the workbook counts them from {}, with no year.", dates.text(0)));
    }
    let measured = day.profiles.iter().filter(|profile| matches!(profile.travel, Travel::Matrices(_)));
    warnings.extend(
        measured.map(|it| format!("the workbook could not hold the matrices of the travel profile {:?}.", it.name)),
    );
    export.warning(warnings)
}

fn faults(day: &Day, workbook: &Export) -> Vec<String> {
    match sheets::read(&[InputFile { name: "the workbook".to_owned(), bytes: workbook.bytes.clone() }]) {
        Ok(read) => losses(day, &read.day),
        Err(errors) => {
            errors.messages().iter().take(10).map(|error| format!("it will not open as it is: {error}")).collect()
        }
    }
}

fn losses(day: &Day, read: &Day) -> Vec<String> {
    let is_lost =
        |profile: &&Profile| matches!(profile.travel, Travel::Estimate { .. }) && !read.profiles.contains(profile);
    let lost = day.profiles.iter().filter(is_lost);
    let mut losses: Vec<String> = lost
        .map(|it| format!("the workbook could not hold the speed_kmh and detour of the travel profile {:?}.", it.name))
        .collect();
    let is_in_shifts = Dates::of(day).is_some();
    let [mut meant, mut held] = [day, read].map(|day| keys(day, is_in_shifts));
    for list in ["locations", "technicians", "tasks"] {
        let [meant, held] = [&mut meant, &mut held].map(|keys| keys.shift_remove(list).unwrap_or_default());
        let (meant, held) = (entries(&meant), entries(&held));
        let mut by_key = BTreeMap::<&str, Vec<&Value>>::new();
        for (meant, held) in meant.iter().zip(&held) {
            differing(meant, held).for_each(|key| by_key.entry(key).or_default().push(&meant["id"]));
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
fn keys(day: &Day, is_in_shifts: bool) -> Map<String, Value> {
    let mut day = day.clone();
    day.technicians.iter_mut().filter(|_| is_in_shifts).for_each(state_shifts_in_full);
    for list in &mut day.continuity {
        list.tasks.sort_unstable();
        list.known.sort_unstable();
    }
    day.continuity.sort_by(|one, other| one.tasks.cmp(&other.tasks));
    day.profiles.iter_mut().for_each(|profile| profile.travel = Travel::Estimate { speed_kmh: 1.0, detour: 1.0 });
    // The order of links means nothing.
    day.precedences.sort_by_key(|link| (link.then, link.first, link.min_gap, link.max_gap));
    let mut keys: Map<String, Value> = serde_json::from_str(&write_day(&day)).unwrap_or_default();
    keys.shift_remove("travel");
    keys
}

/// Leaves only what holds in each shift that is worked. Which of its terms are called the usual ones means nothing.
fn state_shifts_in_full(who: &mut Technician) {
    let in_full = |(day, terms): (u32, &Technician)| Shift {
        day,
        hours: Some(terms.hours.clone()),
        start: terms.start,
        end: terms.end,
        breaks: Some(terms.breaks.clone()),
        overtime: terms.overtime,
        fixed_cost: Some(terms.fixed_cost),
        territories: terms.territories.clone(),
    };
    who.shifts = who.each_shift().filter(|(_, terms)| !terms.hours.is_empty()).map(in_full).collect();
    who.shifts.sort_by_key(|shift| shift.hours.as_ref().and_then(|hours| hours.span()));
    (who.hours, who.start, who.end, who.fixed_cost, who.territories) = Default::default();
    // Someone who is absent throughout has no shift to keep these in, and will need them on their return.
    if !who.shifts.is_empty() {
        (who.breaks, who.overtime) = Default::default();
    }
}

fn entries(list: &Value) -> Vec<&Map<String, Value>> {
    list.as_array().into_iter().flatten().filter_map(Value::as_object).collect()
}

fn differing<'a>(one: &'a Map<String, Value>, other: &'a Map<String, Value>) -> impl Iterator<Item = &'a str> {
    let all = one.keys().chain(other.keys().filter(|key| !one.contains_key(*key)));
    all.filter(|key| one.get(*key) != other.get(*key)).map(String::as_str)
}
