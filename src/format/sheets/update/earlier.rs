//! A day that was rolled from the one before: its carried tasks outlast any sheet, and finished ones do not come back.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::cells::Version;
use super::change::Target;
use super::matching::{first_of_row, rename_everywhere};
use super::values::{Entry, SHIFTS, Subject, Values, split};
use super::{Change, ChangeKind, FURTHER_KEYS, Update, begins_on_another_day, older_sheet};
use crate::format::origin::EarlierTask;
use crate::format::sheets::Import;
use crate::format::sheets::value::folded;
use crate::format::{InputErrors, Origin, ReadDay};
use crate::model::{Day, Position, Schedule};

/// Ids below this may be numbers that start again in each day's sheet.
const SERIAL_NUMBERS: u32 = 1000;

/// The `next` day, which was [rolled](Day::rolled) from `today`, with an origin by which sheets can join it.
pub fn carry_over(today: &Day, origin: &Origin, next: Day) -> ReadDay {
    let own = Version::new(Values::of(today));
    let (mut older, old) = older_sheet(origin, &Values::of(today));
    let carried: HashSet<&String> = next.tasks.iter().map(|task| &task.id).collect();
    let tasks = today.tasks.iter().filter(|task| !today.is_absence(task)).map(|task| &task.id);
    let sheet = Version::new(old.clone());
    let earlier = tasks.chain(older.cells.keys()).filter_map(|id| {
        let known = |version| Some(described(version, Version::task(version, id)?));
        Some((id.clone(), EarlierTask { is_carried: carried.contains(id), ..known(&sheet).or_else(|| known(&own))? }))
    });
    older.row_keys.earlier = earlier.collect();
    older.row_keys.is_carried_over = true;
    older.own_plan.clear();
    // Without sheets, the next day as it begins stands in for them.
    let old = match older.import {
        Some(_) if today.has_several_days() => a_day_nearer(old, Values::of(today), &Values::of(&next)),
        Some(_) => old,
        None => older_sheet(&Origin::default(), &Values::of(&next)).1,
    };
    older.values = as_of_next_day(old, &next, &carried).stored();
    ReadDay { day: next, warnings: Vec::new(), origin: older }
}

/// The older sheet of several days, once the first is dropped. What the planner has not changed is as it was rolled.
fn a_day_nearer(mut old: Values, mut today: Values, next: &Values) -> Values {
    let nearer = |(path, value): (String, Value)| match split(&path) {
        (SHIFTS, Some(day)) => Some((format!("{SHIFTS}/{}", day.parse::<u32>().ok()?.checked_sub(1)?), value)),
        _ => Some((path, value)),
    };
    for who in [&mut old, &mut today]
        .into_iter()
        .filter_map(|it| it.0.get_mut(&Subject::Technician))
        .flat_map(|crew| crew.values_mut())
    {
        *who = std::mem::take(who).into_iter().filter_map(nearer).collect();
    }
    for subject in [Subject::Task, Subject::Technician] {
        for (id, old) in old.0.get_mut(&subject).into_iter().flatten() {
            let Some((today, next)) = today.entry(subject, id).zip(next.entry(subject, id)) else { continue };
            old.retain(|path, value| {
                today.get(path) != Some(value) || next.get(path).map(|rolled| value.clone_from(rolled)).is_some()
            });
        }
    }
    old
}

/// The older sheet, less all that a sheet of the next day cannot be expected to say again.
fn as_of_next_day(mut old: Values, next: &Day, carried: &HashSet<&String>) -> Values {
    old.0.entry(Subject::Task).or_default().retain(|id, _| carried.contains(id));
    let whole = old.entry_mut(Subject::Day, "");
    whole.retain(|path, _| !["date", "together", "same_technician", "continuity"].contains(&split(path).0));
    whole.extend(next.date().map(|date| ("date".to_owned(), date.into())));
    // Someone whom the planner made absent has the sheet's hours again.
    for who in next.technicians.iter().filter(|who| who.hours.is_empty() && who.shifts.is_empty()) {
        if old.entry(Subject::Technician, &who.id).is_some() {
            old.entry_mut(Subject::Technician, &who.id).insert("hours".to_owned(), json!([]));
        }
    }
    old
}

