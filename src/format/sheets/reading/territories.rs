//! Territories, whatever their case and accents.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::field::Field;
use super::layout::{Layout, records};
use super::record::Record;
use super::substitutes::Substitutes;
use crate::format::sheets::Meaning::{Territory, TerritoryCost, Town};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::words::{ANY_TERRITORY, NO_TERRITORY};
use crate::format::sheets::value::{folded, joined, territory_entries, without_cost};
use crate::format::sheets::{Kind, Meaning, Table};

/// This many cells show which territories a column has.
const MOST_CELLS: usize = 500;

/// The folded territories that some cells may name.
pub(in crate::format::sheets) fn territories_in<'a>(cells: impl IntoIterator<Item = &'a str>) -> HashSet<String> {
    let entries = cells.into_iter().take(MOST_CELLS).flat_map(|text| territory_entries(text, |_| false));
    let names = entries.flat_map(|entry| joined(without_cost(entry).0));
    names.filter(|name| ANY_TERRITORY.find(name).is_none()).map(folded).collect()
}

/// Where the crew's territories are towns, and the tasks name no other, each task is in that of its town.
pub(super) fn add_towns(layout: &mut Layout, tables: &[Table]) {
    let Some(town) = layout.filled(Town).filter(|_| layout.filled(Territory).is_none()) else { return };
    let lists = tables.iter().filter_map(|table| Some(table.values(table.column(Meaning::Territories)?)));
    let covered = territories_in(lists.flatten());
    if !covered.is_empty() && layout.values(town).any(|name| covered.contains(&folded(name))) {
        let cells = Substitutes::by_text(town, layout.values(town).map(|it| (it.to_owned(), Cell::typed(it).into())));
        let header = layout.header(town).to_owned();
        layout.warn(format_args!("the crew's territories are towns, so {header:?} gives each task's territory."));
        layout.add_column(&header, Territory, cells);
    }
}

pub(super) struct Territories {
    /// The first spelling of each territory that a task is in.
    of_tasks: BTreeMap<String, String>,
    /// The same for those that only the crew name.
    others: HashMap<String, String>,
}

impl Territories {
    pub(super) fn new<'a>(layouts: &'a [Layout<'a>]) -> Self {
        let mut of_tasks = BTreeMap::new();
        for name in records(layouts, Kind::Tasks).filter_map(|record| record.text(Territory)) {
            of_tasks.entry(folded(name)).or_insert_with(|| name.to_owned());
        }
        of_tasks.retain(|name, _| ANY_TERRITORY.find(name).is_none());
        Self { of_tasks, others: HashMap::new() }
    }

    pub(super) fn of_task(&self, record: Record) -> Option<String> {
        self.of_tasks.get(&folded(record.field(Territory)?.text())).cloned()
    }

    /// Adds what a row says to someone's `territories`, which are `None` while they may go anywhere.
    pub(super) fn add(&mut self, record: Record, territories: &mut Option<BTreeMap<String, f64>>) {
        let usual_cost = record.field(TerritoryCost).and_then(Field::cost);
        for field in record.fields(Meaning::Territories) {
            if ANY_TERRITORY.find(field.text()).is_some() && usual_cost.is_none() && territories.is_none() {
                continue;
            }
            if self.of_tasks.is_empty() {
                field.warn_among("idle", "changes nothing, since no task has a territory.");
            }
            let listed = territories.get_or_insert_default();
            let entries = territory_entries(field.text(), |name| self.is_known(name));
            for entry in entries.into_iter().filter(|_| NO_TERRITORY.find(field.text()).is_none()) {
                let (names, cost) = if self.is_known(entry) { (entry, None) } else { without_cost(entry) };
                let cost = cost.map_or(usual_cost, |cost| field.cost_in(cost)).unwrap_or(0.0);
                if names.is_empty() {
                    field.refuse::<()>("has a cost without a territory. Write it as in North; South:15.");
                } else if ANY_TERRITORY.find(names).is_some() {
                    self.of_tasks.values().for_each(|name| _ = listed.entry(name.clone()).or_insert(cost));
                } else {
                    listed.extend(self.spelled(names).into_iter().map(|name| (name, cost)));
                }
            }
        }
    }

    fn is_known(&self, name: &str) -> bool {
        self.of_tasks.contains_key(&folded(name))
    }

    /// `North & East` is two territories if the tasks have one of its parts, and not the whole.
    fn spelled(&mut self, entry: &str) -> Vec<String> {
        let parts = Some(joined(entry)).filter(|all| !self.is_known(entry) && all.iter().any(|it| self.is_known(it)));
        let spelling = |name: &str| match self.of_tasks.get(&folded(name)) {
            Some(known) => known.clone(),
            None => self.others.entry(folded(name)).or_insert_with(|| name.to_owned()).clone(),
        };
        parts.unwrap_or(vec![entry]).into_iter().map(spelling).collect()
    }
}
