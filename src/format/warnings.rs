//! What is allowed in a day, but looks like a slip.

use std::collections::{BTreeMap, BTreeSet};

use super::fields::nearest;
use crate::model::{Day, Duration, Position, ShiftIndex, Task, Technician, Time};

/// A site is far if it is this many metres from the middle of the sites, and many times farther than most.
const FAR_METRES: f64 = 500_000.0;
const FAR_TIMES_USUAL: f64 = 10.0;
/// At most this many pairs of task and technician are looked at for a task that is worth its drive.
const PAIRS: usize = 1_000_000;
/// Past this many warnings of one kind, the rest are counted.
const OF_A_KIND: usize = 10;

pub(super) fn of(day: &Day) -> Vec<String> {
    let mut warnings = shortened(day.technicians.iter().filter_map(long_hours).collect());
    warnings.extend(shortened(day.shifts().filter_map(|shift| odd_shift(day, shift)).collect()));
    warnings.extend(after_the_last_shift(day));
    warnings.extend(shortened(far_sites(day)));
    warnings.extend(uncovered_territories(day));
    warnings.extend(shortened(day.technicians.iter().filter_map(unpaid_contract).collect()));
    if day.currency.is_some() {
        warnings.extend(without_wage(day));
    }
    if is_nothing_worth_its_drive(day) {
        warnings.push(
            "with these values and weights, no task is worth a drive of its own, so the plan may be empty. \
             Raise the values, or lower the costs."
                .to_owned(),
        );
    }
    warnings
}

fn shortened(mut warnings: Vec<String>) -> Vec<String> {
    if warnings.len() > OF_A_KIND + 1 {
        let more = warnings.drain(OF_A_KIND..).count();
        warnings.push(format!("the same goes for {more} more."));
    }
    warnings
}

/// The id finds it in a file, and the name says who or what it is.
fn named(id: &str, name: &Option<String>) -> String {
    let name = name.as_ref().filter(|name| !id.starts_with(*name));
    format!("{id:?}{}", name.map(|name| format!(" ({name})")).unwrap_or_default())
}

fn long_hours(who: &Technician) -> Option<String> {
    let span = who.hours.span().filter(|span| who.shifts.is_empty() && span.to - span.from > Duration::DAY)?;
    Some(format!(
        "technician {}: the hours span more than 24 hours, from {} to {}. \
         A route is one trip, so nobody goes home in between; with \"shifts\" they would.",
        named(&who.id, &who.name),
        span.from,
        span.to
    ))
}

fn odd_shift(day: &Day, shift: ShiftIndex) -> Option<String> {
    let (who, own_day) = (&day[shift.technician], day.day_of(shift));
    let hours = day[shift].hours.span().filter(|_| !who.shifts.is_empty())?;
    let slip = if hours.to - hours.from > Duration::DAY {
        "spans more than 24 hours. A route is one trip, so nobody goes home in between; with two shifts they would."
            .to_owned()
    } else if own_day > 0 && hours.from.day() > own_day {
        format!("begins at {}. Its hours count from the midnight of its own day.", day.time_name(hours.from))
    } else {
        return None;
    };
    Some(format!("technician {}: the shift of {} {slip}", named(&who.id, &who.name), day.day_name(own_day)))
}

fn after_the_last_shift(day: &Day) -> Option<String> {
    let ends = day.shifts().filter_map(|shift| Some(day[shift].hours.span()?.to));
    let end = ends.max().filter(|_| day.has_several_days())?;
    let first_start = |task: &Task| {
        let windows = [&task.windows, &task.start_windows].into_iter().flatten();
        let opens = windows.filter_map(|windows| Some(windows.first()?.from)).max();
        task.appointment.start.or(opens).max(task.pin.start)
    };
    // Work that is booked for the evening of the last day is no sign of a day too few.
    let is_beyond = |start: Time| start > end && start.day() >= day.day_count();
    let mut tasks = day.tasks.iter().filter(|task| !task.skip && first_start(task).is_some_and(is_beyond));
    let first = tasks.next().map(|task| named(&task.id, &task.name))?;
    let others = Some(tasks.count()).filter(|&count| count > 0).map(|count| format!(" and {count} more"));
    Some(format!(
        "task {first}{} can go only after the last shift, which ends at {}. To plan later days, add shifts on them.",
        others.unwrap_or_default(),
        day.time_name(end)
    ))
}

fn unpaid_contract(who: &Technician) -> Option<String> {
    (who.contracted.total() > Duration(0) && who.cost_per_hour == 0.0).then(|| {
        let who = named(&who.id, &who.name);
        format!("technician {who}: the contracted hours change nothing, since no cost per hour is given.")
    })
}

/// Those on duty who have no wage while others have one. Whoever has a contract is warned of already.
pub(super) fn without_wage(day: &Day) -> Vec<String> {
    let has_wages = day.technicians.iter().any(|who| who.cost_per_hour > 0.0);
    let is_free = |who: &&Technician| who.cost_per_hour == 0.0 && who.contracted.total() == Duration(0);
    let free = day
        .technicians
        .iter()
        .filter(|who| has_wages && who.each_shift().any(|(_, it)| !it.hours.is_empty()))
        .filter(is_free);
    let warning = |who: &Technician| {
        let who = named(&who.id, &who.name);
        format!("technician {who} has no cost per hour, though others have, so their time is taken to be free.")
    };
    shortened(free.map(warning).collect())
}

