//! Asks for what a table needs and has no column for.

use std::collections::HashSet;

use super::layout::Layout;
use super::log::{Ask, choices};
use super::substitutes::Substitutes;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::inference::Resemblance;
use crate::format::sheets::value::{number, spelled_seconds};
use crate::format::sheets::{Column, Kind, limits};

const PLACES: &[Meaning] = &[Latitude, Longitude, Coordinates, Site, Postcode, Town, Address, X];
/// A question offers this many columns.
const OFFERED: usize = 8;

/// Takes the duration from a start and an end, from a column that the planner names, or from their answer.
pub(super) fn duration(layout: &mut Layout) {
    if layout.rows.is_empty() || layout.has(&[Duration]) {
        return layout.rename(&[(ScheduledEnd, Other)]);
    }
    let has_types =
        layout.filled(JobType).is_some_and(|at| layout.values(at).collect::<HashSet<_>>().len() <= limits::CODES);
    let start = [ScheduledStart, FixedStart, WindowFrom, ArrivalFrom].into_iter().find_map(|it| layout.filled(it));
    let end = [ScheduledEnd, WindowTo, ArrivalTo].into_iter().find_map(|it| layout.filled(it));
    let is_amount = |text: &str| number(text).is_some() || spelled_seconds(text).is_some();
    let is_offered = |&at: &usize| layout.values(at).next().is_some() && layout.values(at).take(20).all(is_amount);
    let offered: Vec<usize> = layout.columns(Other).filter(is_offered).take(OFFERED).collect();
    let of_column = |&at: &usize| (format!("column {}", layout.header(at)), format!("As in {:?}", layout.header(at)));
    let is_span = start
        .zip(end)
        .is_some_and(|(start, end)| layout.says(start, "!window/from/earliest/arrival") && layout.says(end, "end"));
    let ask = || {
        let mut answers: Vec<(String, String)> = offered.iter().map(of_column).collect();
        let span =
            start.zip(end).map(|(start, end)| format!("From {:?} to {:?}", layout.header(start), layout.header(end)));
        answers.extend(span.map(|label| ("start to end".to_owned(), label)));
        answers.extend(has_types.then(|| ("by job type".to_owned(), "By its job type".to_owned())));
        answers.extend(choices(&[("30 min", "30 min each"), ("60 min", "60 min each")]));
        let ask = Ask::new(
            "There is no column for the duration. How long does a task take?".to_owned(),
            answers,
            "Add such a column.",
        );
        Ask {
            example: Some("45 min"),
            ..ask.assuming(if is_span { Some("start to end") } else { has_types.then_some("by job type") })
        }
    };
    let answer = layout.ask("duration", ask).unwrap_or_else(|| "30 min".to_owned());
    match (offered.iter().find(|at| of_column(at).0 == answer), start.zip(end)) {
        (Some(&column), _) => layout.meanings[column] = Duration,
        (_, Some((start, end))) if answer == "start to end" => {
            if matches!(layout.meanings[start], WindowFrom | ArrivalFrom) {
                layout.meanings[start] = ScheduledStart;
            }
            layout.meanings[end] = ScheduledEnd;
        }
        _ if answer == "by job type" => {}
        _ => layout.add_column("the duration", Duration, Substitutes::constant(Cell::typed(&answer))),
    }
    if answer != "start to end" {
        layout.rename(&[(ScheduledEnd, Other)]);
    }
}

