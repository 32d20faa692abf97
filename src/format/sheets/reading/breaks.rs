//! Reads a technician's break.

use super::calendar::{Calendar, Edge, Timed};
use super::frame::Frame;
use super::log::Log;
use super::record::Record;
use crate::format::sheets::Meaning::{BreakDuration, BreakEnd, BreakFrom, BreakStart, BreakTo};
use crate::format::sheets::value::periods;
use crate::model::{Break, Duration, Period, Technician, Time};

/// `shift` is none for the absent, who may keep their break.
pub(super) fn read(record: Record, calendar: &Calendar, shift: Option<Period>) -> Option<Break> {
    let frame = Frame::new(calendar, shift.into_iter());
    let fields = [BreakDuration, BreakFrom, BreakStart, BreakTo, BreakEnd].map(|meaning| record.field(meaning));
    let first = fields.into_iter().flatten().next()?;
    let time = |meaning| frame.instant(record.field(meaning)?, Edge::Start);
    let (mut from, mut latest, mut end) = (time(BreakFrom).or(time(BreakStart)), time(BreakTo), time(BreakEnd));
    let duration = match fields[0].map(|field| (field, periods(field.text()))) {
        Some((_, Some(written))) if written.len() == 1 => {
            [from, end] = [written[0].0, written[0].1].map(|time| Some(frame.placed(Timed { time, is_dated: false })));
            None
        }
        Some((field, _)) => Some(field.duration()?),
        None => None,
    };
    // Two times and no duration are the break itself.
    let duration = match (duration, from, end.or(latest)) {
        (Some(duration), ..) => duration,
        (None, Some(from), Some(to)) if from <= to => {
            (latest, end) = (Some(from), None);
            to - from
        }
        _ => return first.refuse("is not a whole break. Give its duration, or a start and a later end."),
    };
    if duration == Duration(0) {
        return None;
    }
    let latest = latest.or(end.map(|end| end - duration)).or(time(BreakStart));
    if from.or(latest).is_none() {
        first.warn_among("any time", "has no times, so the break may fall anywhere in the shift.");
    }
    let whole = shift.unwrap_or(frame.all_day());
    let start_window = Period { from: from.unwrap_or(whole.from), to: latest.unwrap_or(whole.to - duration) };
    let rest = Break { duration, start_window };
    match start_window {
        Period { from, to } if from < Time(0) || from > to || to > Time::LATEST => {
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
        if who.hours.span().is_some_and(|span| who.breaks.iter().any(|rest| !fits(rest, span))) {
            who.breaks.clear();
            log.warn(format!("technician {:?} is unavailable at the time of their break, and so has none.", who.id));
        }
    }
}
