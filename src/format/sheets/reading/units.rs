//! What the bare numbers of a column count.

use super::layout::Layout;
use super::log::{Ask, choices};
use super::record::Record;
use super::substitutes::Substitutes;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::header;
use crate::format::sheets::value::{folded, number, stamp};

const HOUR: f64 = 3600.0;
/// Durations that are mostly below this may be hours.
const FEW: f64 = 10.0;
/// Durations that are mostly this many minutes or more may be seconds.
const MANY: f64 = 900.0;

#[rustfmt::skip]
const TIMES: &[Meaning] = &[
    Start, End, From, To, EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo, Due, FixedStart, BreakFrom, BreakTo, BreakStart,
    BreakEnd,
];

pub(super) fn settle(layout: &mut Layout) {
    for column in 0..layout.meanings.len() {
        let unit = match layout.meanings[column] {
            Duration | BreakDuration | MinGap | MaxGap | MaxDriving | ShiftLength => duration_unit(layout, column),
            // "Hours a day" names two units, and so does "Min hours".
            Contracted | MaxDuty if layout.says(column, "hour !timed") => HOUR,
            Contracted | MaxDuty | Commute | Setup => duration_unit(layout, column),
            WeeklyHours | WeeklyContracted | WeeklyMaxDuty | TotalContracted | TotalMaxDuty => {
                header::unit_seconds(layout.header(column)).unwrap_or(HOUR).min(HOUR)
            }
            _ => continue,
        };
        layout.units.insert(column, unit);
    }
    count_times_from_midnight(layout);
    plane(layout);
}

/// The bare numbers of a column, in order of size.
fn bare_numbers(layout: &Layout, column: usize) -> Vec<f64> {
    let has_unit = |record: Record| layout.meanings[column] == Duration && record.text(Unit).is_some();
    let without_unit = layout.records().filter(|&record| !has_unit(record));
    let mut numbers: Vec<f64> =
        without_unit.filter_map(|it| Some(number(layout.cell(it.position, column).text())?.as_decimal())).collect();
    numbers.sort_by(f64::total_cmp);
    numbers
}

/// The seconds in a bare number of this column.
fn duration_unit(layout: &Layout, column: usize) -> f64 {
    let (header, meaning) = (layout.header(column), layout.meanings[column]);
    let is_daily = matches!(meaning, MaxDriving | ShiftLength | Contracted | MaxDuty);
    if let Some(seconds) = header::unit_seconds(header).filter(|&seconds| !is_daily || seconds <= HOUR) {
        return seconds;
    }
    let bare: Vec<f64> = bare_numbers(layout, column).into_iter().filter(|&amount| amount > 0.0).collect();
    let Some((&usual, &largest)) = bare.get(bare.len() / 2).zip(bare.last()) else { return 60.0 };
    // A planner who writes 1,250 means no fraction of an hour.
    let fraction = bare.iter().find(|amount| amount.fract() != 0.0 && (*amount * 100.0).fract().abs() < 1e-6);
    let (cause, likely) = match fraction {
        _ if is_daily && largest <= 24.0 => (format!("is no more than {largest}"), Some("3600")),
        // Five minutes of parking are usual, and so is half an hour of commute.
        _ if meaning == Commute && largest <= 2.0 || meaning == Setup && largest < 1.0 => {
            (format!("is no more than {largest}"), Some("3600"))
        }
        _ if matches!(meaning, Commute | Setup) && usual < MANY => return 60.0,
        _ if usual >= MANY => (format!("is as large as {usual}"), Some("1")),
        _ if largest < FEW => (format!("is under {FEW}, such as {usual}"), None),
        _ if usual < FEW => (
            format!("is under {FEW} in most rows, such as {usual}"),
            (usual >= 5.0 && fraction.is_none()).then_some("60"),
        ),
        Some(fraction) => (format!("has decimals, such as {fraction}"), Some("60")),
        None => return 60.0,
    };
    let ask = || {
        let mut units = if usual >= MANY {
            vec![("1", "Seconds"), ("60", "Minutes")]
        } else {
            vec![("3600", "Hours"), ("60", "Minutes")]
        };
        units.extend((largest < 1.0).then_some(("86400", "Parts of 24 hours")));
        let (other, is_new) =
            (units[0].1.to_lowercase(), !layout.is_stated(column) && layout.meanings[column] != Duration);
        Ask::new(
            format!("The bare number in {header:?} {cause}. Is the unit {other}, or minutes?"),
            choices(&units),
            format!("Rename the column \"{header} ({other})\" or \"{header} (minutes)\"."),
        )
        .assuming(likely.or(is_new.then_some("3600")))
    };
    layout.ask(&format!("unit {}", folded(header)), ask).and_then(|seconds| seconds.parse().ok()).unwrap_or(60.0)
}