/// A day that was [carried over](carry_over), joined by a reading of its own sheets, where there is nobody to ask.
/// They give the crew's hours. If the day came from no sheet, they also give each value that they have for a task, a
/// technician or a site. Its warnings name each value that is not taken, each row that is left out as done, and each
/// task that they cancel.
///
/// # Errors
///
/// Gives all that would be wrong with the day.
pub fn join_next_day(carried: &ReadDay, sheets: ReadDay) -> Result<ReadDay, InputErrors> {
    if begins_on_another_day(&carried.day, &sheets.day) {
        let [own, other] = [&carried.day, &sheets.day].map(|day| day.date().unwrap_or_default());
        return Err(InputErrors::one(format!(
            "the sheets are read from {other}, but the days that are carried over begin on {own}. Read them from that date."
        )));
    }
    let mut update = Update::new(&carried.day, &carried.origin, &Schedule::default(), None, sheets);
    let has_older_sheet = carried.origin.import.is_some();
    let mut warnings = if has_older_sheet { Vec::new() } else { kept_for_blanks(&carried.day, &update.values) };
    for change in &mut update.changes {
        match (change.target.subject, change.kind, change.target.path.as_deref()) {
            (Subject::Technician, _, Some("hours")) => change.is_taken = true,
            (subject, ChangeKind::Value, _) if !change.is_taken && !change.is_held => {
                change.is_taken = !has_older_sheet && subject != Subject::Day;
                if let Some(own) = change.own.as_ref().filter(|_| !change.is_taken) {
                    let Change { subject, what, new, .. } = &*change;
                    warnings.push(format!("{subject}: {what} stays {own}, although the sheets give {new}."));
                }
            }
            (Subject::Task, ChangeKind::New, _) if !change.is_taken => {
                warnings.push(format!("{} was finished the day before, so its row is skipped.", change.subject));
            }
            (Subject::Task, ChangeKind::Gone, _) => {
                warnings
                    .push(format!("{} is done or cancelled in the sheet, and is not carried over.", change.subject));
            }
            _ => {}
        }
    }
    update.summarise();
    let mut joined = update.apply(&carried.day)?;
    joined.warnings.retain(|warning| !carried.origin.warnings.contains(warning));
    joined.warnings.extend(warnings);
    Ok(joined)
}

/// A blank among the crew's rates and limits may be an oversight or mean that there is none, so the day's value stays.
fn kept_for_blanks(day: &Day, new: &Values) -> Vec<String> {
    let (own, subject) = (Values::of(day), Subject::Technician);
    let filled = FURTHER_KEYS.iter().filter(|&&key| new.entries(subject).any(|(_, entry)| entry.contains_key(key)));
    let blanks = filled.flat_map(|&key| {
        let blanks = new.entries(subject).filter(move |(_, entry)| !entry.contains_key(key));
        blanks.map(move |(id, _)| Target { subject, id: id.clone(), path: Some(key.to_owned()) })
    });
    let warning = |target: Target| {
        let (who, what) = (target.label([&own, new]), target.what([&own, new]));
        format!("{who}: {what} stays {}, since the sheets give none.", target.in_words(&own))
    };
    blanks.filter(|target| target.value(&own).is_some()).map(warning).collect()
}

fn described(version: &Version, task: &Entry) -> EarlierTask {
    let site = version.place(task);
    let place = match site.position.filter(|_| !site.approximate) {
        Some(Position::Earth { lat: one, lon: other } | Position::Plane { x: one, y: other }) => {
            format!("{one:.4},{other:.4}")
        }
        None => folded(site.name.as_ref().unwrap_or(&site.id)),
    };
    EarlierTask { name: task.get("name").and_then(|name| name.as_str()).map(folded), place, is_carried: false }
}

/// Whether a row is the task of the day before that had its id.
fn is_same(id: &str, earlier: &EarlierTask, row: &EarlierTask) -> bool {
    let is_serial = first_of_row(id).0.parse().is_ok_and(|number: u32| number < SERIAL_NUMBERS);
    !is_serial
        || earlier.name.as_ref().zip(row.name.as_ref()).map_or(earlier.place == row.place, |(old, new)| old == new)
}

