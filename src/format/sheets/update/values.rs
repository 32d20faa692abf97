//! A day as the single values that a merge takes or leaves.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::format::profiles::{DETOUR, SPEED_KMH};
use crate::format::sheets::stored::{Migration, Stored};
use crate::format::sheets::value::Clock;
use crate::format::write;
use crate::model::{Day, TaskIndex, Time, Travel, Weights};

/// Each entry under these keys is a value of its own.
const DIVIDED: [&str; 5] = ["extra", "skills", "preferred", "appointment", "pin"];
/// The shifts of each day are a value of their own.
pub(super) const SHIFTS: &str = "shifts";
pub(super) const COORDINATES: [&str; 4] = ["lat", "lon", "x", "y"];

/// The values of one task, technician or site, by the day file's key, or by `key/part` where that is divided.
pub(super) type Entry = Map<String, Value>;

/// What values belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Subject {
    /// It has one entry, with no id.
    Day,
    Task,
    Technician,
    Site,
}

/// The entries of each subject, by id. Defaults are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::format::sheets) struct Values(pub(super) BTreeMap<Subject, BTreeMap<String, Entry>>);

impl Stored for Values {
    const MIGRATIONS: &[Migration] = &[];
}

impl Values {
    pub(in crate::format::sheets) fn of(day: &Day) -> Self {
        let mut tasks: Vec<Entry> = day.tasks.iter().map(|task| divided(write::task(day, task).0)).collect();
        for link in &day.precedences {
            let mut gaps = write::precedence(day, link).0;
            gaps.retain(|key, _| key.ends_with("gap"));
            let links = tasks[link.then.0].entry(format!("after/{}", day[link.first].id)).or_insert(json!([]));
            links.as_array_mut().into_iter().for_each(|links| links.push(gaps.clone().into()));
        }
        let sites = day.locations.iter().map(|place| {
            let (position, rest): (Entry, Entry) =
                write::location(place).0.into_iter().partition(|(key, _)| COORDINATES.contains(&&**key));
            (place.id.clone(), divided(rest.into_iter().chain([("position".to_owned(), position.into())]).collect()))
        });
        let crew = day.technicians.iter().map(|who| (who.id.clone(), divided(write::technician(day, who).0)));
        Self(BTreeMap::from([
            (Subject::Day, BTreeMap::from([(String::new(), of_whole_day(day))])),
            (Subject::Task, day.tasks.iter().map(|task| task.id.clone()).zip(tasks).collect()),
            (Subject::Technician, crew.collect()),
            (Subject::Site, sites.collect()),
        ]))
    }

    pub(in crate::format::sheets) fn stored(&self) -> Option<Arc<str>> {
        self.to_stored().map(Arc::from)
    }

    pub(super) fn entries(&self, subject: Subject) -> impl Iterator<Item = (&String, &Entry)> {
        self.0.get(&subject).into_iter().flatten()
    }

    pub(super) fn entry(&self, subject: Subject, id: &str) -> Option<&Entry> {
        self.0.get(&subject)?.get(id)
    }

    /// Whether its times count from the first of several days.
    pub(super) fn is_in_shifts(&self) -> bool {
        self.entries(Subject::Technician).any(|(_, who)| who.contains_key(SHIFTS))
    }

    /// The date of one of its days, or else its number.
    pub(super) fn day_name(&self, day: i64) -> String {
        let first = self.entry(Subject::Day, "").and_then(|day| day.get("date")?.as_str()?.parse::<NaiveDate>().ok());
        let date = first.and_then(|first| first.checked_add_signed(TimeDelta::try_days(day)?));
        date.map_or_else(|| format!("day {day}"), |date| date.to_string())
    }

    /// A day file's time as its day and the time on the clock. As an `end`, midnight belongs to the day before.
    pub(super) fn day_and_clock(&self, time: &str, is_end: bool) -> Option<(String, Time)> {
        let time = Clock::read(time).filter(|_| time.contains(':'))?.time;
        let day = Time(time.0 - i64::from(is_end)).day();
        Some((self.day_name(day.into()), Time(time.0 - Time::midnight(day).0)))
    }

    /// The same as text. A period within one day names that once.
    pub(super) fn dated(&self, time: &str, end: Option<&str>) -> Option<String> {
        let (day, time) = self.day_and_clock(time, false)?;
        Some(match end.and_then(|end| self.day_and_clock(end, true)) {
            None => format!("{day} {time}"),
            Some((last, end)) if last == day => format!("{day} {time}-{end}"),
            Some((last, end)) => format!("{day} {time} to {last} {end}"),
        })
    }

