//! Brings a newer sheet into a day that has been worked on.
//!
//! Only what differs from the older sheet is taken, so pins, bookings and other edits stay.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::{Map, Value, json};

use crate::format::origin::Digests;
use crate::format::{InputErrors, List, Origin, Patch, ReadDay, write};
use crate::model::{Day, LocationIndex, Schedule, Task, TaskIndex, Technician, Time, Travel};

#[rustfmt::skip]
const TASK_KEYS: &[&str] = &[
    "name", "location", "duration", "windows", "start_windows", "value", "required", "due", "skills", "load",
    "appointment", "after", "extra",
];
const TECHNICIAN_KEYS: &[&str] =
    &["name", "hours", "start", "end", "skills", "profile", "pace", "capacity", "fixed_cost", "breaks", "extra"];
/// The letters in the digest of one key.
const DIGEST: usize = 8;

/// What a newer sheet would change in a day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Update {
    /// Among the tasks.
    pub tasks: Differences,
    /// Among the technicians.
    pub technicians: Differences,
    newer: ReadDay,
}

/// Ids, by what becomes of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differences {
    /// Those that the day lacks.
    pub new: Vec<String>,
    /// Those whose rows have changed, each with the keys of the day file that have.
    pub changed: Vec<(String, Vec<&'static str>)>,
    /// Those that the sheet no longer has.
    pub gone: Vec<String>,
    /// Those that it no longer has, but that stay because their work has begun.
    pub kept: Vec<String>,
}

impl Update {
    /// Compares a `newer` reading with the `origin` of a day, whose `schedule` is fact up to `now`.
    pub fn new(day: &Day, origin: &Origin, schedule: &Schedule, now: Option<Time>, newer: ReadDay) -> Self {
        let visits = schedule.routes.iter().flat_map(|route| route.visits.iter().map(move |visit| (route, visit)));
        let past = visits
            .filter(|(_, visit)| Some(visit.start) < now)
            .map(|(route, visit)| (route.technician, &day[visit.task]));
        let marked = day.tasks.iter().filter_map(|task| Some((task.actual?.technician, task)));
        let (at_work, begun): (HashSet<&str>, HashSet<&str>) =
            past.chain(marked).map(|(who, task)| (&*day[who].id, &*task.id)).unzip();

        let (current, after) = (digests(day), &newer.origin.digests);
        // A day that came from no sheet is compared as it stands.
        let before = if origin.digests == Digests::default() { &current } else { &origin.digests };
        let mut tasks = compare([&before.tasks, &current.tasks, &after.tasks], TASK_KEYS, &begun);
        let mut technicians =
            compare([&before.technicians, &current.technicians, &after.technicians], TECHNICIAN_KEYS, &at_work);
        // What has begun stays as it was, and a row that cannot be read says nothing.
        tasks.changed.retain(|(id, _)| !begun.contains(&**id));
        for row in &newer.origin.set_aside {
            let gone = if row.is_task { &mut tasks.gone } else { &mut technicians.gone };
            gone.retain(|id| Some(id) != row.id.as_ref());
        }
        Self { tasks, technicians, newer }
    }

    /// The reading that it comes from.
    pub fn newer(&self) -> &ReadDay {
        &self.newer
    }

    /// Whether it would change nothing.
    pub fn is_empty(&self) -> bool {
        [&self.tasks, &self.technicians]
            .iter()
            .all(|it| it.new.is_empty() && it.changed.is_empty() && it.gone.is_empty())
    }

    /// The day with the changes made, for [`Edit::Replace`](crate::Edit::Replace), and its origin from now on.
    ///
    /// # Errors
    ///
    /// Gives all that would be wrong with the day, such as a shift that no longer holds its break.
    pub fn apply(&self, day: &Day) -> Result<ReadDay, InputErrors> {
        let (newer, mut patch) = (&self.newer.day, Patch::new(day));
        let places: HashMap<&str, usize> = newer.locations.iter().map(|place| &*place.id).zip(0..).collect();
        let mut wanted_places = Vec::new();
        let mut take = |patch: &mut Patch, list, id: &str, mut keys: Map<String, Value>, changed: &[&str]| {
            let keys: Map<String, Value> =
                changed.iter().map(|&key| (key.to_owned(), keys.remove(key).into())).collect();
            let named = ["location", "start", "end"].into_iter().filter_map(|key| places.get(keys.get(key)?.as_str()?));
            wanted_places.extend(named.copied());
            patch.set(list, id, &keys.into_iter().filter(|(key, _)| key != "after").collect())
        };
        let (crew, tasks) = (self.technicians.taken(TECHNICIAN_KEYS), self.tasks.taken(TASK_KEYS));
        for (who, changed) in newer.technicians.iter().filter_map(|who| Some((who, crew.get(&*who.id)?))) {
            take(&mut patch, List::Technicians, &who.id, write::technician(newer, who).0, changed)?;
        }
        for (task, changed) in newer.tasks.iter().filter_map(|task| Some((task, tasks.get(&*task.id)?))) {
            take(&mut patch, List::Tasks, &task.id, write::task(newer, task).0, changed)?;
        }
        wanted_places.sort_unstable();
        wanted_places.dedup();
        for place in wanted_places.into_iter().map(|position| &newer.locations[position]) {
            let mut keys = write::location(place).0;
            keys.entry("approximate").or_insert(Value::Null);
            patch.set(List::Locations, &place.id, &keys.into())?;
        }
        patch.merge(&self.day_keys(day, &tasks))?;
        self.tasks.gone.iter().try_for_each(|id| patch.remove_task(id))?;
        self.technicians.gone.iter().try_for_each(|id| patch.remove_technician(id))?;
        let ReadDay { day, warnings, .. } = patch.finish()?;
        let warnings = self
            .newer
            .warnings
            .iter()
            .cloned()
            .chain(warnings.into_iter().filter(|it| !self.newer.warnings.contains(it)));
        Ok(ReadDay { day, warnings: warnings.collect(), origin: self.newer.origin.clone() })
    }

