//! The rules of a task or a technician, in a planner's words. A rule left at its default is not listed.

mod plan;

use std::collections::BTreeMap;

use fieldday::{
    Day, Deadline, Duration, DutyTotal, Fixing, Location, LocationIndex, Period, Periods, Precedence, ShiftIndex,
    TaskIndex, Technician, TechnicianIndex, Time,
};

pub use self::plan::{day_facts, duty_against, route_facts, visit_facts};
use crate::board::Selection;
use crate::words::{amount, at, by_unit, count, dated_period, day_title, duration, period_in, unit, when, whole};

/// One line of a fact: something to go to, words about it, or both.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// Shown first, by name.
    pub subject: Option<Selection>,
    /// Shown after it.
    pub text: String,
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self { subject: None, text }
    }
}

impl Line {
    /// A task or technician, and words about it.
    pub fn about(subject: Selection, text: impl Into<String>) -> Self {
        Self { subject: Some(subject), text: text.into() }
    }
}

/// Labelled facts, in the order to show them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts(pub Vec<(&'static str, Vec<Line>)>);

impl Facts {
    /// Adds a fact, unless it has no line.
    pub fn add(&mut self, label: &'static str, lines: impl IntoIterator<Item = impl Into<Line>>) {
        let lines: Vec<Line> = lines.into_iter().map(Into::into).collect();
        if !lines.is_empty() {
            self.0.push((label, lines));
        }
    }
}

/// What a day says of a task.
pub fn task_rules(day: &Day, index: TaskIndex) -> Facts {
    let (task, mut facts) = (&day[index], Facts::default());
    let technician = |&who: &TechnicianIndex| Line::about(Selection::Technician(who), "");
    let (label, skipped, never) = match day.has_several_days() {
        true => ("Put off", "Not in these days", "No time in these days"),
        false => ("Today", "Not today", "No time today"),
    };
    facts.add(label, task.skip.then(|| skipped.to_owned()));
    facts.add("Required", task.is_required().then(|| "Yes".to_owned()));
    facts.add("Place", [place(day, task.location)]);
    facts.add("Territory", task.territory.clone());
    facts.add("Set-up", if_any(day[task.location].setup).map(|setup| format!("{setup} on arriving")));
    facts.add("Takes", [duration(task.duration)]);
    facts.add("Appointment", fixing(day, task.appointment));
    facts.add("Pinned", fixing(day, task.pin));
    facts.add("Done within", task.windows.iter().flat_map(|windows| periods(day, windows, never)));
    facts.add("Starts within", task.start_windows.iter().flat_map(|windows| periods(day, windows, never)));
    facts.add("Due by", task.due.map(|due| time(day, due)));
    facts.add(
        "Deadline",
        task.deadline
            .into_iter()
            .flat_map(|rule| [deadline(day, rule), format!("Each day later costs {}", price(day, rule.cost_per_day))]),
    );
    facts.add("Lateness", (task.lateness_weight != 1.0).then(|| format!("Counts × {}", amount(task.lateness_weight))));
    facts.add("Needs", skills(&task.skills));
    facts.add("Load", (task.load > 0).then(|| amount(task.load as f64)));
    facts.add("Value", [value(day, task.value)]);
    facts.add("If left out", cost(day, day.left_out_cost(task)));
    let bonus = |(&who, &bonus)| Line::about(Selection::Technician(who), format!("+{}", price(day, bonus)));
    facts.add("Preferred", task.preferred.iter().map(bonus));
    facts.add("Not by", task.banned.iter().map(technician));

    let rules = || day.precedences().iter();
    facts.add("Waits for", rules().filter(|rule| rule.then == index).map(|rule| waiting(rule, rule.first)));
    facts.add("Followed by", rules().filter(|rule| rule.first == index).map(|rule| waiting(rule, rule.then)));
    for (label, groups) in [("Starts with", day.together()), ("Same person", day.same_technician())] {
        let others = groups.iter().filter(|group| group.contains(&index)).flatten().filter(|&&other| other != index);
        facts.add(label, others.map(|&other| Line::about(Selection::Task(other), "")));
    }
    for list in day.continuity().iter().filter(|list| list.tasks.contains(&index)) {
        let visits = count(list.tasks.len(), "visit");
        facts.add("Continuity", [format!("{visits}; each new face costs {}", price(day, list.cost))]);
        facts.add("Client knows", list.known.iter().map(technician));
    }
    facts.add("Extra", task.extra.iter().flat_map(extra));
    facts
}

