//! On tiny days and weeks, the change that a reason names lets brute force do the task, and a minute less does not.

use fieldday::{Cause, Method};

use crate::support::brute::best_in_order;
use crate::support::generate::{seeds, tiny_day};
use crate::support::rota::{DAY, span};
use crate::support::tiny::{Period, Tiny};
use crate::support::weeks::tiny_week;
use crate::support::{Table, day};

/// The seconds in words such as `1 hour 5 minutes later`, up to any `instead of`.
fn seconds(text: &str) -> i64 {
    let words: Vec<&str> = text.split(' ').take_while(|&word| word != "instead").collect();
    let amount = |pair: &[&str]| {
        let units = [("hour", 3600), ("minute", 60), ("second", 1)];
        Some(pair[0].parse::<i64>().ok()? * units.iter().find(|unit| pair[1].starts_with(unit.0))?.1)
    };
    words.windows(2).filter_map(amount).sum()
}

/// The day with a clause about shift `index` made true but for `short` seconds. `None` for a clause that is not about a
/// length of time.
fn changed(mut day: Tiny, index: usize, clause: &str, short: i64) -> Option<Tiny> {
    let (origin, worked) = (day.by_shift().origin(index), day.by_shift().crew.swap_remove(index));
    let (by, who, task) = (seconds(clause) - short, &mut day.crew[origin.person], &mut day.tasks[0]);
    let widen = |period: &mut Period| match clause.ends_with("later") {
        true => period.1 += by,
        false => period.0 = 0.max(period.0 - by),
    };
    let shift = origin.position.zip(who.shifts.as_mut()).map(|(position, shifts)| &mut shifts[position]);
    match clause.split(' ').collect::<Vec<_>>()[..] {
        ["their", "limit", "on", "duty", ..] => who.pay.max_duty = Some(by),
        ["their", "limit", "on", "total", ..] => {
            who.max_total_duty.iter_mut().find(|total| total.covers(origin.day))?.duration = by;
        }
        ["their", "limit", "on", "driving", ..] => who.max_driving = Some(by),
        ["their", "hours", edge, ..] => {
            let usual = who.hours.clone();
            let hours = shift.map_or(&mut who.hours, |shift| shift.hours.get_or_insert(usual));
            widen(if edge == "ended" {
                hours.iter_mut().max_by_key(|period| period.1)?
            } else {
                hours.iter_mut().min()?
            });
        }
        ["their", "break" | "breaks", ..] => {
            let breaks = shift.map_or(&mut who.breaks, |shift| shift.breaks.insert(Vec::new()));
            *breaks = worked.breaks;
            for window in breaks.iter_mut().map(|rest| &mut rest.start_window) {
                *window = (window.0 - origin.day * DAY, window.1 - origin.day * DAY);
                widen(window);
            }
        }
        ["the", "window" | "windows", ..] => {
            task.windows.iter_mut().chain(&mut task.start_windows).flatten().for_each(widen);
        }
        ["it", "were", .., "shorter"] => task.duration -= by,
        _ => return None,
    }
    Some(day)
}

/// The first task alone, and the reason why it cannot be done if that names a change.
fn with_remedy(tiny: Tiny) -> Option<(Tiny, String)> {
    let mut tiny =
        Tiny { precedences: vec![], same_technician: vec![], together: vec![], continuity: vec![], date: None, ..tiny };
    tiny.tasks.truncate(1);
    // Wages rule nothing out, and would hold the brute force to its grid.
    tiny.crew.iter_mut().for_each(|who| who.pay.cost_per_hour = None);
    let entry = Table::new(&day(&tiny.file()), Method::Insertion, 1, 0).plan().unscheduled.remove(0);
    entry.reason.contains(" could do it").then(|| {
        assert_eq!(entry.cause, Some(Cause::Impossible));
        (tiny, entry.reason)
    })
}

/// Whether shift `index` can do the task. The day must still be one that can be read.
fn works(tiny: &Tiny, index: usize) -> bool {
    day(&tiny.file());
    let mut orders = vec![Vec::new(); tiny.by_shift().crew.len()];
    orders[index].push(0);
    best_in_order(tiny, &orders).is_some()
}

/// Tries the change that a reason names. `None` if it is of a kind that is not tried here.
fn try_remedy(tiny: &Tiny, reason: &str) -> Option<bool> {
    let (obstacle, remedy) = reason.split_once(" could do it")?;
    let (when, clauses) = remedy.trim_end_matches('.').split_once(" if ")?;
    let (person, shifts) = (obstacle.rsplit_once(" w")?.1.parse::<usize>().unwrap(), tiny.by_shift());
    let mut theirs = (0..shifts.crew.len()).filter(|&index| shifts.origin(index).person == person);
    if let Some(other) = clauses.strip_prefix("it could go on day ") {
        let (mut tiny, midnight) = (tiny.clone(), other.parse::<i64>().unwrap() * DAY);
        let task = &mut tiny.tasks[0];
        (task.windows, task.appointment.start, task.pin.start) = (None, None, None);
        task.start_windows = Some(vec![(midnight, midnight + DAY - 1)]);
        return Some(theirs.any(|index| works(&tiny, index)));
    }
    let is_named = |&index: &usize| {
        span(&shifts.crew[index].hours).is_some_and(|(from, _)| {
            let begins = format!(" in the shift from {:02}:{:02}", from / 3600 % 24, from / 60 % 60);
            let on = |day: i64| format!(" on day {day}");
            ["", &on(shifts.origin(index).day), &begins, &(begins.clone() + &on(from / DAY))].contains(&when)
                || when == format!(" in the shift from {}:{:02}", from / 3600, from / 60 % 60)
        })
    };
    let (index, clauses) = (theirs.find(is_named).expect("the shift is named"), clauses.replace(", ", " and "));
    let after = |short| clauses.split(" and ").try_fold(tiny.clone(), |day, clause| changed(day, index, clause, short));
    Some(works(&after(0)?, index) && !works(&after(60)?, index))
}

fn remedies_hold(make: fn(u64) -> Tiny, count: u64) {
    let mut tried = 0;
    for (seed, (tiny, reason)) in seeds(count).filter_map(|seed| Some((seed, with_remedy(make(seed))?))) {
        if let Some(holds) = try_remedy(&tiny, &reason) {
            assert!(holds, "seed {seed}: {reason}\n{}", tiny.file());
            tried += 1;
        }
    }
    assert!(25 * tried >= seeds(count).count(), "only {tried} changes were tried");
}

#[test]
fn the_change_that_is_named_is_enough_and_no_larger_than_need_be() {
    remedies_hold(tiny_day, 800);
}

#[test]
fn so_is_a_change_to_one_shift_of_a_week() {
    remedies_hold(tiny_week, 700);
}
