//! Plans and bounds on seeded tiny days and weeks that mix every rule, against brute force.
//!
//! `FIELDDAY_DAYS=2000` makes the full run, and `FIELDDAY_FIRST_DAY=SEED FIELDDAY_DAYS=1` repeats one day.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::support::brute::{Answer, brute_force};
use crate::support::chains::chain_day;
use crate::support::equals::equals_with_lists;
use crate::support::generate::{seeds, tiny_day, waiting_day};
use crate::support::tiny::Tiny;
use crate::support::weeks::tiny_week;
use crate::support::{Table, judge};
use fieldday::{Cause, Day, Method, Plan, Standing, write_plan};

/// Far more rounds of steps than a tiny day needs.
const ROUNDS: u32 = 300;
/// A run stops after this many days have failed.
const MOST_FAILURES: usize = 5;

fn for_each_day(usual: u64, test: impl Fn(u64, &Day, &Answer)) {
    for_each_of(mixed_day, usual, test);
}

/// Two in five are weeks. One in five is about when to set out, which seldom matters among all the other rules.
fn mixed_day(seed: u64) -> Tiny {
    match seed % 5 {
        0 | 2 => tiny_week(seed),
        4 => waiting_day(seed),
        _ => tiny_day(seed),
    }
}

fn for_each_of(make: fn(u64) -> Tiny, usual: u64, test: impl Fn(u64, &Day, &Answer)) {
    let fails = |&seed: &u64| {
        let tiny = make(seed);
        let (day, answer) = (crate::support::day(&tiny.file()), brute_force(&tiny));
        let outcome = catch_unwind(AssertUnwindSafe(|| test(seed, &day, &answer)));
        outcome
            .inspect_err(|_| println!("seed {seed}\nday: {}\nbest: {}\n", tiny.file(), answer.optimum().1.file()))
            .is_err()
    };
    let failed: Vec<u64> = seeds(usual).filter(fails).take(MOST_FAILURES).collect();
    assert!(failed.is_empty(), "the days of seeds {failed:?} failed");
}

fn tolerance(objective: f64) -> f64 {
    1e-4 + 1e-12 * objective.abs()
}

/// Holds a standing against the checker and brute force. Says whether its plan is a best one.
fn verify(day: &Day, standing: &Standing, answer: &Answer) -> bool {
    let plan = write_plan(&Plan::new(day, standing.schedule(), None));
    let verdict = judge(day, &plan);
    assert_eq!(verdict.faults, [], "{plan}");
    let (objective, missed) = (verdict.objective, verdict.missed.len());
    assert!(
        (standing.objective() - objective).abs() <= tolerance(objective),
        "{} is stated for {plan}",
        standing.objective()
    );

    let ceiling = answer.ceiling(missed);
    assert!(objective <= ceiling + tolerance(ceiling), "brute force finds only {ceiling}, not {plan}");
    if let Some(bound) = standing.bound() {
        assert!(bound >= ceiling - tolerance(ceiling), "the bound is {bound}, but {ceiling} misses {missed} or fewer");
    }
    let (fewest, best) = answer.optimum();
    let is_best = missed == fewest && objective >= best.objective - 2.0 * tolerance(objective);
    assert!(
        is_best || !standing.is_proven(),
        "{objective} missing {missed} is proven, but {} misses {fewest}",
        best.objective
    );
    is_best
}

/// A run that has been held against brute force at each change.
fn verified_run(day: &Day, answer: &Answer, method: Method, seats: usize, seed: u64) -> Standing {
    let mut table = Table::new(day, method, seats, seed);
    table.run(ROUNDS, |standing| verify(day, standing, answer) && standing.is_proven());
    verify(day, &table.standing, answer);
    table.plan();
    table.standing
}

fn proves_the_optimum(method: Method, seats: fn(u64) -> usize) {
    for_each_day(60, |seed, day, answer| {
        let standing = verified_run(day, answer, method, seats(seed), seed);
        assert!(standing.is_proven(), "no proof: objective {}, bound {:?}", standing.objective(), standing.bound());
    });
}

