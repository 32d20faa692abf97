//! Skills, whatever their case and accents.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::field::Field;
use super::record::Record;
use super::tasks::Work;
use crate::format::fields::nearest;
use crate::format::limits;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::{folded, number};
use crate::model::Technician;

const SEPARATORS: [char; 4] = [';', ',', '\n', '|'];
/// Past this many skills that nobody has, the warnings name no nearest one.
const SUGGESTIONS: usize = 50;

/// The first spelling of each skill.
#[derive(Default)]
pub(super) struct Skills(HashMap<String, String>);

impl Skills {
    /// The first column of levels goes with the first of skills, and so on.
    pub(super) fn of(&mut self, record: Record) -> BTreeMap<String, u32> {
        let mut levels = record.layout.columns(Meaning::Level).map(|column| record.field_at(column));
        let mut skills = BTreeMap::new();
        for column in record.layout.columns(Meaning::Skills) {
            match (record.field_at(column), levels.next().flatten()) {
                (Some(field), level) => {
                    for (name, level) in listed(field, level).unwrap_or_default() {
                        let name = self.0.entry(folded(name)).or_insert_with(|| name.to_owned());
                        let highest = skills.entry(name.clone()).or_insert(level);
                        *highest = level.max(*highest);
                    }
                }
                (None, Some(level)) => level.warn("is the level of no skill, and is not used."),
                (None, None) => {}
            }
        }
        skills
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
                record.warn(format_args!("needs the skill {skill:?}, which nobody has.{advice}"));
            }
        }
    }
}

fn parts(field: Field<'_>) -> Vec<&str> {
    field.text().split(SEPARATORS).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// A cell of levels has one for all of the skills, or one for each.
fn listed<'a>(field: Field<'a>, levels: Option<Field>) -> Option<Vec<(&'a str, u32)>> {
    let names = parts(field);
    let levels = match levels {
        None => vec![1],
        Some(levels) => {
            let one = || Some(vec![level(levels.text())?]).filter(|_| names.len() == 1);
            let each = || parts(levels).into_iter().map(level).collect::<Option<Vec<_>>>();
            let read = one().or_else(each).filter(|read| read.len() == 1 || read.len() == names.len());
            read.or_else(|| levels.refuse("is not a level. Write a whole number, or one for each skill."))?
        }
    };
    let skill = |(text, &usual): (&'a str, &u32)| {
        let bracketed = text.strip_suffix(')').and_then(|text| text.rsplit_once('('));
        match text.rsplit_once([':', '=']).or(bracketed.filter(|(_, inside)| level(inside).is_some())) {
            Some((name, written)) => Some(name.trim()).filter(|name| !name.is_empty()).zip(level(written)),
            None => Some((text, usual)),
        }
    };
    let skills = names.into_iter().zip(levels.iter().cycle()).map(skill).collect::<Option<_>>();
    skills.or_else(|| field.refuse("is not a list of skills. Write it as in Gas:2; Electric, with whole levels."))
}

fn level(text: &str) -> Option<u32> {
    let level = number(text)?.as_decimal();
    (level.fract() == 0.0 && (0.0..=f64::from(*limits::LEVEL.end())).contains(&level)).then_some(level as u32)
}
