//! Knows the rows that have no id again, by what they say and never by where they are.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use crate::format::sheets::reading::VISIT_MARKS;
use crate::format::sheets::value::folded;
use crate::format::{Origin, ReadDay};
use crate::model::Day;

/// Rows that share a key are compared in pairs, unless there are more pairs than this.
const MOST_PAIRS: usize = 250_000;
/// Two names that are this alike, at one address, are one customer's.
const ALIKE: f64 = 0.85;

/// What a row says, folded.
struct Content {
    /// In the columns that both sheets have.
    cells: Vec<String>,
    customer: String,
    address: String,
    town: String,
}

impl Content {
    fn of(cells: &[String], origin: &Origin, shared: &[&String]) -> Self {
        let cell = |header: &String| {
            let column = origin.columns.iter().position(|own| own == header);
            column.and_then(|column| cells.get(column)).map_or_else(String::new, |text| folded(text))
        };
        let joined = |headers: &[String]| {
            headers.iter().map(cell).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ")
        };
        let keys = &origin.row_keys;
        Self {
            cells: shared.iter().copied().map(cell).collect(),
            customer: joined(&keys.customer),
            address: joined(&keys.address),
            town: joined(&keys.town),
        }
    }

    fn count_differing(&self, other: &Self) -> usize {
        self.cells.iter().zip(&other.cells).filter(|(one, other)| one != other).count()
    }
}

/// The pairs that are found so far among the rows of an older and a newer sheet.
struct Matching<'a> {
    older: &'a [Content],
    newer: &'a [Content],
    /// Entry `i` is the older row of newer row `i`.
    found: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Matching<'_> {
    /// For each of the `newer` rows, the one of the `older` that it was.
    fn find(older: &[Content], newer: &[Content]) -> Vec<Option<usize>> {
        let mut matching =
            Matching { older, newer, found: vec![None; newer.len()], is_taken: vec![false; older.len()] };
        for (olds, news) in matching.groups(|row| Some(row.cells.join("\n")).filter(|_| !row.cells.is_empty())) {
            olds.into_iter().zip(news).for_each(|(old, new)| matching.pair(old, new));
        }
        let is_named = |row: &Content| !row.customer.is_empty() || !row.address.is_empty();
        let whole = |row: &Content| Some(format!("{}\n{}\n{}", row.customer, row.address, row.town));
        matching.pair_nearest(whole, |old, new| is_named(new) || old.count_differing(new) <= 1);
        // A customer with several rows may have several sites, one of which is gone while another is new.
        let mut counts = HashMap::<&str, [usize; 2]>::new();
        for (side, rows) in [older, newer].into_iter().enumerate() {
            rows.iter().for_each(|row| counts.entry(&row.customer).or_default()[side] += 1);
        }
        let customer =
            |row: &Content| Some(row.customer.clone()).filter(|it| !it.is_empty() && counts[&**it] == [1, 1]);
        matching.pair_nearest(customer, |_, _| true);
        let place = |row: &Content| (!row.address.is_empty()).then(|| format!("{}\n{}", row.address, row.town));
        matching.pair_nearest(place, |old, new| {
            old.customer.is_empty()
                || new.customer.is_empty()
                || strsim::normalized_damerau_levenshtein(&old.customer, &new.customer) >= ALIKE
        });
        matching.found
    }

    /// The older and the newer rows that are still single, for each key.
    fn groups(&self, key: impl Fn(&Content) -> Option<String>) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut groups = BTreeMap::<String, (Vec<usize>, Vec<usize>)>::new();
        for old in (0..self.older.len()).filter(|&old| !self.is_taken[old]) {
            key(&self.older[old]).into_iter().for_each(|key| groups.entry(key).or_default().0.push(old));
        }
        for new in (0..self.newer.len()).filter(|&new| self.found[new].is_none()) {
            key(&self.newer[new]).into_iter().for_each(|key| groups.entry(key).or_default().1.push(new));
        }
        groups.into_values().collect()
    }

    /// Among the rows of one key, those that differ least are paired first.
    fn pair_nearest(
        &mut self,
        key: impl Fn(&Content) -> Option<String>,
        may_pair: impl Fn(&Content, &Content) -> bool,
    ) {
        for (olds, news) in self.groups(key).into_iter().filter(|(olds, news)| olds.len() * news.len() <= MOST_PAIRS) {
            let mut pairs: Vec<(usize, usize)> =
                olds.iter().flat_map(|&old| news.iter().map(move |&new| (old, new))).collect();
            pairs.retain(|&(old, new)| may_pair(&self.older[old], &self.newer[new]));
            pairs.sort_by_cached_key(|&(old, new)| self.older[old].count_differing(&self.newer[new]));
            pairs.into_iter().for_each(|(old, new)| self.pair(old, new));
        }
    }

    fn pair(&mut self, old: usize, new: usize) {
        if !self.is_taken[old] && self.found[new].is_none() {
            (self.is_taken[old], self.found[new]) = (true, Some(old));
        }
    }
}

