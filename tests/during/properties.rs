//! Replans of seeded tiny days and weeks against the checker and brute force. `FIELDDAY_DAYS` and `FIELDDAY_FIRST_DAY` choose them.

use fieldday::{Cause, Method, Plan, Scenario, Standing, TaskIndex, Time, read_plan, write_plan};
use serde_json::Value;

use super::morning::{Morning, for_each_morning, past, position, shift_of, visits};
use super::{checked, run};
use crate::support::brute::{Answer, best_in_order, brute_force};
use crate::support::walk::Walk;
use crate::support::{day, judge};

fn tolerance(objective: f64) -> f64 {
    1e-4 + 1e-12 * objective.abs()
}

/// Holds a standing against the past, the checker and brute force. Says whether its plan is a best one.
fn verify(scenario: &Scenario, standing: &Standing, answer: &Answer) -> bool {
    let solved = scenario.solved(standing);
    let (plan, file) = (solved.plan(), write_plan(&solved.plan()));
    assert_eq!((past(&plan), solved.past()), (past(&scenario.plan()), scenario.past()), "{file}");
    let verdict = judge(scenario.day(), &file);
    assert_eq!(verdict.faults, [], "{file}");
    let (objective, missed) = (verdict.objective, verdict.missed.len());
    assert!(
        (standing.objective() - objective).abs() <= tolerance(objective),
        "{} is stated for {file}",
        standing.objective()
    );

    let ceiling = answer.ceiling(missed);
    assert!(objective <= ceiling + tolerance(ceiling), "brute force finds only {ceiling}, not {file}");
    assert!(
        plan.bound.is_none_or(|bound| bound >= ceiling - tolerance(ceiling)),
        "{ceiling} is above the bound of {file}"
    );
    let (fewest, best) = answer.optimum();
    let is_best = missed == fewest && objective >= best.objective - 2.0 * tolerance(objective);
    assert!(is_best || !standing.is_proven(), "{} beats the proven {file}", best.file());
    is_best
}

#[test]
fn the_best_plan_with_this_past_is_found_and_proven() {
    for_each_morning(200, |seed, morning| {
        let (scenario, answer) = (morning.scenario(0.0), brute_force(&morning.tiny));
        verify(&scenario, &scenario.standing(), &answer);
        let method = [Method::BranchAndPrice, Method::Auto, Method::Compact, Method::Auto][seed as usize % 4];
        let method = if scenario.admits(method).is_ok() { method } else { Method::BranchAndPrice };
        let solved = run(&scenario, method, |standing| _ = verify(&scenario, standing, &answer));
        let (plan, tiny) = (checked(&solved), &morning.tiny.by_shift());
        // What the past is owed comes before the objective.
        let is_in_debt = (0..tiny.tasks.len()).any(|task| tiny.is_owed(task))
            || (0..tiny.crew.len()).any(|who| Walk::new(tiny, who).ends_stranded());
        assert!(solved.is_proven() || is_in_debt);
        if morning.is_as_planned && tiny.crew.iter().all(|who| who.breaks.is_empty()) {
            let mut whole_day = plan;
            whole_day.now = None;
            assert_eq!(judge(solved.day(), &write_plan(&whole_day)).faults, []);
        }
    });
}

#[test]
fn what_has_set_off_stays_and_what_is_actual_is_shown() {
    for_each_morning(400, |_, morning @ Morning { tiny, from, is_as_planned }| {
        let (scenario, now) = (morning.scenario(0.0), tiny.now.map(Time));
        let plan = checked(&scenario);
        let shown =
            |task| plan.routes.iter().flat_map(|route| &route.visits).find(|visit| position(&visit.task) == task);
        for (task, actual) in tiny.tasks.iter().enumerate().filter_map(|(index, task)| Some((index, task.actual?))) {
            let visit = shown(task).unwrap();
            assert_eq!((visit.start.0, visit.end.0, visit.failed), (actual.start, actual.end, actual.failed));
        }
        for visit in plan.routes.iter().flat_map(|route| &route.visits) {
            assert!(visit.past || Some(visit.leave) >= now, "{visit:?}");
            assert!(
                Time(0) <= visit.leave && visit.leave <= visit.arrival && visit.arrival <= visit.start,
                "{visit:?}"
            );
        }
        // Where a break lies in the drive to a partner's visit, that drive can no longer be made in time.
        let is_linked = !tiny.precedences.is_empty() || !tiny.together.is_empty();
        if *is_as_planned && !(is_linked && tiny.by_shift().crew.iter().any(|who| !who.breaks.is_empty())) {
            let stated = read_plan(from.to_string().as_bytes()).unwrap();
            let drives = Scenario::from_plan(day(&tiny.file()), &stated, None, None).plan().routes;
            let drives = drives.iter().flat_map(|route| &route.visits).map(|visit| {
                visit.drive.duration.0 + visit.setup.iter().map(|part| (part.end - part.start).0).sum::<i64>()
            });
            let set_off =
                visits(from).into_iter().zip(drives).filter(|(visit, drive)| Some(visit.2 - drive) < tiny.now);
            assert_eq!(past(&plan), set_off.map(|(visit, _)| visit).collect::<Vec<_>>());
        }
    });
}

