//! Maps each of a column's few distinct values once: to what the planner said, or else to its likely meaning.

use std::collections::{HashMap, HashSet};

use super::layout::Layout;
use super::substitutes::{Substitute, Substitutes};
use super::{titles, worth};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::words::*;
use crate::format::sheets::value::{self, folded, words};
use crate::format::sheets::{Code, Codes, Kind, limits};

const FLAGS: &[&str] = &["yes", "no"];
const DUTIES: &[&str] = &["working", "off"];
const FINISHED: &str = "'done/'complete/'finished/'fait/'termine";
/// A warning names this many codes.
const NAMED: usize = 12;

/// What a code is read as, before the planner has a say.
pub(super) enum Guess {
    /// It is no code, but a value that is read as it stands.
    Value,
    /// It says so itself.
    Plain(String),
    Likely(String),
    Unknown,
}

pub(super) fn map(layout: &mut Layout, crew_skills: &HashSet<String>) {
    let own = (0..layout.table.columns.len()).filter(|_| layout.kind != Kind::JobTypes);
    for column in own.collect::<Vec<_>>() {
        let (meaning, is_crew) = (layout.meanings[column], matches!(layout.kind, Kind::Technicians | Kind::Shifts));
        let (choices, guess): (&[&str], fn(&str) -> Guess) = match meaning {
            Status if is_crew => (DUTIES, duty),
            Status if layout.says(column, FINISHED) => (&words::Status::NAMES, |text| ticked(text, ["done", "to do"])),
            Status if layout.says(column, "!status") => {
                (&words::Status::NAMES, |text| ticked(text, ["to do", "not today"]))
            }
            Status => (&words::Status::NAMES, status),
            Priority => (&PRIORITIES, |_| Guess::Unknown),
            Required | Skip | Pinned | Locked | Failed | UnderWay => (FLAGS, flag),
            Leave => (FLAGS, leave),
            SkillTick | Level => (&["0", "1", "2", "3", "4", "5"], level),
            ArrivalWindow | OpeningHours | Window => (&[], slot),
            Hours | Rota if is_crew => (&[], shift),
            Duration => (&[], |_| Guess::Value),
            JobType => {
                job_types(layout, column, crew_skills);
                continue;
            }
            _ => continue,
        };
        let Some(values) = distinct(layout, column) else { continue };
        let guesses = match meaning {
            Priority => worth::guesses(&values.iter().map(|(text, _)| &**text).collect::<Vec<_>>()),
            Duration => lengths(&values),
            _ => {
                let is_code = |text: &str| {
                    choices.is_empty() && values.len() <= limits::CODES && !text.contains(char::is_numeric)
                };
                let legend = |text: &str| {
                    is_code(text).then(|| titles::legend(layout.table, layout.header(column), text)).flatten()
                };
                values.iter().map(|(text, _)| legend(text).map_or_else(|| guess(text), Guess::Likely)).collect()
            }
        };
        let cells =
            settle(layout, column, &[meaning], choices, values.into_iter().zip(guesses.into_iter().map(|it| vec![it])));
        layout.substitutes[column] = cells.into_iter().next().unwrap_or_default();
    }
}

/// The column's values with how many rows have each, unless they are too many to be codes.
fn distinct(layout: &Layout, column: usize) -> Option<Vec<(String, usize)>> {
    let (mut values, mut positions) = (Vec::<(String, usize)>::new(), HashMap::new());
    let cells = layout.rows.iter().map(|&row| layout.cell(row, column));
    for text in cells.filter(|cell| !cell.is_empty() && !matches!(cell, Cell::Broken { .. })).map(Cell::text) {
        let position = *positions.entry(text).or_insert(values.len());
        values.extend((position == values.len()).then(|| (text.to_owned(), 0)));
        values.get_mut(position).filter(|_| position < 50 * limits::CODES)?.1 += 1;
    }
    values.retain(|(text, _)| NOTHING.find(text).is_none());
    Some(values)
}

