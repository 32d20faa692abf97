//! Reads technicians.

use std::collections::BTreeMap;

use super::fields::Fields;
use super::ids::Ids;
use super::limits;
use super::node::Node;
use super::profiles::Profiles;
use super::shifts::{duty_totals, shifts};
use crate::model::{
    Break, Duration, DutyTotals, LocationIndex, Overtime, Period, Periods, ProfileIndex, Technician, Time,
};

#[rustfmt::skip]
pub(super) const KEYS: &[&str] = &[
    "id", "name", "extra", "hours", "start", "end", "skills", "profile", "pace", "capacity", "max_tasks", "max_driving",
    "max_km", "fixed_cost", "breaks", "overtime", "off_from", "locked", "cost_per_hour", "contracted", "max_duty",
    "commute", "cost_per_km", "territories", "shifts", "max_total_duty", "off_until",
];
pub(super) const DEFAULT_PACE: u32 = 100;

pub(super) fn technician(id: String, fields: &Fields<'_>, locations: &Ids, profiles: &mut Profiles) -> Technician {
    // Someone whose shifts all have their own hours needs no usual ones.
    let has_usual_hours = fields.get("hours").is_some() || fields.get("shifts").is_none();
    let hours: Option<Periods> = has_usual_hours.then(|| fields.required("hours", Node::periods).unwrap_or_default());
    let shifts = fields.optional("shifts", |list| shifts(list, hours.as_ref(), locations)).unwrap_or_default();
    let hours = hours.unwrap_or_default();
    let place = |key| fields.optional(key, |node| locations.find(node)).map(LocationIndex);
    let count = |key| fields.optional(key, |node| node.whole(limits::COUNT));
    let breaks = fields.optional("breaks", |list| breaks(list, hours.span()));
    let mut contracted = fields.optional("contracted", duty_totals).unwrap_or_default();
    if contracted == DutyTotals::over_all(Some(Duration(0))) {
        contracted.0.clear();
    }
    let off_from = fields.optional("off_from", Node::instant);
    Technician {
        id,
        name: fields.name(),
        start: place("start"),
        end: place("end"),
        skills: fields.optional("skills", skills).unwrap_or_default(),
        profile: profiles.choose(fields.get("profile")).unwrap_or(ProfileIndex(0)),
        pace: fields.optional("pace", |node| node.whole(limits::PACE)).unwrap_or(DEFAULT_PACE),
        capacity: count("capacity"),
        max_tasks: count("max_tasks"),
        max_driving: fields.optional("max_driving", Node::duration),
        max_km: fields.optional("max_km", amount),
        fixed_cost: fields.optional("fixed_cost", amount).unwrap_or(0.0),
        cost_per_hour: fields.optional("cost_per_hour", amount).unwrap_or(0.0),
        contracted,
        max_total_duty: fields.optional("max_total_duty", duty_totals).unwrap_or_default(),
        max_duty: fields.optional("max_duty", Node::duration),
        commute: fields.optional("commute", Node::duration).unwrap_or_default(),
        cost_per_km: fields.optional("cost_per_km", amount).unwrap_or(0.0),
        territories: fields.optional("territories", territories),
        breaks: breaks.unwrap_or_default(),
        overtime: fields.optional("overtime", overtime),
        off_from,
        off_until: fields.optional("off_until", |node| off_until(node, off_from, fields.get("off_from").is_some())),
        shifts,
        in_shifts: Vec::new(),
        locked: fields.flag("locked"),
        extra: fields.extra(),
        hours,
    }
}

fn off_until(node: &Node<'_>, from: Option<Time>, has_from: bool) -> Option<Time> {
    match node.instant()? {
        _ if !has_from => node.refuse("but there is no \"off_from\". Add it, or take this out."),
        until if Some(until) < from => node.refuse("which is before their off_from. Correct one of them."),
        until => Some(until),
    }
}

pub(super) fn amount(node: &Node<'_>) -> Option<f64> {
    node.number(limits::AMOUNT)
}

pub(super) fn skills(node: &Node<'_>) -> Option<BTreeMap<String, u32>> {
    if !node.written.starts_with('{') {
        return node.refuse("but must give a level for each skill, as in {\"gas\": 1}.");
    }
    node.map(|skill, level| Some((skill, level.whole(limits::LEVEL)?)))
}

pub(super) fn territories(node: &Node<'_>) -> Option<BTreeMap<String, f64>> {
    if !node.written.starts_with('{') {
        return node.refuse("but must give a cost for each territory, as in {\"north\": 0, \"south\": 15}.");
    }
    node.map(|name, cost| Some((name, amount(cost)?)))
}

pub(super) fn breaks(list: &Node<'_>, hours: Option<Period>) -> Option<Vec<Break>> {
    list.each(limits::BREAKS, |node| rest(node, hours))
}

fn rest(node: &Node<'_>, hours: Option<Period>) -> Option<Break> {
    let fields = node.object(&["duration", "start_window", "unpaid"])?;
    let unpaid = fields.flag("unpaid");
    let (duration, start_window) =
        fields.required("duration", Node::duration).zip(fields.required("start_window", Node::period))?;
    let rule = Break { duration, start_window, unpaid };
    match hours {
        Some(hours @ Period { from, to }) if !rule.fits(hours) => node.refuse(format_args!(
            "a break that cannot lie within the hours, {from} to {to}. Move its start_window, or shorten it."
        )),
        _ => Some(rule),
    }
}

pub(super) fn overtime(node: &Node<'_>) -> Option<Overtime> {
    let fields = node.object(&["after", "cost_per_minute"])?;
    let (after, cost_per_minute) =
        fields.required("after", Node::time).zip(fields.required("cost_per_minute", amount))?;
    Some(Overtime { after, cost_per_minute })
}
