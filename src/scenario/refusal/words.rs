//! Broken rules, in a planner's words.

use super::super::change::{on_day, time_name};
use super::shift_terms::share_a_day;
use crate::check::{Excess, Fault, Rule};
use crate::model::{Day, ShiftIndex, TaskIndex, Technician};

/// The faults of the dropped task come first.
pub(super) fn reasons(day: &Day, dropped: TaskIndex, faults: &[Fault]) -> Vec<String> {
    // The checker finds someone out of hours both at a task and on the way home. The later finding is the larger.
    let is_repeated = |at: usize, fault: &Fault| {
        let is_alike =
            |other: &Fault| (other.rule, other.technician, other.task) == (Rule::Hours, fault.technician, fault.task);
        fault.rule == Rule::Hours && faults[at + 1..].iter().any(is_alike)
    };
    let mut faults: Vec<_> = faults.iter().enumerate().filter(|&(at, fault)| !is_repeated(at, fault)).collect();
    faults.sort_by_key(|(_, fault)| fault.task != Some(dropped));
    let mut reasons: Vec<_> = faults.into_iter().map(|(_, fault)| reason(day, fault)).collect();
    reasons.dedup();
    if reasons.is_empty() {
        reasons.push("The route's breaks and its links to other routes leave no way to time it.".to_owned());
    }
    reasons
}

pub(in crate::scenario) fn reason(day: &Day, fault: &Fault) -> String {
    let who = fault.technician.map_or("The technician", |technician| day[technician].label());
    let task = fault.task.map_or("the task", |task| day[task].label());
    let linked = fault.linked.map_or("another task", |task| day[task].label());
    let by = fault.excess.map(|excess| format!(" by {}", amount(excess))).unwrap_or_default();
    let is_absent = fault.shift.is_some_and(|shift| day[shift].hours.is_empty());
    let on = fault.shift.map(|shift| on_day(day, shift)).unwrap_or_default();
    // An appointment on another day is missed by more hours than anyone would count.
    let appointed = fault.task.and_then(|task| day[task].appointment.start).zip(fault.shift);
    let appointed = appointed.filter(|&(time, shift)| day.has_several_days() && time.day() != day.day_of(shift));
    let appointed = appointed.map(|(time, _)| time_name(day, time));
    match (fault.rule, fault.excess) {
        (Rule::Skill, Some(Excess::Count(levels))) => {
            let lacking = fault.task.zip(fault.technician).into_iter().flat_map(|(task, technician)| {
                let has = move |skill: &str| day[technician].skills.get(skill).copied().unwrap_or(0);
                day[task]
                    .skills
                    .iter()
                    .filter(move |&(skill, &needed)| u64::from(needed.saturating_sub(has(skill))) == levels)
            });
            let lacking: Vec<_> = lacking.map(|(skill, needed)| format!("{skill} level {needed}")).collect();
            format!("{task} needs {}, and {who} is short{by}.", lacking.join(" and "))
        }
        (Rule::Ban, _) => format!("{who} is banned from {task}."),
        (Rule::Territory, _) => {
            let territory = fault.task.and_then(|task| day[task].territory.as_deref()).unwrap_or("a territory");
            format!("{task} is in {territory}, which {who} does not cover{on}.")
        }
        (Rule::Lock, _) => format!("The route of {who} is locked."),
        (Rule::Appointment, None) => format!("The appointment of {task} is with someone else."),
        (Rule::Appointment, _) if appointed.is_some() => {
            format!("The appointment of {task} is at {}.", appointed.unwrap_or_default())
        }
        (Rule::Appointment, _) => format!("{task} would miss its appointment{by}."),
        (Rule::Pin, None) => format!("{task} is pinned to someone else."),
        (Rule::Pin, _) => format!("{task} would miss its pinned start{by}."),
        (Rule::Window | Rule::StartWindow, _) if is_closed_all_shift(day, fault) => {
            format!("{task} has no {}{on}.", window_name(fault.rule))
        }
        (Rule::Window, _) => format!("{task} would miss its window{by}."),
        (Rule::StartWindow, _) => format!("{task} would miss its arrival window{by}."),
        (Rule::Hours, _) if is_absent => format!("{who} is absent{on}."),
        (Rule::Hours, None) => format!("{who} has no working hours left{on}."),
        (Rule::Hours, _) => format!("{who} would be outside their hours{on}{by}, with {task}."),
        (Rule::Off, _) if day.has_several_days() && fault.shift.is_some_and(|shift| is_off_all(&day[shift])) => {
            format!("{who} is off{on}.")
        }
        (Rule::Off, _) => format!("{task} would end after {who} is off{by}."),
        (Rule::Travel, None) => format!("{who} has no way to {task}, or on from it."),
        (Rule::Travel, _) => format!("{who} would reach {task} too late{by}."),
        (Rule::Break, _) => format!("{who} would miss a break{on}{by}."),
        (Rule::Capacity, _) => format!("{who} would be over their capacity{on}{by}."),
        (Rule::MaxTasks, _) => format!("{who} would be over their limit of tasks{on}{by}."),
        (Rule::MaxDriving, _) => format!("{who} would be over their limit of driving{on}{by}."),
        (Rule::MaxDuty, _) => format!("{who} would be over their limit of duty{on}{by}."),
        (Rule::MaxTotalDuty, _) => {
            format!("{who} would be over their limit of total duty{}{by}.", days_of_limit(day, fault))
        }
        (Rule::MaxKm, _) => format!("{who} would be over their limit of distance{on}{by}."),
        (Rule::Precedence, None) => format!("{task} waits for {linked}, which is not done."),
        (Rule::Precedence, _) => format!("{task} would miss its gap after {linked}{by}."),
        (Rule::SameTechnician, _) => format!("{task} must have the same technician as {linked}."),
        (Rule::Together, _) => format!("{task} must start together with {linked}, each with their own technician."),
        _ => fault.to_string(),
    }
}