/// Lists the codes for the planner, and gives the cells to be read for each thing that they set.
fn settle(
    layout: &Layout,
    column: usize,
    sets: &[Meaning],
    choices: &'static [&'static str],
    values: impl Iterator<Item = ((String, usize), Vec<Guess>)>,
) -> Vec<Substitutes> {
    let values: Vec<_> =
        values.filter(|(_, guesses)| guesses.iter().any(|it| !matches!(it, Guess::Value)) || sets.len() > 1).collect();
    let Some(table) = layout.position.filter(|_| (1..=limits::CODES).contains(&values.len())) else {
        return Vec::new();
    };
    let said = layout.table.codes.get(&folded(layout.header(column)));
    let (mut codes, mut cells) = (Vec::new(), sets.iter().map(|_| Vec::new()).collect::<Vec<_>>());
    for ((text, rows), guesses) in values {
        let mut code = Code { text, rows, readings: Vec::new(), is_assumed: false, is_open: false };
        for ((meaning, guess), cells) in sets.iter().zip(guesses).zip(&mut cells) {
            let said = said
                .and_then(|said| said.get(&folded(&code.text))?.get(meaning))
                .filter(|it| sets.len() > 1 || !it.is_empty());
            let (reading, is_read) = match (said.filter(|it| !it.is_empty() || !matches!(guess, Guess::Unknown)), guess)
            {
                (Some(said), _) => (Some(said.clone()), true),
                (None, Guess::Value) => (Some(String::new()), false),
                (None, Guess::Plain(reading)) => (Some(reading), false),
                (None, Guess::Likely(reading)) => {
                    code.is_assumed = true;
                    (Some(reading), true)
                }
                (None, Guess::Unknown) => (None, true),
            };
            cells.extend(is_read.then(|| (codes.len(), reading.clone())));
            code.readings.push(reading.unwrap_or_default());
        }
        codes.push(code);
    }
    warn(layout, column, &codes);
    let texts: Vec<String> = codes.iter().map(|code| code.text.clone()).collect();
    let (source, header) = (layout.table.label(), layout.header(column).to_owned());
    let list =
        layout.log.list_codes(Codes { source, header, sets: sets.into(), choices: choices.into(), codes, table });
    let substitutes = |(cells, meaning): (Vec<(usize, Option<String>)>, &Meaning)| {
        let stand_in = choices.first().unwrap_or(if *meaning == Duration { &"30 min" } else { &"08:00-17:00" });
        let substitute = |(code, reading): (usize, Option<String>)| {
            let open_code = reading.is_none().then_some((list, code));
            (texts[code].clone(), Substitute { cell: Cell::typed(reading.as_deref().unwrap_or(stand_in)), open_code })
        };
        Substitutes::by_text(column, cells.into_iter().map(substitute))
    };
    cells.into_iter().zip(sets).map(substitutes).collect()
}

fn warn(layout: &Layout, column: usize, codes: &[Code]) {
    let what = if layout.meanings[column] == JobType { "needing the skill " } else { "" };
    let assumed = codes.iter().filter(|code| code.is_assumed);
    let mut each: Vec<String> = assumed
        .map(|code| format!("{:?} as {what}{}", code.text, code.readings[usize::from(!what.is_empty())]))
        .collect();
    if let Some(more @ 1..) = each.len().checked_sub(NAMED) {
        each.splice(NAMED.., [format!("and {more} more")]);
    }
    if !each.is_empty() {
        layout.warn(format_args!("the codes in {:?} are read so: {}.", layout.header(column), each.join(", ")));
    }
}

/// A type gives its rows what neither they nor a table of job types give. A type that is a skill needs that skill.
fn job_types(layout: &mut Layout, column: usize, crew_skills: &HashSet<String>) {
    const SETS: [Meaning; 3] = [Duration, Skills, Value];
    let values = distinct(layout, column).unwrap_or_default();
    let has_own_durations = layout.filled(Duration).is_some_and(|at| !layout.is_added(at));
    let untimed = layout.records().filter(|record| !has_own_durations && record.text(Duration).is_none());
    let untimed: HashSet<&str> = untimed.map(|record| record.row().text(column)).collect();
    let guesses = |text: &str| {
        let is_skill = crew_skills.contains(&folded(text)) && layout.filled(Skills).is_none();
        let skill = if is_skill { Guess::Likely(text.to_owned()) } else { Guess::Value };
        vec![if untimed.contains(text) { Guess::Unknown } else { Guess::Value }, skill, Guess::Value]
    };
    let values = values.into_iter().map(|(text, rows)| (guesses(&text), text, rows));
    let cells = settle(layout, column, &SETS, &[], values.map(|(guesses, text, rows)| ((text, rows), guesses)));
    let header = layout.header(column).to_owned();
    for (meaning, cells) in SETS.into_iter().zip(cells) {
        if layout.rows.iter().any(|&row| cells.find(&layout.table.rows[row]).is_some_and(|it| !it.cell.is_empty())) {
            layout.add_column(&format!("{} of {header}", meaning.name()), meaning, cells);
        }
    }
}

/// Words are codes where the column has little else, as `short` and `long` are. A stray remark is refused in its row.
fn lengths(values: &[(String, usize)]) -> Vec<Guess> {
    let is_word = |text: &str| !text.contains(char::is_numeric) && value::spelled_seconds(text).is_none();
    let count = |is_counted: bool| {
        values.iter().filter(|(text, _)| is_word(text) == is_counted).map(|(_, rows)| rows).sum::<usize>()
    };
    let are_codes = count(true) > 2 + count(false);
    let guess = |text: &str| match PART_OF_DAY.find(text) {
        Some(length) => Guess::Likely(length.to_owned()),
        None if are_codes && is_word(text) => Guess::Unknown,
        None => Guess::Value,
    };
    values.iter().map(|(text, _)| guess(text)).collect()
}