#[test]
fn the_best_plan_of_brute_force_passes_the_checker() {
    for_each_day(300, |_, day, answer| {
        let (missed, best) = answer.optimum();
        let verdict = judge(day, &best.file().to_string());
        assert_eq!((verdict.faults, verdict.missed.len()), (vec![], missed));
    });
}

#[test]
fn every_plan_of_the_search_is_valid() {
    for_each_day(60, |seed, day, answer| {
        Table::new(day, Method::Search, 1 + seed as usize % 2, seed).run(3, |standing| verify(day, standing, answer));
    });
}

#[test]
fn reasons_agree_with_brute_force() {
    for_each_day(300, |seed, day, answer| {
        let mut table = Table::new(day, Method::Insertion, 1, seed);
        let idle = table.plan();
        table.run(ROUNDS, |_| false);
        let is_best = verify(day, &table.standing, answer);
        for (plan, is_best) in [(idle, false), (table.plan(), is_best)] {
            for entry in plan.unscheduled {
                let is_possible =
                    answer.is_possible[day.tasks().iter().position(|task| task.id == entry.task).unwrap()];
                match entry.cause.unwrap() {
                    Cause::Skipped | Cause::Impossible => assert!(!is_possible, "{entry:?}"),
                    Cause::NotPlacedYet => assert!(is_possible && !is_best, "{entry:?}"),
                    Cause::NotWorthIt => assert!(is_possible && !entry.required, "{entry:?}"),
                    _ => {}
                }
            }
        }
    });
}

#[test]
fn linked_routes_set_out_when_that_is_cheapest_for_all() {
    for_each_of(waiting_day, 60, |seed, day, answer| {
        let method = [Method::Auto, Method::BranchAndPrice][seed as usize % 2];
        assert!(verified_run(day, answer, method, 1, seed).is_proven());
    });
}

#[test]
fn equal_technicians_share_a_class_beside_lists_and_lose_no_optimum() {
    for_each_of(equals_with_lists, 150, |seed, day, answer| {
        for method in [Method::BranchAndPrice, Method::Auto] {
            assert!(verified_run(day, answer, method, 1 + seed as usize / 2 % 2, seed).is_proven(), "{method}");
        }
    });
}

#[test]
fn chains_lose_no_optimum_to_their_waits_and_narrowed_windows() {
    for_each_of(chain_day, 150, |seed, day, answer| {
        let method = [Method::Auto, Method::BranchAndPrice][seed as usize % 2];
        assert!(verified_run(day, answer, method, 1, seed).is_proven());
    });
}

#[test]
fn auto_proves_the_optimum_on_one_seat() {
    proves_the_optimum(Method::Auto, |_| 1);
}

#[test]
fn auto_proves_the_optimum_on_several_seats() {
    proves_the_optimum(Method::Auto, |seed| 2 + seed as usize % 2);
}

#[test]
fn branch_and_price_proves_the_optimum_on_one_seat() {
    proves_the_optimum(Method::BranchAndPrice, |_| 1);
}

#[test]
fn branch_and_price_proves_the_optimum_on_several_seats() {
    proves_the_optimum(Method::BranchAndPrice, |seed| 2 + seed as usize % 2);
}

#[test]
fn the_compact_model_proves_the_same_optimum_as_branch_and_price() {
    let (linear, unproven) = (|seed| Tiny { balance: 0.0, ..mixed_day(seed) }, RefCell::new(Vec::new()));
    for_each_of(linear, 60, |seed, day, answer| {
        let (method, seats) = if seed % 3 == 0 { (Method::InsertionThenCompact, 2) } else { (Method::Compact, 1) };
        let compact = verified_run(day, answer, method, seats, seed);
        let optimum = verified_run(day, answer, Method::BranchAndPrice, 1, seed).objective();
        if compact.is_proven() {
            assert!(compact.effort().nodes > 0, "the work of the last step is not counted");
            assert!((compact.objective() - optimum).abs() <= 2.0 * tolerance(optimum));
        } else {
            unproven.borrow_mut().push(seed);
        }
    });
    // Equal technicians with several breaks can take it longer than a run has. None of the usual days is such a one.
    assert!(100 * unproven.borrow().len() < seeds(60).count(), "no proof on the days of seeds {unproven:?}");
}
