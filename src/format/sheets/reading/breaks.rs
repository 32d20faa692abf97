//! Reads a technician's breaks.

use super::calendar::{Calendar, Edge, Timed};
use super::field::Field;
use super::frame::Frame;
use super::layout::Layout;
use super::log::Log;
use super::record::Record;
use crate::format::limits;
use crate::format::sheets::Meaning::{
    self, BreakDuration, BreakEnd, BreakFrom, BreakPaid, BreakStart, BreakTo, BreakUnpaid, BreakWindow,
};
use crate::format::sheets::header::{Cues, says_paid, series_key};
use crate::format::sheets::value::words::{PAID, YES_OR_NO};
use crate::format::sheets::value::{WrittenPeriod, likely_period, spelled_seconds, written_periods};
use crate::model::{Break, Duration, Period, Technician, Time};

pub(super) const PARTS: [Meaning; 6] = [BreakDuration, BreakFrom, BreakStart, BreakTo, BreakEnd, BreakWindow];

/// The cells of one break, in the order of `PARTS`.
type Cells<'a> = [Option<Field<'a>>; PARTS.len()];

/// `shift` is none for the absent, who may keep their breaks. Settings and details give breaks to whoever has none.
/// The `technician`'s own row may say which breaks of a shift's `record` are paid.
pub(super) fn read(record: Record, technician: Record, calendar: &Calendar, shift: Option<Period>) -> Vec<Break> {
    let sets = Some(sets(record, false)).filter(|own| !own.is_empty()).unwrap_or_else(|| sets(record, true));
    if sets.len() > limits::BREAKS {
        record.refuse::<()>(format_args!("a technician may have {} breaks. Remove some.", limits::BREAKS));
    }
    let flags = [record, technician].map(|row| row.fields(BreakPaid).chain(row.fields(BreakUnpaid)));
    let mut flags: Vec<Field> = flags.into_iter().flatten().collect();
    flags.sort_by_key(|flag| flag.record.layout.is_added(flag.column));
    let read = |&cells: &Cells| {
        let unpaid = is_paid(cells, &flags, sets.len() == 1) == Some(false);
        Some(Break { unpaid, ..one(cells, calendar, shift)? })
    };
    sets.iter().filter_map(read).collect()
}

/// What is said of this break comes first: by one of the `flags`, in its cells, or in their headers. Then comes a flag
/// that is about all breaks.
fn is_paid(cells: Cells, flags: &[Field], is_only_one: bool) -> Option<bool> {
    let (own, key) = (|| cells.into_iter().flatten(), |field: &Field| series_key(field.header(), BreakPaid));
    let name = key(&own().next()?);
    let read = |flag: &Field| PAID.find(flag.text()).or_else(|| Some(flag.flag()? == (flag.meaning() == BreakPaid)));
    let named = flags.iter().find(|flag| !name.is_empty() && key(flag) == name);
    let in_words = || own().map(Field::text).chain(own().map(Field::header)).find_map(says_paid);
    named.and_then(read).or_else(in_words).or_else(|| read(flags.iter().find(|it| is_only_one || key(it).is_empty())?))
}

/// Whether a table has a column for the pay of breaks, or speaks of it in their headers or cells.
pub(super) fn says_pay(layout: &Layout) -> bool {
    layout.meanings.iter().enumerate().any(|(at, meaning)| {
        let in_words = || layout.values(at).chain([layout.header(at)]).find_map(says_paid).is_some();
        [BreakPaid, BreakUnpaid].contains(meaning) || PARTS.contains(meaning) && in_words()
    })
}

/// `30 min` from `30 min, unpaid` or `30 min (paid)`.
fn without_pay(text: &str) -> &str {
    let starts = text.match_indices([' ', '(']).map(|(at, _)| at);
    let pay = starts.take(20).find(|&at| PAID.find(text[at..].trim_matches([' ', '(', ')'])).is_some());
    pay.map_or(text, |at| text[..at].trim_end_matches([' ', ',', '-']))
}

/// Whether a cell says more of a break than its length, and so can be nothing else.
pub(in crate::format::sheets) fn is_break(text: &str) -> bool {
    let rest = without_pay(text);
    break_in_words(rest).is_some()
        || rest != text && (spelled_seconds(rest).is_some() || written_periods(rest).is_some())
}

