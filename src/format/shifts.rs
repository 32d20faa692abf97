//! Reads a technician's shifts, and the amounts of duty that hold over several of them.

use super::crew::{amount, breaks, overtime, territories};
use super::ids::Ids;
use super::limits;
use super::node::Node;
use crate::model::{Duration, DutyTotal, DutyTotals, LocationIndex, Period, Periods, Shift, Time};

const KEYS: &[&str] = &["day", "hours", "start", "end", "breaks", "overtime", "fixed_cost", "territories"];
/// A night shift of the last day may end on the next.
const LAST_END: Time = Time(Time::LATEST.0 + Duration::DAY.0);

/// `usual` are the technician's own hours, if they state any.
pub(super) fn shifts(list: &Node<'_>, usual: Option<&Periods>, locations: &Ids) -> Option<Vec<Shift>> {
    let nodes = list.list(limits::SHIFTS)?;
    let shifts: Vec<_> = nodes.iter().filter_map(|node| Some((shift(node, usual, locations)?, node))).collect();
    let spans = shifts.iter().filter_map(|(shift, node)| Some((span(shift, usual)?, shift.day, *node)));
    let mut spans: Vec<_> = spans.collect();
    spans.sort_by_key(|&(span, ..)| span);
    for (span, _, node) in spans.iter().filter(|(span, ..)| span.to > LAST_END) {
        node.complain(format_args!("which ends {} days after the file begins. The limit is 35.", span.to.day()));
    }
    for pair in spans.windows(2).filter(|pair| pair[1].0.from < pair[0].0.to) {
        let ((earlier, day, other), (later, _, node)) = (pair[0], pair[1]);
        node.complain(format_args!(
            "which overlaps their shift of day {day} ({}) by {}. Two shifts of a person may touch, but not overlap.",
            other.path,
            earlier.to.min(later.to) - later.from
        ));
    }
    Some(if nodes.is_empty() { vec![Shift::absent()] } else { shifts.into_iter().map(|(shift, _)| shift).collect() })
}

/// From the beginning of its hours to their end, counted from day 0.
fn span(shift: &Shift, usual: Option<&Periods>) -> Option<Period> {
    let (span, later) = (shift.hours.as_ref().or(usual)?.span()?, Time::midnight(shift.day) - Time(0));
    Some(Period { from: span.from + later, to: span.to + later })
}

fn shift(node: &Node<'_>, usual: Option<&Periods>, locations: &Ids) -> Option<Shift> {
    let fields = node.object(KEYS)?;
    let hours = match usual {
        Some(_) => fields.optional("hours", Node::periods),
        None => fields.required("hours", Node::periods),
    };
    let place = |key| fields.optional(key, |node| locations.find(node)).map(LocationIndex);
    let day = fields.required("day", |node| match node.as_number() {
        Some(day) if day > f64::from(*Shift::DAYS.end()) => {
            node.refuse("but a file may plan up to 35 days, which are numbered from 0 to 34.")
        }
        _ => node.whole(Shift::DAYS),
    });
    let shift = Shift {
        day: day.unwrap_or(0),
        start: place("start"),
        end: place("end"),
        breaks: fields.optional("breaks", |list| breaks(list, hours.as_ref().or(usual).and_then(Periods::span))),
        overtime: fields.optional("overtime", overtime),
        fixed_cost: fields.optional("fixed_cost", amount),
        territories: fields.optional("territories", territories),
        hours,
    };
    day.map(|_| shift)
}

/// A duration for all shifts together, or a list of durations for some days each.
pub(super) fn duty_totals(node: &Node<'_>) -> Option<DutyTotals> {
    if !node.written.starts_with('[') {
        return Some(DutyTotals::over_all(Some(node.duration()?)));
    }
    let mut earlier: Vec<[u32; 2]> = Vec::new();
    let entries = node.each(limits::PERIODS, |entry| {
        let fields = entry.object(&["days", "duration"])?;
        let ([first, last], duration) =
            fields.required("days", days).zip(fields.required("duration", Node::duration))?;
        if let Some([from, to]) = earlier.iter().find(|&&[from, to]| from <= last && first <= to) {
            return entry.refuse(format_args!("which shares a day with days {from} to {to}. Give each day one entry."));
        }
        earlier.push([first, last]);
        Some(DutyTotal { days: Some([first, last]), duration })
    });
    entries.map(DutyTotals)
}

fn days(node: &Node<'_>) -> Option<[u32; 2]> {
    let ends = if node.written.starts_with('[') { node.list(limits::ENTRIES)? } else { Vec::new() };
    let [first, last] = &ends[..] else { return node.refuse("but must be a first and a last day, such as [0, 6].") };
    match first.whole(limits::DAYS).zip(last.whole(limits::DAYS))? {
        (first, last) if first <= last => Some([first, last]),
        _ => node.refuse("which ends before it begins. Swap the two."),
    }
}
