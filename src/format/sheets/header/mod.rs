//! Tells what tables and their columns are from their names.

mod kinds;
mod phrases;
mod words;

use std::collections::{HashMap, HashSet};

pub(super) use kinds::classify;
use phrases::{Phrase, phrases};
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
    Kind::ALL.iter().map(known_in).max().unwrap_or(0)
}

/// The seconds in the unit that a header names, if it names just one.
pub(super) fn unit_seconds(header: &str) -> Option<f64> {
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

pub(super) fn says_unavailable(name: &str) -> bool {
    words(name).contains(&"unavailable")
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
    is_loose: bool,
    gives_way: bool,
    phrase: usize,
    column: usize,
    meaning: Meaning,
}

impl Claim {
    /// Neither is better, so the planner is asked.
    fn ties_with(&self, other: &Self) -> bool {
        !self.is_empty && self.is_loose == other.is_loose && (!self.gives_way || self.phrase == other.phrase)
    }
}

/// What each column would mean in a table of this kind.
pub(super) fn meanings(table: &Table, kind: Kind) -> Vec<Meaning> {
    let mut claims: Vec<Claim> = (0..table.columns.len()).flat_map(|column| claims(table, kind, column)).collect();
    claims.sort_unstable();
    let mut meanings = vec![Meaning::Other; table.columns.len()];
    let mut holders = HashMap::new();
    for claim in claims {
        if meanings[claim.column] == Meaning::Other {
            let holder = *holders.entry(claim.meaning).or_insert(claim);
            if holder == claim || claim.meaning.may_repeat() && !claim.gives_way || claim.ties_with(&holder) {
                meanings[claim.column] = claim.meaning;
            }
        }
    }
    let has_any = |wanted: &[Meaning]| meanings.iter().any(|meaning| wanted.contains(meaning));
    let has_end = has_any(&[Meaning::WindowTo, Meaning::LatestEnd, Meaning::ArrivalTo]);
    let has_skills = has_any(&[Meaning::Skills]);
    for (meaning, column) in meanings.iter_mut().zip(&table.columns) {
        *meaning = match *meaning {
            Meaning::WindowFrom
                if !has_end && !words(&column.header).iter().any(|it| ["window", "from"].contains(it)) =>
            {
                Meaning::ScheduledStart
            }
            Meaning::Level if !has_skills => Meaning::Other,
            meaning => meaning,
        };
    }
    meanings
}

fn claims(table: &Table, kind: Kind, column: usize) -> Vec<Claim> {
    let header = &table.columns[column].header;
    let is_loose = is_loose(header);
    let words = if is_loose { loose_words(header) } else { words(header) };
    let sample: Vec<&str> = table.values(column).take(SAMPLE).collect();
    let fits = |meaning| 2 * sample.iter().filter(|text| looks_like(meaning, text)).count() > sample.len();
    let counts = |phrase: &Phrase| phrase.matches(&words, kind) && (!phrase.needs_fit || fits(phrase.meaning));
    let claim = |(phrase, Phrase { meaning, gives_way, .. })| Claim {
        is_empty: sample.is_empty(),
        is_loose,
        gives_way,
        phrase,
        column,
        meaning,
    };
    phrases(kind).enumerate().filter(|(_, phrase)| counts(phrase)).map(claim).collect()
}

pub(super) fn looks_like(meaning: Meaning, text: &str) -> bool {
    use Meaning::*;
    match meaning {
        Hours | OpeningHours | ArrivalWindow | Window => value::periods(text).is_some(),
        Date | LastDate => value::stamp(text).is_some_and(|stamp| stamp.time.is_none()),
        Start | End | ScheduledStart => value::stamp(text).is_some_and(|stamp| stamp.time.is_some() && !stamp.is_guess),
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

/// Makes headers of the keys of `extra`, by marking those that could be taken for a rule.
pub(crate) fn headers_of_extras(keys: &mut [String], kind: Kind) {
    let mut taken = HashSet::new();
    for key in keys {
        let words = if is_loose(key) { loose_words(key) } else { words(key) };
        let meant: HashSet<Meaning> =
            phrases(kind).filter(|it| it.matches(&words, kind)).map(|it| it.meaning).collect();
        if key.starts_with(EXTRA) || meant.into_iter().any(|meaning| !meaning.is_extra() || !taken.insert(meaning)) {
            key.insert_str(0, EXTRA);
        }
    }
}