/// Programs write a time of day as 480 minutes, 28800 seconds or 8.5 hours. One such number could be a slip, so it
/// takes two columns of them.
fn count_times_from_midnight(layout: &mut Layout) {
    let are_numbers =
        |&at: &usize| layout.values(at).next().is_some() && layout.values(at).all(|text| number(text).is_some());
    let columns: Vec<usize> = (0..layout.table.columns.len())
        .filter(|&at| TIMES.contains(&layout.meanings[at]))
        .filter(are_numbers)
        .collect();
    let Some(&first) = columns.first() else { return };
    let texts = || columns.iter().flat_map(|&at| layout.values(at));
    let says_minutes = columns.iter().any(|&at| layout.says(at, "minute"));
    let numbers: Vec<f64> = columns.iter().flat_map(|&at| bare_numbers(layout, at)).collect();
    let largest = numbers.iter().copied().fold(0.0, f64::max);
    let is_clock = |text: &str| stamp(text).is_some_and(|it| it.time.is_some());
    let has_sixtieths = || {
        numbers.iter().all(|it| it % 100.0 < 60.0 && it.fract() == 0.0 && *it >= 400.0)
            && numbers.iter().all(|it| it % 5.0 == 0.0)
    };
    let (seconds, unit) = match largest {
        _ if !says_minutes && (columns.len() < 2 || texts().all(is_clock)) => return,
        ..=24.0 if !says_minutes => (HOUR, "hours"),
        ..=2400.0 if !says_minutes && has_sixtieths() && numbers.iter().any(|it| it % 30.0 != 0.0) => (0.0, ""),
        ..=2880.0 => (60.0, "minutes"),
        _ if numbers.iter().all(|it| it % 300.0 == 0.0) => (1.0, "seconds"),
        _ => return,
    };
    let how =
        if unit.is_empty() { "hours and minutes run together".to_owned() } else { format!("{unit} from midnight") };
    layout.warn(format_args!(
        "the bare numbers in {:?} and the other columns of times are read as {how}.",
        layout.header(first)
    ));
    for column in columns {
        let clock = |text: &str| {
            let count = number(text)?.as_decimal();
            let time =
                if unit.is_empty() { (count / 100.0).floor() * HOUR + count % 100.0 * 60.0 } else { count * seconds };
            Some((text.to_owned(), Cell::clock(time).into()))
        };
        layout.substitutes[column] =
            Substitutes::by_text(column, layout.values(column).filter_map(clock).collect::<Vec<_>>());
    }
}

/// `x` and `y` place a row only where nothing else does, or their header gives their unit.
fn plane(layout: &mut Layout) {
    let is_placed = [Latitude, Coordinates, Postcode, Town, Address].into_iter().any(|it| layout.filled(it).is_some());
    let Some((x, y)) = layout.filled(X).zip(layout.filled(Y)).filter(|&(x, _)| !is_placed || layout.says(x, "'km"))
    else {
        return layout.rename(&[(X, Other), (Y, Other)]);
    };
    let ask = || {
        let is_vast = bare_numbers(layout, x).last().is_some_and(|&largest| largest > 5000.0);
        Ask::new(
            format!("What do {:?} and {:?} count?", layout.header(x), layout.header(y)),
            choices(&[
                ("km", "Kilometres on a plane"),
                ("metres", "Metres on a plane"),
                ("degrees", "Longitude and latitude"),
            ]),
            "",
        )
        .assuming(Some(if is_vast { "metres" } else { "km" }))
    };
    let answer = (!layout.says(x, "'km"))
        .then(|| layout.log.ask(None, "plane", || Ask { source: layout.table.label(), ..ask() }));
    match answer.flatten().as_deref() {
        Some("degrees") => layout.rename(&[(X, Longitude), (Y, Latitude)]),
        answer => layout.units.extend([x, y].map(|at| (at, if answer == Some("metres") { 0.001 } else { 1.0 }))),
    }
}