pub(super) fn window_name(rule: Rule) -> &'static str {
    if rule == Rule::Window { "window" } else { "arrival window" }
}

/// Whether, in a file of several days, the windows that the fault is about all lie on other days than its shift.
fn is_closed_all_shift(day: &Day, fault: &Fault) -> bool {
    let Some((task, hours)) = fault.task.zip(fault.shift.and_then(|shift| day[shift].hours.span())) else {
        return false;
    };
    let windows = if fault.rule == Rule::Window { &day[task].windows } else { &day[task].start_windows };
    day.has_several_days() && !windows.iter().flat_map(|all| all.iter()).any(|&window| share_a_day(window, hours))
}

fn is_off_all(shift: &Technician) -> bool {
    shift.off().zip(shift.hours.span()).is_some_and(|(off, hours)| off <= hours.from)
}

/// ` from Mon 1 Mar to Sun 7 Mar`, where the limit of total duty that covers the fault's shift is for some days only.
pub(super) fn days_of_limit(day: &Day, fault: &Fault) -> String {
    let limit = |shift: ShiftIndex| day[shift.technician].max_total_duty.iter().find(|it| it.covers(day.day_of(shift)));
    let days = fault.shift.and_then(limit).and_then(|limit| limit.days);
    days.map(|[first, last]| format!(" from {} to {}", day.day_name(first), day.day_name(last))).unwrap_or_default()
}

/// Rounded up, so that no amount reads as nothing.
pub(super) fn amount(excess: Excess) -> String {
    match excess {
        Excess::Time(time) => match time.0.unsigned_abs().div_ceil(60) {
            minutes @ ..60 => format!("{minutes} min"),
            minutes if minutes.is_multiple_of(60) => format!("{} h", minutes / 60),
            minutes => format!("{} h {:02} min", minutes / 60, minutes % 60),
        },
        Excess::Distance(metres) => format!("{} km", (metres.km() * 10.0).ceil() / 10.0),
        Excess::Count(count) => count.to_string(),
    }
}
