//! What headers say, and which row they are in.

mod cues;
mod phrases;
mod row;
mod words;

use std::collections::{HashMap, HashSet};

use chrono::WeekdaySet;
pub(super) use cues::{Cues, says_paid, series_key, skill_name};
pub(super) use phrases::nouns;
use phrases::{Phrase, phrases};
pub(super) use row::{Place, find, heads_table};
use words::{UNKNOWN, loose_words, words};

use super::cell::Cell;
use super::value::words::{ON_DUTY, PROFILE, STATUS};
use super::{Kind, Meaning, Table, limits, value};

/// This many of a column's values show what it holds.
const SAMPLE: usize = 20;

/// How many different things the cells name, in the kind of table that knows the most of them.
pub(super) fn known_names(cells: &[Cell]) -> usize {
    let named = cells.iter().filter(|cell| matches!(cell, Cell::Text(text) if !text.is_empty()));
    let names = named.take(limits::COLUMNS).map(|cell| words(cell.text()));
    let names: HashSet<_> = names.filter(|words| !words.contains(&UNKNOWN)).collect();
    let known_in = |&kind: &Kind| {
        let meaning = |words: &Vec<&str>| phrases(kind).find(|phrase| !phrase.needs_fit && phrase.matches(words, kind));
        names.iter().filter_map(meaning).map(|phrase| phrase.meaning).collect::<HashSet<_>>().len()
    };
    [Kind::Tasks, Kind::Technicians, Kind::Sites, Kind::TechniciansUnavailable].iter().map(known_in).max().unwrap_or(0)
}

/// The seconds in the unit that a header names, if it names just one.
pub(super) fn unit_seconds(header: &str) -> Option<f64> {
    // In `Min gap (hrs)`, only the brackets hold a unit.
    if let Some(seconds) = header.split_once('(').and_then(|(_, remark)| unit_seconds(remark.split('(').next()?)) {
        return Some(seconds);
    }
    let words = words(header);
    let units = [("second", 1.0), ("minute", 60.0), ("hour", 3600.0), ("day", 86_400.0)];
    let mut named = units.iter().filter(|(unit, _)| words.contains(unit));
    named.next().filter(|_| named.next().is_none()).map(|&(_, seconds)| seconds)
}

/// Whether a cell says no more than a unit or a format, as those of a row below the header may.
pub(super) fn is_unit(text: &str) -> bool {
    words(text).iter().all(|word| ["filler", "second", "minute", "hour", "time"].contains(word))
}

pub(super) fn says_utc(header: &str) -> bool {
    header
        .split(|sign: char| !sign.is_alphabetic())
        .any(|word| ["utc", "gmt"].iter().any(|it| it.eq_ignore_ascii_case(word)))
}

/// The days that head a column of a rota.
#[derive(Clone, Copy)]
pub(super) enum RotaDay {
    Weekdays(WeekdaySet),
    Date(value::WrittenDate),
}

/// `Tue`, `Mon-Fri`, `Tue start` or `3 March`.
pub(super) fn rota_day(header: &str) -> Option<RotaDay> {
    let is_about_hours = |word: &&str| Cues::of(word).say("start/end/from/to/in/out/hour/shift");
    let day: Vec<&str> = header.split([' ', '_']).filter(|word| !is_about_hours(word)).collect();
    let date = || Some(RotaDay::Date(value::date_ranges(&day.join(" "))?[0].0));
    value::weekdays(&day.join(" ")).map(RotaDay::Weekdays).or_else(date)
}

/// The words of the vocabulary in the name of a sheet or file.
pub(super) fn name_words(name: &str) -> Vec<&'static str> {
    words(name)
}

pub(super) fn says_longitude_first(header: &str) -> bool {
    words(header).into_iter().find(|word| ["lat", "lon"].contains(word)) == Some("lon")
}

/// Whether a header has a word that is not understood as it stands.
pub(super) fn is_loose(header: &str) -> bool {
    words(header).contains(&UNKNOWN)
}

/// A phrase that a column's header matches. The least claim is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_empty: bool,
    is_misfit: bool,
    is_loose: bool,
    gives_way: bool,
    phrase: usize,
    column: usize,
    meaning: Meaning,
}

impl Claim {
    /// Neither is better, so the planner is asked.
    fn ties_with(&self, other: &Self) -> bool {
        !self.is_empty
            && (self.is_misfit, self.is_loose) == (other.is_misfit, other.is_loose)
            && (!self.gives_way || self.phrase == other.phrase)
    }
}

