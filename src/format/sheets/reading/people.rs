//! Reads who may do a task, who must, and how many it takes.

use std::collections::{BTreeMap, HashSet};

use super::field::Field;
use super::log::{Ask, choices};
use super::record::Record;
use super::register::Found;
use super::technicians::Staff;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::{ANYONE, COUNT, YES_OR_NO};
use crate::format::sheets::value::{number, qualified};
use crate::model::{self, Fixing, TechnicianIndex};

/// The most technicians that one row may need.
const MOST_PEOPLE: u64 = 50;
/// What a preference is worth where the sheets do not say: a tenth of a task's usual value.
const USUAL_BONUS: f64 = 100.0;

impl Staff<'_> {
    /// Those of the day whom `text` names, which is all or a part of a cell. Someone who `must_work` and does not is refused.
    pub(super) fn named(&self, field: Field, text: &str, must_work: bool) -> Vec<TechnicianIndex> {
        let is_anyone = ANYONE.find(text).is_some() && self.ids.find(text).is_none();
        let position = |name: &str| match self.ids.follow(field, name)? {
            Found::At(position) => Some(TechnicianIndex(position)),
            _ if !must_work => None,
            Found::SetAside => field.refuse("is a technician whose row is set aside."),
            _ => field.refuse("has no shift on this day."),
        };
        self.ids.listed(text).into_iter().filter(|_| !is_anyone).filter_map(position).collect()
    }

    /// The one whom a row names under a meaning, or the several who go together.
    pub(super) fn sent(&self, record: Record, meaning: Meaning) -> Vec<TechnicianIndex> {
        let field = record.field(meaning).filter(|&field| !self.is_choice(field) && self.qualified(field).0 == meaning);
        field.map(|field| self.named(field, field.text(), true)).unwrap_or_default()
    }

    /// Whether a cell names several of whom any one will do.
    fn is_choice(&self, field: Field) -> bool {
        self.ids.find(field.text()).is_none() && [" or ", " ou ", "/"].iter().any(|word| field.text().contains(word))
    }

    /// What a cell such as `not Kyle` or `Kyle only` says under any header, and of whom.
    pub(super) fn qualified<'f>(&self, field: Field<'f>) -> (Meaning, &'f str) {
        let are_known = |names: &str| self.ids.listed(names).iter().all(|it| self.ids.find(it).is_some());
        match qualified(field.text()) {
            (Some(meaning), names) if self.ids.find(field.text()).is_none() && are_known(names) => (meaning, names),
            _ => (field.meaning(), field.text()),
        }
    }

    /// The names in a cell that bans them.
    fn ruled_out<'f>(&self, field: Field<'f>) -> Option<&'f str> {
        Some(self.qualified(field)).filter(|&(meaning, _)| meaning == Banned).map(|(_, names)| names)
    }

    pub(super) fn banned<'f>(&self, record: Record<'f>) -> Vec<TechnicianIndex> {
        let naming =
            || [Banned, FixedTechnician, AssignedTo, Allowed, Preferred].into_iter().flat_map(|it| record.fields(it));
        let names = |field: Field<'f>| self.ruled_out(field).map(|names| (field, names));
        let mut banned: Vec<_> =
            naming().filter_map(names).flat_map(|(field, names)| self.named(field, names, false)).collect();
        let choice = record.field(FixedTechnician).filter(|&field| self.is_choice(field));
        let is_list = |&field: &Field| ANYONE.find(field.text()).is_none() && self.ruled_out(field).is_none();
        let only = naming().filter(|&field| self.qualified(field).0 == Allowed);
        let lists: Vec<Field> = only.chain(choice).filter(is_list).collect();
        // The row's own columns add up, and those of its site or job type must hold as well.
        for added in [false, true] {
            let lists: Vec<_> = lists.iter().filter(|field| record.layout.is_added(field.column) == added).collect();
            let mut is_allowed = vec![lists.is_empty(); if lists.is_empty() { 0 } else { self.list.len() }];
            lists
                .into_iter()
                .flat_map(|&field| self.named(field, self.qualified(field).1, false))
                .for_each(|who| is_allowed[who.0] = true);
            banned.extend((0..is_allowed.len()).filter(|&who| !is_allowed[who]).map(TechnicianIndex));
        }
        let mut seen = HashSet::new();
        banned.retain(|&who| seen.insert(who));
        banned
    }

    pub(super) fn preferred(&self, record: Record) -> BTreeMap<TechnicianIndex, f64> {
        let mut preferred = BTreeMap::new();
        for field in record.fields(Preferred).filter(|&field| self.qualified(field).0 == Preferred) {
            let has_bonuses = self.ids.find(field.text()).is_none() && field.text().contains(':');
            for part in field.text().split(|sign| has_bonuses && sign == ';').map(str::trim) {
                let stated = part
                    .rsplit_once(':')
                    .filter(|_| has_bonuses)
                    .and_then(|(names, bonus)| Some((names, number(bonus)?.as_decimal())));
                let (names, bonus) = stated.map_or((part, None), |(names, bonus)| (names.trim(), Some(bonus)));
                let named = self.named(field, names, false);
                let bonus = bonus.or_else(|| record.field(Bonus)?.sum()).unwrap_or_else(|| {
                    let unit =
                        if self.has_rates { "in the money of the rates" } else { "or as many minutes of driving" };
                    field.warn_among("bonus", format_args!("is taken to be worth {USUAL_BONUS}, {unit}."));
                    USUAL_BONUS
                });
                let bonus = Some(bonus)
                    .filter(|it| limits::AMOUNT.contains(it))
                    .or_else(|| field.refuse("has a bonus that is negative or too large."));
                preferred.extend(named.into_iter().filter_map(|who| Some((who, bonus?))));
            }
        }
        preferred
    }

    fn count_able(&self, task: &model::Task) -> usize {
        let has =
            |who: &model::Technician, (skill, level): (&String, &u32)| who.skills.get(skill).unwrap_or(&0) >= level;
        self.list.iter().filter(|who| !who.hours.is_empty() && task.skills.iter().all(|need| has(who, need))).count()
    }
}

