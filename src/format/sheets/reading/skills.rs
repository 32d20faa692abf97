//! Skills, whatever their case and accents.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::calendar::Calendar;
use super::field::Field;
use super::record::Record;
use super::tasks::Work;
use crate::format::fields::nearest;
use crate::format::limits;
use crate::format::origin::NOBODY_HAS;
use crate::format::sheets::header::skill_name;
use crate::format::sheets::value::words::{ANYONE, YES_OR_NO};
use crate::format::sheets::value::{entries, folded, joined, number, stamp};
use crate::format::sheets::{Kind, Meaning, Table};
use crate::model::Technician;

/// Past this many skills that nobody has, the warnings name no nearest one.
const SUGGESTIONS: usize = 50;
const LEVEL_WORDS: [&str; 5] = ["l", "lv", "lvl", "level", "niveau"];

pub(super) struct Skills {
    /// The first spelling of each skill.
    spellings: HashMap<String, String>,
    /// The folded skills that the crew's tables name, as they stand.
    pub(super) held: HashSet<String>,
    /// The same for the tables of work.
    needed: HashSet<String>,
    /// The skill that heads each column of ticks.
    ticks: HashMap<String, String>,
}

fn is_about_crew(table: &Table) -> bool {
    table.kind == Some(Kind::Technicians) || table.kind == Some(Kind::Skills) && table.column(Meaning::Task).is_none()
}

impl Skills {
    pub(super) fn new(tables: &[Table]) -> Self {
        let columns = |meaning| {
            let all = tables.iter().flat_map(|table| (0..table.columns.len()).map(move |at| (table, at)));
            all.filter(move |(table, at)| table.columns[*at].meaning == meaning)
        };
        let mut sides = [HashSet::new(), HashSet::new()];
        for (table, at) in columns(Meaning::Skills) {
            let cells: HashSet<&str> = table.values(at).collect();
            let named = cells.into_iter().flat_map(entries).map(|entry| folded(without_level(entry).0));
            sides[usize::from(is_about_crew(table))].extend(named);
        }
        let mut ticks = HashMap::new();
        for (table, at) in columns(Meaning::SkillTick) {
            let (header, whole) = (&table.columns[at].header, table.columns[at].header.trim_end_matches('?'));
            let name = if sides.iter().any(|side| side.contains(&folded(whole))) {
                whole.to_owned()
            } else {
                skill_name(header)
            };
            sides[usize::from(is_about_crew(table))].insert(folded(&name));
            ticks.insert(header.clone(), name);
        }
        let [needed, held] = sides;
        Self { spellings: HashMap::new(), held, needed, ticks }
    }

    /// Adds a row's skills. The first column of levels goes with the first of skills, and so on.
    pub(super) fn add(&mut self, record: Record, calendar: &Calendar, skills: &mut BTreeMap<String, u32>) {
        let mut levels = record.layout.columns(Meaning::Level).map(|column| record.field_at(column));
        let mut found: Vec<(&str, u32)> = Vec::new();
        for column in record.layout.columns(Meaning::Skills) {
            match (record.field_at(column), levels.next().flatten()) {
                (Some(field), level) => found.extend(self.listed(field, level).unwrap_or_default()),
                (None, Some(level)) => level.warn("is the level of no skill, and is not used."),
                (None, None) => {}
            }
        }
        let ticked =
            |field: Field| Some((&**self.ticks.get(field.header())?, tick(field, calendar).filter(|&it| it > 0)?));
        for (name, level) in found.into_iter().chain(record.fields(Meaning::SkillTick).filter_map(ticked)) {
            let name = self.spellings.entry(folded(name)).or_insert_with(|| name.to_owned());
            let highest = skills.entry(name.clone()).or_insert(level);
            *highest = level.max(*highest);
        }
    }

