//! Reads which tasks wait for others, share a technician or start together, from columns and from tables of links.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::field::Field;
use super::layout::{Layout, records};
use super::record::Record;
use super::register::Found;
use super::tasks::Work;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::Cues;
use crate::format::sheets::value::folded;
use crate::format::sheets::value::words::YES_OR_NO;
use crate::format::{limits, loops};
use crate::model::{self, Precedence, TaskIndex};

#[derive(Default)]
pub(super) struct Links {
    pub(super) precedences: Vec<Precedence>,
    pub(super) same_technician: Vec<Vec<TaskIndex>>,
    pub(super) together: Vec<Vec<TaskIndex>>,
}

/// What a row of a table of links says of its first task and the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relation {
    Before,
    After,
    SameTechnician,
    Together,
}

struct Reader<'w, 'a> {
    work: &'w Work<'a>,
    /// Each with the cell that gave it.
    precedences: Vec<(Precedence, Field<'a>)>,
    /// What goes for two tasks goes for all that either is paired with.
    pairs: BTreeMap<Relation, Vec<(usize, usize)>>,
    /// The lists of a table of links, in the order of their first rows.
    groups: Vec<(Relation, Vec<TaskIndex>)>,
    group_of: BTreeMap<(Relation, String), usize>,
}

pub(super) fn read<'a>(layouts: &'a [Layout<'a>], work: &Work<'a>) -> Links {
    let (precedences, pairs, groups, group_of) = Default::default();
    let mut reader = Reader { work, precedences, pairs, groups, group_of };
    work.firsts().for_each(|task| reader.read_order(task));
    reader.read_sharing(SameTechnician, Relation::SameTechnician);
    reader.read_sharing(TogetherWith, Relation::Together);
    records(layouts, Kind::Links).for_each(|record| _ = reader.read_link(record));
    reader.link_visits();
    let visits = work.together.iter().flat_map(|tasks| tasks.iter().map(|task| (tasks[0].0, task.0)));
    reader.pairs.entry(Relation::Together).or_default().extend(visits);

    let (precedences, fields): (Vec<Precedence>, Vec<Field>) = reader.precedences.iter().copied().unzip();
    for found in loops::impossible(&work.list, &precedences) {
        let first = &work.list[precedences[found[0]].first.0].id;
        fields[found[0]]
            .refuse::<()>(format_args!("makes a loop: {first:?} itself waits for this task. Remove one link."));
    }
    Links {
        precedences,
        same_technician: reader.lists(Relation::SameTechnician),
        together: reader.lists(Relation::Together),
    }
}

impl<'a> Reader<'_, 'a> {
    /// The tasks of the day that a cell names. `waits` says that this row cannot do without them.
    fn tasks(&self, field: Field, waits: bool) -> Vec<usize> {
        let position = |id: &str| {
            match self.work.ids.follow(field, id)? {
                Found::At(position) => return Some(position),
                Found::Done if waits => {}
                _ if !waits => field.warn("names a task that is not in the day, so the link does not hold."),
                Found::Cancelled | Found::Done => {
                    field.warn("names a task that is cancelled, so this one does not wait for it.")
                }
                Found::EarlierDay => field.warn("names a task of an earlier day, which is taken to be done."),
                Found::LaterDay => {
                    field.refuse(format_args!("has {id:?}, which is for a later day. Move one of the two."))?
                }
                Found::SetAside => field.refuse(format_args!("has {id:?}, whose row is set aside."))?,
            }
            None
        };
        let mut seen = HashSet::new();
        self.work.ids.listed(field.text()).into_iter().filter_map(position).filter(|&task| seen.insert(task)).collect()
    }

    fn read_order(&mut self, task: usize) {
        let record = self.work.records[task];
        if let Some(field) = record.field(After) {
            self.order(&self.tasks(field, true), &[task], field);
        }
        if let Some(field) = record.field(Before) {
            self.order(&[task], &self.tasks(field, false), field);
        }
        let own_gap = [MinGap, MaxGap]
            .into_iter()
            .find_map(|it| record.field(it).filter(|it| !record.layout.is_added(it.column)));
        if let Some(gap) =
            own_gap.filter(|gap| gap.text() != "0" && record.text(After).or(record.text(Before)).is_none())
        {
            gap.warn_among("idle", "is a gap, but the row names no other task, so it is not used.");
        }
    }

