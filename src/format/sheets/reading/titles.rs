//! What the titles and names of tables say: the day, and what a code stands for.

use chrono::{Datelike, NaiveDate, Weekday};

use crate::format::sheets::header::Cues;
use crate::format::sheets::value::{folded, stamp, weekdays, written_periods};
use crate::format::sheets::{Kind, Table};

/// The date on which a sheet was printed says nothing.
const OF_A_DAY: &str = "!record/'week/'semaine";

/// The words of each title and name that fits a pattern of [`Cues::say`].
fn lines<'a>(tables: &'a [Table], pattern: &'a str) -> impl Iterator<Item = Vec<&'a str>> {
    let of_tasks = tables.iter().filter(|table| table.kind == Some(Kind::Tasks));
    let lines = of_tasks.flat_map(|table| {
        let stem = table.file.rsplit(['/', '\\']).next().and_then(|name| name.split('.').next());
        table.titles().chain(table.names()).chain(stem)
    });
    let lines = lines.filter(|line| Cues::of(line).say(pattern));
    lines.map(|line| line.split([' ', '_', ',', '(', ')']).filter(|word| !word.is_empty()).take(40).collect())
}

pub(super) fn date(tables: &[Table]) -> Option<NaiveDate> {
    date_in(tables, OF_A_DAY)
}

/// The first of several days, as in `Week commencing 1 March 2027`.
pub(super) fn week(tables: &[Table]) -> Option<NaiveDate> {
    date_in(tables, "!record/end")
}

fn date_in(tables: &[Table], pattern: &str) -> Option<NaiveDate> {
    let read = |words: &[&str]| {
        let date = stamp(&words.join(" "))?.date.filter(|date| !date.is_ambiguous() && words.concat().len() > 5)?;
        date.read(true, date.year?)
    };
    lines(tables, pattern).find_map(|words| [3, 1].into_iter().find_map(|length| words.windows(length).find_map(read)))
}

pub(super) fn weekday(tables: &[Table]) -> Option<Weekday> {
    // "Mar" is more often March than the French Tuesday.
    let named = || {
        lines(tables, OF_A_DAY)
            .flatten()
            .filter(|word| !word.eq_ignore_ascii_case("mar"))
            .find_map(|word| weekdays(word)?.single_day())
    };
    date(tables).map(|date| date.weekday()).or_else(named)
}

/// The hours that a title or a column's `header` gives to a code, as in `AM = arrive 9 to 12` or `early (6-2)`.
pub(super) fn legend(table: &Table, header: &str, code: &str) -> Option<String> {
    let code = folded(code);
    let explained = |line: &str| {
        let line = folded(line);
        let begins_word = |&(at, _): &(usize, &str)| !line[..at].ends_with(char::is_alphanumeric);
        line.match_indices(&code).filter(begins_word).find_map(|(at, _)| {
            let rest = line[at + code.len()..].trim_start().strip_prefix(['=', '(', ':'])?;
            let words: Vec<&str> = rest.split([',', ';', ')', '|']).next()?.split_whitespace().take(8).collect();
            let runs = (0..words.len()).flat_map(|from| (from + 1..=words.len()).rev().map(move |to| from..to));
            let is_closed = |text: &String| written_periods(text).is_some_and(|all| all.iter().all(|it| !it.is_slot));
            runs.map(|run| words[run].join(" ")).find(is_closed)
        })
    };
    [header].into_iter().chain(table.titles()).filter(|line| line.len() < 500).take(20).find_map(explained)
}
