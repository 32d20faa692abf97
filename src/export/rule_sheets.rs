//! The small tables of a day's workbook: its links, its speeds and its settings.

use serde_json::Value;

use super::day_dates::{Dates, day_count};
use super::day_sheets::{header, minutes};
use super::sheet::{Cell, Sheet};
use crate::format::sheets::{Kind, Meaning, Meaning::*};
use crate::format::{DETOUR, SPEED_KMH};
use crate::model::{self, Day, Precedence, Travel, Weights};

/// Those that the day has something for.
pub(super) fn of(day: &Day) -> impl Iterator<Item = Sheet> {
    [links(day), travel(day), settings(day)].into_iter().filter(|sheet| !sheet.rows.is_empty())
}

/// Whether the tasks' column `after` can hold a link.
pub(super) fn fits_in_a_column(day: &Day, link: &Precedence) -> bool {
    link.min_gap == model::Duration(0) && link.max_gap.is_none() && !day[link.first].id.contains([';', '\n'])
}

fn sheet<const N: usize>(kind: Kind, columns: [Meaning; N], rows: impl IntoIterator<Item = [Cell; N]>) -> Sheet {
    Sheet::new(kind.name(), columns.map(header).each_ref().map(String::as_str), rows)
}

fn links(day: &Day) -> Sheet {
    let orders = day.precedences.iter().filter(|link| !fits_in_a_column(day, link)).map(|link| {
        let (first, then) = (&day[link.first].id, &day[link.then].id);
        [
            first.into(),
            "before".into(),
            then.into(),
            minutes(link.min_gap),
            link.max_gap.map(minutes).into(),
            Cell::Empty,
        ]
    });
    let lists = day
        .same_technician
        .iter()
        .map(|tasks| ("same technician", tasks))
        .chain(day.together.iter().map(|tasks| ("together", tasks)));
    let members = lists.zip(1..).flat_map(|((link, tasks), number)| {
        let group = Cell::Text(format!("group {number}"));
        tasks.iter().map(move |&task| {
            [(&day[task].id).into(), link.into(), Cell::Empty, Cell::Empty, Cell::Empty, group.clone()]
        })
    });
    sheet(Kind::Links, [First, Link, Then, MinGap, MaxGap, Group], orders.chain(members))
        .without_empty_columns(|_| false)
}

/// A day that has only the usual car needs no table.
fn travel(day: &Day) -> Sheet {
    let estimates = day.profiles.iter().filter_map(|profile| match profile.travel {
        Travel::Estimate { speed_kmh, detour } => Some((&profile.name, speed_kmh, detour)),
        Travel::Matrices(_) => None,
    });
    let is_usual =
        estimates.clone().all(|(name, speed_kmh, detour)| (&**name, speed_kmh, detour) == ("car", SPEED_KMH, DETOUR));
    let rows =
        estimates.filter(|_| !is_usual).map(|(name, speed_kmh, detour)| [name.into(), speed_kmh.into(), detour.into()]);
    sheet(Kind::Travel, [Profile, Speed, Detour], rows)
}

fn settings(day: &Day) -> Sheet {
    let named = |Weights { served, travel, distance, lateness, skill_gap, balance }| {
        [
            ("weight of value served", served),
            ("cost per minute of driving", travel),
            ("cost per km", distance),
            ("cost per minute late", lateness),
            ("weight of skill gap", skill_gap),
            ("weight of balance", balance),
        ]
    };
    // Sheets in money assume other weights than the usual, unless they are stated.
    let weights = named(day.weights).into_iter().filter(|_| day.weights != Weights::default() || day.is_costed());
    let dates = Dates::of(day);
    let has_rows = !day.tasks.is_empty() || !day.technicians.is_empty();
    let texts = [
        ("name", day.name.clone()),
        ("date", dates.map(|dates| dates.text(0)).or(day.date.clone().filter(|_| !has_rows))),
        ("days", dates.map(|_| day_count(day).to_string())),
        ("currency", day.currency.map(|currency| currency.to_string())),
        ("identity", day.identity.clone()),
        ("extra as json", day.extra.as_ref().map(Value::to_string)),
    ];
    let texts = texts.into_iter().filter_map(|(name, text)| Some([name.into(), Cell::Text(text?)]));
    sheet(
        Kind::Settings,
        [Setting, SettingValue],
        texts.chain(weights.map(|(name, weight)| [name.into(), weight.into()])),
    )
}