    /// The gaps are those in the row of the `field`.
    fn order(&mut self, firsts: &[usize], thens: &[usize], field: Field<'a>) {
        let [least, most] = [MinGap, MaxGap].map(|meaning| field.record.field(meaning));
        let min_gap = least.and_then(Field::gap).unwrap_or(model::Duration(0));
        let max_gap = most.and_then(|most| match most.gap()? {
            gap if gap < min_gap => most.refuse(format_args!("is below the least gap, {min_gap}. Correct one.")),
            gap => Some(gap),
        });
        let (work, rows) = (self.work, firsts.iter().flat_map(|&first| thens.iter().map(move |&then| (first, then))));
        for (first, then) in rows
            .flat_map(|(first, then)| paired(work, first, then))
            .take((limits::LINKS + 1).saturating_sub(self.precedences.len()))
        {
            self.precedences
                .push((Precedence { first: TaskIndex(first), then: TaskIndex(then), min_gap, max_gap }, field));
        }
    }

    /// A column holds ids of tasks, or labels that rows share, or a yes for the tasks that a row waits for, or else
    /// for those of its customer.
    fn read_sharing(&mut self, meaning: Meaning, relation: Relation) {
        let fields: Vec<(usize, Field)> =
            self.work.firsts().filter_map(|task| Some((task, self.work.records[task].field(meaning)?))).collect();
        let names_tasks =
            |field: &Field| self.work.ids.listed(field.text()).iter().any(|id| self.work.ids.find(id).is_some());
        let is_labelled = |field: &Field| field.record.layout.says(field.column, "group/code");
        let are_ids =
            2 * fields.iter().filter(|(_, field)| names_tasks(field) && !is_labelled(field)).count() >= fields.len();
        let (mut first_of, mut pairs) = (HashMap::new(), Vec::new());
        for (task, field) in fields {
            let flag = YES_OR_NO
                .find(field.text())
                .filter(|_| !field.text().starts_with(char::is_numeric) && !names_tasks(&field));
            let (others, label) = match (flag, field.record.field(After)) {
                (Some(false), _) => continue,
                (Some(true), Some(after)) => (self.tasks(after, false), None),
                (Some(true), None) => (Vec::new(), Some(self.work.list[task].label())),
                _ if are_ids => (self.tasks(field, false), None),
                _ => (Vec::new(), Some(field.text())),
            };
            let first = label.map(|label| *first_of.entry(folded(label)).or_insert(task));
            pairs.extend(others.into_iter().chain(first).map(|other| (other, task)));
        }
        self.pairs.entry(relation).or_default().extend(pairs);
    }

    fn read_link(&mut self, record: Record<'a>) -> Option<()> {
        let layout = record.layout;
        let one = record.needed(if layout.has(&[First]) { First } else { Task }, "Write its id.")?;
        let other = [Then, After, Group].into_iter().find_map(|meaning| record.field(meaning));
        let other = other.or_else(|| record.refuse("the link has only one task. Name the other."))?;
        let usual = if other.meaning() == After { Relation::After } else { Relation::Before };
        let relations = match record.field(Link).map(|link| (link, YES_OR_NO.find(link.text()))) {
            None | Some((_, Some(false))) => vec![usual],
            Some((link, Some(true))) => vec![usual, relation(link.header()).unwrap_or(usual)],
            // A header that says which task comes first is not turned round.
            Some((link, None)) => match relation(link.text()) {
                Some(Relation::After) if layout.says(one.column, "first/predecessor") => vec![Relation::Before],
                Some(relation) => vec![relation],
                None => link.refuse("is not a link. Write before, after, same technician or together.")?,
            },
        };
        for relation in relations {
            match relation {
                Relation::Before | Relation::After if other.meaning() == Group => {
                    record.refuse("a group needs a link. Write same technician or together.")?
                }
                Relation::Before => self.order(&self.tasks(one, true), &self.tasks(other, false), other),
                Relation::After => self.order(&self.tasks(other, true), &self.tasks(one, false), other),
                _ if other.meaning() == Group => {
                    let position =
                        *self.group_of.entry((relation, other.text().to_owned())).or_insert(self.groups.len());
                    self.groups.extend((position == self.groups.len()).then(|| (relation, Vec::new())));
                    let tasks = self.tasks(one, false);
                    self.groups[position].1.extend(tasks.into_iter().map(TaskIndex));
                }
                _ => {
                    let tasks = [self.tasks(one, false), self.tasks(other, false)].concat();
                    self.pairs.entry(relation).or_default().extend(tasks.windows(2).map(|pair| (pair[0], pair[1])));
                }
            }
        }
        Some(())
    }

