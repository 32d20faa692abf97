//! Asks what headers leave open.

use super::layout::Layout;
use super::log::{Ask, choices};
use super::{units, worth};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::{self, series_key};
use crate::format::sheets::value::{WrittenPeriod, folded, stamp, timetable, written_periods};

pub(super) fn settle(layout: &mut Layout) {
    account_for_guesses(layout);
    if layout.kind == Kind::Tasks {
        assignment(layout);
        window(layout);
        scheduled_start(layout);
        worth::settle(layout);
        // Beside a latest start, an earliest start is the other end of the same window.
        let is_own = |meaning| layout.column(meaning).is_some_and(|at| !layout.is_added(at));
        if is_own(ArrivalTo) && !is_own(ArrivalFrom) && !is_own(LatestEnd) {
            let own = layout.table.columns.len();
            layout.meanings[..own].iter_mut().filter(|it| **it == EarliestStart).for_each(|it| *it = ArrivalFrom);
        }
    }
    for &meaning in layout.kind.meanings().iter().filter(|meaning| !meaning.may_repeat()) {
        choose_one(layout, meaning);
    }
    if !matches!(layout.kind, Kind::JobTypes | Kind::TechnicianDetails | Kind::Rates) {
        units::settle(layout);
    }
}

fn account_for_guesses(layout: &Layout) {
    let columns = || layout.table.columns.iter().filter(|column| column.meaning != Other && !column.is_chosen);
    for column in columns().filter(|it| {
        !it.is_inferred && header::is_loose(&it.header) && header::named(&it.header, layout.kind).is_none()
    }) {
        layout.warn(format_args!("column {:?} is read as {:?}.", column.header, column.meaning.name()));
    }
    let inferred: Vec<String> = columns()
        .filter(|it| it.is_inferred && it.meaning != JobType)
        .map(|it| format!("{:?} as {}", it.header, it.meaning.name()))
        .collect();
    if !inferred.is_empty() {
        layout.warn(format_args!("by their cells, these columns are read so: {}.", inferred.join(", ")));
    }
    let is_usual = matches!(layout.kind, Kind::Tasks | Kind::Technicians | Kind::Sites);
    let is_absence = matches!(layout.kind, Kind::TechniciansUnavailable | Kind::TasksUnavailable);
    let says_so = |name: &str| {
        is_absence && header::name_words(name).contains(&"unavailable") || name.eq_ignore_ascii_case(layout.kind.name())
    };
    if !is_usual && !layout.table.is_kind_chosen && !layout.table.names().any(says_so) {
        layout.warn(format_args!("by its columns, it is read as {:?}.", layout.kind.name()));
    }
}

fn assignment(layout: &mut Layout) {
    let Some(column) = layout.filled(AssignedTo).filter(|_| layout.filled(Pinned).is_none()) else { return };
    // A plan names someone for most rows.
    let is_rare = 2 * layout.values(column).count() < layout.rows.len();
    let answer = layout.ask("assigned to", || {
        Ask::new(
            format!("Is the technician in {:?} a promise, or just the current plan?", layout.header(column)),
            choices(&[("plan", "The current plan: anyone may go"), ("promise", "A promise: only they may go")]),
            "Rename the column \"fixed technician\" if it is a promise, or else \"previously\".",
        )
        .assuming((!layout.is_stated(column)).then_some(if is_rare { "promise" } else { "plan" }))
    });
    if answer.as_deref() == Some("promise") {
        layout.rename(&[(AssignedTo, FixedTechnician)]);
    }
}

fn scheduled_start(layout: &mut Layout) {
    let Some(column) = layout.filled(ScheduledStart).filter(|_| layout.filled(Pinned).is_none()) else { return };
    // The start of a window that is just the current plan has been asked about.
    if layout.table.columns[column].meaning != ScheduledStart
        && layout.log.answer(layout.position, "window") == Some("plan")
    {
        return;
    }
    let answer = layout.ask("scheduled start", || {
        let likely = if layout.says(column, "appointment/promised") { "promise" } else { "plan" };
        Ask::new(
            format!("Is the time in {:?} a promise, or just the current plan?", layout.header(column)),
            choices(&[
                ("plan", "The current plan: it may move"),
                ("promise", "A promise: start exactly then"),
                ("earliest", "The earliest start"),
            ]),
            "Rename the column \"fixed start\" if it is a promise, \"earliest start\" if it is that, or else \
             \"previous time\".",
        )
        .assuming((!layout.is_stated(column)).then_some(likely))
    });
    match answer.as_deref() {
        Some("promise") => layout.rename(&[(ScheduledStart, FixedStart)]),
        Some("earliest") => layout.rename(&[(ScheduledStart, EarliestStart)]),
        _ => {}
    }
}

