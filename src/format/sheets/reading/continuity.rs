//! Reads which visits should be made by few different people.

use std::collections::HashMap;

use super::field::Field;
use super::log::{Ask, choices};
use super::record::Record;
use super::tasks::Work;
use super::technicians::Staff;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, ContinuityCost, Known, Name};
use crate::format::sheets::value::folded;
use crate::format::sheets::value::words::YES_OR_NO;
use crate::model::{Continuity, Day, LocationIndex, TaskIndex};

/// Unless the sheets say otherwise, a further person costs this share of a visit, which is never left out for it.
const SHARE_OF_A_VISIT: f64 = 0.1;

/// What the visits of one list have in common.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Label(String),
    Customer(String),
    Place(LocationIndex),
}

pub(super) fn read(day: &Day, work: &Work, staff: &Staff) -> Vec<Continuity> {
    let is_stated = work.records.iter().any(|&record| says(record).is_some());
    let is_for_all = !is_stated && is_asked_for(work);
    let (mut lists, mut positions) = (Vec::<Vec<usize>>::new(), HashMap::new());
    // The further people of a visit for several are in no list.
    for (at, &record) in work.records.iter().enumerate().take(work.visits.len()) {
        let label = record.field(Meaning::Continuity).map(Field::text).filter(|text| YES_OR_NO.find(text).is_none());

        let key = match label {
            _ if !says(record).unwrap_or(is_for_all) => continue,
            Some(label) => Key::Label(folded(label)),
            None => customer(record).map_or(Key::Place(day.tasks[at].location), |name| Key::Customer(folded(name))),
        };
        let position = *positions.entry(key).or_insert(lists.len());
        lists.resize_with(lists.len().max(position + 1), Vec::new);
        lists[position].push(at);
    }
    let list = |tasks: Vec<usize>| {
        let fields = |meaning| tasks.iter().filter_map(move |&at| work.records[at].field(meaning));
        let mut known: Vec<_> = fields(Known).flat_map(|field| staff.named(field, field.text(), false)).collect();
        known.sort_unstable();
        known.dedup();
        if tasks.len() == 1 && known.is_empty() {
            return None;
        }
        let cost = fields(ContinuityCost).filter_map(Field::cost).reduce(f64::max).unwrap_or_else(|| {
            work.records[tasks[0]].layout.log.warn(format!(
                "each further person who visits a customer is taken to cost a tenth of a visit's \
                 value. A column or a setting {:?} can say otherwise.",
                ContinuityCost.name()
            ));
            let least = tasks.iter().map(|&at| day.tasks[at].value).fold(f64::INFINITY, f64::min);
            (SHARE_OF_A_VISIT * day.weights.served * least).min(*limits::AMOUNT.end())
        });
        Some(Continuity { tasks: tasks.into_iter().map(TaskIndex).collect(), cost, known })
    };
    lists.into_iter().filter_map(list).collect()
}

/// The name or the number of a row's customer, whether or not its column is used otherwise.
fn customer(record: Record<'_>) -> Option<&str> {
    let layout = record.layout;
    let mut columns = layout.columns(Name).chain(layout.columns(Meaning::Other));
    let column = columns
        .find(|&at| layout.says(at, "customer !type/contact/note/status/area/level/priority/required/'since"))?;
    Some(record.row().text(column)).filter(|text| !text.is_empty())
}

/// Whether a row asks for continuity, if it says. Where a table has a column for that, an empty cell is a no.
fn says(record: Record) -> Option<bool> {
    match record.text(Meaning::Continuity) {
        Some(text) => Some(YES_OR_NO.find(text) != Some(false)),
        None if record.filled(Known).is_some() => Some(true),
        None => {
            let holds =
                |&at: &usize| !record.layout.is_added(at) || record.layout.filled(Meaning::Continuity).is_none();
            record.filled(ContinuityCost).filter(holds).map(|_| true)
        }
    }
}

fn is_asked_for(work: &Work) -> bool {
    let Some((_, record)) = work.visits.iter().zip(&work.records).find(|(visit, _)| !visit.mark.is_empty()) else {
        return false;
    };
    let answer = record.layout.log.ask(None, "continuity", || {
        let answers = [("no", "No: anyone may go each time"), ("yes", "Yes: as few different people as can be")];
        let ask =
            Ask::new("Some visits recur. Should a customer see the same faces?".to_owned(), choices(&answers), "");
        Ask { source: record.layout.table.label(), ..ask.assuming(Some("no")) }
    });
    answer.as_deref() == Some("yes")
}
