//! Names each table and column that is not used, and asks about those that may hold a rule.

use super::breaks;
use super::layout::Layout;
use super::log::{Ask, Log, choices};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::EXTRA;
use crate::format::sheets::inference::MOST_HOURS_A_DAY;
use crate::format::sheets::review::Effect;
use crate::format::sheets::value::{number, spelled_seconds};
use crate::format::sheets::{Kind, Table};

/// The answer that a table or a column is not to be read.
pub(in crate::format::sheets) const UNUSED: &str = "unused";

pub(super) fn account_for_tables(log: &Log) {
    let tables = &log.import.tables;
    for (position, table) in tables.iter().enumerate() {
        table.warnings.iter().for_each(|warning| log.warn(format!("{}: {warning}", table.label())));
        let skipped = |why: &str| format!("{} is skipped, {why}.", table.label());
        let is_table = table.columns.len() > 1 && !table.rows.is_empty() && !table.is_hidden;
        if table.kind.is_none() && !table.is_kind_chosen && is_table || table.answers.contains_key("kind") {
            ask_kind(log, position, table);
        }
        match table.kind {
            None if table.is_kind_chosen => log.warn(skipped("as was chosen")),
            None if table.is_hidden => log.warn(skipped("since it is hidden")),
            None if !is_table => log.warn(skipped("since it is no table")),
            _ => {}
        }
    }
    let of_tasks: Vec<String> =
        tables.iter().filter(|table| table.kind == Some(Kind::Tasks)).map(Table::label).collect();
    match of_tasks.len() {
        0 => {
            let seen: Vec<String> = tables.iter().map(Table::label).collect();
            log.refuse(format!(
                "there is no table of tasks in {}. It needs a header row with a duration and a place: \
                 lat and lon, site, postcode or town.",
                if seen.is_empty() { "these files".to_owned() } else { seen.join("; ") }
            ));
        }
        1 => {}
        _ => log.warn(format!("tasks come from several tables: {}.", of_tasks.join("; "))),
    }
}

fn ask_kind(log: &Log, position: usize, table: &Table) {
    log.ask(Some(position), "kind", || {
        let mut answers = choices(&[(UNUSED, "Nothing to plan: skip it")]);
        answers.extend(Kind::ALL.iter().map(|kind| (kind.name().to_lowercase(), kind.name().to_owned())));
        let headers: Vec<String> = table.columns.iter().map(|column| format!("{:?}", column.header)).collect();
        Ask {
            source: table.label(),
            effect: Effect::Kind,
            settled: table.is_kind_chosen.then(|| table.kind.map_or(UNUSED.to_owned(), |it| it.name().to_lowercase())),
            warning: Some(format!(
                "{} is skipped, since neither its name nor its columns say what it lists: {}.",
                table.label(),
                headers.join(", ")
            )),
            ..Ask::new(format!("What does {:?} list?", table.name()), answers, "").assuming(Some(UNUSED))
        }
    });
}

/// Columns that are understood, but that nothing in the day gives any effect.
pub(super) fn release_idle(layouts: &mut [Layout]) {
    let has_loads = layouts.iter().any(|layout| layout.filled(Load).is_some());
    let has_breaks = layouts.iter().any(|layout| layout.has(&breaks::PARTS));
    let has_rates = layouts.iter().any(|layout| layout.kind == Kind::Rates);
    for layout in layouts {
        if !has_rates {
            layout.rename(&[(Grade, Other)]);
        }
        if layout.kind == Kind::Tasks && !layout.has(&[Due]) {
            layout.rename(&[(DelayCost, Other)]);
        }
        let is_code = |at: usize| layout.values(at).all(|text| text.len() <= 3);
        if layout.has(&[Latitude, Coordinates]) || !layout.columns(Region).all(is_code) {
            layout.rename(&[(Region, Other)]);
        }
        if layout.meanings[layout.table.columns.len()..]
            .iter()
            .all(|&it| !matches!(it, Duration | Skills | Value | Priority | People))
        {
            layout.rename(&[(JobType, Other)]);
        }
        if layout.kind == Kind::Technicians && !has_breaks {
            layout.rename(&[(BreakPaid, Other), (BreakUnpaid, Other)]);
        }
        let Some(column) = layout.filled(Capacity).filter(|_| !has_loads) else { continue };
        let answer = layout.ask("capacity", || {
            let answers = choices(&[("load", "A load, which no task has today"), ("tasks", "The most tasks in a day")]);
            Ask::new(format!("No task has a load. What does {:?} limit?", layout.header(column)), answers, "")
                .assuming(Some("load"))
        });
        if answer.as_deref() == Some("tasks") {
            layout.meanings[column] = MaxTasks;
        }
    }
}