/// The id of the first task of a row that goes by its number, and what the id of a further person's task adds to it.
pub(super) fn first_of_row(id: &str) -> (&str, &str) {
    id.split_at(id.find(" (").unwrap_or(id.len()))
}

/// The id of the row that a recurring visit comes from, or else the task's own.
pub(super) fn row_of(id: &str) -> &str {
    VISIT_MARKS.iter().find_map(|mark| id.split_once(mark)).map_or(id, |(row, _)| row)
}

/// Gives each numbered task of the `newer` reading the id that its row had in the `older` one, or else an id that is
/// free there and in the `day`. Returns the ids of the older tasks whose rows are now set aside.
pub(super) fn rename(newer: &mut ReadDay, older: &Origin, day: &Day) -> Vec<String> {
    let origin = &newer.origin;
    let is_first = |id: &&String| first_of_row(row_of(id)).1.is_empty();
    let numbered = newer.day.tasks.iter().map(|task| &task.id).filter(|id| origin.row_keys.numbered.contains(*id));
    let mut new_ids: Vec<&String> = numbered.filter(is_first).collect();
    new_ids.dedup_by_key(|id| row_of(id));
    let written: HashSet<&String> = origin.cells.keys().filter(|id| !origin.row_keys.numbered.contains(*id)).collect();
    let is_open =
        |id: &&String| !written.contains(id) && (is_first(id) || !older.cells.contains_key(first_of_row(id).0));
    let mut old_ids: Vec<&String> = older.cells.keys().filter(is_open).collect();
    // Of rows that are alike, those that the day still has are paired first.
    let present: HashSet<&String> = day.tasks.iter().map(|task| &task.id).collect();
    old_ids.sort_by_key(|id| (Reverse(present.contains(id)), id.len()));
    let mut seen = HashSet::new();
    old_ids.retain(|id| seen.insert(row_of(id)));

    let shared: Vec<&String> = origin.columns.iter().filter(|header| older.columns.contains(header)).collect();
    let new_rows = new_ids.iter().filter_map(|id| origin.cells.get(*id)).chain(&origin.row_keys.set_aside);
    let new_rows: Vec<Content> = new_rows.map(|cells| Content::of(cells, origin, &shared)).collect();
    let old_rows =
        old_ids.iter().filter(|_| !new_rows.is_empty()).map(|id| Content::of(&older.cells[*id], older, &shared));
    let found = Matching::find(&old_rows.collect::<Vec<_>>(), &new_rows);

    let taken = written.iter().chain(&present).copied().chain(older.cells.keys()).chain(older.row_keys.earlier.keys());
    let taken: HashSet<&str> = taken.map(|id| row_of(id)).collect();
    let is_free = |id: &String| !taken.contains(&**id);
    let mut free = (1..).map(|number: usize| number.to_string()).filter(is_free);
    let renamed = new_ids.iter().zip(&found).filter_map(|(&id, old)| {
        Some((row_of(id).to_owned(), old.map(|old| row_of(old_ids[old]).to_owned()).or_else(|| free.next())?))
    });
    let renamed: HashMap<String, String> = renamed.collect();
    let set_aside = found.iter().skip(new_ids.len()).flatten().map(|&old| row_of(old_ids[old]).to_owned()).collect();
    rename_everywhere(newer, &renamed);
    set_aside
}

pub(super) fn rename_everywhere(ReadDay { day, origin, .. }: &mut ReadDay, renamed: &HashMap<String, String>) {
    let numbered = std::mem::take(&mut origin.row_keys.numbered);
    let new_id = |id: &String| {
        let (first, rest) = first_of_row(id);
        renamed
            .get(first)
            .filter(|_| numbered.contains(id))
            .map_or_else(|| id.clone(), |first| format!("{first}{rest}"))
    };
    let mut places = HashMap::new();
    for task in day.tasks.iter_mut().filter(|task| numbered.contains(&task.id)) {
        // A location that was looked up for one task is named after it.
        let (id, place) = (new_id(&task.id), &mut day.locations[task.location.0].id);
        let is_own = renamed.contains_key(row_of(&task.id)) && origin.row_keys.centres.contains_key(place);
        if let Some(town) = place.strip_suffix(&format!(" ({})", row_of(&task.id))).filter(|_| is_own) {
            let new = format!("{town} ({})", row_of(&id));
            places.insert(std::mem::replace(place, new.clone()), new);
        }
        task.id = id;
    }
    let centres = std::mem::take(&mut origin.row_keys.centres).into_iter();
    origin.row_keys.centres = centres.map(|(id, centre)| (places.remove(&id).unwrap_or(id), centre)).collect();
    origin.cells = std::mem::take(&mut origin.cells).into_iter().map(|(id, cells)| (new_id(&id), cells)).collect();
    origin.own_plan.iter_mut().for_each(|visit| visit.task = new_id(&visit.task));
    origin.row_keys.numbered = numbered.iter().map(new_id).collect();
}
