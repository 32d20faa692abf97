//! Cells that are read in place of a column's own, or that make a column of their own.

use std::collections::HashMap;

use super::layout::Layout;
use super::register::other_names;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::folded;
use crate::format::sheets::{Kind, Row, Table};

/// What a site says of the tasks there.
const OF_SITES: &[Meaning] =
    &[EarliestStart, LatestEnd, OpeningHours, Weekdays, ClosedDays, Skills, Banned, Allowed, Preferred, Territory];

#[derive(Default)]
pub(super) struct Substitutes {
    /// The column whose text chooses the cell. Without one, every row gets the cell under the empty text.
    key: Option<usize>,
    cells: HashMap<String, Substitute>,
}

pub(super) struct Substitute {
    pub(super) cell: Cell,
    /// It only stands in for a code that has no meaning yet, at these positions among the lists of codes.
    pub(super) open_code: Option<(usize, usize)>,
}

impl std::convert::From<Cell> for Substitute {
    fn from(cell: Cell) -> Self {
        Self { cell, open_code: None }
    }
}

impl Substitutes {
    pub(super) fn by_text(key: usize, cells: impl IntoIterator<Item = (String, Substitute)>) -> Self {
        Self { key: Some(key), cells: cells.into_iter().collect() }
    }

    pub(super) fn constant(cell: Cell) -> Self {
        Self { key: None, cells: HashMap::from([(String::new(), cell.into())]) }
    }

    pub(super) fn find(&self, row: &Row) -> Option<&Substitute> {
        Some(&self.cells).filter(|cells| !cells.is_empty())?.get(self.key.map_or("", |key| row.text(key)))
    }
}

/// Gives each task the columns of its job type and of its site.
pub(super) fn join(layout: &mut Layout, tables: &[Table]) {
    for table in tables {
        let (key, is_shared): (_, fn(&Meaning) -> bool) = match table.kind {
            Some(Kind::JobTypes) => (layout.column(JobType), |it| !matches!(it, Other | Id | Name)),
            Some(Kind::Sites) => (layout.column(Site), |it| OF_SITES.contains(it)),
            _ => continue,
        };
        let shared: Vec<usize> = (0..table.columns.len()).filter(|&at| is_shared(&table.columns[at].meaning)).collect();
        let Some(key) = key.filter(|_| !shared.is_empty()) else { continue };
        let names = [Name, Id].into_iter().filter_map(|meaning| table.column(meaning));
        let rows = names.flat_map(|at| table.rows.iter().map(move |row| (folded(row.text(at)), row)));
        let rows: HashMap<String, &Row> = rows.filter(|(_, row)| row.set_aside.is_none()).collect();
        let named = layout.table.values(key).filter_map(|text| Some((text, *rows.get(&folded(text))?)));
        let named: HashMap<&str, &Row> = named.collect();
        add_columns(layout, key, &named, table, shared);
    }
}

/// Gives each technician the columns of their row in a table of details.
pub(super) fn join_details(layout: &mut Layout, tables: &[Table]) {
    let (own, names) = (layout.table, [Id, Name].map(|meaning| layout.column(meaning)));
    for table in tables.iter().filter(|table| table.kind == Some(Kind::TechnicianDetails)) {
        let Some((key, who)) = names[0].or(names[1]).zip(table.column(Technician)) else { continue };
        let rows = table.rows.iter().filter(|row| row.set_aside.is_none());
        let rows: HashMap<String, &Row> = rows.map(|row| (folded(row.text(who)).replace('.', ""), row)).collect();
        let details = |row: &Row| {
            let whole: Vec<String> = names.iter().flatten().map(|&at| folded(row.text(at)).replace('.', "")).collect();
            let short = whole.iter().flat_map(|name| other_names(name));
            whole.iter().cloned().chain(short).find_map(|name| rows.get(&name).copied())
        };
        let named = own.rows.iter().filter_map(|row| Some((row.text(key), details(row)?))).collect();
        let shared = (0..table.columns.len()).filter(|&at| !matches!(table.columns[at].meaning, Other | Technician));
        add_columns(layout, key, &named, table, shared.collect());
    }
}

/// Gives each technician the rates of their grade. Without such a column, it is the one that names the most grades.
pub(super) fn join_rates(layout: &mut Layout, tables: &[Table]) {
    let own = layout.table;
    for table in tables.iter().filter(|table| table.kind == Some(Kind::Rates)) {
        let Some(id) = table.column(Id) else { continue };
        let mut rows = HashMap::new();
        for row in table.rows.iter().filter(|row| row.set_aside.is_none() && !row.text(id).is_empty()) {
            if rows.insert(folded(row.text(id)), row).is_some() {
                let (label, number, grade) = (table.label(), row.number, row.text(id));
                layout.log.refuse(format!("{label}, row {number}: {grade:?} is repeated. Give each grade one row."));
            }
        }
        let named = |key: usize| -> HashMap<&str, &Row> {
            own.values(key).filter_map(|text| Some((text, *rows.get(&folded(text))?))).collect()
        };
        let keys = (0..own.columns.len()).filter(|&key| !named(key).is_empty());
        let Some(key) = keys.max_by_key(|&key| (layout.meanings[key] == Grade, named(key).len())) else {
            layout.warn(format_args!("nobody has a grade that {} lists, so its rates are not used.", table.label()));
            continue;
        };
        let shared = (0..table.columns.len()).filter(|&at| !matches!(table.columns[at].meaning, Other | Id));
        add_columns(layout, key, &named(key), table, shared.collect());
    }
}

/// `named` has the row of `table` for each text in the layout's column `key`.
fn add_columns(layout: &mut Layout, key: usize, named: &HashMap<&str, &Row>, table: &Table, columns: Vec<usize>) {
    for at in columns {
        let cells = named.iter().filter_map(|(&text, row)| Some((text.to_owned(), row.cells.get(at)?.clone().into())));
        layout.add_column(&table.columns[at].header, table.columns[at].meaning, Substitutes::by_text(key, cells));
    }
}