/// Gives a row without an id that of the earlier task which it repeats, and a row that only shares a carried task's
/// number an id of its own. Returns the carried tasks that the `newer` reading does not close, and its finished rows.
pub(super) fn recognise(newer: &mut ReadDay, older: &Origin) -> (Vec<String>, HashSet<String>) {
    let earlier = &older.row_keys.earlier;
    if !older.is_carried_over() {
        return Default::default();
    }
    let version = Version::new(Values::of(&newer.day));
    let rows = newer.day.tasks.iter().map(|task| version.task(&task.id).map(|it| described(&version, it)));
    let rows: Vec<EarlierTask> = rows.map(Option::unwrap_or_default).collect();
    let is_unmatched = |id: &String| first_of_row(id).1.is_empty() && !older.cells.contains_key(id);
    let unlisted = earlier.iter().filter(|(id, _)| is_unmatched(id) && !newer.origin.cells.contains_key(*id));
    let mut unlisted: HashMap<_, _> = unlisted.map(|(id, task)| ((&task.name, &task.place), id)).collect();
    let numbered =
        newer.day.tasks.iter().zip(&rows).filter(|(task, _)| newer.origin.row_keys.numbered.contains(&task.id));
    let repeats = numbered
        .filter(|(task, _)| is_unmatched(&task.id))
        .filter_map(|(task, row)| Some((task.id.clone(), unlisted.remove(&(&row.name, &row.place))?.clone())));
    let repeats = repeats.collect();
    rename_everywhere(newer, &repeats);

    let (origin, mut finished) = (&mut newer.origin, HashSet::new());
    let dates: Vec<usize> =
        (0..origin.columns.len()).filter(|&at| origin.row_keys.date.contains(&origin.columns[at])).collect();
    for (task, row) in newer.day.tasks.iter_mut().zip(&rows) {
        let Some((old, cells)) = earlier.get(&task.id).zip(origin.cells.get(&task.id)) else { continue };
        let is_same = origin.row_keys.numbered.contains(&task.id) || is_same(&task.id, old, row);
        let is_dated = dates.iter().any(|&at| cells.get(at).is_some_and(|cell| !cell.is_empty()));
        if !old.is_carried && is_same && !is_dated {
            finished.insert(task.id.clone());
        } else if old.is_carried && !is_same {
            let cells = origin.cells.remove(&task.id).unwrap_or_default();
            let visit = origin.own_plan.iter_mut().find(|visit| visit.task == task.id);
            while earlier.contains_key(&task.id) || origin.cells.contains_key(&task.id) {
                task.id.push('+');
            }
            visit.into_iter().for_each(|visit| visit.task.clone_from(&task.id));
            origin.cells.insert(task.id.clone(), cells);
        }
    }
    (origin.row_keys.is_carried_over, origin.row_keys.earlier) = (true, earlier.clone());
    let is_open =
        |id: &String| !origin.row_keys.closed.contains(first_of_row(id).0) && !origin.row_keys.closed.contains(id);
    (earlier.iter().filter(|(id, task)| task.is_carried && is_open(id)).map(|(id, _)| id.clone()).collect(), finished)
}

impl Update {
    /// The `finished` rows wait for the planner's word. A crew that is made up for a sheet has only the skills of that
    /// sheet's tasks, and a sheet with no crew for the day says nothing of it, so neither takes anything away.
    pub(super) fn hold_back(&mut self, finished: &HashSet<String>) {
        let is_made_up = Import::stored_in(&self.newer.origin).is_some_and(|import| import.crew.is_some());
        for change in &mut self.changes {
            if change.target.subject == Subject::Task
                && change.kind == ChangeKind::New
                && finished.contains(&change.target.id)
            {
                (change.is_taken, change.own) = (false, Some("finished the day before".to_owned()));
            }
        }
        let has_crew = !self.newer.day.technicians.is_empty();
        self.changes.retain(|change| {
            let is_skill = change.target.path.as_deref().is_some_and(|path| split(path).0 == "skills");
            let is_loss = is_made_up && is_skill && change.target.value(&self.values).is_none();
            change.target.subject != Subject::Technician || has_crew && !is_loss
        });
    }
}
