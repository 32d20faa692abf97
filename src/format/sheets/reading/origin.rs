//! What is kept of the sheets beside the day.

use std::collections::{BTreeMap, HashMap};

use super::breaks;
use super::calendar::opens_range;
use super::layout::{Layout, records};
use super::record::Record;
use super::tasks::{Work, is_open};
use crate::format::origin::RowKeys;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::{Import, Kind};
use crate::format::{KeptRow, Origin};

/// `centres` are those of the locations that were looked up.
pub(super) fn of<'a>(
    import: &Import,
    layouts: &'a [Layout<'a>],
    work: &Work,
    centres: BTreeMap<String, String>,
) -> Origin {
    let of_tasks: Vec<&Layout> = layouts.iter().filter(|layout| layout.kind == Kind::Tasks).collect();
    let separator = of_tasks.first().and_then(|layout| layout.table.separator).unwrap_or(',');
    let usual_sign = if separator == ';' { ',' } else { '.' };

    // Tables of tasks share the columns that have the same header.
    let (mut columns, mut positions) = (Vec::<String>::new(), HashMap::new());
    for layout in &of_tasks {
        let mut own: Vec<usize> = Vec::new();
        for header in layout.table.columns.iter().map(|column| &column.header) {
            let known = (0..columns.len()).find(|at| columns[*at] == *header && !own.contains(at));
            own.push(known.unwrap_or(columns.len()));
            columns.extend(known.is_none().then(|| header.clone()));
        }
        positions.insert(layout.position, own);
    }
    let cells = |record: &Record| {
        let mut cells = vec![String::new(); columns.len()];
        for (column, &position) in positions[&record.layout.position].iter().enumerate() {
            record.row().text(column).clone_into(&mut cells[position]);
        }
        cells
    };

    let set_aside = layouts.iter().flat_map(Layout::set_aside);
    let set_aside: Vec<KeptRow> =
        set_aside.map(|it| kept_row(it, it.row().set_aside.clone().unwrap_or_default())).collect();
    if !set_aside.is_empty() {
        let count =
            if set_aside.len() == 1 { "one row is".to_owned() } else { format!("{} rows are", set_aside.len()) };
        layouts[0].log.warn(format!("{count} set aside, and not planned."));
    }
    let headers = |meanings: &[Meaning]| {
        let columns = of_tasks.iter().flat_map(|layout| layout.table.columns.iter().zip(&layout.meanings));
        columns.filter(|(_, meaning)| meanings.contains(meaning)).map(|(column, _)| column.header.clone()).collect()
    };
    let numbered = work.list.iter().zip(&work.records).filter(|(_, record)| record.id().is_none());
    let closed = records(layouts, Kind::Tasks).filter(|&record| !is_open(record));
    let row_keys = RowKeys {
        numbered: numbered.map(|(task, _)| task.id.clone()).collect(),
        customer: headers(&[Name]),
        address: headers(&[Address, AddressLine, HouseNumber, Postcode, Site, Latitude, Longitude, Coordinates, X, Y]),
        town: headers(&[Town]),
        set_aside: of_tasks
            .iter()
            .flat_map(|layout| layout.set_aside())
            .filter(|it| it.id().is_none())
            .map(|it| cells(&it))
            .collect(),
        centres,
        date: if records(layouts, Kind::Tasks).any(opens_range) { Vec::new() } else { headers(&[Date]) },
        closed: closed.filter_map(Record::id).map(str::to_owned).collect(),
        says_break_pay: layouts.iter().any(breaks::says_pay),
        ..RowKeys::default()
    };
    Origin {
        row_keys,
        separator,
        decimal_sign: of_tasks.first().and_then(|layout| layout.sign()).unwrap_or(usual_sign),
        own_plan: work.own_plan.clone(),
        cells: work.list.iter().map(|task| task.id.clone()).zip(work.records.iter().map(cells)).collect(),
        columns,
        backlog: work.backlog.clone(),
        set_aside,
        import: import.stored(),
        ..Origin::default()
    }
}

pub(super) fn kept_row(record: Record, reason: String) -> KeptRow {
    let (source, id) = (record.source(), record.id().map(str::to_owned));
    KeptRow { source, id, is_task: record.layout.kind == Kind::Tasks, reason }
}