/// Asks for the crew's hours, unless they or a table of shifts give them.
pub(super) fn hours(layout: &mut Layout) {
    let has_shifts = layout.log.import.tables.iter().any(|table| table.kind == Some(Kind::Shifts));
    let lacking = [(Start, "start", "08:00"), (End, "end", "17:00")];
    let lacking =
        lacking.into_iter().filter(|&(it, ..)| !layout.has(&[it]) && (it == Start || !layout.has(&[ShiftLength])));
    let (meaning, what, usual) = match lacking.collect::<Vec<_>>()[..] {
        _ if layout.rows.is_empty() || has_shifts || layout.has(&[Hours]) || !layout.has(&[Id, Name]) => return,
        _ if layout.has(&[Rota])
            && layout
                .columns(Rota)
                .flat_map(|at| layout.values(at))
                .any(|it| it.len() > 2 && it.contains(char::is_numeric)) =>
        {
            return;
        }
        [] => return,
        [one] => one,
        _ => (Hours, "hours", "08:00-17:00"),
    };
    let answer = layout.ask(&format!("shift {what}"), || {
        let text = format!("There is no column for the {what} of the shift. What holds for everyone?");
        Ask { example: Some(usual), ..Ask::new(text, choices(&[(usual, usual)]), "Add such a column.") }
    });
    let cell = Cell::typed(answer.as_deref().unwrap_or(usual));
    layout.add_column(&format!("the shift's {what}"), meaning, Substitutes::constant(cell));
}

/// Whether the rows can be read. Each missing column is a flaw of the table.
pub(super) fn are_enough(layout: &Layout) -> bool {
    let has = |any: &[Meaning]| layout.has(any);
    let mut needs = match layout.kind {
        Kind::Tasks => vec![(has(PLACES), "place: lat and lon, site, postcode or town")],
        Kind::Technicians => vec![(has(&[Id, Name, FirstName]), "id or name")],
        Kind::Sites => vec![(has(&[Id, Postcode, Town]), "id"), (has(PLACES), "coordinates: lat and lon")],
        Kind::TechniciansUnavailable => vec![(has(&[Technician]), "technician")],
        Kind::TasksUnavailable => {
            vec![(has(&[Task]), "task"), (has(&[From, To, Hours, Date, Weekdays]), "from and to")]
        }
        Kind::Links => vec![(has(&[First, Task]), "first task"), (has(&[Then, After, Group]), "other task")],
        Kind::JobTypes => vec![(has(&[Id, Name]), "id")],
        Kind::Skills => vec![(has(&[Technician, Task]), "technician or task")],
        Kind::Shifts => vec![(has(&[Technician]), "technician"), (has(&[Start, Hours, Rota]), "hours")],
        Kind::TechnicianDetails => vec![(has(&[Technician]), "technician")],
        Kind::Rates => vec![(has(&[Id]), "grade")],
        Kind::TotalHours => vec![(has(&[Technician]), "technician")],
        Kind::Territories => vec![(has(&[Technician]), "technician"), (has(&[Territories]), "territories")],
        Kind::Travel => vec![(has(&[Profile]), "profile")],
        Kind::Settings => vec![(has(&[Setting]), "setting"), (has(&[SettingValue]), "setting value")],
    };
    needs.extend([(has(&[Latitude]) || !has(&[Longitude]), "lat"), (has(&[Longitude]) || !has(&[Latitude]), "lon")]);
    // With no times at all, a row means all day. So times under a header that is not understood must not be passed over.
    if layout.kind == Kind::TechniciansUnavailable && !has(&[From, To, Hours]) {
        let holds_times = |column: &Column| column.resembles == Some(Resemblance::Times) && !column.is_chosen;
        needs.push((!layout.table.columns.iter().any(holds_times), "from and to"));
    }
    needs.retain(|&(is_met, _)| !is_met && layout.records().next().is_some());
    let unread: Vec<String> = layout.columns(Other).map(|column| format!("{:?}", layout.header(column))).collect();
    let advice = match unread.is_empty() {
        true => "Add it.".to_owned(),
        false => format!(
            "Add it, or say which of these it is, in the page or under \"columns\" in --answers: {}.",
            unread.join(", ")
        ),
    };
    for (_, what) in &needs {
        layout.log.refuse(format!("{}: there is no column for the {what}. {advice}", layout.table.label()));
    }
    needs.is_empty()
}
