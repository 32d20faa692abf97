//! Asks what headers leave open, and says which columns are missing.

use super::layout::Layout;
use super::log::choices;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::{folded, number};
use crate::format::sheets::{Kind, header};

/// Durations that are all below this may be hours.
const FEW: f64 = 10.0;
/// Durations that are all this many minutes or more may be seconds.
const MANY: f64 = 900.0;

pub(super) fn settle(layout: &mut Layout) {
    for (column, written) in layout.table.columns.iter().enumerate() {
        if written.meaning != Other && !written.is_chosen && header::is_loose(&written.header) {
            layout.warn(format_args!("column {:?} is read as {:?}.", layout.header(column), written.meaning.name()));
        }
    }
    if matches!(layout.kind, Kind::TechniciansUnavailable | Kind::TasksUnavailable)
        && !layout.table.is_kind_chosen
        && !layout.table.names().any(header::says_unavailable)
    {
        layout.warn(format_args!("by its columns, it is read as {:?}.", layout.kind.name()));
    }
    assignment(layout);
    scheduled_start(layout);
    window(layout);
    // Beside a latest start, an earliest start is the other end of the same window.
    if layout.column(ArrivalTo).is_some() && layout.column(ArrivalFrom).or(layout.column(LatestEnd)).is_none() {
        rename(layout, &[(EarliestStart, ArrivalFrom)]);
    }
    for &meaning in layout.kind.meanings().iter().filter(|meaning| !meaning.may_repeat()) {
        choose_one(layout, meaning);
    }
    for column in [Duration, BreakDuration].map(|meaning| layout.column(meaning)).into_iter().flatten() {
        let unit = unit(layout, column);
        layout.units.insert(column, unit);
    }
}

fn rename(layout: &mut Layout, changes: &[(Meaning, Meaning)]) {
    for meaning in &mut layout.meanings {
        *meaning = changes.iter().find(|(old, _)| old == meaning).map_or(*meaning, |&(_, new)| new);
    }
}

fn assignment(layout: &mut Layout) {
    let Some(header) = layout.filled(AssignedTo).map(|column| layout.header(column)) else { return };
    let answer = layout.ask("assigned to", || {
        (
            format!("Is the technician in {header:?} a promise, or just the current plan?"),
            choices(&[("plan", "The current plan: anyone may go"), ("promise", "A promise: only they may go")]),
            "Rename the column \"fixed technician\" if it is a promise, or else \"previously\".".to_owned(),
        )
    });
    if answer.as_deref() == Some("promise") {
        rename(layout, &[(AssignedTo, FixedTechnician)]);
    }
}

fn scheduled_start(layout: &mut Layout) {
    let Some(header) = layout.filled(ScheduledStart).map(|column| layout.header(column)) else { return };
    let answer = layout.ask("scheduled start", || {
        (
            format!("Is the time in {header:?} a promise, or just the current plan?"),
            choices(&[
                ("plan", "The current plan: it may move"),
                ("promise", "A promise: start exactly then"),
                ("earliest", "The earliest start"),
            ]),
            "Rename the column \"fixed start\" if it is a promise, \"earliest start\" if it is that, or else \
             \"previous time\"."
                .to_owned(),
        )
    });
    match answer.as_deref() {
        Some("promise") => rename(layout, &[(ScheduledStart, FixedStart)]),
        Some("earliest") => rename(layout, &[(ScheduledStart, EarliestStart)]),
        _ => {}
    }
}

fn window(layout: &mut Layout) {
    let answer = layout.filled(WindowTo).or(layout.filled(Window)).and_then(|column| {
        let header = layout.header(column);
        let [work, arrival] =
            if layout.meanings[column] == Window { [OpeningHours, ArrivalWindow] } else { [LatestEnd, ArrivalTo] };
        layout.ask("window", || {
            (
                format!("Does {header:?} end the arrival, or the work?"),
                choices(&[
                    ("work", "The work: be finished by then"),
                    ("arrival", "The arrival: start by then"),
                    ("plan", "Neither: it is just the current plan"),
                ]),
                format!("Rename the column {:?} for the work, or {:?} for the arrival.", work.name(), arrival.name()),
            )
        })
    });
    let changes = match answer.as_deref() {
        Some("arrival") => [(WindowFrom, ArrivalFrom), (WindowTo, ArrivalTo), (Window, ArrivalWindow)],
        Some("plan") => [(WindowFrom, ScheduledStart), (WindowTo, Other), (Window, Other)],
        _ => [(WindowFrom, EarliestStart), (WindowTo, LatestEnd), (Window, OpeningHours)],
    };
    rename(layout, &changes);
}

