//! Reads a technician's shifts, and the amounts of duty that hold over several of them.

use std::collections::BTreeMap;

use super::clock::NOT_A_DAY;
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
    let nodes = listed(list)?;
    let (mut shifts, mut spans) = (Vec::new(), Vec::new());
    for (node, (shift, span)) in nodes.iter().filter_map(|node| Some((node, shift(node, usual, locations)?))) {
        let later = Time::midnight(shift.day) - Time(0);
        spans.extend(span.map(|span| (Period { from: span.from + later, to: span.to + later }, shift.day, node)));
        shifts.push(shift);
    }
    spans.sort_by_key(|&(span, ..)| span);
    for (span, _, node) in spans.iter().filter(|(span, ..)| span.to > LAST_END) {
        node.complain(format_args!("which ends {} days after the file begins. The limit is 35.", span.to.day()));
    }
    let mut last_to_end = spans.first();
    for next @ (later, _, node) in spans.iter().skip(1) {
        if let Some((earlier, day, other)) = last_to_end.filter(|(earlier, ..)| later.from < earlier.to) {
            node.complain(format_args!(
                "which overlaps their shift of day {day} ({}) by {}. \
                 Two shifts of a person may touch, but not overlap.",
                other.path,
                earlier.to.min(later.to) - later.from
            ));
        }
        last_to_end = last_to_end.filter(|(earlier, ..)| later.to <= earlier.to).or(Some(next));
    }
    Some(if nodes.is_empty() { vec![Shift::absent()] } else { shifts })
}

/// The entries of the list. Once the file has too many shifts, that is said once and no more are read.
fn listed<'a>(list: &Node<'a>) -> Option<Vec<Node<'a>>> {
    let before = Some(list.source.shifts.get()).filter(|&count| count <= limits::SHIFTS)?;
    let nodes = list.list(limits::SHIFTS)?;
    let count = before + nodes.len();
    list.source.shifts.set(count);
    if count > limits::SHIFTS {
        list.report(format_args!("with these, {}", limits::past_most_shifts(count)));
        return None;
    }
    Some(nodes)
}

/// With the span of its hours, from its own midnight. Hours that cannot be read have none.
fn shift(node: &Node<'_>, usual: Option<&Periods>, locations: &Ids) -> Option<(Shift, Option<Period>)> {
    let fields = node.object(KEYS)?;
    let hours = match usual {
        Some(_) => fields.optional("hours", Node::periods),
        None => fields.required("hours", Node::periods),
    };
    let span = hours.as_ref().or(usual.filter(|_| fields.get("hours").is_none())).and_then(Periods::span);
    let place = |key| fields.optional(key, |node| locations.find(node)).map(LocationIndex);
    let day = fields.required("day", |node| match node.as_number() {
        Some(day) if day > f64::from(*Shift::DAYS.end()) => {
            node.refuse("but a file may plan up to 35 days, which are numbered from 0 to 34.")
        }
        Some(_) => node.whole(Shift::DAYS),
        None => node.refuse(NOT_A_DAY),
    });
    let shift = Shift {
        day: day.unwrap_or(0),
        start: place("start"),
        end: place("end"),
        breaks: fields.optional("breaks", |list| breaks(list, span)),
        overtime: fields.optional("overtime", overtime),
        fixed_cost: fields.optional("fixed_cost", amount),
        territories: fields.optional("territories", territories),
        hours,
    };
    day.map(|_| (shift, span))
}

/// A duration for all shifts together, or a list of durations for some days each.
pub(super) fn duty_totals(node: &Node<'_>) -> Option<DutyTotals> {
    if !node.written.starts_with('[') {
        return Some(DutyTotals::over_all(Some(node.duration()?)));
    }
    let mut earlier: BTreeMap<u32, u32> = BTreeMap::new();
    let entries = node.each(limits::PERIODS, |entry| {
        let fields = entry.object(&["days", "duration"])?;
        let ([first, last], duration) =
            fields.required("days", days).zip(fields.required("duration", Node::duration))?;
        if let Some((from, to)) = earlier.range(..=last).next_back().filter(|&(_, &to)| first <= to) {
            return entry.refuse(format_args!("which shares a day with days {from} to {to}. Give each day one entry."));
        }
        earlier.insert(first, last);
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
