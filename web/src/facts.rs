//! The rules of a task or a technician, in a planner's words. A rule left at its default is not listed.

use std::collections::BTreeMap;

use fieldday::{
    Day, Duration, Fixing, Location, LocationIndex, Periods, Precedence, TaskIndex, Technician, TechnicianIndex,
};

use crate::board::Selection;
use crate::words::{amount, by_unit, clock, duration, unit, whole};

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
    facts.add("Today", task.skip.then(|| "Not today".to_owned()));
    facts.add("Required", task.is_required().then(|| "Yes".to_owned()));
    facts.add("Place", [place(day, task.location)]);
    facts.add("Territory", task.territory.clone());
    facts.add("Set-up", if_any(day[task.location].setup).map(|setup| format!("{setup} on arriving")));
    facts.add("Takes", [duration(task.duration)]);
    facts.add("Appointment", fixing(task.appointment));
    facts.add("Pinned", fixing(task.pin));
    facts.add("Done within", task.windows.iter().flat_map(|windows| periods(windows, "No time today")));
    facts.add("Starts within", task.start_windows.iter().flat_map(|windows| periods(windows, "No time today")));
    facts.add("Due by", task.due.map(|due| due.to_string()));
    facts.add("Lateness", (task.lateness_weight != 1.0).then(|| format!("Counts × {}", amount(task.lateness_weight))));
    facts.add("Needs", skills(&task.skills));
    facts.add("Load", (task.load > 0).then(|| amount(task.load as f64)));
    facts.add("Value", [value(day, task.value)]);
    facts.add("If left out", cost(day, task.outsource_cost));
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
    facts.add("Extra", task.extra.iter().flat_map(extra));
    facts
}

/// What a day says of a technician.
pub fn technician_rules(day: &Day, index: TechnicianIndex) -> Facts {
    let (who, mut facts) = (&day[index], Facts::default());
    facts.add("Off from", who.off_from.map(|time| time.to_string()));
    facts.add("Route", who.locked.then(|| "Locked: takes no other task".to_owned()));
    facts.add("Hours", periods(&who.hours, "Absent"));
    facts.add("Starts at", [who.start.map_or("The first task".to_owned(), |start| place(day, start))]);
    facts.add("Ends at", [who.end.map_or("The last task".to_owned(), |end| place(day, end))]);
    facts.add("Travels by", [day.profile_name(index).to_owned()]);
    facts.add("Commute", if_any(who.commute).map(|commute| format!("Up to {commute} each way, in their own time")));
    let rests = who.breaks.iter().map(|rest| {
        let (unpaid, window) = (if rest.unpaid { " unpaid" } else { "" }, rest.start_window);
        format!("{}{unpaid}, starting {}–{}", duration(rest.duration), window.from, window.to)
    });
    facts.add("Breaks", rests);
    facts.add("Rates", rates(day, who));
    facts.add("Contracted", if_any(who.contracted.total()).map(|hours| format!("{hours}, paid whether worked or not")));
    facts.add(
        "Overtime",
        who.overtime.map(|rule| format!("After {}, {} a minute", rule.after, price(day, rule.cost_per_minute))),
    );
    facts.add("Pace", (who.pace != 100).then(|| format!("{}% of the usual time", who.pace)));
    facts.add("Capacity", who.capacity.map(|most| amount(most as f64)));
    let limits = [
        who.max_tasks.map(|most| format!("{} task{}", amount(most as f64), if most == 1 { "" } else { "s" })),
        who.max_driving.map(|most| format!("{} of driving", duration(most))),
        who.max_duty.map(|most| format!("{} on duty", duration(most))),
        who.max_km.map(|most| format!("{} {}", amount(unit().of_km(most)), unit().symbol())),
    ];
    facts.add("At most", limits.into_iter().flatten());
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

fn periods(periods: &Periods, if_none: &str) -> Vec<String> {
    let lines = periods.iter().map(|period| format!("{}–{}", period.from, period.to));
    lines.chain(periods.is_empty().then(|| if_none.to_owned())).collect()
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

fn fixing(fixing: Fixing) -> Option<Line> {
    let text = fixing.start.map(|start| format!("at {}", clock(start))).unwrap_or_default();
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