/// Of several columns with one meaning, the others go to `extra`.
fn choose_one(layout: &mut Layout, meaning: Meaning) {
    let all: Vec<usize> = layout.columns(meaning).collect();
    let mut rivals: Vec<usize> = all.iter().copied().filter(|&it| layout.values(it).next().is_some()).collect();
    rivals.dedup_by(|one, other| layout.table.rows.iter().all(|row| row.text(*one) == row.text(*other)));
    let value = |rank: usize| format!("{rank} {}", folded(layout.header(rivals[rank])));
    let ask = || {
        let label = |&column: &usize| {
            format!("{:?}, which begins {:?}", layout.header(column), layout.values(column).next().unwrap_or_default())
        };
        let headers: Vec<String> = rivals.iter().map(|&column| format!("{:?}", layout.header(column))).collect();
        (
            format!("The columns {} could each be the {}. Which one is?", headers.join(" and "), meaning.name()),
            (0..rivals.len()).map(value).zip(rivals.iter().map(label)).collect(),
            "Remove or rename all but one.".to_owned(),
        )
    };
    let answer = (rivals.len() > 1).then(|| layout.ask(&format!("column {}", meaning.name()), ask)).flatten();
    let rank = (0..rivals.len()).find(|&rank| Some(value(rank)) == answer).unwrap_or(0);
    let kept = rivals.get(rank).or(all.first()).copied();
    all.into_iter().filter(|&column| Some(column) != kept).for_each(|column| layout.meanings[column] = Other);
}

/// The seconds in a bare number of this column.
fn unit(layout: &Layout, column: usize) -> f64 {
    let header = layout.header(column);
    if let Some(seconds) = header::unit_seconds(header) {
        return seconds;
    }
    let without_unit = layout.records().filter(|record| record.text(Unit).is_none());
    let bare = without_unit.filter_map(|record| Some(number(record.row().text(column))?.as_decimal()));
    let bare: Vec<f64> = bare.filter(|&amount| amount > 0.0).collect();
    let Some(first) = bare.first() else { return 60.0 };
    if bare.iter().all(|&amount| amount >= MANY) {
        layout.warn(format_args!("{header:?} is read as minutes. If it is seconds, rename it \"{header} (seconds)\"."));
    }
    let ask = || {
        let mut units = vec![("3600", "Hours"), ("60", "Minutes")];
        units.extend(bare.iter().all(|&amount| amount < 1.0).then_some(("86400", "Parts of 24 hours")));
        (
            format!("Every bare number in {header:?} is under {FEW}, such as {first}. Is the unit hours, or minutes?"),
            choices(&units),
            format!("Rename the column \"{header} (hours)\" or \"{header} (minutes)\"."),
        )
    };
    let answer = bare.iter().all(|&amount| amount < FEW).then(|| layout.ask(&format!("unit {}", folded(header)), ask));
    answer.flatten().and_then(|seconds| seconds.parse().ok()).unwrap_or(60.0)
}

/// Whether the rows can be read. Each missing column is a flaw of the table.
pub(super) fn are_enough(layout: &Layout) -> bool {
    let has = |any: &[Meaning]| any.iter().any(|&meaning| layout.column(meaning).is_some());
    let is_placed = has(&[Latitude, Longitude, Coordinates, Site, Postcode, Town, Address]);
    let mut needs = match layout.kind {
        Kind::Tasks => vec![(has(&[Duration]), "duration"), (is_placed, "place: lat and lon, site, postcode or town")],
        Kind::Technicians => vec![
            (has(&[Id, Name]), "id or name"),
            (has(&[Start, Hours]), "start of the shift"),
            (has(&[End, Hours]), "end of the shift"),
        ],
        Kind::Sites => vec![(has(&[Id, Postcode, Town]), "id"), (is_placed, "coordinates: lat and lon")],
        Kind::TechniciansUnavailable => vec![(has(&[Technician]), "technician")],
        Kind::TasksUnavailable => vec![(has(&[Task]), "task"), (has(&[From, To, Hours, Date]), "from and to")],
    };
    needs.extend([(has(&[Latitude]) || !has(&[Longitude]), "lat"), (has(&[Longitude]) || !has(&[Latitude]), "lon")]);
    // With no times at all, a row means all day. So times under a header that is not understood must not be passed over.
    if layout.kind == Kind::TechniciansUnavailable && !has(&[From, To, Hours]) {
        let holds_time = |text: &str| header::looks_like(Start, text) || header::looks_like(Hours, text);
        needs.push((!layout.columns(Other).flat_map(|column| layout.values(column)).any(holds_time), "from and to"));
    }
    needs.retain(|&(is_met, _)| !is_met && layout.records().next().is_some());
    let unread: Vec<String> = layout.columns(Other).map(|column| format!("{:?}", layout.header(column))).collect();
    let advice = match unread.is_empty() {
        true => "Add it.".to_owned(),
        false => format!("Add it, or rename one of those that were not understood: {}.", unread.join(", ")),
    };
    for (_, what) in &needs {
        layout.log.refuse(format!("{}: there is no column for the {what}. {advice}", layout.table.label()));
    }
    needs.is_empty()
}