    pub(super) fn entry_mut(&mut self, subject: Subject, id: &str) -> &mut Entry {
        self.0.entry(subject).or_default().entry(id.to_owned()).or_default()
    }
}

/// The day file's key in a path, and the part of it.
pub(super) fn split(path: &str) -> (&str, Option<&str>) {
    path.split_once('/').map_or((path, None), |(key, part)| (key, Some(part)))
}

fn divided(keys: Map<String, Value>) -> Entry {
    let mut entry = Entry::new();
    for (key, value) in keys.into_iter().filter(|(key, _)| key != "id") {
        match value {
            Value::Object(parts) if DIVIDED.contains(&&*key) => {
                entry.extend(parts.into_iter().map(|(part, value)| (format!("{key}/{part}"), value)));
            }
            Value::Array(ids) if key == "banned" => {
                entry.extend(ids.iter().filter_map(Value::as_str).map(|id| (format!("{key}/{id}"), true.into())));
            }
            // The empty list stays, to say that they work in shifts.
            Value::Array(shifts) if key == SHIFTS => {
                entry.insert(key, json!([]));
                for mut shift in shifts {
                    let day = shift.as_object_mut().and_then(|keys| keys.shift_remove("day")).unwrap_or_default();
                    let of_day = entry.entry(format!("{SHIFTS}/{day}")).or_insert(json!([]));
                    of_day.as_array_mut().into_iter().for_each(|of_day| of_day.push(shift.clone()));
                }
            }
            value => _ = entry.insert(key, value),
        }
    }
    entry
}

/// What a day file has under a key.
pub(super) fn joined(entry: &Entry, key: &str) -> Value {
    let parts =
        entry.iter().filter_map(|(path, value)| Some((path.strip_prefix(key)?.strip_prefix('/')?, value.clone())));
    match parts.collect::<Vec<_>>() {
        parts if parts.is_empty() => entry.get(key).cloned().unwrap_or_default(),
        parts if key == "banned" => parts.into_iter().map(|(id, _)| id).collect(),
        mut parts if key == SHIFTS => {
            parts.sort_by_key(|(day, _)| day.parse::<u32>().ok());
            let dated = |(day, shifts): &(&str, Value)| {
                let day = ("day".to_owned(), Value::from(day.parse::<u32>().ok()));
                let shifts = shifts.as_array().into_iter().flatten().filter_map(Value::as_object);
                shifts.map(|keys| [day.clone()].into_iter().chain(keys.clone()).collect()).collect::<Vec<Value>>()
            };
            parts.iter().flat_map(dated).collect()
        }
        parts => parts.into_iter().collect(),
    }
}

/// The ids of a list of linked tasks, in an order that does not depend on the list's.
pub(super) fn group(day: &Day, tasks: &[TaskIndex]) -> Value {
    let mut ids: Vec<&str> = tasks.iter().map(|&task| &*day[task].id).collect();
    ids.sort_unstable();
    ids.into()
}

fn of_whole_day(day: &Day) -> Entry {
    let named = [
        ("name", day.name().map(Value::from)),
        ("date", day.date().map(Value::from)),
        ("extra", day.extra.clone()),
        ("currency", day.currency.map(|currency| currency.code().into())),
    ];
    let mut entry: Entry = named.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
    let usual = write::weights(Weights::default());
    let weights = write::weights(day.weights).0.into_iter().filter(|(name, weight)| usual.0[name] != *weight);
    entry.extend(weights.map(|(name, weight)| (format!("weights/{name}"), weight)));
    for profile in &day.profiles {
        if let Travel::Estimate { speed_kmh, detour } = profile.travel
            && (speed_kmh, detour) != (SPEED_KMH, DETOUR)
        {
            entry.insert(format!("travel/{}", profile.name), json!({"speed_kmh": speed_kmh, "detour": detour}));
        }
    }
    for (key, groups) in [("same_technician", &day.same_technician), ("together", &day.together)] {
        entry.extend(groups.iter().map(|tasks| group(day, tasks)).map(|ids| (format!("{key}/{ids}"), ids)));
    }
    for list in &day.continuity {
        let mut keys = write::continuity(day, list).0;
        keys.shift_remove("tasks");
        entry.insert(format!("continuity/{}", group(day, &list.tasks)), keys.into());
    }
    entry
}
