//! Merges a newer sheet into a day that has been worked on, three ways.
//!
//! Only what differs between the older and the newer sheet is taken, value by value. What only the planner changed
//! stays, and where both changed a value the planner chooses.

mod cells;
mod change;
mod completion;
mod earlier;
mod matching;
mod merging;
mod pay;
mod rewriting;
mod values;

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use change::Target;
pub use change::{Change, ChangeKind};
pub use earlier::{carry_over, join_next_day};
use pay::Points;
pub(crate) use rewriting::Rows;
pub(super) use values::Values;
use values::{Entry, Subject, split};

use super::Import;
use super::stored::Stored;
use crate::format::{Origin, ReadDay};
use crate::model::{Day, Schedule, Time, Travel};

/// The keys in which a sheet is believed over a day that came from no sheet. The others are the planner's own.
#[rustfmt::skip]
const BASIC_KEYS: &[&str] = &[
    "name", "location", "duration", "windows", "start_windows", "value", "required", "due", "skills", "load",
    "appointment", "after", "extra", "hours", "start", "end", "profile", "pace", "capacity", "fixed_cost", "breaks",
    "position", "approximate", "precision", "shifts",
];
#[rustfmt::skip]
const FURTHER_KEYS: &[&str] = &[
    "lateness_weight", "banned", "preferred", "outsource_cost", "pin", "skip", "actual", "max_tasks", "max_driving",
    "max_km", "overtime", "off_from", "locked", "cost_per_hour", "contracted", "max_duty", "commute", "cost_per_km",
    "territories", "territory", "deadline", "max_total_duty", "off_until",
];

/// What a newer sheet would change in a day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Update {
    /// Among the tasks.
    pub tasks: Differences,
    /// Among the technicians.
    pub technicians: Differences,
    changes: Vec<Change>,
    is_related: bool,
    newer: ReadDay,
    /// The newer reading, with the ids that its rows have in the day.
    renamed: ReadDay,
    /// Its values, and the older ones of the rows that it sets aside, as the next update is to find them.
    stored: Option<Arc<str>>,
    /// The same, with the costs and the unpaid breaks that the day keeps.
    values: Values,
    points: Option<Points>,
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
        let own = Values::of(day);
        let (older, mut old) = older_sheet(origin, &own);
        let mut renamed = newer.clone();
        let mut set_aside: Vec<_> =
            matching::rename(&mut renamed, &older, day).into_iter().map(|id| (Subject::Task, id)).collect();
        let subject = |is_task| if is_task { Subject::Task } else { Subject::Technician };
        set_aside.extend(newer.origin.set_aside.iter().filter_map(|row| Some((subject(row.is_task), row.id.clone()?))));
        let rows: HashSet<&str> = set_aside.iter().filter(|row| row.0 == Subject::Task).map(|row| &*row.1).collect();
        let visits: Vec<_> = older.cells.keys().filter(|id| rows.contains(matching::row_of(id))).cloned().collect();
        set_aside.extend(visits.into_iter().map(|id| (Subject::Task, id)));
        let (carried, finished) = earlier::recognise(&mut renamed, &older);
        set_aside.extend(carried.into_iter().map(|id| (Subject::Task, id)));
        let mut new = Values::of(&renamed.day);
        keep_positions(&mut new, &renamed.origin, &old, &older);
        set_aside.iter().for_each(|row| carry(row, (&mut new, &mut renamed.origin), (&old, &older)));
        let (stored, mut points) = (new.stored(), Points::of(day, &newer));
        if let Some(points) = &mut points {
            points.keep_costs(&own, &older, &mut old, &mut new);
        }
        if !older.row_keys.says_break_pay && !newer.origin.row_keys.says_break_pay {
            [&mut old, &mut new].into_iter().for_each(|sheet| pay::keep_unpaid_breaks(&own, sheet));
        }

        let comparison = Comparison { old: &old, own: &own, new: &new, begun: begun(day, schedule, now) };
        let changes = comparison.changes(day);
        let is_awaited = origin.is_carried_over() && now.is_none() && newer.day.date() >= day.date();
        let is_related =
            is_awaited || renamed.day.tasks.iter().any(|task| own.entry(Subject::Task, &task.id).is_some());
        let is_related = is_related && !begins_on_another_day(day, &newer.day);
        let (tasks, technicians) = Default::default();
        let mut update = Self { tasks, technicians, changes, is_related, newer, renamed, stored, values: new, points };
        if origin.is_carried_over() {
            update.hold_back(&finished);
        }
        update.summarise();
        update
    }

    /// The reading that it comes from.
    pub fn newer(&self) -> &ReadDay {
        &self.newer
    }

    /// Whether it would change nothing.
    pub fn is_empty(&self) -> bool {
        self.changes.iter().all(|change| change.is_held)
    }

    /// Whether the sheet and the day have a task in common, or the day was carried over and has yet to begin. If not,
    /// the sheet is more likely that of another day. Sheets of several days must also begin on the same date.
    pub fn is_related(&self) -> bool {
        self.is_related
    }

    /// Each change with its old and new value. Where the planner has changed a value too, theirs stays until they choose.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Takes or leaves the change at this position, unless it is held.
    pub fn choose(&mut self, change: usize, is_taken: bool) {
        if let Some(change) = self.changes.get_mut(change).filter(|change| !change.is_held) {
            change.is_taken = is_taken;
            self.summarise();
        }
    }

    fn summarise(&mut self) {
        let taken = || self.changes.iter().filter(|change| change.is_taken).map(|change| &change.target);
        let moved = taken().filter(|it| it.subject == Subject::Site && it.path.as_deref() == Some("position"));
        let moved: HashSet<&str> = moved.map(|target| &*target.id).collect();
        [self.tasks, self.technicians] = [Subject::Task, Subject::Technician].map(|subject| {
            let (mut differences, mut changed) = (Differences::default(), BTreeMap::<&String, HashSet<&str>>::new());
            for Change { target, kind, is_held, is_taken, .. } in
                self.changes.iter().filter(|it| it.target.subject == subject)
            {
                let key = target.path.as_deref().map(|path| split(path).0);
                match kind {
                    ChangeKind::Gone if *is_held => differences.kept.push(target.id.clone()),
                    _ if !is_taken => {}
                    ChangeKind::Gone => differences.gone.push(target.id.clone()),
                    ChangeKind::New => differences.new.push(target.id.clone()),
                    ChangeKind::Value => changed.entry(&target.id).or_default().extend(key),
                }
            }
            for (id, entry) in
                self.values.entries(subject).filter(|(id, _)| !moved.is_empty() && !differences.new.contains(id))
            {
                let has_moved = |key: &&str| {
                    entry.get(*key).and_then(|site| site.as_str()).is_some_and(|site| moved.contains(site))
                };
                ["location", "start", "end"]
                    .into_iter()
                    .filter(has_moved)
                    .for_each(|key| _ = changed.entry(id).or_default().insert(key));
            }
            let in_order = |keys: HashSet<&str>| {
                BASIC_KEYS.iter().chain(FURTHER_KEYS).copied().filter(|key| keys.contains(key)).collect()
            };
            differences.changed = changed.into_iter().map(|(id, keys)| (id.clone(), in_order(keys))).collect();
            differences
        });
    }
}