/// The objective, less the cost of each visit of `from` that has changed.
fn merit(plan: &Plan, from: &Value, change_cost: f64) -> f64 {
    let now = visits(&serde_json::to_value(plan).unwrap());
    let is_kept = |old: &(usize, usize, i64)| {
        now.iter().any(|new| (new.0, new.1) == (old.0, old.1) && (new.2 - old.2).abs() <= 1800)
    };
    plan.objective - change_cost * visits(from).iter().filter(|old| !is_kept(old)).count() as f64
}

#[test]
fn under_a_change_cost_the_bound_stays_true_and_no_plan_gives_way_to_a_slightly_better_upheaval() {
    for_each_morning(100, |seed, morning| {
        let cost = [30.0, 400.0][seed as usize % 2];
        let (scenario, answer) = (morning.scenario(cost), brute_force(&morning.tiny));
        let shifts = morning.tiny.by_shift();
        let rank = |plan: &Plan| {
            let missed = || plan.unscheduled.iter().filter(|entry| entry.required);
            let unpaid = missed().filter(|entry| morning.tiny.is_owed(position(&entry.task))).count();
            let stuck = plan.routes.iter().filter(|route| {
                route.visits.iter().all(|visit| visit.past)
                    && Walk::new(&shifts, shift_of(&shifts, route)).ends_stranded()
            });
            let owed = unpaid + stuck.count();
            ((missed().count(), owed), merit(plan, &morning.from, cost))
        };
        let mut last = rank(&scenario.plan());
        let solved = run(&scenario, Method::Auto, |standing| {
            verify(&scenario, standing, &answer);
            let next = rank(&scenario.solved(standing).plan());
            assert!(
                next.0 < last.0 || (next.0 == last.0 && next.1 >= last.1 - tolerance(last.1)),
                "{next:?} after {last:?}"
            );
            last = next;
        });
        checked(&solved);
    });
}

#[test]
fn reasons_agree_with_brute_force() {
    for_each_morning(400, |_, morning| {
        let answer = brute_force(&morning.tiny);
        for entry in checked(&morning.scenario(0.0)).unscheduled {
            let is_possible = answer.is_possible[position(&entry.task)];
            match entry.cause.unwrap() {
                Cause::Skipped | Cause::Impossible => assert!(!is_possible, "{entry:?}"),
                Cause::NotPlacedYet | Cause::NotWorthIt => assert!(is_possible, "{entry:?}"),
                _ => {}
            }
        }
    });
}

#[test]
fn slots_are_the_places_that_brute_force_finds() {
    for_each_morning(200, |seed, morning| {
        let (scenario, tiny) = (morning.scenario(0.0), &morning.tiny);
        let task = seed as usize % tiny.tasks.len();
        let shifts = tiny.by_shift();
        let mut orders = vec![Vec::new(); shifts.crew.len()];
        for route in &scenario.plan().routes {
            let others = route.visits.iter().map(|visit| position(&visit.task)).filter(|&other| other != task);
            orders[shift_of(&shifts, route)].extend(others);
        }
        let places = (0..orders.len()).flat_map(|who| (0..=orders[who].len()).map(move |position| (who, position)));
        let mut expected: Vec<(usize, f64)> = (places.filter(|_| !tiny.is_past(task)))
            .filter_map(|(who, position)| {
                let mut orders = orders.clone();
                orders[who].insert(position, task);
                Some((shifts.origin(who).person, best_in_order(tiny, &orders)?))
            })
            .collect();

        let slots = scenario.slots(TaskIndex(task));
        assert!(slots.is_sorted_by(|a, b| a.cost.change >= b.cost.change - 1e-6), "{slots:?}");
        // Where the plan cannot do without the task, only the differences between slots are defined.
        let best = expected.iter().map(|place| place.1).reduce(f64::max).zip(slots.first());
        let base = best_in_order(tiny, &orders).or(best.map(|(best, slot)| best - slot.cost.change)).unwrap_or(0.0);
        for slot in &slots {
            let is_it = |&(who, objective): &(usize, f64)| {
                who == slot.technician.0
                    && (objective - base - slot.cost.change).abs() <= tolerance(base) + tolerance(objective)
            };
            let found = expected.iter().position(is_it);
            expected.remove(found.unwrap_or_else(|| panic!("t{task}: {slot:?} from {base} is none of {expected:?}")));
        }
        assert_eq!(expected, [], "t{task} has only {slots:?}");
    });
}