/// What a day says of a technician.
pub fn technician_rules(day: &Day, index: TechnicianIndex) -> Facts {
    let (who, mut facts) = (&day[index], Facts::default());
    facts.add("Off from", who.off_from.map(|from| time(day, from)));
    facts.add("Off until", who.off_until.map(|until| time(day, until)));
    facts.add("Route", who.locked.then(|| "Locked: takes no other task".to_owned()));
    if who.shifts.is_empty() {
        facts.add("Hours", periods(day, &who.hours, "Absent"));
    } else {
        facts.add("Shifts", shifts(day, index));
    }
    facts.add("Starts at", [who.start.map_or("The first task".to_owned(), |start| place(day, start))]);
    facts.add("Ends at", [who.end.map_or("The last task".to_owned(), |end| place(day, end))]);
    facts.add("Travels by", [day.profile_name(index).to_owned()]);
    facts.add("Commute", if_any(who.commute).map(|commute| format!("Up to {commute} each way, in their own time")));
    let rests = who.breaks.iter().map(|rest| {
        let (unpaid, window) = (if rest.unpaid { " unpaid" } else { "" }, rest.start_window);
        format!("{}{unpaid}, starting {}", duration(rest.duration), daily(day, window))
    });
    facts.add("Breaks", rests);
    facts.add("Rates", rates(day, who));
    let contract = |amount: &DutyTotal| {
        Some(format!("{}{}, paid whether worked or not", if_any(amount.duration)?, days_of(day, amount)))
    };
    facts.add("Contracted", who.contracted.iter().filter_map(contract));
    facts.add(
        "Overtime",
        who.overtime.map(|rule| {
            format!("After {}, {} a minute", time_of_day(day, rule.after), price(day, rule.cost_per_minute))
        }),
    );
    facts.add("Pace", (who.pace != 100).then(|| format!("{}% of the usual time", who.pace)));
    facts.add("Capacity", who.capacity.map(|most| amount(most as f64)));
    let limits = [
        who.max_tasks.map(|most| format!("{} task{}", amount(most as f64), if most == 1 { "" } else { "s" })),
        who.max_driving.map(|most| format!("{} of driving", duration(most))),
        who.max_duty.map(|most| format!("{} on duty", duration(most))),
        who.max_km.map(|most| format!("{} {}", amount(unit().of_km(most)), unit().symbol())),
    ];
    let each = if who.shifts.is_empty() { "" } else { " a shift" };
    let in_all = |amount: &DutyTotal| format!("{} on duty in all{}", duration(amount.duration), days_of(day, amount));
    let limits = limits.into_iter().flatten().map(|limit| limit + each);
    facts.add("At most", limits.chain(who.max_total_duty.iter().map(in_all)));
    facts.add("If sent out", cost(day, who.fixed_cost));
    facts.add("Territories", territories(day, who));
    facts.add("Skills", skills(&who.skills));
    facts.add("Extra", who.extra.iter().flat_map(extra));
    facts
}

/// A location's name, or else its id, with what is uncertain about it.
pub fn place(day: &Day, location: LocationIndex) -> String {
    let name = day[location].name.as_ref().unwrap_or(&day[location].id);
    doubts(&day[location]).map_or_else(|| name.clone(), |doubts| format!("{name} ({doubts})"))
}

pub(crate) fn doubts(location: &Location) -> Option<String> {
    let approximate = location.approximate.then(|| match location.precision {
        Some(precision) => format!("approximate, by its {precision}"),
        None => "approximate".to_owned(),
    });
    let estimated = location.estimated_travel.then(|| "travel estimated".to_owned());
    approximate.into_iter().chain(estimated).reduce(|one, other| format!("{one}, {other}"))
}

/// `Thu 4 Mar`, or `Overdue by 2 days`.
pub fn deadline(day: &Day, deadline: Deadline) -> String {
    match u32::try_from(deadline.day) {
        Ok(which) => day_title(day, which),
        Err(_) => format!("Overdue by {}", count(deadline.day.unsigned_abs() as usize, "day")),
    }
}