/// Where several days are planned, times count from the first. So those of another first day cannot be compared.
fn begins_on_another_day(day: &Day, newer: &Day) -> bool {
    let has_shifts = [day, newer].iter().any(|day| day.technicians.iter().any(|who| !who.shifts.is_empty()));
    has_shifts && day.date().zip(newer.date()).is_some_and(|(own, newer)| own != newer)
}

/// The origin of the older sheet, and its values.
fn older_sheet(origin: &Origin, own: &Values) -> (Origin, Values) {
    if let Some(values) = origin.values.as_deref().and_then(Values::from_stored) {
        return (origin.clone(), values);
    }
    // The first release kept the tables but not their values, so they are read again.
    if let Some(read) = Import::stored_in(origin).and_then(|import| import.review().day) {
        return (read.origin, Values::of(&read.day));
    }
    // With no older sheet, the day stands in for it. Of one that cannot be read nothing is known, so nothing is overruled.
    let mut values = own.clone();
    for (&subject, entries) in &mut values.0 {
        let is_basic =
            |path: &String| if subject == Subject::Day { path == "date" } else { BASIC_KEYS.contains(&split(path).0) };
        entries.values_mut().for_each(|entry| entry.retain(|path, _| origin.import.is_none() && is_basic(path)));
    }
    (origin.clone(), values)
}

/// Tasks are spread around their town by how many there are. One that is still in the same town stays where it was.
fn keep_positions(new: &mut Values, newer: &Origin, old: &Values, older: &Origin) {
    for (id, centre) in &newer.row_keys.centres {
        let was = old.entry(Subject::Site, id).filter(|entry| entry.contains_key("approximate"));
        let is_same_town = older.row_keys.centres.get(id).is_none_or(|old| old == centre);
        if let Some(position) = was.filter(|_| is_same_town).and_then(|entry| entry.get("position")) {
            let entry = new.entry_mut(Subject::Site, id);
            entry.insert("position".to_owned(), position.clone());
            // The first release did not say how well a place is known, and that alone is no change.
            entry.retain(|key, _| key != "precision" || was.is_some_and(|was| was.contains_key(key)));
        }
    }
}