fn window(layout: &mut Layout) {
    let answer = layout.filled(WindowTo).or(layout.filled(Window)).and_then(|column| {
        let (header, is_list) = (layout.header(column), layout.meanings[column] == Window);
        let periods = |text: &str| {
            written_periods(text)
                .or_else(|| Some(timetable(text)?.into_iter().flat_map(|(_, periods)| periods).collect()))
        };
        let is_slot = |text: &str| is_list && periods(text).is_none_or(|all| all.iter().all(|it| it.is_slot));
        let is_bounded = |period: &WrittenPeriod| period.is_slot && period.from.is_some() != period.to.is_some();
        let is_part_of_day = |text: &str| is_list && periods(text).is_some_and(|all| all.iter().any(is_bounded));
        // A legend may give a slot its hours, but it stays a slot.
        let is_word = |text: &&str| written_periods(text).is_some() && !text.contains(char::is_numeric);
        let as_written = |&row: &usize| {
            Some(layout.table.rows[row].text(column)).filter(is_word).unwrap_or(layout.cell(row, column).text())
        };
        let written = || layout.rows.iter().map(as_written).filter(|text| !text.is_empty());
        let (all_are_slots, some_are) = (written().all(is_slot), written().any(is_part_of_day));
        if all_are_slots {
            return Some("arrival".to_owned());
        }
        // The last day is the same for the arrival and for the work.
        if written().all(|text| stamp(text).is_some_and(|it| it.time.is_none()))
            && layout.log.answer(layout.position, "window").is_none()
        {
            return Some("work".to_owned());
        }
        let [work, arrival] = if is_list { [OpeningHours, ArrivalWindow] } else { [LatestEnd, ArrivalTo] };
        let is_arrival = some_are || is_list && layout.says(column, "'slot/'slots/'timeslot/'creneau/'creneaux");
        layout.ask("window", || {
            Ask::new(
                format!("Does {header:?} end the arrival, or the work?"),
                choices(&[
                    ("work", "The work: be finished by then"),
                    ("arrival", "The arrival: start by then"),
                    ("plan", "Neither: it is just the current plan"),
                ]),
                format!("Rename the column {:?} for the work, or {:?} for the arrival.", work.name(), arrival.name()),
            )
            .assuming(if is_arrival {
                Some("arrival")
            } else {
                (!layout.is_stated(column)).then_some("work")
            })
        })
    });
    layout.rename(&match answer.as_deref() {
        Some("arrival") => [(WindowFrom, ArrivalFrom), (WindowTo, ArrivalTo), (Window, ArrivalWindow)],
        Some("plan") => [(WindowFrom, ScheduledStart), (WindowTo, Other), (Window, Other)],
        _ => [(WindowFrom, EarliestStart), (WindowTo, LatestEnd), (Window, OpeningHours)],
    });
}

/// Of several columns with one meaning, the others go to `extra`, unless their headers number them.
fn choose_one(layout: &mut Layout, meaning: Meaning) {
    let all: Vec<usize> = layout.columns(meaning).filter(|&at| !layout.is_added(at)).collect();
    let mut keys: Vec<String> =
        all.iter().filter(|_| all.len() > 1).map(|&at| series_key(layout.header(at), meaning)).collect();
    keys.sort();
    keys.dedup();
    // In `Opens, Closes, Reopens, Closes again`, the ends take turns.
    let takes_turns = matches!(all[..], [one, other] if other == one + 2 && layout.header(one) != layout.header(other) && layout.meanings[one + 1].may_be_numbered() && layout.columns(layout.meanings[one + 1]).count() == 2);
    if all.len() < 2 || meaning.may_be_numbered() && (keys.len() == all.len() || takes_turns) {
        return;
    }
    let mut rivals: Vec<usize> = all.iter().copied().filter(|&it| layout.values(it).next().is_some()).collect();
    rivals.dedup_by(|one, other| layout.table.rows.iter().all(|row| row.text(*one) == row.text(*other)));
    let value = |rank: usize| format!("{rank} {}", folded(layout.header(rivals[rank])));
    let ask = || {
        let label = |&column: &usize| {
            format!("{:?}, which begins {:?}", layout.header(column), layout.values(column).next().unwrap_or_default())
        };
        let headers: Vec<String> = rivals.iter().map(|&column| format!("{:?}", layout.header(column))).collect();
        // A name or an id changes no plan, and a column that its header names comes before one that was inferred.
        let stated: Vec<usize> = (0..rivals.len()).filter(|&rank| layout.is_stated(rivals[rank])).collect();
        let likely = (meaning == Name
            || meaning == Id && rivals[0] == 0 && layout.header(0) != layout.header(rivals[1])
            || stated.len() < 2 && rivals.iter().any(|&it| !layout.is_stated(it)))
        .then(|| value(stated.first().copied().unwrap_or(0)));
        Ask::new(
            format!("The columns {} could each be the {}. Which one is?", headers.join(" and "), meaning.name()),
            (0..rivals.len()).map(value).zip(rivals.iter().map(label)).collect(),
            "Remove or rename all but one.",
        )
        .assuming(likely.as_deref())
    };
    let answer = (rivals.len() > 1).then(|| layout.ask(&format!("column {}", meaning.name()), ask)).flatten();
    let rank = (0..rivals.len()).find(|&rank| Some(value(rank)) == answer).unwrap_or(0);
    let kept = rivals.get(rank).or(all.first()).copied();
    all.into_iter().filter(|&column| Some(column) != kept).for_each(|column| layout.meanings[column] = Other);
}