/// Warns of them all at once, and gives the positions of each one's table and of itself.
pub(super) fn account_for_columns(layouts: &[Layout], log: &Log) -> Vec<(usize, usize)> {
    let (mut unused, mut named) = (Vec::new(), Vec::new());
    for (layout, table) in layouts.iter().filter_map(|layout| Some((layout, layout.position?))) {
        let own = 0..layout.table.columns.len();
        own.clone().for_each(|column| ask_about(layout, column));
        let columns: Vec<usize> =
            own.filter(|&at| layout.meanings[at] == Other && !layout.header(at).starts_with(EXTRA)).collect();
        for header in columns.iter().filter(|&&at| has_weekly_hours(layout, at)).map(|&at| layout.header(at)) {
            layout.warn(format_args!(
                "column {header:?} has the hours of more than a day, and is not used for this one."
            ));
        }
        let headers: Vec<String> = columns.iter().map(|&at| format!("{:?}", layout.header(at))).collect();
        named.extend((!headers.is_empty()).then(|| format!("{} in {}", headers.join(", "), layout.table.label())));
        unused.extend(columns.into_iter().map(|column| (table, column)));
    }
    if !named.is_empty() {
        log.warn(format!("these columns are not used for planning: {}.", named.join("; ")));
    }
    unused
}

fn has_weekly_hours(layout: &Layout, at: usize) -> bool {
    let hours = |text: &str| spelled_seconds(text).map(|it| it / 3600.0).or(number(text).map(|it| it.as_decimal()));
    let is_long = || layout.values(at).any(|text| hours(text) > Some(MOST_HOURS_A_DAY));
    matches!(layout.kind, Kind::Technicians | Kind::TechnicianDetails)
        && layout.says(at, "hour/'contracted !money/rate/cost/price/wage/minute/unavailable")
        && (layout.says(at, "weekly") || layout.says(at, "most/contract/paid/'contracted/'contrat") && is_long())
}

fn ask_about(layout: &Layout, at: usize) {
    let column = &layout.table.columns[at];
    let Some(resemblance) = column.resembles.filter(|_| column.is_chosen || layout.meanings[at] == Other) else {
        return;
    };
    let (header, what) = (&column.header, resemblance.described());
    let is_free =
        |meaning: &Meaning| meaning.may_repeat() || layout.table.columns.iter().all(|it| it.meaning != *meaning);
    let mut meanings: Vec<Meaning> = resemblance
        .meanings()
        .iter()
        .copied()
        .filter(|it| layout.kind.meanings().contains(it))
        .filter(is_free)
        .collect();
    meanings.extend(Some(column.meaning).filter(|&it| column.is_chosen && it != Other && !meanings.contains(&it)));
    meanings.sort();
    let warning = format!("{}: column {header:?} {what}, but is not used for planning.", layout.table.label());
    if meanings.is_empty() {
        return layout.log.warn(warning);
    }
    layout.ask(&format!("use {}", layout.table.column_keys()[at].trim_end_matches(" 0")), || {
        let mut answers = choices(&[(UNUSED, "Not a rule")]);
        answers.extend(meanings.iter().map(|meaning| (meaning.name().to_owned(), meaning.name().to_owned())));
        Ask {
            effect: Effect::Column(at),
            settled: column
                .is_chosen
                .then(|| if column.meaning == Other { UNUSED } else { column.meaning.name() }.to_owned()),
            warning: Some(warning),
            ..Ask::new(format!("The column {header:?} {what}. Is it a rule?"), answers, "").assuming(Some(UNUSED))
        }
    });
}