/// A row that is set aside says nothing, and a carried task may have none, so the older sheet still speaks for it.
fn carry(
    (subject, id): &(Subject, String),
    (new, newer): (&mut Values, &mut Origin),
    (old, older): (&Values, &Origin),
) {
    let Some(entry) = old.entry(*subject, id).filter(|_| new.entry(*subject, id).is_none()) else { return };
    new.entry_mut(*subject, id).clone_from(entry);
    let site =
        entry.get("location").and_then(|site| site.as_str()).filter(|site| new.entry(Subject::Site, site).is_none());
    if let Some((site, entry)) = site.and_then(|site| Some((site, old.entry(Subject::Site, site)?))) {
        new.entry_mut(Subject::Site, site).clone_from(entry);
    }
    if let Some(cells) = older.cells.get(id).filter(|_| *subject == Subject::Task) {
        let cell =
            |header| older.columns.iter().zip(cells).find(|(own, _)| *own == header).map(|(_, cell)| cell.clone());
        newer.cells.insert(id.clone(), newer.columns.iter().map(|header| cell(header).unwrap_or_default()).collect());
        newer.row_keys.numbered.extend(older.row_keys.numbered.get(id).cloned());
    }
}

/// The tasks that have begun, and the technicians who have begun one.
fn begun<'a>(day: &'a Day, schedule: &Schedule, now: Option<Time>) -> HashSet<(Subject, &'a str)> {
    let visits = schedule.routes.iter().flat_map(|route| route.visits.iter().map(move |visit| (route, visit)));
    let past =
        visits.filter(|(_, visit)| Some(visit.start) < now).map(|(route, visit)| (route.technician, &day[visit.task]));
    let marked = day.tasks.iter().filter_map(|task| Some((task.actual?.technician, task)));
    past.chain(marked)
        .flat_map(|(who, task)| [(Subject::Technician, &*day[who].id), (Subject::Task, &*task.id)])
        .collect()
}

/// The older sheet, the day as the planner has it, and the newer sheet.
struct Comparison<'a> {
    old: &'a Values,
    own: &'a Values,
    new: &'a Values,
    begun: HashSet<(Subject, &'a str)>,
}

impl Comparison<'_> {
    fn changes(&self, day: &Day) -> Vec<Change> {
        let mut changes = Vec::new();
        for subject in [Subject::Day, Subject::Task, Subject::Technician, Subject::Site] {
            for (id, new) in self.new.entries(subject) {
                let (old, target) = (self.old.entry(subject, id), |path| Target { subject, id: id.clone(), path });
                match self.own.entry(subject, id) {
                    _ if old == Some(new) => {}
                    // A site comes with the first row that names it.
                    None if subject == Subject::Site => {}
                    None => changes.push(self.change(target(None), old.is_some())),
                    Some(own) => {
                        let paths = differing(old, new)
                            .filter(|&path| own.get(path) != new.get(path) && is_said(path, new, day));
                        let is_disputed = |path| own.get(path) != old.and_then(|old| old.get(path));
                        changes.extend(paths.map(|path| self.change(target(Some(path.clone())), is_disputed(path))));
                    }
                }
            }
            for (id, old) in self
                .old
                .entries(subject)
                .filter(|(id, _)| subject != Subject::Site && self.new.entry(subject, id).is_none())
            {
                let Some(own) = self.own.entry(subject, id) else { continue };
                let change = self.change(Target { subject, id: id.clone(), path: None }, own != old);
                // Work that is no longer wanted must not be sent out because it was once pinned.
                changes.push(Change {
                    is_taken: !change.is_held,
                    own: change.own.as_ref().map(|_| "edited".to_owned()),
                    ..change
                });
            }
        }
        changes
    }

    fn change(&self, target: Target, is_disputed: bool) -> Change {
        // Someone who has begun work cannot go, but their hours may still change.
        let is_held = self.begun.contains(&(target.subject, &*target.id))
            && (target.subject == Subject::Task || target.path.is_none());
        Change {
            subject: target.label([self.own, self.new]),
            kind: match (&target.path, self.new.entry(target.subject, &target.id)) {
                (Some(_), _) => ChangeKind::Value,
                (None, Some(_)) => ChangeKind::New,
                (None, None) => ChangeKind::Gone,
            },
            what: target.what([self.own, self.new]),
            old: target.in_words(self.old),
            new: target.in_words(self.new),
            own: (is_disputed && !is_held).then(|| target.in_words(self.own)),
            is_held,
            is_taken: !is_disputed && !is_held,
            target,
        }
    }
}

fn differing<'a>(old: Option<&'a Entry>, new: &'a Entry) -> impl Iterator<Item = &'a String> {
    let dropped = old.into_iter().flat_map(Entry::keys).filter(|path| !new.contains_key(*path));
    new.keys().filter(move |path| old.and_then(|old| old.get(*path)) != new.get(*path)).chain(dropped)
}

/// A sheet with no date says nothing of the date, and its speeds say nothing of travel that is measured on roads.
fn is_said(path: &str, new: &Entry, day: &Day) -> bool {
    match split(path) {
        ("date", None) => new.contains_key(path),
        ("travel", Some(name)) => {
            day.profiles.iter().any(|it| it.name == name && matches!(it.travel, Travel::Estimate { .. }))
        }
        _ => true,
    }
}