    /// The date, the profiles that the day lacks, and the links with those of the `taken` tasks renewed.
    fn day_keys(&self, day: &Day, taken: &HashMap<&str, &[&str]>) -> Value {
        let newer = &self.newer.day;
        let is_renewed = |task: &Task| taken.get(&*task.id).is_some_and(|keys| keys.contains(&"after"));
        let present: HashSet<&str> = day.tasks.iter().map(|task| &*task.id).chain(taken.keys().copied()).collect();
        let kept = day.precedences.iter().filter(|link| !is_renewed(&day[link.then])).map(|link| (day, link));
        let renewed = newer
            .precedences
            .iter()
            .filter(|link| is_renewed(&newer[link.then]) && present.contains(&*newer[link.first].id));
        let links = kept.chain(renewed.map(|link| (newer, link))).map(|(day, link)| write::precedence(day, link).0);
        let lacking = newer.profiles.iter().filter(|profile| day.profiles.iter().all(|own| own.name != profile.name));
        let estimates = lacking.filter(|profile| matches!(profile.travel, Travel::Estimate { .. }));
        let travel: Map<String, Value> = estimates.map(|profile| (profile.name.clone(), json!({}))).collect();
        json!({"date": newer.date().or(day.date()), "travel": travel, "precedences": links.collect::<Vec<_>>()})
    }
}

impl Differences {
    /// The keys to take from the newer sheet, for each id.
    fn taken<'a>(&'a self, all: &'a [&'a str]) -> HashMap<&'a str, &'a [&'a str]> {
        self.new.iter().map(|id| (&**id, all)).chain(self.changed.iter().map(|(id, keys)| (&**id, &keys[..]))).collect()
    }
}

/// What the planner has removed comes back only if its row has changed, and what they have added stays.
fn compare(
    [before, current, after]: [&BTreeMap<String, String>; 3],
    keys: &[&'static str],
    begun: &HashSet<&str>,
) -> Differences {
    let mut differences = Differences::default();
    for (id, digest) in after.iter().filter(|&(id, digest)| before.get(id) != Some(digest)) {
        let Some(present) = current.get(id) else {
            differences.new.push(id.clone());
            continue;
        };
        let differs = |other: &str, key: usize| {
            other.get(key * DIGEST..(key + 1) * DIGEST) != digest.get(key * DIGEST..(key + 1) * DIGEST)
        };
        let changed =
            (0..keys.len()).filter(|&key| differs(before.get(id).unwrap_or(present), key) && differs(present, key));
        let changed: Vec<&str> = changed.map(|key| keys[key]).collect();
        differences.changed.extend((!changed.is_empty()).then(|| (id.clone(), changed)));
    }
    let gone = before.keys().filter(|id| current.contains_key(*id) && !after.contains_key(*id)).cloned();
    (differences.kept, differences.gone) = gone.partition(|id| begun.contains(&**id));
    differences
}

pub(super) fn digests(day: &Day) -> Digests {
    let mut after = HashMap::<TaskIndex, Vec<&str>>::new();
    day.precedences.iter().for_each(|link| after.entry(link.then).or_default().push(&day[link.first].id));
    let place =
        |place: Option<LocationIndex>| json!(place.map(|place| format!("{} {:?}", day[place].id, day[place].position)));
    let of_task = |(position, task): (usize, &Task)| {
        let mut keys = write::task(day, task).0;
        keys.insert("location".to_owned(), place(Some(task.location)));
        keys.insert("after".to_owned(), json!(after.get(&TaskIndex(position))));
        (task.id.clone(), digest(&keys, TASK_KEYS))
    };
    let of_technician = |who: &Technician| {
        let mut keys = write::technician(day, who).0;
        keys.extend([("start".to_owned(), place(who.start)), ("end".to_owned(), place(who.end))]);
        (who.id.clone(), digest(&keys, TECHNICIAN_KEYS))
    };
    Digests {
        tasks: day.tasks.iter().enumerate().map(of_task).collect(),
        technicians: day.technicians.iter().map(of_technician).collect(),
    }
}

/// The checksums of the keys' values, one after another.
fn digest(values: &Map<String, Value>, keys: &[&str]) -> String {
    let checksum = |key: &&str| {
        let mut value = values.get(*key).cloned().unwrap_or_default();
        value.sort_all_objects();
        let mut checksum = flate2::Crc::new();
        checksum.update(value.to_string().as_bytes());
        format!("{:0DIGEST$x}", checksum.sum())
    };
    keys.iter().map(checksum).collect()
}