/// How many technicians a row needs. Under a header such as `Two-person job`, a tick is two.
pub(super) fn needed(record: Record) -> usize {
    let is_tick = |Field { record, column }: Field| {
        record.layout.says(column, "pair/'2")
            && record.layout.values(column).take(200).all(|text| YES_OR_NO.find(text).is_some())
    };
    let count = |field: Field| match YES_OR_NO.find(field.text()) {
        Some(is_pair) if number(field.text()).is_none() || is_tick(field) => Some(1 + u64::from(is_pair)),
        _ => COUNT.find(field.text()).or_else(|| field.whole(0..=MOST_PEOPLE)),
    };
    record.fields(People).filter_map(count).max().map_or(1, |count| count.max(1) as usize)
}

/// A visit for several is a task for each. The first holds what counts once: the value, the load and the lateness.
pub(super) fn companion(
    first: &model::Task,
    id: String,
    sent: Option<TechnicianIndex>,
    needs_skills: bool,
) -> model::Task {
    model::Task {
        id,
        value: 0.0,
        due: None,
        deadline: None,
        load: 0,
        outsource_cost: 0.0,
        skills: if needs_skills { first.skills.clone() } else { BTreeMap::new() },
        appointment: Fixing { technician: sent, ..first.appointment },
        pin: Fixing { technician: None, ..first.pin },
        actual: None,
        ..first.clone()
    }
}

/// Whether everyone on a visit for several needs its skills. That is likely unless too few of the crew have them.
pub(super) fn all_need_skills(visits: &[(Record, &model::Task, usize)], staff: &Staff) -> bool {
    let Some((record, ..)) = visits.iter().find(|(_, task, _)| !task.skills.is_empty()) else { return true };
    let answer = record.layout.ask("skills of several", || {
        let are_enough =
            visits.iter().take(200).all(|&(_, task, people)| staff.count_able(task) >= people || staff.list.is_empty());
        let answers = choices(&[("each", "Each of them"), ("one", "One of them, and the others help")]);
        Ask::new("Where a task takes several people, who needs its skills?".to_owned(), answers, "")
            .assuming(Some(if are_enough { "each" } else { "one" }))
    });
    answer.as_deref() == Some("each")
}