    /// What goes for rows goes for their visits: all share the technician, and those of one day start together.
    fn link_visits(&mut self) {
        let work = self.work;
        for (relation, pairs) in &mut self.pairs {
            *pairs = match relation {
                Relation::Together => {
                    pairs.iter().flat_map(|&(one, other)| started_together(work, one, other)).collect()
                }
                _ => {
                    let rows: HashSet<usize> = pairs.iter().flat_map(|&(one, other)| [one, other]).collect();
                    let visits = rows.into_iter().flat_map(|first| work.of_row(first).map(move |visit| (first, visit)));
                    visits.chain(pairs.iter().copied()).collect()
                }
            };
        }
        for (relation, tasks) in &mut self.groups {
            if *relation == Relation::SameTechnician {
                *tasks = tasks.iter().flat_map(|first| work.of_row(first.0)).map(TaskIndex).collect();
            } else if tasks.iter().any(|first| work.of_row(first.0).len() > 1) {
                let pairs = tasks.windows(2).flat_map(|pair| started_together(work, pair[0].0, pair[1].0));
                self.pairs.entry(Relation::Together).or_default().extend(pairs);
                tasks.clear();
            }
        }
        self.groups.retain(|(relation, tasks)| *relation != Relation::Together || !tasks.is_empty());
    }

    fn lists(&self, relation: Relation) -> Vec<Vec<TaskIndex>> {
        // Entry `i` is an earlier task of the list that task `i` is in, or `i` itself for the first.
        let mut earlier: Vec<usize> = (0..self.work.list.len()).collect();
        let first = |earlier: &mut [usize], mut task: usize| {
            while earlier[task] != task {
                earlier[task] = earlier[earlier[task]];
                task = earlier[task];
            }
            task
        };
        for &(one, other) in self.pairs.get(&relation).into_iter().flatten() {
            let (one, other) = (first(&mut earlier, one), first(&mut earlier, other));
            earlier[one.max(other)] = one.min(other);
        }
        let mut lists = BTreeMap::<usize, Vec<TaskIndex>>::new();
        (0..earlier.len()).for_each(|task| lists.entry(first(&mut earlier, task)).or_default().push(TaskIndex(task)));
        let stated = self.groups.iter().filter(|(own, _)| *own == relation).map(|(_, tasks)| {
            let mut seen = HashSet::new();
            tasks.iter().copied().filter(|&task| seen.insert(task)).collect()
        });
        lists.into_values().filter(|tasks| tasks.len() > 1).chain(stated).collect()
    }
}

/// The visits of two rows that a link is between, given their first tasks. Where either recurs, a visit goes with the
/// first of the other row that may share its day. A row that does not recur is also waited for by every visit.
fn paired(work: &Work, first: usize, then: usize) -> Vec<(usize, usize)> {
    let shares_a_day =
        |one: usize, other: usize| work.visits[one].days.iter().any(|day| work.visits[other].days.contains(day));
    let partner = |visit: usize| {
        let is_single = work.visits[first].mark.is_empty();
        work.of_row(first).find(|&other| is_single || shares_a_day(other, visit)).map(|other| (other, visit))
    };
    work.of_row(then).filter_map(partner).collect()
}

/// The same for a link that each visit can have with only one of the other row.
fn started_together(work: &Work, one: usize, other: usize) -> Vec<(usize, usize)> {
    let mut pairs = if work.visits[one].mark.is_empty() { paired(work, other, one) } else { paired(work, one, other) };
    pairs.dedup_by_key(|pair| pair.0);
    pairs
}

fn relation(text: &str) -> Option<Relation> {
    let patterns = [
        (Relation::Together, "together | same time/start"),
        (Relation::SameTechnician, "same"),
        (Relation::Before, "by/before/then/'fs !not | end start"),
        (Relation::After, "after/predecessor/'needs/'requires | not by"),
    ];
    let cues = Cues::of(text);
    patterns.into_iter().find(|(_, pattern)| cues.say(pattern)).map(|(relation, _)| relation)
}