/// Each shift that has hours, in time order, with what it has of its own.
fn shifts(day: &Day, technician: TechnicianIndex) -> Vec<String> {
    let mut shifts: Vec<_> = day.shifts_of(technician).filter(|&shift| !day[shift].hours.is_empty()).collect();
    shifts.sort_by_key(|&shift| day[shift].hours[0].from);
    let line = |&shift: &ShiftIndex| {
        let (own, who) = (&day[technician].shifts[shift.position], &day[shift]);
        let overtime = who.overtime.filter(|_| own.overtime.is_some());
        let others = [
            own.start.map(|start| format!("from {}", place(day, start))),
            own.end.map(|end| format!("to {}", place(day, end))),
            own.breaks.as_ref().map(|it| if it.is_empty() { "no break".to_owned() } else { count(it.len(), "break") }),
            overtime.map(|rule| format!("overtime after {}", time_of_day(day, rule.after))),
            own.fixed_cost.map(|cost| format!("{} if sent out", price(day, cost))),
            own.territories.as_ref().map(|_| format!("in {}", territories(day, who).join(" or "))),
        ];
        let name = day.has_several_days().then(|| day_title(day, own.day));
        let hours = who.hours.iter().map(|&hours| daily(day, hours));
        Vec::from_iter(name.into_iter().chain(hours).chain(others.into_iter().flatten())).join(", ")
    };
    shifts.iter().map(line).chain(shifts.is_empty().then(|| "Absent".to_owned())).collect()
}

/// `, Mon 1 Mar to Sun 7 Mar`, or nothing for an amount that is for all days.
fn days_of(day: &Day, amount: &DutyTotal) -> String {
    amount.days.map(|[first, last]| format!(", {} to {}", day.day_name(first), day.day_name(last))).unwrap_or_default()
}

/// This and the next three give the times of a file of one day as they are written, seconds and all.
fn time(day: &Day, time: Time) -> String {
    if day.has_several_days() { when(day, time) } else { time.to_string() }
}

fn time_of_day(day: &Day, time: Time) -> Time {
    if day.has_several_days() { time.of_day() } else { time }
}

fn daily(day: &Day, period: Period) -> String {
    if day.has_several_days() { period_in(day, period) } else { format!("{}–{}", period.from, period.to) }
}

fn periods(day: &Day, periods: &Periods, if_none: &str) -> Vec<String> {
    let line = |&period| if day.has_several_days() { dated_period(day, period) } else { daily(day, period) };
    periods.iter().map(line).chain(periods.is_empty().then(|| if_none.to_owned())).collect()
}

fn skills(levels: &BTreeMap<String, u32>) -> impl Iterator<Item = String> {
    levels
        .iter()
        .filter(|&(_, &level)| level > 0)
        .map(|(skill, &level)| format!("{skill}, level {}", whole(level as usize)))
}

/// A length of time, unless it is none.
pub fn if_any(length: Duration) -> Option<String> {
    (length.0 > 0).then(|| duration(length))
}

/// An amount of the day's, in its currency if it has one.
fn price(day: &Day, cost: f64) -> String {
    day.currency().map_or_else(|| amount(cost), |currency| currency.rate(cost))
}

fn cost(day: &Day, cost: f64) -> Option<String> {
    (cost > 0.0).then(|| format!("Costs {}", price(day, cost)))
}

fn value(day: &Day, value: f64) -> String {
    match day.currency() {
        Some(currency) if day.worth(1.0) == 1.0 => currency.exact(value),
        Some(currency) => format!("{}, worth {}", amount(value), currency.exact(day.worth(value))),
        None => amount(value),
    }
}

fn rates(day: &Day, who: &Technician) -> Vec<String> {
    let rates = [(who.cost_per_hour, "an hour"), (who.cost_per_km / unit().of_km(1.0), by_unit("a km", "a mile"))];
    rates.into_iter().filter(|&(rate, _)| rate > 0.0).map(|(rate, per)| format!("{} {per}", price(day, rate))).collect()
}

fn territories(day: &Day, who: &Technician) -> Vec<String> {
    let Some(territories) = &who.territories else { return Vec::new() };
    let line = |(name, &cost): (&String, &f64)| match cost > 0.0 {
        true => format!("{name}, at {} a task", price(day, cost)),
        false => name.clone(),
    };
    territories.iter().map(line).chain(territories.is_empty().then(|| "None".to_owned())).collect()
}

fn fixing(day: &Day, fixing: Fixing) -> Option<Line> {
    let text = fixing.start.map(|start| format!("at {}", at(day, start))).unwrap_or_default();
    fixing.is_set().then_some(Line { subject: fixing.technician.map(Selection::Technician), text })
}

fn waiting(rule: &Precedence, other: TaskIndex) -> Line {
    let gap = match rule.max_gap {
        Some(most) => format!("gap of {} to {}", duration(rule.min_gap), duration(most)),
        None if rule.min_gap.0 != 0 => format!("gap of at least {}", duration(rule.min_gap)),
        None => String::new(),
    };
    Line::about(Selection::Task(other), gap)
}

fn extra(value: &serde_json::Value) -> Vec<String> {
    let plain = |value: &serde_json::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match value.as_object() {
        Some(fields) => fields.iter().map(|(key, value)| format!("{key}: {}", plain(value))).collect(),
        None => vec![plain(value)],
    }
}
