//! On seeded tiny days, the change that a reason names lets brute force do the task, and a minute less does not.

use fieldday::{Cause, Method};

use crate::support::brute::brute_force;
use crate::support::generate::{seeds, tiny_day};
use crate::support::tiny::{Period, Tiny};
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

/// The day with a clause made true but for `short` seconds. `None` for a clause that is not about a length of time.
fn changed(mut day: Tiny, who: usize, clause: &str, short: i64) -> Option<Tiny> {
    let (by, who, task) = (seconds(clause) - short, &mut day.crew[who], &mut day.tasks[0]);
    let widen = |period: &mut Period| if clause.ends_with("later") { period.1 += by } else { period.0 -= by };
    match clause.split(' ').collect::<Vec<_>>()[..] {
        ["their", "limit", "on", "duty", ..] => who.pay.max_duty = Some(by),
        ["their", "limit", "on", "driving", ..] => who.max_driving = Some(by),
        ["their", "hours", "ended", ..] => widen(who.hours.iter_mut().max_by_key(|period| period.1)?),
        ["their", "hours", "began", ..] => widen(who.hours.iter_mut().min()?),
        ["their", "break" | "breaks", ..] => who.breaks.iter_mut().for_each(|rest| widen(&mut rest.start_window)),
        ["the", "window" | "windows", ..] => {
            task.windows.iter_mut().chain(&mut task.start_windows).flatten().for_each(widen);
        }
        ["it", "were", .., "shorter"] => task.duration -= by,
        _ => return None,
    }
    Some(day)
}

#[test]
fn the_change_that_is_named_is_enough_and_no_larger_than_need_be() {
    let mut tried = 0;
    for seed in seeds(1500) {
        let mut tiny = Tiny { precedences: vec![], same_technician: vec![], together: vec![], ..tiny_day(seed) };
        tiny.tasks.truncate(1);
        // Wages rule nothing out, and would hold the brute force to its grid.
        tiny.crew.iter_mut().for_each(|who| who.pay.cost_per_hour = None);
        let entry = Table::new(&day(&tiny.file()), Method::Insertion, 1, seed).plan().unscheduled.remove(0);
        let Some((obstacle, clauses)) = entry.reason.split_once(" could do it if ") else { continue };
        assert_eq!(entry.cause, Some(Cause::Impossible));
        let who = obstacle.rsplit_once(" w").unwrap().1.parse().unwrap();
        let clauses = clauses.trim_end_matches('.').replace(", ", " and ");
        let works = |short| {
            let day = clauses.split(" and ").try_fold(tiny.clone(), |day, clause| changed(day, who, clause, short));
            Some(brute_force(&day?).is_possible[0])
        };
        if let Some(outcomes) = works(0).zip(works(60)) {
            assert_eq!(outcomes, (true, false), "seed {seed}: {}\n{}", entry.reason, tiny.file());
            tried += 1;
        }
    }
    assert!(20 * tried >= seeds(1500).count(), "only {tried} changes were tried");
}