fn status(text: &str) -> Guess {
    let name = |status: words::Status| words::Status::NAMES[status as usize].to_owned();
    // `Open - Completed` is done, `Parked - no deposit` is not today, and `Part done` is still to do.
    let closed = |status: &words::Status| *status != words::Status::Open;
    let last_part = || STATUS.find(text.rsplit(['-', ':']).next()?).filter(closed);
    let is_partial = ["part", "to be", "not ", "non ", "a ", "pre"].iter().any(|it| folded(text).starts_with(it));
    let likely = || LIKELY_STATUS.find_within(text).or_else(last_part).or(STATUS.find_within(text));
    match STATUS.find(text) {
        Some(status) => Guess::Plain(name(status)),
        None => Guess::Likely(name(
            likely().filter(|&it| !is_partial || it == words::Status::NotToday).unwrap_or(words::Status::Open),
        )),
    }
}

/// Under `Done?` or `Going ahead?`, a yes and a no are statuses.
fn ticked(text: &str, [yes, no]: [&str; 2]) -> Guess {
    match YES_OR_NO.find(text.split([' ', ',']).next().unwrap_or(text)).filter(|_| STATUS.find(text).is_none()) {
        Some(is_so) => Guess::Likely(if is_so { yes } else { no }.to_owned()),
        None => status(text),
    }
}

fn duty(text: &str) -> Guess {
    let name = |works: bool| DUTIES[usize::from(!works)].to_owned();
    let likely = || YES_OR_NO.find(text).unwrap_or(LIKELY_OFF.find_within(text).is_none());
    ON_DUTY.find(text).map_or_else(|| Guess::Likely(name(likely())), |works| Guess::Plain(name(works)))
}

fn flag(text: &str) -> Guess {
    let name = |is_so: bool| FLAGS[usize::from(!is_so)].to_owned();
    let likely = || YES_OR_NO.find(text.split([' ', ',', '(']).next()?).map(|is_so| Guess::Likely(name(is_so)));
    YES_OR_NO.find(text).map(|is_so| Guess::Plain(name(is_so))).or_else(likely).unwrap_or(Guess::Unknown)
}

fn leave(text: &str) -> Guess {
    match flag(text) {
        Guess::Unknown if text.contains(char::is_numeric) || value::weekdays(text).is_some() => Guess::Value,
        Guess::Unknown if value::written_periods(text).is_some() => Guess::Value,
        // Whatever else is written under leave is likely to be its reason.
        Guess::Unknown => Guess::Likely(FLAGS[usize::from(ON_DUTY.find(text) == Some(true))].to_owned()),
        guess => guess,
    }
}

fn level(text: &str) -> Guess {
    match (YES_OR_NO.find(text), LEVEL.find(text)) {
        _ if text.contains(char::is_numeric) => Guess::Value,
        (Some(_), _) => Guess::Value,
        (_, Some(level)) => Guess::Likely(level.to_owned()),
        _ => Guess::Unknown,
    }
}

fn slot(text: &str) -> Guess {
    let first_word = text.split(' ').next().unwrap_or(text);
    match value::written_periods(text) {
        Some(_) if text.contains(char::is_numeric) => Guess::Value,
        Some(periods) => Guess::Plain(periods.iter().map(|period| period.to_string()).collect::<Vec<_>>().join(", ")),
        None if NEVER.find(text).is_some() || value::timetable(text).is_some() => Guess::Value,
        None if !text.contains(char::is_numeric) && first_word.eq_ignore_ascii_case("whenever") => {
            Guess::Likely("any time".to_owned())
        }
        None if STATUS
            .find(first_word)
            .or(LIKELY_STATUS.find(first_word))
            .or(STATUS.find(text))
            .is_some_and(|it| it != words::Status::Open) =>
        {
            Guess::Likely("never".to_owned())
        }
        None => match value::likely_period(text) {
            Some(ending) => Guess::Likely(ending),
            None if text.starts_with(char::is_numeric) => Guess::Value,
            None => Guess::Unknown,
        },
    }
}

fn shift(text: &str) -> Guess {
    match ON_DUTY.find(text).or(YES_OR_NO.find(text)) {
        None if text.contains(char::is_numeric) => Guess::Value,
        None if LIKELY_OFF.find_within(text).is_some() => Guess::Likely("off".to_owned()),
        None if ["in", "w", "work", "travail"].contains(&&*folded(text)) => Guess::Likely("working".to_owned()),
        None => Guess::Unknown,
        Some(_) => Guess::Value,
    }
}