    /// A cell of levels has one for all of the skills, or one for each.
    fn listed<'a>(&self, field: Field<'a>, levels: Option<Field>) -> Option<Vec<(&'a str, u32)>> {
        let is_crew = is_about_crew(field.record.layout.table);
        let others = if is_crew { &self.needed } else { &self.held };
        let is_known = |name: &&str| others.contains(&folded(without_level(name).0));
        // `Gas + Oil` is two skills and `A/C` is one, as the other side's cells show.
        let split = |entry: &'a str| {
            let is_part = |part: &&str| {
                is_known(part)
                    || others.iter().take(500).any(|it| joined(it).len() > 1 && joined(it).contains(&&*folded(part)))
            };
            match (joined(entry), entry.split_whitespace().collect::<Vec<_>>()) {
                (parts, _) if parts.len() > 1 && (entry.contains(" + ") || parts.iter().any(is_known)) => parts,
                _ if is_known(&entry) => vec![entry],
                _ if !is_crew && ANYONE.find(entry).is_some() => Vec::new(),
                (parts, _) if parts.len() > 1 && parts.iter().any(is_part) => parts,
                (_, words) if words.iter().all(is_known) => words,
                _ => vec![entry],
            }
        };
        let names: Vec<&str> = entries(field.text()).flat_map(split).collect();
        if !is_crew
            && names.len() > entries(field.text()).count()
            && [" or ", " ou ", "/"].iter().any(|it| field.text().contains(it))
        {
            field.warn_among("or", "is read as needing all of these skills.");
        }
        let levels = match levels {
            None => vec![1],
            Some(levels) => {
                let one = || Some(vec![level(levels.text())?]).filter(|_| names.len() == 1);
                let each = || entries(levels.text()).map(level).collect::<Option<Vec<_>>>();
                let read = one().or_else(each).filter(|read| read.len() == 1 || read.len() == names.len());
                read.or_else(|| levels.refuse("is not a level. Write a whole number, or one for each skill."))?
            }
        };
        let skill = |(text, &usual): (&'a str, &u32)| match without_level(text) {
            (name, Some(written)) => Some(name).filter(|name| !name.is_empty()).zip(level(written)),
            (name, None) => Some((name, usual)),
        };
        let skills = names.into_iter().zip(levels.iter().cycle()).map(skill).collect::<Option<_>>();
        skills.or_else(|| field.refuse("is not a list of skills. Write it as in Gas:2; Electric, with whole levels."))
    }

    pub(super) fn warn_of_those_lacking(&self, crew: &[Technician], work: &Work) {
        let held: BTreeSet<&str> = crew.iter().flat_map(|who| who.skills.keys()).map(String::as_str).collect();
        let mut advice: HashMap<&str, String> = HashMap::new();
        for (task, record) in work.list.iter().zip(&work.records) {
            for (skill, _) in task.skills.iter().filter(|&(skill, &level)| level > 0 && !held.contains(&**skill)) {
                let may_suggest = advice.len() < SUGGESTIONS;
                let advice = advice.entry(skill).or_insert_with(|| {
                    let near = may_suggest.then(|| nearest(skill, held.iter().copied())).flatten();
                    near.map(|(near, _)| format!(" The nearest is {near:?}.")).unwrap_or_default()
                });
                record.warn(format_args!("needs the skill {skill:?}{NOBODY_HAS}{advice}"));
            }
        }
    }
}

/// The name and the written level of `Gas:2`, `Gas (2)`, `Gas L2` or `Gas level 2`.
pub(in crate::format::sheets) fn without_level(text: &str) -> (&str, Option<&str>) {
    let bracketed = || text.strip_suffix(')')?.rsplit_once('(').filter(|(_, inside)| level(inside).is_some());
    let worded = || {
        let (before, figure) =
            text.split_at_checked(text.len().checked_sub(1)?).filter(|(_, it)| number(it).is_some())?;
        let (name, word) = before.trim_end().rsplit_once(' ')?;
        LEVEL_WORDS.iter().any(|it| it.eq_ignore_ascii_case(word)).then_some((name, figure))
    };
    let split = text.rsplit_once([':', '=']).or_else(bracketed).or_else(worded);
    split.map_or((text, None), |(name, level)| (name.trim(), Some(level)))
}

/// A tick is level 1. So is the date on which a certificate runs out, if it lasts through all the days.
fn tick(field: Field, calendar: &Calendar) -> Option<u32> {
    let until = || field.moment_if_any().filter(|_| stamp(field.text()).is_some_and(|it| it.date.is_some()))?.date;
    let has_run_out = |until| calendar.on(i64::from(calendar.count) - 1).date.is_some_and(|last| until < last);
    let dated = || {
        until().map(|until| u32::from(!has_run_out(until))).inspect(|&level| match level {
            0 if calendar.is_several => {
                field.warn_among("run out", "is before the last day, so they do not have this skill on any of them.")
            }
            _ => field.warn_among("date", "is read as the last day on which they have this skill."),
        })
    };
    level(field.text()).or_else(dated).or_else(|| field.refuse("is neither a tick nor a level."))
}

fn level(text: &str) -> Option<u32> {
    let figures = text.trim().trim_start_matches(char::is_alphabetic);
    let is_worded =
        LEVEL_WORDS.iter().any(|it| it.eq_ignore_ascii_case(&text.trim()[..text.trim().len() - figures.len()]));
    let level = YES_OR_NO
        .find(text)
        .map(f64::from)
        .or_else(|| Some(number(if is_worded { figures } else { text })?.as_decimal()))?;
    (level.fract() == 0.0 && (0.0..=f64::from(*limits::LEVEL.end())).contains(&level)).then_some(level as u32)
}