/// What each header would mean in a table of this kind, and whether it says so only weakly. `fits` tells whether a
/// column's cells suit a meaning.
pub(super) fn meanings(table: &Table, kind: Kind, fits: impl Fn(usize, Meaning) -> bool) -> Vec<(Meaning, bool)> {
    let mut claims: Vec<Claim> = (0..table.columns.len()).flat_map(|column| claims(table, kind, column)).collect();
    claims.iter_mut().for_each(|claim| claim.is_misfit = !fits(claim.column, claim.meaning));
    // A name such as `unit` or `speed` may well be about something else.
    claims.retain(|claim| !claim.is_misfit || claim.phrase != usize::MAX);
    let mut are_weak = vec![false; table.columns.len()];
    claims.sort_unstable();
    let mut meanings = vec![Meaning::Other; table.columns.len()];
    let mut holders = HashMap::new();
    for claim in claims {
        if meanings[claim.column] == Meaning::Other {
            let holder = *holders.entry(claim.meaning).or_insert(claim);
            if holder == claim || claim.meaning.may_repeat() && !claim.gives_way || claim.ties_with(&holder) {
                meanings[claim.column] = claim.meaning;
                are_weak[claim.column] = claim.gives_way || claim.is_loose;
            }
        }
    }
    let has_any = |wanted: &[Meaning]| meanings.iter().any(|meaning| wanted.contains(meaning));
    let has_end = has_any(&[Meaning::WindowTo, Meaning::LatestEnd, Meaning::ArrivalTo]);
    let has_skills = has_any(&[Meaning::Skills]);
    let has_actual = has_any(&[Meaning::ActualTechnician]);
    for (meaning, column) in meanings.iter_mut().zip(&table.columns) {
        *meaning = match *meaning {
            Meaning::WindowFrom
                if !has_end && !words(&column.header).iter().any(|it| ["window", "from"].contains(it)) =>
            {
                Meaning::ScheduledStart
            }
            Meaning::Level if !has_skills => Meaning::Other,
            Meaning::ActualStart | Meaning::ActualEnd | Meaning::Failed | Meaning::UnderWay if !has_actual => {
                Meaning::Other
            }
            meaning => meaning,
        };
    }
    meanings.into_iter().zip(are_weak).collect()
}

fn claims(table: &Table, kind: Kind, column: usize) -> Vec<Claim> {
    let header = &table.columns[column].header;
    if header.starts_with(EXTRA) {
        return Vec::new();
    }
    let is_loose = is_loose(header);
    let words = if is_loose { loose_words(header) } else { words(header) };
    let sample: Vec<&str> = table.values(column).take(SAMPLE).collect();
    let fits = |meaning| 2 * sample.iter().filter(|text| looks_like(meaning, text)).count() > sample.len();
    let counts = |phrase: &Phrase| phrase.matches(&words, kind) && (!phrase.needs_fit || fits(phrase.meaning));
    let claim = |(phrase, Phrase { meaning, gives_way, .. })| Claim {
        is_empty: sample.is_empty(),
        is_misfit: false,
        is_loose,
        gives_way,
        phrase,
        column,
        meaning,
    };
    let claims: Vec<Claim> = phrases(kind).enumerate().filter(|(_, phrase)| counts(phrase)).map(claim).collect();
    let by_name = |meaning| Claim {
        is_empty: sample.is_empty(),
        is_misfit: false,
        is_loose: false,
        gives_way: false,
        phrase: usize::MAX,
        column,
        meaning,
    };
    match named(header, kind).filter(|&meaning| claims.iter().all(|claim| claim.meaning != meaning)) {
        Some(meaning) => vec![by_name(meaning)],
        None => claims,
    }
}

/// The meaning whose own name a header is, but for any unit in brackets.
pub(super) fn named(header: &str, kind: Kind) -> Option<Meaning> {
    let name = words::written_words(header.split('(').next().filter(|it| it.len() <= limits::SHORT_TEXT)?).join(" ");
    kind.meanings().iter().copied().find(|&meaning| meaning != Meaning::Other && meaning.name() == name)
}

fn looks_like(meaning: Meaning, text: &str) -> bool {
    use Meaning::*;
    match meaning {
        Hours => value::periods(text).is_some(),
        OpeningHours | ArrivalWindow | Window => {
            value::written_periods(text).is_some_and(|periods| periods.iter().any(|period| !period.is_instant()))
        }
        Date | LastDate => value::stamp(text).is_some_and(|stamp| stamp.time.is_none()),
        Start | End | ScheduledStart | EarliestStart | LatestEnd => {
            value::stamp(text).is_some_and(|stamp| stamp.time.is_some() && !stamp.is_guess)
        }
        Duration => value::number(text).is_some() || value::spelled_seconds(text).is_some(),
        Unit => value::unit_seconds(text).is_some(),
        Load => text.parse::<u64>().is_ok(),
        Coordinates => value::pair(text).is_some(),
        Status => STATUS.find(text).is_some() || text.len() > 2 && ON_DUTY.find(text).is_some(),
        Profile => PROFILE.find(text).is_some(),
        _ => true,
    }
}

/// A column whose header begins so goes to `extra`, under the rest of its header.
pub(super) const EXTRA: &str = "extra: ";

/// Makes headers of the keys of `extra`, by marking those that could be taken for a rule, or else `all` of them.
pub(crate) fn headers_of_extras(keys: &mut [String], kind: Kind, all: bool) {
    let mut taken = HashSet::new();
    for key in keys {
        let words = if is_loose(key) { loose_words(key) } else { words(key) };
        let meant = phrases(kind).filter(|it| it.matches(&words, kind)).map(|it| it.meaning).chain(named(key, kind));
        let is_rule = meant.collect::<HashSet<_>>().into_iter().any(|it| !it.is_extra() || !taken.insert(it));
        if all || is_rule || key.starts_with(EXTRA) {
            key.insert_str(0, EXTRA);
        }
    }
}

/// Whether a header's own words hold a pattern of [`Cues::say`].
pub(crate) fn header_says(header: &str, pattern: &str) -> bool {
    Cues::of(header).stated().say(pattern)
}