/// The territories of today's tasks in which nobody on duty may work.
fn uncovered_territories(day: &Day) -> Vec<String> {
    let on_duty = day.shifts().map(|shift| &day[shift]).filter(|who| !who.hours.is_empty());
    let lists: Option<Vec<_>> = on_duty.map(|who| who.territories.as_ref()).collect();
    let Some(lists) = lists.filter(|lists| !lists.is_empty()) else { return Vec::new() };
    let covered: BTreeSet<&str> = lists.iter().flat_map(|list| list.keys()).map(String::as_str).collect();
    let mut uncovered: BTreeMap<&str, Vec<&Task>> = BTreeMap::new();
    let to_place = |task: &&Task| !task.skip && task.actual.is_none() && task.appointment.technician.is_none();
    for task in day.tasks.iter().filter(to_place) {
        if let Some(name) = task.territory.as_deref().filter(|name| !covered.contains(name)) {
            uncovered.entry(name).or_default().push(task);
        }
    }
    let warnings = uncovered.into_iter().enumerate().map(|(position, (name, tasks))| {
        let first = named(&tasks[0].id, &tasks[0].name);
        let others = if tasks.len() > 1 { format!(" and {} more", tasks.len() - 1) } else { String::new() };
        // Only the warnings that are shown are worth a search for a misspelling.
        let advice = match (position <= OF_A_KIND).then(|| nearest(name, covered.iter().copied())).flatten() {
            Some((meant, true)) => format!("Did you mean {meant:?}?"),
            _ => "Add it to someone's territories.".to_owned(),
        };
        format!("nobody on duty covers the territory {name:?}, so task {first}{others} cannot be done. {advice}")
    });
    shortened(warnings.collect())
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The site nearest to the median of the coordinates.
fn middle(sites: &[Position]) -> Option<Position> {
    let pair = |site: &Position| match *site {
        Position::Earth { lat, lon } => (lat, lon),
        Position::Plane { x, y } => (x, y),
    };
    let (a, b) = (median(sites.iter().map(|site| pair(site).0))?, median(sites.iter().map(|site| pair(site).1))?);
    let offset = |site: &Position| (pair(site).0 - a).hypot(pair(site).1 - b);
    sites.iter().copied().min_by(|one, other| offset(one).total_cmp(&offset(other)))
}

pub(super) fn far_sites(day: &Day) -> Vec<String> {
    let sites: Vec<Position> = day.locations.iter().filter_map(|location| location.position).collect();
    let Some(middle) = middle(&sites) else { return Vec::new() };
    let usual = median(sites.iter().filter_map(|site| site.metres_to(middle))).unwrap_or(0.0);
    let far = FAR_METRES.max(FAR_TIMES_USUAL * usual);
    let warnings = day.locations.iter().filter_map(|location| {
        let metres = location.position?.metres_to(middle).filter(|&metres| metres > far)?;
        let advice = match location.position? {
            Position::Earth { lat, lon } if (Position::Earth { lat: lon, lon: lat }).metres_to(middle)? <= far => {
                "Are its lat and lon swapped?"
            }
            _ => "Check its coordinates.",
        };
        Some(format!(
            "location {} is {:.0} km from the other sites. {advice}",
            named(&location.id, &location.name),
            metres / 1000.0
        ))
    });
    warnings.collect()
}

fn is_nothing_worth_its_drive(day: &Day) -> bool {
    if day.tasks.iter().any(Task::is_required) {
        return false;
    }
    let on_duty: Vec<_> = day.shifts().filter(|&who| !day[who].hours.is_empty()).collect();
    let tasks = day.tasks.iter().filter(|task| !task.skip);
    let pairs = tasks.flat_map(|task| on_duty.iter().map(move |&who| (task, who)));
    let every = (day.tasks.len() * on_duty.len()).div_ceil(PAIRS).max(1);
    let mut gains = pairs.step_by(every).filter_map(|(task, who)| gain_alone(day, task, who)).peekable();
    gains.peek().is_some() && gains.all(|gain| gain <= 0.0)
}

/// What a route of this one task gains, rules of time aside.
fn gain_alone(day: &Day, task: &Task, shift: ShiftIndex) -> Option<f64> {
    let (who, weights) = (&day[shift], day.weights);
    let spare_levels = who.skills.values().map(|&level| f64::from(level)).sum::<f64>()
        - task.skills.values().map(|&level| f64::from(level)).sum::<f64>();
    let bonus = task.preferred.get(&shift.technician).unwrap_or(&0.0);
    let worth = weights.served * task.value + day.left_out_cost(task) + bonus + weights.skill_gap * spare_levels;
    Some(worth - task.delay_cost(day.day_of(shift)) - cost_alone(day, task, who)?)
}

/// What a route of this one task costs in driving, territory and wages.
pub(super) fn cost_alone(day: &Day, task: &Task, who: &Technician) -> Option<f64> {
    let weights = day.weights;
    let (out, back) = (day.leg(who, who.start, Some(task.location))?, day.leg(who, Some(task.location), who.end)?);
    let drive = weights.travel * (out.duration + back.duration).minutes()
        + (weights.distance + who.cost_per_km) * (out.distance + back.distance).km();
    let on_site = day.setup(who.start, task.location) + who.paced(task.duration);
    let duty = who.beyond_commute(out.duration) + on_site + who.beyond_commute(back.duration);
    Some(drive + who.territory_cost(task) + who.wage(duty) - who.wage(Duration(0)))
}