/// Where a meaning has several columns, the numbers or names in their headers tell which go together.
fn sets(record: Record<'_>, added: bool) -> Vec<Cells<'_>> {
    let layout = record.layout;
    let columns = || {
        (0..layout.meanings.len()).filter(|&at| PARTS.contains(&layout.meanings[at]) && layout.is_added(at) == added)
    };
    if columns().all(|at| columns().filter(|&other| layout.meanings[other] == layout.meanings[at]).count() == 1) {
        return record.series(PARTS, added);
    }
    let mut sets: Vec<(String, Cells)> = Vec::new();
    for field in columns().filter_map(|at| record.field_at(at)) {
        let key = series_key(field.header(), BreakDuration);
        let position = sets.iter().position(|(own, _)| *own == key).unwrap_or(sets.len());
        sets.extend((position == sets.len()).then(|| (key, Cells::default())));
        PARTS.iter().position(|&part| part == field.meaning()).inspect(|&part| sets[position].1[part] = Some(field));
    }
    sets.into_iter().map(|(_, cells)| cells).collect()
}

/// The length and the time of `30 min between 12 and 2`, `15 min at 10:00`, `12-2 (1h)` or `30 min, starting 12 to 1`.
fn break_in_words(text: &str) -> Option<(Duration, WrittenPeriod)> {
    let words: Vec<&str> = text.split([' ', ',', '(', ')']).filter(|word| !word.is_empty()).take(14).collect();
    let read = |length: &[&str], time: &[&str]| {
        let seconds = spelled_seconds(&length.join(" ")).filter(|seconds| *seconds <= 4.0 * 3600.0)?;
        let time = time.strip_suffix(&["for"]).unwrap_or(time).join(" ");
        let periods = written_periods(&likely_period(&time)?).filter(|all| all.len() == 1)?;
        Some((Duration(seconds.round() as i64), periods[0]))
    };
    let splits = || (1..words.len()).map(|at| words.split_at(at));
    splits()
        .rev()
        .find_map(|(length, time)| read(length, time))
        .or_else(|| splits().find_map(|(time, length)| read(length, time)))
}

fn one(cells: Cells, calendar: &Calendar, shift: Option<Period>) -> Option<Break> {
    let frame = Frame::new(calendar, shift.into_iter());
    let first = cells.into_iter().flatten().next()?;
    let [length, earliest, start, latest, end, window] = cells;
    let time = |field: Option<Field>| frame.instant(field?, Edge::Start);
    let (start, mut latest, mut end) = (time(start), time(latest), time(end));
    let (mut from, mut duration) = (time(earliest).or(start), None);
    for field in [length, window].into_iter().flatten() {
        let text = without_pay(field.text());
        let period = || written_periods(text).filter(|all| all.len() == 1 && !all[0].is_slot).map(|all| all[0]);
        let period = match (period(), break_in_words(text)) {
            _ if YES_OR_NO.find(field.text()) == Some(false) => return None,
            (Some(period), _) => period,
            (_, Some((length, period))) => {
                duration = Some(length);
                period
            }
            _ if field.meaning() == BreakWindow => field.refuse("is not a period. Write it as in 12:00-14:00.")?,
            _ => {
                duration = Some(field.duration_in(text)?);
                continue;
            }
        };
        let (opens, closes) = period.within(frame.hours());
        [from, end] =
            [opens, closes].map(|time| Some(frame.placed(Timed { time: time?, is_dated: false, clock: None })));
        let is_of_start =
            [field.text(), field.header()].into_iter().any(|text| Cues::of(text).say("start/'commencer !end"));
        if period.is_instant() || duration.is_some() && is_of_start {
            latest = end.take();
        }
    }
    // Two times and no duration are the break itself.
    let duration = match (duration, from, end.or(latest)) {
        (Some(duration), ..) => duration,
        (None, Some(from), Some(to)) if from <= to => {
            (latest, end) = (Some(from), None);
            to - from
        }
        _ => return first.refuse("is not a whole break. Give its duration, or a start and a later end."),
    };
    // A 0 says that there is no break. Only one in seconds, as a day file has it, is a break of no length.
    if duration == Duration(0) && length.is_none_or(|field| field.text() != "0s") {
        return None;
    }
    let latest = latest.or(end.map(|end| end - duration)).or(start);
    if from.or(latest).is_none() {
        first.warn_among("any time", "has no times, so the break may fall anywhere in the shift.");
    }
    let whole = shift.unwrap_or(frame.all_day());
    let start_window = Period { from: from.unwrap_or(whole.from), to: latest.unwrap_or(whole.to - duration) };
    let rest = Break { duration, start_window, unpaid: false };
    // A short day has no room for the usual lunch, which is dropped with those that an absence rules out.
    let is_usual = calendar.is_several
        && first.record.filled(Meaning::Date).is_none()
        && from.zip(latest).is_none_or(|(from, to)| from <= to);
    match start_window {
        _ if is_usual && !fits(&rest, whole) => Some(rest),
        Period { from, to } if from < Time(0) || from > to || to > Time::TWO_WEEKS => {
            first.refuse("gives a break that cannot lie between its own times. Correct them, or shorten it.")
        }
        _ if shift.is_some_and(|shift| !fits(&rest, shift)) => first.refuse(format_args!(
            "gives a break that cannot lie within the shift, {} to {}. Move it, or shorten it.",
            whole.from, whole.to
        )),
        _ => Some(rest),
    }
}

pub(super) fn fits(rest: &Break, room: Period) -> bool {
    rest.start_window.from.max(room.from) <= rest.start_window.to.min(room.to - rest.duration)
}

/// Someone who is away for the afternoon has no lunch to take.
pub(super) fn drop_impossible(crew: &mut [Technician], log: &Log) {
    for who in crew {
        let (before, span) = (who.breaks.len(), who.hours.span());
        who.breaks.retain(|rest| span.is_none_or(|span| fits(rest, span)));
        if who.breaks.len() < before {
            log.warn(format!(
                "technician {:?} is unavailable at the time of a break, and so does not take it.",
                who.label()
            ));
        }
    }
}
